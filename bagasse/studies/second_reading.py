"""Solve the other reading of an input that can be read in two ways, and warn only if a headline moves.

For example, "21 kgf/cm²" is read as absolute, and its *other reading* is gauge. A *headline* is a main
result, such as an efficiency or the steam flow.

In this module, `figures` are the results of a case or of a log's period, by their dotted names.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from bagasse.cases import changes, decimal_marks, two_readings, values
from bagasse.cases.definition import Definition
from bagasse.cases.other_reading import OtherReading
from bagasse.cases.values import Entry
from bagasse.engine.case_result import Result, add_warnings
from bagasse.engine.solve_case import solve_case
from bagasse.errors import BagasseError
from bagasse.flowsheets import outline
from bagasse.messages import N_, Level, Measure, Message, Name, Sentences, Template, Term
from bagasse.modelling import kinds

if TYPE_CHECKING:  # a plain solve need not load the reader of logs
    from bagasse.readings.reader import Reader

Figures = Mapping[str, float]
Evaluate = Callable[[Definition], Figures]

_NOTABLE_POINTS = 0.1  # by which an efficiency must move
_NOTABLE_SHARE = 0.01  # of itself, by which a flow, a power or a total must move
_SOLVER_NOISE = 1e-6  # a figure that moves less has not moved, however small the figure is
_MOST_HEADLINES = 2  # that one warning quotes
_KINDS_READ_BY_UNIT = (kinds.PRESSURE, kinds.FLOW, kinds.TEMPERATURE, kinds.HUMIDITY_RATIO)

# The headlines of one row tell much the same, so a warning quotes only the first of them that moves.
_HEADLINES = (
    ("total.steam", "steam.flow"),
    ("total.export", outline.EXPORT, outline.TURBINE_POWER, "power.export_per_cane", outline.PROFIT),
    ("total.cane",),
    ("total.fuel", "fuel.flow", "steam.per_fuel", "cost.total"),
    ("total.hours",),
    (outline.SURPLUS,),
    ("efficiency.hhv",),
    ("efficiency.lhv", "efficiency.net.lhv"),
    ("efficiency.direct.hhv", "efficiency.direct.lhv"),
    ("efficiency.exergy", outline.PLANT_EFFICIENCY),
)
# Where no headline moves, a fan's margin still may. It says whether the fan is large enough.
_MARGINS = (
    tuple(f"{fan}.margin" for fan in outline.FANS),
    tuple(f"{fan}.motor_margin" for fan in outline.FANS),
)
_TOTALS = {
    "total.steam": (Term(N_("steam")), "t"),
    "total.fuel": (Term(N_("fuel")), "t"),
    "total.cane": (Term(N_("cane")), "t"),
    "total.export": (Term(N_("export")), "MWh"),
    "total.hours": (Term(N_("time")), "h"),
}

SECOND_READING = Template(
    "second-reading",
    Level.INPUT,
    N_("{as_read} {instead} {figures} {advice}"),
    brief="check how it was read",
)
_HEADLINE_MOVES = Template(
    "headline-moves",
    Level.INPUT,
    N_("The {name:label} would then be {second}, and not {first}."),
)
_TOTAL_MOVES = Template(
    "total-moves",
    Level.INPUT,
    N_("The period's {total} would then be {second} {unit}, and not {first} {unit}."),
)
_AT_ONE_POINT = Template("figures-at-one-point", Level.INPUT, N_("These figures are for one row of the table."))
_ONLY_OTHER_READING_SOLVES = Template(
    "only-other-reading-solves",
    Level.INPUT,
    N_("{as_read} {instead} The case then has a solution. {advice}"),
)
_NO_SOLUTION_AS_READ = Template(
    "no-solution-as-read",
    Level.INPUT,
    N_(
        "The case has no solution, perhaps because the program misunderstood a value. {readings} If the program "
        "understood every value correctly, correct this fault instead. {reason}"
    ),
)


class _Move(NamedTuple):
    """A headline, with its figure by each of the two readings."""

    name: str
    first: float
    second: float

    @property
    def size(self) -> float:
        """How far the headline moves, as a multiple of the least move that is worth a warning."""
        change = abs(self.second - self.first)
        if math.isnan(change) or change < _SOLVER_NOISE:
            return 0.0
        if "efficiency" in self.name.split("."):
            return change / _NOTABLE_POINTS
        return change / (_NOTABLE_SHARE * max(abs(self.first), abs(self.second)))


def with_second_reading(case: Definition, study: Callable[[Definition], Result]) -> Result:
    """Run a study by each reading of a case. Return the first reading's result, with warnings of the others."""
    readings = two_readings.other_readings(case)

    def evaluate(other_case: Definition) -> Figures:
        return study(other_case).values

    with explaining_failure(readings, case, evaluate):
        result = study(case)
    add_warnings(result, log_warnings(readings, case, result.values, evaluate))
    return result


