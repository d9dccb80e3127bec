"""How a quantity is declared: its name, unit, range, default and meaning."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Flag, auto
from typing import Any, Self

from bagasse.modelling.kinds import PERCENT, POWER, TEMPERATURE, WORD, Kind


class Role(Flag):
    """What the rest of the package must know of a quantity. It is declared, never read off the name."""

    NONE = 0
    DATA = auto()  # describes the fuel or the hardware, so it is never the given to drop
    OPTIONAL = auto()  # may be given where nothing uses it
    TYPING = auto()  # says how the case is typed, and does not reach the model
    SETTING = auto()  # says how a log is taken, and does not reach the model either
    PAIRED = auto()  # may stand beside one of its alternatives, and both then count
    LOAD = auto()  # says how hard the boiler runs
    DEMAND = auto()  # sets that load from outside the boiler
    LASTING = auto()  # of its alternatives, the one that holds at another load

    SIZE = auto()  # a surface's area or volume
    EXTENT = auto()  # an alternative to that, as a drawing gives it: rows, or a height
    WHOLE = auto()  # a count, which a boiler that can be built has as a whole number
    CLEANLINESS = auto()  # the share of its clean heat transfer that a surface has
    EXISTING = auto()  # the part of that which is already built
    OPTIMISED = auto()  # a size that an optimum moves unless told otherwise
    AS_NEEDED = auto()  # a size that a retrofit leaves to follow the duty asked of it
    COEFFICIENT = auto()  # when it is free, its surface takes both a size and a temperature
    COLD_IN = auto()  # the temperatures of what a surface heats
    COLD_OUT = auto()
    DRIVING = auto()  # the one temperature against which a surface works, where that is not the stream's
    RISES = auto()  # with its unit's size, so that a low limit on it asks for the unit to be there
    FALLS = auto()  # the same for a high limit
    NOTABLE = auto()  # stands beside its surface in a report

    EFFICIENCY = auto()
    LINE = auto()  # a loss or a credit of an account
    PROCEDURE = auto()  # by a published procedure
    DIRECT = auto()  # rests on the flows as they were read, not as they are reconciled


@dataclass(frozen=True)
class Quantity:
    """One name of the vocabulary. Its numbers are in the unit that users see.

    `group` joins alternatives: giving one releases the defaults of all. An input with no default
    has a group, if only of itself. A group name with a dot reaches across tables.
    `typical` starts the solver when nothing better is known. A bare number from 0 to `doubt`
    could be a percentage or a fraction, and is refused. `follows` words a default that is
    another quantity, and `alias` names one that is this very quantity. An optimum keeps it
    above `floor`, unless the case bounds it. `siblings` are the keys, in its table, that a user may
    mean by its name: a unit such as "% wet" tells which. An optimum that pays for power moves it
    within `moves`, where the boiler has it.
    """

    name: str
    kind: Kind
    meaning: str
    low: float = -math.inf
    high: float = math.inf
    default: float | None = None
    group: str = ""
    typical: float | None = None
    words: tuple[str, ...] = ()
    doubt: float = 0.0
    follows: str = ""
    alias: str = ""
    role: Role = Role.NONE
    floor: float | None = None
    siblings: tuple[str, ...] = ()
    moves: tuple[float, float] | None = None

    @property
    def table(self) -> str:
        return self.name.rpartition(".")[0]

    @property
    def key(self) -> str:
        return self.name.rpartition(".")[2]

    def within(self, table: str) -> Self:
        """The same quantity under its full dotted name."""
        group = self.group if not self.group or "." in self.group else f"{table}.{self.group}"
        return replace(self, name=f"{table}.{self.name}", group=group)

    @property
    def is_input(self) -> bool:
        """False for what is ordinarily a result, though a case may give that too."""
        return bool(self.group or self.follows or self.default is not None or self.kind is WORD)

    @property
    def span(self) -> str:
        """The allowed range, in words."""
        low = "above zero" if self.low == TINY else self.kind.show(self.low)
        if self.high == math.inf:
            return low if self.low == TINY else f"at least {low}"
        high = self.kind.show(self.high)
        return f"{low}, and at most {high}" if self.low == TINY else f"from {low} to {high}"


class Vocabulary(dict[str, Quantity]):
    """Quantities by their full names, in the order of a report."""

    def having(self, role: Role, among: Iterable[str] | None = None) -> list[str]:
        """The names that have any of these roles."""
        return [name for name in (self if among is None else among) if self[name].role & role]

    def of(self, table: str, role: Role) -> str | None:
        """The name that has a role in a table, if one has."""
        return next((name for name in self.having(role) if self[name].table == table), None)

    def by_groups(self, names: Iterable[str]) -> list[list[str]]:
        """These names, with alternatives together."""
        groups: dict[str, list[str]] = {}
        for name in names:
            groups.setdefault(self[name].group or name, []).append(name)
        return list(groups.values())


TINY = 1e-6
"""The lower bound of what must be above zero."""


def temperature(name: str, meaning: str, **details: Any) -> Quantity:
    """A temperature, by default in the range of the gas properties."""
    details = {"low": -50.0, "high": 4000.0, "typical": 200.0} | details
    return Quantity(name, TEMPERATURE, meaning, **details)


def share(name: str, meaning: str, kind: Kind = PERCENT, **details: Any) -> Quantity:
    """A percentage from 0 to 100."""
    details = {"low": 0.0, "high": 100.0} | details
    return Quantity(name, kind, meaning, **details)


EXERGY_DESTROYED = Quantity("exergy_destroyed", POWER, "exergy destroyed, that of lost heat included")
