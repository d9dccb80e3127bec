"""Read the unit of a pollutant's concentration, such as "ppm", "gr/dscf" or "mg/Nm3 dry at 6 % O2".

`typed` is a unit as the user wrote it, and `plain` is its form from `unit_words.plain`.
"""

import re
from typing import NamedTuple

from bagasse.cases import unit_words
from bagasse.errors import InputError
from bagasse.messages import N_, Level, Template
from bagasse.modelling.kinds import Kind
from bagasse.properties import pollutants
from bagasse.properties.constants import ZERO_CELSIUS

_MILLIGRAMS = {"mg": 1.0, "g": 1e3, "kg": 1e6, "gr": 64.79891, "grain": 64.79891, "grains": 64.79891, "lb": 453_592.37}
_NORMAL_PER_STANDARD = ZERO_CELSIUS / (ZERO_CELSIUS + 20)  # US emission rules have their standard at 68 °F
_NORMAL_CUBIC_METRES = {  # in each unit; a dscm is a dry standard cubic metre, and a dscf is such a cubic foot
    "nm3": 1.0,
    "m3n": 1.0,
    "dscm": _NORMAL_PER_STANDARD,
    "dscf": 0.3048**3 * _NORMAL_PER_STANDARD,
}
_MASS_IN_VOLUME = re.compile(rf"(?P<mass>{'|'.join(_MILLIGRAMS)})/(?P<volume>[nsa]?\.?m3n?|dsc[fm]|[sa]cf)")
_RANGE_OF_REFERENCE = {"O2": (0.0, 20.0), "CO2": (1.0, 30.0)}  # %

# A reference is written as in "at 6 % O2", "corrected to 12% CO2", "@ 8 % de O2" or "O2 ref = 6 %".
_REFERENCE = re.compile(
    r"(?i)(?:\b(?:corr\w*|ref\w*)\.? *)?(?:(?:@|\b(?:at|to|al?|para)\b) *)?"
    r"(?:(?<![\w.,])(?P<percent>\d+(?:[.,]\d+)?) *% *(?:(?:of|de) +)?(?P<gas>c?o[2₂]|oxygen)"
    r"|\b(?P<gas_first>c?o[2₂]) *(?:ref\w*\.? *)?[=:]? *(?P<percent_last>\d+(?:[.,]\d+)?) *%)"
    r"(?: *ref\w*\.?)?"
)
_EMPTY_BRACKETS = re.compile(r"\(\s*\)|\[\s*\]")
_SAYS_CORRECTED = re.compile(r"@|\bat\b|\bcorr|\bref")
_SAYS_MEASURED = re.compile(r"\b(?:(?:as )?measured|uncorrected|medid[oa])\b")
_AS_NO2 = re.compile(r"\b(?:as|como) no2\b")

_NOT_NORMAL = Template(
    "concentration-normal-or-actual",
    Level.INPUT,
    N_(
        "The unit '{typed}' could be per normal m³ or per actual m³. "
        "If the volume is at 0 °C and 101.325 kPa, write mg/Nm3. Otherwise convert the number first."
    ),
)
_REFERENCE_NOT_CLEAR = Template(
    "concentration-reference-not-clear",
    Level.INPUT,
    N_(
        "The unit '{typed}' does not say clearly to which reference the value is corrected. "
        'Write it as in "mg/Nm3 at 6 % O2" or "mg/Nm3 at 12 % CO2".'
    ),
)
_GRAMS_OR_GRAINS = Template(
    "concentration-grams-or-grains",
    Level.INPUT,
    N_("The gr in '{typed}' could be grams or grains. Write g/Nm3 for grams, or grain/Nm3 for grains."),
)


class Reference(NamedTuple):
    """The share of the dry gas, in %, to which a concentration is corrected. `gas` is "O2" or "CO2"."""

    gas: str
    percent: float

    def __str__(self) -> str:
        return f"at {self.percent:g} % {self.gas}"

    @property
    def to_usual(self) -> float:
        """The factor that takes a concentration from this reference to the usual reference of the same gas."""
        usual = pollutants.USUAL_REFERENCE[self.gas]
        if self.gas == "O2":
            return float(pollutants.oxygen_correction(self.percent / 100, usual))
        return float(pollutants.co2_correction(self.percent / 100, usual))


