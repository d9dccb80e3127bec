"""What a column that `[log]` does not map could be, by the words of its header, its unit and its values."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any

import numpy as np

from bagasse.cases.spelling import unaccented
from bagasse.errors import InputError
from bagasse.flowsheets import instruments
from bagasse.messages import N_, AllOf, Level, Message, Name, Template
from bagasse.modelling import kinds, leaks
from bagasse.modelling.quantities import Quantity
from bagasse.readings.layout.cells import is_filled, key_of
from bagasse.readings.listing import quoted
from bagasse.readings.meaning import column_units, mapping, samples
from bagasse.readings.meaning.column import Column
from bagasse.readings.meaning.header import Header
from bagasse.readings.meaning.names import Names
from bagasse.terms import column_words
from bagasse.terms.column_words import Wording

_MOST_WORDS_OF_HEADING = 5  # a longer text above or below a name describes the column, and names no group
_LONGEST_SYMBOL = 2  # letters: a unit such as K or ft is known, although it could also be a word
_CELLS_TO_JUDGE = 200
_MOST_READINGS = 0.9  # the rest may be error codes
_LEAST_SHARE_IN_RANGE = 0.25  # the other readings may be of a stopped boiler, or of a failed sensor
_NEAR_STACK = 50.0  # K: a gas that is no more than this above the case's stack has passed the same surfaces
_SHARES_OF_CASE = {"steam.pressure": (0.4, 2.5), "steam.temperature": (0.6, 1.6)}  # the least and the most
_USUAL_RANGES = {  # in the results' units; outside its range, a column is more likely to be something else
    "air.temperature": (-50.0, 60.0),
    "air.humidity": (1.0, 100.0),
    "feedwater.temperature": (5.0, 320.0),
    "steam.pressure": (0.15, 35.0),
    "stack.temperature": (40.0, 500.0),
    "stack.oxygen": (0.25, 21.0),
    "stack.oxygen_wet": (0.25, 21.0),
    "fuel.pol": (0.0, 8.0),
    "fuel.brix": (0.0, 10.0),
    "fuel.hhv": (2000.0, 60000.0),
    "fuel.lhv": (2000.0, 60000.0),
}

_OTHER_WORDS = Template(
    "column-has-other-words",
    Level.INFO,
    N_("Its header also says {words}, which may change its meaning."),
)
_PLACE_NOT_SAID = Template(
    "column-place-not-said",
    Level.INFO,
    N_("Its header does not say clearly enough what is measured, or where."),
)
_ELSEWHERE = Template(
    "column-measured-elsewhere",
    Level.INFO,
    N_("It stands under '{heading}', so it may be measured at another place."),
)
_NO_UNIT = Template(
    "column-has-no-unit",
    Level.INFO,
    N_("Its header has no unit that the program knows."),
)
VALUES_DO_NOT_FIT = Template(
    "column-out-of-range",
    Level.INFO,
    N_("The values in this column are not usual for the {name}."),
)
_UNIT_DOES_NOT_FIT = Template(
    "column-unit-does-not-fit",
    Level.INFO,
    N_("Its words name the {name}, but its unit does not fit. {fault}"),
)
_READ_BEFORE_LEAKS = Template(
    "reading-before-air-leaks",
    Level.INPUT,
    N_(
        "The column '{header}' is read as the {name}. Air that leaks in after that place is not counted. "
        "If the log also has a reading at the stack, add its header under [log]."
    ),
)
_READ_AT_BOILER_OUTLET = Template(
    "reading-at-boiler-outlet",
    Level.INPUT,
    N_(
        "The column '{header}' is read as the {name}. If the gas passes an economizer or an air heater after "
        'that place, the efficiency is too low. In that case, write "ignore" for the column under [log].'
    ),
)


class Rank(IntEnum):
    """How firmly a column is named. Of two columns that tell the same, the higher is read."""

    BOILER_OUTLET = -1  # as the stack's gas, but under a heading that may mean an earlier place
    WORDS = 0  # by words such as "Temperatura dos gases"
    SPELT_OUT = 1  # by a name with spaces for its dots, such as "Flue gas temp"
    DOTTED = 2
    MAPPED = 3


@dataclass(frozen=True)
class Candidate:
    """One way to read a column. Without a `doubt`, its words, its unit and its values all agree."""

    column: Column
    rank: Rank
    doubt: Message | None = None
    note: Message | None = None  # a warning for when it is read
    fits_unit: bool = True  # if it does not, it only explains why the column is not read


def _heading_of_other_place(header: Header, quantity: Quantity, naming_rows: Sequence[int]) -> str:
    """Return the cell, besides those that name a quantity, which puts the column at another place."""
    for row, name in enumerate(header.names):
        is_heading = row not in naming_rows and len(name.split()) <= _MOST_WORDS_OF_HEADING
        if is_heading and column_words.is_elsewhere(quantity.table, unaccented(key_of(name))):
            return name
    return ""


def _spelt_out(header: Header, names: Names) -> Iterator[Candidate]:
    """Yield the input whose name some cells of a header spell out, if there is such an input."""
    is_no_reading = header.has_word(column_words.NO_READING) or header.words[-1:] == (column_words.STATUS,)
    if is_no_reading or not mapping.is_own(header, range(len(header.cells))):
        return
    for text, rows in mapping.joined_cells(header):
        if not all(header.names[row] for row in rows):
            continue
        quantity = names.spelt_out(" ".join(header.names[row] for row in rows))
        if quantity is None:
            continue
        candidate = Candidate(Column(0, text, quantity, ""), Rank.SPELT_OUT)
        heading = _heading_of_other_place(header, quantity, rows)
        if not heading:
            yield candidate
        elif instruments.is_taken_anywhere(quantity):
            yield replace(candidate, note=_READ_BEFORE_LEAKS(header=header.wording, name=Name(quantity.name)))
        else:
            yield replace(candidate, doubt=_ELSEWHERE(heading=heading))
        return


def _words_left_over(header: Header, wording: Wording, has_unit: bool) -> list[str] | None:
    """List a header's words for which a wording has no room. Return None if the header is not of this wording."""
    if not all(map(header.has_word, wording.needs)):
        return None
    if wording.measure and not has_unit and not header.has_word(wording.measure):
        return None
    room = "|".join(filter(None, [*wording.needs, wording.measure, wording.allows, column_words.NEUTRAL]))
    left_over = [word for word in header.words if not column_words.matches(room, word)]
    for word in left_over:
        if column_words.matches(column_words.DECISIVE, word) and not column_words.matches(wording.doubts, word):
            return None
    return left_over


