"""What all turbines share: an expansion of known isentropic efficiency."""

from typing import Any

from pyomo.core import Constraint

from bagasse.messages import N_, Level, Measure, Template
from bagasse.modelling import streams
from bagasse.modelling.kinds import PERCENT, PRESSURE
from bagasse.modelling.scope import Scope
from bagasse.properties.algebra import Expr

LEAST_QUALITY = 0.88  # wetter steam erodes the blades
_START_SUPERHEAT = 10  # K, where the solver starts an outlet

_EXHAUST_ABOVE_INLET = Template(
    "exhaust-above-inlet-pressure",
    Level.PLANT,
    N_(
        "The exhaust is at {outlet}, but the steam enters at only {inlet}. "
        "Steam cannot expand to a higher pressure. Lower the exhaust pressure, or raise the inlet pressure."
    ),
)
_EXTRACTION_ABOVE_INLET = Template(
    "extraction-above-inlet-pressure",
    Level.PLANT,
    N_(
        "The extraction is at {outlet}, but the steam enters at only {inlet}. "
        "Steam cannot expand to a higher pressure. Lower the extraction pressure, or raise the {steam.pressure}."
    ),
)
_WET_EXHAUST = Template(
    "wet-exhaust",
    Level.PLANT,
    N_(
        "The exhaust steam is only {quality} dry. Below {least}, drops of water erode the blades. "
        "Raise the {steam.temperature}, or raise the exhaust pressure."
    ),
    brief="wet exhaust",
)
_ABOVE_INLET = {"exhaust": _EXHAUST_ABOVE_INLET, "extraction": _EXTRACTION_ABOVE_INLET}


def expand(s: Scope, name: str, inlet: Any, pressure: Expr) -> Any:
    """Expand the steam of `inlet` to a pressure, with h_out = h_in − η·(h_in − h_isentropic).

    `name` is "exhaust" or "extraction". Return the new stream, which is called `<name>_out`.
    """
    outlet = streams.water_outlet(s, f"{name}_out", "steam")
    ideal = streams.water_outlet(s, f"{name}_ideal", "steam")
    for state in (outlet, ideal):
        state.at_pressure = Constraint(expr=state.pressure == pressure)
        s.start(state.level, state.saturation + _START_SUPERHEAT)
    ideal.amount = Constraint(expr=ideal.flow == outlet.flow)
    ideal.isentropic = Constraint(expr=ideal.entropy - inlet.entropy == 0)
    enthalpy_drop = s["efficiency"] * (inlet.enthalpy - ideal.enthalpy)
    outlet.expansion = Constraint(expr=inlet.enthalpy - outlet.enthalpy == enthalpy_drop)

    s.bind(f"{name}_temperature", outlet.temperature)
    pressure_drop = inlet.pressure - pressure
    s.refuse_if_negative(
        pressure_drop, _ABOVE_INLET[name], outlet=(pressure, PRESSURE), inlet=(inlet.pressure, PRESSURE)
    )
    return outlet


def quality(s: Scope, exhaust: Any) -> Expr:
    """Return the dry share of the exhaust steam, and warn if it is low enough to erode the blades."""
    dry_share = 1 + exhaust.latent / streams.heat_of_vaporisation(exhaust)
    least = Measure(PERCENT.from_model(LEAST_QUALITY), PERCENT)
    s.warn_if_negative(dry_share - LEAST_QUALITY, _WET_EXHAUST, quality=(dry_share, PERCENT), least=least)
    return dry_share
