"""Flag the readings that are impossible on a running boiler, and those that are an instrument's error code."""

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.flowsheets import instruments
from bagasse.messages import N_, Level, Measure, Message, Name, Template
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity
from bagasse.readings.meaning.column import Column
from bagasse.readings.period import levels
from bagasse.readings.series import Reason, Series
from bagasse.solving.kernel import Array

_ERROR_CODES = (
    *(888.8, 8888),
    *(999, 999.9, 999.99, 9999, 9999.9, 99999, 999999),
    *(327.67, 3276.7, 3276.8, 6553.5, 32767, 32768, 65535),  # the ends of 16 bits
)
_OVERFLOW = 1e20
_NEVER_ZERO = (kinds.TEMPERATURE, kinds.MOISTURE, kinds.PRESSURE)
_HIGHEST_TRUE_PPM = 3000  # in a column that has only error codes, a smaller one may be a reading
_BULK = (0.005, 0.995)  # the quantiles between which a column's ordinary values lie
_MARGIN_OF_SPREAD = 0.5
_MARGIN_OF_SIZE = 0.1

_FAILED_SENSOR = Template(
    "reading-of-failed-sensor",
    Level.INPUT,
    N_("The {name} is {value:6}, which is a number that a failed sensor shows."),
)
_ABOVE_LIMIT = Template(
    "reading-above-limit",
    Level.INPUT,
    N_("The {name} is {value:6}, which is above its limit of {limit}."),
)
_BELOW_LIMIT = Template(
    "reading-below-limit",
    Level.INPUT,
    N_("The {name} is {value:6}, which is below its limit of {limit}."),
)


def ends(case: Definition, quantity: Quantity) -> tuple[float, float]:
    """Return the range of a reading. Each end is the case's, from `[log.limits]`, or else the instrument's."""
    low, high = instruments.plausible(quantity)
    own_low, own_high = case.log_limits.get(quantity.name, (-np.inf, np.inf))
    if np.isfinite(own_low):
        low = own_low
    if np.isfinite(own_high):
        high = own_high
    return low, high


def screen(case: Definition, column: Column, series: Series) -> None:
    """Flag a column's error codes, and its readings that are out of range."""
    quantity = column.quantity

    def failed_sensor(value: float) -> Message:
        return _FAILED_SENSOR(name=Name(quantity.name), value=Measure(value, quantity.kind))

    is_error_code = _is_error_code(column, series) & series.good
    series.flag(is_error_code, Reason.SENTINEL, failed_sensor)
    if not column.is_total:  # an amount has a range only when it has become a flow
        flag_outside_range(case, quantity, series)


def flag_outside_range(case: Definition, quantity: Quantity, series: Series) -> None:
    """Flag the readings that are outside their quantity's range, or outside the case's limits."""
    low, high = ends(case, quantity)
    is_too_low = series.numbers < low
    has_own_low = np.isfinite(case.log_limits.get(quantity.name, (-np.inf, np.inf))[0])
    if instruments.is_load(quantity) and not has_own_low:
        is_too_low[:] = False  # no flow is a stopped boiler

    def outside_range(value: float) -> Message:
        name = Name(quantity.name)
        kind = quantity.kind
        if value > high:
            return _ABOVE_LIMIT(name=name, value=Measure(value, kind), limit=Measure(high, kind))
        return _BELOW_LIMIT(name=name, value=Measure(value, kind), limit=Measure(low, kind))

    series.flag(series.good & (is_too_low | (series.numbers > high)), Reason.OVER_RANGE, outside_range)


def _is_error_code(column: Column, series: Series) -> Array:
    """Tell which readings are an error code. Such a number is a true reading if the column's others are near it."""
    quantity = column.quantity
    as_typed = series.numbers
    if column.unit:
        scale, offset = column.conversion(column.unit)
        as_typed = (series.numbers - offset) / scale
    as_typed = np.round(as_typed, 6)

    looks_like_code = np.isin(np.abs(as_typed), _ERROR_CODES) | (np.abs(as_typed) > _OVERFLOW)
    is_dead = np.zeros(len(as_typed), dtype=bool)
    is_never_zero = quantity.kind in _NEVER_ZERO and quantity.name not in instruments.WEATHER
    if is_never_zero or levels.is_always_emitted(quantity):
        is_dead = as_typed == 0

    ordinary = as_typed[series.good & ~looks_like_code & ~is_dead]
    if not len(ordinary):
        if quantity.kind.substance:
            return np.asarray(is_dead | (looks_like_code & (np.abs(as_typed) > _HIGHEST_TRUE_PPM)))
        return np.zeros(len(as_typed), dtype=bool)

    low, high = np.quantile(ordinary, _BULK)
    margin = max(_MARGIN_OF_SPREAD * (high - low), _MARGIN_OF_SIZE * max(abs(low), abs(high)))
    stands_apart = (as_typed < low - margin) | (as_typed > high + margin)
    return np.asarray(is_dead | (looks_like_code & stands_apart))
