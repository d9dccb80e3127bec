"""Find the best design by a case's `[optimize]` table. A *freedom* is a quantity that the optimiser may move."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from bagasse import locks
from bagasse.cases.case import Case, definition_of
from bagasse.cases.definition import Definition
from bagasse.engine.binding import binding
from bagasse.engine.case_result import Result, add_warnings
from bagasse.engine.inverse.outcome import Outcome
from bagasse.engine.optimiser import Optimiser
from bagasse.engine.problem import Points
from bagasse.engine.solve_case import result_of, solve_case
from bagasse.errors import BagasseError, InfeasibleError, blaming
from bagasse.flowsheets import constant_combustion_losses, costs, held_constant, outline
from bagasse.messages import N_, Level, Message, Template
from bagasse.modelling.quantities import Quantity
from bagasse.solving.kernel import Array
from bagasse.studies import freedoms, held_values, most_steam, retrofit
from bagasse.studies.freedoms import Bounds
from bagasse.studies.second_reading import with_second_reading

_ON_BOUND = 1e-6  # a value this near to a bound is on the bound
_SAME_OBJECTIVE = 1e-7  # relative difference within which two solutions are the same optimum
_GROWN = 1.01  # a surface has grown if it is over this many times its starting size
_SLICE_POINTS = 61
_SLICE_SHARE_OF_RANGE = 1 / 8  # the most that a slice reaches to each side of the optimum
_LEAST_SLICE_REACH = 50.0  # in the freedom's unit, so that a slice round a value near zero still has a width

_OPTIMUM_ON_CORNER = Template(
    "optimum-on-corner",
    Level.MODEL,
    N_(
        "The optimum lies where the model changes sharply, such as where a spray valve shuts or a fitted curve "
        "ends. So the optimum was found by trying nearby designs. At such a point, the program cannot calculate the "
        "gain from easing a limit."
    ),
    brief="optimum on a corner",
)


def optimize(case: Case, solver: str = "auto") -> Result:
    """Find the best design by the case's `[optimize]` table.

    The table says what to minimise or maximise, what to vary, and which limits to keep. By default
    the sizes of the surfaces vary, for the least yearly cost. That needs the hours and a fuel price.

    Args:
        case: A case from `bagasse.load`.
        solver: "auto" for the built-in solver, or the name or path of an Ipopt executable.

    Returns:
        The `Result` at the optimum. `result.case` is the case at the optimum. `result.optimum` has
        the "objective", its "sense" and its "value", the "varied" values, and the "binding" limits.
        If the case gives an `existing` size, `result.optimum["retrofit"]` has the added surface,
        the fuel saved and the payback.

    Raises:
        InputError: The case is wrong, it lacks a price, or it has nothing to vary.
        InfeasibleError: No design was found that keeps all the limits.
    """
    definition = definition_of(case)
    result = with_second_reading(definition, partial(find_optimum, solver=solver))
    add_warnings(result, retrofit.unmarked_unit_warnings(definition))
    return result


def optimiser_of(case: Definition, held: Sequence[Quantity] = ()) -> Optimiser:
    """Make a case's optimiser. `held` are the quantities that a sweep sets at each of its points."""
    with blaming(case.source):
        stated, vary = freedoms.as_stated(case, held)
        return Optimiser(*freedoms.by_sizes(stated, vary, case))


@locks.engine
def find_optimum(case: Definition, solver: str, shorter_optima: Sequence[Mapping[str, float]] = ()) -> Result:
    """Find a case's optimum, with its warnings.

    The best design may do without some of the units. `shorter_optima` has the freedoms' values at
    the optima with fewer units, if the caller knows them already. Otherwise the optimiser seeks them.
    """
    with blaming(case.source):
        stated, vary = freedoms.as_stated(case)
        optimiser = Optimiser(*freedoms.by_sizes(stated, vary, case))
    parameters = optimiser.problem.parameters(optimiser.case)[0]
    known_designs = [_in_model_units(optimiser, values) for values in shorter_optima]
    best, failure = optimiser.solve(parameters, solver, known_designs or None)
    if failure:
        raise InfeasibleError(failure.in_source(case.source))

    result = _result_at(best.point, optimiser, stated, vary)
    given = definition_of(result.case).numbers
    varied = {name: given.get(name, result[name]) for name in vary}
    optimum = {
        "objective": case.goal.objective,
        "sense": "maximize" if case.goal.maximize else "minimize",
        "value": result[case.goal.objective],
        "varied": varied,
        "binding": binding(optimiser, best),
    }

    if best.is_on_corner:
        add_warnings(result, [_OPTIMUM_ON_CORNER()])
    add_warnings(result, _assumption_warnings(case, stated, vary, optimiser))
    add_warnings(result, _design_warnings(case, optimiser, best.point, result))
    if most_steam.load_to_raise(case):  # a retrofit has no payback here, as that needs the same load before and after
        add_warnings(result, most_steam.growing_surface_warnings(stated, result))
    elif retrofit.is_retrofit(case):
        before = retrofit.solve_existing(case)
        optimum["retrofit"] = retrofit.gain(before, result)
        add_warnings(result, retrofit.payback_warnings(case, before, result, varied))
    origins = result.origins | dict.fromkeys(vary, "optimised")
    return replace(result, optimum=optimum, origins=origins)


