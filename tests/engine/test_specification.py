"""A case with too few values or too many says which, in words and with only the likeliest names."""

import re

import pytest
from boilers import case, solve

import bagasse
from bagasse.cases.case import definition_of
from bagasse.engine.problem import problem_of
from bagasse.errors import SurplusError


def refusal(changes, name="arrangement-2"):
    with pytest.raises(bagasse.InputError) as raised:
        solve(name, changes)
    return raised.value


def shown_names(error):
    return re.findall(r"\b[a-z_]+(?:\.[a-z_0-9]+)+", str(error))


def advice_codes(error):
    return [advice.code for advice in error.message.fields["advice"].items]


@pytest.mark.parametrize(
    ("changes", "advice", "shown"),
    [
        (
            {"economizer.gas_out": "free"},
            ["surface-duty-missing"],
            ["economizer.gas_out", "economizer.area", "economizer.water_out"],
        ),
        (
            {"stack.temperature": "free"},
            ["surface-duty-missing"],
            ["stack.temperature", "economizer.area", "economizer.water_out"],
        ),
        ({"steam.flow": "free"}, ["subject-missing"], ["steam.flow", "fuel.flow"]),
        ({"steam.temperature": "free"}, ["subject-missing"], ["steam.temperature", "superheater.gas_out"]),
        ({"economizer.u": "free"}, ["free-coefficient-undetermined"], ["economizer.u", "economizer.area"]),
        (
            {"air.excess": "free", "steam.pressure": "free"},
            ["subject-missing", "free-without-result"],
            ["air.excess", "stack.oxygen", "steam.pressure"],
        ),
    ],
)
def test_too_few_values(changes, advice, shown):
    error = refusal(changes)
    assert error.code == "too-few-values"
    assert not isinstance(error, SurplusError)
    assert error.message.fields["count"] == len(changes)
    assert advice_codes(error) == advice
    assert shown_names(error) == shown
    assert set(shown) <= set(error.message.fields["wanted"].names)


def test_a_missing_amount_of_air_is_said_in_words():
    given = case("arrangement-2")
    error = refusal({"air.excess": "free"})
    assert str(error).startswith(f"{given.source}: The amount of air is missing. Give the excess air (air.excess) or ")
    assert {"air.flow", "stack.co2"} < set(error.message.fields["wanted"].names)


@pytest.mark.parametrize(
    ("changes", "advice", "alternatives"),
    [
        (
            {"steam.flow": "1 t/h", "fuel.flow": "1 t/h"},
            ["subject-repeated", "or-free-input"],
            ["fuel.flow", "steam.flow"],
        ),
        (
            {"economizer.area": 900, "economizer.gas_out": 170},
            ["alternatives-together", "or-free-coefficient"],
            ["economizer.gas_out", "economizer.area"],
        ),
        (
            {"superheater.area": 900},
            ["subject-repeated", "or-free-coefficient"],
            ["steam.temperature", "superheater.area"],
        ),
        (
            {"efficiency.lhv": 85},
            ["result-given", "or-free-likely-input"],
            ["efficiency.lhv", "steam_generator.gas_out", "air_heater.gas_out"],
        ),
    ],
)
def test_too_many_values(changes, advice, alternatives):
    error = refusal(changes)
    assert error.code == "too-many-values"
    assert isinstance(error, SurplusError)
    assert error.message.fields["count"] == 1
    assert advice_codes(error) == advice
    assert error.message.fields["alternatives"].names == alternatives
    assert len(shown_names(error)) <= 3


def test_a_size_beside_an_outlet_offers_to_free_the_coefficient():
    assert 'set economizer.u to "free"' in str(refusal({"economizer.area": 900, "economizer.gas_out": 170}))


def test_too_few_values_in_one_part_and_too_many_in_another():
    error = refusal({"turbine.efficiency": 80, "efficiency.lhv": 85})
    assert error.code == "too-few-and-too-many-values"
    assert error.message.fields["wanted"].names == ["turbine.exhaust_pressure"]
    assert error.message.fields["alternatives"].names[0] == "efficiency.lhv"


@pytest.mark.parametrize("name", ["refuse.bottom.carbon", "turbine.efficiency"])
def test_only_the_free_input_is_blamed_in_a_test_that_gives_both_flows(name):
    """The carbon cancels out of the one equation that holds it, so no partition of the model finds it."""
    error = refusal({name: "free"}, "steam-conditions")
    assert (error.code, error.names) == ("too-few-values", [name])


def refusals_with_each_input_free(shipped):
    """Free each given value and each default of a shipped case in turn. Return the refusals by name."""
    boiler = case(shipped)
    definition = definition_of(boiler)
    assembly = problem_of(definition).assembly
    refusals = {}
    for name in dict.fromkeys([*definition.entries, *assembly.defaults, *assembly.follows]):
        try:
            bagasse.solve(boiler.set({name: "free"}))
        except bagasse.BagasseError as error:
            refusals[name] = error
    return refusals


@pytest.mark.slow
def test_the_refusal_of_a_free_input_names_that_input():
    refusals = refusals_with_each_input_free("test-south-africa")
    assert [name for name, error in refusals.items() if name not in error.names] == []


@pytest.mark.slow
@pytest.mark.parametrize("shipped", ["steam-conditions", "arrangement-4", "mill-modern", "retal"])
def test_no_free_input_gives_a_traceback(shipped):
    assert refusals_with_each_input_free(shipped)
