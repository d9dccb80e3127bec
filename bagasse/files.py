"""Write a file so that a failure leaves any earlier file whole."""

import os
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from bagasse.errors import InputError
from bagasse.messages import N_, AnyOf, Level, Template

Where = str | os.PathLike[str]
PICTURES = (".png", ".svg", ".pdf")
TABLES = (".csv", ".xlsx")
REPORTS = (".html", ".xlsx")

_CANNOT_WRITE = Template(
    "file-cannot-be-written",
    Level.INPUT,
    N_(
        "This file cannot be written ({cause}). "
        "Close the file if it is open, free some disk space, or choose another folder."
    ),
)
_WRONG_ENDING = Template(
    "output-has-wrong-ending",
    Level.INPUT,
    N_("This type of file cannot be written here. The name must end in {endings}."),
)
_FOLDER_MISSING = Template(
    "output-folder-missing",
    Level.INPUT,
    N_("The folder {folder} does not exist. Make the folder first, or choose another folder."),
)
_NOT_A_FILE = Template(
    "output-is-not-a-file",
    Level.INPUT,
    N_("This is a folder or a device. Give the name of a file."),
)
_READ_ONLY = Template(
    "output-is-read-only",
    Level.INPUT,
    N_("This file or its folder is read-only. Choose another name or another folder."),
)
_USED_TWICE = Template(
    "output-is-used-twice",
    Level.INPUT,
    N_("The command already uses this file for something else. Choose another name."),
)


def cannot_write(path: Where, error: OSError) -> InputError:
    """Turn the operating system's failure to write a file into an error for the user."""
    cause = error.strerror or str(error)
    return InputError(_CANNOT_WRITE(cause=cause).in_source(path))


def check_output(where: Where, endings: Collection[str], others: Iterable[Where | None] = ()) -> Path:
    """Refuse a file that could not be written, before any work is done. Return its path.

    `endings` are the endings that the name may have; if there are none, any name is allowed.
    `others` are the files that the same command reads or writes, which must not be overwritten.
    """
    path = Path(where)
    if endings and path.suffix.lower() not in endings:
        raise InputError(_WRONG_ENDING(endings=AnyOf(endings)).in_source(path))
    try:
        target = path.resolve()
        if not target.parent.is_dir():
            raise InputError(_FOLDER_MISSING(folder=str(path.parent)).in_source(path))
        if target.exists() and not target.is_file():
            raise InputError(_NOT_A_FILE().in_source(path))
        if not _is_writable(target):
            raise InputError(_READ_ONLY().in_source(path))
        if any(other and Path(other).resolve() == target for other in others):
            raise InputError(_USED_TWICE().in_source(path))
    except OSError as error:
        raise cannot_write(path, error) from None
    return path


def _is_writable(target: Path) -> bool:
    """Say whether the user may write in a file's folder, and to the file itself if it exists."""
    if not os.access(target.parent, os.W_OK):
        return False
    return not target.exists() or os.access(target, os.W_OK)


def move_into_place(draft: Path, path: Path) -> None:
    """Replace a file with its finished draft. The file keeps its permissions, and a link to it stays a link."""
    target = path.resolve()
    if target.exists():
        shutil.copymode(target, draft)
    draft.replace(target)


@contextmanager
def replacing(where: Where, endings: Collection[str] = ()) -> Iterator[Path]:
    """Give the block a draft to write beside the file. The draft replaces the file only if the block succeeds."""
    path = check_output(where, endings)
    random_name = os.urandom(8).hex()
    draft = path.resolve().with_name(f".{random_name}.draft{path.suffix}")
    try:
        yield draft
        move_into_place(draft, path)
    except OSError as error:
        raise cannot_write(path, error) from None
    finally:
        draft.unlink(missing_ok=True)
