"""A log's own shifts: the hours of rows that name only a shift, and where hourly rows change theirs."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.cases.spelling import unaccented
from bagasse.readings.layout.cells import key_of, text_of
from bagasse.readings.layout.stamps import DAY
from bagasse.readings.period.timeline import HOUR, in_order
from bagasse.solving.kernel import Array

_SHIFT = re.compile(r"(?:shift|turno)(?: no\.?)?")
_LATER = "afternoon|evening|tarde", "night|noite|noche|noturno|nocturno"
_SHIFTS = (  # the ways to name them, each in the day's order
    ("a", "b", "c", "d"),
    ("1|i|1st|1o|first", "2|ii|2nd|2o|second", "3|iii|3rd|3o|third", "4|iv|4th|4o|fourth"),
    ("madrugada", "morning|manha|manana", *_LATER),
    ("day|dia|diurno", *_LATER),
)
_ANY_NAME = re.compile("|".join(name for names in _SHIFTS for name in names))
_SPAN = re.compile(r"(\d\d?) ?(?:-|–|to|a|as|/) ?(\d\d?)(?: ?h(?:rs?)?)?")
_MORNING = range(4, 10)


def label_among(labels: Iterable[str]) -> str:
    """That of the column of shifts, if there is one."""
    return next((label for label in labels if _SHIFT.fullmatch(key_of(label))), "")


def _word(cell: Any) -> str:
    return re.sub(r"shift|turno|\bno\b\.?", "", unaccented(text_of(cell)).lower()).strip(" °:-.()")


def _words(column: Array) -> list[str]:
    cells = column.tolist()
    known = {cell: _word(cell) for cell in set(cells)}
    return [known[cell] for cell in cells]


def is_name(cell: Any) -> bool:
    """As `Shift A`, `II` and `Night` are, and a bare number is not."""
    return not text_of(cell).isdigit() and bool(_ANY_NAME.fullmatch(_word(cell)))


def _by_spans(words: Sequence[str]) -> Array | None:
    """The hours at which shifts such as 6-2, 2-10 and 10-6 start. On that clock, each starts as the last ends."""
    spans = {word: (int(own[1]), int(own[2])) for word in dict.fromkeys(words) if (own := _SPAN.fullmatch(word))}
    if len(spans) < 2 or 2 * sum(word in spans for word in words) <= sum(map(bool, words)):
        return None
    starts = {word: start for word, (start, _) in spans.items()}
    if max(map(max, spans.values())) <= 12:
        hour, left = next((start for start in starts.values() if start in _MORNING), 0), dict(spans)
        while word := next((word for word, (start, _) in left.items() if start % 12 == hour % 12), ""):
            starts[word] = hour % 24
            hour += (left.pop(word)[1] - hour) % 12 or 12
        if left:
            return None
    return HOUR * np.array([starts.get(word, np.nan) for word in words])


def starts(others: Mapping[str, Array], dates: Array, case: Definition) -> tuple[str, Array] | None:
    """The column that names each row's shift, and the hours at which those start."""
    if not (label := label_among(others)):
        return None
    words = _words(others[label])
    if (hours := _by_spans(words)) is not None:
        return label, hours

    def ranked(names: Sequence[str]) -> Array:
        known = {word: rank for word in set(words) for rank, name in enumerate(names) if re.fullmatch(name, word)}
        return np.array([known.get(word, np.nan) for word in words])

    ranks = max(map(ranked, _SHIFTS), key=lambda each: np.isfinite(each).sum())
    rows = np.flatnonzero(np.isfinite(ranks))
    distinct, order = np.unique(ranks[rows], return_inverse=True)
    if len(distinct) < 2 or 2 * len(rows) <= sum(map(bool, words)):
        return None
    if len(distinct) > 3:  # those may be crews, which take turns: the rows' order tells
        is_new = np.diff(np.fmin(*dates[rows, :2].T), prepend=np.nan) != 0
        order = np.arange(len(rows)) - np.maximum.accumulate(np.arange(len(rows)) * is_new)
    ranks[rows] = order
    length = case.numbers.get("log.shift", 24 / (order.max() + 1))
    start = 0.0 if "madrugada" in words else case.setting("shift_start")  # which is the small hours
    return label, HOUR * (start + length * ranks)


def changes(others: Mapping[str, Array], seconds: Array) -> tuple[float, float] | None:
    """The seconds after midnight at which the first shift starts, and its length, if the rows' shifts show those."""
    if not (label := label_among(others)):
        return None
    words = np.array(_words(others[label]))
    rows = in_order(seconds, words != "")
    turns = rows[1:][words[rows[1:]] != words[rows[:-1]]]
    clocks, counts = np.unique(seconds[turns] % DAY // (HOUR / 2) * (HOUR / 2), return_counts=True)
    clocks = clocks[2 * counts >= counts.max(initial=0)]
    length = float(clocks[1] - clocks[0]) if len(clocks) > 1 else 0.0
    if length not in (6 * HOUR, 8 * HOUR, 12 * HOUR, 16 * HOUR) or ((clocks - clocks[0]) % length).any():
        return None
    return float(clocks[0]), 8 * HOUR if length == 16 * HOUR else length  # in one day, the third change is not seen
