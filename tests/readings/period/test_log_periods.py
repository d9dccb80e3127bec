"""A log's times, what is left out of its period, and the period's figures. Each expected value is worked by hand."""

import datetime as dt
from pathlib import Path

import pytest
from plant_logs import LOGS, NAMES, boiler, note_of, numbers, period, read, refused, times, workbook, written
from pytest import approx

import bagasse
from bagasse.cases.unit_systems import units_for

pytestmark = pytest.mark.usefixtures("folder")


def timed(*stamps, header="Time"):
    return written("\n".join([f"{header};steam.flow [t/h]", *(f"{stamp};100" for stamp in stamps)]))


@pytest.mark.parametrize(
    ("header", "stamps", "expected"),
    [
        ("Time", ["01/06/2025 08:00", "13/06/2025 08:00"], ["2025-06-01 08:00", "2025-06-13 08:00"]),
        ("Time", ["6/1/25 8:00 PM", "6/13/25 12:00 AM"], ["2025-06-01 20:00", "2025-06-13 00:00"]),
        (
            "Time",
            ["06/01/2025 22:00", "06/01/2025 23:00", "06/02/2025 00:00"],
            ["2025-06-01 22:00", "2025-06-01 23:00", "2025-06-02 00:00"],
        ),
        ("Time", ["2025-06-01T08:00:00-03:00", "2025-06-01T09:00:00Z"], ["2025-06-01 08:00", "2025-06-01 09:00"]),
        ("Data;Hora", ["1 de ago de 2025;23h30", ";24:00"], ["2025-08-01 23:30", "2025-08-02 00:00"]),
        (
            "Date;Time",
            ["13/06/2025;22:00", "13/06/2025;23:00", "13/06/2025;00:00"],
            ["2025-06-13 22:00", "2025-06-13 23:00", "2025-06-14 00:00"],
        ),
        ("Date;Hour", ["Jun 1, 2025;8", "Jun 1, 2025;9"], ["2025-06-01 08:00", "2025-06-01 09:00"]),
        ("Year;Month;Day;Time", ["2025;6;1;0800", "2025;6;2;0930"], ["2025-06-01 08:00", "2025-06-02 09:30"]),
        ("Timestamp", ["45809,25", "45809,5"], ["2025-06-01 06:00", "2025-06-01 12:00"]),
        ("Time", ["22:00-23:00", "23:00-00:00", "00:00-01:00"], ["day 1 22:00", "day 1 23:00", "day 2 00:00"]),
        ("Time", ["11-12", "12-1", "1-2"], ["11:00", "12:00", "13:00"]),
        (
            "Data;Turno",
            ["13/06/2025;Madrugada", ";Manhã", ";Tarde"],
            ["2025-06-13 00:00", "2025-06-13 08:00", "2025-06-13 16:00"],
        ),
        ("Time", ["6.30", "7.30", "13.45"], ["06:30", "07:30", "13:45"]),
        ("Time", ["11:00", "12:00", "1:00", "2:00"], ["11:00", "12:00", "13:00", "14:00"]),
        ("Data;Turno", ["13/06/2025;1º", ";2º", ";3º"], ["2025-06-13 06:00", "2025-06-13 14:00", "2025-06-13 22:00"]),
        ("Date;Shift", ["13/06/2025;Day", "13/06/2025;Night"], ["2025-06-13 06:00", "2025-06-13 18:00"]),
        ("Time", ["08:00", "10:00", "09:00"], ["08:00", "10:00", "09:00"]),
        ("Date", ["31-Dec", "01-Jan"], ["31 Dec 00:00", "1 Jan 00:00"]),
    ],
)
def test_times(header, stamps, expected):
    assert times(read(timed(*stamps, header=header))) == expected


def test_a_workbooks_date_and_time_cells():
    rows = [
        ["Date", "Time", "steam.flow [t/h]"],
        [dt.date(2025, 6, 1), dt.time(23), 100],
        [None, dt.timedelta(days=1), 100],
    ]
    assert times(read(workbook({"Log": rows}))) == ["2025-06-01 23:00", "2025-06-02 00:00"]


