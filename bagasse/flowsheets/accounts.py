"""Accounts: the efficiency and the losses, on the LHV, on the HHV and on exergy.

**Equations.** The efficiency is calculated in two ways:

    efficiency.lhv = steam flow × (enthalpy of the steam − enthalpy of the feedwater) ÷ (fuel flow × LHV)
    efficiency.by_losses.lhv = 100 − losses + credit

Each loss is calculated from its own streams. The two efficiencies agree because every unit's energy balance closes.

The forced fan and the steam air heater warm the air, and this heat is a credit. `efficiency.net.*` subtracts two
things from the useful output. The first is the power of both fans. The second is the heat, or the exergy, that the
steam air heater uses.

**Assumptions.** The blowdown is a loss. The exergy of the unburnt carbon is counted in `exergy.ash`. One kW of power
counts as one kW of heat. The exergy account also covers the scrubber and the induced fan. The scrubber's water and
the fan's power are credits in that account.

**Source.** Sosa-Arnao and Nebra. `efficiency.operational` comes from Wienese.
"""

from pyomo.core import Expression

from bagasse.messages import N_, Level, Template
from bagasse.modelling import streams
from bagasse.modelling.assembly import Assembly
from bagasse.modelling.kinds import PERCENT
from bagasse.modelling.quantities import Quantity, Role
from bagasse.modelling.scope import Scope
from bagasse.modelling.spec import Layout
from bagasse.properties import fuel, gas, water
from bagasse.properties.algebra import Expr
from bagasse.properties.constants import LATENT_HEAT

_COMMON_LOSSES = {
    "co": "CO not burnt",
    "unburnt": "unburnt carbon",
    "radiation": "heat lost by the casing and the recovery units",
    "ash": "sensible heat of the refuse",
    "blowdown": "heat in the blowdown",
    "unaccounted": "unaccounted loss, when the case has one",
}
LOSSES = {
    "lhv": {"flue_gas": "sensible heat of the stack gas", **_COMMON_LOSSES},
    "hhv": {
        "dry_gas": "sensible heat of the dry stack gas",
        "hydrogen": "vapour from the fuel's hydrogen",
        "moisture": "vapour from the fuel's moisture",
        "air_moisture": "sensible heat of the air's humidity",
        **_COMMON_LOSSES,
        "heating_value_gap": "stated HHV less LHV and latent heat, when both are stated",
    },
}
"""The lines of the heat account on each heating value, with their meanings."""
FANS = ("forced_fan", "induced_fan")
_BASES = {"lhv": "LHV", "hhv": "HHV", "exergy": "exergy"}
_LARGEST_DISAGREEMENT = 0.05  # between the efficiencies by the direct method and by the loss method

_METHODS_DISAGREE = Template(
    "methods-disagree",
    Level.INPUT,
    N_(
        "The direct method gives {direct} on LHV, and the loss method gives {by_losses}. "
        "They differ by more than 5 points. "
        "Check the steam flow and the fuel flow. If both are right, check the stack readings and the heating value."
    ),
    "methods disagree",
)


def _efficiency(name: str, meaning: str, role: Role = Role.NONE) -> Quantity:
    """Declare an efficiency."""
    return Quantity(f"efficiency.{name}", PERCENT, meaning, ambiguous_up_to=1, role=Role.EFFICIENCY | role)


def _efficiencies() -> list[Quantity]:
    """Declare the efficiencies, in the order of a report."""
    quantities = []
    for basis, words in _BASES.items():
        quantities.append(_efficiency(basis, f"steam's gain over the fuel's {words}"))
    for basis, words in _BASES.items():
        quantities.append(_efficiency(f"by_losses.{basis}", f"100 − losses + credit, on {words}"))
    for basis in LOSSES:
        meaning = f"steam's gain over the weighed fuel's {_BASES[basis]}"
        quantities.append(_efficiency(f"direct.{basis}", meaning, Role.DIRECT))
    for basis, words in _BASES.items():
        quantities.append(_efficiency(f"net.{basis}", f"the same less the fans and the auxiliary steam, on {words}"))
    quantities.append(
        _efficiency("operational", "Wienese's: the direct efficiency over that by the losses", Role.DIRECT)
    )
    return quantities


