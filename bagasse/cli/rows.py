"""The commands that print a row for each point: sweeps, comparisons over a grid, and logs."""

import sys
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path

import bagasse
from bagasse import files
from bagasse.cli import failures
from bagasse.cli.request import WROTE, LogRequest, Request, varied_values
from bagasse.cli.results import save_figure
from bagasse.engine.batch import RowBlock
from bagasse.engine.point_table import POINTS, ROWS, PointTable, RowCounts, TableView
from bagasse.errors import InfeasibleError, InputError
from bagasse.messages import N_, AllOf, Level, Message, Name, Template, Term
from bagasse.reports import documents, warnings
from bagasse.reports.tables import period
from bagasse.reports.writers import json, terminal
from bagasse.reports.writers.row_file import RowFile
from bagasse.reports.writers.row_printer import RowPrinter
from bagasse.studies import compare as comparing
from bagasse.studies import evaluate as evaluating
from bagasse.studies import sweep as sweeping

_MOST_PLOTTED_INPUTS = 2

_WROTE_ROWS = Template("wrote-rows", Level.INFO, N_("Wrote {file}: {summary}"))
_TOO_MANY_INPUTS_TO_PLOT = Template(
    "too-many-inputs-to-plot",
    Level.INPUT,
    N_(
        "A plot can show one or two varied inputs, and there are {count}. Vary only one or two inputs. Give each "
        "other input one value, with --set."
    ),
)
_OUTPUTS_NOT_PLOTTED = Template(
    "outputs-not-plotted",
    Level.INPUT,
    N_("The picture {file} has room for {count} outputs, so it leaves out {outputs:key}. Plot these in a second run."),
)
_NO_ROW_SOLVED = Template(
    "no-row-solved",
    Level.INPUT,
    N_("No row of the log is solved. The column 'reason' says why for each row."),
)
_NO_ROW_TO_REPORT = Template(
    "no-row-to-report",
    Level.INPUT,
    N_("No row of the log is solved, so there is no plot and no report. The column 'reason' says why for each row."),
)


def sweep(
    request: Request,
    vary: Sequence[str],
    points_file: Path | None,
    outputs: Sequence[str],
    file: Path | None,
    plot: Path | None,
    optimize: bool,
) -> None:
    """Solve a case at each point of the grid in `vary`, or at each row of `points_file`."""
    request.check_outputs((file, files.TABLES), (plot, files.PICTURES), reads=[points_file])
    if plot and len(vary) > _MOST_PLOTTED_INPUTS:
        raise InputError(_TOO_MANY_INPUTS_TO_PLOT(count=len(vary)))
    with request.opened() as (case, _):
        points = points_file or varied_values(vary)
        table = sweeping.prepare(case, points, outputs, request.solver, optimize)
    _show_points(table, request, file, plot)


def compare(
    requests: Sequence[Request], vary: Sequence[str], outputs: Sequence[str], file: Path | None, optimize: bool
) -> None:
    """Solve several cases at each point of a grid, with their results side by side in each row."""
    for each in requests:
        each.check_outputs((file, files.TABLES))
    request, *other_requests = requests
    with request.opened() as (first_case, _):
        cases = [first_case, *(other.load() for other in other_requests)]
        table = comparing.over_a_grid(cases, varied_values(vary), outputs, request.solver, optimize)
    _show_points(table, request, file, plot=None)


def evaluate(
    request: Request,
    log: LogRequest,
    by: str | None,
    against: str | None,
    outputs: Sequence[str],
    file: Path | None,
    report: Path | None,
    plot: Path | None,
) -> None:
    """Solve each row of a log, and print the figures of the period. `against` names the baseline's case."""
    if file and not plot:
        plot = file.with_name(f"{file.stem}-trend.png")
    written_files = (file, files.TABLES), (report, files.REPORTS), (plot, files.PICTURES)
    request.check_outputs(*written_files, reads=[*log.files, against])
    baseline = bagasse.load(against) if against else None
    with request.opened() as (case, _):
        window = (log.start, log.end)
        evaluation = evaluating.Evaluation(case, log.files, request.solver, log.sheets, window, by, baseline, outputs)

    table = evaluation.run
    printed_view = _printed_view(table, request)
    view_for_people = TableView(table, request.units_for_people)
    printer = RowPrinter(printed_view, evaluation.log.stamps, table.chief, request.json)
    counts = _solve_and_write(table, request, file, printer, keep=())
    has_solved_rows = counts.failed < counts.count

    plot_warnings = []
    if plot and has_solved_rows:
        from bagasse.reports.figures.trend import trend_chart

        plot_warnings = save_figure(trend_chart(evaluation, view_for_people), plot)
        terminal.tell(WROTE(file=str(plot)))
    if report and has_solved_rows:
        documents.report_log(evaluation, counts, report, request.units)

    json_rows = printer.finish()
    if request.json:
        document = json.of_log(evaluation, counts, printed_view, warnings.of_rows(table, counts, ROWS))
        terminal.show_json(document | json_rows)
    else:
        terminal.show(period.of_period(evaluation, view_for_people), on_error=_is_output_data(request, file))
    _summarise(table, request, counts, ROWS, file, plot_warnings)

    if not has_solved_rows:
        failures.report_error(_NO_ROW_TO_REPORT() if plot or report else _NO_ROW_SOLVED())
        sys.exit(InfeasibleError.exit_status)


