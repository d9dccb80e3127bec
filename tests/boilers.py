"""Cases that several test files use."""

from functools import cache
from importlib.metadata import distribution
from shutil import which

import bagasse
from bagasse.cases.reading import parse

ARRANGEMENTS = [f"arrangement-{number}" for number in range(1, 5)]
POUNCE = which("pounce", path=str(distribution("pounce-solver").locate_file("pounce/bin"))) or "pounce"

PLAIN = """
format = 1
title = "200 t/h boiler with a dryer"
gas_path = ["economizer", "air_heater", "dryer"]
[fuel]
carbon = 47.0
hydrogen = 6.5
oxygen = 44.0
ash = 2.5
moisture = "50 %"
lhv = "7543 kJ/kg"
[air]
temperature = "30 °C"
excess = "17 %"
[steam]
flow = "200 t/h"
pressure = "6.5 MPa"
temperature = "500 °C"
[feedwater]
temperature = "120 °C"
[steam_generator]
gas_out = "400 °C"
[economizer]
gas_out = "300 °C"
[air_heater]
area = "4000 m2"
u = "14 W/m2K"
[dryer]
gas_out = "75 °C"
"""

# Every option at once.
EVERYTHING = """
format = 1
title = "Everything"
gas_path = ["eco_hot", "heater_hot", "economizer", "dryer", "air_heater"]
fuel = { blend = ["cane", "coal-south-africa"], temperature = 40 }
cane = { name = "hugot", moisture = "52 %" }
coal-south-africa = { share = "8 %" }
air = { excess = "30 %", leakage = "10 %", humidity = "60 %", temperature = 15, pressure = "95 kPa" }
steam = { flow = "100 t/h", pressure = "45 barg", temperature = 440 }
feedwater = { temperature = 105 }
blowdown = { rate = "2 %" }
combustion = { carbon_in_ash = 20, ash_temperature = 300 }
stack = { co = 1500 }
furnace = { gas_out = 980 }
attemperator = { spray = "3 t/h" }
eco_hot = { type = "economizer", gas_out = 430, heat_loss = 2, arrangement = "parallel" }
heater_hot = { type = "air_heater", gas_out = 320, bypass = "10 %", heat_loss = 1.5, arrangement = "cross" }
economizer = { gas_out = 200, pressure_drop = "2 bar", fouling = 0.002 }
dryer = { gas_out = 110, fuel_out = 65, gas_bypass = "10 %", fuel_bypass = "20 %", heat_loss = 3 }
air_heater = { gas_out = 100 }
turbine = { exhaust_pressure = "10 kPa", extraction_pressure = "2.5 bar", extraction = "60 %" }
[steam_generator]
gas_out = 450
radiation_loss = 1
unaccounted_loss = 0.5
pressure_drop = "5 bar"
drum_pressure = "48 barg"
"""


# What `typical-tubes` lacks.
EVERY_PART = {
    "steam_air_heater.air_out": 70,
    "steam_air_heater.pressure": "2.5 bar",
    "air_heater.leakage": "8 %",
    "air_heater.bypass": "10 %",
    "economizer.fin_height": 15,
    "economizer.fin_thickness": 1.5,
    "economizer.fin_pitch": 15,
    "economizer.rows": 20,
    "combustion.response": "barroso",
    "steam.flow": "90 t/h",
}


def case(name, changes=None):
    texts = {"plain": PLAIN, "everything": EVERYTHING}
    return (parse(texts[name], name) if name in texts else bagasse.load(name)).set(changes or {})


def solve(name, changes=None):
    return bagasse.solve(case(name, changes))


@cache
def rated(name):
    return bagasse.size(case(name))


def stream(result, name):
    return next(s for s in result.streams if s["name"] == name)


SHEET = """
steam = {flow = 80 t/h, pressure = 45 bar, temperature = 440}
feedwater.temperature = 105
combustion.unburnt_loss = 2 % of LHV
steam_generator.radiation_loss = 1 % of LHV
stack = {temperature = 170, oxygen = 6}
"""


def sheet(fuel="name = hugot", **changes):
    """A plain test of a boiler, which gets no warning."""
    return parse(f"{SHEET}[fuel]\n{fuel}", "sheet").set(changes)


UNSIZED = {"induced_fan.other_loss": "2 inWC", "air_heater.draught_loss": "1 inWC"}
