"""What clerks and historians put beside the readings: groups, qualities, dittos, running hours and the mill's day."""

import datetime as dt

import pytest
from plant_logs import (
    NAMES,
    TAGS,
    boiler,
    day_sheet,
    note_of,
    noted,
    numbers,
    period,
    read,
    refused,
    times,
    workbook,
    written,
)
from pytest import approx

import bagasse

pytestmark = pytest.mark.usefixtures("folder")


def hourly(cells, header=NAMES, hours=None):
    lines = (f"2025-06-01 {hour:02}:00,{row}" for hour, row in zip(hours or range(len(cells)), cells, strict=True))
    return written("\n".join([f"Time,{header}", *lines]))


def grouped(group, header, value):
    return written(
        f"Boiler log,,\n,Boiler,{group}\nTime,Steam pressure (barg),{header}\n08:00,44,{value}\n09:00,45,{value}"
    )


@pytest.mark.parametrize(
    ("group", "header", "name", "is_read"),
    [
        ("Economiser", "Flue gas temp (°C)", "stack.temperature", False),
        ("Turbine", "Steam flow (t/h)", "steam.flow", False),
        ("Economiser outlet", "Feed water temp (°C)", "feedwater.temperature", False),
        ("APH outlet", "Air temp (°C)", "air.temperature", False),
        ("Power house", "Steam flow (t/h)", "steam.flow", False),
        ("Boiler house", "Steam flow (t/h)", "steam.flow", True),
        ("Setpoints", "Steam temp (°C)", "steam.temperature", False),
        ("Economiser inlet", "Feed water temp (°C)", "feedwater.temperature", True),
        ("Chimney", "Flue gas temp (°C)", "stack.temperature", True),
        ("Economiser outlet", "Flue gas O2 (%)", "stack.oxygen", True),
    ],
)
def test_a_header_under_the_name_of_another_place(group, header, name, is_read):
    assert (name in read(grouped(group, header, 5 if "O2" in header else 120)).series) == is_read


def test_the_line_that_it_offers_reads_such_a_header():
    file = grouped("APH outlet", "Flue gas temp (°C)", 175)
    (header,) = note_of(read(file), "columns-doubtful").fields["headers"]
    line = f'"{header}" = "stack.temperature [°C]"'
    assert numbers(read(file, line), "stack.temperature") == approx([175, 175])


@pytest.mark.parametrize(("title", "good", "bad"), [("Good", "True", "False"), ("Validity", 1, 0), ("IsValid", 1, 0)])
def test_a_column_that_asks_whether_a_reading_is_good(title, good, bad):
    rows = [(hour, 100 + hour, good if hour == 2 else bad) for hour in range(3)]
    long = [f"FT-101,2025-06-01 0{hour}:00,{flow},{mark}" for hour, flow, mark in rows]
    tag = TAGS.splitlines()[0]
    assert numbers(
        read(written("\n".join([f"VarName,TimeString,VarValue,{title}", *long])), tag), "steam.flow"
    ) == approx([102])
    wide = hourly([f"{flow},{mark}" for _, flow, mark in rows], f"FT-101,{title}")
    assert numbers(read(wide, tag), "steam.flow") == approx([102])


def test_missing_rows_are_a_gap_or_are_named():
    rows = [f"{100 + n},175,4" for n in range(10)]
    assert period(hourly(rows, hours=[0, 1, 2, 3, 4, 8, 9, 10, 11, 12]))["hours"] == 10
    short = hourly(rows, hours=[0, 1, 2, 3, 4, 7, 8, 9, 10, 11])
    assert note_of(read(short), "missing-rows-counted").fields["hours"].value == 2
    assert (period(short)["hours"], period(short, "gap = 1.5")["hours"]) == (12, 10)


@pytest.mark.parametrize(
    ("unit", "made"), [("t/h", [100, 90, 95, 0]), ("t", [2400, 1080, 380, 0]), ("t/day", [2400, 1080, 380, 0])]
)
def test_a_day_stands_for_the_hours_that_it_ran(unit, made):
    lines = (f"2025-06-0{n + 1},{hours},{made[n]}" for n, hours in enumerate(["24", "12:00", "4", "0"]))
    found = period(written("\n".join([f"Date,Running hours,steam.flow [{unit}]", *lines])))
    assert (found["hours"], found["totals"]["steam"]) == approx((40, 3860))
    assert found["left_out"] == {"banked or stopped": 1}


