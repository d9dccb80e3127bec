"""Change a case in ways that are more than a new value: give an alternative, or add, remove or move a unit.

The functions take `values`, which are those of the last solution. They use them so that what the
user did not change stays as it was.
"""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from bagasse.cases import changes
from bagasse.cases.definition import Definition
from bagasse.cases.names import MOST_UNITS, with_tables
from bagasse.cases.values import Entry
from bagasse.engine.inverse.forward import unstated
from bagasse.engine.problem import best_interpretation
from bagasse.engine.solve_case import solve_case
from bagasse.errors import BagasseError, InputError
from bagasse.flowsheets import form_layout, held_constant, outline
from bagasse.locks import engine
from bagasse.messages import N_, Level, Name, Template
from bagasse.modelling.quantities import Role
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.studies import retrofit

Values = Mapping[str, float]

_TRIAL_SHARES = (1.0, 0.3, 0.1)  # of its usual size, at which a new unit is tried until the case solves
_TYPICAL_GAS_FLOW = 30.0  # kg/s, for sizing a new unit when there is no last solution
_MOST_ROUNDS = 10  # of adding missing inputs

_SIZE_NOT_KNOWN = Template(
    "size-unknown-until-solved",
    Level.INPUT,
    N_(
        "The gas path cannot be changed yet. The size of the {unit:label} is not known until the case solves. "
        "Correct the case first."
    ),
)
_NO_ROOM_FOR_UNIT = Template(
    "no-room-for-another-unit",
    Level.INPUT,
    N_("A boiler may have at most {most} recovery units. Remove a unit before you add another."),
)


def without(case: Definition, names: Collection[str]) -> Definition:
    """Return the case without these entries. Each quantity then takes its default, or is solved for."""
    return replace(case, entries={name: entry for name, entry in case.entries.items() if name not in names})


def typed(case: Definition, name: str, value: str) -> Definition:
    """Return the case with a value as the user typed it.

    Once a surface has a `tube_diameter` or a `width`, its heat transfer is calculated from its geometry.
    So giving such a key for the first time removes the surface's given coefficients, such as `u`.
    """
    if name not in case.entries:
        table, _, key = name.rpartition(".")
        case = without(case, [f"{table}.{coefficient}" for coefficient in form_layout.DRAWN.get(key, ())])
    return changes.typed(case, {name: value})


def with_alternative(case: Definition, old: str, new: str, typed: str, values: Values) -> Definition:
    """Return the case with the name `new` given in place of its alternative `old`. `typed` is the new value."""
    case = changes.typed(case, {new: typed})
    case = without(case, [old])
    if Role.SIZE in case.vocabulary[new].role:
        return _with_reference_flows(case, values)
    return case


@engine
def mutual_alternatives(case: Definition) -> dict[str, str]:
    """Pair the groups of inputs that determine each other, so that the user is asked for only one group of a pair.

    For example, the steam's temperature and the superheater's size determine each other.
    """
    try:
        determines = best_interpretation(case.spec, case.measured).assembly.determines
    except InputError:
        return {}
    return {group: other for group, other in determines.items() if determines.get(other) == group}


def with_unit(case: Definition, kind: str, values: Values) -> Definition:
    """Return the case with one more unit, at typical values.

    `kind` is a type of recovery unit, or a table of `form_layout.ADDABLE`.
    """
    if kind in UNIT_TYPES:
        return _with_recovery_unit(case, kind, values)

    known = case.vocabulary
    given_groups = {known[name].group for name in case.entries}
    companions = {}  # what must be given once the new table is there
    for name in form_layout.REQUIRED_WITH.get(kind, ()):
        if name in values and known[name].group not in given_groups:
            companions[name] = Entry(values[name])

    grown = replace(case, layout=with_tables(case.layout, [kind]))
    grown = _with_missing_inputs(changes.entered(grown, companions), values)
    if companions:  # they may include a surface's size, which needs reference flows
        return _with_reference_flows(grown, values)
    return grown


def without_unit(case: Definition, table: str, values: Values) -> Definition:
    """Return the case without a unit, and without the tables that depend on the unit."""
    if table in case.layout.path:
        path = [(name, unit_type) for name, unit_type in case.layout.gas_path if name != table]
        return with_path(case, path, values)

    removed_tables = form_layout.leaving_with(case.layout, table)
    totals = {}
    if outline.MILL in removed_tables:  # with no cane, a demand per tonne of cane becomes a total
        for on_cane, total in form_layout.TOTALS.items():
            if on_cane in case.entries and total in values:
                totals[total] = Entry(values[total])
    case = changes.entered(case, totals)

    known = case.vocabulary
    # An attemperator needs both the steam's temperature and the superheater's area. Without it, only the first stays.
    required_inputs = form_layout.REQUIRED_WITH.get(table, ())
    unneeded_groups = {known[name].group for name in required_inputs[1:]}
    removed_names = []
    for name in case.entries:
        if known[name].table in removed_tables or known[name].group in unneeded_groups:
            removed_names.append(name)
    layout = replace(case.layout, tables=case.layout.tables - removed_tables)
    return _with_missing_inputs(replace(without(case, removed_names), layout=layout), values)


