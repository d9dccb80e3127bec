"""What all turbines share: an expansion of known isentropic efficiency."""

from typing import Any

from pyomo.core import Constraint

from bagasse.modelling import streams
from bagasse.modelling.kinds import PERCENT, PRESSURE
from bagasse.modelling.scope import Scope
from bagasse.properties.algebra import Expr

LEAST_QUALITY = 0.88


def expand(s: Scope, name: str, inlet: Any, pressure: Expr) -> Any:
    """The stream `<name>_out`, with h_out = h_in − η·(h_in − h_isentropic)."""
    out, ideal = (streams.water_outlet(s, f"{name}_{end}", "steam") for end in ("out", "ideal"))
    for state in (out, ideal):
        state.at_pressure = Constraint(expr=state.pressure == pressure)
        s.start(state.level, state.saturation + 10)
    ideal.amount = Constraint(expr=ideal.flow == out.flow)
    ideal.isentropic = Constraint(expr=ideal.entropy - inlet.entropy == 0)
    out.expansion = Constraint(
        expr=inlet.enthalpy - out.enthalpy == s["efficiency"] * (inlet.enthalpy - ideal.enthalpy)
    )
    s.bind(f"{name}_temperature", out.temperature)
    text = f"the {name} at {{}} is above the steam that feeds it, at {{}}"
    s.require(inlet.pressure - pressure, text, (pressure, PRESSURE), (inlet.pressure, PRESSURE))
    return out


def quality(s: Scope, exhaust: Any) -> Expr:
    """The exhaust's dry share, with a warning where that is low."""
    dry = 1 + exhaust.latent / streams.heat_of_vaporisation(exhaust)
    text = f"the exhaust is only {{}} dry; blades erode below {100 * LEAST_QUALITY:g} %"
    s.warn("wet exhaust", dry - LEAST_QUALITY, text, (dry, PERCENT))
    return dry
