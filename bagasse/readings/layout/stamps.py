"""From cells to the dates and the times of day that they hold.

A cell such as 01/06/2025 does not say which number is the day. So a stamp keeps both readings, and
the period step chooses between them when it has seen the whole log.

The stamps of a column are an array with one row for each cell. The stamps of a whole table may have
a fourth number, `OFFSET`, which is the seconds by which the row's clock is ahead of UTC.
"""

import datetime as dt
import math
import re
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from bagasse.readings.layout import clock_texts, date_texts
from bagasse.readings.layout.cells import filled_down
from bagasse.solving.kernel import Array

HOUR = clock_texts.HOUR
DAY = clock_texts.DAY

Stamp = tuple[float, float, float]
"""The day read day first, the day read month first, both since 1970; and the seconds since midnight. NaN for none."""
NONE: Stamp = (math.nan, math.nan, math.nan)
DAY_FIRST = 0
MONTH_FIRST = 1
DATES = slice(0, 2)
CLOCK = 2
OFFSET = 3

LONGEST_TITLE = 300  # characters; the rest of a cell is not searched for a date
_LONGEST_STAMP = 60
_EPOCH = dt.date(1970, 1, 1).toordinal()
_SPREADSHEET_DAY_1 = dt.date(1900, 1, 1).toordinal() - _EPOCH
_ISO_STAMP = re.compile(r"(?:19[1-9]\d|20\d\d)-\d\d-\d\d[ T]\d\d:[\d:.]+")
_FOUR_DIGITS_AT_END = re.compile(r"([^:]{0,40}[^:\s]) +([01]\d|2[0-4])([0-5]\d) *")  # that may be a time of day
_FIRST_LIKELY_DAY = date_texts.day_of("1990", 1, 1)
_LAST_LIKELY_DAY = date_texts.day_of("2059", 12, 31)


def _stamp(day_first: float, month_first: float, clock: float) -> Stamp:
    """Make a stamp. A spreadsheet keeps a time with no date on its day 0, and so 24:00 falls on its day 1."""
    if day_first == _SPREADSHEET_DAY_1:
        return math.nan, math.nan, DAY + float(np.nan_to_num(clock))
    if day_first < _SPREADSHEET_DAY_1:
        return math.nan, math.nan, float(np.nan_to_num(clock))
    return day_first, month_first, clock


def _of_text(text: str) -> Stamp:
    """Return the stamp of a text in which four digits are never a time of day."""
    if len(text) > _LONGEST_STAMP:
        return NONE
    date_text, clock_text = clock_texts.split(text)
    day_first, month_first = date_texts.days_of(date_text)
    if not clock_text:
        return _stamp(day_first, month_first, math.nan)
    clock = clock_texts.seconds_of(clock_text)
    has_other_words = bool(date_text) and math.isnan(day_first) and math.isnan(month_first)
    if math.isnan(clock) or has_other_words:
        return NONE
    return _stamp(day_first, month_first, clock)


def _with_colon(cell: Any) -> Any:
    """Write four digits at the end of a text as a time of day, as in "23-Oct 22:00"."""
    match = _FOUR_DIGITS_AT_END.fullmatch(cell) if isinstance(cell, str) else None
    if not match:
        return cell
    return f"{match[1]} {match[2]}:{match[3]}"


def of_cell(cell: Any) -> Stamp:
    """Return the stamp of a cell that is wholly a date, a time or both.

    >>> of_cell("02/01/1970 8:30 pm"), of_cell("3-Jan-1970")[0], of_cell("Total")[0]
    ((1, 31, 73800.0), 2, nan)
    """
    if isinstance(cell, str):
        stamp = _of_text(cell)
        if has_date(stamp) or ":" in cell:
            return stamp
        return _of_text(_with_colon(cell))
    if isinstance(cell, dt.timedelta):
        return math.nan, math.nan, cell.total_seconds()
    day = math.nan
    clock = math.nan
    if isinstance(cell, dt.date):
        day = cell.toordinal() - _EPOCH
    if isinstance(cell, dt.datetime | dt.time):
        clock = 3600 * cell.hour + 60 * cell.minute + cell.second + round(cell.microsecond / 1e6, 2)
    return _stamp(day, day, clock)


def offset_of(cell: Any) -> float:
    """Return the seconds by which a cell says that its clock is ahead of UTC, or NaN."""
    if isinstance(cell, str):
        return clock_texts.offset_of(cell[:_LONGEST_STAMP])
    if isinstance(cell, dt.datetime) and (offset := cell.utcoffset()) is not None:
        return offset.total_seconds()
    return math.nan


