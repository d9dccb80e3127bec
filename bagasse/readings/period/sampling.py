"""Readings that are not taken once a row: laboratory values, slower sensors and those that are stuck."""

import numpy as np

from bagasse.messages import (
    N_,
    Level,
    Measure,
    Name,
    Template,
)
from bagasse.modelling import kinds
from bagasse.readings.meaning.column import is_not_available
from bagasse.readings.period.timeline import HOUR, Timeline, in_order
from bagasse.readings.series import Reason, Series
from bagasse.solving.kernel import Array

_LEAST_FROZEN = 6  # rows
_MANY_RUNS = 20

_NO_RECENT_READING = Template(
    "no-recent-reading",
    Level.INPUT,
    N_("The {name} has no reading in the last {hours:3}."),
)


def usual_step(seconds: Array) -> float:
    times = np.unique(seconds[np.isfinite(seconds)])
    return float(np.median(np.diff(times))) if len(times) > 1 else np.inf


def blank_the_untaken(series: Series) -> None:
    """A laboratory writes 0 or N/A where it took no sample."""
    words = np.flatnonzero(series.reason == Reason.NO_NUMBER)
    untaken = [row for row in words.tolist() if is_not_available(series.why[row])]
    series.reason[untaken] = series.reason[(series.reason == Reason.SENTINEL) & (series.numbers == 0)] = Reason.BLANK


def averaged(samples: Series, taken: Array) -> tuple[Series, Array]:
    """One sample for each time, in order: the mean of the good ones, or else one of the others."""
    times, first, which = np.unique(taken, return_index=True, return_inverse=True)
    found, good = samples.take(first), samples.good
    sums, counts = (np.bincount(which[good], weights, len(times)) for weights in (samples.numbers[good], None))
    found.put(np.flatnonzero(counts), Series.of(sums[counts > 0] / counts[counts > 0]))
    return found, times


def hold(name: str, series: Series, seconds: Array, samples: Series, taken: Array, limit: float) -> int:
    """Fill the blank rows from the last of the samples, if it was `taken` within the limit. Returns how many."""
    samples, taken = averaged(samples, taken)
    blank = np.flatnonzero((series.reason == Reason.BLANK) & np.isfinite(seconds))
    if not len(taken):
        return 0
    last = np.searchsorted(taken, seconds[blank], side="right") - 1
    is_fresh = (last >= 0) & (seconds[blank] - taken[last] <= limit)
    series.put(blank[is_fresh], samples.take(last[is_fresh]))
    if len(stale := blank[~is_fresh & (last >= 0)]):
        series.why[stale] = _NO_RECENT_READING(name=Name(name), hours=Measure(limit / HOUR, kinds.HOURS))
    return int(is_fresh.sum())


def frozen(series: Series, running: Array, timeline: Timeline, hours: float) -> list[tuple[float, float, float]]:
    """Each long run of one value among the rows that are `running`: its first and last time, and the value."""
    rows = in_order(timeline.seconds, running & series.good)
    numbers, times = series.numbers[rows], timeline.seconds[rows]
    first = np.flatnonzero(np.diff(numbers, prepend=np.nan) != 0)
    last = np.append(first[1:], len(rows))[: len(first)] - 1
    is_long = (times[last] - times[first] >= hours * HOUR) & (last - first + 1 >= _LEAST_FROZEN) & (numbers[first] != 0)
    if len(first) >= _MANY_RUNS:  # whole numbers repeat by chance, as the other runs then show
        is_long &= last - first + 1 > 3 * np.quantile(last - first + 1, 0.9, method="lower")
    return list(
        zip(
            times[first[is_long]].tolist(), times[last[is_long]].tolist(), numbers[first[is_long]].tolist(), strict=True
        )
    )
