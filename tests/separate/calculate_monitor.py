"""A rated boiler with a leaking air heater, and what a fouled week of it loses against the same boiler when clean.

The gas leaves the steam generator at a fixed temperature, and passes an air heater and then an economizer. Each is a
counterflow exchanger. The efficiency is found by the direct method. Temperatures are in K, and flows in kg/s.
"""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from reference_boiler import (
    AIR,
    CARBON,
    DRY_HHV,
    HYDROGEN,
    LATENT,
    MASS,
    OXYGEN,
    K,
    enthalpy,
    gas_temperature,
    heat,
    log_mean,
    saturated,
    water_temperature,
)
from scipy.optimize import fsolve

PRESSURE, STEAM, FEEDWATER, GAS_OUT = 4.4, 430 + K, 108 + K, 395 + K
CASING = 900.0  # kW
HEATER_UA, HEATER_GAS, HEATER_AIR = 0.016 * 2600, 55.0, 42.0  # kW/K, at these flows
ECONOMIZER_UA, ECONOMIZER_GAS = 0.05 * 1100, 55.0
CARBON_HEAT, CO_HEAT = 393_510.0, 282_980.0  # kJ/kmol


@dataclass(frozen=True)
class Operation:
    """One state of the boiler. Every share is a fraction. The defaults are the baseline's."""

    steam: float = 26.0
    moisture: float = 0.5
    ambient: float = 25 + K
    excess: float = 0.3
    leak: float = 0.04
    unburnt: float = 0.012
    co: float = 0.002  # of the carbon that burns
    blowdown: float = 0.06
    heater: float = 1.0  # cleanliness
    economizer: float = 1.0


def _balances(at: Operation, fuel: float, cooled: float, stack: float) -> tuple[list[float], dict[str, float]]:
    """Return the errors of the whole boiler's balance and of the two exchangers, and the results."""
    lhv = (1 - at.moisture) * (DRY_HHV - LATENT * HYDROGEN / 2 * MASS[3]) - LATENT * at.moisture
    supplied = fuel * lhv
    dry = fuel * (1 - at.moisture)
    demand = dry * (CARBON + HYDROGEN / 4 - OXYGEN / 2)
    solid = at.unburnt * supplied / CARBON_HEAT
    burnt = dry * CARBON - solid
    co = at.co * burnt
    air = AIR * demand * (1 + at.excess)
    leak = air * at.leak / (1 - at.leak)
    # The CO is carried as nitrogen, whose molar mass is the same, and whose heat capacity is within 1 %.
    vapour = dry * HYDROGEN / 2 + fuel * at.moisture / MASS[3]
    gas = air + np.array([co, solid + co / 2 - demand, burnt - co, vapour, 0])
    flue = gas + leak

    heater_duty = heat(gas, GAS_OUT) - heat(gas, cooled)
    hot_air = gas_temperature(air, heat(air, at.ambient) + heater_duty)
    heater_ua = at.heater * HEATER_UA * (gas @ MASS / HEATER_GAS) ** 0.4 * (air @ MASS / HEATER_AIR) ** 0.3
    mixed = gas_temperature(flue, heat(gas, cooled) + heat(leak, at.ambient))

    feed = enthalpy(FEEDWATER, PRESSURE)
    economizer_duty = heat(flue, mixed) - heat(flue, stack)
    hot_water = water_temperature(feed + economizer_duty / (at.steam * (1 + at.blowdown)), PRESSURE)
    economizer_ua = at.economizer * ECONOMIZER_UA * (flue @ MASS / ECONOMIZER_GAS) ** 0.6

    useful = at.steam * (enthalpy(STEAM, PRESSURE) - feed)
    losses = {
        "gas": heat(flue, stack),
        "credit": -heat(air + leak, at.ambient),
        "co": co * CO_HEAT,
        "unburnt": at.unburnt * supplied,
        "casing": CASING,
        "blowdown": at.steam * at.blowdown * (saturated(PRESSURE, 0)[1] - feed),
    }
    errors = [
        supplied - useful - sum(losses.values()),
        heater_duty - heater_ua * log_mean(GAS_OUT - hot_air, cooled - at.ambient),
        economizer_duty - economizer_ua * log_mean(mixed - hot_water, stack - FEEDWATER),
    ]
    results = {name: 100 * loss / supplied for name, loss in losses.items()}
    results |= {
        "fuel": fuel,
        "efficiency": 100 * useful / supplied,
        "heater_out": mixed - K,
        "stack": stack - K,
        "excess_at_stack": 100 * ((air + leak)[1] / demand - 1),
        "oxygen_in": 100 * gas[1] / (gas.sum() - gas[3]),
        "oxygen_in_wet": 100 * gas[1] / gas.sum(),
        "oxygen": 100 * flue[1] / (flue.sum() - flue[3]),
        "ppm": 1e6 * co / (flue.sum() - flue[3]),
    }
    return errors, results


@cache
def solve(at: Operation) -> dict[str, float]:
    """Return the boiler's results. Its losses are in % of the LHV."""
    root = fsolve(lambda unknowns: _balances(at, *unknowns)[0], [0.48 * at.steam, 560.0, 460.0], xtol=1e-9)
    return _balances(at, *root)[1]


def against_baseline(at: Operation) -> dict[str, float]:
    """Return the monitor's columns for one state.

    The causes are taken in steps from the baseline: the air, the leak, and then the rest. A cause is a heat loss that
    has grown. The baseline's blowdown takes a fixed share of the useful heat, so it bears a part of each cause.
    """
    clean = Operation(steam=at.steam, moisture=at.moisture, ambient=at.ambient)
    actual = solve(at)
    baseline = solve(clean)
    with_air = solve(replace(clean, excess=at.excess))
    with_leak = solve(replace(clean, excess=at.excess, leak=at.leak))

    useful_share = baseline["efficiency"] / (baseline["efficiency"] + baseline["blowdown"])
    grown = {
        "excess_air": with_air["gas"] + with_air["credit"] - baseline["gas"] - baseline["credit"],
        "leakage": with_leak["gas"] + with_leak["credit"] - with_air["gas"] - with_air["credit"],
        "stack_temperature": actual["gas"] - with_leak["gas"],
        "co": actual["co"] - baseline["co"],
        "unburnt": actual["unburnt"] - baseline["unburnt"],
    }
    gap = {cause: useful_share * points for cause, points in grown.items()}
    total = baseline["efficiency"] - actual["efficiency"]
    gap |= {"other": total - sum(gap.values()), "total": total}

    columns = {
        "baseline.efficiency.lhv": baseline["efficiency"],
        "baseline.stack.temperature": baseline["stack"],
        "baseline.stack.excess_air": baseline["excess_at_stack"],
        "air_heater.leakage": 100 * at.leak,
        "cleanliness.air_heater": 100 * at.heater,
        "cleanliness.economizer": 100 * at.economizer,
    }
    extra_fuel = actual["fuel"] - baseline["fuel"]  # for the same steam
    for cause, points in gap.items():
        columns[f"gap.{cause}"] = points
        columns[f"extra_fuel.{cause}"] = extra_fuel * points / total
    return columns
