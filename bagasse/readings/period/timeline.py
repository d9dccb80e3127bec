"""When each row of a log was read, and how long it stands for."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.errors import InputError
from bagasse.messages import (
    N_,
    AnyOf,
    Level,
    Message,
    Template,
)
from bagasse.readings.layout import stamps
from bagasse.readings.layout.stamps import DAY, NO_YEAR
from bagasse.solving.kernel import Array

HOUR = 3600.0
PERIODS = ("shift", "day", "week", "month")
_ORIGIN = dt.datetime(1970, 1, 1)
_YEARLESS_END = (dt.datetime(NO_YEAR + 4, 1, 1) - _ORIGIN).total_seconds()

_NEEDS_TIMES = Template(
    "option-needs-times",
    Level.INPUT,
    N_("{option} needs the time of each row, but the log has no times. Add a column of dates and times."),
)
_NEEDS_DATES = Template(
    "option-needs-dates",
    Level.INPUT,
    N_("{option} needs the date of each row, but the log has only hours. Add a column of dates."),
)
_NEEDS_DATE_ORDER = Template(
    "option-needs-date-order",
    Level.INPUT,
    N_("{option} needs the log's dates, but they could be day first or month first. {advice}"),
)
_SAY_DATE_ORDER = Template(
    "say-date-order",
    Level.INPUT,
    N_('Write dates = "day-first" or dates = "month-first" under [log]. Or use --set {log.dates:key}=day-first.'),
)
_TYPED_DATE_UNCLEAR = Template(
    "typed-date-unclear",
    Level.INPUT,
    N_("The date in {option} {typed} could be day first or month first. Write the year first, as in 2025-06-01."),
)
_TYPED_NO_DATE = Template(
    "typed-no-date",
    Level.INPUT,
    N_(
        '{option} needs a date, but "{typed}" is not a date. '
        'Write it as "2025-06-01", or with a time as "2025-06-01 08:00".'
    ),
)
_UNKNOWN_PERIOD = Template(
    "period-unknown",
    Level.INPUT,
    N_("'{typed}' is not a choice of --by. Choose {periods}."),
)
_SHIFTS_NEED_HOURS = Template(
    "shifts-need-hours",
    Level.INPUT,
    N_("--by shift needs the hour of each row, but the log has only dates. Add a column of hours, or use --by day."),
)
_BOTH_ORDERS = Template(
    "dates-in-both-orders",
    Level.INPUT,
    N_(
        "Some dates in the log have the day first, and other dates have the month first. "
        "Write all the dates in the same way."
    ),
)
_ORDER_CONTRADICTED = Template(
    "date-order-contradicted",
    Level.INPUT,
    N_(
        '{log.dates:key} is "{order}", but some dates in the log cannot be read in that order. '
        "Correct {log.dates:key}, or remove it."
    ),
)
_SWAPPED_DATES = Template(
    "dates-swapped-by-spreadsheet",
    Level.INPUT,
    N_(
        "A spreadsheet has swapped day and month in some of the log's dates. "
        "The dates up to the 12th are now a month apart, and the other dates are text. "
        "Use the original file, from before it was saved in the spreadsheet."
    ),
)
_ORDER_ASSUMED = Template(
    "date-order-assumed",
    Level.INPUT,
    N_("The dates are read as day first, but they could be month first. {advice}"),
)
_DAY_FIRST = Template(
    "dates-day-first",
    Level.INFO,
    N_("The dates have the day first."),
)
_MONTH_FIRST = Template(
    "dates-month-first",
    Level.INFO,
    N_("The dates have the month first."),
)
_DAY_FIRST_BY_SEQUENCE = Template(
    "dates-day-first-by-sequence",
    Level.INFO,
    N_("The dates are read as day first, because the days then follow each other."),
)
_MONTH_FIRST_BY_SEQUENCE = Template(
    "dates-month-first-by-sequence",
    Level.INFO,
    N_("The dates are read as month first, because the days then follow each other."),
)
_DAY_FIRST_ASSUMED = Template(
    "dates-day-first-assumed",
    Level.INFO,
    N_("The dates are assumed to have the day first."),
)


@dataclass
class Timeline:
    """`seconds` count from 1970 by the plant's clock, or from the first midnight where there are no dates."""

    seconds: Array  # NaN for a row that has no time
    has_dates: bool = False
    other: Array | None = None  # the same with the month first, where the log does not show which it is
    order: str = ""  # "day" or "month", where it is known which of them the dates have first
    remark: Message | None = None  # how its dates were read
    notes: list[Message] = field(default_factory=list)
    day_start: float = 0.0  # s after midnight, where the plant's day is not the calendar's
    shift: float | None = None  # s, where the log shows its own shifts
    shift_start: float | None = None  # s after midnight, likewise

    @property
    def exists(self) -> bool:
        return bool(np.isfinite(self.seconds).any())

    @property
    def has_year(self) -> bool:
        return self.has_dates and np.nanmin(self.seconds) > _YEARLESS_END

    def text(self, seconds: float, clock: bool = True) -> str:
        """A moment, as far as the log knows it."""
        moment = _ORIGIN + dt.timedelta(seconds=round(seconds))
        day = f"{moment:%Y-%m-%d}" if self.has_year else f"{moment.day} {moment:%b}"
        if not self.has_dates:
            day = f"day {int(seconds // DAY) + 1}" * bool(np.nanmax(self.seconds) >= DAY or not clock)
        return f"{day} {moment:%H:%M}".strip() if clock else day

    def _need(self, option: str, dates: bool = False, sure: bool = True) -> None:
        """Refuse an option if the log lacks its times, or its `dates`, or an order of day and month that is `sure`."""
        if not self.exists:
            raise InputError(_NEEDS_TIMES(option=option))
        if dates and not self.has_dates:
            raise InputError(_NEEDS_DATES(option=option))
        if sure and self.other is not None:
            raise InputError(_NEEDS_DATE_ORDER(option=option, advice=_SAY_DATE_ORDER()))

    def moment(self, typed: Any, is_end: bool) -> float:
        """What --from or --to says. A date alone, as an end, takes in the whole of its day."""
        option = "--to" if is_end else "--from"
        day_first, month_first, clock = stamp = stamps.of_cell(typed)
        self._need(option, stamps.has_date(stamp), sure=stamps.has_date(stamp))
        if day_first != month_first and np.isfinite([day_first, month_first]).all():
            if self.order == "day":
                month_first = day_first
            elif self.order == "month":
                day_first = month_first
            else:
                raise InputError(_TYPED_DATE_UNCLEAR(option=option, typed=str(typed)))
        first, last = np.nanmin(self.seconds) // DAY, np.nanmax(self.seconds) // DAY
        day = np.fmax(day_first, month_first) if stamps.has_date(stamp) else first
        if not stamps.is_one(typed) or (first != last and not stamps.has_date(stamp)):
            raise InputError(_TYPED_NO_DATE(option=option, typed=str(typed)))
        if self.has_dates and self.has_year != (day * DAY > _YEARLESS_END):
            date, year = _ORIGIN + dt.timedelta(days=day), (_ORIGIN + dt.timedelta(days=first)).year
            day = (dt.datetime(year, date.month, 1) - _ORIGIN).days + date.day - 1
        return float(day * DAY + (clock if clock == clock else self.day_start + (DAY - 1e-3) * is_end))

    def starts(self, by: str, case: Definition) -> Array:
        """The start of the shift, day, week or month that each row is in."""
        if by not in PERIODS:
            raise InputError(_UNKNOWN_PERIOD(typed=str(by), periods=AnyOf(PERIODS)))
        is_long = by in ("week", "month")
        self._need(f"--by {by}", is_long, sure=is_long or (self.exists and np.ptp(_days(self.seconds)) > 0))
        days = (self.seconds - self.day_start) // DAY
        if by == "shift" and not np.nansum(self.seconds % DAY):
            raise InputError(_SHIFTS_NEED_HOURS())
        if by == "shift":
            first, length = HOUR * case.setting("shift_start"), self.shift or HOUR * case.setting("shift")
            first = first if self.shift_start is None else self.shift_start
            morning = (self.seconds - first) // DAY * DAY + first
            return np.asarray(morning + (self.seconds - morning) // length * length)
        if by == "month":
            months = np.nan_to_num(days).astype("datetime64[D]").astype("datetime64[M]")
            return np.where(np.isnan(days), np.nan, months.astype("datetime64[D]").astype(float) * DAY)
        return np.asarray(DAY * (days - (days + 3) % 7 if by == "week" else days))  # 1970 began on a Thursday


def _days(seconds: Array) -> Array:
    return np.asarray(seconds[np.isfinite(seconds)] // DAY)


def _rolled(days: Array, clocks: Array, is_dated: bool) -> Array:
    """Seconds, with a day added where the hours of one date run on past midnight."""
    seconds = np.where(np.isnan(clocks), 0.0 if is_dated else np.nan, clocks) + DAY * (days if is_dated else 0.0)
    rows = np.flatnonzero(np.isfinite(seconds) & np.isfinite(clocks))
    steps, same = (
        np.diff(clocks[rows]),
        np.diff(days[rows]) == 0 if is_dated else np.ones(max(len(rows) - 1, 0), dtype=bool),
    )
    wrapped = (steps[same] + DAY / 2) % DAY - DAY / 2
    way = -1 if (wrapped < 0).sum() > (wrapped > 0).sum() and (steps[same] < 0).sum() > (steps[same] > 0).sum() else 1
    repeats = not is_dated and len(np.unique(clocks[rows])) <= 0.67 * np.count_nonzero(steps) + 0.67
    turns = same & (way * steps < (0 if repeats else -DAY / 2))
    if not turns.any():
        return np.asarray(seconds)
    count = stamps.turns_so_far(turns, same)
    rolled = seconds.copy()
    rolled[rows] += DAY * (count if way > 0 else count.max() - count)
    is_in_order = way > 0 and (np.diff(rolled[rows]) >= 0).all()  # or else its rows are only out of order
    return np.asarray(rolled if is_in_order or not is_dated else seconds)


def _order(own: Array) -> str:
    """What a sheet's dates prove: "day", "month" or nothing."""
    day_first, month_first = np.isfinite(own[:, 0]), np.isfinite(own[:, 1])
    proofs = {"day": (day_first & ~month_first).any(), "month": (month_first & ~day_first).any()}
    if all(proofs.values()):
        raise InputError(_BOTH_ORDERS())
    return next((order for order, proved in proofs.items() if proved), "")


def _runs_on(seconds: Array) -> bool:
    """Whether a log's rows go from one date into the next as they go within a date, or its days follow for a week."""
    times = np.unique(seconds[np.isfinite(seconds)])
    steps, crossing = np.diff(times), np.diff(times // DAY)
    if (crossing == 0).any() and (steps[crossing == 1] <= 4 * np.median(steps[crossing == 0])).any():
        return True
    return bool((crossing == 1).sum() >= 6)


def _breaks(seconds: Array) -> int:
    """How often a log skips a day or more."""
    return int((np.diff(np.unique(_days(seconds))) > 1).sum())


def strays(seconds: Array) -> Array:
    """The rows, in a log of several a day, whose date is far from every other and out of order: slips of typing."""
    rows, found = np.flatnonzero(np.isfinite(seconds)), np.zeros(len(seconds), dtype=bool)
    steps = np.diff(seconds[rows])
    if len(rows) > 3 and np.median(np.abs(steps)) <= DAY / 3:
        before, after = np.concatenate([[np.nan], steps]), np.concatenate([steps, [np.nan]])
        apart = np.fmin(np.abs(before), np.abs(after))
        is_between = np.abs(before + after) <= 3 * np.median(np.abs(steps))
        lone = np.flatnonzero((apart > 300 * DAY) | (is_between & (apart > 2 * DAY)))
        found[rows[lone]] = 4 * len(lone) <= len(rows)
    return found


def _with_years(seconds: Array) -> Array:
    """Dates without a year that run from December into January."""
    rows = np.flatnonzero(seconds < _YEARLESS_END)
    seconds[rows[1:]] += 366 * DAY * np.cumsum(np.diff(seconds[rows]) < -300 * DAY)
    return seconds


def _mixed_up(found: Array, order: str) -> bool:
    """Whether a spreadsheet has read as month first the dates that it could, and left the rest as text."""
    is_sure = np.isfinite(found[:, :2]).all(axis=1)
    if not order or (found[is_sure, 0] != found[is_sure, 1]).any():
        return False
    sure, texts = (np.unique(each[np.isfinite(each)]) for each in (found[is_sure, 0], np.fmin(*found[~is_sure, :2].T)))
    dates = [_ORIGIN + dt.timedelta(days=day) for day in sure.tolist()]
    swapped = np.array([stamps.day_of(str(date.year), date.day, date.month) for date in dates])
    if not (len(sure) and len(texts)) or np.isnan(swapped).any():
        return False
    return _breaks(DAY * np.append(swapped, texts)) < _breaks(DAY * np.append(sure, texts))


def _goes_on(one: Array, other: Array) -> bool:
    """Whether a sheet has the hours of the same date that follow another's, as the next shift's sheet has."""
    if len(one) + len(other) > DAY / 60:
        return False
    own, theirs = (sheet[np.isfinite(sheet[:, 2])] for sheet in (one, other))
    both = np.concatenate([own, theirs])
    if min(len(own), len(theirs)) < 2 or np.ptp(np.nan_to_num(both[:, :2]), axis=0).any():
        return False
    steps = np.diff(both[:, 2]) % DAY
    return bool(steps.sum() <= DAY and steps[len(own) - 1] <= 2 * np.median(steps))


def _whole_days(sheets: Sequence[Array]) -> list[Array]:
    found = [sheets[0]]
    for sheet in sheets[1:]:
        if _goes_on(found[-1], sheet):
            found[-1] = np.concatenate([found[-1], sheet])
        else:
            found.append(sheet)
    return found


def _read(sheets: Sequence[Array], case: Definition) -> Timeline:
    found, told = np.concatenate(sheets), case.words.get("log.dates", "").removesuffix("-first")
    if not np.isfinite(found[:, :2]).any():
        return Timeline(_rolled(found[:, 0], found[:, 2], is_dated=False))
    own = list(map(_order, sheets))
    proved = set(own) - {""}
    if told and proved - {told}:
        raise InputError(_ORDER_CONTRADICTED(order=case.words["log.dates"]))

    def read(order: str) -> Array:
        columns = (int((mine or order) == "month") for mine in own)
        parts = (_rolled(sheet[:, column], sheet[:, 2], True) for sheet, column in zip(sheets, columns, strict=True))
        return _with_years(np.concatenate(list(parts)))

    if order := told or (next(iter(proved)) if len(proved) == 1 else ""):
        if _mixed_up(found, order):
            raise InputError(_SWAPPED_DATES())
        remark = _DAY_FIRST() if order == "day" else _MONTH_FIRST()
        return Timeline(read(order), True, order=order, remark=remark)
    both = {order: read(order) for order in ("day", "month")}
    if np.array_equal(both["day"], both["month"], equal_nan=True):
        return Timeline(both["day"], True)
    breaks = {order: _breaks(seconds) for order, seconds in both.items() if _runs_on(seconds)}
    if len(running := [order for order, count in breaks.items() if count == min(breaks.values())]) == 1:
        order = running[0]
        remark = _DAY_FIRST_BY_SEQUENCE() if order == "day" else _MONTH_FIRST_BY_SEQUENCE()
        return Timeline(both[order], True, order=order, remark=remark)
    timeline = Timeline(both["day"], True, both["month"], remark=_DAY_FIRST_ASSUMED())
    if np.ptp(_days(both["day"])) > 0:
        timeline.notes.append(_ORDER_ASSUMED(advice=_SAY_DATE_ORDER()))
    return timeline


def _day_start(found: Array, seconds: Array) -> float:
    """Where the rows of one date run on past midnight, the plant's day starts at the first hour that any date has."""
    since = np.fmin(*np.abs(seconds - DAY * found[:, :2].T))[np.isfinite(found[:, 2]) & np.isfinite(seconds)]
    since = since[since < 2 * DAY]
    return float(since.min()) if len(since) and DAY <= since.max() <= since.min() + DAY else 0.0


def of(sheets: Sequence[Array], case: Definition) -> Timeline:
    """From each sheet's stamps. Day and month are settled from all of them."""
    timeline = _read(_whole_days(sheets), case)
    if "log.day_start" in case.numbers:
        timeline.day_start = HOUR * case.numbers["log.day_start"]
    elif timeline.has_dates:
        timeline.day_start = _day_start(np.concatenate(sheets), timeline.seconds)
    return timeline


def in_order(seconds: Array, among: Array | bool = True) -> Array:
    """Those of these rows that have a time, from the earliest."""
    rows = np.flatnonzero(np.isfinite(seconds) & among)
    return np.asarray(rows[np.argsort(seconds[rows], kind="stable")])


def least_step(seconds: Array) -> float:
    return float(np.diff(np.unique(seconds[np.isfinite(seconds)])).min(initial=np.inf))


def bridged(seconds: Array, lengths: Array) -> float:
    """In a log of even steps, the seconds for which rows stand in for missing ones after them."""
    steps = np.diff(np.unique(seconds[np.isfinite(seconds)]))
    if len(steps) < 4 or np.mean(np.abs(steps - (usual := np.median(steps))) < 0.1 * usual) < 0.7:
        return 0.0
    return float((lengths[lengths > 1.5 * usual] - usual).sum())


def months(seconds: Array) -> Array | None:
    """The length of each row's month, if the rows are all of a month's first day, or all of its last."""
    rows = np.isfinite(seconds)
    if (seconds[rows] % DAY).any() or not 28 * DAY <= least_step(seconds) <= 31 * DAY:
        return None
    days = (seconds[rows] // DAY).astype(int).astype("datetime64[D]")
    first, after = ((days.astype("datetime64[M]") + step).astype("datetime64[D]") for step in (0, 1))
    if not ((days == first).all() or (days + 1 == after).all()):
        return None
    _, which, counts = np.unique(days, return_inverse=True, return_counts=True)
    found = np.full(len(seconds), np.nan)
    found[rows] = DAY * (after - first).astype(float) / counts[which]
    return found


def durations(seconds: Array, gap: float, backward: bool = False) -> Array:
    """The seconds that each row stands for: until the next, but for a gap. Rows of one time share it.

    A totaliser's rise is for the time since the row before, however long: that is `backward`.
    """
    found, rows = np.full(len(seconds), np.nan), np.isfinite(seconds)
    times, which, counts = np.unique(seconds[rows], return_inverse=True, return_counts=True)
    if len(times) < 2:
        return found
    steps = np.diff(times)
    if backward:
        lengths = np.concatenate([steps[:1], steps])
    else:
        median = float(np.quantile(steps, 0.5, method="lower"))
        before, after = np.concatenate([[median], steps[:-1]]), np.concatenate([steps[1:], [median]])
        usual = np.maximum(np.minimum(np.maximum(before, after), DAY / gap), median)
        steps = np.where((steps > HOUR) & (steps > gap * usual - 1), np.minimum(before, usual), steps)
        lengths = np.concatenate([steps, steps[-1:]])
    found[rows] = (lengths / counts)[which]
    return found
