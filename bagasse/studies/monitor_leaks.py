"""Find the leak of each of a baseline's air heaters at each row of a log, or say that the log cannot show it.

Air that leaks into the gas raises the O₂ and cools the stack. With one O₂ it therefore looks like excess air,
and it hides the hotter stack of a fouled surface.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.engine.batch import Batch, RowBlock
from bagasse.flowsheets import instruments
from bagasse.messages import N_, AllOf, Level, Message, N_plural, Name, Template
from bagasse.modelling import leaks
from bagasse.modelling.kinds import WET_GAS
from bagasse.readings.period.log import Log
from bagasse.readings.screening import Rows
from bagasse.solving.kernel import Array
from bagasse.studies.cleanliness import batch_for

_OXYGEN_ROUNDING = 0.005  # points; two readings that differ by less are equal

CAUSES_NOT_SEPARABLE = Template(
    "leak-not-measured",
    Level.MODEL,
    N_(
        "The log cannot tell three causes apart: excess air, a leak in the air heater, and fouling. "
        "A leak looks like excess air. A leak also cools the stack, so a fouled surface may look clean. "
        "To separate the causes, the log needs the O₂ on both sides of the air heater. Add the {names}."
    ),
    brief="leak not measured",
)
_LEAK_TAKEN_AS_ZERO = Template(
    "leak-taken-as-zero",
    Level.INPUT,
    N_plural(
        "In {count} row, the {reading} is above the O₂ at the stack. A leak can only raise the O₂. "
        "So that row counts with no leak. Check both probes, and whether each reads dry gas or wet gas.",
        "In {count} rows, the {reading} is above the O₂ at the stack. A leak can only raise the O₂. "
        "So those rows count with no leak. Check both probes, and whether each reads dry gas or wet gas.",
    ),
    brief="O₂ falls across the air heater",
)
_LEAK_FROM_OTHER_ROWS = Template(
    "leak-from-other-rows",
    Level.INPUT,
    N_plural(
        "In {count} row, the {readings} gives no possible leak. That row takes the last good leak before it, "
        "or the baseline's leak if no earlier row has a good reading. Check the probe.",
        "In {count} rows, the {readings} gives no possible leak. Each takes the last good leak before it, "
        "or the baseline's leak if no earlier row has a good reading. Check the probe.",
    ),
    brief="leak not read in some rows",
)


class LeakMeter:
    """Gives the leak of the baseline's air heaters at each row.

    `baseline` takes a row's firing as it is given, and `conditions` are the names that it takes from each row.

    Attributes:
        names: The baseline's leaks that the rows have values of their own for.
        needs: The results that the meter takes from the evaluated rows.
        quantities: The columns that the meter adds, because the evaluated rows lack them.
        missing: The readings that the log lacks to show a leak. It is empty if the baseline has no air heater.
    """

    def __init__(
        self, evaluated: Batch, baseline: Definition, conditions: Sequence[str], log: Log, solver: str
    ) -> None:
        self._baseline = baseline
        self._conditions = [*conditions, *instruments.FIRING]
        self._log = log
        self._reversed_rows: dict[str, int] = {}  # by reading
        self._unread_rows = 0
        self._last_good: dict[str, float] = {}  # each leak at the last row that had a good reading

        self._of_case = _leaks_of_case(evaluated, baseline)  # maps the baseline's name to the case's
        has_stack_reading = any(name in evaluated.varied for name in leaks.AT_STACK if name in log.series)
        self._readings = {}  # maps a leak that the case does not find to the log's reading before it
        for heater in leaks.heaters(baseline.layout):
            readings = [name for name in leaks.at_inlet(heater, log.series) if name not in evaluated.varied]
            if readings and has_stack_reading:
                self._readings[leaks.leak_of(heater)] = readings[0]
                self._of_case.pop(leaks.leak_of(heater), None)
        self._batch = self._compile(solver) if self._readings else None

        self.names = [*self._of_case, *self._readings]
        self.needs = list(self._of_case.values())
        shown = {*self.needs, *evaluated.varied}
        self.quantities = [baseline.vocabulary[name] for name in self._readings if name not in shown]
        self.missing = [] if self._readings or _logs_a_leak(evaluated) else _missing(baseline, log)

    def _compile(self, solver: str) -> Batch:
        """Compile the baseline to take the O₂ before its air heaters, and to solve for their leaks."""
        entries = {name: entry for name, entry in self._baseline.entries.items() if name not in self._readings}
        inputs = [*self._conditions, *self._of_case, *self._readings.values()]
        outputs = [*self._readings, *instruments.OXYGEN]
        return batch_for(replace(self._baseline, entries=entries), inputs, outputs, solver)

    def of_baseline(self, name: str) -> float:
        """Return one of the baseline's own leaks, in %."""
        return self._baseline.numbers.get(name, 0.0)

    def measure(self, actual: RowBlock, log_rows: Array) -> dict[str, Array]:
        """Return each leak of `names` at some evaluated rows, in %. `log_rows` are their places in the log."""
        found = {name: np.maximum(actual[own_name], 0.0) for name, own_name in self._of_case.items()}
        if self._batch is None:
            return found
        inputs = {name: actual[name] for name in self._conditions} | found
        for reading in self._readings.values():
            series = self._log.series[reading].take(log_rows)
            inputs[reading] = np.where(series.good, series.numbers, np.nan)
        solved = self._batch.solve(Rows(inputs))

        is_solved = solved["status"] == "solved"
        self._unread_rows += int((~is_solved).sum())
        dry_oxygen, wet_oxygen = instruments.OXYGEN
        for name, reading in self._readings.items():
            is_wet = self._baseline.vocabulary[reading].kind is WET_GAS
            at_stack = solved[wet_oxygen if is_wet else dry_oxygen]
            is_reversed = inputs[reading] > at_stack + _OXYGEN_ROUNDING
            self._reversed_rows[reading] = self._reversed_rows.get(reading, 0) + int(is_reversed.sum())
            last_good = self._carried_forward(name, solved[name], is_good=is_solved & ~is_reversed)
            found[name] = np.where(is_solved, solved[name], last_good)
        return found

    def _carried_forward(self, name: str, leak: Array, is_good: Array) -> Array:
        """Return the last good leak up to each row. Before the log's first good row, that is the baseline's leak."""
        before_block = self._last_good.get(name, self.of_baseline(name))
        good_leaks = np.concatenate([[before_block], leak[is_good]])
        self._last_good[name] = float(good_leaks[-1])
        return good_leaks[np.cumsum(is_good)]

    def warnings(self) -> list[Message]:
        """List the warnings about the leaks, once all the rows are measured."""
        warnings = []
        if self.missing:
            warnings.append(not_separable(self.missing))
        for reading, count in self._reversed_rows.items():
            if count:
                warnings.append(_LEAK_TAKEN_AS_ZERO(count=count, reading=Name(reading)))
        if self._unread_rows:
            readings = AllOf(Name(name) for name in self._readings.values())
            warnings.append(_LEAK_FROM_OTHER_ROWS(count=self._unread_rows, readings=readings))
        return warnings

    def summary(self, mean: dict[str, float]) -> list[dict[str, Any]]:
        """List each air heater's mean leak beside the baseline's, in %. `mean` has the period's means."""
        listed = []
        for name in self.names:
            column = self._of_case.get(name, name)
            if column in mean:
                heater = self._baseline.vocabulary[name].table
                listed.append({"name": heater, "leakage": mean[column], "baseline": self.of_baseline(name)})
        return listed


