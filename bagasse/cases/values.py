"""Read one value as a user types it: a word, or a number with its unit and its uncertainty."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from numbers import Real
from typing import Any, NamedTuple

from bagasse.cases import concentrations, curves, decimal_marks, inches
from bagasse.cases.numbers import MEASURE, NUMBER, number
from bagasse.cases.spelling import suggestion, tidy, unaccented
from bagasse.cases.units import Conversion, conversion
from bagasse.errors import InputError
from bagasse.flowsheets.instruments import TEXT_SETTINGS
from bagasse.messages import N_, AnyOf, Level, Measure, Message, Name, Sentences, Span, Template, Term
from bagasse.modelling import kinds
from bagasse.modelling.quantities import TINY, Quantity, Role
from bagasse.terms import synonyms

FREE = "free"
_LONGEST_VALUE = 200  # characters
_LONGEST_QUOTE = 60  # characters of a value that a message repeats
_LEAST_BARE_PPM = 1  # a smaller number without a unit could be a percentage
_LEAST_BARE_PPM_OF_CO = 5
_HIGHEST_HUMIDITY_RATIO = 0.1  # kg/kg, of any air that a boiler takes in
_PLUS_MINUS = re.compile(r"±|\+/?-")
_ASSUMED = re.compile(  # in English, Portuguese or Spanish, with or without brackets
    r"[,;]?\s*[(\[]?\b(?:assumed|(?:ass?umid|presumid|admitid|adop?tad|supost|supuest)[oa]s?)\b[)\]]?", re.IGNORECASE
)

# The fault of a value begins with one of these three, which say what was typed.
VALUE_NOT_READ = Template(
    "value-not-read", Level.INPUT, N_("The value {typed} cannot be used for the {name}. {reason}")
)
_VALUE_OUT_OF_RANGE = Template("value-out-of-range", Level.INPUT, N_("The {name} cannot be {typed}. {reason} {hint}"))
_NUMBER_TOO_LARGE = Template(
    "number-too-large", Level.INPUT, N_("The number for the {name} is too large. Check its digits.")
)

_NOT_ONE_VALUE = Template("not-one-value", Level.INPUT, N_("Write one number, or one text in quotes."))
_VALUE_TOO_LONG = Template("value-too-long", Level.INPUT, N_("The text is too long. Write one number with its unit."))
_NUMBER_NEEDED = Template(
    "number-needed",
    Level.INPUT,
    N_("Write a finite number with its unit ({examples}). {hint}"),
)
_PLAIN_NUMBER_NEEDED = Template("plain-number-needed", Level.INPUT, N_("Write a finite number, with no unit. {hint}"))
_WORD_ALLOWED = Template("word-allowed", Level.INPUT, N_("You can also write {words}."))
_UNKNOWN_WORD = Template("unknown-word", Level.INPUT, N_("Choose {words}. {hint}"))
_UNIT_NEEDED = Template("unit-needed", Level.INPUT, N_("The {kind} needs its unit. Add {examples}."))
_INVALID_UNCERTAINTY = Template(
    "invalid-uncertainty",
    Level.INPUT,
    N_("The uncertainty after ± must be a finite number, and must not be negative."),
)
_NORMAL_OR_ACTUAL = Template(
    "flow-normal-or-actual",
    Level.INPUT,
    N_(
        "The unit '{typed}' of the {name} could be a normal or an actual volume. "
        "For a normal volume, write Nm3/h. Otherwise give the value as {other:key}."
    ),
)
_BASIS_OF_COLUMN = Template(
    "basis-on-many-values",
    Level.INPUT,
    N_(
        "The unit '{typed}' includes a basis, such as wet or dry. The unit of a column or a range must not include "
        'a basis. Write "%" as the unit, and state the basis in the fuel\'s table, as in basis = "as-fired".'
    ),
)
_DRY_MOISTURE_OF_COLUMN = Template(
    "dry-moisture-on-many-values",
    Level.INPUT,
    N_(
        "The unit '{typed}' includes a basis, such as wet or dry. The unit of a column or a range must not include "
        "a basis. Give the moisture on the wet basis."
    ),
)

_PRICE_PER_SIZE = Template(
    "price-is-per-square-metre",
    Level.INPUT,
    N_(
        "This price is per m² of surface, or per m³ for a dryer. Convert your price to that, and write only the "
        "number. Multiply a price per ft² by 10.764, and a price per ft³ by 35.315."
    ),
)
_PRICE_PER_TONNE = Template(
    "price-is-per-tonne",
    Level.INPUT,
    N_(
        "This price is per tonne, which is 1,000 kg. Convert your price to that, and write only the number. "
        "Multiply a price per short ton by 1.1023."
    ),
)
_PRICE_PER_MWH = Template(
    "price-is-per-megawatt-hour",
    Level.INPUT,
    N_("This price is per MWh, which is 1,000 kWh. Convert your price to that, and write only the number."),
)
_SIZE_OF_PRICE = Template(
    "reference-size-is-in-square-metres",
    Level.INPUT,
    N_("This size is in m², or in m³ for a dryer. Convert your size to that, and write only the number."),
)

_PPM_OR_PERCENT = Template(
    "ppm-or-percent",
    Level.INPUT,
    N_("The number could mean {number} ppm or {number} %. Write the unit after the number."),
)
_PERCENT_OR_FRACTION = Template(
    "percent-or-fraction",
    Level.INPUT,
    N_(
        "The number could mean {number} %, or a fraction, which is {percent} %. "
        "Write the value that you mean, with its % sign."
    ),
)
_PERCENT_OR_AIR_RATIO = Template(
    "percent-or-air-ratio",
    Level.INPUT,
    N_(
        "The number could mean {number} %, or an air ratio, which is {excess} % of excess air. "
        "Write the value that you mean, with its % sign."
    ),
)
_PERCENT_OR_HUMIDITY_RATIO = Template(
    "percent-or-humidity-ratio",
    Level.INPUT,
    N_(
        "The number could mean {number} %, or a fraction, which is {percent} %. "
        "It could also mean a humidity ratio of {number} kg/kg. "
        "Write the value that you mean, with its unit."
    ),
)
_AIR_RATIO_OR_AIR_PER_FUEL = Template(
    "air-ratio-or-air-per-fuel",
    Level.INPUT,
    N_(
        "The value could mean an air ratio, which is {excess} % of excess air. "
        "It could also mean the air per kg of fuel. Write the excess air in %."
    ),
)
_ENERGY_WITHOUT_UNIT = Template(
    "energy-without-unit",
    Level.INPUT,
    N_(
        "The number has no unit, so it is read in kJ/kg. In kJ/kg, it is too low. Add its unit, as in {number} "
        "MJ/kg or {larger} kcal/kg."
    ),
)

_NOT_FINITE = Template("not-finite", Level.INPUT, N_("The value must be a finite number."))
_NOT_BETWEEN = Template("not-in-range", Level.INPUT, N_("The value {value:6} is outside the range of {range}."))
_BELOW_LOWEST = Template("below-lowest", Level.INPUT, N_("The value {value:6} is too low. It must be at least {low}."))
_ABOVE_HIGHEST = Template(
    "above-highest", Level.INPUT, N_("The value {value:6} is too high. It must be at most {high}.")
)
_NOT_POSITIVE = Template("not-above-zero", Level.INPUT, N_("The value {value:6} is too low. It must be above zero."))
_DEFAULT_UNIT = Template("default-unit", Level.INPUT, N_("A number with no unit is read in {unit}."))


@dataclass(frozen=True)
class Entry:
    """One value of a case. It is a word, or "free", or a number in its quantity's own unit."""

    value: float | str
    uncertainty: float = 0.0  # at 95 %, in the same unit
    text: str = ""  # the number as it was typed; empty for a number that was worked out, or is a named fuel's
    relative: bool = False  # whether the uncertainty stays the same share when the value changes
    unit: str = ""  # as it was typed
    basis: str = ""  # "dry", "wet" or "daf", if the unit states a basis
    is_assumed: bool = False  # whether the user marked it as an assumption, as in "2.5 % assumed"
    decimal_mark: str = field(default="", compare=False)  # the writer's decimal mark, if this number reveals it
    other_number: float | None = field(default=None, compare=False)  # what digits such as 1.200 could also mean
    line: int = field(default=0, compare=False)  # in the case's file
    start: float | None = field(default=None, compare=False)  # the number that a "free" entry had before
    # If a given result made this entry "free": the entries that it took the place of, by name.
    displaced: "Mapping[str, Entry] | None" = field(default=None, compare=False)


