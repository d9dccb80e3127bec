"""The result of the meaning step for one table: the numbers of the columns that are read, and the other cells."""

from collections.abc import Sequence
from dataclasses import dataclass

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Message, Name, Template
from bagasse.readings.layout.cells import is_unit, text_of
from bagasse.readings.layout.table import Place, Recogniser, Table
from bagasse.readings.meaning import amount_marks, column_units, samples
from bagasse.readings.meaning.column import Column
from bagasse.readings.meaning.column_meaning import Meaning
from bagasse.readings.meaning.header import name_and_units
from bagasse.readings.meaning.names import Names
from bagasse.readings.series import Reason, Series
from bagasse.solving.kernel import Array

_MOST_TEXTS = 5000  # of a column's cells that are no numbers, which are searched for a second header

_BAD_QUALITY = Template(
    "reading-marked-bad",
    Level.INPUT,
    N_("The log marks the quality of the {name} as not good."),
)
_SECOND_HEADER = Template(
    "second-table-in-sheet",
    Level.INPUT,
    N_(
        "A second table begins inside the log: the header '{cell}' is in the column '{header}'. "
        "Put each table on its own sheet, or in its own file."
    ),
)


@dataclass
class Part:
    """The rows of one table. The attributes that it shares with `layout.table.Table` mean the same."""

    sheet: Place
    count: int
    columns: list[Column]  # that are read
    column_series: list[Series]  # for each of `columns`
    series: dict[str, Series]  # for each name, once the columns of one name are combined
    others: dict[str, Array]  # the cells of each column that is not read, by its label
    times: list[str]  # the labels of those that say when
    stamps: Array
    faults: Series
    notes: list[Message]
    first_row: int = 0
    data_row: int = 0
    how: Message | None = None
    is_long: bool = False
    has_shifts: bool = False
    guessed_encoding: str = ""


def _check_no_other_header(
    meaning: Meaning, column: Column, texts: Array, names: Names, recogniser: Recogniser
) -> None:
    """Refuse a header or a unit that comes again further down, unless it is as it was."""
    for text in {text_of(cell) for cell in texts[:_MOST_TEXTS].tolist()} - set(meaning.header.cells):
        if is_unit(text) and not name_and_units(text)[0]:
            column_units.check_agreement(column, text, names)
        elif recogniser.is_known(text):
            raise InputError(_SECOND_HEADER(cell=text, header=column.header))


def _series(meaning: Meaning, column: Column, names: Names, recogniser: Recogniser) -> Series:
    source = meaning.source
    assert source.cells is not None  # the layout step keeps every column that may be read
    series = column.read(source.cells.tolist())
    if source.has_bad_quality is not None:
        series.flag(source.has_bad_quality, Reason.BAD_QUALITY, _BAD_QUALITY(name=Name(column.quantity.name)))
    _check_no_other_header(meaning, column, source.cells[series.reason == Reason.NO_NUMBER], names, recogniser)
    return series


def of_table(table: Table, meanings: Sequence[Meaning], names: Names, recogniser: Recogniser) -> Part:
    """Read a table's columns as they are meant. The columns of one name are not yet combined."""
    read = [(meaning, meaning.column) for meaning in meanings if meaning.column]
    columns = [column for _, column in read]
    samples.choose_marks(columns, [meaning.source.sample for meaning, _ in read], table.delimiter, names.case)
    for meaning, column in read:
        amount_marks.decide(column, meaning.source.sample, table, names.case)
    unread = [meaning.source for meaning in meanings if not meaning.column]
    return Part(
        sheet=table.place,
        count=table.count,
        columns=columns,
        column_series=[_series(meaning, column, names, recogniser) for meaning, column in read],
        series={},
        others={source.label: source.cells for source in unread if source.cells is not None},
        times=[source.label for source in unread if source.says_when],
        stamps=table.stamps,
        faults=table.faults,
        notes=[*table.notes, *(note for meaning, _ in read for note in meaning.notes)],
        first_row=table.first_row,
        data_row=table.data_row,
        how=table.how,
        is_long=table.is_long,
        has_shifts=table.has_shifts,
        guessed_encoding=table.guessed_encoding,
    )
