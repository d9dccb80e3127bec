"""A log over time: a mill's power, the efficiency, the losses or their gap to a baseline, the surfaces and the load."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from matplotlib import dates
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from bagasse.engine.point_table import TableView
from bagasse.flowsheets import outline
from bagasse.readings.layout.stamps import DAY, HOUR, in_order
from bagasse.readings.period.timeline import Timeline
from bagasse.readings.period.totals import logged_name
from bagasse.readings.series import Reason
from bagasse.reports.figures import style
from bagasse.reports.tables.period import CAUSES
from bagasse.solving.kernel import Array
from bagasse.studies.evaluate import Evaluation
from bagasse.terms.labels import words

_MOST_BINS = 250
_STEPS_IN_A_GAP = 2.5  # a longer step from one bin to the next breaks the line
_MARKS_ON_A_LINE = 50
_LONGEST_WITH_CLOCK = 5 * DAY  # the axis of a longer log shows dates alone
_FLAT = 1e-3  # a panel whose values span less is drawn with a span of 2
_LEAST_CLEANLINESS_SPAN = 10.0  # points; on a shorter axis, noise would look like fouling


class _Bins:
    """Groups of rows that are near each other in time. A long log is drawn with one point for each group.

    `times` is the mean time of each bin. Where the log has a gap, a bin with no values is
    inserted, which breaks the line.
    """

    def __init__(self, row_times: Array, row_durations: Array) -> None:
        self._rows = in_order(row_times)
        ordered = row_times[self._rows]
        if len(ordered) > _MOST_BINS and np.ptp(ordered) > 0:
            width = np.ptp(ordered) / _MOST_BINS
            bin_of_row = (ordered - ordered[0]) // width
        else:
            width = 0.0
            bin_of_row = ordered
        self._first_rows = np.flatnonzero(np.diff(bin_of_row, prepend=-np.inf))

        rows_in_bin = np.diff(self._first_rows, append=len(ordered))
        times = np.add.reduceat(ordered, self._first_rows) / rows_in_bin

        durations = np.nan_to_num(row_durations[self._rows], nan=np.inf)
        longest_duration = np.maximum.reduceat(durations, self._first_rows)
        usual_step = np.maximum(longest_duration[:-1], width)
        self._after_gaps = np.flatnonzero(np.diff(times) > _STEPS_IN_A_GAP * usual_step) + 1
        self.times = np.insert(times, self._after_gaps, times[self._after_gaps])

    def statistics(self, column: Array) -> list[Array]:
        """Return the mean, the lowest and the highest value of a column in each bin."""
        ordered = column[self._rows]
        count = np.add.reduceat(np.isfinite(ordered).astype(int), self._first_rows)
        total = np.add.reduceat(np.nan_to_num(ordered), self._first_rows)
        mean = total / np.where(count > 0, count, np.nan)
        lowest = np.fmin.reduceat(ordered, self._first_rows)
        highest = np.fmax.reduceat(ordered, self._first_rows)
        return [np.insert(values, self._after_gaps, np.nan) for values in (mean, lowest, highest)]


class _Panel(NamedTuple):
    """One panel of the figure. `lines` maps each column's name to its label."""

    axis_label: str
    lines: dict[str, str]
    is_load: bool = False  # the load's panel is lower, and needs no legend
    least_span: float = 0.0  # of its axis


def _panels(columns: Mapping[str, Array], view: TableView) -> list[_Panel]:
    """Choose the panels for a log's columns. Against a baseline, the gaps take the place of the losses."""

    def starting_with(*prefixes: str) -> dict[str, str]:
        return {name: view.label(name) for name in columns if name.startswith(prefixes)}

    gaps = {f"gap.{cause}": text for cause, text in CAUSES.items() if f"gap.{cause}" in columns}
    gaps.pop("gap.total", None)
    panels = [_power_panel(outline.EXPORT, "Export", columns, view)]
    if logged_name(outline.GENERATION) in columns:
        panels.append(_power_panel(outline.GENERATION, "Generation", columns, view))
    if gaps:
        panels += [
            _Panel("Efficiency [%]", starting_with("efficiency.lhv", "baseline.efficiency")),
            _Panel("Lost [points]", gaps),
        ]
    else:
        panels += [
            _Panel("Efficiency [%]", starting_with("efficiency.")),
            _Panel("Loss [% of LHV]", starting_with("loss.")),
        ]
    surfaces = {name: words(name.removeprefix("cleanliness.")) for name in starting_with("cleanliness.")}
    panels.append(_Panel("Cleanliness [%]", surfaces, least_span=_LEAST_CLEANLINESS_SPAN))
    panels.append(_Panel(f"Steam [{view.units.get('steam.flow')}]", starting_with("steam.flow"), is_load=True))
    cane = outline.CANE_CRUSHED
    panels.append(_Panel(f"Cane [{view.units.get(cane)}]", starting_with(cane), is_load=True))
    return [panel for panel in panels if panel.lines]


