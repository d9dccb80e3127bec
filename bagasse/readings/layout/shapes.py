"""Sheets that do not have a column for each quantity, turned so that they do."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import Any

import numpy as np

from bagasse.errors import InputError
from bagasse.messages import (
    N_,
    Level,
    Message,
    N_plural,
    Sentences,
    Template,
)
from bagasse.readings.layout import stamps
from bagasse.readings.layout.cells import is_filled, is_number, is_unit, sample_of, text_of
from bagasse.readings.layout.sheets import HEAD, Row
from bagasse.readings.listing import FirstFew, quoted
from bagasse.readings.meaning.meanings import Meanings
from bagasse.readings.period.sampling import usual_step

BAD_QUALITY = "bad quality"
QUALITY = re.compile(
    r"\b(?:quality|qual|qualidade|calidad|status|flag|q|validity|(?:is ?)?(?:valid|good))\b", re.IGNORECASE
)
_VALUE = re.compile(
    r"(?:\w+ )?(?:\w*value|valor|val|reading|leitura|lectura|pv|avg|average|mean|result)\b.*", re.IGNORECASE
)
_GOOD = re.compile(r"good.*|ok|g|bom|boa|buen[ao]|valid[ao]?|normal|true|", re.IGNORECASE)
_BAD = re.compile(
    r"bad.*|uncertain.*|questionable|suspect|fail.*|fault.*|error.*|.*timeout|offline|ruim|mal[ao]", re.IGNORECASE
)
_ASKS_IF_GOOD = re.compile("valid|good", re.IGNORECASE)
_NARROW = 12  # columns, at most, of a long table; and those that may hold names, where days are in columns
_OPC_GOOD = 192
_JITTER = 120.0  # s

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
_COLUMN_FOR_EACH_TIME = Template(
    "layout-column-for-each-time",
    Level.INFO,
    N_("Each time has its own column."),
)


@dataclass(frozen=True)
class Shaped:
    """`head` is its first rows, and `rest` the others. `how` says how it was turned, if it was."""

    head: list[Row]
    rest: Iterator[Row]
    how: Message | None = None
    is_long: bool = False


def is_bad(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_BAD.fullmatch(cell.strip()))


def is_bad_under(title: str, cell: Any) -> bool:
    """The same, or a no under a title that asks whether it is good."""
    return is_bad(cell) or (text_of(cell).lower() in ("false", "0", "no", "n") and bool(_ASKS_IF_GOOD.search(title)))


def _bad_qualities(title: str, cells: Sequence[Any]) -> set[Any]:
    """Of a column's marks, those that are not good. Codes are OPC's, or else the commonest is the good one."""
    counts = Counter(cells)
    if _ASKS_IF_GOOD.search(title) and all(text_of(cell).lower() in ("true", "false", "0", "1", "") for cell in counts):
        return {cell for cell in counts if is_bad_under(title, cell)}
    codes = {cell: int(text) for cell in counts if (text := text_of(cell)).isdecimal()}
    words = {cell for cell in counts if cell not in codes and not _GOOD.fullmatch(text_of(cell))}
    if any(_OPC_GOOD <= code < 256 for code in codes.values()):
        return words | {cell for cell, code in codes.items() if not _OPC_GOOD <= code < 256}
    usual = counts.most_common(1)[0][0]
    return {cell for cell in (*words, *codes) if cell != usual or is_bad(cell)}


def _mostly(cells: Sequence[Any], test: Any) -> bool:
    filled = list(filter(is_filled, cells))
    return 2 * sum(map(test, filled)) > len(filled)


def _value_column(columns: Sequence[Sequence[Any]], titles: Sequence[str], among: Sequence[int]) -> int:
    named = [place for place in among if _VALUE.fullmatch(titles[place].replace("_", " "))]
    numeric = [place for place in among if _mostly(sample_of(columns[place]), is_number)]
    if not named and len(numeric) != 1:
        raise InputError(_NO_VALUE_COLUMN())
    return (named or numeric)[0]


def _moments(whens: list[tuple[Any, ...]], tags: list[Any]) -> dict[tuple[Any, ...], tuple[Any, ...]]:
    """Each time as written, with the first of its round: a historian may stamp each tag a few seconds apart."""
    distinct = list(dict.fromkeys(whens))
    parts = np.array([stamps.of_column(column) for column in zip(*distinct, strict=True)]).reshape(-1, len(distinct), 3)
    days, clocks = (
        np.nan_to_num(np.fmax.reduce(each, initial=np.nan))
        for each in (np.fmin(parts[..., 0], parts[..., 1]), parts[..., 2])
    )
    seconds = dict(zip(distinct, (days * stamps.DAY + clocks).tolist(), strict=True))
    by_tag: dict[Any, list[float]] = {}
    for when, tag in zip(whens, tags, strict=True):
        by_tag.setdefault(tag, []).append(seconds[when])
    step = min((usual_step(np.array(times)) for times in by_tag.values()), default=np.inf)
    found, first = {}, None
    for when in sorted(distinct, key=seconds.__getitem__):
        is_same = first is not None and 0 < seconds[when] - seconds[first] < min(step / 4, _JITTER)
        found[when] = first = first if is_same and first is not None else when
    return found


def _widened(titles: Sequence[str], rows: Sequence[Row], tag: int, meanings: Meanings) -> Shaped:
    """A row for each time, from a row for each tag and time."""
    columns = [column[1:] for column in zip_longest(titles, *rows, fillvalue="")]
    titles, others = [*titles, *[""] * len(columns)], [place for place in range(len(columns)) if place != tag]
    times = [place for place in others if _mostly(sample_of(columns[place]), stamps.is_one)][:2]
    times = times or [place for place in others if re.search("time|date|data|hora|fecha", titles[place].lower())][:2]
    if len(times) > 1 and stamps.has_date(stamps.of_cell(columns[times[1]][0])) and ":" in str(columns[times[0]][0]):
        times = times[:1]
    quality = next((place for place in others if QUALITY.search(titles[place].replace("_", " "))), None)
    units = next((place for place in others if _mostly(sample_of(columns[place]), lambda c: is_unit(text_of(c)))), None)
    doubts = [place for place in others if _BAD.fullmatch(titles[place])]  # such as Questionable, with True or False
    rest = [place for place in others if place not in (*times, quality, units, *doubts)]
    value = _value_column(columns, titles, rest)
    bad = _bad_qualities(titles[quality], columns[quality]) if quality is not None else set()

    tags = dict.fromkeys(columns[tag])
    known = [each for each in tags if meanings.of_text(text_of(each))] or list(tags)[:500]
    places, own_units = {each: len(times) + place for place, each in enumerate(known)}, dict[Any, str]()
    lines, repeats = dict[Any, list[Any]](), Counter[Any]()
    whens = {row: tuple(columns[at][row] for at in times) for row, each in enumerate(columns[tag]) if each in places}
    rounds = _moments(list(whens.values()), [columns[tag][row] for row in whens]) if whens else {}
    for row, each in enumerate(columns[tag]):
        if each in places:
            when, cell = rounds[whens[row]], columns[value][row]
            unit = text_of(columns[units][row]) if units is not None else ""
            if unit and own_units.setdefault(each, unit) != unit:
                cell = f"{cell} {unit}"
            line = lines.setdefault((when, 0), [*when, *[""] * len(known)])
            if line[places[each]] not in ("", cell):  # as in the hour that the end of summer time repeats
                repeats[when, each] += 1
                line = lines.setdefault((when, repeats[when, each]), [*when, *[""] * len(known)])
            is_sound = quality is None or columns[quality][row] not in bad
            is_sound &= not any(text_of(columns[place][row]).lower() in ("true", "1", "yes") for place in doubts)
            line[places[each]] = cell if is_sound else BAD_QUALITY
    head: list[Row] = [[*(titles[place] or "time" for place in times), *known]]
    head += [[*[""] * len(times), *(own_units.get(each, "") for each in known)]] * bool(own_units)
    skipped = [text_of(each) for each in tags if each not in places and is_filled(each)]
    unused = [titles[place] for place in rest if place != value and titles[place]]
    details = []
    if quality is not None:
        details.append(_QUALITY_COLUMN(header=titles[quality]))
    if unused:
        details.append(_UNUSED_COLUMNS(count=len(unused), headers=FirstFew(quoted(unused), most=3)))
    if skipped:
        details.append(_SKIPPED_TAGS(count=len(skipped), tags=FirstFew(quoted(skipped), most=3)))
    how = _ROW_FOR_EACH_TAG(count=len(rows), details=Sentences(details))
    wide = iter(lines.values())
    return Shaped([*head, *islice(wide, HEAD)], wide, how, is_long=True)


def _column_of_names(rows: Sequence[Row], meanings: Meanings) -> tuple[int, set[str]]:
    """The column that holds the most names, and those."""
    width = min(max(map(len, rows), default=0), _NARROW)
    distinct = ({row[place] for row in rows if len(row) > place} for place in range(width))
    texts = ([text_of(cell) for cell in islice(cells, 3000) if isinstance(cell, str)] for cells in distinct)
    named = ({text for text in column if not is_number(text) and meanings.of_text(text)} for column in texts)
    return max(enumerate(named), key=lambda pair: len(pair[1]), default=(0, set()))


def _column_of_tags(rows: Sequence[Row]) -> int | None:
    """In a long table whose tags are all unknown."""
    titles = [text_of(cell).lower() for cell in next((row for row in rows if any(map(is_filled, row))), [])]
    tags = (place for place, title in enumerate(titles) if re.fullmatch(r"tag.*|point|variable|parameter|name", title))
    return next(tags, None) if any(map(_VALUE.fullmatch, titles)) else None


def _is_row_of_times(row: Row) -> bool:
    times = sum(map(stamps.is_one, row))
    return times > 1 and 2 * times + 2 > len(row) and not any(is_number(c) and not stamps.is_one(c) for c in row)


def _are_margins(rows: Sequence[Row], lines: Sequence[int], meanings: Meanings) -> bool:
    """Whether those lines have no time, and stand beside a table that has a header of its own."""
    header = next((at for at, row in enumerate(rows) if at not in lines and meanings.score(row)), None)
    if header is None or any(any(map(stamps.is_one, rows[at])) for at in lines):
        return False
    has_timed_rows = sum(any(map(stamps.is_one, row[:3])) for row in rows[header + 1 : header + 8]) > 1
    return has_timed_rows or all(sum(map(is_number, rows[at])) < 2 for at in lines)


def _turned(rows: Sequence[Row]) -> Shaped:
    turned = zip_longest(*rows, fillvalue="")
    return Shaped(list(islice(turned, HEAD)), turned, _COLUMN_FOR_EACH_TIME())


def shaped(rows: Iterator[Row], meanings: Meanings) -> Shaped:
    """A sheet as it is; or from the long form; or from one with its days, or its hours, in columns."""
    head = list(islice(rows, HEAD + 20))
    across = max(map(meanings.score, head), default=0)
    tag, named = _column_of_names(head, meanings)
    is_narrow = max(map(len, head), default=0) <= _NARROW
    unknown = _column_of_tags(head) if is_narrow and not named else None
    if unknown is not None:  # an export may be sorted by its tags, with those that are wanted far down
        head += rows
        tag, named = _column_of_names(head, meanings)
    lines = [place for place, row in enumerate(head) if len(row) > tag and text_of(row[tag]) in named]
    has_values = bool(lines) and any(is_number(cell) for place in lines for cell in head[place])
    if unknown is not None and not named:
        tag, lines = unknown, [next(place for place, row in enumerate(head) if any(map(is_filled, row))) + 1]
    elif not (named or across) and any(map(_is_row_of_times, head[:10])):
        return _turned([*head, *rows])
    elif len(named) < across or not has_values or _are_margins(head, lines, meanings):
        return Shaped(head, rows)
    whole = [*head, *rows]
    title = next(
        (at for at in range(lines[0] - 1, -1, -1) if not any(map(is_number, whole[at])) and len(whole[at]) > 1), -1
    )
    titles = list(map(text_of, whole[title])) if title >= 0 else []
    has_time = lines[0] < len(whole) and any(map(stamps.is_one, whole[lines[0]]))
    is_long = has_time or (any(map(_VALUE.fullmatch, titles)) and len(lines) > len(named))
    if is_long and is_narrow and sum(map(stamps.is_one, titles)) < 2:
        return _widened(titles, [row for row in whole[title + 1 :] if any(map(is_filled, row))], tag, meanings)
    return _turned(whole)
