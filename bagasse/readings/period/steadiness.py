"""Barroso's check that a boiler ran steadily, and the stretches of a log that pass it best.

A reading's *swing* is its greatest distance from its mean, in % of that mean.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from bagasse.readings.layout.stamps import in_order
from bagasse.solving.kernel import Array

STEADY = {
    "steam.flow": 15,
    "steam.temperature": 15,
    "feedwater.temperature": 3,
    "steam.pressure": 7,
    "stack.excess_air": 7,
}
"""The largest swing that each reading may have, by the simplified test code of Barroso et al."""

_MOST_STRETCHES = 3
_LEAST_ROWS = 3  # in a stretch
_LEAST_COVER = 0.95  # share of a stretch's length that its rows must count for
_TIE_DECIMALS = 9  # swings that agree to so many decimals are equal, and the earlier stretch wins


class Stretch(NamedTuple):
    """Some rows that follow each other in time, and that could serve as a test."""

    rows: Array  # their numbers in the log, in the order of time
    swing: float  # the worst swing of any reading, as a share of that reading's limit


def check(columns: Mapping[str, Array]) -> list[dict[str, Any]]:
    """Set each reading's swing beside its limit. The columns hold only the rows that count."""
    checks = []
    for name, column in columns.items():
        if not len(column):
            continue
        swing = float(_swing(name, column.min(), column.mean(), column.max()))
        limit = STEADY[name]
        checks.append({"name": name, "swing": swing, "limit": limit, "steady": swing <= limit})
    return checks


def steadiest(columns: Mapping[str, Array], times: Array, durations: Array, length: float) -> list[Stretch]:
    """List the steadiest stretches of a given length that do not overlap. The best comes first.

    The times, the rows' durations and the length are in seconds. A stretch has no gap, and no row
    that is left out. Such a row has NaN in the columns.
    """
    rows = in_order(times, np.isfinite(durations))
    if not columns or durations[rows].sum() < length:
        return []

    # From here on, the rows are in the order of time, and each row is the last of one possible stretch.
    times = times[rows]
    columns = {name: column[rows] for name, column in columns.items()}
    first_rows = np.searchsorted(times, times - length, side="right")
    swings = _worst_swings(columns, times, length)
    swings[~_is_complete(columns, durations[rows], first_rows, length)] = np.inf

    stretches: list[Stretch] = []
    while len(stretches) < _MOST_STRETCHES:
        last_row = int(swings.round(_TIE_DECIMALS).argmin())
        if not np.isfinite(swings[last_row]):
            break
        stretches.append(Stretch(rows[first_rows[last_row] : last_row + 1], float(swings[last_row])))
        overlaps = np.abs(times - times[last_row]) < length
        swings[overlaps] = np.inf
    return stretches


def _swing(name: str, lowest: Any, mean: Any, highest: Any) -> Any:
    """Return the swing of a reading, from numbers or from arrays of numbers."""
    distance = np.maximum(highest - mean, mean - lowest)
    if name == "stack.excess_air":  # the limit is on the air ratio, which is 100 % more than the excess air
        return 100 * distance / (100 + mean)
    return 100 * distance / mean


def _worst_swings(columns: Mapping[str, Array], times: Array, length: float) -> Array:
    """Return, for the stretch that ends at each row, the worst swing as a share of its limit."""
    import pandas as pd

    index = pd.to_datetime(times, unit="s")
    shares_of_limit = []
    for name, column in columns.items():
        window = pd.Series(column, index).rolling(pd.Timedelta(seconds=length))
        swings = _swing(name, window.min().to_numpy(), window.mean().to_numpy(), window.max().to_numpy())
        shares_of_limit.append(swings / STEADY[name])
    return np.asarray(np.max(shares_of_limit, axis=0))


def _is_complete(columns: Mapping[str, Array], durations: Array, first_rows: Array, length: float) -> Array:
    """Tell, for the stretch that ends at each row, whether it has enough rows, no gap and no row left out."""
    is_left_out = np.any([np.isnan(column) for column in columns.values()], axis=0)
    has_none_left_out = _sums_over_stretches(is_left_out, first_rows) == 0
    has_no_gap = _sums_over_stretches(durations, first_rows) >= _LEAST_COVER * length
    has_enough_rows = _sums_over_stretches(np.ones(len(durations)), first_rows) >= _LEAST_ROWS
    return np.asarray(has_none_left_out & has_no_gap & has_enough_rows)


def _sums_over_stretches(values: Array, first_rows: Array) -> Array:
    """Return the sum of some values over the stretch that ends at each row."""
    running_sums = np.concatenate([[0], np.cumsum(values)])
    return np.asarray(running_sums[1:] - running_sums[first_rows])