def _show_points(table: PointTable, request: Request, file: Path | None, plot: Path | None) -> None:
    """Solve the points of a sweep or a comparison, print or write them, and draw any plot."""
    view = _printed_view(table, request)
    printer = RowPrinter(view, list(table.varied), table.chief, request.json)
    plotted_columns = [*table.varied, *table.chief, "status", "warnings"] if plot else []
    counts = _solve_and_write(table, request, file, printer, keep=plotted_columns)

    plot_warnings = _plot_sweep(table, counts, request, plot) if plot else []
    json_rows = printer.finish()
    if request.json:
        terminal.show_json(json.of_run(counts, view) | json_rows)
    _summarise(table, request, counts, POINTS, file, plot_warnings)


def _plot_sweep(table: PointTable, counts: RowCounts, request: Request, file: Path) -> list[Message]:
    """Write the figure of a sweep, and return any warnings about it."""
    from bagasse.reports.figures.sweep import MOST_PANELS, sweep_chart

    messages = save_figure(sweep_chart(table, counts, TableView(table, request.units_for_people)), file)
    left_out = table.chief[MOST_PANELS:]
    if left_out:
        outputs = AllOf(Name(name) for name in left_out)
        messages.append(_OUTPUTS_NOT_PLOTTED(file=str(file), count=MOST_PANELS, outputs=outputs))
    return messages


def _printed_view(table: PointTable, request: Request) -> TableView:
    """Choose the units of printed rows. A terminal gets the units for people, and a pipe gets those for programs."""
    is_read_by_person = sys.stdout.isatty() and not request.json
    if is_read_by_person:
        return TableView(table, request.units_for_people)
    return TableView(table, request.units_for_programs, for_programs=True)


def _is_output_data(request: Request, file: Path | None) -> bool:
    """Tell whether standard output carries JSON or CSV. Words for people must then go to standard error."""
    is_csv_piped = file is None and not sys.stdout.isatty()
    return request.json or is_csv_piped


def _solve_and_write(
    table: PointTable, request: Request, file: Path | None, printer: RowPrinter, keep: Iterable[str]
) -> RowCounts:
    """Solve the rows, and send them to the file, or to the printer if there is no file.

    Only the columns in `keep` stay in memory.
    """
    terminal.tell_lines(table.read)
    view = TableView(table, request.units_for_programs, for_programs=True)
    progress = terminal.Progress(table.count)
    with ExitStack() as cleanup:
        cleanup.callback(progress.close)
        row_file = cleanup.enter_context(RowFile(file, view.units, table.count)) if file else None

        def write_block(block: RowBlock) -> None:
            if row_file:
                row_file.add(view.converted(block))
            else:
                printer.add(block)
            progress.advance(len(block["status"]))

        return table.solve_rows([write_block], keep)


def _summarise(
    table: PointTable,
    request: Request,
    counts: RowCounts,
    noun: Term,
    file: Path | None,
    plot_warnings: Sequence[Message],
) -> None:
    """Say how many rows were solved, and then print the warnings. `noun` is `POINTS` or `ROWS`."""
    units = TableView(table, request.units_for_people).system
    summary = counts.summary(noun)
    if file:
        summary = _WROTE_ROWS(file=str(file), summary=summary)
    sys.stdout.flush()
    if _is_output_data(request, file):
        terminal.tell(summary, units)
    else:
        terminal.say(summary, units)
    terminal.warn([*warnings.of_rows(table, counts, noun), *plot_warnings], units)
