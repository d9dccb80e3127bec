"""The figure that shows how the objective changes near an optimum."""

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
    """Draw the objective against each varied input in a panel of its own. The other inputs stay at the optimum."""
    assert result.optimum is not None
    case = definition_of(result.case)
    objective = result.optimum["objective"]
    objective_unit = units[case.vocabulary[objective].kind]
    curves = slices(result)

    rows, columns = style.panel_grid(len(curves))
    figure = style.titled(f"{result.case.title}. Near the optimum", 2.4 + 3.6 * columns, 1.2 + 2.7 * rows)
    for number, (name, (inputs, objectives, is_allowed)) in enumerate(curves.items(), start=1):
        axes = figure.add_subplot(rows, columns, number)
        unit = units[case.vocabulary[name].kind]
        x = unit.value(inputs)
        y = objective_unit.value(objectives)
        best_x = unit.value(case.numbers[name])
        best_y = objective_unit.value(result[objective])

        axes.plot(x, y, "--", color=style.GREY, linewidth=1, label="Past a limit")
        axes.plot(x, np.where(is_allowed, y, np.nan), color=style.BLUE, linewidth=2, label="Within the limits")
        axes.plot(best_x, best_y, "D", color=style.RED, label="Optimum")
        axes.set_xlabel(style.wrapped(header(label(name), unit.label), 45))
        axes.set_ylabel(header(label(objective), objective_unit.label))
        axes.grid()

    handles, _ = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles=handles, loc="outside lower center", ncols=3)
    return figure
