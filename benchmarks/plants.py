"""Do whole mills converge cold, to the right answer, and are those that have none refused?

    python benchmarks/plants.py [PLANTS] [SEED]

Each is a random boiler of `reference_boiler` in a random cycle of `reference_cycle`. It is solved as designed, and
then with other surfaces, another load and other demands. The references work from the steam flow, and the package
from whichever amount the layout gives.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace

import convergence
import numpy as np
from reference_boiler import Boiler, K, UnphysicalError, enthalpy, saturated, water_temperature
from reference_cycle import Cycle
from swaps import case_of

import bagasse

PLANTS_A_LAYOUT = 4  # each is designed and rated
AGREEMENT = 1e-4
UNITS = {"flow": "kg/s", "surplus": "kg/s", "pressure": "MPa", "drop": "MPa", "duty": "kW", "power": "kW"}
UNITS |= dict.fromkeys(("share", "vent", "moisture", "excess"), "%")
GOOD = ("has a solution; converged", "no solution; refused", "solved, where the reference found no boiler")


@dataclass
class Layout:
    """Which names are given."""

    kinds: list[str]
    sections: bool
    superheated: bool
    turbine: str
    amount: str
    split: str  # what parts the steam between the turbine and the let-down valve
    process: str
    drives: str
    deaerator: str
    bagasse: str
    desuperheater: bool
    subcooled: bool


def draw_layout(rng: np.random.Generator) -> Layout:
    def one(*options: str) -> str:
        return str(rng.choice(options))

    turbine = one("back-pressure", "back-pressure", "back-pressure", "condensing", "condensing", "")
    amounts = ["mill.bagasse_surplus", "mill.surplus_share", "steam.flow", "fuel.flow"]
    splits = ["", "", "letdown.steam_flow"] + ["power.export", "power.export", "turbine.steam_flow"] * (
        turbine == "back-pressure"
    )
    return Layout(
        kinds=[one("economizer", "air_heater", "dryer") for _ in range(rng.integers(1, 4))],
        sections=rng.random() < 0.7,
        superheated=rng.random() < 0.8,
        turbine=turbine,
        amount="" if turbine != "condensing" and rng.random() < 0.5 else one(*amounts),
        split=one(*splits) if turbine else "",
        process=one("steam_flow", "demand", "duty"),
        drives=one("", "", "steam_flow", "power", "demand"),
        deaerator=one("", "deaerator.pressure", "feedwater.temperature"),
        bagasse=one("bagasse", "dry_bagasse"),
        desuperheater=rng.random() < 0.5,
        subcooled=rng.random() < 0.7,
    )


def draw_cycle(rng: np.random.Generator, layout: Layout, pressure: float) -> Cycle:
    """Without its demands. A few ask for water that is hotter than the exhaust steam."""
    between = rng.uniform
    process = float(np.exp(between(np.log(0.12), np.log(1.0))))
    deaerator = process * between(1.05, 1.3) if rng.random() < 0.04 else between(0.05, process)
    boiling = saturated(process, 0)[0]
    returned = boiling + 5 if rng.random() < 0.03 else between(40 + K, boiling - 0.1)
    return Cycle(
        pressure=pressure,
        # The reference's economizer is at the steam's pressure.
        feed_pressure=pressure * (1 if "economizer" in layout.kinds else between(1, 1.25)),
        process_pressure=process,
        deaerator_pressure=deaerator if layout.deaerator else process,
        condenser_pressure=between(0.005, 0.04) if layout.turbine == "condensing" else None,
        turbine_efficiency=between(0.5, 0.9) if layout.turbine else None,
        generator_efficiency=between(0.9, 1),
        drives_efficiency=between(0.35, 0.75),
        pump_efficiency=between(0.5, 0.85),
        return_temperature=returned if layout.subcooled else None,
        return_share=float(np.clip(between(-0.15, 1.3), 0, 1)),
        superheat=between(0.1, 40) if layout.desuperheater else None,
        vent=max(between(-0.005, 0.02), 0.0),
        makeup_temperature=between(10, 60) + K,
        by_duty=layout.process == "duty",
        by_power=layout.drives in ("power", "demand"),
        islanded=layout.split == "power.export",
    )


def with_demands(rng: np.random.Generator, layout: Layout, cycle: Cycle, steam: float) -> Cycle:
    """They are about what this steam flow can meet, and some are more."""
    between = rng.uniform
    drives = steam * between(0, 0.5 if layout.amount else 1.1) if layout.drives else 0.0
    return replace(
        cycle,
        process=steam * between(0.1, 1.0) * (2200 if cycle.by_duty else 1),
        drives=drives * (200 if cycle.by_power else 1),
        letdown=steam * between(0, 0.3) if layout.split == "letdown.steam_flow" else 0.0,
        turbine_flow=steam * between(0.05, 0.9) if layout.split == "turbine.steam_flow" else None,
        mill_power=steam * between(10, 300),
    )


def scaled(cycle: Cycle, factor: float) -> Cycle:
    names = ("process", "drives", "letdown", "turbine_flow", "mill_power")
    return replace(cycle, **{name: factor * value for name in names if (value := getattr(cycle, name))})


def designs(rng: np.random.Generator, layout: Layout) -> Iterator[tuple[Boiler, Cycle]]:
    """Physical boilers, each on its cycle's feedwater."""
    for _ in range(40):
        boiler = convergence.draw(rng, layout.kinds, layout.sections, layout.superheated)
        if boiler.pressure < 1.5:
            continue
        cycle = draw_cycle(rng, layout, boiler.pressure)
        boiler.feedwater = water_temperature(cycle.feedwater(), boiler.pressure)
        try:
            boiler.solve()
            boiler.fix_surfaces()
        except UnphysicalError:
            continue
        if min(unit.size for unit in boiler.surfaces()) > 1e-3:
            yield boiler, cycle


