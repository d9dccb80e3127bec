"""Find the rows that a sheet labels as totals or averages."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from bagasse.readings.layout.body import where
from bagasse.readings.layout.cells import holds_mostly, is_number, key_of
from bagasse.readings.layout.row_times import RowTimes
from bagasse.solving.kernel import Array

_LONGEST_LABEL = 80  # characters
_TOP_CELLS = 40  # that show whether a column holds numbers
_AS_LABEL = re.compile(
    r"(?:\S+ ){0,3}(?:(?:sub ?|grand )?tota(?:ls?|is|les)|sum|soma|suma|averages?|avg|mean|m[eé]dias?|promedio|median"
    r"|min|max|m[ií]nim[ou]m?|m[aá]xim[ou]m?|std ?dev|acumulado|cumulative|to ?date)\b\.?(?: \S+){0,4}"
)
_AS_REMARK = re.compile(  # a remark such as "max load" does not make a row of totals
    r"(?:(?:day|daily|shift|week|weekly|month|monthly|season|grand)(?:'s)? )?"
    r"(?:(?:sub)?totals?|sum|soma|average|avg|mean|m[eé]dia|promedio)"
)


def _says(pattern: re.Pattern[str], cell: Any) -> bool:
    return isinstance(cell, str) and bool(pattern.fullmatch(key_of(cell[:_LONGEST_LABEL])))


def _in_column(label: str, cells: Array, is_leading: bool, times: RowTimes) -> Array:
    is_total = np.zeros(len(cells), dtype=bool)
    if times.labels == [label]:
        has_no_time = np.isnan(times.stamps).all(axis=1)
        is_total[has_no_time] = where(cells[has_no_time], partial(_says, _AS_LABEL))
    elif is_leading or label in times.labels:
        is_total = where(cells, partial(_says, _AS_LABEL))
    elif not holds_mostly(cells[:_TOP_CELLS], is_number):
        is_total = where(cells, partial(_says, _AS_REMARK))
    return is_total


def find(others: Mapping[str, Array], leading: set[str], times: RowTimes) -> Array:
    """Mark the rows of totals. A word that is in every row of its column marks no row.

    `others` has the columns that hold no readings, and `leading` the labels of those on the left of all the readings.
    """
    is_total = np.zeros(len(times.stamps), dtype=bool)
    for label, cells in others.items():
        is_marked = _in_column(label, cells, label in leading, times)
        if not is_marked.all():
            is_total |= is_marked
    return is_total
