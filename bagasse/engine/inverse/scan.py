"""Scan one free input across its range, to see what its target can reach and where it meets the given value.

A free input is an input that the case leaves to be calculated. Its target is the result that the case gives in
its place. The scan solves the `forward` problem, which is given the input and calculates the target. The
`anchor` is the input's likeliest value. A point is solved if its equations hold and its boiler is physical.
"""

import numpy as np

from bagasse.engine.inverse.forward import Forward
from bagasse.engine.problem import Points
from bagasse.modelling.kinds import TEMPERATURE
from bagasse.modelling.quantities import Quantity
from bagasse.solving.kernel import Array

_ROUNDS = 5  # of refinement
_DIVISIONS = np.arange(1, 8) / 8  # each round divides an interval into eight
_MOST_REFINED = 12  # intervals in one round
_ROUNDING = 1e-8  # a smaller change of the target, relative to its size, is no change
_COARSE = 1e-4  # a crossing is refined while the target's relative change across it is larger
_FEW_POINTS = 4  # so few points with the same target may be chance
_NARROWEST_PLATEAU = 0.02  # relative to the input's value

_FAR = 1e9  # takes the place of a range's infinite end
_HOTTEST = 2000  # °C
_WIDE_RANGE = 5000  # a wider range is that of a size or a flow, which is scanned by ratios


def _first_grid(quantity: Quantity, anchor: float) -> Array:
    """Return the values to try first. They lie close together round the anchor, and reach to the ends of the range."""
    low = max(quantity.low, -_FAR)
    high = min(quantity.high, _HOTTEST if quantity.kind is TEMPERATURE else _FAR)
    width = high - low
    if width > _WIDE_RANGE:
        near_decades = np.linspace(-1, 1, 41)
        far_decades = np.linspace(-4, 4, 33)
        by_ratios = (anchor or 1.0) * 10 ** np.concatenate([near_decades, far_decades])
        values = [*by_ratios, max(low, 0.0)]
    else:
        steps = width * np.geomspace(1e-4, 0.5, 20)
        evenly = np.linspace(low, high, 41)
        values = [anchor, *(anchor + steps), *(anchor - steps), *evenly]
    return np.unique(np.clip(values, low, high))


