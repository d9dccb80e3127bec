"""The arguments and options that several commands share, each with its line of help."""

from pathlib import Path
from typing import Annotated

import typer

Case = Annotated[str, typer.Argument(metavar="CASE", help="A case file, or the name of a shipped case.")]
Set = Annotated[list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Change a value. Repeatable.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Solver = Annotated[str, typer.Option(metavar="auto|ipopt|EXECUTABLE", help="auto is the solver that is built in.")]
Report = Annotated[Path | None, typer.Option(metavar="FILE", help="Write an .html or .xlsx report.")]
Plot = Annotated[Path | None, typer.Option(metavar="FILE", help="Write a .png, .svg or .pdf plot.")]
TableFile = Annotated[Path | None, typer.Option("-o", metavar="FILE", help="Write the table to a .csv or .xlsx.")]
Vary = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME=VALUES", help='Write "start:stop:count unit" or "a,b,c unit". Repeat it for a grid.'),
]
Outputs = Annotated[
    list[str] | None,
    typer.Option("--output", metavar="NAME", help='A result to report, as NAME or "NAME [unit]". Repeatable.'),
]
Units = Annotated[
    str | None,
    typer.Option(
        metavar="typed|si|metric|technical|us",
        help="The units of the results. By default they are as you typed them, but SI in JSON, CSV and xlsx.",
    ),
]
Logs = Annotated[
    list[Path] | None, typer.Option("--log", metavar="FILE", help="A .csv, .xlsx, .xls or .ods log. Repeatable.")
]
Sheets = Annotated[list[str] | None, typer.Option("--sheet", metavar="NAME", help="Read only this sheet. Repeatable.")]
From = Annotated[
    str | None, typer.Option("--from", metavar="TIME", help='The start of the period, such as "2025-06-01 08:00".')
]
To = Annotated[
    str | None, typer.Option("--to", metavar="TIME", help="The end of the period. A date includes its whole day.")
]
Optimize = Annotated[bool, typer.Option("--optimize", help="Optimise each case or point, by its [optimize] table.")]
