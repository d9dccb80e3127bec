"""One value as a user types it: a number, its unit and its uncertainty, or a word."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

from bagasse.cases import inches
from bagasse.cases.numbers import MEASURE, THREE_DIGITS, number
from bagasse.cases.spelling import suggestion, tidy, unaccented
from bagasse.cases.units import Conversion, conversion
from bagasse.errors import InputError
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity

FREE = "free"
_PLUS_MINUS = re.compile(r"±|\+/?-")
_WORDS = {
    **dict.fromkeys(("sat", "dry-saturated", "saturado", "saturada"), "saturated"),
    **dict.fromkeys(("wet", "as-received", "ar", "arb", "umida", "humeda"), "as-fired"),
    **dict.fromkeys(("dry-ash-free", "dry-and-ash-free", "maf"), "daf"),
    **dict.fromkeys(("db", "seca"), "dry"),
    **dict.fromkeys(("in-line", "aligned"), "inline"),
}
_USUALLY_THOUSANDS = (kinds.AREA, kinds.VOLUME, kinds.POWER, kinds.SHAFT_POWER, kinds.PPM, kinds.LENGTH)


@dataclass(frozen=True)
class Entry:
    """A number in the quantity's own unit, with its 95 % uncertainty; or a word; or "free"."""

    value: float | str
    uncertainty: float = 0.0
    text: str = ""  # the number as it was typed; empty for one that was worked out, or is a named fuel's
    relative: bool = False  # whether the uncertainty stays the same share of another value
    unit: str = ""  # as it was typed
    basis: str = ""  # that the unit states: "dry", "wet" or "daf"
    remark: str = ""  # a warning of how it was read
    line: int = field(default=0, compare=False)  # in the case's file
    start: float | None = field(default=None, compare=False)  # of what is freed: the value that it had


def meant(known: Mapping[str, Quantity], quantity: Quantity, unit: str) -> Quantity:
    """The quantity that a unit says a name is for: `stack.oxygen` in "% wet" is `stack.oxygen_wet`."""
    if not unit or not quantity.siblings:
        return quantity
    with suppress(InputError):
        conversion(unit, quantity.kind)
        return quantity
    possible = []
    for sibling in (known[f"{quantity.table}.{key}"] for key in quantity.siblings):
        with suppress(InputError):
            if conversion(unit, sibling.kind).marked:
                return sibling
            possible.append(sibling.name)
    if possible and quantity.kind is kinds.FLOW:
        raise InputError(f"{quantity.name}: '{unit}' could be normal or actual; write Nm3/h, or give {possible[-1]}")
    return quantity


def unit_of(raw: object) -> str:
    """The unit in a typed value, if it has one."""
    parts = _PLUS_MINUS.split(tidy(raw[:200]), maxsplit=1) if isinstance(raw, str) else []
    return next((found[2].strip() for part in parts if (found := MEASURE.fullmatch(part.strip())) and found[2]), "")


def _conversion(quantity: Quantity, unit: str) -> Conversion:
    if unit:
        return conversion(unit, quantity.kind)
    if quantity.kind.needs_unit:
        raise InputError(f"a {quantity.kind.label} needs its unit: {quantity.kind.examples}")
    return Conversion()


def unit_conversion(quantity: Quantity, unit: str) -> tuple[float, float]:
    """(scale, offset) for a whole column or axis of numbers in `unit`, which may be empty."""
    found = _conversion(quantity, unit)
    if found.basis and found.basis != quantity.kind.basis:
        fix = 'write "%", and say it by the fuel\'s basis' if quantity.kind is not kinds.MOISTURE else "give it wet"
        raise InputError(f"only a single value can carry its basis, as '{unit}' does; {fix}")
    return found.scale, found.offset


def check_bare(quantity: Quantity, value: float) -> None:
    """Refuse a bare number that could be a percentage or a fraction."""
    if quantity.kind.unit == "ppm" and 0 < value < 5:
        raise InputError(f"that could be {value:g} ppm or {value:g} %; write the one that you mean, with its unit")
    if 0 < value <= quantity.doubt:
        other = f"a fraction, {100 * value:g} %"
        if quantity.doubt > 1 and value >= 1:
            other = f"an air ratio, {100 * (value - 1):g} % excess"
        if quantity.kind is kinds.HUMIDITY and value < 0.1:
            other += f", or a humidity ratio, {value:g} kg/kg"
        raise InputError(f"that could be {value:g} %, or {other}; write the one that you mean, with its unit")


def in_range(quantity: Quantity, numbers: Any) -> Any:
    """Whether a number is allowed, or which of an array's are."""
    return (abs(numbers) < math.inf) & (numbers >= quantity.low) & (numbers <= quantity.high)


def range_problem(quantity: Quantity, value: float) -> str:
    """Why a value is not allowed, or nothing."""
    if not math.isfinite(value):
        return "it must be a finite number"
    if not in_range(quantity, value):
        return f"{quantity.kind.show(value, 6)} is out of range: it must be {quantity.span}"
    return ""


def _split(text: str, quantity: Quantity) -> tuple[str, str]:
    match = MEASURE.fullmatch(text.strip())
    if not match:
        words = "".join(f', or "{word}"' for word in quantity.words)
        raise InputError(f"it must be a finite number with its unit ({quantity.kind.examples}){words}")
    return match[1], match[2]


