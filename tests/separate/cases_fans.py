"""Both fans of a boiler in the highlands, with their curves in the makers' units."""

from pytest import approx

from separate import calculate_fans
from separate.comparison import Comparison, solved

CASE = """
fuel = {carbon = "47 %", hydrogen = "6 %", oxygen = "44 %", ash = "3 %", moisture = "48 %", flow = "11 kg/s"}
fuel.lhv = "7800 kJ/kg"
air = {temperature = "33 °C", pressure = "88 kPa", humidity = "70 %", excess = "42 %"}
stack.temperature = "185 °C"

[forced_fan]
curve = [["40000 acfm", "12 inWC"], ["65000 acfm", "13 inWC"], ["90000 acfm", "11 inWC"], ["120000 acfm", "5 inWC"]]
curve_density = "0.075 lb/ft3"
motor = "200 hp"
efficiency = "77 %"
pressure_rise = "1500 Pa"
other_loss = "free"

[induced_fan]
curve = [["180000 m3/h", "340 mmWC"], ["250000 m3/h", "300 mmWC"], ["360000 m3/h", "170 mmWC"]]
curve_density = "0.78 kg/m3"
motor = "190 kW"
efficiency = "68 %"
pressure_rise = "2900 Pa"
other_loss = "free"
"""
ACFM = 0.3048**3 / 60
MM_WATER = 9.80665
POUND_PER_CUBIC_FOOT = 0.45359237 / 0.3048**3
HORSEPOWER = 0.7456999
TOLERANCE = 3e-4  # the two sides take the air's composition from different tables
LARGER_TERM = {"margin": "available_rise", "motor_margin": "power"}  # a difference has the error of its term


def expected():
    analysis = {"carbon": 0.47, "hydrogen": 0.06, "oxygen": 0.44}
    air, gas = calculate_fans.air_and_gas(11 * 0.52, analysis, 11 * 0.48, 0.42, 33, 88e3, 0.7)
    us_points = [(40e3, 12), (65e3, 13), (90e3, 11), (120e3, 5)]
    forced_points = [(flow * ACFM, rise * 25.4 * MM_WATER) for flow, rise in us_points]
    induced_points = [(flow / 3600, rise * MM_WATER) for flow, rise in [(180e3, 340), (250e3, 300), (360e3, 170)]]
    fans = {
        "forced_fan": calculate_fans.fan(
            air, 33, 88e3, forced_points, 0.075 * POUND_PER_CUBIC_FOOT, 1500, 0.77, 200 * HORSEPOWER
        ),
        "induced_fan": calculate_fans.fan(gas, 185, 88e3, induced_points, 0.78, 2900, 0.68, 190),
    }
    results = {}
    for fan, values in fans.items():
        for key, value in values.items():
            size = values[LARGER_TERM.get(key, key)]
            results[f"{fan}.{key}"] = approx(value, abs=TOLERANCE * size)
    return results


COMPARISONS = [Comparison("fans_with_curves", lambda: solved(CASE), expected)]
