"""What the studies share, a job with its progress and its answer; and the three that need little more."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from nicegui import ui

from bagasse.app import forms, jobs
from bagasse.app.desk import Desk
from bagasse.app.office import Office
from bagasse.app.panel import Panel
from bagasse.app.widgets import Markup, Options, button, entry, labelled, select, set_attribute, tag
from bagasse.cases import catalogue, reading
from bagasse.cases.case import Case, definition_of
from bagasse.modelling.kinds import TEMPERATURE


class Runner:
    """Shows the job in one of a desk's slots, whichever page began it."""

    def __init__(self, office: Office, desk: Desk, slot: str, adopt: str = "") -> None:
        self.office, self.desk, self.slot, self.adopt, self.shown = office, desk, slot, adopt, tuple[object, ...]()
        self.frame = tag("div", "runner")

    def start(self, function: Callable[..., Any], *arguments: Any) -> None:
        if self.desk.faults:
            return self.refuse(f"First mend {', '.join(self.desk.faults)}, or undo it.")
        self.office.start(self.desk, self.slot, function, *arguments)
        return self.refresh()

    def refuse(self, why: str) -> None:
        if job := self.desk.jobs.pop(self.slot, None):
            job.cancel()
        self.shown = None, ""
        with self.frame.clear():
            tag("p", "fault", why, role="alert")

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
        Markup("answer").show(self.office.plain(answer.html))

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
                    tag(
                        "p", "fault", self.desk.units.text(self.office.plain(self.desk.plain(job.answer))), role="alert"
                    )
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


class Study:
    """A form, and under it what came of it. What is typed there is kept on the desk."""

    def __init__(self, office: Office, desk: Desk, panel: Panel) -> None:
        self.office, self.desk, self.panel, self.runners = office, desk, panel, list[Runner]()
        self.kept: dict[str, Any] = desk.view.setdefault(type(self).__name__, {})
        self.frame = tag("div", "study")
        self.lay_out()

    def lay_out(self) -> None:
        self.runners.clear()
        with self.frame.clear():
            self.build()
        self.refresh()

    def build(self) -> None:
        raise NotImplementedError

    def runner(self, slot: str, adopt: str = "") -> Runner:
        self.runners.append(Runner(self.office, self.desk, slot, adopt))
        return self.runners[-1]

    def refresh(self) -> None:
        for runner in self.runners:
            runner.refresh()

    def text(self, key: str, words: str, unit: str = "") -> None:
        with labelled(words), tag("span", "box"):
            line = entry(key, self.kept.setdefault(key, ""), words, partial(self.kept.__setitem__, key))
            suffix = tag("span", "suffix", unit if forms.is_bare(self.kept[key]) else "")
        line.on("update:value", lambda event: suffix.set_text(unit if forms.is_bare(str(event.args)) else ""), [None])

    def choice(self, key: str, words: str, options: Options, then: Callable[[], object] | None = None) -> None:
        def chosen(value: str) -> None:
            self.kept[key] = value
            if then:
                then()

        with labelled(words):
            select(options, self.kept.setdefault(key, ""), chosen, words, data_input=key)

    def switches(self, key: str, options: dict[str, str]) -> None:
        """Buttons that stay pressed. Those pressed are kept in their order."""
        pressed = self.kept[key] = [name for name in self.kept.get(key, ()) if name in options]

        def press(name: str) -> None:
            (pressed.remove if name in pressed else pressed.append)(name)
            set_attribute(buttons[name], "aria-pressed", name in pressed)

        with tag("div", "actions"):
            buttons = {
                n: button(text, partial(press, n), "switch", aria_pressed=n in pressed) for n, text in options.items()
            }


