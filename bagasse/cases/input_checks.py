"""Givens that can be solved but are probably not what was meant, each with the likely slip."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import product

from bagasse.cases import fuels, named_fuels, unit_words
from bagasse.cases.definition import Definition
from bagasse.cases.units import conversion
from bagasse.messages import Message
from bagasse.modelling import kinds
from bagasse.properties import fuel, gas, heating_values
from bagasse.properties.constants import P0
from bagasse.properties.heating_values import FOR_BAGASSE, HEATING_VALUES, LIKELY, AsReceived

_UNITS = {"kJ/kg": 1.0, "kcal/kg": 4.1868, "Btu/lb": 2.326}
_BASES = {
    "hhv": "gross value as received (GCV); if so, give it as {table}.hhv",
    "lhv": "net value as received (NCV); if so, give it as {table}.lhv",
    "dry_hhv": "gross value of the dry fuel; if so, give it as {table}.dry_hhv",
    "dry_lhv": 'net value of the dry fuel; if so, keep it as {table}.lhv with sample_moisture = "0 %"',
    "daf": 'gross value of the dry, ash-free fuel; if so, give it as {table}.dry_hhv, with "daf" after its unit',
}


@dataclass(frozen=True)
class InputWarning:
    message: Message
    replaces: tuple[str, str] = ("", "")  # the table and the code of a model's warning that says less
    is_grave: bool = False  # whether it would explain why a case has no solution
    is_misread: bool = False  # whether a unit is probably missing


def _expected(case: Definition, table: str) -> dict[str, float]:
    """The heating values that the sample's analysis implies, on each basis."""
    own = {key: case.numbers.get(f"{table}.{key}", 0.0) / 100 for key in (*fuels.ANALYSIS, "moisture")}
    wet, ash = (case.numbers.get(f"{table}.sample_{key}", 100 * own[key]) / 100 for key in ("moisture", "ash"))
    scale = (1 - ash) / sum(own[key] for key in fuel.ELEMENTS)
    dry = {key: own[key] * scale for key in fuel.ELEMENTS}
    gross = heating_values.channiwala_parikh(
        AsReceived(**{k: 100 * v for k, v in dry.items()}, ash=100 * ash, moisture=0, brix=0)
    )
    return {
        "hhv": gross * (1 - wet),
        "lhv": gross * (1 - wet) - fuel.latent_heat(dry, wet),
        "dry_hhv": gross,
        "dry_lhv": gross - fuel.latent_heat(dry, 0.0),
        "daf": gross / (1 - ash),
    }


def _heating_value(case: Definition, table: str, key: str) -> Iterator[InputWarning]:
    """Hold a heating value against the analysis, and try it in the other units and on the other bases."""
    entry, expected = case.entries[name := f"{table}.{key}"], _expected(case, table)

    def miss(value: float, basis: str) -> float:
        return abs(value - expected[basis]) / expected["hhv" if basis in ("hhv", "lhv") else "dry_hhv"]

    value = float(entry.value)
    if miss(value, key) <= LIKELY:
        return
    number = value / conversion(entry.unit, case.vocabulary[name].kind).scale if entry.unit else value
    as_typed = next((unit for unit, size in _UNITS.items() if abs(number * size - value) < 1e-6 * value), "")
    same_side = {
        "hhv": ("lhv", "dry_hhv", "daf"),
        "lhv": ("hhv", "dry_lhv", "dry_hhv"),
        "dry_hhv": ("hhv", "lhv", "daf"),
    }
    slips = [
        (
            miss(number * _UNITS[unit] if unit else value, basis)
            + 0.05 * (unit != as_typed and basis != key)
            + 0.02 * (basis == "daf"),
            unit,
            basis,
        )
        for unit, basis in product(_UNITS if as_typed else [""], (key, *same_side[key]))
    ]
    distance, unit, basis = min(slips)
    text = f"{name} = {entry.text or f'{value:.0f}'}"
    text += " was read as kJ/kg, and" if entry.text and not entry.unit else ""
    text += f" is far from the {expected[key]:.0f} kJ/kg that the fuel's analysis and moisture imply"
    if distance > LIKELY:
        text += ". Check its unit and its basis, and give the fuel's own analysis and moisture"
    else:
        text += f'. In {unit} it would fit: write "{number:g} {unit}"' if unit != as_typed else ""
        text += f". It looks like the {_BASES[basis].format(table=table)}" if basis != key else ""
    yield InputWarning(
        text, (table, "unlikely-heating-value"), is_grave=True, is_misread=distance <= LIKELY and unit != as_typed
    )


def _ash_basis(case: Definition, table: str) -> Iterator[InputWarning]:
    """A mill's laboratory gives ash as received, and a named fuel may too."""
    entry, name = case.entries.get(f"{table}.ash"), case.words.get(f"{table}.name")
    if not name or not entry or not entry.text or entry.basis or f"{table}.basis" in case.entries:
        return
    ash, own, moisture = float(entry.value), named_fuels.catalogue()[name], case.numbers.get(f"{table}.moisture", 0.0)
    carbon = case.entries[f"{table}.carbon"]
    retyped = ("basis" not in own and own.get("ash") == ash) or carbon.text or carbon.line
    if ash and moisture and not retyped:
        yield InputWarning(
            f"{table}.ash = {entry.text} is read on the dry basis, "
            f"which is {ash * (1 - moisture / 100):.3g} % as fired. "
            f'If it is of the wet fuel, add basis = "as-fired" or write "{ash:g} % as fired"; '
            'if not, add basis = "dry"'
        )


