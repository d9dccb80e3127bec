"""The units in which results and messages are shown: those of a named system, or those that the case was typed in.

The package holds every value in the results' unit of its kind, which is `Kind.unit`. A
`UnitSystem` converts from there.
"""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from bagasse.cases import curves, values
from bagasse.cases.definition import Definition
from bagasse.cases.units import conversion
from bagasse.errors import InputError
from bagasse.messages import N_, AnyOf, Level, Name, Template
from bagasse.modelling import kinds
from bagasse.modelling.kinds import Kind
from bagasse.modelling.quantities import Quantity, Role

NAMES = ("typed", "si", "metric", "technical", "us")


class _Labels(NamedTuple):
    """The labels of one kind's unit in each system, and of the other units that a case may be typed in."""

    metric: str
    technical: str
    us: str
    others: tuple[str, ...] = ()

    def by_system(self) -> dict[str, str]:
        """Map the name of each system to its label."""
        return {"metric": self.metric, "technical": self.technical, "us": self.us}


_LABELS = {
    kinds.FLOW: _Labels("t/h", "t/h", "lb/h", others=("kg/h", "klb/h", "t/day")),
    kinds.PRESSURE: _Labels("barg", "kgf/cm²(g)", "psig", others=("bar", "kPa", "kPa(g)", "MPa(g)", "ata", "psia")),
    kinds.AMBIENT_PRESSURE: _Labels("bar", "ata", "psia", others=("kPa", "mbar", "mmHg", "inHg")),
    kinds.PRESSURE_DROP: _Labels("bar", "kgf/cm²", "psi", others=("kPa", "mmWC")),
    kinds.TEMPERATURE: _Labels("°C", "°C", "°F", others=("K",)),
    kinds.DIFFERENCE: _Labels("K", "K", "°F"),
    kinds.ENERGY: _Labels("kJ/kg", "kcal/kg", "Btu/lb", others=("MJ/kg",)),
    kinds.SPECIFIC_HEAT: _Labels("kJ/kg K", "kcal/kg K", "Btu/lb °F"),
    kinds.VOLUME_FLOW: _Labels("m³/h", "m³/h", "acfm"),
    kinds.NORMAL_FLOW: _Labels("Nm³/h", "Nm³/h", "scfm"),
    kinds.POWER: _Labels("kW", "Gcal/h", "MMBtu/h", others=("MW", "kcal/h", "Btu/h")),
    kinds.SHAFT_POWER: _Labels("kW", "kW", "kW", others=("MW",)),
    kinds.MACHINE_POWER: _Labels("kW", "kW", "kW", others=("MW", "hp")),
    kinds.DENSITY: _Labels("kg/m³", "kg/m³", "lb/ft³"),
    kinds.EMITTED_FLOW: _Labels("kg/h", "kg/h", "lb/h"),
    kinds.EMITTED_PER_HEAT: _Labels("g/GJ", "g/GJ", "lb/MMBtu"),
    **{kinds.emission_of(gas): _Labels("mg/Nm³", "mg/Nm³", "ppm") for gas in ("CO", "NO2", "SO2")},
    kinds.emission_of(kinds.DUST): _Labels("mg/Nm³", "mg/Nm³", "gr/dscf"),
    kinds.reading_of(kinds.DUST): _Labels("mg/Nm³", "mg/Nm³", "gr/dscf"),
    kinds.reading_of(kinds.DUST, "dry", "O2"): _Labels("mg/Nm³", "mg/Nm³", "gr/dscf"),
    kinds.reading_of(kinds.DUST, "dry", "CO2"): _Labels("mg/Nm³", "mg/Nm³", "gr/dscf"),
    kinds.LENGTH: _Labels("m", "m", "ft"),
    kinds.SHORT: _Labels("mm", "mm", "in"),
    kinds.VELOCITY: _Labels("m/s", "m/s", "ft/s"),
    kinds.DRAUGHT: _Labels("Pa", "mmWC", "inWC", others=("mbar", "kPa")),
    kinds.HEAT_BY_VOLUME: _Labels("kW/m³", "kcal/h m³", "Btu/h ft³"),
    kinds.HEAT_BY_AREA: _Labels("kW/m²", "kcal/h m²", "Btu/h ft²"),
    kinds.AREA: _Labels("m²", "m²", "ft²"),
    kinds.VOLUME: _Labels("m³", "m³", "ft³"),
    kinds.COEFFICIENT: _Labels("W/m² K", "kcal/h m² K", "Btu/h ft² °F"),
    kinds.VOLUME_COEFFICIENT: _Labels("W/m³ K", "kcal/h m³ K", "Btu/h ft³ °F"),
    kinds.RESISTANCE: _Labels("m² K/W", "h m² K/kcal", "h ft² °F/Btu"),
    kinds.VOLUME_RESISTANCE: _Labels("m³ K/W", "h m³ K/kcal", "h ft³ °F/Btu"),
}
# A kind that the case does not type follows the system of a related kind: beside barg, a pressure drop is in bar.
_RELATED_KIND = {
    kinds.DIFFERENCE: kinds.TEMPERATURE,
    kinds.PRESSURE_DROP: kinds.PRESSURE,
    kinds.AMBIENT_PRESSURE: kinds.PRESSURE,
    kinds.SPECIFIC_HEAT: kinds.ENERGY,
    kinds.VELOCITY: kinds.SHORT,
    kinds.AREA: kinds.SHORT,
    kinds.VOLUME: kinds.SHORT,
    kinds.COEFFICIENT: kinds.SHORT,
    kinds.HEAT_BY_VOLUME: kinds.SHORT,
    kinds.HEAT_BY_AREA: kinds.SHORT,
    kinds.VOLUME_FLOW: kinds.FLOW,
    kinds.NORMAL_FLOW: kinds.FLOW,
    kinds.EMITTED_FLOW: kinds.FLOW,
}
# In a US case, these kinds stay in SI for programs unless the case types them, because scripts know their headers.
_SI_FOR_PROGRAMS = (
    kinds.FLOW,
    kinds.PRESSURE,
    kinds.AMBIENT_PRESSURE,
    kinds.PRESSURE_DROP,
    kinds.TEMPERATURE,
    kinds.DIFFERENCE,
    kinds.ENERGY,
    kinds.SPECIFIC_HEAT,
    kinds.POWER,
    kinds.LENGTH,
    kinds.SHORT,
    kinds.VELOCITY,
    kinds.DRAUGHT,
)
_NEAREST_SYSTEM = {  # to a unit that is in no system
    "kg/h": "metric",
    "t/day": "metric",
    "klb/h": "us",
    "bar": "metric",
    "ata": "technical",
    "psia": "us",
    "inHg": "us",
    "Btu/h": "us",
}
_PER_DAY = re.compile(r"(?i)(?:/ ?|t[pc])(?:d|day|d[ií]a)$")  # as t/day and TCD
_HORSEPOWER = re.compile(r"(?i)b?hp|cv")
_LEADING_NUMBER = re.compile(r"-?[0.]*(?P<figures>[\d.]*)")
_LEAST_RECORDED_FIGURES = 9  # the program saves twelve figures, less any zeros at their end
_ROUNDING_NOISE = 1e-9
_LEAST_WITHOUT_DECIMALS = 999.95  # to four figures, this rounds to 1,000
_LONGEST_QUOTE = 40  # characters of the user's text that a message repeats

