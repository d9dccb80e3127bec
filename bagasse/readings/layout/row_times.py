"""When each row of a table was read: from its own columns, and else from the titles and the names of its shifts."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.messages import N_, Level, Message, Template
from bagasse.readings.layout import shifts, time_columns, titles
from bagasse.readings.layout.cells import text_of
from bagasse.solving.kernel import Array

_IN_UTC = re.compile(r"\d ?(?:Z|UTC|GMT|\+00:?00)$")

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
        "The log's hours go from 12 to 1, with no am or pm. "
        "The first row of each day is taken to be in the morning. If that is wrong, write the hours from 0 to 24."
    ),
)


class NamedSheet(Protocol):
    """A sheet, as far as its names may tell a date."""

    @property
    def file(self) -> str: ...

    @property
    def name(self) -> str: ...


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


def of_rows(
    others: Mapping[str, Array],
    is_empty: Array,
    title_rows: Sequence[Sequence[Any]],
    header_texts: Sequence[str],
    sheet: NamedSheet,
    is_turned: bool,
    cells: Sequence[Array],
    case: Definition,
) -> RowTimes:
    """Find when each row of a table was read.

    `others` has the cells of each column that holds no readings, by its label, and `cells` those of
    every column. `is_empty` marks the rows without readings. `title_rows` stand above the header.
    `header_texts` is the header of the first column, which holds the title of a sheet that was turned.
    """
    count = len(is_empty)
    labels, row_stamps = time_columns.stamped(others, count)
    times = RowTimes(labels, row_stamps, has_shifts=False, is_day_total=np.zeros(count, dtype=bool))
    if any(_IN_UTC.search(text_of(others[label][0])) for label in labels):
        times.notes.append(_TIMES_IN_UTC())
    row_stamps[_are_remarks(is_empty, row_stamps)] = np.nan

    has_clock = np.isfinite(row_stamps[:, 2])
    title = [cell for row in reversed(title_rows) for cell in row]
    if not np.isfinite(row_stamps[~is_empty, :2]).any():
        names = [*title, *(header_texts if is_turned else ()), sheet.name, Path(sheet.file).stem]
        if days := titles.numbered_days(others, names, is_turned and not labels):
            times.labels = list(dict.fromkeys([days[0], *labels]))
            row_stamps[:, :2] = days[1][:, :2]
        elif has_clock.any() or sheet.name:
            titles.spread(row_stamps, titles.of_sheet(sheet, title, times.notes), cells, is_empty)  # type: ignore[arg-type]
        row_stamps[~has_clock & has_clock.any()] = np.nan

    is_dated = np.isfinite(row_stamps[:, :2]).any(axis=1)
    if is_dated.any() and not (row_stamps[:, 2] > 0).any():
        if named := shifts.starts(others, row_stamps, case):
            times.labels.append(named[0])
            times.has_shifts = True
            row_stamps[:, 2] = named[1]
            is_unnamed = is_dated & np.isnan(row_stamps[:, 2])
            times.is_day_total = is_unnamed & ~is_empty
            row_stamps[is_unnamed] = np.nan
    elif shifts.label_among(times.labels):  # the shifts are named by their hours
        times.has_shifts = True
    elif time_columns.add_afternoons(row_stamps):
        times.notes.append(_TWELVE_HOUR_CLOCK())
    return times
