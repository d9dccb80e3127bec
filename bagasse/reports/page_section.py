"""A section of a report's page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from bagasse.cases.unit_systems import SI, UnitSystem
from bagasse.messages import Message
from bagasse.reports.tables.table import Table


class Card(NamedTuple):
    """One headline value, as text, which a page shows in a box of its own."""

    name: str  # dotted
    label: str
    value: str
    spread: str  # the uncertainty, or ""
    unit: str


@dataclass(frozen=True)
class PageSection:
    """A heading, and what stands under it, in the order of these fields."""

    heading: str = ""
    findings: Sequence[Message] = ()
    cards: Sequence[Card] = ()
    warnings: Sequence[Message] = ()
    figures: Sequence[Any] = ()
    tables: Sequence[Table] = ()
    level: int = 2  # of the heading; 1 begins another case
    units: UnitSystem = SI  # that the findings and the warnings are written in

    @property
    def is_empty(self) -> bool:
        """Whether the section has no finding, no figure and no row of a table."""
        has_rows = any(table.rows for table in self.tables)
        return not (self.findings or self.figures or has_rows)
