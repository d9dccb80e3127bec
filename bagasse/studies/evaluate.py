"""Evaluate a performance test, or a plant's log row by row.

The *period* is the time that the log covers. Its *headlines* are its means and totals. An *other reading* is
another way in which an input could be meant, such as gauge for absolute. It matters if it moves a headline.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from bagasse.cases import moisture_slopes
from bagasse.cases.case import Case, case_of, definition_of
from bagasse.cases.definition import Definition
from bagasse.engine.batch import ResultColumn, RowBlock
from bagasse.engine.case_result import Result, add_warnings
from bagasse.engine.point_table import PointTable, TableView
from bagasse.errors import BagasseError, InputError
from bagasse.flowsheets import held_constant, instruments, outline
from bagasse.messages import N_, AllOf, Level, Measure, Message, Name, Template
from bagasse.modelling import leaks
from bagasse.modelling.kinds import HOURS, NUMBER, WET_GAS
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings import account
from bagasse.readings.period import analysers, lost_rows
from bagasse.readings.period.log import Log
from bagasse.readings.period.steadiness import STEADY
from bagasse.readings.period.totals import POWERS, Period, logged_name
from bagasse.readings.period.weights import correcting_gases
from bagasse.readings.series import WORDS, Reason
from bagasse.studies import log_inputs, second_reading
from bagasse.studies.monitor import Monitor
from bagasse.studies.simulate import solve

_TRENDS = ("efficiency.lhv", "efficiency.hhv", "loss.lhv.flue_gas", "loss.lhv.co", "loss.lhv.unburnt")
_FUEL_RESULTS = ("steam.per_fuel", "steam.per_weighed_fuel", "fuel.flow", "fuel.flow_by_losses", "fuel.lhv", "fuel.hhv")
_REMARK_COLUMNS = ("status", "reason", "warnings")
_HOURS_NOISE = 1e-6  # two sums of hours that differ by less are equal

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
_LOG_HAS_NO_CANE = Template(
    "log-has-no-cane",
    Level.INPUT,
    N_(
        "The log has no column of cane. So the tonnes of cane and the predicted export are worked out from the "
        "case's {mill.cane_flow}. For the true figures, add a column of the cane crushed."
    ),
    brief="no cane in the log",
)
_LOG_HAS_ONLY_POWERS = Template(
    "log-has-only-powers",
    Level.INPUT,
    N_(
        "The log has only the {names}, which the model predicts from other readings. "
        "Add a column of the cane crushed or of the steam flow."
    ),
)
_POWER_NOT_ALWAYS_LOGGED = Template(
    "power-not-always-logged",
    Level.INPUT,
    N_(
        "The log has a reading of the {name} for only {logged_hours}, but the period's totals cover {hours}. So the "
        "logged total is for fewer hours than the predicted total. Compare the totals only over the same hours, or "
        "fill in the missing readings."
    ),
    brief="power not always logged",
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
    outputs: Iterable[str] = (),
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
        outputs: The names of results to add to the usual columns. An output may choose its own
            unit, as "turbine.power [MW]" does.

    Returns:
        A pandas DataFrame with a row for each row of the log. It has the readings, the results,
        "status", "reason" and "warnings", as a sweep does. The column "left_out" says why a row
        does not count in the period. A logged result, such as a mill's export, is in the column
        "logged.power.export", beside the predicted "power.export".

        `attrs["period"]` has the period's figures, `attrs["read"]`
        says what was read, and `attrs["units"]` has each column's unit. `attrs["warnings"]` has the
        warnings about the whole log as text, and `attrs["notices"]` has them as data.

    Raises:
        InputError: The case is wrong, or the log cannot be read. A row that fails raises nothing.
    """
    evaluation = Evaluation(case, readings, solver, sheets, (start, end), by, against, outputs)
    table = evaluation.run.frame(units)
    table.attrs["period"] = evaluation.summary(TableView(evaluation.run, units, for_programs=True))
    table.attrs["read"] = account.as_dictionary(evaluation.log)
    return table


