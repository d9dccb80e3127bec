"""The units that results are given in: a system's, or those that the case was typed in."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from bagasse.cases import values
from bagasse.cases.definition import Definition
from bagasse.cases.units import conversion
from bagasse.errors import InputError
from bagasse.modelling import kinds
from bagasse.modelling.kinds import Kind
from bagasse.modelling.quantities import Quantity, Role

NAMES = ("typed", "si", "metric", "technical", "us")
_SYSTEMS = {  # metric, technical, us; then others that a case may be typed in
    kinds.FLOW: ("t/h", "t/h", "lb/h", "kg/h", "klb/h", "t/day"),
    kinds.PRESSURE: ("barg", "kgf/cm²(g)", "psig", "bar", "kPa", "kPa(g)", "MPa(g)", "ata", "psia"),
    kinds.AMBIENT_PRESSURE: ("bar", "ata", "psia", "kPa", "mbar", "mmHg", "inHg"),
    kinds.PRESSURE_DROP: ("bar", "kgf/cm²", "psi", "kPa", "mmWC"),
    kinds.TEMPERATURE: ("°C", "°C", "°F", "K"),
    kinds.DIFFERENCE: ("K", "K", "°F"),
    kinds.ENERGY: ("kJ/kg", "kcal/kg", "Btu/lb", "MJ/kg"),
    kinds.SPECIFIC_HEAT: ("kJ/kg K", "kcal/kg K", "Btu/lb °F"),
    kinds.VOLUME_FLOW: ("m³/h", "m³/h", "acfm"),
    kinds.NORMAL_FLOW: ("Nm³/h", "Nm³/h", "scfm"),
    kinds.POWER: ("kW", "Gcal/h", "MMBtu/h", "MW", "kcal/h", "Btu/h"),
    kinds.SHAFT_POWER: ("kW", "kW", "kW", "MW", "hp"),
    kinds.LENGTH: ("m", "m", "ft"),
    kinds.SHORT: ("mm", "mm", "in"),
    kinds.VELOCITY: ("m/s", "m/s", "ft/s"),
    kinds.DRAUGHT: ("Pa", "mmWC", "inWC", "mbar", "kPa"),
    kinds.HEAT_BY_VOLUME: ("kW/m³", "kcal/h m³", "Btu/h ft³"),
    kinds.HEAT_BY_AREA: ("kW/m²", "kcal/h m²", "Btu/h ft²"),
    kinds.AREA: ("m²", "m²", "ft²"),
    kinds.VOLUME: ("m³", "m³", "ft³"),
    kinds.COEFFICIENT: ("W/m² K", "kcal/h m² K", "Btu/h ft² °F"),
    kinds.VOLUME_COEFFICIENT: ("W/m³ K", "kcal/h m³ K", "Btu/h ft³ °F"),
    kinds.RESISTANCE: ("m² K/W", "h m² K/kcal", "h ft² °F/Btu"),
    kinds.VOLUME_RESISTANCE: ("m³ K/W", "h m³ K/kcal", "h ft³ °F/Btu"),
}
_FOLLOWING = {  # a kind that the case does not type takes the system of the one that it goes with
    kinds.DIFFERENCE: kinds.TEMPERATURE,
    kinds.PRESSURE_DROP: kinds.PRESSURE,
    kinds.AMBIENT_PRESSURE: kinds.PRESSURE,
    kinds.SPECIFIC_HEAT: kinds.ENERGY,
    kinds.VELOCITY: kinds.SHORT,
    **dict.fromkeys((kinds.AREA, kinds.VOLUME, kinds.COEFFICIENT), kinds.SHORT),
    **dict.fromkeys((kinds.HEAT_BY_VOLUME, kinds.HEAT_BY_AREA), kinds.SHORT),
    kinds.VOLUME_FLOW: kinds.FLOW,
    kinds.NORMAL_FLOW: kinds.FLOW,
}
_NEAREST_SYSTEM = {"kg/h": 0, "t/day": 0, "klb/h": 2, "bar": 0, "ata": 1, "psia": 2}
_OF_A_MILL = re.compile(r"(?i)(?:/ ?|t[pc])(?:d|day|d[ií]a)$|^(?:hp|cv)$")
_IN_TEXT = {
    kind.unit: kind
    for kind in (kinds.TEMPERATURE, kinds.DIFFERENCE, kinds.PRESSURE, kinds.FLOW, kinds.ENERGY, kinds.POWER, kinds.AREA)
}
_MEASURE = re.compile(rf'"[^"]*"|(?<![\w.,])(-?\d+(?:\.\d+)?(?:e[+-]\d+)?) ({"|".join(_IN_TEXT)})(?![\w/]| K\b)')


@dataclass(frozen=True)
class DisplayUnit:
    """A number in it, times `scale` plus `offset`, is in its kind's own unit."""

    label: str
    scale: float = 1.0
    offset: float = 0.0

    def value(self, own: Any) -> Any:
        """Of a number or an array. A number loses the dust of a conversion there and back."""
        if (self.scale, self.offset) == (1.0, 0.0) or own is None:
            return own
        found = (own - self.offset) / self.scale
        return float(f"{round(found, 9) if self.offset else found:.12g}") + 0.0 if isinstance(found, float) else found

    def spread(self, own: Any) -> Any:
        """Of a difference or an uncertainty."""
        return DisplayUnit(self.label, abs(self.scale)).value(own)

    def show(self, own: float, digits: int = 12) -> str:
        """With its label, to four figures or so; or rounded to fewer."""
        value = float(f"{self.value(own):.{digits}g}")
        value = 0.0 if abs(value) < 1e-9 else value
        return f"{f'{value:,.0f}' if abs(value) >= 999.95 else f'{value:.4g}'} {self.label}".strip()


