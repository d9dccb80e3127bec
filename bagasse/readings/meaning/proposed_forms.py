"""Gather a log's columns of amounts from all its tables, so that a proposal can give their forms."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.readings.layout import stamps
from bagasse.readings.layout.table import Table
from bagasse.readings.layout.time_step import usual_step
from bagasse.readings.meaning import amount_forms, samples
from bagasse.readings.meaning.column import Column
from bagasse.readings.meaning.column_meaning import Meaning
from bagasse.readings.meaning.mapping import UNIT_TO_FILL_IN
from bagasse.solving.kernel import Array


def _is_amount(column: Column) -> bool:
    return column.unit != UNIT_TO_FILL_IN and column.is_total


class LoggedAmounts:
    """The numbers of each column of amounts, as the files have them, with their rough times."""

    def __init__(self, case: Definition) -> None:
        self._case = case
        self._pieces: dict[tuple[str, str], list[tuple[Array, Array]]] = defaultdict(list)

    def add(self, table: Table, marked: Sequence[tuple[Meaning, str]], is_chosen: Array) -> None:
        """Add the chosen rows of a table. Each of its columns comes with its decimal mark."""
        rows = np.flatnonzero(np.isfinite(table.stamps).any(axis=1) & table.faults.good & is_chosen)
        times = stamps.rough_seconds(table.stamps)[rows]
        for meaning, mark in marked:
            if meaning.source.cells is not None and any(map(_is_amount, meaning.readings)):
                numbers = samples.number_of_each(meaning.source.cells[rows].tolist(), mark)
                self._pieces[meaning.key, meaning.boiler].append((numbers, times))

    def forms(self, meaning: Meaning, column: Column) -> list[str]:
        """List the forms that a column can have, likeliest first. Only amounts without a stated form have a choice."""
        if column.form or not _is_amount(column):
            return [column.form]
        pieces = self._pieces[meaning.key, meaning.boiler] or [(np.empty(0), np.empty(0))]
        numbers, row_times = np.concatenate(pieces, axis=1)
        row_step = usual_step(row_times)
        scale, _ = column.conversion()
        values = numbers[np.isfinite(numbers)] * scale
        times = row_times[np.isfinite(numbers)]

        distinct_times, first_rows = np.unique(times, return_index=True)
        forms = amount_forms.possible(values[first_rows], distinct_times, row_step, column.quantity, self._case)
        steps = np.diff(times)
        if (steps < 0).any() and (steps > 0).any():
            # Rough times go back at a midnight that has no date, so the file's own order may be the true order.
            even_times = np.arange(len(values)) * usual_step(times)
            forms += amount_forms.possible(values, even_times, row_step, column.quantity, self._case)
        return list(dict.fromkeys(forms))
