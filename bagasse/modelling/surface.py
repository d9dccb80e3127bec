"""Surfaces: the size, the heat transfer coefficient and the duty of every surface except the furnace.

**Equations.** Duty = u·A·ΔT. For `counter` and `parallel` flow, ΔT is the log mean temperature difference. For
`cross` flow, ΔT is the exact mean for one pass in which the gas is mixed. If you give the area, the program solves
the same law in its ε-NTU form. That form works for any temperatures and any size.

The coefficient `u` changes with the flows:

    1/u = 1/(u_given · (gas flow / reference gas flow)^m · (air flow / reference air flow)^n) + fouling

If the case has no reference flow, `u` is constant. The `u` that you give is for a clean surface at the reference
flow. The `u` in the results includes the fouling, and is at the present flow.

**Assumptions.** Each stream has a constant heat capacity, which is its mean over the surface. The power m is 0.6, the
usual value for gas that flows across tubes.

`heat_loss` is a share of the heat that the gas gives. This loss is counted in the `radiation` line of the losses. You
give `draught_loss` at the reference flow, and the loss [follows the flow and the density](#given-draught-losses).
A surface of zero size has no draught loss and no leakage.

**Source.** The default coefficients come from Table 1 of Barroso et al.
"""

from collections.abc import Mapping
from operator import itemgetter

from pyomo.core import Constraint

from bagasse.modelling import draught, ends, kinds
from bagasse.modelling.ends import Side
from bagasse.modelling.kinds import DIFFERENCE, FLOW, NUMBER, WORD
from bagasse.modelling.quantities import TINY, Quantity, Role
from bagasse.modelling.scope import Scope
from bagasse.properties import heat_transfer
from bagasse.properties.algebra import Expr

ARRANGEMENT = Quantity(
    "arrangement", WORD, "how the streams meet; counter unless given", words=heat_transfer.ARRANGEMENTS
)
_KINDS_BY_SIZE = {  # the kinds of the size, of the coefficient and of the fouling
    "area": (kinds.AREA, kinds.COEFFICIENT, kinds.RESISTANCE),
    "volume": (kinds.VOLUME, kinds.VOLUME_COEFFICIENT, kinds.VOLUME_RESISTANCE),
}
_LEAST_UA = 1e-30  # kW/K, so that a surface of no size is not divided by zero


def existing(kind: kinds.Kind) -> Quantity:
    """Declare the part of a surface's size that is already built. `kind` is that of the size."""
    meaning = f"{kind.label} already built, which costs nothing"
    return Quantity("existing", kind, meaning, low=0, group="existing", role=Role.EXISTING | Role.OPTIONAL)


def flow_law(medium: str, exponent: float) -> tuple[Quantity, ...]:
    """Declare the reference flow and the exponent by which u follows the flow of "gas" or "air"."""
    reference_key = f"reference_{medium}_flow"
    return (
        Quantity(
            reference_key,
            FLOW,
            f"{medium} flow at which u is given; without it, u is constant",
            low=TINY,
            group=reference_key,
            role=Role.DATA | Role.REFERENCE,
        ),
        Quantity(
            f"{medium}_exponent",
            NUMBER,
            f"u follows the {medium} flow to this power",
            low=0,
            high=1,
            default=exponent,
            role=Role.DATA | Role.OPTIONAL,
        ),
    )


def quantities(
    u: float, exponent: float, size: str = "area", group: str = "outlet", role: Role = Role.OPTIMISED
) -> tuple[Quantity, ...]:
    """Declare the quantities of a surface.

    `u` is its default coefficient, and `exponent` the default power of the gas flow that u follows.
    `size` is "area" or "volume". The size is an alternative in `group`, and has the added `role`.
    """
    size_kind, coefficient_kind, fouling_kind = _KINDS_BY_SIZE[size]
    size_role = Role.SIZE | Role.RISES_WITH_SIZE | role
    return (
        Quantity(size, size_kind, f"heat transfer {size}", low=0, high=1e9, group=group, typical=1000, role=size_role),
        Quantity(
            "u",
            coefficient_kind,
            "overall coefficient; give it clean and at the reference flow",
            low=TINY,
            high=1e5,
            default=u,
            role=Role.COEFFICIENT,
        ),
        Quantity("fouling", fouling_kind, "added resistance", low=0, high=10, default=0, role=Role.COEFFICIENT),
        *flow_law("gas", exponent),
        Quantity("gas_flow", FLOW, "gas over the surface"),
        draught.loss("draught_loss", "pressure that the gas loses; without tubes, give it at the reference flow"),
        *draught.densities("gas"),
        draught.REFERENCE_SITE,
        Quantity(
            "approach", DIFFERENCE, "the smaller temperature difference of the two ends", role=Role.FALLS_WITH_SIZE
        ),
        existing(size_kind),
    )


