"""Tables and messages on the terminal. Results go to standard output, and all else goes to standard error."""

import json
import re
import shutil
import sys
import textwrap
import time
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from bagasse.messages import N_, Level, Message, Template
from bagasse.messages.fields import Units

if TYPE_CHECKING:
    from bagasse.reports.tables.table import Heading, Table

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_MESSAGE_WIDTH = 110  # characters in a line of `tell_lines`
_PIPE_WIDTH = 80  # characters in a line that goes to a file or a pipe
_LEAST_WIDTH = 40
_COLUMN_GAP = 2
_LEAST_HEADER_WIDTH = 8  # a column's label is not broken into shorter lines
_QUIET_SECONDS = 2.0  # a shorter job shows no progress
_SECONDS_BETWEEN_UPDATES = 0.2  # on a terminal, where each line replaces the last
_SECONDS_BETWEEN_LINES = 5.0  # in a file, where the lines add up

_PROGRESS = Template("progress", Level.INFO, N_("{done} points are done."))
_PROGRESS_OF_TOTAL = Template("progress-of-total", Level.INFO, N_("{done} of {total} points are done."))


def _safe(text: str) -> str:
    """Replace the control characters of a text by spaces, so that a user's text cannot steer the terminal."""
    return _CONTROL_CHARACTERS.sub(" ", text)


def _text(content: Message | str, units: Units | None) -> str:
    """Write a message in a system of units. Text that is already laid out stays as it is."""
    if isinstance(content, Message):
        return content.text(units)
    return content


def say(content: Message | str = "", units: Units | None = None) -> None:
    """Print a message, or a text that is already laid out, on standard output."""
    print(_safe(_text(content, units)))


def tell(content: Message | str, units: Units | None = None) -> None:
    """Print a message, or a text that is already laid out, on standard error."""
    print(_safe(_text(content, units)), file=sys.stderr)


def tell_lines(messages: Iterable[Message], units: Units | None = None) -> None:
    """Print each message on standard error. A long message goes on in indented lines."""
    wrapper = textwrap.TextWrapper(
        _MESSAGE_WIDTH, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )
    for message in messages:
        tell(wrapper.fill(message.text(units)))


def warn(messages: Iterable[Message], units: Units | None = None) -> None:
    """Print warnings on standard error. They come after the results, even if both streams go to one file."""
    sys.stdout.flush()
    texts = [message.text(units) for message in messages]
    if texts and sys.stderr.isatty():
        tell("")
    for text in texts:
        tell(f"warning: {text}")


def show_json(content: Any) -> None:
    """Print a JSON document on standard output."""
    print(json.dumps(content, indent=2, allow_nan=False))


def _width() -> int:
    """Return the number of characters that a line of a table may have."""
    if not sys.stdout.isatty():
        return _PIPE_WIDTH
    return max(shutil.get_terminal_size().columns, _LEAST_WIDTH)


def _header_lines(heading: "Heading", cells: Sequence[str]) -> list[str]:
    """Break a column's label into lines that are about as wide as its cells. The unit goes on a last line."""
    widest_cell = max((len(cell) for cell in cells), default=0)
    lines = textwrap.wrap(heading.label, max(widest_cell, _LEAST_HEADER_WIDTH), break_long_words=False)
    if heading.unit:
        lines.append(f"[{heading.unit}]")
    return lines


def _columns(table: "Table") -> list[list[str]]:
    """List the texts of a table's cells, column by column."""
    rows = table.texts()
    return [[row[index] for row in rows] for index in range(len(table.headings))]


def _needed_width(table: "Table") -> int:
    """Return the number of characters in a line of a table, if no cell is broken."""
    widths = []
    for heading, cells in zip(table.headings, _columns(table), strict=True):
        texts = [*_header_lines(heading, cells), *cells]
        widths.append(max((len(text) for text in texts), default=0))
    return sum(widths) + _COLUMN_GAP * (len(widths) - 1)


def _fitted(table: "Table") -> "Table":
    """Return a table as people see it. It has the dotted names only if there is room for them."""
    with_names = table.for_people()
    if _needed_width(with_names) <= _width():
        return with_names
    return table.for_people(names=False)


def _grid(table: "Table") -> Any:
    """Lay a table's headings and rows out for the library that prints them."""
    from rich import box
    from rich.table import Table as Grid

    grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading, cells, is_numeric in zip(table.headings, _columns(table), table.numeric(), strict=True):
        grid.add_column(
            _safe("\n".join(_header_lines(heading, cells))),
            justify="right" if is_numeric else "left",
            overflow="fold",
            style="dim" if heading.holds_names else "",
        )
    for row in table.texts():
        grid.add_row(*[_safe(text) for text in row])
    return grid


def show(tables: Iterable["Table"], title: str = "", on_error: bool = False) -> None:
    """Print tables under a title, each with its footnotes. With `on_error`, they go to standard error."""
    from rich.console import Console

    width = _width()
    console = Console(stderr=on_error, width=width, markup=False, highlight=False, emoji=False)
    if title:
        console.print(_safe(title), style="bold")
    for table in tables:
        console.print(f"\n{_safe(table.title)}", style="bold")
        console.print(_grid(_fitted(table)))
        for footnote in table.footnote_texts():
            console.print(textwrap.fill(_safe(footnote), width))


class Progress:
    """A count of the points that are done. It appears on standard error once the work has taken two seconds."""

    def __init__(self, total: int | None) -> None:
        """Start the clock. `total` is the number of points, if that is known."""
        self._total = total
        self._done = 0
        self._shown_length = 0  # of the line that stands on the terminal
        self._next_update = time.monotonic() + _QUIET_SECONDS

    def advance(self, count: int) -> None:
        """Count some more points as done, and show the count if it is time to."""
        self._done += count
        if time.monotonic() <= self._next_update:
            return
        text = self._message().text()
        if sys.stderr.isatty():
            print(text, file=sys.stderr, end="\r", flush=True)
            self._shown_length = len(text)
            self._next_update = time.monotonic() + _SECONDS_BETWEEN_UPDATES
        else:
            print(text, file=sys.stderr, flush=True)
            self._next_update = time.monotonic() + _SECONDS_BETWEEN_LINES

    def close(self) -> None:
        """Wipe the count from the terminal."""
        if self._shown_length:
            print(" " * self._shown_length, file=sys.stderr, end="\r")

    def _message(self) -> Message:
        if self._total:
            return _PROGRESS_OF_TOTAL(done=self._done, total=self._total)
        return _PROGRESS(done=self._done)
