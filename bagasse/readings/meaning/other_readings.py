"""Find the columns that are read, but may be meant in another unit or on another basis.

A second reading is listed only where the case or the log holds evidence for it. So a clean log has none.
"""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from bagasse.cases import unit_words
from bagasse.cases.definition import Definition
from bagasse.cases.other_reading import OtherReading
from bagasse.flowsheets import outline
from bagasse.messages import N_, Level, Message, Name, Template
from bagasse.modelling import kinds
from bagasse.readings.meaning import candidates, column_units, fuel_bases, multipliers, remarks, samples
from bagasse.readings.meaning.column import Column, can_be_summed
from bagasse.readings.meaning.column_meaning import Meaning

# These patterns are for units in the form that `unit_words.plain` gives.
_USUALLY_GAUGE = re.compile(r"(?:kg|lb)f ?/.*2|ksc|at|psi")
_US_UNIT = re.compile(r"lb|pph|btu|psi|shortton|^(?:deg ?)?f\b|fahrenheit")
_WET_GAS = ("stack.oxygen_wet", "stack.co2_wet")

_HOW_TO_MAP = Template(
    "how-to-map-each-reading",
    Level.INPUT,
    N_("For that reading, write {other} under [log]. To keep the first reading, write {as_read}."),
)
_READ_AS_ABSOLUTE = Template(
    "column-read-as-absolute", Level.INPUT, N_("The column '{header}' is read as an absolute pressure.")
)
_MAY_BE_GAUGE = Template("column-may-be-gauge", Level.INPUT, N_("It may be a gauge pressure."))
_READ_ON_DRY_GAS = Template(
    "column-read-on-dry-gas", Level.INPUT, N_("The column '{header}' is read as measured in the dry gas.")
)
_MAY_BE_WET_GAS = Template(
    "column-may-be-wet-gas", Level.INPUT, N_("It may be measured in the wet gas, as the {name} of the case is.")
)
_READ_ON_DRY_FUEL = Template(
    "column-read-on-dry-fuel", Level.INPUT, N_("The column '{header}' is read as a share of the dry fuel.")
)
_MAY_BE_ON_WET_FUEL = Template("column-may-be-on-wet-fuel", Level.INPUT, N_("It may be a share of the wet fuel."))
_READ_ON_WET_FUEL = Template(
    "column-read-on-wet-fuel", Level.INPUT, N_("The column '{header}' is read as a share of the wet fuel.")
)
_MAY_BE_ON_DRY_FUEL = Template("column-may-be-on-dry-fuel", Level.INPUT, N_("It may be a share of the dry fuel."))
_READ_IN_PERCENT = Template("column-read-in-percent", Level.INPUT, N_("The column '{header}' is read in %."))
_MAY_BE_FRACTIONS = Template(
    "column-may-hold-fractions", Level.INPUT, N_("It may hold fractions, because its values are below 1.")
)
_READ_IN_TONNES = Template("column-read-in-tonnes", Level.INPUT, N_("The column '{header}' is read in metric tons."))
_MAY_BE_SHORT_TONS = Template(
    "column-may-be-short-tons", Level.INPUT, N_("It may be in short tons, because the case or the log has US units.")
)
_READ_IN_CELSIUS = Template(
    "column-read-in-celsius", Level.INPUT, N_("The column '{header}' has no unit, and is read in °C.")
)
_MAY_BE_FAHRENHEIT = Template("column-may-be-fahrenheit", Level.INPUT, N_("It may be in °F."))
_SHEET_SAYS_WET_GAS = Template(
    "sheet-says-wet-gas", Level.INPUT, N_("It may be measured in the wet gas, as a title or a note in the log says.")
)
_READ_IN_UNIT = Template("column-read-in-unit", Level.INPUT, N_("The column '{header}' is read in {unit}."))
_SHEET_SAYS_MULTIPLIER = Template(
    "sheet-says-multiplier", Level.INPUT, N_("It may be in {unit}, as a title or a note in the log says.")
)
_READ_WITH_MARK = Template(
    "column-read-with-decimal-mark",
    Level.INPUT,
    N_("The column '{header}' is read with '{mark}' as its decimal mark."),
)
_MAY_HAVE_OTHER_MARK = Template("column-may-have-other-mark", Level.INPUT, N_("Its decimal mark may be '{mark}'."))
_SAY_MARK = Template(
    "say-decimal-mark-of-log",
    Level.INPUT,
    N_('Say which mark is the decimal mark: write decimal = "comma" or decimal = "point" under [log].'),
)


