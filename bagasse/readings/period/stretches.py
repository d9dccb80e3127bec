"""Warn of readings at an unusual level. They are taken as real operation, so their rows still count."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bagasse.cases.decimal_marks import plain_digits
from bagasse.cases.other_reading import OtherReading
from bagasse.flowsheets import instruments
from bagasse.messages import N_, AnyOf, Level, Measure, Message, N_plural, Name, Sentences, Template
from bagasse.modelling.quantities import Quantity
from bagasse.readings.layout.stamps import in_order
from bagasse.readings.period import levels, loads
from bagasse.readings.period.levels import Scale
from bagasse.readings.period.timed_rows import TimedRows
from bagasse.solving.kernel import Array

_LEAST_RISING = 4  # readings, which can show that a flow may be a totaliser

_UNLIKE_CASE = Template(
    "log-unlike-case",
    Level.INPUT,
    N_("The {name} is about {logged} in the log, but {stated} in the case. Check the unit of its column."),
)
_ALWAYS_RISES = Template(
    "flow-always-rises",
    Level.INPUT,
    N_('The {name} rises in every row. If its column is a totaliser, give its unit as tonnes: "{name:key} [t]".'),
)
_UNUSUAL_STRETCH = Template(
    "unusual-stretch",
    Level.INPUT,
    N_("{stretch} Its usual value is {usual:3}. {more} This is counted as real operation. {advice}"),
)
_BETWEEN_TIMES = Template(
    "stretch-between-times",
    Level.INPUT,
    N_plural(
        "The {name} is {level:3} in {count} row, at {start}.",
        "The {name} is about {level:3} in {count} rows, from {start} to {end}.",
    ),
)
_BETWEEN_ROWS = Template(
    "stretch-between-rows",
    Level.INPUT,
    N_plural(
        "The {name} is {level:3} in {count} row, which is row {start} of the readings.",
        "The {name} is about {level:3} in {count} rows, from row {start} to row {end} of the readings.",
    ),
)
_MORE_ROWS = Template(
    "stretch-more-rows",
    Level.INPUT,
    N_plural("It is also unusual in {count} other row.", "It is also unusual in {count} other rows."),
)
_SET_MAXIMUM = Template(
    "set-a-maximum",
    Level.INPUT,
    N_("If the readings are wrong, leave them out: give {name:key} a max of {limit:3} under [log.limits]."),
)
_SET_MINIMUM = Template(
    "set-a-minimum",
    Level.INPUT,
    N_("If the readings are wrong, leave them out: give {name:key} a min of {limit:3} under [log.limits]."),
)
_STRETCHES_COUNTED = Template(
    "stretch-counted",
    Level.INPUT,
    N_("The rows with an unusual value of the {names} are counted."),
)
_MAY_BE_FAULT = Template(
    "stretch-may-be-fault",
    Level.INPUT,
    N_("They may instead be a fault of the instrument, to be left out."),
)
_SAY_LIMIT = Template(
    "say-limit",
    Level.INPUT,
    N_("Limits under [log.limits] say which readings to count."),
)


class _Limit(NamedTuple):
    """A line of `[log.limits]` that leaves out the unusual readings on one side of a quantity's usual level."""

    quantity: Quantity
    end: str  # "min" or "max"
    value: float


def warn(rows: TimedRows) -> Array:
    """Warn of each quantity's unusual stretches, and mark their rows. To leave them out is another reading."""
    is_warned_of = np.zeros(rows.count, dtype=bool)
    load_names = loads.names(rows)
    other_names = [name for name in rows.columns if name not in load_names]
    limits = []
    for name in [*load_names, *other_names]:
        quantity = rows.columns[name].quantity
        scale = levels.scale_of(quantity)
        series = rows.series[name]
        ordered_rows = in_order(rows.times, series.good & rows.faults.good)
        readings = series.numbers[ordered_rows]
        if scale is None or not len(readings):
            continue

        usual = levels.usual_level(rows.case, quantity, scale, readings)
        rows.notes += _whole_column_warnings(rows, quantity, scale, readings, usual)

        is_unusual = ~scale.agree(readings, usual)
        set_by_user = levels.set_by_user(rows.case, quantity)
        for is_set, is_on_side in ((set_by_user.below, readings < usual), (set_by_user.above, readings > usual)):
            is_told = is_unusual & is_on_side
            if is_told.any() and not is_set:
                limit = _limit_against(quantity, readings, is_told, usual)
                rows.notes.append(_warning(rows, limit, usual, ordered_rows, is_told))
                limits.append(limit)
                is_warned_of[ordered_rows[is_told]] = True

    # Any season has hours of low load, and they are no fault of an instrument.
    limits = [limit for limit in limits if limit.end == "max" or limit.quantity.name not in load_names]
    if limits:
        each_alone = tuple(_reading_within([limit]) for limit in limits)
        rows.other_readings.append(replace(_reading_within(limits), parts=each_alone))
    return is_warned_of


