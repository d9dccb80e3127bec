"""The page of one desk: the headlines on top, the inputs at the side, and the boiler or a study in the middle."""

import asyncio
import json
import re
from functools import partial
from pathlib import Path

from nicegui import background_tasks, ui

from bagasse.app import jobs, start, views
from bagasse.app.desk import Desk
from bagasse.app.office import Office
from bagasse.app.panel import Panel
from bagasse.app.studies.compare import CompareStudy
from bagasse.app.studies.log import LogStudy
from bagasse.app.studies.optimum import OptimumStudy
from bagasse.app.studies.size import SizeStudy
from bagasse.app.studies.study import Study
from bagasse.app.studies.sweep import SweepStudy
from bagasse.app.widgets import Markup, button, entry, flag, on_pick, select, set_attribute, tag
from bagasse.cases.writing import text_of
from bagasse.messages import N_, AllOf, Level, Message, Name, Template

_FLOWSHEET = "Flowsheet"
_STUDIES: dict[str, type[Study]] = {
    "Sweep": SweepStudy,
    "Compare": CompareStudy,
    "Size": SizeStudy,
    "Optimise": OptimumStudy,
    "Log": LogStudy,
}
_SYSTEMS = {"typed": "Units as typed", "si": "SI", "metric": "Metric", "technical": "Technical", "us": "US"}

_FIELDS_NOT_READ = Template("fields-not-read", Level.INPUT, N_("What you typed for the {names:label} cannot be read."))
_NO_RESULT_YET = Template("no-result-yet", Level.INPUT, N_("There is no result yet. {why}"))
_RESULTS_STALE = Template(
    "results-stale", Level.INPUT, N_("The results are stale: they are from before your last change. {why}")
)
_SAVED_WITHOUT_FIELDS = Template(
    "saved-without-unread-fields",
    Level.INPUT,
    N_(
        "What you typed for the {names} cannot be read, so the file has the earlier value. Correct what you typed, "
        "and save again."
    ),
)


