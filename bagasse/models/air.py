"""Air: the humid air for combustion, and the air that leaks in.

**Equations.** The stoichiometric air is the least air that burns the fuel completely.

    combustion air = (1 + excess) × stoichiometric air
    leaking air = leakage × stoichiometric air

**Assumptions.** The air is dry unless you give its humidity. The gas has the same pressure as the air.

**Source.** The vapour pressure of water comes from IF97. The pressure at an altitude comes from the standard
atmosphere.
"""

import math

from pyomo.core import Constraint, Expression, Var

from bagasse.messages import N_, Level, Template
from bagasse.modelling import leaks, streams
from bagasse.modelling.kinds import (
    AMBIENT_PRESSURE,
    FLOW,
    HUMIDITY,
    HUMIDITY_RATIO,
    LENGTH,
    MASS_SHARE,
    NORMAL_FLOW,
    PERCENT,
    TEMPERATURE,
)
from bagasse.modelling.quantities import TINY, Quantity, Role, share, temperature
from bagasse.modelling.scope import Scope
from bagasse.properties import fuel, gas
from bagasse.properties.algebra import Expr
from bagasse.properties.constants import NORMAL_VOLUME, P0

QUANTITIES = (
    temperature("temperature", "air as it arrives", high=300, default=25, typical=25),
    Quantity(
        "pressure", AMBIENT_PRESSURE, "ambient pressure; the gas has this pressure too", 0.05, 0.2, P0, "pressure"
    ),
    Quantity(
        "altitude",
        LENGTH,
        "height of the site, which gives the ambient pressure",
        -7000,
        6000,
        group="pressure",
        typical=0,
    ),
    share(
        "humidity",
        "relative humidity",
        HUMIDITY,
        default=0,
        group="humidity",
        ambiguous_up_to=1,
        siblings=("humidity_ratio",),
    ),
    Quantity("humidity_ratio", HUMIDITY_RATIO, "water per dry air", 0, group="humidity", siblings=("humidity",)),
    share(
        "leakage",
        "air leaking in after the furnace, of stoichiometric air",
        MASS_SHARE,
        high=200,
        default=0,
        ambiguous_up_to=0.99,
    ),
    share(
        "excess",
        "air beyond what complete combustion needs",
        MASS_SHARE,
        high=1000,
        group="amount",
        typical=35,
        ambiguous_up_to=2.99,
        role=Role.HOLDS_AT_ANY_LOAD,
    ),
    Quantity(
        "flow",
        FLOW,
        "combustion air with its humidity, without leakage",
        TINY,
        group="amount",
        siblings=("normal_flow",),
    ),
    Quantity("normal_flow", NORMAL_FLOW, "combustion air as a volume, at 0 °C and 101.325 kPa", TINY, group="amount"),
)
_HOTTEST_AMBIENT = 343.15  # K

_TOO_HUMID = Template(
    "air-holds-too-much-water",
    Level.INPUT,
    N_(
        "Air at {temperature} cannot hold {ratio} of water. That would be {humidity} relative humidity. "
        "Check the {air.humidity_ratio} and the {air.temperature}."
    ),
)
_PREHEATED = Template(
    "preheated-air",
    Level.INPUT,
    N_(
        "The {air.temperature} is {temperature}, which looks like air after the air heater. "
        "The heat in this air is counted as coming from outside the boiler. "
        "Give the temperature of the air before it is heated."
    ),
    brief="preheated air",
)
_VAPOUR_ABOVE_PRESSURE = Template(
    "vapour-above-ambient-pressure",
    Level.INPUT,
    N_(
        "At {temperature} and {humidity} relative humidity, the water vapour alone would exceed the ambient "
        "pressure. Lower the {air.humidity} or the {air.temperature}."
    ),
)
_TOO_LITTLE_AIR = Template(
    "too-little-air",
    Level.PLANT,
    N_(
        "The {air.excess} would be {excess}, so there is too little air to burn the fuel. "
        "Give more air, or check the values that the air is calculated from."
    ),
)
_KEEP_EXCESS_AIR = Template(
    "keep-excess-air",
    Level.INFO,
    N_("The excess air must be at least {least} ({setting:key})."),
)


def _site(s: Scope) -> Expr:
    """The ambient pressure."""
    pressure = s.var("pressure")
    if s.given("altitude"):
        s.block.standard_atmosphere = Constraint(expr=pressure == gas.pressure_at(s.var("altitude")))
    else:
        s.define("altitude", gas.altitude_at(pressure))
    return pressure


def leaking(s: Scope) -> list[str]:
    """The names of the leakages between the supply and the furnace."""
    layout = s.spec.layout
    found = leaks.found_from_readings(layout, s.spec.given)
    return [leaks.leak_of(unit) for unit in layout.path if unit in found or s.stated(leaks.leak_of(unit))]


def make_up(s: Scope) -> None:
    """Once the units are there: supply what they leak."""
    if names := leaking(s):
        s.block.made_up = Constraint(expr=s.block.reaching == math.prod(1 - s[name] for name in names))


def build(s: Scope) -> None:
    """Humid air for combustion, and the air that leaks in."""
    b, supply = s.block, s.model.fuel
    ambient, pressure = s.var("temperature"), _site(s)
    air = gas.humid_air(ambient, pressure, s.var("humidity"))
    demand = s.helper("oxygen_demand", supply.fuel_out.dry * fuel.oxygen_demand(supply.matter.analysis))
    burning, reaching = 1 + s.var("excess", (-0.9, None)), 1.0
    if leaking(s):
        b.reaching = reaching = Var(initialize=1.0)
    b.lost_on_the_way = Expression(expr=burning / reaching - burning)
    for name, ratio in {"air_out": burning / reaching, "leak_out": s.var("leakage")}.items():
        out = streams.gas_outlet(s, name, pressure, "air")
        out.amount = streams.species_balance(out, {k: n * ratio * demand for k, n in air.items()})
        out.at_ambient = Constraint(expr=out.temperature == ambient)
    s.bind("flow", reaching * b.air_out.mass)
    s.define("normal_flow", reaching * NORMAL_VOLUME * sum(streams.moles(b.air_out).values()))
    s.define("humidity_ratio", gas.humidity_ratio(air))
    if s.given("humidity_ratio"):
        s.refuse_if_negative(
            1 - s["humidity"],
            _TOO_HUMID,
            ratio=(s["humidity_ratio"], HUMIDITY_RATIO),
            temperature=(ambient, TEMPERATURE),
            humidity=(s["humidity"], PERCENT),
        )
    s.warn_if_negative(_HOTTEST_AMBIENT - ambient, _PREHEATED, temperature=(ambient, TEMPERATURE))
    s.refuse_if_negative(
        air["H2O"], _VAPOUR_ABOVE_PRESSURE, temperature=(ambient, TEMPERATURE), humidity=(s["humidity"], PERCENT)
    )
    s.refuse_if_negative(s["excess"], _TOO_LITTLE_AIR, excess=(s["excess"], PERCENT))
    s.clearance(_KEEP_EXCESS_AIR, "least_excess_air", s["excess"], if_moved="air.excess")
