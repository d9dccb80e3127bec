"""How large a log may be. The limits are set so that a log within them is read and solved in 4 GB of memory.

Memory peaks when the results are returned as a DataFrame. A row then costs about 1.2 kB, and a
cell that is copied to the results about 0.1 kB.
"""

from dataclasses import dataclass

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Template

MOST_MEGABYTES = 2048  # of a file
MOST_UNPACKED_MEGABYTES = 1024  # of an xlsx or an ods
MOST_XLS_MEGABYTES = 100
MOST_SHEET_CELLS = 20_000_000  # in one sheet of an xlsx, or in all the sheets of an ods
MOST_ROWS = 1_200_000  # of all the files together
MOST_CELLS = 25_000_000  # of the columns that are needed
MOST_CELLS_WITH_UNREAD = 15_000_000  # beyond these, the columns that are not read are dropped
COST_OF_OBJECT = 2  # a workbook's cell takes as much memory as so many cells of a CSV file

_SHEET_TOO_LARGE = Template(
    "sheet-too-large",
    Level.INPUT,
    N_(
        "The sheet '{sheet}' reaches as far as the cell {cell}, so the workbook is over the limit of {limit} cells. "
        "Delete any rows and columns that are far from the table. Or save the sheet as CSV."
    ),
)
_TOO_MANY_ROWS = Template(
    "log-has-too-many-rows",
    Level.INPUT,
    N_(
        "The log has more than {limit} rows, which is the limit. "
        "Split the log into shorter periods, or export it with a longer time step."
    ),
)
_TOO_MANY_CELLS = Template(
    "log-has-too-many-cells",
    Level.INPUT,
    N_(
        "The log is too large. The program reads at most {limit} cells from a log, or half as many from a workbook. "
        "Split the log into shorter periods, or export fewer columns."
    ),
)


@dataclass
class Extent:
    """The size of a sheet, as far as it is known before the sheet is read. What is not known is 0."""

    last_row: int = 0  # that holds anything, counted from 1
    last_column: int = 0  # likewise
    rows: int = 0  # that hold anything
    cells: int = 0  # likewise

    @property
    def area(self) -> int:
        return self.last_row * self.last_column


def too_large(sheet_name: str, extent: Extent) -> InputError:
    """Return the refusal of a workbook's sheet that has too many cells."""
    from openpyxl.utils import get_column_letter

    last_cell = f"{get_column_letter(extent.last_column)}{extent.last_row}"
    return InputError(_SHEET_TOO_LARGE(sheet=sheet_name, cell=last_cell, limit=MOST_SHEET_CELLS))


class Room:
    """Counts the rows and the cells of the tables that are held so far."""

    def __init__(self) -> None:
        self._rows = 0
        self._cells = 0

    def has_room_for_unread(self, cells: int) -> bool:
        """Tell whether a table with so many cells may keep the columns that are not read."""
        return self._cells + cells <= MOST_CELLS_WITH_UNREAD

    def check_rows(self, rows: int) -> None:
        """Refuse a log that would be too long with so many more rows."""
        if self._rows + rows > MOST_ROWS:
            raise InputError(_TOO_MANY_ROWS(limit=MOST_ROWS))

    def check_cells(self, cells: int) -> None:
        """Refuse a log that would be too large with so many more cells."""
        if self._cells + cells > MOST_CELLS:
            raise InputError(_TOO_MANY_CELLS(limit=MOST_CELLS))

    def take(self, rows: int, cells: int) -> None:
        self._rows += rows
        self._cells += cells
