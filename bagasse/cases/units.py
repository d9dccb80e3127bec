"""Find the conversion from a typed unit to the unit of a kind of value.

A unit says more than its size. pint would reduce kg/kg, m³/m³ and % alike to a bare number, so
shares by mass and by volume are told apart here. So are gauge and absolute pressures, normal and
actual volumes, and the dry and wet bases.

In this module, `typed` is a unit as the user wrote it, and `plain` is its form from `unit_words.plain`.
"""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from bagasse import locks
from bagasse.cases import concentrations, unit_words
from bagasse.cases.unit_sizes import UnknownUnitError, measures_like, size, temperature_scale
from bagasse.errors import InputError
from bagasse.messages import N_, Level, Message, Template, Term
from bagasse.modelling import kinds
from bagasse.modelling.kinds import Kind
from bagasse.properties import pollutants
from bagasse.properties.constants import P0, ZERO_CELSIUS

_LONGEST_UNIT = 100  # characters
_STANDARD_TO_NORMAL = ZERO_CELSIUS / (ZERO_CELSIUS + (60 - 32) / 1.8)  # a standard cubic foot is at 60 °F
_KINDS_OF_CANE = (kinds.ON_CANE, kinds.DRY_ON_CANE, kinds.PER_CANE, kinds.YIELD, kinds.FLOW)
_UNITS_OF_SHARES = ("%", "kg/kg", "kg/t")
_BASES = {
    "dry": Term(N_("dry basis")),
    "wet": Term(N_("wet basis")),
    "daf": Term(N_("dry and ash-free basis")),
    "lhv": Term(N_("LHV basis")),
    "hhv": Term(N_("HHV basis")),
}
_CONVERTIBLE_BASES = {  # from which the case reader converts a value of each kind
    kinds.ANALYSIS: ("dry", "wet", "daf"),
    kinds.DRY_ENERGY: ("dry", "daf"),
    kinds.MOISTURE: ("dry",),
}
_SHARES = {
    "mass": Term(N_("share by mass")),
    "volume": Term(N_("share by volume")),
    "heat": Term(N_("share by heat")),
}

_NORMAL_MARK_LAST = re.compile(r"^m3 ?\(?n\)?")  # as in m3(n)/h
_VOLUME_FLOW = re.compile(r"(?P<mark>n|s|a|normal|actual|std|)[ .]*(?P<unit>(?:m3|cf|ft3|cmh).*)")
_ABOVE_SEA_LEVEL = re.compile(r"\s*\b(?:above )?(?:a?m?sl|sea level)$")
_PER_TON = re.compile(r"/ ?tons?\b")
_ANY_VOLUME = re.compile("m3|cf|ft3|gal|gpm")
_ANY_SHARE = re.compile("%|ppm|percent|pct")

