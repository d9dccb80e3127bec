"""From the cells of one column to its numbers."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from bagasse.cases import values
from bagasse.cases.numbers import MEASURE, THREE_DIGITS, number
from bagasse.cases.units import conversion
from bagasse.errors import InputError
from bagasse.messages import (
    N_,
    Level,
    Message,
    Name,
    Template,
)
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity
from bagasse.readings.layout.cells import (
    is_filled,
    text_of,
)
from bagasse.readings.series import NO_READING, Reason, Series
from bagasse.solving.kernel import Array

_RATES = (kinds.FLOW, kinds.POWER, kinds.SHAFT_POWER)
_OTHER = {".": ",", ",": "."}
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


def _digits(sample: Sequence[Any]) -> list[str]:
    texts = {cell for cell in sample if isinstance(cell, str)}
    return [match[1] for text in texts if (match := MEASURE.fullmatch(text_of(text)))]


def decimal_marks(sample: Sequence[Any]) -> set[str]:
    """The marks that these cells prove to be decimal: "6,5" and "1.000.000" prove the comma, "6,500" nothing."""
    found = (re.findall("[.,]", digits) for digits in _digits(sample) if not THREE_DIGITS.fullmatch(digits))
    return {marks[-1] if marks.count(marks[-1]) == 1 else _OTHER[marks[-1]] for marks in found if marks}


def is_amount(quantity: Quantity, unit: str) -> bool:
    """Tell whether a flow is given as a mass, or a power as an energy, as a totaliser shows them."""
    return quantity.kind in _RATES and bool(unit) and "/" not in unit and _fits(quantity, f"{unit}/s")


def _fits(quantity: Quantity, unit: str) -> bool:
    try:
        return bool(conversion(unit, quantity.kind))
    except InputError:
        return False


@dataclass
class Column:
    """A column of one quantity. A totaliser's numbers are in kg, or in kJ."""

    place: int
    header: str
    quantity: Quantity
    unit: str
    how: str = ""  # "sum" or "mean"
    is_mapped: bool = False
    is_plain: bool = False  # read only because its header looks like a name
    is_own: bool = False  # it holds what each row, or each day, made
    decimal: str = ""  # "" when nothing shows it, and "?" when either could be meant
    form: str = ""  # "total" or "each", if [log] says whether its amounts are a totaliser's or each row's own

    def mapping_line(self, form: str | None = None, unit: str | None = None) -> tuple[str, str]:
        """Return the key and the value of `[log]` that read this column as it is read, or in another form or unit."""
        form = self.form if form is None else form
        unit = self.unit if unit is None else unit
        words = [self.how, form, self.quantity.name, f"[{unit}]" if unit else ""]
        return self.header, " ".join(word for word in words if word)

    @property
    def is_total(self) -> bool:
        return is_amount(self.quantity, self.unit)

    def conversion(self, unit: str) -> tuple[float, float]:
        return values.unit_conversion(self.quantity, f"{unit}/s" if self.is_total else unit)

    def settle_mark(self, sample: Sequence[Any], ends: tuple[float, float], others: str) -> None:
        """From the column's own cells; else from what its quantity can be, between `ends`; else as `others` say."""
        own, doubtful = decimal_marks(sample), [digits for digits in _digits(sample) if THREE_DIGITS.fullmatch(digits)]
        self.decimal = own.pop() if len(own) == 1 else "?" if own else others
        if decimal_marks(sample) or not doubtful or self.is_total or (self.quantity.kind.needs_unit and not self.unit):
            return
        scale, offset = self.conversion(self.unit)
        fitting = {
            mark: np.mean([ends[0] <= number(digits, mark) * scale + offset <= ends[1] for digits in doubtful])
            for mark in ".,"
        }
        if max(fitting.values()) > 0.5 >= min(fitting.values()):
            self.decimal = max(fitting, key=fitting.__getitem__)
        elif not others and any("," in digits for digits in doubtful):
            self.decimal = "?"

    def read(self, cells: Sequence[Any]) -> Series:
        """The numbers in the quantity's own unit. A cell that is none gives NaN, with its reason."""
        series = Series.of(self._quickly(cells))
        rows = np.flatnonzero(~np.isfinite(series.numbers))
        known: dict[Any, tuple[float, int, Message | str]] = {}
        others = [cells[row] for row in rows.tolist()]
        for cell in others:
            if cell not in known:
                known[cell] = self._outcome(cell)
        if others:
            series.numbers[rows], series.reason[rows], series.why[rows] = zip(
                *map(known.__getitem__, others), strict=True
            )
        return series

    def _outcome(self, cell: Any) -> tuple[float, int, Message | str]:
        if not is_filled(cell) or text_of(cell).lower() in ("nan", "-", "--", "—"):
            return math.nan, Reason.BLANK, NO_READING(name=Name(self.quantity.name))
        if self.quantity.kind is kinds.FLOW and not self.is_total and _STOPPED.fullmatch(text_of(cell)):
            return 0.0, Reason.NONE, ""
        try:
            return self._one(cell), Reason.NONE, ""
        except InputError as error:
            return math.nan, Reason.NO_NUMBER, _UNREADABLE(name=Name(self.quantity.name), fault=error.message)

    def _quickly(self, cells: Sequence[Any]) -> Array:
        def plain(cell: Any) -> float:
            try:
                if isinstance(cell, str) and self.decimal in (",", "?"):
                    is_doubtful = "." in cell or (self.decimal == "?" and "," in cell)
                    return math.nan if is_doubtful else float(cell.replace(",", "."))
                return math.nan if isinstance(cell, bool) or cell == "" else float(cell)
            except (TypeError, ValueError, OverflowError):
                return math.nan

        if not self.unit:  # each number must then be checked for what it could mean
            return np.full(len(cells), np.nan)
        scale, offset = self.conversion(self.unit)
        with np.errstate(over="ignore"):
            return np.array(list(map(plain, cells)), dtype=float) * scale + offset

    def _one(self, cell: Any) -> float:
        typed = unicodedata.normalize("NFKC", text_of(cell).replace("º", "°")).lstrip("'")
        if not (match := MEASURE.fullmatch(typed)):
            raise InputError(_NOT_A_NUMBER(cell=typed[:40]))
        is_text = isinstance(cell, str) and match[2] != "%"  # a percentage may be a workbook's number
        if is_text and self.decimal == "?" and THREE_DIGITS.fullmatch(match[1]):
            digits = match[1]
            large = re.sub("[.,]", "", digits)
            small = digits.replace(",", ".")
            raise InputError(_UNCLEAR_MARK(digits=digits, large=large, small=small))
        value = number(match[1], self.decimal.strip("?") if is_text else "," if "," in match[1] else ".")
        unit = match[2] or self.unit
        if not unit:
            values.check_bare(self.quantity, value)
        scale, offset = self.conversion(unit)
        if not math.isfinite(value * scale):
            raise InputError(_TOO_LARGE(cell=typed[:40]))
        return value * scale + offset