def unit_named(quantity: Quantity, label: str) -> DisplayUnit:
    """A unit that a user asks for a quantity in."""
    try:
        return DisplayUnit(label, *values.unit_conversion(quantity, label))
    except InputError as error:
        raise InputError(f"{quantity.name}: {error}") from None


def _family(kind: Kind) -> Kind:
    return kinds.ENERGY if kind == kinds.DRY_ENERGY else kind


def _unit(kind: Kind, label: str) -> DisplayUnit:
    to_own = conversion(label, kind)
    return DisplayUnit(label, to_own.scale, to_own.offset)


@dataclass(frozen=True)
class UnitSystem:
    """A unit for each kind. One that has none here keeps its own."""

    chosen: Mapping[Kind, DisplayUnit] = field(default_factory=dict)

    def __getitem__(self, kind: Kind) -> DisplayUnit:
        return self.chosen.get(_family(kind)) or DisplayUnit(kind.unit)

    def convert(self, value: float, kind: Kind) -> tuple[float, str]:
        """Convert a value from the results' unit of its kind. Return the new value and its unit's label."""
        unit = self[kind]
        return unit.value(value), unit.label

    def like(self, label: str) -> DisplayUnit:
        """The unit for what is measured in one of the results' own."""
        return self[_IN_TEXT[label]] if label in _IN_TEXT else DisplayUnit(label)

    @property
    def duty(self) -> DisplayUnit:
        """For a whole unit's heat, in a figure."""
        return self.chosen.get(kinds.POWER) or DisplayUnit("MW", 1000.0)

    def text(self, message: Any) -> str:  # TRANSITION: write message.text(units)
        if hasattr(message, "message") or not isinstance(message, str):
            message = getattr(message, "message", message)
            if message.code != "text":
                return str(message.text(self))
            message = str(message)

        def converted(found: re.Match[str]) -> str:
            unit = self.like(found[2] or "")
            return unit.show(float(found[1])) if found[1] and unit.label != found[2] else found[0]

        return _MEASURE.sub(converted, message) if self.chosen else message


SI = UnitSystem()


def _labelled(kind: Kind, unit: DisplayUnit) -> DisplayUnit:
    """Under its usual label, where it has one."""
    candidates = (_unit(kind, label) for label in (kind.unit, *_SYSTEMS[kind]))
    return next(
        (c for c in candidates if math.isclose(c.scale, unit.scale) and math.isclose(c.offset, unit.offset)), unit
    )


def _typed(case: Definition, also: Iterable[tuple[str, str]]) -> dict[Kind, DisplayUnit]:
    known, typed = case.vocabulary, case.entries
    own = sorted(typed, key=lambda name: (not name.startswith("steam."), Role.DEMAND not in known[name].role))
    if case.layout.has_cycle:  # cane by the day and drives in horsepower say nothing of steam or electricity
        own = [name for name in own if name.startswith("steam.") or not _OF_A_MILL.search(typed[name].unit)]
    chosen: dict[Kind, DisplayUnit] = {}
    for name, unit in (*also, *((name, case.entries[name].unit) for name in own)):
        kind = case.vocabulary[name].kind
        if unit and _family(kind) in _SYSTEMS and _family(kind) not in chosen and conversion(unit, kind).scale > 0:
            to_own = conversion(unit, kind)
            chosen[_family(kind)] = _labelled(_family(kind), DisplayUnit(unit, to_own.scale, to_own.offset))
    for kind, leader in _FOLLOWING.items():
        label, systems = chosen[leader].label if leader in chosen else "", _SYSTEMS[leader][:3]
        system = systems.index(label) if label in systems else _NEAREST_SYSTEM.get(label)
        if kind not in chosen and system is not None:
            chosen[kind] = _unit(kind, _SYSTEMS[kind][system])
    return chosen


def units_for(name: str, case: Definition, also: Iterable[tuple[str, str]] = ()) -> UnitSystem:
    """The units of one of `NAMES`. `also` are names and units typed outside the case, which come first."""
    name = str(name).lower()
    if name not in NAMES:
        raise InputError(f"'{name[:40]}' is no system of units; choose {', '.join(NAMES)}")
    if name == "si":
        return SI
    if name == "typed":
        chosen = _typed(case, also)
    else:
        chosen = {kind: _unit(kind, labels[NAMES.index(name) - 2]) for kind, labels in _SYSTEMS.items()}
    return UnitSystem({kind: unit for kind, unit in chosen.items() if unit.label != kind.unit})
