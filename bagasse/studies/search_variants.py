"""Rewrite a case for each order of recovery units that a search tries. Such a case is a *variant*."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import combinations
from typing import Any

from bagasse.cases import changes
from bagasse.cases.case import definition_of
from bagasse.cases.definition import Definition
from bagasse.cases.values import Entry
from bagasse.engine.case_result import Result
from bagasse.flowsheets import outline
from bagasse.modelling.quantities import Role
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.studies import freedoms, retrofit
from bagasse.studies.editing import unused_name

GasPath = tuple[tuple[str, str], ...]
"""The name and the type of each recovery unit, hottest first."""


def _types_of(path: GasPath) -> list[str]:
    """List the types of a path's units."""
    return [unit_type for _, unit_type in path]


def named_paths(case: Definition, order: tuple[str, ...]) -> list[GasPath]:
    """List the gas paths that have this order of unit types, and in which the built units keep their names and order.

    With one built economizer, an order of two economizers gives two paths: the new unit comes first or second.
    """
    built_sizes = retrofit.built_sizes(case)
    built = tuple((name, unit_type) for name, unit_type in case.layout.gas_path if name in built_sizes)
    reserved = {*(name for name, _ in built), *case.layout.blend, *_types_with_own_price(case)}

    paths = []
    for positions in combinations(range(len(order)), len(built)):
        if [order[position] for position in positions] != _types_of(built):
            continue
        built_at = dict(zip(positions, built, strict=True))
        taken = set(reserved)
        path = []
        for position, unit_type in enumerate(order):
            if position in built_at:
                path.append(built_at[position])
            else:
                name = unused_name(unit_type, taken)
                taken.add(name)
                path.append((name, unit_type))
        paths.append(tuple(path))
    return paths


def _types_with_own_price(case: Definition) -> set[str]:
    """Return the types of the units that have a name and a price of their own.

    For example, an economizer called "eco" is priced in [optimize.eco]. A new economizer copies that price.
    It must not be called "economizer", because a price in [optimize.economizer] holds for every economizer.
    """
    given_tables = {case.vocabulary[name].table for name in case.entries}
    unit_types = set()
    for name, unit_type in case.layout.gas_path:
        if name != unit_type and f"optimize.{name}" in given_tables:
            unit_types.add(unit_type)
    return unit_types


def variant_of(case: Definition, path: GasPath, start: Result) -> Definition:
    """Return the case with another gas path, ready to optimise. `start` is the solution of the case's own boiler."""
    entries, limits = _entries_and_limits(case, path)
    known = case.vocabulary
    given_groups = {known[name].group for name in entries if name in known}
    if known[outline.PATH_INLET].group not in given_groups:
        entries[outline.PATH_INLET] = Entry(start[outline.PATH_INLET])

    unsized = replace(case, layout=replace(case.layout, gas_path=path), entries=entries)
    variant = retrofit.with_path(unsized, path, _starting_sizes(case, path, start))
    vary = freedoms.default_freedoms(variant) | _freedoms_outside_path(case)
    goal = replace(case.goal, vary=vary, limits=limits)
    starts = {name: Entry(start[name]) for name in vary if name not in variant.numbers and name in start}
    return changes.entered(replace(variant, title=", ".join(variant.layout.path), goal=goal), starts)


def _is_built(case: Definition, name: str, unit_type: str) -> bool:
    """Tell whether a unit of a variant is one of the case's own units that are already built."""
    return (name, unit_type) in case.layout.gas_path and name in retrofit.built_sizes(case)


def _first_of_type(case: Definition, unit_type: str) -> str:
    """Return the name of the case's first unit of a type, or "" if the case has no such unit."""
    for name, own_type in case.layout.gas_path:
        if own_type == unit_type:
            return name
    return ""


def _copied_table(by_name: Mapping[str, Any], old_table: str, new_table: str) -> dict[str, Any]:
    """Pick the items whose dotted names are in `old_table`, and return them under names in `new_table`."""
    copies = {}
    for name, value in by_name.items():
        table, _, key = name.rpartition(".")
        if old_table and table == old_table:
            copies[f"{new_table}.{key}"] = value
    return copies


