"""A column of tonnes or kWh is a totaliser, or holds the amount of each row."""

import numpy as np
import pytest
from plant_logs import LOGS, boiler, noted, read, refused, written
from pytest import approx

import bagasse
from bagasse.cases.case import definition_of
from bagasse.readings.meaning.amount_forms import EACH, TOTAL, possible
from bagasse.readings.period.log import Log

pytestmark = pytest.mark.usefixtures("folder")

PLANT_LOGS = LOGS.with_name("plant-logs")


def daily(header, cells):
    lines = [f"2025-06-{13 + day},{cell}" for day, cell in enumerate(cells)]
    return written("\n".join([f"Date,{header}", *lines]))


def total(log, name):
    """Return the sum over the rows that count, in tonnes or in MJ."""
    counts = log.verdict([name]).good
    return log.series[name].numbers[counts] @ log.seconds[counts] / 1000


def test_rising_daily_tonnes_are_each_days_own_but_may_be_a_totaliser():
    case = definition_of(bagasse.load(PLANT_LOGS / "daily-tonnes.toml"))
    log = Log(case, PLANT_LOGS / "daily-tonnes.csv")
    assert total(log, "steam.flow") == approx(13_122)
    (reading,) = log.other_readings
    assert reading.log_lines == {"Steam (t)": "total steam.flow [t]"}


@pytest.mark.parametrize(
    ("cells", "tonnes", "is_sure"),
    [
        ([2400, 2420, 2450], 7270, True),
        ([2400, 300, 2450, 2380], 7530, True),
        ([2400, 500, 2350, 2400, 600, 2420], 10_670, False),
        ([1900, 950, 480, 1920], 5250, False),
        ([0, 600, 1900, 0, 700, 1850, 1900], 6950, False),
        ([1900, 0, 1850, 400, 1880, 0, 1910], 7940, False),
        ([1200, 2400, 1200, 2400, 1200], 8400, False),
        (["Bad", "Bad", 980, "Bad"], 980, False),
        ([50_000, 52_400, 54_700], 4700, True),
        ([2400, 4800, 7100, 9500], 7100, True),
        ([0, 2400, 4700], 4700, False),
        ([1500, 1900, 2400], 5800, False),
    ],
)
def test_the_values_and_the_cases_flow_decide(cells, tonnes, is_sure):
    log = read(daily("steam.flow [t]", cells))
    assert total(log, "steam.flow") == approx(tonnes)
    assert (not log.other_readings) == is_sure


@pytest.mark.parametrize(
    ("form", "cells", "tonnes", "warning"),
    [
        ("total", [1500, 1900, 2400], 900, ""),
        ("each", [0, 2400, 4700], 7100, ""),
        ("total", [2400, 2100, 4300], 1900, "totaliser-does-not-rise"),
        ("each", [5000, 7400, 9700], 22_100, "amounts-rise-like-totaliser"),
    ],
)
def test_a_stated_form_is_never_overruled(form, cells, tonnes, warning):
    log = read(daily("A", cells), f'A = "{form} steam.flow [t]"')
    assert total(log, "steam.flow") == approx(tonnes)
    assert not log.other_readings
    for code in ("totaliser-does-not-rise", "amounts-rise-like-totaliser"):
        assert noted(log, code) == (code == warning)


def test_a_mills_cane_leads_and_its_energy_is_read_like_its_tonnes():
    header = "mill.cane_flow [t],process.steam_flow [t],power.export [MWh]"
    cells = ["12000,4900,1290", "0,300,0", "11800,4850,1275", "11500,4700,1232"]
    log = Log(definition_of(bagasse.load("mill-modern")), daily(header, cells))
    assert log.faults.good.tolist() == [True, False, True, True]
    assert total(log, "mill.cane_flow") == approx(35_300)
    assert total(log, "process.steam_flow") == approx(14_450)
    assert total(log, "power.export") == approx(3797 * 3600)


def test_a_totaliser_that_is_reset_each_day_and_read_each_shift_is_still_a_totaliser():
    cells = [0, 500, 1000, 1500, 500, 1000, 1500, 500]
    lines = [f"2025-06-{13 + shift // 3} {8 * (shift % 3):02}:00,{cell}" for shift, cell in enumerate(cells)]
    log = read(written("\n".join(["Time,steam.flow [t]", *lines])))
    assert total(log, "steam.flow") == approx(7 * 500)


def test_a_doubtful_column_of_a_daily_report_follows_the_sure_columns():
    cells = ["12000,0", "11000,1290", "11800,2500"]
    log = Log(definition_of(bagasse.load("mill-modern")), daily("mill.cane_flow [t],power.export [MWh]", cells))
    assert log.columns["power.export"].is_own
    (reading,) = log.other_readings
    assert reading.log_lines == {"power.export [MWh]": "total power.export [MWh]"}


def test_amounts_on_dates_of_unknown_order_ask_for_the_order():
    log = written("Date,steam.flow [t]\n01/11/2025,55000\n01/12/2025,58000\n01/01/2026,57000\n01/02/2026,52000")
    with refused("amounts-need-date-order"):
        read(log)
    assert total(read(log, 'dates = "day-first"'), "steam.flow") == approx(222_000)


def possible_forms(tonnes, hours, case):
    step = 3600.0 * hours
    return possible(1000.0 * tonnes, step * np.arange(len(tonnes)), step, case.vocabulary["steam.flow"], case)


@pytest.mark.parametrize("hours", [1, 8, 12, 24])
def test_a_low_or_uneven_load_never_rules_out_the_true_form(hours):
    case = definition_of(boiler())
    random = np.random.default_rng(hours)
    for _ in range(200):
        count = random.integers(3, 13)
        flows = random.choice([20, 60, 90]) * random.normal(1, 0.05, count)
        flows[2:] *= random.choice([1, 1, 0.25, 0], count - 2)
        tonnes = np.round(hours * flows)
        assert EACH in possible_forms(tonnes, hours, case), tonnes
        for start in (0, 50_000):
            assert TOTAL in possible_forms(start + tonnes.cumsum(), hours, case), tonnes


@pytest.mark.parametrize("hours", [1, 8, 12, 24])
def test_an_ordinary_load_leaves_only_the_true_form(hours):
    case = definition_of(boiler())
    random = np.random.default_rng(hours)
    for _ in range(200):
        tonnes = np.round(hours * random.normal(90, 2, random.integers(6, 40)))
        assert possible_forms(tonnes, hours, case) == [EACH], tonnes
        for start in (0, 50_000):
            assert possible_forms(start + tonnes.cumsum(), hours, case) == [TOTAL], tonnes


@pytest.mark.parametrize(
    ("hours", "tonnes"),
    [
        (1, [4, 16, 4, 16]),
        (8, [480, 480, 960, 480]),
        (12, [600, 1200, 600, 1200]),
        (24, [2500, 3000, 3500, 500, 1000, 1500]),
    ],
)
def test_a_fall_that_may_be_a_reset_leaves_both_forms(hours, tonnes):
    assert set(possible_forms(np.array(tonnes), hours, definition_of(boiler()))) == {EACH, TOTAL}
