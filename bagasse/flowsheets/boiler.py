"""Build the model of a boiler with any gas path: add its units, join them, and keep the accounts.

A `spec` says which units a boiler has and which names its case gives, without the numbers. The `assembly` is
the Pyomo model under construction, with its inputs, results and checks by name. A `Scope` is the handle through
which one unit adds to it. The recovery units are those in the gas path after the steam generator, such as an
economizer.
"""

from itertools import pairwise

from pyomo.network.plugins.expand_arcs import ExpandArcs

from bagasse.flowsheets import (
    accounts,
    constant_combustion_losses,
    costs,
    direct,
    fixed_inputs,
    methods,
    plant,
    power_house,
    retal,
)
from bagasse.flowsheets.vocabulary import vocabulary
from bagasse.flowsheets.wiring import join
from bagasse.modelling.assembly import Assembly
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.modelling.scope import Scope
from bagasse.modelling.spec import Spec
from bagasse.models import (
    air,
    chimney,
    combustion,
    emission,
    fan,
    feedwater,
    fuel,
    mixing,
    response,
    scrubber,
    steam_air_heater,
    steam_generator,
    wet_fuel,
)


def build(spec: Spec) -> Assembly:
    """Build the model of a boiler. The given inputs become fixed variables, whose numbers are filled in later."""
    assembly = Assembly(spec, vocabulary(spec.layout))
    has_gas_side = "direct" not in spec.readings  # a test by the direct method alone has no air and no gas
    if has_gas_side:
        _add_units(assembly)
    else:
        direct.build(assembly)
    if "retal" in spec.layout.tables:
        retal.build(Scope.new(assembly, "retal"))
    power_house.build(assembly)
    _join_units(assembly, has_gas_side)

    if has_gas_side:
        _add_accounts(assembly)
    if spec.optimising:
        _add_margins(Scope.new(assembly, "optimize"))
    if costs.priced(spec):
        costs.build(Scope.new(assembly, "cost"))
    if has_gas_side:
        constant_combustion_losses.check(Scope(assembly, "combustion", assembly.blocks["combustion"]))
    fixed_inputs.apply(assembly)
    assembly.name_users_blocks()
    return assembly


def _add_units(assembly: Assembly) -> None:
    """Add the boiler's units, from the fuel to the chimney."""
    layout = assembly.spec.layout
    fuel.build(Scope.new(assembly, "fuel"))
    air_supply = Scope.new(assembly, "air")
    air.build(air_supply)
    air_supply.var("stack.so3_conversion")  # the surfaces need it for their acid dew points, before the stack exists
    if assembly.spec.has_water:
        feedwater.build(Scope.new(assembly, "feedwater"))
    burner = Scope.new(assembly, "combustion")
    combustion.build(burner)
    mixing.build(Scope.new(assembly, "mixing"))
    steam_generator.build(Scope.new(assembly, "steam_generator"))
    for table, type_name in layout.gas_path:
        UNIT_TYPES[type_name].build(Scope.new(assembly, table))
    air.make_up(air_supply)
    _add_auxiliaries(assembly)
    _add_chimney(assembly)
    wet_fuel.build(burner)
    if burner.word("response"):  # the unburnt carbon and the CO are to change with the air and the load
        response.build(burner)


def _add_auxiliaries(assembly: Assembly) -> None:
    """Add the steam air heater, the scrubber and the fans, if the case has them.

    The fans come last, because they must overcome the pressure losses of all the other units.
    """
    tables = assembly.spec.layout.tables
    if "steam_air_heater" in tables:
        steam_air_heater.build(Scope.new(assembly, "steam_air_heater"))
    if "scrubber" in tables:
        scrubber.build(Scope.new(assembly, "scrubber"))
    if "forced_fan" in tables:
        fan.build(Scope.new(assembly, "forced_fan"), "air", _pressure_losses(assembly, "air_loss"))
    if "induced_fan" in tables:
        fan.build(Scope.new(assembly, "induced_fan"), "gas", _pressure_losses(assembly, "draught_loss"))


def _pressure_losses(assembly: Assembly, key: str) -> list[str]:
    """List the names of one kind of pressure loss, such as "economizer.draught_loss", for each unit that has it."""
    names = [f"{table}.{key}" for table in assembly.blocks]
    return [name for name in names if name in assembly.vocabulary]


