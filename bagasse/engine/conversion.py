"""A result's dictionary in other units."""

from typing import Any

from bagasse.cases.unit_systems import UnitSystem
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


def _optimum(best: Document, known: Vocabulary, units: UnitSystem) -> Document:
    aim = units[known[best["objective"]].kind]

    def limit(line: Document) -> Document:
        per = units.like(line["per"])
        price = None if line["price"] is None else aim.spread(line["price"]) * per.scale
        return {"limit": units.text(line["limit"]), "price": price, "per": per.label}

    found: Document = best | {
        "value": aim.value(best["value"]),
        "varied": {name: units[known[name].kind].value(value) for name, value in best["varied"].items()},
        "binding": list(map(limit, best["binding"])),
    }
    if change := best.get("retrofit"):
        added = {name: units[known[name].kind].value(size) for name, size in change["added"].items()}
        found["retrofit"] = change | {"added": added, "fuel_saved": units[kinds.FLOW].value(change["fuel_saved"])}
        if fans := change.get("fans"):
            power = units[kinds.SHAFT_POWER].value
            drawn = {name: {when: power(kw) for when, kw in both.items()} for name, both in fans.items()}
            found["retrofit"] = dict(found["retrofit"], fans=drawn)
    return found


def _correction(line: Document, known: Vocabulary, units: UnitSystem) -> Document:
    unit = units[known[line["name"]].kind]
    readings = {key: unit.value(line[key]) for key in ("measured", "reconciled")}
    return line | readings | {"unit": unit.label, "correction": unit.spread(line["correction"])}


def converted(document: Document, known: Vocabulary, units: UnitSystem) -> Document:
    """From the results' own units."""
    if not units.chosen:
        return document
    of = {name: units[known[name].kind] for name in document["values"]}
    of_streams = {key: units[kind] for key, kind in STREAM_KINDS.items()}
    found = document | {
        "values": {name: of[name].value(value) for name, value in document["values"].items()},
        "units": {name: unit.label for name, unit in of.items()},
        "uncertainty": {name: of[name].spread(value) for name, value in document["uncertainty"].items()},
        "streams": [s | {key: unit.value(s[key]) for key, unit in of_streams.items()} for s in document["streams"]],
        "stream_units": document["stream_units"] | {key: unit.label for key, unit in of_streams.items()},
        "warnings": list(map(units.text, document["warnings"])),
    }
    if tests := document.get("reconciliation"):
        found["reconciliation"] = tests | {"corrections": [_correction(c, known, units) for c in tests["corrections"]]}
    if best := document.get("optimum"):
        found["optimum"] = _optimum(best, known, units)
    return found
