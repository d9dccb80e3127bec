"""The units that fuel enters, by a second calculation: heats of formation, absolute entropies, and T₀·S_gen.

The package finds a unit's destroyed exergy as what its streams lose, so any error in a stream's
exergy closes the account all the same. Here it comes from the entropy generated. A fuel's absolute
entropy is the one that gives it Szargut's exergy.
"""

from collections import Counter
from functools import cache
from typing import NamedTuple

import numpy as np
import pytest
import thermochemistry as thermo
from boilers import solve, stream
from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy.optimize import brentq
from thermochemistry import GRAPHITE, QUARTZ, T0, gas_flows, gas_state, ideal_gas, liquid_water, solid, work

ENDS = ("to", "from")
WATER = thermo.MOLAR_MASS["H2O"]
# The package rounds the latent heat of a saturated vapour. That of Cantera's ideal one is 1.4 kJ/kg more.
LATENT = 1.5  # kJ per kg of water evaporated
LIQUID = 0.003  # of the heat in moisture, for a constant specific heat


class Fuel(NamedTuple):
    """One fuel's part in 1 kg as received: kg of each element, of ash and of moisture, and kJ of LHV."""

    masses: dict
    lhv: float


def part(share, lhv, **percent):
    return Fuel({name: share * number / 100 for name, number in percent.items()}, share * lhv)


HOT = {
    "fuel.nitrogen": 1.5, "fuel.sulfur": 0.5, "fuel.carbon": 44, "fuel.hydrogen": 6, "fuel.oxygen": 40, "fuel.ash": 8,
    "fuel.lhv": 7000, "fuel.temperature": 55, "air.humidity": "80 %", "combustion.carbon_in_ash": 30,
    "combustion.ash_temperature": 130, "combustion.co_fraction": 2, "dryer.gas_out": 140, "dryer.fuel_out": 85,
    "dryer.heat_loss": 8, "dryer.gas_bypass": "25 %", "dryer.fuel_bypass": "35 %",
}  # fmt: skip
CASES = {"plain": ("plain", {}), "hot": ("plain", HOT), "everything": ("everything", {})}
CANE_LHV = 339.15 * 22.56 + 1256.10 * 3.12 - 108.86 * 21.12 - 25.12 * (9 * 3.12 + 52)  # Barroso's Eq. 13, with 9·H
COAL_LHV = 27_791 - 24.41 * 8 - 218.13 * 4  # Wienese's Table 7, and his NCV
FUELS = {
    "plain": [part(1, 7543, carbon=23.5, hydrogen=3.25, oxygen=22, ash=1.25, moisture=50)],
    "hot": [part(1, 7000, carbon=22, hydrogen=3, oxygen=20, nitrogen=0.75, sulfur=0.25, ash=4, moisture=50)],
    "everything": [
        part(0.92, CANE_LHV, carbon=22.56, hydrogen=3.12, oxygen=21.12, ash=1.2, moisture=52),
        part(0.08, COAL_LHV, carbon=67.2, hydrogen=4, oxygen=6, nitrogen=1.8, sulfur=1, ash=12, moisture=8),
    ],
}
each_case = pytest.mark.parametrize("name", CASES)


@cache
def solved(name):
    return solve(*CASES[name])


def masses(name):
    return sum((Counter(fuel.masses) for fuel in FUELS[name]), Counter())


def dry_exergy(name):
    """Per kg as received: Eq. 20 of Cortes-Rodríguez et al. without its water and ash, and λ by IAPWS-95."""
    latent = (PropsSI("H", "T", T0, "Q", 1, "Water") - PropsSI("H", "T", T0, "Q", 0, "Water")) / 1e3
    return sum(
        thermo.szargut_ratio(m) * (lhv + latent * m["moisture"]) + 9683 * m.get("sulfur", 0) for m, lhv in FUELS[name]
    )


def dry_matter(name):
    """Enthalpy and entropy at 25 °C of the dry matter in 1 kg as received. Its ash is quartz."""
    m = masses(name)
    evaporating = ideal_gas({"H2O": 1 / WATER})[0] - liquid_water()[0]
    enthalpy = sum(fuel.lhv for fuel in FUELS[name]) + m["moisture"] * evaporating + thermo.unmixed(thermo.burnt(m))[0]
    entropy = (thermo.exergy_by_burning(m, np.array([enthalpy, 0.0])) - dry_exergy(name)) / T0
    return np.array([enthalpy, entropy]) + m["ash"] * solid(QUARTZ)


def fuel_state(name, flow, moisture, celsius):
    r, t = solved(name), celsius + 273.15
    dry = flow * (1 - moisture / 100)
    warming = r["fuel.specific_heat"] * np.array([t - T0, np.log(t / T0)])
    return dry * (dry_matter(name) / (1 - masses(name)["moisture"]) + warming) + (flow - dry) * liquid_water(t)


