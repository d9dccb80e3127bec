"""Every name that a boiler of a given layout answers to."""

from dataclasses import replace
from functools import lru_cache

from bagasse.flowsheets import accounts, costs, logged, methods, plant, retal
from bagasse.modelling.kinds import PERCENT
from bagasse.modelling.quantities import Quantity, Vocabulary
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.modelling.spec import Layout
from bagasse.models import (
    air,
    attemperator,
    bank,
    blend,
    casing,
    chimney,
    combustion,
    condenser,
    deaerator,
    drives,
    fan,
    feedwater,
    fuel,
    furnace,
    header,
    letdown,
    mill,
    mixing,
    process,
    pump,
    response,
    scrubber,
    steam,
    steam_air_heater,
    steam_generator,
    superheater,
    turbine,
)

BEFORE_PATH = {
    "fuel": fuel.QUANTITIES,
    "air": air.QUANTITIES,
    "steam": steam.QUANTITIES,
    "feedwater": feedwater.QUANTITIES,
    "blowdown": steam.BLOWDOWN,
    "combustion": (*combustion.QUANTITIES, *response.QUANTITIES),
    "mixing": mixing.QUANTITIES,
    "steam_generator": steam_generator.QUANTITIES,
    "furnace": furnace.QUANTITIES,
    "superheater": superheater.QUANTITIES,
    "attemperator": attemperator.QUANTITIES,
    "bank": bank.QUANTITIES,
}
AFTER_PATH = {
    "stack": chimney.STACK,
    "chimney": chimney.QUANTITIES,
    "turbine": turbine.QUANTITIES,
    "retal": retal.QUANTITIES,
}
AUXILIARIES = {
    "forced_fan": fan.FORCED,
    "steam_air_heater": steam_air_heater.QUANTITIES,
    "scrubber": scrubber.QUANTITIES,
    "induced_fan": fan.INDUCED,
}
POWER_HOUSE = {
    "mill": mill.QUANTITIES,
    "header": header.QUANTITIES,
    "drives": drives.QUANTITIES,
    "letdown": letdown.QUANTITIES,
    "process": process.QUANTITIES,
    "condenser": condenser.QUANTITIES,
    "deaerator": deaerator.QUANTITIES,
    "pump": pump.QUANTITIES,
    "power": plant.POWER,
    "plant": plant.ACCOUNT,
}
YIELDING = {*AUXILIARIES, *POWER_HOUSE}
"""A case's own unit or fuel may have one of these names, and then has it alone."""
FAMILIES = {"refuse": combustion.REFUSE_POINT, "wall": casing.WALL}
OPTIONAL = {"furnace", "superheater", "attemperator", "bank", "turbine", "retal", *YIELDING}
RESERVED = {*BEFORE_PATH, *AFTER_PATH, *FAMILIES, *YIELDING} | {
    *("format", "title", "gas_path", "log", "optimize", "cost", "methods", "uncertainty", "status"),
    *("efficiency", "loss", "credit", "exergy", "ash"),
}


@lru_cache(maxsize=256)
def vocabulary(layout: Layout) -> Vocabulary:
    """The quantities by their full names, in the order of a report."""
    path = layout.path
    tables = {
        **BEFORE_PATH,
        **{table: blend.PART if place else blend.FIRST_PART for place, table in enumerate(layout.blend)},
        **{table: FAMILIES[head] for head in FAMILIES for table in layout.family(head)},
        **{name: UNIT_TYPES[kind].quantities for name, kind in layout.gas_path},
        **{table: declared for table, declared in AUXILIARIES.items() if table not in (*path, *layout.blend)},
        **AFTER_PATH,
        **{table: declared for table, declared in POWER_HOUSE.items() if table not in (*path, *layout.blend)},
    }
    lines = accounts.exergy_lines(replace(layout, tables=frozenset(AUXILIARIES.keys() - {*path, *layout.blend})))
    quantities = [
        *(quantity.within(table) for table, declared in tables.items() for quantity in declared),
        *accounts.QUANTITIES,
        *(Quantity(f"exergy.{n}", PERCENT, "lost there, of the fuel's exergy") for n in lines),
        *methods.QUANTITIES,
        *costs.quantities(layout),
        *logged.SETTINGS,
    ]
    names = Vocabulary({quantity.name: quantity for quantity in quantities})
    last = path[-1] if path else "steam_generator"
    for name, table in {"stack.temperature": last, "bank.gas_out": "steam_generator"}.items():
        names[name] = replace(names[name], group=f"{table}.outlet", alias=f"{table}.gas_out")
    return names
