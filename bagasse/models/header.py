"""Steam mains: the live steam main feeds the turbines and the let-down valve, and their exhausts meet in one header.

**Equations.** The exhausts mix at the pressure of the process, with no loss of heat. The process, the deaerator and
any steam air heater take their steam from this mixture. The steam that is left is vented.

**Assumptions.** The mains lose no heat and no pressure. An exhaust at a higher pressure is throttled to the pressure
of the process. If a steam air heater needs a higher pressure than the process has, the heater takes throttled live
steam.

**Source.** Only the mass and energy balances are used.
"""

from collections.abc import Sequence
from typing import Any

from pyomo.core import Constraint, Expression

from bagasse.messages import N_, Level, Template
from bagasse.modelling import streams
from bagasse.modelling.kinds import FLOW, PRESSURE
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity, temperature
from bagasse.modelling.scope import Scope
from bagasse.properties.algebra import Expr, where

QUANTITIES = (
    temperature("temperature", "exhaust steam, after it is mixed"),
    Quantity("vented", FLOW, "exhaust steam that nothing takes", 0),
    EXERGY_DESTROYED,
)

_HEATER_ABOVE_LIVE_STEAM = Template(
    "air-heater-above-live-steam",
    Level.PLANT,
    N_(
        "The steam air heater needs steam at {needed}, but the boiler gives only {live}. "
        "Lower the {steam_air_heater.pressure}."
    ),
)
_PROCESS_ABOVE_LIVE_STEAM = Template(
    "process-above-live-steam",
    Level.PLANT,
    N_(
        "The process is at {needed}, which is not below the boiler's steam at {live}. "
        "Lower the {process.pressure}, or raise the {steam.pressure}."
    ),
)
_TURBINE_BELOW_PROCESS = Template(
    "turbine-below-process-pressure",
    Level.PLANT,
    N_(
        "The turbine's steam is at {supplied}, so it cannot enter the process at {needed}. "
        "Remove the turbine's outlet pressure. The turbine then follows the {process.pressure}."
    ),
)
_STEAM_VENTED = Template(
    "steam-vented",
    Level.PLANT,
    N_(
        "The plant vents {vented} of exhaust steam, and loses its heat and water. "
        "The process and the deaerator take only {needed}. "
        "Pass less steam through the turbines, or use more steam in the process."
    ),
    brief="steam vented",
)


def _air_heating(s: Scope, live: Any, exhaust: Any) -> tuple[Expr, Expr]:
    """The live steam and the exhaust that a steam air heater takes."""
    if "steam_air_heater" not in s.spec.layout.tables:
        return 0.0, 0.0
    steam = s.model.steam_air_heater.steam_in
    is_low = steam.pressure <= 1.000001 * exhaust.pressure
    s.block.throttling = Constraint(expr=steam.enthalpy - where(is_low, exhaust.enthalpy, live.enthalpy) == 0)
    s.start(steam.level, steam.saturation + 10)
    s.refuse_if_negative(
        live.pressure - steam.pressure,
        _HEATER_ABOVE_LIVE_STEAM,
        needed=(steam.pressure, PRESSURE),
        live=(live.pressure, PRESSURE),
    )
    return where(is_low, 0.0, steam.flow), where(is_low, steam.flow, 0.0)


def build(s: Scope, machines: Sequence[str]) -> None:
    """`machines` take live steam and exhaust it. The first takes what the others leave."""
    b, live = s.block, streams.water_inlet(s, "steam_in", "steam")
    exhaust = streams.water_outlet(s, "exhaust", "steam")
    first, *others = fed = [streams.branch(s, f"{name}_out", live) for name in machines]
    exhausts = [streams.water_inlet(s, f"{name}_in", "steam") for name in machines]
    *users, vent = drawn = [streams.branch(s, f"{name}_out", exhaust) for name in ("process", "deaerator", "vent")]
    live_heating, exhaust_heating = _air_heating(s, live, exhaust)
    s.bind("temperature", exhaust.temperature)
    s.start(exhaust.level, exhaust.saturation + 10)

    b.live_balance = Constraint(expr=first.flow == live.flow - sum(other.flow for other in others) - live_heating)
    b.mixing = Constraint(expr=exhaust.flow == sum(inlet.flow for inlet in exhausts))
    b.needed = Expression(expr=sum(user.flow for user in users) + exhaust_heating)
    b.mass_balance = Constraint(expr=exhaust.flow - s.bind("vented", vent.flow) - b.needed == 0)
    heater = [s.model.steam_air_heater.steam_in] if "steam_air_heater" in s.spec.layout.tables else []
    streams.balance(s, [live, *exhausts], [*fed, *drawn, *heater])

    process_pressure = (exhaust.pressure, PRESSURE)
    s.refuse_if_negative(
        live.pressure - 1.001 * exhaust.pressure,
        _PROCESS_ABOVE_LIVE_STEAM,
        needed=process_pressure,
        live=(live.pressure, PRESSURE),
    )
    for name, inlet in zip(machines, exhausts, strict=True):
        if name == "turbine":
            s.refuse_if_negative(
                inlet.pressure - exhaust.pressure,
                _TURBINE_BELOW_PROCESS,
                supplied=(inlet.pressure, PRESSURE),
                needed=process_pressure,
            )
    s.warn_if_negative(-vent.flow, _STEAM_VENTED, vented=(vent.flow, FLOW), needed=(b.needed, FLOW))
