"""Write blocks of rows as CSV text. A block maps each column's name to its cells."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from bagasse.reports.tables.table import header
from bagasse.solving.kernel import Array

PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,14})(?:\.\d+)?(?:[eE][+-]?\d{1,2})?")
"""A number as a spreadsheet reads it back unchanged: it has no leading zeros, and at most 15 whole digits."""

_FORMULA_STARTS = ("=", "+", "-", "@")
_NEEDS_QUOTES = re.compile(r'[",\r\n]')
_ANY_NEEDS_ESCAPING = re.compile(r'[",\r\n]|(?:^|\0)\s*[=+@-]')  # in a column's cells, joined by \0
_NUMBER_FORMAT = "%.10g"


def headers(block: Mapping[str, Any], units: Mapping[str, str]) -> list[str]:
    """List the header of each column, with its unit if `units` has one for it."""
    return [header(name, units.get(name, "")) for name in block]


def csv_header(block: Mapping[str, Any], units: Mapping[str, str]) -> str:
    """Write the line of headers."""
    return ",".join(_escaped_column(headers(block, units))) + "\n"


def csv_rows(block: Mapping[str, Any]) -> str:
    """Write a line for each row of a block.

    The solved rows and the failed rows are written apart, because within each group most columns
    are either all numbers or all empty.
    """
    columns = []
    for column in block.values():
        if _holds_numbers(column):
            columns.append(column)
        else:
            columns.append(np.array(_escaped_column(column), dtype=object))

    is_solved = block["status"] == "solved"
    lines = np.empty(len(is_solved), dtype=object)
    for rows in (np.flatnonzero(is_solved), np.flatnonzero(~is_solved)):
        if len(rows):
            lines[rows] = _lines([column[rows] for column in columns])
    return "".join(lines)


def _lines(columns: Sequence[Array]) -> list[str]:
    """Write some rows. For speed, one pattern formats a whole row, and the constant columns are already in it."""
    patterns = []
    varying_columns = []
    for column in columns:
        pattern, cells = _pattern_and_cells(column)
        patterns.append(pattern)
        if cells:
            varying_columns.append(cells)
    line_pattern = ",".join(patterns) + "\n"
    return [line_pattern % row for row in zip(*varying_columns, strict=True)]


def _pattern_and_cells(column: Array) -> tuple[str, list[Any]]:
    """Return a column's part of the row's pattern, and the cells that fill that part. A constant needs no cells."""
    if not _holds_numbers(column):
        return "%s", column.tolist()
    is_missing = np.isnan(column)
    if is_missing.all():
        return "", []
    if is_missing.any():
        return "%s", ["" if math.isnan(value) else _NUMBER_FORMAT % value for value in column.tolist()]
    if (column == column[0]).all():
        constant = column[0] + 0.0  # adding zero turns -0.0 into 0.0
        return _NUMBER_FORMAT % constant, []
    return _NUMBER_FORMAT, column.tolist()


def _holds_numbers(column: Any) -> bool:
    """Tell whether a column is an array of floats."""
    return isinstance(column, np.ndarray) and column.dtype.kind == "f"


def _escaped_column(column: Sequence[Any]) -> list[str]:
    """Write a column's cells as CSV fields. One search of the whole column usually shows that none needs escaping."""
    texts = ["" if cell is None else str(cell) for cell in column]
    if not _ANY_NEEDS_ESCAPING.search("\0".join(texts)):
        return texts
    escaped = {text: _escaped(text) for text in set(texts)}
    return [escaped[text] for text in texts]


def _escaped(text: str) -> str:
    """Write one text as a CSV field.

    A spreadsheet runs a field that begins with = + - or @ as a formula, unless ' comes first.
    """
    looks_like_formula = text.lstrip().startswith(_FORMULA_STARTS)
    if looks_like_formula and not PLAIN_NUMBER.fullmatch(text.strip().replace(",", ".")):
        text = "'" + text
    if _NEEDS_QUOTES.search(text):
        text = '"' + text.replace('"', '""') + '"'
    return text
