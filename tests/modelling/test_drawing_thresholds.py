"""Each warning and refusal of a drawn boiler, just on either side of its threshold."""

from functools import cache
from math import pi

import pytest
from boilers import case, stream
from scipy.optimize import brentq
from separate.calculate_properties import Gas
from separate.calculate_tubes import gas_at, water_at
from thermochemistry import gas_flows

import bagasse
from bagasse.cases import catalogue
from bagasse.cases.reading import parse

# These are all given, so that the tests share one model.
GIVEN = {
    "furnace.grate_area": 30,
    "furnace.exit_area": 30,
    "furnace.ash_fusion": 1400,
    "superheater.erosion_limit": 30,
    "superheater.metal_limit": 700,
    "air_heater.erosion_limit": 30,
    "economizer.circuits": 29,
    "steam_air_heater.air_out": 50,
    "steam_air_heater.pressure": "2 bar",
}
typical = cache(lambda: case("typical-tubes", GIVEN))
FINS = {"economizer.fin_height": 12, "economizer.fin_thickness": 2, "economizer.fin_pitch": 10, "economizer.rows": 8}


def solve(changes):
    return bagasse.solve(typical().set(changes))


def is_said(code, changes):
    """Return whether the boiler draws this warning or this refusal."""
    try:
        return code in [notice["code"] for notice in solve(changes).notices]
    except bagasse.BagasseError as error:
        return code in repr(error.message)


@pytest.mark.parametrize(
    ("code", "name", "quiet", "said", "others"),
    [
        ("pitch-out-of-range", "economizer.transverse_pitch", 3 * 50.8, 3.003 * 50.8, {}),
        ("pitch-out-of-range", "economizer.longitudinal_pitch", 3 * 50.8, 3.003 * 50.8, {}),
        ("pitch-out-of-range", "economizer.transverse_pitch", 1.25 * 50.8, 1.247 * 50.8, {"economizer.rows": 5}),
        ("pitch-out-of-range", "economizer.longitudinal_pitch", 1.2 * 50.8, 1.197 * 50.8, {}),
        (
            "pitch-out-of-range",
            "air_heater.longitudinal_pitch",
            0.625 * 63.5,
            0.623 * 63.5,
            {"air_heater.transverse_pitch": 160},
        ),
        ("tubes-touch", "economizer.longitudinal_pitch", 1.011 * 50.8, 1.009 * 50.8, {}),
        ("tubes-touch", "economizer.longitudinal_pitch", 1.011 * 74.8, 1.009 * 74.8, FINS),
        ("tubes-touch", "air_heater.longitudinal_pitch", 32.1, 32.0, {"air_heater.transverse_pitch": 160}),
        ("tubes-touch", "air_heater.longitudinal_pitch", 43.2, 43.0, {}),  # the diagonal is 64.2 and 64.07 mm
        ("tube-wall-too-thick", "bank.tube_thickness", 0.399 * 63.5, 0.401 * 63.5, {}),
        ("fins-touch", "economizer.fin_pitch", 2.11, 2.09, FINS),
        ("close-fins", "economizer.fin_pitch", 4.01, 3.99, FINS),
        ("cleaner-than-clean", "bank.cleanliness", 114.9, 115.1, {}),
        ("part-of-a-pass", "air_heater.passes", 3, 3.01, {}),
        ("superheater-wider-than-furnace", "superheater.tubes_wide", 7.55 / 0.147, 7.57 / 0.147, {}),
        ("superheater-wider-than-furnace", "furnace.depth", 6.59, 6.57, {"furnace.width": 5}),
        ("grate-larger-than-floor", "furnace.grate_area", 1.499 * 7.2 * 4.8, 1.501 * 7.2 * 4.8, {}),
        ("furnace-exit-too-large", "furnace.exit_area", 24 * 14.59, 24 * 14.61, {}),
    ],
)
def test_a_threshold_of_a_dimension(code, name, quiet, said, others):
    assert not is_said(code, others | {name: quiet})
    assert is_said(code, others | {name: said})


@pytest.mark.parametrize(
    ("code", "limit", "result", "margin"),
    [
        ("erosion", "superheater.erosion_limit", "superheater.gas_velocity", 0),
        ("erosion", "air_heater.erosion_limit", "air_heater.gas_velocity", 0),
        ("hot-metal", "superheater.metal_limit", "superheater.metal_temperature", 0),
        ("slagging", "furnace.ash_fusion", "furnace.gas_out", 200),
    ],
)
def test_a_limit_that_the_case_gives(code, limit, result, margin):
    threshold = solve({})[result] + margin
    assert not is_said(code, {limit: threshold + 0.01})
    assert is_said(code, {limit: threshold - 0.01})


def test_the_default_limits():
    """The erosion limits are Wienese's."""
    result = bagasse.solve(case("typical-tubes"))
    surfaces = ("superheater", "bank", "economizer", "air_heater")
    assert [result[f"{surface}.erosion_limit"] for surface in surfaces] == [12, 15, 15, 25]
    assert result["superheater.metal_limit"] == 540


