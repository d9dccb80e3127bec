"""Dates without a year, months, clocks that are changed, and the windows and groups of such logs."""

import datetime as dt

import pandas as pd
import pytest
from plant_logs import LOGS, noted, numbers, period, read, refused, times, workbook, written
from pytest import approx

import bagasse
from bagasse.readings.series import Reason

pytestmark = pytest.mark.usefixtures("folder")


def timed(*stamps, header="Date", name="log.csv"):
    rows = (f"{stamp},{100 + number % 2}" for number, stamp in enumerate(stamps))
    return written("\n".join([f"{header},steam.flow [t/h]", *rows]), name)


def hours(log):
    return (log.seconds / 3600).tolist()


def rows_inside(source, start, end):
    return int((read(source, window=(start, end)).faults.reason != Reason.OUTSIDE).sum())


def test_a_window_with_a_year_on_a_log_without():
    assert period(LOGS / "no-year.csv", start="2025-12-30")["hours"] == 120


@pytest.mark.parametrize("has_year", [True, False])
@pytest.mark.parametrize(
    ("start", "end", "count"),
    [
        ("2025-12-30", None, 5),
        ("2026-01-02", None, 2),
        ("30-Dec", None, 5),
        ("2 Jan", None, 2),
        (None, "31 Dec", 3),
        (None, "2026-01-01", 4),
        ("2025-12-31", "2026-01-02", 3),
        ("31-Dec", "2026-01-02", 3),
        ("2025-12-31", "2-Jan", 3),
        ("1 Dec", "30 Sep", 6),
        ("2025-04-01", "2025-12-31", 3),
    ],
)
def test_any_mix_of_years_across_new_year(has_year, start, end, count):
    dates = [dt.date(2025, 12, 29) + dt.timedelta(days=day) for day in range(6)]
    log = timed(*(date.isoformat() if has_year else f"{date:%d-%b}" for date in dates))
    assert rows_inside(log, start, end) == count


def test_a_window_without_a_year_on_a_log_of_two_years():
    with refused("typed-year-unclear"):
        read(timed("2024-06-01", "2024-07-01", "2025-06-01", "2025-07-01"), window=("15 Jun", None))


def test_one_date_without_a_year_is_in_the_same_month():
    (month,) = period(LOGS / "one-date-no-year.csv", by="month")["by"]
    assert (month["start"], month["hours"]) == ("2025-12", 144)


@pytest.mark.parametrize(
    "stamps",
    [
        ("30-Dec", "31-Dec", "2026-01-01", "2-Jan"),
        ("2025-12-30", "31-Dec", "1-Jan", "2-Jan"),
        ("2-Jan", "2026-01-01", "31-Dec", "30-Dec"),
    ],
)
def test_a_date_without_a_year_takes_its_neighbours(stamps):
    assert sorted(time[:10] for time in times(read(timed(*stamps)))) == [
        "2025-12-30",
        "2025-12-31",
        "2026-01-01",
        "2026-01-02",
    ]


def test_a_laboratorys_dates_take_the_year_of_the_log():
    laboratory = written("Date,fuel.moisture [%]\n31-Dec,48\n1-Jan,52", "lab.csv")
    assert numbers(read([timed("2025-12-31", "2026-01-01"), laboratory]), "fuel.moisture") == [48, 52]


def test_files_without_years_may_come_in_any_order():
    january = timed("1-Jan", "2-Jan", name="a.csv")
    december = timed("30-Dec", "31-Dec", name="b.csv")
    assert rows_inside([january, december], "31-Dec", None) == 3


@pytest.mark.parametrize("dates", [("28-Feb", "1-Mar"), ("28-Feb", "29-Feb", "1-Mar")])
def test_february_has_a_29th_only_if_the_log_has(dates):
    log = read(timed("31-Dec 00:00", *(f"{date} {hour}:00" for date in dates for hour in (0, 12))))
    assert hours(log)[1:] == [12] * 2 * len(dates)
    assert times(log)[-1] == "1 Mar 12:00"