def _whole_column_warnings(
    rows: TimedRows, quantity: Quantity, scale: Scale, readings: Array, usual: float
) -> list[Message]:
    """Warn of a column that may be in another unit: one far from the case's value, or a flow that only rises."""
    name = quantity.name
    warnings = []
    stated = rows.case.numbers.get(name, math.nan)
    if scale.is_far(usual, stated):
        logged = Measure(usual, quantity.kind)
        warnings.append(_UNLIKE_CASE(name=Name(name), logged=logged, stated=Measure(stated, quantity.kind)))

    is_flow = instruments.is_load(quantity) and not rows.columns[name].is_total
    always_rises = len(readings) >= _LEAST_RISING and (np.diff(readings) > 0).all()
    # A load that is raised slowly ends near its start and near the case's load. A totaliser ends far above them.
    lowest_level = np.fmin(readings[0], stated)
    if is_flow and always_rises and not scale.agree(readings[-1], lowest_level):
        warnings.append(_ALWAYS_RISES(name=Name(name)))
    return warnings


def _limit_against(quantity: Quantity, readings: Array, is_unusual: Array, usual: float) -> _Limit:
    """Return the limit that lies halfway between some unusual readings, all on one side, and the other readings."""
    unusual = readings[is_unusual]
    if unusual[0] > usual:
        return _Limit(quantity, "max", float(unusual.min() + readings[readings < unusual.min()].max()) / 2)
    return _Limit(quantity, "min", float(unusual.max() + readings[readings > unusual.max()].min()) / 2)


def _warning(rows: TimedRows, limit: _Limit, usual: float, ordered_rows: Array, is_unusual: Array) -> Message:
    """Tell of the longest stretch beyond a limit, and count the other rows beyond it."""
    name = Name(limit.quantity.name)
    kind = limit.quantity.kind
    stretch = ordered_rows[_longest_run(is_unusual)]
    level = float(np.median(rows.series[limit.quantity.name].numbers[stretch]))

    more = []
    if other_count := int(is_unusual.sum()) - len(stretch):
        more.append(_MORE_ROWS(count=other_count))
    advice = _SET_MAXIMUM if limit.end == "max" else _SET_MINIMUM
    return _UNUSUAL_STRETCH(
        stretch=_description(rows, stretch, name, Measure(level, kind)),
        usual=Measure(usual, kind),
        more=Sentences(more),
        advice=advice(name=name, limit=Measure(limit.value, kind)),
    )


def _reading_within(limits: list[_Limit]) -> OtherReading:
    """Return the reading of the log that leaves out every row beyond these limits."""
    values = {}
    for quantity, end, value in limits:
        values[f"log.limits.{quantity.name}.{end}"] = f"{plain_digits(value)} {quantity.kind.unit}"
    names = dict.fromkeys(limit.quantity.name for limit in limits)
    as_read = _STRETCHES_COUNTED(names=AnyOf(Name(name) for name in names))
    return OtherReading(as_read, _MAY_BE_FAULT(), _SAY_LIMIT(), values=values)


def _longest_run(is_marked: Array) -> slice:
    """Return the place of the longest run of true entries."""
    edges = np.flatnonzero(np.diff(is_marked, prepend=False, append=False))
    starts = edges[::2]
    stops = edges[1::2]
    longest = (stops - starts).argmax()
    return slice(starts[longest], stops[longest])


def _description(rows: TimedRows, stretch: Array, name: Name, level: Measure) -> Message:
    """Give a stretch's level, and say when the stretch starts and ends."""
    first = int(stretch[0])
    last = int(stretch[-1])
    if not rows.timeline.exists:
        return _BETWEEN_ROWS(name=name, level=level, count=len(stretch), start=first + 1, end=last + 1)
    start = rows.timeline.text(rows.times[first])
    end = rows.timeline.text(rows.times[last])
    return _BETWEEN_TIMES(name=name, level=level, count=len(stretch), start=start, end=end)
