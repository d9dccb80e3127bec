"""Evaluate a performance test, or a plant's log row by row."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from bagasse.cases.case import Case, definition_of
from bagasse.cases.definition import Definition
from bagasse.engine.batch import ResultColumn, RowBlock
from bagasse.engine.case_result import Result, add_warnings
from bagasse.engine.point_table import PointTable, TableView
from bagasse.errors import InputError
from bagasse.flowsheets import outline
from bagasse.messages import N_, Level, Template
from bagasse.modelling.kinds import NUMBER
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings import account
from bagasse.readings.period.log import Log
from bagasse.readings.period.steadiness import STEADY
from bagasse.readings.period.totals import Period
from bagasse.readings.series import WORDS, Reason
from bagasse.studies import log_inputs
from bagasse.studies.monitor import Monitor
from bagasse.studies.simulate import solve

_TRENDS = ("efficiency.lhv", "efficiency.hhv", "loss.lhv.flue_gas", "loss.lhv.co", "loss.lhv.unburnt")
_FUEL_RESULTS = ("steam.per_fuel", "steam.per_weighed_fuel", "fuel.flow", "fuel.flow_by_losses", "fuel.lhv", "fuel.hhv")
_REMARK_COLUMNS = ("status", "reason", "warnings")

_NO_PUBLISHED_METHODS = Template(
    "published-methods-need-whole-boiler",
    Level.INPUT,
    N_(
        "The efficiencies by the published test methods are not shown. Those methods treat the boiler as one block. "
        "To see them, use a case that has gas_path = [] and the readings at the stack."
    ),
    brief="no published methods",
)
_LOG_HAS_NO_READING = Template(
    "log-has-no-reading-of-case",
    Level.INPUT,
    N_(
        "The log has no reading that this case can use. Add columns for the {stack.temperature} and the {stack.oxygen}."
    ),
)
_LOG_HAS_NO_FLOW = Template(
    "log-has-no-flow",
    Level.INPUT,
    N_(
        "The log has no flow. So the period's tonnes are worked out from the case's {steam.flow}. "
        "For the true tonnes, add a column of the steam flow."
    ),
    brief="no flow in the log",
)


def evaluate(case: Case, solver: str = "auto") -> Result:
    """Solve a case as a performance test. Warn if the published test methods do not apply to the case."""
    result = solve(case, solver)
    if not definition_of(case).layout.is_test:
        add_warnings(result, [_NO_PUBLISHED_METHODS()])
    return result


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
    """Find the efficiency and the losses at each row of a plant's log.

    Args:
        case: A case from `bagasse.load`. It gives whatever the log does not have. Its `[log]` table
            says what the log's own headers mean.
        readings: The log: the path of a CSV file or a workbook, a DataFrame, or a list of those.
        solver: "auto" for the built-in solver, or the name or path of an Ipopt executable.
        units: The units of the table: "si", "typed", "metric", "technical" or "us".
        sheets: The names of a workbook's sheets to read. By default, all sheets with readings are read.
        start: A date or a time. Earlier rows are left out.
        end: A date or a time. Later rows are left out.
        by: "shift", "day", "week" or "month", to add the figures of each such period.
        against: A baseline case, such as the boiler when it is clean. Each row is then compared with
            the baseline at the same load, fuel and weather.

    Returns:
        A pandas DataFrame with a row for each row of the log. It has the readings, the results,
        "status", "reason" and "warnings", as a sweep does. The column "left_out" says why a row
        does not count in the period. `attrs["period"]` has the period's figures, `attrs["read"]`
        says what was read, and `attrs["units"]` has each column's unit. `attrs["warnings"]` has the
        warnings about the whole log as text, and `attrs["notices"]` has them as data.

    Raises:
        InputError: The case is wrong, or the log cannot be read. A row that fails raises nothing.
    """
    evaluation = Evaluation(case, readings, solver, sheets, (start, end), by, against)
    table = evaluation.run.frame(units)
    table.attrs["period"] = evaluation.summary(TableView(evaluation.run, units))
    table.attrs["read"] = account.as_dictionary(evaluation.log)
    return table


class Evaluation:
    """A log that is read and ready to solve.

    `run` is the table of the rows. Taking its blocks solves the rows, and adds them to `period`. The
    arguments are those of `evaluate_log`, with `window` for its start and its end.
    """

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
        definition = definition_of(case)
        baseline = None if against is None else definition_of(against)
        if isinstance(sheets, str):
            sheets = [sheets]
        self.log = Log(definition, readings, sheets, window, baseline)

        sources = _columns_for_case(definition, self.log, baseline)
        self._inputs = log_inputs.take_columns(log_inputs.without_prices(definition), self.log, sources, solver)
        self._batch = self._inputs.batch
        self.monitor = None if baseline is None else Monitor(self._batch, baseline, self.log, solver)
        self._batch.choose(self._wanted_results())

        used_columns = {*self._inputs.sources.values(), *self._batch.units}
        self._copied_columns = [name for name in self.log.series if name not in used_columns]
        self.run = self._make_table()
        self.period = self._make_period(by)
        if self.period.has_hours and self._takes_load_from_case():
            self.run.notes.append(_LOG_HAS_NO_FLOW())

    def summary(self, view: TableView | None = None) -> dict[str, Any]:
        """Return the period's figures, once all the rows are solved. With a `view`, the means are in its units."""
        summary = _with_converted_means(self._summary, view)
        for key in ("by", "steadiest"):
            if key in summary:
                summary[key] = [_with_converted_means(part, view) for part in summary[key]]
        return summary

    @cached_property
    def _summary(self) -> dict[str, Any]:
        """The period's figures in the results' units, with the comparison against any baseline."""
        summary = dict(self.period.summary())
        if self.monitor:
            summary["against"] = self.monitor.summary(self.period, summary["mean"])
        return summary

    def _wanted_results(self) -> list[str]:
        """List the results for each row: the efficiencies, the losses, the fuel, and whatever the case leaves free."""
        case = self._batch.case
        wanted = {*case.vocabulary.having(Role.EFFICIENCY | Role.LINE), *STEADY, *_FUEL_RESULTS, *case.spec.free}
        if self.monitor:
            wanted |= {"stack.temperature", *self.monitor.needs}
        return [name for name in self._batch.problem.judge.names if name in wanted]

    def _monitor_quantities(self) -> list[Quantity]:
        """List the quantities of the columns that a baseline adds."""
        return self.monitor.quantities if self.monitor else []

    def _make_table(self) -> PointTable:
        """Describe the table's columns, and join them to the blocks of rows, which are solved later."""
        columns = dict(self._batch.columns)
        copied_quantities = [self.log.quantities[name] for name in self._copied_columns]
        for quantity in (*copied_quantities, *self._monitor_quantities()):
            columns[quantity.name] = ResultColumn(quantity)
        trends = [name for name in _TRENDS if name in self._batch.units]
        input_units = {name: self.log.units[column] for name, column in self._inputs.sources.items()}
        table = PointTable.of(self._batch, self._solve_blocks(), self.log, trends)
        return replace(table, columns=columns, varied=input_units)

    def _make_period(self, by: str | None) -> Period:
        """Make the period that averages every column, and that keeps whole columns for the charts of trends."""
        averaged = {name: column.quantity for name, column in self.run.columns.items() if not column.is_spread}
        for name in self.run.scores:
            averaged[name] = Quantity(name, NUMBER, "")

        kept = list(self.run.chief)
        if "steam.flow" in self.run.columns:
            kept.append("steam.flow")
        kept += [quantity.name for quantity in self._monitor_quantities() if quantity.kind.unit == "%"]
        has_flows = "fuel.flow" not in self._batch.problem.assembly.defaults
        return Period(self.log, averaged, kept, by, has_flows=has_flows)

    def _takes_load_from_case(self) -> bool:
        """Tell whether every row runs at the case's steam flow, because no column of the log gives a load."""
        case = self._batch.case
        return "steam.flow" in case.numbers and not case.vocabulary.having(Role.LOAD, self._batch.varied)

    def _solve_blocks(self) -> Iterator[RowBlock]:
        """Solve the log a block of rows at a time. Add each block to the period, and then yield it."""
        input_columns = list(self._inputs.sources.values())
        log_reasons = self.log.verdict(input_columns).reason
        reason_words = np.array(WORDS, dtype=object)
        first_row = 0
        for log_rows in self.log.blocks(self._batch.size, input_columns):
            rows = slice(first_row, first_row + len(log_rows))
            block = self._batch.solve(self._inputs.rows(log_rows))
            remarks = {key: block.pop(key) for key in _REMARK_COLUMNS}  # they go after the numbers
            for name in self._copied_columns:
                series = self.log.series[name]
                block[name] = np.where(series.good[rows], series.numbers[rows], np.nan)
            if self.monitor:
                block |= self.monitor.compare_rows(block | remarks, first_row)

            has_failed = (log_reasons[rows] == Reason.NONE) & (remarks["status"] != "solved")
            reasons = np.where(has_failed, Reason.NO_SOLUTION, log_reasons[rows])
            self.period.add(block, reasons)
            yield block | remarks | {"left_out": reason_words[reasons]}
            first_row = rows.stop

        if self.monitor:
            self.run.notes.extend(self.monitor.warnings())


