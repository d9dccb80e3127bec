"""Several cases, or the orders of units that a search tried, side by side as dots."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets.outline import PLANT_RESULTS
from bagasse.modelling.quantities import Quantity
from bagasse.reports.figures import style
from bagasse.reports.tables.table import header, shown
from bagasse.studies.search import Scheme
from bagasse.terms.labels import label

_COMPARED = (  # in order of interest
    *PLANT_RESULTS[:3],  # the export, the surplus bagasse and the exergy efficiency
    "cost.total",
    "efficiency.lhv",
    "efficiency.hhv",
    "efficiency.exergy",
    "fuel.flow",
    "stack.temperature",
    "loss.lhv.flue_gas",
)
_PANEL_ROWS = 2
_PANEL_COLUMNS = 3


def _draw_dots(axes: Any, labels: Sequence[str], values: Sequence[float], axis_label: str) -> None:
    """Draw one row for each label, with a dot at its value. Unlike bars, dots need no axis that begins at zero."""
    rows = np.arange(len(labels))
    axes.plot(values, rows, "o", color=style.BLUE)
    for row, value in zip(rows, values, strict=True):
        axes.annotate(shown(value), (value, row), (7, 0), textcoords="offset points", va="center", size=8)

    low = np.nanmin(values)
    high = np.nanmax(values)
    span = max(high - low, 0.01 * abs(high), 1e-6)  # equal values still need an axis with a length
    axes.set_xlim(low - 0.1 * span, high + 0.4 * span)  # the numbers stand to the right of the dots
    axes.set_ylim(len(labels) - 0.5, -0.5)
    axes.set_xlabel(axis_label)
    axes.set_yticks(rows, labels)
    axes.locator_params(axis="x", nbins=4)
    axes.grid(axis="x")


def _compared_quantities(results: Sequence[Result]) -> list[Quantity]:
    """List the quantities worth a panel. At least two results must have each, unless there is only one result."""
    needed = min(2, len(results))
    quantities = []
    for name in _COMPARED:
        having = [result for result in results if name in result]
        if len(having) >= needed:
            quantities.append(definition_of(having[0].case).vocabulary[name])
    return quantities[: _PANEL_ROWS * _PANEL_COLUMNS]


@style.styled
def comparison_chart(results: Mapping[str, Result], units: UnitSystem) -> Figure:
    """Draw the chief results of several cases, with a panel for each. `results` is keyed by the cases' labels."""
    quantities = _compared_quantities(list(results.values()))
    case_labels = [style.wrapped(case, 20, 2) for case in results]
    figure = style.titled("Comparison", 9, 1.8 + 0.7 * len(results))
    panels = figure.subplots(_PANEL_ROWS, _PANEL_COLUMNS, sharey=True).ravel()
    for axes, quantity in zip(panels, quantities, strict=False):
        unit = units[quantity.kind]
        values = [unit.value(result.values.get(quantity.name, math.nan)) for result in results.values()]
        _draw_dots(axes, case_labels, values, header(label(quantity.name), unit.label))
    for unused in panels[len(quantities) :]:
        unused.remove()
    return figure


@style.styled
def search_chart(schemes: Sequence[Scheme], objective: Quantity, units: UnitSystem) -> Figure:
    """Draw the best objective of each order of recovery units that has a solution."""
    unit = units[objective.kind]
    labels = []
    values = []
    for scheme in schemes:
        if scheme.result is not None:
            labels.append(style.wrapped(scheme.label, 60, 2))
            values.append(unit.value(scheme.result[objective.name]))

    title = "Each order of recovery units at its optimum. A unit in brackets is best left out"
    figure = style.titled(title, 8.5, 1.3 + 0.32 * len(labels))
    _draw_dots(figure.subplots(), labels, values, header(label(objective.name), unit.label))
    return figure
