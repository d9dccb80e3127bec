"""Steam air heater: condensing steam warms the air, to keep the cold end of the air heater dry.

**Equations.** Saturated steam at `pressure` leaves as saturated water, and its latent heat goes to the air.

**Assumptions.** It stands after the forced fan, and has no surface of its own. Its steam comes from outside the
boiler, so its heat is a credit in the accounts, and `efficiency.net.*` takes it off the useful heat. Beside a process
it takes the plant's own steam, as that is, and returns its condensate to the deaerator.

**Source.** The mass and energy balances alone.
"""

from pyomo.core import Constraint

from bagasse.modelling import draught, streams
from bagasse.modelling.kinds import FLOW, POWER, PRESSURE
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity, temperature
from bagasse.modelling.scope import Scope

QUANTITIES = (
    temperature("air_in", "air entering"),
    temperature("air_out", "air leaving", high=300, group="outlet", typical=80),
    Quantity("pressure", PRESSURE, "of the steam", 0.01, 16, group="pressure", typical=0.25),
    Quantity("steam_flow", FLOW, "steam condensed", 0, group="outlet"),
    Quantity("duty", POWER, "heat to the air", 0, group="outlet"),
    draught.loss("air_loss", "of the air, at the reference flow; none unless given"),
    Quantity("air_flow", FLOW, "air entering"),
    draught.reference("air"),
    EXERGY_DESTROYED,
)


def build(s: Scope) -> None:
    b, air_in = s.block, streams.gas_inlet(s, "air_in", "air")
    air_out = streams.gas_outlet(s, "air_out", air_in.pressure, "air")
    steam = streams.water_outlet(s, "steam_in", "steam", saturated=not s.spec.layout.has_cycle)
    condensate = streams.water_outlet(s, "condensate_out", saturated=True)
    for key, value in {
        "air_in": air_in.temperature,
        "air_out": air_out.temperature,
        "pressure": steam.pressure,
        "steam_flow": steam.flow,
    }.items():
        s.bind(key, value)
    b.mass_balance = streams.species_balance(air_out, streams.moles(air_in))
    b.water_balance = Constraint(expr=condensate.flow == steam.flow)
    b.no_pressure_drop = Constraint(expr=condensate.pressure == steam.pressure)
    streams.balance(s, [air_in, steam], [air_out, condensate])
    b.heat_to_air = Constraint(expr=s.var("duty") == air_out.sensible - air_in.sensible)
    s.start(steam.flow, 0.02 * air_in.mass)
    s.start(air_out.temperature, air_in.temperature + 40)
    after = ", which a fan has warmed" * ("forced_fan" in s.spec.layout.tables)
    s.above("air out", air_out.temperature, "air in", air_in.temperature, f"{after}: it would have to cool the air")
    s.above("the steam, which condenses at", steam.saturation, "air out", air_out.temperature, "; raise its pressure")
    draught.as_given(s, "air_loss", "air", air_in.mass)
