"""Gather the warnings that each job shows to people. Like warnings are merged into one."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from bagasse.engine.case_result import Result, warnings_of
from bagasse.messages import Message, Term, message_of
from bagasse.messages.grouping import grouped, grouped_by_case

if TYPE_CHECKING:  # a plain solve need not load the reader of logs
    from bagasse.engine.point_table import PointTable, RowCounts
    from bagasse.studies.calibration import Calibration


def of_result(result: Result) -> list[Message]:
    """List the warnings of one result."""
    return grouped(warnings_of(result))


def of_comparison(results: Mapping[str, Result]) -> list[Message]:
    """List the warnings of several results. The labels of the cases that a warning is about stand in front of it."""
    return grouped_by_case({label: warnings_of(result) for label, result in results.items()})


def of_calibration(calibration: Calibration) -> list[Message]:
    """List the warnings of a calibration."""
    return grouped(message_of(warning) for warning in calibration.warnings)


def of_rows(run: PointTable, tally: RowCounts, noun: Term) -> list[Message]:
    """List the warnings of a sweep or a log: first those of its case, then those of its rows, with their counts.

    `noun` is what a row is called, such as "points".
    """
    return [*grouped(run.notes), *tally.warning_messages(noun)]


def of_log_report(run: PointTable, tally: RowCounts, noun: Term) -> list[Message]:
    """List the warnings of a log's report. If any row failed or is left out, they end with the counts."""
    messages = of_rows(run, tally, noun)
    if tally.first_failure or tally.first_left_out:
        messages.append(tally.summary(noun))
    return messages
