"""A table of any of a result's values, with one value in each row."""

from collections.abc import Iterable

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.messages import N_, Level, Template
from bagasse.modelling.kinds import ANALYSIS
from bagasse.reports.tables.table import Caption, Cell, Heading, Table
from bagasse.terms.labels import label

_ANALYSIS_IS_DRY = Template(
    "analysis-is-dry", Level.INFO, N_("The ash and the chemical elements of a fuel are shares of the dry fuel.")
)


def captions_of(names: Iterable[str]) -> list[Caption]:
    """Make a caption for each of some dotted names."""
    return [Caption(label(name), name) for name in names]


def of_names(title: str, result: Result, names: Iterable[str], units: UnitSystem, origins: bool = False) -> Table:
    """Make a table of those `names` that the result has, each once.

    It has a column of uncertainties if the result has any. With `origins`, a last column says where
    each value comes from, such as "given" or "solved".
    """
    vocabulary = definition_of(result.case).vocabulary
    shown_names = [name for name in dict.fromkeys(names) if name in result.values]

    headings = [Heading("Quantity"), Heading("Value")]
    if result.uncertainty:
        headings.append(Heading("± (95 %)"))
    headings.append(Heading("Unit"))
    if origins:
        headings.append(Heading("Origin"))

    rows = []
    for name in shown_names:
        unit = units[vocabulary[name].kind]
        row: list[Cell] = [name, unit.value(result[name])]
        if result.uncertainty:
            spread = result.uncertainty.get(name) or None  # an exact value has an empty cell
            row.append(unit.spread(spread))
        row.append(unit.label)
        if origins:
            row.append(result.origins[name])
        rows.append(row)
    footnotes = []
    if any(vocabulary[name].kind is ANALYSIS for name in shown_names):
        footnotes.append(_ANALYSIS_IS_DRY())
    return Table(title, headings, rows, captions_of(shown_names), footnotes=footnotes, units=units)
