"""Boilers that are given by their drawings, at high sites and at part load."""

import json
from fnmatch import fnmatch
from functools import partial

from pytest import approx

from separate import calculate_drawn_boiler
from separate.comparison import Comparison, solved

WRITTEN_UNITS = {
    "fuel.lhv": "kJ/kg",
    "fuel.moisture": "%",
    "air.altitude": "m",
    "air.excess": "%",
    "steam.flow": "kg/s",
    "steam.pressure": "MPa",
    "combustion.unburnt_loss": "% of LHV",
    "attemperator.spray": "kg/s",
    "steam_air_heater.pressure": "MPa",
    "forced_fan.reference_air_flow": "kg/s",
    "forced_fan.reference_ambient_pressure": "MPa",
    "induced_fan.reference_ambient_pressure": "MPa",
    "steam_air_heater.reference_air_flow": "kg/s",
    "scrubber.reference_gas_flow": "kg/s",
    "induced_fan.reference_gas_flow": "kg/s",
}

PLANT = {
    "fuel": {"carbon": 46.0, "hydrogen": 6.1, "oxygen": 43.4, "ash": 4.5, "moisture": 48.0, "lhv": 7750.0},
    "air": {"altitude": 1850.0, "temperature": 14.0, "humidity": 70.0, "excess": 37.0},
    "feedwater": {"temperature": 112.0},
    "blowdown": {"rate": 3.0},
    "combustion": {"unburnt_loss": 2.5},
    "steam_generator": {"radiation_heat": 900.0},
}


def tubes(diameter, across, along, length, **others):
    sizes = {"tube_diameter": diameter, "transverse_pitch": across, "longitudinal_pitch": along, "tube_length": length}
    return sizes | others


def fins(height, thickness, pitch):
    return {"fin_height": height, "fin_thickness": thickness, "fin_pitch": pitch}


# A test at part load. Every temperature is read, so the balances are exact, and the correlations give the cleanliness.
TESTED = PLANT | {
    "gas_path": ["air_heater", "economizer"],
    "air": PLANT["air"] | {"leakage": 6.0},
    "steam": {"flow": 19.0, "pressure": 4.4, "temperature": 415.0},
    "attemperator": {"spray": 0.7},
    "furnace": {"width": 7.4, "depth": 5.1, "height": 13.0, "gas_out": 880.0, "cleanliness": "free"},
    "superheater": tubes(
        44.5, 125, 90, 4.6, tubes_wide=52, rows=10, tube_thickness=4.5, circuits=78, cleanliness="free"
    ),
    "bank": tubes(57, 130, 105, 5.2, tubes_wide=40, rows=26, layout="staggered", gas_out=420.0, cleanliness="free"),
    "air_heater": tubes(57, 88, 72, 5.4, tubes_wide=70, rows=31, layout="staggered", tube_thickness=2.0, passes=3)
    | {"arrangement": "cross"}
    | {"air_out": 215.0, "leakage": 7.0, "bypass": 12.0, "heat_loss": 2.0, "fouling": 0.003, "cleanliness": "free"},
    "economizer": tubes(38, 84, 70, 4.8, tubes_wide=36, rows=54, tube_thickness=3.6, circuits=18)
    | {"water_out": 176.0, "heat_loss": 1.5, "fouling": 0.002, "cleanliness": "free"},
    "forced_fan": {"efficiency": 68.0, "other_loss": 1300.0, "reference_air_flow": 47.0}
    | {"reference_air_temperature": 30.0, "reference_ambient_pressure": 0.099},
    "steam_air_heater": {"air_out": 66.0, "pressure": 0.32, "air_loss": 210.0, "reference_air_flow": 45.0}
    | {"reference_air_density": 1.08},
    "scrubber": {"approach": 4.0, "draught_loss": 1150.0, "reference_gas_flow": 62.0, "reference_gas_density": 0.71},
    "induced_fan": {"efficiency": 64.0, "other_loss": 520.0, "reference_gas_flow": 66.0}
    | {"reference_ambient_pressure": 0.101},
}
TESTED_GUESSES = {"fuel.flow": 8, "forced_fan.air_out": 16, "economizer.duty": 5000}

