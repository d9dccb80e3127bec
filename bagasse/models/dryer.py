"""Dryer: the gas dries the fuel before the furnace, and carries the vapour away.

**Equations.** The heat of the gas warms the fuel and evaporates water. The vapour joins the gas in the dryer.

    duty = u × volume × log mean of (gas temperature − adiabatic saturation temperature)

The adiabatic saturation temperature is the lowest temperature to which evaporation can cool the gas. So a large dryer
brings the gas near saturation, but never past saturation. Warmer fuel at the inlet raises the saturation temperature.

`gas_bypass` and `fuel_bypass` are the shares that go round the dryer. They join their streams again after the dryer.

**Assumptions.** The fuel dries at a constant rate, as if no water were bound inside the fibre. The fuel leaves at the
temperature `fuel_out`. By default, `fuel_out` equals the outlet temperature of the gas. But wet fuel stays near the
adiabatic saturation temperature, so the default is at most 10 K above that temperature. If the dryer is too small to
warm the fuel to `fuel_out`, no water evaporates.

**Source.** Sosa-Arnao and Nebra. The default `u` comes from Barroso et al.
"""

from typing import Any

from pyomo.core import Constraint, Var

from bagasse.messages import N_, Level, Template
from bagasse.modelling import draught, ends, recovery, streams, surface
from bagasse.modelling.ends import Side
from bagasse.modelling.kinds import (
    FLOW,
    MASS_SHARE,
    MOISTURE,
    PERCENT,
    POWER,
    TEMPERATURE,
)
from bagasse.modelling.quantities import Quantity, Role, share, temperature
from bagasse.modelling.registry import UnitType
from bagasse.modelling.scope import Scope
from bagasse.properties import gas, water
from bagasse.properties.algebra import Expr, larger, smaller

BOUND_MOISTURE = 0.1  # below about this, what water is left is bound, and dries slower than the model says
QUANTITIES = (
    *recovery.QUANTITIES,
    share(
        "moisture_out",
        "moisture of the fuel leaving, with its bypass mixed in",
        MOISTURE,
        group="outlet",
        ambiguous_up_to=1,
        role=Role.SHOWN_WITH_SURFACE | Role.FALLS_WITH_SIZE,
        floor=100 * BOUND_MOISTURE,
    ),
    temperature(
        "fuel_out",
        "dried fuel as it leaves the gas",
        low=0,
        follows="the rule in the dryer's equations",
        role=Role.COLD_OUT,
    ),
    Quantity("fuel_flow_out", FLOW, "fuel leaving", 0, role=Role.FALLS_WITH_SIZE),
    Quantity("evaporation", FLOW, "water taken from the fuel", 0, typical=1, role=Role.RISES_WITH_SIZE),
    Quantity("duty", POWER, "heat to the fuel and its vapour", 0, group="outlet", role=Role.RISES_WITH_SIZE),
    temperature(
        "saturation", "adiabatic saturation temperature of the gas entering", typical=70, role=Role.SINK_TEMPERATURE
    ),
    share(
        "gas_bypass",
        "gas that goes round; none unless given",
        MASS_SHARE,
        high=99,
        typical=10,
        ambiguous_up_to=1,
        group="gas_bypass",
    ),
    share(
        "fuel_bypass",
        "fuel that goes round; none unless given",
        MASS_SHARE,
        high=99,
        typical=10,
        ambiguous_up_to=1,
        group="fuel_bypass",
    ),
    *surface.quantities(u=101.4, exponent=0.6, size="volume"),
)
_OVER_SATURATION = 10.0  # K
_SATURATED = 0.1  # K
_WATER = gas.MOLAR_MASS["H2O"]
_LEAST_DRYING = 1e-4  # of the fuel's water: less counts as none

