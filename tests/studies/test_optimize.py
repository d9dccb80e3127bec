from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from boilers import POUNCE, case, solve
from CoolProp.CoolProp import PropsSI
from pytest import approx

import bagasse
from bagasse.cases import catalogue
from bagasse.cases.case import case_of, definition_of
from bagasse.cases.reading import parse

pytestmark = pytest.mark.slow


@cache
def best(number):
    return bagasse.optimize(case(f"retal-scheme-{number}"))


def with_goal(name, table):
    return parse(catalogue.paths()[name].read_text("utf-8") + table, name)


def within_limits(table, number):
    """The limits, written out again from the results alone."""
    allowed = table["status"] == "solved"
    for name in table:
        if name.endswith(".approach"):
            allowed &= table[name].between(2, 5) if name.startswith("dryer") else table[name] >= 10
    allowed &= table["economizer.water_out"] <= table["steam_generator.drum_temperature"] - 20
    if number == 5:
        return allowed & (table["dryer.moisture_out"] <= 45) & (table["economizer.gas_out"] >= 80)
    return allowed & (table["stack.temperature"] >= 80)


@pytest.mark.parametrize("number", [1, 2, 3, 4, 5])
def test_no_feasible_point_round_the_optimum_is_cheaper(number):
    result = best(number)
    steps = np.array([-12, -3, -0.5, -0.05, 0, 0.05, 0.5, 3, 12])
    table = bagasse.sweep(result.case, {name: value + steps for name, value in result.optimum["varied"].items()})
    costs = table["cost.total"][within_limits(table, number)]
    assert len(costs) > 10
    assert costs.min() >= result["cost.total"] - 0.01
    assert costs.min() <= result["cost.total"] + 25


@pytest.mark.parametrize(("stack", "generator", "air"), [(200, 400, 40), (85, 240, 150), (60, 590, 290)])
def test_several_starts_agree(stack, generator, air):
    start = {"stack.temperature": stack, "steam_generator.gas_out": generator, "air_heater.air_out": air}
    assert bagasse.optimize(case("retal-scheme-3", start)).optimum["varied"] == approx(
        best(3).optimum["varied"], abs=1e-3
    )


def test_both_routes_find_the_same_optimum():
    assert bagasse.optimize(case("retal-scheme-3"), POUNCE)["cost.total"] == approx(best(3)["cost.total"], rel=1e-8)


def test_cost_is_barrosos_eq_9():
    r = solve("retal-scheme-5", {"optimize.dryer.exponent": 0.7, "optimize.dryer.reference_size": 200})
    prices = {"superheater": 87, "bank": 32, "air_heater": 16, "economizer": 26}
    dryer = 300 * 200 * (r["dryer.volume"] / 200) ** 0.7
    surfaces = 0.26 * 134 * r["furnace.area"] + 0.28 * (sum(p * r[f"{n}.area"] for n, p in prices.items()) + dryer)
    assert r["cost.surfaces"] == approx(surfaces, rel=1e-4)
    assert r["cost.fuel"] == approx(690_000 * r["fuel.flow"] * 7738 / 41_868, rel=1e-4)
    by_tonne = solve("retal-scheme-5", {"optimize.fuel_price": 10, "optimize.hours": "100 days"})
    assert by_tonne["cost.fuel"] == approx(10 * 3.6 * 2400 * by_tonne["fuel.flow"])


def test_a_limits_price_is_what_easing_it_gains():
    (limit,) = best(4).optimum["binding"]
    assert "steaming_margin" in limit["limit"]
    eased = bagasse.optimize(case("retal-scheme-4", {"optimize.steaming_margin": 19.9}))
    assert limit["price"] == approx((best(4)["cost.total"] - eased["cost.total"]) / 0.1, rel=0.01)


def test_a_sweep_optimises_at_each_point():
    table = bagasse.sweep(case("retal-scheme-2"), {"optimize.oil_price": [25, 53.24, 90]}, optimize=True)
    assert table["stack.temperature"].is_monotonic_decreasing
    assert table["cost.total"][1] == approx(best(2)["cost.total"])
    held = bagasse.sweep(case("retal-scheme-2"), {"stack.temperature": [85, 92, 110]}, optimize=True)
    assert held["status"].tolist() == ["infeasible", "solved", "solved"]
    assert (held["cost.total"][1:] > best(2)["cost.total"]).all()


def test_any_result_can_be_the_objective():
    goal = '\n[optimize]\nmaximize = "efficiency.exergy"\nvary."steam.pressure" = ["2 MPa", "14 MPa"]\n'
    r = bagasse.optimize(with_goal("arrangement-2", goal + 'limits."bank.approach" = { min = 90 }'))
    assert r["steam.pressure"] == approx(PropsSI("P", "T", 400.9 - 90 + 273.15, "Q", 0, "IF97::Water") / 1e6)
    assert r.origins["steam.pressure"] == "optimised"


