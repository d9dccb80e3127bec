"""Find where a square system's equations repeat each other, though they are as many as its unknowns.

The Jacobian is then singular. One weighted sum of the equations has no slope in any unknown, and the unknowns can
move in one direction without changing any residual. So a solution there is only one of many.
"""

import casadi
import numpy as np

from bagasse.solving.interrupts import deferred
from bagasse.solving.kernel import Array
from bagasse.solving.newton import Newton
from bagasse.solving.system import LEAST_SIZE, System

_SINGULAR = 1e-11  # the least singular value of a scaled Jacobian; rounding leaves about 1e-16 of a true zero
_TINY = 1e-300


def _scaled(newton: Newton, x: Array, p: Array) -> tuple[Array, Array, Array]:
    """Return each point's Jacobian, scaled so that the largest slope of every row and column is 1.

    Return the sizes of the equations and of the unknowns too, which undo the scaling.
    """
    unknown_sizes = np.maximum(np.abs(x), newton.system.scale)
    with np.errstate(all="ignore"):
        slopes = newton.jacobians(x, p) * unknown_sizes[:, None, :]
        equation_sizes = np.abs(slopes).max(axis=2)
        slopes = slopes / equation_sizes[:, :, None]
        steepest = np.abs(slopes).max(axis=1)
        return slopes / steepest[:, None, :], equation_sizes, unknown_sizes / steepest


def is_singular(newton: Newton, x: Array, p: Array) -> Array:
    """Say at which points the equations repeat each other.

    An equation or an unknown with no slope at all repeats nothing, and does not count. Nor do undefined slopes.
    """
    singular = np.zeros(len(x), dtype=bool)
    if x.size:
        slopes, _, _ = _scaled(newton, x, p)
        is_defined = np.isfinite(slopes).all(axis=(1, 2))
        singular[is_defined] = np.linalg.svd(slopes[is_defined], compute_uv=False)[:, -1] < _SINGULAR
    return singular


@deferred()
def repetition(system: System, newton: Newton, x: Array, p: Array) -> tuple[Array, Array]:
    """Describe a single singular point, by a weight for each parameter and a direction of the unknowns.

    A weight says how much its parameter takes part in the equations that repeat. The direction changes no
    residual. The largest weight is 1, and so is the largest relative change of an unknown.
    """
    (slopes,), (equation_sizes,), (unknown_sizes,) = _scaled(newton, x[None], p[None])
    equation_vectors, _, unknown_vectors = np.linalg.svd(slopes)

    repeated = casadi.dot(casadi.DM(equation_vectors[:, -1] / equation_sizes), system.residuals)
    ((in_parameters,),) = system.kernel(casadi.gradient(repeated, system.p))(x[None], p[None])
    weights = np.nan_to_num(np.abs(in_parameters), posinf=0.0) * np.maximum(np.abs(p), LEAST_SIZE)

    direction = unknown_vectors[-1] * unknown_sizes
    largest_change = np.abs(direction / np.maximum(np.abs(x), system.scale)).max()
    return weights / max(weights.max(), _TINY), direction / largest_change
