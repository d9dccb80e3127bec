"""The result of a calibration."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from bagasse.cases import names
from bagasse.cases.case import Case, definition_of
from bagasse.cases.unit_systems import DisplayUnit, units_for
from bagasse.messages import message_of
from bagasse.solving.kernel import Array


@dataclass(frozen=True, repr=False)
class Calibration:
    """The values that `bagasse.calibrate` fitted to a log, and how well they predict the log.

    `calibration["economizer.u"]` is one fitted value.

    Attributes:
        case: The case with all the fitted values.
        values: Each fitted value, by its name.
        uncertainty: The 95 % uncertainty of each fitted value.
        errors: For each matched name, the errors of the prediction: predicted less measured. "rms"
            and "bias" are for the rows that were kept out of the fit, without the wild readings.
            "rows" counts the readings that were kept out, and "wild" counts the wild readings among
            them. "rms_all" includes the wild readings. "rms_fitted" is for the rows in the fit.
        units: The unit of each fitted name and each matched name.
        start: Each fitted value before the fit.
        correlation: The correlation between each pair of fitted values.
        inseparable: The sets of fitted names that the log cannot tell apart.
        rows: The number of rows that were "fitted" and "kept_out", and the rows "left_out" by reason.
        warnings: The warnings as text. `notices` has the same warnings as data.
        read: Lines that say what was read from the log.
        predicted: For each matched name, the model's value at each row of the log, or NaN.
        measured: For each matched name, the reading at each row of the log, or NaN.
        kept_out: For each row of the log, whether the row only tested the fit.
        status: Always "solved". A calibration that fails raises an error.
    """

    case: Case
    values: dict[str, float]
    uncertainty: dict[str, float]
    errors: dict[str, dict[str, Any]]
    units: dict[str, str]
    start: dict[str, float]
    correlation: dict[str, dict[str, float]]
    inseparable: list[list[str]]
    rows: dict[str, Any]
    warnings: list[str]
    read: list[str] = field(default_factory=list)
    predicted: dict[str, Array] = field(default_factory=dict)
    measured: dict[str, Array] = field(default_factory=dict)
    kept_out: Array = field(default_factory=lambda: np.empty(0, dtype=bool))
    status: str = "solved"

    @property
    def notices(self) -> list[dict[str, Any]]:
        """For each of `warnings`, in order: its `code`, `level`, `names` and `text`."""
        return [message_of(warning).notice() for warning in self.warnings]

    def __getitem__(self, name: str) -> float:
        """Return the fitted value of a name, in its unit in `units`."""
        return self.values[names.canonical(name)]

    def __repr__(self) -> str:
        shown = []
        for name, value in self.values.items():
            shown.append(f"{name}={value:.4g} ± {self.uncertainty[name]:.2g} {self.units[name]}".strip())
        return f"<Calibration of {self.case.title!r}: {', '.join(shown)}>"

    def to_dict(self, units: str = "si") -> dict[str, Any]:
        """Return what `--json` prints, in "si", "typed", "metric", "technical" or "us" units."""
        case = definition_of(self.case)
        system = units_for(units, case, for_programs=True)
        unit_of = {name: system[case.vocabulary[name].kind] for name in self.units}
        warnings = [message_of(warning) for warning in self.warnings]
        return {
            "status": self.status,
            "title": self.case.title,
            "values": {name: unit_of[name].value(value) for name, value in self.values.items()},
            "uncertainty": {name: unit_of[name].spread(value) for name, value in self.uncertainty.items()},
            "errors": {name: _converted_errors(errors, unit_of[name]) for name, errors in self.errors.items()},
            "units": {name: unit.label for name, unit in unit_of.items()},
            "start": {name: unit_of[name].value(value) for name, value in self.start.items()},
            "correlation": self.correlation,
            "inseparable": self.inseparable,
            "rows": self.rows,
            "warnings": [warning.text(system) for warning in warnings],
            "notices": [warning.notice(system) for warning in warnings],
        }


def _converted_errors(errors: dict[str, Any], unit: DisplayUnit) -> dict[str, Any]:
    """Convert the errors of one matched name to a unit. The counts of rows, and a missing figure, stay as they are."""
    converted = dict(errors)
    for key, figure in errors.items():
        if isinstance(figure, float):
            converted[key] = unit.spread(figure)
    return converted
