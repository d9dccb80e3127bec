"""Evaluate a performance test, or a plant's log row by row."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from bagasse.cases.case import Case, definition_of
from bagasse.cases.definition import Definition
from bagasse.engine.batch import Batch, ResultColumn, RowBlock
from bagasse.engine.case_result import Result
from bagasse.engine.point_table import PointTable, TableView
from bagasse.errors import InputError
from bagasse.flowsheets import outline
from bagasse.modelling.kinds import NUMBER
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings import account
from bagasse.readings.log import Log
from bagasse.readings.period import Period
from bagasse.readings.series import WORDS, Reason
from bagasse.readings.steadiness import STEADY
from bagasse.studies import log_inputs
from bagasse.studies.monitor import Monitor
from bagasse.studies.simulate import solve

_TRENDS = ("efficiency.lhv", "efficiency.hhv", "loss.lhv.flue_gas", "loss.lhv.co", "loss.lhv.unburnt")
_FLOWS = ("steam.per_fuel", "steam.per_weighed_fuel", "fuel.flow", "fuel.flow_by_losses", "fuel.lhv", "fuel.hhv")


def evaluate(case: Case, solver: str = "auto") -> Result:
    """Solve a case as a performance test."""
    result = solve(case, solver)
    if not definition_of(case).layout.is_test:
        result.warnings.append("the published procedures are left out: they take a whole boiler, with gas_path = []")
    return result


def _own_columns(case: Definition, log: Log, baseline: Definition | None) -> dict[str, str]:
    """The case's names, each with its column. Those of surfaces that only the baseline has are left to the monitor."""
    if baseline is None:
        return {name: name for name in log.series}
    own = {surface.table for surface in outline.surfaces(case.layout) if not case.layout.is_test}
    theirs = {surface.group for surface in outline.surfaces(baseline.layout) if surface.table not in own}
    last, found = baseline.vocabulary["stack.temperature"].alias, {}
    for name, quantity in log.quantities.items():
        is_stack = name == "stack.temperature" or (name == last and "stack.temperature" not in log.series)
        is_theirs = not baseline.layout.is_test and (
            quantity.group in theirs or quantity.table in set(outline.SECTIONS) - own
        )
        if is_stack or (name in case.vocabulary and not is_theirs):
            found["stack.temperature" if is_stack else name] = name
    if not found:
        raise InputError(f"{case.source}: the log has none of its readings; add the stack's temperature and its oxygen")
    return found


class Evaluation:
    """A log that is ready to go. Its `period` fills as its `run` is taken."""

    def __init__(
        self,
        case: Case,
        readings: Any,
        solver: str = "auto",
        sheets: Collection[str] = (),
        window: tuple[Any, Any] = (None, None),
        by: str | None = None,
        against: Case | None = None,
    ) -> None:
        definition, baseline = definition_of(case), None if against is None else definition_of(against)
        self.log = log = Log(definition, readings, [sheets] if isinstance(sheets, str) else sheets, window, baseline)
        self._inputs = log_inputs.taken(
            log_inputs.unpriced(definition), log, _own_columns(definition, log, baseline), solver
        )
        batch = self._inputs.batch
        self.monitor = Monitor(batch, baseline, log, solver) if baseline else None
        self._choose(batch)
        added = self.monitor.quantities if self.monitor else []
        self._spare = [name for name in log.series if name not in (*self._inputs.sources.values(), *batch.units)]
        columns = batch.columns | {
            q.name: ResultColumn(q) for q in (*map(log.quantities.__getitem__, self._spare), *added)
        }
        trends = [name for name in _TRENDS if name in batch.units]
        varied = {name: log.units[column] for name, column in self._inputs.sources.items()}
        self.run = replace(PointTable.of(batch, self._blocks(), log, trends), columns=columns, varied=varied)
        averaged = {name: column.quantity for name, column in columns.items() if not column.is_spread}
        averaged |= {name: Quantity(name, NUMBER, "") for name in self.run.scores}
        kept = [*trends, *["steam.flow"] * ("steam.flow" in columns), *(q.name for q in added if q.kind.unit == "%")]
        self.period = Period(log, averaged, kept, by, has_flows="fuel.flow" not in batch.problem.assembly.defaults)
        if "steam.flow" in batch.case.numbers and not batch.case.vocabulary.having(Role.LOAD, batch.varied):
            self.run.notes.extend(
                ["the log has no flow, so its tonnes are at the case's steam.flow"] * self.period.has_hours
            )

    def _choose(self, batch: Batch) -> None:
        """The efficiencies, the losses, and whatever the case frees."""
        wanted = {*batch.case.vocabulary.having(Role.EFFICIENCY | Role.LINE), *STEADY, *_FLOWS, *batch.case.spec.free}
        wanted |= {"stack.temperature", *self.monitor.needs} if self.monitor else set()
        batch.choose(name for name in batch.problem.judge.names if name in wanted)

    def _blocks(self) -> Iterator[RowBlock]:
        log, batch, first = self.log, self._inputs.batch, 0
        columns = list(self._inputs.sources.values())
        reasons, words = log.verdict(columns).reason, np.array(WORDS, dtype=object)
        for read in log.blocks(batch.size, columns):
            block, rows = batch.solve(self._inputs.rows(read)), slice(first, first + len(read))
            remarks = {key: block.pop(key) for key in ("status", "reason", "warnings")}
            for name in self._spare:
                block[name] = np.where(log.series[name].good[rows], log.series[name].numbers[rows], np.nan)
            block |= self.monitor.add(block | remarks, first) if self.monitor else {}
            reason = np.where(
                (reasons[rows] == Reason.NONE) & (remarks["status"] != "solved"), Reason.NO_SOLUTION, reasons[rows]
            )
            self.period.add(block, reason)
            yield block | remarks | {"left_out": words[reason]}
            first = rows.stop
        self.run.notes.extend(self.monitor.warnings() if self.monitor else ())

    @cached_property
    def _summary(self) -> dict[str, Any]:
        summary = self.period.summary()
        return summary | ({"against": self.monitor.summary(self.period, summary["mean"])} if self.monitor else {})

    def summary(self, view: TableView | None = None) -> dict[str, Any]:
        """The period's, once the run is done, with its means in the view's units."""

        def converted(figures: dict[str, Any]) -> dict[str, Any]:
            return figures | {"mean": view.converted(figures["mean"]) if view else figures["mean"]}

        lists = {key: list(map(converted, self._summary[key])) for key in ("by", "steadiest") if key in self._summary}
        return converted(self._summary) | lists


def evaluate_log(
    case: Case,
    readings: Any,
    solver: str = "auto",
    units: str = "si",
    sheets: Collection[str] = (),
    start: Any = None,
    end: Any = None,
    by: str | None = None,
    against: Case | None = None,
) -> Any:
    """Evaluate each row of a log: a CSV file or a workbook, a DataFrame, or a list of those.

    Rows before `start` or after `end` are left out. `by` is "shift", "day", "week" or "month", and `against` a
    baseline case. Returns a DataFrame like a sweep's. Its `attrs` hold the "period", what was "read", and the
    "warnings" that are not of one row.
    """
    evaluation = Evaluation(case, readings, solver, sheets, (start, end), by, against)
    table, view = evaluation.run.frame(units), TableView(evaluation.run, units)
    table.attrs |= {
        "period": evaluation.summary(view),
        "read": account.as_dictionary(evaluation.log),
    }
    return table
