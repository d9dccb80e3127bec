"""Where work begins: a few questions, a file, a shipped case, or what was open before."""

import asyncio
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from nicegui import ui
from nicegui.elements.mixins.text_element import TextElement

from bagasse.app import forms
from bagasse.app.office import Office
from bagasse.app.widgets import button, drop_zone, entry, flag, labelled, tag
from bagasse.cases import catalogue, changes, questions, reading
from bagasse.cases.case import Case, definition_of
from bagasse.errors import BagasseError
from bagasse.studies.simulate import solve
from bagasse.studies.size import size
from bagasse.terms.labels import label

KEY = "start"  # in the address, in place of a desk's
COPY = "bagasse case"  # in the browser's own storage


def go(key: str) -> None:
    ui.run_javascript(f"openDesk('{key}')")


def _choice(title: str, about: str, act: Callable[[], object]) -> None:
    with button("", act, "choice"):
        tag("b", "", title)
        tag("span", "", about)


class _Questions:
    def __init__(self, office: Office, job: questions.Questions) -> None:
        self.office, self.job, self.answers = office, job, dict(job.asked)
        self.example, self.whys = definition_of(job.case({})), dict[str, TextElement]()
        with tag("form", "questions form") as form:
            tag("h3", "", job.title)
            tag("p", "note", "These are examples: type your own over them, in any unit.")
            with tag("div", "grid"):
                for place, (name, example) in enumerate(job.asked.items()):
                    self._ask(name, label(name), example, is_first=not place)
            assumed = "; ".join(f"{label(name).lower()} {value}" for name, value in job.assumed.items())
            tag("p", "note", f"Assumed until you change them: a typical bagasse; {assumed}.")
            self.why = tag("p", "fault", role="alert")
            self.submit = tag("button", "button primary", "Show the result", type="submit")
        form.on("submit.prevent", self._submit, [])

    def _ask(self, name: str, words: str, example: str, is_first: bool) -> None:
        number, _, unit = example.partition(" ")

        def typed(text: str) -> None:
            self.answers[name], suffix.text = forms.with_unit(text, unit), unit if forms.is_bare(text) else ""
            try:
                changes.typed(self.example, {name: self.answers[name]})
                self.whys[name].text = ""
            except BagasseError as error:
                self.whys[name].text = forms.at_field(error.message).text()

        with labelled(words):
            with tag("span", "box"):
                entry(name, number, words, typed).props("autofocus" if is_first else "")
                suffix = tag("span", "suffix", unit)
            self.whys[name] = tag("span", "fault", role="alert")

    async def _submit(self) -> None:
        flag(self.submit, "working", True)
        try:
            await asyncio.to_thread(solve, case := self.job.case(self.answers))
            case = await asyncio.to_thread(size, case, exact=True) if self.job.is_rating else case
            go(self.office.open(case).key)
        except BagasseError as error:
            self.why.text = error.message.in_source("").text()
            flag(self.submit, "working", False)


class _Start:
    def __init__(self, office: Office) -> None:
        self.office = office
        self.earlier = tag("section")
        with tag("section"):
            tag("h2", "", "Answer a few questions")
            with tag("div", "choices"):
                for job in questions.jobs().values():
                    _choice(job.title, job.about, partial(self._ask, job))
            self.form = tag("div")
        with tag("section"):
            tag("h2", "", "Open your own case")
            drop_zone(
                office, "case", "Drop a case file here, or click to choose one", reading.MOST_MEGABYTES, self._read
            )
            self.why = tag("p", "fault", role="alert")
        with tag("section"):
            tag("h2", "", "Or begin from a shipped case")
            with tag("div", "choices"):
                for name, title in catalogue.titles().items():
                    _choice(name, title, partial(self._open_shipped, name))

    def _ask(self, job: questions.Questions) -> None:
        with self.form.clear():
            _Questions(self.office, job)

    def _open(self, case: Case) -> None:
        go(self.office.open(case).key)

    def _open_shipped(self, name: str) -> None:
        self._open(reading.shipped(name))

    def _read(self, files: list[Path]) -> None:
        try:
            self._open(replace(reading.load(files[0]), source=files[0].name))
        except BagasseError as error:
            self.why.text = error.message.in_source(files[0].name).text()

    async def offer_earlier(self) -> None:
        """The desks that have been worked at; or, after a new start of the server, the browser's copy."""
        desks = [desk for desk in self.office.desks.values() if desk.past or desk.future or desk.jobs]
        offers = [(d.case.title, d.summary, partial(go, d.key)) for d in reversed(desks)]
        try:
            if not offers and (text := await ui.run_javascript(f"localStorage.getItem('{COPY}')", timeout=5)):
                case = reading.parse(str(text), "boiler")
                offers.append((case.title, "As this browser last had it", partial(self._open, case)))
        except (BagasseError, TimeoutError):
            return
        if offers:
            with self.earlier:
                tag("h2", "", "Go on with your work")
                with tag("div", "choices"):
                    for offer in offers:
                        _choice(*offer)


def build(office: Office, is_lost: bool) -> None:
    with tag("header", "bar"):
        tag("b", "brand", "bagasse")
        tag("span", "note", "Test, design and rate sugar cane bagasse boilers")
    with tag("main", "start"):
        if is_lost:
            tag("p", "notice", "The workbench has been started anew since that page was open.")
        ui.timer(0, _Start(office).offer_earlier, once=True)
