"""Accounts: the efficiency and the losses, on the LHV, on the HHV and on exergy.

**Equations.** `efficiency.lhv` is steam flow × (steam's enthalpy − feedwater's) ÷ (fuel flow × LHV).
`efficiency.by_losses.*` is 100 − losses + credit, with each line worked out from its own streams. The two
agree because the units balance.

The heat that the forced fan and the steam air heater give the air is a credit. `efficiency.net.*` takes both fans'
power, and that steam's heat or exergy, off the steam's gain.

**Assumptions.** Blowdown is a loss. The unburnt carbon's exergy is in `exergy.ash`. A kW of power counts as a kW of
heat. The exergy account runs on past the scrubber and the induced fan, and credits their water and power.

**Source.** Sosa-Arnao and Nebra. `efficiency.operational` is Wienese's.
"""

from pyomo.core import Expression

from bagasse.modelling import streams
from bagasse.modelling.assembly import Assembly
from bagasse.modelling.kinds import PERCENT
from bagasse.modelling.quantities import Quantity, Role
from bagasse.modelling.scope import Scope
from bagasse.modelling.spec import Layout
from bagasse.properties import fuel, gas, water
from bagasse.properties.algebra import Expr
from bagasse.properties.constants import LATENT_HEAT

_SHARED = {
    "co": "CO not burnt",
    "unburnt": "unburnt carbon",
    "radiation": "heat lost by the casing and the recovery units",
    "ash": "sensible heat of the refuse",
    "blowdown": "heat in the blowdown",
    "unaccounted": "unaccounted loss, when the case has one",
}
LOSSES = {
    "lhv": {"flue_gas": "sensible heat of the stack gas", **_SHARED},
    "hhv": {
        "dry_gas": "sensible heat of the dry stack gas",
        "hydrogen": "vapour from the fuel's hydrogen",
        "moisture": "vapour from the fuel's moisture",
        "air_moisture": "sensible heat of the air's humidity",
        **_SHARED,
        "heating_value_gap": "stated HHV less LHV and latent heat, when both are stated",
    },
}
FANS = ("forced_fan", "induced_fan")
_BASES = {"lhv": "LHV", "hhv": "HHV", "exergy": "exergy"}


def _efficiency(name: str, meaning: str, role: Role = Role.NONE) -> Quantity:
    return Quantity(f"efficiency.{name}", PERCENT, meaning, doubt=1, role=Role.EFFICIENCY | role)


def _line(name: str, meaning: str) -> Quantity:
    return Quantity(name, PERCENT, meaning, role=Role.LINE)


QUANTITIES = (
    *(_efficiency(k, f"steam's gain over the fuel's {base}") for k, base in _BASES.items()),
    *(_efficiency(f"by_losses.{k}", f"100 − losses + credit, on {base}") for k, base in _BASES.items()),
    *(_efficiency(f"direct.{k}", f"steam's gain over the weighed fuel's {_BASES[k]}", Role.DIRECT) for k in LOSSES),
    *(
        _efficiency(f"net.{k}", f"the same less the fans and the auxiliary steam, on {base}")
        for k, base in _BASES.items()
    ),
    _efficiency("operational", "Wienese's: the direct efficiency over that by the losses", Role.DIRECT),
    *(_line(f"loss.{base}.{k}", meaning) for base, lines in LOSSES.items() for k, meaning in lines.items()),
    *(_line(f"credit.{k}", f"what air and fuel bring above 25 °C, on {base}") for k, base in _BASES.items()),
)


def exergy_lines(layout: Layout) -> list[str]:
    """The lines of the exergy account, in the gas's order."""
    return [
        *layout.before_air,
        "combustion",
        "mixing",
        "steam_generator",
        *layout.path,
        *layout.after_gas,
        "chimney",
        "blowdown",
        "ash",
    ]


def heat_losses(assembly: Assembly) -> dict[str, Expr]:
    """Every line of the two heat accounts, in kW."""
    m, r = assembly.model, assembly.results
    stack, boiler, refuse = m.chimney.leaving[0], m.steam_generator, m.combustion.refuse_out
    n, t = streams.moles(stack), stack.temperature
    vapour = gas.sensible_heat({"H2O": 1 / gas.MOLAR_MASS["H2O"]}, t)  # kJ/kg
    humidity = (m.air.air_out.moles["H2O"] + m.air.leak_out.moles["H2O"]) * gas.MOLAR_MASS["H2O"]
    recovery = sum(assembly.blocks[name].heat_lost for name, _ in assembly.spec.layout.gas_path)
    lines = {
        "flue_gas": stack.sensible,
        "dry_gas": gas.sensible_heat(gas.dry(n), t),
        "hydrogen": m.fuel.fuel_out.dry * fuel.water_formed(m.fuel.matter.analysis) * (LATENT_HEAT + vapour),
        "moisture": m.fuel.fuel_out.water * (LATENT_HEAT + vapour),
        "air_moisture": humidity * vapour,
        "co": n["CO"] * gas.CO_HEATING_VALUE,
        "unburnt": refuse.carbon * fuel.CARBON_HEATING_VALUE,
        "radiation": boiler.radiated + recovery,
        "ash": refuse.sensible,
        "blowdown": 0.0,
    }
    if assembly.spec.has_water:
        lines["blowdown"] = r["blowdown.flow"] * (boiler.blowdown_out.enthalpy - m.feedwater.water_out.enthalpy)
    if "steam_generator.unaccounted_loss" in r:
        lines["unaccounted"] = boiler.unaccounted
    if m.fuel.matter.has_gap:
        lines["heating_value_gap"] = r["fuel.flow"] * (r["fuel.hhv"] - r["fuel.lhv"] - m.fuel.latent)
    return lines


