"""Fit some inputs of a case to a log, and try the fit on rows that it has not seen."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bagasse.cases import changes
from bagasse.cases.case import Case, case_of, definition_of
from bagasse.cases.definition import Definition
from bagasse.cases.values import Entry
from bagasse.engine import fitting
from bagasse.engine.fitting import Fit, Predictions
from bagasse.engine.problem import problem_of
from bagasse.engine.solve_case import solve_case
from bagasse.errors import BagasseError, InfeasibleError, InputError, blaming
from bagasse.flowsheets import outline
from bagasse.modelling.kinds import WORD
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings import account
from bagasse.readings.log import Log
from bagasse.readings.screening import Rows, screened
from bagasse.readings.series import MEDIAN_TO_SIGMA, Reason, left_out
from bagasse.solving.kernel import Array
from bagasse.studies import log_inputs
from bagasse.studies.calibration import Calibration
from bagasse.studies.size import size

KEEP_OUT = ("blocks", "second-half")
_BLOCKS = 20  # of rows that follow each other; every fourth is kept out
_WILD = 6.0  # standard deviations
_ALIKE = 0.995  # a correlation from which two values cannot be told apart


def _quantities(case: Definition, typed: str | Collection[str], option: str) -> list[Quantity]:
    if not (listed := [typed] if isinstance(typed, str) else list(typed)):
        raise InputError(f"nothing is named to {option}; give --{option} NAME")
    found = changes.knowing(case, dict.fromkeys(listed, ""))[1]
    if odd := next((q for q in found if q.kind is WORD or Role.SETTING in q.role), None):
        raise InputError(
            f"{odd.name} is no number of the boiler, and cannot be {'fitted' if option == 'fit' else 'matched'}"
        )
    return found


def _start(case: Definition, fitted: Sequence[Quantity], matched: Sequence[Quantity]) -> tuple[Definition, list[str]]:
    """The case, given by its surfaces where it must be, and with a number for each value to fit."""
    notes = []
    surfaces = [] if case.layout.is_test else outline.surfaces(case.layout)
    concerned = [s for s in surfaces if any(q.table == s.table or q.group == s.group for q in (*fitted, *matched))]
    is_unrated = not all(surface.is_sized(case.numbers) for surface in concerned)
    if is_unrated or any(Role.OPTIONAL in q.role and q.name not in problem_of(case).place for q in fitted if surfaces):
        case = definition_of(size(case_of(case), exact=True))
        notes.append("the case is first sized at its own point, as `bagasse size` does, so that its surfaces are known")
    for quantity in fitted:
        if not quantity.is_input or (Role.FALLS in quantity.role and quantity.group in {s.group for s in concerned}):
            raise InputError(f"{quantity.name} is a result; fit an input, such as a coefficient, and --match this")
    if lacking := [quantity for quantity in fitted if quantity.name not in case.numbers]:
        try:
            values = solve_case(case).values
        except BagasseError:  # the log may hold what the case lacks
            values = {}
        values |= {q.name: q.default for q in lacking if q.default is not None and Role.COEFFICIENT in q.role}
        usual = {q.name: values.get(q.name, q.default or q.typical or 0.0) for q in lacking}
        case = changes.entered(case, {name: Entry(value) for name, value in usual.items()})
    return case, notes


def _inputs(case: Definition, log: Log, fitted: Sequence[Quantity], matched: Sequence[Quantity]) -> log_inputs.Inputs:
    """The other columns, but for those that would take the place of a surface that is being fitted."""
    for quantity in matched:
        if quantity.name not in log.series:
            raise InputError(f"the log has no column of {quantity.name} to match; it has {', '.join(log.series)}")
    if clash := next((q.name for q in fitted if q.name in log.series), None):
        raise InputError(f"{clash} is a column of the log, and so cannot be fitted; remove it from either")
    known, wanted = case.vocabulary, [*fitted, *matched]
    surfaces = [s for s in outline.surfaces(case.layout) if s.is_sized(case.numbers)]
    kept = [s for s in surfaces if any(q.table == s.table or q.group == s.group for q in wanted)]
    settled = log_inputs.settled_sizes(case) if kept else {}
    groups = {surface.group for surface in kept}
    groups |= {group for group, name in settled.items() if known[name].group in groups}
    groups |= {quantity.group for quantity in fitted} - {""}
    others = [name for name in log.series if name not in [quantity.name for quantity in matched]]
    spare = [name for name in others if known[name].group in groups]
    bare = log_inputs.without(case, [quantity.name for quantity in matched])
    plain = replace(bare, entries={name: replace(entry, uncertainty=0.0) for name, entry in bare.entries.items()})
    found = log_inputs.taken(plain, log, {name: name for name in others if name not in spare})
    found.batch.notes += [f"{', '.join(spare)}: not used, as what is fitted settles that; --match it too"] * bool(spare)
    for quantity in fitted:
        if quantity.name not in found.batch.problem.place:
            raise InputError(
                f"{quantity.name} has no part in this boiler with the log's columns as its inputs; fit another"
            )
    for quantity in matched:
        if quantity.name not in found.batch.problem.judge.names:
            raise InputError(f"this boiler has no result {quantity.name} to match")
    return found


def _groups(log: Log, rows: Array, keep_out: str, least: int) -> tuple[Array, Array]:
    """For each of these rows, its block in time, and whether it is kept out of the fit."""
    if keep_out not in KEEP_OUT:
        raise InputError(f"--keep-out takes {' or '.join(KEEP_OUT)}, not '{keep_out}'")
    rank = np.argsort(np.argsort(np.nan_to_num(log.timeline.seconds[rows]), kind="stable"), kind="stable")
    blocks = rank * min(_BLOCKS, len(rows)) // len(rows)
    kept_out = blocks % 4 == 2 if keep_out == "blocks" else np.arange(len(rows)) >= len(rows) / 2
    return blocks, kept_out & ((~kept_out).sum() > least)


def _errors(errors: Array, kept_out: Array) -> dict[str, Any]:
    """Of one matched column. A row is wild by how it stands among its like, so a bias makes none so."""

    out, own = (errors[rows & np.isfinite(errors)] for rows in (kept_out, ~kept_out))
    sigma = MEDIAN_TO_SIGMA * max(
        np.median(np.abs(each - np.median(each))) for each in (out, own, np.zeros(1)) if len(each)
    )

    def tame(found: Array) -> Array:
        if not len(found):
            return found
        apart = np.abs(found - np.median(found))
        return np.asarray(found[apart <= max(_WILD * sigma, np.quantile(apart, 0.9), 1e-6)])

    def rms(found: Array) -> float | None:
        return float(np.sqrt(np.mean(found**2))) if len(found) else None

    bias, wild = float(tame(out).mean()) if len(out) else None, len(out) - len(tame(out))
    return {
        "rms": rms(tame(out)),
        "bias": bias,
        "rows": len(out),
        "wild": wild,
        "rms_all": rms(out),
        "rms_fitted": rms(tame(own)),
    }


def _inseparable(names: Sequence[str], covariance: Array) -> tuple[Array, list[list[str]]]:
    """The correlations, and the sets of values of which the rows fix only a combination."""
    spread = np.sqrt(np.diag(covariance))
    correlation = covariance / np.outer(spread, spread)
    effects = np.linalg.pinv(correlation, rcond=1e-15)  # scaled, it says how alike the values' effects are
    strengths, directions = np.linalg.eigh(effects / np.sqrt(np.outer(np.diag(effects), np.diag(effects))))
    sets = [
        [name for name, part in zip(names, d, strict=True) if abs(part) > 0.2]
        for d in directions.T[strengths < 1 - _ALIKE]
    ]
    return correlation, [each for place, each in enumerate(sets) if len(each) > 1 and each not in sets[:place]]


def _doubts(fitted: Sequence[Quantity], fit: Fit, spread: Array, sets: Sequence[Sequence[str]]) -> Iterator[str]:
    for each in sets:
        yield (
            f"the log cannot tell {' and '.join(each)} apart, only their joint effect; fit one of them, match another "
            "column, or take rows over a wider range"
        )
    for quantity, value, own, scale in zip(fitted, fit.values, spread, fit.sizes, strict=True):
        if own > scale and not any(quantity.name in each for each in sets):
            yield (
                f"the log says next to nothing of {quantity.name}, which hardly moves the matched columns; do "
                "not fit it"
            )
        elif min(abs(value - quantity.low), abs(value - quantity.high)) < 1e-6 * scale:
            yield (
                f"{quantity.name} rests on its bound, {quantity.kind.show(round(value, 6))}; if the errors are "
                "large, the cause lies elsewhere"
            )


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
    """Fit the inputs named in `fit`, so that the model predicts the log's `match` columns from its others.

    `keep_out` says which rows only test the fit: "blocks", a quarter of them in five stretches of time, or the
    "second-half" of the file. The other arguments are those of `evaluate_log`.
    """
    from scipy.stats import t

    given = definition_of(case)
    log = Log(given, readings, [sheets] if isinstance(sheets, str) else sheets, (start, end))
    with blaming(given.source):
        fitted, matched = _quantities(given, fit, "fit"), _quantities(given, match, "match")
        first, notes = _start(log_inputs.unpriced(given), fitted, matched)
        inputs = _inputs(first, log, fitted, matched)
    batch, wanted = inputs.batch, [quantity.name for quantity in matched]
    measured = np.column_stack([np.where(log.series[name].good, log.series[name].numbers, np.nan) for name in wanted])
    reason = log.verdict(inputs.sources.values()).reason
    reason = np.where((reason == 0) & np.isnan(measured).all(axis=1), log.verdict(wanted).reason, reason)
    columns, faults = (
        screened(batch.case, Rows({n: log.series[c].numbers for n, c in inputs.sources.items()}))
        if inputs.sources
        else ({}, {})
    )
    reason[[row for row in faults if not reason[row]]] = Reason.OVER_RANGE
    rows = np.flatnonzero(reason == Reason.NONE)
    if np.isfinite(measured[rows]).sum() <= len(fitted) or not np.isfinite(measured[rows]).any(axis=0).all():
        raise InputError(
            f"the log has {len(rows)} usable rows, too few with {', '.join(wanted)} to fit {len(fitted)} "
            "values; add rows"
        )
    blocks, kept_out = _groups(log, rows, keep_out, len(fitted))
    p = batch.problem.parameters(batch.case, {name: column[rows] for name, column in columns.items()}, len(rows))
    every, before = Predictions(batch.problem, p, fitted, wanted), np.array([first.numbers[q.name] for q in fitted])
    found = fitting.fit(every.take(np.flatnonzero(~kept_out)), measured[rows[~kept_out]], before, blocks[~kept_out])
    values, _, is_solved = every.at(found.values)
    if not found.converged or is_solved.mean() < 0.5:
        raise InfeasibleError(_no_fit(given, every, found, is_solved))
    reason[rows[~is_solved]] = Reason.NO_SOLUTION

    predicted, is_out = np.full(measured.shape, np.nan), np.zeros(log.count, dtype=bool)
    predicted[rows[is_solved]], is_out[rows] = values[is_solved], kept_out
    freedom = max(
        min(len(np.unique(blocks[~kept_out])) - 1, np.isfinite(measured[rows[~kept_out]]).sum() - len(fitted)), 1
    )
    spread, own = t.ppf(0.975, freedom) * np.sqrt(np.diag(found.covariance)), [quantity.name for quantity in fitted]
    correlation, sets = _inseparable(own, found.covariance)
    notes += [] if kept_out.any() else ["the rows are too few to keep any out, so nothing tests the fit"]
    priced = {name: entry for name, entry in given.entries.items() if name.startswith("optimize.")}
    best = dict(zip(own, found.values.tolist(), strict=True))
    return Calibration(
        case_of(
            changes.entered(replace(first, entries={**first.entries, **priced}), {n: Entry(v) for n, v in best.items()})
        ),
        best,
        dict(zip(own, spread.tolist(), strict=True)),
        {name: _errors(column, is_out) for name, column in zip(wanted, (predicted - measured).T, strict=True)},
        {quantity.name: quantity.kind.unit for quantity in (*fitted, *matched)},
        dict(zip(own, before.tolist(), strict=True)),
        {name: dict(zip(own, line, strict=True)) for name, line in zip(own, correlation.tolist(), strict=True)},
        sets,
        {
            "fitted": int((is_solved & ~kept_out).sum()),
            "kept_out": int((is_solved & kept_out).sum()),
            "left_out": left_out(reason),
        },
        [*log.notes, *notes, *batch.notes, *_doubts(fitted, found, spread, sets)],
        account.lines(log),
        dict(zip(wanted, predicted.T, strict=True)),
        dict(zip(wanted, measured.T, strict=True)),
        is_out,
    )


def _no_fit(case: Definition, every: Predictions, fit: Fit, is_solved: Array) -> str:
    reached = ", ".join(f"{q.name} = {q.kind.show(value)}" for q, value in zip(every.fitted, fit.values, strict=True))
    if is_solved.mean() >= 0.5:
        return f"{case.source}: the fit did not settle; it reached {reached}. Fit fewer values, or start them nearer"
    point, judge = every.problem.solve(every.p[~is_solved][:1]), every.problem.judge
    why = judge.reason(point.verdict, 0, judge.details(point.x, point.p)[0])
    return (
        f"{case.source}: at the best fit, {reached}, {(~is_solved).sum():,} of {len(is_solved):,} rows have no "
        f"physical solution. The first: {why}"
    )
