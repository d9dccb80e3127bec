"""Say how far two readings of one quantity are apart, and what a log's usual level of that quantity is."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.flowsheets import instruments, outline
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity
from bagasse.properties.constants import ZERO_CELSIUS
from bagasse.solving.kernel import Array

_OXYGEN_IN_AIR = 21.0  # %
_HIGHEST_LOADS = 0.05  # share of a log's loads that may be spikes


@dataclass(frozen=True)
class Scale:
    """The ratios at which one reading differs from another. A ratio is of their distances from `zero`."""

    zero: float
    unusual: float  # beyond this ratio or its inverse, two readings do not agree
    far_below: float = 0.0  # under this ratio, a reading may be a spike
    far_above: float = math.inf  # and over this ratio

    def ratio(self, value: Any, reference: Any) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.asarray(np.divide(value - self.zero, reference - self.zero))

    def agree(self, value: Any, reference: Any) -> Array:
        """Tell whether readings are at much the same level. NaN agrees with nothing."""
        return self._is_within(value, reference, self.unusual)

    def is_close(self, value: Any, reference: Any) -> Array:
        """Tell whether readings are at most half as far apart as readings that only just agree."""
        return self._is_within(value, reference, math.sqrt(self.unusual))

    def _is_within(self, value: Any, reference: Any, widest: float) -> Array:
        ratio = self.ratio(value, reference)
        return np.asarray((ratio >= 1 / widest) & (ratio <= widest))

    def is_far(self, value: Any, reference: Any) -> Array:
        """Tell whether a reading is as far from another as a spike is. NaN is far from nothing."""
        ratio = self.ratio(value, reference)
        return np.asarray((ratio < self.far_below) | (ratio > self.far_above))


_TEMPERATURE = Scale(
    zero=-ZERO_CELSIUS, unusual=1.13, far_below=1 - instruments.SPIKE / 100, far_above=1 + instruments.SPIKE / 100
)
LOAD = Scale(zero=0.0, unusual=3.0, far_below=instruments.LEAST_LOAD / 100, far_above=instruments.MOST_LOAD / 100)
_STEADY = Scale(zero=0.0, unusual=1.5, far_below=1 / 3, far_above=3.0)
_OXYGEN = Scale(zero=_OXYGEN_IN_AIR, unusual=1.6)  # the ratio is that of the air. It does swing, so it has no spikes
_EMISSION = Scale(zero=0.0, unusual=3.0)  # a peak is truly emitted, so it has no spikes either


class Sides(NamedTuple):
    """One answer for the readings below a level, and one for those above it."""

    below: bool
    above: bool


def is_always_emitted(quantity: Quantity) -> bool:
    """Tell whether a reading is of NOx or dust, which every fire makes. The SO₂ and the CO can truly be zero."""
    return quantity.name in (*outline.NOX.readings, *outline.DUST.readings)


def scale_of(quantity: Quantity) -> Scale | None:
    """Return the scale of a quantity, or None if any change of it is ordinary."""
    if quantity.kind is kinds.TEMPERATURE:
        return _TEMPERATURE
    if instruments.is_load(quantity):
        return LOAD
    if quantity.name in instruments.STEADY_SAMPLES:
        return _STEADY
    if instruments.is_oxygen(quantity):
        return _OXYGEN
    if is_always_emitted(quantity):
        return _EMISSION
    return None


def set_by_user(case: Definition, quantity: Quantity) -> Sides:
    """Tell on which sides the case itself says what is left out. The program then judges nothing on that side."""
    low, high = case.log_limits.get(quantity.name, (-math.inf, math.inf))
    below = math.isfinite(low)
    above = math.isfinite(high)
    if instruments.is_load(quantity):
        return Sides(below or "log.least_load" in case.numbers, above or "log.most_load" in case.numbers)
    if quantity.kind is kinds.TEMPERATURE and "log.spike" in case.numbers:
        return Sides(below=True, above=True)
    return Sides(below, above)


def usual_level(case: Definition, quantity: Quantity, scale: Scale, readings: Array) -> float:
    """Return the median of the readings that agree with the case's value. If none agrees, use them all.

    The level is one of the readings. The mean of two could lie between two levels, and agree with both.
    """
    if not len(readings):
        return math.nan
    near_case = readings[scale.agree(readings, case.numbers.get(quantity.name, math.nan))]
    if len(near_case):
        return float(np.quantile(near_case, 0.5, method="lower"))
    if instruments.is_load(quantity):
        return _flow_of_half_the_tonnes(readings)
    return float(np.quantile(readings, 0.5, method="lower"))


def _flow_of_half_the_tonnes(flows: Array) -> float:
    """Return the median by tonnes, which a long stop does not lower. The highest flows may be spikes."""
    ordered = np.sort(flows)
    if len(ordered) > 2:
        ordered = ordered[: int((1 - _HIGHEST_LOADS) * len(ordered))]
    return float(ordered[np.searchsorted(np.cumsum(ordered), ordered.sum() / 2)])
