"""Judge points, whichever solver found them. Do the equations hold, and is the boiler physical?

Here `x` holds the unknowns and `p` the parameters, with one row for each point.

A point is one set of given values, which are the parameters. The `Judge` calculates its results and runs the
model's checks, and a `Verdict` holds what the judge finds. An `assembly` is the Pyomo model with its inputs,
results and checks by name.

A check passes if its margin is not negative, and is otherwise broken. A broken fatal check refuses the point,
and any other broken check only warns. A point's `details` are the numbers that the checks' messages quote. A
free input is an input that the case sets to "free", so that it is calculated.
"""

import math
from collections.abc import Container
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import accumulate
from typing import Any

import casadi
import numpy as np

from bagasse.engine import row_warnings
from bagasse.flowsheets import outline
from bagasse.messages import N_, Level, Measure, Message, Name, Sentences, Span, Template
from bagasse.modelling.assembly import Assembly, Check
from bagasse.modelling.quantities import TINY, Quantity, Role
from bagasse.properties.algebra import where
from bagasse.solving.interrupts import deferred
from bagasse.solving.kernel import Array, Kernel
from bagasse.solving.system import System

_EQUATION_ERROR = 1e-7  # relative
_SLACK = 1e-6  # a margin this far below zero is rounding: the pinch of an endless surface is zero
_MOST_CAUSES = 2  # that one reason names

_SEVERAL_CAUSES = Template("several-causes", Level.PLANT, N_("{causes}"))
_NO_SOLUTION = Template(
    "no-solution",
    Level.PLANT,
    N_(
        "No solution was found. The given values may contradict each other, or they may leave a result undetermined. "
        "Check the values that you changed last."
    ),
)
_NO_SOLUTION_WITH_CAUSE = Template(
    "no-solution-with-cause",
    Level.PLANT,
    N_(
        "No solution was found. The likely cause is this fault, found where the solver came closest to a solution. "
        "{cause}"
    ),
)
_RESULT_OUTSIDE_RANGE = Template(
    "result-outside-range",
    Level.PLANT,
    N_(
        "The {name} would have to be {value}, but its range is {range}. "
        "Check the values that you gave for this part of the boiler, and their units."
    ),
)
_RESULT_NOT_POSITIVE = Template(
    "result-not-positive",
    Level.PLANT,
    N_(
        "The {name} would have to be {value}, but it must be above zero. "
        "Check the values that you gave for this part of the boiler, and their units."
    ),
)
_RESULT_TOO_LOW = Template(
    "result-too-low",
    Level.PLANT,
    N_(
        "The {name} would have to be {value}, but it must be at least {low}. "
        "Check the values that you gave for this part of the boiler, and their units."
    ),
)
_RESULT_TOO_HIGH = Template(
    "result-too-high",
    Level.PLANT,
    N_(
        "The {name} would have to be {value}, but it must be at most {high}. "
        "Check the values that you gave for this part of the boiler, and their units."
    ),
)
_RESULT_NOT_FINITE = Template(
    "result-not-finite",
    Level.PLANT,
    N_("The {name} cannot be calculated from these values. Look for a flow or a size that is zero."),
)


@dataclass(frozen=True)
class Verdict:
    """What the judge found. Each array has one row for each point."""

    values: Array  # the results in their own units, whether the point is solved or not
    broken: Array  # which checks fail
    converged: Array  # the equations hold
    solved: Array  # the equations hold, no fatal check fails, and every result is in its range
    doubtful: Array  # not solved, though the given values alone do not rule a solution out

    def put(self, rows: Array, other: "Verdict") -> None:
        """Replace some rows by all the rows of another verdict."""
        for part in fields(self):
            getattr(self, part.name)[rows] = getattr(other, part.name)

    def take(self, rows: Any) -> "Verdict":
        """Return the verdict on some of the points."""
        return Verdict(*(getattr(self, part.name)[rows] for part in fields(self)))

    def joined(self, other: "Verdict") -> "Verdict":
        """Return one verdict that holds these points and then the other verdict's points."""
        parts = [np.concatenate([getattr(self, part.name), getattr(other, part.name)]) for part in fields(self)]
        return Verdict(*parts)


def _margin_of(assembly: Assembly, check: Check) -> Any:
    """Return a check's margin. A surface that is given a size of zero is not there, so it passes its checks."""
    for surface in outline.surfaces(assembly.spec.layout):
        if surface.table != check.unit:
            continue
        for size in (surface.size, surface.extent):  # an area or a volume, or else the rows of tubes or a height
            if size in assembly.fixed:
                return where(assembly.fixed[size] <= 0, 1.0, check.margin)
    return check.margin


