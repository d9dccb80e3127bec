"""Do cases from the whole envelope converge cold, to the right answer?

    python benchmarks/convergence.py [CASES] [SEED]

Each case is a random boiler, designed by `reference_boiler`, then given other surfaces and
another load. The package solves both the design and the rating from its own starting values.
A tenth as many boilers that are given by their geometry follow, from `drawn_boilers`, and half as many whole
mills, from `plants`.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor

import drawn_boilers
import numpy as np
from reference_boiler import BLOWDOWN, DRY_HHV, RADIATION, UNBURNT, Boiler, K, Surface, UnphysicalError, saturated

import bagasse
from bagasse.cases.reading import parse

CASES_A_LAYOUT = 8  # a layout takes far longer to compile than to solve
AGREEMENT = 0.05  # K on the stack


def draw(rng: np.random.Generator, kinds: list[str], sections: bool, superheated: bool) -> Boiler:
    pressure = rng.uniform(1, 14)
    boiling = saturated(pressure, 0)[0]

    def surface(name: str, kind: str) -> Surface:
        return Surface(name, kind, rng.uniform(0.2, 0.85))

    return Boiler(
        steam=float(np.exp(rng.uniform(np.log(5), np.log(400)))) / 3.6,
        pressure=pressure,
        steam_temperature=rng.uniform(boiling + 5, 560 + K) if superheated else None,
        feedwater=rng.uniform(60 + K, min(boiling - 50, 200 + K)),
        moisture=rng.uniform(0, 0.65),
        excess=rng.uniform(0.05, 1.5),
        air_temperature=rng.uniform(5, 45) + K,
        furnace=surface("furnace", "furnace") if sections else None,
        superheater=surface("superheater", "superheater") if sections and superheated else None,
        bank=surface("bank", "bank"),
        path=[surface(f"unit_{index}", kind) for index, kind in enumerate(kinds)],
    )


def case_of(boiler: Boiler, rated: bool) -> bagasse.Case:
    steam = "saturated" if boiler.steam_temperature is None else f"{boiler.steam_temperature} K"
    given = {
        "fuel": {"carbon": 47, "hydrogen": 6.5, "oxygen": 44, "ash": 2.5, "dry_hhv": DRY_HHV},
        "air": {"temperature": f"{boiler.air_temperature} K", "excess": f"{100 * boiler.excess} %"},
        "steam": {"flow": f"{boiler.steam} kg/s", "pressure": f"{boiler.pressure} MPa"},
        "feedwater": {"temperature": f"{boiler.feedwater} K"},
        "blowdown": {"rate": 100 * BLOWDOWN},
        "combustion": {"unburnt_loss": 100 * UNBURNT},
        "steam_generator": {"radiation_loss": 100 * RADIATION},
    }
    given["fuel"]["moisture"] = f"{100 * boiler.moisture} %"
    if not (rated and boiler.superheater):
        given["steam"]["temperature"] = steam
    if not boiler.furnace:
        given["steam_generator"]["gas_out"] = f"{boiler.exit} K"
    for unit in boiler.surfaces():
        own = given[unit.name] = {"type": unit.kind} if unit in boiler.path else {}
        if rated:
            own["volume" if unit.kind == "dryer" else "area"] = unit.size
            flows = zip(("gas", "air"), unit.reference, strict=True)
            own |= {f"reference_{stream}_flow": f"{flow} kg/s" for stream, flow in flows if flow}
        elif unit is not boiler.superheater:
            own["gas_out"] = f"{unit.seen['gas_out']} K"
    lines = [f'{table}.{key} = "{value}"' for table, values in given.items() for key, value in values.items()]
    return parse("\n".join(["format = 1", f"gas_path = {[unit.name for unit in boiler.path]}", *lines]), "drawn")


def unphysical(result: bagasse.Result) -> bool:
    """Read off the result alone: a cross, condensation, negative flows, or exergy from nowhere."""
    values = result.values
    return (
        any(v < -1e-3 for n, v in values.items() if n.endswith((".approach", ".duty", ".evaporation", "_destroyed")))
        or any(v < -1e-3 for n, v in values.items() if n.endswith(".moisture_out"))
        or values["stack.temperature"] < values["stack.dew_point"] - 1e-3
        or values["steam.temperature"] < values["steam_generator.drum_temperature"] - 1e-3
        or abs(values["efficiency.lhv"] - values["efficiency.by_losses.lhv"]) > 1e-4
    )


def trial(boiler: Boiler, rated: bool) -> tuple[str, str]:
    """What became of one case, and a remark if that needs looking into."""
    fault = ""
    try:
        if rated:
            boiler.solve()
    except UnphysicalError as error:
        fault = str(error)
    case = case_of(boiler, rated)
    try:
        result = bagasse.solve(case)
    except bagasse.InfeasibleError as error:
        return ("no solution; refused", "") if fault else ("MISSED", f"{error}\n{case.givens}")
    if unphysical(result):
        return "UNPHYSICAL", str(case.givens)
    if fault:
        return "solved, where the reference found nothing", fault
    gap = abs(result["stack.temperature"] + K - boiler.stack)
    if gap > AGREEMENT or abs(result["fuel.flow"] / boiler.fuel - 1) > 1e-4:
        return "DISAGREES", f"by {gap:.3g} K, {result['fuel.flow']} against {boiler.fuel} kg/s\n{case.givens}"
    return "has a solution; converged", ""


def designs(rng: np.random.Generator) -> Iterator[Boiler]:
    """Physical designs of one random layout."""
    found = 0
    while True:
        kinds = [str(kind) for kind in rng.choice(["economizer", "air_heater", "dryer"], rng.integers(1, 6))]
        sections, superheated = rng.random() < 0.8, rng.random() < 0.8
        for _ in range(200):
            boiler = draw(rng, kinds, sections, superheated)
            try:
                boiler.solve()
                boiler.fix_surfaces()
            except UnphysicalError:
                continue
            if min(unit.size for unit in boiler.surfaces()) > 1e-3:
                yield boiler
                found += 1
            if found == CASES_A_LAYOUT:
                return


def layout(seed: tuple[int, int]) -> list[tuple[str, str, str]]:
    rng, outcomes = np.random.default_rng(seed), []
    for boiler in designs(rng):
        outcomes.append(("design", *trial(boiler, rated=False)))
        boiler.steam *= rng.uniform(0.3, 1.2)
        for unit in boiler.surfaces():
            unit.size *= float(np.exp(rng.uniform(np.log(0.3), np.log(3))))
            unit.slopes = None
        outcomes.append(("rating", *trial(boiler, rated=True)))
    return outcomes


def main(cases: int = 2000, seed: int = 1) -> int:
    import plants  # which imports this module

    with ProcessPoolExecutor() as pool:
        outcomes = [o for part in pool.map(layout, [(seed, n) for n in range(cases // CASES_A_LAYOUT)]) for o in part]
    for job, outcome, remark in outcomes:
        if remark:
            print(f"{job}: {outcome}: {remark}", file=sys.stderr)
    counts = Counter((job, outcome) for job, outcome, _ in outcomes)
    for (job, outcome), count in sorted(counts.items()):
        print(f"{job:7} {count:5}  {outcome}")
    totals = Counter(outcome for _, outcome, _ in outcomes)
    good = totals["has a solution; converged"]
    share = good / (good + totals["MISSED"] + totals["DISAGREES"])
    print(f"{100 * share:.2f} % of the cases with a solution converged to it")
    failed = drawn_boilers.main(cases // 10, seed), plants.main(cases // 2, seed)
    return int(any(failed) or share < 0.999 or totals["UNPHYSICAL"] > 0)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
