"""Read the objective and the ranges of a case's `[optimize]` table. The limits of `[log]` are ranges too."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from bagasse.cases import changes, values
from bagasse.cases.definition import Definition, Goal
from bagasse.errors import InputError
from bagasse.messages import N_, Level, Name, Template

_MINIMIZE = "optimize.minimize"
_MAXIMIZE = "optimize.maximize"
_VARY = "optimize.vary."
_LIMITS = "optimize.limits."

_BOUND_NOT_A_NUMBER = Template(
    "bound-not-a-number",
    Level.INPUT,
    N_("A bound on the {name} must be a number. Give the bound on the same basis, wet or dry, as the results show."),
)
_RANGE_MISWRITTEN = Template(
    "range-miswritten",
    Level.INPUT,
    N_("The value of {key} must be a range. Write [low, high], or {{min = low}}, or {{max = high}}."),
)
_BOUNDS_OF_TWO_QUANTITIES = Template(
    "bounds-of-two-quantities",
    Level.INPUT,
    N_(
        "By their units, the low bound of {key} is for the {low_name}, and the high bound is for the {high_name}. "
        "Give both bounds the same unit."
    ),
)
_BOUNDS_REVERSED = Template(
    "bounds-reversed",
    Level.INPUT,
    N_("Under [{section}], the low bound of the {name} is above the high bound. Swap the two bounds."),
)


class _Bound(NamedTuple):
    """One end of a range."""

    name: str  # of the quantity, which the bound's unit may have decided
    value: float  # in the results' unit


def is_part(name: str) -> bool:
    """Say whether a name gives the objective, a range to vary or a limit. A price under `[optimize]` does not."""
    return name in (_MINIMIZE, _MAXIMIZE) or name.startswith((_VARY, _LIMITS))


def with_part(goal: Goal, case: Definition, key: str, raw: object) -> Goal:
    """Return the goal with one more statement: its objective, a range to vary, or a limit."""
    if key in (_MINIMIZE, _MAXIMIZE):
        _, objective = changes.quantity_named(case, str(raw))
        return replace(goal, objective=objective.name, maximize=key == _MAXIMIZE)
    if key.startswith(_VARY):
        return replace(goal, vary=with_range(goal.vary, case, key, raw))
    return replace(goal, limits=with_range(goal.limits, case, key, raw))


def with_range(
    ranges: Mapping[str, tuple[float, float]], case: Definition, key: str, raw: object
) -> dict[str, tuple[float, float]]:
    """Return the ranges with one more statement, which gives both ends of a range or one end.

    For both ends, `key` is like "optimize.vary.air.excess" and `raw` is [low, high]. For one end,
    `key` ends in ".min" or ".max", and the other end stays as it was.
    """
    table, subtable, typed_name = key.split(".", 2)
    if typed_name.endswith(".min"):
        name, low = _bound(case, typed_name.removesuffix(".min"), raw)
        _, high = ranges.get(name, (-math.inf, math.inf))
    elif typed_name.endswith(".max"):
        name, high = _bound(case, typed_name.removesuffix(".max"), raw)
        low, _ = ranges.get(name, (-math.inf, math.inf))
    elif isinstance(raw, list) and len(raw) == 2:
        name, low = _bound(case, typed_name, raw[0])
        high_name, high = _bound(case, typed_name, raw[1])
        if high_name != name:
            raise InputError(_BOUNDS_OF_TWO_QUANTITIES(key=key, low_name=Name(name), high_name=Name(high_name)))
    else:
        raise InputError(_RANGE_MISWRITTEN(key=key))

    if low > high:
        raise InputError(_BOUNDS_REVERSED(section=f"{table}.{subtable}", name=Name(name)))
    return {**ranges, name: (low, high)}


def _bound(case: Definition, typed_name: str, raw: object) -> _Bound:
    """Read one end of a range. It must be a number that needs no change of basis."""
    _, quantity = changes.quantity_named(case, typed_name, values.unit_of(raw))
    entry = values.parse(quantity, raw)
    if isinstance(entry.value, str) or entry.basis not in ("", "dry"):
        raise InputError(_BOUND_NOT_A_NUMBER(name=Name(quantity.name)))
    return _Bound(quantity.name, entry.value)
