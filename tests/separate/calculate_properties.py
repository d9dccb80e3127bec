"""Gas by Cantera, water by CoolProp's IF97, and solid fuel by its atoms.

The units are those of the results: °C, MPa, kg/s, kmol/s, kJ/kg and kW. A gas is a `Gas`, which holds the flow of each
species. Heat and exergy count from 25 °C and 101.325 kPa.
"""

from dataclasses import dataclass
from math import log, log10

import cantera
import thermochemistry
from CoolProp.CoolProp import PropsSI
from scipy.optimize import brentq
from thermochemistry import MOLAR_MASS, SZARGUT, T0

KELVIN = 273.15
REFERENCE = 25.0  # °C
ATMOSPHERE = 0.101325  # MPa
GAS_CONSTANT = cantera.gas_constant / 1e3  # kJ/kmol K
NORMAL_VOLUME = GAS_CONSTANT * KELVIN / (1e3 * ATMOSPHERE)  # m³/kmol at 0 °C
WATER_MASS = MOLAR_MASS["H2O"]
LATENT_HEAT = 2442.0  # kJ/kg at 25 °C, as the manual rounds it
AIR = {"N2": 0.78084, "O2": 0.20946, "Ar": 0.00934, "CO2": 0.00036}  # by volume, as the reference boiler takes it
ELEMENTS = ("carbon", "hydrogen", "oxygen", "nitrogen", "sulfur")


def _water(output, *state):
    return PropsSI(output, *state, "IF97::Water")


def boiling_point(pressure):
    return _water("T", "P", 1e6 * pressure, "Q", 0) - KELVIN


def vapour_pressure(temperature):
    return _water("P", "T", temperature + KELVIN, "Q", 0) / 1e6


# Liquid water has the exergy of its saturated vapour. Szargut rounds it to 0.9 kJ/mol.
LIQUID_EXERGY = (1e3 * SZARGUT["H2O"] + GAS_CONSTANT * T0 * log(vapour_pressure(REFERENCE) / ATMOSPHERE)) / WATER_MASS


@dataclass(frozen=True)
class Water:
    """A state of water or steam. The enthalpy and the entropy count from IF97's triple point."""

    pressure: float
    temperature: float
    enthalpy: float
    entropy: float

    @classmethod
    def at(cls, pressure, temperature):
        state = ("P", 1e6 * pressure, "T", temperature + KELVIN)
        return cls(pressure, temperature, _water("H", *state) / 1e3, _water("S", *state) / 1e3)

    @classmethod
    def saturated(cls, pressure, quality):
        state = ("P", 1e6 * pressure, "Q", quality)
        return cls(pressure, boiling_point(pressure), _water("H", *state) / 1e3, _water("S", *state) / 1e3)

    @classmethod
    def with_enthalpy(cls, pressure, enthalpy):
        return cls._with("enthalpy", pressure, enthalpy)

    @classmethod
    def with_entropy(cls, pressure, entropy):
        return cls._with("entropy", pressure, entropy)

    @classmethod
    def _with(cls, name, pressure, value):
        """Invert the forward equations, because IF97's backward equations are only good to 25 mK."""
        liquid = getattr(cls.saturated(pressure, 0), name)
        vapour = getattr(cls.saturated(pressure, 1), name)
        if liquid <= value <= vapour:
            return cls.saturated(pressure, (value - liquid) / (vapour - liquid))
        boiling = boiling_point(pressure)
        ends = (0.01, boiling - 0.005) if value < liquid else (boiling + 0.005, 800.0)
        return cls.at(pressure, brentq(lambda t: getattr(cls.at(pressure, t), name) - value, *ends, xtol=1e-11))

    @property
    def physical_exergy(self):
        dead = Water.at(ATMOSPHERE, REFERENCE)
        return self.enthalpy - dead.enthalpy - T0 * (self.entropy - dead.entropy)

    @property
    def exergy(self):
        return self.physical_exergy + LIQUID_EXERGY


