"""One look for every figure, and saving one. Colours are Okabe and Ito's, safe for colour-blind readers."""

import io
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
from bagasse.reports.figures import fonts
from bagasse.reports.sketches.shapes import COLOURS

BLUE, ORANGE, GREEN, RED, SKY, PURPLE, GREY = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#56B4E9",
    "#CC79A7",
    "#555555",
)
SERIES = (BLUE, RED, GREEN, PURPLE, ORANGE, SKY)
MARKERS = "os^Dv<"  # so that series differ in print too
MEDIUM = COLOURS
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
_P = ParamSpec("_P")


@contextmanager
def _style() -> Iterator[None]:
    with locks.drawing, matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def styled(draw: Callable[_P, Figure]) -> Callable[_P, Figure]:
    """Draw in the package's style, and leave the caller's own settings alone."""

    @wraps(draw)
    def drawn(*args: _P.args, **kwargs: _P.kwargs) -> Figure:
        with _style():
            figure = draw(*args, **kwargs)
            fonts.fall_back(figure)
        return figure

    return drawn


def wrapped(text: str, width: int, lines: int = 3) -> str:
    printable = "".join(
        character if character.isprintable() or character in "\u200c\u200d" else " " for character in text
    )
    return textwrap.fill(printable, width, max_lines=lines, placeholder="…")


def titled(title: str, width: float, height: float) -> Figure:
    """A figure that lays itself out under its title."""
    figure = Figure(figsize=(width, height), layout="constrained")
    figure.suptitle(wrapped(title, int(8.5 * width)), fontweight="bold")
    return figure


def canvas(title: str, left: float, right: float, depth: float) -> tuple[Figure, Any]:
    """A figure to draw on in inches: x from `left` to `right`, and y downward to `depth`."""
    heading = wrapped(title, int(8.5 * (right - left)))
    top = 0.35 + 0.19 * len(heading.splitlines())
    figure = Figure(figsize=(right - left, depth + top))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(left, right), ylim=(depth, -top))
    axes.axis("off")
    axes.text((left + right) / 2, 0.12 - top, heading, ha="center", va="top", size=11, weight="bold")
    return figure, axes


def save(figure: Figure, where: Where) -> list[str]:
    """Returns the warnings."""
    with replacing(where, PICTURES) as draft, _style():
        figure.savefig(draft)
    lost = [] if draft.suffix.lower() == ".svg" else fonts.illegible(figure)
    fix = "install a font that has them, such as a Noto one, or write an .svg, whose text a browser draws"
    return [f"{where} cannot show the letters of '{wrapped(text, 60, 1)}'; {fix}" for text in lost[:1]]


def svg(figure: Figure) -> str:
    """The figure as an element for an HTML page."""
    text = io.StringIO()
    with _style():
        figure.savefig(text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return text.getvalue()[text.getvalue().index("<svg") :]