def second_reading_warnings(log: Log, readings: Any, sheets: Collection[str], window: tuple[Any, Any]) -> list[Message]:
    """Warn where a doubtful unit or header of a log, if meant in its other way, would move the period's figures.

    An `Evaluation` does this itself. This function is for a study, such as a calibration, that makes no
    `Evaluation`. The other arguments are those that the log was read with.
    """
    other_readings = second_reading.readings_of_log(log)
    if not other_readings:
        return []

    def headlines_of(case: Definition) -> dict[str, float]:
        return _TrialEvaluation(case_of(case), readings, "auto", sheets, window).solve()

    try:
        headlines = headlines_of(log.case)
    except BagasseError:
        return []
    return second_reading.log_warnings(other_readings, log.case, headlines, headlines_of)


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
        outputs: Iterable[str] = (),
    ) -> None:
        if isinstance(sheets, str):
            sheets = [sheets]
        if isinstance(outputs, str):
            outputs = [outputs]
        self._definition = definition_of(case)
        self._readings = readings
        self._solver = solver
        self._sheets = sheets
        self._window = window
        self._against = against

        baseline = None if against is None else definition_of(against)
        self.log = Log(self._definition, readings, sheets, window, baseline)
        self._inputs = self._take_columns(baseline)
        self._batch = self._inputs.batch
        self.monitor = self._make_monitor(baseline)
        named_results = self._choose_results(list(outputs))

        self._copied_columns = self._columns_to_copy()
        self.run = self._make_table(named_results)
        self.period = self._make_period(by)
        if self.period.has_hours:
            self.run.notes.extend(self._missing_load_warnings())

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

    def _take_columns(self, baseline: Definition | None) -> log_inputs.Inputs:
        """Compile the case to take the log's columns. Refuse a log that has no input."""
        case = self._definition
        sources = _columns_for_case(case, self.log, baseline)
        inputs = log_inputs.take_columns(log_inputs.without_prices(case), self.log, sources, self._solver)
        if not inputs.sources:
            powers = AllOf(Name(name) for name in sources)
            raise InputError(_LOG_HAS_ONLY_POWERS(names=powers))
        inputs.batch.notes += held_constant.with_other_load(inputs.batch.case.layout, case.words, inputs.batch.varied)
        if baseline is not None:
            notes = inputs.batch.notes
            inputs.batch.notes = [note for note in notes if not moisture_slopes.is_untrue_of(baseline, note)]
        return inputs

    def _make_monitor(self, baseline: Definition | None) -> Monitor | None:
        """Prepare the comparison with a baseline, if there is a baseline."""
        if baseline is None:
            return None
        return Monitor(self._batch, baseline, self.log, self._solver)

    def _choose_results(self, outputs: Sequence[str]) -> list[str]:
        """Make the batch report the usual results and the user's `outputs`. Return the dotted names of the outputs."""
        requested_names = []
        if outputs:
            self._batch.choose(outputs)  # only to turn the user's words into dotted names
            requested_names = self._batch.outputs
        self._batch.choose([*self._usual_results(), *outputs])
        return requested_names

    def _usual_results(self) -> list[str]:
        """List the results for each row: the efficiencies, the losses, the fuel, the power, and any free input."""
        case = self._batch.case
        wanted = {
            *case.vocabulary.having(Role.EFFICIENCY | Role.LOSS_OR_CREDIT),
            *STEADY,
            *_FUEL_RESULTS,
            *case.spec.free,
        }
        wanted |= {*outline.LOG_PLANT_RESULTS, *log_inputs.power_results(self.log)}
        wanted |= {*outline.EMISSIONS, outline.DRY_GAS_FLOW, outline.REFERENCE_GAS_FLOW}
        wanted |= correcting_gases(self.log.quantities.values())
        for heater in leaks.found_from_readings(case.layout, case.numbers):
            wanted |= {leaks.leak_of(heater), "air.excess"}
        if self.monitor:
            wanted |= {"stack.temperature", *self.monitor.needs}
        return [name for name in self._batch.problem.judge.names if name in wanted]

    def _columns_to_copy(self) -> dict[str, str]:
        """Map each of the log's columns that is not an input to its name in the table.

        If the table also has the model's own value of the quantity, the log's column is named as logged.
        """
        copied = {}
        for name in self.log.series:
            if name in self._inputs.sources.values() or name in self._batch.varied:
                continue
            copied[name] = logged_name(name) if name in self._batch.outputs else name
        return copied

    def _monitor_quantities(self) -> list[Quantity]:
        """List the quantities of the columns that a baseline adds."""
        return self.monitor.quantities if self.monitor else []

    def _trends(self) -> list[str]:
        """List the results that are followed over time. A mill's power comes first, as predicted and as logged."""
        names = []
        for power in (outline.EXPORT, outline.GENERATION):
            names += [power, logged_name(power)]
        names += _TRENDS
        return [name for name in names if name in self._batch.units or name in self._copied_columns.values()]

    def _make_table(self, named_results: Sequence[str]) -> PointTable:
        """Describe the table's columns, and join them to the blocks of rows, which are solved later."""
        columns = self._batch.columns
        for name, name_in_table in self._copied_columns.items():
            picked_unit = columns[name].picked if name in columns else None
            columns[name_in_table] = ResultColumn(replace(self.log.quantities[name], name=name_in_table), picked_unit)
        for quantity in self._monitor_quantities():
            columns[quantity.name] = ResultColumn(quantity)
        shown_first = list(dict.fromkeys([*named_results, *self._trends()]))
        input_units = {name: self.log.units[column] for name, column in self._inputs.sources.items()}
        table = PointTable.of(self._batch, self._solve_blocks(), self.log, shown_first)
        return replace(table, columns=columns, varied=input_units)

    def _make_period(self, by: str | None) -> Period:
        """Make the period that averages every column, and that keeps whole columns for the charts of trends."""
        averaged = {name: column.quantity for name, column in self.run.columns.items() if not column.is_spread}
        for name in self.run.scores:
            averaged[name] = Quantity(name, NUMBER, "")

        kept = self._trends()
        kept += [name for name in ("steam.flow", outline.CANE_CRUSHED) if name in self.run.columns]
        kept += [quantity.name for quantity in self._monitor_quantities() if quantity.kind.unit == "%"]
        return Period(self.log, averaged, kept, by, has_flows=log_inputs.has_own_flows(self._batch))

    def _missing_load_warnings(self) -> list[Message]:
        """Warn if every row runs at the case's steam flow or at the case's cane flow, because the log has neither."""
        case = self._batch.case
        warnings = []
        if "steam.flow" in case.numbers and not case.vocabulary.having(Role.LOAD, self._batch.varied):
            warnings.append(_LOG_HAS_NO_FLOW())
        if outline.CANE_CRUSHED in case.numbers and outline.CANE_CRUSHED not in self._batch.varied:
            warnings.append(_LOG_HAS_NO_CANE())
        return warnings

    def _solve_blocks(self) -> Iterator[RowBlock]:
        """Solve the log a block of rows at a time. Add each block to the period, and then yield it."""
        input_columns = list(self._inputs.sources.values())
        log_reasons = self.log.verdict(analysers.needed(input_columns)).reason
        reason_words = np.array(WORDS, dtype=object)
        first_row = 0
        for log_rows in analysers.blocks(self.log, self._batch.size, input_columns):
            rows = slice(first_row, first_row + len(log_rows))
            block = self._batch.solve(self._inputs.rows(log_rows))
            remarks = {key: block.pop(key) for key in _REMARK_COLUMNS}  # they go after the numbers
            block |= analysers.blanked(self.log, rows, block)
            for name, name_in_table in self._copied_columns.items():
                series = self.log.series[name]
                block[name_in_table] = np.where(series.good[rows], series.numbers[rows], np.nan)
            if self.monitor:
                block |= self.monitor.compare_rows(block | remarks, first_row)

            has_failed = (log_reasons[rows] == Reason.NONE) & (remarks["status"] != "solved")
            reasons = np.where(has_failed, Reason.NO_SOLUTION, log_reasons[rows])
            self.period.add(block, reasons)
            yield block | remarks | {"left_out": reason_words[reasons]}
            first_row = rows.stop

        self.run.notes.extend(self._warnings_of_period())

    def _warnings_of_period(self) -> list[Message]:
        """List the warnings that can be given only once all the rows are solved."""
        figures = self.period.figures()
        warnings = self.monitor.warnings() if self.monitor else []
        warnings += lost_rows.warnings(self.log, self.period.reason)
        warnings += analysers.warnings(self.log, self._inputs.sources.values(), self.period.reason)
        warnings += _missing_power_warnings(figures)

        other_readings = second_reading.readings_of_log(self.log)
        if figures["solved"]:
            headlines = _headlines(figures)
            warnings += second_reading.log_warnings(other_readings, self._definition, headlines, self._headlines_of)
        else:
            warnings += second_reading.readings_that_solve(other_readings, self._definition, self._headlines_of)
        return warnings

    def _headlines_of(self, case: Definition) -> dict[str, float]:
        """Evaluate the same log under a changed case, and return its headlines."""
        trial = _TrialEvaluation(
            case_of(case), self._readings, self._solver, self._sheets, self._window, against=self._against
        )
        return trial.solve()


