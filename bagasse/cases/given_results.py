"""Let a changed result take the place of the one input that it plainly specifies.

The temperature of the process steam is a result, and its superheat is an input. A user who changes
the temperature means it in place of the superheat. So the superheat becomes "free", and the solver
finds it. A later change of the superheat takes the temperature's place again.

This applies only where the case would otherwise have too many values. A result replaces nothing if:

- the result is written in the case's file;
- the user also makes an input "free", because the result then serves to find that input;
- the case has uncertainties, because the result is then one more measurement to reconcile.

If the free input or the uncertainties come in a later change, the replaced input gets its old value back.
"""

from collections.abc import Mapping
from dataclasses import replace

from bagasse.cases.definition import Definition
from bagasse.cases.values import FREE, Entry
from bagasse.flowsheets import free_inputs
from bagasse.modelling.quantities import Role


def in_place_of_inputs(case: Definition, entries: dict[str, Entry], changes: Mapping[str, Entry]) -> dict[str, Entry]:
    """Let a newly given result replace its input, and let a newly given input replace its result. Return the entries.

    `case` is the case before the changes, and `entries` are its entries after them.
    """
    inputs = _inputs_of_results(case, entries)
    if not inputs:
        return entries
    is_from_file = any(entry.line and name not in case.entries for name, entry in changes.items())
    frees_an_input = any(entry.value == FREE for entry in changes.values())
    is_reconciled = any(entry.uncertainty for entry in entries.values())
    if is_reconciled or (frees_an_input and _count_too_many(case, entries) < 0):
        return _with_inputs_restored(entries)
    if is_from_file or frees_an_input:
        return entries

    # A newly given input removes the old result.
    for result, input_name in inputs.items():
        is_replaced = result not in changes and _is_given_anew(case, input_name, inputs, changes)
        if is_replaced and _count_too_many(case, entries) > 0:
            entries = {name: entry for name, entry in entries.items() if name != result}
    # A newly given result makes the old input free.
    for result, input_name in inputs.items():
        if result in changes and result not in case.numbers and _count_too_many(case, entries) > 0:
            entries = _with_input_free(case, entries, changes, input_name)
    return entries


def _inputs_of_results(case: Definition, entries: Mapping[str, Entry]) -> dict[str, str]:
    """Map each result that has a number in `entries` to the input that it specifies, if there is such an input."""
    unit_types = dict(case.layout.gas_path)
    inputs = {}
    for name, entry in entries.items():
        table, _, key = name.rpartition(".")
        input_name = free_inputs.INPUT_OF_RESULT.get(f"{unit_types.get(table, table)}.{key}")
        if input_name is None or entry.value == FREE:
            continue
        if table in unit_types:
            input_name = f"{table}.{input_name.rpartition('.')[2]}"
        if input_name in case.vocabulary:
            inputs[name] = input_name
    return inputs


def _are_alternatives(case: Definition, name: str, other: str) -> bool:
    """Say whether two names are one input, or are alternatives to each other."""
    group = case.vocabulary[name].group
    return name == other or (bool(group) and group == case.vocabulary[other].group)


def _is_given_anew(case: Definition, input_name: str, inputs: Mapping[str, str], changes: Mapping[str, Entry]) -> bool:
    """Say whether the changes newly give an input, or an alternative to it, or a result that specifies it."""
    for name, entry in changes.items():
        is_new = entry.value != FREE and name not in case.numbers
        if is_new and _are_alternatives(case, input_name, inputs.get(name, name)):
            return True
    return False


def _count_too_many(case: Definition, entries: Mapping[str, Entry]) -> int:
    """Count the values that these entries give beyond what the model needs. The count is negative if some are lacking.

    Each input that is made free needs one extra value in its place.
    """
    free = {name for name, entry in entries.items() if entry.value == FREE}
    swap = free_inputs.of(case.layout, entries.keys() - free, free)
    return len(swap.extra) - len(swap.freed)


def _with_input_free(
    case: Definition, entries: dict[str, Entry], changes: Mapping[str, Entry], input_name: str
) -> dict[str, Entry]:
    """Return the entries with an input made free, and without its alternatives.

    Nothing is freed if the changes themselves state the input or an alternative. That is a
    contradiction which the user must resolve.
    """
    replaced = [name for name in entries if _are_alternatives(case, input_name, name)]
    if any(name in changes for name in replaced):
        return entries
    if len(replaced) > 1:  # a surface that is being calibrated gives both a temperature and a size; keep the size
        replaced = [name for name in replaced if not case.vocabulary[name].role & (Role.SIZE | Role.DRAWN_SIZE)]

    kept = {name: entry for name, entry in entries.items() if name not in replaced}
    free_entry = case.free_entry(input_name) if input_name in case.numbers else Entry(FREE)
    displaced = {name: entries[name] for name in replaced}
    return kept | {input_name: replace(free_entry, displaced=displaced)}


def _with_inputs_restored(entries: dict[str, Entry]) -> dict[str, Entry]:
    """Undo `_with_input_free`: return the entries with each input that a result replaced given again."""
    restored: dict[str, Entry] = {}
    for name, entry in entries.items():
        if entry.displaced is None:
            restored[name] = entry
        else:
            restored |= entry.displaced
    return restored
