"""Scrubber: water washes the gas, and some of the water evaporates and cools the gas.

**Equations.** Evaporation can cool the gas only until the gas is saturated with water. The gas is then at its
adiabatic saturation temperature.

    gas outlet temperature = adiabatic saturation temperature + approach

The energy balance then gives `evaporation`, the flow of water that evaporates. Make-up water replaces that water, and
the gas must warm the make-up before it evaporates. So colder make-up lowers both the evaporation and the saturation
temperature.

**Assumptions.** The make-up arrives at `makeup_temperature`. By default that is the air's temperature, or 0 °C if the
air is colder. All the other water circulates, and none overflows. The scrubber loses no heat, and removes no SO₂.
You give `draught_loss` at a reference flow, and the loss
[follows the flow and the density](#given-draught-losses).

**Source.** Only the mass and energy balances are used. Wienese places the scrubber before the induced fan.
"""

from typing import Any

from pyomo.core import Constraint

from bagasse.modelling import draught, ends, recovery, streams
from bagasse.modelling.kinds import DIFFERENCE, FLOW
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity, temperature
from bagasse.modelling.scope import Scope
from bagasse.properties import gas
from bagasse.properties.algebra import larger, smaller
from bagasse.properties.constants import ZERO_CELSIUS

QUANTITIES = (
    temperature("gas_in", "gas entering"),
    temperature("gas_out", "gas leaving", group="outlet", typical=70, follows="saturation + approach"),
    Quantity("approach", DIFFERENCE, "how far above saturation the gas leaves", 0, 500, default=0, group="outlet"),
    temperature("saturation", "adiabatic saturation temperature of the gas", typical=70),
    temperature(
        "makeup_temperature",
        "water that replaces the evaporated water",
        low=0,
        high=100,
        typical=25,
        follows="the air's, and at least 0 °C",
    ),
    Quantity("evaporation", FLOW, "water taken up by the gas"),
    draught.loss("draught_loss", "pressure that the gas loses at the reference flow; none unless given"),
    Quantity("gas_flow", FLOW, "gas entering"),
    *draught.references("gas"),
    EXERGY_DESTROYED,
)


def build(s: Scope) -> None:
    """Add the scrubber's streams, its balances and its draught loss."""
    b = s.block
    gas_in, gas_out = recovery.gas_side(s)
    makeup = _add_makeup(s, gas_in)
    evaporation = s.bind("evaporation", makeup.flow)
    s.start(evaporation, 0.05 * gas_in.mass)

    moles = streams.moles(gas_in)
    moles["H2O"] = moles["H2O"] + evaporation / gas.MOLAR_MASS["H2O"]
    b.mass_balance = streams.species_balance(gas_out, moles)
    streams.balance(s, [gas_in, makeup], [gas_out])

    saturation = recovery.adiabatic_saturation(s, gas_in, makeup=makeup)
    approach = s.var("approach")
    if s.given("gas_out"):
        b.cooling = Constraint(expr=approach == gas_out.temperature - saturation)
    else:
        b.cooling = Constraint(expr=gas_out.temperature == saturation + approach)

    recovery.check_saturation(s, gas_out.temperature, saturation)
    ends.check_gas_cools(s, gas_in.temperature, gas_out.temperature)
    draught.as_given(s, "draught_loss", "gas", gas_in)


def _add_makeup(s: Scope, gas_in: Any) -> Any:
    """Add the stream of water that replaces the evaporated water, and return it."""
    makeup = streams.evaporating_water(s, "water_in")
    arriving = s.var("makeup_temperature")
    s.follow("makeup_temperature", larger(s["air.temperature"], ZERO_CELSIUS))
    s.block.water_pressure = Constraint(expr=makeup.pressure == gas_in.pressure)
    # The rest of the water circulates, so only the make-up crosses the scrubber's boundary.
    s.block.water_circulates = Constraint(expr=makeup.level == smaller(arriving, makeup.saturation))
    return makeup
