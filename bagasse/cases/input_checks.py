"""Warn of values that can be solved but are probably not what the user meant, and name the likely slip.

A value that can be read in two ways is not judged here. `two_readings` lists its other reading, to be solved.
"""

from collections.abc import Collection
from dataclasses import dataclass

from bagasse.cases import fuels, heating_value_check, named_fuels
from bagasse.cases.definition import Definition
from bagasse.cases.values import Entry
from bagasse.messages import N_, AnyOf, Level, Measure, Message, Name, Sentences, Template
from bagasse.modelling import kinds
from bagasse.properties.heating_values import FOR_BAGASSE, HEATING_VALUES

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
_SUGARS_UNUSED = Template(
    "sugars-unused",
    Level.INPUT,
    N_(
        "The heating value comes from the correlation {correlation}, which does not use {sugars:key}. "
        'For a correlation that counts the sugars, write correlation = "south-africa-new".'
    ),
    brief="sugars not used",
)


@dataclass(frozen=True)
class InputWarning:
    """A warning of a likely slip in the input, and what it means for a case that then has no solution."""

    message: Message
    replaces: tuple[str, str] = ("", "")  # the table and the code of a vaguer warning, which is then dropped
    is_grave: bool = False  # whether the slip would explain why a case has no solution
    is_misread: bool = False  # whether a unit is probably missing or wrong


def input_warnings(case: Definition, varied: Collection[str] = ()) -> list[InputWarning]:
    """List all the warnings on a case's input. The `varied` names hold placeholders, so those are not checked."""
    warnings = []
    for table in case.layout.fuels:
        warnings += _typical_fuel(case, table)
        warnings += _unused_sugars(case, table)
        warnings += _unlikely_heating_values(case, table, varied)
    return warnings


def _typed_entries(case: Definition) -> dict[str, Entry]:
    """Return the numbers that the user typed, without those that were worked out or came from a named fuel."""
    return {name: entry for name, entry in case.entries.items() if entry.text}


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
