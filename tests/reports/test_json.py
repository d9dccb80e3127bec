"""The JSON documents of the jobs that give more than one result."""

from pathlib import Path

from boilers import solve

from bagasse.errors import InfeasibleError
from bagasse.messages import N_, Level, Measure, Name, ReleasedText, Template
from bagasse.modelling import kinds
from bagasse.reports.writers import json
from bagasse.studies.search import Scheme

TOO_COLD = Template("too-cold", Level.PLANT, N_("The {name} is {value}."))


def test_each_warning_of_a_log_has_a_notice(cli):
    Path("log.csv").write_text("steam.flow [t/h],fuel.moisture [%]\n200,50\n190,51\n")
    document = cli("evaluate", "arrangement-2", "--log", "log.csv", "--units", "us", "--json").json
    assert document["warnings"]
    assert [notice["text"] for notice in document["notices"]] == document["warnings"]
    assert all(notice.keys() == {"code", "level", "names", "text"} for notice in document["notices"])


def test_a_log_with_no_solved_row_fails_with_a_code_and_names(cli):
    Path("log.csv").write_text("stack.temperature [°C]\n100\n101\n")
    ran = cli("evaluate", "arrangement-2", "--log", "log.csv", "--json")
    assert ran.status == InfeasibleError.exit_status
    assert (ran.json["status"], ran.json["code"]) == ("infeasible", "rows-solved")
    assert ran.json["names"]


def test_an_order_without_an_optimum_has_a_code_and_names():
    reason = TOO_COLD(name=Name("stack.temperature"), value=Measure(100.0, kinds.TEMPERATURE))
    failed = Scheme(("economizer",), None, ReleasedText.of(reason))
    (entry,) = json.of_search(solve("arrangement-2"), [failed], "us")["search"]
    assert (entry["status"], entry["code"], entry["names"]) == ("infeasible", "too-cold", ["stack.temperature"])
    assert "212 °F" in entry["message"]
