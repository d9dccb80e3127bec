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
_MOST_DIGITS = 18  # of a count, which is then far too large anyway
_RANGE = re.compile(rf"(?P<start>{NUMBER})\s*:\s*(?P<stop>{NUMBER})\s*:\s*(?P<count>\d+)(?![\d.,])\s*(?P<unit>[^:]*)")
_LIST = re.compile(r"(?P<numbers>[\d\s.,;+-]*[\d.](?:[\d\s.,;+-]|(?<=\d)[eE](?=[+-]?\d))*)(?P<unit>.*)")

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


class Grid:
    """Every combination of the values of some quantities. The last quantity changes fastest."""

    notes: tuple[Message, ...] = ()

    def __init__(self, quantities: Sequence[Quantity], values: Collection[Any]) -> None:
        self.units: dict[str, str] = {}
        self._axes: dict[str, Array] = {}
        for quantity, given in zip(quantities, values, strict=True):
            self.units[quantity.name] = unit_of(given)
            self._axes[quantity.name] = _axis(quantity, given)
        self._shape = [len(axis) for axis in self._axes.values()]
        self.count = math.prod(self._shape)
        _check_count(self.count)

    def blocks(self, size: int) -> Iterator[Rows]:
        """Yield the points, `size` at a time."""
        for first in range(0, self.count, size):
            points = np.arange(first, min(first + size, self.count))
            places = np.unravel_index(points, self._shape)
            yield Rows({name: axis[place] for (name, axis), place in zip(self._axes.items(), places, strict=True)})


def unit_of(given: Any) -> str:
    """Return the unit that an axis is typed in, or "" if it has none."""
    if isinstance(given, str):
        match = _RANGE.fullmatch(tidy(given)) or _LIST.fullmatch(tidy(given))
        return match["unit"].strip() if match else ""
    if isinstance(given, list | tuple) and given:
        return values.unit_of(given[0])
    return ""


def _check_count(count: int) -> None:
    if count > MOST_POINTS:
        raise InputError(_TOO_MANY_POINTS(count=count, limit=MOST_POINTS))


def _axis(quantity: Quantity, given: Any) -> Array:
    """Return one quantity's values in the results' unit. At least one must be in the quantity's range."""
    try:
        axis = _numbers(quantity, given)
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


def _numbers(quantity: Quantity, given: Any) -> Array:
    """Read an axis that is given as a text, an array, a list or one number."""
    if isinstance(given, str):
        return _typed_numbers(quantity, tidy(given))
    if isinstance(given, np.ndarray) and given.dtype.kind in "fiu":
        return given.astype(float).ravel()
    items = given if isinstance(given, Iterable) else [given]
    numbers = [item if isinstance(item, Real) else values.parse(quantity, item).value for item in items]
    return np.array(numbers, float)


def _typed_numbers(quantity: Quantity, text: str) -> Array:
    """Read "start:stop:count unit", or "a,b,c unit"."""
    if match := _RANGE.fullmatch(text):
        start = number(match["start"])
        stop = number(match["stop"])
        count = int(match["count"][:_MOST_DIGITS])
        _check_count(count)
        least_count = 1 if start == stop else 2
        if count < least_count:
            raise InputError(_COUNT_TOO_SMALL())
        scale, offset = _conversion(quantity, [start, stop], match["unit"])
        return np.linspace(start, stop, count) * scale + offset

    match = _LIST.fullmatch(text)
    if ":" in text or not match:
        raise InputError(_UNKNOWN_FORM())
    numbers = _listed(match["numbers"].strip())
    scale, offset = _conversion(quantity, numbers, match["unit"])
    return np.array(numbers) * scale + offset


def _listed(text: str) -> list[float]:
    """Read numbers that are parted by commas. If semicolons part them, they may hold commas of their own."""
    if ";" in text:
        return [number(part.strip()) for part in text.split(";")]

    parts = [part.strip() for part in text.split(",")]
    has_two_kinds_of_comma = ", " in text and re.search(r",\d", text)
    has_broken_number = any(re.search(r" |^0\d", part) for part in parts)
    if has_two_kinds_of_comma or has_broken_number:
        raise InputError(_UNCLEAR_LIST(typed=text))
    return [number(part) for part in parts]


def _conversion(quantity: Quantity, numbers: Sequence[float], unit: str) -> tuple[float, float]:
    """Check the typed numbers, and return the scale and the offset that turn their unit into the results'."""
    if not all(math.isfinite(each) for each in numbers):
        raise InputError(_NOT_FINITE())
    if not unit:
        for each in numbers:
            values.check_bare(quantity, each)
    return values.unit_conversion(quantity, unit.strip())
