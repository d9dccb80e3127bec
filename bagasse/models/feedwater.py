"""Feedwater: the liquid water that enters the boiler.

**Equations.** The feedwater flow is the steam flow plus the blowdown. By default, the feedwater pressure is the steam
pressure plus the pressure drops through the boiler.

**Assumptions.** The [feed pump](#feed-pump) and the [deaerator](#deaerator) are outside the boiler. A temperature of
`"saturated"` means the boiling point at the feedwater's own pressure. A temperature up to 0.5 K above the boiling
point is also taken as saturated. An example is 100 °C at 1 atm.

**Source.** IF97.
"""

from bagasse.messages import N_, Level, Template
from bagasse.modelling import streams
from bagasse.modelling.kinds import FLOW, PRESSURE, TEMPERATURE
from bagasse.modelling.quantities import TINY, Quantity, Role, temperature
from bagasse.modelling.scope import Scope

QUANTITIES = (
    temperature(
        "temperature", "feedwater as it arrives", low=0.01, high=350, group="state", typical=110, words=("saturated",)
    ),
    Quantity("flow", FLOW, "steam plus blowdown", TINY, group="steam.amount", role=Role.LOAD),
    Quantity(
        "pressure",
        PRESSURE,
        "feedwater as it arrives",
        0.1,
        20,
        group="steam_generator.head",
        follows="the steam's, plus the drops",
    ),
)
_ROUNDING = 0.5  # K

_WOULD_BE_STEAM = Template(
    "feedwater-would-be-steam",
    Level.INPUT,
    N_(
        "The {feedwater.temperature} is {temperature}, so the water would be steam. "
        "At its pressure, water boils at {boiling}. Lower the temperature, or check the {feedwater.pressure}."
    ),
)


def build(s: Scope) -> None:
    """Liquid feedwater. Its flow, and by default its pressure, come back from the steam generator."""
    read = s.given("temperature")
    out = streams.water_outlet(s, "water_out", saturated=bool(s.word("temperature")), one_phase=read)
    s.bind("temperature", out.temperature, given=out.level)
    s.bind("flow", out.flow)
    s.bind("pressure", out.pressure)
    hottest = out.saturation + (_ROUNDING if read else 0.0)
    s.refuse_if_negative(
        hottest - out.level,
        _WOULD_BE_STEAM,
        temperature=(out.level, TEMPERATURE),
        boiling=(out.saturation, TEMPERATURE),
    )