_PAST_BONE_DRY = Template(
    "past-bone-dry",
    Level.PLANT,
    N_(
        "The gas would evaporate {evaporation} of water, but the fuel brings only {available}. "
        "Use a smaller dryer, or raise the gas outlet temperature ({table.gas_out:key})."
    ),
)
_NOT_DRIER = Template(
    "moisture-out-above-moisture-in",
    Level.INPUT,
    N_(
        "The fuel enters with {moisture} moisture, and cannot leave wetter. "
        "Lower its outlet moisture ({table.moisture_out:key})."
    ),
)
_CANNOT_WARM_FUEL = Template(
    "dryer-cannot-warm-fuel",
    Level.PLANT,
    N_(
        "The gas gives too little heat to warm the fuel to {temperature}, so no water evaporates. "
        "Lower the fuel's outlet temperature ({table.fuel_out:key})."
    ),
)
_DRIES_NOTHING = Template(
    "dries-nothing",
    Level.PLANT,
    N_(
        "The dryer evaporates no water, and can only warm the fuel. "
        "Use a larger dryer, or compare with a gas_path that has no dryer."
    ),
    brief="dries nothing",
)
_VERY_DRY = Template(
    "very-dry-fuel",
    Level.PLANT,
    N_(
        "The fuel is dried to {moisture} moisture, and may catch fire. "
        "Below {least}, real drying is also slower than in the model. "
        "Use a smaller dryer, or let some gas bypass it ({table.gas_bypass:key})."
    ),
    brief="very dry",
)
_HOT_FUEL = Template(
    "fuel-above-boiling-point",
    Level.INPUT,
    N_(
        "The fuel leaves at {temperature} with {moisture} moisture, but wet fuel cannot be hotter than boiling "
        "water. So the calculated drying is too low. Lower the fuel's outlet temperature ({table.fuel_out:key})."
    ),
    brief="hot fuel",
)
_SATURATED_GAS = Template(
    "saturated-gas",
    Level.PLANT,
    N_(
        "The gas leaves saturated with water, at {temperature}. "
        "So a larger dryer would dry no more, and a smaller dryer may dry just as much. "
        "To dry more, send hotter gas to the dryer."
    ),
    brief="saturated gas",
)
_FUEL_HOTTER_THAN_GAS = Template(
    "fuel-hotter-than-gas",
    Level.PLANT,
    N_(
        "The fuel would leave at {dried}, but the gas enters at only {gas}. "
        "Lower the fuel's outlet temperature ({table.fuel_out:key})."
    ),
)
_KEEP_FUEL_BELOW_BOILING = Template(
    "keep-fuel-below-boiling",
    Level.INFO,
    N_("The fuel must leave at least {least} below the boiling point of water ({setting:key})."),
)


def _check_drying(s: Scope, fuel_in: Any, available: Expr) -> None:
    """Check the water that evaporates, and the state of the dried fuel. `available` is the water that meets the gas."""
    evaporation = s["evaporation"]
    moisture = s["moisture_out"]
    dried = s["fuel_out"]
    s.refuse_if_negative(
        available - evaporation, _PAST_BONE_DRY, evaporation=(evaporation, FLOW), available=(available, FLOW)
    )
    if s.given("moisture_out"):
        s.refuse_if_negative(evaporation, _NOT_DRIER, moisture=(fuel_in.water / fuel_in.mass, PERCENT))
    s.refuse_if_negative(evaporation, _CANNOT_WARM_FUEL, temperature=(dried, TEMPERATURE))
    s.warn_if_negative(evaporation - _LEAST_DRYING * available, _DRIES_NOTHING)
    s.warn_if_negative(
        moisture - BOUND_MOISTURE, _VERY_DRY, moisture=(moisture, PERCENT), least=(BOUND_MOISTURE, PERCENT)
    )

    below_boiling = water.saturation_temperature(s["air.pressure"]) - dried
    s.clearance(_KEEP_FUEL_BELOW_BOILING, "saturation_margin", below_boiling)
    cool_or_dry = larger(below_boiling, BOUND_MOISTURE - moisture)
    s.warn_if_negative(cool_or_dry, _HOT_FUEL, temperature=(dried, TEMPERATURE), moisture=(moisture, PERCENT))


