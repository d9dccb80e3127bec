"""Fix what a case gives, and the defaults that it leaves in force."""

from typing import Any

from pyomo.core import Constraint, Var

from bagasse.errors import InputError
from bagasse.modelling.assembly import Assembly
from bagasse.modelling.quantities import Role


def _refuse_strays(assembly: Assembly) -> None:
    """Refuse a given that this boiler has no use for."""
    if "direct" in assembly.spec.readings:  # which says itself what it leaves out
        return
    for name in sorted(assembly.spec.given - assembly.inputs.keys()):
        if Role.OPTIONAL not in assembly.vocabulary[name].role:
            why = ", whose steam is saturated" if name.startswith("superheater.") else ""
            if name.startswith("turbine.extraction"):
                why = ", whose turbine exhausts to the process"
            why = why if assembly.spec.has_water else " without steam data"
            raise InputError(f"{name} has no place in this boiler{why}; remove it")


def _defaults(assembly: Assembly) -> dict[str, float]:
    """The default of each quantity of which the case says nothing, and that follows no other."""
    found, layout = {}, assembly.spec.layout
    sized_by = {
        "fuel.measured_flow" if "direct" in assembly.spec.readings else "",
        *(f"{p}.flow" for p in layout.blend),
    }
    for name, target in assembly.inputs.items():
        per_kg = name == "fuel.flow" and layout.is_test and sized_by.isdisjoint(assembly.spec.given)
        per_kg &= not layout.has_cycle and "mill" not in layout.tables
        default = 1.0 if per_kg else assembly.vocabulary[name].default
        # A blend's analysis is an expression of its fuels', and takes no default of its own.
        settable = target.is_variable_type() and name not in assembly.follows
        if default is not None and settable and assembly.is_open(name):
            found[name] = default
    return found


def _fix(assembly: Assembly) -> None:
    """A given variable is fixed. A given expression gets an equation of its own."""
    m, follows = assembly.model, assembly.follows
    indirect: dict[str, Any] = {}
    for name, target in assembly.inputs.items():
        if name not in assembly.spec.given and name not in assembly.defaults:
            continue
        if target.is_variable_type() and not target.fixed:
            target.fix()
            assembly.fixed[name] = target
        else:
            indirect[name] = target
    m.given = Var(list(indirect), initialize=0.0)
    m.given.fix()
    assembly.fixed |= {name: m.given[name] for name in indirect}
    m.meets_given = Constraint(list(indirect), rule=lambda _, name: indirect[name] - m.given[name] == 0)
    m.meets_default = Constraint(list(follows), rule=lambda _, name: assembly.inputs[name] == follows[name])


def _note_defaults(assembly: Assembly) -> None:
    if "fuel.flow" in assembly.defaults:
        assembly.notes.append(
            "no flow is given, so flows and duties are for 1 kg/s of fuel; give steam.flow or fuel.flow"
        )
    for name in assembly.spec.as_results:
        follows = assembly.vocabulary[name].follows
        assembly.notes.append(
            f"nothing else determines what is free, so {name} is taken as a result of its default rule ({follows})"
        )
    absent = [n for n in ("combustion.unburnt_loss", "steam_generator.radiation_loss") if n in assembly.defaults]
    if absent:
        assembly.notes.append(f"the efficiency is optimistic, as the case gives no {' and no '.join(absent)}")


def apply(assembly: Assembly) -> None:
    """Finish the model. Its fixed variables then await their values."""
    _refuse_strays(assembly)
    assembly.follows = {name: value for name, value in assembly.follows.items() if assembly.is_open(name)}
    assembly.defaults = _defaults(assembly)
    _fix(assembly)
    _note_defaults(assembly)
    assembly.model.quantity = {name: assembly.results[name] for name in assembly.vocabulary if name in assembly.results}
