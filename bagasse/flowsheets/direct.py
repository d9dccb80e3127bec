"""Model a test whose efficiency comes from the direct method alone: the steam's gain over the weighed fuel's heat.

Such a test has no readings of the gas at all, or it lacks one reading that the loss method needs. A `basis` is
"lhv" or "hhv". `s` is a `Scope`: the handle through which a function adds to the model. `s["fuel.flow"]` reads
a quantity, and `s.define` adds a result. `s.refuse_if_negative` refuses a solution, and `s.warn_if_negative`
warns of it, by the sign of their first argument.
"""

from pyomo.core import Constraint

from bagasse.flowsheets import accounts, redundant_readings
from bagasse.messages import N_, AllOf, Level, Name, Template, Term
from bagasse.modelling.assembly import Assembly
from bagasse.modelling.kinds import PERCENT
from bagasse.modelling.scope import Scope
from bagasse.models import feedwater, fuel, steam_generator

FUEL_WITHOUT_ANALYSIS = {"fuel.flow", "fuel.measured_flow", "fuel.temperature", "fuel.lhv", "fuel.hhv"}
"""A fuel with no more than these has no analysis, and so only the heating values that it gives."""
_GAS_SIDE = (
    "combustion",
    "steam_generator",
    "stack",
    "refuse",
    "wall",
    "scrubber",
    "forced_fan",
    "induced_fan",
    "steam_air_heater",
)
_BASIS_TERMS = {"lhv": Term(N_("LHV")), "hhv": Term(N_("HHV"))}
_HIGHEST_POSSIBLE = {"lhv": 1.3, "hhv": 1.0}  # a wet fuel's HHV may be that far above its LHV
_LOWEST_LIKELY = 0.30
_HIGHEST_LIKELY = 0.95
_ALWAYS = -1.0  # the margin of a warning that every solution draws

_IMPOSSIBLE_EFFICIENCY = Template(
    "impossible-direct-efficiency",
    Level.INPUT,
    N_(
        "The steam would gain {efficiency} of the fuel's {basis}, which is impossible. "
        "Check the steam flow, the fuel flow, the heating value and their units."
    ),
)
_UNLIKELY_EFFICIENCY = Template(
    "unlikely-direct-efficiency",
    Level.INPUT,
    N_(
        "An efficiency of {efficiency} on {basis} is unlikely for any boiler. "
        "Check the steam flow, the fuel flow, the heating value and their units."
    ),
    "unlikely efficiency",
)
_DIRECT_METHOD_ONLY = Template(
    "direct-method-only",
    Level.INPUT,
    N_(
        "The efficiency comes from the direct method alone, so it is only as good as the weighing of the fuel. "
        "To get the losses too, give the {stack.temperature} and the {stack.oxygen}."
    ),
)
_DIRECT_METHOD_IGNORES_INPUTS = Template(
    "direct-method-ignores-inputs",
    Level.INPUT,
    N_(
        "The efficiency comes from the direct method alone, so it is only as good as the weighing of the fuel. "
        "That method does not use the {unused}. "
        "To get the losses too, give the {stack.temperature} and the {stack.oxygen}."
    ),
)
_READING_FROM_WEIGHED_FUEL = Template(
    "reading-from-weighed-fuel",
    Level.INPUT,
    N_(
        "The {missing:label} is not measured, so it is calculated from the weighed fuel. The result is {value}. The "
        "efficiency then comes from the direct method alone, and the losses do not confirm it. Give the {reading}."
    ),
    "direct method only",
)
_DIRECT_METHOD_UNCONFIRMED = Template(
    "direct-method-unconfirmed",
    Level.INPUT,
    N_(
        "The losses are calculated from the weighed fuel. So the efficiency of {efficiency} on LHV comes from the "
        "direct method alone, and the losses do not confirm it."
    ),
    "direct method only",
)


def build(assembly: Assembly) -> None:
    """Build the model of a test that has no gas side. It has only the fuel, the water and the steam."""
    _add_fuel(Scope.new(assembly, "fuel"))
    bases = [basis for basis in accounts.LOSSES if f"fuel.{basis}" in assembly.results]
    heating_value = assembly.results[f"fuel.{bases[0]}"]  # the LHV, or the HHV if the fuel has no LHV
    feedwater.build(Scope.new(assembly, "feedwater"))
    steam_generator.water_side(Scope.new(assembly, "steam_generator"), heating_value)

    efficiency = Scope.new(assembly, "efficiency")
    _define_efficiencies(efficiency, bases)
    _check_efficiency(efficiency, bases)
    _note_direct_method(efficiency)


