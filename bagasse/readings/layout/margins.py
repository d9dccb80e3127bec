"""A laboratory's value that is written once, above or under a sheet's table, as `Moisture (%)` and then 53."""

import re
from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean
from typing import Any

from bagasse.readings.layout import shifts, stamps
from bagasse.readings.layout.cells import is_filled, is_number, text_of
from bagasse.readings.layout.sheets import Row
from bagasse.readings.layout.table import Recogniser

_MOST_CELLS = 6  # that are filled, in such a row, besides the names of shifts
_PLAIN_NUMBER = re.compile(r"(?P<number>\d+(?:[.,]\d\d?)?)(?P<percent> ?%)?")


def _mean(cells: Sequence[Any]) -> Any:
    """Return the mean of some cells as a cell, or None if one of them is not a plain number."""
    matches = []
    for cell in cells:
        rounded = round(cell, 2) if isinstance(cell, float) else cell
        match = _PLAIN_NUMBER.fullmatch(text_of(rounded))
        if not match:
            return None
        matches.append(match)
    mean = fmean(float(match["number"].replace(",", ".")) for match in matches)
    if matches[0]["percent"]:
        return f"{mean:.2f} %"
    return mean


def _places_of_values(row: Row, places: Iterable[int]) -> list[int]:
    """Return the first of some places, for as long as they hold numbers or the names of shifts."""
    values = []
    for place in places:
        if not is_number(row[place]) and not shifts.is_name(row[place]):
            break
        values.append(place)
    return values


def _is_of_shift(row: Row, place: int, heading: Row) -> bool:
    """Tell whether a number has the name of a shift on its left, or above it."""
    if shifts.is_name(row[place - 1]):
        return True
    return place < len(heading) and shifts.is_name(heading[place])


class Margins:
    """Takes such values out of a sheet's rows, and keeps them."""

    def __init__(self, recogniser: Recogniser) -> None:
        self.values: dict[str, list[Any]] = {}  # by their label
        self.averaged: set[str] = set()  # the labels that had one value for each shift
        self._recogniser = recogniser

    def taken_from(self, rows: Iterable[Row]) -> Iterator[Row]:
        """Give the rows without those labels and values. A row that starts with a time or a number is left alone."""
        heading: Row = ()
        for row in rows:
            first = row[0] if row else ""
            starts_with_words = first is None or (isinstance(first, str) and not first[:1].isdigit())
            if not starts_with_words:
                yield row
                continue
            yield self._without_values(row, heading)
            if any(map(is_filled, row)) and not any(map(is_number, row)):
                heading = row

    def _label(self, cell: Any) -> str:
        """Return a cell's text if it names a laboratory's value, or else ""."""
        text = text_of(cell).rstrip(" :=")
        if is_number(text) or stamps.is_one(cell):
            return ""
        if self._recogniser.is_sample(text):
            return text
        return ""

    def _without_values(self, row: Row, heading: Row) -> Row:
        filled = [place for place, cell in enumerate(row) if is_filled(cell)]
        if len(filled) > 2 * _MOST_CELLS:
            return row
        labels = {place: label for place in filled[:-1] if (label := self._label(row[place]))}
        if not labels or sum(not shifts.is_name(row[place]) for place in filled) > _MOST_CELLS:
            return row
        remaining = list(row)
        for label_place, label in labels.items():
            places = _places_of_values(row, (place for place in filled if place > label_place))
            number_places = [place for place in places if is_number(row[place])]
            if number_places:
                self._keep(label, row, number_places, heading)
                for place in (label_place, *places):
                    remaining[place] = ""
        return remaining

    def _keep(self, label: str, row: Row, places: Sequence[int], heading: Row) -> None:
        values = self.values.setdefault(label, [])
        of_shifts = [row[place] for place in places if _is_of_shift(row, place, heading)]
        mean = _mean(of_shifts) if len(of_shifts) > 1 else None
        if mean is None:
            values.extend(row[place] for place in places)
        else:
            values.append(mean)
            self.averaged.add(label)
