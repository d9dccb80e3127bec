"""The marks with which a historian says whether a reading is good."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from bagasse.readings.layout.body import where
from bagasse.readings.layout.cells import key_of, text_of
from bagasse.solving.kernel import Array

BAD_QUALITY = "bad quality"
"""In a table that had one row for each tag, this cell replaces each reading that was not good."""

QUALITY = re.compile(
    r"\b(?:quality|qual|qualidade|calidad|status|flag|q|validity|(?:is ?)?(?:valid|good))\b", re.IGNORECASE
)
_GOOD = re.compile(r"good.*|ok|g|bom|boa|buen[ao]|valid[ao]?|normal|true|", re.IGNORECASE)
_BAD = re.compile(
    r"bad.*|uncertain.*|questionable|suspect|fail.*|fault.*|error.*|.*timeout|offline|ruim|mal[ao]", re.IGNORECASE
)
_ASKS_IF_GOOD = re.compile("valid|good", re.IGNORECASE)
_NO = ("false", "0", "no", "n")
_TRUTH_VALUES = ("true", "false", "0", "1", "")
_GOOD_OPC_CODES = range(192, 256)


def is_bad(cell: Any) -> bool:
    """Tell whether a cell is a word such as "Bad" or "Questionable"."""
    return isinstance(cell, str) and bool(_BAD.fullmatch(cell.strip()))


def _is_bad_under(title: str, cell: Any) -> bool:
    """Tell whether a cell is a bad mark, or says no under a title that asks whether the reading is good."""
    if is_bad(cell):
        return True
    return text_of(cell).lower() in _NO and bool(_ASKS_IF_GOOD.search(title))


def bad_marks(title: str, cells: Sequence[Any]) -> set[Any]:
    """Return those of a column's marks that are not good. Codes are OPC's, or else the commonest mark is good."""
    counts = Counter(cells)
    if _ASKS_IF_GOOD.search(title) and all(text_of(cell).lower() in _TRUTH_VALUES for cell in counts):
        return {cell for cell in counts if _is_bad_under(title, cell)}
    codes = {cell: int(text_of(cell)) for cell in counts if text_of(cell).isdecimal()}
    words = {cell for cell in counts if cell not in codes and not _GOOD.fullmatch(text_of(cell))}
    if any(code in _GOOD_OPC_CODES for code in codes.values()):
        return words | {cell for cell, code in codes.items() if code not in _GOOD_OPC_CODES}
    commonest = counts.most_common(1)[0][0]
    return {cell for cell in (*words, *codes) if cell != commonest or is_bad(cell)}


def _words(text: str) -> str:
    return key_of(text.replace(".", " "))


class QualityColumns:
    """The columns of a table that mark the quality of its other columns."""

    def __init__(self, labels: Mapping[int, str]) -> None:
        """`labels` has the label of each column that names no quantity, by its place."""
        self._titles = {place: _words(label) for place, label in labels.items() if QUALITY.search(_words(label))}
        self._tags = {place: QUALITY.sub("", title).strip() for place, title in self._titles.items()}
        self._bad_rows: dict[int, Array] = {}

    def serving(self, place: int, texts: Sequence[str]) -> list[int]:
        """List the quality columns of the column at a place, which is called by any of the texts.

        A quality column that names a tag serves that tag. One that names none serves the column on
        its left, or every column if it is the only one.
        """
        if place in self._tags:
            return []
        names = [f"{_words(text)} " for text in texts]
        places = []
        for quality_place, tag in self._tags.items():
            if tag:
                serves = any(name.startswith(f"{tag} ") for name in names)
            else:
                serves = len(self._tags) == 1 or quality_place == place + 1
            if serves:
                places.append(quality_place)
        return places

    def bad_rows(self, place: int, texts: Sequence[str], columns: Sequence[Array]) -> Array:
        """Mark the rows in which a quality column calls the reading of the column at a place bad."""
        is_bad_row = np.zeros(len(columns[place]), dtype=bool)
        for quality_place in self.serving(place, texts):
            if quality_place not in self._bad_rows:
                is_bad_mark = partial(_is_bad_under, self._titles[quality_place])
                self._bad_rows[quality_place] = where(columns[quality_place], is_bad_mark)
            is_bad_row |= self._bad_rows[quality_place]
        return is_bad_row
