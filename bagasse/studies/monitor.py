"""Compare each row of a log with a baseline boiler at the same load, fuel and weather.

The *gap* is the baseline's efficiency less the row's. To split the gap by cause, the baseline is solved
twice: with its own excess air, and with the row's. So the hotter stack that more air brings is
charged to the air. The module `cleanliness` solves the baseline a third time, for the surfaces.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from bagasse.cases.case import case_of, definition_of
from bagasse.cases.definition import Definition
from bagasse.engine.batch import Batch, RowBlock
from bagasse.errors import InputError
from bagasse.flowsheets import accounts, instruments
from bagasse.flowsheets.costs import OIL_HEATING_VALUE
from bagasse.messages import N_, Level, Message, N_plural, Template
from bagasse.modelling.kinds import FLOW, PERCENT
from bagasse.modelling.quantities import Quantity
from bagasse.readings.period.log import Log
from bagasse.readings.period.totals import Period
from bagasse.readings.screening import Rows
from bagasse.solving.kernel import Array
from bagasse.studies.cleanliness import CleanlinessMeter, batch_for
from bagasse.studies.log_inputs import without_prices
from bagasse.studies.size import size

_PARTS_OF_GAP = ("total", "stack_temperature", "excess_air", "co", "unburnt", "other")
_BASELINE_RESULTS = ("efficiency.lhv", "stack.temperature", "stack.excess_air")  # that the table shows
_PRICES = ("log.fuel_price", "optimize.fuel_price", "optimize.oil_price")  # the first that is given counts

_EFFICIENCY = "efficiency.lhv"
_CREDIT = "credit.lhv"
_FLUE_GAS = "loss.lhv.flue_gas"
_BLOWDOWN = "loss.lhv.blowdown"
_CO = "loss.lhv.co"
_UNBURNT = "loss.lhv.unburnt"
_ACCOUNT_LINES = (_CREDIT, *(f"loss.lhv.{line}" for line in accounts.LOSSES["lhv"]))
_OTHER_LOSSES = tuple(line for line in _ACCOUNT_LINES if line not in (_CREDIT, _FLUE_GAS, _BLOWDOWN, _CO, _UNBURNT))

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

        rated = _with_fuel_and_weather(_with_sizes_given(baseline), evaluated.case)
        conditions = _conditions(rated, evaluated)
        self.needs = [*conditions, *instruments.FIRING]
        self._with_own_air = batch_for(rated, conditions, [*_BASELINE_RESULTS, *_ACCOUNT_LINES], solver)
        self._with_rows_air = batch_for(rated, [*conditions, "stack.excess_air"], _ACCOUNT_LINES, solver)
        self._meter = CleanlinessMeter(rated, self._with_own_air.case, self.needs, log, solver)

        self.quantities = [replace(rated.vocabulary[name], name=f"baseline.{name}") for name in _BASELINE_RESULTS]
        self.quantities += [Quantity(f"gap.{part}", PERCENT, "") for part in _PARTS_OF_GAP]
        self.quantities += [Quantity(f"extra_fuel.{part}", FLOW, "") for part in _PARTS_OF_GAP]
        self.quantities += self._meter.quantities

    def compare_rows(self, block: RowBlock, first_row: int) -> RowBlock:
        """Return the monitor's columns for a block of evaluated rows. `first_row` is the block's place in the log."""
        columns = {quantity.name: np.full(len(block["status"]), np.nan) for quantity in self.quantities}
        solved_rows = np.flatnonzero(block["status"] == "solved")
        if not len(solved_rows):
            return columns
        actual = {name: column[solved_rows] for name, column in block.items() if isinstance(column, np.ndarray)}
        compared = self._gap_columns(actual) | self._meter.measure(actual, first_row + solved_rows)
        for name, values in compared.items():
            columns[name][solved_rows] = values
        return columns

    def warnings(self) -> list[Message]:
        """List the warnings about the baseline, once all the rows are compared."""
        warnings = []
        if self._baseline.layout.is_test:
            warnings.append(_BASELINE_HAS_NO_SURFACES(baseline=self._baseline.source))
        warnings += self._meter.warnings()
        if self._failed_rows:
            warnings.append(_BASELINE_FAILS_AT_ROWS(count=self._failed_rows, reason=self._first_failure))
        return warnings

    def summary(self, period: Period, mean: Mapping[str, float]) -> dict[str, Any]:
        """Return what the period lost by each cause, and how clean each surface was. `mean` has the period's means."""
        price = self._fuel_price(mean)
        gap = {}
        if "gap.total" in mean:
            for part in _PARTS_OF_GAP:
                tonnes = period.tonnes(f"extra_fuel.{part}")
                money = None
                if tonnes is not None and price is not None:
                    money = tonnes * price
                gap[part] = {"points": mean[f"gap.{part}"], "fuel": tonnes, "money": money}
        surfaces = self._meter.summary(period)
        return {"baseline": self._baseline.source, "fuel_price": price, "gap": gap, "surfaces": surfaces}

    def _gap_columns(self, actual: RowBlock) -> dict[str, Array]:
        """Solve the baseline at some evaluated rows. Return its results, the gap, and the fuel that the gap costs."""
        with_own_air = _solve_at(self._with_own_air, actual)
        with_rows_air = _solve_at(self._with_rows_air, actual)
        is_solved = (with_own_air["status"] == "solved") & (with_rows_air["status"] == "solved")
        self._failed_rows += int((~is_solved).sum())
        if self._first_failure is None:
            self._first_failure = _first_reason(with_own_air) or _first_reason(with_rows_air)

        columns = {f"baseline.{name}": with_own_air[name] for name in _BASELINE_RESULTS}
        fuel_flow = actual.get("fuel.flow_by_losses", actual["fuel.flow"])
        for part, points in _split_gap(actual, with_own_air, with_rows_air).items():
            gap = np.where(is_solved, points, np.nan)
            columns[f"gap.{part}"] = gap
            columns[f"extra_fuel.{part}"] = gap * fuel_flow / with_own_air[_EFFICIENCY]
        return columns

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


