"""Turbine: a back-pressure turbine, or a condensing turbine with one extraction.

**Equations.** h is the enthalpy of the steam, and η is the isentropic efficiency.

    h_out = h_in − η·(h_in − h_isentropic)

This equation is used from the inlet to the extraction, and again from the extraction to the exhaust. The steam may be
wet at the extraction or at the exhaust.

**Assumptions.** η is the same for wet steam and dry steam, and at every load. The power is the power at the shaft.
The turbine is outside the boiler's exergy account.

If the case has a [process](#process), the turbine exhausts to the process. But if `exhaust_pressure` is below the
pressure of the process, the turbine is a condensing turbine. The extraction then supplies the steam that the process
and the deaerator still need. The rest of the steam goes to the condenser. The model does not keep a minimum flow to
cool the last stages.

**Source.** The example `steam-conditions` takes its turbine from a published study of bagasse boilers
"from low to high pressure".
"""

from typing import Any

from pyomo.core import Constraint

from bagasse.messages import N_, Level, Template
from bagasse.modelling import expansion, streams
from bagasse.modelling.kinds import (
    DRYNESS,
    FLOW,
    MASS_SHARE,
    PRESSURE,
    SHAFT_POWER,
    YIELD,
)
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity, share, temperature
from bagasse.modelling.scope import Scope

QUANTITIES = (
    Quantity("exhaust_pressure", PRESSURE, "steam leaving", 0.001, 16, group="exhaust", typical=0.25),
    share("efficiency", "isentropic efficiency of each section", low=1, default=80, ambiguous_up_to=1),
    share("generator_efficiency", "efficiency from the shaft to the terminals", low=1, default=100, ambiguous_up_to=1),
    Quantity("steam_flow", FLOW, "live steam taken, if the case has a process", 0, group="letdown.amount", typical=20),
    Quantity(
        "extraction_pressure",
        PRESSURE,
        "steam to the process; no extraction unless given, or there is a process",
        0.001,
        16,
        typical=0.25,
        group="extraction_pressure",
    ),
    share(
        "extraction",
        "steam extracted, as a share of the steam flow",
        MASS_SHARE,
        group="extraction",
        typical=50,
        ambiguous_up_to=1,
    ),
    Quantity("extraction_flow", FLOW, "steam to the process", 0, group="extraction"),
    temperature("extraction_temperature", "steam to the process"),
    temperature("exhaust_temperature", "steam leaving"),
    share("exhaust_quality", "dry steam in the exhaust; 100 when superheated", DRYNESS),
    Quantity("power", SHAFT_POWER, "power at the shaft"),
    Quantity("specific_power", YIELD, "shaft power per tonne of fuel as received"),
    EXERGY_DESTROYED,
)

_KEEP_EXHAUST_DRY = Template(
    "keep-exhaust-dry",
    Level.INFO,
    N_("The exhaust steam must be at least {least} dry ({setting:key})."),
)


def _extraction(s: Scope, steam_in: Any) -> Any:
    bled = expansion.expand(s, "extraction", steam_in, s.var("extraction_pressure"))
    if s.spec.layout.has_cycle:  # the cycle sets the flow, and may leave the turbine none to take a share of
        s.define("extraction", s.bind("extraction_flow", bled.flow) / (steam_in.flow + 1e-12))
    else:
        taken = s.define("extraction_flow", s.var("extraction") * steam_in.flow)
        s.block.extraction_share = Constraint(expr=bled.flow == taken)
    return bled


def build(s: Scope) -> None:
    steam_in, in_cycle = streams.water_inlet(s, "steam_in", "steam"), s.spec.layout.has_cycle
    s.var("efficiency")
    is_bled = s.spec.condensing if in_cycle else s.stated("extraction_pressure", "extraction", "extraction_flow")
    bled = [_extraction(s, steam_in)] if is_bled else []
    exhaust = expansion.expand(s, "exhaust", bled[0] if bled else steam_in, s.var("exhaust_pressure"))
    s.block.mass_balance = Constraint(expr=exhaust.flow == steam_in.flow - sum(out.flow for out in bled))
    power = s.var("power")
    streams.balance(s, [steam_in], [*bled, exhaust], work=power)
    s.define("specific_power", power / s["fuel.flow"])
    quality = s.define("exhaust_quality", expansion.quality(s, exhaust))
    if in_cycle:
        s.bind("steam_flow", steam_in.flow)
        s.follow("extraction_pressure" if bled else "exhaust_pressure", s["process.pressure"])
        s.clearance(_KEEP_EXHAUST_DRY, "least_quality", quality)
