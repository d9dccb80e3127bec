"""Boilers that are given by their areas, beside `calculate_boiler.py`.

Each boiler is first designed from its temperatures. It is then given other ways, by the separate calculation's own
results in place of those temperatures, and must come out the same.
"""

import json
from dataclasses import dataclass
from functools import cache

import pytest

import bagasse
from bagasse.cases.reading import parse
from separate.calculate_boiler import Boiler
from separate.comparison import Comparison, calculated

RELATIVE = 2e-5  # The two sides round the heats of combustion and the atomic masses differently.
NOTHING = 1e-7  # A smaller result is a zero.
ACID_DEW_POINT = 0.03  # K. The two printed forms of Verhoff and Banchero's formula have rounded constants.

# These are inputs or defaults, unless the case gives something else in their place.
INPUTS = (".brix", ".nitrogen", ".sulfur", ".specific_heat", ".unburnt_loss", ".co_fraction", ".radiation_loss")
INPUTS += ("air.pressure", "air.humidity", "steam.quality", "blowdown.rate", ".pressure_drop", ".unaccounted_loss")
NEVER_REPORTED = ("combustion.unburnt_loss_hhv", "stack.co2_wet", "stack.co_wet")
REPORTED_UNLESS_ZERO = (".unaccounted", ".unaccounted_loss_hhv", ".heating_value_gap")

CANE = {"carbon": 46.1, "hydrogen": 5.9, "oxygen": 43.4, "nitrogen": 0.5, "sulfur": 0.1, "ash": 4.0, "moisture": 51.5}
COAL = {"carbon": 68.0, "hydrogen": 4.2, "oxygen": 8.3, "nitrogen": 1.6, "sulfur": 1.4, "ash": 16.5, "moisture": 7.0}
TRASH = {"carbon": 44.0, "hydrogen": 5.6, "oxygen": 41.0, "nitrogen": 0.7, "sulfur": 0.2, "ash": 8.5, "moisture": 18.0}


@dataclass(frozen=True, eq=False)
class Design:
    gas_path: list
    tables: dict

    def changed(self, changes):
        """Return this design with other values, which are given by their dotted names."""
        tables = {name: dict(table) for name, table in self.tables.items()}
        for name, value in changes.items():
            table, key = name.split(".")
            tables.setdefault(table, {})[key] = value
        return Design(self.gas_path, tables)


# Every option is in use, and nothing has its default.
FULL = Design(
    ["economizer", "air_heater", "dryer"],
    {
        "fuel": {"blend": ["cane", "coal", "trash"], "flow": 11.0, "temperature": 38.0},
        "cane": CANE | {"fibre": 46.3, "correlation": "south-africa-new", "specific_heat": 1.5},
        "coal": COAL | {"share": 7.0, "dry_hhv": 27400.0, "specific_heat": 1.1},
        "trash": TRASH | {"share": 12.0, "hhv": 16500.0, "sample_moisture": 9.0, "sample_ash": 5.0},
        "air": {"excess": 37.0, "leakage": 6.0, "temperature": 33.0, "humidity": 65.0, "altitude": 1100.0},
        "steam": {"pressure": 6.6, "temperature": 465.0},
        "feedwater": {"temperature": 118.0},
        "blowdown": {"rate": 3.5},
        "combustion": {"unburnt_loss": 2.4, "co_fraction": 1.3, "ash_temperature": 340.0},
        "steam_generator": {"radiation_loss": 0.9, "unaccounted_loss": 0.6, "drum_pressure": 7.2, "pressure_drop": 0.8},
        "furnace": {"gas_out": 960.0, "exchange_factor": 0.49},
        "superheater": {"steam_out": 492.0, "u": 62.0, "reference_gas_flow": 75.0, "fouling": 0.002},
        "attemperator": {},
        "bank": {"gas_out": 430.0, "u": 47.0, "reference_gas_flow": 72.0, "gas_exponent": 0.7, "fouling": 0.003},
        "economizer": {
            "gas_out": 305.0,
            "pressure_drop": 0.25,
            "heat_loss": 2.0,
            "u": 49.0,
            "reference_gas_flow": 80.0,
            "fouling": 0.004,
        },
        "air_heater": {
            "gas_out": 205.0,
            "bypass": 14.0,
            "leakage": 7.0,
            "heat_loss": 3.0,
            "u": 19.0,
            "reference_gas_flow": 78.0,
            "reference_air_flow": 66.0,
            "fouling": 0.006,
        },
        "dryer": {
            "gas_out": 135.0,
            "gas_bypass": 22.0,
            "fuel_bypass": 16.0,
            "heat_loss": 4.0,
            "u": 130.0,
            "reference_gas_flow": 70.0,
            "fouling": 0.001,
        },
        "stack": {"so3_conversion": 2.5},
    },
)

