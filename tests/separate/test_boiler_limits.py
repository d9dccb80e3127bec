"""Each warning and refusal of a boiler begins where the manual says, as the separate calculation finds that place."""

from math import exp

import pytest
from scipy.optimize import brentq

import bagasse
from separate.calculate_boiler import Boiler
from separate.calculate_properties import ATMOSPHERE, LATENT_HEAT, Water, boiling_point, humid_air
from separate.cases_boiler import (
    BARE,
    BY_READINGS,
    BY_WET_ENTHALPY,
    CROSSED,
    FULL,
    SATURATED,
    SPRAY_SHUT,
    TESTED,
    WET,
    Design,
    as_case,
    by_hand,
    givens,
    rated,
)

# The steam generator is one block, and no recovery unit can refuse the case first.
BLOCK = Design(["air_heater"], TESTED.tables | {"fuel": BARE.tables["fuel"]})
BLOCK = BLOCK.changed({"steam_generator.gas_out": 330.0, "air_heater.gas_out": 325.0})


def codes(design, values):
    """Return the codes of a case's warnings, or the code of its refusal."""
    try:
        result = bagasse.solve(as_case(design, values))
    except bagasse.BagasseError as error:
        return [error.code]
    return [notice["code"] for notice in result.notices]


def assert_begins(code, design, name, threshold, step, swaps=None):
    """Assert that the message comes one `step` past the threshold, and not one step before."""
    values = givens(design, swaps or {})
    assert code in codes(design, values | {name: threshold + step})
    assert code not in codes(design, values | {name: threshold - step})


def where_zero(margin, design, name, low, high):
    """Return the value of an input at which a margin of the separate calculation's results is zero."""

    def at(value):
        changed = design.changed({name: value})
        return margin(Boiler(changed.gas_path, changed.tables).results)

    return brentq(at, low, high, xtol=2e-4)


@pytest.mark.parametrize(
    ("code", "design", "name", "threshold", "step"),
    [
        ("preheated-air", BARE, "air.temperature", 70.0, 0.1),
        ("steam-unusually-hot", BARE, "steam.temperature", 600.0, 0.1),
        ("steam-below-saturation", BLOCK, "steam.temperature", boiling_point(4.2), -0.1),
        ("feedwater-would-be-steam", BLOCK, "feedwater.temperature", boiling_point(4.2) + 0.5, 0.05),
        (
            "gas-below-boiling-point",
            BLOCK.changed({"air_heater.gas_out": 240.0}),
            "steam_generator.gas_out",
            boiling_point(4.2),
            -0.1,
        ),
        (
            "gas-leaves-below-water",
            BLOCK.changed({"air_heater.gas_out": 100.0}),
            "steam_generator.gas_out",
            108.0,
            -0.1,
        ),
        ("drum-below-steam-pressure", FULL, "steam_generator.drum_pressure", 6.6, -0.01),
        ("water-below-drum-pressure", FULL, "steam_generator.drum_pressure", 7.4, 0.01),
        ("gas-would-warm-up", BARE, "air_heater.gas_out", 370.0, 0.1),
        ("temperatures-cross", SATURATED, "bank.gas_out", boiling_point(1.9), -0.1),
        ("set-point-below-saturation", FULL, "steam.temperature", boiling_point(6.6), -0.1),
        ("fuel-above-boiling-point", SATURATED, "dryer.fuel_out", boiling_point(ATMOSPHERE), 0.1),
        ("very-wet-fuel", BLOCK.changed({"fuel.moisture": 72.0}), "fuel.lhv", 3000.0, -2.0),
    ],
)
def test_a_message_begins_at_a_given_value(code, design, name, threshold, step):
    assert_begins(code, design, name, threshold, step)


def subcooling(results):
    return results["steam_generator.drum_temperature"] - results["economizer.water_out"]


def near_steaming(results):
    return subcooling(results) - 20


def past_boiling(results):
    """Return a measure that goes on through zero where the water starts to boil."""
    return subcooling(results) - results["economizer.steam_quality"]


def over_water_dew_point(results):
    return results["economizer.wall_temperature"] - results["stack.dew_point"] - 10


def over_acid_dew_point(results):
    return results["economizer.wall_temperature"] - results["stack.acid_dew_point"] - 10


def over_least_flame(results):
    return results["mixing.temperature"] - 800


