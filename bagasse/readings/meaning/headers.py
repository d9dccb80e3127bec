"""A sheet's header: which rows it is, and each column's quantity and unit."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from bagasse.cases import unit_words, values
from bagasse.cases.spelling import unaccented
from bagasse.errors import InputError
from bagasse.flowsheets import instruments
from bagasse.messages import (
    N_,
    AllOf,
    Level,
    Message,
    Name,
    Template,
)
from bagasse.modelling.quantities import Quantity
from bagasse.readings.layout import stamps
from bagasse.readings.layout.cells import (
    in_thousands,
    is_ditto,
    is_filled,
    is_number,
    is_unit,
    key_of,
    name_and_unit,
    text_of,
)
from bagasse.readings.layout.shapes import QUALITY
from bagasse.readings.layout.sheets import HEAD, Row
from bagasse.readings.listing import quoted
from bagasse.readings.meaning.column import Column, is_amount
from bagasse.readings.meaning.meanings import MAPPED, PLAIN, Meaning, Meanings
from bagasse.terms import column_words

_MOST_ROWS = 7
_GROUP_WORDS = 5  # more are a title
_FAULT = re.compile(
    r"bad.*|#.*|n/?a|nan|null|none|err.*|i/o .*|no data|off|stop.*|shut.*|parad[ao]|\?+|\*+", re.IGNORECASE
)

_HEADER_OVER_SEVERAL = Template(
    "header-over-several-columns",
    Level.INPUT,
    N_(
        "The header '{header}' is above several columns: {columns}. Only the first column is read. "
        "To choose the columns yourself, add their headers under [log]."
    ),
)
_READ_BEFORE_LEAKS = Template(
    "reading-before-air-leaks",
    Level.INPUT,
    N_(
        "The column '{header}' is read as the {name}. Air that leaks in after that place is not counted. "
        "If the log also has a reading at the stack, add its header under [log]."
    ),
)
_MEASURED_ELSEWHERE = Template(
    "column-measured-elsewhere",
    Level.INPUT,
    N_(
        "The column '{header}' is not read as the {name}, because it seems to be measured at another place. "
        'If it is the right reading, add "{header}" = "{name:key}" under [log].'
    ),
)
_TWO_UNITS = Template(
    "column-has-two-units",
    Level.INPUT,
    N_(
        "The column '{header}' gives the {name} in both {unit} and {other_unit}. "
        "Correct the unit that is wrong, in the log or under [log]."
    ),
)
_FLOW_OR_TOTALISER = Template(
    "column-flow-or-totaliser",
    Level.INPUT,
    N_(
        "The column '{header}' gives the {name} in both {unit} and {other_unit}. "
        'If the column is a totaliser, write "{header}" = "{name:key} [{other_unit}]" under [log].'
    ),
)
_UNIT_NOT_KNOWN = Template(
    "column-unit-not-known",
    Level.INPUT,
    N_(
        "The unit of the column '{header}' in the file, {file_unit}, is not known. "
        "The column is read in {unit}, as [log] says. Check that these are the same unit."
    ),
)
_COLUMN_NOT_READ = Template(
    "column-not-read",
    Level.INPUT,
    N_("The column '{header}' is not read as the {name}. {fault}"),
)


@dataclass
class Header:
    """`first` and `start` count a sheet's rows from 0: where the header begins, and where the data do."""

    first: int = 0
    start: int = 0
    texts: list[list[str]] = field(default_factory=list)  # for each column, from the top
    meanings: dict[int, Meaning] = field(default_factory=dict)
    dates: list[stamps.Stamp] = field(default_factory=list)  # for each column, where each day has its own columns
    doubts: list[Message] = field(default_factory=list)
    elsewhere: set[int] = field(default_factory=set)  # the columns that look like a name, under another place

    def label(self, place: int) -> str:
        """What a column that is no quantity is called: its words in the rows that name the others."""
        if place >= len(self.texts):
            return ""
        texts, naming = self.texts[place], {row for meaning in self.meanings.values() for row in meaning.used}
        return " ".join(filter(None, (texts[row] for row in sorted(naming)))) or next(filter(None, texts), "")


