"""The tables of a mill's power house: its steam and power, and the exergy account of the whole plant."""

from dataclasses import replace

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets import outline, plant
from bagasse.modelling.quantities import EXERGY_DESTROYED
from bagasse.reports.tables.accounts import exergy_shares
from bagasse.reports.tables.table import Caption, Heading, Table
from bagasse.reports.tables.values import of_names
from bagasse.terms.labels import label, words

_ROUNDING_NOISE = 1e-9  # a smaller share of the exergy is none


def power_house(result: Result, units: UnitSystem) -> Table:
    """Make the table of the power house's values. The turbine and the exergy have tables of their own."""
    case = definition_of(result.case)
    tables = set(outline.power_house(case.layout)) - {outline.TURBINE, "plant"}
    names = []
    for name in result:
        quantity = case.vocabulary[name]
        if quantity.table in tables and quantity.key != EXERGY_DESTROYED.name:
            names.append(quantity.name)
    return of_names("Power house", result, names, units)


def exergy(result: Result, units: UnitSystem) -> Table:
    """Make the account of the whole plant's exergy. It is empty for a boiler alone."""
    lines = {caption.name: caption for caption in _exergy_captions(result)}
    table = exergy_shares("Exergy of the whole plant", Heading("Item", in_sheet="Line"), lines, result, units)
    return replace(table, sheet_title="Plant exergy account")


def _exergy_captions(result: Result) -> list[Caption]:
    """List the lines of the plant's account: the boiler's losses, the power house's, the products and the sum."""
    if outline.PLANT_EFFICIENCY not in result:
        return []
    case = definition_of(result.case)
    captions = []
    for line in plant.boiler_lines(case.layout):
        captions.append(Caption(f"Boiler: {words(line).lower()}", f"exergy.{line}"))
    for name in result:
        is_line = case.vocabulary[name].table in ("plant.exergy", "plant.product")
        if is_line and abs(result[name]) > _ROUNDING_NOISE:
            captions.append(Caption(label(name), name))
    captions.append(Caption("Credit for air, fuel and water", "plant.credit"))
    captions.append(Caption("Efficiency, with all products", outline.PLANT_EFFICIENCY))
    return captions
