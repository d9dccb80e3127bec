"""Warn of what stays as it was given, although in a real boiler it would follow the load, the gas flow or the size.

This happens in a boiler that is only partly described by its hardware. In this module, `numbers` are
the values that a case gives, `given` are their names, and `moved` are the names that a change or a study moves.

A surface is a unit with a size, such as an economizer. A surface is drawn if the case describes its tubes. A
reference flow is the flow at which a given coefficient or pressure loss holds. Without a reference flow, that
value is the same at every flow. To size a case is to run `bagasse size`, which records its sizes and reference
flows.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from bagasse.flowsheets import outline, redundant_readings
from bagasse.flowsheets.outline import Surface
from bagasse.flowsheets.vocabulary import vocabulary
from bagasse.messages import N_, AllOf, Level, Measure, Message, Name, Sentences, Template
from bagasse.modelling.kinds import DRAUGHT
from bagasse.modelling.quantities import Quantity, Role, Vocabulary
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.modelling.spec import Layout

Values = Mapping[str, float]

_OTHER_SIZE = 0.02  # share by which a surface must change to count as another surface
_LEAST_SIZE = 1.0  # m² or m³; a smaller surface is judged as if it were this large
_OTHER_LOAD = 0.05  # share of its inlet flow by which a machine's steam must change to count as another load
_LEAST_FLOW = 0.01  # kg/s; a smaller flow is judged as if it were this large
_FLOWS_OF_MACHINES = {  # the inlet flow comes first
    outline.TURBINE: ("turbine.steam_flow", "condenser.steam_flow"),
    outline.DRIVES: ("drives.steam_flow",),
}
_LOADS_OF_MACHINES = (
    outline.CANE_CRUSHED,
    outline.EXPORT,
    outline.GENERATION,
    outline.TURBINE_POWER,
    "turbine.steam_flow",
    "drives.steam_flow",
    "drives.power",
)
_LIVE_STEAM = ("steam.pressure", "steam.state")  # a name and a group
_WET_FUEL = 40.0  # % of moisture, above which a fuel needs hot air to burn well
_KEYS_THAT_MOVE_THE_GAS = ("moisture", "leakage", "share", "heat_share", "name")
_PROCESS_STEAM_BY_MASS = ("process.steam_flow", "process.demand")
_SETS_THE_EXHAUST = ("steam.pressure", "steam.state", "turbine.efficiency", "drives.efficiency")  # names and groups

_DRAUGHT_LOSSES_CONSTANT = Template(
    "draught-losses-constant",
    Level.INPUT,
    N_(
        "The fans' power is wrong at this flow. Some pressure losses ({losses:key}) have no reference flow, so they "
        "do not change with the flow. Run `bagasse size` on a case with the flow at which those losses are true. "
        "Then make your change in the sized case."
    ),
)
_DRAUGHT_LOSSES_AT_CHANGED_FLOW = Template(
    "draught-losses-at-changed-flow",
    Level.INPUT,
    N_(
        "Some pressure losses ({losses:key}) are now assumed to be for the changed flows. "
        "If these losses are for the original flows, the fans' power is wrong. "
        "To correct this, run `bagasse size` on the original case. Then make your change in the sized case."
    ),
)
_SURFACES_RESIZED = Template(
    "surfaces-resized",
    Level.INPUT,
    N_(
        "The surfaces changed in size, because the case gives their temperatures and not their sizes. {sizes} "
        "So these results are for a different boiler. For the boiler as built, run `bagasse size` on the original "
        "case. Then make your change in the sized case."
    ),
    brief="surfaces resized",
)
_SIZE_BEFORE_AND_AFTER = Template(
    "size-before-and-after", Level.INFO, N_("The {surface:label} went from {before} to {after}.")
)
_SIZE_OVER_POINTS = Template(
    "size-over-points", Level.INFO, N_("The {surface:label} went from {before} to {after} at one of the points.")
)
_MACHINE_EFFICIENCY_HELD = Template(
    "turbine-efficiency-held",
    Level.MODEL,
    N_(
        "The load changes, but the efficiency of the {machines:label} is held constant. "
        "A real turbine is less efficient at part load, so low load looks better than it is. "
        "If you know the efficiency at each load, give it as {efficiencies:key}."
    ),
    brief="turbine efficiency held",
)
MOISTURE_COST_IS_LOWER_BOUND = Template(
    "moisture-cost-lower-bound",
    Level.MODEL,
    N_(
        "The cost of moisture is a lower bound here, and so is the gain from drier fuel. "
        "In a real furnace, wetter fuel needs more air and leaves more unburnt carbon. "
        "This calculation holds {followers:key} constant. "
        "To count that effect, give or calibrate {slopes:key}."
    ),
    brief="cost of moisture is a lower bound",
)
_COEFFICIENTS_CONSTANT = Template(
    "coefficients-constant",
    Level.INPUT,
    N_(
        "The case has no reference gas flow for the {surfaces:label}. So the heat transfer coefficient is the same "
        "at every load, and low load looks better than it is. Run `bagasse size` at the boiler's design load first."
    ),
)
_GAS_OUTLET_CONSTANT = Template(
    "gas-outlet-constant",
    Level.INPUT,
    N_(
        "The {steam_generator.gas_out} stays the same at every load. "
        "In a real boiler this temperature falls with the load. "
        "Give the temperature for each load. Or add the {furnace.gas_out} to the design, and size the design again."
    ),
)
_ADDED_SURFACE_WITHOUT_DRAUGHT = Template(
    "added-surface-without-draught",
    Level.MODEL,
    N_(
        "The surface that is added to the {surfaces:label} causes no draught loss here. "
        "So the added surface looks better than it is. "
        "To count the fans' extra power, describe the tubes, starting with {diameters:key}."
    ),
)
_NO_AIR_HEATER_LEFT = Template(
    "no-air-heater-left",
    Level.MODEL,
    N_(
        "The optimum has no air heater. The model does not know that wet fuel burns worse in cold air. "
        "To keep an air heater, give the {heater.air_out} a lower limit under [optimize.limits]."
    ),
)
_WET_BAGASSE_CONSTANT = Template(
    "wet-bagasse-constant",
    Level.INPUT,
    N_(
        "The moisture changes, but the {mill.bagasse} stays the same. So drier bagasse seems to hold more fibre. "
        "Give the {mill.dry_bagasse} instead."
    ),
)
_PROCESS_STEAM_CONSTANT = Template(
    "process-steam-constant",
    Level.INPUT,
    N_(
        "The state of the exhaust steam changes, but the {amount} stays the same. "
        "So the process gets more heat or less heat than before. "
        "Give the {process.heat_demand} or the {process.duty} instead."
    ),
)


class Reference(NamedTuple):
    """The name of a reference flow, and the name of the actual flow that it is a reference for."""

    name: str
    flow_name: str


def given_losses(layout: Layout, numbers: Mapping[str, float]) -> dict[str, str]:
    """Map each pressure loss that a case gives as a number, and not by tubes, to its stream: "gas" or "air"."""
    quantities = vocabulary(layout)
    streams = {}
    for name, value in numbers.items():
        quantity = quantities[name]
        if quantity.kind is not DRAUGHT or not value:
            continue
        if not quantity.is_input or _is_drawn(quantity.table, numbers):
            continue
        is_on_air_side = quantity.key == "air_loss" or f"{quantity.table}.reference_gas_flow" not in quantities
        streams[name] = "air" if is_on_air_side else "gas"
    return streams


def constant_losses(layout: Layout, numbers: Mapping[str, float]) -> dict[str, Reference]:
    """Map each pressure loss that a case gives without a reference flow to the reference that it lacks."""
    lacking = {}
    for name, stream in given_losses(layout, numbers).items():
        table = name.rpartition(".")[0]
        reference = Reference(f"{table}.reference_{stream}_flow", f"{table}.{stream}_flow")
        if reference.name not in numbers:
            lacking[name] = reference
    return lacking


def unreferenced(layout: Layout, numbers: Mapping[str, float]) -> dict[str, str]:
    """Find the reference flows that the surfaces of a given size lack.

    Map each to the name of the actual flow, as in {"economizer.reference_gas_flow": "economizer.gas_flow"}. A
    drawn surface needs no reference flow. Neither does a coefficient whose exponent the case sets to zero,
    because that coefficient is meant to be constant.
    """
    quantities = vocabulary(layout)
    lacking = {}
    for surface in outline.surfaces(layout):
        table = surface.table
        if surface.size not in numbers or _is_drawn(table, numbers):
            continue
        for stream in ("gas", "air"):
            reference = f"{table}.reference_{stream}_flow"
            is_constant_on_purpose = numbers.get(f"{table}.{stream}_exponent") == 0
            if reference in quantities and reference not in numbers and not is_constant_on_purpose:
                lacking[reference] = f"{table}.{stream}_flow"
    return lacking


def _is_drawn(table: str, given: Collection[str]) -> bool:
    """Tell whether a case describes the tubes of a surface."""
    return f"{table}.tube_diameter" in given


def _names(names: Iterable[str]) -> AllOf:
    """Make a message's field of some dotted names or tables."""
    return AllOf(Name(name) for name in names)