def _is_data(row: Row, meanings: Meanings) -> bool:
    filled = list(filter(is_filled, row))
    times, numbers = (
        sum(map(stamps.is_one, filled[:12])),
        sum(is_number(c) and not stamps.is_one(c) for c in filled[:200]),
    )
    faults = sum(bool(_FAULT.fullmatch(text_of(cell))) for cell in filled[:200])
    if meanings.score(list(map(text_of, filled))) > (numbers if meanings.mapping else 0) / 2:
        return False
    if times and not numbers and not faults:  # the days over their columns, or an hour with nothing filled in
        return times < 2 and len(filled) < 4
    return 2 * (numbers + faults + times) >= min(len(filled), 200)


def _share_merged(header: Header, own: Sequence[Sequence[bool]], first: Row) -> None:
    """A name that is merged over several readings, such as two sides of a duct, is not the first one's alone."""

    def below(place: int, level: int, units: bool) -> dict[int, str]:
        cells = enumerate(header.texts[place])
        return {row: text for row, text in cells if row > level and own[row][place] and is_unit(_bare(text)) == units}

    for place, meaning in list(header.meanings.items()):
        level, others = max(meaning.used), []
        for other in range(place + 1, min(len(header.texts), len(first))):
            if own[level][other] or header.texts[other][level] != header.texts[place][level]:
                break
            words = key_of(" ".join(below(other, level, False).values()))
            is_reading = (
                words and is_number(first[other]) and not re.search(rf"\b(?:{column_words.NO_READING})\b", words)
            )
            is_alike = below(other, level, True) == below(place, level, True) and not QUALITY.search(words)
            others += [other] * bool(is_reading and is_alike and other not in header.meanings)
        if not others or not below(place, level, False):
            continue
        names = {at: below(at, level, False) for at in (place, *others)}
        if meaning.standing > PLAIN:
            listed = AllOf(quoted(" ".join(each.values()) for each in names.values()))
            header.doubts.append(_HEADER_OVER_SEVERAL(header=meaning.header, columns=listed))
            continue
        for at, each in names.items():
            header.meanings[at] = replace(meaning, used=(*meaning.used, *each))


def _mind_the_groups(header: Header, own: Sequence[Sequence[bool]]) -> None:
    """A header that only looks like a name is not read under the name of another place. A title is no such name."""
    titles = [level for level, row in enumerate(own) if not any(row[1:])]
    for place, meaning in list(header.meanings.items()):
        texts, name = header.texts[place], meaning.quantity.name
        for level in (level for level in range(len(texts)) if level not in (*meaning.used, *titles)):
            is_group = meaning.standing == PLAIN and len(texts[level].split()) <= _GROUP_WORDS
            if is_group and column_words.is_elsewhere(meaning.quantity.table, unaccented(key_of(texts[level]))):
                key = " ".join(texts[at] for at in sorted({level, *meaning.used}))
                if instruments.is_taken_anywhere(meaning.quantity):
                    header.doubts.append(_READ_BEFORE_LEAKS(header=key, name=Name(name)))
                else:
                    header.doubts.append(_MEASURED_ELSEWHERE(header=key, name=Name(name)))
                    del header.meanings[place]
                    header.elsewhere.add(place)
                break


def _block(rows: Sequence[Row], first: int, start: int, meanings: Meanings) -> Header:
    width = max(map(len, rows[first:start]))
    cells: list[list[Any]] = [[*row, *[None] * (width - len(row))] for row in rows[first:start]]
    own = [[is_filled(cell) for cell in row] for row in cells]
    for level, row in enumerate(cells):  # a merged cell's words are in its first column alone
        for place in range(1, width):
            begins = any(own[above][place] for above in range(level))
            is_merged = not own[level][place] and not begins and any(below[place] for below in own[level + 1 :])
            if is_merged or is_ditto(row[place]):
                row[place] = row[place - 1]
    header = Header(first, start, [[text_of(row[place]) for row in cells] for place in range(width)])
    for place, texts in enumerate(header.texts):
        if meaning := meanings.of_cells(texts, [row[place] for row in own]):
            header.meanings[place] = meaning
    _share_merged(header, own, rows[start] if start < len(rows) else ())
    _mind_the_groups(header, own)
    for row in cells:
        dates = list(map(stamps.date_within, row))
        dated = {(repr(dates[at]), m.quantity.name) for at, m in header.meanings.items() if stamps.has_date(dates[at])}
        if len(dated) > len({name for _, name in dated}):  # one name under two dates
            header.dates = dates
    for level, row in enumerate(own):  # a title spreads over every column, and says nothing of any
        if sum(row) < 2 < width and not any(level in meaning.used for meaning in header.meanings.values()):
            for texts, is_own in zip(header.texts, row, strict=True):
                texts[level] *= is_own and level > 0
    return header


