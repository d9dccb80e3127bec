"""Choose one boiler's rows, in a log whose column `Boiler` names several."""

import re
from collections.abc import Iterable, Mapping

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.cases.spelling import unaccented
from bagasse.messages import Message
from bagasse.readings.layout.body import where
from bagasse.readings.layout.cells import filled_down, key_of, text_of
from bagasse.readings.meaning import boilers
from bagasse.solving.kernel import Array

_HEADER = re.compile(r"(?:boiler|unit|caldeira|caldera)(?: (?:no\.?|number|id|name|#))?")


def names_boilers(label: str) -> bool:
    """Tell whether a column with this label names each row's boiler."""
    return _HEADER.fullmatch(unaccented(key_of(label))) is not None


def cells_of(unread: Mapping[str, Array], count: int) -> Array:
    """Return each row's boiler, from a sheet's unread columns. The cells are blank if no column names boilers."""
    for label, cells in unread.items():
        if names_boilers(label):
            return cells
    return np.full(count, "", dtype=object)


def fault_of(case: Definition, columns: Iterable[Array]) -> Message | None:
    """Return the fault of cells that name several boilers if the case chooses none, or that lack the case's boiler."""
    named = {boilers.standard(text_of(cell)) for cells in columns for cell in set(cells.tolist())} - {""}
    stated = boilers.stated_by(case)
    if not stated and len(named) > 1:
        return boilers.several(named)
    if stated and named and stated not in named:
        return boilers.not_in_log(stated, named)
    return None


def are_chosen(case: Definition, cells: Array) -> Array:
    """Tell which rows are of the case's boiler. A blank cell repeats the name above it."""
    stated = boilers.stated_by(case)
    if not stated:
        return np.ones(len(cells), dtype=bool)
    names_to_keep = (stated, "")  # the rows above the first name are kept
    is_chosen = where(cells, lambda cell: boilers.standard(text_of(cell)) in names_to_keep)
    return filled_down(is_chosen, where(cells, lambda cell: not boilers.standard(text_of(cell))))
