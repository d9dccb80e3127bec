"""The dates of rows that have none of their own: from a title, a row between days, or a sheet's or a file's name."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from bagasse.messages import (
    N_,
    Level,
    Message,
    Template,
)
from bagasse.readings.layout import stamps
from bagasse.readings.layout.cells import is_filled, key_of, text_of
from bagasse.readings.layout.sheets import Sheet
from bagasse.readings.layout.stamps import Stamp
from bagasse.solving.kernel import Array

_DAY = re.compile(r"(?:day|d[ií]a)? ?([0-3]?\d)(?:st|nd|rd|th)?", re.IGNORECASE)
_DAYS = re.compile(r"day|d[ií]a|date|data|fecha")
_CALLED_DATE = re.compile(r"\b(?:date|dated|data|fecha|day|dia)\W*$")
_OTHER_DATE = re.compile(
    r"season|crush|safra|zafra|campaign|generated|gerad|print|impres|issue|emiti|emiss|export|created|effective"
    r"|commission|\b(?:rev|revised|revision|since|last|next)\b"
)

_SEVERAL_DATES = Template(
    "title-has-several-dates",
    Level.INPUT,
    N_(
        "The title of a sheet has several dates, and the first date is used. Check the times that were read. "
        "If they are wrong, add a column of dates to the table."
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


def _in_title(title: Sequence[Any], notes: list[Message]) -> tuple[Stamp, Stamp]:
    """The date of the readings, for choice one that is called the date; and one that is labelled as another's."""
    called, own, others = list[Stamp](), list[Stamp](), list[Stamp]()
    for label, stamp in stamps.labelled_dates(title):
        words = re.split(r"\d", label)[-1]
        (others if _OTHER_DATE.search(words) else called if _CALLED_DATE.search(words) else own).append(stamp)
    first, *rest = called or own or [stamps.NONE]
    if any(np.nanmin(np.abs(np.subtract.outer(first[:2], other[:2]))) > 1 for other in rest):
        notes.append(_SEVERAL_DATES())
    return first, next(iter(others), stamps.NONE)


def _first_date(cells: Iterable[Any]) -> Stamp:
    return next(filter(stamps.has_date, map(stamps.date_within, cells)), stamps.NONE)


def _in_month(cell: Any, titles: Sequence[Any]) -> Stamp:
    """From the number of a day, and the month that one of the titles names."""
    months = sorted(filter(None, map(stamps.month_within, titles)), key=lambda month: month[0] is None)
    if not months or not (day := _DAY.fullmatch(text_of(cell))):
        return stamps.NONE
    found = stamps.day_of(*months[0], int(day[1]))
    return found, found, math.nan


def _without_year(stamp: Stamp) -> set[str]:
    return {str(np.datetime64(int(day), "D"))[5:] for day in stamp[:2] if day == day}


def of_sheet(sheet: Sheet, title: Sequence[Any], notes: list[Message]) -> Stamp:
    """A sheet that is copied for the next day may keep its title, and cannot keep its name."""
    file = Path(sheet.file).stem
    (titled, other), named = _in_title(title, notes), _first_date([sheet.name])
    if stamps.has_date(titled) and stamps.has_date(named) and not _without_year(titled) & _without_year(named):
        notes.append(_NAME_AND_TITLE_DIFFER())
        year = str(np.datetime64(int(np.nanmin(titled[:2])), "D"))[:4]
        with_year = _first_date(
            f"{sheet.name}{mark}{year}" for mark in "-/." if stamps.is_one(f"{sheet.name}{mark}{year}")
        )
        return with_year if stamps.has_date(with_year) else named
    numbered = _in_month(sheet.name, [*title, file])
    return next(filter(stamps.has_date, (titled, named, _first_date([file]), numbered)), other)


def numbered_days(others: Mapping[str, Array], titles: Sequence[Any], is_turned: bool) -> tuple[str, Array] | None:
    """A column that numbers the days of the month in the title, and each row's stamp."""
    for place, (label, cells) in enumerate(others.items()):
        is_heading = is_turned and place < 2 and not stamps.has_date(_first_date(titles))
        if (is_heading or _DAYS.fullmatch(key_of(label))) and any(map(stamps.month_within, titles)):
            days = {cell: _in_month(cell, titles) for cell in set(cells.tolist())}
            found = np.array([days[cell] for cell in cells.tolist()])
            filled = np.array(list(map(is_filled, cells.tolist())))
            if 2 * np.isfinite(found[:, 0]).sum() > filled.sum():
                return label, stamps.filled_down(found, ~filled)
    return None


def spread(found: Array, first: Stamp, cells: Sequence[Array], is_empty: Array) -> None:
    """Give each row the last date above it: that in a row without readings, or else the `first`."""
    marks = [(0, first)]
    for row in np.flatnonzero(is_empty & np.isnan(found[:, 2]))[:5000].tolist():
        dates = filter(stamps.has_date, (stamps.date_within(column[row]) for column in cells))
        marks += [(row, date) for date in islice(dates, 1)]
    for row, date in marks:
        found[row:, :2] = date[:2]
