"""How a command ends when it fails. Each `report_` function prints the cause, and returns the exit status."""

import os
import sys

from bagasse.errors import BagasseError
from bagasse.messages import N_, PARAGRAPH, Level, Message, Sentences, Template, message_of
from bagasse.messages.fields import Units
from bagasse.reports.writers import terminal

_INTERRUPTED_STATUS = 130  # as shells report Ctrl-C
_SYSTEM_ERROR_STATUS = 1

_INTERRUPTED = Template("interrupted", Level.INFO, N_("Interrupted."))
_FILE_FAILED = Template(
    "file-failed",
    Level.INPUT,
    N_("The system reports a fault with {file}: {cause}. Check that the file can be opened."),
)
_OUTPUT_FAILED = Template(
    "output-failed",
    Level.INPUT,
    N_("The output cannot be written: {cause}. Free some space, or send the output elsewhere."),
)


class RefusalInUnits(Exception):
    """An error on its way to `main`, with the units that its numbers are to be written in."""

    def __init__(self, error: BagasseError, units: Units) -> None:
        super().__init__(error)
        self.error = error
        self.units = units


def _with_notes(message: Message, error: BaseException) -> Message:
    """Follow a message by the notes that were added to an exception, such as where the finished rows are kept."""
    notes = [message_of(note) for note in getattr(error, "__notes__", ())]
    return PARAGRAPH(sentences=Sentences([message, *notes]))


def report_refusal(error: BagasseError, units: Units | None) -> int:
    """Print why the input is wrong or has no solution. With --json, print that as JSON too."""
    message = _with_notes(error.message, error)
    if "--json" in sys.argv:
        document = {"status": error.status, "message": message.text(units), "code": error.code, "names": error.names}
        terminal.show_json(document)
    report_error(message, units)
    return error.exit_status


def report_error(message: Message, units: Units | None = None) -> None:
    """Print a message as an error, on standard error."""
    terminal.tell(f"error: {message.text(units)}")


def report_interrupt(interrupt: KeyboardInterrupt) -> int:
    """Say that Ctrl-C stopped the command."""
    terminal.tell(_with_notes(_INTERRUPTED(), interrupt))
    return _INTERRUPTED_STATUS


def report_system_error(error: OSError) -> int:
    """Print why a file or the standard output failed. A pipe that its reader has closed needs no message."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python's last flush would fail again
    if isinstance(error, BrokenPipeError):
        return _SYSTEM_ERROR_STATUS
    if error.filename:
        report_error(_FILE_FAILED(file=str(error.filename), cause=error.strerror))
    else:
        report_error(_OUTPUT_FAILED(cause=error.strerror))
    return _SYSTEM_ERROR_STATUS
