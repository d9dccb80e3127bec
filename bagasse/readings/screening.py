"""Rows of readings, and which of them are fit to solve."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from bagasse.cases import fuels
from bagasse.cases.definition import Definition
from bagasse.cases.values import in_range, range_problem
from bagasse.errors import InputError
from bagasse.messages import (
    N_,
    Level,
    Message,
    Name,
    Template,
)
from bagasse.modelling.quantities import Quantity, Role
from bagasse.solving.kernel import Array

_WET_ANALYSIS_NEEDS_MOISTURE = Template(
    "rows-analysis-needs-moisture",
    Level.INPUT,
    N_(
        "The rows change an analysis that is given as fired. That needs the fuel's moisture. "
        "Give a number for the {moisture}."
    ),
)
_OUT_OF_RANGE = Template(
    "row-value-out-of-range",
    Level.INPUT,
    N_("The {name} cannot be used. {problem}"),
)
_NO_LOAD = Template(
    "row-has-no-load",
    Level.INPUT,
    N_("The {name} cannot be used. {problem} The boiler may be stopped."),
)


@dataclass
class Rows:
    """Points to solve.

    `values` holds the varied numbers, in the results' units. `faults` says, by row, why a point
    could not be read. `others` holds the columns that are only copied to the results.
    """

    values: dict[str, Array]
    faults: dict[int, Message] = field(default_factory=dict)
    others: dict[str, Sequence[Any]] = field(default_factory=dict)

    def __len__(self) -> int:
        first_column = next(iter(self.values.values()))
        return len(first_column)


def screened(case: Definition, rows: Rows) -> tuple[dict[str, Array], dict[int, Message]]:
    """Return the columns as the model takes them, and the first fault of each row that is not fit to solve."""
    columns = dict(rows.values)
    faults = dict(rows.faults)
    for name, column in rows.values.items():
        quantity = case.vocabulary[name]
        for row in np.flatnonzero(~in_range(quantity, column)).tolist():
            if row not in faults:
                faults[row] = _range_fault(quantity, column[row])

    for table in case.layout.fuels:
        analysis, analysis_faults = _dry_analysis(case, table, rows)
        columns |= analysis
        for row, fault in analysis_faults.items():
            faults.setdefault(row, fault)
    return columns, faults


def _range_fault(quantity: Quantity, value: float) -> Message:
    """Say why a value outside its quantity's range cannot be used."""
    problem = range_problem(quantity, value)
    if Role.LOAD in quantity.role and value <= 0:
        return _NO_LOAD(name=Name(quantity.name), problem=problem)
    return _OUT_OF_RANGE(name=Name(quantity.name), problem=problem)


def _dry_analysis(case: Definition, table: str, rows: Rows) -> tuple[dict[str, Array], dict[int, Message]]:
    """Return a fuel's dry analysis, if the rows change it, and a fault for each row whose sum is not 100 %."""
    changed_keys = [key for key in fuels.KEYS_WITH_BASIS if f"{table}.{key}" in rows.values]
    given = {**case.numbers, **rows.values}
    analysis = {
        key: given[f"{table}.{key}"] for key in (*fuels.KEYS_WITH_BASIS, "moisture") if f"{table}.{key}" in given
    }
    if not changed_keys or "carbon" not in analysis:
        return {}, {}

    bases = fuels.bases(case.words.get(f"{table}.basis", "dry"), changed_keys)
    if "wet" in bases.values() and "moisture" not in analysis:
        fault = _WET_ANALYSIS_NEEDS_MOISTURE(moisture=Name(f"{table}.moisture"))
        raise InputError(fault.in_source(case.source))
    with np.errstate(all="ignore"):
        dry, total = fuels.dry_analysis(analysis, bases)

    totals = np.broadcast_to(total, len(rows))
    wrong_rows = np.flatnonzero(np.abs(totals - 100) > fuels.TOLERANCE).tolist()
    faults = {row: fuels.total_problem(table, totals[row], {}, bases) for row in wrong_rows}
    columns = {f"{table}.{key}": np.broadcast_to(dry[key], len(rows)) for key in analysis if key in dry}
    return columns, faults
