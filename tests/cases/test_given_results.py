"""A changed result takes the place of the input that it plainly specifies."""

import pytest
from boilers import case
from pytest import approx

import bagasse
from bagasse.cases.case import definition_of
from bagasse.cases.reading import parse
from bagasse.cases.writing import text_of

# A case, an input with a new value, and the result that specifies that input.
PAIRS = [
    ("mill-old", "process.superheat", "12 K", "process.steam_temperature"),
    ("mill-old", "process.superheat", "12 K", "process.spray"),
    ("mill-old", "deaerator.pressure", "1.6 bar", "deaerator.temperature"),
    ("mill-modern", "feedwater.temperature", "118 °C", "deaerator.temperature"),
    ("mill-old", "deaerator.vent", "0.5 %", "deaerator.vent_flow"),
    ("mill-modern", "turbine.exhaust_pressure", "0.15 bar", "condenser.temperature"),
    ("mill-old", "mill.dry_bagasse", "15 %", "mill.bagasse_flow"),
    ("mill-modern", "mill.dry_bagasse", "15 %", "mill.bagasse_flow"),
    ("arrangement-2", "steam_generator.drum_pressure", "67 bar", "steam_generator.drum_temperature"),
    ("arrangement-2", "steam.flow", "180 t/h", "steam_generator.duty"),
    ("typical-tubes", "furnace.height", "14 m", "furnace.volume"),
    ("arrangement-2", "steam_generator.gas_out", "420 °C", "bank.approach"),
    ("arrangement-2", "stack.temperature", "170 °C", "economizer.approach"),
    ("arrangement-1", "economizer_cold.gas_out", "170 °C", "economizer_cold.approach"),
    ("mill-old", "air_heater.gas_out", "200 °C", "air_heater.approach"),
    ("plain", "economizer.area", "3500 m2", "economizer.approach"),
    ("arrangement-4", "dryer.gas_out", "85 °C", "dryer.approach"),
    ("arrangement-4", "dryer.gas_out", "85 °C", "dryer.evaporation"),
    ("arrangement-4", "dryer.gas_out", "85 °C", "dryer.fuel_flow_out"),
    ("typical-tubes", "scrubber.approach", "10 K", "scrubber.evaporation"),
]


@pytest.mark.parametrize(("name", "input_name", "typed", "result_name"), PAIRS)
@pytest.mark.slow
def test_a_result_gives_the_same_boiler_as_its_input(name, input_name, typed, result_name):
    by_input = bagasse.solve(case(name, {input_name: typed}))
    by_result = bagasse.solve(case(name, {result_name: f"{by_input[result_name]} {by_input.units[result_name]}"}))
    assert by_result.origins[result_name] == "given"
    assert by_result.values == approx(by_input.values, rel=1e-6, abs=1e-6)


def test_the_process_steams_temperature_replaces_its_superheat(cli):
    assert cli("run", "mill-old", "--set", "process.steam_temperature=135 °C").status == 0
    result = bagasse.solve(case("mill-old", {"process.steam_temperature": "135 °C"}))
    assert result["process.superheat"] == approx(135 - 127.41, abs=0.01)  # water boils at 127.41 °C at 2.5 bar


def test_the_input_or_another_result_takes_the_place_again():
    by_temperature = case("mill-old", {"process.steam_temperature": "135 °C"})
    assert by_temperature.set({"process.superheat": "5 K"}).givens == case("mill-old").givens
    assert by_temperature.set({"process.spray": "2 t/h"}).givens == case("mill-old", {"process.spray": "2 t/h"}).givens
    warmer = by_temperature.set({"process.steam_temperature": "140 °C"})
    assert bagasse.solve(warmer)["process.steam_temperature"] == approx(140)


def test_a_sweep_varies_a_result():
    table = bagasse.sweep(case("mill-old"), {"process.steam_temperature": [135, 145]}, outputs=["process.superheat"])
    assert table["process.superheat"].tolist() == approx([7.59, 17.59], abs=0.01)


def test_a_saved_case_keeps_the_replacement():
    changed = case("mill-old", {"deaerator.temperature": "110 °C"})
    assert parse(text_of(definition_of(changed)), "saved").givens == changed.givens


def test_a_result_beside_a_free_input_replaces_nothing():
    changed = case("mill-old", {"air_heater.approach": "120 K", "air.excess": "free"})
    assert changed.givens["air_heater.gas_out"] == 220


def test_a_measured_result_replaces_nothing():
    assert case("mill-old", {"deaerator.temperature": "107 ± 1 °C"}).givens["deaerator.pressure"] == approx(0.125)


def test_a_result_and_its_input_together_are_too_many():
    both = case("mill-old", {"process.steam_temperature": "135 °C", "process.superheat": "5 K"})
    with pytest.raises(bagasse.InputError) as caught:
        bagasse.solve(both)
    assert "process.steam_temperature" in caught.value.names


@pytest.mark.parametrize(
    ("name", "new", "typed", "old"),
    [
        ("mill-old", "steam.superheat", "100 K", "steam.temperature"),
        ("mill-old", "blowdown.flow", "4 t/h", "blowdown.rate"),
        ("mill-old", "process.steam_flow", "150 t/h", "process.demand"),
        ("mill-old", "drives.power", "4 MW", "drives.demand"),
        ("mill-old", "mill.power", "4 MW", "mill.power_demand"),
        ("mill-old", "mill.bagasse", "27 %", "mill.dry_bagasse"),
        ("mill-old", "feedwater.temperature", "110 °C", "deaerator.pressure"),
        ("mill-modern", "mill.surplus_share", "5 %", "mill.bagasse_surplus"),
    ],
)
def test_an_input_of_a_mill_replaces_its_alternative(name, new, typed, old):
    changed = case(name, {new: typed})
    assert old not in changed.givens
    assert bagasse.solve(changed).origins[new] == "given"


def test_a_file_is_read_as_it_is_written():
    givens = parse("[process]\nsteam_temperature = 135", "mill.toml").givens
    assert "process.superheat" not in givens


def test_a_result_and_a_free_input_may_come_in_two_changes():
    """Release 0.2.0 allowed this, as it judged a case only when it solved it."""
    design = bagasse.load("arrangement-2")
    aim = {"economizer.approach": "50 K"}
    free = {"feedwater.temperature": "free"}
    in_two_steps = bagasse.solve(design.set(aim).set(free))
    assert in_two_steps.values == pytest.approx(bagasse.solve(design.set(aim | free)).values)
    assert in_two_steps["feedwater.temperature"] == pytest.approx(165 - 50)
