"""Readings that no sound instrument on a running boiler gives."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.flowsheets import instruments
from bagasse.messages import (
    N_,
    Level,
    Measure,
    Message,
    N_plural,
    Name,
    Sentences,
    Span,
    Template,
)
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity, Role
from bagasse.properties.constants import ZERO_CELSIUS
from bagasse.readings.meaning.column import Column
from bagasse.readings.series import MEDIAN_TO_SIGMA, Reason, Series
from bagasse.solving.kernel import Array

SENTINELS = (
    327.67,
    888.8,
    999,
    999.9,
    999.99,
    3276.7,
    3276.8,
    6553.5,
    8888,
    9999,
    9999.9,
    32767,
    32768,
    65535,
    99999,
    999999,
)
_NEVER_ZERO = (kinds.TEMPERATURE, kinds.MOISTURE, kinds.PRESSURE)
_SLIP = 5.0  # half of what a slipped decimal mark does
_LONE = 0.35  # of the usual reading
_SIGMAS = 6 * MEDIAN_TO_SIGMA  # times the median deviation

_UNLIKE_CASE = Template(
    "log-unlike-case",
    Level.INPUT,
    N_("The {name} is about {logged} in the log, but {stated} in the case. Check the unit of its column. {advice}"),
)
_FAR_FROM_USUAL = Template(
    "reading-far-from-usual",
    Level.INPUT,
    N_("The {name} is {value:6}, which is far from the usual {usual}."),
)
_FAILED_SENSOR = Template(
    "reading-of-failed-sensor",
    Level.INPUT,
    N_("The {name} is {value:6}, which is a number that a failed sensor shows."),
)
_OUTSIDE_RANGE = Template(
    "reading-outside-range",
    Level.INPUT,
    N_("The {name} is {value:6}, which is outside its range of {limits}."),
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
_MAY_BE_FRACTIONS = Template(
    "column-may-hold-fractions",
    Level.INPUT,
    N_(
        "The highest value in the column '{header}' is read as only {highest}. "
        'If the column holds fractions, write "{header}" = "{name:key} [fraction]" under [log].'
    ),
)
_LONE_READINGS = Template(
    "lone-readings",
    Level.INPUT,
    N_plural(
        "The {name} is {value} in row {row} of the readings, far from its usual {usual}. "
        "This row is still counted. If the value is wrong, correct it, or set a limit under [log.limits].",
        "The {name} is far from its usual {usual} in {count} rows. "
        "For example, it is {value} in row {row} of the readings. These rows are still counted. "
        "If the values are wrong, correct them, or set a limit under [log.limits].",
    ),
)
_LOAD_TOO_LOW = Template(
    "load-far-below-usual",
    Level.INPUT,
    N_("The {name} is {value}, which is under {share:6} of the usual {usual}. The boiler may be stopped or banked."),
)
_LOAD_TOO_HIGH = Template(
    "load-far-above-usual",
    Level.INPUT,
    N_("The {name} is {value}, which is over {share:6} of the usual {usual}."),
)
_ALWAYS_RISES = Template(
    "flow-always-rises",
    Level.INPUT,
    N_('The {name} rises in every row. If its column is a totaliser, give its unit as tonnes: "{name:key} [t]".'),
)


def ends(case: Definition, quantity: Quantity) -> tuple[float, float]:
    """The range of a reading: the case's `[log.limits]`, or else the usual one."""
    own, usual = case.log_limits.get(quantity.name, (-np.inf, np.inf)), instruments.plausible(quantity)
    low, high = (mine if np.isfinite(mine) else other for mine, other in zip(own, usual, strict=True))
    return low, high


def likely(case: Definition, quantity: Quantity) -> tuple[float, float]:
    """The same, and for a flow that the case gives too, within twenty times of that."""
    stated = case.numbers.get(quantity.name) if Role.LOAD in quantity.role else None
    return (stated / 20, stated * 20) if stated else ends(case, quantity)


def running(case: Definition, columns: Sequence[Column], read: Sequence[Series]) -> Array:
    """The rows that a sheet's flows do not all show to be a banked boiler's. What is usual is judged by these."""
    stood = []
    for column, series in zip(columns, read, strict=True):
        name, flows = column.quantity.name, series.numbers
        if Role.LOAD in column.quantity.role and column.is_total:
            same = (np.diff(flows, prepend=np.nan) == 0) | (flows == 0)
            stood.append(same & (len(np.unique(flows)) > 2))
        elif Role.LOAD in column.quantity.role:
            usual = _usual_load(flows[flows > 0], case.numbers.get(name, 0.0)) if (flows > 0).any() else 0.0
            stood.append(flows <= case.setting("least_load") / 100 * usual)
    return np.asarray(~np.all(stood, axis=0)) if stood else np.ones(len(read[0].numbers), dtype=bool)


