"""The figure of temperature against heat transferred, from the flame to the stack."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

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
from bagasse.solving.kernel import Array

_LEGEND_AND_DASHES = {"water": ("Water and steam", "-"), "air": ("Air", "--"), "fuel": ("Drying: saturation", "-.")}
_LETTERS_ACROSS = 85  # that the names above a panel share
_ROUNDING_NOISE = 1e-9


@dataclass(frozen=True)
class _Stage:
    """One surface, in which the gas heats a `medium`.

    `cold_line` has the corners of the medium's line. Each is a share of the duty, counted from the
    gas inlet, and the medium's temperature there.
    """

    name: str
    duty: float
    gas_in: float
    gas_out: float
    medium: str
    cold_line: list[tuple[float, float]]


class _Pinch(NamedTuple):
    """The place where the gas is nearest in temperature to what it heats."""

    heat: float  # transferred before this place
    gas: float
    cold: float


def _steam_generator_stage(result: Result) -> _Stage:
    """Describe a steam generator that has no sections, as if the water flowed against the gas.

    From the gas inlet on, the gas superheats the steam, boils the water, and warms the water to its boiling point.
    """
    duty = result[f"{GENERATOR}.duty"]
    cold_line = []
    if "steam.flow" in result:
        steam = stream_at(result, "from", GENERATOR, "steam")
        inlet = stream_at(result, "to", GENERATOR, "water")
        boiling_point = result[BOILING_POINT]
        vapour_enthalpy = water.steam_enthalpy(boiling_point + ZERO_CELSIUS, result[DRUM_PRESSURE])
        liquid_enthalpy = water.liquid_enthalpy(boiling_point + ZERO_CELSIUS, result[DRUM_PRESSURE])
        superheating_share = max(steam["flow"] * (steam["enthalpy"] - vapour_enthalpy), 0) / duty
        warming_share = max(inlet["flow"] * (liquid_enthalpy - inlet["enthalpy"]), 0) / duty
        cold_line = [
            (0.0, steam["temperature"]),
            (superheating_share, boiling_point),
            (1 - warming_share, boiling_point),
            (1.0, inlet["temperature"]),
        ]
    return _Stage(GENERATOR, duty, result[FLAME], result[PATH_INLET], "water", cold_line)


def _cold_temperature(result: Result, table: str, end: Role) -> float:
    """Return the temperature of the heated medium at one end of a surface.

    A dryer heats its fuel at one driving temperature. A surface that declares no cold temperatures boils water.
    """
    vocabulary = definition_of(result.case).vocabulary
    name = vocabulary.of(table, Role.SINK_TEMPERATURE) or vocabulary.of(table, end) or BOILING_POINT
    return result[name]


def _surface_stage(result: Result, surface: Surface) -> _Stage:
    """Describe one section of the steam generator, or one recovery unit."""
    table = surface.table
    duty = result[f"{table}.duty"]
    cold_in = _cold_temperature(result, table, Role.COLD_IN)
    cold_out = _cold_temperature(result, table, Role.COLD_OUT)
    cold_line = [(0.0, cold_out), (1.0, cold_in)]

    is_steaming = result.values.get(f"{table}.steam_quality", 0) > 0
    if is_steaming and duty > 0:  # the water's line is flat while it boils
        outlet = stream_at(result, "from", table, "water")
        latent_heat = outlet["enthalpy"] - water.liquid_enthalpy(cold_out + ZERO_CELSIUS, outlet["pressure"])
        boiling_share = min(outlet["flow"] * latent_heat / duty, 1.0)
        cold_line.insert(1, (boiling_share, cold_out))
    if definition_of(result.case).words.get(f"{table}.arrangement") == "parallel":
        cold_line = [(1 - share, temperature) for share, temperature in reversed(cold_line)]
    return _Stage(table, duty, result[f"{table}.gas_in"], result[f"{table}.gas_out"], surface.heats, cold_line)


def _in_units(stage: _Stage, units: UnitSystem) -> _Stage:
    """Convert a stage to the reader's units."""
    converted = units[TEMPERATURE].value
    return replace(
        stage,
        duty=units.duty.value(stage.duty),
        gas_in=converted(stage.gas_in),
        gas_out=converted(stage.gas_out),
        cold_line=[(share, converted(temperature)) for share, temperature in stage.cold_line],
    )


def _find_pinch(stages: Sequence[_Stage]) -> _Pinch | None:
    """Find the corner of the cold lines that is nearest to the gas's line."""
    corners = []
    heat_before = 0.0
    for stage in stages:
        for share, cold in stage.cold_line:
            gas = stage.gas_in + share * (stage.gas_out - stage.gas_in)
            corners.append(_Pinch(heat_before + share * stage.duty, gas, cold))
        heat_before += stage.duty
    return min(corners, key=lambda corner: corner.gas - corner.cold, default=None)


