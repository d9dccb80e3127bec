"""The figure of a sweep: lines for one varied input, and a contour map for two."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bagasse.engine.point_table import PointTable, RowCounts, TableView
from bagasse.engine.row_warnings import warnings_in
from bagasse.reports.figures import style
from bagasse.reports.tables.table import header
from bagasse.solving.kernel import Array

MOST_PANELS = 8

_MOST_LINES = len(style.SERIES)  # a second input with no more values than this is drawn as a line for each value
_MOST_FAILED_MARKS = 2500
_MARKS_ON_A_LINE = 25
_WARNING_MARKS_ON_A_LINE = 40
_FEWEST_FOR_A_MAP = 16  # solved points, where others have failed
_MANY_POINTS = 200  # on a map with more, the marks are small
_FLAT = 1e-7  # relative change below which a result counts as constant
_FAILED_LOOK: Any = {"marker": "x", "linestyle": "", "markersize": 6}
_WARNED_LOOK: Any = {"marker": "o", "linestyle": "", "markersize": 9, "fillstyle": "none", "color": "black", "mew": 0.7}


def _uncommon_warnings(columns: Mapping[str, Array]) -> tuple[Array, list[str]]:
    """Find the warnings that only some solved points have. Return which points have such a warning, and the briefs."""
    is_solved = columns["status"] == "solved"
    briefs_by_cell = {cell: set(warnings_in(cell)) for cell in set(columns["warnings"][is_solved])}
    if not briefs_by_cell:
        return np.zeros(len(is_solved), dtype=bool), []
    common = set.intersection(*briefs_by_cell.values())
    uncommon = set.union(*briefs_by_cell.values()) - common
    marked_cells = {cell for cell, briefs in briefs_by_cell.items() if briefs & uncommon}
    is_warned = np.array([cell in marked_cells for cell in columns["warnings"]])
    return is_warned, sorted(uncommon)


def _distinct(column: Array) -> Array:
    """Return the distinct numbers of a column, in rising order."""
    return np.unique(column[np.isfinite(column)])


def _choose_axes(varied: Sequence[str], columns: Mapping[str, Array]) -> tuple[list[str], str | None]:
    """Return the inputs that go on the axes, and the input that gets a line for each of its values, if there is one."""
    counts = {name: len(_distinct(columns[name])) for name in varied}
    changing = [name for name in varied if counts[name] > 1]
    if not changing:
        return list(varied[:1]), None
    if len(changing) == 2:
        with_fewer, with_more = sorted(changing, key=lambda name: counts[name])
        if counts[with_fewer] <= _MOST_LINES < counts[with_more]:
            return [with_more], with_fewer
    return changing, None


def _draw_lines(axes: Any, x: Array, y: Array, rows_by_legend: Mapping[str, Array], is_warned: Array) -> None:
    """Draw a line for each group of rows. A failed point is a cross at the foot, and a warned point has a ring."""
    for index, (legend, rows) in enumerate(rows_by_legend.items()):
        rows = rows[np.argsort(x[rows], kind="stable")]
        colour = style.SERIES[index]
        mark_every = max(len(rows) // _MARKS_ON_A_LINE, 1)
        marker = style.MARKERS[index]
        axes.plot(x[rows], y[rows], color=colour, marker=marker, ms=3.5, markevery=mark_every, label=legend)

        failed = style.thinned(rows[np.isnan(y[rows])], _MOST_FAILED_MARKS)
        heights = np.full(len(failed), 0.03 + 0.05 * index)  # as shares of the panel's height
        axes.plot(x[failed], heights, color=colour, transform=axes.get_xaxis_transform(), **_FAILED_LOOK)

        ring_every = max(len(rows) // _WARNING_MARKS_ON_A_LINE, 1)
        warned = rows[is_warned[rows]][::ring_every]
        axes.plot(x[warned], y[warned], **_WARNED_LOOK)

    solved = y[np.isfinite(y)]
    is_constant = len(solved) > 0 and np.ptp(solved) < _FLAT * (abs(solved.max()) + 1)
    if is_constant:
        axes.set_ylim(solved.max() - 1, solved.max() + 1)
    elif len(solved) < len(y):  # make room for the crosses
        bottom, top = axes.get_ylim()
        axes.set_ylim(bottom - 0.07 * len(rows_by_legend) * (top - bottom), top)
    axes.grid()


def _draw_map(axes: Any, x: Array, y: Array, z: Array, is_warned: Array, z_label: str) -> None:
    """Draw a result `z` over two inputs: as contours on a full grid, and else as coloured dots."""
    solved = z[np.isfinite(z)]
    failed = np.flatnonzero(np.isnan(z))
    is_constant = len(solved) == 0 or np.ptp(solved) <= _FLAT * max(np.abs(solved).max(), 1.0)
    is_full_grid = len(np.unique(x)) * len(np.unique(y)) <= len(z)
    has_too_few = len(failed) > 0 and len(solved) < _FEWEST_FOR_A_MAP

    if is_constant:
        text = f"{z_label}\nis {solved.max():.5g} throughout" if len(solved) else "no point is solved"
        axes.text(0.5, 0.5, text, ha="center", va="center", transform=axes.transAxes)
        axes.set(xlim=(x.min(), x.max()), ylim=(y.min(), y.max()))
    elif is_full_grid and not has_too_few:
        _draw_contours(axes, x, y, z, is_warned, z_label)
    else:
        dots = axes.scatter(x, y, c=z, cmap="viridis", s=30)
        axes.figure.colorbar(dots, label=z_label)

    crosses = style.thinned(failed, _MOST_FAILED_MARKS)
    look = _FAILED_LOOK | {"markersize": 3 if len(z) > _MANY_POINTS else 6}
    axes.plot(x[crosses], y[crosses], color=style.RED, clip_on=False, in_layout=False, **look)


def _draw_contours(axes: Any, x: Array, y: Array, z: Array, is_warned: Array, z_label: str) -> None:
    """Draw filled contours of points that form a grid. The area of the warned points is dotted."""
    grid_x, column_of_point = np.unique(x, return_inverse=True)
    grid_y, row_of_point = np.unique(y, return_inverse=True)

    def on_grid(values: Array) -> Array:
        grid = np.full((len(grid_y), len(grid_x)), np.nan)
        grid[row_of_point, column_of_point] = values
        return grid

    filled = axes.contourf(grid_x, grid_y, on_grid(z), levels=12, cmap="viridis")
    axes.contour(filled, colors="white", linewidths=0.4)
    axes.figure.colorbar(filled, label=z_label)
    if is_warned.any():
        axes.contourf(grid_x, grid_y, on_grid(is_warned), levels=[0.5, 1.5], colors="none", hatches=[".."])


def _rows_by_legend(columns: Mapping[str, Array], line_input: str | None, view: TableView) -> dict[str, Array]:
    """Group the rows into lines: one for each value of `line_input`, or one line of all the rows."""
    if line_input is None:
        return {"": np.arange(len(columns["status"]))}
    lines = {}
    for value in _distinct(columns[line_input]):
        legend = f"{view.label(line_input)} {value:.5g} {view.units[line_input]}"
        lines[legend] = np.flatnonzero(columns[line_input] == value)
    return lines


def _legend_of_marks(has_failures: bool, warnings: Sequence[str], is_map: bool) -> list[Line2D]:
    """Make the legend's entries for the crosses of failed points and the rings of warned points."""
    entries = []
    if has_failures:
        colour = style.RED if is_map else "black"
        entries.append(Line2D([], [], color=colour, label="No solution", **_FAILED_LOOK))
    if warnings:
        look = _WARNED_LOOK | {"markersize": 3} if is_map else _WARNED_LOOK
        text = style.wrapped("Warning: " + "; ".join(warnings), 70, 2)
        entries.append(Line2D([], [], label=text, **look))
    return entries


