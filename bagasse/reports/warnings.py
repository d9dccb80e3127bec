"""Like warnings as one, with the range of each of their numbers and all the places that they are about."""

import re
from collections.abc import Iterable, Mapping

from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.point_table import PointTable, RowCounts

_NUMBER = re.compile(r"(?<![\w.])(-?\d[\d,]*(?:\.\d+)?)(?![\w])")
_ABOUT = re.compile(r"([^\s:=]+): (.*)", re.DOTALL)


def _span(numbers: Iterable[str]) -> str:
    low, *others = sorted(set(numbers), key=lambda number: float(number.replace(",", "")))
    return f"{low} to {others[-1]}" if others else low


def _places(places: list[tuple[str, str]]) -> str:
    by_case: dict[str, list[str]] = {}
    for case, unit in places:
        by_case.setdefault(case, []).append(unit)
    listed = ((case, ", ".join(filter(None, dict.fromkeys(units)))) for case, units in by_case.items())
    return ", ".join(f"{case} ({units})" if case and units else case or units for case, units in listed)


def grouped(warnings: Mapping[str, Iterable[str]]) -> list[str]:
    """The warnings of several cases by their labels, or of one under "".

    >>> grouped({"I": ["a: wall at 115 °C", "b: wall at 120 °C"], "II": ["a: wall at 118 °C", "too wet"]})
    ['I (a, b), II (a): wall at 115 to 120 °C', 'II: too wet']
    """
    groups: dict[tuple[str, ...], list[tuple[tuple[str, str], list[str]]]] = {}
    for case, texts in warnings.items():
        for text in dict.fromkeys(texts):
            unit, rest = about.groups() if (about := _ABOUT.fullmatch(text)) else ("", text)
            parts = _NUMBER.split(rest)
            groups.setdefault(tuple(parts[::2]), []).append(((case, unit), parts[1::2]))
    lines = []
    for words, members in groups.items():
        spans = [_span(numbers) for numbers in zip(*(numbers for _, numbers in members), strict=True)]
        where = _places([place for place, _ in members])
        lines.append(f"{where}: " * bool(where) + "".join(map("".join, zip(words, [*spans, ""], strict=True))))
    return lines


def of_rows(run: PointTable, tally: RowCounts, units: UnitSystem, noun: str) -> list[str]:
    """A sweep's or a log's: those of its case, then those of its rows with their counts."""
    counted = (f"{warning}, at {count:,} of {tally.count:,} {noun}" for warning, count in tally.warnings.items())
    return [*grouped({"": map(units.text, run.notes)}), *counted]
