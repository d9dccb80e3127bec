"""The limits that an optimum must keep.

There are three sorts: bounds on results, which mostly come from `[optimize.limits]`; clearances,
such as the gas staying some degrees above its dew point; and the physical checks of the units.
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
        "The {name} cannot be calculated. It needs a mill that sells power and bagasse, and their prices. "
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
    N_("The [optimize] table names {name:key}, but this boiler has no such result. Correct the name, or remove it."),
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
    """Return the unit whose removal drops a bound, or "" if the bound always holds.

    A bound that asks the unit to do some work always holds. A least air temperature after the air
    heater is one: the optimiser must not escape it by removing the air heater.
    """
    asks_for_work = Role.RISES if bound.is_lower else Role.FALLS
    if asks_for_work in bound.quantity.role:
        return ""
    return bound.quantity.table


def _allowed_ranges(case: Definition, assembly: Assembly, varied: Collection[str]) -> dict[str, tuple[float, float]]:
    """Map results to their lowest and highest allowed values.

    Besides the case's own limits, a surface that is built cannot shrink, and some results have a floor.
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
    """Map the calculated size of each existing surface to its least value. A varied size has its own bounds."""
    least_sizes = {}
    for surface in outline.surfaces(case.layout):
        existing = case.numbers.get(surface.existing)
        is_calculated = surface.size in assembly.results and surface.size not in varied
        if not existing or not is_calculated or Role.AS_NEEDED in surface.role:
            continue
        if any(case.vocabulary[name].table == surface.table for name in varied):
            least_sizes[surface.size] = existing
        elif surface.extent in case.numbers:
            least_sizes[surface.size] = existing * _SHARE_IF_DRAWN
        else:
            least_sizes[surface.size] = existing * _SHARE_IF_NOT_DRAWN
    return least_sizes


def _clearance_limits(case: Definition, assembly: Assembly, varied: Collection[str]) -> list[Limit]:
    """Make a limit of each clearance that applies to this case."""
    inputs = {**assembly.defaults, **case.numbers}
    moving_groups = _moving_groups(case, varied)
    limits = []
    for clearance in assembly.clearances:
        setting = case.vocabulary[f"optimize.{clearance.setting}"]
        if setting.name in case.spec.free:
            continue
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
    """Return the groups of alternative inputs that move with the design, because the case holds none of them fixed."""
    moving = {case.vocabulary[name].group for name in (*varied, *case.spec.free)}
    fixed = {case.vocabulary[name].group for name in case.numbers if name not in varied}
    return moving - fixed


def _is_waived(case: Definition, clearance: Clearance, least: float) -> bool:
    """Say whether one of the case's own limits asks for no more than a clearance's least value, and so replaces it."""
    _, highest = case.goal.limits.get(clearance.waived_by, _UNBOUNDED)
    return highest <= least


def _physical_limits(assembly: Assembly) -> list[Limit]:
    """Make a limit of each fatal check that is smooth. Ipopt cannot follow a margin that jumps at an `if`."""
    limits = []
    for index, check in enumerate(assembly.checks):
        if not check.is_fatal or isinstance(check.margin, Expr_ifExpression):
            continue
        label = _PHYSICALLY_POSSIBLE()
        if check.unit:
            label = label.about(check.unit)
        limits.append(Limit(label, check.margin + _CHECK_ALLOWANCE, check=index, owner=check.unit))
    return limits
