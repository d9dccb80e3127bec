"""Decide whether an amount such as 1.900 has a decimal mark, or a mark between its thousands.

An amount has no range of its own. So each mark is judged by the flow that it gives.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.cases.numbers import other_mark
from bagasse.flowsheets import instruments
from bagasse.readings.layout import stamps
from bagasse.readings.layout.cells import is_filled
from bagasse.readings.layout.table import Table
from bagasse.readings.layout.time_step import usual_step
from bagasse.readings.meaning import samples
from bagasse.readings.meaning.column import UNCLEAR, Column
from bagasse.solving.kernel import Array

_LOAD_FACTOR = 20.0  # a believable flow is within this factor of the expected flow
_BUSY_ROW = 0.75  # the quantile of the amounts by which their flow is judged
_MOST_STEPS = 0.75  # the share of a totaliser's steps that go in one direction
_TOP_CELLS = 1000  # of a column's sample, which follow one another in the log


def _is_believable(amounts: Array, seconds: float, expected: float) -> bool:
    """Tell whether some amounts give a believable flow, as each row's own or as the readings of a totaliser."""
    per_reading = [np.quantile(amounts, _BUSY_ROW)]
    steps = np.diff(amounts)
    steps = steps[steps != 0]
    if len(steps) and max((steps > 0).mean(), (steps < 0).mean()) > _MOST_STEPS:
        per_reading.append(np.median(np.abs(steps)))
    return any(expected / _LOAD_FACTOR <= amount / seconds <= expected * _LOAD_FACTOR for amount in per_reading)


def _believable_marks(column: Column, cells: Sequence[Any], table: Table, case: Definition) -> list[str]:
    """List the decimal marks with which a column gives a believable flow."""
    has_time = np.isfinite(table.stamps).any(axis=1) & table.faults.good
    seconds_per_row = usual_step(stamps.rough_seconds(table.stamps)[has_time])
    seconds = seconds_per_row * len(cells) / sum(map(is_filled, cells))
    expected = case.numbers.get(column.quantity.name) or instruments.typical_rate(column.quantity)
    scale, _ = column.conversion()
    return [mark for mark in ".," if _is_believable(samples.numbers_in(cells, mark) * scale, seconds, expected)]


def decide(column: Column, sample: Sequence[Any], table: Table, case: Definition) -> None:
    """Give a column of amounts its decimal mark, if the rest of its table has not shown it.

    If the other mark stays possible, the column is told so.
    """
    if not column.is_total or column.decimal not in ("", UNCLEAR) or samples.proven_marks(sample):
        return
    cells = sample[:_TOP_CELLS]
    with_point = samples.numbers_in(cells, ".")
    with_comma = samples.numbers_in(cells, ",")
    if len(with_point) != len(with_comma) or np.array_equal(with_point, with_comma):
        return

    marks = _believable_marks(column, cells, table, case)
    if not marks and column.decimal == UNCLEAR:
        return

    usual_mark = samples.usual_mark(table.delimiter)
    is_sure = len(marks) == 1 and (marks[0] == usual_mark or column.quantity.name in case.numbers)
    # A typical plant's flow is too weak a reason to take the point of a plain CSV file for a thousands mark.
    if is_sure or (len(marks) == 1 and column.decimal == UNCLEAR):
        column.decimal = marks[0]
    else:
        column.decimal = usual_mark
    if not is_sure:
        column.other_decimal = other_mark(column.decimal)
