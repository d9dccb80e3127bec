"""Plant logs as people save them."""

import csv
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from boilers import case, solve
from pytest import approx

import bagasse
from bagasse.cases import catalogue
from bagasse.cases.reading import parse

HEADER = "Time,steam.flow [t/h],stack.temperature [°C],stack.oxygen [%],fuel.moisture [%]"
ROWS = "2025-06-01 08:00,200.5,189.5,5.8,54\n2025-06-01 08:15,198.25,191.2,6.1,52.5\n"
CLEAN = f"{HEADER}\n{ROWS}"
FORMS = {
    "semicolons": CLEAN.replace(",", ";")
    .replace(".5", ",5")
    .replace(".2", ",2")
    .replace(".8", ",8")
    .replace("6.1", "6,1"),
    "tabs": CLEAN.replace(",", "\t"),
    "title": "Boiler 3, São José\nJune\n\n" + CLEAN,
    "units row": "Time,Steam.Flow,stack.temperature,stack.oxygen,fuel.moisture\n,t/h,°C,%,%\n" + ROWS,
    "dashes": f"{HEADER}\n-,-,-,-,-\n{ROWS}",
    "empty rows": CLEAN.replace("\n", "\n,,,,\n\n"),
    "other dates": CLEAN.replace("2025-06-01", "01/06/2025"),
    "spaces": CLEAN.replace(",", " , ").replace("\n", "\r\n"),
    "units in cells": CLEAN.replace(" [%]", "").replace(",54\n", ",54%\n").replace("52.5", "52.5 %"),
}


def expected():
    names = ("steam.flow", "stack.temperature", "stack.oxygen", "fuel.moisture")
    rows = (("200.5 t/h", 189.5, 5.8, 54), ("198.25 t/h", 191.2, 6.1, 52.5))
    return approx([solve("test-sao-paulo", dict(zip(names, row, strict=True)))["efficiency.hhv"] for row in rows])


