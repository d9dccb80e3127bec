"""Remember the point at which a case's losses were given, when a change moves the case away from that point.

A given loss is true for the case as it is written. If the loss varies with some input, the model must know the
*reference*: the value of that input at which the given loss is true. So a change of the input saves its old value.

- If a case sets `combustion.response`, its unburnt and CO losses vary with the air and the load. For example, a case
  gives an unburnt loss of 2 % at 40 % excess air. The user changes the excess air to 60 %. The old 40 % is then saved
  as `combustion.reference_excess`, so that the loss can move from 2 %.
- A given draught loss varies with the density. So the ambient pressure is saved, and for the forced fan the air's
  temperature too. Such a reference always stays, so a new loss is for the same site as the loss that it replaces.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from bagasse.cases.definition import Definition
from bagasse.cases.values import Entry, numbers_among
from bagasse.errors import InputError
from bagasse.flowsheets import held_constant
from bagasse.flowsheets.outline import AIR_AND_LOAD_REFERENCES, FORCED_FAN, LOSS_RESPONSE_SETTING, VARYING_LOSSES
from bagasse.messages import N_, AllOf, Level, Measure, Message, Name, Template
from bagasse.modelling.quantities import Vocabulary
from bagasse.properties import gas

_REFERENCE_POINT_UNKNOWN = Template(
    "reference-point-unknown",
    Level.INPUT,
    N_(
        "The losses vary with the air and the load ({response:key}). "
        "So the program must know the {name} at which the given losses are true. Give this value as {reference:key}."
    ),
)
_LOSS_FOR_OTHER_SITE = Template(
    "loss-for-other-site",
    Level.INPUT,
    N_(
        "The value that you give for {losses:key} is taken to be true when the {condition} is {value}. "
        "The case now runs at another value, so the loss is corrected for the density. "
        "If you know the loss at another {condition:label}, give that {condition:label} as {reference:key}."
    ),
    brief="loss is for another site",
)

_SAME_SITE = 1e-6  # relative difference; a saved file rounds its numbers


@dataclass(frozen=True)
class _Reference:
    """One thing that some given losses vary with, such as the amount of air.

    `saved_as` maps each input that can be saved to the name to save it under, as in
    {"air.excess": "combustion.reference_excess"}. The most usual input is first.
    """

    saved_as: Mapping[str, str]
    is_loss_given_anew: bool = False  # whether a new unburnt or CO loss makes the old reference needless
    is_required: bool = False  # whether the model cannot do without it


def keep_reference_point(case: Definition, new: dict[str, Entry], changes: Mapping[str, Entry]) -> None:
    """Keep the references in `new` true when the `changes` move what the losses vary with.

    `case` is the case before the `changes`, and `new` are its entries after them. For each input that has moved:

    - If the changes give the reference too, the user's reference stands.
    - If the changes give the unburnt or CO loss too, that loss is true at the new value. The old reference is removed.
    - Otherwise the old value is saved as the reference, unless a reference was saved earlier.
    """
    if not case.entries:  # the case is still being read
        return
    for reference in (*_of_combustion(case, new, changes), *_of_draught(case, new)):
        names = reference.saved_as.values()
        if any(name in changes for name in names):
            continue
        is_moved = _has_any(case.vocabulary, reference.saved_as, changes)
        if not is_moved:
            continue
        if reference.is_loss_given_anew:
            for name in names:
                new.pop(name, None)
        elif not any(name in new for name in names):
            new.update(_reference_entry(case, reference))


def _has_any(vocabulary: Vocabulary, inputs: Collection[str], among: Collection[str]) -> bool:
    """Say whether any of the `inputs`, or an alternative to any of them, is `among` some names."""
    groups = {vocabulary[name].group or name for name in inputs}
    return any((vocabulary[name].group or name) in groups for name in among)


def _of_combustion(case: Definition, new: Mapping[str, Entry], changes: Mapping[str, Entry]) -> list[_Reference]:
    """List the references of the unburnt and CO losses: the air, and then the load.

    A logged loss needs no reference, and leaves the other loss's reference as it is.
    """
    if LOSS_RESPONSE_SETTING not in new:
        return []
    is_given_anew = any(name in changes and name not in case.logged_losses for name in VARYING_LOSSES)
    is_required = not case.logged_losses
    return [_Reference(saved_as, is_given_anew, is_required) for saved_as in AIR_AND_LOAD_REFERENCES]


def _of_draught(case: Definition, new: Mapping[str, Entry]) -> list[_Reference]:
    """List the references of the given draught losses. A unit that had no loss before has no old site to keep."""
    old_tables = {case.vocabulary[name].table for name in held_constant.given_losses(case.layout, case.numbers)}
    references = []
    for table in _losses_by_table(case, new):
        if table in old_tables:
            references += [_Reference({name: saved}) for name, saved in _site_names(case, table).items()]
    return references


def _losses_by_table(case: Definition, entries: Mapping[str, Entry]) -> dict[str, list[str]]:
    """List each unit's given draught losses. A loss that has a reference density needs no site, and is left out."""
    losses_by_table: dict[str, list[str]] = {}
    for name, stream in held_constant.given_losses(case.layout, numbers_among(entries)).items():
        table = case.vocabulary[name].table
        if f"{table}.reference_{stream}_density" not in entries:
            losses_by_table.setdefault(table, []).append(name)
    return losses_by_table


