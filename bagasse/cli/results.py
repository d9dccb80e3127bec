"""The commands that solve one case and show it: `run`, `size` and `plot`. Each prints its warnings last.

They load nothing that reads logs, so that they start fast.
A figure's module is imported only when a figure is asked for, because matplotlib is slow to load.
"""

from pathlib import Path
from typing import Any

import bagasse
from bagasse import files
from bagasse.cases.unit_systems import UnitSystem
from bagasse.cli.request import ANY_ENDING, WROTE, Request
from bagasse.engine.case_result import Result
from bagasse.messages import N_, Level, Message, Template
from bagasse.reports import warnings
from bagasse.reports.tables import boiler, hardware
from bagasse.reports.writers import terminal

# The comment at the top of a sized case's file.
_SIZED_HEADING = Template(
    "sized-case-heading",
    Level.INFO,
    N_(
        "This case gives the size of each surface, and the temperatures are calculated.\n"
        "For another load, change {steam.flow:key}. Each heat transfer coefficient (u) follows the flows."
    ),
)


def save_figure(figure: Any, file: Path) -> list[Message]:
    """Write a figure to a file, and return any warnings about that file."""
    from bagasse.reports.figures import style

    return style.save(figure, file)


def show_result(result: Result, request: Request, units: UnitSystem, report: Path | None) -> None:
    """Write the report if one is asked for, and print the result as JSON or as tables."""
    if report:
        bagasse.report(result, report, request.units)
    if request.json:
        terminal.show_json(result.to_dict(request.units_for_programs))
    else:
        terminal.show(boiler.of_result(result, units), result.case.title)


def run(request: Request, report: Path | None) -> None:
    """Solve a case and print its result."""
    request.check_outputs((report, files.REPORTS))
    with request.opened() as (case, units):
        result = bagasse.solve(case, request.solver)
    show_result(result, request, units, report)
    terminal.warn(warnings.of_result(result), units)


def size(request: Request, file: Path, exact: bool) -> None:
    """Write a design as a case that is given by its surfaces, and print those surfaces."""
    request.check_outputs((file, ANY_ENDING))
    with request.opened() as (case, units):
        sized = bagasse.size(case, request.solver, exact)
        result = bagasse.solve(sized, request.solver)
    bagasse.save(sized, file, _SIZED_HEADING().text(), request.units_for_programs)

    if request.json:
        terminal.show_json(result.to_dict(request.units_for_programs))
    else:
        tables = [boiler.of_surfaces(result, units)]
        hardware_tables = [table for table in hardware.of_result(result, units) if table.rows]
        if hardware_tables:  # whole tubes move the results a little from the design's, so show the results too
            tables = [boiler.summary(result, units), *tables, *hardware_tables]
        terminal.show(tables, sized.title)
        terminal.say()
        terminal.say(WROTE(file=str(file)))
    terminal.warn(warnings.of_result(result), units)


def plot(request: Request, kind: str, file: Path) -> None:
    """Solve a case and write one kind of diagram of it."""
    request.check_outputs((file, files.PICTURES))
    with request.opened() as (case, units):
        result = bagasse.solve(case, request.solver)
    messages = warnings.of_result(result)
    messages += save_figure(bagasse.plot(result, kind, request.units_for_people), file)
    terminal.say(WROTE(file=str(file)))
    terminal.warn(messages, units)
