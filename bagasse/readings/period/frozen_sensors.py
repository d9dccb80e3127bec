"""Warn of a sensor that shows one value for hours. Its rows still count."""

from typing import NamedTuple

import numpy as np

from bagasse.flowsheets import instruments
from bagasse.messages import N_, Level, Measure, Message, N_plural, Name, Sentences, Template
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity
from bagasse.readings.layout.stamps import HOUR, in_order
from bagasse.readings.period.timed_rows import TimedRows
from bagasse.readings.series import Series

_BEYOND_CHANCE = 6  # times as many rows as the sensor's other values stay for, on average

_FROZEN = Template(
    "reading-frozen",
    Level.INPUT,
    N_("The sensor of the {name} may be frozen. {runs} These rows are still counted. Check the sensor."),
)
_FROZEN_COLUMN = Template(
    "column-frozen",
    Level.INPUT,
    N_("The sensor '{header}' of the {name} may be frozen. {runs} These rows are still counted. Check the sensor."),
)
_LONGEST_RUN = Template(
    "frozen-longest-run",
    Level.INPUT,
    N_("It stays at {value:6} for {hours:6}, from {start} to {end}."),
)
_MORE_RUNS = Template(
    "frozen-more-runs",
    Level.INPUT,
    N_plural("It stays at one value {count} more time.", "It stays at one value {count} more times."),
)


class _Run(NamedTuple):
    """Readings in a row that have one value, with the times of the first and the last."""

    start: float
    end: float
    value: float


def warnings(rows: TimedRows) -> list[Message]:
    """Warn of each sensor that stands still. If all stand still throughout, they are typed figures."""
    layout = rows.case.layout
    metered = [name for name, column in rows.columns.items() if not instruments.is_sampled(layout, column.quantity)]
    if not any(_varies(rows.series[name]) for name in metered):
        return []

    messages = []
    for name in metered:
        column = rows.columns[name]
        if column.is_total:
            continue
        for header, sensor in rows.sensors(name).items():
            runs = _long_runs(rows, sensor.take(np.arange(rows.count)))
            if runs:
                messages.append(_warning(rows, column.quantity, header, runs))
    return messages


def _varies(series: Series) -> bool:
    return len(np.unique(series.numbers[series.good])) > 1


def _long_runs(rows: TimedRows, sensor: Series) -> list[_Run]:
    """List each run of one value that lasts `log.frozen` or longer, among the rows that count."""
    ordered_rows = in_order(rows.timeline.seconds, rows.faults.good & sensor.good)
    values = sensor.numbers[ordered_rows]
    times = rows.timeline.seconds[ordered_rows]
    firsts = np.flatnonzero(np.diff(values, prepend=np.nan) != 0)
    lengths = np.diff(firsts, append=len(values))
    lasts = firsts + lengths - 1

    is_long = times[lasts] - times[firsts] >= HOUR * rows.case.setting("frozen")
    others_mean_length = (len(values) - lengths) / max(len(lengths) - 1, 1)  # whole numbers repeat by chance
    is_long &= lengths >= _BEYOND_CHANCE * np.maximum(others_mean_length, 1)
    is_long &= values[firsts] != 0
    return [
        _Run(float(times[first]), float(times[last]), float(values[first]))
        for first, last in zip(firsts[is_long], lasts[is_long], strict=True)
    ]


def _warning(rows: TimedRows, quantity: Quantity, header: str, runs: list[_Run]) -> Message:
    """Tell of a sensor's longest run, and count its other runs."""
    longest = max(runs, key=lambda run: run.end - run.start)
    sentences = [
        _LONGEST_RUN(
            value=Measure(longest.value, quantity.kind),
            hours=Measure(round((longest.end - longest.start) / HOUR, 1), kinds.HOURS),
            start=rows.timeline.text(longest.start),
            end=rows.timeline.text(longest.end),
        )
    ]
    if len(runs) > 1:
        sentences.append(_MORE_RUNS(count=len(runs) - 1))
    if header.startswith(quantity.name):
        return _FROZEN(name=Name(quantity.name), runs=Sentences(sentences))
    return _FROZEN_COLUMN(header=header, name=Name(quantity.name), runs=Sentences(sentences))
