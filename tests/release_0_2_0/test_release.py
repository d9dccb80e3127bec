"""All that release 0.2.0 offered is still there, and the same. More may join it.

The wording and the number of messages are not frozen, and neither are the tables that people read.
`with_release.sh` runs these tests on the release itself.
"""

import json
import pickle

import pytest
from freezing import breaks

import bagasse

from .corrected import CORRECTIONS, without_corrected
from .observe import HERE, SMALLEST_DOCUMENT, facts_of, observations, signatures, solved

FROZEN = json.loads((HERE / "frozen.json").read_text("utf-8"))
QUICK, SLOW = observations()
SHIPPED = sorted(path.stem for path in HERE.glob("cases/*.toml"))
SAVED = sorted(path.name for path in HERE.glob("saved/*.toml"))

ROOT_TOLERANCE = 1e-7
OPTIMUM_TOLERANCE = 1e-4  # an optimum is flat, so where it lies is known less well than a root


def assert_unchanged(what, seen):
    tolerance = ROOT_TOLERANCE
    if "optimize" in what or "calibrate " in what:
        tolerance = OPTIMUM_TOLERANCE
    assert list(breaks(without_corrected(what, FROZEN[what]), facts_of(seen), tolerance)) == []


def test_nothing_that_is_frozen_goes_unchecked():
    assert FROZEN.keys() == QUICK.keys() | SLOW.keys()


def test_a_correction_names_only_what_is_frozen():
    for correction in CORRECTIONS:
        for what in correction.observations:
            assert correction.blank(FROZEN[what]) != FROZEN[what], what


@pytest.mark.parametrize("what", QUICK)
def test_what_was_released_holds(what):
    assert_unchanged(what, QUICK[what]())


@pytest.mark.slow
@pytest.mark.parametrize("what", SLOW)
def test_the_released_studies_hold(what):
    assert_unchanged(what, SLOW[what]())


@pytest.mark.slow
@pytest.mark.parametrize("name", SHIPPED)
def test_a_shipped_case_gives_what_a_users_copy_gave(name):
    assert_unchanged(f"solve {name}", solved(name))


@pytest.mark.parametrize("name", SAVED)
def test_a_saved_file_loses_nothing_when_it_is_saved_again(name, tmp_path):
    bagasse.save(bagasse.load(HERE / "saved" / name), tmp_path / name)
    givens = bagasse.load(tmp_path / name).givens
    assert list(breaks(FROZEN[f"open saved/{name}"]["givens"], givens, ROOT_TOLERANCE)) == []


def test_an_added_argument_has_a_default():
    now = signatures()
    for name, released in FROZEN["signatures"].items():
        for argument in now[name].keys() - released.keys():
            assert not now[name][argument]["required"], f"{name} now needs the {argument}"


def test_warnings_are_a_list_of_texts():
    short_of_power = bagasse.load("mill-old").set({"mill.power_demand": "60 kWh/t"})
    result = bagasse.solve(short_of_power)
    unpickled = pickle.loads(pickle.dumps(result))
    for warnings in (result.warnings, result.to_dict("us")["warnings"], unpickled.warnings):
        assert isinstance(warnings, list)
        assert warnings
        assert all(isinstance(warning, str) for warning in warnings)


@pytest.mark.slow
def test_figures_and_reports_take_units(tmp_path):
    result = bagasse.solve(bagasse.load("mill-modern"))
    for kind in ("flowsheet", "sankey-lhv", "sankey-hhv", "grassmann", "grassmann-boiler", "temperature", "ts"):
        assert bagasse.plot(result=result, kind=kind, units="technical").axes

    season = HERE / "cases" / "simulated-season.csv"
    case = bagasse.load("arrangement-2")
    calibration = bagasse.calibrate(case, season, ["economizer.u"], ["stack.temperature"], end="2025-06-03")
    for name, subject in {"mill.html": result, "mill.xlsx": result, "fit.html": calibration}.items():
        bagasse.report(result=subject, path=tmp_path / name, units="us")
        assert (tmp_path / name).stat().st_size > SMALLEST_DOCUMENT