# Each value that has a default is left out.
BARE = Design(
    ["air_heater", "economizer", "dryer"],
    {
        "fuel": {
            "carbon": 48.0,
            "hydrogen": 6.2,
            "oxygen": 44.0,
            "ash": 1.8,
            "moisture": 47.0,
            "lhv": 8300.0,
            "flow": 7.0,
        },
        "air": {"excess": 45.0},
        "steam": {"pressure": 3.1, "temperature": 385.0},
        "feedwater": {"temperature": 96.0},
        "furnace": {"gas_out": 930.0},
        "bank": {"gas_out": 370.0},
        "air_heater": {"gas_out": 275.0},
        "economizer": {"gas_out": 170.0},
        "dryer": {"gas_out": 72.0},
    },
)

# Units stand in series, the hot economizer steams, and no surface is in counterflow.
CROSSED = Design(
    ["economizer", "hot_air", "cold_water", "cold_air"],
    {
        "fuel": CANE | {"pol": 1.8, "correlation": "don", "flow": 9.0, "temperature": 15.0},
        "air": {"excess": 55.0, "temperature": 12.0, "humidity": 80.0},
        "steam": {"pressure": 2.2, "temperature": 340.0},
        "feedwater": {"temperature": 125.0},
        "blowdown": {"rate": 5.0},
        "combustion": {"unburnt_loss": 3.5},
        "steam_generator": {"radiation_loss": 1.6},
        "furnace": {"gas_out": 900.0},
        "superheater": {"arrangement": "parallel"},
        "bank": {"gas_out": 560.0, "reference_gas_flow": 40.0},
        "economizer": {"gas_out": 370.0, "pressure_drop": 0.1},
        "hot_air": {"type": "air_heater", "gas_out": 300.0, "arrangement": "parallel", "leakage": 4.0},
        "cold_water": {"type": "economizer", "gas_out": 235.0, "pressure_drop": 0.15, "arrangement": "cross"},
        "cold_air": {
            "type": "air_heater",
            "gas_out": 165.0,
            "arrangement": "cross",
            "leakage": 9.0,
            "reference_gas_flow": 45.0,
            "gas_exponent": 0.5,
            "reference_air_flow": 33.0,
            "air_exponent": 0.2,
        },
    },
)

# The steam generator is one block, and its steam is wet. The fuel arrives hotter than the dryer's gas can keep it.
WET = Design(
    ["dryer", "economizer"],
    {
        "fuel": CANE | {"correlation": "channiwala-parikh", "flow": 4.0, "temperature": 85.0, "exergy": 9900.0},
        "air": {"excess": 70.0, "leakage": 12.0, "temperature": 29.0},
        "steam": {"pressure": 1.3, "temperature": "saturated", "quality": 96.0},
        "feedwater": {"temperature": 82.0},
        "blowdown": {"rate": 6.0},
        "combustion": {"unburnt_loss": 4.0, "co_fraction": 2.0},
        "steam_generator": {"gas_out": 310.0, "radiation_loss": 2.5, "pressure_drop": 0.2},
        "dryer": {"gas_out": 215.0},
        "economizer": {"gas_out": 160.0, "arrangement": "parallel"},
    },
)

# The furnace and the bank make dry saturated steam from saturated water.
SATURATED = Design(
    ["dryer"],
    {
        "fuel": CANE | {"brix": 3.0, "correlation": "south-africa-old", "flow": 5.0},
        "air": {"excess": 50.0},
        "steam": {"pressure": 1.8, "temperature": "saturated"},
        "feedwater": {"temperature": "saturated"},
        "steam_generator": {"drum_pressure": 1.9},
        "furnace": {"gas_out": 880.0},
        "bank": {"gas_out": 290.0},
        "dryer": {"gas_out": 150.0, "fuel_out": 60.0},
    },
)


# A test sees only the stack. Its fuel is weighed too.
TESTED = Design(
    [],
    {
        "fuel": CANE | {"hhv": 9050.0, "lhv": 7180.0, "flow": 8.0, "measured_flow": 8.3},
        "air": {"excess": 48.0, "temperature": 31.0, "humidity": 55.0},
        "steam": {"pressure": 4.2, "temperature": 410.0},
        "feedwater": {"temperature": 108.0},
        "steam_generator": {"gas_out": 195.0, "radiation_loss": 1.2},
    },
)


