"""A sketch as SVG, in a fraction of a millisecond. What has inputs is a button, with its table as `data-unit`."""

from html import escape

from bagasse.reports.sketches.shapes import COLOURS, Box, Note, Pipe, Sketch

_SCALE = 100  # units an inch
_LINE = 1.3  # of the letters' size


def _points(points: list[tuple[float, float]]) -> str:
    return " ".join(f"{_SCALE * x:.1f},{_SCALE * y:.1f}" for x, y in points)


def _button(table: str, label: str, content: str, chosen: str) -> str:
    return (
        f'<g class="unit{" chosen" * (table == chosen)}" data-unit="{escape(table)}" role="button" tabindex="0" '
        f'aria-label="{escape(label)}: open its inputs">{content}</g>'
    )


def _lines(lines: list[str], x: float, top: float, size: float, more: str = "") -> str:
    places = (top + size * (_LINE * row + 0.95) for row in range(len(lines)))
    return "".join(
        f'<text x="{x:.1f}" y="{y:.1f}"{more}>{escape(line)}</text>' for line, y in zip(lines, places, strict=True)
    )


def _box(box: Box, size: float, chosen: str) -> str:
    left, top, right, bottom = (_SCALE * edge for edge in (box.left, box.top, box.right, box.bottom))
    title, middle = box.title.splitlines(), (left + right) / 2
    first = (top + bottom - size * _LINE * (len(title) + len(box.lines))) / 2
    frame = f'<rect x="{left:.1f}" y="{top:.1f}" width="{right - left:.1f}" height="{bottom - top:.1f}" rx="6"/>'
    words = _lines(title, middle, first, size, ' text-anchor="middle" class="title"')
    words += _lines(box.lines, middle, first + size * _LINE * len(title), size, ' text-anchor="middle"')
    return _button(box.table, " ".join(title), frame + words, chosen)


def _pipe(pipe: Pipe) -> str:
    colour, points, head = COLOURS[pipe.medium], list(pipe.points), ""
    if pipe.arrow:
        (x0, y0), (x, y) = points[-2:]
        across, down = 0.1 * ((x > x0) - (x < x0)), 0.1 * ((y > y0) - (y < y0))
        points[-1] = back, up = x - across, y - down
        corners = [(x, y), (back + down / 2.2, up + across / 2.2), (back - down / 2.2, up - across / 2.2)]
        head = f'<polygon points="{_points(corners)}" fill="{colour}"/>'
    width = 3.2 if pipe.medium == "gas" else 1.8
    return f'<polyline points="{_points(points)}" fill="none" stroke="{colour}" stroke-width="{width}"/>{head}'


def _note(note: Note, size: float, chosen: str) -> str:
    lines, anchor = note.text.splitlines(), {"left": "start", "center": "middle", "right": "end"}[note.across]
    top = _SCALE * note.y - size * _LINE * len(lines) * {"top": 0, "center": 0.5, "bottom": 1}[note.up]
    more = f' text-anchor="{anchor}"' + f' data-result="{escape(note.name)}"' * bool(note.name)
    text = _lines(lines, _SCALE * note.x, top, size, more)
    return _button(note.table, note.table, text, chosen) if note.table else text


def of_sketch(sketch: Sketch, size: float, chosen: str = "", most: float = 1.05) -> str:
    """`size` is that of the letters, in hundredths of an inch. It is drawn at 0.7 to `most` times its own width."""
    width = _SCALE * (sketch.right - sketch.left)
    parts = [
        *map(_pipe, sketch.pipes),
        *(_box(box, size, chosen) for box in sketch.boxes),
        *(_note(note, size, chosen) for note in sketch.notes),
    ]
    return (
        f'<svg class="sketch" viewBox="{_SCALE * sketch.left:.0f} 0 {width:.0f} {_SCALE * sketch.depth:.0f}" '
        f'font-size="{size}" style="min-width:{0.7 * width:.0f}px;max-width:{most * width:.0f}px">'
        f"{''.join(parts)}</svg>"
    )
