"""The steam's path on a temperature–entropy diagram, beside the paths that other pressures would give."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result, stream_at
from bagasse.flowsheets.outline import DRIVES, GENERATOR, LETDOWN, TURBINE
from bagasse.modelling.kinds import ENERGY, PRESSURE, SPECIFIC_HEAT, TEMPERATURE
from bagasse.properties import water
from bagasse.properties.constants import T0, ZERO_CELSIUS
from bagasse.reports.figures import style
from bagasse.reports.tables.table import header
from bagasse.terms.labels import words


class _State(NamedTuple):
    """A point of the diagram."""

    entropy: float  # kJ/kg K
    temperature: float  # K


_CRITICAL_POINT = _State(4.412, 647.096)  # by IAPWS-IF97
_COLDEST_WATER = 274.0  # K
_HOTTEST_SATURATED = 623.15  # K, where the package's formulas for saturated water end
_HOTTEST_STEAM = 1073.15  # K, where its formulas for steam end

_OTHER_PRESSURES = (1.0, 2.2, 4.5, 8.7, 14.0)  # MPa
_HOTTEST_AT_OTHER_PRESSURES = 900.0  # K
_TOO_NEAR = (0.7, 1.43)  # ratios to the boiler's pressure, between which two labels would overlap
_MIDDLE_OF_DOME = 4.4  # kJ/kg K
_MACHINE_COLOURS = {TURBINE: style.RED, DRIVES: style.GREEN, LETDOWN: style.PURPLE}


def _state_of(stream: dict[str, Any]) -> _State:
    """Return a stream's state. Its entropy follows from its enthalpy and its exergy."""
    exergy_at_zero_entropy = water.exergy(stream["enthalpy"], 0.0)
    specific_exergy = stream["exergy"] / stream["flow"]
    entropy = (exergy_at_zero_entropy - specific_exergy) / T0
    return _State(entropy, stream["temperature"] + ZERO_CELSIUS)


def _boiling_water(pressure: float) -> _State:
    """Return the state of water that is about to boil at a pressure."""
    temperature = water.saturation_temperature(pressure)
    return _State(water.liquid_entropy(temperature, pressure), temperature)


def _isobar(pressure: float, low_entropy: float, high_entropy: float) -> list[_State]:
    """Return the states at one pressure, between two entropies."""
    boiling_point = water.saturation_temperature(pressure)
    liquid_temperatures = np.linspace(_COLDEST_WATER, boiling_point, 40).tolist()
    steam_temperatures = np.linspace(boiling_point, _HOTTEST_STEAM, 120).tolist()
    entropies = [water.liquid_entropy(temperature, pressure) for temperature in liquid_temperatures]
    entropies += [water.steam_entropy(temperature, pressure) for temperature in steam_temperatures]

    between = [entropy for entropy in entropies if low_entropy < entropy < high_entropy]
    wanted = [low_entropy, *between, high_entropy]
    temperatures = np.interp(wanted, entropies, liquid_temperatures + steam_temperatures)
    return [_State(entropy, temperature) for entropy, temperature in zip(wanted, temperatures, strict=True)]


def _saturation_lines() -> tuple[list[_State], list[_State]]:
    """Return the lines of saturated water and of saturated steam, as far up as the formulas reach."""
    liquid = []
    vapour = []
    for temperature in np.linspace(_COLDEST_WATER, _HOTTEST_SATURATED, 60).tolist():
        pressure = water.saturation_pressure(temperature)
        liquid.append(_State(water.liquid_entropy(temperature, pressure), temperature))
        vapour.append(_State(water.steam_entropy(temperature, pressure), temperature))
    return liquid, vapour


def _top_of_dome(liquid_end: _State, vapour_end: _State) -> list[_State]:
    """Sketch a smooth curve that joins the ends of the two saturation lines through the critical point."""
    curve = []
    for position in np.linspace(-1, 1, 21).tolist():  # from the liquid's end, through 0, to the vapour's end
        end = vapour_end if position > 0 else liquid_end
        distance = abs(position)
        entropy = _CRITICAL_POINT.entropy + (end.entropy - _CRITICAL_POINT.entropy) * distance
        temperature = _CRITICAL_POINT.temperature - (_CRITICAL_POINT.temperature - end.temperature) * distance**2.5
        curve.append(_State(entropy, temperature))
    return curve