@cache
def by_hand(design):
    return Boiler(design.gas_path, design.tables)


def givens(design, swaps):
    """Return the design's values by dotted name. `swaps` maps a value to the result that is given in its place."""
    values = {f"{table}.{key}": value for table, keys in design.tables.items() for key, value in keys.items()}
    for old, new in swaps.items():
        values.pop(old, None)
        values[new] = by_hand(design).results[new]
    return values


def typed(name, value):
    if isinstance(value, str | list):
        return json.dumps(value)
    if name.endswith(("pressure", "pressure_drop")):
        return f'"{value} MPa"'
    if name.endswith("normal_flow"):
        return f'"{value} Nm3/s"'
    if name.endswith(("flow", "spray")):
        return f'"{value} kg/s"'
    if name.endswith(("_loss", "_loss_hhv", "co_fraction", "excess")):
        return f'"{value} %"'
    return str(value)


def as_case(design, values):
    lines = [f"gas_path = {json.dumps(design.gas_path)}"]
    lines += [f"{name} = {typed(name, value)}" for name, value in values.items()]
    for table in design.tables:
        if not any(name.startswith(f"{table}.") for name in values):
            lines.append(f"[{table}]")
    return parse("\n".join(lines), "separate")


def by_package(design, values):
    result = bagasse.solve(as_case(design, values))
    figures = calculated(result)
    if "dryer" in design.gas_path and "dryer.fuel_out" not in values:  # Its default is a rule, and not a number.
        figures["dryer.fuel_out"] = result.values["dryer.fuel_out"]
    for stream in result.streams:
        state = stream | stream.get("composition", {})
        figures |= {f"stream.{stream['name']}.{key}": value for key, value in state.items()}
    return figures


def is_calculated(name, value, design, swaps):
    """Say whether the package should calculate this result, and not be given it."""
    table, key = name.rsplit(".", 1)
    if key == "u":
        return not {"fouling", "reference_gas_flow"}.isdisjoint(design.tables.get(table, {}))
    if name in swaps:
        return True
    if name in givens(design, swaps) or name in NEVER_REPORTED:
        return False
    if name.endswith(REPORTED_UNLESS_ZERO):
        return abs(value) > NOTHING
    if table == "fuel" and "blend" in design.tables["fuel"]:
        return True
    if name == "air.pressure":
        return "altitude" in design.tables["air"]
    return not name.endswith(INPUTS)


def near(name, value):
    if name == "stack.acid_dew_point":
        return pytest.approx(value, abs=ACID_DEW_POINT)
    return pytest.approx(value, rel=RELATIVE, abs=NOTHING)


def compare(name, design, swaps=None, also_given=None, also_expected=None):
    """Compare a design, with the `swaps` of `givens`. Where the package is `also_given` more, more may be expected."""
    swaps = swaps or {}

    def package():
        return by_package(design, givens(design, swaps) | (also_given or {}))

    def separate():
        boiler = by_hand(design)
        results = {key: value for key, value in boiler.results.items() if is_calculated(key, value, design, swaps)}
        results |= boiler.stream_results() | (also_expected or {})
        return {key: near(key, value) for key, value in results.items()}

    return Comparison(f"boiler, {name}", package, separate)


def rated(design):
    """Return the swaps that give each surface its size in place of its outlet temperature."""
    swaps = {"fuel.flow": "steam.flow"}
    for name, table in design.tables.items():
        if "gas_out" in table and name != "steam_generator":
            swaps[f"{name}.gas_out"] = f"{name}.volume" if name == "dryer" else f"{name}.area"
    if "steam_out" in design.tables.get("superheater", {}):
        swaps["superheater.steam_out"] = "superheater.area"
    elif "furnace" in design.tables and design.tables["steam"]["temperature"] != "saturated":
        swaps["steam.temperature"] = "superheater.area"
    return swaps


def compare_as_built(name, design):
    """Compare the case that `size` writes. It restates each coefficient at the present flow, and must not move."""
    names = ("fuel.flow", "stack.temperature", "efficiency.lhv", "economizer.u", "air_heater.u", "air_heater.air_out")

    def package():
        built = bagasse.size(as_case(design, givens(design, {"fuel.flow": "steam.flow"})))
        return calculated(bagasse.solve(built))

    def separate():
        return {key: near(key, by_hand(design).results[key]) for key in names}

    return Comparison(f"boiler, {name}", package, separate)


