"""Find the rows of a sheet that are its header, and give each column its cells of those rows."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, pairwise
from typing import Any

from bagasse.readings.layout import stamps
from bagasse.readings.layout.cells import is_ditto, is_filled, is_number, is_unit, text_of
from bagasse.readings.layout.sheets import HEAD, Row, count_known
from bagasse.readings.layout.table import Recogniser

_MOST_ROWS = 7  # of a header
_MOST_JOINED = 4  # cells that together name a column
_MOST_GROUP_WORDS = 5  # in the name of a group of columns; more are a title
_CELLS_FOR_TIMES = 12  # of a row, that are searched for times
_CELLS_FOR_NUMBERS = 200
_MOST_CELLS_IN_BLANK_HOUR = 3
_FAULT = re.compile(
    r"bad.*|#.*|n/?a|nan|null|none|err.*|i/o .*|no data|off|stop.*|shut.*|parad[ao]|\?+|\*+", re.IGNORECASE
)


@dataclass(frozen=True)
class Naming:
    """The cells of a column's header that name a quantity."""

    name: str
    levels: tuple[int, ...]  # their rows in the header
    is_known: bool  # and no guess


@dataclass
class Header:
    """A sheet's header. `first` and `start` count the rows from 0: where the header begins, and where the data do."""

    first: int = 0
    start: int = 0
    texts: list[list[str]] = field(default_factory=list)  # for each column, from the top
    is_own: list[list[bool]] = field(default_factory=list)  # likewise; false for the repeats of a merged cell
    namings: dict[int, Naming] = field(default_factory=dict)  # by the column's place
    dates: list[stamps.Stamp] = field(default_factory=list)  # for each column, where each day has its own columns
    titles: list[str] = field(default_factory=list)  # the other words above the data, row by row

    @property
    def width(self) -> int:
        return len(self.texts)

    @property
    def depth(self) -> int:
        return self.start - self.first

    @property
    def is_known(self) -> bool:
        return any(naming.is_known for naming in self.namings.values())

    def widen(self, width: int) -> None:
        """Give an empty header to each column that lies to the right of the header's last cell."""
        for _ in range(self.width, width):
            self.texts.append([""] * self.depth)
            self.is_own.append([False] * self.depth)

    def labels(self) -> list[str]:
        """Call each column by its words in the rows that name quantities, or else by its first words."""
        levels = sorted({level for naming in self.namings.values() for level in naming.levels})
        labels = []
        for texts, is_own in zip(self.texts, self.is_own, strict=True):
            words = " ".join(texts[level] for level in levels if texts[level])
            own_texts = [text for text, own in zip(texts, is_own, strict=True) if own]
            labels.append(words or next(filter(None, [*own_texts, *texts]), ""))
        return labels


def _is_data(row: Row, numbers_above: Collection[str], recogniser: Recogniser) -> bool:
    """Tell a row of readings from a row of a header or of a title.

    A tag such as 101 heads its column only once. So any of the header's `numbers_above` is a reading here.
    """
    filled = list(filter(is_filled, row))
    tested = filled[:_CELLS_FOR_NUMBERS]
    times = sum(map(stamps.is_one, filled[:_CELLS_FOR_TIMES]))
    numbers = sum(is_number(cell) and not stamps.is_one(cell) for cell in tested)
    faults = sum(bool(_FAULT.fullmatch(text_of(cell))) for cell in tested)
    texts = [text for text in map(text_of, filled) if text not in numbers_above]
    names = count_known(texts, recogniser)
    numeric_tags = count_known(list(filter(is_number, texts[:_CELLS_FOR_NUMBERS])), recogniser)
    if stamps.is_one(filled[0]) and 0 < names <= numbers - numeric_tags:  # a remark may name a quantity
        return True
    if 2 * names > numbers:
        return False
    if times and not numbers and not faults:  # the days over their columns, or an hour with nothing filled in
        return times == 1 and len(filled) <= _MOST_CELLS_IN_BLANK_HOUR
    return 2 * (numbers + faults + times) >= len(tested)


def row_over_times(rows: Sequence[Row], recogniser: Recogniser) -> int | None:
    """Return the place of the first row with a known name, if it has no time and stands over a time and its readings.

    That row is a header, however many of its cells are numbers.
    """
    for place, (row, below) in enumerate(pairwise(rows)):
        if count_known(row, recogniser):
            is_over_times = any(map(stamps.is_one, below[:1])) and any(map(is_number, below[1:]))
            return place if is_over_times and not any(map(stamps.is_one, row)) else None
    return None


def _spread_merged(cells: list[list[Any]], is_own: Sequence[Sequence[bool]]) -> None:
    """Repeat each merged cell, whose words are in its first column alone. Both arguments are lists of rows."""
    for level, row in enumerate(cells):
        for place in range(1, len(row)):
            begins_above = any(above[place] for above in is_own[:level])
            has_words_below = any(below[place] for below in is_own[level + 1 :])
            is_merged = not is_own[level][place] and not begins_above and has_words_below
            if is_merged or is_ditto(row[place]):
                row[place] = row[place - 1]


