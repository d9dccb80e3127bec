"""The commands that print a row for each point: sweeps and logs."""

import sys
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path

import bagasse
from bagasse import files
from bagasse.cli.request import LogRequest, Request, axes
from bagasse.cli.results import save_figure
from bagasse.engine.batch import RowBlock
from bagasse.engine.point_table import ROWS, PointTable, RowCounts, TableView
from bagasse.errors import InfeasibleError, InputError
from bagasse.messages import Term
from bagasse.reports import documents, warnings
from bagasse.reports.tables import period
from bagasse.reports.writers import json, terminal
from bagasse.reports.writers.row_file import RowFile
from bagasse.reports.writers.row_printer import RowPrinter
from bagasse.studies import compare as comparing
from bagasse.studies import evaluate as evaluating
from bagasse.studies import sweep as sweeping


def _printer(run: PointTable, request: Request, lead: Sequence[str]) -> tuple[RowPrinter, TableView]:
    view = TableView(run, request.for_people if sys.stdout.isatty() and not request.json else request.for_programs)
    return RowPrinter(view, lead, run.chief, request.json), view


def _pour(run: PointTable, request: Request, file: Path | None, printer: RowPrinter, keep: Iterable[str]) -> RowCounts:
    """Send the rows to the file, or else to the printer."""
    terminal.tell_lines(run.read)
    progress, view = terminal.Progress(run.count), TableView(run, request.for_programs)
    with ExitStack() as stack:
        stack.callback(progress.close)
        writer = stack.enter_context(RowFile(file, view.units, run.count)) if file else None

        def take(block: RowBlock) -> None:
            if writer:
                writer.add(view.converted(block))
            else:
                printer.add(block)
            progress.advance(len(block["status"]))

        return run.solve_rows([take], keep)


def _finish(
    run: PointTable, request: Request, tally: RowCounts, noun: str, file: Path | None, more: Sequence[str]
) -> None:
    """Say how many points failed: on standard output, unless the table itself went there. Then warn."""
    units = TableView(run, request.for_people).system
    to_output = not request.json and (file or sys.stdout.isatty())
    sys.stdout.flush()
    (terminal.say if to_output else terminal.tell)(
        (f"Wrote {file}: " if file else "") + units.text(tally.sentence(noun))
    )
    terminal.warn([*warnings.of_rows(run, tally, Term(noun)), *more], units)


def _show(run: PointTable, request: Request, file: Path | None, plot: Path | None = None) -> None:
    (printer, view), more = _printer(run, request, list(run.varied)), []
    tally = _pour(run, request, file, printer, [*run.varied, *run.chief, "status", "warnings"] if plot else [])
    if plot:
        from bagasse.reports.figures.sweep import MOST_PANELS, sweep_chart

        more = save_figure(sweep_chart(run, tally, TableView(run, request.for_people)), plot)
        if undrawn := run.chief[MOST_PANELS:]:
            more.append(
                f"{plot} has room for {MOST_PANELS} outputs, and leaves out {', '.join(undrawn)}; plot those apart"
            )
    rows = printer.finish()
    if request.json:
        terminal.show_json(json.of_run(tally, view) | rows)
    _finish(run, request, tally, "points", file, more)


def sweep(
    request: Request,
    vary: Sequence[str],
    table: Path | None,
    outputs: Sequence[str],
    file: Path | None,
    plot: Path | None,
    optimize: bool,
) -> None:
    request.check((file, files.TABLES), (plot, files.PICTURES), reads=[table])
    if plot and len(vary) > 2:
        raise InputError("--plot draws one or two varied quantities; use --set for the others")
    _show(sweeping.prepare(request.load(), table or axes(vary), outputs, request.solver, optimize), request, file, plot)


def compare(
    requests: Sequence[Request], vary: Sequence[str], outputs: Sequence[str], file: Path | None, optimize: bool
) -> None:
    for request in requests:
        request.check((file, files.TABLES))
    cases = [request.load() for request in requests]
    _show(comparing.over_a_grid(cases, axes(vary), outputs, request.solver, optimize), request, file)


def evaluate(
    request: Request,
    log: LogRequest,
    by: str | None,
    against: str | None,
    file: Path | None,
    report: Path | None,
    plot: Path | None,
) -> None:
    plot = plot or (file and file.with_name(f"{file.stem}-trend.png"))
    request.check((file, files.TABLES), (report, files.REPORTS), (plot, files.PICTURES), reads=[*log.files, against])
    baseline = bagasse.load(against) if against else None
    evaluation = evaluating.Evaluation(
        request.load(), log.files, request.solver, log.sheets, (log.start, log.end), by, baseline
    )
    run, more = evaluation.run, []
    (printer, view), for_people = _printer(run, request, evaluation.log.stamps), TableView(run, request.for_people)
    tally = _pour(run, request, file, printer, ())
    is_solved = tally.failed < tally.count
    if plot and is_solved:
        from bagasse.reports.figures.trend import trend_chart

        more = save_figure(trend_chart(evaluation, for_people), plot)
        terminal.tell(f"Wrote {plot}")
    if report and is_solved:
        documents.report_log(evaluation, tally, report, request.units)
    rows = printer.finish()
    if request.json:
        terminal.show_json(json.of_log(evaluation, tally, view, warnings.of_rows(run, tally, ROWS)) | rows)
    else:
        terminal.show(period.of_period(evaluation, for_people), on_error=not (file or sys.stdout.isatty()))
    _finish(run, request, tally, "rows", file, more)
    if not is_solved:
        terminal.tell("error: no row of the log is solved" + ", so nothing is drawn or reported" * bool(plot or report))
        sys.exit(InfeasibleError.exit_status)
