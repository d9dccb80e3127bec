"""Every property and constant against a library or a paper.

The papers are Wienese, "Boilers, boiler fuel and boiler efficiency"; Barroso, Barreras, Amaveda and
Lozano, "On the optimization of boiler efficiency using bagasse as fuel"; and those in `thermochemistry`.
"""

import cantera
import ht
import numpy as np
import pytest
import thermochemistry as thermo
from CoolProp.CoolProp import HAPropsSI, PropsSI
from pytest import approx
from scipy import constants as codata

from bagasse.properties import constants, fuel, gas, heat_transfer, water
from bagasse.properties.heating_values import CORRELATIONS, AsReceived

PRESSURES = np.geomspace(0.001, 16.5, 30)
FLUE = {"N2": 0.58, "O2": 0.04, "CO2": 0.11, "H2O": 0.25, "SO2": 0.002, "CO": 0.008, "Ar": 0.01}
# Wienese's Tables 3 and 5, in % as received.
BAGASSE = AsReceived(carbon=22.16, hydrogen=2.84, oxygen=21.0, sulfur=0.0, ash=4.0, moisture=50.0, brix=2.0)
COAL = AsReceived(carbon=67.2, hydrogen=4.0, oxygen=6.0, sulfur=1.0, ash=12.0, moisture=8.0, brix=0.0)
DRY_COAL = {"carbon": 67.2 / 92, "hydrogen": 4 / 92, "oxygen": 6 / 92, "nitrogen": 1.8 / 92, "sulfur": 1 / 92}


def if97(output, *state):
    return PropsSI(output, *state, "IF97::Water")


def test_constants_match_scipy_and_cantera():
    assert codata.zero_Celsius == constants.ZERO_CELSIUS
    assert approx((thermo.T0, codata.atm / 1e6)) == (constants.T0, constants.P0)
    assert approx(codata.R, rel=1e-9) == constants.R
    assert approx(codata.sigma / 1e3, rel=1e-9, abs=0) == constants.STEFAN_BOLTZMANN
    assert {symbol: cantera.Element(symbol).weight for symbol in thermo.GAS.element_names} == constants.ATOMIC_MASS
    assert {species: thermo.GAS.species(species).composition for species in FLUE} == gas.ATOMS
    assert approx(thermo.MOLAR_MASS) == gas.MOLAR_MASS


def test_latent_heat_matches_coolprop_to_its_last_digit():
    liquid, vapour = (if97("H", "T", 298.15, "Q", quality) / 1e3 for quality in (0, 1))
    assert approx(vapour - liquid, abs=0.5) == constants.LATENT_HEAT


@pytest.mark.parametrize(("t", "pressure"), [(298.15, 0.101325), (393.15, 8.0), (773.15, 6.5)])
def test_exergy_of_water_matches_coolprop(t, pressure):
    h, s = (if97(output, "T", t, "P", 1e6 * pressure) / 1e3 for output in "HS")
    h0, s0 = (if97(output, "T", 298.15, "P", 101_325) / 1e3 for output in "HS")
    assert water.exergy(h, s) == approx(thermo.work((h - h0, s - s0)), abs=1e-6)


@pytest.mark.parametrize("pressure", PRESSURES)
def test_water_and_steam_match_coolprop(pressure):
    boiling = if97("T", "P", pressure * 1e6, "Q", 0)
    assert water.saturation_temperature(pressure) == approx(boiling, rel=1e-10)
    assert water.saturation_pressure(boiling) == approx(pressure, rel=1e-9)
    phases = (
        (np.linspace(273.2, boiling - 0.01, 25), water.liquid_enthalpy, water.liquid_entropy),
        (np.linspace(boiling + 0.01, 1073.1, 25), water.steam_enthalpy, water.steam_entropy),
    )
    for temperatures, enthalpy, entropy in phases:
        for t in temperatures.tolist():
            assert 1e3 * enthalpy(t, pressure) == approx(if97("H", "P", pressure * 1e6, "T", t), rel=1e-9, abs=1e-5)
            assert 1e3 * entropy(t, pressure) == approx(if97("S", "P", pressure * 1e6, "T", t), rel=1e-9, abs=1e-7)


