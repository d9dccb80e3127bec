"""Several cases over one grid."""

from boilers import case

from bagasse.engine.point_table import POINTS
from bagasse.studies.compare import over_a_grid


def compared():
    return over_a_grid([case("arrangement-1"), case("arrangement-2")], {"stack.temperature": "60,170 °C"}, [])


def test_a_failed_row_has_each_cases_reason_in_the_readers_units():
    table = compared().frame("us")
    assert table["status"].tolist() == ["infeasible", "solved"]
    failed, solved = table["reason"]
    assert failed.startswith("I: ")
    assert " II: " in failed
    assert failed.count("140 °F") == 2
    assert solved == ""


def test_a_rows_warnings_keep_their_cases_labels_and_their_data():
    assert "II: economizer: wall near acid dew point" in compared().frame()["warnings"][1].split("; ")
    counted = compared().solve_rows([]).warning_messages(POINTS)
    assert {message.fields["warning"].source for message in counted} == {"I", "II"}
    assert all(message.names for message in counted)
