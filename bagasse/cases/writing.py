"""Write a case as a commented TOML file, which reads back as the same case."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import tomlkit

from bagasse import files
from bagasse.cases import curves, two_readings
from bagasse.cases.case import Case, definition_of
from bagasse.cases.definition import Definition, Goal
from bagasse.cases.numbers import unambiguous
from bagasse.cases.reading import FORMAT
from bagasse.cases.unit_systems import SI, UnitSystem, units_for
from bagasse.cases.values import Entry
from bagasse.modelling.kinds import PRESSURE
from bagasse.modelling.quantities import Quantity, Role


def save(case: Case, path: files.Where, heading: str = "", units: str = "si") -> None:
    """Write a case to a commented TOML file, with the comment `heading` at its top.

    A value that the user typed with a unit keeps that unit. The other values are written in the system `units`.
    """
    definition = definition_of(case)
    with files.replacing(path) as draft:
        text = text_of(definition, heading, units_for(units, definition, for_programs=True))
        draft.write_text(text, encoding="utf-8")


def text_of(
    case: Definition, heading: str = "", units: UnitSystem = SI, log_comments: Mapping[str, Sequence[str]] | None = None
) -> str:
    """Return the text of a case's file. A fuel's analysis is written on the dry basis, even that of a named fuel.

    `log_comments` has lines of comment for the columns of a log, by their headers.
    """
    document = tomlkit.document()
    for line in heading.splitlines():
        document.add(tomlkit.comment(line))
    document.update(format=FORMAT, title=case.title, gas_path=case.layout.path)
    if case.layout.blend:
        _table(document, "fuel")["blend"] = list(case.layout.blend)
    _add_values(document, case, units)
    _add_goal(document, case)
    _add_log_columns(document, case, log_comments or {})
    _add_ranges(document, "log", "limits", case, case.log_limits)
    return tomlkit.dumps(document)


def _table(document: Any, name: str) -> Any:
    """Return the table of a dotted name, and add it to the document if it is not there."""
    *parent_names, own_name = name.split(".")
    parent = document
    for parent_name in parent_names:
        parent = parent.setdefault(parent_name, tomlkit.table(is_super_table=True))
    return parent.setdefault(own_name, tomlkit.table())


def _add_values(document: Any, case: Definition, units: UnitSystem) -> None:
    """Add the case's tables and values in the vocabulary's order, with each value's meaning as its comment."""
    unit_types = dict(case.layout.gas_path)
    with_two_readings = two_readings.texts_to_save(case, is_saved_in_gauge=units[PRESSURE].offset != 0)
    for name, quantity in case.vocabulary.items():
        table = quantity.table
        if table in case.layout.tables or table in unit_types:
            _table(document, table)  # even an empty table says that the boiler has this part
        if table in unit_types and unit_types[table] != table:
            _table(document, table).setdefault("type", unit_types[table])
        if name in case.entries and Role.HOW_TYPED not in quantity.role:
            entry = case.entries[name]
            typed = with_two_readings.get(name) or _as_typed(quantity, entry, units)
            item: Any = tomlkit.item(f"{typed} assumed" if entry.is_assumed else typed)
            if Role.CURVE in quantity.role and not entry.is_assumed:
                item = tomlkit.item(curves.typed_pairs(entry.text))
            _table(document, table)[quantity.key] = item.comment(quantity.meaning)


def _as_typed(quantity: Quantity, entry: Entry, units: UnitSystem = SI) -> str | float:
    """Return an entry as a user would type it, with its uncertainty and its unit."""
    if Role.CURVE in quantity.role:
        return entry.text
    if isinstance(entry.value, str):
        return entry.value
    if not quantity.kind.unit and not entry.uncertainty:
        return entry.value
    if entry.text and entry.unit:
        return entry.text

    unit = units[quantity.kind]
    text = unambiguous(f"{unit.value(entry.value):.12g}")
    if entry.uncertainty:
        text += f" ± {unit.spread(entry.uncertainty):.12g}"
    return f"{text} {unit.label}".strip()


def _add_log_columns(document: Any, case: Definition, comments: Mapping[str, Sequence[str]]) -> None:
    """Add the meaning of each header of a log, below any comments on its column."""
    for header in dict.fromkeys([*comments, *case.log]):
        table = _table(document, "log")
        if header in comments:
            table.add(tomlkit.nl())
        for line in comments.get(header, ()):
            table.add(tomlkit.comment(line))
        if header in case.log:
            # A table cannot have one key twice. So a header that is also a given setting is written in capitals.
            has_a_settings_name = f"log.{header}" in case.entries
            table.add(header.upper() if has_a_settings_name else header, case.log[header])


def _add_goal(document: Any, case: Definition) -> None:
    """Add what an optimum aims for, what it may vary and what limits it."""
    goal = case.goal
    is_least_cost = goal.objective == Goal.objective and not goal.maximize
    if not is_least_cost or case.layout.has_cycle:  # the least cost is the default only without a power house
        direction = "maximize" if goal.maximize else "minimize"
        _table(document, "optimize")[direction] = goal.objective
    _add_ranges(document, "optimize", "vary", case, goal.vary)
    _add_ranges(document, "optimize", "limits", case, goal.limits)


def _add_ranges(
    document: Any, parent: str, table: str, case: Definition, ranges: Mapping[str, tuple[float, float]]
) -> None:
    """Add a line `name = {min = ..., max = ...}` to `[parent.table]` for each range. An open end is not written."""
    for name, (low, high) in ranges.items():
        quantity = case.vocabulary[name]
        ends = tomlkit.inline_table()
        if math.isfinite(low):
            ends["min"] = _as_typed(quantity, Entry(low))
        if math.isfinite(high):
            ends["max"] = _as_typed(quantity, Entry(high))
        _table(_table(document, parent), table)[name] = ends
