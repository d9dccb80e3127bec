"""Steam generator: the hot gas turns the feedwater into steam and blowdown.

**Equations.** The energy balance is

    gas in + leaking air + water in = gas out + steam + blowdown + casing loss

The steam generator is either one block, or is divided into furnace, superheater and bank. The drum needs no equation
of its own. The drum's balance is the balance above, minus the balances of the three sections.

If a test has no steam readings, the water side is left out. The heat that the gas gives up is then reported as
`duty`.

**Assumptions.** Air leaks in after the furnace, at the last surface. A steam generator that is one block cannot
transfer more heat than a counterflow boiler could.

**Source.** Sosa-Arnao and Nebra.
"""

from typing import Any

from pyomo.core import Constraint, Expression

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Template
from bagasse.modelling import ends, recovery, streams
from bagasse.modelling.kinds import POWER, PRESSURE, PRESSURE_DROP, TEMPERATURE
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity, Role, temperature
from bagasse.modelling.scope import Scope
from bagasse.models import bank, casing, furnace, superheater
from bagasse.models import steam as steam_out
from bagasse.models.mixing import check_flame
from bagasse.properties import gas
from bagasse.properties.algebra import Expr, larger

QUANTITIES = (
    temperature("gas_out", "gas leaving", group="outlet"),
    Quantity("duty", POWER, "heat to the water and steam", 0),
    Quantity("drum_pressure", PRESSURE, "pressure in the drum", 0.1, 16.5, typical=4, follows="steam.pressure"),
    temperature("drum_temperature", "boiling point in the drum"),
    Quantity(
        "pressure_drop",
        PRESSURE_DROP,
        "pressure lost from the water inlet to the steam outlet",
        0,
        8,
        default=0,
        group="head",
        role=Role.HOLDS_AT_ANY_LOAD,
    ),
    *casing.QUANTITIES,
    EXERGY_DESTROYED,
)

_DRUM_BELOW_STEAM = Template(
    "drum-below-steam-pressure",
    Level.PLANT,
    N_(
        "The drum is at {upstream}, below the steam at {downstream}, so no steam would flow. "
        "Raise the drum pressure ({steam_generator.drum_pressure:key}), or lower the {steam.pressure}."
    ),
)
_WATER_BELOW_DRUM = Template(
    "water-below-drum-pressure",
    Level.PLANT,
    N_(
        "The water arrives at {upstream}, below the drum at {downstream}, so no water would flow. "
        "Raise the {feedwater.pressure}, or lower the pressure of the drum or the steam."
    ),
)
_NEGATIVE_EXERGY = Template(
    "gas-too-cool-for-steam",
    Level.PLANT,
    N_(
        "The gas is too cool to make this steam. "
        "The exergy destroyed would be {destroyed}, and it cannot be negative. "
        "Check the moisture of the fuel, the excess air and the {stack.temperature}."
    ),
)
_HOTTEST_USUAL_STACK = 773.15  # K, which is 500 °C
_HOT_STACK = Template(
    "stack-unusually-hot",
    Level.INPUT,
    N_(
        "The {stack.temperature} is {gas}, which is unusually hot even with no heat recovery. "
        "Check the number and its unit."
    ),
    brief="unusually hot stack",
)
_COLD_STACK = Template(
    "stack-colder-than-feedwater",
    Level.INPUT,
    N_(
        "The {stack.temperature} is {gas}, below the {feedwater.temperature} of {water}. "
        "Only an air heater or a dryer can cool the gas so far. If the boiler has neither, check both readings."
    ),
    brief="cold stack",
)
_GAS_BELOW_WATER = Template(
    "gas-leaves-below-water",
    Level.PLANT,
    N_(
        "The gas would leave at {gas}, but the water enters at {water}. The water cannot cool the gas so far. "
        "Raise the gas outlet temperature ({steam_generator.gas_out:key})."
    ),
)
_TOO_LITTLE_HOT_GAS = Template(
    "too-little-heat-above-boiling-point",
    Level.PLANT,
    N_(
        "Boiling and superheating need {needed}, but the gas gives only {available} before it cools to the boiling "
        "point of {boiling}. "
        "Raise the gas outlet temperature ({steam_generator.gas_out:key}), or lower the {air.excess}."
    ),
)
_GAS_BELOW_BOILING = Template(
    "gas-below-boiling-point",
    Level.PLANT,
    N_(
        "The gas leaves at {gas}, below the boiling point of {boiling}. "
        "Only an economizer inside the steam generator can cool the gas so far. "
        "If there is none, raise the gas outlet temperature ({steam_generator.gas_out:key})."
    ),
    brief="gas below boiling point",
)
_ATTEMPERATOR_NOT_NEEDED = Template(
    "attemperator-with-saturated-steam",
    Level.INPUT,
    N_("Saturated steam needs no attemperator. Remove the [attemperator] table."),
)
_LOSSES_TAKE_ALL = Template(
    "losses-take-all-heat",
    Level.PLANT,
    N_(
        "The losses take all the heat of the fuel, so the duty would be {duty}. "
        "Check the gas outlet temperature, the excess air and the losses."
    ),
)
_KEEP_ABOVE_BOILING = Template(
    "keep-gas-above-boiling-point",
    Level.INFO,
    N_("The gas must leave at least {least} above the boiling point ({setting:key})."),
)


