"""Tell a sheet that sums up the other sheets of a workbook, so that its readings are not counted twice."""

import re
from collections.abc import Sequence

import numpy as np

from bagasse.cases.spelling import unaccented
from bagasse.messages import N_, Level, Message, Template
from bagasse.readings.layout import stamps
from bagasse.readings.layout.building import NamedTable
from bagasse.readings.layout.table import Table, rough_times
from bagasse.readings.layout.time_step import usual_step

_SUMMARY = re.compile(r"summar|resum|total|average|\bavg\b|\bmedias?\b|promedio|overview|consolidad|\bkpi|\bstats?\b")
_LEAST_ROWS_SUMMED = 6  # of the other sheets, in one row of a summary

_NOTHING_FILLED_IN = Template(
    "sheet-not-filled-in",
    Level.INFO,
    N_("Nothing is filled in."),
)
_SUMMARY_BY_NAME = Template(
    "sheet-summary-by-name",
    Level.INFO,
    N_("Its name shows that it is a summary."),
)
_SUMMARY_WITHOUT_HOURS = Template(
    "sheet-summary-without-hours",
    Level.INFO,
    N_("It seems to be a summary, because it has no times of day and the other sheets do."),
)
_SUMMARY_OF_DAYS = Template(
    "sheet-summary-of-days",
    Level.INFO,
    N_("It seems to be a summary, with one row for each day of the other sheets."),
)


def _is_called_summary(table: Table) -> bool:
    return bool(_SUMMARY.search(unaccented(table.sheet).lower()))


def _has_hours(table: Table) -> bool:
    return stamps.has_hours(table.stamps) and not table.has_shifts


def _has_row_for_each_day(table: Table, others: Sequence[Table]) -> bool:
    own = rough_times(table.stamps, table.faults)
    if len(own) < 2:
        return False
    theirs = np.concatenate([rough_times(other.stamps, other.faults) for other in others])
    least_step = max(_LEAST_ROWS_SUMMED * usual_step(theirs), stamps.DAY)
    return usual_step(own) >= least_step and bool(np.isin(own // stamps.DAY, theirs // stamps.DAY).all())


def why_a_summary(named: NamedTable, among: Sequence[NamedTable]) -> Message | None:
    """Return why a table is taken as a summary of others that have the same names, or None if it is not."""
    table = named.table
    alike = [other for other in among if other is not named and other.names & named.names]
    if named.is_known:
        alike = [other for other in alike if other.is_known]
    if not table.sheet or not alike:
        return None
    if not named.has_readings:
        return _NOTHING_FILLED_IN()

    others = [other.table for other in alike]
    if _is_called_summary(table) and not all(map(_is_called_summary, others)):
        return _SUMMARY_BY_NAME()

    their_names = {name for other in alike for name in other.names}
    has_times = len(rough_times(table.stamps, table.faults)) > 0
    if named.names < their_names and has_times:  # as a laboratory's sheet of samples does
        return None
    if not _has_hours(table) and any(map(_has_hours, others)):
        return _SUMMARY_WITHOUT_HOURS()
    if _has_row_for_each_day(table, others):
        return _SUMMARY_OF_DAYS()
    return None
