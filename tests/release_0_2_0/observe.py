"""What a program could see of release 0.2.0, gathered through the public interface alone.

Each observation is a function that returns plain data. `freeze.py` stores what the release returned, and
`test_release.py` compares that with what the package returns now.
"""

import contextlib
import csv
import inspect
import io
import json
import shlex
import shutil
import tempfile
from functools import partial
from pathlib import Path

import openpyxl
import pandas as pd
from freezing import columns, command, facts, flags
from pyomo.core import Block, Constraint, Expression, Var, value

import bagasse

HERE = Path(__file__).parent
FOLDERS = ("cases", "saved", "sheets", "logs")
COMMANDS = (
    *("app", "run", "compare", "sweep", "size", "evaluate", "calibrate"),
    *("optimize", "plot", "cases", "new", "names", "equations", "validate"),
)
UNIT_SYSTEMS = ("si", "metric", "technical", "us", "typed")
QUICK_SHEETS = ("brazil", "india", "us", "cane", "drawing")
MOST_ROWS = 12  # a longer table is sampled
SMALLEST_DOCUMENT = 1000  # bytes of a figure or a report

FIT = "--fit air_heater.u --fit economizer.u --match air_heater.gas_out --match stack.temperature"
PROFIT = (
    "--set optimize.maximize=cost.profit --set optimize.hours=4000 --set optimize.power_price=50 "
    "--set optimize.fuel_price=10"
)
NEW_ECONOMIZER = '--set "economizer.gas_out=175 °C" --set "economizer.gas_velocity=11 m/s"'

QUICK_LINES = (
    'run mill-old --set "mill.cane_flow=6000 TCD" --units technical --json',
    'run mill-old --set "process.demand=free" --json',
    "run mill-modern --set steam.pressure=87 --json",
    'run typical-tubes --set "economizer.gas_out=90 °C" --json',
    "run no-such-case.toml --json",
    "run mill-old --no-such-flag --json",
    "run mill-old --units furlongs --json",
    "evaluate test-sao-paulo --by day --json",
    "calibrate arrangement-2 --json",
    "new mill-old cases/mill-old.toml",
    "evaluate logs/shifts.toml --log logs/shifts.csv --by shift --json",
    "evaluate logs/boiler.toml --log logs/nothing-solves.csv --json",
    'sweep mill-modern --vary "steam.pressure=60,100 bar" --output "fuel.flow [t/h]" --output power.export_per_cane',
    "cases --json",
)
SLOW_LINES = (
    # Mills
    "compare arrangement-2 arrangement-4 --mill mill-modern --report out.html --plot out.svg --json",
    'compare arrangement-3 --mill cases/mill-old.toml --set "air.excess=37.2 %" --units metric --json',
    'compare --mill mill-old --vary "fuel.moisture=48,52 %" --output mill.bagasse_surplus --units metric -o out.csv',
    'run mill-old --set "power.export=0 kW" --set "mill.power_demand=10 kWh/t" --report out.xlsx',
    'sweep mill-old --vary "steam.pressure=1,22,30 bar" --units us',
    "optimize mill-modern -o out.toml --report out.html --plot out.png --json",
    f"optimize mill-modern {PROFIT} --units metric --json",
    "plot mill-modern ts --units us -o out.png",
    "plot mill-old grassmann-boiler -o out.svg",
    "plot mill-old flowsheet -o out.pdf",
    # Drawn boilers
    "run typical-tubes --units us --report out.html --json",
    'run typical-tubes --set economizer.cleanliness=free --set "stack.temperature=198 °C" --json',
    'run sheets/drawing.toml --set "induced_fan.power=150 kW" --set steam.flow=free --json',
    'sweep typical-tubes --vary "steam.flow=60,100 t/h" --set combustion.response=barroso --output efficiency.lhv '
    "--output steam.temperature --output economizer.draught_loss --units technical -o out.xlsx --json",
    f"size typical-tubes {NEW_ECONOMIZER} -o out.toml",
    f"size sheets/drawing.toml {NEW_ECONOMIZER} --exact --units us -o out.toml",
    "size sheets/design.toml -o out.toml --json",
    'run saved/sized-design.toml --set "steam.flow=60 t/h" --json',
    "optimize sheets/retrofit.toml -o out.toml --json",
    # Data sheets
    *(f"evaluate sheets/india.toml --units {units} --json" for units in UNIT_SYSTEMS),
    "evaluate sheets/us.toml --units typed -o out.csv --report out.xlsx",
    'evaluate sheets/brazil.toml --set "bagaço.umidade=52 ± 1,5 %" --json',
    'evaluate test-sao-paulo --set "steam.flow=200 t/h ± 3 %" --set "fuel.flow=108 t/h ± 3 %" --units metric --json',
    # Logs
    "evaluate arrangement-2 --log simulated-season --against arrangement-2 --set log.fuel_price=15 --by week "
    "-o out.csv --report out.html --json",
    'evaluate arrangement-2 --log cases/simulated-season.csv --from "2025-06-10 06:00" --to 2025-06-11 --by day '
    "--against saved/calibrated.toml --units metric -o out.xlsx --plot out.svg --json",
    "evaluate logs/boiler.toml --log logs/sheet-a-day.xlsx --sheet 01-Jun --sheet 03-Jun --by month --json",
    "evaluate logs/boiler.toml --log logs/sheet-a-day.xlsx --log logs/lab-once-a-shift.csv -o out.csv",
    'evaluate test-sao-paulo --log logs/probes.csv --set fuel.moisture=free --set "stack.oxygen=5.8 ± 0.05 %" '
    '--set "stack.oxygen_wet=4.3 ± 0.05 %" --json',
    f"calibrate arrangement-2 --log simulated-season --to 2025-06-03 {FIT} -o out.toml --report out.html --json",
    f"calibrate arrangement-2 --log cases/simulated-season.csv --from 2025-06-02 --to 2025-06-04 {FIT} "
    '--keep-out second-half --set "air.humidity=50 %" --units technical --report out.xlsx --plot out.png --json',
    # The rest
    "names --json",
    "equations",
)


