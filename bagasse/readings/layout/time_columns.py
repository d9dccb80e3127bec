"""Which of a table's columns say when each row was read."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from bagasse.readings.layout import date_texts, numeric_times, running_hours, stamps
from bagasse.readings.layout.cells import (
    filled_down,
    filled_sample,
    holds_mostly,
    is_filled,
    is_number,
    key_of,
    sample_of,
    text_of,
)
from bagasse.readings.layout.clock_texts import SPAN_OF_HOURS
from bagasse.readings.layout.stamps import CLOCK, DATES, DAY, HOUR
from bagasse.solving.kernel import Array

_TIME_HEADER = re.compile(r"time|date|stamp|data|fecha|hora|hour|epoch|เวลา|วันที่")
_HOUR_HEADER = re.compile(r"(?:time|hours?|hrs?|horas?|horario|เวลา)(?: \(.*\))?")
_MACHINE_STAMP = re.compile(r"\dT\d|:\d\d:\d\d[+-]\d\d:\d\d$")  # such as 00:00:00-04:00, which is never a span
_YEAR_HEADER = re.compile(r"year|ano|año")
_MONTH_HEADER = re.compile(r"month|mes|mês")
_DAY_HEADER = re.compile(r"day|dia|día")

_END_OF_DAY = re.compile(  # these are 24:00 only next to a late hour
    r"24(?:[.,]?00)?(?: ?h(?:rs?)?)?|(?:12 ?)?(?:midnight|mn)|meia.noite|medianoche"
    r"|1|1 days?,? 0?0:00:00|1904-01-02"  # one whole day, as programs write it
)

_TOP_CELLS = 8
_LONGEST_MONTH = 31  # days
_SAME_TIME = 120.0  # s; two columns of times that differ by no more are the same


def _is_most(count: int, total: int) -> bool:
    return 2 * count > total


def _holds_stamps(sample: Sequence[Any], has_time_header: bool) -> bool:
    """Tell whether half of a column's cells are dates or times. Under a time's header, one fewer will do."""
    if has_time_header:
        count = sum(map(stamps.is_one, sample))
        return count > 0 and 2 * (count + 1) >= len(sample)
    count = sum(map(stamps.is_clearly_one, sample))
    return count > 0 and 2 * count >= len(sample)


def _mend_midnights(column: Array, cells: Array) -> None:
    """In a column of times of day with no dates, read every form of 24:00."""
    if _is_most(int(stamps.are_dated(column).sum()), len(column)) or not stamps.has_hours(column):
        return
    clocks = column[:, CLOCK]
    if np.nanmin(clocks) >= DAY and np.nanmax(clocks) > DAY:  # a database puts all its times on 1 January 1900
        clocks -= DAY
    is_late = np.pad(clocks > DAY / 2, 1)
    is_next_to_late = is_late[:-2] | is_late[2:]
    for row in np.flatnonzero(np.isnan(clocks) & is_next_to_late).tolist():
        if _END_OF_DAY.fullmatch(text_of(cells[row]).lower()):
            column[row] = math.nan, math.nan, DAY


def _span_of_hours(cell: Any) -> re.Match[str] | None:
    return SPAN_OF_HOURS.fullmatch(text_of(cell))


def _of_column(label: str, cells: Array) -> Array | None:
    """Return the stamps of a column, or None if it holds neither dates nor times."""
    has_time_header = bool(_TIME_HEADER.search(key_of(label)))
    has_hour_header = bool(_HOUR_HEADER.fullmatch(key_of(label)))
    if has_hour_header and holds_mostly(cells, _span_of_hours):
        spans = map(_span_of_hours, cells.tolist())
        return stamps.of_column([f"{span[1]}:00" if span else "" for span in spans])

    column = None
    if _holds_stamps(filled_sample(cells), has_time_header):
        column = stamps.of_column(cells.tolist())
    elif has_time_header and holds_mostly(cells, is_number):
        column = numeric_times.of_column(cells, has_hour_header)
    if column is not None:
        _mend_midnights(column, cells)
    return column


def _of_days(days: Array) -> Array:
    return np.column_stack([days, days, np.full(len(days), np.nan)])


def _label_of(others: Mapping[str, Array], header: re.Pattern[str]) -> str:
    """Return the label of the first column with such a header, or ""."""
    return next((label for label in others if header.fullmatch(key_of(label))), "")


def _from_parts(others: Mapping[str, Array]) -> tuple[list[str], Array] | None:
    """Read the dates from a column of months, with those of the years and the days if there are such columns."""
    year_label = _label_of(others, _YEAR_HEADER)
    month_label = _label_of(others, _MONTH_HEADER)
    day_label = _label_of(others, _DAY_HEADER)
    if not month_label:
        return None
    months = list(map(text_of, others[month_label].tolist()))
    years = list(map(text_of, others[year_label].tolist())) if year_label else [""] * len(months)
    day_numbers = list(map(text_of, others[day_label].tolist())) if day_label else ["1"] * len(months)
    days = np.array(list(map(date_texts.day_of_parts, years, months, day_numbers)))
    if not np.isfinite(days).any() or not (day_label or _are_months_in_turn(days)):
        return None
    labels = [label for label in (year_label, month_label, day_label) if label]
    return labels, _of_days(days)


def _are_months_in_turn(days: Array) -> bool:
    """Tell whether most rows have a month, no row has the month of the row before, and some months are adjacent.

    A month that comes again in the next row does not say which part of the month each row is for.
    """
    known = days[np.isfinite(days)]
    steps = np.abs(np.diff(known))
    return _is_most(len(known), len(days)) and len(steps) > 0 and 0 < steps.min() <= _LONGEST_MONTH


def _has_year(days: Array) -> bool:
    return bool((days >= date_texts.FIRST_DAY_WITH_YEAR).any())


def _first_of_month(cell: Any) -> float:
    return date_texts.first_of_month(text_of(cell))


def _of_months(label: str, cells: Array) -> Array | None:
    """Return the first day of each row's month, if a column has months such as Nov-24 or Nov."""
    if not any(math.isfinite(_first_of_month(cell)) for cell in filled_sample(cells)):
        return None
    day_by_cell = {cell: _first_of_month(cell) for cell in set(cells.tolist())}
    days = np.array([day_by_cell[cell] for cell in cells.tolist()])
    count = int(np.isfinite(days).sum())
    if not _is_most(count, len(days)):
        return None
    if _MONTH_HEADER.fullmatch(key_of(label)) and _has_year(days):
        return _of_days(days)
    if count > 2 and _are_months_in_turn(days):  # two cells such as Nov-24 and Dec-24 may be days
        return _of_days(days)
    return None