def moves_the_gas(quantity: Quantity) -> bool:
    """Tell whether changing a quantity gives much more or much less gas at the same load."""
    return quantity.group == "air.amount" or quantity.key in _KEYS_THAT_MOVE_THE_GAS


def with_other_gas(layout: Layout, numbers: Mapping[str, float]) -> list[Message]:
    """Return a warning if a case's flow of air or gas is changed, and some pressure losses cannot change with it."""
    losses = constant_losses(layout, numbers)
    if not losses:
        return []
    return [_DRAUGHT_LOSSES_CONSTANT(losses=_names(losses))]


def when_sized(layout: Layout, numbers: Mapping[str, float], warnings: Collection[Message]) -> list[Message]:
    """Return the warning for sizing a case whose flow of gas was changed while its pressure losses were constant.

    `warnings` are those that the case already has. Sizing records the changed flows as the reference flows.
    That is wrong if the losses were given for the original flows.
    """
    was_warned = any(warning.template == _DRAUGHT_LOSSES_CONSTANT for warning in warnings)
    if not was_warned:
        return []
    losses = constant_losses(layout, numbers)
    if not losses:
        return []
    return [_DRAUGHT_LOSSES_AT_CHANGED_FLOW(losses=_names(losses))]


def at_another_load(layout: Layout, numbers: Mapping[str, float], moved_groups: Collection[str]) -> list[Message]:
    """Return the warnings for a case whose load is changed.

    `moved_groups` are the groups of alternatives that are changed along with the load.
    """
    surfaces = [surface for surface in outline.surfaces(layout) if layout.has_sections or not surface.is_section]
    warnings = with_other_gas(layout, numbers)
    warnings += _constant_coefficient_warnings(layout, numbers)

    has_sized_surface = any(surface.is_sized(numbers) for surface in surfaces)
    gas_outlet = vocabulary(layout)[outline.PATH_INLET]
    is_gas_outlet_held = gas_outlet.name in numbers and gas_outlet.group not in moved_groups
    if has_sized_surface and is_gas_outlet_held and not layout.has_sections:
        warnings.append(_GAS_OUTLET_CONSTANT())
    return warnings


