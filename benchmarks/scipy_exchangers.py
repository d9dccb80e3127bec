"""Arrangement I's three recovery exchangers in a plain script, with fixed UA: SciPy's solver on CoolProp's properties.

This is what an engineer would write for that one problem. Like `tespy_exchangers`, it is given
the gas that enters the exchangers. Everything is in SI units, and temperatures are in K.
"""

from collections.abc import Callable, Sequence
from math import log
from typing import Any

import numpy as np
from CoolProp import CoolProp
from scipy.optimize import fsolve

FIRST_GUESS = (610.0, 470.0, 440.0, 410.0, 445.0, 500.0)  # in the order of the unknowns of `Exchangers`
LOW_PRESSURE = 1000.0  # Pa, at which every species is an ideal gas


def gas_enthalpy(mass_shares: dict[str, float]) -> Callable[[float], float]:
    """Fit a cubic in the temperature to a gas's enthalpy. This is done once, and is not timed."""
    temperatures = np.linspace(290.0, 750.0, 24)
    enthalpies = np.zeros(len(temperatures))
    for species, share in mass_shares.items():
        enthalpies += share * CoolProp.PropsSI("H", "T", temperatures, "P", LOW_PRESSURE, species)
    cubic, square, linear, constant = np.polyfit(temperatures, enthalpies, 3).tolist()
    return lambda t: ((cubic * t + square) * t + linear) * t + constant


def log_mean(hot_end: float, cold_end: float) -> float:
    """Return the log mean of the temperature differences at the two ends of an exchanger."""
    return (hot_end - cold_end) / log(hot_end / cold_end)


class Exchangers:
    """The hot economizer, the air heater and the cold economizer, in the gas's order."""

    def __init__(self, inlets: dict[str, Any]) -> None:
        self.inlets = inlets
        self.gas_enthalpy = gas_enthalpy(inlets["gas"]["fluid"])
        self.air_enthalpy = gas_enthalpy(inlets["air"]["fluid"])
        self.water = CoolProp.AbstractState("IF97", "Water")
        self.solution: Sequence[float] = FIRST_GUESS

    def water_enthalpy(self, temperature: float, pressure: float) -> float:
        self.water.update(CoolProp.PT_INPUTS, pressure, temperature)
        return self.water.hmass()

    def residuals(self, unknowns: np.ndarray, gas_flow: float) -> list[float]:
        """Return each exchanger's energy balance and its law of heat transfer."""
        gas_1, gas_2, gas_3, water_between, water_out, air_out = unknowns.tolist()
        gas, water, air = (self.inlets[name] for name in ("gas", "water", "air"))
        hot_ua, heater_ua, cold_ua = self.inlets["ua"]
        hot_drop, _, cold_drop = self.inlets["drops"]

        h_gas = [self.gas_enthalpy(t) for t in (gas["T"], gas_1, gas_2, gas_3)]
        hot_duty, heater_duty, cold_duty = (gas_flow * (h_gas[i] - h_gas[i + 1]) for i in range(3))
        h_feed = self.water_enthalpy(water["T"], water["p"])
        h_between = self.water_enthalpy(water_between, water["p"] - cold_drop)
        h_out = self.water_enthalpy(water_out, water["p"] - cold_drop - hot_drop)
        return [
            hot_duty - water["m"] * (h_out - h_between),
            heater_duty - air["m"] * (self.air_enthalpy(air_out) - self.air_enthalpy(air["T"])),
            cold_duty - water["m"] * (h_between - h_feed),
            hot_duty - hot_ua * log_mean(gas["T"] - water_out, gas_1 - water_between),
            heater_duty - heater_ua * log_mean(gas_1 - air_out, gas_2 - air["T"]),
            cold_duty - cold_ua * log_mean(gas_2 - water_between, gas_3 - water["T"]),
        ]

    def solve(self, gas_flow: float) -> list[float]:
        """Solve from the last solution. Return the gas's temperature after each exchanger, in °C."""
        self.solution, _, status, message = fsolve(self.residuals, self.solution, args=(gas_flow,), full_output=True)
        assert status == 1, message
        return [temperature - 273.15 for temperature in self.solution[:3]]