def _is_before_stack(quantity: Quantity, texts: Sequence[str]) -> bool:
    """Tell whether some texts put the stack's temperature at the boiler's outlet."""
    says_outlet = any(column_words.is_after_boiler(unaccented(key_of(text))) for text in texts)
    return says_outlet and quantity.name == "stack.temperature"


def _by_words(header: Header, sheet: str, names: Names, has_unit: bool) -> Iterator[Candidate]:
    """Yield a candidate for each known wording that a header has. Its sheet may be named after another place."""
    for wording in column_words.WORDINGS:
        left_over = _words_left_over(header, wording, has_unit)
        if left_over is None:
            continue
        quantity = names.present(wording.name)
        if quantity is None:
            continue
        left_over += [mark for mark in header.marks if mark not in column_units.marks_for(header, quantity)]
        doubt = None
        if left_over:
            doubt = _OTHER_WORDS(words=AllOf(quoted(left_over)))
        elif not wording.sure or _is_before_stack(quantity, [*header.names, sheet]):
            doubt = _PLACE_NOT_SAID()
        elif column_words.is_elsewhere(quantity.table, unaccented(key_of(sheet))):
            doubt = _ELSEWHERE(heading=sheet)
        yield Candidate(Column(0, header.wording, quantity, ""), Rank.WORDS, doubt)


def of_header(header: Header, names: Names, cell_unit: str = "", sheet: str = "") -> list[Candidate]:
    """List what a header's words and unit could mean, likeliest first. `cell_unit` is a unit that the cells carry."""
    named = [*_spelt_out(header, names), *_by_words(header, sheet, names, bool(header.unit or cell_unit))]
    if any(each.column.quantity.key in leaks.INLET_KEYS and not each.doubt for each in named):
        named = [each for each in named if each.column.quantity.table != "stack"]  # the header says where the probe is
    by_name: dict[str, Candidate] = {}
    for candidate in named:
        with_unit = _with_unit(candidate, header, names, cell_unit)
        if with_unit is None:
            continue
        name = with_unit.column.quantity.name
        if name not in by_name or (by_name[name].doubt and not with_unit.doubt):
            by_name[name] = with_unit
    if not by_name:
        return _as_in_data_sheet(header, names, cell_unit)
    return sorted(by_name.values(), key=lambda candidate: candidate.doubt is not None)


def _as_in_data_sheet(header: Header, names: Names, cell_unit: str) -> list[Candidate]:
    """Propose the input that a header's words name in a mill's data sheet, if the header's unit fits it."""
    quantity = names.in_mill_report(header.words)
    if quantity is None:
        return []
    candidate = Candidate(Column(0, header.wording, quantity, ""), Rank.WORDS, _PLACE_NOT_SAID())
    with_unit = _with_unit(candidate, header, names, cell_unit)
    return [with_unit] if with_unit else []


