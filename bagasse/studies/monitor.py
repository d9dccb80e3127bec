"""Compare each row of a log with a baseline boiler at the same load, fuel and weather.

The *gap* is the baseline's efficiency less the row's. To split the gap by cause, the baseline is solved in
steps: as it is, then with the row's air in the furnace, and then with the row's leak too. So the hotter stack
that more air brings is charged to the air, and the cooler stack of a leak hides no fouling. The module
`cleanliness` solves the baseline once more, for the surfaces.

Only what the log or the case really says of the boiler is compared. `monitor_evidence` decides what that is.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.engine.batch import Batch, RowBlock
from bagasse.errors import InputError
from bagasse.flowsheets import accounts, instruments
from bagasse.flowsheets.costs import OIL_HEATING_VALUE
from bagasse.messages import N_, AllOf, Level, Message, N_plural, Name, Template
from bagasse.modelling.kinds import FLOW, PERCENT
from bagasse.modelling.quantities import Quantity
from bagasse.readings.period.log import Log
from bagasse.readings.period.totals import Period
from bagasse.readings.screening import Rows
from bagasse.solving.kernel import Array
from bagasse.studies import monitor_baseline
from bagasse.studies.cleanliness import CleanlinessMeter, batch_for
from bagasse.studies.monitor_evidence import AIR, CO, STACK_TEMPERATURE, UNBURNT, Evidence, Source
from bagasse.studies.monitor_leaks import LeakMeter

_PARTS_OF_GAP = ("total", "stack_temperature", "excess_air", "leakage", "co", "unburnt", "other")
_BASELINE_RESULTS = ("efficiency.lhv", "stack.temperature", "stack.excess_air")  # that the table shows
_PRICES = ("log.fuel_price", "optimize.fuel_price", "optimize.oil_price")  # the first that is given counts
_LEAST_POINTS = 0.05  # of efficiency; a difference that the log does not read is mentioned from here on

_EFFICIENCY = "efficiency.lhv"
_CREDIT = "credit.lhv"
_FLUE_GAS = "loss.lhv.flue_gas"
_BLOWDOWN = "loss.lhv.blowdown"
_CO = "loss.lhv.co"
_UNBURNT = "loss.lhv.unburnt"
_CASING_LEAK = "air.leakage"
_ACCOUNT_LINES = (_CREDIT, *(f"loss.lhv.{line}" for line in accounts.LOSSES["lhv"]))

_BASELINE_NEEDS_STEAM_AND_LOSSES = Template(
    "baseline-needs-steam-and-losses",
    Level.INPUT,
    N_(
        "A comparison with a baseline (--against) needs the steam flow and the losses. "
        "Give the readings of the steam, the feedwater and the stack, in the case or in the log."
    ),
)
_BASELINE_HAS_NO_SURFACES = Template(
    "baseline-has-no-surfaces",
    Level.MODEL,
    N_(
        "The baseline {baseline} has no surfaces. So its stack temperature stays the same at every load. "
        "For a fair comparison at other loads, use a baseline with recovery units in its gas_path."
    ),
    brief="baseline without surfaces",
)
_BASELINE_FAILS_AT_ROWS = Template(
    "baseline-fails-at-rows",
    Level.MODEL,
    N_plural(
        "The baseline has no solution at {count} row. That row is not compared with the baseline. {reason}",
        "The baseline has no solution at {count} rows. Those rows are not compared with the baseline. "
        "The first row failed as follows. {reason}",
    ),
    brief="baseline has no solution",
)
_AIR_NOT_COMPARED = Template(
    "air-not-compared",
    Level.INPUT,
    N_(
        "The log has no O₂, so the case's air is only assumed. The baseline takes the same air, and no loss is "
        "charged to excess air. If the true air differs, the other causes and the cleanliness are wrong too. "
        "Add a column of the {stack.oxygen}."
    ),
    brief="air not compared",
)
_NOT_COMPARED = Template(
    "assumed-values-not-compared",
    Level.INPUT,
    N_(
        "The gap leaves out the {names}. The log has no such reading, and the case has no value or only an assumed "
        "value. To compare that too, add a column to the log, or give a measured value in the case."
    ),
    brief="not compared",
)
_COMPARED_FROM_CASE = Template(
    "gap-from-case-values",
    Level.INPUT,
    N_(
        "A part of the gap comes from the case's {names}, and not from a reading in the log. "
        'If such a value is not measured, write "assumed" after it. The gap then leaves it out.'
    ),
    brief="gap from the case's values",
)


class _Steps(NamedTuple):
    """The baseline at some rows, in the steps from its own firing to the rows' air and leak."""

    own: RowBlock
    reference: RowBlock  # as `own`, but with the rows' values where those are not compared
    with_air: RowBlock
    with_leak: RowBlock


