"""The tables of a boiler's tubes, its furnace, and its air and gas path."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import DisplayUnit, UnitSystem
from bagasse.engine.case_result import Result, surfaces
from bagasse.flowsheets import outline
from bagasse.messages import N_, Level, Template
from bagasse.modelling.kinds import DRAUGHT, VOLUME_FLOW
from bagasse.properties.fan_curve import FanCurve
from bagasse.reports.tables.table import Caption, Heading, Table
from bagasse.reports.tables.values import of_names
from bagasse.terms.labels import words

_TUBE_HEADINGS = {
    "tubes_wide": Heading("Tubes per row", in_sheet="Wide"),
    "rows": Heading("Rows"),
    "gas_velocity": Heading("Gas speed", in_sheet="Gas"),
    "h_convection": Heading("Outside", in_sheet="Across"),
    "h_radiation": Heading("Radiation", in_sheet="Rad."),
    "h_inside": Heading("Inside", in_sheet="Within"),
    "metal_temperature": Heading("Metal temp.", in_sheet="Metal"),
}
_DRAUGHT_HEADINGS = {
    "draught_loss": Heading("Draught loss", in_sheet="Draught"),
    "air_loss": Heading("Air loss"),
    "other_loss": Heading("Other loss", in_sheet="Other"),
    "pressure_rise": Heading("Pressure rise", in_sheet="Rise"),
    "volume_flow": Heading("Volume flow", in_sheet="Volume"),
    "power": Heading("Power"),
}
_FAN_LIMIT_HEADINGS = {
    "density": Heading("Density"),
    "available_rise": Heading("Available rise"),
    "margin": Heading("Margin"),
    "full_speed_power": Heading("Power at full speed"),
    "motor": Heading("Motor"),
    "motor_margin": Heading("Motor margin"),
}
_FURNACE_KEYS = ("height", "volume", "heat_release", "grate_release", "emissivity", "exchange_factor", "radiation")
_AUXILIARY_KEYS = ("gas_out", "evaporation", "steam_flow", "duty")

_FILM_COEFFICIENTS = Template(
    "film-coefficients",
    Level.INFO,
    N_(
        "Three columns are heat transfer coefficients. "
        "They are for the flow outside the tubes, for the radiation of the gas, and for the flow inside the tubes."
    ),
)
_POWER_OF_SLOWED_FAN = Template(
    "power-of-slowed-fan",
    Level.INFO,
    N_(
        "The motor margin is for a fan that slows down to give only the needed rise. "
        "If the fan has a fixed speed and a damper, compare the motor with the power at full speed."
    ),
)


def of_result(result: Result, units: UnitSystem) -> list[Table]:
    """Make the tables of the tubes, the furnace, the draught, the fans and the auxiliaries. Any may be empty."""
    return [
        _tubes(result, units),
        _furnace(result, units),
        _draught(result, units),
        _fan_limits(result, units),
        _auxiliaries(result, units),
    ]


def curve_in_units(text: str, units: UnitSystem) -> tuple[str, DisplayUnit]:
    """Write a fan's curve in the reader's units. Return its pairs, and a unit whose label names both units."""
    curve = FanCurve.from_text(text)
    flow_unit = units[VOLUME_FLOW]
    rise_unit = units[DRAUGHT]
    pairs = []
    for flow, rise in zip(curve.flows, curve.rises, strict=True):
        pairs.append(f"[{flow_unit.value(flow):.6g}, {rise_unit.value(rise):.5g}]")
    return ", ".join(pairs), DisplayUnit(f"{flow_unit.label}, {rise_unit.label}")


def _tubes(result: Result, units: UnitSystem) -> Table:
    """Make the table of the surfaces whose tubes are drawn. A surface of no size is left out."""
    equipment = [surface.table for surface in surfaces(result) if result[surface.size] > 0]
    table = _by_equipment("Tubes", result, units, equipment, _TUBE_HEADINGS)
    return replace(table, footnotes=[_FILM_COEFFICIENTS()])


def _furnace(result: Result, units: UnitSystem) -> Table:
    """Make the table of a furnace that is drawn, and so has a volume."""
    furnace = outline.SECTIONS[0]
    names = []
    if f"{furnace}.volume" in result:
        names = [f"{furnace}.{key}" for key in _FURNACE_KEYS]
    return of_names("Furnace", result, names, units)


def _draught(result: Result, units: UnitSystem) -> Table:
    """Make the table of the pressure that is lost and regained along the path of the air and the gas."""
    layout = definition_of(result.case).layout
    surface_names = [surface.table for surface in surfaces(result)]
    equipment = [*layout.before_air, *surface_names, *layout.after_gas]
    return _by_equipment("Draught and fans", result, units, equipment, _DRAUGHT_HEADINGS)


def _fan_limits(result: Result, units: UnitSystem) -> Table:
    """Make the table of the fans that have a curve or a motor."""
    densities = {}  # a density is shown only beside a curve, which it scales
    for fan in outline.FANS:
        if f"{fan}.margin" in result:
            densities[fan, "density"] = outline.FAN_DENSITIES[fan]
    table = _by_equipment("Fan margins", result, units, outline.FANS, _FAN_LIMIT_HEADINGS, densities)
    if any(f"{fan}.motor" in result and f"{fan}.margin" in result for fan in outline.FANS):
        return replace(table, footnotes=[_POWER_OF_SLOWED_FAN()])
    return table


def _auxiliaries(result: Result, units: UnitSystem) -> Table:
    """Make the table of what stands before the air heater or after the gas path, except the fans."""
    layout = definition_of(result.case).layout
    names = []
    for equipment in (*layout.before_air, *layout.after_gas):
        if equipment not in outline.FANS:
            names += [f"{equipment}.{key}" for key in _AUXILIARY_KEYS]
    return replace(of_names("Other equipment", result, names, units), sheet_title="Auxiliaries")


def _by_equipment(
    title: str,
    result: Result,
    units: UnitSystem,
    equipment: Sequence[str],
    heading_of: Mapping[str, Heading],
    other_names: Mapping[tuple[str, str], str] | None = None,
) -> Table:
    """Make a table with a row for each piece of equipment, and a column for each key of `heading_of`.

    A cell shows the result "equipment.key", unless `other_names` names another result for that equipment and key.
    A row or a column that would be empty is left out.
    """
    names = {(piece, key): f"{piece}.{key}" for piece in equipment for key in heading_of}
    names.update(other_names or {})
    vocabulary = definition_of(result.case).vocabulary
    unit_of = {}
    for key in heading_of:
        for piece in equipment:
            if names[piece, key] in result:
                unit_of[key] = units[vocabulary[names[piece, key]].kind]

    headings = [Heading("Equipment", in_sheet="Unit")]
    for key, unit in unit_of.items():
        headings.append(replace(heading_of[key], unit=unit.label))

    rows = []
    captions = []
    for piece in equipment:
        values = [unit.value(result.values.get(names[piece, key])) for key, unit in unit_of.items()]
        if any(value is not None for value in values):
            rows.append([piece, *values])
            captions.append(Caption(words(piece)))
    return Table(title, headings, rows, captions, units=units)
