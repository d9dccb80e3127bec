import errno
import io
import signal
import subprocess
import sys
import time

import numpy as np
import openpyxl
import pandas as pd
import pytest
from boilers import POUNCE, case, rated, solve
from pytest import approx

import bagasse
from bagasse.engine.batch import BLOCK
from bagasse.reports.writers import row_file
from bagasse.studies.sweep import batch_of
from studies.notices import with_code

LONG = ("sweep", "arrangement-2", "--vary", f"steam.pressure=2:12:{3 * BLOCK} MPa", "-o", "grid.csv")


def test_the_ten_thousand_point_grid(cli, tmp_path):
    vary = "--vary", "steam.pressure=2:12:100 MPa", "--vary", "steam.temperature=400:560:100 °C"
    ran = cli("sweep", "arrangement-4", *vary, "-o", "grid.csv", "--plot", "grid.png")
    assert (ran.status, "0 failed" in ran.out) == (0, True)
    table = pd.read_csv("grid.csv")
    assert (table["status"] == "solved").sum() == 10_000
    exergy = table["efficiency.exergy [%]"].to_numpy().reshape(100, 100)
    assert (np.diff(exergy, axis=0) > 0).all()
    assert (np.diff(exergy, axis=1) > 0).all()
    corner = solve("arrangement-4", {"steam.pressure": "12 MPa", "steam.temperature": 560})
    assert table["fuel.flow [kg/s]"].iloc[-1] == approx(corner["fuel.flow"], rel=1e-9)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["grid.csv", "grid.png"]


def test_order_does_not_matter_and_a_failure_spoils_nothing():
    rng = np.random.default_rng(3)
    points = pd.DataFrame({"fuel.moisture": rng.uniform(5, 99, 400), "steam.flow": rng.uniform(17, 66, 400)})
    shuffled = points.sample(frac=1, random_state=1)
    first, second = (bagasse.sweep(rated("arrangement-4"), table) for table in (points, shuffled))
    second = second.set_axis(shuffled.index).sort_index()
    assert set(first["status"]) == {"solved", "infeasible", "invalid"}
    assert first["status"].tolist() == second["status"].tolist()
    assert first["stack.temperature"].to_numpy() == approx(
        second["stack.temperature"].to_numpy(), abs=1e-7, nan_ok=True
    )
    failed = first[first["status"] != "solved"]
    assert failed["efficiency.lhv"].isna().all()
    assert (failed["reason"] != "").all()


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("plain", {"fuel.moisture": 54.0}),
        ("plain", {"fuel.ash": 8.0}),
        ("plain", {"fuel.carbon": 48.0}),
        ("plain", {"fuel.moisture": 54.0, "fuel.lhv": 6900.0}),
        ("plain", {"economizer.area": 800.0}),
        ("test-south-africa", {"fuel.moisture": 47.0, "fuel.ash": 6.0}),
    ],
)
def test_a_point_of_a_sweep_is_what_set_gives(name, changes):
    row = bagasse.sweep(case(name), {key: [value] for key, value in changes.items()}).iloc[0]
    expected = {key: value for key, value in solve(name, changes).values.items() if key not in changes}
    assert {key: row[key] for key in expected} == approx(expected)


def test_lists_units_outputs_and_the_file_route(cli):
    ran = cli(
        "sweep", "arrangement-2", "--vary", "steam.pressure=40,60 bar", "--output", "fuel.flow", "--solver", POUNCE
    )
    table = pd.read_csv(io.StringIO(ran.out))
    assert list(table)[:3] == ["steam.pressure [MPa]", "fuel.flow [kg/s]", "status"]
    assert table["fuel.flow [kg/s]"][1] == approx(solve("arrangement-2", {"steam.pressure": "6 MPa"})["fuel.flow"])


