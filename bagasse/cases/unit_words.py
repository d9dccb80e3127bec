"""The words with which mills write units, and what those words say besides a size: a basis, gauge or normal."""

import re
import unicodedata
from functools import lru_cache

from bagasse.cases.spelling import unaccented
from bagasse.terms.synonyms import by_synonym

# Maps each word to what pint calls it. The words are in lower case: to a boiler engineer, "MPA" and "mpa" are both MPa.
WORDS = {
    **{word.lower(): word for word in ("Pa", "kPa", "MPa", "hPa", "bar", "mbar", "psi", "atm", "mmHg", "inHg", "torr")},
    **{word.lower(): word for word in ("J", "kJ", "MJ", "GJ", "W", "kW", "MW", "kWh", "MWh", "N", "kN", "kgf")},
    **{word: word for word in ("g", "mg", "ng", "cm", "mm", "km", "ppm")},
    **by_synonym(
        {
            "kg": "kg kgs kilo kilos",
            "tonne": "t te tonne tonnes mt tn tonelada toneladas tv",
            "short_ton": "shortton",
            "lb": "lb lbs lbm pound pounds libra libras",
            "(1000*lb)": "klb klbs",
            "grain": "gr grain grains",
            "force_pound": "lbf",
            "s": "s sec second seg",
            "min": "min minute minutes",
            "hour": "h hr hrs hour hours hora horas",
            "day": "d day days dia dias",
            "(tonne/hour)": "tph mtph tvh tch",
            "(tonne/day)": "tpd mtpd tcd",
            "(kg/hour)": "kgph",
            "(lb/hour)": "pph",
            "(1000*lb/hour)": "kpph",
            "m": "m mtr mtrs metre metres meter meters metros masl msnm",
            "ft": "ft feet foot pies",
            "inch": "in inch inches pulg pol",
            "(ft/min)": "fpm",
            "(ft/s)": "fps",
            "(m**3/hour)": "cmh",
            "(ft**3/min)": "cfm",
            "(ft**3/hour)": "cfh",
            "kelvin": "k c degc degk kelvin celsius centigrade",
            "degR": "f degf fahrenheit degr",
            "percent": "% pct percent",
            "(100*percent)": "fraction frac fracao fraccion",
            "(4.1868*J)": "cal",
            "(4.1868*kJ)": "kcal kkal kcals",
            "(4.1868*MJ)": "mcal",
            "(4.1868*GJ)": "gcal mkcal",
            "Btu_it": "btu btus",
            "(1e6*Btu_it)": "mmbtu",
            "horsepower": "hp",
            "metric_horsepower": "cv",
            "(kg*kelvin)": "kgk kgc",
            "(kgf/cm**2)": "ksc at",
            "(0.1*cmH2O)": "mmwc mmwg mmca mmcda",
            "(100*cmH2O)": "mwc mca",
            "(2.54*cmH2O)": "inwc inwg",
        }
    ),
}
# Maps each word for a scale of temperature to what pint calls it.
SCALES = by_synonym(
    {
        "degC": "c degc celsius degcelsius centigrade degcentigrade centigrados degcentigrados",
        "degF": "f degf fahrenheit degfahrenheit",
        "K": "k degk kelvin degkelvin",
        "degR": "degr rankine",
    }
)
# A tag is a word beside a unit that says what a share or a heating value is of. A filler says nothing.
_TAGS = {
    "daf": r"daf|maf|dry,? (?:and )?ash[ -]free",
    "dry": r"dry|d\.?b\.?|sec[oa]|b\.?s\.?|da",
    "wet": r"wet|w\.?b\.?|as[ -](?:fired|received)|a\.?r\.?b?|umid[oa]|humed[oa]|b\.?[uh]\.?",
    "mass": r"wt\.?|w/w|m/m|p/p|weight|mass|peso|mass?a",
    "volume": r"vol\.?|v/v|volumen?|mole?|molar|v",
    "relative": r"r\.?h\.?|u\.?r\.?|h\.?r\.?|rel\.?|relativ[ea]",
    "hhv": r"hhv|gcv|hcv|pcs|gross",
    "lhv": r"lhv|ncv|lcv|pci|net",
    "filler": r"by|on|of|the|basis|base|em|en|de|del|do|sobre|el|air|steam|fuel|bagasse",
}
_TAG = re.compile("|".join(rf"(?<![a-z])(?P<{tag}>{words})(?![a-z])" for tag, words in _TAGS.items()))
_PRESSURE_MARK = re.compile(
    r"(?P<unit>.*?(?:pa|bar|psi|2|ksc|at|hg|wc|ca))[ _.,-]*[(\[]?"
    r"(?:(?P<gauge>g|u|e|gauge|gage|man|manometric[ao]s?|rel|relativ[oa]|ef|efectiv[oa])"
    r"|(?P<absolute>a|abs|absolute|absolut[oa]s?)|(?P<vacuum>vac|vacuum|vacuo|vacio))\.?[)\]]?"
)
# `plain` replaces each pattern in turn.
_REWRITES = (
    (r"\^|\*\*", ""),
    (r"(?:°|\bdeg(?:rees?)?\b\.?|\bgra(?:us|dos)\b|^[o0*](?= ?[cf]$))\s*", " deg"),
    (r"\bper\b(?! ?cent)|\bpor\b", "/"),
    (r"per cent", "%"),
    (r"\bmetric tons?\b", "t"),
    (r"\bshort tons?\b", "shortton"),
    (r"\bsq(?:uare)?[. ]*(cm|mm|m|ft|in)\b\.?", r"\g<1>2"),
    (r"\bcu[. ]*(m|ft)\b\.?", r"\g<1>3"),
    (r"\b(mm|in|m)[. ]*(?:h2o|w\.?c\b\.?|w\.?g\b\.?|c\.?a\b\.?)", r"\1wc"),
    (r"\b(mm|in)[. ]+hg", r"\1hg"),
    (r"^(?:in|em|en) +(?=[a-z]+/|deg|%)", ""),  # as in "Steam flow (in t/h)"
    (r"\bk[. ]cal", "kcal"),
    (r"\bppmvd\b", "ppm vol dry"),
    (r"\bppmd\b", "ppm dry"),
    (r"\bppmvw\b", "ppm vol wet"),
    (r"\bppmw\b", "ppm wt"),
    (r"\bppmv\b", "ppm vol"),
    (r"#", "lb"),
    (r'^(?:"|′′|”)$', "in"),
)
_DEGREE_SIGNS = re.compile("Â?[º˚°]|\ufffd(?=[CF])")  # its look-alikes, and what a wrong encoding makes of it
_OF_CANE = re.compile(r" ?\b(?:(?:of|on|de|in|sobre) )?(?:the )?can[ae]$")
_FACTOR = re.compile(r"(?P<word>[a-z%]+)(?P<power>[23]?)")
_BETWEEN_FACTORS = re.compile(r"[\s*·.()-]")


