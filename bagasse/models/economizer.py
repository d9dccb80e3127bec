"""Economizer: the gas heats the feedwater.

**Equations.** The economizer is a [surface](#surfaces) between the gas and the water. If the water starts to boil,
the area is divided into a heating zone and a boiling zone. The water then leaves with some steam, and a warning
appears. In counterflow, the streams may then be closest where the boiling starts, and `approach` counts that place.

**Assumptions.** If you do not give the [tubes](#tubes), the wall has the temperature of the water. An economizer's
tubes may have fins.

**Source.** Sosa-Arnao and Nebra.
"""

from typing import Any

from pyomo.core import Constraint

from bagasse.messages import N_, Level, Template
from bagasse.modelling import draught, drawing, ends, recovery, streams, surface, tubes
from bagasse.modelling.ends import Side
from bagasse.modelling.kinds import DIFFERENCE, PERCENT, POWER, PRESSURE, PRESSURE_DROP, TEMPERATURE
from bagasse.modelling.quantities import Quantity, Role, temperature
from bagasse.modelling.registry import UnitType
from bagasse.modelling.scope import Scope
from bagasse.properties import transport
from bagasse.properties.algebra import Expr, larger, smaller
from bagasse.properties.heat_transfer import log_mean, slope

QUANTITIES = (
    *recovery.QUANTITIES,
    temperature("water_in", "water entering", role=Role.COLD_IN),
    temperature(
        "water_out", "water leaving", low=0, high=350, group="outlet", role=Role.COLD_OUT | Role.RISES_WITH_SIZE
    ),
    Quantity("duty", POWER, "heat to the water", 0, group="outlet", role=Role.RISES_WITH_SIZE),
    Quantity("pressure_drop", PRESSURE_DROP, "pressure that the water loses", 0, 5, default=0),
    Quantity("steam_quality", PERCENT, "steam in the water leaving"),
    *surface.quantities(u=57, exponent=0.6),
    surface.ARRANGEMENT,
    *drawing.quantities(erosion=15),
    *drawing.FINS,
    recovery.WALL,
)
_SAFE_SUBCOOLING = 20  # K

_GAS_BELOW_BOILING = Template(
    "gas-too-cool-to-boil-water",
    Level.PLANT,
    N_(
        "The water would boil at {boiling}, but the gas at that place is at only {gas}. "
        "Ask this surface for less heat, for example with a higher gas outlet temperature ({table.gas_out:key})."
    ),
)
_WATER_ABOVE_BOILING = Template(
    "water-out-above-boiling-point",
    Level.INPUT,
    N_(
        "The water cannot leave at {leaving}, because it boils at {boiling}. "
        "Lower the water outlet temperature ({table.water_out:key})."
    ),
)
_BOILS_DRY = Template(
    "economizer-boils-dry",
    Level.PLANT,
    N_(
        "All the water would boil away: the steam quality would be {quality}. "
        "Use a smaller economizer, or raise the gas outlet temperature ({table.gas_out:key})."
    ),
)
_STEAMING = Template(
    "economizer-steaming",
    Level.PLANT,
    N_(
        "The economizer is steaming: {quality} of the water boils, at {boiling}. "
        "Steam in its tubes can cause water hammer and uneven flow. "
        "Use a smaller economizer, or lower the {feedwater.temperature}."
    ),
    brief="steaming",
)
_NEAR_STEAMING = Template(
    "economizer-near-steaming",
    Level.PLANT,
    N_(
        "The water leaves at {leaving}, only {margin} below its boiling point of {boiling}. "
        "A change of load may cause steaming and water hammer. "
        "Use a smaller economizer, or lower the {feedwater.temperature}."
    ),
    brief="near steaming",
)
_KEEP_FROM_STEAMING = Template(
    "keep-from-steaming",
    Level.INFO,
    N_("The water must leave at least {least} below its boiling point ({setting:key})."),
)


