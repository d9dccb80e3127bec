"""A log's columns, each with how it is read or could be read, for a person to check and to write under `[log]`."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from bagasse.cases.definition import Definition
from bagasse.errors import InputError
from bagasse.messages import N_, PARAGRAPH, Level, Message, Sentences, Template
from bagasse.modelling import kinds
from bagasse.readings.layout.cells import is_filled, text_of
from bagasse.readings.layout.sources import tables_of
from bagasse.readings.layout.table import Table
from bagasse.readings.meaning import amount_marks, boiler_rows, boilers, column_units, fuel_bases, meanings, samples
from bagasse.readings.meaning.column import Column, can_be_summed
from bagasse.readings.meaning.column_meaning import Meaning, Standing
from bagasse.readings.meaning.mapping import IGNORE, UNIT_TO_FILL_IN, LogLines
from bagasse.readings.meaning.names import Names
from bagasse.readings.meaning.other_readings import Evidence
from bagasse.readings.meaning.proposed_forms import LoggedAmounts
from bagasse.readings.meaning.recogniser import EveryTagRecogniser
from bagasse.solving.kernel import Array

_LONGEST_SAMPLE = 24  # characters

_NO_TABLE = Template(
    "file-has-no-table",
    Level.INPUT,
    N_("The file has no row of headers with numbers under it. Check that this file is the log."),
)
_TOTALISER_OR_EACH = Template(
    "column-totaliser-or-each",
    Level.INFO,
    N_('It may be a totaliser ("total"), or it may hold the amount of each row ("each").'),
)
_READ_WITHOUT_UNIT = Template(
    "column-read-without-unit",
    Level.INFO,
    N_("Its header has no unit, so it is read in {unit}."),
)


@dataclass(frozen=True)
class Proposal:
    """One column. `line` and each of the `alternatives` are values for the key `header` under `[log]`."""

    header: str
    full_header: str
    sample: str  # its first cell that is filled
    low: float | None = None  # of its numbers, as the file has them
    high: float | None = None
    file_unit: str = ""
    name: str = ""  # empty if the column is not read, as are `unit` and `line`
    unit: str = ""
    how: str = ""  # "sum" or "mean", with the other columns of its name
    form: str = ""  # "total" or "each", for amounts
    standing: str = Standing.UNKNOWN.value
    alternatives: list[str] = field(default_factory=list)  # likeliest first
    why: Message | None = None
    fault: Message | None = None  # for which the log is refused, while this column is neither read nor ignored
    unasked: Column | None = field(default=None, compare=False)  # how a doubtful column is read until [log] decides

    @property
    def needs_boiler(self) -> bool:
        """Whether the log is refused until the user chooses one of its boilers."""
        return self.fault is not None and boilers.asks_for_choice(self.fault)

    @property
    def needs_ignoring(self) -> bool:
        """Whether the log is refused unless this column is mapped or ignored."""
        return self.fault is not None and not self.needs_boiler

    @property
    def line(self) -> str:
        if not self.name:
            return ""
        unit = f"[{self.unit}]" if self.unit else ""
        return " ".join(word for word in (self.how, self.form, self.name, unit) if word)


def _boiler_cells(table: Table, of_table: Sequence[Meaning]) -> Array:
    """Return the cells that name each row's boiler. They are blank in a table that has no readings."""
    unread = {}
    if any(meaning.column for meaning in of_table):
        sources = [meaning.source for meaning in of_table if not meaning.column]
        unread = {source.label: source.cells for source in sources if source.cells is not None}
    return boiler_rows.cells_of(unread, table.count)


def _explicit_unit(column: Column, case: Definition) -> str:
    """Return a column's unit so that it says whether it is gauge or absolute, and wet or dry."""
    quantity = column.quantity
    unit = column.unit
    if unit in ("", UNIT_TO_FILL_IN) or column_units.mark_of(unit, quantity):
        return unit
    if quantity.kind is kinds.PRESSURE and column_units.can_be_gauge(unit):
        return column_units.with_mark(unit, "absolute")
    if quantity.kind is kinds.DRY_GAS:
        return column_units.with_mark(unit, "dry")
    if quantity.kind is kinds.ANALYSIS and (basis := fuel_bases.basis_in_case(case, quantity)) != "daf":
        return column_units.with_mark(unit, basis)
    return unit