class Scan:
    """The forward problem's `points` at rising `values` of the free input.

    `wanted` is the value that the case gives for the target. Interval i lies between points i and i + 1.
    """

    def __init__(self, forward: Forward, p: Array, anchor: float) -> None:
        """Scan for one row `p` of the swapped problem's parameters. `anchor` is the input's likeliest value."""
        self._forward = forward
        self._p = p
        self.wanted = float(forward.wanted(p)[0])
        self._target_size = max(abs(self.wanted), 1.0)
        self.values = _first_grid(forward.freed[0], anchor)
        self.points = forward.solve(p, self.values[:, None])
        self._retry_failures()
        for _ in range(_ROUNDS):
            intervals = self._intervals_to_refine()
            if not len(intervals):
                break
            self._divide(intervals)

    @property
    def reached(self) -> Array:
        """The target's value at each point, or NaN where the point is not solved."""
        return self._forward.reached(self.points)[:, 0]

    @property
    def meets_target(self) -> Array:
        """For each point, whether the target has the wanted value there."""
        return np.asarray(np.abs(self.reached - self.wanted) <= _ROUNDING * self._target_size)

    @property
    def is_flat(self) -> bool:
        """Whether the target does not depend on the input at all."""
        reached = self.reached[self.points.verdict.solved]
        if len(reached) <= _FEW_POINTS:
            return False
        return bool(np.ptp(reached) <= _ROUNDING * max(np.abs(reached).max(), 1.0))

    def plateaus(self) -> list[Array]:
        """List the stretches of the input over which the target keeps the wanted value. Each is an array of values."""
        meets_target = self.meets_target
        stretch_starts = np.flatnonzero(np.diff(meets_target)) + 1
        plateaus = []
        for rows in np.split(np.arange(len(meets_target)), stretch_starts):
            values = self.values[rows]
            is_wide = len(values) > _FEW_POINTS and np.ptp(values) > _NARROWEST_PLATEAU * np.abs(values).max()
            if meets_target[rows[0]] and is_wide:
                plateaus.append(values)
        return plateaus

    def near_roots(self) -> Points:
        """Return the points on both sides of each crossing of the wanted value, and the point that comes nearest."""
        crossings = np.flatnonzero(self._crosses())[:_MOST_REFINED]
        nearest = np.nanargmin(np.abs(self.reached - self.wanted))
        return self.points.take(np.unique([*crossings, *(crossings + 1), nearest]))

    def _retry_failures(self) -> None:
        """Try each failed point again, starting from the nearest point that is solved."""
        solved = np.flatnonzero(self.points.verdict.solved)
        failed = np.flatnonzero(self.points.verdict.doubtful)
        if not len(solved) or not len(failed):
            return
        distances = np.abs(failed[:, None] - solved)
        nearest = solved[distances.argmin(axis=1)]
        retried = self._forward.solve(self._p, self.values[failed, None], start=self.points.x[nearest])
        self.points.put_solved(failed, retried)

    def _crosses(self) -> Array:
        """For each interval, say whether the target meets or passes the wanted value in it."""
        gap = np.where(self.meets_target, 0.0, self.reached - self.wanted)
        return np.asarray(gap[1:] * gap[:-1] <= 0)

    def _intervals_to_refine(self) -> Array:
        """List the intervals between neighbouring points that need more points.

        In such an interval the boiler stops being physical, or the target crosses the wanted value, or the
        target turns from rising to falling or back.
        """
        solved = self.points.verdict.solved
        if not solved.any():
            return self._intervals_between_faults()

        is_end = np.diff(solved)
        meets_target = self.meets_target
        if meets_target.sum() > _FEW_POINTS:  # a plateau has ends too
            is_end |= np.diff(meets_target)
        rise = np.diff(self.reached)
        rise[np.abs(rise) < _ROUNDING * self._target_size] = 0.0
        is_coarse = np.abs(rise) > _COARSE * self._target_size
        crossings = np.flatnonzero(self._crosses() & is_coarse)
        turns = np.flatnonzero(rise[1:] * rise[:-1] < 0)

        intervals = np.concatenate([np.flatnonzero(is_end), crossings, turns, turns + 1])
        return np.unique(intervals[:_MOST_REFINED])

    def _intervals_between_faults(self) -> Array:
        """List the intervals whose two ends fail for different reasons.

        If no point is physical, a narrow range of physical values may still lie in such an interval.
        """
        faults = self.points.verdict.broken & self._forward.problem.judge.fatal
        has_fault = faults.any(axis=1)
        both_ends_fail = has_fault[1:] & has_fault[:-1]
        share_a_fault = (faults[1:] & faults[:-1]).any(axis=1)
        return np.flatnonzero(both_ends_fail & ~share_a_fault)[:_MOST_REFINED]

    def _divide(self, intervals: Array) -> None:
        """Add points inside some intervals. Each starts from an end of its interval, a solved end if possible."""
        left = self.values[intervals]
        right = self.values[intervals + 1]
        new_values = (left[:, None] + (right - left)[:, None] * _DIVISIONS).ravel()

        solved = self.points.verdict.solved
        start = None
        if solved.any():
            is_only_right_solved = solved[intervals + 1] & ~solved[intervals]
            start_rows = np.where(is_only_right_solved, intervals + 1, intervals)
            start = self.points.x[np.repeat(start_rows, len(_DIVISIONS))]
        new_points = self._forward.solve(self._p, new_values[:, None], start)

        self.values, order = np.unique(np.concatenate([self.values, new_values]), return_index=True)
        self.points = self.points.joined(new_points).take(order)
