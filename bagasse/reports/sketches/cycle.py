"""The steam cycle: live steam along the top, the machines below it, then the exhaust header and what it feeds."""

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets.outline import CONDENSER, DEAERATOR, DRIVES, ENGINE, HEADER, LETDOWN, MILL, PROCESS, PUMP
from bagasse.reports.sketches.shapes import Box, Note, Sketch, Stream

_MAIN, _EXHAUST, _RETURN = 0.4, 2.2, 3.85  # the heights of three pipes
_MACHINES, _USERS = (0.8, 1.6), (2.75, 3.6)  # the tops and bottoms of two rows of boxes
_PLACES = {LETDOWN: -3.0, DRIVES: -1.1, ENGINE: 0.8}
_LEAST = 1e-6  # kg/s


class Cycle(Sketch):
    def __init__(self, result: Result, units: UnitSystem) -> None:
        super().__init__(result, units, depth=4.8)
        self._machines()
        self._power()
        self._users()
        self._feed()

    def _stream(self, source: str, target: str) -> Stream | None:
        return next((s for s in self.result.streams if (s["from"], s["to"]) == (source, target)), None)

    def _lines(self, table: str, **texts: str) -> list[str]:
        """Each text with the value of its key, but for what the unit has none of."""
        names = {f"{table}.{key}": text for key, text in texts.items()}
        return [text.format(self.value(n)) for n, text in names.items() if abs(self.result.values.get(n, 0)) > _LEAST]

    def _box(self, table: str, title: str, x: float, rows: tuple[float, float], lines: list[str]) -> None:
        self.boxes.append(Box(table, title, lines, x - 0.85, rows[0], x + 0.85, rows[1]))

    def _drop(self, x: float, top: float, bottom: float, text: str) -> None:
        self.pipe("steam", (x, top), (x, bottom))
        self.notes.append(Note(text, x + 0.08, (top + bottom) / 2, up="center"))

    def _machines(self) -> None:
        live = next(stream for stream in self.result.streams if stream["to"] == HEADER)
        shown = [t for t in _PLACES if self._stream(HEADER, t) or (t != LETDOWN and f"{t}.power" in self.result)]
        self.pipe("steam", (-4.0, _MAIN), (_PLACES[shown[-1]] if shown else -3.0, _MAIN), arrow=False)
        self.notes.append(
            Note(f"steam from the boiler{self.more(live)}, {self.state(live)}", -4.0, _MAIN - 0.05, table="steam")
        )
        for table in shown:
            x, exhaust = _PLACES[table], self._stream(table, HEADER)
            title = {LETDOWN: "let-down valve"}.get(table, table)
            self._box(
                table, title, x, _MACHINES, self._lines(table, power="{} at the shaft", efficiency="{} isentropic")
            )
            self._drop(x, _MAIN, _MACHINES[0], self.value(f"{table}.steam_flow"))
            text = f"{self.flow(exhaust)}\n{self.temperature(exhaust)}" if exhaust else "none"
            self._drop(x - 0.5 * (table == ENGINE), _MACHINES[1], _EXHAUST, text)

    def _power(self) -> None:
        export = self.value("power.export")
        lines = self._lines("power", gross="{} generated", auxiliary="{} auxiliaries")
        lines += self._lines(MILL, power="{} to the mill")
        lines.append(f"{export} exported" if self.result["power.export"] >= 0 else f"{export.lstrip('-')} bought")
        self._box("power", "electricity", 3.15, (_MACHINES[0] - 0.3, _MACHINES[1]), lines)
        if f"{ENGINE}.power" in self.result:
            self.pipe("power", (_PLACES[ENGINE] + 0.85, 1.2), (2.3, 1.2))
        if MILL in definition_of(self.result.case).layout.tables:
            lines = self._lines(MILL, cane_flow="{} of cane", bagasse_flow="{} of bagasse")
            if (surplus := f"{MILL}.bagasse_surplus") in self.result:
                spare = self.result[surplus]
                lines.append(f"{self.value(surplus).lstrip('-')} {'spare' if spare > 0 else 'short'}")
                lines[-1] = lines[-1] if abs(spare) > _LEAST else "all burnt"
            self._box(MILL, MILL, 3.15, (3.95, 4.75), lines)

    def _users(self) -> None:
        self.pipe("steam", (-3.4, _EXHAUST), (0.3, _EXHAUST), arrow=False)
        self.notes.append(Note(self.value(f"{PROCESS}.pressure"), 0.38, _EXHAUST + 0.03, up="center", table=PROCESS))
        lines = self._lines(PROCESS, duty="{}", steam_temperature="steam at {}", spray="with {} of spray")
        self._box(PROCESS, PROCESS, 0.3, _USERS, lines)
        lines = self._lines(DEAERATOR, temperature="{}", makeup="{} of make-up", vent_flow="{} vented")
        lines[0] = f"{self.value(f'{DEAERATOR}.pressure')}, {lines[0]}"
        self._box(DEAERATOR, DEAERATOR, -3.0, _USERS, lines)
        for table, x in ((DEAERATOR, -3.4), (PROCESS, 0.3)):
            if stream := self._stream(HEADER, table):
                self._drop(x, _EXHAUST, _USERS[0], self.flow(stream))
        if vented := self._stream(HEADER, "vent"):
            self._drop(-1.9, _EXHAUST, _EXHAUST + 0.4, f"{self.flow(vented)} vented")
        if back := self._stream(PROCESS, DEAERATOR):
            self.pipe("water", (-0.55, 3.35), (-2.15, 3.35))
            self.notes.append(Note(f"condensate\n{self.state(back)}", -1.35, 3.3, "center"))
        if f"{CONDENSER}.duty" in self.result:
            self._condenser()

    def _condenser(self) -> None:
        lines = self._lines(CONDENSER, duty="{}", temperature="at {}")
        self._box(CONDENSER, CONDENSER, 3.15, _USERS, lines)
        self.pipe("steam", (1.45, _MACHINES[1]), (1.45, _EXHAUST), (3.15, _EXHAUST), (3.15, _USERS[0]))
        state = ", ".join(self._lines(ENGINE, exhaust_pressure="{}", exhaust_quality="{} dry"))
        self.notes.append(Note(f"{self.value(f'{CONDENSER}.steam_flow')}\n{state}", 1.53, _EXHAUST - 0.05))
        self.pipe("water", (2.3, 3.35), (1.9, 3.35), (1.9, _RETURN), (-2.5, _RETURN), (-2.5, _USERS[1]))

    def _feed(self) -> None:
        self.pipe("water", (-3.4, _USERS[1]), (-3.4, 4.15))
        self._box(PUMP, "feed pump", -3.0, (4.15, 4.75), self._lines(PUMP, power="{}"))
        feed = next(stream for stream in self.result.streams if stream["from"] == "feedwater")
        self.pipe("water", (-2.15, 4.6), (0.6, 4.6))
        self.notes.append(Note(f"feedwater to the boiler{self.more(feed)}\n{self.state(feed)}", -2.0, 4.55))
