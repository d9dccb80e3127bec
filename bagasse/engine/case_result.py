"""The result of a solved case: its values by name, its streams and its warnings."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from html import escape
from typing import Any

from bagasse.cases import values
from bagasse.cases.case import Case, definition_of
from bagasse.cases.names import canonical, hint
from bagasse.cases.unit_systems import unit_named, units_for
from bagasse.engine.conversion import converted
from bagasse.flowsheets import outline
from bagasse.flowsheets.outline import HEADLINES, Surface
from bagasse.messages import N_, Level, Message, ReleasedText, Template, message_of

STREAM_UNITS = {
    "flow": "kg/s",
    "temperature": "°C",
    "pressure": "MPa",
    "enthalpy": "kJ/kg",
    "exergy": "kW",
    "moisture": "%",
    "composition": "% by volume",
}
_KEYS_ALWAYS_PRESENT = ("values", "units", "uncertainty", "streams", "warnings", "origins", "stream_units")
_KEYS_PRESENT_IF_FILLED = ("contributions", "reconciliation", "optimum")

_NOT_IN_RESULT = Template("name-not-in-result", Level.INPUT, N_("This result has no {typed}. {hint}"))


@dataclass(frozen=True, repr=False)
class Result:
    """A converged, physical solution. `result["efficiency.lhv"]` is a value in `result.units`."""

    case: Case
    values: dict[str, float]
    units: dict[str, str]
    origins: dict[str, str]  # "given", "assumed", "default", "solved", "reconciled" or "optimised"
    streams: list[dict[str, Any]]
    warnings: list[str]
    uncertainty: dict[str, float] = field(default_factory=dict)  # at 95 % confidence
    contributions: list[dict[str, Any]] = field(default_factory=list)  # to the uncertainty of efficiency.lhv
    reconciliation: dict[str, Any] | None = None
    optimum: dict[str, Any] | None = None
    status: str = "solved"
    stream_units: dict[str, str] = field(default_factory=STREAM_UNITS.copy)

    @property
    def notices(self) -> list[dict[str, Any]]:
        """The warnings as dictionaries, in the same order. Each has the keys `code`, `level`, `names` and `text`."""
        return [message.notice() for message in warnings_of(self)]

    def __getitem__(self, name: str) -> float:
        """Return a value by its dotted name, or by another spelling of that name."""
        if name not in self.values:
            name = canonical(name)
        if name not in self.values:
            layout = definition_of(self.case).layout
            raise KeyError(_NOT_IN_RESULT(typed=name, hint=hint(layout, name, self.values)).text())
        return self.values[name]

    def __contains__(self, name: str) -> bool:
        return canonical(name) in self.values

    def __iter__(self) -> Iterator[str]:
        return iter(self.values)

    def to(self, name: str, unit: str) -> float:
        """Return one value in another unit, as in `result.to("fuel.flow", "t/h")`."""
        value = self[name]
        vocabulary = definition_of(self.case).vocabulary
        named = vocabulary[canonical(name)]
        # A unit such as "% wet" may show that the caller means a related quantity.
        meant = values.meant_by_unit(vocabulary, named, unit)
        if meant.name != named.name:
            value = self[meant.name]
        return float(unit_named(meant, unit).value(value))

    def to_dict(self, units: str = "si") -> dict[str, Any]:
        """Return what `--json` prints, in "si", "typed", "metric", "technical" or "us" units."""
        document: dict[str, Any] = {"status": self.status, "title": self.case.title}
        for key in _KEYS_ALWAYS_PRESENT:
            document[key] = getattr(self, key)
        for key in _KEYS_PRESENT_IF_FILLED:
            if getattr(self, key):
                document[key] = getattr(self, key)
        document["notices"] = self.notices
        case = definition_of(self.case)
        return converted(document, case.vocabulary, units_for(units, case, for_programs=True))

    def __repr__(self) -> str:
        headlines = ", ".join(f"{name}={self[name]:.4g} {self.units[name]}" for name in self._headlines())
        return f"<Result of {self.case.title!r}: {headlines}>"

    def _repr_html_(self) -> str:
        """Show the result in a notebook: its headline values, its warnings, and all its values behind a fold."""
        title = f"<strong>{escape(self.case.title)}</strong>"
        headlines = self._html_table(self._headlines())
        warnings = "".join(f"<p>Warning: {escape(warning)}</p>" for warning in self.warnings)
        all_values = self._html_table(self.values)
        fold = f"<details><summary>All {len(self.values)} results</summary>{all_values}</details>"
        return title + headlines + warnings + fold

    def _headlines(self) -> list[str]:
        """List the names of the headline values that this result has."""
        return [name for name in HEADLINES if name in self.values]

    def _html_table(self, names: Iterable[str]) -> str:
        """Write some values as an HTML table, each with its uncertainty, its unit and its origin."""
        rows = ["<tr><th>name</th><th>value</th><th>unit</th><th>origin</th></tr>"]
        for name in names:
            number = f"{self[name]:.6g}"
            if self.uncertainty.get(name):
                number += f" ± {self.uncertainty[name]:.2g}"
            texts = (name, number, self.units[name], self.origins[name])
            cells = "".join(f"<td>{escape(text)}</td>" for text in texts)
            rows.append(f"<tr>{cells}</tr>")
        return f"<table>{''.join(rows)}</table>"


def warnings_of(result: Result) -> list[Message]:
    """List a result's warnings as `Message` objects, which keep their codes and numbers besides their text."""
    return [message_of(warning) for warning in result.warnings]


def add_warnings(result: Result, messages: Iterable[Message]) -> None:
    """Add warnings to a result that has not yet been handed to the caller."""
    result.warnings.extend(ReleasedText.of(message) for message in messages)


def stream_at(result: Result, end: str, unit: str, medium: str) -> dict[str, Any]:
    """Return the first stream of a medium that enters or leaves a unit. `end` is "to" or "from"."""
    return next(stream for stream in result.streams if stream[end] == unit and stream["medium"] == medium)


def surfaces(result: Result) -> list[Surface]:
    """List the surfaces that a solved boiler has, in the order in which the gas passes them."""
    layout = definition_of(result.case).layout
    return [surface for surface in outline.surfaces(layout) if surface.size in result.values]
