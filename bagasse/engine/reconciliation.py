"""Reconcile readings that are more than the model needs, and test the instruments by their corrections.

Such readings never agree exactly. Each is corrected as little as possible, so that all the balances
close. "As little as possible" means the least chi-square: the sum of the squared corrections, each
in standard deviations of its own reading.

Two tests follow. If chi-square is too large, some reading is wrong. A reading's score is its
correction over the standard deviation of that correction, and the largest score points to the
wrong reading.

In this module, `read` holds the parameters as they were read, with one row a point. A `report` is
the dictionary that `report_of` returns, which becomes `Result.reconciliation`.

A point is one set of readings. Its `p` holds the parameters after correction, and `measurements.places` says
which of them are readings. A problem's `surplus` is its number of spare readings. A point's `verdict` says
whether its equations hold and its boiler is physical. A gross error is a reading that is wrong by far more than
its ±.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from bagasse.engine.measurements import COVERAGE, Measurements
from bagasse.engine.problem import Points, Problem
from bagasse.flowsheets import outline
from bagasse.messages import N_, AllOf, AnyOf, Level, Message, Name, Sentences, Template
from bagasse.solving import executable
from bagasse.solving.ipopt import Freedom, Program
from bagasse.solving.kernel import Array
from bagasse.solving.least_squares import LeastSquares
from bagasse.solving.newton import Newton

Report = dict[str, Any]

_FEW_ROWS = 16  # Ipopt solves this many rows sooner than Newton's method is compiled
_MOST_ROWS_REEXAMINED = 16  # in a block, since each takes one run of Ipopt for every reading
_NEWTON_ITERATIONS = 20
_FALSE_ALARMS = 0.05  # the share of sound points that fail the test of chi-square
_FALSE_BLAME = 0.025  # the share of sound points that fail the test of the largest score
_CLEARING_ODDS = 100  # an instrument is cleared when another explains the readings this much better
_CLEARING_GAP = 2 * np.log(_CLEARING_ODDS)  # the same odds, as a difference of chi-square or of squared scores
_GROSS_ERROR = 10.0  # times the limit of chi-square
_IGNORED_WEIGHT = 1e-5  # of a reading that is left out, relative to its usual weight
_NO_REDUNDANCY = 1e-8  # with less, the other readings say nothing of a reading
_SCORE_DECIMALS = 4  # in a table of rows, so that rounding errors do not order the suspects whose scores are equal
_CAUGHT_95_IN_100 = 1.645  # a score that is expected this far above its limit passes the limit 95 times in 100
# A reading is weakly checked, or unchecked, if an error of so many standard deviations would often pass unseen.
_WEAKLY_CHECKED_ABOVE = 6.0
_UNCHECKED_ABOVE = 1000.0

_READINGS_DISAGREE = Template(
    "readings-disagree",
    Level.INPUT,
    N_(
        "The readings disagree with each other by more than their ± allows. "
        "The wrong reading is most likely the {suspects}. Check the instrument, the typed value and its ±."
    ),
    brief="the measurements disagree beyond their uncertainties",
)
_READINGS_UNCHECKED = Template(
    "readings-unchecked",
    Level.INPUT,
    N_("The other readings cannot show an error in the {names}. Calibrate each such instrument separately."),
)
_READINGS_WEAKLY_CHECKED = Template(
    "readings-weakly-checked",
    Level.INPUT,
    N_(
        "For some instruments, the other readings can show only a large error. {errors} Calibrate each such "
        "instrument separately."
    ),
)
_READINGS_UNCHECKED_AND_WEAKLY_CHECKED = Template(
    "readings-unchecked-and-weakly-checked",
    Level.INPUT,
    N_("The other readings cannot show an error in the {names}. {errors} Calibrate each such instrument separately."),
)
_UNSEEN_ERROR = Template(
    "error-could-pass-unseen",
    Level.INFO,
    N_("An error of {multiple:.0f} times the ± could pass unseen in the {name}."),
)


class _Disagreement(Message):
    """The warning that readings disagree. Unlike other warnings, it names its suspects in a table of rows too."""

    @property
    def brief(self) -> str:
        return f"{self.template.brief}: suspect {' or '.join(self.fields['suspects'].names)}"


# Correcting the readings


def reconciled(measurements: Measurements, read: Array, solver: str, coordinates: Array | None) -> Points:
    """Correct the readings of each row as little as possible, so that the model's equations hold.

    `coordinates` hold the inputs that vary between the rows. If they are given and the rows are many, Newton's
    method solves all the rows at once, and Ipopt redoes only the rows where it fails.
    """
    if solver != "auto" or coordinates is None or len(read) <= _FEW_ROWS:
        return _reconcile_by_ipopt(measurements, read, solver)
    points, is_trusted = _reconcile_by_newton(measurements, read, coordinates)
    untrusted = np.flatnonzero(~is_trusted)
    if len(untrusted):
        points.put(untrusted, _reconcile_by_ipopt(measurements, read[untrusted], solver))
    return points


@lru_cache(maxsize=32)
def _ipopt_program(problem: Problem, places: tuple[int, ...]) -> Program:
    """Compile an optimisation problem for Ipopt, in which the parameters at the indices `places` may move."""
    return Program(problem.system, places)


@lru_cache(maxsize=32)
def _newton_solver(problem: Problem, places: tuple[int, ...]) -> tuple[LeastSquares, Newton]:
    """Compile the equations for the least corrections of the parameters at `places`, and their solver."""
    least_squares = LeastSquares(problem.system, places)
    return least_squares, Newton(least_squares)


def _possible_ranges(measurements: Measurements) -> tuple[Array, Array]:
    """Return the lowest and the highest possible value of each reading, in the model's units."""
    lower = [quantity.kind.to_model(quantity.low) for quantity in measurements.quantities]
    upper = [quantity.kind.to_model(quantity.high) for quantity in measurements.quantities]
    return np.array(lower), np.array(upper)


