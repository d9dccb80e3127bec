"""The limits that an optimum must keep.

There are three sorts: bounds on results, which mostly come from `[optimize.limits]`; clearances,
such as the gas staying some degrees above its dew point; and the physical checks of the units.

An `assembly` is the Pyomo model with its inputs, results and checks by name. A surface is a unit with a size,
such as an economizer. A surface is drawn if the case describes its tubes or walls. `varied` names the inputs
that the optimiser moves.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from pyomo.core.expr import Expr_ifExpression

from bagasse.cases.definition import Definition
from bagasse.cases.spelling import misspelt
from bagasse.errors import InputError
from bagasse.flowsheets import outline
from bagasse.messages import N_, Level, Measure, Message, Name, Template
from bagasse.modelling.assembly import Assembly, Clearance
from bagasse.modelling.kinds import NUMBER, Kind
from bagasse.modelling.quantities import Quantity, Role

_UNBOUNDED = (-math.inf, math.inf)
_CLEARANCE_ALLOWANCE = 1e-9  # an optimum keeps this much more than a clearance, so rounding does not break it
_CHECK_ALLOWANCE = 1e-11  # a physical check whose margin is exactly zero still passes

# The existing size of a surface is a rounded number. So its calculated size need reach only this share of it.
_SHARE_IF_DRAWN = 0.99
_SHARE_IF_NOT_DRAWN = 0.999

_AT_LEAST = Template("limit-at-least", Level.INFO, N_("The {name} must be at least {bound:6}."))
_AT_MOST = Template("limit-at-most", Level.INFO, N_("The {name} must be at most {bound:6}."))
_PHYSICALLY_POSSIBLE = Template("limit-of-physics", Level.INFO, N_("The design must be physically possible."))
_PROFIT_WITHOUT_PRICES = Template(
    "profit-without-prices",
    Level.INPUT,
    N_(
        "The {name} cannot be calculated. The case must describe a mill, with prices for its power and its bagasse. "
        "Give {optimize.hours:key}, {optimize.power_price:key} and {optimize.fuel_price:key}. "
        'To optimise without prices, write maximize = "{export:key}" under [optimize].'
    ),
)
_COST_WITHOUT_PRICES = Template(
    "cost-without-prices",
    Level.INPUT,
    N_(
        "The {name} cannot be calculated without prices. Give the {optimize.hours}. "
        "Also give the {optimize.fuel_price} or the {optimize.oil_price}."
    ),
)
_UNKNOWN_RESULT = Template(
    "optimize-names-unknown-result",
    Level.INPUT,
    N_(
        "The [optimize] table names {name:key}, but this boiler has no such result. "
        "Correct the name, or remove its line."
    ),
)
_MISSPELT_RESULT = Template(
    "optimize-names-misspelt-result",
    Level.INPUT,
    N_("The [optimize] table names {name:key}, but this boiler has no such result. Did you mean {meant:key}?"),
)


@dataclass(frozen=True)
class Bound:
    """The lowest or the highest value that a quantity may take, in the results' unit."""

    quantity: Quantity
    value: float
    is_lower: bool

    @property
    def sign(self) -> int:
        """The direction that leads from the bound into the allowed range: 1 is up, and -1 is down."""
        return 1 if self.is_lower else -1

    @property
    def label(self) -> Message:
        """The sentence that states the bound."""
        template = _AT_LEAST if self.is_lower else _AT_MOST
        return template(name=Name(self.quantity.name), bound=Measure(self.value, self.quantity.kind))


@dataclass(frozen=True, eq=False)
class Limit:
    """A condition on an optimum. It holds while `margin`, an expression in the model's units, is not negative."""

    label: Message  # the sentence that states the limit
    margin: Any
    kind: Kind = NUMBER  # of the value that is limited
    check: int | None = None  # if the limit is a physical check, its place among the assembly's checks
    owner: str = ""  # the limit is dropped if this unit is removed
    bound: Bound | None = None  # if the limit is a bound on a result, that bound


def finite_bounds(quantity: Quantity, low: float, high: float) -> list[Bound]:
    """List the bounds that a range puts on a quantity. An infinite end is no bound."""
    ends = [Bound(quantity, low, is_lower=True), Bound(quantity, high, is_lower=False)]
    return [bound for bound in ends if math.isfinite(bound.value)]


def result_named(assembly: Assembly, name: str) -> Any:
    """Return the expression for a result that `[optimize]` names. Refuse a name that this boiler does not have."""
    if name in assembly.results:
        return assembly.results[name]
    if name == outline.PROFIT:
        raise InputError(_PROFIT_WITHOUT_PRICES(name=Name(name), export=Name(outline.EXPORT)))
    if name.startswith("cost."):
        raise InputError(_COST_WITHOUT_PRICES(name=Name(name)))
    meant = misspelt(name, assembly.results)
    if meant:
        raise InputError(_MISSPELT_RESULT(name=Name(name), meant=Name(meant)))
    raise InputError(_UNKNOWN_RESULT(name=Name(name)))


def limits_of(case: Definition, assembly: Assembly, varied: Collection[str]) -> list[Limit]:
    """List all the limits of a case's optimum. `varied` are the names of the inputs that the optimiser moves."""
    limits = _limits_on_results(case, assembly, varied)
    limits += _clearance_limits(case, assembly, varied)
    limits += _physical_limits(assembly)
    return limits


