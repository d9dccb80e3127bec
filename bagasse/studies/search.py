"""Optimise every sensible order of recovery units, and rank them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import combinations, pairwise, product
from typing import Any

from bagasse.cases import changes
from bagasse.cases.case import Case, definition_of
from bagasse.cases.definition import Definition
from bagasse.cases.values import Entry
from bagasse.engine.case_result import Result, surfaces
from bagasse.engine.solve_case import solve_case
from bagasse.errors import InfeasibleError, InputError
from bagasse.flowsheets import outline
from bagasse.modelling.quantities import Role
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.studies import retrofit
from bagasse.studies.optimize import best_of, default_freedoms

MOST_UNITS = 4
_Path = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Scheme:
    """One order of units: its optimum, or why it has none."""

    order: tuple[str, ...]
    result: Result | None
    reason: str = ""
    unused: tuple[str, ...] = ()  # units whose best size is none

    @property
    def label(self) -> str:
        """The order, with the unused units in brackets."""
        return ", ".join(f"({name})" if name in self.unused else name for name in self.order)


def orders() -> Iterator[tuple[str, ...]]:
    """The orders of types worth trying. Like units side by side are one unit."""
    kinds = [kind for kind, unit in UNIT_TYPES.items() if unit.first_size]
    for length in range(1, MOST_UNITS + 1):
        for order in product(kinds, repeat=length):
            if not any(UNIT_TYPES[first].comes_last or first == second for first, second in pairwise(order)):
                yield order


def _paths(case: Definition, order: tuple[str, ...]) -> Iterator[list[tuple[str, str]]]:
    """The ways to name an order's units so that those which exist keep their names and their sequence."""
    built = [unit for unit in case.layout.gas_path if unit[0] in retrofit.built(case)]
    priced = {case.vocabulary[name].table for name in case.entries}
    # A new unit that bore its type's name would pass the price that it takes over on to the others.
    spared = {kind for name, kind in case.layout.gas_path if name != kind and f"optimize.{name}" in priced}
    for places in combinations(range(len(order)), len(built)):
        if all(order[place] == kind for place, (_, kind) in zip(places, built, strict=True)):
            path, taken = [], {name for name, _ in built} | set(case.layout.blend) | spared
            for place, kind in enumerate(order):
                fresh = next(n for n in (kind, *(f"{kind}_{i}" for i in range(2, 30))) if n not in taken)
                path.append(built[places.index(place)] if place in places else (fresh, kind))
                taken.add(path[-1][0])
            yield path


def _renamed(named: Mapping[str, Any], old: str, new: str) -> dict[str, Any]:
    """What stands under one table, under another."""
    return {new + name.removeprefix(old): value for name, value in named.items() if name.startswith(old + ".")}


def _variant(case: Definition, path: list[tuple[str, str]], base: Result) -> Definition:
    """The case with another path. A new unit takes the settings and limits of the case's first of its type."""
    known, goal, old, built = case.vocabulary, case.goal, dict(case.layout.gas_path), retrofit.built(case)
    layout = replace(case.layout, gas_path=tuple(path))
    tables = {*old, *(f"optimize.{name}" for name in old if name not in UNIT_TYPES)}
    entries = {name: entry for name, entry in case.entries.items() if known[name].table not in tables}
    limits = {name: ends for name, ends in goal.limits.items() if known[name].table not in old}
    settings = {name: entry for name, entry in case.entries.items() if Role.EXISTING not in known[name].role}
    sizes, kinds = {}, [kind for _, kind in path]
    for table, kind in path:
        exists = old.get(table) == kind and table in built
        model = table if exists else next((name for name in old if old[name] == kind), "")
        first_size = (UNIT_TYPES[kind].first_size or 0.0) * base["stack.flow"] / kinds.count(kind)
        sizes[table] = built[table] if exists else first_size
        entries |= _renamed(case.entries if exists else settings, model, table)
        limits |= _renamed(goal.limits, model, table)
        if model not in UNIT_TYPES:  # its own prices
            entries |= _renamed(case.entries, f"optimize.{model}", f"optimize.{table}")
    inlet_group = known[outline.PATH_INLET].group
    if inlet_group not in {known[name].group for name in entries if name in known}:
        entries[outline.PATH_INLET] = Entry(base[outline.PATH_INLET])
    variant = retrofit.with_path(replace(case, layout=layout, entries=entries), path, sizes)

    outlets = {inlet_group, *(surface.group for surface in outline.surfaces(case.layout) if not surface.is_section)}
    kept = {n: ends for n, ends in goal.vary.items() if known[n].table not in old and known[n].group not in outlets}
    goal = replace(goal, vary=default_freedoms(variant) | kept, limits=limits)
    starts = {name: Entry(base[name]) for name in goal.vary if name not in variant.numbers and name in base}
    return changes.entered(replace(variant, title=", ".join(layout.path), goal=goal), starts)


