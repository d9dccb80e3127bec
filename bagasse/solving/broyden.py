"""Solve many points from good starts by Broyden's method, which needs no Jacobian of their own.

Each point borrows the inverse Jacobian of a solved point nearby, its seed. The steps that the
point has already taken show how that Jacobian is wrong, and they correct each new step. So a step
costs only one evaluation of the residuals.
"""

from itertools import pairwise
from typing import Protocol

import numpy as np

from bagasse.solving.kernel import Array, Kernel

_TOLERANCE = 1e-10  # on the last step, relative; convergence is slower than Newton's, but still faster than linear
_MOST_STEPS = 14
_SHRINKING = 0.9  # a point is given up unless each step is shorter than this share of the step before


class Bounded(Protocol):
    """The bounds and the typical size of each unknown of a system."""

    lower: Array
    upper: Array
    scale: Array


def solve(
    system: Bounded, evaluate: Kernel, start: Array, constants: Array, inverses: Array, nearest_seed: Array
) -> tuple[Array, Array]:
    """Step each point while its steps shrink and it stays in bounds. Return the best values, and which converged.

    `evaluate(x, constants)` gives the residuals. `inverses` holds each seed's inverse Jacobian, and
    `nearest_seed` says which of them each point borrows.
    """
    answers = start.copy()
    converged = np.zeros(len(start), dtype=bool)

    # The working arrays hold the points that are still stepping, in the order of their seeds.
    rows = np.argsort(nearest_seed)
    x = start[rows]
    constants = constants[rows]
    sizes = np.maximum(np.abs(x), system.scale)
    steps: list[Array] = []  # relative to `sizes`
    previous_length = np.full(len(start), np.inf)
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            (residuals,) = evaluate(x, constants)
            borrowed_step = _times_seed_matrix(inverses, nearest_seed[rows], residuals) / sizes
            step = _corrected(borrowed_step, steps)
            steps.append(step)
            x = x - step * sizes

            length = np.abs(step).max(axis=1)
            is_in_bounds = ((x >= system.lower) & (x <= system.upper)).all(axis=1)
            is_better = (length < _SHRINKING * previous_length) & is_in_bounds
            answers[rows[is_better]] = x[is_better]
            converged[rows[is_better & (length < _TOLERANCE)]] = True
            previous_length = length

            remaining = is_better & (length >= _TOLERANCE)
            if not remaining.any():
                break
            if not remaining.all():
                rows = rows[remaining]
                x = x[remaining]
                constants = constants[remaining]
                sizes = sizes[remaining]
                steps = [earlier[remaining] for earlier in steps]
                previous_length = previous_length[remaining]
    return answers, converged


def _times_seed_matrix(matrices: Array, seed_of_row: Array, vectors: Array) -> Array:
    """Multiply each row of `vectors` by its seed's matrix.

    `seed_of_row` is sorted. So the rows of one seed lie together, and no matrix is copied for each row.
    """
    products = np.empty_like(vectors)
    edges = np.searchsorted(seed_of_row, np.arange(len(matrices) + 1)).tolist()
    for matrix, (first, end) in zip(matrices, pairwise(edges), strict=True):
        products[first:end] = vectors[first:end] @ matrix.T
    return products


def _corrected(step: Array, earlier_steps: list[Array]) -> Array:
    """Turn the step that the borrowed Jacobian gives into Broyden's step.

    Broyden's method corrects the Jacobian after each step. Here the same corrections are applied to
    the step itself, one for each of the `earlier_steps`, so no point needs a matrix of its own.
    """
    if not earlier_steps:
        return step
    for earlier, later in pairwise(earlier_steps):
        step = step + later * _share_along(step, earlier)
    return np.asarray(step / (1 - _share_along(step, earlier_steps[-1])))


def _share_along(step: Array, other: Array) -> Array:
    """Return (other·step)/(other·other) for each row: how far `step` goes along `other`, in lengths of `other`."""
    shares = np.einsum("pi,pi->p", other, step) / np.einsum("pi,pi->p", other, other)
    return np.asarray(shares)[:, None]