def moved(case: Definition, table: str, step: int, values: Values) -> Definition:
    """Return the case with a recovery unit moved along the gas path. A `step` of 1 is colder, and -1 is hotter."""
    path = list(case.layout.gas_path)
    position = case.layout.path.index(table)
    unit = path.pop(position)
    path.insert(max(position + step, 0), unit)
    return with_path(case, path, values)


def with_path(case: Definition, path: Sequence[tuple[str, str]], values: Values, new_size: float = 0.0) -> Definition:
    """Return the case with these recovery units, each a name and a type. A new unit gets `new_size`.

    The units that stay keep their sizes, because their temperatures could not hold in another place.
    """
    sizes = {table: new_size for table, _ in path}
    typed_sizes = {}
    for surface in retrofit.recovery_surfaces(case.layout):
        if surface.table not in sizes:
            continue
        if surface.size not in values and not surface.is_sized(case.numbers):
            raise InputError(_SIZE_NOT_KNOWN(unit=Name(surface.table)))
        sizes[surface.table] = values.get(surface.size, 0.0)
        for name in (surface.size, surface.extent, surface.count):
            if name in case.entries:
                typed_sizes[name] = case.entries[name]

    changed = changes.entered(retrofit.with_path(case, path, sizes), typed_sizes)
    changed = _with_path_inlet(changed, values)
    changed = _with_reference_flows(changed, values)
    return _without_obsolete_goals(changed)


def unused_name(unit_type: str, taken: Collection[str]) -> str:
    """Name a new unit after its type, with a number from 2 up if that name is taken.

    >>> unused_name("economizer", []), unused_name("economizer", ["economizer"])
    ('economizer', 'economizer_2')
    """
    name = unit_type
    number = 1
    while name in taken:
        number += 1
        name = f"{unit_type}_{number}"
    return name


def _with_recovery_unit(case: Definition, unit_type: str, values: Values) -> Definition:
    """Add a recovery unit at the cold end of the gas path, at the largest trial size with which the case solves."""
    path = list(case.layout.gas_path)
    if len(path) >= MOST_UNITS:
        raise InputError(_NO_ROOM_FOR_UNIT(most=MOST_UNITS))
    name = unused_name(unit_type, {*case.layout.path, *case.layout.blend})
    path.insert(_coldest_position(path, unit_type), (name, unit_type))

    size_per_gas_flow = UNIT_TYPES[unit_type].first_size or 1.0
    gas_flow = values.get("stack.flow", _TYPICAL_GAS_FLOW)
    for share in _TRIAL_SHARES:
        size = share * size_per_gas_flow * gas_flow
        round_size = float(f"{size:.2g}")
        grown = with_path(case, path, values, round_size)
        with suppress(BagasseError):
            return _with_reference_flows(grown, solve_case(grown).values)
    return grown


def _coldest_position(path: Sequence[tuple[str, str]], unit_type: str) -> int:
    """Return the coldest position that a new unit may take. It stays in front of a type that must come last."""
    if not UNIT_TYPES[unit_type].comes_last:
        for position, (_, other_type) in enumerate(path):
            if UNIT_TYPES[other_type].comes_last:
                return position
    return len(path)


def _with_path_inlet(case: Definition, values: Values) -> Definition:
    """Give the gas temperature at the inlet of the gas path, if the case gives nothing that sets it."""
    inlet = case.vocabulary[outline.PATH_INLET]
    is_given = any(case.vocabulary[name].group == inlet.group for name in case.entries)
    if is_given or inlet.name not in values:
        return case
    return changes.entered(case, {inlet.name: Entry(values[inlet.name])})


def _with_reference_flows(case: Definition, values: Values) -> Definition:
    """Give each sized surface the present flows as its reference flows, where it has none.

    The surface then keeps its coefficient at the present load, and the coefficient follows the flows from there.
    """
    missing = held_constant.unreferenced(case.layout, case.numbers)
    return case.giving({reference: values[flow] for reference, flow in missing.items() if flow in values})


def _without_obsolete_goals(case: Definition) -> Definition:
    """Remove the bounds and the limits of the names that the boiler no longer has."""
    vary = {name: bounds for name, bounds in case.goal.vary.items() if name in case.vocabulary}
    limits = {name: bounds for name, bounds in case.goal.limits.items() if name in case.vocabulary}
    return replace(case, goal=replace(case.goal, vary=vary, limits=limits))


@engine
def _with_missing_inputs(case: Definition, values: Values) -> Definition:
    """Give a value to each input that the case now lacks: the last solution's value, or else a typical value."""
    for _ in range(_MOST_ROUNDS):
        problem = best_interpretation(case.spec, case.measured)
        of_new_units = {}  # the last solution has no value for these, and they are given first
        of_old_units = {}
        for name in unstated(problem.assembly):
            typical = case.vocabulary[name].typical
            if name in values:
                of_old_units[name] = values[name]
            elif typical is not None:
                of_new_units[name] = typical
        candidates = [*of_new_units.items(), *of_old_units.items()]
        if not problem.lacks or not candidates:  # `lacks` is the number of values that the case is short of
            break
        case = changes.entered(case, {name: Entry(value) for name, value in candidates[: problem.lacks]})
    return case
