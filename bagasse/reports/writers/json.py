"""The documents that `--json` prints for the jobs that give more than one result."""

from collections.abc import Mapping, Sequence
from typing import Any

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem, units_for
from bagasse.engine.case_result import Result
from bagasse.engine.point_table import ROWS, RowCounts, TableView
from bagasse.errors import InfeasibleError
from bagasse.messages import Message, message_of
from bagasse.readings import account
from bagasse.studies.evaluate import Evaluation
from bagasse.studies.search import Scheme

Document = dict[str, Any]


def _failure(message: Message, units: UnitSystem) -> Document:
    """Return the keys that say why there is no solution."""
    return {
        "status": InfeasibleError.status,
        "message": message.text(units),
        "code": message.code,
        "names": message.names,
    }


def of_comparison(results: Mapping[str, Result], units: str) -> Document:
    """Return the document of several results. `units` names the system of units."""
    cases = [{"case": result.case.source} | result.to_dict(units) for result in results.values()]
    return {"status": "solved", "cases": cases}


def of_search(best: Result, schemes: Sequence[Scheme], units: str) -> Document:
    """Return the best result's document, with an entry under "search" for each order of the recovery units."""
    system = units_for(units, definition_of(best.case), for_programs=True)
    entries = []
    for scheme in schemes:
        entry: Document = {"gas_path": scheme.order, "unused": scheme.unused}
        if scheme.result is None:
            entry |= _failure(message_of(scheme.reason), system)
        else:
            entry |= scheme.result.to_dict(units)
        entries.append(entry)
    return best.to_dict(units) | {"search": entries}


def of_run(tally: RowCounts, view: TableView) -> Document:
    """Return the counts and the units of a table of rows. The caller adds the rows."""
    return {"status": "solved", "points": tally.count, "failed": tally.failed, "units": view.units}


def of_log(evaluation: Evaluation, tally: RowCounts, view: TableView, warnings: Sequence[Message]) -> Document:
    """Return the document of a log that has been evaluated. It reports a failure if no row was solved."""
    period = evaluation.summary(view)
    document = of_run(tally, view) | {
        "values": period["mean"],
        "period": period,
        "read": account.as_dictionary(evaluation.log),
        "warnings": [warning.text(view.system) for warning in warnings],
        "notices": [warning.notice(view.system) for warning in warnings],
    }
    if not period["solved"]:
        document |= _failure(tally.summary(ROWS), view.system)
    return document
