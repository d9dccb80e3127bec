"""Each row of a log beside a baseline boiler at the same load, fuel and weather.

The baseline is solved as it is fired, and again with the row's air. So the hotter stack that more air brings is laid
to the air. A third time it takes the row's firing and temperatures, for the clean surfaces that would give those.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from bagasse.cases.case import case_of, definition_of
from bagasse.cases.definition import Definition
from bagasse.cases.values import FREE, Entry
from bagasse.engine.batch import Batch, RowBlock
from bagasse.errors import InputError
from bagasse.flowsheets import accounts, logged, outline
from bagasse.flowsheets.costs import OIL_HEATING_VALUE
from bagasse.modelling.kinds import FLOW, PERCENT
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings.log import Log
from bagasse.readings.period import Period
from bagasse.readings.screening import Rows
from bagasse.solving.kernel import Array
from bagasse.studies import fouling
from bagasse.studies.log_inputs import settled_sizes, unpriced, without
from bagasse.studies.size import size

CAUSES = ("stack_temperature", "excess_air", "co", "unburnt", "other")
_EXPECTED = ("efficiency.lhv", "stack.temperature", "stack.excess_air")
_BETTER = 115.0  # % of the baseline, which a surface hardly is
_PRICES = ("log.fuel_price", "optimize.fuel_price", "optimize.oil_price")
_LINES = ("credit.lhv", *(f"loss.lhv.{line}" for line in accounts.LOSSES["lhv"]))


def rated(baseline: Definition) -> tuple[Definition, list[str]]:
    """A baseline given by its surfaces, with any warning of how it became so."""
    baseline = unpriced(baseline)
    if baseline.layout.is_test:
        return baseline, [f"{baseline.source} has no surfaces, so its stack temperature is the same at every load"]
    return definition_of(size(case_of(baseline), exact=True)), []


def _is_fuel_or_weather(case: Definition, name: str) -> bool:
    return name in logged.WEATHER or case.vocabulary[name].table in ("fuel", *case.layout.blend)


def _with_fuel_and_weather(baseline: Definition, case: Definition) -> Definition:
    own = {name: entry for name, entry in baseline.entries.items() if not _is_fuel_or_weather(baseline, name)}
    theirs = {
        n: e for n, e in case.entries.items() if _is_fuel_or_weather(case, n) and case.vocabulary[n].kind is not FLOW
    }
    plain = {name: replace(entry, uncertainty=0.0) for name, entry in (own | theirs).items()}
    return replace(baseline, layout=replace(baseline.layout, blend=case.layout.blend), entries=plain)


class Monitor:
    """`needs` are the results that it takes from the evaluated rows, and `quantities` the columns that it adds."""

    def __init__(self, evaluated: Batch, baseline: Definition, log: Log, solver: str) -> None:
        case, results = evaluated.case, evaluated.problem.judge.names
        if not {"steam.flow", "loss.lhv.flue_gas"} <= set(results):
            raise InputError(
                f"{case.source}: --against needs the steam and the losses; give the steam, the feedwater and the stack"
            )
        self.source, self._log, self._solver = baseline.source, log, solver
        self._prices = [(key, of.numbers[key]) for of in (log.case, baseline) for key in _PRICES if key in of.numbers]
        sized, self.notes = rated(baseline)
        self._base = base = _with_fuel_and_weather(sized, case)
        moving = [name for name in (*evaluated.varied, *case.spec.free) if name in base.entries]
        self._fed = [name for name in moving if _is_fuel_or_weather(base, name)]
        self._fed += [*logged.DUTY, *["steam.temperature"] * ("steam.temperature" in base.numbers)]
        if any(f"{part}.flow" in case.numbers for part in case.layout.blend):
            self._fed += [f"{part}.share" for part in case.layout.blend[1:]]
        self.needs = [*self._fed, *logged.FIRING]
        self._as_fired = self._batch(base, self._fed, [*_EXPECTED, *_LINES])
        self._with_its_air = self._batch(base, [*self._fed, logged.FIRING[0]], _LINES)
        self._measure_surfaces()
        self.quantities = [replace(base.vocabulary[name], name=f"baseline.{name}") for name in _EXPECTED]
        self.quantities += [Quantity(f"gap.{cause}", PERCENT, "") for cause in ("total", *CAUSES)]
        self.quantities += [Quantity(f"extra_fuel.{cause}", FLOW, "") for cause in ("total", *CAUSES)]
        self.quantities += [Quantity(f"cleanliness.{surface.table}", PERCENT, "") for surface in self._readings]
        self._failed, self._first_failure, self._rows, self._better = 0, "", 0, Counter[str]()

    def _batch(self, case: Definition, names: list[str], outputs: Any) -> Batch:
        batch = Batch(case, [case.vocabulary[name] for name in names], self._solver)
        batch.choose(name for name in outputs if name in batch.problem.judge.names)
        return batch

    def _measure_surfaces(self) -> None:
        """Take one reading for each surface that has any, and note the unread ones before it."""
        known, base = self._base.vocabulary, self._base
        settled = {} if base.layout.is_test else settled_sizes(self._as_fired.case)
        self._readings: dict[outline.Surface, tuple[str, str]] = {}  # its name, and its column of the log
        self._includes: dict[str, list[str]] = {}
        inlets, unread = logged.inlets(base.layout), list[str]()
        read = {inlets.get(column, column): column for column in self._log.series}
        for surface in (surface for surface in outline.surfaces(base.layout) if surface.is_sized(base.numbers)):
            fitting = [
                n
                for n in read
                if n in known
                and (known[n].group == surface.group or settled.get(known[n].group) in (surface.size, surface.extent))
            ]
            if fitting:
                name = min(fitting, key=lambda name: Role.COLD_OUT in known[name].role)
                self._readings[surface], self._includes[surface.table], unread = (name, read[name]), unread, []
            else:
                unread.append(surface.table)
        if self._readings:
            drawn = [surface.cleanliness for surface in self._readings if surface.extent in base.numbers]
            freed = replace(base, entries={**base.entries, **dict.fromkeys(drawn, Entry(FREE))})
            self._found = {s.table: s.cleanliness if s.cleanliness in drawn else s.size for s in self._readings}
            names = list(dict.fromkeys([*self.needs, *(name for name, _ in self._readings.values())]))
            self._needed = self._batch(
                without(freed, set(self._found.values()) - {*drawn}), names, self._found.values()
            )

    def _gap(self, row: RowBlock, expected: RowBlock, with_its_air: RowBlock) -> dict[str, Array]:
        """Each cause from its own lines of the three accounts.

        The blowdown takes a fixed share of the useful heat, so that share of any other loss comes out of it.
        """

        def more(line: str, one: RowBlock, other: RowBlock) -> Array:
            return np.asarray(one.get(line, 0.0) - other.get(line, 0.0))

        gas, credit, blowdown = "loss.lhv.flue_gas", "credit.lhv", "loss.lhv.blowdown"
        share = expected[blowdown] / expected["efficiency.lhv"]
        rest = [line for line in _LINES if line not in (gas, credit, blowdown, "loss.lhv.co", "loss.lhv.unburnt")]
        other = row[blowdown] - share * row["efficiency.lhv"] - more(credit, row, with_its_air)
        losses = {
            "stack_temperature": more(gas, row, with_its_air),
            "excess_air": more(gas, with_its_air, expected) - more(credit, with_its_air, expected),
            "co": more("loss.lhv.co", row, expected),
            "unburnt": more("loss.lhv.unburnt", row, expected),
            "other": other + sum(more(line, row, expected) for line in rest),
        }
        return {"total": more("efficiency.lhv", expected, row)} | {
            key: loss / (1 + share) for key, loss in losses.items()
        }

    def add(self, block: RowBlock, first: int) -> RowBlock:
        """The columns for these evaluated rows, which begin at that one of the log."""
        found = {quantity.name: np.full(len(block["status"]), np.nan) for quantity in self.quantities}
        if not len(rows := np.flatnonzero(block["status"] == "solved")):
            return found
        row = {name: column[rows] for name, column in block.items() if isinstance(column, np.ndarray)}
        expected = self._as_fired.solve(Rows({name: row[name] for name in self._fed}))
        with_its_air = self._with_its_air.solve(Rows({name: row[name] for name in self._with_its_air.varied}))
        is_solved = (expected["status"] == "solved") & (with_its_air["status"] == "solved")
        self._failed += int((~is_solved).sum())
        self._first_failure = self._first_failure or next(
            filter(None, (*expected["reason"], *with_its_air["reason"])), ""
        )
        for name in _EXPECTED:
            found[f"baseline.{name}"][rows] = expected[name]
        fuel = row.get("fuel.flow_by_losses", row["fuel.flow"])
        for cause, points in self._gap(row, expected, with_its_air).items():
            found[f"gap.{cause}"][rows] = np.where(is_solved, points, np.nan)
            found[f"extra_fuel.{cause}"][rows] = found[f"gap.{cause}"][rows] * fuel / expected["efficiency.lhv"]
        if self._readings:
            series = {name: self._log.series[column].take(first + rows) for name, column in self._readings.values()}
            read = {name: np.where(each.good, each.numbers, np.nan) for name, each in series.items()}
            needed = self._needed.solve(Rows({name: row[name] for name in self.needs} | read))
            for table, name in self._found.items():  # the size that would do, or the cleanliness of drawn tubes
                found[f"cleanliness.{table}"][rows] = 100 * needed[name] / self._base.numbers.get(name, 100.0)
                self._better[table] += int((found[f"cleanliness.{table}"] > _BETTER).sum())
            self._rows += len(rows)
        return found

    def warnings(self) -> list[str]:
        failure = f"the baseline has no solution at {self._failed:,} rows, which are left out of the gap. The first: "
        better = [table for table, count in self._better.items() if 2 * count > self._rows]
        odd = (
            f"cleanliness.{table} is mostly over {_BETTER:g} %; check the baseline, the reading, and for leaking air"
            for table in better
        )
        return [*self.notes, *odd, *[failure + self._first_failure] * bool(self._failed)]

    def _price(self, mean: Mapping[str, float]) -> float | None:
        if not self._prices or "fuel.lhv" not in mean:
            return None
        key, price = self._prices[0]
        return price * mean["fuel.lhv"] / OIL_HEATING_VALUE if key == "optimize.oil_price" else price

    def summary(self, period: Period, mean: Mapping[str, float]) -> dict[str, Any]:
        """What the period lost, by cause, and how clean each surface has been."""
        price, gap = self._price(mean), {}
        for cause in ("total", *CAUSES) if "gap.total" in mean else ():
            fuel = period.tonnes(f"extra_fuel.{cause}")
            money = None if fuel is None or price is None else fuel * price
            gap[cause] = {"points": mean[f"gap.{cause}"], "fuel": fuel, "money": money}
        surfaces = (
            {"name": table, "includes": includes}
            | fouling.course(period.kept[f"cleanliness.{table}"], self._log.timeline)
            for table, includes in self._includes.items()
            if np.isfinite(period.kept[f"cleanliness.{table}"]).any()
        )
        return {"baseline": self.source, "fuel_price": price, "gap": gap, "surfaces": list(surfaces)}
