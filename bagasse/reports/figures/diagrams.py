"""The diagrams of one result, by name."""

from collections.abc import Callable
from functools import partial

from matplotlib.figure import Figure

from bagasse.cases.case import Case, definition_of
from bagasse.cases.unit_systems import UnitSystem, units_for
from bagasse.engine.case_result import Result
from bagasse.errors import InputError
from bagasse.reports.figures.flowsheet import flowsheet
from bagasse.reports.figures.profile import profile
from bagasse.reports.figures.sankey import grassmann, sankey
from bagasse.reports.figures.steam import temperature_entropy
from bagasse.studies.simulate import solve

KINDS: dict[str, Callable[[Result, UnitSystem], Figure]] = {
    "flowsheet": flowsheet,
    "sankey-lhv": partial(sankey, base="lhv"),
    "sankey-hhv": partial(sankey, base="hhv"),
    "grassmann": grassmann,
    "grassmann-boiler": partial(sankey, base="exergy"),
    "temperature": profile,
    "ts": temperature_entropy,
}


def drawable(result: Result, kind: str) -> bool:
    """Whether a result has what a diagram shows."""
    needs = {"sankey-lhv": "efficiency.lhv", "sankey-hhv": "efficiency.hhv", "grassmann": "efficiency.exergy"}
    needs |= {"grassmann-boiler": "efficiency.exergy", "ts": "steam.flow"}
    return needs.get(kind, "stack.flow") in result


def plot(result: Result | Case, kind: str = "flowsheet", units: str = "typed") -> Figure:
    """A matplotlib figure: "flowsheet", "sankey-lhv", "sankey-hhv", "grassmann", "temperature" or "ts".

    Beside a process, "grassmann" is the whole plant's, and "grassmann-boiler" the boiler's alone.
    """
    kind = "ts" if kind.lower() in ("t-s", "t–s", "temperature-entropy") else kind
    if kind.lower() not in KINDS:
        raise InputError(f"'{kind}' is no kind of diagram; choose {', '.join(KINDS)}")
    result = result if isinstance(result, Result) else solve(result)
    if not drawable(result, kind.lower()):
        needs = (
            "the steam and feedwater data"
            if "stack.flow" in result
            else "the gas side: stack.temperature and stack.oxygen"
        )
        raise InputError(f"{result.case.source}: that diagram needs {needs}; add them")
    return KINDS[kind.lower()](result, units_for(units, definition_of(result.case)))
