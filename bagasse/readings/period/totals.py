"""A log's period: its weighted means, its tonnes and hours, and what was left out of it."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings.period import steadiness
from bagasse.readings.period.log import Log
from bagasse.readings.period.steadiness import STEADY
from bagasse.readings.period.timeline import HOUR
from bagasse.readings.series import Reason, left_out
from bagasse.solving.kernel import Array

_NOT_RUNNING = (Reason.BANKED, Reason.NO_TIME, Reason.OUTSIDE, Reason.TOTALS, Reason.TOTALISER, Reason.NONE)


def _weight(quantity: Quantity, fuels: Collection[str], block: Mapping[str, Any]) -> Any:
    """What a second of a row counts for. A share weighs as much as what it is a share of, so the means balance."""
    if quantity.kind.unit in ("kg/s", "m³/s", "kW"):
        return 1.0
    by_losses = block.get("fuel.flow_by_losses", block["fuel.flow"])
    fuel = block.get("fuel.measured_flow", block["fuel.flow"]) if Role.DIRECT in quantity.role else by_losses
    if quantity.table in fuels or quantity.kind is kinds.MASS_RATIO:
        return fuel
    on_hhv = "hhv" in quantity.name.split(".") or "fuel.lhv" not in block
    return fuel * block["fuel.hhv" if on_hhv and "fuel.hhv" in block else "fuel.lhv"]


class Period:
    """Gathered block by block, for the whole log and for each shift, day, week or month of it.

    `kept` holds some columns whole, with NaN in the rows that do not count.
    """

    def __init__(
        self, log: Log, quantities: Mapping[str, Quantity], keep: Collection[str], by: str | None, has_flows: bool
    ) -> None:
        self.log, self.by, self._quantities, self._has_flows = log, by, quantities, has_flows
        self.has_hours = bool(np.isfinite(log.seconds).any())
        self._seconds = np.nan_to_num(log.seconds) if self.has_hours else np.ones(log.count)
        starts = log.timeline.starts(by, log.case) if by else np.zeros(log.count)
        starts[np.isin(log.faults.reason, (Reason.OUTSIDE, Reason.TOTALS))] = np.nan
        self._starts, self._group = np.unique(starts, return_inverse=True)
        self._sums = {name: np.zeros((2, len(self._starts))) for name in quantities}  # of weight × value, and of weight
        self._done, self.reason = 0, np.zeros(log.count, dtype=np.int8)
        read = {q.name if q.group != "air.amount" else "stack.excess_air" for q in log.quantities.values()}
        self._steady = [name for name in quantities if name in STEADY and name in read]
        self.kept = {name: np.full(log.count, np.nan) for name in (*keep, *self._steady)}

    def add(self, block: Mapping[str, Any], reason: Array) -> None:
        """The next rows, with why each is left out."""
        rows = slice(self._done, self._done + len(reason))
        self._done, self.reason[rows] = rows.stop, reason
        fuels = ("fuel", *self.log.case.layout.blend)
        for name, quantity in self._quantities.items():
            counts = (reason == Reason.NONE) & np.isfinite(block[name])
            weight, group = (self._seconds[rows] * _weight(quantity, fuels, block))[counts], self._group[rows][counts]
            self._sums[name] += [
                np.bincount(group, w, len(self._starts)) for w in (weight * block[name][counts], weight)
            ]
        for name, column in self.kept.items():
            column[rows] = np.where(reason == Reason.NONE, block[name], np.nan)

    def tonnes(self, name: str, groups: Any = slice(None)) -> float | None:
        """Of a flow, over the rows that count."""
        is_known = self.has_hours and self._has_flows and name in self._sums
        return float(self._sums[name][0, groups].sum()) / 1000 if is_known else None

    def _figures(self, groups: Any, rows: Any) -> dict[str, Any]:
        sums = {name: each[:, groups].sum(axis=1).tolist() for name, each in self._sums.items()}
        mean = {name: total / weight for name, (total, weight) in sums.items() if weight}
        counted, fuel = (
            self.reason[rows] == Reason.NONE,
            "fuel.measured_flow" if "fuel.measured_flow" in sums else "fuel.flow",
        )
        return {
            "rows": len(counted),
            "solved": int(counted.sum()),
            "failed": int((~counted).sum()),
            "mean": mean,
            "totals": {"steam": self.tonnes("steam.flow", groups), "fuel": self.tonnes(fuel, groups)},
            "steam_per_fuel": mean["steam.flow"] / mean[fuel] if "steam.flow" in mean else None,
            "hours": float(self._seconds[rows][counted].sum()) / HOUR if self.has_hours else None,
            "left_out": left_out(self.reason[rows]),
        }

    def _uncounted(self) -> dict[str, float | None]:
        """The hours, and the steam where it was read, of the rows that are left out though the boiler may have run."""
        rows, steam = ~np.isin(self.reason, _NOT_RUNNING), self.log.series.get("steam.flow")
        made = float(steam.numbers[rows & steam.good] @ self._seconds[rows & steam.good]) / 1000 if steam else None
        return {"hours": float(self._seconds[rows].sum()) / HOUR, "steam": made} if self.has_hours else {}

    def _by(self) -> list[dict[str, Any]]:
        order = np.argsort(self._group, kind="stable")
        members = np.split(order, np.cumsum(np.bincount(self._group))[:-1])
        labels = (self._label(start) for start in self._starts[np.isfinite(self._starts)].tolist())
        return [{"start": label} | self._figures([group], members[group]) for group, label in enumerate(labels)]

    def _label(self, start: float) -> str:
        text = self.log.timeline.text(start, clock=self.by == "shift")
        return (text[:7] if self.log.timeline.has_year else text[2:]) if self.by == "month" else text

    def _steadiest(self) -> list[dict[str, Any]]:
        line, length = self.log.timeline, HOUR * self.log.case.setting("test_length")
        columns, found = {name: self.kept[name] for name in self._steady}, []
        for rows, worst in steadiness.steadiest(columns, line.seconds, self.log.seconds, length):
            ends = line.text(line.seconds[rows[0]]), line.text(line.seconds[rows[-1]])
            mean = {name: float(column[rows].mean()) for name, column in self.kept.items()}
            mean = {name: value for name, value in mean.items() if np.isfinite(value)}
            found.append({"start": ends[0], "end": ends[1], "swing": 100 * worst, "steady": worst <= 1, "mean": mean})
        return found

    def summary(self) -> dict[str, Any]:
        """In the results' units, with tonnes and hours."""
        counted = self.reason == Reason.NONE
        checks = steadiness.check({name: self.kept[name][counted] for name in self._steady})
        return self._figures(slice(None), slice(None)) | {
            "uncounted": self._uncounted(),
            "steadiness": checks,
            "steady": all(line["steady"] for line in checks) if checks else None,
            "steadiest": self._steadiest(),
            **({"by": self._by()} if self.by else {}),
        }
