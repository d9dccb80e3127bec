"""A quick use of every dependency. CI also runs this file with each one at the lowest version that is declared."""

import subprocess
import sys
import urllib.request
from http.cookiejar import CookieJar
from pathlib import Path

import pytest

import bagasse
from bagasse.cases.unit_systems import NAMES

pytestmark = pytest.mark.slow
SEASON = ("--log", "simulated-season", "--to", "2025-06-02")


@pytest.mark.parametrize("units", NAMES)
def test_every_system_of_units(cli, units):
    assert cli("run", "typical-tubes", "--units", units).status == 0


def test_a_column_of_water_is_the_conventional_one():
    """1 mm of water is 9.80665 Pa, and an inch is 25.4 mm. Pint's own names for them differ between its versions."""
    result = bagasse.solve(bagasse.load("typical-tubes"))
    pascals = result["induced_fan.pressure_rise"]
    assert result.to("induced_fan.pressure_rise", "mmWC") == pytest.approx(pascals / 9.80665)
    assert result.to("induced_fan.pressure_rise", "inWC") == pytest.approx(pascals / 9.80665 / 25.4)


def test_too_many_values_are_named(cli):
    ran = cli("run", "arrangement-2", "--set", "efficiency.lhv=85 %", "--json")
    assert ran.status == 2
    assert ran.json["names"]


def test_a_case_is_sized_saved_and_reported(cli):
    assert cli("size", "arrangement-4", "-o", "sized.toml").status == 0
    for report in ("report.html", "report.xlsx"):
        assert cli("run", "sized.toml", "--report", report).status == 0
        assert Path(report).stat().st_size > 5000


def test_a_workbook_of_points_is_written_and_read(cli):
    vary = ("--vary", "fuel.moisture=48,52 %", "--vary", "air.excess=30,40 %")
    assert cli("sweep", "arrangement-2", *vary, "--output", "fuel.flow", "--plot", "map.png").status == 0

    import pandas as pd

    pd.DataFrame({"fuel.moisture [%]": [48, 52]}).to_excel("points.xlsx", index=False)
    ran = cli("sweep", "arrangement-2", "--table", "points.xlsx", "--json")
    assert (ran.json["points"], ran.json["failed"]) == (2, 0)


def test_a_log_is_evaluated_and_calibrated_on(cli):
    assert cli("evaluate", "arrangement-2", *SEASON, "-o", "rows.csv").status == 0
    fit = ("--fit", "economizer.u", "--match", "stack.temperature")
    assert cli("calibrate", "arrangement-2", *SEASON, *fit).status == 0


def test_an_optimum_is_found(cli):
    assert cli("optimize", "retal-scheme-4", "--json").json["status"] == "solved"


def test_the_workbench_serves_its_page():
    command = [sys.executable, "-m", "bagasse", "app", "arrangement-2", "--no-browser", "--port", "0"]
    without_pytest = {
        "PATH": "",
        "PYTHONPATH": str(Path(bagasse.__file__).parents[1]),
    }  # or NiceGUI goes into test mode
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=without_pytest) as server:
        try:
            address = server.stdout.readline().strip()
            no_proxy = urllib.request.ProxyHandler({})
            browser = urllib.request.build_opener(no_proxy, urllib.request.HTTPCookieProcessor(CookieJar()))
            with browser.open(address, timeout=120) as page:
                assert "Efficiency on LHV" in page.read().decode()
        finally:
            server.terminate()
