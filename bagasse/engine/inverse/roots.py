"""Every solution of a case that frees inputs, or the true reason why it has none."""

from dataclasses import dataclass

import numpy as np

from bagasse.engine.inverse.forward import Forward
from bagasse.engine.inverse.scan import Scan
from bagasse.engine.problem import Points
from bagasse.modelling.quantities import Quantity, Role
from bagasse.solving.kernel import Array

_SPREAD = 24  # starts round the anchors, where several inputs are free
_NOISE = 1e-11  # of a target, in a step of a thousandth
_PARALLEL = 1e-6  # what curvature leaves of slopes that are in proportion


@dataclass(frozen=True)
class Roots:
    """What came of a search for one point's solutions."""

    found: Points | None = None  # distinct, the nearest to the anchors first
    reason: str = ""  # why there are none
    is_singular: bool = False  # then the case is at fault, whatever the numbers


def _names(quantities: list[Quantity]) -> str:
    return " and ".join(quantity.name for quantity in quantities)


def _span(quantity: Quantity, values: Array, digits: int = 4) -> str:
    return f"from {quantity.kind.show(np.nanmin(values), digits)} to {quantity.kind.show(np.nanmax(values), digits)}"


def _singular(freed: list[Quantity], targets: list[Quantity], value: str = "") -> Roots:
    size = ", the boiler's size" * any(Role.LOAD in quantity.role for quantity in freed)
    source = f"{_names(targets[1:])} and " * bool(targets[1:]) + "the other givens"
    reason = (
        f"nothing fixes {_names(freed)}{size}, and {targets[0].name} already follows from {source}{value}. "
        f"Give {freed[0].name} or something that depends on it, and drop {targets[0].name}"
    )
    return Roots(reason=reason, is_singular=True)


def _distinct(forward: Forward, tried: Points, anchors: Array) -> Points | None:
    solved = tried.take(tried.verdict.solved)
    values, kept = forward.freed_values(solved), list[int]()
    for row in np.argsort(np.abs((values - anchors) / (np.abs(anchors) + 1e-9)).sum(axis=1)).tolist():
        if not any(np.allclose(values[row], values[other], rtol=1e-3, atol=1e-6) for other in kept):
            kept.append(row)
    return solved.take(kept) if kept else None


def _none_physical(forward: Forward, p: Array, anchors: Array) -> Roots:
    at_anchors, judge = forward.solve(p, anchors[None]), forward.problem.judge
    why = judge.reason(at_anchors.verdict, 0, judge.details(at_anchors.x, at_anchors.p)[0])
    where = " and ".join(q.kind.show(value) for q, value in zip(forward.freed, anchors, strict=True))
    return Roots(reason=f"no {_names(forward.freed)} was found that gives a physical boiler. At {where}, {why}")


def _plateaus(scan: Scan) -> list[Array]:
    """The stretches of the input over which its target keeps the value given."""
    fits = scan.fits
    runs = (
        scan.values[run] for run in np.split(np.arange(len(fits)), np.flatnonzero(np.diff(fits)) + 1) if fits[run[0]]
    )
    return [run for run in runs if len(run) > 4 and np.ptp(run) > 0.02 * np.abs(run).max()]


def _of_one(forward: Forward, p: Array, anchors: Array) -> Roots:
    scan, (freed,), (target,) = Scan(forward, p, float(anchors[0])), forward.freed, forward.targets
    if not scan.points.verdict.solved.any():
        return _none_physical(forward, p, anchors)
    reached, physical, show = scan.reached, scan.values[scan.points.verdict.solved], target.kind.show
    if scan.is_flat:
        return _singular([freed], [target], f": it is {show(np.nanmax(reached))} whatever {freed.name} is")
    if plateaus := _plateaus(scan):
        spans = ", or ".join(_span(freed, run) for run in plateaus)
        reason = f"{target.name} = {show(scan.wanted)} does not fix {freed.name}: any {freed.name} {spans} gives it"
        return Roots(reason=f"{reason}. Give one of those, and drop {target.name}", is_singular=True)
    if found := _distinct(forward, forward.swapped.from_start(*forward.starts(p, scan.near_roots())), anchors):
        return Roots(found)
    nearest = int(np.nanargmin(np.abs(reached - scan.wanted)))
    digits = next((n for n in range(4, 10) if show(reached[nearest], n) != show(scan.wanted, n)), 4)
    reach = f"with {freed.name} {_span(freed, physical)}, {target.name} can be {_span(target, reached, digits)}"
    if np.nanmin(reached) <= scan.wanted <= np.nanmax(reached):
        best = (
            f"{freed.name} = {freed.kind.show(scan.values[nearest], 6)}, which gives {show(reached[nearest], digits)}"
        )
        return Roots(reason=f"no solution was found, though {reach}. The nearest is {best}")
    return Roots(reason=f"{target.name} cannot be {show(scan.wanted, digits)}: {reach}")