def test_dates_that_cannot_be_settled_are_asked_for_where_they_matter():
    log = timed("01/02/2025", "02/02/2025", "03/02/2025")
    table = bagasse.evaluate_log(boiler(), log)
    assert (table.attrs["period"]["totals"]["steam"], "could be month first" in table.attrs["warnings"][0]) == (
        None,
        True,
    )
    with refused("option-needs-date-order"):
        period(log, by="month")
    assert [len(period(log, f'dates = "{order}-first"', by="month")["by"]) for order in ("day", "month")] == [1, 3]
    with refused("dates-in-both-orders"):
        read(timed("13/02/2025", "02/14/2025"))


def test_the_mean_is_useful_heat_over_fuel_heat_whatever_the_order_of_the_rows():
    rows = ["11:00,50,230,10", "08:00,100,175,6", "12:00,50,230,10", "08:30,100,175,6"]
    table = bagasse.evaluate_log(boiler(), written("\n".join([f"Time,{NAMES}", *rows])))
    hours, found = [1, 0.5, 1, 2.5], table.attrs["period"]
    fuel = table["fuel.flow"] * hours
    assert found["mean"]["efficiency.lhv"] == approx((table["efficiency.lhv"] * fuel).sum() / fuel.sum())
    assert (found["totals"], found["hours"]) == (approx({"steam": 400, "fuel": 3.6 * fuel.sum()}), 5)
    assert (found["mean"]["steam.flow"], found["steam_per_fuel"]) == approx((80 / 3.6, 400 / 3.6 / fuel.sum()))
    assert table["Time"].tolist() == [row[:5] for row in rows]


def test_a_gap_is_not_hours_run_and_a_change_of_rate_is_no_gap():
    minutes = [f"2025-06-01 08:{minute:02}" for minute in range(60)]
    hours = [f"2025-06-01 {hour:02}:00" for hour in (9, 11, 13, 15)]
    assert period(timed(*minutes, *hours, "2025-06-09 00:00", "2025-06-09 02:00"))["hours"] == approx(1 + 8 + 4)


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("Média,100,175,6", "totals or averages"),
        ("Daily total,300,525,18", "totals or averages"),
        (",300,175,6", "no time"),
        ("11:00,0,30,20.9", "banked or stopped"),
        ("11:00,-0.3,120,18", "banked or stopped"),
        ("11:00,12,140,13", "banked or stopped"),
        ("11:00,100,-9999,6", "sentinel value"),
        ("11:00,32767,175,6", "sentinel value"),
        ("11:00,100,0,6", "sentinel value"),
        ("11:00,100,1372,6", "over range"),
        ("11:00,100,400,6", "over range"),
        ("11:00,100,175,20.9", "over range"),
        ("11:00,100,175,0", "over range"),
        ("11:00,1000,175,6", "over range"),
        ("11:00,100,I/O Timeout,6", "not a number"),
        ("11:00,100,,6", "no reading"),
    ],
)
def test_a_row_that_is_left_out_keeps_its_place_and_moves_no_figure(row, reason):
    table = bagasse.evaluate_log(
        boiler(), written(f"Time,{NAMES}\n08:00,100,175,6\n09:00,100,175,6\n10:00,100,175,6\n{row}")
    )
    found = table.attrs["period"]
    assert (found["left_out"], table["left_out"].tolist(), bool(table["reason"][3])) == (
        {reason: 1},
        ["", "", "", reason],
        True,
    )
    assert (found["mean"]["efficiency.lhv"], found["totals"]["steam"]) == approx((table["efficiency.lhv"][0], 300))


def test_a_true_reading_that_looks_like_a_sentinel_stays():
    log = read(written("steam.temperature [°F],stack.co [ppm]\n998.7,850\n999.9,999\n1001.2,1100"))
    assert log.verdict(log.series).good.all()


def test_totals_without_a_label_in_a_log_without_times():
    assert period(written("steam.flow [t/h]\n100\n90\n190"), 'interval = "8 h"')["totals"]["steam"] == approx(1520)


def test_the_case_changes_the_thresholds_and_keeps_them_when_saved():
    log = written(f"Time,{NAMES}\n08:00,100,175,6\n09:00,15,150,9\n10:00,100,240,6\n11:00,100,175,6")
    assert period(log)["left_out"] == {"banked or stopped": 1}
    bagasse.save(boiler('least_load = "10 %"\n[log.limits]\nstack.temperature = {max = "220 °C"}'), "saved.toml")
    assert bagasse.evaluate_log(bagasse.load("saved.toml"), log)["left_out"].tolist() == ["", "", "over range", ""]