def _allowed_range(assembly: Assembly, quantity: Quantity) -> tuple[float, float]:
    """Return the range in which a result must lie, widened for rounding.

    A value that the case fixes has no limits here, because it was checked when it was read.
    """
    if quantity.name in assembly.fixed:
        return -math.inf, math.inf
    low = quantity.low - _SLACK * max(1, abs(quantity.low))
    high = quantity.high + _SLACK * max(1, abs(quantity.high))
    return low, high


def _range_fault(quantity: Quantity, value: float) -> Message:
    """Say that a result is outside its range."""
    name = Name(quantity.name)
    if not math.isfinite(value):
        return _RESULT_NOT_FINITE(name=name)
    measure = Measure(value, quantity.kind)
    if quantity.low == TINY and value < TINY:  # a lower limit of TINY means "above zero"
        return _RESULT_NOT_POSITIVE(name=name, value=measure)
    if quantity.high == math.inf:
        return _RESULT_TOO_LOW(name=name, value=measure, low=Measure(quantity.low, quantity.kind))
    if quantity.low in (TINY, -math.inf):
        return _RESULT_TOO_HIGH(name=name, value=measure, high=Measure(quantity.high, quantity.kind))
    return _RESULT_OUTSIDE_RANGE(name=name, value=measure, range=Span(quantity.low, quantity.high, quantity.kind))


