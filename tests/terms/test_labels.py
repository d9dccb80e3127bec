"""The labels that people read in place of the dotted names."""

import re
from collections import Counter

import pytest

import bagasse
from bagasse.cases.case import definition_of
from bagasse.cases.catalogue import paths
from bagasse.terms.labels import in_sentence, label, words


@pytest.fixture(scope="module")
def names():
    return {name for case in paths() for name in definition_of(bagasse.load(case)).vocabulary}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("economizer_hot.gas_out", "Hot economizer gas outlet temperature"),
        ("my_heater.u", "My heater heat transfer coefficient"),
        ("furnace.heat_release", "Furnace heat release on LHV"),
        ("deaerator.vent", "Deaerator vent share of the feedwater"),
        ("turbine.extraction", "Extraction share of the turbine's steam"),
        ("mill.bagasse", "Wet bagasse on cane"),
        ("methods.asme.loss.hhv.dry_gas", "ASME dry gas loss on HHV"),
        ("optimize.air_heater.recovery", "Air heater capital recovery factor"),
        ("refuse.drum_bottom.carbon", "Carbon in the ash at drum bottom"),
        ("baseline.efficiency.lhv", "Efficiency on LHV, baseline"),
    ],
)
def test_a_label(name, expected):
    assert label(name) == expected


def test_no_label_is_a_key_with_its_underscores_taken_out(names):
    unfinished = re.compile(r"_|\b(in|out|u|h|existing|wide)$| h |^Optimum|^Log ")
    assert sorted(label(name) for name in names if unfinished.search(label(name))) == []


def test_no_two_inputs_or_results_share_a_label(names):
    """The account repeats the few losses and products that are also given or reported elsewhere."""
    counts = Counter(label(name) for name in names if not name.startswith(("loss.", "plant.product.")))
    assert [text for text, count in counts.items() if count > 1] == []


@pytest.mark.parametrize("own_name", ["rows", "duty", "hot", "u"])
def test_a_unit_that_is_named_like_a_key_keeps_its_name(own_name):
    assert words(own_name).lower() == own_name
    assert label(f"{own_name}.area").lower() == f"{own_name} area"


def test_an_abbreviation_keeps_its_capitals_in_a_sentence():
    assert in_sentence(label("retal.nominal_flow")) == "RETAL rated steam flow"
    assert in_sentence(label("methods.barroso.efficiency.lhv")) == "Barroso efficiency on LHV"
