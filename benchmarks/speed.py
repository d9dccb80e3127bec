"""The package against TESPy, against a plain SciPy script, against the NL-file route and against itself.

    pip install ".[benchmark]"
    python benchmarks/speed.py [PART]...

The parts are the functions that `main` lists, and by default all run. Each result is a ratio in one run.
Each sweep is timed in a new process, so that building and compiling the model are in its time.
"""

import json
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from importlib.metadata import distribution
from pathlib import Path
from statistics import median
from sysconfig import get_path
from typing import Any

import numpy as np
import pandas as pd
from swaps import case_of

import bagasse
from bagasse.cases.case import definition_of
from bagasse.properties.gas import MOLAR_MASS
from bagasse.readings.period.log import Log

HERE = Path(__file__).parent
BAGASSE = shutil.which("bagasse", path=get_path("scripts")) or "bagasse"
# Pounce's own program: the launcher on the PATH would add half a second of Python to every point.
SOLVER = shutil.which("ipopt") or shutil.which(
    "pounce", path=str(distribution("pounce-solver").locate_file("pounce/bin"))
)
NL_LOOP = f"NL-file loop ({Path(str(SOLVER)).stem})"
LOADS = {"steam.flow": "35:65:100 kg/s", "fuel.moisture": "44:56:100 %"}
STEAM = {"steam.pressure": "2:12:100 MPa", "steam.temperature": "400:560:100 °C"}
MILLS = {
    "mill-modern": {"steam.pressure": "4:12:100 MPa", "steam.temperature": "440:540:100 °C"},
    "mill-old": {"steam.pressure": "1.8:4.5:100 MPa", "steam.temperature": "300:420:100 °C"},
}
POWER_HOUSE = ("mill", "process", "drives", "turbine", "deaerator", "pump")
READINGS = {
    "economizer.area": "3700 m2",
    "economizer.u": "free",
    "economizer.gas_out": "172 ± 3 °C",
    "economizer.water_out": "167 ± 1 °C",
    "air_heater.gas_out": "261 ± 3 °C",
    "air_heater.air_out": "240 ± 2 °C",
}
LOGGED = {
    "steam.flow [t/h]": 200,
    "steam.temperature [°C]": 505,
    "steam.pressure [bar]": 65.7,
    "feedwater.temperature [°C]": 116,
    "stack.temperature [°C]": 190,
    "stack.oxygen [%]": 6,
    "stack.co [ppm]": 2700,
}
FITTED = {
    "bank.u": 36,
    "air_heater.u": 16,
    "air_heater.gas_exponent": 0.5,
    "furnace.exchange_factor": 0.5,
    "air.leakage": 8,
}
NOISE = {"furnace.gas_out": 5, "bank.gas_out": 1, "air_heater.gas_out": 1, "stack.oxygen": 0.05}
_SWEEP = """
import json, sys, time, bagasse, pandas
sweep, load = bagasse.sweep, bagasse.load
start = time.perf_counter()
table = sweep(load(sys.argv[1]), json.loads(sys.argv[2]))
assert (table["status"] == "solved").all()
print((time.perf_counter() - start) / len(table))
"""


def timed(work: Callable[[int], object], repeats: int) -> float:
    """The median time of a call, which is told its number."""
    times = []
    for repeat in range(repeats):
        start = time.perf_counter()
        work(repeat)
        times.append(time.perf_counter() - start)
    return median(times)


def process(*command: object, repeats: int = 5) -> float:
    return timed(lambda _: subprocess.run(list(map(str, command)), check=True, capture_output=True), repeats)


def row(work: str, ours: float, against: str, theirs: float, target: str) -> None:
    ratio = f"{theirs / ours:.0f} times faster" if "faster" in target else f"{ours / theirs:.2f} times as much"
    print(f"| {work} | {ours:.3g} | {against} | {theirs:.3g} | {ratio} | {target} |", flush=True)


def sweep_point(case: object, vary: dict[str, str]) -> float:
    return float(subprocess.check_output([sys.executable, "-c", _SWEEP, str(case), json.dumps(vary)]))


def in_turn(*works: Callable[[], float], rounds: int = 5) -> list[float]:
    """The median of each one's times. They take turns, so that a slow spell of the machine falls on all."""
    return [median(times) for times in zip(*([work() for work in works] for _ in range(rounds)), strict=True)]