class Bench:
    def __init__(self, office: Office, desk: Desk) -> None:
        self.office, self.desk, self.client = office, desk, ui.context.client
        self.laid_out, self.drawn = ("", 0), tuple[object, ...]()
        self.study: Study | None = None
        self.is_drawing, self.kept = False, desk.case
        with tag("div", "bench") as self.frame:
            self._bar()
            with tag("div", "top"):
                self.headlines = Markup("headlines")
                self.pin = button("Pin as baseline", desk.pin, title="The headlines then show their change from now")
            self.panel = Panel(desk)
            with tag("main", "stage"):
                self._tabs()
                self.sheet = tag("div", "sheet", role="tabpanel")
            with tag("footer", "foot"):
                self.banner = tag("div", "banner", role="status")
                with tag("details", "cautions"):
                    self.cautions = Markup(name="summary"), Markup()
        self.refresh()
        desk.listeners.add(self._if_connected)
        self.client.on_connect(self.refresh)
        self.client.on_delete(lambda: desk.listeners.discard(self._if_connected))
        background_tasks.create(self._keep_time())

    def _bar(self) -> None:
        desk = self.desk
        with tag("header", "bar"):
            tag("b", "brand", "bagasse")
            self.title = entry("title", desk.case.title, "Title").classes("title")
            for event in ("blur", "keydown.enter"):
                self.title.on(event, lambda: desk.annotate(title=self.title.value[:200]), [])
            self.mark = tag("span", "mark")
            with tag("div", "tools"):
                button("Open", partial(start.go, start.KEY), title="Another case; this one is kept")
                self.undo = button("Undo", desk.undo, "undo", title="Ctrl+Z")
                self.redo = button("Redo", desk.redo, "redo", title="Ctrl+Y")
                select(_SYSTEMS, desk.system, desk.show_in, "Units", data_input="units")
                tag("span", "note", "Download")
                button(
                    "Case", self._download_case, aria_label="Download the case", title="TOML, for the command line too"
                )
                self.downloads = {
                    ending: button(text, partial(self._download, ending), aria_label=f"Download the {text.lower()}")
                    for text, ending in (("Report", ".html"), ("Workbook", ".xlsx"))
                }

    def _tabs(self) -> None:
        with tag("nav", "tabs", role="tablist"):
            self.tabs: dict[str, ui.element] = {}
            for names in ((_FLOWSHEET, *views.TABS), _STUDIES):
                with tag("div", role="presentation"):
                    self.tabs |= {name: button(name, partial(self._show, name), "tab", role="tab") for name in names}

    def _show(self, name: str) -> None:
        self.desk.view["tab"] = name
        self.refresh()

    def _file_name(self, ending: str) -> str:
        return (re.sub(r"\W+", "-", Path(self.desk.case.source).stem).strip("-")[:50] or "boiler") + ending

    def _say(self, message: Message) -> None:
        ui.notify(message.text(self.desk.units), position="top", multi_line=True, close_button=True)

    def _download_case(self) -> None:
        if self.desk.faults:
            self._say(_SAVED_WITHOUT_FIELDS(names=AllOf(Name(name) for name in self.desk.faults)))
        warnings = self.desk.result.warnings if self.desk.result and not self.desk.is_stale else []
        heading = "\n".join(f"Warning: {''.join(filter(str.isprintable, text))}" for text in warnings)
        ui.download.content(text_of(self.desk.case, heading).encode(errors="replace"), self._file_name(".toml"))

    async def _download(self, ending: str) -> None:
        job = self.office.start(self.desk, ending, jobs.report, name := self._file_name(ending))
        self.refresh()
        await job.ended.wait()
        with self.frame:
            if job.state == "done":
                ui.download.content(job.answer.files[name].read_bytes(), name)
            elif job.state == "failed":
                self._say(self.desk.without_source(job.answer))
        self.refresh()

    def _lay_out(self, tab: str) -> None:
        self.study, self.drawn = None, ()
        with self.sheet.clear():
            if tab in _STUDIES:
                self.study = _STUDIES[tab](self.office, self.desk, self.panel)
            elif tab == _FLOWSHEET:
                with tag("div", "hint"):
                    tag("span", "note", "Click a unit or a stream to change it.")
                    select(self.panel.addable(), "", self.panel.add, "Add a unit")
                on_pick(view := Markup("view flowsheet"), "unit", self.panel.open)
                self.view = view
            else:
                self.view = Markup("view")

    async def _draw(self) -> None:
        """A diagram, off the loop that answers the keys. Only the last that is asked for is drawn."""
        try:
            while (tab := self.laid_out[0]) in views.TABS and (result := self.desk.result):
                if (wanted := (tab, id(result), self.desk.system)) == self.drawn:
                    break
                view, self.drawn = self.view, wanted
                content = await asyncio.to_thread(views.tab, tab, result, self.desk.units)
                if not view.is_deleted:
                    view.show(content)
        finally:
            self.is_drawing = False

    def _state(self) -> str:
        desk = self.desk
        if not desk.is_stale:
            return ""
        why = desk.error
        if desk.faults:
            why = _FIELDS_NOT_READ(names=AllOf(Name(name) for name in desk.faults))
        template = _RESULTS_STALE if desk.result else _NO_RESULT_YET
        return template(why=why).text(desk.units)

    def _refresh_frame(self, tab: str) -> None:
        desk = self.desk
        self.banner.text = self._state()
        self.mark.text = "stale" * desk.is_stale
        flag(self.frame, "stale", desk.is_stale)
        set_attribute(self.undo, "disabled", not (desk.past or desk.faults))
        set_attribute(self.redo, "disabled", not desk.future)
        set_attribute(self.pin, "disabled", desk.is_stale or desk.baseline is desk.result)
        for ending, each in self.downloads.items():
            is_writing = ending in desk.jobs and desk.jobs[ending].state == "running"
            set_attribute(each, "disabled", desk.is_stale or is_writing)
            flag(each, "working", is_writing)
        for name, heading in self.tabs.items():
            set_attribute(heading, "aria-selected", name == tab)

    def refresh(self) -> None:
        desk, units, tab = self.desk, self.desk.units, self.desk.view.get("tab", _FLOWSHEET)
        with self.frame:
            if (tab, desk.epoch) != self.laid_out and not (desk.is_busy and tab == self.laid_out[0]):
                self.laid_out, self.title.value = (tab, desk.epoch), desk.case.title
                self._lay_out(tab)
            self._refresh_frame(tab)
            self.panel.refresh(units)
            if desk.result:
                self.headlines.show(views.headlines(desk.result, desk.baseline, units))
                for each, content in zip(self.cautions, views.warnings(desk.result, units), strict=True):
                    each.show(content)
            if desk.result and tab == _FLOWSHEET:
                self.view.show(views.flowsheet(desk.result, units, self.panel.place))
            if tab in views.TABS and not self.is_drawing:
                self.is_drawing = True
                background_tasks.create(self._draw())
            if self.study:
                self.study.refresh()

    def _if_connected(self) -> None:
        if self.client.has_socket_connection:
            self.refresh()

    async def _keep_time(self) -> None:
        while not self.client.is_deleted:
            if self.client.has_socket_connection:
                with self.frame:
                    self._tick()
            await asyncio.sleep(0.3)

    def _tick(self) -> None:
        """Show a slow solve and a job's progress; and leave the browser a copy, in case the server stops."""
        desk = self.desk
        flag(self.frame, "busy", desk.is_busy and desk.case is self.kept)
        if self.study:
            self.study.refresh()
        if desk.case is self.kept and desk.past and desk.view.get("copied") is not desk.case:
            desk.view["copied"] = desk.case
            ui.run_javascript(f"localStorage.setItem('{start.COPY}', {json.dumps(text_of(desk.case))})")
        self.kept = desk.case