def test_limits_that_cannot_be_met_are_named():
    with pytest.raises(bagasse.InfeasibleError, match=r"efficiency\.lhv.* at least 99 %") as missed:
        bagasse.optimize(with_goal("retal-scheme-4", '"efficiency.lhv" = { min = 99 }'))
    assert missed.value.code == "no-design-within-limits"
    with pytest.raises(bagasse.InputError) as unpriced:
        bagasse.optimize(case("arrangement-2"))
    assert unpriced.value.code == "cost-without-prices"


def test_the_search_finds_each_shipped_scheme_and_ranks_them():
    schemes = bagasse.search(case("retal-scheme-3"))
    costs = {scheme.order: scheme.result["cost.total"] for scheme in schemes}
    assert len(costs) == 15
    assert list(costs.values()) == approx(sorted(costs.values()))
    assert costs["economizer", "air_heater"] == approx(best(3)["cost.total"])
    assert costs["air_heater", "economizer"] == approx(best(2)["cost.total"])
    assert costs["air_heater", "economizer", "air_heater_2"] == approx(best(1)["cost.total"])


def test_left_free_the_dryer_dries_nothing():
    scheme = definition_of(case("retal-scheme-5"))
    free = bagasse.optimize(case_of(replace(scheme, goal=replace(scheme.goal, limits={}))))
    assert free["dryer.evaporation"] == approx(0, abs=1e-4)
    assert best(3)["cost.total"] < free["cost.total"] < best(5)["cost.total"]


def test_a_retrofit_is_priced_against_what_exists():
    r = bagasse.optimize(
        case(
            "arrangement-2",
            {
                "optimize.fuel_price": 20,
                "optimize.hours": 4000,
                "air_heater.existing": 7000,
                "economizer.existing": 1000,
            },
        )
    )
    built = {"air_heater.area": 7000, "economizer.area": 1000}
    before, retrofit = solve("arrangement-2", built), r.optimum["retrofit"]
    assert [r[name] for name in ("furnace.area", "bank.area")] == approx([before["furnace.area"], before["bank.area"]])
    prices = {"furnace": 134, "superheater": 87, "bank": 32, "air_heater": 16, "economizer": 26}
    capital = sum(price * max(r[f"{n}.area"] - before[f"{n}.area"], 0) for n, price in prices.items())
    saved = before["fuel.flow"] - r["fuel.flow"]
    assert r["air_heater.area"] >= 7000
    assert retrofit["added"]["economizer.area"] == approx(r["economizer.area"] - 1000)
    assert (retrofit["fuel_saved"], retrofit["payback"]) == approx(
        (saved, capital / (saved * 3.6 * 4000 * 20)), rel=1e-5
    )


def test_a_retrofit_reports_and_reads_back(cli):
    options = "--set", "economizer.existing=300 m2", "--report", "r.html", "-o", "best.toml", "--json"
    first, again = cli("optimize", "retal-scheme-4", *options).json, cli("optimize", "best.toml", "--json").json
    assert first["optimum"]["retrofit"]["added"]["bank.area"] == 0
    assert again["optimum"]["varied"] == approx(first["optimum"]["varied"], abs=1e-3)


def test_an_optimum_may_rest_on_a_unit_of_no_size():
    r = bagasse.optimize(case("retal-scheme-1", {"optimize.air_heater.exponent": 0.8}))
    assert r["air_heater_hot.area"] == approx(0, abs=0.01)


@pytest.mark.parametrize("exhaust", [0.25, 0.008])
def test_turbine_matches_coolprop(exhaust):
    def expand(h, start, end):
        """IAPWS-95, whose inverses are exact."""
        entropy = PropsSI("S", "P", start * 1e6, "H", h, "Water")
        return h - 0.8 * (h - PropsSI("H", "P", end * 1e6, "S", entropy, "Water"))

    changes = {
        "turbine.exhaust_pressure": f"{exhaust} MPa",
        "turbine.extraction_pressure": "1 MPa",
        "turbine.extraction": 30,
    }
    r, live = solve("steam-conditions", changes), PropsSI("H", "P", 2.85e6, "T", 673.15, "Water")
    middle = expand(live, 2.85, 1)
    last = expand(middle, 1, exhaust)
    assert r["turbine.power"] == approx(12.5 * (live - middle + 0.7 * (middle - last)) / 1e3, rel=2e-4)
    quality = PropsSI("Q", "P", exhaust * 1e6, "H", last, "Water")
    assert r["turbine.exhaust_quality"] == approx(100 * quality if quality >= 0 else 100, abs=0.02)
    assert r["turbine.specific_power"] == approx(r["turbine.power"] / (3.6 * r["fuel.flow"]))


def test_pressure_brings_power_with_diminishing_returns_and_no_efficiency():
    table = bagasse.sweep(
        case("steam-conditions", {"steam.entropy": 6.802}), {"steam.pressure": np.linspace(3, 10.6, 8)}
    )
    assert np.ptp(table["efficiency.lhv"]) < 0.3
    for name in ("efficiency.exergy", "turbine.specific_power"):
        assert (np.diff(table[name]) > 0).all()
        assert (np.diff(table[name], 2) < 0).all()