def _reconcile_by_ipopt(measurements: Measurements, read: Array, solver: str) -> Points:
    """Reconcile one row at a time. This is slow, but it keeps each reading within its possible range."""
    problem = measurements.problem
    lower, upper = _possible_ranges(measurements)
    is_idle = measurements.is_in_no_equation
    run_ipopt = executable.route(solver, _ipopt_program(problem, measurements.places))
    x = problem.system.start(read)
    p = np.empty(read.shape)
    is_optimal = np.empty(len(read), dtype=bool)
    for row, sigma in enumerate(measurements.sigma(read)):
        # A reading in no equation needs no correction. Its ± may be so small that Ipopt would fail on it.
        as_read = read[row, list(measurements.places)]
        freedom = Freedom(np.where(is_idle, as_read, lower), np.where(is_idle, as_read, upper), stiffness=1 / sigma)
        x[row], p[row], is_optimal[row] = run_ipopt(x[row], read[row], freedom)

    points = problem.judged(x, p)
    points.verdict.converged[~is_optimal] = False
    points.verdict.solved[~is_optimal] = False
    return points


def _reconcile_by_newton(measurements: Measurements, read: Array, coordinates: Array) -> tuple[Points, Array]:
    """Reconcile all rows at once, starting from Ipopt's answer for the median row.

    Newton's method is fast, but it ignores the readings' ranges. Return the points, and which can be trusted.
    """
    problem = measurements.problem
    least_squares, newton = _newton_solver(problem, measurements.places)
    median_point = _reconcile_by_ipopt(measurements, np.median(read, axis=0)[None], "auto")

    def start(rows: Array) -> Array:
        return least_squares.start(np.tile(median_point.x, (len(rows), 1)))

    sigma = measurements.sigma(read)
    parameters = np.hstack([read, sigma])
    answer = newton.solve_near(parameters, coordinates, start)
    if answer is None:
        answer = newton.solve(start(parameters), parameters, _NEWTON_ITERATIONS)
    solution, converged = answer
    x, p = least_squares.model_point(solution, read, sigma)
    points = problem.judged(x, p)

    lower, upper = _possible_ranges(measurements)
    corrected = points.p[:, measurements.places]
    is_in_range = ((corrected >= lower) & (corrected <= upper)).all(axis=1)
    fails_a_check = (points.verdict.broken & problem.judge.fatal).any(axis=1)
    return points, converged & is_in_range & ~fails_a_check


# Testing the corrections


def chi_square(measurements: Measurements, read: Array, points: Points) -> Array:
    """Return each point's sum of squared corrections, with each correction in standard deviations of its reading."""
    corrections = (points.p - read)[:, measurements.places]
    return np.asarray(((corrections / measurements.sigma(read)) ** 2).sum(axis=1))


@lru_cache
def _chi_square_limit(degrees_of_freedom: int) -> float:
    """Return the chi-square that correct readings exceed only 1 time in 20.

    Each spare reading is one degree of freedom.
    """
    from scipy.special import chdtri

    return float(chdtri(degrees_of_freedom, _FALSE_ALARMS))


@lru_cache
def _score_limit(reading_count: int) -> float:
    """Return the limit for the largest score among this many readings.

    If all the readings are correct, the largest score exceeds the limit only 1 time in 40.
    """
    from scipy.special import ndtri

    # The chance of a false alarm is shared among the readings, and between too high and too low.
    return float(-ndtri(_FALSE_BLAME / 2 / reading_count))


