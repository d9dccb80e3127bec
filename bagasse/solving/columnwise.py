"""Run a compiled function on whole columns, so that each of its instructions is one NumPy call for all the points.

A compiled CasADi function is a list of instructions, such as "add registers 3 and 7, and put the sum in register 2".
CasADi goes through the list once for each point. For a thousand points or more, it is several times faster to go
through the list only once, with a column of values in each register. Whatever depends only on inputs that are the
same for every point is then calculated only once too.
"""

import operator
from collections.abc import Callable, Sequence
from typing import Any

import casadi
import numpy as np

# CasADi's true and false are the numbers 1.0 and 0.0. Multiplying by 1.0 converts a column or one number alike.
_UNARY: dict[int, Callable[..., Any]] = {
    casadi.OP_NEG: operator.neg,
    casadi.OP_SQ: lambda a: a * a,
    casadi.OP_TWICE: lambda a: a + a,
    casadi.OP_INV: lambda a: 1.0 / a,
    casadi.OP_SQRT: np.sqrt,
    casadi.OP_EXP: np.exp,
    casadi.OP_LOG: np.log,
    casadi.OP_SIN: np.sin,
    casadi.OP_TANH: np.tanh,
    casadi.OP_ATANH: np.arctanh,
    casadi.OP_ATAN: np.arctan,
    casadi.OP_FABS: np.abs,
    casadi.OP_SIGN: np.sign,
    casadi.OP_NOT: lambda a: (a == 0) * 1.0,
}
_BINARY: dict[int, Callable[..., Any]] = {
    casadi.OP_ADD: operator.add,
    casadi.OP_SUB: operator.sub,
    casadi.OP_MUL: operator.mul,
    casadi.OP_DIV: operator.truediv,
    casadi.OP_POW: np.power,
    casadi.OP_CONSTPOW: np.power,
    casadi.OP_FMIN: np.fmin,
    casadi.OP_FMAX: np.fmax,
    casadi.OP_LT: lambda a, b: (a < b) * 1.0,
    casadi.OP_LE: lambda a, b: (a <= b) * 1.0,
    casadi.OP_EQ: lambda a, b: (a == b) * 1.0,
    casadi.OP_NE: lambda a, b: (a != b) * 1.0,
    casadi.OP_AND: lambda a, b: ((a != 0) & (b != 0)) * 1.0,
    casadi.OP_OR: lambda a, b: ((a != 0) | (b != 0)) * 1.0,
    casadi.OP_IF_ELSE_ZERO: lambda a, b: np.where(a != 0, b, 0.0)[()],
}
_KNOWN = {casadi.OP_CONST, casadi.OP_INPUT, casadi.OP_OUTPUT, *_UNARY, *_BINARY}


def _columns(array: Any) -> list[Any]:
    """Split an array into its columns. A column that is the same in every row becomes a single number."""
    varies = (array != array[0]).any(axis=0).tolist()
    columns = []
    for index, column_varies in enumerate(varies):
        if column_varies:
            columns.append(np.ascontiguousarray(array[:, index]))
        else:
            columns.append(array[0, index])
    return columns


def _instruction(function: Any, index: int, operation: int) -> tuple[int, Any, Any]:
    """Read one of a function's instructions: its operation, its source and its target.

    A source or a target is mostly a list of registers. The source of a constant is the number
    itself. An input or an output is given by which argument it is, and which element of that.
    """
    if operation == casadi.OP_CONST:
        source = np.float64(function.instruction_constant(index))
    else:
        source = function.instruction_input(index)
    return operation, source, function.instruction_output(index)


class Columnwise:
    """Runs a CasADi function of dense columns. It may be called only if `is_complete`: it knows every instruction."""

    def __init__(self, function: Any) -> None:
        operations = [function.instruction_id(index) for index in range(function.n_instructions())]
        self.is_complete = _KNOWN.issuperset(operations)
        self._register_count = function.sz_w()
        self._output_widths = [function.nnz_out(index) for index in range(function.n_out())]
        self._instructions: list[tuple[int, Any, Any]] = []
        if self.is_complete:
            self._instructions = [_instruction(function, *numbered) for numbered in enumerate(operations)]

    def __call__(self, arrays: Sequence[Any]) -> list[Any]:
        """Calculate the function's outputs from its inputs. Each array has one row for each point."""
        point_count = len(arrays[0])
        inputs = [_columns(array) for array in arrays]
        outputs = [np.empty((width, point_count)) for width in self._output_widths]
        registers: list[Any] = [None] * self._register_count
        with np.errstate(all="ignore"):
            for operation, source, target in self._instructions:
                if operation in _BINARY:
                    registers[target[0]] = _BINARY[operation](registers[source[0]], registers[source[1]])
                elif operation in _UNARY:
                    registers[target[0]] = _UNARY[operation](registers[source[0]])
                elif operation == casadi.OP_CONST:
                    registers[target[0]] = source
                elif operation == casadi.OP_INPUT:
                    argument, element = source
                    registers[target[0]] = inputs[argument][element]
                else:  # an output
                    argument, element = target
                    outputs[argument][element] = registers[source[0]]
        return [output.T for output in outputs]
