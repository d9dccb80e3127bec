"""Read a fan's curve as a user types it: pairs of a volume flow and a pressure rise, in a list or in a text."""

import json
import math
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from numbers import Real
from typing import Any, NamedTuple

from bagasse.cases import document
from bagasse.cases.numbers import MEASURE, unambiguous
from bagasse.errors import InputError
from bagasse.messages import N_, Level, Measure, Template
from bagasse.modelling.kinds import DRAUGHT, VOLUME_FLOW, Kind
from bagasse.modelling.quantities import Quantity
from bagasse.properties.fan_curve import FanCurve

_MOST_POINTS = 50
_LONGEST_TEXT = 5000  # characters
_LEAST_LAST_FLOW = 0.5  # m³/s; the fan of the smallest boiler moves more
_LEAST_PEAK = 100.0  # Pa; any boiler's fan gives more
# A point may lie below these ranges, down to zero. Their low ends only say which reading of "150,000" is believable.
_FLOW = Quantity("curve.flow", replace(VOLUME_FLOW, needs_unit=False), "at a point", low=_LEAST_LAST_FLOW, high=1000)
_RISE = Quantity("curve.rise", DRAUGHT, "at a point", low=20, high=3e4)

_NOT_PAIRS = Template(
    "curve-not-pairs",
    Level.INPUT,
    N_(
        "Write pairs of a volume flow and a pressure rise, as in [[40, 4200], [60, 3700], [80, 2600]]. "
        'These numbers are in m³/s and Pa. For other units, write each pair as in ["150000 m3/h", "400 mmWC"].'
    ),
)
_COUNT_OF_POINTS = Template(
    "curve-count-of-points",
    Level.INPUT,
    N_("A curve needs from 2 to {most} points, and this curve has {points}. Read about five from the maker's curve."),
)
_POINT_NOT_READ = Template(
    "curve-point-not-read",
    Level.INPUT,
    N_(
        "Point {place} cannot be read. {reason} In each pair, write the volume flow first and the pressure rise second."
    ),
)
_NOT_PLAIN_NUMBER = Template(
    "curve-number-not-plain", Level.INPUT, N_("Write a number with its unit, and with no uncertainty.")
)
_TWO_READINGS = Template(
    "curve-number-has-two-readings",
    Level.INPUT,
    N_("The mark in '{typed}' could be a decimal mark, or could separate thousands. Write no mark between thousands."),
)
_NUMBER_OUT_OF_RANGE = Template(
    "curve-number-out-of-range",
    Level.INPUT,
    N_("No boiler's fan has a value of {value}. Check its unit. A number with no unit is read in {unit}."),
)
_SOME_UNITS_MISSING = Template(
    "curve-units-missing",
    Level.INPUT,
    N_("Some points have a unit, but the number {typed} has none. Write the unit at every point."),
)
_FLOW_REPEATED = Template(
    "curve-flow-repeated",
    Level.INPUT,
    N_("Two points have the same volume flow, {flow}. Give one pressure rise for each flow, at the fan's full speed."),
)
_TOO_SMALL = Template(
    "curve-too-small",
    Level.INPUT,
    N_(
        "The curve reaches only {flow} and {rise}, which is too little for a boiler's fan. Write the unit of each "
        "number. In each pair, write the volume flow first and the pressure rise second."
    ),
)
_NEVER_FALLS = Template(
    "curve-never-falls",
    Level.INPUT,
    N_(
        "The pressure rise climbs at the curve's last point, but a fan's rise falls at high flows. "
        "Give the fan's curve and not the system's curve. Include points to the right of the peak."
    ),
)


class Number(NamedTuple):
    """One number of a curve."""

    value: float  # in the results' unit
    unit: str  # as it was typed
    text: str  # the digits and the unit, as they were typed


ReadEntry = Callable[[Quantity, object], Any]
"""A function that reads one typed value of a quantity, and returns its `Entry`."""


def read(raw: object, read_entry: ReadEntry) -> tuple[FanCurve, str]:
    """Read a curve. Return it with a text of its points in their typed units, which reads back as the same curve."""
    pairs = _pairs(raw)
    if not 2 <= len(pairs) <= _MOST_POINTS:
        raise InputError(_COUNT_OF_POINTS(most=_MOST_POINTS, points=len(pairs)))
    points = []
    for place, (flow, rise) in enumerate(pairs, start=1):
        try:
            points.append((_number(_FLOW, flow, read_entry), _number(_RISE, rise, read_entry)))
        except InputError as error:
            raise InputError(_POINT_NOT_READ(place=place, reason=error.message)) from None
    points.sort()

    flows = [flow for flow, _ in points]
    rises = [rise for _, rise in points]
    _check_units(flows)
    _check_units(rises)
    curve = FanCurve(tuple(flow.value for flow in flows), tuple(rise.value for rise in rises))
    _check_shape(curve)
    typed_pairs = [[_as_typed(flow), _as_typed(rise)] for flow, rise in points]
    return curve, json.dumps(typed_pairs, ensure_ascii=False)


