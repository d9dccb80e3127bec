"""Nothing that a log says of its units is left out, and every line that a map offers can be used."""

import pytest
from plant_logs import boiler, noted, numbers, read, refused, written
from pytest import approx

import bagasse
from bagasse.cases.case import definition_of
from bagasse.readings.meaning import proposals

pytestmark = pytest.mark.usefixtures("folder")

KLB = 0.45359237  # t


def hourly(header, *values, title=""):
    rows = [f"2025-06-13 {8 + hour:02}:00;{value}" for hour, value in enumerate(values)]
    return written("\n".join([f"{title}Time;{header}", *rows]))


def daily(header, *values, delimiter=";"):
    rows = [f"2025-06-{13 + day}{delimiter}{value}" for day, value in enumerate(values)]
    return written("\n".join([f"Date{delimiter}{header}", *rows]))


def offered(file, case=None):
    columns = proposals.of_files(definition_of(case or boiler()), [file])
    return [column.alternatives or [column.line] for column in columns]


def other_lines(log):
    return [line for reading in log.other_readings for line in reading.log_lines.values()]


@pytest.mark.parametrize(
    ("header", "value", "flow"),
    [
        ("Steam flow\n;x1000 lb/h", 200, 200 * KLB),
        ("Steam flow (1000 lb/hr)", 200, 200 * KLB),
        ("Vazão de vapor (mil kg/h)", 90, 90),
        ("Steam flow (outlet, t/h)", 90, 90),
        ("Steam flow (in t/h)", 90, 90),
        ("Steam flow (lb/h x 1,000)", 200, 200 * KLB),
        ("Steam flow x1000 (lb/h)", 200, 200 * KLB),
        ("Steam flow (10³ kg/h)", 90, 90),
        ("Steam flow ('000 kg/h)", 90, 90),
        ("Steam flow (kg/h) in thousands", 90, 90),
        ("Steam flow [lakh kg/h]", 0.9, 90),
        ("Steam flow （t/h）", 90, 90),
        ("Steam flow FT-1000 (t/h)", 90, 90),
        ("Tons steam per hour", 90, 90),
        ("Short tons steam/hr", 90, 180 * KLB),
    ],
)
def test_the_whole_unit_is_read(header, value, flow):
    assert numbers(read(hourly(header, value, value)), "steam.flow") == approx([flow, flow])


@pytest.mark.parametrize(
    "header",
    [
        "Steam flow (t/h x10)",
        "Steam flow (dozen t/h)",
        "Steam flow long tons/h",
        "Steam flow (mil lb/h)",
        "Steam flow (mil kg/h)",
        "Steam flow\n;dozen t/h",
        "Steam flow (x1000)",
    ],
)
def test_a_unit_that_is_known_only_in_part_is_neither_offered_nor_accepted_in_silence(header):
    file = hourly(
        header.replace("\n", ";Stack temp\n") + (";°C" if "\n" in header else ";Stack temp (°C)"), "90;170", "91;170"
    )
    assert offered(file)[0] == ["steam.flow [?]"]
    assert noted(read(file, '"Steam flow" = "steam.flow [t/h]"'), "column-unit-not-known")


def test_a_line_must_agree_with_the_multiplier():
    file = hourly("Steam (x1000 lb/h)", 200, 200)
    assert numbers(read(file, '"Steam" = "steam.flow [klb/h]"'), "steam.flow") == approx([200 * KLB] * 2)
    with refused("column-has-two-units"):
        read(file, '"Steam" = "steam.flow [lb/h]"')


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("Export (lakh kWh)", "power.export [lakh kWh]"),
        ("Export (lakh units)", "power.export [lakh kWh]"),
        ("Export 1000 kWh", "power.export [thousand kWh]"),
        ("Export (MU)", "power.export [million kWh]"),
        ("Generation (units)", "power.gross [kWh]"),
        ("Units generated", "power.gross [kWh]"),
        ("Tons cane", "mill.cane_flow [t]"),
        ("Tons steam", "steam.flow [t]"),
        ("Cane crushed ('000 tons)", "mill.cane_flow [thousand t]"),
    ],
)
def test_common_headers_of_amounts_are_read(header, line):
    assert offered(daily(header, 12, 11, 10), bagasse.load("mill-modern")) == [[f"each {line}"]]


