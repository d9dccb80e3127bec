"""Warn of values that can be solved but are probably not what the user meant, and name the likely slip."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from bagasse.cases import fuels, heating_value_check, named_fuels, unit_words
from bagasse.cases.definition import Definition
from bagasse.cases.units import conversion
from bagasse.cases.values import Entry
from bagasse.messages import N_, AllOf, AnyOf, Level, Measure, Message, N_plural, Name, Sentences, Template
from bagasse.modelling import kinds
from bagasse.properties import gas
from bagasse.properties.constants import P0
from bagasse.properties.heating_values import FOR_BAGASSE, HEATING_VALUES

_POUNDS_AN_HOUR = re.compile("lb/h|pph")
_INCHES_OR_FEET = re.compile("in|ft|feet")
_KINDS_ON_A_DRAWING = (kinds.LENGTH, kinds.SHORT, kinds.VELOCITY, kinds.DRAUGHT)
_NOTABLE_GAUGE_ERROR = 0.02  # share of a pressure by which the site's air must change it, for a warning
_KPA_PER_MPA = 1000

_VALUE_READ_AS = Template(
    "value-read-as",
    Level.INPUT,
    N_("The {name} is typed as {typed}. {remark}"),
    brief="check how it was read",
)
_TYPICAL_BAGASSE = Template(
    "typical-bagasse-assumed",
    Level.INPUT,
    N_(
        "A typical bagasse is assumed, with Hugot's analysis: C 47, H 6.5, O 44 and ash 2.5 % of the dry fuel. "
        "{moisture} Give the fuel's carbon, hydrogen, oxygen and ash if you know them."
    ),
    brief="typical analysis",
)
_TYPICAL_GAS = Template(
    "typical-gas-assumed",
    Level.INPUT,
    N_(
        "A typical natural gas is assumed, with the analysis of methane. "
        "{moisture} Give the fuel's carbon, hydrogen, oxygen and ash if you know them."
    ),
    brief="typical analysis",
)
_TYPICAL_OIL = Template(
    "typical-oil-assumed",
    Level.INPUT,
    N_(
        "A typical heavy oil is assumed, with C 85.9, H 11 and S 2.5 %. "
        "{moisture} Give the fuel's carbon, hydrogen, oxygen and ash if you know them."
    ),
    brief="typical analysis",
)
_TYPICAL_FUELS = {"bagasse": _TYPICAL_BAGASSE, "natural-gas": _TYPICAL_GAS, "fuel-oil": _TYPICAL_OIL}
_TYPICAL_MOISTURE = Template(
    "typical-moisture-assumed",
    Level.INPUT,
    N_("The moisture ({name:key}) is assumed to be {moisture}."),
)
_ASH_READ_AS_DRY = Template(
    "ash-read-as-dry",
    Level.INPUT,
    N_(
        "The ash ({table.ash:key} = {typed}) is read on the dry basis, which is {as_fired:3} as fired. "
        'If the ash is a share of the wet fuel, write "{number} % as fired" or add basis = "as-fired". '
        'If it is a share of the dry fuel, add basis = "dry".'
    ),
    brief="ash read as dry",
)
_SUGARS_UNUSED = Template(
    "sugars-unused",
    Level.INPUT,
    N_(
        "The heating value comes from the correlation {correlation}, which does not use {sugars:key}. "
        'For a correlation that counts the sugars, write correlation = "south-africa-new".'
    ),
    brief="sugars not used",
)
_TEMPERATURE_WITHOUT_UNIT = Template(
    "temperature-without-unit",
    Level.INPUT,
    N_plural(
        "The {names} has no unit, so it is read as °C. Other values of the case are in US units. "
        "Write °F or °C after the number.",
        "The {names} have no unit, so they are read as °C. Other values of the case are in US units. "
        "Write °F or °C after each number.",
    ),
    brief="temperature without unit",
)
_DIMENSION_WITHOUT_UNIT = Template(
    "dimension-without-unit",
    Level.INPUT,
    N_plural(
        "The {names} has no unit, so it is read in {unit}. Other values of the case are in other units. "
        "Write the unit after the number.",
        "The {names} have no unit, so they are read in {unit}. Other values of the case are in other units. "
        "Write the unit after each number.",
    ),
    brief="number without unit",
)
_LOSS_READ_ON_LHV = Template(
    "loss-read-on-lhv",
    Level.INPUT,
    N_plural(
        "The {names} is read as a share of the LHV, but the case gives only the gross heating value. "
        'Write "% of GCV" or "% of LHV" after the number.',
        "The {names} are read as shares of the LHV, but the case gives only the gross heating value. "
        'Write "% of GCV" or "% of LHV" after each number.',
    ),
    brief="loss read on LHV",
)
_FEEDWATER_SATURATED = Template(
    "feedwater-saturated-at-boiler",
    Level.INPUT,
    N_(
        'The {feedwater.temperature} is "saturated", which is read as boiling at the boiler\'s pressure. '
        "If the water boils in a deaerator, give its temperature as a number."
    ),
    brief="feedwater saturated",
)
_GAUGE_AT_ALTITUDE = Template(
    "gauge-at-altitude",
    Level.INPUT,
    N_(
        "The {name}, {typed}, is read as a pressure over the air at sea level, which is {sea_level:6}. "
        'The air at this site is at {ambient}. If the gauge is at this site, write "{absolute}", which is absolute.'
    ),
    brief="gauge at altitude",
)


@dataclass(frozen=True)
class InputWarning:
    """A warning of a likely slip in the input, and what it means for a case that then has no solution."""

    message: Message
    replaces: tuple[str, str] = ("", "")  # the table and the code of a model's warning that says less
    is_grave: bool = False  # whether the slip would explain why a case has no solution
    is_misread: bool = False  # whether a unit is probably missing or wrong


def input_warnings(case: Definition, varied: Collection[str] = ()) -> list[InputWarning]:
    """List all the warnings on a case's input. The `varied` names hold placeholders, so their values are not judged."""
    warnings = _remarks_on_reading(case, varied)
    for table in case.layout.fuels:
        warnings += _typical_fuel(case, table)
        warnings += _ash_read_as_dry(case, table)
        warnings += _unused_sugars(case, table)
        warnings += _unlikely_heating_values(case, table, varied)
    warnings += bare_among_us_units(case)
    warnings += _dimensions_without_unit(case)
    warnings += _losses_beside_gross_value(case)
    warnings += _saturated_feedwater(case)
    warnings += _gauges_at_altitude(case)
    return warnings


