"""The few plain controls that the workbench is made of. Text is always set as text, never as markup."""

import asyncio
import json
from collections.abc import Callable, Mapping
from html import escape
from pathlib import Path
from typing import Any

from nicegui import ui
from nicegui.elements.mixins.text_element import TextElement

from bagasse.app.office import Office

Options = Mapping[str, Any]
"""Each value's words; or, under a heading, more options."""
_WAITING: dict[str, dict[int, str]] = {}  # markup to send, by page and element


def tag(name: str, classes: str = "", text: str = "", **attributes: Any) -> TextElement:
    element = TextElement(tag=name, text=text).classes(classes)
    element.props.update({key.replace("_", "-"): value for key, value in attributes.items()})
    return element


class Markup(ui.element):
    """For what this package has itself written, with every word of a user's escaped.

    New content is put straight into the page. As an update it would have Vue go over every control, which takes
    longer than the solve.
    """

    def __init__(self, classes: str = "", name: str = "div") -> None:
        super().__init__(name)
        self.classes(classes)
        self._content: str | None = None

    def _send(self) -> None:
        """All that has changed, in one message."""
        self.client.run_javascript(f"show({json.dumps(_WAITING.pop(self.client.id))})")

    def show(self, content: str) -> None:
        if self._content is None or not self.client.has_socket_connection:
            self.props["innerHTML"] = content
        elif content != self._content:
            if not (waiting := _WAITING.setdefault(self.client.id, {})):
                asyncio.get_running_loop().call_soon(self._send)
            waiting[self.id] = content
        self._content = content


def on_pick(element: ui.element, attribute: str, act: Callable[[str], Any]) -> None:
    """Act on a click or Enter within markup, with the value of the `data-` attribute there."""
    for event in ("click", "keydown"):
        element.on(event, lambda e: act(str(e.args)), js_handler=f"(event) => picked(event, '{attribute}', emit)")


def set_attribute(element: ui.element, name: str, value: Any) -> None:
    """Only if it differs, as each change is sent to the browser."""
    if element.props.get(name) != value:
        element.props[name] = value


def flag(element: ui.element, name: str, is_on: bool) -> None:
    if (name in element.classes) != is_on:
        element.classes(toggle=name)


def button(text: str, act: Callable[[], Any], classes: str = "", **attributes: Any) -> TextElement:
    return tag("button", f"button {classes}", text, type="button", **attributes).on("click", lambda: act(), [])


def _options(options: Options) -> str:
    return "".join(
        f'<option value="{escape(key)}">{escape(words)}</option>'
        if isinstance(words, str)
        else f'<optgroup label="{escape(key)}">{_options(words)}</optgroup>'
        for key, words in options.items()
    )


def _values(options: Options) -> set[str]:
    return {v for key, words in options.items() for v in ([key] if isinstance(words, str) else _values(words))}


def select(options: Options, value: str, act: Callable[[str], Any], label: str, **attributes: Any) -> ui.element:
    """One whose first option ends in … is a menu: that option only says what it does."""
    element, allowed, is_menu = ui.element("select"), _values(options), str(options.get("")).endswith("…")
    own = {key.replace("_", "-"): each for key, each in attributes.items()}
    element.props.update({"innerHTML": _options(options), "value": value, "aria-label": label, **own})

    def chosen(event: Any) -> Any:
        element.props["value"] = "" if is_menu else event.args
        element.update()
        return act(event.args) if event.args in allowed and (event.args or not is_menu) else None

    return element.on("change", chosen, js_handler="(event) => emit(event.target.value)")


def entry(name: str, value: str, label: str, act: Callable[[str], Any] | None = None) -> ui.input:
    """A line of text. `act` hears each keystroke, and nothing that the server sets."""
    element = ui.input(value=value).props("dense borderless hide-bottom-space autocomplete=off spellcheck=false")
    element.props.update({"data-input": name, "aria-label": label})
    if act:
        element.on("update:value", lambda event: act(str(event.args)), [None])
    return element.classes("entry")


def labelled(label: str) -> TextElement:
    """To put one control in, under its words."""
    with tag("label", "labelled") as element:
        tag("span", "", label)
    return element


def drop_zone(office: Office, name: str, words: str, megabytes: int, act: Callable[[list[Path]], Any]) -> None:
    """A place to drop files on, or to click. A log may be several."""

    def arrived(event: Any) -> Any:
        why.text = str(event.args.get("error", ""))
        files = [office.uploads[key] for key in event.args.get("keys", ()) if key in office.uploads]
        return act(files) if files else None

    with tag("label", "drop"):
        tag("b", "", words)
        tag("span", "", f"Up to {megabytes} MB. It stays on this computer.")
        chooser = ui.element("input")
        chooser.props.update({"type": "file", "data-input": name, "multiple": name == "log"})
        chooser.on("change", arrived, js_handler=f"(event) => sendFiles(event.target, {megabytes}, emit)")
    why = tag("p", "fault", role="alert")
