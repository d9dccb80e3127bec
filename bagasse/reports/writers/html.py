"""A report as one page that works offline, or its parts for another page."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from bagasse import __version__, files
from bagasse.reports.page_section import PageSection

STYLE = Path(__file__).with_name("report.css")


@cache
def _templates() -> Any:
    import jinja2

    from bagasse.reports.figures.style import svg

    templates = jinja2.Environment(autoescape=True, trim_blocks=True, loader=jinja2.FileSystemLoader(STYLE.parent))
    templates.globals.update(svg=svg, version=__version__)
    return templates


def fragment(parts: Sequence[PageSection], is_live: bool = False) -> str:
    """With `is_live`, a table's values carry their names."""
    text: str = _templates().get_template("parts.html").render(parts=parts, is_live=is_live)
    return text.encode(errors="replace").decode()


def write(title: str, parts: Sequence[PageSection], where: Path) -> None:
    with files.replacing(where) as draft:
        draft.write_text(_templates().get_template("page.html").render(title=title, parts=parts), "utf-8", "replace")
