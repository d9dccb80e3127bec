"""Noise is no reason to refuse, and a sound instrument is not blamed alone."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from boilers import case
from pytest import approx

import bagasse
from bagasse.engine.case_result import warnings_of
from bagasse.messages import Message

HERE = Path(__file__).parents[1] / "data" / "solving"
SPREADS = {"economizer.gas_out": 3, "economizer.water_out": 1, "air_heater.gas_out": 3, "air_heater.air_out": 2}
CLEAN = {"economizer.fouling": "free", "economizer.area": "1423.04 m2"}


def read(values):
    readings = {name: f"{values[name]} ± {spread} °C" for name, spread in SPREADS.items()}
    return case("arrangement-2", {"economizer.area": "3700 m2", "economizer.u": "free"} | readings)


def noisy(rng):
    true = bagasse.solve(case("arrangement-2"))
    return {name: rng.normal(true[name], spread / 1.96) for name, spread in SPREADS.items()}


def suspects_in(messages):
    """List the suspects that some messages name, or that the messages inside them do."""
    names = []
    for message in messages:
        if "suspects" in message.fields:
            names += message.fields["suspects"].names
        names += suspects_in(field for field in message.fields.values() if isinstance(field, Message))
    return names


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
    with pytest.raises(bagasse.InfeasibleError, match="fouling") as refusal:
        bagasse.solve(bagasse.load(HERE / "rated.toml").set(CLEAN | {"economizer.gas_out": "160 ± 1 °C"}))
    assert "economizer.fouling" in refusal.value.names


@pytest.mark.parametrize(
    ("too_cold", "code"), [(0.5, "estimate-within-noise-of-bound"), (1.5, "estimate-beyond-noise-of-bound")]
)
def test_an_estimate_just_outside_its_range_is_kept_with_a_warning(too_cold, code):
    rated = bagasse.load(HERE / "rated.toml")
    clean = bagasse.solve(rated.set(CLEAN | {"economizer.fouling": 0}))["economizer.gas_out"]
    result = bagasse.solve(rated.set(CLEAN | {"economizer.gas_out": f"{clean - too_cold} ± 1 °C"}))
    (warning,) = (warning for warning in warnings_of(result) if warning.code == code)
    assert warning.fields["value"].value == result["economizer.fouling"] < 0
    assert warning.fields["uncertainty"].value == approx(result.uncertainty["economizer.fouling"])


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
        messages = warnings_of(bagasse.solve(rated.set({"economizer.u": "free", "air_heater.u": "free"} | typed)))
    except bagasse.InfeasibleError as refusal:
        messages = [refusal.message]
    assert name in suspects_in(messages)


def test_a_disagreement_names_its_suspects_in_a_result_and_in_a_table_of_rows():
    true = bagasse.solve(case("arrangement-2"))
    sound = {name: true[name] for name in SPREADS}
    faulty = sound | {"economizer.gas_out": sound["economizer.gas_out"] + 9}
    notices = {notice["code"]: notice for notice in bagasse.solve(read(faulty)).notices}
    suspects = notices["readings-disagree"]["names"]
    assert sorted(suspects) == ["economizer.gas_out", "economizer.water_out"]  # their scores are equal
    assert sorted(notices["readings-weakly-checked"]["names"]) == ["air_heater.air_out", "economizer.water_out"]

    start = "the measurements disagree beyond their uncertainties: suspect "
    cells = bagasse.evaluate_log(read(sound), pd.DataFrame([sound, faulty]))["warnings"]
    assert "disagree" not in cells[0]
    assert cells[1].split("; ")[-1] in {start + " or ".join(names) for names in (suspects, suspects[::-1])}
