"""Follow a surface's cleanliness through a log: where it stands, when it was cleaned, and how fast it fouls.

In this module, `cleanliness` has a value for each row of the log, in % of the baseline's, with NaN
where it is not known. `times` has each row's time in seconds. The rows are gathered into *bins*,
which are usually days, and a bin's *level* is its median cleanliness.
"""

from typing import Any

import numpy as np

from bagasse.readings.layout.stamps import DAY, in_order
from bagasse.readings.period.timeline import Timeline
from bagasse.readings.series import MEDIAN_TO_SIGMA
from bagasse.solving.kernel import Array

_LEAST_RISE = 4.0  # points; a smaller rise is never a cleaning
_LEAST_RISE_IN_SIGMAS = 6  # of the usual step between bins; a smaller rise is noise
_LEAST_BINS = 4  # for seeking cleanings and a rate
_SHORT_LOG_BINS = 11.999  # twelve, less a little so that the last row falls inside the twelfth bin
_TINY_SPAN = 1e-9  # s, which keeps a bin's length above zero
_BINS_BESIDE_CLEANING = 3  # on each side, whose median must show the rise too
_LEAST_BINS_IN_STRETCH = 3  # between two cleanings, for a rate
_LEAST_DAYS_FOR_RATE = 2


def course(cleanliness: Array, timeline: Timeline) -> dict[str, Any]:
    """Summarise a surface's cleanliness over a log.

    The answer has the "first", the "lowest" and the "last" level, the times at which the surface was
    "cleaned", and its "loss_a_day" in points. A short log, or a log without times, shows no cleaning and no rate.
    """
    times = timeline.seconds
    if not timeline.exists:  # the rows' numbers then give their order
        times = np.arange(len(cleanliness), dtype=float)
    bin_times, levels = _binned(cleanliness, times)

    cleanings: list[float] = []
    loss_a_day = None
    if timeline.exists and len(levels) >= _LEAST_BINS:
        cleanings = _cleaning_times(cleanliness, times, bin_times, levels)
        stretches = np.searchsorted(cleanings, bin_times, side="right")
        loss_a_day = _loss_a_day(bin_times / DAY, levels, stretches)
    return {
        "first": float(levels[0]),
        "lowest": float(levels.min()),
        "last": float(levels[-1]),
        "cleaned": [timeline.text(time) for time in cleanings],
        "loss_a_day": loss_a_day,
    }


def _binned(cleanliness: Array, times: Array) -> tuple[Array, Array]:
    """Return the median time and the level of each bin. A bin is a day, or a twelfth of a log of under four days."""
    rows = in_order(times, np.isfinite(cleanliness))
    if not len(rows):
        return np.empty(0), np.empty(0)
    row_times = times[rows]
    span = np.ptp(row_times)
    if span >= _LEAST_BINS * DAY:
        bin_numbers = row_times // DAY
    else:
        bin_length = span / _SHORT_LOG_BINS + _TINY_SPAN
        bin_numbers = (row_times - row_times[0]) // bin_length

    bin_starts = np.flatnonzero(np.diff(bin_numbers)) + 1
    bins = np.split(rows, bin_starts)
    bin_times = np.array([np.median(times[bin_rows]) for bin_rows in bins])
    levels = np.array([np.median(cleanliness[bin_rows]) for bin_rows in bins])
    return bin_times, levels


def _cleaning_times(cleanliness: Array, times: Array, bin_times: Array, levels: Array) -> list[float]:
    """Find the cleanings, which are the rises in level that are large and that last. Return their times."""
    steps = np.diff(levels)
    median_deviation = float(np.median(np.abs(steps - np.median(steps))))
    least_rise = max(_LEAST_RISE, _LEAST_RISE_IN_SIGMAS * MEDIAN_TO_SIGMA * median_deviation)

    cleanings = []
    before = 0  # the last bin before a possible cleaning
    while before < len(steps):
        after = before + 1
        if after < len(steps) and steps[after] > least_rise / 2:  # a cleaning in the middle of a bin makes two steps
            after += 1
        if steps[before] > 0 and _lasting_rise(levels, before, after) > least_rise:
            halfway = (levels[before] + levels[after]) / 2
            cleanings.append(_time_of_rise(cleanliness, times, bin_times[before], bin_times[after], halfway))
            before = after
        else:
            before += 1
    return cleanings


def _lasting_rise(levels: Array, before: int, after: int) -> float:
    """Return the rise in level from bin `before` to bin `after`, or the rise between the medians round them if less.

    So a single high or low bin does not count as a cleaning.
    """
    earlier = levels[: before + 1][-_BINS_BESIDE_CLEANING:]
    later = levels[after:][:_BINS_BESIDE_CLEANING]
    return float(min(levels[after] - levels[before], np.median(later) - np.median(earlier)))


def _time_of_rise(cleanliness: Array, times: Array, start: float, end: float, halfway: float) -> float:
    """Return the time of the first row after a step up, which lies between `start` and `end`.

    Rows before the step should be below the level `halfway`, and rows after it above. The step is
    put where the fewest rows are on the wrong side.
    """
    rows = in_order(times, np.isfinite(cleanliness) & (times >= start) & (times <= end))
    if not len(rows):
        return end
    # Moving the step past a clean row makes one more row wrong. Moving it past a dirty row makes one fewer.
    change_in_wrong = np.where(cleanliness[rows] > halfway, 1, -1)
    wrong_if_first = np.cumsum(change_in_wrong) - change_in_wrong
    return float(times[rows[wrong_if_first.argmin()]])


def _loss_a_day(days: Array, levels: Array, stretches: Array) -> float | None:
    """Return the points of cleanliness lost in a day, or None if the log is too short to tell.

    `stretches` gives each bin the number of its stretch between cleanings. One slope is fitted to all
    the stretches by least squares, with each stretch measured from its own mean.
    """
    bin_counts = np.maximum(np.bincount(stretches), 1)
    mean_days = np.bincount(stretches, days) / bin_counts
    mean_levels = np.bincount(stretches, levels) / bin_counts
    day_offsets = days - mean_days[stretches]
    level_offsets = levels - mean_levels[stretches]
    if np.ptp(day_offsets) <= _LEAST_DAYS_FOR_RATE or bin_counts.max() < _LEAST_BINS_IN_STRETCH:
        return None
    slope = day_offsets @ level_offsets / (day_offsets @ day_offsets)
    return -float(slope)
