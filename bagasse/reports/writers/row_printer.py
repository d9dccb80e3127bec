"""The table of a sweep or a log, on standard output."""

import math
import sys
import textwrap
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

import numpy as np

from bagasse.engine.batch import RowBlock
from bagasse.engine.point_table import TableView
from bagasse.reports.tables.table import Table, header
from bagasse.reports.writers import csv, terminal

_MOST_SHOWN = 200  # rows on a terminal
_SIDE_BY_SIDE = 4


def _json_cell(cell: Any) -> Any:
    if isinstance(cell, float):
        return cell if math.isfinite(cell) else None
    return cell if cell is None or isinstance(cell, str | int) else str(cell)


def _cells(block: RowBlock, names: Iterable[str]) -> Iterable[tuple[Any, ...]]:
    return zip(*(block[n].tolist() if isinstance(block[n], np.ndarray) else block[n] for n in names), strict=True)


class RowPrinter:
    """A table on standard output: JSON if asked, CSV into a pipe, and its chief columns on a terminal."""

    def __init__(self, view: TableView, lead: Sequence[str], chief: Sequence[str], as_json: bool) -> None:
        """On a terminal, the `lead` columns stand in front of every few of the `chief` ones."""
        self._view, self._as_json, self._lead = view, as_json, len(lead)
        self._chief = [*lead, *(name for name in chief if name not in lead), "status"]
        self._count = 0
        self._rows: list[Any] = []

    def add(self, block: RowBlock) -> None:
        block = self._view.converted(block)
        if self._as_json:  # kept to the end, so that a failure leaves one valid document
            self._rows += [dict(zip(block, map(_json_cell, row), strict=True)) for row in _cells(block, block)]
        elif sys.stdout.isatty():
            self._rows += islice(_cells(block, self._chief), _MOST_SHOWN - len(self._rows))
        else:
            sys.stdout.write(("" if self._count else csv.csv_header(block, self._view.units)) + csv.csv_rows(block))
        self._count += len(block["status"])

    def finish(self) -> dict[str, Any]:
        """Print what waits. Returns the rows for a JSON document, unless they went to a file."""
        if self._as_json and self._count:
            return {"rows": self._rows}
        if self._rows:
            headers = [
                header(textwrap.fill(self._view.label(n), 12, break_long_words=False), self._view.units.get(n, ""))
                for n in self._chief
            ]
            *others, status = range(self._lead, len(headers))
            for first in range(0, len(others) or 1, _SIDE_BY_SIDE):
                places = [*range(self._lead), *others[first : first + _SIDE_BY_SIDE]]
                places += [status] * (len(places) < 6 or any(row[status] != "solved" for row in self._rows))
                rows = [[row[place] for place in places] for row in self._rows]
                terminal.show([Table("Points", [headers[place] for place in places], rows)])
            more = f"These are the first {_MOST_SHOWN}. " * (self._count > _MOST_SHOWN)
            named = ", ".join(name for name in self._chief if name in self._view.units)
            terminal.say(textwrap.fill(f"{more}The columns are {named}. -o FILE writes every row and column.", 80))
        return {}
