"""Guess the solutions of many similar points from the solutions of a few of them, the seeds."""

from itertools import combinations_with_replacement
from math import comb

import numpy as np

from bagasse.solving.kernel import Array

POINTS_PER_SEED = 64
_GOLDEN_RATIO = 0.6180339887
_HIGHEST_DEGREE = 5  # of the polynomial that is fitted to the seeds
_SEEDS_PER_TERM = 1.5  # at least, for each term of that polynomial
_DEPENDENT_TERM = 1e-8  # a term that adds less than this only repeats other terms
_LARGEST_MOVE = 0.1  # of the seed's value: the polynomial is not trusted further


def choose(point_count: int) -> Array:
    """Return the rows that serve as seeds. Steps of the golden ratio spread them evenly, whatever a grid's period."""
    steps = np.arange(point_count // POINTS_PER_SEED)
    fractions = steps * _GOLDEN_RATIO % 1
    return np.asarray(fractions * point_count).astype(int)


def starts(coordinates: Array, seed_rows: Array, seed_x: Array) -> tuple[Array, Array]:
    """Return a start for each point, and the index of each point's nearest seed.

    A start is the nearest seed's solution, moved a little along the trend of all the seeds.
    `coordinates` say where the points lie, and `seed_x` holds the solutions of the points at `seed_rows`.
    """
    positions = _scaled(coordinates)
    nearest_seed = _nearest(positions, seed_rows)
    start = seed_x[nearest_seed]
    degree = _degree(positions.shape[1], len(seed_rows))
    if degree == 0:
        return start, nearest_seed

    terms = _polynomial_terms(positions, degree)
    coefficients = np.linalg.lstsq(terms[seed_rows], seed_x, rcond=_DEPENDENT_TERM)[0]
    move = np.einsum("pk,kn->pn", terms - terms[seed_rows[nearest_seed]], coefficients)
    largest_move = _LARGEST_MOVE * np.abs(start)
    return start + np.clip(move, -largest_move, largest_move), nearest_seed


def _scaled(coordinates: Array) -> Array:
    """Drop the coordinates that never change. Give each other coordinate a mean of 0 and a range of 1."""
    varying = coordinates[:, np.ptp(coordinates, axis=0) > 0]
    return np.asarray((varying - varying.mean(axis=0)) / np.ptp(varying, axis=0))


def _nearest(positions: Array, seed_rows: Array) -> Array:
    """Return the index of the seed that is nearest to each point.

    The squared distance from a point p to a seed s is p² − 2·p·s + s². The term p² is the same for
    every seed, so it is left out.
    """
    seed_positions = positions[seed_rows]
    distances = (seed_positions**2).sum(axis=1) - 2 * np.einsum("pk,sk->ps", positions, seed_positions)
    return np.asarray(distances.argmin(axis=1))


def _degree(coordinate_count: int, seed_count: int) -> int:
    """Return the highest degree of polynomial that so many seeds can determine, or 0 if they are too few for any."""
    for degree in range(_HIGHEST_DEGREE, 0, -1):
        term_count = comb(coordinate_count + degree, degree)
        if _SEEDS_PER_TERM * term_count <= seed_count:
            return degree
    return 0


def _polynomial_terms(positions: Array, degree: int) -> Array:
    """Return a column for each term of a polynomial. For coordinates a and b and degree 2: 1, a, b, a², a·b and b²."""
    coordinates = range(positions.shape[1])
    terms = []
    for factor_count in range(degree + 1):
        for factors in combinations_with_replacement(coordinates, factor_count):
            terms.append(positions[:, list(factors)].prod(axis=1))
    return np.column_stack(terms)
