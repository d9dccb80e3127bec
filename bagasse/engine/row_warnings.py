"""The "warnings" column of a table of rows.

A cell is text, as in "economizer: steaming; a second solution exists", because programs read it.
The cell also keeps its warnings as data, so that nothing has to take the text apart again.

A warning's `brief` is its short form, such as "economizer: steaming". It has no numbers, so it is the same in
every row.
"""

from collections.abc import Iterable, Mapping

from bagasse.messages import Message

_SEPARATOR = "; "


class WarningCell(str):
    """The briefs of a row's warnings, joined as one text.

    `warnings` maps each brief to its full message. Rows with the same warnings share one cell, so
    the numbers in a message are those of the first such row.
    """

    warnings: Mapping[str, Message]


def cell_of(warnings: Mapping[str, Message]) -> str:
    """Make the cell for a row's warnings. `warnings` maps each brief to its full message.

    A row with no warning gets a plain "".
    """
    if not warnings:
        return ""
    cell = WarningCell(_SEPARATOR.join(warnings))
    cell.warnings = warnings
    return cell


def by_brief(warnings: Iterable[Message]) -> dict[str, Message]:
    """Key some warnings by their short forms, as in {"economizer: steaming": <the full warning>}.

    If two warnings have the same short form, only the first is kept, so that a cell does not repeat itself.
    """
    briefs: dict[str, Message] = {}
    for warning in warnings:
        briefs.setdefault(warning.brief, warning)
    return briefs


def warnings_in(cell: str) -> Mapping[str, Message]:
    """Return the warnings of a cell, keyed by their short forms. A plain "" holds no warning."""
    if isinstance(cell, WarningCell):
        return cell.warnings
    return {}


def cell_with(cell: str, warning: Message) -> str:
    """Return a cell with one more warning at its end."""
    return cell_of({**warnings_in(cell), warning.brief: warning})


def cell_of_cases(cells: Mapping[str, str]) -> str:
    """Join the cells that several compared cases have for one row. `cells` is keyed by the cases' labels.

    Each warning gets its case's label in front, as in "old: economizer: steaming".
    """
    warnings = {}
    for label, cell in cells.items():
        for brief, warning in warnings_in(cell).items():
            warnings[f"{label}: {brief}"] = warning.in_source(label)
    return cell_of(warnings)
