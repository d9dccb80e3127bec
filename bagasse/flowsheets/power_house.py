"""Wire the power house: a turbine alone, or the mill's whole steam cycle."""

from functools import partial

from bagasse.errors import InputError
from bagasse.flowsheets import dispatch, plant
from bagasse.flowsheets.wiring import join
from bagasse.messages import N_, Level, Name, Template
from bagasse.modelling.assembly import Assembly
from bagasse.modelling.scope import Scope
from bagasse.modelling.spec import Layout, Spec
from bagasse.models import condenser, deaerator, drives, header, letdown, mill, process, pump, turbine

_NAME_NEEDED = Template(
    "name-needed-by-power-house",
    Level.INPUT,
    N_(
        'The case has a unit or a fuel named "{name:key}", but the power house needs that name. '
        "Rename your unit or fuel."
    ),
)
_SATURATED_FEEDWATER = Template(
    "saturated-feedwater-in-cycle",
    Level.INPUT,
    N_(
        'The {feedwater.temperature} cannot be "saturated" in a case with a process, because the deaerator sets '
        "this temperature. Remove that line."
    ),
)
_NEEDS_TURBINE = Template(
    "table-needs-turbine",
    Level.INPUT,
    N_("The [{name:key}] table needs a turbine. Add a [turbine] table with the {turbine.exhaust_pressure}."),
)


def _check_names(layout: Layout, needed: list[str]) -> None:
    for table in (table for table in needed if table in (*layout.path, *layout.blend)):
        raise InputError(_NAME_NEEDED(name=Name(table)))


def _machines(spec: Spec) -> list[str]:
    """What takes live steam. The first takes what the others leave."""
    present = spec.layout.tables - {"letdown"} | (set() if dispatch.is_valve_shut(spec) else {"letdown"})
    return [table for table in ("turbine", "letdown", "drives") if table in present]


def _add_cycle(assembly: Assembly) -> None:
    spec, block = assembly.spec, partial(Scope.new, assembly)
    if dict(spec.words).get("feedwater.temperature"):
        raise InputError(_SATURATED_FEEDWATER())
    machines = _machines(spec)
    returns = ["process", *["condenser"] * spec.condensing, *{"steam_air_heater"} & spec.layout.tables]
    _check_names(
        spec.layout, ["header", "process", "deaerator", "pump", "power", "plant", "letdown", *machines, *returns[1:2]]
    )
    header.build(mains := block("header"), machines)
    process.build(block("process"))
    for table in machines:
        {"turbine": turbine, "letdown": letdown, "drives": drives}[table].build(block(table))
    if "letdown" not in machines:
        letdown.shut(block("letdown"))
    if spec.condensing:
        condenser.build(block("condenser"))
    deaerator.build(block("deaerator"), returns)
    pump.build(block("pump"), assembly.model.feedwater.water_out)
    dispatch.build(mains)
    _wire_cycle(assembly, machines, returns)


def _wire_cycle(assembly: Assembly, machines: list[str], returns: list[str]) -> None:
    link, blocks = partial(join, assembly), assembly.blocks
    for table in machines:
        link("header", f"{table}_out", table, "steam_in")
        link(table, blocks[table].outlets[0].local_name, "header", f"{table}_in")
    if "condenser" in returns:
        link("turbine", "exhaust_out", "condenser", "steam_in")
    for table in ("process", "deaerator"):
        link("header", f"{table}_out", table, "steam_in")
    link("header", "vent_out", "vent", None)
    if blocks["deaerator"].component("spray_out") is not None:
        link("deaerator", "spray_out", "process", "spray_in")
    for table in returns:
        link(table, "condensate_out", "deaerator", f"{table}_in")
    link("process", "drain_out", "drain", None)
    assembly.streams.append(("makeup", "deaerator", blocks["deaerator"].makeup_in))
    link("deaerator", "vent_out", "vent", None)
    link("deaerator", "water_out", "pump", "water_in")


def _add_turbine(assembly: Assembly) -> None:
    """With no process, its steam leaves the plant."""
    turbine.build(engine := Scope.new(assembly, "turbine"))
    condenses = "condenser" in assembly.spec.layout.tables
    for outlet in engine.block.outlets[: -1 if condenses else None]:
        join(assembly, "turbine", outlet.local_name, outlet.local_name.removesuffix("_out"), None)
    if condenses:
        condenser.build(Scope.new(assembly, "condenser"))
        join(assembly, "turbine", "exhaust_out", "condenser", "steam_in")
        join(assembly, "condenser", "condensate_out", "condensate", None)


def inlet(layout: Layout) -> tuple[str, str | None]:
    """Where the boiler's steam goes: a unit and its inlet."""
    unit = "header" if layout.has_cycle else "turbine" if "turbine" in layout.tables else None
    return (unit, "steam_in") if unit else ("steam", None)


def build(assembly: Assembly) -> None:
    """Add and wire whatever the case has of it."""
    layout = assembly.spec.layout
    if "mill" in layout.tables:
        mill.build(Scope.new(assembly, "mill"))
    if layout.has_cycle:
        _add_cycle(assembly)
    elif "turbine" in layout.tables:
        _add_turbine(assembly)
    elif lone := layout.tables & {"condenser", "power"}:
        raise InputError(_NEEDS_TURBINE(name=Name(min(lone))))
    generates = layout.tables & {"mill", "power"} or "turbine.generator_efficiency" in assembly.spec.stated
    if layout.has_cycle or ("turbine" in layout.tables and generates):
        _check_names(layout, ["power"])
        plant.add_power(Scope.new(assembly, "power"))
