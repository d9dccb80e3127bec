"""A plant's log: a table with its times, its slower readings carried to every row, and its faults flagged."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from bagasse.cases import catalogue
from bagasse.cases.definition import Definition
from bagasse.errors import InputError, blaming
from bagasse.flowsheets import instruments
from bagasse.messages import (
    N_,
    Level,
    Measure,
    Message,
    N_plural,
    Name,
    Sentences,
    Template,
)
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings.layout import shifts
from bagasse.readings.meaning import twins
from bagasse.readings.meaning.parts import Part
from bagasse.readings.period import amounts, extra_columns, plausibility, sampling, timeline
from bagasse.readings.period.timeline import HOUR
from bagasse.readings.reader import Reader, files_of
from bagasse.readings.series import Reason, Series
from bagasse.solving.kernel import Array

_A_DAY = re.compile(r"(?:/ ?|tp)(?:d|day|d[ií]a)$", re.IGNORECASE)
_SLOWER = 1.5  # times the rows' step: a sensor that is read less often than this is held

_STRAY_DATES = Template(
    "stray-dates",
    Level.INPUT,
    N_plural(
        "A row is left out, because its date, {first}, is far from the dates around it. "
        "Check that date for a typing mistake.",
        "{count} rows are left out, because their dates are far from the dates around them. "
        "The first of these dates is {first}. Check them for typing mistakes.",
    ),
)
_STRAY_DATE = Template(
    "row-date-stray",
    Level.INPUT,
    N_("The row's date is far from the dates around it. It may be a typing mistake."),
)
_NO_TIME = Template(
    "row-without-time",
    Level.INPUT,
    N_("The row has no time, but the other rows have times."),
)
_CANNOT_JOIN = Template(
    "sheet-cannot-be-joined",
    Level.INPUT,
    N_(
        "The columns in {sheet} differ from those of the main log, and there are no times to join the rows by. "
        "Add a column of times to both. Or choose one sheet with --sheet."
    ),
)
_SUM_OF_ROWS = Template(
    "row-is-sum",
    Level.INPUT,
    N_("The {name} is the sum of the rows above, so this is taken as a row of totals."),
)
_AMOUNTS_NEED_TIMES = Template(
    "amounts-need-times",
    Level.INPUT,
    N_(
        "The column '{header}' holds an amount for each row, but the hours of a row are not known. "
        "Add a column of times. Or give the hours of one row as {log.interval:key}."
    ),
)
_AMOUNT_OF_DAY = Template(
    "amount-shared-over-day",
    Level.INPUT,
    N_(
        "The {name} is an amount for each day, which is shared among the rows of that day. "
        "So use the direct method's results only for whole days."
    ),
)
_AMOUNT_OF_SHIFT = Template(
    "amount-shared-over-shift",
    Level.INPUT,
    N_(
        "The {name} is an amount for each shift, which is shared among the rows of that shift. "
        "So use the direct method's results only for whole shifts."
    ),
)
_NOT_A_TOTALISER = Template(
    "amounts-not-understood",
    Level.INPUT,
    N_(
        "The column '{header}' does not keep rising, so it is not a totaliser. "
        "It does not hold an amount for each row, shift or day either. Give it as a flow, in a unit such as t/h."
    ),
)
_NO_SAMPLES = Template(
    "column-without-samples",
    Level.INPUT,
    N_(
        "The column of the {name} holds no sample, so the value in the case is used. "
        "Fill in the column, or check the value in the case."
    ),
)
_TOTALISER_NEEDS_TIMES = Template(
    "totaliser-needs-times",
    Level.INPUT,
    N_(
        "The column '{header}' is a totaliser, but the log has no times. Add a column of times. "
        "Or give the hours of one row as {log.interval:key}."
    ),
)
_COLUMN_MISSING = Template(
    "column-missing-from-sheets",
    Level.INPUT,
    N_plural(
        "A sheet has no column for the {name}. The value in the case is used for its {count} row. "
        "Add the column, or check the value in the case.",
        "Some sheets have no column for the {name}. The value in the case is used for their {count} rows. "
        "Add the column, or check the value in the case.",
    ),
)
_TOTALISER_STOOD = Template(
    "row-totaliser-stood",
    Level.INPUT,
    N_("The totaliser hardly rose, so the boiler is taken as stopped."),
)
_BOILER_STOOD = Template(
    "boiler-taken-as-stopped",
    Level.INPUT,
    N_(
        "The boiler is taken as stopped for {hours}. "
        "Nothing was logged in that time, and the totaliser of the {name} hardly rose. "
        "If the boiler ran, add the missing readings."
    ),
)
_NO_RUNNING_HOURS = Template(
    "row-without-running-hours",
    Level.INPUT,
    N_("The boiler ran for 0 hours in this row."),
)
_MISSING_ROWS = Template(
    "missing-rows-counted",
    Level.INPUT,
    N_(
        "The log has {hours:7} of missing rows. That time is counted with the readings of the row before it. "
        "If the boiler was stopped then, set {log.gap:key} = 1.5."
    ),
)
_REPEATED_TIMES = Template(
    "times-repeated",
    Level.INPUT,
    N_plural(
        "{count} row has the same time as another row. These rows share that time equally. "
        "Check the log for a row that was copied twice.",
        "{count} rows have the same time as another row. Such rows share that time equally. "
        "Check the log for rows that were copied twice.",
    ),
)
_EMPTY_PERIOD = Template(
    "period-has-no-rows",
    Level.INPUT,
    N_("No row is between --from and --to. The log runs from {start} to {end}. Choose dates in that range."),
)
_OUTSIDE_PERIOD = Template(
    "row-outside-period",
    Level.INPUT,
    N_("The row is outside the chosen period."),
)
_FROZEN = Template(
    "reading-frozen",
    Level.INPUT,
    N_("The sensor of the {name} may be frozen. {runs} These rows are still counted. Check the sensor."),
)
_FROZEN_COLUMN = Template(
    "column-frozen",
    Level.INPUT,
    N_("The sensor '{header}' of the {name} may be frozen. {runs} These rows are still counted. Check the sensor."),
)
_LONGEST_RUN = Template(
    "frozen-longest-run",
    Level.INPUT,
    N_("It stays at {value:6} for {hours:6}, from {start} to {end}."),
)
_MORE_RUNS = Template(
    "frozen-more-runs",
    Level.INPUT,
    N_plural("It stays at one value {count} more time.", "It stays at one value {count} more times."),
)


class Log(Reader):
    """`seconds` is how long each row stands for: NaN throughout, where that is not known."""

    is_log = True

    def __init__(
        self,
        case: Definition,
        source: Any,
        sheets: Collection[str] = (),
        window: tuple[Any, Any] = (None, None),
        baseline: Definition | None = None,
    ) -> None:
        super().__init__(case, list(map(catalogue.log_or_path, files_of(source))), sheets, baseline)
        self.beside = [part for part in self.sources.parts if all(part is not own for own in self.parts)]
        self.held: dict[str, tuple[int, float]] = {}  # how many rows took an earlier value, and the most hours
        with blaming(self.parts[0].sheet.file):
            every = timeline.of([part.stamps for part in (*self.parts, *self.beside)], case)
            self._taken, self.timeline = every.seconds, every
            every.seconds = every.seconds[: self.count]
            every.other = None if every.other is None else every.other[: self.count]
            if not every.exists:  # the rows' order stands for their times
                self._taken = np.arange(self.count) * (HOUR * case.setting("interval") or 1e-3)
            self._find_shifts()
            self.notes += every.notes
            self._flag_rows()
            extra_columns.check_one_boiler(self.others, self.faults.good)
            in_tonnes = self._find_amounts()
            self.seconds = self._durations()
            is_logged = np.any([np.isfinite(series.numbers) for series in self.series.values()], axis=0)
            for name in (name for name in self.series if name not in in_tonnes):
                self._carry(name)
            for name in sorted(in_tonnes, key=lambda name: ("", "shift", "day").index(self._whose(name))):
                self._spread(name)
            self._leave_out_stops(is_logged)
            self._keep_to_running_hours()
            self._screen_loads()
            self._cut(*window)
        self.notes += [*self._repeated(), *self._frozen(), *self._wild()]
        self.stamps = tuple(dict.fromkeys(label for part in self.parts for label in part.times))
        self._add_whereabouts()

    def _screen_parts(self) -> None:
        for part in self.sources.parts:
            running = plausibility.running(self.case, part.columns, part.column_series)
            for column, series in zip(part.columns, part.column_series, strict=True):
                part.notes += plausibility.screen(self.case, column, series, running)
            part.series = twins.combined(part.columns, part.column_series, part.notes)

    def _stacked(self) -> list[Part]:
        """A sheet that has none of the main one's names, or only a laboratory's, is joined to it by time."""
        parts, layout = self.sources.parts, self.case.layout

        def metered(part: Part) -> set[str]:
            return {c.quantity.name for c in part.columns if not instruments.is_sampled(layout, c.quantity)}

        def rows_alike(part: Part) -> tuple[bool, int]:
            return bool(metered(part)), sum(other.count for other in parts if metered(other) & metered(part))

        main = metered(max(parts, key=rows_alike))
        return [part for part in parts if not main or metered(part) & main]

    def _find_shifts(self) -> None:
        """The log's own, where the case does not set them."""
        own: tuple[float, float] | None
        if all(part.has_shifts for part in self.parts):
            hours = np.concatenate([part.stamps[:, 2] for part in self.parts])
            own = float(np.nanmin(hours)), min(timeline.least_step(hours), timeline.DAY)
        else:
            own = shifts.changes(self.others, self.timeline.seconds)
        if own:
            self.timeline.shift_start = None if "log.shift_start" in self.case.numbers else own[0]
            self.timeline.shift = None if "log.shift" in self.case.numbers else own[1]

    def _flag_rows(self) -> None:
        if self.timeline.exists:
            if (stray := timeline.strays(self.timeline.seconds)).any():
                first = self.timeline.text(self.timeline.seconds[stray][0])
                self.notes.append(_STRAY_DATES(count=int(stray.sum()), first=first))
                self.faults.flag(stray, Reason.NO_TIME, _STRAY_DATE())
                for seconds in (self.timeline.seconds, *([] if self.timeline.other is None else [self.timeline.other])):
                    seconds[stray] = np.nan
            self.faults.flag(np.isnan(self.timeline.seconds), Reason.NO_TIME, _NO_TIME())
            return
        if self.beside:
            raise InputError(_CANNOT_JOIN(sheet=self.beside[0].sheet.label))
        for name in (
            name for name, q in self.quantities.items() if Role.LOAD in q.role and not self.columns[name].is_total
        ):
            totals = plausibility.unlabelled_totals(self.series[name])
            self.faults.flag(totals, Reason.TOTALS, _SUM_OF_ROWS(name=Name(name)))

    def _samples(self, name: str) -> tuple[Series, Array]:
        """All the readings of a name that have a time, on any sheet, and those times."""
        every = Series.joined([self.series[name], *(self._joined(name, [part]) for part in self.beside)])
        is_row = np.concatenate([self.faults.good, *(part.faults.good for part in self.beside)])
        rows = np.flatnonzero((every.reason != Reason.BLANK) & is_row & np.isfinite(self._taken))
        taken = self._taken[rows]
        is_by_date = len(rows) and rows[0] >= self.count and not (taken % timeline.DAY).any()
        return every.take(rows), taken + self.timeline.day_start * is_by_date

    def _find_amounts(self) -> list[str]:
        """The flows that are given as what each row, or each day or shift of several rows, made."""
        known, found = self.case.vocabulary, []
        loads = {name: number for name, number in self.case.numbers.items() if Role.LOAD in known[name].role}
        for name, column in self.columns.items():
            if column.is_total:
                usual = loads.get(name) or next(iter(loads.values()), 0.0) / 2
                found += [name] * amounts.are_amounts(*self._samples(name), usual)
            elif Role.LOAD in column.quantity.role and _A_DAY.search(column.unit):
                found += [name] * (self._whose(name) == "day")
        for column in (c for part in self.sources.parts for c in part.columns if c.quantity.name in found):
            column.is_own = True
        return found

    def _whose(self, name: str) -> str:
        """Whether a name is given for each "day" or "shift" of several rows."""
        rows, own = (sampling.usual_step(each) for each in (self.timeline.seconds, self._samples(name)[1]))
        if rows < 0.9 * timeline.DAY <= own:
            return "day"
        return "shift" * (own in (6 * HOUR, 8 * HOUR, 12 * HOUR) and 2 * rows <= own)

    def _spread(self, name: str) -> None:
        """From amounts to flows. A day's, or a shift's, is shared among its rows as the steam is."""
        column, (made, taken) = self.columns[name], self._samples(name)
        if np.isnan(self.seconds).all():
            raise InputError(_AMOUNTS_NEED_TIMES(header=column.header))
        if what := self._whose(name):
            leads = (self.series[n] for n, q in self.quantities.items() if Role.LOAD in q.role and n != name)
            lead, times = next(leads, Series.of(np.ones(self.count))), self.timeline.seconds
            made.numbers[:] *= 1.0 if column.is_total else timeline.DAY
            is_named = any(part.has_shifts and name in part.series for part in self.beside)
            spans = amounts.days(taken, times) if what == "day" else amounts.shifts(taken, times, is_named)
            weights = np.where(lead.good, lead.numbers, np.nan)
            self.series[name] = amounts.shared(name, made, spans, times, self.seconds, weights)
            if what == "day":
                self.notes.append(_AMOUNT_OF_DAY(name=Name(name)))
            else:
                self.notes.append(_AMOUNT_OF_SHIFT(name=Name(name)))
        elif 2 * np.count_nonzero(self.series[name].reason != Reason.BLANK) > self.count:
            self.series[name].numbers[:] /= self.seconds
        else:
            raise InputError(_NOT_A_TOTALISER(header=column.header))

    def _carry(self, name: str) -> None:
        """Difference a totaliser, and hold what is read less often than the rows."""
        series, column = self.series[name], self.columns[name]
        is_sampled = instruments.is_sampled(self.case.layout, column.quantity)
        for each in (series, *(part.series[name] for part in self.beside if name in part.series)) if is_sampled else ():
            sampling.blank_the_untaken(each)
        samples, taken = self._samples(name)
        if is_sampled and not len(taken) and name in self.case.numbers:
            self.series[name] = Series.of(np.full(self.count, self.case.numbers[name]))
            self.notes.append(_NO_SAMPLES(name=Name(name)))
            return
        step, times = self.case.setting("interval"), self._taken[: self.count]
        if column.is_total:
            if not (self.timeline.exists or step):
                raise InputError(_TOTALISER_NEEDS_TIMES(header=column.header))
            self.series[name] = amounts.differenced(name, samples, taken, times)
            return
        limit, own = HOUR * self.case.setting("hold"), sampling.usual_step(taken)
        if not is_sampled:
            is_apart = all(part.is_long or name not in part.series for part in self.parts)
            is_slower = len(taken) > 2 and own > _SLOWER * sampling.usual_step(times) and self.timeline.exists
            limit = (
                min(limit, (self.case.setting("gap") if is_apart else _SLOWER) * own) if is_apart or is_slower else -1.0
            )
        elif self.timeline.has_dates and not np.nansum(times % timeline.DAY):
            taken = taken // timeline.DAY * timeline.DAY  # a day's row takes all of that day's samples
        if limit >= 0 and (count := sampling.hold(name, series, times, samples, taken, limit)):
            self.held[name] = count, limit / HOUR if self.timeline.exists or step else np.inf
        self._fall_back(name)

    def _fall_back(self, name: str) -> None:
        """A sheet without a column that others have takes the case's value."""
        lacks = np.concatenate([np.full(part.count, name not in part.series) for part in self.parts])
        rows = np.flatnonzero(lacks & (self.series[name].reason == Reason.BLANK))
        if len(rows) and not lacks.all() and name in self.case.numbers:
            self.series[name].put(rows, Series.of(np.full(len(rows), self.case.numbers[name])))
            self.notes.append(_COLUMN_MISSING(name=Name(name), count=len(rows)))

    def _leave_out_stops(self, is_logged: Array) -> None:
        """Where nothing was logged for a while and a totaliser hardly rose, the boiler stood for most of it."""
        names = [name for name, column in self.columns.items() if column.is_total and not column.is_own]
        if not names or not self.timeline.exists:
            return
        lead = max(names, key=lambda name: Role.LASTING in self.columns[name].quantity.role)
        stood, is_stopped = 0.0, np.zeros(self.count, dtype=bool)
        for rows, span, ran in amounts.stops(self.series[lead], self.timeline.seconds, is_logged):
            is_stopped[rows[:-1]] = True
            self.seconds[rows[-1]], stood = ran, stood + span - ran
            for name in names:
                self.series[name].numbers[rows[-1]] *= span / ran
                self.series[name].numbers[rows[:-1]] = 0.0  # the last row has the whole rise
        self.faults.flag(is_stopped, Reason.BANKED, _TOTALISER_STOOD())
        if stood:
            self.notes.append(_BOILER_STOOD(hours=Measure(stood / HOUR, kinds.HOURS), name=Name(lead)))

    def _keep_to_running_hours(self) -> None:
        """Tonnes, and tonnes a day, were made in the hours that the boiler ran."""
        whole = self.seconds
        self.seconds, note = extra_columns.running(self.others, whole)
        if note:
            self.notes.append(note)
            for name, column in self.columns.items():
                if column.is_total or _A_DAY.search(column.unit):
                    self.series[name].numbers[:] *= whole / np.where(self.seconds > 0, self.seconds, whole)
        self.faults.flag(self.seconds == 0, Reason.BANKED, _NO_RUNNING_HOURS())

    def _wild(self) -> Iterator[Message]:
        for name, series in self.series.items():
            yield from plausibility.lone_readings(self.columns[name].quantity, series, self.faults.good)

    def _screen_loads(self) -> None:
        loads = [quantity for quantity in self.quantities.values() if Role.LOAD in quantity.role]
        for place, quantity in enumerate(sorted(loads, key=lambda quantity: Role.LASTING not in quantity.role)):
            series = self.series[quantity.name]
            self.notes += plausibility.screen_load(self.case, quantity, series, self.faults.good, leads=not place)
            banked = np.flatnonzero((series.reason == Reason.BANKED) & self.faults.good)
            self.faults.put(banked, series.take(banked))

    def _durations(self) -> Array:
        backward = any(column.is_total and not column.is_own for column in self.columns.values())
        gap = self.case.setting("gap")
        is_row = self.faults.reason != Reason.TOTALS

        def of(seconds: Array) -> Array:
            own = np.where(is_row, seconds, np.nan)
            if not backward and (months := timeline.months(own)) is not None:
                return months
            found, least = timeline.durations(own, gap, backward), timeline.least_step(own)
            is_named = least == timeline.DAY or all(part.has_shifts for part in self.parts)
            return np.minimum(found, least) if is_named and not backward else found  # a day's row is for one day

        found, other = of(self.timeline.seconds), self.timeline.other
        if other is not None and not np.allclose(found, of(other), equal_nan=True):
            found[:] = np.nan  # the tonnes would rest on a guess
        if np.isnan(found).all() and (step := self.case.setting("interval")):
            found[:] = HOUR * step
        if not backward and (extra := timeline.bridged(self.timeline.seconds[is_row], found)) > 0.01 * np.nansum(found):
            self.notes.append(_MISSING_ROWS(hours=Measure(round(extra / HOUR, 1), kinds.HOURS)))
        return found

    def _repeated(self) -> Iterator[Message]:
        times = self.timeline.seconds[(self.faults.reason != Reason.TOTALS) & np.isfinite(self.timeline.seconds)]
        if (times % timeline.DAY).any() and (repeated := len(times) - len(np.unique(times))):
            yield _REPEATED_TIMES(count=repeated)

    def _cut(self, start: Any, end: Any) -> None:
        first = -np.inf if start is None else self.timeline.moment(start, is_end=False)
        last = np.inf if end is None else self.timeline.moment(end, is_end=True)
        outside = (self.timeline.seconds < first) | (self.timeline.seconds > last)
        if outside.any() and not (np.isfinite(self.timeline.seconds) & ~outside).any():
            log_start = self.timeline.text(np.nanmin(self.timeline.seconds))
            log_end = self.timeline.text(np.nanmax(self.timeline.seconds))
            raise InputError(_EMPTY_PERIOD(start=log_start, end=log_end))
        self.faults.flag(outside, Reason.OUTSIDE, _OUTSIDE_PERIOD())

    def _frozen(self) -> Iterator[Message]:
        """Each sensor that stands still, unless all do throughout, as typed figures would."""
        metered = {
            name: c for name, c in self.columns.items() if not instruments.is_sampled(self.case.layout, c.quantity)
        }
        if not any(len(np.unique(self.series[name].numbers[self.series[name].good])) > 1 for name in metered):
            return
        for name, column in metered.items():
            for header, series in () if column.is_total else self._sensors(name):
                runs = sampling.frozen(series, self.faults.good, self.timeline, self.case.setting("frozen"))
                if runs:
                    yield self._frozen_warning(column.quantity, header, runs)

    def _frozen_warning(self, quantity: Quantity, header: str, runs: list[tuple[float, float, float]]) -> Message:
        """Return the warning of a sensor that stood still. Each run is its first time, its last time and its value."""
        first, last, value = max(runs, key=lambda run: run[1] - run[0])
        longest = _LONGEST_RUN(
            value=Measure(value, quantity.kind),
            hours=Measure(round((last - first) / HOUR, 1), kinds.HOURS),
            start=self.timeline.text(first),
            end=self.timeline.text(last),
        )
        sentences = [longest]
        if len(runs) > 1:
            sentences.append(_MORE_RUNS(count=len(runs) - 1))
        if header.startswith(quantity.name):
            return _FROZEN(name=Name(quantity.name), runs=Sentences(sentences))
        return _FROZEN_COLUMN(header=header, name=Name(quantity.name), runs=Sentences(sentences))

    def _sensors(self, name: str) -> Iterator[tuple[str, Series]]:
        """Each column of a name by itself, as it was read."""
        headers = dict.fromkeys(c.header for part in self.parts for c in part.columns if c.quantity.name == name)
        for header in headers:
            yield (
                header,
                Series.joined(
                    [
                        {c.header: s for c, s in zip(part.columns, part.column_series, strict=True)}.get(header)
                        or Series.blank(name, part.count)
                        for part in self.parts
                    ]
                ),
            )

    def _add_whereabouts(self) -> None:
        if len({part.sheet.label for part in self.parts}) > 1:
            names = [part.sheet.name or Path(part.sheet.file).name for part in self.parts]
            self.others["source"] = np.repeat(np.array(names, dtype=object), [part.count for part in self.parts])
        if self.timeline.has_year and self.timeline.other is None:
            known = np.isfinite(self.timeline.seconds)
            self.others["when"] = np.full(self.count, "", dtype=np.dtypes.StringDType())
            self.others["when"][known] = self.timeline.seconds[known].round().astype("datetime64[s]").astype(str)