def _with_sizes_given(baseline: Definition) -> Definition:
    """Return the baseline without its prices, and with its surfaces' sizes given in place of their temperatures.

    Its temperatures can then vary with the load. A test case has no surfaces, so it is not sized.
    """
    baseline = without_prices(baseline)
    if baseline.layout.is_test:
        return baseline
    return definition_of(size(case_of(baseline), exact=True))


def _is_fuel_or_weather(case: Definition, name: str) -> bool:
    """Tell whether a name describes the fuel or the ambient air."""
    return name in instruments.WEATHER or case.vocabulary[name].table in ("fuel", *case.layout.blend)


def _with_fuel_and_weather(baseline: Definition, case: Definition) -> Definition:
    """Return the baseline with the case's fuel and weather. The fuel's flow and all uncertainties are left out."""
    entries = {name: entry for name, entry in baseline.entries.items() if not _is_fuel_or_weather(baseline, name)}
    for name, entry in case.entries.items():
        if _is_fuel_or_weather(case, name) and case.vocabulary[name].kind is not FLOW:
            entries[name] = entry
    exact_entries = {name: replace(entry, uncertainty=0.0) for name, entry in entries.items()}
    return replace(baseline, layout=replace(baseline.layout, blend=case.layout.blend), entries=exact_entries)


def _conditions(baseline: Definition, evaluated: Batch) -> list[str]:
    """List the names that the baseline takes from each evaluated row: its fuel, its weather and its duty."""
    case = evaluated.case
    names = []
    for name in (*evaluated.varied, *case.spec.free):
        if name in baseline.entries and _is_fuel_or_weather(baseline, name):
            names.append(name)
    names += instruments.DUTY
    if "steam.temperature" in baseline.numbers:  # otherwise the baseline's superheater sets that temperature
        names.append("steam.temperature")
    if any(f"{fuel}.flow" in case.numbers for fuel in case.layout.blend):
        names += [f"{fuel}.share" for fuel in case.layout.blend[1:]]  # the first fuel takes the rest
    return names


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
    """Return one boiler's loss, credit or efficiency less the reference's, in points. A missing `line` counts as 0."""
    return np.asarray(boiler.get(line, 0.0) - reference.get(line, 0.0))


def _split_gap(actual: RowBlock, with_own_air: RowBlock, with_rows_air: RowBlock) -> dict[str, Array]:
    """Split the gap in efficiency into its causes, in points. Each cause is a difference in some heat losses.

    `actual` has the evaluated rows. The other two are the baseline, with its own air and with the rows' air.
    """
    # The blowdown takes a fixed share of the useful heat. So when another loss grows, the blowdown's
    # loss shrinks a little, and the efficiency falls by less than that loss.
    blowdown_share = with_own_air[_BLOWDOWN] / with_own_air[_EFFICIENCY]
    extra_blowdown = actual[_BLOWDOWN] - blowdown_share * actual[_EFFICIENCY]
    extra_credit = _difference(_CREDIT, actual, with_rows_air)
    extra_other_losses = sum(_difference(line, actual, with_own_air) for line in _OTHER_LOSSES)
    loss_by_air = _difference(_FLUE_GAS, with_rows_air, with_own_air)
    credit_by_air = _difference(_CREDIT, with_rows_air, with_own_air)
    extra_losses = {
        "stack_temperature": _difference(_FLUE_GAS, actual, with_rows_air),
        "excess_air": loss_by_air - credit_by_air,
        "co": _difference(_CO, actual, with_own_air),
        "unburnt": _difference(_UNBURNT, actual, with_own_air),
        "other": extra_blowdown - extra_credit + extra_other_losses,
    }

    gap = {"total": _difference(_EFFICIENCY, with_own_air, actual)}
    for cause, loss in extra_losses.items():
        gap[cause] = loss / (1 + blowdown_share)
    return gap