@pytest.mark.parametrize("t", [250.0, 298.15, 500.0, 999.9, 1000.1, 1800.0, 3000.0])
@pytest.mark.parametrize("moles", [FLUE, *({species: 1.0} for species in FLUE)])
def test_gas_matches_cantera(moles, t):
    enthalpy, entropy = thermo.ideal_gas(moles, t, 90_000) - thermo.unmixed(moles)
    # Cantera's two ranges meet with a step of a few J/mol, which ours do not have.
    assert gas.sensible_heat(moles, t) == approx(enthalpy, abs=0.05)
    assert gas.entropy(moles, t, 0.09) == approx(entropy, abs=1e-4)
    assert gas.mass(moles) == approx(sum(thermo.MOLAR_MASS[species] * n for species, n in moles.items()))
    exergy = thermo.work((enthalpy, entropy)) + thermo.standard_exergy(moles)
    assert gas.exergy(moles, enthalpy, entropy) == approx(exergy)


def test_heats_of_combustion_match_cantera():
    co, carbon = thermo.unmixed({"CO": 1, "O2": 0.5, "CO2": -1})[0], -thermo.unmixed(thermo.burnt({"carbon": 1}))[0]
    assert approx(co, rel=1e-4) == gas.CO_HEATING_VALUE
    assert approx(carbon, rel=1e-4) == fuel.CARBON_HEATING_VALUE
    condensing = thermo.unmixed({"H2O": 1})[0] - thermo.MOLAR_MASS["H2O"] * thermo.liquid_water()[0]
    # An ideal vapour holds 0.06 % more latent heat than the saturated one.
    assert gas.chemical_heat(FLUE) == approx(FLUE["CO"] * co + FLUE["H2O"] * condensing, rel=6e-4)


def test_dry_air_matches_the_crc_handbook():
    assert approx(thermo.AIR, abs=5e-5) == gas.DRY_AIR  # which has 46 ppm less CO₂
    air = gas.dry(gas.humid_air(308.15, 0.09, 0.7))
    assert air == approx({species: thermo.AIR.get(species, 0) / thermo.AIR["O2"] for species in air}, abs=4e-4)
    assert air.keys() == FLUE.keys() - {"H2O"}


def test_humid_air_matches_coolprop():
    air = gas.humid_air(308.15, 0.101325, 0.7)
    ratio = air["H2O"] * gas.MOLAR_MASS["H2O"] / gas.mass(gas.dry(air))
    # CoolProp's air is a real gas, which holds 0.5 % more.
    assert ratio == approx(HAPropsSI("W", "T", 308.15, "P", 101325, "R", 0.7), rel=0.006)
    assert gas.dew_point(air, 0.101325) == approx(HAPropsSI("D", "T", 308.15, "P", 101325, "R", 0.7), abs=0.05)


def test_acid_dew_point_matches_a_worked_example():
    """From "Acid dew points" (Scribd document 724359334): 93.44 mmHg of H₂O and 0.0024917 of SO₃ give 1000/2.489 K."""
    mmhg = 1.02457 * 760
    moles = {"H2O": 93.44, "SO2": 0.0024917 / 0.016, "N2": mmhg - 93.44 - 0.0024917 / 0.016}
    # The example rounds ln(0.0024917) = −5.995 to −6, and its result to three decimals.
    assert 1000 / gas.acid_dew_point(moles, mmhg * codata.mmHg / 1e6, 0.016) == approx(2.489, abs=1e-3)


def test_complete_combustion_matches_canteras_equilibrium():
    made = thermo.burnt(DRY_COAL)
    assert fuel.atoms(DRY_COAL) == approx(dict(thermo.atoms(made)))
    assert fuel.oxygen_demand(DRY_COAL) == approx(-made["O2"])
    assert fuel.water_formed(DRY_COAL) == approx(made["H2O"] * thermo.MOLAR_MASS["H2O"])
    air = dict.fromkeys(FLUE, 0.0) | {"O2": 0.1, "N2": 0.4}
    products = fuel.products(DRY_COAL, air, 0.0, 0.0)
    thermo.ideal_gas(products, 800.0)
    thermo.GAS.equilibrate("TP")
    total = sum(products.values())
    assert products == approx({species: total * thermo.GAS[species].X[0] for species in FLUE}, abs=1e-9)