def _with_unit(candidate: Candidate, header: Header, names: Names, cell_unit: str) -> Candidate | None:
    """Give a candidate the header's unit. A candidate whose kind does not fit that unit is no candidate."""
    column = candidate.column
    try:
        column_units.apply(column, header, names)
        if cell_unit and not column.unit:
            replace(column, unit=cell_unit).conversion()
    except InputError as error:
        if len(header.unclear_unit) > _LONGEST_SYMBOL:
            unknown = replace(column, unit=mapping.UNIT_TO_FILL_IN)
            return replace(candidate, column=unknown, doubt=_NO_UNIT())
        if candidate.rank == Rank.WORDS:
            return None
        fault = error.message.fields.get("fault", error.message)
        doubt = _UNIT_DOES_NOT_FIT(name=Name(column.quantity.name), fault=fault)
        return replace(candidate, doubt=doubt, fits_unit=False)

    if cell_unit or (header.unit and column.unit):
        return candidate
    if header.unit and not names.spelt_out(column.header):  # the cells that name it have a weak unit of another kind
        return None

    # A name that is spelt out has the unit that the name has in a case, if it has such a unit.
    has_unit_of_name = candidate.rank == Rank.SPELT_OUT and not column.quantity.kind.needs_unit
    if has_unit_of_name and not candidate.doubt:
        return candidate
    column.unit = mapping.UNIT_TO_FILL_IN
    return replace(candidate, doubt=candidate.doubt or _NO_UNIT())


def _thinned(sample: Sequence[Any]) -> list[Any]:
    filled = [cell for cell in sample if is_filled(cell)]
    return filled[:: len(filled) // _CELLS_TO_JUDGE + 1]


def may_be_fractions(sample: Sequence[Any], highest: float = 1.0) -> bool:
    """Tell whether a column's numbers lie between 0 and `highest`, and have no % sign of their own."""
    cells = _thinned(sample)
    numbers = samples.numbers_in(cells, "," if "," in samples.proven_marks(cells) else ".")
    if not len(numbers) or samples.unit_in(cells):
        return False
    return bool(0 < np.quantile(numbers, _MOST_READINGS) <= highest)


def _usual_range(candidate: Candidate, names: Names) -> tuple[float, float]:
    """Return the range, in the results' unit, in which a column's values agree with a candidate.

    A mill has several lines of steam. So steam that is named only by its words must be near the case's steam.
    """
    quantity = candidate.column.quantity
    stated = names.case.numbers.get(quantity.name)
    if stated and candidate.rank == Rank.WORDS and quantity.name in _SHARES_OF_CASE:
        least, most = _SHARES_OF_CASE[quantity.name]
        return least * stated, most * stated
    if quantity.name in _USUAL_RANGES and quantity.name not in names.case.log_limits:
        return _USUAL_RANGES[quantity.name]
    return samples.possible_range(names.case, quantity)


def _values_fit(candidate: Candidate, cells: Sequence[Any], names: Names) -> bool:
    """Tell whether enough of a column's numbers are usual for its quantity, with either decimal mark."""
    column = candidate.column
    if column.unit == mapping.UNIT_TO_FILL_IN or column.is_total:
        return samples.has_numbers(cells)
    low, high = _usual_range(candidate, names)
    for mark in ".,":
        numbers = replace(column, decimal=mark).read(cells).numbers
        numbers = numbers[np.isfinite(numbers)]
        if column.basis == "dry" and column.quantity.kind is kinds.MOISTURE:
            numbers = 100 * numbers / (100 + np.abs(numbers))
        if not len(numbers):
            continue
        if not numbers.any():  # the boiler is stopped in every row
            return True
        running = numbers[numbers != 0]
        if candidate.rank == Rank.SPELT_OUT:  # a lower reading may be of a stopped boiler
            running = running[running >= low]
        is_usual = (running >= low) & (running <= high)
        if len(running) and is_usual.mean() >= _LEAST_SHARE_IN_RANGE:
            return True
    return False


def _at_boiler_outlet(candidate: Candidate, header: Header, cells: Sequence[Any], names: Names) -> Candidate:
    """Warn of a stack temperature under the heading "Boiler outlet", unless its values are near the case's stack."""
    column = candidate.column
    name = column.quantity.name
    if candidate.doubt or not _is_before_stack(column.quantity, header.names):
        return candidate
    temperatures = column.read(cells).numbers
    is_far_above = temperatures > names.case.numbers.get(name, -np.inf) + _NEAR_STACK
    if is_far_above.mean() < _LEAST_SHARE_IN_RANGE:
        return candidate
    note = _READ_AT_BOILER_OUTLET(header=header.wording, name=Name(name))
    return replace(candidate, rank=Rank.BOILER_OUTLET, note=note)


def of_column(header: Header, sample: Sequence[Any], sheet: str, names: Names) -> list[Candidate]:
    """List what a column could be, likeliest first.

    If the values fit none of the header's candidates, a candidate whose words leave no doubt stays, with that doubt.
    """
    candidates = of_header(header, names, samples.unit_in(sample), sheet)
    if not candidates:
        return []
    cells = _thinned(sample)
    if not cells:  # a day's sheet may leave one of the log's columns empty
        return [candidate for candidate in candidates if candidate.rank == Rank.SPELT_OUT]

    fitting = [each for each in candidates if each.fits_unit and _values_fit(each, cells, names)]
    if fitting:
        return [_at_boiler_outlet(each, header, cells, names) for each in fitting]

    unfitting = []
    for candidate in candidates:
        column = candidate.column
        if not candidate.fits_unit:
            unfitting.append(candidate)
        elif not candidate.doubt:
            unfitting.append(replace(candidate, doubt=VALUES_DO_NOT_FIT(name=Name(column.quantity.name))))
    return unfitting
