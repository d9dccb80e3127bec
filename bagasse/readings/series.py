"""One quantity's readings, with why each that cannot be used cannot."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Self

import numpy as np

from bagasse.messages import (
    N_,
    Level,
    Message,
    Name,
    Template,
)
from bagasse.solving.kernel import Array

NO_READING = Template(
    "no-reading",
    Level.INPUT,
    N_("The {name} has no reading."),
)


class Reason(IntEnum):
    """Why a row is left out of a period. Of several, it is counted under the highest."""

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
    TOTALS = 11


WORDS = (
    *("", "no solution", "no reading", "totaliser start or reset", "not a number", "bad quality", "over range"),
    *("sentinel value", "banked or stopped", "no time", "outside the period", "totals or averages"),
)
"""For each `Reason`, in its order."""

MEDIAN_TO_SIGMA = 1.4826  # from the median deviation of normal errors


def left_out(reasons: Array) -> dict[str, int]:
    """How many rows have each reason, in words."""
    counts = np.bincount(reasons, minlength=len(WORDS)).tolist()
    return {words: count for words, count in zip(WORDS, counts, strict=True) if words and count}


@dataclass(frozen=True)
class Series:
    """Each array has an entry a row. A number that is not to be used may still be there, to be shown.

    `why` holds the `Message` of each row that cannot be used, and "" for each other row.
    """

    numbers: Array
    reason: Array
    why: Array

    @classmethod
    def of(cls, numbers: Array) -> Self:
        return cls(numbers, np.zeros(len(numbers), dtype=np.int8), np.full(len(numbers), "", dtype=object))

    @classmethod
    def blank(cls, name: str, count: int) -> Self:
        series = cls.of(np.full(count, np.nan))
        series.flag(np.ones(count, dtype=bool), Reason.BLANK, NO_READING(name=Name(name)))
        return series

    @classmethod
    def joined(cls, parts: Sequence["Series"]) -> Self:
        return cls(*(np.concatenate([getattr(part, key) for part in parts]) for key in ("numbers", "reason", "why")))

    @property
    def good(self) -> Array:
        return np.asarray(self.reason == Reason.NONE)

    def take(self, rows: Array) -> "Series":
        return Series(self.numbers[rows], self.reason[rows], self.why[rows])

    def put(self, rows: Array, other: "Series") -> None:
        self.numbers[rows], self.reason[rows], self.why[rows] = other.numbers, other.reason, other.why

    def flag(self, where: Array, reason: Reason, why: Message | Callable[[float], Message]) -> None:
        """Give rows a reason, unless they have a higher one. `why` is the message, or makes it from the number."""
        rows = np.flatnonzero(where & (self.reason < reason))
        self.reason[rows] = reason
        if isinstance(why, Message):
            self.why[rows] = why
        elif len(rows):
            distinct, which = np.unique(self.numbers[rows], return_inverse=True)
            self.why[rows] = np.array(list(map(why, distinct.tolist())), dtype=object)[which]
