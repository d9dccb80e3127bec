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
    "These figures come from Tables 1 and 2 of Wienese's paper. "
    "They are typical figures, and not the readings of a test. "
    "We size the boiler at 100 t/h, to match his temperatures on bagasse. "
    "The air, the carbon in ash and the radiation loss come from his Appendix I, and the blowdown is 4 %. "
    "The sized boiler then burns his coal with 30 % excess air. "
    "Some air bypasses the air heater, to hold the hot air at 150 °C. "
    "The carbon in ash and the radiation loss keep the same percentages. "
    "No input is fitted to his temperatures on coal."
)
_SAME_LOAD = (
    "These rows repeat the prediction for coal at 100 t/h, which is the load on bagasse. "
    "At this load, our temperatures are nearer to Table 1, except after the furnace. "
    "Our gas leaves the furnace near 1,050 °C, which is the value in the paper's text. "
    "We do not count these rows, because the paper never says that the load on coal is 100 t/h."
)
_OVERSPECIFIED = (
    "No boiler can match all the temperatures that Table 1 gives for bagasse. "
    "We size the superheater for steam at 400 °C, and the air heater for gas at 310 °C. "
    "The heat balances then fix the gas after the superheater and the hot air."
)


def _on_coal(sized: Case, design: Result, load: float) -> Result:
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
    return solve(sized.set(changes))


def _volume_flow(result: Result, surface: str) -> float:
    """Return the gas's flow through a surface in m³/s, at the normal pressure and the gas's mean temperature there."""
    mean_temperature = (result[f"{surface}.gas_in"] + result[f"{surface}.gas_out"]) / 2
    normal_flow = result["stack.normal_flow"]  # the same in every surface, as no air leaks in
    return normal_flow * (mean_temperature + ZERO_CELSIUS) / ZERO_CELSIUS


def _load_by_velocities(sized: Case, design: Result) -> float:
    """Find the load in t/h at which our gas slows as much as Table 2's. Table 1's coal column has no part in this."""
    load = RATED_LOAD
    for _ in range(_LOAD_STEPS):
        coal = _on_coal(sized, design, load)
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
        "The paper gives no load on coal. "
        f"In its Table 2, the gas velocity on coal averages {100 * _VELOCITY_RATIO:.0f} % of the velocity on "
        f"bagasse. Our gas slows by the same amount at {load:.0f} t/h, so we use that load. "
        "Our gas is then too cold after each of the four surfaces that follow the furnace. "
        "Perhaps Tables 1 and 2 are for different loads. "
        "Those four temperatures fit better at 100 t/h, as the section 'Not counted' shows. "
        f"Even on bagasse, our gas after the superheater is {too_cold_on_bagasse:.0f} K too cold. "
        "Table 1 gives 910 °C after the furnace, but this value does not close the heat balance. "
        f"Gas that cools from 910 to 820 °C gives only {given_up:.0f} kJ to each kg of steam. "
        f"Each kg needs {needed:.0f} kJ to reach 400 °C. The paper's text gives 1,050 °C after the furnace. "
        "We use the same exchange factor for coal on a grate as for the bagasse flame."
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
    sized = size(case)
    low_load = _load_by_velocities(sized, design)
    at_low_load = _on_coal(sized, design, low_load)
    at_rated_load = _on_coal(sized, design, RATED_LOAD)

    reason = _reason_for_misses(design, at_low_load, low_load)
    figures = _gas_temperatures(at_low_load, reason, kind="no tolerance", evidence=Evidence.PREDICTED)
    figures += _gas_temperatures(at_rated_load, _SAME_LOAD, kind="differs", evidence=Evidence.NONE)
    unfitted_on_bagasse = (
        ("Bagasse: gas after superheater, °C", _SUPERHEATER_GAS_OUT_ON_BAGASSE, "superheater.gas_out"),
        ("Bagasse: hot air, °C", _HOT_AIR_ON_BAGASSE, "air_heater.air_out"),
    )
    for title, published, name in unfitted_on_bagasse:
        figures.append(differing(title, published, design[name], _OVERSPECIFIED, places=0))
    return [Section("Wienese on coal", _SOURCE, figures, "We leave out Wienese's scrubber and his unaccounted loss.")]
