"""Judge a fit: how well it predicts the log, how sure its values are, and which values the log cannot tell apart.

An error is *wild* if it is an outlier, as from a faulty reading. The other errors are *tame*.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bagasse.engine.fitting import Fit
from bagasse.messages import N_, AllOf, Level, Measure, Message, Name, Template
from bagasse.modelling.quantities import Quantity
from bagasse.readings.series import MEDIAN_TO_SIGMA
from bagasse.solving.kernel import Array

_WILD_SIGMAS = 6.0  # an error further than this from the median error is wild
_LEAST_TAME_SHARE = 0.9  # of the errors, which never count as wild
_ROUNDING_NOISE = 1e-6  # an error this near to the median error is never wild
_UPPER_QUANTILE = 0.975  # of an interval that covers 95 %
_INSEPARABLE_CORRELATION = 0.995  # from here up, two values cannot be told apart
_LEAST_WEIGHT = 0.2  # that a value must have in an undetermined combination, to be named as part of it
_ON_BOUND = 1e-6  # share of a value's size, within which the value rests on its bound

_FITTED_INSEPARABLE = Template(
    "fitted-inseparable",
    Level.MODEL,
    N_(
        "The fit cannot separate the effects of the {names}. The log shows only their joint effect. Fit only one of "
        "these inputs, match another column, or use rows that cover a wider range of conditions."
    ),
    brief="values cannot be told apart",
)
_FITTED_UNDETERMINED = Template(
    "fitted-undetermined",
    Level.MODEL,
    N_(
        "The log says almost nothing about the {name}, which hardly changes the matched columns. Do not fit this input."
    ),
    brief="value not determined",
)
_FITTED_ON_BOUND = Template(
    "fitted-on-bound",
    Level.MODEL,
    N_(
        "The fit stopped at {value} for the {name}, which is the end of its allowed range. If the model's errors "
        "are still large, this input is not their only cause. Try to fit another input."
    ),
    brief="value on its bound",
)


def error_figures(errors: Array, kept_out: Array) -> dict[str, Any]:
    """Summarise the errors of one matched column, as `Calibration.errors` has them.

    `errors` has the predicted less the measured value at each row, or NaN. `kept_out` marks the rows
    that only test the fit.
    """
    is_known = np.isfinite(errors)
    test_errors = errors[kept_out & is_known]
    fit_errors = errors[~kept_out & is_known]
    sigma = MEDIAN_TO_SIGMA * max(_median_deviation(test_errors), _median_deviation(fit_errors))
    tame_test_errors = _without_wild(test_errors, sigma)
    bias = float(tame_test_errors.mean()) if len(test_errors) else None
    return {
        "rms": _root_mean_square(tame_test_errors),
        "bias": bias,
        "rows": len(test_errors),
        "wild": len(test_errors) - len(tame_test_errors),
        "rms_all": _root_mean_square(test_errors),
        "rms_fitted": _root_mean_square(_without_wild(fit_errors, sigma)),
    }


def _median_deviation(errors: Array) -> float:
    """Return the median distance of some errors from their median, or 0 if there are no errors."""
    if not len(errors):
        return 0.0
    return float(np.median(np.abs(errors - np.median(errors))))


def _without_wild(errors: Array, sigma: float) -> Array:
    """Drop the errors that lie far from the median error. A bias that all the rows share makes no row wild."""
    if not len(errors):
        return errors
    distances = np.abs(errors - np.median(errors))
    # However small `sigma` is, most of the errors are kept.
    limit = max(_WILD_SIGMAS * sigma, np.quantile(distances, _LEAST_TAME_SHARE), _ROUNDING_NOISE)
    return np.asarray(errors[distances <= limit])


def _root_mean_square(errors: Array) -> float | None:
    """Return the root mean square of some errors, or None if there are no errors."""
    if not len(errors):
        return None
    return float(np.sqrt(np.mean(errors**2)))


def uncertainties(fit: Fit, readings: Array, blocks: Array) -> Array:
    """Return the 95 % uncertainty of each fitted value, by Student's t.

    `readings` has the matched readings of each row in the fit, and `blocks` has each row's block of
    time. Rows of one block err alike, so the number of blocks limits the degrees of freedom too.
    """
    from scipy.stats import t

    block_count = len(np.unique(blocks))
    reading_count = int(np.isfinite(readings).sum())
    degrees_of_freedom = min(block_count - 1, reading_count - len(fit.values))
    coverage_factor = t.ppf(_UPPER_QUANTILE, max(degrees_of_freedom, 1))
    return np.asarray(coverage_factor * np.sqrt(np.diag(fit.covariance)))


def correlations(fit: Fit) -> Array:
    """Return the matrix of correlations between the fitted values."""
    sigmas = np.sqrt(np.diag(fit.covariance))
    return np.asarray(fit.covariance / np.outer(sigmas, sigmas))


def inseparable_sets(names: Sequence[str], correlation: Array) -> list[list[str]]:
    """List the sets of fitted names of which the log determines only a combination.

    The inverse of the correlations, scaled to a unit diagonal, says how alike the values' effects are.
    An eigenvalue near zero marks a combination of values that has almost no effect.
    """
    inverse = np.linalg.pinv(correlation, rcond=1e-15)
    diagonal = np.diag(inverse)
    likeness = inverse / np.sqrt(np.outer(diagonal, diagonal))
    eigenvalues, eigenvectors = np.linalg.eigh(likeness)
    weak_combinations = eigenvectors.T[eigenvalues < 1 - _INSEPARABLE_CORRELATION]

    sets = []
    for weights in weak_combinations:
        members = [name for name, weight in zip(names, weights, strict=True) if abs(weight) > _LEAST_WEIGHT]
        if len(members) > 1 and members not in sets:
            sets.append(members)
    return sets


def warnings(
    fitted: Sequence[Quantity], fit: Fit, uncertainty: Array, inseparable: Sequence[Sequence[str]]
) -> list[Message]:
    """Warn of fitted values that the log cannot tell apart, that it hardly determines, or that rest on a bound."""
    messages = []
    inseparable_names: set[str] = set()
    for members in inseparable:
        messages.append(_FITTED_INSEPARABLE(names=AllOf(Name(name) for name in members)))
        inseparable_names.update(members)

    for index, quantity in enumerate(fitted):
        value = fit.values[index]
        usual_size = fit.sizes[index]
        nearest_bound = quantity.low if value - quantity.low <= quantity.high - value else quantity.high
        if uncertainty[index] > usual_size and quantity.name not in inseparable_names:
            messages.append(_FITTED_UNDETERMINED(name=Name(quantity.name)))
        elif abs(value - nearest_bound) < _ON_BOUND * usual_size:
            messages.append(_FITTED_ON_BOUND(name=Name(quantity.name), value=Measure(nearest_bound, quantity.kind)))
    return messages
