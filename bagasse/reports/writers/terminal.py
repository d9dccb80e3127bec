"""Tables and messages on the terminal. Results go to standard output, and all else goes to standard error."""

import json
import re
import shutil
import sys
import textwrap
import time
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from bagasse.messages import N_, Level, Message, Template, message_of
from bagasse.messages.fields import Units

if TYPE_CHECKING:
    from bagasse.reports.tables.table import Table

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_MESSAGE_WIDTH = 110  # characters in a line of `tell_lines`
_PIPE_WIDTH = 80  # characters in a line that goes to a file or a pipe
_LEAST_WIDTH = 40
_COLUMN_GAP = 2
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
        tell(wrapper.fill(message_of(message).text(units)))  # TRANSITION: message_of


def warn(messages: Iterable[Message], units: Units | None = None) -> None:
    """Print warnings on standard error. They come after the results, even if both streams go to one file."""
    sys.stdout.flush()
    texts = [message_of(message).text(units) for message in messages]  # TRANSITION: message_of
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


def _fitted(table: "Table") -> "Table":
    """For people, with the dotted names where there is room for them."""
    named = table.for_people()
    rows = [[max(header.replace(" [", "\n[").splitlines(), key=len) for header in named.headers], *named.texts()]
    needed = sum(max(map(len, column)) + _COLUMN_GAP for column in zip(*rows, strict=True)) - _COLUMN_GAP
    return named if needed <= _width() else table.for_people(names=False)


def show(tables: Iterable["Table"], title: str = "", on_error: bool = False) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table as Grid

    console = Console(stderr=on_error, width=_width(), markup=False, highlight=False, emoji=False)
    if title:
        console.print(_safe(title), style="bold")
    for table in map(_fitted, tables):
        grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        for header, numeric in zip(table.headers, table.numeric(), strict=True):
            grid.add_column(
                _safe(header).replace(" [", "\n["),
                justify="right" if numeric else "left",
                overflow="fold",
                style="dim" if header == "Name" else "",
            )
        for row in table.texts():
            grid.add_row(*map(_safe, row))
        console.print(f"\n{_safe(table.title)}", style="bold")
        console.print(grid)
        for line in table.note.splitlines():
            console.print(textwrap.fill(_safe(line), _width()))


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
