"""The tables of a result's streams."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from bagasse.cases.unit_systems import DisplayUnit, UnitSystem
from bagasse.engine.case_result import Result
from bagasse.engine.conversion import STREAM_KINDS
from bagasse.flowsheets import outline
from bagasse.messages import N_, Level, Measure, Template
from bagasse.modelling.kinds import TEMPERATURE
from bagasse.reports.tables.table import Caption, Heading, Table, heat_flow_heading
from bagasse.terms.labels import words

Stream = Mapping[str, Any]

_REFERENCE_TEMPERATURE = 25.0  # °C
_SMALL_FLOW_UNIT = 1e-3  # kg/s; a flow in a smaller unit, such as lb/h, needs no decimals
_LARGE_PRESSURE_UNIT = 0.5  # MPa; a pressure in a larger unit needs three decimals
_SUPPLIES = ("fuel", "air", "feedwater")
_OUTLETS = ("steam", "blowdown", "ash", "extraction", "exhaust")  # a stream that ends here is named after its end

_ENTHALPY_REFERENCE = Template(
    "enthalpy-reference",
    Level.INFO,
    N_(
        "The enthalpy of water and steam is from the IF97 steam tables. "
        "For the other streams, it is the sensible heat above {reference}."
    ),
)
_FLAME_IN_TWO_STEPS = Template(
    "flame-in-two-steps",
    Level.INFO,
    N_(
        "These streams are not real. The model divides the flame into burning and mixing, to show where exergy is lost."
    ),
)


def all_streams(result: Result, units: UnitSystem) -> Table:
    """Make the table of every stream of the model."""
    return _table("Streams", result.streams, units)


def real_streams(result: Result, units: UnitSystem) -> Table:
    """Make the table of the streams that a real boiler has."""
    streams = [stream for stream in result.streams if not _is_in_flame(stream)]
    return _table("Streams", streams, units)


def flame_streams(result: Result, units: UnitSystem) -> Table:
    """Make the table of the streams that exist only in the model of the flame."""
    streams = [stream for stream in result.streams if _is_in_flame(stream)]
    table = _table("Inside the flame", streams, units)
    return replace(table, footnotes=[_FLAME_IN_TWO_STEPS()])


def _is_in_flame(stream: Stream) -> bool:
    """Tell whether a stream exists only to show where the flame's exergy goes."""
    return outline.MIXER in (stream["from"], stream["to"])


def _table(title: str, streams: Sequence[Stream], units: UnitSystem) -> Table:
    """Make a table with a row for each stream."""
    unit_of = {key: units[kind] for key, kind in STREAM_KINDS.items()}
    rows = []
    for stream in streams:
        values = [unit.value(stream[key]) for key, unit in unit_of.items()]
        rows.append([stream["name"], *values])
    captions = [Caption(_stream_label(stream)) for stream in streams]
    footnote = _ENTHALPY_REFERENCE(reference=Measure(_REFERENCE_TEMPERATURE, TEMPERATURE))
    return Table(title, _headings(unit_of), rows, captions, [footnote], units)


def _headings(unit_of: Mapping[str, DisplayUnit]) -> list[Heading]:
    """Make the headings, with as many decimals as each unit needs."""
    flow = unit_of["flow"]
    pressure = unit_of["pressure"]
    flow_places = 0 if flow.scale < _SMALL_FLOW_UNIT else 2
    pressure_places = 3 if pressure.scale > _LARGE_PRESSURE_UNIT else 1
    return [
        Heading("Stream"),
        Heading("Flow", flow.label, flow_places),
        Heading("Temp.", unit_of["temperature"].label, places=1),
        Heading("Pressure", pressure.label, pressure_places, in_sheet="Press."),
        Heading("Enthalpy", unit_of["enthalpy"].label, places=1),
        heat_flow_heading("Exergy", unit_of["exergy"]),
    ]


def _stream_label(stream: Stream) -> str:
    """Name a stream in plain words, such as "Gas from economizer"."""
    source = stream["from"]
    target = stream["to"]
    medium = stream["medium"].capitalize()
    source_words = _end_words(stream, source)
    target_words = _end_words(stream, target)

    if source == "air" and target == outline.GENERATOR:
        return "Leaking air"
    if source in _SUPPLIES:
        return f"{source_words} in"
    if target == "vent":
        return f"{medium} vented from {source_words.lower()}"
    if target == "drain":
        return f"{medium} lost from {source_words.lower()}"

    is_from_outside = stream["name"].startswith(("makeup.", "auxiliary."))
    is_from_header = source == outline.HEADER and medium == "Steam"
    if is_from_outside or is_from_header:
        if target == outline.DEAERATOR and medium == "Water":
            medium = "Make-up"
        return f"{medium} to {target_words.lower()}"
    if target in _OUTLETS:
        return target_words
    if source in (outline.TURBINE, outline.DEAERATOR):  # these have several outlets
        return f"{medium} from {source_words.lower()} to {target_words.lower()}"
    return f"{medium} from {source_words.lower()}"


def _end_words(stream: Stream, end: str) -> str:
    """Spell out the unit at one end of a stream. Outside the flame, the unit has its name in a real boiler."""
    if _is_in_flame(stream):
        return words(end)
    return words(outline.REAL_NAMES.get(end, end))