def lines_of(layout: Layout, boiler: Boiler, cycle: Cycle, rated: bool, burnt: float) -> dict[str, object]:
    """The case. `burnt` is the share of the mill's bagasse that the boiler takes."""
    made, dry = boiler.fuel / burnt, 1 - boiler.moisture
    cane = made * dry / 0.14
    alone = convergence.case_of(boiler, rated).givens
    lines = {"gas_path": [unit.name for unit in boiler.path], **{f"{u.name}.type": u.kind for u in boiler.path}}
    lines |= {name: value for name, value in alone.items() if name not in ("steam.flow", "feedwater.temperature")}
    lines |= {
        "steam_generator.pressure_drop": cycle.feed_pressure - cycle.pressure,
        "mill.cane_flow": cane,
        f"mill.{layout.bagasse}": 14 / (dry if layout.bagasse == "bagasse" else 1),
        "mill.power_demand": cycle.mill_power / cane / 3.6,
        "process.pressure": cycle.process_pressure,
        f"process.{layout.process}": cycle.process * (1000 / cane if layout.process == "demand" else 1),
        "process.return_share": 100 * cycle.return_share,
        "process.return_temperature": cycle.return_temperature and cycle.return_temperature - K,
        "process.superheat": cycle.superheat,
        "turbine.exhaust_pressure": cycle.condenser_pressure,
        "deaerator.vent": 100 * cycle.vent,
        "deaerator.makeup_temperature": cycle.makeup_temperature - K,
        "pump.efficiency": 100 * cycle.pump_efficiency,
    }
    if cycle.turbine_efficiency:
        lines["turbine.efficiency"] = 100 * cycle.turbine_efficiency
        lines["turbine.generator_efficiency"] = 100 * cycle.generator_efficiency
    if layout.drives:
        lines[f"drives.{layout.drives}"] = cycle.drives / (3.6 * cane if layout.drives == "demand" else 1)
        lines["drives.efficiency"] = 100 * cycle.drives_efficiency
    choices = {
        "mill.bagasse_surplus": made - boiler.fuel,
        "mill.surplus_share": 100 * (1 - burnt),
        "steam.flow": boiler.steam,
        "fuel.flow": boiler.fuel,
        "letdown.steam_flow": cycle.letdown,
        "turbine.steam_flow": cycle.turbine_flow,
        "power.export": 0,
        "deaerator.pressure": cycle.deaerator_pressure,
        "feedwater.temperature": water_temperature(cycle.feedwater(), cycle.feed_pressure) - K,
    }
    lines |= {name: choices[name] for name in (layout.amount, layout.split, layout.deaerator) if name}
    return {name: written(name, value) for name, value in lines.items() if value is not None}


