"""The size of one unit in another. pint gives the sizes, except for the few that most cases need.

The units are in the form that `unit_words.plain` gives.
"""

from functools import cache
from typing import Any

from bagasse.cases import unit_words

COMMON = {
    ("t/h", "kg/s"): 1 / 3.6,
    ("tph", "kg/s"): 1 / 3.6,
    ("kg/h", "kg/s"): 1 / 3600,
    ("kpa", "mpa"): 1e-3,
    ("bar", "mpa"): 0.1,
    ("at", "mpa"): 0.0980665,
    ("kgf/cm2", "mpa"): 0.0980665,
    ("psi", "mpa"): 4.4482216152605 / 25.4**2,
    ("m3/h", "m3/s"): 1 / 3600,
}
"""The sizes that most cases need. They spare those cases the second that pint takes to load."""


class UnknownUnitError(Exception):
    """A unit is not known, or does not measure what it should. `units.conversion` tells the user."""


@cache
def _registry() -> Any:
    """Load pint when it is first needed."""
    import pint

    return pint.UnitRegistry()


def size(unit: str, other_unit: str) -> float:
    """Return how many of `other_unit` make one `unit`. Raise UnknownUnitError if they do not measure the same.

    >>> size("bar", "mpa")
    0.1
    """
    if unit.replace(" ", "") == other_unit.replace(" ", ""):
        return 1.0
    if (unit, other_unit) in COMMON:
        return COMMON[unit, other_unit]
    try:
        expression = unit_words.expression(unit)
        other_expression = unit_words.expression(other_unit)
    except KeyError:
        raise UnknownUnitError(unit) from None

    from pint.errors import PintError

    quantity_of = _registry()
    try:
        ratio = quantity_of(expression) / quantity_of(other_expression)
        return float(ratio.m_as(""))
    except PintError:
        raise UnknownUnitError(unit) from None


def measures_like(unit: str, example: str) -> bool:
    """Say whether a unit measures the same thing as another, as "lb" and "kg" do."""
    try:
        size(unit, example)
    except UnknownUnitError:
        return False
    return True


def temperature_scale(unit: str) -> tuple[float, float]:
    """Return the scale and the offset that convert a temperature to °C. Raise UnknownUnitError for any other unit."""
    name = unit_words.SCALES.get(unit.rstrip("."))
    if name is None:
        raise UnknownUnitError(unit)
    if name == "degC":
        return 1.0, 0.0
    at_zero = _registry().Quantity(0.0, name).m_as("degC")
    at_hundred = _registry().Quantity(100.0, name).m_as("degC")
    return (at_hundred - at_zero) / 100, at_zero