def _lines() -> list[Quantity]:
    """Declare the losses and the credits, in the order of a report."""
    quantities = []
    for basis, lines in LOSSES.items():
        for line, meaning in lines.items():
            quantities.append(Quantity(f"loss.{basis}.{line}", PERCENT, meaning, role=Role.LOSS_OR_CREDIT))
    for basis, words in _BASES.items():
        meaning = f"what air and fuel bring above 25 °C, on {words}"
        quantities.append(Quantity(f"credit.{basis}", PERCENT, meaning, role=Role.LOSS_OR_CREDIT))
    return quantities


QUANTITIES = (*_efficiencies(), *_lines())


def build(s: Scope) -> None:
    """Add the efficiencies and the losses to the model of a boiler whose units are all there.

    The `useful` heat and the `losses`, in kW, are also stored on the model's block. The published methods read
    them there.
    """
    if s.spec.has_water:
        s.block.useful = Expression(expr=steam_gain(s))
    else:  # the case has no steam data
        s.block.useful = Expression(expr=s["steam_generator.duty"])
    useful = s.block.useful
    losses = heat_losses(s.assembly)
    s.block.losses = losses

    credit = _heat_credit(s)
    for basis, lines in LOSSES.items():
        named_losses = {f"loss.{basis}.{line}": losses[line] for line in lines if line in losses}
        _define_account(s, basis, useful, credit, named_losses)

    if s.spec.has_water:
        _define_exergy_account(s)
        if "fuel.measured_flow" in s.assembly.results:
            _define_direct_efficiencies(s, useful)


def steam_gain(s: Scope) -> Expr:
    """Return the heat that turns the feedwater into the steam, in kW."""
    steam = s.model.steam_generator.steam_out
    feedwater = s.model.feedwater.water_out
    return s["steam.flow"] * (steam.enthalpy - feedwater.enthalpy)


def heat_losses(assembly: Assembly) -> dict[str, Expr]:
    """Return every loss of the heat accounts on the LHV and on the HHV, in kW."""
    model = assembly.model
    results = assembly.results
    boiler = model.steam_generator
    refuse = model.combustion.refuse_out
    lost_by_recovery_units = sum(assembly.blocks[name].heat_lost for name in assembly.spec.layout.path)

    losses = _stack_losses(assembly)
    losses["unburnt"] = refuse.carbon * fuel.CARBON_HEATING_VALUE
    losses["radiation"] = boiler.radiated + lost_by_recovery_units
    losses["ash"] = refuse.sensible
    losses["blowdown"] = 0.0
    if assembly.spec.has_water:
        enthalpy_gain = boiler.blowdown_out.enthalpy - model.feedwater.water_out.enthalpy
        losses["blowdown"] = results["blowdown.flow"] * enthalpy_gain
    if "steam_generator.unaccounted_loss" in results:
        losses["unaccounted"] = boiler.unaccounted
    if model.fuel.matter.has_gap:  # both heating values are stated, and may differ by more than the latent heat
        gap = results["fuel.hhv"] - results["fuel.lhv"] - model.fuel.latent
        losses["heating_value_gap"] = results["fuel.flow"] * gap
    return losses


def _stack_losses(assembly: Assembly) -> dict[str, Expr]:
    """Return the losses that leave with the flue gas, in kW."""
    model = assembly.model
    stack = model.chimney.leaving[0]
    stack_moles = streams.moles(stack)
    vapour_heat = gas.sensible_heat({"H2O": 1 / gas.MOLAR_MASS["H2O"]}, stack.temperature)  # kJ/kg

    fired = model.fuel.fuel_out
    water_from_hydrogen = fired.dry * fuel.water_formed(model.fuel.matter.analysis)
    water_from_air = (model.air.air_out.moles["H2O"] + model.air.leak_out.moles["H2O"]) * gas.MOLAR_MASS["H2O"]
    return {
        "flue_gas": stack.sensible,
        "dry_gas": gas.sensible_heat(gas.dry(stack_moles), stack.temperature),
        "hydrogen": water_from_hydrogen * (LATENT_HEAT + vapour_heat),
        "moisture": fired.water * (LATENT_HEAT + vapour_heat),
        "air_moisture": water_from_air * vapour_heat,
        "co": stack_moles["CO"] * gas.CO_HEATING_VALUE,
    }


