"""What a stack emits, from the balances of the elements and the definitions of a permit's units."""

import cantera
import numpy as np
from thermochemistry import AIR, MOLAR_MASS, burnt

NORMAL_VOLUME = cantera.gas_constant * 273.15 / cantera.one_atm  # m³/kmol
KG_PER_KMOL = {
    "co": MOLAR_MASS["CO"],
    "so2": MOLAR_MASS["SO2"],
    "nox": cantera.Element("N").weight + 2 * cantera.Element("O").weight,
}


def gas_of(analysis, moisture, oxygen, co=0.0):
    """Return the kmol of dry gas, CO₂, SO₂ and water from 1 kg of wet fuel that burns in dry air.

    `oxygen` and `co` are fractions of the dry gas. Each kmol of CO takes the place of one of CO₂, and spares half
    a kmol of O₂.
    """
    made = burnt({element: share * (1 - moisture) for element, share in analysis.items()})
    dry_made = sum(moles for species, moles in made.items() if species != "H2O")
    air_oxygen = AIR["O2"] / sum(AIR.values())
    # The unknowns are the air and the dry gas. The equations are the sum of the dry gas, and its oxygen.
    air, dry = np.linalg.solve([[-1, 1 - co / 2], [-air_oxygen, oxygen - co / 2]], [dry_made, made["O2"]])
    co2 = made["CO2"] + air * AIR["CO2"] - co * dry
    return {"dry": dry, "CO2": co2, "SO2": made["SO2"], "H2O": made["H2O"] + moisture / MOLAR_MASS["H2O"]}


def milligrams(pollutant, ppm):
    """Return the mg/Nm³ of some ppm."""
    return ppm * KG_PER_KMOL[pollutant] / NORMAL_VOLUME


def ppm(pollutant, milligrams_per_normal_m3):
    return milligrams_per_normal_m3 * NORMAL_VOLUME / KG_PER_KMOL[pollutant]


def emissions(measured, gas, fuel_flow, hhv, to_reference):
    """Return the results for some concentrations as measured, in mg/Nm³. `hhv` is in kJ/kg of the wet fuel."""
    volume = NORMAL_VOLUME * gas["dry"] * fuel_flow
    results = {"emission.dry_gas_flow": volume, "emission.reference_gas_flow": volume / to_reference}
    for pollutant, concentration in measured.items():
        grams_a_second = concentration * volume / 1000
        results[f"emission.{pollutant}"] = concentration * to_reference
        results[f"emission.{pollutant}_flow"] = grams_a_second / 1000
        results[f"emission.{pollutant}_per_heat"] = grams_a_second / (fuel_flow * hhv / 1e6)
    return results