def over_bound_moisture(results):
    return results["dryer.moisture_out"] - 10


def evaporation(results):
    return results["dryer.evaporation"]


def moisture_left(results):
    return results["dryer.moisture_out"]


@pytest.mark.parametrize(
    ("code", "design", "name", "margin", "span", "step"),
    [
        ("economizer-near-steaming", BARE, "steam.pressure", near_steaming, (0.5, 1.0), -0.002),
        ("economizer-steaming", BARE, "steam.pressure", past_boiling, (0.3, 0.6), -0.002),
        ("wall-near-dew-point", WET, "feedwater.temperature", over_water_dew_point, (60, 80), -0.1),
        (
            "wall-near-acid-dew-point",
            WET.changed({"economizer.gas_out": 200.0}),
            "feedwater.temperature",
            over_acid_dew_point,
            (120, 140),
            -0.1,
        ),
        ("cool-flame", BLOCK, "air.excess", over_least_flame, (100, 300), 0.2),
        ("very-dry-fuel", SATURATED, "bank.gas_out", over_bound_moisture, (300, 450), 0.3),
        ("past-bone-dry", SATURATED, "bank.gas_out", moisture_left, (400, 500), 0.3),
        ("dryer-cannot-warm-fuel", SATURATED, "dryer.gas_out", evaporation, (250, 285), 0.1),
    ],
)
def test_a_message_begins_where_a_result_passes_its_limit(code, design, name, margin, span, step):
    assert_begins(code, design, name, where_zero(margin, design, name, *span), step)


def test_an_economizer_that_steams_is_not_also_near_steaming():
    assert "economizer-near-steaming" not in codes(CROSSED, givens(CROSSED, {}))


def test_a_dryers_gas_may_come_near_saturation_but_not_pass_it():
    saturation = by_hand(BARE).results["dryer.saturation"]
    for _ in range(2):  # Drier fuel leaves less vapour in the gas, so the saturation temperature moves a little.
        saturation = by_hand(BARE.changed({"dryer.gas_out": saturation + 0.1})).results["dryer.saturation"]
    assert_begins("saturated-gas", BARE, "dryer.gas_out", saturation + 0.1, -0.02)
    assert_begins("gas-past-saturation", BARE, "dryer.gas_out", saturation, -0.05)


def test_a_dryer_that_only_warms_the_fuel_says_so():
    assert "dries-nothing" in codes(BARE, givens(BARE, {}) | {"dryer.gas_out": 163.0})
    assert "dries-nothing" not in codes(BARE, givens(BARE, {}) | {"dryer.gas_out": 140.0})


@pytest.mark.parametrize("side", [1, -1])
def test_heating_values_may_differ_by_a_tenth_of_the_latent_heat(side):
    fuel = by_hand(TESTED).fuel
    latent = LATENT_HEAT * (fuel.moisture + fuel.water_formed)
    threshold = fuel.lhv + latent * (1 + 0.1 * side)
    assert_begins("heating-values-disagree", TESTED, "fuel.hhv", threshold, side * 2.0, BY_READINGS)


@pytest.mark.parametrize(
    ("hydrogen", "oxygen", "is_coal"), [(4.0, 23.9, True), (4.0, 24.1, False), (5.9, 10.0, True), (6.1, 10.0, False)]
)
def test_a_grate_takes_cooler_air_if_the_fuel_is_coal(hydrogen, oxygen, is_coal):
    """Coal has under 0.4 kg of oxygen and under 0.1 kg of hydrogen for each kg of carbon. The air is near 200 °C."""
    analysis = {"carbon": 60.0, "hydrogen": hydrogen, "oxygen": oxygen, "ash": 40.0 - hydrogen - oxygen}
    design = BLOCK.changed({f"fuel.{name}": share for name, share in analysis.items()} | {"air_heater.gas_out": 200.0})
    assert ("air-too-hot-for-grate" in codes(design, givens(design, {}))) == is_coal