_WRONG_UNIT = Template(
    "wrong-unit",
    Level.INPUT,
    N_("'{typed}' is not a known unit of {kind}. Use {examples}."),
)
_STANDARD_METRES = Template(
    "standard-cubic-metres",
    Level.INPUT,
    N_("The unit '{typed}' could be for gas at 0, 15 or 20 °C. Give the flow at 0 °C, in Nm3/h."),
)
_WRONG_BASIS = Template(
    "unit-on-wrong-basis",
    Level.INPUT,
    N_(
        "The unit '{typed}' is on the {typed_basis}, but this value must be on the {basis}. "
        "Convert the number to the {basis}, and leave the basis out of the unit."
    ),
)
_NEEDLESS_BASIS = Template(
    "unit-with-needless-basis",
    Level.INPUT,
    N_(
        "The unit '{typed}' is on the {typed_basis}, but no such basis applies to this value. Check the number, and "
        "leave the basis out of the unit."
    ),
)
_MASS_IN_VOLUME = Template(
    "unit-is-mass-in-volume",
    Level.INPUT,
    N_("The unit '{typed}' is a mass in a volume, but this value is a {kind}. Use {examples}."),
)
_CORRECTED_READING = Template(
    "reading-corrected-to-reference",
    Level.INPUT,
    N_(
        "The unit '{typed}' states a reference, which does not fit this value. "
        "Only a reading in the dry gas of the stack can state its own reference. "
        "For the results, give {stack.reference_oxygen:key} or {stack.reference_co2:key}."
    ),
)
_WRONG_SHARE = Template(
    "wrong-kind-of-share",
    Level.INPUT,
    N_(
        "The unit '{typed}' is a {share}, but this value must be a {kind}. "
        "Convert the number. Then write it in {examples}."
    ),
)
_AMBIGUOUS_TONS = Template(
    "ambiguous-tons",
    Level.INPUT,
    N_("The unit '{typed}' could be metric or short tons. Write t/h for metric tons. Otherwise write short ton/h."),
)
_AMBIGUOUS_TON_OF_CANE = Template(
    "ambiguous-ton-of-cane",
    Level.INPUT,
    N_("The ton in '{typed}' could be a metric or a short ton. Write t for a metric ton. Otherwise write short ton."),
)
_AMBIGUOUS_POUNDS = Template(
    "ambiguous-pounds",
    Level.INPUT,
    N_("The unit '{typed}' could be thousands or millions of pounds. Use klb/h or lb/h."),
)
_VOLUME_FOR_MASS = Template(
    "unit-by-volume-not-mass",
    Level.INPUT,
    N_(
        "The unit '{typed}' is by volume, but this value is by mass. "
        "Use the density to convert the number to {examples}."
    ),
)
_TAKEN_AS_MEASURED = Template(
    "concentration-taken-as-measured",
    Level.INPUT,
    N_(
        "The value is read as it was measured. "
        'If it is corrected to a reference, write its unit as in "mg/Nm3 at 6 % O2". '
        'If it is not corrected, write "mg/Nm3 as measured".'
    ),
    brief="check how it was read",
)
_TAKEN_PER_WET_FUEL = Template(
    "moisture-taken-per-wet-fuel",
    Level.INPUT,
    N_('The value is read as water per kg of wet fuel. If it is per kg of dry fuel, write "kg/kg dry".'),
    brief="check how it was read",
)


@dataclass(frozen=True)
class Conversion:
    """How a number in a typed unit becomes a number in its kind's unit: multiply by `scale`, then add `offset`."""

    scale: float = 1.0
    offset: float = 0.0
    basis: str = ""  # a basis that the unit states, and that the caller must still convert from
    marked: bool = True  # whether the unit itself says that it is of this kind, as "% wet" does and "%" does not
    remark: Message | None = None  # says how the unit was read, where the user could have meant something else


@lru_cache(maxsize=512)
@locks.units
def conversion(unit: str, kind: Kind) -> Conversion:
    """Return the conversion from a typed unit to a kind's own unit. Refuse a unit that does not fit the kind.

    >>> to_own = conversion("kg/cm2(g)", kinds.PRESSURE)
    >>> round(10 * to_own.scale + to_own.offset, 5)
    1.08199
    """
    plain = unit_words.plain(unit[:_LONGEST_UNIT])
    if kind in _KINDS_OF_CANE:
        plain = unit_words.of_cane(plain)
        if _PER_TON.search(plain):
            raise InputError(_AMBIGUOUS_TON_OF_CANE(typed=unit))
    try:
        if kind is kinds.TEMPERATURE:
            return Conversion(*temperature_scale(plain))
        if kind.unit == "MPa":
            return _pressure(plain, kind)
        if kind.unit == "m³/s":
            return _volume_flow(unit, plain, kind)
        if kind.substance:
            return _concentration(unit, plain, kind)
        if kind.unit in _UNITS_OF_SHARES:
            return _share(unit, plain, kind)
        if not kind.unit:
            return _plain_number(plain)
        return _other_kind(unit, plain, kind)
    except UnknownUnitError:
        raise InputError(_WRONG_UNIT(typed=unit, kind=Term(kind.label), examples=Term(kind.examples))) from None


def _pressure(plain: str, kind: Kind) -> Conversion:
    """Convert a pressure to absolute MPa. A gauge pressure or a vacuum counts from the air's pressure at sea level."""
    unit, mark = unit_words.unmarked(plain)
    scale = size(unit, "mpa")
    if kind is kinds.PRESSURE_DROP:  # a difference is the same, whether gauge or absolute
        return Conversion(scale)
    if mark == "gauge":
        return Conversion(scale, P0)
    if mark == "vacuum":
        return Conversion(-scale, P0)
    return Conversion(scale)


