"""Read a case from its file."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from bagasse.cases import catalogue, changes, consistency, document, goals, names, own_names, text
from bagasse.cases.case import Case, case_of
from bagasse.cases.definition import Definition, Goal
from bagasse.cases.document import Statement
from bagasse.cases.spelling import suggestion
from bagasse.errors import InputError, blaming, refuse
from bagasse.flowsheets import instruments, outline
from bagasse.messages import N_, Level, Message, Name, Template
from bagasse.modelling.spec import Layout

FORMAT = 1
MOST_MEGABYTES = 1
_MOST_CHECKED = 500  # tables, or faults; the limit keeps a monstrous file from taking long
_LONGEST_QUOTE = 20  # characters of an unknown format that its message repeats
_LOG_SETTINGS = {quantity.name for quantity in instruments.SETTINGS}
_DOT_BEFORE_LETTER = re.compile(r"\.[^\W\d]")  # as in a dotted name, and never in a number
_MEANING_OF_HEADER = re.compile(r"(?:(?:sum|mean|total|each)\s+)*(?P<name>[^\[(]*)", re.IGNORECASE)
_DOTTED_NAME = re.compile(r"[\w-]+(?:\.[a-z]\w+)+")
_DOTTED_DATE = re.compile(r"[dmy.]+(?:_.*)?")  # as in dd.mm.yyyy, which is no name

_NO_SUCH_CASE = Template(
    "no-such-case",
    Level.INPUT,
    N_("There is no file and no shipped case of this name. {hint} Run `bagasse cases` to list the shipped cases."),
)
_EMPTY_CASE = Template(
    "empty-case",
    Level.INPUT,
    N_("The file has no values. Run `bagasse new --sheet test FILE` to get a data sheet to fill in."),
)
_UNKNOWN_FORMAT = Template(
    "unknown-case-format",
    Level.INPUT,
    N_(
        "The file has format = {typed}, but this version of the program reads only format {known}. "
        "Correct the number, or upgrade the program."
    ),
)
_KEY_GIVEN_TWICE = Template(
    "key-given-twice", Level.INPUT, N_("The file has {name:key} twice. Keep only one of the two lines.")
)
_TITLE_NOT_TEXT = Template(
    "title-not-text",
    Level.INPUT,
    N_('The title is written as a list. Write it as text in quotes, as in title = "Boiler 2".'),
)
_GAS_PATH_IN_TABLE = Template(
    "gas-path-in-table",
    Level.INPUT,
    N_("The list gas_path is inside the table [{typed}]. Move it to the top of the file, above the first table."),
)
_UNIT_AND_FUEL_ALIKE = Template(
    "unit-and-fuel-named-alike",
    Level.INPUT,
    N_("The name '{typed}' is in both gas_path and {fuel.blend:key}. Rename the unit or the fuel."),
)
_MINIMIZE_AND_MAXIMIZE = Template(
    "minimize-and-maximize",
    Level.INPUT,
    N_("The table [optimize] has both minimize and maximize. Keep only one of the two lines."),
)
_LOG_HEADER_TWICE = Template(
    "log-table-header-twice",
    Level.INPUT,
    N_("The table [log] gives two meanings to the header '{header}'. Keep only one of the two lines."),
)
_INVALID_LOG_LINE = Template(
    "invalid-log-table-line",
    Level.INPUT,
    N_(
        "This line of the table [log] cannot be read. "
        "Write a column's header and then the quantity that the column holds, "
        'as in "TT 101" = "stack.temperature [°C]".'
    ),
)
_BLOWDOWN_AMONG_LOSSES = Template(
    "blowdown-among-losses",
    Level.INPUT,
    N_(
        "The value of {typed} is read as a share of the steam flow, and not as a heat loss. If you mean a share of "
        "the steam flow, write it as {blowdown.rate:key}."
    ),
    brief="blowdown read as a rate",
)


def locate(case: str | os.PathLike[str]) -> Path:
    """Return the file that a path or a shipped case's name means. The user's own file of that name comes first."""
    path = Path(case)
    shipped_paths = catalogue.paths()
    shipped_name = str(case).lower()
    # The functions of os.path never raise, where those of Path do for a name that is too long.
    if shipped_name in shipped_paths and not os.path.isfile(path):  # noqa: PTH113
        return shipped_paths[shipped_name]
    if not os.path.exists(path):  # noqa: PTH110
        raise InputError(_NO_SUCH_CASE(hint=suggestion(str(case), shipped_paths)).in_source(case))
    return path


def load(case: str | os.PathLike[str]) -> Case:
    """Read a case from a TOML file, or a shipped case by its name."""
    path = locate(case)
    text.check_file(path, MOST_MEGABYTES)
    content = path.read_text(encoding=text.encoding(path), errors=text.STRAY_BYTES)
    return parse(content, str(case))


def shipped(name: str) -> Case:
    """Read a shipped case, even if the working folder has a file of the same name."""
    content = catalogue.paths()[name].read_text(encoding="utf-8")
    return parse(content, name)


def parse(content: str, source: str) -> Case:
    """Read a case from the text of its file, whose name is `source`. An error lists all the faults with their lines."""
    with blaming(source):
        return case_of(_CaseReader(content).definition(source))


class _Value(NamedTuple):
    """A value of the file as it is typed, under its canonical name. The line is 0 if the file has no such value."""

    name: str
    raw: Any
    line: int


class _Header(NamedTuple):
    """The header of a table, under the table's canonical name."""

    table: str
    line: int


