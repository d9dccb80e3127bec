"""Deaerator: exhaust steam heats the condensate and the make-up water to boiling, which sets the feedwater temperature.

**Equations.** This balance holds for mass and for energy:

    condensate + make-up water + steam = saturated water + saturated steam vented

The make-up water replaces all the water that the steam cycle loses.

**Assumptions.** If the condensate is too hot for the deaerator's pressure, some condensate flashes to steam. The
deaerator then takes no exhaust steam, and vents more. If you give `feedwater.temperature`, the deaerator works at the
pressure where water boils at that temperature. The make-up water arrives at the deaerator's pressure. The work of the
condensate pump and of the spray pump is ignored.

**Source.** The program MEASUR uses the same balance for its deaerator.
"""

from collections.abc import Sequence

from pyomo.core import Constraint, Var

from bagasse.messages import N_, Level, Template
from bagasse.modelling import streams
from bagasse.modelling.kinds import FLOW, MASS_SHARE, PRESSURE, TEMPERATURE
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity, share, temperature
from bagasse.modelling.scope import Scope
from bagasse.properties.algebra import larger

QUANTITIES = (
    Quantity(
        "pressure",
        PRESSURE,
        "pressure at which its water boils",
        0.002,
        4,
        group="feedwater.state",
        typical=0.15,
        follows="process.pressure",
    ),
    share("vent", "steam vented, of the feedwater", MASS_SHARE, high=20, default=0, ambiguous_up_to=0.02),
    temperature("makeup_temperature", "make-up water", low=1, high=200, default=25, typical=25),
    temperature("temperature", "water leaving"),
    Quantity("steam_flow", FLOW, "exhaust steam taken"),
    Quantity("makeup", FLOW, "fresh water taken"),
    Quantity("vent_flow", FLOW, "steam vented"),
    EXERGY_DESTROYED,
)
_ROUNDING = 0.5  # K by which a given temperature may pass the boiling point

_PRESSURE_ABOVE_STEAM = Template(
    "deaerator-above-process-pressure",
    Level.PLANT,
    N_(
        "The {deaerator.pressure} is {needed}, where water boils at {temperature}. "
        "But the process steam that heats the deaerator is at only {available}. Lower the deaerator pressure."
    ),
)
_FEEDWATER_TOO_HOT = Template(
    "feedwater-too-hot-for-deaerator",
    Level.PLANT,
    N_(
        "To heat the water to {temperature}, the deaerator needs a pressure of {needed}. "
        "But the process steam that heats the deaerator is at only {available}. Lower the {feedwater.temperature}. "
        "Or remove {feedwater.temperature:key} from the case, and the program will calculate the temperature."
    ),
)
_MAKEUP_WOULD_BOIL = Template(
    "makeup-would-boil",
    Level.INPUT,
    N_(
        "The make-up water is at {makeup}, so it would be steam. Water boils here at {boiling}. "
        "Lower the make-up temperature ({deaerator.makeup_temperature:key})."
    ),
)
_CONDENSATE_FLASHES = Template(
    "condensate-flashes",
    Level.PLANT,
    N_(
        "The condensate is too hot for a pressure of {pressure}. "
        "So {flow} flashes to steam, and is lost through the vent. Raise the {deaerator.pressure}."
    ),
    brief="condensate flashes",
)


def build(s: Scope, returns: Sequence[str]) -> None:
    """`returns` are the units whose condensate it takes."""
    b, steam = s.block, streams.water_inlet(s, "steam_in", "steam")
    condensates = [streams.water_inlet(s, f"{name}_in") for name in returns]
    makeup = streams.water_outlet(s, "makeup_in", one_phase=True)
    feed = streams.water_outlet(s, "water_out", saturated=True)
    vent = streams.water_outlet(s, "vent_out", "steam", saturated=True)
    leaving = [feed, vent, *([streams.branch(s, "spray_out", feed)] if s.stated("process.superheat") else [])]
    pressure = s.bind("pressure", feed.pressure)
    s.follow("pressure", s["process.pressure"])
    s.start(pressure, s["process.pressure"])
    for stream in (makeup, vent):
        stream.at_pressure = Constraint(expr=stream.pressure == pressure)
    s.bind("temperature", feed.temperature)
    s.bind("makeup_temperature", makeup.level)

    b.want = Var(initialize=1.0)  # of steam; or, below zero, what flashes
    b.heating = Constraint(expr=s.bind("steam_flow", steam.flow) == larger(b.want, 0.0))
    b.venting = Constraint(expr=s.bind("vent_flow", vent.flow) == s.var("vent") * feed.flow + larger(-b.want, 0.0))
    entering = steam.flow + sum(condensate.flow for condensate in condensates)
    b.mass_balance = Constraint(expr=s.bind("makeup", makeup.flow) == sum(out.flow for out in leaving) - entering)
    streams.balance(s, [steam, *condensates, makeup], leaving)

    too_high = _PRESSURE_ABOVE_STEAM if s.given("pressure") else _FEEDWATER_TOO_HOT
    s.refuse_if_negative(
        steam.pressure - pressure,
        too_high,
        temperature=(feed.temperature, TEMPERATURE),
        needed=(pressure, PRESSURE),
        available=(steam.pressure, PRESSURE),
    )
    s.refuse_if_negative(
        feed.temperature + _ROUNDING - makeup.level,
        _MAKEUP_WOULD_BOIL,
        makeup=(makeup.level, TEMPERATURE),
        boiling=(feed.temperature, TEMPERATURE),
    )
    s.warn_if_negative(b.want, _CONDENSATE_FLASHES, pressure=(pressure, PRESSURE), flow=(-b.want, FLOW))
