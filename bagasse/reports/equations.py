"""The manual's page of equations, which is made of the docstrings of the units' own modules."""

import inspect
from types import ModuleType

from bagasse.flowsheets import outline

_ORIGIN = "This page is the output of `bagasse equations`, which takes each section from the unit's own file."


def page() -> str:
    """Write the page in Markdown. The first documented module gives its title and its introduction."""
    first_module, *unit_modules = outline.documented()
    title, introduction = _first_line_and_body(first_module)
    blocks = [f"# {title.rstrip('.')}", _ORIGIN, introduction]
    for module in unit_modules:
        blocks += _section(module)
    return "\n\n".join(block for block in blocks if block) + "\n"


def _section(module: ModuleType) -> list[str]:
    """List the heading and the paragraphs of one unit. Its docstring begins with "Title: what it does"."""
    first_line, body = _first_line_and_body(module)
    title, _, summary = first_line.partition(": ")
    sentence = summary[:1].upper() + summary[1:]
    return [f"## {title}", sentence, body]


def _first_line_and_body(module: ModuleType) -> tuple[str, str]:
    """Split a module's docstring into its first line and the rest, which is Markdown."""
    docstring = inspect.getdoc(module) or ""
    first_line, _, body = docstring.partition("\n")
    return first_line, body.strip()
