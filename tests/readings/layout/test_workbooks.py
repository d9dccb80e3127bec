"""Workbooks whose cells lie far apart, or away from the corner."""

import zipfile
from pathlib import Path

import openpyxl
import pytest
from plant_logs import LOGS, ods, period, refused, workbook

from bagasse.readings.layout import building, limits, workbooks

from .laid_out import cells_of, sources_of, table_of

pytestmark = pytest.mark.usefixtures("folder")


def workbook_with(cells, percent_cell=None):
    book = openpyxl.Workbook()
    for address, value in cells.items():
        book.active[address] = value
    if percent_cell:
        book.active[percent_cell].number_format = "0%"
    book.save("log.xlsx")
    return "log.xlsx"


def test_a_space_in_the_last_cell_changes_nothing():
    assert period(LOGS / "stray-cell.xlsx")["totals"]["steam"] == pytest.approx(480)


@pytest.mark.parametrize("stray", [{}, {"XFD1": " "}, {"XFD90000": " "}, {"ZZ5000": "x"}])
def test_a_table_away_from_the_corner_keeps_its_percentages(stray):
    cells = {"C3": "Steam", "D3": "Moisture", "C4": 80, "D4": 0.5, "C5": 81, "D5": 52, **stray}
    table = table_of(workbook_with(cells, percent_cell="D4"))
    assert table.first_row == 2
    assert cells_of(table)["Steam"][:2] == [80, 81]
    assert cells_of(table)["Moisture"][:2] == ["50 %", 52]


def test_a_sheet_with_too_many_cells_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MOST_SHEET_CELLS", 3)
    with refused("sheet-too-large") as refusal:
        table_of(workbook_with({"A1": "Steam", "B1": "Stack", "A2": 80, "B2": 170}))
    assert refusal.value.message.fields["cell"] == "B2"


def test_a_stray_cell_of_an_ods_is_named():
    stray = (
        '<table:table-row table:number-rows-repeated="999997"><table:table-cell/></table:table-row>'
        '<table:table-row><table:table-cell table:number-columns-repeated="701"/>'
        '<table:table-cell office:value-type="string"><text:p> </text:p></table:table-cell></table:table-row>'
    )
    with zipfile.ZipFile(ods([["Steam"], [80]])) as clean, zipfile.ZipFile("stray.ods", "w") as changed:
        for name in clean.namelist():
            changed.writestr(name, clean.read(name).decode().replace("</table:table>", f"{stray}</table:table>"))
    with refused("sheet-too-large") as refusal:
        table_of("stray.ods")
    assert refusal.value.message.fields["cell"] == "ZZ1000000"


def never_read(*_):
    raise AssertionError("a sheet is read")


@pytest.mark.parametrize(
    ("limit", "value", "code"),
    [("MOST_SHEET_CELLS", 100, "sheet-too-large"), ("MOST_ROWS", 12, "log-has-too-many-rows")],
)
def test_a_workbook_over_a_limit_is_refused_before_any_sheet_is_read(limit, value, code, monkeypatch):
    monkeypatch.setattr(limits, limit, value)
    monkeypatch.setattr(building, "tables_of_sheet", never_read)
    header = ["Steam", *(f"X{number}" for number in range(15))]
    with refused(code):
        sources_of(workbook({"May": [header, *[[80] * 16] * 4], "June": [header, *[[80] * 16] * 9]}))


def test_a_large_sheet_that_is_not_read_is_no_fault(monkeypatch):
    monkeypatch.setattr(limits, "MOST_SHEET_CELLS", 10)
    assert table_of(workbook({"Log": [["Steam"], [80]], "Old": [["Steam"], *[[80]] * 20]}, hidden=["Old"])).count == 1


def test_a_sheet_is_measured_by_its_filled_cells():
    (sheet,) = workbooks.sheets(Path(workbook_with({"A1": "Steam", "C1": "Stack", "A9": 80}, percent_cell="F20")))
    assert sheet.extent == limits.Extent(last_row=9, last_column=3, rows=2, cells=3)
    (sheet,) = workbooks.sheets(Path(ods([["Steam", "Stack"], [80, 170], [81, 171]])))
    assert sheet.extent == limits.Extent(last_row=3, last_column=2, rows=3, cells=6)
