"""A mill's own shifts, months and stops, and the dates and samples that its sheets give beside the table."""

import datetime as dt

import pytest
from plant_logs import day_sheet, noted, numbers, period, read, times, workbook, written
from pytest import approx

pytestmark = pytest.mark.usefixtures("folder")


def csv(*lines):
    return written("\n".join(lines))


def hourly(header, cells, start=6):
    first = dt.datetime(2025, 6, 13, start)
    return csv(f"Time,{header}", *(f"{first + dt.timedelta(hours=n)},{cell}" for n, cell in enumerate(cells)))


@pytest.mark.parametrize(
    ("names", "start"),
    [
        (("6-2", "2-10", "10-6"), 6),
        (("8 to 4", "4 to 12", "12 to 8"), 8),
        (("04-12", "12-20", "20-04"), 4),
        (("06:00-14:00", "14:00-22:00", "22:00-06:00"), 6),
        (("7 AM to 3 PM", "3 PM to 11 PM", "11 PM to 7 AM"), 7),
        (("Shift A", "Shift B", "Shift C"), 6),
    ],
)
def test_a_missing_shift_did_not_run(names, start):
    rows = [f"2025-06-{13 + n // 3},{names[n % 3]},100" for n in range(9) if n not in (4, 5)]
    found = period(csv("Date,Shift,steam.flow [t/h]", *rows), by="shift")
    assert (found["hours"], found["totals"]["steam"]) == approx((56, 5600))
    expected = [dt.datetime(2025, 6, 13, start) + dt.timedelta(hours=8 * n) for n in range(9) if n not in (4, 5)]
    assert [shift["start"] for shift in found["by"]] == [f"{each:%Y-%m-%d %H:%M}" for each in expected]