def test_a_totaliser_is_differenced_over_time_past_a_reset():
    text = "Time,A\n10:00,5434\n08:00,5234\n09:00,5324\n12:00,5634\n13:00,40\n14:00,135"
    assert numbers(read(written(text), 'A = "steam.flow [t]"'), "steam.flow") == approx([110, 90, 100, 95])
    found = period("log.csv", 'A = "steam.flow [t]"')
    assert (found["totals"]["steam"], found["left_out"]) == (approx(495), {"totaliser start or reset": 2})
    with refused("amounts-not-understood"):
        read(written("Time,steam.flow [t]\n08:00,100\n09:00,\n10:00,\n11:00,97"))


@pytest.mark.parametrize(
    "tonnes", [(2400, 2160, 2520), (2160, 2400, 2520), (2400, 2400, 2400), (900, 1250, 1500, 1700, 1800, 1850, 1900)]
)
def test_a_days_tonnes_are_not_a_totaliser(tonnes):
    rows = (f"2025-06-1{day},{each}" for day, each in enumerate(tonnes))
    found = period(written("\n".join(["Date,Steam flow (t)", *rows])))
    assert (found["totals"]["steam"], found["hours"]) == approx((sum(tonnes), 24 * len(tonnes)))


@pytest.mark.parametrize(("totals", "flows"), [("0 100 100 300 400", [100] * 4), ("0 100 100 200 300", [100] * 3)])
def test_a_totaliser_that_catches_up_had_not_stopped(totals, flows):
    rows = (f"{hour}:00,{total}" for hour, total in enumerate(totals.split()))
    assert numbers(read(written("\n".join(["Time,steam.flow [t]", *rows]))), "steam.flow") == approx(flows)


def test_a_laboratorys_shifts_and_slips():
    hours = [["Time", "steam.flow [t/h]"], *([f"2025-06-13 {hour}:00", 100] for hour in (7, 15, 23))]
    lab = [
        ["Date", "Shift", "fuel.moisture [%]"],
        *(["2025-06-13", *each] for each in zip("ABC", (47, 51, 55), strict=True)),
    ]
    assert numbers(read(workbook({"Log": hours, "Lab": lab})), "fuel.moisture") == [47, 51, 55]
    days = [hours[0], ["2025-06-13", 100]]
    assert numbers(read(workbook({"Log": days, "Lab": lab})), "fuel.moisture") == [51]
    log = read(written("Time,fuel.moisture [%]\n08:00,50\n09:00,0.51\n10:00,5.1\n11:00,41"))
    assert numbers(log, "fuel.moisture") == [50, 41]


def test_each_tag_with_its_own_times():
    text = """t1,steam.flow [t/h],t2,stack.temperature [°C]
        2025-06-01 06:00,100,2025-06-01 06:00,180
        2025-06-01 07:00,101,2025-06-01 08:00,190
        2025-06-01 08:00,102,,"""
    assert numbers(read(written(text)), "stack.temperature") == [180, 180, 190]


def test_dates_from_the_names_and_titles_of_sheets():
    def sheets(title, *names):
        return workbook({name: [[title], ["Time", "steam.flow [t/h]"], ["22:00", 99], ["02:00", 99]] for name in names})

    expected = ["2025-06-01 22:00", "2025-06-02 02:00", "2025-06-02 22:00", "2025-06-03 02:00"]
    assert times(read(sheets("Log of June 2025", "1", "2"))) == expected
    log = read(sheets("Boiler 2", "01-06-2025", "02-06-2025"))
    assert (times(log), log.timeline.other) == (expected, None)
    log = read(sheets("Date: 1 June 2025", "1 Jun", "2 Jun"))
    assert (times(log), log.notes[0].code) == (expected, "sheet-name-and-title-differ")
    turned = [["Report, June 2025"], ["Parameter", "Unit", 1, 2, "To date"], ["Steam flow", "t/h", 99, 98, 98.5]]
    assert times(read(workbook({"Log": turned}))) == ["2025-06-01 00:00", "2025-06-02 00:00"]


