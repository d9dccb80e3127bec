"""Solve several cases side by side, at one point or over a grid."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from bagasse.cases import catalogue
from bagasse.cases.case import Case
from bagasse.engine.batch import Batch, RowBlock
from bagasse.engine.case_result import Result
from bagasse.engine.point_table import PointTable
from bagasse.engine.row_warnings import cell_of_cases
from bagasse.flowsheets import outline
from bagasse.messages import N_, Level, Message, Sentences, Template
from bagasse.readings.screening import Rows
from bagasse.solving.kernel import Array
from bagasse.studies.optimize import optimize
from bagasse.studies.simulate import solve
from bagasse.studies.sweep import grid_of, sweep_batch

_BOILER_OUTPUTS = ("efficiency.lhv", "efficiency.exergy")
_MILL_OUTPUTS = outline.PLANT_RESULTS[:2]  # the export per tonne of cane, and the surplus bagasse

_CASES_FAILED = Template("compared-cases-failed", Level.PLANT, N_("{reasons}"))


def at_one_point(cases: Sequence[Case], solver: str = "auto", optimized: bool = False) -> dict[str, Result]:
    """Solve each case, or find its optimum if `optimized`. Return the results under short labels."""
    study = optimize if optimized else solve
    return {label: study(case, solver) for label, case in _labelled(cases).items()}


def over_a_grid(
    cases: Sequence[Case],
    vary: Mapping[str, Any],
    outputs: Sequence[str],
    solver: str = "auto",
    optimized: bool = False,
) -> PointTable:
    """Prepare one sweep through several cases. The table has a column "label.name" for each case and each output."""
    grid = grid_of(cases[0], vary)
    batches = {label: sweep_batch(case, grid, solver, optimized) for label, case in _labelled(cases).items()}
    wanted = outputs or _usual_outputs(batches)
    for batch in batches.values():
        batch.choose(wanted)

    # Every batch now has the same inputs and outputs, so any batch can describe them.
    *_, last_batch = batches.values()
    descriptions = last_batch.columns
    columns = {name: descriptions[name] for name in last_batch.varied}
    output_columns = []
    for name in last_batch.outputs:
        for label in batches:
            columns[f"{label}.{name}"] = descriptions[name]
            output_columns.append(f"{label}.{name}")

    warnings = []
    for label, batch in batches.items():
        warnings += [_labelled_message(label, warning) for warning in batch.notes]

    block_size = min(batch.size for batch in batches.values())
    blocks = (_solve_all(batches, last_batch.outputs, rows) for rows in grid.blocks(block_size))
    first_batch, *_ = batches.values()
    return PointTable(first_batch.case, blocks, grid.count, columns, grid.units, output_columns, warnings)


def _labelled(cases: Sequence[Case]) -> dict[str, Case]:
    """Give each case a short label that tells it from the other cases."""
    labels = catalogue.labels([case.source for case in cases])
    return dict(zip(labels, cases, strict=True))


def _labelled_message(label: str, message: Message) -> Message:
    """Put a case's label in front of a message, and in front of any file that the message already names."""
    if message.source:
        return message.in_source(f"{label}: {message.source}")
    return message.in_source(label)


def _usual_outputs(batches: Mapping[str, Batch]) -> list[str]:
    """List the outputs for a user who names none. A mill's results come first, if every case has them."""
    of_mills = [name for name in _MILL_OUTPUTS if all(name in batch.outputs for batch in batches.values())]
    return [*of_mills, *_BOILER_OUTPUTS]


def _solve_all(batches: Mapping[str, Batch], outputs: Sequence[str], rows: Rows) -> RowBlock:
    """Solve some rows in every case, and join the cases' columns. A row is solved only if every case solves it."""
    solved = {label: batch.solve(rows) for label, batch in batches.items()}
    block: RowBlock = dict(rows.values)
    for name in outputs:
        for label, own in solved.items():
            block[f"{label}.{name}"] = own[name]
    block["status"] = np.minimum.reduce([own["status"] for own in solved.values()])  # any failure sorts before "solved"
    block["reason"] = _joined_reasons(solved, len(rows))
    block["warnings"] = _joined_warnings(solved, len(rows))
    return block


def _joined_reasons(solved: Mapping[str, RowBlock], row_count: int) -> Array:
    """Make one column of reasons from the cases' columns, with each reason behind its case's label."""
    column = np.full(row_count, "", dtype=object)
    for row in range(row_count):
        reasons = []
        for label, own in solved.items():
            if own["reason"][row]:
                reasons.append(_labelled_message(label, own["reason"][row]))
        if reasons:
            column[row] = _CASES_FAILED(reasons=Sentences(reasons))
    return column


def _joined_warnings(solved: Mapping[str, RowBlock], row_count: int) -> Array:
    """Make one column of short warnings from the cases' columns, with each warning behind its case's label."""
    column = np.full(row_count, "", dtype=object)
    for row in range(row_count):
        column[row] = cell_of_cases({label: own["warnings"][row] for label, own in solved.items()})
    return column
