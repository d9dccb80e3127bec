"""A simulated season, with known fouling, a cleaning, noise and faults: they must be found."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import season
from plant_logs import boiler
from pytest import approx

import bagasse
from bagasse.cases import catalogue
from studies.notices import with_code

log = cache(season.log)


@cache
def monitored(seed=7):
    case = bagasse.load("arrangement-2").set({"log.fuel_price": 15})
    return bagasse.evaluate_log(case, log(seed)[0], against=season.baseline())


def test_the_faults_are_found():
    table = monitored()
    assert table.attrs["period"]["left_out"] == {"banked or stopped": 12, "sentinel value": 5, "totals or averages": 1}
    (frozen,) = with_code(table.attrs["notices"], "reading-frozen")
    assert frozen["names"] == ["air.temperature"]
    assert "to 2025-06-22 15:00" in frozen["text"]


def test_the_fouling_and_the_cleaning_are_found():
    table, true = monitored(), log(7)[1]
    for unit, clean in {"economizer": 57, "air_heater": 14}.items():
        errors = table[f"cleanliness.{unit}"][:-1] - 100 * true[f"{unit}.u"].to_numpy() / clean
        assert (errors.mean(), errors.std() < 3) == (approx(0, abs=0.4), True)
    bank, heater, economizer = table.attrs["period"]["against"]["surfaces"]
    assert (bank["cleaned"], heater["cleaned"], bank["last"]) == ([], [], approx(100, abs=1))
    assert [abs(pd.Timestamp(when) - season.CLEANED) <= pd.Timedelta(hours=1) for when in economizer["cleaned"]] == [
        True
    ]
    assert (economizer["loss_a_day"], heater["loss_a_day"]) == approx((1.8, 0.3), rel=0.12)


def test_each_cause_is_what_taking_it_away_would_save():
    """By sweeps of the true inputs, which know nothing of the monitor's split."""
    counted = (monitored()["status"] == "solved").to_numpy()[:-1]
    true = log(7)[1].reset_index(drop=True)[counted]

    actual, gap = bagasse.sweep(season.baseline(), true), monitored().attrs["period"]["against"]["gap"]

    def saved(change):
        """For the same useful heat."""
        better = bagasse.sweep(season.baseline(), true.assign(**change), "efficiency.lhv")["efficiency.lhv"]
        return 3.6 * (actual["fuel.flow"] * (1 - actual["efficiency.lhv"] / better)).sum()

    clean, lean, no_co = {"economizer.u": 57, "air_heater.u": 14}, {"air.excess": 37.2}, {"stack.co": 0}
    expected = {"stack_temperature": saved(clean), "co": saved(no_co), "total": saved(clean | lean | no_co)}
    expected["excess_air"] = expected["total"] - saved(clean | no_co)  # it is what the clean boiler loses by it
    assert {cause: gap[cause]["fuel"] for cause in expected} == approx(expected, rel=0.06)
    assert gap["total"]["money"] == approx(15 * gap["total"]["fuel"])
    assert sum(line["points"] for cause, line in gap.items() if cause != "total") == approx(gap["total"]["points"])


@pytest.mark.parametrize(
    ("cause", "change"), [("unburnt", {"combustion.unburnt_loss": 4}), ("other", {"blowdown.rate": "5 %"})]
)
def test_a_test_of_the_whole_boiler_can_be_set_against_a_rated_one(cause, change):
    """Its fuel is not the baseline's, and that is no part of the gap."""
    baseline = bagasse.load(Path(__file__).parents[1] / "data" / "solving" / "rated.toml")
    true = bagasse.solve(
        baseline.set({"fuel.name": "hugot", "fuel.moisture": 51.5, "steam.pressure": "45 barg"} | change)
    )
    names = ("steam.flow", "steam.temperature", "stack.oxygen", "air_heater.gas_out", "economizer.gas_out")
    case = boiler().set({"blowdown.rate": "3 %"} | change)
    row = bagasse.evaluate_log(case, pd.DataFrame([{name: true[name] for name in names}]), against=baseline).iloc[0]
    assert row["efficiency.lhv"] == approx(true["efficiency.lhv"])
    knock_on = row["gap.stack_temperature"]  # more fuel for the same steam leaves the gas a little hotter
    assert (row[f"gap.{cause}"], 0 < knock_on < 0.1) == (approx(row["gap.total"] - knock_on, abs=0.01), True)
    assert [row[f"cleanliness.{unit}"] for unit in ("superheater", "air_heater", "economizer")] == approx(
        [100] * 3, abs=1.5
    )


def test_a_surface_far_better_than_its_baseline_is_doubted():
    built = bagasse.size(bagasse.load("arrangement-2"))
    table = bagasse.evaluate_log(built, log(7)[0][:48], against=built.set({"economizer.u": 30}))
    (warning,) = with_code(table.attrs["notices"], "cleaner-than-baseline")
    assert warning["names"] == ["economizer", "cleanliness.economizer", "stack.temperature"]


def test_a_baseline_that_fails_gives_its_reason_in_the_readers_units():
    test = bagasse.load("test-sao-paulo")
    readings = pd.DataFrame({"air.temperature": [20.0, 45.0]})
    table = bagasse.evaluate_log(test, readings, units="us", against=test.set({"stack.temperature": 40}))
    assert with_code(table.attrs["notices"], "baseline-has-no-surfaces")
    (warning,) = with_code(table.attrs["notices"], "baseline-fails-at-rows")
    assert "104 °F" in warning["text"]


def test_the_moisture_is_inferred_from_wet_and_dry_oxygen():
    true = log(7)[1].reset_index(drop=True)[:48]
    read = bagasse.sweep(season.baseline(), true)[
        ["steam.flow", "stack.temperature", "stack.oxygen", "stack.oxygen_wet"]
    ]
    table = bagasse.evaluate_log(bagasse.load("arrangement-2").set({"fuel.moisture": "free"}), read)
    assert np.abs(table["fuel.moisture"] - true["fuel.moisture"]).max() < 0.3


def test_the_shipped_log_is_labelled_and_its_report_opens_with_the_findings(cli):
    assert catalogue.logs()["simulated-season"].read_text("utf-8").startswith("Simulated")
    cli("evaluate", "arrangement-2", "--log", "simulated-season", "--against", "arrangement-2", "--report", "r.html")
    opening = Path("r.html").read_text("utf-8").partition('class="cards"')[0]
    assert all(words in opening for words in ("it lost", "economizer most needs cleaning", "2025-06-18", "banked"))