def report_of(measurements: Measurements, read: Array, point: Points, projection: Array) -> Report:
    """Test one reconciled point, and return the report. `projection` is from `Measurements.linearise`."""
    from scipy.special import chdtrc

    total = float(chi_square(measurements, read, point)[0])
    degrees_of_freedom = measurements.problem.surplus
    total_limit = _chi_square_limit(degrees_of_freedom)
    score_limit = _score_limit(measurements.balanced_count)
    corrections = _corrections(measurements, read, point, projection)
    scores = [line["score"] for line in corrections]
    suspect, *as_suspect = _suspects_by_score(measurements, scores)
    unchecked, weakly_checked = _poorly_checked(
        [line for line in corrections if line["name"] not in outline.RESTING_ON_READING]
    )
    return {
        "corrections": corrections,
        "chi_square": total,
        "degrees_of_freedom": degrees_of_freedom,
        "chi_square_limit": total_limit,
        "probability": float(chdtrc(degrees_of_freedom, total)),
        "passed": total <= total_limit,
        "score_limit": score_limit,
        "disagree": total > total_limit or max(scores) > score_limit,
        "suspect": suspect,
        "as_suspect": as_suspect,
        "unchecked": unchecked,
        "weakly_checked": weakly_checked,
    }


def _corrections(measurements: Measurements, read: Array, point: Points, projection: Array) -> list[dict[str, Any]]:
    """List each reading of one point with its correction and its score, in the results' units.

    A reading's redundancy is the share of its error that its correction removes. An error of e
    standard deviations gives a score of e·√redundancy, give or take 1. So `unseen` is the smallest
    error, in standard deviations, that the score is nearly sure to show. It is None if no error would show.
    """
    (scores,) = _scores(measurements, read, point, projection[None])
    redundancies = np.diag(projection)
    score_limit = _score_limit(measurements.balanced_count)
    lines = []
    for index, quantity in enumerate(measurements.quantities):
        place = measurements.places[index]
        measured = float(quantity.kind.from_model(read[0, place]))
        corrected = float(quantity.kind.from_model(point.p[0, place]))
        unseen = None
        if redundancies[index] > _NO_REDUNDANCY:
            unseen = float((score_limit + _CAUGHT_95_IN_100) / np.sqrt(redundancies[index]))
        lines.append(
            {
                "name": quantity.name,
                "unit": quantity.kind.unit,
                "measured": measured,
                "reconciled": corrected,
                "correction": corrected - measured,
                "score": float(scores[index]),
                "unseen": unseen,
            }
        )
    return lines


def _scores(measurements: Measurements, read: Array, points: Points, projections: Array) -> Array:
    """Return the score of each reading of each point. A reading that the others do not check has the score 0."""
    corrections = np.abs(points.p - read)[:, measurements.places] / measurements.sigma(read)
    redundancies = np.diagonal(projections, axis1=1, axis2=2)
    scores = corrections / np.sqrt(np.maximum(redundancies, _NO_REDUNDANCY))
    return np.where(redundancies > _NO_REDUNDANCY, scores, 0.0)


def _suspects_by_score(measurements: Measurements, scores: list[float]) -> list[str]:
    """Name the reading that has the highest score, and then any readings whose scores are nearly as high."""
    highest, *others = sorted(range(len(scores)), key=lambda index: -scores[index])
    as_suspect = [index for index in others if _is_as_suspect(scores[index], scores[highest])]
    return [measurements.quantities[index].name for index in (highest, *as_suspect)]


def _is_as_suspect(score: float, highest_score: float) -> bool:
    """Say whether a reading's score is too near to the highest score for the reading to be cleared.

    The squares of two scores differ by twice the logarithm of the odds between their instruments.
    """
    return bool(score > 0 and highest_score**2 - score**2 < _CLEARING_GAP)


def _poorly_checked(corrections: list[dict[str, Any]]) -> tuple[list[str], list[str]]:
    """Name the readings that the other readings do not check at all, and the readings that they check weakly."""
    unchecked = []
    weakly_checked = []
    for line in corrections:
        if line["unseen"] is None or line["unseen"] > _UNCHECKED_ABOVE:
            unchecked.append(line["name"])
        elif line["unseen"] > _WEAKLY_CHECKED_ABOVE:
            weakly_checked.append(line["name"])
    return unchecked, weakly_checked


# Finding a gross error


def reexamined(report: Report, measurements: Measurements, read: Array, point: Points) -> Report:
    """Return one point's report, with more reliable suspects if the point has a gross error.

    The scores are then misleading, so the suspects are found by leaving out one reading at a time.
    """
    if not _is_gross_error(report["chi_square"], report["chi_square_limit"]):
        return report
    names = suspects_by_leaving_out(measurements, read, point)
    if not names:
        return report
    return report | {"suspect": names[0], "as_suspect": names[1:]}


def _is_gross_error(total: float, total_limit: float) -> bool:
    """Say whether a point's chi-square is so large that its scores cannot be trusted."""
    return bool(total > _GROSS_ERROR * total_limit)


