"""Wienese's typical boiler: sized on his bagasse column, then fired with his coal."""

from statistics import fmean

from bagasse.cases.case import Case
from bagasse.cases.reading import parse
from bagasse.engine.case_result import Result
from bagasse.properties.constants import ZERO_CELSIUS
from bagasse.studies.simulate import solve
from bagasse.studies.size import size
from bagasse.studies.validate.figure import Evidence, Figure, Section, counted

_RATED_LOAD = 100.0  # t/h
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
steam.flow = "{_RATED_LOAD} t/h"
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
ON_COAL = {"furnace": 910, "superheater": 820, "bank": 380, "air_heater": 285, "economizer": 165}  # Table 1, °C
VELOCITIES = {  # Table 2: m/s on bagasse, and on coal
    "superheater": (9.0, 3.7),
    "bank": (12.0, 4.8),
    "air_heater": (20.0, 7.7),
    "economizer": (13.0, 4.8),
}
_VELOCITY_RATIO = fmean(coal / bagasse for bagasse, coal in VELOCITIES.values())
_SAME_LOAD = (
    "The same prediction at the bagasse's 100 t/h. It fits better but for the furnace, which is then near the "
    "text's 1,050 °C. It is not counted, as nothing in the paper gives that load on coal."
)
_OVERSPECIFIED = (
    "The bagasse column has more figures than the boiler has freedoms. The superheater is sized for steam at "
    "400 °C and the air heater for gas at 310 °C, which leaves these two."
)


def _on_coal(rated: Case, design: Result, load: float) -> Result:
    """The rated boiler at a load in t/h, with the air bypassed to the grate's limit."""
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
    """In m³/s at the normal pressure and the gas's mean temperature over the surface. No air leaks in."""
    mean = fmean(result[f"{surface}.{end}"] for end in ("gas_in", "gas_out"))
    return result["stack.normal_flow"] * (mean + ZERO_CELSIUS) / ZERO_CELSIUS


def _load_by_velocities(rated: Case, design: Result) -> float:
    """The load in t/h at which our gas slows as Table 2's does. Table 1's coal column has no part in it."""
    load = _RATED_LOAD
    for _ in range(8):  # each step leaves about a quarter of the error
        coal = _on_coal(rated, design, load)
        ratio = fmean(_volume_flow(coal, surface) / _volume_flow(design, surface) for surface in VELOCITIES)
        load *= _VELOCITY_RATIO / ratio
    return round(load, 1)


def _gas_temperatures(result: Result, reason: str, kind: str) -> list[Figure]:
    load = result.to("steam.flow", "t/h")
    return [
        Figure(f"Gas after {unit} at {load:.0f} t/h, °C", t, result[f"{unit}.gas_out"], None, reason, kind, 0)
        for unit, t in ON_COAL.items()
    ]


def sections() -> list[Section]:
    case = parse(_DESIGN, "Wienese's boiler")
    design, rated = solve(case), size(case)
    load = _load_by_velocities(rated, design)
    by_velocities, same_load = _on_coal(rated, design, load), _on_coal(rated, design, _RATED_LOAD)
    reason = (
        f"The paper gives no load on coal. It is taken as {load:.0f} t/h, where our gas has on average "
        f"{100 * _VELOCITY_RATIO:.0f} % of its velocity on bagasse, as in Table 2. Past the furnace the gas is then "
        "too cold. Tables 1 and 2 may not be at one load: those four are closer at 100 t/h, as Not counted "
        f"shows. The gas after the superheater is also {870 - design['superheater.gas_out']:.0f} K low on bagasse. "
        "For the furnace the table has 910 °C and the text 1,050, and we keep the bagasse flame's exchange factor "
        "for coal on a grate."
    )
    return [
        Section(
            "Wienese on coal",
            "The same paper's Tables 1 and 2, which are typical figures and no test. The boiler is sized on the "
            "bagasse column at 100 t/h, with Appendix I's air, carbon in ash and radiation loss, and 4 % blowdown. "
            "It then fires his coal with 30 % excess air, bypassed to 150 °C. The carbon in ash and the radiation "
            "loss keep their percentages. Nothing is fitted to the coal's temperatures.",
            [
                *counted(Evidence.PREDICTED, *_gas_temperatures(by_velocities, reason, "no tolerance")),
                *_gas_temperatures(same_load, _SAME_LOAD, "differs"),
                Figure(
                    "Bagasse: gas after superheater, °C",
                    870,
                    design["superheater.gas_out"],
                    None,
                    _OVERSPECIFIED,
                    "differs",
                    0,
                ),
                Figure("Bagasse: hot air, °C", 240, design["air_heater.air_out"], None, _OVERSPECIFIED, "differs", 0),
            ],
            "His scrubber and his unaccounted loss are left out.",
        )
    ]