def typed_pairs(text: str) -> list[list[str | float]]:
    """Return the pairs in a text from `read`. A number that has a unit is a text."""
    return list(json.loads(text))


def typed_units(text: str) -> dict[Kind, str]:
    """Return the units of the flow and of the rise in a text from `read`. Numbers with no unit add nothing."""
    units: dict[Kind, str] = {}
    for pair in typed_pairs(text):
        for kind, typed in zip((VOLUME_FLOW, DRAUGHT), pair, strict=True):
            match = MEASURE.fullmatch(str(typed))
            if match and match[2]:
                units.setdefault(kind, match[2])
    return units


def _pairs(raw: Any) -> list[Any]:
    """Return the pairs of a list, an array or a text. Refuse anything that is not pairs."""
    if isinstance(raw, str):
        raw = _list_in(raw)
    if hasattr(raw, "tolist"):
        raw = raw.tolist()
    if not isinstance(raw, list | tuple):
        raise InputError(_NOT_PAIRS())
    if not all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in raw):
        raise InputError(_NOT_PAIRS())
    return list(raw)


def _list_in(text: str) -> object:
    """Read a text as a case file's value. Round brackets serve too, and the outer brackets may be left out."""
    text = text.strip()
    if len(text) > _LONGEST_TEXT:
        raise InputError(_NOT_PAIRS())
    text = text.replace("(", "[").replace(")", "]")
    parsed = document.read(f"curve = [{text}]")
    if parsed.faults or len(parsed.statements) != 1:
        raise InputError(_NOT_PAIRS())
    items = parsed.statements[0].value
    is_one_list = len(items) == 1 and isinstance(items[0], list)
    if is_one_list and all(isinstance(item, list) for item in items[0]):  # the text had its own outer brackets
        return items[0]
    return items


def _number(quantity: Quantity, raw: object, read_entry: ReadEntry) -> Number:
    """Read a flow or a rise. Refuse a number that no fan has, or that could be read in two ways."""
    entry = read_entry(quantity, raw)
    if not isinstance(entry.value, Real) or entry.uncertainty:
        raise InputError(_NOT_PLAIN_NUMBER())
    value = float(entry.value)
    if not 0 <= value <= quantity.high:
        unit = quantity.kind.unit
        typed = entry.text if entry.unit else f"{entry.text} {unit}"
        raise InputError(_NUMBER_OUT_OF_RANGE(value=typed, unit=unit))
    if entry.other_number is not None:
        raise InputError(_TWO_READINGS(typed=entry.text))
    return Number(value, entry.unit, entry.text)


def _as_typed(number: Number) -> str | float:
    """Return a number for a saved case: its text if it has a unit, and else its value."""
    if number.unit:
        return number.text
    if number.value.is_integer():
        return int(number.value)
    digits = repr(number.value)
    if unambiguous(digits) != digits:
        return unambiguous(digits)
    return number.value


def _check_units(column: list[Number]) -> None:
    """Refuse a number without a unit among numbers that have units, because its writer may mean their unit."""
    if not any(number.unit for number in column):
        return
    for number in column:
        if number.value and not number.unit:
            raise InputError(_SOME_UNITS_MISSING(typed=number.text))


def _check_shape(curve: FanCurve) -> None:
    """Refuse points that cannot be those of a boiler's fan."""
    for flow, next_flow in pairwise(curve.flows):
        if math.isclose(flow, next_flow):
            raise InputError(_FLOW_REPEATED(flow=Measure(flow, VOLUME_FLOW)))
    last_flow = curve.flows[-1]
    highest_rise = max(curve.rises)
    if last_flow < _LEAST_LAST_FLOW or highest_rise < _LEAST_PEAK:
        raise InputError(_TOO_SMALL(flow=Measure(last_flow, VOLUME_FLOW), rise=Measure(highest_rise, DRAUGHT)))
    if curve.peak_flow == last_flow:  # the curve still climbs at its end
        raise InputError(_NEVER_FALLS())