def _typed_entries(case: Definition) -> dict[str, Entry]:
    """Return the numbers that the user typed, without those that were worked out or came from a named fuel."""
    return {name: entry for name, entry in case.entries.items() if entry.text}


def _remarks_on_reading(case: Definition, varied: Collection[str]) -> list[InputWarning]:
    """Pass on the remark of each value that could be read in two ways, such as "1.500 ppm"."""
    warnings = []
    for name, entry in case.entries.items():
        if entry.remark and name not in varied:
            message = _VALUE_READ_AS(name=Name(name), typed=entry.text or entry.unit, remark=entry.remark)
            warnings.append(InputWarning(message))
    return warnings


def _typical_fuel(case: Definition, table: str) -> list[InputWarning]:
    """Say which analysis is assumed for a fuel that has none, and which moisture if that is assumed too."""
    fuel_name = case.words.get(f"{table}.name", "")
    if fuel_name not in named_fuels.TYPICAL:
        return []
    moisture_name = f"{table}.moisture"
    moisture = case.numbers.get(moisture_name)
    on_moisture = []
    if moisture and not case.entries[moisture_name].text:
        on_moisture.append(_TYPICAL_MOISTURE(name=Name(moisture_name), moisture=Measure(moisture, kinds.MOISTURE)))
    message = _TYPICAL_FUELS[fuel_name](moisture=Sentences(on_moisture))
    return [InputWarning(message.about(table))]