def not_separable(missing: Sequence[str]) -> Message:
    """Say which causes a log cannot tell apart, and name the `missing` columns that would separate them."""
    return CAUSES_NOT_SEPARABLE(names=AllOf(Name(name) for name in missing))


def _leaks_of_case(evaluated: Batch, baseline: Definition) -> dict[str, str]:
    """Find the leaks that the evaluated rows have of their own. Map the baseline's name of each to the case's name.

    The air heaters of the two cases are paired in their order along the gas path.
    """
    case = evaluated.case
    names = {}
    for heater, own_heater in zip(leaks.heaters(baseline.layout), leaks.heaters(case.layout), strict=False):
        name = leaks.leak_of(heater)
        own_name = leaks.leak_of(own_heater)
        if own_name not in evaluated.problem.judge.names:
            continue
        is_constant = own_name in case.numbers and own_name not in evaluated.varied
        if is_constant and case.entries[own_name].is_assumed:
            continue
        if not is_constant or case.numbers[own_name] != baseline.numbers.get(name, 0.0):
            names[name] = own_name
    return names


def _logs_a_leak(evaluated: Batch) -> bool:
    """Tell whether the evaluated rows take a leak from the log, as a column of its own or from other readings."""
    case = evaluated.case
    if leaks.read_on_both_sides(case.layout, evaluated.varied):
        return True
    sought = {*evaluated.varied, *case.spec.free}
    return any(leaks.leak_of(heater) in sought for heater in leaks.heaters(case.layout))


def _missing(baseline: Definition, log: Log) -> list[str]:
    """List the readings that would show the leak of the baseline's air heaters, and that the log does not have."""
    heaters = leaks.heaters(baseline.layout)
    if not heaters:
        return []
    missing = []
    if not any(quantity.key in leaks.INLET_KEYS for quantity in log.quantities.values()):
        missing.append(f"{heaters[0]}.{leaks.INLET_KEYS[0]}")
    if not any(name in log.series for name in leaks.AT_STACK):
        missing.append(leaks.AT_STACK[0])
    return missing or [leaks.leak_of(heaters[0])]
