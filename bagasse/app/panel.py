"""The inputs of one place of the boiler, or the few that matter most."""

import asyncio
from collections.abc import Callable
from functools import partial
from typing import Any

from nicegui import ui

from bagasse.app import forms
from bagasse.app.desk import Desk
from bagasse.app.field import Field
from bagasse.app.widgets import button, select, tag
from bagasse.cases.definition import Definition
from bagasse.cases.unit_systems import UnitSystem
from bagasse.errors import BagasseError
from bagasse.flowsheets import form_layout
from bagasse.messages import N_, Level, Template
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.studies import editing
from bagasse.terms.labels import words

_KEPT = "The recovery units keep their sizes, so their temperatures are now results."
_CHANGE_REFUSED = Template("change-refused", Level.INPUT, N_("That cannot be done. {why}"))


class Panel:
    def __init__(self, desk: Desk) -> None:
        self.desk, self.fields, self.laid_out = desk, list[Field](), tuple[object, ...]()
        self.frame = tag("aside", "panel", aria_label="Inputs")
        self.needed: ui.element = self.frame  # holds the fields that a refusal asks for
        # Heard here, and not at each line, so that no key is lost while the form is laid out anew.
        for event in ("input", "focusout", "keydown.enter"):
            self.frame.on(event, self._hear, js_handler="(event) => typed(event, emit)")

    def _hear(self, event: Any) -> None:
        heard = event.args
        for field in (field for field in self.fields if field.name == heard["name"] and field.line):
            if heard["type"] != "input":
                field.leave()
                continue
            if field.line and heard["id"] != field.line.html_id:
                field.line.value = heard["text"]
            field.type(str(heard["text"]))

    @property
    def place(self) -> str:
        place = self.desk.view.get("place")
        return str(place) if place in form_layout.places(self.desk.case.layout) else forms.MAIN

    def open(self, place: str, notice: str = "", extra: tuple[str, ...] = ()) -> None:
        """A place, or any table of one."""
        of_table = {table: own for own, tables in form_layout.places(self.desk.case.layout).items() for table in tables}
        self.desk.view |= {"place": of_table.get(place, place), "notice": notice, "extra": extra, "more": False}
        self.desk.view["focus"] = extra[0] if extra else "place"
        self.desk.tell()

    def _bring(self, name: str) -> None:
        self.desk.view |= {"extra": tuple(dict.fromkeys((name, *self.desk.view.get("extra", ())))), "focus": name}
        self.desk.tell()

    async def _restructure(self, change: Callable[[], Definition], place: str, notice: str = "") -> None:
        """In a thread, as it may have to build a model."""
        before = self.desk.case
        try:
            case = await asyncio.to_thread(change)
        except BagasseError as error:
            refusal = _CHANGE_REFUSED(why=self.desk.without_source(error.message))
            return self.open(self.place, refusal.text(self.desk.units))
        if self.desk.case is before:
            is_resized = case.layout.gas_path != before.layout.gas_path and case.entries.keys() - before.entries.keys()
            kept = is_resized and any(case.vocabulary[name].table in before.layout.path for name in is_resized)
            self.desk.change(case)
            place = next(iter(set(case.layout.path) - set(before.layout.path)), place)
            self.open(place, f"{notice} {_KEPT * bool(kept)}".strip())
        return None

    async def add(self, kind: str) -> None:
        case, values = self.desk.case, self.desk.values
        notice = "It starts from typical values: type your own."
        await self._restructure(lambda: editing.with_unit(case, kind, values), kind, notice)

    def addable(self) -> dict[str, Any]:
        layout = self.desk.case.layout
        others = {table: form_layout.ADDABLE[table] for table in form_layout.absent(layout)}
        return {"": "Add a unit…", "Heat recovery": {kind: words(kind) for kind in UNIT_TYPES}, "Others": others}

    def _actions(self, place: str) -> None:
        desk, layout = self.desk, self.desk.case.layout

        def act(change: Callable[..., Definition], *arguments: Any, then: str = place) -> Any:
            return self._restructure(partial(change, desk.case, *arguments, desk.values), then)

        with tag("div", "actions"):
            if place in layout.path:
                for text, step, end in (("← Earlier", -1, layout.path[0]), ("Later →", 1, layout.path[-1])):
                    button(text, partial(act, editing.moved, place, step), disabled=place == end, title="In the gas")
                button("Remove", partial(act, editing.without_unit, place, then=forms.MAIN))
            for table in (t for t in form_layout.places(layout).get(place, ()) if t in form_layout.present(layout)):
                text = f"Remove the {form_layout.ADDABLE[table].lower()}"
                button(text, partial(act, editing.without_unit, table, then=forms.MAIN))

    def _toggle(self) -> None:
        self.desk.view |= {"more": not self.desk.view.get("more"), "focus": "more"}
        self.desk.tell()

    def _lay_out(self, place: str) -> None:
        desk, view = self.desk, self.desk.view
        first, folded = forms.rows(desk, place)
        editing_now = next((field.name for field in self.fields if field.is_editing), "")
        extra = [name for name in view.get("extra", ()) if name in desk.case.vocabulary]
        first, folded = list(dict.fromkeys([*extra, *first])), [name for name in folded if name not in extra]
        named = {each: words(form_layout.title(each)) for each in (forms.MAIN, *form_layout.places(desk.case.layout))}
        # A field that stays is the same element, so that it keeps the caret and the keys on their way to it.
        own = self.frame.default_slot.children
        kept = {field.name: field for field in self.fields if field.line and field.name in first and field.frame in own}
        for child in [child for child in own if all(child is not field.frame for field in kept.values())]:
            child.delete()
        with self.frame:
            with tag("div", "heading"):
                targets = {"place": select(named, place, self.open, "Whose inputs to show")}
                if place != forms.MAIN:
                    button("Main inputs", partial(self.open, forms.MAIN), "quiet")
            if notice := view.get("notice"):
                tag("p", "notice", notice, role="status")
            self._actions(place)
            self.fields, brief = [], place == forms.MAIN
            for name in first:
                self.fields.append(field := kept.get(name) or Field(desk, name, self._bring, brief))
                field.renew(brief)
                field.frame.move()
            self.needed = tag("div", "needed")
            if folded:
                text = "Fewer inputs" if view.get("more") else f"{len(folded)} more input{'s' * (len(folded) > 1)}"
                targets["more"] = button(text, self._toggle, "fold", aria_expanded=bool(view.get("more")))
            self.fields += [Field(desk, name, self._bring, brief=False) for name in folded if view.get("more")]
            every = {"": "Give any other value…", **forms.options(desk.case, desk.values)}
            select(every, "", self._bring, "Give any other value")
            tag(
                "p",
                "note",
                'Type any unit after a number. To give a result, type "free" in the input that is to follow.',
            )
        focus = view.pop("focus", editing_now)
        target = targets.get(focus) or next((f.line for f in self.fields if f.name == focus), None)
        if target:
            ui.context.client.run_javascript(f"focusOn({target.id})")

    def refresh(self, units: UnitSystem) -> None:
        desk, view = self.desk, self.desk.view
        state = self.place, desk.epoch, view.get("more"), view.get("extra"), view.get("notice")
        if state != self.laid_out or "focus" in view:
            if desk.is_busy:  # the form follows what the new case uses
                return
            self.laid_out = state
            self._lay_out(self.place)
        shown = {field.name for field in self.fields}
        with self.needed:
            self.fields += [Field(desk, n, self._bring, brief=False) for n in desk.wanted[:8] if n not in shown]
        for field in self.fields:
            field.refresh(units)
