"""What an optimum pays for draught and for auxiliary steam."""

import pytest
from boilers import UNSIZED, case, solve
from pytest import approx

import bagasse
from bagasse.cases.reading import parse

PRICES = {
    "optimize.hours": "4000 h",
    "optimize.fuel_price": 15,
    "optimize.economizer.price": 120,
    "optimize.air_heater.price": 70,
    "optimize.bank.price": 150,
}


def codes(result):
    return [notice["code"] for notice in result.notices]


@pytest.mark.slow
def test_dearer_power_buys_slower_gas_and_the_limits_hold():
    held = {"attemperator.spray": "free", "steam.temperature": 380}
    cheap, dear = (
        bagasse.optimize(case("typical-tubes", PRICES | held | {"optimize.power_price": price})) for price in (1, 120)
    )
    assert (cheap["bank.gas_velocity"], cheap["economizer.gas_velocity"]) == approx((15, 15), abs=1e-3)
    assert (dear["economizer.gas_velocity"] < 12, dear["induced_fan.power"] < cheap["induced_fan.power"]) == (
        True,
        True,
    )
    assert dear["cost.power"] == approx((dear["forced_fan.power"] + dear["induced_fan.power"]) * 4 * 120)
    neighbours = [
        bagasse.solve(dear.case.set({name: value * step}))
        for name, value in dear.optimum["varied"].items()
        for step in (0.95, 1.05)
    ]
    allowed = [r for r in neighbours if "economizer-near-steaming" not in codes(r)]
    assert (len(allowed) > 6, min(r["cost.total"] for r in allowed) > dear["cost.total"] - 1e-3) == (True, True)


def test_a_steam_air_heaters_steam_is_paid_for():
    r = solve("typical-tubes", PRICES | {"steam_air_heater.air_out": 90, "steam_air_heater.pressure": "3 bar"})
    tonnes = r["steam_air_heater.duty"] / (r["efficiency.lhv"] / 100 * r["fuel.lhv"]) * 3.6 * 4000
    assert r["cost.total"] - r["cost.fuel"] - r["cost.surfaces"] == approx(15 * tonnes)


def test_surface_that_costs_no_draught_is_warned_of():
    prices = PRICES | UNSIZED | {"optimize.power_price": 60, "optimize.economizer.price": 10}
    assert "added-surface-without-draught" in codes(bagasse.optimize(case("arrangement-1", prices)))


FANS = {"forced_fan.other_loss": 1000, "induced_fan.other_loss": 600}
LOSSES = {"air_heater.draught_loss": 350, "air_heater.air_loss": 800, "air_heater.leakage": 8}


def plain(more):
    lines = {
        "fuel.name": "hugot",
        "air.excess": "25 %",
        "steam.flow": "100 t/h",
        "steam.pressure": "3.1 MPa",
        "steam.temperature": 400,
        "feedwater.temperature": 105,
        "steam_generator.gas_out": 440,
        "economizer.area": 1200,
    }
    return parse("\n".join(f"{name} = {value!r}" for name, value in (lines | FANS | more).items()), "plain")


def test_a_unit_of_no_size_neither_leaks_nor_loses_draught():
    absent = bagasse.solve(plain({"gas_path": ["air_heater", "economizer"], "air_heater.area": 0} | LOSSES))
    without = bagasse.solve(plain({"gas_path": ["economizer"]}))
    for name in ("fuel.flow", "stack.temperature", "stack.excess_air", "forced_fan.power", "induced_fan.power"):
        assert absent[name] == approx(without[name]), name


@pytest.mark.slow
@pytest.mark.parametrize("price", [70, 400, 700, 4000])
def test_an_optimum_is_no_dearer_than_that_without_its_leaking_air_heater(price):
    prices = {name: value for name, value in PRICES.items() if "bank" not in name and "air_heater" not in name}
    prices |= {"optimize.power_price": 60, "optimize.air_heater.price": price}
    both = plain({"gas_path": ["air_heater", "economizer"], "air_heater.area": 1900} | LOSSES | prices)
    without = bagasse.optimize(plain({"gas_path": ["economizer"]} | prices))
    assert bagasse.optimize(both)["cost.total"] <= without["cost.total"] * (1 + 1e-7)


def test_sizing_at_another_load_says_what_the_given_losses_are_then_for():
    boiler = plain({"gas_path": ["economizer"]})
    for changes, is_warned in (({}, False), ({"steam.flow": "70 t/h"}, True)):
        notices = bagasse.solve(bagasse.size(boiler.set(changes))).notices
        names = [name for n in notices if n["code"] == "draught-losses-at-changed-flow" for name in n["names"]]
        assert ("induced_fan.other_loss" in names) == is_warned


@pytest.mark.slow
def test_a_search_says_where_it_passes_the_cases_own_bounds():
    prices = {name: value for name, value in PRICES.items() if "bank" not in name}
    boiler = plain({"gas_path": ["economizer"], 'optimize.vary."economizer.area"': [1100, 1300]} | prices)
    (scheme,) = (each for each in bagasse.search(boiler) if each.order == ("economizer",))
    assert scheme.result["economizer.area"] > 1300
    assert "search-outside-own-bounds" in codes(scheme.result)
