"""List the other ways in which the values of a case could be meant.

Here a *reading* is an interpretation: "21 kgf/cm²" is read as absolute, but has another reading as gauge.
A reading is listed only where the case holds evidence for it, such as a gauge pressure, US units
or a decimal comma. So a clean SI case has no other reading. `studies.second_reading` solves each one.
"""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from bagasse.cases import concentrations, decimal_marks, named_fuels, samples, unit_words, values
from bagasse.cases.concentrations import Reference
from bagasse.cases.definition import Definition
from bagasse.cases.other_reading import OtherReading
from bagasse.cases.units import Conversion, conversion
from bagasse.cases.values import Entry
from bagasse.flowsheets import outline
from bagasse.messages import N_, AllOf, Level, Measure, Message, Name, Template
from bagasse.modelling import kinds
from bagasse.modelling.kinds import Kind
from bagasse.properties import gas, pollutants
from bagasse.properties.constants import P0
from bagasse.properties.heating_values import HEATING_VALUES

_KPA_PER_MPA = 1000
_LEAST_OTHER_AMBIENT = 1e-4  # MPa: air that is nearer to the pressure at sea level is taken to be at sea level
_HIGHEST_CONDENSER_PRESSURE = 0.05  # MPa: a lower exhaust pressure is a vacuum, which nobody gives as gauge
_DRY_READINGS = tuple(kinds.reading_of(pollutant.substance) for pollutant in outline.POLLUTANTS)
_WET_READINGS = tuple(kinds.reading_of(pollutant.substance, "wet") for pollutant in outline.POLLUTANTS)
_REFERENCE_OXYGENS = (6.0, 11.0)  # %: the range of the references to which emissions from solid fuels are corrected
_USUAL_OXYGEN = 6.0  # % of the dry gas
_USUAL_DRY_SHARE = 0.75  # of the gas from bagasse, by volume
_USUAL_DEAERATOR = 105.0  # °C
_US_UNITS_ON_A_DRAWING = {
    kinds.LENGTH: "ft",
    kinds.SHORT: "in",
    kinds.VELOCITY: "ft/s",
    kinds.DRAUGHT: "inWC",
    kinds.MACHINE_POWER: "hp",
    kinds.DENSITY: "lb/ft³",
}
_RESULTS_OF_A_DRAWING = ("rows", "tubes", "tubes_wide", "area", "volume", "power", "draught_loss")
_FAN_POWERS = ("induced_fan.power", "forced_fan.power")

# These patterns are for units in the form that `unit_words.plain` gives.
_USUALLY_GAUGE = re.compile(r"(?:kg|lb)f ?/.*2|ksc|at|psi")
_SOMETIMES_GAUGE = ("bar", "kpa")  # the program itself writes MPa, for absolute pressures
_POUNDS_AN_HOUR = re.compile("lbs? ?/ ?h|pph")
_FEET = re.compile("ft|feet|foot")
_INCHES_OR_FEET = re.compile("in|ft|feet")
_US_UNIT = re.compile("lb|pph|btu|psi|shortton")
_GRAINS_BESIDE_METRIC = re.compile(r"gr\b.*/ ?k")
_POUNDS_PER_TON = re.compile(r"lbs? ?/ ?t")
# This pattern is for a unit as it was typed, because T/h may be short tons and t/h may not.
_TONS_BY_INITIAL = re.compile(r"(?:(?i:t[pcv]|t[cn] ?/ ?)|T ?/ ?)(?P<period>[hdHD])")
_PER_TON_BY_INITIAL = re.compile(r"/ ?(?:T\b|(?i:tc|tch|tph)\b)")

