"""What a step in the stack's temperature, the fuel's moisture or the oxygen is worth in fuel."""

from contextlib import suppress
from dataclasses import dataclass, replace

from bagasse.cases import changes
from bagasse.cases.case import definition_of
from bagasse.cases.definition import Definition
from bagasse.cases.values import Entry
from bagasse.engine.case_result import Result
from bagasse.engine.solve_case import solve_case
from bagasse.errors import BagasseError
from bagasse.flowsheets import outline
from bagasse.studies.size import pinned


@dataclass(frozen=True)
class Worth:
    """The change in fuel that a step brings, for the same useful heat."""

    step: float  # in the quantity's own unit
    fuel: float  # % of the fuel as received
    dry_fuel: float  # % of its dry matter
    plant: dict[str, float]  # the change in a mill's export and surplus, with what its case gives held


def _fuel_for_heat(result: Result) -> tuple[float, float]:
    wet = 1 / (result["efficiency.lhv"] * result["fuel.lhv"])
    return wet, wet * (100 - result["fuel.moisture"])


def _worth(result: Result, case: Definition, name: str, size: float) -> Worth | None:
    """Of a step down; or of one up, where the boiler cannot take that."""
    for step in (-size, size):
        with suppress(BagasseError):
            if result[name] + step >= case.vocabulary[name].low:
                after = solve_case(changes.entered(case, {name: Entry(result[name] + step)}))
                both = zip(_fuel_for_heat(result), _fuel_for_heat(after), strict=True)
                fuel, dry_fuel = (100 * (new / old - 1) for old, new in both)
                plant = {n: after[n] - result[n] for n in outline.OF_PLANT if n in result and n in after}
                return Worth(step, fuel, dry_fuel, plant)
    return None


def worths(result: Result) -> dict[str, Worth]:
    """By "stack", "moisture" and "oxygen". Each solves the boiler again, and is left out if that fails."""
    if "stack.temperature" not in result:
        return {}
    case = pinned(result)
    case = replace(case, entries={name: replace(entry, uncertainty=0.0) for name, entry in case.entries.items()})
    if outline.WET_YIELD in case.numbers and outline.DRY_YIELD in result:  # the cane's fibre stays
        case = changes.entered(case, {outline.DRY_YIELD: Entry(result[outline.DRY_YIELD])})
    wettest = max(
        definition_of(result.case).layout.fuels, key=lambda table: result[f"{table}.moisture"] * result[f"{table}.flow"]
    )
    steps = {
        "stack": ("stack.temperature", 10.0),
        "moisture": (f"{wettest}.moisture", 1.0),
        "oxygen": ("stack.oxygen", 1.0),
    }
    return {key: worth for key, step in steps.items() if (worth := _worth(result, case, *step))}
