"""Published test procedures, each with its own conventions, beside the first-principles account.

They are the papers' forms of the procedures, and no claim of conformance to a standard. Most
work on one heating value. The efficiency on the other basis is the same useful heat, divided by the other heat input.
Each function's docstring says where it departs from its paper.

In this module, `losses` maps each line of the first-principles account to its heat in kW. A `basis`
is "lhv" or "hhv".

`s` is a `Scope`: the handle through which a function adds to the model. `s["fuel.flow"]` reads a quantity, and
`s.define` adds a result. In the papers, q3 is the CO loss and q4 is the unburnt carbon loss, both in %.
"""

from collections.abc import Mapping

from bagasse.flowsheets.accounts import LOSSES
from bagasse.messages import N_, AnyOf, Level, Message, Template, Term
from bagasse.modelling import streams
from bagasse.modelling.kinds import ENERGY, NUMBER, PERCENT, Kind
from bagasse.modelling.quantities import Quantity, Role
from bagasse.modelling.scope import Scope
from bagasse.properties import fuel, gas, water
from bagasse.properties.algebra import Expr
from bagasse.properties.constants import ZERO_CELSIUS

_COMMON_LINES = ("co", "unburnt", "radiation", "ash", "blowdown")
LINES: dict[str, dict[str, tuple[str, ...]]] = {
    "beaton_lora": {"lhv": ("flue_gas", *_COMMON_LINES)},
    "asme": {"hhv": ("dry_gas", "hydrogen", "moisture", "air_moisture", *_COMMON_LINES)},
    "wienese": {
        "lhv": ("sensible", "unburnt", "radiation", "unaccounted"),
        "hhv": ("latent", "sensible", "unburnt", "radiation", "unaccounted"),
    },
    "barroso": {"lhv": ("flue_gas", "co", "unburnt", "radiation")},
    "gross": {},
}
"""The lines of each method's account, on each basis that the method works on."""
NAMES = tuple(LINES)

_WIENESE_SPECIFIC_HEATS = {  # Table 8: cp = a + b·t in kJ/kg K, with t in °C
    "H2O": (1.960, 0.001302),
    "CO2": (0.834, 0.000682),
    "SO2": (0.595, 0.000151),
    "N2": (1.030, 0.000168),
    "O2": (0.897, 0.000151),
}
_WIENESE_NITROGEN = 76.24  # % of his air by mass
_WIENESE_OXYGEN = 22.77  # % of his air by mass
_WIENESE_CARBON_HEATING_VALUE = 33_820  # kJ/kg

_OMITTED_LINES = {
    "beaton_lora": ("unaccounted",),
    "asme": ("unaccounted",),
    "barroso": ("blowdown", "ash", "unaccounted"),
}
"""The losses of the first-principles account for which a method has no line."""
_METHOD_TERMS = {
    "beaton_lora": Term(N_("Beaton and Lora's method")),
    "asme": Term(N_("The ASME method")),
    "barroso": Term(N_("Barroso's method")),
}
_LOSS_TERMS = {
    "blowdown": Term(N_("blowdown loss")),
    "ash": Term(N_("hot ash loss")),
    "unaccounted": Term(N_("unaccounted loss")),
}
_SMALLEST_OMISSION = 0.05  # points of efficiency; a smaller omission gets no footnote
_SMALLEST_LOSS = 0.005  # points; a smaller loss shows as 0.00, so a footnote does not name it

_METHOD_OMITS_LOSS = Template(
    "method-omits-loss",
    Level.INFO,
    N_("{method} has no {losses}, so it reads {points:.1f} points high."),
)


def _method_result(method: str, key: str, kind: Kind, meaning: str, role: Role = Role.NONE) -> Quantity:
    """Declare one result of a method."""
    role |= Role.PROCEDURE
    if method == "gross":  # the only direct method: it uses the flows as they were read
        role |= Role.DIRECT
    return Quantity(f"methods.{method}.{key}", kind, meaning, role=role)


def _quantities() -> tuple[Quantity, ...]:
    """Declare the results of all the methods: first the efficiencies, then the losses."""
    efficiencies = []
    losses = []
    for method in NAMES:
        for basis in LOSSES:
            key = f"efficiency.{basis}"
            efficiencies.append(_method_result(method, key, PERCENT, "by that procedure", Role.EFFICIENCY))
        for basis, lines in LINES[method].items():
            for line in lines:
                losses.append(_method_result(method, f"loss.{basis}.{line}", PERCENT, "by that procedure"))
    return (
        *efficiencies,
        *losses,
        _method_result("wienese", "air", NUMBER, "kg per kg of fuel"),
        _method_result("wienese", "flue_gas", NUMBER, "kg per kg of fuel"),
        _method_result("gross", "useful_heat", ENERGY, "to steam and blowdown, per kg of fuel"),
    )


QUANTITIES = _quantities()


def build(s: Scope) -> None:
    """Add the losses and the efficiencies of every published method to the model of a test."""
    losses = s.model.efficiency.losses
    _beaton_lora(s, losses)
    _asme(s, losses)
    _wienese(s, losses)
    _barroso(s, losses)
    _gross(s)


