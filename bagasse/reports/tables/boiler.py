"""The tables of one boiler: its summary, streams, surfaces and inputs."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.cases.values import FREE
from bagasse.engine.case_result import Result, surfaces
from bagasse.engine.conversion import STREAM_KINDS
from bagasse.flowsheets import outline
from bagasse.modelling.kinds import AREA, COEFFICIENT, POWER, TEMPERATURE
from bagasse.modelling.quantities import Role
from bagasse.reports.tables import accounts, hardware, plant
from bagasse.reports.tables.measurements import of_measurements
from bagasse.reports.tables.optimum import of_optimum
from bagasse.reports.tables.table import Table, header
from bagasse.reports.tables.values import of_names
from bagasse.terms.labels import label, words

_DIRECT = ("efficiency.direct.lhv", "efficiency.direct.hhv", "efficiency.operational")
_WEIGHED = ("fuel.measured_flow", "steam.per_weighed_fuel")
_MORE = (
    *("steam.pressure", "fuel.lhv", "fuel.hhv", "stack.excess_air", "stack.oxygen", "stack.oxygen_wet"),
    *("stack.dew_point", "stack.volume_flow", "stack.normal_flow", "air.normal_flow"),
)


def summary(result: Result, units: UnitSystem) -> Table:
    case = definition_of(result.case)
    parts = (f"{table}.{key}" for table in case.layout.blend for key in ("flow", "heat_share"))
    names = (*outline.HEADLINES, *_DIRECT, *_WEIGHED, *parts, *_MORE, *sorted(case.spec.free))
    note = "The first efficiencies, the fuel flow and its ratio are by the loss method."
    return replace(of_names("Summary", result, names, units), note=note * ("efficiency.operational" in result))


def is_in_the_flame(stream: dict[str, Any]) -> bool:
    """Whether a stream only exists to show where the flame's exergy goes."""
    return outline.MIXER in (stream["from"], stream["to"])


def _stream_label(stream: dict[str, Any], in_flame: bool) -> str:
    source, target = (
        outline.REAL_NAMES.get(stream[end], stream[end]) if not in_flame else stream[end] for end in ("from", "to")
    )
    medium = stream["medium"].capitalize()
    if stream["from"] in ("fuel", "air", "feedwater"):
        return "Leaking air" if (stream["from"], stream["to"]) == ("air", outline.GENERATOR) else f"{words(source)} in"
    if stream["to"] in ("vent", "drain"):
        return f"{medium} {'vented' if stream['to'] == 'vent' else 'lost'} from {words(source).lower()}"
    if stream["name"].startswith(("makeup.", "auxiliary.")) or (source, medium) == (outline.HEADER, "Steam"):
        return (
            f"{'Make-up' if target == outline.DEAERATOR and medium == 'Water' else medium} to {words(target).lower()}"
        )
    if stream["to"] in ("steam", "blowdown", "ash", "extraction", "exhaust"):
        return words(target)
    has_choice = source in (outline.ENGINE, outline.DEAERATOR)
    return f"{medium} from {words(source).lower()}" + f" to {words(target).lower()}" * has_choice


def of_streams(units: UnitSystem, streams: Iterable[dict[str, Any]], title: str = "Streams") -> Table:
    of, streams = {key: units[kind] for key, kind in STREAM_KINDS.items()}, list(streams)
    headers = (
        header(name, unit.label)
        for name, unit in zip(("Flow", "Temp.", "Press.", "Enthalpy", "Exergy"), of.values(), strict=True)
    )
    return Table(
        title,
        ("Stream", *headers),
        [[stream["name"], *(unit.value(stream[key]) for key, unit in of.items())] for stream in streams],
        (
            None,
            0 if of["flow"].scale < 1e-3 else 2,
            1,
            3 if of["pressure"].scale > 0.5 else 1,
            1,
            0 if of["exergy"].scale <= 1 else 2,
        ),
        "Enthalpy is IF97's for water and steam, and sensible heat above 25 °C for the rest.",
        captions=[(_stream_label(stream, is_in_the_flame(stream)), "") for stream in streams],
    )


def real_streams(result: Result, units: UnitSystem) -> Table:
    return of_streams(units, (stream for stream in result.streams if not is_in_the_flame(stream)))


def of_surfaces(result: Result, units: UnitSystem) -> Table:
    known, rows, notes = definition_of(result.case).vocabulary, [], []
    for surface in surfaces(result):
        table = surface.table
        cold = known.of(table, Role.COLD_OUT) or outline.BOILING_POINT
        names = f"{table}.gas_in", f"{table}.gas_out", cold, f"{table}.duty", surface.size, f"{table}.u"
        rows.append(
            (table, *(units[known[name].kind].value(result[name]) if name in result else None for name in names))
        )
        if known[surface.size].kind is not AREA:
            size, u = (units[known[name].kind].label for name in names[-2:])
            notes.append(f"{words(table)}: its size is in {size}, and its u in {u}.")
        if notable := known.of(table, Role.NOTABLE):
            notes.append(f"{label(notable)} is {units[known[notable].kind].show(result[notable])}.")
    kinds = {
        "Gas in": TEMPERATURE,
        "Gas out": TEMPERATURE,
        "Cold out": TEMPERATURE,
        "Duty": POWER,
        "Size": AREA,
        "u": COEFFICIENT,
    }
    return Table(
        "Surfaces",
        ("Unit", *(header(name, units[kind].label) for name, kind in kinds.items())),
        rows,
        (None, 1, 1, 1, 0 if units[POWER].scale <= 1 else 2, 0, 1),
        " ".join(notes),
        captions=[(words(str(row[0])), "") for row in rows],
    )


def extras(result: Result, units: UnitSystem) -> list[Table]:
    """The turbine and the costs."""
    known = definition_of(result.case).vocabulary
    tables = {words(outline.ENGINE): outline.ENGINE, "Costs": "cost"}
    return [of_names(title, result, (n for n in result if known[n].table == t), units) for title, t in tables.items()]


def inputs(result: Result, units: UnitSystem) -> list[Table]:
    """The inputs, and then all the values."""
    case = definition_of(result.case)
    given = of_names(
        "Inputs", result, (n for n in result if result.origins[n] != "solved" or n in case.entries), units, True
    )
    rows, captions = list(given.rows), list(given.captions)
    for name, entry in case.entries.items():  # those that are no result, or differ from it
        if entry.value != FREE and result.origins.get(name) in (None, "solved"):
            unit = units[case.vocabulary[name].kind]
            value = entry.value if isinstance(entry.value, str) else unit.value(entry.value)
            rows.append([name, value, *[None] * bool(result.uncertainty), unit.label, "given"])
            captions.append((label(name), name))
    everything = of_names("All results", result, result, units, origins=True)
    return [replace(given, rows=rows, captions=captions), replace(everything, folded=True)]


def of_result(result: Result, units: UnitSystem, everything: bool = False) -> list[Table]:
    """The tables of one result. With `everything`, the flame's streams, its inputs and all its values too."""
    found = [
        *of_optimum(result, units),
        summary(result, units),
        *of_measurements(result, units),
        of_streams(units, result.streams) if everything else real_streams(result, units),
        of_surfaces(result, units),
        *hardware.of_result(result, units),
        accounts.heat(result),
        accounts.exergy(result, units),
        *accounts.procedures(result),
        plant.power_house(result, units),
        *extras(result, units),
        plant.exergy(result, units),
        *(inputs(result, units) if everything else ()),
    ]
    return [table for table in found if table.rows]
