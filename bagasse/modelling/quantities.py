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
    DATA = auto()  # describes the fuel or the hardware, so it is never the value to remove when there are too many
    OPTIONAL = auto()  # may be given even where nothing uses it
    HOW_TYPED = auto()  # says how the case is typed, and does not reach the model
    LOG_SETTING = auto()  # says how a log is read, and does not reach the model
    PAIRED = auto()  # may be given beside one of its alternatives, and both then count
    LOAD = auto()  # says how hard the boiler runs
    DEMAND = auto()  # sets the load from outside the boiler
    HOLDS_AT_ANY_LOAD = auto()  # the one among its alternatives that still holds at another load
    RESERVE = auto()  # what a machine has to spare, which falls as the load rises, and is zero at the most steam
    CURVE = auto()  # is typed as pairs of numbers, which the case holds as one word: the text of a `FanCurve`

    SIZE = auto()  # a surface's area or volume
    DRAWN_SIZE = auto()  # an alternative to the size, as a drawing gives it: rows, or a height
    TUBE_COUNT = auto()  # all the tubes of a surface, which a drawing may give in place of its rows or its width
    WHOLE_NUMBER = auto()  # a count, which must be a whole number in a boiler that can be built
    CLEANLINESS = auto()  # the share of its clean heat transfer that a surface has
    EXISTING = auto()  # the part of a surface's size that is already built
    OPTIMISED = auto()  # a size that an optimum moves unless told otherwise
    FOLLOWS_DUTY = auto()  # a size that a retrofit leaves to follow the duty asked of it
    COEFFICIENT = auto()  # when it is free, its surface takes both a size and a temperature
    REFERENCE = auto()  # a flow, or a state of the gas, at which a given coefficient or draught loss holds
    COLD_IN = auto()  # the inlet temperature of what a surface heats
    COLD_OUT = auto()  # the outlet temperature of what a surface heats
    SINK_TEMPERATURE = auto()  # the temperature that the gas cools towards, where that is not the cold stream's
    RISES_WITH_SIZE = auto()  # rises with its unit's size, so a low limit on it requires the unit to exist
    FALLS_WITH_SIZE = auto()  # falls with its unit's size, so a high limit on it requires the unit to exist
    SHOWN_WITH_SURFACE = auto()  # is shown beside its surface in a report

    EFFICIENCY = auto()
    LOSS_OR_CREDIT = auto()  # a loss or a credit of an account
    PROCEDURE = auto()  # is calculated by a published procedure
    DIRECT = auto()  # uses the flows as they were read, not as they are reconciled


@dataclass(frozen=True)
class Quantity:
    """One name of the vocabulary. Its numbers are in the unit that users see.

    Attributes:
        low, high: The range that is allowed.
        default: The value that is used if the case gives neither this quantity nor an alternative.
        group: Quantities of one group are alternatives: giving one turns off the defaults of all.
            An input with no default has a group, if only of itself. A group whose name has a dot
            reaches across tables.
        typical: Where the solver starts when nothing better is known.
        words: The words that a case may give in place of a number.
        doubt: A bare number from 0 to this could be a percentage or a fraction, and is refused.
        follows: A description of the default, where that is another quantity and not a number.
        alias: Another name for this same quantity.
        floor: An optimum keeps the quantity above this, unless the case gives its own bound.
        siblings: Keys of the same table that a user may mean by this name. A unit such as "% wet"
            tells which.
        moves: The range in which an optimum that pays for power moves the quantity.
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
    ambiguous_up_to: float = 0.0
    follows: str = ""
    alias: str = ""
    role: Role = Role.NONE
    floor: float | None = None
    siblings: tuple[str, ...] = ()
    moves: tuple[float, float] | None = None

    @property
    def table(self) -> str:
        """The part of the name before its last dot."""
        return self.name.rpartition(".")[0]

    @property
    def key(self) -> str:
        """The part of the name after its last dot."""
        return self.name.rpartition(".")[2]

    def within(self, table: str) -> Self:
        """Return the same quantity with a table's name in front of its own name and of its group's."""
        group = self.group
        if group and "." not in group:
            group = f"{table}.{group}"
        return replace(self, name=f"{table}.{self.name}", group=group)

    @property
    def is_input(self) -> bool:
        """Whether the quantity is usually an input. A case may also give a quantity that is usually a result."""
        return bool(self.group or self.follows or self.default is not None or self.kind is WORD)


class Vocabulary(dict[str, Quantity]):
    """Quantities by their full names, in the order of a report."""

    def having(self, role: Role, among: Iterable[str] | None = None) -> list[str]:
        """List the names that have any of these roles. If `among` is given, look only at those names."""
        names = self if among is None else among
        return [name for name in names if self[name].role & role]

    def of(self, table: str, role: Role) -> str | None:
        """Return the first name in a table that has a role, or None if no name has it."""
        for name in self.having(role):
            if self[name].table == table:
                return name
        return None

    def by_groups(self, names: Iterable[str]) -> list[list[str]]:
        """Sort names into lists of alternatives. A name with no group gets a list of its own."""
        groups: dict[str, list[str]] = {}
        for name in names:
            groups.setdefault(self[name].group or name, []).append(name)
        return list(groups.values())


TINY = 1e-6
"""The lower bound of what must be above zero."""


def temperature(name: str, meaning: str, **details: Any) -> Quantity:
    """Declare a temperature. Its default range is that of the gas properties. `details` go to `Quantity`."""
    details = {"low": -50.0, "high": 4000.0, "typical": 200.0} | details
    return Quantity(name, TEMPERATURE, meaning, **details)


def share(name: str, meaning: str, kind: Kind = PERCENT, **details: Any) -> Quantity:
    """Declare a percentage. Its default range is from 0 to 100. `details` go to `Quantity`."""
    details = {"low": 0.0, "high": 100.0} | details
    return Quantity(name, kind, meaning, **details)


EXERGY_DESTROYED = Quantity("exergy_destroyed", POWER, "exergy destroyed, including the exergy of lost heat")
