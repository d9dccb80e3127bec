"""Find an optimum that lies on a corner of the model, as where a spray shuts or a correlation ends.

Ipopt follows slopes, and a slope jumps at a corner. So Ipopt circles such an optimum, or stops
short of it. A direct search needs no slopes.

`space` holds all the designs that the optimiser may choose among. A design is one choice of the varied inputs.
Its shortfall is its largest miss of a limit, and is infinite if the boiler is not physical. A limit's margin is
how far a design is inside the limit. `p` is a point's row of parameters, and `space.places` says where the
varied inputs are in that row.
"""

from dataclasses import replace

import numpy as np

from bagasse.engine.design import SLACK, TIE, Design, Designs
from bagasse.engine.problem import Points
from bagasse.solving import direct_search
from bagasse.solving.kernel import Array

_ZERO_MARGIN = 1e-7  # a smaller margin counts as zero
_MOST_STARTS = 6
_NEWTON_ITERATIONS = 20
_WIDE_RANGE = 1e5  # an input whose bounds are further apart is searched only near its start
_REACH = 3  # times the start's value: how far such an input may move
_AT_EDGE = 0.99  # of the reach
_LEAST_OBJECTIVE = 1e-6  # by which the objective is divided
_PENALTY = 1e3  # more than the cost of any design that is within the limits
_LARGEST_SHORTFALL = 1e6
_MOST_COINCIDENCES = 3  # if more designs meet a limit exactly, it is no chance


def searched(space: Designs, starts: list[Design], rounds: int = 400) -> Design:
    """Search directly from some designs. Return the best design, or the nearest miss if none is within the limits.

    A unit that the best start has removed stays removed.
    """
    starts = sorted(starts, key=_merit)[:_MOST_STARTS]
    first = starts[0].point
    first_inputs = first.p[0, space.places]
    objective_size = max(abs(starts[0].objective), _LEAST_OBJECTIVE)

    def cost(inputs: Array) -> Array:
        return _costs(_designs_near(space, first, inputs), objective_size)

    reach = _reach(space, first)
    lower = np.maximum(space.lower, first_inputs - reach)
    upper = np.minimum(space.upper, first_inputs + reach)
    start_inputs = np.array([design.point.p[0, space.places] for design in starts])
    best_inputs = direct_search.least(cost, start_inputs, lower, upper, rounds)

    (best,) = _designs_near(space, first, space.snapped(best_inputs)[None])
    # A search that ends at the edge of its reach has found no optimum: it would have gone further.
    is_at_edge = (reach > 0) & (np.abs(best_inputs - first_inputs) > _AT_EDGE * reach)
    return replace(best, is_on_corner=not is_at_edge.any())


def _merit(design: Design) -> tuple[float, float]:
    """Return a key that sorts the best design first.

    Designs within the limits come first, in the order of their objective. The rest follow, in the order of
    their shortfall.
    """
    return max(design.shortfall, SLACK), design.objective  # all the shortfalls below SLACK count as equal


def _reach(space: Designs, start: Points) -> Array:
    """Return how far the search may move each varied input from a start.

    An input with narrow bounds may go anywhere between them. An input with wide bounds stays near its start.
    The size of a removed unit does not move.
    """
    inputs = start.p[0, space.places]
    has_narrow_range = space.upper - space.lower < _WIDE_RANGE
    reach = np.where(has_narrow_range, np.inf, _REACH * np.maximum(np.abs(inputs), 1))
    removed_sizes = [space.sizes[table] for table in space.vanished(start.p[0])]
    return np.where(np.isin(space.places, removed_sizes), 0.0, reach)


def _designs_near(space: Designs, start: Points, inputs: Array) -> list[Design]:
    """Solve a design for each row of varied inputs, starting from one solved point."""
    p = np.tile(start.p, (len(inputs), 1))
    p[:, space.places] = inputs
    x = np.tile(start.x, (len(inputs), 1))
    return space.judged(space.problem.from_start(x, p, iterations=_NEWTON_ITERATIONS))


def _costs(designs: list[Design], objective_size: float) -> Array:
    """Give each design one number to minimise. Any design within the limits costs less than any design outside them."""
    shortfalls = np.array([design.shortfall for design in designs])
    objectives = np.array([design.objective for design in designs])
    within_limits = np.arcsinh(objectives / objective_size)  # this keeps the order, and stays below the penalty
    outside_limits = _PENALTY + np.minimum(shortfalls, _LARGEST_SHORTFALL)
    return np.where(shortfalls < _ZERO_MARGIN, within_limits, outside_limits)


def improved(space: Designs, starts: list[Design], best: Design | None) -> Design | None:
    """Search directly from some designs. Return the search's optimum if it is better than `best`, or else `best`."""
    candidate = searched(space, starts)
    # `is_on_corner` is false if the search stopped at the edge of its reach, and so found no optimum.
    if candidate.is_on_corner and candidate.beats(best, -TIE):
        return candidate
    return best


def has_level_limit(space: Designs, tried: list[Design], best: Design) -> bool:
    """Say whether the best design lies on a limit that is met exactly over a whole region of designs.

    "No shortfall of steam temperature" is such a limit: its margin is zero wherever the spray is
    open. The margin has no slope there, so Ipopt cannot tell where the region ends.
    """
    # `space.limits` holds only the limits that the varied inputs can affect.
    depends_on_design = [limit in space.limits for limit in space.all_limits]
    is_not_a_physical_check = np.array([limit.check is None for limit in space.all_limits], dtype=bool)

    is_met_exactly = []  # a row for each physical design, and a column for each limit
    for design in (best, *tried):
        if design.shortfall < np.inf:
            margins, _ = space.margins(design.point)
            is_met_exactly.append(np.abs(margins[0]) < _ZERO_MARGIN)
    is_met_by_best = is_met_exactly[0]
    is_met_by_many = np.sum(is_met_exactly, axis=0) > _MOST_COINCIDENCES
    return bool((is_not_a_physical_check & depends_on_design & is_met_by_best & is_met_by_many).any())
