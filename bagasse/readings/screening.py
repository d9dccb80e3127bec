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
from bagasse.modelling.quantities import Role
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
    """Points to solve: the varied values in the results' units, with what passes through.

    `faults` says, by row, why a point could not even be read.
    """

    values: dict[str, Array]
    faults: dict[int, Message] = field(default_factory=dict)
    others: dict[str, Sequence[Any]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(next(iter(self.values.values())))


def _dry_analysis(case: Definition, table: str, rows: Rows, faults: dict[int, Message]) -> dict[str, Array]:
    """A fuel's analysis as the model takes it, where the rows change it."""
    changed = [key for key in fuels.BASED if f"{table}.{key}" in rows.values]
    given = {**case.numbers, **rows.values}
    own = {key: given[name] for key in (*fuels.BASED, "moisture") if (name := f"{table}.{key}") in given}
    if not changed or "carbon" not in own:
        return {}
    typed = fuels.bases(case.words.get(f"{table}.basis", "dry"), changed)
    if "wet" in typed.values() and "moisture" not in own:
        fault = _WET_ANALYSIS_NEEDS_MOISTURE(moisture=Name(f"{table}.moisture"))
        raise InputError(fault.in_source(case.source))
    with np.errstate(all="ignore"):
        dry, total = fuels.dry_analysis(own, typed)
    for row in np.flatnonzero(np.abs(np.broadcast_to(total, len(rows)) - 100) > fuels.TOLERANCE):
        faults.setdefault(int(row), fuels.total_problem(table, total[row], {}, typed))
    return {f"{table}.{key}": np.broadcast_to(dry[key], len(rows)) for key in own if key in dry}


def screened(case: Definition, rows: Rows) -> tuple[dict[str, Array], dict[int, Message]]:
    """The columns as the model takes them, and why some rows are not fit to solve."""
    columns, faults = dict(rows.values), dict(rows.faults)
    for name, column in rows.values.items():
        quantity = case.vocabulary[name]
        for row in set(np.flatnonzero(~in_range(quantity, column)).tolist()) - faults.keys():
            problem = range_problem(quantity, column[row])
            if Role.LOAD in quantity.role and column[row] <= 0:
                faults[row] = _NO_LOAD(name=Name(name), problem=problem)
            else:
                faults[row] = _OUT_OF_RANGE(name=Name(name), problem=problem)
    for table in case.layout.fuels:
        columns |= _dry_analysis(case, table, rows, faults)
    return columns, faults
