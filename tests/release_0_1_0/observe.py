"""What a program could see of release 0.1.0, gathered through its public interface alone.

`python -m release_0_1_0.observe`, run in `tests/` with that release installed, writes `frozen.json`. That file, the
cases and the program are never edited afterwards: they are the programs and files that users have.
"""

import contextlib
import csv
import io
import json
import shlex
import tempfile
from functools import partial
from pathlib import Path

import openpyxl
from freezing import columns, command, facts, flags
from pyomo.core import Block, Constraint, Expression, Var, value

import bagasse

HERE = Path(__file__).parent
SHIPPED = sorted(path.stem for path in (HERE / "cases").glob("*.toml"))
OWN = {name: HERE.parent / "data" / "format-1" / f"{name}.toml" for name in ("measured", "priced", "sized", "typed")}
COMMANDS = ("run", "compare", "sweep", "size", "evaluate", "optimize", "plot", "cases", "new", "names", "validate")
LOG = "Time,steam.flow [t/h],stack.temperature [°C],stack.oxygen [%]\n8:00,200,190,5.8\n8:15,200,190,5.8\n8:30,x,1,6\n"
POINTS = "steam.pressure [bar],fuel.moisture [%]\n45,48\n65,52\n"
MEASURED = '--set "fuel.moisture=54 ± 1.5 %" --set "stack.oxygen=5.9 ± 0.2 %" --set "stack.co2=14 ± 0.3 %"'
VARY = '--vary "steam.pressure=40,60 bar"'
LINES = (  # between them, every flag of every command
    'run arrangement-4 --set "fuel.moisture=48 %" --solver auto --report out.xlsx --json',
    "run arrangement-1 --set stack.temperature=100 --json",
    "run arrangement-1 --set steam.pressure=6 --json",
    "compare arrangement-2 retal --set air.temperature=20 --solver auto --report out.html --plot out.svg --json",
    "compare --optimize retal-scheme-4 --json",
    f"compare {VARY} --output fuel.flow -o out.csv --json",
    f"compare {VARY}",
    f"sweep arrangement-2 {VARY} --vary steam.temperature=450:500:2 --set air.excess=30 --solver auto --output "
    "efficiency.exergy --plot out.png --json",
    f"sweep arrangement-2 {VARY}",
    "sweep arrangement-4 --table points.csv --output fuel.flow --output dryer.volume -o out.xlsx --json",
    "sweep retal-scheme-4 --optimize --vary optimize.oil_price=30,60 --output cost.total --json",
    'size arrangement-3 --set "steam.flow=100 t/h" --solver auto -o out.toml --json',
    f"evaluate test-sao-paulo {MEASURED} --solver auto --report out.xlsx -o out.csv --json",
    'evaluate test-sao-paulo --set "steam.flow=200 t/h ± 3 %" --set "fuel.flow=108 t/h ± 3 %" --json',
    "evaluate test-sao-paulo --log log.csv --plot out.pdf --report out.html --json",
    "evaluate test-sao-paulo --log log.csv -o out.csv",
    'optimize retal-scheme-4 --set "economizer.existing=300 m2" --solver auto -o out.toml --report out.xlsx '
    "--plot out.png --json",
    "plot arrangement-4 grassmann --set air.excess=20 --solver auto -o out.svg",
    "cases --json",
    "new retal out.toml",
    "names arrangement-4 --set air.excess=20 --json",
    "names --json",
    "names --markdown",
)


def written(path):
    if path.suffix == ".csv":
        return columns(csv.reader(io.StringIO(path.read_text("utf-8"))))
    if path.suffix == ".toml":
        return bagasse.solve(bagasse.load(path)).values
    if path.suffix == ".xlsx":
        book = openpyxl.load_workbook(path)
        found = {sheet.title: dict.fromkeys(next(sheet.values)) for sheet in book}
        if "Points" in book:
            found["Points"] = columns(book["Points"].values)
        if "All results" in book:
            found["values"] = {row[0]: row[1] for row in list(book["All results"].values)[1:]}
        return found
    return path.stat().st_size > 1000


def ran(line):
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("log.csv").write_text(LOG, "utf-8")
        Path("points.csv").write_text(POINTS, "utf-8")
        status, out = command(*shlex.split(line))
        seen = {"exit": status, "files": {path.name: written(path) for path in sorted(Path().glob("out*"))}}
    if "--json" in line:
        return seen | {"json": json.loads(out)}
    return seen | ({"csv": columns(csv.reader(io.StringIO(out)))} if "--vary" in line else {})


def solved(case):
    return bagasse.solve(bagasse.load(case)).to_dict()


def sized(name):
    return bagasse.solve(bagasse.size(bagasse.load(name)).set({"steam.flow": "40 kg/s"})).values


def optimised(name):
    result = bagasse.optimize(bagasse.load(name))
    return {"value": result.optimum["value"], "efficiency": result["efficiency.lhv"]}


def model(case):
    built = bagasse.build(bagasse.load(case))
    kinds = {"blocks": Block, "variables": Var, "constraints": Constraint, "expressions": Expression}
    return {
        "quantity": {name: float(value(quantity)) for name, quantity in built.quantity.items()},
        "fixed": {name: None for name, quantity in built.quantity.items() if getattr(quantity, "fixed", False)},
        **{key: dict.fromkeys(part.name for part in built.component_objects(kind)) for key, kind in kinds.items()},
    }


OBSERVATIONS = {
    **{f"solve {name}": partial(solved, name) for name in SHIPPED},
    **{f"solve {name}.toml": partial(solved, path) for name, path in OWN.items()},
    **{f"size {name}": partial(sized, name) for name in SHIPPED if name.startswith("arrangement")},
    **{f"optimize {name}": partial(optimised, name) for name in SHIPPED if "scheme" in name},
    **{f"build {name}": partial(model, OWN.get(name, name)) for name in ("typed", "test-sao-paulo", "retal-scheme-5")},
    "flags": flags,
    **{f"flags of {name}": partial(flags, name) for name in COMMANDS},
    **{f"bagasse {line}": partial(ran, line) for line in LINES},
}

if __name__ == "__main__":
    assert bagasse.__version__ == "0.1.0"
    compact = partial(json.dumps, separators=(",", ":"))
    lines = (f"{compact(key)}:{compact(facts(see()))}" for key, see in OBSERVATIONS.items())
    (HERE / "frozen.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
