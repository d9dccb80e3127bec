"""A user may give any name to a fuel, a unit, a wall or a place of refuse, and the answer stays the same."""

import json
from functools import cache
from itertools import pairwise

import pytest
from pyomo.core import Block, ConcreteModel, value
from pytest import approx

import bagasse
from bagasse.cases.case import definition_of
from bagasse.cases.catalogue import paths
from bagasse.cases.names import canonical
from bagasse.cases.reading import parse
from bagasse.flowsheets.vocabulary import RESERVED, USABLE_AS_OWN_NAMES
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.terms import synonyms

BLEND = """
gas_path = []
fuel = {blend = ["FIRST", "SECOND"]}
"FIRST" = {name = "hugot"}
"SECOND" = {name = "coal-south-africa", share = "10 %"}
stack = {oxygen = "6 %", temperature = "210 °C"}
"""
BOILER = """
gas_path = ["UNIT"]
fuel = {blend = ["FUEL", "the_coal"]}
"FUEL" = {name = "hugot"}
the_coal = {name = "coal-south-africa", share = "10 %"}
"UNIT" = {type = "economizer", gas_out = "210 °C"}
air = {excess = "30 %"}
steam = {flow = "100 t/h", pressure = "3 MPa", temperature = "400 °C"}
feedwater = {temperature = "105 °C"}
steam_generator = {gas_out = "400 °C"}
[refuse."PLACE"]
carbon = "20 %"
[wall."PLACE"]
area = "900 m2"
temperature = "60 °C"
[optimize]
hours = "4000 h"
oil_price = 400
power_price = 50
"UNIT".price = 100
"""
PLAIN = {"UNIT": "the_unit", "FUEL": "the_fuel", "PLACE": "the_place"}


def filled(text, names):
    for placeholder, name in names.items():
        text = text.replace(placeholder, name)
    return parse(text, "own")


@cache
def plain():
    return bagasse.solve(filled(BOILER, PLAIN))


def every_word():
    """Every part of a dotted name, every synonym for a table, and every attribute of a model or of a Pyomo block."""
    words = {*dir(ConcreteModel()), *synonyms.TABLES, "_program"}
    for case in paths():
        for name in definition_of(bagasse.load(case)).vocabulary:
            words.update(name.split("."))
    model = bagasse.build(filled(BOILER, PLAIN))
    for block in (model, model.fuel, model.combustion, model.steam_generator):
        for attribute in dir(block):
            words |= {attribute, attribute.removeprefix("refuse_").removeprefix("wall_")}
    unavailable = {*PLAIN.values(), "the_coal", *(RESERVED - USABLE_AS_OWN_NAMES)}
    return sorted({canonical(word) for word in words} - unavailable)


def check_names(fuel, unit):
    """The wall and the place of refuse take the fuel's name too, as they have tables of their own."""
    result = bagasse.solve(filled(BOILER, {"FUEL": fuel, "UNIT": unit, "PLACE": fuel}))
    assert result["efficiency.lhv"] == approx(plain()["efficiency.lhv"], rel=1e-9)
    if unit not in UNIT_TYPES:  # optimize.dryer.price is the price of all dryers, whatever else is named "dryer"
        assert result["cost.total"] == approx(plain()["cost.total"], rel=1e-9)
    assert result[f"{unit}.area"] == approx(plain()["the_unit.area"], rel=1e-9)
    assert result[f"{fuel}.flow"] == approx(plain()["the_fuel.flow"], rel=1e-9)
    assert result[f"refuse.{fuel}.carbon"] == approx(20)
    json.dumps(result.to_dict())


@pytest.mark.parametrize("name", ["fibre", "brix"])
def test_a_fuel_named_as_a_later_quantity_gives_what_release_0_1_0_gave(name):
    result = bagasse.solve(filled(BLEND, {"FIRST": name, "SECOND": "coal"}))
    assert result["efficiency.lhv"] == approx(87.3555, abs=5e-5)


@pytest.mark.parametrize(
    ("fuel", "unit"),
    [
        ("fibre", "oil"),
        ("out", "power"),
        ("index", "quantity"),
        ("mill", "name"),
        ("emission", "dust"),
        ("nox", "emission"),
    ],
)
def test_a_name_that_the_model_also_uses_changes_nothing(fuel, unit):
    check_names(fuel, unit)


def test_a_users_block_has_its_own_name_unless_the_model_has_that():
    model = bagasse.build(filled(BLEND, {"FIRST": "fibre", "SECOND": "coal"}))
    assert (model.fuel.coal.ctype, model.fuel.fibre_.ctype) == (Block, Block)
    assert value(model.fuel.fibre) == value(model.quantity["fuel.fibre"])


@pytest.mark.parametrize("word", sorted(RESERVED - USABLE_AS_OWN_NAMES))
def test_the_name_of_a_table_that_every_case_has_is_refused(word):
    with pytest.raises(bagasse.InputError) as refusal:
        parse(f'gas_path = ["{word}"]', "own")
    assert "reserved" in refusal.value.code


@pytest.mark.parametrize("word", ["steam_air_heater", "scrubber", "forced_fan", "drives"])
def test_a_mills_unit_may_have_the_name_of_an_auxiliary_that_the_mill_lacks(word):
    text = paths()["mill-modern"].read_text("utf-8")
    renamed = text.replace('"air_heater"', f'"{word}"').replace("[air_heater]", f'[{word}]\ntype = "air_heater"')
    assert renamed != text
    export = bagasse.solve(parse(renamed, "own"))["power.export"]
    assert export == approx(bagasse.solve(bagasse.load("mill-modern"))["power.export"], rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("part", range(8))
def test_every_word_of_the_program_and_of_pyomo_may_be_a_users_name(part):
    words = every_word()[part::8]
    faults = []
    for fuel, unit in pairwise([*words, words[0]]):
        try:
            check_names(fuel, unit)
        except Exception as error:  # so that one run lists them all
            faults.append((fuel, unit, repr(error)[:200]))
    assert faults == []