@contextlib.contextmanager
def users_folder():
    """Work in a temporary folder that holds a copy of the stored files."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name in FOLDERS:
            shutil.copytree(HERE / name, name)
        yield


def without_wording(seen):
    """Blank the texts that release 0.2.0 wrote for people, and note the type of each `warnings`."""
    if isinstance(seen, list | tuple):
        return [without_wording(part) for part in seen]
    if not isinstance(seen, dict):
        return seen
    kept = {key: without_wording(part) for key, part in seen.items()}
    if "warnings" in seen:
        kept["type of warnings"] = _type_of(seen["warnings"])
    if "title" in seen:  # a shipped case's may improve; `opened` holds a user's file to its own
        kept["title"] = None
    if "sheet" in seen:  # of what was read: a path on one machine, and a sentence on where the header is
        kept["file"] = None
        kept["header"] = None
    if "skipped" in seen:
        kept["skipped"] = None
    return kept


def _type_of(warnings):
    if isinstance(warnings, str):
        return "str"
    if isinstance(warnings, list) and all(isinstance(warning, str) for warning in warnings):
        return "list of str"
    return type(warnings).__name__


def table(rows):
    """Return a table's columns, with a sample of the rows if they are many."""
    header, *body = rows
    step = 1 + len(body) // MOST_ROWS
    sample = [["" if cell is None else cell for cell in row] for row in body[::step]]
    return {"row count": len(body), "columns": columns([header, *sample])}


def csv_table(text):
    return table(csv.reader(io.StringIO(text)))


def frame(data):
    """Return a DataFrame's columns and its attrs."""
    return csv_table(data.to_csv(index=False)) | {"attrs": data.attrs}


