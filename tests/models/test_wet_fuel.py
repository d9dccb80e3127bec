"""Wet bagasse: the warning, and the slopes by which the air and the unburnt carbon follow the moisture."""

import numpy as np
import pandas as pd
import pytest
from boilers import case, sheet, solve
from pytest import approx

import bagasse
from bagasse.studies.sensitivity import step_effects

AIR = "combustion.excess_per_moisture"
UNBURNT = "combustion.unburnt_per_moisture"
REFERENCE = "combustion.reference_moisture"
SLOPES = {AIR: 2, UNBURNT: 0.25}
MILL = "mill-modern"  # 30 % excess air and 1.5 % unburnt, at 50 % moisture


def codes(result):
    return [notice["code"] for notice in result.notices]


def firing(result):
    return result["air.excess"], result["combustion.unburnt_loss"]


@pytest.mark.parametrize(("moisture", "warns"), [(55, False), (55.01, True)])
def test_fuel_past_55_percent_may_not_burn(moisture, warns):
    assert ("wet-fuel-may-not-burn" in codes(solve(MILL, {"fuel.moisture": moisture}))) == warns


def test_the_warning_is_for_the_fuel_after_a_dryer():
    assert "wet-fuel-may-not-burn" not in codes(solve("arrangement-3", {"fuel.moisture": 57}))


@pytest.mark.parametrize(("moisture", "expected"), [(50, (30, 1.5)), (54, (38, 2.5)), (47, (24, 0.75))])
def test_the_lines_are_straight_through_the_cases_own_moisture(moisture, expected):
    result = solve(MILL, SLOPES | {"fuel.moisture": moisture})
    assert firing(result) == approx(expected)
    assert "moisture-cost-lower-bound" not in codes(result)


@pytest.mark.parametrize(("moisture", "loss", "warns"), [(44, 0, False), (43.9, 0, True)])
def test_a_line_stops_at_zero(moisture, loss, warns):
    result = solve(MILL, SLOPES | {"fuel.moisture": moisture})
    assert result["combustion.unburnt_loss"] == approx(loss, abs=1e-9)
    assert ("moisture-slope-under-zero" in codes(result)) == warns


def test_the_reference_outlasts_changes_sweeps_and_files(tmp_path):
    wet = case(MILL, SLOPES).set({"fuel.moisture": 53}).set({"fuel.moisture": 54})
    bagasse.save(wet, tmp_path / "wet.toml")
    assert firing(bagasse.solve(bagasse.load(tmp_path / "wet.toml"))) == approx((38, 2.5))
    assert bagasse.sweep(wet, {"fuel.moisture": [48, 52]})["air.excess"].tolist() == approx([26, 34])


def test_a_swept_air_is_not_shifted():
    table = bagasse.sweep(case(MILL, SLOPES | {"fuel.moisture": 54}), {"air.excess": [25, 45]})
    assert table["stack.excess_air"].tolist() == approx([25, 45])
    assert "moisture-slope-gives-way" in [notice["code"] for notice in table.attrs["notices"]]


def test_the_readings_of_a_test_are_not_shifted():
    test = sheet(**SLOPES, **{REFERENCE: 46, "combustion.carbon_in_ash": "20 %"})
    result = bagasse.solve(test)
    assert (result["stack.oxygen"], result["combustion.carbon_in_ash"]) == (6, 20)
    assert codes(result).count("moisture-slope-not-used") == 2


def test_a_dryer_gains_and_says_which_reference_it_assumes():
    plain = solve("arrangement-3")
    result = solve("arrangement-3", {AIR: 0.5})
    assert result["air.excess"] == approx(plain["air.excess"] + 0.5 * (result["dryer.moisture_out"] - 50))
    assert "reference-moisture-before-dryer" in codes(result)