def numbers_among(entries: Mapping[str, Entry]) -> dict[str, float]:
    """Return the values of the entries that are numbers, and not words or "free"."""
    return {name: entry.value for name, entry in entries.items() if not isinstance(entry.value, str)}


class _TypedNumber(NamedTuple):
    """The parts of a typed number, such as "80 ± 2 t/h". A part that was not typed is ""."""

    digits: str
    unit: str
    uncertainty_digits: str = ""
    uncertainty_unit: str = ""
    is_relative: bool = False  # whether the uncertainty is a percentage of the value


def parse(quantity: Quantity, raw: object, decimal_mark: str = "") -> Entry:
    """Read one value of a quantity, from text or from a number. An error names the quantity and what was typed.

    `decimal_mark` is "." or "," if the other numbers of the same file show which mark it uses.
    """
    name = Name(quantity.name)
    try:
        entry = _read(quantity, raw, decimal_mark)
    except OverflowError:
        raise InputError(_NUMBER_TOO_LARGE(name=name)) from None
    except InputError as error:
        raise InputError(VALUE_NOT_READ(name=name, typed=_quoted(raw), reason=error.message)) from None
    if isinstance(entry.value, str):
        return entry

    problem = range_problem(quantity, entry.value)
    if problem is None:
        return entry
    hints = []
    if quantity.kind.unit and not entry.unit and math.isfinite(entry.value):
        hints.append(_DEFAULT_UNIT(unit=quantity.kind.unit))
    raise InputError(_VALUE_OUT_OF_RANGE(name=name, typed=_quoted(raw), reason=problem, hint=Sentences(hints)))