def workbook(path):
    """Return the sheets that programs read. The others are tables for people."""
    book = openpyxl.load_workbook(path)
    sheets = {}
    if "Points" in book:
        sheets["Points"] = table(book["Points"].values)
    if "All results" in book:
        _, *rows = book["All results"].values
        sheets["All results"] = {name: [number, unit] for name, number, unit, *_ in rows}
    return sheets


def written(path):
    """Return what a program would read in a file that a command wrote."""
    if path.suffix == ".csv":
        return csv_table(path.read_text("utf-8"))
    if path.suffix == ".xlsx":
        return workbook(path)
    if path.suffix == ".toml":
        return bagasse.solve(bagasse.load(path)).values
    return path.stat().st_size > SMALLEST_DOCUMENT


def ran(line):
    """Run a command, and return its exit status, its files, and its JSON or CSV."""
    arguments = shlex.split(line)
    with users_folder():
        status, out = command(*arguments)
        files = {path.name: written(path) for path in sorted(Path().glob("out*"))}
    seen = {"exit": status, "files": files}
    if "--json" in arguments:
        seen["json"] = json.loads(out)
    elif "--vary" in arguments and "-o" not in arguments:
        seen["csv"] = csv_table(out)
    return seen


def solved(case):
    return bagasse.solve(bagasse.load(case)).to_dict()


def opened(path):
    """Return all that a user's file gives, and the values that follow from it."""
    case = bagasse.load(path)
    return {
        "own title": case.title,
        "gas_path": case.gas_path,
        "givens": case.givens,
        "values": bagasse.solve(case).values,
    }


def logged(path):
    """Evaluate a small log, with the case of the same name if there is one."""
    case = path.with_suffix(".toml")
    if not case.exists():
        case = path.with_name("boiler.toml")
    return frame(bagasse.evaluate_log(bagasse.load(case), path))


def in_mill():
    case = bagasse.load("arrangement-4").in_mill(mill=bagasse.load("mill-old"))
    return {"gas_path": case.gas_path, "givens": case.givens, "values": bagasse.solve(case).values}


def converted():
    result = bagasse.solve(bagasse.load("mill-old"))
    asked = {
        "fuel.flow": ("t/h", "TPH", "lb/h", "kpph"),
        "steam.pressure": ("bar", "barg", "psig", "kg/cm2(g)", "ata"),
        "steam.temperature": ("K", "°F"),
        "fuel.lhv": ("kcal/kg", "Btu/lb", "MJ/kg"),
        "power.export": ("MW", "hp"),
    }
    return {name: {unit: result.to(name=name, unit=unit) for unit in units} for name, units in asked.items()}


def swept():
    vary = {"steam.pressure": [2.2, 3.0]}
    outputs = ["power.export", "fuel.flow [t/h]"]
    return frame(bagasse.sweep(bagasse.load("mill-old"), vary, outputs, units="technical"))


def logged_frames():
    readings = pd.read_csv(HERE / "cases" / "simulated-season.csv", skiprows=1)
    case = bagasse.load("arrangement-2")
    halves = [readings[:24], readings[24:48]]
    window = {"start": "2025-06-01 08:00", "end": "2025-06-02"}
    return frame(bagasse.evaluate_log(case, halves, units="metric", by="day", against=case, **window))


def calibrated():
    calibration = bagasse.calibrate(
        case=bagasse.load("arrangement-2"),
        readings=HERE / "cases" / "simulated-season.csv",
        fit=["economizer.u", "economizer.area"],
        match=["stack.temperature"],
        end="2025-06-03",
    )
    return {"inseparable": calibration.inseparable, "rows": calibration.rows, "start": calibration.start}


