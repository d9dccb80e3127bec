"""The flowsheet as a figure: the boiler, and below it any steam cycle.

The sketches hold the shapes. In this module, `offset` is how far down the figure a sketch begins, in inches.
"""

from typing import Any

from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.reports.figures import style
from bagasse.reports.sketches.cycle import Cycle
from bagasse.reports.sketches.shapes import Box, Pipe, Sketch
from bagasse.reports.sketches.upright import Upright

_HALF_LINE = 0.075  # inches: half the height of a line of text
_MARGIN_BELOW_CYCLE = 0.15  # inches


def _draw_box(axes: Any, box: Box, offset: float) -> None:
    """Draw a unit's box, with its title and its lines of text centred in it."""
    width = box.right - box.left
    height = box.bottom - box.top
    frame = FancyBboxPatch((box.left, box.top + offset), width, height, "round,pad=0,rounding_size=0.06")
    frame.set(facecolor="#F2F2F2", edgecolor=style.GREY)
    axes.add_patch(frame)

    title = style.wrapped(box.title.replace("_", " "), 22, 4)
    centre_x = (box.left + box.right) / 2
    centre_y = offset + (box.top + box.bottom) / 2
    title_bottom = centre_y + _HALF_LINE * (len(title.splitlines()) - len(box.lines))
    axes.text(centre_x, title_bottom, title, ha="center", va="bottom", weight="bold")
    if box.lines:
        axes.text(centre_x, title_bottom + 0.03, "\n".join(box.lines), ha="center", va="top", size=8)


def _draw_pipe(axes: Any, pipe: Pipe, offset: float) -> None:
    """Draw a pipe in the colour of its medium. If it has an arrow, the arrow is its last stretch."""
    xs = [x for x, _ in pipe.points]
    ys = [y + offset for _, y in pipe.points]
    look = {"color": style.MEDIUM[pipe.medium], "linewidth": 2.4 if pipe.medium == "gas" else 1.3}
    if not pipe.arrow:
        axes.plot(xs, ys, **look)
        return
    axes.plot(xs[:-1], ys[:-1], **look)
    arrow = {"arrowstyle": "-|>", "shrinkA": 0, "shrinkB": 0, **look}
    axes.annotate("", (xs[-1], ys[-1]), (xs[-2], ys[-2]), arrowprops=arrow)


def _draw_sketch(axes: Any, sketch: Sketch, offset: float) -> None:
    """Draw all the boxes, pipes and notes of a sketch."""
    for box in sketch.boxes:
        _draw_box(axes, box, offset)
    for pipe in sketch.pipes:
        _draw_pipe(axes, pipe, offset)
    for note in sketch.notes:
        axes.text(note.x, note.y + offset, note.text, ha=note.across, va=note.up, size=8)


@style.styled
def flowsheet(result: Result, units: UnitSystem) -> Figure:
    """Draw the case's own units, with the temperature and the flow of each stream."""
    boiler = Upright(result, units)
    depth = boiler.depth
    cycle = None
    if definition_of(result.case).layout.has_cycle:
        cycle = Cycle(result, units)
        depth += cycle.depth + _MARGIN_BELOW_CYCLE

    figure, axes = style.canvas(result.case.title, boiler.left, boiler.right, depth)
    _draw_sketch(axes, boiler, offset=0.0)
    if cycle is not None:
        _draw_sketch(axes, cycle, offset=boiler.depth)
    return figure
