"""Turn the tonnes or the kWh of each row, shift or day into flows."""

import re
from collections.abc import Collection
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Message, Name, Template
from bagasse.readings.layout.stamps import DAY, HOUR
from bagasse.readings.layout.time_step import are_only_dates, usual_step
from bagasse.readings.meaning.column import Column
from bagasse.readings.period import loads
from bagasse.readings.period.holding import averaged
from bagasse.readings.period.timed_rows import Samples, TimedRows
from bagasse.readings.period.timeline import SAY_DATE_ORDER
from bagasse.readings.series import Reason, Series
from bagasse.solving.kernel import Array

_PER_DAY = re.compile(r"(?:/ ?|tp)(?:d|day|d[ií]a)$", re.IGNORECASE)
_SHIFT_LENGTHS = (6 * HOUR, 8 * HOUR, 12 * HOUR)
_NEARLY_A_DAY = 0.9 * DAY
_WHOLE_DAYS_TOLERANCE = 0.01  # days
_WHOLE_SPAN = 0.95  # share of a day or a shift that its rows must cover
_LEAST_WEIGHT = 1e-9  # keeps a day without steam from dividing by zero

_AMOUNTS_NEED_TIMES = Template(
    "amounts-need-times",
    Level.INPUT,
    N_(
        "The column '{header}' holds an amount for each row, but the hours of a row are not known. "
        "Add a column of times. Or give the hours of one row as {log.interval:key}."
    ),
)
_AMOUNTS_NEED_DATE_ORDER = Template(
    "amounts-need-date-order",
    Level.INPUT,
    N_(
        "The log's dates could be day first or month first. "
        "So the program cannot tell how long each amount in the column '{header}' took. {advice}"
    ),
)
_AMOUNT_OF_DAY = Template(
    "amount-shared-over-day",
    Level.INPUT,
    N_(
        "The {name} is an amount for each day, which is shared among the rows of that day. "
        "So use the direct method's results only for whole days."
    ),
)
_AMOUNT_OF_SHIFT = Template(
    "amount-shared-over-shift",
    Level.INPUT,
    N_(
        "The {name} is an amount for each shift, which is shared among the rows of that shift. "
        "So use the direct method's results only for whole shifts."
    ),
)
_PART_OF_DAY = Template(
    "amount-of-incomplete-day",
    Level.INPUT,
    N_("The {name} is an amount for a whole day. The log has only a part of that day."),
)
_PART_OF_SHIFT = Template(
    "amount-of-incomplete-shift",
    Level.INPUT,
    N_("The {name} is an amount for a whole shift. The log has only a part of that shift."),
)
_AMOUNTS_TOO_FEW = Template(
    "amounts-not-understood",
    Level.INPUT,
    N_(
        "The column '{header}' is not read as a totaliser. "
        "It does not hold an amount for each row, shift or day either, because most of its cells are empty. "
        "Fill in the column, or give it as a flow, in a unit such as t/h."
    ),
)


class Span(IntEnum):
    """What one amount of a column is for."""

    ROW = 0
    SHIFT = 1
    DAY = 2


class _Calendar(NamedTuple):
    """Days or shifts of one `length`, numbered from `start`. `numbers` holds the day or the shift of each amount."""

    start: float
    length: float
    numbers: Array


def is_per_day(column: Column) -> bool:
    """Tell whether a column's unit is an amount a day, such as t/day or TPD."""
    return bool(_PER_DAY.search(column.unit))


def span_of(rows: TimedRows, name: str) -> Span:
    """Tell whether a name is given for each row, or for each shift or day of several rows."""
    row_step = usual_step(rows.timeline.seconds)
    own_step = usual_step(rows.timeline.clock.shown(rows.samples(name).times))
    if row_step < _NEARLY_A_DAY <= own_step:
        return Span.DAY
    if own_step in _SHIFT_LENGTHS and own_step >= 2 * row_step:
        return Span.SHIFT
    return Span.ROW


def to_flows(rows: TimedRows, names: Collection[str], seconds: Array) -> None:
    """Replace the amounts of these names by flows. Short spans come first, since they weight the longer ones."""
    spans = {name: span_of(rows, name) for name in names}
    ordered_names = sorted(names, key=spans.__getitem__)
    for place, name in enumerate(ordered_names):
        if np.isnan(seconds).all():
            raise InputError(_why_no_durations(rows, rows.columns[name].header))
        if spans[name] is Span.ROW:
            _divide_by_durations(rows, name, seconds)
        else:
            _share_among_rows(rows, name, spans[name], seconds, _weights(rows, unknown=ordered_names[place:]))


def _why_no_durations(rows: TimedRows, header: str) -> Message:
    """Say why the rows of a column of amounts have no durations."""
    if rows.timeline.other is not None and rows.timeline.has_several_days:
        return _AMOUNTS_NEED_DATE_ORDER(header=header, advice=SAY_DATE_ORDER())
    return _AMOUNTS_NEED_TIMES(header=header)


