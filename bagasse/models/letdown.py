"""Let-down valve: live steam bypasses the turbines, and goes straight to the process.

**Equations.** The enthalpy of the steam does not change in the valve.

**Assumptions.** By default the valve is shut, unless you give its flow. The valve also opens if the turbine's flow is
fixed, or if there is no turbine. The valve then passes the steam that the process still needs.

**Source.** Only the energy balance is used.
"""

from pyomo.core import Constraint

from bagasse.modelling import streams
from bagasse.modelling.kinds import FLOW
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity
from bagasse.modelling.scope import Scope

QUANTITIES = (
    Quantity("steam_flow", FLOW, "live steam throttled", 0, group="amount", typical=1, follows="shut, if it may be"),
    EXERGY_DESTROYED,
)


def build(s: Scope) -> None:
    b, live, out = s.block, streams.water_inlet(s, "steam_in", "steam"), streams.water_outlet(s, "steam_out", "steam")
    b.inlets, b.outlets = [live], [out]
    b.mass_balance = Constraint(expr=out.flow == s.bind("steam_flow", live.flow))
    b.at_pressure = Constraint(expr=out.pressure == s["process.pressure"])
    b.energy_balance = Constraint(expr=out.enthalpy - live.enthalpy == 0)  # for each kg, to hold with no flow
    b.exergy_balance = Constraint(expr=s.var("exergy_destroyed") == live.exergy - out.exergy)
    s.start(out.level, live.temperature - 20)


def shut(s: Scope) -> None:
    """A valve that cannot open needs no streams."""
    s.var("steam_flow")
    s.follow("steam_flow", 0.0)
