"""The figures of a log's period: its weighted means, its tonnes, its energy and its hours.

A *group* is one shift, day, week or month of the log. In this module, `groups` and `rows` are arrays
that hold the numbers of some groups and of their rows.
"""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from bagasse.flowsheets import outline
from bagasse.modelling.quantities import Quantity
from bagasse.readings.layout.stamps import HOUR
from bagasse.readings.period import steadiness
from bagasse.readings.period.log import Log
from bagasse.readings.period.uncounted import KG_PER_TONNE, KJ_PER_MWH, Uncounted
from bagasse.readings.period.weights import LOGGED, weight_per_second
from bagasse.readings.series import NOT_OF_PERIOD, Reason, left_out
from bagasse.solving.kernel import Array

POWERS = {"gross": outline.GENERATION, "export": outline.EXPORT}
"""The powers that a period sums, in MWh, by their keys in its totals."""

_MILL_FLOWS = {"cane": outline.CANE_CRUSHED, "process_steam": outline.PROCESS_STEAM_FLOW}


def logged_name(name: str) -> str:
    """Name the column that holds the log's own readings of a result, beside the column that the model predicts."""
    return LOGGED + name


class _WeightedSum:
    """For each group, the sum of one column's weighted values, and the sum of their weights."""

    def __init__(self, group_count: int) -> None:
        self._totals = np.zeros(group_count)
        self._weights = np.zeros(group_count)

    def add(self, group_of_row: Array, values: Array, weights: Array) -> None:
        """Add some rows, each to its own group."""
        group_count = len(self._totals)
        self._totals += np.bincount(group_of_row, weights * values, group_count)
        self._weights += np.bincount(group_of_row, weights, group_count)

    def total(self, groups: Array) -> float:
        """Return the sum of the weighted values. For a flow, that is its kilograms, and for a power its kilojoules."""
        return float(self._totals[groups].sum())

    def weight(self, groups: Array) -> float:
        """Return the sum of the weights. For a flow or a power, that is the seconds for which it is known."""
        return float(self._weights[groups].sum())