class Monitor:
    """Compares the rows of a log with a baseline, as the rows are evaluated.

    `evaluated` is the batch that solves the log's own rows. The attribute `needs` lists the results
    that the monitor takes from those rows, and `quantities` describes the columns that it adds.
    """

    def __init__(self, evaluated: Batch, baseline: Definition, log: Log, solver: str) -> None:
        results = evaluated.problem.judge.names
        if "steam.flow" not in results or _FLUE_GAS not in results:
            raise InputError(_BASELINE_NEEDS_STEAM_AND_LOSSES().in_source(evaluated.case.source))
        self._baseline = baseline
        self._log = log
        self._failed_rows = 0
        self._first_failure: Message | None = None
        self._compared_rows = 0
        self._points_by_topic = Counter[str]()  # summed over the rows, whether or not the topic is compared

        rated = monitor_baseline.for_rows(baseline, evaluated.case)
        as_fired = monitor_baseline.with_firing_as_given(rated)
        conditions = monitor_baseline.conditions(rated, evaluated)
        self._sources = Evidence(log.case, evaluated, baseline, rated).sources()
        self._leaks = LeakMeter(evaluated, as_fired, conditions, log, solver)

        firing = [*instruments.FIRING, *self._leaks.names]
        outputs = [*_BASELINE_RESULTS, *_ACCOUNT_LINES, *instruments.FIRING, _CASING_LEAK]
        self._with_own_firing = batch_for(rated, conditions, outputs, solver)
        self._with_given_firing = batch_for(as_fired, [*conditions, *firing], outputs, solver)
        settings = self._settings(evaluated, rated)
        self._meter = CleanlinessMeter(
            as_fired, self._with_own_firing.case, [*conditions, *firing, *settings], log, solver
        )
        self.needs = [*conditions, *instruments.FIRING, *self._leaks.needs, *settings]

        self._parts = [part for part in _PARTS_OF_GAP if part != "leakage" or self._leaks.names]
        self.quantities = [replace(rated.vocabulary[name], name=f"baseline.{name}") for name in _BASELINE_RESULTS]
        self.quantities += self._leaks.quantities
        self.quantities += [Quantity(f"gap.{part}", PERCENT, "") for part in self._parts]
        self.quantities += [Quantity(f"extra_fuel.{part}", FLOW, "") for part in self._parts]
        self.quantities += self._meter.quantities

    def _settings(self, evaluated: Batch, rated: Definition) -> list[str]:
        """List the rows' settings, such as an open bypass, that would otherwise pass for a surface's fouling."""
        units = {"blowdown", *rated.layout.path, *rated.layout.tables}
        names = []
        for name in evaluated.varied:
            quantity = rated.vocabulary.get(name)
            if quantity and quantity.is_input and quantity.table in units and instruments.is_setting(quantity):
                names.append(name)
        blowdown = instruments.MINOR_LINES[_BLOWDOWN]
        if self._sources[blowdown] is Source.CASE:
            names.append(blowdown)
        return names

    def compare_rows(self, block: RowBlock, first_row: int) -> RowBlock:
        """Return the monitor's columns for a block of evaluated rows. `first_row` is the block's place in the log."""
        columns = {quantity.name: np.full(len(block["status"]), np.nan) for quantity in self.quantities}
        solved_rows = np.flatnonzero(block["status"] == "solved")
        if not len(solved_rows):
            return columns
        log_rows = first_row + solved_rows
        actual = {name: column[solved_rows] for name, column in block.items() if isinstance(column, np.ndarray)}
        actual |= self._leaks.measure(actual, log_rows)
        compared = actual | self._gap_columns(actual) | self._meter.measure(actual, log_rows)
        for name, column in columns.items():
            column[solved_rows] = compared[name]
        return columns

    def warnings(self) -> list[Message]:
        """List the warnings about the baseline, once all the rows are compared."""
        warnings = []
        if self._baseline.layout.is_test:
            warnings.append(_BASELINE_HAS_NO_SURFACES(baseline=self._baseline.source))
        if not self._sources[AIR].is_compared:
            warnings.append(_AIR_NOT_COMPARED())
        warnings += self._leaks.warnings()
        for source, template in {Source.ASSUMED: _NOT_COMPARED, Source.CASE: _COMPARED_FROM_CASE}.items():
            topics = self._topics_that_differ(source)
            if topics:
                warnings.append(template(names=AllOf(Name(topic) for topic in topics)))
        warnings += self._meter.warnings()
        if self._failed_rows:
            warnings.append(_BASELINE_FAILS_AT_ROWS(count=self._failed_rows, reason=self._first_failure))
        return warnings

    def _topics_that_differ(self, source: Source) -> list[str]:
        """List the topics from one source in which the rows differ noticeably from the baseline."""
        least_sum = _LEAST_POINTS * self._compared_rows
        differing = [topic for topic, points in self._points_by_topic.items() if abs(points) > least_sum]
        return [topic for topic in differing if self._sources[topic] is source]

    def summary(self, period: Period, mean: dict[str, float]) -> dict[str, Any]:
        """Return what the period lost by each cause, and how clean each surface was. `mean` has the period's means.

        "missing" lists the readings without which excess air, a leak and fouling cannot be told apart.
        """
        price = self._fuel_price(mean)
        gap = {}
        if "gap.total" in mean:
            for part in self._parts:
                tonnes = period.tonnes(f"extra_fuel.{part}")
                money = None
                if tonnes is not None and price is not None:
                    money = tonnes * price
                gap[part] = {"points": mean[f"gap.{part}"], "fuel": tonnes, "money": money}
        return {
            "baseline": self._baseline.source,
            "fuel_price": price,
            "gap": gap,
            "surfaces": self._meter.summary(period),
            "leaks": self._leaks.summary(mean),
            "missing": self._leaks.missing,
        }

    def _gap_columns(self, actual: RowBlock) -> dict[str, Array]:
        """Solve the baseline at some evaluated rows. Return its results, the gap, and the fuel that the gap costs."""
        steps = self._solve_steps(actual)
        is_solved = np.all([step["status"] == "solved" for step in steps], axis=0)
        self._failed_rows += int((~is_solved).sum())
        for step in steps:
            self._first_failure = self._first_failure or _first_reason(step)

        gap = self._split_gap(actual, steps, is_solved)
        efficiency = actual[_EFFICIENCY] + gap["total"]  # the baseline's, without the differences that are left out
        columns = {f"baseline.{name}": steps.reference[name] for name in _BASELINE_RESULTS}
        columns[f"baseline.{_EFFICIENCY}"] = efficiency
        fuel_flow = actual.get("fuel.flow_by_losses", actual["fuel.flow"])
        for part in self._parts:
            columns[f"gap.{part}"] = gap[part]
            columns[f"extra_fuel.{part}"] = gap[part] * fuel_flow / efficiency
        return columns

    def _solve_steps(self, actual: RowBlock) -> _Steps:
        """Solve the baseline with its own firing, then with the rows' air in the furnace, and then with their leak."""
        own = _solve_at(self._with_own_firing, actual)
        own_leaks = {name: np.full(len(own["status"]), self._leaks.of_baseline(name)) for name in self._leaks.names}
        rows_leaks = {name: actual[name] for name in self._leaks.names}
        own_firing = {name: own[name] for name in instruments.FIRING} | own_leaks
        rows_air = _excess_at_stack(actual[AIR], own[_CASING_LEAK], rows_leaks, own_leaks)

        firing = dict(own_firing)
        for topic, of_rows in {AIR: rows_air, UNBURNT: actual[UNBURNT], CO: actual[CO]}.items():
            if not self._sources[topic].is_compared:
                firing[topic] = of_rows
        reference = own
        if not all(np.allclose(firing[name], own_firing[name], equal_nan=True) for name in firing):
            reference = self._solve_with(actual, firing)

        with_air = self._solve_with(actual, firing | {AIR: rows_air})
        with_leak = with_air
        if rows_leaks:
            with_leak = self._solve_with(actual, firing | rows_leaks | {AIR: actual[AIR]})
        return _Steps(own, reference, with_air, with_leak)

    def _solve_with(self, actual: RowBlock, firing: Mapping[str, Array]) -> RowBlock:
        """Solve the baseline at the rows' conditions with a firing. A rounding error below zero counts as zero."""
        return _solve_at(self._with_given_firing, actual | {name: np.maximum(firing[name], 0.0) for name in firing})

    def _split_gap(self, actual: RowBlock, steps: _Steps, is_solved: Array) -> dict[str, Array]:
        """Split the gap in efficiency into its causes, in points. Each cause is a difference in some heat losses."""
        reference = steps.reference
        # The blowdown takes a fixed share of the useful heat. So when another loss grows, the blowdown's
        # loss shrinks a little, and the efficiency falls by less than that loss.
        blowdown_share = reference[_BLOWDOWN] / reference[_EFFICIENCY]
        by_topic = {
            STACK_TEMPERATURE: _difference(_FLUE_GAS, actual, steps.with_leak),
            CO: _difference(_CO, actual, steps.own),
            UNBURNT: _difference(_UNBURNT, actual, steps.own),
        }
        for line, topic in instruments.MINOR_LINES.items():
            if line == _BLOWDOWN:
                by_topic[topic] = actual[_BLOWDOWN] - blowdown_share * actual[_EFFICIENCY]
            elif line == _CREDIT:
                by_topic[topic] = -_difference(_CREDIT, actual, steps.with_leak)
            else:
                by_topic[topic] = _difference(line, actual, reference)
        self._count(by_topic, is_solved)

        compared = {topic: loss if self._sources[topic].is_compared else 0.0 for topic, loss in by_topic.items()}
        extra_losses = {
            "stack_temperature": compared[STACK_TEMPERATURE],
            "excess_air": _extra_loss_by_gas(steps.with_air, reference),
            "leakage": _extra_loss_by_gas(steps.with_leak, steps.with_air),
            "co": compared[CO],
            "unburnt": compared[UNBURNT],
            "other": sum(compared[topic] for topic in instruments.MINOR_LINES.values()),
        }
        gap = {cause: np.where(is_solved, loss / (1 + blowdown_share), np.nan) for cause, loss in extra_losses.items()}
        return {"total": np.sum(list(gap.values()), axis=0), **gap}

    def _count(self, by_topic: Mapping[str, Array], is_solved: Array) -> None:
        """Add some rows' differences from the baseline to the sums from which the warnings are chosen."""
        self._compared_rows += int(is_solved.sum())
        for topic, points in by_topic.items():
            self._points_by_topic[topic] += np.where(is_solved, points, 0.0).sum()

    def _fuel_price(self, mean: Mapping[str, float]) -> float | None:
        """Return the price of a tonne of fuel, from the case or else from the baseline, or None if neither has it."""
        if "fuel.lhv" not in mean:
            return None
        for case in (self._log.case, self._baseline):
            for name in _PRICES:
                if name not in case.numbers:
                    continue
                if name == "optimize.oil_price":  # the fuel is worth the oil that has the same heat
                    return case.numbers[name] * mean["fuel.lhv"] / OIL_HEATING_VALUE
                return case.numbers[name]
        return None


