"""The words by which a plant's own log names its columns."""

import pytest

import bagasse
from bagasse.cases.case import definition_of
from bagasse.terms.column_words import WORDINGS, is_elsewhere


def test_every_wording_is_of_a_name_that_a_mill_has():
    known = definition_of(bagasse.load("mill-modern")).vocabulary
    assert [wording.name for wording in WORDINGS if wording.name not in known] == []


@pytest.mark.parametrize(
    ("table", "heading", "expected"),
    [
        ("steam", "boiler", False),
        ("steam", "turbine inlet", True),
        ("feedwater", "economizer inlet", False),
        ("feedwater", "economizer outlet", True),
        ("air", "before aph", False),
        ("economizer", "eco", False),
        ("fuel", "furnace", False),
        ("fuel", "after dryer", True),
    ],
)
def test_a_heading_may_put_a_reading_at_another_place(table, heading, expected):
    assert is_elsewhere(table, heading) == expected
