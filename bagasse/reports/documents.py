"""Write each job's report, as a page for people or as a workbook for programs.

In this module, `units` names a system of units. Without that name, a page is in the units that the
case was typed in, and a workbook is in SI. The libraries behind pages and workbooks are slow to
load, so each is imported only when it is needed.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path

from bagasse import files
from bagasse.cases.case import Case, definition_of
from bagasse.cases.unit_systems import UnitSystem, units_for
from bagasse.engine.case_result import Result, warnings_of
from bagasse.engine.point_table import ROWS, RowCounts, TableView
from bagasse.errors import InputError
from bagasse.messages import N_, Level, Template, message_of
from bagasse.reports import warnings
from bagasse.reports.page_section import PageSection
from bagasse.reports.sheet_group import SheetGroup
from bagasse.reports.tables import boiler, period
from bagasse.reports.tables.calibration import of_calibration
from bagasse.reports.tables.comparison import comparison
from bagasse.reports.tables.log_map import of_map
from bagasse.reports.tables.optimum import ranking
from bagasse.reports.writers import html
from bagasse.studies.calibration import Calibration
from bagasse.studies.evaluate import Evaluation
from bagasse.studies.log_map import LogMap
from bagasse.studies.search import Scheme, winner

_COMPARISON_TITLE = "Comparison of boilers"

_REPORT_NEEDS_RESULT = Template(
    "report-needs-result",
    Level.INPUT,
    N_("A report needs a result, or a dictionary of results. Get a result with bagasse.solve(case)."),
)


def report(result: Result | Calibration | Mapping[str, Result], path: files.Where, units: str | None = None) -> None:
    """Write a result, a calibration, or a comparison of results by their labels, to an .html or .xlsx file.

    `units` is "typed", "si", "metric", "technical" or "us". The default is "typed" for a page, and "si" for a workbook.
    """
    if isinstance(result, Calibration):
        _report_calibration(result, path, units)
    elif isinstance(result, Result):
        _report_result(result, path, units)
    elif _is_comparison(result):
        _report_comparison(result, path, units)
    else:
        raise InputError(_REPORT_NEEDS_RESULT())


def report_map(log_map: LogMap, path: files.Where, units: str | None = None) -> None:
    """Write the table of a log's columns."""
    path = files.check_output(path, files.REPORTS)
    system = _system(log_map.case, path, units)
    table = of_map(log_map)
    if _is_page(path):
        html.write(log_map.case.title, [PageSection(tables=[table], units=system)], path)
    else:
        _write_workbook(log_map.case.title, [SheetGroup([table], [])], system, path)


def report_search(case: Case, schemes: list[Scheme], path: files.Where, units: str | None = None) -> None:
    """Write the ranking of a search, and then the report of its best design."""
    path = files.check_output(path, files.REPORTS)
    system = _system(case, path, units)
    if _is_page(path):
        from bagasse.reports import pages

        html.write(case.title, pages.of_search(case, schemes, system), path)
        return
    definition = definition_of(case)
    objective = definition.vocabulary[definition.goal.objective]
    best = _sheets(winner(case, schemes), system)
    tables = [ranking(schemes, objective, system), *best.tables]
    _write_workbook(case.title, [SheetGroup(tables, best.warnings)], system, path)


def report_log(log: Evaluation, tally: RowCounts, path: files.Where, units: str | None = None) -> None:
    """Write the report of a log whose rows have all been solved. `tally` holds the counts of those rows."""
    path = files.check_output(path, files.REPORTS)
    run = log.run
    view = TableView(run, _units_name(path, units), for_programs=not _is_page(path))
    if _is_page(path):
        from bagasse.reports import pages

        html.write(run.case.title, pages.of_log(log, tally, view), path)
        return
    tables = [*period.of_period(log, view), period.constants(run, view), period.as_read(run.read, view.system)]
    _write_workbook(run.case.title, [SheetGroup(tables, warnings.of_log_report(run, tally, ROWS))], view.system, path)


def _report_result(result: Result, path: files.Where, units: str | None) -> None:
    """Write the report of one result."""
    path = files.check_output(path, files.REPORTS)
    system = _system(result.case, path, units)
    if _is_page(path):
        from bagasse.reports import pages

        html.write(result.case.title, pages.of_result(result, system), path)
        return
    _write_workbook(result.case.title, [_sheets(result, system)], system, path)


def _report_comparison(results: Mapping[str, Result], path: files.Where, units: str | None) -> None:
    """Write several results side by side, and then each on its own. The first case decides the typed units."""
    path = files.check_output(path, files.REPORTS)
    first = next(iter(results.values()))
    system = _system(first.case, path, units)
    if _is_page(path):
        from bagasse.reports import pages

        html.write(_COMPARISON_TITLE, pages.of_comparison(results, system), path)
        return
    groups = [SheetGroup([comparison(results, system)])]
    groups += [_sheets(result, system, label) for label, result in results.items()]
    _write_workbook(_COMPARISON_TITLE, groups, system, path)


def _report_calibration(calibration: Calibration, path: files.Where, units: str | None) -> None:
    """Write the report of a calibration."""
    path = files.check_output(path, files.REPORTS)
    system = _system(calibration.case, path, units)
    if _is_page(path):
        from bagasse.reports import pages

        html.write(calibration.case.title, pages.of_calibration(calibration, system), path)
        return
    messages = [message_of(warning) for warning in calibration.warnings]
    _write_workbook(calibration.case.title, [SheetGroup(of_calibration(calibration, system), messages)], system, path)


def _is_comparison(results: object) -> bool:
    """Tell whether a caller's argument maps labels to one or more results."""
    if not isinstance(results, Mapping) or not results:
        return False
    return all(isinstance(result, Result) for result in results.values())


def _is_page(path: Path) -> bool:
    """Tell whether a report's file is a page, and not a workbook."""
    return path.suffix.lower() == ".html"


def _units_name(path: Path, units: str | None) -> str:
    """Return the name of the units that were asked for, or else of the default units for this type of file."""
    if units:
        return units
    return "typed" if _is_page(path) else "si"


def _system(case: Case, path: Path, units: str | None) -> UnitSystem:
    """Return the system of units for a case's report."""
    return units_for(_units_name(path, units), definition_of(case), for_programs=not _is_page(path))


def _sheets(result: Result, system: UnitSystem, label: str = "") -> SheetGroup:
    """Gather all that a workbook holds of one result."""
    return SheetGroup(boiler.of_result(result, system, everything=True), warnings_of(result), label)


def _write_workbook(title: str, groups: Sequence[SheetGroup], system: UnitSystem, path: Path) -> None:
    from bagasse.reports.writers import xlsx

    xlsx.write(title, groups, system, path)