def unsized_surfaces(layout: Layout, numbers: Collection[str]) -> list[Surface]:
    """List the surfaces whose sizes are results."""
    surfaces = [surface for surface in outline.surfaces(layout) if layout.has_sections or not surface.is_section]
    return [surface for surface in surfaces if not surface.is_sized(numbers)]


def with_resized_surfaces(
    layout: Layout, numbers: Collection[str], moved: Collection[str], before: Values, points: Sequence[Values]
) -> list[Message]:
    """Warn of the surfaces whose sizes differ between the results `before` a change and at any of the `points`.

    A surface is left out if the user changes its outlet temperature, and so resizes it on purpose.
    """
    quantities = vocabulary(layout)
    moved_groups = {quantities[name].group for name in moved}
    template = _SIZE_BEFORE_AND_AFTER if len(points) == 1 else _SIZE_OVER_POINTS
    sentences = []
    for surface in unsized_surfaces(layout, numbers):
        if surface.group in moved_groups or surface.size not in before or surface.size not in points[0]:
            continue
        old = before[surface.size]
        new = _furthest(surface.size, before, points)
        if abs(new - old) > _OTHER_SIZE * max(old, _LEAST_SIZE):
            kind = quantities[surface.size].kind
            sentences.append(template(surface=Name(surface.table), before=Measure(old, kind), after=Measure(new, kind)))
    if not sentences:
        return []
    return [_SURFACES_RESIZED(sizes=Sentences(sentences))]