_HOW_TO_TYPE = Template(
    "how-to-type-each-reading",
    Level.INPUT,
    N_("If you mean this, write {other}. If the program understood you correctly, write {as_read}."),
)
_READ_AS_ABSOLUTE = Template("read-as-absolute", Level.INPUT, N_("The program reads the {names} as absolute."))
_MAY_BE_GAUGE = Template("may-be-gauge", Level.INPUT, N_("You may mean gauge pressure."))
_READ_OVER_SEA_LEVEL = Template(
    "gauge-read-over-sea-level",
    Level.INPUT,
    N_("The program reads the {names} as gauge pressure, and adds the air pressure at sea level."),
)
_MAY_BE_OVER_SITE = Template(
    "may-be-gauge-at-altitude",
    Level.INPUT,
    N_("You may mean gauge pressure at this site, where the air pressure is {ambient}."),
)
_READ_IN_TONNES = Template("read-in-tonnes", Level.INPUT, N_("The program reads the {names} in metric tons."))
_MAY_BE_SHORT_TONS = Template(
    "may-be-short-tons",
    Level.INPUT,
    N_("You may mean short tons, because the case has US units."),
)
_READ_IN_CELSIUS = Template(
    "read-in-celsius",
    Level.INPUT,
    N_("The program reads the {names} in °C, because no unit is given."),
)
_MAY_BE_FAHRENHEIT = Template("may-be-fahrenheit", Level.INPUT, N_("You may mean °F, because the case has US units."))
_READ_IN_GRAINS = Template("read-in-grains", Level.INPUT, N_('The program reads "gr" in the {names} as grains.'))
_MAY_BE_GRAMS = Template("may-be-grams", Level.INPUT, N_("You may mean grams."))
_READ_ON_DRY_GAS = Template(
    "read-on-dry-gas",
    Level.INPUT,
    N_("The program reads the {names} as measured in the dry gas."),
)
_MAY_BE_WET_GAS = Template(
    "may-be-wet-gas",
    Level.INPUT,
    N_("You may mean the wet gas, because the case has another measurement in the wet gas."),
)
_READ_PER_WET_FUEL = Template(
    "read-per-wet-fuel",
    Level.INPUT,
    N_("The program reads the {names} as water per kg of wet fuel."),
)
_MAY_BE_PER_DRY_FUEL = Template("may-be-per-dry-fuel", Level.INPUT, N_("You may mean water per kg of dry fuel."))
_READ_ON_DRY_FUEL = Template("read-on-dry-fuel", Level.INPUT, N_("The program reads the {names} on the dry basis."))
_MAY_BE_AS_FIRED = Template("may-be-as-fired", Level.INPUT, N_("You may mean a share of the wet fuel, as fired."))
_READ_ON_LHV = Template("read-on-lhv", Level.INPUT, N_("The program reads the {names} in % of the LHV."))
_MAY_BE_ON_HHV = Template(
    "may-be-on-hhv",
    Level.INPUT,
    N_("You may mean % of the GCV, because the case gives only the gross heating value."),
)
_READ_AS_DECIMAL = Template(
    "mark-read-as-decimal",
    Level.INPUT,
    N_("The program reads the point or comma in the {names} as a decimal mark."),
)
_MAY_BE_THOUSANDS = Template("may-be-thousands", Level.INPUT, N_("You may mean a mark between thousands."))
_READ_AS_THOUSANDS = Template(
    "mark-read-as-thousands",
    Level.INPUT,
    N_("The program reads the comma in the {names} as a mark between thousands."),
)
_MAY_BE_DECIMAL = Template(
    "may-be-decimal-comma",
    Level.INPUT,
    N_("You may mean a decimal comma, because the case has other decimal commas."),
)
_READ_AS_MEASURED = Template("read-as-measured", Level.INPUT, N_("The program reads the {names} as measured."))
_MAY_BE_AT_OXYGEN = Template(
    "may-be-corrected-to-reference",
    Level.INPUT,
    N_("You may mean a value that is already corrected to {reference} O₂."),
)
_MAY_BE_AT_CO2 = Template(
    "may-be-corrected-to-reference-co2",
    Level.INPUT,
    N_("You may mean a value that is already corrected to {reference} CO₂."),
)
_READ_IN_METRIC = Template(
    "read-in-default-units",
    Level.INPUT,
    N_("The program reads the {names} in {units}, because no unit is given."),
)
_MAY_BE_OTHER_UNITS = Template(
    "may-be-other-units",
    Level.INPUT,
    N_("You may mean {units}, because the case has such units elsewhere."),
)
_READ_AS_BOILING_IN_BOILER = Template(
    "read-as-boiling-in-boiler",
    Level.INPUT,
    N_('The program reads "saturated" in the {feedwater.temperature} as boiling at the boiler\'s pressure.'),
)
_MAY_BE_DEAERATOR = Template(
    "may-be-boiling-in-deaerator",
    Level.INPUT,
    N_("You may mean water that boils in a deaerator, at about {temperature}."),
)
_HOW_TO_TYPE_FEEDWATER = Template(
    "how-to-type-saturated-feedwater",
    Level.INPUT,
    N_(
        "If you mean this, write the deaerator's temperature as a number. "
        "If the program understood you correctly, give the {feedwater.pressure} too."
    ),
)


