"""Solve many points of one case, a block at a time. Sweeps and logs are built on this.

A point is one set of input values, and gives one row of a table. A block is a group of points that are solved
together.

The `problem` is the case's compiled model. A problem's `judge` calculates the results of a point and runs the
model's checks on them. A problem has a `surplus` if the case gives more measurements than the model needs. The
measurements are then reconciled: they are corrected until they agree.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bagasse import locks
from bagasse.cases import changes, names, values
from bagasse.cases.definition import Definition
from bagasse.cases.input_checks import input_warnings
from bagasse.cases.unit_systems import DisplayUnit, unit_named
from bagasse.engine import reconciliation, row_warnings
from bagasse.engine.inverse.outcome import Outcome
from bagasse.engine.measurements import COVERAGE, Measurements
from bagasse.engine.optimiser import Optimiser
from bagasse.engine.problem import Points, problem_of
from bagasse.engine.solve_case import solve_points
from bagasse.errors import InputError, blaming
from bagasse.messages import N_, Level, Message, Name, Template
from bagasse.modelling.kinds import WORD
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings.layout.cells import split_header
from bagasse.readings.screening import Rows, screened
from bagasse.solving import executable
from bagasse.solving.kernel import Array

BLOCK = 4096  # points that are solved at once, which bounds the memory
SLOW_BLOCK = 8  # the same where each point is a run of Ipopt, so that progress shows

RowBlock = dict[str, Any]
"""The columns of some rows of a table, by name.