# Sizes alone, with the defaults. The superheater's hottest metal is where the furnace's radiation meets it.
RATED = PLANT | {
    "gas_path": ["economizer", "air_heater"],
    "steam": {"flow": 17.0, "pressure": 2.6},
    "furnace": {"width": 6.6, "depth": 4.4, "area": 272.0, "grate_area": 24.0, "exit_area": 21.0, "cleanliness": 85.0},
    "superheater": tubes(51, 150, 70, 4.2, tubes_wide=42, rows=6, layout="staggered", arrangement="parallel")
    | {"circuits": 126, "cleanliness": 70.0},
    "bank": tubes(63.5, 120, 140, 4.5, tubes_wide=40, rows=28),
    "economizer": tubes(44.5, 105, 92, 4.0, tubes_wide=28, rows=9, layout="staggered", cleanliness=65.0)
    | fins(17, 1.6, 9),
    "air_heater": tubes(63.5, 92, 100, 4.4, gas_velocity=13.0, rows=30, passes=2, cleanliness=80.0),
    "forced_fan": {"other_loss": 850.0},
    "scrubber": {"makeup_temperature": 45.0, "draught_loss": 900.0},
    "induced_fan": {"other_loss": 300.0},
}
RATED_GUESSES = {
    "fuel.flow": 7,
    "forced_fan.air_out": 16,
    "furnace.gas_out": 900,
    "furnace.height": 12,
    "steam.temperature": 360,
    "bank.gas_out": 360,
    "economizer.duty": 5000,
    "air_heater.air_out": 140,
    "air_heater.tubes_wide": 58,
}

# A design from temperatures and velocities. Its economizer steams, and its staggered bank is narrowest on the diagonal.
DESIGNED = PLANT | {
    "gas_path": ["economizer", "air_heater"],
    "air": {"altitude": 2600.0, "temperature": 33.0, "humidity": 40.0, "excess": 45.0},
    "steam": {"flow": 12.0, "pressure": 1.8, "temperature": 380.0},
    "furnace": {"width": 5.8, "depth": 3.9, "gas_out": 890.0, "cleanliness": 90.0},
    "superheater": tubes(38, 110, 80, 3.8, gas_velocity=9.0, cleanliness=60.0),
    "bank": tubes(51, 140, 52, 4.0, gas_velocity=13.0, layout="staggered", gas_out=470.0, cleanliness=55.0),
    "economizer": tubes(38, 90, 96, 3.5, gas_velocity=11.0, gas_out=275.0, cleanliness=70.0) | fins(15, 1.2, 8),
    "air_heater": tubes(51, 78, 66, 4.0, tubes_wide=60, layout="staggered", passes=2, gas_out=180.0, cleanliness=85.0),
    "forced_fan": {"other_loss": 700.0},
    "scrubber": {"gas_out": 90.0},
    "induced_fan": {"other_loss": 450.0},
}
DESIGNED_GUESSES = {
    "fuel.flow": 5,
    "forced_fan.air_out": 35,
    "furnace.height": 10,
    "superheater.tubes_wide": 50,
    "superheater.rows": 9,
    "bank.tubes_wide": 25,
    "bank.rows": 24,
    "economizer.duty": 6500,
    "economizer.tubes_wide": 30,
    "economizer.rows": 20,
    "air_heater.air_out": 165,
    "air_heater.rows": 35,
}