def test_one_pass_of_cross_flow_has_a_limit_that_counterflow_does_not_have():
    """An endless surface, with the gas mixed and the larger stream, has the effectiveness (1 − exp(−r))/r."""

    def to_spare(gas_out):
        design = CROSSED.changed({"cold_air.gas_out": gas_out, "cold_air.arrangement": "counter"})
        results = Boiler(design.gas_path, design.tables).results
        air_in = results["cold_air.air_in"]
        undiluted = 2 * results["cold_air.wall_temperature"] - air_in
        rise = results["cold_air.air_out"] - air_in
        ratio = (results["cold_air.gas_in"] - undiluted) / rise
        return (1 - exp(-ratio)) / ratio - rise / (results["cold_air.gas_in"] - air_in)

    assert_begins("beyond-one-cross-pass", CROSSED, "cold_air.gas_out", brentq(to_spare, 95, 165, xtol=0.01), -0.1)


def test_a_tests_stack_may_be_unusually_hot_or_cold():
    assert_begins("stack-unusually-hot", TESTED, "stack.temperature", 500.0, 0.1, BY_READINGS)
    assert_begins("stack-colder-than-feedwater", TESTED, "stack.temperature", 108.0, -0.1, BY_READINGS)


def test_gas_below_its_dew_point_is_refused():
    dew_point = by_hand(TESTED).results["stack.dew_point"]
    assert_begins("gas-below-dew-point", TESTED, "stack.temperature", dew_point, -0.1, BY_READINGS)


def test_steam_that_is_given_by_its_enthalpy_may_be_5_percent_wet():
    enthalpy = Water.saturated(1.3, 0.95).enthalpy
    assert_begins("wet-steam-by-enthalpy", WET, "steam.enthalpy", enthalpy, -1.0, BY_WET_ENTHALPY)


def test_air_holds_no_more_water_than_saturates_it():
    air = humid_air(1.0, 31.0, 1.0)
    ratio = air.mass / air.dry.mass - 1
    swaps = {"air.humidity": "air.humidity_ratio"}
    assert_begins("air-holds-too-much-water", BLOCK, "air.humidity_ratio", ratio, 1e-4, swaps)


def test_too_little_air_is_refused():
    least = by_hand(BLOCK).least_air.flow
    assert_begins("too-little-air", BLOCK, "air.flow", least, -0.02, {"air.excess": "air.flow"})


def test_steam_is_too_cool_only_when_the_spray_is_shut():
    values = givens(SPRAY_SHUT, rated(SPRAY_SHUT) | {"air.excess": "stack.co2"})
    assert "steam-too-cool" in codes(SPRAY_SHUT, values | {"steam.temperature": 385.1})
    assert "steam-too-cool" not in codes(SPRAY_SHUT, values | {"steam.temperature": 384.9})


def optimum(design, vary, settings):
    """Return the results of the most efficient boiler, with one value varied."""
    name, low, high = vary
    changes = {"optimize.maximize": "efficiency.lhv", f"optimize.vary.{name}": [low, high]} | settings
    return bagasse.optimize(as_case(design, givens(design, {})).set(changes)).values


def coolest_stack(**margins):
    """Return the results where the economizer cools the gas as far as these margins allow."""
    loose = {"acid_margin": 0, "dew_margin": 0, "approach": 1, "steaming_margin": 1}
    settings = {f"optimize.{name}": margin for name, margin in (loose | margins).items()}
    return optimum(WET, ("economizer.gas_out", 90, 200), settings)


def test_an_optimum_keeps_its_margins_from_acid_and_between_the_streams():
    acid = coolest_stack(acid_margin=25)
    assert acid["stack.temperature"] == pytest.approx(by_hand(WET).results["stack.acid_dew_point"] + 25, abs=0.03)
    ends = coolest_stack(approach=33)
    assert ends["economizer.gas_out"] == pytest.approx(ends["economizer.water_out"] + 33, abs=1e-3)


@pytest.mark.slow
def test_an_optimum_keeps_its_margins_from_dew_and_from_steaming():
    dew = coolest_stack(dew_margin=90)
    assert dew["stack.temperature"] == pytest.approx(by_hand(WET).results["stack.dew_point"] + 90, abs=1e-3)
    steaming = coolest_stack(steaming_margin=80)
    assert steaming["economizer.water_out"] == pytest.approx(boiling_point(1.5) - 80, abs=1e-3)


@pytest.mark.slow
def test_an_optimum_keeps_the_least_excess_air():
    assert optimum(BLOCK, ("air.excess", 5, 80), {})["air.excess"] == pytest.approx(20, abs=1e-3)
