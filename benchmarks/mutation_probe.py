"""Tell whether a change to the package moves any result. `mutations.py` runs this script.

    python benchmarks/mutation_probe.py record FILE     # with the unchanged package
    python benchmarks/mutation_probe.py compare FILE    # prints the first difference, or nothing

A result is a number, a stream, a warning's code or a refusal's code. The cases are the shipped ones, the tests' data
sheets, and the cases of `tests/separate`, with some jobs on them.
"""

import importlib
import json
import math
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import bagasse
from bagasse.cases import catalogue

TESTS = Path(__file__).resolve().parent.parent / "tests"
LEAST_MOVE = 1e-4  # of a value; the libraries behind the separate calculations agree no better than this
NOISE = 1e-6  # what the solver leaves of a value that should be zero

Answer = dict[str, Any]  # numbers by name, and the codes under "codes"


def answer_of(result: bagasse.Result) -> Answer:
    """Return a result's values, its streams' numbers and its warnings' codes."""
    answer: Answer = dict(result.values)
    for stream in result.streams:
        for key in ("flow", "temperature", "pressure", "enthalpy", "exergy"):
            answer[f"{stream['name']} {key}"] = stream.get(key)
    answer["codes"] = sorted(notice["code"] for notice in result.notices)
    return answer


def solve(source: str | Path, changes: dict[str, Any] | None = None) -> Answer:
    return answer_of(bagasse.solve(bagasse.load(source).set(changes or {})))


def solve_as_built(name: str, steam_flow: str) -> Answer:
    built = bagasse.size(bagasse.load(name))
    return answer_of(bagasse.solve(built.set({"steam.flow": steam_flow})))


def optimize(name: str) -> Answer:
    return answer_of(bagasse.optimize(bagasse.load(name)))


def monitor(changes: dict[str, Any] | None = None) -> Answer:
    """Return the means and the summary of the shipped log, set against its own boiler."""
    case = bagasse.load("arrangement-2").set({"log.fuel_price": 15} | (changes or {}))
    table = bagasse.evaluate_log(case, catalogue.logs()["simulated-season"], against=case)
    answer: Answer = table.mean(numeric_only=True).to_dict()
    against = table.attrs["period"]["against"]
    for cause, line in against["gap"].items():
        answer |= {f"{cause} {key}": value for key, value in line.items()}
    for surface in against["surfaces"]:
        answer |= {f"{surface['name']} {key}": value for key, value in surface.items()}
    answer["codes"] = sorted(notice["code"] for notice in table.attrs["notices"])
    return answer


def jobs() -> Iterator[tuple[str, Callable[[], Answer]]]:
    """List the jobs, each with a label."""
    for name in catalogue.paths():
        yield name, partial(solve, name)
    yield "the monitor", monitor
    yield "the monitor with an assumed loss", partial(monitor, {"combustion.unburnt_loss": "2 % assumed"})
    yield "a mill at half load", partial(solve, "mill-modern", {"mill.cane_flow": "125 t/h", "fuel.moisture": 57})
    yield "arrangement-4 as built", partial(solve_as_built, "arrangement-4", "150 t/h")
    yield "typical-tubes at altitude", partial(solve, "typical-tubes", {"air.pressure": "85 kPa"})
    yield "the optimum of retal-scheme-2", partial(optimize, "retal-scheme-2")
    for path in sorted((TESTS / "data").glob("*/*.toml")):
        if path.parent.name in ("sheets", "solving", "format-1"):
            yield f"{path.parent.name}/{path.name}", partial(solve, path)
    sys.path.insert(0, str(TESTS))
    for path in sorted((TESTS / "separate").glob("cases_*.py")):
        for comparison in importlib.import_module(f"separate.{path.stem}").COMPARISONS:
            yield comparison.name, comparison.package


def run(job: Callable[[], Answer]) -> Answer:
    """Do a job, and return its answer as JSON would keep it. A refusal is an answer too."""
    try:
        answer = dict(job())
    except bagasse.BagasseError as error:
        answer = {"refusal": error.code}
    return json.loads(json.dumps(answer, default=str))


def is_same(old: Any, new: Any) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=LEAST_MOVE, abs_tol=NOISE) or (math.isnan(old) and math.isnan(new))
    return old == new


def difference(old: Answer, new: Answer) -> str:
    """Say how two answers differ, or return "" if they do not. A moved number is told before a changed warning."""
    if old.get("refusal") != new.get("refusal"):
        return f"changes a refusal: {old.get('refusal')} to {new.get('refusal')}"
    for name in sorted(old.keys() | new.keys()):
        if name != "codes" and not is_same(old.get(name), new.get(name)):
            return f"moves a number: {name} from {old.get(name)} to {new.get(name)}"
    if old.get("codes") != new.get("codes"):
        return f"changes a warning: {old.get('codes')} to {new.get('codes')}"
    return ""


def main() -> None:
    action, file = sys.argv[1:]
    if action == "record":
        Path(file).write_text(json.dumps({label: run(job) for label, job in jobs()}), "utf-8")
        return
    recorded = json.loads(Path(file).read_text("utf-8"))
    for label, job in jobs():
        moved = difference(recorded[label], run(job))
        if moved:
            print(f"{moved}, in {label}")
            return


if __name__ == "__main__":
    main()
