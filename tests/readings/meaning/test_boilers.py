"""A boiler has one name, whether a header, a sheet, a cell or the case speaks of it."""

import pytest
from plant_logs import boiler, noted, numbers, read, refused, workbook, written
from pytest import approx

import bagasse
from bagasse.readings.meaning import boilers

pytestmark = pytest.mark.usefixtures("folder")

TIMES = ("2025-06-13 08:00", "2025-06-13 09:00")


def wide(header, cells):
    return written("\n".join([f"Time,{header}", *(f"{time},{cells}" for time in TIMES)]))


def in_headers(first, second):
    return wide(f"{first} steam flow (t/h),{second} steam flow (t/h)", "80,45")


def in_cells(first, second):
    rows = [f"{time},{name},{flow}" for time in TIMES for name, flow in ((first, 80), (second, 45))]
    return written("\n".join(["Time,Boiler,Steam flow (t/h)", *rows]))


def in_sheets(first, second):
    header = ["Time", "Steam flow (t/h)"]
    return workbook({name: [header, *([time, flow] for time in TIMES)] for name, flow in ((first, 80), (second, 45))})


def steam(file, name):
    log = read(file, f'boiler = "{name}"')
    return 3.6 * log.series["steam.flow"].numbers[log.faults.good]


@pytest.mark.parametrize("name", ["2", "2.0", "B-2", "b2", "BLR_02", "BoilerNo2", "Boiler No. II", "Caldeira nº 2"])
def test_a_number_has_many_spellings(name):
    assert boilers.standard(name) == "2"


def test_different_boilers_keep_different_names():
    names = ["1", "1A", "1B", "A1", "11", "1-1", "Boiler B", "Boiler No. A", "N", "Boiler 1 East", "Boiler 1 West"]
    standard = [boilers.standard(name) for name in names]
    assert len(set(standard)) == len(names)
    assert [boilers.standard(name) for name in standard] == standard


@pytest.mark.parametrize("layout", [in_headers, in_cells, in_sheets])
@pytest.mark.parametrize("logged", ["B-", "B", "Boiler "])
def test_any_spelling_chooses_the_boiler(layout, logged):
    file = layout(f"{logged}1", f"{logged}2")
    for stated in ("B-2", "B2", "Boiler 2"):
        assert steam(file, stated) == approx([45, 45])


@pytest.mark.parametrize("layout", [in_headers, in_cells, in_sheets])
@pytest.mark.parametrize("names", [("Boiler 1 East", "Boiler 1 West"), ("Old Boiler 1", "New Boiler 1")])
def test_a_position_tells_two_boilers_apart(layout, names):
    file = layout(*names)
    with refused("log-has-several-boilers"):
        read(file)
    with refused("log-has-several-boilers"):
        bagasse.map(boiler(), file)
    assert steam(file, names[1]) == approx([45, 45])


def test_the_oxygen_of_the_west_boiler_does_not_serve_the_east_boiler():
    with refused("log-has-several-boilers"):
        read(wide("Boiler 1 East steam flow (t/h),Boiler 1 West O2 (%)", "80,11"))


@pytest.mark.parametrize("setting", ["", 'boiler = "1"'])
def test_the_two_sides_of_a_named_boiler_are_of_that_boiler(setting):
    file = wide("Boiler 1 steam flow (t/h),Boiler 1 East O2 (%),Boiler 1 West O2 (%)", "80,5,6")
    assert noted(read(file, setting), "columns-doubtful")
    log = read(file, f'{setting}\n"Boiler 1 East O2" = "stack.oxygen [%]"\n"Boiler 1 West O2" = "stack.oxygen [%]"')
    assert (numbers(log, "steam.flow"), numbers(log, "stack.oxygen")) == (approx([80, 80]), [5.5, 5.5])
