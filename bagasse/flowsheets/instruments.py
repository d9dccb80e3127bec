"""What is known of the readings in a boiler's log: the settings of `[log]`, and what each instrument can show."""

import math
from dataclasses import replace
from itertools import pairwise

from bagasse.modelling import kinds, leaks
from bagasse.modelling.kinds import HOURS, NUMBER, PER_TONNE, WORD
from bagasse.modelling.quantities import TINY, Quantity, Role, Vocabulary, share
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.modelling.spec import Layout

STOPPED_LOAD = 5  # % of the usual load, which a flow meter may show on a stopped boiler
LEAST_LOAD = 20  # % of the loads next to it, under which a lone load is a spike
MOST_LOAD = 300  # % of them, over which it is a spike
SPIKE = 25  # % of the temperatures next to it in kelvin, beyond which a lone temperature is a spike

_SETTINGS = (
    Quantity("hold", HOURS, "the longest time that a laboratory's value is used for later rows", 0, default=24),
    Quantity("frozen", HOURS, "a reading that has not moved for this long gets a warning", TINY, default=6),
    share(
        "least_load",
        "of the usual load; if given, every row under it is banked; else only a lone dip is",
        default=LEAST_LOAD,
        ambiguous_up_to=1,
    ),
    share(
        "most_load",
        "of the usual load; if given, every flow above it is over range; else only a lone spike is",
        low=100,
        high=1e9,
        default=MOST_LOAD,
    ),
    share(
        "spike",
        "of the usual value in kelvin; if given, every temperature further off is over range; else only a lone spike",
        high=1e9,
        default=SPIKE,
        ambiguous_up_to=1,
    ),
    Quantity(
        "gap", NUMBER, "a step of over an hour, and at least this many times those around it, is a gap", 1, default=4
    ),
    Quantity("interval", HOURS, "that each row counts for, in a log without times", TINY, group="interval"),
    Quantity("shift", HOURS, "length of a shift", 1, 24, default=8),
    Quantity("shift_start", HOURS, "hour of the day at which the first shift starts", 0, 24, default=6),
    Quantity(
        "day_start", HOURS, "hour at which a day starts; else as its dates show, or 0", 0, 23.99, group="day_start"
    ),
    Quantity("test_length", HOURS, "of a steady period that is sought", TINY, default=4),
    Quantity("fuel_price", PER_TONNE, "for --against; else optimize.fuel_price or oil_price", 0, group="fuel_price"),
    Quantity("dates", WORD, "how 01/06 is read, where the log does not show it", words=("day-first", "month-first")),
    Quantity("decimal", WORD, "the decimal mark, where the log does not show it", words=("point", "comma")),
    Quantity("encoding", WORD, "of the log's text, such as cp1252; else as its bytes show"),
    Quantity("date_format", WORD, "how the log writes its dates, such as %d/%m/%Y; else as they show"),
    Quantity("boiler", WORD, "this boiler's name or number, in a log that has several boilers"),
)
SETTINGS = tuple(replace(quantity.within("log"), role=Role.LOG_SETTING) for quantity in _SETTINGS)
TEXT_SETTINGS = ("log.encoding", "log.date_format", "log.boiler")
"""The settings that take any text, which is kept as it is typed."""

WEATHER = tuple(f"air.{key}" for key in ("temperature", "pressure", "altitude", "humidity", "humidity_ratio"))
DUTY = ("steam.flow", "steam.pressure", "feedwater.temperature")
"""The readings that say what is asked of a boiler, and not how well it does it."""
STEADY_SAMPLES = ("fuel.moisture", "fuel.hhv", "fuel.lhv", "steam.pressure")
"""The quantities that are much the same at each reading."""
OXYGEN = ("stack.oxygen", "stack.oxygen_wet")
FIRING = ("stack.excess_air", "combustion.unburnt_loss", "combustion.co_fraction")
"""The quantities that say how well the fuel is burnt."""
MINOR_LINES = {
    "loss.lhv.radiation": "steam_generator.radiation_heat",
    "loss.lhv.unaccounted": "steam_generator.unaccounted_loss",
    "loss.lhv.ash": "combustion.ash_temperature",
    "loss.lhv.blowdown": "blowdown.rate",
    "credit.lhv": "steam_air_heater.air_out",
}
"""The lines of the heat account that a log seldom reads, each with the quantity that stands for it."""
SET_BY_POWER_HOUSE = ("steam_air_heater.pressure",)
"""The inputs of a boiler that its power house sets, if it has a power house."""

_PLAUSIBLE = {
    "stack.temperature": (50.0, 600.0),  # the gas of a wet fuel is never far below its dew point
    "steam.temperature": (99.0, 650.0),
    "air.temperature": (-50.0, 150.0),
    "fuel.moisture": (1.0, 70.0),
}
_PLAUSIBLE_OXYGEN = (0.1, 16.0)
_HIGHEST_CONCENTRATIONS = {"NO2": 5000.0, "SO2": 10_000.0, kinds.DUST: 50_000.0}  # ppm, and mg/Nm³ of dust
_HIGHEST_FLOW = 2000.0  # kg/s, past the gas of any boiler that burns bagasse
_TYPICAL_FLOWS = {"mill.cane_flow": 90.0, "process.steam_flow": 40.0, "fuel.flow": 11.0}  # kg/s
_TYPICAL_STEAM_FLOW = 22.0  # kg/s
_TYPICAL_POWER = 25_000.0  # kW
_METERED_FUEL_KEYS = ("flow", "measured_flow", "temperature", "share", "heat_share")


