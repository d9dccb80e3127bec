"""Where the model has a corner or a level stretch, optima and freed inputs are still true. Sweeps are the check."""

from pathlib import Path

import numpy as np
import pytest
from boilers import case, rated
from pytest import approx

import bagasse
from bagasse.cases.reading import parse
from bagasse.messages import message_of

SATURATED, SPRAYED = (
    (Path(__file__).parents[1] / "data" / "solving" / f"{name}.toml").read_text("utf-8")
    for name in ("saturated", "sprayed")
)


def boiler(lines=SATURATED, changes=None):
    return parse(lines, "boiler").set(changes or {})


def limits_of(best):
    return [message_of(line["limit"]) for line in best.optimum["binding"]]


def edge_of_the_spray():
    table = bagasse.sweep(boiler(SPRAYED), {"steam.flow": np.linspace(9, 11, 401)}, ["attemperator.spray"])
    return table["steam.flow"][table["attemperator.spray"] > 1e-9].min()


@pytest.mark.slow
def test_an_optimum_at_the_end_of_a_fit():
    goal = '[optimize]\nmaximize = "efficiency.lhv"\nvary = { "air.excess" = [20, 100] }'
    own = boiler(SATURATED + goal, {"combustion.response": "barroso", "steam.flow": "13 t/h"})
    best, table = bagasse.optimize(own), bagasse.sweep(own, {"air.excess": np.linspace(20, 100, 161)})
    assert best["efficiency.lhv"] == approx(table["efficiency.lhv"].max(), abs=1e-6)
    assert "optimum-on-corner" in [notice["code"] for notice in best.notices]


@pytest.mark.slow
def test_a_corner_that_is_cheaper_than_a_smooth_optimum():
    vary = '{ "air.excess" = [20, 100], "economizer.area" = [0, 3000], "air_heater.area" = [0, 5000] }'
    goal = f'[optimize]\nhours = "4000 h"\nfuel_price = 15\nvary = {vary}'
    own = boiler(SATURATED + goal, {"combustion.response": "barroso"})
    held = bagasse.sweep(own, {"air.excess": [30, 40, 47, 55, 60, 70]}, ["cost.total"], optimize=True)
    assert bagasse.optimize(own)["cost.total"] <= held["cost.total"].min() * (1 + 1e-6)


@pytest.mark.parametrize("most", ["120 t/h", "400 t/h"])
@pytest.mark.slow
def test_the_least_load_that_holds_the_steam_temperature(most):
    goal = f'''[optimize]
minimize = "steam.flow"
vary = {{ "steam.flow" = ["10 t/h", "{most}"] }}
limits = {{ "attemperator.shortfall" = {{ max = "0 K" }} }}'''
    best = bagasse.optimize(boiler(SPRAYED + goal))
    assert best["steam.flow"] == approx(edge_of_the_spray(), abs=0.006)
    (limit,) = limits_of(best)
    assert (limit.code, limit.names, limit.fields["bound"].value) == ("limit-at-most", ["attemperator.shortfall"], 0)


def test_a_level_limit_that_does_not_bind_has_no_price():
    goal = """[optimize]
hours = "4000 h"
fuel_price = 15
vary = { "air_heater.area" = [0, 5000] }
limits = { "attemperator.shortfall" = { max = "0 K" } }"""
    best = bagasse.optimize(boiler(SPRAYED + goal, {"superheater.area": 780}))
    assert best["attemperator.spray"] > 0.01
    assert not any("attemperator.shortfall" in limit.names for limit in limits_of(best))


def test_a_level_stretch_is_given_with_its_true_end():
    with pytest.raises(bagasse.InputError) as refusal:
        bagasse.solve(boiler(SPRAYED, {"steam.flow": "free", "attemperator.spray": "0 kg/s"}))
    assert refusal.value.code == "target-met-over-a-range"
    assert "steam.flow" in refusal.value.names
    assert refusal.value.message.fields["spans"].items[0].high == approx(edge_of_the_spray(), abs=0.01)


