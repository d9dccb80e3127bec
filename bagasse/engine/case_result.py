"""What a solved case tells: values by name, and what goes with them."""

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
from bagasse.messages import Message, ReleasedText, message_of

STREAM_UNITS = {
    "flow": "kg/s",
    "temperature": "°C",
    "pressure": "MPa",
    "enthalpy": "kJ/kg",
    "exergy": "kW",
    "moisture": "%",
    "composition": "% by volume",
}


@dataclass(frozen=True, repr=False)
class Result:
    """A converged, physical solution. `result["efficiency.lhv"]` is a value in `result.units`."""

    case: Case
    values: dict[str, float]
    units: dict[str, str]
    origins: dict[str, str]  # "given", "default", "solved", "reconciled" or "optimised"
    streams: list[dict[str, Any]]
    warnings: list[str]
    uncertainty: dict[str, float] = field(default_factory=dict)  # 95 %
    contributions: list[dict[str, Any]] = field(default_factory=list)  # to that of efficiency.lhv
    reconciliation: dict[str, Any] | None = None
    optimum: dict[str, Any] | None = None
    status: str = "solved"
    stream_units: dict[str, str] = field(default_factory=STREAM_UNITS.copy)

    @property
    def notices(self) -> list[dict[str, Any]]:
        """For each of `warnings`, in order: its `code`, `level`, `names` and `text`."""
        return [message.notice() for message in warnings_of(self)]

    def __getitem__(self, name: str) -> float:
        try:
            return self.values[name if name in self.values else canonical(name)]
        except KeyError:
            near = hint(definition_of(self.case).layout, canonical(name), self.values)
            raise KeyError(f"this result has no {name}{near}") from None

    def __contains__(self, name: str) -> bool:
        return canonical(name) in self.values

    def __iter__(self) -> Iterator[str]:
        return iter(self.values)

    def to(self, name: str, unit: str) -> float:
        """One value in another unit, as in `result.to("fuel.flow", "t/h")`."""
        value, known = self[name], definition_of(self.case).vocabulary
        meant = values.meant(known, known[canonical(name)], unit)
        return float(unit_named(meant, unit).value(self[meant.name] if meant.name != canonical(name) else value))

    def to_dict(self, units: str = "si") -> dict[str, Any]:
        """What `--json` prints, in "si", "typed", "metric", "technical" or "us" units."""
        case = definition_of(self.case)
        always = ("values", "units", "uncertainty", "streams", "warnings", "origins", "stream_units")
        at_times = ("contributions", "reconciliation", "optimum")
        document = {
            "status": self.status,
            "title": self.case.title,
            **{key: getattr(self, key) for key in always},
            **{key: getattr(self, key) for key in at_times if getattr(self, key)},
        }
        system = units_for(units, case)
        document["notices"] = [message.notice(system) for message in warnings_of(self)]
        return converted(document, case.vocabulary, system)

    def __repr__(self) -> str:
        shown = (f"{name}={self[name]:.4g} {self.units[name]}" for name in HEADLINES if name in self.values)
        return f"<Result of {self.case.title!r}: {', '.join(shown)}>"

    def _repr_html_(self) -> str:
        def table(names: list[str]) -> str:
            rows = []
            for name in names:
                spread = f" ± {self.uncertainty[name]:.2g}" if self.uncertainty.get(name) else ""
                cells = (name, f"{self[name]:.6g}{spread}", self.units[name], self.origins[name])
                rows.append("<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in cells) + "</tr>")
            return f"<table><tr><th>name</th><th>value</th><th>unit</th><th>origin</th></tr>{''.join(rows)}</table>"

        warnings = "".join(f"<p>Warning: {escape(warning)}</p>" for warning in self.warnings)
        return (
            f"<strong>{escape(self.case.title)}</strong>{table([n for n in HEADLINES if n in self.values])}{warnings}"
            f"<details><summary>All {len(self.values)} results</summary>{table(list(self.values))}</details>"
        )


def warnings_of(result: Result) -> list[Message]:
    """List a result's warnings as data."""
    return [message_of(warning) for warning in result.warnings]


def add_warnings(result: Result, messages: Iterable[Message]) -> None:
    """Add warnings to a result that has not yet been handed to the caller."""
    result.warnings.extend(ReleasedText.of(message_of(message)) for message in messages)  # TRANSITION: message_of


def stream_at(result: Result, end: str, unit: str, medium: str) -> dict[str, Any]:
    """The first stream of a medium that goes "to" a unit, or comes "from" it."""
    return next(stream for stream in result.streams if (stream[end], stream["medium"]) == (unit, medium))


def surfaces(result: Result) -> list[Surface]:
    """The surfaces that a solved boiler has, in the gas's order."""
    return [surface for surface in outline.surfaces(definition_of(result.case).layout) if surface.size in result.values]