def _furthest(name: str, before: Values, points: Sequence[Values]) -> float:
    """Return a result at the point where it is furthest from its value `before`."""
    return max((point[name] for point in points), key=lambda value: abs(value - before[name]))


def machines(layout: Layout) -> list[str]:
    """List the turbine and the drives, if the case has them."""
    return [table for table in _FLOWS_OF_MACHINES if table in layout.tables and table in outline.power_house(layout)]


def _efficiency_warnings(tables: Sequence[str]) -> list[Message]:
    """Warn that these machines keep their efficiencies, if there are any."""
    if not tables:
        return []
    efficiencies = [f"{table}.efficiency" for table in tables]
    return [_MACHINE_EFFICIENCY_HELD(machines=_names(tables), efficiencies=_names(efficiencies))]


def with_other_load(layout: Layout, words: Collection[str], moved: Collection[str]) -> list[Message]:
    """Warn if a log or an optimum moves the load, but not the machines' efficiencies.

    `words` are the names that are given as words. An efficiency among them is free.
    """
    quantities = vocabulary(layout)
    moves_a_machine = any(name in _LOADS_OF_MACHINES for name in moved)
    if not moves_a_machine and not quantities.having(Role.LOAD | Role.DEMAND, moved):
        return []
    not_held = {*words, *moved}
    return _efficiency_warnings([table for table in machines(layout) if f"{table}.efficiency" not in not_held])


def with_other_steam_flows(
    layout: Layout, words: Collection[str], moved: Collection[str], before: Values, points: Sequence[Values]
) -> list[Message]:
    """Warn of the machines whose steam flows differ between the results `before` a change and at any of the `points`.

    Live steam of another state needs another turbine, so it draws no warning unless the load is changed too.
    """
    quantities = vocabulary(layout)
    is_other_turbine = any(name in _LIVE_STEAM or quantities[name].group in _LIVE_STEAM for name in moved)
    if is_other_turbine and not with_other_load(layout, words, moved):
        return []
    tables = []
    for table in machines(layout):
        efficiency = f"{table}.efficiency"
        if efficiency in words or efficiency in moved or efficiency not in before:
            continue
        # Without a steam cycle, the turbine takes all the boiler's steam.
        names = _FLOWS_OF_MACHINES[table] if layout.has_cycle else ("steam.flow",)
        flows = [name for name in names if name in before and name in points[0]]
        if not flows:
            continue
        largest_change = max(abs(_furthest(name, before, points) - before[name]) for name in flows)
        inlet_flow = before[flows[0]]
        if largest_change > _OTHER_LOAD * max(inlet_flow, _LEAST_FLOW):
            tables.append(table)
    return _efficiency_warnings(tables)


def has_analysed_air(layout: Layout, given: Collection[str]) -> bool:
    """Tell whether a case is a test whose air comes from a reading of the flue gas."""
    return layout.is_test and any(name in given for name in outline.AIR_SLOPE.analysed)


def moisture_cost_bound(layout: Layout, given: Collection[str], moved: Collection[str] = ()) -> list[Message]:
    """Say that the cost of moisture is a lower bound, unless the air and the unburnt carbon both move with it.

    Each of the two moves if the case has its slope, or if it is among the `moved` names.
    """
    if redundant_readings.is_direct(layout, given):  # such a test has neither air nor unburnt carbon
        return []
    quantities = vocabulary(layout)
    moved_groups = {quantities[name].group for name in moved}
    held = []
    for slope in outline.MOISTURE_SLOPES:
        if slope.name not in given and quantities[slope.follower].group not in moved_groups:
            held.append(slope)
    if not held:
        return []
    followers = _names(slope.follower for slope in held)
    return [MOISTURE_COST_IS_LOWER_BOUND(followers=followers, slopes=_names(slope.name for slope in held))]


