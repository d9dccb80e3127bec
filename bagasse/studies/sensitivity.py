"""Find how much fuel is saved by a small step in the stack's temperature, the fuel's moisture or the stack's oxygen."""

from dataclasses import dataclass, replace

from bagasse.cases import changes, moisture_slopes
from bagasse.cases.case import definition_of
from bagasse.cases.definition import Definition
from bagasse.cases.values import Entry
from bagasse.engine.case_result import Result
from bagasse.engine.solve_case import solve_case
from bagasse.errors import BagasseError
from bagasse.flowsheets import outline
from bagasse.studies.editing import without
from bagasse.studies.size import with_plain_inputs

_STACK_STEP = 10.0  # K
_MOISTURE_STEP = 1.0  # points
_OXYGEN_STEP = 1.0  # points


@dataclass(frozen=True)
class StepEffect:
    """The change in fuel that a step in one quantity brings, for the same useful heat."""

    step: float  # in the quantity's own unit; a step down is negative
    fuel: float  # % of the fuel as received
    dry_fuel: float  # % of the fuel's dry matter
    plant: dict[
        str, float
    ]  # the change in a mill's exported power and spare bagasse, while the case's other values stay


def step_effects(result: Result) -> dict[str, StepEffect]:
    """Return the effect of a step in each of "stack", "moisture" and "oxygen".

    Each step solves the boiler again. A step that has no solution is left out.
    """
    if "stack.temperature" not in result:
        return {}
    case = _case_to_step(result)
    fuels = definition_of(result.case).layout.fuels
    wettest_fuel = max(fuels, key=lambda table: result[f"{table}.moisture"] * result[f"{table}.flow"])
    steps = {
        "stack": ("stack.temperature", _STACK_STEP),
        "moisture": (f"{wettest_fuel}.moisture", _MOISTURE_STEP),
        "oxygen": ("stack.oxygen", _OXYGEN_STEP),
    }

    effects = {}
    for key, (name, step) in steps.items():
        effect = _effect_of_step(result, case, name, -step)
        if effect is None:  # the boiler cannot take a step down
            effect = _effect_of_step(result, case, name, step)
        if effect is not None:
            effects[key] = effect
    return effects


def _case_to_step(result: Result) -> Definition:
    """Return a case with the same solution, in which one input can change while the other inputs stay."""
    case = with_plain_inputs(result)
    exact_entries = {name: replace(entry, uncertainty=0.0) for name, entry in case.entries.items()}
    case = replace(case, entries=exact_entries)
    # A step in the moisture must not change the fibre that the cane yields. So give the yield of bagasse dry.
    if outline.WET_YIELD in case.numbers and outline.DRY_YIELD in result:
        case = changes.entered(case, {outline.DRY_YIELD: Entry(result[outline.DRY_YIELD])})
    return case


def _effect_of_step(before: Result, case: Definition, name: str, step: float) -> StepEffect | None:
    """Solve the case with one quantity changed by `step`. Return None if the boiler cannot take that step."""
    new_value = before[name] + step
    if new_value < case.vocabulary[name].low:
        return None
    if name in outline.AIR_SLOPE.analysed:  # the step starts from the present O₂, so no slope may shift it again
        case = _with_present_air(case, before)
    try:
        after = solve_case(changes.entered(case, {name: Entry(new_value)}))
    except BagasseError:
        return None

    fuel_change = 100 * (_fuel_per_heat(after) / _fuel_per_heat(before) - 1)
    dry_fuel_change = 100 * (_dry_fuel_per_heat(after) / _dry_fuel_per_heat(before) - 1)
    mill_changes = {}
    for mill_result in outline.PLANT_RESULTS:
        if mill_result in before and mill_result in after:
            mill_changes[mill_result] = after[mill_result] - before[mill_result]
    return StepEffect(step, fuel_change, dry_fuel_change, mill_changes)


def _with_present_air(case: Definition, result: Result) -> Definition:
    """Return the case with the same solution, but with its air given at the present moisture."""
    slope = outline.AIR_SLOPE
    if slope.name not in case.entries:
        return case
    case = moisture_slopes.at_reference(without(case, [slope.name]), slope, result.values)
    if outline.REFERENCE_EXCESS in case.numbers:  # a response must still see no change in the air
        added = result.values.get(slope.added, 0.0)
        case = case.giving({outline.REFERENCE_EXCESS: case.numbers[outline.REFERENCE_EXCESS] + added})
    return case


def _fuel_per_heat(result: Result) -> float:
    """Return a number that is proportional to the fuel burnt for each unit of useful heat."""
    return 1 / (result["efficiency.lhv"] * result["fuel.lhv"])


def _dry_fuel_per_heat(result: Result) -> float:
    """Return a number that is proportional to the dry matter burnt for each unit of useful heat."""
    return _fuel_per_heat(result) * (100 - result["fuel.moisture"])
