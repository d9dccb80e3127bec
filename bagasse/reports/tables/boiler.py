"""The tables of one boiler: its summary, its surfaces and its inputs, and the list of all its tables."""

from dataclasses import replace

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.cases.values import FREE
from bagasse.engine.case_result import Result, surfaces
from bagasse.flowsheets import outline
from bagasse.messages import N_, Level, Measure, Message, Name, Template
from bagasse.modelling.kinds import AREA, COEFFICIENT, POWER, TEMPERATURE
from bagasse.modelling.quantities import Role
from bagasse.reports.tables import accounts, emissions, hardware, plant
from bagasse.reports.tables.measurements import of_measurements
from bagasse.reports.tables.optimum import of_optimum
from bagasse.reports.tables.streams import all_streams, real_streams
from bagasse.reports.tables.table import Caption, Cell, Heading, Table, heat_flow_heading, with_rows
from bagasse.reports.tables.values import of_names
from bagasse.terms.labels import label, words

_OF_DIRECT_METHOD = (
    "efficiency.direct.lhv",
    "efficiency.direct.hhv",
    "efficiency.operational",
    "fuel.measured_flow",
    "steam.per_weighed_fuel",
)
_DETAILS = (
    "steam.pressure",
    "fuel.lhv",
    "fuel.hhv",
    "stack.excess_air",
    "stack.oxygen",
    "stack.oxygen_wet",
    "stack.dew_point",
    "stack.volume_flow",
    "stack.normal_flow",
    "air.normal_flow",
)

_SUMMARY_BY_LOSS_METHOD = Template(
    "summary-by-loss-method",
    Level.INFO,
    N_(
        "The efficiencies, the fuel flow and the steam-to-bagasse ratio are by the loss method, unless a row says "
        '"direct" or "weighed".'
    ),
)
_SURFACE_HAS_OWN_UNITS = Template(
    "surface-has-own-units",
    Level.INFO,
    N_("The size of the {surface:label} is in {size_unit}, and its coefficient is in {coefficient_unit}."),
)
_NOTABLE_VALUE_OF_SURFACE = Template("notable-value-of-surface", Level.INFO, N_("The {name:label} is {value}."))


def summary(result: Result, units: UnitSystem) -> Table:
    """Make the table of the chief results. It ends with the values that the case asks to find."""
    case = definition_of(result.case)
    names = [*outline.HEADLINES, *_OF_DIRECT_METHOD]
    for fuel in case.layout.blend:
        names += [f"{fuel}.flow", f"{fuel}.heat_share"]
    names += _DETAILS
    names += sorted(case.spec.free)

    table = of_names("Summary", result, names, units)
    has_both_methods = "efficiency.operational" in result
    if has_both_methods:
        return replace(table, footnotes=[_SUMMARY_BY_LOSS_METHOD()])
    return table


def of_surfaces(result: Result, units: UnitSystem) -> Table:
    """Make the table of the surfaces that pass heat, in the order of the gas."""
    rows = []
    captions = []
    footnotes = []
    for surface in surfaces(result):
        rows.append(_surface_row(result, surface, units))
        captions.append(Caption(words(surface.table)))
        footnotes += _surface_footnotes(result, surface, units)

    degrees = units[TEMPERATURE].label
    headings = (
        Heading("Surface", in_sheet="Unit"),
        Heading("Gas in", degrees, places=1),
        Heading("Gas out", degrees, places=1),
        Heading("Cold side out", degrees, places=1, in_sheet="Cold out"),
        replace(heat_flow_heading("Heat", units[POWER]), in_sheet="Duty"),
        Heading("Size", units[AREA].label, places=0),
        Heading("Coefficient", units[COEFFICIENT].label, places=1, in_sheet="u"),
    )
    return Table("Surfaces", headings, rows, captions, footnotes, units)


