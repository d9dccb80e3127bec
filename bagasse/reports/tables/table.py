"""A table, made once for the terminal, the HTML page, the workbook and the manual."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

Cell = str | float | None
NAME = "Name"


@dataclass(frozen=True)
class Table:
    """A header is "name [unit]". `places` gives a column's decimals; None is four figures or so."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    places: Sequence[int | None] = ()
    note: str = ""
    folded: bool = False  # on a page, until it is asked for
    captions: Sequence[tuple[str, str]] = ()  # for people: each row's plain label, and its name

    def for_people(self, names: bool = True) -> "Table":
        """With the plain labels in place of the first column, and the dotted names after the last."""
        if not self.captions:
            return self
        names = names and any(name for _, name in self.captions)
        rows = [(label, *row[1:], *[name] * names) for (label, name), row in zip(self.captions, self.rows, strict=True)]
        return replace(self, headers=(*self.headers, *[NAME] * names), rows=rows, captions=())

    def name_of(self, row: int) -> str:
        """The name of the value that a row begins with, if it has one."""
        name = self.captions[row][1].replace("*", "lhv") if self.captions else ""
        return name if self.rows[row][1] is not None else ""

    def texts(self) -> list[list[str]]:
        places = [*self.places, *[None] * len(self.headers)]
        return [[shown(cell, digits) for cell, digits in zip(row, places, strict=False)] for row in self.rows]

    def numeric(self) -> list[bool]:
        """Which columns hold numbers."""
        return [any(isinstance(row[i], float | int) for row in self.rows) for i in range(len(self.headers))]


def header(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def shown(cell: Cell, places: int | None = None) -> str:
    """A cell as text.

    >>> shown(86.4213), shown(655205.4), shown(0.000123456), shown(-1e-9, 2)
    ('86.42', '655,205', '0.0001235', '0.00')
    """
    if cell is None or isinstance(cell, str):
        return cell or ""
    if math.isnan(cell):
        return ""
    if places is None and abs(cell) < 999.95:
        return f"{cell if abs(cell) > 1e-9 else 0:.4g}"
    return f"{round(cell, places or 0) + 0.0:,.{places or 0}f}"
