"""Compile a case's model once, and solve it for any number of points.

Throughout the engine, `x` holds the unknowns and `p` the parameters, which are the given values.
Both are in the model's units, with one row for each point.

A point is one set of given values. Other words that the engine uses:

- A `spec` says which units a boiler has and which names its case gives, without the numbers.
- An `assembly` is the Pyomo model with its inputs, results and checks by name.
- A problem's `judge` calculates the results of a point and runs the model's checks on them.
- The judge's `verdict` says whether a point has converged (the equations hold), and whether it is solved (it is
  physical too). An unsolved point is doubtful if another start might still solve it.
- A problem is square if it has just enough given values. It `lacks` the values that are missing, and its
  `surplus` counts the values that are too many.
- A cold start is the model's own first guess, which uses no other point's solution.
- `solver` is "auto" for the built-in solvers, or the name of an Ipopt executable.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from bagasse import locks
from bagasse.cases import consistency
from bagasse.cases.definition import Definition
from bagasse.engine import specification
from bagasse.engine.verdict import Judge, Verdict
from bagasse.errors import InputError, SurplusError, blaming
from bagasse.flowsheets import boiler, redundant_readings
from bagasse.modelling.spec import Spec
from bagasse.solving import executable
from bagasse.solving.interrupts import deferred
from bagasse.solving.ipopt import Program
from bagasse.solving.kernel import Array
from bagasse.solving.newton import Newton
from bagasse.solving.system import System

_OTHER_STARTS = (0.85, 1.2)  # multiples of the usual start
_ITERATIONS = 60  # of Newton's method, in a first try
_ITERATIONS_OF_RETRY = 25


@dataclass(frozen=True)
class Points:
    """Points after solving: their unknowns, their parameters, and the verdict on them."""

    x: Array
    p: Array
    verdict: Verdict

    def take(self, rows: Any) -> "Points":
        """Return some of the points. `rows` is a list of rows or a mask."""
        return Points(self.x[rows], self.p[rows], self.verdict.take(rows))

    def joined(self, other: "Points") -> "Points":
        """Return these points, followed by the other points."""
        return Points(np.vstack([self.x, other.x]), np.vstack([self.p, other.p]), self.verdict.joined(other.verdict))

    def put(self, rows: Array, other: "Points") -> None:
        """Replace some rows by the other points."""
        self.x[rows] = other.x
        self.p[rows] = other.p
        self.verdict.put(rows, other.verdict)

    def put_solved(self, rows: Array, retried: "Points") -> None:
        """Replace some rows by a new try at them, but only where the new try is solved."""
        solved = retried.verdict.solved
        self.put(rows[solved], retried.take(solved))


class Problem:
    """The compiled model of one spec.

    `place` maps each given name to its column among the parameters. `lacks` counts the values that
    are missing, and `surplus` the values that are too many.
    """

    @deferred()
    def __init__(self, spec: Spec) -> None:
        assembly = boiler.build(spec)
        self.assembly = assembly
        self.system = System(assembly.model, assembly.results.values(), assembly.starts)
        place_by_id = {id(variable): index for index, variable in enumerate(self.system.parameters)}
        self.place = {name: place_by_id[id(variable)] for name, variable in assembly.fixed.items()}
        self.lacks = len(self.system.unknowns) - self.system.rank
        self.surplus = len(self.system.equations) - self.system.rank

    @property
    def is_square(self) -> bool:
        """Whether no value is missing and no value is too many."""
        return not self.lacks and not self.surplus

    @cached_property
    def judge(self) -> Judge:
        """The model's results and checks, compiled on first use."""
        return Judge(self.assembly, self.system)

    @cached_property
    def newton(self) -> Newton:
        """Newton's method for the model, compiled on first use."""
        return Newton(self.system)

    @cached_property
    def _ipopt(self) -> Program:
        """The model as a program for Ipopt, with nothing to optimise."""
        return Program(self.system)

    def blank_parameters(self, count: int) -> Array:
        """Return `count` rows of parameters that hold the model's constants, and still lack a case's values."""
        return np.tile([variable.value for variable in self.system.parameters], (count, 1)).astype(float)

    def parameters(self, case: Definition, columns: Mapping[str, Any] | None = None, count: int = 1) -> Array:
        """Return the parameters of `count` points.

        They are the case's values, except for the names in `columns`, which are in the results' units.
        """
        given = {**self.assembly.defaults, **case.numbers, **(columns or {})}
        given |= {name: given[source] for name, source in case.implied.items()}  # inputs that copy another input
        p = self.blank_parameters(count)
        for name, place in self.place.items():
            p[:, place] = self.assembly.vocabulary[name].kind.to_model(given[name])
        return p

    def judged(self, x: Array, p: Array) -> Points:
        """Calculate the results at these unknowns and parameters, check them, and return them all as `Points`."""
        return Points(x, p, self.judge(x, p))

    def from_start(self, x: Array, p: Array, solver: str = "auto", iterations: int = _ITERATIONS) -> Points:
        """Try each row once, starting from its row of `x`."""
        if solver == "auto" or not x.size:
            solution, _ = self.newton.solve(x, p, iterations)
        else:
            solve_row = executable.route(solver, self._ipopt)
            solution = np.array([solve_row(start, parameters)[0] for start, parameters in zip(x, p, strict=True)])
        return self.judged(solution, p)

    def first_try(self, p: Array, solver: str = "auto", coordinates: Array | None = None) -> Points:
        """Try each row from a cold start.

        `coordinates` hold the inputs that vary between the rows. If they are given, each row starts from the
        solution of a similar row instead, which is faster. Only a row that then fails gets a cold start.
        """
        from_neighbours = None
        if coordinates is not None and solver == "auto":
            from_neighbours = self.newton.solve_near(p, coordinates, self.system.start)
        if from_neighbours is None:
            return self.from_start(self.system.start(p), p, solver)

        x, _ = from_neighbours
        points = self.judged(x, p)
        failed = np.flatnonzero(~points.verdict.solved)
        if len(failed):
            points.put(failed, self.first_try(p[failed]))
        return points

    def solve(self, p: Array, solver: str = "auto", coordinates: Array | None = None) -> Points:
        """Solve each row. A row that fails is tried again, by slower methods and from other starts."""
        points = self.first_try(p, solver, coordinates)
        if solver == "auto":
            self._retry(points)
            return points

        failed = np.flatnonzero(points.verdict.doubtful & ~points.verdict.solved)
        if len(failed):
            # The built-in solvers find a good start. The executable runs from there, and its answer is the one kept.
            best_starts = self.solve(p[failed]).x
            points.put(failed, self.from_start(best_starts, p[failed], solver))
        return points

    def _retry(self, points: Points) -> None:
        """Try the doubtful points again, first by slower methods and then from other starts.

        Other starts are worth a try, because a root that fails a check does not show that no other root passes.
        """
        verdict = points.verdict
        unconverged = np.flatnonzero(verdict.doubtful & ~verdict.converged)
        if len(unconverged):
            p = points.p[unconverged]
            points.put(unconverged, self.judged(self._solve_slowly(p), p))

        for factor in _OTHER_STARTS:
            failed = np.flatnonzero(verdict.doubtful & ~verdict.solved)
            if not len(failed):
                return
            p = points.p[failed]
            start = np.clip(self.system.start(p) * factor, self.system.lower, self.system.upper)
            points.put_solved(failed, self.from_start(start, p, iterations=_ITERATIONS_OF_RETRY))

    def _solve_slowly(self, p: Array) -> Array:
        """Solve by continuation, then with negative flows allowed, then by Ipopt. Return the unknowns.

        If the fuel is too wet to raise the steam, the equations still have a solution, at a negative flow. That
        solution is sought before Ipopt runs, because its temperatures let the checks name the cause.
        Where every method fails, the row holds the farthest point that continuation reached.
        """
        start = self.system.start(p)
        x, is_done = self.newton.continuation(start, p)

        left = np.flatnonzero(~is_done)
        if len(left):
            signed_x, converged = self.newton.solve(start[left], p[left], _ITERATIONS_OF_RETRY, signed=True)
            x[left[converged]] = signed_x[converged]
            is_done[left[converged]] = True

        for row in np.flatnonzero(~is_done):
            ipopt_x, _, succeeded = self._ipopt.solve(start[row], p[row])
            if succeeded:
                polished, converged = self.newton.solve(ipopt_x[None], p[[row]])
                x[row] = polished[0] if converged[0] else ipopt_x
        return x