def _volume_flow(typed: str, plain: str, kind: Kind) -> Conversion:
    """Convert a normal or an actual volume flow. A unit that says neither fits both kinds."""
    match = _VOLUME_FLOW.fullmatch(_NORMAL_MARK_LAST.sub("nm3", plain))
    if not match:
        raise UnknownUnitError(plain)
    scale = size(match["unit"], "m3/s")
    if not match["mark"]:
        return Conversion(scale, marked=False)

    is_standard = match["mark"] in ("s", "std")
    is_normal = match["mark"] in ("n", "normal") or is_standard
    if is_standard and match["unit"].startswith(("m3", "cmh")):
        raise InputError(_STANDARD_METRES(typed=typed))
    if is_normal != (kind is kinds.NORMAL_FLOW):
        raise UnknownUnitError(plain)
    if is_standard:
        scale *= _STANDARD_TO_NORMAL
    return Conversion(scale)


def _plain_number(plain: str) -> Conversion:
    """Convert a number that has no unit of its own. It may still be typed as a share, or with "-" for its unit."""
    if plain == "-":
        return Conversion()
    return Conversion(_size_of_share(plain))


def _on_basis(typed: str, kind: Kind, tags: set[str]) -> Conversion:
    """Check the basis that a unit states, such as "dry" in "% dry", against the basis that the kind of value needs.

    `tags` are the words beside the unit. The returned conversion has only `basis` and `marked`, and the
    caller adds the scale. Its `basis` is set only if the value must later be converted from that basis.
    """
    stated = tags & _BASES.keys()
    if not stated:
        return Conversion(marked=False)
    if len(stated) > 1:
        raise UnknownUnitError(typed)
    basis = stated.pop()
    if basis in _CONVERTIBLE_BASES.get(kind, ()):
        return Conversion(basis=basis)
    if basis == kind.basis:
        return Conversion()
    if kind.basis in _BASES:
        raise InputError(_WRONG_BASIS(typed=typed, typed_basis=_BASES[basis], basis=_BASES[kind.basis]))
    raise InputError(_NEEDLESS_BASIS(typed=typed, typed_basis=_BASES[basis]))


def _share(typed: str, plain: str, kind: Kind) -> Conversion:
    """Convert a percentage or a ratio of masses."""
    unit, tags = unit_words.untagged(plain)
    has_basis = not tags.isdisjoint(_BASES)
    if kind is kinds.ANALYSIS and "bagasse" in plain and not has_basis:
        tags.add("wet")  # to a mill, "% on bagasse" is a share of the wet fuel
    on_basis = _on_basis(typed, kind, tags)
    if concentrations.is_mass_in_volume(unit):
        raise InputError(_MASS_IN_VOLUME(typed=typed, kind=Term(kind.label), examples=Term(kind.examples)))

    fraction = _size_of_share(unit or "%")  # a tag alone, as in "60 RH", implies a percentage
    _check_sort_of_share(typed, unit, tags, kind)
    remark = None
    if kind is kinds.MOISTURE and "/" in unit and not has_basis:
        remark = _TAKEN_PER_WET_FUEL()
    # "Marked" means that the unit shows which quantity is meant, as "% wet" and "kg/kg" do and a plain "%" does not.
    is_marked = on_basis.marked or kind.unit == "kg/kg" or "relative" in tags or kind is kinds.MASS_SHARE
    return Conversion(fraction / kind.scale, basis=on_basis.basis, marked=is_marked, remark=remark)


def _size_of_share(unit: str) -> float:
    """Return the size of a share's unit as a plain fraction: 0.01 for %, and 0.001 for g/kg."""
    without_pint = {"%": 0.01, "ppm": 1e-6, "kg/t": 1e-3}
    if unit in without_pint:
        return without_pint[unit]
    top, slash, bottom = unit.partition("/")
    if slash:
        return size(top.strip(), bottom.strip())
    return 0.01 * size(unit, "%")


