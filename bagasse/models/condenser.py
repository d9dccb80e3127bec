"""Condenser: the turbine's exhaust leaves as saturated water.

**Equations.** Duty = flow × (exhaust's enthalpy − saturated water's), at the exhaust's pressure.

**Assumptions.** It has no surface of its own, and its heat is lost. Its pumps and its cooling tower's fans belong in
`mill.power_demand`.

**Source.** The mass and energy balances alone.
"""

from pyomo.core import Constraint

from bagasse.modelling import streams
from bagasse.modelling.kinds import FLOW, POWER
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity, temperature
from bagasse.modelling.scope import Scope
from bagasse.properties.constants import T0

QUANTITIES = (
    Quantity("duty", POWER, "heat to the cooling water", 0),
    Quantity("steam_flow", FLOW, "steam condensed", 0),
    temperature("temperature", "at which it condenses"),
    EXERGY_DESTROYED,
)
_POOR_VACUUM = 0.035  # MPa, where it boils at 73 °C


def build(s: Scope) -> None:
    b, steam = s.block, streams.water_inlet(s, "steam_in", "steam")
    out = streams.water_outlet(s, "condensate_out", saturated=True)
    b.mass_balance = Constraint(expr=out.flow == s.bind("steam_flow", steam.flow))
    b.no_pressure_drop = Constraint(expr=out.pressure == steam.pressure)
    streams.balance(s, [steam], [out], lost=s.var("duty"))
    s.bind("temperature", out.temperature)
    if "air.temperature" in s.assembly.results:
        text = "it condenses at {}, below the air at {}; check that the exhaust's pressure is not a vacuum's depth"
        s.warn("cold condenser", out.temperature - s["air.temperature"], text, out.temperature, s["air.temperature"])
    text = "it would condense at {}, below the reference state's {}; raise turbine.exhaust_pressure"
    s.require(out.temperature - T0, text, out.temperature, T0)
    text = (
        "it condenses at {}, which is a poor vacuum. If turbine.exhaust_pressure is a vacuum gauge's reading, write it "
        'as "680 mmHg vacuum"; for a back-pressure turbine, leave it out'
    )
    s.warn("poor vacuum", _POOR_VACUUM - steam.pressure, text, out.temperature)
