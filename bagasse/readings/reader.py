"""A table of points, or a plant's log, as one table: its numbers by name, and what passes through."""

import os
from collections.abc import Collection, Iterator, Sequence
from typing import Any

import numpy as np

from bagasse.cases import unit_words
from bagasse.cases.definition import Definition
from bagasse.cases.other_reading import OtherReading
from bagasse.cases.units import conversion
from bagasse.errors import InputError
from bagasse.messages import (
    N_,
    Level,
    Lines,
    Message,
    Name,
    Template,
)
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings.meaning import guesses, sources
from bagasse.readings.meaning.column import Column
from bagasse.readings.meaning.meanings import Meanings
from bagasse.readings.meaning.parts import Part
from bagasse.readings.screening import Rows
from bagasse.readings.series import Reason, Series
from bagasse.solving.kernel import Array

_NOT_READINGS = Template(
    "readings-of-wrong-type",
    Level.INPUT,
    N_("The readings must be a file's path, a DataFrame, or a list of paths and DataFrames."),
)
_FILE_TWICE = Template(
    "file-named-twice",
    Level.INPUT,
    N_("The same file is named twice. Name each file once."),
)
_TOTALISER_AND_FLOW = Template(
    "totaliser-and-flow-in-sheets",
    Level.INPUT,
    N_("The {name} is a totaliser in one sheet, but a flow in another sheet. Keep only one of the two columns."),
)
_AMOUNT_FOR_POINT = Template(
    "amount-in-table-of-points",
    Level.INPUT,
    N_(
        "The column '{header}' is in {unit}, which is an amount. A table of points needs a flow. "
        "Give the column in a unit such as t/h."
    ),
)
_UNIT_READ_AS = Template(
    "column-unit-read-as",
    Level.INPUT,
    N_("The column of the {name} is in {unit}. {remark}"),
)
_EMPTY_COLUMN = Template(
    "column-empty",
    Level.INPUT,
    N_("The column '{header}' is empty. If it holds formulas, open the workbook and save it again."),
)
_READ_AS_ABSOLUTE = Template(
    "column-read-as-absolute",
    Level.INPUT,
    N_(
        "The log's {name}, in {unit}, is read as an absolute pressure. But the case gives a gauge pressure. "
        'If the log also gives a gauge pressure, write "{header}" = "{name:key} [{unit}(g)]" under [log].'
    ),
)
_LIKELY_READINGS = Template(
    "columns-look-like-readings",
    Level.INPUT,
    N_(
        "Some columns look like readings, but are not read. "
        "To use them, check these lines and add them to the case:{table}"
    ),
)


def files_of(source: Any) -> list[Any]:
    """One file or DataFrame, or several."""
    found = list(source) if isinstance(source, list | tuple) else [source]
    if not found or not all(isinstance(each, str | os.PathLike) or hasattr(each, "columns") for each in found):
        raise InputError(_NOT_READINGS())
    paths = [os.path.realpath(each) for each in found if not hasattr(each, "columns")]
    if len(set(paths)) < len(paths):
        raise InputError(_FILE_TWICE())
    return found


