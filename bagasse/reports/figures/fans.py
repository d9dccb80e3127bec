"""The figure of each fan's curve, with the system's curve and the point where the fan runs."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets import outline
from bagasse.modelling.kinds import DENSITY, DRAUGHT, MACHINE_POWER, VOLUME_FLOW
from bagasse.properties.fan_curve import FanCurve
from bagasse.reports.figures import style
from bagasse.reports.tables.table import header
from bagasse.terms.labels import words

_SAMPLES = 200
_ROOM = 1.1  # the axes reach this far past the largest value
_SAME_DENSITY = 0.01  # a curve for a density this near to the gas's is not drawn twice


def fans_with_curves(result: Result) -> list[str]:
    """List the fans whose curves the case gives."""
    return [fan for fan in outline.FANS if f"{fan}.available_rise" in result]


@style.styled
def fan_chart(result: Result, units: UnitSystem) -> Figure:
    """Draw a panel for each fan that has a curve."""
    fans = fans_with_curves(result)
    figure = style.titled(f"{result.case.title}. Fan curves", 1.6 + 4.8 * len(fans), 5.4)
    for number, fan in enumerate(fans, start=1):
        _draw_fan(figure.add_subplot(1, len(fans), number), result, fan, units)
    return figure


def _draw_fan(axes: Any, result: Result, fan: str, units: UnitSystem) -> None:
    """Draw one fan's panel."""
    case = definition_of(result.case)
    units = units.for_curve(case.entries[f"{fan}.curve"].text)
    flow_unit = units[VOLUME_FLOW]
    rise_unit = units[DRAUGHT]
    curve = FanCurve.from_text(case.words[f"{fan}.curve"])
    flow = result[f"{fan}.volume_flow"]
    needed = result[f"{fan}.pressure_rise"]
    available = result[f"{fan}.available_rise"]
    density = result[outline.FAN_DENSITIES[fan]]
    curve_density = result[f"{fan}.curve_density"]
    density_ratio = density / curve_density

    def draw(flows: Any, rises: Any, line: str, **look: Any) -> None:
        axes.plot(flow_unit.value(np.array(flows)), rise_unit.value(np.array(rises)), line, **look)

    def draw_curve(start: float, end: float, ratio: float, line: str, **look: Any) -> None:
        flows = np.linspace(start, end, _SAMPLES)
        draw(flows, [ratio * curve.rise(each) for each in flows], line, **look)

    first = curve.flows[0]
    last = curve.flows[-1]
    in_use = f"Fan at the actual density, {units[DENSITY].show(density, 3)}"
    draw_curve(first, last, density_ratio, "-", color=style.BLUE, linewidth=2, label=in_use)
    if abs(density_ratio - 1) > _SAME_DENSITY:
        as_given = f"Fan as given, at {units[DENSITY].show(curve_density, 3)}"
        draw_curve(first, last, 1.0, "--", color=style.GREY, linewidth=1, label=as_given)
    draw(curve.flows, curve.rises, "o", color=style.GREY, markersize=3)
    if not first <= flow <= last:
        nearest_end = first if flow < first else last
        draw_curve(nearest_end, flow, density_ratio, ":", color=style.BLUE, label="Fan, estimated outside its curve")

    widest = _ROOM * max(last, flow)
    system_flows = np.linspace(0, widest, _SAMPLES)
    system_rises = needed * (system_flows / flow) ** 2
    draw(system_flows, system_rises, "-", color=style.ORANGE, linewidth=2, label="System, by the square of the flow")

    margin = rise_unit.show(result[f"{fan}.margin"], 3)
    colour = style.GREEN if available >= needed else style.RED
    draw([flow, flow], [needed, available], "-", color=colour, linewidth=2, label=f"Margin: {margin}")
    point = f"Operating point: {flow_unit.show(flow, 4)}, {rise_unit.show(needed)}"
    draw([flow], [needed], "D", color="black", label=point)

    highest = _ROOM * max(needed, max(curve.rises) * max(density_ratio, 1))
    axes.set_xlim(0, flow_unit.value(widest))
    axes.set_ylim(0, rise_unit.value(highest))
    axes.set_xlabel(header("Volume flow at the inlet", flow_unit.label))
    axes.set_ylabel(header("Pressure rise", rise_unit.label))
    axes.set_title(_title(result, fan, units))
    axes.grid()
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16))


def _title(result: Result, fan: str, units: UnitSystem) -> str:
    """Name a fan, with the power that it uses and the rating of its motor."""
    unit = units[MACHINE_POWER]
    title = f"{words(fan)}: {unit.show(result[f'{fan}.power'])}"
    if f"{fan}.motor" in result:
        return f"{title}, with a motor of {unit.show(result[f'{fan}.motor'])}"
    return title