def footnotes(values: Mapping[str, float]) -> list[Message]:
    """List the footnotes of the table of methods, from a result's values.

    A method that has no line for one of the boiler's losses reads high by that loss. The points are on
    the basis that the method works on.
    """
    notes = []
    for method, omitted_lines in _OMITTED_LINES.items():
        if f"methods.{method}.efficiency.lhv" not in values:
            continue
        (basis,) = LINES[method]
        omitted = {line: values.get(f"loss.{basis}.{line}", 0.0) for line in omitted_lines}
        points = sum(omitted.values())
        if points < _SMALLEST_OMISSION:
            continue
        losses = AnyOf(_LOSS_TERMS[line] for line, loss in omitted.items() if loss >= _SMALLEST_LOSS)
        notes.append(_METHOD_OMITS_LOSS(method=_METHOD_TERMS[method], losses=losses, points=points))
    return notes


def _define_account(s: Scope, method: str, losses: Mapping[str, Expr], heat_input: Mapping[str, Expr]) -> None:
    """Define a method's losses and efficiencies. `heat_input` is its input in kW on each basis."""
    efficiencies = {}
    for basis, lines in LINES[method].items():
        lost: Expr = 0
        for line in lines:
            lost = lost + s.define(f"methods.{method}.loss.{basis}.{line}", losses[line] / heat_input[basis])
        efficiencies[basis] = 1 - lost

    for basis, other_basis in (("lhv", "hhv"), ("hhv", "lhv")):
        if basis in efficiencies:
            efficiency = efficiencies[basis]
        else:
            useful_heat = efficiencies[other_basis] * heat_input[other_basis]
            efficiency = useful_heat / heat_input[basis]
        s.define(f"methods.{method}.efficiency.{basis}", efficiency)


def _air_moles(s: Scope) -> dict[str, Expr]:
    """Return the kmol/s of each species in the combustion air and the leaking air together."""
    supply = s.model.air
    combustion_air = streams.moles(supply.air_out)
    return {species: moles + supply.leak_out.moles[species] for species, moles in combustion_air.items()}


def _gas_moles(s: Scope, air: dict[str, Expr], unburnt_carbon: Expr) -> dict[str, Expr]:
    """Return the kmol/s of each species in a flue gas with no CO. `unburnt_carbon` is in kg/s."""
    supply = s.model.fuel
    elements = {element: supply.fuel_out.dry * share for element, share in supply.matter.analysis.items()}
    moles = fuel.products(elements, air, unburnt_carbon, 0.0)
    moles["H2O"] = moles["H2O"] + supply.fuel_out.water / gas.MOLAR_MASS["H2O"]
    return moles


def _fully_burnt_gas(s: Scope) -> dict[str, Expr]:
    """Return the flue gas if all the carbon burnt. The methods then scale it by (100 − q4), the share that burns."""
    return _gas_moles(s, _air_moles(s), unburnt_carbon=0.0)


def _heat_input(s: Scope, fuel_sensible_heat: Expr = 0.0) -> dict[str, Expr]:
    """Return the heat input in kW on each basis."""
    return {basis: s["fuel.flow"] * s[f"fuel.{basis}"] + fuel_sensible_heat for basis in LOSSES}


def _beaton_lora(s: Scope, losses: dict[str, Expr]) -> None:
    """Apply Eqs. 5 to 11 of Cortes-Rodríguez et al. They count from 25 °C, with the fuel's heat in the input.

    Departures from the paper:

    - Eq. 9 values unburnt carbon at 28,300 kJ/kg. Here it is graphite, so that loss is 16 % larger.
    - Eq. 10 lacks the ash's mass per kg of fuel. Here the loss is the refuse's whole sensible heat.
    - The radiation loss comes from the case, and not from the ABMA chart.
    - The fuel's nitrogen and sulfur, which the paper drops, stay in the gas.

    As in the paper, no equation credits warm air, so the 85.8 °C radiator air of its Table 1 is unused.
    """
    heat_input = _heat_input(s, s.model.fuel.fuel_out.sensible)
    burnt_share = 1 - losses["unburnt"] / heat_input["lhv"]
    gas_heat = gas.sensible_heat(_fully_burnt_gas(s), s["stack.temperature"])
    _define_account(s, "beaton_lora", losses | {"flue_gas": gas_heat * burnt_share}, heat_input)


def _asme(s: Scope, losses: dict[str, Expr]) -> None:
    """Apply Eqs. 13 to 17 of Cortes-Rodríguez et al., their adaptation of ASME PTC 4 to bagasse.

    The departures from the paper are those listed in `_beaton_lora`. There is also a loss for the air's
    humidity, which Eq. 13 lacks.
    """
    heat_input = _heat_input(s, s.model.fuel.fuel_out.sensible)
    burnt_share = 1 - losses["unburnt"] / heat_input["hhv"]
    dry_gas_heat = gas.sensible_heat(gas.dry(_fully_burnt_gas(s)), s["stack.temperature"])
    _define_account(s, "asme", losses | {"dry_gas": dry_gas_heat * burnt_share}, heat_input)


