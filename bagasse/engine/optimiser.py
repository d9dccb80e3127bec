"""Ipopt moves some of a case's givens, within its limits, on the same model."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import combinations

import numpy as np

from bagasse import locks
from bagasse.engine import corners
from bagasse.engine.design import SLACK, TIE, Design, Designs
from bagasse.engine.inverse.outcome import Outcome
from bagasse.engine.problem import Points
from bagasse.modelling.quantities import Role
from bagasse.solving import executable
from bagasse.solving.ipopt import Freedom
from bagasse.solving.kernel import Array

_NEAR = 0.05  # a miss by less than this may have been circling an optimum
_STARTS = 3  # of which the case's own and the best others start Ipopt
_EVERY_SET = 4  # with more units that may vanish, they are taken out one at a time


class Optimiser(Designs):
    """Finds the best of them: by Ipopt from several starts, with each unit taken out, and round any corner."""

    def _descend(self, start: Design, solver: str, reach: float = np.inf) -> tuple[Design, bool]:
        """One run of Ipopt, moving each freedom by at most `reach` of itself. A unit that is gone stays gone."""
        x, p = start.point.x[0], start.point.p[0]
        gone, values = self.vanished(p), p[self.places]
        room = np.where(
            np.isin(self.places, [self.sizes[table] for table in gone]), 0.0, reach * np.maximum(np.abs(values), 1e-2)
        )
        lifted = frozenset(index for index, limit in enumerate(self.limits) if limit.owner in gone)
        freedom = Freedom(
            np.maximum(self.lower, values - room), np.minimum(self.upper, values + room), np.zeros(len(values)), lifted
        )
        x, moved, optimal = executable.route(solver, self.program)(x, p, freedom)
        moved[self.places] = self.snapped(moved[self.places])
        return self.judged(self.problem.from_start(x[None], moved[None]))[0], optimal

    def _from_starts(self, starts: list[Design], solver: str, enough: int) -> tuple[Design | None, list[Design]]:
        """The best optimum from `enough` of these starts, or from more if those give none; and the misses."""
        best, misses = None, []
        for attempt, start in enumerate(starts[: 2 * enough]):
            if attempt >= enough and best:
                break
            found, optimal = self._descend(start, solver)
            if optimal and found.is_allowed:
                best = found if found.beats(best) else best
            else:
                misses.append(found)
        promising = [
            d for d in (*misses, *starts) if d.shortfall < _NEAR and (not best or d.objective < best.objective)
        ]
        if misses and promising:
            best = corners.improved(self, promising, best)
        return best, misses

    def _without(self, tables: Collection[str], like: Design, solver: str) -> Design | None:
        """The optimum with these units gone too."""
        p = like.point.p[0]
        stays = ~np.isin(self.places, [self.sizes[table] for table in tables])
        values = np.vstack([p[self.places], self.spread(p[self.places])[:15]])
        starts = sorted(self.at(p, values * stays), key=lambda design: (design.shortfall, design.objective))
        if not stays.any():
            return starts[0]
        return self._from_starts([start for start in starts if start.shortfall < np.inf], solver, 1)[0]

    def _with_fewer(self, best: Design | None, start: Design, solver: str) -> Design | None:
        """Take units out. With concave costs each absence is an optimum of its own, which Ipopt would not find."""
        units = [surface.table for surface in self.removable if not surface.is_section]
        whole = best if best and not self.vanished(best.point.p[0]) else start
        counts = range(1, len(units) + 1) if len(units) <= _EVERY_SET else ()
        for tables in (tables for count in counts for tables in combinations(units, count)):
            if (found := self._without(tables, whole, solver)) and found.beats(best, TIE):
                best = found
        left = [surface.table for surface in self.removable if surface.is_section or not counts]
        while left:
            left = [table for table in left if not best or table not in self.vanished(best.point.p[0])]
            tried = (self._without([table], best or start, solver) for table in left)
            if not (better := [found for found in tried if found and found.beats(best, TIE)]):
                break
            best = min(better, key=lambda design: design.objective)
        return best

    def _crept(self, design: Design, solver: str) -> Design:
        """Downhill in short steps, from a design that Ipopt's long ones left for a worse one."""
        for _ in range(10):
            found, optimal = self._descend(design, solver, reach=0.4)
            if not found.beats(design, -TIE):
                is_settled = optimal and found.beats(design, 1e3 * TIE)
                return design if is_settled else corners.improved(self, [design], design) or design
            design = found
        return design

    @locks.engine
    def solve(self, p: Array, solver: str, fewer: Iterable[Array] | None = None) -> tuple[Design, str]:
        """The best optimum from several starts; or the nearest miss, and why it is one.

        `fewer` are the freedoms' values at the optima with fewer units, where the caller has them already.
        """
        own, *others = tried = self.at(p, np.vstack([p[self.places], self.spread(p[self.places])]))
        others.sort(key=lambda design: (design.shortfall, design.objective))
        best, misses = self._from_starts([own, *others] if own.shortfall < np.inf else [*others, own], solver, _STARTS)
        if fewer is None:
            best = self._with_fewer(best, own if own.shortfall < np.inf else others[0], solver)
        for values in fewer or ():
            (found,) = self.at(p, values[None])
            best = found if found.beats(best, TIE) else best
        nearest = min([*tried, *misses], key=lambda design: design.shortfall)
        if not best and fewer is None and SLACK <= nearest.shortfall < np.inf:
            nearest = corners.searched(self, [each for each in (*tried, *misses) if each.shortfall < np.inf], 80)
            best = self._from_starts([nearest], solver, 1)[0] if nearest.is_allowed else None
        if not best:
            return nearest, self._why_not(nearest.point) + ("" if nearest.is_allowed else self._missed_as_built(p))
        for design in (own, others[0]):
            best = self._crept(design, solver) if design.beats(best, -TIE) else best
        if not best.is_on_corner and corners.has_level_limit(self, tried, best):
            best = corners.improved(self, [best], best) or best
        return replace(best, point=self._tidied(best.point, p)), ""

    def _tidied(self, point: Points, own: Array) -> Points:
        """A unit that is gone keeps the shape that the case gave it, not that of whichever start won."""
        gone = self.vanished(point.p[0])
        idle = [at for q, at in zip(self.quantities, self.places, strict=True) if q.table in gone and q.moves]
        if not idle:
            return point
        p = point.p.copy()
        p[0, idle] = own[idle]
        again = self.problem.from_start(point.x, p)
        return again if again.verdict.solved[0] else point

    def _missed_as_built(self, p: Array) -> str:
        is_size = np.array([Role.SIZE in quantity.role for quantity in self.quantities], dtype=bool)
        if not (self.lower[is_size] > 0).any():
            return ""
        built = self.lower * 1.001  # as it was typed, it may be rounded down from whole rows
        point = self.at(p, np.where(is_size, built, p[self.places])[None])[0].point
        missed = self.missed(point) if point.verdict.solved[0] else ""
        return f". With each surface at its least size, it already misses {missed}" * bool(missed)

    def _why_not(self, point: Points) -> str:
        if not point.verdict.solved[0]:
            reason = self.problem.judge.reason(point.verdict, 0, self.problem.judge.details(point.x, point.p)[0])
            return f"no physical optimum was found within the bounds. At the nearest design, {reason}"
        if missed := self.missed(point):
            return f"no design was found within all the limits. The nearest that was tried misses {missed}"
        return f"no optimum of {self.goal.objective} was found; narrow the bounds of what varies, or start elsewhere"

    def solve_each(self, p: Array, solver: str) -> Outcome:
        """The optimum of each row, and the reasons for those that have none."""
        found = [self.solve(row, solver) for row in p]
        points = self.problem.judged(*(np.vstack([getattr(best.point, part) for best, _ in found]) for part in "xp"))
        reasons = {row: why for row, (_, why) in enumerate(found) if why}
        points.verdict.solved[list(reasons)] = False
        return Outcome(points, reasons)
