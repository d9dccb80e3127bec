"""Drives: the back-pressure turbines of the knives, shredder and mills, taken together as one turbine.

**Equations.** The drives use the equations of the [turbine](#turbine). They expand the live steam to the pressure of
the process.

**Assumptions.** The drives turn the machines directly. So their power is not part of `power.gross` or of
`mill.power_demand`.

**Source.** The default efficiency comes from the back-pressure turbine in a design case of the program CicloGen.
"""

from pyomo.core import Constraint

from bagasse.modelling import expansion, streams
from bagasse.modelling.kinds import FLOW, MACHINE_POWER, YIELD
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity, share, temperature
from bagasse.modelling.scope import Scope
from bagasse.models import mill

QUANTITIES = (
    Quantity("steam_flow", FLOW, "live steam taken", 0, group="amount", typical=10),
    Quantity("power", MACHINE_POWER, "power at their shafts", 0, group="amount", typical=3000),
    Quantity("demand", YIELD, "power at their shafts, for each tonne of cane", 0, group="amount", typical=15),
    share("efficiency", "isentropic efficiency", low=1, default=55, ambiguous_up_to=1),
    temperature("exhaust_temperature", "steam leaving"),
    EXERGY_DESTROYED,
)


def build(s: Scope) -> None:
    live = streams.water_inlet(s, "steam_in", "steam")
    s.var("efficiency")
    exhaust = expansion.expand(s, "exhaust", live, s["process.pressure"])
    s.block.mass_balance = Constraint(expr=exhaust.flow == s.bind("steam_flow", live.flow))
    streams.balance(s, [live], [exhaust], work=s.var("power"))
    mill.per_cane(s, "demand", s["power"])
    expansion.quality(s, exhaust)
