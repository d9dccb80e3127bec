"""A table of points, or a plant's log, as one table: its numbers by name, and the cells that pass through."""

import os
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.cases.other_reading import OtherReading
from bagasse.cases.units import conversion
from bagasse.errors import InputError
from bagasse.messages import N_, Level, Message, Name, Template
from bagasse.modelling.quantities import Quantity
from bagasse.readings.meaning import sources
from bagasse.readings.meaning.column import Column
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
_FAULT_BESIDE_DOUBTFUL = Template(
    "fault-beside-doubtful-columns",
    Level.INPUT,
    N_("{fault} The log may have what is needed. {doubtful}"),
)
_EMPTY_COLUMN = Template(
    "column-empty",
    Level.INPUT,
    N_("The column '{header}' is empty. If it holds formulas, open the workbook and save it again."),
)


def _is_frame(source: Any) -> bool:
    return hasattr(source, "columns")


def files_of(source: Any) -> list[Any]:
    """List the files and DataFrames of a source, which is one of them or a list of them."""
    files = list(source) if isinstance(source, list | tuple) else [source]
    if not files or not all(isinstance(file, str | os.PathLike) or _is_frame(file) for file in files):
        raise InputError(_NOT_READINGS())
    paths = [os.path.realpath(file) for file in files if not _is_frame(file)]
    if len(set(paths)) < len(paths):
        raise InputError(_FILE_TWICE())
    return files


class Reader:
    """A table of points, in the file's order. A `Log` goes on to its times.

    Attributes:
        columns: The first column of each name that is read.
        series: The readings of each name, with an entry for each row.
        others: The cells of each column that is not read, by its label.
        faults: Why some whole rows cannot be used.
        notes: The warnings.
        other_readings: The other ways in which the columns could be meant, for `studies.second_reading`.
    """

    is_log = False

    def __init__(
        self, case: Definition, source: Any, sheets: Collection[str] = (), baseline: Definition | None = None
    ) -> None:
        self.case = case
        self.sources = sources.gathered(files_of(source), case, baseline, sheets, self.is_log)
        self.other_readings: list[OtherReading] = list(self.sources.other_readings)
        self._screen_parts()
        self.columns = self._first_columns()
        self.notes: list[Message] = list(dict.fromkeys(note for part in self.sources.parts for note in part.notes))
        self.notes += self._column_warnings()
        if self.sources.doubtful:
            self.notes.append(self.sources.doubtful)

        self.parts = self._stacked()
        self.count = sum(part.count for part in self.parts)
        self.faults = Series.joined([part.faults for part in self.parts])
        self.series = {name: self._joined(name, self.parts) for name in self.columns}
        self.others = self._others()

    @property
    def quantities(self) -> dict[str, Quantity]:
        """The quantity of each name that is read."""
        return {name: column.quantity for name, column in self.columns.items()}

    @property
    def units(self) -> dict[str, str]:
        """The unit that each name is typed in. An amount has become a rate, and a basis has been converted."""
        units = {}
        for name, column in self.columns.items():
            if column.is_total:
                units[name] = f"{column.base_unit}/h"
            elif column.basis:
                units[name] = column.quantity.kind.unit
            else:
                units[name] = column.base_unit
        return units

    @contextmanager
    def naming_doubtful_columns(self) -> Iterator[None]:
        """Add the doubtful columns to a refusal from inside the block. They may hold a value that the case lacks."""
        try:
            yield
        except InputError as error:
            if self.sources.doubtful is None:
                raise
            fault = error.message
            message = _FAULT_BESIDE_DOUBTFUL(fault=fault.in_source(""), doubtful=self.sources.doubtful)
            raise type(error)(message.in_source(fault.source)) from None

    def _screen_parts(self) -> None:
        """Flag the readings that cannot be used. A table of points keeps them all."""

    def _stacked(self) -> list[Part]:
        """Return the parts whose rows are the table's rows."""
        return self.sources.parts

    def _first_columns(self) -> dict[str, Column]:
        columns: dict[str, Column] = {}
        for part in self.sources.parts:
            for column in part.columns:
                first = columns.setdefault(column.quantity.name, column)
                if first.is_total != column.is_total:
                    raise InputError(_TOTALISER_AND_FLOW(name=Name(column.quantity.name)))
                if column.is_total and not self.is_log:
                    raise InputError(_AMOUNT_FOR_POINT(header=column.header, unit=column.unit))
        return columns

    def _joined(self, name: str, parts: Sequence[Part]) -> Series:
        return Series.joined([part.series.get(name) or Series.blank(name, part.count) for part in parts])

    def _others(self) -> dict[str, Array]:
        others = {}
        for label in dict.fromkeys(label for part in self.parts for label in part.others):
            pieces = [part.others.get(label, np.full(part.count, "", dtype=object)) for part in self.parts]
            if len({piece.dtype for piece in pieces}) > 1:
                pieces = [piece.astype(object) for piece in pieces]
            others[label] = pieces[0] if len(pieces) == 1 else np.concatenate(pieces)
        return others

    def _column_warnings(self) -> Iterator[Message]:
        """Warn of a unit that could be misread, and of a workbook's column that is empty in every sheet."""
        for name, column in self.columns.items():
            if column.unit and not column.is_total:
                remark = conversion(column.base_unit, column.quantity.kind).remark
                if remark:
                    yield _UNIT_READ_AS(name=Name(name), unit=column.unit, remark=remark)
            parts = [part for part in self.sources.parts if name in part.series]
            if all(part.sheet.name and (part.series[name].reason == Reason.BLANK).all() for part in parts):
                yield _EMPTY_COLUMN(header=column.header)

    def verdict(self, names: Collection[str]) -> Series:
        """Return each row's own fault, or else the weightiest reason against its reading of any of these names."""
        verdict = self.faults.take(np.arange(self.count))
        for name in names:
            series = self.series[name]
            worse_rows = np.flatnonzero((series.reason > verdict.reason) & self.faults.good)
            verdict.put(worse_rows, series.take(worse_rows))
        return verdict

    def blocks(self, size: int, names: Collection[str] | None = None) -> Iterator[Rows]:
        """Yield the numbers of some names, the faults by row, and the other columns, `size` rows at a time."""
        if names is None:
            names = list(self.series)
        verdict = self.verdict(names)
        for first in range(0, self.count, size):
            rows = slice(first, first + size)
            unfit = np.flatnonzero(verdict.reason[rows] != Reason.NONE)
            yield Rows(
                values={name: self.series[name].numbers[rows] for name in names},
                faults=dict(zip(unfit.tolist(), verdict.why[rows][unfit].tolist(), strict=True)),
                others={label: cells[rows].tolist() for label, cells in self.others.items()},
            )
