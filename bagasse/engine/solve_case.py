"""Solve a case's points, and turn one solved point into a result or a refusal.

In this module, `read` holds a point's parameters as they were read, before any reconciliation.

A point is one set of input values, and `p` holds them with one row for each point. The `problem` is the case's
compiled model. A problem's `judge` calculates the results of a point and runs the model's checks on them. Its
`verdict` says whether each point has converged (the equations hold) and is solved (it is physical too). A
problem has a `surplus` if the case gives more measurements than the model needs. They are then reconciled:
corrected until they agree. A slip is a likely typing mistake in a value.
"""

from typing import Any

from bagasse import locks
from bagasse.cases.case import case_of
from bagasse.cases.definition import Definition
from bagasse.cases.input_checks import input_warnings
from bagasse.engine import reconciliation, repeated_values
from bagasse.engine.case_result import Result, add_warnings
from bagasse.engine.inverse.forward import forward_of
from bagasse.engine.inverse.outcome import Outcome, search
from bagasse.engine.measurements import Measurements
from bagasse.engine.problem import Points, Problem, problem_of
from bagasse.engine.stream_table import stream_table
from bagasse.errors import BagasseError, InfeasibleError, InputError
from bagasse.messages import N_, AnyOf, Level, Message, Name, Sentences, Template
from bagasse.solving.kernel import Array

_SAME_AS_INPUT = 1e-7  # a result that differs less from an input, relative to its size, is that input
_SMALLEST_SIZE = 1e-3  # an input nearer to zero is compared as if it were this large

_MISREAD_WITHOUT_SOLUTION = Template(
    "misread-without-solution",
    Level.INPUT,
    N_("{slips} The case has no solution with the values as the program understood them."),
)
_SLIP_WITHOUT_SOLUTION = Template(
    "slip-without-solution",
    Level.PLANT,
    N_(
        "{slips} This is probably why the case has no solution. If you typed what you meant, correct this fault "
        "instead. {reason}"
    ),
)
_RECONCILED_NOT_PHYSICAL = Template(
    "reconciled-not-physical",
    Level.PLANT,
    N_("{disagreement} The corrected readings give a boiler that cannot work. {reason}"),
)
_READING_PREVENTS_SOLUTION = Template(
    "reading-prevents-solution",
    Level.PLANT,
    N_("The {suspects} is probably wrong, because the other readings agree without it. Check that reading. {reason}"),
)


@locks.engine
def solve_case(case: Definition, solver: str = "auto") -> Result:
    """Solve a case as it stands, and return its result."""
    problem = problem_of(case)
    p = problem.parameters(case)
    outcome = solve_points(case, problem, p, solver)
    return result_of(case, problem, p, outcome)


def solve_points(
    case: Definition, problem: Problem, p: Array, solver: str, coordinates: Array | None = None
) -> Outcome:
    """Solve each row of parameters, or reconcile it if there are more measurements than unknowns.

    `coordinates` hold the inputs that vary between the rows. With them, each row starts from a similar row.
    """
    measurements = Measurements(case, problem)
    # If the case makes an input "free" and gives a result in its place, `forward` is the problem the other way round.
    # It is used to search for solutions that a first try misses.
    forward = None if problem.surplus else forward_of(problem)
    if problem.surplus:
        points = reconciliation.reconciled(measurements, p, solver, coordinates)
    elif forward:  # the search below does better than the problem's own retries
        points = problem.first_try(p, solver, coordinates)
    else:
        points = problem.solve(p, solver, coordinates)

    outcome = Outcome(points, noisy_estimates=measurements.accept_noisy_estimates(p, points))
    if forward:
        search(case, forward, outcome, solver)
    if not problem.surplus and not outcome.undetermined:
        repeated_values.refuse(problem, outcome)
    return outcome


