"""Steam: the steam that the boiler delivers, and the blowdown.

**Equations.** Give the steam's pressure. Then give its temperature, superheat, entropy or enthalpy. Or write
`"saturated"` as the temperature, and give the `quality` x, which is the dry share of the steam. The enthalpy of wet
steam is

    h = h_vapour − (1 − x)·(h_vapour − h_liquid)

**Assumptions.** The blowdown is saturated water at the drum's pressure.

**Source.** IF97.
"""

from typing import Any

from pyomo.core import Constraint

from bagasse.messages import N_, Level, Template
from bagasse.modelling import streams
from bagasse.modelling.kinds import (
    DIFFERENCE,
    DRYNESS,
    ENERGY,
    FLOW,
    MASS_RATIO,
    MASS_SHARE,
    PERCENT,
    PRESSURE,
    SPECIFIC_HEAT,
    TEMPERATURE,
)
from bagasse.modelling.quantities import TINY, Quantity, Role, share, temperature
from bagasse.modelling.scope import Scope

QUANTITIES = (
    Quantity("flow", FLOW, "steam leaving", TINY, 1e4, group="amount", role=Role.LOAD | Role.HOLDS_AT_ANY_LOAD),
    Quantity("pressure", PRESSURE, "steam leaving", 0.1, 16, group="pressure"),
    temperature("temperature", "steam leaving", low=0, high=800, group="state", words=("saturated",)),
    Quantity("entropy", SPECIFIC_HEAT, "steam leaving", 4, 10, group="state"),
    Quantity("enthalpy", ENERGY, "steam leaving, by IF97", 1500, 4200, group="state", typical=3200),
    Quantity("superheat", DIFFERENCE, "over saturation at the steam's pressure", 0, 710, group="state", typical=150),
    share("quality", 'dry steam, when the temperature is "saturated"', DRYNESS, low=40, default=100, ambiguous_up_to=1),
    Quantity("per_fuel", MASS_RATIO, "steam for each kg of fuel as received", 0, typical=2),
    Quantity("per_weighed_fuel", MASS_RATIO, "steam for each kg of weighed fuel", role=Role.DIRECT),
)
BLOWDOWN = (
    share(
        "rate",
        "blowdown, as a share of the steam flow",
        MASS_SHARE,
        default=0,
        group="amount",
        ambiguous_up_to=0.15,
        siblings=("flow",),
    ),
    Quantity("flow", FLOW, "saturated water from the drum", 0, group="amount", siblings=("rate",)),
)
_LEAST_QUALITY = 0.95

_WET_BY_ENTHALPY = Template(
    "wet-steam-by-enthalpy",
    Level.INPUT,
    N_(
        "With an enthalpy of {enthalpy}, the steam is only {quality} dry. "
        "Check the {steam.enthalpy} and the {steam.pressure}."
    ),
    brief="wet steam",
)
_HOTTEST_USUAL = 873.15  # K, which is 600 °C
_UNUSUALLY_HOT = Template(
    "steam-unusually-hot",
    Level.INPUT,
    N_(
        "The {steam.temperature} is {temperature}, which is hotter than a bagasse boiler makes. "
        "Check the number and its unit."
    ),
    brief="unusually hot steam",
)
_BELOW_SATURATION = Template(
    "steam-below-saturation",
    Level.INPUT,
    N_(
        "The {steam.temperature} is {temperature}, below the boiling point of {saturation}. "
        'Raise the temperature, or write {steam.temperature:key} = "saturated".'
    ),
)
_WOULD_BE_WET = Template(
    "steam-would-be-wet",
    Level.PLANT,
    N_(
        "The steam would be wet, at its boiling point of {saturation}. "
        'For saturated steam, write {steam.temperature:key} = "saturated". '
        "Otherwise, check the values that set the state of the steam."
    ),
)


def _state(s: Scope, steam: Any) -> None:
    """Decide whether the steam may be wet."""
    if s.word("steam.temperature"):
        quality = s.var("steam.quality")
        if s.stated("steam.quality"):
            steam.wetness = Constraint(expr=steam.level == streams.wet_level(steam, quality))
    elif s.given("steam.enthalpy") and not s.spec.layout.has_sections:
        quality = s.define("steam.quality", 1 + steam.latent / streams.heat_of_vaporisation(steam))
        s.warn_if_negative(
            quality - _LEAST_QUALITY, _WET_BY_ENTHALPY, enthalpy=(steam.enthalpy, ENERGY), quality=(quality, PERCENT)
        )
    elif s.given("steam.temperature"):
        s.refuse_if_negative(
            steam.level - steam.saturation,
            _BELOW_SATURATION,
            temperature=(steam.level, TEMPERATURE),
            saturation=(steam.saturation, TEMPERATURE),
        )
        s.warn_if_negative(_HOTTEST_USUAL - steam.level, _UNUSUALLY_HOT, temperature=(steam.level, TEMPERATURE))
    else:
        s.refuse_if_negative(steam.level - steam.saturation, _WOULD_BE_WET, saturation=(steam.saturation, TEMPERATURE))
    if "steam.quality" not in s.assembly.results:  # a sheet may well say that superheated steam is 100 % dry
        s.var("steam.quality")


def _ratios(s: Scope, steam: Any) -> None:
    ratio = s.define("steam.per_fuel", steam.flow / s["fuel.flow"])
    if "fuel.measured_flow" in s.assembly.results:
        weighed = s.define("steam.per_weighed_fuel", steam.flow / s["fuel.measured_flow"])
        s.bind("steam.per_fuel", ratio, given=weighed if "weighed" in s.spec.readings else ratio)


def build(s: Scope) -> Any:
    """Add the steam leaving to the steam generator's block."""
    is_dry_saturated = bool(s.word("steam.temperature")) and not s.stated("steam.quality")
    steam = streams.water_outlet(s, "steam_out", "steam", saturated=is_dry_saturated)
    steam.flow.setlb(0.0)
    for name in ("flow", "pressure", "entropy", "enthalpy"):
        s.bind(f"steam.{name}", getattr(steam, name))
    s.bind("steam.temperature", steam.temperature, given=steam.level)
    superheat = s.define("steam.superheat", steam.temperature - steam.saturation)
    s.bind("steam.superheat", superheat, given=steam.level - steam.saturation)
    _state(s, steam)
    _ratios(s, steam)
    s.start(steam.level, steam.saturation + 120)
    return steam
