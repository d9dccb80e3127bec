"""One piece of work: a case with its history, its last good result and its studies. It outlives any page of it."""

import asyncio
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from bagasse.app.workers import Job
from bagasse.cases import changes
from bagasse.cases.case import Case, case_of
from bagasse.cases.definition import Definition
from bagasse.cases.unit_systems import Units, units_for
from bagasse.engine.result import Result
from bagasse.errors import BagasseError
from bagasse.flowsheets import places
from bagasse.studies import editing
from bagasse.studies.simulate import solve

_MOST_STEPS = 500
_PAUSE = 1.0  # s without a key, after which the next one begins another step


@dataclass(frozen=True)
class Fault:
    """What was typed in a field and could not be taken, and why."""

    text: str
    why: str


@dataclass
class _Step:
    """Typing in one field. Each keystroke changes the case as it was before the first."""

    name: str
    before: Definition
    last: float = 0.0


class Desk:
    def __init__(self, key: str, case: Definition) -> None:
        self.key, self.case = key, case
        self.result: Result | None = None  # the last good one
        self.baseline: Result | None = None
        self.rivals: dict[str, str] = {}
        self.error = ""  # why the case has no solution
        self.blamed = ""  # the field that was changed last
        self.faults: dict[str, Fault] = {}
        self.system = "typed"
        self.past: list[Definition] = []
        self.future: list[Definition] = []
        self.epoch = 0  # counts the changes after which a form is laid out anew
        self.view: dict[str, Any] = {}  # what its page has open, and what is typed in the studies
        self.jobs: dict[str, Job] = {}
        self.listeners: set[Callable[[], None]] = set()
        self._step: _Step | None = None
        self._solved: Definition | None = None
        self._solving: asyncio.Task[None] | None = None

    @property
    def public(self) -> Case:
        return case_of(self.case)

    @property
    def units(self) -> Units:
        return units_for(self.system, self.case)

    @property
    def values(self) -> dict[str, float]:
        return self.result.values if self.result else {}

    @property
    def is_stale(self) -> bool:
        return bool(self.error or self.faults)

    @property
    def is_busy(self) -> bool:
        return self._solved is not self.case

    def plain(self, message: object) -> str:
        """Without the file's name, which is the only one here."""
        return str(message).removeprefix(f"{self.case.source}: ")

    def tell(self) -> None:
        for listener in list(self.listeners):
            listener()

    def _attempt(self, case: Definition) -> tuple[Result | None, str, dict[str, str]]:
        try:
            return solve(case_of(case)), "", editing.rivals(case)
        except BagasseError as error:
            return None, self.plain(error), self.rivals

    async def _catch_up(self) -> None:
        """What is typed during a solve waits for it, and only the last of that is solved."""
        while self.is_busy:
            case = self.case
            try:
                result, self.error, self.rivals = await asyncio.to_thread(self._attempt, case)
            except Exception as error:
                result, self.error = None, f"this is a fault of the program, not of your case: {error!r}"
            self._solved, self.result = case, result or self.result
            self.baseline = self.baseline or result
            self.tell()

    def solving(self) -> "asyncio.Task[None]":
        if not self._solving or self._solving.done():
            self._solving = asyncio.create_task(self._catch_up())
        return self._solving

    def _remember(self, case: Definition) -> None:
        self.past[:], self.future[:] = [*self.past[-_MOST_STEPS:], case], []

    def _become(self, case: Definition) -> None:
        self.case, self._step, self.blamed, self.epoch = case, None, "", self.epoch + 1
        tables = {table for each in places.places(case.layout).values() for table in each}
        self.faults = {name: fault for name, fault in self.faults.items() if name.rpartition(".")[0] in tables}
        self.solving()
        self.tell()

    def change(self, case: Definition) -> None:
        """A step of its own, after which the forms may differ."""
        self._remember(self.case)
        self._become(case)

    def annotate(self, **parts: Any) -> None:
        """Change the title, the goal or the log's mapping, which no form of quantities shows."""
        if (case := replace(self.case, **parts)) != self.case:
            self._remember(self.case)
            self.case, self._step = case, None
            self.solving()

    def type(self, name: str, text: str, value: str) -> None:
        """`text` is what the field holds, and `value` that with its unit."""
        step, now = self._step, time.monotonic()
        if not step or step.name != name or (now - step.last > _PAUSE and not self.is_stale):
            step = self._step = _Step(name, self.case)
        step.last = now
        try:
            case = changes.typed(step.before, {name: value}) if value else None
            why = "type a value, or press Enter to leave it to its default or to the solver"
        except BagasseError as error:
            case, why = None, str(error)
        if case is None:
            self.faults[name] = Fault(text, why)
            return self.tell()
        self.faults.pop(name, None)
        if not self.past or self.past[-1] is not step.before:
            self._remember(step.before)
        self.case, self.blamed = case, name
        self.solving()
        return None

    def commit(self, name: str) -> None:
        """The field is left, or Enter is pressed. An empty one is no longer given."""
        step, self._step = self._step, None
        if name in self.faults and not self.faults[name].text.strip():
            del self.faults[name]
            before = step.before if step and step.name == name else self.case
            if not self.past or self.past[-1] is not before:
                self._remember(before)
            self.case, self.blamed = editing.without(before, [name]), name
            self.solving()
        self.tell()

    def undo(self) -> None:
        """What could not be read goes first, with the keystrokes that led to it."""
        is_typed = self._step and self.past and self.past[-1] is self._step.before
        had_faults, self.faults = bool(self.faults), {}
        if self.past and (is_typed or not had_faults):
            self.future.append(self.case)
            return self._become(self.past.pop())
        return self._become(self.case)

    def redo(self) -> None:
        if self.future:
            self.past.append(self.case)
            self.faults = {}
            self._become(self.future.pop())

    def show_in(self, system: str) -> None:
        self.system = system
        self._become(self.case)

    def pin(self) -> None:
        self.baseline = self.result
        self.tell()
