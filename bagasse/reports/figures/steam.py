"""The steam's path on a T–s diagram, beside what other pressures would give at the same entropy."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets.outline import DRIVES, ENGINE, GENERATOR, LETDOWN
from bagasse.modelling.kinds import ENERGY, PRESSURE, SPECIFIC_HEAT, TEMPERATURE
from bagasse.properties import water
from bagasse.properties.constants import T0, ZERO_CELSIUS
from bagasse.reports.figures import style
from bagasse.reports.tables.table import header
from bagasse.terms.labels import words

_Point = tuple[float, float]  # kJ/kg K and K
_OTHERS = (1.0, 2.2, 4.5, 8.7, 14.0)  # MPa
_HOTTEST = 900.0  # K, of those
_CRITICAL = 4.412, 647.096  # by IAPWS-IF97
_MACHINES = {ENGINE: style.RED, DRIVES: style.GREEN, LETDOWN: style.PURPLE}


def _state(stream: dict[str, Any]) -> _Point:
    """A stream's entropy follows from its enthalpy and its exergy."""
    entropy = (water.exergy(stream["enthalpy"], 0.0) - stream["exergy"] / stream["flow"]) / T0
    return entropy, stream["temperature"] + ZERO_CELSIUS


def _isobar(pressure: float, low: float, high: float) -> list[_Point]:
    """Between two entropies."""
    boiling = water.saturation_temperature(pressure)
    liquid = [(water.liquid_entropy(t, pressure), t) for t in np.linspace(274.0, boiling, 40).tolist()]
    steam = [(water.steam_entropy(t, pressure), t) for t in np.linspace(boiling, 1073.15, 120).tolist()]
    entropies, temperatures = np.array([*liquid, *steam]).T
    within = [low, *entropies[(entropies > low) & (entropies < high)], high]
    return list(zip(within, np.interp(within, entropies, temperatures), strict=True))


def _saturation() -> tuple[list[_Point], list[_Point], list[_Point]]:
    """The liquid's line and the steam's, as far as the properties reach; and a sketch of the cap between them."""
    temperatures = np.linspace(274.0, 623.15, 60).tolist()
    liquid, steam = (
        [(entropy(t, water.saturation_pressure(t)), t) for t in temperatures]
        for entropy in (water.liquid_entropy, water.steam_entropy)
    )
    cap = [
        (_CRITICAL[0] + ((steam if share > 0 else liquid)[-1][0] - _CRITICAL[0]) * abs(share), t)
        for share in np.linspace(-1, 1, 21).tolist()
        for t in [_CRITICAL[1] - (_CRITICAL[1] - 623.15) * abs(share) ** 2.5]
    ]
    return liquid, steam, cap


class _Diagram:
    def __init__(self, result: Result, units: UnitSystem) -> None:
        self.result, self.units = result, units
        self.figure = style.titled(f"{result.case.title}. T–s diagram", 8.3, 5.6)
        self.axes = self.figure.subplots()

    def place(self, point: _Point) -> _Point:
        return self.units[SPECIFIC_HEAT].value(point[0]), self.units[TEMPERATURE].value(point[1] - ZERO_CELSIUS)

    def line(self, points: list[_Point], **look: Any) -> None:
        self.axes.plot(*zip(*map(self.place, points), strict=True), **look)

    def say(self, point: _Point, text: str, shift: tuple[int, int], **look: Any) -> None:
        self.axes.annotate(text, self.place(point), shift, textcoords="offset points", size=8, **look)

    def boiling(self, pressure: float, colour: str) -> None:
        t = water.saturation_temperature(pressure)
        heat = self.units[ENERGY].show(water.steam_enthalpy(t, pressure) - water.liquid_enthalpy(t, pressure))
        text = f"{self.units[PRESSURE].show(pressure, 3)}: {heat} to boil"
        self.say((water.liquid_entropy(t, pressure), t), text, (-9, 0), ha="right", va="center", color=colour)

    def others(self, pressure: float, entropy: float) -> None:
        label = "Other pressures, to the same entropy"
        for other in (p for p in _OTHERS if not 0.7 < p / pressure < 1.43):
            points = _isobar(other, water.liquid_entropy(water.saturation_temperature(other), other), entropy)
            self.line([point for point in points if point[1] < _HOTTEST], color=style.SKY, linewidth=1, label=label)
            self.boiling(other, style.GREY)
            label = ""

    def expansions(self, live: _Point) -> None:
        """Each is drawn straight, as only its ends are known."""
        ends: dict[float, dict[str, Any]] = {}
        for table, colour in _MACHINES.items():
            outlets = [
                stream for stream in self.result.streams if stream["from"] == table and stream["medium"] == "steam"
            ]
            if outlets and table not in self.result.case.gas_path:
                self.line(
                    [live, *map(_state, outlets)], color=colour, marker="o", ms=4, linewidth=1.8, label=words(table)
                )
                ends |= {round(stream["pressure"], 6): stream for stream in outlets}
        for pressure, stream in ends.items():
            wet = water.liquid_entropy(water.saturation_temperature(pressure), pressure)
            self.line(_isobar(pressure, wet, _state(stream)[0]), color=style.BLUE, linewidth=1, linestyle="--")
            boiling = water.saturation_temperature(pressure)
            text = f"{self.units[PRESSURE].show(pressure)}, {self.units[TEMPERATURE].show(boiling - ZERO_CELSIUS)}"
            self.say((4.4, boiling), text, (0, -10), ha="center", color=style.BLUE)


@style.styled
def temperature_entropy(result: Result, units: UnitSystem) -> Figure:
    """As the pressure rises, less of the heat boils the water, and the steam is hotter."""
    diagram = _Diagram(result, units)
    liquid, vapour, cap = _saturation()
    diagram.line(liquid, color=style.GREY, linewidth=1, label="Saturation")
    diagram.line(vapour, color=style.GREY, linewidth=1)
    diagram.line(cap, color=style.GREY, linewidth=1, linestyle=":")
    feed = _state(next(stream for stream in result.streams if stream["from"] == "feedwater"))
    live = _state(next(s for s in result.streams if (s["from"], s["medium"]) == (GENERATOR, "steam")))
    pressure = result["steam.pressure"]
    diagram.others(pressure, live[0])
    diagram.line(_isobar(pressure, feed[0], live[0]), color=style.BLUE, linewidth=2.2, label="Boiler")
    diagram.boiling(pressure, style.BLUE)
    diagram.expansions(live)
    for name, point, shift in (("steam", live, (7, 0)), ("feedwater", feed, (7, -11))):
        diagram.line([point], color=style.BLUE, marker="o", ms=5)
        diagram.say(point, f"{name}, {units[TEMPERATURE].show(result[f'{name}.temperature'])}", shift)
    diagram.axes.set(
        xlim=[units[SPECIFIC_HEAT].value(entropy) for entropy in (-1.2, max(9.5, live[0] + 1.5))],
        xlabel=header("Entropy", units[SPECIFIC_HEAT].label),
        ylabel=header("Temperature", units[TEMPERATURE].label),
    )
    diagram.axes.legend(loc="upper left")
    return diagram.figure