def _in_model_units(optimiser: Optimiser, values: Mapping[str, float]) -> Array:
    """Make a row of the freedoms' values as the optimiser takes it. A missing value is the case's own."""
    numbers = {**optimiser.case.numbers, **values}
    return np.array([quantity.kind.to_model(numbers[quantity.name]) for quantity in optimiser.quantities])


def _result_at(point: Points, optimiser: Optimiser, stated: Definition, vary: Bounds) -> Result:
    """Make the result at the optimum.

    The optimiser may have varied sizes in place of the user's freedoms, which are `vary`. The result's
    case then gives the user's freedoms again, unless a unit has shrunk to nothing.
    """
    parameters = point.p[0]
    best_values = {}
    for quantity in optimiser.quantities:
        in_model_units = parameters[optimiser.problem.place[quantity.name]]
        best_values[quantity.name] = float(quantity.kind.from_model(in_model_units))
    best_case = replace(optimiser.case.giving(best_values), goal=replace(optimiser.goal, vary=optimiser.vary))
    result = result_of(best_case, optimiser.problem, point.p, Outcome(point))

    if vary.keys() == best_values.keys() or optimiser.vanished(parameters):
        return result
    return _by_stated_freedoms(result, stated, vary)


def _by_stated_freedoms(optimum: Result, stated: Definition, vary: Bounds) -> Result:
    """Solve an optimum again, with the user's own freedoms given in place of the sizes that the optimiser varied.

    Return `optimum` as it is if the new solution fails, or has another value of the objective.
    """
    values = {name: _snapped(optimum[name], bounds) for name, bounds in vary.items()}
    case = replace(stated.giving(values), goal=replace(stated.goal, vary=vary), optimising=True)
    try:
        again = solve_case(case)
    except BagasseError:
        return optimum
    objective = stated.goal.objective
    if math.isclose(again[objective], optimum[objective], rel_tol=_SAME_OBJECTIVE):
        return again
    return optimum


def _snapped(value: float, bounds: tuple[float, float]) -> float:
    """Return the bound that a value misses only by rounding, or else the value itself."""
    for bound in bounds:
        if math.isclose(value, bound, rel_tol=_ON_BOUND, abs_tol=_ON_BOUND):
            return bound
    return value


def _assumption_warnings(case: Definition, stated: Definition, vary: Bounds, optimiser: Optimiser) -> list[Message]:
    """Warn of three weaknesses in how the problem is posed, wherever its optimum lies.

    A result may drift, because no value or limit controls it. The combustion losses may stay constant
    while the air varies. And the objective may leave out a cost of what is varied.
    """
    assembly = optimiser.problem.assembly
    controlled = {*stated.entries, *case.goal.limits}
    warnings = [drift.message for drift in assembly.drifts if controlled.isdisjoint(drift.names)]
    if most_steam.load_to_raise(case) and len(vary) == 1:  # nothing is designed, so no result is traded for cost
        warnings = []
    warnings += constant_combustion_losses.warnings(assembly, vary)
    warnings += held_values.in_optimum(case, vary)
    warnings += costs.omitted_cost_warnings(case.layout, case.goal.objective, vary)
    return warnings


def _design_warnings(case: Definition, optimiser: Optimiser, point: Points, result: Result) -> list[Message]:
    """Warn of surfaces that grew with no rise in their loss of draught, and of an optimum with no air heater."""
    grown = []
    for surface in outline.surfaces(case.layout):
        start = optimiser.case.numbers.get(surface.size)
        if start is not None and result[surface.size] > _GROWN * start:
            grown.append(surface.table)
    vanished = optimiser.vanished(point.p[0])
    return [
        *held_constant.without_draught(case.layout, case.numbers, grown),
        *held_constant.without_hot_air(case.layout, vanished, result["fuel.moisture"]),
    ]


@locks.engine
def slices(result: Result) -> dict[str, tuple[Array, Array, Array]]:
    """Move each freedom of an optimum by itself, to show how flat the optimum is.

    Each freedom gets three arrays: its values round the optimum, the objective at those values, and
    whether the limits hold there. The objective is NaN where the boiler has no solution.
    """
    optimiser = Optimiser(*freedoms.as_stated(definition_of(result.case)))
    problem = optimiser.problem
    objective_column = problem.judge.names.index(optimiser.goal.objective)
    by_freedom = {}
    for name, (low, high) in optimiser.vary.items():
        values = _values_around(optimiser.case.numbers[name], low, high)
        points = problem.first_try(problem.parameters(optimiser.case, {name: values}, len(values)))
        objective = np.where(points.verdict.solved, points.verdict.values[:, objective_column], np.nan)
        is_allowed = np.array([design.is_allowed for design in optimiser.judged(points)])
        by_freedom[name] = (values, objective, is_allowed)
    return by_freedom


def _values_around(best: float, low: float, high: float) -> Array:
    """Return evenly spaced values round a freedom's best value, within its bounds. The best value is among them."""
    reach = max(abs(best) / 2, _LEAST_SLICE_REACH)
    reach = min(reach, (high - low) * _SLICE_SHARE_OF_RANGE)
    values = np.linspace(max(low, best - reach), min(high, best + reach), _SLICE_POINTS)
    return np.union1d(values, [best])