@pytest.mark.slow
def test_a_blend_counts_as_its_mixture():
    blend = case("everything", {AIR: 1})
    coal = blend.givens["coal-south-africa.moisture"]
    assert blend.givens[REFERENCE] == approx(0.92 * 52 + 0.08 * coal)
    by_heat = case("everything", {"coal-south-africa.heat_share": "20 %"}).set({AIR: 1})
    with pytest.raises(bagasse.InputError, match="reference_moisture"):
        bagasse.solve(by_heat)


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {"stack.excess_air": "45 %", "air.leakage": "5 %", "air_heater.leakage": "8 %"},
        {"air.excess": "free", "efficiency.lhv": "85 %"},
        {"stack.oxygen": "5 ± 0.3 %"},
        {"combustion.response": "barroso", "air.excess": "36 %", "combustion.reference_excess": "30 %"},
    ],
    ids=["stack-excess", "free", "reading", "barroso"],
)
def test_no_slope_counts_twice_in_a_sized_case_or_a_step(changes):
    design = case(MILL, SLOPES | {"fuel.moisture": 53} | changes)
    result = bagasse.solve(design)
    assert firing(bagasse.solve(bagasse.size(design))) == approx(firing(result))
    assert -1.5 < step_effects(result)["oxygen"].fuel < -0.2
    if "stack.oxygen" in changes:
        assert result["stack.oxygen"] == 5
    elif "air.excess" not in changes or "combustion.response" in changes:
        at_reference = bagasse.solve(design.set({"fuel.moisture": 50}))
        assert np.subtract(firing(result), firing(at_reference)) == approx([6, 0.75])
        assert at_reference["stack.excess_air"] == approx(45 if "stack.excess_air" in changes else 36)


def noisy_log(truth, column, noise):
    generator = np.random.default_rng(3)
    inputs = pd.DataFrame({"fuel.moisture [%]": generator.uniform(46, 55, 120)})
    inputs["steam.flow [kg/s]"] = generator.uniform(20, 24, 120)
    exact = bagasse.sweep(truth, inputs)
    header = f"{column} [{exact.attrs['units'][column]}]"
    return inputs.assign(**{header: exact[column] + generator.normal(0, noise, 120)})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("slope", "column", "noise"),
    [(AIR, "stack.oxygen", 0.15), (UNBURNT, "fuel.flow", 0.01), (UNBURNT, "combustion.carbon_in_ash", 1.0)],
)
def test_a_calibration_recovers_a_slope_that_the_case_lacks(slope, column, noise):
    start = sheet(**{"combustion.carbon_in_ash": "30 %"})
    air, loss = firing(bagasse.solve(start))
    if slope == UNBURNT:
        start = start.set({"air.excess": air})  # at a constant O₂, more unburnt carbon would mean less air
    truth = start.set({"air.excess": air, "combustion.unburnt_loss": f"{loss} % of LHV", slope: SLOPES[slope]})
    log = noisy_log(truth, column, noise)
    assert bagasse.calibrate(start, log, slope, column)[slope] == approx(SLOPES[slope], rel=0.06)


@pytest.mark.slow
def test_a_log_keeps_its_oxygen_and_a_baseline_follows_its_slopes():
    boiler = bagasse.size(case("arrangement-2", SLOPES))
    rows = bagasse.sweep(boiler, {"fuel.moisture": [47, 50, 54]})
    log = pd.DataFrame(
        {f"{name} [{rows.attrs['units'][name]}]": rows[name] for name in ("fuel.moisture", "stack.oxygen")}
    )
    table = bagasse.evaluate_log(boiler, log, against=boiler)
    assert table["efficiency.lhv"].tolist() == approx(rows["efficiency.lhv"].tolist())
    assert table["gap.total"].tolist() == approx([0, 0, 0], abs=1e-5)
    assert table["gap.excess_air"].tolist() == approx([0, 0, 0], abs=1e-5)


@pytest.mark.slow
def test_a_fitted_case_keeps_the_logs_air_at_the_reference_moisture():
    truth = sheet(**SLOPES, **{"air.excess": 40, REFERENCE: 46})
    log = noisy_log(truth, "stack.oxygen", 0).join(noisy_log(truth, "fuel.flow", 0.001).iloc[:, -1])
    fitted = bagasse.calibrate(truth.set({"air.excess": 25}), log, UNBURNT, "fuel.flow").case
    assert fitted.givens["air.excess"] == approx(40, abs=0.05)
