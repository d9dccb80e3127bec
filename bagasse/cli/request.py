"""What the options of most commands come to."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import bagasse
from bagasse import files
from bagasse.errors import InfeasibleError, InputError

if TYPE_CHECKING:
    from bagasse.cases.unit_systems import UnitSystem


def pairs(option: str, typed: Sequence[str]) -> list[tuple[str, str]]:
    """Each NAME=VALUE, with the name in its canonical form."""
    from bagasse.cases.names import canonical

    for text in typed:
        if not all(part.strip() for part in text.partition("=")):
            raise InputError(f'{option} takes NAME=VALUE, in quotes if it has a space, not "{text}"')
    return [(canonical(name), value.strip().strip("\"'")) for name, _, value in (t.partition("=") for t in typed)]


def axes(vary: Sequence[str]) -> dict[str, str]:
    """The values that --vary gives each name."""
    found = dict(pairs("--vary", vary))
    if len(found) < len(vary):
        raise InputError("--vary names one quantity twice; keep one")
    return found


@dataclass(frozen=True)
class LogRequest:
    """Which files, sheets and times of a log to read."""

    files: Sequence[Path]
    sheets: Sequence[str]
    start: str | None
    end: str | None


@dataclass(frozen=True)
class Request:
    """What most commands share: the case, its changes, and how to solve and to print."""

    case: str
    changes: Sequence[str] | None = None
    solver: str = "auto"
    json: bool = False
    units: str | None = None
    mill: str | None = None  # a case whose mill the boiler is put in

    @property
    def for_people(self) -> str:
        """The units of the terminal and of figures."""
        return self.units or "typed"

    @property
    def for_programs(self) -> str:
        """The units of JSON and of files of data."""
        return self.units or "si"

    @contextmanager
    def opened(self) -> Iterator[tuple["bagasse.Case", "UnitSystem"]]:
        """The case, and the units that people get. A refusal inside the block is in them too."""
        from bagasse.cases.case import definition_of
        from bagasse.cases.unit_systems import units_for

        case = self.load()
        units = units_for(self.for_people, definition_of(case))
        try:
            yield case, units
        except InfeasibleError as error:
            raise error if self.json and not self.units else InfeasibleError(units.text(str(error))) from None

    def load(self) -> "bagasse.Case":
        case = bagasse.load(self.case)
        case = case.in_mill(bagasse.load(self.mill)) if self.mill else case
        return case.set(dict(pairs("--set", self.changes or ())))

    def check(self, *outputs: tuple[Path | None, Collection[str]], reads: Sequence[files.Where | None] = ()) -> None:
        """Refuse unfit output files before any work is done."""
        taken: list[files.Where | None] = [self.case, self.mill, *reads]
        for path, endings in outputs:
            taken.append(path and files.check_output(path, endings, taken))
