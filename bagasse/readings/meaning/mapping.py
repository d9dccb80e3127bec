"""The lines of a case's `[log]` table, and the columns that their keys point to."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from bagasse.cases import changes
from bagasse.cases.spelling import tidy
from bagasse.errors import InputError, blaming
from bagasse.messages import N_, Level, Name, Template
from bagasse.modelling.quantities import Quantity
from bagasse.readings.layout.cells import key_of, split_header, text_of
from bagasse.readings.meaning.column import can_be_summed
from bagasse.readings.meaning.header import Header, name_and_units
from bagasse.readings.meaning.names import Names

IGNORE = "ignore"  # the value of a line whose column is not read
UNIT_TO_FILL_IN = "?"

_VALUE = re.compile(r"(?P<words>(?:(?:sum|mean|total|each)\s+)*)(?P<rest>.*)", re.IGNORECASE | re.DOTALL)
_MOST_CELLS = 4  # that a key may join, unless it is the full header

_ONLY_FLOWS_SUM = Template(
    "log-sum-of-no-flow",
    Level.INPUT,
    N_('The {name} is neither a flow nor a power, so its columns cannot be summed. Remove the word "sum".'),
)
_OPPOSITE_WORDS = Template(
    "log-line-opposite-words",
    Level.INPUT,
    N_('The line says both "{first}" and "{second}". Keep only one of the two words.'),
)
_UNIT_NOT_FILLED_IN = Template(
    "log-unit-not-filled-in",
    Level.INPUT,
    N_("The unit of the {name} is not filled in, and the log does not give it. Write the unit in place of the ?."),
)


@dataclass(frozen=True)
class Line:
    """One line of `[log]`. It has no quantity if it says "ignore", or if it has a fault."""

    key: str
    quantity: Quantity | None = None
    unit: str = ""
    how: str = ""  # "sum" or "mean", with the other columns of its name
    form: str = ""  # "total" for a totaliser, or "each" for each row's own amount
    fault: InputError | None = None

    @property
    def ignores(self) -> bool:
        return self.quantity is None and self.fault is None


@dataclass(frozen=True)
class Match:
    """A line, and the cells of a column's header that its key is."""

    line: Line
    text: str
    rows: tuple[int, ...]


def _one_of(words: Sequence[str], first: str, second: str) -> str:
    if first in words and second in words:
        raise InputError(_OPPOSITE_WORDS(first=first, second=second))
    return next((word for word in words if word in (first, second)), "")


def _parsed(key: str, value: str, names: Names) -> Line:
    """Read a line such as `"FT-101" = "sum total steam.flow [t]"`."""
    if value.strip().lower() == IGNORE:
        return Line(key)
    match = _VALUE.fullmatch(tidy(value))
    assert match is not None
    words = match["words"].lower().split()
    name, unit = split_header(match["rest"])
    quantity = names.typed(name) or changes.quantity_named(names.case, name)[1]
    how = _one_of(words, "sum", "mean")
    if how == "sum" and not can_be_summed(quantity):
        raise InputError(_ONLY_FLOWS_SUM(name=Name(quantity.name)))
    if unit == UNIT_TO_FILL_IN:
        raise InputError(_UNIT_NOT_FILLED_IN(name=Name(quantity.name)))
    return Line(key, quantity, unit, how, _one_of(words, "total", "each"))


def _line(key: str, value: str, names: Names) -> Line:
    try:
        with blaming(f'{names.case.source}: [log] "{key}"'):
            return _parsed(key, value, names)
    except InputError as error:
        return Line(key, fault=error)


def _spellings(text: str) -> list[str]:
    """List the keys that may mean a text: the text itself, and the text without its unit."""
    return list(dict.fromkeys([text, split_header(text)[0], name_and_units(text)[0]]))


