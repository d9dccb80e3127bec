"""A job's progress, and what came of it."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from nicegui import ui

from bagasse.app import jobs
from bagasse.app.desk import Desk
from bagasse.app.office import Office
from bagasse.app.widgets import Markup, button, set_attribute, tag
from bagasse.cases.case import Case, definition_of
from bagasse.messages import N_, AllOf, Level, Message, Name, Template

_FIELDS_FIRST = Template(
    "correct-fields-first",
    Level.INPUT,
    N_("What you typed for the {names} cannot be read. Correct it first, or press Undo."),
)


class Runner:
    """Shows the job in one of a desk's slots, whichever page began it."""

    def __init__(self, office: Office, desk: Desk, slot: str, adopt: str = "") -> None:
        self.office, self.desk, self.slot, self.adopt, self.shown = office, desk, slot, adopt, tuple[object, ...]()
        self.frame = tag("div", "runner")

    def start(self, function: Callable[..., Any], *arguments: Any) -> None:
        if self.desk.faults:
            return self.refuse(_FIELDS_FIRST(names=AllOf(Name(name) for name in self.desk.faults)))
        self.office.start(self.desk, self.slot, function, *arguments)
        return self.refresh()

    def refuse(self, why: Message) -> None:
        if job := self.desk.jobs.pop(self.slot, None):
            job.cancel()
        self.shown = None, ""
        with self.frame.clear():
            tag("p", "fault", why.text(self.desk.units), role="alert")

    def _cancel(self) -> None:
        self.desk.jobs[self.slot].cancel()
        self.refresh()

    def _take(self, case: Case) -> None:
        self.desk.view["tab"] = "Flowsheet"
        self.desk.change(replace(definition_of(case), source=self.desk.case.source))

    def _answer(self, answer: jobs.Answer) -> None:
        def download(path: Path) -> None:
            ui.download.file(path, f"{self.slot}-{path.name}")

        with tag("div", "actions"):
            if answer.case:
                button(
                    self.adopt, partial(self._take, answer.case), "primary", title="Undo brings back the present one"
                )
            for text, path in answer.files.items():
                button(f"Download {text.lower()}", partial(download, path))
        self.old = tag("p", "notice")
        Markup("answer").show(answer.html)

    def refresh(self) -> None:
        if not (job := self.desk.jobs.get(self.slot)):
            return
        if (job, job.state) != self.shown:
            if self.shown[:1] == (job,) and job.state != "cancelled":  # it has ended under the person's eyes
                self.frame.client.run_javascript(f"reveal({self.frame.id})")
            self.shown = job, job.state
            with self.frame.clear():
                if job.state == "running":
                    with tag("div", "progress"):
                        self.bar, self.count = tag("progress", aria_label="Progress"), tag("span", "note")
                        button("Cancel", self._cancel)
                elif job.state == "done":
                    self._answer(job.answer)
                elif job.state == "failed":
                    tag("p", "fault", self.desk.without_source(job.answer).text(self.desk.units), role="alert")
                else:
                    tag("p", "note", "Cancelled.", role="status")
        if job.state == "running":
            done, total = job.counts
            self.count.text = f"{done:,} of {total:,}, " * bool(total) + f"{time.monotonic() - job.begun:.0f} s"
            if total:
                set_attribute(self.bar, "value", done / total)
        elif job.state == "done":
            was, now = self.desk.view[f"{self.slot} case"], self.desk.case
            is_old = (was.entries, was.layout) != (now.entries, now.layout)
            self.old.text = "The case has changed since this was worked out." * is_old
