"""When each row of a log was read, and which shift, day, week or month that is in."""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.errors import InputError
from bagasse.messages import N_, AnyOf, Level, Message, Template
from bagasse.readings.layout import date_format, stamps
from bagasse.readings.layout.stamps import CLOCK, DAY, DAY_FIRST, HOUR, MONTH_FIRST, OFFSET
from bagasse.readings.layout.time_step import are_only_dates
from bagasse.readings.period import date_order, midnights, plant_clock, years
from bagasse.readings.period.plant_clock import PlantClock
from bagasse.solving.kernel import Array

PERIODS = ("shift", "day", "week", "month")

_ORIGIN = dt.datetime(1970, 1, 1)
_A_MONDAY = 4  # days since 1970
_END_OF_DAY = DAY - 1e-3  # s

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
SAY_DATE_ORDER = Template(
    "say-date-order",
    Level.INPUT,
    N_('Write dates = "day-first" or dates = "month-first" under [log]. Or use --set {log.dates:key}=day-first.'),
)
_TYPED_DATE_UNCLEAR = Template(
    "typed-date-unclear",
    Level.INPUT,
    N_(
        "The date in {option} {typed} could be day first or month first. Write the year, then the month, "
        "then the day. For example, write 2025-12-31 for 31 December."
    ),
)
_TYPED_NO_DATE = Template(
    "typed-no-date",
    Level.INPUT,
    N_(
        '{option} needs a date, but "{typed}" is not a date. '
        'Write it as "2025-06-01", or with a time as "2025-06-01 08:00".'
    ),
)
_TYPED_YEAR_UNCLEAR = Template(
    "typed-year-unclear",
    Level.INPUT,
    N_("The log has the date {typed} in more than one year. Write the year too, as in 2025-06-01."),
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
_ORDER_ASSUMED = Template(
    "date-order-assumed",
    Level.INPUT,
    N_("The dates are read as day first, but they could be month first. {advice}"),
)
_FORMAT_FITS_NOTHING = Template(
    "date-format-fits-nothing",
    Level.INPUT,
    N_(
        '{log.date_format:key} is "{written}", but no date in the log is written so. '
        "Correct {log.date_format:key}, or remove it."
    ),
)


@dataclass
class Timeline:
    """The times of a log's rows.

    `seconds` count from 1970, or from the first midnight where there are no dates. They run evenly, so
    the difference of two is a true duration. They are also what the plant's clock shows, unless the
    log's offsets from UTC show that the clock was changed. `clock` converts between the two.
    """

    seconds: Array  # NaN for a row that has no time
    has_dates: bool = False
    other: Array | None = None  # the same with the month first, where the log does not show which is first
    order: str = ""  # "day" or "month", where it is known which of them the dates have first
    remark: Message | None = None  # how its dates were read
    notes: list[Message] = field(default_factory=list)
    day_start: float = 0.0  # s after midnight, where the plant's day is not the calendar's
    shift: float | None = None  # s, where the log shows its own shifts
    shift_start: float | None = None  # s after midnight, likewise
    clock: PlantClock = field(default_factory=PlantClock)

    @property
    def exists(self) -> bool:
        return bool(np.isfinite(self.seconds).any())

    @property
    def has_year(self) -> bool:
        return self.has_dates and bool(years.has_year(np.nanmin(self.seconds) / DAY))

    @property
    def on_clock(self) -> Array:
        """The rows' times as the plant's clock showed them."""
        return self.clock.shown(self.seconds)

    @property
    def has_several_days(self) -> bool:
        first_day, last_day = self._first_and_last_day()
        return bool(first_day != last_day)

    def _first_and_last_day(self) -> Array:
        return self.clock.shown(np.array([np.nanmin(self.seconds), np.nanmax(self.seconds)])) // DAY

    def text(self, seconds: float, clock: bool = True) -> str:
        """Write a moment as far as the log knows it, with or without its time of day."""
        moment = _ORIGIN + dt.timedelta(seconds=round(float(self.clock.shown(seconds))))
        if self.has_year:
            day = f"{moment:%Y-%m-%d}"
        elif self.has_dates:
            day = f"{moment.day} {moment:%b}"
        elif np.nanmax(self.seconds) >= DAY or not clock:
            day = f"day {int(seconds // DAY) + 1}"
        else:
            day = ""
        return f"{day} {moment:%H:%M}".strip() if clock else day

    def _require_times(self, option: str) -> None:
        if not self.exists:
            raise InputError(_NEEDS_TIMES(option=option))

    def _require_order(self, option: str) -> None:
        if self.other is not None:
            raise InputError(_NEEDS_DATE_ORDER(option=option, advice=SAY_DATE_ORDER()))

    def _require_dates(self, option: str) -> None:
        if not self.has_dates:
            raise InputError(_NEEDS_DATES(option=option))
        self._require_order(option)

    def _typed_day(self, typed: Any, option: str) -> float:
        """Return the day that an option names, in the year that was typed or in none."""
        self._require_times(option)
        stamp = stamps.of_cell(typed)
        if not stamps.has_date(stamp):
            if not stamps.is_one(typed) or self.has_several_days:
                raise InputError(_TYPED_NO_DATE(option=option, typed=str(typed)))
            return float(self._first_and_last_day()[0])

        self._require_dates(option)
        day_first = stamp[DAY_FIRST]
        month_first = stamp[MONTH_FIRST]
        if math.isnan(day_first) or math.isnan(month_first) or day_first == month_first:
            return float(np.fmax(day_first, month_first))
        if not self.order:
            raise InputError(_TYPED_DATE_UNCLEAR(option=option, typed=str(typed)))
        return day_first if self.order == "day" else month_first

    def _in_own_years(self, days: Array, typed: Any) -> Array:
        """Move the days of a window's ends to the log's years, where they or the log have no year."""
        is_known = years.has_year(days)
        if not self.has_dates or (self.has_year and is_known.all()):
            return days
        places = years.places_of(days)
        if not is_known.all():  # the end is then the first such date from the start
            length = (places[-1] - places[0]) % years.YEAR
            if is_known[-1]:
                places[0] = places[-1] - length
            else:
                places[-1] = places[0] + length
        if self.has_year and is_known.any():
            return years.days_of(places)

        log_places = years.places_of(self._first_and_last_day())
        shifts = years.nearest_shifts(places, log_places)
        if len(shifts) > 1 and self.has_year and np.ptp(log_places) >= years.YEAR:
            raise InputError(_TYPED_YEAR_UNCLEAR(typed=str(typed)))
        return years.days_of(places + shifts[0])

    def _at(self, day: float, typed: Any, clock_if_none: float) -> float:
        """Return the moment on a day at the time that was typed."""
        clock = stamps.of_cell(typed)[CLOCK]
        if math.isnan(clock):
            clock = clock_if_none
        return float(self.clock.true(DAY * day + clock))

    def window(self, start: Any, end: Any) -> tuple[float, float]:
        """Return the first and the last moment that --from and --to allow. Either may be None.

        A date alone takes in the whole of its day.
        """
        typed = {option: value for option, value in (("--from", start), ("--to", end)) if value is not None}
        first = -math.inf
        last = math.inf
        if not typed:
            return first, last
        days = np.array([self._typed_day(value, option) for option, value in typed.items()])
        days = self._in_own_years(days, next(iter(typed.values())))
        if start is not None:
            first = self._at(days[0], start, self.day_start)
        if end is not None:
            last = self._at(days[-1], end, self.day_start + _END_OF_DAY)
        return first, last

    def _shift_starts(self, case: Definition) -> Array:
        """Return the start of each row's shift, by the plant's clock."""
        times = self.on_clock
        if are_only_dates(times):
            raise InputError(_SHIFTS_NEED_HOURS())
        first_start = HOUR * case.setting("shift_start") if self.shift_start is None else self.shift_start
        length = self.shift or HOUR * case.setting("shift")
        morning = (times - first_start) // DAY * DAY + first_start
        return np.asarray(morning + (times - morning) // length * length)

    def _first_days(self, by: str) -> Array:
        """Return the first day of each row's day, week or month."""
        days = (self.on_clock - self.day_start) // DAY
        if by == "week":
            first_of_a_week = _A_MONDAY if self.has_year else np.nanmin(days)  # with no year, no weekday is known
            return np.asarray(days - (days - first_of_a_week) % 7)
        if by == "month":
            own_months = np.nan_to_num(days).astype("datetime64[D]").astype("datetime64[M]")
            return np.where(np.isnan(days), np.nan, own_months.astype("datetime64[D]").astype(float))
        return np.asarray(days)

    def starts(self, by: str, case: Definition) -> Array:
        """Return the start of the shift, day, week or month that each row is in."""
        if by not in PERIODS:
            raise InputError(_UNKNOWN_PERIOD(typed=str(by), periods=AnyOf(PERIODS)))
        option = f"--by {by}"
        self._require_times(option)
        if by in ("week", "month"):
            self._require_dates(option)
        elif self.has_several_days:
            self._require_order(option)

        if by == "shift":
            return self.clock.true(self._shift_starts(case))
        return self.clock.true(DAY * self._first_days(by))


def _dated(sheets: Sequence[Array], own_count: int, case: Definition) -> Timeline:
    """Make the timeline of a log that has dates."""
    row_stamps = np.concatenate(sheets)
    offsets = row_stamps[:, OFFSET]
    choice = date_order.choose(midnights.whole_days(sheets), case)

    seconds, clock = plant_clock.true_times(choice.dates.seconds, offsets, own_count)
    timeline = Timeline(seconds, has_dates=True, order=choice.order, remark=choice.remark, clock=clock)
    since_midnight = choice.dates.seconds - DAY * choice.dates.days
    timeline.day_start = midnights.day_start(since_midnight[np.isfinite(row_stamps[:, CLOCK])])
    if choice.month_first:
        timeline.other, _ = plant_clock.true_times(choice.month_first.seconds, offsets, own_count)
        if timeline.has_several_days:
            timeline.notes.append(_ORDER_ASSUMED(advice=SAY_DATE_ORDER()))
    return timeline


def of(sheets: Sequence[Array], own_count: int, case: Definition) -> Timeline:
    """Make a log's timeline from the stamps of each of its sheets. The first `own_count` rows are its own."""
    row_stamps = np.concatenate(sheets)
    if stamps.are_dated(row_stamps).any():
        timeline = _dated(sheets, own_count, case)
    elif given_format := date_format.of_case(case):
        raise InputError(_FORMAT_FITS_NOTHING(written=given_format.written))
    else:
        timeline = Timeline(midnights.undated_seconds(row_stamps[:, CLOCK]))
    if "log.day_start" in case.numbers:
        timeline.day_start = HOUR * case.numbers["log.day_start"]
    return timeline
