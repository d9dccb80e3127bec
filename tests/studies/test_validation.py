"""The validation claims no more than it shows."""

import json
import math
from pathlib import Path

import pytest

from bagasse.reports.tables import validation
from bagasse.studies.validate import Section, sections
from bagasse.studies.validate.figure import Evidence, Figure

README = Path(__file__).parents[2] / "README.md"
KEYS = {"name", "published", "ours", "tolerance", "reason", "kind", "places", "source", "verdict", "evidence"}


def strict(found):
    return json.loads(json.dumps(validation.as_dictionary(found), allow_nan=False))


@pytest.mark.slow
def test_the_page_the_readme_and_the_json_say_what_was_computed(cli, monkeypatch):
    """One test, so that parallel workers do not each compute the validation."""
    found = sections()
    monkeypatch.setattr("bagasse.studies.validate.sections", lambda: found)
    page = (README.parent / "docs" / "validation.md").read_text("utf-8")
    assert cli("validate").out == page, "run: bagasse validate > docs/validation.md"
    document = strict(found)
    figures, counts = document["figures"], document["counts"]
    assert document["passed"]
    assert sum(kind["figures"] for kind in counts.values()) == len(figures)
    for figure in figures:
        assert figure.keys() >= KEYS
        assert ("†" in figure["name"]) == (figure["evidence"] == Evidence.OWN_CHECK), figure
        assert figure["tolerance"] is None or figure["evidence"] != Evidence.NONE, figure
        assert figure["tolerance"] is not None or figure["reason"], figure

    predicted = counts[Evidence.PREDICTED]
    coal = [f for f in figures if f["source"] == "Wienese on coal" and f["evidence"] == Evidence.PREDICTED]
    assert [figure["published"] for figure in coal] == [910, 820, 380, 285, 165]  # Wienese's Table 1
    assert [figure["tolerance"] for figure in coal] == [None] * predicted["without_tolerance"]
    errors = [abs(figure["ours"] - figure["published"]) for figure in coal]

    bullet = " ".join(README.read_text("utf-8").split("## Figures")[1].split("\n- ")[1].split())
    for claim in (
        f" {predicted['distinct']} published figures",
        f" {predicted['within_tolerance']} are within the tolerances",
        f" other {predicted['without_tolerance']} are gas temperatures",
        f" {min(errors):.0f} to {max(errors):.0f} K.",
    ):
        assert claim in bullet


def test_the_page_condenses_its_rows_but_hides_no_miss():
    figures = [
        Figure("nearest", 1, 1.01, 0.5, series="run"),
        Figure("farthest", 1, 1.4, 0.5, series="run"),
        Figure("tight", 1, 1.2, 0.1, series="run"),
        Figure("twin that agrees", 1, 1, 0.1, repeats=True),
        Figure("twin that strays", 1, 2, 0.1, repeats=True),
    ]
    page = validation.page([Section("A paper", "Its source", figures)])
    assert [f.name for f in figures if f"| {f.name}" in page] == ["farthest", "tight", "twin that strays"]
    assert "farthest (worst of 3)" in page


def test_a_figure_that_is_no_number_misses_in_strict_json():
    document = strict([Section("A paper", "Its source", [Figure("lost", 1, math.nan, 0.1)])])
    assert (document["passed"], document["figures"][0]["ours"]) == (False, None)
