"""Turn a sheet that has one row for each tag and time into rows that have one column for each tag."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Message, N_plural, Sentences, Template
from bagasse.readings.layout import qualities, stamps, time_columns
from bagasse.readings.layout.body import blank, where
from bagasse.readings.layout.cells import holds_mostly, is_number, is_unit, sample_of, text_of
from bagasse.readings.layout.sheets import Row
from bagasse.readings.layout.table import Recogniser
from bagasse.readings.layout.time_step import usual_step
from bagasse.readings.listing import FirstFew, quoted
from bagasse.solving.kernel import Array

VALUE_TITLE = re.compile(
    r"(?:\w+ )?(?:\w*value|valor|val|reading|leitura|lectura|pv|avg|average|mean|result)\b.*", re.IGNORECASE
)
_TIME_TITLE = re.compile("time|date|data|hora|fecha", re.IGNORECASE)
_YES = ("true", "1", "yes")
_MOST_UNKNOWN_TAGS = 500
_LONGEST_ROUND = 120.0  # s, in which a historian stamps all the tags of one time
_ROUNDS_IN_STEP = 4  # a round takes no more than this part of the time between a tag's readings

_NO_VALUE_COLUMN = Template(
    "long-log-has-no-value-column",
    Level.INPUT,
    N_(
        "The log has one row for each tag, but it is not clear which column holds the values. "
        'Give that column the header "Value".'
    ),
)
_ROW_FOR_EACH_TAG = Template(
    "layout-row-for-each-tag",
    Level.INFO,
    N_plural(
        "The file has {count} row, with one tag in it. {details}",
        "The file has {count} rows, with one tag in each row. {details}",
    ),
)
_QUALITY_COLUMN = Template(
    "layout-quality-column",
    Level.INFO,
    N_("The column '{header}' gives the quality of each reading."),
)
_UNUSED_COLUMNS = Template(
    "layout-unused-columns",
    Level.INFO,
    N_plural("The column {headers} is not used.", "The columns {headers} are not used."),
)
_SKIPPED_TAGS = Template(
    "layout-skipped-tags",
    Level.INFO,
    N_plural("The tag {tags} is skipped.", "The tags {tags} are skipped."),
)


@dataclass(frozen=True)
class _Places:
    """What each column of a long sheet holds."""

    times: list[int]
    value: int
    quality: int | None
    unit: int | None
    warnings: list[int]  # such as Questionable, with True or False
    unused: list[int]


def _is_unit_cell(cell: Any) -> bool:
    return is_unit(text_of(cell))


def _time_places(titles: Sequence[str], columns: Sequence[Array], among: Sequence[int]) -> list[int]:
    """Find the columns of times, as in any table. If none can be read, their titles still show which they are."""
    place_by_label: dict[str, int] = {}
    for place in among:
        label = titles[place]
        if not label or label in place_by_label:
            label = f"{label} ({place + 1})"
        place_by_label[label] = place
    samples = {label: np.array(sample_of(columns[place]), dtype=object) for label, place in place_by_label.items()}
    labels, _ = time_columns.stamped(samples, len(sample_of(columns[0])))
    if labels:
        return [place_by_label[label] for label in labels]
    return [place for place in among if _TIME_TITLE.search(titles[place])]


def _value_place(titles: Sequence[str], columns: Sequence[Array], among: Sequence[int]) -> int:
    for place in among:
        if VALUE_TITLE.fullmatch(titles[place].replace("_", " ")):
            return place
    numeric = [place for place in among if holds_mostly(columns[place], is_number)]
    if len(numeric) != 1:
        raise InputError(_NO_VALUE_COLUMN())
    return numeric[0]


def _places(titles: Sequence[str], columns: Sequence[Array], tag_place: int) -> _Places:
    others = [place for place in range(len(columns)) if place != tag_place]
    times = _time_places(titles, columns, others)
    quality = next((place for place in others if qualities.QUALITY.search(titles[place].replace("_", " "))), None)
    unit = next((place for place in others if holds_mostly(columns[place], _is_unit_cell)), None)
    warnings = [place for place in others if qualities.is_bad(titles[place])]
    rest = [place for place in others if place not in (*times, quality, unit, *warnings)]
    value = _value_place(titles, columns, rest)
    unused = [place for place in rest if place != value and titles[place]]
    return _Places(times, value, quality, unit, warnings, unused)


def _bad_rows(titles: Sequence[str], columns: Sequence[Array], places: _Places) -> Array:
    """Mark the rows whose reading is not good."""
    is_bad = np.zeros(len(columns[places.value]), dtype=bool)
    if places.quality is not None:
        marks = qualities.bad_marks(titles[places.quality], columns[places.quality].tolist())
        is_bad |= where(columns[places.quality], marks.__contains__)
    for place in places.warnings:
        is_bad |= where(columns[place], lambda cell: text_of(cell).lower() in _YES)
    return is_bad


def _numbered(columns: Sequence[Array], count: int) -> tuple[list[tuple[Any, ...]], Array]:
    """List the distinct rows of some columns, in the order in which they come. Return each row's number too."""
    if not columns:
        return [()], np.zeros(count, dtype=int)
    numbers: dict[tuple[Any, ...], int] = {}
    rows = zip(*columns, strict=True)
    of_rows = np.fromiter((numbers.setdefault(row, len(numbers)) for row in rows), int, count)
    return list(numbers), of_rows