def calibration_attributes():
    case = bagasse.load("arrangement-2")
    season = HERE / "cases" / "simulated-season.csv"
    calibration = bagasse.calibrate(case, season, ["economizer.u"], ["stack.temperature"], end="2025-06-03")
    names = ("status", "values", "uncertainty", "errors", "units", "start", "correlation", "rows", "warnings")
    first_day = slice(0, 18)
    return {
        **{name: getattr(calibration, name) for name in names},
        "is a Calibration": isinstance(calibration, bagasse.Calibration),
        "by name": calibration["Economizer.U"],
        "givens": calibration.case.givens,
        "type of read": _type_of(calibration.read),
        "predicted": calibration.predicted["stack.temperature"][first_day].tolist(),
        "measured": calibration.measured["stack.temperature"][first_day].tolist(),
        "kept_out": calibration.kept_out[first_day].tolist(),
        "in US units": calibration.to_dict(units="us"),
    }


def model(name):
    """Return the names in a case's Pyomo model."""
    built = bagasse.build(bagasse.load(name))
    kinds = {"blocks": Block, "variables": Var, "constraints": Constraint, "expressions": Expression}
    seen = {key: dict.fromkeys(part.name for part in built.component_objects(kind)) for key, kind in kinds.items()}
    seen["quantity"] = {name: float(value(quantity)) for name, quantity in built.quantity.items()}
    seen["fixed"] = {name: None for name, quantity in built.quantity.items() if getattr(quantity, "fixed", False)}
    return seen


def public_callables():
    """Return each public function, class and method by its name. Errors take only what any exception takes."""
    callables = {}
    for name in bagasse.__all__:
        public = getattr(bagasse, name)
        if inspect.isclass(public) and issubclass(public, Exception):
            continue
        callables[name] = public
        if inspect.isclass(public):
            for method_name, method in inspect.getmembers(public, inspect.isfunction):
                if not method_name.startswith("_"):
                    callables[f"{name}.{method_name}"] = method
    return callables


def signatures():
    """Return each public argument's position, and its default where that is a plain value."""
    seen = {name: {} for name in bagasse.__all__}
    for name, function in public_callables().items():
        seen[name] = {}
        for position, parameter in enumerate(inspect.signature(function).parameters.values()):
            if parameter.name.startswith("_"):
                continue
            argument = {"position": position, "required": parameter.default is parameter.empty}
            if isinstance(parameter.default, str | bool):
                argument["when left out"] = parameter.default
            seen[name][f"argument {parameter.name}"] = argument
    return seen


def observations():
    """Return the quick observations and the slow ones, each by its name."""
    quick = {"signatures": signatures, "flags": flags, "in_mill": in_mill, "Result.to": converted, "sweep": swept}
    slow = {
        "evaluate_log of DataFrames": logged_frames,
        "calibrate what cannot be told apart": calibrated,
        "calibrate in Python": calibration_attributes,
    }
    for name in COMMANDS:
        quick[f"flags of {name}"] = partial(flags, name)
    for path in sorted(HERE.glob("cases/*.toml")):
        quick[f"solve {path.stem}"] = partial(solved, path)
    for path in sorted(HERE.glob("saved/*.toml")):
        quick[f"open saved/{path.name}"] = partial(opened, path)
    for path in sorted(HERE.glob("sheets/*.toml")):
        group = quick if path.stem in QUICK_SHEETS else slow
        group[f"open sheets/{path.name}"] = partial(opened, path)
    for path in sorted(HERE.glob("logs/*")):
        is_run_by_a_line = path.stem in ("nothing-solves", "probes", "shifts", "sheet-a-day")
        if path.suffix != ".toml" and not is_run_by_a_line:
            slow[f"evaluate_log {path.name}"] = partial(logged, path)
    for name in ("mill-old", "mill-modern", "typical-tubes"):
        slow[f"build {name}"] = partial(model, name)
    for line in QUICK_LINES:
        quick[f"bagasse {line}"] = partial(ran, line)
    for line in SLOW_LINES:
        slow[f"bagasse {line}"] = partial(ran, line)
    return quick, slow


def facts_of(seen):
    """Reduce an observation to what is promised."""
    return facts(without_wording(seen))
