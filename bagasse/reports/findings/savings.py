"""The findings on how much fuel a cooler stack, a drier fuel or less air would save."""

from collections.abc import Collection, Mapping

from bagasse.cases.case import definition_of
from bagasse.engine.case_result import Result, warnings_of
from bagasse.flowsheets import held_constant, outline
from bagasse.messages import N_, Level, Measure, Message, Name, Sentences, Template, Term
from bagasse.messages.fields import Field
from bagasse.modelling.kinds import DIFFERENCE, FLOW, PERCENT
from bagasse.reports.findings.fields import BAGASSE_SURPLUS, EXPORT_PER_CANE, NounWithAmount, has_real_flows, kind_of
from bagasse.studies.sensitivity import StepEffect, step_effects

_LEAST_CHANGE = 1e-3  # in a mill's export or surplus, in the results' units
_SAME_POINTS = 0.01  # by which two boilers' air or unburnt loss may differ, and still count as held

_COOLER_STACK = N_("A stack {amount} cooler")
_HOTTER_STACK = N_("A stack {amount} hotter")
_ONE_POINT_LESS = {
    "moisture": Term(N_("One point less moisture in the fuel")),
    "oxygen": Term(N_("One point less O₂ in the dry flue gas")),
}
_ONE_POINT_MORE = {
    "moisture": Term(N_("One point more moisture in the fuel")),
    "oxygen": Term(N_("One point more O₂ in the dry flue gas")),
}

_STEP_SAVES_FUEL = Template(
    "step-saves-fuel",
    Level.INFO,
    N_("{step} would save {share:.2f} of the fuel, for the same steam. {more}"),
)
_STEP_COSTS_FUEL = Template(
    "step-costs-fuel",
    Level.INFO,
    N_("{step} would cost {share:.2f} more fuel, for the same steam. {more}"),
)
_STEP_AS_FLOW = Template("step-as-fuel-flow", Level.INFO, N_("That is {flow:3}."))
_STEP_IN_DRY_FUEL = Template(
    "step-in-dry-fuel",
    Level.INFO,
    N_(
        "Part of that change is only the weight of the water in the fuel. Counted as dry fuel, the change is "
        "{share:.2f}."
    ),
)
_STEP_RAISES = Template("step-raises", Level.INFO, N_("The {name:label} would rise by {change:3}."))
_STEP_LOWERS = Template("step-lowers", Level.INFO, N_("The {name:label} would fall by {change:3}."))
_STEP_KEEPS_COMBUSTION = Template(
    "step-keeps-combustion",
    Level.INFO,
    N_("This assumes that the unburnt carbon and the CO stay the same."),
)


def savings(result: Result) -> list[Message]:
    """Say what a step in the stack's temperature, in the fuel's moisture and in the stack's O₂ is worth."""
    return [_saving(result, subject, worth) for subject, worth in step_effects(result).items()]


def _saving(result: Result, subject: str, worth: StepEffect) -> Message:
    """Say what one step is worth. `subject` is "stack", "moisture" or "oxygen"."""
    share = abs(worth.fuel)
    more = []
    if has_real_flows(result):
        more.append(_STEP_AS_FLOW(flow=Measure(share / 100 * result["fuel.flow"], FLOW)))
    if subject == "moisture":
        more.append(_STEP_IN_DRY_FUEL(share=Measure(abs(worth.dry_fuel), PERCENT)))
    more += _changes_in_mill(result, worth.plant)
    if subject == "moisture":
        more += _lower_bound(result)
    if subject == "oxygen" and not _combustion_follows_air(result):
        more.append(_STEP_KEEPS_COMBUSTION())
    template = _STEP_SAVES_FUEL if worth.fuel < 0 else _STEP_COSTS_FUEL
    return template(step=_step_name(subject, worth.step), share=Measure(share, PERCENT), more=Sentences(more))


def worth_of_drying(results: Collection[Result]) -> list[Message]:
    """Say that a dryer's worth is a lower bound, if only some of the compared boilers have a dryer.

    Nothing is said if the boilers differ in their air and in their unburnt carbon, because neither is then held.
    """
    with_dryer = [result for result in results if outline.dryers(definition_of(result.case).layout)]
    if not with_dryer or len(with_dryer) == len(results):
        return []
    differing = []
    for slope in outline.MOISTURE_SLOPES:
        values = [result.values.get(slope.follower, 0.0) for result in results]
        if max(values) - min(values) > _SAME_POINTS:
            differing.append(slope.follower)
    return _lower_bound(with_dryer[0], differing)


def _lower_bound(result: Result, moved: Collection[str] = ()) -> list[Message]:
    """Say that the cost of moisture is a lower bound, where that is so and no warning has said it already.

    `moved` names the air or the unburnt carbon, if it is not held.
    """
    if any(warning.template == held_constant.MOISTURE_COST_IS_LOWER_BOUND for warning in warnings_of(result)):
        return []
    case = definition_of(result.case)
    return held_constant.moisture_cost_bound(case.layout, case.entries, moved)


def _step_name(subject: str, step: float) -> Field:
    """Name a step, as in "A stack 10 K cooler"."""
    if subject == "stack":
        wording = _COOLER_STACK if step < 0 else _HOTTER_STACK
        return NounWithAmount(wording, Measure(abs(step), DIFFERENCE))
    if step < 0:
        return _ONE_POINT_LESS[subject]
    return _ONE_POINT_MORE[subject]


def _combustion_follows_air(result: Result) -> bool:
    """Tell whether the model changes the unburnt carbon and the CO when the excess air changes."""
    return "retal.furnace_air_ratio" in result or outline.LOSS_RESPONSE_SETTING in result.case.givens


def _changes_in_mill(result: Result, changes: Mapping[str, float]) -> list[Message]:
    """Say how a step moves a mill's export and its surplus of bagasse. `changes` holds the moves by dotted name."""
    export = EXPORT_PER_CANE if EXPORT_PER_CANE in changes else outline.EXPORT
    sentences = []
    for name in (export, BAGASSE_SURPLUS):
        change = changes.get(name, 0.0)
        if abs(change) <= _LEAST_CHANGE:
            continue
        template = _STEP_RAISES if change > 0 else _STEP_LOWERS
        sentences.append(template(name=Name(name), change=Measure(abs(change), kind_of(result, name))))
    return sentences
