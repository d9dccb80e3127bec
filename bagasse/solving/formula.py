"""Keep a long formula in a Pyomo model as a call, and write it out only when Pyomo itself needs it.

A boiler uses a few property formulas dozens of times. The built-in solver translates each formula
once and inlines it at every use. So building them all as Pyomo expressions would only cost time.
"""

import inspect
import math
from collections.abc import Callable
from functools import wraps
from typing import Any

from pyomo.core.base.expression import ExpressionData
from pyomo.core.expr import ProductExpression, SumExpression

Function = Callable[..., Any]


class Formula(ExpressionData):
    """A Pyomo expression for the call of a function with some arguments.

    Until `write_out` is called, its body is NaN times the sum of the arguments. That shows Pyomo
    which variables the formula depends on, and can never be mistaken for its true value.
    """

    __slots__ = ("arguments", "function")

    def __init__(self, function: Function, arguments: tuple[Any, ...]) -> None:
        placeholder = ProductExpression((math.nan, SumExpression(list(arguments))))
        super().__init__(placeholder)
        self.function = function
        self.arguments = arguments

    # With `+=` and the like, Pyomo changes a named expression in place. That would lose the change or the formula.
    __iadd__ = ExpressionData.__add__
    __isub__ = ExpressionData.__sub__
    __imul__ = ExpressionData.__mul__
    __itruediv__ = ExpressionData.__truediv__
    __ipow__ = ExpressionData.__pow__

    def getname(self, *_: Any, **__: Any) -> str:
        """Return the name under which Pyomo prints the formula."""
        return self.function.__name__

    def write_out(self) -> None:
        """Replace the body with the function's full expression. A second call does nothing."""
        if self.arguments:
            undecorated = inspect.unwrap(self.function)
            self.set_value(undecorated(*self.arguments))
            self.arguments = ()


def formula(function: Function) -> Function:
    """Decorate a long function so that it is translated only once. It must call no other function so decorated.

    Called with numbers, the function returns its value. Called with any Pyomo expression, it returns a `Formula`.
    """

    @wraps(function)
    def decorated(*arguments: Any) -> Any:
        if any(hasattr(argument, "is_expression_type") for argument in arguments):
            return Formula(decorated, arguments)
        return function(*arguments)

    return decorated
