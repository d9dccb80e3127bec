"""A fan's curve as it is typed, refused and saved."""

import json

import numpy as np
import pytest
from pytest import approx

import bagasse
from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import units_for
from bagasse.modelling.kinds import DRAUGHT, VOLUME_FLOW

NAME = "induced_fan.curve"
ACFM = 0.3048**3 / 60


def with_curve(curve):
    return bagasse.load("arrangement-2").set({NAME: curve})


@pytest.mark.parametrize(
    ("typed", "points"),
    [
        ([[40, 4200], [60, 3700]], [[40, 4200], [60, 3700]]),
        (np.array([[60.5, 3700], [42.125, 4200]]), [[42.125, 4200], [60.5, 3700]]),
        ("[[0, 4200], [60, 0]]", [[0, 4200], [60, 0]]),
        ("(40, 4200), (60, 3700) assumed", [[40, 4200], [60, 3700]]),
        ("[[144000 m3/h, 400 mmWC], [180000 m3/h, 300 mmWC]]", [[40, 3922.66], [50, 2941.995]]),
        ([["144.000 m3/h", "4,200 Pa"], ["180.000 m3/h", "3,5 kPa"]], [[40, 4200], [50, 3500]]),
        ([["90,000 acfm", "16 inWC"], ["120,000 acfm", "10 inWC"]], [[9e4 * ACFM, 3985.42], [12e4 * ACFM, 2490.89]]),
    ],
)
def test_a_curve_is_read_in_its_units_and_comes_back_from_its_file(typed, points, tmp_path):
    case = with_curve(typed)
    assert np.array(json.loads(case.givens[NAME])) == approx(np.array(points), rel=1e-5)
    bagasse.save(case, tmp_path / "saved.toml")
    assert definition_of(bagasse.load(tmp_path / "saved.toml")).entries[NAME] == definition_of(case).entries[NAME]


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ([[40, 4200]], "this curve has 1"),
        ([40, 4200], "Write pairs"),
        ("free", "Write pairs"),
        ([[40, 4200, 70], [60, 3700, 75]], "Write pairs"),
        ([[40, 4200], [40, 3700]], "the same volume flow"),
        ([[4200, 40], [3700, 60]], "the volume flow first"),
        ([[420, 40], [370, 60]], "the volume flow first"),
        ([["400 mmWC", "40 m3/s"], ["300 mmWC", "60 m3/s"]], "the volume flow first"),
        ([[150000, 400], [200000, 300]], "A number with no unit is read in m³/s"),
        ([[40, "400 mmWC"], [60, 300]], "the number 300 has none"),
        ([[40, 4200], [60, -5]], "Point 2"),
        ([[40, "4200 ± 100 Pa"], [60, 3700]], "no uncertainty"),
        ("[[40, 4200], [60, 3.700]]", "could separate thousands"),
        ([[40, 1000], [60, 2200]], "not the system's curve"),
    ],
)
def test_a_bad_curve_is_refused_with_its_reason(typed, reason):
    with pytest.raises(bagasse.InputError, match=reason):
        with_curve(typed)


def test_the_results_take_the_units_of_a_curve():
    case = with_curve([["90000 acfm", "16 inWC"], ["120000 acfm", "10 inWC"]])
    units = units_for("typed", definition_of(case))
    assert (units[VOLUME_FLOW].label, units[DRAUGHT].label) == ("acfm", "inWC")
