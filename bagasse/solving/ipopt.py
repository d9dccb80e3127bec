"""Ipopt in process, on a reduced system: for optimisation, and for the roots that Newton misses."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import casadi
import numpy as np

from bagasse.solving.interrupts import deferred
from bagasse.solving.kernel import Array, Kernel
from bagasse.solving.system import System

OPTIONS = {"tol": 1e-9, "max_iter": 300, "bound_relax_factor": 0.0, "mu_strategy": "adaptive"}


@dataclass(frozen=True)
class Freedom:
    """For the parameters that a program may move: their bounds, and how firmly each is held.

    With a `stiffness` k, moving a parameter by d from its value adds (k·d)² to the objective.
    """

    lower: Array
    upper: Array
    stiffness: Array
    dropped_margins: frozenset[int] = frozenset()  # margins that may go negative


NO_FREEDOM = Freedom(np.empty(0), np.empty(0), np.empty(0))


class Program:
    """Minimise an objective over the unknowns and some parameters, keeping margins from going negative.

    `free` holds the parameters' places in `system.p`; the objective and margins are Pyomo expressions.
    """

    def __init__(
        self, system: System, free: Sequence[int] = (), objective: Any = 0.0, margins: Sequence[Any] = ()
    ) -> None:
        self.system, self.free, self.objective, self.margins = system, list(free), objective, list(margins)
        self.z = casadi.vertcat(system.x, *(system.p[index] for index in self.free))
        self.f = system.column([objective])
        self.g = casadi.vertcat(system.residuals, system.column(margins))

    @cached_property
    def _linear(self) -> Kernel:
        both = casadi.vertcat(self.f, self.g)
        return self.system.kernel(both, casadi.jacobian(both, self.z))

    def linearise(self, x: Array, p: Array) -> tuple[Array, Array]:
        """The objective, residuals and margins at a point, and their slopes in (x, free parameters)."""
        values, slopes = self._linear(x[None], p[None])
        return values[0], slopes[0].reshape(values.shape[1], -1)

    def scales(self, x: Array, p: Array) -> tuple[Array, Array]:
        """Sizes of the variables, and weights for the rows, that bring the slopes near 1."""
        sizes = np.concatenate([np.maximum(np.abs(x), self.system.scale), np.maximum(np.abs(p[self.free]), 1e-2)])
        steepest = np.nan_to_num(np.abs(self.linearise(x, p)[1] * sizes), posinf=0.0).max(axis=1)
        return sizes, 1 / np.where(steepest > 1e-12, steepest, 1.0)

    @cached_property
    def _solver(self) -> Any:
        system, count = self.system, self.system.x.numel()
        scaled, sizes = (casadi.SX.sym(name, self.z.numel()) for name in ("z", "size"))
        values, stiffness = casadi.SX.sym("p", system.p.numel()), casadi.SX.sym("k", len(self.free))
        weights = casadi.SX.sym("w", 1 + self.g.numel())
        z, p, strain = scaled * sizes, casadi.SX(values), 0
        for place, index in enumerate(self.free):
            p[index] = z[count + place]
            strain += (stiffness[place] * (p[index] - values[index])) ** 2
        f, g = casadi.Function("program", [system.x, system.p], [self.f, self.g], {"cse": True})(z[:count], p)
        problem = {
            "x": scaled,
            "p": casadi.vertcat(values, sizes, weights, stiffness),
            "f": weights[0] * f + strain,
            "g": weights[1:] * g,
        }
        quiet = {"print_time": False, "show_eval_warnings": False, "calc_lam_p": False}
        return casadi.nlpsol(
            "ipopt",
            "ipopt",
            problem,
            quiet | {"ipopt": OPTIONS | {"print_level": 0, "sb": "yes", "option_file_name": ""}},
        )

    @deferred()
    def solve(self, x: Array, p: Array, freedom: Freedom = NO_FREEDOM) -> tuple[Array, Array, bool]:
        """From a start, return the last x and p, and whether they are a local optimum."""
        system, (sizes, weights) = self.system, self.scales(x, p)
        answer = self._solver(
            x0=np.concatenate([x, p[self.free]]) / sizes,
            p=np.concatenate([p, sizes, weights, freedom.stiffness]),
            lbx=np.concatenate([system.lower, freedom.lower]) / sizes,
            ubx=np.concatenate([system.upper, freedom.upper]) / sizes,
            lbg=[0.0] * len(system.equations)
            + [-np.inf if i in freedom.dropped_margins else 0.0 for i in range(len(self.margins))],
            ubg=np.repeat([0.0, np.inf], [len(system.equations), len(self.margins)]),
        )
        z, moved = answer["x"].full().ravel() * sizes, p.copy()
        moved[self.free] = z[len(x) :]
        return z[: len(x)], moved, bool(self._solver.stats()["success"])
