"""Fit some inputs of a case to a log, and test the fit on rows that it has not seen."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bagasse.cases import changes
from bagasse.cases.case import Case, case_of, definition_of
from bagasse.cases.definition import Definition
from bagasse.cases.values import Entry
from bagasse.engine import fitting
from bagasse.engine.fitting import Fit, Predictions
from bagasse.errors import InfeasibleError, InputError, blaming
from bagasse.messages import (
    N_,
    AllOf,
    AnyOf,
    Level,
    Measure,
    Message,
    N_plural,
    Name,
    ReleasedText,
    Sentences,
    Template,
)
from bagasse.modelling.quantities import Quantity
from bagasse.readings import account
from bagasse.readings.period.log import Log
from bagasse.readings.screening import Rows, screened
from bagasse.readings.series import Reason, left_out
from bagasse.solving.kernel import Array
from bagasse.studies import fit_quality, fit_setup, log_inputs
from bagasse.studies.calibration import Calibration
from bagasse.studies.evaluate import second_reading_warnings
from bagasse.studies.monitor_firing import with_logged_firing

KEEP_OUT = ("blocks", "second-half")
_BLOCKS = 20  # of rows that follow each other in time
_BLOCK_CYCLE = 4  # one block in every four is kept out of the fit
_KEPT_OUT_BLOCK = 2  # which one of the four, counted from 0
_LEAST_ROWS_TO_TRUST = 10  # with fewer usable rows, at most two test the fit, and no outlier stands out
_LEAST_SOLVED_SHARE = 0.5  # of the rows, which must have a solution at the fitted values

_UNKNOWN_KEEP_OUT = Template(
    "unknown-keep-out",
    Level.INPUT,
    N_("The option --keep-out cannot be '{typed}'. Choose {choices}."),
)
_TOO_FEW_ROWS = Template(
    "too-few-rows-to-fit",
    Level.INPUT,
    N_plural(
        "The log has too few readings of the {matched} to fit the {fitted}. It has {count} usable row. Add more rows.",
        "The log has too few readings of the {matched} to fit the {fitted}. It has {count} usable rows. Add more rows.",
    ),
)
_FIT_NOT_TESTED = Template(
    "fit-not-tested",
    Level.MODEL,
    N_(
        "The fit is not tested, because the fit needs every row of the log, and no row is left for a test. Add more "
        "rows."
    ),
    brief="fit not tested",
)
_FEW_ROWS = Template(
    "fit-has-few-rows",
    Level.MODEL,
    N_(
        "The log has only {rows} usable rows, and the fit is tested on {kept_out} of them. "
        "So the errors and the uncertainty are only rough, and a wrong reading may go unnoticed. "
        "For surer figures, use {enough} rows or more."
    ),
    brief="few rows",
)
_FITTED_VALUE = Template("value-reached-by-fit", Level.INFO, N_("The {name} reached {value}."))
_FIT_DID_NOT_CONVERGE = Template(
    "fit-did-not-converge",
    Level.MODEL,
    N_("The fit did not converge. {reached} Fit fewer inputs, or give better starting values in the case."),
)
_FIT_NOT_PHYSICAL = Template(
    "fit-not-physical",
    Level.PLANT,
    N_(
        "At the best fit, the boiler has no physical solution in {failed} of the {rows} rows. {reached} The first "
        "of the failed rows has this fault. {reason}"
    ),
)


@dataclass(frozen=True)
class _FitRows:
    """The rows of a log, as a calibration uses them."""

    # These have an entry for each row of the log.
    measured: Array  # with a column for each matched name, and NaN where there is no good reading
    reasons: Array  # why the row is left out, or `Reason.NONE` for a usable row

    # These have an entry for each usable row.
    places: Array  # the row's number in the log
    parameters: Array  # the model's parameters at the row
    blocks: Array  # the number of the row's block of time
    kept_out: Array  # whether the row only tests the fit

    @property
    def in_fit(self) -> Array:
        """The positions, among the usable rows, of the rows that are fitted to."""
        return np.flatnonzero(~self.kept_out)

    @property
    def fit_readings(self) -> Array:
        """The matched readings of the rows that are fitted to."""
        return np.asarray(self.measured[self.places[self.in_fit]])

    @property
    def kept_out_in_log(self) -> Array:
        """For each row of the log, whether the row only tests the fit."""
        kept_out = np.zeros(len(self.measured), dtype=bool)
        kept_out[self.places] = self.kept_out
        return kept_out

    def counts(self, is_solved: Array) -> dict[str, Any]:
        """Count the rows, as `Calibration.rows` has them. `is_solved` marks the usable rows that have a solution."""
        reasons = self.reasons.copy()
        reasons[self.places[~is_solved]] = Reason.NO_SOLUTION
        return {
            "fitted": int((is_solved & ~self.kept_out).sum()),
            "kept_out": int((is_solved & self.kept_out).sum()),
            "left_out": left_out(reasons),
        }


def calibrate(
    case: Case,
    readings: Any,
    fit: str | Collection[str],
    match: str | Collection[str],
    sheets: Collection[str] = (),
    start: Any = None,
    end: Any = None,
    keep_out: str = "blocks",
) -> Calibration:
    """Fit some inputs of a case, so that the model predicts some columns of a log from the other columns.

    Some rows are kept out of the fit, and show how well the fitted case predicts. A few wild
    readings hardly move the fit. If the fit needs sizes that the case does not give, the case is
    first sized as `bagasse.size` does.

    Args:
        case: A case from `bagasse.load`. The fit starts from its values.
        readings: The log: the path of a CSV file or a workbook, a DataFrame, or a list of those.
        fit: The name or the names of the inputs to fit, such as "economizer.u".
        match: The name or the names of the log's columns to predict, such as "stack.temperature".
        sheets: The names of a workbook's sheets to read. By default, all sheets with readings are read.
        start: A date or a time. Earlier rows are left out.
        end: A date or a time. Later rows are left out.
        keep_out: Which rows only test the fit. "blocks" keeps out a quarter of the rows, in five
            stretches of time. "second-half" keeps out the second half of the file.

    Returns:
        A `Calibration`, with the fitted `values`, their `uncertainty`, the `errors` of the
        prediction, and the fitted `case`.

    Raises:
        InputError: The case or a name is wrong, the log cannot be read, or it has too few rows.
        InfeasibleError: The fit does not converge, or most rows have no physical solution at the best fit.
    """
    definition = definition_of(case)
    if isinstance(sheets, str):
        sheets = [sheets]
    log = Log(definition, readings, sheets, (start, end))
    with blaming(definition.source):
        fitted = fit_setup.fitted_quantities(definition, fit)
        matched = fit_setup.matched_quantities(definition, match)
        start_case, setup_warnings = fit_setup.starting_case(log_inputs.without_prices(definition), fitted, matched)
        inputs = fit_setup.inputs_from_log(start_case, log, fitted, matched)
    fitted_names = [quantity.name for quantity in fitted]
    matched_names = [quantity.name for quantity in matched]
    rows = _choose_rows(log, inputs, fitted_names, matched_names, keep_out)

    # Fit to the rows that are not kept out, and then predict every usable row.
    predictions = Predictions(inputs.batch.problem, rows.parameters, fitted, matched_names)
    start_values = np.array([start_case.numbers[name] for name in fitted_names])
    fit_blocks = rows.blocks[rows.in_fit]
    best = fitting.fit(predictions.take(rows.in_fit), rows.fit_readings, start_values, fit_blocks)
    row_values, is_solved = _predict(predictions, best, definition.source)
    predicted = np.full(rows.measured.shape, np.nan)
    predicted[rows.places[is_solved]] = row_values[is_solved]

    # Judge the fit.
    uncertainty = fit_quality.uncertainties(best, rows.fit_readings, fit_blocks)
    correlation = fit_quality.correlations(best)
    inseparable = fit_quality.inseparable_sets(fitted_names, correlation)
    errors = [fit_quality.error_figures(column, rows.kept_out_in_log) for column in (predicted - rows.measured).T]
    warnings = [*log.notes, *setup_warnings]
    warnings += _few_rows_warnings(rows.kept_out[is_solved])
    warnings += inputs.batch.notes
    warnings += second_reading_warnings(log, readings, sheets, (start, end))
    warnings += fit_quality.warnings(fitted, best, uncertainty, inseparable)

    values = _by_name(fitted_names, best.values.tolist())
    fitted_case = _fitted_case(definition, start_case, values)
    fitted_case, saved_means = with_logged_firing(fitted_case, inputs.batch, predictions, best.values)
    return Calibration(
        case=fitted_case,
        values=values,
        uncertainty=_by_name(fitted_names, uncertainty.tolist()),
        errors=_by_name(matched_names, errors),
        units={quantity.name: quantity.kind.unit for quantity in (*fitted, *matched)},
        start=_by_name(fitted_names, start_values.tolist()),
        correlation=_by_name(fitted_names, [_by_name(fitted_names, row) for row in correlation.tolist()]),
        inseparable=inseparable,
        rows=rows.counts(is_solved),
        warnings=[ReleasedText.of(warning) for warning in warnings],
        read=[ReleasedText.of(line) for line in (*account.lines(log), *saved_means)],
        predicted=_by_name(matched_names, predicted.T),
        measured=_by_name(matched_names, rows.measured.T),
        kept_out=rows.kept_out_in_log,
    )


def _few_rows_warnings(kept_out: Array) -> list[Message]:
    """Warn if no row tests the fit, or if the rows are few. `kept_out` marks the solved rows that only test the fit."""
    if not kept_out.any():
        return [_FIT_NOT_TESTED()]
    if len(kept_out) < _LEAST_ROWS_TO_TRUST:
        return [_FEW_ROWS(rows=len(kept_out), kept_out=int(kept_out.sum()), enough=_BLOCKS)]
    return []


def _by_name(names: Sequence[str], values: Iterable[Any]) -> dict[str, Any]:
    """Pair each name with the value in the same position."""
    return dict(zip(names, values, strict=True))


def _choose_rows(
    log: Log, inputs: log_inputs.Inputs, fitted_names: Sequence[str], matched_names: Sequence[str], keep_out: str
) -> _FitRows:
    """Find the log's usable rows, and split them into the rows to fit to and the rows that test the fit."""
    measured = _measured_columns(log, matched_names)
    input_columns, reasons = _screen_rows(log, inputs, matched_names, measured)
    places = np.flatnonzero(reasons == Reason.NONE)
    _check_enough_readings(measured[places], fitted_names, matched_names)
    blocks, kept_out = _split_rows(log, places, keep_out, len(fitted_names))

    usable_columns = {name: column[places] for name, column in input_columns.items()}
    parameters = inputs.batch.problem.parameters(inputs.batch.case, usable_columns, len(places))
    return _FitRows(measured, reasons, places, parameters, blocks, kept_out)


