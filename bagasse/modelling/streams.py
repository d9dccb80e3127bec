"""Streams of gas, water and fuel.

A stream is a block with its state variables and a `port`. An outlet also holds the property
equations; an inlet gets its properties through the arc. Every stream offers `mass` in kg/s,
and `energy` and `exergy` in kW. Gas and fuel count energy from their products at 25 °C with
the water liquid, which is the higher heating value's base. Boiler water counts as IF97 does.
"""

from typing import Any

from pyomo.core import Block, Constraint, Expression, Var
from pyomo.network import Port

from bagasse.modelling.kinds import PRESSURE, TEMPERATURE
from bagasse.modelling.scope import BOUNDS, Scope
from bagasse.properties import fuel, gas, water
from bagasse.properties.algebra import Expr, larger, smaller
from bagasse.properties.constants import P0, T0

_WATER_LEVEL_BOUNDS = (265, 4000)  # K; `water_outlet` says what a level is
_STEAM_LEVEL_BOUNDS = (-3000, 1500)


def _stream(scope: Scope, name: str, medium: str, **members: Any) -> Any:
    """Add a stream's block. Its port carries its `temperature` and the variables in `members`."""
    stream = Block(concrete=True)
    scope.block.add_component(name, stream)
    members["temperature"] = Var(initialize=400.0, bounds=BOUNDS[TEMPERATURE])
    for member, variable in members.items():
        stream.add_component(member, variable)
    stream.port = Port(initialize=members)
    stream.medium = medium
    return stream


def moles(stream: Any) -> dict[str, Expr]:
    """Return the flow of each species in a gas stream, in kmol/s."""
    return {species: stream.moles[species] for species in gas.SPECIES}


def gas_inlet(scope: Scope, name: str, medium: str = "gas") -> Any:
    """Add an inlet of flue gas or air, with `moles`, `pressure`, `temperature`, `sensible` heat and `entropy`."""
    stream = _stream(
        scope,
        name,
        medium,
        moles=Var(gas.SPECIES, initialize=1.0),
        pressure=Var(initialize=P0),
        sensible=Var(initialize=0.0),
        entropy=Var(initialize=0.0),
    )
    stream.mass = Expression(expr=gas.mass(moles(stream)))
    stream.energy = Expression(expr=stream.sensible + gas.chemical_heat(moles(stream)))
    stream.exergy = Expression(expr=gas.exergy(moles(stream), stream.sensible, stream.entropy))
    return stream


def gas_outlet(scope: Scope, name: str, pressure: Expr, medium: str = "gas") -> Any:
    """Add an outlet of flue gas or air, whose properties follow from its `moles` and `temperature`."""
    stream = gas_inlet(scope, name, medium)
    flows = moles(stream)
    temperature = stream.temperature
    stream.no_pressure_drop = Constraint(expr=stream.pressure == pressure)
    stream.enthalpy_law = Constraint(expr=stream.sensible == gas.sensible_heat(flows, temperature))
    stream.entropy_law = Constraint(expr=stream.entropy == gas.entropy(flows, temperature, stream.pressure))
    return stream


def species_balance(stream: Any, flows: gas.Mixture) -> Any:
    """Return the constraint that a gas stream carries these flows of each species, in kmol/s."""
    return Constraint(gas.SPECIES, rule=lambda _, species: stream.moles[species] == flows[species])


def water_inlet(scope: Scope, name: str, medium: str = "water") -> Any:
    """Add an inlet of water or steam, with `flow`, `pressure`, `temperature`, specific `enthalpy` and `entropy`."""
    stream = _stream(
        scope,
        name,
        medium,
        flow=Var(initialize=10.0),
        pressure=Var(initialize=4.0, bounds=BOUNDS[PRESSURE]),
        enthalpy=Var(initialize=500.0),
        entropy=Var(initialize=1.5),
    )
    stream.mass = Expression(expr=stream.flow)
    stream.energy = Expression(expr=stream.flow * stream.enthalpy)
    stream.exergy = Expression(expr=stream.flow * water.exergy(stream.enthalpy, stream.entropy))
    return stream


def branch(scope: Scope, name: str, source: Any) -> Any:
    """Add a stream of water or steam that has the state of `source`, and a flow of its own."""
    stream = water_inlet(scope, name, source.medium)
    state = ("pressure", "temperature", "enthalpy", "entropy")
    stream.same_state = Constraint(state, rule=lambda _, key: stream.component(key) == source.component(key))
    return stream


def _latent_slope(stream: Any) -> Expr:
    """Return the latent heat for each kelvin that a stream's level goes past saturation, in kJ/kg K.

    Any slope gives the same states. This one is near the specific heat at saturation, so the
    enthalpy has almost no kink there to slow Newton's method.
    """
    if stream.medium == "water":
        return 4.3 + 0.2 * stream.pressure
    return 2.2 + 0.5 * stream.pressure


