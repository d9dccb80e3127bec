"""`bagasse map` writes a case that is accepted as it stands, and leaves each doubt to the user."""

import re
from pathlib import Path

import pytest

import bagasse

LOGS = Path(__file__).parents[1] / "data" / "plant-logs"
BOILER = LOGS / "boiler.toml"
WITHOUT_A_READING = {"reheat"}


def mapped(cli, log, case=BOILER):
    assert cli("map", case, "--log", LOGS / log, "-o", "mapped.toml").status == 0
    return Path("mapped.toml").read_text("utf-8")


def uncommented(text, line):
    assert f"# {line}" in text
    Path("mapped.toml").write_text(text.replace(f"# {line}", line), "utf-8")


@pytest.mark.parametrize("log", sorted(path.name for path in LOGS.iterdir() if path.suffix != ".toml"))
@pytest.mark.slow
def test_what_is_written_is_accepted_and_is_written_again(cli, log):
    case = "mill-modern" if log == "daily-report.csv" else BOILER
    options = ["--set", "log.boiler=1"] if log == "two-boilers.csv" else []
    first = cli("map", case, "--log", LOGS / log, "-o", "mapped.toml", "--json", *options)
    again = cli("map", "mapped.toml", "--log", LOGS / log, "--json")
    assert [column["line"] for column in again.json["columns"]] == [column["line"] for column in first.json["columns"]]
    expected_status = 2 if Path(log).stem in WITHOUT_A_READING else 0
    assert cli("evaluate", "mapped.toml", "--log", LOGS / log, "--json").status == expected_status


def test_a_doubtful_column_has_both_readings_as_comments(cli):
    text = mapped(cli, "air-umidade.csv")
    assert "61 to 63 %" in text
    assert not re.search(r'^"Umidade', text, re.MULTILINE)
    assert '# "Umidade (%)" = "fuel.moisture [%]"' in text

    uncommented(text, '"Umidade (%)" = "air.humidity [%]"')
    evaluated = cli("evaluate", "mapped.toml", "--log", LOGS / "air-umidade.csv", "--json").json
    assert [row["air.humidity"] for row in evaluated["rows"]][:2] == pytest.approx([61, 62])


def test_tonnes_are_a_totalisers_or_each_rows_own_as_the_user_chooses(cli):
    without_a_flow, _, _ = (LOGS / "daily-tonnes.toml").read_text("utf-8").partition("[log]")
    Path("case.toml").write_text(without_a_flow, "utf-8")
    text = mapped(cli, "daily-tonnes.csv", "case.toml")
    for form, tonnes in (("each", 13_122), ("total", 124)):
        uncommented(text, f'"Steam (t)" = "{form} steam.flow [t]"')
        table = bagasse.evaluate_log(bagasse.load("mapped.toml"), LOGS / "daily-tonnes.csv")
        assert table.attrs["period"]["totals"]["steam"] == pytest.approx(tonnes)


def test_the_columns_are_described_for_a_program_and_in_a_report(cli):
    ran = cli("map", BOILER, "--log", LOGS / "kelvin.csv", "--json", "--report", "map.html")
    stack = ran.json["columns"][0]
    assert (stack["name"], stack["unit"], stack["low"], stack["high"]) == ("stack.temperature", "K", 443, 445)
    assert "stack.temperature [K]" in Path("map.html").read_text("utf-8")


def test_the_case_and_the_log_are_never_overwritten(cli):
    Path("own.toml").write_bytes(BOILER.read_bytes())
    assert cli("map", "own.toml", "--log", LOGS / "kelvin.csv", "-o", "own.toml").status == 2
    assert Path("own.toml").read_bytes() == BOILER.read_bytes()


def test_importing_everything_leaves_pythons_own_map():
    names = {}
    exec("from bagasse import *", names)
    assert "map" not in names
    assert bagasse.map(bagasse.load(BOILER), LOGS / "kelvin.csv").columns


@pytest.mark.parametrize(
    ("headers", "cells", "offered"),
    [
        ("stack.temperature [°C],stack.temperature [°C]", "170,172", "stack.temperature [°C]"),
        ("stack.temprature [°C]", "170", "stack.temperature [°C]"),
        ("steam.pressure", "44", "steam.pressure [?]"),
        ("steam.pressure [t/h]", "44", "name [unit]"),
    ],
)
def test_a_header_that_would_be_refused_is_ignored_with_its_readings_as_comments(cli, headers, cells, offered):
    log = Path("log.csv").absolute()
    log.write_text(f"Time,steam.flow [t/h],{headers}\n08:00,80,{cells}\n09:00,81,{cells}", "utf-8")
    text = mapped(cli, log)
    assert re.search(r'^".*" = "ignore"', text, re.MULTILINE)
    assert re.search(rf'^# ".*" = "{re.escape(offered)}"', text, re.MULTILINE)
    assert cli("evaluate", "mapped.toml", "--log", log, "--json").status == 0


def test_a_log_of_several_boilers_is_not_mapped_until_one_is_chosen():
    with pytest.raises(bagasse.InputError) as refusal:
        bagasse.map(bagasse.load(BOILER), LOGS / "two-boilers.csv")
    assert refusal.value.message.template.code == "log-has-several-boilers"


def test_the_unknown_tags_of_a_long_log_can_be_mapped(cli):
    readings = ["steam.flow,80,t/h", "stack.oxygen,6,%", "XT-7,175,°C"]
    rows = [f"2025-06-13 {hour}:00,{reading}" for hour in (10, 11, 12) for reading in readings]
    log = Path("log.csv").absolute()
    log.write_text("\n".join(["Time,Tag,Value,Unit", *rows]), "utf-8")
    text = mapped(cli, log)
    Path("mapped.toml").write_text(text.replace('# "XT-7" = "name [unit]"', '"XT-7" = "stack.temperature"'), "utf-8")
    table = bagasse.evaluate_log(bagasse.load("mapped.toml"), log)
    assert table["stack.temperature"].tolist() == pytest.approx([175] * 3)
