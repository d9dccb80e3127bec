"""What `--json` prints for the jobs that give more than one result."""

from collections.abc import Mapping, Sequence
from typing import Any

from bagasse.engine.case_result import Result
from bagasse.engine.point_table import RowCounts, TableView
from bagasse.readings import account
from bagasse.studies.evaluate import Evaluation
from bagasse.studies.search import Scheme


def of_comparison(results: Mapping[str, Result], units: str) -> dict[str, Any]:
    cases = [{"case": result.case.source} | result.to_dict(units) for result in results.values()]
    return {"status": "solved", "cases": cases}


def of_search(best: Result, schemes: Sequence[Scheme], units: str) -> dict[str, Any]:
    def entry(scheme: Scheme) -> dict[str, Any]:
        outcome = scheme.result.to_dict(units) if scheme.result else {"status": "infeasible", "message": scheme.reason}
        return {"gas_path": scheme.order, "unused": scheme.unused} | outcome

    return best.to_dict(units) | {"search": list(map(entry, schemes))}


def of_run(tally: RowCounts, view: TableView) -> dict[str, Any]:
    return {"status": "solved", "points": tally.count, "failed": tally.failed, "units": view.units}


def of_log(evaluation: Evaluation, tally: RowCounts, view: TableView, warnings: Sequence[str]) -> dict[str, Any]:
    period = evaluation.summary(view)
    found = {
        "values": period["mean"],
        "period": period,
        "read": account.as_dictionary(evaluation.log),
        "warnings": warnings,
    }
    failure = {} if period["solved"] else {"status": "infeasible", "message": view.system.text(tally.sentence("rows"))}
    return of_run(tally, view) | found | failure
