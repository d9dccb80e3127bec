"""A table, which is made once for the terminal, the HTML page, the workbook and the manual.

People see plain words: the `title`, each heading's `label`, and the `captions` in place of the
first column. Programs read the workbook, so it keeps the titles, the headers and the first column
that were released.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from bagasse.cases.unit_systems import SI, DisplayUnit, UnitSystem
from bagasse.messages import Message

Cell = str | float | None

_LEAST_WITHOUT_DECIMALS = 999.95  # to four figures, this rounds to 1,000
_ROUNDING_NOISE = 1e-9  # a solution that should be zero is no further from it


def header(name: str, unit: str) -> str:
    """Write a column's name with its unit, as in "Flow [t/h]"."""
    if not unit:
        return name
    return f"{name} [{unit}]"


@dataclass(frozen=True)
class Heading:
    """What stands over one column, and how the column's numbers are rounded."""

    label: str
    unit: str = ""
    places: int | None = None  # decimals; None gives about four figures
    in_sheet: str = ""  # the label in a workbook, if it differs
    has_unit_in_sheet: bool = True
    holds_names: bool = False  # the cells are dotted names, which are shown dimmed

    @property
    def sheet_header(self) -> str:
        """The text over the column in a workbook."""
        label = self.in_sheet or self.label
        if self.has_unit_in_sheet:
            return header(label, self.unit)
        return label


class Caption(NamedTuple):
    """What people see of a row in place of its first cell."""

    label: str
    name: str = ""  # dotted, with * for "lhv or hhv"


@dataclass(frozen=True)
class Table:
    """Rows under their headings, with footnotes. The cells are already in `units`, and the footnotes are not."""

    title: str
    headings: Sequence[Heading]
    rows: Sequence[Sequence[Cell]]
    captions: Sequence[Caption] = ()  # one for each row, or none
    footnotes: Sequence[Message] = ()
    units: UnitSystem = SI
    folded: bool = False  # a page hides the rows until the reader asks for them
    sheet_title: str = ""  # the title in a workbook, if it differs
    has_footnotes_in_sheet: bool = (
        False  # a workbook lists all footnotes on its last sheet; these go under the rows too
    )

    @property
    def headers(self) -> list[str]:
        """The text over each column, for people."""
        return [header(heading.label, heading.unit) for heading in self.headings]

    @property
    def sheet_headers(self) -> list[str]:
        """The text over each column in a workbook."""
        return [heading.sheet_header for heading in self.headings]

    def for_people(self, names: bool = True) -> "Table":
        """Return the table with its captions in place of the first column.

        With `names`, a last column holds the rows' dotted names, if any row has one.
        """
        if not self.captions:
            return self
        shows_names = names and any(caption.name for caption in self.captions)
        headings = list(self.headings)
        if shows_names:
            headings.append(Heading("Name", holds_names=True))

        rows = []
        for caption, row in zip(self.captions, self.rows, strict=True):
            cells: list[Cell] = [caption.label, *row[1:]]
            if shows_names:
                cells.append(caption.name)
            rows.append(cells)
        return replace(self, headings=headings, rows=rows, captions=())

    def name_of(self, row: int) -> str:
        """Return the dotted name of a row's first value, or "" if the row has no name or no such value."""
        if not self.captions or self.rows[row][1] is None:
            return ""
        return self.captions[row].name.replace("*", "lhv")

    def texts(self) -> list[list[str]]:
        """Write every cell as text."""
        rows = []
        for row in self.rows:
            rows.append([shown(cell, heading.places) for cell, heading in zip(row, self.headings, strict=True)])
        return rows

    def footnote_texts(self) -> list[str]:
        """Write every footnote in the table's units."""
        return [footnote.text(self.units) for footnote in self.footnotes]

    def numeric(self) -> list[bool]:
        """Tell for each column whether it holds any number."""
        return [self._holds_numbers(column) for column in range(len(self.headings))]

    def _holds_numbers(self, column: int) -> bool:
        return any(isinstance(row[column], float | int) for row in self.rows)


def with_rows(tables: Sequence[Table]) -> list[Table]:
    """Leave out the tables that are empty."""
    return [table for table in tables if table.rows]


def heat_flow_heading(label: str, unit: DisplayUnit) -> Heading:
    """Make the heading of a column of heat flows. They are whole in kW, and have two decimals in a larger unit."""
    if unit.scale <= 1:
        return Heading(label, unit.label, places=0)
    return Heading(label, unit.label, places=2)


def to_two_figures(spread: float) -> float:
    """Round an uncertainty to the two figures that mean something."""
    return float(f"{spread:.2g}")


def shown(cell: Cell, places: int | None = None) -> str:
    """Write a cell as text. A number has `places` decimals, or else four figures, or is whole from 1,000 up.

    >>> shown(86.4213), shown(655205.4), shown(0.000123456), shown(-1e-9, 2)
    ('86.42', '655,205', '0.0001235', '0.00')
    """
    if isinstance(cell, str):
        return cell
    if cell is None or math.isnan(cell):
        return ""
    if places is None:
        if abs(cell) <= _ROUNDING_NOISE:
            return "0"
        if abs(cell) < _LEAST_WITHOUT_DECIMALS:
            return f"{cell:.4g}"
        places = 0
    rounded = round(cell, places) + 0.0  # adding zero turns -0.0 into 0.0
    return f"{rounded:,.{places}f}"