def _power_panel(name: str, noun: str, columns: Mapping[str, Array], view: TableView) -> _Panel:
    """Make the panel of one power. If the log has that power too, the panel sets it beside the prediction."""
    lines = {}
    if logged_name(name) in columns:
        lines = {name: "Predicted", logged_name(name): "Logged"}
    elif name in columns:
        lines = {name: view.label(name)}
    return _Panel(f"{noun} [{view.units.get(name)}]", lines)


def _draw_panel(axes: Any, panel: _Panel, x: Array, bins: _Bins, columns: Mapping[str, Array]) -> None:
    """Draw each column as a line through the means of the bins, inside a band of their ranges."""
    mark_every = max(len(x) // _MARKS_ON_A_LINE, 1)
    for index, (name, text) in enumerate(panel.lines.items()):
        mean, lowest, highest = bins.statistics(columns[name])
        colour = style.SERIES[index % len(style.SERIES)]
        marker = style.MARKERS[index % len(style.MARKERS)]
        axes.fill_between(x, lowest, highest, color=colour, alpha=0.2, lw=0)
        axes.plot(x, mean, color=colour, linewidth=1.2, label=text, marker=marker, markersize=3, markevery=mark_every)

    bottom, top = axes.get_ylim()
    middle = (bottom + top) / 2
    if top - bottom < panel.least_span:
        axes.set_ylim(middle - panel.least_span / 2, middle + panel.least_span / 2)
    elif top - bottom < _FLAT:
        axes.set_ylim(middle - 1, middle + 1)
    axes.set_ylabel(panel.axis_label)
    axes.grid()
    if not panel.is_load:
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=6, borderaxespad=0.1)


def _label_time_axis(axes: Any, timeline: Timeline, times: Array) -> None:
    """Label the x axis with dates, or with row numbers if the log has no times."""
    if not timeline.exists:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.set_xlabel("Reading [row number]")
        return

    span = np.ptp(times)
    if span == 0:
        axes.set_xlim((times[0] - HOUR) / DAY, (times[0] + HOUR) / DAY)
    locator = dates.AutoDateLocator(minticks=3, maxticks=8)
    axes.xaxis.set_major_locator(locator)
    if timeline.has_year:
        axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))
    else:  # matplotlib's own labels would show a year that the log does not have
        with_clock = span < _LONGEST_WITH_CLOCK
        axes.xaxis.set_major_formatter(FuncFormatter(lambda day, _: timeline.text(day * DAY, clock=with_clock)))
    axes.set_xlabel("Time")


@style.styled
def trend_chart(evaluation: Evaluation, view: TableView) -> Figure:
    """Draw the results of a log's rows against time, in panels that share one time axis."""
    log = evaluation.log
    columns = view.converted(evaluation.period.kept)
    row_times = log.timeline.seconds if log.timeline.exists else np.arange(1.0, log.count + 1)
    row_times = np.where(evaluation.period.reason == Reason.OUTSIDE, np.nan, row_times)
    bins = _Bins(row_times, log.seconds)
    x = bins.times / DAY if log.timeline.exists else bins.times  # matplotlib counts dates in days

    panels = _panels(columns, view)
    figure = style.titled(evaluation.run.case.title, 9, 1.2 + 2.1 * len(panels))
    heights = [0.55 if panel.is_load else 1 for panel in panels]
    stack = figure.subplots(len(panels), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    for axes, panel in zip(stack, panels, strict=True):
        _draw_panel(axes, panel, x, bins, columns)
    _label_time_axis(stack[-1], log.timeline, bins.times)
    return figure
