"""Emissions at a reference O₂ and at a reference CO₂, from readings in every form."""

from pytest import approx

from separate.calculate_emissions import emissions, gas_of, milligrams, ppm
from separate.comparison import Comparison, solved

ANALYSIS = {"carbon": 0.49, "hydrogen": 0.058, "oxygen": 0.405, "nitrogen": 0.004, "sulfur": 0.003}
MOISTURE = 0.47
HHV = 10_300
FUEL_FLOW = 12.5
OXYGEN = 0.085
CASE = """
gas_path = []
air = {humidity = "0 %", pressure = "88 kPa"}
stack = {oxygen = "8.5 %", temperature = "195 °C"}
[fuel]
carbon = 49
hydrogen = 5.8
oxygen = 40.5
nitrogen = 0.4
sulfur = 0.3
ash = 4
moisture = 47
hhv = "10300 kJ/kg"
flow = "12.5 kg/s"
"""
TOLERANCE = 5e-4  # the package's air has no CO₂, and the separate calculation's has 0.03 %


def expected(values, tolerance=TOLERANCE):
    return {name: approx(value, rel=tolerance) for name, value in values.items()}


def at_oxygen():
    """The SO₂ is the fuel's, the NOx is read wet, and the dust is typed at another reference than the permit's."""
    gas = gas_of(ANALYSIS, MOISTURE, OXYGEN, co=900e-6)
    nox = 95 * (gas["dry"] + gas["H2O"]) / gas["dry"]
    dust = 130 * (21 - 8.5) / (21 - 7)
    measured = {
        "co": milligrams("co", 900),
        "nox": milligrams("nox", nox),
        "so2": milligrams("so2", 1e6 * gas["SO2"] / gas["dry"]),
        "dust": dust,
    }
    results = emissions(measured, gas, FUEL_FLOW, HHV, to_reference=(21 - 11) / (21 - 8.5))
    return expected(results | {"stack.nox": nox, "stack.dust": dust})


def at_co2():
    """The CO and the SO₂ are typed at a reference O₂, and the NOx at a reference CO₂."""
    co = 1500 * (21 - 8.5) / (21 - 3)
    gas = gas_of(ANALYSIS, MOISTURE, OXYGEN, co=1e-6 * ppm("co", co))
    co2 = 100 * gas["CO2"] / gas["dry"]
    measured = {"co": co, "nox": 260 * co2 / 10, "so2": 400 * (21 - 8.5) / (21 - 11), "dust": 80}
    results = emissions(measured, gas, FUEL_FLOW, HHV, to_reference=13 / co2)
    readings = {f"stack.{name}": ppm(name, measured[name]) for name in ("co", "nox", "so2")}
    return expected(results | readings, tolerance=3e-3)  # the air's CO₂ is 0.27 % of the stack's


AT_OXYGEN = {
    "stack.co": "900 ppm",
    "stack.nox": "95 ppm wet",
    "stack.dust": "130 mg/Nm3 at 7 % O2",
    "stack.reference_oxygen": "11 %",
}
AT_CO2 = {
    "stack.co": "1500 mg/Nm3 @ 3% O2",
    "stack.nox": "260 mg/Nm3 @ 10% CO2",
    "stack.so2": "0.4 g/Nm3 at 11 % O2",
    "stack.dust": 80,
    "stack.reference_co2": "13 %",
}
COMPARISONS = [
    Comparison("emissions at a reference O2", lambda: solved(CASE, AT_OXYGEN), at_oxygen),
    Comparison("emissions at a reference CO2", lambda: solved(CASE, AT_CO2), at_co2),
]
