"""The hours and the tonnes of the rows that are left out of a period."""

from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import bagasse
from bagasse.engine.point_table import TableView
from bagasse.reports.tables import period_power
from bagasse.reports.tables.period import of_period
from bagasse.studies.evaluate import Evaluation

LOGS = Path(__file__).parents[2] / "data" / "logs"


def boiler():
    """A boiler that is taken as banked under a fifth of its usual load."""
    return bagasse.load(LOGS / "boiler.toml").set({"log.least_load": "20 %"})


def night_log():
    """Eight hours across midnight, with a faulty O₂, a banked hour, a stopped hour and an error code."""
    columns = {
        "Time": pd.date_range("2025-06-01 20:00", periods=8, freq="h"),
        "steam.flow [t/h]": [80, 81, 79, 82, 9, 0, 9999, 78],
        "fuel.measured_flow [t/h]": [38, 39, 37, 40, 5, 0, 38, 37],
        "stack.oxygen [%]": [6.0, "Bad", 6.1, 5.9, 6.2, 6.0, 6.3, 5.8],
    }
    return pd.DataFrame(columns)


def test_the_steam_of_a_house_load_that_is_left_out_is_stated():
    case = boiler().set({"log.least_load": "20 %"})
    period = bagasse.evaluate_log(case, LOGS / "house-load.csv").attrs["period"]
    assert period["totals"]["steam"] == approx(480)
    assert period["uncounted"] == approx({"hours": 4, "steam": 52.2})


def test_each_reason_and_each_day_has_its_own_tonnes():
    period = bagasse.evaluate_log(boiler(), night_log(), by="day").attrs["period"]
    assert period["uncounted"] == approx({"hours": 3, "steam": 81 + 9, "fuel": 39 + 5 + 38})
    assert period["uncounted_by_reason"]["banked or stopped"] == approx({"hours": 1, "steam": 9, "fuel": 5})
    assert period["uncounted_by_reason"]["sentinel value"] == approx({"hours": 1, "steam": 0, "fuel": 38})
    assert [day["uncounted"]["steam"] for day in period["by"]] == approx([81, 9])


def test_rows_outside_the_period_and_rows_of_totals_are_not_uncounted():
    total = pd.DataFrame({"Time": ["Total"], "steam.flow [t/h]": [409]})
    log = pd.concat([night_log().astype({"Time": str}), total])
    period = bagasse.evaluate_log(boiler(), log, end="2025-06-01").attrs["period"]
    assert period["uncounted"] == approx({"hours": 1, "steam": 81, "fuel": 39})


def test_the_tables_state_the_tonnes_by_reason_and_by_day():
    evaluation = Evaluation(boiler(), night_log(), by="day")
    evaluation.run.solve_rows(())
    tables = {table.title: table for table in of_period(evaluation, TableView(evaluation.run, "si"))}
    assert ["banked or stopped", 2, 1, approx(9), approx(5)] in tables["Rows left out"].rows
    assert ["2025-06-02", "banked or stopped", 2, 1, approx(9), approx(5)] in tables["Left out by day"].rows
    assert [footnote.code for footnote in tables["Totals"].footnotes] == ["hours-and-tonnes-not-in-totals"]


@pytest.mark.parametrize("hours", [{}, {"Running hours": [24, 0, 24]}])
def test_the_energy_of_a_day_without_cane_is_stated(hours):
    columns = {
        "Date": pd.date_range("2025-12-13", periods=3),
        "mill.cane_flow [t]": [12_000, 0, 11_500],
        "power.export [MWh]": [1290, 500, 1232],
    }
    period = bagasse.evaluate_log(bagasse.load("mill-modern"), pd.DataFrame(columns | hours)).attrs["period"]
    assert period["uncounted"]["logged_export"] == approx(500)
    (finding,) = period_power.differences(period)
    assert finding.fields["hours"].value == approx(48)
    assert finding.fields["difference"].items[-1].fields["whole"] == approx(3022)
