"""Minimise a function without using its slopes. This finds an optimum on a corner, where Ipopt circles."""

from collections.abc import Callable

import numpy as np

from bagasse.solving.kernel import Array

_LEAST_POINTS = 32
_POINTS_PER_DIMENSION = 16
# The first points lie round the best start, at distances between these shares of the range between the bounds.
_NEAREST = 1e-3
_FURTHEST = 0.5
_COST_TOLERANCE = 1e-10  # the search ends when its points' costs agree this well
_RECOMBINATION = 0.9  # the chance that a trial point changes each coordinate of the point that it may replace


def least(cost: Callable[[Array], Array], starts: Array, lower: Array, upper: Array, rounds: int) -> Array:
    """Return the point of least cost within finite bounds, by differential evolution.

    That method keeps a population of points. In each of its `rounds`, it mixes them into trial
    points and keeps the trials that cost less. `cost` takes points as rows. `starts` are rows too,
    with the best first. The random numbers are seeded, so the answer is always the same.
    """
    from scipy.optimize import differential_evolution

    answer = differential_evolution(
        lambda columns: cost(columns.T),
        list(zip(lower, upper, strict=True)),
        init=_first_population(starts, lower, upper),
        maxiter=rounds,
        tol=0,
        atol=_COST_TOLERANCE,
        recombination=_RECOMBINATION,
        polish=False,
        updating="deferred",
        vectorized=True,
        seed=0,
    )
    return np.asarray(answer.x)


def _first_population(starts: Array, lower: Array, upper: Array) -> Array:
    """Return the starts, together with random points both near to the best start and far from it."""
    dimensions = len(lower)
    count = max(_LEAST_POINTS, _POINTS_PER_DIMENSION * dimensions)
    distances = np.geomspace(_NEAREST, _FURTHEST, count)[:, None] * (upper - lower)
    directions = np.random.default_rng(0).uniform(-1, 1, (count, dimensions))
    scattered = starts[0] + distances * directions
    return np.asarray(np.clip(np.vstack([starts, scattered]), lower, upper))
