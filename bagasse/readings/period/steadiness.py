"""Barroso's check that a boiler ran steadily, and the stretches of a log that pass it best."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from bagasse.readings.period.timeline import in_order
from bagasse.solving.kernel import Array

# The simplified test code of Barroso et al.: the most that each may stray from its mean, in %.
STEADY = {
    "steam.flow": 15,
    "steam.temperature": 15,
    "feedwater.temperature": 3,
    "steam.pressure": 7,
    "stack.excess_air": 7,  # as the air ratio
}
_MOST_PERIODS = 3
_LEAST_ROWS = 3


def _swing(name: str, low: Any, mean: Any, high: Any) -> Any:
    return 100 * np.maximum(high - mean, mean - low) / (mean + 100 * (name == "stack.excess_air"))


def check(columns: Mapping[str, Array]) -> list[dict[str, Any]]:
    """Of the rows that count."""
    swings = {name: float(_swing(name, c.min(), c.mean(), c.max())) for name, c in columns.items() if len(c)}
    return [
        {"name": n, "swing": swing, "limit": STEADY[n], "steady": swing <= STEADY[n]} for n, swing in swings.items()
    ]


def steadiest(columns: Mapping[str, Array], times: Array, seconds: Array, length: float) -> list[tuple[Array, float]]:
    """The rows of the best stretches that do not overlap, each with its worst swing as a share of the limit.

    A stretch has no gap, and no row that is left out, which is NaN in the columns.
    """
    rows = in_order(times, np.isfinite(seconds))
    if not columns or len(rows) < _LEAST_ROWS or seconds[rows].sum() < length:
        return []
    import pandas as pd

    table = pd.DataFrame(
        {name: column[rows] for name, column in columns.items()}, pd.to_datetime(times[rows], unit="s")
    )
    window, span = pd.Timedelta(seconds=length), np.searchsorted(times[rows], times[rows] - length, side="right")
    rolling = table.rolling(window)
    low, mean, high = rolling.min(), rolling.mean(), rolling.max()
    worst = np.max(
        [_swing(n, low[n].to_numpy(), mean[n].to_numpy(), high[n].to_numpy()) / STEADY[n] for n in table], axis=0
    )

    def within(values: Array) -> Array:
        sums = np.concatenate([[0], np.cumsum(values)])
        return np.asarray(sums[1:] - sums[span])

    is_whole = (within(table.isna().any(axis=1).to_numpy()) == 0) & (within(seconds[rows]) >= 0.95 * length)
    worst[~is_whole | (within(np.ones(len(rows))) < _LEAST_ROWS)] = np.inf
    found: list[tuple[Array, float]] = []
    while len(found) < _MOST_PERIODS and np.isfinite(worst[last := int(worst.round(9).argmin())]):
        found.append((rows[span[last] : last + 1], float(worst[last])))
        worst[np.abs(times[rows] - times[rows[last]]) < length] = np.inf
    return found
