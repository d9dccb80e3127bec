"""The diagrams of one result, by name."""

from collections.abc import Callable
from functools import partial

from matplotlib.figure import Figure

from bagasse.cases.case import Case, definition_of
from bagasse.cases.unit_systems import UnitSystem, units_for
from bagasse.engine.case_result import Result
from bagasse.errors import InputError
from bagasse.flowsheets import outline
from bagasse.messages import N_, AnyOf, Level, Template
from bagasse.reports.figures.fans import fan_chart, fans_with_curves
from bagasse.reports.figures.flowsheet import flowsheet
from bagasse.reports.figures.profile import profile
from bagasse.reports.figures.sankey import grassmann, sankey
from bagasse.reports.figures.steam import temperature_entropy
from bagasse.studies.simulate import solve

KINDS: dict[str, Callable[[Result, UnitSystem], Figure]] = {
    "flowsheet": flowsheet,
    "sankey-lhv": partial(sankey, basis="lhv"),
    "sankey-hhv": partial(sankey, basis="hhv"),
    "grassmann": grassmann,
    "grassmann-boiler": partial(sankey, basis="exergy"),
    "temperature": profile,
    "ts": temperature_entropy,
    outline.FAN: fan_chart,
}
_OTHER_SPELLINGS = {
    "t-s": "ts",
    "t–s": "ts",
    "temperature-entropy": "ts",
    "fans": outline.FAN,
    "fan-curve": outline.FAN,
}
_NEEDED_RESULT = {  # a test that lacks some readings has only some results
    "flowsheet": "stack.flow",
    "sankey-lhv": "efficiency.lhv",
    "sankey-hhv": "efficiency.hhv",
    "grassmann": "efficiency.exergy",
    "grassmann-boiler": "efficiency.exergy",
    "temperature": "stack.flow",
    "ts": "steam.flow",
}

_UNKNOWN_DIAGRAM = Template(
    "unknown-diagram",
    Level.INPUT,
    N_("There is no diagram named '{typed}'. Choose {kinds}."),
)
_DIAGRAM_NEEDS_STEAM = Template(
    "diagram-needs-steam",
    Level.INPUT,
    N_(
        "This diagram needs the steam and feedwater data, and the case has none. "
        "Give the [steam] and [feedwater] tables."
    ),
)
_DIAGRAM_NEEDS_GAS = Template(
    "diagram-needs-gas",
    Level.INPUT,
    N_(
        "This diagram needs the flue gas readings, and the case has none. "
        "Give the {stack.temperature} and the {stack.oxygen}."
    ),
)
_DIAGRAM_NEEDS_CURVE = Template(
    "diagram-needs-fan-curve",
    Level.INPUT,
    N_(
        "This diagram needs a fan's curve, and the case has none. "
        "Give {induced_fan.curve:key} or {forced_fan.curve:key}."
    ),
)


def drawable(result: Result, kind: str) -> bool:
    """Tell whether a result has what a kind of diagram shows."""
    if kind == outline.FAN:
        return bool(fans_with_curves(result))
    return _NEEDED_RESULT[kind] in result


def plot(result: Result | Case, kind: str = "flowsheet", units: str = "typed") -> Figure:
    """Draw a diagram of a result as a matplotlib figure. A case is solved first.

    `kind` is "flowsheet", "sankey-lhv", "sankey-hhv", "grassmann", "temperature", "ts" or "fan". For a
    mill, "grassmann" shows the whole plant, and "grassmann-boiler" shows the boiler alone.
    """
    name = _OTHER_SPELLINGS.get(kind.lower(), kind.lower())
    if name not in KINDS:
        raise InputError(_UNKNOWN_DIAGRAM(typed=kind, kinds=AnyOf(KINDS)))
    if not isinstance(result, Result):
        result = solve(result)
    if not drawable(result, name):
        fault = _DIAGRAM_NEEDS_STEAM() if "stack.flow" in result else _DIAGRAM_NEEDS_GAS()
        if name == outline.FAN:
            fault = _DIAGRAM_NEEDS_CURVE()
        raise InputError(fault.in_source(result.case.source))
    draw = KINDS[name]
    return draw(result, units_for(units, definition_of(result.case)))
