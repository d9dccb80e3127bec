"""The words that mills write units with, and what they say besides the size: a basis, gauge, normal."""

import re
import unicodedata
from functools import lru_cache

from bagasse.cases.spelling import unaccented


def _spelt(words: dict[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, spellings in words.items() for word in spellings.split()}


# For pint. Keys are in lower case: to a boiler engineer "MPA" and "mpa" are both megapascals.
WORDS = {
    **{word.lower(): word for word in ("Pa", "kPa", "MPa", "hPa", "bar", "mbar", "psi", "atm", "mmHg", "inHg", "torr")},
    **{word.lower(): word for word in ("J", "kJ", "MJ", "GJ", "W", "kW", "MW", "kWh", "MWh", "N", "kN", "kgf")},
    **{word: word for word in ("g", "mg", "cm", "mm", "km", "ppm")},
    **_spelt(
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
            "mmH2O": "mmwc mmwg mmca mmcda",
            "(1000*mmH2O)": "mwc mca",
            "(25.4*mmH2O)": "inwc inwg",
        }
    ),
}
SCALES = _spelt(
    {
        "degC": "c degc celsius degcelsius centigrade degcentigrade centigrados degcentigrados",
        "degF": "f degf fahrenheit degfahrenheit",
        "K": "k degk kelvin degkelvin",
        "degR": "degr rankine",
    }
)
_TAGS = {
    "daf": r"daf|maf|dry,? (?:and )?ash[ -]free",
    "dry": r"dry|d\.?b\.?|sec[oa]|b\.?s\.?|da",
    "wet": r"wet|w\.?b\.?|as[ -](?:fired|received)|a\.?r\.?b?|umid[oa]|humed[oa]|b\.?[uh]\.?",
    "mass": r"wt\.?|w/w|m/m|p/p|weight|mass|peso|mass?a",
    "volume": r"vol\.?|v/v|volumen?|mole?|molar|v",
    "relative": r"r\.?h\.?|u\.?r\.?|h\.?r\.?|rel\.?|relativ[ea]",
    "hhv": r"hhv|gcv|hcv|pcs|gross",
    "lhv": r"lhv|ncv|lcv|pci|net",
    "": r"by|on|of|basis|base|em|en|air|steam|fuel|bagasse",
}
_TAG = re.compile("|".join(rf"(?<![a-z])(?P<{tag or 'filler'}>{words})(?![a-z])" for tag, words in _TAGS.items()))
_PRESSURE_MARK = re.compile(
    r"(.*?(?:pa|bar|psi|2|ksc|at|hg|wc|ca))[ _.,-]*[(\[]?"
    r"(?:(?P<gauge>g|u|e|gauge|gage|man|manometric[ao]s?|rel|relativ[oa]|ef|efectiv[oa])"
    r"|(?P<absolute>a|abs|absolute|absolut[oa]s?)|(?P<vacuum>vac|vacuum|vacuo|vacio))\.?[)\]]?"
)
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
    (r"\bk[. ]cal", "kcal"),
    (r"\bppmvd\b", "ppm vol dry"),
    (r"\bppmvw\b", "ppm vol wet"),
    (r"\bppmw\b", "ppm wt"),
    (r"\bppmv\b", "ppm vol"),
    (r"#", "lb"),
    (r'^(?:"|′′|”)$', "in"),
)


@lru_cache(maxsize=512)
def plain(unit: str) -> str:
    """A unit in lower case, with its many spellings made few.

    >>> plain("Kg/Sq.Cm (g)"), plain("deg.C"), plain("oC")
    ('kg/cm2 (g)', 'degc', 'degc')
    """
    degrees = re.sub("Â?[º˚°]|\ufffd(?=[CF])", "°", unit).replace("Â", "")
    text = unaccented(unicodedata.normalize("NFKC", degrees)).lower().strip()
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    return text.strip()


def untagged(plain_unit: str) -> tuple[str, set[str]]:
    """A share's or a heating value's unit without the words that say what it is of, and what those say.

    >>> untagged("wt% (dry basis)") == ("%", {"mass", "dry"})
    True
    """
    tags = {str(found.lastgroup) for found in _TAG.finditer(plain_unit)} - {"filler"}
    return re.sub(r"[\s()\[\],-]+", " ", _TAG.sub(" ", plain_unit)).strip(" ."), tags


def of_cane(plain_unit: str) -> str:
    """Without the words that say that it is of cane.

    >>> of_cane("% on cane"), of_cane("kg/t cana"), of_cane("kwh/tc")
    ('%', 'kg/t', 'kwh/t')
    """
    return re.sub(r"\btc\b", "t", re.sub(r" ?\b(?:(?:of|on|de|in|sobre) )?(?:the )?can[ae]$", "", plain_unit))


def unmarked(plain_unit: str) -> tuple[str, str]:
    """A pressure's unit as a force on an area, and its mark: "gauge", "absolute", "vacuum" or none."""
    marked = _PRESSURE_MARK.fullmatch(plain_unit)
    unit, mark = (marked[1], str(marked.lastgroup)) if marked else (plain_unit, "")
    return re.sub(r"^(kg|lb)s?\s*/", r"\1f/", unit), mark


def expression(plain_unit: str) -> str:
    """For pint. All that follows a slash divides, as in W/m2K and kcal/h/m2/C. Raises KeyError."""
    parts = []
    for part in plain_unit.split("/"):
        words = re.findall(r"([a-z%]+)([23]?)", part)
        if not words or re.sub(r"[a-z%]+[23]?|[\s*·.()-]", "", part):
            raise KeyError(part)
        parts.append("(" + "*".join(f"{WORDS[word]}**{power or 1}" for word, power in words) + ")")
    return "/".join(parts)
