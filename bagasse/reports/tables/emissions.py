"""The tables of what the stack emits, in the units of a permit: for one result, and for a log's period."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from bagasse.cases.case import definition_of
from bagasse.cases.definition import Definition
from bagasse.cases.unit_systems import DisplayUnit, UnitSystem, unit_named
from bagasse.engine.case_result import Result
from bagasse.flowsheets import outline
from bagasse.flowsheets.outline import Pollutant
from bagasse.messages import N_, AnyOf, Level, Measure, Message, Name, Template
from bagasse.modelling import kinds
from bagasse.reports.tables.table import Caption, Cell, Heading, Table

if TYPE_CHECKING:  # a plain solve need not load the reader of logs
    from bagasse.engine.point_table import PointTable

_FORMULAS = {"O2": "O₂", "CO2": "CO₂"}
_KILOGRAMS = DisplayUnit("kg", 1e-3)  # a period's totals are in tonnes
_POUNDS = DisplayUnit("lb", 0.45359237e-3)

_AT_REFERENCE = Template(
    "emissions-at-reference",
    Level.INFO,
    N_("The concentrations are in the dry gas, and are corrected to {reference} {gas}."),
)
_AS_MEASURED = Template(
    "emissions-as-measured",
    Level.INFO,
    N_(
        "The concentrations are in the dry gas, at the measured O₂. They are not corrected. "
        "To compare them with a permit, give {stack.reference_oxygen:key} or {stack.reference_co2:key}."
    ),
)
_OXYGEN_IN_AIR = Template("emissions-oxygen-in-air", Level.INFO, N_("The correction takes air as 21 % O₂."))
_NORMAL_STATE = Template("emissions-normal-state", Level.INFO, N_("A normal cubic metre is at 0 °C and 101.325 kPa."))
_STANDARD_STATE = Template(
    "emissions-standard-state", Level.INFO, N_("A dry standard cubic foot (dscf) is at 68 °F and 29.92 inHg.")
)
_SO2_FROM_FUEL = Template(
    "so2-from-fuel",
    Level.INFO,
    N_(
        "There is no reading of SO₂, so all the fuel's sulfur is counted as SO₂. "
        "This is an upper bound, because the ash and any scrubber keep some sulfur."
    ),
)
_FUEL_WITHOUT_SULFUR = Template(
    "so2-from-fuel-without-sulfur",
    Level.INFO,
    N_(
        "The SO₂ is zero only because the fuel's analysis has no sulfur. "
        "Give the fuel's sulfur, or a reading ({stack.so2:key})."
    ),
)
_ACID_DEW_POINT_FROM_FUEL = Template(
    "acid-dew-point-from-fuel",
    Level.INFO,
    N_("The acid dew point is calculated from the fuel's sulfur, and not from the SO₂ reading."),
)
_NOT_READ = Template(
    "emissions-not-read",
    Level.INFO,
    N_("There is no reading of {pollutants}. Without a reading, the program gives no figure."),
)
_AFTER_SCRUBBER = Template(
    "emissions-after-scrubber",
    Level.INFO,
    N_(
        "Readings of NOx, SO₂ and dust are taken to be from the chimney, after the scrubber. "
        "The program removes nothing from them."
    ),
)
_NOT_LOGGED = Template(
    "emission-not-logged", Level.INFO, N_("The log has no column of the {name}. Every row has the case's value.")
)
_WEIGHTS = Template(
    "emissions-weights",
    Level.INFO,
    N_(
        "A mean concentration is all the mass that was emitted, over all the dry gas at the reference. "
        "Each line covers only the hours that have its reading."
    ),
)


class _Figures(NamedTuple):
    """What a table is made from. The values are in the results' units."""

    case: Definition
    values: Mapping[str, float]


class _Line(NamedTuple):
    """One row of a table. `name` is a result's dotted name, or a key of the period's figures."""

    name: str
    label: str
    value: float  # in the results' unit
    unit: DisplayUnit


def of_result(result: Result, units: UnitSystem) -> Table:
    """Make the table of one result's emissions. It is empty unless the case asks for them."""
    figures = _Figures(definition_of(result.case), result.values)
    lines = [line for pollutant in _known(figures) for line in _lines(figures, pollutant, units)]
    return _table(figures, lines, result.uncertainty, units)


def of_period(run: "PointTable", period: Mapping[str, Any], units: UnitSystem) -> Table:
    """Make the table of a period's mean emissions, with the mass emitted. `period` is in the results' units."""
    case = run.case
    figures = _Figures(case, period["mean"])
    hours = period.get("emission_hours", {})
    mass_unit = _POUNDS if _is_us(units) else _KILOGRAMS

    lines = []
    for pollutant in _known(figures):
        lines += _lines(figures, pollutant, units)
        if pollutant.key in hours:
            label = f"{_subject(case, pollutant)}, total in {hours[pollutant.key]:,.1f} h"
            lines.append(_Line(f"totals.{pollutant.key}", label, period["totals"][pollutant.key], mass_unit))
    table = _table(figures, lines, {}, units)
    footnotes = [*table.footnotes, _WEIGHTS()]
    for pollutant in _known(figures):
        for name in pollutant.readings:
            if name in case.numbers and name not in run.varied:
                footnotes.append(_NOT_LOGGED(name=Name(name)))
    return replace(table, title="Mean emissions", footnotes=footnotes)


