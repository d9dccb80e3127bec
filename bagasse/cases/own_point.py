"""Remember the point at which a case's losses were given, when a change moves the case away from that point.

A given loss is true for the case as it is written. If the loss varies with some input, the model must know the
*reference*: the value of that input at which the given loss is true. So a change of the input saves its old value.

- If a case sets `combustion.response`, its unburnt and CO losses vary with the air and the load. For example, a case
  gives an unburnt loss of 2 % at 40 % excess air. The user changes the excess air to 60 %. The old 40 % is then saved
  as `combustion.reference_excess`, so that the loss can move from 2 %.
- A given draught loss varies with the density. So the ambient pressure is saved, and for the forced fan the air's
  temperature too.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from bagasse.cases.definition import Definition
from bagasse.cases.values import FREE, Entry, numbers_among
from bagasse.errors import InputError
from bagasse.flowsheets import held_constant
from bagasse.flowsheets.outline import AIR_AND_LOAD_REFERENCES, FORCED_FAN, LOSS_RESPONSE_SETTING, VARYING_LOSSES
from bagasse.messages import N_, Level, Name, Template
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


@dataclass(frozen=True)
class _Reference:
    """One thing that some given losses vary with, such as the amount of air.

    `saved_as` maps each input that can be saved to the name to save it under, as in
    {"air.excess": "combustion.reference_excess"}. The most usual input is first.
    """

    saved_as: Mapping[str, str]
    is_loss_given_anew: bool
    is_required: bool = False  # whether the model cannot do without it


def keep_reference_point(case: Definition, new: dict[str, Entry], changes: Mapping[str, Entry]) -> None:
    """Keep the references in `new` true when the `changes` move what the losses vary with.

    `case` is the case before the `changes`, and `new` are its entries after them. For each input that has moved:

    - If the changes give the reference too, the user's reference stands.
    - If the changes give the loss too, that loss is true at the new value. So the old reference is removed.
    - Otherwise the old value is saved as the reference, unless a reference was saved earlier.
    """
    if not case.entries:  # the case is still being read
        return
    for reference in (*_of_combustion(case, new, changes), *_of_draught(case, new, changes)):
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
    _forget_old_site(case, new, changes)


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


def _of_draught(case: Definition, new: Mapping[str, Entry], changes: Mapping[str, Entry]) -> list[_Reference]:
    """List the references of the given draught losses. A loss that has a reference density needs no other.

    An air heater's two losses share one reference. They count as given anew only if both are.
    """
    losses_by_table: dict[str, list[str]] = {}
    for name, stream in held_constant.given_losses(case.layout, numbers_among(new)).items():
        table = case.vocabulary[name].table
        if f"{table}.reference_{stream}_density" not in new:
            losses_by_table.setdefault(table, []).append(name)

    references = []
    for table, losses in losses_by_table.items():
        is_given_anew = all(name in changes for name in losses)
        references.append(_Reference({"air.pressure": f"{table}.reference_ambient_pressure"}, is_given_anew))
        if table == FORCED_FAN and table not in case.layout.path:  # only this unit takes the air as it arrives
            references.append(_Reference({"air.temperature": f"{table}.reference_air_temperature"}, is_given_anew))
    return references


def _forget_old_site(case: Definition, new: dict[str, Entry], changes: Mapping[str, Entry]) -> None:
    """Take a draught loss that is given after a change of the site as true at the new site.

    A form changes one value at a time, and the order must not matter. A reference that the user typed stays.
    """
    for reference in _of_draught(case, new, changes):
        for name in reference.saved_as.values():
            if name not in new or name in changes:
                continue
            is_typed = bool(new[name].text) or new[name].value == FREE  # a value that the program saved has no text
            if reference.is_loss_given_anew and not is_typed:
                del new[name]


def _reference_entry(case: Definition, reference: _Reference) -> dict[str, Entry]:
    """Return the entry that saves an input's old value as the reference, such as `combustion.reference_excess`.

    If the old case gave only an alternative that cannot be saved, such as the air's flow, ask the user for a
    required reference. If the old case gave no alternative either, there is nothing to save.
    """
    old_numbers = _old_numbers(case)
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


def _old_numbers(case: Definition) -> dict[str, float]:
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