def _measured_columns(log: Log, names: Sequence[str]) -> Array:
    """Return the log's readings of these names, with a column for each name. A bad reading is NaN."""
    columns = []
    for name in names:
        series = log.series[name]
        columns.append(np.where(series.good, series.numbers, np.nan))
    return np.column_stack(columns)


def _screen_rows(
    log: Log, inputs: log_inputs.Inputs, matched_names: Sequence[str], measured: Array
) -> tuple[dict[str, Array], Array]:
    """Return the input columns as the model takes them, and the `Reason` why each row of the log is left out.

    A row is usable if all its inputs are good, and at least one of its matched readings is good.
    """
    reasons = log.verdict(inputs.sources.values()).reason  # why each row's inputs are bad, or `NONE`
    lacks_only_a_match = (reasons == Reason.NONE) & np.isnan(measured).all(axis=1)
    reasons = np.where(lacks_only_a_match, log.verdict(matched_names).reason, reasons)
    if not inputs.sources:
        return {}, reasons

    readings = {name: log.series[column].numbers for name, column in inputs.sources.items()}
    columns, faults = screened(inputs.batch.case, Rows(readings))
    for row in faults:
        if reasons[row] == Reason.NONE:
            reasons[row] = Reason.OVER_RANGE
    return columns, reasons


