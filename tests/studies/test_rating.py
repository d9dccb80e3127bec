"""A boiler from its hardware."""

import ht
import pytest
from boilers import ARRANGEMENTS, case, rated, solve, stream
from pytest import approx

import bagasse
from bagasse.engine.case_result import surfaces
from studies.notices import with_code

SIZED = [*ARRANGEMENTS, "plain", "everything", "retal-scheme-1"]


def temperatures(result):
    return {name: value for name, value in result.values.items() if result.units[name] == "°C"}


@pytest.mark.parametrize("name", SIZED)
def test_a_sized_file_reproduces_the_design(name, tmp_path):
    bagasse.save(rated(name), tmp_path / "rated.toml")
    again = bagasse.load(tmp_path / "rated.toml")
    assert not [
        n for n in again.givens if n.endswith(("air_out", "dryer.gas_out", "economizer.gas_out", "stack.temperature"))
    ]
    assert temperatures(bagasse.solve(again)) == approx(temperatures(solve(name)), abs=1e-4)


@pytest.mark.parametrize(
    "changes",
    [
        {"steam.temperature": "saturated"},
        {"efficiency.lhv": 85, "economizer.gas_out": "free"},
        {"air_heater.area": 6000, "air_heater.gas_out": 260, "air_heater.u": "free"},
        {"fuel.flow": "90 t/h", "steam.flow": "200 t/h", "fuel.moisture": "free"},
        {"stack.oxygen": 6, "steam.entropy": 6.8},
        {"fuel.moisture": "50 ± 2 %", "fuel.flow": "26 ± 1 kg/s", "steam.flow": "200 ± 4 t/h"},
        {"turbine.power": 30_000},
    ],
)
def test_any_determined_case_can_be_sized(changes):
    design = case("arrangement-2", changes)
    assert temperatures(bagasse.solve(bagasse.size(design))) == approx(temperatures(bagasse.solve(design)), abs=1e-4)


@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_more_surface_gives_a_cooler_stack(name):
    design = bagasse.solve(rated(name))
    for size in (surface.size for surface in surfaces(design)):
        if size != "superheater.area":  # which asks for more heat, too
            larger = bagasse.solve(rated(name).set({size: 1.3 * design[size]}))
            assert larger["stack.temperature"] < design["stack.temperature"], size


def test_a_sized_boiler_keeps_its_rated_flow_for_the_radiation_curve():
    boiler = bagasse.size(case("plain", {"steam_generator.radiation": "barroso"}))
    assert bagasse.solve(boiler.set({"steam.flow": "100 t/h"}))["loss.lhv.radiation"] == approx(2 * 0.5**0.5)


def test_a_free_u_keeps_the_area_beside_a_new_temperature():
    base = solve("plain")
    r = solve("plain", {"air_heater.u": "free", "air_heater.gas_out": base["air_heater.gas_out"]})
    assert (r["air_heater.area"], r["air_heater.u"]) == (4000, approx(14))


def test_areas_follow_the_log_mean_and_barrosos_coefficients():
    r = solve("arrangement-2")
    for unit, cold, u in (("economizer", "water", 57), ("air_heater", "air", 14)):
        ends = (r[f"{unit}.{end}"] for end in ("gas_in", "gas_out", f"{cold}_in", f"{cold}_out"))
        assert r[f"{unit}.area"] == approx(1e3 * r[f"{unit}.duty"] / u / ht.LMTD(*ends))


def test_furnace_follows_lobo_and_evans_in_their_own_units():
    r = solve("arrangement-1")
    gas, wall = (1.8 * r[name] + 491.67 for name in ("furnace.gas_out", "steam_generator.drum_temperature"))
    flux = 0.173 * ((gas / 100) ** 4 - (wall / 100) ** 4) + 7 * (gas - wall)  # Btu/h ft²; their σ is 1 % high
    assert r["furnace.duty"] / r["furnace.area"] == approx(0.57 * flux * 3.15459e-3, rel=0.011)


