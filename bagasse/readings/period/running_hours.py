"""Count each row for the hours that the boiler ran in it, where a column gives those hours."""

import numpy as np

from bagasse.messages import N_, Level, Measure, Message, N_plural, Sentences, Template
from bagasse.modelling import kinds
from bagasse.readings.layout.running_hours import hours_of, is_of_crushing, is_running_hours, is_stoppage, says_minutes
from bagasse.readings.layout.stamps import DAY, HOUR
from bagasse.readings.listing import FirstFew, quoted
from bagasse.readings.meaning.column import Column
from bagasse.readings.period import amounts
from bagasse.readings.period.timed_rows import TimedRows
from bagasse.readings.period.weights import UNITS_OF_RATES
from bagasse.readings.series import Reason
from bagasse.solving.kernel import Array

_TOO_LONG = 1.05  # times a row's length
_FEW_TOO_LONG = 0.1  # share of the rows; with more, the column is an hour meter

_STOPS_NOT_USED = Template(
    "stoppage-column-not-used",
    Level.INPUT,
    N_(
        "The column '{header}' is not used, so each day counts as 24 hours. "
        "To count only the hours that the boiler ran, add a column 'Running hours'."
    ),
)
_HOURS_NOT_USED = Template(
    "running-hours-not-used",
    Level.INPUT,
    N_(
        "The column '{header}' is not used, because it does not hold each row's own hours. "
        "Every row counts in full. "
        "If the column is an hour meter, replace it with the hours that the boiler ran in each row."
    ),
)
_HOURS_USED = Template(
    "running-hours-used",
    Level.INPUT,
    N_("Each row counts for the hours in the column '{header}'. {advice}"),
)
_CHECK_RATES = Template(
    "rates-are-of-running-hours",
    Level.INPUT,
    N_plural(
        "The column {headers} is taken as the mean of those hours. Check that it is not the mean of the whole day.",
        "The columns {headers} are taken as means of those hours. Check that they are not means of the whole day.",
    ),
)
_MAY_BE_MINUTES = Template(
    "running-hours-may-be-minutes",
    Level.INPUT,
    N_(
        "The column '{header}' is read as decimal hours, so 22.30 is 22.3 hours. The column then adds up to "
        "{decimal}. If 22.30 means 22 hours and 30 minutes, the column adds up to {with_minutes}. "
        "In that case, add (hh.mm) to the header, or write 22:30."
    ),
)
_NO_RUNNING_HOURS = Template(
    "row-without-running-hours",
    Level.INPUT,
    N_("The boiler ran for 0 hours in this row."),
)


def applied(rows: TimedRows, seconds: Array) -> Array:
    """Return the seconds that each row ran, of the `seconds` that it covers. Its tonnes were made in that time."""
    running_seconds = _from_column(rows, seconds)
    if running_seconds is None:
        return seconds

    ran = running_seconds > 0
    has_amount = np.zeros(rows.count, dtype=bool)
    for name, column in rows.columns.items():
        if _is_amount(column):
            flows = rows.series[name].numbers
            flows[ran] *= seconds[ran] / running_seconds[ran]
            has_amount |= np.abs(flows) > 0
    rows.faults.flag(running_seconds == 0, Reason.BANKED, _NO_RUNNING_HOURS())

    # A row that is left out keeps its whole time, so that its amounts can still be stated.
    return np.where(has_amount & ~ran, seconds, running_seconds)


def _is_amount(column: Column) -> bool:
    """Tell whether a column says how much was made, however long that took."""
    return column.is_total or amounts.is_per_day(column)


def _hours_used(rows: TimedRows, header: str) -> Message:
    """Say that the running hours are used. Only a flow or a power can then be misread, and no amount."""
    rates = [column for column in rows.columns.values() if column.quantity.kind.unit in UNITS_OF_RATES]
    headers = quoted(column.header for column in rates if not _is_amount(column))
    advice = []
    if headers:
        advice.append(_CHECK_RATES(count=len(headers), headers=FirstFew(headers, most=3)))
    return _HOURS_USED(header=header, advice=Sentences(advice))


def _logged_seconds(header: str, cells: Array) -> tuple[Array, list[Message]]:
    """Return the seconds in a column of running hours, and a warning if every cell may also be hours and minutes."""
    decimal = np.array([hours_of(cell) for cell in cells.tolist()])
    with_minutes = np.array([hours_of(cell, point_is_colon=True) for cell in cells.tolist()])
    if says_minutes(header):
        return HOUR * np.where(np.isnan(with_minutes), decimal, with_minutes), []

    is_given = np.isfinite(decimal)
    decimal_sum = float(decimal[is_given].sum())
    sum_with_minutes = float(with_minutes[is_given].sum())
    has_other_fraction = np.isnan(sum_with_minutes)  # a cell such as 12.75 cannot be hours and minutes
    if has_other_fraction or sum_with_minutes <= decimal_sum:
        return HOUR * decimal, []
    warning = _MAY_BE_MINUTES(
        header=header,
        decimal=Measure(round(decimal_sum, 2), kinds.HOURS),
        with_minutes=Measure(round(sum_with_minutes, 2), kinds.HOURS),
    )
    return HOUR * decimal, [warning]


def _from_column(rows: TimedRows, seconds: Array) -> Array | None:
    """Read the column of running hours, if there is one that can be used. Say whether it is used."""
    is_daily = bool((seconds == DAY).any())
    headers = [header for header, cells in rows.others.items() if is_running_hours(header, cells, is_daily)]
    if not headers:
        stoppages = [header for header in rows.others if is_stoppage(header)]
        if stoppages and is_daily:
            rows.notes.append(_STOPS_NOT_USED(header=stoppages[0]))
        return None

    header = min(headers, key=is_of_crushing)  # the boiler's own hours come first
    logged, warnings = _logged_seconds(header, rows.others[header])
    is_given = np.isfinite(logged) & (logged >= 0) & np.isfinite(seconds)
    is_too_long = logged[is_given] > _TOO_LONG * seconds[is_given]
    if not is_given.any() or is_too_long.mean() > _FEW_TOO_LONG:
        rows.notes.append(_HOURS_NOT_USED(header=header))
        return None
    if (logged[is_given] < seconds[is_given]).any():
        rows.notes.append(_hours_used(rows, header))
    rows.notes += warnings
    rows.hours_header = header
    return np.where(is_given, np.fmin(logged, seconds), seconds)
