"""A row is left out only if it is impossible, labelled or a lone spike. An unusual stretch is counted."""

import datetime as dt

import pytest
from plant_logs import LOGS, boiler, note_of, noted, numbers, period, read, refused, workbook, written
from pytest import approx

import bagasse
from bagasse.cases.case import definition_of
from bagasse.readings.period.log import Log

pytestmark = pytest.mark.usefixtures("folder")

PLANT_LOGS = LOGS.with_name("plant-logs")
STEAM = "steam.flow [t/h]"
STACK = "stack.temperature [°C]"
MOISTURE = "fuel.moisture [%]"


def hourly(header, cells):
    start = dt.datetime(2025, 6, 13)
    lines = [f"{start + dt.timedelta(hours=hour)},{cell}" for hour, cell in enumerate(cells)]
    return written("\n".join([f"Time,{header}", *lines]))


def kept(header, cells, settings=""):
    """Return the readings that count. The case has 100 t/h of steam, a stack at 175 °C and 50 % of moisture."""
    return numbers(read(hourly(header, cells), settings), header.split()[0])


def evaluated(name):
    return bagasse.evaluate_log(bagasse.load(PLANT_LOGS / "boiler.toml"), PLANT_LOGS / name).attrs


def test_a_bypassed_air_heater_is_counted_and_named_with_its_times():
    result = evaluated("bypass.csv")["period"]
    assert result["left_out"] == {}
    assert result["mean"]["efficiency.hhv"] == approx(63.7, abs=0.05)

    stretch = note_of(read(PLANT_LOGS / "bypass.csv"), "unusual-stretch").fields["stretch"].fields
    assert (stretch["count"], stretch["start"], stretch["end"]) == (8, "2025-11-20 10:00", "2025-11-20 17:00")
    assert stretch["level"].value == approx(300)


@pytest.mark.parametrize(("name", "tonnes"), [("start-of-crush.csv", 465.2), ("house-load.csv", 532.2)])
def test_steam_at_any_lasting_load_is_counted(name, tonnes):
    assert evaluated(name)["period"]["totals"]["steam"] == approx(tonnes)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        (STACK, [175, 176, 300, 301, 302, 175, 174]),
        (STACK, [175, 176, 174, 175, 300, 301]),
        (STACK, [175, 220, 270, 320, 270, 220, 175]),
        (STACK, [175, 320, 176, 321, 174, 322, 175, 320, 176]),
        (STACK, [320, 321, 322, 175, 320, 321, 319]),
        (STEAM, [25, 24, 26, 25, 100]),
        (STEAM, [25, 24, 100, 101, 26, 25]),
        (STEAM, [100, 101, 12, 13, 12, 99]),
        (STEAM, [100, 101, 25, 99, 100]),
        (MOISTURE, [50, 51, 12, 13, 12, 50]),
        ("stack.oxygen [%]", [6, 6.2, 14, 6.1, 5.9]),
    ],
)
def test_an_unusual_level_is_counted_with_a_warning(header, cells):
    log = read(hourly(header, cells))
    assert numbers(log, header.split()[0]) == approx(cells)
    assert noted(log, "unusual-stretch")


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        (STACK, [175, 176, 400, 174], [175, 176, 174]),
        (STACK, [175, 400, 410, 174], [175, 174]),
        (STACK, [400, 175, 176, 174], [175, 176, 174]),
        (STACK, [175, 400, 176, 400, 174, 175], [175, 176, 174, 175]),
        (STACK, [300, 301, 520, 302, 300, 175, 176, 174], [300, 301, 302, 300, 175, 176, 174]),
        (STACK, [175, 30, 31, 30, 29, 176], [175, 176]),
        (STEAM, [25, 24, 250, 26, 100, 101], [25, 24, 26, 100, 101]),
        (STEAM, [100, 0.4, 0.3, 0.5, 0.4, 99], [100, 99]),
        (MOISTURE, [50, 51, 15.2, 49], [50, 51, 49]),
        (MOISTURE, [50, 0.51, 0.52, 0.5, 49], [50, 49]),
    ],
)
def test_a_lone_spike_or_an_impossible_reading_is_left_out(header, cells, expected):
    assert kept(header, cells) == approx(expected)


@pytest.mark.parametrize(
    ("header", "cells", "settings", "expected"),
    [
        (STACK, [175, 300, 301, 302, 176], 'spike = "25 %"', [175, 176]),
        (STACK, [175, 400, 176], 'spike = "80 %"', [175, 400, 176]),
        (STACK, [175, 300, 301, 302, 176], '[log.limits]\nstack.temperature = {max = "240 °C"}', [175, 176]),
        (STACK, [175, 400, 176], '[log.limits]\nstack.temperature = {max = "450 °C"}', [175, 400, 176]),
        (STEAM, [100, 12, 13, 12, 99], 'least_load = "20 %"', [100, 99]),
        (STEAM, [100, 12, 99], 'least_load = "5 %"', [100, 12, 99]),
        (STEAM, [100, 400, 401, 402, 99], 'most_load = "300 %"', [100, 99]),
    ],
)
def test_the_case_says_what_is_left_out_and_gets_no_warning(header, cells, settings, expected):
    log = read(hourly(header, cells), settings)
    assert numbers(log, header.split()[0]) == approx(expected)
    assert not noted(log, "unusual-stretch")
    assert not log.other_readings


