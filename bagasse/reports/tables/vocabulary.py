"""The list of all names, for `bagasse names` and for the manual."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from bagasse.cases.case import Case, definition_of
from bagasse.flowsheets.vocabulary import vocabulary
from bagasse.messages import N_, Level, Template
from bagasse.modelling.quantities import TINY, Quantity
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.modelling.spec import Layout
from bagasse.reports.tables.table import Heading, Table, header
from bagasse.reports.writers import markdown

_NO_BOUND = 1e300  # a bound this far out is no bound
_MEANING_WIDTH = 76  # characters, so that an indented line fits a terminal
_INTRODUCTION = (
    "This page is the output of `bagasse names --markdown`. Each name is the same in a case file, in `--set` "
    "and `--vary`, in Python and in the results. A number that is typed without a unit is in the unit shown here. "
    "A pressure is absolute, unless you type it as gauge.\n\n"
    "The names of a recovery unit begin with the name that the unit has in `gas_path`. In a blend, each fuel has "
    "its own table. That table takes the same analysis as `fuel`, and also a `share`, a `heat_share` and a `flow`. "
    "Replace NAME with a name of your choice."
)

_DEFAULT_IN_BRACKETS = Template("default-in-brackets", Level.INFO, N_("A value in brackets is a default."))


def rows(case: Case | None) -> list[dict[str, Any]]:
    """Describe every name of a case, as JSON gives it. Without a case, the boiler has one unit of each type."""
    layout = definition_of(case).layout if case else _layout_with_everything()
    quantities = list(vocabulary(layout).values())
    descriptions = []
    for quantity in quantities:
        description = _description(quantity, quantities)
        if case:
            description["given"] = case.givens.get(quantity.name)
        descriptions.append(description)
    return descriptions


def listing(case: Case | None) -> str:
    """Write the names for a terminal. Each name is whole on its line, with its meaning beneath."""
    paragraphs = []
    for table in _tables(case, with_ranges=False):
        lines = []
        for name, unit, value, meaning in table.texts():
            line = header(name, unit)
            if value and case:
                line += f" = {value}"
            elif value:
                line += f", default {value}"
            lines.append(line)
            lines.append(textwrap.indent(textwrap.fill(meaning, _MEANING_WIDTH), "    "))
        paragraphs.append("\n".join(lines))
    if case:
        paragraphs.append(_DEFAULT_IN_BRACKETS().text())
    return "\n\n".join(paragraphs)


def page(case: Case | None) -> str:
    """Write the manual's page of names."""
    sections = [markdown.section(table.title, markdown.grid(table)) for table in _tables(case, with_ranges=True)]
    return markdown.page("Names", _INTRODUCTION, sections)


def _layout_with_everything() -> Layout:
    """Make the layout of a boiler with one recovery unit of each type, one place for refuse and one wall."""
    gas_path = tuple((unit_type, unit_type) for unit_type in UNIT_TYPES)
    return Layout(gas_path, frozenset({"refuse.NAME", "wall.NAME"}))


def _description(quantity: Quantity, quantities: Sequence[Quantity]) -> dict[str, Any]:
    """Describe one quantity. Its alternatives are the other `quantities` of its group."""
    alternatives = []
    if quantity.group:
        alternatives = [other.name for other in quantities if other.group == quantity.group and other is not quantity]
    return {
        "name": quantity.name,
        "unit": quantity.kind.unit,
        "meaning": quantity.meaning,
        "default": quantity.follows or quantity.default,
        "min": _bound(quantity.low),
        "max": _bound(quantity.high),
        "words": list(quantity.words),
        "alternatives": alternatives,
    }


def _bound(value: float) -> float | None:
    """Return one end of a quantity's range, or None if the range is open there."""
    return value if abs(value) < _NO_BOUND else None


def _tables(case: Case | None, with_ranges: bool) -> list[Table]:
    """Make one table of names for each table of a case file."""
    rows_by_table: dict[str, list[tuple[str, ...]]] = {}
    for description in rows(case):
        name = description["name"]
        row = (name, description["unit"], _value_text(description), _meaning(description, with_ranges))
        rows_by_table.setdefault(name.partition(".")[0], []).append(row)
    value_label = "Given (default)" if case else "Default"
    headings = (Heading("Name"), Heading("Unit"), Heading(value_label), Heading("Meaning"))
    return [Table(title, headings, its_rows) for title, its_rows in rows_by_table.items()]


def _value_text(description: Mapping[str, Any]) -> str:
    """Write the value that the case gives, or else the default. Among a case's values, a default is in brackets."""
    if description.get("given") is not None:
        return _text(description["given"])
    default = _text(description["default"])
    is_of_case = "given" in description
    if is_of_case and default:
        return f"({default})"
    return default


def _text(value: float | str | None) -> str:
    """Write a number briefly, and a word as it is."""
    if isinstance(value, float | int):
        return f"{value:g}"
    return value or ""


def _meaning(description: Mapping[str, Any], with_range: bool) -> str:
    """Write what a quantity means, the words that it takes, its alternatives, and perhaps its range."""
    parts = [description["meaning"]]
    if description["words"]:
        quoted_words = [f'"{word}"' for word in description["words"]]
        parts.append("takes " + ", ".join(quoted_words))
    if description["alternatives"]:
        own_table = description["name"].rpartition(".")[0]
        short_names = [name.removeprefix(f"{own_table}.") for name in description["alternatives"]]
        parts.append("or give " + ", ".join(short_names))
    if with_range and description["min"] is not None:
        parts.append(_range_text(description["min"], description["max"]))
    return "; ".join(parts)


def _range_text(low: float, high: float | None) -> str:
    """Write a range, as in "from 0 to 150" or "above 0"."""
    start = "above 0" if low == TINY else f"from {low:g}"
    if high is None:
        return start
    return f"{start} to {high:g}"