class _Proposer:
    """Makes the proposals of one table."""

    def __init__(
        self, table: Table, of_table: Sequence[Meaning], evidence: Evidence, amounts: LoggedAmounts, case: Definition
    ) -> None:
        self._amounts = amounts
        self._table = table
        self._evidence = evidence
        self._case = case
        self._line_users = Counter(meaning.line.key for meaning in of_table if meaning.line)

        read = [(meaning.column, meaning.source.sample) for meaning in of_table if meaning.column]
        columns = [column for column, _ in read]
        self._table_mark = samples.choose_marks(columns, [sample for _, sample in read], table.delimiter, case)
        for column, sample in read:
            amount_marks.decide(column, sample, table, case)
        self._read = {meaning.column.quantity.name: meaning for meaning in of_table if meaning.column}
        unread = [meaning for meaning in of_table if meaning.alternatives and not meaning.fault]
        self._unread_counts = Counter(_sort_of(meaning, meaning.alternatives[0]) for meaning in unread)

        marked = [(meaning, self._mark(meaning)) for meaning in of_table]
        amounts.add(table, marked, boiler_rows.are_chosen(case, _boiler_cells(table, of_table)))

    def proposal(self, meaning: Meaning) -> Proposal:
        """Make the proposal of one column: its line if it leaves no doubt, or else its alternatives."""
        proposal = self._described(meaning)
        variants: list[Column] = []
        reasons: list[Message] = []
        for column in meaning.readings:
            of_column, why_several = self._variants(meaning, column)
            variants += of_column
            reasons += why_several

        if meaning.column is None:
            variants = [each for variant in variants for each in self._beside_others(meaning, variant)]
            standing = meaning.standing
            if standing == Standing.DOUBTFUL and not variants:
                standing = Standing.UNKNOWN
            why = meaning.fault or meaning.why
            alternatives = _values(variants)
            return replace(proposal, standing=standing.value, alternatives=alternatives, why=why, fault=meaning.fault)

        column = variants[0]
        why = meaning.fault or next(iter(meaning.notes), None)
        if reasons:
            why = PARAGRAPH(sentences=Sentences(reasons))
            proposal = replace(proposal, alternatives=_values(variants))
            if meaning.standing != Standing.MAPPED:
                return replace(proposal, standing=Standing.DOUBTFUL.value, why=why, unasked=meaning.column)
            column = meaning.column  # the user's line stays as it is, and so does the warning about it
        elif not column.unit and column.quantity.kind.unit and not samples.unit_in(meaning.source.sample):
            why = _READ_WITHOUT_UNIT(unit=column.quantity.kind.unit)
        return replace(
            proposal,
            name=column.quantity.name,
            unit=column.unit,
            how=column.how,
            form=column.form,
            standing=meaning.standing.value,
            why=why,
        )

    def _mark(self, meaning: Meaning) -> str:
        """Return the decimal mark of a column, whether it is read or not."""
        if meaning.column:
            mark = meaning.column.decimal
        else:
            mark = samples.stated_mark(meaning.source.sample, self._case) or self._table_mark
        return mark if mark in (".", ",") else samples.usual_mark(self._table.delimiter)

    def _described(self, meaning: Meaning) -> Proposal:
        """Make the proposal of a column that has no meaning: its header, its range and its unit."""
        source = meaning.source
        cells = source.sample if source.cells is None else source.cells[self._table.faults.good].tolist()
        numbers = samples.numbers_in(set(cells), self._mark(meaning))
        has_own_line = meaning.line is not None and self._line_users[meaning.line.key] == 1
        return Proposal(
            header=meaning.line.key if meaning.line and has_own_line else meaning.key,
            full_header=meaning.header.full,
            sample=text_of(next(filter(is_filled, source.sample), ""))[:_LONGEST_SAMPLE],
            low=float(numbers.min()) if len(numbers) else None,
            high=float(numbers.max()) if len(numbers) else None,
            file_unit=meaning.header.unit or samples.unit_in(source.sample),
        )

    def _variants(self, meaning: Meaning, column: Column) -> tuple[list[Column], list[Message]]:
        """List a reading in each of the units and forms that it may have, and the reasons why there are several."""
        reasons = []
        units = [_explicit_unit(column, self._case)]
        if column.unit != UNIT_TO_FILL_IN and (choices := self._evidence.two_units(meaning, column)):
            choice = choices[0]
            reasons += [choice.as_read, choice.instead]
            has_unit = column.unit or samples.unit_in(meaning.source.sample)
            units = [choice.unit, choice.other_unit] if has_unit else [UNIT_TO_FILL_IN]
        forms = self._amounts.forms(meaning, column)
        if len(forms) > 1:
            reasons.append(_TOTALISER_OR_EACH())
        return [replace(column, unit=unit, form=form) for unit in units for form in forms], reasons

    def _beside_others(self, meaning: Meaning, column: Column) -> list[Column]:
        """List the ways to read an unread column, if other columns are or could be of its quantity too."""
        if not can_be_summed(column.quantity):
            return [column]
        read = self._read.get(column.quantity.name)
        if read is not None and read.column is not None:
            if column.unit != UNIT_TO_FILL_IN and self._form(read, read.column) != self._form(meaning, column):
                return []  # a total to date is no share of the day's amount, nor of a flow
            ways = [read.column.how] if read.column.how else ["mean", "sum"]
        elif self._unread_counts[_sort_of(meaning, column)] > 1:
            ways = ["sum", "mean"]
        else:
            return [column]
        return [replace(column, how=how) for how in ways]

    def _form(self, meaning: Meaning, column: Column) -> str:
        """Return the likeliest form of a column of amounts, or "" for a rate."""
        if not column.is_total:
            return ""
        stated = meaning.line.form if meaning.line else ""
        return self._amounts.forms(meaning, replace(column, form=stated))[0]