class _TrialEvaluation(Evaluation):
    """An evaluation that is run only to get its headlines, under another reading of the input.

    It compares no row with a baseline. It needs the baseline only to recognise the columns of the baseline's units.
    """

    def solve(self) -> dict[str, float]:
        """Solve all the rows, and return the period's headlines."""
        self.run.solve_rows(takers=())
        return _headlines(self.period.figures())

    def _make_monitor(self, baseline: Definition | None) -> None:
        """Compare no row with the baseline."""

    def _warnings_of_period(self) -> list[Message]:
        """Give no warning. Seeking the warnings would start more trial evaluations, without end."""
        return []


def _headlines(figures: dict[str, Any]) -> dict[str, float]:
    """Put a period's means and totals in one map, with keys like "total.fuel". It is empty if no row was solved."""
    if not figures["solved"]:
        return {}
    headlines = dict(figures["mean"])
    totals = figures["totals"] | {"hours": figures["hours"]}
    for key, total in totals.items():
        if total is not None:
            headlines[f"total.{key}"] = total
    return headlines


def _missing_power_warnings(figures: dict[str, Any]) -> list[Message]:
    """Warn of each logged power that has no reading in some of the rows that count."""
    warnings = []
    for key, name in POWERS.items():
        if figures["totals"].get(f"logged_{key}") is None:
            continue
        logged_hours = figures["compared"][key]["hours"] if key in figures["compared"] else 0.0
        if logged_hours < figures["hours"] - _HOURS_NOISE:
            warning = _POWER_NOT_ALWAYS_LOGGED(
                name=Name(name), logged_hours=Measure(logged_hours, HOURS), hours=Measure(figures["hours"], HOURS)
            )
            warnings.append(warning)
    return warnings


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
    sources |= _inlet_oxygen_as_stack(case, log, sources)
    if not sources:
        raise InputError(_LOG_HAS_NO_READING().in_source(case.source))
    return sources


def _inlet_oxygen_as_stack(case: Definition, log: Log, sources: dict[str, str]) -> dict[str, str]:
    """Take the O₂ before the baseline's air heater as the stack's, if the case would have no other reading of the air.

    Return the source to add, if there is one.
    """
    air_group = case.vocabulary["air.excess"].group
    if any(case.vocabulary[name].group == air_group for name in sources):
        return {}
    for column, quantity in log.quantities.items():
        if quantity.key in leaks.INLET_KEYS:
            dry_name, wet_name = instruments.OXYGEN
            return {wet_name if quantity.kind is WET_GAS else dry_name: column}
    return {}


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
