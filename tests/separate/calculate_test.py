"""A performance test: the loss method, the direct method, and the procedures of four papers.

Everything is worked out for one kg of wet fuel, and the fuel's flow then follows from the steam's gain. The procedures
are those of Cortes-Rodríguez, Nebra and Sosa-Arnao (Beaton and Lora, and ASME), of Wienese and of Barroso et al., with
the departures that the manual lists.
"""

from dataclasses import dataclass
from math import sqrt

from scipy.constants import Stefan_Boltzmann
from scipy.optimize import brentq
from thermochemistry import MOLAR_MASS

from separate.calculate_properties import (
    KELVIN,
    LATENT_HEAT,
    REFERENCE,
    WATER_MASS,
    Gas,
    Water,
    burnt,
    heat_of_burning,
    humid_air,
    vapour,
    vapour_pressure,
)

CARBON_MASS = 12.011
ASH_HEAT = 0.84  # kJ/kg K; this and the next two are the manual's
DRY_FUEL_HEAT = 1.76
MOISTURE_HEAT = 4.186
WIENESE_HEATS = {  # his Table 8, in kJ/kg K at t °C
    "H2O": lambda t: 1.960 + 0.001302 * t,
    "CO2": lambda t: 0.834 + 0.000682 * t,
    "SO2": lambda t: 0.595 + 0.000151 * t,
    "N2": lambda t: 1.030 + 0.000168 * t,
    "O2": lambda t: 0.897 + 0.000151 * t,
}


@dataclass(frozen=True)
class Fuel:
    """A fuel. The analysis and the ash are fractions of the dry fuel."""

    analysis: dict
    ash: float
    moisture: float
    lhv: float
    temperature: float = REFERENCE

    @property
    def elements(self):
        return {name: share * (1 - self.moisture) for name, share in self.analysis.items()}

    @property
    def wet_ash(self):
        return self.ash * (1 - self.moisture)

    @property
    def water_formed(self):
        return burnt(self.elements)["H2O"] * WATER_MASS

    @property
    def hhv(self):
        return self.lhv + LATENT_HEAT * (self.moisture + self.water_formed)

    @property
    def warmth(self):
        heat_capacity = DRY_FUEL_HEAT * (1 - self.moisture) + MOISTURE_HEAT * self.moisture
        return heat_capacity * (self.temperature - REFERENCE)


@dataclass(frozen=True)
class Firing:
    """One kg of a fuel, burnt. `air_ratio` is that at the stack, and `unburnt` is in kg of carbon."""

    fuel: Fuel
    air_ratio: float
    air_temperature: float
    humidity: float
    unburnt: float
    co_fraction: float

    @property
    def air(self):
        needed = -burnt(self.fuel.elements)["O2"]
        return humid_air(self.air_ratio * needed, self.air_temperature, self.humidity)

    @property
    def complete_gas(self):
        """The gas if all the carbon burnt to CO₂."""
        return self.air + burnt(self.fuel.elements) + vapour(self.fuel.moisture)

    @property
    def gas_without_co(self):
        return self.complete_gas - burnt({"carbon": self.unburnt})

    @property
    def gas(self):
        co = self.co_fraction * (self.fuel.elements["carbon"] - self.unburnt) / CARBON_MASS
        return self.gas_without_co + Gas(CO=co, CO2=-co, O2=co / 2)


@dataclass(frozen=True)
class Duty:
    """The water side. The drum and the feedwater are at the steam's pressure."""

    flow: float
    pressure: float
    temperature: float
    feed_temperature: float
    blowdown_rate: float = 0.0

    @property
    def steam(self):
        return Water.at(self.pressure, self.temperature).enthalpy

    @property
    def feed(self):
        return Water.at(self.pressure, self.feed_temperature).enthalpy

    @property
    def gain(self):
        return self.flow * (self.steam - self.feed)

    @property
    def blowdown_heat(self):
        return self.blowdown_rate * self.flow * (Water.saturated(self.pressure, 0).enthalpy - self.feed)

    @property
    def gross_heat(self):
        """The heat to the steam and the blowdown, from feedwater that is taken as saturated."""
        feed = Water.saturated(vapour_pressure(self.feed_temperature), 0).enthalpy
        blowdown = Water.saturated(self.pressure, 0).enthalpy
        return self.flow * (self.steam - feed + self.blowdown_rate * (blowdown - feed))


def firing_with_gas(fuel, oxygen, co, **others):
    """Return the firing whose dry gas has these fractions of O₂ and CO."""

    def with_co(air_ratio):
        def excess_co(co_fraction):
            return Firing(fuel, air_ratio, co_fraction=co_fraction, **others).gas.dry.share("CO") - co

        return Firing(fuel, air_ratio, co_fraction=brentq(excess_co, 0, 0.5, xtol=1e-14), **others)

    return with_co(brentq(lambda air_ratio: with_co(air_ratio).gas.dry.share("O2") - oxygen, 1, 4, xtol=1e-13))


def wall_heat(area, temperature, ambient, emissivity=0.9, convection=5.0):
    """Return the kW that a wall loses."""
    radiated = emissivity * Stefan_Boltzmann * ((temperature + KELVIN) ** 4 - (ambient + KELVIN) ** 4)
    return area * (radiated + convection * (temperature - ambient)) / 1e3


