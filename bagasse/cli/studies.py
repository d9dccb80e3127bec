"""The commands that evaluate a test, compare, optimise, map or calibrate. Each prints its warnings last.

A figure's module is imported only when a figure is asked for, because matplotlib is slow to load.
"""

from collections.abc import Sequence
from pathlib import Path

import bagasse
from bagasse import files
from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.cli.request import ANY_ENDING, WROTE, LogRequest, Request
from bagasse.cli.results import save_figure, show_result
from bagasse.engine.case_result import Result
from bagasse.messages import N_, AllOf, Level, Name, Template, message_of
from bagasse.reports import documents, warnings
from bagasse.reports.tables import calibration, comparison, optimum
from bagasse.reports.tables.log_map import of_map
from bagasse.reports.tables.table import Table
from bagasse.reports.writers import json, row_file, terminal
from bagasse.studies import compare as comparing
from bagasse.studies import evaluate as evaluating
from bagasse.studies.search import winner

_CASES_SIDE_BY_SIDE = 5  # that fit a terminal

_MAP_NOT_SAVED = Template("map-not-saved", Level.INFO, N_("To write this as a case that you can edit, add -o FILE."))

# The comments at the top of the case files that these commands write.
_OPTIMUM_HEADING = Template("optimum-case-heading", Level.INFO, N_("This design has the best {objective}."))
_CALIBRATED_HEADING = Template(
    "calibrated-case-heading",
    Level.INFO,
    N_("These values were fitted to {logs}: {fitted:key}."),
)


def evaluate(request: Request, report: Path | None, table_file: Path | None) -> None:
    """Evaluate one performance test. If `table_file` is given, save the result there as one row."""
    request.check_outputs((report, files.REPORTS), (table_file, files.TABLES))
    with request.opened() as (case, units):
        result = evaluating.evaluate(case, request.solver)
    if table_file:
        row_file.write_one(result, table_file, request.units_for_programs)
    show_result(result, request, units, report)
    terminal.warn(warnings.of_result(result), units)


def compare(requests: Sequence[Request], optimize: bool, report: Path | None, plot: Path | None) -> None:
    """Solve several cases and print them side by side, in the units of the first case."""
    for each in requests:
        each.check_outputs((report, files.REPORTS), (plot, files.PICTURES))
    request, *other_requests = requests
    with request.opened() as (first_case, units):
        cases = [first_case, *(other.load() for other in other_requests)]
        results = comparing.at_one_point(cases, request.solver, optimize)

    messages = warnings.of_comparison(results)
    if report:
        bagasse.report(results, report, request.units)
    if plot:
        from bagasse.reports.figures.comparison import comparison_chart

        messages += save_figure(comparison_chart(results, units), plot)
    if request.json:
        terminal.show_json(json.of_comparison(results, request.units_for_programs))
    else:
        terminal.show(_comparison_tables(results, units))
    terminal.warn(messages, units)


def _comparison_tables(results: dict[str, Result], units: UnitSystem) -> list[Table]:
    """Split a comparison into tables that are narrow enough for a terminal."""
    labelled = list(results.items())
    tables = []
    for start in range(0, len(labelled), _CASES_SIDE_BY_SIDE):
        group = dict(labelled[start : start + _CASES_SIDE_BY_SIDE])
        tables.append(comparison.comparison(group, units))
    return tables


def _save_best_design(best: Result, request: Request, file: Path | None) -> None:
    """Write the case of an optimum to a file, if one is asked for."""
    if file and best.optimum:
        heading = _OPTIMUM_HEADING(objective=Name(best.optimum["objective"]))
        bagasse.save(best.case, file, heading.text(), request.units_for_programs)


def optimize(request: Request, file: Path | None, report: Path | None, plot: Path | None) -> None:
    """Find the optimum of a case and print it."""
    request.check_outputs((file, ANY_ENDING), (report, files.REPORTS), (plot, files.PICTURES))
    with request.opened() as (case, units):
        best = bagasse.optimize(case, request.solver)

    messages = warnings.of_result(best)
    _save_best_design(best, request, file)
    if plot:
        from bagasse.reports.figures.optimum import optimum_chart

        messages += save_figure(optimum_chart(best, units), plot)
    show_result(best, request, units, report)
    terminal.warn(messages, units)


def search(request: Request, file: Path | None, report: Path | None, plot: Path | None) -> None:
    """Optimise every order of recovery units, and print their ranking and the best design."""
    request.check_outputs((file, ANY_ENDING), (report, files.REPORTS), (plot, files.PICTURES))
    with request.opened() as (case, units):
        schemes = bagasse.search(case, request.solver)
        best = winner(case, schemes)
    definition = definition_of(case)
    objective = definition.vocabulary[definition.goal.objective]

    messages = warnings.of_result(best)
    _save_best_design(best, request, file)
    if plot:
        from bagasse.reports.figures.comparison import search_chart

        messages += save_figure(search_chart(schemes, objective, units), plot)
    if report:
        documents.report_search(case, schemes, report, request.units)
    if request.json:
        terminal.show_json(json.of_search(best, schemes, request.units_for_programs))
    else:
        terminal.show([optimum.ranking(schemes, objective, units), *optimum.of_optimum(best, units)], case.title)
    terminal.warn(messages, units)


def map_log(request: Request, log: LogRequest, file: Path | None, report: Path | None) -> None:
    """Print what each column of a log means. If `file` is given, save the mapped case there."""
    request.check_outputs((file, ANY_ENDING), (report, files.REPORTS), reads=log.files)
    with request.opened() as (case, _):
        log_map = bagasse.map(case, log.files, log.sheets)
    if file:
        log_map.save(file, request.units_for_people)
    if report:
        documents.report_map(log_map, report, request.units)
    if request.json:
        terminal.show_json(log_map.to_dict())
        return
    terminal.show([of_map(log_map)], case.title)
    terminal.say()
    terminal.say(WROTE(file=str(file)) if file else _MAP_NOT_SAVED())


def calibrate(
    request: Request,
    log: LogRequest,
    fit: Sequence[str],
    match: Sequence[str],
    keep_out: str,
    file: Path | None,
    report: Path | None,
    plot: Path | None,
) -> None:
    """Fit the inputs in `fit`, to predict the log's columns in `match`. Save the fitted case in `file`."""
    request.check_outputs((file, ANY_ENDING), (report, files.REPORTS), (plot, files.PICTURES), reads=log.files)
    with request.opened() as (case, units):
        fitted = bagasse.calibrate(case, log.files, fit, match, log.sheets, log.start, log.end, keep_out)
    terminal.tell_lines([message_of(line) for line in fitted.read], units)

    messages = warnings.of_calibration(fitted)
    if file:
        log_names = AllOf(path.name for path in log.files)
        heading = _CALIBRATED_HEADING(logs=log_names, fitted=AllOf(Name(name) for name in fitted.values))
        bagasse.save(fitted.case, file, heading.text(), request.units_for_programs)
    if plot:
        from bagasse.reports.figures.calibration import calibration_chart

        messages += save_figure(calibration_chart(fitted, units), plot)
    if report:
        bagasse.report(fitted, report, request.units)
    if request.json:
        terminal.show_json(fitted.to_dict(request.units_for_programs))
    else:
        terminal.show(calibration.of_calibration(fitted, units), case.title)
        for path in (file, plot, report):
            if path:
                terminal.say(WROTE(file=str(path)))
    terminal.warn(messages, units)
