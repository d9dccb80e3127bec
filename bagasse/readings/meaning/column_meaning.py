"""What is decided about one column: whether it is read, how, and what else it could be."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from bagasse.messages import Message
from bagasse.readings.layout.table import TableColumn
from bagasse.readings.meaning.candidates import Rank
from bagasse.readings.meaning.column import Column
from bagasse.readings.meaning.header import Header
from bagasse.readings.meaning.mapping import Line
from bagasse.readings.meaning.remarks import Remarks


class Standing(StrEnum):
    """Whether a column is read, and on whose word."""

    MAPPED = "mapped"
    READ = "read"
    DOUBTFUL = "doubtful"
    UNKNOWN = "unknown"
    IGNORED = "ignored"


@dataclass
class Meaning:
    """What one column of a table means."""

    source: TableColumn
    header: Header
    place: int
    key: str  # that points to this column alone in [log]
    boiler: str  # that its header or its sheet names
    remarks: Remarks  # of its sheet
    line: Line | None = None  # of [log], that points to it
    standing: Standing = Standing.UNKNOWN
    rank: Rank = Rank.WORDS
    column: Column | None = None  # how it is read, if it is read
    alternatives: list[Column] = field(default_factory=list)  # how it could be read, likeliest first
    why: Message | None = None  # the reason why it is not read
    is_missed: bool = False  # it is not read, and the user would expect it to be
    fault: Message | None = None  # for which the log is refused
    notes: list[Message] = field(default_factory=list)  # warnings for when it is read

    @property
    def readings(self) -> list[Column]:
        """How it is read, or else how it could be read."""
        return [self.column] if self.column else self.alternatives

    def read_as(self, column: Column, rank: Rank) -> None:
        self.column = replace(column, place=self.place, key=column.key or self.key)
        self.rank = rank
        self.alternatives = []
        self.why = None
        self.is_missed = False
        self.standing = Standing.MAPPED if rank == Rank.MAPPED else Standing.READ

    def doubt(self, why: Message | None, alternatives: Sequence[Column] | None = None) -> None:
        """Leave the column unread. Its alternatives are its readings so far, unless others are given."""
        if alternatives is None:
            alternatives = self.readings
        self.alternatives = [replace(column, place=self.place, key=self.key) for column in alternatives]
        self.column = None
        self.why = why
        self.is_missed = True
        self.standing = Standing.DOUBTFUL if self.alternatives else Standing.UNKNOWN

    def rule_out(self, why: Message) -> None:
        """Leave the column unread, with no alternatives and no warning."""
        self.doubt(why, [])
        self.is_missed = False
