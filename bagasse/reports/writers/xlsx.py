"""Write workbooks. Numbers stay numbers, and text stays text, even if it looks like a formula."""

import contextlib
import datetime
import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from bagasse import __version__
from bagasse.cases.unit_systems import UnitSystem
from bagasse.files import Where, replacing
from bagasse.reports.sheet_group import SheetGroup
from bagasse.reports.tables.table import Heading, Table

MOST_ROWS = 1_048_575  # under the header of one sheet
MOST_COLUMNS = 16_384

_LONGEST_SHEET_NAME = 29  # Excel allows 31 characters, and a repeated name gets a number
_LONGEST_LABEL = 10  # of a case, in front of its sheets' names
_DEFAULT_WIDTH = 10  # of a column, in characters
_LARGEST_WIDTH = 90
_WIDTH_MARGIN = 2
_NOT_ALLOWED_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_ALLOWED_IN_SHEET_NAME = re.compile(r"[\[\]:*?/\\'\x00-\x1f]")


class Book:
    """A workbook that is written row by row, in constant memory."""

    def __init__(self) -> None:
        self._workbook = Workbook(write_only=True)
        self._sheets: list[Any] = []  # of the present table, which needs several if it is very wide

    def sheet(self, title: str, headers: Sequence[str], widths: Sequence[int] = ()) -> None:
        """Begin a new table. `widths` are those of its columns' cells, in characters, if they are known.

        The columns that do not fit on one sheet go on in another sheet.
        """
        cell_widths = widths or [_DEFAULT_WIDTH] * len(headers)
        column_widths = [_column_width(header, width) for header, width in zip(headers, cell_widths, strict=True)]
        self._sheets = []
        for first in range(0, len(headers), MOST_COLUMNS):
            sheet = self._workbook.create_sheet(_sheet_name(title))
            sheet.freeze_panes = "A2"
            for number, width in enumerate(column_widths[first : first + MOST_COLUMNS], start=1):
                sheet.column_dimensions[get_column_letter(number)].width = width
            self._sheets.append(sheet)
        self._append([self._cell(header, bold=True) for header in headers])

    def add(self, rows: Iterable[Iterable[Any]]) -> None:
        """Add rows to the present table."""
        for row in rows:
            self._append([self._cell(value) for value in row])

    def save(self, where: Where) -> None:
        """Write the workbook to a file. An earlier file stays whole until the new one is complete."""
        with replacing(where) as draft:
            self._workbook.save(draft)

    def discard(self) -> None:
        """Close the sheets of a workbook that will not be saved."""
        for sheet in self._workbook.worksheets:
            if not sheet.closed:
                with contextlib.suppress(OSError, StopIteration):
                    sheet.close()

    def _append(self, cells: list[Any]) -> None:
        """Add one row, with each part of it on the sheet that holds those columns."""
        for index, sheet in enumerate(self._sheets):
            first = index * MOST_COLUMNS
            sheet.append(cells[first : first + MOST_COLUMNS])

    def _cell(self, value: Any, bold: bool = False) -> Any:
        """Return what a sheet takes for a value. None is an empty cell."""
        if isinstance(value, float):
            return value if math.isfinite(value) else None
        if value is None or value == "":
            return None
        has_time_zone = getattr(value, "tzinfo", None) is not None  # a workbook can hold such a time only as text
        if isinstance(value, int | datetime.date | datetime.time) and not has_time_zone:
            return value
        cell = WriteOnlyCell(self._sheets[-1], _NOT_ALLOWED_IN_XML.sub(" ", str(value)))
        cell.data_type = "s"  # a string, and never a formula
        if bold:
            cell.font = Font(bold=True)
        return cell


def _sheet_name(title: str) -> str:
    """Turn a title into a name that a sheet may have."""
    name = _NOT_ALLOWED_IN_SHEET_NAME.sub(" ", title)
    name = _NOT_ALLOWED_IN_XML.sub(" ", name)
    return name.strip()[:_LONGEST_SHEET_NAME] or "Table"


def _column_width(header: str, cell_width: int) -> int:
    """Return a width that shows a column's header and its cells, within reason."""
    needed = max(len(header), cell_width)
    return min(needed, _LARGEST_WIDTH) + _WIDTH_MARGIN


def write(title: str, groups: Sequence[SheetGroup], units: UnitSystem, where: Path) -> None:
    """Write a sheet for each table. A last sheet, "About", lists the title, the warnings and the footnotes."""
    book = Book()
    about = [("Title", title), ("Version", f"bagasse {__version__}")]
    for group in groups:
        subject = f"Warning {group.label}".strip()
        about += [(subject, warning.text(units)) for warning in group.warnings]
        for table in group.tables:
            sheet_title = f"{group.label[:_LONGEST_LABEL]} {table.sheet_title or table.title}".strip()
            _add_table(book, sheet_title, table)
            about += [(sheet_title, footnote) for footnote in table.footnote_texts()]
    _add_table(book, "About", Table("About", (Heading("Subject"), Heading("Text")), about))
    book.save(where)


def _add_table(book: Book, sheet_title: str, table: Table) -> None:
    """Add one table to a workbook, on a sheet of its own."""
    widths = []
    for cells in zip(*table.texts(), strict=True):
        widths.append(max(len(cell) for cell in cells))
    book.sheet(sheet_title, table.sheet_headers, widths)
    book.add(table.rows)
    if table.has_footnotes_in_sheet and table.footnotes:
        empty_row = [None]
        book.add([empty_row])
        book.add([footnote] for footnote in table.footnote_texts())