def _seconds(times: Sequence[tuple[Any, ...]]) -> Array:
    """Return a rough count of seconds for each time, which is written in one cell or in several."""
    joined = np.full((len(times), 3), np.nan)
    for cells in zip(*times, strict=True):
        joined = np.fmax(joined, stamps.of_column(cells))
    return stamps.rough_seconds(joined)


def _rounds(seconds: Array, step: float) -> Array:
    """For each time, give the number of the first time of its round. Tags may be stamped a few seconds apart."""
    longest = min(step / _ROUNDS_IN_STEP, _LONGEST_ROUND)
    firsts = np.arange(len(seconds))
    first = None
    for number in np.argsort(seconds, kind="stable").tolist():
        if first is None or not 0 < seconds[number] - seconds[first] < longest:
            first = number
        firsts[number] = first
    return firsts


def _how(titles: Sequence[str], places: _Places, skipped_tags: Sequence[str], count: int) -> Message:
    details = []
    if places.quality is not None:
        details.append(_QUALITY_COLUMN(header=titles[places.quality]))
    if places.unused:
        headers = quoted(titles[place] for place in places.unused)
        details.append(_UNUSED_COLUMNS(count=len(headers), headers=FirstFew(headers, most=3)))
    if skipped_tags:
        details.append(_SKIPPED_TAGS(count=len(skipped_tags), tags=FirstFew(quoted(skipped_tags), most=3)))
    return _ROW_FOR_EACH_TAG(count=count, details=Sentences(details))


class LongSheet:
    """A sheet with one row for each tag and time. `how` says how it is read."""

    def __init__(self, titles: Sequence[str], columns: Sequence[Array], tag_place: int, recogniser: Recogniser) -> None:
        self._titles = [*titles, *[""] * (len(columns) - len(titles))]
        self._columns = columns
        self._places = _places(self._titles, columns, tag_place)
        self._is_bad = _bad_rows(self._titles, columns, self._places)
        count = len(self._is_bad)

        distinct_tags, self._tag_of_row = _numbered([columns[tag_place]], count)
        self._tags = [tag for (tag,) in distinct_tags]
        self._unit_of_row = blank(count) if self._places.unit is None else columns[self._places.unit]
        units = self._first_units()
        numbers = range(len(self._tags))
        likely = [number for number in numbers if recogniser.keeps_tag((text_of(self._tags[number]), units[number]))]
        self._read_tags = likely or list(numbers[:_MOST_UNKNOWN_TAGS])
        self._units = {number: units[number] for number in self._read_tags}

        skipped = [text_of(self._tags[number]) for number in numbers if number not in self._units]
        self.how = _how(self._titles, self._places, list(filter(None, skipped)), count)

    def rows(self) -> Iterator[Row]:
        """Give a header, a row of units if there are any, and then one row for each time."""
        time_titles = [self._titles[place] or "time" for place in self._places.times]
        yield [*time_titles, *(self._tags[number] for number in self._read_tags)]
        if any(self._units.values()):
            yield [*[""] * len(time_titles), *self._units.values()]

        rows = np.flatnonzero(np.isin(self._tag_of_row, self._read_tags))
        times, round_of_row = self._rounds_of(rows)
        order = np.argsort(round_of_row, kind="stable")
        rounds, starts = np.unique(round_of_row[order], return_index=True)
        groups = np.split(rows[order], starts[1:])
        for group in np.argsort(order[starts]).tolist():  # in the order in which the rounds come
            for readings in self._lines(groups[group].tolist()):
                yield [*times[rounds[group]], *(readings.get(number, "") for number in self._read_tags)]

    def _first_units(self) -> list[str]:
        """Return the first unit that each tag has, or "" for a tag that has none."""
        units = [""] * len(self._tags)
        for tag, unit in dict.fromkeys(zip(self._tag_of_row, self._unit_of_row, strict=True)):
            units[tag] = units[tag] or text_of(unit)
        return units

    def _rounds_of(self, rows: Array) -> tuple[list[tuple[Any, ...]], Array]:
        """List the distinct times of some rows. For each row, give the number of the time that starts its round."""
        times, time_of_row = _numbered([self._columns[place][rows] for place in self._places.times], len(rows))
        seconds = _seconds(times)
        tag_of_row = self._tag_of_row[rows]
        steps = [usual_step(seconds[time_of_row[tag_of_row == tag]]) for tag in self._read_tags]
        return times, _rounds(seconds, min(steps))[time_of_row]

    def _cell(self, row: int, tag: int) -> Any:
        """Return a row's reading. It has its unit if that is not the tag's first unit."""
        if self._is_bad[row]:
            return qualities.BAD_QUALITY
        cell = self._columns[self._places.value][row]
        unit = text_of(self._unit_of_row[row])
        if unit not in ("", self._units[tag]):
            return f"{cell} {unit}"
        return cell

    def _lines(self, rows: Sequence[int]) -> list[dict[int, Any]]:
        """Gather the readings of one round by their tags. A tag that has two readings starts a second line."""
        lines: list[dict[int, Any]] = [{}]
        repeats: Counter[int] = Counter()
        for row in rows:
            tag = int(self._tag_of_row[row])
            cell = self._cell(row, tag)
            if lines[0].get(tag, "") in ("", cell):
                lines[0][tag] = cell
                continue
            repeats[tag] += 1  # as in the hour that the end of summer time repeats
            if repeats[tag] == len(lines):
                lines.append({})
            lines[repeats[tag]][tag] = cell
        return lines
