"""Wienese's typical boiler: sized on his bagasse column, then fired with his coal."""

from statistics import fmean
from typing import NamedTuple

from bagasse.cases.case import Case
from bagasse.cases.reading import parse
from bagasse.engine.case_result import Result, stream_at
from bagasse.properties import gas, water
from bagasse.properties.constants import ZERO_CELSIUS
from bagasse.studies.simulate import solve
from bagasse.studies.size import size
from bagasse.studies.validate.figure import Evidence, Figure, Section, differing

RATED_LOAD = 100.0  # t/h
_DESIGN = f"""
gas_path = ["air_heater", "economizer"]

# Appendix I
fuel.name = "bagasse-south-africa"
air.temperature = "25 °C"
air.pressure = "100 kPa"
air.humidity = "50 %"
air.excess = "25 %"
combustion.carbon_in_ash = "25 %"
steam_generator.radiation_loss_hhv = "1 %"

# The text, where the blowdown is 3 to 5 %
steam.flow = "{RATED_LOAD} t/h"
steam.pressure = "3.1 MPa"
steam.temperature = "400 °C"
feedwater.temperature = "105 °C"
blowdown.rate = "4 %"

# Table 1, on bagasse
furnace.gas_out = "950 °C"
bank.gas_out = "440 °C"
air_heater.gas_out = "310 °C"
economizer.gas_out = "190 °C"
"""


class Velocity(NamedTuple):
    """The gas's velocity in a surface on each fuel, in m/s."""

    on_bagasse: float
    on_coal: float


GAS_OUT_ON_COAL = {"furnace": 910, "superheater": 820, "bank": 380, "air_heater": 285, "economizer": 165}  # Table 1, °C
VELOCITIES = {  # Table 2
    "superheater": Velocity(9.0, 3.7),
    "bank": Velocity(12.0, 4.8),
    "air_heater": Velocity(20.0, 7.7),
    "economizer": Velocity(13.0, 4.8),
}
_VELOCITY_RATIO = fmean(velocity.on_coal / velocity.on_bagasse for velocity in VELOCITIES.values())
_SUPERHEATER_GAS_OUT_ON_BAGASSE = 870  # Table 1, °C
_HOT_AIR_ON_BAGASSE = 240  # Table 1, °C
_LOAD_STEPS = 8  # each step leaves about a quarter of the error

_SOURCE = (
    "The same paper's Tables 1 and 2, which are typical figures and no test. The boiler is sized on the "
    "bagasse column at 100 t/h, with Appendix I's air, carbon in ash and radiation loss, and 4 % blowdown. "
    "It then fires his coal with 30 % excess air, bypassed to 150 °C. The carbon in ash and the radiation "
    "loss keep their percentages. Nothing is fitted to the coal's temperatures."
)
_SAME_LOAD = (
    "This is the same prediction at 100 t/h, the load on bagasse. It fits better, except for the furnace, which is "
    "then near the text's 1,050 °C. It is not counted, because nothing in the paper gives that load on coal."
)
_OVERSPECIFIED = (
    "The bagasse column has more figures than a boiler can meet at once. The superheater is sized for steam at "
    "400 °C, and the air heater for gas at 310 °C. These two figures then follow."
)


def _on_coal(rated: Case, design: Result, load: float) -> Result:
    """Solve the sized boiler on coal at a load in t/h. Air bypasses the heater, so that it reaches 150 °C."""
    changes = {
        "fuel.name": "coal-south-africa",
        "air.excess": "30 %",
        "steam.flow": f"{load} t/h",
        "steam_generator.radiation_loss": design["steam_generator.radiation_loss"],
        "air_heater.area": design["air_heater.area"],
        "air_heater.bypass": "free",
        "air_heater.air_out": "150 °C",
    }
    return solve(rated.set(changes))


def _volume_flow(result: Result, surface: str) -> float:
    """Return the gas's flow through a surface in m³/s, at the normal pressure and the gas's mean temperature there."""
    mean_temperature = (result[f"{surface}.gas_in"] + result[f"{surface}.gas_out"]) / 2
    normal_flow = result["stack.normal_flow"]  # the same in every surface, as no air leaks in
    return normal_flow * (mean_temperature + ZERO_CELSIUS) / ZERO_CELSIUS


