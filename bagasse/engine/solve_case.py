"""From a case to its solved points, and from one of those to a result."""

from typing import Any

from bagasse import locks
from bagasse.cases.case import case_of
from bagasse.cases.definition import Definition
from bagasse.cases.input_checks import input_warnings
from bagasse.engine import reconciliation
from bagasse.engine.case_result import Result, add_warnings
from bagasse.engine.inverse.forward import forward_of
from bagasse.engine.inverse.outcome import Outcome, search
from bagasse.engine.measurements import Measurements
from bagasse.engine.problem import Points, Problem, problem_of
from bagasse.engine.stream_table import stream_table
from bagasse.errors import BagasseError, InfeasibleError, InputError
from bagasse.solving.kernel import Array


def solve_points(
    case: Definition, problem: Problem, p: Array, solver: str, coordinates: Array | None = None
) -> Outcome:
    """Solve the rows, or reconcile them when the measurements are more than the unknowns.

    With `coordinates`, which say how near the rows are to each other, they start from their neighbours.
    """
    measurements = Measurements(case, problem)
    if problem.surplus:
        points = reconciliation.reconciled(measurements, p, solver, coordinates)
        return Outcome(points, excused=measurements.excuse(p, points))
    forward = forward_of(problem)
    points = problem.first_try(p, solver, coordinates) if forward else problem.solve(p, solver, coordinates)
    outcome = Outcome(points, excused=measurements.excuse(p, points))
    if forward:
        search(case, forward, outcome, solver)
    return outcome


@locks.engine
def solve_case(case: Definition, solver: str = "auto") -> Result:
    """The result of a case as it stands."""
    problem = problem_of(case)
    p = problem.parameters(case)
    return result_of(case, problem, p, solve_points(case, problem, p, solver))


def _refusal(case: Definition, problem: Problem, read: Array, outcome: Outcome) -> BagasseError:
    point = outcome.points
    reason = outcome.reason(problem, 0, problem.judge.details(point.x, point.p)[0])
    if outcome.singular:
        return InputError(f"{case.source}: {reason}")
    measurements = Measurements(case, problem)
    if problem.surplus and point.verdict.converged[0]:
        doubt = reconciliation.disagreements(measurements, read, point)[0]
        reason = f"{doubt}. As reconciled, " * bool(doubt) + reason
    elif problem.surplus:
        names = reconciliation.culprits(measurements, read, point)
        if 0 < 2 * len(names) <= len(measurements.places):
            reason = f"suspect {' or '.join(names)}, without which the other readings agree. With it, {reason}"
    grave = [doubt for doubt in input_warnings(case) if doubt.is_grave]
    slips = "".join(f"{doubt.message}. " for doubt in grave)
    if any(doubt.is_misread for doubt in grave):
        return InputError(f"{case.source}: {slips}As it was read, the case has no solution")
    return InfeasibleError(f"{case.source}: {slips}{'As it stands, ' * bool(slips)}{reason}")


def _values(case: Definition, problem: Problem, point: Points) -> tuple[dict[str, float], dict[str, str]]:
    """Each value and its origin. One that was an input comes back to the digit."""
    values = dict(zip(problem.judge.names, (point.verdict.values[0] + 0.0).tolist(), strict=True))
    origins = dict.fromkeys(values, "solved") | dict.fromkeys((*case.implied, *problem.assembly.follows), "default")
    for origin, inputs in (("default", problem.assembly.defaults), ("given", case.numbers)):
        for name, value in inputs.items():
            if name in values and abs(values[name] - value) <= 1e-7 * max(abs(value), 1e-3):
                values[name], origins[name] = float(value), origin
    return values, origins


def result_of(case: Definition, problem: Problem, read: Array, outcome: Outcome) -> Result:
    """The result of one point, whose parameters were `read` before any reconciliation."""
    point, judge, slips = outcome.points, problem.judge, input_warnings(case)
    if not point.verdict.solved[0]:
        raise _refusal(case, problem, read, outcome)
    values, origins = _values(case, problem, point)
    found = judge.warnings(point.verdict.broken[0], judge.details(point.x, point.p)[0], {s.replaces for s in slips})
    warnings = [*(slip.message for slip in slips), *case.warnings, *outcome.second.values(), *outcome.excused.values()]
    warnings += [*problem.assembly.notes, *found]
    measured: dict[str, Any] = {}
    if (measurements := Measurements(case, problem)).places:
        measured, projection = measurements.report(read, point)
    if problem.surplus:
        tests = reconciliation.tests(measurements, read, point, projection)
        measured["reconciliation"] = tests = reconciliation.reexamined(tests, measurements, read, point)
        origins |= {line["name"]: "reconciled" for line in tests["corrections"] if line["score"]}
        warnings += filter(None, (reconciliation.blind_spots(tests), reconciliation.disagreement(tests)))
    streams = stream_table(problem, point.x, point.p)
    result = Result(case_of(case), values, dict(judge.units), origins, streams, [], **measured)
    add_warnings(result, warnings)
    return result