def _add_chimney(assembly: Assembly) -> None:
    """Add the chimney. The stack's readings are of the gas that leaves the boiler, before any scrubber or fan."""
    layout = assembly.spec.layout
    gas_leaving_boiler = None
    if layout.after_gas:
        last_unit = layout.path[-1] if layout.path else "steam_generator"
        gas_leaving_boiler = assembly.blocks[last_unit].gas_out
    stack = Scope.new(assembly, "chimney")
    chimney.build(stack, gas_leaving_boiler)
    emission.build(stack, has_flow=not fixed_inputs.is_per_kg_of_fuel(assembly))


def _add_accounts(assembly: Assembly) -> None:
    """Add the boiler's efficiencies and losses, a test's published methods, and a whole plant's account."""
    spec = assembly.spec
    efficiency = Scope.new(assembly, "efficiency")
    accounts.build(efficiency)
    if "unread" in spec.readings:  # the weighed fuel replaces a reading that the loss method lacks
        direct.merge_with_loss_method(efficiency)
    if spec.layout.is_test:
        methods.build(Scope.new(assembly, "methods"))
    if spec.layout.has_cycle:
        plant.add_account(Scope.new(assembly, "plant"))


def _add_margins(s: Scope) -> None:
    """Add the margins that an optimum keeps by default, such as `optimize.dew_margin`.

    A margin that the case sets to "free" is turned off, and gets no variable.
    """
    for margin in costs.margins(s.spec.layout):
        if s.name(margin.name) not in s.spec.free:
            s.var(margin.name)


def _join_units(assembly: Assembly, has_gas_side: bool) -> None:
    """Join the boiler's units by their streams, and turn the joints into equations.

    The streams are listed in the order of a report: fuel, air, water and steam, the power house, and then gas.
    """
    power_house_streams = assembly.streams  # the power house has already joined its own units
    assembly.streams = []
    if has_gas_side:
        _join_in_series(assembly, "fuel", ["fuel"], "combustion")
        _join_in_series(assembly, "air", ["air", *assembly.spec.layout.before_air], "combustion")
        join(assembly, "air", "leak_out", "steam_generator", "leak_in")
    if assembly.spec.has_water:
        _join_water_and_steam(assembly)
        assembly.streams += power_house_streams
    if has_gas_side:
        _join_gas(assembly)
        _list_auxiliary_streams(assembly)
    ExpandArcs().apply_to(assembly.model)


def _join_in_series(assembly: Assembly, medium: str, first_units: list[str], last_unit: str) -> None:
    """Join `first_units`, then the recovery units that heat the `medium`, and then `last_unit`.

    The medium is the fuel, the air or the water. It flows against the gas, so it meets the coldest unit first.
    """
    gas_path = assembly.spec.layout.gas_path
    heaters = [table for table, type_name in gas_path if UNIT_TYPES[type_name].heats == medium]
    for source, target in pairwise([*first_units, *reversed(heaters), last_unit]):
        join(assembly, source, f"{medium}_out", target, f"{medium}_in")


def _join_water_and_steam(assembly: Assembly) -> None:
    """Lead the feedwater to the steam generator, and lead the steam and the blowdown away."""
    _join_in_series(assembly, "water", ["feedwater"], "steam_generator")
    steam_user, steam_inlet = power_house.inlet(assembly.spec.layout)
    join(assembly, "steam_generator", "steam_out", steam_user, steam_inlet)
    join(assembly, "steam_generator", "blowdown_out", "blowdown", None)


def _join_gas(assembly: Assembly) -> None:
    """Lead the products of combustion down the gas path to the chimney."""
    layout = assembly.spec.layout
    join(assembly, "combustion", "refuse_out", "ash", None)
    for medium in ("gas", "air", "moisture"):
        join(assembly, "combustion", f"{medium}_out", "mixing", f"{medium}_in")
    for source, target in pairwise(["mixing", "steam_generator", *layout.path, *layout.after_gas, "chimney"]):
        join(assembly, source, "gas_out", target, "gas_in")


def _list_auxiliary_streams(assembly: Assembly) -> None:
    """List a scrubber's water and a steam air heater's steam, which come from outside the boiler."""
    layout = assembly.spec.layout
    if "scrubber" in layout.tables:
        assembly.streams.append(("makeup", "scrubber", assembly.blocks["scrubber"].water_in))
    if "steam_air_heater" in layout.tables:
        steam = assembly.blocks["steam_air_heater"].steam_in
        if layout.has_cycle:
            assembly.streams.append(("header", "steam_air_heater", steam))
        else:
            assembly.streams.append(("auxiliary", "steam_air_heater", steam))
            join(assembly, "steam_air_heater", "condensate_out", "condensate", None)
