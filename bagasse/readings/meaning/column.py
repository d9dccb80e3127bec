"""A column that is read, and how its cells become numbers."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from bagasse.cases import units, values
from bagasse.cases.numbers import MEASURE, THREE_DIGITS, number
from bagasse.errors import InputError
from bagasse.messages import N_, Level, Message, Name, Template
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity
from bagasse.readings.layout.cells import is_filled, text_of
from bagasse.readings.meaning import multipliers
from bagasse.readings.series import NO_READING, Reason, Series
from bagasse.solving.kernel import Array

UNCLEAR = "?"  # in place of a decimal mark, when either mark could be meant

_RATES = (kinds.FLOW, *kinds.POWERS)
_BLANKS = ("nan", "-", "--", "—")
_LONGEST_QUOTE = 40  # characters of a cell
_STOPPED = re.compile(r"off|stop(?:ped)?|shut ?down|parad[ao]|desligad[ao]", re.IGNORECASE)
_NOT_AVAILABLE = re.compile(r"#?n[./]?[ad]\.?", re.IGNORECASE)

_UNREADABLE = Template(
    "cell-unreadable",
    Level.INPUT,
    N_("The reading of the {name} cannot be used. {fault}"),
)
_NOT_A_NUMBER = Template(
    "cell-not-a-number",
    Level.INPUT,
    N_("'{cell}' is not a number."),
)
_UNCLEAR_MARK = Template(
    "cell-decimal-mark-unclear",
    Level.INPUT,
    N_(
        "{digits} could be {large} or {small}. "
        'Say which mark is the decimal mark: write decimal = "comma" or decimal = "point" under [log].'
    ),
)
_TOO_LARGE = Template(
    "cell-too-large",
    Level.INPUT,
    N_("'{cell}' is too large a number."),
)


def is_not_available(why: Message) -> bool:
    """Return whether a reading cannot be used because its cell says N/A, or the like."""
    if why.template != _UNREADABLE:
        return False
    fault = why.fields["fault"]
    return fault.template == _NOT_A_NUMBER and bool(_NOT_AVAILABLE.fullmatch(fault.fields["cell"]))


def can_be_summed(quantity: Quantity) -> bool:
    """Tell whether several columns of a quantity may be shares of one whole, as flows and powers may."""
    return quantity.kind in _RATES or (quantity.kind.unit.endswith("/s") and quantity.kind is not kinds.VELOCITY)


def is_amount(quantity: Quantity, unit: str) -> bool:
    """Tell whether a flow is given as a mass, or a power as an energy, as a totaliser shows them."""
    if quantity.kind not in _RATES or not unit or "/" in unit:
        return False
    _, base_unit = multipliers.factor_and_unit(unit)
    try:
        units.conversion(f"{base_unit}/s", quantity.kind)
    except InputError:
        return False
    return True


@dataclass
class Column:
    """A column of one quantity. The numbers of an amount are in kg, or in kJ."""

    place: int
    header: str  # the cells that name it
    quantity: Quantity
    unit: str
    how: str = ""  # "sum" or "mean", with the other columns of its name
    form: str = ""  # "total" or "each", if [log] says whether its amounts are a totaliser's or each row's own
    key: str = ""  # that points to it in [log]
    is_mapped: bool = False
    is_own: bool = False  # it holds what each row, or each day, made
    decimal: str = ""  # a point, a comma or UNCLEAR; "" if nothing shows it
    other_decimal: str = ""  # a mark that is less likely, but is possible too

    @property
    def base_unit(self) -> str:
        """Its unit without a multiplier, such as the kWh of "lakh kWh"."""
        return multipliers.factor_and_unit(self.unit)[1]

    @property
    def is_total(self) -> bool:
        """Whether it is in a unit of amount, such as t or kWh."""
        return is_amount(self.quantity, self.unit)

    @property
    def basis(self) -> str:
        """The basis that its unit states, "wet" or "dry", if its numbers may still need converting from that basis."""
        if not self.unit or self.quantity.kind not in (kinds.ANALYSIS, kinds.MOISTURE):
            return ""
        basis = units.conversion(self.base_unit, self.quantity.kind).basis
        return basis if basis in ("wet", "dry") else ""

    def mapping_line(self, form: str | None = None, unit: str | None = None) -> tuple[str, str]:
        """Return the key and the value of `[log]` that read this column as it is read, or in another form or unit."""
        if form is None:
            form = self.form
        if unit is None:
            unit = self.unit
        words = [self.how, form, self.quantity.name]
        if unit:
            words.append(f"[{unit}]")
        return self.key or self.header, " ".join(word for word in words if word)

    def conversion(self, unit: str | None = None) -> tuple[float, float]:
        """Return the scale and the offset from the column's unit, or from a cell's own unit."""
        if unit is None:
            unit = self.unit
        factor, base_unit = multipliers.factor_and_unit(unit)
        if self.is_total:
            scale, offset = values.unit_conversion(self.quantity, f"{base_unit}/s")
        elif unit == self.unit and self.basis:
            scale = units.conversion(base_unit, self.quantity.kind).scale
            offset = 0.0
        else:
            scale, offset = values.unit_conversion(self.quantity, base_unit)
        return factor * scale, offset

    def read(self, cells: Sequence[Any]) -> Series:
        """Return the cells' numbers in the quantity's own unit. A cell that is no number gives NaN, with its reason."""
        series = Series.of(self._plain_numbers(cells))
        rows = np.flatnonzero(~np.isfinite(series.numbers))
        if not len(rows):
            return series
        other_cells = [cells[row] for row in rows.tolist()]
        outcomes = {cell: self._outcome(cell) for cell in set(other_cells)}
        numbers, reasons, messages = zip(*(outcomes[cell] for cell in other_cells), strict=True)
        series.numbers[rows] = numbers
        series.reason[rows] = reasons
        series.why[rows] = messages
        return series

    def _plain_numbers(self, cells: Sequence[Any]) -> Array:
        """Convert quickly the cells that are plain numbers. Every other cell gives NaN."""
        if not self.unit:  # each number must then be checked for what it could mean
            return np.full(len(cells), np.nan)
        scale, offset = self.conversion()
        with np.errstate(over="ignore"):
            return np.array(list(map(self._plain_number, cells)), dtype=float) * scale + offset

    def _plain_number(self, cell: Any) -> float:
        if isinstance(cell, bool) or cell == "":
            return math.nan
        if isinstance(cell, str) and self.decimal in (",", UNCLEAR):
            if "." in cell or (self.decimal == UNCLEAR and "," in cell):
                return math.nan
            cell = cell.replace(",", ".")
        try:
            return float(cell)
        except (TypeError, ValueError, OverflowError):
            return math.nan

    def _outcome(self, cell: Any) -> tuple[float, int, Message | str]:
        """Return the number of a cell that is not plain, with the reason and the message against it, if any."""
        name = Name(self.quantity.name)
        if not is_filled(cell) or text_of(cell).lower() in _BLANKS:
            return math.nan, Reason.BLANK, NO_READING(name=name)
        if self.quantity.kind in _RATES and not self.is_total and _STOPPED.fullmatch(text_of(cell)):
            return 0.0, Reason.NONE, ""
        try:
            return self._measure(cell), Reason.NONE, ""
        except InputError as error:
            return math.nan, Reason.NO_NUMBER, _UNREADABLE(name=name, fault=error.message)

    def _measure(self, cell: Any) -> float:
        """Read a cell that may have its own unit, or marks between its thousands."""
        typed = unicodedata.normalize("NFKC", text_of(cell).replace("º", "°")).lstrip("'")
        match = MEASURE.fullmatch(typed)
        if not match:
            raise InputError(_NOT_A_NUMBER(cell=typed[:_LONGEST_QUOTE]))
        digits = match[1]
        own_unit = match[2]

        if not isinstance(cell, str) or own_unit == "%":  # a percentage may be a workbook's number
            mark = "," if "," in digits else "."
        elif self.decimal != UNCLEAR:
            mark = self.decimal
        elif THREE_DIGITS.fullmatch(digits):
            large = re.sub("[.,]", "", digits)
            raise InputError(_UNCLEAR_MARK(digits=digits, large=large, small=digits.replace(",", ".")))
        else:
            mark = ""
        value = number(digits, mark)

        unit = own_unit or self.unit
        if not unit:
            values.check_bare(self.quantity, value)
        scale, offset = self.conversion(unit)
        if not math.isfinite(value * scale):
            raise InputError(_TOO_LARGE(cell=typed[:_LONGEST_QUOTE]))
        return value * scale + offset