_UNKNOWN_UNIT_SYSTEM = Template(
    "unknown-unit-system",
    Level.INPUT,
    N_("There is no system of units named '{typed}'. Choose {systems}."),
)
_UNIT_UNFIT_FOR_QUANTITY = Template(
    "unit-unfit-for-quantity",
    Level.INPUT,
    N_("The unit of the {name} cannot be used. {reason}"),
)


@dataclass(frozen=True)
class DisplayUnit:
    """A unit in which values are shown. A number in this unit, times `scale` plus `offset`, is in the results' unit."""

    label: str
    scale: float = 1.0
    offset: float = 0.0

    def value(self, in_results_unit: Any) -> Any:
        """Convert a number or an array from the results' unit to this unit. None stays None.

        A single number is rounded to twelve figures, so that a typed value comes back as it was typed.
        """
        if in_results_unit is None or (self.scale == 1.0 and self.offset == 0.0):
            return in_results_unit
        converted = (in_results_unit - self.offset) / self.scale
        if not isinstance(converted, float):
            return converted
        if self.offset:
            converted = round(converted, 9)  # the subtraction leaves noise where the answer is zero
        return float(f"{converted:.12g}") + 0.0  # adding zero turns -0.0 into 0.0

    def spread(self, in_results_unit: Any) -> Any:
        """Convert a difference or an uncertainty, which takes no offset."""
        return DisplayUnit(self.label, abs(self.scale)).value(in_results_unit)

    def show(self, in_results_unit: float, digits: int = 12) -> str:
        """Convert a number and write it with its label, to four figures, or whole from 1,000 up.

        With `digits`, the number is first rounded to that many figures.

        >>> DisplayUnit("t/h", 1 / 3.6).show(12.345), DisplayUnit("kW").show(10402.3, digits=2)
        ('44.44 t/h', '10,000 kW')
        """
        value = float(f"{self.value(in_results_unit):.{digits}g}")
        if abs(value) < _ROUNDING_NOISE:
            value = 0.0
        number = f"{value:,.0f}" if abs(value) >= _LEAST_WITHOUT_DECIMALS else f"{value:.4g}"
        return f"{number} {self.label}".strip()


