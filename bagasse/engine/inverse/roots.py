"""Find every solution of one point of an inverse problem, or the true reason why it has none.

In this module, `p` is that point's row of parameters in the swapped problem, and `anchors` holds
the likeliest value of each free input.

In an inverse problem, a case makes an input "free" and gives a result, the target, in its place. The swapped
problem is the case as it stands. The `forward` problem is given the free inputs and calculates the targets,
which is easier. Slopes are singular if the free inputs cannot move each target separately. The targets then do
not determine the free inputs.
"""

from dataclasses import dataclass

import numpy as np

from bagasse.engine.inverse import explanations
from bagasse.engine.inverse.forward import Forward
from bagasse.engine.inverse.scan import Scan
from bagasse.engine.problem import Points
from bagasse.messages import Message
from bagasse.modelling.quantities import Quantity
from bagasse.solving.kernel import Array

_TRIALS = 24  # points round the anchors, where several inputs are free
_TRIAL_RATIO = 3  # a trial is between a third of an anchor and three times the anchor
_STARTS = 6  # the trials nearest to the targets, from which the swapped problem is solved
_STARTS_IF_SINGULAR = 12  # the same, where the nearest trial has singular slopes
_STEP = 1e-3  # relative, for a slope by differences
_SMALLEST_SCALE = 1e-3  # a value nearer to zero is scaled as if it were this large
_NOISE = 1e-11  # the relative change of a target in one step that is only rounding
_PARALLEL = 1e-6  # the singular value that curvature leaves to slopes which are in proportion
_NOTABLE_WEIGHT = 0.05  # in a singular vector, from which a quantity is blamed
_NOT_ZERO = 1e-9  # added to a divisor


@dataclass(frozen=True)
class Roots:
    """What a search for one point's solutions has found."""

    solutions: Points | None = None  # all different, and the nearest to the anchors first
    reason: Message | None = None  # why there are none
    is_undetermined: bool = False  # the targets do not determine the free inputs, so the case itself is at fault


def search(forward: Forward, p: Array, anchors: Array) -> Roots:
    """Look for all the solutions of one point."""
    with np.errstate(invalid="ignore"):
        if len(forward.freed) == 1:
            return _search_one_input(forward, p, anchors)
        return _search_several_inputs(forward, p, anchors)


def second_solution(forward: Forward, point: Points, roots: Roots) -> Message | None:
    """Return a warning if the search has found solutions besides this point."""
    if roots.solutions is None:
        return None
    own_values = forward.freed_values(point)[0]
    others = [values for values in forward.freed_values(roots.solutions) if not _are_same(values, own_values)]
    if not others:
        return None
    return explanations.second_solution(forward.freed, forward.targets, others)


def _are_same(values: Array, other_values: Array) -> bool:
    """Say whether two sets of values of the free inputs are one solution."""
    return np.allclose(values, other_values, rtol=1e-3, atol=1e-6)


def _relative_distances(rows: Array, reference: Array) -> Array:
    """Return the distance of each row from a reference row, as the sum of the relative differences."""
    return np.asarray(np.abs((rows - reference) / (np.abs(reference) + _NOT_ZERO)).sum(axis=1))


def _distinct_solutions(forward: Forward, tried: Points, anchors: Array) -> Points | None:
    """Return the solved points among those tried, each once and the nearest to the anchors first."""
    solved = tried.take(tried.verdict.solved)
    values = forward.freed_values(solved)
    kept: list[int] = []
    for row in np.argsort(_relative_distances(values, anchors)).tolist():
        if not any(_are_same(values[row], values[other]) for other in kept):
            kept.append(row)
    return solved.take(kept) if kept else None


def _never_physical(forward: Forward, p: Array, anchors: Array) -> Roots:
    """Report that the boiler is not physical at any value tried. Quote its fault at the likeliest values."""
    judge = forward.problem.judge
    point = forward.solve(p, anchors[None])
    cause = judge.reason(point.verdict, 0, judge.details(point.x, point.p)[0])
    return Roots(reason=explanations.never_physical(forward.freed, anchors, cause))


def _search_one_input(forward: Forward, p: Array, anchors: Array) -> Roots:
    """Scan a single free input across its range, and solve the swapped problem wherever its target is met."""
    (freed,) = forward.freed
    (target,) = forward.targets
    scan = Scan(forward, p, float(anchors[0]))
    is_physical = scan.points.verdict.solved
    if not is_physical.any():
        return _never_physical(forward, p, anchors)

    reached = scan.reached[is_physical]
    if scan.is_flat:
        reason = explanations.undetermined([freed], [target], constant=float(reached.max()))
        return Roots(reason=reason, is_undetermined=True)
    plateaus = scan.plateaus()
    if plateaus:
        reason = explanations.met_over_ranges(freed, target, scan.wanted, plateaus)
        return Roots(reason=reason, is_undetermined=True)

    starts, parameters = forward.starts(p, scan.near_roots())
    solutions = _distinct_solutions(forward, forward.swapped.from_start(starts, parameters), anchors)
    if solutions is not None:
        return Roots(solutions)
    return Roots(reason=explanations.not_reached(freed, target, scan.wanted, scan.values[is_physical], reached))


