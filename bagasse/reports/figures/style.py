"""One look for every figure, and the saving of a figure.

The colours are Okabe and Ito's, which colour-blind readers can tell apart.
"""

import io
import math
import textwrap
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, ParamSpec

import matplotlib
from matplotlib.figure import Figure

from bagasse import locks
from bagasse.files import PICTURES, Where, replacing
from bagasse.messages import N_, Level, Message, Template
from bagasse.reports.figures import fonts
from bagasse.reports.sketches.shapes import COLOURS

BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
RED = "#D55E00"
SKY = "#56B4E9"
PURPLE = "#CC79A7"
GREY = "#555555"
SERIES = (BLUE, RED, GREEN, PURPLE, ORANGE, SKY)
MARKERS = "os^Dv<"  # so that series differ in black and white too
MEDIUM = COLOURS

_TITLE_LETTERS_PER_INCH = 8.5
_JOINERS = "\u200c\u200d"  # invisible, but Indic and Arabic scripts need them
_SETTINGS: Any = {
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "grid.color": "#DDDDDD",
    "legend.frameon": False,
    "text.parse_math": False,  # a $ in a title is a dollar
    "svg.fonttype": "none",
    "svg.hashsalt": "bagasse",
    "pdf.fonttype": 42,
    "savefig.dpi": 150,
}
_Arguments = ParamSpec("_Arguments")

_LETTERS_NOT_SHOWN = Template(
    "letters-not-shown",
    Level.INPUT,
    N_(
        "The picture {file} cannot show the letters of '{text}'. "
        "Install a font that has these letters, such as a Noto font, or write an .svg file."
    ),
)


@contextmanager
def _style() -> Iterator[None]:
    """Apply the package's settings inside the block, in one thread at a time."""
    with locks.drawing, matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def styled(draw: Callable[_Arguments, Figure]) -> Callable[_Arguments, Figure]:
    """Make a function draw in the package's style. The caller's own matplotlib settings are left alone."""

    @wraps(draw)
    def draw_in_style(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> Figure:
        with _style():
            figure = draw(*args, **kwargs)
            fonts.add_fallback_fonts(figure)
        return figure

    return draw_in_style


def wrapped(text: str, width: int, lines: int = 3) -> str:
    """Break a text into at most `lines` lines of `width` letters. Control characters become spaces."""
    letters = [letter if letter.isprintable() or letter in _JOINERS else " " for letter in text]
    return textwrap.fill("".join(letters), width, max_lines=lines, placeholder="…")


def panel_grid(count: int) -> tuple[int, int]:
    """Return the numbers of rows and of columns that hold `count` panels, with two panels to a row."""
    columns = min(count, 2)
    return math.ceil(count / columns), columns


def thinned(rows: Any, most: int) -> Any:
    """Return evenly spaced entries of an array, and no more than `most` of them."""
    step = max(math.ceil(len(rows) / most), 1)
    return rows[::step]


def titled(title: str, width: float, height: float) -> Figure:
    """Make an empty figure with a title. Its size is in inches, and it lays out its panels itself."""
    figure = Figure(figsize=(width, height), layout="constrained")
    figure.suptitle(wrapped(title, int(_TITLE_LETTERS_PER_INCH * width)), fontweight="bold")
    return figure


def canvas(title: str, left: float, right: float, depth: float) -> tuple[Figure, Any]:
    """Make a figure and its axes for a drawing in inches. x runs from `left` to `right`, and y down to `depth`."""
    width = right - left
    heading = wrapped(title, int(_TITLE_LETTERS_PER_INCH * width))
    heading_height = 0.35 + 0.19 * len(heading.splitlines())
    figure = Figure(figsize=(width, depth + heading_height))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(left, right), ylim=(depth, -heading_height))
    axes.axis("off")
    axes.text((left + right) / 2, 0.12 - heading_height, heading, ha="center", va="top", size=11, weight="bold")
    return figure, axes


def save(figure: Figure, where: Where) -> list[Message]:
    """Write a figure to a file. Return a warning if the file cannot show some of the figure's letters."""
    with replacing(where, PICTURES) as draft, _style():
        figure.savefig(draft)
    if draft.suffix.lower() == ".svg":  # the browser draws its text, in the browser's own fonts
        return []
    illegible = fonts.illegible_texts(figure)
    if not illegible:
        return []
    return [_LETTERS_NOT_SHOWN(file=str(where), text=wrapped(illegible[0], 60, 1))]


def svg(figure: Figure) -> str:
    """Return a figure as an element for an HTML page."""
    buffer = io.StringIO()
    no_metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
    with _style():
        figure.savefig(buffer, format="svg", metadata=no_metadata)
    document = buffer.getvalue()
    return document[document.index("<svg") :]
