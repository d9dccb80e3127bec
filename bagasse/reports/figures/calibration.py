"""A calibration's predictions against the measurements."""

import math

import numpy as np
from matplotlib.figure import Figure

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.reports.figures import style
from bagasse.studies.calibration import Calibration
from bagasse.terms.labels import label

_MOST_MARKS = 1500


@style.styled
def calibration_chart(calibration: Calibration, units: UnitSystem) -> Figure:
    """A panel for each matched name, wide enough for the predictions. A reading beyond it is counted in its title."""
    known, across = definition_of(calibration.case).vocabulary, min(len(calibration.errors), 2)
    down = math.ceil(len(calibration.errors) / across)
    figure = style.titled(calibration.case.title, 1.4 + 4.0 * across, 1.1 + 4.0 * down)
    for index, (name, error) in enumerate(calibration.errors.items(), 1):
        axes, unit = figure.add_subplot(down, across, index), units[known[name].kind]
        measured, predicted = unit.value(calibration.measured[name]), unit.value(calibration.predicted[name])
        has_both = np.isfinite(measured + predicted)
        for words, rows, colour, marker in (
            ("In the fit", ~calibration.kept_out, style.BLUE, "o"),
            ("Kept out", calibration.kept_out, style.RED, "^"),
        ):
            rows = np.flatnonzero(rows & has_both)
            rows = rows[:: math.ceil(len(rows) / _MOST_MARKS) or 1]
            axes.plot(
                measured[rows],
                predicted[rows],
                linestyle="",
                ms=3,
                mew=0,
                alpha=0.6,
                label=words,
                color=colour,
                marker=marker,
            )
        ends = np.array([*np.quantile(measured[has_both], [0.03, 0.97]), *np.quantile(predicted[has_both], [0, 1])])
        low, high = ends.min() - 0.08 * np.ptp(ends) - 1e-3, ends.max() + 0.08 * np.ptp(ends) + 1e-3
        beyond = int(((measured[has_both] < low) | (measured[has_both] > high)).sum())
        rms = (
            ""
            if error["rms"] is None
            else f": {unit.spread(error['rms']):.3g} {unit.label.replace('°C', 'K')} rms, kept out"
        )
        axes.axline((low, low), slope=1, color=style.GREY, linewidth=0.8)
        axes.set(
            xlim=(low, high),
            ylim=(low, high),
            xlabel=f"Measured [{unit.label}]",
            ylabel=f"Predicted [{unit.label}]",
        )
        axes.set_title(f"{label(name)}{rms}" + f"\n{beyond:,} readings lie off the chart" * bool(beyond))
        axes.grid()
    figure.legend(
        handles=figure.axes[0].get_legend_handles_labels()[0], loc="outside lower center", ncols=2, markerscale=2
    )
    return figure
