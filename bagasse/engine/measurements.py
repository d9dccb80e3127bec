"""Carry the uncertainty of each value with a ± to every result.

The model is taken as linear near its solution. If the measurements move by du standard deviations
and the unknowns by dx, the equations still hold when A·dx + B·du = 0. That gives dx, and so the
change in each result. Independent errors then add as squares.

When the equations outnumber the unknowns, the spare equations tie the measurements to each other:
G·du = 0. Reconciliation removes the part of the errors that breaks those ties. That part is P·du,
where P = pinv(G)·G is the "projection". Only the rest of the errors reaches the results.

In this module, `read` holds the parameters as they were read, before any reconciliation, with one row a point.

A `place` is a column among those parameters. A problem's `judge` calculates the results of a point and runs the
model's checks on them. Its `verdict` says whether each point has converged (the equations hold) and is solved
(it is physical too).
"""

from functools import cached_property, lru_cache
from typing import Any

import casadi
import numpy as np

from bagasse.cases.definition import Definition
from bagasse.engine.problem import Points, Problem
from bagasse.flowsheets import outline
from bagasse.messages import N_, Level, Measure, Message, Name, Template
from bagasse.modelling.kinds import difference_of
from bagasse.modelling.quantities import Quantity
from bagasse.solving.kernel import Array, Kernel
from bagasse.solving.newton import solve_linear

COVERAGE = 1.959964  # standard deviations in a 95 % uncertainty
_LARGEST_NOISE = 2.0  # times an estimate's 95 % uncertainty: noise goes further once in 20,000 readings
_LEAST_GROWTH = 1e-4  # of a ± in per cent, so that a reading of zero can still be reconciled
_TINY = 1e-300  # keeps a divisor from being zero
_DEPENDENT_TIE = 1e-10  # a tie that is this much weaker than the strongest only repeats the others
_ROUNDING = 1e-11  # of a result: a smaller effect on the result is no effect

_WITHIN_NOISE_OF_BOUND = Template(
    "estimate-within-noise-of-bound",
    Level.INPUT,
    N_(
        "The {name} comes to {value:3} ± {uncertainty:2}, which is just outside its possible range. Random error in "
        "the readings explains this, so take the true value as {bound}. The results keep the calculated value."
    ),
)
_BEYOND_NOISE_OF_BOUND = Template(
    "estimate-beyond-noise-of-bound",
    Level.INPUT,
    N_(
        "The {name} comes to {value:3} ± {uncertainty:2}, but its possible range ends at {bound}. Random error "
        "seldom causes so large a difference. Check the readings. The results keep the calculated value."
    ),
)


@lru_cache(maxsize=32)
def slopes_of(problem: Problem, places: tuple[int, ...], outputs: tuple[int, ...]) -> Kernel:
    """Compile a function of a point's unknowns and parameters that returns a matrix of slopes, the Jacobian.

    Its rows are the model's equations, and then the results whose indices are in `outputs`. Its columns are the
    unknowns, and then the parameters whose indices are in `places`.
    """
    system = problem.system
    columns = casadi.vertcat(system.x, *(system.p[place] for place in places))
    rows = casadi.vertcat(system.residuals, problem.judge.results[list(outputs)])
    # Forward mode: in reverse, a result's infinite slope in a branch not taken would spread to the others.
    return system.kernel(casadi.jacobian(rows, columns, {"allow_reverse": False}))


