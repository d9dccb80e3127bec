"""Fuel: the supply of one fuel, or of a [blend](#blend).

**Equations.** Heat input = fuel flow × LHV.

**Assumptions.** The energy balance uses the LHV. If you also give an HHV, your HHV may not equal the LHV plus the
latent heat of the water. The table of losses then shows the difference on a separate line.

**Source.** Sosa-Arnao and Nebra.
"""

from pyomo.core import Constraint, Expression

from bagasse.messages import N_, Level, Template
from bagasse.modelling import streams
from bagasse.modelling.kinds import ENERGY, FLOW, PERCENT
from bagasse.modelling.quantities import TINY, Quantity, Role, temperature
from bagasse.modelling.scope import Scope
from bagasse.models import blend, fuel_sample
from bagasse.properties import fuel
from bagasse.properties.algebra import Expr, larger, where

QUANTITIES = (
    Quantity("flow", FLOW, "fuel flow, as received", TINY, 1e4, group="steam.amount", typical=5, role=Role.LOAD),
    temperature("temperature", "fuel as it arrives", low=0, high=150, default=25, typical=25),
    Quantity(
        "measured_flow",
        FLOW,
        "weighed fuel flow, in a test that gives the steam flow too",
        TINY,
        group="measured_flow",
        typical=5,
        role=Role.DIRECT,
    ),
    Quantity("flow_by_losses", FLOW, "fuel flow by the loss method, where the fuel is also weighed"),
    *fuel_sample.QUANTITIES,
)
_GAP_TOLERANCE = 0.1  # share of the latent heat by which HHV − LHV may differ from it
_LOW_LHV = 3000  # kJ/kg, below which a fuel may not burn
_LEAST_LHV = 100  # kJ/kg

_HHV_BELOW_LHV = Template(
    "hhv-below-lhv",
    Level.INPUT,
    N_(
        "The gross heating value (HHV) would be {hhv}, below the net value (LHV) of {lhv}. "
        "Check both values, or give only one of the two heating values."
    ),
)
_HEATING_VALUES_DISAGREE = Template(
    "heating-values-disagree",
    Level.INPUT,
    N_(
        "The HHV and the LHV differ by {gap}. "
        "With this fuel's moisture and hydrogen, they should differ by {expected}. "
        "Check both values, or give only one of the two heating values."
    ),
    brief="heating values disagree",
)
_VERY_WET = Template(
    "very-wet-fuel",
    Level.PLANT,
    N_(
        "The fuel may be too wet to burn. At {moisture} moisture, its LHV is only {lhv}. "
        "Check the moisture, dry the fuel, or add a drier fuel."
    ),
    brief="very wet",
)
_TOO_WET = Template(
    "fuel-too-wet",
    Level.PLANT,
    N_(
        "The fuel is too wet to burn. At {moisture} moisture, its LHV is {lhv}. "
        "Check the moisture and the heating value."
    ),
)


def add_flows(s: Scope) -> tuple[Expr, Expr]:
    """The flow that balances the boiler, and the one that the case's flows refer to."""
    flow = s.var("flow", (0.0, None))
    if "weighed" in s.spec.readings:
        weighed = s.var("measured_flow", (0.0, None))
        s.bind("flow", flow, given=weighed)
        s.define("flow_by_losses", flow)
        return flow, weighed
    if s.given("measured_flow"):
        s.var("measured_flow")
    return flow, flow


def coal_share(s: Scope) -> Expr:
    """Of the heat input. Coal has under 0.4 kg of oxygen, and under 0.1 of hydrogen, for each of carbon."""

    def is_coal(table: str) -> Expr:
        carbon, hydrogen, oxygen = (s[f"{table}.{element}"] for element in ("carbon", "hydrogen", "oxygen"))
        return where(larger(oxygen / 0.4, hydrogen / 0.1) <= carbon, 1.0, 0.0)

    parts = s.spec.layout.blend
    return sum(is_coal(part) * s[f"{part}.heat_share"] for part in parts) if parts else is_coal("fuel")


def build(s: Scope) -> None:
    """The fuel as received. The LHV drives the balance, so `dry_heat` is worked out from it."""
    b = s.block
    flow, as_read = add_flows(s)
    b.matter = matter = blend.build(s, as_read) if s.spec.layout.blend else fuel_sample.build(s)
    moisture = matter.moisture
    b.latent = Expression(expr=fuel.latent_heat(matter.analysis, moisture))
    s.helper("dry_heat", (matter.lhv + b.latent) / (1 - moisture))
    s.helper("dry_exergy", (matter.exergy - moisture * fuel.MOISTURE_EXERGY) / (1 - moisture))
    b.heat_input = Expression(expr=flow * matter.lhv)
    out = streams.fuel_stream(s, "fuel_out")
    b.dry_flow = Constraint(expr=out.dry == flow * (1 - moisture))
    b.water_flow = Constraint(expr=out.water == flow * moisture)
    s.bind("temperature", out.temperature)
    if matter.has_gap:
        gap = matter.hhv - matter.lhv
        s.refuse_if_negative(gap, _HHV_BELOW_LHV, hhv=(matter.hhv, ENERGY), lhv=(matter.lhv, ENERGY))
        agreement = _GAP_TOLERANCE * b.latent - abs(gap - b.latent)
        s.warn_if_negative(agreement, _HEATING_VALUES_DISAGREE, gap=(gap, ENERGY), expected=(b.latent, ENERGY))
    s.warn_if_negative(
        matter.lhv - _LOW_LHV, _VERY_WET, explains_failure=True, moisture=(moisture, PERCENT), lhv=(matter.lhv, ENERGY)
    )
    s.refuse_if_negative(matter.lhv - _LEAST_LHV, _TOO_WET, moisture=(moisture, PERCENT), lhv=(matter.lhv, ENERGY))
