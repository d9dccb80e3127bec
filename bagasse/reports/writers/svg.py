"""Write a sketch as SVG, in a fraction of a millisecond.

A sketch is measured in inches, and the SVG in hundredths of an inch. A part of the sketch that has
inputs becomes a button, whose `data-unit` is the name of the case's table that holds those inputs.
"""

from collections.abc import Sequence
from html import escape

from bagasse.reports.sketches.shapes import COLOURS, Box, Note, Pipe, Sketch

_Point = tuple[float, float]

_SCALE = 100  # SVG units in an inch
_LINE_SPACING = 1.3  # times the size of the letters
_BASELINE = 0.95  # below the top of a line of text, times the size of the letters
_ARROW_LENGTH = 0.1  # inches
_ARROW_SLENDERNESS = 2.2  # an arrowhead's length over half its width
_GAS_PIPE_WIDTH = 3.2
_OTHER_PIPE_WIDTH = 1.8
_LEAST_ZOOM = 0.7  # a narrower window scrolls the sketch
_TEXT_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
_SHARE_ABOVE_ANCHOR = {"top": 0.0, "center": 0.5, "bottom": 1.0}  # of a note's height


def of_sketch(sketch: Sketch, size: float, chosen: str = "", most: float = 1.05) -> str:
    """Write a sketch as an `<svg>` element.

    `size` is that of the letters, in hundredths of an inch. `chosen` is the table whose button is
    highlighted. A wide window shows the sketch at up to `most` times its own width.
    """
    shapes = [_pipe(pipe) for pipe in sketch.pipes]
    shapes += [_box(box, size, chosen) for box in sketch.boxes]
    shapes += [_note(note, size, chosen) for note in sketch.notes]

    left = _SCALE * sketch.left
    width = _SCALE * (sketch.right - sketch.left)
    height = _SCALE * sketch.depth
    style = f"min-width:{_LEAST_ZOOM * width:.0f}px;max-width:{most * width:.0f}px"
    return (
        f'<svg class="sketch" viewBox="{left:.0f} 0 {width:.0f} {height:.0f}" font-size="{size}" style="{style}">'
        f"{''.join(shapes)}</svg>"
    )


def _box(box: Box, size: float, chosen: str) -> str:
    """Write a unit's box as a button, with its title and its lines in the middle."""
    left = _SCALE * box.left
    right = _SCALE * box.right
    top = _SCALE * box.top
    bottom = _SCALE * box.bottom
    frame = f'<rect x="{left:.1f}" y="{top:.1f}" width="{right - left:.1f}" height="{bottom - top:.1f}" rx="6"/>'

    title_lines = box.title.splitlines()
    line_height = size * _LINE_SPACING
    text_height = line_height * (len(title_lines) + len(box.lines))
    middle = (left + right) / 2
    title_top = (top + bottom - text_height) / 2
    body_top = title_top + line_height * len(title_lines)
    title = _text(title_lines, middle, title_top, size, 'text-anchor="middle" class="title"')
    body = _text(box.lines, middle, body_top, size, 'text-anchor="middle"')
    return _button(box.table, " ".join(title_lines), frame + title + body, chosen)


def _note(note: Note, size: float, chosen: str) -> str:
    """Write a note beside a pipe. It is a button if it has a table."""
    lines = note.text.splitlines()
    height = size * _LINE_SPACING * len(lines)
    top = _SCALE * note.y - height * _SHARE_ABOVE_ANCHOR[note.up]
    attributes = f'text-anchor="{_TEXT_ANCHORS[note.across]}"'
    if note.name:
        attributes += f' data-result="{escape(note.name)}"'
    text = _text(lines, _SCALE * note.x, top, size, attributes)
    if not note.table:
        return text
    return _button(note.table, note.table, text, chosen)


def _pipe(pipe: Pipe) -> str:
    """Write a pipe in the colour of its medium. A pipe with an arrow stops where the arrowhead begins."""
    colour = COLOURS[pipe.medium]
    width = _GAS_PIPE_WIDTH if pipe.medium == "gas" else _OTHER_PIPE_WIDTH
    points = list(pipe.points)
    arrowhead = ""
    if pipe.arrow:
        base, corners = _arrowhead(before=points[-2], tip=points[-1])
        points[-1] = base
        arrowhead = f'<polygon points="{_points(corners)}" fill="{colour}"/>'
    return f'<polyline points="{_points(points)}" fill="none" stroke="{colour}" stroke-width="{width}"/>{arrowhead}'


def _arrowhead(before: _Point, tip: _Point) -> tuple[_Point, list[_Point]]:
    """Return the middle of an arrowhead's base, and its three corners. The pipe runs level or upright to the tip."""
    tip_x, tip_y = tip
    step_x = _ARROW_LENGTH * _sign(tip_x - before[0])
    step_y = _ARROW_LENGTH * _sign(tip_y - before[1])
    base_x = tip_x - step_x
    base_y = tip_y - step_y
    half_width_x = step_y / _ARROW_SLENDERNESS
    half_width_y = step_x / _ARROW_SLENDERNESS
    corners = [tip, (base_x + half_width_x, base_y + half_width_y), (base_x - half_width_x, base_y - half_width_y)]
    return (base_x, base_y), corners


def _sign(number: float) -> int:
    """Return 1 for a positive number, -1 for a negative number, and 0 for zero."""
    if number > 0:
        return 1
    if number < 0:
        return -1
    return 0


def _points(points: Sequence[_Point]) -> str:
    """Write points, which are in inches, as the value of a `points` attribute."""
    return " ".join(f"{_SCALE * x:.1f},{_SCALE * y:.1f}" for x, y in points)


def _text(lines: Sequence[str], x: float, top: float, size: float, attributes: str) -> str:
    """Write lines of text, one under another. `x` and `top` are in SVG units."""
    elements = []
    for row, line in enumerate(lines):
        y = top + size * (_LINE_SPACING * row + _BASELINE)
        elements.append(f'<text x="{x:.1f}" y="{y:.1f}" {attributes}>{escape(line)}</text>')
    return "".join(elements)


def _button(table: str, label: str, content: str, chosen: str) -> str:
    """Make some shapes a button that opens a table's inputs. `label` is what a screen reader calls it."""
    classes = "unit chosen" if table == chosen else "unit"
    return (
        f'<g class="{classes}" data-unit="{escape(table)}" role="button" tabindex="0" '
        f'aria-label="{escape(label)}: open its inputs">{content}</g>'
    )
