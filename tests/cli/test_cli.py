import subprocess
import sys
from pathlib import Path

import pytest
from boilers import solve

from bagasse.cases import catalogue


@pytest.mark.parametrize("name", catalogue.paths())
@pytest.mark.slow
def test_every_shipped_case_runs_in_80_columns(cli, name):
    ran = cli("run", name)
    assert ran.status == 0
    assert max(map(len, ran.out.splitlines())) <= 80
    assert f"{solve(name)['efficiency.lhv']:.2f}" in ran.out
    assert name in cli("cases").out


def test_json_of_a_result(cli):
    ran = cli("run", "arrangement-4", "--set", "fuel.moisture=48 %", "--json")
    assert ran.json.keys() >= {"status", "values", "units", "uncertainty", "streams", "warnings"}
    assert ran.json["values"] == solve("arrangement-4", {"fuel.moisture": 48}).values
    assert ran.json["units"]["stack.temperature"] == "°C"
    assert "warning:" in ran.err


@pytest.mark.parametrize(
    ("arguments", "status", "word"),
    [
        (("run", "arangement-1"), 2, "invalid"),
        (("run", "."), 2, "invalid"),
        (("run", "arrangement-1", "--set", "steam.pressure=6"), 2, "invalid"),
        (("run", "arrangement-1", "--nonsense"), 2, "invalid"),
        (("run", "arrangement-1", "--report", "nowhere/r.html"), 2, "invalid"),
        (("run", "arrangement-1", "--report", "r.doc"), 2, "invalid"),
        (("sweep", "arrangement-1"), 2, "invalid"),
        (("size", "retal", "-o", "r.toml"), 2, "invalid"),
        (("run", "arrangement-1", "--set", "stack.temperature=100"), 3, "infeasible"),
    ],
)
def test_failures_have_their_status(cli, arguments, status, word):
    ran = cli(*arguments, "--json")
    assert (ran.status, ran.json["status"]) == (status, word)
    assert ran.json["message"] in ran.err


def test_nothing_of_the_users_is_overwritten_by_mistake(cli):
    assert cli("new", "arrangement-2", "mine.toml").status == 0
    Path("report.html").write_text("earlier")
    assert cli("new", "arrangement-1", "mine.toml").status == 2
    assert cli("size", "mine.toml", "-o", "mine.toml").status == 2
    assert cli("run", "mine.toml", "--set", "stack.temperature=100", "--report", "report.html").status == 3
    assert Path("mine.toml").read_bytes() == catalogue.paths()["arrangement-2"].read_bytes()
    assert Path("report.html").read_text() == "earlier"


def test_compare_sets_the_four_side_by_side(cli):
    line = next(line for line in cli("compare").out.splitlines() if line.startswith("Stack temperature"))
    assert line.split()[2:] == ["°C", "165", "165", "74.55", "74.55", "stack.temperature"]
    row = cli("compare", "--vary", "steam.pressure=6.5 MPa", "--json").json["rows"][0]
    assert row["III.efficiency.exergy"] == pytest.approx(solve("arrangement-3")["efficiency.exergy"])


def test_a_wide_table_is_split_for_a_terminal(cli, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("TERM", "dumb")
    out = cli("compare", "--vary", "steam.pressure=6.5 MPa", "--vary", "steam.temperature=500").out
    assert (out.count("Points"), out.count(".efficiency."), "93.43" in out, "32.14" in out) == (2, 8, True, True)


def test_names_cover_every_result(cli):
    listed = {row["name"] for row in cli("names", "arrangement-1", "--json").json["names"]}
    assert listed >= solve("arrangement-1").values.keys()


@pytest.mark.parametrize(
    ("arguments", "unloaded"),
    [
        ("--help", "numpy pyomo"),
        ("cases", "numpy pyomo typer"),
        ("run arrangement-4", "pandas matplotlib scipy pint bagasse.readings"),
    ],
)
def test_commands_import_only_what_they_use(arguments, unloaded):
    script = "import atexit, sys, bagasse.cli; atexit.register(lambda: print(*sys.modules)); bagasse.cli.main()"
    printed = subprocess.check_output([sys.executable, "-c", script, *arguments.split()], encoding="utf-8")
    loaded = set(printed.splitlines()[-1].split())
    assert "bagasse" in loaded
    assert not loaded & set(unloaded.split())
