"""Decide which of a case's old values give way to new values.

Alternatives are ways to specify one thing, such as the excess air and the stack O₂. A new value
replaces its alternatives, unless an input is free and the solver needs both values to find it.
Alternatives are declared by giving their quantities the same `group`.
"""

from collections.abc import Collection, Mapping

from bagasse.cases.definition import Definition
from bagasse.cases.values import FREE, Entry
from bagasse.flowsheets import free_inputs
from bagasse.modelling.quantities import Quantity, Role, Vocabulary


def merged(case: Definition, changes: Mapping[str, Entry]) -> dict[str, Entry]:
    """Return the case's entries with the changes, and without the old entries that the changes replace."""
    kept = _without_newly_free(case, changes)
    displaced = _displaced(case, kept, changes)
    others = {name: entry for name, entry in kept.items() if name not in displaced} | dict(changes)
    still_needed = _needed_for_free_inputs(case, others, [name for name in displaced if name not in changes])

    entries = {}
    for name, entry in kept.items():
        if name not in displaced or name in still_needed:
            entries[name] = entry
    return entries | dict(changes)


def _free_names(entries: Mapping[str, Entry]) -> list[str]:
    """List the names whose value is "free"."""
    return [name for name, entry in entries.items() if entry.value == FREE]


def _newly_given(case: Definition, changes: Mapping[str, Entry]) -> list[str]:
    """List the names to which the changes give a value, and which had no value in the case."""
    names = []
    for name, entry in changes.items():
        had_value = name in case.entries and case.entries[name].value != FREE
        if entry.value != FREE and not had_value:
            names.append(name)
    return names


def _main_name(vocabulary: Vocabulary, name: str) -> str:
    """Return the main name of a quantity that has two: `stack.temperature` is also the last unit's `gas_out`."""
    return vocabulary[name].alias or name


def _without_newly_free(case: Definition, changes: Mapping[str, Entry]) -> dict[str, Entry]:
    """Return the case's entries without the quantities that the changes make free, under either of their names."""
    vocabulary = case.vocabulary
    newly_free = {_main_name(vocabulary, name) for name in _free_names(changes)}
    return {name: entry for name, entry in case.entries.items() if _main_name(vocabulary, name) not in newly_free}


def _displaced(case: Definition, old_names: Collection[str], changes: Mapping[str, Entry]) -> list[str]:
    """List the old names that are alternatives to a newly given value. A new stack O₂ displaces the excess air."""
    vocabulary = case.vocabulary
    free = _free_names({**case.entries, **changes})
    calibrated_tables = {vocabulary[name].table for name in vocabulary.having(Role.COEFFICIENT, free)}

    new_groups = {_group(vocabulary[name], calibrated_tables) for name in _newly_given(case, changes)}
    new_groups.discard("")
    return [name for name in old_names if _group(vocabulary[name], calibrated_tables) in new_groups]


def _group(quantity: Quantity, calibrated_tables: Collection[str]) -> str:
    """Return the name of a quantity's group of alternatives, or "" if the quantity has no alternatives.

    An economizer's area and its outlet temperature are usually in one group, so each replaces the
    other. But to find the economizer's coefficient U, the solver needs both. `calibrated_tables` names
    the surfaces whose coefficient is to be found. The size of such a surface must not replace its temperature.
    """
    is_size = bool(quantity.role & (Role.SIZE | Role.DRAWN_SIZE))
    if is_size and quantity.table in calibrated_tables:
        return quantity.name  # a group of one, so this size replaces nothing and nothing replaces it
    return quantity.group


def _needed_for_free_inputs(case: Definition, others: Mapping[str, Entry], displaced: list[str]) -> list[str]:
    """List the displaced values that stay, because an input is free and no other value would determine it.

    For example, a new stack O₂ displaces the old excess air. But if the air leakage is free, the
    solver needs both values to find the leakage.
    `others` are all the entries that the case will have besides the displaced values.
    """
    free = _free_names(others)
    if not free:
        return []
    given = others.keys() - free
    needed: list[str] = []
    for name in displaced:
        if not _can_determine_an_input(case, name, given, free):
            continue
        swap = free_inputs.of(case.layout, {*given, *needed, name}, free)
        if len(swap.extra) <= len(swap.freed):  # each extra value still has a free input to determine
            needed.append(name)
    return needed


def _can_determine_an_input(case: Definition, name: str, given: Collection[str], free: Collection[str]) -> bool:
    """Say whether an old value, kept beside its new alternative, would tell the solver something more."""
    vocabulary = case.vocabulary
    quantity = vocabulary[name]
    if Role.PAIRED in quantity.role:  # the LHV and the HHV together count as one value
        return False
    is_given_under_other_name = quantity.alias in given or any(vocabulary[other].alias == name for other in given)
    if is_given_under_other_name:
        return False
    if quantity.key == "correlation":  # with a heating value, a correlation gives the fuel's moisture
        return f"{quantity.table}.moisture" in free
    return name in case.numbers
