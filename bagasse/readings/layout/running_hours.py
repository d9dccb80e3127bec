"""A column of the hours that the boiler ran, which looks like a column of times but is not."""

import datetime as dt
import math
import re

from bagasse.cases.spelling import unaccented
from bagasse.readings.layout import stamps
from bagasse.readings.layout.cells import filled_sample, key_of, text_of
from bagasse.solving.kernel import Array

_RUNNING = re.compile(
    r"(?:(?:boiler|total|daily)(?: (?:no\.? ?)?\d+)? )*"
    r"(?:(?:run|running|operating|operation|steaming|working) (?:hours|hrs\.?|time)"
    r"|(?:hours|hrs) (?:run|running|worked|of operation|in service)"
    r"|horas (?:de |em )?(?:operacao|operacion|trabalhadas|trabajadas))(?: (?:today|h|hrs?|hh?[. ]mm|[\[(].*[\])]))*"
)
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


def is_running_hours(label: str, cells: Array, is_daily: bool) -> bool:
    """Tell whether a column holds running hours. In a table of days, a column "Hours" does if it has a full day."""
    key = unaccented(key_of(label))
    if _RUNNING.fullmatch(key):
        return True
    if not is_daily or not _ONLY_HOURS.fullmatch(key):
        return False
    return any(_NEARLY_A_DAY < hours_of(cell) <= 24 for cell in filled_sample(cells))
