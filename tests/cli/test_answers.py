"""Results in the user's units and words."""

import io
import re
import sys
from html import unescape
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from boilers import case, rated, sheet, solve
from pytest import approx

import bagasse

SHEETS = Path(__file__).parents[1] / "data" / "sheets"
NAMES = ("steam.flow", "steam.pressure", "steam.temperature", "fuel.lhv")
SYSTEMS = {  # 55.56 kg/s, 6.5 MPa, 500 °C and 7,543 kJ/kg, by the factors of NIST Special Publication 811
    "si": {"kg/s": 55.56, "MPa": 6.5, "°C": 500, "kJ/kg": 7543},
    "metric": {"t/h": 200.016, "barg": 63.98675, "°C": 500, "kJ/kg": 7543},
    "technical": {"t/h": 200.016, "kgf/cm²(g)": 6.398675 / 0.0980665, "°C": 500, "kcal/kg": 7543 / 4.1868},
    "us": {"lb/h": 200_016 / 0.45359237, "psig": 6398.675 / 6.894757, "°F": 932, "Btu/lb": 7543 / 2.326},
}


def words(page):
    return " ".join(unescape(re.sub("<style.*?</style>|<[^>]*>", " ", page, flags=re.DOTALL)).split())


@pytest.mark.parametrize("system", SYSTEMS)
def test_each_system_in_json_and_back_into_a_case(cli, system):
    found, si = cli("run", "arrangement-4", "--units", system, "--json").json, solve("arrangement-4")
    assert {found["units"][name]: found["values"][name] for name in NAMES} == approx(SYSTEMS[system], rel=1e-6)
    steam = next(stream for stream in found["streams"] if stream["to"] == "steam")
    assert (steam["pressure"], found["stream_units"]["flow"]) == (
        found["values"]["steam.pressure"],
        found["units"]["steam.flow"],
    )
    for name in (
        "economizer.u",
        "economizer.area",
        "dryer.volume",
        "air.pressure",
        "air.normal_flow",
        "economizer.duty",
    ):
        assert si.case.set({name: f"{found['values'][name]} {found['units'][name]}"}).givens[name] == approx(si[name])


def test_people_get_the_typed_units_and_programs_si(cli):
    path = SHEETS / "data-sheet.toml"
    out = cli("evaluate", path, "-o", "one.csv", "--report", "r.xlsx").out
    for line in (
        "Steam flow +80  t/h +steam.flow",
        r"87  kgf/cm²\(g\)",
        "2,270  kcal/kg",
        "Dry gas loss.*loss.hhv.dry_gas",
    ):
        assert re.search(line, out), line
    assert pd.read_csv("one.csv")["steam.flow [kg/s]"][0] == approx(80 / 3.6)
    assert ("steam.flow", approx(80 / 3.6), "kg/s") in list(openpyxl.load_workbook("r.xlsx")["Summary"].values)
    assert cli("run", path, "--json").json["units"]["steam.flow"] == "kg/s"
    assert cli("run", path, "--json", "--units", "typed").json["values"]["steam.flow"] == 80
    cli("evaluate", path, "-o", "one.csv", "--report", "r.xlsx", "--units", "metric")
    assert pd.read_csv("one.csv")["steam.flow [t/h]"][0] == 80
    assert ("steam.flow", 80, "t/h") in list(openpyxl.load_workbook("r.xlsx")["Summary"].values)
    cli("plot", path, "flowsheet", "-o", "boiler.svg")
    assert "515 °C, 80 t/h" in Path("boiler.svg").read_text("utf-8")
    assert "no system of units" in cli("run", path, "--units", "imperial").err


def test_differences_uncertainties_and_messages_convert_as_such(cli):
    found = cli("run", "arrangement-2", "--set", "steam.temperature=500 ± 5", "--units", "us", "--json").json
    assert found["uncertainty"]["steam.temperature"] == approx(9)
    assert found["values"]["economizer.approach"] == approx(1.8 * 45)
    assert "tube wall is at 248 °F" in found["warnings"][0]
    assert (
        "230 °F, below the water inlet temperature of 248 °F"
        in cli("run", "arrangement-2", "--set", "stack.temperature=230 F", "--units", "us").err
    )


def test_an_optimum_and_its_prices_convert(cli):
    si, us = (
        cli("optimize", "retal-scheme-4", "--units", units, "-o", "best.toml", "--json").json for units in ("si", "us")
    )
    assert us["optimum"]["varied"]["stack.temperature"] == approx(
        1.8 * si["optimum"]["varied"]["stack.temperature"] + 32
    )
    (kelvin,), (fahrenheit,) = si["optimum"]["binding"], us["optimum"]["binding"]
    assert (fahrenheit["per"], fahrenheit["price"]) == ("°F", approx(kelvin["price"] / 1.8))
    assert "°F" in Path("best.toml").read_text("utf-8")
    assert bagasse.solve(bagasse.load("best.toml"))["cost.total"] == approx(si["values"]["cost.total"])


