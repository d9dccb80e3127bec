"""Chimney: the gas leaves, and mixes with the surrounding air.

**Equations.** All the exergy of the gas is lost, both physical and chemical.

**Assumptions.** The `stack.*` values and the heat losses are taken at the boiler's exit, before any scrubber or fan.
Only the readings of NOx, SO₂ and dust are taken in the chimney itself. See [Emissions](#emissions).

**Source.** Sosa-Arnao and Nebra. Their paper leaves the mixing term out of the exergy of the gas, but we include the
term. [Validation](validation.md) shows the difference.
"""

from typing import Any

from pyomo.core import Constraint, Var

from bagasse.messages import N_, Level, Template
from bagasse.modelling import recovery, streams
from bagasse.modelling.kinds import (
    DRY_GAS,
    FLOW,
    MASS_SHARE,
    NORMAL_FLOW,
    PERCENT,
    POWER,
    VOLUME_FLOW,
    WET_GAS,
)
from bagasse.modelling.quantities import EXERGY_DESTROYED, Quantity, share, temperature
from bagasse.modelling.scope import Scope
from bagasse.models import emission
from bagasse.properties import gas
from bagasse.properties.algebra import Expr, larger
from bagasse.properties.constants import NORMAL_VOLUME

QUANTITIES = (Quantity("heat", POWER, "sensible heat of the gas above 25 °C"), EXERGY_DESTROYED)
STACK = (
    temperature("temperature", "gas leaving the boiler, before any scrubber", group="outlet"),
    Quantity("flow", FLOW, "wet gas", 0, siblings=("normal_flow", "volume_flow")),
    Quantity("volume_flow", VOLUME_FLOW, "wet gas, as it leaves", 0, siblings=("normal_flow",)),
    Quantity("normal_flow", NORMAL_FLOW, "wet gas, at 0 °C and 101.325 kPa", 0, siblings=("volume_flow",)),
    temperature("dew_point", "where the water in the gas starts to condense"),
    temperature("acid_dew_point", "by Verhoff and Banchero; never below the water's dew point"),
    share("so3_conversion", "SO₂ that becomes SO₃, for the acid dew point", default=1),
    share(
        "oxygen",
        "of dry gas by volume",
        DRY_GAS,
        high=20,
        group="air.amount",
        ambiguous_up_to=0.21,
        siblings=("oxygen_wet",),
    ),
    share(
        "oxygen_wet",
        "of wet gas, as an in-situ probe reads",
        WET_GAS,
        high=20,
        group="air.amount",
        ambiguous_up_to=0.21,
        siblings=("oxygen",),
    ),
    share("co2", "of dry gas by volume", DRY_GAS, low=1, high=30, group="air.amount", siblings=("co2_wet",)),
    share("co2_wet", "of wet gas by volume", WET_GAS, low=0.5, high=30, group="air.amount", siblings=("co2",)),
    *emission.readings_of(emission.CO, group="combustion.co", high=1e5),
    share("excess_air", "excess air plus leakage", MASS_SHARE, high=1200, group="air.amount", ambiguous_up_to=2.99),
)
_CO2_TOLERANCE = 0.005  # of the dry gas

_IMPOSSIBLE_ANALYSIS = Template(
    "impossible-gas-analysis",
    Level.INPUT,
    N_(
        "The readings of {oxygen} O₂ and {co2} CO₂ cannot both come from this fuel. "
        "At that excess air, the fuel gives {expected} CO₂. "
        "Check the analyser, and whether it reads dry gas or wet gas."
    ),
    brief="impossible gas analysis",
)


def _orsat(s: Scope, dry_share: Expr) -> None:
    """Take the air from the reading's nitrogen balance, and hold the rest of it against the fuel."""
    b = s.block
    b.oxygen_read, b.co2_read = Var(initialize=0.05), Var(initialize=0.15)

    def spare_oxygen(oxygen: Expr, co2: Expr) -> Expr:
        return (oxygen - s["stack.co"] / 2) / (1 - oxygen - co2 - s["stack.co"])

    oxygen, co2 = s["stack.oxygen"], s["stack.co2"]
    b.nitrogen_balance = Constraint(expr=spare_oxygen(oxygen, co2) == spare_oxygen(b.oxygen_read, b.co2_read))
    for name, read in {"stack.oxygen": b.oxygen_read, "stack.co2": b.co2_read}.items():
        s.bind(name, s[name], given=read)
        if s.given(f"{name}_wet"):
            s.bind(f"{name}_wet", s[f"{name}_wet"], given=read * dry_share)
    s.warn_if_negative(
        _CO2_TOLERANCE - abs(co2 - b.co2_read),
        _IMPOSSIBLE_ANALYSIS,
        oxygen=(b.oxygen_read, PERCENT),
        co2=(b.co2_read, PERCENT),
        expected=(co2, PERCENT),
    )


def build(s: Scope, leaving: Any = None) -> None:
    """`leaving` is the gas that leaves the boiler, where that is not the chimney's own."""
    b, own = s.block, streams.gas_inlet(s, "gas_in")
    gas_in = own if leaving is None else leaving
    b.leaving, n = [gas_in], streams.moles(gas_in)  # in a list, as the stream is another block's
    b.mass_balance = Constraint(expr=s.var("stack.flow") == gas_in.mass)
    b.energy_balance = Constraint(expr=s.var("heat") == own.sensible)
    b.exergy_balance = Constraint(expr=s.var("exergy_destroyed") == own.exergy)

    s.bind("stack.temperature", gas_in.temperature)
    dew_point = s.define("stack.dew_point", gas.dew_point(n, gas_in.pressure))
    acid = gas.acid_dew_point(n, gas_in.pressure, s["stack.so3_conversion"])
    s.define("stack.acid_dew_point", larger(acid, dew_point))
    s.define("stack.volume_flow", gas.volume(n, gas_in.temperature, gas_in.pressure))
    s.define("stack.normal_flow", NORMAL_VOLUME * sum(n.values()))
    dry_share = 1 - n["H2O"] / sum(n.values())
    for key, species in {"oxygen": "O2", "co2": "CO2", "co": "CO"}.items():
        s.define(f"stack.{key}", n[species] / sum(gas.dry(n).values()))
        if key == "oxygen" or s.stated(f"stack.{key}_wet"):
            s.define(f"stack.{key}_wet", s[f"stack.{key}"] * dry_share)
    emission.add_corrected_readings(s, emission.CO)
    s.define("stack.excess_air", s["air.excess"] + s["air.leakage"] + s.model.air.lost_on_the_way)
    if not s.spec.layout.gas_path:
        recovery.keep_from_corroding(s, gas_in)
    if "orsat" in s.spec.readings:
        _orsat(s, dry_share)