def refuse(name):
    """kg/s of ash and of unburnt carbon."""
    r = solved(name)
    ash, share = r["fuel.flow"] * masses(name)["ash"], r["combustion.carbon_in_ash"] / 100
    return ash, ash * share / (1 - share)


def state(name, s, celsius=None):
    """Enthalpy and entropy of a stream, at its own temperature or another."""
    celsius = s["temperature"] if celsius is None else celsius
    if s["medium"] == "fuel":
        return fuel_state(name, s["flow"], s["moisture"], celsius)
    if s["medium"] == "refuse":
        ash, carbon = refuse(name)
        return ash * solid(QUARTZ, celsius + 273.15) + carbon * solid(GRAPHITE, celsius + 273.15)
    return gas_state(s, celsius)


def dryer_cooling(name):
    """The heat that the gas in the dryer gives, less its bypass, and the temperature that it falls to."""
    r = solved(name)
    entering, leaving = (next(s for s in r.streams if s[end] == "dryer" and s["medium"] == "gas") for end in ENDS)
    bypass, before, after = r.values.get("dryer.gas_bypass", 0) / 100, gas_flows(entering), gas_flows(leaving)
    spent = {species: after[species] - bypass * before[species] for species in after}
    enthalpy = gas_state(leaving)[0] - bypass * gas_state(entering)[0]
    celsius = brentq(lambda t: ideal_gas(spent, t)[0] - enthalpy, 280, 900) - 273.15
    return (1 - bypass) * (gas_state(entering) - gas_state(entering, celsius))[0], celsius


@each_case
def test_fuel_as_received_has_its_analysis_heating_values_and_szarguts_exergy(name):
    r, m = solved(name), masses(name)
    for key in (*thermo.SYMBOLS, "ash"):
        assert r[f"fuel.{key}"] == approx(100 * m[key] / (1 - m["moisture"]), abs=1e-9)
    lhv, water = sum(fuel.lhv for fuel in FUELS[name]), m["moisture"] + WATER * thermo.burnt(m)["H2O"]
    assert r["fuel.lhv"] == approx(lhv, abs=0.1)
    assert r["fuel.hhv"] == approx(lhv + water * (ideal_gas({"H2O": 1 / WATER}) - liquid_water())[0], abs=LATENT)
    moisture = 1e3 * thermo.SZARGUT_LIQUID_WATER / WATER  # to one digit, so within 2.8 kJ/kg
    assert r["fuel.exergy"] == approx(dry_exergy(name) + m["moisture"] * moisture, abs=2.8 * m["moisture"])


def test_heating_value_follows_moisture_and_ash_as_in_dons_formula():
    """Without brix, Wienese's GCV is in proportion to 100 − moisture − ash, both as received."""
    changed = solve("plain", {"fuel.moisture": "40 %", "fuel.ash": "10 %"})
    assert changed["fuel.hhv"] / solved("plain")["fuel.hhv"] == approx((100 - 40 - 6) / (100 - 50 - 1.25))


@pytest.mark.parametrize("name", ["hot", "everything"])
@pytest.mark.parametrize("outlet", ["fuel.fuel_out", "dryer.fuel_out", "combustion.moisture_out"])
def test_warm_fuel_has_its_heat_and_thermal_exergy(name, outlet):
    r = solved(name)
    s, received = stream(r, outlet), masses(name)["moisture"]
    warming = state(name, s) - state(name, s, 25)
    assert s["flow"] * s["enthalpy"] == approx(warming[0], rel=LIQUID)
    # The chemical exergy is hundreds of times the thermal, so it is taken from the result, which a test above holds.
    moisture = work(liquid_water() - ideal_gas({"H2O": 1 / WATER})) + thermo.standard_exergy({"H2O": 1 / WATER})
    dry = s["flow"] * (1 - s["moisture"] / 100) / (1 - received)  # as kg/s of the fuel received
    water_gained = s["flow"] - dry
    chemical = dry * r["fuel.exergy"] + water_gained * moisture
    assert s["exergy"] - chemical == approx(work(warming), abs=LIQUID * work(warming) + 0.3 * abs(water_gained))


def test_refuse_has_the_heat_and_exergy_of_quartz_and_graphite():
    r, (ash, carbon) = solved("hot"), refuse("hot")
    s = stream(r, "combustion.refuse_out")
    assert (s["flow"], r["combustion.carbon_in_ash"]) == approx((ash + carbon, 30))
    burning = -carbon * thermo.unmixed(thermo.burnt({"carbon": 1}))[0]
    assert r["combustion.unburnt_loss"] == approx(100 * burning / (7000 * r["fuel.flow"]), rel=1e-4)
    # Their specific heats rise 20 and 40 % from 25 to 130 °C, and the exergy weighs the hot end more.
    warming = state("hot", s) - state("hot", s, 25)
    assert s["flow"] * s["enthalpy"] == approx(warming[0], rel=0.02)
    chemical = carbon * thermo.exergy_by_burning({"carbon": 1}, solid(GRAPHITE))
    assert s["exergy"] == approx(chemical + work(warming), abs=1e-4 * chemical + 0.04 * work(warming))