def point_warnings(
    case: Definition, point: Mapping[str, float], units: Mapping[str, str], solver: str
) -> list[Message]:
    """Warn of the other readings of a case that is solved at many points. They are tried at only one `point`.

    `point` has the numbers that vary, in the results' units. `units` has the units in which the
    user typed them, which may have a second reading too.
    """
    entries = dict(case.entries)
    for name, value in point.items():
        entries[name] = _entry_at_point(case, name, value, units.get(name))
    case = replace(case, entries=entries)
    readings = two_readings.other_readings(case)
    if not readings:
        return []

    def evaluate(some_case: Definition) -> Figures:
        return solve_case(some_case, solver).values

    try:
        figures = evaluate(case)
    except BagasseError:
        return readings_that_solve(readings, case, evaluate)
    warnings = []
    for warning in log_warnings(readings, case, figures, evaluate):
        sentences = Sentences([*warning.fields["figures"].items, _AT_ONE_POINT()])
        warnings.append(warning.with_fields(figures=sentences))
    return warnings


def _entry_at_point(case: Definition, name: str, value: float, unit: str | None) -> Entry:
    """Return the entry for a varied number.

    Only an entry with a typed text gets other readings. So a pressure, a flow, a temperature or a
    humidity is given the text that the user would have typed in `unit`.
    """
    quantity = case.vocabulary[name]
    uncertainty = case.measured.get(name, 0.0)
    if unit is None or quantity.kind not in _KINDS_READ_BY_UNIT or (quantity.kind.needs_unit and not unit):
        return Entry(value, uncertainty)
    scale, offset = values.unit_conversion(quantity, unit)
    digits = decimal_marks.plain_digits((value - offset) / scale)
    return Entry(value, uncertainty, text=f"{digits} {unit}".strip(), unit=unit)


def readings_of_log(log: "Reader") -> list[OtherReading]:
    """List the other readings of a log's columns, and of the case's values that no column replaces."""
    return [*log.other_readings, *two_readings.other_readings(log.case, replaced=log.columns)]


def log_warnings(
    other_readings: Iterable[OtherReading], case: Definition, figures: Figures, evaluate: Evaluate
) -> list[Message]:
    """Warn of each other reading that moves a headline, with the figures by both readings.

    `figures` are those of the case as it was read, and `evaluate` finds the same figures for a
    changed case. A log's figures are the period's means, with "total.steam", "total.fuel" and
    "total.cane" in t, "total.export" in MWh, and "total.hours". Where there is no solution,
    `evaluate` raises a `BagasseError` or returns no figures.
    """
    warnings = []
    for reading, other_figures in _solved(other_readings, case, evaluate):
        moves = _largest_moves(figures, other_figures, _HEADLINES)
        if not moves:
            moves = _largest_moves(figures, other_figures, [reading.own_results, *_MARGINS])
        if not moves:
            continue
        sentences = Sentences(_sentence(case, move) for move in moves)
        warnings.append(
            SECOND_READING(as_read=reading.as_read, instead=reading.instead, figures=sentences, advice=reading.advice)
        )
    return warnings


@contextmanager
def explaining_failure(other_readings: Iterable[OtherReading], case: Definition, evaluate: Evaluate) -> Iterator[None]:
    """Add to an error from inside the block each other reading that does have a solution."""
    try:
        yield
    except BagasseError as error:
        readings = readings_that_solve(other_readings, case, evaluate)
        if not readings:
            raise
        reason = error.message
        message = _NO_SOLUTION_AS_READ(readings=Sentences(readings), reason=reason.in_source(""))
        raise type(error)(message.in_source(reason.source)) from None


def readings_that_solve(other_readings: Iterable[OtherReading], case: Definition, evaluate: Evaluate) -> list[Message]:
    """Make a message for each other reading that has a solution. Use this when the first reading has no solution."""
    return [
        _ONLY_OTHER_READING_SOLVES(as_read=reading.as_read, instead=reading.instead, advice=reading.advice)
        for reading, _ in _solved(other_readings, case, evaluate)
    ]


def _solved(
    other_readings: Iterable[OtherReading], case: Definition, evaluate: Evaluate
) -> Iterator[tuple[OtherReading, Figures]]:
    """Yield each other reading that has a solution, with its figures.

    If a reading changes several values and has no solution, try each change alone.
    """
    for reading in other_readings:
        try:
            figures = evaluate(_read_as(case, reading))
        except BagasseError:
            figures = {}
        if figures:
            yield reading, figures
        else:
            yield from _solved(reading.parts, case, evaluate)


def _read_as(case: Definition, reading: OtherReading) -> Definition:
    """Return the case as it would be if the user had typed the other reading."""
    if reading.values:
        case = changes.typed(case, reading.values)
    return replace(case, log={**case.log, **reading.log_lines})


def _largest_moves(first: Figures, second: Figures, headlines: Iterable[tuple[str, ...]]) -> list[_Move]:
    """List the one or two headlines that move most between two readings. List none if no move is notable."""
    notable = []
    for row in headlines:
        moves = [_Move(name, first[name], second[name]) for name in row if name in first and name in second]
        notable += [move for move in moves if move.size >= 1][:1]
    # Totals often move in step. The sizes are rounded so that such headlines keep the order of their rows.
    notable.sort(key=lambda move: round(move.size), reverse=True)
    return notable[:_MOST_HEADLINES]


def _sentence(case: Definition, move: _Move) -> Message:
    """Give a headline's figure by both readings."""
    if move.name in _TOTALS:
        total, unit = _TOTALS[move.name]
        return _TOTAL_MOVES(total=total, unit=unit, first=float(move.first), second=float(move.second))
    kind = case.vocabulary[move.name].kind
    return _HEADLINE_MOVES(name=Name(move.name), first=Measure(move.first, kind), second=Measure(move.second, kind))
