"""Write pages of tables as Markdown, which reads as well in a terminal as in the manual."""

import textwrap
from collections.abc import Collection, Iterable, Sequence

from bagasse.reports.tables.table import Table

_LINE_WIDTH = 100
_LEAST_COLUMN_WIDTH = 3  # Markdown needs three characters in the rule under a header


def page(title: str, introduction: str, sections: Iterable[str]) -> str:
    """Write a whole page. Empty lines part the paragraphs of the introduction."""
    paragraphs = _filled(introduction.split("\n\n"))
    return "\n\n".join([f"# {title}", *paragraphs, *sections]) + "\n"


def section(title: str, table_text: str = "", paragraphs: Iterable[str] = ()) -> str:
    """Write one section of a page: its title, a table that `grid` wrote, and some paragraphs."""
    blocks = [f"## {title}"]
    if table_text:
        blocks.append(table_text)
    blocks += _filled(paragraphs)
    return "\n\n".join(blocks)


def grid(table: Table, number_headers: Collection[str] = ()) -> str:
    """Write a table's headers and rows. The columns under one of `number_headers` are set flush right."""
    columns = []
    rows = table.texts()
    for index, header in enumerate(table.headers):
        cells = [row[index] for row in rows]
        columns.append(_padded_column(header, cells, is_flush_right=header in number_headers))
    lines = ["| " + " | ".join(row) + " |" for row in zip(*columns, strict=True)]
    return "\n".join(lines)


def _padded_column(header: str, cells: Sequence[str], is_flush_right: bool) -> list[str]:
    """List a column's header, its rule and its cells, all of one width."""
    width = max(_LEAST_COLUMN_WIDTH, len(header), *[len(cell) for cell in cells])
    if is_flush_right:
        rule = ":".rjust(width, "-")
        return [text.rjust(width) for text in (header, rule, *cells)]
    rule = "-" * width
    return [text.ljust(width) for text in (header, rule, *cells)]


def _filled(paragraphs: Iterable[str]) -> list[str]:
    """Break each paragraph into lines."""
    return [textwrap.fill(paragraph, _LINE_WIDTH) for paragraph in paragraphs]
