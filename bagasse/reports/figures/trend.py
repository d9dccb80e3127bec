"""A log over time: its efficiency, its losses or their gap to a baseline, its load, and its surfaces."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from bagasse.engine.point_table import TableView
from bagasse.readings.series import Reason
from bagasse.readings.stamps import DAY
from bagasse.readings.timeline import HOUR, Timeline, in_order
from bagasse.reports.figures import style
from bagasse.reports.tables.period import CAUSES
from bagasse.solving.kernel import Array
from bagasse.studies.evaluate import Evaluation
from bagasse.terms.labels import words

_MOST_BINS = 250


class _Bins:
    """Runs of rows in order of time. A line is broken where the log has a gap."""

    def __init__(self, times: Array, seconds: Array) -> None:
        self._rows = rows = in_order(times)
        ordered = times[self._rows]
        width = np.ptp(ordered) / _MOST_BINS if len(rows) > _MOST_BINS else 0.0
        self._starts = np.flatnonzero(np.diff((ordered - ordered[0]) // width if width else ordered, prepend=-np.inf))
        at = np.add.reduceat(ordered, self._starts) / np.diff(self._starts, append=len(rows))
        lasting = np.maximum.reduceat(np.nan_to_num(seconds[self._rows], nan=np.inf), self._starts)
        self._breaks = np.flatnonzero(np.diff(at) > 2.5 * np.maximum(lasting[:-1], width)) + 1
        self.at = np.insert(at, self._breaks, at[self._breaks])

    def of(self, column: Array) -> list[Array]:
        """The mean, the least and the most of each."""
        ordered = column[self._rows]
        count = np.add.reduceat(np.isfinite(ordered).astype(int), self._starts)
        mean = np.add.reduceat(np.nan_to_num(ordered), self._starts) / np.where(count, count, np.nan)
        found = mean, np.fmin.reduceat(ordered, self._starts), np.fmax.reduceat(ordered, self._starts)
        return [np.insert(each, self._breaks, np.nan) for each in found]


def _panels(kept: Mapping[str, Array], view: TableView) -> dict[str, dict[str, str]]:
    """Each panel's axis, with its columns and their labels."""

    def under(*heads: str) -> dict[str, str]:
        return {name: view.label(name) for name in kept if name.startswith(heads)}

    gaps = {f"gap.{cause}": label for cause, label in CAUSES.items() if f"gap.{cause}" in kept and cause != "total"}
    panels = {
        "Efficiency [%]": under("efficiency.lhv", "baseline.efficiency") if gaps else under("efficiency."),
        "Loss [% of LHV]": {} if gaps else under("loss."),
        "Lost [points]": gaps,
        "Cleanliness [%]": {name: words(name.partition(".")[2]) for name in under("cleanliness.")},
        f"Steam [{view.units.get('steam.flow')}]": under("steam.flow"),
    }
    return {axis: columns for axis, columns in panels.items() if columns}


def _time_axis(axes: Any, timeline: Timeline, at: Array) -> None:
    if not timeline.exists:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.set_xlabel("Reading [row number]")
        return
    if np.ptp(at) == 0:
        axes.set_xlim((at[0] - HOUR) / DAY, (at[0] + HOUR) / DAY)
    axes.xaxis.set_major_locator(locator := dates.AutoDateLocator(minticks=3, maxticks=8))
    in_full = FuncFormatter(lambda day, _: timeline.text(day * DAY, clock=np.ptp(at) < 5 * DAY))
    axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator) if timeline.has_year else in_full)
    axes.set_xlabel("Time")


@style.styled
def trend_chart(evaluation: Evaluation, view: TableView) -> Figure:
    """A long log is drawn as the mean and the range of runs of rows."""
    log, kept = evaluation.log, view.converted(evaluation.period.kept)
    times = log.timeline.seconds if log.timeline.exists else np.arange(1.0, log.count + 1)
    times = np.where(evaluation.period.reason == Reason.OUTSIDE, np.nan, times)
    bins, panels = _Bins(times, log.seconds), _panels(kept, view)
    at = bins.at / (DAY if log.timeline.exists else 1)
    figure = style.titled(evaluation.run.case.title, 9, 1.2 + 2.1 * len(panels))
    heights = [0.55 if axis.startswith("Steam") else 1 for axis in panels]
    stack = figure.subplots(len(panels), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    for axes, (axis, columns) in zip(stack, panels.items(), strict=True):
        for index, (name, label) in enumerate(columns.items()):
            (mean, least, most), colour = bins.of(kept[name]), style.SERIES[index % len(style.SERIES)]
            axes.fill_between(at, least, most, color=colour, alpha=0.2, lw=0)
            marks = {
                "marker": style.MARKERS[index % len(style.MARKERS)],
                "markersize": 3,
                "markevery": max(len(at) // 50, 1),
            }
            axes.plot(at, mean, color=colour, linewidth=1.2, label=label, **marks)
        if np.ptp(axes.get_ylim()) < 1e-3:
            axes.set_ylim(np.mean(axes.get_ylim()) + np.array([-1, 1]))
        axes.set_ylabel(axis)
        axes.grid()
        if not axis.startswith("Steam"):
            axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=5, borderaxespad=0.1)
    _time_axis(stack[-1], log.timeline, bins.at)
    return figure
