"""The day that a text names, such as 13/06/2025, 13-Jun or 13 de junho de 2025.

A day is a count from 1 January 1970, or NaN where there is no such day.
"""

import datetime as dt
import math
import re
from functools import lru_cache

from bagasse.cases.spelling import unaccented

NO_YEAR = 1904  # is used where no year is written, because it has a 29 February
_EPOCH = dt.date(1970, 1, 1).toordinal()
FIRST_DAY_WITH_YEAR = dt.date(1950, 1, 1).toordinal() - _EPOCH  # an earlier day is one whose year is not known

_FIRST_YEAR = 1899  # that of a spreadsheet's day 0
_BUDDHIST_YEARS = range(2530, 2630)  # Thailand counts its years so
_BUDDHIST_OFFSET = 543
_SHORT_BUDDHIST_YEARS = range(50, 85)  # with two digits; a lower year is 20xx, and a higher year is 19xx

_MONTH_NAMES = (  # in English, Portuguese and Spanish
    ("january", "janeiro", "enero"),
    ("february", "fevereiro", "febrero"),
    ("march", "marco", "marzo"),
    ("april", "abril"),
    ("may", "maio", "mayo"),
    ("june", "junho", "junio"),
    ("july", "julho", "julio"),
    ("august", "agosto"),
    ("september", "setembro", "septiembre", "setiembre"),
    ("october", "outubro", "octubre"),
    ("november", "novembro", "noviembre"),
    ("december", "dezembro", "diciembre"),
)
_THAI_MONTHS = ("ม.ค.", "ก.พ.", "มี.ค.", "เม.ย.", "พ.ค.", "มิ.ย.", "ก.ค.", "ส.ค.", "ก.ย.", "ต.ค.", "พ.ย.", "ธ.ค.")
_MONTH_BY_START = {name[:3]: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names}

_MONTH = rf"(?P<month>{'|'.join(_MONTH_BY_START)})[a-z]*\.?"
_GAP = r"(?:[-/.,_ ]|de\b|of\b)*"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_YEAR = r"(?P<year>\d{4}|\d\d)"

_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun|seg|ter|qua|qui|sex|sab|dom|lun|mie|jue|vie)[a-z-]*[., ]+")
_YEAR_FIRST = re.compile(r"(?P<year>(?:18|19|20|25)\d\d)(?P<mark>[-/._]?)(?P<month>\d\d?)(?P=mark)(?P<day>\d\d?)")
_YEAR_LAST = re.compile(rf"(?P<first>\d\d?)(?P<mark>[-/._ ])(?P<second>\d\d?)(?P=mark){_YEAR}")
_WITHOUT_YEAR = re.compile(r"(?P<first>\d\d?)(?P<mark>/|-(?=\d\d))(?P<second>\d\d?)(?P<year>)")
_WITH_MONTH_NAME = (
    re.compile(rf"{_DAY}{_GAP}{_MONTH}{_GAP}{_YEAR}?"),
    re.compile(rf"{_MONTH}{_GAP}{_DAY}(?:[-/., ]+{_YEAR})?"),
    re.compile(rf"(?P<year>\d{{4}}){_GAP}{_MONTH}{_GAP}(?P<day>\d\d?)"),
)
_MONTH_AND_YEAR = (
    re.compile(rf"{_MONTH}{_GAP}'?{_YEAR}"),
    re.compile(r"(?P<month>\d\d?)[-/](?P<year>(?:19|20)\d\d)"),
    re.compile(r"(?P<year>(?:19|20)\d\d)[-/](?P<month>\d\d)"),
)
_MONTH_IN_TITLE = re.compile(rf"(?<![a-z]){_MONTH}{_GAP}(?P<year>20\d\d)(?!\d)")
DATE_IN_TITLE = re.compile(
    rf"(?<!\d)(?:\d{{1,4}}[-/._]\d\d?[-/._]\d{{2,4}}|20\d{{6}}|\d\d?{_GAP}{_MONTH}(?:{_GAP}\d{{2,4}})?)(?!\d)"
)


def plain(text: str) -> str:
    """Return a text as the patterns here expect it: in lower case, without accents, and with no Thai month."""
    if not text.isascii():
        for thai, names in zip(_THAI_MONTHS, _MONTH_NAMES, strict=True):
            text = text.replace(thai, names[0])
    return unaccented(text).lower()