@lru_cache(maxsize=512)
def plain(unit: str) -> str:
    """Write a unit in lower case, with its many spellings made few. The other functions here take this form.

    >>> plain("Kg/Sq.Cm (g)"), plain("deg.C"), plain("oC")
    ('kg/cm2 (g)', 'degc', 'degc')
    """
    text = _DEGREE_SIGNS.sub("°", unit).replace("Â", "")
    text = unicodedata.normalize("NFKC", text)
    text = unaccented(text).lower().strip()
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    return text.strip()


def untagged(plain_unit: str) -> tuple[str, set[str]]:
    """Split the unit of a share or a heating value into the unit itself and its tags, such as "dry" or "mass".

    >>> untagged("wt% (dry basis)") == ("%", {"mass", "dry"})
    True
    """
    tags = {str(match.lastgroup) for match in _TAG.finditer(plain_unit)}
    tags.discard("filler")
    unit = _TAG.sub(" ", plain_unit)
    unit = re.sub(r"[\s()\[\],-]+", " ", unit)
    return unit.strip(" ."), tags


def of_cane(plain_unit: str) -> str:
    """Return a unit without the words which say that it is of cane.

    >>> of_cane("% on cane"), of_cane("kg/t cana"), of_cane("kwh/tc")
    ('%', 'kg/t', 'kwh/t')
    """
    unit = _OF_CANE.sub("", plain_unit)
    return re.sub(r"\btc\b", "t", unit)


def unmarked(plain_unit: str) -> tuple[str, str]:
    """Split a pressure's unit into the unit itself and its mark, which is "gauge", "absolute", "vacuum" or "".

    Mills write kg/cm² for kgf/cm², so "kg" and "lb" become forces.

    >>> unmarked("kg/cm2 (g)")
    ('kgf/cm2', 'gauge')
    """
    unit = plain_unit
    mark = ""
    match = _PRESSURE_MARK.fullmatch(plain_unit)
    if match:
        unit = match["unit"]
        mark = str(match.lastgroup)
    return re.sub(r"^(kg|lb)s?\s*/", r"\1f/", unit), mark


def expression(plain_unit: str) -> str:
    """Write a unit as an expression for pint. Raise KeyError if any part of the unit is not known.

    Everything after a slash divides, as engineers mean by W/m2K and kcal/h/m2/C.

    >>> expression("w/m2k")
    '(W**1)/(m**2*kelvin**1)'
    """
    return "/".join(_product(part) for part in plain_unit.split("/"))


def _product(part: str) -> str:
    """Write for pint the part of a unit that is between slashes. Raise KeyError if it is not known."""
    factors = _FACTOR.findall(part)
    leftover = _BETWEEN_FACTORS.sub("", _FACTOR.sub("", part))
    if not factors or leftover:
        raise KeyError(part)
    powers = [f"{WORDS[word]}**{power or 1}" for word, power in factors]
    return f"({'*'.join(powers)})"
