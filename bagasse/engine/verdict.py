"""Judge points, whatever solver found them: do the equations hold, and is the boiler physical?"""

from collections.abc import Container
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import accumulate
from typing import Any

import casadi
import numpy as np

from bagasse.flowsheets import outline
from bagasse.messages import Measure, Message
from bagasse.modelling.assembly import Assembly, Check
from bagasse.modelling.quantities import Role
from bagasse.properties.algebra import where
from bagasse.solving.interrupts import deferred
from bagasse.solving.kernel import Array, Kernel
from bagasse.solving.system import System

_EQUATION_ERROR = 1e-7  # relative
_SLACK = 1e-6  # a margin this far below zero is rounding: the pinch of an endless surface is zero
_MOST_CAUSES = 2


@dataclass(frozen=True)
class Verdict:
    """One row a point. `values` are the results in their own units, whether solved or not."""

    values: Array
    broken: Array  # which checks fail
    converged: Array
    solved: Array
    doubtful: Array  # not solved, though the givens alone do not rule a solution out

    def put(self, rows: Array, other: "Verdict") -> None:
        for part in fields(self):
            getattr(self, part.name)[rows] = getattr(other, part.name)


def _unless_vanished(assembly: Assembly, check: Check) -> Any:
    """A check's margin. A surface that is given a size of nothing is not there to fail it."""
    own = (surface for surface in outline.surfaces(assembly.spec.layout) if surface.table == check.unit)
    size = next((name for surface in own for name in (surface.size, surface.extent) if name in assembly.fixed), "")
    return where(assembly.fixed[size] <= 0, 1.0, check.margin) if size else check.margin


class Judge:
    """The results and checks of an assembly, compiled."""

    @deferred()
    def __init__(self, assembly: Assembly, system: System) -> None:
        self.system, self.checks = system, assembly.checks
        self.names = list(assembly.model.quantity)
        self.quantities = [assembly.vocabulary[name] for name in self.names]
        self.units = {quantity.name: quantity.kind.unit for quantity in self.quantities}
        self.results = system.column(q.kind.from_model(assembly.results[q.name]) for q in self.quantities)
        margins = system.column(_unless_vanished(assembly, check) for check in self.checks)
        self._kernel = system.kernel(self.results, margins, system.errors)
        self.fatal = np.array([check.is_fatal for check in self.checks])
        self._telling = np.array([check.explains_failure for check in self.checks])
        self.of_givens = ~np.array(casadi.which_depends(margins, system.x, 1, True), dtype=bool)
        # What the case fixes was checked as it was read, on the value that it gave.
        solved = np.array([name not in assembly.fixed for name in self.names])
        self._freed = np.array(
            [q.name in assembly.spec.free and Role.COEFFICIENT not in q.role for q in self.quantities]
        )
        self._low = np.where(solved, [q.low - _SLACK * max(1, abs(q.low)) for q in self.quantities], -np.inf)
        self._high = np.where(solved, [q.high + _SLACK * max(1, abs(q.high)) for q in self.quantities], np.inf)

    def _in_range(self, values: Array) -> Array:
        return (values >= self._low) & (values <= self._high) & np.isfinite(values)

    def excess(self, values: Array) -> Array:
        """How far each value is outside its range."""
        return np.asarray(
            np.where(np.isfinite(values), np.maximum(np.maximum(self._low - values, values - self._high), 0), np.inf)
        )

    def __call__(self, x: Array, p: Array) -> Verdict:
        values, margins, errors = self._kernel(x, p)
        broken, converged = margins < -_SLACK, np.asarray((errors < _EQUATION_ERROR).all(axis=1))
        solved = converged & ~(broken & self.fatal).any(axis=1) & self._in_range(values).all(axis=1)
        ruled_out = (broken & self.fatal & self.of_givens).any(axis=1)
        return Verdict(values, broken, converged, solved, ~solved & ~ruled_out)

    @cached_property
    def _details(self) -> tuple[Kernel, list[int]]:
        shown = self.system.column(
            kind.from_model(value) for check in self.checks for value, kind in check.values.values()
        )
        return self.system.kernel(shown), [0, *accumulate(len(check.values) for check in self.checks)]

    def details(self, x: Array, p: Array) -> Array:
        """The numbers that the checks' messages quote, one row a point."""
        return self._details[0](x, p)[0]

    def say(self, index: int, details: Array) -> Message:
        check, first = self.checks[index], self._details[1][index]
        places = enumerate(check.values.items(), first)
        return check.message.with_fields(
            **{name: Measure(float(details[at]), kind) for at, (name, (_, kind)) in places}
        )

    def warnings(self, broken: Array, details: Array, said: Container[tuple[str, str]]) -> list[str]:
        """A point's warnings in full, but for those whose unit and label are already `said`."""
        found = ((index, self.checks[index]) for index in np.flatnonzero(broken & ~self.fatal).tolist())
        return [self.say(index, details) for index, check in found if (check.unit, check.message.code) not in said]

    def labels(self, broken: Array) -> Array:
        """Each point's warnings in short, for a table."""
        packed = np.ascontiguousarray(np.packbits(broken, axis=1))
        _, first, kinds = np.unique(packed.view(f"V{packed.shape[1]}"), return_index=True, return_inverse=True)
        found = ([self.checks[index] for index in np.flatnonzero(broken[row])] for row in first)
        texts = ["; ".join(check.message.brief for check in checks) for checks in found]
        return np.array(texts, dtype=object)[kinds.ravel()]

    def reason(self, verdict: Verdict, row: int, details: Array) -> str:
        """Why a point is not solved: a fault of the givens if there is one, else each unit's first."""
        faults = verdict.broken[row] & (self.fatal if verdict.converged[row] else self.fatal | self._telling)
        certain = faults & self.fatal & self.of_givens
        causes: dict[str, str] = {}
        said: set[str] = set()
        for index in np.flatnonzero(certain if certain.any() else faults).tolist():
            if self.checks[index].message.template not in said:
                causes.setdefault(self.checks[index].unit, str(self.say(index, details)))
            said.add(self.checks[index].message.template)
        values = verdict.values[row]
        text = ". ".join(list(causes.values())[:_MOST_CAUSES]) or self._out_of_range(values)
        # A freed value that is impossible is the cause of whatever else is; one that is no number is only a result.
        if not certain.any() and np.isfinite(values[self._freed]).all():
            text = self.impossible_input(values) or text
        if verdict.converged[row] or certain.any():
            return text
        if text:
            return f"no solution was found. At the nearest state reached, {text}"
        return "no solution was found: the givens contradict each other, or leave something undetermined"

    def impossible_input(self, values: Array) -> str:
        """The first freed value that is outside its range, in words."""
        return self._out_of_range(values, among=self._freed)

    def _out_of_range(self, values: Array, among: Array | bool = True) -> str:
        for index in np.flatnonzero(~self._in_range(values) & among):
            quantity = self.quantities[index]
            if np.isfinite(values[index]):
                return f"{quantity.name} comes to {quantity.kind.show(values[index])}, and must be {quantity.span}"
            return f"{quantity.name} has no finite value with these givens"
        return ""