def test_a_mistyped_year_is_left_out():
    found = period(timed(*(f"{2052 if hour == 3 else 2025}-06-01 0{hour}:00" for hour in range(1, 7))))
    assert (found["hours"], found["left_out"]) == (6, {"no time": 1})


def test_a_frozen_sensor_is_named_with_its_hours_and_so_is_a_frozen_twin():
    (warning,) = read(LOGS / "frozen-sensor.csv").notes
    assert (warning.code, warning.names) == ("reading-frozen", ["stack.oxygen"])
    assert "6.0312 % for 23 h" in warning.text()
    rows = "".join(f"{hour}:00,{6 + hour / 50},6.11\n" for hour in range(9))
    (warning,) = read(written(f"Time,A,B\n{rows}"), 'A = "stack.oxygen [%]"\nB = "stack.oxygen [%]"').notes
    assert (warning.code, warning.fields["header"], warning.names) == ("column-frozen", "B", ["stack.oxygen"])


def days():
    """Nine days from a Saturday. The load swings, but for six hours."""
    start = dt.datetime(2025, 6, 28)
    flows = [100 if 50 <= hour < 56 else 100 + 20 * (-1) ** hour for hour in range(216)]
    return written(
        "\n".join(["Time,steam.flow [t/h]", *(f"{start + dt.timedelta(hours=h)},{f}" for h, f in enumerate(flows))])
    )


@pytest.mark.parametrize(
    ("by", "first", "hours"),
    [
        ("shift", "2025-06-27 22:00", [6, 8]),
        ("day", "2025-06-28", [24, 24]),
        ("week", "2025-06-23", [48, 168]),
        ("month", "2025-06", [72, 144]),
    ],
)
def test_by(by, first, hours):
    found = period(days(), by=by)
    assert (found["by"][0]["start"], [group["hours"] for group in found["by"][:2]]) == (first, hours)
    assert sum(group["totals"]["steam"] for group in found["by"]) == approx(found["totals"]["steam"]) == 21600


def test_the_steadiest_period_and_a_window():
    best, second, _ = period(days())["steadiest"]
    assert (best["start"], best["end"], best["steady"], second["steady"]) == (
        "2025-06-30 02:00",
        "2025-06-30 05:00",
        True,
        False,
    )
    found = period(days(), start="2025-06-29 12:00", end="30/06/2025")
    assert (found["hours"], found["left_out"]) == (36, {"outside the period": 180})
    with pytest.raises(bagasse.InputError, match="runs from 2025-06-28 00:00"):
        period(days(), start="2026-01-01")


def test_with_no_row_solved_the_status_is_3(cli):
    ran = cli("evaluate", LOGS / "boiler.toml", "--log", LOGS / "nothing-solves.csv", "--json", "-o", "out.csv")
    assert (ran.status, ran.json["status"], "'Bad' is not a number" in Path("out.csv").read_text("utf-8")) == (
        3,
        "infeasible",
        True,
    )


def test_a_column_too_many_is_set_aside_with_a_warning():
    table = bagasse.evaluate_log(boiler(), written("steam.flow [t/h],feedwater.flow [t/h]\n100,103"))
    assert (table["status"][0], table["feedwater.flow"][0]) == ("solved", approx(103 / 3.6))
    assert "(feedwater.flow) is not used" in table.attrs["warnings"][0]


def test_losses_get_their_uncertainty():
    case = boiler().set({"stack.temperature": "175 ± 3 °C"})
    row = bagasse.evaluate_log(case, written("stack.temperature\n175")).iloc[0]
    assert row["uncertainty.loss.lhv.flue_gas"] == approx(row["loss.lhv.flue_gas"] * 3 / 150, rel=0.05)


def test_a_plot_says_which_outputs_it_leaves_out(cli):
    outputs = [
        f"--output=fuel.{key}"
        for key in ("flow", "lhv", "hhv", "exergy", "carbon", "ash", "oxygen", "hydrogen", "sulfur")
    ]
    ran = cli("sweep", "retal", "--vary", "fuel.moisture=48,50", *outputs, "--plot", "plot.svg")
    assert "leaves out fuel.sulfur" in ran.err


def test_a_sensor_that_is_pegged_for_half_the_log_is_told_by_the_case():
    assert numbers(read(written("stack.temperature [°C]\n175\n537.8\n537.8\n176")), "stack.temperature") == [175, 176]
    assert read(written("stack.temperature\n347\n350")).notes[0].code == "log-unlike-case"


