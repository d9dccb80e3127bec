"""What a single cell of a sheet holds: text, a number, a ditto or a unit."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np

from bagasse.cases import unit_words
from bagasse.cases.numbers import MEASURE
from bagasse.cases.spelling import tidy
from bagasse.solving.kernel import Array

_DITTO = ("-do-", "do", "do.", "ditto", "idem", '"', "''", ",,", "”", "〃")
_INVISIBLE = "\ufeff\u200b\x1a"
_FULL_WIDTH = str.maketrans("（）［］【】％／", "()[][]%/")  # as East Asian keyboards type them
_BLANK = " \t\xa0\x1a"
_SAMPLE = 1500  # cells, from the top of a column and as many from all over it
_CELLS_TO_TRY = 200  # that are filled, from all over a column

# Of a longer cell, only so many characters are looked at.
_LONGEST_NUMBER = 60
_LONGEST_HEADER = 300
_LONGEST_UNIT = 40

_LONGEST_UNIT_AFTER_NUMBER = 9
_REST_OF_DATE_OR_TAG = re.compile(r"[-/:]|[A-Z]{1,3}[-\d]")  # after the digits of "1/6" or of "10FT-101"
_HEADER = re.compile(r"(.*?)\s*(?:\[(.*)\]|\((.*)\))?", re.DOTALL)
_ONE_LETTER_UNITS = ("t", "%")
_NO_UNITS = {  # in a header, these are more often words or tags
    *("in", "at", "min", "sec", "second", "day", "dia", "hour", "hora", "hr"),
    *("pol", "ft", "te", "pa", "hp", "cv"),
    *("n.d", "n.d.", "n/d"),  # a laboratory's "not determined", and no newton-day
    "cal",  # an analyser that is being calibrated, and no calorie
    "s/d",  # "sem dados", "sin datos" or "shut down"
}
_TAG = re.compile(r"(?![ns]?m[23])[a-z]+-?\d+")  # F2 is a feeder, and no square farad
_SHARE = re.compile(r"%|ppm|(?:wt|vol)\.? ?%")
_STATE_OF_VOLUME = re.compile("^[nsa](?=m3|cf)")  # normal, standard or actual


def text_of(cell: Any) -> str:
    """Return a cell as tidy text. A whole number has no decimals."""
    if cell is None:
        return ""
    if isinstance(cell, float) and cell.is_integer():
        return f"{cell:.0f}"
    text = tidy(str(cell)).strip(_INVISIBLE)
    return text if text.isascii() else text.translate(_FULL_WIDTH)


def is_filled(cell: Any) -> bool:
    """Tell whether a cell holds more than spaces."""
    if isinstance(cell, str):
        return bool(cell.strip(_BLANK))
    return cell is not None


def is_number(cell: Any) -> bool:
    """Tell whether a cell is a number, with or without a short unit."""
    if not isinstance(cell, str):
        return isinstance(cell, int | float) and not isinstance(cell, bool)
    match = MEASURE.fullmatch(text_of(cell[:_LONGEST_NUMBER]).lstrip("'"))
    if not match:
        return False
    unit = match[2]
    return len(unit) <= _LONGEST_UNIT_AFTER_NUMBER and not _REST_OF_DATE_OR_TAG.match(unit)


def sample_of(cells: Sequence[Any] | Array) -> list[Any]:
    """Return cells from the top of a column, and from all over it."""
    stride = max(len(cells) // _SAMPLE, 1)
    return [*cells[:_SAMPLE], *cells[_SAMPLE::stride]]


def filled_sample(cells: Array) -> list[Any]:
    """Return some filled cells from all over a column."""
    sample = list(filter(is_filled, sample_of(cells)))
    return sample[:: max(len(sample) // _CELLS_TO_TRY, 1)]


def holds_mostly(cells: Array, test: Callable[[Any], object]) -> bool:
    """Tell whether most of a column's filled cells pass a test."""
    sample = list(filter(is_filled, sample_of(cells)))
    return 2 * sum(1 for cell in sample if test(cell)) > len(sample)


def filled_down(values: Array, repeats: Array) -> Array:
    """Give each row that `repeats` the value of the last row above it that does not. The first row keeps its own."""
    own_rows = np.where(repeats, 0, np.arange(len(repeats)))
    return np.asarray(values[np.maximum.accumulate(own_rows)])


def is_ditto(cell: Any) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in _DITTO


def without_dittos(cells: Array) -> Array:
    """Return a column in which each ditto mark is replaced by the cell above it."""
    if not any(map(is_ditto, set(sample_of(cells)))):
        return cells
    return filled_down(cells, np.array(list(map(is_ditto, cells.tolist()))))


def without_brackets(text: str) -> str:
    """Remove the brackets round a whole text, as in "[t/h]"."""
    if text[:1] + text[-1:] in ("[]", "()"):
        return text[1:-1].strip()
    return text


def split_header(header: str) -> tuple[str, str]:
    """Split "name [unit]" or "name (unit)" into its name and its unit."""
    match = _HEADER.fullmatch(header[:_LONGEST_HEADER])
    assert match is not None
    return match[1], (match[2] or match[3] or "").strip()


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    """Tell whether a word is unmistakably a unit, of any kind.

    >>> [is_unit(text) for text in ("t", "Deg.F", "kg/cm2(g)", "% wet", "A", "C", "PV", "in")]
    [True, True, True, True, False, False, False, False]
    """
    plain = unit_words.plain(text[:_LONGEST_UNIT])
    if len(plain) < 2 and plain not in _ONE_LETTER_UNITS:
        return False
    if plain in _NO_UNITS or _TAG.fullmatch(plain):
        return False
    if plain in ("ton", "tons"):  # though it does not say which ton
        return True
    spellings = [plain]
    if _SHARE.match(plain):
        spellings.append(unit_words.untagged(plain)[0])
    spellings.append(unit_words.unmarked(plain)[0])
    spellings.append(_STATE_OF_VOLUME.sub("", plain))
    for spelling in spellings:
        with suppress(KeyError):
            return bool(spelling in unit_words.SCALES or unit_words.expression(spelling))
    return False


def in_thousands(unit: str) -> str:
    """Read the M of Mlb as the Roman thousand. In a boiler's log, a million pounds an hour would be out of range.

    >>> in_thousands("Mlb/hr"), in_thousands("MPPH"), in_thousands("mbar")
    ('klb/hr', 'kPPH', 'mbar')
    """
    return re.sub(r"(?i)^m ?(?=lbs?\b|pph$|#)", "k", unit)


def key_of(header: str) -> str:
    """Return a header in lower case, with one space between its words."""
    return re.sub(r"[\s/|:,_-]+", " ", text_of(header).lower()).strip()