def _ash_read_as_dry(case: Definition, table: str) -> list[InputWarning]:
    """Warn of an ash with no basis beside a named fuel. It is read as dry, but a mill's laboratory gives it wet."""
    fuel_name = case.words.get(f"{table}.name")
    entry = case.entries.get(f"{table}.ash")
    if not fuel_name or entry is None or not entry.text:
        return []
    has_basis = bool(entry.basis) or f"{table}.basis" in case.entries
    if has_basis:
        return []

    ash = float(entry.value)
    moisture = case.numbers.get(f"{table}.moisture", 0.0)
    listed = named_fuels.catalogue()[fuel_name]
    is_catalogues_dry_ash = "basis" not in listed and listed.get("ash") == ash
    carbon = case.entries[f"{table}.carbon"]
    is_part_of_analysis = bool(carbon.text or carbon.line)
    if not ash or not moisture or is_catalogues_dry_ash or is_part_of_analysis:
        return []
    as_fired = Measure(ash * (1 - moisture / 100), kinds.AS_RECEIVED)
    message = _ASH_READ_AS_DRY(typed=entry.text, as_fired=as_fired, number=f"{ash:g}")
    return [InputWarning(message.about(table))]


def _unused_sugars(case: Definition, table: str) -> list[InputWarning]:
    """Warn of a typed brix, pol or fibre that the fuel's correlation for the heating value does not use."""
    correlation = case.words.get(f"{table}.correlation")
    if not correlation or correlation in FOR_BAGASSE:
        return []
    typed = _typed_entries(case)
    sugars = [Name(f"{table}.{key}") for key in ("brix", "pol", "fibre") if f"{table}.{key}" in typed]
    if not sugars:
        return []
    message = _SUGARS_UNUSED(correlation=correlation, sugars=AnyOf(sugars))
    return [InputWarning(message.about(table))]


def _unlikely_heating_values(case: Definition, table: str, varied: Collection[str]) -> list[InputWarning]:
    """Warn of each heating value of a fuel that is far from what the fuel's analysis and moisture imply."""

    def is_fixed_number(key: str) -> bool:
        name = f"{table}.{key}"
        return name in case.numbers and name not in varied

    if not all(is_fixed_number(key) for key in (*fuels.MAIN_ELEMENTS, "moisture")):
        return []
    warnings = []
    for key in HEATING_VALUES:
        if not is_fixed_number(key):
            continue
        mismatch = heating_value_check.mismatch(case, table, key)
        if mismatch is not None:
            models_warning = (table, "unlikely-heating-value")
            warnings.append(
                InputWarning(mismatch.message, models_warning, is_grave=True, is_misread=mismatch.is_in_other_unit)
            )
    return warnings


def bare_among_us_units(case: Definition, columns: Mapping[str, str] | None = None) -> list[InputWarning]:
    """Warn of temperatures without a unit in a case that is in US units, because they are read as °C.

    With `columns`, which maps the names of a sweep to their units, judge those and not the case's own values.
    """
    typed_units = {name: unit_words.plain(entry.unit) for name, entry in _typed_entries(case).items()}
    judged = typed_units if columns is None else columns
    without_unit = [Name(name) for name, unit in judged.items() if not unit and _is_temperature(case, name)]
    if not without_unit:
        return []

    scales = {unit_words.SCALES.get(unit) for name, unit in typed_units.items() if _is_temperature(case, name)}
    has_pounds = any(_POUNDS_AN_HOUR.search(unit) for unit in typed_units.values())
    is_in_us_units = "degF" in scales or (has_pounds and "degC" not in scales)
    if not is_in_us_units:
        return []
    message = _TEMPERATURE_WITHOUT_UNIT(count=len(without_unit), names=AllOf(without_unit))
    return [InputWarning(message, is_grave=True)]


