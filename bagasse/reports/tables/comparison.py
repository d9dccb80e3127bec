"""Several results side by side."""

from collections.abc import Iterator, Mapping

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets import accounts
from bagasse.flowsheets.outline import BURNER, GENERATOR, HEADLINES
from bagasse.modelling.kinds import PERCENT, TEMPERATURE, Kind
from bagasse.modelling.spec import Layout
from bagasse.reports.tables.table import Table
from bagasse.terms.labels import label, loss_label, words

_Line = tuple[str, tuple[str, str], Kind, list[float | None]]  # its key in a workbook, caption, kind and values
_INLETS = (
    ("air to the furnace", "air", BURNER, "temperature", TEMPERATURE),
    ("water to the drum", "water", GENERATOR, "temperature", TEMPERATURE),
    ("moisture as fired", "fuel", BURNER, "moisture", PERCENT),
)


def _lines(results: list[Result]) -> Iterator[_Line]:
    layouts = [definition_of(r.case).layout for r in results]
    known = {name: quantity for r in results for name, quantity in definition_of(r.case).vocabulary.items()}

    def named(name: str, plain: str = "") -> _Line:
        return name, (plain or label(name), name), known[name].kind, [r.values.get(name) for r in results]

    def exergy(line: str) -> _Line:
        caption = f"Exergy: {'boiler' if line == GENERATOR else line}", ""
        return f"exergy lost: {line}", caption, PERCENT, [r.values.get(f"exergy.{line}") for r in results]

    yield from map(named, (*(name for name in HEADLINES if name in known), "air.flow", "air.excess"))
    for key, medium, target, state, kind in _INLETS:
        inlets = ((s[state] for s in r.streams if (s["medium"], s["to"]) == (medium, target)) for r in results)
        yield key, (words(key), ""), kind, [next(found, None) for found in inlets]
    yield from (named(f"loss.lhv.{line}", loss_label(line)) for line in accounts.LOSSES["lhv"])
    yield from map(exergy, accounts.exergy_lines(Layout())[:3])
    for unit_type in dict.fromkeys(unit_type for layout in layouts for _, unit_type in layout.gas_path):
        own = ([name for name, other in layout.gas_path if other == unit_type] for layout in layouts)
        sums = [
            sum(r[f"exergy.{name}"] for name in names) if names else None for r, names in zip(results, own, strict=True)
        ]
        yield f"exergy lost: {unit_type}", (f"Exergy: {words(unit_type).lower()}", ""), PERCENT, sums
    auxiliaries = dict.fromkeys(table for layout in layouts for table in (*layout.before_air, *layout.after_gas))
    yield from map(exergy, (*auxiliaries, *accounts.exergy_lines(Layout())[3:]))


def comparison(results: Mapping[str, Result], units: UnitSystem) -> Table:
    """The cases side by side, under their short labels."""
    lines = [
        line for line in _lines(list(results.values())) if any(line[-1]) or (line[0] in HEADLINES and 0 in line[-1])
    ]
    rows = [(key, units[kind].label, *map(units[kind].value, values)) for key, _, kind, values in lines]
    legend = [f"{name}: {result.case.title}" for name, result in results.items()]
    note = "\n".join(["Losses are of the LHV. Exergy is that lost there, of the fuel's: exergy.*", *legend])
    return Table("Comparison", ("Quantity", "Unit", *results), rows, note=note, captions=[line[1] for line in lines])
