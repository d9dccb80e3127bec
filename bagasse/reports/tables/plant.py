"""A mill's power house: its steam and power, and the exergy account of the whole plant."""

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets import outline, plant
from bagasse.modelling.kinds import POWER
from bagasse.modelling.quantities import EXERGY_DESTROYED
from bagasse.reports.tables.table import Table, header
from bagasse.reports.tables.values import of_names
from bagasse.terms.labels import label, words


def power_house(result: Result, units: UnitSystem) -> Table:
    """All of it but the turbine, which has a table of its own."""
    case = definition_of(result.case)
    tables = set(outline.power_house(case.layout)) - {outline.ENGINE, "plant"}
    declared = (case.vocabulary[name] for name in result)
    names = (q.name for q in declared if q.table in tables and q.key != EXERGY_DESTROYED.name)
    return of_names("Power house", result, names, units)


def exergy(result: Result, units: UnitSystem) -> Table:
    case, lines = definition_of(result.case), {}
    if outline.PLANT_EFFICIENCY in result:
        lines = {f"exergy.{line}": f"Boiler: {words(line).lower()}" for line in plant.boiler_lines(case.layout)}
        own = (name for name in result if case.vocabulary[name].table in ("plant.exergy", "plant.product"))
        lines |= {name: label(name) for name in own if abs(result[name]) > 1e-9}
        lines |= {"plant.credit": "Credit: air, fuel and water", outline.PLANT_EFFICIENCY: "Efficiency: all products"}
    unit, supplied = units[POWER], result["fuel.flow"] * result.values.get("fuel.exergy", 0.0) / 100
    return Table(
        "Plant exergy account",
        ("Line", "Of the fuel's [%]", header("Exergy", unit.label)),
        [(name, result[name], unit.value(result[name] * supplied)) for name in lines],
        (None, 2, 0 if unit.scale <= 1 else 2),
        captions=[(text, name) for name, text in lines.items()],
    )