def written(name: str, value: object) -> object:
    unit = next((unit for ending, unit in UNITS.items() if name.endswith(ending)), "")
    return f"{value} {unit}".strip() if isinstance(value, float) else value


def differences(result: bagasse.Result, expected: dict[str, float], fuel: float) -> dict[str, float]:
    """Each over its own size, or for what may be next to nothing, over that of the whole that it is part of."""
    power = expected["power.gross"] + expected["pump.power"]
    scales = {"mill.bagasse_surplus": fuel, "pump.power": expected["pump.power"], "power.gross": power}
    scales["power.export"] = max(power, abs(expected["power.export"]))
    return {
        name: abs(result.values.get(name, 0.0) - value) / scales.get(name, expected["steam.flow"])
        for name, value in expected.items()
    }


def trial(rng: np.random.Generator, layout: Layout, boiler: Boiler, cycle: Cycle, rated: bool) -> tuple[str, str]:
    """What became of one plant, and a remark if that needs looking into."""
    cycle, no_boiler, no_cycle = with_demands(rng, layout, cycle, boiler.steam), "", ""
    try:
        if rated:
            boiler.solve()
    except UnphysicalError as error:
        no_boiler = str(error)
    hot = boiler.steam_temperature
    live = enthalpy(hot, boiler.pressure) if hot else saturated(boiler.pressure, 1)[1]
    try:
        if not layout.amount:  # the cycle is linear in its flows, so its demands can be brought to the boiler's load
            cycle = scaled(cycle, boiler.steam / cycle.solve(live, None)["steam.flow"])
        expected = cycle.solve(live, boiler.steam if layout.amount else None)
    except UnphysicalError as error:
        no_cycle = str(error)
    burnt = 1.0 if rng.random() < 0.3 else rng.uniform(0.5, 1.3)
    lines = lines_of(layout, boiler, cycle, rated, burnt)
    try:
        result = bagasse.solve(case_of(lines))
    except bagasse.InfeasibleError as error:
        return (GOOD[1], "") if no_boiler or no_cycle else ("MISSED", f"{error}\n{lines}")
    if convergence.unphysical(result):
        return "UNPHYSICAL", str(lines)
    if no_boiler:
        return GOOD[2], f"{no_boiler}\n{lines}"
    if no_cycle:
        return "NOT REFUSED", f"{no_cycle}\n{lines}"
    gaps = differences(result, expected | {"mill.bagasse_surplus": boiler.fuel * (1 / burnt - 1)}, boiler.fuel)
    if wide := {name: f"{100 * gap:.3g} %" for name, gap in gaps.items() if gap > AGREEMENT}:
        return "DISAGREES", f"{wide}\n{lines}"
    if expected["header.vented"] > 0.01 * boiler.steam and not any("vent" in text for text in result.warnings):
        return "VENTS UNWARNED", str(lines)
    return GOOD[0], ""


def plants(seed: tuple[int, int]) -> list[tuple[str, str, str]]:
    """The outcomes of one random layout."""
    rng, outcomes = np.random.default_rng(seed), []
    layout = draw_layout(rng)
    for _, (boiler, cycle) in zip(range(PLANTS_A_LAYOUT), designs(rng, layout), strict=False):
        outcomes.append(("design", *trial(rng, layout, boiler, cycle, rated=False)))
        boiler.steam *= rng.uniform(0.4, 1.2)
        for unit in boiler.surfaces():
            unit.size *= float(np.exp(rng.uniform(np.log(0.5), np.log(2))))
            unit.slopes = None
        outcomes.append(("rating", *trial(rng, layout, boiler, cycle, rated=True)))
    return outcomes


def main(count: int = 1000, seed: int = 1) -> int:
    seeds = [(seed, n) for n in range(count // (2 * PLANTS_A_LAYOUT))]
    with ProcessPoolExecutor() as pool:
        outcomes = [each for part in pool.map(plants, seeds) for each in part]
    for job, outcome, remark in outcomes:
        if remark:
            print(f"{job}: {outcome}: {remark}", file=sys.stderr)
    for (job, outcome), number in sorted(Counter((job, outcome) for job, outcome, _ in outcomes).items()):
        print(f"plants: {job:7} {number:5}  {outcome}")
    return int(any(outcome not in GOOD for _, outcome, _ in outcomes))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