def evaluate(path):
    return bagasse.evaluate_log(case("test-sao-paulo"), path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_result(form, encoding, tmp_path):
    (tmp_path / "log.csv").write_bytes(FORMS[form].encode(encoding))
    assert evaluate(tmp_path / "log.csv")["efficiency.hhv"].tolist() == expected()


def test_a_workbook_with_a_cover_sheet_and_percent_cells(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    for row in (
        ["Boiler 3"],
        [],
        HEADER.split(","),
        ["a", 200.5, 189.5, 5.8, 0.54],
        ["b", "198,25", 191.2, 6.1, 0.525],
    ):
        sheet.append(row)
    sheet["E4"].number_format = sheet["E5"].number_format = "0.0%"
    book.save(tmp_path / "log.xlsx")
    assert evaluate(tmp_path / "log.xlsx")["efficiency.hhv"].tolist() == expected()


def test_the_case_maps_the_plants_own_headers(cli):
    mapping = '\n[log]\n"FT-101" = "steam.flow [t/h]"\n"TT 7" = "stack.temperature [°C]"\n'
    Path("test.toml").write_text(catalogue.paths()["test-sao-paulo"].read_text("utf-8") + mapping, "utf-8")
    Path("log.csv").write_text(CLEAN.replace("steam.flow [t/h]", "ft-101").replace("stack.temperature [°C]", "TT 7"))
    rows = cli("evaluate", "test.toml", "--log", "log.csv", "--json").json["rows"]
    assert [row["efficiency.hhv"] for row in rows] == expected()
    Path("log.csv").write_text(CLEAN.replace("steam.flow [t/h]", "FT-102"), "utf-8")
    assert "no column 'FT-101'" in cli("evaluate", "test.toml", "--log", "log.csv").err


def test_a_bad_row_keeps_its_place_and_gets_its_reason(cli):
    bad = {
        "=1+1,Bad,190,6,54": "'Bad' is not a number",
        "@a,200,#N/A,6,54": "'#N/A' is not a number",
        "+b,200,190,,54": "(stack.oxygen) has no reading",
        "-c,0,190,6,54": "may be stopped",
        "d,200,60,6,54": "lone spike",
        "e,200,5,190,6,54": "more cells than the header",
    }
    Path("log.csv").write_text(CLEAN + "\n".join(bad), "utf-8")
    ran = cli("evaluate", "test-sao-paulo", "--log", "log.csv", "-o", "out.csv", "--report", "out.html")
    assert (ran.status, "6 left out, 0 failed" in ran.out) == (0, True)
    with Path("out.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert [float(row["efficiency.hhv [%]"]) for row in rows[:2]] == expected()
    for row, reason in zip(rows[2:], bad.values(), strict=True):
        assert (row["efficiency.lhv [%]"], reason in row["reason"]) == ("", True)
    assert [row["Time"] for row in rows[1:6]] == ["2025-06-01 08:15", "'=1+1", "'@a", "'+b", "'-c"]
    assert Path("out-trend.png").read_bytes().startswith(b"\x89PNG")

    cli("evaluate", "test-sao-paulo", "--log", "log.csv", "-o", "out.xlsx")
    cell = openpyxl.load_workbook("out.xlsx").active["A4"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


@pytest.mark.parametrize(("flows", "steady"), [([190, 200, 210], True), ([160, 200, 240], False)])
def test_the_periods_mean_and_steadiness(flows, steady):
    table = evaluate(pd.DataFrame({"steam.flow [t/h]": flows, "stack.temperature": [180, 190, 200]}))
    period = table.attrs["period"]
    useful = (table["efficiency.lhv"] * table["fuel.flow"]).sum()
    assert period["mean"]["efficiency.lhv"] == approx(useful / table["fuel.flow"].sum())
    assert (period["steady"], period["steadiness"][0]["swing"]) == (steady, approx((flows[2] - 200) / 2))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "The table is empty"),
        (HEADER, "no rows"),
        (CLEAN.replace("temperature", "temprature"), "Did you mean stack.temperature"),
        (CLEAN.replace(" [t/h]", ""), "needs its unit"),
        (CLEAN.replace("stack.oxygen [%]", "fuel.moisture [%]"), "give the same quantity"),
        ("PK\x03\x04 and no more", "not a readable xlsx"),
    ],
)
def test_a_wrong_log_is_refused(content, message, tmp_path):
    (tmp_path / "log.csv").write_text(content, "utf-8")
    with pytest.raises(bagasse.InputError, match=message):
        evaluate(tmp_path / "log.csv")


def test_a_mapping_may_not_contradict_the_headers_unit(tmp_path):
    text = catalogue.paths()["test-sao-paulo"].read_text("utf-8") + '[log]\n"TT-5" = "stack.temperature [°F]"'
    with pytest.raises(bagasse.InputError, match="both °F and °C"):
        bagasse.evaluate_log(parse(text, "test"), pd.DataFrame({"TT-5 [°C]": [190]}))


def test_steadiness_is_not_claimed_from_the_cases_constants():
    assert evaluate(pd.DataFrame({"stack.temperature": [150, 250]})).attrs["period"]["steady"] is None


def test_a_reconciled_row_names_its_suspect():
    readings = {"stack.oxygen": "5.9 ± 0.2 %", "stack.co2": "14 ± 0.3 %"}
    table = bagasse.evaluate_log(case("test-sao-paulo", readings), pd.DataFrame({"stack.co2": [14, 11]}))
    assert ["suspect" in text for text in table["warnings"]] == [False, True]


def test_a_weighed_log_gives_both_fuel_flows():
    row = evaluate(pd.DataFrame({"steam.flow": [55.79], "fuel.flow": [30]})).iloc[0]
    assert (row["fuel.flow"], row["fuel.flow_by_losses"]) == approx((30, solve("test-sao-paulo")["fuel.flow"]))


@pytest.mark.parametrize(
    ("header", "cell", "beside", "value"),
    [
        ("fuel.lhv [kJ/kg]", "6,800", "190", 6800),
        ("fuel.lhv [MJ/kg]", "6,800", "190", 6800),
        ("fuel.lhv [kJ/kg]", "6.800", "190,5", 6800),
        ("stack.co [ppm]", "1,250", "190,5", 1.25),
        ("stack.co [ppm]", "1,250", "190,125", 1.25),
        ("stack.co [ppm]", "1,250", "190", "could be 1250 or 1.250"),
        ("steam.flow [kg/h]", "80.000", "190", 80 / 3.6),
        ("fuel.flow [kg/h]", "80.000", "190", "could be 80000 or 80.000"),
    ],
)
def test_a_number_is_settled_by_its_range_and_else_not_guessed(header, cell, beside, value, tmp_path):
    (tmp_path / "log.csv").write_text(f"{header};stack.temperature [C]\n{cell};{beside}\n")
    row = evaluate(tmp_path / "log.csv").iloc[0]
    assert value in row["reason"] if isinstance(value, str) else row[header.split()[0]] == approx(value)
