"""The words by which a plant's own log names its columns."""

import pytest

from bagasse.flowsheets.vocabulary import vocabulary
from bagasse.modelling.spec import Layout
from bagasse.terms.column_words import LIKELY, is_elsewhere


def test_every_guess_is_a_name_of_any_boiler():
    assert [column.name for column in LIKELY if column.name not in vocabulary(Layout())] == []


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
