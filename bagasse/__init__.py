"""An equation-oriented simulator of sugar cane bagasse boilers.

The names here are the public interface; every module below is private. They load on first
use, so that the command line starts fast. Every function is safe to call from several threads.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.3.0"

if TYPE_CHECKING:
    from bagasse.cases.case import Case
    from bagasse.cases.reading import load
    from bagasse.cases.writing import save
    from bagasse.engine.case_result import Result
    from bagasse.errors import BagasseError, InfeasibleError, InputError
    from bagasse.reports.documents import report
    from bagasse.reports.figures.diagrams import plot
    from bagasse.studies.calibrate import calibrate
    from bagasse.studies.calibration import Calibration
    from bagasse.studies.evaluate import evaluate_log
    from bagasse.studies.log_map import LogMap
    from bagasse.studies.log_map import map_log as map  # noqa: F401
    from bagasse.studies.optimize import optimize
    from bagasse.studies.search import search
    from bagasse.studies.simulate import build, solve
    from bagasse.studies.size import size
    from bagasse.studies.sweep import sweep

# `map` is public too. It is not listed, because `from bagasse import *` would then hide Python's own `map`.
__all__ = [
    "BagasseError",
    "Calibration",
    "Case",
    "InfeasibleError",
    "InputError",
    "LogMap",
    "Result",
    "build",
    "calibrate",
    "evaluate_log",
    "load",
    "optimize",
    "plot",
    "report",
    "save",
    "search",
    "size",
    "solve",
    "sweep",
]
_HOMES = {
    "cases.case": ("Case",),
    "cases.reading": ("load",),
    "errors": ("BagasseError", "InfeasibleError", "InputError"),
    "cases.writing": ("save",),
    "reports.documents": ("report",),
    "reports.figures.diagrams": ("plot",),
    "studies.calibrate": ("calibrate",),
    "studies.calibration": ("Calibration",),
    "studies.evaluate": ("evaluate_log",),
    "studies.log_map": ("LogMap", "map"),
    "studies.optimize": ("optimize",),
    "engine.case_result": ("Result",),
    "studies.search": ("search",),
    "studies.simulate": ("build", "solve"),
    "studies.size": ("size",),
    "studies.sweep": ("sweep",),
}
_INNER_NAMES = {"map": "map_log"}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            with import_module("bagasse.locks").importing:  # Pyomo's own imports deadlock between threads
                module = import_module(f"bagasse.{home}")
                return globals().setdefault(name, getattr(module, _INNER_NAMES.get(name, name)))
    raise AttributeError(f"module 'bagasse' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*__all__, "map", "__version__"]