def test_a_season_of_months_without_years():
    season = bagasse.evaluate_log(bagasse.load(LOGS / "months.toml"), LOGS / "months.csv", by="month").attrs["period"]
    assert season["totals"]["steam"] == approx(235_500)
    days = [(month["start"], month["hours"] / 24) for month in season["by"]]
    assert days == [("Nov", 30), ("Dec", 31), ("Jan", 31), ("Feb", 28), ("Mar", 31)]


@pytest.mark.parametrize(
    ("header", "months"),
    [
        ("Mês", ("Dezembro", "Janeiro", "Fevereiro", "Março")),
        ("Periodo", ("dic.", "ene.", "feb.", "mar.")),
        ("Month", ("Dec-24", "Jan", "Feb", "Mar")),
        ("Month", (12, 1, 2, 3)),
        ("Year,Month", ("2024,Dec", "2025,Jan", "2025,Feb", "2025,Mar")),
    ],
)
def test_months_by_other_names(header, months):
    assert hours(read(timed(*months, header=header))) == [744, 744, 672, 744]


def test_a_month_beside_a_day_is_only_part_of_the_date():
    assert times(read(timed("Jun,13", "Jun,14", header="Month,Day"))) == ["13 Jun 00:00", "14 Jun 00:00"]
    assert times(read(timed("Jun,1,2025-06-13", "Jun,2,2025-06-14", header="Month,Day,Date")))[0] == "2025-06-13 00:00"
    assert times(read(timed("Jun", "Jun", "Jun", header="Month"))) == []


def test_the_hour_that_the_clock_skips_is_not_counted():
    day = period(LOGS / "clock-offset.csv", by="shift")
    assert day["hours"] == 6
    assert [(shift["start"], shift["hours"]) for shift in day["by"]] == [
        ("2026-03-07 22:00", 5),
        ("2026-03-08 06:00", 1),
    ]


@pytest.mark.parametrize("form", [None, "%Y-%m-%dT%H:%M:%S%z", "%m/%d/%Y %H:%M %Z", "%d %b %Y %H:%M %z"])
@pytest.mark.parametrize(("first_day", "length"), [("2026-03-07", 23), ("2025-11-01", 25)])
def test_days_follow_the_plants_clock(form, first_day, length):
    index = pd.date_range(first_day, periods=48 + length, freq="h", tz="America/New_York")
    source = pd.DataFrame({"steam.flow [t/h]": 100.0}, index)
    if form:
        source = timed(*index.strftime(form))
    log = read(source)
    assert (hours(log), log.notes) == ([1] * len(index), [])
    starts = log.timeline.starts("day", log.case)
    assert pd.Series(starts).value_counts(sort=False).tolist() == [24, length, 24]
    assert times(log)[-1] == f"{index[-1]:%Y-%m-%d} 23:00"
    assert rows_inside(source, f"{index[-1]:%Y-%m-%d}", None) == 24


def test_a_totaliser_rises_in_true_time():
    stamps = ("01:00:00+01:00", "03:00:00+02:00", "04:00:00+02:00")
    rows = (f"2026-03-29T{stamp},{50_000 + 100 * number}" for number, stamp in enumerate(stamps))
    assert numbers(read(written("\n".join(["Time,steam.flow [t]", *rows]))), "steam.flow") == approx([100, 100])


def test_a_laboratory_in_utc_joins_a_log_in_local_time():
    log = timed(*(f"2025-06-13T{hour:02}:00:00-03:00" for hour in range(8, 12)))
    laboratory = written("Time,fuel.moisture [%]\n2025-06-13T11:00:00Z,48\n2025-06-13T13:00:00Z,52", "lab.csv")
    joined = read([log, laboratory])
    assert (numbers(joined, "fuel.moisture"), times(joined)[2]) == ([48, 48, 52, 52], "2025-06-13 10:00")


