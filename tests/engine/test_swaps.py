"""A result given in place of an input: it is solved, or the reason is true."""

import re
from pathlib import Path

import pytest
import swaps
from boilers import case, rated, sheet
from pytest import approx

import bagasse

pytestmark = pytest.mark.slow
RATED = Path(__file__).parents[1] / "data" / "solving" / "rated.toml"


def solved(changes):
    return bagasse.solve(bagasse.load(RATED).set(changes))


@pytest.mark.parametrize("seed", range(2))
def test_random_swaps_converge_cold(seed):
    assert [remark for _, remark in swaps.layout((2, seed), 5) if remark] == []


def test_the_load_follows_from_the_stack():
    result = solved({"steam.flow": "free", "stack.temperature": "190 °C"})
    assert result.to("steam.flow", "t/h") == approx(100, abs=0.01)  # the load that it was sized at


def test_a_refusal_says_what_can_be_reached_and_that_is_true():
    with pytest.raises(bagasse.InfeasibleError) as refusal:
        solved({"bank.area": "free", "stack.temperature": "120 °C"})
    assert refusal.value.code == "target-out-of-reach"
    assert refusal.value.names == ["stack.temperature", "bank.area"]
    lowest = refusal.value.message.fields["reach"].number.low
    assert f"It can only be {lowest:.4g} to " in str(refusal.value)
    assert solved({"bank.area": "1000000 m2"})["stack.temperature"] == approx(lowest, abs=0.5)


def test_a_second_solution_is_named_and_is_one():
    result = solved({"air.excess": "free", "bank.gas_out": "438 °C", "bank.area": "1961.43 m2"})
    (warning,) = (notice["text"] for notice in result.notices if notice["code"] == "second-solution")
    other = float(warning.split("air.excess = ")[1].split()[0])
    assert abs(other - result["air.excess"]) > 50
    for excess in (other, result["air.excess"]):
        assert solved({"air.excess": f"{excess} %"})["bank.gas_out"] == approx(438, abs=0.02)


def test_set_keeps_a_given_that_free_makes_room_for():
    result = solved({"fuel.moisture": "free", "stack.temperature": "195 °C"})
    assert result.origins["economizer.area"] == "given"
    assert solved({"fuel.moisture": f"{result['fuel.moisture']} %"})["stack.temperature"] == approx(195)


def test_a_singular_case_names_its_quantities():
    with pytest.raises(bagasse.InputError) as refusal:
        bagasse.solve(case("arrangement-2", {"steam.flow": "free", "efficiency.lhv": 85}))
    assert refusal.value.code == "boiler-size-undetermined"
    assert refusal.value.names == ["steam.flow", "efficiency.lhv"]


def test_a_dryer_of_any_size_solves_and_a_small_one_only_warms():
    outputs = ["dryer.evaporation", "dryer.fuel_out", "dryer.saturation", "stack.temperature"]
    table = bagasse.sweep(rated("arrangement-4"), {"dryer.volume": [0, 1, 30, 100, 300, 700]}, outputs)
    assert (table["status"] == "solved").all()
    assert table["dryer.evaporation"][:3].abs().max() < 1e-9 < table["dryer.evaporation"][5]
    assert (table["dryer.fuel_out"] <= table["dryer.saturation"] + 10 + 1e-6).all()
    assert table["stack.temperature"].is_monotonic_decreasing


def test_a_sized_casing_loses_the_same_heat_at_any_load():
    full, half = (bagasse.solve(rated("arrangement-2").set({"steam.flow": f"{t} t/h"})) for t in (200, 100))
    lost = [r["loss.lhv.radiation"] * r["fuel.flow"] for r in (full, half)]
    assert lost[0] == approx(lost[1])


def test_of_two_solutions_the_one_nearest_the_file_is_taken(cli):
    ran = cli("run", RATED, "--set", "steam.flow=free", "--set", f"efficiency.lhv={solved({})['efficiency.lhv']} %")
    assert re.search(r"Steam flow +100(\.0+)? +t/h", ran.out)


def test_too_much_of_a_second_fuel_is_not_blamed_on_moisture():
    fuels = "blend = [cane, gas]\n[cane]\nname = hugot\n[gas]\nname = natural-gas\nflow = "
    assert bagasse.solve(sheet(fuels + "2 t/h"))["cane.flow"] > 0
    with pytest.raises(bagasse.InfeasibleError) as refusal:
        bagasse.solve(sheet(fuels + "9 t/h"))
    assert refusal.value.code == "blend-flows-too-large"
    assert "gas.flow" in refusal.value.names


@pytest.mark.parametrize(
    ("freed", "given"),
    [
        ("steam.pressure", "feedwater.pressure"),
        ("steam.pressure", "steam_generator.drum_pressure"),
        ("fuel.moisture", "fuel.exergy"),
        ("steam.flow", "dryer.fuel_out"),
    ],
)
def test_an_input_that_follows_a_rule_may_stand_in_for_a_freed_one(freed, given):
    boiler = bagasse.size(bagasse.load("arrangement-4")) if "dryer" in given else bagasse.load(RATED)
    base = bagasse.solve(boiler)
    result = bagasse.solve(boiler.set({freed: "free", given: f"{base[given]!r} {base.units[given]}"}))
    assert result[freed] == approx(base[freed], rel=1e-4)
    assert any(notice["code"] == "default-rule-kept" and given in notice["names"] for notice in result.notices)


def test_a_heating_value_tells_the_moisture_by_a_correlation():
    lhv = solved({"fuel.moisture": "47 %"})["fuel.lhv"]
    assert solved({"fuel.moisture": "free", "fuel.lhv": lhv})["fuel.moisture"] == approx(47)


def test_a_shortfall_stands_in_for_the_set_point():
    shut = solved({"attemperator.spray": "free", "attemperator.shortfall": 7})
    assert (shut["attemperator.spray"], shut["steam.temperature"]) == approx((0, 400), abs=1e-3)
