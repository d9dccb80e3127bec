"""The command line: arguments in, one call, a report out."""

import gc
import io
import os
import sys

from bagasse.cases import catalogue
from bagasse.errors import BagasseError
from bagasse.reports.writers import terminal


def _run() -> None:
    if sys.argv[1:] == ["cases"]:  # parsing would take three times as long as the answer
        terminal.say(catalogue.listing())
    else:
        from bagasse.cli.commands import dispatch

        dispatch()


def main() -> None:
    """Run a command, and turn a failure into its message and exit status."""
    # The matrices here are tiny: BLAS's threads only slow the start, and contend with the solver's.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)  # importing and building make many objects, and little garbage
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    try:
        _run()
        sys.stdout.flush()
    except BagasseError as error:
        message = ". ".join([str(error), *getattr(error, "__notes__", ())])
        if "--json" in sys.argv:
            terminal.show_json({"status": error.status, "message": message, "code": error.code, "names": error.names})
        terminal.tell(f"error: {message}")
        sys.exit(error.exit_status)
    except KeyboardInterrupt as stop:
        terminal.tell(". ".join(["Interrupted", *getattr(stop, "__notes__", ())]))
        sys.exit(130)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or its flush fails again on exit
        if not isinstance(error, BrokenPipeError):
            terminal.tell(f"error: {error.filename or 'the output'}: {error.strerror}")
        sys.exit(1)