@pytest.mark.parametrize(
    ("header", "cells", "by_other_reading"),
    [
        (STACK, [175, 300, 301, 302, 176], [175, 176]),
        (STEAM, [100, 400, 401, 402, 99], [100, 99]),
        (STEAM, [100, 12, 99], [100, 12, 99]),
        (MOISTURE, [50, 51, 12, 13, 12, 50], [50, 51, 50]),
        ("stack.oxygen [%]", [6, 6.2, 14, 14.1, 13.9, 5.9], [6, 6.2, 5.9]),
    ],
)
def test_rows_that_could_be_kept_or_left_out_have_another_reading(header, cells, by_other_reading):
    (reading,) = read(hourly(header, cells)).other_readings
    log = Log(definition_of(boiler().set(reading.values)), "log.csv")
    assert numbers(log, header.split()[0]) == approx(by_other_reading)


@pytest.mark.parametrize(
    ("header", "usual", "unusual"),
    [
        (STACK, 175, 260),
        (MOISTURE, 50, 25),
        ("stack.oxygen [%]", 6, 14),
        ("stack.oxygen [% wet]", 5, 13),
        ("steam.pressure [bar(g)]", 65, 25),
        ("fuel.hhv [kJ/kg]", 9500, 15000),
    ],
)
def test_any_unusual_stretch_gets_a_second_figure(header, usual, unusual):
    log = hourly(header, [usual] * 5 + [unusual] * 3 + [usual] * 4)
    codes = [notice["code"] for notice in bagasse.evaluate_log(boiler(), log).attrs["notices"]]
    assert {"unusual-stretch", "second-reading"} <= set(codes)


@pytest.mark.parametrize(
    "limits",
    [
        {"log.limits.stack.temperature": "200 °C"},
        {"log.limits.stack.temperature.min": "300 °C", "log.limits.stack.temperature.max": "200 °C"},
        {"log.limits.steam.temperature.max": "saturated"},
    ],
)
def test_a_limit_that_is_set_wrongly_is_refused(limits):
    with refused("log-limit-miswritten"):
        boiler().set(limits)


def test_a_flow_that_only_rises_may_be_a_totaliser():
    assert noted(read(hourly(STEAM, [5000, 5100, 5200, 5300])), "flow-always-rises")
    assert noted(read(hourly(STEAM, [30, 60, 90, 120])), "flow-always-rises")
    assert not noted(read(hourly(STEAM, [97, 98, 99, 100])), "flow-always-rises")


def test_a_row_that_is_left_out_keeps_its_flow_and_its_duration():
    log = read(hourly(STEAM, [100, 12, 99, 2, 101]))
    left_out = ~log.faults.good
    assert log.series["steam.flow"].numbers[left_out] @ log.seconds[left_out] == approx(14_000)


def test_neighbours_are_those_in_time_on_any_sheet():
    def day(*stacks):
        return [["Time", STACK], *([f"{8 * shift:02}:00", stack] for shift, stack in enumerate(stacks))]

    book = workbook({"14-06-2025": day(321, 322, 320), "13-06-2025": day(175, 176, 320)})
    assert len(numbers(read(book), "stack.temperature")) == 6


def test_a_spike_of_one_sensor_leaves_its_twin():
    mapping = 'A = "stack.temperature [°C]"\nB = "stack.temperature [°C]"'
    log = read(hourly("A,B", ["175,177", "350,178", "176,178"]), mapping)
    assert numbers(log, "stack.temperature") == approx([176, 178, 177])


def test_a_laboratorys_spike_is_found_before_it_is_held():
    cells = ["100,50", "99,", "98,", "99,5.1", "100,", "101,", "99,49"]
    assert numbers(read(hourly(f"{STEAM},{MOISTURE}", cells)), "fuel.moisture") == [50, 50, 50, 49]


def two_boilers():
    lines = []
    for hour in range(4):
        lines.append(f"2025-06-13 0{hour}:00,Boiler 1,{50_000 + 100 * hour}")
        lines.append(f"2025-06-13 0{hour}:00,Boiler 2,{9_000 + 45 * hour}")
    return written("\n".join(["Time,Boiler,steam.flow [t]", *lines]))


@pytest.mark.parametrize(("boiler", "tonnes"), [("Boiler 1", 300), ("2", 135), ("B-2", 135)])
def test_the_case_chooses_a_boiler_from_a_column(boiler, tonnes):
    result = period(two_boilers(), f'boiler = "{boiler}"')
    assert (result["totals"]["steam"], result["hours"]) == approx((tonnes, 3))


def test_a_boiler_must_be_chosen_from_those_in_the_column():
    with refused("log-has-several-boilers"):
        read(two_boilers())
    with refused("log-has-no-such-boiler"):
        read(two_boilers(), 'boiler = "3"')


@pytest.mark.parametrize(
    ("header", "zeros_kept"), [("stack.nox [ppm]", 0), ("stack.dust [mg/Nm3]", 0), ("stack.so2 [ppm]", 3)]
)
def test_no_nox_or_dust_at_all_is_a_dead_analyser(header, zeros_kept):
    series = read(hourly(header, [90, 95, 0, 0, 0, 92, 94])).series[header.split()[0]]
    assert series.good.sum() == 4 + zeros_kept


@pytest.mark.parametrize(("peak", "is_told"), [(290, False), (310, True)])
def test_a_peak_of_nox_is_counted_with_a_warning(peak, is_told):
    log = read(hourly("stack.nox [ppm]", [100, 100, 100, peak, 100, 100]))
    assert log.series["stack.nox"].good.all()
    assert bool(noted(log, "unusual-stretch")) == is_told
