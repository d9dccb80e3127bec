"""Find which part of a model has too few equations, and which part has too many."""

from dataclasses import dataclass
from typing import Any

from pyomo.core.expr import identify_variables


@dataclass(frozen=True)
class Faults:
    """The variables that keep a model from being solved. Each is held by its `id`, as it cannot be hashed."""

    undetermined: frozenset[int]  # free variables for which no equation is left
    overdetermined: frozenset[int]  # fixed variables whose release would remove a surplus equation

    def is_undetermined(self, expression: Any) -> bool:
        """Say whether an expression depends on a variable that the equations do not determine."""
        variables = identify_variables(expression, include_fixed=True)
        return any(id(variable) in self.undetermined for variable in variables)

    def is_overdetermined(self, variable: Any) -> bool:
        """Say whether releasing this fixed variable would remove a surplus equation."""
        return id(variable) in self.overdetermined


def faults(model: Any, variables: list[Any]) -> Faults:
    """Find the faults of a model with these variables, by Pyomo's Dulmage–Mendelsohn partition.

    That method pairs each equation with one of its variables. It then collects the variables and
    the equations that are left over, and those that could be left over under another pairing.
    """
    from pyomo.contrib.incidence_analysis import IncidenceGraphInterface, IncidenceMethod

    graph = IncidenceGraphInterface(model, method=IncidenceMethod.identify_variables)
    variable_parts, equation_parts = graph.dulmage_mendelsohn()

    undetermined = {id(variable) for variable in (*variable_parts.unmatched, *variable_parts.underconstrained)}
    in_some_equation = {id(variable) for variable in graph.variables}
    for variable in variables:
        if not variable.fixed and id(variable) not in in_some_equation:
            undetermined.add(id(variable))

    overdetermined = set()
    for equation in (*equation_parts.unmatched, *equation_parts.overconstrained):
        for variable in identify_variables(equation.expr, include_fixed=True):
            if variable.fixed:
                overdetermined.add(id(variable))
    return Faults(frozenset(undetermined), frozenset(overdetermined))