class Measurements:
    """The values of a case that have a ±. `places` says where each is among the problem's parameters."""

    def __init__(self, case: Definition, problem: Problem) -> None:
        self.problem = problem
        self.quantities = [case.vocabulary[name] for name in case.measured if name in problem.place]
        self.places = tuple(problem.place[quantity.name] for quantity in self.quantities)
        self._entries = [case.entries[quantity.name] for quantity in self.quantities]

    @property
    def balanced_count(self) -> int:
        """How many of the measurements enter a balance. A reading of NOx, for example, enters none."""
        count = sum(quantity.name not in outline.RESTING_ON_READING for quantity in self.quantities)
        return count or len(self.quantities)

    @cached_property
    def is_in_no_equation(self) -> Array:
        """Whether each measurement is an emission that none of the model's equations holds."""
        system = self.problem.system
        answers = []
        for quantity, place in zip(self.quantities, self.places, strict=True):
            is_emission = quantity.name in outline.RESTING_ON_READING
            answers.append(is_emission and not casadi.depends_on(system.residuals, system.p[place]))
        return np.array(answers, dtype=bool)

    def sigma(self, read: Array) -> Array:
        """Return the standard deviation of each reading of each row, in the model's units."""
        sigma = np.empty((len(read), len(self.places)))
        for index, place in enumerate(self.places):
            kind = self.quantities[index].kind
            entry = self._entries[index]
            uncertainty = entry.uncertainty
            if entry.relative:  # a ± in per cent grows with the reading
                growth = np.abs(kind.from_model(read[:, place]) / entry.value)
                uncertainty = uncertainty * np.maximum(growth, _LEAST_GROWTH)
            sigma[:, index] = np.maximum(uncertainty * kind.scale / COVERAGE, _TINY)
        return sigma

    def linearise(self, read: Array, points: Points, outputs: tuple[int, ...]) -> tuple[Array, Array]:
        """Return two matrices for each point: the effects, and the projection P.

        The effects have a row for each result at `outputs`. They say how far one standard deviation
        of each measurement moves that result. P turns the measurements' errors into their corrections.
        """
        unknown_count = len(self.problem.system.unknowns)
        equation_slopes, result_slopes = self._scaled_slopes(read, points, outputs)
        a = equation_slopes[..., :unknown_count]
        b = equation_slopes[..., unknown_count:]
        if len(self.problem.system.equations) > unknown_count:
            a, b, ties = _split_off_ties(a, b)
            projection = np.linalg.pinv(ties, rcond=_DEPENDENT_TIE) @ ties
        else:
            projection = np.zeros((len(points.x), len(self.places), len(self.places)))

        direct_effects = result_slopes[..., unknown_count:]
        effects = direct_effects - result_slopes[..., :unknown_count] @ solve_linear(a, b)
        return effects - effects @ projection, projection

    def _scaled_slopes(self, read: Array, points: Points, outputs: tuple[int, ...]) -> tuple[Array, Array]:
        """Return the slopes of the equations and the slopes of the results, as a matrix for each point.

        A column is for a relative change of an unknown, or for one standard deviation of a
        measurement. Each equation is divided by its largest slope.
        """
        system = self.problem.system
        equation_count = len(system.equations)
        (flat,) = slopes_of(self.problem, self.places, outputs)(points.x, points.p)
        slopes = flat.reshape(len(points.x), equation_count + len(outputs), -1)
        slopes = np.nan_to_num(slopes, posinf=0.0, neginf=0.0)

        unknown_sizes = np.maximum(np.abs(points.x), system.scale)
        slopes *= np.hstack([unknown_sizes, self.sigma(read)])[:, None]
        equation_slopes = slopes[:, :equation_count]
        equation_slopes /= np.abs(equation_slopes).max(axis=2, keepdims=True) + _TINY
        return equation_slopes, slopes[:, equation_count:]

    def report(self, read: Array, points: Points) -> tuple[dict[str, Any], Array]:
        """Return the uncertainties of one point, and its projection P, which a reconciliation needs.

        The uncertainties come as two fields for `Result`. `uncertainty` holds the 95 % uncertainty of every
        result. `contributions` says how much each measurement adds to the uncertainty of the efficiency.
        """
        names = self.problem.judge.names
        all_results = tuple(range(len(names)))
        (effects,), (projection,) = self.linearise(read, points, all_results)
        is_real = np.abs(effects) > _ROUNDING * np.abs(points.verdict.values[0])[:, None]
        effects = np.where(is_real, COVERAGE * effects, 0.0)

        uncertainties = np.linalg.norm(effects, axis=1).tolist()
        efficiency = "efficiency.lhv" if "efficiency.lhv" in names else "efficiency.hhv"
        fields = {
            "uncertainty": dict(zip(names, uncertainties, strict=True)),
            "contributions": self._contributions(effects[names.index(efficiency)]),
        }
        return fields, projection

    def _contributions(self, effects: Array) -> list[dict[str, Any]]:
        """List what each measurement adds to one result's uncertainty, the largest first.

        `effects` holds each measurement's effect on that result. A `share` is the effect's square, in % of the
        sum of the squares.
        """
        variance = float(effects @ effects) or 1.0
        lines = []
        for quantity, effect in zip(self.quantities, effects.tolist(), strict=True):
            lines.append({"name": quantity.name, "uncertainty": abs(effect), "share": 100 * effect**2 / variance})
        return sorted(lines, key=lambda line: -line["uncertainty"])

    def accept_noisy_estimates(self, read: Array, points: Points) -> dict[int, Message]:
        """Mark as solved each point whose only fault is an estimate that noise has pushed outside its range.

        For example, the true fouling of a clean surface is zero, so noise makes half of its estimates
        negative. Refusing those estimates would bias every mean. Return a warning for each such point, by its row.
        """
        judge = self.problem.judge
        verdict = points.verdict
        fails_a_check = (verdict.broken & judge.fatal).any(axis=1)
        rows = np.flatnonzero(verdict.converged & ~verdict.solved & ~fails_a_check)
        if not self.places or not len(rows):
            return {}

        excesses = judge.excess(verdict.values[rows])
        outside = np.flatnonzero(excesses.any(axis=0)).tolist()  # the results that are out of range in any row
        effects, _ = self.linearise(read[rows], points.take(rows), tuple(outside))
        uncertainties = COVERAGE * np.linalg.norm(effects, axis=2)

        warnings = {}
        for row, excess, uncertainty in zip(rows.tolist(), excesses[:, outside], uncertainties, strict=True):
            if not (excess <= _LARGEST_NOISE * uncertainty).all():
                continue
            verdict.solved[row] = True
            first = int(np.flatnonzero(excess)[0])
            quantity = judge.quantities[outside[first]]
            value = verdict.values[row, outside[first]]
            warnings[row] = _out_of_range_warning(quantity, value, excess[first], uncertainty[first])
        return warnings


def _split_off_ties(a: Array, b: Array) -> tuple[Array, Array, Array]:
    """Combine the equations A·dx + B·du = 0 so that the spare equations hold no unknown.

    A QR decomposition does this. Return a square A, its B, and the spare equations G.
    """
    unknown_count = a.shape[2]
    rotation, triangle = np.linalg.qr(a, mode="complete")
    rotated_b = rotation.transpose(0, 2, 1) @ b
    return triangle[:, :unknown_count], rotated_b[:, :unknown_count], rotated_b[:, unknown_count:]


def _out_of_range_warning(quantity: Quantity, value: float, excess: float, uncertainty: float) -> Message:
    """Warn that an estimate is outside its range by `excess`. The `uncertainty` is the estimate's own, at 95 %."""
    template = _WITHIN_NOISE_OF_BOUND if excess <= uncertainty else _BEYOND_NOISE_OF_BOUND
    nearest_possible = np.clip(value, quantity.low, quantity.high)
    return template(
        name=Name(quantity.name),
        value=Measure(float(value), quantity.kind),
        uncertainty=Measure(float(uncertainty), difference_of(quantity.kind)),
        bound=Measure(float(nearest_possible), quantity.kind),
    )
