"""What a fan has to spare, by the fan laws, with Cantera's densities and SciPy's monotone cubic."""

from collections import Counter

from CoolProp.CoolProp import PropsSI
from scipy.interpolate import PchipInterpolator
from thermochemistry import AIR, GAS, MOLAR_MASS, burnt


def air_and_gas(dry_fuel, analysis, water, excess, celsius, pascals, humidity):
    """Return the kmol/s of each species in the moist air, and in the gas of complete combustion.

    `dry_fuel` and `water` are in kg/s. The analysis, the excess air and the relative humidity are fractions.
    """
    products = burnt({element: dry_fuel * share for element, share in analysis.items()})
    dry_air = -products["O2"] * (1 + excess) / AIR["O2"]
    air = Counter({species: dry_air * share for species, share in AIR.items()})
    vapour_pressure = humidity * PropsSI("P", "T", celsius + 273.15, "Q", 0, "Water")
    air["H2O"] = sum(air.values()) * vapour_pressure / (pascals - vapour_pressure)

    gas = Counter(air)
    gas.update(products)
    gas["H2O"] += water / MOLAR_MASS["H2O"]
    return air, gas


def fan(moles, celsius, pascals, points, curve_density, needed, efficiency, motor):
    """Return a fan's results. The points are in m³/s and Pa, and the motor is in kW."""
    GAS.TPX = celsius + 273.15, pascals, dict(moles)
    volume = sum(moles.values()) * GAS.volume_mole
    on_curve = float(PchipInterpolator(*zip(*points, strict=True))(volume))
    available = on_curve * GAS.density / curve_density
    power = volume * needed / efficiency / 1000
    return {
        "volume_flow": volume,
        "power": power,
        "available_rise": available,
        "margin": available - needed,
        "full_speed_power": volume * available / efficiency / 1000,
        "motor_margin": motor - power,
    }
