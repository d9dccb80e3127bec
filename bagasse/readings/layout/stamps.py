"""From the cells of a column to the dates and the times of day that they hold."""

import datetime as dt
import math
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np

from bagasse.cases.spelling import unaccented
from bagasse.solving.kernel import Array

DAY = 86_400.0
NO_YEAR = 1904  # stands for a year that is not written; it has a 29 February
Stamp = tuple[float, float, float]
"""The day read day first, the day read month first, both since 1970; and the seconds since midnight. NaN for none."""
NONE: Stamp = (math.nan, math.nan, math.nan)

_EPOCH = dt.date(1970, 1, 1).toordinal()
_SERIAL_EPOCH = 25_569  # a spreadsheet's number for 1 January 1970
_MONTHS = {
    word: number
    for number, words in enumerate(
        (
            "jan ene",
            "feb fev",
            "mar",
            "apr abr",
            "may mai",
            "jun",
            "jul",
            "aug ago",
            "sep set",
            "oct out",
            "nov",
            "dec dez dic",
        ),
        1,
    )
    for word in words.split()
}
_MONTH = rf"({'|'.join(_MONTHS)})[a-z]*\.?"
_APART = r"(?:[-/.,_ ]|de\b|of\b)*"
_YEAR_FIRST = re.compile(r"((?:19|20|25)\d\d)([-/._]?)(\d\d?)\2(\d\d?)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/._ ])(\d\d?)\2(\d{4}|\d\d)")
_DAY_AND_MONTH = re.compile(r"(\d\d?)(/|-(?=\d\d))(\d\d?)()")
_NAMED = (
    re.compile(rf"(?P<day>\d\d?)(?:st|nd|rd|th)?{_APART}(?P<month>{_MONTH}){_APART}(?P<year>\d{{4}}|\d\d)?"),
    re.compile(rf"(?P<month>{_MONTH}){_APART}(?P<day>\d\d?)(?:st|nd|rd|th)?(?:[-/., ]+(?P<year>\d{{4}}|\d\d))?"),
    re.compile(rf"(?P<year>\d{{4}}){_APART}(?P<month>{_MONTH}){_APART}(?P<day>\d\d?)"),
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun|seg|ter|qua|qui|sex|sab|dom|lun|mie|jue|vie)[a-z-]*[., ]+")
_CLOCK_START = re.compile(r"(?:^|[ t_])(\d\d?(?::|h| ?[ap]\.?m\b).*)", re.IGNORECASE)
_CLOCK = re.compile(
    r"(\d\d?)(?:[:h](\d\d)?(?::(\d\d(?:[.,]\d+)?))?)? ?(?:([ap])\.? ?m\.?|h(?:rs?|s)?\.?)?"
    # a zone, or a span's end
    r" ?(?:z|[a-z]{3,4}|[+-]\d{4}|(?:[+-]|to|as?|gmt[+-]|utc[+-]) ?\d\d?(?:[:h]\d*)? ?(?:[ap]m)?)?"
)
_THAI_CLOCK = re.compile(r"(\d\d?)[.:](\d\d) ?น\.?$")
_DATE_IN_TEXT = re.compile(
    rf"(?<!\d)(?:\d{{1,4}}[-/._]\d\d?[-/._]\d{{2,4}}|20\d{{6}}|\d\d?{_APART}{_MONTH}(?:{_APART}\d{{2,4}})?)(?!\d)"
)


def day_of(year: str | None, month: int, day: int) -> float:
    number = int(year) if year else NO_YEAR
    if year and len(year) == 2:
        number += 2000 if number < 50 else 2500 if number < 85 else 1900
    number -= 543 * (2530 <= number < 2630)  # Thailand's Buddhist era
    try:
        return dt.date(number, month, day).toordinal() - _EPOCH
    except ValueError:
        return math.nan


