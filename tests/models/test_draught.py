"""The air and gas path: leakage, the steam air heater, the scrubber, draught and fans."""

from functools import cache

import cantera
import pytest
from boilers import UNSIZED, case, solve, stream
from CoolProp.CoolProp import PropsSI
from pytest import approx
from thermochemistry import gas_state

import bagasse
from bagasse.cases.reading import parse

typical = cache(lambda: solve("typical-tubes"))


@pytest.mark.parametrize(
    ("entering", "leaving", "water"), [(150, 68.15, 0.0401), (190, 69.67, 0.0594), (250, 71.71, 0.0890)]
)
def test_the_scrubber_saturates_a_gas_as_cantera_and_coolprop_do(entering, leaving, water):
    """24 % H₂O, 12 % CO₂ and 4 % O₂ come of this fuel. The figures are at 101.325 kPa."""
    fuel = "fuel = {carbon = 49.57, hydrogen = 5.56, oxygen = 44.87, moisture = 49.84, dry_hhv = 19000}"
    stack = f"stack = {{temperature = {entering}, oxygen_wet = 4}}"
    r = bagasse.solve(parse(f"{fuel}\n{stack}\nscrubber = {{makeup_temperature = {leaving}}}", "gas"))
    composition = stream(r, "steam_generator.gas_out")["composition"]
    mass = r["stack.normal_flow"] / 22.414 * 27.693  # with nitrogen in place of our argon, as the figures have it
    assert (composition["H2O"], composition["CO2"], r["stack.dew_point"]) == approx((24, 12, 64.35), abs=0.02)
    assert (r["scrubber.gas_out"], r["scrubber.evaporation"] / mass) == (
        approx(leaving, abs=0.05),
        approx(water, rel=0.005),
    )


def test_the_scrubber_generates_the_entropy_that_cantera_and_coolprop_say():
    r = typical()
    gain = gas_state(stream(r, "scrubber.gas_out")) - gas_state(stream(r, "economizer.gas_out"))
    vapour, kelvin = cantera.Solution("gri30.yaml"), r["air.temperature"] + 273.15
    vapour.TPX = 298.15, 100, "H2O:1"  # where water's tables and an ideal gas meet
    liquid = [
        own + PropsSI(key, "T", kelvin, "P", 1e5, "Water") - PropsSI(key, "T", 298.15, "P", 100, "Water")
        for key, own in (("H", vapour.enthalpy_mass), ("S", vapour.entropy_mass))
    ]
    assert gain[0] == approx(r["scrubber.evaporation"] * liquid[0] / 1e3, abs=10)
    assert r["scrubber.exergy_destroyed"] == approx(
        298.15 * (gain[1] - r["scrubber.evaporation"] * liquid[1] / 1e3), rel=0.02
    )


def test_what_follows_the_exit_moves_no_released_figure():
    before = solve("arrangement-2")
    after = solve(
        "arrangement-2",
        {"scrubber.draught_loss": "100 mmWC", "induced_fan.other_loss": 400, "economizer.draught_loss": 300},
    )
    kept = [name for name in before if name.startswith(("stack.", "loss.", "efficiency.", "credit.lhv", "fuel."))]
    assert [after[name] for name in kept] == approx([before[name] for name in kept])
    power = after["induced_fan.volume_flow"] * (980.665 + 700) / 730
    assert (after["induced_fan.power"], after["efficiency.net.lhv"]) == approx(
        (power, before["efficiency.lhv"] - 100 * power / before["fuel.flow"] / 7543)
    )
    (missing,) = (notice["names"] for notice in after.notices if notice["code"] == "fan-losses-missing")
    assert missing[:3] == ["superheater.draught_loss", "bank.draught_loss", "air_heater.draught_loss"]


def test_a_given_loss_goes_with_the_square_of_the_flow():
    r = solve("typical-tubes", {"steam.flow": "60 t/h"})
    assert r["scrubber.draught_loss"] == approx(1000 * (r["stack.flow"] / 57.5) ** 2)


def test_leakage_is_made_up_and_reaches_the_stack():
    r = solve("typical-tubes", {"air_heater.leakage": "10 %"})
    assert (r["air.excess"], r["stack.excess_air"], r["forced_fan.air_flow"]) == approx(
        (25, 125 / 0.9 - 100, r["air.flow"] / 0.9)
    )
    assert stream(r, "air_heater.air_out")["flow"] == approx(r["air.flow"])


def test_auxiliary_steam_warms_the_cold_end_and_is_no_gain_net():
    r = solve("typical-tubes", {"steam_air_heater.air_out": 80, "steam_air_heater.pressure": "2.5 bar"})
    latent = PropsSI("H", "P", 2.5e5, "Q", 1, "Water") - PropsSI("H", "P", 2.5e5, "Q", 0, "Water")
    assert r["steam_air_heater.steam_flow"] == approx(1e3 * r["steam_air_heater.duty"] / latent, rel=1e-4)
    assert r["air_heater.wall_temperature"] > typical()["air_heater.wall_temperature"] + 30
    assert (
        r["efficiency.lhv"] > typical()["efficiency.lhv"],
        r["efficiency.net.lhv"] < typical()["efficiency.net.lhv"],
    ) == (True, True)


def test_a_cases_own_unit_keeps_a_name_that_is_now_a_table():
    r = bagasse.solve(bagasse.load("arrangement-2"))
    text = (bagasse.cases.catalogue.paths()["arrangement-2"]).read_text("utf-8").replace('"economizer"]', '"scrubber"]')
    own = bagasse.solve(parse(text.replace("[economizer]", '[scrubber]\ntype = "economizer"'), "own"))
    assert (own["scrubber.area"], "scrubber.evaporation" in own) == (approx(r["economizer.area"]), False)


@pytest.mark.parametrize("load", [{"steam.flow": "90 t/h"}, {"steam.flow": "free", "induced_fan.power": "150 hp"}])
def test_a_loss_that_cannot_follow_the_load_is_named(load):
    def warned(boiler):
        return [
            notice["names"] for notice in bagasse.solve(boiler).notices if notice["code"] == "draught-losses-constant"
        ]

    design = case("arrangement-1", UNSIZED)
    assert "air_heater.draught_loss" in warned(design.set(load))[0]
    assert warned(design) == warned(bagasse.size(design).set(load)) == []


def test_the_make_up_does_not_freeze_and_takes_heat_from_the_gas():
    winter = solve("typical-tubes", {"air.temperature": -20})
    assert winter["scrubber.makeup_temperature"] == approx(0)
    assert typical()["scrubber.makeup_temperature"] == approx(25)
    assert 3.6 * typical()["scrubber.evaporation"] == approx(11.339, rel=1e-3)  # by Cantera and CoolProp
    assert winter["efficiency.by_losses.exergy"] == approx(winter["efficiency.exergy"])