def _load_by_velocities(rated: Case, design: Result) -> float:
    """Find the load in t/h at which our gas slows as much as Table 2's. Table 1's coal column has no part in this."""
    load = RATED_LOAD
    for _ in range(_LOAD_STEPS):
        coal = _on_coal(rated, design, load)
        our_ratio = fmean(_volume_flow(coal, surface) / _volume_flow(design, surface) for surface in VELOCITIES)
        load *= _VELOCITY_RATIO / our_ratio
    return round(load, 1)


def _superheater_balance(coal: Result) -> tuple[float, float]:
    """Test Table 1's superheater on coal. Return the heat that its gas gives up, and the heat that the steam needs.

    Both are in kJ for each kg of steam.
    """
    flue_gas = stream_at(coal, "to", "chimney", "gas")
    shares = {species: percent / 100 for species, percent in flue_gas["composition"].items()}
    heat_in = gas.sensible_heat(shares, GAS_OUT_ON_COAL["furnace"] + ZERO_CELSIUS)
    heat_out = gas.sensible_heat(shares, GAS_OUT_ON_COAL["superheater"] + ZERO_CELSIUS)
    given_up = (heat_in - heat_out) / gas.mass(shares) * flue_gas["flow"] / coal["steam.flow"]

    pressure = coal["steam.pressure"]
    saturated = water.steam_enthalpy(water.saturation_temperature(pressure), pressure)
    needed = water.steam_enthalpy(400 + ZERO_CELSIUS, pressure) - saturated
    return given_up, needed


def _reason_for_misses(design: Result, coal: Result, load: float) -> str:
    """Explain how the load on coal was chosen, and why the prediction misses Table 1."""
    too_cold_on_bagasse = _SUPERHEATER_GAS_OUT_ON_BAGASSE - design["superheater.gas_out"]
    given_up, needed = _superheater_balance(coal)
    return (
        f"The paper gives no load on coal. We take {load:.0f} t/h, where our gas has on average "
        f"{100 * _VELOCITY_RATIO:.0f} % of its velocity on bagasse, as in Table 2. Behind the furnace the gas is then "
        "too cold. Tables 1 and 2 may not be at one load: those four figures are closer at 100 t/h, as Not counted "
        f"shows. The gas after the superheater is also {too_cold_on_bagasse:.0f} K low on bagasse. "
        "The table's 910 °C for the furnace does not close the heat balance. Gas that cools from 910 to 820 °C "
        f"gives each kg of steam {given_up:.0f} kJ, and steam at 400 °C needs {needed:.0f} kJ. The paper's text has "
        "1,050 °C. For coal on a grate we keep the exchange factor of the bagasse flame."
    )


def _gas_temperatures(result: Result, reason: str, kind: str, evidence: Evidence) -> list[Figure]:
    """Set the gas temperatures of a result on coal beside Table 1's."""
    load = result.to("steam.flow", "t/h")
    figures = []
    for unit, published in GAS_OUT_ON_COAL.items():
        name = f"Gas after {unit} at {load:.0f} t/h, °C"
        ours = result[f"{unit}.gas_out"]
        figures.append(Figure(name, published, ours, reason=reason, kind=kind, places=0, evidence=evidence))
    return figures


def sections() -> list[Section]:
    """Return the section that predicts the boiler on coal from its design on bagasse."""
    case = parse(_DESIGN, "Wienese's boiler")
    design = solve(case)
    rated = size(case)
    low_load = _load_by_velocities(rated, design)
    at_low_load = _on_coal(rated, design, low_load)
    at_rated_load = _on_coal(rated, design, RATED_LOAD)

    reason = _reason_for_misses(design, at_low_load, low_load)
    figures = _gas_temperatures(at_low_load, reason, "no tolerance", Evidence.PREDICTED)
    figures += _gas_temperatures(at_rated_load, _SAME_LOAD, "differs", Evidence.NONE)
    left_over = (
        ("Bagasse: gas after superheater, °C", _SUPERHEATER_GAS_OUT_ON_BAGASSE, "superheater.gas_out"),
        ("Bagasse: hot air, °C", _HOT_AIR_ON_BAGASSE, "air_heater.air_out"),
    )
    for title, published, name in left_over:
        figures.append(differing(title, published, design[name], _OVERSPECIFIED, places=0))
    return [Section("Wienese on coal", _SOURCE, figures, "His scrubber and his unaccounted loss are left out.")]
