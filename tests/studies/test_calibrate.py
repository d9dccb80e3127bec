"""Calibration finds the values that made a log, and is as unsure as it should be."""

import json
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import bagasse
from studies.notices import with_code

RATED = Path(__file__).parents[1] / "data" / "solving" / "rated.toml"
TRUE = {
    "economizer.u": 45.0,
    "air_heater.u": 16.0,
    "economizer.gas_exponent": 0.75,
    "furnace.exchange_factor": 0.5,
    "air.leakage": 8.0,
}
NOISE = {"furnace.gas_out": 5.0, "air_heater.gas_out": 1.0, "stack.temperature": 1.0, "stack.oxygen": 0.05}


@cache
def exact(count=400):
    rng = np.random.default_rng(0)
    ranges = {"steam.flow": (17, 29), "fuel.moisture": (47, 54), "air.excess": (25, 55)}
    inputs = pd.DataFrame({name: rng.uniform(*ends, count) for name, ends in ranges.items()})
    return bagasse.sweep(bagasse.load(RATED).set(TRUE), inputs, NOISE)[[*ranges, *NOISE]]


def noisy(seed):
    rng = np.random.default_rng(seed)
    return exact().assign(**{name: rng.normal(exact()[name], sigma) for name, sigma in NOISE.items()})


def test_exact_readings_give_the_values_back():
    assert bagasse.calibrate(bagasse.load(RATED), exact(), TRUE, NOISE).values == approx(TRUE, rel=1e-5)


def test_wild_rows_do_not_move_the_fit():
    log = noisy(1)
    log.loc[::25, "stack.temperature"] += 45
    log.loc[7::40, "steam.flow"] *= 0.6
    found = bagasse.calibrate(bagasse.load(RATED), log, TRUE, NOISE)
    assert [name for name in TRUE if abs(found[name] - TRUE[name]) > 1.5 * found.uncertainty[name]] == []
    assert found.uncertainty["economizer.u"] < 0.6
    errors = found.errors["stack.temperature"]
    assert (errors["rms"], errors["rms_all"] > 5, errors["rows"]) == (approx(1, abs=0.25), True, 100)
    assert (found.inseparable, bagasse.solve(found.case)["air.leakage"]) == ([], found["air.leakage"])


@pytest.mark.slow
def test_the_uncertainty_covers_the_truth_95_times_in_100():
    fits = [bagasse.calibrate(bagasse.load(RATED), noisy(seed), TRUE, NOISE) for seed in range(30)]
    scores = np.array([[(fit[name] - TRUE[name]) / fit.uncertainty[name] for name in TRUE] for fit in fits])
    assert (np.abs(scores) < 1).mean() > 0.91  # under that, 150 fair draws fall once in 50
    assert scores.std() > 0.35  # a fair 95 % interval gives 0.5, so it is not needlessly wide


def test_what_the_log_cannot_tell_is_said():
    fit = ["economizer.u", "economizer.area", "air_heater.u", "furnace.ash_fusion"]
    found = bagasse.calibrate(bagasse.load(RATED).set(TRUE), noisy(2), fit, NOISE)
    assert found.inseparable == [fit[:2]]
    assert found.uncertainty["economizer.u"] > found["economizer.u"]
    assert [notice["names"] for notice in with_code(found.notices, "fitted-inseparable")] == [fit[:2]]
    assert [notice["names"] for notice in with_code(found.notices, "fitted-undetermined")] == [["furnace.ash_fusion"]]


def test_a_calibration_has_its_warnings_as_text_and_as_data_in_any_units():
    found = bagasse.calibrate(bagasse.load("arrangement-2"), "simulated-season", "air_heater.u", "air_heater.gas_out")
    assert all(isinstance(text, str) for text in (*found.warnings, *found.read))
    assert [notice["text"] for notice in found.notices] == found.warnings
    assert with_code(found.notices, "sized-before-fit")

    document = json.loads(json.dumps(found.to_dict("us")))
    assert [notice["text"] for notice in document["notices"]] == document["warnings"]
    (frozen,) = with_code(document["notices"], "reading-frozen")
    assert "64.4 °F" in frozen["text"]


def test_too_few_rows_are_refused_or_leave_the_fit_untested():
    arguments = "economizer.u", "stack.temperature"
    log = exact()[["steam.flow", "stack.temperature"]]
    with pytest.raises(bagasse.InputError, match=r"It has 1 usable row\.") as refusal:
        bagasse.calibrate(bagasse.load(RATED), log[:1], *arguments)
    assert refusal.value.code == "too-few-rows-to-fit"
    assert with_code(bagasse.calibrate(bagasse.load(RATED), log[:2], *arguments).notices, "fit-not-tested")


def test_the_rows_kept_out_take_no_part_in_the_fit():
    log = exact().copy()
    log.loc[200:, "stack.temperature"] += 5
    found = bagasse.calibrate(bagasse.load(RATED), log, TRUE, NOISE, keep_out="second-half")
    assert (found.values, found.errors["stack.temperature"]["bias"]) == (approx(TRUE, rel=1e-5), approx(-5, abs=1e-3))


def test_a_design_is_sized_and_the_command_writes_the_fitted_case(cli):
    fit, match = ("--fit", "air_heater.u"), ("--match", "air_heater.gas_out")
    ran = cli(
        "calibrate",
        "arrangement-2",
        "--log",
        "simulated-season",
        *fit,
        *match,
        "-o",
        "fit.toml",
        "--report",
        "r.html",
        "--json",
    )
    assert ran.json["values"]["air_heater.u"] == approx(14 * (1 - 0.003 * 14), rel=0.01)  # at mid-season
    assert bagasse.load("fit.toml").givens["air_heater.u"] == approx(ran.json["values"]["air_heater.u"])
    assert ran.json["errors"]["air_heater.gas_out"].keys() >= {"rms", "bias"}
    assert "Measured [°C]" in Path("r.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("fit", "match", "code", "name"),
    [
        ("economizer.u", "economizer.water_out", "matched-not-in-log", "economizer.water_out"),
        ("fuel.moisture", "stack.temperature", "fitted-is-in-log", "fuel.moisture"),
        ("efficiency.lhv", "stack.temperature", "fitted-is-result", "efficiency.lhv"),
        ("economizer.arrangement", "stack.temperature", "fitted-not-a-number", "economizer.arrangement"),
        ("economizer.u", "economizer.arrangement", "matched-not-a-number", "economizer.arrangement"),
        ("economiser.uu", "stack.temperature", "unknown-name", "economizer.uu"),
        ([], "stack.temperature", "nothing-to-fit", "--fit"),
        ("economizer.u", [], "nothing-to-match", "--match"),
    ],
)
def test_a_wrong_name_is_refused(fit, match, code, name):
    with pytest.raises(bagasse.InputError) as refusal:
        bagasse.calibrate(bagasse.load(RATED), exact(), fit, match)
    assert refusal.value.code == code
    assert name in str(refusal.value)
