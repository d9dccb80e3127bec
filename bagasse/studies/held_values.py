"""Warn where a change, a sweep or a log is answered with something held that a real plant would not hold.

There are three such things. A design holds its temperatures, so its surfaces change in size. A turbine holds its
efficiency at any load. And the furnace holds its air and its unburnt carbon at any moisture.

The first two are judged by their effect: the changed case's results are set beside those of the case as it was
loaded, which is its *origin*. So the rule is the same whichever input causes the effect.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from bagasse.cases import own_point
from bagasse.cases.case import definition_of
from bagasse.cases.definition import Definition, Origin
from bagasse.engine.case_result import Result
from bagasse.engine.solve_case import solve_case
from bagasse.errors import BagasseError
from bagasse.flowsheets import held_constant
from bagasse.messages import Message
from bagasse.messages.released_text import message_of
from bagasse.studies.most_steam import SURFACES_GROW

if TYPE_CHECKING:  # a plain solve need not load the reader of logs
    from bagasse.engine.batch import Batch
    from bagasse.readings.screening import Rows

Values = Mapping[str, float]

_TRIAL_ROWS = 7  # of a sweep, besides those at the ends of each range


def after_changes(result: Result) -> list[Message]:
    """Return the warnings for a solved case that `Case.set` has changed."""
    case = definition_of(result.case)
    if case.origin is None or result.reconciliation:  # reconciled readings describe a plant, and not a change to it
        return []
    changed = _changed_names(case)
    warnings = own_point.site_warnings(case, changed)
    if not held_constant.has_analysed_air(case.layout, case.numbers):  # in a test, a new moisture is a new reading
        warnings += held_constant.with_moisture_cost(case.layout, case.entries, changed)
    if changed and _has_something_held(case):
        before = _values_of(case.origin)
        is_resizing_told = any(message_of(warning).template == SURFACES_GROW for warning in result.warnings)
        if not is_resizing_told:
            warnings += held_constant.with_resized_surfaces(case.layout, case.numbers, changed, before, [result.values])
        warnings += held_constant.with_other_steam_flows(case.layout, case.words, changed, before, [result.values])
    return warnings


def in_optimum(case: Definition, varied: Collection[str]) -> list[Message]:
    """Return the warnings for an optimum that moves the `varied` names. An optimum is free to resize its surfaces."""
    changed = _changed_names(case)
    moved = [*changed, *varied]
    return [
        *own_point.site_warnings(case, changed, varied),
        *held_constant.with_moisture_cost(case.layout, case.entries, moved),
        *held_constant.with_other_load(case.layout, case.words, moved),
    ]


def in_sweep(case: Definition, batch: Batch, rows: Rows | None) -> list[Message]:
    """Return the warnings for a sweep of a case. A few of the sweep's first `rows` are solved to find them."""
    if batch.optimiser:
        return in_optimum(case, [*batch.varied, *batch.optimiser.vary])
    swept = batch.case
    changed = _changed_names(case)
    moved = [*changed, *batch.varied]
    warnings = own_point.site_warnings(swept, changed, batch.varied)
    warnings += held_constant.with_moisture_cost(swept.layout, swept.entries, moved)
    if rows is None or not _has_something_held(swept):
        return warnings
    points = _trial_points(batch, rows)
    if not points:
        return warnings
    before = _values_of(case.as_origin) or points[0]
    warnings += held_constant.with_resized_surfaces(swept.layout, swept.numbers, moved, before, points)
    warnings += held_constant.with_other_steam_flows(swept.layout, swept.words, moved, before, points)
    return warnings


def _has_something_held(case: Definition) -> bool:
    """Tell whether a case has a turbine, or a surface without a size."""
    return bool(held_constant.machines(case.layout) or held_constant.unsized_surfaces(case.layout, case.numbers))


def _changed_names(case: Definition) -> list[str]:
    """List the names whose values differ from those of the case's origin."""
    if case.origin is None:
        return []
    old = case.origin.case.entries
    return [name for name, entry in case.entries.items() if name not in old or old[name].value != entry.value]


@lru_cache(maxsize=16)
def _values_of(origin: Origin) -> Values:
    """Solve a case as it was loaded. Return no values if that case is incomplete or impossible."""
    try:
        return solve_case(origin.case).values
    except BagasseError:
        return {}


def _trial_points(batch: Batch, rows: Rows) -> Sequence[Values]:
    """Solve some evenly spaced rows, and the rows at the ends of each range. Return the results of the solved rows."""
    from bagasse.readings.screening import Rows

    columns = {name: rows.values[name] for name in batch.varied}
    complete = np.flatnonzero(np.logical_and.reduce([np.isfinite(column) for column in columns.values()]))
    if not len(complete):
        return []
    places = set(np.linspace(0, len(complete) - 1, _TRIAL_ROWS).astype(int).tolist())
    for column in columns.values():
        places |= {int(column[complete].argmin()), int(column[complete].argmax())}
    chosen = complete[sorted(places)]

    block = batch.solve(Rows({name: column[chosen] for name, column in columns.items()}))
    names = [*batch.varied, *batch.outputs]
    return [{name: float(block[name][row]) for name in names} for row in np.flatnonzero(block["status"] == "solved")]
