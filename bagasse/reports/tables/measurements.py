"""The tables of a result's measurements: the sources of its uncertainty, and its reconciliation."""

from typing import Any

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.engine.conversion import converted
from bagasse.engine.reconciliation import suspects
from bagasse.messages import N_, Level, Message, Template
from bagasse.reports.tables.table import Heading, Table
from bagasse.reports.tables.values import captions_of

_CORRECTION_HEADINGS = {  # by the keys of a correction
    "name": Heading("Measurement"),
    "unit": Heading("Unit"),
    "measured": Heading("Measured"),
    "reconciled": Heading("Reconciled"),
    "correction": Heading("Correction"),
    "score": Heading("Score", places=2),
}

_CHI_SQUARE_PASSED = Template(
    "chi-square-passed",
    Level.INFO,
    N_(
        "Taken together, the measurements pass the chi-square test. "
        "Chi-square is {chi_square:3}, and its 95 % limit is {limit:3} (degrees of freedom: {degrees})."
    ),
)
_CHI_SQUARE_FAILED = Template(
    "chi-square-failed",
    Level.INFO,
    N_(
        "Taken together, the measurements fail the chi-square test. "
        "Chi-square is {chi_square:3}, and its 95 % limit is {limit:3} (degrees of freedom: {degrees})."
    ),
)
_LIKELY_WRONG_MEASUREMENT = Template(
    "likely-wrong-measurement",
    Level.INFO,
    N_("The measurement that is most likely wrong is the {suspects}."),
)
_MEANING_OF_SCORE = Template(
    "meaning-of-score",
    Level.INFO,
    N_(
        "A score is the correction to a reading, divided by the standard deviation of that correction. A score far "
        "from 0 points to a bad reading."
    ),
)


def of_measurements(result: Result, units: UnitSystem) -> list[Table]:
    """Make the table of the uncertainty, which may be empty, and that of the reconciliation if there is one."""
    tables = [_uncertainty(result)]
    if result.reconciliation:
        tables.append(_reconciliation(result, units))
    return tables


def _uncertainty(result: Result) -> Table:
    """Make the table of what each measurement adds to the uncertainty of the efficiency."""
    basis = "lhv" if "efficiency.lhv" in result else "hhv"
    headings = (
        Heading("Caused by", in_sheet="From"),
        Heading("±", "points", places=3),
        Heading("Share of variance", "%", places=1, in_sheet="Of the variance"),
    )
    rows = [(line["name"], line["uncertainty"], line["share"]) for line in result.contributions]
    return Table(
        f"Uncertainty of the efficiency on {basis.upper()}",
        headings,
        rows,
        captions_of(line["name"] for line in result.contributions),
        sheet_title=f"Uncertainty of efficiency.{basis}",
    )


def _reconciliation(result: Result, units: UnitSystem) -> Table:
    """Make the table of the corrections that bring the measurements in line with the balances."""
    vocabulary = definition_of(result.case).vocabulary
    reconciliation = converted(result.to_dict(), vocabulary, units)["reconciliation"]
    corrections = reconciliation["corrections"]
    rows = []
    for correction in corrections:
        rows.append([correction[key] for key in _CORRECTION_HEADINGS])
    return Table(
        "Measurements, corrected to fit the balances",
        list(_CORRECTION_HEADINGS.values()),
        rows,
        captions_of(correction["name"] for correction in corrections),
        _reconciliation_footnotes(reconciliation),
        units,
        sheet_title="Reconciliation",
    )


def _reconciliation_footnotes(reconciliation: dict[str, Any]) -> list[Message]:
    """Say how the chi-square test came out, which instrument is suspect, and what a score is."""
    verdict = _CHI_SQUARE_PASSED if reconciliation["passed"] else _CHI_SQUARE_FAILED
    footnotes = [
        verdict(
            chi_square=reconciliation["chi_square"],
            limit=reconciliation["chi_square_limit"],
            degrees=reconciliation["degrees_of_freedom"],
        )
    ]
    if reconciliation["disagree"]:
        footnotes.append(_LIKELY_WRONG_MEASUREMENT(suspects=suspects(reconciliation)))
    footnotes.append(_MEANING_OF_SCORE())
    return footnotes