def fan_power(s: Scope) -> Expr:
    return sum(s[f"{fan}.power"] for fan in FANS if fan in s.spec.layout.tables)


def _auxiliary_steam(s: Scope, measure: str) -> Expr:
    """The "energy" or the "exergy" that it gives up."""
    if "steam_air_heater" not in s.spec.layout.tables:
        return 0.0
    heater = s.model.steam_air_heater
    return heater.steam_in.component(measure) - heater.condensate_out.component(measure)


def _close(s: Scope, base: str, useful: Expr, credit: Expr, losses: dict[str, Expr]) -> None:
    supplied = s["fuel.flow"] * s[f"fuel.{base}"]
    if s.spec.layout.before_air or "induced_fan" in s.spec.layout.tables:
        used = fan_power(s) + _auxiliary_steam(s, "exergy" if base == "exergy" else "energy")
        s.define(f"efficiency.net.{base}", (useful - used) / supplied)
    s.define(f"efficiency.{base}", useful / supplied)
    lost = sum(s.define(name, value / supplied) for name, value in losses.items())
    s.define(f"efficiency.by_losses.{base}", 1 - lost + s.define(f"credit.{base}", credit / supplied))


def exergy_brought(s: Scope) -> Expr:
    """By the air, the fuel's warmth and a scrubber's water, in kW."""
    m = s.model
    water_in = m.scrubber.water_in.exergy if "scrubber" in s.spec.layout.tables else 0.0
    return m.air.air_out.exergy + m.air.leak_out.exergy + m.fuel.fuel_out.thermal_exergy + water_in


def _exergy(s: Scope) -> None:
    m = s.model
    feed = water.exergy(m.feedwater.water_out.enthalpy, m.feedwater.water_out.entropy)
    steam, blowdown = m.steam_generator.steam_out, m.steam_generator.blowdown_out
    solid = {"blowdown": blowdown.exergy - blowdown.flow * feed, "ash": m.combustion.refuse_out.exergy}
    losses = {
        f"exergy.{line}": solid[line] if line in solid else s[f"{line}.exergy_destroyed"]
        for line in exergy_lines(s.spec.layout)
    }
    credit = exergy_brought(s) + fan_power(s) + _auxiliary_steam(s, "exergy")
    _close(s, "exergy", steam.exergy - steam.flow * feed, credit, losses)


def _direct(s: Scope, useful: Expr) -> None:
    for base in LOSSES:
        s.define(f"efficiency.direct.{base}", useful / (s["fuel.measured_flow"] * s[f"fuel.{base}"]))
    direct, by_losses = s["efficiency.direct.lhv"], s["efficiency.by_losses.lhv"]
    s.define("efficiency.operational", direct / by_losses)
    s.warn(
        "methods disagree",
        0.05 - abs(direct - by_losses),
        "the direct method gives {} on LHV and the loss method {}, over 5 points apart: check the flow meters",
        (direct, PERCENT),
        (by_losses, PERCENT),
    )


def steam_gain(s: Scope) -> Expr:
    """The heat that the steam takes away, over that of its feedwater, in kW."""
    m = s.model
    return s["steam.flow"] * (m.steam_generator.steam_out.enthalpy - m.feedwater.water_out.enthalpy)


def build(s: Scope) -> None:
    assembly, m = s.assembly, s.model
    useful = s["steam_generator.duty"]
    if assembly.spec.has_water:
        useful = steam_gain(s)
    s.block.useful = useful = Expression(expr=useful)
    s.block.losses = lines = heat_losses(assembly)
    warmed = assembly.blocks[["air", *assembly.spec.layout.before_air][-1]].air_out
    credit = warmed.sensible + m.air.leak_out.sensible + m.fuel.fuel_out.sensible
    for base, names in LOSSES.items():
        _close(s, base, useful, credit, {f"loss.{base}.{name}": lines[name] for name in names if name in lines})
    if assembly.spec.has_water:
        _exergy(s)
        if "fuel.measured_flow" in assembly.results:
            _direct(s, useful)