def test_the_brix_of_bagasse_is_read():
    assert numbers(read(hourly("Brix % bagasse", 2.5, 3)), "fuel.brix") == approx([2.5, 3])


@pytest.mark.parametrize(
    ("remark", "header", "value", "lines"),
    [
        ("All pressures gauge. O2 measured on wet basis", "O2 (%)", 5, ["stack.oxygen [% wet]"]),
        ("Pressões manométricas", "Steam pressure (MPa)", 4.4, ["steam.pressure [MPa(g)]"]),
        ("Moisture is on dry basis", "Bagasse moisture (%)", 60, ["fuel.moisture [% dry]"]),
        ("All weights in short tons", "Steam flow (TPH)", 90, ["steam.flow [short ton/h]"]),
        ("All flows in thousands", "Steam flow (t/h)", 90, ["steam.flow [thousand t/h]"]),
        ("Vazões em mil", "Steam flow (t/h)", 90, ["steam.flow [thousand t/h]"]),
        ("O2 on dry basis", "Bagasse moisture (%)", 50, []),
        ("Moisture on wet basis. O2 on dry basis", "O2 (%)", 5, []),
        ("Boiler with wet scrubber", "O2 (%)", 5, []),
        ("O2 on wet basis", "O2 dry (%)", 5, []),
    ],
)
def test_a_title_or_a_note_is_evidence_for_a_second_reading(remark, header, value, lines):
    header = f"{header};Stack temp (°C)"
    row = f"{value};170"
    assert other_lines(read(hourly(header, row, row, title=f"Boiler log\n{remark}\n"))) == lines
    assert other_lines(read(hourly(header, row, f"{row}\nNote: {remark}"))) == lines


@pytest.mark.parametrize(
    ("values", "delimiter", "steam"),
    [
        (["1.900", "1.850", "1.700"], ";", 5450),
        (["1.900", "20", "1.700"], ";", 3600),  # on the second day, the boiler counts as stopped
        (['"1,900"', '"1,850"', '"1,700"'], ",", 5450),
        (["900.125", "850.250", "700.125"], ";", 2450.5),
    ],
)
def test_the_decimal_mark_of_amounts_gives_a_believable_flow(values, delimiter, steam):
    log = read(daily("Steam generated (t)", *values, delimiter=delimiter))
    assert 24 * sum(numbers(log, "steam.flow")) == approx(steam)
    assert not any(reading.values for reading in log.other_readings)


def test_amounts_that_are_believable_with_either_mark_have_a_second_reading():
    log = read(hourly("Steam generated (t)", "80.000", "80.090", "80.185", "80.270"))
    assert [reading.values for reading in log.other_readings if reading.values] == [{"log.decimal": "point"}]


def test_a_cell_without_a_mark_does_not_decide_between_two_believable_marks():
    log = read(daily("Steam generated (t)", "1.900", "1.850", "980"))
    assert 24 * sum(numbers(log, "steam.flow")) == approx(4730)
    assert [reading.values for reading in log.other_readings if reading.values] == [{"log.decimal": "point"}]


def test_two_flows_are_offered_as_a_sum_and_as_a_mean():
    file = hourly("Steam flow A (t/h);Steam flow B (t/h)", "60;40", "60;40")
    assert offered(file) == [["sum steam.flow [t/h]", "mean steam.flow [t/h]"]] * 2


def test_a_total_to_date_is_not_offered_beside_the_amount_of_the_day():
    file = daily("Steam generated (t);Steam generated to date (t)", "2000;2000", "1900;3900", "1800;5700")
    assert offered(file) == [["each steam.flow [t]"], [""]]


def test_a_map_asks_for_the_boiler_of_a_column_of_units():
    file = hourly("Unit;Steam flow (t/h)", "1;80", "2;40")
    with refused("log-has-several-boilers"):
        bagasse.map(boiler(), file)
    assert bagasse.map(boiler('boiler = "2"'), file).columns[1]["name"] == "steam.flow"


def test_short_tons_agree_with_a_header_in_tons():
    log = read(hourly("Steam (tons/hr)", 90, 90), '"Steam (tons/hr)" = "steam.flow [short ton/h]"')
    assert not log.notes