def unit_named(quantity: Quantity, label: str) -> DisplayUnit:
    """Return the unit that a user names for a quantity. Refuse a unit that does not measure the quantity."""
    try:
        scale, offset = values.unit_conversion(quantity, label)
    except InputError as error:
        raise InputError(_UNIT_UNFIT_FOR_QUANTITY(name=Name(quantity.name), reason=error.message)) from None
    return DisplayUnit(label, scale, offset)


def _shown_as(kind: Kind) -> Kind:
    """Return the kind whose unit a kind is shown in. A dry heating value shares the unit of a wet heating value."""
    return kinds.ENERGY if kind == kinds.DRY_ENERGY else kind


def _display_unit(kind: Kind, label: str) -> DisplayUnit:
    """Make the unit of a kind from the unit's label."""
    to_results_unit = conversion(label, kind)
    return DisplayUnit(label, to_results_unit.scale, to_results_unit.offset)


@dataclass(frozen=True)
class UnitSystem:
    """A unit for each kind of value. A kind that is not in `chosen` keeps the results' unit."""

    chosen: Mapping[Kind, DisplayUnit] = field(default_factory=dict)
    is_typed: bool = field(default=False, compare=False)  # whether the units follow the case, and not a named system

    def __getitem__(self, kind: Kind) -> DisplayUnit:
        """Return the unit in which values of a kind are shown."""
        return self.chosen.get(_shown_as(kind)) or DisplayUnit(kind.unit)

    def convert(self, value: float, kind: Kind) -> tuple[float, str]:
        """Convert a value from the results' unit of its kind. Return the new value and its unit's label."""
        unit = self[kind]
        return unit.value(value), unit.label

    def for_curve(self, text: str) -> "UnitSystem":
        """Return the units in which to draw a fan's curve, whose entry has this text. Typed units follow the curve."""
        if not self.is_typed:
            return self
        return UnitSystem({**self.chosen, **_units_of_curve(text)}, is_typed=True)

    @property
    def duty(self) -> DisplayUnit:
        """The unit in which a figure shows the heat of a whole surface. It is MW where tables have kW."""
        return self.chosen.get(kinds.POWER) or DisplayUnit("MW", 1000.0)


SI = UnitSystem()


def units_for(
    name: str, case: Definition, also: Iterable[tuple[str, str]] = (), for_programs: bool = False
) -> UnitSystem:
    """Return the system of units that has one of the `NAMES`.

    "typed" takes the units that the case was typed in. `also` holds pairs of a dotted name and a
    unit that were typed outside the case, as in a sweep's columns. These come before the case's units.
    `for_programs` is true for JSON, tables and saved cases, and false for what people read.
    """
    system = str(name).lower()
    if system not in NAMES:
        raise InputError(_UNKNOWN_UNIT_SYSTEM(typed=system[:_LONGEST_QUOTE], systems=AnyOf(NAMES)))
    if system == "si":
        return SI
    if system == "typed":
        chosen = _typed_system(case, also, for_programs)
    elif system == "us":
        chosen = _named_system(system) | _typed_horsepower(case)
    else:
        chosen = _named_system(system)
    differing = {kind: unit for kind, unit in chosen.items() if unit.label != kind.unit}
    return UnitSystem(differing, is_typed=system == "typed")


def _named_system(system: str) -> dict[Kind, DisplayUnit]:
    """Return the unit of each kind in "metric", "technical" or "us"."""
    return {kind: _display_unit(kind, labels.by_system()[system]) for kind, labels in _LABELS.items()}


def _typed_system(case: Definition, also: Iterable[tuple[str, str]], for_programs: bool) -> dict[Kind, DisplayUnit]:
    """Return the typed unit of each kind, or else a unit that suits the typed units."""
    also = list(also)
    typed_units = _typed_units(case)
    typed = _first_unit_of_each_kind(case, [*also, *typed_units])
    chosen = {kinds.EMITTED_FLOW: _display_unit(kinds.EMITTED_FLOW, "kg/h")}  # no permit has kg/s
    if _is_mostly_us(typed):
        for kind, unit in _named_system("us").items():
            if not (for_programs and kind in _SI_FOR_PROGRAMS):
                chosen[kind] = unit
        if any(_is_recorded(case, name) for name in case.entries):
            # The program saved this case. So it also wrote the round values in SI, such as a usual coefficient.
            not_in_si = [(name, unit) for name, unit in typed_units if unit != case.vocabulary[name].kind.unit]
            typed = _first_unit_of_each_kind(case, [*also, *not_in_si])
    return chosen | _units_of_related_kinds(typed) | _shared_unit_of_power(typed) | typed


def _is_mostly_us(typed: Mapping[Kind, DisplayUnit]) -> bool:
    """Tell whether more than half of the typed kinds have US units. Electricity is in kW in every system."""
    kinds_that_tell = [kind for kind in typed if kind not in (kinds.SHAFT_POWER, kinds.MACHINE_POWER)]
    us_kinds = [kind for kind in kinds_that_tell if _system_of(kind, typed[kind].label) == "us"]
    return len(us_kinds) > len(kinds_that_tell) / 2