def loss_method(firing, stack, duty, refuse_temperature=REFERENCE, casing_heat=0.0, casing_share=0.0, unaccounted=0.0):
    """Return the fuel's flow, and each loss in kJ for each kg of fuel. The two shares are of the LHV."""
    fuel = firing.fuel
    refuse = fuel.wet_ash + firing.unburnt
    losses = {
        "flue_gas": firing.gas.heat(stack),
        "co": firing.gas["CO"] * heat_of_burning("CO"),
        "unburnt": firing.unburnt / CARBON_MASS * heat_of_burning("C"),
        "ash": refuse * ASH_HEAT * (refuse_temperature - REFERENCE),
        "radiation": casing_share * fuel.lhv,
        "unaccounted": unaccounted * fuel.lhv,
    }
    credit = fuel.warmth + firing.air.heat(firing.air_temperature)
    left = fuel.lhv + credit - sum(losses.values())
    flow = (duty.gain + duty.blowdown_heat + casing_heat) / left
    losses["radiation"] += casing_heat / flow
    losses["blowdown"] = duty.blowdown_heat / flow
    return flow, losses


def _account(method, basis, losses, inputs):
    """Name a procedure's losses and its efficiencies. `inputs` has its heat input on each basis."""
    results = {f"methods.{method}.loss.{basis}.{line}": 100 * heat / inputs[basis] for line, heat in losses.items()}
    useful = inputs[basis] - sum(losses.values())
    return results | {f"methods.{method}.efficiency.{each}": 100 * useful / heat for each, heat in inputs.items()}


def _wienese(firing, stack, losses):
    fuel = firing.fuel
    air = firing.air
    nitrogen = air["O2"] * MOLAR_MASS["O2"] * 76.24 / 22.77 / MOLAR_MASS["N2"]
    his_air = Gas(O2=air["O2"], N2=nitrogen, H2O=air["H2O"])
    his_gas = firing.gas_without_co - air + his_air
    mean = (stack + firing.air_temperature) / 2
    heat_capacity = sum(his_gas[name] * MOLAR_MASS[name] * heat(mean) for name, heat in WIENESE_HEATS.items())
    lines = {
        "sensible": heat_capacity * (stack - firing.air_temperature),
        "unburnt": 33_820 * firing.unburnt,
        "radiation": losses["radiation"],
        "unaccounted": sum(losses[line] for line in ("unaccounted", "co", "ash", "blowdown")),
    }
    inputs = {"lhv": fuel.lhv, "hhv": fuel.hhv}
    results = _account("wienese", "lhv", lines, inputs)
    results |= _account("wienese", "hhv", lines | {"latent": fuel.hhv - fuel.lhv}, inputs)
    return results | {"methods.wienese.air": his_air.mass, "methods.wienese.flue_gas": his_gas.mass}


def procedures(firing, stack, losses):
    """Return the results of the four procedures that count losses."""
    fuel = firing.fuel
    gas = firing.complete_gas
    plain = {"lhv": fuel.lhv, "hhv": fuel.hhv}
    warm = {basis: heat + fuel.warmth for basis, heat in plain.items()}
    common = {line: losses[line] for line in ("co", "unburnt", "radiation", "ash", "blowdown")}

    beaton_lora = common | {"flue_gas": gas.heat(stack) * (1 - losses["unburnt"] / warm["lhv"])}
    as_vapour = vapour(1.0).heat(stack)
    asme = common | {
        "dry_gas": gas.dry.heat(stack) * (1 - losses["unburnt"] / warm["hhv"]),
        "hydrogen": fuel.water_formed * (LATENT_HEAT + as_vapour),
        "moisture": fuel.moisture * (LATENT_HEAT + as_vapour),
        "air_moisture": firing.air["H2O"] * WATER_MASS * as_vapour,
    }
    gas_less_air = gas.heat(stack) - firing.air.heat(firing.air_temperature)
    barroso = {line: losses[line] for line in ("co", "unburnt", "radiation")}
    barroso["flue_gas"] = gas_less_air * (1 - losses["unburnt"] / fuel.lhv)
    return (
        _account("beaton_lora", "lhv", beaton_lora, warm)
        | _account("asme", "hhv", asme, warm)
        | _account("barroso", "lhv", barroso, plain)
        | _wienese(firing, stack, losses)
    )


def direct_method(fuel, duty, weighed):
    """Return the efficiencies that the weighed flow of fuel gives."""
    results = {"methods.gross.useful_heat": duty.gross_heat / weighed}
    for basis, heating_value in {"lhv": fuel.lhv, "hhv": fuel.hhv}.items():
        results[f"efficiency.direct.{basis}"] = 100 * duty.gain / (weighed * heating_value)
        results[f"methods.gross.efficiency.{basis}"] = 100 * duty.gross_heat / (weighed * heating_value)
    return results


def barroso_carbon(air_ratio, load):
    """Return the share of carbon in the fly ash, by Eq. 17 of Barroso et al. The load is in t/h."""
    return 0.854965 + 0.002724 * load - 0.592243 * sqrt(air_ratio + 1.3416 / sqrt(load))


def barroso_co(air_ratio, load):
    """Return CO/(CO + CO₂), by his Eq. 18."""
    return 0.0275 - 0.01485 * air_ratio - 0.0165 / sqrt(load)


def barroso_stack(air_ratio, load):
    """Return the stack's temperature, by his Eq. 22."""
    return 172.32 + 24.76 * air_ratio + 43.22 / sqrt(load) - 0.213 * load**0.33


def barroso_radiation(load, nominal):
    """Return the radiation loss as a fraction, by his Eq. 14."""
    return nominal / load * sqrt(100 / nominal) / 100