def joined_cells(header: Header) -> Iterator[tuple[str, tuple[int, ...]]]:
    """Yield each way to join some of a header's cells, with the rows of those cells. The longest come first."""
    filled = [row for row, cell in enumerate(header.cells) if cell]
    for size in range(len(filled), 0, -1):
        if size <= _MOST_CELLS or size == len(filled) or size == sum(map(bool, header.names)):
            for rows in combinations(filled, size):
                yield " ".join(header.cells[row] for row in rows), rows


def is_own(header: Header, rows: Sequence[int]) -> bool:
    """Tell whether some of these cells name this column, and are not only merged from the left."""
    return any(header.is_own[row] and header.names[row] for row in rows)


def _numbered(header: Header, place: int) -> str:
    """Return the key of a column whose header is empty, or is the same as another column's header."""
    return f"{header.full} (column {place + 1})".strip()


def key_users(headers: Iterable[Header]) -> Counter[str]:
    """Count the different headers to which each key would point."""
    users: Counter[str] = Counter()
    for header in {header.full: header for header in headers}.values():
        users.update({key_of(spelling) for text, _ in joined_cells(header) for spelling in _spellings(text)})
    return users


def unique_keys(headers: Sequence[Header], users: Counter[str]) -> list[str]:
    """Return for each column of a table a key that points to this column alone. `users` counts all the tables."""
    full_headers = Counter(header.full.lower() for header in headers)

    keys = []
    for place, header in enumerate(headers):
        if not header.full or full_headers[header.full.lower()] > 1:
            keys.append(_numbered(header, place))
        elif is_own(header, range(len(header.cells))) and users[key_of(header.wording)] == 1:
            keys.append(header.wording)
        else:
            keys.append(header.full)
    return keys


class LogLines:
    """All the lines of `[log]` that map a header."""

    def __init__(self, table: Mapping[str, str], names: Names) -> None:
        self.lines = [_line(key, value, names) for key, value in table.items()]
        self._by_exact_key = {text_of(line.key).lower(): line for line in self.lines}
        self._by_plain_key = {key_of(line.key): line for line in self.lines}

    def check(self) -> None:
        """Refuse the first line that cannot be read."""
        for line in self.lines:
            if line.fault:
                raise line.fault

    def of_text(self, text: str) -> Line | None:
        """Return the line whose key is a text. Capitals, the marks between words, and the text's unit may differ."""
        if not self.lines:
            return None
        for spelling in _spellings(text):
            line = self._by_exact_key.get(spelling.lower()) or self._by_plain_key.get(key_of(spelling))
            if line:
                return line
        return None

    def names_by_place(self, header: Header) -> bool:
        """Tell whether some line picks one of several columns that all have this header."""
        return any(key.startswith(f"{header.full} (column ".strip().lower()) for key in self._by_exact_key)

    def of_headers(self, headers: Sequence[Header]) -> list[Match | None]:
        """Return the line of each of a table's columns. A key that is one column's full header points to no other."""
        whole_matches = [self._of_whole(header, place) for place, header in enumerate(headers)]
        taken = {match.line.key for match in whole_matches if match}
        return [match or self._of_cells(header, taken) for match, header in zip(whole_matches, headers, strict=True)]

    def _of_whole(self, header: Header, place: int) -> Match | None:
        rows = tuple(row for row, cell in enumerate(header.cells) if cell)
        for text in (_numbered(header, place), header.full):
            if text.lower() in self._by_exact_key:
                return Match(self._by_exact_key[text.lower()], text, rows)
        return None

    def _of_cells(self, header: Header, taken: set[str]) -> Match | None:
        """Return the line whose key joins the most cells. A heading that is ignored takes all its columns with it."""
        for text, rows in joined_cells(header) if self.lines else ():
            line = self.of_text(text)
            if line and line.key not in taken and (line.ignores or is_own(header, rows)):
                named_rows = tuple(row for row in rows if header.names[row])
                return Match(line, " ".join(header.cells[row] for row in named_rows) or text, named_rows or rows)
        return None