def _with_converted_means(figures: dict[str, Any], view: TableView | None) -> dict[str, Any]:
    """Copy a period's figures, with their means in the units of the `view` if there is a view."""
    copy = dict(figures)
    if view:
        copy["mean"] = view.converted(figures["mean"])
    return copy


def _columns_for_case(case: Definition, log: Log, baseline: Definition | None) -> dict[str, str]:
    """Map each name that the case should take from the log to its column.

    The readings of surfaces that only the baseline has are left to the monitor. The outlet of the
    baseline's last unit is the case's stack temperature, unless the log has a stack temperature too.
    """
    if baseline is None:
        return {name: name for name in log.series}
    stack_column = "stack.temperature"
    if stack_column not in log.series:
        stack_column = baseline.vocabulary["stack.temperature"].alias

    sources = {}
    for column, quantity in log.quantities.items():
        if column in ("stack.temperature", stack_column):
            sources["stack.temperature"] = column
        elif column in case.vocabulary and not _is_of_baseline_only(quantity, case, baseline):
            sources[column] = column
    if not sources:
        raise InputError(_LOG_HAS_NO_READING().in_source(case.source))
    return sources


def _is_of_baseline_only(quantity: Quantity, case: Definition, baseline: Definition) -> bool:
    """Tell whether a reading belongs to a surface that the baseline has and the case does not have."""
    if baseline.layout.is_test:
        return False
    own_tables = set()
    if not case.layout.is_test:
        own_tables = {surface.table for surface in outline.surfaces(case.layout)}
    other_groups = {surface.group for surface in outline.surfaces(baseline.layout) if surface.table not in own_tables}
    other_sections = set(outline.SECTIONS) - own_tables
    return quantity.group in other_groups or quantity.table in other_sections