def _shared_unit_of_power(typed: Mapping[Kind, DisplayUnit]) -> dict[Kind, DisplayUnit]:
    """Let electricity and the machines share a typed unit, such as MW. But electricity does not take horsepower."""
    for kind in (kinds.SHAFT_POWER, kinds.MACHINE_POWER):
        if kind in typed and not _HORSEPOWER.fullmatch(typed[kind].label):
            return {kinds.SHAFT_POWER: typed[kind], kinds.MACHINE_POWER: typed[kind]}
    return {}


def _typed_horsepower(case: Definition) -> dict[Kind, DisplayUnit]:
    """Return the machines' unit of power if the case typed it as horsepower, and else nothing."""
    unit = _first_unit_of_each_kind(case, _typed_units(case)).get(kinds.MACHINE_POWER)
    if unit and _HORSEPOWER.fullmatch(unit.label):
        return {kinds.MACHINE_POWER: unit}
    return {}


def _typed_units(case: Definition) -> list[tuple[str, str]]:
    """List the case's names with their typed units: the steam's first, then the mill's demands, then the others."""

    def rank(name: str) -> tuple[bool, bool]:
        is_steam = name.startswith("steam.")
        is_demand = Role.DEMAND in case.vocabulary[name].role
        return not is_steam, not is_demand

    typed_units = []
    for name in sorted(case.entries, key=rank):
        unit = case.entries[name].unit
        if _is_recorded(case, name):
            continue
        # Cane by the day says nothing of the unit for steam.
        if case.layout.has_cycle and not name.startswith("steam.") and _PER_DAY.search(unit):
            continue
        typed_units.append((name, unit))
    return typed_units


def _is_recorded(case: Definition, name: str) -> bool:
    """Tell whether the program wrote a value into a saved case. Such a value has many figures and the results' unit."""
    entry = case.entries[name]
    if not entry.unit or entry.unit != case.vocabulary[name].kind.unit:
        return False
    number = _LEADING_NUMBER.match(entry.text)
    return number is not None and len(number["figures"].replace(".", "")) >= _LEAST_RECORDED_FIGURES


def _first_unit_of_each_kind(case: Definition, typed_units: Iterable[tuple[str, str]]) -> dict[Kind, DisplayUnit]:
    """Choose for each kind the first unit that was typed for it, from pairs of a dotted name and a unit."""
    chosen: dict[Kind, DisplayUnit] = {}
    for name, label in typed_units:
        typed_kind = case.vocabulary[name].kind
        kind = _shown_as(typed_kind)
        if not label or kind not in _LABELS or kind in chosen or kind.corrected_by:
            continue
        unit = _display_unit(typed_kind, label)
        if unit.scale > 0:  # the depth of a vacuum counts downwards, and suits no other pressure
            chosen[kind] = _with_usual_label(kind, unit)
    for name in case.vocabulary.having(Role.CURVE, case.entries):
        chosen = _units_of_curve(case.entries[name].text) | chosen
    return chosen


def _units_of_curve(text: str) -> dict[Kind, DisplayUnit]:
    """Return the typed units of a curve's flow and rise. Numbers with no unit add nothing."""
    labels = curves.typed_units(text)
    return {kind: _with_usual_label(kind, _display_unit(kind, label)) for kind, label in labels.items()}


def _with_usual_label(kind: Kind, unit: DisplayUnit) -> DisplayUnit:
    """Return a typed unit under its usual label, such as "t/h" for "TPH". A unit with no usual label keeps its own."""
    labels = _LABELS[kind]
    for label in (kind.unit, labels.metric, labels.technical, labels.us, *labels.others):
        usual = _display_unit(kind, label)
        if math.isclose(usual.scale, unit.scale) and math.isclose(usual.offset, unit.offset):
            return usual
    return unit


def _units_of_related_kinds(chosen: Mapping[Kind, DisplayUnit]) -> dict[Kind, DisplayUnit]:
    """Choose units for the kinds that were not typed, each from the system of its related kind's typed unit."""
    units = {}
    for kind, related in _RELATED_KIND.items():
        if kind in chosen or related not in chosen:
            continue
        system = _system_of(related, chosen[related].label)
        if system:
            units[kind] = _display_unit(kind, _LABELS[kind].by_system()[system])
    return units


def _system_of(kind: Kind, label: str) -> str:
    """Return the system that a unit belongs to, such as "us" for lb/h. klb/h counts as "us" too. Return "" if none."""
    for system, system_label in _LABELS[kind].by_system().items():
        if label == system_label:
            return system
    return _NEAREST_SYSTEM.get(label, "")
