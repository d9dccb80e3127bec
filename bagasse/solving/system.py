"""Reduce a Pyomo model to a small system F(x, p) = 0, whose parameters p are the model's fixed variables.

An equation `a == b` between two variables merges them. An equation `a == expression` defines `a`,
unless `a` is fixed or already defined, and the expression then replaces `a` everywhere. Only what
is left needs iteration: about a dozen unknowns x among a boiler's five hundred variables.

Pyomo's variables cannot be hashed, so the dictionaries here are keyed by each variable's `id`.
"""

import sys
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import casadi
import numpy as np
from pyomo.core import Constraint, Expression, Var
from pyomo.core.expr import EqualityExpression, identify_variables

from bagasse.solving.kernel import Array, Kernel, column
from bagasse.solving.translate import Translator

LEAST_SIZE = 1e-2  # a variable near zero is scaled as if it had this size
_INSIDE_BOUND = 1e-9  # a start stays this far inside its bounds
_RECURSION_LIMIT = 20_000  # a chain of definitions runs the length of the flowsheet


def _is_variable(node: Any) -> bool:
    """Say whether one side of an equation is a single variable, and not a number or a longer expression."""
    return hasattr(node, "is_variable_type") and bool(node.is_variable_type())


class System:
    """The reduced form of a model whose constraints are all equations.

    `outputs` are the expressions that will be asked for later. `starts` maps variables to
    expressions for their starting values. Any other variable starts at its own value.

    `unknowns`, `parameters` and `equations` list Pyomo's objects. `x`, `p` and `residuals` are the
    same in CasADi's symbols, and `errors` are the residuals relative to the equations' own sizes.
    """

    def __init__(self, model: Any, outputs: Iterable[Any], starts: Mapping[Any, Any]) -> None:
        self.model = model
        self.variables = list(model.component_data_objects(Var))
        self.parameters = [variable for variable in self.variables if variable.fixed]
        self.unknowns: list[Any] = []
        self.equations: list[Any] = []
        self._merged_into: dict[int, Any] = {}  # the variable that replaces each merged variable
        self._merging_constraints: list[Any] = []
        self._definitions: dict[int, Any] = {}  # the constraint that defines each defined variable
        constraints = model.component_data_objects(Constraint, active=True)
        self._find_definitions(self._merge_variables(constraints))
        self._starts = {id(self.root(variable)): start for variable, start in starts.items()}

        # Each symbol needs a name of its own: CasADi's elimination of common subexpressions can mix up two of one name.
        self._symbolic = {id(variable): casadi.SX.sym(f"p{place}") for place, variable in enumerate(self.parameters)}
        self._begun: set[int] = set()  # the variables whose definitions have begun to be translated
        self._translator = Translator(self._symbolic_value)
        sides = self._translate_model(outputs)
        self.x = self.column(self.unknowns)
        self.p = self.column(self.parameters)
        self.residuals = column([left - right for left, right in sides])
        equation_sizes = column([casadi.fabs(left) + casadi.fabs(right) + 1 for left, right in sides])
        self.errors = casadi.fabs(self.residuals) / equation_sizes

        self.lower, self.upper = self._bounds()
        self.typical = np.array([variable.value for variable in self.unknowns], dtype=float)
        self.scale = np.maximum(np.abs(self.typical), LEAST_SIZE)

    def root(self, variable: Any) -> Any:
        """Return the one variable that replaces this variable and all those that are merged with it."""
        while id(variable) in self._merged_into:
            variable = self._merged_into[id(variable)]
        return variable

    def _merge_variables(self, constraints: Iterable[Any]) -> list[Any]:
        """Merge the two variables of each equation `a == b`. Return the constraints that merge nothing."""
        others = []
        for constraint in constraints:
            if not isinstance(constraint.expr, EqualityExpression):
                raise TypeError(f"{constraint.name} is not an equality")
            left, right = constraint.expr.args
            if _is_variable(left) and _is_variable(right) and self._merge(left, right):
                self._merging_constraints.append(constraint)
            else:
                others.append(constraint)
        return others

    def _merge(self, left: Any, right: Any) -> bool:
        """Merge two variables into one. If either is fixed, the fixed variable is the one that remains.

        Return False, and merge nothing, if both are fixed or if they are merged already.
        """
        left = self.root(left)
        right = self.root(right)
        if left is right or (left.fixed and right.fixed):
            return False
        if right.fixed:
            self._merged_into[id(left)] = right
        else:
            self._merged_into[id(right)] = left
        return True

    def _find_definitions(self, constraints: list[Any]) -> None:
        """Sort constraints into the definitions, which are substituted, and the equations, which are iterated on."""
        for constraint in constraints:
            left, right = constraint.expr.args
            if _is_variable(left) and not _is_variable(right):
                variable = self.root(left)
                if not variable.fixed and id(variable) not in self._definitions:
                    self._definitions[id(variable)] = constraint
                    continue
            self.equations.append(constraint)

    def _translate_model(self, outputs: Iterable[Any]) -> list[tuple[Any, Any]]:
        """Translate the whole model, which finds its unknowns. Return the two sides of each equation."""
        defined_variables = [constraint.expr.args[0] for constraint in self._definitions.values()]
        self.column([*defined_variables, *outputs])
        sides: list[tuple[Any, Any]] = []
        while len(sides) < len(self.equations):  # the list grows whenever a loop of definitions is cut
            both = self.column(self.equations[len(sides)].expr.args)
            sides.append((both[0], both[1]))
        return sides

    def _symbolic_value(self, variable: Any) -> Any:
        """Return a variable in CasADi's symbols: its definition if it has one, or else a new unknown."""
        variable = self.root(variable)
        key = id(variable)
        if key in self._symbolic:
            return self._symbolic[key]
        if key in self._begun:
            # The definition needs the variable itself. Cut that loop: the definition becomes an equation.
            self.equations.append(self._definitions.pop(key))
        if key not in self._definitions:
            self.unknowns.append(variable)
            self._symbolic[key] = casadi.SX.sym(f"x{len(self.unknowns)}")
            return self._symbolic[key]

        self._begun.add(key)
        _, expression = self._definitions[key].expr.args
        value = self._translator(expression)
        return self._symbolic.setdefault(key, value)  # if a loop was cut at this variable, it stays an unknown

    def column(self, expressions: Iterable[Any]) -> Any:
        """Translate Pyomo expressions into one symbolic column in x and p."""
        usual_limit = sys.getrecursionlimit()
        sys.setrecursionlimit(max(usual_limit, _RECURSION_LIMIT))
        try:
            return column([self._translator(expression) for expression in expressions])
        finally:
            sys.setrecursionlimit(usual_limit)

    def kernel(self, *outputs: Any) -> Kernel:
        """Compile symbolic outputs into a function of (x, p)."""
        return Kernel([self.x, self.p], outputs)

    def _bounds(self) -> tuple[Array, Array]:
        """Return the lower and upper bounds of the unknowns: the tightest among the variables merged into each."""
        index_of = {id(variable): index for index, variable in enumerate(self.unknowns)}
        lower = np.full(len(self.unknowns), -np.inf)
        upper = np.full(len(self.unknowns), np.inf)
        for variable in self.variables:
            index = index_of.get(id(self.root(variable)))
            if index is None:
                continue
            low, high = variable.bounds
            if low is not None:
                lower[index] = max(lower[index], low)
            if high is not None:
                upper[index] = min(upper[index], high)
        return lower, upper

    @cached_property
    def _start(self) -> Kernel:
        """The compiled function from the parameters to the starts."""
        expressions = []
        for variable, typical in zip(self.unknowns, self.typical.tolist(), strict=True):
            expressions.append(self._starts.get(id(variable), typical))
        guesses = casadi.fmax(self.column(expressions), self.lower + _INSIDE_BOUND)
        guesses = casadi.fmin(guesses, self.upper - _INSIDE_BOUND)

        # One start may depend on another. No chain of them is longer than the number of unknowns.
        one_pass = casadi.Function("start", [self.x, self.p], [guesses])
        x = casadi.SX(casadi.DM(self.typical))
        for _ in self.unknowns:
            x = one_pass(x, self.p)
        return Kernel([self.p], [x])

    def start(self, p: Array) -> Array:
        """Return starting values of the unknowns for each row of parameters."""
        return self._start(p)[0]

    @cached_property
    def jacobian(self) -> Any:
        """The symbolic matrix of the residuals' slopes in the unknowns."""
        return casadi.jacobian(self.residuals, self.x)

    @cached_property
    def rank(self) -> int:
        """The structural rank of the Jacobian: how many equations can each be paired with an unknown of their own."""
        return int(casadi.sprank(self.jacobian.sparsity()))

    @cached_property
    def _every_variable(self) -> Kernel:
        """The compiled function from x and p to the value of every variable of the Pyomo model."""
        return self.kernel(self.column(self.variables))

    def load(self, x: Array, p: Array) -> None:
        """Write a single point into the Pyomo model. A variable that is undefined at that point keeps its old value."""
        named_expressions = self.model.component_data_objects(Expression)
        self.column(expression.expr for expression in named_expressions)  # so that the translator meets every formula
        for formula in self._translator.formulas:
            formula.write_out()

        (values,) = self._every_variable(x[None], p[None])
        for variable, value in zip(self.variables, values[0], strict=True):
            if np.isfinite(value):
                variable.set_value(float(value), skip_validation=True)

    def unneeded_constraints(self, wanted: Sequence[Any]) -> list[Any]:
        """List the constraints that a solver can do without.

        Such a constraint only defines a result. No equation depends on that result, and no expression in
        `wanted` does.
        """
        needed: set[int] = set()
        to_visit = [constraint.expr for constraint in self.equations] + list(wanted)
        while to_visit:
            for variable in identify_variables(to_visit.pop()):
                key = id(self.root(variable))
                if key not in needed and key in self._definitions:
                    to_visit.append(self._definitions[key].expr)
                needed.add(key)

        unneeded = []
        for constraint in (*self._merging_constraints, *self._definitions.values()):
            variable = constraint.expr.args[0]
            if id(self.root(variable)) not in needed:
                unneeded.append(constraint)
        return unneeded
