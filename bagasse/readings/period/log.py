"""A plant's log, taken step by step from its sheets to rows that each have a duration and a value of every reading."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np

from bagasse.cases import catalogue
from bagasse.cases.definition import Definition
from bagasse.errors import blaming
from bagasse.flowsheets import instruments
from bagasse.readings.meaning import twins
from bagasse.readings.meaning.parts import Part
from bagasse.readings.period import (
    amount_forms,
    amounts,
    durations,
    frozen_sensors,
    holding,
    loads,
    plausibility,
    running_hours,
    spikes,
    stretches,
    timing,
    totalisers,
)
from bagasse.readings.period.holding import Held
from bagasse.readings.period.timed_rows import TimedRows
from bagasse.readings.reader import Reader, files_of
from bagasse.solving.kernel import Array


class Log(Reader):
    """The rows of a log, with their times.

    A row is left out only if a reading is impossible, is labelled as no reading, or is a lone spike.
    Such a row keeps its numbers and its duration, so that its tonnes can be stated.

    `seconds` is how long each row counts for. It is NaN throughout if that is not known. `beside`
    holds the sheets that are joined to the rows by time, such as a laboratory's. `held` tells, for
    each name, how many rows took an earlier reading. `gaps` lists the times between rows that are taken
    as stops. `hours_header` names the column of running hours, if one is used. `is_unusual` marks
    the rows whose level drew a warning. They count, but they are no part of a period for a test.
    """

    is_log = True

    def __init__(
        self,
        case: Definition,
        source: Any,
        sheets: Collection[str] = (),
        window: tuple[Any, Any] = (None, None),
        baseline: Definition | None = None,
    ) -> None:
        files = [catalogue.log_or_path(file) for file in files_of(source)]
        super().__init__(case, files, sheets, baseline)
        self.beside = [part for part in self.sources.parts if all(part is not own for own in self.parts)]
        self.held: dict[str, Held] = {}
        self.gaps: list[durations.Gap] = []
        self.stamps = tuple(dict.fromkeys(label for part in self.parts for label in part.times))

        with blaming(self.parts[0].sheet.file):
            rows = timing.timed_rows(self, self.beside)
            self.timeline = rows.timeline
            self.seconds = self._find_flows(rows)
            self.hours_header = rows.hours_header
            loads.screen(rows)
            self._fill_other_readings(rows)
            timing.keep_to_window(rows, *window)

        self.notes += durations.repeated_times(rows)
        self.notes += frozen_sensors.warnings(rows)
        self.is_unusual = stretches.warn(rows)
        self._add_source_column()
        self._add_time_column()

    def _screen_parts(self) -> None:
        """Flag what is impossible in each column, before the sensors of one quantity are combined."""
        for part in self.sources.parts:
            for column, series in zip(part.columns, part.column_series, strict=True):
                plausibility.screen(self.case, column, series)
            part.series = twins.combined(part.columns, part.column_series, part.notes)

    def _stacked(self) -> list[Part]:
        """Return the sheets whose rows are the log's. They share an instrument with the longest such set of sheets."""
        parts = self.sources.parts
        metered = [self._metered_names(part) for part in parts]

        def rank(names: set[str]) -> tuple[bool, int]:
            rows_alike = sum(part.count for part, own in zip(parts, metered, strict=True) if own & names)
            return bool(names), rows_alike

        main_names = max(metered, key=rank)
        if not main_names:
            return list(parts)
        return [part for part, own in zip(parts, metered, strict=True) if own & main_names]

    def _metered_names(self, part: Part) -> set[str]:
        """Return the names that a sheet has from instruments, and not from a laboratory."""
        quantities = [column.quantity for column in part.columns]
        return {quantity.name for quantity in quantities if not instruments.is_sampled(self.case.layout, quantity)}

    def _find_flows(self, rows: TimedRows) -> Array:
        """Give every row its loads, and turn every amount into a flow. Return the seconds that each row counts for."""
        amount_names = amount_forms.decide(rows)
        seconds = durations.of_rows(rows)
        is_logged = np.any([np.isfinite(series.numbers) for series in self.series.values()], axis=0)

        for name, column in self.columns.items():
            if name in amount_names:
                continue
            if column.is_total:
                totalisers.to_flows(rows, name)
            elif instruments.is_load(column.quantity):
                self._fill(rows, name)
        amounts.to_flows(rows, amount_names, seconds)
        self.gaps = durations.gaps(rows, seconds)

        seconds = totalisers.without_stops(rows, seconds, is_logged)
        seconds = running_hours.applied(rows, seconds)
        for name, column in self.columns.items():
            if column.is_total:
                plausibility.flag_outside_range(self.case, column.quantity, self.series[name])
        return seconds

    def _fill_other_readings(self, rows: TimedRows) -> None:
        """Leave out the spikes of each reading that is no load, and then give every row a value of it."""
        for name, column in self.columns.items():
            if not column.is_total and not instruments.is_load(column.quantity):
                spikes.screen_sensors(rows, name)
                self._fill(rows, name)

    def _fill(self, rows: TimedRows, name: str) -> None:
        """Fill the rows in which a name was not read, and remember how many took an earlier reading."""
        held = holding.fill(rows, name)
        if held is not None:
            self.held[name] = held

    def _add_source_column(self) -> None:
        """Add a column that names each row's sheet or file, if there are several."""
        if len({part.sheet.label for part in self.parts}) < 2:
            return
        names = [part.sheet.name or Path(part.sheet.file).name for part in self.parts]
        counts = [part.count for part in self.parts]
        self.others["source"] = np.repeat(np.array(names, dtype=object), counts)

    def _add_time_column(self) -> None:
        """Add a column of each row's time in ISO 8601, if the dates are known in full."""
        if not self.timeline.has_year or self.timeline.other is not None:
            return
        has_time = np.isfinite(self.timeline.seconds)
        texts = np.full(self.count, "", dtype=np.dtypes.StringDType())
        texts[has_time] = self.timeline.on_clock[has_time].round().astype("datetime64[s]").astype(str)
        self.others["when"] = texts
