"""All that one server holds: its desks, its workers and its folder."""

import secrets
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from bagasse.app.desk import Desk
from bagasse.app.jobs import Order
from bagasse.app.workers import Job, Workers
from bagasse.cases.case import Case, definition_of

_MOST_UNTOUCHED = 50


class Office:
    def __init__(self, first: Case | None, folder: Path) -> None:
        self.first, self.folder, self.workers = first, folder, Workers()
        self.desks: dict[str, Desk] = {}
        self.uploads: dict[str, Path] = {}  # by the keys that pages know them by

    def open(self, case: Case) -> Desk:
        untouched = [key for key, d in self.desks.items() if not (d.past or d.future or d.jobs or d.listeners)]
        for key in untouched[:-_MOST_UNTOUCHED]:
            del self.desks[key]
        key = secrets.token_hex(6)
        return self.desks.setdefault(key, Desk(key, definition_of(case)))

    def new_folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.folder))

    def start(self, desk: Desk, slot: str, function: Callable[..., Any], *arguments: Any) -> Job:
        """A job on a desk's case, in place of the last one in its slot."""
        if slot in desk.jobs:
            desk.jobs[slot].cancel()
        desk.jobs[slot] = self.workers.start(function, Order(desk.public, desk.system, self.new_folder()), *arguments)
        desk.view[f"{slot} case"] = desk.case
        return desk.jobs[slot]
