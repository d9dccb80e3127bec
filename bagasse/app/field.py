"""One input: its words, its origin, a line to type in, a slider, its alternatives, and what is wrong with it."""

from collections.abc import Callable
from html import escape

from nicegui import ui

from bagasse.app import forms
from bagasse.app.desk import Desk, Fault
from bagasse.app.widgets import Markup, entry, flag, on_pick, select, set_attribute, tag
from bagasse.cases.unit_systems import UnitSystem
from bagasse.errors import BagasseError
from bagasse.modelling.kinds import WORD
from bagasse.modelling.quantities import Role
from bagasse.studies import editing
from bagasse.terms.labels import label
from bagasse.terms.labels import words as in_words


class Field:
    """`bring` puts another name's field in the form. A `brief` one leaves out its meaning, and some alternatives."""

    def __init__(self, desk: Desk, name: str, bring: Callable[[str], None], brief: bool) -> None:
        self.desk, self.name, self.bring, self.quantity = desk, name, bring, desk.case.vocabulary[name]
        self.epoch, self.is_off_centre = desk.epoch, False
        self.is_editing, self.now, words = False, forms.shown(desk, name, desk.units), label(self.quantity.name)
        self.line: ui.input | None = None
        self.slider: ui.slider | None = None
        with tag("div", "field") as self.frame:
            with tag("div", "caption"):
                tag("span", "words", words, title=f"{name}: {self.quantity.meaning}")
                self.origin = tag("span", "origin")
            also = "".join(f'; or "{word}"' for word in self.quantity.words if self.quantity.kind is not WORD)
            self.meaning = tag("div", "meaning", f"{self.quantity.meaning}{also}")
            is_choice = self.quantity.kind is WORD and Role.CURVE not in self.quantity.role
            self._word(words) if is_choice else self._number(words)
            self.swaps = Markup("swaps")
            self.why = tag("div", "fault", role="alert")
        on_pick(self.swaps, "swap", self._swap)
        self.renew(brief)

    def renew(self, brief: bool) -> None:
        """For a form that is laid out anew. After an undo or the like, what was being typed gives way."""
        self.brief, self.meaning.visible = brief, not brief
        self.others = forms.alternatives(self.desk, self.name)[: 2 if brief else None]
        if self.epoch != self.desk.epoch:
            self.epoch, self.is_editing, self.is_off_centre = self.desk.epoch, False, True

    def _word(self, words: str) -> None:
        def choose(word: str) -> None:
            self.desk.type(self.name, word, word)
            self.desk.commit(self.name)

        options = {"": "default"} | {word: word for word in forms.choices(self.quantity)}
        select(options, self.now.text, choose, words, data_input=self.name)

    def _number(self, words: str) -> None:
        with tag("div", "controls"):
            with tag("label", "box"):
                self.line = entry(self.name, self.now.text, words)
                self.unit = tag("span", "suffix")
            self.slider = ui.slider(min=0, max=1).props("dense track-size=3px thumb-size=16px")
        self.slider.props["aria-label"] = f"{words}, slider"
        self.slider.on("update:model-value", lambda event: self._slide(event.args), [None], throttle=0.03)
        self.slider.on("change", self.leave, [])
        self._centre()

    def _centre(self) -> None:
        self.is_off_centre = self.desk.is_stale
        if self.slider and self.now.number is not None:
            low, high, step = forms.span(self.quantity, self.now.unit, self.now.number)
            self.slider.props.update(min=low, max=max(high, low + step), step=step)

    def type(self, text: str) -> None:
        self.is_editing, unit = True, self.now.unit.label
        self.unit.text = unit if forms.is_bare(text) else ""
        self.desk.type(self.name, text, forms.with_unit(text, unit))

    def _slide(self, number: object) -> None:
        if self.line and isinstance(number, int | float):
            _, mark, spread = self.now.text.partition(" ± ")
            self.line.value = text = f"{forms.digits(number)}{mark}{spread}"
            self.type(text)

    def leave(self) -> None:
        if self.is_editing:
            self.is_editing = False
            self.desk.commit(self.name)

    def _swap(self, other: str) -> None:
        """At the value that it has now, so that nothing moves."""
        desk = self.desk
        if other not in self.others:
            return None
        if other not in desk.values or desk.is_stale or self.name not in desk.case.entries:
            return self.bring(other)
        unit = forms.unit_of(desk.case, other, desk.units)
        try:
            typed = f"{forms.digits(unit.value(desk.values[other]), 11)} {unit.label}"
            desk.view["focus"] = other
            desk.change(editing.with_alternative(desk.case, self.name, other, typed, desk.values))
        except BagasseError as error:
            desk.faults[self.name] = Fault(self.now.text, error.message)
            desk.tell()
        return None

    def _swaps(self, units: UnitSystem, actual: str) -> str:
        desk, parts = self.desk, []
        for other in self.others:
            quantity = desk.case.vocabulary[other]
            words = label(quantity.name)
            if quantity.table == self.quantity.table and not self.brief:
                words = words.removeprefix(in_words(quantity.table) + " ")
            value = forms.unit_of(desk.case, other, units).show(desk.values[other]) if other in desk.values else ""
            parts.append(
                f'<button type="button" data-swap="{escape(other)}" title="Give this in its place">{escape(words)} '
                f'<b data-result="{escape(other)}">{escape(value)}</b></button>'
            )
        remark = forms.remark(desk, self.name)
        now = (
            f"<p>{escape(remark.text(units))}</p>"
            if remark
            else f'<p>It comes to <b data-result="{escape(self.name)}">{escape(actual)}</b>.</p>' * bool(actual)
        )
        return now + f"<span>or give</span>{''.join(parts)}" * bool(parts)

    def refresh(self, units: UnitSystem) -> None:
        desk, fault = self.desk, self.desk.faults.get(self.name)
        now = forms.shown(desk, self.name, units)
        why = forms.at_field(fault.why) if fault else desk.why(self.name)
        self.why.text = why.text(units) if why else ""
        self.origin.text = now.origin
        set_attribute(self.frame, "data-origin", now.origin)
        if why and (self.is_editing or desk.blamed == self.name) and "wrong" not in self.frame.classes:
            self.frame.client.run_javascript(f"reveal({self.frame.id}, 'nearest')")
        flag(self.frame, "wrong", bool(why))
        self.swaps.show(self._swaps(units, now.actual))
        if self.line and self.slider and not self.is_editing:
            self.is_off_centre |= now.unit != self.now.unit
            is_first, self.now = self.now.number is None, now
            self.line.value = text = fault.text if fault else now.text
            self.unit.text = now.unit.label if forms.is_bare(text) else ""
            if now.number is not None:
                is_outside = not self.slider.props["min"] <= now.number <= self.slider.props["max"]
                is_sound = not (desk.is_stale or desk.is_busy)  # a slip must not carry the range off
                if is_first or ((self.is_off_centre or is_outside) and is_sound):
                    self._centre()
                self.slider.value = now.number
            flag(self.slider, "absent", now.number is None)
