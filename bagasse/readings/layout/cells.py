"""What a single cell of a sheet holds: text, a number, a ditto or a unit."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np

from bagasse.cases import unit_words
from bagasse.cases.numbers import MEASURE
from bagasse.cases.spelling import tidy
from bagasse.solving.kernel import Array

_DITTO = ("-do-", "do", "do.", "ditto", "idem", '"', "''", ",,", "”", "〃")
_SAMPLE = 1500  # cells, from the top of a column and as many from all over it
_HEADER = re.compile(r"(.*?)\s*(?:\[(.*)\]|\((.*)\))?", re.DOTALL)
_NO_UNITS = {
    "in",
    "min",
    "at",
    "sec",
    "second",
    "day",
    "dia",
    "hour",
    "hora",
    "hr",
    "pol",
    "ft",
    "te",
    "pa",
    "hp",
    "cv",
    *("n.d", "n.d.", "n/d"),  # a laboratory's "not determined", and no newton-day
}
_TAG = re.compile(r"(?![ns]?m[23])[a-z]+-?\d+")  # F2 is a feeder, and no square farad
_NOT_TRAILING = re.compile(r"[\[(]|T$|in \W")


def text_of(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return f"{cell:.0f}"
    return "" if cell is None else tidy(str(cell)).strip("\ufeff\u200b\x1a")


def is_filled(cell: Any) -> bool:
    return cell is not None and (not isinstance(cell, str) or bool(cell.strip(" \t\xa0\x1a")))


def is_number(cell: Any) -> bool:
    """With or without a short unit."""
    if not isinstance(cell, str):
        return isinstance(cell, int | float) and not isinstance(cell, bool)
    match = MEASURE.fullmatch(text_of(cell[:60]).lstrip("'"))
    return bool(match and len(match[2]) <= 9 and not re.match(r"[-/:]|[A-Z]{1,3}[-\d]", match[2]))


def sample_of(cells: Sequence[Any] | Array) -> list[Any]:
    return [*cells[:_SAMPLE], *cells[_SAMPLE :: max(len(cells) // _SAMPLE, 1)]]


def is_ditto(cell: Any) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in _DITTO


def without_dittos(cells: Array) -> Array:
    """A column with each ditto as the cell above it."""
    if not any(map(is_ditto, set(sample_of(cells)))):
        return cells
    repeats = np.array(list(map(is_ditto, cells.tolist())))
    return np.asarray(cells[np.maximum.accumulate(np.where(repeats, 0, np.arange(len(cells))))])


def without_brackets(text: str) -> str:
    """Remove the brackets round a whole text, as in "[t/h]"."""
    if text[:1] + text[-1:] in ("[]", "()"):
        return text[1:-1].strip()
    return text


def split_header(header: str) -> tuple[str, str]:
    """ "name [unit]" or "name (unit)" as its two parts."""
    match = _HEADER.fullmatch(header[:300])
    assert match is not None
    return match[1], (match[2] or match[3] or "").strip()


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    """Whether a word is unmistakably a unit, of whatever.

    >>> [is_unit(text) for text in ("t", "Deg.F", "kg/cm2(g)", "% wet", "A", "C", "PV", "in")]
    [True, True, True, True, False, False, False, False]
    """
    plain = unit_words.plain(text[:40])
    if (len(plain) < 2 and plain not in ("t", "%")) or plain in _NO_UNITS or _TAG.fullmatch(plain):
        return False
    if plain in ("ton", "tons"):  # of which kind, it does not say
        return True
    share = unit_words.untagged(plain)[0] if re.match(r"%|ppm|(?:wt|vol)\.? ?%", plain) else plain
    for each in (plain, share, unit_words.unmarked(plain)[0], re.sub("^[nsa](?=m3|cf)", "", plain)):
        with suppress(KeyError):
            return bool(each in unit_words.SCALES or unit_words.expression(each))
    return False


def in_thousands(unit: str) -> str:
    """In a boiler's log, Mlb is the Roman thousand: a million pounds an hour would be out of range.

    >>> in_thousands("Mlb/hr"), in_thousands("MPPH"), in_thousands("mbar")
    ('klb/hr', 'kPPH', 'mbar')
    """
    return re.sub(r"(?i)^m ?(?=lbs?\b|pph$|#)", "k", unit)


def name_and_unit(header: str) -> tuple[str, str]:
    """The same as `split_header`, and for a unit that only trails, as in "Steam flow, t/h"."""
    name, unit = split_header(header)
    for cut in () if unit and is_unit(unit) else re.finditer(r"[\s,]+", header[:300]):
        if cut.start() and is_unit(header[cut.end() :]) and not _NOT_TRAILING.match(header[cut.end() :]):
            return header[: cut.start()], header[cut.end() :]
    return name, unit


def key_of(header: str) -> str:
    """A header without its case, and without what only parts its words."""
    return re.sub(r"[\s/|:,_-]+", " ", text_of(header).lower()).strip()
