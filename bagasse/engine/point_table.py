"""A table that is solved a block at a time, and what is left of it once its rows have gone by."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.cases.unit_systems import units_for
from bagasse.engine.batch import Batch, ResultColumn, RowBlock
from bagasse.readings import account
from bagasse.readings.grid import Grid
from bagasse.readings.reader import Reader
from bagasse.readings.series import WORDS, Reason
from bagasse.solving.kernel import Array
from bagasse.terms.labels import label


@dataclass
class RowCounts:
    """The counts of a run's rows, and the columns that were kept."""

    count: int = 0
    failed: int = 0
    aside: int = 0  # of those, the rows of a log that are outside its period
    first_failure: str = ""
    warnings: Counter[str] = field(default_factory=Counter)
    kept: dict[str, list[Any]] = field(default_factory=dict)

    def add(self, block: RowBlock) -> None:
        bad = np.flatnonzero(block["status"] != "solved")
        faulty = bad[np.asarray(block["left_out"])[bad] != WORDS[Reason.OUTSIDE]] if "left_out" in block else bad
        if len(faulty) and not self.first_failure:
            self.first_failure = f"number {self.count + faulty[0] + 1}: {block['reason'][faulty[0]]}"
        self.aside += len(bad) - len(faulty)
        self.count, self.failed = self.count + len(block["status"]), self.failed + len(bad)
        for text, times in Counter(block["warnings"].tolist()).items():
            self.warnings.update(dict.fromkeys(filter(None, text.split("; ")), times))
        for name, parts in self.kept.items():
            parts.append(block[name])

    def column(self, name: str) -> Array:
        return np.concatenate([np.asarray(part, dtype=getattr(part, "dtype", object)) for part in self.kept[name]])

    def sentence(self, noun: str) -> str:
        aside = f"{self.aside:,} outside the period, " * bool(self.aside)
        first = f". The first is {self.first_failure}" * bool(self.first_failure)
        solved = f"{self.count - self.failed:,} of {self.count:,} {noun} solved"
        return f"{solved}, {aside}{self.failed - self.aside:,} failed{first}"


@dataclass(frozen=True)
class PointTable:
    """A sweep or a log that is ready to go, once. Taking its `blocks` solves them."""

    case: Definition
    blocks: Iterable[RowBlock]
    count: int
    columns: dict[str, ResultColumn]
    varied: dict[str, str]  # each with the unit that it was typed in
    chief: list[str]  # the results to show first
    notes: list[str]  # warnings that hold for every row
    scores: tuple[str, ...] = ()  # columns of numbers that are no quantity
    read: Sequence[str] = ()  # what was read of its file

    @classmethod
    def of(cls, batch: Batch, blocks: Iterable[RowBlock], points: Grid | Reader, chief: list[str]) -> Self:
        """The run of one case."""
        scores, notes = tuple(batch.units.keys() - batch.columns.keys()), [*points.notes, *batch.notes]
        read = account.lines(points) if isinstance(points, Reader) else []
        return cls(batch.case, blocks, points.count, batch.columns, points.units, chief, notes, scores, read)

    def solve_rows(self, takers: Sequence[Callable[[RowBlock], None]], keep: Iterable[str] = ()) -> RowCounts:
        """Solve all the blocks, giving each to every taker, and holding only the columns in `keep`."""
        tally = RowCounts(kept={name: [] for name in keep})
        for block in self.blocks:
            for take in (*takers, tally.add):
                take(block)
        return tally

    def frame(self, units: str = "si") -> Any:
        """All of it, as a DataFrame whose `attrs` hold the columns' "units", and the "warnings" of the whole."""
        import pandas as pd

        view = TableView(self, units)
        blocks = list(map(view.converted, self.blocks))
        table = pd.DataFrame({name: _joined([block[name] for block in blocks]) for name in blocks[0]}, copy=False)
        warnings = list(map(view.system.text, self.notes))
        table.attrs = {"units": view.units, "varied": list(self.varied), "warnings": warnings}
        return table


class TableView:
    """A run's columns in one system of units."""

    def __init__(self, run: PointTable, units: str) -> None:
        self.system, self._columns = units_for(units, run.case, run.varied.items()), run.columns
        self._units = {name: c.picked or self.system[c.quantity.kind] for name, c in run.columns.items()}
        self.units = {name: unit.label for name, unit in self._units.items()} | dict.fromkeys(run.scores, "")

    def label(self, name: str) -> str:
        """A column's plain label. In a comparison its case's stands in front."""
        if name not in self._columns:
            return name
        quantity = self._columns[name].quantity
        return f"{name.removesuffix(quantity.name).replace('.', ': ')}{label(quantity.name)}"

    def converted(self, block: Mapping[str, Any]) -> RowBlock:
        """Of columns, or of single values."""
        found = dict(block)
        for name in block.keys() & self._units.keys():
            unit = self._units[name]
            found[name] = (unit.spread if self._columns[name].is_spread else unit.value)(block[name])
        if self.system.chosen and "reason" in block:
            found["reason"] = np.array([text and self.system.text(text) for text in block["reason"]], dtype=object)
        return found


def _joined(parts: list[Any]) -> Any:
    return np.concatenate(parts) if isinstance(parts[0], np.ndarray) else [cell for part in parts for cell in part]