def unit_of(raw: object) -> str:
    """Return the unit in a typed value, or "" if it has none. The unit may stand before or after an uncertainty."""
    if not isinstance(raw, str):
        return ""
    text = _ASSUMED.sub("", tidy(raw[:_LONGEST_VALUE]))
    for part in _PLUS_MINUS.split(text, maxsplit=1):
        match = MEASURE.fullmatch(part.strip())
        if match and match[2]:
            return match[2].strip()
    return ""


def without_assumed(text: str) -> tuple[str, bool]:
    """Return a typed value without the word "assumed", and say whether the value had the word."""
    return _ASSUMED.sub("", text).strip(), bool(_ASSUMED.search(text))


def with_unit(quantity: Quantity, entry: Entry, unit: str) -> str:
    """Write a typed number with the same digits and another unit. Its uncertainty goes with it."""
    typed = _split(entry.text, quantity)
    if not typed.uncertainty_digits:
        return f"{typed.digits} {unit}"
    if typed.uncertainty_unit in ("", typed.unit):
        return f"{typed.digits} ± {typed.uncertainty_digits} {unit}"
    return f"{typed.digits} {unit} ± {typed.uncertainty_digits} {typed.uncertainty_unit}"


def with_number(entry: Entry, new_number: float) -> str:
    """Write a typed number with the same unit and uncertainty, and with other digits that have only one reading."""
    return re.sub(NUMBER, decimal_marks.plain_digits(new_number), entry.text, count=1)


def meant_by_unit(known: Mapping[str, Quantity], quantity: Quantity, unit: str) -> Quantity:
    """Return the quantity that a name means with a unit. In "% wet", `stack.oxygen` means `stack.oxygen_wet`.

    A quantity's `siblings` are the same thing measured in other ways. A sibling is returned only if
    the unit does not fit the named quantity, and the unit itself says that it is of the sibling's kind.
    A mass flow that is typed in plain m³/h is refused, because the volume could be normal or actual.
    """
    if not unit or not quantity.siblings or _conversion_if_any(unit, quantity) is not None:
        return quantity
    possible_sibling = None
    for key in quantity.siblings:
        sibling = known[f"{quantity.table}.{key}"]
        to_sibling = _conversion_if_any(unit, sibling)
        if to_sibling is None:
            continue
        if to_sibling.marked:
            return sibling
        possible_sibling = sibling
    if possible_sibling is not None and quantity.kind is kinds.FLOW:
        raise InputError(_NORMAL_OR_ACTUAL(typed=unit, name=Name(quantity.name), other=Name(possible_sibling.name)))
    return quantity