class Reader:
    """A table of points, in the file's order. A `Log` goes on to its times."""

    is_log = False

    def __init__(
        self, case: Definition, source: Any, sheets: Collection[str] = (), baseline: Definition | None = None
    ) -> None:
        self.case = case
        self.other_readings: list[OtherReading] = []
        self.sources = sources.gathered(files_of(source), Meanings(case, baseline), sheets, self.is_log)
        self._screen_parts()
        self.columns: dict[str, Column] = {}
        for column in (column for part in self.sources.parts for column in part.columns):
            if self.columns.setdefault(column.quantity.name, column).is_total != column.is_total:
                raise InputError(_TOTALISER_AND_FLOW(name=Name(column.quantity.name)))
        self.notes: list[Message] = list(dict.fromkeys(note for part in self.sources.parts for note in part.notes))
        self.notes += [*self.sources.notes, *self._doubts(), *self._likely()]
        self.parts = self._stacked()
        self.count = sum(part.count for part in self.parts)
        self.faults = Series.joined([part.faults for part in self.parts])
        self.series = {name: self._joined(name, self.parts) for name in self.columns}
        self.others = self._others()
        if not self.is_log and (total := next((c for c in self.columns.values() if c.is_total), None)):
            raise InputError(_AMOUNT_FOR_POINT(header=total.header, unit=total.unit))

    @property
    def quantities(self) -> dict[str, Quantity]:
        return {name: column.quantity for name, column in self.columns.items()}

    @property
    def units(self) -> dict[str, str]:
        """The unit that each name is typed in."""
        return {name: f"{column.unit}/h" if column.is_total else column.unit for name, column in self.columns.items()}

    def _screen_parts(self) -> None:
        """Flag the readings that cannot be used. A table of points keeps them all."""

    def _stacked(self) -> list[Part]:
        """The parts whose rows are the table's."""
        return self.sources.parts

    def _joined(self, name: str, parts: Sequence[Part]) -> Series:
        return Series.joined([part.series.get(name) or Series.blank(name, part.count) for part in parts])

    def _others(self) -> dict[str, Array]:
        found = {}
        for label in dict.fromkeys(label for part in self.parts for label in part.others):
            pieces = [part.others.get(label, np.full(part.count, "", dtype=object)) for part in self.parts]
            is_alike = len({piece.dtype for piece in pieces}) == 1
            found[label] = np.concatenate([piece if is_alike else piece.astype(object) for piece in pieces])
        return found

    def _doubts(self) -> Iterator[Message]:
        for name, column in self.columns.items():
            if column.unit and not column.is_total and (remark := conversion(column.unit, column.quantity.kind).remark):
                yield _UNIT_READ_AS(name=Name(name), unit=column.unit, remark=remark)
            having = [part for part in self.sources.parts if name in part.series]
            if all(part.sheet.name and (part.series[name].reason == Reason.BLANK).all() for part in having):
                yield _EMPTY_COLUMN(header=column.header)
            typed = self.case.entries[name].unit if name in self.case.numbers else ""
            if column.quantity.kind is kinds.PRESSURE and column.unit and typed:
                marks = [unit_words.unmarked(unit_words.plain(unit))[1] for unit in (column.unit, typed)]
                if marks == ["", "gauge"] and column.unit != "MPa":
                    yield _READ_AS_ABSOLUTE(name=Name(name), unit=column.unit, header=column.header)

    def _likely(self) -> Iterator[Message]:
        """Columns that pass through, though they look like readings."""
        found: dict[str, tuple[str, str, bool] | None] = {}
        for part in self.sources.unknown:
            found |= guesses.likely(part.header)
        for part in self.sources.parts:
            found |= guesses.likely(part.header, (at for label, at in part.skipped.items() if label not in part.times))
        known = self.case.vocabulary

        def slot(name: str) -> str:
            """Alternatives share one; but the weighed fuel is worth having beside the steam."""
            return name if Role.LOAD in known[name].role else known[name].group or name

        read = {slot(name) for name in self.columns if name in known}
        lines = [guesses.line(key, each) for key, each in found.items() if each and slot(each[0]) not in read]
        if lines:
            yield _LIKELY_READINGS(table=Lines(["[log]", *lines[:12]]))

    def verdict(self, names: Collection[str]) -> Series:
        """For each row, why it cannot be used; or else the weightiest reason against its reading of any of these."""
        found = self.faults.take(np.arange(self.count))
        for series in map(self.series.__getitem__, names):
            worse = np.flatnonzero((series.reason > found.reason) & self.faults.good)
            found.put(worse, series.take(worse))
        return found

    def blocks(self, size: int, names: Collection[str] | None = None) -> Iterator[Rows]:
        """The numbers of those names, the faults by row, and the other columns, `size` rows at a time."""
        names = list(self.series) if names is None else names
        verdict = self.verdict(names)
        for first in range(0, self.count, size):
            rows = slice(first, first + size)
            unfit = np.flatnonzero(verdict.reason[rows] != Reason.NONE)
            yield Rows(
                {name: self.series[name].numbers[rows] for name in names},
                dict(zip(unfit.tolist(), verdict.why[rows][unfit].tolist(), strict=True)),
                {label: cells[rows].tolist() for label, cells in self.others.items()},
            )
