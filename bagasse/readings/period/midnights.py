"""Hours that run on past midnight under one date, or under no date at all."""

from collections.abc import Sequence

import numpy as np

from bagasse.readings.layout import stamps
from bagasse.readings.layout.stamps import CLOCK, DATES, DAY
from bagasse.solving.kernel import Array

_HALF_DAY = DAY / 2
_DISTINCT_SHARE = 0.67  # hours with no dates are of several days if no more than this share of them are distinct


def _is_newest_first(steps: Array) -> bool:
    """Tell whether most steps between times of day go back, whether or not they are taken to pass midnight."""
    shortest_steps = (steps + _HALF_DAY) % DAY - _HALF_DAY
    return all((each < 0).sum() > (each > 0).sum() for each in (steps, shortest_steps))


def undated_seconds(clocks: Array) -> Array:
    """Return the seconds from the first midnight of rows that have only times of day."""
    rows = np.flatnonzero(np.isfinite(clocks))
    if not len(rows):
        return clocks.copy()
    steps = np.diff(clocks[rows])
    is_newest_first = _is_newest_first(steps)
    forward = -steps if is_newest_first else steps
    hours_come_again = len(np.unique(clocks[rows])) <= _DISTINCT_SHARE * (np.count_nonzero(steps) + 1)
    longest_step_back = 0.0 if hours_come_again else _HALF_DAY
    days = np.concatenate([[0], np.cumsum(forward < -longest_step_back)])
    if is_newest_first:
        days = days.max() - days
    seconds = clocks.copy()
    seconds[rows] += DAY * days
    return seconds


def dated_seconds(days: Array, clocks: Array) -> Array:
    """Return the seconds since 1970 of a sheet's rows, with a day added where the hours of a date pass midnight."""
    seconds = DAY * days + np.nan_to_num(clocks)
    rows = np.flatnonzero(np.isfinite(days) & np.isfinite(clocks))
    steps = np.diff(clocks[rows])
    is_same_date = np.diff(days[rows]) == 0
    passes_midnight = is_same_date & (steps < -_HALF_DAY)
    if not passes_midnight.any() or _is_newest_first(steps[is_same_date]):
        return np.asarray(seconds)
    run_on = seconds.copy()
    run_on[rows] += DAY * stamps.turns_so_far(passes_midnight, is_same_date)
    is_in_order = (np.diff(run_on[rows]) >= 0).all()  # if not, the rows were only out of order
    return np.asarray(run_on if is_in_order else seconds)


def _goes_on(earlier: Array, later: Array) -> bool:
    """Tell whether a sheet has the next hours of another sheet's date, as the next shift's sheet has."""
    earlier = earlier[np.isfinite(earlier[:, CLOCK])]
    later = later[np.isfinite(later[:, CLOCK])]
    if min(len(earlier), len(later)) < 2:
        return False
    both = np.concatenate([earlier, later])
    if np.ptp(np.nan_to_num(both[:, DATES]), axis=0).any():
        return False
    steps = np.diff(both[:, CLOCK]) % DAY
    step_between = steps[len(earlier) - 1]
    return bool(steps.sum() <= DAY and step_between <= 2 * np.median(steps))


def whole_days(sheets: Sequence[Array]) -> list[Array]:
    """Join the stamps of sheets that each have some hours of one date, so that the last may pass midnight."""
    joined = [sheets[0]]
    for sheet in sheets[1:]:
        if _goes_on(joined[-1], sheet):
            joined[-1] = np.concatenate([joined[-1], sheet])
        else:
            joined.append(sheet)
    return joined


def day_start(since_midnight: Array) -> float:
    """Return the seconds after midnight at which the plant's day starts.

    `since_midnight` has the seconds from the midnight that begins each row's written date. Where those
    pass a whole day, the plant's day starts at the earliest hour that any date has.
    """
    known = since_midnight[since_midnight < 2 * DAY]
    if len(known) and DAY <= known.max() <= known.min() + DAY:
        return float(known.min())
    return 0.0
