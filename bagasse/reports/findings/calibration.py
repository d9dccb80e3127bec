"""The findings of a calibration."""

from collections.abc import Mapping
from typing import Any

from bagasse.cases.case import definition_of
from bagasse.messages import N_, Level, Measure, Message, N_plural, Name, Sentences, Template
from bagasse.modelling.kinds import Kind, difference_of
from bagasse.reports.findings.fields import Estimate
from bagasse.studies.calibration import Calibration

_PREDICTS_HIGH = Template(
    "fitted-model-predicts-high",
    Level.INFO,
    N_(
        "The model predicts the {name:label} with a typical error of {rms:3} (rms). "
        "On average, it predicts {bias:2} too high. {more}"
    ),
)
_PREDICTS_LOW = Template(
    "fitted-model-predicts-low",
    Level.INFO,
    N_(
        "The model predicts the {name:label} with a typical error of {rms:3} (rms). "
        "On average, it predicts {bias:2} too low. {more}"
    ),
)
_CHECKED_ON_ROWS = Template(
    "prediction-checked-on-rows",
    Level.INFO,
    N_plural(
        "This was checked on only {count} row that the fit did not use.",
        "This was checked on {count} rows that the fit did not use.",
    ),
)
_OUTLIER_ROWS = Template(
    "outlier-rows-not-counted",
    Level.INFO,
    N_plural(
        "Of those rows, {count} is an outlier and is not counted.",
        "Of those rows, {count} are outliers and are not counted.",
    ),
)
_FITTED_VALUE = Template(
    "fitted-value-finding",
    Level.INFO,
    N_("The fitted {name:label} is {value}. Before the fit, it was {start}."),
)


def calibration_findings(calibration: Calibration) -> list[Message]:
    """Say how well the fitted model predicts each matched column, and then what each fitted value is."""
    vocabulary = definition_of(calibration.case).vocabulary
    findings = []
    for name, error in calibration.errors.items():
        if error["rms"] is not None:
            findings.append(_prediction(name, vocabulary[name].kind, error))
    for name, value in calibration.values.items():
        kind = vocabulary[name].kind
        fitted = Estimate(value, calibration.uncertainty[name], kind)
        findings.append(_FITTED_VALUE(name=Name(name), value=fitted, start=Measure(calibration.start[name], kind)))
    return findings


def _prediction(name: str, kind: Kind, error: Mapping[str, Any]) -> Message:
    """Say how well one column is predicted, on the rows that were kept out of the fit."""
    more = [_CHECKED_ON_ROWS(count=error["rows"])]
    if error["wild"]:
        more.append(_OUTLIER_ROWS(count=error["wild"]))
    template = _PREDICTS_HIGH if error["bias"] >= 0 else _PREDICTS_LOW
    return template(
        name=Name(name),
        rms=Measure(error["rms"], difference_of(kind)),
        bias=Measure(abs(error["bias"]), difference_of(kind)),
        more=Sentences(more),
    )
