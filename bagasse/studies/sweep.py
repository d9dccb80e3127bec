"""Solve a case at many points, which come from a grid or from a table."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from bagasse.cases.case import Case, definition_of
from bagasse.engine.batch import Batch, variable
from bagasse.engine.point_table import PointTable
from bagasse.errors import InputError, blaming
from bagasse.flowsheets import constant_combustion_losses, outline
from bagasse.messages import N_, Level, Message, Template
from bagasse.readings.grid import Grid, unit_of
from bagasse.readings.reader import Reader
from bagasse.readings.screening import Rows
from bagasse.studies import held_values, retrofit, second_reading
from bagasse.studies.optimize import optimiser_of

_FIRST_ROWS = 1000  # among which one is chosen for a second reading of the case
_MOST_MAIN_OUTPUTS = 4  # that are shown first when the user names none

_NOTHING_VARIED = Template(
    "sweep-varies-nothing",
    Level.INPUT,
    N_('The sweep has nothing to vary. Name a quantity with its values, as in --vary "fuel.moisture=46:54:5 %".'),
)
_VARY_OF_WRONG_TYPE = Template(
    "sweep-vary-wrong-type",
    Level.INPUT,
    N_(
        "The argument vary cannot be a value of type {type}. "
        "Give a dictionary of names and values, a DataFrame, or a file's path."
    ),
)


def sweep(
    case: Case, vary: Any, outputs: Iterable[str] = (), solver: str = "auto", optimize: bool = False, units: str = "si"
) -> Any:
    """Solve a case at many points, and return a table with a row for each point.

    Args:
        case: A case from `bagasse.load`.
        vary: The points. A dictionary of names and values makes a grid of every combination. The
            values are a list of numbers in the results' units, or text as `--vary` takes it, such
            as "40:55:4 %". A DataFrame or a file's path is a table with one point in each row.
        outputs: The names of the results to return. The default is all results. An output may
            choose its own unit, as "fuel.flow [t/h]" does.
        solver: "auto" for the built-in solver, or the name or path of an Ipopt executable.
        optimize: If true, each point is an optimum by the case's `[optimize]` table.
        units: The units of the table: "si", "typed", "metric", "technical" or "us".

    Returns:
        A pandas DataFrame. Its columns are the inputs, the outputs, "status", "reason" and
        "warnings". A point that fails has NaN for its results, and its "reason" says why.
        `attrs["units"]` has each column's unit. `attrs["warnings"]` has the warnings that hold for
        every row as text, and `attrs["notices"]` has them as data.

    Raises:
        InputError: The case, a name or a value is wrong. A point that fails raises nothing.
    """
    return prepare(case, vary, outputs, solver, optimize).frame(units)


def prepare(
    case: Case, vary: Any, outputs: Iterable[str] = (), solver: str = "auto", optimize: bool = False
) -> PointTable:
    """Check and compile a sweep, but solve no point yet. The arguments are those of `sweep`."""
    if isinstance(outputs, str):
        outputs = [outputs]
    named_outputs = list(outputs)
    points = _points_of(case, vary)
    batch = sweep_batch(case, points, solver, optimize)
    batch.choose(named_outputs)

    main_outputs = batch.outputs if named_outputs else _usual_main_outputs(batch)
    blocks = map(batch.solve, points.blocks(batch.size))
    return PointTable.of(batch, blocks, points, main_outputs or list(batch.varied))


def _points_of(case: Case, vary: Any) -> Grid | Reader:
    """Make the source of a sweep's points from its argument `vary`."""
    definition = definition_of(case)
    if isinstance(vary, Mapping):
        return grid_of(case, vary)
    is_dataframe = hasattr(vary, "columns")
    if is_dataframe or isinstance(vary, str | Path):
        return Reader(definition, vary)
    raise InputError(_VARY_OF_WRONG_TYPE(type=type(vary).__name__))


def _usual_main_outputs(batch: Batch) -> list[str]:
    """Choose the results to show first: the most important results that change from point to point."""
    changing = [name for name in outline.SWEEP_RESULTS if name in batch.outputs and not batch.is_constant(name)]
    return changing[:_MOST_MAIN_OUTPUTS]


def grid_of(case: Case, vary: Mapping[str, Any]) -> Grid:
    """Make the grid of every combination of the values in `vary`, which maps typed names to their values."""
    if not vary:
        raise InputError(_NOTHING_VARIED())
    with blaming(case.source):
        typed_units = {name: unit_of(values) for name, values in vary.items()}
        _, quantities = variable(definition_of(case), typed_units)
        return Grid(quantities, vary.values())


def batch_of(case: Case, units: Mapping[str, str], solver: str = "auto", optimize: bool = False) -> Batch:
    """Compile a case for many points. `units` maps each name that varies to the unit that it is typed in."""
    definition, quantities = variable(definition_of(case), units)
    optimiser = optimiser_of(definition, quantities) if optimize else None
    return Batch(definition, quantities, solver, optimiser)


def sweep_batch(case: Case, points: Grid | Reader, solver: str, optimize: bool) -> Batch:
    """Compile a case as `batch_of` does, and add the warnings that suit a sweep but not a log of measurements."""
    batch = batch_of(case, points.units, solver, optimize)
    first_rows = next(iter(points.blocks(_FIRST_ROWS)), None)
    batch.notes += _second_reading_warnings(batch, points, first_rows)
    batch.notes += held_values.in_sweep(definition_of(case), batch, first_rows)
    moving = list(batch.varied)
    if batch.optimiser:
        moving += batch.optimiser.vary
    batch.notes += constant_combustion_losses.warnings(batch.problem.assembly, moving)
    if optimize:
        batch.notes += retrofit.unmarked_unit_warnings(definition_of(case))
    return batch


def _second_reading_warnings(batch: Batch, points: Grid | Reader, rows: Rows | None) -> list[Message]:
    """Warn where a doubtful unit, if meant in its other way, would move the sweep's results.

    One point is enough to show that. It is the middle row among the first rows that have no missing value.
    """
    if rows is None:
        return []
    columns = {name: rows.values[name] for name in batch.varied}
    is_complete = np.logical_and.reduce([np.isfinite(column) for column in columns.values()])
    complete_rows = np.flatnonzero(is_complete)
    if not len(complete_rows):
        return []
    middle = complete_rows[len(complete_rows) // 2]
    point = {name: float(column[middle]) for name, column in columns.items()}
    return second_reading.point_warnings(batch.case, point, points.units, batch.solver)
