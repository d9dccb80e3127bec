"""A section of a report's page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from bagasse.reports.tables.table import Table

Card = tuple[str, str, str, str, str]  # label, value, uncertainty, unit, name


@dataclass(frozen=True)
class PageSection:
    """Its contents stand in this order."""

    heading: str = ""
    findings: Sequence[str] = ()
    cards: Sequence[Card] = ()
    warnings: Sequence[str] = ()
    figures: Sequence[Any] = ()
    tables: Sequence[Table] = ()
    level: int = 2  # of its heading
