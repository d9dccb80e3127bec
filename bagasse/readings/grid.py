"""The points of a grid, from the values typed for each of its axes."""

import math
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from numbers import Real
from typing import Any

import numpy as np

from bagasse.cases import values
from bagasse.cases.numbers import NUMBER, number
from bagasse.cases.spelling import tidy
from bagasse.errors import InputError
from bagasse.messages import (
    N_,
    Level,
    Message,
    Name,
    Template,
)
from bagasse.modelling.quantities import Quantity
from bagasse.readings.screening import Rows
from bagasse.solving.kernel import Array

MOST_POINTS = 20_000_000
_SPAN = re.compile(rf"({NUMBER})\s*:\s*({NUMBER})\s*:\s*(\d+)(?![\d.,])\s*([^:]*)")
_LIST = re.compile(r"([\d\s.,;+-]*[\d.](?:[\d\s.,;+-]|(?<=\d)[eE](?=[+-]?\d))*)(.*)")

_TOO_MANY_POINTS = Template(
    "sweep-too-many-points",
    Level.INPUT,
    N_("The sweep has {count} points, but the limit is {limit}. Use fewer values."),
)
_UNCLEAR_LIST = Template(
    "sweep-list-unclear",
    Level.INPUT,
    N_('The list "{typed}" can be read in more than one way. Put ";" between the numbers, as in "4,5; 6,5".'),
)
_COUNT_TOO_SMALL = Template(
    "sweep-count-too-small",
    Level.INPUT,
    N_('In "start:stop:count", the count must be at least 2.'),
)
_UNKNOWN_FORM = Template(
    "sweep-form-unknown",
    Level.INPUT,
    N_('Write a range as "start:stop:count unit", or a list as "a,b,c unit".'),
)
_NOT_FINITE = Template(
    "sweep-value-not-finite",
    Level.INPUT,
    N_("A value is too large. Every value must be a finite number."),
)
_NO_VALUES = Template(
    "sweep-no-values",
    Level.INPUT,
    N_("The list is empty. Give at least one value."),
)
_WORDS_CANNOT_VARY = Template(
    "sweep-of-words",
    Level.INPUT,
    N_("The {name} cannot be varied over words. Give only numbers."),
)
_AXIS_FAULT = Template(
    "sweep-values-refused",
    Level.INPUT,
    N_("The {name} cannot be varied over these values. {fault}"),
)


def _too_many(count: int) -> None:
    if count > MOST_POINTS:
        raise InputError(_TOO_MANY_POINTS(count=count, limit=MOST_POINTS))


def _listed(text: str) -> list[float]:
    """Numbers parted by commas; or by semicolons, and then they may hold commas of their own."""
    parts = [part.strip() for part in text.split(";" if ";" in text else ",")]
    mixed = re.search(r", ", text) and re.search(r",\d", text)
    if ";" not in text and (mixed or any(re.search(r" |^0\d", part) for part in parts)):
        raise InputError(_UNCLEAR_LIST(typed=text))
    return [number(part) for part in parts]


def _typed_axis(quantity: Quantity, text: str) -> Array:
    if span := _SPAN.fullmatch(text):
        ends, count, unit = [number(span[1]), number(span[2])], int(span[3][:18]), span[4]
        _too_many(count)
        if count < 1 + (ends[0] != ends[1]):
            raise InputError(_COUNT_TOO_SMALL())
    elif ":" not in text and (listed := _LIST.fullmatch(text)):
        ends = _listed(listed[1].strip())
        count, unit = 0, listed[2]
    else:
        raise InputError(_UNKNOWN_FORM())
    if not all(map(math.isfinite, ends)):
        raise InputError(_NOT_FINITE())
    for end in () if unit else ends:
        values.check_bare(quantity, end)
    scale, offset = values.unit_conversion(quantity, unit.strip())
    return (np.linspace(ends[0], ends[1], count) if count else np.array(ends)) * scale + offset


def unit_of(given: Any) -> str:
    """The unit that an axis is typed in, if it has one."""
    if isinstance(given, str):
        span, listed = _SPAN.fullmatch(tidy(given)), _LIST.fullmatch(tidy(given))
        return (span[4] if span else listed[2] if listed else "").strip()
    return values.unit_of(given[0]) if isinstance(given, list | tuple) and given else ""


def _axis(quantity: Quantity, given: Any) -> Array:
    """One quantity's values, in its own unit."""
    try:
        if isinstance(given, str):
            axis = _typed_axis(quantity, tidy(given))
        elif isinstance(given, np.ndarray) and given.dtype.kind in "fiu":
            axis = given.astype(float).ravel()
        else:
            items = given if isinstance(given, Iterable) else [given]
            axis = np.array([v if isinstance(v, Real) else values.parse(quantity, v).value for v in items], float)
        if not len(axis):
            raise InputError(_NO_VALUES())
        problem = values.range_problem(quantity, axis[0])
        if problem and not values.in_range(quantity, axis).any():
            raise InputError(problem)
    except InputError as error:
        raise InputError(_AXIS_FAULT(name=Name(quantity.name), fault=error.message)) from None
    except ValueError:
        raise InputError(_WORDS_CANNOT_VARY(name=Name(quantity.name))) from None
    return axis


class Grid:
    """Every combination of the values, the last name changing fastest."""

    notes: tuple[Message, ...] = ()

    def __init__(self, quantities: Sequence[Quantity], values: Collection[Any]) -> None:
        self.units = {quantity.name: unit_of(given) for quantity, given in zip(quantities, values, strict=True)}
        self._axes = {quantity.name: _axis(quantity, given) for quantity, given in zip(quantities, values, strict=True)}
        self._shape = [len(axis) for axis in self._axes.values()]
        self.count = math.prod(self._shape)
        _too_many(self.count)

    def blocks(self, size: int) -> Iterator[Rows]:
        for first in range(0, self.count, size):
            places = np.unravel_index(np.arange(first, min(first + size, self.count)), self._shape)
            yield Rows({name: axis[place] for (name, axis), place in zip(self._axes.items(), places, strict=True)})
