"""Attemperator: a spray of water cools the superheated steam.

**Equations.** The steam and the spray mix, with no loss of heat. If you do not give the spray flow, the program finds
the flow that holds `steam.temperature`. If the steam is already too cool, the spray is shut.

**Assumptions.** The attemperator stands after the superheater, and has no pressure drop. The spray water is taken
from the water that enters the steam generator.

**Source.** Only the mass and energy balances are used.
"""

from typing import Any

from pyomo.core import Constraint, Var

from bagasse.messages import N_, Level, Template
from bagasse.modelling.kinds import DIFFERENCE, FLOW, TEMPERATURE
from bagasse.modelling.quantities import Quantity
from bagasse.modelling.scope import Scope
from bagasse.properties import water
from bagasse.properties.algebra import larger

QUANTITIES = (
    Quantity("spray", FLOW, "water sprayed in; by default, enough to hold steam.temperature", 0, typical=1),
    Quantity("shortfall", DIFFERENCE, "how far the steam stays below the temperature asked for"),
)
_LEAST_SHORTFALL = 0.01  # K

_SET_POINT_BELOW_SATURATION = Template(
    "set-point-below-saturation",
    Level.INPUT,
    N_(
        "The {steam.temperature} is {wanted}, below the boiling point of {saturation}. "
        "Raise the steam temperature, or check the {steam.pressure}."
    ),
)
_NO_SHORTFALL = Template(
    "no-shortfall",
    Level.INPUT,
    N_(
        "A shortfall of zero does not say which steam temperature you want. "
        "Give the {steam.temperature} in place of {table.shortfall:key}."
    ),
)
_STEAM_TOO_COOL = Template(
    "steam-too-cool",
    Level.PLANT,
    N_(
        "The steam reaches only {reached} with the spray shut, and you asked for {wanted}. "
        "Enlarge or clean the superheater, raise the load, or lower the {steam.temperature}."
    ),
    brief="steam too cool",
)


def build(s: Scope, hot: Any, water_in: Any, steam: Any) -> None:
    """`hot` is the steam before the spray, and `steam` that after it."""
    b, spray = s.block, s.var("spray")
    s.offer("spray")
    s.record("steam.temperature")  # as the set point
    b.mass_balance = Constraint(expr=hot.flow == steam.flow - spray)
    b.no_pressure_drop = Constraint(expr=hot.pressure == steam.pressure)
    b.energy_balance = Constraint(expr=hot.energy + spray * water_in.enthalpy == steam.energy)
    s.start(hot.level, steam.saturation + 200)
    if not (s.given("steam.temperature") or s.given("shortfall")) or s.given("spray"):
        s.determine("steam.temperature", "superheater.area")
    else:
        b.set_point = Var(initialize=700.0)
        s.bind("steam.temperature", steam.temperature, given=b.set_point)
        wanted_temperature = (b.set_point, TEMPERATURE)
        s.refuse_if_negative(
            b.set_point - steam.saturation,
            _SET_POINT_BELOW_SATURATION,
            wanted=wanted_temperature,
            saturation=(steam.saturation, TEMPERATURE),
        )
        wanted = water.steam_enthalpy(larger(b.set_point, steam.saturation), steam.pressure)
        needed = steam.flow * (hot.enthalpy - wanted) / (hot.enthalpy - water_in.enthalpy)
        b.control = Constraint(expr=spray == larger(needed, 0.0))
        s.start(hot.level, b.set_point + 20)
        s.start(steam.level, b.set_point)
        shortfall = s.define("shortfall", b.set_point - steam.temperature)
        if not s.given("steam.temperature"):
            s.refuse_if_negative(shortfall - _LEAST_SHORTFALL, _NO_SHORTFALL)
        s.warn_if_negative(
            _LEAST_SHORTFALL - shortfall,
            _STEAM_TOO_COOL,
            reached=(steam.temperature, TEMPERATURE),
            wanted=wanted_temperature,
        )