@pytest.mark.parametrize(("start", "length", "hours"), [(4, 8, 24), (8, 8, 48), (7, 12, 48)])
def test_shifts_are_cut_where_the_log_changes_them(start, length, hours):
    log = hourly("Shift,steam.flow [t/h]", [f"{'ABC'[n % 24 // length]},100" for n in range(hours)], start)
    assert [shift["hours"] for shift in period(log, by="shift")["by"]] == [length] * (hours // length)
    assert period(log, "shift_start = 10\nshift = 8", by="shift")["by"][1]["start"].endswith("10:00")


def test_the_night_shifts_own_sheet_follows_the_evenings():
    hours = {"A": (8, 12), "B": (16, 20), "C": (0, 4)}
    log = read(workbook({f"13-06-2025 {name}": day_sheet(hours=own) for name, own in hours.items()}))
    assert times(log)[3:] == ["2025-06-13 20:00", "2025-06-14 00:00", "2025-06-14 04:00"]
    log = read(workbook({f"13-06-2025 {name}": day_sheet(hours=hours[name]) for name in "CAB"}))
    assert times(log)[0] == "2025-06-13 00:00"


@pytest.mark.parametrize("row", [0, 7, 8])
def test_a_shifts_tonnes_on_its_first_row_its_last_or_the_next(row):
    tonnes = {row + 8 * n: each for n, each in enumerate((320, 400, 360))}
    log = read(hourly("steam.flow [t/h],fuel.flow [t]", [f"100,{tonnes.get(n, '')}" for n in range(25)]))
    assert numbers(log, "fuel.flow") == approx([40] * 8 + [50] * 8 + [45] * 8)


def test_a_shifts_tonnes_on_a_sheet_of_their_own():
    yard = [["Date", "Shift", "fuel.flow [t]"], *(["2025-06-13", *row] for row in (("A", 320), ("B", 400), ("C", 360)))]
    log = read(workbook({"13-06-2025": day_sheet(hours=(6, 10, 14, 18, 22, 2)), "Yard": yard}))
    assert numbers(log, "fuel.flow") == approx([40, 40, 50, 50, 45, 45])


@pytest.mark.parametrize(
    ("header", "months"),
    [
        ("Month", ("Dec-24", "Jan-25", "Feb-25", "Mar-25")),
        ("Period", ("December 2024", "January 2025", "February 2025", "March 2025")),
        ("Mês", ("12/2024", "01/2025", "02/2025", "03/2025")),
        ("Date", ("2024-12-01", "2025-01-01", "2025-02-01", "2025-03-01")),
        ("Date", ("2024-12-31", "2025-01-31", "2025-02-28", "2025-03-31")),
    ],
)
def test_a_months_row_stands_for_its_month(header, months):
    found = period(csv(f"{header},steam.flow [t/h]", *(f"{month},100" for month in months)), by="month")
    hours = {month["start"]: month["hours"] for month in found["by"]}
    assert hours == {"2024-12": 744, "2025-01": 744, "2025-02": 672, "2025-03": 744}


def test_a_column_of_months_is_not_the_date():
    log = read(csv("Month,Date,steam.flow [t/h]", "Jun-25,2025-06-13,100", "Jun-25,2025-06-14,99"))
    assert times(log) == ["2025-06-13 00:00", "2025-06-14 00:00"]
    assert times(read(csv("Date,steam.flow [t/h]", "Jun-13,100", "Jun-14,99", "Jun-15,98")))[1] == "14 Jun 00:00"


@pytest.mark.parametrize(("rise", "hours"), [(100, 9), (300, 11), (700, 9)])
def test_a_totaliser_shows_whether_the_boiler_stood_while_nothing_was_logged(rise, hours):
    totals = [*range(5000, 5500, 100), *[""] * 6, *range(5400 + rise, 5900 + rise, 100)]
    log = hourly("steam.flow [t],stack.oxygen [%]", [f"{total},{'6' * bool(total)}" for total in totals])
    found = period(log)
    assert (found["hours"], found["totals"]["steam"]) == approx((hours, 100 * hours))
    assert found["totals"]["steam"] + found["uncounted"]["steam"] == approx(800 + rise)
    assert noted(read(log), "boiler-taken-as-stopped") == (rise < 700)


@pytest.mark.parametrize("unit", ["t/h", "t"])
def test_a_cold_boiler_does_not_set_what_is_usual(unit):
    flows = [100] * 4 + [0] * 8 if unit == "t/h" else [5000, 5100, 5200, *[5300] * 9]
    cells = [f"{flow},{'111,45' if n < 4 else '30,1.1'}" for n, flow in enumerate(flows)]
    log = read(hourly(f"steam.flow [{unit}],feedwater.temperature [°C],steam.pressure [bar]", cells))
    assert log.series["feedwater.temperature"].good[:4].all()
    assert log.series["steam.pressure"].good[:4].all()


@pytest.mark.parametrize(
    "title",
    [
        [["Season start: 15/11/2024", "Date: 14/01/2025"]],
        [["Date:", dt.datetime(2025, 1, 14)], ["Crushing since", dt.datetime(2024, 11, 15)]],
        [["Report date: 14/01/2025"], ["Generated: 20/01/2025 10:12"]],
        [["Início da safra: 15/04/2024   Data: 14/01/2025"]],
        [["Boiler log of 14/01/2025"], ["Rev. date 15/03/2021"]],
        [["Season 2024-25 log, 14/01/2025"]],
    ],
)
def test_the_titles_own_date_among_others(title):
    log = read(workbook({"Log": day_sheet(title)}))
    assert (times(log)[0], noted(log, "title-has-several-dates")) == ("2025-01-14 06:00", False)


def test_two_dates_that_nothing_tells_apart():
    assert noted(read(workbook({"Log": day_sheet([["15/11/2024", "14/01/2025"]])})), "title-has-several-dates")


@pytest.mark.parametrize(
    "beside",
    [
        {"under": [[], ["", "Shift A", "Shift B", "Shift C", "Target"], ["Bagasse moisture (%)", 46, 53, 54, 40]]},
        {"above": [["Bagasse moisture (%)", "Shift A", 46, "Shift B", "53,0", "Shift C", 54], []]},
    ],
)
def test_a_moisture_for_each_shift_beside_the_table(beside):
    log = read(workbook({"13-06-2025": day_sheet(**beside)}))
    assert (numbers(log, "fuel.moisture")[:3], noted(log, "shift-values-beside-table")) == (approx([51] * 3), True)


def test_a_target_beside_the_table_is_not_taken_for_the_moisture():
    log = read(
        workbook({"13-06-2025": day_sheet(under=[[], ["Lab", "Target", "Actual"], ["Bagasse moisture (%)", 48, 53]])})
    )
    assert ("fuel.moisture" in log.series, noted(log, "several-values-beside-table")) == (False, True)


def test_a_days_fuel_follows_steam_that_is_given_for_each_shift():
    steam = {7: 900, 15: 600, 23: 900, 31: 600, 39: 900, 47: 900}
    cells = [f"{steam.get(n, '')},{ {23: 1200, 47: 1200}.get(n, '') },6" for n in range(48)]
    log = read(hourly("steam.flow [t],fuel.flow [t],stack.oxygen [%]", cells, start=0))
    assert numbers(log, "fuel.flow") == approx([flow / 2 for flow in numbers(log, "steam.flow")])
    assert len(numbers(log, "fuel.flow")) == 48
