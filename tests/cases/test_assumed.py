"""A value that is marked as assumed is read as usual, and the results say that it is assumed."""

import pytest
from boilers import sheet

import bagasse
from bagasse.cases.unit_systems import SI
from bagasse.reports.tables import boiler


@pytest.mark.parametrize(
    ("name", "typed", "result_name", "value"),
    [
        ("combustion.unburnt_loss", "2.5 % assumed", "combustion.unburnt_loss", 2.5),
        ("combustion.unburnt_loss", "2,5 % (Adotado)", "combustion.unburnt_loss", 2.5),
        ("combustion.unburnt_loss", "2.5 % of GCV, supuesto", "combustion.unburnt_loss_hhv", 2.5),
        ("stack.oxygen", "5 ± 0.5 % wet assumido", "stack.oxygen_wet", 5),
        ("air.temperature", "30 asumida", "air.temperature", 30),
        ("fuel.ash", "assumed 2 % as fired", "fuel.ash", 4),
    ],
)
def test_an_assumed_value_keeps_its_origin_through_a_saved_file(name, typed, result_name, value, tmp_path):
    case = sheet(**{name: typed})
    bagasse.save(case, tmp_path / "saved.toml")
    for variant in (case, bagasse.load(tmp_path / "saved.toml")):
        result = bagasse.solve(variant)
        assert result[result_name] == pytest.approx(value)
        assert [each for each, origin in result.origins.items() if origin == "assumed"] == [result_name]


def test_the_table_of_inputs_shows_what_is_assumed():
    result = bagasse.solve(sheet("name = hugot assumed\nmoisture = 51 % assumed"))
    inputs, _ = boiler.inputs(result, SI)
    assert {row[0] for row in inputs.rows if row[-1] == "assumed"} == {"fuel.name", "fuel.moisture"}


def test_a_new_value_is_no_longer_assumed():
    case = sheet(**{"fuel.moisture": "51 % assumed"}).set({"fuel.moisture": "50 %"})
    assert bagasse.solve(case).origins["fuel.moisture"] == "given"
