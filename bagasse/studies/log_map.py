"""Say what each column of a log means, as a case with a `[log]` table for the user to check."""

import json
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bagasse import files
from bagasse.cases import catalogue
from bagasse.cases.case import Case, case_of, definition_of
from bagasse.cases.unit_systems import units_for
from bagasse.cases.writing import text_of
from bagasse.errors import InputError
from bagasse.messages import N_, Level, Message, Name, Span, Template
from bagasse.readings.layout.running_hours import is_running_hours
from bagasse.readings.meaning import proposals
from bagasse.readings.meaning.mapping import IGNORE
from bagasse.readings.meaning.proposals import Proposal
from bagasse.readings.period.log import Log
from bagasse.readings.reader import files_of

_PATTERN = "name [unit]"  # offered for a column whose meaning is not known
_RATE_UNITS = ("kg/s", "m³/s", "kW")

_HEADING = Template(
    "mapped-case-heading",
    Level.INFO,
    N_(
        "Check each line under [log]. A line that begins with # is not used.\n"
        "To use such a line, remove its #. Where it has [?], type the unit too."
    ),
)
_NUMBERS = Template("mapped-column-numbers", Level.INFO, N_("The column '{header}' has {numbers:6} {unit}."))
_NUMBERS_WITHOUT_UNIT = Template(
    "mapped-column-numbers-without-unit", Level.INFO, N_("The column '{header}' has {numbers:6}, with no unit.")
)
_NO_NUMBERS = Template("mapped-column-no-numbers", Level.INFO, N_("The column '{header}' has no numbers."))
_AS_READING = Template("mapped-as-reading", Level.INFO, N_("This column is read as the {name:label}."))
_AS_RATE = Template(
    "mapped-as-rate", Level.INFO, N_("This column is read as the {name:label} at each moment, and not as an amount.")
)
_AS_AMOUNT = Template(
    "mapped-as-amount", Level.INFO, N_("This column is read as each row's own amount of the {name:label}.")
)
_AS_TOTALISER = Template(
    "mapped-as-totaliser", Level.INFO, N_("This column is read as a totaliser of the {name:label}.")
)
_AS_RUNNING_HOURS = Template(
    "mapped-as-running-hours", Level.INFO, N_("This column is read as each row's running hours. It needs no line.")
)
_READ_AS = {"reading": _AS_READING, "rate": _AS_RATE, "amount": _AS_AMOUNT, "totaliser": _AS_TOTALISER}
_CHOOSE = Template(
    "mapped-column-choose", Level.INFO, N_("This column is NOT read until you choose one of these lines.")
)
_CHOOSE_OR_GUESSED = Template(
    "mapped-column-choose-or-likelier",
    Level.INFO,
    N_("Choose one of these lines. Until you do, the program takes the likelier reading, and warns if that matters."),
)
_NOT_KNOWN = Template(
    "mapped-column-unknown", Level.INFO, N_("This column is not read. To read it, complete this line.")
)
_IGNORED_FOR_NOW = Template(
    "mapped-column-ignored-for-now",
    Level.INFO,
    N_('It is NOT read. To read it, delete its line that says "ignore", and use one of these lines.'),
)
_IGNORED = Template("mapped-column-ignored", Level.INFO, N_("This column is not read."))


