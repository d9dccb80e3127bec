"""The cases, logs and blank data sheets that come with the package. This module loads fast, for `bagasse cases`."""

import os
import tomllib
from pathlib import Path
from typing import Any

from bagasse.cases.spelling import suggestion
from bagasse.errors import InputError
from bagasse.messages import N_, AnyOf, Level, Template

_FOLDER = Path(__file__).with_name("shipped")
_SHEET_FOLDER = Path(__file__).with_name("sheets")
SHEETS = tuple(sorted(path.stem for path in _SHEET_FOLDER.glob("*.toml")))
_NUMERALS = {"arrangement-1": "I", "arrangement-2": "II", "arrangement-3": "III", "arrangement-4": "IV"}
ARRANGEMENTS = tuple(_NUMERALS)

_NO_SHIPPED_CASE = Template(
    "no-shipped-case",
    Level.INPUT,
    N_("There is no shipped case named '{typed}'. {hint} Run `bagasse cases` to list the shipped cases."),
)
_NO_SUCH_SHEET = Template(
    "no-such-data-sheet",
    Level.INPUT,
    N_("There is no data sheet named '{typed}'. Choose {sheets}."),
)
_COPY_EXISTS = Template(
    "copy-would-overwrite",
    Level.INPUT,
    N_("The file {file} already exists, so nothing was written. Choose another name."),
)


def paths() -> dict[str, Path]:
    """Map the name of each shipped case to its file, in alphabetical order."""
    files = sorted(_FOLDER.glob("*.toml"), key=lambda path: path.stem)
    return {path.stem: path for path in files}


def logs() -> dict[str, Path]:
    """Map the name of each shipped log to its file."""
    return {path.stem: path for path in _FOLDER.glob("*.csv")}


def log_or_path(source: Any) -> Any:
    """Return the file of a shipped log's name, unless the user has a file of that name. Return all else as it is."""
    if not isinstance(source, str | Path) or str(source) not in logs():
        return source
    if os.path.lexists(source):
        return source
    return logs()[str(source)]


def titles() -> dict[str, str]:
    """Map the name of each shipped case to its title."""
    return {name: tomllib.loads(path.read_text(encoding="utf-8"))["title"] for name, path in paths().items()}


def listing() -> str:
    """List the shipped cases for the terminal, with a name and a title on each line."""
    return "\n".join(f"{name:<19}{title}" for name, title in titles().items())


def copy(name: str, file: Path) -> None:
    """Copy a shipped case or log to a file that does not exist yet."""
    shipped = paths() | logs()
    if name.lower() not in shipped:
        raise InputError(_NO_SHIPPED_CASE(typed=name, hint=suggestion(name, shipped)))
    _copy_to_new_file(shipped[name.lower()], file)


def copy_sheet(name: str, file: Path) -> None:
    """Copy a blank data sheet to a file that does not exist yet."""
    if name.lower() not in SHEETS:
        raise InputError(_NO_SUCH_SHEET(typed=name, sheets=AnyOf(SHEETS)))
    _copy_to_new_file(_SHEET_FOLDER / f"{name.lower()}.toml", file)


def _copy_to_new_file(original: Path, file: Path) -> None:
    """Copy a file of the package. Refuse to overwrite a file."""
    from bagasse.files import replacing

    if os.path.lexists(file):
        raise InputError(_COPY_EXISTS(file=str(file)))
    with replacing(file) as draft:
        draft.write_bytes(original.read_bytes())


def labels(sources: list[str]) -> list[str]:
    """Make a short label for each case of a comparison. Labels that would be alike get their column's number."""
    short_names = [_short_name(source) for source in sources]
    distinct = []
    for column, name in enumerate(short_names, start=1):
        if short_names.count(name) > 1:
            distinct.append(f"{name} ({column})")
        else:
            distinct.append(name)
    return distinct


def _short_name(source: str) -> str:
    """Shorten a case's file name or shipped name. An arrangement is known by its Roman numeral."""
    if source in _NUMERALS:
        return _NUMERALS[source]
    return Path(source).stem.removeprefix("retal-")
