"""Compile symbolic expressions into a function that takes many points at once, as the rows of NumPy arrays."""

import os
from collections.abc import Sequence
from functools import cached_property
from typing import Any, TypeAlias

import casadi
import numpy as np

from bagasse.solving.columnwise import Columnwise
from bagasse.solving.interrupts import deferred

Array: TypeAlias = np.ndarray[Any, Any]


def _core_count() -> int:
    """Return the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


_CORES = _core_count()
_COLUMNWISE_FROM = 1000  # points, from which `Columnwise` is faster than CasADi
# CasADi needs a function for each number of points. Any number is a sum of these few, so few functions are built.
_THREADED_BATCH_SIZES = (256 * _CORES, 16 * _CORES)
_BATCH_SIZES = (*_THREADED_BATCH_SIZES, 4, 1)


def column(expressions: Sequence[Any]) -> Any:
    """Stack scalar expressions into one symbolic column, which may be empty."""
    return casadi.vertcat(casadi.SX(0, 1), *expressions)


class Kernel:
    """A compiled function from symbolic inputs to symbolic outputs.

    It is called with an array for each input, and returns an array for each output. Every array
    has one row for each point. An output that is a matrix comes back flattened, row by row.
    """

    @deferred()
    def __init__(self, inputs: Sequence[Any], outputs: Sequence[Any]) -> None:
        flat_outputs = [casadi.densify(casadi.vec(output.T)) for output in outputs]
        self._for_one_point = casadi.Function("kernel", list(inputs), flat_outputs, {"cse": True})
        self._by_batch_size = {1: self._for_one_point}
        self._output_widths = [output.numel() for output in flat_outputs]

    def _for_batch(self, size: int) -> Any:
        """Return CasADi's function for a batch of so many points. A large batch is shared among the cores."""
        if size not in self._by_batch_size:
            threads = _CORES if size in _THREADED_BATCH_SIZES else 1
            for_one_thread = self._for_one_point.map(size // threads)
            self._by_batch_size[size] = for_one_thread.map(threads, "thread" if threads > 1 else "serial")
        return self._by_batch_size[size]

    @cached_property
    def _columnwise(self) -> Columnwise:
        """The same function, run on whole NumPy columns. That is faster for very many points."""
        return Columnwise(self._for_one_point)

    @deferred()
    def __call__(self, *inputs: Array) -> list[Array]:
        """Calculate the outputs for every row of the inputs, in whichever way is faster for so many rows."""
        if len(inputs[0]) >= _COLUMNWISE_FROM and self._columnwise.is_complete:
            return self._columnwise([np.asarray(array, dtype=float) for array in inputs])
        return self._in_batches([np.ascontiguousarray(array, dtype=float) for array in inputs])

    def _in_batches(self, inputs: list[Array]) -> list[Array]:
        """Have CasADi calculate the outputs, in the largest batches that fit.

        CasADi reads and writes the arrays in place. Its own matrices would cost a copy of every number.
        """
        point_count = len(inputs[0])
        outputs = [np.empty((point_count, width)) for width in self._output_widths]
        done = 0
        for size in _BATCH_SIZES:
            if point_count - done < size:
                continue
            buffer, run = self._for_batch(size).buffer()
            while point_count - done >= size:
                batch = slice(done, done + size)
                for index, array in enumerate(inputs):
                    if array.size:
                        buffer.set_arg(index, array[batch].data)
                for index, array in enumerate(outputs):
                    if array.size:
                        buffer.set_res(index, array[batch].data)
                run()
                done += size
        return outputs
