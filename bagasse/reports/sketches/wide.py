"""The boiler for a screen: gas runs from left to right, water and steam above it, air and fuel below."""

import textwrap

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets.outline import BURNER, ENGINE, EXIT, GENERATOR, MIXER, REAL_NAMES, SECTIONS
from bagasse.reports.sketches.captions import captions
from bagasse.reports.sketches.shapes import Box, Note, Sketch, Stream

_WIDTH, _GAP, _INSET = 1.12, 0.68, 0.22
_TOP, _BOTTOM, _MIDDLE = 1.45, 2.45, 1.95
_WATER, _AIR, _FUEL, _BELOW = 1.0, 2.85, 3.4, 3.75  # the heights of three lanes, and of the air's own boxes
_LETTERS = 15


class Wide(Sketch):
    def __init__(self, result: Result, units: UnitSystem) -> None:
        super().__init__(result, units, left=-0.05, depth=3.3)
        self.at: dict[str, Box] = {}
        said, before = captions(result, units), definition_of(result.case).layout.before_air
        for place, table in enumerate(table for table in said if table not in before):
            left = place * (_WIDTH + _GAP)
            self._box(table, said[table][1], left, left + (0.85 if table == EXIT else _WIDTH), _TOP, _BOTTOM)
        if before:
            fed = next(s["to"] for s in result.streams if (s["from"], s["medium"]) == (before[-1], "air"))
            for place, table in enumerate(reversed(before)):
                left = self.at[fed].right - 0.6 + place * (_WIDTH + _GAP)
                self._box(table, said[table][1], left, left + _WIDTH, _BELOW, _BELOW + 0.8)
        for stream in result.streams:
            self._stream(stream, before)
        self.right = max(self.right, *(box.right + 0.05 for box in self.boxes))

    def _box(self, table: str, lines: list[str], left: float, right: float, top: float, bottom: float) -> None:
        parts = [part for line in lines for part in line.split(", ")]
        if table in (BURNER, GENERATOR):  # their captions are sentences
            heat = (
                self.result["fuel.flow"] * self.result["fuel.lhv"] if table == BURNER else self.result[f"{table}.duty"]
            )
            parts = [
                self.units.duty.show(heat),
                *(["fired, on LHV"] if table == BURNER else ["with the", "furnace walls"]),
            ]
        title = textwrap.fill(
            REAL_NAMES.get(table, table).replace("_", " "), _LETTERS - 2, max_lines=2, placeholder="…"
        )
        self.at[table] = Box(table, title, parts, left, top, right, bottom)
        self.boxes.append(self.at[table])
        self.depth = max(self.depth, bottom + 0.1)

    def _stream(self, stream: Stream, before: list[str]) -> None:
        source, target, medium = stream["from"], stream["to"], stream["medium"]
        if medium == "gas" and target != MIXER:
            self._gas(stream)
        elif (source, medium) == (GENERATOR, "steam"):
            self._steam(stream)
        elif medium == "air" and target in before:
            self._air_ahead(stream)
        elif target in self.at and (source in self.at or source in ("feedwater", "air", "fuel")):
            if medium == "water":
                self._water(stream)
            elif target != GENERATOR:  # air that leaks in is not drawn
                self._air_or_fuel(stream, before)

    def _named(self, stream: Stream) -> str:
        """The quantity that a stream's temperature is."""
        source, medium = stream["from"], stream["medium"]
        return f"{source}.{medium}_out" if source in self.at else f"{source}.temperature"

    def _gas(self, stream: Stream) -> None:
        is_flame = stream["from"] == MIXER  # which is no state that a boiler has: only a furnace's exit is
        start, end = self.at[BURNER if is_flame else stream["from"]].right, self.at[stream["to"]].left
        self.pipe("gas", (start, _MIDDLE), (end, _MIDDLE))
        if (name := f"{SECTIONS[0]}.gas_out" if is_flame else self._named(stream)) in self.result:
            self.notes.append(Note(self.value(name), (start + end) / 2, _MIDDLE - 0.1, "center", name=name))
        self.notes.append(
            Note("\n".join(self.flow(stream).split(" ", 1)), (start + end) / 2, _MIDDLE + 0.1, "center", "top")
        )

    def _steam(self, stream: Stream) -> None:
        x, is_driving = self.at[GENERATOR].left + _INSET, stream["to"] == ENGINE
        self.pipe("steam", (x, _TOP), *([(x, 0.35), (x + 0.7, 0.35)] if is_driving else [(x, 0.12)]))
        text = f"steam{self.more(stream)}\n{self.state(stream)}"
        self.notes.append(Note(text, x - 0.12, 0.14, "right", "top", "steam"))
        if is_driving:
            self._box(ENGINE, [self.value(f"{ENGINE}.power")], x + 0.7, x + 0.7 + _WIDTH, 0.08, 0.62)

    def _water(self, stream: Stream) -> None:
        x = self.at[stream["to"]].right - _INSET
        if stream["from"] in self.at:
            out = self.at[stream["from"]].left + _INSET
            self.pipe("water", (out, _TOP), (out, _WATER), (x, _WATER), (x, _TOP))
            self.notes.append(
                Note(self.temperature(stream), (out + x) / 2, _WATER - 0.05, "center", name=self._named(stream))
            )
        else:
            self.pipe("water", (x, 0.8), (x, _TOP))
            self.notes.append(
                Note(f"feedwater{self.more(stream)}\n{self.state(stream)}", x + 0.12, 0.8, up="top", table="feedwater")
            )
            self.right = max(self.right, x + 2.0)

    def _air_ahead(self, stream: Stream) -> None:
        box, y = self.at[stream["to"]], _BELOW + 0.4
        self.pipe("air", (box.right + _GAP, y), (box.right, y))
        if stream["from"] in self.at:
            self.notes.append(
                Note(self.temperature(stream), box.right + _GAP / 2, y - 0.08, "center", name=self._named(stream))
            )
        else:
            self.notes.append(Note(f"air\n{self.state(stream)}", box.right + _GAP + 0.08, y, up="center", table="air"))
            self.right = max(self.right, box.right + _GAP + 1.7)

    def _air_or_fuel(self, stream: Stream, before: list[str]) -> None:
        medium, source, box = stream["medium"], stream["from"], self.at[stream["to"]]
        lane = _AIR if medium == "air" else _FUEL
        x = box.left + _INSET if (box.table, medium) == (BURNER, "fuel") else box.right - _INSET
        if source in before:
            self.pipe(medium, (x, _BELOW), (x, _BOTTOM))
            self.notes.append(Note(self.temperature(stream), x + 0.1, _AIR, up="center", name=self._named(stream)))
        elif source in self.at:
            out = self.at[source].left + _INSET
            self.pipe(medium, (out, _BOTTOM), (out, lane), (x, lane), (x, _BOTTOM))
            text, name = (
                (self.temperature(stream), self._named(stream)) if medium == "air" else (self.more(stream)[2:], "")
            )
            self.notes.append(
                Note(f"{medium}, {text}" if not name else text, x + 0.1, lane + 0.06, up="top", name=name)
            )
            self.depth = max(self.depth, lane + 0.35)
        elif box.table == BURNER and medium == "fuel":
            self.pipe(medium, (0.1, 0.8), (0.1, _TOP))
            self.notes.append(Note(f"fuel{self.more(stream)}\n{self.state(stream)}", 0.22, 0.8, up="top", table="fuel"))
        else:
            self.pipe(medium, (x, 3.2), (x, _BOTTOM))
            lines = [medium, self.more(stream)[2:], self.temperature(stream), self.flow(stream)]
            self.notes.append(Note("\n".join(filter(None, lines)), x + 0.1, _BOTTOM + 0.17, up="top", table=medium))
            self.depth = max(self.depth, 3.45)
