"""The boiler for a page. Gas runs down the middle, water runs up the left, and air and fuel run up the right."""

from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets.outline import BURNER, DEAERATOR, EXIT, GENERATOR, HEADER, MIXER, SECTIONS, TURBINE
from bagasse.reports.sketches.captions import captions
from bagasse.reports.sketches.shapes import Box, Note, Sketch, Stream

_LEFT = -1
_RIGHT = 1
_HALF_WIDTH = 1.05  # of a box
_BOX_HEIGHT = 0.95
_OTHER_HEIGHTS = {GENERATOR: 1.45, EXIT: 0.4}
_GAP = 0.5  # between two boxes
_LANE_X = {"water": -3.45, "steam": -3.45, "air": 3.45, "fuel": 3.8}  # where each medium runs up the page
_OPEN_END = 3.1  # distance from the middle at which a pipe enters or leaves the drawing, short of the lanes
_TURBINE_LANE_X = -3.8
_NAME_BY_TARGET = {TURBINE: "steam", HEADER: "steam", DEAERATOR: "condensate"}
_OUTLET_DEPTH = {"blowdown": 0.82, "ash": 0.5}  # below the top of the box
_USUAL_OUTLET_DEPTH = 0.33
_TURBINE_OUTLET_RISES = (0.13, 0.62)  # above the bottom of the box, for the exhaust and for an extraction


class Upright(Sketch):
    """A column of boxes, one for each unit that the gas passes, with the streams beside them."""

    def __init__(self, result: Result, units: UnitSystem) -> None:
        super().__init__(result, units)
        self._box_of: dict[str, Box] = {}
        top = 0.15
        for table, caption in captions(result, units).items():
            height = _OTHER_HEIGHTS.get(table, _BOX_HEIGHT)
            box = Box(table, caption.title, caption.lines, -_HALF_WIDTH, top, _HALF_WIDTH, top + height)
            self._box_of[table] = box
            self.boxes.append(box)
            top += height + _GAP
        self.depth = top - 0.25
        self._turbine_top = top - 0.05

        for stream in result.streams:
            if stream["to"] == MIXER:  # it stays inside the furnace's box
                continue
            if stream["medium"] == "gas":
                self._add_gas(stream)
            elif stream["to"] in self._box_of:
                self._add_inlet(stream)
            elif stream["from"] in self._box_of:
                self._add_outlet(stream)

    def _describe(self, stream: Stream, name: str, side: int, y: float) -> None:
        """Write a stream's name and state above its pipe, on one side of the boxes."""
        anchor = "left" if side == _RIGHT else "right"
        self.notes.append(Note(self.description(name, stream), side * (_HALF_WIDTH + 0.2), y - 0.04, anchor))

    def _add_gas(self, stream: Stream) -> None:
        """Add the gas's pipe from one box down to the next."""
        source = stream["from"]
        text = self.state(stream)
        if source == MIXER:
            source = BURNER
            text = f"gas {self._furnace_exit(stream)}"
        top = self._box_of[source].bottom
        bottom = self._box_of[stream["to"]].top
        self.add_pipe("gas", (0, top), (0, bottom))
        self.notes.append(Note(text, 0.12, (top + bottom) / 2, up="center"))

    def _furnace_exit(self, flame: Stream) -> str:
        """Describe the gas that leaves the furnace. No real gas has the adiabatic flame's temperature, so omit that."""
        exit_temperature = self.result.values.get(f"{SECTIONS[0]}.gas_out")
        if exit_temperature is None:
            return self.flow(flame)
        return self.state(flame | {"temperature": exit_temperature})

    def _add_inlet(self, stream: Stream) -> None:
        """Add the pipe of water, air or fuel into a box. If it comes from another box, it runs along its lane."""
        medium = stream["medium"]
        target = self._box_of[stream["to"]]
        lane_x = _LANE_X[medium]
        side = _RIGHT if lane_x > 0 else _LEFT
        edge_x = side * _HALF_WIDTH
        is_fuel_to_furnace = target.table == BURNER and medium == "fuel"
        y = target.top + 0.33 if is_fuel_to_furnace else target.bottom - 0.13

        if stream["from"] in self._box_of:
            source_y = self._box_of[stream["from"]].top + 0.2
            self.add_pipe(medium, (edge_x, source_y), (lane_x, source_y), (lane_x, y), (edge_x, y))
        elif target.table == BURNER:
            self.add_pipe(medium, (lane_x, y), (edge_x, y))
        else:
            self.add_pipe(medium, (side * _OPEN_END, y), (edge_x, y))

        if stream["from"] == "feedwater":
            name = "feedwater"
        elif target.table == GENERATOR and medium == "air":
            name = "leaking air"
        else:
            name = medium
        self._describe(stream, name, side, y)

    def _add_outlet(self, stream: Stream) -> None:
        """Add the pipe of a stream that leaves the boiler to the left: steam, blowdown, ash or condensate."""
        target: str = stream["to"]
        name = _NAME_BY_TARGET.get(target, target)
        y = self._box_of[stream["from"]].top + _OUTLET_DEPTH.get(name, _USUAL_OUTLET_DEPTH)
        start = (-_HALF_WIDTH, y)
        self._describe(stream, name, _LEFT, y)
        if stream["to"] != TURBINE:
            self.add_pipe(stream["medium"], start, (-_OPEN_END, y))
            return
        inlet_y = self._turbine_top + _BOX_HEIGHT / 2
        self.add_pipe(
            stream["medium"], start, (_TURBINE_LANE_X, y), (_TURBINE_LANE_X, inlet_y), (-_HALF_WIDTH, inlet_y)
        )
        self._add_turbine()

    def _add_turbine(self) -> None:
        """Add the box of a turbine that takes all the steam, below the chimney, with its outlets to the right."""
        bottom = self._turbine_top + _BOX_HEIGHT
        megawatts = self.result[f"{TURBINE}.power"] / 1000
        self.boxes.append(
            Box(TURBINE, TURBINE, [f"{megawatts:.2f} MW"], -_HALF_WIDTH, self._turbine_top, _HALF_WIDTH, bottom)
        )
        self.depth = bottom + 0.2
        outlets = [stream for stream in self.result.streams if stream["from"] == TURBINE]
        for stream, rise in zip(reversed(outlets), _TURBINE_OUTLET_RISES, strict=False):
            y = bottom - rise
            self.add_pipe("steam", (_HALF_WIDTH, y), (_OPEN_END, y))
            self._describe(stream, stream["to"], _RIGHT, y)