def suspects_by_leaving_out(measurements: Measurements, read: Array, point: Points) -> list[str]:
    """Name each reading without which the other readings of one point agree, the likeliest first.

    A wild reading drags the reconciled point so far that the scores there may blame a sound
    reading. So the point is reconciled again without each reading in turn.
    """
    count = len(measurements.places)
    totals = np.array([_chi_square_without(index, measurements, read, point) for index in range(count)])
    least = totals.min()
    degrees_of_freedom = max(measurements.problem.surplus - 1, 1)
    if least > _GROSS_ERROR * _chi_square_limit(degrees_of_freedom):  # no single reading explains the disagreement
        return []
    names = []
    for index in np.argsort(totals, kind="stable").tolist():
        if totals[index] - least < _CLEARING_GAP:
            names.append(measurements.quantities[index].name)
    return names


def _chi_square_without(index: int, measurements: Measurements, read: Array, point: Points) -> float:
    """Return one point's chi-square without one reading, or infinity if there is then no physical solution."""
    problem = measurements.problem
    program = _ipopt_program(problem, measurements.places)
    lower, upper = _possible_ranges(measurements)
    weights = np.ones(len(measurements.places))
    weights[index] = _IGNORED_WEIGHT
    weights /= measurements.sigma(read)[0]

    for start in (point.x[0], problem.system.start(read)[0]):
        x, p, is_optimal = program.solve(np.nan_to_num(start), read[0], Freedom(lower, upper, stiffness=weights))
        if not is_optimal:
            continue
        failed_checks = problem.judged(x[None], p[None]).verdict.broken & problem.judge.fatal
        if not failed_checks.any():
            corrections = (p - read[0])[list(measurements.places)]
            return float(((corrections * weights) ** 2).sum())
    return np.inf


# The warnings


def suspects(report: Report) -> AnyOf:
    """Return the readings that are most likely wrong, as a message's field that is written "A or B"."""
    return AnyOf(Name(name) for name in (report["suspect"], *report["as_suspect"]))


def disagreement(report: Report) -> Message | None:
    """Return a warning that names the suspects, or None if the point passes both tests."""
    if not report["disagree"]:
        return None
    return _disagreement_of((report["suspect"], *report["as_suspect"]))


@lru_cache
def _disagreement_of(suspect_names: tuple[str, ...]) -> Message:
    """Return the warning that names these suspects. Many rows of a log share one warning."""
    return _Disagreement(_READINGS_DISAGREE, {"suspects": AnyOf(Name(name) for name in suspect_names)})


def unchecked_warning(report: Report) -> Message | None:
    """Return a warning that names the instruments whose errors would pass unseen, or None if there are none."""
    unchecked = AllOf(Name(name) for name in report["unchecked"])
    weak_lines = [line for line in report["corrections"] if line["name"] in report["weakly_checked"]]
    weak_lines.sort(key=lambda line: -line["unseen"])
    errors = Sentences(
        _UNSEEN_ERROR(name=Name(line["name"]), multiple=line["unseen"] / COVERAGE) for line in weak_lines
    )

    if unchecked.items and errors.items:
        return _READINGS_UNCHECKED_AND_WEAKLY_CHECKED(names=unchecked, errors=errors)
    if unchecked.items:
        return _READINGS_UNCHECKED(names=unchecked)
    if errors.items:
        return _READINGS_WEAKLY_CHECKED(errors=errors)
    return None


def disagreements(measurements: Measurements, read: Array, points: Points) -> list[Message | None]:
    """Return for each point a warning that names its suspect readings, or None if its readings agree."""
    warnings: list[Message | None] = [None] * len(read)
    # No score is above the square root of chi-square, so most points pass both tests without further work.
    total_limit = _chi_square_limit(measurements.problem.surplus)
    score_limit = _score_limit(measurements.balanced_count)
    totals = chi_square(measurements, read, points)
    rows = np.flatnonzero(totals > min(total_limit, score_limit**2))
    if not len(rows):
        return warnings

    doubtful_points = points.take(rows)
    _, projections = measurements.linearise(read[rows], doubtful_points, outputs=())
    scores = _scores(measurements, read[rows], doubtful_points, projections)
    reexamined_count = 0
    for row, row_scores in zip(rows.tolist(), scores, strict=True):
        if totals[row] <= total_limit and row_scores.max() <= score_limit:
            continue
        names = _suspects_by_score(measurements, row_scores.round(_SCORE_DECIMALS).tolist())
        if _is_gross_error(totals[row], total_limit) and reexamined_count < _MOST_ROWS_REEXAMINED:
            names = suspects_by_leaving_out(measurements, read[[row]], points.take([row])) or names
            reexamined_count += 1
        warnings[row] = _disagreement_of(tuple(names))
    return warnings
