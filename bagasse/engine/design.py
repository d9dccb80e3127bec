"""The designs that an optimiser may choose among, and how each design stands against the limits.

The inputs that the optimiser moves are the varied inputs. `p` is one row of all the parameters.

A design is one choice of the varied inputs, with the boiler solved for it. A limit's margin is how far a design
is inside the limit, so a negative margin is a miss. A unit has vanished, or is removed, if its size is zero.
The "results' units" are those that users see, such as °C. The "model's units" are those of the equations, such
as K.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import casadi
import numpy as np

from bagasse import locks
from bagasse.cases.definition import Definition
from bagasse.engine.goal import Limit, limits_of, result_named
from bagasse.engine.problem import Points, problem_of
from bagasse.errors import InputError
from bagasse.flowsheets import outline
from bagasse.messages import N_, Level, Measure, Message, Sentences, Template
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Role
from bagasse.solving.ipopt import Program
from bagasse.solving.kernel import Array

SLACK = 1e-5  # by which a limit may be missed, in the model's units
TIE = 1e-9  # objectives that differ less, relative to their size, are equal; then the design with fewer units wins

_SCATTERED = 47  # trial designs, besides the case's own
_FAR_APART = 1e5  # bounds that are farther apart say nothing of where the optimum is
_ITERATIONS = 30  # of Newton's method, for a trial design
_ON_BOUND = 1e-7  # a value this near to a bound, absolutely or relatively, is on the bound
_LARGE_BOUND = 100  # an input that may be larger is a size, such as an area
_NO_SIZE = 1e-3  # a smaller size is zero
_MOST_MISSED = 4  # limits that one message lists

_SURPLUS_IN_OPTIMUM = Template(
    "optimum-of-reconciled-case",
    Level.INPUT,
    N_(
        "This case has more measurements than unknowns, so it cannot be optimised. "
        "Run `bagasse size` on this case first. Then optimise the sized case."
    ),
)
_LIMIT_MISSED = Template("limit-missed", Level.PLANT, N_("{limit} This limit is missed by {amount}."))
_LIMITS_MISSED = Template("limits-missed", Level.PLANT, N_("{limits}"))


@dataclass(frozen=True)
class Design:
    """One solved choice of the varied inputs."""

    point: Points
    objective: float  # the lower, the better
    shortfall: float  # the largest miss of a limit; infinite if the boiler is not physical
    is_on_corner: bool = False  # found without derivatives, where Ipopt could not converge

    @property
    def is_allowed(self) -> bool:
        """Whether the design is physical and keeps all its limits."""
        return self.shortfall < SLACK

    def beats(self, other: "Design | None", tie: float = 0.0) -> bool:
        """Say whether this design keeps its limits and has a lower objective than `other`, which may be None.

        `tie` decides near-equal cases. With 0.01, this design wins even if it is up to 1 % worse. With -0.01,
        it wins only if it is more than 1 % better.
        """
        if not self.is_allowed:
            return False
        if other is None:
            return True
        return self.objective < other.objective + tie * abs(other.objective)


class Designs:
    """A case that is compiled for an optimum.

    `vary` maps each varied input to its bounds, and the case gives each input's starting value. A
    surface whose size may fall to zero may vanish, and then its limits vanish with it.
    """

    @locks.engine
    def __init__(self, case: Definition, vary: Mapping[str, tuple[float, float]]) -> None:
        self.case = replace(case, optimising=True)
        self.goal = case.goal
        self.vary = vary
        self.problem = problem_of(self.case)
        problem = self.problem
        if problem.surplus:  # the case has more measurements than unknowns
            raise InputError(_SURPLUS_IN_OPTIMUM())

        # These have one entry for each varied input. The bounds are in the model's units.
        self.quantities = [case.vocabulary[name] for name in vary]
        self.places = [problem.place[name] for name in vary]
        self.lower = np.array([case.vocabulary[name].kind.to_model(low) for name, (low, _) in vary.items()])
        self.upper = np.array([case.vocabulary[name].kind.to_model(high) for name, (_, high) in vary.items()])

        sized = [surface for surface in outline.surfaces(case.layout) if surface.size in problem.place]
        self.sizes = {surface.table: problem.place[surface.size] for surface in sized}  # places among the parameters
        self.removable = [surface for surface in sized if self._may_vanish(surface)]

        objective = result_named(problem.assembly, self.goal.objective)
        if self.goal.maximize:
            objective = -objective
        self.all_limits = limits_of(self.case, problem.assembly, vary)
        margins = problem.system.column(limit.margin for limit in self.all_limits)
        self.limits = self._limits_that_can_move(margins)
        self._kernel = problem.system.kernel(margins, problem.system.column([objective]))
        self.program = Program(problem.system, self.places, objective, [limit.margin for limit in self.limits])

    def _may_vanish(self, surface: outline.Surface) -> bool:
        """Say whether the optimiser may remove a surface. It may if it varies the size, and the size may be zero."""
        if surface.size not in self.vary or Role.OPTIMISED not in surface.role:  # not a size that optima usually move
            return False
        smallest, _ = self.vary[surface.size]
        return smallest <= 0

    def _limits_that_can_move(self, margins: casadi.SX) -> list[Limit]:
        """List the limits whose margins depend on an unknown or a varied input. Ipopt gets only these."""
        system = self.problem.system
        moving = casadi.vertcat(system.x, *(system.p[place] for place in self.places))
        depends = casadi.which_depends(margins, moving, 1, True)
        return [limit for limit, can_move in zip(self.all_limits, depends, strict=True) if can_move]

    def vanished(self, p: Array) -> set[str]:
        """Return the units that have a size of zero."""
        return {table for table, place in self.sizes.items() if p[place] <= 0}

    def margins(self, points: Points) -> tuple[Array, Array]:
        """Return each point's margins on all the limits, and its objective. A vanished unit has infinite margins."""
        margins, objective = self._kernel(points.x, points.p)
        for index, limit in enumerate(self.all_limits):
            if limit.owner in self.sizes:
                has_vanished = points.p[:, self.sizes[limit.owner]] <= 0
                margins[has_vanished, index] = np.inf
        return margins, objective[:, 0]

    def judged(self, points: Points) -> list[Design]:
        """Turn solved points into designs. Each gets its objective, and its shortfall: its largest miss of a limit."""
        margins, objective = self.margins(points)
        largest_miss = np.maximum(-margins, 0).max(axis=1, initial=0)
        shortfall = np.nan_to_num(largest_miss, nan=np.inf)
        shortfall[~points.verdict.solved] = np.inf
        return [Design(points.take([row]), objective[row], shortfall[row]) for row in range(len(objective))]

    def at(self, p: Array, values: Array) -> list[Design]:
        """Solve one design for each row of `values` for the varied inputs. The other inputs come from `p`."""
        parameters = np.tile(p, (len(values), 1))
        parameters[:, self.places] = values
        start = self.problem.system.start(parameters)
        return self.judged(self.problem.from_start(start, parameters, iterations=_ITERATIONS))

    def spread(self, start: Array) -> Array:
        """Return rows of trial values for the varied inputs, scattered between their bounds.

        If an input's bounds are far apart, its trials lie between 0.1 and about 3 times its value in `start`.
        """
        shares = np.random.default_rng(0).random((_SCATTERED, len(self.places)))
        width = self.upper - self.lower
        is_narrow = width < _FAR_APART
        between_bounds = self.lower + shares * np.where(is_narrow, width, 0.0)
        near_start = np.maximum(np.abs(start), 1.0) * 10 ** (1.5 * shares - 1)
        values = np.where(is_narrow, between_bounds, near_start)
        return np.asarray(np.clip(values, self.lower, self.upper))

    def snapped(self, values: Array) -> Array:
        """Move each value that is almost on a bound onto that bound, because Ipopt stops just short of it."""
        for bound in (self.lower, self.upper):
            # An input that runs from zero to a large bound is a size, such as an area. A tiny size counts as zero.
            is_zero_size = (bound == 0) & (self.upper > _LARGE_BOUND)
            is_relatively_near = np.isclose(values, bound, rtol=_ON_BOUND, atol=np.where(is_zero_size, _NO_SIZE, 0.0))
            is_absolutely_near = np.isclose(values, bound, rtol=0, atol=_ON_BOUND)
            values = np.where(is_relatively_near | is_absolutely_near, bound, values)
        return values

    def missed(self, point: Points) -> Message | None:
        """State the first few limits that one point misses, each with the amount. Return None if it misses none."""
        margins, _ = self.margins(point)
        misses = []
        for limit, margin in zip(self.all_limits, margins[0], strict=True):
            if margin < -SLACK:
                amount = Measure(float(-margin / limit.kind.scale), kinds.difference_of(limit.kind))
                misses.append(_LIMIT_MISSED(limit=limit.label, amount=amount))
        if not misses:
            return None
        return _LIMITS_MISSED(limits=Sentences(misses[:_MOST_MISSED]))
