"""Find the limits that bind at an optimum, and the price of each.

A limit binds if the optimum lies exactly on it. Its price, or shadow price, is what the objective
would gain if the limit were eased by one unit. At an optimum, the slope of the objective is a sum
of the slopes of the binding limits, each times its price, and no price is negative. So the prices
come from a non-negative least-squares fit.

The varied inputs are those that the optimiser moves. A limit's margin is how far the design is inside the
limit. At a corner of the model a slope jumps, as where a spray shuts. The "results' units" are those that users
see, such as °C. The "model's units" are those of the equations, such as K.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.engine.design import Design
from bagasse.engine.goal import Bound, Limit, finite_bounds
from bagasse.engine.optimiser import Optimiser
from bagasse.engine.problem import Points
from bagasse.flowsheets import outline
from bagasse.messages import N_, Level, Message, ReleasedText, Template
from bagasse.modelling.kinds import Kind, difference_of
from bagasse.modelling.quantities import Role
from bagasse.solving.kernel import Array

_NO_SLOPE = 1e-8  # a smaller slope is rounding, on a limit that is met exactly by all the designs nearby
_ON_LIMIT = 1e-5  # a limit binds if a smaller relative step of the varied inputs would reach it
_ON_BOUND = 0.01  # in the results' unit: an input this near to its bound is on the bound
_PARALLEL = 0.999999  # the cosine of the angle between the slopes of two limits that say the same
_UNEXPLAINED = 1e-3  # the share of the objective's slope that the prices may leave unexplained on a corner
_SAME_SIZE = 1e-6  # relative

_PHYSICAL_LIMIT = Template(
    "limit-cannot-be-eased",
    Level.INFO,
    N_(
        "A physical limit stops the design here, and cannot be eased. Past this limit, the boiler would have this "
        "fault: {fault}"
    ),
)


@dataclass(frozen=True)
class _BindingLimit:
    """A limit on which the optimum lies."""

    label: Message
    kind: Kind  # of the value that is limited
    slope: Array  # of the limit's margin, for a relative change in each varied input
    can_be_eased: bool


def binding(optimiser: Optimiser, best: Design) -> list[dict[str, Any]]:
    """List the limits that bind at an optimum, as `Result.optimum["binding"]` gives them.

    Each line has three keys. `limit` is the limit's text. `price` is the gain from easing the limit, or None if
    there is no price. `per` is the unit of that easing, such as K. The message behind `limit` has a field `per`
    too, which holds the kind of that unit for later conversions.
    """
    x = best.point.x[0]
    p = best.point.p[0]
    inputs = p[optimiser.places]
    input_sizes = np.maximum(np.abs(inputs), 1.0)

    # The rows are the objective, then the model's equations, then the margins of the limits.
    values, partial_slopes = optimiser.program.linearise(x, p)
    slopes = _total_slopes(partial_slopes, len(x), input_sizes)
    first_margin = 1 + len(x)

    limits = _binding_bounds(optimiser, inputs, input_sizes)
    removed_units = optimiser.vanished(p)
    for limit, margin, slope in zip(optimiser.limits, values[first_margin:], slopes[first_margin:], strict=True):
        if limit.owner in removed_units or not _is_reached(margin, slope) or _repeats(slope, limits):
            continue
        limits.append(_described(optimiser, best.point, limit, slope))
    if not limits:
        return []

    prices = _prices(optimiser, best, limits, objective_slope=slopes[0])
    return [_line(limit, price) for limit, price in zip(limits, prices, strict=True)]


def _total_slopes(partial_slopes: Array, unknown_count: int, input_sizes: Array) -> Array:
    """Return each row's slope for a relative change in each varied input, while the model's equations keep holding.

    The columns of `partial_slopes` are the unknowns and then the varied inputs.
    """
    in_unknowns = partial_slopes[:, :unknown_count]
    in_inputs = partial_slopes[:, unknown_count:]
    equations = slice(1, unknown_count + 1)
    unknowns_per_input = -np.linalg.solve(in_unknowns[equations], in_inputs[equations])
    return np.asarray(np.nan_to_num((in_inputs + in_unknowns @ unknowns_per_input) * input_sizes))


def _binding_bounds(optimiser: Optimiser, inputs: Array, input_sizes: Array) -> list[_BindingLimit]:
    """List the bounds of the varied inputs that the optimum lies on. `inputs` are in the model's units."""
    limits = []
    for index, quantity in enumerate(optimiser.quantities):
        tolerance = _ON_BOUND * min(quantity.kind.scale, 1)
        for bound in finite_bounds(quantity, *optimiser.vary[quantity.name]):
            if abs(inputs[index] - quantity.kind.to_model(bound.value)) < tolerance:
                slope = bound.sign * np.diag(input_sizes)[index]
                is_zero_size = Role.SIZE in quantity.role and bound.value == 0
                can_be_eased = not is_zero_size and not _is_existing_size(optimiser.case, bound)
                limits.append(_BindingLimit(bound.label, quantity.kind, slope, can_be_eased))
    return limits


