"""The tables of a calibration: its fitted values, and the errors that are left."""

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.messages import N_, Level, N_plural, Sentences, Template
from bagasse.modelling.kinds import difference_of
from bagasse.readings.period.totals import POWERS
from bagasse.reports.tables.left_out import rows_left_out
from bagasse.reports.tables.table import Heading, Table, to_two_figures, with_rows
from bagasse.reports.tables.values import captions_of
from bagasse.studies.calibration import Calibration

_ERROR_HEADINGS = {  # by the keys of a calibration's errors
    "rms": Heading("Error (rms)", in_sheet="rms"),
    "bias": Heading("Bias"),
    "rms_all": Heading("With outliers", in_sheet="With wild"),
    "rms_fitted": Heading("On fitted rows", in_sheet="In the fit"),
}

_MEANING_OF_ERRORS = Template(
    "meaning-of-calibration-errors",
    Level.INFO,
    N_(
        "An error is the predicted value minus the measured value. The bias is the mean error. The last column of "
        "errors is for the {fitted} rows that the fit used. {others}"
    ),
)
_ERRORS_OF_KEPT_OUT_ROWS = Template(
    "errors-of-kept-out-rows",
    Level.INFO,
    N_plural(
        "The other columns are for {count} row that the fit did not use.",
        "The other columns are for {count} rows that the fit did not use.",
    ),
)
_FIT_TO_POWER_TAKES_UP_ERRORS = Template(
    "fit-to-power-takes-up-errors",
    Level.INFO,
    N_(
        "The uncertainty assumes that the case's other values are exact. If the log has no steam flow, an error in "
        "the bagasse or in the boiler's losses changes the fitted values. If the fit matches the exported power, an "
        "error in the mill's own use of power also changes the fitted values."
    ),
)
_OUTLIERS_NOT_COUNTED = Template(
    "outliers-not-counted",
    Level.INFO,
    N_plural(
        "{count} reading is an outlier, far from the other readings. The rms error and the bias do not count this "
        "reading.",
        "{count} readings are outliers, far from the other readings. The rms error and the bias do not count these "
        "readings.",
    ),
)


def of_calibration(calibration: Calibration, units: UnitSystem) -> list[Table]:
    """List the tables of a calibration."""
    left_out = rows_left_out(calibration.rows["left_out"])
    return with_rows([_fitted_values(calibration, units), _errors(calibration, units), left_out])


def _fitted_values(calibration: Calibration, units: UnitSystem) -> Table:
    """Make the table of each value before and after the fit."""
    vocabulary = definition_of(calibration.case).vocabulary
    rows = []
    for name, value in calibration.values.items():
        unit = units[vocabulary[name].kind]
        spread = to_two_figures(unit.spread(calibration.uncertainty[name]))
        rows.append((name, unit.value(calibration.start[name]), unit.value(value), spread, unit.label))
    headings = (
        Heading("Quantity"),
        Heading("Before", in_sheet="Was"),
        Heading("Fitted"),
        Heading("± 95 %"),
        Heading("Unit"),
    )
    footnotes = []
    if any(name in calibration.errors for name in POWERS.values()):
        footnotes.append(_FIT_TO_POWER_TAKES_UP_ERRORS())
    return Table("Fitted values", headings, rows, captions_of(calibration.values), footnotes, units)


def _errors(calibration: Calibration, units: UnitSystem) -> Table:
    """Make the table of how well the fitted model predicts each column that it was matched to."""
    vocabulary = definition_of(calibration.case).vocabulary
    rows = []
    for name, error in calibration.errors.items():
        unit = units[difference_of(vocabulary[name].kind)]
        figures = [unit.spread(error[key]) for key in _ERROR_HEADINGS]
        rows.append((name, *figures, unit.label))

    other_errors = []
    if calibration.rows["kept_out"]:
        other_errors.append(_ERRORS_OF_KEPT_OUT_ROWS(count=calibration.rows["kept_out"]))
    footnotes = [_MEANING_OF_ERRORS(fitted=calibration.rows["fitted"], others=Sentences(other_errors))]
    outliers = sum(error["wild"] for error in calibration.errors.values())
    if outliers:
        footnotes.append(_OUTLIERS_NOT_COUNTED(count=outliers))
    headings = (Heading("Quantity"), *_ERROR_HEADINGS.values(), Heading("Unit"))
    captions = captions_of(calibration.errors)
    return Table("Errors of the fitted model", headings, rows, captions, footnotes, units, sheet_title="Errors")