@dataclass(frozen=True)
class TwoUnits:
    """Two ways to read a column, each as a unit that leaves no doubt."""

    as_read: Message
    instead: Message
    unit: str
    other_unit: str


def toml_line(key: str, value: str) -> str:
    """Write a line of `[log]`."""
    return f"{json.dumps(key, ensure_ascii=False)} = {json.dumps(value, ensure_ascii=False)}"


class Evidence:
    """What the case and the log's other columns show about how the mill writes its values."""

    def __init__(self, case: Definition, meanings: Iterable[Meaning]) -> None:
        self._case = case
        self._logged: set[str] = set()
        units = [entry.unit for entry in case.entries.values()]
        mentioned: set[str] = set()
        for meaning in meanings:
            mentioned |= meaning.remarks
            units += [*meaning.header.units, meaning.header.weak_unit]
            if meaning.column:
                units.append(meaning.column.unit)
                self._logged.add(meaning.column.quantity.name)
        plain_units = {unit_words.plain(unit) for unit in units if unit}
        self._gauge_units = {unit for unit, mark in map(unit_words.unmarked, plain_units) if mark == "gauge"}
        self._has_us_units = any(map(_US_UNIT.search, plain_units)) or remarks.US_UNITS in mentioned

    def two_units(self, meaning: Meaning, column: Column) -> list[TwoUnits]:
        """List the ways in which a column may be meant otherwise."""
        checks = (
            self._gauge,
            self._wet_gas,
            self._fuel_basis,
            self._fractions,
            self._short_tons,
            self._multiplier,
            self._fahrenheit,
        )
        return [two for check in checks if (two := check(meaning, column))]

    def _gauge(self, meaning: Meaning, column: Column) -> TwoUnits | None:
        if column.quantity.kind is not kinds.PRESSURE or not column_units.can_be_gauge(column.unit):
            return None
        unit, mark = unit_words.unmarked(unit_words.plain(column.unit))
        is_beside_gauge = bool(self._gauge_units)
        if unit == "mpa":  # the program itself writes MPa, for absolute pressures
            is_beside_gauge = unit in self._gauge_units
        if mark or not (is_beside_gauge or remarks.GAUGE in meaning.remarks or _USUALLY_GAUGE.fullmatch(unit)):
            return None
        absolute = column_units.with_mark(column.unit, "absolute")
        gauge = column_units.with_mark(column.unit, "gauge")
        return TwoUnits(_READ_AS_ABSOLUTE(header=column.header), _MAY_BE_GAUGE(), absolute, gauge)

    def _wet_gas(self, meaning: Meaning, column: Column) -> TwoUnits | None:
        quantity = column.quantity
        is_dry_emission = quantity.name in outline.RESTING_ON_READING and f"{quantity.key}_wet" in quantity.siblings
        is_dry_gas = quantity.kind is kinds.DRY_GAS or is_dry_emission
        if not is_dry_gas or column_units.mark_of(column.unit, quantity):
            return None
        if f"{quantity.name}_wet" in self._logged:
            return None
        wet_names = [name for name in _WET_GAS if name in self._case.numbers]
        if remarks.WET_GAS in meaning.remarks:
            instead = _SHEET_SAYS_WET_GAS()
        elif wet_names and quantity.name not in self._case.numbers:
            instead = _MAY_BE_WET_GAS(name=Name(wet_names[0]))
        else:
            return None
        unit = column.unit or quantity.kind.unit
        return TwoUnits(_READ_ON_DRY_GAS(header=column.header), instead, f"{unit} dry", f"{unit} wet")

    def _fuel_basis(self, meaning: Meaning, column: Column) -> TwoUnits | None:
        """Doubt the basis of an ash, unless it has its dotted name. Doubt a moisture's only if a remark says so."""
        quantity = column.quantity
        is_ash = quantity.key == "ash" and quantity.kind is kinds.ANALYSIS
        is_plain_ash = is_ash and not column.header.startswith(quantity.name)
        is_moisture = quantity.kind is kinds.MOISTURE
        if column.basis or not (is_plain_ash or (is_moisture and remarks.DRY_MOISTURE in meaning.remarks)):
            return None
        dry = f"{column.unit or '%'} dry"
        wet = f"{column.unit or '%'} wet"
        if is_moisture or fuel_bases.basis_in_case(self._case, quantity) == "wet":
            return TwoUnits(_READ_ON_WET_FUEL(header=column.header), _MAY_BE_ON_DRY_FUEL(), wet, dry)
        return TwoUnits(_READ_ON_DRY_FUEL(header=column.header), _MAY_BE_ON_WET_FUEL(), dry, wet)

    def _multiplier(self, meaning: Meaning, column: Column) -> TwoUnits | None:
        multiplier = next((word for word in multipliers.SPELLINGS if word in meaning.remarks), "")
        has_own_multiplier = column.unit != column.base_unit
        has_stated_unit = meaning.line is not None and bool(meaning.line.unit)
        if not multiplier or not can_be_summed(column.quantity) or has_own_multiplier or has_stated_unit:
            return None
        other_unit = multipliers.joined(multiplier, column.unit)
        as_read = _READ_IN_UNIT(header=column.header, unit=column.unit)
        return TwoUnits(as_read, _SHEET_SAYS_MULTIPLIER(unit=other_unit), column.unit, other_unit)

    def _fractions(self, meaning: Meaning, column: Column) -> TwoUnits | None:
        quantity = column.quantity
        if not column.unit.startswith("%") or quantity.kind is kinds.MASS_SHARE or not quantity.ambiguous_up_to:
            return None
        sample = meaning.source.sample
        if not candidates.may_be_fractions(sample, highest=min(quantity.ambiguous_up_to, 1)):
            return None
        fraction = column.unit.replace("%", column_units.FRACTION)
        return TwoUnits(_READ_IN_PERCENT(header=column.header), _MAY_BE_FRACTIONS(), column.unit, fraction)

    def _short_tons(self, meaning: Meaning, column: Column) -> TwoUnits | None:
        if column.quantity.kind is not kinds.FLOW or not self._has_us_units:
            return None
        mapped_unit = meaning.line.unit if meaning.line else ""
        both_tons = column_units.metric_and_short(mapped_unit or meaning.header.unit)
        if both_tons is None:
            return None
        return TwoUnits(_READ_IN_TONNES(header=column.header), _MAY_BE_SHORT_TONS(), *both_tons)

    def _fahrenheit(self, meaning: Meaning, column: Column) -> TwoUnits | None:
        sample = meaning.source.sample
        if column.quantity.kind is not kinds.TEMPERATURE or column.unit or samples.unit_in(sample):
            return None
        numbers = samples.numbers_in(sample, ".")
        stated = self._case.numbers.get(column.quantity.name)
        is_nearer_in_fahrenheit = False
        if stated is not None and len(numbers):
            usual = float(np.median(numbers))
            is_nearer_in_fahrenheit = abs((usual - 32) / 1.8 - stated) < abs(usual - stated)
        if not (self._has_us_units or is_nearer_in_fahrenheit):
            return None
        return TwoUnits(_READ_IN_CELSIUS(header=column.header), _MAY_BE_FAHRENHEIT(), "°C", "°F")


