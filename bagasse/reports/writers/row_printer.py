"""Print the table of a sweep or a log on standard output."""

import math
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from bagasse.engine.batch import RowBlock
from bagasse.engine.point_table import TableView
from bagasse.messages import N_, AllOf, Level, Name, Template
from bagasse.reports.tables.table import Heading, Table
from bagasse.reports.writers import csv, terminal

_MOST_ROWS_SHOWN = 200  # on a terminal
_RESULTS_SIDE_BY_SIDE = 4  # in one table on a terminal
_MOST_COLUMNS = 6  # a table with so many has no room for the status, unless a row failed
_FOOTER_WIDTH = 80

_ONLY_FIRST_ROWS_SHOWN = Template("only-first-rows-shown", Level.INFO, N_("Only the first {count} rows are shown."))
_NAMES_OF_COLUMNS = Template(
    "names-of-columns",
    Level.INFO,
    N_("The columns are {names:key}. To get every row and every column, write a file with -o FILE."),
)


class RowPrinter:
    """A table on standard output. It is JSON if that is asked for, CSV in a pipe, and a few columns on a terminal."""

    def __init__(self, view: TableView, lead: Sequence[str], chief: Sequence[str], as_json: bool) -> None:
        """Prepare the table.

        A terminal shows the `chief` columns, a few at a time. The `lead` columns, which tell the
        rows apart, stand in front of each few.
        """
        self._view = view
        self._as_json = as_json
        self._lead = list(lead)
        self._results = [name for name in chief if name not in lead]
        self._count = 0
        self._rows: list[dict[str, Any]] = []  # those that wait to be printed

    def add(self, block: RowBlock) -> None:
        """Take a block of rows. CSV is printed at once, and the other forms wait for `finish`."""
        block = self._view.converted(block)
        if self._as_json:  # the rows wait so that a failure leaves one valid document
            self._rows += _json_rows(block)
        elif sys.stdout.isatty():
            room = _MOST_ROWS_SHOWN - len(self._rows)
            names = [*self._lead, *self._results, "status"]
            for cells in islice(_rows(block, names), room):
                self._rows.append(dict(zip(names, cells, strict=True)))
        else:
            if self._count == 0:
                sys.stdout.write(csv.csv_header(block, self._view.units))
            sys.stdout.write(csv.csv_rows(block))
        self._count += len(block["status"])

    def finish(self) -> dict[str, Any]:
        """Print the rows that wait for a terminal. Return the rows that wait for a JSON document, under "rows"."""
        if self._as_json and self._count:
            return {"rows": self._rows}
        if self._rows:
            terminal.show(self._tables())
            self._print_footer()
        return {}

    def _tables(self) -> list[Table]:
        """Split the columns into tables that are narrow enough for a terminal."""
        if not self._results:
            return [self._table([])]
        starts = range(0, len(self._results), _RESULTS_SIDE_BY_SIDE)
        return [self._table(self._results[start : start + _RESULTS_SIDE_BY_SIDE]) for start in starts]

    def _table(self, results: Sequence[str]) -> Table:
        """Make the table of the lead columns and a few results."""
        names = [*self._lead, *results]
        has_failures = any(row["status"] != "solved" for row in self._rows)
        if has_failures or len(names) < _MOST_COLUMNS:
            names.append("status")
        headings = [Heading(self._view.label(name), self._view.units.get(name, "")) for name in names]
        rows = [[row[name] for name in names] for row in self._rows]
        return Table("Points", headings, rows)

    def _print_footer(self) -> None:
        """Give the dotted names of the columns, and say how to get what was not shown."""
        messages = []
        if self._count > _MOST_ROWS_SHOWN:
            messages.append(_ONLY_FIRST_ROWS_SHOWN(count=_MOST_ROWS_SHOWN))
        names = [Name(name) for name in (*self._lead, *self._results) if name in self._view.units]
        messages.append(_NAMES_OF_COLUMNS(names=AllOf(names)))
        for message in messages:
            terminal.say(textwrap.fill(message.text(), _FOOTER_WIDTH))


def _rows(block: RowBlock, names: Iterable[str]) -> Iterator[tuple[Any, ...]]:
    """Turn some columns of a block into rows of plain Python values."""
    columns = []
    for name in names:
        column = block[name]
        columns.append(column.tolist() if isinstance(column, np.ndarray) else column)
    return zip(*columns, strict=True)


def _json_rows(block: RowBlock) -> list[dict[str, Any]]:
    """Turn a block into one dictionary for each row."""
    names = list(block)
    return [dict(zip(names, map(_json_cell, cells), strict=True)) for cells in _rows(block, names)]


def _json_cell(cell: Any) -> Any:
    """Return a cell as JSON can hold it. JSON has no NaN and no dates."""
    if isinstance(cell, float):
        return cell if math.isfinite(cell) else None
    if cell is None or isinstance(cell, str | int):
        return cell
    return str(cell)
