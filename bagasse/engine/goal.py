"""What an optimum must keep to."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from pyomo.core.expr import Expr_ifExpression

from bagasse.cases.definition import Definition
from bagasse.cases.spelling import suggestion
from bagasse.errors import InputError
from bagasse.flowsheets import outline
from bagasse.messages import Measure
from bagasse.modelling.assembly import Assembly
from bagasse.modelling.kinds import NUMBER, Kind
from bagasse.modelling.quantities import Quantity, Role

_ANY = -math.inf, math.inf


@dataclass(frozen=True, eq=False)
class Limit:
    """A margin, in the model's units, that must not be negative."""

    label: str
    margin: Any
    kind: Kind = NUMBER
    check: int | None = None  # the physical check that it is
    owner: str = ""  # the unit that takes it along if it vanishes


def bound_label(quantity: Quantity, value: float, low: bool) -> str:
    return f"{quantity.name} at {'least' if low else 'most'} {quantity.kind.show(value, 6)}"


def result_named(assembly: Assembly, name: str) -> Any:
    """A result that `[optimize]` names."""
    results = assembly.results
    if name == outline.PROFIT and name not in results:
        raise InputError(
            f"{name} is of a mill's power and bagasse: give hours, power_price and fuel_price under [optimize]; "
            f'or write maximize = "{outline.EXPORT}" there'
        )
    if name.startswith("cost.") and name not in results:
        raise InputError(f"{name} needs prices: give hours, and fuel_price or oil_price, under [optimize]")
    if name not in results:
        raise InputError(f"[optimize] names {name}, which this boiler does not have{suggestion(name, results)}")
    return results[name]


def _ranges(case: Definition, assembly: Assembly, varied: Collection[str]) -> dict[str, tuple[float, float]]:
    """The case's limits, with those that go without saying for results that are not themselves varied."""
    ranges = dict(case.goal.limits)
    for surface in outline.surfaces(case.layout):  # what is built stays built
        built = case.numbers.get(surface.existing)
        if (
            built
            and surface.size in assembly.results
            and surface.size not in varied
            and Role.AS_NEEDED not in surface.role
        ):
            low, high = ranges.get(surface.size, _ANY)
            moves = any(case.vocabulary[name].table == surface.table for name in varied)
            is_drawn = surface.extent in case.numbers and not moves  # and what exists is its area, rounded
            ranges[surface.size] = max(low, built * (0.99 if is_drawn else 1 if moves else 0.999)), high
    for name in assembly.results:
        floor, (low, high) = case.vocabulary[name].floor, ranges.get(name, _ANY)
        if floor is not None and name not in varied and low == -math.inf:
            ranges[name] = floor, high
    return ranges


def _stated(case: Definition, assembly: Assembly, varied: Collection[str]) -> Iterator[Limit]:
    for name, ends in _ranges(case, assembly, varied).items():
        quantity, value = case.vocabulary[name], result_named(assembly, name)
        for end, sign, asks_for_it in zip(ends, (1, -1), (Role.RISES, Role.FALLS), strict=True):
            if math.isfinite(end):
                margin, owner = (
                    sign * (value - quantity.kind.to_model(end)),
                    "" if asks_for_it in quantity.role else quantity.table,
                )
                yield Limit(bound_label(quantity, end, sign > 0), margin, quantity.kind, owner=owner)


def _clearances(case: Definition, assembly: Assembly, varied: Collection[str]) -> Iterator[Limit]:
    known = case.vocabulary
    moved = {known[name].group for name in (*varied, *case.spec.free)} - {
        known[n].group for n in case.numbers if n not in varied
    }
    for clearance in assembly.clearances:
        setting = known[f"optimize.{clearance.setting}"]
        if setting.name in case.spec.free or (clearance.if_moved and known[clearance.if_moved].group not in moved):
            continue
        least = {**assembly.defaults, **case.numbers}[setting.name]
        if case.goal.limits.get(clearance.waived_by, _ANY)[1] > least:
            label = str(clearance.message.with_fields(least=Measure(least, setting.kind)))
            margin = clearance.difference - assembly.results[setting.name] - 1e-9
            yield Limit(label, margin, setting.kind, owner=clearance.owner)


def limits_of(case: Definition, assembly: Assembly, varied: Collection[str]) -> list[Limit]:
    """The case's limits, the default clearances, and those physical checks that are smooth."""
    physics = (
        Limit(f"{check.unit} within its physics", check.margin + 1e-11, check=index, owner=check.unit)
        for index, check in enumerate(assembly.checks)
        if check.is_fatal and not isinstance(check.margin, Expr_ifExpression)
    )
    return [*_stated(case, assembly, varied), *_clearances(case, assembly, varied), *physics]