A cell of "reason" is a `Message`, or "" for a solved row. `row_warnings` describes the cells of "warnings".
"""

_WORD_CANNOT_VARY = Template(
    "word-cannot-vary",
    Level.INPUT,
    N_("The {name} is a word, and only numbers can vary. Use --set to choose the word."),
)
_UNKNOWN_OUTPUT = Template(
    "unknown-output",
    Level.INPUT,
    N_("This case has no result named {typed}. {hint}"),
)
_OUTPUT_IN_TWO_UNITS = Template(
    "output-in-two-units",
    Level.INPUT,
    N_("The {name} is asked for twice, in {first_unit} and in {second_unit}. Keep only one of the units."),
)


@dataclass(frozen=True)
class ResultColumn:
    """The quantity that a column holds."""

    quantity: Quantity
    picked: DisplayUnit | None = None  # a unit that the user chose for this column alone
    is_spread: bool = False  # whether the column holds the quantity's uncertainty


def variable(case: Definition, units: Mapping[str, str]) -> tuple[Definition, list[Quantity]]:
    """Find the quantities that are to vary, and refuse any that is not a number.

    `units` maps each name to the unit that it was typed in. Return the case, with any table that
    the names need and that it lacked, and the quantities.
    """
    with blaming(case.source):
        case, quantities = changes.quantities_named(case, units)
        for quantity in quantities:
            if quantity.kind is WORD:
                raise InputError(_WORD_CANNOT_VARY(name=Name(quantity.name)))
    return case, quantities


class Batch:
    """A case that is compiled for the quantities which vary from point to point.

    With an `optimiser`, each point is an optimum.
    """

    @locks.engine
    def __init__(
        self, case: Definition, quantities: Sequence[Quantity], solver: str = "auto", optimiser: Optimiser | None = None
    ) -> None:
        if solver != "auto":
            executable.find(solver)  # refuse a missing solver before any row is solved
        self.quantities = quantities
        self.solver = solver
        self.optimiser = optimiser
        self.case = optimiser.case if optimiser else changes.varying(case, quantities)
        self.varied = {quantity.name: quantity.kind.unit for quantity in quantities}
        self.problem = problem_of(self.case)
        self.measurements = Measurements(self.case, self.problem)

        runs_ipopt = optimiser is not None or solver != "auto"
        self.size = SLOW_BLOCK if runs_ipopt else BLOCK
        self.notes: list[Message] = [warning.message for warning in input_warnings(self.case, self.varied)]
        self.notes += self.case.warnings
        self.notes += self.problem.assembly.notes
        self.choose(())

    @locks.engine
    def choose(self, wanted: Iterable[str]) -> None:
        """Choose the table's result columns. `wanted` holds their names, as in ["efficiency.lhv", "fuel.flow [t/h]"].

        An empty `wanted` selects every result of the model. A unit in brackets applies to that column alone.
        """
        result_units = self.problem.judge.units  # every result of the model, with its unit
        self._picked_units: dict[str, DisplayUnit] = {}
        with blaming(self.case.source):
            chosen = list(dict.fromkeys(self._read_output(typed) for typed in wanted))
        selected = chosen or list(result_units)
        self.outputs = [name for name in selected if name not in self.varied]  # a varied input already has a column
        self.uncertain = self._outputs_with_uncertainty(were_chosen=bool(chosen))

        self._computed = {name: result_units[name] for name in self.outputs}
        for name in self.uncertain:
            self._computed[f"uncertainty.{name}"] = result_units[name]
        if self.problem.surplus:  # spare measurements are reconciled, and chi-square says how far they disagreed
            self._computed["chi_square"] = ""
        self.units = self.varied | self._computed

    def _read_output(self, typed: str) -> str:
        """Return the dotted name of a result that the user typed. Remember any unit in brackets after the name."""
        vocabulary = self.case.vocabulary
        results = self.problem.judge.names
        name, unit = split_header(typed)
        name = names.resolved(self.case.layout, name)
        if name in vocabulary:
            # A unit such as "% wet" may show that the user means a related quantity.
            name = values.meant_by_unit(vocabulary, vocabulary[name], unit).name
        if name not in results and name not in self.varied:
            raise InputError(_UNKNOWN_OUTPUT(typed=name, hint=names.hint(self.case.layout, name, results)))

        if unit:
            picked = self._picked_units.setdefault(name, unit_named(vocabulary[name], unit))
            if picked.label != unit:
                raise InputError(_OUTPUT_IN_TWO_UNITS(name=Name(name), first_unit=picked.label, second_unit=unit))
        return name

    def _outputs_with_uncertainty(self, were_chosen: bool) -> list[str]:
        """List the outputs that get a column for their uncertainty. There are none if no input has a ±.

        If the user chose the outputs, each gets such a column. Otherwise only the efficiencies, the losses and
        the credits do.
        """
        if not self.measurements.places:
            return []
        if were_chosen:
            return self.outputs
        return self.case.vocabulary.having(Role.EFFICIENCY | Role.LOSS_OR_CREDIT, self.outputs)

    @property
    def columns(self) -> dict[str, ResultColumn]:
        """The columns that hold a quantity or its uncertainty, by name."""
        columns = {}
        for name in (*self.varied, *self.outputs):
            columns[name] = ResultColumn(self.case.vocabulary[name], self._picked_units.get(name))
        for name in self.uncertain:
            columns[f"uncertainty.{name}"] = replace(columns[name], is_spread=True)
        return columns

    @locks.engine
    def is_constant(self, name: str) -> bool:
        """Say whether a result is only a copy of a given value that is the same at every point.

        For example, the steam pressure is a constant in a sweep of the fuel's moisture.
        """
        assembly = self.problem.assembly
        result = assembly.results[name]
        if self.optimiser or not result.is_variable_type():
            return False
        source = self.problem.system.root(result)  # the variable that this result is a copy of
        is_varied = any(assembly.fixed.get(quantity.name) is source for quantity in self.quantities)
        return bool(source.fixed) and not is_varied

    @locks.engine
    def solve(self, rows: Rows) -> RowBlock:
        """Solve some points, and return the table's columns for them."""
        count = len(rows)
        table: RowBlock = {name: np.full(count, np.nan) for name in self._computed}
        table["status"] = np.full(count, "invalid", dtype=object)
        table["reason"] = np.full(count, "", dtype=object)
        table["warnings"] = np.full(count, "", dtype=object)

        inputs, faults = screened(self.case, rows)  # a row with an unusable input is not solved, and stays "invalid"
        for row, fault in faults.items():
            table["reason"][row] = fault
        valid = np.flatnonzero(table["reason"] == "")
        if len(valid):
            valid_inputs = {name: column[valid] for name, column in inputs.items()}
            self._fill(table, valid, valid_inputs)
        return {**rows.others, **rows.values, **table}

    def _fill(self, table: RowBlock, rows: Array, inputs: Mapping[str, Array]) -> None:
        """Solve some rows of the table, and enter their results or their reasons. `inputs` holds only those rows."""
        parameters = self.problem.parameters(self.case, inputs, len(rows))
        outcome = self._outcome(parameters, inputs)
        points = outcome.points
        solved = points.verdict.solved
        solved_rows = rows[solved]
        failed_rows = rows[~solved]

        table["status"][solved_rows] = "solved"
        table["status"][failed_rows] = "infeasible"
        # If the given values do not determine a free input, the fault is in the case and not in the boiler.
        table["status"][rows[list(outcome.undetermined)]] = "invalid"
        if len(failed_rows):
            table["reason"][failed_rows] = self._reasons(outcome)
            parameters = parameters[solved]
            points = points.take(solved)
        if len(solved_rows):
            table["warnings"][solved_rows] = self._warning_cells(parameters, points)
            for name, column in zip(self._computed, self._results(parameters, points), strict=True):
                table[name][solved_rows] = column
        for index, warning in outcome.second_solutions.items():
            row = rows[index]
            table["warnings"][row] = row_warnings.cell_with(table["warnings"][row], warning)

    def _outcome(self, parameters: Array, inputs: Mapping[str, Array]) -> Outcome:
        """Solve or optimise each row of parameters."""
        if self.optimiser:
            return self.optimiser.solve_each(parameters, self.solver)
        coordinates = np.column_stack([inputs[name] for name in self.varied])
        return solve_points(self.case, self.problem, parameters, self.solver, coordinates)

    def _reasons(self, outcome: Outcome) -> list[Message]:
        """Say why each failed point failed."""
        points = outcome.points
        failed = np.flatnonzero(~points.verdict.solved)
        details = self.problem.judge.details(points.x[failed], points.p[failed])
        return [outcome.reason(self.problem, row, details[index]) for index, row in enumerate(failed.tolist())]

    def _warning_cells(self, parameters: Array, points: Points) -> Array:
        """Return the "warnings" column of solved points: the failed checks, and any readings that disagree.

        `parameters` are as they were read, before any reconciliation.
        """
        cells = self.problem.judge.warning_cells(points.x, points.p, points.verdict.broken)
        if not self.problem.surplus:
            return cells
        for row, warning in enumerate(reconciliation.disagreements(self.measurements, parameters, points)):
            if warning:
                cells[row] = row_warnings.cell_with(cells[row], warning)
        return cells

    def _results(self, parameters: Array, points: Points) -> list[Array]:
        """Return the computed columns of solved points: the outputs, then their uncertainties, then chi-square."""
        place = {name: index for index, name in enumerate(self.problem.judge.names)}
        output_places = [place[name] for name in self.outputs]
        columns = list(points.verdict.values[:, output_places].T)
        if self.uncertain:
            uncertain_places = tuple(place[name] for name in self.uncertain)
            effects, _ = self.measurements.linearise(parameters, points, uncertain_places)
            uncertainties = COVERAGE * np.linalg.norm(effects, axis=2)
            columns.extend(uncertainties.T)
        if self.problem.surplus:
            columns.append(reconciliation.chi_square(self.measurements, parameters, points))
        return columns
