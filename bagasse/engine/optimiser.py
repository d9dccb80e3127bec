"""Find the best design of a case, by moving some of its inputs within its limits.

Ipopt goes downhill from a start to the nearest optimum, which may not be the best optimum. So:

1. Designs spread over the bounds are solved, and Ipopt starts from the case's own and the best others.
2. Ipopt runs again with units removed, because a boiler without a unit has an optimum of its own.
3. Where Ipopt fails on a corner of the model, the direct search of `corners` takes over.

In this module, `p` is a row of all the model's parameters, and `inputs` are the varied ones among them.

A design is one choice of the varied inputs. Its shortfall is its largest miss of a limit. A lower objective is
better. A unit is removed by giving it a size of zero. At a corner of the model a slope jumps, as where a spray
shuts. `a.beats(b, TIE)` lets design a win a tie, and with `-TIE` it must be clearly better than b.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from bagasse import locks
from bagasse.engine import corners
from bagasse.engine.design import SLACK, TIE, Design, Designs
from bagasse.engine.inverse.outcome import Outcome
from bagasse.engine.problem import Points
from bagasse.messages import N_, Level, Message, Name, Template
from bagasse.modelling.quantities import Role
from bagasse.solving import executable
from bagasse.solving.ipopt import Freedom
from bagasse.solving.kernel import Array

_NEAR_MISS = 0.05  # with a smaller shortfall, Ipopt may have been circling an optimum
_IPOPT_STARTS = 3
_TRIALS_WITHOUT_UNIT = 15  # designs among which a start is chosen once a unit is removed
_MOST_UNITS_FOR_ALL_SETS = 4  # with more removable units, they are removed one at a time
_LEAST_INPUT_SIZE = 1e-2  # an input near zero moves as if it had this size
_SHORT_STEP = 0.4  # of each input's value
_MOST_SHORT_STEPS = 10
_SAME_OPTIMUM = 1e3 * TIE  # of the objective
_ROUNDS_TO_MEET_LIMITS = 80  # of the direct search, when Ipopt finds no design within the limits
_JUST_ABOVE_BOUND = 1.001  # an existing size, as it was typed, may be rounded down from whole rows of tubes

_NO_PHYSICAL_DESIGN = Template(
    "no-physical-design",
    Level.PLANT,
    N_(
        "No design within the bounds ({optimize.vary:key}) is physically possible. Widen the bounds, or correct the "
        "following fault, which the nearest design has: {reason}"
    ),
)
_LIMITS_NOT_MET = Template(
    "no-design-within-limits",
    Level.PLANT,
    N_(
        "No design was found that meets all the limits. Ease a limit, or widen the bounds ({optimize.vary:key}). "
        "The nearest design misses these limits: {missed}"
    ),
)
_MISSED_AT_LEAST_SIZE = Template(
    "limits-missed-at-least-size",
    Level.PLANT,
    N_("{reason} Even with each surface at its smallest allowed size, the boiler misses these limits: {missed}"),
)
_NO_OPTIMUM = Template(
    "no-optimum-found",
    Level.MODEL,
    N_(
        "No optimum of the {objective} was found. "
        "Narrow the bounds ({optimize.vary:key}), or give the varied inputs other values to start from."
    ),
)


def _merit(design: Design) -> tuple[float, float]:
    """Rank designs by how nearly they meet the limits, and then by their objective."""
    return design.shortfall, design.objective


def _is_physical(design: Design) -> bool:
    """Say whether a design solves and passes the physical checks. It may still miss a limit."""
    return design.shortfall < np.inf


class Optimiser(Designs):
    """Finds the best of a case's designs. In each method, `solver` is "auto" or an Ipopt executable."""

    @locks.engine
    def solve(self, p: Array, solver: str, fewer: Iterable[Array] | None = None) -> tuple[Design, Message | None]:
        """Return the best design and None. If there is no optimum, return the nearest miss and the reason.

        A caller may already know the optima of this boiler with some units removed. It then passes their varied
        inputs as `fewer`, and step 2 is skipped.
        """
        trials = self.at(p, np.vstack([p[self.places], self.spread(p[self.places])]))
        own = trials[0]  # the design as the case gives it
        others = sorted(trials[1:], key=_merit)
        starts = [own, *others] if _is_physical(own) else [*others, own]
        best, misses = self._best_from(starts, solver, _IPOPT_STARTS)

        if fewer is None:
            best = self._best_with_fewer_units(best, starts[0], solver)
        else:
            best = self._best_with_known_optima(best, p, fewer)

        if best is None:
            attempts = [*trials, *misses]
            nearest = min(attempts, key=lambda design: design.shortfall)
            # Ipopt found no optimum. If the nearest design is physical but misses a limit, search without slopes.
            if fewer is None and SLACK <= nearest.shortfall < np.inf:
                best, nearest = self._search_within_limits(attempts, solver)
            if best is None:
                return nearest, self._why_no_optimum(nearest, p)

        # If a start is better than the optimum, Ipopt has jumped past a better optimum near that start.
        for start in (own, others[0]):
            if start.beats(best, -TIE):
                best = self._descend_in_short_steps(start, solver)
        # Ipopt may also stop early on a limit whose margin has no slope.
        if not best.is_on_corner and corners.has_level_limit(self, trials, best):
            best = corners.improved(self, [best], best) or best
        return replace(best, point=self._with_own_shapes(best.point, p)), None

    def solve_each(self, p: Array, solver: str) -> Outcome:
        """Find the optimum for each row of parameters, with a reason for each row that has none."""
        optima = []
        reasons = {}
        for row, parameters in enumerate(p):
            design, reason = self.solve(parameters, solver)
            optima.append(design.point)
            if reason is not None:
                reasons[row] = reason
        all_x = np.vstack([point.x for point in optima])
        all_p = np.vstack([point.p for point in optima])
        points = self.problem.judged(all_x, all_p)
        points.verdict.solved[list(reasons)] = False
        return Outcome(points, reasons)

    def _is_size_of(self, units: Collection[str]) -> Array:
        """Mark the varied inputs that are the sizes of these units."""
        return np.isin(self.places, [self.sizes[unit] for unit in units])

    def _descend(self, start: Design, solver: str, reach: float = np.inf) -> tuple[Design, bool]:
        """Run Ipopt once. Return the design where it stops, and whether Ipopt calls that an optimum.

        Each input moves by at most `reach` times its own value. A removed unit stays removed.
        """
        x = start.point.x[0]
        p = start.point.p[0]
        inputs = p[self.places]
        removed_units = self.vanished(p)
        room = reach * np.maximum(np.abs(inputs), _LEAST_INPUT_SIZE)
        room[self._is_size_of(removed_units)] = 0.0
        dropped_limits = frozenset(index for index, limit in enumerate(self.limits) if limit.owner in removed_units)
        freedom = Freedom(
            lower=np.maximum(self.lower, inputs - room),
            upper=np.minimum(self.upper, inputs + room),
            stiffness=np.zeros(len(inputs)),
            dropped_margins=dropped_limits,
        )

        run_ipopt = executable.route(solver, self.program)
        new_x, new_p, is_optimal = run_ipopt(x, p, freedom)
        new_p[self.places] = self.snapped(new_p[self.places])
        (design,) = self.judged(self.problem.from_start(new_x[None], new_p[None]))
        return design, is_optimal

    def _best_from(self, starts: list[Design], solver: str, runs: int) -> tuple[Design | None, list[Design]]:
        """Run Ipopt from each of the first `runs` starts. If none gives an optimum, try up to `runs` more.

        Where a run fails close to the limits, a direct search continues from there. Return the best optimum or
        None, and the misses: the designs where Ipopt failed.
        """
        best = None
        misses = []
        for attempt, start in enumerate(starts[: 2 * runs]):
            if attempt >= runs and best is not None:
                break
            design, is_optimal = self._descend(start, solver)
            if not is_optimal or not design.is_allowed:
                misses.append(design)
            elif design.beats(best):
                best = design
        if not misses:
            return best, misses

        promising = [design for design in (*misses, *starts) if design.shortfall < _NEAR_MISS]
        if best is not None:
            promising = [design for design in promising if design.objective < best.objective]
        if promising:
            best = corners.improved(self, promising, best)
        return best, misses

    def _best_without(self, units: Collection[str], like: Design, solver: str) -> Design | None:
        """Remove these units from the design `like`, and find the optimum of the boiler that is left."""
        p = like.point.p[0]
        is_removed = self._is_size_of(units)
        inputs = np.vstack([p[self.places], self.spread(p[self.places])[:_TRIALS_WITHOUT_UNIT]])
        inputs[:, is_removed] = 0.0
        trials = sorted(self.at(p, inputs), key=_merit)
        if is_removed.all():  # nothing is left to vary
            return trials[0]
        starts = [trial for trial in trials if _is_physical(trial)]
        best, _ = self._best_from(starts, solver, runs=1)
        return best

    def _best_with_fewer_units(self, best: Design | None, start: Design, solver: str) -> Design | None:
        """Try the boiler with units removed, and return the best of those designs and `best`.

        The first square metres of a surface cost the most. So "no surface" is an optimum of its
        own, which Ipopt would not reach from a large surface.
        """
        # A few recovery units are tried in every combination. The sections of the steam generator, such as the bank,
        # are always tried one at a time.
        units = [surface.table for surface in self.removable if not surface.is_section]
        if 0 < len(units) <= _MOST_UNITS_FOR_ALL_SETS:
            best = self._remove_every_set(units, best, start, solver)
            remaining = [surface.table for surface in self.removable if surface.is_section]
        else:
            remaining = [surface.table for surface in self.removable]
        return self._remove_one_at_a_time(remaining, best, start, solver)

    def _remove_every_set(self, units: Sequence[str], best: Design | None, start: Design, solver: str) -> Design | None:
        """Try removing each combination of these units. Return the best of those designs and `best`."""
        with_all_units = start
        if best is not None and not self.vanished(best.point.p[0]):
            with_all_units = best
        for count in range(1, len(units) + 1):
            for removed in combinations(units, count):
                candidate = self._best_without(removed, with_all_units, solver)
                if candidate is not None and candidate.beats(best, TIE):
                    best = candidate
        return best

    def _remove_one_at_a_time(
        self, units: Sequence[str], best: Design | None, start: Design, solver: str
    ) -> Design | None:
        """Remove the unit whose removal gains the most, and repeat until no removal gains anything."""
        while True:
            if best is not None:
                already_removed = self.vanished(best.point.p[0])
                units = [unit for unit in units if unit not in already_removed]
            better = []
            for unit in units:
                candidate = self._best_without([unit], best or start, solver)
                if candidate is not None and candidate.beats(best, TIE):
                    better.append(candidate)
            if not better:
                return best
            best = min(better, key=lambda design: design.objective)

    def _best_with_known_optima(self, best: Design | None, p: Array, optima: Iterable[Array]) -> Design | None:
        """Compare `best` with some optima that are already known, and return the winner.

        Each of `optima` is a row of values for the varied inputs.
        """
        for inputs in optima:
            (candidate,) = self.at(p, inputs[None])
            if candidate.beats(best, TIE):
                best = candidate
        return best

    def _search_within_limits(self, attempts: list[Design], solver: str) -> tuple[Design | None, Design]:
        """Search directly for a design within the limits, and run Ipopt from it.

        Return the optimum, if there is one, and the design that the search ended on.
        """
        starts = [design for design in attempts if _is_physical(design)]
        nearest = corners.searched(self, starts, _ROUNDS_TO_MEET_LIMITS)
        if not nearest.is_allowed:
            return None, nearest
        best, _ = self._best_from([nearest], solver, runs=1)
        return best, nearest

    def _descend_in_short_steps(self, design: Design, solver: str) -> Design:
        """Improve a design by runs of Ipopt that may each move the inputs only a little.

        This is for a start from which an unrestricted run ended at a worse design. If a short run neither
        improves the design nor confirms it as an optimum, a direct search takes over.
        """
        for _ in range(_MOST_SHORT_STEPS):
            candidate, is_optimal = self._descend(design, solver, reach=_SHORT_STEP)
            if candidate.beats(design, -TIE):
                design = candidate
            elif is_optimal and candidate.beats(design, _SAME_OPTIMUM):
                return design
            else:
                return corners.improved(self, [design], design) or design
        return design

    def _with_own_shapes(self, point: Points, own_p: Array) -> Points:
        """Reset the tube shape of each removed unit to the values in `own_p`, the case's own parameters.

        The shape of a removed unit affects nothing, so the optimiser leaves it at a trial value.
        """
        removed_units = self.vanished(point.p[0])
        shape_places = []
        for quantity, place in zip(self.quantities, self.places, strict=True):
            if quantity.table in removed_units and quantity.moves:  # only an input of the shape has `moves`
                shape_places.append(place)
        if not shape_places:
            return point
        p = point.p.copy()
        p[0, shape_places] = own_p[shape_places]
        restored = self.problem.from_start(point.x, p)
        return restored if restored.verdict.solved[0] else point

    def _why_no_optimum(self, nearest: Design, p: Array) -> Message:
        """Say why there is no optimum, from the design that came nearest to the limits.

        If the boiler misses limits even with its surfaces at their smallest allowed sizes, say that too.
        """
        reason = self._fault_of(nearest.point)
        if nearest.is_allowed:
            return reason
        smallest = self._with_smallest_sizes(p)
        if smallest is None or not smallest.verdict.solved[0]:
            return reason
        missed = self.missed(smallest)
        if not missed:
            return reason
        return _MISSED_AT_LEAST_SIZE(reason=reason, missed=missed)

    def _fault_of(self, point: Points) -> Message:
        """Say what keeps the nearest design from being an optimum."""
        if not point.verdict.solved[0]:
            judge = self.problem.judge
            reason = judge.reason(point.verdict, 0, judge.details(point.x, point.p)[0])
            return _NO_PHYSICAL_DESIGN(reason=reason)
        missed = self.missed(point)
        if missed:
            return _LIMITS_NOT_MET(missed=missed)
        return _NO_OPTIMUM(objective=Name(self.goal.objective))

    def _with_smallest_sizes(self, p: Array) -> Points | None:
        """Solve the design with each varied size at its lower bound. Return None if all those bounds are zero."""
        is_size = np.array([Role.SIZE in quantity.role for quantity in self.quantities], dtype=bool)
        if not (self.lower[is_size] > 0).any():
            return None
        # Start just above each bound, because a typed size may be a little less than the whole rows that exist.
        inputs = np.where(is_size, self.lower * _JUST_ABOVE_BOUND, p[self.places])
        (design,) = self.at(p, inputs[None])
        return design.point
