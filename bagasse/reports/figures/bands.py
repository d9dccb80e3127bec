"""The drawing of a Sankey diagram, with every band to scale. Lengths are in inches, and y runs downward.

The main band begins as the fuel and runs down the page. Branches join it from the left, and leave
it to the right. Each branch has a row of its own, so no label can meet another.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

from bagasse.cases.unit_systems import DisplayUnit
from bagasse.reports.figures import style

_INCHES_PER_PERCENT = 0.026
_BEND_RADIUS = 0.1  # on the inner side of a branch
_LINE_HEIGHT = 0.16
_ROW_GAP = 0.12
_TOP_OF_BAND = 0.4
_FROM_LEFT = -1
_TO_RIGHT = 1


class Branch(NamedTuple):
    """A flow that leaves the main band. Its `share` is in % of the fuel, and is negative if it joins the band."""

    label: str
    share: float
    colour: str


class _Row(NamedTuple):
    """A branch as it is drawn."""

    text: str
    width: float
    colour: str

    @property
    def height(self) -> float:
        """The room that the row takes: enough for its band and for its text."""
        return max(self.width, _LINE_HEIGHT * len(self.text.splitlines())) + _ROW_GAP


def draw_bands(
    title: str, branches: Sequence[Branch], end_of_band: Branch, fuel_input: float, unit: DisplayUnit
) -> Figure:
    """Draw the diagram. `fuel_input` is the 100 %, in kW. `end_of_band` is what remains after all the branches."""
    one_percent = unit.value(fuel_input / 100)
    joining = []
    leaving = []
    for branch in branches:
        text = _caption(branch.label, abs(branch.share), one_percent, unit)
        width = abs(branch.share) * _INCHES_PER_PERCENT
        if branch.share < 0:
            joining.append(_Row(text, width, style.GREEN))
        elif branch.share > 0:
            leaving.append(_Row(text, width, branch.colour))

    left = 0.0
    right = 100 * _INCHES_PER_PERCENT
    tails_x = -sum(row.width for row in joining) - 0.45  # where the joining branches begin
    tips_x = right + 0.35  # where the leaving branches end
    left_margin = tails_x - 2.2 if joining else -0.5
    depth = 1.75 + sum(row.height for row in joining + leaving)
    figure, axes = style.canvas(title, left_margin, tips_x + 3.1, depth)
    axes.text(right / 2, 0.34, _caption("Fuel", 100.0, one_percent, unit), ha="center", va="bottom")

    y = 0.6
    left_edge = [(left, _TOP_OF_BAND)]
    for row in joining:
        y += row.height
        left -= row.width
        level = y - (row.height - row.width) / 2 + _BEND_RADIUS
        text_y = _draw_branch(axes, row, (left, level), tails_x, _FROM_LEFT)
        axes.text(tails_x - 0.08, text_y, row.text, ha="right", va="center")
        left_edge += [(left + row.width, level), (left, level)]

    right_edge = [(right, _TOP_OF_BAND)]
    for row in leaving:
        level = y + (row.height - row.width) / 2
        text_y = _draw_branch(axes, row, (right, level), tips_x, _TO_RIGHT)
        axes.text(tips_x + 0.18, text_y, row.text, va="center")
        right_edge += [(right, level), (right - row.width, level)]
        y += row.height
        right -= row.width

    y += 0.3
    centre = (left + right) / 2
    arrow_head = [(left, y), (centre, y + 0.22), (right, y)]
    outline = np.array([*left_edge, *arrow_head, *reversed(right_edge)])
    axes.fill(outline[:, 0], outline[:, 1], color=style.SKY, linewidth=0)
    last_caption = _caption(end_of_band.label, end_of_band.share, one_percent, unit)
    axes.text(max(centre, 0.4), y + 0.3, last_caption, ha="center", va="top", weight="bold")
    return figure


def _caption(label: str, share: float, one_percent: float, unit: DisplayUnit) -> str:
    """Write a branch's label, its share and its heat flow. `one_percent` is 1 % of the fuel, in `unit`."""
    share_places = 2 if share >= 0.01 else 3
    heat_places = share_places if one_percent < 100 else 0
    heat = f"{share * one_percent:,.{heat_places}f} {unit.label}"
    return f"{style.wrapped(label, 34, 2)}\n{share:.{share_places}f} %, {heat}"


def _draw_branch(axes: Any, row: _Row, corner: tuple[float, float], far_x: float, side: int) -> float:
    """Draw a branch as a quarter turn from `corner`, on the main band's edge, and then straight to `far_x`.

    `side` is `_FROM_LEFT` or `_TO_RIGHT`. Return the y of the middle of the straight part.
    """
    corner_x, corner_y = corner
    angles = np.linspace(0, np.pi / 2, 40)

    def arc(radius: float) -> Any:
        x = corner_x + side * (_BEND_RADIUS - radius * np.cos(angles))
        y = corner_y + side * radius * np.sin(angles)
        return np.column_stack([x, y])

    inner = arc(_BEND_RADIUS)
    outer = arc(_BEND_RADIUS + row.width)
    middle_y = corner_y + side * (_BEND_RADIUS + row.width / 2)
    arrow_length = min(row.width / 2, 0.1)
    far_end = [(far_x, inner[-1, 1]), (far_x + arrow_length, middle_y), (far_x, outer[-1, 1])]
    outline = np.vstack([inner, far_end, outer[::-1]])
    axes.fill(outline[:, 0], outline[:, 1], color=row.colour, linewidth=0.3)
    return middle_y
