"""Fans: the forced fan blows the air to the grate, and the induced fan draws the gas to the chimney.

**Equations.** The forced fan overcomes the draught losses before the furnace. The induced fan overcomes the draught
losses after the furnace. A fan's `pressure_rise` is the sum of these losses, plus its `other_loss`.

    power = volume flow × pressure rise ÷ efficiency

All the power warms the air or the gas. A fan may have a `curve` at its full speed, and a `motor`:

    available rise = the curve's rise at the volume flow × density ÷ curve density
    margin = available rise − pressure rise
    motor margin = motor − power
    full-speed power = volume flow × available rise ÷ efficiency

A negative margin gives a warning, and an optimum keeps both margins at zero or above. Between its points, the curve
is a monotone cubic (PCHIP). Outside its points, the curve goes on in a straight line that never climbs, with a warning.

The `power` is that of a fan which slows down until it gives only the needed rise. A fan at a fixed speed loses its
margin in a damper, and uses about `full_speed_power`. The two are equal where the margin is zero. The power includes
the losses of the drive, so the motor's margin is a little on the safe side.

**Assumptions.** The furnace is at the ambient pressure. The volume flow is calculated at the ambient pressure too.
The efficiency is constant, as with a variable-speed drive. Put the loss of any dampers in `other_loss`. This loss is
given at a reference flow, and [follows the flow and the density](#given-draught-losses).

The chimney's natural draught is ignored. Friction uses up the pressure that a fan gives, and the exergy of that
pressure counts as destroyed in the fan. The induced fan stands after any scrubber.

**Source.** The default efficiencies are the peak values in the program MEASUR, for airfoil fans and for radial-tip
fans.
"""

from collections.abc import Sequence

from bagasse.messages import N_, AllOf, Level, Name, Template
from bagasse.modelling import draught, fan_limits, streams
from bagasse.modelling.kinds import (
    DRAUGHT,
    FLOW,
    MACHINE_POWER,
    VOLUME_FLOW,
)
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity, share, temperature
from bagasse.modelling.scope import Scope
from bagasse.properties import gas

_MOST_RISE = 0.1  # of the ambient pressure

_LOSSES_MISSING = Template(
    "fan-losses-missing",
    Level.INPUT,
    N_("The calculated power is too low, because some draught losses are missing. Give {losses:key}."),
)
_MARGIN_TOO_HIGH = Template(
    "fan-margin-lacks-losses",
    Level.INPUT,
    N_("The margin is too high and the power is too low, because some draught losses are missing. Give {losses:key}."),
)
_GREAT_DRAUGHT = Template(
    "great-draught",
    Level.PLANT,
    N_(
        "The fan must raise the pressure by {rise}, which is more than a boiler's fan can do. "
        "The model is also less exact there, because it keeps the gas at one pressure. "
        "Check the draught losses, or give the flow more room in the surfaces."
    ),
    brief="great draught",
)


def _quantities(medium: str, efficiency: float, others: str) -> tuple[Quantity, ...]:
    return (
        share("efficiency", "efficiency of the fan and its drive", low=5, default=efficiency, ambiguous_up_to=1),
        draught.loss("other_loss", f"loss in the {others}, at the reference flow", default=0),
        Quantity(f"{medium}_flow", FLOW, f"{medium} moved"),
        *draught.references(medium),
        Quantity("pressure_rise", DRAUGHT, "pressure that the fan must add"),
        Quantity("volume_flow", VOLUME_FLOW, "volume at its inlet"),
        Quantity("power", MACHINE_POWER, "power that it uses"),
        *fan_limits.QUANTITIES,
        temperature(f"{medium}_out", f"{medium} leaving"),
        EXERGY_DESTROYED,
    )


FORCED, INDUCED = (
    _quantities("air", 81, "grate, ducts and dampers"),
    _quantities("gas", 73, "ducts, dampers and dust collectors"),
)


def build(s: Scope, medium: str, losses: Sequence[str]) -> None:
    """`losses` are the names of those that it overcomes, whether or not the boiler has a value for each."""
    b, inlet = s.block, streams.gas_inlet(s, f"{medium}_in", medium)
    outlet = streams.gas_outlet(s, f"{medium}_out", inlet.pressure, medium)
    unknown = [name for name in losses if name not in s.assembly.results]
    missing = list(unknown)
    if s.assembly.is_open(s.name("other_loss")):
        missing.append(s.name("other_loss"))
    if missing:
        template = _MARGIN_TOO_HIGH if s.stated("curve", "motor") else _LOSSES_MISSING
        s.note(template(losses=AllOf(Name(name) for name in missing)).about(s.table))
    own = draught.as_given(s, "other_loss", medium, inlet)
    rise = s.define("pressure_rise", own + sum(s[name] for name in losses if name not in unknown))
    volume = s.define("volume_flow", gas.volume(streams.moles(inlet), inlet.temperature, inlet.pressure))
    power = s.define("power", volume * rise / 1000 / s.var("efficiency"))
    fan_limits.build(s, s[f"{medium}_density"])
    b.mass_balance = streams.species_balance(outlet, streams.moles(inlet))
    streams.balance(s, [inlet], [outlet], work=-power)
    s.start(s.bind(f"{medium}_out", outlet.temperature), inlet.temperature + 3)
    s.warn_if_negative(_MOST_RISE * 1e6 * inlet.pressure - rise, _GREAT_DRAUGHT, rise=(rise, DRAUGHT))
