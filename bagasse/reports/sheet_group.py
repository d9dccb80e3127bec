"""A part of a report's workbook."""

from collections.abc import Sequence
from dataclasses import dataclass

from bagasse.messages import Message
from bagasse.reports.tables.table import Table


@dataclass(frozen=True)
class SheetGroup:
    """The tables and the warnings of one case. Each table becomes a sheet."""

    tables: Sequence[Table]
    warnings: Sequence[Message] = ()
    label: str = ""  # in front of each sheet's name, if the workbook holds several cases