def test_a_column_or_a_value_picks_its_own_unit(cli, monkeypatch):
    result, vary = solve("arrangement-2"), ("arrangement-2", "--vary", "steam.pressure=65,70 bar")
    assert (result.to("fuel.flow", "TPH"), result.to("steam.temperature", "°F")) == approx(
        (3.6 * result["fuel.flow"], 932)
    )
    assert result.to("stack.oxygen", "% wet") == result["stack.oxygen_wet"]
    with pytest.raises(bagasse.InputError, match=r"fuel.flow.*'bar' is not a known unit of mass flow"):
        result.to("fuel.flow", "bar")
    table = pd.read_csv(io.StringIO(cli("sweep", *vary, "--output", "fuel.flow [t/h]", "--output", "air.flow").out))
    assert list(table)[:3] == ["steam.pressure [MPa]", "fuel.flow [t/h]", "air.flow [kg/s]"]
    assert table["fuel.flow [t/h]"][0] == approx(result.to("fuel.flow", "t/h"))
    assert "II.fuel.flow [lb/h]" in cli("compare", *vary, "--output", "fuel.flow", "--units", "us").out
    frame = bagasse.sweep(result.case, {"steam.pressure": [6.5]}, ["fuel.flow [kg/h]", "air.flow"], units="metric")
    assert frame.attrs["units"] == {"steam.pressure": "barg", "fuel.flow": "kg/h", "air.flow": "t/h"}
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert "[bar]" in cli("sweep", *vary, "--plot", "sweep.svg").out
    assert "Steam pressure [bar]" in Path("sweep.svg").read_text("utf-8")


def test_a_logs_period_converts(cli):
    Path("log.csv").write_text("steam.flow [t/h],stack.temperature [F]\n200,374\n")
    found = cli("evaluate", "test-sao-paulo", "--log", "log.csv", "--units", "typed", "--json").json
    assert (found["values"]["steam.flow"], found["rows"][0]["stack.temperature"]) == approx((200, 374))
    assert re.search("Steam flow +200  t/h", cli("evaluate", "test-sao-paulo", "--log", "log.csv", "-o", "out.csv").out)


def test_like_warnings_are_one_and_come_after_the_result(cli, monkeypatch):
    assert [line[:22] for line in cli("compare").err.splitlines()] == [
        "warning: I (air heater",
        "warning: III (combusti",
    ]
    monkeypatch.setattr(sys, "stderr", sys.stdout)
    for command in (("compare",), ("run", "arrangement-1"), ("sweep", "arrangement-2", "--vary", "air.excess=30,40")):
        lines = [line.startswith("warning") for line in cli(*command).out.splitlines()]
        assert (lines[-1], lines) == (True, sorted(lines))


@pytest.mark.parametrize(
    "boiler",
    [
        sheet(),
        sheet(**{"fuel.flow": "37 t/h", "steam.flow": "80.0 t/h"}),
        case("arrangement-2"),
        rated("arrangement-2"),
    ],
    ids=["test", "weighed", "design", "rated"],
)
@pytest.mark.slow
def test_the_report_opens_with_what_a_step_is_worth(boiler, tmp_path):
    result = bagasse.solve(boiler)
    bagasse.report(result, tmp_path / "report.html")
    opening, _, rest = (tmp_path / "report.html").read_text("utf-8").partition("<svg")
    opening = words(opening)
    assert f"efficiency is {result['efficiency.lhv']:.1f} %" in opening
    assert f"the flue gas loss, {result['loss.lhv.flue_gas']:.1f} %" in opening
    for name, step, phrase in (
        ("stack.temperature", 10, "10 K cooler"),
        ("fuel.moisture", 1, "less moisture"),
        ("stack.oxygen", 1, "less O₂"),
    ):
        after = bagasse.solve(boiler.set({name: result[name] - step}))
        saved = 100 * (1 - result["efficiency.lhv"] * result["fuel.lhv"] / after["efficiency.lhv"] / after["fuel.lhv"])
        assert re.search(f"{phrase}[^.]* would save {saved:.2f} % of the fuel", opening), phrase
    diagram = words(rest.partition("</svg>")[0])
    assert "furnace" in diagram
    assert not re.search(r"mixing|combustion|[12],\d{3} °C", diagram)
    assert "Destroyed in mixing" in rest


def test_a_test_that_reconciles_both_flows_has_a_report(cli):
    flows = ("--set", "steam.flow=200 t/h ± 3 %", "--set", "fuel.flow=108 t/h ± 3 %")
    assert cli("evaluate", "test-sao-paulo", *flows, "--report", "test.html").status == 0
    assert "Direct efficiency" in Path("test.html").read_text("utf-8")
