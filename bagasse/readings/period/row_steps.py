"""What the steps between the times of a log show: how long each row counts for, and which dates are mistyped."""

import numpy as np

from bagasse.readings.layout.stamps import DAY, HOUR
from bagasse.readings.layout.time_step import are_only_dates, distinct_steps, least_step, usual_step
from bagasse.solving.kernel import Array

EVEN_STEP = 0.5
"""A step is even if it differs from the usual step by no more than this share of it."""

_EVEN_SHARE = 0.7  # of the steps, in a log of even steps
_WRONG_YEAR = 300 * DAY  # from both neighbours
_STEPS_TO_WRONG_YEAR = 900  # usual steps, likewise
_WRONG_DAY = 2 * DAY  # from both neighbours, if those are next to each other
_LONGEST_STEP_IN_DAY = 8 * HOUR  # with fewer rows a day, a wrong day looks like a stop
_MOST_STRAYS = 0.25  # of the rows


def strays(seconds: Array) -> Array:
    """Tell which rows have a date that is far from both neighbours' dates."""
    is_stray = np.zeros(len(seconds), dtype=bool)
    rows = np.flatnonzero(np.isfinite(seconds))
    steps = np.diff(seconds[rows])
    if not len(steps):
        return is_stray
    usual = np.quantile(np.abs(steps), 0.5, method="lower")

    step_before = np.concatenate([[np.nan], steps])
    step_after = np.concatenate([steps, [np.nan]])
    distance = np.fmin(np.abs(step_before), np.abs(step_after))
    is_far = distance > max(_WRONG_YEAR, _STEPS_TO_WRONG_YEAR * usual)
    if usual <= _LONGEST_STEP_IN_DAY:
        neighbours_are_close = np.abs(step_before + step_after) <= 3 * usual
        is_far |= neighbours_are_close & (distance > _WRONG_DAY)
    if is_far.mean() <= _MOST_STRAYS:
        is_stray[rows] = is_far
    return is_stray


def bridged(seconds: Array, lengths: Array) -> float:
    """Return the seconds for which rows also count for missing rows after them, in a log of even steps."""
    steps = distinct_steps(seconds)
    usual = usual_step(seconds)
    even_count = np.count_nonzero(np.abs(steps - usual) <= EVEN_STEP * usual)
    if even_count < _EVEN_SHARE * len(steps):
        return 0.0
    excess = lengths - usual
    return float(excess[excess > EVEN_STEP * usual].sum())


def months(seconds: Array) -> Array | None:
    """Return the length of each row's month, if the rows are all of a month's first day, or all of its last."""
    if not are_only_dates(seconds) or not 28 * DAY <= least_step(seconds) <= 31 * DAY:
        return None

    has_time = np.isfinite(seconds)
    dates = (seconds[has_time] // DAY).astype(int).astype("datetime64[D]")
    own_months = dates.astype("datetime64[M]")
    first_dates = own_months.astype("datetime64[D]")
    next_first_dates = (own_months + 1).astype("datetime64[D]")
    if not (dates == first_dates).all() and not (dates + 1 == next_first_dates).all():
        return None

    _, date_of_row, rows_of_date = np.unique(dates, return_inverse=True, return_counts=True)
    lengths = np.full(len(seconds), np.nan)
    lengths[has_time] = DAY * (next_first_dates - first_dates).astype(float) / rows_of_date[date_of_row]
    return lengths


def _without_stops(steps: Array, gap: float) -> Array:
    """Cut each step that is `gap` times the steps around it, and over an hour, down to the usual step."""
    median = float(np.quantile(steps, 0.5, method="lower"))
    step_before = np.concatenate([[median], steps[:-1]])
    step_after = np.concatenate([steps[1:], [median]])
    steps_around = np.minimum(np.maximum(step_before, step_after), DAY / gap)
    usual_steps = np.maximum(steps_around, median)
    is_stop = (steps > HOUR) & (steps > gap * usual_steps - 1)
    return np.where(is_stop, np.minimum(step_before, usual_steps), steps)


def durations(seconds: Array, gap: float, backward: bool = False) -> Array:
    """Return the seconds that each row counts for: until the next row, unless the boiler stopped between them.

    A totaliser's rise is for the time since the row before, however long that is. That is `backward`.
    Rows that have the same time share it.
    """
    row_lengths = np.full(len(seconds), np.nan)
    has_time = np.isfinite(seconds)
    times, time_of_row, rows_of_time = np.unique(seconds[has_time], return_inverse=True, return_counts=True)
    if len(times) < 2:
        return row_lengths

    steps = np.diff(times)
    if backward:
        lengths = np.concatenate([steps[:1], steps])
    else:
        steps = _without_stops(steps, gap)
        lengths = np.concatenate([steps, steps[-1:]])
    row_lengths[has_time] = (lengths / rows_of_time)[time_of_row]
    return row_lengths
