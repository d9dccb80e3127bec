"""A fouling, leaking boiler is logged by a separate calculation, and set against the same boiler when clean."""

from functools import cache

import numpy as np
import pandas as pd
from pytest import approx

import bagasse
from bagasse.cases.reading import parse
from separate.calculate_monitor import K, Operation, against_baseline, solve
from separate.comparison import Comparison, solved

BOILER = """
gas_path = ["air_heater", "economizer"]
fuel = {carbon = 47, hydrogen = 6.5, oxygen = 44, ash = 2.5, moisture = "50 %", dry_hhv = "19000 kJ/kg"}
air = {excess = "30 %"}
steam = {flow = "26 kg/s", pressure = "4.4 MPa", temperature = "430 °C"}
feedwater = {temperature = "108 °C"}
blowdown = {rate = "6 %"}
combustion = {unburnt_loss = "1.2 %", co_fraction = "0.2 %"}
steam_generator = {gas_out = "395 °C", radiation_heat = "900 kW"}
economizer = {area = 1100, u = 50, reference_gas_flow = "55 kg/s"}
log = {fuel_price = 17}

[air_heater]
area = 2600
u = 16
leakage = "4 %"
reference_gas_flow = "55 kg/s"
reference_air_flow = "42 kg/s"
"""
PRICE = 17
HOURS = 24
HEATER_RATE, ECONOMIZER_RATE = 0.8, 3.5  # points of cleanliness a day
DAYS = [
    Operation(
        steam=steam,
        moisture=0.49 + 0.01 * day,
        ambient=(34 - day) + K,
        excess=0.62 - 0.04 * day,
        leak=0.12 + 0.015 * day,
        unburnt=0.03,
        co=0.015,
        blowdown=0.09,
        heater=0.93 - HEATER_RATE / 100 * day,
        economizer=0.85 - ECONOMIZER_RATE / 100 * day,
    )
    for day, steam in enumerate([27.0, 17.0, 24.0, 20.0, 22.0, 19.0])
]


def logged(day, at):
    results = solve(at)
    return {
        "Time": f"2025-06-{15 + day} 00:00",
        "steam.flow [kg/s]": at.steam,
        "fuel.moisture [%]": 100 * at.moisture,
        "air.temperature [°C]": at.ambient - K,
        "blowdown.rate [%]": 100 * at.blowdown,
        "combustion.unburnt_loss [%]": 100 * at.unburnt,
        "stack.co [ppm]": results["ppm"],
        "O2 before APH (%)": results["oxygen_in"],
        "stack.oxygen [%]": results["oxygen"],
        "air_heater.gas_out [°C]": results["heater_out"],
        "stack.temperature [°C]": results["stack"],
    }


@cache
def monitored():
    case = parse(BOILER, "separate")
    return bagasse.evaluate_log(case, pd.DataFrame(logged(*each) for each in enumerate(DAYS)), against=case)


def tolerance(name):
    """The two sides' enthalpies of the gas differ by a few parts in ten thousand."""
    if name.startswith(("gap.", "extra_fuel.")):
        return {"rel": 2e-3}
    return {"abs": 0.01 if name.endswith(("efficiency.lhv", "excess_air", "leakage")) else 0.06}


def row_comparison(day):
    def expected():
        return {name: approx(value, **tolerance(name)) for name, value in against_baseline(DAYS[day]).items()}

    def package():
        row = monitored().iloc[day]
        return {name: row[name] for name in row.index if name.startswith(MONITORED)}

    return Comparison(f"monitor, day {day + 1}", package, expected)


MONITORED = ("baseline.", "gap.", "extra_fuel.", "cleanliness.", "air_heater.leakage")


def period_of_package():
    against = monitored().attrs["period"]["against"]
    values = {f"period.{cause}.{key}": line[key] for cause, line in against["gap"].items() for key in line}
    for surface in against["surfaces"]:
        values |= {f"period.{surface['name']}.{key}": surface[key] for key in ("first", "lowest", "last", "loss_a_day")}
    (leak,) = against["leaks"]
    return values | {"period.leak": leak["leakage"], "period.baseline_leak": leak["baseline"]}


def period_by_hand():
    rows = pd.DataFrame(map(against_baseline, DAYS))
    heat = [at.steam / solve(at)["efficiency"] for at in DAYS]  # in proportion to the heat of the fuel
    expected = {}
    for cause in ("total", "stack_temperature", "excess_air", "leakage", "co", "unburnt", "other"):
        tonnes = rows[f"extra_fuel.{cause}"].sum() * HOURS * 3.6
        expected[f"period.{cause}.points"] = approx(np.average(rows[f"gap.{cause}"], weights=heat), rel=2e-3)
        expected[f"period.{cause}.fuel"] = approx(tonnes, rel=2e-3)
        expected[f"period.{cause}.money"] = approx(PRICE * tonnes, rel=2e-3)
    for surface, rate in {"air_heater": HEATER_RATE, "economizer": ECONOMIZER_RATE}.items():
        levels = rows[f"cleanliness.{surface}"]
        expected[f"period.{surface}.first"] = approx(levels.iloc[0], abs=0.06)
        expected[f"period.{surface}.last"] = approx(levels.iloc[-1], abs=0.06)
        expected[f"period.{surface}.lowest"] = approx(levels.min(), abs=0.06)
        expected[f"period.{surface}.loss_a_day"] = approx(rate, abs=0.01)
    expected["period.leak"] = approx(np.average(rows["air_heater.leakage"], weights=heat), abs=0.01)
    return expected | {"period.baseline_leak": approx(4)}


def with_wet_probe():
    results = solve(Operation(excess=0.47, leak=0.11))
    return solved(BOILER, {"air_heater.oxygen_in_wet": results["oxygen_in_wet"], "stack.oxygen": results["oxygen"]})


def wet_probe_by_hand():
    results = solve(Operation(excess=0.47, leak=0.11))
    return {
        "air.excess": approx(47, abs=0.01),
        "air_heater.leakage": approx(11, abs=0.01),
        "air_heater.oxygen_in": approx(results["oxygen_in"], abs=0.002),
        "stack.temperature": approx(results["stack"], abs=0.06),
    }


COMPARISONS = [
    row_comparison(0),
    row_comparison(5),
    Comparison("monitor, the period", period_of_package, period_by_hand),
    Comparison("monitor, a wet probe before the air heater", with_wet_probe, wet_probe_by_hand),
    Comparison(
        "monitor, the wet O₂ before the air heater",
        lambda: solved(BOILER, {"air_heater.oxygen_in_wet": "free"}),
        lambda: {"air_heater.oxygen_in_wet": approx(solve(Operation())["oxygen_in_wet"], abs=0.002)},
    ),
]
