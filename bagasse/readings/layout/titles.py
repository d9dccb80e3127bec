"""The dates of rows that have none of their own: from a title, a row between days, or a sheet's or a file's name."""

import datetime as dt
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from bagasse.messages import N_, Level, Message, Template
from bagasse.readings.layout import date_texts, stamps
from bagasse.readings.layout.cells import filled_down, is_filled, key_of, text_of
from bagasse.readings.layout.stamps import CLOCK, DATES, LONGEST_TITLE, Stamp
from bagasse.solving.kernel import Array

_DAY_NUMBER = re.compile(r"(?:day|d[ií]a)? ?([0-3]?\d)(?:st|nd|rd|th)?", re.IGNORECASE)
_DAY_HEADER = re.compile(r"day|d[ií]a|date|data|fecha")
_CALLED_DATE = re.compile(r"\b(?:date|dated|data|fecha|day|dia)\W*$")
_OF_SOMETHING_ELSE = re.compile(
    r"season|crush|safra|zafra|campaign|generated|gerad|print|impres|issue|emiti|emiss|export|created|effective"
    r"|commission|\b(?:rev|revised|revision|since|last|next)\b"
)

_SEVERAL_DATES = Template(
    "title-has-several-dates",
    Level.INPUT,
    N_(
        "The title of a sheet has several dates, and the first date is used. Check the dates of the rows in the "
        "results. If they are wrong, add a column of dates to the table."
    ),
)
_NAME_AND_TITLE_DIFFER = Template(
    "sheet-name-and-title-differ",
    Level.INPUT,
    N_(
        "Some sheets have one date in their name, but another date in their title. The date in the name is used. "
        "Correct the date that is wrong."
    ),
)


def _labelled_dates(title: Sequence[Any]) -> Iterator[tuple[str, Stamp]]:
    """Yield each date in a title's cells, with the words that lead up to it."""
    cell_before = ""
    for cell in filter(is_filled, title):
        for words, stamp in stamps.dates_within(cell):
            yield words or cell_before, stamp
        cell_before = date_texts.plain(str(cell)[:LONGEST_TITLE])


def _days_apart(one: Stamp, other: Stamp) -> float:
    """Return the fewest days between two dates, whichever way each is read."""
    return float(np.nanmin(np.abs(np.subtract.outer(one[DATES], other[DATES]))))


def _in_title(title: Sequence[Any], notes: list[Message]) -> tuple[Stamp, Stamp]:
    """Return the date of the readings, and a date of something else, such as the printing. Each may be none."""
    called_date = []
    unlabelled = []
    of_something_else = []
    for words, stamp in _labelled_dates(title):
        label = re.split(r"\d", words)[-1]
        if _OF_SOMETHING_ELSE.search(label):
            of_something_else.append(stamp)
        elif _CALLED_DATE.search(label):
            called_date.append(stamp)
        else:
            unlabelled.append(stamp)

    first, *rest = called_date or unlabelled or [stamps.NONE]
    if any(_days_apart(first, stamp) > 1 for stamp in rest):
        notes.append(_SEVERAL_DATES())
    return first, _first_dated(of_something_else)


def _first_dated(candidates: Iterable[Stamp]) -> Stamp:
    return next(filter(stamps.has_date, candidates), stamps.NONE)


def _month_of(titles: Sequence[Any]) -> tuple[str | None, int] | None:
    """Return the year and the month that one of the titles names. A month with its year is preferred."""
    texts = [title[:LONGEST_TITLE] for title in titles if isinstance(title, str)]
    months = list(filter(None, map(date_texts.month_in_title, texts)))
    with_year = [(year, month) for year, month in months if year]
    return next(iter(with_year or months), None)


def _in_month(cell: Any, year_and_month: tuple[str | None, int] | None) -> Stamp:
    """Return the date of a cell that has only the number of a day."""
    match = _DAY_NUMBER.fullmatch(text_of(cell))
    if not match or not year_and_month:
        return stamps.NONE
    day = date_texts.day_of(*year_and_month, int(match[1]))
    return day, day, math.nan


def _dates(stamp: Stamp) -> list[dt.date]:
    """List the dates that a stamp may be."""
    days = [day for day in (stamp[stamps.DAY_FIRST], stamp[stamps.MONTH_FIRST]) if not math.isnan(day)]
    return [date_texts.date_of(day) for day in days]


def _are_same_day_of_year(one: Stamp, other: Stamp) -> bool:
    days = {(date.month, date.day) for date in _dates(one)}
    return any((date.month, date.day) in days for date in _dates(other))


def date_of_sheet(name: str, file_name: str, title: Sequence[Any], notes: list[Message]) -> Stamp:
    """Return the date of a sheet, from its title's cells, its name, or its file's name without the ending."""
    in_title, of_something_else = _in_title(title, notes)
    in_name = stamps.date_within(name)
    if stamps.has_date(in_title) and stamps.has_date(in_name) and not _are_same_day_of_year(in_title, in_name):
        # A sheet that is copied for the next day may keep its title, but it cannot keep its name.
        notes.append(_NAME_AND_TITLE_DIFFER())
        year = min(_dates(in_title)).year
        with_year = [stamps.of_cell(f"{name}{mark}{year}") for mark in "-/."]
        return _first_dated([*with_year, in_name])
    by_number = _in_month(name, _month_of([*title, file_name]))
    return _first_dated([in_title, in_name, stamps.date_within(file_name), by_number, of_something_else])


def numbered_days(others: Mapping[str, Array], titles: Sequence[Any], is_turned: bool) -> tuple[str, Array] | None:
    """Find a column that numbers the days of the month in the title. Return its label, and each row's stamp.

    In a sheet that was turned, the days were the headings, so their column needs no header.
    """
    month = _month_of(titles)
    if not month:
        return None
    has_whole_date = stamps.has_date(_first_dated(map(stamps.date_within, titles)))
    for place, (label, cells) in enumerate(others.items()):
        were_headings = is_turned and place < 2 and not has_whole_date
        if not were_headings and not _DAY_HEADER.fullmatch(key_of(label)):
            continue
        stamp_by_cell = {cell: _in_month(cell, month) for cell in set(cells.tolist())}
        row_stamps = np.array([stamp_by_cell[cell] for cell in cells.tolist()])
        filled = np.array(list(map(is_filled, cells.tolist())))
        if 2 * stamps.are_dated(row_stamps).sum() > filled.sum():
            return label, filled_down(row_stamps, ~filled)
    return None


def spread(row_stamps: Array, sheet_date: Stamp, cells: Sequence[Array], is_empty: Array) -> None:
    """Give each row the last date above it, which is in a row without readings, or else is the sheet's."""
    dates = np.tile(sheet_date[DATES], (len(row_stamps), 1))
    repeats = np.ones(len(row_stamps), dtype=bool)
    for row in np.flatnonzero(is_empty & np.isnan(row_stamps[:, CLOCK])).tolist():
        date = _first_dated(stamps.date_within(column[row]) for column in cells if is_filled(column[row]))
        if stamps.has_date(date):
            dates[row] = date[DATES]
            repeats[row] = False
    row_stamps[:, DATES] = filled_down(dates, repeats)
