"""What the studies share: a form whose values are kept on the desk."""

from collections.abc import Callable
from functools import partial
from typing import Any

from bagasse.app import forms
from bagasse.app.desk import Desk
from bagasse.app.office import Office
from bagasse.app.panel import Panel
from bagasse.app.studies.runner import Runner
from bagasse.app.widgets import Options, button, entry, labelled, select, set_attribute, tag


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
