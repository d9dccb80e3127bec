"""The rows under a header, stored as columns. Where memory is short, only the columns that are needed are stored."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

import numpy as np

from bagasse.readings.layout.cells import is_filled, is_number, sample_of, without_dittos
from bagasse.readings.layout.limits import COST_OF_OBJECT, Room
from bagasse.readings.layout.sheets import Row, Sheet
from bagasse.solving.kernel import Array

_TEXT = np.dtypes.StringDType()  # text takes a quarter of the memory in NumPy's own strings
_CELLS_IN_CHUNK = 200_000
_TOP_CELLS = 200  # of a dropped column, that are kept as its sample
_MOST_DISTINCT = 3000

Chooser = Callable[[Sequence[Array]], Collection[int]]
"""Given the top of each column, it returns the places of the columns that are needed."""


@dataclass
class Body:
    """The cells of the rows that hold anything. A column that is empty or dropped takes no memory."""

    columns: list[Array]
    has_slipped: Array  # for each row: it has a number to the right of the header's last column
    dropped: dict[int, list[Any]] = field(default_factory=dict)  # a sample of each dropped column, by its place

    @property
    def count(self) -> int:
        return len(self.has_slipped)

    def of_rows(self, rows: Array | slice) -> "Body":
        """Return only some of the rows."""
        has_slipped = self.has_slipped[rows]
        columns = [blank(len(has_slipped)) if is_blank(column) else column[rows] for column in self.columns]
        return Body(columns, has_slipped, self.dropped)

    def of_columns(self, places: Collection[int]) -> "Body":
        """Return the same rows, with every column blank that is not at one of some places."""
        columns = [column if place in places else blank(self.count) for place, column in enumerate(self.columns)]
        return Body(columns, self.has_slipped, self.dropped)

    def sample(self, place: int) -> list[Any]:
        if place in self.dropped:
            return self.dropped[place]
        return sample_of(self.columns[place])


def blank(count: int) -> Array:
    """Return a column of empty cells, which takes no memory and cannot be changed."""
    return np.broadcast_to(np.array("", dtype=object), count)


def is_blank(column: Array) -> bool:
    """Tell whether a column was made by `blank`."""
    return column.strides == (0,)


def where(cells: Array, test: Callable[[Any], bool]) -> Array:
    """Mark the cells that pass a test. Each distinct cell is tested once."""
    if is_blank(cells):
        return np.full(len(cells), test(""))
    listed = cells.tolist()
    passing = set(filter(test, set(listed)))
    if not passing:
        return np.zeros(len(listed), dtype=bool)
    return np.array([cell in passing for cell in listed])


def first_distinct(cells: Array) -> list[Any]:
    """List the distinct cells of a column, up to some thousands."""
    distinct: dict[Any, None] = {}
    for cell in cells:
        distinct[cell] = None
        if len(distinct) == _MOST_DISTINCT:
            break
    return list(distinct)


def _chunks(rows: Iterable[Row]) -> Iterator[list[Row]]:
    """Gather the rows that hold anything, some thousands at a time."""
    chunk: list[Row] = []
    width = 0
    for row in rows:
        if not any(map(is_filled, row)):
            continue
        width = max(width, len(row))
        if chunk and len(chunk) * width > _CELLS_IN_CHUNK:
            yield chunk
            chunk = []
            width = len(row)
        chunk.append(row)
    if chunk:
        yield chunk


class _Store:
    """Columns that grow by one chunk of rows at a time."""

    def __init__(self, width: int, is_text: bool) -> None:
        self.count = 0
        self.cost = 0  # in cells of text
        self.cost_of_cell = 1 if is_text else COST_OF_OBJECT
        self.needed: Collection[int] | None = None  # None while there is room for every column
        self._header_width = width
        self._is_text = is_text
        self._pieces: list[dict[int, Array]] = [{} for _ in range(width)]  # of each column, by their first rows
        self._slipped_rows: list[int] = []
        self._dropped: dict[int, list[Any]] = {}

    def add(self, chunk: Sequence[Row]) -> None:
        for place, cells in enumerate(zip_longest(*chunk, fillvalue="")):
            if place == len(self._pieces):
                self._pieces.append({})
            if not any(map(is_filled, cells)):
                continue
            if place >= self._header_width:
                self._slipped_rows += [self.count + row for row, cell in enumerate(cells) if is_number(cell)]
            if self.needed is None or place in self.needed:
                self._pieces[place][self.count] = self._packed(cells)
            else:
                self._add_to_sample(place, cells)
        self.count += len(chunk)
        self.cost = self.count * self.cost_of_cell * sum(map(bool, self._pieces))

    def tops(self) -> list[Array]:
        """Return the first cells of each column."""
        return [next(iter(pieces.values()), blank(1))[:_TOP_CELLS] for pieces in self._pieces]

    def keep_only(self, needed: Collection[int]) -> None:
        self.needed = needed
        for place, pieces in enumerate(self._pieces):
            if place not in needed:
                for piece in pieces.values():
                    self._add_to_sample(place, piece)
                pieces.clear()
        self.cost = self.count * self.cost_of_cell * sum(map(bool, self._pieces))

    def body(self) -> Body:
        has_slipped = np.zeros(self.count, dtype=bool)
        has_slipped[self._slipped_rows] = True
        return Body([self._joined(pieces) for pieces in self._pieces], has_slipped, self._dropped)

    def _packed(self, cells: Sequence[Any]) -> Array:
        if self._is_text:
            return np.array(cells, dtype=_TEXT)
        return np.fromiter(cells, object, len(cells))

    def _add_to_sample(self, place: int, cells: Sequence[Any] | Array) -> None:
        if place in self._dropped:
            self._dropped[place].append(cells[0])
        else:
            self._dropped[place] = list(cells[:_TOP_CELLS])

    def _joined(self, pieces: dict[int, Array]) -> Array:
        """Join the pieces of a column, and free them."""
        if not pieces:
            return blank(self.count)
        column = np.full(self.count, "", dtype=_TEXT if self._is_text else object)
        for first, piece in pieces.items():
            column[first : first + len(piece)] = piece
        pieces.clear()
        return without_dittos(column)


def of_rows(rows: Iterable[Row], width: int, is_text: bool, room: Room, choose: Chooser, expected: int = 0) -> Body:
    """Store the rows under a header of `width` columns, and refuse a log that is too large.

    `is_text` says that every cell is a string. If the number of rows is `expected`, a log that is
    too large is refused after its first few rows.
    """
    room.check_rows(expected)
    store = _Store(width, is_text)
    for chunk in _chunks(rows):
        store.add(chunk)
        room.check_rows(store.count)
        growth = max(expected / store.count, 1)
        if store.needed is None and not room.has_room_for_unread(round(store.cost * growth)):
            store.keep_only(choose(store.tops()))
        room.check_cells(round(store.cost * growth))
    room.take(store.count, store.cost)
    return store.body()


def of_long_sheet(rows: Iterable[Row], width: int, sheet: Sheet) -> Body:
    """Store a sheet that has one row for each tag and time. All its columns are needed, but only for a while."""
    room = Room()
    store = _Store(width, is_text=bool(sheet.delimiter))
    for chunk in _chunks(rows):
        store.add(chunk)
        growth = max(sheet.extent.rows / store.count, 1)
        room.check_cells(round(store.cost * growth))
    return store.body()