def slopes(hot: Side, cold: Side) -> tuple[Expr, Expr]:
    """Return how far the temperatures of the hot stream and of the cold stream change for each kW."""
    hot_slope = heat_transfer.slope(hot.inlet - hot.outlet, hot.heat)
    cold_slope = heat_transfer.slope(cold.outlet - cold.inlet, cold.heat)
    return hot_slope, cold_slope


def heat_passed(s: Scope, hot: Side, cold: Side, ua: Expr) -> Expr:
    """Return the heat that a surface passes, by the ε-NTU method. `ua` is its coefficient times its size."""
    # `ua` is negative in an iteration that sets aside more surface than there is. So its sign stays outside the law.
    magnitude = abs(ua) + _LEAST_UA
    hot_slope, cold_slope = slopes(hot, cold)
    conductance = heat_transfer.conductance(ends.arrangement_of(s), magnitude, hot_slope, cold_slope)
    return ua * (conductance / magnitude) * (hot.inlet - cold.inlet)


def ua_needed(s: Scope, hot: Side, cold: Side) -> Expr:
    """Return the coefficient times the size that a surface needs to give these temperatures."""
    arrangement = ends.arrangement_of(s)
    return cold.heat / heat_transfer.mean_difference(arrangement, hot.inlet, hot.outlet, cold.inlet, cold.outlet)


def flow_factor(s: Scope, medium: str, flow: Expr) -> Expr:
    """Report the flow of "gas" or "air" over a surface, and return the factor by which that flow changes u.

    The factor is (flow/reference)ⁿ if the case gives a reference flow. Otherwise it is 1.
    """
    flow_key = f"{medium}_flow"
    reference_key = f"reference_{medium}_flow"
    exponent_key = f"{medium}_exponent"
    s.define(flow_key, flow)
    s.record(reference_key, itemgetter(s.name(flow_key)))
    s.record(exponent_key)
    if not s.given(reference_key):
        return 1.0
    return (flow / s.var(reference_key)) ** s.var(exponent_key)


def transfer(
    s: Scope,
    hot: Side,
    cold: Side,
    factor: Expr,
    size_key: str = "area",
    set_aside: Expr = 0.0,
    approach: str = "approach",
) -> None:
    """Add the equation duty = u·size·ΔT, with 1/u = 1/(u_given·factor) + fouling, and check the temperatures.

    The equation is written for whichever of the duty, the size, u and the fouling is unknown.
    `factor` comes from `flow_factor`. `set_aside` is the part of u·size that another zone of the
    surface takes. `approach` is the key under [optimize] of the least temperature difference.
    """
    size = s.var(size_key)
    given_u = s.var("u", (0.0, None))
    fouling = s.var("fouling")
    running_u = s.helper("running_u", 1 / (1 / (given_u * factor) + fouling))
    s.bind("u", running_u, given=given_u)

    def clean_u(solved: Mapping[str, float]) -> float:
        return 1 / (1 / solved[s.name("u")] - solved[s.name("fouling")])

    s.record("u", clean_u)

    is_rated = s.given(size_key) and s.known("u") and s.known("fouling")
    if is_rated:
        equation = cold.heat == heat_passed(s, hot, cold, running_u * size - set_aside)
    else:
        ua = ua_needed(s, hot, cold) + set_aside
        if not s.given(size_key):
            equation = size == ua / running_u
        elif not s.known("u"):
            equation = given_u == 1 / (factor * (size / ua - fouling))
        else:
            equation = fouling == size / ua - 1 / (given_u * factor)
    s.block.heat_transfer = Constraint(expr=equation)
    ends.check(s, hot, cold, is_rated, approach)
