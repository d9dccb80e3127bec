"""One file has one decimal mark."""

from pathlib import Path

import pytest
from boilers import SHEET

import bagasse
from bagasse.cases.case import definition_of
from bagasse.cases.reading import parse
from bagasse.cases.writing import text_of

THOUSANDS = Path(__file__).parents[1] / "data" / "sheets" / "thousands.toml"


def sheet_with(fuel, co):
    return parse(f"{SHEET}[fuel]\nname = hugot\n{fuel}\n[flue gas]\nCO = {co}", "sheet")


def test_a_point_among_decimal_commas_separates_thousands():
    result = bagasse.solve(bagasse.load(THOUSANDS))
    assert result["stack.co"] == 1200
    assert result["fuel.hhv"] == pytest.approx(2270 * 4.1868)
    assert result.warnings == []


@pytest.mark.parametrize(
    ("fuel", "co", "ppm"),
    [
        ("moisture = 50,5 %", "1.200 ppm", 1200),
        ("GCV = 2.270 kcal/kg", "1.200 ± 50 ppm", 1200),  # the range of a GCV shows that this point is for thousands
        ("moisture = 50.5 %", "1,200 ppm", 1200),
        ("moisture = 50.5 %", "1.200 ppm", 1.2),
        ("moisture = 50,5 %", "1,125 ppm", 1.125),
        ("moisture = 50,5 %\nash = 2.4 % dry", "1.200 ppm", 1.2),  # the file has both marks
    ],
)
def test_the_other_numbers_show_the_mark_and_a_saved_file_reads_the_same(fuel, co, ppm):
    case = sheet_with(fuel, co)
    saved = parse(text_of(definition_of(case)), "saved")
    assert case.givens["stack.co"] == saved.givens["stack.co"] == ppm


def test_a_comma_is_refused_if_nothing_shows_what_it_is():
    with pytest.raises(bagasse.InputError) as caught:
        sheet_with("moisture = 50.5", "1,200 ppm")  # a number with no unit has a point in any TOML file
    assert caught.value.message.fields["reason"].code == "ambiguous-decimal-mark"


def test_a_value_that_is_set_later_does_not_change_when_it_is_saved_among_commas():
    case = bagasse.load(THOUSANDS).set({"stack.co": "1.500 ppm"})
    saved = parse(text_of(definition_of(case)), "saved")
    assert case.givens["stack.co"] == saved.givens["stack.co"] == 1.5