class _Diagram:
    """The figure while it is drawn. It takes states in the model's units, and shows them in the reader's."""

    def __init__(self, result: Result, units: UnitSystem) -> None:
        self.result = result
        self.units = units
        self.figure = style.titled(f"{result.case.title}. T–s diagram", 8.3, 5.6)
        self.axes = self.figure.subplots()

    def _position(self, state: _State) -> tuple[float, float]:
        """Return a state's x and y."""
        x = self.units[SPECIFIC_HEAT].value(state.entropy)
        y = self.units[TEMPERATURE].value(state.temperature - ZERO_CELSIUS)
        return x, y

    def line(self, states: Sequence[_State], **look: Any) -> None:
        """Draw a line through some states."""
        positions = [self._position(state) for state in states]
        self.axes.plot([x for x, _ in positions], [y for _, y in positions], **look)

    def annotate(self, state: _State, text: str, shift: tuple[int, int], **look: Any) -> None:
        """Write a text beside a state. `shift` is in points."""
        self.axes.annotate(text, self._position(state), shift, textcoords="offset points", size=8, **look)

    def draw_saturation(self) -> None:
        """Draw the dome under which steam is wet."""
        liquid, vapour = _saturation_lines()
        self.line(liquid, color=style.GREY, linewidth=1, label="Saturation")
        self.line(vapour, color=style.GREY, linewidth=1)
        self.line(_top_of_dome(liquid[-1], vapour[-1]), color=style.GREY, linewidth=1, linestyle=":")

    def label_boiling(self, pressure: float, colour: str) -> None:
        """Write a pressure and its latent heat where water begins to boil at that pressure."""
        state = _boiling_water(pressure)
        steam_enthalpy = water.steam_enthalpy(state.temperature, pressure)
        latent_heat = steam_enthalpy - water.liquid_enthalpy(state.temperature, pressure)
        text = f"{self.units[PRESSURE].show(pressure, 3)}: {self.units[ENERGY].show(latent_heat)} to boil"
        self.annotate(state, text, (-9, 0), ha="right", va="center", color=colour)

    def draw_other_pressures(self, own_pressure: float, steam_entropy: float) -> None:
        """Draw how boilers at other pressures would reach the entropy of this boiler's steam."""
        legend = "Other pressures, to the same entropy"
        for pressure in _OTHER_PRESSURES:
            if _TOO_NEAR[0] < pressure / own_pressure < _TOO_NEAR[1]:
                continue
            states = _isobar(pressure, _boiling_water(pressure).entropy, steam_entropy)
            states = [state for state in states if state.temperature < _HOTTEST_AT_OTHER_PRESSURES]
            self.line(states, color=style.SKY, linewidth=1, label=legend)
            self.label_boiling(pressure, style.GREY)
            legend = ""  # one entry in the legend serves them all

    def draw_expansions(self, live_steam: _State) -> None:
        """Draw the steam's path through each machine. A path is straight, because only its ends are known."""
        outlet_by_pressure = {}
        for table, colour in _MACHINE_COLOURS.items():
            if table in self.result.case.gas_path:  # the user has given this name to a unit of the boiler
                continue
            streams = self.result.streams
            outlets = [stream for stream in streams if stream["from"] == table and stream["medium"] == "steam"]
            if not outlets:
                continue
            path = [live_steam, *(_state_of(outlet) for outlet in outlets)]
            self.line(path, color=colour, marker="o", ms=4, linewidth=1.8, label=words(table))
            for outlet in outlets:
                outlet_by_pressure[round(outlet["pressure"], 6)] = _state_of(outlet)
        for pressure, outlet_state in outlet_by_pressure.items():
            self._draw_condensing(pressure, outlet_state)

    def _draw_condensing(self, pressure: float, exhaust: _State) -> None:
        """Draw the dashed line along which exhaust steam condenses, with its pressure and its temperature."""
        condensate = _boiling_water(pressure)
        self.line(_isobar(pressure, condensate.entropy, exhaust.entropy), color=style.BLUE, linewidth=1, linestyle="--")
        temperature = self.units[TEMPERATURE].show(condensate.temperature - ZERO_CELSIUS)
        text = f"{self.units[PRESSURE].show(pressure)}, {temperature}"
        self.annotate(_State(_MIDDLE_OF_DOME, condensate.temperature), text, (0, -10), ha="center", color=style.BLUE)

    def mark_stream(self, table: str, state: _State, shift: tuple[int, int]) -> None:
        """Mark the steam or the feedwater with a dot and its temperature."""
        self.line([state], color=style.BLUE, marker="o", ms=5)
        temperature = self.units[TEMPERATURE].show(self.result[f"{table}.temperature"])
        self.annotate(state, f"{table}, {temperature}", shift)


@style.styled
def temperature_entropy(result: Result, units: UnitSystem) -> Figure:
    """Draw the T–s diagram. It shows that at a higher pressure boiling takes less heat, and the steam is hotter."""
    feedwater = _state_of(stream_at(result, "from", "feedwater", "water"))
    live_steam = _state_of(stream_at(result, "from", GENERATOR, "steam"))
    pressure = result["steam.pressure"]

    diagram = _Diagram(result, units)
    diagram.draw_saturation()
    diagram.draw_other_pressures(pressure, live_steam.entropy)
    in_boiler = _isobar(pressure, feedwater.entropy, live_steam.entropy)
    diagram.line(in_boiler, color=style.BLUE, linewidth=2.2, label="Boiler")
    diagram.label_boiling(pressure, style.BLUE)
    diagram.draw_expansions(live_steam)
    diagram.mark_stream("steam", live_steam, shift=(7, 0))
    diagram.mark_stream("feedwater", feedwater, shift=(7, -11))

    entropy_unit = units[SPECIFIC_HEAT]
    left_edge = -1.2  # kJ/kg K; it leaves room for the labels of the pressures
    right_edge = max(9.5, live_steam.entropy + 1.5)
    diagram.axes.set_xlim(entropy_unit.value(left_edge), entropy_unit.value(right_edge))
    diagram.axes.set_xlabel(header("Entropy", entropy_unit.label))
    diagram.axes.set_ylabel(header("Temperature", units[TEMPERATURE].label))
    diagram.axes.legend(loc="upper left")
    return diagram.figure
