"""The units' default coefficients, and the laws that they enter, against their sources."""

from functools import cache
from math import log

import ht
import pytest
from boilers import solve, stream
from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy import constants as codata
from scipy.optimize import brentq
from thermochemistry import gas_state

# Table 1 of Barroso, Barreras, Amaveda and Lozano, "On the optimization of boiler efficiency using
# bagasse as fuel", in kW/m² K. The dryer's is in kW/m³ K.
BARROSO = {"bank": 0.041, "air_heater": 0.014, "economizer": 0.057, "superheater": 0.054, "dryer": 0.1014}
FOULING = {"economizer": 0.002}  # m² K/W, in the case


@cache
def everything():
    return solve("everything")


@pytest.mark.parametrize("unit", BARROSO)
def test_default_u_is_barrosos_behind_its_fouling(unit):
    assert 1 / everything()[f"{unit}.u"] == approx(1 / (1e3 * BARROSO[unit]) + FOULING.get(unit, 0))


def test_u_follows_the_flows_as_hts_correlations_do():
    """Zukauskas's across a staggered bank, and Dittus and Boelter's in tubes. An air heater's films share evenly."""
    across = log(ht.Nu_Zukauskas_Bejan(2e4, 0.7, 20, 0.08, 0.1) / ht.Nu_Zukauskas_Bejan(1e4, 0.7, 20, 0.08, 0.1), 2)
    inside = log(ht.turbulent_Dittus_Boelter(2e4, 0.7) / ht.turbulent_Dittus_Boelter(1e4, 0.7), 2)
    references = {f"{unit}.reference_gas_flow": "30 kg/s" for unit in ("superheater", "bank", "eco_hot", "air_heater")}
    r = solve("everything", references | {"air_heater.reference_air_flow": "20 kg/s"})
    for unit, kind in {"superheater": "superheater", "bank": "bank", "eco_hot": "economizer"}.items():
        assert r[f"{unit}.u"] == approx(1e3 * BARROSO[kind] * (r[f"{unit}.gas_flow"] / 30) ** across)
    gas, air = r["air_heater.gas_flow"] / 30, r["air_heater.air_flow"] / 20
    assert r["air_heater.u"] == approx(1e3 * BARROSO["air_heater"] * gas ** (inside / 2) * air ** (across / 2))


def test_furnace_follows_lobo_and_evans():
    """Eq. 19.10 of Process Heat Transfer, with its exchange factor of 0.57, and CODATA's σ for its 0.173."""
    r = everything()
    gas, wall = (r[name] + 273.15 for name in ("furnace.gas_out", "steam_generator.drum_temperature"))
    convection = 7 * codata.Btu / codata.hour / codata.foot**2 / codata.degree_Fahrenheit
    flux = 0.57 * (ht.q_rad(1, gas, wall) + convection * (gas - wall))
    assert 1e3 * r["furnace.duty"] / r["furnace.area"] == approx(flux, rel=5e-4)  # the package rounds to 39.7


def test_air_heater_with_a_bypass_and_a_loss_matches_ht():
    r = everything()
    gas, cold = stream(r, "eco_hot.gas_out"), stream(r, "air_heater.air_out")
    duty = 0.985 * (gas_state(gas) - gas_state(gas, 320))[0]  # the case loses 1.5 % and bypasses 10 %
    heated = brentq(lambda t: 0.9 * (gas_state(cold, t) - gas_state(cold))[0] - duty, 25, 430)
    gas_rate, air_rate = duty / (430 - 320), duty / (heated - cold["temperature"])
    effectiveness = duty / air_rate / (430 - cold["temperature"])
    ntu = ht.NTU_from_effectiveness(effectiveness, air_rate / gas_rate, "crossflow, mixed Cmax")
    assert (r["heater_hot.duty"], r["heater_hot.area"]) == approx((duty, ntu * air_rate / BARROSO["air_heater"]))


def test_steaming_economizer_has_the_area_of_its_two_zones():
    r = solve("arrangement-2", {"steam.pressure": "0.5 MPa", "air_heater.gas_out": 330})
    hot, cold, feed, duty = (r[f"economizer.{key}"] for key in ("gas_in", "gas_out", "water_in", "duty"))
    entering, leaving = 1.2e6, 0.9e6  # Pa, with the case's pressure drops
    boiling, boiled = (PropsSI(output, "P", leaving, "Q", 0, "IF97::Water") for output in "TH")
    warming = r["feedwater.flow"] * (boiled - PropsSI("H", "P", entering, "T", feed + 273.15, "IF97::Water")) / 1e3
    boiling -= 273.15
    between = cold + (hot - cold) * warming / duty  # at the gas's mean heat capacity
    ua = warming / ht.LMTD(between, cold, feed, boiling) + (duty - warming) / ht.LMTD(hot, between, boiling, boiling)
    assert r["economizer.area"] == approx(ua / BARROSO["economizer"])


def test_walls_lose_heat_as_a_plate_in_still_air():
    r = solve("retal", {"wall.casing.area": 800, "wall.casing.temperature": 65})
    flux = ht.q_rad(r["wall.casing.emissivity"], 338.15, 298.15) + r["wall.casing.convection"] * 40
    lost = r["loss.lhv.radiation"] / 100 * r["fuel.flow"] * r["fuel.lhv"]
    assert lost == approx(800 * flux / 1e3, rel=1e-5)
    # Churchill and Chu's plate, as tall as Barroso's boiler. The default is a round number.
    height, film = 10.6, 318.15
    k, density, viscosity, prandtl = (PropsSI(o, "T", film, "P", 101_325, "Air") for o in ("L", "D", "V", "Prandtl"))
    grashof = codata.g * 40 / film * height**3 * (density / viscosity) ** 2
    assert r["wall.casing.convection"] == approx(ht.Nu_vertical_plate_Churchill(prandtl, grashof) * k / height, abs=1)


def test_casing_curves_follow_barroso_and_en_12952():
    r = solve("test-sao-paulo", {"steam_generator.radiation": "barroso", "steam_generator.nominal_flow": "250 t/h"})
    assert r["loss.lhv.radiation"] == approx(250 / (3.6 * r["steam.flow"]) * (100 / 250) ** 0.5)  # his Eq. 14
    r = solve("test-sao-paulo", {"steam_generator.radiation": "size"})
    fired = r["fuel.flow"] * r["fuel.lhv"] / 1e3
    # EN 12952-15's 0.0220·Q^0.7 MW, as the ClaRa library quotes it.
    assert fired * r["loss.lhv.radiation"] / 100 == approx(0.0220 * (fired * r["efficiency.lhv"] / 100) ** 0.7)


def test_specific_heat_of_dry_fuel_is_within_the_range_of_woods():
    """ASHRAE's softwood and oven-dried pine, 1.63 and 1.88 kJ/kg K, as ht tabulates them."""
    low, high = (ht.insulation.ASHRAE[wood][1] / 1e3 for wood in ("Southern pine", "Pine (oven-dried)"))
    assert low < everything()["fuel.specific_heat"] < high


@pytest.mark.parametrize(("celsius", "warned"), [(249, False), (251, True)])
def test_grate_takes_air_up_to_wieneses_250_degrees(celsius, warned):
    """Wienese, "Boilers, boiler fuel and boiler efficiency"."""
    r = solve("plain", {"air.temperature": celsius, "air_heater.area": 0})
    assert any(notice["code"] == "air-too-hot-for-grate" for notice in r.notices) == warned
