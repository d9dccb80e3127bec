"""A design with a given draught loss in every unit, moved from the site where those losses were read."""

from pytest import approx

from separate import calculate_given_losses as calculate
from separate.calculate_properties import pressure_at
from separate.comparison import Comparison, solved

CASE = """
gas_path = ["air_heater", "economizer", "dryer"]
air = {temperature = 31, humidity = 70, excess = 42, altitude = "400 m"}
steam = {pressure = "45 bar"}
feedwater = {temperature = 110}
furnace = {gas_out = 950}
superheater = {gas_out = 770, draught_loss = 60, reference_gas_flow = "50 kg/s", reference_gas_density = 0.31}
bank = {draught_loss = 240, reference_gas_flow = "61 kg/s", reference_gas_temperature = 540}
steam_generator = {gas_out = 410}
economizer = {gas_out = 230, draught_loss = 310}

[fuel]
carbon = 47
hydrogen = 6
oxygen = 44
ash = 3
moisture = 52
lhv = 7100
specific_heat = 1.4
flow = "12 kg/s"

[steam_air_heater]
air_out = 75
pressure = "3 bar"
air_loss = 150
reference_air_flow = "40 kg/s"
reference_air_temperature = 45

[air_heater]
gas_out = 340
bypass = 20
draught_loss = 380
air_loss = 720
reference_gas_flow = "52 kg/s"
reference_air_flow = "33 kg/s"
reference_air_density = 0.85

[dryer]
moisture_out = 45
fuel_out = 62
gas_bypass = 15
draught_loss = 900
reference_gas_flow = "44 kg/s"
reference_gas_density = 0.7
"""
ANALYSIS = {"carbon": 0.47, "hydrogen": 0.06, "oxygen": 0.44}


def at_2200_metres():
    old_pressure = pressure_at(400)
    pressure = pressure_at(2200)
    dry_fuel = 12 * 0.48
    water_left = dry_fuel * 45 / 55
    air, gas = calculate.air_and_gas(dry_fuel, ANALYSIS, water_left, 0.42, 31, 0.7, pressure)
    heater_air = 0.8 * air
    hot_air = calculate.heated(heater_air, 75, gas, 410, 340)
    dryer_gas = 0.85 * gas
    spent = calculate.after_drying(dryer_gas, 230, 1.4 * dry_fuel, water_left, 12 * 0.52 - water_left, 62)

    # The name, the stream, its two temperatures, and the given loss with its reference flow and density.
    units = [
        ("superheater.draught_loss", gas, 950, 770, 60, 50, 0.31),
        ("bank.draught_loss", gas, 770, 410, 240, 61, gas.density(540, old_pressure)),
        ("air_heater.draught_loss", gas, 410, 340, 380, 52, gas.density(375, old_pressure)),
        ("economizer.draught_loss", gas, 340, 230, 310, gas.mass, gas.density(285, old_pressure)),
        ("dryer.draught_loss", dryer_gas, 230, spent, 900, 44, 0.7),
        ("steam_air_heater.air_loss", air, 31, 75, 150, 40, air.density(45, old_pressure)),
        ("air_heater.air_loss", heater_air, 75, hot_air, 720, 33, 0.85),
    ]
    expected = {}
    for name, stream, entering, leaving, *given in units:
        table, key = name.split(".")
        medium = "air" if key == "air_loss" else "gas"
        density = stream.density((entering + leaving) / 2, pressure)
        expected[f"{table}.{medium}_density"] = approx(density, rel=2e-4)
        expected[name] = approx(calculate.loss(*given, stream.mass, density), rel=3e-4)
    return expected


COMPARISONS = [
    Comparison("given losses at a higher site", lambda: solved(CASE, {"air.altitude": 2200}), at_2200_metres)
]
