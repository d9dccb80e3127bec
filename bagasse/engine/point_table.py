"""A table of points that is solved a block at a time, the counts of its rows, and its columns in the reader's units.

A point is one set of input values, and gives one row. A block holds the columns of some rows that are solved
together. A warning's `brief` is its short form, such as "economizer: steaming".
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.cases.unit_systems import DisplayUnit, units_for
from bagasse.engine.batch import Batch, ResultColumn, RowBlock
from bagasse.engine.row_warnings import warnings_in
from bagasse.messages import N_, AllOf, Level, Measure, Message, Sentences, Template, Term
from bagasse.readings import account
from bagasse.readings.grid import Grid
from bagasse.readings.reader import Reader
from bagasse.readings.series import WORDS, Reason
from bagasse.solving.kernel import Array
from bagasse.terms.labels import label

POINTS = Term(N_("points"))  # of a sweep
ROWS = Term(N_("rows"))  # of a log

_ROWS_SOLVED = Template(
    "rows-solved",
    Level.INFO,
    N_("{solved} of {count} {noun} solved, {failed} failed. {first_failure}"),
)
_ROWS_SOLVED_OF_LOG = Template(
    "rows-solved-in-period",
    Level.INFO,
    N_("{solved} of {count} {noun} solved, {aside}, {failed} failed. {first_failure}"),
)
_ROWS_ASIDE = Template("rows-aside", Level.INFO, N_("{count} {why}"))
_LEFT_OUT = Term(N_("left out"))
_NOT_CHOSEN = {
    WORDS[Reason.OUTSIDE]: Term(N_("outside the period")),
    WORDS[Reason.OTHER_BOILER]: Term(N_("of another boiler")),
}
_FIRST_LEFT_OUT = Template(
    "first-left-out-row",
    Level.INFO,
    N_("The first to be left out is number {number}. {reason}"),
)
_FIRST_FAILURE = Template(
    "first-failed-row",
    Level.INFO,
    N_("The first to fail is number {number}. {reason}"),
)
_WARNING_AT_ROWS = Template(
    "warning-at-rows",
    Level.PLANT,  # replaced by the level of the warning that is counted
    N_("{warning} This happens at {count} of {total} {noun}."),
)
_WARNING_WITH_NUMBERS_AT_ROWS = Template(
    "warning-at-several-rows",
    Level.PLANT,  # replaced likewise
    N_("{warning} This happens at {count} of {total} {noun}. The numbers in this warning are for the first of them."),
)


@dataclass
class RowCounts:
    """How many rows of a table were solved, failed or drew a warning. It also holds the columns that were kept."""

    count: int = 0
    failed: int = 0  # every row that is not solved
    aside: Counter[str] = field(default_factory=Counter)  # those that a log leaves out, by the reason's words
    first_failure: Message | None = None
    first_left_out: Message | None = None
    warnings: Counter[str] = field(default_factory=Counter)  # the number of rows for each brief
    kept: dict[str, list[Any]] = field(default_factory=dict)  # each column, as its parts from the blocks
    _first_warnings: dict[str, Message] = field(default_factory=dict)  # the full message for each brief

    def add(self, block: RowBlock) -> None:
        """Count the next block of rows."""
        self._count_failures(block)
        self._count_warnings(block)
        self.count += len(block["status"])
        for name, parts in self.kept.items():
            parts.append(block[name])

    def _count_failures(self, block: RowBlock) -> None:
        """Count a block's unsolved rows, and remember the first failure.

        The rows that a log leaves out, such as those of a stop, are unsolved too. They are counted as `aside`,
        and are never the first failure.
        """
        unsolved = np.flatnonzero(block["status"] != "solved").tolist()
        self.failed += len(unsolved)
        for row in unsolved:
            why = block["left_out"][row] if "left_out" in block else WORDS[Reason.NO_SOLUTION]
            number = self.count + row + 1
            if why == WORDS[Reason.NO_SOLUTION]:
                self.first_failure = self.first_failure or _FIRST_FAILURE(number=number, reason=block["reason"][row])
                continue
            self.aside[why] += 1
            if why not in _NOT_CHOSEN and self.first_left_out is None:
                self.first_left_out = _FIRST_LEFT_OUT(number=number, reason=block["reason"][row])

    def _aside_counts(self) -> list[Message]:
        """Say how many rows are left out, and how many are not of the chosen period or boiler."""
        counts: Counter[Term] = Counter()
        for why, count in self.aside.items():
            counts[_NOT_CHOSEN.get(why, _LEFT_OUT)] += count
        return [_ROWS_ASIDE(count=count, why=term) for term, count in counts.items()]

    def _count_warnings(self, block: RowBlock) -> None:
        """Count a block's warnings. Most rows have the same cell, so each different cell is looked at once."""
        for cell, rows in Counter(block["warnings"].tolist()).items():
            for brief, warning in warnings_in(cell).items():
                self.warnings[brief] += rows
                self._first_warnings.setdefault(brief, warning)

    def column(self, name: str) -> Array:
        """Return the whole of a column that was kept."""
        parts = [np.asarray(part, dtype=getattr(part, "dtype", object)) for part in self.kept[name]]
        return np.concatenate(parts)

    def summary(self, noun: Term) -> Message:
        """Say how many rows were solved, and why the first failure failed. `noun` is `POINTS` or `ROWS`."""
        solved = self.count - self.failed
        first = self.first_failure
        if not solved:
            first = first or self.first_left_out
        template = _ROWS_SOLVED_OF_LOG if self.aside else _ROWS_SOLVED
        return template(
            solved=solved,
            count=self.count,
            noun=noun,
            aside=AllOf(self._aside_counts()),
            failed=self.failed - self.aside.total(),
            first_failure=Sentences([first] if first else []),
        )

    def warning_messages(self, noun: Term) -> list[Message]:
        """List the rows' warnings, each with the number of rows that drew it. `noun` is `POINTS` or `ROWS`."""
        messages = []
        for brief, count in self.warnings.items():
            warning = self._first_warnings[brief]
            template = _WARNING_AT_ROWS
            if count > 1 and _has_measures(warning):
                template = _WARNING_WITH_NUMBERS_AT_ROWS
            template = replace(template, level=warning.level, brief=brief)
            messages.append(template(warning=warning, count=count, total=self.count, noun=noun))
        return messages