def test_incomplete_combustion_conserves_each_element():
    air = dict.fromkeys(FLUE, 0.0) | {"O2": 0.1, "N2": 0.4, "Ar": 0.005, "H2O": 0.01}
    products = fuel.products(DRY_COAL, air, 0.05, 0.1)
    entering = thermo.atoms(air) + thermo.atoms(thermo.burnt(DRY_COAL | {"carbon": DRY_COAL["carbon"] - 0.05}))
    assert dict(thermo.atoms(products)) == approx(dict(entering))
    assert products["CO"] / (products["CO"] + products["CO2"]) == approx(0.1)


def test_latent_heat_of_a_fuel_matches_wienese():
    """His GCV − NCV = 24.41·M + 218.13·H takes 2,441 kJ/kg for the latent heat."""
    assert fuel.latent_heat(DRY_COAL, 0.08) == approx(24.41 * 8 + 218.13 * 4, rel=5e-4)


@pytest.mark.parametrize(
    ("correlation", "base", "sample", "printed"),
    [
        ("don", "hhv", BAGASSE, 8956.02),  # Wienese's Appendix I
        ("south-africa-old", "hhv", BAGASSE, 8956.02),
        ("south-africa-new", "hhv", BAGASSE, 8956.02),
        ("south-africa-new", "lhv", BAGASSE, 7116.78),
        ("south-africa-old", "lhv", BAGASSE, 18309 - 207.63 * 50 - 31.14 * 2 - 196.05 * 4),  # his equation
        ("dulong", "hhv", COAL, 27_791),  # his Table 7
        # The steam conditions study, which names no title or author: its Eq. 1, and its base point.
        ("mendeleev", "lhv", COAL, 338 * 67.2 + 1025 * 4 - 108.5 * (6 - 1) - 25 * 8),
        ("mendeleev", "lhv", AsReceived(23.5, 3.25, 22, 0, ash=1.25, moisture=50, brix=0), 7637),
        # Barroso's Eq. 13, whose last term lacks the 9 kg of water that 1 kg of hydrogen makes.
        ("mendeleev-barroso", "lhv", COAL, 339.15 * 67.2 + 1256.10 * 4 - 108.86 * 6 - 25.12 * (9 * 4 + 8)),
    ],
)
def test_heating_values_match_their_papers(correlation, base, sample, printed):
    assert CORRELATIONS[correlation][base](sample) == approx(printed, abs=0.5)


@pytest.mark.parametrize("oxygen", [0.06, 0.66, 0.67, 0.95])
def test_exergy_of_dry_fuel_follows_szargut(oxygen):
    """Eq. 20 of Cortes-Rodríguez et al., on both sides of the line between coal and wood."""
    analysis = {"carbon": 0.45, "hydrogen": 0.055, "oxygen": 0.45 * oxygen, "nitrogen": 0.02, "sulfur": 0.01}
    assert fuel.dry_exergy(analysis, 18_000) == approx(thermo.szargut_ratio(analysis) * 18_000 + 9683 * 0.01)


def test_exergy_of_graphite_matches_cantera():
    graphite = dict.fromkeys(DRY_COAL, 0.0) | {"carbon": 1.0}
    exergy = thermo.exergy_by_burning(graphite, thermo.solid(thermo.GRAPHITE))
    assert approx(exergy, rel=1e-4) == fuel.CARBON_EXERGY
    assert fuel.dry_exergy(graphite, fuel.CARBON_HEATING_VALUE) == approx(exergy, rel=0.002)  # a fit to many solids


def test_exergy_of_cellulose_follows_szargut():
    cellulose = {"carbon": 0.4445, "hydrogen": 0.0622, "oxygen": 0.4933, "nitrogen": 0, "sulfur": 0}
    # Eq. 19 of Cortes-Rodríguez et al., with h = 0.13993 and o = 1.10979.
    assert fuel.dry_exergy(cellulose, 1.0) == approx(1.1513, abs=2e-4)