def nl_point(case: bagasse.Case, name: str, step: float) -> float:
    """A loop that changes one value of a built model, and solves it from the last point's solution."""
    from pyomo.environ import SolverFactory, assert_optimal_termination

    model = bagasse.build(case)
    solver = SolverFactory("ipopt", executable=SOLVER)

    def point(_: int) -> None:
        model.quantity[name].fix(model.quantity[name].value + step)
        assert_optimal_termination(solver.solve(model))

    return timed(point, 20)


def tespy_inlets(result: bagasse.Result) -> dict[str, Any]:
    def inlet(name: str) -> dict[str, Any]:
        stream = next(s for s in result.streams if s["name"] == name)
        masses = {k: x * MOLAR_MASS[k] for k, x in stream.get("composition", {"H2O": 1}).items() if x > 0.1}
        fluid = {species: mass / sum(masses.values()) for species, mass in masses.items()}
        return {"fluid": fluid, "m": stream["flow"], "T": stream["temperature"] + 273.15, "p": stream["pressure"] * 1e6}

    units = result.case.gas_path
    return {
        "gas": inlet("steam_generator.gas_out"),
        "water": inlet("feedwater.water_out"),
        "air": inlet("air.air_out"),
        "ua": [result[f"{unit}.u"] * result[f"{unit}.area"] for unit in units],
        "drops": [1e6 * result.values.get(f"{unit}.pressure_drop", 0.0) for unit in units],
    }


def _warm_tespy(net: Any, gas: Any, inlets: dict[str, Any]) -> Callable[[int], None]:
    """A solve from the last solution, a small step of the gas's flow away."""
    import tespy_exchangers

    def warm(repeat: int) -> None:
        gas[0].set_attr(m=inlets["gas"]["m"] * (1 + 0.004 * min(repeat + 1, 10 - repeat - 0.5)))
        tespy_exchangers.solve(net, gas)

    return warm


def _warm_scipy(result: bagasse.Result) -> tuple[Callable[[int], None], float]:
    """Return a solve by the plain script, in the same steps as TESPy's, and how many K it is from ours."""
    from scipy_exchangers import Exchangers

    inlets = tespy_inlets(result)
    gas_flow = inlets["gas"]["m"]
    exchangers = Exchangers(inlets)
    theirs = exchangers.solve(gas_flow)
    gap = max(abs(t - result[f"{unit}.gas_out"]) for unit, t in zip(result.case.gas_path, theirs, strict=True))
    assert gap < 1, f"the script's temperatures differ by {gap} K"

    def warm(repeat: int) -> None:
        step = repeat % 10
        exchangers.solve(gas_flow * (1 + 0.004 * min(step + 1, 10 - step - 0.5)))

    return warm, gap


def sweep(folder: Path) -> None:
    import tespy_exchangers

    rated = bagasse.load(folder / "rated.toml")
    result = bagasse.solve(rated)
    inlets = tespy_inlets(result)
    net, gas = tespy_exchangers.network(inlets)
    theirs = tespy_exchangers.solve(net, gas)
    gap = max(abs(t - result[f"{unit}.gas_out"]) for unit, t in zip(rated.gas_path, theirs, strict=True))
    assert gap < 1, f"TESPy's temperatures differ by {gap} K"

    warm = _warm_tespy(net, gas, inlets)
    script, script_gap = _warm_scipy(result)
    tespy, scipy, point = in_turn(
        lambda: timed(warm, 10), lambda: timed(script, 2000), lambda: sweep_point(folder / "rated.toml", LOADS)
    )
    again = timed(lambda repeat: bagasse.solve(rated.set({"fuel.moisture": f"{45 + repeat / 20} %"})), 200)
    row("A point of a sweep, rated I", point, f"TESPy, warm (within {gap:.2f} K)", tespy, "1,000 times faster")
    row("The same", point, f"a SciPy script, warm (within {script_gap:.2f} K)", scipy, "none")
    row("The same", point, NL_LOOP, nl_point(rated, "steam.flow", -0.3), "100 times faster")
    row("A second `bagasse.solve`", again, "TESPy, warm", tespy, "20 times faster")
    row("The same", again, "a SciPy script, warm", scipy, "none")


def tubes(folder: Path) -> None:
    import tespy_exchangers

    inlets = tespy_inlets(bagasse.solve(bagasse.load(folder / "rated.toml")))
    warm, loads = _warm_tespy(*tespy_exchangers.network(inlets), inlets), LOADS | {"steam.flow": "50:110:100 t/h"}
    tespy, point = in_turn(lambda: timed(warm, 10), lambda: sweep_point("typical-tubes", loads))
    row("A point of a sweep, `typical-tubes`", point, "TESPy, warm", tespy, "200 times faster")
    ours, theirs = in_turn(
        lambda: process(BAGASSE, "run", "typical-tubes", repeats=1),
        lambda: process(sys.executable, HERE / "tespy_exchangers.py", json.dumps(inlets), repeats=1),
    )
    row("`bagasse run typical-tubes`", ours, "a TESPy script", theirs, "at most 0.6")


