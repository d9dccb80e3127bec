"""The commands and their options. Nothing heavy is imported here, so `--help` answers at once."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from bagasse import __version__
from bagasse.cases import catalogue
from bagasse.cli.request import LogRequest, Request
from bagasse.errors import InputError
from bagasse.reports.writers import terminal

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Case = Annotated[str, typer.Argument(metavar="CASE", help="A TOML file, or a shipped case's name.")]
Set = Annotated[list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Change a value. Repeatable.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Solver = Annotated[str, typer.Option(metavar="auto|ipopt|EXECUTABLE", help="auto is the compiled route.")]
Report = Annotated[Path | None, typer.Option(metavar="FILE", help="Write an .html or .xlsx report.")]
Plot = Annotated[Path | None, typer.Option(metavar="FILE", help="Write a .png, .svg or .pdf plot.")]
TableFile = Annotated[Path | None, typer.Option("-o", metavar="FILE", help="Write the table to a .csv or .xlsx.")]
Vary = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME=VALUES", help='"start:stop:count unit" or "a,b,c unit". Several make a grid.'),
]
Outputs = Annotated[
    list[str] | None,
    typer.Option("--output", metavar="NAME", help='A result to report, as NAME or "NAME [unit]". Repeatable.'),
]
Units = Annotated[
    str | None,
    typer.Option(
        metavar="typed|si|metric|technical|us", help="By default typed for people, and si for JSON, CSV and xlsx."
    ),
]
Logs = Annotated[
    list[Path] | None, typer.Option("--log", metavar="FILE", help="A .csv, .xlsx, .xls or .ods. Repeatable.")
]
Sheets = Annotated[list[str] | None, typer.Option("--sheet", metavar="NAME", help="Read only this sheet. Repeatable.")]
From = Annotated[str | None, typer.Option("--from", metavar="TIME", help='As in "2025-06-01 08:00".')]
To = Annotated[str | None, typer.Option("--to", metavar="TIME", help="A date alone takes in its whole day.")]
Optimize = Annotated[bool, typer.Option("--optimize", help="Find the optimum of [optimize] each time.")]


def _version(asked: bool) -> None:
    if asked:
        terminal.say(f"bagasse {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Simulate, test and optimise sugar cane bagasse boilers.

    Exit status: 0 solved, 2 the input is wrong, 3 no physical solution.
    """


@app.command("app")
def workbench(
    case: Annotated[str | None, typer.Argument(metavar="[CASE]", help="The case to begin with.")] = None,
    port: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=65535, help="By default 8765, or a free one.")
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
    """Solve a case for all that it does not give."""
    from bagasse.cli import results

    results.run(Request(case, changes, solver, json, units), report)


@app.command()
def compare(
    cases: Annotated[list[str] | None, typer.Argument(metavar="[CASE]...", help="By default I to IV.")] = None,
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
    from bagasse.cli import results, rows

    requests = [Request(case, changes, solver, json, units, mill) for case in cases or catalogue.ARRANGEMENTS]
    if vary and (report or plot):
        raise InputError("compare --vary makes a table: use -o FILE, not --report or --plot")
    if not vary and (outputs or file):
        raise InputError("--output and -o go with --vary; for one point use --report FILE or --json")
    if vary:
        rows.compare(requests, vary, outputs or [], file, optimize)
    else:
        results.compare(requests, optimize, report, plot)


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
        raise InputError('give either --vary, such as "steam.pressure=2:12:21 MPa", or --table FILE')
    from bagasse.cli import rows

    rows.sweep(Request(case, changes, solver, json, units), vary or [], table, outputs or [], file, plot, optimize)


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
    """Write the same boiler, given by its surfaces."""
    from bagasse.cli import results

    results.size(Request(case, changes, solver, json, units), file, exact)


@app.command()
def evaluate(
    case: Case,
    log: Logs = None,
    sheets: Sheets = None,
    start: From = None,
    end: To = None,
    by: Annotated[str | None, typer.Option(metavar="shift|day|week|month", help="Give each one's figures too.")] = None,
    against: Annotated[str | None, typer.Option(metavar="BASELINE", help="A case to set each row beside.")] = None,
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
        raise InputError("--plot draws a log's trend; give --log FILE, or use `bagasse plot`")
    if (sheets or start or end or by or against) and not log:
        raise InputError("--sheet, --from, --to, --by and --against are for a log; give --log FILE")
    from bagasse.cli import results, rows

    request = Request(case, changes, solver, json, units)
    if log:
        rows.evaluate(request, LogRequest(log, sheets or (), start, end), by, against, file, report, plot)
    else:
        results.evaluate(request, report, file)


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
        raise InputError(
            "give --log FILE, an input to fit as --fit economizer.u, and a column as --match stack.temperature"
        )
    from bagasse.cli import results

    request, readings = Request(case, changes, json=json, units=units), LogRequest(log, sheets or (), start, end)
    results.calibrate(request, readings, (fit, match), keep_out, file, report, plot)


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
    from bagasse.cli import results

    (results.search if search else results.optimize)(Request(case, changes, solver, json, units), file, report, plot)


@app.command()
def plot(
    case: Case,
    kind: Annotated[str, typer.Argument(metavar="flowsheet|sankey-lhv|sankey-hhv|grassmann|temperature|ts")],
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
    name: Annotated[str, typer.Argument(metavar="NAME", help="A shipped case.")],
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The file to make.")],
) -> None:
    """Copy a shipped case, to start your own."""
    catalogue.copy(name, file)
    terminal.say(f"Wrote {file}")


@app.command()
def names(
    case: Annotated[str | None, typer.Argument(metavar="[CASE]", help="Show this case's names and values.")] = None,
    changes: Set = None,
    markdown: Annotated[bool, typer.Option("--markdown", help="Print the manual's page.")] = False,
    json: Json = False,
) -> None:
    """List every quantity, with its unit, default and meaning."""
    if changes and not case:
        raise InputError("--set needs a CASE")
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
    """Recompute the published figures. Exits with 1 on a miss."""
    from bagasse.reports.tables import validation
    from bagasse.studies.validate import sections

    found = sections()
    document = validation.as_dictionary(found)
    if json:
        terminal.show_json(document)
    else:
        print(validation.page(found), end="")
    raise typer.Exit(0 if document["passed"] else 1)


def dispatch() -> None:
    """Typer's own runner would swallow Ctrl-C's note, and print a usage error past --json."""
    command = typer.main.get_command(app)
    try:
        with command.make_context("bagasse", sys.argv[1:] or ["--help"]) as context:
            command.invoke(context)
    except typer.Exit as done:
        sys.exit(done.exit_code)
    except Exception as error:
        if not hasattr(error, "format_message"):
            raise
        raise InputError(f"{error.format_message()} See `bagasse --help`, or --help after the command") from None
