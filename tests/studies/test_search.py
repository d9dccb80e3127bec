"""What a search over the orders of units says when it fails."""

import pytest
from boilers import case

import bagasse
from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import units_for
from bagasse.studies import search


@pytest.mark.slow
def test_an_order_without_an_optimum_keeps_its_reason_as_text_and_as_data(monkeypatch):
    monkeypatch.setattr(search, "MOST_UNITS", 1)
    boiler = case("retal-scheme-4", {"optimize.limits.efficiency.lhv": [99, 100]})
    schemes = bagasse.search(boiler)
    for scheme in schemes:
        assert scheme.result is None
        assert isinstance(scheme.reason, str)
        assert boiler.source not in scheme.reason

    with pytest.raises(bagasse.InfeasibleError) as refusal:
        search.winner(boiler, schemes)
    assert refusal.value.code == "no-order-has-optimum"
    assert "efficiency.lhv" in refusal.value.names
    assert str(refusal.value).count(boiler.source) == 1


def test_a_search_says_that_its_own_start_has_no_solution():
    with pytest.raises(bagasse.InfeasibleError) as refusal:
        bagasse.search(case("retal-scheme-4", {"stack.temperature": 30}))
    assert refusal.value.code == "search-start-has-no-solution"
    assert "86 °F" in refusal.value.message.text(units_for("us", definition_of(case("retal-scheme-4"))))


def test_built_units_that_fit_no_order_are_refused(monkeypatch):
    monkeypatch.setattr(search, "MOST_UNITS", 1)
    with pytest.raises(bagasse.InputError) as refusal:
        bagasse.search(case("retal-scheme-3", {"economizer.existing": 300, "air_heater.existing": 500}))
    assert refusal.value.code == "no-order-holds-existing-units"
