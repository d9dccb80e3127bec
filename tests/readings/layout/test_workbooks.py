"""Workbooks whose cells lie far apart, or away from the corner."""

import zipfile

import openpyxl
import pytest
from plant_logs import LOGS, ods, period, refused

from bagasse.readings.layout import limits

from .laid_out import cells_of, table_of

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
