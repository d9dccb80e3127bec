"""Many points of one case, a block at a time: the engine of sweeps and logs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bagasse import locks
from bagasse.cases import changes, names, values
from bagasse.cases.definition import Definition
from bagasse.cases.input_checks import input_warnings
from bagasse.cases.unit_systems import DisplayUnit, unit_named
from bagasse.engine import reconciliation
from bagasse.engine.inverse.outcome import Outcome
from bagasse.engine.measurements import COVERAGE, Measurements
from bagasse.engine.optimiser import Optimiser
from bagasse.engine.problem import Points, problem_of
from bagasse.engine.solve_case import solve_points
from bagasse.errors import InputError, blaming
from bagasse.modelling.kinds import WORD
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings.meanings import split_header
from bagasse.readings.screening import Rows, screened
from bagasse.solving import executable
from bagasse.solving.kernel import Array

BLOCK = 4096  # points solved at once, which bounds the memory
SLOW_BLOCK = 8  # the same where each point is a run of Ipopt, so that progress shows

RowBlock = dict[str, Any]
"""The columns of some rows of a table, by name."""


@dataclass(frozen=True)
class ResultColumn:
    """What a column holds, and the unit that was picked for it alone."""

    quantity: Quantity
    picked: DisplayUnit | None = None
    is_spread: bool = False


def variable(case: Definition, units: Mapping[str, str]) -> tuple[Definition, list[Quantity]]:
    """The quantities of these names and units, which must be able to vary, and the case with their tables."""
    with blaming(case.source):
        case, quantities = changes.knowing(case, units)
        for quantity in quantities:
            if quantity.kind is WORD:
                raise InputError(f"{quantity.name} is a word, and only numbers can vary; use --set for it")
    return case, quantities


class Batch:
    """A case, compiled for the quantities that vary from point to point. An optimiser makes each an optimum."""

    @locks.engine
    def __init__(
        self, case: Definition, quantities: Sequence[Quantity], solver: str = "auto", optimiser: Optimiser | None = None
    ) -> None:
        if solver != "auto":
            executable.find(solver)
        self.case = optimiser.case if optimiser else changes.varying(case, quantities)
        self.quantities, self.solver, self.optimiser = quantities, solver, optimiser
        self.varied = {quantity.name: quantity.kind.unit for quantity in quantities}
        self.problem = problem_of(self.case)
        self.size = SLOW_BLOCK if optimiser or solver != "auto" else BLOCK
        self.measurements = Measurements(self.case, self.problem)
        self.notes = [
            *(doubt.message for doubt in input_warnings(self.case, self.varied)),
            *self.case.warnings,
            *self.problem.assembly.notes,
        ]
        self.choose(())

    @locks.engine
    def choose(self, wanted: Iterable[str]) -> None:
        """Set the results to report: these, or else all. One may pick its unit, as "fuel.flow [t/h]" does."""
        judge = self.problem.judge
        self.picked: dict[str, DisplayUnit] = {}
        with blaming(self.case.source):
            chosen = list(dict.fromkeys(map(self._output, wanted)))
        self.outputs = [name for name in chosen or judge.names if name not in self.varied]
        self.uncertain = self._worth_an_uncertainty(bool(chosen)) if self.measurements.places else []
        self._computed = {name: judge.units[name] for name in self.outputs}
        self._computed |= {f"uncertainty.{name}": judge.units[name] for name in self.uncertain}
        self._computed |= {"chi_square": ""} if self.problem.surplus else {}
        self.units = self.varied | self._computed

    def _output(self, typed: str) -> str:
        name, unit = split_header(typed)
        name, known, results = names.resolved(self.case.layout, name), self.case.vocabulary, self.problem.judge.names
        name = values.meant(known, known[name], unit).name if name in known else name
        if name not in results and name not in self.varied:
            raise InputError(f"it has no result {name}{names.hint(self.case.layout, name, results)}")
        if unit and self.picked.setdefault(name, unit_named(known[name], unit)).label != unit:
            raise InputError(f"{name} is asked for in both {self.picked[name].label} and {unit}; keep one")
        return name

    @property
    def columns(self) -> dict[str, ResultColumn]:
        """What each column of a quantity holds."""
        known = self.case.vocabulary
        plain = {name: ResultColumn(known[name], self.picked.get(name)) for name in (*self.varied, *self.outputs)}
        return plain | {f"uncertainty.{name}": replace(plain[name], is_spread=True) for name in self.uncertain}

    def _worth_an_uncertainty(self, chosen: bool) -> list[str]:
        """Whatever was chosen; or else the efficiencies and the lines of their accounts."""
        return self.outputs if chosen else self.case.vocabulary.having(Role.EFFICIENCY | Role.LINE, self.outputs)

    @locks.engine
    def is_constant(self, name: str) -> bool:
        """Whether a result is only a given of the case, or that under another name."""
        system, result = self.problem.system, self.problem.assembly.results[name]
        if self.optimiser or not result.is_variable_type() or not (root := system.root(result)).fixed:
            return False
        return all(self.problem.assembly.fixed.get(quantity.name) is not root for quantity in self.quantities)

    @locks.engine
    def solve(self, rows: Rows) -> RowBlock:
        """The table's columns for these points."""
        table: RowBlock = {name: np.full(len(rows), np.nan) for name in self._computed}
        for name, text in {"status": "invalid", "reason": "", "warnings": ""}.items():
            table[name] = np.full(len(rows), text, dtype=object)
        inputs, faults = screened(self.case, rows)
        table["reason"][list(faults)] = list(faults.values())
        if len(valid := np.flatnonzero(table["reason"] == "")):
            self._fill(table, valid, {name: column[valid] for name, column in inputs.items()})
        return {**rows.others, **rows.values, **table}

    def _fill(self, table: RowBlock, rows: Array, inputs: Mapping[str, Array]) -> None:
        """Solve some rows of the table, and enter their results or their reasons."""
        parameters = self.problem.parameters(self.case, inputs, len(rows))
        if self.optimiser:
            outcome = self.optimiser.solve_each(parameters, self.solver)
        else:
            coordinates = np.column_stack([inputs[name] for name in self.varied])
            outcome = solve_points(self.case, self.problem, parameters, self.solver, coordinates)
        points, solved = outcome.points, outcome.points.verdict.solved
        table["status"][rows[solved]], table["status"][rows[~solved]] = "solved", "infeasible"
        table["status"][rows[list(outcome.singular)]] = "invalid"
        if not solved.all():
            table["reason"][rows[~solved]] = self._reasons(outcome)
            parameters, points = parameters[solved], points.take(solved)
        if solved.any():
            table["warnings"][rows[solved]] = self._warnings(parameters, points)
            for name, column in zip(self._computed, self._results(parameters, points), strict=True):
                table[name][rows[solved]] = column
        for row in rows[list(outcome.second)]:
            table["warnings"][row] = "; ".join(filter(None, (table["warnings"][row], "a second solution exists")))

    def _reasons(self, outcome: Outcome) -> list[str]:
        points = outcome.points
        failed = np.flatnonzero(~points.verdict.solved)
        quoted = zip(failed.tolist(), self.problem.judge.details(points.x[failed], points.p[failed]), strict=True)
        return [outcome.reason(self.problem, row, numbers) for row, numbers in quoted]

    def _warnings(self, parameters: Array, points: Points) -> Any:
        labels = self.problem.judge.labels(points.verdict.broken)
        if not self.problem.surplus:
            return labels
        both = zip(labels, reconciliation.disagreements(self.measurements, parameters, points), strict=True)
        return ["; ".join(filter(None, texts)) for texts in both]

    def _results(self, parameters: Array, points: Points) -> list[Array]:
        place = {name: index for index, name in enumerate(self.problem.judge.names)}
        columns = list(points.verdict.values[:, [place[name] for name in self.outputs]].T)
        if self.uncertain:
            effect = self.measurements.linearise(parameters, points, tuple(place[name] for name in self.uncertain))[0]
            columns += list(COVERAGE * np.linalg.norm(effect, axis=2).T)
        return columns + (
            [reconciliation.chi_square(self.measurements, parameters, points)] if self.problem.surplus else []
        )
