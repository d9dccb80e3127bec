"""Mill: the cane that it crushes, the bagasse that this leaves, and the electricity that it uses.

**Equations.** Surplus = cane flow × bagasse on cane − the bagasse burnt. A negative surplus is bagasse from store.

**Assumptions.** `bagasse` is as received, so it holds for one moisture only; `dry_bagasse` holds for any. In a blend,
the mill's bagasse is the fuel whose name says so, or else the first. Where the fuel is weighed, that is what is burnt.

**Source.** The mass balance alone.
"""

from pyomo.core import Constraint, Expression

from bagasse.errors import InputError
from bagasse.modelling.kinds import DRY_ON_CANE, FLOW, MASS_SHARE, ON_CANE, PERCENT, SHAFT_POWER, YIELD
from bagasse.modelling.quantities import TINY, Quantity, Role, share
from bagasse.modelling.scope import Scope
from bagasse.models import fuel
from bagasse.properties.algebra import Expr

QUANTITIES = (
    Quantity("cane_flow", FLOW, "cane crushed", TINY, 1e4, group="cane", typical=100, role=Role.DEMAND),
    share("bagasse", "as received, of the cane", ON_CANE, low=1, group="yield", typical=28, doubt=1),
    share("dry_bagasse", "its dry matter, of the cane", DRY_ON_CANE, low=1, group="yield", typical=14, doubt=1),
    Quantity(
        "power_demand",
        YIELD,
        "electricity used, for each tonne of cane; not the drives",
        0,
        500,
        default=0,
        group="load",
        siblings=("power",),
    ),
    Quantity("power", SHAFT_POWER, "the same, in all", 0, group="load"),
    Quantity("bagasse_flow", FLOW, "bagasse made"),
    Quantity(
        "bagasse_surplus",
        FLOW,
        "bagasse made and not burnt; 0 burns it all",
        group="steam.amount",
        role=Role.DEMAND,
        siblings=("surplus_share",),
    ),
    Quantity("surplus_share", MASS_SHARE, "the same, of the bagasse made", group="steam.amount", role=Role.DEMAND),
)


def per_cane(s: Scope, key: str, total: Expr) -> None:
    """Report a total for each tonne of cane, where there is a mill."""
    if "mill.cane_flow" in s.assembly.results:
        s.define(key, total / s["mill.cane_flow"])
    elif s.stated(key):
        raise InputError(f"{s.name(key)} is for each tonne of cane; give mill.cane_flow too")


def _own_fuel(s: Scope) -> str:
    """The table of the mill's own bagasse."""
    tables = s.spec.layout.fuels
    named = [table for table in tables if any(stem in table for stem in ("bagas", "bagaz", "bagac", "bagaç"))]
    own = (named or tables)[0]
    if len(named) != 1 and len(tables) > 1:
        s.note(f"mill: its bagasse is taken to be '{own}'; if it is another, put that one first in fuel.blend")
    return own


def build(s: Scope) -> None:
    cane = s.var("cane_flow")
    s.define("power", s.var("power_demand") * cane)
    if not s.stated("bagasse", "dry_bagasse", "bagasse_flow", "bagasse_surplus", "surplus_share"):
        s.note("mill: the surplus of bagasse is not worked out; give mill.bagasse, in % of the cane")
        return
    own = _own_fuel(s)
    made = s.define("bagasse_flow", cane * s.var("bagasse"))
    if f"{own}.moisture" in s.assembly.results:
        s.define("dry_bagasse", s["bagasse"] * (1 - s[f"{own}.moisture"]))
    is_weighed = own == "fuel" and "fuel.measured_flow" in s.assembly.results
    burnt, surplus = s["fuel.measured_flow" if is_weighed else f"{own}.flow"], s.var("bagasse_surplus")
    s.block.others = Expression(expr=0.0 if own == "fuel" else s["fuel.flow"] - burnt)  # the fuels that it buys
    s.block.mass_balance = Constraint(expr=surplus == made - burnt)
    s.define("surplus_share", surplus / made)
    if s.given("bagasse_surplus"):
        text = "a surplus of {} leaves nothing to burn, as the mill makes {}"
        s.require(made - surplus - 1e-5, text, (surplus, FLOW), (made, FLOW))
    if s.given("bagasse_surplus") or s.given("surplus_share"):
        s.start(s.model.fuel.flow, made)
    text = "the boiler burns {} of bagasse and the mill makes {}, so {} must come from elsewhere"
    s.warn("short of bagasse", surplus, text, (burnt, FLOW), (made, FLOW), (-surplus, FLOW))
    text = "its bagasse is {} of the cane, where about a quarter is usual; if that is dry fibre, give mill.dry_bagasse"
    s.warn("little bagasse", s["bagasse"] - 0.18, text, (s["bagasse"], PERCENT))
    text = (
        "its bagasse, as received, is {} of the cane, where about a quarter is usual; for wet bagasse give mill.bagasse"
    )
    s.warn("much bagasse", 0.4 - s["bagasse"], text, (s["bagasse"], PERCENT))
    if own == "fuel" and "fuel.carbon" in s.assembly.results:
        s.warn("not bagasse", -fuel.coal_share(s), "the fuel is a coal, so the surplus of bagasse means nothing")
