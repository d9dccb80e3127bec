"""Read lengths as drawings in inches write them: with fractions, with feet, by a wire gauge, or in fins an inch."""

import re
import unicodedata

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Template

_MM_PER_INCH = 25.4
_MM_PER_METRE = 1000
_INCHES_PER_FOOT = 12
_GAUGE_NUMBERS = range(4, 19)
_GAUGES = {  # thousandths of an inch for each number: the Birmingham gauge, and the British standard gauge
    "bwg": (238, 220, 203, 180, 165, 148, 134, 120, 109, 95, 83, 72, 65, 58, 49),
    "swg": (232, 212, 192, 176, 160, 144, 128, 116, 104, 92, 80, 72, 64, 56, 48),
}
_GAUGE = re.compile(r"(?P<number>\d\d?) ?(?P<gauge>bwg|swg|ga|gauge)")
_FINS = re.compile(
    r"(?P<count>[1-9]\d*(?:[.,]\d\d?)?) ?(?:fins? ?)?(?:(?:/|per) ?|fp)(?:(?P<inch>i|in|inch)|m|metre|meter)"
)
_FEET_AND_INCHES = re.compile(
    r"""(?:(?P<feet>\d+(?:\.\d+)?) ?(?:'|ft|feet|foot))?[ -]*"""
    r"""(?:(?=\d)(?:(?P<whole>\d+(?:\.\d+)?)(?![\d/]))?[ -]?"""
    r"""(?:(?P<numerator>\d\d?)/(?P<denominator>2|4|8|16|32|64))?"""
    r""" ?(?P<inch_mark>"|''|in\.?|inch|inches))?"""
)

_GAUGE_NOT_NAMED = Template(
    "wire-gauge-not-named",
    Level.INPUT,
    N_(
        "The value does not say which wire gauge is meant. Write {number} BWG or {number} SWG, or give the "
        "thickness in mm or inches."
    ),
)
_GAUGE_NUMBER_UNKNOWN = Template(
    "wire-gauge-number-unknown",
    Level.INPUT,
    N_("The program knows the gauge {gauge} only from {first} to {last}. Give the thickness in mm or inches."),
)


def as_pitch(text: str) -> str:
    """Rewrite a count of fins an inch, or fins a metre, as their pitch in mm. Return any other text as it is.

    >>> as_pitch("2 fpi"), as_pitch("80 fins/m")
    ('12.7000 mm', '12.5000 mm')
    """
    match = _FINS.fullmatch(text.lower())
    if not match:
        return text
    count = float(match["count"].replace(",", "."))
    length = _MM_PER_INCH if match["inch"] else _MM_PER_METRE
    return f"{length / count:.4f} mm"


def as_decimal(text: str) -> str:
    """Rewrite a fraction of an inch, feet with inches, or a gauge as a decimal length. Return other text as it is.

    >>> [as_decimal(text) for text in ("1 3/4 in", "16'-6\\"", "8 BWG", "51 mm")]
    ['1.75 in', '16.5 ft', '0.165 in', '51 mm']
    """
    plain = _with_plain_marks(text)
    gauge = _GAUGE.fullmatch(plain)
    if gauge:
        return _thickness_of_gauge(int(gauge["number"]), gauge["gauge"])

    match = _FEET_AND_INCHES.fullmatch(plain)
    if not match:
        return text
    has_feet_and_inches = match["feet"] and match["inch_mark"]
    if not (match["numerator"] or "'" in plain or has_feet_and_inches):
        return text  # an ordinary number with its unit

    inches = float(match["whole"] or 0)
    if match["numerator"]:
        inches += int(match["numerator"]) / int(match["denominator"])
    if match["feet"]:
        return _length_text(float(match["feet"]) + inches / _INCHES_PER_FOOT, "ft")
    return _length_text(inches, "in")


def _with_plain_marks(text: str) -> str:
    """Write a length in lower case, with straight quotes for feet and inches, and with 1¾ as 1 3/4."""
    text = text.lower().replace("″", '"').replace("”", '"')
    text = re.sub("([¼½¾⅛⅜⅝⅞])", r" \1", text)
    text = unicodedata.normalize("NFKC", text).replace("⁄", "/")
    text = re.sub("[′’]", "'", text)
    return " ".join(text.split())


def _thickness_of_gauge(number: int, gauge: str) -> str:
    """Write the thickness that a number of a wire gauge means, in inches."""
    if gauge not in _GAUGES:
        raise InputError(_GAUGE_NOT_NAMED(number=number))
    if number not in _GAUGE_NUMBERS:
        raise InputError(_GAUGE_NUMBER_UNKNOWN(gauge=gauge.upper(), first=_GAUGE_NUMBERS[0], last=_GAUGE_NUMBERS[-1]))
    thousandths = _GAUGES[gauge][_GAUGE_NUMBERS.index(number)]
    return f"{thousandths / 1000} in"


def _length_text(length: float, unit: str) -> str:
    """Write a length with its unit. Three decimals could be taken for thousands, so they get a fourth."""
    digits = f"{length:.12g}"
    if re.search(r"\.\d{3}$", digits):
        digits += "0"
    return f"{digits} {unit}"
