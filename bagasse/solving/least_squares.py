"""Find the least change of some parameters that lets a system with more equations than unknowns hold.

Each of those parameters moves by u times its standard deviation σ. The aim is the least ½·Σu²
for which F(x, p + σ·u) = 0. By Lagrange's method, each equation gets a multiplier m, and at the
answer the sum ½·Σu² + m·F has no slope in x or in u. Those conditions and F = 0 are as many as
x, u and m together. So Newton's method can solve them.
"""

from collections.abc import Sequence

import casadi
import numpy as np

from bagasse.solving.interrupts import deferred
from bagasse.solving.kernel import Array
from bagasse.solving.system import System

# Newton's method judges a step against this size of u. A correction is known well enough to a millionth of its σ.
_CORRECTION_SIZE = 1e4
# So large that a multiplier's step never holds up convergence. It is finite, as Broyden's method multiplies by it.
_MULTIPLIER_SIZE = 1e30


class LeastSquares:
    """The square system for the least change of the parameters at `places`.

    Its unknowns are x, u and m, in that order. Its parameters are p and then σ.
    """

    @deferred()
    def __init__(self, system: System, places: Sequence[int]) -> None:
        self._places = list(places)
        self._x_count = len(system.unknowns)
        u = casadi.SX.sym("u", len(places))
        sigma = casadi.SX.sym("sigma", len(places))
        given_p = casadi.SX.sym("p", system.p.numel())
        multipliers = casadi.SX.sym("m", len(system.equations))

        moved_p = casadi.SX(given_p)
        moved_p[self._places] += sigma * u
        model = casadi.Function("model", [system.x, system.p], [system.residuals], {"cse": True})
        model_residuals = model(system.x, moved_p)
        lagrangian = casadi.sumsqr(u) / 2 + casadi.dot(multipliers, model_residuals)
        slopes = casadi.gradient(lagrangian, casadi.vertcat(system.x, u))

        self.x = casadi.vertcat(system.x, u, multipliers)
        self.p = casadi.vertcat(given_p, sigma)
        self.residuals = casadi.vertcat(slopes, model_residuals)
        unbounded = np.full(len(places) + len(system.equations), np.inf)
        self.lower = np.concatenate([system.lower, -unbounded])
        self.upper = np.concatenate([system.upper, unbounded])
        correction_sizes = np.full(len(places), _CORRECTION_SIZE)
        multiplier_sizes = np.full(len(system.equations), _MULTIPLIER_SIZE)
        self.scale = np.concatenate([system.scale, correction_sizes, multiplier_sizes])

    def start(self, x: Array) -> Array:
        """Extend rows of the model's unknowns into starts for this system, with u and m at zero."""
        added_count = len(self.scale) - self._x_count
        return np.hstack([x, np.zeros((len(x), added_count))])

    def model_point(self, solution: Array, p: Array, sigma: Array) -> tuple[Array, Array]:
        """Turn rows of this system's solution into the model's unknowns and the model's moved parameters."""
        x = solution[:, : self._x_count].copy()
        u = solution[:, self._x_count : self._x_count + len(self._places)]
        moved_p = p.copy()
        moved_p[:, self._places] += sigma * u
        return x, moved_p
