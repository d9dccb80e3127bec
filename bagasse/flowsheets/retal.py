"""Barroso's simplified test code: a RETAL boiler at part load, from its steam flow and air alone.

The fits are Eqs. 14 and 17 to 22 of Barroso, Barreras, Amaveda and Lozano. Each is a default,
so a reading that the case gives takes its place. The fits take the load in t/h of steam, and the
air ratio, which is the air in the furnace over the stoichiometric air.

`s` is a `Scope`: the handle through which a function adds to the model. `s["fuel.flow"]` reads a quantity, and
`s.define` adds a result. `s.follow` makes a formula the default of an input. `s.refuse_if_negative` refuses a
solution, and `s.warn_if_negative` warns of it, by the sign of their first argument.
"""

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Span, Template
from bagasse.modelling.kinds import FLOW, MASS_SHARE, NUMBER
from bagasse.modelling.quantities import TINY, Quantity, share
from bagasse.modelling.scope import Scope
from bagasse.models import response
from bagasse.models.casing import barroso_loss
from bagasse.models.combustion import unburnt_loss
from bagasse.properties.algebra import Expr, larger, sqrt
from bagasse.properties.constants import ZERO_CELSIUS

QUANTITIES = (
    Quantity("nominal_flow", FLOW, "rated steam flow", TINY, default=12.5),
    share("nominal_leakage", "air leakage at the rated flow, of stoichiometric air", MASS_SHARE, default=20),
    Quantity("furnace_air_ratio", NUMBER, "air in the furnace over stoichiometric air"),
)
_TONNES_PER_HOUR = 3.6  # in 1 kg/s
_LOWEST_AIR_RATIO = 1.2  # below it the flame goes out
_HIGHEST_AIR_RATIO = 1.6
_LOWEST_LOAD = 20  # t/h
_HIGHEST_LOAD = 50  # t/h

_NEEDS_WHOLE_BOILER = Template(
    "retal-needs-whole-boiler",
    Level.INPUT,
    N_(
        "The [retal] table describes a whole boiler at one load. "
        "Write gas_path = [] and give the {steam.flow}, or remove [retal]."
    ),
)
_HAS_OWN_RESPONSE = Template(
    "retal-has-own-response",
    Level.INPUT,
    N_("The [retal] table already makes the losses follow the air and the load. Remove {combustion.response:key}."),
)
_FLAME_GOES_OUT = Template(
    "retal-flame-goes-out",
    Level.PLANT,
    N_(
        "There is too little air. At a steam flow of {steam_flow}, the furnace gets {air_ratio} times the air "
        "that the fuel needs. Barroso found that the flame goes out below {lowest}. "
        "Raise the excess air ({air.excess:key} or {stack.excess_air:key})."
    ),
)
_OUTSIDE_THE_FITS = Template(
    "retal-outside-fits",
    Level.MODEL,
    N_(
        "The furnace air ratio is {air_ratio} at a steam flow of {steam_flow}. Barroso's formulas hold only for "
        "air ratios of {air_ratios} and steam flows of {steam_flows}. So the losses are uncertain here."
    ),
    "outside the fits",
)


def build(s: Scope) -> None:
    """Make Barroso's fits the defaults of the losses, the air leakage and the stack temperature."""
    if not s.spec.layout.is_test or not s.stated("steam.flow", "fuel.flow"):
        raise InputError(_NEEDS_WHOLE_BOILER())
    if s.word("combustion.response"):
        raise InputError(_HAS_OWN_RESPONSE())
    steam_flow = s["steam.flow"]
    nominal_flow = s.var("nominal_flow")
    load = _TONNES_PER_HOUR * steam_flow
    air_ratio = s.define("furnace_air_ratio", 1 + s["air.excess"])

    carbon_in_ash = larger(response.carbon_in_ash(air_ratio, load), 0.0)
    co_fraction = larger(response.co_fraction(air_ratio, load), 0.0)
    stack_celsius = 172.32 + 24.76 * air_ratio + 43.22 / sqrt(load) - 0.213 * load**0.33
    s.follow("steam_generator.radiation_loss", barroso_loss(steam_flow, nominal_flow))
    s.follow("combustion.unburnt_loss", unburnt_loss(s, carbon_in_ash))
    s.follow("combustion.co_fraction", co_fraction)
    s.follow("air.leakage", s.var("nominal_leakage") * sqrt(nominal_flow / steam_flow))
    s.follow("stack.temperature", stack_celsius + ZERO_CELSIUS)
    _check_range(s, air_ratio, load)


def _check_range(s: Scope, air_ratio: Expr, load: Expr) -> None:
    """Refuse too little air, and warn of an air ratio or a load outside the range of the fits."""
    s.refuse_if_negative(
        air_ratio - _LOWEST_AIR_RATIO,
        _FLAME_GOES_OUT,
        air_ratio=(air_ratio, NUMBER),
        steam_flow=(s["steam.flow"], FLOW),
        lowest=_LOWEST_AIR_RATIO,
    )
    load_overshoot = larger(_LOWEST_LOAD - load, load - _HIGHEST_LOAD)
    overshoot = larger(air_ratio - _HIGHEST_AIR_RATIO, load_overshoot)
    s.warn_if_negative(
        -overshoot,
        _OUTSIDE_THE_FITS,
        air_ratio=(air_ratio, NUMBER),
        steam_flow=(s["steam.flow"], FLOW),
        air_ratios=Span(_LOWEST_AIR_RATIO, _HIGHEST_AIR_RATIO),
        steam_flows=Span(_LOWEST_LOAD / _TONNES_PER_HOUR, _HIGHEST_LOAD / _TONNES_PER_HOUR, FLOW),
    )
