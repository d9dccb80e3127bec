"""Let the gas be analysed at several places. Two analyses take the place of the leak between them.

Every analysis of the gas is an alternative to the excess air. But the O₂ before an air heater and the O₂
at the stack do not replace each other, because together they give the air heater's leak.
"""

from collections.abc import Mapping

from bagasse.cases.definition import Definition
from bagasse.cases.values import FREE, Entry
from bagasse.modelling import leaks


def with_both_sides(case: Definition, entries: dict[str, Entry], changes: Mapping[str, Entry]) -> dict[str, Entry]:
    """Keep the old analyses from other places than the new ones. Then keep either a leak or its two readings.

    `case` is the case before the changes, and `entries` are its entries after them.
    """
    places = leaks.analyses_by_place(case.layout, case.vocabulary)
    inlets = places[:-1]
    if not any(name in case.entries or name in changes for names in inlets for name in names):
        return entries

    analyses = {name for names in places for name in names}
    air_group = case.vocabulary["air.excess"].group
    new_air = [name for name in _not_free(changes) if case.vocabulary[name].group == air_group]
    entries = dict(entries)
    if new_air and analyses.issuperset(new_air):  # a new excess air or air flow would replace every analysis
        for names in places:
            if not any(name in changes for name in names):
                entries |= {name: case.entries[name] for name in names if name in case.numbers}

    _keep_leak_or_readings(case, entries, changes, is_air_changed=bool(new_air))
    return entries


def _keep_leak_or_readings(
    case: Definition, entries: dict[str, Entry], changes: Mapping[str, Entry], is_air_changed: bool
) -> None:
    """Where `entries` have both a leak and the two readings that determine it, remove whichever is older."""
    for heater in leaks.read_on_both_sides(case.layout, _not_free(entries)):
        leak = leaks.leak_of(heater)
        if leak not in _not_free(entries):
            continue
        if entries[leak].uncertainty:  # a leak with a ± is one more measurement, which is reconciled with the others
            continue
        if leak not in changes and is_air_changed:
            del entries[leak]
        elif leak in changes and leak not in case.numbers:
            _drop_older_side(entries, changes, leaks.at_inlet(heater, entries))


def _not_free(entries: Mapping[str, Entry]) -> list[str]:
    """List the names that are not "free"."""
    return [name for name, entry in entries.items() if entry.value != FREE]


def _drop_older_side(entries: dict[str, Entry], changes: Mapping[str, Entry], inlet: list[str]) -> None:
    """Make room for a newly given leak. Remove the reading at the inlet, or the stack's if the inlet's is new too."""
    at_stack = [name for name in leaks.AT_STACK if name in entries]
    for side in (inlet, at_stack):
        if not any(name in changes for name in side):
            for name in side:
                del entries[name]
            return
