"""Condenser: the turbine's exhaust steam condenses, and leaves as saturated water.

**Equations.** The water leaves at the pressure of the exhaust.

    duty = flow × (enthalpy of the exhaust − enthalpy of the saturated water)

**Assumptions.** The condenser's area is not calculated, and its heat is lost. Add the power of its pumps and of the
cooling tower's fans to `mill.power_demand`.

**Source.** Only the mass and energy balances are used.
"""

from pyomo.core import Constraint

from bagasse.messages import N_, Level, Template
from bagasse.modelling import streams
from bagasse.modelling.kinds import FLOW, POWER, TEMPERATURE
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity, temperature
from bagasse.modelling.scope import Scope
from bagasse.properties.constants import T0

QUANTITIES = (
    Quantity("duty", POWER, "heat to the cooling water", 0),
    Quantity("steam_flow", FLOW, "steam condensed", 0),
    temperature("temperature", "steam as it condenses"),
    EXERGY_DESTROYED,
)
_HIGHEST_PRESSURE = 0.035  # MPa, of a fair vacuum: water boils there at 73 °C

_COLDER_THAN_AIR = Template(
    "condenser-colder-than-air",
    Level.INPUT,
    N_(
        "The steam condenses at {temperature}, which is colder than the air at {ambient}. "
        "Check the {turbine.exhaust_pressure}. "
        'If you read this pressure on a vacuum gauge, write it like "680 mmHg vacuum".'
    ),
    brief="cold condenser",
)
_BELOW_REFERENCE = Template(
    "condenser-below-reference",
    Level.MODEL,
    N_(
        "The steam would condense at {temperature}. "
        "The model cannot go below its reference temperature of {reference}. Raise the {turbine.exhaust_pressure}."
    ),
)
_POOR_VACUUM = Template(
    "poor-vacuum",
    Level.INPUT,
    N_(
        "The steam condenses at {temperature}, which is a poor vacuum. "
        'If the {turbine.exhaust_pressure} was read on a vacuum gauge, write it like "680 mmHg vacuum". '
        "For a back-pressure turbine, remove the exhaust pressure from the case."
    ),
    brief="poor vacuum",
)


def build(s: Scope) -> None:
    b, steam = s.block, streams.water_inlet(s, "steam_in", "steam")
    out = streams.water_outlet(s, "condensate_out", saturated=True)
    b.mass_balance = Constraint(expr=out.flow == s.bind("steam_flow", steam.flow))
    b.no_pressure_drop = Constraint(expr=out.pressure == steam.pressure)
    streams.balance(s, [steam], [out], lost=s.var("duty"))
    s.bind("temperature", out.temperature)

    condensing = (out.temperature, TEMPERATURE)
    if s.has("air.temperature"):
        ambient = s["air.temperature"]
        s.warn_if_negative(
            out.temperature - ambient, _COLDER_THAN_AIR, temperature=condensing, ambient=(ambient, TEMPERATURE)
        )
    s.refuse_if_negative(out.temperature - T0, _BELOW_REFERENCE, temperature=condensing, reference=(T0, TEMPERATURE))
    s.warn_if_negative(_HIGHEST_PRESSURE - steam.pressure, _POOR_VACUUM, temperature=condensing)
