"""What some times show of a log's spacing. The times are in seconds, and may be NaN."""

import numpy as np

from bagasse.readings.layout.clock_texts import DAY
from bagasse.solving.kernel import Array


def distinct_steps(seconds: Array) -> Array:
    """Return the steps between the distinct times, from the earliest."""
    return np.diff(np.unique(seconds[np.isfinite(seconds)]))


def usual_step(seconds: Array) -> float:
    """Return the median step between the distinct times, or infinity if there are fewer than two."""
    steps = distinct_steps(seconds)
    if not len(steps):
        return np.inf
    return float(np.median(steps))


def least_step(seconds: Array) -> float:
    """Return the shortest step between the distinct times, or infinity if there are fewer than two."""
    return float(distinct_steps(seconds).min(initial=np.inf))


def are_only_dates(seconds: Array) -> bool:
    """Tell whether every time is at midnight, as a date without a time of day is."""
    return not (seconds % DAY > 0).any()