def find(rows: Sequence[Row], meanings: Meanings) -> Header:
    """The run of rows of words that names the most quantities; with none named, the widest."""
    found, first = [], 0
    for place, row in enumerate([*rows[:HEAD], [0]]):
        if any(map(is_filled, row)) and _is_data(row, meanings):
            words = [at for at in range(first, place) if any(map(is_filled, rows[at]))][-_MOST_ROWS:]
            if words:
                found.append(_block(rows, words[0], words[-1] + 1, meanings))
            first = place + 1

    def merit(header: Header) -> tuple[int, int]:
        standing = sum(meaning.standing + 1 for meaning in header.meanings.values())
        return standing, sum(map(any, header.texts)) * (not standing)

    best = max(found, key=merit, default=Header())
    while best.start - best.first > 1 and not any(texts[0] for texts in best.texts):
        best.first, best.texts = best.first + 1, [texts[1:] for texts in best.texts]
        best.meanings = {at: _moved_up(meaning) for at, meaning in best.meanings.items()}
    return best


def _moved_up(meaning: Meaning) -> Meaning:
    return replace(meaning, used=tuple(row - 1 for row in meaning.used))


def _size(quantity: Quantity, unit: str, meanings: Meanings) -> tuple[float, float] | None:
    """A unit's scale and offset, if it is one of this quantity or of a sibling."""
    try:
        return values.unit_conversion(meanings.meant(quantity, unit), unit) if unit else None
    except InputError:
        return None


def _bare(text: str) -> str:
    return text[1:-1].strip() if text[:1] + text[-1:] in ("[]", "()") else text


def _unit_row(header: Header, meanings: Meanings) -> int | None:
    """The row that holds most of the columns' units, and nothing but units."""

    def count(row: int) -> int:
        cells = ((_bare(header.texts[place][row]), m.quantity) for place, m in header.meanings.items())
        return sum(is_unit(text) or _size(quantity, text, meanings) is not None for text, quantity in cells)

    best = max(range(header.start - header.first), key=count)
    return best if count(best) else None


def _units_in_file(header: Header, place: int, unit_row: int | None, meanings: Meanings) -> tuple[list[str], str]:
    """The units that a column's header states, and any other word that stands where its unit should."""
    meaning, texts, stated, unknown = header.meanings[place], header.texts[place], [], ""
    for row, text in enumerate(texts):
        unit = (
            _bare(text)
            if (row == unit_row and row not in meaning.used) or is_unit(_bare(text))
            else name_and_unit(text)[1]
        )
        unit = in_thousands(unit)
        fits = _size(meaning.quantity, unit, meanings) is not None
        is_side = len(unit) == 1 and row != unit_row and bool(meaning.unit) and unit.isalpha()  # as in "TT 4 (C)"
        if (fits and not is_side) or is_unit(unit):
            stated.append("t" if unit.lower() in ("ton", "tons") and "short" not in meaning.unit else unit)
        elif (
            unit.strip("-")
            and (row == unit_row or row in meaning.used)
            and (meaning.standing < MAPPED or row == unit_row)
        ):
            unknown = unit
    return stated, unknown


def _agree(quantity: Quantity, unit: str, other: str, meanings: Meanings) -> bool:
    """Whether `unit` is `other`, or says more: that its pressure is gauge, or that its percentage is wet."""
    if is_amount(quantity, unit) or is_amount(quantity, other):
        unit, other = f"{unit}/s", f"{other}/s"
    one, two = _size(quantity, unit, meanings), _size(quantity, other, meanings)
    if one is None or two is None or not math.isclose(one[0], two[0], rel_tol=1e-4):
        return False
    if quantity.kind.unit == "MPa" and not unit_words.unmarked(unit_words.plain(other))[1]:
        return True
    bases = {basis for each in (unit, other) for basis in unit_words.untagged(unit_words.plain(each))[1]}
    return math.isclose(one[1], two[1], abs_tol=1e-9) and not bases >= {"dry", "wet"}


