"""Scrubber: water washes the gas, and some of the water evaporates and cools the gas.

**Equations.** Evaporation can cool the gas only until the gas is saturated with water. The gas is then at its
adiabatic saturation temperature.

    gas outlet temperature = adiabatic saturation temperature + approach

The energy balance then gives `evaporation`, the flow of water that evaporates.

**Assumptions.** The same water circulates again and again. So the water has the same temperature as the gas that
leaves. The scrubber loses no heat, and removes no SO₂. You give `draught_loss` at a reference flow, and the loss
changes with the square of the flow.

**Source.** Only the mass and energy balances are used. Wienese places the scrubber before the induced fan.
"""

from pyomo.core import Constraint

from bagasse.modelling import draught, ends, recovery, streams
from bagasse.modelling.kinds import DIFFERENCE, FLOW
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity, temperature
from bagasse.modelling.scope import Scope
from bagasse.properties import gas
from bagasse.properties.algebra import smaller

QUANTITIES = (
    temperature("gas_in", "gas entering"),
    temperature("gas_out", "gas leaving", group="outlet", typical=70, follows="saturation + approach"),
    Quantity("approach", DIFFERENCE, "how far above saturation the gas leaves", 0, 500, default=0, group="outlet"),
    temperature("saturation", "adiabatic saturation temperature of the gas", typical=70),
    Quantity("evaporation", FLOW, "water taken up by the gas"),
    draught.loss("draught_loss", "pressure that the gas loses at the reference flow; none unless given"),
    Quantity("gas_flow", FLOW, "gas entering"),
    draught.reference_flow("gas"),
    EXERGY_DESTROYED,
)


def build(s: Scope) -> None:
    b = s.block
    gas_in, gas_out = recovery.gas_side(s)
    water, moles, saturation = (
        streams.evaporating_water(s, "water_in"),
        streams.moles(gas_in),
        recovery.adiabatic_saturation(s, gas_in),
    )
    evaporation, approach = s.bind("evaporation", water.flow), s.var("approach")
    b.mass_balance = streams.species_balance(
        gas_out, moles | {"H2O": moles["H2O"] + evaporation / gas.MOLAR_MASS["H2O"]}
    )
    b.cooling = Constraint(
        expr=approach == gas_out.temperature - saturation
        if s.given("gas_out")
        else gas_out.temperature == saturation + approach
    )
    b.water_pressure = Constraint(expr=water.pressure == gas_in.pressure)
    b.water_circulates = Constraint(expr=water.level == smaller(gas_out.temperature, water.saturation))
    streams.balance(s, [gas_in, water], [gas_out])
    s.start(evaporation, 0.05 * gas_in.mass)
    recovery.check_saturation(s, gas_out.temperature, saturation)
    ends.check_gas_cools(s, gas_in.temperature, gas_out.temperature)
    draught.as_given(s, "draught_loss", "gas", gas_in.mass)
