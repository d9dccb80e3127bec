"""The rows of a log with their times, which each step of the period reads and changes."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.cases.other_reading import OtherReading
from bagasse.messages import Message
from bagasse.readings.layout.time_step import are_only_dates
from bagasse.readings.meaning.column import Column
from bagasse.readings.meaning.parts import Part
from bagasse.readings.period.timeline import Timeline
from bagasse.readings.series import Reason, Series
from bagasse.solving.kernel import Array


class Samples(NamedTuple):
    """Some readings of one quantity, and the time of each in seconds."""

    series: Series
    times: Array


@dataclass
class TimedRows:
    """A log while it is worked on. Its dictionaries, its lists and its `faults` are the log's own.

    `parts` are the sheets that give the log's rows, and `beside` those that are joined by time.
    `all_times` and `is_reading` have an entry for each row of both, in that order. In a log
    without times, the order of the rows takes the place of their times.
    """

    case: Definition
    parts: list[Part]
    beside: list[Part]
    columns: dict[str, Column]
    series: dict[str, Series]
    others: dict[str, Array]
    faults: Series
    timeline: Timeline
    all_times: Array
    is_reading: Array  # false for a row of totals, a row without a time, and a row of another boiler
    notes: list[Message]
    other_readings: list[OtherReading]
    hours_header: str = ""  # of the column of running hours, once that is used

    @property
    def count(self) -> int:
        return len(self.faults.numbers)

    @property
    def times(self) -> Array:
        """The time of each of the log's own rows, or its place if the log has no times."""
        return self.all_times[: self.count]

    @property
    def all_parts(self) -> list[Part]:
        return [*self.parts, *self.beside]

    def columns_of(self, name: str) -> list[Column]:
        """List every column of a name, on any sheet."""
        return [column for part in self.all_parts for column in part.columns if column.quantity.name == name]

    def samples(self, name: str) -> Samples:
        """Return all the readings of a name that have a time, on any sheet."""
        every = Series.joined([self.series[name], *(series_in(part, name) for part in self.beside)])
        places = np.flatnonzero((every.reason != Reason.BLANK) & self.is_reading)
        times = self.all_times[places]

        are_all_beside = len(places) > 0 and places[0] >= self.count
        if are_all_beside and are_only_dates(self.timeline.clock.shown(times)):
            times = times + self.timeline.day_start
        return Samples(every.take(places), times)

    def sensors(self, name: str) -> dict[str, Series]:
        """Return a copy of each column of a name by its header, with an entry for each row of every sheet."""
        headers = dict.fromkeys(column.header for column in self.columns_of(name))
        sensors = {}
        for header in headers:
            pieces = [sensor_in(part, name, header) or Series.blank(name, part.count) for part in self.all_parts]
            sensors[header] = Series.joined(pieces)
        return sensors


def series_in(part: Part, name: str) -> Series:
    """Return a sheet's readings of a name. They are blank if the sheet has no such column."""
    return part.series.get(name) or Series.blank(name, part.count)


def sensor_in(part: Part, name: str, header: str) -> Series | None:
    """Return the readings of one column of a sheet, if the sheet has that column."""
    for column, series in zip(part.columns, part.column_series, strict=True):
        if column.quantity.name == name and column.header == header:
            return series
    return None
