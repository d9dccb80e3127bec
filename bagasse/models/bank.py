"""Bank: the gas boils water in the tubes between the drums.

**Equations.** The bank is a [surface](#surfaces) between the gas and the boiling water. If you give the
[tubes](#tubes), the gas crosses the tubes once.

**Assumptions.** The air that leaks into the steam generator joins the gas in the bank. `u` changes with the gas flow,
but the leaking air is not counted in that flow.

**Source.** Barroso et al.
"""

from typing import Any

from bagasse.messages import N_, Level, Template
from bagasse.modelling import draught, drawing, ends, section, surface, tubes
from bagasse.modelling.ends import Side
from bagasse.modelling.kinds import POWER
from bagasse.modelling.scope import Scope
from bagasse.properties.algebra import Expr

_OUTLET = "steam_generator.outlet"  # its gas is the steam generator's
QUANTITIES = (
    *section.quantities(_OUTLET),
    *surface.quantities(u=41, exponent=0.6, group=_OUTLET),
    *drawing.quantities(15, _OUTLET),
)

_NEGATIVE_DUTY = Template(
    "leakage-cools-more-than-bank",
    Level.PLANT,
    N_(
        "The duty would be {duty}, because the air that leaks in already cools the gas below its outlet "
        "temperature. Lower the {air.leakage}, or lower the gas outlet temperature ({table.gas_out:key})."
    ),
)


def build(s: Scope, gas_in: Any, leak_in: Any, gas_out: Any, boiling: Expr) -> None:
    section.gas_side(s, gas_in, gas_out)
    duty = section.boil(s, [gas_in, leak_in], gas_out, boiling)
    sides = (
        Side(ends.GAS, gas_in.temperature, gas_out.temperature, duty),
        Side(ends.BOILING, boiling, boiling, duty),
    )
    if drawing.is_given(s):
        tubes.bank(s, gas_in, *sides, inside=None)
    else:
        surface.transfer(s, *sides, surface.flow_factor(s, "gas", gas_in.mass))
        draught.as_given(s, "draught_loss", "gas", gas_in, leaving=gas_out.temperature)
    s.start(gas_out.temperature, boiling + (gas_in.temperature - boiling) / 4)
    s.refuse_if_negative(duty, _NEGATIVE_DUTY, duty=(duty, POWER))
