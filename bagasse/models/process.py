"""Process: the evaporators and pans condense the exhaust steam, and return the condensate.

**Equations.** The heat that the process takes is

    duty = steam flow × (enthalpy of the steam − enthalpy of the condensate)

If you give `superheat`, a spray of water from the deaerator cools the steam to that superheat. The steam flow
includes the spray.

**Assumptions.** All the condensate leaves at `return_temperature`. Condensate that does not return to the deaerator
is lost. If the steam is already too cool, the spray is shut. The exergy that the steam gives to the process counts as
a product of the plant. So only the spray destroys exergy here.

**Source.** Only the mass and energy balances are used.
"""

from typing import Any

from pyomo.core import Constraint, Expression, Var

from bagasse.messages import N_, Level, Span, Template
from bagasse.modelling import streams
from bagasse.modelling.kinds import (
    DIFFERENCE,
    DRYNESS,
    FLOW,
    MASS_SHARE,
    PER_CANE,
    PERCENT,
    POWER,
    PRESSURE,
    TEMPERATURE,
    YIELD,
)
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity, Role, share, temperature
from bagasse.modelling.scope import Scope
from bagasse.models import mill
from bagasse.properties.algebra import smaller, where

QUANTITIES = (
    Quantity("pressure", PRESSURE, "pressure of the exhaust steam", 0.02, 4, group="pressure", typical=0.25),
    Quantity("steam_flow", FLOW, "steam condensed", 0, 1e4, group="amount", typical=50, role=Role.DEMAND),
    Quantity(
        "demand",
        PER_CANE,
        "steam condensed, for each tonne of cane",
        0,
        group="amount",
        typical=450,
        role=Role.DEMAND,
        siblings=("steam_flow",),
    ),
    Quantity("duty", POWER, "heat taken", 0, group="amount", typical=1e5, role=Role.DEMAND),
    Quantity("heat_demand", YIELD, "heat taken, for each tonne of cane", 0, group="amount", role=Role.DEMAND),
    temperature(
        "return_temperature",
        "condensate leaving",
        low=1,
        high=250,
        typical=100,
        group="return",
        follows="the boiling point",
    ),
    share(
        "return_share",
        "share of the condensate that goes back to the deaerator",
        MASS_SHARE,
        default=100,
        ambiguous_up_to=1,
    ),
    Quantity(
        "superheat",
        DIFFERENCE,
        "superheat of its steam; no desuperheater unless given",
        0,
        700,
        group="spray",
        typical=5,
    ),
    Quantity("spray", FLOW, "water sprayed in by the desuperheater"),
    temperature("steam_temperature", "steam, after any spray"),
    share("quality", "dry share of the steam, after any spray", DRYNESS),
    EXERGY_DESTROYED,
)
_ROUNDING = 0.5  # K
_LEAST_QUALITY = 0.98
_LEAST_DEMAND = 0.1  # kg of steam for each kg of cane: less is probably a slip of the unit
_USUAL_DEMAND = Span(400, 600, PER_CANE)

_SPRAY_SHUT = Template(
    "process-spray-shut",
    Level.PLANT,
    N_(
        "The steam has only {reached} of superheat with the spray shut, and you asked for {wanted}. "
        "Lower the {process.superheat}, or raise the {steam.temperature}."
    ),
    brief="spray shut",
)
_CONDENSATE_TOO_HOT = Template(
    "condensate-above-boiling-point",
    Level.INPUT,
    N_(
        "The steam condenses at {boiling}, so the condensate cannot leave at {leaving}. "
        "Lower the {process.return_temperature}. "
        "Or check the {process.pressure}, and whether it is gauge or absolute."
    ),
)
_WET_STEAM = Template(
    "wet-process-steam",
    Level.PLANT,
    N_(
        "The steam is only {quality} dry, so each tonne gives less heat, and the process may be short of heat. "
        "Give the heat that the process needs ({process.duty:key}) in place of its steam flow."
    ),
    brief="wet steam",
)
_LITTLE_STEAM = Template(
    "little-process-steam",
    Level.INPUT,
    N_(
        "The {process.demand} is only {demand}, but mills usually take {usual}. "
        'If your value is in % of the cane, add the unit, as in "45 %".'
    ),
    brief="little steam",
)


