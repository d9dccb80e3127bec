"""Does a boiler with every kind of option converge cold when a result is given in place of an input?

    python benchmarks/swaps.py [CASES] [SEED]

Each case is a random boiler, sized and then rated. One of its inputs is freed, and one result that depends on
it is given at the value that it had. So a solution exists, and any refusal is false. The case is written out
and read again, so that nothing of that solution is left to start from.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import bagasse
from bagasse.cases.case import definition_of
from bagasse.cases.reading import parse

CASES_A_LAYOUT = 10
OPTIONS = ("attemperator", "bypass", "leakage", "cross", "blend", "turbine")
INPUTS = (
    "steam.flow",
    "steam.pressure",
    "feedwater.temperature",
    "air.excess",
    "air.temperature",
    "air.leakage",
    "fuel.moisture",
    "cane.moisture",
    "coal-south-africa.share",
    "blowdown.rate",
    "combustion.unburnt_loss",
    "steam_generator.radiation_heat",
    "furnace.area",
    "superheater.area",
    "bank.area",
    "economizer.area",
    "air_heater.area",
    "dryer.volume",
    "air_heater.bypass",
    "dryer.gas_bypass",
    "dryer.fuel_bypass",
    "steam.temperature",
    "turbine.exhaust_pressure",
    "turbine.efficiency",
)
FOUND, NAMED = "converged to the boiler that was drawn", "converged to another solution, and warned of a second"


def draw(rng: np.random.Generator) -> dict[str, object]:
    """The lines of a design."""
    has, between = {option: rng.random() < 0.5 for option in OPTIONS}, rng.uniform
    path = [str(unit) for unit in rng.permutation(["economizer", "air_heater"])] + ["dryer"] * (rng.random() < 0.4)
    fuel, leaving = "cane" if has["blend"] else "fuel", between(400, 480)
    flow = np.exp(between(np.log(10), np.log(300)))
    lines = {
        "gas_path": path,
        f"{fuel}.name": "hugot",
        f"{fuel}.moisture": f"{between(35, 56)} %",
        "air.excess": f"{between(15, 80)} %",
        "air.temperature": between(10, 40),
        "steam.flow": f"{flow} t/h",
        "steam.pressure": f"{between(2, 10)} MPa",
        "steam.temperature": between(350, 530),
        "feedwater.temperature": between(85, 135),
        "blowdown.rate": f"{between(1, 4)} %",
        "combustion.unburnt_loss": f"{between(1, 4)} %",
        "steam_generator.radiation_loss": f"{between(0.5, 2)} %",
        "furnace.gas_out": between(850, 1000),
        "bank.gas_out": leaving,
    }
    for unit in path:
        leaving -= between(40, 70) if unit == "dryer" else between(70, 130)
        lines[f"{unit}.gas_out"] = leaving
    extras: dict[str, dict[str, object]] = {
        "attemperator": {"attemperator.spray": f"{between(0.01, 0.06) * flow} t/h"},
        "bypass": {"air_heater.bypass": f"{between(3, 25)} %"}
        | {f"dryer.{side}_bypass": f"{between(3, 30)} %" for side in ("gas", "fuel") if "dryer" in path},
        "leakage": {"air.leakage": f"{between(3, 25)} %"},
        "cross": {"air_heater.arrangement": "cross", "economizer.arrangement": "cross"},
        "blend": {"fuel.blend": ["cane", "coal-south-africa"], "coal-south-africa.share": f"{between(3, 25)} %"},
        "turbine": {
            "turbine.exhaust_pressure": f"{between(10, 250)} kPa",
            "turbine.efficiency": f"{between(65, 85)} %",
        },
    }
    for option in filter(has.get, OPTIONS):
        lines |= extras[option]
    return lines


def case_of(lines: dict[str, object]) -> bagasse.Case:
    return parse("\n".join(f"{name} = {value!r}" for name, value in lines.items()), "drawn")


def rated(rng: np.random.Generator) -> tuple[dict[str, object], bagasse.Result]:
    """The lines of a boiler given by its surfaces, away from its design load, and its result."""
    while True:
        try:
            case = bagasse.size(case_of(design := draw(rng)))
            load = bagasse.solve(case)["steam.flow"] * rng.uniform(0.6, 1.1)
            result = bagasse.solve(case.set({"steam.flow": f"{load} kg/s"}))
        except bagasse.InfeasibleError:
            continue
        given = definition_of(result.case)
        lines = {name: design[name] for name in ("gas_path", "fuel.blend") if name in design}
        lines |= {name: "free" for name in design if name == "attemperator.spray"}  # it holds the steam's temperature
        lines |= {name: f"{value!r} {given.vocabulary[name].kind.unit}" for name, value in given.numbers.items()}
        return lines | {name: word for name, word in given.words.items() if not name.endswith(".name")}, result


def dependents(base: bagasse.Result, name: str) -> Iterator[str]:
    """Every result that moves with an input by a hundredth as much, or more."""
    for step in (1.001, 0.999):
        try:
            moved = bagasse.solve(base.case.set({name: f"{base[name] * step} {base.units[name]}"}))
        except bagasse.InfeasibleError:
            continue
        for other, value in base.values.items():
            if base.origins[other] == "solved" and abs(moved[other] - value) > 1e-5 * max(abs(value), 1e-3):
                yield other
        return


def trial(lines: dict[str, object], base: bagasse.Result, name: str, target: str) -> tuple[str, str]:
    """What became of one swap, and a remark if that needs looking into."""
    swapped = lines | {name: "free", target: f"{base[target]!r} {base.units[target]}"}
    what = f"{name} = {base[name]:.5g} from {target} = {base[target]:.5g}"
    try:
        result = bagasse.solve(case_of(swapped))
    except bagasse.BagasseError as error:
        return "REFUSED", f"{what}: {error}"
    if abs(result[name] - base[name]) <= 2e-3 * abs(base[name]):
        return FOUND, ""
    if any(notice["code"] == "second-solution" for notice in result.notices):
        return NAMED, ""
    return "ANOTHER SOLUTION, UNSAID", f"{what}: found {result[name]:.5g}"


def layout(seed: tuple[int, int], count: int = CASES_A_LAYOUT) -> list[tuple[str, str]]:
    rng, outcomes = np.random.default_rng(seed), []
    lines, base = rated(rng)
    while len(outcomes) < count:
        name = str(rng.choice([name for name in INPUTS if lines.get(name, "free") != "free"]))
        if targets := [target for target in dependents(base, name) if lines.get(target, "free") == "free"]:
            outcome, remark = trial(lines, base, name, str(rng.choice(targets)))
            outcomes.append((outcome, remark and f"layout {seed}: {remark}"))
    return outcomes


def main(cases: int = 2000, seed: int = 1) -> int:
    counts = Counter[str]()
    with ProcessPoolExecutor() as pool:
        for outcomes in pool.map(layout, [(seed, n) for n in range(cases // CASES_A_LAYOUT)]):
            counts.update(outcome for outcome, _ in outcomes)
            print(f"{counts.total()} of {cases}", end="\r", file=sys.stderr)
            for outcome, remark in outcomes:
                if remark:
                    print(f"{outcome}: {remark}", file=sys.stderr)
    for outcome, count in counts.most_common():
        print(f"{count:5}  {outcome}")
    return int(not counts.keys() <= {FOUND, NAMED})


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