def _barroso(s: Scope, losses: dict[str, Expr]) -> None:
    """Apply Eqs. 1 to 5 of Barroso et al.

    The flue gas loss is the enthalpy of the gas less the enthalpy of the air. The fuel's sensible heat is not
    counted.

    The paper gives no datum for the enthalpies of Eq. 2, so 25 °C is used. It gives no heating value for
    carbon, so the value of graphite is used. Here q3 comes from the carbon balance. The paper takes q3 from the
    CO per kg of fuel, times (100 − q4).
    """
    heat_input = _heat_input(s)
    burnt_share = 1 - losses["unburnt"] / heat_input["lhv"]
    gas_heat = gas.sensible_heat(_fully_burnt_gas(s), s["stack.temperature"])
    air_heat = gas.sensible_heat(_air_moles(s), s["air.temperature"])
    _define_account(s, "barroso", losses | {"flue_gas": (gas_heat - air_heat) * burnt_share}, heat_input)


def _wienese(s: Scope, losses: dict[str, Expr]) -> None:
    """Apply Wienese's Appendix I. Heat is counted from the ambient temperature, and air is 23 % oxygen by mass.

    Carbon has 33,820 kJ/kg here, which is the value that his unburnt loss implies. His text has 3,320, and his
    Table 7 has 32,778.

    Departures from the paper:

    - The air has the case's moisture, and not his round 1 %.
    - The heating values are not corrected to the ambient temperature.
    - He estimates one loss that covers CO, hot ash and blowdown. Here those three losses are calculated, and
      are added to the unaccounted loss.
    """
    air = _wienese_air(s)
    unburnt_carbon = s.model.combustion.refuse_out.carbon
    flue_gas = _gas_moles(s, air, unburnt_carbon)
    s.define("methods.wienese.air", gas.mass(air) / s["fuel.flow"])
    s.define("methods.wienese.flue_gas", gas.mass(flue_gas) / s["fuel.flow"])

    heat_input = _heat_input(s)
    his_losses = {
        "latent": heat_input["hhv"] - heat_input["lhv"],
        "sensible": _wienese_sensible_heat(flue_gas, s["stack.temperature"], s["air.temperature"]),
        "unburnt": unburnt_carbon * _WIENESE_CARBON_HEATING_VALUE,
        "radiation": losses["radiation"],
        "unaccounted": losses.get("unaccounted", 0.0) + losses["co"] + losses["ash"] + losses["blowdown"],
    }
    _define_account(s, "wienese", his_losses, heat_input)


def _wienese_air(s: Scope) -> dict[str, Expr]:
    """Return the kmol/s of Wienese's air. It has the case's oxygen and humidity, and the rest is nitrogen."""
    air = _air_moles(s)
    oxygen_mass = air["O2"] * gas.MOLAR_MASS["O2"]
    nitrogen_mass = oxygen_mass * _WIENESE_NITROGEN / _WIENESE_OXYGEN
    return air | {"N2": nitrogen_mass / gas.MOLAR_MASS["N2"], "Ar": 0.0, "CO2": 0.0}


def _wienese_sensible_heat(moles: Mapping[str, Expr], stack: Expr, ambient: Expr) -> Expr:
    """Return the kW that a gas holds between the ambient and the stack temperature, by Wienese's specific heats."""
    mean_celsius = (stack + ambient) / 2 - ZERO_CELSIUS
    heat_capacity: Expr = 0
    for species, (a, b) in _WIENESE_SPECIFIC_HEATS.items():
        mass = moles[species] * gas.MOLAR_MASS[species]
        heat_capacity = heat_capacity + mass * (a + b * mean_celsius)
    return heat_capacity * (stack - ambient)


def _gross(s: Scope) -> None:
    """Apply Eqs. 3 to 7 of the steam conditions study, if the test has both the steam's flow and the fuel's flow.

    It is a direct method. The heat in the blowdown counts as useful, and the feedwater is taken as saturated.
    The make-up water of Eq. 3 is taken as the blowdown. The blowdown is at the drum's pressure here, and at the
    steam's pressure in Eq. 6.
    """
    results = s.assembly.results
    has_both_flows = s.given("steam.flow") and s.stated("fuel.flow", "fuel.measured_flow")
    if not has_both_flows and "efficiency.direct.lhv" not in results:
        return

    temperature = s["feedwater.temperature"]
    heat_in = s["feedwater.flow"] * water.liquid_enthalpy(temperature, water.saturation_pressure(temperature))
    boiler = s.model.steam_generator
    heat_out = boiler.steam_out.energy + boiler.blowdown_out.energy
    fuel_flow = results.get("fuel.measured_flow", s["fuel.flow"])
    useful_heat = s.define("methods.gross.useful_heat", (heat_out - heat_in) / fuel_flow)
    for basis in LOSSES:
        s.define(f"methods.gross.efficiency.{basis}", useful_heat / s[f"fuel.{basis}"])
