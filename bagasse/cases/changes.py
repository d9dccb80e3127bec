"""Changing a case: a new value replaces its alternatives, and a fuel's table is kept consistent."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from bagasse.cases import fuels, named_fuels, names, own_point, samples, values
from bagasse.cases.definition import Definition
from bagasse.cases.values import FREE, Entry
from bagasse.errors import InputError, refuse
from bagasse.flowsheets import direct, redundancy, swaps, unrated
from bagasse.modelling.quantities import Quantity, Role

Fault = tuple[int, str]
_MOST_EXPLAINED = 60  # faults: a hint takes a search of the whole vocabulary
_BESIDE_A_NAME = ("flow", "measured_flow", "temperature", "share", "heat_share", "basis")
_ANALYSED = ("carbon", "hydrogen", "oxygen")


def quantity_named(case: Definition, typed_name: str, unit: str = "") -> tuple[Definition, Quantity]:
    """The quantity that a name and its unit stand for, and the case with the optional table that it needs."""
    name = names.resolved(case.layout, str(typed_name))
    if (layout := names.with_tables(case.layout, [name.rpartition(".")[0]])) is not case.layout:
        case = replace(case, layout=layout)
    return case, values.meant(case.vocabulary, names.find(layout, name), unit)


def knowing(case: Definition, units: Mapping[str, str]) -> tuple[Definition, list[Quantity]]:
    """The same for several names, each with its unit."""
    found: list[Quantity] = []
    for name, unit in units.items():
        case, quantity = quantity_named(case, name, unit)
        if any(quantity.name == other.name for other in found):
            raise InputError(f"{quantity.name} is given twice; keep one")
        found.append(quantity)
    return case, found


def parsed(
    case: Definition, typed: Iterable[tuple[str, object, int]]
) -> tuple[Definition, dict[str, Entry], list[Fault]]:
    """The entries for names, values and lines as typed; the case with their tables; and every fault."""
    entries: dict[str, Entry] = {}
    faults: list[Fault] = []
    for name, raw, line in typed:
        try:
            case, quantity = quantity_named(case, name, values.unit_of(raw))
            if first := entries.get(quantity.name):
                raise InputError(
                    f"{quantity.name} is given twice{f', first on line {first.line}' * bool(line)}; keep one"
                )
            entries[quantity.name] = entry = replace(values.parse(quantity, raw), line=line)
            if quantity.key == "name":
                entries[quantity.name] = replace(entry, value=named_fuels.checked(quantity.table, str(entry.value)))
        except InputError as error:
            faults.append((line, str(error)))
            if len(faults) >= _MOST_EXPLAINED:
                break
    return case, entries, faults


def typed(case: Definition, changes: Mapping[str, object]) -> Definition:
    """The case with values as a user types them."""
    case, entries, faults = parsed(case, ((name, raw, 0) for name, raw in changes.items()))
    refuse(faults)
    return entered(case, entries)


def _freed(case: Definition, name: str) -> Entry:
    """A freed value is sought from where it was, and shown in the unit that it had."""
    return Entry(FREE, unit=case.entries[name].unit, start=case.numbers[name])


def _moves(case: Definition, name: str, entry: Entry) -> bool:
    """Whether a value takes the place of another, or is left to a table or to the solver."""
    is_other = entry is case.entries.get(name) or entry.value != case.numbers.get(name)
    return entry.value == FREE or (is_other and bool(case.vocabulary.having(Role.LOAD | Role.DEMAND, case.entries)))


def _left_behind(case: Definition, changes: Mapping[str, Entry], entries: dict[str, Entry]) -> Iterable[str]:
    """Warnings of what does not follow these changes, though in a real boiler it would."""
    known, after = case.vocabulary, replace(case, entries=entries)
    if any(_moves(case, name, changes[name]) for name in known.having(Role.LOAD | Role.DEMAND, changes)):
        return unrated.at_another_load(case.layout, after.numbers, {known[name].group for name in changes})
    if any(unrated.moves_the_gas(known[name]) and _moves(case, name, entry) for name, entry in changes.items()):
        return unrated.with_other_gas(case.layout, after.numbers)
    return ()


def entered(case: Definition, changes: Mapping[str, Entry], settle: bool = True) -> Definition:
    """The case with these entries. Unless `settle` is off, a changed analysis is made dry and normalised."""
    changes = {
        name: _freed(case, name) if entry.value == FREE and name in case.numbers else entry
        for name, entry in changes.items()
    }
    for table in case.layout.fuels:
        case = _with_named_fuel(case, table, changes)
    entries, warnings = _surviving(case, changes) | changes, list(case.warnings)
    for table in case.layout.fuels:
        keys = [name.partition(".")[2] for name in changes if name.startswith(table + ".")]
        samples.keep_sugars(case.entries, entries, table, keys)
        samples.anchor(case.entries, entries, table, keys)
        if settle:
            warnings += fuels.settle(entries, table, keys)
    own_point.anchor(case.vocabulary, case.entries, entries, changes)
    warnings += [text for text in _left_behind(case, changes, entries) if text not in warnings]
    moved = [name for name, entry in changes.items() if _moves(case, name, entry)]
    held = (*unrated.with_other_moisture(entries, moved), *unrated.with_other_exhaust(case.vocabulary, entries, moved))
    warnings += [text for text in held if text not in warnings]
    if "steam.quality" in changes and "steam.state" not in {case.vocabulary[name].group for name in entries}:
        entries["steam.temperature"] = Entry("saturated")
    if settle:
        _leave_the_rest_to_the_first(case, entries)
    return replace(case, entries=entries, warnings=tuple(warnings))


def varying(case: Definition, quantities: Iterable[Quantity]) -> Definition:
    """The case made ready to take these quantities from a table. Their values here mean nothing."""
    changes = {q.name: case.entries[q.name] if q.name in case.numbers else Entry(q.typical or 0.0) for q in quantities}
    return entered(case, changes, settle=False)


def _surviving(case: Definition, changes: Mapping[str, Entry]) -> dict[str, Entry]:
    """The entries, less the alternatives that these changes replace and the aliases that they free."""
    known, after = case.vocabulary, {**case.entries, **changes}
    free = [name for name, entry in after.items() if entry.value == FREE]
    being_calibrated = {known[name].table for name in known.having(Role.COEFFICIENT, free)}

    def slot(name: str) -> str:
        """Alternatives share one. A surface whose coefficient is free keeps its size beside a temperature."""
        quantity = known[name]
        return (
            name if quantity.role & (Role.SIZE | Role.EXTENT) and quantity.table in being_calibrated else quantity.group
        )

    def itself(name: str) -> str:
        return known[name].alias or name

    already_given = {name for name, entry in case.entries.items() if entry.value != FREE}
    newly_given = [name for name in changes if name not in free and name not in already_given]
    taken = {slot(name) for name in newly_given} - {""}
    freed = {itself(name) for name in changes if name in free}
    kept = {name: entry for name, entry in case.entries.items() if itself(name) not in freed}
    displaced = [name for name in kept if slot(name) in taken and name not in changes]
    staying = _with_room(case, {n: e for n, e in (kept | dict(changes)).items() if n not in displaced}, displaced)
    return {name: entry for name, entry in kept.items() if name in staying or slot(name) not in taken}


def _is_rule_for(case: Definition, name: str, free: list[str]) -> bool:
    """Whether this is a correlation, from which a heating value can tell the fuel's freed moisture."""
    quantity = case.vocabulary[name]
    return quantity.key == "correlation" and f"{quantity.table}.moisture" in free


