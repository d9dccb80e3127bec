"""The manual's page of validation, which has one table for each kind of evidence."""

import math
from collections.abc import Sequence
from dataclasses import asdict, replace
from string import ascii_lowercase
from typing import Any, NamedTuple

from bagasse.reports.tables.table import Heading, Table, shown
from bagasse.reports.writers import markdown
from bagasse.studies.validate import Section
from bagasse.studies.validate.figure import Evidence, Figure, counts

_MISS = "MISS"  # the verdict of a figure that is outside its tolerance
_NUMBER_HEADERS = ("Figures", "Distinct", "Missed", "Published", "Check", "Ours", "Difference", "Our tolerance")
_INTRODUCTION = """\
This page is the output of `bagasse validate`, which calculates every figure again. Only the **predicted** figures \
test the model against a paper. There are {figures} predicted figures. \
Some are the same for two arrangements, so {distinct} are counted. \
Of these {distinct} figures, {within_tolerance} are within a tolerance. The other {without_tolerance} have no \
tolerance, and are only shown. Only one predicted figure comes from the readings of a real plant. The other figures \
are typical values, or the results of another simulation.

The tolerances do not come from the papers. We chose them after we had seen the differences. A tolerance therefore \
only shows whether a change to the program has moved a figure. To judge the accuracy, look at the difference. \
Each tolerance has the same unit as its figure.

Arrangement II has the same overall balance as I, and IV has the same overall balance as III. A figure that two \
arrangements share is checked in both, but is shown only once. A letter after a verdict, such as (a), points to a \
note under the table."""
_MEANINGS = {
    Evidence.PREDICTED: "A real test: the figure is published, and we fitted no input to it",
    Evidence.CONSISTENT: "Not a real test: we chose inputs or conventions to match these figures",
    Evidence.FORMULA: "We repeat a calculation: steam tables, a correlation, or the paper's own procedure",
    Evidence.OWN_CHECK: "† Not published: we calculated the figure separately, with Cantera and IAPWS-95",
    Evidence.NONE: "The paper has a known error, or our figure differs for a reason that we give",
}


class _Row(NamedTuple):
    """A figure, with the title of the section that it comes from."""

    source: str
    figure: Figure


def page(sections: Sequence[Section]) -> str:
    """Write the page in Markdown."""
    parts = [markdown.section("Kinds of evidence", markdown.grid(_summary(sections), _NUMBER_HEADERS))]
    for evidence in Evidence:
        rows = _rows(sections, evidence)
        if rows:
            parts.append(_evidence_section(evidence, _condensed(rows)))
    parts.append(markdown.section("Sources, and where we depart from them", paragraphs=_sources(sections)))
    introduction = _INTRODUCTION.format_map(_counts(sections, Evidence.PREDICTED))
    return markdown.page("Validation", introduction, parts)


def as_dictionary(sections: Sequence[Section]) -> dict[str, Any]:
    """Return the document that `--json` prints."""
    figures = []
    for section in sections:
        figures += [_json_entry(section, figure) for figure in section.figures]
    return {
        "passed": all(figure["verdict"] != _MISS for figure in figures),
        "counts": {evidence.value: _counts(sections, evidence) for evidence in Evidence},
        "figures": figures,
    }


def _json_entry(section: Section, figure: Figure) -> dict[str, Any]:
    """Describe one figure for JSON."""
    ours = figure.ours if math.isfinite(figure.ours) else None  # JSON has no NaN
    return asdict(figure) | {"ours": ours, "source": section.title, "verdict": figure.verdict}


def _rows(sections: Sequence[Section], evidence: Evidence) -> list[_Row]:
    """List the figures of one kind of evidence."""
    rows = []
    for section in sections:
        rows += [_Row(section.title, figure) for figure in section.figures if figure.evidence == evidence]
    return rows


def _counts(sections: Sequence[Section], evidence: Evidence) -> dict[str, int]:
    """Count the figures of one kind of evidence, and how they fare."""
    return counts(row.figure for row in _rows(sections, evidence))


def _condensed(rows: Sequence[_Row]) -> list[_Row]:
    """Leave out the repeated figures, and show each series by its worst figure. Every miss stays."""
    kept = []
    for row in rows:
        figure = row.figure
        if figure.verdict == _MISS:
            kept.append(row)
        elif figure.series:
            series = _series_of(row, rows)
            worst = max(series, key=lambda member: abs(member.ours - member.published))
            if figure is worst:
                kept.append(_Row(row.source, replace(figure, name=f"{figure.name} (worst of {len(series)})")))
        elif not figure.repeats:
            kept.append(row)
    return kept


def _series_of(row: _Row, rows: Sequence[_Row]) -> list[Figure]:
    """List the figures that have the same source and the same series as one row."""
    return [other.figure for other in rows if other.source == row.source and other.figure.series == row.figure.series]


def _summary(sections: Sequence[Section]) -> Table:
    """Make the table that counts the figures of each kind of evidence."""
    rows = []
    for evidence in Evidence:
        count = _counts(sections, evidence)
        rows.append((evidence.capitalize(), count["figures"], count["distinct"], count["missed"], _MEANINGS[evidence]))
    labels = ("Kind", "Figures", "Distinct", "Missed", "Meaning")
    return Table("Kinds of evidence", [Heading(label) for label in labels], rows)


def _letter(index: int) -> str:
    """Return the mark of a reason: "a" to "z", and then "aa", "ab" and so on."""
    rounds, place = divmod(index, len(ascii_lowercase))
    if rounds == 0:
        return ascii_lowercase[place]
    return ascii_lowercase[rounds - 1] + ascii_lowercase[place]


def _evidence_section(evidence: Evidence, rows: Sequence[_Row]) -> str:
    """Write the table of one kind of evidence, with the figures' reasons under it."""
    reasons = dict.fromkeys(row.figure.reason for row in rows if row.figure.reason)
    letter_of = {reason: _letter(index) for index, reason in enumerate(reasons)}
    has_tolerances = any(row.figure.tolerance is not None for row in rows)

    target = "Check" if evidence == Evidence.OWN_CHECK else "Published"
    labels = ["Source", "Figure", target, "Ours", "Difference"]
    if has_tolerances:
        labels.append("Our tolerance")
    labels.append("Verdict")

    cells = []
    for source, figure in rows:
        numbers: list[float | None] = [figure.published, figure.ours, figure.ours - figure.published]
        if has_tolerances:
            numbers.append(figure.tolerance)
        number_texts = [shown(number, figure.places) for number in numbers]
        verdict = figure.verdict
        if figure.reason:
            verdict += f" ({letter_of[figure.reason]})"
        cells.append([source, figure.name, *number_texts, verdict])

    table = Table(evidence.capitalize(), [Heading(label) for label in labels], cells)
    paragraphs = [f"({letter}) {reason}" for reason, letter in letter_of.items()]
    return markdown.section(table.title, markdown.grid(table, _NUMBER_HEADERS), paragraphs)


def _sources(sections: Sequence[Section]) -> list[str]:
    """Write a paragraph on each source. Sections that share a source and its departures share a paragraph."""
    titles_by_source: dict[tuple[str, str], list[str]] = {}
    for section in sections:
        titles_by_source.setdefault((section.source, section.departures), []).append(section.title)

    paragraphs = []
    for (source, departures), titles in titles_by_source.items():
        heading = titles[0] if len(titles) == 1 else f"{titles[0]} to {titles[-1]}"
        paragraph = f"**{heading}.** {source}"
        if departures:
            paragraph += f" *Departures:* {departures}"
        paragraphs.append(paragraph)
    return paragraphs