def test_an_hour_meter_is_not_a_rows_hours():
    file = hourly([f"{100 + n},{5000 + n}" for n in range(4)], "steam.flow [t/h],Running hours")
    assert noted(read(file), "running-hours-not-used")
    assert period(file)["hours"] == 4


def test_two_boilers_in_one_table_are_refused():
    with pytest.raises(bagasse.InputError, match="boilers 1 and 2"):
        read(hourly(["B1,100", "B2,50"], "Boiler,steam.flow [t/h]", [8, 8]))
    assert read(hourly(["B1,100", "b-1,98"], "Boiler,steam.flow [t/h]")).count == 2


def test_thousands_of_pounds_and_units_that_are_not_known():
    file = hourly(["220", "221"], "Steam flow (Mlb/hr)")
    assert numbers(read(file), "steam.flow") == approx([220 * 0.45359237, 221 * 0.45359237])
    with pytest.raises(bagasse.InputError, match="both t/h and klb/hr"):
        read(file, '"Steam flow (Mlb/hr)" = "steam.flow [t/h]"')
    log = read(hourly(["99", "98"], "FT (qtl/hr)"), '"FT" = "steam.flow [t/h]"')
    assert note_of(log, "column-unit-not-known").fields["file_unit"] == "qtl/hr"


def mill_days():
    hours = [*range(6, 24), *range(6)]
    rows = (f"2025-06-0{day},{hour:02}:00,{90 + day + hour / 10}" for day in (1, 2) for hour in hours)
    return written("\n".join(["Date,Time,steam.flow [t/h]", *rows]))


def test_the_day_is_the_mills():
    assert [day["rows"] for day in period(mill_days(), by="day")["by"]] == [24, 24]
    assert [day["rows"] for day in period(mill_days(), "day_start = 0", by="day")["by"]] == [18, 24, 6]
    assert period(mill_days(), start="2025-06-02", end="2025-06-02")["hours"] == 24
    laboratory = written("Date,fuel.moisture [%]\n2025-06-01,48\n2025-06-02,52", "lab.csv")
    assert numbers(read([mill_days(), laboratory]), "fuel.moisture") == [48] * 24 + [52] * 24


def test_shifts_of_twelve_hours():
    rows = (f"2025-06-0{day},{shift},{99 + day}" for day in (1, 2) for shift in ("Day", "Night"))
    shifts = period(written("\n".join(["Date,Shift,steam.flow [t/h]", *rows])), by="shift")["by"]
    assert [shift["start"][-5:] for shift in shifts] == ["06:00", "18:00"] * 2


def test_dates_that_a_spreadsheet_swapped_are_refused():
    days = [dt.datetime(2025, 11, 12), dt.datetime(2025, 12, 12), "13/12/2025", "14/12/2025"]
    with refused("dates-swapped-by-spreadsheet"):
        read(workbook({"Log": [["Date", "steam.flow [t/h]"], *([day, 100] for day in days)]}))
    days[0] = dt.datetime(2025, 12, 11)
    assert read(workbook({"Log": [["Date", "steam.flow [t/h]"], *([day, 100] for day in days)]})).count == 4


def test_thai_dates_and_times_in_utc():
    thai = written("Date,Time,steam.flow [t/h]\n13/12/2568,06.00 น.,100\n13/12/2568,07.30 น.,99")
    assert times(read(thai)) == ["2025-12-13 06:00", "2025-12-13 07:30"]
    short = written("Date,Time,steam.flow [t/h]\n28/02/67,06:00,100\n29/02/67,06:00,99")
    assert times(read(short)) == ["2024-02-28 06:00", "2024-02-29 06:00"]
    assert noted(
        read(written("Time,steam.flow [t/h]\n2025-06-01T08:00:00Z,100\n2025-06-01T09:00:00Z,99")), "log-times-in-utc"
    )


def test_dittos_and_a_feeder_that_is_off():
    mapping = '"F1" = "sum fuel.flow [t/h]"\n"F2" = "sum fuel.flow [t/h]"'
    log = read(hourly(["20,22,51", "40,OFF,-do-", "-do-,1,idem", "21,21,49"], "F1,F2,fuel.moisture [%]"), mapping)
    assert numbers(log, "fuel.flow") == approx([42, 40, 41, 42])
    assert numbers(log, "fuel.moisture") == [51, 51, 51, 49]


