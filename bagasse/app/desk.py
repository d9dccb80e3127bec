"""One piece of work: a case with its history, its last good result and its studies. It outlives any page of it."""

import asyncio
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from bagasse.app.workers import PROGRAM_FAULT, Job
from bagasse.cases.case import Case, case_of
from bagasse.cases.definition import Definition
from bagasse.cases.unit_systems import UnitSystem, units_for
from bagasse.engine.case_result import Result
from bagasse.errors import BagasseError
from bagasse.flowsheets import form_layout
from bagasse.messages import N_, Level, Message, Template
from bagasse.messages.fields import names_in
from bagasse.studies import editing
from bagasse.studies.simulate import solve

_MOST_STEPS = 500
_PAUSE = 1.0  # s

_FIELD_EMPTY = Template(
    "field-empty",
    Level.INPUT,
    N_("Type a value. Or press Enter, to use the default or to let the program find the value."),
)


@dataclass(frozen=True)
class Fault:
    """What was typed in a field and could not be taken, and why."""

    text: str
    why: Message


@dataclass
class _Step:
    """Typing in one field. Each keystroke changes the case as it was before the first."""

    name: str
    before: Definition
    result: Result | None  # before it
    text: str = ""
    last: float = 0.0

    def goes_on_with(self, name: str, text: str) -> bool:
        """After a pause, another text altogether is another step."""
        is_same_text = text.startswith(self.text) or self.text.startswith(text)
        return name == self.name and (is_same_text or time.monotonic() - self.last < _PAUSE)


def _asked_for(case: Definition, error: Message) -> list[str]:
    """List the inputs that an error says are missing: the likeliest name of each set of alternatives."""
    wanted = names_in([error.fields.get("wanted")])
    missing = [name for name in wanted if name in case.vocabulary and name not in case.entries]
    return [group[0] for group in case.vocabulary.by_groups(missing)]


class Desk:
    def __init__(self, key: str, case: Definition) -> None:
        self.key, self.case, self.begun = key, case, datetime.now()
        self.result: Result | None = None  # the last good one
        self.baseline: Result | None = None
        self.rivals: dict[str, str] = {}
        self.error: Message | None = None  # why the case has no solution
        self.wanted: list[str] = []  # the inputs that it is refused for want of, one of each set of alternatives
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
        self._old_error: Message | None = None  # the one that stood before the blamed field was touched
        self._fallback: Result | None = None  # the result before the typing, in place of one of half a number
        self._solved: Definition | None = None
        self._solving: asyncio.Task[None] | None = None

    @property
    def public(self) -> Case:
        return case_of(self.case)

    @property
    def units(self) -> UnitSystem:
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

    @property
    def summary(self) -> str:
        """What tells it from other work of the same title."""
        efficiency = f"{self.values['efficiency.lhv']:.2f} % on LHV; " if "efficiency.lhv" in self.values else ""
        return f"{efficiency}begun at {self.begun:%H:%M}, {len(self.past)} change{'s' * (len(self.past) != 1)}"

    def without_source(self, message: Message) -> Message:
        """Drop the name of this desk's case from the front of a message, as the page shows only this case."""
        if message.source == self.case.source:
            return message.in_source("")
        return message

    def tell(self) -> None:
        for listener in list(self.listeners):
            listener()

    async def _solve(self, case: Definition) -> Result | None:
        try:
            result, self.rivals = await asyncio.to_thread(
                lambda: (solve(case_of(case)), editing.mutual_alternatives(case))
            )
        except BagasseError as error:
            self.error = self.without_source(error.message)
            self.wanted = _asked_for(case, error.message)
        except Exception as error:
            self.error = PROGRAM_FAULT(cause=repr(error))
            self.wanted = []
        else:
            self.error = None
            self.wanted = []
            return result
        return None

    async def _catch_up(self) -> None:
        """What is typed during a solve waits for it, and only the last of that is solved."""
        while self.is_busy:
            result = await self._solve(case := self.case)
            self._solved, self.result = case, result or self._fallback or self.result
            self.baseline = self.baseline or result
            self.tell()

    def why(self, name: str) -> Message | None:
        """The refusal, if it is of this field's making, or asks for it."""
        is_new = name == self.blamed and self.error != self._old_error
        return self.error if is_new or name in self.wanted[:1] else None

    def solving(self) -> "asyncio.Task[None]":
        if not self._solving or self._solving.done():
            self._solving = asyncio.create_task(self._catch_up())
        return self._solving

    def _remember(self, case: Definition) -> None:
        self.past[:], self.future[:] = [*self.past[-_MOST_STEPS:], case], []

    def _become(self, case: Definition) -> None:
        self.case, self._step, self.blamed, self.epoch = case, None, "", self.epoch + 1
        self._fallback = None
        tables = {table for each in form_layout.places(case.layout).values() for table in each}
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
        step = self._step
        if not step or not (step.goes_on_with(name, text) or (step.name == name and self.is_stale)):
            step = self._step = _Step(name, self.case, self.result)
            self._old_error = self._old_error if name == self.blamed else self.error
        step.text, step.last, case = text, time.monotonic(), None
        try:
            case = editing.typed(step.before, name, value) if value else None
            why = _FIELD_EMPTY()
        except BagasseError as error:
            why = error.message
        is_remembered = bool(self.past) and self.past[-1] is step.before
        if case is None:  # the keys that led up to it are no value either
            self.faults[name], self.case = Fault(text, why), self.past.pop() if is_remembered else self.case
            self.result = step.result
            self.tell()
        else:
            self.faults.pop(name, None)
            if not is_remembered:
                self._remember(step.before)
            self.case, self.blamed, self._fallback = case, name, step.result
        self.solving()

    def commit(self, name: str) -> None:
        """The field is left, or Enter is pressed. An empty one is no longer given."""
        self._step = None
        if name in self.faults and not self.faults[name].text.strip():
            del self.faults[name]
            if name in self.case.entries:
                self._remember(self.case)
                self.case, self.blamed, self._fallback = editing.without(self.case, [name]), name, None
                self.solving()
        self.tell()

    def undo(self) -> None:
        """What could not be read goes first."""
        had_faults, self.faults = bool(self.faults), {}
        if self.past and not had_faults:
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