def _divide_by_durations(rows: TimedRows, name: str, seconds: Array) -> None:
    """Turn each row's own amount into its flow."""
    series = rows.series[name]
    is_own_row = rows.is_reading[: rows.count]
    is_filled = series.reason[is_own_row] != Reason.BLANK
    if 2 * is_filled.sum() <= len(is_filled):
        raise InputError(_AMOUNTS_TOO_FEW(header=rows.columns[name].header))
    series.numbers[:] /= seconds


def _weights(rows: TimedRows, unknown: Collection[str]) -> Array:
    """Return the load by which an amount is shared among rows. The flows of the `unknown` names are not yet found."""
    for name in loads.names(rows):
        if name not in unknown:
            load = rows.series[name]
            return np.where(load.good, load.numbers, np.nan)
    return np.ones(rows.count)


def _share_among_rows(rows: TimedRows, name: str, span: Span, seconds: Array, weights: Array) -> None:
    """Share each day's or shift's amount among its rows, in proportion to their weights."""
    amounts, true_times = rows.samples(name)
    taken = rows.timeline.clock.shown(true_times)
    times = rows.timeline.on_clock
    if not rows.columns[name].is_total:
        amounts.numbers[:] *= DAY  # tonnes a day were read as a flow

    if span is Span.DAY:
        calendar = _days(taken, times)
        note = _AMOUNT_OF_DAY
        partly_logged = _PART_OF_DAY
    else:
        names_shifts = any(part.has_shifts and name in part.series for part in rows.beside)
        calendar = _shifts(taken, times, names_shifts)
        note = _AMOUNT_OF_SHIFT
        partly_logged = _PART_OF_SHIFT

    timed = np.flatnonzero(np.isfinite(times) & np.isfinite(seconds))
    span_numbers = (times[timed] - calendar.start) // calendar.length
    _, span_of_row = np.unique(span_numbers, return_inverse=True)

    # Each row first takes the whole amount of its day or shift, and then keeps its share of that.
    flows = Series.blank(name, rows.count)
    span_amounts, given_spans = averaged(Samples(amounts, calendar.numbers))
    has_amount = np.isin(span_numbers, given_spans)
    flows.put(timed[has_amount], span_amounts.take(np.searchsorted(given_spans, span_numbers[has_amount])))
    row_weights = _without_gaps(weights[timed])
    span_weights = np.bincount(span_of_row, row_weights * seconds[timed])
    flows.numbers[timed] *= row_weights / span_weights[span_of_row]

    logged_seconds = np.bincount(span_of_row, seconds[timed])
    span_starts = calendar.start + calendar.length * span_numbers
    true_lengths = rows.timeline.clock.true(span_starts + calendar.length) - rows.timeline.clock.true(span_starts)
    is_partial = np.zeros(rows.count, dtype=bool)
    is_partial[timed] = logged_seconds[span_of_row] <= _WHOLE_SPAN * true_lengths
    flows.flag(is_partial, Reason.BLANK, partly_logged(name=Name(name)))

    rows.series[name] = flows
    rows.notes.append(note(name=Name(name)))


def _without_gaps(weights: Array) -> Array:
    """Give each row that has no weight the mean of the others."""
    is_known = np.isfinite(weights)
    mean = weights[is_known].mean() if is_known.any() else 1.0
    return np.asarray(np.where(is_known, weights, mean).clip(_LEAST_WEIGHT))


def _days(taken: Array, times: Array) -> _Calendar:
    """Number the days. They start at midnight, or at the log's first hour if the log lasts whole days from there."""
    first = np.nanmin(times)
    days_logged = (np.nanmax(times) - first + usual_step(times)) / DAY
    start = 0.0
    if abs(days_logged - round(days_logged)) < _WHOLE_DAYS_TOLERANCE:
        start = first % DAY

    if are_only_dates(taken):
        return _Calendar(start, DAY, taken // DAY)
    return _Calendar(start, DAY, (taken - start) // DAY)


def _shifts(taken: Array, times: Array, names_shifts: bool) -> _Calendar:
    """Number the shifts. An amount closes its shift, unless its shift is named or the log's first row has one."""
    length = usual_step(taken)
    first_taken = float(taken.min())
    numbers = np.round((taken - first_taken) / length)
    delay = first_taken - float(np.nanmin(times))
    if names_shifts or delay <= 0:
        return _Calendar(first_taken, length, numbers)

    is_in_first_row_of_next_shift = delay % length == 0
    if is_in_first_row_of_next_shift:
        return _Calendar(first_taken, length, numbers - 1)
    return _Calendar(first_taken + usual_step(times), length, numbers - 1)
