"""The long jobs, as a worker runs them: each calls what the command line calls, and lays out what a report would."""

import shutil
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import chdir, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from bagasse.cases.case import Case, definition_of
from bagasse.cases.unit_systems import UnitSystem, units_for
from bagasse.engine.batch import RowBlock
from bagasse.engine.case_result import Result
from bagasse.engine.point_table import POINTS, ROWS, PointTable, RowCounts, TableView
from bagasse.errors import InfeasibleError, InputError
from bagasse.messages import N_, Level, Template
from bagasse.readings.meaning import proposals
from bagasse.reports import documents, pages, warnings
from bagasse.reports.figures.sweep import sweep_chart
from bagasse.reports.page_section import PageSection
from bagasse.reports.tables import boiler, hardware
from bagasse.reports.writers import html
from bagasse.reports.writers.row_file import RowFile
from bagasse.studies import calibrate as calibrating
from bagasse.studies import compare as comparing
from bagasse.studies import optimize as optimising
from bagasse.studies import search as searching
from bagasse.studies import simulate
from bagasse.studies import size as sizing
from bagasse.studies import sweep as sweeping
from bagasse.studies.evaluate import Evaluation

Progress = Callable[[int, int], None]
MOST_POINTS = 250_000

_TOO_MANY_POINTS = Template(
    "too-many-points-for-chart",
    Level.INPUT,
    N_(
        "This sweep has {count} points, and a chart here takes at most {most}. "
        "Use fewer points, or use the command `bagasse sweep`."
    ),
)
_UPLOADS_SHARE_NAME = Template(
    "uploads-share-name",
    Level.INPUT,
    N_("Two of the files are named {file}. Rename one of them, and drop the files again."),
)


@dataclass(frozen=True)
class Order:
    """What every job gets."""

    case: Case
    units: str
    folder: Path  # for its files

    @property
    def system(self) -> UnitSystem:
        return units_for(self.units, definition_of(self.case))


@dataclass(frozen=True)
class Answer:
    html: str = ""
    files: Mapping[str, Path] = field(default_factory=dict)  # by the words on their buttons
    case: Case | None = None  # one to go on with
    data: Any = None


def _write_rows(run: PointTable, order: Order, progress: Progress, keep: Sequence[str] = ()) -> tuple[RowCounts, Path]:
    view, path, done = TableView(run, order.units), order.folder / "rows.csv", 0
    with RowFile(path, view.units, run.count) as file:

        def take(block: RowBlock) -> None:
            nonlocal done
            file.add(view.converted(block))
            progress(done := done + len(block["status"]), run.count)

        return run.solve_rows([take], keep), path


@contextmanager
def _by_own_names(order: Order, uploads: Sequence[Path]) -> Iterator[list[Path]]:
    """Yield the uploads under their bare names, so that no message shows the server's folders.

    Inside the block, the worker stands in a folder that holds them all.
    """
    folder = order.folder / "uploads"
    folder.mkdir()
    for upload in uploads:
        try:
            (folder / upload.name).hardlink_to(upload)
        except FileExistsError:
            raise InputError(_UPLOADS_SHARE_NAME(file=upload.name)) from None
        except OSError:  # the file system has no links
            shutil.copy(upload, folder)
    with chdir(folder):
        yield [Path(upload.name) for upload in uploads]


def _page(order: Order, title: str, parts: Sequence[PageSection]) -> dict[str, Path]:
    html.write(title, parts, path := order.folder / "report.html")
    return {"Report": path}


def report(order: Order, name: str, _: Progress) -> Answer:
    documents.report(simulate.solve(order.case), path := order.folder / name, order.units)
    return Answer(files={name: path})


def sweep(order: Order, vary: Mapping[str, str], outputs: Sequence[str], progress: Progress) -> Answer:
    run = sweeping.prepare(order.case, vary, outputs)
    if run.count > MOST_POINTS:
        raise InputError(_TOO_MANY_POINTS(count=run.count, most=MOST_POINTS))
    (tally, path), view = (
        _write_rows(run, order, progress, [*run.varied, *run.chief, "status", "warnings"]),
        TableView(run, order.units),
    )
    said = [tally.summary(POINTS)]
    found = warnings.of_rows(run, tally, POINTS)
    parts = [
        PageSection(figures=[sweep_chart(run, tally, view)]),
        PageSection(findings=said, warnings=found, units=view.system),
    ]
    return Answer(html.fragment(parts), {"Table": path})


def compare(order: Order, others: Sequence[Case], in_mill: bool, _: Progress) -> Answer:
    cases = [
        replace(order.case, source="this case"),
        *(other.in_mill(order.case) if in_mill else other for other in others),
    ]
    results = comparing.at_one_point(cases)
    found = warnings.of_comparison(results)
    part = replace(pages.side_by_side(results, order.system), heading="")
    parts = [part, PageSection(warnings=found, units=order.system)]
    return Answer(html.fragment(parts), _page(order, "Comparison of boilers", parts))


def size(order: Order, _: Progress) -> Answer:
    result = simulate.solve(rated := sizing.size(order.case))
    tables = [boiler.of_surfaces(result, order.system), *hardware.of_result(result, order.system)]
    found = warnings.of_result(result)
    return Answer(
        html.fragment([PageSection(tables=tables), PageSection(warnings=found, units=order.system)]), case=rated
    )


def _design(order: Order, best: Result, parts: Sequence[PageSection], first: int) -> Answer:
    shown = [*parts[:first], *(part for part in parts if part.heading == pages.OPTIMUM)]
    case = replace(best.case, title=order.case.title)
    return Answer(html.fragment(shown), _page(order, order.case.title, parts), case)


def optimize(order: Order, _: Progress) -> Answer:
    best = optimising.optimize(order.case)
    return _design(order, best, pages.of_result(best, order.system), 1)


def search(order: Order, progress: Progress) -> Answer:
    schemes = searching.search(order.case, progress=progress)
    return _design(order, searching.winner(order.case, schemes), pages.of_search(order.case, schemes, order.system), 2)


def columns(order: Order, files: Sequence[Path], _: Progress) -> Answer:
    with _by_own_names(order, files) as logs:
        return Answer(data=proposals.of_files(definition_of(order.case), logs))


def evaluate(order: Order, files: Sequence[Path], options: Mapping[str, Any], progress: Progress) -> Answer:
    with _by_own_names(order, files) as logs:
        evaluation = Evaluation(order.case, logs, **options)
    (tally, path), view = _write_rows(evaluation.run, order, progress), TableView(evaluation.run, order.units)
    if tally.failed == tally.count:
        raise InfeasibleError(tally.summary(ROWS))
    parts = pages.of_log(evaluation, tally, view)
    documents.report_log(evaluation, tally, book := order.folder / "period.xlsx", order.units)
    return Answer(html.fragment(parts), _page(order, order.case.title, parts) | {"Workbook": book, "Rows": path})


def calibrate(order: Order, files: Sequence[Path], options: Mapping[str, Any], _: Progress) -> Answer:
    with _by_own_names(order, files) as logs:
        found = calibrating.calibrate(order.case, logs, **options)
    parts = pages.of_calibration(found, order.system)
    return Answer(html.fragment(parts), _page(order, order.case.title, parts), found.case)
