"""Fit some inputs of a model, such as heat transfer coefficients, to many rows of readings at once.

The fit is by least squares, with the model's exact slopes, and with three changes for a plant's data:

- Each error is divided by the scatter of its column, so that columns in different units can be
  added. The scatter is estimated from the median error, which a few wild rows do not move.
- The loss is Cauchy's, in place of the square. So the wilder a row is, the less it pulls.
- A weak pull towards the start keeps a value finite when the rows say nothing of it.

A sigma is one such scatter, or standard deviation. The matched results are those that the model calculates and
the plant also measures. The fit works on z = 1 + (value − start)/size, where a value's size is mostly its
start. The "results' units" are those that users see, such as °C. The "model's units" are those of the
equations, such as K.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from bagasse import locks
from bagasse.engine.batch import BLOCK
from bagasse.engine.measurements import slopes_of
from bagasse.engine.problem import Points, Problem
from bagasse.modelling.quantities import Quantity
from bagasse.readings.series import MEDIAN_TO_SIGMA
from bagasse.solving.kernel import Array
from bagasse.solving.newton import solve_linear

_CAUCHY_SCALE = 2.385  # sigmas; with normal errors the fit is then 95 % as efficient as least squares
_ERROR_OF_UNSOLVED_ROW = 30.0  # sigmas
_PRIOR_SIGMA = 10.0  # of the pull towards the start, in multiples of the value's own size
_SAMPLE_ROWS = 600  # the first rounds use only this many rows
_MOST_ROUNDS = 8
_SCATTER_TOLERANCE = 0.05  # the rounds end when the scatter changes by less than this share
_NEWTON_ITERATIONS = 20
_LEAST_SCATTER = 1e-7  # of a column's mean reading
_LEAST_READING = 1e-3  # is added to that mean, for a column of zeros
_LARGEST_SIZE_OF_ZERO = 10.0  # a value that starts at zero is given a tenth of its range as its size, up to this
_LEAST_CURVATURE = 0.3  # of what the weights alone would give
_LEAST_SQUARES_OPTIONS: dict[str, Any] = {"f_scale": _CAUCHY_SCALE, "ftol": 1e-7, "xtol": 1e-8, "max_nfev": 100}


class Predictions:
    """What the model predicts for some rows, as a function of the `fitted` inputs.

    `p` holds the parameters of each row. `matched` names the results that were also measured.
    """

    def __init__(self, problem: Problem, p: Array, fitted: list[Quantity], matched: list[str]) -> None:
        self.problem = problem
        self.p = p.copy()
        self.fitted = fitted
        self.matched = matched
        self._fitted_places = tuple(problem.place[quantity.name] for quantity in fitted)
        self._matched_indices = tuple(problem.judge.names.index(name) for name in matched)
        self._last_x = np.full((len(p), len(problem.system.unknowns)), np.nan)  # NaN until a row has converged

    def take(self, rows: Array) -> "Predictions":
        """Return the predictions for some of the rows only."""
        return Predictions(self.problem, self.p[rows], self.fitted, self.matched)

    def at(self, values: Array) -> tuple[Array, Array, Array]:
        """Solve every row with these values of the fitted inputs, which are in the results' units.

        Return for each row the matched results, their slopes in the fitted inputs, and whether the row is
        solved: it has converged and it passes the physical checks. A row that does not converge has
        NaN for its results, and zero slopes.
        """
        for quantity, place, value in zip(self.fitted, self._fitted_places, values, strict=True):
            self.p[:, place] = quantity.kind.to_model(value)
        blocks = [self._predict(slice(first, first + BLOCK)) for first in range(0, len(self.p), BLOCK)]
        results, slopes, solved = zip(*blocks, strict=True)
        return np.concatenate(results), np.concatenate(slopes), np.concatenate(solved)

    @locks.engine
    def _predict(self, rows: slice) -> tuple[Array, Array, Array]:
        """Solve one block of rows. Return the matched results, their slopes, and which rows are solved."""
        points = self._solve(rows)
        converged = points.verdict.converged
        results = np.where(converged[:, None], points.verdict.values[:, self._matched_indices], np.nan)
        slopes = np.nan_to_num(self._slopes(points.x, self.p[rows]))
        slopes[~converged] = 0.0
        return results, slopes, points.verdict.solved

    def _solve(self, rows: slice) -> Points:
        """Solve one block of rows. Each row starts from its last solution, if it has one."""
        p = self.p[rows]
        last_x = self._last_x[rows]
        if np.isnan(last_x).all():
            points = self.problem.first_try(p, coordinates=p)
        else:
            start = np.where(np.isnan(last_x), self.problem.system.start(p), last_x)
            points = self.problem.from_start(start, p, iterations=_NEWTON_ITERATIONS)
        self._last_x[rows] = np.where(points.verdict.converged[:, None], points.x, np.nan)
        return points

    def _slopes(self, x: Array, p: Array) -> Array:
        """Return each row's slopes of the matched results in the fitted inputs, while the equations keep holding.

        An input moves a result directly, and also by moving the unknowns.
        """
        unknown_count = x.shape[1]
        (flat,) = slopes_of(self.problem, self._fitted_places, self._matched_indices)(x, p)
        partial_slopes = flat.reshape(len(p), unknown_count + len(self.matched), -1)
        partial_slopes = np.nan_to_num(partial_slopes, posinf=0.0, neginf=0.0)
        of_equations = partial_slopes[:, :unknown_count]
        of_results = partial_slopes[:, unknown_count:]

        slopes = of_results[..., unknown_count:]
        if unknown_count:
            fall_of_unknowns = solve_linear(of_equations[..., :unknown_count], of_equations[..., unknown_count:])
            slopes = slopes - of_results[..., :unknown_count] @ fall_of_unknowns
        return np.asarray(slopes * [quantity.kind.scale for quantity in self.fitted])


@dataclass(frozen=True)
class Fit:
    """The fitted values and how well they are known, in the results' units."""

    values: Array
    covariance: Array
    sizes: Array  # of each value, by which its uncertainty is judged
    scatter: Array  # of each matched column
    converged: bool