@each_case
def test_flame_takes_the_stoichiometric_air_and_the_rest_passes_by(name):
    r = solved(name)
    made = thermo.burnt({key: r["fuel.flow"] * mass for key, mass in masses(name).items()})
    vapour = r["air.humidity"] / 100 * PropsSI("P", "T", r["air.temperature"] + 273.15, "Q", 0, "Water")
    air = thermo.AIR | {"H2O": vapour / (1e6 * r["air.pressure"] - vapour)}
    needed = {species: -made["O2"] * air.get(species, 0) / air["O2"] for species in thermo.SZARGUT}
    shares = {"air.air_out": 1 + r["air.excess"] / 100, "combustion.air_out": r["air.excess"] / 100}
    for outlet, share in shares.items():  # tables of air differ in the fourth digit of its oxygen, and in its CO₂
        expected = {species: share * n for species, n in needed.items()}
        assert gas_flows(stream(r, outlet)) == approx(expected, abs=1e-4 * sum(expected.values()))
    entering = {s["medium"]: s["temperature"] for s in r.streams if s["to"] == "combustion"}
    assert stream(r, "combustion.air_out")["temperature"] == approx(entering["air"])
    assert stream(r, "combustion.moisture_out")["temperature"] == approx(entering["fuel"])


@each_case
@pytest.mark.parametrize("unit", ["combustion", "mixing", "dryer"])
def test_unit_conserves_energy_and_destroys_t0_times_the_entropy_generated(name, unit):
    r = solved(name)
    entering, leaving = ([s for s in r.streams if s[end] == unit] for end in ENDS)
    enthalpy, entropy = sum(state(name, s) for s in leaving) - sum(state(name, s) for s in entering)
    lost = r["dryer.heat_loss"] / 100 * dryer_cooling(name)[0] if unit == "dryer" else 0.0

    # What the package's simpler properties may be out by, in kW.
    water = r["dryer.evaporation"] if unit == "dryer" else r["fuel.flow"] * masses(name)["moisture"]
    allowed = LATENT * water + LIQUID * sum(s["flow"] * s["enthalpy"] for s in entering if s["medium"] == "fuel")
    if unit == "combustion":  # a constant specific heat is 12 % short for refuse at 300 °C
        solids = stream(r, "combustion.refuse_out")
        allowed += 0.12 * (state(name, solids) - state(name, solids, 25))[0]
    assert -enthalpy == approx(lost, abs=allowed)
    assert r[f"{unit}.exergy_destroyed"] == approx(T0 * entropy + lost, abs=allowed)


@each_case
def test_dryer_follows_its_driving_force_and_mixes_its_bypass(name):
    r = solved(name)
    given, celsius = dryer_cooling(name)
    assert r["dryer.duty"] == approx((1 - r["dryer.heat_loss"] / 100) * given)

    # Adiabatic saturation: water at the final temperature evaporates until the gas is saturated.
    entering = next(s for s in r.streams if s["to"] == "dryer" and s["medium"] == "gas")
    moles = gas_flows(entering)

    def surplus(t):
        share = PropsSI("P", "T", t, "Q", 0, "Water") / (1e6 * entering["pressure"])
        vapour = (sum(moles.values()) - moles["H2O"]) * share / (1 - share)
        taken = WATER * (vapour - moles["H2O"]) * liquid_water(t)[0]
        return gas_state(entering)[0] + taken - ideal_gas(moles | {"H2O": vapour}, t)[0]

    saturation = brentq(surplus, 300, 365) - 273.15
    assert r["dryer.saturation"] == approx(saturation, abs=0.01)
    units = np.log((entering["temperature"] - r["dryer.saturation"]) / (celsius - r["dryer.saturation"]))
    assert r["dryer.u"] / 1e3 * r["dryer.volume"] == approx(
        units * r["dryer.duty"] / (entering["temperature"] - celsius)
    )

    wet, mixed = stream(r, "fuel.fuel_out"), stream(r, "dryer.fuel_out")
    passed = r.values.get("dryer.fuel_bypass", 0) / 100 * wet["flow"]
    dried = mixed["flow"] - passed
    moisture = (mixed["flow"] * mixed["moisture"] - passed * wet["moisture"]) / dried
    parts = fuel_state(name, passed, wet["moisture"], wet["temperature"])
    parts += fuel_state(name, dried, moisture, r["dryer.fuel_out"])
    assert state(name, mixed)[0] == approx(parts[0], abs=LIQUID * mixed["flow"] * mixed["enthalpy"])