def unit_conversion(quantity: Quantity, unit: str) -> tuple[float, float]:
    """Return the scale and the offset for a whole column or axis of numbers in `unit`, which may be empty."""
    to_own = _conversion(quantity, unit)
    if to_own.basis and to_own.basis != quantity.kind.basis:
        if quantity.kind is kinds.MOISTURE:
            raise InputError(_DRY_MOISTURE_OF_COLUMN(typed=unit))
        raise InputError(_BASIS_OF_COLUMN(typed=unit))
    return to_own.scale, to_own.offset


def check_bare(quantity: Quantity, value: float) -> None:
    """Refuse a number without a unit that could mean two things, such as a percentage or a fraction."""
    least_ppm = _LEAST_BARE_PPM_OF_CO if quantity.kind.substance == "CO" else _LEAST_BARE_PPM
    if quantity.kind.unit == "ppm" and 0 < value < least_ppm:
        raise InputError(_PPM_OR_PERCENT(number=f"{value:g}"))
    if not 0 < value <= quantity.ambiguous_up_to:
        return
    if _could_be_air_ratio(quantity, value):
        raise InputError(_PERCENT_OR_AIR_RATIO(number=f"{value:g}", excess=100 * (value - 1)))
    if quantity.kind is kinds.HUMIDITY and value < _HIGHEST_HUMIDITY_RATIO:
        raise InputError(_PERCENT_OR_HUMIDITY_RATIO(number=f"{value:g}", percent=100 * value))
    raise InputError(_PERCENT_OR_FRACTION(number=f"{value:g}", percent=100 * value))


def in_range(quantity: Quantity, numbers: Any) -> Any:
    """Say whether a number is allowed for a quantity. For an array, say which of its numbers are."""
    return (abs(numbers) < math.inf) & (numbers >= quantity.low) & (numbers <= quantity.high)


def range_problem(quantity: Quantity, value: float) -> Message | None:
    """Say why a number is not allowed for a quantity, or return None if it is allowed. The message has no name."""
    if not math.isfinite(value):
        return _NOT_FINITE()
    if in_range(quantity, value):
        return None
    kind = quantity.kind
    measure = Measure(float(value), kind)
    has_two_ends = math.isfinite(quantity.low) and math.isfinite(quantity.high)
    if has_two_ends and quantity.low != TINY:  # a low end of `TINY` means "above zero"
        return _NOT_BETWEEN(value=measure, range=Span(quantity.low, quantity.high, kind))
    if value > quantity.high:
        return _ABOVE_HIGHEST(value=measure, high=Measure(quantity.high, kind))
    if quantity.low == TINY:
        return _NOT_POSITIVE(value=measure)
    return _BELOW_LOWEST(value=measure, low=Measure(quantity.low, kind))


def _quoted(raw: object) -> str:
    """Return the start of a typed value for a message. Text is put in quotes."""
    if isinstance(raw, str):
        return f'"{raw[:_LONGEST_QUOTE]}"'
    return str(raw)[:_LONGEST_QUOTE]


def _could_be_air_ratio(quantity: Quantity, value: float) -> bool:
    """Say whether a number for an excess of air could be the ratio of the air to the least air, such as 1.35."""
    is_excess_air = quantity.ambiguous_up_to > 1  # no other quantity is ambiguous above 1
    return is_excess_air and value >= 1


def _conversion(quantity: Quantity, unit: str) -> Conversion:
    """Return the conversion from a unit, which may be empty. Refuse an empty unit for a kind that needs a unit."""
    kind = quantity.kind
    if not unit:
        if kind.needs_unit:
            raise InputError(_UNIT_NEEDED(kind=Term(kind.label), examples=Term(kind.examples)))
        return Conversion()
    try:
        return conversion(unit, kind)
    except InputError:
        _refuse_if_of_price(quantity)
        raise


def _refuse_if_of_price(quantity: Quantity) -> None:
    """Refuse a price, or its reference size, that cannot be read. Say in which unit its plain number must be."""
    if quantity.kind == kinds.PER_TONNE:
        raise InputError(_PRICE_PER_TONNE()) from None
    if quantity.kind == kinds.PER_MWH:
        raise InputError(_PRICE_PER_MWH()) from None
    if quantity.name.endswith(".price"):
        raise InputError(_PRICE_PER_SIZE()) from None
    if quantity.name.endswith(".reference_size"):
        raise InputError(_SIZE_OF_PRICE()) from None


def _conversion_if_any(unit: str, quantity: Quantity) -> Conversion | None:
    """Return the conversion from a unit, or None if the unit does not fit the quantity."""
    try:
        return conversion(unit, quantity.kind)
    except InputError:
        return None