def is_oxygen(quantity: Quantity) -> bool:
    """Tell whether a quantity is the O₂ in the gas, at the stack or before an air heater."""
    return quantity.name in OXYGEN or quantity.key in leaks.INLET_KEYS


def with_own_heater(layout: Layout, name: str) -> str:
    """Turn "air_heater.oxygen_in" into the name of that reading at the first air heater, whatever that is called."""
    table, _, key = name.rpartition(".")
    heaters = leaks.heaters(layout)
    if table == "air_heater" and key in leaks.INLET_KEYS and heaters and table not in heaters:
        return f"{heaters[0]}.{key}"
    return name


def plausible(quantity: Quantity) -> tuple[float, float]:
    """Return the lowest and highest value that a sound instrument shows on a running boiler, in the results' unit."""
    if is_oxygen(quantity):
        low, high = _PLAUSIBLE_OXYGEN
    elif quantity.name in _PLAUSIBLE:
        low, high = _PLAUSIBLE[quantity.name]
    elif quantity.kind.substance in _HIGHEST_CONCENTRATIONS:
        low, high = 0.0, _HIGHEST_CONCENTRATIONS[quantity.kind.substance]
    elif quantity.kind is kinds.FLOW:
        low, high = -math.inf, _HIGHEST_FLOW
    else:
        low, high = -math.inf, math.inf
    return max(low, quantity.low), min(high, quantity.high)


def typical_rate(quantity: Quantity) -> float:
    """Return the rough size of a flow or a power in a mill, in the results' unit."""
    if quantity.kind is kinds.FLOW:
        return _TYPICAL_FLOWS.get(quantity.name, _TYPICAL_STEAM_FLOW)
    return _TYPICAL_POWER


def is_load(quantity: Quantity) -> bool:
    """Tell whether a quantity is a flow that says how hard the boiler or the mill runs."""
    return quantity.kind is kinds.FLOW and bool(quantity.role & (Role.LOAD | Role.DEMAND))


def is_sampled(layout: Layout, quantity: Quantity) -> bool:
    """Tell whether a quantity comes from a laboratory's samples, and not from an instrument that is always on."""
    is_fuel_analysis = quantity.table in layout.fuels and quantity.key not in _METERED_FUEL_KEYS
    is_ash_analysis = quantity.group == "combustion.unburnt" or quantity.table in layout.family("refuse")
    return is_fuel_analysis or is_ash_analysis


def inlets(layout: Layout) -> dict[str, str]:
    """Map each recovery unit's inlet temperatures to the outlet or the supply that has the same temperature."""
    sources = {}
    for previous_unit, unit in pairwise(["steam_generator", *layout.path]):
        sources[f"{unit}.gas_in"] = f"{previous_unit}.gas_out"

    for medium, supply in (("air", "air.temperature"), ("water", "feedwater.temperature")):
        source = supply
        for unit, type_name in reversed(layout.gas_path):
            if UNIT_TYPES[type_name].heats == medium:
                sources[f"{unit}.{medium}_in"] = source
                source = f"{unit}.{medium}_out"
    return sources


def is_about(known: Vocabulary, name: str, topic: str) -> bool:
    """Tell whether a name gives the quantity `topic`: directly, as an alternative, or as data for calculating it.

    For example, the carbon in a [refuse.grate] table is about "combustion.unburnt_loss".
    """
    if name == topic or (known[topic].group and known[name].group == known[topic].group):
        return True
    family = name.partition(".")[0]
    key = known[name].key
    if topic == "steam_generator.radiation_heat":
        return family == "wall" or key == "heat_loss"
    if topic == "combustion.ash_temperature":
        return family == "refuse" and key == "temperature"
    if topic == "combustion.unburnt_loss":
        return family == "refuse" and key == "carbon"
    return False


def moves_firing(quantity: Quantity) -> bool:
    """Tell whether a quantity is `combustion.response`, a slope on the moisture, or a reference of either.

    These quantities move the air, the CO or the unburnt carbon away from the values that the case gives.
    """
    key = quantity.key
    is_of_law = key == "response" or key.startswith("reference_") or key.endswith("_per_moisture")
    return quantity.table == "combustion" and is_of_law


def is_setting(quantity: Quantity) -> bool:
    """Tell whether a quantity is set by the operators, and changes what the surfaces are given to do."""
    return quantity.table in ("blowdown", "steam_air_heater") or quantity.key == "bypass"


def is_taken_anywhere(quantity: Quantity) -> bool:
    """Tell whether a reading from any place counts as the stack's. The gas is analysed wherever a probe fits."""
    return quantity.table == "stack" and quantity.kind is not kinds.TEMPERATURE
