"""What the sections of a steam generator share."""

from typing import Any

from pyomo.core import Constraint

from bagasse.modelling import streams
from bagasse.modelling.kinds import POWER
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity, Role, temperature
from bagasse.modelling.scope import Scope
from bagasse.properties.algebra import Expr
from bagasse.properties.constants import T0


def quantities(group: str = "outlet") -> tuple[Quantity, ...]:
    """Declare the quantities that every section has. Its gas outlet and its duty are alternatives in `group`."""
    return (
        temperature("gas_in", "gas entering"),
        temperature("gas_out", "gas leaving", group=group, role=Role.FALLS_WITH_SIZE),
        Quantity("duty", POWER, "heat to the water or steam", low=0, group=group, role=Role.RISES_WITH_SIZE),
        EXERGY_DESTROYED,
    )


def gas_side(s: Scope, gas_in: Any, gas_out: Any = None) -> Any:
    """Report a section's gas temperatures, and return the gas that leaves it.

    The last section passes the steam generator's own outlet as `gas_out`. Any other gets a new stream.
    """
    if gas_out is None:
        gas_out = streams.gas_outlet(s, "gas_out", gas_in.pressure)
        s.block.mass_balance = streams.species_balance(gas_out, streams.moles(gas_in))
    s.bind("gas_in", gas_in.temperature)
    s.bind("gas_out", gas_out.temperature)
    return gas_out


def boil(s: Scope, inlets: list[Any], gas_out: Any, boiling: Expr, lost: Expr = 0.0, radiated: Expr = 0.0) -> Expr:
    """Add the energy and exergy balances of a section that boils water, and return its duty.

    `boiling` is the water's temperature. Two heat flows do not reach the water: `lost` leaves
    through the casing, and `radiated` goes on to the next section.
    """
    duty = s.var("duty")
    heat_in = sum(inlet.sensible for inlet in inlets)
    s.block.energy_balance = Constraint(expr=duty == heat_in - gas_out.sensible - lost - radiated)

    exergy_in = sum(inlet.exergy for inlet in inlets)
    exergy_to_water = duty * (1 - T0 / boiling)
    exergy_radiated = radiated * (1 - T0 / gas_out.temperature)
    destroyed = exergy_in - gas_out.exergy - (exergy_to_water + exergy_radiated)
    s.block.exergy_balance = Constraint(expr=s.var("exergy_destroyed") == destroyed)
    return duty