def _has_measures(message: Message) -> bool:
    """Say whether a message quotes a number that may differ from row to row."""
    return any(isinstance(value, Measure) for value in message.fields.values())


@dataclass(frozen=True)
class PointTable:
    """A sweep or a log that is ready to be solved. Taking its `blocks` solves them, and they can be taken only once."""

    case: Definition
    blocks: Iterable[RowBlock]
    count: int
    columns: dict[str, ResultColumn]
    varied: dict[str, str]  # each name, with the unit that it was typed in
    chief: list[str]  # the results to show first
    notes: list[Message]  # warnings that hold for every row
    scores: tuple[str, ...] = ()  # columns of numbers that are not quantities, such as chi-square
    read: Sequence[Message] = ()  # how the table's file was read

    @classmethod
    def of(cls, batch: Batch, blocks: Iterable[RowBlock], points: Grid | Reader, chief: list[str]) -> Self:
        """Make the table of one case. `points` is the grid or the file that its rows come from."""
        return cls(
            case=batch.case,
            blocks=blocks,
            count=points.count,
            columns=batch.columns,
            varied=points.units,
            chief=chief,
            notes=[*points.notes, *batch.notes],
            scores=tuple(batch.units.keys() - batch.columns.keys()),
            read=account.lines(points) if isinstance(points, Reader) else [],
        )

    def solve_rows(self, takers: Sequence[Callable[[RowBlock], None]], keep: Iterable[str] = ()) -> RowCounts:
        """Solve all the blocks, and return the counts of their rows. Only the columns in `keep` stay in memory.

        Each of `takers` is a function that is called with every block, for example to write the block to a
        file.
        """
        counts = RowCounts(kept={name: [] for name in keep})
        for block in self.blocks:
            for take in takers:
                take(block)
            counts.add(block)
        return counts

    def frame(self, units: str = "si") -> Any:
        """Solve all the rows, and return them as a DataFrame.

        Its `attrs` hold the columns' "units", the "varied" names, and the "warnings" and "notices"
        that hold for every row.
        """
        import pandas as pd

        view = TableView(self, units, for_programs=True)
        blocks = [view.converted(block) for block in self.blocks]
        columns = {name: _joined([block[name] for block in blocks]) for name in blocks[0]}
        columns["warnings"] = _as_plain_text(columns["warnings"])
        table = pd.DataFrame(columns, copy=False)

        table.attrs = {
            "units": view.units,
            "varied": list(self.varied),
            "warnings": [note.text(view.system) for note in self.notes],
            "notices": [note.notice(view.system) for note in self.notes],
        }
        return table


def _joined(parts: list[Any]) -> Any:
    """Join the parts of a column, which are either all arrays or all lists."""
    if isinstance(parts[0], np.ndarray):
        return np.concatenate(parts)
    return [cell for part in parts for cell in part]


def _as_plain_text(cells: Array) -> Array:
    """Strip the messages from the cells of the "warnings" column, so that a caller gets plain strings."""
    cell_list = cells.tolist()
    plain = {cell: str(cell) for cell in set(cell_list)}
    return np.array([plain[cell] for cell in cell_list], dtype=object)


class TableView:
    """The columns of a table in one system of units."""

    def __init__(self, run: PointTable, units: str, for_programs: bool = False) -> None:
        self.system = units_for(units, run.case, run.varied.items(), for_programs)
        self._columns = run.columns
        self._units: dict[str, DisplayUnit] = {}
        for name, column in run.columns.items():
            self._units[name] = column.picked or self.system[column.quantity.kind]
        self.units = {name: unit.label for name, unit in self._units.items()}
        self.units |= dict.fromkeys(run.scores, "")

    def label(self, name: str) -> str:
        """Return a column's label for people.

        A column's name may have a prefix before the quantity's name, such as a compared case's label. That
        prefix stays in front.
        """
        if name not in self._columns:
            return name
        quantity = self._columns[name].quantity
        prefix = name.removesuffix(quantity.name).replace(".", ": ")
        return prefix + label(quantity.name)

    def converted(self, block: Mapping[str, Any]) -> RowBlock:
        """Convert columns, or single values, to this view's units. The messages in "reason" become text."""
        converted = dict(block)
        for name in block.keys() & self._units.keys():
            unit = self._units[name]
            if self._columns[name].is_spread:
                converted[name] = unit.spread(block[name])
            else:
                converted[name] = unit.value(block[name])
        if "reason" in block:
            converted["reason"] = self._written(block["reason"])
        return converted

    def _written(self, reasons: Array) -> Array:
        """Write a column of reasons as text. A solved row has "" and keeps it."""
        texts = np.array(reasons, dtype=object)
        for row in np.flatnonzero(texts != "").tolist():
            texts[row] = texts[row].text(self.system)
        return texts
