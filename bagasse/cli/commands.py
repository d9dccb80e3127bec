"""The commands. Each one's docstring is its help.

A command imports the heavy modules only when it runs, so that `--help` answers at once.
"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from bagasse import __version__
from bagasse.cases import catalogue
from bagasse.cli.options import (
    Case,
    From,
    Json,
    Logs,
    Optimize,
    Outputs,
    Plot,
    Report,
    Set,
    Sheets,
    Solver,
    TableFile,
    To,
    Units,
    Vary,
)
from bagasse.cli.request import WROTE, LogRequest, Request
from bagasse.errors import InputError
from bagasse.messages import N_, Level, Template
from bagasse.reports.writers import terminal

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

_GRID_HAS_NO_REPORT = Template(
    "compared-grid-has-no-report",
    Level.INPUT,
    N_(
        "With --vary, the command `bagasse compare` makes only a table. It makes no report and no plot. Use -o FILE "
        "in place of --report or --plot."
    ),
)
_TABLE_NEEDS_GRID = Template(
    "compared-table-needs-grid",
    Level.INPUT,
    N_("The options --output and -o work only with --vary. Add --vary, or use --report FILE or --json."),
)
_SWEEP_NEEDS_POINTS = Template(
    "sweep-needs-points",
    Level.INPUT,
    N_(
        "A sweep takes its points from either --vary or --table. "
        'Give just one of them, as in --vary "steam.pressure=2:12:21 MPa" or --table FILE.'
    ),
)
_NEW_NEEDS_CASE_OR_SHEET = Template(
    "new-needs-case-or-sheet",
    Level.INPUT,
    N_(
        "The command `bagasse new` needs either a shipped case or --sheet, and then the name of the file to write. "
        "Write `bagasse new mill-old my.toml`, or `bagasse new --sheet test my.toml`."
    ),
)
_TREND_NEEDS_LOG = Template(
    "trend-needs-log",
    Level.INPUT,
    N_("Here --plot draws a log over time, and there is no log. Add --log FILE, or use the command `bagasse plot`."),
)
_OPTIONS_NEED_LOG = Template(
    "options-need-log",
    Level.INPUT,
    N_("The options --sheet, --from, --to, --by, --against and --output work only with a log. Add --log FILE."),
)
_CALIBRATION_OPTIONS_MISSING = Template(
    "calibration-options-missing",
    Level.INPUT,
    N_(
        "A calibration needs a log, an input to fit and a column to predict. "
        "Give all three, as in --log FILE --fit economizer.u --match stack.temperature."
    ),
)
_MAP_NEEDS_LOG = Template("map-needs-log", Level.INPUT, N_("There is no log to map. Add --log FILE."))
_CHANGE_NEEDS_CASE = Template(
    "change-needs-case",
    Level.INPUT,
    N_("The option --set changes a case, and no case is named. Name a case, or remove --set."),
)
_BAD_ARGUMENTS = Template(
    "bad-arguments",
    Level.INPUT,
    N_("{cause} See `bagasse --help`, or add --help after the command."),
)


def _show_version(is_asked: bool) -> None:
    """Print the version and end the program, if --version was given."""
    if is_asked:
        terminal.say(f"bagasse {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Simulate, test and optimise sugar cane bagasse boilers.

    The exit status is 0 if the case is solved, 2 if the input is wrong, and 3 if no real boiler can meet it.
    """


