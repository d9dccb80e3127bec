"""Decide the unit of a column from its header and its line of `[log]`. A unit is never supplied here."""

import math
import re
from typing import NamedTuple

from bagasse.cases import concentrations, unit_words
from bagasse.errors import InputError
from bagasse.messages import N_, Level, Message, Name, Template
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity
from bagasse.readings.layout.cells import is_unit
from bagasse.readings.meaning import multipliers
from bagasse.readings.meaning.column import Column, is_amount
from bagasse.readings.meaning.header import Header, has_unit_inside
from bagasse.readings.meaning.names import Names

FRACTION = "fraction"

_TON = re.compile(r"(?i)^tons?\b")  # metric or short: the word does not say
_EITHER_TON = re.compile(r"(?:(?i:tons?)|T)(?: ?/ ?|$)(?P<period>[hdHD])?\w*|(?i:t[pc])(?P<initial>[hdHD])")
_SUFFIXES = {"gauge": "(g)", "absolute": "(a)", "wet": " wet", "dry": " dry", "dry basis": " dry"}

_TWO_UNITS = Template(
    "column-has-two-units",
    Level.INPUT,
    N_(
        "The column '{header}' gives the {name} in both {unit} and {other_unit}. "
        "Correct the unit that is wrong, in the log or under [log]."
    ),
)
_FLOW_OR_AMOUNT = Template(
    "column-flow-or-totaliser",
    Level.INPUT,
    N_(
        "The column '{header}' gives the {name} in both {unit} and {other_unit}. "
        'If the column holds amounts or a totaliser, write "{header}" = "{name:key} [{other_unit}]" under [log].'
    ),
)
_UNIT_REFUSED = Template(
    "column-unit-refused",
    Level.INPUT,
    N_(
        "The column '{header}' cannot be read as the {name}. "
        '{fault} Write the unit in the header, as in "{name:key} [unit]". '
        'Or write "{header}" = "{name:key} [unit]" under [log].'
    ),
)
_TOTALISER_OF_RATE = Template(
    "totaliser-needs-amount",
    Level.INPUT,
    N_(
        "The column '{header}' is called a totaliser under [log], but {unit} is not an amount. "
        'Give a unit such as t or kWh, or remove the word "total".'
    ),
)
_UNIT_NOT_KNOWN = Template(
    "column-unit-not-known",
    Level.INPUT,
    N_(
        "The unit of the column '{header}' in the file, {file_unit}, is not known. "
        "The column is read in {unit}, as [log] says. Check that these are the same unit."
    ),
)


def mark_of(unit: str, quantity: Quantity) -> str:
    """Return what a unit says besides its size: "gauge", "absolute", "vacuum", "wet", "dry" or nothing."""
    plain = unit_words.plain(unit)
    if quantity.kind.unit == "MPa":
        return unit_words.unmarked(plain)[1]
    tags = unit_words.untagged(plain)[1]
    if "dry" in tags:
        return "dry"
    if "wet" in tags or (quantity.kind in (kinds.ANALYSIS, kinds.MOISTURE) and "bagasse" in plain):
        return "wet"
    return ""


def with_mark(unit: str, mark: str) -> str:
    """Write a unit so that it says that it is gauge, absolute, wet or dry."""
    return unit + _SUFFIXES[mark]


def can_be_gauge(unit: str) -> bool:
    """Tell whether a pressure's unit can take a mark. An atmosphere or a torr is always absolute."""
    return unit_words.unmarked(unit_words.plain(with_mark(unit, "gauge")))[1] == "gauge"


def _in_tonnes(unit: str) -> str:
    """Write the word "ton" of a unit as the metric ton."""
    multiplier, base_unit = multipliers.taken_from(unit)
    return multipliers.joined(multiplier, _TON.sub("t", base_unit))


def metric_and_short(unit: str) -> tuple[str, str] | None:
    """Write a unit in metric and in short tons, if it could be either. The symbol t is always the metric ton.

    >>> metric_and_short("TPH"), metric_and_short("tons"), metric_and_short("t/h")
    (('t/h', 'short ton/h'), ('t', 'short ton'), None)
    """
    multiplier, base_unit = multipliers.taken_from(unit)
    match = _EITHER_TON.fullmatch(base_unit)
    if not match:
        return None
    period = {"h": "/h", "d": "/day", "": ""}[(match["period"] or match["initial"] or "").lower()]
    return multipliers.joined(multiplier, f"t{period}"), multipliers.joined(multiplier, f"short ton{period}")


def marks_for(header: Header, quantity: Quantity) -> list[str]:
    """List those of a header's marks that can be said of a quantity."""
    if quantity.kind is kinds.PRESSURE:
        possible = ["gauge", "absolute"]
    elif quantity.kind is kinds.MOISTURE:  # "dry bagasse" has a moisture too, and on the usual basis
        possible = ["wet", "dry basis"]
    elif quantity.kind.basis and (quantity.siblings or quantity.kind is kinds.ANALYSIS):
        possible = ["wet", "dry", "dry basis"]
    elif quantity.kind.basis == "wet":
        possible = ["wet"]
    else:
        possible = []
    return [mark for mark in header.marks if mark in possible]


def _column(quantity: Quantity, unit: str, names: Names) -> Column:
    """Make a bare column of the quantity that a unit says is meant. Refuse a unit that does not fit."""
    if not is_amount(quantity, unit):
        quantity = names.meant(quantity, unit)
    column = Column(0, "", quantity, unit)
    column.conversion()
    return column


