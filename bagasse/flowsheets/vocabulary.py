"""Every dotted name that a boiler of a given layout has, with the quantity that it names.

A layout says which units and tables a boiler has. A table is the first part of a name, as in `economizer.area`.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from bagasse.flowsheets import accounts, costs, instruments, methods, plant, retal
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
    emission,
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
    wet_fuel,
)

BEFORE_PATH = {
    "fuel": fuel.QUANTITIES,
    "air": air.QUANTITIES,
    "steam": steam.QUANTITIES,
    "feedwater": feedwater.QUANTITIES,
    "blowdown": steam.BLOWDOWN,
    "combustion": (*combustion.QUANTITIES, *response.QUANTITIES, *wet_fuel.QUANTITIES),
    "mixing": mixing.QUANTITIES,
    "steam_generator": steam_generator.QUANTITIES,
    "furnace": furnace.QUANTITIES,
    "superheater": superheater.QUANTITIES,
    "attemperator": attemperator.QUANTITIES,
    "bank": bank.QUANTITIES,
}
AFTER_PATH = {
    "stack": (*chimney.STACK, *emission.STACK),
    "chimney": chimney.QUANTITIES,
    emission.TABLE: emission.QUANTITIES,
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
USABLE_AS_OWN_NAMES = {*AUXILIARIES, *POWER_HOUSE, emission.TABLE}
"""The tables that give way if a case has a unit or a fuel of the same name."""
FAMILIES = {"refuse": combustion.REFUSE_POINT, "wall": casing.WALL}
"""The tables of which a case may have several, each with a name of its own, as in [refuse.grate]."""
OPTIONAL = {"furnace", "superheater", "attemperator", "bank", "turbine", "retal", *USABLE_AS_OWN_NAMES}
"""The tables whose units are in the model only if the case names them."""
_FILE_KEYS = ("format", "title", "gas_path", "log", "optimize", "uncertainty")
_RESULT_TABLES = ("cost", "methods", "status", "efficiency", "loss", "credit", "exergy", "ash")
RESERVED = {*BEFORE_PATH, *AFTER_PATH, *FAMILIES, *USABLE_AS_OWN_NAMES, *_FILE_KEYS, *_RESULT_TABLES}
"""The first parts of the program's own names."""


def own_names(layout: Layout) -> set[str]:
    """Return the names that a case gives to its recovery units and to its fuels."""
    return {*layout.path, *layout.blend}


@lru_cache(maxsize=256)
def vocabulary(layout: Layout) -> Vocabulary:
    """Return the quantities of a layout by their full names, in the order of a report."""
    quantities = []
    for table, declared in _tables(layout).items():
        quantities += [quantity.within(table) for quantity in declared]
    quantities += accounts.QUANTITIES
    quantities += _exergy_lines(layout)
    quantities += methods.QUANTITIES
    quantities += costs.quantities(layout)
    quantities += instruments.SETTINGS
    by_name = Vocabulary({quantity.name: quantity for quantity in quantities})

    last_unit = layout.path[-1] if layout.path else "steam_generator"
    by_name["stack.temperature"] = _as_gas_outlet_of(last_unit, by_name["stack.temperature"])
    by_name["bank.gas_out"] = _as_gas_outlet_of("steam_generator", by_name["bank.gas_out"])
    return by_name


def _tables(layout: Layout) -> dict[str, Sequence[Quantity]]:
    """Map each table that a layout has, or could be given, to the quantities that it declares."""
    tables: dict[str, Sequence[Quantity]] = dict(BEFORE_PATH)
    for table in layout.blend:
        is_first = table == layout.blend[0]
        tables[table] = blend.FIRST_PART if is_first else blend.PART
    for family, declared in FAMILIES.items():
        for table in layout.family(family):
            tables[table] = declared
    for table, type_name in layout.gas_path:
        tables[table] = UNIT_TYPES[type_name].quantities
    for table, declared in (AUXILIARIES | AFTER_PATH | POWER_HOUSE).items():
        tables.setdefault(table, declared)  # a unit or a fuel of the same name keeps its own quantities
    return tables


def _exergy_lines(layout: Layout) -> list[Quantity]:
    """Declare the lines of the exergy account, with a line for every auxiliary that the boiler could be given."""
    auxiliaries = frozenset(AUXILIARIES.keys() - own_names(layout))
    lines = accounts.exergy_lines(replace(layout, tables=auxiliaries))
    return [Quantity(f"exergy.{line}", PERCENT, "lost there, of the fuel's exergy") for line in lines]


def _as_gas_outlet_of(unit: str, quantity: Quantity) -> Quantity:
    """Make a quantity another name for a unit's gas outlet temperature.

    The quantity also joins the group of that unit's outlets, so a case may give only one of them.
    """
    return replace(quantity, group=f"{unit}.outlet", alias=f"{unit}.gas_out")
