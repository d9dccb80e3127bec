"""How long each row of a log counts for."""

from typing import NamedTuple

import numpy as np

from bagasse.messages import N_, Level, Measure, Message, N_plural, Template
from bagasse.modelling import kinds
from bagasse.readings.layout.stamps import DAY, HOUR
from bagasse.readings.layout.time_step import are_only_dates, least_step
from bagasse.readings.period import row_steps, totalisers
from bagasse.readings.period.timed_rows import TimedRows
from bagasse.readings.series import Reason
from bagasse.solving.kernel import Array

_NOTABLE_MISSING = 0.01  # share of the log's time

_MISSING_ROWS = Template(
    "missing-rows-counted",
    Level.INPUT,
    N_(
        "The log has {hours:7} of missing rows. That time is counted with the readings of the row before it. "
        "If the boiler was stopped then, set {log.gap:key} = 1.5."
    ),
)
_REPEATED_TIMES = Template(
    "times-repeated",
    Level.INPUT,
    N_plural(
        "{count} row has the same date and hour as another row. Each counts for an equal part of one step. "
        "Check the log for a row that was copied twice.",
        "{count} rows have the same date and hour as another row. Each counts for an equal part of one step. "
        "Check the log for rows that were copied twice.",
    ),
)


class Gap(NamedTuple):
    """Some time between two rows that no row counts for."""

    start: float
    seconds: float


def of_rows(rows: TimedRows) -> Array:
    """Return the seconds that each row counts for. They are NaN throughout if the log does not show them."""
    line = rows.timeline
    seconds = _between(rows, line.seconds)
    if line.other is not None and not np.allclose(seconds, _between(rows, line.other), equal_nan=True):
        seconds[:] = np.nan  # the tonnes would rest on a guess at the order of day and month

    interval = rows.case.setting("interval")
    if interval and np.isnan(seconds).all():
        seconds[:] = HOUR * interval

    if not totalisers.names(rows):
        missing = row_steps.bridged(line.seconds[rows.faults.reason != Reason.TOTALS], seconds)
        if missing > _NOTABLE_MISSING * np.nansum(seconds):
            rows.notes.append(_MISSING_ROWS(hours=Measure(round(missing / HOUR, 1), kinds.HOURS)))
    return seconds


def gaps(rows: TimedRows, seconds: Array) -> list[Gap]:
    """List the gaps that are taken as stops, when the rows count for these `seconds`. A totaliser leaves no gap."""
    if totalisers.names(rows):
        return []
    is_timed = np.isfinite(rows.timeline.seconds) & np.isfinite(seconds)
    times, time_of_row = np.unique(rows.timeline.seconds[is_timed], return_inverse=True)
    counted = np.bincount(time_of_row, seconds[is_timed])[:-1]
    uncounted = np.diff(times) - counted
    places = np.flatnonzero(uncounted > row_steps.EVEN_STEP * counted)
    return [Gap(float(times[place] + counted[place]), float(uncounted[place])) for place in places]


def repeated_times(rows: TimedRows) -> list[Message]:
    """Warn of rows that have the same time of day on the same date."""
    all_times = rows.timeline.seconds
    times = all_times[(rows.faults.reason != Reason.TOTALS) & np.isfinite(all_times)]
    repeated = len(times) - len(np.unique(times))
    if repeated and not are_only_dates(rows.timeline.clock.shown(times)):
        return [_REPEATED_TIMES(count=repeated)]
    return []


def _between(rows: TimedRows, all_times: Array) -> Array:
    """Return each row's seconds by one reading of the log's dates."""
    times = np.where(rows.faults.reason == Reason.TOTALS, np.nan, all_times)
    gap = rows.case.setting("gap")
    if totalisers.names(rows):
        return row_steps.durations(times, gap, backward=True)

    clock = rows.timeline.clock
    months = row_steps.months(clock.shown(times))
    if months is not None:
        return months

    seconds = row_steps.durations(times, gap)
    step = least_step(clock.shown(times))
    if step == DAY or all(part.has_shifts for part in rows.parts):
        ends = clock.true(clock.shown(times) + step)
        return np.asarray(np.minimum(seconds, ends - times))  # the row of a day or a shift never covers a missing one
    return seconds
