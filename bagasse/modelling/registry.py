"""The types of unit that a `gas_path` may hold. `bagasse.models` registers the package's own types."""

from collections.abc import Callable
from dataclasses import dataclass

from bagasse.modelling.quantities import Quantity
from bagasse.modelling.scope import Scope


@dataclass(frozen=True)
class UnitType:
    """A unit's quantities, the function that builds its block, and the stream that it heats.

    The block has the streams `gas_in` and `gas_out`. When `heats` is "water", "air" or "fuel",
    it also has `<heats>_in` and `<heats>_out`, which are wired in series against the gas.
    """

    quantities: tuple[Quantity, ...]
    build: Callable[[Scope], None]
    heats: str | None = None
    price: float | None = None  # the default price, in US dollars for each m² or m³ of its size
    first_size: float | None = None  # where a search starts its size, per kg/s of gas; None keeps it out of searches
    comes_last: bool = False  # a search puts it last, because the gas that leaves it can heat nothing


UNIT_TYPES: dict[str, UnitType] = {}
