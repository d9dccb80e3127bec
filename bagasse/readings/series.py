"""One quantity's readings, with the reason against each reading that cannot be used."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Self

import numpy as np

from bagasse.messages import N_, Level, Message, Name, Template
from bagasse.solving.kernel import Array

MEDIAN_TO_SIGMA = 1.4826  # turns the median deviation of normal errors into their standard deviation

NO_READING = Template(
    "no-reading",
    Level.INPUT,
    N_("The {name} has no reading."),
)


class Reason(IntEnum):
    """Why a row is left out of a period. A row that has several reasons is counted under the highest."""

    NONE = 0
    NO_SOLUTION = 1
    BLANK = 2
    TOTALISER = 3
    NO_NUMBER = 4
    BAD_QUALITY = 5
    OVER_RANGE = 6
    SENTINEL = 7
    BANKED = 8
    NO_TIME = 9
    OUTSIDE = 10
    OTHER_BOILER = 11
    TOTALS = 12


NOT_OF_PERIOD = (Reason.OUTSIDE, Reason.OTHER_BOILER, Reason.TOTALS)
"""The reasons of the rows that are no part of the period, so that nothing is lost with them."""


WORDS = (
    "",
    "no solution",
    "no reading",
    "totaliser start or reset",
    "not a number",
    "bad quality",
    "over range",
    "sentinel value",
    "banked or stopped",
    "no time",
    "outside the period",
    "another boiler",
    "totals or averages",
)
"""The words for each `Reason`, in its order. Programs read them, so they are not translated."""


def left_out(reasons: Array) -> dict[str, int]:
    """Count the rows that have each reason, by the reason's words."""
    counts = np.bincount(reasons, minlength=len(WORDS)).tolist()
    return {words: count for words, count in zip(WORDS, counts, strict=True) if words and count}


@dataclass(frozen=True)
class Series:
    """Three arrays with an entry for each row. A number that cannot be used is kept, so that it can be shown.

    `why` holds the `Message` of each row that cannot be used, and "" for each other row.
    """

    numbers: Array
    reason: Array
    why: Array

    @classmethod
    def of(cls, numbers: Array) -> Self:
        """Make a series whose numbers can all be used."""
        reason = np.zeros(len(numbers), dtype=np.int8)
        why = np.full(len(numbers), "", dtype=object)
        return cls(numbers, reason, why)

    @classmethod
    def blank(cls, name: str, count: int) -> Self:
        """Make a series that has no reading in any row."""
        series = cls.of(np.full(count, np.nan))
        series.flag(np.ones(count, dtype=bool), Reason.BLANK, NO_READING(name=Name(name)))
        return series

    @classmethod
    def joined(cls, parts: Sequence["Series"]) -> Self:
        """Make one series of several, end to end."""
        numbers = np.concatenate([part.numbers for part in parts])
        reason = np.concatenate([part.reason for part in parts])
        why = np.concatenate([part.why for part in parts])
        return cls(numbers, reason, why)

    @property
    def good(self) -> Array:
        """Whether each row can be used."""
        return np.asarray(self.reason == Reason.NONE)

    def take(self, rows: Array) -> "Series":
        """Return a copy of some rows."""
        return Series(self.numbers[rows], self.reason[rows], self.why[rows])

    def put(self, rows: Array, other: "Series") -> None:
        """Replace some rows by the rows of another series."""
        self.numbers[rows] = other.numbers
        self.reason[rows] = other.reason
        self.why[rows] = other.why

    def flag(self, where: Array, reason: Reason, why: Message | Callable[[float], Message]) -> None:
        """Give rows a reason, unless they have a higher one. `why` is the message, or makes it from the number."""
        rows = np.flatnonzero(where & (self.reason < reason))
        self.reason[rows] = reason
        if isinstance(why, Message):
            self.why[rows] = why
        elif len(rows):
            distinct_numbers, number_of_row = np.unique(self.numbers[rows], return_inverse=True)
            messages = np.array([why(number) for number in distinct_numbers.tolist()], dtype=object)
            self.why[rows] = messages[number_of_row]
