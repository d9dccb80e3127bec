"""The hours and the tonnes of the rows that are left out of a period, as the log itself gives them."""

from typing import Any

import numpy as np

from bagasse.flowsheets import outline
from bagasse.readings.layout.stamps import HOUR
from bagasse.readings.period.log import Log
from bagasse.readings.series import NOT_OF_PERIOD, WORDS, Reason, Series
from bagasse.solving.kernel import Array

KG_PER_TONNE = 1000.0
KJ_PER_MWH = 3.6e6

_FLOWS = {  # for each key, the first of its columns that the log has is used
    "steam": ("steam.flow",),
    "fuel": ("fuel.measured_flow", "fuel.flow"),
    "cane": (outline.CANE_CRUSHED,),
    "process_steam": (outline.PROCESS_STEAM_FLOW,),
}
_POWERS = {"logged_gross": outline.GENERATION, "logged_export": outline.EXPORT}

_NOT_LEFT_OUT_OF_PERIOD = (Reason.NONE, *NOT_OF_PERIOD)  # such a row counts, or is no part of the period
_MAY_BE_STOPPED = (Reason.BANKED, Reason.NO_TIME)  # such a row has hours only if it has a flow or a power
_HOLDS_A_READING = (Reason.NONE, Reason.BANKED, Reason.OVER_RANGE)  # unlike an error code, or a cell marked as bad


class Uncounted:
    """What each left-out row of a log holds. `reasons` has the `Reason` why each row is left out.

    The figures are "hours", the tonnes of "steam", "fuel", "cane" and "process_steam", and the MWh of
    "logged_gross" and "logged_export". If the log has no column for a figure, "steam" is None and any other is missing.
    In the methods, `rows` holds the numbers of some rows of the log.
    """

    def __init__(self, log: Log, reasons: Array) -> None:
        self._reasons = reasons
        seconds = np.nan_to_num(log.seconds)
        self._amounts = {"hours": seconds / HOUR}

        has_flow = np.zeros(log.count, dtype=bool)
        for key, names in _FLOWS.items():
            logged_names = [name for name in names if name in log.series]
            if logged_names:
                flow = np.maximum(_readings(log.series[logged_names[0]]), 0.0)
                self._amounts[key] = flow * seconds / KG_PER_TONNE
                has_flow |= flow > 0
        for key, name in _POWERS.items():
            if name in log.series:
                self._amounts[key] = _readings(log.series[name]) * seconds / KJ_PER_MWH
                has_flow |= self._amounts[key] != 0

        may_be_stopped = np.isin(reasons, _MAY_BE_STOPPED) | starts_totaliser(log, reasons)
        may_have_run = has_flow | ~may_be_stopped
        self._is_uncounted = may_have_run & ~np.isin(reasons, _NOT_LEFT_OUT_OF_PERIOD)

    def total(self, rows: Array) -> dict[str, Any]:
        """Return the figures of those of these rows that are left out."""
        uncounted_rows = rows[self._is_uncounted[rows]]
        figures: dict[str, Any] = {"hours": 0.0, "steam": None}
        for key, amounts in self._amounts.items():
            figures[key] = float(amounts[uncounted_rows].sum())
        return figures

    def by_reason(self, rows: Array) -> dict[str, dict[str, Any]]:
        """Return the figures for each reason why any of these rows is left out."""
        reasons = self._reasons[rows]
        figures = {}
        for reason in np.unique(reasons[self._is_uncounted[rows]]).tolist():
            figures[WORDS[reason]] = self.total(rows[reasons == reason])
        return figures


def starts_totaliser(log: Log, reasons: Array) -> Array:
    """Tell which row only gives a totaliser its first reading. The log's time starts at that row."""
    times = log.timeline.seconds if log.timeline.exists else np.arange(log.count)
    return np.asarray((reasons == Reason.TOTALISER) & (times == np.nanmin(times)))


def _readings(series: Series) -> Array:
    """Return a column's numbers, with zero where a cell holds no reading."""
    holds_reading = np.isin(series.reason, _HOLDS_A_READING) & np.isfinite(series.numbers)
    return np.where(holds_reading, series.numbers, 0.0)