def _is_existing_size(case: Definition, bound: Bound) -> bool:
    """Say whether a bound only keeps a surface at the size that is already built."""
    if not bound.is_lower:
        return False
    for surface in outline.surfaces(case.layout):
        if surface.size == bound.quantity.name and surface.existing in case.numbers:
            return math.isclose(bound.value, case.numbers[surface.existing], rel_tol=_SAME_SIZE)
    return False


def _is_reached(margin: float, slope: Array) -> bool:
    """Say whether the optimum lies on a limit, and the varied inputs could move the design past that limit.

    The margin divided by the steepness is the relative step of the inputs that would reach the limit.
    """
    steepness = np.linalg.norm(slope)
    return bool(steepness >= _NO_SLOPE and margin < _ON_LIMIT * steepness)


def _repeats(slope: Array, limits: list[_BindingLimit]) -> bool:
    """Say whether a limit only repeats a limit that is already listed. It does if their slopes are parallel."""
    direction = slope / np.linalg.norm(slope)
    return any(abs(direction @ limit.slope) > _PARALLEL * np.linalg.norm(limit.slope) for limit in limits)


def _described(optimiser: Optimiser, point: Points, limit: Limit, slope: Array) -> _BindingLimit:
    """Describe a limit that binds: its text, and whether the user could ease it.

    A physical check cannot be eased, and its text is the fault that the boiler would have past it. The size of
    a surface that is already built cannot be eased either.
    """
    if limit.check is not None:
        judge = optimiser.problem.judge
        fault = judge.say(limit.check, judge.details(point.x, point.p)[0])
        return _BindingLimit(_PHYSICAL_LIMIT(fault=fault), limit.kind, slope, can_be_eased=False)
    is_built = limit.bound is not None and _is_existing_size(optimiser.case, limit.bound)
    return _BindingLimit(limit.label, limit.kind, slope, can_be_eased=not is_built)


def _prices(
    optimiser: Optimiser, best: Design, limits: list[_BindingLimit], objective_slope: Array
) -> list[float | None]:
    """Return the price of each limit in the results' units, or None where it has no price."""
    from scipy.optimize import nnls

    limit_slopes = np.array([limit.slope for limit in limits]).T
    model_prices, unexplained = nnls(limit_slopes, objective_slope)
    # On a corner the objective has two slopes, and the limits may explain neither.
    are_known = not best.is_on_corner or unexplained < _UNEXPLAINED * np.linalg.norm(objective_slope)

    objective_scale = optimiser.case.vocabulary[optimiser.goal.objective].kind.scale
    prices: list[float | None] = []
    for limit, price in zip(limits, model_prices, strict=True):
        if are_known and limit.can_be_eased:
            prices.append(float(price * limit.kind.scale / objective_scale))
        else:
            prices.append(None)
    return prices


def _line(limit: _BindingLimit, price: float | None) -> dict[str, Any]:
    """Write a binding limit as a line of `Result.optimum`.

    A limit is eased by a difference, so the price of a limit in °C is per K.
    """
    per = difference_of(limit.kind)
    return {"limit": ReleasedText.of(limit.label.with_fields(per=per)), "price": price, "per": per.unit}
