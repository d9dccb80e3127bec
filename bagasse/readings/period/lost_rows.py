"""Warn when much of a period is left out for bad data."""

import numpy as np

from bagasse.messages import Level, Measure, Message, N_plural, Sentences, Template, Term
from bagasse.modelling import kinds
from bagasse.readings.period.log import Log
from bagasse.readings.period.uncounted import starts_totaliser
from bagasse.readings.series import NOT_OF_PERIOD, WORDS, Reason
from bagasse.solving.kernel import Array

_LARGE_SHARE = 0.1  # of the time in which the plant ran
_NOT_RUNNING = (Reason.BANKED, *NOT_OF_PERIOD)

_MUCH_LEFT_OUT = Template(
    "much-of-period-left-out",
    Level.INPUT,
    N_plural(
        "{count} row is left out, which is {share:.0f} of the period. So the totals and the means are only for the "
        'rest of the period. The reason is "{reason}". {example}',
        "{count} rows are left out, which is {share:.0f} of the period. So the totals and the means are only for the "
        'rest of the period. The commonest reason is "{reason}". {example}',
    ),
    brief="much of the period left out",
)


def warnings(log: Log, reasons: Array) -> list[Message]:
    """Warn if the rows that cannot be used are a large share of the period. `reasons` says why each is left out."""
    is_running = ~np.isin(reasons, _NOT_RUNNING) & ~starts_totaliser(log, reasons)
    is_lost = is_running & (reasons != Reason.NONE)
    if not is_lost.any() or not (reasons == Reason.NONE).any():  # a log without any row that counts is refused
        return []

    share = _share_of_time(log.seconds[is_running], is_lost[is_running])
    if share < _LARGE_SHARE:
        return []
    commonest = int(np.bincount(reasons[is_lost]).argmax())
    first_row = int(np.flatnonzero(is_lost & (reasons == commonest))[0])
    warning = _MUCH_LEFT_OUT(
        count=int(is_lost.sum()),
        share=Measure(100 * share, kinds.PERCENT),
        reason=Term(WORDS[commonest]),
        example=_fault_of_row(log, first_row, commonest),
    )
    return [warning]


def _share_of_time(seconds: Array, is_lost: Array) -> float:
    """Return the share of the time that is lost. If any row's duration is not known, return the share of the rows."""
    if np.isnan(seconds).any():
        return float(is_lost.mean())
    return float(seconds[is_lost].sum() / seconds.sum())


def _fault_of_row(log: Log, row: int, reason: int) -> Sentences:
    """Say what is wrong with the readings of one row. Say nothing if the row only has no solution."""
    for series in (log.faults, *log.series.values()):
        if series.reason[row] == reason:
            return Sentences([series.why[row]])
    return Sentences([])