def _read(quantity: Quantity, raw: object, decimal_mark: str) -> Entry:
    """Read a word or a number. The number's range is not checked."""
    if Role.CURVE in quantity.role:
        return _curve_entry(raw, decimal_mark)
    text = _as_text(raw)
    if quantity.name in TEXT_SETTINGS:
        return Entry(text)
    text, is_assumed = without_assumed(text)
    word = _word(text, quantity)
    if word or quantity.kind is kinds.WORD:
        return Entry(word, is_assumed=is_assumed)
    if quantity.key == "fin_pitch":
        text = inches.as_pitch(text)
    if quantity.kind in (kinds.LENGTH, kinds.SHORT):
        text = inches.as_decimal(text)
    entry = replace(_number_entry(text, quantity, decimal_mark), is_assumed=is_assumed)
    if not isinstance(raw, str):  # a number from a program has no mark that could be misread
        return replace(entry, other_number=None)
    return entry


def _curve_entry(raw: object, decimal_mark: str) -> Entry:
    """Read a fan's curve. The entry's value has the points in the results' units, and its text has them as typed."""
    is_assumed = False
    if isinstance(raw, str):
        raw, is_assumed = without_assumed(raw)
    curve, text = curves.read(raw, partial(_read, decimal_mark=decimal_mark))
    return Entry(curve.text, text=text, is_assumed=is_assumed)


def _as_text(raw: object) -> str:
    """Return a text or a number as tidy text. Refuse anything else, such as a list."""
    if isinstance(raw, str):
        if len(raw) > _LONGEST_VALUE:
            raise InputError(_VALUE_TOO_LONG())
        return tidy(raw)
    if isinstance(raw, bool) or not isinstance(raw, Real):
        raise InputError(_NOT_ONE_VALUE())
    return repr(float(raw)).removesuffix(".0")


def _word(text: str, quantity: Quantity) -> str:
    """Return the word that a text means for a quantity, or "" if the text must be read as a number."""
    typed_word = re.sub("[ _]", "-", unaccented(text).lower())
    word = synonyms.VALUES.get(typed_word.removesuffix("-basis"), typed_word)
    if word in quantity.words:
        return word
    if quantity.kind is not kinds.WORD:
        return FREE if typed_word == FREE else ""
    if quantity.words:
        raise InputError(_UNKNOWN_WORD(words=AnyOf(quantity.words), hint=suggestion(typed_word, quantity.words)))
    return typed_word  # the quantity takes any word, as a fuel's name does


def _number_entry(text: str, quantity: Quantity, decimal_mark: str) -> Entry:
    """Read a number with its unit and its uncertainty, and convert both numbers to the quantity's own unit."""
    typed = _split(text, quantity)
    to_own = Conversion() if _is_zero_flow(typed, quantity) else _conversion(quantity, typed.unit)
    fits = partial(in_range, quantity)
    digits = decimal_marks.read(typed.digits, typed.unit, quantity.kind, to_own, fits, decimal_mark)
    value = digits.value
    uncertainty = number(typed.uncertainty_digits or "0")

    if not typed.unit and _can_only_be_fraction(quantity, value):
        value *= 100
        uncertainty *= 100
    elif not typed.unit:
        check_bare(quantity, value)
        _check_bare_energy(quantity, value)
    elif "/" in typed.unit and _could_be_air_ratio(quantity, value):
        raise InputError(_AIR_RATIO_OR_AIR_PER_FUEL(excess=100 * (value - 1)))

    uncertainty *= _scale_of_uncertainty(typed, quantity, value, to_own)
    if not 0 <= uncertainty < math.inf:
        raise InputError(_INVALID_UNCERTAINTY())
    value = value * to_own.scale + to_own.offset
    if quantity.kind is kinds.MOISTURE and to_own.basis == "dry" and value >= 0:
        return _moisture_on_wet_basis(value, uncertainty)
    entry = Entry(
        float(f"{value:.15g}"),  # without the noise of the conversion
        uncertainty,
        text=text,
        relative=typed.is_relative,
        unit=typed.unit,
        basis=to_own.basis,
        decimal_mark=digits.decimal_mark,
        other_number=digits.other_value,
    )
    if digits.is_by_file:  # the file's other numbers decided the decimal mark, so keep a text that is clear alone
        return replace(entry, text=with_number(entry, digits.value))
    return entry


