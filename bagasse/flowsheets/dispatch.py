"""Which way a mill's steam goes. What the case gives decides what takes up the rest.

The let-down valve stays shut, and nothing is vented, for as long as the givens leave room for that.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from pyomo.core import Constraint, Var

from bagasse.flowsheets import free_inputs
from bagasse.flowsheets.vocabulary import vocabulary
from bagasse.messages import N_, Level, Name, Template
from bagasse.modelling.kinds import FLOW, SHAFT_POWER
from bagasse.modelling.scope import Scope
from bagasse.modelling.spec import Layout, Spec
from bagasse.properties.algebra import larger

_STEAM, _PROCESS, _VALVE, _BLEED = "steam.amount", "process.amount", "letdown.amount", "turbine.extraction"
PRESSURES = "turbine.exhaust_pressure", "process.pressure"
_POWERS = ("turbine.power", "power.gross", "power.export", "power.export_per_cane")

_STEAM_SHORT_OF_PROCESS = Template(
    "steam-short-of-process",
    Level.PLANT,
    N_(
        "The boiler makes {steam} of steam. The process needs {process}, and the deaerator needs steam too. So at "
        "least {shortage} of steam is missing. Raise the steam flow or the fuel flow, or lower the process's "
        "demand. Allow some extra steam, because the deaerator uses more at a higher flow."
    ),
)
_TURBINE_POWER_NEGATIVE = Template(
    "turbine-power-negative",
    Level.PLANT,
    N_("The turbine would have to make {turbine_power}, which is below zero. Raise the {power}."),
)
_STEAM_SHORT_OF_MACHINES = Template(
    "steam-short-of-machines",
    Level.PLANT,
    N_(
        "The boiler makes {steam} of steam, but the drives, the let-down valve and the turbine are set to take "
        "{taken}. Raise the {steam.flow}, or give them less steam."
    ),
)
_STEAM_SHORT_OF_TURBINE = Template(
    "steam-short-of-turbine",
    Level.PLANT,
    N_(
        "The turbine would take {taken} of steam, but the boiler has only {available} for it. Raise the "
        "{steam.flow}, or lower the turbine's power or steam flow."
    ),
)


@dataclass(frozen=True)
class _Givens:
    """Which of the cycle's flows a case settles."""

    steam: bool
    process: bool
    split: bool  # between the turbine and the valve
    bleed: bool
    power: str  # the name of one that stands in for no freed input

    @classmethod
    def of(cls, spec: Spec) -> Self:
        known = vocabulary(spec.layout)
        groups = {known[name].group for name in spec.given}
        swap = free_inputs.of(spec.layout, spec.stated - spec.free, spec.free)
        freed = [name for name in swap.freed if known[name].group not in (_STEAM, _PROCESS, _VALVE)]
        power = next((name for name in _POWERS if name in swap.extra and len(swap.extra) > len(freed)), "")
        steam = _STEAM in groups or f"{spec.layout.fuels[0]}.flow" in spec.given
        return cls(steam, _PROCESS in groups, _VALVE in groups, _BLEED in groups, power)


def is_valve_shut(spec: Spec) -> bool:
    """Whether the turbine takes up the rest, so that nothing is let down."""
    given = _Givens.of(spec)
    is_held = given.bleed and given.process if spec.condensing else given.power and (given.steam or given.process)
    return (
        "turbine" in spec.layout.tables
        and not is_held
        and all(vocabulary(spec.layout)[n].group != _VALVE for n in spec.stated)
    )


def _vent_or(s: Scope, supply: object) -> None:
    """Either this supply makes up what the exhaust header lacks, or it is shut and the excess is vented."""
    b = s.block
    b.lack = Var(initialize=10.0)
    b.supplying = Constraint(expr=supply == larger(b.lack, 0.0))
    b.venting = Constraint(expr=s["vented"] == larger(-b.lack, 0.0))


def _back_pressure(s: Scope, given: _Givens) -> None:
    """With a back-pressure turbine, or none, all the steam reaches the exhaust header."""
    has_turbine = "turbine" in s.assembly.blocks
    is_shut = is_valve_shut(s.spec)
    if given.power and (given.steam or given.process):
        s.record(given.power)
    spare = 2 + has_turbine - given.steam - given.process - given.split - bool(given.power) - is_shut
    if spare > 0 and not s.stated("vented"):
        if given.steam:
            s.block.venting = Constraint(expr=s["vented"] == 0.0)
        else:
            by_turbine = is_shut or (has_turbine and s.given("letdown.steam_flow"))
            _vent_or(s, s["turbine.steam_flow" if by_turbine else "letdown.steam_flow"])
    s.assembly.balanced |= {_VALVE, *[_STEAM] * given.process, *[_PROCESS] * given.steam}


def _condensing(s: Scope, given: _Givens) -> None:
    by_valve = given.bleed and given.process and not s.given("letdown.steam_flow")
    if not s.stated("vented") and not (given.bleed and given.process and given.split):
        _vent_or(s, s["letdown.steam_flow" if by_valve else "turbine.extraction_flow"])
    s.assembly.balanced |= {_VALVE, _BLEED, *[_PROCESS] * given.bleed}


def _check_enough(s: Scope, power: str) -> None:
    """Refuse steam that cannot cover its users."""
    steam = s["steam.flow"]
    spare = s["vented"] + (s["condenser.steam_flow"] if s.spec.condensing else 0.0)
    s.refuse_if_negative(
        spare,
        _STEAM_SHORT_OF_PROCESS,
        steam=(steam, FLOW),
        process=(s["process.steam_flow"], FLOW),
        shortage=(-spare, FLOW),
    )
    if power and "turbine" in s.assembly.blocks:
        made = s["turbine.power"]
        s.refuse_if_negative(made + 1e-3, _TURBINE_POWER_NEGATIVE, turbine_power=(made, SHAFT_POWER), power=Name(power))
    rest = s.block.outlets[0].flow
    s.refuse_if_negative(rest, _STEAM_SHORT_OF_MACHINES, steam=(steam, FLOW), taken=(steam - rest, FLOW))
    if "turbine" in s.assembly.blocks:
        valve = s["letdown.steam_flow"]
        turbine = s["turbine.steam_flow"]
        s.refuse_if_negative(valve, _STEAM_SHORT_OF_TURBINE, taken=(turbine, FLOW), available=(turbine + valve, FLOW))


def build(s: Scope) -> None:
    """Add to the header's block the equations that the givens leave room for."""
    given = _Givens.of(s.spec)
    (_condensing if s.spec.condensing else _back_pressure)(s, given)
    if not given.steam:
        s.start(s["steam.flow"], 1.1 * s["process.steam_flow"] + 5)
    _check_enough(s, given.power)


def condenses(layout: Layout, values: Mapping[str, float]) -> bool:
    """Whether a turbine beside a process exhausts below it, by the case's pressures."""
    if not layout.has_cycle or "turbine" not in layout.tables:
        return False
    if "turbine.exhaust_pressure" not in values:
        return "condenser" in layout.tables
    return values["turbine.exhaust_pressure"] < (1 - 1e-7) * values.get("process.pressure", 0.1)