def _typical(case: Definition, table: str) -> Iterator[InputWarning]:
    if (name := case.words.get(f"{table}.name")) in named_fuels.TYPICAL:
        moisture = case.entries.get(f"{table}.moisture")
        wet = (
            f", at {moisture.value:g} % moisture"
            if moisture and moisture.value and not moisture.text and f"{table}.moisture" in case.numbers
            else ""
        )
        yield InputWarning(
            f"{table}: {named_fuels.TYPICAL[name]}{wet}; give carbon, hydrogen, oxygen and ash if you know them"
        )


def _unused_sugars(case: Definition, table: str) -> Iterator[InputWarning]:
    correlation = case.words.get(f"{table}.correlation")
    typed = [key for key in ("brix", "pol", "fibre") if (entry := case.entries.get(f"{table}.{key}")) and entry.text]
    if typed and correlation and correlation not in FOR_BAGASSE:
        yield InputWarning(
            f"{table}: the heating value is by {correlation}, which does not use the {' or the '.join(typed)}; "
            'for one that does, write correlation = "south-africa-new"'
        )


def bare_among_us_units(case: Definition, columns: Mapping[str, str] | None = None) -> Iterator[InputWarning]:
    """A bare temperature is in °C, which a sheet in °F or pounds will not mean. With `columns`, of their units."""
    typed = {name: unit_words.plain(entry.unit) for name, entry in case.entries.items() if entry.text}
    temperatures = {name: unit for name, unit in typed.items() if case.vocabulary[name].kind is kinds.TEMPERATURE}
    scales = {unit_words.SCALES.get(unit) for unit in temperatures.values()}
    in_pounds = any("lb/h" in unit or "pph" in unit for unit in typed.values())
    judged = temperatures if columns is None else columns
    bare = [name for name, unit in judged.items() if not unit and case.vocabulary[name].kind is kinds.TEMPERATURE]
    if bare and ("degF" in scales or (in_pounds and "degC" not in scales)):
        yield InputWarning(
            f"{', '.join(bare)}: a bare temperature is read as °C, though the case has US units; add °F or °C",
            is_grave=True,
        )


def _bare_dimensions(case: Definition) -> Iterator[InputWarning]:
    """A bare length or draught is in metres or pascals, which a drawing in other units will not mean."""
    typed = {name: entry for name, entry in case.entries.items() if entry.text and name in case.numbers}
    of_kind = {name: case.vocabulary[name].kind for name in typed}
    is_us = any(re.search("^(in|ft|feet)|lb/h|pph", unit_words.plain(entry.unit)) for entry in typed.values())
    for kind in (kinds.LENGTH, kinds.SHORT, kinds.VELOCITY, kinds.DRAUGHT):
        units = {name: typed[name].unit for name in typed if of_kind[name] is kind}
        bare = [name for name, unit in units.items() if not unit and typed[name].value and name != "air.altitude"]
        if bare and (is_us or any(unit and conversion(unit, kind).scale != 1 for unit in units.values())):
            yield InputWarning(
                f"{', '.join(bare)}: a bare number is read as {kind.unit}, though the case has other "
                "units; add its own",
                is_grave=True,
            )


def _losses_beside_gross_value(case: Definition) -> Iterator[InputWarning]:
    """A sheet that knows only the GCV gives its losses in % of that."""
    typed = {name: entry for name, entry in case.entries.items() if entry.text}
    plain = [
        name for name, entry in typed.items() if f"{name}_hhv" in case.vocabulary and entry.value and entry.unit == "%"
    ]
    if plain and "fuel.hhv" in typed and "fuel.lhv" not in typed:
        yield InputWarning(
            f"{', '.join(plain)}: a plain % is read as of the LHV, though the case gives only the gross value; "
            'write "% of GCV" or "% of LHV"'
        )


def _feedwater_at_drum(case: Definition) -> Iterator[InputWarning]:
    if case.words.get("feedwater.temperature") == "saturated" and "feedwater.pressure" not in case.entries:
        yield InputWarning(
            'feedwater.temperature = "saturated" is at the boiler\'s pressure. If the water is saturated in a '
            "deaerator, give its temperature"
        )


def _gauge_at_altitude(case: Definition) -> Iterator[InputWarning]:
    altitude = case.numbers.get("air.altitude")
    ambient = case.numbers.get("air.pressure", P0) if altitude is None else gas.pressure_at(altitude)
    for name, value in case.numbers.items():
        unit = case.entries[name].unit
        if (
            unit
            and case.vocabulary[name].kind is kinds.PRESSURE
            and conversion(unit, kinds.PRESSURE).offset
            and abs(P0 - ambient) > 0.02 * value
        ):
            yield InputWarning(
                f"{name} = {case.entries[name].text} is read as over 101.325 kPa. Over this site's air it would be "
                f'"{1000 * (value - P0 + ambient):.4g} kPa" absolute; write that if the gauge is there'
            )


def input_warnings(case: Definition, varied: Collection[str] = ()) -> list[InputWarning]:
    """All of a case's. The values of the `varied` names mean nothing, and are not judged."""
    remarks = ((name, entry) for name, entry in case.entries.items() if entry.remark and name not in varied)
    found = [InputWarning(f"{name} = {entry.text or entry.unit} {entry.remark}") for name, entry in remarks]
    for table in case.layout.fuels:
        found += [*_typical(case, table), *_ash_basis(case, table), *_unused_sugars(case, table)]
        needed = {f"{table}.{key}" for key in ("carbon", "hydrogen", "oxygen", "moisture")}
        for key in HEATING_VALUES if needed <= case.numbers.keys() and needed.isdisjoint(varied) else ():
            if f"{table}.{key}" in case.numbers and f"{table}.{key}" not in varied:
                found += _heating_value(case, table, key)
    return [
        *found,
        *bare_among_us_units(case),
        *_bare_dimensions(case),
        *_losses_beside_gross_value(case),
        *_feedwater_at_drum(case),
        *_gauge_at_altitude(case),
    ]