class _Texts(NamedTuple):
    """How to type one value so that it has only one reading: as the program read it, and in the other way."""

    as_read: str
    other: str


def other_readings(case: Definition, replaced: Collection[str] = ()) -> list[OtherReading]:
    """List the other readings of a case that are worth solving.

    A log overrides the values of the `replaced` names, so these get no other reading. Their units
    still count as evidence of the writer's habits.
    """
    unused = {name: replace(case.entries[name], text="") for name in replaced if name in case.entries}
    if unused:
        case = replace(case, entries={**case.entries, **unused})
    return [
        *_gauge_for_absolute(case),
        *_gauge_at_altitude(case),
        *_short_tons_for_tonnes(case),
        *_fahrenheit_for_celsius(case),
        *_grams_for_grains(case),
        *_wet_gas_for_dry(case),
        *_moisture_per_dry_fuel(case),
        *_ash_as_fired(case),
        *_losses_on_hhv(case),
        *_other_decimal_marks(case),
        *_corrected_for_measured(case),
        *_other_units_on_drawing(case),
        *_deaerator_for_boiler(case, replaced),
    ]


def texts_to_save(case: Definition, is_saved_in_gauge: bool) -> dict[str, str]:
    """Map to its text each value that needs care in saving, so that saving neither hides a doubt nor adds one.

    - A number that has no unit and has another reading stays as it is, so that the warning on it remains.
    - Dust that has no unit stays so, because its unit would add the doubt whether it is corrected.
    - If saving brings gauge units into the file, an absolute "bar" or "kPa" gets "(a)", so that it is not doubted.
    - Among decimal commas, 1.200 would be read back as 1200. So it is written as 1.2.
    """
    texts = {name: entry.text for name, entry in _temperatures_maybe_fahrenheit(case).items()}
    for kind in _US_UNITS_ON_A_DRAWING:
        for name in _dimensions_in_other_unit(case, kind):
            texts[name] = case.entries[name].text
    for name, entry in _typed(case, kinds.reading_of(kinds.DUST)).items():
        if not entry.unit:
            texts[name] = entry.text
    if is_saved_in_gauge and not _gauge_units(case):
        for name, entry in _typed(case, kinds.PRESSURE).items():
            unit, mark = _unit_and_mark(entry)
            if unit in _SOMETIMES_GAUGE and not mark:
                texts[name] = values.with_unit(case.vocabulary[name], entry, f"{entry.unit}(a)")
    for name, entry in _ambiguous_numbers(case).items():
        if not entry.unit and _may_be_thousands(case, name):
            texts[name] = entry.text
        elif entry.unit and _has_decimal_comma(case):
            texts[name] = values.with_number(entry, _typed_number(case, name))
    return texts


def _reading(case: Definition, as_read: Template, instead: Message, texts: Mapping[str, _Texts]) -> list[OtherReading]:
    """List the one reading in which every value of `texts` is meant in the other way. With no `texts`, list nothing.

    `as_read` and `instead` are the sentences that describe the two ways. The reading's `parts` change
    one value each, and are tried if all the changes together have no solution.
    """
    if not texts:
        return []
    parts = []
    if len(texts) > 1:
        for name, own_texts in texts.items():
            parts += _reading(case, as_read, instead, {name: own_texts})

    names = AllOf(Name(name) for name in texts)
    new_values = _heating_values_beside(case, texts) | {name: text.other for name, text in texts.items()}
    reading = OtherReading(as_read(names=names), instead, _how_to_type(texts), new_values, parts=tuple(parts))
    return [replace(reading, own_results=_emissions_from(texts))]