# Three economizers, and an air heater in parallel flow, behind a steam generator that is one block.
RETROFIT = PLANT | {
    "gas_path": ["hot_end", "air_heater", "low_fins", "economizer"],
    "steam": {"flow": 15.0, "pressure": 1.5, "temperature": 340.0},
    "steam_generator": {"radiation_heat": 700.0, "gas_out": 520.0},
    "hot_end": tubes(51, 100, 110, 4.0, tubes_wide=36, rows=22, type="economizer", duty=4200.0, cleanliness="free"),
    "air_heater": tubes(51, 80, 64, 3.0, tubes_wide=60, layout="staggered", passes=1, arrangement="parallel")
    | {"gas_velocity": 21.0, "air_out": 120.0, "cleanliness": "free"},
    "low_fins": tubes(44.5, 95, 80, 4.0, tubes_wide=30, rows=12, layout="staggered", arrangement="parallel")
    | fins(6, 2, 16)
    | {"type": "economizer", "duty": 1900.0, "cleanliness": "free"},
    "economizer": tubes(38, 120, 48, 4.0, tubes_wide=24, area=330.0, layout="staggered", arrangement="cross")
    | fins(14, 2.5, 8)
    | {"duty": 1700.0, "cleanliness": "free"},
    "forced_fan": {"other_loss": 600.0},
    "induced_fan": {"other_loss": 350.0},
}
RETROFIT_GUESSES = {"fuel.flow": 6, "forced_fan.air_out": 15, "air_heater.rows": 30, "economizer.rows": 6}


def as_toml(case):
    lines = [f"gas_path = {json.dumps(case['gas_path'])}"]
    for name, value in calculate_drawn_boiler.flat(case).items():
        written = f"{value} {WRITTEN_UNITS[name]}" if name in WRITTEN_UNITS else value
        lines.append(f"{name} = {json.dumps(written)}")
    return "\n".join(lines)


def expected(case, guesses, tolerances):
    """Return each value with the tolerance of the first pattern that its name fits."""
    values = {}
    for name, value in calculate_drawn_boiler.solve(case, guesses).items():
        tolerance = next(each for pattern, each in tolerances.items() if fnmatch(name, pattern))
        values[name] = approx(value, rel=tolerance)
    return values


def comparison(name, case, guesses, tolerances):
    return Comparison(name, partial(solved, as_toml(case)), partial(expected, case, guesses, tolerances))


# The package fits CoolProp's transport properties within 0.7 % for a gas, and less closely for steam.
FILMS = {"superheater.h_inside": 1.2e-2, "*.h_convection": 4e-3, "*.h_inside": 3e-3}
# Szargut rounds the exergy of vapour to 0.1 kJ/mol. The entropies of Cantera and CoolProp differ from it by 0.8 kJ/kg.
SCRUBBER = {"scrubber.exergy_destroyed": 4e-3, "exergy.scrubber": 4e-3}
# With known temperatures the balances differ only as the two tables of dry air do, by 0.015 % of the air's flow.
KNOWN_TEMPERATURES = (
    SCRUBBER | FILMS | {"*.cleanliness": 3e-3, "*.metal_temperature": 2e-3, "*.wall_temperature": 2e-3, "*": 5e-4}
)
# For six to eight rows, the package's smooth curve lies up to 1 % under Zukauskas's table of row corrections.
FEW_ROWS = {"superheater.h_convection": 1.3e-2, "superheater.h_inside": 1.2e-2, "superheater.*": 7e-3}
KNOWN_CLEANLINESS = SCRUBBER | FEW_ROWS | FILMS | {"*": 2.5e-3}
# Where the diagonal gap is the narrowest, the package keeps the transverse pitch in the small laminar term of the drag.
DIAGONAL_GAP = {"bank.draught_loss": 1.5e-2, "*induced_fan*": 5e-3}

COMPARISONS = [
    comparison("drawn-tested", TESTED, TESTED_GUESSES, KNOWN_TEMPERATURES),
    comparison("drawn-rated", RATED, RATED_GUESSES, KNOWN_CLEANLINESS),
    comparison("drawn-designed", DESIGNED, DESIGNED_GUESSES, DIAGONAL_GAP | KNOWN_CLEANLINESS),
    comparison("drawn-retrofit", RETROFIT, RETROFIT_GUESSES, KNOWN_TEMPERATURES),
]
