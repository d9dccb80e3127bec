"""Fill the rows in which a quantity was not read, from a laboratory's samples or from a slower sensor."""

from typing import NamedTuple

import numpy as np

from bagasse.flowsheets import instruments
from bagasse.messages import N_, Level, Measure, N_plural, Name, Template
from bagasse.modelling import kinds
from bagasse.readings.layout.stamps import DAY, HOUR
from bagasse.readings.layout.time_step import are_only_dates, usual_step
from bagasse.readings.meaning.column import is_not_available
from bagasse.readings.period.timed_rows import Samples, TimedRows
from bagasse.readings.series import Reason, Series
from bagasse.solving.kernel import Array

_SLOWER = 1.5  # times the rows' step; a sensor that is read less often than this is held
_LEAST_READINGS = 3  # that show how often a sensor is read

_NO_RECENT_READING = Template(
    "no-recent-reading",
    Level.INPUT,
    N_("The {name} has no reading in the last {hours:3}."),
)
_NO_SAMPLES = Template(
    "column-without-samples",
    Level.INPUT,
    N_(
        "The column of the {name} holds no sample, so the value in the case is used. "
        "Fill in the column, or check the value in the case."
    ),
)
_COLUMN_MISSING = Template(
    "column-missing-from-sheets",
    Level.INPUT,
    N_plural(
        "A sheet has no column for the {name}. The value in the case is used for its {count} row. "
        "Add the column, or check the value in the case.",
        "Some sheets have no column for the {name}. The value in the case is used for their {count} rows. "
        "Add the column, or check the value in the case.",
    ),
)


class Held(NamedTuple):
    """How many rows took an earlier reading, and for how many hours at most a reading was used."""

    rows: int
    hours: float


def fill(rows: TimedRows, name: str) -> Held | None:
    """Give the blank rows of a name its last reading. Where there is no reading at all, give them the case's value."""
    if instruments.is_sampled(rows.case.layout, rows.columns[name].quantity):
        held = _hold_samples(rows, name)
    else:
        held = _hold_sensor(rows, name)
    _fill_sheets_without_column(rows, name)
    return held


def averaged(samples: Samples) -> Samples:
    """Return one sample for each time, in order. It is the mean of the good samples, or else one of the others."""
    series = samples.series
    times, first, time_of_sample = np.unique(samples.times, return_index=True, return_inverse=True)
    sums = np.bincount(time_of_sample[series.good], series.numbers[series.good], len(times))
    counts = np.bincount(time_of_sample[series.good], minlength=len(times))
    with_good = np.flatnonzero(counts)
    means = series.take(first)
    means.put(with_good, Series.of(sums[with_good] / counts[with_good]))
    return Samples(means, times)


def _hold_samples(rows: TimedRows, name: str) -> Held | None:
    """Hold each of a laboratory's samples until the next, for at most `log.hold`."""
    _blank_untaken_samples(rows.series[name])
    for part in rows.beside:
        if name in part.series:
            _blank_untaken_samples(part.series[name])

    samples = rows.samples(name)
    if not len(samples.times) and name in rows.case.numbers:
        rows.series[name] = Series.of(np.full(rows.count, rows.case.numbers[name]))
        rows.notes.append(_NO_SAMPLES(name=Name(name)))
        return None

    longest = HOUR * rows.case.setting("hold")
    line = rows.timeline
    if line.has_dates and are_only_dates(line.on_clock):  # a day's row takes all of that day's samples
        days = line.clock.shown(samples.times) // DAY * DAY
        return _hold(rows, name, line.on_clock, Samples(samples.series, days), longest)
    return _hold(rows, name, rows.times, samples, longest)


def _hold_sensor(rows: TimedRows, name: str) -> Held | None:
    """Hold a sensor's reading until its next is due. A sensor that is read in every row is not held."""
    samples = rows.samples(name)
    own_step = usual_step(samples.times)
    has_own_times = all(part.is_long or name not in part.series for part in rows.parts)
    is_slower = len(samples.times) >= _LEAST_READINGS and own_step > _SLOWER * usual_step(rows.times)
    if has_own_times:
        due = rows.case.setting("gap") * own_step
    elif is_slower and rows.timeline.exists:
        due = _SLOWER * own_step
    else:
        return None
    return _hold(rows, name, rows.times, samples, min(due, HOUR * rows.case.setting("hold")))


def _hold(rows: TimedRows, name: str, times: Array, samples: Samples, longest: float) -> Held | None:
    """Fill each blank row from the last sample, if that sample is no more than `longest` seconds old.

    `times` has the rows' times, by the same clock as the samples' times.
    """
    if not len(samples.times):
        return None
    series = rows.series[name]
    means, taken = averaged(samples)
    blank_rows = np.flatnonzero((series.reason == Reason.BLANK) & np.isfinite(times))
    last_sample = np.searchsorted(taken, times[blank_rows], side="right") - 1
    has_sample = last_sample >= 0
    is_fresh = has_sample & (times[blank_rows] - taken[last_sample] <= longest)

    series.put(blank_rows[is_fresh], means.take(last_sample[is_fresh]))
    too_old = _NO_RECENT_READING(name=Name(name), hours=Measure(longest / HOUR, kinds.HOURS))
    series.why[blank_rows[has_sample & ~is_fresh]] = too_old

    if not is_fresh.any():
        return None
    knows_hours = rows.timeline.exists or rows.case.setting("interval")
    return Held(int(is_fresh.sum()), longest / HOUR if knows_hours else np.inf)


def _blank_untaken_samples(series: Series) -> None:
    """Make blank each 0 and each N/A, which a laboratory writes where it took no sample."""
    for row in np.flatnonzero(series.reason == Reason.NO_NUMBER).tolist():
        if is_not_available(series.why[row]):
            series.reason[row] = Reason.BLANK
    series.reason[(series.reason == Reason.SENTINEL) & (series.numbers == 0)] = Reason.BLANK


def _fill_sheets_without_column(rows: TimedRows, name: str) -> None:
    """Give the case's value to the blank rows of each sheet that lacks a column which other sheets have."""
    series = rows.series[name]
    lacks_column = np.concatenate([np.full(part.count, name not in part.series) for part in rows.parts])
    blank_rows = np.flatnonzero(lacks_column & (series.reason == Reason.BLANK))
    if not len(blank_rows) or lacks_column.all() or name not in rows.case.numbers:
        return
    series.put(blank_rows, Series.of(np.full(len(blank_rows), rows.case.numbers[name])))
    rows.notes.append(_COLUMN_MISSING(name=Name(name), count=len(blank_rows)))