def _shorter(variant: Definition, done: Mapping[_Path, Result]) -> Iterator[dict[str, float]]:
    """The variant's freedoms at the optimum of each order that lacks some of its units."""
    path, known = variant.layout.gas_path, variant.vocabulary
    for other, result in done.items():
        kinds, theirs = [kind for _, kind in other], definition_of(result.case).numbers
        for kept in (kept for kept in combinations(path, len(other)) if [kind for _, kind in kept] == kinds):
            there = {mine: their for (mine, _), (their, _) in zip(kept, other, strict=True)}
            names = {
                name: f"{there.get(known[name].table, known[name].table)}.{known[name].key}"
                for name in variant.goal.vary
            }
            gone = set(variant.layout.path) - there.keys()
            if gone and gone.isdisjoint(retrofit.built(variant)):
                # A unit that is gone has no size; any shape stays as it was drawn.
                absent = {name: 0.0 for name in names if known[name].table in gone and not known[name].moves}
                yield {name: theirs[their] for name, their in names.items() if their in theirs} | absent


def _outside(case: Definition, result: Result) -> Iterator[str]:
    """A warning of the case's own bounds on its recovery units, where an order passes them."""
    for name, (low, high) in case.goal.vary.items():
        if name in result and not low - (slack := 1e-4 * max(abs(result[name]), 1.0)) <= result[name] <= high + slack:
            yield (
                f"{name} is {case.vocabulary[name].kind.show(result[name])}, outside its bounds in [optimize.vary], as "
                "a search moves every unit's size; to keep them, put them under [optimize.limits]"
            )


def _scheme(
    case: Definition, path: list[tuple[str, str]], base: Result, solver: str, done: Mapping[_Path, Result]
) -> Scheme:
    order, variant = tuple(name for name, _ in path), _variant(case, path, base)
    try:
        result = best_of(variant, solver, list(_shorter(variant, done)))
        result.warnings.extend([*retrofit.omissions(case), *_outside(case, result)])
    except InfeasibleError as error:
        return Scheme(order, None, str(error).removeprefix(f"{case.source}: "))
    unused = tuple(s.table for s in surfaces(result) if not s.is_section and result[s.size] < 0.5)
    return Scheme(order, result, unused=unused)


def search(case: Case, solver: str = "auto", progress: Callable[[int, int], object] | None = None) -> list[Scheme]:
    """Every order's optimum, the best first. Among equals, the one with fewer units comes first.

    `progress` is called with how many orders are done, and how many there are.
    """
    definition = definition_of(case)
    try:
        base = retrofit.baseline(definition) if retrofit.is_retrofit(definition) else solve_case(definition)
    except InfeasibleError as error:
        raise InfeasibleError(f"{error} (a search starts from the case as it stands)") from None
    paths = [path for order in orders() for path in _paths(definition, order)]
    if not paths:
        raise InputError(
            f"{case.source}: no order of up to {MOST_UNITS} units holds those that exist; leave out --search"
        )
    schemes: list[Scheme] = []
    done: dict[_Path, Result] = {}
    for path in paths:  # the shorter first
        if progress:
            progress(len(schemes), len(paths))
        schemes.append(scheme := _scheme(definition, path, base, solver, done))
        if scheme.result:
            done[tuple(path)] = scheme.result

    def merit(scheme: Scheme) -> tuple[float, int]:
        if scheme.result is None:
            return float("inf"), 0
        value = float(f"{scheme.result[definition.goal.objective]:.7g}")
        return -value if definition.goal.maximize else value, len(scheme.order)

    return sorted(schemes, key=merit)


def winner(case: Case, schemes: list[Scheme]) -> Result:
    """The best of a search, which must have one."""
    if schemes[0].result is None:
        raise InfeasibleError(f"{case.source}: no order of units has an optimum. For the first, {schemes[0].reason}")
    return schemes[0].result
