"""Newton's method on many points at once, and continuation for those that it misses."""

from collections.abc import Callable
from functools import cached_property
from itertools import combinations_with_replacement, pairwise
from math import comb
from typing import Any, Protocol

import casadi
import numpy as np

from bagasse.solving.interrupts import deferred
from bagasse.solving.kernel import Array, Kernel

_TOLERANCE = 1e-7  # on the last step, relative; convergence is quadratic, so the error is far smaller
_SECANT_TOLERANCE = 1e-10  # Broyden's steps converge more slowly, but still faster than linearly
_SECANTS = 14
_POINTS_A_SEED = 64
_DEGREE = 5  # at most, of the polynomial through the seeds


class Square(Protocol):
    """As many residuals as unknowns x, in the parameters p; with each unknown's bounds and typical size."""

    x: Any
    p: Any
    residuals: Any
    lower: Array
    upper: Array
    scale: Array


def solve_linear(matrices: Array, right: Array) -> Array:
    """Solve a stack of systems. One that is singular gives NaN, and spoils no other."""
    try:
        return np.linalg.solve(matrices, right)
    except np.linalg.LinAlgError:
        regular = np.linalg.slogdet(matrices)[0] != 0
        answers = np.full(right.shape, np.nan)
        answers[regular] = np.linalg.solve(matrices[regular], right[regular])
        return answers


def _nearest(scaled: Array, seeds: Array) -> Array:
    """For each point, which of the seeds is nearest."""
    distance = (scaled[seeds] ** 2).sum(axis=1) - 2 * np.einsum("pk,sk->ps", scaled, scaled[seeds])
    return np.asarray(distance.argmin(axis=1))


def _predicted(scaled: Array, seeds: Array, at_seeds: Array, nearest: Array) -> Array:
    """Each point's start: its seed's solution, moved a little along the trend of all the seeds."""
    start, count = at_seeds[nearest], scaled.shape[1]
    degrees = [degree for degree in range(1, _DEGREE + 1) if 1.5 * comb(count + degree, degree) <= len(seeds)]
    if not degrees:
        return np.asarray(start)
    products = (each for degree in (0, *degrees) for each in combinations_with_replacement(range(count), degree))
    terms = np.column_stack([scaled[:, list(each)].prod(axis=1) for each in products])
    trend = np.linalg.lstsq(terms[seeds], at_seeds, rcond=1e-8)[0]
    move = np.einsum("pk,kn->pn", terms - terms[seeds[nearest]], trend)
    return np.asarray(start + np.clip(move, -0.1 * np.abs(start), 0.1 * np.abs(start)))


def _by_seeds(matrices: Array, seeds: Array, vectors: Array) -> Array:
    """Each vector times its seed's matrix. `seeds` is sorted, so no matrix is copied for each point."""
    products, ends = np.empty_like(vectors), np.searchsorted(seeds, np.arange(len(matrices) + 1)).tolist()
    for matrix, (first, last) in zip(matrices, pairwise(ends), strict=True):
        products[first:last] = vectors[first:last] @ matrix.T
    return products


def _updated(step: Array, steps: list[Array]) -> Array:
    """Broyden's step, from the one by the first Jacobian and those taken so far. The matrix is never formed."""

    def along(step: Array, other: Array) -> Array:
        return np.asarray(np.einsum("pi,pi->p", other, step) / np.einsum("pi,pi->p", other, other))[:, None]

    for earlier, later in pairwise(steps):
        step = step + later * along(step, earlier)
    return step / (1 - along(step, steps[-1])) if steps else step


