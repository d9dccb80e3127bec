"""Keep two of a drawn surface's three counts: its tubes, its tubes in a row, and its rows.

Any two give the third, as tubes = tubes in a row × rows. A drawing often states the tubes, with one of the others as
their *partner*. The studies that resize a surface work with the tubes in a row and the rows, so they restate the case.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from bagasse.cases.definition import Definition
from bagasse.cases.values import FREE, Entry
from bagasse.errors import InputError
from bagasse.flowsheets import outline
from bagasse.messages import N_, Level, Message, Name, Template

_COUNTS_DISAGREE = Template(
    "tube-counts-disagree",
    Level.INPUT,
    N_(
        "The case gives {total:6} tubes ({tubes:key}). But {row_count:6} rows ({rows:key}) of {width:6} tubes "
        "({wide:key}) make {product:6} tubes. Correct one of the three numbers, or give only two of them."
    ),
)
_ROWS_NOT_WHOLE = Template(
    "tubes-not-in-whole-rows",
    Level.INPUT,
    N_(
        "The {total:6} tubes ({tubes:key}) do not make whole rows. They are calculated as {row_count} rows of {width} "
        "tubes. Check the number of tubes, and check {partner:key}."
    ),
    brief="rows not whole",
)


class _Counts(NamedTuple):
    """The full names of one surface's three counts, and of its layout."""

    tubes: str
    wide: str
    rows: str
    layout: str


def _counts(case: Definition) -> list[_Counts]:
    """List the names of the counts of each surface that can have tubes."""
    surfaces = [surface for surface in outline.surfaces(case.layout) if surface.count]
    return [
        _Counts(surface.count, f"{surface.table}.tubes_wide", surface.extent, f"{surface.table}.layout")
        for surface in surfaces
    ]


def restated(case: Definition, keep: Collection[str] = ()) -> Definition:
    """Return the same boiler with rows and tubes in a row, in place of each number of tubes that is not in `keep`."""
    for counts in _counts(case):
        if counts.tubes not in keep:
            case = _restated(case, counts)
    return case


def _restated(case: Definition, counts: _Counts) -> Definition:
    """Replace one surface's number of tubes by the count that the case lacks. Without a partner, nothing changes."""
    numbers = case.numbers
    partners = [name for name in (counts.wide, counts.rows) if numbers.get(name)]
    if counts.tubes not in numbers or len(partners) != 1:
        return case
    lacking = counts.rows if partners == [counts.wide] else counts.wide
    entries = {name: entry for name, entry in case.entries.items() if name != counts.tubes}
    entries[lacking] = Entry(numbers[counts.tubes] / numbers[partners[0]])
    return replace(case, entries=entries)


def as_drawn(case: Definition, original: Definition) -> Definition:
    """Undo `restated`: give each number of tubes and its partner as the `original` gave them."""
    entries = dict(case.entries)
    for counts in _counts(original):
        if counts.tubes not in original.numbers:
            continue
        for name in (counts.tubes, counts.wide, counts.rows):
            entries.pop(name, None)
            if name in original.numbers:
                entries[name] = original.entries[name]
    return replace(case, entries=entries)


def prepared(
    case: Definition, changes: Mapping[str, Entry], are_placeholders: bool
) -> tuple[Definition, dict[str, Entry]]:
    """Return the case and the changes, so that together they give no more than two counts of each surface.

    - A new number of tubes takes the place of the rows. If the changes give the rows too, it takes the place of the
      tubes in a row.
    - Another new size, width or outlet value takes the place of the number of tubes.
    - If the changes give all three counts, the counts must agree.
    """
    changes = dict(changes)
    for counts in _counts(case):
        if counts.tubes in changes and changes[counts.tubes].value == FREE:  # the size is wanted, at the same width
            case = _restated(case, counts)
            changes[counts.rows] = changes.pop(counts.tubes)
        elif counts.tubes in changes:
            case = _with_room_for_tubes(case, counts, changes)
            if not are_placeholders:
                _drop_third_count(case, counts, changes)
        elif _replaces_tubes(case, counts, changes):
            case = _restated(case, counts)
    return case, changes