@lru_cache(maxsize=4096)
def _date(text: str) -> tuple[float, float]:
    text = _WEEKDAY.sub("", unaccented(text).lower().strip(" ,-'\xa0\ufeff"))
    if (found := _YEAR_FIRST.fullmatch(text)) and (found[2] or len(text) == 8):
        return (day_of(found[1], int(found[3]), int(found[4])),) * 2
    if found := _YEAR_LAST.fullmatch(text) or _DAY_AND_MONTH.fullmatch(text):
        one, other = int(found[1]), int(found[3])
        day_first = day_of(found[4], other, one)
        is_european = found[2] == "." and not math.isnan(day_first)  # nobody writes the month first with dots
        return day_first, day_first if is_european else day_of(found[4], one, other)
    for named in filter(None, (pattern.fullmatch(text) for pattern in _NAMED)):
        return (day_of(named["year"], _MONTHS[named["month"][:3]], int(named["day"])),) * 2
    return math.nan, math.nan


@lru_cache(maxsize=4096)
def _clock(text: str) -> float:
    if not (found := _CLOCK.fullmatch(" ".join(text.lower().split()))):
        return math.nan
    hours, minutes, seconds = int(found[1]), int(found[2] or 0), float((found[3] or "0").replace(",", "."))
    if found[4] and hours <= 12:
        hours = hours % 12 + 12 * (found[4] == "p")
    return 3600 * hours + 60 * minutes + seconds if hours <= 24 and minutes < 60 else math.nan


def _of_text(text: str) -> Stamp:
    if len(text) > 60:
        return NONE
    text = _THAI_CLOCK.sub(r"\1:\2", text) if "น" in text else text
    if not (found := _CLOCK_START.search(text)):
        return (*_date(text), math.nan)
    clock, before = _clock(found[1]), text[: found.start()].strip(" '\xa0")
    day_first, month_first = _date(before)
    if clock != clock or (before and day_first != day_first and month_first != month_first):
        return NONE
    return day_first, month_first, clock


def of_cell(cell: Any) -> Stamp:
    """
    >>> of_cell("02/01/1970 8:30 pm"), of_cell("3-Jan-1970")[0], of_cell("Total")[0]
    ((1, 31, 73800.0), 2, nan)
    """
    if isinstance(cell, str):
        return _of_text(cell)
    if isinstance(cell, dt.timedelta):
        return math.nan, math.nan, cell.total_seconds()
    day = cell.toordinal() - _EPOCH if isinstance(cell, dt.date) else math.nan
    if not isinstance(cell, dt.datetime | dt.time):
        return day, day, math.nan
    clock = 3600 * cell.hour + 60 * cell.minute + cell.second + round(cell.microsecond / 1e6, 2)
    if day <= 1 - _SERIAL_EPOCH + 1:  # a spreadsheet's day 0 or 1: only a time, or 24:00
        return math.nan, math.nan, clock + DAY * (day > 1 - _SERIAL_EPOCH)
    return day, day, clock


def is_one(cell: Any) -> bool:
    return not all(map(math.isnan, of_cell(cell)))


def date_within(cell: Any) -> Stamp:
    """The date in a title, or in a sheet's name."""
    stamp = of_cell(cell)
    if isinstance(cell, str) and not is_one(cell) and (found := _DATE_IN_TEXT.search(unaccented(cell[:300]).lower())):
        stamp = of_cell(found[0])
    return stamp[0], stamp[1], math.nan


def labelled_dates(cells: Sequence[Any]) -> Iterator[tuple[str, Stamp]]:
    """Each date in a title's cells, with the words that lead up to it."""
    label = ""
    for cell in cells:
        text, end = unaccented(cell[:300]).lower() if isinstance(cell, str) else "", 0
        if has_date(stamp := of_cell(cell)):
            yield label, (stamp[0], stamp[1], math.nan)
            text = ""
        for found in _DATE_IN_TEXT.finditer(text):
            if has_date(stamp := of_cell(found[0])):
                yield text[end : found.start()], stamp
                end = found.end()
        label = text[end:] if str(cell or "").strip() else label


def month_within(cell: Any) -> tuple[str | None, int] | None:
    """The year and the month of a title such as "June 2025", or of a name that is only a month."""
    text = unaccented(cell[:300]).lower().strip() if isinstance(cell, str) else ""
    if found := re.search(rf"(?<![a-z]){_MONTH}{_APART}(20\d\d)(?!\d)", text) or re.fullmatch(f"{_MONTH}()", text):
        return found[2] or None, _MONTHS[found[1]]
    return None