class Judge:
    """The results and the checks of a model, compiled. Calling it with points gives their `Verdict`."""

    @deferred()
    def __init__(self, assembly: Assembly, system: System) -> None:
        self.system = system
        self.checks = assembly.checks
        self.names = list(assembly.model.quantity)
        self.quantities = [assembly.vocabulary[name] for name in self.names]
        self.units = {quantity.name: quantity.kind.unit for quantity in self.quantities}

        self.results = system.column(
            quantity.kind.from_model(assembly.results[quantity.name]) for quantity in self.quantities
        )
        margins = system.column(_margin_of(assembly, check) for check in self.checks)
        self._kernel = system.kernel(self.results, margins, system.errors)

        # These three masks have one entry for each check.
        self.fatal = np.array([check.is_fatal for check in self.checks])
        self._explains_failure = np.array([check.explains_failure for check in self.checks])
        depends_on_unknowns = np.array(casadi.which_depends(margins, system.x, 1, True), dtype=bool)
        self._rules_out = self.fatal & ~depends_on_unknowns  # the given values alone fail it, so no start can help

        # These have one entry for each result.
        self._is_free_input = np.array(
            [
                quantity.name in assembly.spec.free and Role.COEFFICIENT not in quantity.role
                for quantity in self.quantities
            ]
        )
        ranges = [_allowed_range(assembly, quantity) for quantity in self.quantities]
        self._low = np.array([low for low, _ in ranges])
        self._high = np.array([high for _, high in ranges])

    def __call__(self, x: Array, p: Array) -> Verdict:
        """Calculate the results of some points, and find whether each has converged and is physical."""
        values, margins, errors = self._kernel(x, p)
        broken = margins < -_SLACK
        converged = np.asarray((errors < _EQUATION_ERROR).all(axis=1))
        is_physical = ~(broken & self.fatal).any(axis=1) & self._in_range(values).all(axis=1)
        solved = converged & is_physical
        is_ruled_out = (broken & self._rules_out).any(axis=1)
        return Verdict(values, broken, converged, solved, doubtful=~solved & ~is_ruled_out)

    def _in_range(self, values: Array) -> Array:
        """Mark the results that are finite and inside their ranges."""
        return (values >= self._low) & (values <= self._high) & np.isfinite(values)

    def excess(self, values: Array) -> Array:
        """Return how far each result is outside its range. A result that is not finite is infinitely far."""
        beyond = np.maximum(self._low - values, values - self._high)
        return np.asarray(np.where(np.isfinite(values), np.maximum(beyond, 0), np.inf))

    @cached_property
    def _details_kernel(self) -> Kernel:
        """The kernel for the numbers that the checks' messages quote. It is compiled on first use."""
        quoted = []
        for check in self.checks:
            quoted += [kind.from_model(expression) for expression, kind in check.values.values()]
        return self.system.kernel(self.system.column(quoted))

    @cached_property
    def _first_detail(self) -> list[int]:
        """For each check, the place of its first number among the details."""
        return [0, *accumulate(len(check.values) for check in self.checks)]

    def details(self, x: Array, p: Array) -> Array:
        """Return the numbers that the checks' messages quote, with one row for each point."""
        return self._details_kernel(x, p)[0]

    def say(self, index: int, details: Array) -> Message:
        """Return the message of the check at `index`, filled in from one point's `details`."""
        check = self.checks[index]
        measures = {}
        for place, (name, (_, kind)) in enumerate(check.values.items(), start=self._first_detail[index]):
            measures[name] = Measure(float(details[place]), kind)
        return check.message.with_fields(**measures)

    def warnings(self, broken: Array, details: Array, said: Container[tuple[str, str]] = ()) -> list[Message]:
        """List the messages of one point's broken checks that are not fatal.

        `said` holds a (unit, message code) pair for each warning that the user already has. Those are left out.
        """
        warnings = []
        for index in np.flatnonzero(broken & ~self.fatal).tolist():
            check = self.checks[index]
            if (check.unit, check.message.code) not in said:
                warnings.append(self.say(index, details))
        return warnings

    def warning_cells(self, x: Array, p: Array, broken: Array) -> Array:
        """Return the "warnings" column of solved points. Points that fail the same checks share one cell."""
        if not broken.any():
            return np.full(len(broken), "", dtype=object)
        first_rows, pattern_of_row = _distinct_rows(broken)
        details = self.details(x[first_rows], p[first_rows])
        cells = np.empty(len(first_rows), dtype=object)
        for pattern, row in enumerate(first_rows):
            warnings = self.warnings(broken[row], details[pattern])
            cells[pattern] = row_warnings.cell_of(row_warnings.by_brief(warnings))
        return cells[pattern_of_row]

    def reason(self, verdict: Verdict, row: int, details: Array) -> Message:
        """Say why the point in one row of a verdict is not solved. `details` are that point's."""
        broken = verdict.broken[row]
        values = verdict.values[row]
        fault_of_inputs = self._causes(broken & self._rules_out, details)
        if fault_of_inputs:  # the given values alone break a fatal check
            return fault_of_inputs

        # A free input outside its range is the cause of any other fault, so it is named alone.
        # But if any free input is NaN or infinite, the solver has failed for another reason.
        impossible = self.impossible_input(values)
        cause: Message | None
        if impossible and np.isfinite(values[self._is_free_input]).all():
            cause = _range_fault(*impossible)
        else:
            # If the equations do not hold, some warnings are also likely causes.
            relevant = self.fatal if verdict.converged[row] else self.fatal | self._explains_failure
            cause = self._causes(broken & relevant, details) or self._first_out_of_range(values)

        if cause is None:
            return _NO_SOLUTION()
        if verdict.converged[row]:
            return cause
        return _NO_SOLUTION_WITH_CAUSE(cause=cause)

    def _causes(self, failed: Array, details: Array) -> Message | None:
        """Return a message for the first few checks that the mask `failed` marks, or None if it marks none.

        Each unit is named at most once, and so is each kind of fault.
        """
        by_unit: dict[str, Message] = {}
        seen: set[Template] = set()
        for index in np.flatnonzero(failed).tolist():
            check = self.checks[index]
            if check.message.template not in seen and check.unit not in by_unit:
                by_unit[check.unit] = self.say(index, details)
            seen.add(check.message.template)
            if len(by_unit) == _MOST_CAUSES:
                break

        causes = list(by_unit.values())
        if not causes:
            return None
        if len(causes) == 1:
            return causes[0]
        return _SEVERAL_CAUSES(causes=Sentences(causes))

    def impossible_input(self, values: Array) -> tuple[Quantity, float] | None:
        """Return the first free input that has a number outside its range at one point, with that number."""
        is_impossible = self._is_free_input & np.isfinite(values) & ~self._in_range(values)
        if not is_impossible.any():
            return None
        first = int(np.argmax(is_impossible))
        return self.quantities[first], float(values[first])

    def _first_out_of_range(self, values: Array) -> Message | None:
        """Name the first of one point's results that is outside its range, if any result is."""
        outside = np.flatnonzero(~self._in_range(values))
        if not len(outside):
            return None
        first = outside[0]
        return _range_fault(self.quantities[first], float(values[first]))


def _distinct_rows(flags: Array) -> tuple[Array, Array]:
    """Find the different rows of a table of booleans.

    Return where each pattern first occurs, and the number of each row's pattern. A row is packed
    into one value first, because that sorts much faster than whole rows do.
    """
    packed = np.ascontiguousarray(np.packbits(flags, axis=1))
    one_value_a_row = packed.view(f"V{packed.shape[1]}")
    _, first_rows, pattern_of_row = np.unique(one_value_a_row, return_index=True, return_inverse=True)
    return first_rows, pattern_of_row.ravel()