def _far_from_usual(quantity: Quantity, usual: float, value: float) -> Message:
    """Return the reason against a reading that is far from the usual reading."""
    kind = quantity.kind
    return _FAR_FROM_USUAL(name=Name(quantity.name), value=Measure(value, kind), usual=Measure(usual, kind))


def _outside_range(quantity: Quantity, low: float, high: float, value: float) -> Message:
    """Return the reason against a reading that is outside a range. One end of the range may be infinite."""
    name = Name(quantity.name)
    kind = quantity.kind
    if not np.isfinite(low):
        return _ABOVE_LIMIT(name=name, value=Measure(value, kind), limit=Measure(high, kind))
    if not np.isfinite(high):
        return _BELOW_LIMIT(name=name, value=Measure(value, kind), limit=Measure(low, kind))
    return _OUTSIDE_RANGE(name=name, value=Measure(value, kind), limits=Span(low, high, kind))


def _unlike_case(quantity: Quantity, usual: float, stated: float, advice: Sequence[Message] = ()) -> Message:
    """Return the warning that the log's usual reading is far from the value that the case states."""
    return _UNLIKE_CASE(
        name=Name(quantity.name),
        logged=Measure(usual, quantity.kind),
        stated=Measure(stated, quantity.kind),
        advice=Sentences(advice),
    )


def _spikes(case: Definition, quantity: Quantity, series: Series, among: Array) -> list[Message]:
    """Flag temperatures far from the rest. Where the case gives one too, the rest are those near it."""
    name = quantity.name
    share = case.setting("spike") / 100
    good, stated = series.numbers[series.good & among], case.numbers.get(name)
    near = good if stated is None else good[np.abs(good - stated) <= share * (stated + ZERO_CELSIUS)]
    if len(good) and stated is not None and not len(near):
        return [_unlike_case(quantity, float(np.median(good)), stated)]
    if len(good) > (2 if stated is None else 1):
        median = float(np.median(near))
        reach = max(share * (median + ZERO_CELSIUS), _SIGMAS * np.median(np.abs(near - median)))
        wild = series.good & (np.abs(series.numbers - median) > reach)
        series.flag(wild, Reason.OVER_RANGE, partial(_far_from_usual, quantity, median))
    return []


def _slips(case: Definition, quantity: Quantity, series: Series, among: Array) -> None:
    """Flag values that are a few times those near the case's, or a fraction of them."""
    good = series.numbers[series.good & among]
    stated = case.numbers.get(quantity.name, 0.0)
    near = good[(good > stated / 2) & (good < 2 * stated)]
    if len(near) or len(good) > 2:
        usual = float(np.median(near if len(near) else good))
        series.flag(
            series.good & ((series.numbers < usual / _SLIP) | (series.numbers > usual * _SLIP)),
            Reason.OVER_RANGE,
            partial(_far_from_usual, quantity, usual),
        )


def _sentinels(column: Column, series: Series) -> Array:
    """A value that systems write for a fault counts as one only where the column's others are nowhere near it."""
    scale, offset = column.conversion(column.unit) if column.unit else (1.0, 0.0)
    raw = np.round((series.numbers - offset) / scale, 6)
    marked = np.isin(np.abs(raw), SENTINELS) | (np.abs(raw) > 1e20)
    marked |= (raw == 0) & (column.quantity.kind in _NEVER_ZERO) & (column.quantity.name not in instruments.WEATHER)
    if not len(others := raw[series.good & ~marked]):
        return np.asarray(marked & (raw != 0) & (np.abs(raw) > 3000) & (column.quantity.kind is kinds.PPM))
    low, high = np.quantile(others, [0.005, 0.995])
    margin = max(0.5 * (high - low), 0.1 * max(abs(low), abs(high)))
    return np.asarray(marked & ((raw < low - margin) | (raw > high + margin) | (raw == 0)))