def of_month(text: str) -> float:
    """The first day of the month that a text is, with its year; else NaN.

    >>> of_month("Feb-1970"), of_month("02/1970"), of_month("1970-02"), of_month("Total")
    (31, 31, 31, nan)
    """
    text = unaccented(text[:30]).lower()
    if found := re.fullmatch(rf"{_MONTH}{_APART}'?(\d{{4}}|\d\d)", text):
        return day_of(found[2], _MONTHS[found[1]], 1)
    if found := re.fullmatch(r"(\d\d?)[-/]((?:19|20)\d\d)|((?:19|20)\d\d)[-/](\d\d)", text):
        return day_of(found[2] or found[3], int(found[1] or found[4]), 1)
    return math.nan


def has_date(stamp: Stamp) -> bool:
    return not (math.isnan(stamp[0]) and math.isnan(stamp[1]))


def rough_seconds(found: Array) -> Array:
    """Of rows of stamps, enough to compare them before day and month are settled. What one lacks counts as 0."""
    return np.asarray(np.nan_to_num(np.fmin(found[:, 0], found[:, 1])) * DAY + np.nan_to_num(found[:, 2]))


def filled_down(found: Array, blank: Array) -> Array:
    """A date is often written only on the first row of its day."""
    return np.asarray(found[np.maximum.accumulate(np.where(blank, 0, np.arange(len(blank))))])


def turns_so_far(turns: Array, same: Array) -> Array:
    """For each row, how often the clock has turned since its date began. Both are of the steps between rows."""
    count = np.concatenate([[0], np.cumsum(turns)])
    return np.asarray(count - np.maximum.accumulate(np.where(np.concatenate([[True], ~same]), count, 0)))


def _of_seconds(seconds: Array) -> Array:
    days = np.floor(seconds / DAY)
    return np.column_stack([days, days, seconds - DAY * days])


def of_column(cells: Sequence[Any]) -> Array:
    """A row of a `Stamp` for each cell."""
    if cells and isinstance(cells[0], str) and re.fullmatch(r"(?:19|20)\d\d-\d\d-\d\d[ T]\d\d:[\d:.]+", cells[0]):
        with suppress(ValueError, TypeError, Warning), warnings.catch_warnings():
            warnings.simplefilter("error")  # NumPy would move a time with a zone to UTC
            if len(set(map(len, cells))) == 1:
                return _of_seconds(np.array(cells, dtype="datetime64[ms]").astype(float) / 1000)
    return np.array(list(map(of_cell, cells)), dtype=float).reshape(-1, 3)


def of_numbers(numbers: Array, is_hour: bool) -> Array | None:
    """Plain numbers under a header that speaks of time, if their size shows what they count."""
    known, none = numbers[np.isfinite(numbers)], np.full(len(numbers), np.nan)
    if not len(known):
        return None
    low, high, is_whole = known.min(), known.max(), bool((known % 1 == 0).all())
    for least, most, seconds in ((3e4, 7e4, DAY), (5e8, 4e9, 1.0), (5e11, 4e12, 1e-3)):
        if least <= low and high <= most:
            return _of_seconds(np.round((numbers - _SERIAL_EPOCH * (seconds == DAY)) * seconds))
    clock = None
    if low >= 0 and high <= 1 and not is_whole:
        clock = np.round(numbers * DAY)
    elif low >= 0 and high <= 24 and is_hour:
        hundredths = np.round(known % 1 * 100)
        if (hundredths % 25 == 0).all():
            clock = 3600 * numbers
        elif (hundredths % 5 == 0).all() and hundredths.max() < 60:
            clock = 3600 * np.floor(numbers) + 60 * np.round(numbers % 1 * 100)  # 8.30 is half past eight
    elif low >= 0 and 100 <= high <= 2400 and (known % 100 % 15 == 0).all() and (known % 100 < 60).all():
        clock = 3600 * (numbers // 100) + 60 * (numbers % 100)
    return None if clock is None else np.column_stack([none, none, clock])