@dataclass(frozen=True)
class LogMap:
    """What the columns of a log mean. `case` has a `[log]` line for each column that is read."""

    case: Case
    _proposals: Sequence[Proposal]
    _hours_header: str = ""  # the full header of the column of running hours, if one is used

    @property
    def columns(self) -> list[dict[str, Any]]:
        """Each column with its header, its range in the file, its standing, and its line or its possible lines."""
        return [self._described(proposal) for proposal in self._proposals]

    def to_dict(self) -> dict[str, Any]:
        """Return what `bagasse map --json` prints."""
        return {"status": "solved", "columns": self.columns}

    def save(self, path: files.Where, units: str = "typed") -> None:
        """Write the case, with a comment on each column. The lines of a doubtful column are commented out."""
        definition = definition_of(self.case)
        comments = {proposal.header: self._comments(proposal) for proposal in self._proposals}
        text = text_of(definition, _HEADING().text(), units_for(units, definition), comments)
        with files.replacing(path) as draft:
            draft.write_text(text, encoding="utf-8")

    def _form(self, proposal: Proposal) -> str:
        """Say whether a column is read as a "rate", an "amount", a "totaliser" or a plain "reading". Else give "".

        The column of running hours has no name, and its form is "hours".
        """
        if self._hours_header and proposal.full_header == self._hours_header:
            return "hours"
        if not proposal.name:
            return ""
        if proposal.form == "total":
            return "totaliser"
        if proposal.form == "each":
            return "amount"
        quantity = definition_of(self.case).vocabulary.get(proposal.name)
        if quantity is not None and quantity.kind.unit in _RATE_UNITS:
            return "rate"
        return "reading"

    def _described(self, proposal: Proposal) -> dict[str, Any]:
        """Describe one column for a program."""
        return {
            "header": proposal.header,
            "full_header": proposal.full_header,
            "low": proposal.low,
            "high": proposal.high,
            "file_unit": proposal.file_unit,
            "standing": "read" if self._form(proposal) == "hours" else proposal.standing,
            "name": proposal.name,
            "unit": proposal.unit,
            "form": self._form(proposal),
            "line": proposal.line,
            "alternatives": list(proposal.alternatives),
            "why": proposal.why.text() if proposal.why else "",
        }

    def _comments(self, proposal: Proposal) -> list[str]:
        """Return the comment lines above a column's line: what the column holds, and any lines to choose from."""
        sentences = [_contents(proposal)]
        if proposal.why:
            sentences.append(proposal.why)
        choices: list[str] = []
        if proposal.name:
            sentences.append(_READ_AS[self._form(proposal)](name=Name(proposal.name)))
        elif self._form(proposal) == "hours":
            sentences.append(_AS_RUNNING_HOURS())
        elif proposal.standing == "ignored":
            sentences.append(_IGNORED())
        elif proposal.needs_ignoring:
            sentences.append(_IGNORED_FOR_NOW())
            choices = proposal.alternatives or [_PATTERN]
        elif proposal.alternatives:
            sentences.append(_CHOOSE_OR_GUESSED() if proposal.unasked else _CHOOSE())
            choices = [*proposal.alternatives, IGNORE]
        else:
            sentences.append(_NOT_KNOWN())
            choices = [_PATTERN]

        lines = [" ".join(sentence.text().split()) for sentence in sentences]  # a header may have line breaks
        key = json.dumps(proposal.header, ensure_ascii=False)
        return lines + [f"{key} = {json.dumps(choice, ensure_ascii=False)}" for choice in choices]


def _contents(proposal: Proposal) -> Message:
    """Say what a column's full header is, and between which numbers its cells lie."""
    header = proposal.full_header
    if proposal.low is None or proposal.high is None:
        return _NO_NUMBERS(header=header)
    numbers = Span(proposal.low, proposal.high)
    if proposal.file_unit:
        return _NUMBERS(header=header, numbers=numbers, unit=proposal.file_unit)
    return _NUMBERS_WITHOUT_UNIT(header=header, numbers=numbers)


def _hours_header(case: Case, sources: Sequence[Any], sheets: Collection[str], columns: Sequence[Proposal]) -> str:
    """Return the header of the column that gives the running hours, or "". Only the log's times can settle that."""
    headers = []
    for column in columns:
        cells = np.array([column.sample, column.high], dtype=object)
        if not column.name and is_running_hours(column.full_header, cells, is_daily=True):
            headers.append(column.full_header)
    if not headers:
        return ""
    try:
        return Log(definition_of(case), sources, sheets).hours_header
    except InputError:  # the log cannot be read until its doubtful columns are chosen
        return headers[0]


def map_log(case: Case, readings: Any, sheets: Collection[str] = ()) -> LogMap:
    """Find what each column of a log means. This is `bagasse.map`.

    Args:
        case: A case from `bagasse.load`. The lines that its `[log]` table already has are kept.
        readings: The log: the path of a CSV file or a workbook, a DataFrame, or a list of those.
        sheets: The names of a workbook's sheets to read. By default, all sheets with readings are read.

    Returns:
        A `LogMap`. Its `case` reads every column that leaves no doubt, `columns` describes each column,
        and `save(path)` writes the case with the doubtful columns as comments.

    Raises:
        InputError: The case is wrong, the file holds no table, or the log has several boilers and none is chosen.
    """
    definition = definition_of(case)
    if isinstance(sheets, str):
        sheets = [sheets]
    sources = [catalogue.log_or_path(source) for source in files_of(readings)]
    columns = proposals.of_files(definition, sources, sheets)
    lines = {}
    for column in columns:
        if column.fault and column.needs_boiler:
            raise InputError(column.fault)
        if column.standing == "ignored" or column.needs_ignoring:
            lines[column.header] = IGNORE
        elif column.line:
            lines[column.header] = column.line
    mapped = case_of(replace(definition, log=lines))
    return LogMap(mapped, columns, _hours_header(mapped, sources, sheets, columns))