class _Size(NamedTuple):
    scale: float
    offset: float
    is_amount: bool


def _size(quantity: Quantity, unit: str, names: Names) -> _Size | None:
    """Return how a unit converts, or None if the unit does not fit the quantity."""
    try:
        column = _column(quantity, unit, names)
    except InputError:
        return None
    scale, offset = column.conversion()
    return _Size(scale, offset, column.is_total)


def _agree(quantity: Quantity, unit: str, file_unit: str, names: Names) -> bool:
    """Tell whether a unit is the file's unit, or only says more: that it is gauge, wet, corrected or a short ton."""
    if "short" in unit.lower() and (both_tons := metric_and_short(file_unit)):
        file_unit = both_tons[1]
    bare_unit, reference = concentrations.without_reference(unit)
    _, file_reference = concentrations.without_reference(file_unit)
    if file_reference is None:
        unit = bare_unit
    elif reference != file_reference:
        return False
    size = _size(quantity, unit, names)
    file_size = _size(quantity, _in_tonnes(file_unit), names)
    if size is None or file_size is None:
        return False
    if not math.isclose(size.scale, file_size.scale, rel_tol=1e-4) or size.is_amount != file_size.is_amount:
        return False

    file_mark = mark_of(file_unit, quantity)
    if quantity.kind.unit == "MPa" and not file_mark:
        return True
    if {mark_of(unit, quantity), file_mark} == {"dry", "wet"}:
        return False
    return math.isclose(size.offset, file_size.offset, abs_tol=1e-9)


def check_agreement(column: Column, file_unit: str, names: Names) -> None:
    """Refuse a column whose unit contradicts a unit that the file gives for it."""
    quantity = column.quantity
    if file_unit == column.unit or _agree(quantity, column.unit, file_unit, names):
        return
    file_has_multiplier = bool(multipliers.taken_from(file_unit)[0])
    if not file_has_multiplier and _agree(quantity, column.base_unit, file_unit, names):
        return  # the multiplier may stand in the sheet's title
    other_unit = _in_tonnes(file_unit)
    template = _FLOW_OR_AMOUNT if is_amount(quantity, other_unit) and not column.is_total else _TWO_UNITS
    raise InputError(template(header=column.header, name=Name(quantity.name), unit=column.unit, other_unit=other_unit))


def _file_units(column: Column, header: Header, names: Names) -> list[str]:
    """List the units that a header states.

    A weak unit counts only if it fits the quantity. So does an unclear unit, if the line of `[log]` decides.
    """
    if header.units or not header.unit:
        return list(header.units)
    line_decides = column.is_mapped and (column.unit or not header.has_unit_row)
    if (header.weak_unit or line_decides) and not _size(column.quantity, _in_tonnes(header.unit), names):
        return []
    return [header.unit]


def _with_file_marks(column: Column, header: Header, file_units: list[str]) -> str:
    """Return a column's unit with the basis or the gauge that its header states, if the unit itself has none."""
    quantity = column.quantity
    marks = [mark_of(unit, quantity) for unit in file_units] + marks_for(header, quantity)
    marks = [mark.removesuffix(" basis") for mark in marks if mark in _SUFFIXES]
    own_mark = mark_of(column.unit, quantity)
    if not marks or own_mark == marks[0]:
        return column.unit
    if own_mark:
        name = Name(quantity.name)
        raise InputError(_TWO_UNITS(header=column.header, name=name, unit=column.unit, other_unit=f"'{marks[0]}'"))
    return with_mark(column.unit, marks[0])


def apply(column: Column, header: Header, names: Names, may_be_fractions: bool = False) -> None:
    """Give a column its unit, and the quantity that this unit means. Refuse a unit that does not fit or agree.

    The column comes with the unit of its line in `[log]`, or with none. That line may say "fraction"
    against a header's "%", but only if the numbers `may_be_fractions`.
    """
    file_units = _file_units(column, header, names)
    if column.unit.startswith(FRACTION) and may_be_fractions:
        file_units = [unit.replace("%", FRACTION) for unit in file_units]
    if not column.unit and file_units:
        column.unit = _in_tonnes(file_units[0])
        file_units = file_units[1:]
    if not column.unit and marks_for(header, column.quantity) and column.quantity.kind.unit == "%":
        column.unit = "%"  # a basis alone implies a percentage
    if not column.unit:
        return

    for file_unit in file_units:
        check_agreement(column, file_unit, names)
    column.unit = _with_file_marks(column, header, file_units)
    try:
        column.quantity = _column(column.quantity, column.unit, names).quantity
    except InputError as error:
        raise refusal(column, error) from None
    if column.form == "total" and not column.is_total:
        raise InputError(_TOTALISER_OF_RATE(header=column.header, unit=column.unit))


def refusal(column: Column, error: InputError) -> InputError:
    """Return the refusal of a column whose unit is missing, or does not fit its quantity."""
    return InputError(_UNIT_REFUSED(header=column.header, name=Name(column.quantity.name), fault=error.message))


def taken_on_trust(column: Column, header: Header, names: Names) -> list[Message]:
    """Warn where the file has what looks like a unit, and only the unit of `[log]` is understood."""
    file_unit = header.unclear_unit
    looks_like_unit = "/" in file_unit or has_unit_inside(file_unit)
    if not looks_like_unit or is_unit(file_unit) or _size(column.quantity, file_unit, names):
        return []
    return [_UNIT_NOT_KNOWN(header=column.header, file_unit=file_unit, unit=column.unit or column.quantity.kind.unit)]
