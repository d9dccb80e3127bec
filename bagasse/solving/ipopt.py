"""Run the Ipopt that CasADi has built in: for optimisation, and for the solutions that Newton's method misses.

In this module, x and p are the unknowns and the parameters of a single point.

A margin is an expression that must not be negative. A `place` is the index of a parameter in p.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import casadi
import numpy as np

from bagasse.solving.interrupts import deferred
from bagasse.solving.kernel import Array, Kernel
from bagasse.solving.system import LEAST_SIZE, System

OPTIONS = {"tol": 1e-9, "max_iter": 300, "bound_relax_factor": 0.0, "mu_strategy": "adaptive"}
# Ipopt prints nothing, not even its banner, and reads no ipopt.opt that happens to be in the working folder.
_BUILT_IN_OPTIONS = OPTIONS | {"print_level": 0, "sb": "yes", "option_file_name": ""}
_CASADI_OPTIONS = {"print_time": False, "show_eval_warnings": False, "calc_lam_p": False}
_NO_SLOPE = 1e-12


@dataclass(frozen=True)
class Freedom:
    """The bounds of the parameters that a program may move, and how firmly each parameter is held.

    With a `stiffness` k, moving a parameter by d from its value adds (k·d)² to the objective.
    """

    lower: Array
    upper: Array
    stiffness: Array
    dropped_margins: frozenset[int] = frozenset()  # the indices of the margins that may go negative


NO_FREEDOM = Freedom(np.empty(0), np.empty(0), np.empty(0))


class Program:
    """An optimisation problem: minimise an objective while the system's equations hold and no margin is negative.

    Its variables are the system's unknowns and the parameters at the places `free`. The objective
    and the margins are Pyomo expressions. Without any of those three, it only solves the equations.
    """

    def __init__(
        self, system: System, free: Sequence[int] = (), objective: Any = 0.0, margins: Sequence[Any] = ()
    ) -> None:
        self.system = system
        self.free = list(free)
        self.objective = objective
        self.margins = list(margins)
        # The same in CasADi's symbols.
        self._variables = casadi.vertcat(system.x, *(system.p[place] for place in self.free))
        self._objective = system.column([objective])
        self._constraints = casadi.vertcat(system.residuals, system.column(margins))

    @cached_property
    def _linearise(self) -> Kernel:
        """The compiled function for the objective, the residuals and the margins, and for their slopes."""
        rows = casadi.vertcat(self._objective, self._constraints)
        return self.system.kernel(rows, casadi.jacobian(rows, self._variables))

    def linearise(self, x: Array, p: Array) -> tuple[Array, Array]:
        """Return the values of the program's rows at a point, and the matrix of their slopes.

        The rows are the objective, the residuals and the margins, in that order. The columns are
        the unknowns and then the free parameters.
        """
        (values,), (flat_slopes,) = self._linearise(x[None], p[None])
        return values, flat_slopes.reshape(len(values), -1)

    def scales(self, x: Array, p: Array) -> tuple[Array, Array]:
        """Return a size for each variable and a weight for each row. They bring the slopes near 1, as Ipopt needs."""
        unknown_sizes = np.maximum(np.abs(x), self.system.scale)
        parameter_sizes = np.maximum(np.abs(p[self.free]), LEAST_SIZE)
        sizes = np.concatenate([unknown_sizes, parameter_sizes])
        _, slopes = self.linearise(x, p)
        steepest = np.nan_to_num(np.abs(slopes * sizes), posinf=0.0).max(axis=1)
        weights = 1 / np.where(steepest > _NO_SLOPE, steepest, 1.0)
        return sizes, weights

    @cached_property
    def _solver(self) -> Any:
        """Ipopt, compiled for this program. The scales and the stiffness are arguments, so it serves every point."""
        system = self.system
        unknown_count = system.x.numel()
        scaled_variables = casadi.SX.sym("z", self._variables.numel())
        sizes = casadi.SX.sym("size", self._variables.numel())
        given_p = casadi.SX.sym("p", system.p.numel())
        stiffness = casadi.SX.sym("k", len(self.free))
        weights = casadi.SX.sym("w", 1 + self._constraints.numel())

        variables = scaled_variables * sizes
        p = casadi.SX(given_p)
        penalty = 0
        for index, place in enumerate(self.free):
            p[place] = variables[unknown_count + index]
            penalty += (stiffness[index] * (p[place] - given_p[place])) ** 2
        rows = casadi.Function("program", [system.x, system.p], [self._objective, self._constraints], {"cse": True})
        objective, constraints = rows(variables[:unknown_count], p)

        problem = {
            "x": scaled_variables,
            "p": casadi.vertcat(given_p, sizes, weights, stiffness),
            "f": weights[0] * objective + penalty,
            "g": weights[1:] * constraints,
        }
        return casadi.nlpsol("ipopt", "ipopt", problem, _CASADI_OPTIONS | {"ipopt": _BUILT_IN_OPTIONS})

    def _constraint_bounds(self, freedom: Freedom) -> tuple[Array, Array]:
        """Return the bounds of the constraints. A residual must be zero, and a margin must not be negative."""
        equation_count = len(self.system.equations)
        lower = np.zeros(equation_count + len(self.margins))
        upper = np.zeros(equation_count + len(self.margins))
        upper[equation_count:] = np.inf
        for index in freedom.dropped_margins:
            lower[equation_count + index] = -np.inf
        return lower, upper

    @deferred()
    def solve(self, x: Array, p: Array, freedom: Freedom = NO_FREEDOM) -> tuple[Array, Array, bool]:
        """Run Ipopt from a start. Return the last x and p, and whether they are a local optimum."""
        sizes, weights = self.scales(x, p)
        constraint_lower, constraint_upper = self._constraint_bounds(freedom)
        answer = self._solver(
            x0=np.concatenate([x, p[self.free]]) / sizes,
            p=np.concatenate([p, sizes, weights, freedom.stiffness]),
            lbx=np.concatenate([self.system.lower, freedom.lower]) / sizes,
            ubx=np.concatenate([self.system.upper, freedom.upper]) / sizes,
            lbg=constraint_lower,
            ubg=constraint_upper,
        )
        variables = answer["x"].full().ravel() * sizes
        new_x = variables[: len(x)]
        new_p = p.copy()
        new_p[self.free] = variables[len(x) :]
        return new_x, new_p, bool(self._solver.stats()["success"])