def test_u_follows_the_flows_only_from_a_reference():
    design, part = (bagasse.solve(rated("arrangement-2").set({"steam.flow": f"{f} t/h"})) for f in (200.016, 120))
    gas, air = (part[name] / design[name] for name in ("stack.flow", "air.flow"))
    assert part["economizer.u"] == approx(57 * gas**0.6)
    assert part["air_heater.u"] == approx(14 * gas**0.4 * air**0.3)
    assert all(part[name] < design[name] for name in ("furnace.gas_out", "steam.temperature", "stack.temperature"))
    assert solve("plain", {"steam.flow": "120 t/h"})["air_heater.u"] == 14


def test_fouling_adds_a_resistance_and_can_be_solved_for():
    dirty = solve("plain", {"air_heater.fouling": 0.02})
    assert dirty["air_heater.u"] == approx(1 / (1 / 14 + 0.02))
    seen = {"air_heater.area": 4000, "air_heater.air_out": dirty["air_heater.air_out"], "air_heater.fouling": "free"}
    assert solve("plain", seen)["air_heater.fouling"] == approx(0.02)


def test_counter_flow_beats_cross_flow_which_beats_parallel():
    duties = [
        solve("plain", {"air_heater.arrangement": a})["air_heater.duty"] for a in ("counter", "cross", "parallel")
    ]
    assert duties[0] > duties[1] > duties[2]


def test_a_bypass_of_nothing_changes_nothing_and_more_recovers_less():
    boiler = rated("arrangement-4").set({"dryer.fuel_out": 65})
    design = bagasse.solve(boiler)
    for name in ("air_heater.bypass", "dryer.gas_bypass", "dryer.fuel_bypass"):
        assert temperatures(bagasse.solve(boiler.set({name: "0 %"}))) == approx(temperatures(design))
    for name in ("air_heater.bypass", "dryer.gas_bypass"):
        duty = name.partition(".")[0] + ".duty"
        assert bagasse.solve(boiler.set({name: "30 %"}))[duty] < 0.9 * design[duty]
    with pytest.raises(bagasse.InfeasibleError) as refusal:
        bagasse.solve(boiler.set({"dryer.fuel_bypass": "80 %"}))
    assert refusal.value.code == "past-bone-dry"


def test_leakage_joins_after_the_furnace():
    tight, leaky = solve("arrangement-2"), solve("arrangement-2", {"air.leakage": "20 %"})
    assert leaky["stack.excess_air"] == approx(57.2)
    assert stream(leaky, "air.leak_out")["flow"] == approx(leaky["air.flow"] * 0.2 / 1.372)
    assert leaky["air.flow"] / leaky["fuel.flow"] == approx(tight["air.flow"] / tight["fuel.flow"])


def test_attemperator_holds_the_steam_until_its_spray_is_shut():
    boiler = bagasse.size(case("arrangement-1", {"attemperator.spray": "1 kg/s"}))
    full, low = (bagasse.solve(boiler.set({"steam.flow": f"{flow} t/h"})) for flow in (220, 70))
    assert full["steam.temperature"] == 500
    assert full["attemperator.spray"] > 1
    assert low["attemperator.spray"] == 0
    assert low["steam.temperature"] == approx(low["superheater.steam_out"])
    assert low["steam.temperature"] < 490
    assert with_code(low.notices, "steam-too-cool")


def test_an_endless_dryer_nears_saturation_and_never_passes_it():
    r = solve("arrangement-4", {"dryer.volume": 1e6})
    assert r["stack.temperature"] == approx(r["dryer.saturation"], abs=1e-6)
    assert r["stack.temperature"] > r["stack.dew_point"]


def test_a_steaming_economizer_is_solved_wet_with_a_warning():
    design = case("arrangement-2", {"steam.pressure": "0.5 MPa", "air_heater.gas_out": 330})
    r = bagasse.solve(design)
    assert 0 < r["economizer.steam_quality"] < 20
    assert any("steaming" in warning for warning in r.warnings)
    assert bagasse.solve(bagasse.size(design))["economizer.steam_quality"] == approx(r["economizer.steam_quality"])