@app.command("app")
def workbench(
    case: Annotated[str | None, typer.Argument(metavar="[CASE]", help="The case to begin with.")] = None,
    port: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=65535, help="The port. By default it is 8765, or a free port.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Open the workbench in a browser."""
    from bagasse.app import server

    server.serve(case, port, opens_browser=not no_browser)


@app.command()
def run(
    case: Case,
    changes: Set = None,
    solver: Solver = "auto",
    units: Units = None,
    report: Report = None,
    json: Json = False,
) -> None:
    """Solve a case, and print its results."""
    from bagasse.cli import results

    results.run(Request(case, changes, solver, json, units), report)


@app.command()
def compare(
    cases: Annotated[
        list[str] | None, typer.Argument(metavar="[CASE]...", help="By default, arrangements I to IV.")
    ] = None,
    mill: Annotated[str | None, typer.Option(metavar="CASE", help="Put each boiler in this case's mill.")] = None,
    changes: Set = None,
    vary: Vary = None,
    outputs: Outputs = None,
    file: TableFile = None,
    optimize: Optimize = False,
    solver: Solver = "auto",
    units: Units = None,
    report: Report = None,
    plot: Plot = None,
    json: Json = False,
) -> None:
    """Set cases side by side, at one point or over a grid."""
    from bagasse.cli import rows, studies

    cases = cases or list(catalogue.ARRANGEMENTS)
    requests = [Request(case, changes, solver, json, units, mill) for case in cases]
    if vary and (report or plot):
        raise InputError(_GRID_HAS_NO_REPORT())
    if not vary and (outputs or file):
        raise InputError(_TABLE_NEEDS_GRID())
    if vary:
        rows.compare(requests, vary, outputs or [], file, optimize)
    else:
        studies.compare(requests, optimize, report, plot)


@app.command()
def sweep(
    case: Case,
    vary: Vary = None,
    table: Annotated[Path | None, typer.Option(metavar="FILE", help="A .csv or .xlsx with one point a row.")] = None,
    outputs: Outputs = None,
    file: TableFile = None,
    plot: Plot = None,
    changes: Set = None,
    optimize: Optimize = False,
    solver: Solver = "auto",
    units: Units = None,
    json: Json = False,
) -> None:
    """Solve a case over a grid or a table of points."""
    if bool(vary) == bool(table):
        raise InputError(_SWEEP_NEEDS_POINTS())
    from bagasse.cli import rows

    request = Request(case, changes, solver, json, units)
    rows.sweep(request, vary or [], table, outputs or [], file, plot, optimize)


@app.command()
def size(
    case: Case,
    file: Annotated[Path, typer.Option("-o", metavar="FILE", help="The case to write.")],
    exact: Annotated[bool, typer.Option("--exact", help="Do not round tubes and rows to whole numbers.")] = False,
    changes: Set = None,
    solver: Solver = "auto",
    units: Units = None,
    json: Json = False,
) -> None:
    """Turn a design into a built boiler, which is given by its surfaces."""
    from bagasse.cli import results

    results.size(Request(case, changes, solver, json, units), file, exact)


@app.command()
def evaluate(
    case: Case,
    log: Logs = None,
    sheets: Sheets = None,
    start: From = None,
    end: To = None,
    by: Annotated[
        str | None, typer.Option(metavar="shift|day|week|month", help="Add the figures of each such period.")
    ] = None,
    against: Annotated[str | None, typer.Option(metavar="BASELINE", help="A case to compare each row with.")] = None,
    outputs: Outputs = None,
    file: TableFile = None,
    report: Report = None,
    plot: Plot = None,
    changes: Set = None,
    solver: Solver = "auto",
    units: Units = None,
    json: Json = False,
) -> None:
    """Evaluate a performance test, or each row of a plant's log."""
    if plot and not log:
        raise InputError(_TREND_NEEDS_LOG())
    if (sheets or start or end or by or against or outputs) and not log:
        raise InputError(_OPTIONS_NEED_LOG())
    from bagasse.cli import rows, studies

    request = Request(case, changes, solver, json, units)
    if log:
        rows.evaluate(
            request, LogRequest(log, sheets or (), start, end), by, against, outputs or [], file, report, plot
        )
    else:
        studies.evaluate(request, report, file)


@app.command("map")
def map_log(
    case: Case,
    log: Logs = None,
    file: Annotated[
        Path | None, typer.Option("-o", metavar="FILE", help="Write the case with its [log] table.")
    ] = None,
    sheets: Sheets = None,
    report: Report = None,
    changes: Set = None,
    units: Units = None,
    json: Json = False,
) -> None:
    """Say what each column of a log means, and write that into a case."""
    if not log:
        raise InputError(_MAP_NEEDS_LOG())
    from bagasse.cli import studies

    request = Request(case, changes, json=json, units=units)
    studies.map_log(request, LogRequest(log, sheets or (), None, None), file, report)


@app.command()
def calibrate(
    case: Case,
    log: Logs = None,
    fit: Annotated[list[str] | None, typer.Option(metavar="NAME", help="An input to fit. Repeatable.")] = None,
    match: Annotated[list[str] | None, typer.Option(metavar="NAME", help="A column to predict. Repeatable.")] = None,
    file: Annotated[Path | None, typer.Option("-o", metavar="FILE", help="Write the fitted case.")] = None,
    keep_out: Annotated[str, typer.Option(metavar="blocks|second-half", help="The rows that test the fit.")] = "blocks",
    sheets: Sheets = None,
    start: From = None,
    end: To = None,
    report: Report = None,
    plot: Plot = None,
    changes: Set = None,
    units: Units = None,
    json: Json = False,
) -> None:
    """Fit inputs of a case to a plant's log."""
    if not (log and fit and match):
        raise InputError(_CALIBRATION_OPTIONS_MISSING())
    from bagasse.cli import studies

    request = Request(case, changes, json=json, units=units)
    readings = LogRequest(log, sheets or (), start, end)
    studies.calibrate(request, readings, fit, match, keep_out, file, report, plot)


@app.command()
def optimize(
    case: Case,
    search: Annotated[bool, typer.Option("--search", help="Rank every order of up to four recovery units.")] = False,
    file: Annotated[Path | None, typer.Option("-o", metavar="FILE", help="Write the best design as a case.")] = None,
    report: Report = None,
    plot: Plot = None,
    changes: Set = None,
    solver: Solver = "auto",
    units: Units = None,
    json: Json = False,
) -> None:
    """Find the best design by the case's [optimize] table."""
    from bagasse.cli import studies

    request = Request(case, changes, solver, json, units)
    if search:
        studies.search(request, file, report, plot)
    else:
        studies.optimize(request, file, report, plot)


@app.command()
def plot(
    case: Case,
    kind: Annotated[str, typer.Argument(metavar="flowsheet|sankey-lhv|sankey-hhv|grassmann|temperature|ts|fan")],
    file: Annotated[Path, typer.Option("-o", metavar="FILE", help="The .png, .svg or .pdf to write.")],
    changes: Set = None,
    solver: Solver = "auto",
    units: Units = None,
) -> None:
    """Draw a diagram of a case."""
    from bagasse.cli import results

    results.plot(Request(case, changes, solver, units=units), kind, file)


@app.command()
def cases(json: Json = False) -> None:
    """List the shipped cases."""
    if json:
        terminal.show_json({"cases": [{"name": name, "title": title} for name, title in catalogue.titles().items()]})
    else:
        terminal.say(catalogue.listing())


@app.command()
def new(
    name: Annotated[
        str | None, typer.Argument(metavar="NAME", help="A shipped case. Leave it out with --sheet.")
    ] = None,
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help="The file to make.")] = None,
    sheet: Annotated[
        str | None,
        typer.Option("--sheet", metavar="|".join(catalogue.SHEETS), help="Write a data sheet in place of a case."),
    ] = None,
) -> None:
    """Copy a shipped case, or write a data sheet to fill in."""
    if sheet is not None and name is not None and file is None:
        file = Path(name)  # the only argument is the file
        catalogue.copy_sheet(sheet, file)
    elif sheet is None and name is not None and file is not None:
        catalogue.copy(name, file)
    else:
        raise InputError(_NEW_NEEDS_CASE_OR_SHEET())
    terminal.say(WROTE(file=str(file)))