@pytest.mark.parametrize("zone", ["Europe/Madrid", "UTC"])
@pytest.mark.parametrize("first_day", ["2026-03-27", "2025-10-24", "2025-06-13"])
@pytest.mark.parametrize("plant", ["Europe/Madrid", "America/New_York"])
def test_a_days_row_takes_the_samples_of_its_day_by_the_plants_clock(first_day, zone, plant):
    days = pd.date_range(first_day, periods=5, freq="D", tz=plant)
    rows = []
    for number, day in enumerate(days):
        for clock, moisture in (("00:30", 44 + number), ("23:30", 46 + number)):
            taken = pd.Timestamp(f"{day:%Y-%m-%d} {clock}", tz=days.tz).tz_convert(zone)
            rows.append(f"{taken.isoformat()},{moisture}")
    laboratory = written("\n".join(["Time,fuel.moisture [%]", *rows]), "lab.csv")
    log = read([timed(*(day.isoformat() for day in days)), laboratory])
    assert numbers(log, "fuel.moisture") == [45, 46, 47, 48, 49]
    assert hours(log)[-1] == 24


@pytest.mark.parametrize("count", [2, 3, 6])
@pytest.mark.parametrize("first_day", ["2026-03-07", "2025-11-01"])
def test_a_shifts_tonnes_are_all_counted_when_the_clock_is_changed(first_day, count):
    changes = pd.date_range(f"{first_day} 22:00", periods=count + 1, freq="8h").tz_localize("America/New_York")
    index = pd.date_range(changes[0], changes[-1], freq="h", inclusive="left")
    rows = [f"{start.isoformat()},360" for start in changes[:-1]]
    weighed = written("\n".join(["Time,Bagasse", *rows]), "weighed.csv")
    result = period([timed(*(hour.isoformat() for hour in index)), weighed], 'Bagasse = "each fuel.flow [t]"')
    assert (result["totals"]["fuel"], result["hours"]) == approx((360 * count, len(index)))


@pytest.mark.parametrize("count", [2, 5])
def test_the_end_of_a_span_is_no_offset(count):
    log = read(timed(*(f"2025-06-13 {hour:02}:00-{hour + 1:02}:00" for hour in range(6, 6 + count))))
    assert hours(log) == [1] * count


def test_a_workbooks_midnight_ends_its_day():
    days = period(LOGS / "midnight.xlsx")
    assert (days["hours"], days["totals"]["steam"]) == approx((48, 9648))


@pytest.mark.parametrize(
    "midnight",
    [
        *("24:00", "24:00:00", "24.00", "24h", "12 MN", "1900-01-01 00:00:00", "1 day, 0:00:00"),
        *(24, 2400, 1, dt.timedelta(days=1), dt.datetime(1900, 1, 1), dt.time(0)),
    ],
)
def test_every_form_of_24_00(midnight):
    clocks = [dt.time(21), dt.time(22), dt.time(23), midnight]
    rows = [["Date", "Time", "steam.flow [t/h]"], *(["2025-06-13", clock, 100] for clock in clocks)]
    log = read(workbook({"Log": rows}))
    assert (times(log)[-1], hours(log)) == ("2025-06-14 00:00", [1] * 4)


def test_a_databases_times_are_all_on_one_day_in_1900():
    log = read(timed("2025-06-13,1900-01-01 08:00:00", "2025-06-13,1900-01-01 09:00:00", header="Date,Time"))
    assert times(log) == ["2025-06-13 08:00", "2025-06-13 09:00"]


@pytest.mark.parametrize("form", ["13/06/2568 {}.30 น.", "13 มิ.ย. 2568 {}:30 น.", "13/06/68 {}.30"])
def test_thai_times(form):
    log = read(timed(form.format("08"), form.format("09"), header="เวลา"))
    assert times(log) == ["2025-06-13 08:30", "2025-06-13 09:30"]
    assert not noted(log, "date-order-assumed")


def test_the_times_of_a_thai_file():
    log = read(LOGS / "thai.csv")
    assert (times(log)[0], sum(hours(log))) == ("2025-06-01 08:00", 4)
