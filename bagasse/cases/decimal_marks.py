"""Read a number such as 2,270 or 2.270, whose one mark could be decimal or could separate thousands.

The small number is the one with a decimal mark, 2.27, and the large number is 2270.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from bagasse.cases.numbers import AMBIGUOUS_MARK, THREE_DIGITS, number, other_mark, own_decimal_mark, unambiguous
from bagasse.cases.units import Conversion
from bagasse.errors import InputError
from bagasse.modelling import kinds
from bagasse.modelling.kinds import Kind

_HOURLY_SCALE = 1e-3  # kg/h and m³/h are a smaller part than this of kg/s and m³/s
_DAILY_SCALE = 0.02  # t/day is a smaller part than this of kg/s
_LARGEST_SMALL_UNIT = 100  # ppm and mg/Nm³ are less, at any reference; % and g/Nm³ are more
_US_UNIT = re.compile("lb|pph|btu|ft|feet|psi|cfm|ppmv[dw]|#|f$")
_USUALLY_THOUSANDS = (kinds.AREA, kinds.VOLUME, *kinds.POWERS, kinds.LENGTH)


class ReadNumber(NamedTuple):
    """The digits of a typed number, as they were read."""

    value: float
    decimal_mark: str = ""  # the writer's decimal mark, or "" if this number does not reveal the mark
    other_value: float | None = None  # the other number that the same digits could mean
    is_by_file: bool = False  # whether only the other numbers of the file told how to read it


def read(
    digits: str, unit: str, kind: Kind, to_own: Conversion, fits: Callable[[float], bool], file_mark: str
) -> ReadNumber:
    """Read the digits of a number that is typed in `unit`.

    `to_own` converts from `unit` to the program's unit, and `fits` says whether a converted number is
    in range. `file_mark` is the decimal mark that the other numbers of the file show, or "".
    If only the small or only the large number is in range, that number is taken. If both are, the unit
    and `file_mark` decide. If nothing decides, the digits are refused.
    """
    is_plain_toml = not unit and "." in digits  # TOML writes a number so, whatever its user's habit
    if is_plain_toml and not THREE_DIGITS.fullmatch(digits):
        return ReadNumber(number(digits))
    if not THREE_DIGITS.fullmatch(digits):
        return ReadNumber(number(digits), own_decimal_mark(digits))

    mark = "," if "," in digits else "."
    small = float(digits.replace(mark, "."))
    large = float(digits.replace(mark, ""))
    does_small_fit = fits(small * to_own.scale + to_own.offset)
    does_large_fit = fits(large * to_own.scale + to_own.offset)
    if is_plain_toml:
        return ReadNumber(small, other_value=large if does_large_fit else None)
    if not does_small_fit and not does_large_fit:  # the error then quotes the English reading
        return ReadNumber(number(digits, decimal="."))
    if not does_large_fit:
        return ReadNumber(small, mark)
    if not does_small_fit:
        return ReadNumber(large, other_mark(mark))

    is_hourly_flow = _is_hourly_flow(kind, to_own)
    if mark == "," and (_implies_decimal_point(unit) or is_hourly_flow):  # nobody meters a gram an hour
        return ReadNumber(large, ".", other_value=small)
    if file_mark == other_mark(mark) and is_usually_thousands(kind, to_own):
        return ReadNumber(large, is_by_file=True)
    if mark == "." and not is_hourly_flow:
        return ReadNumber(small, other_value=large)
    if mark == "," and file_mark == ",":
        other_value = large if is_usually_thousands(kind, to_own) else None
        return ReadNumber(small, other_value=other_value, is_by_file=True)
    raise InputError(AMBIGUOUS_MARK(typed=digits, large=plain_digits(large), small=plain_digits(small)))


def is_usually_thousands(kind: Kind, to_own: Conversion) -> bool:
    """Say whether numbers of a kind, in the unit that `to_own` converts from, often run into thousands."""
    is_daily_flow = kind is kinds.FLOW and to_own.scale < _DAILY_SCALE
    if is_daily_flow or _is_hourly_flow(kind, to_own):
        return True
    if kind.substance:
        return to_own.scale <= _LARGEST_SMALL_UNIT
    return kind in _USUALLY_THOUSANDS and to_own.scale <= 1


def plain_digits(value: float) -> str:
    """Write a number so that it has only one reading.

    >>> plain_digits(1200.0), plain_digits(1.2), plain_digits(1.125)
    ('1200', '1.2', '1.1250')
    """
    return unambiguous(f"{value:g}")


def _is_hourly_flow(kind: Kind, to_own: Conversion) -> bool:
    """Say whether a unit is a flow as small as kg/h, lb/h or m³/h."""
    return kind.unit in ("kg/s", "m³/s") and to_own.scale < _HOURLY_SCALE


def _implies_decimal_point(unit: str) -> bool:
    """Say whether a unit shows that its writer uses the decimal point, as a US unit does.

    A unit in thousands, such as klb/h, does not count, because both 2.27 and 2270 are believable in it.
    """
    lower_case = unit.lower()
    return bool(_US_UNIT.search(lower_case)) and not lower_case.startswith("k")