def _draw_stages(axes: Any, stages: Sequence[_Stage], edges: Array) -> None:
    """Draw the gas's line and the cold line of each stage. `edges` has the heat at which each stage begins and ends."""
    for index, stage in enumerate(stages):
        left = edges[index]
        right = edges[index + 1]
        axes.axvspan(left, right, color="#F0F0F0" if index % 2 else "white", linewidth=0, zorder=0)
        axes.plot((left, right), (stage.gas_in, stage.gas_out), color=style.MEDIUM["gas"], linewidth=2.2, label="Gas")
        if stage.cold_line:
            legend, dashes = _LEGEND_AND_DASHES[stage.medium]
            heats = [left + share * (right - left) for share, _ in stage.cold_line]
            temperatures = [temperature for _, temperature in stage.cold_line]
            axes.plot(heats, temperatures, dashes, color=style.MEDIUM[stage.medium], label=legend)


def _name_stages(axes: Any, stages: Sequence[_Stage], edges: Array, count: int) -> None:
    """Name the first `count` stages one by one, and the other stages together as the recovery units.

    The names stand evenly above the panel. A line ties each to its stage, however narrow the stage is.
    """
    names = []
    for index, stage in enumerate(stages[:count]):
        names.append((stage.name.replace("_", " "), edges[index] + stage.duty / 2))
    if count < len(stages):
        names.append(("recovery units", (edges[count] + edges[-1]) / 2))

    letters = max(_LETTERS_ACROSS // len(names), 4)
    for index, (name, middle) in enumerate(names):
        axes.annotate(
            style.wrapped(name, letters, 4),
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


def _mark_pinch(axes: Any, pinch: _Pinch, units: UnitSystem) -> None:
    """Draw the pinch as an upright line between the gas and what it heats."""
    temperature_unit = units[TEMPERATURE]
    difference_unit = "K" if temperature_unit.scale == 1 else temperature_unit.label
    legend = f"Pinch, {pinch.gas - pinch.cold:.1f} {difference_unit}"
    look = {"markersize": 3.5, "linewidth": 1, "clip_on": False, "zorder": 5}
    axes.plot((pinch.heat, pinch.heat), (pinch.gas, pinch.cold), "k-o", label=legend, **look)


def _draw_panel(
    axes: Any, stages: Sequence[_Stage], first: int, named: int, dew_point: float, units: UnitSystem
) -> None:
    """Draw the stages from number `first` on, and name `named` of them one by one."""
    shown = stages[first:]
    heat_before = sum(stage.duty for stage in stages[:first])
    edges = heat_before + np.cumsum([0, *(stage.duty for stage in shown)])
    _draw_stages(axes, shown, edges)
    _name_stages(axes, shown, edges, named)

    temperature_unit = units[TEMPERATURE].label
    legend = f"Dew point at the stack, {dew_point:.1f} {temperature_unit}"
    axes.axhline(dew_point, color=style.GREY, linestyle=":", label=legend)
    pinch = _find_pinch(stages)
    if pinch is not None and edges[0] - _ROUNDING_NOISE <= pinch.heat <= edges[-1] + _ROUNDING_NOISE:
        _mark_pinch(axes, pinch, units)

    axes.set_xlabel(f"Heat transferred [{units.duty.label}]")
    axes.set_ylabel(f"Temperature [{temperature_unit}]")
    axes.set_xlim(edges[0], max(edges[-1], edges[0] + 1e-3))  # units with no duty still need an axis
    axes.set_ylim(bottom=min(0, axes.get_ylim()[0]))
    axes.grid(axis="y")


@style.styled
def profile(result: Result, units: UnitSystem) -> Figure:
    """Draw the whole boiler in one panel. If it has recovery units, draw them again, enlarged, in a second panel."""
    stages = [_surface_stage(result, surface) for surface in surfaces(result)]
    if not definition_of(result.case).layout.has_sections:
        stages.insert(0, _steam_generator_stage(result))
    stages = [_in_units(stage, units) for stage in stages]
    dew_point = units[TEMPERATURE].value(result["stack.dew_point"])

    recovery_count = len(result.case.gas_path)
    generator_count = len(stages) - recovery_count
    panel_count = 2 if recovery_count else 1
    figure = style.titled(result.case.title, 8, 1.2 + 3.4 * panel_count)
    panels = figure.subplots(panel_count, squeeze=False)[:, 0]
    _draw_panel(panels[0], stages, 0, generator_count, dew_point, units)
    if recovery_count:
        _draw_panel(panels[1], stages, generator_count, recovery_count, dew_point, units)

    handle_by_text: dict[Any, Any] = {}  # the legend has each text once
    for axes in panels:
        handles, texts = axes.get_legend_handles_labels()
        handle_by_text.update(zip(texts, handles, strict=True))
    figure.legend(handle_by_text.values(), handle_by_text.keys(), loc="outside lower center", ncols=3)
    return figure