def _how_to_type(texts: Mapping[str, _Texts]) -> Message:
    """Advise how to type some values so that each has only one reading."""
    return _HOW_TO_TYPE(
        other=AllOf(f'{name} = "{text.other}"' for name, text in texts.items()),
        as_read=AllOf(f'{name} = "{text.as_read}"' for name, text in texts.items()),
    )


def _heating_values_beside(case: Definition, texts: Mapping[str, _Texts]) -> dict[str, str]:
    """Return the heating values that were typed for the same sample as a moisture or an ash among `texts`.

    The other reading must repeat these heating values. Otherwise they would be converted to the new moisture or ash.
    """
    heating_values = {}
    for table in case.layout.fuels:
        has_new_state = f"{table}.moisture" in texts or f"{table}.ash" in texts
        is_of_other_sample = any(name in case.entries for name in samples.sample_names(table))
        if not has_new_state or is_of_other_sample:
            continue
        for key in HEATING_VALUES:
            entry = case.entries.get(f"{table}.{key}")
            if entry is not None and entry.text:
                heating_values[f"{table}.{key}"] = entry.text
    return heating_values


def _in_units(case: Definition, name: str, as_read: str, other: str) -> _Texts:
    """Write a typed value in two units, with the same digits."""
    quantity = case.vocabulary[name]
    entry = case.entries[name]
    return _Texts(values.with_unit(quantity, entry, as_read), values.with_unit(quantity, entry, other))


def _typed(case: Definition, *of_kinds: Kind) -> dict[str, Entry]:
    """Return the numbers of some kinds that the user typed. A zero is left out, unless it is a temperature."""
    entries = {}
    for kind in of_kinds:
        for name, entry in case.entries_by_kind.get(kind, {}).items():
            if entry.text and (entry.value != 0 or kind is kinds.TEMPERATURE):
                entries[name] = entry
    return entries


def _plain_units(case: Definition, kind: Kind | None = None) -> set[str]:
    """Return the units in which the case is typed, or only those of one kind of value."""
    entries = case.entries if kind is None else case.entries_by_kind.get(kind, {})
    return {unit_words.plain(entry.unit) for entry in entries.values() if entry.unit}


def _temperature_scales(case: Definition) -> set[str]:
    """Return the scales in which the case's temperatures are typed, such as "degF"."""
    return {unit_words.SCALES[unit.rstrip(".")] for unit in _plain_units(case, kinds.TEMPERATURE)}


def _unit_and_mark(entry: Entry) -> tuple[str, str]:
    """Return a pressure's plain unit, and its mark: "gauge", "absolute", "vacuum" or ""."""
    return unit_words.unmarked(unit_words.plain(entry.unit))


def _gauge_units(case: Definition) -> set[str]:
    """Return the units of the case's gauge pressures, without their marks."""
    units_and_marks = [unit_words.unmarked(unit) for unit in _plain_units(case, kinds.PRESSURE)]
    return {unit for unit, mark in units_and_marks if mark == "gauge"}


def _gauge_for_absolute(case: Definition) -> list[OtherReading]:
    """List the pressures that are typed without (a) or (g), and that may be gauge pressures.

    A pressure may be gauge if its unit is usually gauge, or if another pressure of the case is gauge.
    The pressures that are typed in the same unit are tried together.
    """
    gauge_units = _gauge_units(case)
    texts_by_unit: dict[str, dict[str, _Texts]] = {}
    for name, entry in _typed(case, kinds.PRESSURE).items():
        unit, mark = _unit_and_mark(entry)
        is_condenser = name == outline.EXHAUST_PRESSURE and float(entry.value) < _HIGHEST_CONDENSER_PRESSURE
        if mark or is_condenser:
            continue
        is_beside_gauge = unit in gauge_units or (unit in _SOMETIMES_GAUGE and bool(gauge_units))
        if is_beside_gauge or _USUALLY_GAUGE.fullmatch(unit):
            as_absolute_and_gauge = _in_units(case, name, f"{entry.unit}(a)", f"{entry.unit}(g)")
            texts_by_unit.setdefault(unit, {})[name] = as_absolute_and_gauge

    readings = []
    for pressures_in_unit in texts_by_unit.values():
        readings += _reading(case, _READ_AS_ABSOLUTE, _MAY_BE_GAUGE(), pressures_in_unit)
    return readings


