"""Blend: several fuels, fired together.

**Equations.** Each property of the blend is the mean of its fuels, weighted by mass. Give the amount of a fuel as its
share of the mass, its share of the heat input on LHV, or its flow. The first fuel makes up the rest of the blend.

**Assumptions.** All the fuels arrive at `fuel.temperature`. If the boiler has a dryer, all the fuels pass through the
dryer.

**Source.** Only the mass and energy balances are used.
"""

from collections.abc import Callable
from dataclasses import replace

from bagasse.messages import N_, AllOf, Level, Name, Template
from bagasse.modelling.kinds import FLOW, MASS_SHARE, OF_LHV
from bagasse.modelling.quantities import Quantity, share
from bagasse.modelling.scope import Scope
from bagasse.models import fuel_sample
from bagasse.models.fuel_sample import Matter
from bagasse.properties import fuel
from bagasse.properties.algebra import Expr, smaller

_AMOUNTS = (
    share(
        "share",
        "share of the blend by mass; the first fuel takes the rest",
        MASS_SHARE,
        group="share",
        ambiguous_up_to=1,
    ),
    share("heat_share", "share of the blend's heat, on LHV", OF_LHV, group="share", ambiguous_up_to=1),
    Quantity("flow", FLOW, "this fuel's flow, as received", 0, 1e4, group="share", typical=1),
)
PART = (*_AMOUNTS, *fuel_sample.QUANTITIES)
FIRST_PART = (*(replace(amount, group="") for amount in _AMOUNTS), *fuel_sample.QUANTITIES)

_FLOWS_TOO_LARGE = Template(
    "blend-flows-too-large",
    Level.PLANT,
    N_(
        "The fuel in {flows:key} would alone give more heat than the boiler takes. Lower that flow. "
        "Or remove the flow, and give that fuel's share of the blend."
    ),
)


def build(s: Scope, flow: Expr) -> Matter:
    """Mix the fuels of `fuel.blend` by mass, and report the blend as `fuel.*`. Their flows add up to `flow`."""
    scopes = [s.inner(table) for table in s.spec.layout.blend]
    others = [part.var("share") for part in scopes[1:]]
    shares = [scopes[0].define("share", 1 - sum(others)), *others]
    for scope in scopes[1:]:
        scope.record("share")  # a flow would not hold at another load
    if fixed := [scope.name("flow") for scope in scopes[1:] if scope.given("flow")]:
        flows = AllOf(Name(name) for name in fixed)
        s.refuse_if_negative(smaller(shares[0], 1 - shares[0]), _FLOWS_TOO_LARGE, flows=flows)
    parts = [fuel_sample.build(part) for part in scopes]

    def mean(value: Callable[[Matter], Expr]) -> Expr:
        return sum(weight * value(part) for weight, part in zip(shares, parts, strict=True))

    def dry_mean(key: str) -> Expr:
        total = sum(w * (1 - p["moisture"]) * p[key] for w, p in zip(shares, scopes, strict=True))
        return s.define(key, total / (1 - s["moisture"]))

    lhv = s.define("lhv", mean(lambda part: part.lhv))
    for scope, weight, part in zip(scopes, shares, parts, strict=True):
        scope.define("flow", weight * flow)
        scope.define("heat_share", weight * part.lhv / lhv)
    moisture = s.define("moisture", mean(lambda part: part.moisture))
    s.define("dry_hhv", mean(lambda part: part.hhv) / (1 - moisture))
    s.define("fibre", 1 - moisture - s.define("brix", mean(lambda part: part.brix)))
    dry_mean("ash")
    dry_mean("specific_heat")
    return Matter(
        {name: dry_mean(name) for name in fuel.ELEMENTS},
        moisture,
        s["brix"],
        lhv,
        s.define("hhv", mean(lambda part: part.hhv)),
        s.define("exergy", mean(lambda part: part.exergy)),
        any(part.has_gap for part in parts),
    )