def _search_several_inputs(forward: Forward, p: Array, anchors: Array) -> Roots:
    """Search for the values of two or more free inputs.

    The forward problem is solved at trial values round the anchors. The trials that come nearest to the targets
    are then the starts for the swapped problem.
    """
    values = _trial_values(forward.freed, anchors)
    trials = forward.solve(p, values)
    solved_count = trials.verdict.solved.sum()
    if not solved_count:
        return _never_physical(forward, p, anchors)
    gaps = _relative_distances(forward.reached(trials), forward.wanted(p))
    nearest_first = np.argsort(gaps)[:solved_count]  # a failed trial has NaN, which sorts last

    def undetermined_at(row: int) -> Roots | None:
        return _undetermined(forward, p, values[row], trials.take([row]))

    # Singular slopes at one trial prove little. It may lie where something has levelled off, as boiling water does.
    undetermined = undetermined_at(nearest_first[0])
    if undetermined and all(undetermined_at(row) for row in nearest_first[1:]):
        return undetermined

    start_count = _STARTS_IF_SINGULAR if undetermined else _STARTS
    starts, parameters = forward.starts(p, trials.take(nearest_first[:start_count]))
    x, _ = forward.swapped.newton.continuation(starts, parameters)
    solutions = _distinct_solutions(forward, forward.swapped.judged(x, parameters), anchors)
    if solutions is None:
        return Roots(reason=explanations.none_reached(forward.freed, forward.targets))

    if undetermined:  # the solution itself may lie where the slopes are singular
        best_values = forward.freed_values(solutions)[:1]
        undetermined = _undetermined(forward, p, best_values[0], forward.solve(p, best_values))
    return undetermined or Roots(solutions)


def _trial_values(freed: list[Quantity], anchors: Array) -> Array:
    """Return rows of values for the free inputs: first the anchors, then points that are scattered round them."""
    exponents = np.random.default_rng(0).uniform(-1, 1, (_TRIALS, len(anchors)))
    values = np.vstack([anchors, anchors * _TRIAL_RATIO**exponents])
    lows = [quantity.low for quantity in freed]
    highs = [quantity.high for quantity in freed]
    return np.asarray(np.clip(values, lows, highs))


def _undetermined(forward: Forward, p: Array, values: Array, point: Points) -> Roots | None:
    """Return a finding that the targets do not determine the free inputs, or None if they do so at this point.

    The test is whether the targets' slopes in the free inputs are singular. The finding names the inputs and
    the targets that are involved. `point` is the forward problem's solution at these `values` of the free
    inputs.
    """
    slopes = _relative_slopes(forward, p, values, point)
    if not np.isfinite(slopes).all():
        return None
    slopes[np.abs(slopes) < _NOISE] = 0.0
    for axis in (0, 1):  # scale the columns and the rows, so that a small effect counts as much as a large one
        slopes /= np.maximum(np.abs(slopes).max(axis=axis, keepdims=True), _NOISE)

    freed_vectors, singular_values, target_vectors = np.linalg.svd(slopes)
    if singular_values[-1] > _PARALLEL:
        return None
    freed = _with_notable_weight(forward.freed, freed_vectors[:, -1])
    targets = _with_notable_weight(forward.targets, target_vectors[-1])
    return Roots(reason=explanations.undetermined(freed, targets), is_undetermined=True)


def _relative_slopes(forward: Forward, p: Array, values: Array, point: Points) -> Array:
    """Return each target's relative change in a small step of each free input, with one row for each input.

    The differences are central, or one-sided where a step to one side is not physical.
    """
    steps = np.diag(_STEP * np.maximum(np.abs(values), _SMALLEST_SCALE))
    stepped_values = values + np.vstack([steps, -steps])
    stepped = forward.solve(p, stepped_values, start=np.tile(point.x, (len(stepped_values), 1)))
    base = forward.reached(point)
    changes = (forward.reached(stepped) - base) / np.maximum(np.abs(base), _SMALLEST_SCALE)

    up, down = np.split(changes, 2)
    slopes = (up - down) / 2
    slopes = np.where(np.isnan(down), up, slopes)
    return np.where(np.isnan(up), -down, slopes)


def _with_notable_weight(quantities: list[Quantity], weights: Array) -> list[Quantity]:
    """List the quantities whose weights are not near zero. In a singular vector, they are the ones at fault."""
    return [quantity for quantity, weight in zip(quantities, weights, strict=True) if abs(weight) > _NOTABLE_WEIGHT]