def test_exergy_of_moisture_matches_szargut_and_coolprop():
    per_mole = fuel.MOISTURE_EXERGY * thermo.MOLAR_MASS["H2O"] / 1e3
    assert per_mole == approx(thermo.SZARGUT_LIQUID_WATER, abs=0.05)  # he gives one digit
    vapour = {"H2O": 1 / thermo.MOLAR_MASS["H2O"]}
    exergy = thermo.work(thermo.liquid_water() - thermo.unmixed(vapour)) + thermo.standard_exergy(vapour)
    assert approx(exergy, abs=0.3) == fuel.MOISTURE_EXERGY  # the saturated vapour is not quite ideal


@pytest.mark.parametrize("t", [278.15, 308.15, 333.15, 363.15])
def test_heat_and_exergy_of_warm_moisture_match_coolprop(t):
    """From 5 to 90 °C water's mean specific heat stays within 0.2 % of a constant."""
    change = thermo.liquid_water(t) - thermo.liquid_water()
    assert approx(change[0] / (t - 298.15), rel=0.002) == fuel.MOISTURE_SPECIFIC_HEAT
    assert fuel.thermal_exergy(fuel.MOISTURE_SPECIFIC_HEAT, t) == approx(thermo.work(change), rel=0.003)


def test_specific_heat_of_ash_is_that_of_quartz():
    """Bagasse ash is largely sand (Wienese). Cantera's quartz has a mean of 0.80 to 100 °C, and 0.87 to 200 °C."""
    low, high = ((thermo.solid(thermo.QUARTZ, t) - thermo.solid(thermo.QUARTZ))[0] / (t - 298.15) for t in (373, 473))
    assert low < fuel.ASH_SPECIFIC_HEAT < high


@pytest.mark.parametrize("ends", [(300, 200, 30, 180), (300, 200, 30, 130), (900, 400, 250, 250)])
def test_log_mean_matches_ht(ends):
    hot_in, hot_out, cold_in, cold_out = ends
    assert heat_transfer.log_mean(hot_in - cold_out, hot_out - cold_in) == approx(ht.LMTD(*ends))


def test_slopes_give_the_duty_of_an_exchanger_that_ht_rates():
    rated = ht.effectiveness_NTU_method(mh=2, mc=1, Cph=1.2, Cpc=4.2, subtype="counterflow", Thi=400, Tci=100, UA=3)
    slopes = (heat_transfer.slope(change, rated["Q"]) for change in (400 - rated["Tho"], rated["Tco"] - 100))
    assert 300 * heat_transfer.conductance("counter", 3, *slopes) == approx(rated["Q"])


@pytest.mark.parametrize("ntu", [0.01, 0.7, 4.0])
@pytest.mark.parametrize("cold_rate", [0.4, 1.0, 2.5])
@pytest.mark.parametrize("arrangement", heat_transfer.ARRANGEMENTS)
def test_both_forms_of_heat_transfer_match_ht(arrangement, cold_rate, ntu):
    smaller, larger = sorted((1.0, cold_rate))
    cross = "crossflow, mixed Cmin" if cold_rate > 1 else "crossflow, mixed Cmax"
    subtype = {"counter": "counterflow", "parallel": "parallel", "cross": cross}[arrangement]
    duty = 100 * smaller * ht.effectiveness_from_NTU(ntu, smaller / larger, subtype)
    assert 100 * heat_transfer.conductance(arrangement, ntu * smaller, 1.0, 1 / cold_rate) == approx(duty)
    difference = heat_transfer.mean_difference(arrangement, 100, 100 - duty, 0, duty / cold_rate)
    assert ntu * smaller * difference == approx(duty)


@pytest.mark.parametrize(("temperature", "pressure"), [(320.0, 2.0), (400.0, 10.0), (450.0, 20.0)])
def test_the_work_of_pumping_is_that_of_iapws_95(temperature, pressure):
    start = water.saturation_pressure(temperature)
    h, s = (PropsSI(key, "T", temperature, "Q", 0, "Water") for key in "HS")
    ideal = water.compressed_enthalpy(temperature, water.liquid_entropy(temperature, start), pressure)
    expected = (PropsSI("H", "S", s, "P", 1e6 * pressure, "Water") - h) / 1e3
    assert ideal - water.liquid_enthalpy(temperature, start) == approx(expected, rel=1e-4)