def _share_is_by(unit: str, tags: set[str]) -> str:
    """Tell whether a share is by "mass" (g/kg, wt%), by "volume" or by "heat". Return "" if the unit does not say."""
    if unit == "kg/t":  # the common case need not load pint
        return "mass"
    if "/" in unit:
        top = unit.partition("/")[0].strip()
        if measures_like(top, "kg"):
            return "mass"
        if measures_like(top, "m3"):
            return "volume"
        return "heat"
    if "mass" in tags:
        return "mass"
    if "volume" in tags:
        return "volume"
    return ""


def _check_sort_of_share(typed: str, unit: str, tags: set[str], kind: Kind) -> None:
    """Refuse a share of another sort than the kind, such as a share by mass for a share by volume."""
    if not unit and not tags:
        raise UnknownUnitError(typed)
    if kind.unit == "kg/kg" and "/" not in unit:
        raise UnknownUnitError(typed)
    if "relative" in tags and kind is not kinds.HUMIDITY:
        raise UnknownUnitError(typed)

    typed_by = _share_is_by(unit, tags)
    if not typed_by:
        return
    kind_by = kind.by or "heat"
    if typed_by != kind_by or kind is kinds.HUMIDITY:  # a relative humidity is by neither mass nor volume
        share = _SHARES[typed_by]
        raise InputError(_WRONG_SHARE(typed=typed, share=share, kind=Term(kind.label), examples=Term(kind.examples)))


def _concentration(typed: str, plain: str, kind: Kind) -> Conversion:
    """Convert a pollutant's concentration, which may be by volume or by mass, and may be corrected to a reference."""
    plain_unit, reference = concentrations.split(typed, plain)
    if reference and reference.gas != kind.corrected_by:
        raise InputError(_CORRECTED_READING(typed=typed))
    if kind.corrected_by and concentrations.says_measured(plain):
        raise UnknownUnitError(typed)
    unit, tags = unit_words.untagged(plain_unit)
    if concentrations.is_dry_by_itself(unit):
        tags.add("dry")
    on_basis = _on_basis(typed, kind, tags)

    if concentrations.is_mass_in_volume(unit):
        scale = concentrations.size_of_mass_in_volume(typed, unit, kind)
    elif kind.substance == kinds.DUST:
        raise UnknownUnitError(typed)
    else:
        scale = _size_of_share(unit or "%") / kinds.PPM.scale
        _check_sort_of_share(typed, unit, tags, kind)
        if kind.unit != "ppm":
            scale *= pollutants.normal_density(kind.substance)

    if reference:
        return Conversion(scale * reference.to_usual)
    if kind.corrected_by:
        return Conversion(scale, marked=False)
    is_reading = kind == kinds.reading_of(kind.substance, "dry", "")
    remark = _TAKEN_AS_MEASURED() if is_reading and concentrations.may_be_corrected(typed) else None
    return Conversion(scale, marked=on_basis.marked, remark=remark)


def _other_kind(typed: str, plain: str, kind: Kind) -> Conversion:
    """Convert a value that needs only the size of its unit, such as a mass flow, a length or a heating value."""
    if not plain:
        raise UnknownUnitError(typed)
    unit = plain
    on_basis = Conversion()
    if kind.basis:
        unit, tags = unit_words.untagged(plain)
        on_basis = _on_basis(typed, kind, tags)
    if kind is kinds.LENGTH:
        unit = _ABOVE_SEA_LEVEL.sub("", unit) or unit
    _check_unit_of_mass(typed, unit, kind)
    if _ANY_SHARE.search(unit):  # pint would take "% t/h" as a hundredth of a t/h
        raise UnknownUnitError(typed)
    own_unit = unit_words.plain(kind.unit)
    return replace(on_basis, scale=size(unit or own_unit, own_unit))


def _check_unit_of_mass(typed: str, unit: str, kind: Kind) -> None:
    """Refuse a mass flow whose unit could mean two sizes, and a mass flow or a heating value that is by volume."""
    is_flow = kind is kinds.FLOW
    if is_flow and re.match(r"tons?\b", unit):
        raise InputError(_AMBIGUOUS_TONS(typed=typed))
    if is_flow and unit.startswith("mlb"):
        raise InputError(_AMBIGUOUS_POUNDS(typed=typed))
    if (is_flow or kind.basis) and _ANY_VOLUME.search(unit):
        raise InputError(_VOLUME_FOR_MASS(typed=typed, examples=Term(kind.examples)))
