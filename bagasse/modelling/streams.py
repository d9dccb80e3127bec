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


def _stream(scope: Scope, name: str, medium: str, **members: Any) -> Any:
    stream = Block(concrete=True)
    scope.block.add_component(name, stream)
    members["temperature"] = Var(initialize=400.0, bounds=BOUNDS[TEMPERATURE])
    for member, variable in members.items():
        stream.add_component(member, variable)
    stream.port = Port(initialize=members)
    stream.medium = medium
    return stream


def moles(stream: Any) -> dict[str, Expr]:
    """A gas stream's species, in kmol/s."""
    return {species: stream.moles[species] for species in gas.SPECIES}


def gas_inlet(scope: Scope, name: str, medium: str = "gas") -> Any:
    """Flue gas or air: `moles`, `pressure`, `temperature`, `sensible` heat and `entropy`."""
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
    """A gas stream whose properties follow from its `moles` and `temperature`."""
    stream = gas_inlet(scope, name, medium)
    n, temperature = moles(stream), stream.temperature
    stream.no_pressure_drop = Constraint(expr=stream.pressure == pressure)
    stream.enthalpy_law = Constraint(expr=stream.sensible == gas.sensible_heat(n, temperature))
    stream.entropy_law = Constraint(expr=stream.entropy == gas.entropy(n, temperature, stream.pressure))
    return stream


def species_balance(stream: Any, flows: gas.Mixture) -> Any:
    """The constraint that a gas stream carries these flows."""
    return Constraint(gas.SPECIES, rule=lambda _, species: stream.moles[species] == flows[species])


def water_inlet(scope: Scope, name: str, medium: str = "water") -> Any:
    """Water or steam: `flow`, `pressure`, `temperature`, specific `enthalpy` and `entropy`."""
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


def branch(scope: Scope, name: str, of: Any) -> Any:
    """Water or steam in the state of another stream, with a flow of its own."""
    stream = water_inlet(scope, name, of.medium)
    state = ("pressure", "temperature", "enthalpy", "entropy")
    stream.same_state = Constraint(state, rule=lambda _, key: stream.component(key) == of.component(key))
    return stream


def _latent_slope(stream: Any) -> Expr:
    """Any slope gives the same states. One near the saturated specific heat spares Newton a kink."""
    return 4.3 + 0.2 * stream.pressure if stream.medium == "water" else 2.2 + 0.5 * stream.pressure


def water_outlet(
    scope: Scope, name: str, medium: str = "water", saturated: bool = False, one_phase: bool = False
) -> Any:
    """Water or steam whose state follows from its `pressure` and `level`.

    In one phase the level is the temperature. Past saturation the temperature stops, and the
    level goes on to measure the `latent` heat gained (by water) or lost (by steam). So one
    variable covers wet states exactly, and IF97 is never taken outside its region. With
    `one_phase` the state stops at saturation too.
    """
    stream = water_inlet(scope, name, medium)
    liquid = medium == "water"
    t, p = stream.temperature, stream.pressure
    stream.saturation = Var(initialize=520.0)
    stream.saturation_law = Constraint(expr=stream.saturation == water.saturation_temperature(p))
    stream.level = Var(initialize=400.0 if liquid else 700.0, bounds=(265, 4000) if liquid else (-3000, 1500))
    if saturated:
        stream.at_saturation = Constraint(expr=stream.level == stream.saturation)
        stream.phase = Constraint(expr=t == stream.saturation)
    else:
        stream.phase = Constraint(expr=t == (smaller if liquid else larger)(stream.level, stream.saturation))
    stream.latent = Expression(expr=0.0 if one_phase else _latent_slope(stream) * (stream.level - t))
    enthalpy = water.liquid_enthalpy if liquid else water.steam_enthalpy
    entropy = water.liquid_entropy if liquid else water.steam_entropy
    stream.enthalpy_law = Constraint(expr=stream.enthalpy == enthalpy(t, p) + stream.latent)
    stream.entropy_law = Constraint(expr=stream.entropy == entropy(t, p) + stream.latent / t)
    return stream


def evaporating_water(scope: Scope, name: str) -> Any:
    """Liquid water that joins a gas. It counts its energy as the gas does, and has water's chemical exergy."""
    stream = water_outlet(scope, name, one_phase=True)
    stream.energy.set_value(stream.flow * (stream.enthalpy - water.liquid_enthalpy(T0, P0)))
    stream.exergy.set_value(stream.flow * (water.exergy(stream.enthalpy, stream.entropy) + fuel.MOISTURE_EXERGY))
    return stream


def heat_of_vaporisation(stream: Any) -> Expr:
    """At a water outlet's pressure, in kJ/kg."""
    t, p = stream.saturation, stream.pressure
    return water.steam_enthalpy(t, p) - water.liquid_enthalpy(t, p)


def wet_level(stream: Any, quality: Expr) -> Expr:
    """The level at which a steam outlet is this dry."""
    return stream.saturation - (1 - quality) * heat_of_vaporisation(stream) / _latent_slope(stream)


def fuel_stream(scope: Scope, name: str) -> Any:
    """Wet fuel: `dry` matter and `water` in kg/s, and `temperature`."""
    stream = _stream(scope, name, "fuel", dry=Var(initialize=5.0), water=Var(initialize=5.0))
    matter, t = scope.model.fuel, stream.temperature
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
    """What leaves solid: `ash` and unburnt `carbon` in kg/s, and `temperature`."""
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
    radiated: tuple[Expr, Expr] = (0.0, 0.0),
) -> None:
    """Give a block its `energy_balance` and `exergy_balance`.

    The block's boundary lies at 25 °C, so the exergy of the heat `lost` counts as destroyed. `radiated` is
    heat that radiation brings in, and its exergy.
    """
    block = scope.block
    block.inlets, block.outlets = inlets, outlets
    block.heat_lost = Expression(expr=lost)
    entering, leaving = sum(s.energy for s in inlets) + radiated[0], sum(s.energy for s in outlets) + block.heat_lost
    is_result = isinstance(work, Var)  # which then needs no iterating on
    block.energy_balance = Constraint(expr=work == entering - leaving if is_result else entering == leaving + work)
    block.exergy_balance = Constraint(
        expr=scope.var("exergy_destroyed")
        == sum(s.exergy for s in inlets) + radiated[1] - sum(s.exergy for s in outlets) - work
    )
