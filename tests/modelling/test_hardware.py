"""A boiler from its drawings. Each surface is worked again by hand, with `ht`, `fluids`, Cantera and CoolProp."""

from functools import cache
from math import log, pi

import cantera
import ht
import pandas as pd
import pytest
from boilers import EVERY_PART, POUNCE, case, solve, stream
from CoolProp.CoolProp import PropsSI
from fluids import friction_factor
from fluids.geometry import AirCooledExchanger
from pytest import approx
from thermochemistry import gas_state

import bagasse
from bagasse.properties import tube_banks

typical = cache(lambda: solve("typical-tubes"))


def fluid(source, celsius):
    mixture = cantera.Solution("gri30.yaml")
    mixture.TPX = celsius + 273.15, 1e5, {k: x for k, x in source["composition"].items() if k not in ("SO2", "Ar")}
    mixture_prandtl = mixture.viscosity * mixture.cp_mass / mixture.thermal_conductivity
    return mixture.density, mixture.viscosity, mixture.thermal_conductivity, mixture_prandtl


def mean(result, unit, medium):
    return (result[f"{unit}.{medium}_in"] + result[f"{unit}.{medium}_out"]) / 2


def test_the_economizer_by_hand():
    r, outside, bore = typical(), 0.0508, 0.0428
    density, viscosity, conductivity, prandtl = fluid(stream(r, "air_heater.gas_out"), mean(r, "economizer", "gas"))
    velocity = r["stack.flow"] / density / (29 * (0.1 - outside) * 5)
    reynolds = density * velocity * outside / viscosity
    across = ht.Nu_Zukauskas_Bejan(reynolds, prandtl, 50, 0.1, 0.1) * conductivity / outside
    mu, k, pr = (
        PropsSI(key, "T", mean(r, "economizer", "water") + 273.15, "P", 3.1e6, "Water") for key in ("V", "L", "Prandtl")
    )
    water = 4 * r["feedwater.flow"] / 29 / (pi * bore * mu)
    within = ht.turbulent_Gnielinski(water, pr, friction_factor(water)) * k / bore
    assert (r["economizer.area"], r["economizer.gas_velocity"]) == approx(
        (29 * 50 * 5 * pi * outside, velocity), rel=5e-3
    )
    assert (r["economizer.h_convection"], r["economizer.h_inside"]) == approx((across, within), rel=0.08)
    assert r["economizer.draught_loss"] == approx(
        ht.dP_Zukauskas(reynolds, 50, 0.1, 0.1, outside, density, velocity), rel=0.1
    )
    films = 1 / (r["economizer.h_convection"] + r["economizer.h_radiation"]) + outside / bore / r["economizer.h_inside"]
    assert r["economizer.u"] == approx(0.75 / (films + outside * log(outside / bore) / 90))
    difference = ht.LMTD(*(r[f"economizer.{end}"] for end in ("gas_in", "gas_out", "water_in", "water_out")))
    assert r["economizer.duty"] == approx(r["economizer.u"] * r["economizer.area"] * difference / 1000)


def test_the_air_heater_by_hand():
    r, outside, bore, count = typical(), 0.0635, 0.0585, 76 * 28
    density, viscosity, conductivity, prandtl = fluid(stream(r, "air_heater.gas_out"), mean(r, "air_heater", "gas"))
    velocity = r["stack.flow"] / density / (count * pi * bore**2 / 4)
    darcy = friction_factor(reynolds := density * velocity * bore / viscosity)
    assert r["air_heater.gas_velocity"] == approx(velocity, rel=5e-3)
    assert r["air_heater.h_inside"] == approx(
        ht.turbulent_Gnielinski(reynolds, prandtl, darcy) * conductivity / bore, rel=0.08
    )
    assert r["air_heater.draught_loss"] == approx((darcy * 4.5 / bore + 1.5) * density * velocity**2 / 2, rel=0.02)
    density, viscosity, conductivity, prandtl = fluid(stream(r, "air.air_out"), mean(r, "air_heater", "air"))
    reynolds = r["air.flow"] / (76 * (0.095 - outside) * 4.5 / 2) * outside / viscosity
    assert r["air_heater.h_convection"] == approx(
        ht.Nu_Zukauskas_Bejan(reynolds, prandtl, 28, 0.08, 0.095) * conductivity / outside, rel=0.03
    )
    assert (
        r["air_heater.air_in"]
        < r["air_heater.wall_temperature"]
        < (r["air_heater.air_in"] + r["air_heater.gas_out"]) / 2
    )
    assert solve("typical-tubes", {"air_heater.passes": 1})["air_heater.air_out"] < r["air_heater.air_out"]


