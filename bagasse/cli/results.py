"""The commands that print whole results. Their warnings come last."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import bagasse
from bagasse import files
from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.cli.request import LogRequest, Request
from bagasse.engine.case_result import Result
from bagasse.reports import documents, warnings
from bagasse.reports.tables import boiler, calibration, comparison, hardware, optimum
from bagasse.reports.writers import json, row_file, terminal
from bagasse.studies import compare as comparing
from bagasse.studies import evaluate as evaluating
from bagasse.studies.search import winner

_SIZED = (
    "This boiler is given by its surfaces, so its temperatures are results.\n"
    "Change steam.flow for another load: each u follows the flows."
)
_SIDE_BY_SIDE = 5  # cases that fit a terminal


def save_figure(figure: Any, file: Path) -> list[str]:
    """Returns the warnings."""
    from bagasse.reports.figures import style

    return style.save(figure, file)


def _warn(result: Result, units: UnitSystem, more: Sequence[str] = ()) -> None:
    terminal.warn([*warnings.of_result(result), *more], units)


def _show(result: Result, request: Request, units: UnitSystem, report: Path | None, more: Sequence[str] = ()) -> None:
    if report:
        bagasse.report(result, report, request.units)
    if request.json:
        terminal.show_json(result.to_dict(request.for_programs))
    else:
        terminal.show(boiler.of_result(result, units), result.case.title)
    _warn(result, units, more)


def run(request: Request, report: Path | None) -> None:
    request.check((report, files.REPORTS))
    with request.opened() as (case, units):
        _show(bagasse.solve(case, request.solver), request, units, report)


def evaluate(request: Request, report: Path | None, table: Path | None) -> None:
    request.check((report, files.REPORTS), (table, files.TABLES))
    with request.opened() as (case, units):
        result = evaluating.evaluate(case, request.solver)
    if table:
        row_file.write_one(result, table, request.for_programs)
    _show(result, request, units, report)


def compare(requests: Sequence[Request], optimize: bool, report: Path | None, plot: Path | None) -> None:
    for request in requests:
        request.check((report, files.REPORTS), (plot, files.PICTURES))
    with requests[0].opened() as (first, units):
        results = comparing.at_one_point([first, *(other.load() for other in requests[1:])], request.solver, optimize)
    messages = warnings.of_comparison(results)
    if report:
        bagasse.report(results, report, request.units)
    if plot:
        from bagasse.reports.figures.comparison import comparison_chart

        messages += save_figure(comparison_chart(results, units), plot)
    if request.json:
        terminal.show_json(json.of_comparison(results, request.for_programs))
    else:
        named, firsts = list(results.items()), range(0, len(results), _SIDE_BY_SIDE)
        terminal.show(comparison.comparison(dict(named[at : at + _SIDE_BY_SIDE]), units) for at in firsts)
    terminal.warn(messages, units)


def size(request: Request, file: Path, exact: bool) -> None:
    request.check((file, ()))
    with request.opened() as (case, units):
        rated = bagasse.size(case, request.solver, exact)
        result = bagasse.solve(rated, request.solver)
    bagasse.save(rated, file, _SIZED, request.for_programs)
    if request.json:
        terminal.show_json(result.to_dict(request.for_programs))
    else:
        drawn = [table for table in hardware.of_result(result, units) if table.rows]
        terminal.show(
            [*[boiler.summary(result, units)] * bool(drawn), boiler.of_surfaces(result, units), *drawn], rated.title
        )
        terminal.say(f"\nWrote {file}")
    _warn(result, units)


def _save_optimum(best: Result, request: Request, file: Path | None) -> None:
    if file and best.optimum:
        bagasse.save(best.case, file, f"The optimum of {best.optimum['objective']}.", request.for_programs)


def optimize(request: Request, file: Path | None, report: Path | None, plot: Path | None) -> None:
    request.check((file, ()), (report, files.REPORTS), (plot, files.PICTURES))
    with request.opened() as (case, units):
        best, more = bagasse.optimize(case, request.solver), []
    _save_optimum(best, request, file)
    if plot:
        from bagasse.reports.figures.optimum import optimum_chart

        more = save_figure(optimum_chart(best, units), plot)
    _show(best, request, units, report, more)


def search(request: Request, file: Path | None, report: Path | None, plot: Path | None) -> None:
    request.check((file, ()), (report, files.REPORTS), (plot, files.PICTURES))
    with request.opened() as (case, units):
        schemes = bagasse.search(case, request.solver)
        best, more = winner(case, schemes), []
    aim = definition_of(case).vocabulary[definition_of(case).goal.objective]
    _save_optimum(best, request, file)
    if plot:
        from bagasse.reports.figures.comparison import search_chart

        more = save_figure(search_chart(schemes, aim, units), plot)
    if report:
        documents.report_search(case, schemes, report, request.units)
    if request.json:
        terminal.show_json(json.of_search(best, schemes, request.for_programs))
    else:
        terminal.show([optimum.ranking(schemes, aim, units), *optimum.of_optimum(best, units)], case.title)
    _warn(best, units, more)


def plot(request: Request, kind: str, file: Path) -> None:
    request.check((file, files.PICTURES))
    with request.opened() as (case, units):
        result = bagasse.solve(case, request.solver)
    more = save_figure(bagasse.plot(result, kind, request.for_people), file)
    terminal.say(f"Wrote {file}")
    _warn(result, units, more)


def calibrate(
    request: Request,
    log: LogRequest,
    names: tuple[Sequence[str], Sequence[str]],
    keep_out: str,
    file: Path | None,
    report: Path | None,
    plot: Path | None,
) -> None:
    """`names` are those to fit, and those to match."""
    request.check((file, ()), (report, files.REPORTS), (plot, files.PICTURES), reads=log.files)
    with request.opened() as (case, units):
        found, more = bagasse.calibrate(case, log.files, *names, log.sheets, log.start, log.end, keep_out), []
    terminal.tell_lines(found.read)
    if file:
        heading = f"Calibrated on {', '.join(path.name for path in log.files)}: {', '.join(found.values)}."
        bagasse.save(found.case, file, heading, request.for_programs)
    if plot:
        from bagasse.reports.figures.calibration import calibration_chart

        more = save_figure(calibration_chart(found, units), plot)
    if report:
        bagasse.report(found, report, request.units)
    if request.json:
        terminal.show_json(found.to_dict(request.for_programs))
    else:
        terminal.show(calibration.of_calibration(found, units), case.title)
        for path in filter(None, (file, plot, report)):
            terminal.say(f"Wrote {path}")
    terminal.warn([*warnings.of_calibration(found), *more], units)
