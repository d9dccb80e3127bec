"""Changes of a case that are more than a new value: an alternative in a given's place, and units added or taken out.

Each takes `values`, those of the last solution, so that what it does not change stays as it was.
"""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count

from bagasse.cases import changes
from bagasse.cases.definition import Definition
from bagasse.cases.names import MOST_UNITS, with_tables
from bagasse.cases.values import Entry
from bagasse.engine.inverse.forward import unstated
from bagasse.engine.problem import best_reading
from bagasse.engine.solve_case import solve_case
from bagasse.errors import BagasseError, InputError
from bagasse.flowsheets import outline, places, unrated
from bagasse.locks import engine
from bagasse.modelling.quantities import Role
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.studies import retrofit

Values = Mapping[str, float]
_SHARES = (1.0, 0.3, 0.1)  # of its first size, at which a new unit is tried


def without(case: Definition, names: Collection[str]) -> Definition:
    """With these left to their defaults, or to be solved."""
    return replace(case, entries={name: entry for name, entry in case.entries.items() if name not in names})


def typed(case: Definition, name: str, value: str) -> Definition:
    """With a value as it is typed. The first of a drawing replaces the coefficients that a drawing gives."""
    table, _, key = name.rpartition(".")
    replaced = [f"{table}.{other}" for other in places.DRAWN.get(key, ()) if name not in case.entries]
    return changes.typed(without(case, replaced), {name: value})


def _referenced(case: Definition, values: Values) -> Definition:
    """A surface that is given by its size keeps its coefficient at the present flows, and follows them from there."""
    lacking = unrated.unreferenced(case.layout, case.numbers)
    return case.giving({reference: values[flow] for reference, flow in lacking.items() if flow in values})


def swapped(case: Definition, old: str, new: str, typed: str, values: Values) -> Definition:
    """With an alternative given in place of `old`."""
    case = without(changes.typed(case, {new: typed}), [old])
    return _referenced(case, values) if Role.SIZE in case.vocabulary[new].role else case


@engine
def rivals(case: Definition) -> dict[str, str]:
    """The groups of alternatives that are, in this boiler, alternatives to each other."""
    try:
        settles = best_reading(case.spec, case.measured).assembly.settles
    except InputError:
        return {}
    return {one: other for one, other in settles.items() if settles.get(other) == one}


def _pruned(case: Definition) -> Definition:
    """Without what the goal says of names that are gone."""
    known, goal = case.vocabulary, case.goal
    vary, limits = ({n: ends for n, ends in each.items() if n in known} for each in (goal.vary, goal.limits))
    return replace(case, goal=replace(goal, vary=vary, limits=limits))


@engine
def _completed(case: Definition, values: Values) -> Definition:
    """With a value for each input that it now lacks: the last solution's, or a typical one."""
    for _ in range(10):
        problem = best_reading(case.spec, case.measured)
        wanted = [n for n in unstated(problem.assembly) if n in values or case.vocabulary[n].typical is not None]
        if not problem.lacks or not wanted:
            break
        wanted.sort(key=lambda name: name in values)  # a new unit's own come first
        names = wanted[: problem.lacks]
        case = changes.entered(case, {n: Entry(values.get(n, case.vocabulary[n].typical or 0.0)) for n in names})
    return case


def with_path(case: Definition, path: Sequence[tuple[str, str]], values: Values, new_size: float = 0.0) -> Definition:
    """With these recovery units. Those that stay keep their sizes, as their temperatures could not hold elsewhere."""
    old = {s.table: s for s in outline.surfaces(case.layout) if not s.is_section and s.table in dict(path)}
    if unknown := [s.table for s in old.values() if s.size not in values and not s.is_sized(case.numbers)]:
        raise InputError(f"the size of the {unknown[0]} is not known until the case solves; mend the case first")
    sized = {n: case.entries[n] for s in old.values() for n in (s.size, s.extent) if n in case.entries}
    sizes = {table: values.get(old[table].size, 0.0) if table in old else new_size for table, _ in path}
    moved = changes.entered(retrofit.with_path(case, path, sizes), sized)
    inlet = moved.vocabulary[outline.PATH_INLET]
    if inlet.name in values and all(moved.vocabulary[name].group != inlet.group for name in moved.entries):
        moved = changes.entered(moved, {inlet.name: Entry(values[inlet.name])})
    return _pruned(_referenced(moved, values))


def _with_recovery(case: Definition, kind: str, values: Values) -> Definition:
    path, unit = list(case.layout.gas_path), UNIT_TYPES[kind]
    if len(path) >= MOST_UNITS:
        raise InputError(f"a boiler may have {MOST_UNITS} recovery units at most; remove one first")
    names = (kind if number == 1 else f"{kind}_{number}" for number in count(1))
    name = next(name for name in names if name not in (*case.layout.path, *case.layout.blend))
    place = next((at for at, (_, other) in enumerate(path) if UNIT_TYPES[other].comes_last), len(path))
    path.insert(len(path) if unit.comes_last else place, (name, kind))
    for share in _SHARES:
        size = float(f"{share * (unit.first_size or 1.0) * values.get('stack.flow', 30.0):.2g}")
        grown = with_path(case, path, values, size)
        with suppress(BagasseError):
            return _referenced(grown, solve_case(grown).values)
    return grown


def with_unit(case: Definition, kind: str, values: Values) -> Definition:
    """With one more recovery unit, or one of `places.ADDABLE`, at typical values."""
    if kind in UNIT_TYPES:
        return _with_recovery(case, kind, values)
    known = case.vocabulary
    settled = {known[name].group for name in case.entries}
    held = {n: Entry(values[n]) for n in places.BESIDE.get(kind, ()) if n in values and known[n].group not in settled}
    grown = _completed(changes.entered(replace(case, layout=with_tables(case.layout, [kind])), held), values)
    return _referenced(grown, values) if held else grown


def without_unit(case: Definition, table: str, values: Values) -> Definition:
    if table in case.layout.path:
        return with_path(case, [unit for unit in case.layout.gas_path if unit[0] != table], values)
    gone = places.leaving_with(case.layout, table)
    totals = (total for name, total in places.TOTALS.items() if name in case.entries and outline.MILL in gone)
    case = changes.entered(case, {total: Entry(values[total]) for total in totals if total in values})
    known = case.vocabulary
    spare = {known[name].group for name in places.BESIDE.get(table, ())[1:]}  # the first alone is then enough
    case = without(case, [name for name in case.entries if known[name].table in gone or known[name].group in spare])
    return _completed(replace(case, layout=replace(case.layout, tables=case.layout.tables - gone)), values)


def moved(case: Definition, table: str, step: int, values: Values) -> Definition:
    """With a recovery unit one place later in the gas, or with -1 earlier."""
    path, place = list(case.layout.gas_path), case.layout.path.index(table)
    path.insert(max(place + step, 0), path.pop(place))
    return with_path(case, path, values)
