"""Remember the air and the load at which a case's losses were given.

If a case sets `combustion.response`, its unburnt and CO losses vary with the air and the load. The
model must then know the *reference point*: the air and the load at which the given losses are true.

For example, a case gives an unburnt loss of 2 % at 40 % excess air. The user changes the excess air
to 60 %. The old 40 % is then saved as `combustion.reference_excess`, so that the loss can move from 2 %.
"""

from collections.abc import Mapping

from bagasse.cases.values import Entry
from bagasse.errors import InputError
from bagasse.flowsheets.outline import AIR_AND_LOAD_REFERENCES, LOSS_RESPONSE_SETTING, VARYING_LOSSES
from bagasse.messages import N_, Level, Name, Template
from bagasse.modelling.quantities import Vocabulary

_REFERENCE_POINT_UNKNOWN = Template(
    "reference-point-unknown",
    Level.INPUT,
    N_(
        "The losses vary with the air and the load ({response:key}). "
        "So the program must know the {name} at which the given losses are true. Give this value as {reference:key}."
    ),
)


def keep_reference_point(
    vocabulary: Vocabulary, old: Mapping[str, Entry], new: dict[str, Entry], changes: Mapping[str, Entry]
) -> None:
    """Keep the reference point in `new` true when the `changes` move the air or the load.

    `old` and `new` are the case's entries before and after the `changes`. The air and the load are
    treated separately. For whichever of the two has changed:

    - If the changes give the reference too, the user's reference stands.
    - If the changes give a loss too, that loss is true at the new value. So the old reference is removed.
    - Otherwise the old value is saved as the reference, unless a reference was saved earlier.
    """
    if LOSS_RESPONSE_SETTING not in new or not old:
        return
    changed_groups = {vocabulary[name].group for name in changes}
    is_loss_given_anew = any(name in changes for name in VARYING_LOSSES)
    for references in AIR_AND_LOAD_REFERENCES:  # for the air, then for the load
        # `references` is like {"air.excess": "combustion.reference_excess"}. A group is a set of alternative inputs.
        is_moved = any(vocabulary[name].group in changed_groups for name in references)
        is_reference_changed = any(name in changes for name in references.values())
        if not is_moved or is_reference_changed:
            continue
        if is_loss_given_anew:
            for name in references.values():
                new.pop(name, None)
        elif not any(name in new for name in references.values()):
            new.update(_reference_entry(vocabulary, old, references))


def _reference_entry(
    vocabulary: Vocabulary, old: Mapping[str, Entry], references: Mapping[str, str]
) -> dict[str, Entry]:
    """Return the entry that saves the old air or load as the reference, such as `combustion.reference_excess`.

    `references` maps each input that can be saved to the name to save it under. If the old case gave
    only an alternative that cannot be saved, such as the air's flow, ask the user for the reference.
    If the old case gave no alternative either, there is nothing to save.
    """
    old_numbers = _numbers_with_excess_air(old)
    for name, reference in references.items():
        if name in old_numbers:
            return {reference: Entry(old_numbers[name])}

    name, reference = next(iter(references.items()))  # the most usual input is listed first, so the message asks for it
    has_alternative = any(vocabulary[other].group == vocabulary[name].group for other in old_numbers)
    if has_alternative:
        raise InputError(
            _REFERENCE_POINT_UNKNOWN(response=Name(LOSS_RESPONSE_SETTING), name=Name(name), reference=Name(reference))
        )
    return {}


def _numbers_with_excess_air(entries: Mapping[str, Entry]) -> dict[str, float]:
    """Return the given numbers. If they have the stack's excess air, add the furnace's, which is less by the leakage.

    The furnace's excess air is not added if a unit has a leakage of its own, because only a solution could give it.
    """
    numbers = {name: entry.value for name, entry in entries.items() if not isinstance(entry.value, str)}
    has_leaking_unit = any(name.endswith(".leakage") and name != "air.leakage" for name in entries)
    if "stack.excess_air" in numbers and not has_leaking_unit:
        numbers["air.excess"] = numbers["stack.excess_air"] - numbers.get("air.leakage", 0.0)
    return numbers