def with_moisture_cost(layout: Layout, given: Collection[str], moved: Collection[str]) -> list[Message]:
    """Warn if a fuel's moisture or a dryer changes, while the air or the unburnt carbon is held.

    A change to another fuel by its name is not a change of moisture.
    """
    quantities = vocabulary(layout)
    is_moisture_moved = any(f"{table}.moisture" in moved and f"{table}.name" not in moved for table in layout.fuels)
    drying_groups = {surface.group for surface in outline.surfaces(layout) if surface.table in outline.dryers(layout)}
    is_dryer_moved = any(quantities[name].group in drying_groups for name in moved)
    if not is_moisture_moved and not is_dryer_moved:
        return []
    return moisture_cost_bound(layout, given, moved)


def _constant_coefficient_warnings(layout: Layout, numbers: Mapping[str, float]) -> list[Message]:
    """Warn of the surfaces whose heat transfer coefficient cannot follow the gas flow."""
    tables = []
    for reference in unreferenced(layout, numbers):
        table, _, key = reference.rpartition(".")
        if key == "reference_gas_flow":
            tables.append(table)
    if tables:
        return [_COEFFICIENTS_CONSTANT(surfaces=_names(tables))]
    return []


def without_draught(layout: Layout, given: Collection[str], grown: Collection[str]) -> list[Message]:
    """Warn if an optimum pays for fan power, but enlarges surfaces whose draught loss cannot grow with them.

    Only a drawn surface has a draught loss that grows with its size. `grown` are the tables of the enlarged
    surfaces.
    """
    quantities = vocabulary(layout)
    tables = [table for table in grown if f"{table}.tube_diameter" in quantities and not _is_drawn(table, given)]
    if not tables or "optimize.power_price" not in given:
        return []
    diameters = [f"{table}.tube_diameter" for table in tables]
    return [_ADDED_SURFACE_WITHOUT_DRAUGHT(surfaces=_names(tables), diameters=_names(diameters))]


def without_hot_air(layout: Layout, vanished: Collection[str], moisture: float) -> list[Message]:
    """Warn of an optimum that removes every air heater from a boiler that burns wet fuel.

    `vanished` are the tables that the optimum removes, and `moisture` is the fuel's, in %.
    """
    heaters = {table for table, type_name in layout.gas_path if UNIT_TYPES[type_name].heats == "air"}
    if heaters and heaters.issubset(vanished) and moisture > _WET_FUEL:
        return [_NO_AIR_HEATER_LEFT(heater=Name(min(heaters)))]  # any heater would do as the message's example
    return []


def with_other_moisture(given: Collection[str], moved: Collection[str]) -> list[Message]:
    """Warn if the fuel's moisture moves while the tonnes of wet bagasse on cane do not."""
    is_wet_bagasse_held = "mill.bagasse" in given and "mill.bagasse" not in moved
    if is_wet_bagasse_held and any(name.endswith(".moisture") for name in moved):
        return [_WET_BAGASSE_CONSTANT()]
    return []


def with_other_exhaust(quantities: Vocabulary, given: Collection[str], moved: Collection[str]) -> list[Message]:
    """Warn if the state of the exhaust steam moves while the process keeps its tonnes of that steam.

    A process with a desuperheater gets steam of the same state anyway, so it draws no warning.
    """
    held_amounts = [name for name in _PROCESS_STEAM_BY_MASS if name in given and name not in moved]
    is_exhaust_moved = any(name in _SETS_THE_EXHAUST or quantities[name].group in _SETS_THE_EXHAUST for name in moved)
    if held_amounts and is_exhaust_moved and "process.superheat" not in given:
        return [_PROCESS_STEAM_CONSTANT(amount=Name(held_amounts[0]))]
    return []
