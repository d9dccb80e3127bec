"""The time of day that a text names, such as 08:30, 8h30 or 8:30 pm, and its offset from UTC."""

import math
import re
from functools import lru_cache

MINUTE = 60.0
HOUR = 3600.0
DAY = 86_400.0

_CLOCK_START = re.compile(r"(?:^|[ t_])(\d\d?(?::|h| ?[ap]\.?m\b).*)", re.IGNORECASE)
_ZONE_OR_END = r"z|[a-z]{3,4}|[+-]\d{4}|(?:[+-]|to|as?|gmt[+-]|utc[+-]) ?\d\d?(?:[:h]\d*)? ?(?:[ap]m)?"
_CLOCK = re.compile(
    r"(?P<hours>\d\d?)(?:[:h](?P<minutes>\d\d)?(?::(?P<seconds>\d\d(?:[.,]\d+)?))?)?"
    r" ?(?:(?P<half>[ap])\.? ?m\.?|h(?:rs?|s)?\.?)?"
    rf" ?(?:{_ZONE_OR_END})?"  # a zone, or the end of a span such as 06:00-14:00
)
# A point parts the hours from the minutes after a date, as in 01/06/2025 08.30, or before the Thai word for o'clock.
_POINT_IN_CLOCK = re.compile(r"(?:(?<=\d\d \d\d)|(?<=\d\d \d))\.(?=[0-5]\d$)|(?<=\d)\.(?=\d\d ?น\.?$)")
_THAI_OCLOCK = re.compile(r" ?น\.?$")

SPAN_OF_HOURS = re.compile(r"(\d\d?) ?(?:-|–|to|a|as|às) ?(\d\d?)(?: ?h(?:rs?)?)?")  # such as 6-14

_OFFSET = re.compile(
    r"\d:\d\d(?:[.,]\d+)?(?: ?[ap]m)? ?"
    r"(?:(?:utc|gmt)?(?P<sign>[+-])(?P<hours>\d\d?):?(?P<minutes>\d\d)?|(?P<zone>[a-z]{1,4}))$"
)
_ZONE_HOURS = {  # the zones whose names show that the clock was changed for the summer
    "z": 0,
    "utc": 0,
    "gmt": 0,
    "bst": 1,
    "cet": 1,
    "cest": 2,
    "eet": 2,
    "eest": 3,
    "aest": 10,
    "aedt": 11,
    "brt": -3,
    "brst": -2,
    "est": -5,
    "edt": -4,
    "cst": -6,
    "cdt": -5,
    "mst": -7,
    "mdt": -6,
    "pst": -8,
    "pdt": -7,
}


def split(text: str) -> tuple[str, str]:
    """Part a text into what stands before its time of day, and that time. The time is "" if there is none.

    >>> split("2025-06-01T08:30"), split("01/06/2568 08.30 น."), split("1 June")
    (('2025-06-01', '08:30'), ('01/06/2568', '08:30'), ('1 June', ''))
    """
    if ":" not in text:
        text = _POINT_IN_CLOCK.sub(":", text)
    if not text.isascii():
        text = _THAI_OCLOCK.sub("", text)
    match = _CLOCK_START.search(text)
    if not match:
        return text, ""
    return text[: match.start()].strip(" '\xa0"), match[1]


@lru_cache(maxsize=4096)
def seconds_of(text: str) -> float:
    """Return the seconds since midnight of a time of day, or NaN. The time 24:00 ends its day."""
    match = _CLOCK.fullmatch(" ".join(text.lower().split()))
    if not match:
        return math.nan
    hours = int(match["hours"])
    minutes = int(match["minutes"] or 0)
    seconds = float((match["seconds"] or "0").replace(",", "."))
    if hours > 24 or minutes >= 60:
        return math.nan
    if match["half"] and hours <= 12:
        hours %= 12
        if match["half"] == "p":
            hours += 12
    return HOUR * hours + MINUTE * minutes + seconds


def offset_of(text: str) -> float:
    """Return the seconds by which a time says that it is ahead of UTC, or NaN.

    >>> offset_of("08:00:00-05:00"), offset_of("08:00Z"), offset_of("08:00 CEST"), offset_of("08:00")
    (-18000.0, 0.0, 7200.0, nan)
    """
    match = _OFFSET.search(text.strip().lower())
    if not match:
        return math.nan
    if match["zone"]:
        return HOUR * _ZONE_HOURS.get(match["zone"], math.nan)
    size = HOUR * int(match["hours"]) + MINUTE * int(match["minutes"] or 0)
    return size if match["sign"] == "+" else -size
