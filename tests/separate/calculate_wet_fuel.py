"""The air and the unburnt carbon of a fuel that is wetter or drier than its reference, by a count of atoms."""

import cantera
import thermochemistry as matter
from CoolProp.CoolProp import PropsSI
from scipy.optimize import brentq

AIR = matter.AIR | {"O2": 0.20946, "CO2": 0.00036}  # a CO₂ reading feels the CO₂ in the air, which has risen
_CARBON = cantera.Element("C").weight
CARBON_HEAT = -matter.unmixed({"CO2": 1.0})[0] / _CARBON  # kJ/kg
_LATENT = (PropsSI("H", "T", 298.15, "Q", 1, "Water") - PropsSI("H", "T", 298.15, "Q", 0, "Water")) / 1e3


def lhv_of_dry_kg(analysis, dry_hhv, moisture):
    """kJ from the wet fuel that holds 1 kg of dry matter. All shares in this module are fractions."""
    water = matter.burnt(analysis)["H2O"] * matter.MOLAR_MASS["H2O"] + moisture / (1 - moisture)
    return dry_hhv - _LATENT * water


def stack_gas(analysis, moisture, air_ratio, unburnt, co_fraction):
    """kmol from 1 kg of dry matter, of which `unburnt` kg stay as carbon. The air is dry."""
    demand = -matter.burnt(analysis)["O2"]
    gas = matter.burnt(analysis | {"carbon": analysis["carbon"] - unburnt})
    gas["CO"] = co_fraction * gas["CO2"]
    gas["CO2"] -= gas["CO"]
    gas["O2"] += gas["CO"] / 2
    gas["H2O"] += moisture / (1 - moisture) / matter.MOLAR_MASS["H2O"]
    for species, share in AIR.items():
        gas[species] = gas.get(species, 0.0) + air_ratio * demand * share / AIR["O2"]
    return gas


def analyser(gas, species, is_wet):
    return gas[species] / (sum(gas.values()) - (0.0 if is_wet else gas["H2O"]))


def air_ratio_for(reading, species, is_wet, analysis, moisture, unburnt, co_fraction):
    """All the air at the stack over the stoichiometric air, at which an analyser shows this reading."""

    def error(ratio):
        return analyser(stack_gas(analysis, moisture, ratio, unburnt, co_fraction), species, is_wet) - reading

    return brentq(error, 1.0, 4.0)
