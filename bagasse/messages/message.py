"""A template, and the message that is made by filling it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cache
from string import Formatter
from typing import Any, Self

from bagasse.messages.fields import AllOf, Audience, Field, Name, Sentences, Units, names_in, written
from bagasse.terms import labels
from bagasse.terms.translation import ENGLISH, N_plural

_OWN_TABLE = "table"  # in a template, `{table.area}` is the area of the table that the message is about
_LINE_NUMBERS = N_plural("line {numbers}", "lines {numbers}")


class Level(StrEnum):
    """What kind of thing a message tells."""

    INPUT = "input"  # something may be misread, or is assumed
    PLANT = "plant"  # the equipment is at risk, or cannot do what is asked
    MODEL = "model"  # the answer goes past what the model knows
    INFO = "info"  # nothing is wrong: a finding, a footnote or a line of progress, and never a warning


@dataclass(frozen=True)
class Template:
    """One thing that the program can say.

    `code` names it for programs, and stays the same when the wording changes. `wording` is one or
    more whole sentences, marked with `N_`, or with `N_plural` if they depend on a field `count`.
    `brief` is a warning's few words for a cell of a table of rows; programs read those, so they
    are not translated.

    Braces in the wording hold:

    - a field, as `{flow}`, with a form where one is wanted, as `{flow:.1f}` or `{name:key}`;
    - a dotted name, as `{air.excess}`, which is written as a `Name` is;
    - a key of the table that the message is about, as `{table.area}`;
    - a key of a table that a `Name` field gives, as `{surface.area}` with `surface=Name("bank")`.
    """

    code: str
    level: Level
    wording: str | tuple[str, str]
    brief: str = ""

    def __call__(self, /, **fields: object) -> "Message":
        """Make a message by giving each field its value."""
        return Message(self, fields)


@cache
def _parsed(wording: str) -> list[tuple[str, str, str]]:
    """Split a wording into pieces: some literal text, then a placeholder's name and its form, which may be empty."""
    return [(literal, name or "", form or "") for literal, name, form, _ in Formatter().parse(wording)]


@dataclass(frozen=True)
class Message(Field):
    """A template with its fields, and the place that it is about.

    Code decides by a message's `template`, `fields` and `names`, and never by its text. A field
    that the wording leaves out is not shown, but its names still count among the message's.
    """

    template: Template
    fields: Mapping[str, Any] = field(default_factory=dict)
    tables: tuple[str, ...] = ()  # the units or fuels that it is about; several once like warnings are grouped
    source: str = ""  # the file, the sheet or the case
    lines: tuple[int, ...] = ()  # in that file
    cases: tuple[tuple[str, tuple[str, ...]], ...] = ()  # in a comparison: each case's label, with its own tables

    def __hash__(self) -> int:
        return hash((self.template.code, self.tables, self.source, self.lines, tuple(self.fields.values())))

    def __str__(self) -> str:
        return self.text()

    @property
    def code(self) -> str:
        return self.template.code

    @property
    def level(self) -> Level:
        return self.template.level

    @property
    def names(self) -> list[str]:
        """The dotted names that the message concerns, in the order of its wording. Its tables come last."""
        shown = [self._value(name) for _, name, _ in _parsed(self._wording(Audience())) if name]
        names = names_in([*shown, *self.fields.values()])
        return list(dict.fromkeys([*names, *self.tables]))

    @property
    def brief(self) -> str:
        """The warning's few words for a table of rows, as in "economizer: steaming"."""
        return ": ".join([*self.tables, self.template.brief or self.code])

    def with_fields(self, /, **fields: object) -> Self:
        """Return the same message with more fields."""
        return replace(self, fields={**self.fields, **fields})

    def about(self, table: str) -> Self:
        """Return the same message about one unit or fuel, whose label then stands in front."""
        return replace(self, tables=(table,))

    def in_source(self, source: object) -> Self:
        """Return the same message with a file's or a case's name in front. An empty name removes it."""
        return replace(self, source=str(source))

    def at_lines(self, *lines: int) -> Self:
        """Return the same message with line numbers in front. A line of 0 is unknown, and is dropped."""
        return replace(self, lines=tuple(sorted(set(lines) - {0})))

    def text(self, units: Units | None = None, language: Any = ENGLISH) -> str:
        """Write the message for a reader, with its numbers in a system of units."""
        return self.written(Audience(units, language), "")

    def notice(self, units: Units | None = None) -> dict[str, Any]:
        """Return the message as JSON gives it."""
        return {"code": self.code, "level": self.level.value, "names": self.names, "text": self.text(units)}

    def written(self, audience: Audience, form: str) -> str:
        return ": ".join([*self._places(audience), self._sentences(audience)])

    def _wording(self, audience: Audience) -> str:
        wording = self.template.wording
        if isinstance(wording, str):
            return audience.language.gettext(wording)
        singular, plural = wording
        return audience.language.ngettext(singular, plural, self.fields["count"])

    def _value(self, placeholder: str) -> object:
        """Find what a placeholder stands for. The docstring of `Template` lists the four kinds."""
        head, dot, key = placeholder.partition(".")
        if not dot:
            return self.fields[placeholder]
        if isinstance(self.fields.get(head), Name):
            return Name(f"{self.fields[head].name}.{key}")
        if head == _OWN_TABLE:
            return AllOf(Name(f"{table}.{key}") for table in self.tables)
        return Name(placeholder)

    def _sentences(self, audience: Audience) -> str:
        text = ""
        for literal, name, form in _parsed(self._wording(audience)):
            text += literal
            if not name:
                continue
            value = self._value(name)
            if isinstance(value, Sentences) and not value.items:
                text = text.rstrip(" ")
            else:
                text += written(value, audience, form)
        return text.strip(" ")

    def _places(self, audience: Audience) -> list[str]:
        """List what stands in front of the sentences: the cases, the source, the lines and the tables."""
        places = []
        if self.cases:
            places.append(", ".join(self._case_label(label, tables, audience) for label, tables in self.cases))
        if self.source:
            places.append(self.source)
        if self.lines:
            pattern = audience.language.ngettext(*_LINE_NUMBERS, len(self.lines))
            places.append(pattern.format(numbers=", ".join(map(str, self.lines))))
        if self.tables and not self.cases:
            places.append(", ".join(self._table_label(table, audience) for table in self.tables))
        return places

    def _case_label(self, label: str, tables: tuple[str, ...], audience: Audience) -> str:
        """Label one case of a comparison, with the tables that the message is about in that case."""
        if not tables:
            return label
        table_labels = [labels.in_sentence(audience.language.gettext(labels.words(table))) for table in tables]
        return f"{label} ({', '.join(table_labels)})"

    def _table_label(self, table: str, audience: Audience) -> str:
        """Label a table. Add its name if neither the label nor the sentences show how the name is typed."""
        label = audience.language.gettext(labels.words(table))
        is_in_sentences = any(name.startswith(f"{table}.") for name in self.names)
        is_in_label = label.lower() == table.replace("_", " ").lower()
        if is_in_sentences or is_in_label:
            return label
        return f"{label} ({table})"