def _excess_at_stack(
    excess: Array, casing_leak: Array, old_leaks: Mapping[str, Array], new_leaks: Mapping[str, Array]
) -> Array:
    """Return the stack's excess air once the air heaters have other leaks, and the furnace gets the same air.

    All are in %. The air that leaks in through the casing does not pass the air heaters.
    """
    drawn_in = 100 + excess - casing_leak
    for name, old_leak in old_leaks.items():
        drawn_in = drawn_in * (100 - old_leak) / (100 - new_leaks[name])
    return np.asarray(drawn_in - 100 + casing_leak)


def _solve_at(batch: Batch, actual: RowBlock) -> RowBlock:
    """Solve a batch with its inputs taken from some evaluated rows."""
    return batch.solve(Rows({name: actual[name] for name in batch.varied}))


def _first_reason(block: RowBlock) -> Message | None:
    """Return the reason of a block's first failed row, or None if no row failed."""
    for reason in block["reason"]:
        if reason:
            return reason
    return None


def _difference(line: str, boiler: RowBlock, reference: RowBlock) -> Array:
    """Return one boiler's loss or credit less the reference's, in points. A missing `line` counts as 0."""
    return np.asarray(boiler.get(line, 0.0) - reference.get(line, 0.0))


def _extra_loss_by_gas(boiler: RowBlock, reference: RowBlock) -> Array:
    """Return what a boiler with other air loses more than the reference: the flue gas's heat, less the air's own."""
    return np.asarray(_difference(_FLUE_GAS, boiler, reference) - _difference(_CREDIT, boiler, reference))
