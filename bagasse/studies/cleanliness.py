"""Find how clean each surface is at each row of a log, in % of a baseline's surface.

The baseline takes the row's firing and the row's temperatures, and is solved for the clean surfaces
that would give those temperatures. If 80 % of the baseline's area would do, the surface is 80 % clean.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.cases.values import FREE, Entry
from bagasse.engine.batch import Batch, RowBlock
from bagasse.flowsheets import instruments, outline
from bagasse.flowsheets.outline import Surface
from bagasse.messages import N_, Level, Measure, Message, Name, Template
from bagasse.modelling.kinds import PERCENT
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings.period.log import Log
from bagasse.readings.period.totals import Period
from bagasse.readings.screening import Rows
from bagasse.solving.kernel import Array
from bagasse.studies import fouling
from bagasse.studies.log_inputs import sizes_set_by_groups

_MOST_BELIEVABLE = 115.0  # % of the baseline; a surface is hardly ever better than this

_CLEANER_THAN_BASELINE = Template(
    "cleaner-than-baseline",
    Level.INPUT,
    N_(
        "The cleanliness of the {unit:label} ({column:key}) is over {limit} in most rows. A surface seldom "
        "transfers heat so much better than it does in the baseline case. Check the baseline and the reading of the "
        "{reading}, and look for air leaking in."
    ),
    brief="cleaner than the baseline",
)


def batch_for(case: Definition, inputs: Sequence[str], outputs: Iterable[str], solver: str) -> Batch:
    """Compile a case for rows of these inputs. Names in `outputs` that this boiler lacks are ignored."""
    batch = Batch(case, [case.vocabulary[name] for name in inputs], solver)
    batch.choose(name for name in outputs if name in batch.problem.judge.names)
    return batch


@dataclass(frozen=True)
class _MeasuredSurface:
    """A surface of the baseline, with the reading that shows how well it works."""

    surface: Surface
    reading: str  # the name that the baseline takes
    log_column: str  # where that reading is in the log
    includes: list[str]  # the surfaces just before it that have no reading, whose fouling it shows too
    is_drawn: bool  # whether the baseline gives a drawing's rows or height, and not an area or a volume

    @property
    def column(self) -> str:
        """The name of the table's column for this surface's cleanliness."""
        return f"cleanliness.{self.surface.table}"

    @property
    def unknown(self) -> str:
        """The name to solve for. A drawing fixes the size, so its cleanliness is solved for. Otherwise the size is."""
        return self.surface.cleanliness if self.is_drawn else self.surface.size


class CleanlinessMeter:
    """Measures the cleanliness of each of a baseline's surfaces for which the log has a reading.

    `baseline` is a case that gives the sizes of its surfaces, and not their outlet temperatures.
    `baseline_at_load` is the same case with a row's load as an input. `conditions` are the names that are
    taken from each evaluated row. The attribute `quantities` describes the columns that the meter adds to the table.
    """

    def __init__(
        self, baseline: Definition, baseline_at_load: Definition, conditions: Sequence[str], log: Log, solver: str
    ) -> None:
        self._baseline = baseline
        self._conditions = conditions
        self._log = log
        self._row_count = 0
        self._unbelievable_rows = Counter[str]()  # by column

        set_sizes = {} if baseline.layout.is_test else sizes_set_by_groups(baseline_at_load)
        self._surfaces = _measured_surfaces(baseline, log, set_sizes)
        self._batch = self._compile(solver) if self._surfaces else None
        self.quantities = [Quantity(measured.column, PERCENT, "") for measured in self._surfaces]

    def _compile(self, solver: str) -> Batch:
        """Compile the baseline to take the surfaces' readings, and to solve for the surfaces."""
        entries = dict(self._baseline.entries)
        for measured in self._surfaces:
            if measured.is_drawn:
                entries[measured.unknown] = Entry(FREE)
            else:
                entries.pop(measured.unknown, None)
        readings = [measured.reading for measured in self._surfaces]
        inputs = list(dict.fromkeys([*self._conditions, *readings]))
        unknowns = [measured.unknown for measured in self._surfaces]
        return batch_for(replace(self._baseline, entries=entries), inputs, unknowns, solver)

    def measure(self, actual: RowBlock, log_rows: Array) -> dict[str, Array]:
        """Return the columns of cleanliness for some evaluated rows. `log_rows` are their places in the log."""
        if self._batch is None:
            return {}
        inputs = {name: actual[name] for name in self._conditions}
        for measured in self._surfaces:
            series = self._log.series[measured.log_column].take(log_rows)
            inputs[measured.reading] = np.where(series.good, series.numbers, np.nan)
        solved = self._batch.solve(Rows(inputs))

        columns = {}
        for measured in self._surfaces:
            of_baseline = self._baseline.numbers.get(measured.unknown, 100.0)  # drawn tubes are 100 % clean by default
            cleanliness = 100 * solved[measured.unknown] / of_baseline
            columns[measured.column] = cleanliness
            self._unbelievable_rows[measured.column] += int((cleanliness > _MOST_BELIEVABLE).sum())
        self._row_count += len(log_rows)
        return columns

    def warnings(self) -> list[Message]:
        """Warn of each surface that seems much better than the baseline's in more than half of the rows."""
        warnings = []
        for measured in self._surfaces:
            if self._unbelievable_rows[measured.column] > self._row_count / 2:
                warning = _CLEANER_THAN_BASELINE(
                    unit=Name(measured.surface.table),
                    column=Name(measured.column),
                    limit=Measure(_MOST_BELIEVABLE, PERCENT),
                    reading=Name(measured.log_column),
                )
                warnings.append(warning)
        return warnings

    def summary(self, period: Period) -> list[dict[str, Any]]:
        """Summarise each surface's cleanliness over the period. A surface with no value at any row is left out."""
        summaries = []
        for measured in self._surfaces:
            cleanliness = period.kept[measured.column]
            if np.isfinite(cleanliness).any():
                course = fouling.course(cleanliness, self._log.timeline)
                summaries.append({"name": measured.surface.table, "includes": measured.includes, **course})
        return summaries


