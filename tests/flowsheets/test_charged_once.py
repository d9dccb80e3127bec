"""A mill pays for each fan once, and values each fuel of a blend by its own heat."""

from functools import cache

import pytest
from pytest import approx

import bagasse
from bagasse.cases.reading import parse

FANS = {"forced_fan.other_loss": "2500 Pa", "induced_fan.other_loss": "1800 Pa"}
BLEND = """
gas_path = []
mill = {cane_flow = "300 t/h", bagasse = "28 %", power_demand = "13 kWh/t"}
process = {pressure = "2.5 bar", demand = "520 kg/t", return_temperature = "95 °C"}
turbine = {efficiency = "70 %"}
fuel = {blend = ["coal", "bagasse"]}
bagasse = {name = "hugot", moisture = "50 %", share = "90 %"}
coal = {name = "coal-south-africa"}
steam = {pressure = "22 bar", temperature = "320 °C"}
stack = {temperature = "220 °C", oxygen = "7 %"}
optimize = {hours = 4000, power_price = 50, oil_price = 54.41}
"""


@cache
def mill(word=None):
    changes = {"mill.includes_fans": word} if word else {}
    return bagasse.load("mill-old").set(FANS | changes)


def about_fans(result):
    codes = ("fans-maybe-charged-twice", "fans-in-mill-demand", "fans-not-charged", "boiler-lacks-mill-fans")
    return {notice["code"]: notice["text"] for notice in result.notices if notice["code"] in codes}


def before_fans(result):
    return result["power.gross"] - result["pump.power"] - result["mill.power"]


def test_a_mills_demand_pays_for_the_fans_of_a_boiler_that_is_put_in_it():
    case = bagasse.load("typical-tubes").in_mill(bagasse.load("mill-old")).set({"mill.cane_flow": "190 t/h"})
    result = bagasse.solve(case)
    assert result["power.export"] == approx(before_fans(result))
    assert result["power.export_per_cane"] == approx(15.82, abs=0.01)  # by a separate calculation
    assert "is 14.65 kWh/t and not 15.82 kWh/t" in about_fans(result)["fans-in-mill-demand"]
    assert result["plant.efficiency.exergy"] == approx(result["plant.efficiency.by_losses"])


def test_fans_that_are_added_to_a_mill_are_charged_and_both_exports_are_told():
    result = bagasse.solve(mill())
    fans = result["forced_fan.power"] + result["induced_fan.power"]
    assert result["power.export"] == approx(before_fans(result) - fans)
    told = about_fans(result)["fans-maybe-charged-twice"]
    assert f"is {before_fans(result) / 300:.4g} kWh/t and not {result['power.export_per_cane']:.4g} kWh/t" in told
    assert '"both"' in told
    assert about_fans(bagasse.solve(mill().set({"mill.power_demand": 0}))) == {}


def test_a_mill_that_says_none_is_not_warned():
    assert about_fans(bagasse.solve(mill("none"))) == {}


def test_only_an_assumed_word_is_told_even_after_saving(tmp_path):
    assert about_fans(bagasse.solve(mill("forced"))) == {}
    bagasse.save(mill("forced assumed"), tmp_path / "mill.toml")
    assert list(about_fans(bagasse.solve(bagasse.load(tmp_path / "mill.toml")))) == ["fans-in-mill-demand"]


def test_only_the_included_fan_is_spared_and_never_by_more_than_the_demand():
    result = bagasse.solve(mill("forced"))
    assert result["power.export"] == approx(before_fans(result) - result["induced_fan.power"])
    small = bagasse.solve(mill("forced").set({"mill.power_demand": "0.1 kWh/t"}))
    assert small["power.export"] == approx(result["power.export"] + result["mill.power"] - result["forced_fan.power"])


@pytest.mark.parametrize(("fans", "word"), [(FANS, "none"), ({"forced_fan.other_loss": 900}, "induced"), ({}, "both")])
def test_a_mill_includes_the_fans_that_it_has_no_table_for(fans, word):
    case = bagasse.load("typical-tubes").in_mill(bagasse.load("mill-old").set(fans))
    assert case.givens["mill.includes_fans"] == word


@pytest.mark.slow
def test_a_fan_that_nothing_pays_for_is_told_once():
    boiler = bagasse.load("arrangement-2")
    assert list(about_fans(bagasse.solve(boiler.in_mill(mill())))) == ["boiler-lacks-mill-fans"]
    assert about_fans(bagasse.solve(boiler.in_mill(mill("both")))) == {}
    with_one_fan = bagasse.solve(boiler.set({"forced_fan.other_loss": 900}).in_mill(mill()))
    assert list(about_fans(with_one_fan)) == ["fans-not-charged"]


def test_each_fuel_of_a_blend_is_worth_the_oil_that_has_its_own_heat():
    result = bagasse.solve(parse(BLEND, "blend"))
    per_kilowatt = 3600 * 4000 / 41_868 / 1000 * 54.41  # a year's tonnes of oil for 1 kW, at their price
    assert result["cost.bagasse_sales"] == approx(result["mill.bagasse_surplus"] * result["bagasse.lhv"] * per_kilowatt)
    assert result["cost.support_fuel"] == approx(result["coal.flow"] * result["coal.lhv"] * per_kilowatt)
    assert result["cost.fuel"] == approx(result["fuel.flow"] * result["fuel.lhv"] * per_kilowatt)
    assert "support-fuel-priced-as-oil" in [notice["code"] for notice in result.notices]
