"""One freed input, scanned across its range: what its target can reach, and where it meets the value given."""

import numpy as np

from bagasse.engine.inverse.forward import Forward
from bagasse.engine.problem import Points
from bagasse.modelling.kinds import TEMPERATURE
from bagasse.modelling.quantities import Quantity
from bagasse.solving.kernel import Array

_ROUNDS = 5  # of refinement, each eight times as fine
_BETWEEN = np.arange(1, 8) / 8
_MOST_REFINED = 12  # intervals a round
FLAT = 1e-8  # of the target's size: no more is rounding


def _grid(quantity: Quantity, anchor: float) -> Array:
    """Close round the anchor, and on out to the ends of the range."""
    low, high = max(quantity.low, -1e9), min(quantity.high, 2000 if quantity.kind is TEMPERATURE else 1e9)
    width = high - low
    if width > 5000:  # a size or a flow, which goes by ratios
        values = (anchor or 1.0) * 10 ** np.concatenate([np.linspace(-1, 1, 41), np.linspace(-4, 4, 33)])
        return np.unique(np.clip([*values, max(low, 0.0)], low, high))
    steps = width * np.geomspace(1e-4, 0.5, 20)
    return np.unique(np.clip([anchor, *(anchor + steps), *(anchor - steps), *np.linspace(low, high, 41)], low, high))


class Scan:
    """The forward problem's points along the input's `values`, with the target that each has `reached`."""

    def __init__(self, forward: Forward, p: Array, anchor: float) -> None:
        self._forward, self._p, self.wanted = forward, p, float(forward.wanted(p)[0])
        self.values = _grid(forward.freed[0], anchor)
        self.points = forward.solve(p, self.values[:, None])
        self._fill_in()
        for _ in range(_ROUNDS):
            if len(intervals := self._unresolved()):
                self._divide(intervals)

    @property
    def reached(self) -> Array:
        return self._forward.reached(self.points)[:, 0]

    @property
    def fits(self) -> Array:
        """The points at which the target has the value given."""
        return np.asarray(np.abs(self.reached - self.wanted) <= FLAT * max(abs(self.wanted), 1.0))

    @property
    def is_flat(self) -> bool:
        """Whether the target does not depend on the input at all."""
        reached = self.reached[self.points.verdict.solved]
        return len(reached) > 4 and bool(np.ptp(reached) <= FLAT * max(np.abs(reached).max(), 1.0))

    def _fill_in(self) -> None:
        """Try the failures again, each from the nearest point that is solved."""
        solved = np.flatnonzero(self.points.verdict.solved)
        if len(solved) and len(rows := np.flatnonzero(self.points.verdict.doubtful)):
            nearest = solved[np.abs(rows[:, None] - solved).argmin(axis=1)]
            again = self._forward.solve(self._p, self.values[rows, None], self.points.x[nearest])
            self.points.put(rows[again.verdict.solved], again.take(again.verdict.solved))

    def _unresolved(self) -> Array:
        """The intervals that may hide something: an end of what is physical, or a turn of the target."""
        solved, rise = self.points.verdict.solved, np.diff(self.reached)
        if not solved.any():  # a narrow window would lie where one check gives way to another
            broken = self.points.verdict.broken & self._forward.problem.judge.fatal
            disjoint = ~(broken[1:] & broken[:-1]).any(axis=1) & broken[1:].any(axis=1) & broken[:-1].any(axis=1)
            return np.flatnonzero(disjoint)[:_MOST_REFINED]
        rise[np.abs(rise) < FLAT * max(abs(self.wanted), 1.0)] = 0.0
        turns = np.flatnonzero(rise[1:] * rise[:-1] < 0)
        crossings = np.flatnonzero(self._crosses() & (np.abs(rise) > 1e-4 * max(abs(self.wanted), 1.0)))
        ends = np.diff(solved) | (np.diff(self.fits) & (self.fits.sum() > 4))  # of a level stretch, too
        found = np.concatenate([np.flatnonzero(ends), crossings, turns, turns + 1])
        return np.unique(found[:_MOST_REFINED])

    def _divide(self, intervals: Array) -> None:
        left, right = self.values[intervals], self.values[intervals + 1]
        values = (left[:, None] + (right - left)[:, None] * _BETWEEN).ravel()
        from_left = self.points.verdict.solved[intervals] | ~self.points.verdict.solved[intervals + 1]
        start = self.points.x[np.repeat(np.where(from_left, intervals, intervals + 1), len(_BETWEEN))]
        new = self._forward.solve(self._p, values[:, None], start if self.points.verdict.solved.any() else None)
        self.values, order = np.unique(np.concatenate([self.values, values]), return_index=True)
        self.points = self.points.joined(new).take(order)

    def _crosses(self) -> Array:
        gap = np.where(self.fits, 0.0, self.reached - self.wanted)
        return np.asarray(gap[1:] * gap[:-1] <= 0)

    def near_roots(self) -> Points:
        """The points on both sides of each crossing, and the nearest of all."""
        crossings = np.flatnonzero(self._crosses())[:_MOST_REFINED]
        nearest = np.nanargmin(np.abs(self.reached - self.wanted))
        return self.points.take(np.unique([*crossings, *(crossings + 1), nearest]))
