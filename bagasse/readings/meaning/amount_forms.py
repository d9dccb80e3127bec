"""Tell whether a column of tonnes or kWh can be a totaliser, or can hold each row's own amount.

Each form gives a flow. That flow is set against the case's own flow, or else against a typical plant's flow.
A low or uneven load rules out neither form.
"""

import math

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.flowsheets import instruments
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings.layout.stamps import DAY
from bagasse.readings.layout.time_step import usual_step
from bagasse.solving.kernel import Array

TOTAL = "total"
EACH = "each"

_FEW_FALLS = 0.1  # share of a totaliser's steps that may fall for no reason
_AFTER_RESET = 0.6  # share of the last reading, under which a fall may be a reset
_FROM_ZERO = 1.2  # usual rises; a totaliser that was just reset starts no higher
_LOWEST_SHARE = 1 / 15  # of the expected flow, under which a flow is not believable
_HIGHEST_OF_CASE = 2.0  # times the case's flow, over which a flow is not believable
_HIGHEST_OF_TYPICAL = 6.0  # times a typical plant's flow, likewise


def possible(values: Array, times: Array, row_step: float, quantity: Quantity, case: Definition) -> list[str]:
    """List the forms that a column can have, likeliest first.

    `values` are its readings in kg or kJ, from the earliest, and `times` are their distinct times in seconds.
    `row_step` is the usual time between the log's rows.
    """
    case_flow = _flow_by_case(case, quantity)
    expected = case_flow or instruments.typical_rate(quantity)
    lowest = _LOWEST_SHARE * expected
    highest = expected * (_HIGHEST_OF_CASE if case_flow else _HIGHEST_OF_TYPICAL)

    step = usual_step(times) if len(times) > 1 else row_step
    rises = np.diff(values)
    flow_as_each = _running_flow(values / step)
    flow_as_total = _running_flow(rises / np.diff(times))
    each_fits = lowest < values.max(initial=0.0) / step < highest
    total_fits = lowest < flow_as_total < highest

    if _falls_without_reset(values):
        return [EACH]
    if total_fits and not each_fits:
        return [TOTAL]
    # Only the case can rule out that the plant is a very small one.
    if each_fits and _never_runs_as_total(values, times, _LOWEST_SHARE * case_flow):
        return [EACH]

    # Neither form is ruled out, so the rest only says which is the likelier.
    runs_as_each = each_fits and flow_as_each > lowest
    if runs_as_each and (not total_fits or _falls_like_amounts(rises, step)):
        return [EACH, TOTAL]
    if not rises.any() or values[0] <= _FROM_ZERO * np.median(rises):
        return [TOTAL, EACH]
    if _distance(flow_as_total, expected) < _distance(flow_as_each, expected):
        return [TOTAL, EACH]
    return [EACH, TOTAL]


def _falls_without_reset(values: Array) -> bool:
    """Tell whether a column often falls by too little for a reset."""
    drops = (np.diff(values) < 0) & (values[1:] >= _AFTER_RESET * values[:-1])
    return bool(drops.sum() > _FEW_FALLS * len(drops))


def _never_runs_as_total(values: Array, times: Array, lowest: float) -> bool:
    """Tell whether a column, read as a totaliser, has no step with a flow above `lowest`. A fall is a reset to zero."""
    rises = np.diff(values)
    flows = np.where(rises < 0, values[1:], rises) / np.diff(times)
    return len(flows) > 0 and bool(flows.max() <= lowest)


def _falls_like_amounts(rises: Array, step: float) -> bool:
    """Tell whether a column's falls are more likely times of little work than resets.

    A totaliser climbs for several steps between its resets. It is often reset only if it is read several times a day.
    """
    falls = rises < 0
    if step >= DAY and falls.sum() > _FEW_FALLS * len(falls):
        return True
    rises_twice = (rises[:-1] > 0) & (rises[1:] > 0)
    return bool(falls.any() and not rises_twice.any())


def _running_flow(flows: Array) -> float:
    """Return the median of the flows that are above zero, or 0 if there are none."""
    running = flows[flows > 0]
    return float(np.quantile(running, 0.5, method="lower")) if len(running) else 0.0


def _distance(flow: float, expected: float) -> float:
    """Measure how far a flow is from the expected flow, so that half of it is as far as twice it."""
    return abs(math.log(flow / expected)) if flow > 0 else math.inf


def _flow_by_case(case: Definition, quantity: Quantity) -> float:
    """Return the flow that the case gives. For a boiler's load, another load in the case will do. Else return 0."""
    if case.numbers.get(quantity.name, 0.0) > 0:
        return case.numbers[quantity.name]
    if Role.LOAD in quantity.role:
        for other in case.vocabulary.having(Role.LOAD, case.numbers):
            size_of_plant = case.numbers[other] / instruments.typical_rate(case.vocabulary[other])
            return size_of_plant * instruments.typical_rate(quantity)
    return 0.0