def _fuel_side(s: Scope, fuel_in: Any, bypass: Expr, gas_leaving: Expr) -> Any:
    """Returns the fuel leaving."""
    b, evaporation, duty = s.block, s["evaporation"], s["duty"]
    fuel_out = streams.fuel_stream(s, "fuel_out")
    b.dry_matter_balance = Constraint(expr=fuel_out.dry == fuel_in.dry)
    b.moisture_balance = Constraint(expr=fuel_out.water == fuel_in.water - evaporation)
    dried = fuel_out.temperature
    if s.stated("fuel_bypass"):
        dried = b.dried_temperature = Var(initialize=350.0)
        cold = bypass * fuel_in.capacity / fuel_out.capacity
        b.fuel_mixing = Constraint(expr=fuel_out.temperature == cold * fuel_in.temperature + (1 - cold) * dried)
    s.bind("fuel_out", dried)
    warmest = smaller(gas_leaving, larger(s["saturation"] + _OVER_SATURATION, fuel_in.temperature))
    s.follow("fuel_out", smaller(warmest, fuel_in.temperature + duty / ((1 - bypass) * fuel_in.capacity)))
    s.bind("fuel_flow_out", fuel_out.mass)
    s.define("moisture_out", fuel_out.water / fuel_out.mass)

    available = (1 - bypass) * fuel_in.water
    s.start(evaporation, 0.2 * available)
    _check_drying(s, fuel_in, available)
    return fuel_out


def build(s: Scope) -> None:
    b = s.block
    gas_in, gas_out = recovery.gas_side(s)
    evaporation, n = s.var("evaporation"), streams.moles(gas_in)

    def humid(share: Expr) -> dict[str, Expr]:
        return {k: share * n[k] for k in n} | {"H2O": share * n["H2O"] + evaporation / _WATER}

    b.mass_balance = streams.species_balance(gas_out, humid(1.0))
    spent, through = gas_out, 1.0
    if s.stated("gas_bypass"):
        through = 1 - s.var("gas_bypass", (None, 0.999))
        spent = streams.gas_outlet(s, "gas_spent", gas_in.pressure)
        b.bypass_split = streams.species_balance(spent, humid(through))
        b.bypass_mixing = Constraint(expr=spent.sensible + (1 - through) * gas_in.sensible == gas_out.sensible)
        s.start(spent.temperature, gas_out.temperature)

    fuel_in, leaving, duty = streams.fuel_stream(s, "fuel_in"), spent.temperature, s.var("duty")
    bypass = s.var("fuel_bypass", (None, 0.999)) if s.stated("fuel_bypass") else 0.0
    warm = recovery.WetSolid((1 - bypass) * fuel_in.capacity / through, fuel_in.temperature)
    saturation = recovery.adiabatic_saturation(s, gas_in, warm)
    recovery.check_saturation(s, leaving, saturation)
    s.warn_if_negative(leaving - saturation - _SATURATED, _SATURATED_GAS, temperature=(leaving, TEMPERATURE))
    ends.check_gas_cools(s, gas_in.temperature, leaving)
    fuel_out = _fuel_side(s, fuel_in, bypass, leaving)
    released, loss = through * (gas_in.sensible - gas.sensible_heat(n, leaving)), s.var("heat_loss")
    streams.balance(s, [gas_in, fuel_in], [gas_out, fuel_out], lost=loss * released)
    b.heat_to_fuel = Constraint(expr=duty == (1 - loss) * released)

    surface.transfer(
        s,
        Side(ends.GAS, gas_in.temperature, leaving, duty),
        Side(ends.SATURATION, saturation, saturation, duty),
        surface.flow_factor(s, "gas", through * gas_in.mass),
        size_key="volume",
        approach="saturation_margin",
    )
    draught.as_given(s, "draught_loss", "gas", gas_in, through, leaving)
    s.start(gas_out.temperature, 345 + (gas_in.temperature - 345) / 4)
    s.refuse_if_negative(
        gas_in.temperature - s["fuel_out"],
        _FUEL_HOTTER_THAN_GAS,
        gas=(gas_in.temperature, TEMPERATURE),
        dried=(s["fuel_out"], TEMPERATURE),
    )
    recovery.check_dew_point(s, spent)
    recovery.keep_from_corroding(s, gas_out, waived_by=s.name("approach"))


TYPE = UnitType(QUANTITIES, build, heats="fuel", price=300, first_size=4.0, comes_last=True)