def _add_fuel(s: Scope) -> None:
    """Add the whole fuel if it has an analysis, and otherwise only its flows and its given heating values."""
    if s.spec.layout.blend or s.stated("carbon"):
        fuel.build(s)
    else:
        fuel.add_flows(s)
        for heating_value in ("lhv", "hhv"):
            if s.given(heating_value):
                s.var(heating_value)
    if s.given("measured_flow"):
        s.block.as_weighed = Constraint(expr=s["flow"] == s["measured_flow"])


def _define_efficiencies(s: Scope, bases: list[str]) -> None:
    """Define the direct efficiency on each heating value that the fuel has. It is the boiler's efficiency too."""
    useful = accounts.steam_gain(s)
    for basis in bases:
        direct = s.define(f"efficiency.direct.{basis}", useful / (s["fuel.flow"] * s[f"fuel.{basis}"]))
        s.define(f"efficiency.{basis}", direct)


def _check_efficiency(s: Scope, bases: list[str]) -> None:
    """Refuse an impossible efficiency, and warn of an unlikely one. `bases` are the fuel's heating values."""
    # No boiler can exceed 100 % of the HHV, so the HHV gives the sharper test of what is possible.
    strict_basis = "hhv" if "hhv" in bases else "lhv"
    efficiency = s[f"efficiency.{strict_basis}"]
    s.refuse_if_negative(
        _HIGHEST_POSSIBLE[strict_basis] - efficiency,
        _IMPOSSIBLE_EFFICIENCY,
        efficiency=(efficiency, PERCENT),
        basis=_BASIS_TERMS[strict_basis],
    )

    usual_basis = "lhv" if "lhv" in bases else "hhv"
    efficiency = s[f"efficiency.{usual_basis}"]
    middle = (_LOWEST_LIKELY + _HIGHEST_LIKELY) / 2
    half_range = (_HIGHEST_LIKELY - _LOWEST_LIKELY) / 2
    s.warn_if_negative(
        half_range - abs(efficiency - middle),
        _UNLIKELY_EFFICIENCY,
        efficiency=(efficiency, PERCENT),
        basis=_BASIS_TERMS[usual_basis],
    )


def _note_direct_method(s: Scope) -> None:
    """Say that there is no loss method, and name the inputs of the gas side that are therefore not used."""
    stated = s.spec.stated
    unused = []
    for name in s.assembly.vocabulary:
        is_of_gas_side = name.partition(".")[0] in _GAS_SIDE
        if is_of_gas_side and name in stated and name not in s.assembly.inputs:
            unused.append(Name(name))
    if unused:
        s.note(_DIRECT_METHOD_IGNORES_INPUTS(unused=AllOf(unused)))
    else:
        s.note(_DIRECT_METHOD_ONLY())


def merge_with_loss_method(s: Scope) -> None:
    """Report the loss method's efficiency as the direct one too, and warn that they are not independent.

    This is for a test in which the weighed fuel takes the place of a reading that the loss method lacks.
    """
    for basis in accounts.LOSSES:
        s.define(f"efficiency.direct.{basis}", s[f"efficiency.{basis}"])

    # Name the value that the weighed fuel determines: the missing reading, or else a free input.
    unknowns = redundant_readings.missing_readings(s.spec.layout, s.spec.given) or sorted(s.spec.free)
    if not unknowns or unknowns[0] not in s.assembly.results:
        s.warn_if_negative(_ALWAYS, _DIRECT_METHOD_UNCONFIRMED, efficiency=(s["efficiency.lhv"], PERCENT))
        return
    missing = unknowns[0]
    reading = "stack.oxygen" if missing == "stack.excess_air" else missing  # the excess air is measured as O₂
    s.warn_if_negative(
        _ALWAYS,
        _READING_FROM_WEIGHED_FUEL,
        missing=Name(missing),
        value=(s[missing], s.assembly.vocabulary[missing].kind),
        reading=Name(reading),
    )
