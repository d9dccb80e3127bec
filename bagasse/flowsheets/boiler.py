"""Wire the units of any gas path into one model."""

from functools import partial
from itertools import pairwise
from typing import Any

from pyomo.network.plugins.expand_arcs import ExpandArcs

from bagasse.flowsheets import (
    accounts,
    costs,
    direct,
    frozen_losses,
    givens,
    methods,
    plant,
    power_house,
    retal,
    wiring,
)
from bagasse.flowsheets.vocabulary import vocabulary
from bagasse.modelling.assembly import Assembly
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.modelling.scope import Scope
from bagasse.modelling.spec import Spec
from bagasse.models import (
    air,
    chimney,
    combustion,
    fan,
    feedwater,
    fuel,
    mixing,
    response,
    scrubber,
    steam_air_heater,
    steam_generator,
)


def build(spec: Spec) -> Assembly:
    """The model of a spec. Its fixed variables await their values."""
    assembly = Assembly(spec, vocabulary(spec.layout))
    block, is_direct = partial(Scope.new, assembly), "direct" in spec.readings
    if is_direct:
        direct.build(assembly)
    else:
        _add_units(assembly)
    if "retal" in spec.layout.tables:
        retal.build(block("retal"))
    power_house.build(assembly)
    beyond, assembly.streams = assembly.streams, []
    _wire(assembly, is_direct, beyond)

    if not is_direct:
        accounts.build(efficiency := block("efficiency"))
        if "unread" in spec.readings:
            direct.stand_in(efficiency)
        if spec.layout.is_test:
            methods.build(block("methods"))
        if spec.layout.has_cycle:
            plant.add_account(block("plant"))
    if spec.optimising:
        settings = block("optimize")
        for margin in costs.margins(spec.layout):
            if f"optimize.{margin.name}" not in spec.free:
                settings.var(margin.name)
    if costs.priced(spec):
        costs.build(block("cost"))
    frozen_losses.check(assembly)
    givens.apply(assembly)
    return assembly


def _add_units(assembly: Assembly) -> None:
    """From the fuel to the chimney."""
    spec, block = assembly.spec, partial(Scope.new, assembly)
    fuel.build(block("fuel"))
    air.build(surroundings := block("air"))
    surroundings.var("stack.so3_conversion")
    if spec.has_water:
        feedwater.build(block("feedwater"))
    combustion.build(burner := block("combustion"))
    mixing.build(block("mixing"))
    steam_generator.build(block("steam_generator"))
    for name, kind in spec.layout.gas_path:
        UNIT_TYPES[kind].build(block(name))
    air.make_up(surroundings)
    _add_auxiliaries(assembly)
    last = assembly.blocks[["steam_generator", *spec.layout.path][-1]]
    chimney.build(block("chimney"), last.gas_out if spec.layout.after_gas else None)
    if burner.word("response"):
        response.build(burner)


def _add_auxiliaries(assembly: Assembly) -> None:
    layout, block, known = assembly.spec.layout, partial(Scope.new, assembly), assembly.vocabulary
    if "steam_air_heater" in layout.tables:
        steam_air_heater.build(block("steam_air_heater"))
    if "scrubber" in layout.tables:
        scrubber.build(block("scrubber"))
    for table, medium, key in (("forced_fan", "air", "air_loss"), ("induced_fan", "gas", "draught_loss")):
        if table in layout.tables:
            fan.build(block(table), medium, [name for unit in assembly.blocks if (name := f"{unit}.{key}") in known])


def _wire(assembly: Assembly, only_water: bool, beyond: list[tuple[str, str, Any]]) -> None:
    """Gas runs down the path. Water, air and fuel each pass their units in series against it.

    `beyond` are the power house's streams, which are listed after the steam.
    """
    spec, m, join = assembly.spec, assembly.model, partial(wiring.join, assembly)
    path = spec.layout.path

    def series(medium: str, first: str, last: str) -> None:
        heaters = [name for name, kind in spec.layout.gas_path if UNIT_TYPES[kind].heats == medium]
        ahead = spec.layout.before_air if medium == "air" else []
        for source, target in pairwise([first, *ahead, *reversed(heaters), last]):
            join(source, f"{medium}_out", target, f"{medium}_in")

    if not only_water:
        series("fuel", "fuel", "combustion")
        series("air", "air", "combustion")
        join("air", "leak_out", "steam_generator", "leak_in")
    if spec.has_water:
        series("water", "feedwater", "steam_generator")
        join("steam_generator", "steam_out", *power_house.inlet(spec.layout))
        join("steam_generator", "blowdown_out", "blowdown", None)
        assembly.streams += beyond
    if not only_water:
        join("combustion", "refuse_out", "ash", None)
        for medium in ("gas", "air", "moisture"):
            join("combustion", f"{medium}_out", "mixing", f"{medium}_in")
        for source, target in pairwise(["mixing", "steam_generator", *path, *spec.layout.after_gas, "chimney"]):
            join(source, "gas_out", target, "gas_in")
        if "scrubber" in spec.layout.tables:
            assembly.streams.append(("makeup", "scrubber", m.scrubber.water_in))
        if "steam_air_heater" in spec.layout.tables:
            source = "header" if spec.layout.has_cycle else "auxiliary"
            assembly.streams.append((source, "steam_air_heater", m.steam_air_heater.steam_in))
            if not spec.layout.has_cycle:
                join("steam_air_heater", "condensate_out", "condensate", None)
    ExpandArcs().apply_to(m)
