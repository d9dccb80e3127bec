"""From a TOML file to a case."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from bagasse.cases import catalogue, changes, consistency, document, goals, names, text
from bagasse.cases.case import Case, case_of
from bagasse.cases.definition import Definition, Goal
from bagasse.cases.document import Statement
from bagasse.cases.spelling import suggestion
from bagasse.errors import InputError, blaming, refuse
from bagasse.flowsheets import logged, outline
from bagasse.modelling.spec import Layout

FORMAT = 1
MOST_MEGABYTES = 1
_MOST_TABLES = 500
_LOG_SETTINGS = {quantity.name for quantity in logged.SETTINGS}


def locate(case: str | os.PathLike[str]) -> Path:
    """The file of a path or of a shipped case's name. A file of that name comes first."""
    path, shipped = Path(case), catalogue.paths()
    if not os.path.isfile(path) and str(case).lower() in shipped:  # noqa: PTH113 (never raises)
        return shipped[str(case).lower()]
    if not os.path.exists(path):  # noqa: PTH110
        hint = suggestion(str(case), shipped) or "; `bagasse cases` lists those"
        raise InputError(f"{case}: there is no such file, and no shipped case of that name{hint}")
    return path


def load(case: str | os.PathLike[str]) -> Case:
    """Read a case from a TOML file, or a shipped one by its name."""
    path = locate(case)
    text.check_file(path, MOST_MEGABYTES)
    return parse(path.read_text(encoding=text.encoding(path), errors=text.STRAY_BYTES), str(case))


def shipped(name: str) -> Case:
    """The shipped case, even where the working folder has a file of its name."""
    return parse(catalogue.paths()[name].read_text(encoding="utf-8"), name)


def parse(content: str, source: str) -> Case:
    """A case from the text of its file. The error lists all its faults, each with its line."""
    with blaming(source):
        return case_of(_Reading(content).case(source))


