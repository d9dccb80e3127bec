"""The outcome of solving a block of points, and the search of that block for missed solutions and second solutions.

A block is a group of points that are solved together, with one row each. The search is for a case that makes an
input "free" and gives a result in its place. `forward.swapped` is that case's problem, and `forward` is the
problem the other way round, which is easier to solve.

A `verdict` says whether each row has converged (the equations hold) and is solved (it is physical too). An
unsolved row is doubtful if another start might still solve it.
"""

from dataclasses import dataclass, field

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.engine.inverse import explanations, roots
from bagasse.engine.inverse.forward import Forward
from bagasse.engine.problem import Points, Problem
from bagasse.messages import N_, Level, Message, Template
from bagasse.solving.kernel import Array

_SAMPLE_SIZE = 12  # like rows that are searched first; the other rows are searched only if that finds something
_CLEARLY_NEARER = 0.99  # the ratio of distances below which another solution is preferred

_NOT_SEARCHED = Template(
    "point-not-searched",
    Level.PLANT,
    N_(
        "{reason} The solver tried this point from only one first guess. "
        "For a full search, solve this point alone with `bagasse run`."
    ),
)


@dataclass
class Outcome:
    """Points after solving, with what their checks cannot say of them. The dictionaries and sets are by row."""

    points: Points
    reasons: dict[int, Message] = field(default_factory=dict)  # for a failure, in place of the checks' reason
    undetermined: set[int] = field(default_factory=set)  # the given values leave a free input or a result open
    second_solutions: dict[int, Message] = field(default_factory=dict)  # the warning that another solution exists
    noisy_estimates: dict[int, Message] = field(default_factory=dict)  # the warning on an estimate just out of range
    unsearched: set[int] = field(default_factory=set)  # these fail like other rows, which were searched in vain

    def reason(self, problem: Problem, row: int, details: Array) -> Message:
        """Say why a row is not solved. `details` are the row's numbers that the checks' messages quote."""
        reason = self.reasons.get(row) or problem.judge.reason(self.points.verdict, row, details)
        if row in self.unsearched:
            return _NOT_SEARCHED(reason=reason)
        return reason


def search(case: Definition, forward: Forward, outcome: Outcome, solver: str) -> None:
    """Look for second solutions of the solved rows, and for any solution of the failed rows. Update `outcome`.

    A search is slow, so a sample of similar rows is searched first. The rest are searched only if the sample
    finds something.
    """
    verdict = outcome.points.verdict

    def search_rows(rows: list[int]) -> None:
        for row in rows:
            _search_row(case, forward, outcome, row, solver)

    # A row that was accepted with an estimate just outside its range is not searched.
    noisy_rows = np.array(list(outcome.noisy_estimates), dtype=int)
    sample, rest = _sample_and_rest(np.setdiff1d(np.flatnonzero(verdict.solved), noisy_rows))
    search_rows(sample)
    if outcome.undetermined or outcome.second_solutions:
        search_rows(rest)

    for rows in _similar_failures(forward, outcome):
        sample, rest = _sample_and_rest(np.array(rows))
        search_rows(sample)
        if verdict.solved[sample].any():
            search_rows(rest)
        else:
            outcome.unsearched.update(rest)


def _sample_and_rest(rows: Array) -> tuple[list[int], list[int]]:
    """Split rows into an evenly spaced sample and the rest."""
    places = np.linspace(0, len(rows) - 1, min(len(rows), _SAMPLE_SIZE)).astype(int)
    sample = rows[places]
    return sample.tolist(), np.setdiff1d(rows, sample).tolist()


def _similar_failures(forward: Forward, outcome: Outcome) -> list[list[int]]:
    """Sort the failed rows that may still have a solution into groups that fail in the same way.

    Rows that break the same fatal checks form a group. All the rows that did not converge form one more group.
    """
    verdict = outcome.points.verdict
    groups: dict[bytes | None, list[int]] = {}
    for row in np.flatnonzero(verdict.doubtful & ~verdict.solved).tolist():
        if row in outcome.undetermined:
            continue
        faults = None
        if verdict.converged[row]:
            faults = (verdict.broken[row] & forward.swapped.judge.fatal).tobytes()
        groups.setdefault(faults, []).append(row)
    return list(groups.values())


def _search_row(case: Definition, forward: Forward, outcome: Outcome, row: int, solver: str) -> None:
    """Look for all the solutions of one row, and update `outcome`.

    A failed row gets the best solution found, or else the reason why there is none. A solved row changes only
    if a solution is nearer to the free inputs' old values. It gets a warning if other solutions exist.
    """
    points = outcome.points
    verdict = points.verdict
    findings = roots.search(forward, points.p[row], forward.anchors(case))
    if findings.is_undetermined:
        outcome.undetermined.add(row)
        verdict.solved[row] = False
    elif findings.solutions is not None:
        best = findings.solutions.take([0])
        if not verdict.solved[row] or _is_nearer_to_old_values(case, forward, best, points.take([row])):
            points.put(np.array([row]), forward.swapped.from_start(best.x, best.p, solver))

    if verdict.solved[row]:
        warning = roots.second_solution(forward, points.take([row]), findings)
        if warning:
            outcome.second_solutions[row] = warning
    elif findings.reason:
        outcome.reasons[row] = findings.reason
        if verdict.converged[row] and not findings.is_undetermined:
            impossible = forward.swapped.judge.impossible_input(verdict.values[row])
            if impossible:
                outcome.reasons[row] = explanations.with_needed_value(findings.reason, *impossible)


def _is_nearer_to_old_values(case: Definition, forward: Forward, candidate: Points, current: Points) -> bool:
    """Say whether `candidate` is clearly nearer than `current` to the old values of the free inputs.

    An old value is the number that an input had before it was made "free". If any input had none, the answer is
    no.
    """
    old_values = [forward.old_value(case, quantity) for quantity in forward.freed]
    if None in old_values:
        return False

    def distance(point: Points) -> float:
        return float(np.abs(forward.freed_values(point)[0] - np.array(old_values)).sum())

    return distance(candidate) < _CLEARLY_NEARER * distance(current)
