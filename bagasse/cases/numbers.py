"""Read numbers that have a decimal point or a decimal comma, and marks between their thousands."""

import re

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Template

_GROUPED_BY_SPACES = r"\d{1,3}(?:[ ']\d{3})+(?!\d)(?:[.,]\d+)?"  # as in 6 500,5 or 6'500
_DIGITS_AND_MARKS = r"[.,]?\d[\d.,]*"
_EXPONENT = r"[eE][+-]?\d+"
NUMBER = rf"[+-]?(?:{_GROUPED_BY_SPACES}|{_DIGITS_AND_MARKS})(?:{_EXPONENT})?"
MEASURE = re.compile(rf"({NUMBER})\s*(.*)", re.DOTALL)
"""Matches a number and then its unit."""

THREE_DIGITS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
"""Matches a number such as 2,270 or 2.270, whose one mark could be decimal or could separate thousands."""

_IN_THOUSANDS = re.compile(r"[+-]?\d{1,3}([.,]\d{2,3})*[.,]\d{3}")  # India groups by two digits, as in 1,20,000

AMBIGUOUS_MARK = Template(
    "ambiguous-decimal-mark",
    Level.INPUT,
    N_("The number {typed} could mean {large} or {small}. Write it in one of these two ways."),
)
_NOT_A_NUMBER = Template(
    "not-a-number",
    Level.INPUT,
    N_("'{typed}' is not a number. Write it with one decimal mark at most, as in 1234.5."),
)


def number(text: str, decimal: str = "") -> float:
    """Read a number. `decimal` is the decimal mark, "." or ",", if the rest of the file shows which it is.

    >>> number("6,5"), number("1,234.5"), number("1.234,5"), number("7,543", decimal=".")
    (6.5, 1234.5, 1234.5, 7543.0)
    """
    digits = text.replace(" ", "").replace("'", "")
    decimal = own_decimal_mark(digits) or decimal
    if not decimal and "," in digits:
        raise InputError(AMBIGUOUS_MARK(typed=text, large=digits.replace(",", ""), small=digits.replace(",", ".")))
    decimal = decimal or "."
    thousands = other_mark(decimal)

    whole_part = digits.partition(decimal)[0]
    if thousands in digits and not _IN_THOUSANDS.fullmatch(whole_part):
        raise InputError(_NOT_A_NUMBER(typed=text))
    try:
        return float(digits.replace(thousands, "").replace(decimal, "."))
    except ValueError:
        raise InputError(_NOT_A_NUMBER(typed=text)) from None


def unambiguous(digits: str) -> str:
    """Add a zero to a decimal number whose point could be taken for a thousands mark.

    >>> unambiguous("2.275"), unambiguous("2.27")
    ('2.2750', '2.27')
    """
    if THREE_DIGITS.fullmatch(digits):
        return f"{digits}0"
    return digits


def other_mark(mark: str) -> str:
    """Return the comma for the point, and the point for the comma."""
    return "," if mark == "." else "."


def own_decimal_mark(digits: str) -> str:
    """Return the decimal mark that a number shows by itself, or "" if the number does not show it."""
    marks = re.findall(r"[.,]", digits)
    if not marks:
        return ""
    if "." in marks and "," in marks:
        return marks[-1]
    if len(marks) > 1:  # only a thousands mark can repeat
        return other_mark(marks[0])
    if THREE_DIGITS.fullmatch(digits):
        return ""
    return marks[0]