compiled = lru_cache(maxsize=32)(Problem)


def best_interpretation(spec: Spec, measured: Collection[str] = ()) -> Problem:
    """Compile a spec, in the first interpretation of its values that determines every unknown.

    A test's values can be used in several ways. For example, the O₂ and the CO₂ may be two equations, or two
    readings of one amount of air. If every way lacks a value, the problem of the last way is returned.
    `measured` are the names that have an uncertainty.
    """
    for readings in redundant_readings.readings(spec, measured):
        problem = compiled(replace(spec, readings=readings))
        if not problem.lacks:
            break
    return problem


def _with_input_as_result(case: Definition) -> Problem | None:
    """Try to determine a free input through the default rule of an input that the case gives.

    For example, by default the feedwater's pressure is calculated from the steam's pressure. If the case gives
    the feedwater's pressure and makes the steam's pressure "free", that rule can be used backwards. Return the
    problem only if exactly one given input can do this, and otherwise None.
    """
    spec = case.spec
    if not spec.free:
        return None
    square_problems = []
    for name in sorted(spec.given):
        if case.vocabulary[name].follows:  # its default is a rule, and not a number
            problem = best_interpretation(replace(spec, as_results=frozenset({name})), case.measured)
            if problem.is_square:
                square_problems.append(problem)
    return square_problems[0] if len(square_problems) == 1 else None


def _is_solvable(problem: Problem, measured: Collection[str]) -> bool:
    """Say whether a problem can be solved. No value may be missing.

    Spare values are allowed only if the `measured` values, which have a ±, can be corrected until they agree.
    """
    if problem.lacks:
        return False
    if not problem.surplus:
        return True
    return specification.measurements_absorb_surplus(problem.assembly, problem.system, measured)


def _refusal(case: Definition) -> InputError:
    """Return the error for a case that has too few values or too many.

    A test's values can be used in several ways, and a missing value makes every way fail. The error describes
    the way with the fewest faults. Otherwise a test's steam flow and fuel flow might be called one value too
    many, when the only real fault is the missing value.
    """
    problem = best_interpretation(case.spec, case.measured)
    if problem.lacks and problem.surplus:
        ways = redundant_readings.readings(case.spec, case.measured)
        problems = [compiled(replace(case.spec, readings=readings)) for readings in ways]
        problem = min([problem, *problems], key=lambda way: (way.lacks, way.surplus))

    message = consistency.with_lines(case, specification.explain(problem.assembly, problem.system))
    if message.template == specification.TOO_FEW_VALUES:
        return InputError(message)
    return SurplusError(message)


@locks.engine
def problem_of(case: Definition) -> Problem:
    """Return a case's compiled problem. Refuse a case that has too few values or too many."""
    with blaming(case.source):
        consistency.check(case)
        problem = best_interpretation(case.spec, case.measured)
        if problem.lacks == 1:  # a given input's default rule may be the missing equation
            problem = _with_input_as_result(case) or problem
        if not _is_solvable(problem, case.measured):
            raise _refusal(case)
    return problem