def _surface_row(result: Result, surface: outline.Surface, units: UnitSystem) -> list[Cell]:
    """Make one surface's row. A surface that boils water has the boiling point as its cold side's outlet."""
    vocabulary = definition_of(result.case).vocabulary
    table = surface.table
    cold_out = vocabulary.of(table, Role.COLD_OUT) or outline.BOILING_POINT
    row: list[Cell] = [table]
    for name in (f"{table}.gas_in", f"{table}.gas_out", cold_out, f"{table}.duty", surface.size, f"{table}.u"):
        if name in result:
            row.append(units[vocabulary[name].kind].value(result[name]))
        else:
            row.append(None)
    return row


def _surface_footnotes(result: Result, surface: outline.Surface, units: UnitSystem) -> list[Message]:
    """Say what a surface's row cannot: that its size is no area, or a value that only its type has."""
    vocabulary = definition_of(result.case).vocabulary
    footnotes = []
    size_kind = vocabulary[surface.size].kind
    if size_kind is not AREA:
        coefficient_kind = vocabulary[f"{surface.table}.u"].kind
        footnotes.append(
            _SURFACE_HAS_OWN_UNITS(
                surface=Name(surface.table),
                size_unit=units[size_kind].label,
                coefficient_unit=units[coefficient_kind].label,
            )
        )
    notable = vocabulary.of(surface.table, Role.SHOWN_WITH_SURFACE)
    if notable:
        value = Measure(result[notable], vocabulary[notable].kind)
        footnotes.append(_NOTABLE_VALUE_OF_SURFACE(name=Name(notable), value=value))
    return footnotes


def extras(result: Result, units: UnitSystem) -> list[Table]:
    """Make the tables of the emissions, of the turbine and of the costs. Any of them may be empty."""
    vocabulary = definition_of(result.case).vocabulary
    of_turbine = [name for name in result if vocabulary[name].table == outline.TURBINE]
    of_costs = [name for name in result if vocabulary[name].table == "cost"]
    return [
        emissions.of_result(result, units),
        of_names(words(outline.TURBINE), result, of_turbine, units),
        of_names("Costs", result, of_costs, units),
    ]


def inputs(result: Result, units: UnitSystem) -> list[Table]:
    """Make two tables: one of the inputs, and one of all the values."""
    all_values = of_names("All results", result, result.values, units, origins=True)
    return [_inputs(result, units), replace(all_values, folded=True)]


def _inputs(result: Result, units: UnitSystem) -> Table:
    """Make the table of the values that were given, and of the defaults that were used."""
    case = definition_of(result.case)
    names = [name for name in result if result.origins[name] != "solved" or name in case.entries]
    table = of_names("Inputs", result, names, units, origins=True)

    # Some entries are no result, such as a word. Others differ from the result of their name.
    rows = list(table.rows)
    captions = list(table.captions)
    for name, entry in case.entries.items():
        if entry.value == FREE or result.origins.get(name) not in (None, "solved"):
            continue
        unit = units[case.vocabulary[name].kind]
        value = entry.value if isinstance(entry.value, str) else unit.value(entry.value)
        if Role.CURVE in case.vocabulary[name].role:
            value, unit = hardware.curve_in_units(str(entry.value), units)
        origin = "assumed" if entry.is_assumed else "given"
        if result.uncertainty:
            rows.append([name, value, None, unit.label, origin])
        else:
            rows.append([name, value, unit.label, origin])
        captions.append(Caption(label(name), name))
    return replace(table, rows=rows, captions=captions)


def of_result(result: Result, units: UnitSystem, everything: bool = False) -> list[Table]:
    """List the tables of one result. `everything` adds the streams inside the flame, the inputs and all the values."""
    streams = all_streams(result, units) if everything else real_streams(result, units)
    tables = [
        *of_optimum(result, units),
        summary(result, units),
        *of_measurements(result, units),
        streams,
        of_surfaces(result, units),
        *hardware.of_result(result, units),
        accounts.heat(result),
        accounts.exergy(result, units),
        *accounts.procedures(result),
        plant.power_house(result, units),
        *extras(result, units),
        plant.exergy(result, units),
    ]
    if everything:
        tables += inputs(result, units)
    return with_rows(tables)