def _settled(digits: str, quantity: Quantity, unit: str, to_own: Conversion) -> tuple[float, str]:
    """The number, and a remark on it. The mark in 2,270 or 2.270 is settled by what the quantity can be."""
    if not THREE_DIGITS.fullmatch(digits) or (not unit and "." in digits):
        return number(digits), ""
    small, large = float(digits.replace(",", ".")), float(re.sub("[.,]", "", digits))
    fitting = [value for value in (small, large) if in_range(quantity, value * to_own.scale + to_own.offset)]
    if len(fitting) < 2:
        return (fitting or [large if "," in digits else small])[0], ""
    is_hourly = quantity.kind.unit in ("kg/s", "m³/s") and to_own.scale < 1e-3  # nobody meters a gram an hour
    if (
        "," in digits
        and re.search("lb|pph|btu|ft|feet|psi|cfm|ppmv[dw]|#|f$", unit.lower())
        and not unit.lower().startswith("k")
    ):
        return large, ""  # US units go with the decimal point
    if "," in digits and is_hourly:
        return large, f"is read as {large:.0f} {unit}; write it so, to be sure"
    if "," in digits or is_hourly:
        either = f"{small:g} or {large:.0f}" if is_hourly else f"{large:.0f} or {digits.replace(',', '.')}"
        raise InputError(f"that could be {either} {unit}".strip() + "; write the one that you mean")
    usually_larger = quantity.kind in _USUALLY_THOUSANDS and to_own.scale <= 1
    return small, f"is read as {small:g} {unit}; if you mean {large:.0f}, write it without the point" * usually_larger


def _bare(quantity: Quantity, value: float) -> float:
    """A number without a unit. A fraction is taken as one where it could not be a percentage."""
    if 0 < value <= min(quantity.doubt, 1) and value < quantity.low <= 100 * value:
        return 100 * value
    check_bare(quantity, value)
    if quantity.kind.unit == "kJ/kg" and value < quantity.low <= 1000 * value:
        raise InputError(
            f"as kJ/kg that is out of range; add its unit, as in {value:g} MJ/kg or {1000 * value:g} kcal/kg"
        )
    return value


def _measure(text: str, quantity: Quantity) -> Entry:
    first, *rest = _PLUS_MINUS.split(text, maxsplit=1)
    digits, unit = _split(first, quantity)
    spread_digits, spread_unit = _split(rest[0], quantity) if rest else ("0", "")
    if spread_unit.startswith("% ") and not unit and quantity.kind.unit not in ("%", "ppm"):  # 200 ± 2 % t/h
        spread_unit, unit = "%", spread_unit[2:]
    relative = spread_unit == "%" and quantity.kind.unit != "%" and (bool(unit) or quantity.kind.unit != "ppm")
    if not relative:
        unit = unit or spread_unit
    is_none = quantity.kind is kinds.FLOW and not unit and not rest and not digits.strip("0.,")  # in any unit
    to_own = Conversion() if is_none else _conversion(quantity, unit)
    value, remark = _settled(digits, quantity, unit, to_own)
    spread = number(spread_digits)
    if not unit and (percentage := _bare(quantity, value)) != value:
        value, spread = percentage, 100 * spread
    if quantity.doubt > 1 and "/" in unit and value >= 1:
        raise InputError(
            f"that could be an air ratio, {100 * (value - 1):g} % excess, or air per kg of fuel; write it in %"
        )
    spread *= (
        abs(value * to_own.scale) / 100
        if relative
        else abs((_conversion(quantity, spread_unit) if spread_unit else to_own).scale)
    )
    if not 0 <= spread < math.inf:
        raise InputError("an uncertainty must be a finite number, and not negative")
    value = value * to_own.scale + to_own.offset
    if quantity.kind is kinds.MOISTURE and to_own.basis and value >= 0:
        return Entry(100 * value / (100 + value), spread / (1 + value / 100) ** 2)
    return Entry(float(f"{value:.15g}"), spread, text, relative, unit, to_own.basis, remark or to_own.remark)


def _word(text: str, quantity: Quantity) -> str:
    """The word that the quantity takes for this text, or nothing."""
    word = re.sub("[ _]", "-", unaccented(text).lower())
    known = _WORDS.get(word.removesuffix("-basis"), word)
    if known in quantity.words or (word == FREE and quantity.kind is not kinds.WORD):
        return known
    if quantity.kind is kinds.WORD and quantity.words:
        raise InputError(f"it must be one of {', '.join(quantity.words)}{suggestion(word, quantity.words)}")
    return word if quantity.kind is kinds.WORD else ""


def parse(quantity: Quantity, raw: object) -> Entry:
    """Read one value of a quantity. The error names the quantity and what was typed."""
    try:
        if isinstance(raw, bool) or not isinstance(raw, str | Real):
            raise InputError("it must be one number, or text in quotes")
        if isinstance(raw, str) and len(raw) > 200:
            raise InputError("it is too long for a value")
        text = tidy(raw) if isinstance(raw, str) else repr(float(raw)).removesuffix(".0")
        if (word := _word(text, quantity)) or quantity.kind is kinds.WORD:
            return Entry(word)
        text = inches.as_pitch(text) if quantity.name.endswith(".fin_pitch") else text
        is_length = quantity.kind in (kinds.LENGTH, kinds.SHORT)
        entry = _measure(inches.as_decimal(text) if is_length else text, quantity)
        if problem := range_problem(quantity, float(entry.value)):
            bare = f". A bare number is in {quantity.kind.unit}" * bool(quantity.kind.unit and not entry.unit)
            raise InputError(problem + bare * math.isfinite(float(entry.value)))
    except OverflowError:
        raise InputError(f"{quantity.name}: the number is too large") from None
    except InputError as error:
        typed = f'"{raw[:60]}"' if isinstance(raw, str) else str(raw)[:60]
        raise InputError(f"{quantity.name} = {typed}: {error}") from None
    return entry
