"""Solved points, and the search among them for solutions that were missed and for second ones."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.engine.inverse import roots
from bagasse.engine.inverse.forward import Forward
from bagasse.engine.problem import Points, Problem
from bagasse.solving.kernel import Array

_SAMPLED = 12  # like rows of a block that are searched; if that finds anything, all are


@dataclass
class Outcome:
    """Solved points, with what the checks alone cannot say of them, by row."""

    points: Points
    reasons: dict[int, str] = field(default_factory=dict)  # in place of the checks'
    singular: set[int] = field(default_factory=set)  # whose givens do not determine them
    second: dict[int, str] = field(default_factory=dict)  # the warning that another solution exists
    excused: dict[int, str] = field(default_factory=dict)  # that of an estimate just outside its range
    unsearched: set[int] = field(default_factory=set)  # that fail as others do, for which a search was in vain

    def reason(self, problem: Problem, row: int, details: Array) -> str:
        reason = self.reasons.get(row) or problem.judge.reason(self.points.verdict, row, details)
        return reason + " (from one start only; `run` this point for a full search)" * (row in self.unsearched)


def _is_elsewhere(case: Definition, forward: Forward, point: Points, found: Points) -> bool:
    """Whether another solution is nearer to the values that the case had for what it frees."""
    had = [case.entries[q.name].start if q.name in case.entries else None for q in forward.freed]
    if None in had:
        return False
    own, best = (np.abs(forward.freed_values(each)[0] - np.array(had)).sum() for each in (point, found))
    return bool(best < 0.99 * own)


def _search(case: Definition, forward: Forward, outcome: Outcome, row: int, solver: str) -> None:
    """Look for all the solutions of one row, and enter what comes of it."""
    points, problem = outcome.points, forward.swapped
    found = roots.search(forward, points.p[row], forward.anchors(case))
    if found.is_singular:
        outcome.singular.add(row)
        points.verdict.solved[row] = False
    elif found.found and (
        not points.verdict.solved[row] or _is_elsewhere(case, forward, points.take([row]), found.found)
    ):
        points.put(np.array([row]), problem.from_start(found.found.x[:1], found.found.p[:1], solver))
    if points.verdict.solved[row]:
        if second := roots.others(forward, points.take([row]), found):
            outcome.second[row] = second
    elif found.reason:
        needed = points.verdict.converged[row] and problem.judge.impossible_input(points.verdict.values[row])
        outcome.reasons[row] = found.reason + f". To meet it, {needed}" * bool(needed and not found.is_singular)


def _sample_then_all(rows: Array, search: Callable[[int], None], is_fruitful: Callable[[Array], object]) -> list[int]:
    """Search a sample of the rows, and the rest if that was fruitful. Returns those that are left."""
    sample = rows[np.linspace(0, len(rows) - 1, min(len(rows), _SAMPLED)).astype(int)]
    for row in sample.tolist():
        search(row)
    rest: list[int] = np.setdiff1d(rows, sample).tolist()
    if not is_fruitful(sample):
        return rest
    for row in rest:
        search(row)
    return []


def search(case: Definition, forward: Forward, outcome: Outcome, solver: str) -> None:
    """Look for second solutions of the solved rows, and for any of the failed ones, those that fail alike together."""
    verdict, alike = outcome.points.verdict, dict[bytes, list[int]]()

    def one(row: int) -> None:
        _search(case, forward, outcome, row, solver)

    solved = np.setdiff1d(np.flatnonzero(verdict.solved), np.array(list(outcome.excused), dtype=int))
    _sample_then_all(solved, one, lambda _: bool(outcome.singular or outcome.second))
    for row in np.flatnonzero(verdict.doubtful & ~verdict.solved).tolist():
        if row not in outcome.singular:
            failed = verdict.broken[row] & forward.swapped.judge.fatal
            alike.setdefault(failed.tobytes() if verdict.converged[row] else b"", []).append(row)
    for rows in alike.values():
        outcome.unsearched.update(_sample_then_all(np.array(rows), one, lambda sample: verdict.solved[sample].any()))
