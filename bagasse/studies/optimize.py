"""The best design by a case's `[optimize]` table."""

import contextlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from bagasse import locks
from bagasse.cases import changes
from bagasse.cases.case import Case, definition_of
from bagasse.cases.definition import Definition
from bagasse.engine.binding import binding
from bagasse.engine.case_result import Result
from bagasse.engine.inverse.outcome import Outcome
from bagasse.engine.optimiser import Optimiser
from bagasse.engine.problem import Points
from bagasse.engine.solve_case import result_of, solve_case
from bagasse.errors import BagasseError, InfeasibleError, InputError, blaming
from bagasse.flowsheets import costs, frozen_losses, outline, swaps, unrated
from bagasse.modelling.quantities import Quantity, Role
from bagasse.solving.kernel import Array
from bagasse.studies import retrofit

Bounds = dict[str, tuple[float, float]]

_ON_A_CORNER = (
    "the optimum was found by a direct search, as it lies on a corner of the model: where a spray shuts, say, or a fit "
    "ends. A limit that shares it with the corner has no price"
)


def default_freedoms(case: Definition) -> Bounds:
    """Each size that is declared to be optimised, unless a retrofit leaves it alone.

    Where power has a price, the shape of each of those that is drawn and not yet built moves too.
    """
    present = (s for s in outline.surfaces(case.layout) if case.layout.has_sections or not s.is_section)
    moved = [s for s in present if Role.OPTIMISED in s.role and not retrofit.leaves(case, s)]
    new = {s.table for s in moved if f"{s.table}.tube_diameter" in case.entries} - retrofit.built(case).keys()
    shapes = {n: q.moves for n, q in case.vocabulary.items() if q.moves and q.table in new}
    return {surface.size: (0.0, math.inf) for surface in moved} | (
        shapes if "optimize.power_price" in case.numbers else {}
    )


def _freedoms(case: Definition, held: Sequence[Quantity]) -> Bounds:
    """What to vary, within the bounds that the case, the quantity itself and what is built set."""
    known, surfaces = case.vocabulary, outline.surfaces(case.layout)
    left_alone = {surface.group for surface in surfaces if retrofit.leaves(case, surface)}
    vary = {
        n: ends for n, ends in (case.goal.vary or default_freedoms(case)).items() if known[n].group not in left_alone
    }
    for quantity in held:
        alike = [name for name in vary if quantity.group and known[name].group == quantity.group]
        for name in [quantity.name] if quantity.name in vary else alike[:1]:
            del vary[name]
    if not vary and not held:
        raise InputError("there is nothing to optimise; name the quantities and their bounds under [optimize.vary]")
    built = {surface.size: case.numbers.get(surface.existing, 0) for surface in surfaces}
    for name, (low, high) in vary.items():
        vary[name] = low, high = max(low, known[name].low, built.get(name, -math.inf)), min(high, known[name].high)
        if low > high:
            raise InputError(f"[optimize.vary]: the bounds of {name} leave it no value; widen them")
    return vary


def _starts(case: Definition, vary: Bounds) -> dict[str, float]:
    """The case's own values, given or solved, brought within the bounds."""
    values, starts = case.numbers, {}
    if vary.keys() - values.keys():
        with contextlib.suppress(BagasseError):  # the freedoms may be all that it lacks
            values = solve_case(case).values | values
    for name, (low, high) in vary.items():
        middle = (low + high) / 2 if high - low < 1e5 else case.vocabulary[name].typical or 0.0
        starts[name] = min(max(values.get(name, middle), low), high)
    return starts


def _as_stated(case: Definition, held: Sequence[Quantity] = ()) -> tuple[Definition, Bounds]:
    """The case with its freedoms given at their starts, and their bounds."""
    vary = _freedoms(case, held)
    ready = changes.varying(retrofit.anchored(case), [*held, *(case.vocabulary[name] for name in vary)])
    return ready.giving(_starts(case, vary)), vary


def _by_sizes(case: Definition, vary: Bounds, own: Definition) -> tuple[Definition, Bounds]:
    """The same problem with the surfaces' sizes as its freedoms, so that any of them can vanish.

    The bounds on what settled those surfaces become limits. `own` is the case as it was typed.
    """
    known = case.vocabulary
    surfaces = [s for s in outline.surfaces(case.layout) if case.layout.has_sections or not s.is_section]
    settling = [name for name in vary if known[name].group in {surface.group for surface in surfaces}]
    settled = {swaps.slot(case.layout, name) for name in case.entries if name not in settling}
    sized = [surface for surface in surfaces if swaps.slot(case.layout, surface.size) not in settled]
    if len(sized) != len(settling) or {surface.size for surface in sized} == {*settling}:
        return case, vary
    sizes = {s.size: vary.get(s.size, (case.numbers.get(s.existing, 0.0), known[s.size].high)) for s in sized}
    limits = dict(case.goal.limits)
    for name in (name for name in settling if name not in sizes):
        limits[name] = (
            max(vary[name][0], limits.get(name, vary[name])[0]),
            min(vary[name][1], limits.get(name, vary[name])[1]),
        )
    starts = _starts(case if own.numbers.keys() >= vary.keys() else own, sizes)
    entries = {name: entry for name, entry in case.entries.items() if name not in settling}
    vary = {name: ends for name, ends in vary.items() if name not in settling} | sizes
    return replace(case, entries=entries, goal=replace(case.goal, limits=limits)).giving(starts), vary


