"""A column of durations, such as the hours that the boiler ran. It looks like a column of times but is not."""

import datetime as dt
import math
import re

from bagasse.cases.spelling import unaccented
from bagasse.readings.layout import stamps
from bagasse.readings.layout.cells import filled_sample, key_of, text_of
from bagasse.solving.kernel import Array

_CRUSHING = "crushing|grinding|milling|moagem|molienda"
_RUNNING = re.compile(
    r"(?:(?:boiler|mill|cane|total|daily|actual|effective|net)(?: (?:no\.? ?)?\d+)? )*"
    rf"(?:(?:run|running|operating|operation|steaming|working|effective|{_CRUSHING}) (?:hours|hrs\.?|time)"
    rf"|(?:hours|hrs) (?:run|running|worked|crushed|of (?:operation|{_CRUSHING})|in service)"
    r"|(?:horas|tempo|tiempo)"
    rf"(?: (?:de |em |en )?(?:operacao|operacion|traba(?:lh|j)adas|efec?tiv[ao]s?|{_CRUSHING}))+)"
    r"(?: (?:today|h|hrs?|hh?[. ]mm|[\[(].*[\])]))*"
)
_STOPPAGE = re.compile(
    r"\b(?:stoppages?|down ?time|breakdown|(?:lost|idle) (?:hours|hrs|time)|(?:hours|hrs|time) (?:lost|idle)"
    r"|(?:horas|tempo|tiempo) (?:de )?(?:parad[ao]|perdid[ao]|paro)s?)\b"
)
_LENGTH_OF_TIME = {"hours", "hrs", "horas", "tempo", "tiempo", "duration", "duracao", "duracion"}
_OF_ANY_TIME = {"time", "in", "h", "hh", "mm", "ss"}  # as in "Time in hrs (hh:mm)"
_MOMENT = re.compile(r"\b(?:date|data|fecha|clock|reading|leitura|lectura|sampl|amostra|muestr)")
_ONLY_HOURS = re.compile(r"(?:hours|hrs|horas)(?: hh?[. ]mm| [\[(].*[\])])?")
_HOURS_AND_MINUTES = re.compile(r"(\d+):(\d\d)(?::\d\d)?")
_POINT_BEFORE_MINUTES = re.compile(r"hh?[.,]mm", re.IGNORECASE)
_NEARLY_A_DAY = 20  # hours


def hours_of(cell: object, point_is_colon: bool = False) -> float:
    """Return the hours in a cell such as 12.5 or 12:30, or NaN. With `point_is_colon`, 12.30 is 12:30.

    >>> hours_of("12.30"), hours_of("12.30", point_is_colon=True), hours_of("12.75", point_is_colon=True)
    (12.3, 12.5, nan)
    """
    if isinstance(cell, dt.timedelta | dt.time | dt.date):
        return stamps.of_cell(cell)[stamps.CLOCK] / stamps.HOUR
    text = text_of(cell).replace(",", ".")
    if match := _HOURS_AND_MINUTES.fullmatch(text):
        return int(match[1]) + int(match[2]) / 60
    try:
        hours = float(text)
    except ValueError:
        return math.nan
    if not point_is_colon:
        return hours
    minutes = round(100 * (hours % 1), 6)
    if minutes >= 60 or not minutes.is_integer():
        return math.nan
    return hours // 1 + minutes / 60


def says_minutes(label: str) -> bool:
    """Tell whether a header says that the digits after the point are minutes, as "hh.mm" does."""
    return bool(_POINT_BEFORE_MINUTES.search(label))


def is_stoppage(label: str) -> bool:
    """Tell whether a header names the time for which the plant stood still."""
    return bool(_STOPPAGE.search(unaccented(key_of(label))))


def is_of_crushing(label: str) -> bool:
    """Tell whether a header of running hours names those of the mill, which may be fewer than the boiler's."""
    return bool(re.search(f"{_CRUSHING}|crushed|mill", key_of(label)))


def says_hours_of_something(label: str) -> bool:
    """Tell whether a header has other words beside "hours", and those do not name the moment of a reading.

    >>> says_hours_of_something("Cleaning hours"), says_hours_of_something("Time (hrs)")
    (True, False)
    """
    key = unaccented(key_of(label))
    words = set(re.findall("[a-z]+", key))
    other_words = words - _LENGTH_OF_TIME - _OF_ANY_TIME
    return bool(words & _LENGTH_OF_TIME and other_words) and not _MOMENT.search(key)


def is_duration(label: str, cells: Array, is_daily: bool) -> bool:
    """Tell whether a column says how long something lasted, so that it gives no row its time of day."""
    if is_daily and says_hours_of_something(label):
        return True
    return is_stoppage(label) or is_running_hours(label, cells, is_daily)


def is_running_hours(label: str, cells: Array, is_daily: bool) -> bool:
    """Tell whether a column holds running hours. In a table of days, a column "Hours" does if it has a full day."""
    key = unaccented(key_of(label))
    if _RUNNING.fullmatch(key):
        return True
    if not is_daily or not _ONLY_HOURS.fullmatch(key):
        return False
    return any(_NEARLY_A_DAY < hours_of(cell) <= 24 for cell in filled_sample(cells))
