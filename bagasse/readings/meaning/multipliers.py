"""A multiplier beside a unit, as in "x1000 lb/h", "'000 t" or "lakh kWh"."""

import re

_FACTORS = {"thousand": 1e3, "lakh": 1e5, "million": 1e6, "crore": 1e7}
SPELLINGS = {
    "thousand": r"thousands?|mil(?:es|hares)?|(?:1[,.]?|['’‘])?000(?:'?s)?|10(?:\^3|³)|1e\+?0?3",
    "lakh": r"lakhs?|lacs?|100,?000|1,00,000|10(?:\^5|⁵)",
    "million": r"millions?|milh(?:ão|ões|ao|oes)|mill[oó]n(?:es)?|mn|1[,.]?000[,.]?000|10(?:\^6|⁶)|1e\+?0?6",
    "crore": r"crores?",
}
_TIMES = r"(?:(?<![^\W\d])(?<![-.])x|[×*]) ?"  # but not the X of a tag
_MULTIPLIER = re.compile(
    rf"(?:\b(?:in|em|en) )?(?:{_TIMES}(?:1[.,]?0+|0[.,]0*1)(?:[.,]000)*(?:\^\d|[²³⁵⁶])?"  # x1000, and also x10
    r"|(?:^|(?<=[(\[])|(?<=\bin ))(?:1[,.]?0|0)[0,.]*00(?:'?s)?(?= [^\W\d]|[)\]])"  # a bare number only comes first
    r"|(?<=[a-z]{4} )1,?000(?= (?:kwh|lbs?)\b)"  # as in "Export 1000 kWh"
    r"|\b(?:hundreds?|billions?|long(?= tons?\b))"  # which are found only so that no unit leaves them out
    r"|(?<!\w)['’‘]000s?|\b000'?s|\b10(?:\^\d|[³⁵⁶])"
    rf"|(?<!per )(?<!por )(?<!/)(?:{_TIMES}|\b)(?:1e\+?0?[36]|thousands?|lakhs?|lacs?|crores?|millions?"
    r"|mil(?:es|hares)?|milh(?:ão|ões|ao|oes)|mill[oó]n(?:es)?|mn(?= [^\W\d])))"
    r"(?![-.,]\d|\w)(?: (?:of|de)\b)?",
    re.IGNORECASE,
)
_AROUND = re.compile(rf"^(?:(?:in|em|en) )?(?:{_TIMES})?| (?:of|de)$", re.IGNORECASE)
_EMPTY_BRACKETS = re.compile(r"[(\[]\s*[)\]]")


def taken_from(text: str) -> tuple[str, str]:
    """Split a text into its multiplier, and the rest. A multiplier that is beyond doubt is spelt in one way.

    A column that is marked "x10" may as well hold ten times its readings, so that multiplier stays as it is.

    >>> taken_from("Steam ('000 kg/h)"), taken_from("lb/h x 1000"), taken_from("°C x10"), taken_from("FT-1000 t/h")
    (('thousand', 'Steam (kg/h)'), ('thousand', 'lb/h'), ('x10', '°C'), ('', 'FT-1000 t/h'))
    """
    matches = [match[0] for match in _MULTIPLIER.finditer(text)]
    if not matches:
        return "", text
    rest = _EMPTY_BRACKETS.sub(" ", _MULTIPLIER.sub(" ", text))
    rest = re.sub(r"(?<=[(\[]) | (?=[)\]])", "", " ".join(rest.split()))

    written = " ".join(matches)
    for word, spellings in SPELLINGS.items():
        if re.fullmatch(spellings, _AROUND.sub("", written), re.IGNORECASE):
            return word, rest
    return written, rest


def is_known(multiplier: str) -> bool:
    """Tell whether a multiplier from `taken_from` is beyond doubt."""
    return multiplier in _FACTORS


def factor_and_unit(unit: str) -> tuple[float, str]:
    """Split a unit into the number that its multiplier means, and the unit itself.

    >>> factor_and_unit("lakh kWh"), factor_and_unit("t/h")
    ((100000.0, 'kWh'), (1.0, 't/h'))
    """
    multiplier, rest = taken_from(unit)
    if is_known(multiplier) and rest:
        return _FACTORS[multiplier], rest
    return 1.0, unit


def joined(multiplier: str, unit: str) -> str:
    """Write a unit with its multiplier. Either may be empty."""
    return f"{multiplier} {unit}".strip()