def _boiler_alone(mill: str, folder: Path) -> Path:
    """A file of the mill's boiler, with the steam flow and the feedwater that its power house gives it."""
    case = bagasse.load(mill)
    result = bagasse.solve(case)
    names = [name for name in case.givens if name.split(".")[0] not in POWER_HOUSE]
    lines = {name: f"{result[name]} {result.units[name]}" for name in (*names, "steam.flow", "feedwater.temperature")}
    bagasse.save(case_of({"gas_path": list(case.gas_path), **lines}), path := folder / f"{mill}-boiler.toml")
    assert abs(bagasse.solve(bagasse.load(path))["fuel.flow"] / result["fuel.flow"] - 1) < 1e-5
    return path


def plant(folder: Path) -> None:
    for mill, vary in MILLS.items():
        both = (partial(sweep_point, case, vary) for case in (mill, _boiler_alone(mill, folder)))
        ours, theirs = in_turn(*both, rounds=15)
        row(f"A point of a sweep, `{mill}`", ours, "its boiler alone", theirs, "at most 2")


def grid(folder: Path) -> None:
    vary = [word for name, span in STEAM.items() for word in ("--vary", f"{name}={span}")]
    files = "-o", folder / "grid.csv", "--plot", folder / "grid.png"
    point = process(BAGASSE, "sweep", "arrangement-4", *vary, *files, repeats=3) / 10_000
    theirs = nl_point(bagasse.load("arrangement-4"), "steam.pressure", 0.1)
    row("A point of `bagasse sweep`, IV, with CSV and plot", point, NL_LOOP, theirs, "30 times faster")


def start(folder: Path) -> None:
    inlets = json.dumps(tespy_inlets(bagasse.solve(bagasse.load(folder / "rated.toml"))))
    tespy, numpy = (
        process(sys.executable, HERE / "tespy_exchangers.py", inlets),
        process(sys.executable, "-c", "import numpy", repeats=15),
    )
    row("`bagasse run arrangement-4`", process(BAGASSE, "run", "arrangement-4"), "a TESPy script", tespy, "at most 0.5")
    for command in ("--help", "cases"):
        row(f"`bagasse {command}`", process(BAGASSE, command, repeats=15), "`import numpy`", numpy, "at most 2")


def usage(*arguments: object) -> tuple[float, float]:
    """The seconds and the peak megabytes of one command. A small parent keeps this process's memory out of it."""
    wrapper = "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True);"
    wrapper += "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    begun = time.perf_counter()
    peak = float(subprocess.check_output([sys.executable, "-c", wrapper, BAGASSE, *map(str, arguments)]))
    return time.perf_counter() - begun, peak / (2**20 if sys.platform == "darwin" else 2**10)


def _long_sweep(folder: Path, loads: int) -> tuple[float, float]:
    vary = "--vary", f"steam.flow=35:65:{loads} kg/s", "--vary", "fuel.moisture=44:56:1000 %"
    return usage("sweep", folder / "rated.toml", *vary, "-o", folder / "long.csv")


def scale(folder: Path) -> None:
    small, large = _long_sweep(folder, 100), _long_sweep(folder, 1000)
    row("1,000,000 points to CSV", large[0], "100,000 points", small[0], "at most 11")
    row("The same, in MB", large[1], "100,000 points", small[1], "at most 1.5")


def _year() -> pd.DataFrame:
    """Of one-minute rows, with a stop each week and a sensor that fails now and then."""
    rng, count = np.random.default_rng(1), 525_600
    table = pd.DataFrame({name: rng.normal(mean, mean / 100, count).round(2) for name, mean in LOGGED.items()})
    table.loc[table.index % 10_080 < 240, "steam.flow [t/h]"] = 0.0
    table.loc[::997, "stack.temperature [°C]"] = 999.9
    table.insert(0, "time", pd.date_range("2025-01-01", periods=count, freq="min"))
    return table


