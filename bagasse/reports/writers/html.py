"""Write a report as one HTML page that works offline, or write its sections for another page."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from bagasse import __version__, files
from bagasse.reports.page_section import PageSection

STYLE = Path(__file__).with_name("report.css")


@cache
def _environment() -> Any:
    """Load the page templates, which lie beside this file. They escape every text that they are given."""
    import jinja2

    from bagasse.reports.figures.style import svg

    loader = jinja2.FileSystemLoader(STYLE.parent)
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True, loader=loader)
    environment.globals.update(svg=svg, version=__version__)
    return environment


def fragment(parts: Sequence[PageSection], is_live: bool = False) -> str:
    """Write sections as HTML that goes inside another page.

    With `is_live`, the first value of each table row carries its dotted name, as `data-result`.
    """
    text: str = _environment().get_template("parts.html").render(sections=parts, is_live=is_live)
    return text.encode(errors="replace").decode()  # a file's name may hold bytes that are no characters


def write(title: str, parts: Sequence[PageSection], where: Path) -> None:
    """Write sections to a file, as a whole page with a title."""
    with files.replacing(where) as draft:
        text = _environment().get_template("page.html").render(title=title, sections=parts, is_live=False)
        draft.write_text(text, "utf-8", errors="replace")