def _desuperheated(s: Scope, hot: Any) -> Any:
    """The steam after the spray."""
    b, header = s.block, s.model.header.exhaust
    spray, steam = streams.water_inlet(s, "spray_in"), streams.water_outlet(s, "steam", "steam")
    b.set_point = Var(initialize=5.0)
    b.no_pressure_drop = Constraint(expr=steam.pressure == hot.pressure)
    b.control = Constraint(expr=steam.level == smaller(header.level, steam.saturation + b.set_point))
    cooling = (hot.enthalpy - steam.enthalpy) / (hot.enthalpy - spray.enthalpy)
    b.mixing = Constraint(expr=s.bind("spray", spray.flow) == cooling * steam.flow)
    b.steam_balance = Constraint(expr=hot.flow == steam.flow - spray.flow)
    reached = s.bind("superheat", s.define("superheat", steam.temperature - steam.saturation), given=b.set_point)
    s.warn_if_negative(
        reached - b.set_point, _SPRAY_SHUT, reached=(reached, DIFFERENCE), wanted=(b.set_point, DIFFERENCE)
    )
    b.inlets.append(spray)
    return steam


def _condensate(s: Scope, steam: Any) -> tuple[Any, Any]:
    """That which is returned, and that which is lost."""
    b, back = s.block, streams.water_outlet(s, "condensate_out", one_phase=True)
    s.bind("return_temperature", back.temperature, given=back.level)
    s.follow("return_temperature", back.saturation)
    b.condensate_pressure = Constraint(expr=back.pressure == steam.pressure)
    b.returned = Constraint(expr=back.flow == s.var("return_share") * steam.flow)
    lost = streams.branch(s, "drain_out", back)
    b.mass_balance = Constraint(expr=lost.flow == steam.flow - back.flow)
    s.refuse_if_negative(
        back.saturation + _ROUNDING - back.level,
        _CONDENSATE_TOO_HOT,
        boiling=(back.saturation, TEMPERATURE),
        leaving=(back.level, TEMPERATURE),
    )
    return back, lost


def build(s: Scope) -> None:
    b, header = s.block, s.model.header.exhaust
    b.inlets = [steam := streams.water_inlet(s, "steam_in", "steam")]
    s.bind("pressure", header.pressure)
    if s.stated("superheat"):
        state = steam = _desuperheated(s, steam)
    else:
        state = header
        s.define("superheat", state.temperature - state.saturation)
    s.bind("steam_temperature", state.temperature)
    mill.per_cane(s, "demand", s.bind("steam_flow", steam.flow))
    b.outlets = list(_condensate(s, steam))

    b.exergy_taken = Expression(expr=steam.exergy - sum(out.exergy for out in b.outlets))
    b.energy_balance = Constraint(
        expr=s.var("duty") == sum(i.energy for i in b.inlets) - sum(out.energy for out in b.outlets)
    )
    b.exergy_balance = Constraint(expr=s.var("exergy_destroyed") == sum(i.exergy for i in b.inlets) - steam.exergy)

    mill.per_cane(s, "heat_demand", s["duty"])
    quality = s.define("quality", 1 + state.latent / streams.heat_of_vaporisation(state))
    if not (s.given("duty") or s.given("heat_demand")):
        s.warn_if_negative(
            where(steam.flow <= 1e-9, 1.0, quality - _LEAST_QUALITY), _WET_STEAM, quality=(quality, PERCENT)
        )
    if s.given("demand"):
        margin = where(s["demand"] <= 1e-9, 1.0, s["demand"] - _LEAST_DEMAND)
        s.warn_if_negative(margin, _LITTLE_STEAM, demand=(s["demand"], PER_CANE), usual=_USUAL_DEMAND)
    if s.given("demand") or s.given("heat_demand"):
        s.start(steam.flow, 0.45 * s["mill.cane_flow"])
