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
from bagasse.cases.case import definition_of
from bagasse.cases.reading import parse
from bagasse.readings.period.log import Log
from bagasse.reports.findings.log import log_findings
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


ONE_OXYGEN = ["steam.flow", "fuel.moisture", "stack.temperature", "stack.oxygen"]
TWO_OXYGENS = [*ONE_OXYGEN, "air_heater.oxygen_in"]


def codes(table):
    return [notice["code"] for notice in table.attrs["notices"]]


def findings(table):
    return {finding.template.code: finding for finding in log_findings(table.attrs["period"])}


@cache
def leaking_rows():
    """Four equal rows of the drawn boiler, with a leak of 15 %, and an economizer at 60 % where it should be at 75."""
    true = bagasse.solve(bagasse.load("typical-tubes").set({"air_heater.leakage": 15, "economizer.cleanliness": 60}))
    return pd.DataFrame([{name: true[name] for name in (*TWO_OXYGENS, "steam.temperature")}] * 4)


def plain_test():
    """The drawn boiler as a test sees it: as one block, with no air heater and no fan."""
    text = catalogue.paths()["typical-tubes"].read_text("utf-8")
    return parse("gas_path = []\n" + text[text.index("[fuel]") : text.index("[furnace]")], "test")


@pytest.mark.slow
@pytest.mark.parametrize("is_test", [False, True])
def test_two_oxygens_give_the_leak_as_a_cause_of_its_own(is_test):
    baseline = bagasse.load("typical-tubes")
    table = bagasse.evaluate_log(plain_test() if is_test else baseline, leaking_rows(), against=baseline)
    row = table.iloc[0]
    assert (row["gap.leakage"], row["gap.stack_temperature"]) == approx((0.8, 1.0), abs=0.05)
    assert (row["air_heater.leakage"], row["cleanliness.economizer"]) == approx((15, 80), abs=1e-3)
    assert row["gap.excess_air"] == approx(0, abs=1e-4)
    assert "leak-not-measured" not in codes(table)
    assert findings(table)["leak-of-heater"].fields["leakage"].value == approx(15, abs=1e-3)


@cache
def built():
    return bagasse.size(bagasse.load("arrangement-2"))


@cache
def rows_of(**change):
    true = bagasse.solve(built().set({name.replace("__", "."): value for name, value in change.items()}))
    return pd.DataFrame([{name: true[name] for name in (*TWO_OXYGENS, "steam.temperature")}] * 4)


def test_one_oxygen_cannot_tell_the_leak_from_the_air_or_the_fouling():
    table = bagasse.evaluate_log(built(), rows_of(air_heater__leakage=15)[ONE_OXYGEN], against=built())
    (notice,) = with_code(table.attrs["notices"], "leak-not-measured")
    assert notice["names"] == ["air_heater.oxygen_in"]
    assert "gap.leakage" not in table

    found = findings(table)
    assert {"leak-not-measured", "no-surface-seems-dirty"} <= found.keys()
    assert not {"no-dirty-surface", "cause-cost-points", "cause-saved-points"} & found.keys()
    together = table["gap.excess_air"][0] + table["gap.stack_temperature"][0]
    assert found["air-leak-and-fouling-cost"].fields["points"] == approx(together)


def test_a_probe_before_the_air_heater_is_not_paired_with_the_cases_constant():
    rows = rows_of(air__excess=50).drop(columns=["stack.oxygen", "steam.temperature"])
    table = bagasse.evaluate_log(built().set({"stack.oxygen": 9}), rows, against=built())
    assert table["stack.excess_air"][0] == approx(50)
    (notice,) = with_code(table.attrs["notices"], "leak-not-measured")
    assert notice["names"] == ["stack.oxygen"]


@pytest.mark.parametrize(("too_high_by", "is_told"), [(0.004, False), (0.2, True)])
def test_a_negative_leak_loses_no_row(too_high_by, is_told):
    rows = rows_of()[TWO_OXYGENS].copy()
    rows.loc[1, "air_heater.oxygen_in"] += too_high_by
    table = bagasse.evaluate_log(built(), rows, against=built())
    assert list(table["air_heater.leakage"]) == approx([0] * 4, abs=1e-6)
    assert list(table["gap.total"]) == approx([0] * 4, abs=1e-6)
    assert ("O₂ falls" in table["warnings"][1]) == is_told


def test_a_test_case_keeps_the_rows_with_a_faulty_probe():
    rows = rows_of(air_heater__leakage=10).copy()
    rows.loc[1, "air_heater.oxygen_in"] = rows["stack.oxygen"][1] + 0.1
    rows.loc[2, "air_heater.oxygen_in"] = 20.5
    table = bagasse.evaluate_log(boiler(), rows, against=built())
    leak = table["air_heater.leakage"]
    assert list(leak) == approx([leak[0], 0, leak[0], leak[0]], abs=1e-6)
    assert leak[0] == approx(10, abs=0.1)
    assert {"leak-taken-as-zero", "leak-from-other-rows"} <= set(codes(table))
    assert table["gap.total"].notna().all()


