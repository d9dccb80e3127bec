"""The table of a log's columns, each with what it is read as."""

from typing import Any

from bagasse.messages import N_, Level, N_plural, Template
from bagasse.messages.fields import number_text
from bagasse.reports.tables.table import Heading, Table
from bagasse.studies.log_map import LogMap

_DOUBTFUL_COLUMNS = Template(
    "map-has-doubtful-columns",
    Level.INFO,
    N_plural(
        "The meaning of {count} column is not certain. "
        "Open the case that -o writes, and remove the # from the correct line for that column.",
        "The meanings of {count} columns are not certain. "
        "Open the case that -o writes, and remove the # from the correct line for each column.",
    ),
)
_RANGE_IN_FILE = Template("map-range-in-file", Level.INFO, N_("The lowest and highest numbers are as in the file."))


def of_map(log_map: LogMap) -> Table:
    """Make the table of the columns, with their ranges and their meanings."""
    rows = []
    for column in log_map.columns:
        rows.append((column["header"], _range(column), _meaning(column)))
    footnotes = [_RANGE_IN_FILE()]
    doubtful = sum(column["standing"] == "doubtful" for column in log_map.columns)
    if doubtful:
        footnotes.append(_DOUBTFUL_COLUMNS(count=doubtful))
    headings = (Heading("Column"), Heading("Range"), Heading("Read as"))
    return Table("Columns of the log", headings, rows, footnotes=footnotes)


def _range(column: dict[str, Any]) -> str:
    """Write a column's lowest and highest number."""
    if column["low"] is None:
        return ""
    return f"{number_text(column['low'])} to {number_text(column['high'])}"


def _meaning(column: dict[str, Any]) -> str:
    """Write what a column is read as, or what it could be."""
    if column["name"]:
        return str(column["line"])
    if column["form"] == "hours":
        return "running hours"
    if column["alternatives"]:
        return "doubtful: " + " or ".join(column["alternatives"])
    return "not read"