def is_one(cell: Any) -> bool:
    """Tell whether a cell is a date, a time or both."""
    return not all(map(math.isnan, of_cell(cell)))


def has_date(stamp: Stamp) -> bool:
    return not (math.isnan(stamp[DAY_FIRST]) and math.isnan(stamp[MONTH_FIRST]))


def is_clearly_one(cell: Any) -> bool:
    """Tell whether a cell is a date or a time under any header. A short text such as 3/4 may be something else."""
    return (len(str(cell)) > len("dd/mm") or ":" in str(cell)) and is_one(cell)


def dates_within(cell: Any) -> Iterator[tuple[str, Stamp]]:
    """Yield each date in a title, without any time of day, and with the text that stands before it."""
    if is_one(cell) or not isinstance(cell, str):
        pieces = [("", cell)]
    else:
        text = date_texts.plain(cell[:LONGEST_TITLE])
        pieces = [(text[: match.start()], match[0]) for match in date_texts.DATE_IN_TITLE.finditer(text)]
    for words, piece in pieces:
        stamp = of_cell(piece)
        if has_date(stamp):
            yield words, (stamp[DAY_FIRST], stamp[MONTH_FIRST], math.nan)


def date_within(cell: Any) -> Stamp:
    """Return the first date in a title or in a sheet's name."""
    return next((stamp for _, stamp in dates_within(cell)), NONE)


def of_seconds(seconds: Array) -> Array:
    """Return the stamps of times that are counted in seconds from 1970."""
    days = np.floor(seconds / DAY)
    return np.column_stack([days, days, seconds - DAY * days])


def _of_iso_texts(cells: Sequence[Any]) -> Array | None:
    """Read a column such as 2025-06-01 08:00 all at once, which is many times faster. Return None for any other."""
    if not cells or not isinstance(cells[0], str) or not _ISO_STAMP.fullmatch(cells[0]):
        return None
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # NumPy warns as it moves a time with a zone to UTC
        try:
            if len(set(map(len, cells))) > 1:
                return None
            milliseconds = np.array(cells, dtype="datetime64[ms]").astype(float)
        except (ValueError, TypeError, Warning):
            return None
    return of_seconds(milliseconds / 1000)


def _of_cells(cells: Sequence[Any]) -> Array:
    return np.array(list(map(of_cell, cells)), dtype=float).reshape(-1, 3)


def of_column(cells: Sequence[Any]) -> Array:
    """Return the stamp of each cell.

    The digits in a cell such as "23-Oct 2000" are a time of day if most of the column's dates have no likely year.
    """
    column = _of_iso_texts(cells)
    if column is not None:
        return column
    column = _of_cells(cells)
    days = rough_days(column)
    is_unlikely = (days < _FIRST_LIKELY_DAY) | (days > _LAST_LIKELY_DAY)
    if is_unlikely.any() and 2 * is_unlikely.sum() >= np.isfinite(days).sum():
        return _of_cells(list(map(_with_colon, cells)))
    return column


def are_dated(row_stamps: Array) -> Array:
    """Tell for each row whether it has a date."""
    return np.asarray(np.isfinite(row_stamps[:, DATES]).any(axis=1))


def has_hours(row_stamps: Array) -> bool:
    """Tell whether any row has a time of day other than midnight, which a date alone may also show."""
    return bool((row_stamps[:, CLOCK] > 0).any())


def rough_days(row_stamps: Array) -> Array:
    """Return one day for each row, which is enough to compare rows before the order of day and month is known."""
    return np.asarray(np.fmin(row_stamps[:, DAY_FIRST], row_stamps[:, MONTH_FIRST]))


def rough_seconds(row_stamps: Array) -> Array:
    """Return one time for each row, as `rough_days` does. A missing date or time of day counts as 0."""
    return np.asarray(DAY * np.nan_to_num(rough_days(row_stamps)) + np.nan_to_num(row_stamps[:, CLOCK]))


def turns_so_far(turns: Array, is_same_date: Array) -> Array:
    """Count for each row how often the clock has turned since its date began. Both arguments are of the steps."""
    count = np.concatenate([[0], np.cumsum(turns)])
    count_at_start = filled_down(count, np.concatenate([[False], is_same_date]))
    return np.asarray(count - count_at_start)


def in_order(seconds: Array, among: Array | bool = True) -> Array:
    """Return those rows `among` that have a time, from the earliest."""
    rows = np.flatnonzero(np.isfinite(seconds) & among)
    return np.asarray(rows[np.argsort(seconds[rows], kind="stable")])