def screen(case: Definition, column: Column, series: Series, among: Array) -> list[Message]:
    """Flag a column's sentinels, and what is outside its range or far from the rest. Returns any warnings."""
    quantity, numbers, (low, high) = column.quantity, series.numbers, ends(case, column.quantity)
    name = quantity.name
    kind = quantity.kind
    marked = _sentinels(column, series) & series.good
    series.flag(marked, Reason.SENTINEL, lambda value: _FAILED_SENSOR(name=Name(name), value=Measure(value, kind)))
    if column.is_total:
        return []
    if Role.LOAD in quantity.role and name not in case.log_limits:
        low = -np.inf  # no flow is a stopped boiler
    outside = series.good & ((numbers < low) | (numbers > high))
    series.flag(outside, Reason.OVER_RANGE, partial(_outside_range, quantity, max(low, quantity.low), high))
    if quantity.kind is kinds.TEMPERATURE and name not in case.log_limits:
        return _spikes(case, quantity, series, among)
    if name in instruments.STEADY_SAMPLES and name not in case.log_limits:
        _slips(case, quantity, series, among)
    read = numbers[np.isfinite(numbers) & ~marked]
    is_percent = quantity.kind.unit == "%" and "%" in column.unit and quantity.kind is not kinds.MASS_SHARE
    if is_percent and len(read) and 0 < read.max() <= min(quantity.ambiguous_up_to, 1):
        return [_MAY_BE_FRACTIONS(header=column.header, name=Name(name), highest=Measure(read.max(), kind))]
    return []


def lone_readings(quantity: Quantity, series: Series, among: Array) -> list[Message]:
    """A warning of a few readings that may be, but are far from all the rest, as slips of typing are."""
    is_steady = quantity.name in instruments.STEADY_SAMPLES or quantity.kind is kinds.TEMPERATURE
    rows = np.flatnonzero(series.good & among)
    if not is_steady or quantity.name in instruments.WEATHER or len(rows) < 5:
        return []
    read = series.numbers[rows]
    off = np.abs(read - (usual := float(np.median(read))))
    lone = np.flatnonzero(off > max(_LONE * abs(usual), 2 * _SIGMAS * np.median(off)))
    if not 0 < len(np.unique(read[lone])) <= max(len(np.unique(read)) // 10, 1):
        return []
    worst = lone[off[lone].argmax()]
    warning = _LONE_READINGS(
        name=Name(quantity.name),
        usual=Measure(usual, quantity.kind),
        count=len(lone),
        row=int(rows[worst]) + 1,
        value=Measure(read[worst], quantity.kind),
    )
    return [warning]


def _usual_load(flows: Array, stated: float) -> float:
    """The median of the flows near the case's own; or else the flow at which half of all is made, spikes apart."""
    near = flows[(flows >= 0.2 * stated) & (flows <= 2 * stated)]
    if len(near):
        return float(np.median(near))
    if flows.max() < stated / 20:
        return stated
    ordered = np.sort(flows)[: len(flows) - (len(flows) > 2) * max(len(flows) // 20, 1)]
    return float(ordered[np.searchsorted(np.cumsum(ordered), ordered.sum() / 2)])


def screen_load(case: Definition, quantity: Quantity, series: Series, among: Array, leads: bool) -> list[Message]:
    """Flag the rows of a banked boiler, and flows far above the usual. Only the flow that `leads` can bank it."""
    name = quantity.name
    numbers = series.numbers
    flows, stated = numbers[series.good & among & (numbers > 0)], case.numbers.get(name, 0.0)
    usual = _usual_load(flows, stated) if len(flows) else stated
    least, most = (case.setting(key) for key in ("least_load", "most_load"))

    def why(template: Template, share: float, value: float) -> Message:
        return template(
            name=Name(name),
            value=Measure(value, quantity.kind),
            share=Measure(share, kinds.PERCENT),
            usual=Measure(usual, quantity.kind),
        )

    low = series.good & ((numbers < least / 100 * usual) | (numbers <= 0))
    series.flag(low, Reason.BANKED if leads else Reason.OVER_RANGE, partial(why, _LOAD_TOO_LOW, least))
    high = series.good & (numbers > most / 100 * usual) & (name not in case.log_limits)
    series.flag(high, Reason.OVER_RANGE, partial(why, _LOAD_TOO_HIGH, most))
    rises = len(flows) > 1 and bool((np.diff(flows) > 0).all())
    advice = []
    if rises:
        advice.append(_ALWAYS_RISES(name=Name(name)))
    if stated and len(flows) and not 0.2 <= usual / stated <= 5:
        return [_unlike_case(quantity, usual, stated, advice)]
    if len(flows) > 3 and flows[-1] > 2.5 * flows[0]:
        return advice
    return []


def unlabelled_totals(series: Series) -> Array:
    """In a log without times, a last row that is the sum of those above it."""
    found, flows = np.zeros(len(series.numbers), dtype=bool), series.numbers
    found[-1] = (
        len(flows) > 2
        and np.count_nonzero(flows[:-1] > 0) > 1
        and np.isclose(np.nansum(flows[:-1]), flows[-1], rtol=1e-4)
    )
    return found