def _known(figures: _Figures) -> list[Pollutant]:
    """List the pollutants that have a figure."""
    return [pollutant for pollutant in outline.POLLUTANTS if pollutant.concentration in figures.values]


def _is_us(units: UnitSystem) -> bool:
    """Tell whether the reader uses US units."""
    return units[kinds.EMITTED_FLOW].label == "lb/h"


def _table(figures: _Figures, lines: Sequence[_Line], uncertainty: Mapping[str, float], units: UnitSystem) -> Table:
    """Make the table of some lines. It has a column of uncertainties if any input has an uncertainty."""
    headings = [Heading("Quantity"), Heading("Value"), Heading("Unit")]
    if uncertainty:
        headings.insert(2, Heading("± (95 %)"))

    rows = []
    for line in lines:
        row: list[Cell] = [line.name, line.unit.value(line.value), line.unit.label]
        if uncertainty:
            row.insert(2, line.unit.spread(uncertainty.get(line.name) or None))  # an exact value has an empty cell
        rows.append(row)
    captions = [Caption(line.label, line.name) for line in lines]
    footnotes = _footnotes(figures, units) if lines else []
    return Table("Emissions", headings, rows, captions, footnotes, units, has_footnotes_in_sheet=True)


def _lines(figures: _Figures, pollutant: Pollutant, units: UnitSystem) -> list[_Line]:
    """List a pollutant's concentration, its mass flow and its mass per heat input.

    Permits have the last two in kg/h or lb/h, and in lb/MMBtu. So those are their units in every system.
    """
    case, values = figures
    vocabulary = case.vocabulary
    gas, percent = reference_of(figures.case, figures.values)
    reference = f"{percent:g} % {gas}" if gas else "measured O₂"
    flow_unit = "lb/h" if _is_us(units) else "kg/h"
    wanted = (
        (pollutant.concentration, f"at {reference}", units[vocabulary[pollutant.concentration].kind]),
        (pollutant.flow, "flow", unit_named(vocabulary[pollutant.flow], flow_unit)),
        (pollutant.per_heat, "on HHV", unit_named(vocabulary[pollutant.per_heat], "lb/MMBtu")),
    )
    subject = _subject(case, pollutant)
    return [_Line(name, f"{subject}, {words}", values[name], unit) for name, words, unit in wanted if name in values]


def _subject(case: Definition, pollutant: Pollutant) -> str:
    """Name a pollutant at the start of a row. SO₂ that is not read says so."""
    if pollutant is outline.SO2 and not is_read(case, pollutant):
        return "SO₂ from the fuel"
    return pollutant.formula[:1].upper() + pollutant.formula[1:]


def reference_of(case: Definition, values: Mapping[str, float]) -> tuple[str, float | None]:
    """Return the gas of the reference, and its share in %. With no reference, they are "" and None."""
    for name, gas in outline.EMISSION_REFERENCES.items():
        if name in case.entries:
            return _FORMULAS[gas], values.get(name, case.numbers.get(name))
    return "", None


def is_read(case: Definition, pollutant: Pollutant) -> bool:
    """Tell whether the case or its log gives a concentration of a pollutant, in any form."""
    return any(name in case.entries for name in (*pollutant.readings, pollutant.concentration))


def _footnotes(figures: _Figures, units: UnitSystem) -> list[Message]:
    """Say on what basis the figures are, and what is not known."""
    case, values = figures
    footnotes = _footnotes_on_reference(figures)
    if not _is_us(units):
        footnotes.append(_NORMAL_STATE())
    elif outline.DUST.concentration in values:
        footnotes.append(_STANDARD_STATE())

    if is_read(case, outline.SO2):
        footnotes.append(_ACID_DEW_POINT_FROM_FUEL())
    elif values[outline.SO2.concentration] > 0:
        footnotes.append(_SO2_FROM_FUEL())
    else:
        footnotes.append(_FUEL_WITHOUT_SULFUR())

    missing = [pollutant.formula for pollutant in outline.POLLUTANTS if pollutant.concentration not in values]
    if missing:
        footnotes.append(_NOT_READ(pollutants=AnyOf(missing)))
    if outline.has_scrubber(case.layout):
        footnotes.append(_AFTER_SCRUBBER())
    if not any(pollutant.flow in values for pollutant in outline.POLLUTANTS):
        footnotes.append(outline.EMISSION_NEEDS_FLOW())
    return footnotes


def _footnotes_on_reference(figures: _Figures) -> list[Message]:
    """Say to which O₂ or CO₂ the concentrations are corrected, or that they are not corrected."""
    gas, percent = reference_of(figures.case, figures.values)
    if percent is None:
        return [_AS_MEASURED()]
    footnotes = [_AT_REFERENCE(reference=Measure(percent, kinds.PERCENT), gas=gas)]
    if gas == "O₂":
        footnotes.append(_OXYGEN_IN_AIR())
    return footnotes
