"""The values that fill a message's template. Each knows how it is written for a reader.

Besides the classes here, a field may be another message, a plain number, or a `str`. A `str` is
shown as it is, so it must be the user's own text, such as a file's name, a header or a typed value.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from gettext import NullTranslations
from numbers import Integral, Real
from typing import Any, Protocol

from bagasse.terms import labels
from bagasse.terms.translation import ENGLISH, N_

_DEFAULT_FIGURES = 4
_ROUNDING_NOISE = 1e-9  # a solution that should be zero is no further from it
_LARGEST_IN_FULL = 1e12  # a larger number is written with an exponent


class Units(Protocol):
    """A system of units, as far as a message needs one."""

    def convert(self, value: float, kind: Any) -> tuple[float, str]:
        """Convert a value from the results' unit of its kind. Return the new value and its unit's label."""


@dataclass(frozen=True)
class Audience:
    """The units and the language that a message is written in. Without `units`, it is in the results' own."""

    units: Units | None = None
    language: NullTranslations = ENGLISH

    def convert(self, value: float, kind: Any) -> tuple[float, str]:
        """Return a value in this audience's unit, with the label of that unit."""
        if self.units is None:
            return value, kind.unit
        return self.units.convert(value, kind)


class Field(ABC):
    """A value that can stand between the braces of a template."""

    @abstractmethod
    def written(self, audience: Audience, form: str) -> str:
        """Return the field as text. `form` is what follows the colon in the braces, if anything does."""

    @property
    def names(self) -> list[str]:
        """The dotted names that the field concerns."""
        return []


def number_text(value: float, form: str = "") -> str:
    """Write a number for people, with marks between its thousands.

    `form` is a count of significant figures, or a format such as ".1f". The default is four
    figures. Digits in front of the decimal point are never rounded away.

    >>> number_text(86.4213), number_text(10402.3), number_text(86.4213, "2"), number_text(-0.01, ".1f")
    ('86.42', '10,402', '86', '0.0')
    """
    if abs(value) < _ROUNDING_NOISE:
        value = 0.0
    if form and not form.isdigit():
        return format(value, f"z,{form}")
    figures = int(form or _DEFAULT_FIGURES)
    rounded = float(f"{value:.{figures}g}")
    if 10**figures <= abs(rounded) < _LARGEST_IN_FULL:
        return f"{value:,.0f}"
    return f"{rounded:,.{figures}g}"


def written(value: object, audience: Audience, form: str = "") -> str:
    """Write any field's value as text."""
    if isinstance(value, Field):
        return value.written(audience, form)
    if isinstance(value, Integral) and not form:
        return f"{int(value):,}"
    if isinstance(value, Real):
        return number_text(float(value), form)
    return str(value)


def names_in(values: Iterable[object]) -> list[str]:
    """List the dotted names that some fields concern, each once."""
    names: list[str] = []
    for value in values:
        if isinstance(value, Field):
            names += value.names
    return list(dict.fromkeys(names))


@dataclass(frozen=True)
class Measure(Field):
    """A number with its kind, in the results' unit of that kind. It is written in the reader's unit.

    A difference or an uncertainty has a kind of its own, which `kinds.difference_of` gives.
    """

    value: float
    kind: Any

    def written(self, audience: Audience, form: str) -> str:
        value, unit = audience.convert(float(self.value), self.kind)
        return f"{number_text(value, form)} {unit}".strip()


@dataclass(frozen=True)
class Span(Field):
    """A range of numbers, as in "115 to 120 °C". Without a kind, the numbers are plain."""

    low: float
    high: float
    kind: Any = None

    def written(self, audience: Audience, form: str) -> str:
        low = float(self.low)
        high = float(self.high)
        unit = ""
        if self.kind is not None:
            low, unit = audience.convert(low, self.kind)
            high, unit = audience.convert(high, self.kind)
        low_text = number_text(low, form)
        high_text = number_text(high, form)
        if low_text == high_text:
            return f"{low_text} {unit}".strip()
        numbers = audience.language.gettext(N_("{low} to {high}")).format(low=low_text, high=high_text)
        return f"{numbers} {unit}".strip()


@dataclass(frozen=True)
class Name(Field):
    """The dotted name of a quantity or a table.

    `{name}` is written as "excess air (air.excess)", `{name:label}` as "excess air", and
    `{name:key}` as "air.excess".
    """

    name: str

    def written(self, audience: Audience, form: str) -> str:
        if form == "key":
            return self.name
        label = labels.in_sentence(audience.language.gettext(labels.label(self.name)))
        if form == "label" or label == self.name:
            return label
        return f"{label} ({self.name})"

    @property
    def names(self) -> list[str]:
        return [self.name]


@dataclass(frozen=True)
class Term(Field):
    """A noun of the program's own, such as "mass flow". It is marked with `N_` where it is declared."""

    english: str

    def written(self, audience: Audience, form: str) -> str:
        return audience.language.gettext(self.english)


@dataclass(frozen=True, init=False)
class _Several(Field):
    """Fields that are written one after another. Each is written in the form that the whole is asked for."""

    items: tuple[object, ...]

    def __init__(self, items: Iterable[object]) -> None:
        object.__setattr__(self, "items", tuple(items))

    @property
    def names(self) -> list[str]:
        return names_in(self.items)

    def _texts(self, audience: Audience, form: str) -> list[str]:
        return [written(item, audience, form) for item in self.items]

    def _listed(self, audience: Audience, form: str, pattern: str) -> str:
        texts = self._texts(audience, form)
        if len(texts) < 2:
            return "".join(texts)
        return audience.language.gettext(pattern).format(first=", ".join(texts[:-1]), last=texts[-1])


class AllOf(_Several):
    """A list that is written as "a, b and c"."""

    def written(self, audience: Audience, form: str) -> str:
        return self._listed(audience, form, N_("{first} and {last}"))


class AnyOf(_Several):
    """A list that is written as "a, b or c"."""

    def written(self, audience: Audience, form: str) -> str:
        return self._listed(audience, form, N_("{first} or {last}"))


class Sentences(_Several):
    """Messages that follow each other in one paragraph. There may be none."""

    def written(self, audience: Audience, form: str) -> str:
        return " ".join(self._texts(audience, form))


class Lines(_Several):
    """Messages that each start an indented line."""

    def written(self, audience: Audience, form: str) -> str:
        return "".join(f"\n  {text}" for text in self._texts(audience, form))
