"""Keep the rows of a log in which an emission analyser has no reading.

NOx, SO₂ and dust change no other result. So a row without such a reading is solved with a stand-in value, and only
the figures that rest on the reading are then blanked.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from bagasse.flowsheets import outline
from bagasse.messages import Level, Message, N_plural, Name, Template
from bagasse.readings.period.log import Log
from bagasse.readings.screening import Rows
from bagasse.readings.series import Reason
from bagasse.solving.kernel import Array

_STAND_IN = 1.0  # ppm or mg/Nm³: inside every range, and too little to draw a warning

_ROWS_WITHOUT_READING = Template(
    "rows-without-emission-reading",
    Level.INPUT,
    N_plural(
        "The {name} has no usable reading in {count} of {total} rows. {reason} "
        "That row counts in the efficiency and the tonnes, but not in this emission. "
        "So the mass emitted is for fewer hours than the period.",
        "The {name} has no usable reading in {count} of {total} rows. "
        "Here is the reason for the first of those rows. {reason} "
        "Those rows count in the efficiency and the tonnes, but not in this emission. "
        "So the mass emitted is for fewer hours than the period.",
    ),
    brief="emission not always read",
)


def needed(columns: Collection[str]) -> list[str]:
    """List those of some columns without which a row cannot be solved."""
    return [name for name in columns if name not in outline.RESTING_ON_READING]


def blocks(log: Log, size: int, columns: Collection[str]) -> Iterator[Rows]:
    """Yield the log's rows as `Log.blocks` does, with a stand-in and no fault where an analyser has no reading."""
    needed_columns = needed(columns)
    verdict = log.verdict(needed_columns)
    for first, block in zip(range(0, log.count, size), log.blocks(size, columns), strict=True):
        rows = slice(first, first + size)
        values = dict(block.values)
        for name in values.keys() - needed_columns:
            values[name] = np.where(log.series[name].reason[rows] == Reason.NONE, values[name], _STAND_IN)
        faults = {row: verdict.why[first + row] for row in block.faults if verdict.reason[first + row] != Reason.NONE}
        yield replace(block, values=values, faults=faults)


def blanked(log: Log, rows: slice, block: Mapping[str, Any]) -> dict[str, Array]:
    """Return the columns of a solved block that rest on an analyser, with NaN where the analyser has no reading."""
    columns = {}
    for column in log.series.keys() & outline.RESTING_ON_READING.keys():
        if column not in block:
            continue
        is_read = log.series[column].reason[rows] == Reason.NONE
        for name in block:
            if name.removeprefix("uncertainty.") in outline.RESTING_ON_READING[column]:
                columns[name] = np.where(is_read, block[name], np.nan)
    return columns


def warnings(log: Log, columns: Collection[str], reasons: Array) -> list[Message]:
    """Warn of each analyser that has no reading in some rows that count. `reasons` says why each row is left out."""
    is_counted = reasons == Reason.NONE
    messages = []
    for name in columns:
        if name not in outline.RESTING_ON_READING:
            continue
        series = log.series[name]
        unread = np.flatnonzero(is_counted & ~series.good)
        if len(unread):
            reason = series.why[unread[0]]
            total = int(is_counted.sum())
            messages.append(_ROWS_WITHOUT_READING(name=Name(name), count=len(unread), total=total, reason=reason))
    return messages
