"""Sweeps over a grid, or over a table of points."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from bagasse.cases.case import Case, definition_of
from bagasse.cases.input_checks import bare_among_us_units
from bagasse.engine.batch import Batch, variable
from bagasse.engine.point_table import PointTable
from bagasse.errors import InputError, blaming
from bagasse.flowsheets import frozen_losses, outline
from bagasse.readings.grid import Grid, unit_of
from bagasse.readings.reader import Reader
from bagasse.studies import retrofit
from bagasse.studies.optimize import optimiser_of


def batch_of(case: Case, units: Mapping[str, str], solver: str = "auto", optimize: bool = False) -> Batch:
    """A case compiled for the names that vary, each with the unit that it is typed in."""
    definition, quantities = variable(definition_of(case), units)
    batch = Batch(definition, quantities, solver, optimiser_of(definition, quantities) if optimize else None)
    columns = {quantity.name: unit for quantity, unit in zip(quantities, units.values(), strict=True)}
    batch.notes += [doubt.message for doubt in bare_among_us_units(definition, columns)]
    return batch


def swept(case: Case, units: Mapping[str, str], solver: str, optimize: bool) -> Batch:
    """The same for points that are supposed, not measured."""
    batch = batch_of(case, units, solver, optimize)
    moving = [*batch.varied, *(batch.optimiser.vary if batch.optimiser else ())]
    batch.notes += frozen_losses.warnings(batch.problem.assembly, moving)
    batch.notes += retrofit.omissions(definition_of(case)) if optimize else []
    return batch


def grid_of(case: Case, vary: Mapping[str, Any]) -> Grid:
    if not vary:
        raise InputError("nothing is varied; name at least one quantity")
    with blaming(case.source):
        return Grid(
            variable(definition_of(case), {name: unit_of(given) for name, given in vary.items()})[1], vary.values()
        )


def prepare(
    case: Case, vary: Any, outputs: Iterable[str] = (), solver: str = "auto", optimize: bool = False
) -> PointTable:
    """The sweep of the same arguments, ready to go."""
    definition, outputs = definition_of(case), [outputs] if isinstance(outputs, str) else list(outputs)
    points: Grid | Reader
    if isinstance(vary, Mapping):
        points = grid_of(case, vary)
    elif isinstance(vary, str | Path) or hasattr(vary, "columns"):
        points = Reader(definition, vary)
    else:
        raise InputError("vary must be a dictionary of names and values, a DataFrame, or a file's path")
    batch = swept(case, points.units, solver, optimize)
    batch.choose(outputs)
    moving = [name for name in outline.CHIEF if name in batch.outputs and not batch.is_constant(name)]
    chief = (batch.outputs if outputs else moving[:4]) or list(batch.varied)
    return PointTable.of(batch, map(batch.solve, points.blocks(batch.size)), points, chief)


def sweep(
    case: Case, vary: Any, outputs: Iterable[str] = (), solver: str = "auto", optimize: bool = False, units: str = "si"
) -> Any:
    """Solve a case at many points, and return a pandas DataFrame with a row for each.

    `vary` maps names to their values, and makes a grid. The values are numbers in the results'
    units, or text as `--vary` takes it. Or `vary` is a table of points: a DataFrame, or a file's
    path. With `optimize`, each point is an optimum of the case's `[optimize]` table.

    The columns are the inputs, the `outputs` (by default all results), "status", "reason" and
    "warnings". A point that fails has NaN for its results. The numbers are in `units`, but for an
    output that picks its own, as "fuel.flow [t/h]" does.
    """
    return prepare(case, vary, outputs, solver, optimize).frame(units)
