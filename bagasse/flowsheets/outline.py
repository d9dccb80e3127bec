"""A boiler's outline, for the packages above this one, which know no unit by its name.

Those packages find here the names of the places that every boiler has. They learn all else from what its units declare.

A `layout` says which units and tables a boiler has. A surface is a unit with a size. The sections are the
furnace, the superheater and the bank. The power house is all that lies beyond the boiler, such as the turbine.
"""

import sys
from collections.abc import Container
from dataclasses import dataclass
from functools import lru_cache
from types import ModuleType

from bagasse import models, properties
from bagasse.flowsheets import accounts, plant
from bagasse.flowsheets.vocabulary import POWER_HOUSE, own_names, vocabulary
from bagasse.modelling import draught, surface, tubes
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
    emission,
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
    wet_fuel,
)

BURNER = "combustion"
MIXER = "mixing"
GENERATOR = "steam_generator"
EXIT = "chimney"
FAN = "fan"  # either fan, as the name of a diagram
FANS = accounts.FANS
FORCED_FAN = "forced_fan"
FAN_DENSITIES = {FORCED_FAN: "forced_fan.air_density", "induced_fan": "induced_fan.gas_density"}  # at the inlet
SECTIONS = ("furnace", "superheater", "bank")
REAL_NAMES = {BURNER: "furnace", GENERATOR: "boiler"}
"""What an engineer calls two of the model's blocks."""

TURBINE = "turbine"
MILL = "mill"
HEADER = "header"
DRIVES = "drives"
LETDOWN = "letdown"
PROCESS = "process"
CONDENSER = "condenser"
DEAERATOR = "deaerator"
PUMP = "pump"

LOSS_RESPONSE_SETTING = "combustion.response"  # makes the unburnt carbon and the CO change with air and load
AIR_AND_LOAD_REFERENCES = (response.AIR, response.LOAD)  # each maps an input to the name of its reference value
VARYING_LOSSES = response.FOLLOWERS  # the names of the unburnt carbon and of the CO, which the response changes
REFERENCE_EXCESS = response.AIR["air.excess"]
Slope = wet_fuel.Slope
AIR_SLOPE = wet_fuel.AIR
MOISTURE_SLOPES = wet_fuel.SLOPES  # each makes the air or the unburnt carbon follow the moisture
REFERENCE_MOISTURE = wet_fuel.REFERENCE
FURNACE_MOISTURE = wet_fuel.AT_FURNACE
dryers = wet_fuel.dryers
overruled_slopes = wet_fuel.overruled
FLAME = "mixing.temperature"
PATH_INLET = "steam_generator.gas_out"
BOILING_POINT = "steam_generator.drum_temperature"
DRUM_PRESSURE = "steam_generator.drum_pressure"
EXPORT = "power.export"
PLANT_EFFICIENCY = "plant.efficiency.exergy"
PROFIT = "cost.profit"
WET_YIELD = "mill.bagasse"
DRY_YIELD = "mill.dry_bagasse"
MILL_DEMANDS = ("mill.power_demand", "mill.power")
FANS_IN_DEMAND = "mill.includes_fans"  # says which fans the mill's own electricity includes
word_for_fans = mill.word_for_fans
CANE_CRUSHED = "mill.cane_flow"
PROCESS_STEAM_FLOW = "process.steam_flow"
GENERATION = "power.gross"
SURPLUS = "mill.bagasse_surplus"
TURBINE_POWER = "turbine.power"
EXHAUST_PRESSURE = "turbine.exhaust_pressure"

PLANT_RESULTS = ("power.export_per_cane", "mill.bagasse_surplus", PLANT_EFFICIENCY, EXPORT, PROFIT)
"""The main results of a whole mill."""
HEADLINES = (
    *PLANT_RESULTS,
    "efficiency.lhv",
    "efficiency.hhv",
    "efficiency.exergy",
    "efficiency.net.lhv",
    "fuel.flow",
    "steam.flow",
    "steam.per_fuel",
    "steam.temperature",
    "stack.temperature",
    "turbine.power",
    "cost.total",
)
"""The results with which a report opens."""
SWEEP_RESULTS = (
    *PLANT_RESULTS,
    "cost.total",
    "efficiency.lhv",
    "efficiency.exergy",
    "turbine.power",
    "stack.temperature",
    "fuel.flow",
)
"""The results that a sweep shows first."""
LOG_PLANT_RESULTS = (
    *PLANT_RESULTS,
    GENERATION,
    "power.auxiliary",
    "turbine.power",
    CANE_CRUSHED,
    "mill.bagasse_flow",
    "mill.power",
    PROCESS_STEAM_FLOW,
    "process.demand",
    "condenser.steam_flow",
    "letdown.steam_flow",
    "header.vented",
)
"""The results of a power house that each row of a log reports."""
WHOLES = {"turbine.specific_power": "fuel.flow", "mill.surplus_share": "mill.bagasse_flow"}
"""The flow that a result of the power house is a share of, where that flow is not the cane."""

