"""Tell whether a column of amounts can be a totaliser ("total"), or each row's own amount ("each")."""

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.modelling.quantities import Quantity
from bagasse.readings.meaning.header import Header
from bagasse.solving.kernel import Array

_FEW_DROPS = 0.1  # of its steps, in which a totaliser may fall by a slip of typing
_RESET = 0.6  # of the reading before it, under which a totaliser's reading is a reset
_TOO_HIGH_A_RATE = 3.0  # times the case's own rate
_HIGHEST_RATES = {"kg/s": 300.0, "kW": 300_000.0}  # of any one mill
_TOTALISER_WORDS = r"totali[sz]\w+|fq|fqi|cumulative|acumulad[ao]|date|todate|[ym]td|season"
_BUSY_ROW = 0.75  # the quantile of the amounts by which their rate is judged
_STEPS_FROM_ZERO = 2  # within which a totaliser that was just reset begins


def _often_falls(amounts: Array) -> bool:
    """Tell whether the amounts fall too often for a totaliser. A reset is no fall."""
    falls = (np.diff(amounts) < 0) & (amounts[1:] >= _RESET * amounts[:-1])
    return bool(falls.mean() > _FEW_DROPS)


def _highest_rate(quantity: Quantity, case: Definition) -> float:
    stated = case.numbers.get(quantity.name)
    if stated:
        return _TOO_HIGH_A_RATE * stated
    return _HIGHEST_RATES[quantity.kind.unit]


def possible(amounts: Array, seconds: Array, header: Header, quantity: Quantity, case: Definition) -> list[str]:
    """List the forms that a column can have, likeliest first.

    `amounts` are its numbers in the order of time, in kg or kJ. `seconds` are the times of all the table's rows.
    """
    steps = np.diff(np.unique(seconds))
    if len(amounts) < 2 or not len(steps):
        return ["each", "total"]
    if _often_falls(amounts):
        return ["each"]

    seconds_per_reading = np.median(steps) * len(seconds) / len(amounts)
    rate_if_each = np.quantile(amounts, _BUSY_ROW) / seconds_per_reading
    if np.ptp(amounts) > 0 and rate_if_each > _highest_rate(quantity, case):
        return ["total"]

    starts_near_zero = amounts[0] <= _STEPS_FROM_ZERO * np.median(np.diff(amounts))
    if starts_near_zero or header.has_word(_TOTALISER_WORDS):
        return ["total", "each"]
    return ["each", "total"]
