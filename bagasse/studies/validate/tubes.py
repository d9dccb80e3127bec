"""Wienese's typical boiler as a drawing of ours: its coefficients beside Barroso's, and its prediction on coal."""

from statistics import fmean

from bagasse.engine.case_result import Result
from bagasse.studies.validate.coal import GAS_OUT_ON_COAL, RATED_LOAD, VELOCITIES
from bagasse.studies.validate.figure import Figure, Section, differing, solved

_CASE = "typical-tubes"
_GAS_OUT_ON_BAGASSE = {"furnace": 950, "bank": 440, "air_heater": 310, "economizer": 190}  # Wienese's Table 1, °C
_BARROSO_COEFFICIENTS = {"superheater": 54, "bank": 41, "air_heater": 14, "economizer": 57}  # his Table 1, W/m² K
_FIRST_GUESS_OF_LOAD = 60.0  # t/h
_LOAD_STEPS = 5

_SIZED = (
    "We chose the tubes to match these figures. "
    "So these rows show only that whole numbers of tubes can come near the figures."
)
_FROM_BALANCES = (
    "The heat balances fix these figures, because the steam is at 400 °C and the gas leaves the air heater at 310 "
    "°C. Radiation from the furnace supplies part of the superheater's heat. "
    "So our gas after the superheater is nearer to Wienese's Table 1 than it is without that radiation."
)
_HEAT_RELEASE = (
    "To cool the gas to 950 °C, our furnace must be larger than Wienese's furnace, even with clean walls. "
    "We count only the radiation of the gas. We ignore the radiation of the burning char and soot."
)
_SCRUBBER = (
    "We assume that the gas leaves the scrubber saturated, and that its make-up is at the air's temperature. "
    "The paper does not say whether these assumptions are true."
)


def _on_coal(load: float) -> Result:
    """Solve the drawn boiler on coal at a load in t/h. Air bypasses the heater, so that it reaches 150 °C."""
    changes: dict[str, object] = {
        "fuel.name": "coal-south-africa",
        "air.excess": "30 %",
        "steam.flow": f"{load} t/h",
        "air_heater.bypass": "free",
        "air_heater.air_out": "150 °C",
    }
    return solved(_CASE, changes)


def _load_by_velocities() -> float:
    """Find the load in t/h at which our gas has, on average, the velocities that Table 2 gives on coal."""
    load = _FIRST_GUESS_OF_LOAD
    for _ in range(_LOAD_STEPS):
        result = _on_coal(load)
        ratios = [result[f"{unit}.gas_velocity"] / velocity.on_coal for unit, velocity in VELOCITIES.items()]
        load /= fmean(ratios)
    return round(load)


def _bagasse_figures(design: Result) -> list[Figure]:
    """Set the drawn boiler, on bagasse, beside Wienese's tables."""
    figures = []
    for unit, gas_out in _GAS_OUT_ON_BAGASSE.items():
        figures.append(differing(f"Gas after {unit}, °C", gas_out, design[f"{unit}.gas_out"], _SIZED, places=0))
    for unit, velocity in VELOCITIES.items():
        ours = design[f"{unit}.gas_velocity"]
        figures.append(differing(f"Gas in {unit}, m/s", velocity.on_bagasse, ours, _SIZED, places=1))
    figures += [
        differing("Gas after superheater, °C", 870, design["superheater.gas_out"], _FROM_BALANCES, places=0),
        differing("Hot air, °C", 240, design["air_heater.air_out"], _FROM_BALANCES, places=0),
        differing("Gas after scrubber, °C", 75, design["scrubber.gas_out"], _SCRUBBER, places=0),
        differing("Heat release, kW/m³", 240, design["furnace.heat_release"], _HEAT_RELEASE, places=0),
    ]
    return figures


def _coefficient_figures(design: Result) -> list[Figure]:
    """Set the heat transfer coefficients of the drawn tubes beside Barroso's."""
    cleanliness_to_match = []
    for unit, his_coefficient in _BARROSO_COEFFICIENTS.items():
        cleanliness = design[f"{unit}.cleanliness"] * his_coefficient / design[f"{unit}.u"]
        cleanliness_to_match.append(f"{cleanliness:.0f}")
    reason = (
        "Our coefficients are at 75 % cleanliness. "
        f"They would equal Barroso's coefficients at a cleanliness of {', '.join(cleanliness_to_match)} %, in the "
        "order of the rows. Barroso's coefficients are for a boiler of 45 t/h. "
        "He does not give its tubes, its velocities or its cleanliness (Ψ). "
        "Slower gas or dirtier tubes in his boiler would explain the difference. "
        "From highest to lowest, our coefficients are in the same order as his coefficients, except for the bank. "
        "Our gas is faster in the bank than in the superheater."
    )
    figures = []
    for unit, his_coefficient in _BARROSO_COEFFICIENTS.items():
        name = f"u of the {unit} beside Barroso's, W/m² K"
        figures.append(differing(name, his_coefficient, design[f"{unit}.u"], reason, places=0))
    return figures


def _coal_figures() -> list[Figure]:
    """Set the drawn boiler, on coal, beside Table 1: at the rated load, and at the load of Table 2's velocities."""
    low_load = _load_by_velocities()
    reason = (
        "No input is fitted to these figures. "
        "We do not count them here, because the section 'Predicted' already counts the same published figures. "
        f"At {low_load:.0f} t/h, our gas has the velocities that Wienese's Table 2 gives for coal. "
        "At that load, the model with tubes is nearer to Table 1 than the model with typical coefficients. "
        "The reason is that gas from coal is drier and radiates less, and only the model with tubes includes this "
        "effect. Our gas leaves the furnace between the 910 °C of Table 1 and the 1,050 °C of the paper's text. "
        "Our gas is still too cold after the bank. We give the bank the same cleanliness on coal as on bagasse. "
        "At 100 t/h, all our gas temperatures are too high."
    )
    result_by_load = {load: _on_coal(load) for load in (RATED_LOAD, low_load)}
    figures = []
    for load, result in result_by_load.items():
        for unit, gas_out in GAS_OUT_ON_COAL.items():
            name = f"Coal, {load:.0f} t/h: gas after {unit}, °C"
            figures.append(differing(name, gas_out, result[f"{unit}.gas_out"], reason, places=0))
    name = f"Coal, {low_load:.0f} t/h: gas after scrubber, °C"
    figures.append(differing(name, 55, result_by_load[low_load]["scrubber.gas_out"], _SCRUBBER, places=0))
    return figures


def sections() -> list[Section]:
    """Return the section on the shipped boiler that is given by its tubes."""
    design = solved(_CASE)
    figures = _bagasse_figures(design) + _coefficient_figures(design) + _coal_figures()
    source = (
        f"These rows compare the shipped case `{_CASE}` with Wienese's Tables 1 and 2, and with Barroso's Table 1. "
        "We chose the dimensions in that case ourselves."
    )
    return [Section("Wienese by tubes", source, figures)]
