"""A log's own shifts: the hours of rows that name only a shift, and where hourly rows change their shift."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.cases.spelling import unaccented
from bagasse.readings.layout import stamps
from bagasse.readings.layout.cells import key_of, text_of
from bagasse.readings.layout.clock_texts import SPAN_OF_HOURS
from bagasse.readings.layout.stamps import DAY, HOUR
from bagasse.solving.kernel import Array

_SHIFT_HEADER = re.compile(r"(?:shift|turno)(?: no\.?)?")
_WORD_FOR_SHIFT = re.compile(r"shift|turno|\bno\b\.?")
_SMALL_HOURS = "madrugada"  # a day that has this shift starts at midnight
_AFTERNOON = "afternoon|evening|tarde"
_NIGHT = "night|noite|noche|noturno|nocturno"
_NAMINGS = (  # the ways to name the shifts, each in the order of the day
    ("a", "b", "c", "d"),
    ("1|i|1st|1o|first", "2|ii|2nd|2o|second", "3|iii|3rd|3o|third", "4|iv|4th|4o|fourth"),
    (_SMALL_HOURS, "morning|manha|manana", _AFTERNOON, _NIGHT),
    ("day|dia|diurno", _AFTERNOON, _NIGHT),
)
_ANY_NAME = re.compile("|".join(name for naming in _NAMINGS for name in naming))

_MORNING_HOURS = range(4, 10)
_MOST_SHIFTS = 3  # more names than this may be those of crews, which take turns
_HALF_HOUR = HOUR / 2
_LENGTH_BY_GAP = {  # the time between a day's first two changes, with the length of a shift
    6 * HOUR: 6 * HOUR,
    8 * HOUR: 8 * HOUR,
    12 * HOUR: 12 * HOUR,
    16 * HOUR: 8 * HOUR,  # a log of one day does not show the third change
}


def label_among(labels: Iterable[str]) -> str:
    """Return the label of the column of shifts, or "" if there is none."""
    return next((label for label in labels if _SHIFT_HEADER.fullmatch(key_of(label))), "")


def _name(cell: Any) -> str:
    """Return the bare name of a shift, such as "a" for "Shift A"."""
    return _WORD_FOR_SHIFT.sub("", unaccented(text_of(cell)).lower()).strip(" °:-.()")


def _names(column: Array) -> list[str]:
    cells = column.tolist()
    name_by_cell = {cell: _name(cell) for cell in set(cells)}
    return [name_by_cell[cell] for cell in cells]


def is_name(cell: Any) -> bool:
    """Tell whether a cell names a shift, as "Shift A", "II" and "Night" do. A bare number does not."""
    return not text_of(cell).isdigit() and bool(_ANY_NAME.fullmatch(_name(cell)))


def _covers_most(values: Array, names: Sequence[str]) -> bool:
    """Tell whether most of the rows that name something have a value."""
    return bool(2 * np.isfinite(values).sum() > sum(map(bool, names)))


def _on_24_hour_clock(spans: Mapping[str, tuple[int, int]]) -> dict[str, int] | None:
    """Return the starting hours of shifts such as 6-2, 2-10 and 10-6, or None if they do not follow each other."""
    hour = next((start for start, _ in spans.values() if start in _MORNING_HOURS), 0)
    remaining = dict(spans)
    start_hours = {}
    while remaining:
        name = next((name for name, (start, _) in remaining.items() if start % 12 == hour % 12), None)
        if name is None:
            return None
        start_hours[name] = hour % 24
        _, end = remaining.pop(name)
        hour += (end - hour) % 12 or 12
    return start_hours


def _starts_of_spans(names: Sequence[str]) -> Array | None:
    """Return the seconds at which each row's shift starts, if the shifts are named by their hours."""
    spans = {}
    for name in dict.fromkeys(names):
        if match := SPAN_OF_HOURS.fullmatch(name.replace("/", "-")):
            spans[name] = int(match[1]), int(match[2])
    if len(spans) < 2:
        return None

    start_hours: dict[str, int] | None = {name: start for name, (start, _) in spans.items()}
    if max(map(max, spans.values())) <= 12:
        start_hours = _on_24_hour_clock(spans)
    if start_hours is None:
        return None
    seconds = HOUR * np.array([start_hours.get(name, np.nan) for name in names])
    return seconds if _covers_most(seconds, names) else None


def _ranks(names: Sequence[str], naming: Sequence[str]) -> Array:
    """Return the place of each row's shift in one way of naming them, or NaN."""
    rank_by_name = {}
    for name in set(names):
        for rank, pattern in enumerate(naming):
            if re.fullmatch(pattern, name):
                rank_by_name[name] = rank
    return np.array([rank_by_name.get(name, np.nan) for name in names])


def _places_in_date(row_stamps: Array) -> Array:
    """Number the rows of each date from 0."""
    is_same_date = np.diff(stamps.rough_days(row_stamps)) == 0
    return stamps.turns_so_far(is_same_date, is_same_date)


def _starts_of_names(names: Sequence[str], row_stamps: Array, case: Definition) -> Array | None:
    """Return the seconds at which each row's shift starts, if shifts such as A, B and C share the day."""
    ranks = max((_ranks(names, naming) for naming in _NAMINGS), key=lambda ranks: np.isfinite(ranks).sum())
    rows = np.flatnonzero(np.isfinite(ranks))
    distinct, places = np.unique(ranks[rows], return_inverse=True)
    if len(distinct) < 2 or not _covers_most(ranks, names):
        return None
    if len(distinct) > _MOST_SHIFTS:
        places = _places_in_date(row_stamps[rows])

    shift_hours = case.numbers.get("log.shift", 24 / (places.max() + 1))
    first_hour = 0.0 if _SMALL_HOURS in names else case.setting("shift_start")
    seconds = np.full(len(names), np.nan)
    seconds[rows] = HOUR * (first_hour + shift_hours * places)
    return seconds


def starts(others: Mapping[str, Array], row_stamps: Array, case: Definition) -> tuple[str, Array] | None:
    """Return the label of the column that names each row's shift, and the seconds after midnight of their starts."""
    label = label_among(others)
    if not label:
        return None
    names = _names(others[label])
    seconds = _starts_of_spans(names)
    if seconds is None:
        seconds = _starts_of_names(names, row_stamps, case)
    if seconds is None:
        return None
    return label, seconds


def changes(others: Mapping[str, Array], seconds: Array) -> tuple[float, float] | None:
    """Return the seconds after midnight at which the first shift starts, and its length, if the rows show those.

    `seconds` has each row's time by the plant's clock.
    """
    label = label_among(others)
    if not label:
        return None
    names = np.array(_names(others[label]))
    rows = stamps.in_order(seconds, names != "")
    first_rows = rows[1:][names[rows[1:]] != names[rows[:-1]]]
    clocks, counts = np.unique(seconds[first_rows] % DAY // _HALF_HOUR * _HALF_HOUR, return_counts=True)
    usual_clocks = clocks[2 * counts >= counts.max(initial=0)]
    if len(usual_clocks) < 2:
        return None
    gap = float(usual_clocks[1] - usual_clocks[0])
    if gap not in _LENGTH_BY_GAP or ((usual_clocks - usual_clocks[0]) % gap).any():
        return None
    return float(usual_clocks[0]), _LENGTH_BY_GAP[gap]