@pytest.mark.parametrize(
    ("inputs", "results", "others"),
    [
        ({"steam.pressure": "0.8 MPa"}, ["economizer.water_out"], {"economizer.area": 1500}),  # which steams
        ({"bank.gas_exponent": 0.8}, ["bank.gas_out"], {"steam.flow": "20 t/h"}),
        ({"bank.u": 22.3, "air.excess": 49}, ["air_heater.air_out", "economizer.water_out"], {}),
        ({"fuel.moisture": 47}, ["scrubber.gas_out"], {"scrubber.draught_loss": 0}),
    ],
)
def test_inputs_come_back_from_their_results(inputs, results, others):
    forward = bagasse.solve(boiler(changes=others | inputs))
    back = bagasse.solve(boiler(changes=others).set(dict.fromkeys(inputs, "free") | {n: forward[n] for n in results}))
    assert [back[name] for name in inputs] == approx([forward[name] for name in inputs], rel=1e-5)


def test_two_results_that_say_the_same_are_named():
    forward = bagasse.solve(boiler())
    given = {name: forward[name] for name in ("efficiency.lhv", "stack.temperature")}
    with pytest.raises(bagasse.InputError) as refusal:
        bagasse.solve(boiler(changes={"air_heater.u": "free", "economizer.u": "free"} | given))
    cause = refusal.value.message.fields["cause"]
    assert cause.code == "target-follows-from-targets"
    assert set(cause.names) == set(given)


@pytest.mark.parametrize("warmth", [35, 70, 95])
def test_a_huge_dryer_saturates_its_gas_however_warm_the_fuel(warmth):
    result = bagasse.solve(rated("arrangement-4").set({"dryer.volume": 1e5, "fuel.temperature": warmth}))
    over = result["dryer.gas_out"] - result["stack.dew_point"]
    assert over == approx(0, abs=1e-3) if warmth > result["dryer.gas_out"] else 0 < over < 1


def test_a_refusal_shows_enough_digits_to_be_true():
    own = case("steam-conditions", {"turbine.exhaust_pressure": "15 kPa"})
    with pytest.raises(bagasse.InfeasibleError, match=r"cannot be 53\.97 °C.* 53\.9703 to "):
        bagasse.solve(own.set({"turbine.efficiency": "free", "turbine.exhaust_temperature": 53.97}))


def test_a_price_is_for_a_difference_in_the_readers_units():
    goal = '[optimize]\nmaximize = "efficiency.exergy"\nvary = { "steam.pressure" = ["1.5 MPa", "2 MPa"] }'
    best = bagasse.optimize(boiler(SATURATED + goal))
    (in_si,) = best.optimum["binding"]
    (in_metric,) = best.to_dict("metric")["optimum"]["binding"]
    assert (in_si["per"], in_metric["per"]) == ("MPa", "bar")  # the bound is in barg, but its easing is not
    assert "18.986" in in_metric["limit"]
    assert "barg" in in_metric["limit"]
    assert in_metric["price"] == approx(in_si["price"] / 10)


def test_a_surface_that_is_built_has_no_price_but_a_chosen_bound_has():
    goal = '[optimize]\nhours = "4000 h"\nfuel_price = 0.01\nvary = { "air_heater.area" = [400, 5000] }'
    for changes, has_price in (({}, True), ({"air_heater.existing": 400}, False)):
        best = bagasse.optimize(boiler(SATURATED + goal, changes))
        (line,) = best.optimum["binding"]
        assert limits_of(best)[0].names == ["air_heater.area"]
        assert (line["price"] is not None) == has_price


def test_limits_that_no_design_meets_are_named():
    goal = """[optimize]
maximize = "efficiency.lhv"
vary = { "air_heater.area" = [0, 200] }
limits = { "efficiency.lhv" = { min = 97 } }"""
    with pytest.raises(bagasse.InfeasibleError) as refusal:
        bagasse.optimize(boiler(SPRAYED + goal))
    assert refusal.value.code == "no-design-within-limits"
    assert "efficiency.lhv" in refusal.value.names
