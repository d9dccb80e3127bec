"""Compare a fuel's heating value with its analysis. If the two disagree, find the unit or the basis that would fit.

A basis is "hhv" or "lhv" (gross or net, as received), "dry_hhv" or "dry_lhv" (gross or net, of the
dry fuel), or "daf" (gross, of the dry and ash-free fuel).
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

from bagasse.cases.definition import Definition
from bagasse.cases.units import conversion
from bagasse.messages import N_, Level, Measure, Message, Name, Sentences, Template
from bagasse.properties import fuel, heating_values
from bagasse.properties.heating_values import LIKELY, AsReceived

_UNIT_SIZES = {"kJ/kg": 1.0, "kcal/kg": 4.1868, "Btu/lb": 2.326}  # in kJ/kg
_CONFUSED_WITH = {
    "hhv": ("lhv", "dry_hhv", "daf"),
    "lhv": ("hhv", "dry_lhv", "dry_hhv"),
    "dry_hhv": ("hhv", "lhv", "daf"),
}
# These are added to a reading's relative miss, so that the commoner slip wins a close contest.
_PENALTY_FOR_TWO_SLIPS = 0.05
_PENALTY_FOR_DAF = 0.02

_FAR_FROM_ANALYSIS = Template(
    "heating-value-far-from-analysis",
    Level.INPUT,
    N_(
        "The heating value ({name:key}) is {value}. "
        "That is far from the {expected} that the fuel's analysis and moisture imply. {advice}"
    ),
    brief="unlikely heating value",
)
_FAR_WITHOUT_UNIT = Template(
    "heating-value-without-unit",
    Level.INPUT,
    N_(
        "The heating value ({name:key}) has no unit, so {value} was read as kJ/kg. "
        "That is far from the {expected} that the fuel's analysis and moisture imply. {advice}"
    ),
    brief="unlikely heating value",
)
_CHECK_EVERYTHING = Template(
    "check-heating-value",
    Level.INPUT,
    N_("Check the value's unit and basis, and give the fuel's own analysis and moisture."),
)
_FITS_IN_OTHER_UNIT = Template(
    "heating-value-fits-other-unit",
    Level.INPUT,
    N_('The number would be reasonable in {unit}. If you mean this unit, write "{number} {unit}".'),
)
_LOOKS_LIKE_HHV = Template(
    "heating-value-looks-gross",
    Level.INPUT,
    N_("The number looks like the gross value as received (GCV). If so, give it as {fuel_table.hhv:key}."),
)
_LOOKS_LIKE_LHV = Template(
    "heating-value-looks-net",
    Level.INPUT,
    N_("The number looks like the net value as received (NCV). If so, give it as {fuel_table.lhv:key}."),
)
_LOOKS_LIKE_DRY_HHV = Template(
    "heating-value-looks-dry-gross",
    Level.INPUT,
    N_("The number looks like the gross value of the dry fuel. If so, give it as {fuel_table.dry_hhv:key}."),
)
_LOOKS_LIKE_DRY_LHV = Template(
    "heating-value-looks-dry-net",
    Level.INPUT,
    N_(
        "The number looks like the net value of the dry fuel. "
        'If so, keep it as {fuel_table.lhv:key}, and add {fuel_table.sample_moisture:key} = "0 %".'
    ),
)
_LOOKS_LIKE_DAF = Template(
    "heating-value-looks-ash-free",
    Level.INPUT,
    N_(
        "The number looks like the gross value of the dry, ash-free fuel. "
        'If so, give it as {fuel_table.dry_hhv:key}, with "daf" after the unit.'
    ),
)
_LOOKS_LIKE = {
    "hhv": _LOOKS_LIKE_HHV,
    "lhv": _LOOKS_LIKE_LHV,
    "dry_hhv": _LOOKS_LIKE_DRY_HHV,
    "dry_lhv": _LOOKS_LIKE_DRY_LHV,
    "daf": _LOOKS_LIKE_DAF,
}


class Mismatch(NamedTuple):
    """The warning of a heating value that disagrees with the analysis, and whether another unit would mend it."""

    message: Message
    is_in_other_unit: bool


class _Reading(NamedTuple):
    """One way to read a typed heating value. The reading with the least `miss` fits the analysis best."""

    miss: float  # relative, with the penalties of unlikely slips
    unit: str
    basis: str


def mismatch(case: Definition, table: str, key: str) -> Mismatch | None:
    """Warn if one heating value of a fuel, such as its "lhv", disagrees with the analysis. Return None if they agree.

    They agree if the relative miss is within `LIKELY`. The warning suggests the unit or the basis that fits best.
    """
    name = f"{table}.{key}"
    entry = case.entries[name]
    kind = case.vocabulary[name].kind
    value = float(entry.value)
    expected = _expected_values(case, table)
    if _relative_miss(value, key, expected) <= LIKELY:
        return None

    typed_size = conversion(entry.unit, kind).scale if entry.unit else 1.0
    typed_number = value / typed_size
    typed_unit = _unit_of_size(typed_size)
    best = min(_readings(value, typed_unit, key, expected))
    is_explained = best.miss <= LIKELY
    is_in_other_unit = is_explained and best.unit != typed_unit

    advice = []
    if not is_explained:
        advice.append(_CHECK_EVERYTHING())
    if is_in_other_unit:
        advice.append(_FITS_IN_OTHER_UNIT(unit=best.unit, number=f"{typed_number:g}"))
    if is_explained and best.basis != key:
        advice.append(_LOOKS_LIKE[best.basis](fuel_table=Name(table)))

    template = _FAR_WITHOUT_UNIT if entry.text and not entry.unit else _FAR_FROM_ANALYSIS
    message = template(
        name=Name(name),
        value=entry.text if template == _FAR_WITHOUT_UNIT else Measure(value, kind),
        expected=Measure(float(expected[key]), kind),
        advice=Sentences(advice),
    )
    return Mismatch(message.about(table), is_in_other_unit)


def _expected_values(case: Definition, table: str) -> dict[str, float]:
    """Return the heating value in kJ/kg on each basis, by Channiwala and Parikh's correlation.

    The values are for the moisture and the ash of the sample on which the heating value was measured.
    """

    def fraction(key: str) -> float:
        return case.numbers.get(f"{table}.{key}", 0.0) / 100

    def of_sample(key: str) -> float:
        if f"{table}.sample_{key}" in case.numbers:
            return fraction(f"sample_{key}")
        return fraction(key)

    moisture = of_sample("moisture")
    ash = of_sample("ash")
    scale = (1 - ash) / sum(fraction(key) for key in fuel.ELEMENTS)
    dry_fractions = {key: fraction(key) * scale for key in fuel.ELEMENTS}
    dry_percentages = {key: 100 * share for key, share in dry_fractions.items()}
    dry_hhv = heating_values.channiwala_parikh(AsReceived(**dry_percentages, ash=100 * ash, moisture=0, brix=0))
    hhv = dry_hhv * (1 - moisture)
    return {
        "hhv": hhv,
        "lhv": hhv - fuel.latent_heat(dry_fractions, moisture),
        "dry_hhv": dry_hhv,
        "dry_lhv": dry_hhv - fuel.latent_heat(dry_fractions, 0.0),
        "daf": dry_hhv / (1 - ash),
    }


def _relative_miss(value: float, basis: str, expected: Mapping[str, float]) -> float:
    """Return how far a value is from the expected value on a basis, as a share of the gross heating value."""
    gross = expected["hhv"] if basis in ("hhv", "lhv") else expected["dry_hhv"]
    return abs(value - expected[basis]) / gross


def _unit_of_size(size: float) -> str:
    """Return the common unit that has this size in kJ/kg. For any other unit, such as MJ/kg, return an empty label."""
    for unit, unit_size in _UNIT_SIZES.items():
        if math.isclose(unit_size, size, rel_tol=1e-6):
            return unit
    return ""


def _readings(value: float, typed_unit: str, key: str, expected: Mapping[str, float]) -> list[_Reading]:
    """List the ways to read a heating value: in each common unit, and on each basis that its `key` is confused with.

    `value` is already converted to kJ/kg. `typed_unit` is the unit that the user typed, or "" for a unit such as MJ/kg.
    """
    if typed_unit:
        typed_number = value / _UNIT_SIZES[typed_unit]
        value_by_unit = {unit: typed_number * size for unit, size in _UNIT_SIZES.items()}
    else:  # a number in MJ/kg is too small to be taken for a number in another unit
        value_by_unit = {typed_unit: value}

    readings = []
    for unit, value_in_unit in value_by_unit.items():
        for basis in (key, *_CONFUSED_WITH[key]):
            miss = _relative_miss(value_in_unit, basis, expected)
            if unit != typed_unit and basis != key:
                miss += _PENALTY_FOR_TWO_SLIPS
            if basis == "daf":
                miss += _PENALTY_FOR_DAF
            readings.append(_Reading(miss, unit, basis))
    return readings