def _column(header: Header, place: int, unit_row: int | None, meanings: Meanings) -> Column:
    meaning = header.meanings[place]
    quantity, (stated, unknown) = meaning.quantity, _units_in_file(header, place, unit_row, meanings)
    unit, *others = [*filter(None, [meaning.unit]), *stated] or [unknown]
    for other in others:
        if other != unit and not _agree(quantity, unit, other, meanings):
            name = Name(quantity.name)
            if is_amount(quantity, other) and meaning.unit:
                raise InputError(_FLOW_OR_TOTALISER(header=meaning.header, name=name, unit=unit, other_unit=other))
            raise InputError(_TWO_UNITS(header=meaning.header, name=name, unit=unit, other_unit=other))
    if not is_amount(quantity, unit):
        unit = next((each for each in (unit, *others) if meanings.meant(quantity, each) != quantity), unit)
        quantity = meanings.meant(quantity, unit)
    return Column(
        place,
        meaning.header,
        quantity,
        unit,
        meaning.how,
        meaning.standing == MAPPED,
        meaning.standing == PLAIN,
        form=meaning.form,
    )


def _unit_taken_on_trust(header: Header, place: int, unit_row: int | None, column: Column) -> list[Message]:
    """A remark where the file has what looks like a unit, and only the mapping's is understood."""
    cells = (_bare(text) if row == unit_row else name_and_unit(text)[1] for row, text in enumerate(header.texts[place]))
    odd = (unit for unit in cells if re.fullmatch(r"[^\d\s/]{2,}/[^\d\s/]+", unit) and not is_unit(in_thousands(unit)))
    if not column.is_mapped:
        return []
    return [
        _UNIT_NOT_KNOWN(header=column.header, file_unit=unit, unit=column.unit) for unit in odd if unit != column.unit
    ]


def _spread_units(header: Header, row: int) -> None:
    """A unit that is merged over like readings is in the first one's column alone."""
    for place, meaning in header.meanings.items():
        left, texts = header.meanings.get(place - 1), header.texts[place]
        has_none = not (meaning.unit or texts[row] or any(name_and_unit(text)[1] for text in texts))
        if left and has_none and left.quantity.kind.unit == meaning.quantity.kind.unit:
            unit = header.texts[place - 1][row]
            texts[row] = unit * is_unit(_bare(unit))


def columns(header: Header, meanings: Meanings) -> tuple[list[Column], list[Message]]:
    """The columns of quantities, and why any that only look like one are not taken."""
    unit_row, found, remarks = _unit_row(header, meanings), [], list(header.doubts)
    if unit_row is not None:
        _spread_units(header, unit_row)
    for place, meaning in header.meanings.items():
        try:
            column = _column(header, place, unit_row, meanings)
            if column.unit and column.is_plain:
                column.conversion(column.unit)
            found.append(column)
            remarks += _unit_taken_on_trust(header, place, unit_row, column)
        except InputError as error:
            if meaning.standing > PLAIN:
                raise
            name = Name(meaning.quantity.name)
            remarks.append(_COLUMN_NOT_READ(header=meaning.header, name=name, fault=error.message))
    for place in set(range(len(header.texts))) - header.meanings.keys():
        meanings.check_spelling(header.label(place))
    return found, remarks


def take_units_below(column: Column, cells: Iterable[Any], meanings: Meanings) -> None:
    """A unit may stand apart from its header: under rows of ranges, or at the foot."""
    for unit in {_bare(text_of(cell)) for cell in cells if isinstance(cell, str)}:
        if is_unit(unit) and not column.unit:
            column.quantity, column.unit = meanings.meant(column.quantity, unit), unit
        elif is_unit(unit) and unit != column.unit and not _agree(column.quantity, column.unit, unit, meanings):
            name = Name(column.quantity.name)
            raise InputError(_TWO_UNITS(header=column.header, name=name, unit=column.unit, other_unit=unit))
