"""Mixing: the second step of the flame, after [combustion](#combustion).

**Equations.** The fuel's moisture evaporates into the flame, and the excess air joins the flame. No heat is lost.

**Assumptions.** A warning appears if the flame is below 800 °C. The model does not predict when the flame goes out.

**Source.** Sosa-Arnao and Nebra.
"""

from bagasse.messages import N_, Level, Template, Term
from bagasse.modelling import streams
from bagasse.modelling.kinds import PERCENT, TEMPERATURE
from bagasse.modelling.quantities import EXERGY_DESTROYED, temperature
from bagasse.modelling.scope import Scope
from bagasse.properties import gas
from bagasse.properties.algebra import Expr, larger
from bagasse.properties.constants import T0

QUANTITIES = (temperature("temperature", "adiabatic flame of the wet fuel and all its air"), EXERGY_DESTROYED)
_LEAST_FLAME = 1073.15  # K, below which a flame may go out

_FLAME_TOO_COOL = Template(
    "flame-too-cool",
    Level.PLANT,
    N_(
        "The flame reaches only {flame}, below the {heated} of {needed}. "
        "The fuel has {moisture} moisture, and the excess air is {excess}. "
        "Check the temperature, the moisture and the amount of air for a typing mistake. "
        "Drier fuel or less air gives a hotter flame."
    ),
)
_COOL_FLAME = Template(
    "cool-flame",
    Level.PLANT,
    N_(
        "The fire may go out. With {moisture} moisture in the fuel, the flame reaches only {flame}. "
        "A steady flame needs about {least}. Dry the fuel, heat the air, or lower the {air.excess}."
    ),
    brief="cool flame",
)


def check_flame(s: Scope, heated: Term, needed: Expr) -> None:
    """Refuse a fuel whose flame is not as hot as something that it must heat. `heated` names that temperature."""
    flame = s["mixing.temperature"]
    s.refuse_if_negative(
        flame - needed,
        _FLAME_TOO_COOL,
        flame=(flame, TEMPERATURE),
        heated=heated,
        needed=(needed, TEMPERATURE),
        moisture=(s["fuel.moisture"], PERCENT),
        excess=(s["air.excess"], PERCENT),
    )


def build(s: Scope) -> None:
    gas_in, air_in = streams.gas_inlet(s, "gas_in"), streams.gas_inlet(s, "air_in", "air")
    moisture_in = streams.fuel_stream(s, "moisture_in")
    gas_out = streams.gas_outlet(s, "gas_out", gas_in.pressure)

    flows = {species: gas_in.moles[species] + air_in.moles[species] for species in gas.SPECIES}
    flows["H2O"] += moisture_in.water / gas.MOLAR_MASS["H2O"]
    s.block.mass_balance = streams.species_balance(gas_out, flows)
    streams.balance(s, [gas_in, air_in, moisture_in], [gas_out])

    s.bind("temperature", gas_out.temperature)
    if not s.spec.layout.is_test:  # a test does not see its air heater, so its flame is too cool
        s.warn_if_negative(
            gas_out.temperature - _LEAST_FLAME,
            _COOL_FLAME,
            explains_failure=True,
            moisture=(s["fuel.moisture"], PERCENT),
            flame=(gas_out.temperature, TEMPERATURE),
            least=(_LEAST_FLAME, TEMPERATURE),
        )
    s.start(gas_out.temperature, larger(T0 + s.model.fuel.heat_input / (1.25 * gas_out.mass), 900.0))