class SweepStudy(Study):
    _AXES = ("sweep.first", "sweep.second")

    def _around(self, axis: str) -> None:
        """A range to begin with, round the input's own value."""
        if name := self.kept[axis]:
            now = forms.shown(self.desk, name, self.desk.units)
            quantity, number = self.desk.case.vocabulary[name], now.number or 0.0
            low, high, step = forms.span(quantity, now.unit, number)
            share = 0.5 if quantity.kind is TEMPERATURE or not number else 0.25
            ends = (forms.digits(round((number + share * (end - number)) / step) * step) for end in (low, high))
            self.kept |= dict(zip((f"{axis}.from", f"{axis}.to"), ends, strict=True))
            self.kept |= {f"{axis}.points": "25" if axis == self._AXES[0] else "4", f"{axis}.unit": now.unit.label}

    def _choose(self, axis: str) -> None:
        self._around(axis)
        self.lay_out()

    def build(self) -> None:
        desk, names = self.desk, forms.inputs(self.desk)
        for axis, usual in zip(self._AXES, (forms.rows(desk, forms.MAIN)[0][0], ""), strict=True):
            if self.kept.get(axis) not in names:
                self.kept[axis] = usual if usual in names else ""
                self._around(axis)
        if self.kept.get("sweep.output") not in desk.values:
            self.kept["sweep.output"] = ""
        tag("p", "", "Solve the boiler over a range of one input, or of two.")
        with tag("div", "form"):
            for axis, words, none in zip(self._AXES, ("Vary", "And vary"), ({}, {"": "Nothing else"}), strict=True):
                with tag("div", "line"):
                    self.choice(axis, words, {**none, **forms.options(desk.case, names)}, partial(self._choose, axis))
                    for key in ("from", "to", "points") if self.kept[axis] else ():
                        self.text(f"{axis}.{key}", key.capitalize(), self.kept[f"{axis}.unit"] * (key != "points"))
            with tag("div", "line"):
                self.choice("sweep.output", "Show", {"": "The chief results", **forms.options(desk.case, desk.values)})
                button("Run the sweep", self._run, "primary")
        self.runner("sweep")

    def _run(self) -> None:
        kept, vary = self.kept, {}
        for axis in (axis for axis in self._AXES if kept[axis]):
            ends = [forms.with_unit(kept[f"{axis}.{key}"], kept[f"{axis}.unit"]) for key in ("from", "to")]
            (low, unit), (high, other) = map(forms.parted, ends)
            if unit != other or kept[axis] in vary:
                return self.runners[0].refuse("Choose two different inputs, and type both ends of each in one unit.")
            vary[kept[axis]] = f"{low}:{high}:{kept[f'{axis}.points']} {unit}"
        return self.runners[0].start(jobs.sweep, vary, list(filter(None, [kept["sweep.output"]])))


class CompareStudy(Study):
    def _others(self) -> dict[str, tuple[str, Callable[[], Case]]]:
        desk, found = self.desk, dict[str, tuple[str, Callable[[], Case]]]()
        if baseline := desk.baseline:
            found["baseline"] = (
                "The pinned baseline",
                lambda: replace((desk.baseline or baseline).case, source="baseline"),
            )
        for other in (
            each for each in self.office.desks.values() if each is not desk and (each.past or each.listeners)
        ):
            found[other.key] = f"{other.case.title[:40]}, of {other.begun:%H:%M}", partial(getattr, other, "public")
        return found | {name: (name, partial(reading.shipped, name)) for name in catalogue.paths()}

    def build(self) -> None:
        self.kept.setdefault("compare.cases", ["baseline"])
        tag("p", "", "Set this case beside others. Choose them:")
        self.switches("compare.cases", {key: words for key, (words, _) in self._others().items()})
        with tag("div", "line form"):
            if self.desk.case.layout.has_cycle:
                self.choice("compare.mill", "Take them", {"": "As they are", "inside": "As boilers in this mill"})
            button("Compare them", self._run, "primary")
        self.runner("comparison")

    def _run(self) -> None:
        others = self._others()
        if not (cases := [others[key][1]() for key in self.kept["compare.cases"] if key in others]):
            return self.runners[0].refuse("Choose at least one case to set beside this one.")
        in_mill = bool(self.kept.get("compare.mill")) and self.desk.case.layout.has_cycle
        return self.runners[0].start(jobs.compare, cases, in_mill)


class SizeStudy(Study):
    def build(self) -> None:
        tag(
            "p",
            "",
            "Find the surfaces that this design needs. Given by those, the same boiler can be tried at any load.",
        )
        button("Size the boiler", lambda: self.runners[0].start(jobs.size), "primary")
        self.runner("size", "Go on with the sized boiler")