def mean(result, surface, medium):
    return (result[f"{surface}.{medium}_in"] + result[f"{surface}.{medium}_out"]) / 2


def reynolds_across(result):
    gas = gas_at(Gas(**gas_flows(stream(result, "economizer.gas_out"))), mean(result, "economizer", "gas"), 0.1)
    return gas.density * result["economizer.gas_velocity"] * 0.0508 / gas.viscosity


def water_flux(result):
    return result["feedwater.flow"] / result["economizer.circuits"] / (pi / 4 * 0.0428**2)


def reynolds_within(result):
    return water_flux(result) * 0.0428 / water_at(mean(result, "economizer", "water"), 3.1).viscosity


def area_ratio(result):
    return result["economizer.area"] / (8 * 29 * 5 * pi * 0.0508)


def named(name):
    return lambda result: result[name]


COAL = {"fuel.name": "coal-south-africa"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "measure", "threshold", "name", "quiet", "said", "others"),
    [
        (
            "flow-across-tubes-out-of-range",
            reynolds_across,
            1000,
            "economizer.tubes_wide",
            100,
            600,
            {"economizer.rows": 1},
        ),
        ("flow-within-tubes-out-of-range", reynolds_within, 3000, "economizer.circuits", 1000, 2000, {}),
        ("few-circuits", water_flux, 2500, "economizer.circuits", 10, 6, {}),
        ("few-fins", area_ratio, 3, "economizer.fin_height", 12, 6, FINS),
        ("small-furnace", named("furnace.heat_release"), 360, "furnace.height", 10, 6, {}),
        ("small-grate", named("furnace.grate_release"), 4500, "furnace.grate_area", 25, 18, {}),
        ("very-large-furnace", named("furnace.heat_release"), 24, "furnace.depth", 30, 45, {}),
        ("small-furnace", named("furnace.heat_release"), 180, "furnace.height", 20, 10, COAL),
        ("very-large-furnace", named("furnace.heat_release"), 12, "furnace.depth", 40, 60, COAL | {"furnace.width": 9}),
    ],
)
def test_a_threshold_of_a_result(code, measure, threshold, name, quiet, said, others):
    """`quiet` and `said` are two values of the input `name`, between which the `measure` passes its threshold."""
    crossing = brentq(lambda value: measure(solve(others | {name: value})) - threshold, quiet, said, rtol=1e-3)
    step = 0.01 * crossing if said > quiet else -0.01 * crossing
    assert not is_said(code, others | {name: crossing - step})
    assert is_said(code, others | {name: crossing + step})


@pytest.mark.parametrize(
    ("code", "quiet", "said"),
    [("heating-steam-too-cool", 120.1, 120.3), ("steam-air-heater-would-cool-fans-air", 27.5, 26.0)],
)
def test_a_steam_air_heater_warms_from_the_fans_air_to_the_steam(code, quiet, said):
    """Steam at 2 bar condenses at 120.21 °C. The fan adds 1.8 kPa at 81 %, which warms the air from 25 to 26.9 °C."""
    assert not is_said(code, {"steam_air_heater.air_out": quiet})
    assert is_said(code, {"steam_air_heater.air_out": said})


@pytest.mark.parametrize(
    ("code", "loss", "name", "quiet", "said"),
    [
        ("bank-chokes-gas", "economizer.draught_loss", "economizer.transverse_pitch", 65, 61),
        ("air-heater-chokes-air", "air_heater.air_loss", "air_heater.passes", 5, 7),
        ("air-heater-chokes-gas", "air_heater.draught_loss", "air_heater.rows", 4, 3),
    ],
)
def test_a_loss_of_20_kpa_is_refused(code, loss, name, quiet, said):
    assert 10_000 < solve({name: quiet})[loss] < 20_000
    assert is_said(code, {name: said})


@pytest.mark.slow
def test_the_steam_must_take_all_that_the_furnace_radiates():
    """The steam takes 11.8 MW to reach 400 °C, and each m² of the exit radiates about 72 kW."""
    without_rows = catalogue.paths()["typical-tubes"].read_text("utf-8").replace("rows = 7\n", "")
    design = parse(without_rows, "design").set(GIVEN | {"steam.temperature": 400})
    assert bagasse.solve(design.set({"furnace.exit_area": 155}))["superheater.rows"] > 0
    with pytest.raises(bagasse.InfeasibleError) as refusal:
        bagasse.solve(design.set({"furnace.exit_area": 175}))
    assert "too-much-furnace-radiation" in repr(refusal.value.message)


@pytest.mark.slow
def test_a_furnace_has_no_exit_to_a_superheater_that_is_not_drawn():
    box = {"furnace.width": 9, "furnace.depth": 7, "furnace.height": 21}
    result = bagasse.solve(case("plain", box))
    assert result["furnace.area"] == pytest.approx(2 * (9 + 7) * 21 + 9 * 7)
    assert result["furnace.radiation"] == 0
