"""What a sample of a column's cells shows before the column is read: its numbers, its unit and its decimal mark."""

import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.cases.numbers import MEASURE, THREE_DIGITS, number
from bagasse.errors import InputError
from bagasse.flowsheets import instruments
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings.layout.cells import is_number, text_of
from bagasse.readings.meaning.column import UNCLEAR, Column
from bagasse.solving.kernel import Array

_OTHER_MARK = {".": ",", ",": "."}
_MARKS_BY_SETTING = {"point": ".", "comma": ","}
_LOAD_FACTOR = 20.0  # a logged load is within this factor of the case's load
_CELLS_WITH_UNITS = 50  # from the top, in which a unit is sought


def _measures(cells: Iterable[Any]) -> list[re.Match[str]]:
    matches = (MEASURE.fullmatch(text_of(cell).lstrip("'")) for cell in cells if isinstance(cell, str))
    return [match for match in matches if match]


def _number(cell: Any, mark: str) -> float:
    if not is_number(cell):
        return math.nan
    with suppress(InputError, OverflowError):
        if not isinstance(cell, str):
            return float(cell)
        digits = _measures([cell])[0][1]
        return number(digits, mark if THREE_DIGITS.fullmatch(digits) else "")
    return math.nan


def number_of_each(cells: Iterable[Any], mark: str) -> Array:
    """Return each cell's number as the file has it, or NaN. `mark` decides only a number such as 1,200."""
    return np.array([_number(cell, mark) for cell in cells], dtype=float)


def numbers_in(cells: Iterable[Any], mark: str) -> Array:
    """Return the numbers among some cells, without the cells that have none."""
    numbers = number_of_each(cells, mark)
    return np.asarray(numbers[np.isfinite(numbers)])


def has_numbers(cells: Sequence[Any]) -> bool:
    """Tell whether any of some cells is a number."""
    return any(map(is_number, cells))


def unit_in(cells: Sequence[Any]) -> str:
    """Return the unit that the cells carry themselves, as in "54 %", or "" if they carry none."""
    numbers = [cell for cell in cells[:_CELLS_WITH_UNITS] if is_number(cell)]
    return next((match[2] for match in _measures(numbers) if match[2]), "")


def proven_marks(cells: Iterable[Any]) -> set[str]:
    """Return the marks that cells prove to be decimal. "6,5" and "1.000.000" prove the comma, and "6,500" nothing."""
    proven = set()
    for match in _measures(set(cells)):
        marks = re.findall("[.,]", match[1])
        if not marks or THREE_DIGITS.fullmatch(match[1]):
            continue
        last = marks[-1]
        proven.add(last if marks.count(last) == 1 else _OTHER_MARK[last])
    return proven


def possible_range(case: Definition, quantity: Quantity) -> tuple[float, float]:
    """Return the range in which a column of a quantity can lie, in the results' unit."""
    stated = case.numbers.get(quantity.name)
    if stated and quantity.role & (Role.LOAD | Role.DEMAND):
        return stated / _LOAD_FACTOR, stated * _LOAD_FACTOR
    low, high = instruments.plausible(quantity)
    own_low, own_high = case.log_limits.get(quantity.name, (-math.inf, math.inf))
    if math.isfinite(own_low):
        low = own_low
    if math.isfinite(own_high):
        high = own_high
    return low, high


def _mark_by_range(column: Column, unclear_digits: Sequence[str], case: Definition) -> str:
    """Return the only mark with which most of a column's numbers are possible, or "" if there is no such mark."""
    low, high = possible_range(case, column.quantity)
    scale, offset = column.conversion()
    fitting = []
    for mark in _OTHER_MARK:
        are_possible = [low <= number(digits, mark) * scale + offset <= high for digits in unclear_digits]
        if np.mean(are_possible) > 0.5:
            fitting.append(mark)
    return fitting[0] if len(fitting) == 1 else ""


def usual_mark(delimiter: str) -> str:
    """Return the decimal mark that is usual in a file with this delimiter."""
    return "," if delimiter == ";" else "."


def stated_mark(sample: Sequence[Any], case: Definition) -> str:
    """Return the mark that a column's own cells prove, else the mark that the case states, else nothing."""
    own_marks = proven_marks(sample)
    if own_marks:
        return own_marks.pop() if len(own_marks) == 1 else UNCLEAR
    return _MARKS_BY_SETTING.get(case.words.get("log.decimal", ""), "")


def _mark_of(column: Column, sample: Sequence[Any], table_mark: str, case: Definition) -> str:
    """Return a column's stated mark, else its mark by its range, else the mark of the other columns."""
    if stated := stated_mark(sample, case):
        return stated

    unclear_digits = [match[1] for match in _measures(set(sample)) if THREE_DIGITS.fullmatch(match[1])]
    has_no_range = column.is_total or (column.quantity.kind.needs_unit and not column.unit)
    if not unclear_digits or has_no_range:
        return table_mark
    mark = _mark_by_range(column, unclear_digits, case) or table_mark
    if not mark and any("," in digits for digits in unclear_digits):
        return UNCLEAR
    return mark


def choose_marks(columns: Sequence[Column], samples: Sequence[Sequence[Any]], delimiter: str, case: Definition) -> str:
    """Give each of a table's columns its decimal mark. Return the mark that they show for the table."""
    proven: set[str] = set()
    for sample in samples:
        proven |= proven_marks(sample)
    table_mark = "".join(proven)
    # Semicolons come from where 80.000 is eighty thousand, so there a point needs proof.
    if len(proven) > 1 or (not proven and delimiter == ";"):
        table_mark = UNCLEAR

    for column, sample in zip(columns, samples, strict=True):
        column.decimal = _mark_of(column, sample, table_mark, case)

    shown_by_ranges = {column.decimal for column in columns} - {UNCLEAR, ""}
    if not proven and len(shown_by_ranges) == 1:
        (table_mark,) = shown_by_ranges
        for column in columns:
            if column.decimal == UNCLEAR:
                column.decimal = table_mark
    return table_mark
