"""Several cases side by side, at one point or over a grid."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from bagasse.cases import catalogue
from bagasse.cases.case import Case
from bagasse.engine.batch import RowBlock
from bagasse.engine.case_result import Result
from bagasse.engine.point_table import PointTable
from bagasse.flowsheets.outline import OF_PLANT
from bagasse.readings.screening import Rows
from bagasse.studies.optimize import optimize
from bagasse.studies.simulate import solve
from bagasse.studies.sweep import grid_of, swept

_OUTPUTS = ("efficiency.lhv", "efficiency.exergy")


def _labelled(cases: Sequence[Case]) -> dict[str, Case]:
    return dict(zip(catalogue.labels([case.source for case in cases]), cases, strict=True))


def at_one_point(cases: Sequence[Case], solver: str = "auto", optimized: bool = False) -> dict[str, Result]:
    """Each case's result, or its optimum, under a short label."""
    return {label: (optimize if optimized else solve)(case, solver) for label, case in _labelled(cases).items()}


def _joined(texts: Mapping[str, Sequence[str]]) -> Any:
    """One column of remarks from several, each remark behind its case's label."""

    def cell(row: Sequence[str]) -> str:
        own = zip(texts, row, strict=True)
        return "; ".join(f"{label}: {remark}" for label, text in own for remark in text.split("; ") if remark)

    return np.array([cell(row) for row in zip(*texts.values(), strict=True)], dtype=object)


def over_a_grid(
    cases: Sequence[Case],
    vary: Mapping[str, Any],
    outputs: Sequence[str],
    solver: str = "auto",
    optimized: bool = False,
) -> PointTable:
    """One grid through several cases, with a column for each case and output."""
    grid = grid_of(cases[0], vary)
    batches = {label: swept(case, grid.units, solver, optimized) for label, case in _labelled(cases).items()}
    shared = [name for name in OF_PLANT[:2] if all(name in batch.outputs for batch in batches.values())]
    for batch in batches.values():
        batch.choose(outputs or [*shared, *_OUTPUTS])
    columns = {f"{label}.{name}": (label, name) for name in batch.outputs for label in batches}
    held = batch.columns
    described = {name: held[name] for name in batch.varied} | {
        column: held[name] for column, (_, name) in columns.items()
    }

    def merged(rows: Rows) -> RowBlock:
        own = {label: batch.solve(rows) for label, batch in batches.items()}
        block: RowBlock = rows.values | {column: own[label][name] for column, (label, name) in columns.items()}
        block["status"] = np.minimum.reduce([part["status"] for part in own.values()])  # "solved" sorts last
        return block | {
            key: _joined({label: part[key] for label, part in own.items()}) for key in ("reason", "warnings")
        }

    blocks = map(merged, grid.blocks(min(batch.size for batch in batches.values())))
    notes = [f"{label}: {note}" for label, batch in batches.items() for note in batch.notes]
    return PointTable(
        next(iter(batches.values())).case, blocks, grid.count, described, grid.units, list(columns), notes
    )
