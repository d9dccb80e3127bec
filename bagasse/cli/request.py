"""The options that most commands share, gathered in one object."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import bagasse
from bagasse import files
from bagasse.cli.failures import RefusalInUnits
from bagasse.errors import BagasseError, InputError
from bagasse.messages import N_, Level, Name, Template

if TYPE_CHECKING:  # importing these takes a second, which `--help` must not wait for
    from bagasse.cases.unit_systems import UnitSystem

ANY_ENDING = ()  # for `Request.check_outputs`: a case file may have any name

WROTE = Template("wrote-file", Level.INFO, N_("Wrote {file}"))
_NOT_NAME_AND_VALUE = Template(
    "option-needs-name-and-value",
    Level.INPUT,
    N_(
        "The option {option} needs a name and a value, but it got '{typed}'. "
        'Write it as {option} "NAME=VALUE", with the quotes.'
    ),
)
_VARIED_TWICE = Template(
    "varied-twice",
    Level.INPUT,
    N_("The {name} is in two --vary options. Keep only one of them."),
)


def _names_and_values(option: str, arguments: Sequence[str]) -> list[tuple[str, str]]:
    """Split each NAME=VALUE argument of an option. A synonym of a name becomes the name itself."""
    from bagasse.cases.names import canonical

    pairs = []
    for argument in arguments:
        name, _, value = argument.partition("=")
        if not name.strip() or not value.strip():
            raise InputError(_NOT_NAME_AND_VALUE(option=option, typed=argument))
        pairs.append((canonical(name), value.strip().strip("\"'")))
    return pairs


def varied_values(arguments: Sequence[str]) -> dict[str, str]:
    """Map each name in the --vary options to the text of its values."""
    values_by_name = {}
    for name, values in _names_and_values("--vary", arguments):
        if name in values_by_name:
            raise InputError(_VARIED_TWICE(name=Name(name)))
        values_by_name[name] = values
    return values_by_name


def _units_of(case: "bagasse.Case", system_name: str) -> "UnitSystem":
    """Return a system of units by its name. The system "typed" depends on the case."""
    from bagasse.cases.case import definition_of
    from bagasse.cases.unit_systems import units_for

    return units_for(system_name, definition_of(case))


@dataclass(frozen=True)
class LogRequest:
    """Which files, sheets and times of a log to read."""

    files: Sequence[Path]
    sheets: Sequence[str]
    start: str | None
    end: str | None


@dataclass(frozen=True)
class Request:
    """What most commands are told: the case, the changes to it, how to solve it, and how to print."""

    case: str
    changes: Sequence[str] | None = None
    solver: str = "auto"
    json: bool = False
    units: str | None = None
    mill: str | None = None  # a case whose mill the boiler is put in

    @property
    def units_for_people(self) -> str:
        """The name of the units for the terminal and for figures."""
        return self.units or "typed"

    @property
    def units_for_programs(self) -> str:
        """The name of the units for JSON and for files of data."""
        return self.units or "si"

    def load(self) -> "bagasse.Case":
        """Read the case, put it in the mill if there is one, and apply the --set options."""
        case = bagasse.load(self.case)
        if self.mill:
            case = case.in_mill(bagasse.load(self.mill))
        changes = dict(_names_and_values("--set", self.changes or ()))
        try:
            return case.set(changes)
        except BagasseError as error:
            raise self._in_readers_units(error, case) from None

    @contextmanager
    def opened(self) -> Iterator[tuple["bagasse.Case", "UnitSystem"]]:
        """Load the case, and yield it with the units for people. An error inside the block gets the reader's units."""
        case = self.load()
        units = _units_of(case, self.units_for_people)
        try:
            yield case, units
        except BagasseError as error:
            raise self._in_readers_units(error, case) from None

    def _in_readers_units(self, error: BagasseError, case: "bagasse.Case") -> RefusalInUnits:
        """Wrap an error with the units that this command's results would have had."""
        system_name = self.units_for_programs if self.json else self.units_for_people
        return RefusalInUnits(error, _units_of(case, system_name))

    def check_outputs(
        self, *outputs: tuple[Path | None, Collection[str]], reads: Sequence[files.Where | None] = ()
    ) -> None:
        """Refuse, before any work is done, an output file that cannot be written or that would replace an input.

        Each output is a path, or None if it was not asked for, with the endings that its name may have.
        `reads` has the command's input files other than the case and the mill.
        """
        in_use: list[files.Where | None] = [self.case, self.mill, *reads]
        for path, endings in outputs:
            if path is not None:
                in_use.append(files.check_output(path, endings, in_use))