class Period:
    """Sums up a log's rows as they are solved, for the whole log and for each group.

    Args:
        log: The log whose rows will be added.
        quantities: The columns to average, each with its quantity.
        keep: The columns to keep whole, such as those that a chart draws.
        by: "shift", "day", "week" or "month", or None for no groups.
        has_flows: Whether the flows are the plant's own, and not those for a default flow of fuel.

    Attributes:
        reason: The `Reason` why each row is left out.
        kept: The columns that are kept whole, with NaN in the rows that do not count.
        has_hours: Whether the rows' durations are known. If they are not, every row weighs the same.
    """

    def __init__(
        self, log: Log, quantities: Mapping[str, Quantity], keep: Collection[str], by: str | None, has_flows: bool
    ) -> None:
        self.log = log
        self.by = by
        self.reason = np.zeros(log.count, dtype=np.int8)
        self.has_hours = bool(np.isfinite(log.seconds).any())
        self._has_amounts = self.has_hours and has_flows
        self._seconds = np.nan_to_num(log.seconds) if self.has_hours else np.ones(log.count)
        self._quantities = quantities
        self._rows_added = 0

        self._group_starts, self._group_of_row = np.unique(_group_starts(log, by), return_inverse=True)
        self._all_groups = np.arange(len(self._group_starts))
        self._sums = {name: _WeightedSum(len(self._all_groups)) for name in quantities}

        # A prediction is compared with the log only over the rows that have a reading.
        compared = [name for name in POWERS.values() if logged_name(name) in quantities]
        self._sums_where_logged = {name: _WeightedSum(len(self._all_groups)) for name in compared}

        self._steady_names = _names_to_check_for_steadiness(log, quantities)
        self.kept = {name: np.full(log.count, np.nan) for name in (*keep, *self._steady_names)}

    def add(self, block: Mapping[str, Any], reasons: Array) -> None:
        """Add the next block of solved rows. `reasons` has the `Reason` why each of them is left out."""
        rows = slice(self._rows_added, self._rows_added + len(reasons))
        self._rows_added = rows.stop
        self.reason[rows] = reasons
        is_counted = reasons == Reason.NONE
        seconds = self._seconds[rows]
        group_of_row = self._group_of_row[rows]

        fuel_tables = ("fuel", *self.log.case.layout.blend)
        for name, quantity in self._quantities.items():
            weights = seconds * weight_per_second(quantity, block, fuel_tables)
            is_added = is_counted & np.isfinite(block[name])
            self._sums[name].add(group_of_row[is_added], block[name][is_added], weights[is_added])
        for name, sums in self._sums_where_logged.items():
            is_added = is_counted & np.isfinite(block[logged_name(name)])
            sums.add(group_of_row[is_added], block[name][is_added], seconds[is_added])
        for name, column in self.kept.items():
            column[rows] = np.where(is_counted, block[name], np.nan)

    def tonnes(self, name: str) -> float | None:
        """Return the tonnes of a flow over all the rows that count, or None if they are not known."""
        return self._amount(name, self._all_groups, KG_PER_TONNE)

    def figures(self) -> dict[str, Any]:
        """Return the means, the totals and the hours of the whole period. The means are in the results' units."""
        return self._figures(self._all_groups, np.arange(self.log.count), Uncounted(self.log, self.reason))

    def summary(self) -> dict[str, Any]:
        """Return the period's `figures`, with its steadiness and the figures of each group."""
        is_counted = self.reason == Reason.NONE
        checks = steadiness.check({name: self.kept[name][is_counted] for name in self._steady_names})

        summary = self.figures()
        summary["steadiness"] = checks
        summary["steady"] = all(check["steady"] for check in checks) if checks else None
        summary["steadiest"] = self._steadiest_stretches()
        if self.by:
            summary["by"] = self._figures_of_groups()
        return summary

    def _figures(self, groups: Array, rows: Array, uncounted: Uncounted) -> dict[str, Any]:
        """Return the figures of some groups, whose rows are `rows`."""
        counted_rows = rows[self.reason[rows] == Reason.NONE]
        means = self._means(groups)
        figures: dict[str, Any] = {
            "rows": len(rows),
            "solved": len(counted_rows),
            "failed": len(rows) - len(counted_rows),
            "mean": means,
            "totals": self._totals(groups),
            "steam_per_fuel": None,
            "hours": None,
            "left_out": left_out(self.reason[rows]),
            "uncounted": {},
            "uncounted_by_reason": {},
        }
        if "steam.flow" in means:
            figures["steam_per_fuel"] = means["steam.flow"] / means[self._fuel_name()]
        if self.has_hours:
            figures["hours"] = float(self._seconds[counted_rows].sum()) / HOUR
            figures["uncounted"] = uncounted.total(rows)
            figures["uncounted_by_reason"] = uncounted.by_reason(rows)
        if self._has_amounts and self._sums_where_logged:
            figures["compared"] = self._compared_powers(groups)
        if self._has_amounts and outline.DRY_GAS_FLOW in means:
            figures["emission_hours"] = self._emission_hours(groups)
        return figures

    def _emission_hours(self, groups: Array) -> dict[str, float]:
        """Return the hours that each pollutant's tonnes cover. A row with no reading of a pollutant adds none."""
        hours = {}
        for pollutant in outline.POLLUTANTS:
            if pollutant.flow in self._sums:
                hours[pollutant.key] = self._sums[pollutant.flow].weight(groups) / HOUR
        return hours

    def _fuel_name(self) -> str:
        """Name the flow that the period's fuel is summed from. It is the weighed fuel, if the rows have that."""
        return "fuel.measured_flow" if "fuel.measured_flow" in self._sums else "fuel.flow"

    def _means(self, groups: Array) -> dict[str, float]:
        """Return the weighted mean of each column that has a value in these groups."""
        means = {}
        for name, sums in self._sums.items():
            weight = sums.weight(groups)
            if weight:
                means[name] = sums.total(groups) / weight
        return means

    def _amount(self, name: str, groups: Array, unit_size: float) -> float | None:
        """Sum a flow or a power over time, in a unit of so many kilograms or kilojoules. Return None if not known."""
        if not self._has_amounts or name not in self._sums:
            return None
        return self._sums[name].total(groups) / unit_size

    def _totals(self, groups: Array) -> dict[str, float | None]:
        """Return the tonnes of steam, fuel and pollutants. Add a mill's tonnes, and its MWh, predicted and logged."""
        totals = {
            "steam": self._amount("steam.flow", groups, KG_PER_TONNE),
            "fuel": self._amount(self._fuel_name(), groups, KG_PER_TONNE),
        }
        for key, name in _MILL_FLOWS.items():
            if name in self._sums:
                totals[key] = self._amount(name, groups, KG_PER_TONNE)
        for pollutant in outline.POLLUTANTS:
            if pollutant.flow in self._sums:
                is_known = self._sums[pollutant.flow].weight(groups) > 0
                totals[pollutant.key] = self._amount(pollutant.flow, groups, KG_PER_TONNE) if is_known else None
        for key, name in POWERS.items():
            if name in self._sums:
                totals[key] = self._amount(name, groups, KJ_PER_MWH)
            if logged_name(name) in self._sums:
                totals[f"logged_{key}"] = self._amount(logged_name(name), groups, KJ_PER_MWH)
        return totals

    def _compared_powers(self, groups: Array) -> dict[str, dict[str, float]]:
        """Return the predicted and the logged MWh of each logged power, over the hours that have both."""
        compared = {}
        for key, name in POWERS.items():
            if name not in self._sums_where_logged:
                continue
            predicted = self._sums_where_logged[name]
            logged = self._sums[logged_name(name)]
            if logged.weight(groups):
                compared[key] = {
                    "predicted": predicted.total(groups) / KJ_PER_MWH,
                    "logged": logged.total(groups) / KJ_PER_MWH,
                    "hours": logged.weight(groups) / HOUR,
                }
        return compared

    def _figures_of_groups(self) -> list[dict[str, Any]]:
        """List the figures of each group, in the order of time."""
        uncounted = Uncounted(self.log, self.reason)
        rows_in_group_order = np.argsort(self._group_of_row, kind="stable")
        group_ends = np.cumsum(np.bincount(self._group_of_row))
        rows_of_group = np.split(rows_in_group_order, group_ends[:-1])

        groups = []
        for group, start in enumerate(self._group_starts.tolist()):
            if np.isfinite(start):
                figures = self._figures(np.array([group]), rows_of_group[group], uncounted)
                groups.append({"start": self._group_label(start)} | figures)
        return groups

    def _group_label(self, start: float) -> str:
        """Write the start of a group: a shift with its clock time, a month with no day, and any other as a date."""
        timeline = self.log.timeline
        text = timeline.text(start, clock=self.by == "shift")
        if self.by != "month":
            return text
        if timeline.has_year:
            return text.removesuffix("-01")
        return text.removeprefix("1 ")

    def _steadiest_stretches(self) -> list[dict[str, Any]]:
        """List the stretches of the log that would serve best as a test, each with the means of the kept columns."""
        timeline = self.log.timeline
        length = HOUR * self.log.case.setting("test_length")
        columns = {name: np.where(self.log.is_unusual, np.nan, self.kept[name]) for name in self._steady_names}

        stretches = []
        for rows, swing in steadiness.steadiest(columns, timeline.seconds, self.log.seconds, length):
            means = {name: float(column[rows].mean()) for name, column in self.kept.items()}
            stretches.append(
                {
                    "start": timeline.text(timeline.seconds[rows[0]]),
                    "end": timeline.text(timeline.seconds[rows[-1]]),
                    "swing": 100 * swing,
                    "steady": swing <= 1,
                    "mean": {name: mean for name, mean in means.items() if np.isfinite(mean)},
                }
            )
        return stretches


def _group_starts(log: Log, by: str | None) -> Array:
    """Return the time at which each row's group starts. It is NaN for a row that belongs to no group."""
    starts = log.timeline.starts(by, log.case) if by else np.zeros(log.count)
    is_outside = np.isin(log.faults.reason, NOT_OF_PERIOD)
    return np.where(is_outside, np.nan, starts)


def _names_to_check_for_steadiness(log: Log, columns: Collection[str]) -> list[str]:
    """List the columns that have a limit on their swing, and that follow a reading in the log."""
    read_names = set()
    for quantity in log.quantities.values():
        if quantity.group == "air.amount":  # such as the stack O₂
            read_names.add("stack.excess_air")
        else:
            read_names.add(quantity.name)
    return [name for name in columns if name in steadiness.STEADY and name in read_names]