def without_reference(text: str) -> tuple[str, Reference | None]:
    """Take a reference out of a unit or a header. Return the rest, and the reference if there is one.

    >>> without_reference("NOx (mg/Nm3) @ 6% O2")
    ('NOx (mg/Nm3)', Reference(gas='O2', percent=6.0))
    """
    match = _REFERENCE.search(text)
    if not match:
        return text, None
    gas = "CO2" if (match["gas"] or match["gas_first"]).lower().startswith("c") else "O2"
    percent = float((match["percent"] or match["percent_last"]).replace(",", "."))
    rest = text[: match.start()].rstrip(" ,;") + text[match.end() :]
    return _EMPTY_BRACKETS.sub("", rest).strip(), Reference(gas, percent)


def split(typed: str, plain: str) -> tuple[str, Reference | None]:
    """Split a concentration's unit into the unit with its basis, and its reference. Refuse an unclear reference."""
    unit, reference = without_reference(plain)
    is_clear = not _SAYS_CORRECTED.search(unit)
    if reference:
        lowest, highest = _RANGE_OF_REFERENCE[reference.gas]
        is_clear = is_clear and lowest <= reference.percent <= highest and not says_measured(unit)
    if not is_clear:
        raise InputError(_REFERENCE_NOT_CLEAR(typed=typed))
    return _without_remarks(unit), reference


def says_measured(plain: str) -> bool:
    """Tell whether a unit says that its value is not corrected, as "mg/Nm3 as measured" does."""
    return bool(_SAYS_MEASURED.search(plain))


def _without_remarks(plain: str) -> str:
    """Drop the words of a unit that change nothing, such as "as measured" and "as NO2"."""
    return _AS_NO2.sub("", _SAYS_MEASURED.sub("", plain)).strip()


def _mass_in_volume(plain: str) -> re.Match[str] | None:
    """Match a unit such as mg/Nm3, whatever words stand beside it."""
    unit, _ = unit_words.untagged(_without_remarks(without_reference(plain)[0]))
    return _MASS_IN_VOLUME.fullmatch(unit.replace(" ", ""))


def is_mass_in_volume(plain: str) -> bool:
    """Tell whether a unit is a mass in a volume of gas."""
    return _mass_in_volume(plain) is not None


def is_unit(typed: str) -> bool:
    """Tell whether a text is a unit that only a concentration has."""
    plain = unit_words.plain(typed)
    return is_mass_in_volume(plain) or unit_words.untagged(_without_remarks(plain))[0] == "ppm"


def may_be_corrected(typed: str) -> bool:
    """Tell whether a unit is one that emission reports use, and does not say whether its value is corrected."""
    plain = unit_words.plain(typed)
    is_said = says_measured(plain) or without_reference(plain)[1] is not None
    return is_mass_in_volume(plain) and not is_said


def is_dry_by_itself(plain: str) -> bool:
    """Tell whether a unit is a dry standard volume, as gr/dscf is."""
    return "dsc" in plain


def size_of_mass_in_volume(typed: str, plain: str, kind: Kind) -> float:
    """Return the factor that converts a unit such as g/Nm3 to the kind's own unit, which is ppm or mg/Nm³.

    For dust, the factor of g/Nm3 is 1000. For CO it is 800, because 1 ppm of CO is 1.25 mg/Nm³.
    """
    match = _mass_in_volume(plain)
    volume = match["volume"].replace(".", "") if match else ""
    if match is None or volume not in _NORMAL_CUBIC_METRES:
        raise InputError(_NOT_NORMAL(typed=typed))
    if match["mass"] == "gr" and volume != "dscf":
        raise InputError(_GRAMS_OR_GRAINS(typed=typed))
    size = _MILLIGRAMS[match["mass"]] / _NORMAL_CUBIC_METRES[volume]
    if kind.unit == "ppm":
        return size / pollutants.normal_density(kind.substance)
    return size