def test_an_unread_row_takes_the_last_good_leak_or_else_the_baselines():
    rows = rows_of(air_heater__leakage=10).copy()
    rows.loc[[0, 2], "air_heater.oxygen_in"] = 20.5
    rows.loc[3, "air_heater.oxygen_in"] -= 0.5
    leak = bagasse.evaluate_log(boiler(), rows, against=built())["air_heater.leakage"]
    assert list(leak[:3]) == approx([0, 10, 10], abs=0.1)
    assert leak[3] > 11


def test_two_readings_replace_a_given_leak_and_a_sized_case_keeps_the_leak():
    read = rows_of(air_heater__leakage=15).iloc[0]
    case = built().set({"air_heater.leakage": 3})
    for name in ("stack.oxygen", "air_heater.oxygen_in"):
        case = case.set({name: read[name]})
    assert bagasse.solve(case)["air_heater.leakage"] == approx(15)
    givens = bagasse.size(case).givens
    assert (givens["air_heater.leakage"], givens["air.excess"]) == approx((15, 37.2))
    assert "air_heater.oxygen_in" not in case.set({"air_heater.leakage": 3}).givens


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("O2 before APH (%)", "air_heater_hot.oxygen_in"),
        ("O2 air heater inlet (%)", "air_heater_hot.oxygen_in"),
        ("O2 entrada pré-ar (%)", "air_heater_hot.oxygen_in"),
        ("APH inlet O2 (% wet)", "air_heater_hot.oxygen_in_wet"),
        ("air_heater.oxygen_in [%]", "air_heater_hot.oxygen_in"),
        ("O2 after APH (%)", "stack.oxygen"),
    ],
)
def test_the_usual_headers_find_the_first_air_heater(header, name):
    case = definition_of(bagasse.load("retal-scheme-1"))
    assert list(Log(case, pd.DataFrame({header: [4.0, 4.1]})).series) == [name]


@pytest.mark.parametrize(
    ("change", "cause", "is_charged"),
    [
        ({"air.excess": 60}, "excess_air", False),
        ({"stack.oxygen": "8 % assumed"}, "excess_air", False),
        ({"stack.oxygen": "8 %"}, "excess_air", True),
        ({"combustion.unburnt_loss": "4 % assumed"}, "unburnt", False),
        ({"combustion.unburnt_loss": "4 %"}, "unburnt", True),
        ({"blowdown.rate": "2 % assumed"}, "other", False),
        ({"blowdown.rate": "2 %"}, "other", True),
    ],
)
def test_what_is_only_assumed_is_not_charged(change, cause, is_charged):
    table = bagasse.evaluate_log(built().set(change), rows_of()[["steam.flow", "stack.temperature"]], against=built())
    assert (abs(table[f"gap.{cause}"][0]) > 0.5) == is_charged
    if cause == "excess_air":
        assert ("air-not-compared" in codes(table)) != is_charged
    else:
        assert ("gap-from-case-values" in codes(table)) == is_charged
        assert ("assumed-values-not-compared" in codes(table)) != is_charged


@pytest.mark.parametrize("response", [{}, pytest.param({"combustion.response": "barroso"}, marks=pytest.mark.slow)])
def test_a_calibrated_baseline_shows_no_gap_on_its_own_log(response):
    changed = {"air.excess": 55, "air_heater.leakage": 9, "economizer.u": 45}
    true = built().set(response).set(changed).set({"stack.co": 2500})  # apart, so that the reference air stays
    loads = {"steam.flow": np.linspace(54, 56, 12)}
    rows = bagasse.sweep(true, loads, units="metric", outputs=[*TWO_OXYGENS, "stack.co"])
    rows = rows[[*TWO_OXYGENS, "stack.co"]].rename(columns={"steam.flow": "steam.flow [t/h]"})
    fitted = bagasse.calibrate(built().set(response), rows, "economizer.u", "stack.temperature").case
    assert (fitted.givens["air.excess"], fitted.givens["air_heater.leakage"]) == approx((55, 9), abs=0.01)
    gap = bagasse.evaluate_log(built().set(response), rows, against=fitted).attrs["period"]["against"]["gap"]
    assert {cause: line["points"] for cause, line in gap.items()} == approx(dict.fromkeys(gap, 0), abs=0.005)


@pytest.mark.slow
def test_a_calibrated_baseline_counts_a_slope_on_the_moisture_once():
    case = built().set({"combustion.excess_per_moisture": 2})
    rows = rows_of(air__excess=55, fuel__moisture=54)[ONE_OXYGEN]
    fitted = bagasse.calibrate(case, rows, "economizer.u", "stack.temperature").case
    assert fitted.givens["air.excess"] == approx(55 - 2 * (54 - 50))


