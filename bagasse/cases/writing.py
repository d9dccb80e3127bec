"""From a case to the text of a commented TOML file that reads back to the same case."""

import math
from collections.abc import Mapping
from typing import Any

import tomlkit

from bagasse import files
from bagasse.cases.case import Case, definition_of
from bagasse.cases.definition import Definition, Goal
from bagasse.cases.numbers import THREE_DIGITS
from bagasse.cases.reading import FORMAT
from bagasse.cases.unit_systems import SI, UnitSystem, units_for
from bagasse.cases.values import Entry
from bagasse.modelling.quantities import Quantity, Role


def _typed(quantity: Quantity, entry: Entry, units: UnitSystem = SI) -> str | float:
    if isinstance(entry.value, str):
        return entry.value
    unit = units[quantity.kind]
    spread = f" ± {unit.spread(entry.uncertainty):.12g}" if entry.uncertainty else ""
    if not quantity.kind.unit and not spread:
        return entry.value
    if entry.text and entry.unit:
        return entry.text
    digits = f"{unit.value(entry.value):.12g}"
    return f"{digits}{'0' * bool(THREE_DIGITS.fullmatch(digits))}{spread} {unit.label}".strip()


def _table(document: Any, name: str) -> Any:
    *parents, last = name.split(".")
    for parent in parents:
        document = document.setdefault(parent, tomlkit.table(is_super_table=True))
    return document.setdefault(last, tomlkit.table())


def _add_ranges(document: Any, table: str, case: Definition, ranges: Mapping[str, tuple[float, float]]) -> None:
    for name, ends in ranges.items():
        line = tomlkit.inline_table()
        for key, value in zip(("min", "max"), ends, strict=True):
            if math.isfinite(value):
                line[key] = _typed(case.vocabulary[name], Entry(value))
        parent, _, head = table.partition(".")
        _table(_table(document, parent), head)[name] = line


def _add_goal(document: Any, case: Definition) -> None:
    goal = case.goal
    if (goal.objective, goal.maximize) != (Goal.objective, False) or case.layout.has_cycle:
        _table(document, "optimize")["maximize" if goal.maximize else "minimize"] = goal.objective
    _add_ranges(document, "optimize.vary", case, goal.vary)
    _add_ranges(document, "optimize.limits", case, goal.limits)


def text_of(case: Definition, heading: str = "", units: UnitSystem = SI) -> str:
    """The case's file. The analysis is written dry, and a named fuel is written out."""
    layout, document = case.layout, tomlkit.document()
    for line in heading.splitlines():
        document.add(tomlkit.comment(line))
    document.update(format=FORMAT, title=case.title, gas_path=layout.path)
    if layout.blend:
        _table(document, "fuel")["blend"] = list(layout.blend)
    types = dict(layout.gas_path)
    for name, quantity in case.vocabulary.items():
        table, _, key = name.rpartition(".")
        if table in layout.tables or table in types:
            _table(document, table)
        if types.get(table, table) != table:
            _table(document, table).setdefault("type", types[table])
        if name in case.entries and Role.TYPING not in quantity.role:
            item = tomlkit.item(_typed(quantity, case.entries[name], units))
            _table(document, table)[key] = item.comment(quantity.meaning)
    _add_goal(document, case)
    if case.log:
        _table(document, "log").update(case.log)
    _add_ranges(document, "log.limits", case, case.log_limits)
    return tomlkit.dumps(document)


def save(case: Case, path: files.Where, heading: str = "", units: str = "si") -> None:
    """Write a case to a commented TOML file, under the comment `heading`. What was not typed is in `units`."""
    definition = definition_of(case)
    with files.replacing(path) as draft:
        draft.write_text(text_of(definition, heading, units_for(units, definition)), encoding="utf-8")