def _is_temperature(case: Definition, name: str) -> bool:
    """Say whether a name is a temperature."""
    return case.vocabulary[name].kind is kinds.TEMPERATURE


def _dimensions_without_unit(case: Definition) -> list[InputWarning]:
    """Warn of lengths, velocities and draughts that have no unit, where the case has other units than their default.

    They are read in m, mm, m/s and Pa, which a drawing in inches or mmWC does not mean.
    """
    typed = {name: entry for name, entry in _typed_entries(case).items() if name in case.numbers}
    plain_units = [unit_words.plain(entry.unit) for entry in typed.values()]
    has_us_units = any(_INCHES_OR_FEET.match(unit) or _POUNDS_AN_HOUR.search(unit) for unit in plain_units)

    warnings = []
    for kind in _KINDS_ON_A_DRAWING:
        entries = {name: entry for name, entry in typed.items() if case.vocabulary[name].kind is kind}
        without_unit = []
        for name, entry in entries.items():
            if not entry.unit and entry.value != 0 and name != "air.altitude":  # the altitude is on no drawing
                without_unit.append(Name(name))
        if not without_unit:
            continue
        has_other_unit = any(entry.unit and conversion(entry.unit, kind).scale != 1 for entry in entries.values())
        if has_us_units or has_other_unit:
            message = _DIMENSION_WITHOUT_UNIT(count=len(without_unit), names=AllOf(without_unit), unit=kind.unit)
            warnings.append(InputWarning(message, is_grave=True))
    return warnings


def _losses_beside_gross_value(case: Definition) -> list[InputWarning]:
    """Warn of losses in a plain "%" on a sheet that has only the GCV. Such a sheet probably means % of the GCV."""
    typed = _typed_entries(case)
    if "fuel.hhv" not in typed or "fuel.lhv" in typed:
        return []
    losses = []
    for name, entry in typed.items():
        is_loss_on_lhv = f"{name}_hhv" in case.vocabulary
        if is_loss_on_lhv and entry.value != 0 and entry.unit == "%":
            losses.append(Name(name))
    if not losses:
        return []
    return [InputWarning(_LOSS_READ_ON_LHV(count=len(losses), names=AllOf(losses)))]


def _saturated_feedwater(case: Definition) -> list[InputWarning]:
    """Warn of "saturated" feedwater with no pressure of its own. The user may mean the deaerator's boiling point."""
    if case.words.get("feedwater.temperature") == "saturated" and "feedwater.pressure" not in case.entries:
        return [InputWarning(_FEEDWATER_SATURATED())]
    return []


def _gauges_at_altitude(case: Definition) -> list[InputWarning]:
    """Warn of each gauge pressure that would differ notably over the site's air. It is read as over sea-level air."""
    if "air.altitude" in case.numbers:
        ambient = gas.pressure_at(case.numbers["air.altitude"])
    else:
        ambient = case.numbers.get("air.pressure", P0)

    warnings = []
    for name, pressure in case.numbers.items():
        entry = case.entries[name]
        if not entry.unit or case.vocabulary[name].kind is not kinds.PRESSURE:
            continue
        is_gauge = conversion(entry.unit, kinds.PRESSURE).offset != 0
        if is_gauge and abs(P0 - ambient) > _NOTABLE_GAUGE_ERROR * pressure:
            message = _GAUGE_AT_ALTITUDE(
                name=Name(name),
                typed=entry.text,
                sea_level=Measure(P0, kinds.AMBIENT_PRESSURE),
                ambient=Measure(float(ambient), kinds.AMBIENT_PRESSURE),
                absolute=f"{_KPA_PER_MPA * (pressure - P0 + ambient):.4g} kPa",
            )
            warnings.append(InputWarning(message))
    return warnings