def _naming(texts: Sequence[str], is_own: Sequence[bool], recogniser: Recogniser) -> Naming | None:
    """Find the cells of a column that name a quantity: the most cells that are known, or else the fewest guessed."""
    filled = [level for level, text in enumerate(texts) if text]
    choices: dict[tuple[int, ...], str] = {}
    for size in range(_MOST_JOINED, 0, -1):
        for levels in combinations(filled, size):
            if any(is_own[level] and not is_unit(texts[level]) for level in levels):
                choices[levels] = " ".join(texts[level] for level in levels)

    def has_unit(levels: tuple[int, ...]) -> bool:
        return any(is_unit(texts[level]) for level in levels)

    for levels in sorted(choices, key=has_unit):
        if recogniser.is_known(choices[levels]):
            return Naming(recogniser.name_of(choices[levels]), levels, is_known=True)
    for levels in sorted(choices, key=len):
        if name := recogniser.name_of(choices[levels]):
            return Naming(name, levels, is_known=False)
    return None


def _namings(header: Header, recogniser: Recogniser) -> dict[int, Naming]:
    """Find the columns that name quantities. Guesses count only where no header is known."""
    namings = {}
    for place, texts in enumerate(header.texts):
        if naming := _naming(texts, header.is_own[place], recogniser):
            namings[place] = naming
    known = {place: naming for place, naming in namings.items() if naming.is_known}
    return known or namings


def _take_dates(header: Header, cells: Sequence[Row]) -> None:
    """Find a row of the header that has one name under two dates, and keep each column's date."""
    for level, row in enumerate(cells):
        dates = list(map(stamps.date_within, row))
        dated = {
            (repr(dates[place]), naming.name)
            for place, naming in header.namings.items()
            if stamps.has_date(dates[place])
        }
        if len(dated) > len({name for _, name in dated}):
            header.dates = dates
            for texts, cell in zip(header.texts, row, strict=True):
                if stamps.is_one(cell):
                    texts[level] = ""


def _remove_titles(header: Header) -> None:
    """Remove each title, which is alone in its row. It spreads over every column, and says nothing of any."""
    naming_levels = {level for naming in header.namings.values() for level in naming.levels}
    for level in range(header.depth):
        places = [place for place in range(header.width) if header.is_own[place][level]]
        if len(places) > 1 or header.width <= 2 or level in naming_levels:
            continue
        if places and places[0] > 0 and len(header.texts[places[0]][level].split()) <= _MOST_GROUP_WORDS:
            continue  # it may name a group of columns, as "Turbine" does
        for texts, is_own in zip(header.texts, header.is_own, strict=True):
            if level == 0 or not is_own[level]:
                texts[level] = ""
                is_own[level] = False


def _remove_empty_top(header: Header) -> None:
    while header.depth > 1 and not any(texts[0] for texts in header.texts):
        header.first += 1
        header.texts = [texts[1:] for texts in header.texts]
        header.is_own = [is_own[1:] for is_own in header.is_own]
        for place, naming in header.namings.items():
            header.namings[place] = replace(naming, levels=tuple(level - 1 for level in naming.levels))


def _header_at(rows: Sequence[Row], first: int, start: int, recogniser: Recogniser) -> Header:
    """Read some rows as a header."""
    width = max(map(len, rows[first:start]))
    cells = [[*row, *[None] * (width - len(row))] for row in rows[first:start]]
    is_own = [list(map(is_filled, row)) for row in cells]
    _spread_merged(cells, is_own)
    header = Header(
        first,
        start,
        texts=[list(map(text_of, column)) for column in zip(*cells, strict=True)],
        is_own=[list(column) for column in zip(*is_own, strict=True)],
    )
    header.namings = _namings(header, recogniser)
    _take_dates(header, cells)
    _remove_titles(header)
    _remove_empty_top(header)
    return header


def _runs_of_words(rows: Sequence[Row], recogniser: Recogniser) -> list[list[int]]:
    """List the runs of rows that hold no data. Each run has the places of its rows that are not empty."""
    runs: list[list[int]] = [[]]
    numbers_above: set[str] = set()
    sure_header = row_over_times(rows, recogniser)
    for place, row in enumerate(rows):
        if not any(map(is_filled, row)):
            continue
        if place != sure_header and _is_data(row, numbers_above, recogniser):
            runs.append([])
            numbers_above.clear()
        else:
            runs[-1].append(place)
            numbers_above.update(text_of(cell) for cell in row if is_number(cell))
    return [run[-_MOST_ROWS:] for run in runs if run]


def _merit(header: Header) -> tuple[bool, int]:
    if header.is_known:
        return True, len(header.namings)
    return False, sum(map(any, header.texts))


def _titles(rows: Sequence[Row], header: Header) -> list[str]:
    """Return the text of each row above the data, without the cells that are in the header."""
    in_header = {text for texts in header.texts for text in texts}
    titles = []
    for row in rows[: header.start]:
        texts = list(filter(None, map(text_of, row)))
        if len(texts) > 1:  # a text that is alone in its row is a title, wherever it stands
            texts = [text for text in texts if text not in in_header]
        if texts:
            titles.append(" ".join(texts))
    return titles


def find(rows: Sequence[Row], recogniser: Recogniser) -> Header:
    """Return the run of rows of words that has the most known headers, or else the widest run."""
    runs = _runs_of_words(rows[:HEAD], recogniser)
    headers = [_header_at(rows, run[0], run[-1] + 1, recogniser) for run in runs]
    header = max(headers, key=_merit, default=Header())
    header.titles = _titles(rows, header)
    return header