@style.styled
def sweep_chart(table: PointTable, counts: RowCounts, view: TableView) -> Figure:
    """Draw a panel for each chief result of a sweep. If more than two inputs vary, x is the number of the row."""
    columns = view.converted({name: counts.column(name) for name in counts.kept})
    axis_labels = {name: style.wrapped(header(view.label(name), unit), 40, 2) for name, unit in view.units.items()}
    axis_inputs, line_input = _choose_axes(list(table.varied), columns)
    lines = _rows_by_legend(columns, line_input, view)
    is_warned, warnings = _uncommon_warnings(columns)
    is_map = len(axis_inputs) == 2

    outputs = table.chief[:MOST_PANELS]
    panel_rows, panel_columns = style.panel_grid(len(outputs))
    figure = style.titled(table.case.title, 2.4 + 4.0 * panel_columns, 1.2 + 3.1 * panel_rows)
    for number, output in enumerate(outputs, start=1):
        axes = figure.add_subplot(panel_rows, panel_columns, number)
        if is_map:
            x_name, y_name = axis_inputs
            rows = np.isfinite(columns[x_name] + columns[y_name])
            x = columns[x_name][rows]
            y = columns[y_name][rows]
            _draw_map(axes, x, y, columns[output][rows], is_warned[rows], axis_labels[output])
            axes.set(xlabel=axis_labels[x_name], ylabel=axis_labels[y_name])
        elif len(axis_inputs) == 1:
            _draw_lines(axes, columns[axis_inputs[0]], columns[output], lines, is_warned)
            axes.set(xlabel=axis_labels[axis_inputs[0]], ylabel=axis_labels[output])
        else:
            row_numbers = np.arange(len(is_warned)) + 1
            _draw_lines(axes, row_numbers, columns[output], lines, is_warned)
            axes.set(xlabel="Point [row number]", ylabel=axis_labels[output])

    handles, _ = figure.axes[0].get_legend_handles_labels()
    has_failures = bool((columns["status"] != "solved").any())
    handles += _legend_of_marks(has_failures, warnings, is_map)
    if handles:
        legend_columns = panel_columns if len(lines) == 1 else 2
        figure.legend(handles=handles, loc="outside lower center", ncols=legend_columns)
    return figure
