"""A laboratory's value that is written once, above or under a sheet's table, as `Moisture (%)` and then 53."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import takewhile
from statistics import fmean
from typing import Any

from bagasse.flowsheets import instruments
from bagasse.readings.layout import shifts, stamps
from bagasse.readings.layout.cells import is_filled, is_number, text_of
from bagasse.readings.layout.sheets import Row
from bagasse.readings.meaning.meanings import Meanings

_MOST_CELLS = 6  # that are filled, in such a row, besides the names of shifts
_PLAIN = re.compile(r"(\d+(?:[.,]\d\d?)?)( ?%)?")


def _mean(cells: Sequence[Any]) -> Any:
    """As a cell; or None, if one of them is not a plain number."""
    parsed = [_PLAIN.fullmatch(text_of(round(cell, 2) if isinstance(cell, float) else cell)) for cell in cells]
    if len(read := list(filter(None, parsed))) < len(cells):
        return None
    mean = fmean(float(each[1].replace(",", ".")) for each in read)
    return f"{mean:.2f} %" if read[0][2] else mean


def _is_value(row: Row, place: int) -> bool:
    return is_number(row[place]) or shifts.is_name(row[place])


class Margins:
    """`found` has each such label, with its values. Those of the `averaged` were given for each shift."""

    def __init__(self, meanings: Meanings) -> None:
        self._meanings, self.found, self.averaged = meanings, dict[str, list[Any]](), set[str]()

    def _keep(self, label: str, row: Row, places: Sequence[int], above: Row) -> None:
        numbers = [place for place in places if is_number(row[place])]
        named = [row[at] for at in numbers if any(map(shifts.is_name, (row[at - 1], *above[at : at + 1])))]
        if len(named) > 1 and (mean := _mean(named)) is not None:
            self.averaged.add(label)
            self.found.setdefault(label, []).append(mean)
        else:
            self.found.setdefault(label, []).extend(row[place] for place in numbers)

    def _label(self, cell: Any) -> str:
        """A cell's text, if that names a laboratory's value."""
        text = text_of(cell).rstrip(" :=")
        meaning = None if is_number(text) or stamps.is_one(cell) else self._meanings.of_text(text)
        return text if meaning and instruments.is_sampled(self._meanings.case.layout, meaning.quantity) else ""

    def _without(self, row: Row, above: Row) -> Row:
        filled = [place for place, cell in enumerate(row) if is_filled(cell)]
        labels = (
            {at: text for at in filled[:-1] if (text := self._label(row[at]))} if len(filled) <= 2 * _MOST_CELLS else {}
        )
        if not labels or sum(not shifts.is_name(row[at]) for at in filled) > _MOST_CELLS:
            return row
        for label, text in labels.items():
            places = list(takewhile(partial(_is_value, row), filled[filled.index(label) + 1 :]))
            if any(is_number(row[place]) for place in places):
                self._keep(text, row, places, above)
                row = ["" if place in (label, *places) else cell for place, cell in enumerate(row)]
        return row

    def taken_from(self, rows: Iterable[Row]) -> Iterator[Row]:
        """The rows, less those labels and values. One that starts with a time or a number is a reading."""
        heading: Row = ()
        for row in rows:
            first = row[0] if row else ""
            if first is None or (isinstance(first, str) and not first[:1].isdigit()):
                yield self._without(row, heading)
                heading = row if any(map(is_filled, row)) and not any(map(is_number, row)) else heading
            else:
                yield row