def _site_names(case: Definition, table: str) -> dict[str, str]:
    """Map each condition of the site that a unit's losses vary with to the name of its reference."""
    names = {"air.pressure": f"{table}.reference_ambient_pressure"}
    if table == FORCED_FAN and table not in case.layout.path:  # only this unit takes the air as it arrives
        names["air.temperature"] = f"{table}.reference_air_temperature"
    return names


def site_warnings(case: Definition, changed: Collection[str], varied: Collection[str] = ()) -> list[Message]:
    """Say which site a new draught loss is taken for, if the case runs at another site.

    `changed` are the names that differ from the case as it was loaded, and `varied` are those that a study moves.
    """
    present = _known_numbers(case)
    warnings = []
    for table, losses in _losses_by_table(case, case.entries).items():
        new_losses = [Name(name) for name in losses if name in changed or name in varied]
        for condition, reference in _site_names(case, table).items():
            if not new_losses or reference not in case.numbers:
                continue
            if reference in varied or (reference in changed and case.entries[reference].text):  # the user chose it
                continue
            value = case.numbers[reference]
            is_same = condition in present and math.isclose(present[condition], value, rel_tol=_SAME_SITE)
            if is_same and not _has_any(case.vocabulary, [condition], varied):
                continue
            names = {"losses": AllOf(new_losses), "condition": Name(condition), "reference": Name(reference)}
            warnings.append(_LOSS_FOR_OTHER_SITE(value=Measure(value, case.vocabulary[reference].kind), **names))
    return warnings


def _reference_entry(case: Definition, reference: _Reference) -> dict[str, Entry]:
    """Return the entry that saves an input's old value as the reference, such as `combustion.reference_excess`.

    If the old case gave only an alternative that cannot be saved, such as the air's flow, ask the user for a
    required reference. If the old case gave no alternative either, there is nothing to save.
    """
    old_numbers = _known_numbers(case)
    for name, saved_name in reference.saved_as.items():
        if name in old_numbers:
            return {saved_name: Entry(old_numbers[name])}

    name, saved_name = next(iter(reference.saved_as.items()))
    has_alternative = _has_any(case.vocabulary, [name], old_numbers)
    if reference.is_required and has_alternative:
        raise InputError(
            _REFERENCE_POINT_UNKNOWN(response=Name(LOSS_RESPONSE_SETTING), name=Name(name), reference=Name(saved_name))
        )
    return {}


def _known_numbers(case: Definition) -> dict[str, float]:
    """Return the case's given numbers, with the inputs that follow from them without a solution.

    The furnace's excess air is the stack's, less the leakage. It is not added if a unit has a leakage of its own,
    because only a solution could give it.
    """
    numbers = dict(case.numbers)
    has_leaking_unit = any(name.endswith(".leakage") and name != "air.leakage" for name in case.entries)
    if "stack.excess_air" in numbers and not has_leaking_unit:
        numbers["air.excess"] = numbers["stack.excess_air"] - numbers.get("air.leakage", 0.0)
    if "air.altitude" in numbers:
        numbers["air.pressure"] = float(gas.pressure_at(numbers["air.altitude"]))
    for name in ("air.pressure", "air.temperature"):
        default = case.vocabulary[name].default
        if name not in case.entries and default is not None:
            numbers.setdefault(name, default)
    return numbers
