"""The steam cycle: live steam along the top, the machines below it, then the exhaust header and what it feeds."""

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result, stream_at
from bagasse.flowsheets.outline import CONDENSER, DEAERATOR, DRIVES, HEADER, LETDOWN, MILL, PROCESS, PUMP, TURBINE
from bagasse.reports.sketches.shapes import Box, Note, Sketch, Stream

# The heights, from the top down.
_LIVE_STEAM_Y = 0.4
_MACHINES_TOP = 0.8
_MACHINES_BOTTOM = 1.6
_EXHAUST_Y = 2.2
_USERS_TOP = 2.75
_CONDENSATE_Y = 3.35
_USERS_BOTTOM = 3.6
_RETURN_Y = 3.85  # the pipe from the condenser to the deaerator

# The middles of the boxes, from left to right.
_MACHINE_X = {LETDOWN: -3.0, DRIVES: -1.1, TURBINE: 0.8}
_DEAERATOR_X = -3.0
_PROCESS_X = 0.3
_RIGHT_COLUMN_X = 3.15  # electricity, the condenser and the mill

_HALF_WIDTH = 0.85  # of a box
_NEGLIGIBLE = 1e-6  # a smaller value is not shown


class Cycle(Sketch):
    """The power house of a mill, with one place for each unit that it can have."""

    def __init__(self, result: Result, units: UnitSystem) -> None:
        super().__init__(result, units, depth=4.8)
        self._add_machines()
        self._add_electricity()
        if MILL in definition_of(result.case).layout.tables:
            self._add_mill()
        self._add_exhaust_users()
        if f"{CONDENSER}.duty" in result:
            self._add_condenser()
        self._add_feed_pump()

    def _stream(self, source: str, target: str) -> Stream | None:
        """Return the stream from one unit to another, or None if nothing flows there."""
        for stream in self.result.streams:
            if stream["from"] == source and stream["to"] == target:
                return stream
        return None

    def _lines(self, table: str, **pattern_by_key: str) -> list[str]:
        """Write each of a table's values into its pattern, as in `power="{} at the shaft"`. Skip a value of zero."""
        lines = []
        for key, pattern in pattern_by_key.items():
            name = f"{table}.{key}"
            if abs(self.result.values.get(name, 0)) > _NEGLIGIBLE:
                lines.append(pattern.format(self.value(name)))
        return lines

    def _magnitude(self, name: str) -> str:
        """Write a value without its sign."""
        return self.value(name).removeprefix("-")

    def _add_box(self, table: str, title: str, lines: list[str], x: float, top: float, bottom: float) -> None:
        """Add a box whose middle is at `x`."""
        self.boxes.append(Box(table, title, lines, x - _HALF_WIDTH, top, x + _HALF_WIDTH, bottom))

    def _add_downward_steam(self, x: float, top: float, bottom: float, text: str) -> None:
        """Add a steam pipe that runs straight down, with a text beside it."""
        self.add_pipe("steam", (x, top), (x, bottom))
        self.notes.append(Note(text, x + 0.08, (top + bottom) / 2, up="center"))

    def _add_machines(self) -> None:
        """Add the live steam's pipe, and the valve, the drives and the turbine that hang from it."""
        machines = []
        for table in _MACHINE_X:
            takes_steam = self._stream(HEADER, table) is not None
            if takes_steam or (table != LETDOWN and f"{table}.power" in self.result):
                machines.append(table)

        last_machine = machines[-1] if machines else LETDOWN
        self.add_pipe("steam", (-4.0, _LIVE_STEAM_Y), (_MACHINE_X[last_machine], _LIVE_STEAM_Y), arrow=False)
        live_steam = stream_at(self.result, "to", HEADER, "steam")
        text = f"{self.heading('steam from the boiler', live_steam)}, {self.state(live_steam)}"
        self.notes.append(Note(text, -4.0, _LIVE_STEAM_Y - 0.05, table="steam"))
        for table in machines:
            self._add_machine(table)

    def _add_machine(self, table: str) -> None:
        """Add one machine, with its inlet above it and its outlet to the exhaust header below it."""
        x = _MACHINE_X[table]
        title = "let-down valve" if table == LETDOWN else table
        lines = self._lines(table, power="{} at the shaft", efficiency="{} isentropic")
        self._add_box(table, title, lines, x, _MACHINES_TOP, _MACHINES_BOTTOM)
        self._add_downward_steam(x, _LIVE_STEAM_Y, _MACHINES_TOP, self.value(f"{table}.steam_flow"))

        exhaust = self._stream(table, HEADER)
        text = f"{self.flow(exhaust)}\n{self.temperature(exhaust)}" if exhaust else "none"
        outlet_x = _PROCESS_X if table == TURBINE else x  # the turbine's other outlet goes to the condenser
        self._add_downward_steam(outlet_x, _MACHINES_BOTTOM, _EXHAUST_Y, text)

    def _add_electricity(self) -> None:
        """Add the box that says where the electricity goes."""
        lines = self._lines("power", gross="{} generated", auxiliary="{} auxiliaries")
        lines += self._lines(MILL, power="{} to the mill")
        if self.result["power.export"] >= 0:
            lines.append(f"{self.value('power.export')} exported")
        else:
            lines.append(f"{self._magnitude('power.export')} bought")
        self._add_box("power", "electricity", lines, _RIGHT_COLUMN_X, _MACHINES_TOP - 0.3, _MACHINES_BOTTOM)
        if f"{TURBINE}.power" in self.result:
            self.add_pipe("power", (_MACHINE_X[TURBINE] + _HALF_WIDTH, 1.2), (_RIGHT_COLUMN_X - _HALF_WIDTH, 1.2))

    def _add_mill(self) -> None:
        """Add the box of the cane and the bagasse."""
        lines = self._lines(MILL, cane_flow="{} of cane", bagasse_flow="{} of bagasse")
        surplus = f"{MILL}.bagasse_surplus"
        if surplus in self.result:
            if self.result[surplus] > _NEGLIGIBLE:
                lines.append(f"{self.value(surplus)} spare")
            elif self.result[surplus] < -_NEGLIGIBLE:
                lines.append(f"{self._magnitude(surplus)} short")
            else:
                lines.append("all burnt")
        self._add_box(MILL, MILL, lines, _RIGHT_COLUMN_X, 3.95, 4.75)

    def _add_exhaust_users(self) -> None:
        """Add the exhaust header, the process, the deaerator, any vent, and the condensate that returns."""
        deaerator_inlet_x = -3.4
        self.add_pipe("steam", (deaerator_inlet_x, _EXHAUST_Y), (_PROCESS_X, _EXHAUST_Y), arrow=False)
        pressure = self.value(f"{PROCESS}.pressure")
        self.notes.append(Note(pressure, _PROCESS_X + 0.08, _EXHAUST_Y + 0.03, up="center", table=PROCESS))

        lines = self._lines(PROCESS, duty="{}", steam_temperature="steam at {}", spray="with {} of spray")
        self._add_box(PROCESS, PROCESS, lines, _PROCESS_X, _USERS_TOP, _USERS_BOTTOM)
        lines = [f"{self.value(f'{DEAERATOR}.pressure')}, {self.value(f'{DEAERATOR}.temperature')}"]
        lines += self._lines(DEAERATOR, makeup="{} of make-up", vent_flow="{} vented")
        self._add_box(DEAERATOR, DEAERATOR, lines, _DEAERATOR_X, _USERS_TOP, _USERS_BOTTOM)

        for table, x in ((DEAERATOR, deaerator_inlet_x), (PROCESS, _PROCESS_X)):
            supply = self._stream(HEADER, table)
            if supply:
                self._add_downward_steam(x, _EXHAUST_Y, _USERS_TOP, self.flow(supply))
        vented = self._stream(HEADER, "vent")
        if vented:
            self._add_downward_steam(-1.9, _EXHAUST_Y, _EXHAUST_Y + 0.4, f"{self.flow(vented)} vented")
        condensate = self._stream(PROCESS, DEAERATOR)
        if condensate:
            self.add_pipe(
                "water", (_PROCESS_X - _HALF_WIDTH, _CONDENSATE_Y), (_DEAERATOR_X + _HALF_WIDTH, _CONDENSATE_Y)
            )
            self.notes.append(Note(f"condensate\n{self.state(condensate)}", -1.35, _CONDENSATE_Y - 0.05, "center"))

    def _add_condenser(self) -> None:
        """Add the condenser, with its steam from the turbine and its water to the deaerator."""
        x = _RIGHT_COLUMN_X
        lines = self._lines(CONDENSER, duty="{}", temperature="at {}")
        self._add_box(CONDENSER, CONDENSER, lines, x, _USERS_TOP, _USERS_BOTTOM)

        self.add_pipe("steam", (1.45, _MACHINES_BOTTOM), (1.45, _EXHAUST_Y), (x, _EXHAUST_Y), (x, _USERS_TOP))
        state = ", ".join(self._lines(TURBINE, exhaust_pressure="{}", exhaust_quality="{} dry"))
        self.notes.append(Note(f"{self.value(f'{CONDENSER}.steam_flow')}\n{state}", 1.53, _EXHAUST_Y - 0.05))

        outlet = (x - _HALF_WIDTH, _CONDENSATE_Y)
        self.add_pipe("water", outlet, (1.9, _CONDENSATE_Y), (1.9, _RETURN_Y), (-2.5, _RETURN_Y), (-2.5, _USERS_BOTTOM))

    def _add_feed_pump(self) -> None:
        """Add the feed pump below the deaerator, and the feedwater that leaves it."""
        self.add_pipe("water", (-3.4, _USERS_BOTTOM), (-3.4, 4.15))
        self._add_box(PUMP, "feed pump", self._lines(PUMP, power="{}"), _DEAERATOR_X, 4.15, 4.75)
        feedwater = stream_at(self.result, "from", "feedwater", "water")
        self.add_pipe("water", (_DEAERATOR_X + _HALF_WIDTH, 4.6), (0.6, 4.6))
        self.notes.append(Note(self.description("feedwater to the boiler", feedwater), -2.0, 4.55))