def _gauge_at_altitude(case: Definition) -> list[OtherReading]:
    """Count gauge pressures and vacuums from the air at the site. The program counts them from the air at sea level."""
    if "air.altitude" in case.numbers:
        ambient = float(gas.pressure_at(case.numbers["air.altitude"]))
    else:
        ambient = case.numbers.get("air.pressure", P0)
    if abs(ambient - P0) < _LEAST_OTHER_AMBIENT:
        return []

    texts = {}
    for name, entry in _typed(case, kinds.PRESSURE).items():
        _, mark = _unit_and_mark(entry)
        if mark in ("gauge", "vacuum"):
            pressure = float(entry.value)
            texts[name] = _Texts(_absolute_text(entry, pressure), _absolute_text(entry, pressure - P0 + ambient))
    instead = _MAY_BE_OVER_SITE(ambient=Measure(ambient, kinds.AMBIENT_PRESSURE))
    return _reading(case, _READ_OVER_SEA_LEVEL, instead, texts)


def _absolute_text(entry: Entry, pressure: float) -> str:
    """Write an absolute pressure, which is in MPa, with the entry's uncertainty."""
    text = f"{_KPA_PER_MPA * pressure:.1f}"
    if entry.uncertainty:
        text += f" ± {_KPA_PER_MPA * entry.uncertainty:.2f}"
    return f"{text} kPa(a)"


def _short_tons_for_tonnes(case: Definition) -> list[OtherReading]:
    """Read TPD, T/h, lb/t or hp/TCH in short tons, if the case has US units. The t in t/h is always the tonne."""
    texts = {}
    for name, entry in _typed(case, kinds.FLOW).items():
        match = _TONS_BY_INITIAL.match(entry.unit)
        if match:
            period = "day" if match["period"].lower() == "d" else "h"
            texts[name] = _in_units(case, name, f"t/{period}", f"short ton/{period}")
    for name, entry in _typed(case, kinds.PER_CANE, kinds.ON_CANE).items():
        if _POUNDS_PER_TON.fullmatch(unit_words.of_cane(unit_words.plain(entry.unit))):
            texts[name] = _in_units(case, name, "lb/tonne", "lb/short ton")
    for name, entry in _typed(case, kinds.YIELD).items():
        if _PER_TON_BY_INITIAL.search(entry.unit):
            digits = decimal_marks.plain_digits(float(entry.value))
            if entry.uncertainty:
                digits += f" ± {decimal_marks.plain_digits(entry.uncertainty)}"
            texts[name] = _Texts(f"{digits} kWh/t", f"{digits} kWh/short ton")
    if not texts:
        return []

    has_us_units = "degF" in _temperature_scales(case) or any(_US_UNIT.search(unit) for unit in _plain_units(case))
    if not has_us_units:
        return []
    return _reading(case, _READ_IN_TONNES, _MAY_BE_SHORT_TONS(), texts)


def _is_in_fahrenheit(case: Definition) -> bool:
    """Say whether a case has °F, or has lb/h and no °C."""
    scales = _temperature_scales(case)
    has_pounds = any(_POUNDS_AN_HOUR.search(unit) for unit in _plain_units(case))
    return "degF" in scales or (has_pounds and "degC" not in scales)


def _temperatures_maybe_fahrenheit(case: Definition) -> dict[str, Entry]:
    """Return the temperatures that have no unit, if the case is in US units."""
    without_unit = {name: entry for name, entry in _typed(case, kinds.TEMPERATURE).items() if not entry.unit}
    if without_unit and _is_in_fahrenheit(case):
        return without_unit
    return {}


def _fahrenheit_for_celsius(case: Definition) -> list[OtherReading]:
    """Read in °F the temperatures that have no unit, in a case that is in US units."""
    texts = {name: _in_units(case, name, "°C", "°F") for name in _temperatures_maybe_fahrenheit(case)}
    return _reading(case, _READ_IN_CELSIUS, _MAY_BE_FAHRENHEIT(), texts)


