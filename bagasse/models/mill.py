"""Mill: the cane that is crushed, the bagasse that the cane leaves, and the electricity that the mill uses.

**Equations.** The surplus is the bagasse that the mill makes and does not burn:

    surplus = cane flow × bagasse per tonne of cane − bagasse burnt

A negative surplus means that bagasse must come from the store.

**Assumptions.** `bagasse` is the wet bagasse as a share of the cane, so the value is right for only one moisture.
`dry_bagasse` is right for any moisture.

In a blend, the mill's bagasse is the fuel with "bagasse" in its name. If no fuel has such a name, the first fuel is
taken. If you weighed the fuel, the weighed flow counts as the bagasse burnt.

**Source.** Only the mass balance is used.
"""

from pyomo.core import Constraint, Expression

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Name, Template
from bagasse.modelling.kinds import (
    DRY_ON_CANE,
    FLOW,
    MASS_SHARE,
    ON_CANE,
    PERCENT,
    SHAFT_POWER,
    WORD,
    YIELD,
)
from bagasse.modelling.quantities import TINY, Quantity, Role, share
from bagasse.modelling.scope import Scope
from bagasse.models import fuel
from bagasse.properties.algebra import Expr

FANS_BY_WORD = {
    "none": (),
    "forced": ("forced_fan",),
    "induced": ("induced_fan",),
    "both": ("forced_fan", "induced_fan"),
}
"""The fans that each word of `mill.includes_fans` means."""

QUANTITIES = (
    Quantity("cane_flow", FLOW, "cane crushed", TINY, 1e4, group="cane", typical=100, role=Role.DEMAND),
    share(
        "bagasse", "wet bagasse, as a share of the cane", ON_CANE, low=1, group="yield", typical=28, ambiguous_up_to=1
    ),
    share(
        "dry_bagasse",
        "dry matter of the bagasse, as a share of the cane",
        DRY_ON_CANE,
        low=1,
        group="yield",
        typical=14,
        ambiguous_up_to=1,
    ),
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
    Quantity("power", SHAFT_POWER, "electricity used in all; not the drives", 0, group="load"),
    Quantity(
        "includes_fans",
        WORD,
        "the boiler's fans that the mill's electricity includes; unless given, those that have no table",
        words=tuple(FANS_BY_WORD),
        role=Role.OPTIONAL,
    ),
    Quantity("bagasse_flow", FLOW, "bagasse made"),
    Quantity(
        "bagasse_surplus",
        FLOW,
        "bagasse made and not burnt; 0 burns it all",
        group="steam.amount",
        role=Role.DEMAND,
        siblings=("surplus_share",),
    ),
    Quantity(
        "surplus_share",
        MASS_SHARE,
        "bagasse not burnt, as a share of the bagasse made",
        group="steam.amount",
        role=Role.DEMAND,
    ),
)
_LIKELY_BAGASSE = (0.18, 0.4)  # as received, of the cane

_NO_CANE_FLOW = Template(
    "per-cane-without-cane-flow",
    Level.INPUT,
    N_("The {name} is given per tonne of cane. Give the {mill.cane_flow} too."),
)
_BAGASSE_ASSUMED = Template(
    "mill-fuel-assumed",
    Level.INPUT,
    N_(
        "The fuel '{assumed}' is assumed to be the mill's own bagasse. "
        "If the bagasse is another fuel, put that fuel first in {fuel.blend:key}."
    ),
)
_NO_SURPLUS = Template(
    "no-bagasse-on-cane",
    Level.INPUT,
    N_("The surplus of bagasse cannot be calculated. Give the {mill.bagasse}, in %."),
)
_SURPLUS_TOO_LARGE = Template(
    "surplus-leaves-no-bagasse",
    Level.PLANT,
    N_(
        "A surplus of {surplus} leaves nothing to burn, because the mill makes only {made} of bagasse. "
        "Lower the {mill.bagasse_surplus}."
    ),
)
_SHORT_OF_BAGASSE = Template(
    "short-of-bagasse",
    Level.PLANT,
    N_(
        "The mill is short of bagasse. "
        "The boiler burns {burnt} and the mill makes {made}, so {shortfall} must come from store or be bought. "
        "Use less steam, or raise the efficiency of the boiler."
    ),
    brief="short of bagasse",
)
_LITTLE_BAGASSE = Template(
    "little-bagasse",
    Level.INPUT,
    N_(
        "The {mill.bagasse} is only {share}, and about 25 % is usual. "
        "If your value is for dry fibre, give it as {mill.dry_bagasse:key}."
    ),
    brief="little bagasse",
)
_MUCH_BAGASSE = Template(
    "much-bagasse",
    Level.INPUT,
    N_(
        "The wet bagasse is {share} of the cane, and about 25 % is usual. Check your value. "
        "If your value is for wet bagasse, give it as {mill.bagasse:key}, not as {mill.dry_bagasse:key}."
    ),
    brief="much bagasse",
)
_FUEL_IS_COAL = Template(
    "mill-fuel-is-coal",
    Level.INPUT,
    N_(
        "The fuel is a coal, so the surplus of bagasse has no meaning. Check the fuel's analysis. "
        "To burn coal with bagasse, list both in {fuel.blend:key}."
    ),
    brief="not bagasse",
)


