"""Remember the air and the load at which a case's losses were given.

With `combustion.response`, the unburnt and CO losses follow the air and the load from a reference
point. That point is the case's own until the air or the load changes, and must then be written down.
"""

from collections.abc import Mapping

from bagasse.cases.values import Entry
from bagasse.errors import InputError
from bagasse.flowsheets.outline import REFERENCES, RESPONDING, RESPONSE
from bagasse.messages import N_, Level, Name, Template
from bagasse.modelling.quantities import Vocabulary

_REFERENCE_POINT_UNKNOWN = Template(
    "reference-point-unknown",
    Level.INPUT,
    N_(
        "The losses follow the air and the load ({response:key}), so the program must know the {name} "
        "at which they were given. Give that value as {reference:key}."
    ),
)


def keep_reference_point(
    vocabulary: Vocabulary, old: Mapping[str, Entry], new: dict[str, Entry], changes: Mapping[str, Entry]
) -> None:
    """Write the old air or load into `new` as the reference, if it changes and there is no reference yet.

    `old` and `new` are the case's entries before and after the `changes`. If the changes give a loss
    anew, that loss is for the new point, so the old reference is removed.
    """
    if RESPONSE not in new or not old:
        return
    changed_groups = {vocabulary[name].group for name in changes}
    is_loss_given_anew = any(name in changes for name in RESPONDING)
    for references in REFERENCES:  # for the air, then for the load: each maps an input to the name of its reference
        first_input = next(iter(references))
        is_moved = vocabulary[first_input].group in changed_groups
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
    """Return the entry that records the old air or load. Return no entry if the old case did not give it.

    `references` maps each input that can be recorded to the name of its reference. A case that gave
    the air or the load in some other way is refused.
    """
    old_numbers = _numbers_with_excess_air(old)
    for name, reference in references.items():
        if name in old_numbers:
            return {reference: Entry(old_numbers[name])}

    name, reference = next(iter(references.items()))
    if any(vocabulary[other].group == vocabulary[name].group for other in old_numbers):
        raise InputError(_REFERENCE_POINT_UNKNOWN(response=Name(RESPONSE), name=Name(name), reference=Name(reference)))
    return {}


def _numbers_with_excess_air(entries: Mapping[str, Entry]) -> dict[str, float]:
    """Return the given numbers, with the furnace's excess air where it follows simply from that at the stack."""
    numbers = {name: entry.value for name, entry in entries.items() if not isinstance(entry.value, str)}
    has_leaking_unit = any(name.endswith(".leakage") and name != "air.leakage" for name in entries)
    if "stack.excess_air" in numbers and not has_leaking_unit:
        numbers["air.excess"] = numbers["stack.excess_air"] - numbers.get("air.leakage", 0.0)
    return numbers