def _measured_surfaces(baseline: Definition, log: Log, set_sizes: Mapping[str, str]) -> list[_MeasuredSurface]:
    """Pair each surface whose size the baseline gives with the log's reading that shows how well the surface works.

    A surface with no such reading is included in the next surface that has one. `set_sizes` is as in `_best_reading`.
    """
    known = baseline.vocabulary
    upstream_names = instruments.inlets(baseline.layout)  # a unit's inlet is the outlet of the unit before it
    log_columns = {upstream_names.get(column, column): column for column in log.series}
    readings = [known[name] for name in log_columns if name in known]

    measured = []
    unread: list[str] = []
    for surface in outline.surfaces(baseline.layout):
        if not surface.is_sized(baseline.numbers):
            continue
        reading = _best_reading(surface, readings, set_sizes)
        if reading is None:
            unread.append(surface.table)
            continue
        is_drawn = surface.is_sized_by_drawing(baseline.numbers)
        measured.append(_MeasuredSurface(surface, reading.name, log_columns[reading.name], unread, is_drawn))
        unread = []
    return measured


def _best_reading(surface: Surface, readings: Sequence[Quantity], set_sizes: Mapping[str, str]) -> Quantity | None:
    """Return a reading from which a surface's size can be found, or None.

    That is one of the surface's own outlet values, or a value elsewhere that depends on the size, as the steam's
    temperature depends on the superheater. `set_sizes` maps the group of each such value to the size's name.
    The outlet temperature of the heated water or air is taken only if there is no other reading.
    """
    usable = []
    for reading in readings:
        is_alternative = reading.group == surface.group
        sets_size = set_sizes.get(reading.group) in (surface.size, surface.extent)
        if is_alternative or sets_size:
            usable.append(reading)
    for reading in usable:
        if Role.COLD_OUT not in reading.role:
            return reading
    return usable[0] if usable else None