def water_side(s: Scope, lhv: Expr) -> tuple[Any, Any, Any]:
    """The water entering, the steam and the blowdown. The fuel's LHV only helps to start their flows."""
    b, supply = s.block, s.model.fuel
    water_in = streams.water_inlet(s, "water_in")
    steam, blowdown = steam_out.build(s), streams.water_outlet(s, "blowdown_out", saturated=True)
    s.bind("blowdown.flow", blowdown.flow)
    s.bind("drum_temperature", blowdown.temperature)
    drum = s.bind("drum_pressure", blowdown.pressure)

    b.water_balance = Constraint(expr=water_in.flow == steam.flow + blowdown.flow)
    b.blowdown_share = Constraint(expr=blowdown.flow == s.var("blowdown.rate") * steam.flow)
    b.water_pressure = Constraint(expr=water_in.pressure == steam.pressure + s.var("pressure_drop"))
    s.follow("drum_pressure", steam.pressure)
    if s.stated("drum_pressure"):
        s.follow("pressure_drop", drum - steam.pressure)
    for template, upstream, downstream in (
        (_DRUM_BELOW_STEAM, drum, steam.pressure),
        (_WATER_BELOW_DRUM, water_in.pressure, drum),
    ):
        s.refuse_if_negative(
            upstream - downstream, template, upstream=(upstream, PRESSURE), downstream=(downstream, PRESSURE)
        )

    useful = 0.8 * larger(lhv, 1500.0) / 2600  # kg of steam per kg of fuel, roughly
    s.start(supply.flow, steam.flow / useful)
    s.start(steam.flow, supply.flow * useful)
    return water_in, steam, blowdown


def _check_single_block(s: Scope, lost: Expr) -> None:
    """Hold the block to what a counterflow boiler could do."""
    b = s.block
    leaving, boiling = b.gas_out.temperature, b.blowdown_out.temperature
    feedwater = b.water_in.temperature
    check_flame(s, ends.STEAM.outlet, b.steam_out.temperature)
    if s.spec.layout.is_test:  # here the block may hold an air heater or a dryer
        s.refuse_if_negative(s["exergy_destroyed"], _NEGATIVE_EXERGY, destroyed=(s["exergy_destroyed"], POWER))
        s.warn_if_negative(leaving - feedwater, _COLD_STACK, gas=(leaving, TEMPERATURE), water=(feedwater, TEMPERATURE))
        s.warn_if_negative(_HOTTEST_USUAL_STACK - leaving, _HOT_STACK, gas=(leaving, TEMPERATURE))
        return
    s.refuse_if_negative(
        leaving - feedwater, _GAS_BELOW_WATER, gas=(leaving, TEMPERATURE), water=(feedwater, TEMPERATURE)
    )
    s.clearance(_KEEP_ABOVE_BOILING, "approach", leaving - boiling)
    available = b.gas_in.sensible - gas.sensible_heat(streams.moles(b.gas_in), boiling) - lost
    needed = b.steam_out.flow * (b.steam_out.enthalpy - larger(b.blowdown_out.enthalpy, b.water_in.enthalpy))
    s.refuse_if_negative(
        larger(available - needed, leaving - boiling),
        _TOO_LITTLE_HOT_GAS,
        boiling=(boiling, TEMPERATURE),
        available=(available, POWER),
        needed=(needed, POWER),
    )
    s.warn_if_negative(
        leaving - boiling, _GAS_BELOW_BOILING, gas=(leaving, TEMPERATURE), boiling=(boiling, TEMPERATURE)
    )


def _divide(s: Scope, lost: Expr) -> None:
    """Add the sections, in the gas's order."""
    b, drum = s.block, s.block.blowdown_out
    passing = furnace.build(s.inner("furnace"), b.gas_in, drum.temperature, lost)
    if not s.word("steam.temperature"):
        passing = superheater.build(s, passing, drum.pressure)
    elif "attemperator" in s.spec.layout.tables:
        raise InputError(_ATTEMPERATOR_NOT_NEEDED())
    bank.build(s.inner("bank"), passing, b.leak_in, b.gas_out, drum.temperature)


def build(s: Scope) -> None:
    b, spec = s.block, s.spec
    gas_in, leak_in = streams.gas_inlet(s, "gas_in"), streams.gas_inlet(s, "leak_in", "air")
    gas_out = streams.gas_outlet(s, "gas_out", gas_in.pressure)
    s.bind("gas_out", gas_out.temperature)
    s.start(gas_out.temperature, 673.0)
    b.mass_balance = streams.species_balance(gas_out, {k: n + leak_in.moles[k] for k, n in gas_in.moles.items()})
    duty = s.var("duty")

    if not spec.has_water:
        lost = casing.build(s)
        b.heat_lost = Expression(expr=lost)
        b.energy_balance = Constraint(expr=duty == gas_in.energy + leak_in.energy - gas_out.energy - lost)
    else:
        water_in, steam, blowdown = water_side(s, s["fuel.lhv"])
        lost = casing.build(s)
        streams.balance(s, [gas_in, leak_in, water_in], [gas_out, steam, blowdown], lost)
        b.heat_to_water = Constraint(expr=duty == steam.energy + blowdown.energy - water_in.energy)

    check_flame(s, ends.GAS.outlet, gas_out.temperature)
    if spec.layout.has_sections:
        _divide(s, lost)
    elif spec.has_water:
        _check_single_block(s, lost)
    s.refuse_if_negative(duty, _LOSSES_TAKE_ALL, duty=(duty, POWER))
    recovery.check_dew_point(s, gas_out)
