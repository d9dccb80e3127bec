"""Warn of readings at an unusual level. They are taken as real operation, so their rows still count."""

import math

import numpy as np

from bagasse.cases.other_reading import OtherReading
from bagasse.flowsheets import instruments
from bagasse.messages import N_, Level, Measure, Message, N_plural, Name, Sentences, Template
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity
from bagasse.readings.layout.stamps import in_order
from bagasse.readings.period import levels, loads
from bagasse.readings.period.levels import Scale
from bagasse.readings.period.timed_rows import TimedRows
from bagasse.solving.kernel import Array

_LEAST_RISING = 4  # readings, and
_LARGE_RISE = 2.5  # times the first, which show that a flow may be a totaliser

_UNLIKE_CASE = Template(
    "log-unlike-case",
    Level.INPUT,
    N_("The {name} is about {logged} in the log, but {stated} in the case. Check the unit of its column. {advice}"),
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
_STRETCH_COUNTED = Template(
    "stretch-counted",
    Level.INPUT,
    N_("The rows in which the {name} is about {level:3} are counted."),
)
_MAY_BE_FAULT = Template(
    "stretch-may-be-fault",
    Level.INPUT,
    N_("They may instead be a fault of the instrument, to be left out."),
)
_SAY_LIMIT = Template(
    "say-limit",
    Level.INPUT,
    N_("A limit of {name:key} under [log.limits] says which readings to count."),
)


def warn(rows: TimedRows) -> None:
    """Warn of each quantity's unusual stretches, and of a quantity that is nowhere near the case's value."""
    load_names = loads.names(rows)
    other_names = [name for name in rows.columns if name not in load_names]
    has_unusual_load = np.zeros(rows.count, dtype=bool)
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

        is_unusual = ~scale.agree(readings, usual) & (readings != usual)
        if name in load_names:  # the loads rise and fall together, so one warning serves them all
            is_unusual &= ~has_unusual_load[ordered_rows]
            has_unusual_load[ordered_rows[is_unusual]] = True
        set_by_user = levels.set_by_user(rows.case, quantity)
        if not set_by_user.below:
            _warn_of_side(rows, quantity, scale, usual, ordered_rows, is_unusual & (readings < usual))
        if not set_by_user.above:
            _warn_of_side(rows, quantity, scale, usual, ordered_rows, is_unusual & (readings > usual))


def _whole_column_warnings(
    rows: TimedRows, quantity: Quantity, scale: Scale, readings: Array, usual: float
) -> list[Message]:
    """Warn of a column that may be in another unit: one far from the case's value, or a flow that only rises."""
    name = quantity.name
    is_flow = instruments.is_load(quantity) and not rows.columns[name].is_total
    advice = []
    if is_flow and len(readings) > 1 and (np.diff(readings) > 0).all():
        advice.append(_ALWAYS_RISES(name=Name(name)))

    stated = rows.case.numbers.get(name, math.nan)
    if scale.is_far(usual, stated):
        logged = Measure(usual, quantity.kind)
        in_case = Measure(stated, quantity.kind)
        return [_UNLIKE_CASE(name=Name(name), logged=logged, stated=in_case, advice=Sentences(advice))]
    if len(readings) >= _LEAST_RISING and readings[-1] > _LARGE_RISE * readings[0]:
        return advice
    return []


def _warn_of_side(
    rows: TimedRows, quantity: Quantity, scale: Scale, usual: float, ordered_rows: Array, is_unusual: Array
) -> None:
    """Tell of the longest stretch on one side of the usual level, and count the other rows on that side."""
    if not is_unusual.any():
        return
    name = Name(quantity.name)
    numbers = rows.series[quantity.name].numbers
    stretch = ordered_rows[_longest_run(is_unusual)]
    level = float(np.median(numbers[stretch]))

    more = []
    if other_count := int(is_unusual.sum()) - len(stretch):
        more.append(_MORE_ROWS(count=other_count))

    unusual_readings = numbers[ordered_rows[is_unusual]]
    nearest = float(unusual_readings[np.abs(unusual_readings - usual).argmin()])
    limit = Measure((usual + nearest) / 2, quantity.kind)
    advice = _SET_MAXIMUM if level > usual else _SET_MINIMUM
    rows.notes.append(
        _UNUSUAL_STRETCH(
            stretch=_description(rows, stretch, name, Measure(level, quantity.kind)),
            usual=Measure(usual, quantity.kind),
            more=Sentences(more),
            advice=advice(name=name, limit=limit),
        )
    )

    setting = _setting_that_leaves_out(quantity, scale, level, usual)
    if setting:
        as_read = _STRETCH_COUNTED(name=name, level=Measure(level, quantity.kind))
        rows.other_readings.append(OtherReading(as_read, _MAY_BE_FAULT(), _SAY_LIMIT(name=name), values=setting))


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


def _setting_that_leaves_out(quantity: Quantity, scale: Scale, level: float, usual: float) -> dict[str, str]:
    """Return the setting that leaves out a stretch which is as far off as a spike. A low load is no such fault."""
    if not scale.is_far(level, usual):
        return {}
    if quantity.kind is kinds.TEMPERATURE:
        return {"log.spike": f"{instruments.SPIKE} %"}
    if instruments.is_load(quantity) and level > usual:
        return {"log.most_load": f"{instruments.MOST_LOAD} %"}
    return {}
