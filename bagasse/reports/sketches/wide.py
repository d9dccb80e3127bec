"""The boiler for a screen. Gas runs from left to right, with water and steam above it, and air and fuel below."""

import textwrap

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result, stream_at
from bagasse.flowsheets.outline import BURNER, EXIT, GENERATOR, MIXER, REAL_NAMES, SECTIONS, TURBINE
from bagasse.reports.sketches.captions import Caption, captions, heat_fired
from bagasse.reports.sketches.shapes import Box, Note, Sketch, Stream

_BOX_WIDTH = 1.12
_CHIMNEY_WIDTH = 0.85
_GAP = 0.68  # between two boxes
_INSET = 0.22  # from the side of a box to a pipe that enters its top or its bottom
_TITLE_LETTERS = 13  # on one line

# The heights, from the top down.
_SUPPLY_Y = 0.8  # where the feedwater and the fuel begin
_WATER_LANE = 1.0
_BOX_TOP = 1.45
_GAS_Y = 1.95
_BOX_BOTTOM = 2.45
_AIR_LANE = 2.85
_FUEL_LANE = 3.4
_AIR_UNITS_TOP = 3.75  # a fan or a steam air heater stands below the row of the gas

_SUPPLIES = ("feedwater", "air", "fuel")


class Wide(Sketch):
    """A row of boxes, one for each unit that the gas passes, with the streams above and below them."""

    def __init__(self, result: Result, units: UnitSystem) -> None:
        super().__init__(result, units, left=-0.05, depth=3.3)
        self._box_of: dict[str, Box] = {}
        self._air_units = definition_of(result.case).layout.before_air
        caption_of = captions(result, units)
        self._add_gas_units(caption_of)
        if self._air_units:
            self._add_air_units(caption_of)
        for stream in result.streams:
            self._add_stream(stream)
        for box in self.boxes:
            self.right = max(self.right, box.right + 0.05)

    def _add_gas_units(self, caption_of: dict[str, Caption]) -> None:
        """Add the row of boxes from the furnace to the chimney."""
        tables = [table for table in caption_of if table not in self._air_units]
        for place, table in enumerate(tables):
            left = place * (_BOX_WIDTH + _GAP)
            width = _CHIMNEY_WIDTH if table == EXIT else _BOX_WIDTH
            self._add_box(table, self._short_lines(table, caption_of[table]), left, left + width, _BOX_TOP, _BOX_BOTTOM)

    def _add_air_units(self, caption_of: dict[str, Caption]) -> None:
        """Add the boxes that the air passes first. The last of them stands below the box that it feeds."""
        fed_table = stream_at(self.result, "from", self._air_units[-1], "air")["to"]
        for place, table in enumerate(reversed(self._air_units)):
            left = self._box_of[fed_table].right - 0.6 + place * (_BOX_WIDTH + _GAP)
            lines = self._short_lines(table, caption_of[table])
            self._add_box(table, lines, left, left + _BOX_WIDTH, _AIR_UNITS_TOP, _AIR_UNITS_TOP + 0.8)

    def _short_lines(self, table: str, caption: Caption) -> list[str]:
        """Return a box's lines, short enough for a narrow box."""
        if table == BURNER:
            return [self.units.duty.show(heat_fired(self.result)), "fired, on LHV"]
        if table == GENERATOR:
            return [self.units.duty.show(self.result[f"{GENERATOR}.duty"]), "with the", "furnace walls"]
        return [figure for line in caption.figures for figure in line]

    def _add_box(self, table: str, lines: list[str], left: float, right: float, top: float, bottom: float) -> None:
        """Add a unit's box, and make the sketch deep enough for it."""
        name = REAL_NAMES.get(table, table).replace("_", " ")
        title = textwrap.fill(name, _TITLE_LETTERS, max_lines=2, placeholder="…")
        box = Box(table, title, lines, left, top, right, bottom)
        self._box_of[table] = box
        self.boxes.append(box)
        self.depth = max(self.depth, bottom + 0.1)

    def _add_stream(self, stream: Stream) -> None:
        """Add a stream's pipe and its note. Ash, blowdown, leaking air and the steam cycle are not drawn."""
        source = stream["from"]
        target = stream["to"]
        medium = stream["medium"]
        has_both_ends = target in self._box_of and (source in self._box_of or source in _SUPPLIES)
        if medium == "gas" and target != MIXER:
            self._add_gas(stream)
        elif medium == "steam" and source == GENERATOR:
            self._add_steam(stream)
        elif medium == "air" and target in self._air_units:
            self._add_air_into_air_unit(stream)
        elif has_both_ends and medium == "water":
            self._add_water(stream)
        elif has_both_ends and target != GENERATOR:
            self._add_air_or_fuel(stream)

    def _temperature_name(self, stream: Stream) -> str:
        """Return the dotted name of a stream's temperature."""
        source = stream["from"]
        if source in self._box_of:
            return f"{source}.{stream['medium']}_out"
        return f"{source}.temperature"

    def _add_gas(self, stream: Stream) -> None:
        """Add the gas's pipe between two boxes, with its temperature above it and its flow below it."""
        if stream["from"] == MIXER:  # no real gas has the adiabatic flame's temperature, so show the furnace's exit
            start = self._box_of[BURNER].right
            temperature_name = f"{SECTIONS[0]}.gas_out"
        else:
            start = self._box_of[stream["from"]].right
            temperature_name = self._temperature_name(stream)
        end = self._box_of[stream["to"]].left
        middle = (start + end) / 2

        self.add_pipe("gas", (start, _GAS_Y), (end, _GAS_Y))
        if temperature_name in self.result:
            self.notes.append(Note(self.value(temperature_name), middle, _GAS_Y - 0.1, "center", name=temperature_name))
        flow_above_its_unit = self.flow(stream).replace(" ", "\n", 1)
        self.notes.append(Note(flow_above_its_unit, middle, _GAS_Y + 0.1, "center", "top"))

    def _add_steam(self, stream: Stream) -> None:
        """Add the steam's pipe up from the boiler, and the box of a turbine that takes all the steam."""
        x = self._box_of[GENERATOR].left + _INSET
        self.notes.append(Note(self.description("steam", stream), x - 0.12, 0.14, "right", "top", table="steam"))
        if stream["to"] == TURBINE:
            turbine_left = x + 0.7
            self.add_pipe("steam", (x, _BOX_TOP), (x, 0.35), (turbine_left, 0.35))
            lines = [self.value(f"{TURBINE}.power")]
            self._add_box(TURBINE, lines, turbine_left, turbine_left + _BOX_WIDTH, 0.08, 0.62)
        else:
            self.add_pipe("steam", (x, _BOX_TOP), (x, 0.12))

    def _add_water(self, stream: Stream) -> None:
        """Add the water's pipe into the top of a box, from another box or from the feedwater supply."""
        x = self._box_of[stream["to"]].right - _INSET
        if stream["from"] in self._box_of:
            source_x = self._box_of[stream["from"]].left + _INSET
            self.add_pipe("water", (source_x, _BOX_TOP), (source_x, _WATER_LANE), (x, _WATER_LANE), (x, _BOX_TOP))
            name = self._temperature_name(stream)
            middle = (source_x + x) / 2
            self.notes.append(Note(self.temperature(stream), middle, _WATER_LANE - 0.05, "center", name=name))
        else:
            self.add_pipe("water", (x, _SUPPLY_Y), (x, _BOX_TOP))
            text = self.description("feedwater", stream)
            self.notes.append(Note(text, x + 0.12, _SUPPLY_Y, up="top", table="feedwater"))
            self.right = max(self.right, x + 2.0)

    def _add_air_into_air_unit(self, stream: Stream) -> None:
        """Add the air's pipe into the right side of a fan or a steam air heater."""
        edge = self._box_of[stream["to"]].right
        y = _AIR_UNITS_TOP + 0.4
        self.add_pipe("air", (edge + _GAP, y), (edge, y))
        if stream["from"] in self._box_of:
            name = self._temperature_name(stream)
            self.notes.append(Note(self.temperature(stream), edge + _GAP / 2, y - 0.08, "center", name=name))
        else:
            self.notes.append(Note(f"air\n{self.state(stream)}", edge + _GAP + 0.08, y, up="center", table="air"))
            self.right = max(self.right, edge + _GAP + 1.7)

    def _add_air_or_fuel(self, stream: Stream) -> None:
        """Add the pipe of air or fuel into a box of the gas's row."""
        medium = stream["medium"]
        target = self._box_of[stream["to"]]
        is_fuel_to_furnace = target.table == BURNER and medium == "fuel"
        x = target.left + _INSET if is_fuel_to_furnace else target.right - _INSET

        if stream["from"] in self._air_units:
            self.add_pipe(medium, (x, _AIR_UNITS_TOP), (x, _BOX_BOTTOM))
            name = self._temperature_name(stream)
            self.notes.append(Note(self.temperature(stream), x + 0.1, _AIR_LANE, up="center", name=name))
        elif stream["from"] in self._box_of:
            self._add_along_lane(stream, x)
        elif is_fuel_to_furnace:  # raw fuel falls in from above
            self.add_pipe(medium, (0.1, _SUPPLY_Y), (0.1, _BOX_TOP))
            self.notes.append(Note(self.description("fuel", stream), 0.22, _SUPPLY_Y, up="top", table="fuel"))
        else:
            self._add_supply_from_below(stream, x)

    def _add_along_lane(self, stream: Stream, x: float) -> None:
        """Add the pipe of heated air or dried fuel, which runs below the boxes and rises at `x`."""
        medium = stream["medium"]
        lane = _AIR_LANE if medium == "air" else _FUEL_LANE
        source_x = self._box_of[stream["from"]].left + _INSET
        self.add_pipe(medium, (source_x, _BOX_BOTTOM), (source_x, lane), (x, lane), (x, _BOX_BOTTOM))
        if medium == "air":
            note = Note(self.temperature(stream), x + 0.1, lane + 0.06, up="top", name=self._temperature_name(stream))
        else:
            note = Note(self.heading(medium, stream), x + 0.1, lane + 0.06, up="top")
        self.notes.append(note)
        self.depth = max(self.depth, lane + 0.35)

    def _add_supply_from_below(self, stream: Stream, x: float) -> None:
        """Add the pipe of cold air or wet fuel, which rises into a box at `x`."""
        medium = stream["medium"]
        self.add_pipe(medium, (x, 3.2), (x, _BOX_BOTTOM))
        lines = [medium, self.detail(stream), self.temperature(stream), self.flow(stream)]
        text = "\n".join(line for line in lines if line)
        self.notes.append(Note(text, x + 0.1, _BOX_BOTTOM + 0.17, up="top", table=medium))
        self.depth = max(self.depth, 3.45)