def test_a_failed_point_in_json_and_in_a_workbook(cli):
    vary = "sweep", "arrangement-2", "--vary", "economizer.gas_out=110,170", "--output", "efficiency.lhv"
    document = cli(*vary, "--json").json
    assert (document["failed"], document["rows"][0]["efficiency.lhv"]) == (1, None)
    assert cli(*vary, "-o", "out.xlsx").status == 0
    rows = list(openpyxl.load_workbook("out.xlsx").active.values)
    with pytest.raises(bagasse.InfeasibleError, match=r"110 °C.*120 °C") as refusal:
        solve("arrangement-2", {"economizer.gas_out": 110})
    assert refusal.value.code == "temperatures-cross"
    assert rows[1][:4] == (110, None, "infeasible", refusal.value.message.in_source("").text())
    assert rows[2][1] == approx(document["rows"][1]["efficiency.lhv"])


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ("steam.pressure=2:12:5", "needs its unit"),
        ("steam.pressure=2:12 MPa", "start:stop:count"),
        ("steam.pressure=2:12:0 MPa", "at least 2"),
        ("steam.pressure=2:12:99999999999 MPa", "the limit is 20,000,000"),
        ("steam.pressure=nan,4 MPa", "a,b,c"),
        ("steam.pressure=40,60 MPa", "outside the range"),
        ("air_heater.area=1,000, 2,000 m2", "more than one way"),
        ("air_heater.area=100 200 300 m2", "more than one way"),
        ("fuel.moisture=0.4:0.5:3", "fraction"),
        ("steam.presure=2,3 MPa", "Did you mean steam.pressure"),
        ("steam.pressure", "NAME=VALUE"),
    ],
)
def test_a_wrong_sweep_leaves_the_old_file_whole(cli, tmp_path, vary, message):
    (tmp_path / "grid.csv").write_text("earlier")
    ran = cli("sweep", "arrangement-2", "--vary", vary, "-o", "grid.csv")
    assert (ran.status, message in ran.err) == (2, True), ran.err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


@pytest.mark.parametrize(("error", "status"), [(KeyboardInterrupt(), 130), (OSError(errno.ENOSPC, "No space"), 2)])
def test_a_stopped_sweep_keeps_its_rows(cli, tmp_path, monkeypatch, error, status):
    (tmp_path / "grid.csv").write_text("earlier")
    blocks, format_rows = [], row_file.csv_rows

    def stop_at_the_third(block):
        blocks.append(block)
        if len(blocks) == 3:
            raise error
        return format_rows(block)

    monkeypatch.setattr(row_file, "csv_rows", stop_at_the_third)
    ran = cli(*LONG)
    assert (ran.status, "grid.partial.csv" in ran.err) == (status, True)
    assert (tmp_path / "grid.csv").read_text() == "earlier"
    assert len(pd.read_csv("grid.partial.csv")) == 2 * BLOCK


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX limits and signals")
@pytest.mark.parametrize("how", ["full disk", "ctrl-c"])
@pytest.mark.slow
def test_a_real_stop_keeps_whole_rows(tmp_path, how):
    import resource

    def prepare():
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        if how == "full disk":
            resource.setrlimit(resource.RLIMIT_FSIZE, (1_000_000, 1_000_000))

    command = [sys.executable, "-m", "bagasse", *LONG, "--vary", "steam.temperature=400:500:200"]
    partial = tmp_path / "grid.partial.csv"
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True, preexec_fn=prepare) as process:
        while how == "ctrl-c" and process.poll() is None and not (partial.exists() and partial.stat().st_size):
            time.sleep(0.05)
        if how == "ctrl-c":
            time.sleep(0.3)
            process.send_signal(signal.SIGINT)
        message = process.communicate()[1]
    table = pd.read_csv(partial)
    assert f"The {len(table):,} finished rows are kept" in message
    assert "Traceback" not in message
    assert (table["status"] == "solved").all()
    assert not (tmp_path / "grid.csv").exists()


def test_a_sweep_compiles_its_model_once():
    assert (
        batch_of(case("plain"), {"steam.pressure": ""}).problem is batch_of(case("plain"), {"steam.flow": ""}).problem
    )


def test_a_sweep_in_python_keeps_the_warnings_that_are_not_of_one_row():
    table = bagasse.sweep(rated("arrangement-2"), {"air.excess": "10,30 %"})
    assert with_code(table.attrs["notices"], "losses-frozen")
    assert [notice["text"] for notice in table.attrs["notices"]] == table.attrs["warnings"]


@pytest.mark.parametrize(("vary", "code"), [({}, "sweep-varies-nothing"), ([1, 2], "sweep-vary-wrong-type")])
def test_a_sweep_without_points_is_refused(vary, code):
    with pytest.raises(bagasse.InputError) as refusal:
        bagasse.sweep(case("plain"), vary)
    assert refusal.value.code == code