def _full_year(written: str | None) -> int:
    if not written:
        return NO_YEAR
    year = int(written)
    if len(written) == 2:
        if year < _SHORT_BUDDHIST_YEARS.start:
            year += 2000
        elif year in _SHORT_BUDDHIST_YEARS:
            year += 2500
        else:
            year += 1900
    if year in _BUDDHIST_YEARS:
        year -= _BUDDHIST_OFFSET
    return year


def day_of(year: str | None, month: int, day: int) -> float:
    """Return the day of a date. The year is as it was written, with two digits or four, or None."""
    if _full_year(year) < _FIRST_YEAR:
        return math.nan
    try:
        return dt.date(_full_year(year), month, day).toordinal() - _EPOCH
    except ValueError:
        return math.nan


def date_of(day: float) -> dt.date:
    """Return the date of a day."""
    return dt.date.fromordinal(_EPOCH + int(day))


def _month_number(written: str) -> int:
    """Return the number of a month that is written as digits, or as a name that a pattern has matched."""
    if written.isdigit():
        return int(written)
    return _MONTH_BY_START[written[:3]]


def day_of_parts(year: str, month: str, day: str) -> float:
    """Return the day whose year, month and day are each a text. The year may be empty, and the month a name."""
    month_number = int(month) if month.isdecimal() else month_named(month)
    if not month_number or not day.isdecimal() or (year and not year.isdecimal()):
        return math.nan
    return day_of(year, month_number, int(day))


@lru_cache(maxsize=4096)
def days_of(text: str) -> tuple[float, float]:
    """Return the day of a date twice: as read with the day first, and as read with the month first.

    >>> days_of("02/01/1970"), days_of("2 de janeiro de 1970")
    ((1, 31), (1, 1))
    """
    text = _WEEKDAY.sub("", plain(text).strip(" ,-'\xa0\ufeff"))

    match = _YEAR_FIRST.fullmatch(text)
    if match and (match["mark"] or len(text) == len("yyyymmdd")):
        day = day_of(match["year"], int(match["month"]), int(match["day"]))
        return day, day

    match = _YEAR_LAST.fullmatch(text) or _WITHOUT_YEAR.fullmatch(text)
    if match:
        first = int(match["first"])
        second = int(match["second"])
        day_first = day_of(match["year"], second, first)
        if match["mark"] == "." and not math.isnan(day_first):  # nobody writes the month first with dots
            return day_first, day_first
        return day_first, day_of(match["year"], first, second)

    for pattern in _WITH_MONTH_NAME:
        if match := pattern.fullmatch(text):
            day = day_of(match["year"], _month_number(match["month"]), int(match["day"]))
            return day, day
    return math.nan, math.nan


def is_unmistakable(text: str) -> bool:
    """Tell whether a date has all its year, and either begins with that year or has its month in words.

    >>> is_unmistakable("2025-06-01"), is_unmistakable("1 June 2025"), is_unmistakable("01/06/2025")
    (True, True, False)
    """
    for pattern in (_YEAR_FIRST, *_WITH_MONTH_NAME):
        if match := pattern.fullmatch(plain(text)):
            return len(match["year"] or "") == len("yyyy")
    return False


def month_named(text: str) -> int | None:
    """Return the number of the month whose name is the whole text, in full or cut short.

    >>> month_named("Março"), month_named("Sept."), month_named("Market")
    (3, 9, None)
    """
    word = plain(text).strip(" .")
    number = _MONTH_BY_START.get(word[:3])
    if number and any(name.startswith(word) for name in _MONTH_NAMES[number - 1]):
        return number
    return None


def first_of_month(text: str) -> float:
    """Return the first day of the month that a text names, with or without a year.

    >>> first_of_month("Feb-1970"), first_of_month("02/1970"), first_of_month("1970-02"), first_of_month("Total")
    (31, 31, 31, nan)
    """
    text = plain(text[:30])
    for pattern in _MONTH_AND_YEAR:
        if match := pattern.fullmatch(text):
            return day_of(match["year"], _month_number(match["month"]), 1)
    if month := month_named(text):
        return day_of(None, month, 1)
    return math.nan


def month_in_title(text: str) -> tuple[str | None, int] | None:
    """Return the year and the month of a title such as "Log of June 2025", or of a name that is only a month."""
    if match := _MONTH_IN_TITLE.search(plain(text)):
        return match["year"], _month_number(match["month"])
    if month := month_named(text):
        return None, month
    return None


def month_name(number: int) -> str:
    """Return a month's name in English, whatever the language of the computer is."""
    return _MONTH_NAMES[number - 1][0]
