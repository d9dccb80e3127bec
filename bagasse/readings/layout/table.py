"""The result of the layout step: a tidy table, with one row for each time and each column's full header."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from bagasse.messages import Message
from bagasse.readings.layout.stamps import rough_seconds
from bagasse.readings.series import Series
from bagasse.solving.kernel import Array


class Recogniser(Protocol):
    """All that the layout step may ask about a text. The answers help it to tell headers from other cells."""

    def name_of(self, text: str) -> str:
        """Return the name of the quantity that a header is or probably is, or "" if the text names none."""

    def is_known(self, text: str) -> bool:
        """Tell whether a header needs no guess: it is mapped under `[log]`, or it is a dotted or a plain name."""

    def is_sample(self, text: str) -> bool:
        """Tell whether a text names a laboratory's value, which a sheet may give once for all its rows."""

    def may_be_read(self, header: Sequence[str]) -> bool:
        """Tell whether a column with this full header may be read. The cells of any other column may be dropped."""

    def keeps_tag(self, header: Sequence[str]) -> bool:
        """Tell whether a tag becomes a column, in a sheet with one row for each tag and time."""


@dataclass(frozen=True)
class Place:
    """Where a table is."""

    file: str
    name: str  # of its sheet in a workbook, or ""

    @property
    def label(self) -> str:
        """The place, for a message."""
        return f"{self.file}, sheet '{self.name}'" if self.name else self.file


@dataclass
class TableColumn:
    """One column, with no meaning yet.

    `header` has the column's cell in each row of the header, from the top, and "" where there is
    none. Every column of a table has as many. A merged cell is repeated in each column under it,
    and `is_own` is false for those repeats. The sheet's titles are not part of the header. A unit
    that stands apart, below the header or at the foot, is the last cell.
    """

    header: tuple[str, ...]
    is_own: tuple[bool, ...]
    label: str  # for the output; no two columns of a table have the same
    sample: Sequence[Any]  # cells from the top of the column and from all over it
    cells: Array | None  # one for each row; None if a very large file left no room for a column that is not read
    has_bad_quality: Array | None = None  # for each row, if the log marks the quality of its readings
    says_when: bool = False  # it holds the rows' dates, times or shifts


@dataclass
class Table:
    """The rows of one sheet. A sheet gives several tables if its days or its tags have columns of their own."""

    file: str
    sheet: str  # its name in a workbook, or ""
    columns: list[TableColumn]
    count: int  # of rows
    stamps: Array  # for each row, as `layout.stamps` defines them; NaN where the row does not say when
    faults: Series  # rows that are labelled as totals, or whose cells have slipped
    first_row: int = 0  # of the header in the sheet, counted from 0
    data_row: int = 0  # where the data begin, counted likewise
    delimiter: str = ""  # of a CSV file
    guessed_encoding: str = ""  # of a CSV file that is not in Unicode, unless the user states it
    in_python: bool = False  # it is a DataFrame
    is_long: bool = False  # the sheet had one row for each tag and time
    has_shifts: bool = False  # its rows are shifts, and not hours
    how: Message | None = None  # says how the sheet was turned, if it was
    notes: list[Message] = field(default_factory=list)
    titles: Sequence[str] = ()  # the text of each row above the data, without the cells of the header

    @property
    def place(self) -> Place:
        return Place(self.file, self.sheet)

    @property
    def label(self) -> str:
        """The table's place, for a message."""
        return self.place.label


def rough_times(row_stamps: Array, faults: Series) -> Array:
    """Return the rough time of each row that has a time and no fault, in seconds."""
    is_timed = np.isfinite(row_stamps).any(axis=1) & faults.good
    return np.asarray(rough_seconds(row_stamps)[is_timed])
