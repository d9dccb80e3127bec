"""Solve one case, or hand out its Pyomo model."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from bagasse import locks
from bagasse.cases import tube_counts
from bagasse.cases.case import Case, definition_of
from bagasse.cases.definition import Definition
from bagasse.engine.case_result import Result, add_warnings, warnings_of
from bagasse.engine.problem import Problem, problem_of
from bagasse.engine.solve_case import solve_case, solve_points
from bagasse.errors import BagasseError
from bagasse.flowsheets import redundant_readings
from bagasse.messages import N_, Level, Template
from bagasse.modelling.quantities import Role
from bagasse.studies import held_values
from bagasse.studies.most_steam import solve_up_to_limits
from bagasse.studies.second_reading import with_second_reading

_NO_DIRECT_EFFICIENCY = Template(
    "direct-efficiency-unavailable",
    Level.INPUT,
    N_(
        "The direct efficiency (efficiency.direct) is not shown. To show it, the program must first solve the loss "
        "method without the {fuel.flow}, and that failed. Check the stack's readings, and give any reading that is "
        "missing."
    ),
    brief="no direct efficiency",
)


def solve(case: Case, solver: str = "auto") -> Result:
    """Solve a case for every quantity that the case does not give.

    Args:
        case: A case from `bagasse.load`.
        solver: "auto" for the built-in solver, or the name or path of an Ipopt executable.

    Returns:
        A `Result`. `result["efficiency.lhv"]` is one value, and `result.units` has each value's
        unit. `result.warnings` has the warnings as text, and `result.notices` has them as data.

    Raises:
        InputError: The case is wrong, or it gives too many or too few values.
        InfeasibleError: No physical boiler has the case's values.
    """
    result = with_second_reading(definition_of(case), partial(_solve_as_read, solver=solver))
    add_warnings(result, tube_counts.uneven_row_warnings(definition_of(result.case)))
    add_warnings(result, held_values.after_changes(result))
    return result


def _solve_as_read(case: Definition, solver: str) -> Result:
    """Solve a case with its values as the program read them, and try no other meaning of a doubtful unit.

    If the case is a test whose readings were reconciled, add the direct method's results too.
    """
    result = solve_up_to_limits(case, solver)
    if result.reconciliation:
        # Under its new name, a measured flow is only compared with the result, and is not reconciled.
        new_names = redundant_readings.as_read(case.spec, case.measured)
        if new_names:
            _add_direct_method(result, _with_renamed_entries(case, new_names), solver)
    return result


def _with_renamed_entries(case: Definition, new_names: Mapping[str, str]) -> Definition:
    """Return the case with some of its entries under other names. `new_names` maps each old name to its new name."""
    entries = {new_names.get(name, name): entry for name, entry in case.entries.items()}
    return replace(case, entries=entries)


def _add_direct_method(result: Result, case_as_read: Definition, solver: str) -> None:
    """Add the direct method's results to a reconciled test, from the flows as they were read.

    The reconciled flows would tell nothing new: with them, the direct method always agrees with the loss method.
    """
    try:
        unreconciled = solve_case(case_as_read, solver)
    except BagasseError:
        add_warnings(result, [_NO_DIRECT_EFFICIENCY()])
        return
    for name in case_as_read.vocabulary.having(Role.DIRECT, unreconciled):
        result.values[name] = unreconciled.values[name]
        result.units[name] = unreconciled.units[name]
        result.origins[name] = unreconciled.origins[name]
        result.uncertainty[name] = unreconciled.uncertainty[name]
    about_efficiency = [warning for warning in warnings_of(unreconciled) if "efficiency" in warning.tables]
    add_warnings(result, about_efficiency)


@locks.engine
def build(case: Case) -> Any:
    """Build a Pyomo model of a case, with every variable at the solution.

    The model is a new object, so you may change it freely. If the case has no physical solution,
    the variables are at the solver's starting values.

    Args:
        case: A case from `bagasse.load`.

    Returns:
        A Pyomo model. `model.quantity[name]` is the quantity of a dotted name. The model's units
        are K, MPa, kg/s, kW, m and fractions.

    Raises:
        InputError: The case is wrong, or it gives too many or too few values.
    """
    definition = definition_of(case)
    shared_problem = problem_of(definition)
    parameters = shared_problem.parameters(definition)
    point = solve_points(definition, shared_problem, parameters, "auto").points

    own_problem = Problem(shared_problem.assembly.spec)
    if point.verdict.solved[0]:
        own_problem.system.load(point.x[0], point.p[0])
    else:
        start = shared_problem.system.start(parameters)
        own_problem.system.load(start[0], parameters[0])
    return own_problem.assembly.model
