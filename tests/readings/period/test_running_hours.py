"""The warning that a column of running hours is used."""

import pytest
from plant_logs import note_of, noted, read, written

pytestmark = pytest.mark.usefixtures("folder")


@pytest.mark.parametrize(
    ("unit", "cells", "asks_for_check"),
    [("t", (2400, 1200, 2300), False), ("t/day", (2400, 1200, 2300), False), ("t/h", (100, 100, 96), True)],
)
def test_only_a_flow_per_hour_is_to_be_checked(unit, cells, asks_for_check):
    rows = [
        f"2025-06-{day},{hours},{cell},160" for day, hours, cell in zip((13, 14, 15), (24, 12, 24), cells, strict=True)
    ]
    log = read(written("\n".join([f"Date,Running hours,steam.flow [{unit}],stack.temperature [°C]", *rows])))
    advice = note_of(log, "running-hours-used").fields["advice"]
    assert bool(advice.items) == asks_for_check


def days_of(header, hours):
    rows = [f"2025-06-{day},{cell},100" for day, cell in enumerate(hours, 13)]
    return read(written("\n".join([f"Date,{header},steam.flow [t/h]", *rows])))


def test_hours_that_may_have_minutes_are_told_with_both_sums():
    log = days_of("Running hours", ("22.30", "24.00", "12.45"))
    fields = note_of(log, "running-hours-may-be-minutes").fields
    assert (fields["decimal"].value, fields["with_minutes"].value) == (58.75, 59.25)
    assert log.seconds.sum() == pytest.approx(58.75 * 3600)


@pytest.mark.parametrize(
    ("header", "hours", "total"),
    [
        ("Running hours (hh.mm)", ("22.30", "24.00", "12.45"), 59.25),
        ("Running hours hh.mm", ("22.30", "24.00", "12.45"), 59.25),
        ("Running hours", ("22:30", "24", "12:45"), 59.25),
        ("Running hours", ("22.30", "24", "12.75"), 59.05),
        ("Running hours", ("22", "24", "12"), 58),
    ],
)
def test_hours_that_have_only_one_reading(header, hours, total):
    log = days_of(header, hours)
    assert log.seconds.sum() == pytest.approx(total * 3600)
    assert not noted(log, "running-hours-may-be-minutes")


HOURS_OF_DAYS = ("24:00", "12:00", "22:00", "18:00")


@pytest.mark.parametrize(
    "header",
    ["Crushing hours", "Grinding time (hh:mm)", "Horas de molienda", "Horas efetivas de moagem", "Tiempo efectivo"],
)
@pytest.mark.parametrize("hours", [HOURS_OF_DAYS, (24, 12, 22, 18)])
def test_the_hours_of_crushing_are_running_hours(header, hours):
    log = days_of(header, hours)
    assert (log.stamps, log.seconds.sum()) == (("Date",), 76 * 3600)


@pytest.mark.parametrize("header", ["Stoppage", "Idle hours", "Horas paradas", "Tiempo perdido", "Cleaning (hrs)"])
def test_another_duration_is_only_copied(header):
    log = days_of(header, ("00:00", "12:00", "02:00", "06:00"))
    assert (log.stamps, log.seconds.sum()) == (("Date",), 96 * 3600)


def test_a_duration_before_the_dates_is_no_time_of_day():
    log = read(written("Cleaning hours,Date,steam.flow [t/h]\n02:00,2025-06-13,100\n05:00,2025-06-14,100"))
    assert log.stamps == ("Date",)


@pytest.mark.parametrize("header", ["Time (hrs)", "Reading time (hrs)", "Hora"])
def test_a_daily_reading_keeps_its_time_of_day(header):
    assert days_of(header, ("08:00", "08:30", "08:00")).stamps == ("Date", header)


def test_the_boilers_own_hours_come_before_the_mills():
    log = days_of("Crushing hours,Steaming hours", ("20,24", "10,18"))
    assert log.hours_header == "Steaming hours"