def _undetermined(forward: Forward, p: Array, values: Array, point: Points) -> Roots | None:
    """Where the targets' slopes in the freed inputs are singular, the quantities that make them so."""
    steps = np.diag(1e-3 * np.maximum(np.abs(values), 1e-3))
    moved = forward.solve(p, values + np.vstack([steps, -steps]), np.tile(point.x, (2 * len(values), 1)))
    base = forward.reached(point)
    up, down = np.split((forward.reached(moved) - base) / np.maximum(np.abs(base), 1e-3), 2)
    slopes = np.where(np.isnan(up), -down, np.where(np.isnan(down), up, (up - down) / 2))
    if not np.isfinite(slopes).all():
        return None
    slopes[np.abs(slopes) < _NOISE] = 0.0
    for axis in (0, 1):  # so that a small effect counts as much as a large one
        slopes /= np.maximum(np.abs(slopes).max(axis=axis, keepdims=True), _NOISE)
    by_freed, sizes, by_target = np.linalg.svd(slopes)
    if sizes[-1] > _PARALLEL:
        return None
    freed = [q for q, share in zip(forward.freed, by_freed[:, -1], strict=True) if abs(share) > 0.05]
    return _singular(freed, [q for q, share in zip(forward.targets, by_target[-1], strict=True) if abs(share) > 0.05])


def _of_several(forward: Forward, p: Array, anchors: Array) -> Roots:
    """Solve forward round the anchors, and continue from the points nearest to the targets."""
    values = anchors * 3 ** np.random.default_rng(0).uniform(-1, 1, (_SPREAD, len(anchors)))
    values = np.clip(np.vstack([anchors, values]), [q.low for q in forward.freed], [q.high for q in forward.freed])
    points, wanted = forward.solve(p, values), forward.wanted(p)
    gaps = np.abs((forward.reached(points) - wanted) / (np.abs(wanted) + 1e-9)).sum(axis=1)
    if not len(by_gap := np.argsort(gaps)[: points.verdict.solved.sum()]):
        return _none_physical(forward, p, anchors)
    singular = _undetermined(forward, p, values[by_gap[0]], points.take(by_gap[:1]))
    # One point may only lie where something has levelled off, as boiling water's temperature does.
    if singular and all(_undetermined(forward, p, values[row], points.take([row])) for row in by_gap[1:]):
        return singular
    x, rows_of_p = forward.starts(p, points.take(by_gap[: 12 if singular else 6]))
    tried = forward.swapped.judged(forward.swapped.newton.continuation(x, rows_of_p)[0], rows_of_p)
    if not (found := _distinct(forward, tried, anchors)):
        return Roots(reason=f"no {_names(forward.freed)} were found that give this {_names(forward.targets)}")
    at = forward.freed_values(found)[:1]
    return (singular and _undetermined(forward, p, at[0], forward.solve(p, at))) or Roots(found)


def search(forward: Forward, p: Array, anchors: Array) -> Roots:
    """For one row of the swapped problem's parameters."""
    with np.errstate(invalid="ignore"):
        return (_of_one if len(forward.freed) == 1 else _of_several)(forward, p, anchors)


def others(forward: Forward, point: Points, roots: Roots) -> str:
    """A warning of the solutions besides this one, or nothing."""
    if not roots.found:
        return ""
    own, found = forward.freed_values(point)[0], forward.freed_values(roots.found)
    apart = [values for values in found if not np.allclose(values, own, rtol=1e-3, atol=1e-6)]
    if not apart:
        return ""
    named = ([f"{q.name} = {q.kind.show(v, 3)}" for q, v in zip(forward.freed, row, strict=True)] for row in apart[:3])
    return (
        f"a second solution exists: {' or '.join(map(', '.join, named))} also fits. "
        f"To choose it, give {_names(forward.freed)} and leave {_names(forward.targets)} to be found"
    )
