"""The state of every stream of a solved point.

A point is one solution of the model: `x` holds its unknowns and `p` its given values. A kernel is a compiled
function of x and p.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from bagasse.engine.problem import Problem
from bagasse.modelling import streams
from bagasse.properties.algebra import Expr
from bagasse.properties.constants import P0, ZERO_CELSIUS
from bagasse.solving.kernel import Array, Kernel

_NO_FLOW = 1e-10  # kg/s


@dataclass(frozen=True)
class _StreamRow:
    """What the table says of one stream besides its numbers, and the order in which the kernel gives those numbers."""

    labels: dict[str, str]
    state_keys: list[str]
    species: list[str]  # of a gas or of air; their shares follow the state


def stream_table(problem: Problem, x: Array, p: Array) -> list[dict[str, Any]]:
    """Return a dictionary for each stream that flows at one point. The units are `case_result.STREAM_UNITS`."""
    kernel, rows = _compiled(problem)
    (all_numbers,) = kernel(x, p)
    numbers = iter(all_numbers[0].tolist())
    table = []
    for row in rows:
        state: dict[str, Any] = {key: next(numbers) for key in row.state_keys}
        if row.species:
            state["composition"] = {species: next(numbers) for species in row.species}
        if state["flow"] > _NO_FLOW:
            table.append(row.labels | state)
    return table


@lru_cache(maxsize=32)
def _compiled(problem: Problem) -> tuple[Kernel, list[_StreamRow]]:
    """Compile one kernel for the numbers of all the streams, and list which numbers belong to each stream."""
    assembly = problem.assembly
    ambient_pressure = assembly.results.get("air.pressure", P0)
    rows = []
    expressions: list[Expr] = []
    for source, target, stream in assembly.streams:
        state = _state(stream, ambient_pressure)
        composition = _composition(stream)
        labels = {"name": f"{source}.{stream.local_name}", "from": source, "to": target, "medium": stream.medium}
        rows.append(_StreamRow(labels, list(state), list(composition)))
        expressions += state.values()
        expressions += composition.values()
    return problem.system.kernel(problem.system.column(expressions)), rows


def _state(stream: Any, ambient_pressure: Expr) -> dict[str, Expr]:
    """Return the expressions for a stream's state.

    Water and steam have the enthalpy of the IF97 steam tables. Any other medium has its sensible heat above 25 °C.
    """
    is_water = stream.medium in ("water", "steam")
    state = {
        "flow": stream.mass,
        "temperature": stream.temperature - ZERO_CELSIUS,
        "pressure": getattr(stream, "pressure", ambient_pressure),
        "enthalpy": stream.enthalpy if is_water else stream.sensible / stream.mass,
        "exergy": stream.exergy,
    }
    if stream.medium == "fuel":
        state["moisture"] = 100 * stream.water / stream.mass
    return state


def _composition(stream: Any) -> dict[str, Expr]:
    """Return each species' share of a gas or of air, in % by volume. Any other medium has no species."""
    if stream.medium not in ("gas", "air"):
        return {}
    moles = streams.moles(stream)
    total = sum(moles.values())
    return {species: 100 * amount / total for species, amount in moles.items()}
