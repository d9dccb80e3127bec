"""A fan's pressure rise against its volume flow, as a smooth curve through the maker's points."""

import json
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

from bagasse.properties.algebra import Expr, larger, where


@dataclass(frozen=True)
class FanCurve:
    """Two or more points of a fan's curve. The flows are in m³/s, from low to high, and the rises are in Pa."""

    flows: tuple[float, ...]
    rises: tuple[float, ...]

    @classmethod
    def from_text(cls, text: str) -> Self:
        """Return the curve whose `text` this is."""
        flows, rises = zip(*json.loads(text), strict=True)
        return cls(tuple(map(float, flows)), tuple(map(float, rises)))

    @property
    def text(self) -> str:
        """The points as a case holds them, such as "[[40, 4200], [60, 3700]]"."""
        pairs = [f"[{flow:.12g}, {rise:.12g}]" for flow, rise in zip(self.flows, self.rises, strict=True)]
        return f"[{', '.join(pairs)}]"

    @property
    def peak_flow(self) -> float | None:
        """The flow of the curve's last peak, left of which a fan may stall. It is None if the curve never climbs."""
        for index in range(len(self.flows) - 1, 0, -1):
            if self.rises[index] > self.rises[index - 1]:
                return self.flows[index]
        return None

    def rise(self, flow: Expr) -> Expr:
        """Return the pressure rise at a volume flow.

        Between the points, the curve is a monotone cubic, so it has no peak or dip that the points do not have.
        Outside the points, it goes on in a straight line that never climbs, and it stops at no rise.

        >>> curve = FanCurve((40, 60, 80), (4200, 3700, 2600))
        >>> [round(curve.rise(flow)) for flow in (30, 50, 60, 90, 200)]
        [4200, 4011, 3700, 1900, 0]
        """
        # The flow may be a model's expression, so `where` chooses the piece. The pieces go from right to left.
        slopes = self._slopes()
        last_slope = min(slopes[-1], self._chords()[-1], 0.0)
        rise = self.rises[-1] + last_slope * (flow - self.flows[-1])
        for index in reversed(range(len(self.flows) - 1)):
            rise = where(flow <= self.flows[index + 1], self._cubic(index, slopes, flow), rise)
        first_slope = max(slopes[0], 0.0)
        before_first = self.rises[0] + first_slope * (flow - self.flows[0])
        return larger(where(flow <= self.flows[0], before_first, rise), 0.0)

    def _widths(self) -> list[float]:
        """Return the step in flow from each point to the next."""
        return [high - low for low, high in pairwise(self.flows)]

    def _chords(self) -> list[float]:
        """Return the slope of the straight line from each point to the next."""
        steps = [second - first for first, second in pairwise(self.rises)]
        return [step / width for step, width in zip(steps, self._widths(), strict=True)]

    def _slopes(self) -> list[float]:
        """Return the curve's slope at each point, by the rules of the monotone cubic that is known as PCHIP."""
        widths = self._widths()
        chords = self._chords()
        if len(chords) == 1:
            return [chords[0], chords[0]]
        first = _end_slope(widths[0], widths[1], chords[0], chords[1])
        inner = []
        for right in range(1, len(chords)):
            left = right - 1
            inner.append(_inner_slope(widths[left], widths[right], chords[left], chords[right]))
        last = _end_slope(widths[-1], widths[-2], chords[-1], chords[-2])
        return [first, *inner, last]

    def _cubic(self, index: int, slopes: list[float], flow: Expr) -> Expr:
        """Return the cubic that passes through a point and the next point, with the curve's slopes at both."""
        width = self._widths()[index]
        chord = self._chords()[index]
        left = slopes[index]
        right = slopes[index + 1]
        square_term = (3 * chord - 2 * left - right) / width
        cube_term = (left + right - 2 * chord) / width**2
        step = flow - self.flows[index]
        return self.rises[index] + step * (left + step * (square_term + step * cube_term))


def _inner_slope(left_width: float, right_width: float, left_chord: float, right_chord: float) -> float:
    """Return a weighted harmonic mean of the chords beside a point, or zero at a peak or a dip."""
    if left_chord * right_chord <= 0:
        return 0.0
    left_weight = 2 * right_width + left_width
    right_weight = right_width + 2 * left_width
    return (left_weight + right_weight) / (left_weight / left_chord + right_weight / right_chord)


def _end_slope(width: float, next_width: float, chord: float, next_chord: float) -> float:
    """Return the slope at an end of the parabola through three points, limited so that the curve stays monotone."""
    slope = ((2 * width + next_width) * chord - width * next_chord) / (width + next_width)
    if slope * chord <= 0:
        return 0.0
    if abs(slope) > 3 * abs(chord):
        return 3 * chord
    return slope
