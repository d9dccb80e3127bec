"""Temperature against heat transferred, from the flame to the stack."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result, stream_at, surfaces
from bagasse.flowsheets.outline import BOILING_POINT, DRUM_PRESSURE, FLAME, GENERATOR, PATH_INLET, Surface
from bagasse.modelling.kinds import TEMPERATURE
from bagasse.modelling.quantities import Role
from bagasse.properties import water
from bagasse.properties.constants import ZERO_CELSIUS
from bagasse.reports.figures import style

_COLD = {"water": ("Water and steam", "-"), "air": ("Air", "--"), "fuel": ("Drying: saturation", "-.")}


@dataclass(frozen=True)
class _Stage:
    """One surface. `cold` is (share of the duty from the hot end, °C) along it."""

    name: str
    duty: float
    gas: tuple[float, float]
    medium: str
    cold: list[tuple[float, float]]


def _single_block(result: Result) -> _Stage:
    """As a counterflow boiler: superheating, boiling, and warming to the boiling point."""
    duty, cold = result[f"{GENERATOR}.duty"], []
    if "steam.flow" in result:
        steam = stream_at(result, "from", GENERATOR, "steam")
        inlet = stream_at(result, "to", GENERATOR, "water")
        boiling, pressure = result[BOILING_POINT], result[DRUM_PRESSURE]
        vapour, liquid = (h(boiling + ZERO_CELSIUS, pressure) for h in (water.steam_enthalpy, water.liquid_enthalpy))
        superheat = max(steam["flow"] * (steam["enthalpy"] - vapour), 0) / duty
        warming = max(inlet["flow"] * (liquid - inlet["enthalpy"]), 0) / duty
        cold = [(0.0, steam["temperature"]), (superheat, boiling), (1 - warming, boiling), (1.0, inlet["temperature"])]
    gas = result[FLAME], result[PATH_INLET]
    return _Stage(GENERATOR, duty, gas, "water", cold)


def _stage(result: Result, surface: Surface) -> _Stage:
    case, unit = definition_of(result.case), surface.table
    driving = case.vocabulary.of(unit, Role.DRIVING)
    inlet, outlet = (
        result[driving or case.vocabulary.of(unit, end) or BOILING_POINT] for end in (Role.COLD_IN, Role.COLD_OUT)
    )
    duty, cold = result[f"{unit}.duty"], [(0.0, outlet), (1.0, inlet)]
    if result.values.get(f"{unit}.steam_quality", 0) > 0 and duty > 0:
        leaving = stream_at(result, "from", unit, "water")
        latent = leaving["enthalpy"] - water.liquid_enthalpy(outlet + ZERO_CELSIUS, leaving["pressure"])
        cold.insert(1, (min(leaving["flow"] * latent / duty, 1.0), outlet))
    if case.words.get(f"{unit}.arrangement") == "parallel":
        cold = [(1 - share, t) for share, t in cold[::-1]]
    return _Stage(unit, duty, (result[f"{unit}.gas_in"], result[f"{unit}.gas_out"]), surface.heats, cold)


def _converted(stage: _Stage, units: UnitSystem) -> _Stage:
    shown = units[TEMPERATURE].value
    cold = [(share, shown(t)) for share, t in stage.cold]
    return replace(stage, duty=units.duty.value(stage.duty), gas=(shown(stage.gas[0]), shown(stage.gas[1])), cold=cold)


def _panel(
    axes: Any,
    stages: list[_Stage],
    named: int,
    start: float,
    dew_point: float,
    pinch: tuple[float, float, float] | None,
    units: UnitSystem,
) -> None:
    edges = start + np.cumsum([0, *(stage.duty for stage in stages)])
    for index, (stage, left, right) in enumerate(zip(stages, edges, edges[1:], strict=False)):
        axes.axvspan(left, right, color="#F0F0F0" if index % 2 else "white", linewidth=0, zorder=0)
        axes.plot((left, right), stage.gas, color=style.MEDIUM["gas"], linewidth=2.2, label="Gas")
        if stage.cold:
            (label, dashes), (shares, temperatures) = _COLD[stage.medium], np.array(stage.cold).T
            axes.plot(
                left + shares * (right - left), temperatures, dashes, color=style.MEDIUM[stage.medium], label=label
            )
    # Names stand evenly above the plot, each tied to its stage, however narrow that is.
    names = [(stage.name.replace("_", " "), edges[i] + stage.duty / 2) for i, stage in enumerate(stages[:named])]
    names += [("recovery units", (edges[named] + edges[-1]) / 2)] * (named < len(stages))
    for index, (name, middle) in enumerate(names):
        axes.annotate(
            style.wrapped(name, max(int(85 / len(names)), 4), 4),
            (middle, 1),
            ((index + 0.5) / len(names), 1.1),
            xycoords=("data", "axes fraction"),
            textcoords="axes fraction",
            ha="center",
            va="bottom",
            size=8,
            annotation_clip=False,
            arrowprops={"arrowstyle": "-", "color": style.GREY, "linewidth": 0.6, "shrinkB": 0, "relpos": (0.5, 0)},
        )
    axes.axhline(
        dew_point,
        color=style.GREY,
        linestyle=":",
        label=f"Dew point at the stack, {dew_point:.1f} {units[TEMPERATURE].label}",
    )
    if pinch and edges[0] - 1e-9 <= pinch[0] <= edges[-1] + 1e-9:
        label = f"Pinch, {pinch[1] - pinch[2]:.1f} {'K' if units[TEMPERATURE].scale == 1 else units[TEMPERATURE].label}"
        axes.plot([pinch[0]] * 2, pinch[1:], "k-o", markersize=3.5, linewidth=1, label=label, clip_on=False, zorder=5)
    axes.set(
        xlabel=f"Heat transferred [{units.duty.label}]",
        ylabel=f"Temperature [{units[TEMPERATURE].label}]",
        xlim=(edges[0], max(edges[-1], edges[0] + 1e-3)),
    )
    axes.set_ylim(bottom=min(0, axes.get_ylim()[0]))
    axes.grid(axis="y")


def _pinch(stages: list[_Stage]) -> tuple[float, float, float] | None:
    """Where the gas is nearest to what it heats: (heat, gas, cold)."""
    points, left = [], 0.0
    for stage in stages:
        for share, cold in stage.cold:
            gas = stage.gas[0] + share * (stage.gas[1] - stage.gas[0])
            points.append((left + share * stage.duty, gas, cold))
        left += stage.duty
    return min(points, key=lambda point: point[1] - point[2], default=None)


@style.styled
def profile(result: Result, units: UnitSystem) -> Figure:
    """The whole boiler above, and its recovery units, enlarged, below."""
    stages = [_stage(result, surface) for surface in surfaces(result)]
    if not definition_of(result.case).layout.has_sections:
        stages.insert(0, _single_block(result))
    stages, dew_point = (
        [_converted(stage, units) for stage in stages],
        units[TEMPERATURE].value(result["stack.dew_point"]),
    )
    first = len(stages) - len(result.case.gas_path)
    panels = [(stages, 0.0)] + [(stages[first:], sum(s.duty for s in stages[:first]))] * (first < len(stages))
    figure = style.titled(result.case.title, 8, 1.2 + 3.4 * len(panels))
    legend: dict[Any, Any] = {}
    for axes, (shown, start) in zip(figure.subplots(len(panels), squeeze=False)[:, 0], panels, strict=True):
        _panel(axes, shown, first if shown is stages else len(shown), start, dew_point, _pinch(stages), units)
        legend |= dict(zip(*axes.get_legend_handles_labels()[::-1], strict=True))
    figure.legend(legend.values(), legend.keys(), loc="outside lower center", ncols=3)
    return figure
