"""Flag lone spikes: a reading or two that are far from both their neighbours, where the neighbours agree.

A level that lasts longer is real operation, and so is a level that the case itself gives. At each
end of the log, the case's value takes the place of the missing neighbour.
"""

import math
from collections.abc import Callable

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.flowsheets import instruments
from bagasse.messages import N_, Level, Measure, Message, Name, Template
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity
from bagasse.readings.layout.stamps import in_order
from bagasse.readings.meaning import twins
from bagasse.readings.period import levels
from bagasse.readings.period.levels import Scale
from bagasse.readings.period.timed_rows import TimedRows, sensor_in, series_in
from bagasse.readings.series import MEDIAN_TO_SIGMA, Reason, Series
from bagasse.solving.kernel import Array

_WIDTHS = (1, 2)  # readings in a spike
_SURROUNDINGS = 4  # readings on each side, of which few may be at a spike's level
_FEW = 0.35  # share of those readings
_SIGMAS = 6  # standard deviations, within which `log.spike` leaves nothing out

_LONE_SPIKE = Template(
    "reading-is-lone-spike",
    Level.INPUT,
    N_("The {name} is {value:6}, which is a lone spike. The readings next to it are far from that value."),
)
_BEYOND_SETTING = Template(
    "reading-far-from-usual",
    Level.INPUT,
    N_("The {name} is {value:6}, which is further from the usual {usual} than {log.spike:key} allows."),
)


def lone_spikes(values: Array, scale: Scale, stated: float = math.nan) -> tuple[Array, Array]:
    """Tell which of some readings, in order of time, are spikes downward and which are spikes upward.

    >>> scale = Scale(zero=0.0, unusual=1.5, far_below=1 / 3, far_above=3.0)
    >>> down, up = lone_spikes(np.array([50, 5, 51, 50, 500, 49, 50, 5, 5, 5, 50.0]), scale, stated=50.0)
    >>> np.flatnonzero(down).tolist(), np.flatnonzero(up).tolist()
    ([1], [4])
    """
    is_down = np.zeros(len(values), dtype=bool)
    is_up = np.zeros(len(values), dtype=bool)
    for width in _WIDTHS:
        if len(values) <= width:
            break
        # Only a single reading is judged at an end. Two may be the start of a new level.
        beyond_ends = stated if width == 1 else math.nan
        padded = np.concatenate([[beyond_ends], values, [beyond_ends]])
        firsts = np.arange(len(values) - width + 1)
        before = padded[firsts]
        after = padded[firsts + width + 1]

        is_spike = scale.agree(before, after)
        for offset in range(width):
            own = values[firsts + offset]
            is_spike &= scale.is_far(own, before) & scale.is_far(own, after) & ~scale.is_close(own, stated)
        firsts = firsts[is_spike]
        firsts = firsts[_is_lone(values, firsts, width, scale)]

        for offset in range(width):
            places = firsts + offset
            is_up[places] = values[places] > before[firsts]
            is_down[places] = values[places] < before[firsts]
    return is_down, is_up


def find(case: Definition, quantity: Quantity, series: Series, times: Array, among: Array) -> tuple[Array, Array]:
    """Tell which rows are spikes downward and which are spikes upward, on the sides that the case leaves open."""
    is_down = np.zeros(len(times), dtype=bool)
    is_up = np.zeros(len(times), dtype=bool)
    scale = levels.scale_of(quantity)
    if scale is None:
        return is_down, is_up

    ordered_rows = in_order(times, series.good & among)
    down, up = lone_spikes(series.numbers[ordered_rows], scale, case.numbers.get(quantity.name, math.nan))
    set_by_user = levels.set_by_user(case, quantity)
    if not set_by_user.below:
        is_down[ordered_rows] = down
    if not set_by_user.above:
        is_up[ordered_rows] = up
    return is_down, is_up


