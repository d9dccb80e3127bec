"""The boiler for a page: gas runs down the middle, water up the left, air and fuel up the right."""

from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets.outline import BURNER, DEAERATOR, ENGINE, EXIT, GENERATOR, HEADER, MIXER, SECTIONS
from bagasse.reports.sketches.captions import captions
from bagasse.reports.sketches.shapes import Box, Note, Sketch, Stream

_HALF = 1.05  # of a box's width
_LANES = {"water": -3.45, "steam": -3.45, "air": 3.45, "fuel": 3.8}


class Upright(Sketch):
    def __init__(self, result: Result, units: UnitSystem) -> None:
        super().__init__(result, units)
        self.rows, y = {}, 0.15
        for unit, (title, lines) in captions(result, units).items():
            height = {GENERATOR: 1.45, EXIT: 0.4}.get(unit, 0.95)
            self.rows[unit] = y, y + height
            self.boxes.append(Box(unit, title, lines, -_HALF, y, _HALF, y + height))
            y += height + 0.5
        self.depth, self.turbine = y - 0.25, (y - 0.05, y + 0.9)
        for stream in result.streams:
            if stream["to"] == MIXER:
                continue
            if stream["medium"] == "gas":
                self._gas(stream)
            elif stream["to"] in self.rows:
                self._cold(stream)
            elif stream["from"] in self.rows:
                self._leaving(stream)

    def _tag(self, stream: Stream, name: str, side: int, y: float) -> None:
        """A stream's name and state, above its pipe beside a box."""
        text = f"{name}{self.more(stream)}\n{self.state(stream)}"
        self.notes.append(Note(text, side * (_HALF + 0.2), y - 0.04, "left" if side > 0 else "right"))

    def _gas(self, stream: Stream) -> None:
        source, text = stream["from"], self.state(stream)
        if source == MIXER:  # the flame is no state that a boiler has: only a furnace's exit is
            source, leaving = BURNER, self.result.values.get(f"{SECTIONS[0]}.gas_out")
            text = "gas " + (self.state(stream | {"temperature": leaving}) if leaving else self.flow(stream))
        top, bottom = self.rows[source][1], self.rows[stream["to"]][0]
        self.pipe("gas", (0, top), (0, bottom))
        self.notes.append(Note(text, 0.12, (top + bottom) / 2, up="center"))

    def _cold(self, stream: Stream) -> None:
        """Water, air or fuel: out of one box near its top, along its lane, and into the next."""
        medium, (top, bottom) = stream["medium"], self.rows[stream["to"]]
        lane = _LANES[medium]
        side = 1 if lane > 0 else -1
        y = top + 0.33 if (stream["to"], medium) == (BURNER, "fuel") else bottom - 0.13
        points = [(lane, y), (side * _HALF, y)]
        if stream["from"] in self.rows:
            out = self.rows[stream["from"]][0] + 0.2
            points = [(side * _HALF, out), (lane, out), *points]
        elif stream["to"] != BURNER:
            points[0] = (side * 3.1, y)  # short of the lanes, which may pass here
        self.pipe(medium, *points)
        name = "leaking air" if stream["to"] == GENERATOR and medium == "air" else medium
        self._tag(stream, "feedwater" if stream["from"] == "feedwater" else name, side, y)

    def _leaving(self, stream: Stream) -> None:
        name = {ENGINE: "steam", HEADER: "steam", DEAERATOR: "condensate"}.get(stream["to"]) or str(stream["to"])
        y, middle = self.rows[stream["from"]][0] + {"blowdown": 0.82, "ash": 0.5}.get(name, 0.33), sum(self.turbine) / 2
        onward = [(-3.8, y), (-3.8, middle), (-_HALF, middle)] if stream["to"] == ENGINE else [(-3.1, y)]
        self.pipe(stream["medium"], (-_HALF, y), *onward)
        self._tag(stream, name, -1, y)
        if stream["to"] == ENGINE:
            self._turbine()

    def _turbine(self) -> None:
        (top, bottom), power = self.turbine, f"{self.result[f'{ENGINE}.power'] / 1000:.2f} MW"
        self.boxes.append(Box(ENGINE, ENGINE, [power], -_HALF, top, _HALF, bottom))
        self.depth = bottom + 0.2
        outlets = [stream for stream in self.result.streams if stream["from"] == ENGINE]
        for stream, rise in zip(outlets[::-1], (0.13, 0.62), strict=False):
            self.pipe("steam", (_HALF, bottom - rise), (3.1, bottom - rise))
            self._tag(stream, stream["to"], 1, bottom - rise)
