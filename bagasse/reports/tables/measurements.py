"""The sources of a result's uncertainty, and its reconciliation."""

from typing import Any

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.engine.conversion import converted
from bagasse.engine.reconciliation import suspects
from bagasse.reports.tables.table import Table
from bagasse.terms.labels import label


def of_measurements(result: Result, units: UnitSystem) -> list[Table]:
    known = definition_of(result.case).vocabulary

    def captions(lines: list[dict[str, Any]]) -> list[tuple[str, str]]:
        return [(label(line["name"]), line["name"]) for line in lines]

    ranked = [(line["name"], line["uncertainty"], line["share"]) for line in result.contributions]
    title = f"Uncertainty of efficiency.{'lhv' if 'efficiency.lhv' in result else 'hhv'}"
    headers = ("From", "± [points]", "Of the variance [%]")
    found = [Table(title, headers, ranked, (None, 3, 1), captions=captions(result.contributions))]
    if tests := converted(result.to_dict(), known, units).get("reconciliation"):
        keys = ("name", "unit", "measured", "reconciled", "correction", "score")
        note = (
            f"Chi-square {tests['chi_square']:.3g} on {tests['degrees_of_freedom']} degrees of freedom "
            f"{'passes' if tests['passed'] else 'fails'} the 95 % limit of {tests['chi_square_limit']:.3g}. "
            f"{f'Suspect: {suspects(tests)}. ' * tests['disagree']}"
            "A score is the correction over its standard deviation."
        )
        rows = [[line[key] for key in keys] for line in tests["corrections"]]
        found.append(
            Table(
                "Reconciliation",
                ("Measurement", *map(str.capitalize, keys[1:])),
                rows,
                (*[None] * 5, 2),
                note,
                captions=captions(tests["corrections"]),
            )
        )
    return found
