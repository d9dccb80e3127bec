"""A column of the hours that the boiler ran, which looks like a column of times but is not."""

import datetime as dt
import math
import re

from bagasse.cases.spelling import unaccented
from bagasse.readings.layout import stamps
from bagasse.readings.layout.cells import key_of, text_of
from bagasse.solving.kernel import Array

_RUNNING = re.compile(
    r"(?:(?:boiler|total|daily)(?: (?:no\.? ?)?\d+)? )*"
    r"(?:(?:run|running|operating|operation|steaming|working) (?:hours|hrs\.?|time)"
    r"|(?:hours|hrs) (?:run|running|worked|of operation|in service)"
    r"|horas (?:de |em )?(?:operacao|operacion|trabalhadas|trabajadas))(?: (?:today|h|hrs?|[\[(].*[\])]))*"
)
_ONLY_HOURS = re.compile(r"(?:hours|hrs|horas)(?: [\[(].*[\])])?")
_HOURS_AND_MINUTES = re.compile(r"(\d+):(\d\d)(?::\d\d)?")
_POINT_BEFORE_MINUTES = re.compile(r"hh?[.,]mm", re.IGNORECASE)
_NEARLY_A_DAY = 20  # hours
_CELLS_TO_TRY = 400


def hours_of(cell: object, label: str) -> float:
    """Return the hours in a cell such as 12.5 or 12:30, or NaN. Under a header that says hh.mm, 12.30 is 12:30."""
    if isinstance(cell, dt.timedelta | dt.time | dt.date):
        return stamps.of_cell(cell)[stamps.CLOCK] / stamps.HOUR
    text = text_of(cell).replace(",", ".")
    if match := _HOURS_AND_MINUTES.fullmatch(text):
        return int(match[1]) + int(match[2]) / 60
    try:
        hours = float(text)
    except ValueError:
        return math.nan
    if _POINT_BEFORE_MINUTES.search(label):
        minutes = 100 * (hours % 1)
        return hours // 1 + minutes / 60
    return hours


def is_running_hours(label: str, cells: Array, is_daily: bool) -> bool:
    """Tell whether a column holds running hours. In a table of days, a column "Hours" does if it has a full day."""
    key = unaccented(key_of(label))
    if _RUNNING.fullmatch(key):
        return True
    if not is_daily or not _ONLY_HOURS.fullmatch(key):
        return False
    return any(_NEARLY_A_DAY < hours_of(cell, label) <= 24 for cell in cells[:_CELLS_TO_TRY].tolist())