def _is_daily(row_stamps: Array) -> bool:
    """Tell whether most rows have a date that no other row has."""
    days = stamps.rough_days(row_stamps)[stamps.are_dated(row_stamps)]
    return len(row_stamps) > 1 and _is_most(len(np.unique(days)), len(row_stamps))


def _fill_dates_down(row_stamps: Array, date_cells: Array, has_clock_column: bool) -> None:
    """Give a row whose date is blank the date above it, where a date is written once for several rows."""
    if stamps.are_dated(row_stamps).all() or (stamps.has_hours(row_stamps) and not has_clock_column):
        return
    is_blank = np.array([not is_filled(cell) for cell in date_cells.tolist()])
    if has_clock_column or 2 * is_blank.sum() >= len(is_blank):
        row_stamps[:, DATES] = filled_down(row_stamps[:, DATES], is_blank)


def _take_what_is_lacking(row_stamps: Array, column: Array) -> tuple[bool, bool]:
    """Copy a column's dates and its times of day to the rows, if the rows have none. Return which were copied."""
    filled_count = int(np.isfinite(column).any(axis=1).sum())
    is_of_dates = _is_most(int(stamps.are_dated(column).sum()), filled_count)
    gives_dates = is_of_dates and not stamps.are_dated(row_stamps).any()
    is_only_second_date = is_of_dates and not gives_dates and not stamps.has_hours(column)
    has_clocks = bool(np.isfinite(column[:, CLOCK]).any())
    gives_clocks = has_clocks and not stamps.has_hours(row_stamps) and not is_only_second_date
    if gives_dates:
        row_stamps[:, DATES] = column[:, DATES]
    if gives_clocks:
        row_stamps[:, CLOCK] = column[:, CLOCK]
    return gives_dates, gives_clocks


def stamped(others: Mapping[str, Array], count: int) -> tuple[list[str], Array]:
    """Return the labels of the first column of dates and the first of hours, which may be one, and the rows' stamps."""
    labels: list[str] = []
    row_stamps = np.full((count, 3), np.nan)
    from_parts = _from_parts(others)
    if from_parts and _label_of(others, _YEAR_HEADER) and _label_of(others, _DAY_HEADER):
        labels, row_stamps = from_parts

    months = []
    date_label = ""
    for label in sorted(others, key=running_hours.says_hours_of_something):  # the dates show what such hours are
        cells = others[label]
        if stamps.are_dated(row_stamps).any() and stamps.has_hours(row_stamps):
            break
        if label in labels or running_hours.is_duration(label, cells, _is_daily(row_stamps)):
            continue
        if (month_column := _of_months(label, cells)) is not None:
            months.append(([label], month_column))
            continue
        column = _of_column(label, cells)
        if column is None:
            continue

        gives_dates, gives_clocks = _take_what_is_lacking(row_stamps, column)
        if gives_dates:
            date_label = label
        if gives_dates or gives_clocks:
            labels.append(label)

    if months and not labels:
        candidates = [from_parts, *months] if from_parts else months
        return max(candidates, key=lambda labels_and_stamps: _has_year(labels_and_stamps[1][:, DATES]))
    if from_parts and not stamps.are_dated(row_stamps).any():  # they lack the year or the day
        part_labels, part_stamps = from_parts
        labels = [*part_labels, *labels]
        row_stamps[:, DATES] = part_stamps[:, DATES]
    has_clock_column = len(labels) > 1
    if date_label:
        _fill_dates_down(row_stamps, others[date_label], has_clock_column)
    if has_clock_column and stamps.has_hours(row_stamps):
        row_stamps[np.isnan(row_stamps[:, CLOCK])] = np.nan
    return labels, row_stamps