class Gas:
    """An ideal gas, as kmol/s of each species. Gases can be added, subtracted and scaled."""

    def __init__(self, **moles):
        self.moles = dict.fromkeys(MOLAR_MASS, 0.0) | moles

    def __getitem__(self, species):
        return self.moles[species]

    def __add__(self, other):
        return Gas(**{species: flow + other[species] for species, flow in self.moles.items()})

    def __sub__(self, other):
        return self + -1 * other

    def __mul__(self, factor):
        return Gas(**{species: flow * factor for species, flow in self.moles.items()})

    __rmul__ = __mul__

    @property
    def total(self):
        return sum(self.moles.values())

    @property
    def mass(self):
        return sum(MOLAR_MASS[species] * flow for species, flow in self.moles.items())

    @property
    def dry(self):
        return Gas(**self.moles | {"H2O": 0.0})

    @property
    def normal_volume(self):
        return self.total * NORMAL_VOLUME

    def share(self, species):
        return self[species] / self.total

    def volume(self, temperature, pressure=ATMOSPHERE):
        return self.total * GAS_CONSTANT * (temperature + KELVIN) / (1e3 * pressure)

    def density(self, temperature, pressure=ATMOSPHERE):
        return self.mass / self.volume(temperature, pressure)

    def _state(self, temperature=REFERENCE, pressure=ATMOSPHERE):
        return thermochemistry.ideal_gas(self.moles, temperature + KELVIN, 1e6 * pressure)

    def heat(self, temperature):
        """Return the sensible heat above 25 °C."""
        if self.total == 0:
            return 0.0
        return float(self._state(temperature)[0] - self._state()[0])

    def temperature(self, heat):
        """Return the temperature at which the gas holds this sensible heat."""
        return brentq(lambda t: self.heat(t) - heat, -70.0, 3500.0, xtol=1e-11)

    def physical_exergy(self, temperature, pressure=ATMOSPHERE):
        if self.total == 0:
            return 0.0
        return float(thermochemistry.work(self._state(temperature, pressure) - self._state()))

    @property
    def chemical_exergy(self):
        mixing = sum(flow * log(flow / self.total) for flow in self.moles.values() if flow > 0)
        return thermochemistry.standard_exergy(self.moles) + GAS_CONSTANT * T0 * mixing

    def exergy(self, temperature, pressure=ATMOSPHERE):
        return self.physical_exergy(temperature, pressure) + self.chemical_exergy

    def dew_point(self, pressure=ATMOSPHERE):
        return boiling_point(pressure * self.share("H2O"))

    def acid_dew_point(self, conversion, pressure=ATMOSPHERE):
        """Return Verhoff and Banchero's dew point, in the form that takes the partial pressures in atmospheres."""
        water = log10(self.share("H2O") * pressure / ATMOSPHERE)
        acid = log10(conversion * self.share("SO2") * pressure / ATMOSPHERE)
        return 1000 / (1.7842 + 0.0269 * water - 0.1029 * acid + 0.0329 * water * acid) - KELVIN


def vapour(mass):
    """Return this many kg/s of water vapour."""
    return Gas(H2O=mass / WATER_MASS)


def humid_air(oxygen, temperature=REFERENCE, relative_humidity=0.0, pressure=ATMOSPHERE):
    """Return the air that carries this many kmol/s of O₂. The relative humidity is a fraction."""
    dry = Gas(**AIR) * (oxygen / AIR["O2"])
    if relative_humidity == 0:
        return dry
    partial = relative_humidity * vapour_pressure(temperature)
    return dry + Gas(H2O=dry.total * partial / (pressure - partial))


def pressure_at(altitude):
    """Return the pressure of the 1976 standard atmosphere, from its lapse rate and the weight of its air."""
    lapse = 0.0065
    exponent = 9.80665 * 0.0289644 / (8.31432 * lapse)
    return ATMOSPHERE * (1 - lapse * altitude / 288.15) ** exponent


def burnt(masses):
    """Return the gas that these kg/s of each element make in burning completely. The O₂ that they take is negative."""
    return Gas(**thermochemistry.burnt(masses))


def heat_of_burning(species):
    """Return the kJ that one kmol of "C" (graphite) or of "CO" gives in burning to CO₂ at 25 °C."""
    if species == "C":
        return float(thermochemistry.unmixed({"O2": 1, "CO2": -1})[0])
    return float(thermochemistry.unmixed({"CO": 1, "O2": 0.5, "CO2": -1})[0])


def fuel_exergy(analysis, moisture, lhv):
    """Return the chemical exergy of one kg of wet fuel. The analysis and the moisture are fractions of the wet fuel."""
    dry_part = thermochemistry.szargut_ratio(analysis) * (lhv + LATENT_HEAT * moisture)
    return dry_part + 9683 * analysis.get("sulfur", 0.0) + LIQUID_EXERGY * moisture


def warmth_exergy(heat_capacity, temperature):
    """Return the physical exergy of a solid or a liquid of constant heat capacity."""
    return heat_capacity * (temperature - REFERENCE - T0 * log((temperature + KELVIN) / T0))