def per_cane(s: Scope, key: str, total: Expr) -> None:
    """Report a total for each tonne of cane, where there is a mill."""
    if "mill.cane_flow" in s.assembly.results:
        s.define(key, total / s["mill.cane_flow"])
    elif s.stated(key):
        raise InputError(_NO_CANE_FLOW(name=Name(s.name(key)), wanted=Name("mill.cane_flow")))


def _own_fuel(s: Scope) -> str:
    """The table of the mill's own bagasse."""
    tables = s.spec.layout.fuels
    named = [table for table in tables if any(stem in table for stem in ("bagas", "bagaz", "bagac", "bagaç"))]
    own = (named or tables)[0]
    if len(named) != 1 and len(tables) > 1:
        s.note(_BAGASSE_ASSUMED(assumed=own).about(s.table))
    return own


def word_for_fans(fans: tuple[str, ...]) -> str:
    """Return the word of `mill.includes_fans` that means these fans. The forced fan is listed first."""
    return next(word for word, meant in FANS_BY_WORD.items() if meant == fans)


def build(s: Scope) -> None:
    cane = s.var("cane_flow")
    s.define("power", s.var("power_demand") * cane)
    if not s.stated("bagasse", "dry_bagasse", "bagasse_flow", "bagasse_surplus", "surplus_share"):
        s.note(_NO_SURPLUS().about(s.table))
        return
    own = _own_fuel(s)
    made = s.define("bagasse_flow", cane * s.var("bagasse"))
    if f"{own}.moisture" in s.assembly.results:
        s.define("dry_bagasse", s["bagasse"] * (1 - s[f"{own}.moisture"]))
    is_weighed = own == "fuel" and "fuel.measured_flow" in s.assembly.results
    burnt, surplus = s["fuel.measured_flow" if is_weighed else f"{own}.flow"], s.var("bagasse_surplus")
    s.block.others = Expression(expr=0.0 if own == "fuel" else s["fuel.flow"] - burnt)  # the fuels that it buys
    s.block.own_fuel = own
    s.block.mass_balance = Constraint(expr=surplus == made - burnt)
    s.define("surplus_share", surplus / made)
    if s.given("bagasse_surplus"):
        s.refuse_if_negative(made - surplus - 1e-5, _SURPLUS_TOO_LARGE, surplus=(surplus, FLOW), made=(made, FLOW))
    if s.given("bagasse_surplus") or s.given("surplus_share"):
        s.start(s.model.fuel.flow, made)
    s.warn_if_negative(surplus, _SHORT_OF_BAGASSE, burnt=(burnt, FLOW), made=(made, FLOW), shortfall=(-surplus, FLOW))
    least, most = _LIKELY_BAGASSE
    s.warn_if_negative(s["bagasse"] - least, _LITTLE_BAGASSE, share=(s["bagasse"], PERCENT))
    s.warn_if_negative(most - s["bagasse"], _MUCH_BAGASSE, share=(s["bagasse"], PERCENT))
    if own == "fuel" and "fuel.carbon" in s.assembly.results:
        s.warn_if_negative(-fuel.coal_share(s), _FUEL_IS_COAL)
