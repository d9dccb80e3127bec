"""Solve F(x, p) = 0 for many points at once, by Newton's method.

Newton's method replaces the equations by their tangent at a guess, solves that linear system, and
repeats. The matrix of the tangent's slopes is the Jacobian. `Newton` offers three ways to use it:

- `solve` iterates each point from its own start.
- `solve_near` is several times faster for a sweep or a log, whose points resemble each other.
- `continuation` approaches the solution in small stages, for the points that `solve` misses.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Protocol

import casadi
import numpy as np

from bagasse.solving import broyden, seeds
from bagasse.solving.interrupts import deferred
from bagasse.solving.kernel import Array, Kernel

_TOLERANCE = 1e-7  # on the last step, relative; convergence is quadratic, so the error is far smaller

# A step goes at most 70 % of the way to a bound.
_TOWARDS_BOUND = 0.7
_SHORT_OF_BOUND = 0.3

# Full steps can jump to and fro across a kink in the equations for ever. An occasional short step ends that.
_ITERATIONS_BEFORE_DAMPING = 12
_DAMPING_PERIOD = 3  # iterations
_DAMPING = 0.4
_LONG_STEP = 1e-4  # relative; a shorter step is not damped

_SEED_ITERATIONS = 40
_ITERATIONS_AFTER_BROYDEN = 12

_MOST_STAGES = 60  # of a continuation
_STAGE_ITERATIONS = 10
_FIRST_STRIDE = 0.125
_LEAST_STRIDE = 2e-4
_STRIDE_GROWTH = 1.5  # after a stage that converges
_STRIDE_CUT = 0.25  # after a stage that fails


class Square(Protocol):
    """A system with as many residuals as unknowns. `x`, `p` and `residuals` are CasADi's symbolic columns."""

    x: Any
    p: Any
    residuals: Any
    lower: Array  # the bounds of each unknown
    upper: Array
    scale: Array  # the typical size of each unknown


def solve_linear(matrices: Array, right: Array) -> Array:
    """Solve a stack of linear systems. A singular system gives NaN, and does not spoil the others."""
    try:
        return np.linalg.solve(matrices, right)
    except np.linalg.LinAlgError:
        determinant_signs, _ = np.linalg.slogdet(matrices)
        is_regular = determinant_signs != 0
        answers = np.full(right.shape, np.nan)
        answers[is_regular] = np.linalg.solve(matrices[is_regular], right[is_regular])
        return answers