def test_slips_of_typing():
    rows = [f"{44 + n / 10},{50 + n / 10}" for n in range(12)]
    header = "steam.pressure [bar],fuel.moisture [%]"
    assert not noted(read(hourly(rows, header)), "unusual-stretch")
    log = read(hourly([*rows, "4.5,50", "45,15.2"], header))
    assert len(numbers(log, "fuel.moisture")) == 13
    assert len(numbers(log, "steam.pressure")) == 13


def test_rows_outside_the_period_did_not_fail(cli):
    bagasse.save(boiler(), "mill.toml")
    ran = cli("evaluate", "mill.toml", "--log", hourly(["100,175,4"] * 3), "--from", "01:00", "-o", "rows.csv")
    assert "2 of 3 rows solved, 1 outside the period, 0 failed" in ran.out


@pytest.mark.parametrize(
    ("header", "half"),
    [("Boiler 1 running hours", 12.5), ("Running hours (hh:mm)", "12:30"), ("Run hrs (hh.mm)", 12.3), ("Hours", 12.5)],
)
def test_running_hours_by_other_names(header, half):
    lines = (f"2025-06-0{n + 1},{hours},100" for n, hours in enumerate([24, half, 24]))
    assert period(written("\n".join([f"Date,{header},steam.flow [t/h]", *lines])))["hours"] == approx(60.5)


def test_dittos_for_dates_and_units_and_a_merged_unit():
    head = 'Date,Time,Steam temp,Feed water temp,Flue gas temp\n,,°F,"""",\n'
    log = read(written(head + "2025-06-13,23:00,806,221,347\n-do-,00:00,806,221,347"))
    assert times(log) == ["2025-06-13 23:00", "2025-06-14 00:00"]
    assert [numbers(log, name)[0] for name in log.series] == approx([430, 105, 175])


def test_a_days_moisture_above_or_under_its_table():
    sheets = {
        "13-06-2025": day_sheet(above=[["Bagasse moisture (%)", 53], []]),
        "14-06-2025": day_sheet(under=[[], ["Bagasse moisture (%):", 48]]),
    }
    log = read(workbook(sheets))
    assert (log.count, numbers(log, "fuel.moisture")) == (6, [53] * 3 + [48] * 3)


def test_a_closing_row_and_a_second_date_in_the_title():
    titles = {day: [[f"Date: {day}/06/2025", "Crushing started 20/05/2025"]] for day in (13, 14)}
    sheets = {f"Day {day}": day_sheet(above, hours=(6, 14, 22, 6)) for day, above in titles.items()}
    assert [day["start"] for day in period(workbook(sheets), by="day")["by"]][:2] == ["2025-06-13", "2025-06-14"]
    assert read("log.xlsx").timeline.day_start == 6 * 3600


def test_a_laboratory_sheet_that_is_not_read_says_why():
    laboratory = [["Date", "Bagasse moisture (%)"], ["", "Shift A", "Shift B"], ["2025-06-13", 49, 54]]
    warning = note_of(read(workbook({"13-06-2025": day_sheet(), "Lab": laboratory})), "columns-doubtful")
    assert (warning.fields["count"], warning.names) == (2, ["fuel.moisture"])


@pytest.mark.parametrize("slip", [150, -150])
def test_a_slip_in_a_totaliser_changes_no_tonnes(slip):
    found = period(hourly([5000 + 100 * n + slip * (n == 9) for n in range(20)], "steam.flow [t]"))
    assert (found["hours"], found["totals"]["steam"]) == approx((19, 1900))


def test_a_dead_meter_beside_a_live_one():
    mapping = '"A" = "mean steam.flow [t/h]"\n"B" = "mean steam.flow [t/h]"'
    assert numbers(read(hourly(["100,102", "98,0"], "A,B"), mapping), "steam.flow") == approx([101, 98])


def test_whole_numbers_that_repeat_are_not_frozen():
    def log(pressures):
        start = dt.datetime(2025, 6, 1)
        rows = (f"{start + dt.timedelta(hours=n)},{pressure}" for n, pressure in enumerate(pressures))
        return read(written("\n".join(["Time,steam.pressure [bar]", *rows])))

    wandering = [44 + n % 2 for n, run in enumerate([3, 1, 7, 2, 4, 2, 8, 3, 1, 4] * 3) for _ in range(run)]
    assert not noted(log(wandering), "reading-frozen")
    assert noted(log(wandering + [46] * 30), "reading-frozen")
