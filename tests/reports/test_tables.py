"""The tables: their words for people, their keys for programs, and their footnotes."""

import html
from pathlib import Path

import openpyxl
import pytest
from boilers import solve

import bagasse
from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import units_for
from bagasse.messages import Level, ReleasedText
from bagasse.reports import pages
from bagasse.reports.tables import accounts, boiler, streams
from bagasse.studies.search import Scheme


def test_a_remark_on_a_method_stands_under_the_table_of_methods(cli):
    efficiencies, _ = accounts.procedures(solve("test-sao-paulo"))
    remark = efficiencies.footnote_texts()[0]
    assert remark.startswith("Barroso's method has no blowdown loss")

    ran = cli("evaluate", "test-sao-paulo", "--report", "r.xlsx")
    under_title = ran.out.partition(efficiencies.title)[2].partition("\n\n")[0]
    assert remark in " ".join(under_title.split())
    assert "barroso" not in ran.err.lower()

    rows = list(openpyxl.load_workbook("r.xlsx")["Published procedures"].values)
    assert rows[len(efficiencies.rows) + 2][0] == remark

    cli("evaluate", "test-sao-paulo", "--report", "r.html")
    under_title = Path("r.html").read_text("utf-8").partition(efficiencies.title)[2].partition("<h3>")[0]
    assert remark in html.unescape(under_title)


def test_a_footnote_is_in_the_units_of_its_table():
    result = solve("arrangement-2")
    table = streams.real_streams(result, units_for("us", definition_of(result.case)))
    assert "77 °F" in table.footnote_texts()[0]


def test_people_see_plain_words_where_a_workbook_keeps_its_keys():
    _, losses = accounts.procedures(solve("test-south-africa"))
    assert losses.headers[1] == "Beaton and Lora [% LHV]"
    assert losses.sheet_headers[1] == "beaton_lora [% LHV]"


def test_no_title_or_header_for_people_holds_a_dotted_name():
    for name in ("mill-modern", "typical-tubes", "test-sao-paulo", "arrangement-4"):
        result = solve(name, {"fuel.moisture": "50 ± 1 %"})
        for table in boiler.of_result(result, units_for("si", definition_of(result.case)), everything=True):
            words = " ".join([table.title, *table.headers]).split()
            assert [word for word in words if "_" in word or "." in word.rstrip(".")] == []
            assert {footnote.level for footnote in table.footnotes} <= {Level.INFO}


def test_a_ranking_says_why_an_order_has_no_optimum():
    best = bagasse.optimize(bagasse.load("retal-scheme-4"))
    with pytest.raises(bagasse.InfeasibleError) as refusal:
        solve("arrangement-2", {"stack.temperature": "100 °C"})
    schemes = [Scheme(("economizer",), best), Scheme(("dryer",), None, ReleasedText.of(refusal.value.message))]
    in_us_units = units_for("us", definition_of(best.case))

    first_section = pages.of_search(best.case, schemes, in_us_units)[0]
    (ranking,) = first_section.tables
    assert [finding.code for finding in first_section.findings] == ["best-order"]
    assert ranking.rows[1] == ("dryer", None, None, None)
    assert "212 °F" in ranking.footnote_texts()[-1]
