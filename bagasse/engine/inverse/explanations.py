"""Say why an inverse problem has no solution, or why it has more than one.

In an inverse problem, a case asks for the input that gives some result, such as the excess air for an efficiency.
`freed` are the inputs that the case makes "free", and `targets` are the results that it gives in their place.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bagasse.messages import N_, AllOf, AnyOf, Level, Measure, Message, N_plural, Name, Span, Template
from bagasse.messages.fields import Audience, Field, number_text
from bagasse.modelling.quantities import Quantity, Role
from bagasse.solving.kernel import Array

_USUAL_FIGURES = 4
_MOST_FIGURES = 9
_MOST_OTHER_SOLUTIONS = 3  # that one warning lists

_INPUT_UNDETERMINED = Template(
    "free-input-undetermined",
    Level.INPUT,
    N_(
        "Nothing determines the {freed}. {cause} "
        "Remove {target:key}. Then give the {first_freed:label}, or a result that depends on that input."
    ),
)
_SIZE_UNDETERMINED = Template(
    "boiler-size-undetermined",
    Level.INPUT,
    N_(
        "Nothing determines the size of the boiler, so the {freed} cannot be found. {cause} "
        "Remove {target:key}. Then give the {first_freed:label}, or a result that depends on that input."
    ),
)
_TARGET_CONSTANT = Template(
    "target-constant",
    Level.INPUT,
    N_("The {target} is {value} for every value of the {freed:label}."),
)
_TARGET_FOLLOWS = Template(
    "target-follows-from-inputs",
    Level.INPUT,
    N_("The other values already determine the {target}."),
)
_TARGET_FOLLOWS_TARGETS = Template(
    "target-follows-from-targets",
    Level.INPUT,
    N_("The {others} and the other values already determine the {target}."),
)
_TARGET_LEVEL = Template(
    "target-met-over-a-range",
    Level.INPUT,
    N_(
        "The {freed} cannot be found from the {target}. That result stays at {value} for all these values of the "
        "{freed:label}: {spans}. Choose the {freed:label} yourself from those values, and remove {target:key}."
    ),
)
_TARGET_OUT_OF_REACH = Template(
    "target-out-of-reach",
    Level.PLANT,
    N_(
        "The {target} cannot be {value}. It can only be {reach}, as the {freed} goes from {freed_span}. "
        "Choose a value that can be reached."
    ),
)
_TARGET_MISSED = Template(
    "target-missed",
    Level.PLANT,
    N_(
        "No solution was found for the {target} at {value}. This result spans {reach}, as the {freed} goes from "
        "{freed_span}. The nearest result that was found is {nearest_reached}, at {freed:key} = {nearest:6}. Try "
        "giving that result instead."
    ),
)
_TARGETS_MISSED = Template(
    "targets-missed",
    Level.PLANT,
    N_(
        "The program varied the {freed}, but could not reach the given {targets}. Check these results, or make "
        'fewer inputs "free".'
    ),
)
_NO_PHYSICAL_VALUE = Template(
    "no-physical-value-of-free-input",
    Level.PLANT,
    N_("No value of the {freed} was found at which the boiler can work. This is what happens at {tried}. {cause}"),
)
_WITH_NEEDED_VALUE = Template(
    "target-needs-impossible-input",
    Level.PLANT,
    N_("{reason} The given value would need {name:key} = {value}, which is impossible. Check the given value."),
)
_SETTING = Template("name-equals-value", Level.INFO, N_("{name:key} = {value:3}"))
_SECOND_SOLUTION = Template(
    "second-solution",
    Level.INPUT,
    N_plural(
        "A second solution exists, with {solutions}. "
        "To choose that solution, give the {freed}, and remove the {targets}.",
        "Other solutions exist, with {solutions}. To choose a solution, give the {freed}, and remove the {targets}.",
    ),
    brief="a second solution exists",
)


@dataclass(frozen=True)
class _ToFigures(Field):
    """A measure or a span that is written to a number of figures which the template cannot know."""

    number: Measure | Span
    figures: int

    def written(self, audience: Audience, form: str) -> str:
        return self.number.written(audience, str(self.figures))


def _names(quantities: Sequence[Quantity]) -> AllOf:
    """Return the names of some quantities as one field."""
    return AllOf(Name(quantity.name) for quantity in quantities)


def _span(quantity: Quantity, values: Array) -> Span:
    """Return the range of some values of a quantity. NaN is ignored."""
    return Span(float(np.nanmin(values)), float(np.nanmax(values)), quantity.kind)


def _figures_to_tell_apart(one: float, other: float) -> int:
    """Return the least number of figures at which two numbers read differently."""
    for figures in range(_USUAL_FIGURES, _MOST_FIGURES + 1):
        if number_text(one, str(figures)) != number_text(other, str(figures)):
            return figures
    return _USUAL_FIGURES


def undetermined(freed: Sequence[Quantity], targets: Sequence[Quantity], constant: float | None = None) -> Message:
    """Say that the targets do not determine the free inputs.

    `constant` is given if a single target has that same value whatever the free input is.
    """
    target = Name(targets[0].name)
    first_freed = Name(freed[0].name)
    if constant is not None:
        cause = _TARGET_CONSTANT(target=target, value=Measure(constant, targets[0].kind), freed=first_freed)
    elif len(targets) > 1:
        cause = _TARGET_FOLLOWS_TARGETS(target=target, others=_names(targets[1:]))
    else:
        cause = _TARGET_FOLLOWS(target=target)

    is_load_free = any(Role.LOAD in quantity.role for quantity in freed)
    template = _SIZE_UNDETERMINED if is_load_free else _INPUT_UNDETERMINED
    return template(freed=_names(freed), cause=cause, first_freed=first_freed, target=target)


def met_over_ranges(freed: Quantity, target: Quantity, wanted: float, stretches: Sequence[Array]) -> Message:
    """Say that the target has its `wanted` value over whole ranges of the free input, so no one value is the answer."""
    return _TARGET_LEVEL(
        target=Name(target.name),
        value=Measure(wanted, target.kind),
        freed=Name(freed.name),
        spans=AnyOf(_span(freed, stretch) for stretch in stretches),
    )


def not_reached(freed: Quantity, target: Quantity, wanted: float, values: Array, reached: Array) -> Message:
    """Say that no solution gives a target its `wanted` value, and say which values the target can reach.

    `values` holds the values of the free input at which the boiler is physical. `reached` holds the target's
    value at each of them.
    """
    nearest = int(np.argmin(np.abs(reached - wanted)))
    figures = _figures_to_tell_apart(float(reached[nearest]), wanted)
    is_within_reach = reached.min() <= wanted <= reached.max()
    template = _TARGET_MISSED if is_within_reach else _TARGET_OUT_OF_REACH
    return template(
        target=Name(target.name),
        value=_ToFigures(Measure(wanted, target.kind), figures),
        reach=_ToFigures(_span(target, reached), figures),
        freed=Name(freed.name),
        freed_span=_span(freed, values),
        nearest=Measure(float(values[nearest]), freed.kind),
        nearest_reached=_ToFigures(Measure(float(reached[nearest]), target.kind), figures),
    )


def none_reached(freed: Sequence[Quantity], targets: Sequence[Quantity]) -> Message:
    """Say that no values of several free inputs were found that meet all the targets."""
    return _TARGETS_MISSED(freed=_names(freed), targets=_names(targets))


def never_physical(freed: Sequence[Quantity], tried: Array, cause: Message) -> Message:
    """Say that the boiler is physical at no value of the free inputs. `cause` is its fault at the values `tried`."""
    measures = AllOf(Measure(float(value), quantity.kind) for quantity, value in zip(freed, tried, strict=True))
    return _NO_PHYSICAL_VALUE(freed=_names(freed), tried=measures, cause=cause)


def with_needed_value(reason: Message, freed: Quantity, needed: float) -> Message:
    """Extend the `reason` why a target is missed. Add the value that the free input would need, which is impossible."""
    return _WITH_NEEDED_VALUE(reason=reason, name=Name(freed.name), value=Measure(needed, freed.kind))


def second_solution(freed: Sequence[Quantity], targets: Sequence[Quantity], solutions: Sequence[Array]) -> Message:
    """Warn of other solutions. Each of `solutions` holds the values of the free inputs."""
    listed = []
    for values in solutions[:_MOST_OTHER_SOLUTIONS]:
        settings = [
            _SETTING(name=Name(quantity.name), value=Measure(float(value), quantity.kind))
            for quantity, value in zip(freed, values, strict=True)
        ]
        listed.append(AllOf(settings))
    return _SECOND_SOLUTION(count=len(listed), solutions=AnyOf(listed), freed=_names(freed), targets=_names(targets))
