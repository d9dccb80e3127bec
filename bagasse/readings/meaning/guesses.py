"""A `[log]` table to paste, with the likely name of each of a plant's own headers."""

import json
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

from bagasse.cases import unit_words
from bagasse.cases.spelling import unaccented
from bagasse.cases.units import conversion
from bagasse.errors import InputError
from bagasse.messages import (
    N_,
    Level,
    Lines,
    Message,
    N_plural,
    Template,
)
from bagasse.modelling import kinds
from bagasse.readings.layout.cells import in_thousands, is_unit, name_and_unit
from bagasse.readings.meaning.headers import Header
from bagasse.terms import column_words

_KINDS = {"<temperature>": kinds.TEMPERATURE, "<flow>": kinds.FLOW, "<pressure>": kinds.PRESSURE}
_TIME = re.compile(r"\b(?:time|date|timestamp|data|hora|fecha|hour|day|shift|turno)\b", re.IGNORECASE)
_MOST_UNKNOWN = 12

_CHECK_UNIT = Template(
    "log-line-unit-guessed",
    Level.INFO,
    N_("{line}  # Check the unit."),
)
_IS_ABSOLUTE = Template(
    "log-line-absolute-pressure",
    Level.INFO,
    N_("{line}  # This is an absolute pressure. For a gauge pressure, write [{unit}(g)]."),
)
_MORE_COLUMNS = Template(
    "log-line-more-columns",
    Level.INFO,
    N_plural("{comment_mark} The log has {count} more column.", "{comment_mark} The log has {count} more columns."),
)


def is_time(key: str) -> bool:
    return bool(_TIME.search(key))


def unit_in(texts: Sequence[str]) -> str:
    candidates = (each for text in texts for each in (re.sub(r"^[\[(](.*)[\])]$", r"\1", text), name_and_unit(text)[1]))
    return next(filter(is_unit, map(in_thousands, candidates)), "")


def guess(texts: Sequence[str]) -> tuple[str, str, bool] | None:
    """From the cells over a column: a name, a unit, and whether that is the file's own.

    >>> guess(["TT-301", "Flue gas temp", "DegF"]), guess(["Steam flow SP"])
    (('stack.temperature', 'DegF', True), None)
    """
    unit = unit_in(texts)
    split = ((text, *name_and_unit(text)) for text in texts if not is_unit(text))
    said = " ".join(name if is_unit(in_thousands(own)) else text for text, name, own in split)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unaccented(said)).lower()
    words = re.findall(r"c?o2|[a-z]+", spaced)
    for word, kind in _KINDS.items():
        with suppress(InputError):
            words += [word] * bool(unit and conversion(unit, kind))

    def has(pattern: str) -> bool:
        return any(re.fullmatch(pattern, word) for word in words)

    for name, patterns, usual in column_words.LIKELY:
        if name.startswith("steam.") and has("exhaust|lp|escape"):
            continue
        if all(map(has, patterns)) and not has(column_words.ELSEWHERE if patterns[1:] else column_words.NO_READING):
            return name, unit or usual, bool(unit)
    return None


def keys(header: Header) -> list[str]:
    """What to call each column: its cell in the first row that tells them all apart, or else all its cells."""
    columns = [texts for texts in header.texts if any(texts)]
    for row in range(header.start - header.first):
        cells = [texts[row] for texts in columns[1:]]
        if all(cells) and len(set(cells)) == len(cells) and not any(map(is_unit, cells)):
            return [texts[row] for texts in header.texts]
    return [" ".join(text for text in texts[-4:] if text and not is_unit(text)) for texts in header.texts]


def line(key: str, found: tuple[str, str, bool]) -> Message | str:
    """Return the line of `[log]` that maps a header to its guess. A line that needs no comment is plain TOML."""
    name, unit, is_its_own = found
    toml = f'{json.dumps(key, ensure_ascii=False)} = "{name} [{unit}]"'
    if name.endswith("pressure") and not unit_words.unmarked(unit_words.plain(unit))[1]:
        return _IS_ABSOLUTE(line=toml, unit=unit)
    if not is_its_own:
        return _CHECK_UNIT(line=toml)
    return toml


def likely(header: Header, places: Iterable[int] | None = None) -> dict[str, tuple[str, str, bool] | None]:
    """Those columns, or all, by their keys, each with its guess."""
    called = keys(header)
    places = [at for at in (range(len(called)) if places is None else places) if at not in header.elsewhere]
    return {called[place]: guess(header.texts[place]) for place in places if place < len(called) and called[place]}


def table(header: Header) -> Lines | None:
    """Return a `[log]` table for a sheet of which no header is known, or None if it has no headers."""
    found = likely(header)
    unknown = [key for key, each in found.items() if not each and not is_time(key)]
    lines = [line(key, each) for key, each in found.items() if each]
    lines += [f'# {json.dumps(key[:60], ensure_ascii=False)} = "name [unit]"' for key in unknown[:_MOST_UNKNOWN]]
    if len(unknown) > _MOST_UNKNOWN:
        lines.append(_MORE_COLUMNS(comment_mark="#", count=len(unknown) - _MOST_UNKNOWN))
    if not lines:
        return None
    return Lines(["[log]", *lines])
