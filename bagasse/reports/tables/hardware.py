"""A boiler's tubes, its furnace, and its air and gas path."""

from collections.abc import Mapping

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result, surfaces
from bagasse.flowsheets import outline
from bagasse.reports.tables.table import Table, header
from bagasse.reports.tables.values import of_names
from bagasse.terms.labels import words

_TUBES = {
    "tubes_wide": "Wide",
    "rows": "Rows",
    "gas_velocity": "Gas",
    "h_convection": "Across",
    "h_radiation": "Rad.",
    "h_inside": "Within",
    "metal_temperature": "Metal",
}
_PATH = {
    "draught_loss": "Draught",
    "air_loss": "Air loss",
    "other_loss": "Other",
    "pressure_rise": "Rise",
    "volume_flow": "Volume",
    "power": "Power",
}
_FURNACE = ("height", "volume", "heat_release", "grate_release", "emissivity", "exchange_factor", "radiation")
_MORE = ("gas_out", "evaporation", "steam_flow", "duty")


def _grid(
    title: str, result: Result, units: UnitSystem, tables: list[str], columns: Mapping[str, str], note: str = ""
) -> Table:
    """A row for each of the tables that has any of the columns, and those columns that any has."""
    known = definition_of(result.case).vocabulary
    tables = [table for table in tables if any(f"{table}.{key}" in result for key in columns)]
    of = {key: units[known[name].kind] for key in columns for table in tables if (name := f"{table}.{key}") in result}
    rows = [(table, *(unit.value(result.values.get(f"{table}.{key}")) for key, unit in of.items())) for table in tables]
    headers = ("Unit", *(header(columns[key], unit.label) for key, unit in of.items()))
    return Table(title, headers, rows, note=note, captions=[(words(table), "") for table in tables])


def of_result(result: Result, units: UnitSystem) -> list[Table]:
    layout, own = definition_of(result.case).layout, [surface.table for surface in surfaces(result)]
    furnace = [f"{outline.SECTIONS[0]}.{key}" for key in _FURNACE if f"{outline.SECTIONS[0]}.volume" in result]
    others = [
        f"{table}.{key}"
        for table in (*layout.before_air, *layout.after_gas)
        if table not in outline.FANS
        for key in _MORE
    ]
    note = "The films are across the tubes, of the gas's radiation, and within the tubes."
    return [
        _grid("Tubes", result, units, [s.table for s in surfaces(result) if result[s.size] > 0], _TUBES, note),
        of_names("Furnace", result, furnace, units),
        _grid("Draught and fans", result, units, [*layout.before_air, *own, *layout.after_gas], _PATH),
        of_names("Auxiliaries", result, others, units),
    ]
