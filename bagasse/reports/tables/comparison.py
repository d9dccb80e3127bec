"""The table of several results, side by side."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets import accounts
from bagasse.flowsheets.outline import BURNER, GENERATOR, HEADLINES
from bagasse.messages import N_, Level, Template
from bagasse.modelling.kinds import PERCENT, TEMPERATURE, Kind
from bagasse.modelling.spec import Layout
from bagasse.reports.tables.table import Caption, Heading, Table
from bagasse.terms.labels import label, loss_label, words


class _Line(NamedTuple):
    """One row of the comparison, with a value for each result in the results' own unit."""

    sheet_label: str
    caption: Caption
    kind: Kind
    values: list[float | None]


class _Inlet(NamedTuple):
    """A state of the stream that enters a part of the boiler. It has no dotted name."""

    sheet_label: str
    medium: str
    target: str
    state: str  # a key of the stream
    kind: Kind


_INLETS = (
    _Inlet("air to the furnace", "air", BURNER, "temperature", TEMPERATURE),
    _Inlet("water to the drum", "water", GENERATOR, "temperature", TEMPERATURE),
    _Inlet("moisture as fired", "fuel", BURNER, "moisture", PERCENT),
)

_BASES_OF_COMPARISON = Template(
    "bases-of-comparison",
    Level.INFO,
    N_(
        "The losses are in % of the fuel's LHV. "
        "Each exergy row is the exergy that is lost in that place, in % of the fuel's exergy."
    ),
)
_CASE_OF_COLUMN = Template("case-of-column", Level.INFO, N_("{label}: {title}"))


def comparison(results: Mapping[str, Result], units: UnitSystem) -> Table:
    """Make a table with a column for each result. The keys of `results` are the columns' short labels."""
    cases = list(results.values())
    lines = [*_chief_lines(cases), *_inlet_lines(cases), *_loss_lines(cases), *_exergy_lines(cases)]
    lines = [line for line in lines if _is_worth_showing(line)]

    rows = []
    for line in lines:
        unit = units[line.kind]
        values = [unit.value(value) for value in line.values]
        rows.append((line.sheet_label, unit.label, *values))

    headings = [Heading("Quantity"), Heading("Unit")]
    footnotes = [_BASES_OF_COMPARISON()]
    for short_label, result in results.items():
        headings.append(Heading(short_label))
        footnotes.append(_CASE_OF_COLUMN(label=short_label, title=result.case.title))
    return Table("Comparison", headings, rows, [line.caption for line in lines], footnotes, units)


def _is_worth_showing(line: _Line) -> bool:
    """Tell whether a line has any value except zero. A headline is shown even if it is zero."""
    if line.sheet_label in HEADLINES:
        return any(value is not None for value in line.values)
    return any(line.values)


def _named_lines(results: Sequence[Result], labels: Mapping[str, str]) -> list[_Line]:
    """Make a line for each dotted name that any of the cases knows. `labels` maps the names to their labels."""
    vocabularies = [definition_of(result.case).vocabulary for result in results]
    lines = []
    for name, plain_label in labels.items():
        kinds = [vocabulary[name].kind for vocabulary in vocabularies if name in vocabulary]
        if kinds:
            values = [result.values.get(name) for result in results]
            lines.append(_Line(name, Caption(plain_label, name), kinds[0], values))
    return lines


def _chief_lines(results: Sequence[Result]) -> list[_Line]:
    """Make the lines of the headlines and of the air."""
    names = (*HEADLINES, "air.flow", "air.excess")
    return _named_lines(results, {name: label(name) for name in names})


def _loss_lines(results: Sequence[Result]) -> list[_Line]:
    """Make the lines of the heat losses, on the LHV."""
    return _named_lines(results, {f"loss.lhv.{loss}": loss_label(loss) for loss in accounts.LOSSES["lhv"]})


def _inlet_lines(results: Sequence[Result]) -> list[_Line]:
    """Make the lines of the air, the water and the fuel, as the recovery units leave them."""
    lines = []
    for inlet in _INLETS:
        values = [_inlet_state(result, inlet) for result in results]
        lines.append(_Line(inlet.sheet_label, Caption(words(inlet.sheet_label)), inlet.kind, values))
    return lines


def _inlet_state(result: Result, inlet: _Inlet) -> float | None:
    """Return the state of an inlet's stream, or None if the result has no such stream."""
    for stream in result.streams:
        if stream["medium"] == inlet.medium and stream["to"] == inlet.target:
            state: float | None = stream[inlet.state]
            return state
    return None


def _exergy_lines(results: Sequence[Result]) -> list[_Line]:
    """Make the lines of the exergy that is lost. The recovery units of one type share a line."""
    layouts = [definition_of(result.case).layout for result in results]
    unit_types: list[str] = []
    auxiliaries: list[str] = []
    for layout in layouts:
        unit_types += [unit_type for _, unit_type in layout.gas_path]
        auxiliaries += [*layout.before_air, *layout.after_gas]
    common_places = accounts.exergy_lines(Layout())  # those that every boiler has
    end_of_generator = common_places.index(GENERATOR) + 1

    lines = [_exergy_of_place(results, place) for place in common_places[:end_of_generator]]
    lines += [_exergy_of_type(results, unit_type) for unit_type in dict.fromkeys(unit_types)]
    lines += [_exergy_of_place(results, place) for place in dict.fromkeys(auxiliaries)]
    lines += [_exergy_of_place(results, place) for place in common_places[end_of_generator:]]
    return lines


def _exergy_of_place(results: Sequence[Result], place: str) -> _Line:
    """Make the line of the exergy that is lost in one place."""
    place_words = "boiler" if place == GENERATOR else words(place).lower()
    values = [result.values.get(f"exergy.{place}") for result in results]
    return _Line(f"exergy lost: {place}", Caption(f"Exergy: {place_words}"), PERCENT, values)


def _exergy_of_type(results: Sequence[Result], unit_type: str) -> _Line:
    """Make the line of the exergy that all the recovery units of one type lose together."""
    values: list[float | None] = []
    for result in results:
        gas_path = definition_of(result.case).layout.gas_path
        losses = [result[f"exergy.{name}"] for name, its_type in gas_path if its_type == unit_type]
        values.append(sum(losses) if losses else None)
    return _Line(f"exergy lost: {unit_type}", Caption(f"Exergy: {words(unit_type).lower()}"), PERCENT, values)