def _grams_for_grains(case: Definition) -> list[OtherReading]:
    """Read gr/kg as g/kg. In gr/lb, the gr is surely a grain."""
    texts = {}
    for name, entry in _typed(case, kinds.HUMIDITY_RATIO, kinds.MOISTURE, kinds.ANALYSIS).items():
        if _GRAINS_BESIDE_METRIC.match(unit_words.plain(entry.unit)):
            after_gr = entry.unit[len("gr") :]
            texts[name] = _in_units(case, name, f"grain{after_gr}", f"g{after_gr}")
    return _reading(case, _READ_IN_GRAINS, _MAY_BE_GRAMS(), texts)


def _states_basis(entry: Entry) -> bool:
    """Say whether a share's unit says that it is wet or dry."""
    plain = unit_words.plain(entry.unit)
    _, tags = unit_words.untagged(plain)
    return "dry" in tags or "wet" in tags or concentrations.is_dry_by_itself(plain)


def _wet_gas_for_dry(case: Definition) -> list[OtherReading]:
    """Read the readings of the gas as wet where they state no basis, if another reading of the gas is wet."""
    if not _typed(case, kinds.WET_GAS, *_WET_READINGS):
        return []
    texts = {}
    for name, entry in _typed(case, kinds.DRY_GAS, *_DRY_READINGS).items():
        wet_name = f"{name}_wet"
        if wet_name in case.vocabulary and wet_name not in case.entries and not _states_basis(entry):
            unit = entry.unit or case.vocabulary[name].kind.unit
            texts[name] = _in_units(case, name, f"{unit} dry", f"{unit} wet")
    return _reading(case, _READ_ON_DRY_GAS, _MAY_BE_WET_GAS(), texts)


def _moisture_per_dry_fuel(case: Definition) -> list[OtherReading]:
    """Read a moisture in kg/kg as water per kg of dry fuel, which is how a dryer's maker gives it."""
    texts = {}
    for name, entry in _typed(case, kinds.MOISTURE).items():
        if "/" in unit_words.untagged(unit_words.plain(entry.unit))[0] and not _states_basis(entry):
            texts[name] = _in_units(case, name, f"{entry.unit} wet", f"{entry.unit} dry")
    return _reading(case, _READ_PER_WET_FUEL, _MAY_BE_PER_DRY_FUEL(), texts)


def _ash_as_fired(case: Definition) -> list[OtherReading]:
    """Read an ash as a share of the wet fuel, as a mill's laboratory gives it, if it is typed alone with no basis."""
    texts = {}
    for table in case.layout.fuels:
        if _is_lone_ash(case, table):
            unit = case.entries[f"{table}.ash"].unit or "%"
            texts[f"{table}.ash"] = _in_units(case, f"{table}.ash", f"{unit} dry", f"{unit} as fired")
    return _reading(case, _READ_ON_DRY_FUEL, _MAY_BE_AS_FIRED(), texts)


def _is_lone_ash(case: Definition, table: str) -> bool:
    """Say whether the user typed an ash, with no basis, for a fuel whose other analysis is from the catalogue."""
    fuel_name = case.words.get(f"{table}.name")
    ash = case.entries.get(f"{table}.ash")
    if not fuel_name or ash is None or not ash.text or not ash.value:
        return False
    if ash.basis or f"{table}.basis" in case.entries:
        return False
    listed = named_fuels.catalogue()[fuel_name]
    is_catalogues_dry_ash = "basis" not in listed and listed.get("ash") == ash.value
    carbon = case.entries[f"{table}.carbon"]
    is_part_of_analysis = bool(carbon.text or carbon.line)
    return not is_catalogues_dry_ash and not is_part_of_analysis


def _losses_on_hhv(case: Definition) -> list[OtherReading]:
    """Read losses that state no basis as shares of the GCV, on a sheet that gives only the GCV."""
    heating_values = _typed(case, kinds.ENERGY)
    if "fuel.hhv" not in heating_values or "fuel.lhv" in heating_values:
        return []
    texts = {}
    for name, entry in _typed(case, kinds.OF_LHV).items():
        if entry.unit in ("%", "") and f"{name}_hhv" in case.vocabulary:
            texts[name] = _in_units(case, name, "% of LHV", "% of GCV")
    return _reading(case, _READ_ON_LHV, _MAY_BE_ON_HHV(), texts)


