"""Flows that a log gives as tonnes: by a totaliser, or for each row, shift or day."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bagasse.messages import (
    N_,
    Level,
    Name,
    Template,
)
from bagasse.readings.layout.stamps import DAY
from bagasse.readings.period.sampling import averaged, usual_step
from bagasse.readings.period.timeline import HOUR, in_order
from bagasse.readings.series import Reason, Series
from bagasse.solving.kernel import Array

_FEW_DROPS = 0.1  # of a totaliser's steps
_STOOD = 0.6  # of the usual flow

_PART_OF_DAY = Template(
    "amount-of-incomplete-day",
    Level.INPUT,
    N_("The {name} is an amount for a whole day. The log has only a part of that day."),
)
_PART_OF_SHIFT = Template(
    "amount-of-incomplete-shift",
    Level.INPUT,
    N_("The {name} is an amount for a whole shift. The log has only a part of that shift."),
)
_TOTALISER_STARTS = Template(
    "totaliser-starts",
    Level.INPUT,
    N_("The {name} is not known in this row. Its totaliser starts here, or was reset."),
)


def _steps(totals: Series, taken: Array) -> tuple[Array, Array, bool]:
    """A column of tonnes in order of time, with the times; and whether it rises as a totaliser does."""
    times, first = np.unique(taken[totals.good], return_index=True)
    amounts = totals.numbers[totals.good][first]
    rises = np.diff(amounts)
    drops = (rises < 0) & (amounts[1:] >= 0.6 * amounts[:-1])  # that are no resets
    return amounts, times, bool(drops.sum() <= _FEW_DROPS * len(rises))


def are_amounts(totals: Series, taken: Array, usual: float) -> bool:
    """Whether a column's tonnes are each a day's, or a row's, own. `usual` is the case's flow, or 0."""
    amounts, times, keeps_rising = _steps(totals, taken)
    if len(amounts) < 2 or not keeps_rising:
        return not keeps_rising
    flows = amounts / usual_step(times)  # those of a totaliser soon pass any that the boiler could have
    is_likely = np.median(flows) > usual / 15 and flows.max() < 2 * usual
    return bool(is_likely and amounts[0] > 1.2 * np.median(np.diff(amounts)))


class Spans(NamedTuple):
    """Days or shifts, numbered from `start`. `which` is the number of the one that each amount is for."""

    start: float
    length: float
    which: Array


def days(taken: Array, times: Array) -> Spans:
    """They begin at midnight, or at the log's first hour where it is whole days from there."""
    first, span = np.nanmin(times), np.nanmax(times) - np.nanmin(times) + usual_step(times)
    start = first % DAY if abs(span / DAY - round(span / DAY)) < 0.01 else 0.0
    return Spans(start, DAY, (taken - start * bool((taken % DAY).any())) // DAY)


def shifts(taken: Array, times: Array, is_named: bool) -> Spans:
    """An amount closes its shift; unless that `is_named`, or the log's first row has one."""
    length, first = usual_step(taken), float(np.nanmin(times))
    after = taken.min() - first
    is_at_change = after > 0 and after % length == 0 and not is_named  # it stands on the next shift's first row
    start = taken.min() + (0.0 if is_named or after <= 0 or is_at_change else usual_step(times))
    return Spans(start, length, np.round((taken - taken.min()) / length) - (after > 0 and not is_named))


def shared(name: str, amounts: Series, spans: Spans, times: Array, seconds: Array, weights: Array) -> Series:
    """Each span's amount as the flows of its rows, in proportion to their `weights`. The rows stand for `seconds`."""
    found, rows = Series.blank(name, len(times)), np.flatnonzero(np.isfinite(times) & np.isfinite(seconds))
    numbers, span = np.unique((times[rows] - spans.start) // spans.length, return_inverse=True)
    amounts, taken = averaged(amounts, spans.which)
    known = np.isfinite(weights[rows])
    own = np.where(known, weights[rows], weights[rows][known].mean() if known.any() else 1.0).clip(1e-9)
    has_one, is_whole = np.isin(numbers, taken)[span], (np.bincount(span, seconds[rows]) > 0.95 * spans.length)[span]
    found.put(rows[has_one], amounts.take(np.searchsorted(taken, numbers[span][has_one])))
    found.numbers[rows] *= own / np.bincount(span, own * seconds[rows])[span]
    is_partial = np.isin(np.arange(len(times)), rows[~is_whole])
    template = _PART_OF_DAY if spans.length == DAY else _PART_OF_SHIFT
    found.flag(is_partial, Reason.BLANK, template(name=Name(name)))
    return found


def stops(flows: Series, times: Array, is_logged: Array) -> Iterator[tuple[Array, float, float]]:
    """Each gap in a log over which a totaliser's flow is well under the usual.

    With its rows, of which the last closes it; its seconds; and the whole steps that its rise usually takes.
    """
    every = in_order(times)
    places = np.flatnonzero(is_logged[every])
    rows, moving = every[places], flows.numbers[flows.good & is_logged & (flows.numbers > 0)]
    if len(moving) < 3:
        return
    spans, step, shares = np.diff(times[rows]), usual_step(times[rows]), flows.numbers[rows[1:]] / np.median(moving)
    for at in np.flatnonzero((spans > max(1.5 * step, HOUR)) & flows.good[rows[1:]] & (shares < _STOOD)).tolist():
        ran = step * max(round(shares[at] * spans[at] / step), 1)
        yield every[places[at] + 1 : places[at + 1] + 1], float(spans[at]), ran


def _fresh(amounts: Array, times: Array) -> Array:
    """Which readings of a totaliser are not stale: one that stood still and then caught up was only not read."""
    moved = np.flatnonzero(np.diff(amounts, prepend=np.nan) != 0)
    rates = np.diff(amounts) / np.diff(times)
    leaps = np.append(rates[moved[1:] - 1] > 1.5 * np.median(rates[rates > 0] if (rates > 0).any() else 0), False)
    return np.asarray(np.isin(np.arange(len(amounts)), moved) | ~np.repeat(leaps, np.diff(moved, append=len(amounts))))


def _in_line(amounts: Array) -> Array:
    """Which readings of a totaliser lie between their neighbours, where those rise. Any other is a slip."""
    before, own, after = amounts[:-2], amounts[1:-1], amounts[2:]
    found = np.ones(len(amounts), dtype=bool)
    found[1:-1] = (after < before) | ((before <= own) & (own <= after))
    return found


def differenced(name: str, totals: Series, taken: Array, seconds: Array) -> Series:
    """The flow at each of `seconds`, from the totaliser's readings on either side of it."""
    amounts, times, _ = _steps(totals, taken)
    if len(amounts):
        in_line = _in_line(amounts)
        amounts, times = amounts[in_line], times[in_line]
        fresh = _fresh(amounts, times)
        amounts, times = amounts[fresh], times[fresh]
    rises = np.diff(amounts)
    is_sound = rises >= 0
    if len(rises) > 1:  # a reading that drops out and comes back is no rise
        is_sound[1:] &= ~((rises[:-1] < 0) & (rises[1:] > 3 * np.abs(np.median(rises))))
    step = np.searchsorted(times, seconds) - 1
    flows = np.append(np.where(is_sound, rises / np.diff(times), np.nan), np.nan)  # the last serves both ends
    found = Series.of(flows[np.where((step >= 0) & (step < len(rises)), step, -1)])
    found.flag(np.isnan(found.numbers), Reason.TOTALISER, _TOTALISER_STARTS(name=Name(name)))
    return found
