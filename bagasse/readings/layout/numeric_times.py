"""Times that are written as plain numbers, such as 45809.25, 8.30 or 0830."""

import re

import numpy as np

from bagasse.readings.layout import stamps
from bagasse.readings.layout.cells import text_of
from bagasse.readings.layout.clock_texts import DAY, HOUR, MINUTE
from bagasse.solving.kernel import Array

_NUMBER = re.compile(r"\d+\.?\d*")
_COUNTS = (  # the least and the most that a log may hold, the count on 1 January 1970, and the seconds in one
    (3e4, 7e4, 25_569, DAY),  # a spreadsheet's days
    (5e8, 4e9, 0, 1.0),  # Unix time
    (5e11, 4e12, 0, 1e-3),  # Unix time in milliseconds
)


def _number(cell: object) -> float:
    text = text_of(cell).replace(",", ".")
    return float(text) if _NUMBER.fullmatch(text) else np.nan


def _clocks(numbers: Array, is_hour_column: bool) -> Array | None:
    """Return the seconds since midnight, if the numbers have one of the forms of a time of day."""
    known = numbers[np.isfinite(numbers)]
    highest = known.max()
    if highest <= 1 and (known % 1).any():  # a fraction of a day
        return np.asarray(np.round(numbers * DAY))
    if highest <= 24 and is_hour_column:
        hundredths = np.round(known % 1 * 100)
        if (hundredths % 25 == 0).all():  # 8.5 is half past eight
            return HOUR * numbers
        if (hundredths % 5 == 0).all() and hundredths.max() < 60:  # so is 8.30
            return np.asarray(HOUR * np.floor(numbers) + MINUTE * np.round(numbers % 1 * 100))
    if 100 <= highest <= 2400 and np.isin(known % 100, (0, 15, 30, 45)).all():  # and so is 0830
        return HOUR * (numbers // 100) + MINUTE * (numbers % 100)
    return None


def of_column(cells: Array, is_hour_column: bool) -> Array | None:
    """Return the stamps of numbers under a header that speaks of time, if their size shows what they count."""
    numbers = np.array([_number(cell) for cell in cells.tolist()])
    if not np.isfinite(numbers).any():
        return None
    for least, most, count_in_1970, seconds in _COUNTS:
        if least <= np.nanmin(numbers) and np.nanmax(numbers) <= most:
            return stamps.of_seconds(np.round((numbers - count_in_1970) * seconds))
    clocks = _clocks(numbers, is_hour_column)
    if clocks is None:
        return None
    no_days = np.full(len(numbers), np.nan)
    return np.column_stack([no_days, no_days, clocks])
