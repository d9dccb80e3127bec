"""When each row of a table was read: from its own columns, and else from the titles and the names of its shifts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.messages import N_, Level, Message, Template
from bagasse.readings.layout import date_format, shifts, stamps, time_columns, titles
from bagasse.readings.layout.sheets import Sheet
from bagasse.readings.layout.stamps import CLOCK, DATES
from bagasse.solving.kernel import Array

_TIMES_IN_UTC = Template(
    "log-times-in-utc",
    Level.INPUT,
    N_(
        "The log's times are in UTC, so its shifts and days also follow UTC. "
        "Set {log.shift_start:key} to the hour in UTC at which the first shift starts."
    ),
)
_TWELVE_HOUR_CLOCK = Template(
    "log-has-twelve-hour-clock",
    Level.INPUT,
    N_(
        "The log uses a 12-hour clock, with no am or pm. The first row of each day is taken to be in the morning. "
        "If that is wrong, write the hours from 0 to 24."
    ),
)


@dataclass
class RowTimes:
    """What a table says of its rows' times."""

    labels: list[str]  # of the columns that hold the dates, the times or the shifts
    stamps: Array  # for each row, as `layout.stamps` defines them
    has_shifts: bool  # the rows are shifts, and not hours
    is_day_total: Array  # for each row: it has readings and names no shift, though the other rows do
    notes: list[Message] = field(default_factory=list)


def _are_remarks(is_empty: Array, row_stamps: Array) -> Array:
    """Find the rows without readings that follow a heading, as far as the next heading or the end."""
    count = len(is_empty)
    rows = np.arange(count)
    is_heading = is_empty & np.isnan(row_stamps).all(axis=1)
    is_edge = is_heading | ~is_empty
    edge_above = np.maximum.accumulate(np.where(is_edge, rows, 0))
    edge_below = np.minimum.accumulate(np.where(is_edge, rows, count)[::-1])[::-1]
    is_heading_or_end = np.append(is_heading, True)
    return np.asarray(is_empty & is_heading[edge_above] & is_heading_or_end[edge_below])


def _add_numbered_days(times: RowTimes, others: Mapping[str, Array], title: Sequence[Any], is_turned: bool) -> bool:
    """Date the rows by a column that numbers the days of the title's month. Return whether there is such a column."""
    label_and_days = titles.numbered_days(others, title, is_turned and not times.labels)
    if label_and_days is None:
        return False
    label, days = label_and_days
    times.labels = list(dict.fromkeys([label, *times.labels]))
    times.stamps[:, DATES] = days[:, DATES]
    return True


def _add_shift_hours(times: RowTimes, others: Mapping[str, Array], is_empty: Array, case: Definition) -> None:
    """Give rows that have only dates the hours of their shifts, if a column names those."""
    label_and_starts = shifts.starts(others, times.stamps, case)
    if label_and_starts is None:
        return
    label, starts = label_and_starts
    times.labels.append(label)
    times.has_shifts = True
    times.stamps[:, CLOCK] = starts
    names_no_shift = stamps.are_dated(times.stamps) & np.isnan(starts)
    times.is_day_total = names_no_shift & ~is_empty
    times.stamps[names_no_shift] = np.nan


def _add_offsets(times: RowTimes, others: Mapping[str, Array]) -> None:
    """Add to each stamp its offset from UTC."""
    offsets = time_columns.offsets([others[label] for label in times.labels], times.stamps[:, CLOCK])
    times.stamps = np.column_stack([times.stamps, offsets])
    known = offsets[np.isfinite(offsets)]
    if len(known) and not known.any():
        times.notes.append(_TIMES_IN_UTC())


def of_rows(
    others: Mapping[str, Array],
    is_empty: Array,
    title_rows: Sequence[Sequence[Any]],
    header_texts: Sequence[str],
    sheet: Sheet,
    is_turned: bool,
    cells: Sequence[Array],
    case: Definition,
) -> RowTimes:
    """Find when each row of a table was read.

    `others` has the cells of each column that holds no readings, by its label, and `cells` those of
    every column. `is_empty` marks the rows without readings. `title_rows` stand above the header.
    `header_texts` is the header of the first column, which holds the title of a sheet that was turned.
    """
    title = [cell for row in reversed(title_rows) for cell in row]
    sheet_name = sheet.name
    file_name = Path(sheet.file).stem
    if given_format := date_format.of_case(case):
        others = given_format.applied_to(others)
        title = [given_format.in_title(cell) for cell in title]
        sheet_name = given_format.in_title(sheet_name)
        file_name = given_format.in_title(file_name)

    count = len(is_empty)
    labels, row_stamps = time_columns.stamped(others, count)
    row_stamps[_are_remarks(is_empty, row_stamps)] = np.nan
    times = RowTimes(labels, row_stamps, has_shifts=False, is_day_total=np.zeros(count, dtype=bool))

    if not stamps.are_dated(row_stamps[~is_empty]).any():
        turned_title = header_texts if is_turned else ()
        every_title = [*title, *turned_title, sheet_name, file_name]
        has_clock = np.isfinite(row_stamps[:, CLOCK])
        is_numbered = _add_numbered_days(times, others, every_title, is_turned)
        if not is_numbered and (has_clock.any() or sheet_name):
            sheet_date = titles.date_of_sheet(sheet_name, file_name, title, times.notes)
            titles.spread(row_stamps, sheet_date, cells, is_empty)
        if has_clock.any():
            row_stamps[~has_clock] = np.nan

    if stamps.are_dated(row_stamps).any() and not stamps.has_hours(row_stamps):
        _add_shift_hours(times, others, is_empty, case)
    elif shifts.label_among(times.labels):  # the shifts are named by their hours
        times.has_shifts = True
    elif time_columns.add_afternoons(row_stamps):
        times.notes.append(_TWELVE_HOUR_CLOCK())
    _add_offsets(times, others)
    return times