class _Reading:
    """A file's statements, taken one kind after another. A fault is kept, and the reading goes on."""

    def __init__(self, content: str) -> None:
        read = document.read(content)
        self.faults = read.faults
        self.log: dict[str, str] = {}
        self.log_limits: list[tuple[str, Any, int]] = []
        self.tables: list[tuple[str, int]] = []
        self.values: list[tuple[str, Any, int]] = []
        for statement in read.statements:
            self._sort(statement)
        if not self.values and not self.faults:
            raise InputError("it holds no values; `bagasse new` gives a case to start from")

    def _sort(self, statement: Statement) -> None:
        name = names.canonical(".".join(statement.key))
        if statement.value == {}:
            self.tables.append((name, statement.line))
        elif names.canonical(statement.key[0]) != "log" or (
            name in _LOG_SETTINGS and not re.search(r"\.[^\W\d]", str(statement.value))
        ):
            self.values.append((name, statement.value, statement.line))
        elif name.startswith("log.limits."):
            self.log_limits.append((name, statement.value, statement.line))
        elif len(statement.key) > 1 and isinstance(statement.value, str):
            header = ".".join(statement.key[1:])
            if self.log.setdefault(header, statement.value) != statement.value:
                self.faults.append((statement.line, f"[log] maps '{header}' twice; keep one"))
        else:
            self.faults.append(
                (statement.line, '[log] must map headers to names, as in "TT 101" = "stack.temperature [°C]"')
            )

    @contextmanager
    def _at(self, line: int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.faults.append((line, str(error)))

    def _take(self, name: str, default: Any, *others: str) -> tuple[Any, int]:
        """The value and the line of a name that is no quantity."""
        found = [(value, line) for own, value, line in self.values if own in (name, *others)]
        self.values = [statement for statement in self.values if statement[0] not in (name, *others)]
        self.faults += [(line, f"{name} is given twice; keep one") for _, line in found[1:]]
        return found[0] if found else (default, 0)

    def _check_format(self) -> None:
        version, line = self._take("format", FORMAT)
        if str(version).strip() not in (str(FORMAT), f"{FORMAT}.0"):
            unknown = (
                f"format = {str(version)[:20]} is unknown: this version reads format {FORMAT}. Correct it, or upgrade"
            )
            refuse([(line, unknown)])  # the rest may mean something else

    def _layout(self) -> Layout:
        for name, _, line in self.values:
            if name.endswith(".gas_path"):
                refuse(
                    [
                        *self.faults,
                        (line, f"gas_path stands under [{name.rpartition('.')[0]}]; move it above the first table"),
                    ]
                )
        own: dict[str, list[str]] = {}
        for key, others in {"gas_path": ["gas-path"], "fuel.blend": []}.items():
            raw, line = self._take(key, [], *others)
            with self._at(line):
                own[key] = names.own_names(key, raw)
            if key not in own:  # no other name can be judged without these
                refuse(self.faults)
            if key == "gas_path":
                units = [self._unit(name, line) for name in own[key]]
        for name in set(own["gas_path"]) & set(own["fuel.blend"]):
            refuse([*self.faults, (line, f"'{name}' is in both gas_path and fuel.blend; rename one")])
        return Layout(tuple(filter(None, units)), blend=tuple(own["fuel.blend"]))

    def _unit(self, name: str, path_line: int) -> tuple[str, str] | None:
        stated, line = self._take(f"{name}.type", None)
        with self._at(line or path_line):
            return name, names.unit_type(name, stated)
        self._pass_over(name)
        return None

    def _pass_over(self, table: str) -> None:
        """Leave out what stands under a table that is already at fault."""
        self.values = [statement for statement in self.values if not statement[0].startswith(table + ".")]
        self.tables = [statement for statement in self.tables if statement[0] != table]

    def _with_tables(self, layout: Layout) -> Layout:
        """The layout with the optional tables that the file has, empty ones too."""
        for table, line in [statement for statement in self.tables if "." not in statement[0]][:_MOST_TABLES]:
            with self._at(line):
                names.check_table(layout, names.table_named(layout, table))
                layout = names.with_tables(layout, [names.table_named(layout, table)])
                continue
            self._pass_over(table)
        return layout

    def _goal(self, case: Definition) -> Goal:
        goal = Goal(outline.PROFIT, maximize=True) if case.layout.has_cycle else Goal()
        statements = [statement for statement in self.values if goals.is_part(statement[0])]
        self.values = [statement for statement in self.values if not goals.is_part(statement[0])]
        if {"optimize.minimize", "optimize.maximize"} <= {name for name, *_ in statements}:
            self.faults.append((statements[0][2], "[optimize] has both minimize and maximize; keep one"))
        for name, raw, line in statements:
            with self._at(line):
                goal = goals.with_part(goal, case, name, raw)
        return goal

    def _has_faulty_fuel(self, case: Definition) -> bool:
        """Whether a fault stands among the lines of a fuel's table."""
        tables = [(line, name.rpartition(".")[0]) for name, _, line in self.values] + [(at, n) for n, at in self.tables]
        for fault_line, _ in self.faults[:_MOST_TABLES]:
            table = max((place for place in tables if place[0] <= fault_line), default=(0, ""))[1]
            if names.table_named(case.layout, table) in case.layout.fuels:
                return True
        return False

    def case(self, source: str) -> Definition:
        self._check_format()
        title, line = self._take("title", Path(source).stem, "name", "titulo", "título")
        if isinstance(title, list):
            self.faults.append((line, "title must be text"))
        case = Definition(self._with_tables(self._layout()), title=str(title), source=source, log=self.log)
        goal = self._goal(case)
        for name, raw, line in self.log_limits:
            with self._at(line):
                case = replace(case, log_limits=goals.with_range(case.log_limits, case, name, raw))
        case, entries, faults = changes.parsed(replace(case, goal=goal), self.values)
        self.faults += faults
        if self._has_faulty_fuel(case):  # its analysis cannot be judged
            refuse(self.faults + consistency.clashes(replace(case, entries=entries)))
        try:
            case = changes.entered(case, entries)
        except InputError as error:
            self.faults.append((consistency.line_of(entries, str(error)), str(error)))
            case = replace(case, entries=entries)
        if self.faults:  # a case that reads may still be mended by --set, so only then are these faults
            refuse(self.faults + consistency.clashes(case))
        return replace(case, warnings=(*case.warnings, *self._rates_among_losses(case.layout)))

    def _rates_among_losses(self, layout: Layout) -> Iterator[str]:
        for name, _, _ in self.values:
            table = names.table_named(layout, name.partition(".")[0])
            if table == "losses" and names.resolved(layout, name) == "blowdown.rate":
                yield f"{name} is read as a share of the steam, not as a heat loss; write it as blowdown.rate"