AUXILIARIES = {
    "air.leakage": 5,
    "air_heater.leakage": 8,
    "air_heater.bypass": 10,
    "economizer.heat_loss": 2,
    "steam_air_heater.air_out": 60,
    "steam_air_heater.pressure": "2.5 bar",
    "forced_fan.other_loss": 1000,
    "stack.co": 800,
}
WITH_SPRAY = {"attemperator.spray": "free", "steam.temperature": 480}
RESPONSE = {"combustion.response": "barroso", "stack.co": 800}
SLOPES = {"combustion.excess_per_moisture": 2, "combustion.unburnt_per_moisture": 0.2}
BLEND = """
gas_path = ["air_heater"]
fuel = {blend = ["bagasse", "coal"]}
bagasse = {name = "hugot", moisture = "50 %"}
coal = {carbon = 72, hydrogen = 4, oxygen = 8, ash = 16, moisture = "8 %", dry_hhv = "29000 kJ/kg", flow = "1 kg/s"}
air = {excess = "35 %"}
steam = {flow = "25 kg/s", pressure = "4.4 MPa", temperature = "430 °C"}
feedwater = {temperature = "108 °C"}
steam_generator = {gas_out = "330 °C", radiation_heat = "800 kW"}
air_heater = {gas_out = "230 °C"}
"""


def shipped(name, change=None):
    return lambda: bagasse.load(name).set(change or {})


def slow(make_case, name, columns=ONE_OXYGEN, load="steam.flow"):
    return pytest.param(make_case, columns, load, id=name, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("make_case", "columns", "load"),
    [
        pytest.param(shipped("arrangement-2"), ONE_OXYGEN, "steam.flow", id="design"),
        pytest.param(built, TWO_OXYGENS, "steam.flow", id="sized"),
        pytest.param(shipped("test-sao-paulo"), ONE_OXYGEN, "steam.flow", id="test"),
        slow(shipped("typical-tubes"), "drawn, with fans and a scrubber"),
        slow(shipped("mill-modern"), "mill", [*ONE_OXYGEN, "mill.cane_flow"], "mill.cane_flow"),
        slow(shipped("arrangement-4"), "dryer"),
        slow(shipped("arrangement-2", AUXILIARIES), "leaks, bypass and steam air heater", TWO_OXYGENS),
        slow(shipped("arrangement-2", RESPONSE), "response"),
        slow(shipped("arrangement-2", RESPONSE), "response, CO logged", [*ONE_OXYGEN, "stack.co"]),
        slow(shipped("arrangement-2", RESPONSE), "response, unburnt logged", [*ONE_OXYGEN, "combustion.unburnt_loss"]),
        slow(shipped("arrangement-2", SLOPES), "slopes on the moisture"),
        slow(lambda: built().set(WITH_SPRAY), "attemperator", [*ONE_OXYGEN, "steam.temperature"]),
        slow(lambda: parse(BLEND, "blend"), "blend", ["steam.flow", "coal.flow", "stack.temperature", "stack.oxygen"]),
    ],
)
def test_an_identical_boiler_shows_no_gap(make_case, columns, load):
    """The log is of the boiler as built, at its own load and at 65 % of that, and with a wetter fuel."""
    case = make_case()
    is_test = definition_of(case).layout.is_test
    true = case if is_test else bagasse.size(case, exact=True)
    points = {load: np.array([1, 0.65]) * bagasse.solve(true)[load]}
    if "fuel.moisture" in columns:
        points["fuel.moisture"] = [50, 53]
    table = bagasse.evaluate_log(case, bagasse.sweep(true, pd.DataFrame(points))[columns], against=case)

    gaps = table.filter(regex=r"^gap\.").to_numpy()
    cleanliness = table.filter(regex=r"^cleanliness\.").to_numpy()
    assert (gaps.size > 0, cleanliness.size > 0) == (True, not is_test)
    assert gaps == approx(0, abs=0.005)
    assert cleanliness == approx(100, abs=0.05)


def test_only_the_logged_loss_stops_following_the_air_and_the_load():
    def unburnt_shape(air_ratio, load):  # Eq. 17 of Barroso et al., with the load in t/h
        carbon = 0.854965 + 0.002724 * load - 0.592243 * (air_ratio + 1.3416 / load**0.5) ** 0.5
        return carbon / (1 - carbon)

    written = {"air.excess": 45, "steam.flow": "20 kg/s", "combustion.unburnt_loss": "3 %"}
    case = bagasse.load("arrangement-2").set(written).set(RESPONSE)
    rows = pd.DataFrame({"steam.flow [kg/s]": [14.0], "air.excess [%]": [30.0], "combustion.co_fraction [%]": [1.5]})
    table = bagasse.evaluate_log(case, rows)

    unburnt = 3 * unburnt_shape(1.30, 45 * 14 / 20) / unburnt_shape(1.45, 45)
    assert table["loss.lhv.unburnt"][0] == approx(unburnt, rel=1e-6)
    as_read = {"air.excess": 30, "combustion.unburnt_loss": f"{unburnt} %", "combustion.co_fraction": "1.5 %"}
    without_response = bagasse.solve(bagasse.load("arrangement-2").set(as_read))
    assert table["loss.lhv.co"][0] == approx(without_response["loss.lhv.co"], rel=1e-6)