def _entries_and_limits(case: Definition, path: GasPath) -> tuple[dict[str, Entry], freedoms.Bounds]:
    """Return the case's entries and limits for another gas path.

    A built unit keeps its own entries and limits. A new unit copies the settings, the limits and the
    prices of the case's first unit of its type.
    """
    known = case.vocabulary
    old_units = case.layout.path
    old_price_tables = [f"optimize.{name}" for name in old_units if name not in UNIT_TYPES]
    old_tables = {*old_units, *old_price_tables}
    entries = {name: entry for name, entry in case.entries.items() if known[name].table not in old_tables}
    limits = {name: ends for name, ends in case.goal.limits.items() if known[name].table not in old_units}
    for_new_units = {name: entry for name, entry in case.entries.items() if Role.EXISTING not in known[name].role}

    for name, unit_type in path:
        if _is_built(case, name, unit_type):
            original = name
            entries |= _copied_table(case.entries, original, name)
        else:
            original = _first_of_type(case, unit_type)
            entries |= _copied_table(for_new_units, original, name)
        limits |= _copied_table(case.goal.limits, original, name)
        if original not in UNIT_TYPES:  # a price under a type's name already holds for every unit of the type
            entries |= _copied_table(case.entries, f"optimize.{original}", f"optimize.{name}")
    return entries, limits


def _starting_sizes(case: Definition, path: GasPath, start: Result) -> dict[str, float]:
    """Return each unit's size at the start. New units share their type's usual size for the gas flow."""
    sizes = {}
    for name, unit_type in path:
        if _is_built(case, name, unit_type):
            sizes[name] = retrofit.built_sizes(case)[name]
        else:
            size_per_gas_flow = UNIT_TYPES[unit_type].first_size or 0.0
            sizes[name] = size_per_gas_flow * start["stack.flow"] / _types_of(path).count(unit_type)
    return sizes


def _freedoms_outside_path(case: Definition) -> freedoms.Bounds:
    """Return the case's own freedoms that do not depend on the gas path, such as the excess air."""
    known = case.vocabulary
    path_groups = {surface.group for surface in retrofit.recovery_surfaces(case.layout)}
    path_groups.add(known[outline.PATH_INLET].group)
    kept = {}
    for name, bounds in case.goal.vary.items():
        if known[name].table not in case.layout.path and known[name].group not in path_groups:
            kept[name] = bounds
    return kept


def shorter_optima(variant: Definition, optima: Mapping[GasPath, Result]) -> list[dict[str, float]]:
    """Express the optima of shorter gas paths as designs of this variant, in which the missing units have no size.

    Each design maps the names that the optimiser may vary to their values. A built unit cannot be missing.
    """
    built = retrofit.built_sizes(variant)
    designs = []
    for shorter_path, optimum in optima.items():
        for kept_units in combinations(variant.layout.gas_path, len(shorter_path)):
            if _types_of(kept_units) != _types_of(shorter_path):
                continue
            counterparts = {own: other for (own, _), (other, _) in zip(kept_units, shorter_path, strict=True)}
            dropped = set(variant.layout.path) - counterparts.keys()
            if dropped and dropped.isdisjoint(built):
                designs.append(_freedoms_at(optimum, variant, counterparts, dropped))
    return designs


def _freedoms_at(
    optimum: Result, variant: Definition, counterparts: Mapping[str, str], dropped: Collection[str]
) -> dict[str, float]:
    """Read the values of the variant's freedoms from the optimum of a shorter path.

    `counterparts` maps the variant's units to their names in the shorter path. The `dropped` units
    are not in that path, so they get no size. The shape of their tubes stays as it was drawn.
    """
    numbers = definition_of(optimum.case).numbers
    values = {}
    for name in variant.goal.vary:
        quantity = variant.vocabulary[name]
        table_there = counterparts.get(quantity.table, quantity.table)
        name_there = f"{table_there}.{quantity.key}"
        if quantity.table in dropped and not quantity.moves:  # `moves` marks a dimension of the tubes, and not a size
            values[name] = 0.0
        elif name_there in numbers:
            values[name] = numbers[name_there]
    return values