def _replaces_tubes(case: Definition, counts: _Counts, changes: Mapping[str, Entry]) -> bool:
    """Say whether the changes set a surface's size or width in a new way, and do not only change the partner."""
    vocabulary = case.vocabulary
    groups = (vocabulary[counts.wide].group, vocabulary[counts.rows].group)
    for name, entry in changes.items():
        is_new_number_for_old = name in case.numbers and entry.value != FREE
        if vocabulary[name].group in groups and not is_new_number_for_old:
            return True
    return False


def _with_room_for_tubes(case: Definition, counts: _Counts, changes: Mapping[str, Entry]) -> Definition:
    """Return the case without the old values that a given number of tubes replaces."""
    vocabulary = case.vocabulary
    has_width = counts.wide in changes or counts.wide in case.numbers
    keeps_width = has_width and counts.rows not in changes
    replaced = counts.rows if keeps_width else counts.wide
    kept = {}
    for name, entry in case.entries.items():
        # Beside a free input, an outlet temperature is a reading from which that input is found.
        is_reading = bool(case.spec.free) and name not in (counts.wide, counts.rows) and entry.value != FREE
        if is_reading or vocabulary[name].group != vocabulary[replaced].group:
            kept[name] = entry
    return replace(case, entries=kept)


def _drop_third_count(case: Definition, counts: _Counts, changes: dict[str, Entry]) -> None:
    """If the changes give all three counts, check that the counts agree, and remove the tubes in a row.

    In a staggered bank, every other row may have one tube fewer. The tubes in a row are then the mean of the rows.
    """
    entries = [changes.get(name) for name in (counts.tubes, counts.wide, counts.rows)]
    numbers = [entry.value for entry in entries if entry is not None and not isinstance(entry.value, str)]
    if len(numbers) < len(entries):
        return
    tubes, wide, rows = numbers
    if not _agree(tubes, wide, rows, _is_staggered(counts, {**case.entries, **changes})):
        names = {"tubes": Name(counts.tubes), "wide": Name(counts.wide), "rows": Name(counts.rows)}
        raise InputError(_COUNTS_DISAGREE(total=tubes, width=wide, row_count=rows, product=wide * rows, **names))
    del changes[counts.wide]


def _is_staggered(counts: _Counts, entries: Mapping[str, Entry]) -> bool:
    """Say whether a surface's rows are staggered. They are in line unless the case says otherwise."""
    return counts.layout in entries and entries[counts.layout].value == "staggered"


def _agree(tubes: float, wide: float, rows: float, is_staggered: bool) -> bool:
    """Say whether the rows hold this number of tubes. Only a staggered bank may have every other row one tube short."""
    full = wide * rows
    agreeing = [full]
    if is_staggered:
        agreeing += [full - math.floor(rows / 2), full - math.ceil(rows / 2)]
    return any(math.isclose(tubes, count) for count in agreeing)


def uneven_row_warnings(case: Definition) -> list[Message]:
    """Warn of each given number of tubes that does not make whole rows with its partner."""
    numbers = case.numbers
    warnings = []
    for counts in _counts(case):
        partners = [name for name in (counts.wide, counts.rows) if numbers.get(name)]
        if counts.tubes not in numbers or len(partners) != 1:
            continue
        tubes = numbers[counts.tubes]
        if partners == [counts.wide]:
            wide = numbers[counts.wide]
            rows = tubes / wide
            whole_banks: list[tuple[float, float]] = [(wide, round(rows)), (wide, round(tubes / max(wide - 0.5, 1)))]
        else:
            rows = numbers[counts.rows]
            wide = tubes / rows
            whole_banks = [(round(wide), rows), (math.ceil(wide), rows)]
        is_staggered = _is_staggered(counts, case.entries)
        if not any(_agree(tubes, width, row_count, is_staggered) for width, row_count in whole_banks):
            names = {"tubes": Name(counts.tubes), "partner": Name(partners[0])}
            warnings.append(_ROWS_NOT_WHOLE(total=tubes, width=wide, row_count=rows, **names))
    return warnings
