"""Given draught losses, as a fixed number of velocity heads, in a boiler whose gas temperatures are given."""

from separate.calculate_properties import LATENT_HEAT, REFERENCE, Water, burnt, humid_air, vapour


def loss(given, reference_flow, reference_density, flow, density):
    """Return K·ρ·v²/2 in a duct of 1 m², where K is the number of velocity heads that the given loss is."""
    heads = given / (reference_density * (reference_flow / reference_density) ** 2 / 2)
    return heads * density * (flow / density) ** 2 / 2


def air_and_gas(dry_flow, analysis, water, excess, temperature, humidity, pressure):
    """Return the air, and the gas of complete combustion. `water` is the kg/s that the fuel brings to the furnace."""
    products = burnt({element: dry_flow * share for element, share in analysis.items()})
    air = humid_air(-(1 + excess) * products["O2"], temperature, humidity, pressure)
    return air, products + air + vapour(water)


def heated(air, entering, gas, gas_in, gas_out):
    """Return the temperature of air that has taken the heat of a gas."""
    return air.temperature(air.heat(entering) + gas.heat(gas_in) - gas.heat(gas_out))


def after_drying(gas, gas_in, dry_capacity, water_left, evaporated, fuel_out):
    """Return the temperature of a gas that has dried a fuel. The fuel arrives at 25 °C."""
    water_heat = Water.at(0.1, fuel_out).enthalpy - Water.at(0.1, REFERENCE).enthalpy
    to_fuel = dry_capacity * (fuel_out - REFERENCE) + water_left * water_heat + evaporated * LATENT_HEAT
    return (gas + vapour(evaporated)).temperature(gas.heat(gas_in) - to_fuel)
