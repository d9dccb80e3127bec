"""Each job's report, as a page for people or a workbook for programs.

Unless units are named, a page is in those that the case was typed in, and a workbook in SI.
"""

from collections.abc import Mapping
from pathlib import Path

from bagasse import files
from bagasse.cases.case import Case, definition_of
from bagasse.cases.unit_systems import UnitSystem, units_for
from bagasse.engine.case_result import Result
from bagasse.engine.point_table import RowCounts, TableView
from bagasse.errors import InputError
from bagasse.reports import warnings
from bagasse.reports.tables import boiler, period
from bagasse.reports.tables.calibration import of_calibration
from bagasse.reports.tables.comparison import comparison
from bagasse.reports.tables.optimum import ranking
from bagasse.reports.tables.table import Table
from bagasse.studies.calibration import Calibration
from bagasse.studies.evaluate import Evaluation
from bagasse.studies.search import Scheme, winner

_COMPARISON = "Comparison of boilers"


def _kind(where: files.Where, units: str | None) -> tuple[Path, bool, str]:
    """The file, whether it is a page, and the name of its units."""
    path = files.check_output(where, files.REPORTS)
    is_page = path.suffix.lower() == ".html"
    return path, is_page, units or ("typed" if is_page else "si")


def _sheets(result: Result, units: UnitSystem) -> tuple[list[Table], list[str]]:
    return boiler.of_result(result, units, everything=True), list(map(units.text, result.warnings))


def _report_calibration(calibration: Calibration, path: files.Where, units: str | None) -> None:
    path, is_page, name = _kind(path, units)
    system, title = units_for(name, definition_of(calibration.case)), calibration.case.title
    if is_page:
        from bagasse.reports import pages
        from bagasse.reports.writers import html

        return html.write(title, pages.of_calibration(calibration, system), path)
    from bagasse.reports.writers import xlsx

    return xlsx.write(
        title, {"": (of_calibration(calibration, system), list(map(system.text, calibration.warnings)))}, path
    )


def report(result: Result | Calibration | Mapping[str, Result], path: files.Where, units: str | None = None) -> None:
    """Write a result, a calibration, or a comparison of results by their labels, to an .html or .xlsx file.

    `units` is "typed", "si", "metric", "technical" or "us": by default the first for a page, and SI for a workbook.
    """
    if isinstance(result, Calibration):
        return _report_calibration(result, path, units)
    several = dict(result) if isinstance(result, Mapping) else {"": result}
    if not several or not all(isinstance(each, Result) for each in several.values()):
        raise InputError("a report takes a result, or a dictionary of results; get one with bagasse.solve(case)")
    path, is_page, name = _kind(path, units)
    first = next(iter(several.values())).case
    system, title = units_for(name, definition_of(first)), first.title if isinstance(result, Result) else _COMPARISON
    if is_page:
        from bagasse.reports import pages
        from bagasse.reports.writers import html

        parts = pages.of_result(result, system) if isinstance(result, Result) else pages.of_comparison(several, system)
        return html.write(title, parts, path)
    from bagasse.reports.writers import xlsx

    side_by_side = {} if isinstance(result, Result) else {"": ([comparison(several, system)], list[str]())}
    return xlsx.write(title, side_by_side | {label: _sheets(each, system) for label, each in several.items()}, path)


def report_search(case: Case, schemes: list[Scheme], path: files.Where, units: str | None = None) -> None:
    path, is_page, name = _kind(path, units)
    definition = definition_of(case)
    system = units_for(name, definition)
    if is_page:
        from bagasse.reports import pages
        from bagasse.reports.writers import html

        return html.write(case.title, pages.of_search(case, schemes, system), path)
    from bagasse.reports.writers import xlsx

    tables, texts = _sheets(winner(case, schemes), system)
    ranked = ranking(schemes, definition.vocabulary[definition.goal.objective], system)
    return xlsx.write(case.title, {"": ([ranked, *tables], texts)}, path)


def report_log(log: Evaluation, tally: RowCounts, path: files.Where, units: str | None = None) -> None:
    path, is_page, name = _kind(path, units)
    view = TableView(log.run, name)
    if is_page:
        from bagasse.reports import pages
        from bagasse.reports.writers import html

        return html.write(log.run.case.title, pages.of_log(log, tally, view), path)
    from bagasse.reports.writers import xlsx

    tables = [*period.of_period(log, view), period.constants(log.run, view), period.as_read(log.run.read)]
    texts = warnings.of_rows(log.run, tally, view.system, "rows") + [tally.sentence("rows")] * bool(tally.first_failure)
    return xlsx.write(log.run.case.title, {"": (tables, texts)}, path)
