"""The figure that sets a calibration's predictions against the measurements."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import DisplayUnit, UnitSystem
from bagasse.reports.figures import style
from bagasse.solving.kernel import Array
from bagasse.studies.calibration import Calibration
from bagasse.terms.labels import label

_MOST_MARKS = 1500  # of each colour in a panel
_MEASURED_QUANTILES = (0.03, 0.97)  # the axes cover these, so that a wild reading does not shrink the rest
_MARGIN = 0.08  # share of the range that is added at each end of an axis
_LEAST_MARGIN = 1e-3  # so that an axis of constant values has a length


@style.styled
def calibration_chart(calibration: Calibration, units: UnitSystem) -> Figure:
    """Draw a panel for each matched quantity, with the measured values across and the predicted values up."""
    vocabulary = definition_of(calibration.case).vocabulary
    rows, columns = style.panel_grid(len(calibration.errors))
    figure = style.titled(calibration.case.title, 1.4 + 4.0 * columns, 1.1 + 4.0 * rows)
    for number, name in enumerate(calibration.errors, start=1):
        axes = figure.add_subplot(rows, columns, number)
        _draw_panel(axes, calibration, name, units[vocabulary[name].kind])
    handles, _ = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles=handles, loc="outside lower center", ncols=2, markerscale=2)
    return figure


def _draw_panel(axes: Any, calibration: Calibration, name: str, unit: DisplayUnit) -> None:
    """Draw the rows of one matched quantity, and the diagonal on which a perfect prediction would lie."""
    measured = unit.value(calibration.measured[name])
    predicted = unit.value(calibration.predicted[name])
    has_both = np.isfinite(measured + predicted)

    groups = (
        ("In the fit", ~calibration.kept_out, style.BLUE, "o"),
        ("Kept out", calibration.kept_out, style.RED, "^"),
    )
    for text, is_in_group, colour, marker in groups:
        rows = style.thinned(np.flatnonzero(is_in_group & has_both), _MOST_MARKS)
        look = {"linestyle": "", "ms": 3, "mew": 0, "alpha": 0.6, "color": colour, "marker": marker}
        axes.plot(measured[rows], predicted[rows], label=text, **look)

    low, high = _axis_range(measured[has_both], predicted[has_both])
    axes.axline((low, low), slope=1, color=style.GREY, linewidth=0.8)
    axes.set(xlim=(low, high), ylim=(low, high))
    axes.set(xlabel=f"Measured [{unit.label}]", ylabel=f"Predicted [{unit.label}]")

    is_off_chart = has_both & ((measured < low) | (measured > high))
    axes.set_title(_panel_title(name, calibration.errors[name]["rms"], unit, int(is_off_chart.sum())))
    axes.grid()


def _axis_range(measured: Array, predicted: Array) -> tuple[float, float]:
    """Return the ends of an axis that covers all the predictions and most of the measurements."""
    ends = [*np.quantile(measured, _MEASURED_QUANTILES), predicted.min(), predicted.max()]
    margin = _MARGIN * (max(ends) - min(ends)) + _LEAST_MARGIN
    return min(ends) - margin, max(ends) + margin


def _panel_title(name: str, rms_error: float | None, unit: DisplayUnit, readings_off_chart: int) -> str:
    """Name the quantity, with its error on the rows that were kept out of the fit."""
    title = label(name)
    if rms_error is not None:
        error_unit = "K" if unit.label == "°C" else unit.label
        title += f": {unit.spread(rms_error):.3g} {error_unit} rms, kept out"
    if readings_off_chart:
        title += f"\n{readings_off_chart:,} readings lie off the chart"
    return title
