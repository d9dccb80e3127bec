"""What a sketch is made of. Lengths are in inches, and y runs downward."""

from dataclasses import dataclass, field
from typing import Any

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.modelling.kinds import FLOW, PRESSURE, TEMPERATURE

Point = tuple[float, float]
Stream = dict[str, Any]  # an entry of `Result.streams`
COLOURS = {
    "gas": "#D55E00",
    "water": "#0072B2",
    "steam": "#0072B2",
    "air": "#009E73",
    "fuel": "#8A5A00",
    "refuse": "#555555",
    "power": "#555555",
}


@dataclass(frozen=True)
class Box:
    """A unit, drawn as a rectangle with a title and some lines of text. `table` holds the unit's inputs."""

    table: str
    title: str
    lines: list[str]
    left: float
    top: float
    right: float
    bottom: float


@dataclass(frozen=True)
class Pipe:
    """A stream, drawn as a line through some points."""

    medium: str
    points: tuple[Point, ...]
    arrow: bool = True


@dataclass(frozen=True)
class Note:
    """A text that is placed by one of its points, which lies at `x` and `y`."""

    text: str
    x: float
    y: float
    across: str = "left"  # which point: "left", "center" or "right"
    up: str = "bottom"  # and "top", "center" or "bottom"
    table: str = ""  # the table whose inputs it shows, if any
    name: str = ""  # the dotted name of its value, if it is one value


@dataclass
class Sketch:
    """The shapes that picture one result, with their numbers in one system of units."""

    result: Result
    units: UnitSystem
    left: float = -4.15
    right: float = 4.15
    depth: float = 0.0
    boxes: list[Box] = field(default_factory=list)
    pipes: list[Pipe] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    def add_pipe(self, medium: str, *points: Point, arrow: bool = True) -> None:
        """Add a pipe through some points."""
        self.pipes.append(Pipe(medium, points, arrow))

    def value(self, name: str) -> str:
        """Write one of the result's values with its unit."""
        kind = definition_of(self.result.case).vocabulary[name].kind
        return self.units[kind].show(self.result[name])

    def flow(self, stream: Stream) -> str:
        """Write a stream's mass flow with its unit."""
        return self.units[FLOW].show(stream["flow"])

    def temperature(self, stream: Stream) -> str:
        """Write a stream's temperature with its unit."""
        return self.units[TEMPERATURE].show(stream["temperature"])

    def state(self, stream: Stream) -> str:
        """Write a stream's temperature and its flow."""
        return f"{self.temperature(stream)}, {self.flow(stream)}"

    def detail(self, stream: Stream) -> str:
        """Write the pressure of water or steam, or the moisture of fuel. Other streams have no such detail."""
        if stream["medium"] in ("water", "steam"):
            return self.units[PRESSURE].show(stream["pressure"])
        if stream["medium"] == "fuel":
            return f"{stream['moisture']:.1f} % moisture"
        return ""

    def heading(self, name: str, stream: Stream) -> str:
        """Write a stream's name with its detail, as in "steam, 21 bar"."""
        detail = self.detail(stream)
        return f"{name}, {detail}" if detail else name

    def description(self, name: str, stream: Stream) -> str:
        """Write a stream's heading, with its temperature and its flow on a second line."""
        return f"{self.heading(name, stream)}\n{self.state(stream)}"
