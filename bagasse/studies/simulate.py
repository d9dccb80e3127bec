"""Solve one case, or hand out its Pyomo model."""

from dataclasses import replace
from typing import Any

from bagasse import locks
from bagasse.cases.case import Case, definition_of
from bagasse.cases.definition import Definition
from bagasse.engine.case_result import Result
from bagasse.engine.problem import Problem, problem_of
from bagasse.engine.solve_case import solve_case, solve_points
from bagasse.errors import BagasseError
from bagasse.flowsheets import redundancy
from bagasse.modelling.quantities import Role


def solve(case: Case, solver: str = "auto") -> Result:
    """Solve a case for all that it does not give.

    `solver` is "auto", or the name or path of an Ipopt executable. Raises `InputError` for a
    wrong case, and `InfeasibleError` when it has no physical solution.
    """
    definition = definition_of(case)
    result = solve_case(definition, solver)
    if result.reconciliation and (renamed := redundancy.as_read(definition.spec, definition.measured)):
        entries = {renamed.get(name, name): entry for name, entry in definition.entries.items()}
        _add_direct(result, replace(definition, entries=entries), solver)
    return result


def _add_direct(result: Result, as_read: Definition, solver: str) -> None:
    """The direct method takes the flows as they were read: once reconciled, both methods must agree."""
    try:
        raw = solve_case(as_read, solver)
    except BagasseError:
        result.warnings.append("efficiency.direct is left out: without fuel.flow the test has no solution")
        return
    for name in as_read.vocabulary.having(Role.DIRECT, raw):
        for part in ("values", "units", "origins", "uncertainty"):
            getattr(result, part)[name] = getattr(raw, part)[name]
    result.warnings.extend(warning for warning in raw.warnings if warning.startswith("efficiency:"))


@locks.engine
def build(case: Case) -> Any:
    """A Pyomo model of the case, of the caller's own, with every variable at the solution.

    `model.quantity[name]` is each quantity, in K, MPa, kg/s, kW, m and fractions. A case with no
    physical solution gives its model at the starting values.
    """
    definition = definition_of(case)
    shared = problem_of(definition)
    p = shared.parameters(definition)
    point = solve_points(definition, shared, p, "auto").points
    own = Problem(shared.assembly.spec)
    own.system.load(*((point.x[0], point.p[0]) if point.verdict.solved[0] else (shared.system.start(p)[0], p[0])))
    return own.assembly.model