def water_outlet(
    scope: Scope, name: str, medium: str = "water", saturated: bool = False, one_phase: bool = False
) -> Any:
    """Add an outlet of water or steam, whose state follows from its `pressure` and `level`.

    In one phase the level is the temperature. Past saturation the temperature stops, and the
    level goes on to measure the `latent` heat gained (by water) or lost (by steam). So one
    variable covers wet states exactly, and IF97 is never taken outside its region.

    `medium` is "water" or "steam". A `saturated` stream is at its boiling point. With `one_phase`,
    a level past saturation adds no latent heat, so the state stops at saturation too.
    """
    stream = water_inlet(scope, name, medium)
    t = stream.temperature
    p = stream.pressure
    stream.saturation = Var(initialize=520.0)
    stream.saturation_law = Constraint(expr=stream.saturation == water.saturation_temperature(p))

    if medium == "water":
        stream.level = Var(initialize=400.0, bounds=_WATER_LEVEL_BOUNDS)
        level_in_phase = smaller(stream.level, stream.saturation)
        enthalpy = water.liquid_enthalpy(t, p)
        entropy = water.liquid_entropy(t, p)
    else:
        stream.level = Var(initialize=700.0, bounds=_STEAM_LEVEL_BOUNDS)
        level_in_phase = larger(stream.level, stream.saturation)
        enthalpy = water.steam_enthalpy(t, p)
        entropy = water.steam_entropy(t, p)

    if saturated:
        stream.at_saturation = Constraint(expr=stream.level == stream.saturation)
        stream.phase = Constraint(expr=t == stream.saturation)
    else:
        stream.phase = Constraint(expr=t == level_in_phase)

    if one_phase:
        stream.latent = Expression(expr=0.0)
    else:
        stream.latent = Expression(expr=_latent_slope(stream) * (stream.level - t))
    stream.enthalpy_law = Constraint(expr=stream.enthalpy == enthalpy + stream.latent)
    stream.entropy_law = Constraint(expr=stream.entropy == entropy + stream.latent / t)
    return stream


def evaporating_water(scope: Scope, name: str) -> Any:
    """Add liquid water that joins a gas. It counts its energy as the gas does, and has water's chemical exergy."""
    stream = water_outlet(scope, name, one_phase=True)
    stream.energy.set_value(stream.flow * (stream.enthalpy - water.liquid_enthalpy(T0, P0)))
    stream.exergy.set_value(stream.flow * (water.exergy(stream.enthalpy, stream.entropy) + fuel.MOISTURE_EXERGY))
    return stream


def heat_of_vaporisation(stream: Any) -> Expr:
    """Return the heat of vaporisation at the pressure of a water or steam outlet, in kJ/kg."""
    t = stream.saturation
    p = stream.pressure
    return water.steam_enthalpy(t, p) - water.liquid_enthalpy(t, p)


def wet_level(stream: Any, quality: Expr) -> Expr:
    """Return the `level` at which a steam outlet has this quality, or dry share."""
    return stream.saturation - (1 - quality) * heat_of_vaporisation(stream) / _latent_slope(stream)


def fuel_stream(scope: Scope, name: str) -> Any:
    """Add a stream of wet fuel, with `dry` matter and `water` in kg/s, and `temperature`."""
    stream = _stream(scope, name, "fuel", dry=Var(initialize=5.0), water=Var(initialize=5.0))
    matter = scope.model.fuel
    t = stream.temperature
    stream.mass = Expression(expr=stream.dry + stream.water)
    stream.capacity = Expression(
        expr=stream.dry * scope["fuel.specific_heat"] + stream.water * fuel.MOISTURE_SPECIFIC_HEAT
    )
    stream.sensible = Expression(expr=stream.capacity * (t - T0))
    stream.thermal_exergy = Expression(expr=fuel.thermal_exergy(stream.capacity, t))
    stream.energy = Expression(expr=stream.dry * matter.dry_heat + stream.sensible)
    stream.exergy = Expression(
        expr=stream.dry * matter.dry_exergy + stream.water * fuel.MOISTURE_EXERGY + stream.thermal_exergy
    )
    return stream


def refuse_stream(scope: Scope, name: str) -> Any:
    """Add a stream of solid refuse, with `ash` and unburnt `carbon` in kg/s, and `temperature`."""
    stream = _stream(scope, name, "refuse", ash=Var(initialize=0.0), carbon=Var(initialize=0.0))
    stream.mass = Expression(expr=stream.ash + stream.carbon)
    capacity = stream.mass * fuel.ASH_SPECIFIC_HEAT
    stream.sensible = Expression(expr=capacity * (stream.temperature - T0))
    stream.energy = Expression(expr=stream.carbon * fuel.CARBON_HEATING_VALUE + stream.sensible)
    stream.exergy = Expression(
        expr=stream.carbon * fuel.CARBON_EXERGY + fuel.thermal_exergy(capacity, stream.temperature)
    )
    return stream


def balance(
    scope: Scope,
    inlets: list[Any],
    outlets: list[Any],
    lost: Expr = 0.0,
    work: Expr = 0.0,
    radiation_in: Expr = 0.0,
    radiation_exergy: Expr = 0.0,
) -> None:
    """Give a block its `energy_balance` and `exergy_balance`.

    `lost` is the heat that the block loses. Its boundary lies at 25 °C, so the exergy of that heat
    counts as destroyed. `work` is the power that the block delivers. `radiation_in` is heat that
    radiation brings in, and `radiation_exergy` is the exergy of that heat. All are in kW.
    """
    block = scope.block
    block.inlets = inlets
    block.outlets = outlets
    block.heat_lost = Expression(expr=lost)

    energy_in = sum(stream.energy for stream in inlets) + radiation_in
    energy_out = sum(stream.energy for stream in outlets) + block.heat_lost
    if isinstance(work, Var):  # alone on the left, the variable is substituted and need not be iterated on
        block.energy_balance = Constraint(expr=work == energy_in - energy_out)
    else:
        block.energy_balance = Constraint(expr=energy_in == energy_out + work)

    exergy_in = sum(stream.exergy for stream in inlets) + radiation_exergy
    exergy_out = sum(stream.exergy for stream in outlets)
    block.exergy_balance = Constraint(expr=scope.var("exergy_destroyed") == exergy_in - exergy_out - work)
