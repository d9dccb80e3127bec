"""How large a log may be. The limits are set so that any log within them is read and solved in 4 GB of memory."""

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Template

MOST_MEGABYTES = 2048  # of a file
MOST_UNPACKED_MEGABYTES = 1024  # of an xlsx or an ods
MOST_XLS_MEGABYTES = 100
MOST_SHEET_CELLS = 20_000_000  # in one sheet of an xlsx, or in all the sheets of an ods
MOST_ROWS = 1_500_000  # of all the files together
MOST_CELLS = 30_000_000  # that are held; beyond these, the columns that are not read are dropped
COST_OF_OBJECT = 3  # a workbook's cell is a Python object, which takes as much memory as so many cells of text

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
        "The columns that are needed have more than {limit} cells, which is the limit. "
        "Split the log into shorter periods, or export fewer columns."
    ),
)


class Room:
    """Counts the rows and the cells of the tables that are held so far."""

    def __init__(self) -> None:
        self._rows = 0
        self._cells = 0

    def has_room_for(self, cells: int) -> bool:
        return self._cells + cells <= MOST_CELLS

    def check_rows(self, rows: int) -> None:
        """Refuse a log that would be too long with so many more rows."""
        if self._rows + rows > MOST_ROWS:
            raise InputError(_TOO_MANY_ROWS(limit=MOST_ROWS))

    def check_cells(self, cells: int) -> None:
        """Refuse a log that would be too large with so many more cells."""
        if not self.has_room_for(cells):
            raise InputError(_TOO_MANY_CELLS(limit=MOST_CELLS))

    def take(self, rows: int, cells: int) -> None:
        self._rows += rows
        self._cells += cells
