"""What a sketch is made of. Lengths are in inches, and y runs downward."""

from dataclasses import dataclass, field
from typing import Any

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.modelling.kinds import FLOW, PRESSURE, TEMPERATURE

Point = tuple[float, float]
Stream = dict[str, Any]
COLOURS = {
    **{"gas": "#D55E00", "water": "#0072B2", "steam": "#0072B2", "air": "#009E73", "fuel": "#8A5A00"},
    **{"refuse": "#555555", "power": "#555555"},
}


@dataclass(frozen=True)
class Box:
    table: str
    title: str
    lines: list[str]
    left: float
    top: float
    right: float
    bottom: float


@dataclass(frozen=True)
class Pipe:
    medium: str
    points: tuple[Point, ...]
    arrow: bool = True


@dataclass(frozen=True)
class Note:
    """`across` is "left", "center" or "right" and `up` is "top", "center" or "bottom": where its point is in it."""

    text: str
    x: float
    y: float
    across: str = "left"
    up: str = "bottom"
    table: str = ""  # whose inputs it shows
    name: str = ""  # of the one value that it is


@dataclass
class Sketch:
    """Of one result, in one system of units."""

    result: Result
    units: UnitSystem
    left: float = -4.15
    right: float = 4.15
    depth: float = 0.0
    boxes: list[Box] = field(default_factory=list)
    pipes: list[Pipe] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    def pipe(self, medium: str, *points: Point, arrow: bool = True) -> None:
        self.pipes.append(Pipe(medium, points, arrow))

    def value(self, name: str) -> str:
        return self.units[definition_of(self.result.case).vocabulary[name].kind].show(self.result[name])

    def flow(self, stream: Stream) -> str:
        return self.units[FLOW].show(stream["flow"])

    def temperature(self, stream: Stream) -> str:
        return self.units[TEMPERATURE].show(stream["temperature"])

    def state(self, stream: Stream) -> str:
        return f"{self.temperature(stream)}, {self.flow(stream)}"

    def more(self, stream: Stream) -> str:
        if stream["medium"] in ("water", "steam"):
            return f", {self.units[PRESSURE].show(stream['pressure'])}"
        return f", {stream['moisture']:.1f} % moisture" if stream["medium"] == "fuel" else ""