def optimiser_of(case: Definition, held: Sequence[Quantity] = ()) -> Optimiser:
    """A case's optimiser. `held` are quantities that a sweep sets, point by point."""
    with blaming(case.source):
        return Optimiser(*_by_sizes(*_as_stated(case, held), case))


def _snapped(value: float, bounds: tuple[float, float]) -> float:
    return next((end for end in bounds if math.isclose(value, end, rel_tol=1e-6, abs_tol=1e-6)), value)


def _result(stated: Definition, vary: Bounds, optimiser: Optimiser, point: Points) -> Result:
    """At the optimum. Its case gives the freedoms as they were stated, unless a unit has vanished."""
    problem = optimiser.problem
    found = {q.name: float(q.kind.from_model(point.p[0, problem.place[q.name]])) for q in optimiser.quantities}
    at_best = replace(optimiser.case.giving(found), goal=replace(optimiser.goal, vary=optimiser.vary))
    result = result_of(at_best, problem, point.p, Outcome(point))
    if vary.keys() != found.keys() and not optimiser.vanished(point.p[0]):
        with contextlib.suppress(BagasseError):
            values = {name: _snapped(result[name], bounds) for name, bounds in vary.items()}
            again = solve_case(replace(stated.giving(values), goal=replace(stated.goal, vary=vary), optimising=True))
            if math.isclose(again[stated.goal.objective], result[stated.goal.objective], rel_tol=1e-7):
                return again
    return result


@locks.engine
def best_of(case: Definition, solver: str, fewer: Sequence[Mapping[str, float]] | None = None) -> Result:
    """The optimum. `fewer` are the freedoms at the optima with fewer units, where those are known already."""
    with blaming(case.source):
        stated, vary = _as_stated(case)
        optimiser = Optimiser(*_by_sizes(stated, vary, case))
    problem, goal = optimiser.problem, case.goal
    known = ({**optimiser.case.numbers, **values} for values in fewer or ())
    rows = [np.array([q.kind.to_model(values[q.name]) for q in optimiser.quantities]) for values in known]
    best, why_not = optimiser.solve(problem.parameters(optimiser.case)[0], solver, rows or None)
    if why_not:
        raise InfeasibleError(f"{case.source}: {why_not}")
    point = best.point
    result = _result(stated, vary, optimiser, point)
    result.warnings.extend([_ON_A_CORNER] * best.is_on_corner)
    given = definition_of(result.case).numbers
    varied = {name: given.get(name, result[name]) for name in vary}
    optimum = {
        "objective": goal.objective,
        "sense": "maximize" if goal.maximize else "minimize",
        "value": result[goal.objective],
        "varied": varied,
        "binding": binding(optimiser, best),
    }
    held = {*stated.entries, *goal.limits}
    result.warnings.extend(str(drift.message) for drift in problem.assembly.drifts if held.isdisjoint(drift.names))
    result.warnings.extend(frozen_losses.warnings(problem.assembly, vary))
    result.warnings.extend(costs.unpriced(case.layout, goal.objective, vary))
    starts = {s.table: (optimiser.case.numbers.get(s.size), s.size) for s in outline.surfaces(case.layout)}
    grown = [table for table, (start, size) in starts.items() if start is not None and result[size] > 1.01 * start]
    result.warnings.extend(unrated.without_draught(case.layout, case.numbers, grown))
    result.warnings.extend(
        unrated.without_hot_air(case.layout, optimiser.vanished(point.p[0]), result["fuel.moisture"])
    )
    if retrofit.is_retrofit(case):
        before = retrofit.baseline(case)
        optimum["retrofit"] = retrofit.gain(before, result)
        result.warnings.extend(retrofit.unlike_duty(before, result))
        result.warnings.extend(retrofit.not_from_surface(retrofit.anchored(case), before, result, varied))
    return replace(result, optimum=optimum, origins=result.origins | dict.fromkeys(vary, "optimised"))


def optimize(case: Case, solver: str = "auto") -> Result:
    """The best design by the case's `[optimize]` table. `result.case` is the case at the optimum."""
    result = best_of(definition_of(case), solver)
    result.warnings.extend(retrofit.omissions(definition_of(case)))
    return result


@locks.engine
def slices(result: Result) -> dict[str, tuple[Array, Array, Array]]:
    """For each freedom of an optimum: values round it, the objective there, and whether the limits hold."""
    optimiser = Optimiser(*_as_stated(definition_of(result.case)))
    problem, cuts = optimiser.problem, {}
    for name, (low, high) in optimiser.vary.items():
        best = optimiser.case.numbers[name]
        reach = min((high - low) / 8, max(abs(best) / 2, 50.0))
        values = np.union1d(np.linspace(max(low, best - reach), min(high, best + reach), 61), [best])
        points = problem.first_try(problem.parameters(optimiser.case, {name: values}, len(values)))
        objective = points.verdict.values[:, problem.judge.names.index(optimiser.goal.objective)]
        allowed = np.array([design.is_allowed for design in optimiser.judged(points)])
        cuts[name] = values, np.where(points.verdict.solved, objective, np.nan), allowed
    return cuts