def _has_decimal_comma(case: Definition) -> bool:
    """Say whether any number of the case shows that its writer uses the decimal comma."""
    return any(entry.decimal_mark == "," for entry in case.entries.values())


def _ambiguous_numbers(case: Definition) -> dict[str, Entry]:
    """Return the entries such as 1.200, whose digits could mean another number."""
    return {name: entry for name, entry in case.entries.items() if entry.text and entry.other_number is not None}


def _typed_number(case: Definition, name: str) -> float:
    """Return the number that an entry was read as, in the unit in which it was typed."""
    to_own = _typed_conversion(case, name)
    return (float(case.entries[name].value) - to_own.offset) / to_own.scale


def _typed_conversion(case: Definition, name: str) -> Conversion:
    """Return the conversion from the unit in which an entry was typed. The entry may have no unit."""
    unit = case.entries[name].unit
    if not unit:
        return Conversion()
    return conversion(unit, case.vocabulary[name].kind)


def _may_be_thousands(case: Definition, name: str) -> bool:
    """Say whether a number that was read as 1.2 is worth trying as 1200."""
    if _has_decimal_comma(case):
        return True
    return decimal_marks.is_usually_thousands(case.vocabulary[name].kind, _typed_conversion(case, name))


def _other_decimal_marks(case: Definition) -> list[OtherReading]:
    """Read the point or comma of a number such as 1.200 or 1,200 in the other way.

    A number that was read as 1.2 is tried as 1200, if its unit often runs into thousands or the case has
    decimal commas. A number that was read as 1200 is tried as 1.2, only if the case has decimal commas.
    """
    as_thousands = {}
    as_decimals = {}
    for name, entry in _ambiguous_numbers(case).items():
        number = _typed_number(case, name)
        other_number = entry.other_number or 0.0
        texts = _Texts(values.with_number(entry, number), values.with_number(entry, other_number))
        if abs(other_number) < abs(number):
            if _has_decimal_comma(case):
                as_decimals[name] = texts
        elif _may_be_thousands(case, name):
            as_thousands[name] = texts
    return [
        *_reading(case, _READ_AS_DECIMAL, _MAY_BE_THOUSANDS(), as_thousands),
        *_reading(case, _READ_AS_THOUSANDS, _MAY_BE_DECIMAL(), as_decimals),
    ]


def _corrected_for_measured(case: Definition) -> list[OtherReading]:
    """Read each concentration in mg/Nm³ as already corrected to a reference, as an emission report gives it."""
    doubted = [
        name for name, entry in _typed(case, *_DRY_READINGS).items() if concentrations.may_be_corrected(entry.unit)
    ]
    if not doubted:
        return []
    reference = _likely_reference(case)
    texts = {}
    for name in doubted:
        unit = case.entries[name].unit
        texts[name] = _in_units(case, name, f"{unit} as measured", f"{unit} {reference}")
    template = _MAY_BE_AT_OXYGEN if reference.gas == "O2" else _MAY_BE_AT_CO2
    instead = template(reference=Measure(reference.percent, kinds.DRY_GAS))
    return _reading(case, _READ_AS_MEASURED, instead, texts)


def _likely_reference(case: Definition) -> Reference:
    """Return the case's reference for its emissions.

    If the case has none, return the usual reference that is farthest from the gas's O₂, which is the worst case.
    """
    for name, reference_gas in outline.EMISSION_REFERENCES.items():
        if name in case.numbers:
            return Reference(reference_gas, case.numbers[name])
    oxygen = _rough_oxygen(case)
    return Reference("O2", max(_REFERENCE_OXYGENS, key=lambda usual: abs(usual - oxygen)))


def _emissions_from(names: Collection[str]) -> tuple[str, ...]:
    """List the emissions that are calculated from these readings. If a doubtful unit moves one, the user is warned."""
    return tuple(each.concentration for each in outline.POLLUTANTS if not set(each.readings).isdisjoint(names))


def _rough_oxygen(case: Definition) -> float:
    """Estimate the O₂ of the dry gas, in %, without solving the case."""
    if "stack.oxygen" in case.numbers:
        return case.numbers["stack.oxygen"]
    if "stack.oxygen_wet" in case.numbers:
        return round(case.numbers["stack.oxygen_wet"] / _USUAL_DRY_SHARE, 1)
    excess = case.numbers.get("stack.excess_air", case.numbers.get("air.excess"))
    if excess is not None:
        return round(100 * pollutants.OXYGEN_IN_AIR * excess / (100 + excess), 1)
    return _USUAL_OXYGEN


