"""Convert a result's dictionary from the results' units to another system of units.

The "results' units" are those of `Result.values`. A unit's `value` converts a value, and its `spread` converts
a difference or an uncertainty, which takes no offset.
"""

from typing import Any

from bagasse.cases.unit_systems import DisplayUnit, UnitSystem
from bagasse.messages import message_of
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Vocabulary

STREAM_KINDS = {
    "flow": kinds.FLOW,
    "temperature": kinds.TEMPERATURE,
    "pressure": kinds.PRESSURE,
    "enthalpy": kinds.ENERGY,
    "exergy": kinds.POWER,
}
Document = dict[str, Any]
"""The dictionary that `Result.to_dict` gives, or a part of it."""


def converted(document: Document, vocabulary: Vocabulary, units: UnitSystem) -> Document:
    """Return a result's dictionary in other units. `document` is in the results' units, and is not changed."""
    if not units.chosen:  # no unit differs from the results' own
        return document
    unit_of = {name: units[vocabulary[name].kind] for name in document["values"]}
    stream_units = {key: units[kind] for key, kind in STREAM_KINDS.items()}
    warnings = [message_of(warning) for warning in document["warnings"]]

    changes = {
        "values": {name: unit_of[name].value(value) for name, value in document["values"].items()},
        "units": {name: unit.label for name, unit in unit_of.items()},
        "uncertainty": {name: unit_of[name].spread(value) for name, value in document["uncertainty"].items()},
        "streams": [_stream(stream, stream_units) for stream in document["streams"]],
        "stream_units": document["stream_units"] | {key: unit.label for key, unit in stream_units.items()},
        "warnings": [warning.text(units) for warning in warnings],
        "notices": [warning.notice(units) for warning in warnings],
    }
    if document.get("reconciliation"):
        changes["reconciliation"] = _reconciliation(document["reconciliation"], vocabulary, units)
    if document.get("optimum"):
        changes["optimum"] = _optimum(document["optimum"], vocabulary, units)
    return document | changes


def _stream(stream: Document, stream_units: dict[str, DisplayUnit]) -> Document:
    """Convert the state of one stream."""
    return stream | {key: unit.value(stream[key]) for key, unit in stream_units.items()}


def _named_values(values: dict[str, float], vocabulary: Vocabulary, units: UnitSystem) -> dict[str, float]:
    """Convert values that are given by their dotted names."""
    return {name: units[vocabulary[name].kind].value(value) for name, value in values.items()}


def _reconciliation(reconciliation: Document, vocabulary: Vocabulary, units: UnitSystem) -> Document:
    """Convert the corrections of a reconciliation. Its statistics have no units."""
    corrections = []
    for line in reconciliation["corrections"]:
        unit = units[vocabulary[line["name"]].kind]
        changes = {
            "measured": unit.value(line["measured"]),
            "reconciled": unit.value(line["reconciled"]),
            "unit": unit.label,
            "correction": unit.spread(line["correction"]),
        }
        corrections.append(line | changes)
    return reconciliation | {"corrections": corrections}


def _optimum(optimum: Document, vocabulary: Vocabulary, units: UnitSystem) -> Document:
    """Convert an optimum: its objective, its varied inputs, its binding limits, and its retrofit if it has one."""
    objective_unit = units[vocabulary[optimum["objective"]].kind]
    changes = {
        "value": objective_unit.value(optimum["value"]),
        "varied": _named_values(optimum["varied"], vocabulary, units),
        "binding": [_binding_limit(line, objective_unit, units) for line in optimum["binding"]],
    }
    if optimum.get("retrofit"):
        changes["retrofit"] = _retrofit(optimum["retrofit"], vocabulary, units)
    return optimum | changes


def _binding_limit(line: Document, objective_unit: DisplayUnit, units: UnitSystem) -> Document:
    """Convert a binding limit. Its price is the gain in the objective for each unit by which the limit is eased.

    So the price needs two conversions: the objective's unit, and the limit's unit, which is called `per`.
    """
    limit = message_of(line["limit"])
    per = units[limit.fields["per"]]
    price = line["price"]
    if price is not None:
        price = objective_unit.spread(price) * per.scale
    return line | {"limit": limit.text(units), "price": price, "per": per.label}


def _retrofit(retrofit: Document, vocabulary: Vocabulary, units: UnitSystem) -> Document:
    """Convert what a retrofit adds and saves, and the power of each fan before and after it."""
    changes = {
        "added": _named_values(retrofit["added"], vocabulary, units),
        "fuel_saved": units[kinds.FLOW].value(retrofit["fuel_saved"]),
    }
    if retrofit.get("fans"):
        power_unit = units[kinds.MACHINE_POWER]
        changes["fans"] = {}
        for fan, powers in retrofit["fans"].items():
            changes["fans"][fan] = {when: power_unit.value(power) for when, power in powers.items()}
    return retrofit | changes
