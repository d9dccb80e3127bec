"""A log's columns, each with what it is read as or probably is: for a person to check before it is read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from bagasse.cases.definition import Definition
from bagasse.errors import InputError, blaming
from bagasse.messages import (
    N_,
    Level,
    Template,
)
from bagasse.readings.layout import shapes, sheets
from bagasse.readings.layout.cells import text_of
from bagasse.readings.meaning import guesses, headers
from bagasse.readings.meaning.headers import Header
from bagasse.readings.meaning.meanings import IGNORE, MAPPED, Meanings

_MOST_COLUMNS = 300

_NO_TABLE = Template(
    "file-has-no-table",
    Level.INPUT,
    N_("The file has no row of headers with numbers under it. Check that this file is the log."),
)


@dataclass(frozen=True)
class Proposal:
    header: str
    sample: str  # its first cell
    name: str = ""  # none, for a column that is not read
    unit: str = ""
    how: str = ""  # "sum" or "mean", with other columns of the name
    standing: str = ""  # "known", "mapped", "guessed", or "unit guessed"

    @property
    def target(self) -> str:
        """As `[log]` takes it."""
        return f"{self.how} {self.name}".strip() + f" [{self.unit}]" * bool(self.unit) if self.name else IGNORE


def _of_column(header: Header, place: int, key: str, sample: str) -> Proposal:
    texts = header.texts[place]
    if meaning := header.meanings.get(place):
        unit, standing = meaning.unit or guesses.unit_in(texts), "mapped" if meaning.standing == MAPPED else "known"
        return Proposal(meaning.header, sample, meaning.quantity.name, unit, meaning.how, standing)
    if guess := place not in header.elsewhere and guesses.guess(texts):
        return Proposal(key, sample, *guess[:2], standing="guessed" if guess[2] else "unit guessed")
    return Proposal(key, sample, unit=guesses.unit_in(texts))


def of_files(case: Definition, files: Sequence[Any]) -> list[Proposal]:
    """Of every sheet that is not hidden, each header once. No guess is made at a name that another column has."""
    meanings, found = Meanings(case), dict[str, Proposal]()
    for sheet in (sheet for file in files for sheet in sheets.opened(file, meanings.score) if not sheet.is_hidden):
        with blaming(sheet.label):
            head = shapes.shaped(sheet.rows, meanings).head
            header = headers.find(head, meanings)
        first = list(head[header.start]) if header.start < len(head) else []
        for place, key in enumerate(guesses.keys(header)[:_MOST_COLUMNS]):
            column = _of_column(header, place, key, text_of(first[place])[:24] if place < len(first) else "")
            if column.header and (column.name or not guesses.is_time(key)):
                found.setdefault(column.header, Proposal(key, column.sample) if meanings.ignores(key) else column)
    if not found:
        raise InputError(_NO_TABLE().in_source(files[0]))
    read = {column.name for column in found.values() if column.standing in ("known", "mapped")}
    is_second = (c for c in found.values() if c.name in read and c.standing in ("guessed", "unit guessed"))
    return list((found | {c.header: replace(c, name="", standing="") for c in is_second}).values())


def mapped(case: Definition, proposed: Sequence[Proposal], chosen: Sequence[Proposal]) -> Definition:
    """The case whose `[log]` reads the columns as they were chosen. What needs no line gets none."""
    lines = {
        now.header: now.target
        for was, now in zip(proposed, chosen, strict=True)
        if (was.standing != "known" or now != was) and (now.name or was.name or now.header in case.log)
    }
    return replace(case, log=lines)