def _other_unit_on_drawing(case: Definition, kind: Kind) -> str:
    """Return the unit in which a bare value on a drawing may be meant, or "" if the case suggests none.

    It is the unit of another value of the same kind, such as mmWC. Else it is the US unit, if the case has US units.
    """
    for name, entry in _typed(case, kind).items():
        scale = _typed_conversion(case, name).scale
        is_megawatts = kind is kinds.MACHINE_POWER and scale > 1  # nobody takes a motor's kW for MW
        if name != "air.altitude" and scale != 1 and not is_megawatts:
            return entry.unit
    if any(_INCHES_OR_FEET.match(unit) or _POUNDS_AN_HOUR.search(unit) for unit in _plain_units(case)):
        return _US_UNITS_ON_A_DRAWING[kind]
    return ""


def _dimensions_in_other_unit(case: Definition, kind: Kind) -> dict[str, _Texts]:
    """Write in two units each value of one kind that has no unit, if the case suggests another unit."""
    without_unit = [name for name, entry in _typed(case, kind).items() if not entry.unit]
    if not without_unit:
        return {}
    other_unit = _other_unit_on_drawing(case, kind)
    if not other_unit:
        return {}
    if not _FEET.match(unit_words.plain(other_unit)):  # an altitude may be in feet, but never in mm or inches
        without_unit = [name for name in without_unit if name != "air.altitude"]
    return {name: _in_units(case, name, kind.unit, other_unit) for name in without_unit}


def _other_units_on_drawing(case: Definition) -> list[OtherReading]:
    """Read the values of a drawing or a maker's sheet that have no unit in the units that the case has elsewhere.

    A drawing has one system of units, so all are tried together. If that has no solution, each kind is tried alone.
    """
    doubted_kinds = [kind for kind in _US_UNITS_ON_A_DRAWING if _dimensions_in_other_unit(case, kind)]
    if not doubted_kinds:
        return []
    reading = _reading_of_drawing(case, doubted_kinds)
    if len(doubted_kinds) > 1:
        reading = replace(reading, parts=tuple(_reading_of_drawing(case, [kind]) for kind in doubted_kinds))
    return [reading]


def _reading_of_drawing(case: Definition, of_kinds: Collection[Kind]) -> OtherReading:
    """Return the reading in which the bare values of some kinds are all in their other units.

    Where the temperatures are given, a dimension moves no headline. It still moves its unit's size or a fan's power.
    """
    texts: dict[str, _Texts] = {}
    for kind in of_kinds:
        texts |= _dimensions_in_other_unit(case, kind)
    tables = dict.fromkeys(case.vocabulary[name].table for name in texts)
    own_results = [f"{table}.{key}" for table in tables for key in _RESULTS_OF_A_DRAWING]
    return OtherReading(
        _READ_IN_METRIC(names=AllOf(Name(name) for name in texts), units=AllOf(kind.unit for kind in of_kinds)),
        _MAY_BE_OTHER_UNITS(units=AllOf(_other_unit_on_drawing(case, kind) for kind in of_kinds)),
        _how_to_type(texts),
        {name: text.other for name, text in texts.items()},
        own_results=(*_FAN_POWERS, *own_results),
    )


def _deaerator_for_boiler(case: Definition, replaced: Collection[str]) -> list[OtherReading]:
    """Read "saturated" feedwater that has no pressure of its own as boiling in a deaerator."""
    name = "feedwater.temperature"
    if case.words.get(name) != "saturated" or name in replaced:
        return []
    if "feedwater.pressure" in case.entries or case.layout.has_cycle:  # a cycle refuses the word, and says why
        return []
    instead = _MAY_BE_DEAERATOR(temperature=Measure(_USUAL_DEAERATOR, kinds.TEMPERATURE))
    return [OtherReading(_READ_AS_BOILING_IN_BOILER(), instead, _HOW_TO_TYPE_FEEDWATER(), {name: _USUAL_DEAERATOR})]