def _heat_transfer(s: Scope, given: Expr, gas_in: Any, gas_out: Any, water_in: Any, water_out: Any) -> Expr:
    """Rate the liquid zone with the surface that any boiling zone leaves. Returns the wall at the cold end."""
    hot, cold, boiling_point = gas_in.temperature, gas_out.temperature, water_out.saturation
    boiling = s.helper("boiling_duty", smaller(water_out.flow * water_out.latent, larger(s["duty"], 0.0)))
    drop = boiling * slope(hot - cold, given)
    if s.word("arrangement") == "parallel":
        boiling_ends, liquid_ends = (cold + drop, cold), (hot, cold + drop)
    else:
        boiling_ends, liquid_ends = (hot, hot - drop), (hot - drop, cold)
    s.refuse_if_negative(
        larger(boiling_ends[1] - boiling_point, -boiling),
        _GAS_BELOW_BOILING,
        gas=(boiling_ends[1], TEMPERATURE),
        boiling=(boiling_point, TEMPERATURE),
    )
    difference = log_mean(*(larger(end - boiling_point, 1e-3) for end in boiling_ends))
    gas = Side(ends.GAS, *liquid_ends, given - boiling)
    water = Side(ends.WATER, water_in.temperature, water_out.temperature, s["duty"] - boiling)
    if drawing.is_given(s):
        inside = tubes.Inside(transport.of_water((water.inlet + water.outlet) / 2), water_in.flow)
        return tubes.bank(s, gas_in, gas, water, inside, boiling / difference)
    surface.transfer(s, gas, water, surface.flow_factor(s, "gas", gas_in.mass), set_aside=boiling / difference)
    draught.as_given(s, "draught_loss", "gas", gas_in, leaving=s["gas_out"])
    return water_in.temperature  # the water's film resists far less than the gas's


def build(s: Scope) -> None:
    b = s.block
    gas_in, gas_out = recovery.gas_side(s)
    water_in, water_out = streams.water_inlet(s, "water_in"), streams.water_outlet(s, "water_out")
    s.bind("water_in", water_in.temperature)
    # Boiling water's temperature says nothing of its heat, but it does tell a pressure that is sought.
    may_boil = any(s.assembly.vocabulary[name].kind is PRESSURE for name in s.spec.free)
    s.bind("water_out", water_out.temperature, given=None if may_boil else water_out.level)

    b.mass_balance = streams.species_balance(gas_out, streams.moles(gas_in))
    b.water_balance = Constraint(expr=water_in.flow == water_out.flow)
    b.water_pressure = Constraint(expr=water_in.pressure == water_out.pressure + s.var("pressure_drop"))
    released, loss = gas_in.sensible - gas_out.sensible, s.var("heat_loss")
    streams.balance(s, [gas_in, water_in], [gas_out, water_out], lost=loss * released)
    b.heat_to_water = Constraint(expr=s.var("duty") == water_out.energy - water_in.energy)

    subcooling = water_out.saturation - water_out.level
    boiling = (water_out.saturation, TEMPERATURE)
    if s.given("water_out") and not may_boil:
        s.refuse_if_negative(subcooling, _WATER_ABOVE_BOILING, leaving=(water_out.level, TEMPERATURE), boiling=boiling)
    wall = _heat_transfer(s, (1 - loss) * released, gas_in, gas_out, water_in, water_out)
    if s.word("arrangement") == "parallel":  # the streams are closest at the outlet, which is past any boiling zone
        s.bind("approach", gas_out.temperature - water_out.temperature)
    recovery.start_cooling(s, gas_in, gas_out, s["feedwater.temperature"])
    s.start(water_out.level, water_in.temperature + 0.3 * (gas_in.temperature - gas_out.temperature))

    recovery.check_cold_end(s, gas_out, wall)
    quality = s.define("steam_quality", water_out.latent / streams.heat_of_vaporisation(water_out))
    s.refuse_if_negative(1 - quality, _BOILS_DRY, quality=(quality, PERCENT))
    s.clearance(_KEEP_FROM_STEAMING, "steaming_margin", subcooling)
    s.warn_if_negative(subcooling, _STEAMING, quality=(quality, PERCENT), boiling=boiling)
    s.warn_if_negative(
        larger(subcooling - _SAFE_SUBCOOLING, -subcooling),
        _NEAR_STEAMING,
        leaving=(water_out.temperature, TEMPERATURE),
        margin=(subcooling, DIFFERENCE),
        boiling=boiling,
    )


TYPE = UnitType(QUANTITIES, build, heats="water", price=26, first_size=10.0)