BY_COLD_STREAMS = {
    "fuel.flow": "feedwater.flow",
    "coal.share": "coal.heat_share",
    "trash.share": "trash.flow",
    "air.excess": "air.normal_flow",
    "air.humidity": "air.humidity_ratio",
    "air.altitude": "air.pressure",
    "blowdown.rate": "blowdown.flow",
    "combustion.unburnt_loss": "combustion.carbon_in_ash",
    "combustion.co_fraction": "stack.co",
    "steam_generator.radiation_loss": "steam_generator.radiation_heat",
    "steam_generator.unaccounted_loss": "steam_generator.unaccounted_loss_hhv",
    "steam_generator.pressure_drop": "feedwater.pressure",
    "superheater.steam_out": "attemperator.spray",
    "furnace.gas_out": "furnace.duty",
    "economizer.gas_out": "economizer.water_out",
    "air_heater.gas_out": "air_heater.air_out",
    "dryer.gas_out": "dryer.moisture_out",
}
BY_STACK_AND_DUTIES = {
    "air.excess": "stack.oxygen",
    "combustion.unburnt_loss": "combustion.unburnt_loss_hhv",
    "combustion.co_fraction": "stack.co_wet",
    "steam_generator.radiation_loss": "steam_generator.radiation_loss_hhv",
    "steam.temperature": "steam.superheat",
    "bank.gas_out": "steam_generator.gas_out",
    "economizer.gas_out": "economizer.duty",
    "air_heater.gas_out": "air_heater.duty",
    "dryer.gas_out": "stack.temperature",
}
BY_WET_ENTHALPY = {
    "air.excess": "stack.oxygen_wet",
    "steam.temperature": "steam.enthalpy",
    "steam.quality": "steam.enthalpy",
    "dryer.gas_out": "dryer.duty",
}
# A case that gives the steam flow and the fuel flow has weighed its fuel.
BY_READINGS = {
    "fuel.flow": "steam.flow",
    "fuel.measured_flow": "steam.flow",
    "steam_generator.gas_out": "stack.temperature",
}
# Each surface has its size and its temperatures, so its coefficient or its fouling is found.
BY_SIZES_TOO = {"economizer.fouling": "economizer.area", "air_heater.u": "air_heater.area"}

STEAMING_WITH_A_PINCH = CROSSED.changed(
    {"economizer.gas_out": 330.0, "cold_water.gas_out": 290.0, "feedwater.temperature": 60.0}
)
STEAMING_IN_PARALLEL = CROSSED.changed({"economizer.arrangement": "parallel"})
SPRAY_SHUT = Design(BARE.gas_path, BARE.tables | {"attemperator": {}})

COMPARISONS = [
    compare("every option, designed", FULL, also_expected={"trash.hhv": 16500 * (82 * 91.5) / (91 * 95)}),
    compare("every option, rated", FULL, rated(FULL)),
    compare_as_built("every option, as built", FULL),
    compare("every option, by the cold streams", FULL, BY_COLD_STREAMS),
    compare("every option, by the stack and the duties", FULL, BY_STACK_AND_DUTIES),
    compare(
        "every option, fouling found",
        FULL,
        BY_SIZES_TOO,
        also_given={"economizer.fouling": "free", "air_heater.u": "free"},
        also_expected={"economizer.fouling": FULL.tables["economizer"]["fouling"]},
    ),
    compare("defaults, designed", BARE),
    compare("defaults, a dryer that only warms", BARE.changed({"dryer.gas_out": 163.0})),
    compare(
        "defaults, rated with the spray shut",
        SPRAY_SHUT,
        rated(SPRAY_SHUT) | {"air.excess": "stack.co2"},
        also_given={"steam.temperature": 402.0},
        also_expected={"attemperator.shortfall": 402.0 - 385.0},
    ),
    compare("cross flow, designed", CROSSED),
    compare("steaming with a pinch", STEAMING_WITH_A_PINCH),
    compare("cross flow, rated", CROSSED, rated(CROSSED) | {"air.excess": "air.flow"}),
    compare(
        "steaming in parallel flow",
        STEAMING_IN_PARALLEL,
        {"air.excess": "stack.excess_air", "steam.temperature": "steam.entropy"},
    ),
    compare("saturated steam, designed", SATURATED),
    compare("wet steam, designed", WET),
    compare("wet steam, by its enthalpy", WET, BY_WET_ENTHALPY),
    compare(
        "saturated steam, rated",
        SATURATED,
        rated(SATURATED) | {"air.excess": "stack.co2_wet", "bank.gas_out": "bank.duty"},
    ),
    compare("a test", TESTED, BY_READINGS, also_given={"fuel.flow": 8.3}),
]
