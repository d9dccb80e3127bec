"""A totaliser that rolls over, or that is reset."""

import pandas as pd
import pytest
from plant_logs import note_of, noted, numbers, period, read
from pytest import approx

import bagasse
from bagasse.cases.case import definition_of
from bagasse.readings.period.log import Log


def hourly(cells, header="steam.flow [t]"):
    return pd.DataFrame({"Time": pd.date_range("2025-06-13", periods=len(cells), freq="h"), header: cells})


@pytest.mark.parametrize(
    "cells",
    [
        [99_760, 99_840, 99_920, 0, 80, 160],
        [99_790, 99_870, 99_950, 30, 110, 190],
        [1760, 1840, 1920, 80, 160, 240],
        [1920, 80, 160, 240, 320, 400],
    ],
)
def test_a_fall_counts_if_its_flow_is_like_its_neighbours(cells):
    log = read(hourly(cells))
    assert numbers(log, "steam.flow") == approx([80] * 5)
    assert not noted(log, "totaliser-fall-not-counted")


def test_a_meter_of_energy_rolls_over_in_its_own_unit():
    frame = hourly([880_000, 930_000, 980_000, 30_000, 80_000], "power.export [kWh]")
    frame["mill.cane_flow [t/h]"] = 500
    log = Log(definition_of(bagasse.load("mill-modern")), frame)
    assert numbers(log, "power.export") == approx([50_000] * 4)


def test_the_hour_of_any_other_fall_is_stated():
    frame = hourly([5000, 5080, 5160, 20, 100, 180])
    assert note_of(read(frame), "totaliser-fall-not-counted").fields["hours"].value == approx(1)
    figures = period(frame)
    assert figures["totals"]["steam"] == approx(320)
    assert figures["uncounted"]["hours"] == approx(1)
