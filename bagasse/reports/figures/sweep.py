"""A sweep's plot: lines for one variable, a contour map for two."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bagasse.engine.point_table import PointTable, RowCounts, TableView
from bagasse.reports.figures import style
from bagasse.reports.tables.table import header
from bagasse.solving.kernel import Array

MOST_PANELS = 8
_FEW = len(style.SERIES)  # a second variable with this few values is drawn as a line for each
_MOST_MARKS = 2500
_FAILED: Any = {"marker": "x", "linestyle": "", "markersize": 6}
_WARNED: Any = {"marker": "o", "linestyle": "", "markersize": 9, "fillstyle": "none", "color": "black", "mew": 0.7}


def _odd_warnings(columns: Mapping[str, Array]) -> tuple[Array, str]:
    """The points with a warning that not every point has, and those warnings."""
    solved = columns["status"] == "solved"
    kinds = {text: set(filter(None, text.split("; "))) for text in set(columns["warnings"][solved])}
    common = set.intersection(*kinds.values()) if kinds else set()
    odd = {text for text, own in kinds.items() if own - common}
    names = sorted(set().union(*kinds.values()) - common)
    return np.array([text in odd for text in columns["warnings"]]), style.wrapped("Warning: " + "; ".join(names), 70, 2)


def _thinned(rows: Array) -> Array:
    return rows[:: math.ceil(len(rows) / _MOST_MARKS) or 1]


def _lines(axes: Any, x: Array, y: Array, series: Mapping[str, Array], warned: Array) -> None:
    for index, (label, rows) in enumerate(series.items()):
        rows, colour = rows[np.argsort(x[rows], kind="stable")], style.SERIES[index]
        marker = style.MARKERS[index]
        axes.plot(x[rows], y[rows], color=colour, marker=marker, ms=3.5, markevery=max(len(rows) // 25, 1), label=label)
        failed = _thinned(rows[np.isnan(y[rows])])
        axes.plot(
            x[failed],
            [0.03 + 0.05 * index] * len(failed),
            color=colour,
            transform=axes.get_xaxis_transform(),
            **_FAILED,
        )
        marked = rows[warned[rows]][:: max(len(rows) // 40, 1)]
        axes.plot(x[marked], y[marked], **_WARNED)
    if np.isfinite(y).any() and np.nanmax(y) - np.nanmin(y) < 1e-7 * (abs(np.nanmax(y)) + 1):
        axes.set_ylim(np.nanmax(y) - 1, np.nanmax(y) + 1)
    elif np.isnan(y).any():
        low, high = axes.get_ylim()
        axes.set_ylim(low - 0.07 * len(series) * (high - low), high)
    axes.grid()


def _map(axes: Any, x: Array, y: Array, z: Array, warned: Array, label: str) -> None:
    (across, column), (up, row) = (np.unique(values, return_inverse=True) for values in (x, y))
    spread = np.nanmax(z) - np.nanmin(z) if np.isfinite(z).any() else 0.0
    failed = np.flatnonzero(np.isnan(z))
    if not spread > 1e-7 * np.nanmax(np.abs(z), initial=1.0):
        text = f"{label}\nis {np.nanmax(z):.5g} throughout" if len(failed) < len(z) else "no point is solved"
        axes.text(0.5, 0.5, text, ha="center", va="center", transform=axes.transAxes)
        axes.set(xlim=across[[0, -1]], ylim=up[[0, -1]])
    elif len(across) * len(up) > len(z) or len(z) - len(failed) < 16 * bool(len(failed)):  # too few for a map
        axes.figure.colorbar(axes.scatter(x, y, c=z, cmap="viridis", s=30), label=label)
    else:
        field, flagged = np.full((2, len(up), len(across)), np.nan)
        field[row, column], flagged[row, column] = z, warned
        filled = axes.contourf(across, up, field, levels=12, cmap="viridis")
        axes.contour(filled, colors="white", linewidths=0.4)
        axes.figure.colorbar(filled, label=label)
        if warned.any():
            axes.contourf(across, up, flagged, levels=[0.5, 1.5], colors="none", hatches=[".."])
    axes.plot(
        x[_thinned(failed)],
        y[_thinned(failed)],
        color=style.RED,
        clip_on=False,
        in_layout=False,
        **_FAILED | {"markersize": 3 if len(z) > 200 else 6},
    )


@style.styled
def sweep_chart(run: PointTable, tally: RowCounts, view: TableView) -> Figure:
    """A panel for each chief result. Past two variables, the points are drawn in their order."""
    columns, units = view.converted({name: tally.column(name) for name in tally.kept}), view.units
    title, varied, outputs = run.case.title, list(run.varied), run.chief
    label = {name: style.wrapped(header(view.label(name), unit), 40, 2) for name, unit in units.items()}
    counts = {name: len(np.unique(columns[name][np.isfinite(columns[name])])) for name in varied}
    moving = [name for name in varied if counts[name] > 1] or list(varied[:1])
    everyone = np.arange(len(columns["status"]))
    series = {"": everyone}
    if len(moving) == 2 and min(counts[name] for name in moving) <= _FEW < max(counts[name] for name in moving):
        moving, few = sorted(moving, key=lambda name: -counts[name])[:1], min(moving, key=counts.__getitem__)
        levels = np.unique(columns[few][np.isfinite(columns[few])])
        series = {
            f"{view.label(few)} {value:.5g} {units[few]}": np.flatnonzero(columns[few] == value) for value in levels
        }

    outputs, (warned, warning) = outputs[:MOST_PANELS], _odd_warnings(columns)
    across = min(len(outputs), 2)
    down = math.ceil(len(outputs) / across)
    figure = style.titled(title, 2.4 + 4.0 * across, 1.2 + 3.1 * down)
    for index, name in enumerate(outputs, 1):
        axes = figure.add_subplot(down, across, index)
        if len(moving) == 2:
            placed = np.isfinite(columns[moving[0]] + columns[moving[1]])
            x, y, z = (columns[key][placed] for key in (*moving, name))
            _map(axes, x, y, z, warned[placed], label[name])
            axes.set(xlabel=label[moving[0]], ylabel=label[moving[1]])
        else:
            _lines(axes, columns[moving[0]] if len(moving) == 1 else everyone + 1, columns[name], series, warned)
            axes.set(xlabel=label[moving[0]] if len(moving) == 1 else "Point [row number]", ylabel=label[name])

    keys: list[Any] = figure.axes[0].get_legend_handles_labels()[0]
    if (columns["status"] != "solved").any():
        keys.append(Line2D([], [], color=style.RED if len(moving) == 2 else "black", label="No solution", **_FAILED))
    if warned.any():
        keys.append(Line2D([], [], label=warning, **_WARNED | ({"markersize": 3} if len(moving) == 2 else {})))
    if keys:
        figure.legend(handles=keys, loc="outside lower center", ncols=across if len(series) == 1 else 2)
    return figure
