"""Whether a log's dates have the day first or the month first."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.errors import InputError
from bagasse.messages import N_, Level, Message, Template
from bagasse.readings.layout import date_format, date_texts, stamps
from bagasse.readings.layout.stamps import CLOCK, DATES, DAY, DAY_FIRST, MONTH_FIRST
from bagasse.readings.layout.time_step import distinct_steps
from bagasse.readings.period import midnights, years
from bagasse.solving.kernel import Array

_STEPS_TO_NEXT_DATE = 4  # usual steps; a log runs on if it passes midnight within these
_DAYS_IN_TURN = 7  # or if it has this many days that follow each other

_BOTH_ORDERS = Template(
    "dates-in-both-orders",
    Level.INPUT,
    N_(
        "Some dates in the log have the day first, and other dates have the month first. "
        "Write all the dates in the same way."
    ),
)
_ORDER_CONTRADICTED = Template(
    "date-order-contradicted",
    Level.INPUT,
    N_(
        '{log.dates:key} is "{order}", but some dates in the log cannot be read in that order. '
        "Correct {log.dates:key}, or remove it."
    ),
)
_SWAPPED_DATES = Template(
    "dates-swapped-by-spreadsheet",
    Level.INPUT,
    N_(
        "A spreadsheet has swapped day and month in some of the log's dates. "
        "The dates up to the 12th are now a month apart, and the other dates are text. "
        "Use the original file, from before it was saved in the spreadsheet."
    ),
)
_DAY_FIRST = Template(
    "dates-day-first",
    Level.INFO,
    N_("The dates have the day first."),
)
_MONTH_FIRST = Template(
    "dates-month-first",
    Level.INFO,
    N_("The dates have the month first."),
)
_DAY_FIRST_BY_SEQUENCE = Template(
    "dates-day-first-by-sequence",
    Level.INFO,
    N_("The dates are read as day first, because the days then follow each other."),
)
_MONTH_FIRST_BY_SEQUENCE = Template(
    "dates-month-first-by-sequence",
    Level.INFO,
    N_("The dates are read as month first, because the days then follow each other."),
)
_DAY_FIRST_ASSUMED = Template(
    "dates-day-first-assumed",
    Level.INFO,
    N_("The dates are assumed to have the day first."),
)


@dataclass(frozen=True)
class Dates:
    """One way to read the dates of all a log's rows."""

    days: Array  # as they are written
    seconds: Array  # since 1970; a row may be on the day after its written date


@dataclass(frozen=True)
class Choice:
    """How a log's dates are read."""

    dates: Dates
    order: str = ""  # "day" or "month", where it is known which of them is first
    remark: Message | None = None
    month_first: Dates | None = None  # the other reading, where the day is only assumed to be first


def _proved_order(sheet: Array) -> str:
    """Return the order that a sheet's dates prove, as 13/06/2025 does: "day", "month" or ""."""
    fits_day_first = np.isfinite(sheet[:, DAY_FIRST])
    fits_month_first = np.isfinite(sheet[:, MONTH_FIRST])
    proves_day = (fits_day_first & ~fits_month_first).any()
    proves_month = (fits_month_first & ~fits_day_first).any()
    if proves_day and proves_month:
        raise InputError(_BOTH_ORDERS())
    if proves_day:
        return "day"
    return "month" if proves_month else ""


def _read(sheets: Sequence[Array], order: str) -> Dates:
    """Read the dates in one order. A sheet that proves its own order keeps that."""
    written_days = []
    for sheet in sheets:
        own_order = _proved_order(sheet) or order
        written_days.append(sheet[:, MONTH_FIRST if own_order == "month" else DAY_FIRST])
    days = years.with_years(written_days)

    sheet_starts = np.cumsum([len(sheet) for sheet in sheets])[:-1]
    seconds = [
        midnights.dated_seconds(own_days, sheet[:, CLOCK])
        for sheet, own_days in zip(sheets, np.split(days, sheet_starts), strict=True)
    ]
    return Dates(days, np.concatenate(seconds))


