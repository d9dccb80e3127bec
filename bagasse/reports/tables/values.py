"""Any of a result's values, one a row."""

from collections.abc import Iterable

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.reports.tables.table import Cell, Table
from bagasse.terms.labels import label


def of_names(title: str, result: Result, names: Iterable[str], units: UnitSystem, origins: bool = False) -> Table:
    known, has_spreads = definition_of(result.case).vocabulary, bool(result.uncertainty)
    shown = [name for name in dict.fromkeys(names) if name in result.values]

    def row(name: str) -> list[Cell]:
        unit = units[known[name].kind]
        spread = unit.spread(result.uncertainty.get(name) or None)
        return [name, unit.value(result[name]), *[spread] * has_spreads, unit.label, *[result.origins[name]] * origins]

    headers = ["Quantity", "Value", *["± (95 %)"] * has_spreads, "Unit", *["Origin"] * origins]
    return Table(title, headers, list(map(row, shown)), captions=[(label(name), name) for name in shown])
