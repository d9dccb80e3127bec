"""Refuse the points whose given values repeat each other, and so leave a result open.

For example, the steam flow fixes the heat that the water takes up. If the case gives every surface's part of that
heat too, then one part follows from the others. The case has the right number of values, but any fuel flow fits.
"""

import numpy as np

from bagasse.engine.inverse.outcome import Outcome
from bagasse.engine.problem import Points, Problem
from bagasse.flowsheets import outline
from bagasse.messages import N_, AllOf, AnyOf, Level, Message, Name, Template
from bagasse.modelling.quantities import Role
from bagasse.solving import singular
from bagasse.solving.kernel import Array

_TAKES_PART = 1e-6  # the least weight of a given value that is named
_STEP = 1e-6  # relative, along the direction that is left open
_MOVES = 1e-9  # the least relative change, over that step, of a result that is left open
_MOST_OFFERS = 3

_VALUES_REPEAT = Template(
    "given-values-repeat",
    Level.INPUT,
    N_(
        "The {names} repeat each other. One of these values follows from the others, by the boiler's balances. "
        "So the case has no single solution. Remove one of these values, and give the {offers} instead."
    ),
)
_SOME_VALUES_REPEAT = Template(
    "some-given-values-repeat",
    Level.INPUT,
    N_(
        "One of the given values follows from the others, by the boiler's balances. So the case has no single "
        "solution. Replace a surface's duty or its water temperature with its gas outlet temperature or its size."
    ),
)


def refuse(problem: Problem, outcome: Outcome) -> None:
    """Mark the rows whose given values repeat each other as undetermined, and give them their reason.

    Such a fault lies in which names are given, and all the rows share those. So the other rows are tested only if
    the first row has the fault, and a sweep is not slowed.
    """
    points = outcome.points
    if not points.x.size or not _repeat(problem, points.take([0]))[0]:
        return
    reason = _reason(problem, points.take([0]))
    for row in np.flatnonzero(_repeat(problem, points)).tolist():
        points.verdict.solved[row] = False
        outcome.undetermined.add(row)
        outcome.reasons[row] = reason


def _repeat(problem: Problem, points: Points) -> Array:
    """Say at which points the given values repeat each other.

    A failed point may be singular only because the solver went far astray. A free input may have reached a place
    where it has no more effect. In those two cases, the point's start must be singular too.
    """
    repeat = singular.is_singular(problem.newton, points.x, points.p)
    has_free_input = bool(problem.assembly.spec.free)
    unsure = np.flatnonzero(repeat & (has_free_input | ~points.verdict.solved))
    if len(unsure):
        p = points.p[unsure]
        repeat[unsure] = singular.is_singular(problem.newton, problem.system.start(p), p)
    return repeat


def _reason(problem: Problem, point: Points) -> Message:
    """Name the load and the surfaces' values that repeat each other, and some values to give instead."""
    assembly = problem.assembly
    vocabulary = assembly.vocabulary
    weights, direction = singular.repetition(problem.system, problem.newton, point.x[0], point.p[0])
    given = [name for name in vocabulary if name in assembly.spec.given and name in problem.place]
    taking_part = [name for name in given if weights[problem.place[name]] > _TAKES_PART]

    surface_groups = {surface.group for surface in outline.surfaces(assembly.spec.layout)}
    of_surfaces = [name for name in taking_part if vocabulary[name].group in surface_groups]
    names = [*vocabulary.having(Role.LOAD, taking_part), *of_surfaces]

    open_results = _moved_results(problem, point, direction)
    offers = []
    for name in of_surfaces:
        group = vocabulary[name].group
        alternatives = [other for other in vocabulary if other in open_results and vocabulary[other].group == group]
        offers += alternatives[:1]
    if len(names) < 2 or not offers:
        return _SOME_VALUES_REPEAT()
    return _VALUES_REPEAT(
        names=AllOf(Name(name) for name in names), offers=AnyOf(Name(name) for name in offers[:_MOST_OFFERS])
    )


def _moved_results(problem: Problem, point: Points, direction: Array) -> set[str]:
    """Return the names of the results that change as a point's unknowns move in a direction."""
    before = point.verdict.values[0]
    after = problem.judge(point.x + _STEP * direction, point.p).values[0]
    with np.errstate(all="ignore"):
        has_moved = np.abs(after - before) > _MOVES * np.abs(before)
    return {name for name, moved in zip(problem.judge.names, has_moved, strict=True) if moved}