def fit(predictions: Predictions, measured: Array, start: Array, groups: Array) -> Fit:
    """Find the values of the fitted inputs whose predictions best match the readings.

    `measured` has a column for each matched result, with NaN where there is no reading. `groups`
    gives each row a label. Rows with the same label, such as those of one day, may share an error.
    """
    sample = np.unique(np.linspace(0, len(measured) - 1, _SAMPLE_ROWS).astype(int))
    fitter = _Fitter(predictions.take(sample), measured[sample], start)

    # Far from the answer every row looks wild. So the first round has a milder loss than Cauchy's.
    z, scatter, converged = fitter.improve(np.ones(len(start)), loss="soft_l1")
    for _ in range(_MOST_ROUNDS - 1):
        previous_scatter = scatter
        z, scatter, converged = fitter.improve(z, loss="cauchy")
        if np.allclose(scatter, previous_scatter, rtol=_SCATTER_TOLERANCE):
            break

    if len(sample) < len(measured):
        fitter = _Fitter(predictions, measured, start)
        z, scatter, converged = fitter.improve(z, loss="cauchy")
    return Fit(fitter.values(z), fitter.covariance(z, scatter, groups), fitter.sizes, scatter, converged)


def scatter_of(errors: Array, measured: Array) -> Array:
    """Estimate the standard deviation of each column of errors, from the median of their absolute values.

    The estimate is never zero, because the errors are divided by it. `measured` only sets that lower limit.
    """
    medians = []
    for column in errors.T:
        known = column[np.isfinite(column)]
        medians.append(np.median(np.abs(known)) if len(known) else 1.0)
    least = _LEAST_SCATTER * (np.nanmean(np.abs(measured), axis=0) + _LEAST_READING)
    return np.asarray(np.maximum(MEDIAN_TO_SIGMA * np.array(medians), least))