def reason_against(quantity: Quantity) -> Callable[[float], Message]:
    """Return the function that words why a spike of this quantity is left out."""
    return lambda value: _LONE_SPIKE(name=Name(quantity.name), value=Measure(value, quantity.kind))


def screen_sensors(rows: TimedRows, name: str) -> None:
    """Flag the spikes of each sensor of a name. Where a name has two sensors, the other one is then used."""
    quantity = rows.columns[name].quantity
    if levels.scale_of(quantity) is None:
        return
    among = rows.is_reading.copy()
    if not instruments.is_sampled(rows.case.layout, quantity):
        among[: rows.count] &= rows.faults.good  # a stopped boiler's readings are no neighbours

    has_changed = False
    for header, sensor in rows.sensors(name).items():
        was_good = sensor.good
        is_down, is_up = find(rows.case, quantity, sensor, rows.all_times, among)
        sensor.flag(is_down | is_up, Reason.OVER_RANGE, reason_against(quantity))
        _apply_spike_setting(rows.case, quantity, sensor, among)
        if (sensor.good != was_good).any():
            _write_to_sheets(rows, name, header, sensor)
            has_changed = True
    if has_changed:
        _combine_sensors(rows, name)


def _is_lone(values: Array, firsts: Array, width: int, scale: Scale) -> Array:
    """Tell which spikes have few like them nearby. In a log that swings between two levels, none is."""
    margin = np.full(_SURROUNDINGS, np.nan)
    padded = np.concatenate([margin, values, margin])
    offsets = np.concatenate([np.arange(-_SURROUNDINGS, 0), np.arange(width, width + _SURROUNDINGS)])
    around = padded[firsts[:, np.newaxis] + _SURROUNDINGS + offsets]
    alike_count = scale.is_close(around, values[firsts, np.newaxis]).sum(axis=1)
    return np.asarray(alike_count <= _FEW * np.isfinite(around).sum(axis=1))


def _apply_spike_setting(case: Definition, quantity: Quantity, sensor: Series, among: Array) -> None:
    """If the case gives `log.spike`, flag every temperature that is further than that from the usual temperature."""
    scale = levels.scale_of(quantity)
    applies = quantity.kind is kinds.TEMPERATURE and "log.spike" in case.numbers
    readings = sensor.numbers[sensor.good & among]
    if scale is None or not applies or quantity.name in case.log_limits or not len(readings):
        return

    usual = levels.usual_level(case, quantity, scale, readings)
    reach = case.setting("spike") / 100 * (usual - scale.zero)
    ordinary = readings[scale.agree(readings, usual)]
    if len(ordinary):
        reach = max(reach, _SIGMAS * MEDIAN_TO_SIGMA * float(np.median(np.abs(ordinary - usual))))

    def beyond_setting(value: float) -> Message:
        kind = quantity.kind
        return _BEYOND_SETTING(name=Name(quantity.name), value=Measure(value, kind), usual=Measure(usual, kind))

    sensor.flag(sensor.good & (np.abs(sensor.numbers - usual) > reach), Reason.OVER_RANGE, beyond_setting)


def _write_to_sheets(rows: TimedRows, name: str, header: str, sensor: Series) -> None:
    """Copy a sensor's flags back to the sheets that have its column."""
    first = 0
    for part in rows.all_parts:
        own = sensor_in(part, name, header)
        if own is not None:
            places = np.arange(part.count)
            own.put(places, sensor.take(first + places))
        first += part.count


def _combine_sensors(rows: TimedRows, name: str) -> None:
    """Combine the sensors of a name again, now that more of their readings are flagged."""
    for part in rows.all_parts:
        places = [place for place, column in enumerate(part.columns) if column.quantity.name == name]
        columns = [part.columns[place] for place in places]
        sensors = [part.column_series[place] for place in places]
        part.series.update(twins.combined(columns, sensors, []))
    rows.series[name] = Series.joined([series_in(part, name) for part in rows.parts])
