"""Finish a model by fixing the values that its case gives, and the defaults that the case leaves in force.

An `assembly` is the Pyomo model with its inputs, results and checks by name. A `spec` says which units a boiler
has and which names its case gives, without the numbers. A default is a number, or a rule that calculates the
input from other quantities. `assembly.follows` holds those rules. An input is open if the case says nothing of
it or of its alternatives.
"""

from pyomo.core import Constraint, Var

from bagasse.errors import InputError
from bagasse.messages import N_, AnyOf, Level, Message, Name, Sentences, Template, Term
from bagasse.modelling.assembly import Assembly
from bagasse.modelling.quantities import Role
from bagasse.modelling.spec import Spec
from bagasse.properties.algebra import Expr

_UNIT_FUEL_FLOW = 1.0  # kg/s, for which a test with no flow is worked
_LOSSES_ZERO_BY_DEFAULT = ("combustion.unburnt_loss", "steam_generator.radiation_loss")

_UNUSED_INPUT = Template(
    "unused-input",
    Level.INPUT,
    N_("This boiler has no use for the {name}. Remove this input."),
)
_UNUSED_WITHOUT_STEAM = Template(
    "unused-without-steam-data",
    Level.INPUT,
    N_("The {name} cannot be used, because the case has no steam data. Remove this input, or add the steam data."),
)
_UNUSED_WITH_SATURATED_STEAM = Template(
    "unused-with-saturated-steam",
    Level.INPUT,
    N_("The {name} cannot be used, because this boiler makes saturated steam. Remove this input."),
)
_UNUSED_WITH_BACK_PRESSURE = Template(
    "unused-with-back-pressure-turbine",
    Level.INPUT,
    N_("The {name} cannot be used, because this turbine exhausts to the process. Remove this input."),
)
_PER_KG_OF_FUEL = Template(
    "results-per-kg-of-fuel",
    Level.INPUT,
    N_(
        "The case has no flow, so all flows and duties are for 1 kg/s of fuel. "
        "To get your boiler's real flows and duties, give the {steam.flow} or the {fuel.flow}."
    ),
)
_DEFAULT_RULE_KEPT = Template(
    "default-rule-kept",
    Level.INPUT,
    N_(
        'An input is "free", but the case gives no result from which to calculate that input. So the program '
        "calculates the free input from the default value of the {name}. {rule} If you did not mean this, give a "
        'measured or wanted result, or write a number in place of "free".'
    ),
)
_DEFAULT_RULE = Template("default-rule", Level.INFO, N_("That default value is: {rule}."))
_LOSSES_NOT_GIVEN = Template(
    "losses-not-given",
    Level.INPUT,
    N_(
        "The efficiency is optimistic. The case has no {losses}, so zero is assumed. "
        "Give a measured or a typical value."
    ),
)


def apply(assembly: Assembly) -> None:
    """Finish the model: fix the given inputs and the defaults. Their numbers are filled in later, for each point."""
    _refuse_unused_inputs(assembly)
    assembly.follows = {name: rule for name, rule in assembly.follows.items() if assembly.is_open(name)}
    assembly.defaults = _defaults_in_force(assembly)
    _fix_inputs(assembly)
    _note_defaults(assembly)
    assembly.model.quantity = {name: assembly.results[name] for name in assembly.vocabulary if name in assembly.results}


def _refuse_unused_inputs(assembly: Assembly) -> None:
    """Refuse a value that this boiler has no use for."""
    if "direct" in assembly.spec.readings:  # the direct method has its own warning of what it does not use
        return
    for name in sorted(assembly.spec.given - assembly.inputs.keys()):
        if Role.OPTIONAL not in assembly.vocabulary[name].role:
            raise InputError(_why_unused(assembly.spec, name))


def _why_unused(spec: Spec, name: str) -> Message:
    """Return the message for a value that the boiler has no use for, with the reason if that is known."""
    if not spec.has_water:
        return _UNUSED_WITHOUT_STEAM(name=Name(name))
    if name.startswith("superheater."):
        return _UNUSED_WITH_SATURATED_STEAM(name=Name(name))
    if name.startswith("turbine.extraction"):
        return _UNUSED_WITH_BACK_PRESSURE(name=Name(name))
    return _UNUSED_INPUT(name=Name(name))


def is_per_kg_of_fuel(assembly: Assembly) -> bool:
    """Tell whether a case is calculated for 1 kg/s of fuel, because it gives no flow."""
    return _may_be_per_kg_of_fuel(assembly.spec) and assembly.is_open("fuel.flow")


def _may_be_per_kg_of_fuel(spec: Spec) -> bool:
    """Tell whether a case may be calculated for 1 kg/s of fuel, if it gives no flow.

    Only a test of a boiler alone may be. A mill, a steam cycle, a weighed fuel flow or the flows of a blend's
    fuels would set the true flow.
    """
    layout = spec.layout
    if not layout.is_test or layout.has_cycle or "mill" in layout.tables:
        return False
    if "direct" in spec.readings and "fuel.measured_flow" in spec.given:
        return False
    return not any(f"{table}.flow" in spec.given for table in layout.blend)


def _defaults_in_force(assembly: Assembly) -> dict[str, float]:
    """Return the default numbers that apply, by name.

    A default applies if the case says nothing of the input or its alternatives, and no rule calculates the
    input.
    """
    defaults = {}
    for name, target in assembly.inputs.items():
        default = assembly.vocabulary[name].default
        if name == "fuel.flow" and _may_be_per_kg_of_fuel(assembly.spec):
            default = _UNIT_FUEL_FLOW
        # Only a variable takes a default. A blend's analysis, for example, is calculated from its fuels.
        can_be_set = target.is_variable_type() and name not in assembly.follows
        if default is not None and can_be_set and assembly.is_open(name):
            defaults[name] = default
    return defaults


def _fix_inputs(assembly: Assembly) -> None:
    """Make the model keep each given value and each default.

    An input that is a variable is fixed. An input that is an expression cannot be fixed, so an equation sets it
    equal to a new fixed variable. Each default rule becomes an equation too.
    """
    expressions: dict[str, Expr] = {}
    for name, target in assembly.inputs.items():
        if name not in assembly.spec.given and name not in assembly.defaults:
            continue
        if target.is_variable_type() and not target.fixed:
            target.fix()
            assembly.fixed[name] = target
        else:
            expressions[name] = target

    model = assembly.model
    model.given = Var(list(expressions), initialize=0.0)
    model.given.fix()
    for name in expressions:
        assembly.fixed[name] = model.given[name]
    model.meets_given = Constraint(list(expressions), rule=lambda _, name: expressions[name] - model.given[name] == 0)

    rules = assembly.follows
    model.meets_default = Constraint(list(rules), rule=lambda _, name: assembly.inputs[name] == rules[name])


def _note_defaults(assembly: Assembly) -> None:
    """Warn of the defaults that change what the results mean."""
    if "fuel.flow" in assembly.defaults:
        assembly.notes.append(_PER_KG_OF_FUEL())
    for name in assembly.spec.as_results:  # given inputs whose default rules are used to find a free input
        rule_words = assembly.vocabulary[name].follows
        rule = [_DEFAULT_RULE(rule=Term(rule_words))] if rule_words else []
        assembly.notes.append(_DEFAULT_RULE_KEPT(name=Name(name), rule=Sentences(rule)))
    losses = [Name(name) for name in _LOSSES_ZERO_BY_DEFAULT if name in assembly.defaults]
    if losses:
        assembly.notes.append(_LOSSES_NOT_GIVEN(losses=AnyOf(losses)))
