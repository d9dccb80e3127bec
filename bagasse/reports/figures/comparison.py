"""Cases, or the orders of a search, set side by side as dots."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets.outline import OF_PLANT
from bagasse.modelling.quantities import Quantity
from bagasse.reports.figures import style
from bagasse.reports.tables.table import header, shown
from bagasse.studies.search import Scheme
from bagasse.terms.labels import label

_COMPARED = (
    "efficiency.lhv",
    "efficiency.hhv",
    "efficiency.exergy",
    "fuel.flow",
    "stack.temperature",
    "loss.lhv.flue_gas",
)


def _dots(axes: Any, labels: Sequence[str], values: Sequence[float], name: str) -> None:
    """Dots, not bars, so that the axis need not begin at zero."""
    places = np.arange(len(labels))
    axes.plot(values, places, "o", color=style.BLUE)
    for place, value in zip(places, values, strict=True):
        axes.annotate(shown(value), (value, place), (7, 0), textcoords="offset points", va="center", size=8)
    low, high = np.nanmin(values), np.nanmax(values)
    span = max(high - low, 0.01 * abs(high), 1e-6)
    axes.set(xlim=(low - 0.1 * span, high + 0.4 * span), ylim=(len(labels) - 0.5, -0.5), xlabel=name)
    axes.set_yticks(places, labels)
    axes.locator_params(axis="x", nbins=4)
    axes.grid(axis="x")


@style.styled
def comparison_chart(results: Mapping[str, Result], units: UnitSystem) -> Figure:
    known = {name: q for result in results.values() for name, q in definition_of(result.case).vocabulary.items()}
    counts = {name: sum(name in r for r in results.values()) for name in (*OF_PLANT[:3], "cost.total", *_COMPARED)}
    names = [name for name, count in counts.items() if count >= min(2, len(results))][:6]
    figure = style.titled("Comparison", 9, 1.8 + 0.7 * len(results))
    panels = figure.subplots(2, 3, sharey=True).ravel()
    for axes, name in zip(panels, names, strict=False):
        unit = units[known[name].kind]
        values = [unit.value(result[name]) if name in result else math.nan for result in results.values()]
        _dots(axes, [style.wrapped(case, 20, 2) for case in results], values, header(label(name), unit.label))
    for axes in panels[len(names) :]:
        axes.remove()
    return figure


@style.styled
def search_chart(schemes: Sequence[Scheme], objective: Quantity, units: UnitSystem) -> Figure:
    solved = [(scheme.label, scheme.result) for scheme in schemes if scheme.result]
    figure = style.titled(
        "Each order of recovery units at its optimum; those in brackets are best left out",
        8.5,
        1.3 + 0.32 * len(solved),
    )
    unit, orders = units[objective.kind], [style.wrapped(order, 60, 2) for order, _ in solved]
    _dots(
        figure.subplots(),
        orders,
        [unit.value(r[objective.name]) for _, r in solved],
        header(label(objective.name), unit.label),
    )
    return figure
