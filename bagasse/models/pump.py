"""Feed pump: the pump raises the deaerator's water to the feedwater pressure.

**Equations.** h is the enthalpy of the water, and η is the pump's efficiency. All the power goes into the water.

    h_out = h_in + (h_isentropic − h_in) ÷ η

**Assumptions.** The pump is electric, and its outlet is the boiler's feedwater. The pump gives exactly the feedwater
pressure. So put the loss of any control valve in `steam_generator.pressure_drop`. The default efficiency is our own
guess.

**Source.** IF97.
"""

from typing import Any

from pyomo.core import Constraint

from bagasse.modelling import streams
from bagasse.modelling.kinds import MACHINE_POWER
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity, share
from bagasse.modelling.scope import Scope
from bagasse.properties import water

QUANTITIES = (
    share("efficiency", "efficiency of the pump and its motor", low=5, default=75, ambiguous_up_to=1),
    Quantity("power", MACHINE_POWER, "power that it uses"),
    EXERGY_DESTROYED,
)


def build(s: Scope, out: Any) -> None:
    """`out` is the feedwater."""
    b, inlet = s.block, streams.water_inlet(s, "water_in")
    b.mass_balance = Constraint(expr=inlet.flow == out.flow)
    ideal = water.compressed_enthalpy(inlet.temperature, inlet.entropy, out.pressure)
    b.compression = Constraint(expr=s.var("efficiency") * (out.enthalpy - inlet.enthalpy) == ideal - inlet.enthalpy)
    streams.balance(s, [inlet], [out], work=-s.var("power"))
    s.start(out.level, inlet.temperature + 1)