class Newton:
    """The compiled Newton solver of a square system.

    The parts of the equations that depend on the parameters alone do not change between
    iterations. They are calculated once for each point, and are passed around as `constants`.
    """

    @deferred()
    def __init__(self, system: Square) -> None:
        self.system = system
        residuals, constant_symbols, constants = casadi.extract_parametric(casadi.cse(system.residuals), system.p)
        self._constants = Kernel([system.p], [casadi.vertcat(*constants, system.p)])
        self._inputs = [system.x, casadi.vertcat(*constant_symbols, system.p)]
        self._residuals = residuals
        self._linearise = Kernel(self._inputs, [residuals, casadi.jacobian(residuals, system.x)])

    @cached_property
    def _evaluate(self) -> Kernel:
        """The residuals without their Jacobian, which is much cheaper."""
        return Kernel(self._inputs, [self._residuals])

    def solve(self, x: Array, p: Array, iterations: int = 60, signed: bool = False) -> tuple[Array, Array]:
        """Iterate each point from its start in `x`. Return the last values, and which points converged.

        With `signed`, an unknown whose lower bound is zero may go negative.
        """
        if not x.shape[1]:  # there are no unknowns: every variable follows from the parameters
            return x, np.ones(len(x), dtype=bool)
        (constants,) = self._constants(p)
        return self._iterate(x, constants, np.zeros_like(x), iterations, signed)

    def solve_near(self, p: Array, coordinates: Array, start: Callable[[Array], Array]) -> tuple[Array, Array] | None:
        """Solve a few points, the seeds, and then start every point from its nearest seed.

        A point borrows its seed's Jacobian for as long as that works, which saves most of the time.
        `coordinates` say how near the points are to each other, and `start` gives the seeds' starts
        from their parameters. Return what `solve` does, or None if there are too few points or no
        seed converges.
        """
        system = self.system
        unknown_count = system.x.numel()
        if len(p) <= 2 * seeds.POINTS_PER_SEED or not unknown_count:
            return None
        (constants,) = self._constants(p)

        seed_rows = seeds.choose(len(p))
        zeros = np.zeros((len(seed_rows), unknown_count))
        seed_x, converged = self._iterate(start(p[seed_rows]), constants[seed_rows], zeros, _SEED_ITERATIONS)
        if not converged.any():
            return None
        seed_rows = seed_rows[converged]
        seed_x = seed_x[converged]

        x, nearest_seed = seeds.starts(coordinates, seed_rows, seed_x)
        x = np.clip(x, system.lower, system.upper)
        inverses = self._inverse_jacobians(seed_x, constants[seed_rows])
        x, converged = broyden.solve(system, self._evaluate, x, constants, inverses, nearest_seed)

        failed = np.flatnonzero(~converged)
        if len(failed):
            zeros = np.zeros_like(x[failed])
            x[failed], converged[failed] = self._iterate(x[failed], constants[failed], zeros, _ITERATIONS_AFTER_BROYDEN)
        return x, converged

    def continuation(self, start: Array, p: Array) -> tuple[Array, Array]:
        """Shrink the residuals of the start to zero in stages, each of which is easy for Newton's method.

        A stage solves F(x) = (1 − t)·F(start). The start solves this at t = 0, and the answer at
        t = 1. Each point has its own stride in t. Return the furthest values, and which points reached t = 1.
        """
        (constants,) = self._constants(p)
        start_residuals, _ = self._linearise(start, constants)
        x = start.copy()
        reached = np.zeros(len(x))
        stride = np.full(len(x), _FIRST_STRIDE)
        for _ in range(_MOST_STAGES):
            rows = np.flatnonzero((reached < 1) & (stride > _LEAST_STRIDE))
            if not len(rows):
                break
            t = np.minimum(reached[rows] + stride[rows], 1.0)
            target = (1 - t)[:, None] * start_residuals[rows]
            trial, converged = self._iterate(x[rows], constants[rows], target, _STAGE_ITERATIONS)
            stride[rows] = np.where(converged, _STRIDE_GROWTH * stride[rows], _STRIDE_CUT * (t - reached[rows]))
            x[rows[converged]] = trial[converged]
            reached[rows[converged]] = t[converged]
        return x, reached >= 1

    def jacobians(self, x: Array, p: Array) -> Array:
        """Return the Jacobian at each point."""
        size = x.shape[1]
        (constants,) = self._constants(p)
        _, flat_jacobians = self._linearise(x, constants)
        return flat_jacobians.reshape(-1, size, size)

    def _inverse_jacobians(self, x: Array, constants: Array) -> Array:
        """Return the inverse of the Jacobian at each point."""
        size = x.shape[1]
        _, flat_jacobians = self._linearise(x, constants)
        jacobians = flat_jacobians.reshape(-1, size, size)
        return solve_linear(jacobians, np.broadcast_to(np.eye(size), jacobians.shape))

    def _step(self, x: Array, constants: Array, target: Array) -> Array:
        """Return the step that would bring the residuals to `target` if the equations were linear."""
        size = x.shape[1]
        residuals, flat_jacobians = self._linearise(x, constants)
        jacobians = flat_jacobians.reshape(-1, size, size)
        return solve_linear(jacobians, (target - residuals)[..., None])[..., 0]

    def _iterate(
        self, start: Array, constants: Array, target: Array, iterations: int, signed: bool = False
    ) -> tuple[Array, Array]:
        """Take Newton's steps until the residuals equal `target`. Return the last values, and which converged.

        A point leaves the working arrays once it has converged. `rows` says which points are still in them.
        """
        system = self.system
        lower = system.lower
        if signed:
            lower = np.where(lower == 0, -np.inf, lower)
        answers = start.copy()
        converged = np.zeros(len(start), dtype=bool)
        rows = np.arange(len(start))
        x = start
        previous = start
        with np.errstate(all="ignore"):
            for iteration in range(iterations):
                step = self._step(x, constants, target)
                step_length = (np.abs(step) / np.maximum(np.abs(x), system.scale)).max(axis=1)
                if iteration > _ITERATIONS_BEFORE_DAMPING and iteration % _DAMPING_PERIOD == 0:
                    step[step_length > _LONG_STEP] *= _DAMPING
                moved = _within_bounds(x, step, lower, system.upper)

                # Where the equations are undefined, go halfway back to the last values at which they were defined.
                is_undefined = ~np.isfinite(step_length)
                if is_undefined.any():
                    moved[is_undefined] = (x[is_undefined] + previous[is_undefined]) / 2
                    x = np.where(is_undefined[:, None], previous, x)
                previous = x
                x = moved

                is_done = step_length < _TOLERANCE
                if not is_done.any():
                    continue
                answers[rows[is_done]] = x[is_done]
                converged[rows[is_done]] = True
                if is_done.all():
                    return answers, converged
                remaining = ~is_done
                rows = rows[remaining]
                x = x[remaining]
                previous = previous[remaining]
                constants = constants[remaining]
                target = target[remaining]
        answers[rows] = previous
        return answers, converged


def _within_bounds(x: Array, step: Array, lower: Array, upper: Array) -> Array:
    """Return x + step, but let no unknown go more than 70 % of the way to its bound."""
    lowest = _SHORT_OF_BOUND * x + _TOWARDS_BOUND * lower
    highest = _SHORT_OF_BOUND * x + _TOWARDS_BOUND * upper
    return np.asarray(np.minimum(np.maximum(x + step, lowest), highest))
