"""The tidy table that each layout gives."""

import pytest
from plant_logs import numbers, read, refused, workbook, written

from bagasse.readings.series import Reason

from .laid_out import cells_of, sources_of, table_of

pytestmark = pytest.mark.usefixtures("folder")


def headers_of(table):
    return [column.header for column in table.columns]


def test_a_header_has_its_merged_cells_and_no_title():
    table = table_of(written("Daily log,,,\n,Boiler 1,,Boiler 2\nTime,Steam,Stack,Steam\n08:00,80,170,60\n"))
    assert headers_of(table) == [("", "Time"), ("Boiler 1", "Steam"), ("Boiler 1", "Stack"), ("Boiler 2", "Steam")]
    assert [column.is_own[0] for column in table.columns] == [False, True, False, True]
    assert [column.says_when for column in table.columns] == [True, False, False, False]
    assert len({column.label for column in table.columns}) == 4


def test_a_unit_at_the_foot_ends_the_header():
    table = table_of(written("Time,Steam,Stack\n08:00,80,170\n09:00,81,171\n,t/h,\n"))
    assert headers_of(table) == [("Time", ""), ("Steam", "t/h"), ("Stack", "")]


def test_a_table_with_no_known_header_has_its_cells_times_and_totals():
    table = table_of(written("Time,FT-1,TT-2\n08:00,80,170\n09:00,-do-,171\nTotal,160,\n"))
    assert cells_of(table)["FT-1"] == ["80", "80", "160"]
    assert table.stamps[:2, 2].tolist() == [8 * 3600, 9 * 3600]
    assert table.faults.reason.tolist() == [Reason.NONE, Reason.NONE, Reason.TOTALS]


def test_a_long_sheet_gets_a_row_for_each_round_of_its_tags():
    lines = [
        "Time,Tag,Value,Quality",
        "2025-06-01 08:00:00,Steam,80,Good",
        "2025-06-01 08:00:03,Stack,170,Bad",
        "2025-06-01 09:00:00,Steam,81,Good",
        "2025-06-01 09:00:02,Stack,171,Good",
    ]
    table = table_of(written("\n".join(lines)))
    assert table.is_long
    assert cells_of(table)["Steam"] == ["80", "81"]
    assert table.columns[2].has_bad_quality.tolist() == [True, False]


def test_a_value_beside_the_table_gets_a_column():
    table = table_of(written("Moisture,52\nTime,Steam\n08:00,80\n09:00,81\n10:00,82\n"))
    assert cells_of(table)["Moisture"] == ["52", "52", "52"]


def test_hidden_sheets_and_summaries_are_skipped():
    rows = [["Time", "Steam"], ["08:00", 80], ["09:00", 81]]
    sources = sources_of(workbook({"Old": rows, "Log": rows, "Summary": rows}, hidden=["Old"]))
    assert [table.sheet for table in sources.tables] == ["Log"]
    assert [why.code for _, why in sources.skipped] == ["sheet-hidden", "sheet-summary-by-name"]


@pytest.mark.parametrize(
    "text", ["Time,Steam,Remark\n08:00,80,Stack\n09:00,81,\n", "Time,Remark,Steam\n08:00,Stack,80\n09:00,,81\n"]
)
def test_a_remark_that_names_a_quantity_is_no_header(text):
    assert cells_of(table_of(written(text)))["Steam"] == ["80", "81"]


@pytest.mark.parametrize("text", ["", "\n\n", " \n,,,\n", "\ufeff", ";;\n" * 200])
def test_an_empty_file_is_called_empty(text):
    with refused("table-empty"):
        sources_of(written("Time,Steam\n08:00,80\n"), written(text, "second.csv"))


def test_an_empty_sheet_is_skipped_unless_every_sheet_is_empty():
    sources = sources_of(workbook({"Blank": [], "Log": [["Steam"], [80]]}))
    assert [(place.name, why.code) for place, why in sources.skipped] == [("Blank", "sheet-empty")]
    with refused("table-empty"):
        sources_of(workbook({"Blank": []}))


def test_numbers_without_a_header_are_not_called_empty():
    assert table_of(written("80,170\n81,171\n")).columns == []


def test_a_date_beside_a_tag_that_is_a_number_is_a_header():
    log = read(written("2025-06-13,101\n08:00,80\n09:00,81\n"), '"101" = "steam.flow [t/h]"')
    assert numbers(log, "steam.flow") == pytest.approx([80, 81])


@pytest.mark.parametrize("readings", [[101, 99], [101, 101, 99], [101, 99, 101, 98], [99, 101, 98]])
def test_a_reading_that_equals_its_tag_is_still_a_reading(readings):
    rows = [f"2025-06-13 0{hour}:00,{reading}" for hour, reading in enumerate(readings)]
    log = read(written("\n".join(["Time,101", *rows])), '"101" = "steam.flow [t/h]"')
    assert numbers(log, "steam.flow") == pytest.approx(readings)


@pytest.mark.parametrize("numbered", ["1,2", "1,2,3,4,5"])
@pytest.mark.parametrize("title", ["", "Boiler log\n"])
def test_a_header_may_number_most_of_its_columns(title, numbered):
    text = f"{title}Time,steam.flow [t/h],{numbered}\n08:00,80,{numbered}\n09:00,81,{numbered}\n"
    assert numbers(read(written(text)), "steam.flow") == pytest.approx([80, 81])


def test_a_value_under_a_single_line_of_readings_does_not_stop_the_turning():
    table = table_of(written("Hour,08:00,09:00,10:00\nSteam,80,81,82\n,Moisture,52\n"))
    assert table.count == 3
    assert table.how.code == "layout-column-for-each-time"