@app.command()
def names(
    case: Annotated[str | None, typer.Argument(metavar="[CASE]", help="Show this case's names and values.")] = None,
    changes: Set = None,
    markdown: Annotated[bool, typer.Option("--markdown", help="Print the manual's page.")] = False,
    json: Json = False,
) -> None:
    """List every quantity, with its unit, default and meaning."""
    if changes and not case:
        raise InputError(_CHANGE_NEEDS_CASE())
    from bagasse.reports.tables import vocabulary

    loaded = Request(case, changes).load() if case else None
    if json:
        terminal.show_json({"names": vocabulary.rows(loaded)})
    elif markdown:
        print(vocabulary.page(loaded), end="")
    else:
        terminal.say(vocabulary.listing(loaded))


@app.command()
def equations() -> None:
    """Print each unit's equations, assumptions and sources."""
    from bagasse.reports.equations import page

    print(page(), end="")


@app.command()
def validate(json: Json = False) -> None:
    """Recompute the published figures. The exit status is 1 if a figure misses its tolerance."""
    from bagasse.reports.tables import validation
    from bagasse.studies.validate import sections

    recomputed = sections()
    document = validation.as_dictionary(recomputed)
    if json:
        terminal.show_json(document)
    else:
        print(validation.page(recomputed), end="")
    raise typer.Exit(0 if document["passed"] else 1)


def dispatch() -> None:
    """Run the command that `sys.argv` names. With no arguments, print the help.

    This replaces Typer's own runner, which would drop the note on Ctrl-C, and would not print a usage error as JSON.
    """
    command = typer.main.get_command(app)
    try:
        with command.make_context("bagasse", sys.argv[1:] or ["--help"]) as context:
            command.invoke(context)
    except typer.Exit as done:
        sys.exit(done.exit_code)
    except Exception as error:
        is_usage_error = hasattr(error, "format_message")  # the class of these differs between Typer's versions
        if not is_usage_error:
            raise
        raise InputError(_BAD_ARGUMENTS(cause=error.format_message())) from None  # type: ignore[attr-defined]