def test_a_laboratorys_zero_is_no_sample():
    assert numbers(read(written("Time,fuel.moisture [%]\n08:00,50\n09:00,0\n10:00,N/A")), "fuel.moisture") == [50] * 3


@pytest.mark.parametrize(
    ("cell", "is_held"), [("N/A", True), ("#N/A", True), ("n.d.", True), ("N/D", True), ("Bad", False)]
)
def test_only_a_sample_that_was_not_taken_is_replaced_by_the_last(cell, is_held):
    log = read(written(f"Time,fuel.moisture [%]\n08:00,50\n09:00,{cell}"))
    assert log.series["fuel.moisture"].good.tolist() == [True, is_held]


def test_a_sample_that_was_not_taken_for_too_long_is_no_reading():
    log = read(written("Time,fuel.moisture [%]\n08:00,50\n12:00,N/A"), 'hold = "2 h"')
    why = log.series["fuel.moisture"].why[1]
    assert why.text() == "The fuel moisture (fuel.moisture) has no reading in the last 2 h."


@pytest.mark.parametrize(
    ("stamps", "order", "expected"),
    [
        (["01/06/2025 08:00", "13/06/2025 08:00"], "day", "2025-06-02 00:00"),
        (["06/01/2025 08:00", "06/13/2025 08:00"], "month", "2025-02-06 00:00"),
        (["06/01/2025 22:00", "06/01/2025 23:00", "06/02/2025 00:00"], "month", "2025-02-06 00:00"),
    ],
)
def test_a_typed_date_is_read_in_the_order_of_the_logs_dates(stamps, order, expected):
    timeline = read(timed(*stamps)).timeline
    assert (timeline.order, timeline.text(timeline.window("02/06/2025", None)[0])) == (order, expected)


def test_a_typed_date_is_refused_where_the_log_shows_no_order():
    with refused("typed-date-unclear"):
        read(timed("2025-06-01 08:00", "2025-06-13 08:00"), window=("02/06/2025", None))


def test_the_difference_between_two_sensors_is_converted_as_a_difference():
    rows = "".join(f"{hour}:00,{150 + hour},{200 + hour}\n" for hour in range(4))
    log = read(written(f"Time,A,B\n{rows}"), 'A = "stack.temperature [°C]"\nB = "stack.temperature [°C]"')
    warning = note_of(log, "twin-sensors-differ")
    assert "by about 50 K in 4 rows" in warning.text()
    assert "by about 90 " in warning.text(units_for("us", log.case))


def test_a_laboratorys_empty_column_leaves_the_cases_value():
    log = read(written("Time,steam.flow [t/h],fuel.moisture [%]\n08:00,100,\n09:00,99,"))
    assert numbers(log, "fuel.moisture") == [log.case.numbers["fuel.moisture"]] * 2
    assert (log.notes[0].code, log.notes[0].names) == ("column-without-samples", ["fuel.moisture"])


def test_a_day_or_a_shift_that_is_missing_was_not_run():
    assert period(timed(*(f"2025-06-{day}" for day in (13, 14, 16, 17)), header="Date"))["hours"] == 96
    shifts = [f"2025-06-{day};{shift}" for day in (13, 14) for shift in ("A", "B", "C", "Day")]
    found = period(timed(*shifts[:4], *shifts[5:], header="Date;Shift"))
    assert (found["hours"], found["left_out"]) == (40, {"totals or averages": 2})


@pytest.mark.parametrize(("unit", "first"), [("t", 0), ("t/day", 0), ("t", 6)])
def test_a_days_bagasse_is_shared_among_the_hours_that_ran(unit, first):
    start = dt.datetime(2025, 6, 13, first)
    hours = [[start + dt.timedelta(hours=hour), 0 if 3 <= hour < 15 else 100] for hour in range(48)]
    lab = [["Date", f"fuel.flow [{unit}]"], ["2025-06-13", 600], ["2025-06-14", 1080]]
    book = workbook({"Log": [["Time", "steam.flow [t/h]"], *hours], "Lab": lab})
    assert numbers(read(book), "fuel.flow") == approx([50] * 12 + [45] * 24)
