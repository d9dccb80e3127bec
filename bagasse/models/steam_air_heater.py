"""Steam air heater: condensing steam warms the air, to keep the cold end of the air heater dry.

**Equations.** Saturated steam enters at `pressure`, and leaves as saturated water. The latent heat of the steam goes
to the air.

**Assumptions.** The heater stands after the forced fan, and its area is not calculated. The steam comes from outside
the boiler, so the heat of this steam is a credit in the [accounts](#accounts). `efficiency.net.*` subtracts this heat
from the useful heat.

If the case has a process, the heater takes the plant's own steam, which may be wet or superheated. The condensate
then returns to the deaerator.

**Source.** Only the mass and energy balances are used.
"""

from pyomo.core import Constraint

from bagasse.messages import N_, Level, Template
from bagasse.modelling import draught, streams
from bagasse.modelling.kinds import FLOW, POWER, PRESSURE, TEMPERATURE
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity, temperature
from bagasse.modelling.scope import Scope

QUANTITIES = (
    temperature("air_in", "air entering"),
    temperature("air_out", "air leaving", high=300, group="outlet", typical=80),
    Quantity("pressure", PRESSURE, "pressure of the heating steam", 0.01, 16, group="pressure", typical=0.25),
    Quantity("steam_flow", FLOW, "steam condensed", 0, group="outlet"),
    Quantity("duty", POWER, "heat to the air", 0, group="outlet"),
    draught.loss("air_loss", "pressure that the air loses at the reference flow; none unless given"),
    Quantity("air_flow", FLOW, "air entering"),
    *draught.references("air"),
    EXERGY_DESTROYED,
)

_WOULD_COOL_AIR = Template(
    "steam-air-heater-would-cool",
    Level.PLANT,
    N_(
        "The air enters at {entering} and would leave at {leaving}, but steam cannot cool the air. "
        "Raise the air outlet temperature ({steam_air_heater.air_out:key})."
    ),
)
_WOULD_COOL_FANS_AIR = Template(
    "steam-air-heater-would-cool-fans-air",
    Level.PLANT,
    N_(
        "The fan has already warmed the air to {entering}. "
        "The air would leave at {leaving}, but steam cannot cool the air. "
        "Raise the air outlet temperature ({steam_air_heater.air_out:key})."
    ),
)
_STEAM_TOO_COOL = Template(
    "heating-steam-too-cool",
    Level.PLANT,
    N_(
        "The steam condenses at {condensing}, so it cannot warm the air to {leaving}. "
        "Raise the pressure of the heating steam ({steam_air_heater.pressure:key}), or lower the air outlet "
        "temperature ({steam_air_heater.air_out:key})."
    ),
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
    leaving = (air_out.temperature, TEMPERATURE)
    would_cool = _WOULD_COOL_FANS_AIR if "forced_fan" in s.spec.layout.tables else _WOULD_COOL_AIR
    s.refuse_if_negative(
        air_out.temperature - air_in.temperature,
        would_cool,
        entering=(air_in.temperature, TEMPERATURE),
        leaving=leaving,
    )
    s.refuse_if_negative(
        steam.saturation - air_out.temperature,
        _STEAM_TOO_COOL,
        condensing=(steam.saturation, TEMPERATURE),
        leaving=leaving,
    )
    draught.as_given(s, "air_loss", "air", air_in, leaving=air_out.temperature)