def _with_room(case: Definition, entries: Mapping[str, Entry], displaced: list[str]) -> list[str]:
    """Those of the displaced givens that may stay, because an input is free and nothing else stands in for it."""
    free = [name for name, entry in entries.items() if entry.value == FREE]
    given, staying = entries.keys() - free, list[str]()
    for name in (name for name in displaced if free and (name in case.numbers or _is_rule_for(case, name, free))):
        swap = swaps.of(case.layout, {*given, *staying, name}, free)
        is_same = any(case.vocabulary[other].alias == name or case.vocabulary[name].alias == other for other in given)
        if len(swap.extra) <= len(swap.freed) and not is_same and Role.PAIRED not in case.vocabulary[name].role:
            staying.append(name)
    return staying


def _leave_the_rest_to_the_first(case: Definition, entries: dict[str, Entry]) -> None:
    """Where every fuel of a blend has its share, one is not needed."""
    for key in ("share", "heat_share") if case.layout.blend else ():
        shares = {name: entries.get(name, Entry("")).value for name in (f"{t}.{key}" for t in case.layout.blend)}
        if not any(isinstance(share, str) for share in shares.values()):
            if abs((total := sum(map(float, shares.values()))) - 100) > 0.11:
                raise InputError(f"{', '.join(shares)} sum to {total:g} %; make them 100 %, or leave the first out")
            del entries[next(iter(shares))]


def _name_implied(case: Definition, table: str, changes: Mapping[str, Entry]) -> str:
    """The named fuel that a table takes without saying so: a blend's by its own name, and else a typical bagasse."""
    stated = {*case.entries, *changes}
    own = {name for name in stated if name.startswith(table + ".")}
    by_its_name = named_fuels.resolved(table) if case.layout.blend else "bagasse"
    if by_its_name not in named_fuels.TYPICAL:
        return by_its_name if own.isdisjoint(case.entries) else ""
    if not own.isdisjoint(f"{table}.{key}" for key in ("name", *_ANALYSED)):
        return ""
    needs_none = own <= direct.ALONE and own & {"fuel.lhv", "fuel.hhv"} and redundancy.is_direct(case.layout, stated)
    return "" if needs_none else by_its_name


def _with_named_fuel(case: Definition, table: str, changes: dict[str, Entry]) -> Definition:
    """The case with a named fuel in place of the table's own, where `changes` ask for one or imply it."""
    name_key, own = f"{table}.name", {n: e for n, e in case.entries.items() if n.startswith(table + ".")}
    if name_key not in changes:
        if not (implied := _name_implied(case, table, changes)):
            return case
        changes.update(own | changes | {name_key: Entry(implied)})
    name = str(changes[name_key].value)
    if name in named_fuels.TYPICAL and all(f"{table}.{key}" in changes for key in _ANALYSED):
        del changes[name_key]  # beside a whole analysis it only says what the fuel is
        return case
    kept = {f"{table}.{key}" for key in _BESIDE_A_NAME}
    given = named_fuels.catalogue()[name]
    named = {f"{table}.{key}": values.parse(case.vocabulary[f"{table}.{key}"], raw) for key, raw in given.items()}
    fuels.settle(named, table, given)
    taken = {n: Entry(entry.value) for n, entry in named.items() if n not in kept}
    return replace(case, entries=taken | {n: e for n, e in case.entries.items() if n not in own or n in kept})
