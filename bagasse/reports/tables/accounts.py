"""Where the heat and the exergy go, by first principles and by the published procedures."""

from typing import Any

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets import accounts, methods
from bagasse.modelling.kinds import POWER
from bagasse.reports.tables.table import Table, header
from bagasse.terms.labels import loss_label, words

_SHEET_LABELS = {  # a workbook keeps these, as programs may look for them
    "flue_gas": "Flue gas",
    "dry_gas": "Dry gas",
    "hydrogen": "Water from hydrogen",
    "moisture": "Fuel moisture",
    "air_moisture": "Air moisture",
    "co": "CO",
    "unburnt": "Unburnt carbon",
    "radiation": "Radiation",
    "ash": "Hot ash",
    "blowdown": "Blowdown",
    "unaccounted": "Unaccounted",
    "heating_value_gap": "Gap in the heating values",
}


def _efficiencies(result: Result) -> dict[str, str]:
    """Each method's line, where it has readings of its own."""
    has_direct = any(f"efficiency.direct.{base}" in result for base in accounts.LOSSES)
    by_losses = {"Efficiency by the losses": "efficiency.by_losses.{}"}
    if not has_direct:
        return by_losses
    direct = {"Efficiency by input/output": "efficiency.direct.{}"}
    return by_losses | direct if "efficiency.operational" in result else direct


def heat(result: Result) -> Table:
    lines = {label: (loss_label(key), f"loss.{{}}.{key}") for key, label in _SHEET_LABELS.items()}
    lines["Credit: air and fuel"] = "Credit: air and fuel", "credit.{}"
    lines |= {
        label: (label.replace("output", "output (direct)"), name) for label, name in _efficiencies(result).items()
    }
    rows, captions = [], []
    for label, (plain, name) in lines.items():
        values = [result.values.get(name.format(base)) for base in accounts.LOSSES]
        if any(abs(value or 0) > 1e-9 for value in values):
            bases = [base for base, value in zip(accounts.LOSSES, values, strict=True) if value is not None]
            rows.append((label, *values))
            captions.append((plain, name.format(bases[0] if len(bases) == 1 else "*")))
    is_backed_out = "loss.lhv.flue_gas" in result and "Efficiency by the losses" not in lines
    note = "These losses are backed out of the weighed fuel, so they are no second method." * is_backed_out
    return Table("Heat account", ("Line", "On LHV [%]", "On HHV [%]"), rows, (None, 2, 2), note, captions=captions)


def exergy(result: Result, units: UnitSystem) -> Table:
    lines = {line: f"exergy.{line}" for line in accounts.exergy_lines(definition_of(result.case).layout)}
    lines |= {"Credit: air and fuel": "credit.exergy", "Efficiency by the balance": "efficiency.by_losses.exergy"}
    lines = {label: name for label, name in lines.items() if result.values.get(name)}
    unit, supplied = units[POWER], result["fuel.flow"] * result.values.get("fuel.exergy", 0.0) / 100
    return Table(
        "Exergy account",
        ("Lost in", "Of the fuel's [%]", header("Exergy", unit.label)),
        [(label, result[name], unit.value(result[name] * supplied)) for label, name in lines.items()],
        (None, 2, 0 if unit.scale <= 1 else 2),
        captions=[(words(label), name) for label, name in lines.items()],
    )


def procedures(result: Result) -> list[Table]:
    found = [method for method in methods.NAMES if f"methods.{method}.efficiency.lhv" in result]
    rows: list[Any] = [(m, *(result[f"methods.{m}.efficiency.{base}"] for base in accounts.LOSSES)) for m in found]
    columns = [(m, "hhv" if m in ("asme", "wienese") else "lhv") for m in found if m != "gross"]
    lines = dict.fromkeys(line for method in found for lines in methods.LINES[method].values() for line in lines)
    losses = [(line, *(result.values.get(f"methods.{m}.loss.{base}.{line}") for m, base in columns)) for line in lines]
    note = "" if "gross" in found else "The gross method needs both the steam's flow and the weighed fuel's."
    named = [(words(m), f"methods.{m}.efficiency.*") for m in found]
    headers = ("Loss", *(f"{m} [% {b.upper()}]" for m, b in columns))
    return [
        Table(
            "Published procedures", ("Procedure", "On LHV [%]", "On HHV [%]"), rows, (None, 2, 2), note, captions=named
        ),
        Table(
            "Losses by procedure", headers, losses, (None, 2, 2, 2, 2), captions=[(loss_label(n), "") for n in lines]
        ),
    ]