def test_fins_by_hand():
    fins = {
        "fin_height": 15,
        "fin_thickness": 1.5,
        "fin_pitch": 8,
        "rows": 12,
        "layout": "staggered",
        "longitudinal_pitch": 90,
    }
    r = solve("typical-tubes", {f"economizer.{key}": value for key, value in fins.items()})
    bank = AirCooledExchanger(
        12, 1, 29, 5, 0.0508, 0.0015, fin_height=0.015, fin_interval=0.008, pitch_normal=0.1, pitch_parallel=0.09
    )
    density, viscosity, conductivity, prandtl = fluid(stream(r, "air_heater.gas_out"), mean(r, "economizer", "gas"))
    shape = {
        "m": r["stack.flow"],
        "A_min": bank.A_min,
        "A_increase": bank.A_increase,
        "tube_diameter": 0.0508,
        "pitch_parallel": 0.09,
        "pitch_normal": 0.1,
        "tube_rows": 12,
        "rho": density,
        "mu": viscosity,
    }
    on_the_plain_tube = ht.h_Ganguli_VDI(
        A=bank.A,
        A_fin=bank.A_fin,
        A_tube_showing=bank.A_tube_showing,
        fin_diameter=bank.fin_diameter,
        fin_thickness=0.0015,
        bare_length=bank.bare_length,
        Cp=prandtl * conductivity / viscosity,
        k=conductivity,
        k_fin=45,
        **shape,
    )
    behind = bank.A_increase * (0.0508 * log(0.0508 / 0.0428) / 90 + 0.0508 / 0.0428 / r["economizer.h_inside"])
    assert r["economizer.area"] == approx(bank.A, rel=0.01)
    assert r["economizer.u"] == approx(0.75 / (bank.A_increase / on_the_plain_tube + behind), rel=0.06)
    assert r["economizer.draught_loss"] == approx(
        ht.dP_ESDU_high_fin(flow_area_contraction_ratio=bank.flow_area_contraction_ratio, **shape), rel=0.15
    )


def test_the_furnace_by_hand_and_the_drum_still_balances():
    r, floor, walls = typical(), 7.2 * 4.8, 24 * 14.6 + 7.2 * 4.8
    exit_area = 47 * 0.147 * 5 * (1 - (1 - tube_banks.intercepted(147 / 50.8, 1)) ** 7)
    hot, wall = r["furnace.gas_out"] + 273.15, r["steam_generator.drum_temperature"] + 273.15
    fired = r["fuel.flow"] * r["fuel.lhv"]
    assert (r["furnace.area"], r["furnace.heat_release"], r["furnace.grate_release"]) == approx(
        (walls - exit_area, fired / floor / 14.6, fired / floor)
    )
    # As a network of resistances: from the gas to the walls directly, and by way of the floor.
    e = r["furnace.emissivity"]
    direct, by_the_floor = e * walls, 1 / (1 / (e * floor) + 1 / ((1 - e) * floor))
    assert r["furnace.exchange_factor"] == approx(1 / (walls / (direct + by_the_floor) + 0.1 / 0.9))
    assert r["furnace.radiation"] == approx(
        r["furnace.exchange_factor"] * exit_area * 5.670374e-11 * (hot**4 - wall**4)
    )
    flame = stream(r, "mixing.gas_out")
    given = (gas_state(flame, r["superheater.gas_in"]) - gas_state(flame, r["superheater.gas_out"]))[0]
    assert r["superheater.duty"] == approx(given + r["furnace.radiation"], rel=1e-5)
    assert sum(r[f"{section}.duty"] for section in ("furnace", "superheater", "bank")) == approx(
        r["steam_generator.duty"]
    )


@pytest.mark.parametrize("unit", ["superheater", "bank", "air_heater", "economizer"])
def test_a_temperature_and_a_velocity_give_the_rows_and_the_width(unit):
    r = typical()
    again = solve("typical-tubes", {f"{unit}.{key}": r[f"{unit}.{key}"] for key in ("gas_out", "gas_velocity")})
    assert [again[f"{unit}.{key}"] for key in ("rows", "tubes_wide")] == approx(
        [r[f"{unit}.{key}"] for key in ("rows", "tubes_wide")]
    )


@pytest.mark.parametrize(
    ("changes", "given", "found"),
    [
        ({}, "furnace.gas_out", "furnace.height"),
        ({}, "economizer.area", "economizer.rows"),
        ({"bank.cleanliness": "free"}, "bank.gas_out", "bank.cleanliness"),
        ({"furnace.cleanliness": "free"}, "furnace.gas_out", "furnace.cleanliness"),
        ({"air_heater.tube_length": "free"}, "air_heater.air_out", "air_heater.tube_length"),
        ({"economizer.transverse_pitch": "free"}, "economizer.draught_loss", "economizer.transverse_pitch"),
        ({"steam.flow": "free"}, "induced_fan.power", "steam.flow"),
    ],
)
def test_any_of_it_can_be_solved_for(changes, given, found):
    assert solve("typical-tubes", changes | {given: typical()[given]})[found] == approx(typical()[found], rel=1e-5)