def log(folder: Path) -> None:
    table, used = _year(), {}
    for rows in (len(table) // 10, len(table)):
        table[:rows].to_csv(folder / "log.csv", index=False, date_format="%d/%m/%Y %H:%M")
        used[rows] = usage(
            "evaluate", "test-sao-paulo", "--log", folder / "log.csv", "--by", "day", "-o", folder / "out.csv"
        )
    (tenth, year), point = used.values(), _long_sweep(folder, 200)[0] / 200e3
    row("A row of a year's log", year[0] / len(table), "a point of a sweep", point, "at most 1.5")
    row("The year", year[0], "a tenth of it", tenth[0], "at most 11")
    row("The same, in MB", year[1], "a tenth of it", tenth[1], "at most 10")


def workbook(folder: Path) -> None:
    table, case = _year()[:50_000], definition_of(bagasse.load("test-sao-paulo"))
    table.to_csv(folder / "log.csv", index=False, date_format="%d/%m/%Y %H:%M")
    table.to_excel(folder / "log.xlsx", index=False)
    xlsx, csv = in_turn(
        *(partial(timed, lambda _, name=name: Log(case, folder / name), 1) for name in ("log.xlsx", "log.csv"))
    )
    row("Reading 50,000 rows of xlsx", xlsx, "the same of CSV", csv, "at most 2")


def calibration(folder: Path) -> None:
    rng, rated, used = np.random.default_rng(1), bagasse.load(folder / "rated.toml"), []
    ranges = {"steam.flow": (35, 65), "fuel.moisture": (46, 54), "air.excess": (25, 55)}
    inputs = pd.DataFrame({name: rng.uniform(*ends, 100_000) for name, ends in ranges.items()})
    table = bagasse.sweep(rated.set(FITTED), inputs, NOISE)[[*ranges, *NOISE]]
    table = table.assign(**{name: rng.normal(table[name], sigma) for name, sigma in NOISE.items()})
    table = table.rename(columns={"steam.flow": "steam.flow [kg/s]"})
    options = [*(f"--fit={name}" for name in FITTED), *(f"--match={name}" for name in NOISE)]
    for rows in (10_000, 100_000):
        table[:rows].to_csv(folder / "log.csv", index=False)
        used.append(usage("calibrate", folder / "rated.toml", "--log", folder / "log.csv", *options))
    few = table[:10_000]
    ours, theirs = in_turn(
        lambda: timed(lambda _: bagasse.calibrate(rated, few, FITTED, NOISE), 1),
        lambda: timed(lambda _: bagasse.sweep(rated, inputs[:10_000]), 1),
        rounds=3,
    )
    row("Calibrating five values on 10,000 rows", ours, "a sweep of them", theirs, "at most 30")
    row("`bagasse calibrate` on 100,000 rows", used[1][0], "10,000 rows", used[0][0], "at most 11")
    row("The same, in MB", used[1][1], "10,000 rows", used[0][1], "at most 10")


def reconciled(_: Path) -> None:
    rng, count, case = np.random.default_rng(1), 20_000, bagasse.load("arrangement-2")
    plain = case.set({name: text for name, text in READINGS.items() if not name.endswith(("water_out", "air_out"))})
    true, spreads = bagasse.solve(plain), {"economizer.water_out": 1, "air_heater.air_out": 2}
    surplus = case.set(READINGS)
    spreads |= {"economizer.gas_out": 3, "air_heater.gas_out": 3}
    table = pd.DataFrame({name: rng.normal(true[name], spread / 1.96, count) for name, spread in spreads.items()})
    assert bagasse.solve(surplus).reconciliation

    def a_row(case: bagasse.Case, rows: pd.DataFrame) -> float:
        assert (bagasse.evaluate_log(case, rows)["status"] == "solved").all()
        return timed(lambda _: bagasse.evaluate_log(case, rows), 3) / count

    gas_readings = table[["economizer.gas_out", "air_heater.gas_out"]]
    reconciled_row = a_row(surplus, table)
    row("A reconciled row of a log", reconciled_row, "a row with no ±", a_row(case, gas_readings), "at most 6")
    row("The same", reconciled_row, "a plain row with ±", a_row(plain, gas_readings), "at most 8")


def search(_: Path) -> None:
    single = process(BAGASSE, "optimize", "retal-scheme-4", repeats=3)
    every = process(BAGASSE, "optimize", "retal-scheme-4", "--search", repeats=1)
    row("`--search` on scheme 4", every, "one cold `optimize`", single, "at most 8")


def main(chosen: list[str]) -> None:
    parts = {
        part.__name__: part
        for part in (sweep, tubes, plant, grid, start, scale, log, workbook, calibration, reconciled, search)
    }
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Seconds | Against | Seconds | Ratio | Target |\n|---|--:|---|--:|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        bagasse.save(bagasse.size(bagasse.load("arrangement-1")), Path(folder, "rated.toml"))
        for name in chosen or parts:
            parts[name](Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
