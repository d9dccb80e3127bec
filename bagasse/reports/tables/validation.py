"""The validation page: one table for each kind of evidence."""

import math
from collections.abc import Sequence
from dataclasses import asdict, replace
from itertools import product
from string import ascii_lowercase
from typing import Any

from bagasse.reports.tables.table import Table, shown
from bagasse.reports.writers import markdown
from bagasse.studies.validate import Section
from bagasse.studies.validate.figure import Evidence, Figure, counts

_Row = tuple[str, Figure]  # with its section's title
_MARKS = ["".join(letters) for count in (1, 2) for letters in product(ascii_lowercase, repeat=count)]

_INTRODUCTION = """\
This page is the output of `bagasse validate`, which works every figure out afresh. Only the \
**predicted** figures test the model against a paper. There are {figures}, of which {distinct} are \
distinct: {within_tolerance} are within a tolerance, and {without_tolerance} have none and are shown as they fall. \
One comes from a plant's readings. The rest are another simulation's results, or typical figures.

No tolerance here is a paper's. Each is ours, in the figure's own unit, and was set with the difference \
known. It catches a change in the program and claims no accuracy, so judge by the difference. \
Arrangements II and IV share their overall balances with I and III; a shared figure is checked in both \
and shown once. A letter points to a reason under its table."""
_MEANINGS = {
    Evidence.PREDICTED: "Published, could have come out otherwise, and no input was fitted to it",
    Evidence.CONSISTENT: "Inputs or conventions were inferred from the same figures",
    Evidence.FORMULA: "Steam tables, a correlation, or the paper's own procedure",
    Evidence.OWN_CHECK: "† Not published: our separate calculation, with Cantera and IAPWS-95",
    Evidence.NONE: "A paper's known error, or a figure that differs for a stated reason",
}


def _rows(sections: Sequence[Section], evidence: Evidence) -> list[_Row]:
    return [(s.title, figure) for s in sections for figure in s.figures if figure.evidence == evidence]


def _counts(sections: Sequence[Section]) -> dict[str, dict[str, int]]:
    return {evidence.value: counts(figure for _, figure in _rows(sections, evidence)) for evidence in Evidence}


def _condensed(rows: list[_Row]) -> list[_Row]:
    """Without the repeats, and with each series as its worst figure. Every miss stays."""
    kept = []
    for title, figure in rows:
        series = [f for t, f in rows if figure.series and (t, f.series) == (title, figure.series)]
        if figure.verdict == "MISS" or not (series or figure.repeats):
            kept.append((title, figure))
        elif series and figure is max(series, key=lambda f: abs(f.ours - f.published)):
            kept.append((title, replace(figure, name=f"{figure.name} (worst of {len(series)})")))
    return kept


def _summary(sections: Sequence[Section]) -> Table:
    rows = [
        (evidence.capitalize(), n["figures"], n["distinct"], n["missed"], _MEANINGS[evidence])
        for evidence, n in zip(Evidence, _counts(sections).values(), strict=True)
    ]
    return Table("Kinds of evidence", ("Kind", "Figures", "Distinct", "Missed", "Meaning"), rows)


def _table(evidence: Evidence, rows: list[_Row]) -> Table:
    reasons = dict.fromkeys(figure.reason for _, figure in rows if figure.reason)
    letters = {reason: _MARKS[index] for index, reason in enumerate(reasons)}
    has_tolerances = any(figure.tolerance is not None for _, figure in rows)
    cells = [
        (
            title,
            figure.name,
            *(shown(value, figure.places) for value in (figure.published, figure.ours, figure.ours - figure.published)),
            *([shown(figure.tolerance, figure.places)] if has_tolerances else []),
            figure.verdict + (f" ({letters[figure.reason]})" if figure.reason else ""),
        )
        for title, figure in rows
    ]
    target = "Check" if evidence == Evidence.OWN_CHECK else "Published"
    tolerance = ["Our tolerance"] if has_tolerances else []
    headers = ("Source", "Figure", target, "Ours", "Difference", *tolerance, "Verdict")
    note = "\n".join(f"({letter}) {reason}" for reason, letter in letters.items())
    return Table(evidence.capitalize(), headers, cells, note=note)


def _sources(sections: Sequence[Section]) -> Table:
    titles: dict[tuple[str, str], list[str]] = {}
    for section in sections:
        titles.setdefault((section.source, section.departures), []).append(section.title)
    paragraphs = []
    for (source, departures), sharing in titles.items():
        span = sharing[0] if len(sharing) == 1 else f"{sharing[0]} to {sharing[-1]}"
        paragraphs.append(f"**{span}.** {source}" + (f" *Departures:* {departures}" if departures else ""))
    return Table("Sources, and where we depart from them", (), (), note="\n".join(paragraphs))


def page(sections: Sequence[Section]) -> str:
    kinds = [_table(evidence, _condensed(rows)) for evidence in Evidence if (rows := _rows(sections, evidence))]
    introduction = _INTRODUCTION.format_map(_counts(sections)[Evidence.PREDICTED])
    numbers = ("Figures", "Distinct", "Missed", "Published", "Check", "Ours", "Difference", "Our tolerance")
    return markdown.page("Validation", introduction, [_summary(sections), *kinds, _sources(sections)], numbers)


def _entry(section: Section, figure: Figure) -> dict[str, Any]:
    ours = figure.ours if math.isfinite(figure.ours) else None  # JSON has no NaN
    return asdict(figure) | {"ours": ours, "source": section.title, "verdict": figure.verdict}


def as_dictionary(sections: Sequence[Section]) -> dict[str, Any]:
    """What `--json` prints."""
    figures = [_entry(section, figure) for section in sections for figure in section.figures]
    passed = all(figure["verdict"] != "MISS" for figure in figures)
    return {"passed": passed, "counts": _counts(sections), "figures": figures}
