"""A typed unit, read by what it measures. pint gives the sizes.

pint would reduce kg/kg, m³/m³ and % alike to a bare number, so shares are told apart here.
"""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

from bagasse import locks
from bagasse.cases import unit_words
from bagasse.errors import InputError
from bagasse.modelling import kinds
from bagasse.modelling.kinds import Kind
from bagasse.properties.constants import NORMAL_VOLUME, P0, ZERO_CELSIUS
from bagasse.properties.gas import MOLAR_MASS

_BASES = {"dry": "dry", "wet": "wet", "daf": "dry and ash-free", "lhv": "LHV", "hhv": "HHV"}
_STANDARD_FEET = ZERO_CELSIUS / (ZERO_CELSIUS + (60 - 32) / 1.8)  # a standard cubic foot is at 60 °F
_OF_CANE = (kinds.ON_CANE, kinds.DRY_ON_CANE, kinds.PER_CANE, kinds.YIELD, kinds.FLOW)

COMMON = {
    ("t/h", "kg/s"): 1 / 3.6,
    ("tph", "kg/s"): 1 / 3.6,
    ("kpa", "mpa"): 1e-3,
    ("bar", "mpa"): 0.1,
    ("at", "mpa"): 0.0980665,
    ("kgf/cm2", "mpa"): 0.0980665,
    ("psi", "mpa"): 4.4482216152605 / 25.4**2,
    ("m3/h", "m3/s"): 1 / 3600,
}
"""The sizes that most cases need. They spare those the second that pint takes to load."""


@dataclass(frozen=True)
class Conversion:
    """value·scale + offset is in the kind's own unit."""

    scale: float = 1.0
    offset: float = 0.0
    basis: str = ""  # one that the unit states, and that the caller must still convert from
    marked: bool = True  # whether the unit itself says that it is of this kind, as "% wet" does and "%" does not
    remark: str = ""  # the reading that was taken, where a user could have meant another


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _size(plain: str, of: str) -> float:
    """How many of one unit make another. Raises KeyError if they do not measure the same."""
    if plain.replace(" ", "") == of.replace(" ", ""):
        return 1.0
    if (plain, of) in COMMON:
        return COMMON[plain, of]
    typed = unit_words.expression(plain)
    from pint.errors import PintError

    try:
        return float((_registry()(typed) / _registry()(unit_words.expression(of))).m_as(""))
    except PintError:
        raise KeyError(plain) from None


def _measures(plain: str, example: str) -> bool:
    try:
        return bool(_size(plain, example))
    except KeyError:
        return False


def _temperature(plain: str) -> Conversion:
    scale = unit_words.SCALES[plain.rstrip(".")]
    if scale == "degC":
        return Conversion()
    zero, hundred = (_registry().Quantity(t, scale).m_as("degC") for t in (0.0, 100.0))
    return Conversion((hundred - zero) / 100, zero)


def _pressure(plain: str, kind: Kind) -> Conversion:
    unit, mark = unit_words.unmarked(plain)
    scale = _size(unit, "mpa")
    if kind is kinds.PRESSURE_DROP or mark in ("", "absolute"):
        return Conversion(scale)
    return Conversion(-scale if mark == "vacuum" else scale, P0)


def _volume_flow(unit: str, plain: str, kind: Kind) -> Conversion:
    found = re.fullmatch(r"(n|s|a|normal|actual|std|)[ .]*((?:m3|cf|ft3|cmh).*)", re.sub(r"^m3 ?\(?n\)?", "nm3", plain))
    if not found:
        raise KeyError(plain)
    scale, mark = _size(found[2], "m3/s"), found[1][:1]
    if mark == "s" and found[2].startswith(("m3", "cmh")):
        raise InputError(f"'{unit}' could be at 0, 15 or 20 °C; write Nm3/h for 0 °C")
    is_normal = mark in ("n", "s")
    if mark and is_normal != (kind is kinds.NORMAL_FLOW):
        raise KeyError(plain)
    return Conversion(scale * (_STANDARD_FEET if mark == "s" else 1.0), marked=bool(mark))


def _basis(unit: str, kind: Kind, tags: set[str]) -> Conversion:
    """Check the basis that a unit states against the kind's."""
    stated = tags & _BASES.keys()
    if len(stated) > 1:
        raise KeyError(unit)
    basis = next(iter(stated), "")
    converts = {kinds.ANALYSIS: ("dry", "wet", "daf"), kinds.DRY_ENERGY: ("dry", "daf"), kinds.MOISTURE: ("dry",)}
    if basis in converts.get(kind, ()):
        return Conversion(basis=basis)
    if basis and basis != kind.basis:
        own = f"is on the {_BASES[kind.basis]} basis" if kind.basis in _BASES else "has no such basis"
        raise InputError(f"'{unit}' is on the {_BASES[basis]} basis, and this {own}; convert it, and write it plain")
    return Conversion(marked=bool(basis))