class _Fitter:
    """The least-squares problem for one set of rows.

    Its variables are z = 1 + (value − start)/size, so that all of them start at 1 and move alike.
    """

    def __init__(self, predictions: Predictions, measured: Array, start: Array) -> None:
        self.predictions = predictions
        self.measured = measured
        self.start = start
        self.low = np.array([quantity.low for quantity in predictions.fitted])
        self.high = np.array([quantity.high for quantity in predictions.fitted])
        size_of_zero = np.minimum((self.high - self.low) / 10, _LARGEST_SIZE_OF_ZERO)
        self.sizes = np.where(start != 0, np.abs(start), size_of_zero)
        self._last_errors: dict[bytes, tuple[Array, Array]] = {}

    def values(self, z: Array) -> Array:
        """Convert z to the fitted values, within their possible ranges."""
        return np.asarray(np.clip(self.start + (z - 1) * self.sizes, self.low, self.high))

    def _z_of(self, values: Array) -> Array:
        """Convert fitted values to z."""
        return np.asarray(1 + (values - self.start) / self.sizes)

    def errors(self, z: Array) -> tuple[Array, Array]:
        """Return each prediction less its reading, and the slopes of those errors in z.

        SciPy asks for the residuals and for their slopes at the same z, so the last answer is kept.
        """
        key = z.tobytes()
        if key not in self._last_errors:
            predicted, slopes, _ = self.predictions.at(self.values(z))
            self._last_errors = {key: (predicted - self.measured, slopes * self.sizes)}
        return self._last_errors[key]

    def residuals(self, z: Array, scatter: Array) -> Array:
        """Return what the fit minimises: every error in sigmas, and then each value's pull towards its start."""
        errors, _ = self.errors(z)
        in_sigmas = np.nan_to_num(errors / scatter, nan=_ERROR_OF_UNSOLVED_ROW)
        in_sigmas[np.isnan(self.measured)] = 0.0
        return np.concatenate([in_sigmas.ravel(), (z - 1) / _PRIOR_SIGMA])

    def jacobian(self, z: Array, scatter: Array) -> Array:
        """Return the slopes of the `residuals` in z."""
        _, slopes = self.errors(z)
        weights = np.where(np.isfinite(self.measured), 1 / scatter, 0.0)
        in_sigmas = slopes * weights[..., None]
        return np.vstack([in_sigmas.reshape(-1, len(z)), np.eye(len(z)) / _PRIOR_SIGMA])

    def improve(self, z: Array, loss: str) -> tuple[Array, Array, bool]:
        """Run the least squares once from z, with each column's scatter fixed at what it is there.

        Return the new z, the scatter that was used, and whether the run converged.
        """
        from scipy.optimize import least_squares

        errors, _ = self.errors(z)
        scatter = scatter_of(errors, self.measured)
        bounds = (self._z_of(self.low), self._z_of(self.high))
        start = np.clip(z, *bounds)
        answer = least_squares(
            self.residuals, start, self.jacobian, bounds, loss=loss, args=(scatter,), **_LEAST_SQUARES_OPTIONS
        )
        return answer.x, scatter, bool(answer.status > 0)

    def covariance(self, z: Array, scatter: Array, groups: Array) -> Array:
        """Return the covariance of the fitted values.

        The first estimate assumes that the rows' errors are independent. But the rows of one group, such as
        a day, may share an error. So a value's uncertainty is widened if the `groups` disagree more than expected.
        """
        residuals = self.residuals(z, scatter)
        jacobian = self.jacobian(z, scatter)
        weights = 1 / (1 + (residuals / _CAUCHY_SCALE) ** 2)  # how much each residual counts under Cauchy's loss
        inverse_curvature = np.linalg.inv(np.einsum("r,ri,rj->ij", weights, jacobian, jacobian))

        reading_count = int(np.isfinite(self.measured).sum())
        degrees_of_freedom = max(reading_count - len(z), 1)
        independent = inverse_curvature * reading_count / degrees_of_freedom
        grouped = _covariance_by_groups(residuals, jacobian, weights, inverse_curvature, groups)

        widening = np.sqrt(np.maximum(np.diag(grouped) / np.diag(independent), 1.0))
        factors = widening * self.sizes  # the sizes convert from z to the values' own units
        return np.asarray(independent * np.outer(factors, factors))


def _covariance_by_groups(
    residuals: Array, jacobian: Array, weights: Array, inverse_curvature: Array, groups: Array
) -> Array:
    """Estimate the covariance of z from how differently the groups of rows pull on the fit.

    Statisticians call this the cluster-robust, or sandwich, estimate.
    """
    value_count = jacobian.shape[1]
    of_readings = slice(0, len(residuals) - value_count)  # the other residuals are the pulls towards the start
    reading_pulls = (weights * residuals)[of_readings, None] * jacobian[of_readings]
    row_pulls = reading_pulls.reshape(len(groups), -1, value_count).sum(axis=1)
    group_pulls = np.array([row_pulls[groups == group].sum(axis=0) for group in np.unique(groups)])

    # Cauchy's loss curves less than its weights say, by the factor `flatness` on the whole.
    true_curvature = (weights * (2 * weights - 1)).sum()
    flatness = weights.sum() / max(true_curvature, _LEAST_CURVATURE * weights.sum())
    sandwich = flatness**2 * inverse_curvature @ (group_pulls.T @ group_pulls) @ inverse_curvature
    group_count = len(group_pulls)
    return np.asarray(sandwich * group_count / max(group_count - 1, 1))
