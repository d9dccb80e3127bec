"""The command line. Each command reads its arguments, calls one study, and prints a report."""

import gc
import io
import os
import sys

from bagasse.cases import catalogue
from bagasse.cli import failures
from bagasse.errors import BagasseError
from bagasse.reports.writers import terminal

_OBJECTS_BETWEEN_COLLECTIONS = 50_000  # importing and building make many objects, and little garbage


def main() -> None:
    """Run the command in `sys.argv`. If it fails, print why and exit with the failure's status."""
    _prepare_process()
    try:
        _run_command()
        sys.stdout.flush()
    except BagasseError as error:
        sys.exit(failures.report_refusal(error, units=None))
    except failures.RefusalInUnits as refusal:
        sys.exit(failures.report_refusal(refusal.error, refusal.units))
    except KeyboardInterrupt as interrupt:
        sys.exit(failures.report_interrupt(interrupt))
    except OSError as error:
        sys.exit(failures.report_system_error(error))


def _prepare_process() -> None:
    """Make the process start fast, and let it print any letter."""
    # The matrices here are tiny. BLAS's threads would only slow the start, and compete with the solver's.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = None if stream.isatty() else "utf-8"  # None keeps a terminal's own encoding
            stream.reconfigure(encoding=encoding, errors="replace")


def _run_command() -> None:
    """Parse the arguments and run their command."""
    if sys.argv[1:] == ["cases"]:  # loading the parser would take three times as long as this answer
        terminal.say(catalogue.listing())
        return

    from bagasse.cli.commands import dispatch

    dispatch()