def _with_other_mark(column: Column) -> OtherReading:
    """Describe the reading of a column with its other decimal mark."""
    return OtherReading(
        as_read=_READ_WITH_MARK(header=column.header, mark=column.decimal),
        instead=_MAY_HAVE_OTHER_MARK(mark=column.other_decimal),
        advice=_SAY_MARK(),
        values={"log.decimal": "comma" if column.other_decimal == "," else "point"},
    )


def of_log(case: Definition, meanings: Sequence[Meaning]) -> list[OtherReading]:
    """List the other readings of a log's columns, each once however many sheets have the column."""
    evidence = Evidence(case, meanings)
    readings: dict[tuple[str, str], OtherReading] = {}
    for meaning in meanings:
        column = meaning.column
        if column is None:
            continue
        if column.other_decimal:
            readings.setdefault(("log.decimal", column.other_decimal), _with_other_mark(column))
        for two in evidence.two_units(meaning, column):
            key, other_value = column.mapping_line(unit=two.other_unit)
            as_read_line = toml_line(*column.mapping_line(unit=two.unit))
            advice = _HOW_TO_MAP(other=toml_line(key, other_value), as_read=as_read_line)
            readings[key, other_value] = OtherReading(
                two.as_read, two.instead, advice, log_lines={key: other_value}, own_results=outline.EMISSIONS
            )
    return list(readings.values())
