"""The flowsheet as a figure: the boiler, and below it any steam cycle."""

from typing import Any

from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.reports.figures import style
from bagasse.reports.sketches.cycle import Cycle
from bagasse.reports.sketches.shapes import Box, Sketch
from bagasse.reports.sketches.upright import Upright


def _box(axes: Any, box: Box, drop: float) -> None:
    size, middle = (box.right - box.left, box.bottom - box.top), (box.left + box.right) / 2
    shape = FancyBboxPatch((box.left, box.top + drop), *size, "round,pad=0,rounding_size=0.06")
    shape.set(facecolor="#F2F2F2", edgecolor=style.GREY)
    axes.add_patch(shape)
    title = style.wrapped(box.title.replace("_", " "), 22, 4)
    parting = drop + (box.top + box.bottom) / 2 + 0.075 * (len(title.splitlines()) - len(box.lines))
    axes.text(middle, parting, title, ha="center", va="bottom", weight="bold")
    if box.lines:
        axes.text(middle, parting + 0.03, "\n".join(box.lines), ha="center", va="top", size=8)


def _draw(axes: Any, sketch: Sketch, drop: float) -> None:
    for box in sketch.boxes:
        _box(axes, box, drop)
    for pipe in sketch.pipes:
        points = [(x, y + drop) for x, y in pipe.points]
        look = {"color": style.MEDIUM[pipe.medium], "linewidth": 2.4 if pipe.medium == "gas" else 1.3}
        axes.plot(*zip(*points[: -1 if pipe.arrow else None], strict=True), **look)
        if pipe.arrow:
            axes.annotate(
                "", points[-1], points[-2], arrowprops={"arrowstyle": "-|>", "shrinkA": 0, "shrinkB": 0, **look}
            )
    for note in sketch.notes:
        axes.text(note.x, note.y + drop, note.text, ha=note.across, va=note.up, size=8)


@style.styled
def flowsheet(result: Result, units: UnitSystem) -> Figure:
    """The case's own units, with the temperature and flow of each stream."""
    boiler = Upright(result, units)
    cycle = Cycle(result, units) if definition_of(result.case).layout.has_cycle else None
    depth = boiler.depth + (cycle.depth + 0.15 if cycle else 0.0)
    figure, axes = style.canvas(result.case.title, boiler.left, boiler.right, depth)
    _draw(axes, boiler, 0.0)
    if cycle:
        _draw(axes, cycle, boiler.depth)
    return figure