def result_of(case: Definition, problem: Problem, read: Array, outcome: Outcome) -> Result:
    """Return the result of an outcome that has one point. Raise an error that says why if the point is not solved."""
    point = outcome.points
    if not point.verdict.solved[0]:
        raise _refusal(case, problem, read, outcome)
    values, origins = _values_and_origins(case, problem, point)
    warnings = _warnings(case, problem, outcome)

    measured_fields: dict[str, Any] = {}
    measurements = Measurements(case, problem)
    if measurements.places:
        measured_fields, projection = measurements.report(read, point)
    if problem.surplus:
        tests = reconciliation.report_of(measurements, read, point, projection)
        tests = reconciliation.reexamined(tests, measurements, read, point)
        measured_fields["reconciliation"] = tests
        for correction in tests["corrections"]:
            if correction["score"]:  # a reading that no other reading checks has the score 0, and is not corrected
                origins[correction["name"]] = "reconciled"
        for warning in (reconciliation.unchecked_warning(tests), reconciliation.disagreement(tests)):
            if warning:
                warnings.append(warning)

    result = Result(
        case=case_of(case),
        values=values,
        units=dict(problem.judge.units),
        origins=origins,
        streams=stream_table(problem, point.x, point.p),
        warnings=[],
        **measured_fields,
    )
    add_warnings(result, warnings)
    return result


def _values_and_origins(case: Definition, problem: Problem, point: Points) -> tuple[dict[str, float], dict[str, str]]:
    """Return a point's results, and the origin of each: "given", "assumed", "default" or "solved".

    A result that only repeats an input gets that input's exact number, without the rounding of unit
    conversions.
    """
    numbers = point.verdict.values[0] + 0.0  # adding zero turns -0.0 into 0.0
    values = dict(zip(problem.judge.names, numbers.tolist(), strict=True))
    origins = dict.fromkeys(values, "solved")
    for name in (*case.implied, *problem.assembly.follows):  # these defaults come from other values
        origins[name] = "default"

    for origin, inputs in (("default", problem.assembly.defaults), ("given", case.numbers)):
        for name, value in inputs.items():
            tolerance = _SAME_AS_INPUT * max(abs(value), _SMALLEST_SIZE)
            if name in values and abs(values[name] - value) <= tolerance:
                values[name] = float(value)
                origins[name] = origin
    for name, entry in case.entries.items():
        if entry.is_assumed and origins.get(name) == "given":
            origins[name] = "assumed"
    return values, origins


def _warnings(case: Definition, problem: Problem, outcome: Outcome) -> list[Message]:
    """List the warnings of a solved point. Warnings about the inputs come first, and the model's checks last."""
    point = outcome.points
    on_inputs = input_warnings(case)
    already_said = {warning.replaces for warning in on_inputs}  # the model's checks that would only repeat these
    details = problem.judge.details(point.x, point.p)[0]
    return [
        *(warning.message for warning in on_inputs),
        *case.warnings,
        *outcome.second_solutions.values(),
        *outcome.noisy_estimates.values(),
        *problem.assembly.notes,
        *problem.judge.warnings(point.verdict.broken[0], details, already_said),
    ]


def _refusal(case: Definition, problem: Problem, read: Array, outcome: Outcome) -> BagasseError:
    """Return the error for a point that is not solved. Any likely slip in the case's values is named first."""
    point = outcome.points
    reason = outcome.reason(problem, 0, problem.judge.details(point.x, point.p)[0])
    if outcome.undetermined:
        return InputError(reason.in_source(case.source))
    if problem.surplus:
        reason = _with_suspect_readings(Measurements(case, problem), read, point, reason)

    grave_warnings = [warning for warning in input_warnings(case) if warning.is_grave]
    slips = Sentences(warning.message for warning in grave_warnings)
    if any(warning.is_misread for warning in grave_warnings):
        return InputError(_MISREAD_WITHOUT_SOLUTION(slips=slips).in_source(case.source))
    if grave_warnings:
        reason = _SLIP_WITHOUT_SOLUTION(slips=slips, reason=reason)
    return InfeasibleError(reason.in_source(case.source))


def _with_suspect_readings(measurements: Measurements, read: Array, point: Points, reason: Message) -> Message:
    """Add the likely wrong readings to the `reason` why a reconciliation failed.

    If no reading stands out, the reason is returned unchanged.
    """
    if point.verdict.converged[0]:  # the readings were corrected, but the corrected boiler is not physical
        disagreement = reconciliation.disagreements(measurements, read, point)[0]
        if disagreement:
            return _RECONCILED_NOT_PHYSICAL(disagreement=disagreement, reason=reason)
        return reason

    suspects = reconciliation.suspects_by_leaving_out(measurements, read, point)
    are_few = len(suspects) <= len(measurements.places) / 2  # to blame most of the readings tells nothing
    if suspects and are_few:
        return _READING_PREVENTS_SOLUTION(suspects=AnyOf(Name(name) for name in suspects), reason=reason)
    return reason