def _breaks(days: Array) -> int:
    """Count how often some days skip a day or more."""
    return int((distinct_steps(days) > 1).sum())


def _runs_on(seconds: Array) -> bool:
    """Tell whether a log goes from one date into the next as it goes within a date, or has a week of days."""
    times = np.unique(seconds[np.isfinite(seconds)])
    steps = np.diff(times)
    days_passed = np.diff(times // DAY)
    steps_within_date = steps[days_passed == 0]
    steps_to_next_date = steps[days_passed == 1]
    if len(steps_within_date) and (steps_to_next_date <= _STEPS_TO_NEXT_DATE * np.median(steps_within_date)).any():
        return True
    return len(steps_to_next_date) + 1 >= _DAYS_IN_TURN


def _order_by_sequence(readings: dict[str, Dates]) -> str:
    """Return the order in which the dates follow each other with fewer breaks, or "" if neither does."""
    breaks = {order: _breaks(dates.seconds // DAY) for order, dates in readings.items() if _runs_on(dates.seconds)}
    best = [order for order, count in breaks.items() if count == min(breaks.values())]
    return best[0] if len(best) == 1 else ""


def _swapped(day: float) -> float:
    """Return a date with its day and its month swapped, or NaN."""
    date = date_texts.date_of(day)
    return date_texts.day_of(str(date.year), date.day, date.month)


def _were_swapped(row_stamps: Array) -> bool:
    """Tell whether a spreadsheet has converted the dates up to the 12th in the wrong order, and left the rest."""
    fits_both = np.isfinite(row_stamps[:, DATES]).all(axis=1)
    if (row_stamps[fits_both, DAY_FIRST] != row_stamps[fits_both, MONTH_FIRST]).any():
        return False
    converted = np.unique(row_stamps[fits_both, DAY_FIRST])
    left_as_text = stamps.rough_days(row_stamps[~fits_both & stamps.are_dated(row_stamps)])
    if not len(converted) or not len(left_as_text):
        return False
    swapped_back = np.array([_swapped(day) for day in converted.tolist()])
    if np.isnan(swapped_back).any():
        return False
    return _breaks(np.append(swapped_back, left_as_text)) < _breaks(np.append(converted, left_as_text))


def _known_order(sheets: Sequence[Array], case: Definition) -> str:
    """Return the order that the case gives, or that the sheets agree in proving, or ""."""
    proved = {_proved_order(sheet) for sheet in sheets} - {""}
    given_format = date_format.of_case(case)
    if given_format and given_format.order:
        return given_format.order
    if setting := case.words.get("log.dates"):
        given_order = setting.removesuffix("-first")
        if proved - {given_order}:
            raise InputError(_ORDER_CONTRADICTED(order=setting))
        return given_order
    return proved.pop() if len(proved) == 1 else ""


def choose(sheets: Sequence[Array], case: Definition) -> Choice:
    """Choose how to read the dates, from the stamps of all a log's sheets."""
    if order := _known_order(sheets, case):
        if _were_swapped(np.concatenate(sheets)):
            raise InputError(_SWAPPED_DATES())
        remark = _DAY_FIRST() if order == "day" else _MONTH_FIRST()
        return Choice(_read(sheets, order), order, remark)

    readings = {"day": _read(sheets, "day"), "month": _read(sheets, "month")}
    if np.array_equal(readings["day"].seconds, readings["month"].seconds, equal_nan=True):
        return Choice(readings["day"])
    if order := _order_by_sequence(readings):
        remark = _DAY_FIRST_BY_SEQUENCE() if order == "day" else _MONTH_FIRST_BY_SEQUENCE()
        return Choice(readings[order], order, remark)
    return Choice(readings["day"], remark=_DAY_FIRST_ASSUMED(), month_first=readings["month"])
