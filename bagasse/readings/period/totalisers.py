"""Turn the readings of a totaliser into flows."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Measure, Message, N_plural, Name, Template
from bagasse.modelling import kinds
from bagasse.readings.layout.stamps import HOUR, in_order
from bagasse.readings.layout.time_step import usual_step
from bagasse.readings.period import loads
from bagasse.readings.period.timed_rows import Samples, TimedRows
from bagasse.readings.series import Reason, Series
from bagasse.solving.kernel import Array

_CATCHING_UP = 1.5  # times the usual rate, which shows that the readings before were stale
_COMING_BACK = 3.0  # times the usual rise, which after a fall shows that the reading had dropped out
_LIKE_NEIGHBOURS = 1.25  # ratio to the flows next to a reset, within which the flow over the reset is believed
_GAP = 1.5  # times the usual step between rows
_STOOD = 0.6  # share of the usual flow, under which the boiler stood for a part of a gap
_LEAST_FLOWS = 3  # that show a usual flow

_TOTALISER_NEEDS_TIMES = Template(
    "totaliser-needs-times",
    Level.INPUT,
    N_(
        "The column '{header}' is a totaliser, but the log has no times. Add a column of times. "
        "Or give the hours of one row as {log.interval:key}."
    ),
)
_TOTALISER_STARTS = Template(
    "totaliser-starts",
    Level.INPUT,
    N_("The {name} is not known in this row. Its totaliser starts here, or was reset."),
)
_FALL_NOT_COUNTED = Template(
    "totaliser-fall-not-counted",
    Level.INPUT,
    N_plural(
        "The totaliser of the {name} falls {count} time, at {time}. "
        "Its amount is not known for {hours}, so the totals do not count that amount. "
        "Check the readings at that time.",
        "The totaliser of the {name} falls {count} times, first at {time}. "
        "Its amount is not known for {hours}, so the totals do not count that amount. "
        "Check the readings at those times.",
    ),
)
_TOTALISER_STOOD = Template(
    "row-totaliser-stood",
    Level.INPUT,
    N_("The totaliser hardly rose, so the boiler is taken as stopped."),
)
_BOILER_STOOD = Template(
    "boiler-taken-as-stopped",
    Level.INPUT,
    N_(
        "The boiler is taken as stopped for {hours}. "
        "Nothing was logged in that time, and the totaliser of the {name} hardly rose. "
        "If the boiler ran, add the missing readings."
    ),
)


class _Stop(NamedTuple):
    """A gap in the log, in which a totaliser rose slowly."""

    empty_rows: Array
    closing_row: int
    seconds: float
    running_seconds: float  # that the rise usually takes, in whole steps


def names(rows: TimedRows) -> list[str]:
    """List the names that are read from totalisers."""
    return [name for name, column in rows.columns.items() if column.is_total and not column.is_own]


def in_time_order(samples: Samples) -> tuple[Array, Array]:
    """Return the good readings from the earliest, and their times. Of readings at one time, the first is kept."""
    is_good = samples.series.good
    times, first = np.unique(samples.times[is_good], return_index=True)
    return samples.series.numbers[is_good][first], times


def to_flows(rows: TimedRows, name: str) -> None:
    """Give each row the flow between the totaliser's readings before and after it."""
    if not rows.timeline.exists and not rows.case.setting("interval"):
        raise InputError(_TOTALISER_NEEDS_TIMES(header=rows.columns[name].header))

    column = rows.columns[name]
    unit_size, _ = column.conversion(column.unit)
    totals, times = _sound_readings(*in_time_order(rows.samples(name)))
    step_flows = _flows_between(totals, times)
    for step in np.flatnonzero(np.diff(totals) < 0).tolist():
        step_flows[step] = _flow_over_fall(totals, times, step_flows, step, unit_size)
    if rows.timeline.exists:
        rows.notes += _fall_warnings(rows, name, totals, times, step_flows)

    step_of_row = np.searchsorted(times, rows.times) - 1
    has_step = (step_of_row >= 0) & (step_of_row < len(step_flows))
    flows = Series.of(np.full(rows.count, np.nan))
    flows.numbers[has_step] = step_flows[step_of_row[has_step]]
    flows.flag(np.isnan(flows.numbers), Reason.TOTALISER, _TOTALISER_STARTS(name=Name(name)))
    rows.series[name] = flows


def without_stops(rows: TimedRows, seconds: Array, is_logged: Array) -> Array:
    """Return the rows' seconds without the gaps in which a totaliser hardly rose, and flag the rows in those gaps.

    The row that closes such a gap takes all that was made in it.
    """
    totalised = names(rows)
    lead = next((name for name in loads.names(rows) if name in totalised), None)
    if lead is None or not rows.timeline.exists:
        return seconds

    seconds = seconds.copy()
    stopped_seconds = 0.0
    is_stopped = np.zeros(rows.count, dtype=bool)
    for stop in list(_stops(rows.series[lead], rows.timeline.seconds, is_logged)):
        is_stopped[stop.empty_rows] = True
        seconds[stop.closing_row] = stop.running_seconds
        stopped_seconds += stop.seconds - stop.running_seconds
        for name in totalised:
            flows = rows.series[name].numbers
            flows[stop.empty_rows] = 0.0
            flows[stop.closing_row] *= stop.seconds / stop.running_seconds

    rows.faults.flag(is_stopped, Reason.BANKED, _TOTALISER_STOOD())
    if stopped_seconds:
        rows.notes.append(_BOILER_STOOD(hours=Measure(stopped_seconds / HOUR, kinds.HOURS), name=Name(lead)))
    return seconds