def _limits_on_results(case: Definition, assembly: Assembly, varied: Collection[str]) -> list[Limit]:
    """Make a limit of each finite end of the results' allowed ranges."""
    limits = []
    for name, (low, high) in _allowed_ranges(case, assembly, varied).items():
        quantity = case.vocabulary[name]
        result = result_named(assembly, name)
        for bound in finite_bounds(quantity, low, high):
            margin = bound.sign * (result - quantity.kind.to_model(bound.value))
            limits.append(Limit(bound.label, margin, quantity.kind, owner=_owner_of(bound), bound=bound))
    return limits


def _owner_of(bound: Bound) -> str:
    """Return the unit that a bound belongs to, or "" if the bound holds even after that unit is removed.

    A bound usually lapses when the optimiser removes its unit. But a bound that asks the unit to do some work
    must stay. For example, the optimiser must not escape a least air temperature by removing the air heater.
    """
    # A lower bound asks for work if the quantity rises with the unit's size. An upper bound does if it falls.
    asks_for_work = Role.RISES_WITH_SIZE if bound.is_lower else Role.FALLS_WITH_SIZE
    if asks_for_work in bound.quantity.role:
        return ""
    return bound.quantity.table


def _allowed_ranges(case: Definition, assembly: Assembly, varied: Collection[str]) -> dict[str, tuple[float, float]]:
    """Map results to their lowest and highest allowed values.

    The ranges are those under `[optimize.limits]`, with two additions. A surface that is already built cannot
    shrink. And a result that declares a `floor` stays above it, unless the case gives its own lower limit.
    """
    ranges = dict(case.goal.limits)
    for size, least in _least_sizes(case, assembly, varied).items():
        low, high = ranges.get(size, _UNBOUNDED)
        ranges[size] = (max(low, least), high)

    for name in assembly.results:
        floor = case.vocabulary[name].floor
        low, high = ranges.get(name, _UNBOUNDED)
        if floor is not None and name not in varied and low == -math.inf:
            ranges[name] = (floor, high)
    return ranges


def _least_sizes(case: Definition, assembly: Assembly, varied: Collection[str]) -> dict[str, float]:
    """Return the least size of each surface that is already built, so that an optimum cannot shrink the surface.

    Only a size that the model calculates is listed. A size that the optimiser varies has its own bounds.
    """
    least_sizes = {}
    for surface in outline.surfaces(case.layout):
        existing = case.numbers.get(surface.existing)
        is_calculated = surface.size in assembly.results and surface.size not in varied
        # A surface whose size follows its duty, such as a superheater, may need less than exists.
        if not existing or not is_calculated or Role.FOLLOWS_DUTY in surface.role:
            continue
        if any(case.vocabulary[name].table == surface.table for name in varied):
            least_sizes[surface.size] = existing  # another input of this surface is varied, so it can grow to this
        elif surface.is_sized_by_drawing(case.numbers):
            least_sizes[surface.size] = existing * _SHARE_IF_DRAWN
        else:
            least_sizes[surface.size] = existing * _SHARE_IF_NOT_DRAWN
    return least_sizes


def _clearance_limits(case: Definition, assembly: Assembly, varied: Collection[str]) -> list[Limit]:
    """Make a limit of each clearance that applies to this case.

    For example, the gas stays `optimize.dew_margin` above its dew point. That name is the clearance's setting.
    """
    inputs = {**assembly.defaults, **case.numbers}
    moving_groups = _moving_groups(case, varied)
    limits = []
    for clearance in assembly.clearances:
        setting = case.vocabulary[f"optimize.{clearance.setting}"]
        if setting.name in case.spec.free:  # the user has turned this limit off with "free"
            continue
        # Some clearances apply only if the optimum moves a certain input, such as the excess air.
        if clearance.if_moved and case.vocabulary[clearance.if_moved].group not in moving_groups:
            continue
        least = inputs[setting.name]
        if _is_waived(case, clearance, least):
            continue
        label = clearance.message.with_fields(least=Measure(least, setting.kind))
        margin = clearance.difference - assembly.results[setting.name] - _CLEARANCE_ALLOWANCE
        limits.append(Limit(label, margin, setting.kind, owner=clearance.owner))
    return limits


def _moving_groups(case: Definition, varied: Collection[str]) -> set[str]:
    """Return the groups of inputs that change with the design.

    A group holds alternatives, such as the excess air and the stack O₂. The group changes if one of its inputs
    is varied or "free", and none is held at a number.
    """
    moving = {case.vocabulary[name].group for name in (*varied, *case.spec.free)}
    fixed = {case.vocabulary[name].group for name in case.numbers if name not in varied}
    return moving - fixed


def _is_waived(case: Definition, clearance: Clearance, least: float) -> bool:
    """Say whether the case's own limit contradicts a clearance, and so replaces it.

    For example, a case may limit a dryer's approach to at most 5 K. A clearance of at least 10 K then lapses.
    `least` is the clearance's value, and `waived_by` names the result that the case may limit.
    """
    _, highest = case.goal.limits.get(clearance.waived_by, _UNBOUNDED)
    return highest <= least


def _physical_limits(assembly: Assembly) -> list[Limit]:
    """Make a limit of each check whose failure makes the boiler impossible.

    A check whose margin jumps at an `if` is left out, because Ipopt cannot follow a jump.
    """
    limits = []
    for index, check in enumerate(assembly.checks):
        if not check.is_fatal or isinstance(check.margin, Expr_ifExpression):
            continue
        label = _PHYSICALLY_POSSIBLE()
        if check.unit:
            label = label.about(check.unit)
        limits.append(Limit(label, check.margin + _CHECK_ALLOWANCE, check=index, owner=check.unit))
    return limits