class Newton:
    """The compiled Newton solver of a square system."""

    @deferred()
    def __init__(self, system: Square) -> None:
        self.system = system
        # What depends on the parameters alone is worked out once a point, not once an iteration.
        residuals, symbols, constants = casadi.extract_parametric(casadi.cse(system.residuals), system.p)
        self._constants = Kernel([system.p], [casadi.vertcat(*constants, system.p)])
        self._inputs, self._residuals = [system.x, casadi.vertcat(*symbols, system.p)], residuals
        self._linearise = Kernel(self._inputs, [residuals, casadi.jacobian(residuals, system.x)])

    @cached_property
    def _evaluate(self) -> Kernel:
        return Kernel(self._inputs, [self._residuals])

    def solve_near(self, p: Array, coordinates: Array, start: Callable[[Array], Array]) -> tuple[Array, Array] | None:
        """Solve a sparse set of seeds from `start(p)`, and every point from the nearest seed by `coordinates`.

        A point borrows its seed's Jacobian for as long as that serves, which spares most of the work.
        Returns the last iterates and which converged; or None if there are too few points, or no seed.
        """
        if len(p) <= 2 * _POINTS_A_SEED or not self.system.x.numel():
            return None
        # Steps of the golden ratio spread the seeds evenly, whatever the period of a grid.
        seeds = (np.arange(len(p) // _POINTS_A_SEED) * 0.6180339887 % 1 * len(p)).astype(int)
        constants, size = self._constants(p)[0], self.system.x.numel()
        at_seeds, converged = self._iterate(start(p[seeds]), constants[seeds], np.zeros((len(seeds), size)), 40)
        if not converged.any():
            return None
        seeds, at_seeds = seeds[converged], at_seeds[converged]
        jacobians = self._linearise(at_seeds, constants[seeds])[1].reshape(-1, size, size)
        moving = coordinates[:, np.ptp(coordinates, axis=0) > 0]
        scaled = (moving - moving.mean(axis=0)) / np.ptp(moving, axis=0)
        nearest = _nearest(scaled, seeds)
        inverses = solve_linear(jacobians, np.broadcast_to(np.eye(size), jacobians.shape))
        x = np.clip(_predicted(scaled, seeds, at_seeds, nearest), self.system.lower, self.system.upper)
        x, done = self._secants(x, constants, inverses, nearest)
        if len(rows := np.flatnonzero(~done)):
            x[rows], done[rows] = self._iterate(x[rows], constants[rows], np.zeros_like(x[rows]), 12)
        return x, done

    def _secants(self, start: Array, constants: Array, inverses: Array, nearest: Array) -> tuple[Array, Array]:
        """Broyden's steps, while they shrink. Returns the best iterates, and which converged."""
        system, answers, converged = self.system, start.copy(), np.zeros(len(start), dtype=bool)
        rows, last = np.argsort(nearest), np.full(len(start), np.inf)
        x, constants = start[rows], constants[rows]
        sizes, steps = np.maximum(np.abs(x), system.scale), list[Array]()
        with np.errstate(all="ignore"):
            for _ in range(_SECANTS):
                step = _updated(_by_seeds(inverses, nearest[rows], self._evaluate(x, constants)[0]) / sizes, steps)
                length, x = np.abs(step).max(axis=1), x - step * sizes
                steps.append(step)
                good = (length < 0.9 * last) & ((x >= system.lower) & (x <= system.upper)).all(axis=1)
                answers[rows[good]], converged[rows[good & (length < _SECANT_TOLERANCE)]] = x[good], True
                going, last = good & (length >= _SECANT_TOLERANCE), length
                if not going.any():
                    break
                if not going.all():
                    kept = (a[going] for a in (rows, x, last, constants, sizes, *steps))
                    rows, x, last, constants, sizes, *steps = kept
        return answers, converged

    def solve(self, x: Array, p: Array, iterations: int = 60, signed: bool = False) -> tuple[Array, Array]:
        """From the starts x, return the last iterates and which of them converged.

        With `signed`, an unknown that is bounded by zero may go negative.
        """
        if not x.shape[1]:  # every variable follows from the parameters
            return x, np.ones(len(x), dtype=bool)
        return self._iterate(x, self._constants(p)[0], np.zeros_like(x), iterations, signed)

    def _iterate(
        self, start: Array, constants: Array, target: Array, iterations: int, signed: bool = False
    ) -> tuple[Array, Array]:
        system, size = self.system, start.shape[1]
        lower = np.where(system.lower == 0, -np.inf, system.lower) if signed else system.lower
        answers, converged = start.copy(), np.zeros(len(start), dtype=bool)
        rows, x, last = np.arange(len(start)), start, start
        with np.errstate(all="ignore"):
            for iteration in range(iterations):
                residuals, jacobians = self._linearise(x, constants)
                step = solve_linear(jacobians.reshape(-1, size, size), (target - residuals)[..., None])[..., 0]
                length = (np.abs(step) / np.maximum(np.abs(x), system.scale)).max(axis=1)
                if iteration > 12 and iteration % 3 == 0:  # a shorter step breaks a cycle about a kink
                    step[length > 1e-4] *= 0.4
                # Go at most 70 % of the way to a bound, and halfway back from where F is undefined.
                moved = np.minimum(np.maximum(x + step, 0.3 * x + 0.7 * lower), 0.3 * x + 0.7 * system.upper)
                lost = ~np.isfinite(length)
                if lost.any():
                    moved[lost], x = (x[lost] + last[lost]) / 2, np.where(lost[:, None], last, x)
                x, last, done = moved, x, length < _TOLERANCE
                if done.any():
                    answers[rows[done]], converged[rows[done]] = x[done], True
                    if done.all():
                        return answers, converged
                    rows, x, last, constants, target = (a[~done] for a in (rows, x, last, constants, target))
        answers[rows] = last
        return answers, converged

    def continuation(self, start: Array, p: Array) -> tuple[Array, Array]:
        """Follow F(x) = (1 − t)·F(start) from t = 0 to 1.

        Returns the farthest points reached, and which of them are at t = 1.
        """
        constants = self._constants(p)[0]
        first, x = self._linearise(start, constants)[0], start.copy()
        reached, stride = np.zeros(len(x)), np.full(len(x), 0.125)
        for _ in range(60):
            rows = np.flatnonzero((reached < 1) & (stride > 2e-4))
            if not len(rows):
                break
            t = np.minimum(reached[rows] + stride[rows], 1.0)
            trial, good = self._iterate(x[rows], constants[rows], (1 - t)[:, None] * first[rows], 10)
            x[rows[good]], reached[rows[good]] = trial[good], t[good]
            stride[rows] = (t - reached[rows]) / 4 + np.where(good, 1.5 * stride[rows], 0.0)
        return x, reached >= 1
