"""The least change of some parameters that lets a system with more equations than unknowns hold."""

from collections.abc import Sequence

import casadi
import numpy as np

from bagasse.solving.interrupts import deferred
from bagasse.solving.kernel import Array
from bagasse.solving.system import System


class LeastSquares:
    """Where ½·Σ u² is stationary under F(x, p + σ·u) = 0, as a square system for Newton's method.

    Its unknowns are x, u and a multiplier for each equation. Its parameters are p and σ.
    """

    @deferred()
    def __init__(self, system: System, places: Sequence[int]) -> None:
        self._places, self._count = list(places), len(system.unknowns)
        u, sigma = (casadi.SX.sym(name, len(places)) for name in ("u", "sigma"))
        read, multipliers = casadi.SX.sym("p", system.p.numel()), casadi.SX.sym("m", len(system.equations))
        moved = casadi.SX(read)
        moved[self._places] += sigma * u
        model = casadi.Function("model", [system.x, system.p], [system.residuals], {"cse": True})(system.x, moved)
        lagrangian = casadi.sumsqr(u) / 2 + casadi.dot(multipliers, model)

        self.x, self.p = casadi.vertcat(system.x, u, multipliers), casadi.vertcat(read, sigma)
        self.residuals = casadi.vertcat(casadi.gradient(lagrangian, casadi.vertcat(system.x, u)), model)
        unbounded = np.full(len(places) + len(system.equations), np.inf)
        self.lower, self.upper = np.concatenate([system.lower, -unbounded]), np.concatenate([system.upper, unbounded])
        # A correction is known well enough to a millionth of its σ, and a multiplier's size does not matter.
        self.scale = np.concatenate([system.scale, np.full(len(places), 1e4), unbounded[len(places) :]])

    def start(self, x: Array) -> Array:
        """From rows of the system's unknowns."""
        return np.hstack([x, np.zeros((len(x), len(self.scale) - self._count))])

    def model_point(self, solution: Array, read: Array, sigma: Array) -> tuple[Array, Array]:
        """The system's unknowns, and its parameters as they are moved."""
        moved = read.copy()
        moved[:, self._places] += sigma * solution[:, self._count : self._count + len(self._places)]
        return solution[:, : self._count].copy(), moved