def _check_enough_readings(measured: Array, fitted_names: Sequence[str], matched_names: Sequence[str]) -> None:
    """Refuse a fit unless the usable rows have more readings than fitted values, and a reading in every column."""
    is_read = np.isfinite(measured)
    if is_read.sum() > len(fitted_names) and is_read.any(axis=0).all():
        return
    fitted = AllOf(Name(name) for name in fitted_names)
    matched = AllOf(Name(name) for name in matched_names)
    raise InputError(_TOO_FEW_ROWS(matched=matched, fitted=fitted, count=len(measured)))


def _split_rows(log: Log, places: Array, keep_out: str, fitted_count: int) -> tuple[Array, Array]:
    """Return, for each of these rows of the log, its block of time and whether it is kept out of the fit.

    No row is kept out if the remaining rows would not outnumber the fitted values.
    """
    if keep_out not in KEEP_OUT:
        raise InputError(_UNKNOWN_KEEP_OUT(typed=str(keep_out), choices=AnyOf(KEEP_OUT)))
    row_count = len(places)
    times = np.nan_to_num(log.timeline.seconds[places])
    in_time_order = np.argsort(times, kind="stable")
    rank_in_time = np.argsort(in_time_order, kind="stable")
    blocks = rank_in_time * min(_BLOCKS, row_count) // row_count

    if keep_out == "blocks":
        kept_out = blocks % _BLOCK_CYCLE == _KEPT_OUT_BLOCK
    else:
        kept_out = np.arange(row_count) >= row_count / 2
    if (~kept_out).sum() <= fitted_count:
        kept_out[:] = False
    return blocks, kept_out