def _are_ends_of_spans(offsets: Array, clocks: Array) -> bool:
    """Tell whether what looks like an offset is the end of a span, as in 06:00-07:00.

    A clock's offset changes by an hour at most. The end of a span keeps its distance from the start.
    """
    is_behind = (offsets < 0) & np.isfinite(clocks)
    if not is_behind.any():
        return False
    lengths = (-offsets[is_behind] - clocks[is_behind]) % DAY
    return bool(np.ptp(offsets[is_behind]) > HOUR or np.ptp(lengths) == 0)


def offsets(columns: Sequence[Array], clocks: Array) -> Array:
    """Return the seconds by which each row's clock is ahead of UTC, if one of the columns of times says so, or NaN."""
    for cells in columns:
        if all(math.isnan(stamps.offset_of(cell)) for cell in filled_sample(cells)):
            continue
        row_offsets = np.array(list(map(stamps.offset_of, cells.tolist())))
        is_by_machine = any(_MACHINE_STAMP.search(str(cell)) for cell in filled_sample(cells))
        if is_by_machine or not _are_ends_of_spans(row_offsets, clocks):
            return np.where(np.isnan(clocks), np.nan, row_offsets)
    return np.full(len(clocks), np.nan)


def add_afternoons(row_stamps: Array) -> bool:
    """Where the hours of a date go from 12 to 1, make them those of a 24-hour clock. Return whether they did."""
    half_day = DAY / 2
    rows = np.flatnonzero(np.isfinite(row_stamps[:, CLOCK]))
    clocks = row_stamps[rows, CLOCK]
    if len(rows) < 3 or clocks.min() < HOUR or clocks.max() >= 13 * HOUR:
        return False

    is_same_date = np.diff(np.nan_to_num(stamps.rough_days(row_stamps[rows]))) == 0
    steps = np.diff(clocks)
    usual_step = np.median(steps % half_day)
    goes_from_12_to_1 = is_same_date & (steps < 0) & (steps + half_day <= usual_step)
    if usual_step > 4 * HOUR or not goes_from_12_to_1.any():
        return False

    passes_12 = is_same_date & (np.diff(clocks % half_day) < 0)
    row_stamps[rows, CLOCK] = clocks % half_day + half_day * stamps.turns_so_far(passes_12, is_same_date)
    return True


def _starts_with_date(cells: Array) -> bool:
    return any(stamps.has_date(stamps.of_cell(cell)) for cell in cells[:_TOP_CELLS])


def _sampled_seconds(cells: Sequence[Array], places: Sequence[int]) -> Array:
    """Return the rough times of a sample of the rows, from the columns of times at these places."""
    samples = {str(place): np.array(sample_of(cells[place]), dtype=object) for place in places}
    _, row_stamps = stamped(samples, len(samples[str(places[0])]))
    return stamps.rough_seconds(row_stamps)


def with_own_times(cells: Sequence[Array], read: Collection[int]) -> list[range]:
    """Find the groups of columns that each begin with their own times. Return none if all have the same times.

    `read` has the places of the columns of readings. A group without any of them is not returned.
    """
    unread = [place for place in range(len(cells)) if place not in read]
    timed = [place for place in unread if holds_mostly(cells[place][:_TOP_CELLS], stamps.is_one)]
    starts = [place for place in timed if place - 1 not in timed and _starts_with_date(cells[place])]
    groups = [range(start, end) for start, end in pairwise([*starts, len(cells)])]
    groups_read = [group for group in groups if any(place in group for place in read)]
    if len(groups) < 2 or min(read) < starts[0] or groups_read == groups[:1]:
        return []

    first_seconds = _sampled_seconds(cells, [place for place in timed if place in groups[0]])
    for group in groups_read:
        seconds = _sampled_seconds(cells, [place for place in timed if place in group])
        differs = (np.abs(seconds - first_seconds) > _SAME_TIME) & (seconds != 0)
        if differs.any():
            return groups_read
    return []
