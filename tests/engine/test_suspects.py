"""Noise is no reason to refuse, and a sound instrument is not blamed alone."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from boilers import case
from pytest import approx

import bagasse

HERE = Path(__file__).parents[1] / "data" / "solving"
SPREADS = {"economizer.gas_out": 3, "economizer.water_out": 1, "air_heater.gas_out": 3, "air_heater.air_out": 2}
CLEAN = {"economizer.fouling": "free", "economizer.area": "1423.04 m2"}


def read(values):
    readings = {name: f"{values[name]} ± {spread} °C" for name, spread in SPREADS.items()}
    return case("arrangement-2", {"economizer.area": "3700 m2", "economizer.u": "free"} | readings)


def noisy(rng):
    true = bagasse.solve(case("arrangement-2"))
    return {name: rng.normal(true[name], spread / 1.96) for name, spread in SPREADS.items()}


@pytest.mark.slow
def test_a_sensor_six_sigma_off_is_among_the_suspects_or_said_to_be_poorly_checked():
    rng, wrongly_cleared, unseen = np.random.default_rng(0), 0, 0
    for name in list(SPREADS) * 28:
        values = noisy(rng)
        values[name] += rng.choice([-6, 6]) * SPREADS[name] / 1.96
        found = bagasse.solve(read(values)).reconciliation
        if found["disagree"]:
            wrongly_cleared += name not in (found["suspect"], *found["as_suspect"])
        else:
            unseen += name not in (*found["unchecked"], *found["weakly_checked"])
    assert wrongly_cleared <= 1  # it is cleared at odds of 100 to 1
    assert unseen <= 5  # an instrument that counts as checked is caught 95 times in 100


def test_a_block_of_rows_is_reconciled_as_each_is_alone():
    rng = np.random.default_rng(1)
    rows = [noisy(rng) for _ in range(60)]
    table = bagasse.evaluate_log(read(rows[0]), pd.DataFrame(rows))
    for index in (0, 31, 59):
        alone = bagasse.solve(read(rows[index]))
        assert table["chi_square"][index] == approx(alone.reconciliation["chi_square"], abs=1e-4)
        assert table["efficiency.lhv"][index] == approx(alone["efficiency.lhv"], abs=1e-5)


def test_a_clean_surface_is_not_refused_for_noise():
    readings = {"economizer.gas_out": "190 ± 3 °C", "economizer.water_out": "177.3 ± 1.5 °C"}
    table = bagasse.evaluate_log(bagasse.load(HERE / "rated.toml").set(CLEAN | readings), HERE / "clean-economizer.csv")
    assert (table["status"] == "solved").all()
    assert 60 < (table["economizer.fouling"] < 0).sum() < 140


def test_an_estimate_far_outside_its_uncertainty_is_still_refused():
    with pytest.raises(bagasse.InfeasibleError, match="fouling"):
        bagasse.solve(bagasse.load(HERE / "rated.toml").set(CLEAN | {"economizer.gas_out": "160 ± 1 °C"}))


@pytest.mark.parametrize(
    ("name", "wild"), [("fuel.flow", 85.0), ("economizer.gas_in", 30.0), ("feedwater.temperature", 300.0)]
)
def test_a_wild_reading_is_the_suspect(name, wild):
    rated = bagasse.size(case("arrangement-2"))
    true = bagasse.solve(rated)
    spreads = SPREADS | {"economizer.gas_in": 4, "feedwater.temperature": 1, "steam.temperature": 2}
    spreads |= {"fuel.flow": 0.4, "steam.flow": 0.5, "fuel.moisture": 1.5, "stack.oxygen": 0.3}
    typed = {n: f"{wild if n == name else true[n]:.5f} ± {spread} {true.units[n]}" for n, spread in spreads.items()}
    try:
        said = " ".join(bagasse.solve(rated.set({"economizer.u": "free", "air_heater.u": "free"} | typed)).warnings)
    except bagasse.InfeasibleError as refusal:
        said = str(refusal)
    assert name in said.partition("suspect ")[2].partition(". ")[0].split(" or ")