def _sort_of(meaning: Meaning, column: Column) -> tuple[str, str, bool]:
    """Return what columns must have in common to be combined: a boiler, a name, and being amounts or rates."""
    return meaning.boiler, column.quantity.name, column.is_total


def _values(columns: Sequence[Column]) -> list[str]:
    return list(dict.fromkeys(column.mapping_line()[1] for column in columns))


def _joined(first: Proposal, later: Proposal) -> Proposal:
    """Join the proposals of one header in two sheets. The sheet in which it is read, or is doubtful, decides."""
    lows = [each.low for each in (first, later) if each.low is not None]
    highs = [each.high for each in (first, later) if each.high is not None]
    best = max(first, later, key=lambda each: (bool(each.name), each.standing != Standing.UNKNOWN))
    return replace(best, low=min(lows, default=None), high=max(highs, default=None))


def _ask_for_boiler(tried: Sequence[tuple[Table, Sequence[Meaning]]], case: Definition) -> None:
    """Give a column of boilers' names the fault for which the log's evaluation would be refused."""
    fault = boiler_rows.fault_of(case, (_boiler_cells(table, of_table)[table.faults.good] for table, of_table in tried))
    for _, of_table in tried:
        for meaning in of_table:
            if fault and boiler_rows.names_boilers(meaning.source.label):
                meaning.fault = fault


def of_files(case: Definition, files: Sequence[Any], sheets: Collection[str] = ()) -> list[Proposal]:
    """Return a proposal for each column that holds no times, with each header once. No header is refused."""
    names = Names(case)
    lines = LogLines(case.log, names)
    layout = tables_of(files, EveryTagRecogniser(lines, names), case, sheets)
    tables = [table for table in layout.tables if table.count]
    by_table = meanings.of_tables(tables, lines, names)
    tried = list(zip(tables, by_table, strict=True))
    _ask_for_boiler(tried, case)

    evidence = Evidence(case, (meaning for of_table in by_table for meaning in of_table))
    amounts = LoggedAmounts(case)
    proposers = [_Proposer(table, of_table, evidence, amounts, case) for table, of_table in tried]
    proposals: dict[str, Proposal] = {}
    for proposer, of_table in zip(proposers, by_table, strict=True):
        for meaning in of_table:
            if meaning.source.says_when:
                continue
            proposal = proposer.proposal(meaning)
            earlier = proposals.get(proposal.header)
            proposals[proposal.header] = _joined(earlier, proposal) if earlier else proposal
    if not proposals:
        raise InputError(_NO_TABLE().in_source(files[0]))
    return list(proposals.values())


def as_read(proposal: Proposal) -> Proposal:
    """Return a proposal with the name and the unit in which its column is read if nothing is chosen."""
    if proposal.unasked is None:
        return proposal
    return replace(proposal, name=proposal.unasked.quantity.name, unit=proposal.unasked.unit)


def mapped(case: Definition, proposed: Sequence[Proposal], chosen: Sequence[Proposal]) -> Definition:
    """Return the case whose `[log]` reads the columns as they were chosen. A column that needs no line gets none."""
    lines = {}
    for before, now in zip(proposed, chosen, strict=True):
        is_unchanged = now == as_read(before)
        has_line = before.standing in (Standing.MAPPED, Standing.IGNORED) or now.header in case.log
        if has_line or before.needs_ignoring or not is_unchanged:
            lines[now.header] = now.line or IGNORE
    return replace(case, log=lines)
