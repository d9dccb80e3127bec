"""What a user is told of a log's columns and rows is what was done with them."""

import pytest
from plant_logs import written

import bagasse

pytestmark = pytest.mark.usefixtures("folder")

CASE = "test-sao-paulo"


def hourly(cells):
    rows = [f"2025-06-13 {hour:02}:00,{cell}" for hour, cell in enumerate(cells)]
    return written("\n".join(["Time,steam.flow [t/h],stack.temperature [°C]", *rows]))


@pytest.mark.parametrize(("hours", "form"), [((24, 12, 22), "hours"), ((1024, 1036, 1058), "")])
def test_a_map_says_whether_the_running_hours_are_read(hours, form):
    rows = [f"2025-06-{day},{cell},200" for day, cell in enumerate(hours, 13)]
    log = written("\n".join(["Date,Running hours,steam.flow [t/h]", *rows]))
    column = bagasse.map(bagasse.load(CASE), log).columns[0]
    assert (column["form"], column["standing"] == "read") == (form, bool(form))


@pytest.mark.parametrize("header", ["Steam % cane", "Vapor % cana", "Steam consumption (kg/t)"])
def test_a_name_of_a_mills_data_sheet_is_proposed(header):
    log = written(f"Date,Cane crushed (t),{header}\n2025-06-13,12000,41\n2025-06-14,11000,42")
    column = bagasse.map(bagasse.load("mill-modern"), log).columns[1]
    assert column["standing"] == "doubtful"
    assert column["alternatives"][0].startswith("process.demand [")


def test_a_stop_is_left_out_and_does_not_fail(cli):
    ran = cli("evaluate", CASE, "--log", hourly(["200,190", "0,60", "0,60", "200,190"]), "-o", "out.csv")
    assert "2 of 4 rows solved, 2 left out, 0 failed." in ran.out
    assert "first to" not in ran.out


def test_the_rows_of_another_boiler_are_called_so(cli):
    rows = [f"2025-06-13 0{hour}:00,{boiler},200" for hour in range(3) for boiler in (1, 2)]
    log = written("\n".join(["Time,Boiler,steam.flow [t/h]", *rows]))
    ran = cli("evaluate", CASE, "--log", log, "--set", "log.boiler=2", "-o", "out.csv")
    assert "3 of 6 rows solved, 3 of another boiler, 0 failed." in ran.out
    assert "outside the period" not in ran.out


def test_a_period_for_a_test_has_no_unusual_row():
    log = hourly(["200,290"] * 4 + ["200,190"] * 20)
    steadiest = bagasse.evaluate_log(bagasse.load(CASE), log).attrs["period"]["steadiest"]
    assert min(period["start"] for period in steadiest) == "2025-06-13 04:00"
