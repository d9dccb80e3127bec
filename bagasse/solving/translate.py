"""Translate Pyomo's expressions into CasADi's. A subexpression that is shared is translated only once."""

import inspect
from collections.abc import Callable
from functools import cache, partial, reduce
from typing import Any

import casadi
from pyomo.core import Var
from pyomo.core import expr as nodes

from bagasse.solving.formula import Formula, Function

# A rule takes a node of a Pyomo expression and the node's translated arguments, and returns the translated node.
_Rule = Callable[[Any, list[Any]], Any]


def _arithmetic(operation: int) -> _Rule:
    """Make the rule that joins a node's arguments by one operation, from left to right.

    `SX.binary` is six times as fast as Python's operators, which try every overload.
    """
    join = partial(casadi.SX.binary, operation)
    return lambda _, arguments: reduce(join, arguments)


def _named_function(node: Any, arguments: list[Any]) -> Any:
    """Translate a function such as exp or log, which has the same name in CasADi."""
    function = getattr(casadi, node.getname())
    return function(arguments[0])


def _inequality(node: Any, arguments: list[Any]) -> Any:
    """Translate a comparison. Pyomo always puts the smaller side first."""
    smaller, larger = arguments
    if node.strict:
        return smaller < larger
    return smaller <= larger


_RULES: dict[type, _Rule] = {
    nodes.SumExpression: _arithmetic(casadi.OP_ADD),
    nodes.ProductExpression: _arithmetic(casadi.OP_MUL),
    nodes.DivisionExpression: _arithmetic(casadi.OP_DIV),
    nodes.PowExpression: _arithmetic(casadi.OP_POW),
    nodes.NegationExpression: lambda _, arguments: -arguments[0],
    nodes.AbsExpression: lambda _, arguments: casadi.fabs(arguments[0]),
    nodes.UnaryFunctionExpression: _named_function,
    nodes.Expr_ifExpression: lambda _, arguments: casadi.if_else(*arguments),
    nodes.InequalityExpression: _inequality,
}


@cache
def _rule_for(node_class: Any) -> _Rule:
    """Return the rule for a class of node, or for its nearest parent class that has a rule."""
    for parent in node_class.__mro__:
        if parent in _RULES:
            return _RULES[parent]
    raise TypeError(f"the compiled solver takes algebraic expressions only, not {node_class.__name__}")


class Translator:
    """Translates expressions. It calls `translate_variable` for each Pyomo variable that it meets."""

    def __init__(self, translate_variable: Callable[[Any], Any]) -> None:
        self._translate_variable = translate_variable
        # Each node is kept beside its translation. Otherwise Python could free the node and reuse its id.
        self._translated: dict[int, tuple[Any, Any]] = {}
        self.formulas: list[Formula] = []  # those that were met before they were written out

    def __call__(self, node: Any) -> Any:
        """Return a Pyomo expression as a CasADi expression, or as a number if it is a constant."""
        if isinstance(node, float | int):
            return node
        if id(node) in self._translated:
            _, value = self._translated[id(node)]
            return value
        if node.is_variable_type():
            return self._translate_variable(node)

        if isinstance(node, Formula) and node.arguments:
            self.formulas.append(node)
            function = _translated_formula(node.function, len(node.arguments))
            arguments = [casadi.SX(self(argument)) for argument in node.arguments]
            value = function(*arguments)
        elif node.is_named_expression_type():
            value = self(node.expr)
        elif node.is_expression_type():
            rule = _rule_for(node.__class__)
            value = rule(node, [self(argument) for argument in node.args])
        else:  # a Pyomo constant
            value = float(node())
        self._translated[id(node)] = (node, value)
        return value


@cache
def _translated_formula(function: Function, argument_count: int) -> Any:
    """Translate a formula into a CasADi function, by calling the formula once with spare Pyomo variables."""
    variables = [Var() for _ in range(argument_count)]
    symbols = {}
    for index, variable in enumerate(variables):
        variable.construct()
        symbols[id(variable)] = casadi.SX.sym(f"a{index}")
    expression = inspect.unwrap(function)(*variables)
    translate = Translator(lambda variable: symbols[id(variable)])
    return casadi.Function("formula", list(symbols.values()), [translate(expression)], {"cse": True})