def _sound_readings(totals: Array, times: Array) -> tuple[Array, Array]:
    """Return the readings that are neither spikes nor stale, and their times."""
    is_in_line = _is_in_line(totals)
    totals = totals[is_in_line]
    times = times[is_in_line]
    is_fresh = _is_fresh(totals, times)
    return totals[is_fresh], times[is_fresh]


def _is_in_line(totals: Array) -> Array:
    """Tell which readings lie between their neighbours. Any other is a lone spike, unless the totaliser was reset."""
    before = totals[:-2]
    own = totals[1:-1]
    after = totals[2:]
    is_in_line = np.ones(len(totals), dtype=bool)
    is_in_line[1:-1] = (after < before) | ((before <= own) & (own <= after))
    return is_in_line


def _is_fresh(totals: Array, times: Array) -> Array:
    """Tell which readings are not stale. A totaliser that stood still and then caught up was only not read."""
    has_moved = np.diff(totals, prepend=np.nan) != 0
    rates = np.diff(totals) / np.diff(times)
    if not (rates > 0).any():
        return np.ones(len(totals), dtype=bool)

    run_starts = np.flatnonzero(has_moved)
    run_lengths = np.diff(run_starts, append=len(totals))
    rate_after_run = np.append(rates[run_starts[1:] - 1], 0.0)
    catches_up = rate_after_run > _CATCHING_UP * np.median(rates[rates > 0])
    return np.asarray(has_moved | ~np.repeat(catches_up, run_lengths))


def _flows_between(totals: Array, times: Array) -> Array:
    """Return the flow from each reading to the next. It is NaN at a reset, and where a lost reading comes back."""
    rises = np.diff(totals)
    is_sound = rises >= 0
    if len(rises) > 1:
        comes_back = (rises[:-1] < 0) & (rises[1:] > _COMING_BACK * abs(np.median(rises)))
        is_sound[1:] &= ~comes_back
    return np.where(is_sound, rises / np.diff(times), np.nan)


def _flow_over_fall(totals: Array, times: Array, step_flows: Array, step: int, unit_size: float) -> float:
    """Return the flow over a step in which a totaliser fell, or NaN if no flow like its neighbours explains the fall.

    The totaliser was either reset to zero, or it rolled over at the next power of ten of its own unit.
    """
    neighbours = step_flows[max(step - 1, 0) : step + 2]
    neighbours = neighbours[neighbours > 0]
    before = totals[step]
    after = totals[step + 1]
    if not len(neighbours) or after < 0:
        return math.nan

    full_scale = unit_size * 10.0 ** (math.floor(math.log10(before / unit_size)) + 1)
    amounts = np.array([after, full_scale - before + after])
    flows = amounts / (times[step + 1] - times[step])
    flow = float(flows[np.abs(flows - neighbours.mean()).argmin()])
    if neighbours.min() / _LIKE_NEIGHBOURS <= flow <= neighbours.max() * _LIKE_NEIGHBOURS:
        return flow
    return math.nan


def _fall_warnings(rows: TimedRows, name: str, totals: Array, times: Array, step_flows: Array) -> list[Message]:
    """Warn of the hours whose amount is lost, because the totaliser fell and the fall is not explained."""
    is_lost = np.isnan(step_flows)
    fall_times = times[1:][is_lost & (np.diff(totals) < 0)]
    if not len(fall_times):
        return []
    hours = Measure(np.diff(times)[is_lost].sum() / HOUR, kinds.HOURS)
    first_time = rows.timeline.text(fall_times[0])
    return [_FALL_NOT_COUNTED(name=Name(name), count=len(fall_times), time=first_time, hours=hours)]


def _stops(flows: Series, times: Array, is_logged: Array) -> Iterator[_Stop]:
    """Yield each gap in a log over which a totaliser's flow is well under its usual flow."""
    running_flows = flows.numbers[flows.good & is_logged & (flows.numbers > 0)]
    if len(running_flows) < _LEAST_FLOWS:
        return

    ordered_rows = in_order(times)
    logged_places = np.flatnonzero(is_logged[ordered_rows])
    logged_rows = ordered_rows[logged_places]
    closing_rows = logged_rows[1:]
    step = usual_step(times[logged_rows])
    intervals = np.diff(times[logged_rows])
    shares = flows.numbers[closing_rows] / np.median(running_flows)

    is_gap = intervals > max(_GAP * step, HOUR)
    for index in np.flatnonzero(is_gap & flows.good[closing_rows] & (shares < _STOOD)).tolist():
        running_steps = max(round(shares[index] * intervals[index] / step), 1)
        yield _Stop(
            empty_rows=ordered_rows[logged_places[index] + 1 : logged_places[index + 1]],
            closing_row=int(closing_rows[index]),
            seconds=float(intervals[index]),
            running_seconds=step * running_steps,
        )
