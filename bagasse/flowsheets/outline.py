"""A boiler's outline, for the packages above, which know no unit by its name.

They find the places that every boiler has here, and all else from what its units declare.
"""

import inspect
from collections.abc import Container
from dataclasses import dataclass
from functools import lru_cache
from types import ModuleType

from bagasse import models, properties
from bagasse.flowsheets import accounts, plant
from bagasse.flowsheets.vocabulary import POWER_HOUSE, vocabulary
from bagasse.modelling import surface, tubes
from bagasse.modelling.quantities import Role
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
    fuel_sample,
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

BURNER, MIXER, GENERATOR, EXIT, ENGINE = "combustion", "mixing", "steam_generator", "chimney", "turbine"
MILL, HEADER, DRIVES, LETDOWN, PROCESS = "mill", "header", "drives", "letdown", "process"
CONDENSER, DEAERATOR, PUMP = "condenser", "deaerator", "pump"
REAL_NAMES = {BURNER: "furnace", GENERATOR: "boiler"}
"""For those who know a boiler, not its blocks."""
RESPONSE, REFERENCES, RESPONDING = "combustion.response", (response.AIR, response.LOAD), response.FOLLOWERS
FANS = accounts.FANS
SECTIONS = ("furnace", "superheater", "bank")
FLAME = "mixing.temperature"
PATH_INLET = "steam_generator.gas_out"
BOILING_POINT, DRUM_PRESSURE = "steam_generator.drum_temperature", "steam_generator.drum_pressure"
EXPORT, PLANT_EFFICIENCY, PROFIT = "power.export", "plant.efficiency.exergy", "cost.profit"
WET_YIELD, DRY_YIELD = "mill.bagasse", "mill.dry_bagasse"
OF_PLANT = ("power.export_per_cane", "mill.bagasse_surplus", PLANT_EFFICIENCY, EXPORT, PROFIT)
HEADLINES = (
    *OF_PLANT,
    *(
        "efficiency.lhv",
        "efficiency.hhv",
        "efficiency.exergy",
        "efficiency.net.lhv",
        "fuel.flow",
        "steam.flow",
        "steam.per_fuel",
    ),
    *("steam.temperature", "stack.temperature", "turbine.power", "cost.total"),
)
CHIEF = (
    *OF_PLANT,
    "cost.total",
    "efficiency.lhv",
    "efficiency.exergy",
    "turbine.power",
    "stack.temperature",
    "fuel.flow",
)
"""What a sweep shows first."""


@dataclass(frozen=True)
class Surface:
    """A unit that has a size, with the full names of what it declares."""

    table: str
    size: str
    existing: str
    group: str  # of the alternatives that settle it
    role: Role  # of its size
    is_section: bool  # of the steam generator
    heats: str
    extent: str = ""  # the alternative to its size that a drawing gives
    cleanliness: str = ""

    def is_sized(self, given: Container[str]) -> bool:
        return self.size in given or self.extent in given


@lru_cache(maxsize=256)
def surfaces(layout: Layout) -> tuple[Surface, ...]:
    """In the gas's order. The sections are here even where the steam generator is one block."""
    known, found = vocabulary(layout), []
    heats = dict.fromkeys(SECTIONS, "water") | {table: UNIT_TYPES[kind].heats or "" for table, kind in layout.gas_path}
    for table, medium in heats.items():
        if size := known.of(table, Role.SIZE):
            existing, declared = known.of(table, Role.EXISTING) or "", known[size]
            drawn = (known.of(table, role) or "" for role in (Role.EXTENT, Role.CLEANLINESS))
            found.append(
                Surface(table, size, existing, declared.group, declared.role, table in SECTIONS, medium, *drawn)
            )
    return tuple(found)


def power_house(layout: Layout) -> list[str]:
    """The tables beyond the boiler, whether or not the case has them."""
    return [table for table in (ENGINE, *POWER_HOUSE) if table not in (*layout.path, *layout.blend)]


def is_beyond(layout: Layout, name: str) -> bool:
    """Whether a name is of a power house that the case does not have. A boiler's log may well hold such columns."""
    table = name.partition(".")[0]
    is_absent = table in POWER_HOUSE and table not in (*layout.tables, *layout.path, *layout.blend)
    return not layout.has_cycle and (is_absent or name == "turbine.steam_flow")


def documented() -> list[ModuleType]:
    """The modules whose docstrings are the manual's page of units, in its order."""
    recovery = filter(None, (inspect.getmodule(unit.build) for unit in UNIT_TYPES.values()))
    supplies = fuel, fuel_sample, blend, air, feedwater, steam
    generator = steam_generator, casing, furnace, superheater, attemperator, bank
    return [
        models,
        properties,
        *supplies,
        combustion,
        response,
        mixing,
        *generator,
        surface,
        tubes,
        *recovery,
        steam_air_heater,
        scrubber,
        fan,
        chimney,
        accounts,
        *(mill, header, turbine, drives, letdown, process, condenser, deaerator, pump),
        plant,
    ]
