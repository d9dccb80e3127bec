"""The locks that make every public function safe to call from several threads.

CasADi's solvers, a compiled Pyomo model, pint's registry and the recursion limit cannot be shared,
and matplotlib's settings are global. So each is used by one thread at a time. A long job releases
its lock between its blocks of points, or between its optimisations.
"""

import threading
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

_P = ParamSpec("_P")
_T = TypeVar("_T")


class _Lock:
    """A lock that is used in a `with` statement or as a decorator. The thread that holds it may take it again."""

    def __init__(self) -> None:
        self._lock = threading.RLock()

    def __enter__(self) -> None:
        self._lock.acquire()

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def __call__(self, function: Callable[_P, _T]) -> Callable[_P, _T]:
        """Return a function that holds the lock while it runs."""

        @wraps(function)
        def locked(*args: _P.args, **kwargs: _P.kwargs) -> _T:
            with self._lock:
                return function(*args, **kwargs)

        return locked


# A thread that holds one of these locks may take only the locks below it. Otherwise two threads could wait for ever.
importing = _Lock()
drawing = _Lock()
engine = _Lock()
units = _Lock()