def _ratio(plain: str) -> tuple[float, str]:
    """A share's size as a fraction, and what it says that it is by."""
    if plain == "kg/t":  # spares pint
        return 1e-3, "mass"
    top, slash, bottom = (part.strip() for part in plain.partition("/"))
    if not slash:
        return {"%": 0.01, "ppm": 1e-6}.get(plain) or 0.01 * _size(plain, "%"), ""
    by = next((by for by, example in {"mass": "kg", "volume": "m3"}.items() if _measures(top, example)), "heat")
    return _size(top, bottom), by


def _concentration(unit: str, plain: str, kind: Kind) -> Conversion:
    """Of CO, the one gas that is given by its mass in a volume."""
    found = re.fullmatch(r"(m?g) ?/ ?(?:(n)m3|m3 ?(n)?)", plain)
    if not found or kind.unit != "ppm":
        raise InputError(f"'{unit}' is a mass in a volume, and this is a {kind.label}; use {kind.examples}")
    if not (found[2] or found[3]):
        raise InputError(f"'{unit}' could be per normal or per actual m³; write mg/Nm3, or ppm")
    remark = "is taken as measured; if it is corrected to a reference O₂, give it uncorrected"
    return Conversion(_size(found[1], "mg") * NORMAL_VOLUME / MOLAR_MASS["CO"], remark=remark)


def _share(unit: str, plain: str, kind: Kind) -> Conversion:
    of_bagasse = kind is kinds.ANALYSIS and "bagasse" in plain  # to a mill, "% on bagasse" is of the wet fuel
    plain, tags = unit_words.untagged(plain)
    tags |= {"wet"} if of_bagasse and not tags & _BASES.keys() else set()
    if "@" in plain:
        raise InputError(f"'{unit}' is corrected to a reference; give the reading as it was measured")
    based = _basis(unit, kind, tags)
    if re.fullmatch(r"[mk]?g ?/ ?[ns]?m3 ?n?", plain):
        return replace(_concentration(unit, plain, kind), marked=based.marked)
    is_ratio, has_slash = kind.unit == "kg/kg", "/" in plain
    fraction, by = _ratio(plain or "%")
    by = by or next(iter(tags & {"mass", "volume"}), "")
    if (is_ratio and not has_slash) or ("relative" in tags and kind is not kinds.HUMIDITY) or not (plain or tags):
        raise KeyError(unit)
    if (by and by != (kind.by or "heat")) or (by and kind is kinds.HUMIDITY):
        raise InputError(
            f"'{unit}' is a share by {by}, and this is a {kind.label}, which is not the same; use {kind.examples}"
        )
    remark = ""
    if kind is kinds.MOISTURE and has_slash and not tags & _BASES.keys():
        remark = 'is taken as per kg of wet fuel; if it is per kg of dry fuel, write "kg/kg dry"'
    marked = based.marked or is_ratio or "relative" in tags or kind is kinds.MASS_SHARE
    return Conversion(fraction / kind.scale, basis=based.basis, marked=marked, remark=remark)


def _sized(unit: str, plain: str, kind: Kind) -> Conversion:
    based = Conversion()
    if kind.basis:
        plain, tags = unit_words.untagged(plain)
        based = _basis(unit, kind, tags)
    if kind is kinds.LENGTH:
        plain = re.sub(r"\s*\b(?:above )?(?:a?m?sl|sea level)$", "", plain) or plain
    if kind is kinds.FLOW and re.match(r"tons?\b", plain):
        raise InputError(f"'{unit}' could be metric or short tons; write t/h for tonnes, or short ton/h, or lb/h")
    if kind is kinds.FLOW and plain.startswith("mlb"):
        raise InputError(f"'{unit}' could be thousands or millions of pounds; write klb/h, or lb/h")
    if (kind is kinds.FLOW or kind.basis) and re.search("m3|cf|ft3|gal|gpm", plain):
        raise InputError(f"'{unit}' is by volume, and this is by mass; convert it by the density, to {kind.examples}")
    if re.search("%|ppm|percent|pct", plain):
        raise KeyError(plain)
    return replace(based, scale=_size(plain or unit_words.plain(kind.unit), unit_words.plain(kind.unit)))


@lru_cache(maxsize=512)
@locks.units
def conversion(unit: str, kind: Kind) -> Conversion:
    """What takes a number in `unit` to the kind's own unit.

    >>> to_own = conversion("kg/cm2(g)", kinds.PRESSURE)
    >>> round(10 * to_own.scale + to_own.offset, 5)
    1.08199
    """
    plain = unit_words.plain(unit[:100])
    plain = unit_words.of_cane(plain) if kind in _OF_CANE else plain
    try:
        if kind is kinds.TEMPERATURE:
            return _temperature(plain)
        if kind.unit == "MPa":
            return _pressure(plain, kind)
        if kind.unit == "m³/s":
            return _volume_flow(unit, plain, kind)
        if kind.unit in ("%", "ppm", "kg/kg", "kg/t"):
            return _share(unit, plain, kind)
        if not kind.unit:
            return Conversion(1.0 if plain == "-" else _ratio(plain)[0])
        if not plain:
            raise KeyError(unit)
        return _sized(unit, plain, kind)
    except KeyError:
        raise InputError(f"'{unit}' is not a unit of {kind.label}; use {kind.examples}") from None
