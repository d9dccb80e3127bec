"""Process: the evaporators and pans condense the exhaust steam, and return its condensate.

**Equations.** Duty = steam flow × (steam's enthalpy − condensate's). With `superheat`, a spray of the deaerator's
water cools the steam to that; the steam flow is the one after the spray.

**Assumptions.** All the condensate leaves at `return_temperature`, and what is not returned is lost. The spray is
never less than none. The exergy that the steam gives up is a product of the plant, so only the spray destroys any.

**Source.** The mass and energy balances alone.
"""

from typing import Any

from pyomo.core import Constraint, Expression, Var

from bagasse.modelling import streams
from bagasse.modelling.kinds import DIFFERENCE, DRYNESS, FLOW, MASS_SHARE, PER_CANE, PERCENT, POWER, PRESSURE, YIELD
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity, Role, share, temperature
from bagasse.modelling.scope import Scope
from bagasse.models import mill
from bagasse.properties.algebra import smaller, where

QUANTITIES = (
    Quantity("pressure", PRESSURE, "of the exhaust steam", 0.02, 4, group="pressure", typical=0.25),
    Quantity("steam_flow", FLOW, "steam condensed", 0, 1e4, group="amount", typical=50, role=Role.DEMAND),
    Quantity("demand", PER_CANE, "the same, for each tonne of cane", 0, group="amount", typical=450, role=Role.DEMAND),
    Quantity("duty", POWER, "heat taken", 0, group="amount", typical=1e5, role=Role.DEMAND),
    Quantity("heat_demand", YIELD, "the same, for each tonne of cane", 0, group="amount", role=Role.DEMAND),
    temperature(
        "return_temperature",
        "condensate leaving",
        low=1,
        high=250,
        typical=100,
        group="return",
        follows="the boiling point",
    ),
    share("return_share", "of the condensate, that goes back to the deaerator", MASS_SHARE, default=100, doubt=1),
    Quantity("superheat", DIFFERENCE, "of its steam; no desuperheater unless given", 0, 700, group="spray", typical=5),
    Quantity("spray", FLOW, "water sprayed in by the desuperheater"),
    temperature("steam_temperature", "steam, after any spray"),
    share("quality", "dry share of that steam", DRYNESS),
    EXERGY_DESTROYED,
)
_ROUNDING = 0.5  # K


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
    text = "the spray is shut, and the steam has {} of the {} of superheat asked for"
    s.warn("spray shut", reached - b.set_point, text, (reached, DIFFERENCE), (b.set_point, DIFFERENCE))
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
    text = "its steam condenses at {}, so the condensate cannot leave at {}; check process.pressure, and if it is gauge"
    s.require(back.saturation + _ROUNDING - back.level, text, back.saturation, back.level)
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
        text = "its steam is only {} dry, so each tonne gives that much less heat; give process.duty to hold the heat"
        s.warn("wet steam", where(steam.flow <= 1e-9, 1.0, quality - 0.98), text, (quality, PERCENT))
    if s.given("demand"):
        text = 'it takes {} of steam, where mills take 400 to 600; if that is in % of the cane, write "%" after it'
        s.warn("little steam", where(s["demand"] <= 1e-9, 1.0, s["demand"] - 0.1), text, (s["demand"], PER_CANE))
    if s.given("demand") or s.given("heat_demand"):
        s.start(steam.flow, 0.45 * s["mill.cane_flow"])