def _predict(predictions: Predictions, best: Fit, source: str) -> tuple[Array, Array]:
    """Return the matched results of every usable row at the fitted values, and whether each row has a solution.

    Refuse a fit that did not converge, or at which most rows have no solution. `source` is the case's name.
    """
    values, _, is_solved = predictions.at(best.values)
    if is_solved.mean() < _LEAST_SOLVED_SHARE:
        failure = _FIT_NOT_PHYSICAL(
            failed=int((~is_solved).sum()),
            rows=len(is_solved),
            reached=_reached_values(predictions.fitted, best),
            reason=_first_failure(predictions, is_solved),
        )
        raise InfeasibleError(failure.in_source(source))
    if not best.converged:
        failure = _FIT_DID_NOT_CONVERGE(reached=_reached_values(predictions.fitted, best))
        raise InfeasibleError(failure.in_source(source))
    return values, is_solved


def _reached_values(fitted: Sequence[Quantity], best: Fit) -> Sentences:
    """Say which value each fitted input had when the fit stopped."""
    sentences = []
    for quantity, value in zip(fitted, best.values, strict=True):
        sentences.append(_FITTED_VALUE(name=Name(quantity.name), value=Measure(value, quantity.kind)))
    return Sentences(sentences)


def _first_failure(predictions: Predictions, is_solved: Array) -> Message:
    """Solve the first failed row again, and return the reason why it has no physical solution."""
    problem = predictions.problem
    point = problem.solve(predictions.p[~is_solved][:1])
    details = problem.judge.details(point.x, point.p)[0]
    return problem.judge.reason(point.verdict, 0, details)


def _fitted_case(original: Definition, start_case: Definition, values: Mapping[str, float]) -> Case:
    """Return the starting case with the fitted values. The prices of the user's `original` case are put back."""
    prices = {name: original.entries[name] for name in log_inputs.price_names(original)}
    priced = replace(start_case, entries={**start_case.entries, **prices})
    return case_of(changes.entered(priced, {name: Entry(value) for name, value in values.items()}))