Pollutant = emission.Pollutant
POLLUTANTS = emission.POLLUTANTS
NOX = emission.NOX
SO2 = emission.SO2
DUST = emission.DUST
EMISSION_NEEDS_FLOW = emission.NEEDS_FLOW
why_no_emission = emission.why_missing
held_emission_readings = emission.held_readings
DRY_GAS_FLOW = emission.DRY_GAS_FLOW
REFERENCE_GAS_FLOW = emission.REFERENCE_GAS_FLOW
EMISSION_REFERENCES = {emission.REFERENCE_OXYGEN: "O2", emission.REFERENCE_CO2: "CO2"}
EMISSIONS = tuple(name for pollutant in POLLUTANTS for name in pollutant.results)
"""The results of what the stack emits."""
RESTING_ON_READING = {
    name: (*pollutant.readings, *pollutant.results)
    for pollutant in emission.IN_NO_BALANCE
    for name in (*pollutant.readings, pollutant.concentration)
}
"""Each reading that a boiler can be solved without, with the only names that depend on it."""


@dataclass(frozen=True)
class Surface:
    """A unit that has a size, with the full names of what it declares. A name is empty if the unit lacks it."""

    table: str
    size: str  # its area or its volume
    existing: str  # the part of the size that is already built
    group: str  # the group of the size's alternatives, such as its outlet temperatures
    role: Role  # of its size
    is_section: bool  # whether it is a part of the steam generator
    heats: str  # "water", "air" or "fuel"
    extent: str = ""  # the alternative to its size that a drawing gives
    cleanliness: str = ""
    count: str = ""  # its number of tubes, which a drawing may give in place of the extent

    def is_sized(self, given: Container[str]) -> bool:
        """Tell whether the surface's size is among the given names, as an area or by its drawing."""
        return self.size in given or self.is_sized_by_drawing(given)

    def is_sized_by_drawing(self, given: Container[str]) -> bool:
        """Tell whether the given names have the surface's rows, its number of tubes or its height."""
        return self.extent in given or self.count in given


@lru_cache(maxsize=256)
def surfaces(layout: Layout) -> tuple[Surface, ...]:
    """List a boiler's surfaces, in the order in which the gas passes them.

    The furnace, the superheater and the bank are always listed, even if the case does not describe them
    separately.
    """
    quantities = vocabulary(layout)
    heated_media = dict.fromkeys(SECTIONS, "water")
    for table, type_name in layout.gas_path:
        heated_media[table] = UNIT_TYPES[type_name].heats or ""

    listed = []
    for table, medium in heated_media.items():
        size = quantities.of(table, Role.SIZE)
        if size is None:
            continue
        surface = Surface(
            table=table,
            size=size,
            existing=quantities.of(table, Role.EXISTING) or "",
            group=quantities[size].group,
            role=quantities[size].role,
            is_section=table in SECTIONS,
            heats=medium,
            extent=quantities.of(table, Role.DRAWN_SIZE) or "",
            cleanliness=quantities.of(table, Role.CLEANLINESS) or "",
            count=quantities.of(table, Role.TUBE_COUNT) or "",
        )
        listed.append(surface)
    return tuple(listed)


def power_house(layout: Layout) -> list[str]:
    """List the tables beyond the boiler, whether or not the case has them.

    A table is left out if the user has given its name to a recovery unit or a fuel.
    """
    return [table for table in (TURBINE, *POWER_HOUSE) if table not in own_names(layout)]


def has_scrubber(layout: Layout) -> bool:
    """Tell whether the gas is washed before the chimney."""
    return "scrubber" in layout.after_gas


def is_of_absent_power_house(layout: Layout, name: str) -> bool:
    """Tell whether a name is of a power house that the case does not have. A boiler's log may hold such columns."""
    if layout.has_cycle:
        return False
    if name == "turbine.steam_flow":  # a turbine has a flow of its own only beside a process
        return True
    table = name.partition(".")[0]
    return table in POWER_HOUSE and table not in layout.tables and table not in own_names(layout)


def documented() -> list[ModuleType]:
    """List the modules whose docstrings are the manual's page of units, in the order of that page."""
    supplies = [fuel, fuel_sample, blend, air, feedwater, steam]
    flame = [combustion, response, wet_fuel, mixing]
    generator = [steam_generator, casing, furnace, superheater, attemperator, bank]
    recovery_units = [sys.modules[unit_type.build.__module__] for unit_type in UNIT_TYPES.values()]
    auxiliaries = [steam_air_heater, scrubber, fan]
    cycle = [mill, header, turbine, drives, letdown, process, condenser, deaerator, pump]
    return [
        models,
        properties,
        *supplies,
        *flame,
        *generator,
        surface,
        tubes,
        draught,
        *recovery_units,
        *auxiliaries,
        chimney,
        emission,
        accounts,
        *cycle,
        plant,
    ]