class _CaseReader:
    """Turns a file's statements into a definition, one kind of statement after another.

    Each step removes from `values` the statements that it reads. A step that meets a fault adds it
    to `faults` and goes on, so that the user learns of all the faults in one run.
    """

    def __init__(self, content: str) -> None:
        parsed = document.read(content)
        self.faults = parsed.faults
        self.headers: list[_Header] = []
        self.values: list[_Value] = []
        self.log_limits: list[_Value] = []
        self.log_columns: dict[str, str] = {}  # maps a log's header to "name [unit]"
        self.log_texts: list[Statement] = []  # each is a setting that takes any text, or a header of the same word
        for statement in parsed.statements:
            self._sort(statement)
        if not self.values and not self.log_texts and not self.faults:
            raise InputError(_EMPTY_CASE())

    def definition(self, source: str) -> Definition:
        """Read all the statements. Refuse the file if it has any fault."""
        self._check_format()
        title = self._read_title(default=Path(source).stem)
        layout = self._with_optional_tables(self._read_layout())
        self._sort_log_texts(layout)
        case = Definition(layout, title=title, source=source, log=self.log_columns)
        goal = self._read_goal(case)
        case = self._with_log_limits(case)
        case = self._with_values(replace(case, goal=goal))
        if self.faults:
            # The file is refused anyway, so list its contradictions too. Alone they would pass, as --set may mend them.
            refuse(self.faults + consistency.clashes(case))
        return replace(case, warnings=(*case.warnings, *self._blowdown_among_losses(case.layout)))

    def _sort(self, statement: Statement) -> None:
        """Put a statement among the headers, the values, or the limits and the columns of a log."""
        name = names.canonical(".".join(statement.key))
        value = _Value(name, statement.value, statement.line)
        is_in_log = names.canonical(statement.key[0]) == "log"
        if statement.value == {}:
            self.headers.append(_Header(name, statement.line))
        elif name in instruments.TEXT_SETTINGS:
            self.log_texts.append(statement)
        elif not is_in_log or _is_log_setting(value):
            self.values.append(value)
        elif name.startswith("log.limits."):
            self.log_limits.append(value)
        else:
            self._add_log_column(statement)

    def _sort_log_texts(self, layout: Layout) -> None:
        """Sort lines of `[log]` into settings, as `boiler = "B2"`, and columns, as `boiler = "steam.flow"`."""
        for statement in self.log_texts:
            if _is_meaning_of_header(layout, str(statement.value)):
                self._add_log_column(statement)
            else:
                name = names.canonical(".".join(statement.key))
                self.values.append(_Value(name, statement.value, statement.line))

    def _add_log_column(self, statement: Statement) -> None:
        """Keep a line of `[log]` that says which quantity a log's header means."""
        if len(statement.key) < 2 or not isinstance(statement.value, str):
            self.faults.append(_INVALID_LOG_LINE().at_lines(statement.line))
            return
        header = ".".join(statement.key[1:])
        first_meaning = self.log_columns.setdefault(header, statement.value)
        if statement.value != first_meaning:
            self.faults.append(_LOG_HEADER_TWICE(header=header).at_lines(statement.line))

    @contextmanager
    def _keeping_fault(self, line: int) -> Iterator[None]:
        """Keep an input error from inside the block as a fault on this line, and go on after the block."""
        try:
            yield
        except InputError as error:
            self.faults.append(error.message.at_lines(line))

    def _stop(self, fault: Message) -> NoReturn:
        """Refuse the file now, listing the earlier faults and this fault, which makes the rest unreadable."""
        refuse([*self.faults, fault])
        raise AssertionError("refuse raises for any fault")

    def _take(self, name: str, default: Any, synonyms: tuple[str, ...] = ()) -> _Value:
        """Remove and return the value of a name that is not a quantity, such as the title."""
        spellings = (name, *synonyms)
        matches = [value for value in self.values if value.name in spellings]
        self.values = [value for value in self.values if value.name not in spellings]
        if not matches:
            return _Value(name, default, line=0)
        for repeat in matches[1:]:
            self.faults.append(_KEY_GIVEN_TWICE(name=Name(name)).at_lines(repeat.line))
        return matches[0]

    def _skip_table(self, table: str) -> None:
        """Drop a table that is already at fault, so that its values add no more faults."""
        self.values = [value for value in self.values if not value.name.startswith(f"{table}.")]
        self.headers = [header for header in self.headers if header.table != table]

    def _check_format(self) -> None:
        """Refuse a file of another format. Its other faults are not listed, as its lines may mean something else."""
        version = self._take("format", FORMAT)
        typed = str(version.raw)
        if typed.strip() not in (str(FORMAT), f"{FORMAT}.0"):
            raise InputError(_UNKNOWN_FORMAT(typed=typed[:_LONGEST_QUOTE], known=FORMAT).at_lines(version.line))

    def _read_title(self, default: str) -> str:
        """Return the case's title."""
        title = self._take("title", default, synonyms=("name", "titulo", "título"))
        if isinstance(title.raw, list):
            self.faults.append(_TITLE_NOT_TEXT().at_lines(title.line))
        return str(title.raw)

    def _read_layout(self) -> Layout:
        """Read the units of the gas path and the fuels of the blend."""
        for value in self.values:
            if value.name.endswith(".gas_path"):
                table = value.name.removesuffix(".gas_path")
                self._stop(_GAS_PATH_IN_TABLE(typed=table).at_lines(value.line))

        gas_path = self._take("gas_path", [], synonyms=("gas-path",))
        unit_names = self._read_own_names("gas_path", gas_path)
        units = self._read_unit_types(unit_names, gas_path.line)

        blend = self._take("fuel.blend", [])
        fuel_names = self._read_own_names("fuel.blend", blend)
        for name in fuel_names:
            if name in unit_names:
                self._stop(_UNIT_AND_FUEL_ALIKE(typed=name).at_lines(blend.line))
        return Layout(tuple(units), blend=tuple(fuel_names))

    def _read_own_names(self, key: str, value: _Value) -> list[str]:
        """Read a list of the user's own names. A fault ends the reading, as the other names depend on these."""
        try:
            return own_names.listed(key, value.raw)
        except InputError as error:
            self._stop(error.message.at_lines(value.line))

    def _read_unit_types(self, unit_names: list[str], gas_path_line: int) -> list[tuple[str, str]]:
        """Pair each unit's name with its type. Drop a unit whose type is not known."""
        units = []
        for name in unit_names:
            stated_type = self._take(f"{name}.type", None)
            try:
                units.append((name, own_names.unit_type(name, stated_type.raw)))
            except InputError as error:
                self.faults.append(error.message.at_lines(stated_type.line or gas_path_line))
                self._skip_table(name)
        return units

    def _with_optional_tables(self, layout: Layout) -> Layout:
        """Check the file's tables, and add the optional tables to the layout, even those that are empty."""
        top_headers = [header for header in self.headers if "." not in header.table]
        for header in top_headers[:_MOST_CHECKED]:
            table = names.table_named(layout, header.table)
            try:
                names.check_table(layout, table)
                layout = names.with_tables(layout, [table])
            except InputError as error:
                self.faults.append(error.message.at_lines(header.line))
                self._skip_table(header.table)
        return layout

    def _read_goal(self, case: Definition) -> Goal:
        """Read what an optimum aims for. A mill with a power house aims for the most profit by default."""
        parts = [value for value in self.values if goals.is_part(value.name)]
        self.values = [value for value in self.values if not goals.is_part(value.name)]
        part_names = {part.name for part in parts}
        if "optimize.minimize" in part_names and "optimize.maximize" in part_names:
            self.faults.append(_MINIMIZE_AND_MAXIMIZE().at_lines(parts[0].line))

        goal = Goal(outline.PROFIT, maximize=True) if case.layout.has_cycle else Goal()
        for part in parts:
            with self._keeping_fault(part.line):
                goal = goals.with_part(goal, case, part.name, part.raw)
        return goal

    def _with_log_limits(self, case: Definition) -> Definition:
        """Return the case with the ranges of `[log.limits]`."""
        for limit in self.log_limits:
            with self._keeping_fault(limit.line):
                case = replace(case, log_limits=goals.with_range(case.log_limits, case, limit.name, limit.raw))
        return case

    def _with_values(self, case: Definition) -> Definition:
        """Return the case with the values that are left, all of which must be quantities."""
        case, entries, faults = changes.parsed(case, self.values)
        self.faults += faults
        if self._has_faulty_fuel(case.layout):  # with a value missing, its analysis cannot be checked
            return replace(case, entries=entries)
        try:
            return changes.entered(case, entries)
        except InputError as error:
            line = consistency.line_of(entries, error.message)
            self.faults.append(error.message.at_lines(line))
            return replace(case, entries=entries)

    def _has_faulty_fuel(self, layout: Layout) -> bool:
        """Say whether any fault is on a line of a fuel's table."""
        tables_by_line = [(value.line, value.name.rpartition(".")[0]) for value in self.values]
        tables_by_line += [(header.line, header.table) for header in self.headers]
        for fault in self.faults[:_MOST_CHECKED]:
            fault_line = min(fault.lines, default=0)
            before_fault = [(line, table) for line, table in tables_by_line if line <= fault_line]
            _, table = max(
                before_fault, default=(0, "")
            )  # the nearest statement above tells which table the line is in
            if names.table_named(layout, table) in layout.fuels:
                return True
        return False

    def _blowdown_among_losses(self, layout: Layout) -> list[Message]:
        """Warn of a blowdown in the table of losses. It is read as a flow, but the user may mean a heat loss."""
        warnings = []
        for value in self.values:
            table = names.table_named(layout, value.name.partition(".")[0])
            if table == "losses" and names.resolved(layout, value.name) == "blowdown.rate":
                warnings.append(_BLOWDOWN_AMONG_LOSSES(typed=value.name))
        return warnings


def _is_log_setting(value: _Value) -> bool:
    """Say whether a line of `[log]` is a setting, such as `gap`, and not the meaning of a column's header.

    A column may have the same word for its header. The line's value is then a dotted name, such as "steam.flow".
    """
    return value.name in _LOG_SETTINGS and not _DOT_BEFORE_LETTER.search(str(value.raw))


def _is_meaning_of_header(layout: Layout, text: str) -> bool:
    """Say whether a value in `[log]` tells what a column holds, as "steam.flow [t/h]" and "ignore" do.

    An unknown dotted name counts too, because it may belong to the baseline case that the log is compared with.
    """
    match = _MEANING_OF_HEADER.match(text.strip())
    name = names.resolved(layout, match["name"] if match else "")
    if name == "ignore" or names.is_known(layout, name):
        return True
    return bool(_DOTTED_NAME.fullmatch(name)) and not _DOTTED_DATE.fullmatch(name)
