"""A mill's log: its cane, its power as predicted and as logged, and a turbine that is calibrated to it."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from freezing import command
from pytest import approx

import bagasse
from bagasse.engine.point_table import TableView
from bagasse.reports.figures.trend import trend_chart
from bagasse.reports.findings.log import log_findings
from bagasse.studies.evaluate import Evaluation
from studies.notices import with_code

DAILY_REPORT = Path(__file__).parents[1] / "data" / "logs" / "daily-report.csv"
CANE = np.array([500.0, 380.0, 520.0, 440.0, 470.0])  # t/h
PROCESS_STEAM = np.array([200.0, 175.0, 205.0, 190.0, 180.0])  # t/h
MOISTURE = np.array([50.0, 53.0, 48.5, 51.0, 49.5])  # %
GROSS = "power.gross [kW]"
EXPORT = "power.export [kW]"


@pytest.fixture(scope="module")
def mill():
    return bagasse.load("mill-modern")


@pytest.fixture(scope="module")
def report(mill):
    """Five days of the mill with a turbine of 76 %, each solved as a case of its own."""
    days = []
    for cane, steam, moisture in zip(CANE, PROCESS_STEAM, MOISTURE, strict=True):
        readings = {"mill.cane_flow": f"{cane} t/h", "process.steam_flow": f"{steam} t/h", "fuel.moisture": moisture}
        days.append(bagasse.solve(mill.set(readings | {"turbine.efficiency": 76})))
    columns = {
        "Date": [f"2025-12-{day}" for day in range(13, 18)],
        "mill.cane_flow [t/h]": CANE,
        "process.steam_flow [t/h]": PROCESS_STEAM,
        "fuel.moisture [%]": MOISTURE,
        GROSS: [day["power.gross"] for day in days],
        EXPORT: [day["power.export"] for day in days],
    }
    return pd.DataFrame(columns)


def megawatt_hours(daily_kilowatts):
    return 24 * daily_kilowatts.sum() / 1000


def codes(notices):
    return [notice["code"] for notice in notices]


def test_the_true_case_predicts_what_was_logged(mill, report):
    table = bagasse.evaluate_log(mill.set({"turbine.efficiency": 76}), report)
    totals = table.attrs["period"]["totals"]
    assert (totals["cane"], totals["process_steam"]) == approx((24 * 2310, 24 * 950))
    assert (totals["gross"], totals["logged_gross"]) == approx([megawatt_hours(report[GROSS])] * 2)
    assert (totals["export"], totals["logged_export"]) == approx([megawatt_hours(report[EXPORT])] * 2)
    assert codes(table.attrs["notices"]) == ["turbine-efficiency-held"]


def test_a_logged_power_is_compared_and_is_no_input(mill, report):
    table = bagasse.evaluate_log(mill, report)
    without_power = bagasse.evaluate_log(mill, report.drop(columns=[GROSS, EXPORT]))
    assert table["power.export"].tolist() == approx(without_power["power.export"].tolist())
    assert table["logged.power.export"].tolist() == approx(report[EXPORT].tolist())
    assert (table["power.export"] > 1.05 * table["logged.power.export"]).all()


def test_the_means_per_tonne_are_the_ratios_of_the_totals(mill, report):
    outputs = ["mill.bagasse", "turbine.specific_power"]
    period = bagasse.evaluate_log(mill, report, outputs=outputs, by="week").attrs["period"]
    for part in (period, *period["by"]):
        mean, totals = part["mean"], part["totals"]
        assert mean["power.export_per_cane"] == approx(1000 * totals["export"] / totals["cane"])
        assert mean["process.demand"] == approx(1000 * totals["process_steam"] / totals["cane"])
        assert mean["mill.bagasse"] == approx(100 * totals["fuel"] / totals["cane"])
        assert mean["turbine.specific_power"] == approx(1000 * totals["gross"] / 0.97 / totals["fuel"])


def test_a_row_that_is_left_out_is_in_neither_total(mill, report):
    faulty = report.assign(**{"fuel.moisture [%]": [50, 53, 99, 51, 49.5]})
    period = bagasse.evaluate_log(mill, faulty).attrs["period"]
    assert period["totals"]["logged_export"] == approx(megawatt_hours(report[EXPORT].drop(2)))
    assert period["uncounted"]["cane"] == approx(24 * 520)
    assert period["uncounted"]["logged_export"] == approx(24 * report[EXPORT][2] / 1000)


def test_a_power_with_a_blank_is_compared_over_the_other_rows(mill, report):
    with_blank = report.copy()
    with_blank.loc[1, EXPORT] = np.nan
    table = bagasse.evaluate_log(mill.set({"turbine.efficiency": 76}), with_blank)
    energy = megawatt_hours(report[EXPORT].drop(1))
    assert table.attrs["period"]["compared"]["export"] == approx({"predicted": energy, "logged": energy, "hours": 96})
    (notice,) = with_code(table.attrs["notices"], "power-not-always-logged")
    assert notice["names"] == ["power.export"]


def test_a_free_input_takes_one_logged_power_and_says_so(mill, report):
    table = bagasse.evaluate_log(mill.set({"turbine.efficiency": "free"}), report)
    assert table["turbine.efficiency"].tolist() == approx([76] * 5)
    (notice,) = with_code(table.attrs["notices"], "logged-power-is-input")
    assert notice["names"] == ["power.gross"]
    assert list(table.attrs["period"]["compared"]) == ["export"]


def test_a_log_without_cane_is_told_so(mill, report):
    table = bagasse.evaluate_log(mill, report.drop(columns="mill.cane_flow [t/h]"))
    assert with_code(table.attrs["notices"], "log-has-no-cane")
    with pytest.raises(bagasse.InputError) as refusal:
        bagasse.evaluate_log(mill, report[["Date", EXPORT]])
    assert refusal.value.message.code == "log-has-only-powers"


def test_outputs_join_the_usual_columns_in_their_own_units(mill, report):
    usual = bagasse.evaluate_log(mill, report)
    table = bagasse.evaluate_log(mill, report, outputs=["condenser.duty", "power.export [MW]"])
    assert set(table) == {*usual, "condenser.duty"}
    assert table["logged.power.export"].tolist() == approx((report[EXPORT] / 1000).tolist())
    assert table.attrs["period"]["mean"]["power.export"] == approx(usual["power.export"].mean() / 1000)
    assert table.attrs["period"]["totals"] == usual.attrs["period"]["totals"]
    with pytest.raises(bagasse.InputError) as refusal:
        bagasse.evaluate_log(mill, report, outputs="power.exprot")
    assert refusal.value.message.code == "unknown-output"


def test_the_findings_and_the_trend_set_the_two_exports_side_by_side(mill, report):
    evaluation = Evaluation(mill, report)
    evaluation.run.solve_rows(())
    findings = {finding.code: finding for finding in log_findings(evaluation.summary())}
    compared = findings["export-predicted-and-logged"].fields
    assert compared["logged"] == approx(megawatt_hours(report[EXPORT]))
    assert [message.code for message in compared["difference"].items] == ["logged-less-than-predicted"]

    predicted, logged = trend_chart(evaluation, TableView(evaluation.run, "si")).axes[0].lines
    assert logged.get_ydata() == approx(report[EXPORT].to_numpy())
    assert megawatt_hours(predicted.get_ydata()) == approx(compared["predicted"])


@pytest.mark.parametrize("matched", ["power.gross", "power.export"])
def test_five_days_give_the_turbines_efficiency_and_say_that_they_are_few(mill, report, matched):
    calibration = bagasse.calibrate(mill, report, "turbine.efficiency", matched)
    assert calibration["turbine.efficiency"] == approx(76, abs=0.01)
    assert codes(calibration.notices) == ["fit-has-few-rows", "logged-powers-not-matched"]


def test_two_days_give_a_fit_that_is_not_tested(mill, report):
    calibration = bagasse.calibrate(mill, report[:2], "turbine.efficiency", ["power.gross", "power.export"])
    assert calibration["turbine.efficiency"] == approx(76, abs=0.01)
    assert codes(calibration.notices) == ["fit-not-tested"]


def test_a_dip_that_may_be_real_gets_a_second_reading_in_an_evaluation_and_in_a_calibration():
    case = bagasse.load("arrangement-2")
    columns = {
        "Time": pd.date_range("2025-06-01 06:00", periods=9, freq="h"),
        "steam.flow [t/h]": [200, 201, 199, 202, 30, 198, 200, 201, 199],
        "stack.temperature [°C]": [165, 166, 164, 167, 150, 165, 164, 166, 165],
    }
    log = pd.DataFrame(columns)
    for baseline in (None, case):
        evaluation = Evaluation(case, log, against=baseline)
        evaluation.run.solve_rows(())
        (warning,) = [note for note in evaluation.run.notes if note.code == "second-reading"]
        figures = [(move.fields["first"], move.fields["second"]) for move in warning.fields["figures"].items]
        assert figures[0] == approx((8, 9))  # hours
    calibration = bagasse.calibrate(case, log, "air_heater.u", "stack.temperature")
    assert "second-reading" in codes(calibration.notices)


def test_the_daily_report_gives_the_cane_and_both_exports():
    status, printed = command("evaluate", "mill-modern", "--log", str(DAILY_REPORT), "--output", "pump.power", "--json")
    document = json.loads(printed)
    totals = document["period"]["totals"]
    assert status == 0
    assert (totals["cane"], totals["logged_gross"], totals["logged_export"]) == approx((59_150, 8360, 6381))
    assert totals["export"] == approx(120 * document["values"]["power.export"] / 1000)
    assert totals["export"] == approx(6381, rel=0.05)
    assert "pump.power" in document["rows"][0]
