"""Given draught losses: the losses that a case gives as numbers, for the units whose tubes are not drawn.

**Equations.** A given loss is a fixed number of velocity heads (ρ·v²/2). So it changes with the mass flow and the
density:

    loss = given loss × (flow ÷ reference flow)² × reference density ÷ density

The density is that at the inlet of a fan or a scrubber. In the other units, it is that of the entering gas or air at
the mean of the inlet and outlet temperatures. There are three ways to know the reference density:

| The case gives | The loss then follows |
|---|---|
| `reference_gas_density` or `reference_air_density` | the ambient pressure, the temperature and the moisture |
| `reference_gas_temperature` or `reference_air_temperature` | the ambient pressure and the temperature |
| neither | the ambient pressure |

`bagasse size` writes the reference flow and the reference density for you.

**Assumptions.** A loss is true at the site for which the case is written. If you then change the `air.pressure` or
the `air.altitude`, the old pressure is kept as the unit's `reference_ambient_pressure`. A sweep and a log do the
same. For the forced fan, the old `air.temperature` is kept too. A reference always stays. So a new value of a
loss is for the same site as the old value, and a warning says so. For another site, give the reference too.

A loss with no reference flow does not change with the flow, but it still follows the density.

**Source.** Only the definition of a velocity head is used.
"""

from operator import itemgetter
from typing import Any

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Name, Template
from bagasse.modelling import streams
from bagasse.modelling.kinds import AMBIENT_PRESSURE, DENSITY, DRAUGHT, FLOW
from bagasse.modelling.quantities import TINY, Quantity, Role, temperature
from bagasse.modelling.scope import Scope
from bagasse.properties import gas
from bagasse.properties.algebra import Expr, where

LARGEST_LOSS = 2e4  # Pa, more than any boiler's fan can make up
_SIZE_KEYS = ("area", "volume", "rows")
_NO_SIZE = 1e-12  # a unit that is no larger than this counts as absent
_STATE_ROLE = Role.DATA | Role.REFERENCE | Role.OPTIONAL

REFERENCE_SITE = Quantity(
    "reference_ambient_pressure",
    AMBIENT_PRESSURE,
    "ambient pressure at which a loss is given, if no reference density is given; without it, the case's own",
    low=0.05,
    high=0.2,
    group="reference_ambient_pressure",
    typical=0.1,
    role=_STATE_ROLE,
)

_TWO_REFERENCES = Template(
    "two-reference-densities",
    Level.INPUT,
    N_("The {density} and the {other} both set the reference density. Keep only one of the two values."),
)


def loss(key: str, meaning: str, default: float | None = None) -> Quantity:
    """Declare a draught loss."""
    group = key if default is None else ""  # an input with no default needs a group
    return Quantity(key, DRAUGHT, meaning, low=0, high=LARGEST_LOSS, default=default, group=group, typical=300)


def reference_flow(medium: str) -> Quantity:
    """Declare the flow of "gas" or "air" at which a loss is given. A surface declares its own, in `flow_law`."""
    key = f"reference_{medium}_flow"
    meaning = f"{medium} flow at which the loss is given; without it, the loss does not follow the flow"
    return Quantity(key, FLOW, meaning, low=TINY, group=key, role=Role.DATA | Role.REFERENCE)


def densities(medium: str) -> tuple[Quantity, ...]:
    """Declare the density of the "gas" or "air" in a unit, and the two ways to give the reference density."""
    group = f"reference_{medium}_density"
    return (
        Quantity(f"{medium}_density", DENSITY, f"density of the {medium}, which a given loss follows"),
        Quantity(
            f"reference_{medium}_density",
            DENSITY,
            f"{medium} density at which the loss is given",
            low=0.05,
            high=4,
            group=group,
            typical=1,
            role=_STATE_ROLE,
        ),
        temperature(
            f"reference_{medium}_temperature",
            f"{medium} temperature at which the loss is given: the mean over a surface, or else the inlet's",
            group=group,
            role=_STATE_ROLE,
        ),
    )


def references(medium: str) -> tuple[Quantity, ...]:
    """Declare all that says where a loss of the "gas" or "air" holds, for a unit that is not a surface."""
    return (reference_flow(medium), *densities(medium), REFERENCE_SITE)


def unless_absent(s: Scope, value: Expr) -> Expr:
    """Return the value, or zero if the case gives the unit a size of zero."""
    for key in _SIZE_KEYS:
        if s.given(key) and s.has(key):
            return where(abs(s[key]) <= _NO_SIZE, 0.0, 1.0) * value
    return value


def as_given(s: Scope, key: str, medium: str, inlet: Any, share: Expr = 1.0, leaving: Expr = None) -> Expr:
    """Add the loss that the case gives under `key`, and return its value at the present flow and density.

    `inlet` is the stream of the `medium`, which is "gas" or "air". `share` is the part of the stream that
    has the loss. If that part is heated or cooled meanwhile, `leaving` is its temperature at the end.
    """
    if not (s.stated(key) or s.known(key)):
        return 0.0
    mean_temperature = inlet.temperature
    if leaving is not None:
        mean_temperature = (inlet.temperature + leaving) / 2

    given_loss = s.var(key)
    s.record(key)
    flow_factor = _flow_factor(s, medium, share * inlet.mass)
    density_factor = _density_factor(s, medium, inlet, mean_temperature)
    return s.bind(key, unless_absent(s, given_loss * flow_factor * density_factor), given=given_loss)


def _shared_variable(s: Scope, key: str) -> Expr:
    """Return the variable of a reference value, which another loss or the surface's coefficient may have added."""
    if s.has(key):
        return s[key]
    return s.var(key)


def _flow_factor(s: Scope, medium: str, flow: Expr) -> Expr:
    """Report the mass flow, and return (flow ÷ reference flow)². It is 1 if the case has no reference flow."""
    flow_key = f"{medium}_flow"
    reference_key = f"reference_{medium}_flow"
    if not s.has(flow_key):
        s.define(flow_key, flow)
    s.record(reference_key, itemgetter(s.name(flow_key)))
    if not s.given(reference_key):
        return 1.0
    return (flow / _shared_variable(s, reference_key)) ** 2


def _density_factor(s: Scope, medium: str, inlet: Any, mean_temperature: Expr) -> Expr:
    """Report the density, and return reference density ÷ density, as far as the case gives the reference."""
    density_key = f"reference_{medium}_density"
    temperature_key = f"reference_{medium}_temperature"
    volume = gas.volume(streams.moles(inlet), mean_temperature, inlet.pressure)
    density = s.define(f"{medium}_density", inlet.mass / volume)
    s.record(density_key, itemgetter(s.name(f"{medium}_density")))
    s.determine(density_key, REFERENCE_SITE.name)  # a reference density already includes the pressure
    if s.given(density_key):
        if s.given(temperature_key):
            raise InputError(_TWO_REFERENCES(density=Name(s.name(density_key)), other=Name(s.name(temperature_key))))
        return s.var(density_key) / density

    # An ideal gas's density is proportional to pressure ÷ absolute temperature.
    factor: Expr = 1.0
    if s.given(temperature_key):
        factor = mean_temperature / s.var(temperature_key)
    if s.given(REFERENCE_SITE.name):
        factor = factor * _shared_variable(s, REFERENCE_SITE.name) / inlet.pressure
    return factor