def _heat_credit(s: Scope) -> Expr:
    """Return the heat above 25 °C that the air and the fuel bring, in kW.

    The air is taken after the forced fan and the steam air heater, so their heat is a credit too.
    """
    air_path = ["air", *s.spec.layout.before_air]
    warmed_air = s.assembly.blocks[air_path[-1]].air_out
    return warmed_air.sensible + s.model.air.leak_out.sensible + s.model.fuel.fuel_out.sensible


def fan_power(s: Scope) -> Expr:
    """Return the power that the boiler's fans draw, in kW."""
    return sum(s[f"{fan}.power"] for fan in FANS if fan in s.spec.layout.tables)


def _auxiliary_steam(s: Scope, basis: str) -> Expr:
    """Return what the steam gives up in a steam air heater, in kW. It is zero if there is no such heater.

    The amount is exergy if `basis` is "exergy", and heat on any other basis.
    """
    if "steam_air_heater" not in s.spec.layout.tables:
        return 0.0
    heater = s.model.steam_air_heater
    if basis == "exergy":
        return heater.steam_in.exergy - heater.condensate_out.exergy
    return heater.steam_in.energy - heater.condensate_out.energy


def _define_account(s: Scope, basis: str, useful: Expr, credit: Expr, losses: dict[str, Expr]) -> None:
    """Define the efficiencies, the losses and the credit on one basis, which is "lhv", "hhv" or "exergy".

    The other arguments are in kW, and `losses` has them by their full names.
    """
    supplied = s["fuel.flow"] * s[f"fuel.{basis}"]
    has_auxiliaries = bool(s.spec.layout.before_air) or "induced_fan" in s.spec.layout.tables
    if has_auxiliaries:
        own_use = fan_power(s) + _auxiliary_steam(s, basis)
        s.define(f"efficiency.net.{basis}", (useful - own_use) / supplied)
    s.define(f"efficiency.{basis}", useful / supplied)

    loss_shares = []
    for name, loss in losses.items():
        loss_shares.append(s.define(name, loss / supplied))
    credit_share = s.define(f"credit.{basis}", credit / supplied)
    s.define(f"efficiency.by_losses.{basis}", 1 - sum(loss_shares) + credit_share)


def exergy_lines(layout: Layout) -> list[str]:
    """List the lines of the exergy account, in the order in which the gas passes them."""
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


def exergy_brought(s: Scope) -> Expr:
    """Return the exergy that the air, the fuel's warmth and a scrubber's water bring, in kW."""
    model = s.model
    brought = model.air.air_out.exergy + model.air.leak_out.exergy + model.fuel.fuel_out.thermal_exergy
    if "scrubber" in s.spec.layout.tables:
        brought = brought + model.scrubber.water_in.exergy
    return brought


def _define_exergy_account(s: Scope) -> None:
    """Define the exergy efficiency, and the exergy that is lost in each unit, in the blowdown and in the ash."""
    feedwater = s.model.feedwater.water_out
    steam = s.model.steam_generator.steam_out
    blowdown = s.model.steam_generator.blowdown_out
    feedwater_exergy = water.exergy(feedwater.enthalpy, feedwater.entropy)  # kJ/kg

    losses = {}
    for line in exergy_lines(s.spec.layout):
        if line == "blowdown":
            loss = blowdown.exergy - blowdown.flow * feedwater_exergy
        elif line == "ash":
            loss = s.model.combustion.refuse_out.exergy
        else:
            loss = s[f"{line}.exergy_destroyed"]
        losses[f"exergy.{line}"] = loss

    useful = steam.exergy - steam.flow * feedwater_exergy
    credit = exergy_brought(s) + fan_power(s) + _auxiliary_steam(s, "exergy")
    _define_account(s, "exergy", useful, credit, losses)


def _define_direct_efficiencies(s: Scope, useful: Expr) -> None:
    """Define the direct efficiencies, from the weighed fuel. Warn if the loss method gives a very different value."""
    for basis in LOSSES:
        s.define(f"efficiency.direct.{basis}", useful / (s["fuel.measured_flow"] * s[f"fuel.{basis}"]))
    direct = s["efficiency.direct.lhv"]
    by_losses = s["efficiency.by_losses.lhv"]
    s.define("efficiency.operational", direct / by_losses)
    s.warn_if_negative(
        _LARGEST_DISAGREEMENT - abs(direct - by_losses),
        _METHODS_DISAGREE,
        direct=(direct, PERCENT),
        by_losses=(by_losses, PERCENT),
    )
