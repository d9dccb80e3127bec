"""The objective round an optimum."""

import math

import numpy as np
from matplotlib.figure import Figure

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.reports.figures import style
from bagasse.reports.tables.table import header
from bagasse.studies.optimize import slices
from bagasse.terms.labels import label


@style.styled
def optimum_chart(result: Result, units: UnitSystem) -> Figure:
    """The objective along each freedom, with the others held at the optimum."""
    assert result.optimum is not None
    objective, cuts = result.optimum["objective"], slices(result)
    known = definition_of(result.case).vocabulary
    aim = units[known[objective].kind]
    across = min(len(cuts), 2)
    down = math.ceil(len(cuts) / across)
    figure = style.titled(f"{result.case.title}. Round the optimum", 2.4 + 3.6 * across, 1.2 + 2.7 * down)
    for index, (name, (x, y, allowed)) in enumerate(cuts.items(), 1):
        axes, unit = figure.add_subplot(down, across, index), units[known[name].kind]
        x, y = unit.value(x), aim.value(y)
        axes.plot(x, y, "--", color=style.GREY, linewidth=1, label="Past a limit")
        axes.plot(x, np.where(allowed, y, np.nan), color=style.BLUE, linewidth=2, label="Within the limits")
        axes.plot(
            unit.value(definition_of(result.case).numbers[name]),
            aim.value(result[objective]),
            "D",
            color=style.RED,
            label="Optimum",
        )
        axes.set(
            xlabel=style.wrapped(header(label(name), unit.label), 45),
            ylabel=header(label(objective), aim.label),
        )
        axes.grid()
    figure.legend(handles=figure.axes[0].get_legend_handles_labels()[0], loc="outside lower center", ncols=3)
    return figure
