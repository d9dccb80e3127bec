"""Choose one boiler's rows, in a log whose column `Boiler` names several."""

import re
from collections.abc import Sequence

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.cases.spelling import unaccented
from bagasse.errors import InputError
from bagasse.messages import N_, Level, Template
from bagasse.readings.layout.body import where
from bagasse.readings.layout.cells import filled_down, key_of, text_of
from bagasse.readings.listing import FirstFew
from bagasse.readings.meaning.parts import Part
from bagasse.solving.kernel import Array

_HEADER = re.compile(r"(?:boiler|unit|caldeira|caldera)(?: (?:no\.?|number|id|name|#))?")
_WORD_FOR_BOILER = re.compile(r"^(?:boiler|unit|caldeira|caldera|blr|b(?=\d))?(?:no(?=\d))?0*(?=.)")
_MOST_LISTED = 6

_SEVERAL_BOILERS = Template(
    "log-names-several-boilers",
    Level.INPUT,
    N_(
        "The column '{header}' names {boilers}, but a case is of one boiler. "
        'Say which boiler to read: write boiler = "{first}" under [log], for example.'
    ),
)
_BOILER_NOT_IN_LOG = Template(
    "boiler-not-in-column",
    Level.INPUT,
    N_(
        "No row is of the boiler '{boiler}'. The column '{header}' names {boilers}. "
        "Give one of these names as {log.boiler:key}."
    ),
)


def check_names(case: Definition, parts: Sequence[Part]) -> None:
    """Refuse a log that names several boilers if the case chooses none, or that lacks the chosen boiler."""
    header = ""
    names: set[str] = set()
    for part in parts:
        if own_header := _header(part):
            header = own_header
            names |= {text_of(cell) for cell in set(part.others[header][part.faults.good].tolist())}
    names.discard("")
    if not names:
        return

    keys = {_key(name) for name in names}
    listed = FirstFew(tuple(sorted(names, key=str.lower)), _MOST_LISTED)
    chosen = case.words.get("log.boiler")
    if not chosen and len(keys) > 1:
        raise InputError(_SEVERAL_BOILERS(header=header, boilers=listed, first=listed.items[0]))
    if chosen and _key(chosen) not in keys:
        raise InputError(_BOILER_NOT_IN_LOG(boiler=chosen, header=header, boilers=listed))


def chosen_rows(case: Definition, part: Part) -> Array:
    """Tell which rows of a sheet are of the case's boiler. A blank cell repeats the name above it."""
    chosen = case.words.get("log.boiler")
    header = _header(part)
    if not chosen or not header:
        return np.ones(part.count, dtype=bool)

    cells = part.others[header]
    keys_to_keep = (_key(chosen), "")  # the rows above the first name are kept
    is_chosen = where(cells, lambda cell: _key(text_of(cell)) in keys_to_keep)
    return filled_down(is_chosen, where(cells, lambda cell: not _key(text_of(cell))))


def _header(part: Part) -> str:
    """Return the header of the column that names each row's boiler, or "" if the sheet has none."""
    return next((label for label in part.others if _HEADER.fullmatch(unaccented(key_of(label)))), "")


def _key(name: str) -> str:
    """Reduce a boiler's name to what tells it from the others.

    >>> _key("Boiler No. 02"), _key("B-2"), _key("2"), _key("North")
    ('2', '2', '2', 'north')
    """
    letters = re.sub(r"[\W_]", "", unaccented(name.lower()).removesuffix(".0"))
    return _WORD_FOR_BOILER.sub("", letters)
