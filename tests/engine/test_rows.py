"""The reasons and the warnings of a table's rows are data until they are written."""

import pickle

from boilers import case

import bagasse
from bagasse.engine import row_warnings
from bagasse.engine.point_table import POINTS, TableView
from bagasse.messages import Level, Message, Template
from bagasse.studies import sweep

FEEDWATER = {"feedwater.temperature": [100, 105, 140, 180]}  # two walls corrode, one is safe, and one point fails


def counts_and_blocks():
    blocks = []
    table = sweep.prepare(case("arrangement-2"), FEEDWATER, ["efficiency.lhv"], "auto", False)
    return table, table.solve_rows([blocks.append]), blocks


def test_a_reason_is_a_message_until_a_view_writes_it():
    table, counts, (block,) = counts_and_blocks()
    assert list(block["reason"][:3]) == ["", "", ""]
    assert isinstance(block["reason"][3], Message)
    assert "356 °F" in TableView(table, "us").converted(block)["reason"][3]
    assert counts.first_failure.fields == {"number": 4, "reason": block["reason"][3]}
    assert counts.summary(POINTS).text().startswith("3 of 4 points solved, 1 failed. The first to fail is number 4. ")


def test_the_warnings_of_rows_are_counted_and_said_in_full():
    _, counts, (block,) = counts_and_blocks()
    assert counts.warnings == {"economizer: wall near acid dew point": 2}
    assert block["warnings"][0] == "economizer: wall near acid dew point"

    (message,) = pickle.loads(pickle.dumps(counts)).warning_messages(POINTS)
    assert (message.level, message.fields["count"], message.fields["total"]) == (Level.PLANT, 2, 4)
    assert "economizer" in message.names
    assert "100 °C" in message.text()
    assert "2 of 4 points" in message.text()


def test_a_frame_holds_plain_text():
    frame = bagasse.sweep(case("arrangement-2"), FEEDWATER, ["efficiency.lhv"])
    assert {type(cell) for cell in (*frame["warnings"], *frame["reason"])} == {str}
    assert [notice["text"] for notice in frame.attrs["notices"]] == frame.attrs["warnings"]


def test_cells_of_several_cases_keep_their_warnings_whatever_their_labels_hold():
    warning = Template("steaming", Level.PLANT, "It steams.", brief="steaming")().about("economizer")
    cell = row_warnings.cell_with("", warning)
    joined = row_warnings.cell_of_cases({"old; worn": cell, "quiet": "", "new": cell})
    assert joined == "old; worn: economizer: steaming; new: economizer: steaming"
    assert [message.source for message in row_warnings.warnings_in(joined).values()] == ["old; worn", "new"]