def test_size_writes_whole_tubes_and_says_what_they_do(cli):
    wishes = "--set", "economizer.gas_out=180 °C", "--set", "economizer.gas_velocity=11 m/s"
    values = cli("size", "typical-tubes", *wishes, "-o", "built.toml", "--json").json["values"]
    assert values["economizer.rows"] % 1 == values["economizer.tubes_wide"] % 1 == 0
    assert 1e-3 < abs(values["stack.temperature"] - 180) < 1.5
    assert bagasse.solve(bagasse.load("built.toml")).values == approx(values)
    assert cli("size", "typical-tubes", *wishes, "-o", "built.toml", "--exact", "--json").json["values"][
        "stack.temperature"
    ] == approx(180)


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({"bank.tubes_wide": 30}, "erosion", "erosion limit of 15 m/s"),
        ({"superheater.circuits": 329}, "hot-metal", "superheater.circuits"),
        ({"steam.flow": "20 t/h"}, "flow-across-tubes-out-of-range", "Reynolds number"),
        ({"economizer.transverse_pitch": 170}, "pitch-out-of-range", "economizer.transverse_pitch"),
        ({"fuel.name": "coal-south-africa"}, "air-too-hot-for-grate", "up to about 150 °C"),
        ({"furnace.grate_area": 15}, "small-grate", "furnace.grate_area"),
        ({"economizer.circuits": 2}, "few-circuits", "economizer.circuits"),
        ({"air_heater.circuits": 2}, "air-heater-circuits-not-used", "air_heater.circuits"),
        (
            {
                "economizer.fin_height": 5,
                "economizer.fin_thickness": 2,
                "economizer.fin_pitch": 3,
                "economizer.rows": 5,
            },
            "close-fins",
            "only 1 mm",
        ),
    ],
)
def test_warnings(changes, code, words):
    def texts(result):
        return [notice["text"] for notice in result.notices if notice["code"] == code]

    assert texts(typical()) == []
    assert any(words in text for text in texts(solve("typical-tubes", changes)))


@pytest.mark.parametrize(
    ("name", "changes", "words", "names"),
    [
        ("typical-tubes", {"bank.transverse_pitch": 60}, "nothing can flow", {"bank.transverse_pitch"}),
        ("typical-tubes", {"bank.u": 40}, "calculated from the tubes", {"bank.u", "bank.cleanliness"}),
        ("typical-tubes", {"bank.tube_diameter": 0.0635}, "read in mm", {"bank.tube_diameter"}),
        (
            "typical-tubes",
            {"economizer.fin_height": 15},
            "2 more values",
            {"economizer.fin_thickness", "economizer.fin_pitch"},
        ),
        (
            "typical-tubes",
            {"steam_air_heater.air_out": 140, "steam_air_heater.pressure": "2 bar"},
            "condenses at 120.2 °C",
            {"steam_air_heater.pressure"},
        ),
        (
            "arrangement-2",
            {"economizer.rows": 30},
            "described by its tubes",
            {"economizer.rows", "economizer.tube_diameter"},
        ),
        (
            "arrangement-2",
            {"furnace.cleanliness": 80},
            "dimensions",
            {"furnace.width", "furnace.depth", "furnace.height"},
        ),
    ],
)
def test_refusals(name, changes, words, names):
    with pytest.raises(bagasse.BagasseError, match=words) as refusal:
        solve(name, changes)
    assert names <= set(refusal.value.names)


@pytest.mark.slow
def test_both_solver_routes_agree():
    boiler = case("typical-tubes", EVERY_PART)
    assert bagasse.solve(boiler, POUNCE).values == approx(bagasse.solve(boiler).values, rel=1e-5, abs=1e-6)


@pytest.mark.slow
def test_the_monitor_finds_the_cleanliness_of_tubes():
    true = solve("typical-tubes", {"air_heater.cleanliness": 60, "furnace.cleanliness": 80})
    log = pd.DataFrame(
        [{name: true[name] for name in ("steam.flow", "furnace.gas_out", "air_heater.gas_out", "stack.temperature")}]
    )
    row = bagasse.evaluate_log(case("typical-tubes"), log, against=case("typical-tubes")).iloc[0]
    assert [row[f"cleanliness.{unit}"] for unit in ("furnace", "air_heater", "economizer")] == approx([80, 80, 100])