def _split(text: str, quantity: Quantity) -> _TypedNumber:
    """Split a typed number into its parts. The unit may stand before the uncertainty, or after it."""
    value_text, *after_plus_minus = _PLUS_MINUS.split(text, maxsplit=1)
    digits, unit = _digits_and_unit(value_text, quantity)
    if not after_plus_minus:
        return _TypedNumber(digits, unit)
    uncertainty_digits, uncertainty_unit = _digits_and_unit(after_plus_minus[0], quantity)

    own_unit = quantity.kind.unit
    if not unit and uncertainty_unit.startswith("% ") and own_unit not in ("%", "ppm"):  # as in 200 ± 2 % t/h
        unit = uncertainty_unit.removeprefix("% ")
        uncertainty_unit = "%"
    # The "%" is the value's own unit in a moisture of 50 ± 2 %, and in a CO of 0.2 ± 0.05 %.
    is_value_in_percent = own_unit == "%" or (own_unit == "ppm" and not unit)
    is_relative = uncertainty_unit == "%" and not is_value_in_percent
    if not is_relative:
        unit = unit or uncertainty_unit
    return _TypedNumber(digits, unit, uncertainty_digits, uncertainty_unit, is_relative)


def _digits_and_unit(text: str, quantity: Quantity) -> tuple[str, str]:
    """Split a text into a number's digits and its unit. Refuse a text that does not begin with a number."""
    match = MEASURE.fullmatch(text.strip())
    if match:
        return match[1], match[2]
    _refuse_if_of_price(quantity)
    if not quantity.kind.unit:
        raise InputError(_PLAIN_NUMBER_NEEDED(hint=_other_words(quantity)))
    raise InputError(_NUMBER_NEEDED(examples=Term(quantity.kind.examples), hint=_other_words(quantity)))


def _other_words(quantity: Quantity) -> Sentences:
    """Say which words a quantity takes in place of a number, if it takes any."""
    if not quantity.words:
        return Sentences([])
    return Sentences([_WORD_ALLOWED(words=AnyOf(f'"{word}"' for word in quantity.words))])


def _is_zero_flow(typed: _TypedNumber, quantity: Quantity) -> bool:
    """Say whether a mass flow is typed as a plain zero. That needs no unit, as it is the same in all units."""
    is_zero = not typed.digits.strip("0.,")
    return quantity.kind is kinds.FLOW and is_zero and not typed.unit and not typed.uncertainty_digits


def _can_only_be_fraction(quantity: Quantity, value: float) -> bool:
    """Say whether a number without a unit is out of range as a percentage, and in range as a fraction."""
    could_be_fraction = 0 < value <= min(quantity.ambiguous_up_to, 1)
    return could_be_fraction and value < quantity.low <= 100 * value


def _check_bare_energy(quantity: Quantity, value: float) -> None:
    """Refuse a heating value or an enthalpy without a unit that is about a thousand times too low for kJ/kg."""
    if quantity.kind.unit == "kJ/kg" and value < quantity.low <= 1000 * value:
        raise InputError(_ENERGY_WITHOUT_UNIT(number=f"{value:g}", larger=f"{1000 * value:g}"))


def _scale_of_uncertainty(typed: _TypedNumber, quantity: Quantity, value: float, to_own: Conversion) -> float:
    """Return the factor that takes a typed uncertainty to the quantity's own unit. `value` is in the typed unit."""
    if typed.is_relative:
        return abs(value * to_own.scale) / 100
    if typed.uncertainty_unit:
        unit = typed.uncertainty_unit
        _, reference = concentrations.without_reference(typed.unit)
        if reference and concentrations.without_reference(unit)[1] is None:  # it is at the value's reference
            unit = f"{unit} {reference}"
        return abs(conversion(unit, quantity.kind).scale)
    return abs(to_own.scale)


def _moisture_on_wet_basis(percent_of_dry: float, uncertainty: float) -> Entry:
    """Convert a moisture and its uncertainty from a percentage of the dry fuel to a percentage of the wet fuel."""
    percent_of_wet = 100 * percent_of_dry / (100 + percent_of_dry)
    wet_per_dry = 1 + percent_of_dry / 100
    return Entry(percent_of_wet, uncertainty / wet_per_dry**2, text=f"{percent_of_wet:g} %")
