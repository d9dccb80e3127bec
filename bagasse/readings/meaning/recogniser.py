"""Answer the layout step's questions about a text, so that it can tell headers from other cells."""

from collections.abc import Sequence
from typing import NamedTuple

from bagasse.flowsheets import instruments
from bagasse.modelling.quantities import Quantity
from bagasse.readings.layout.cells import split_header
from bagasse.readings.meaning import candidates, mapping
from bagasse.readings.meaning.candidates import Rank
from bagasse.readings.meaning.header import of_cells
from bagasse.readings.meaning.mapping import LogLines
from bagasse.readings.meaning.names import Names

_LONGEST_HEADER = 300  # characters
_MOST_UNKNOWN_TAGS = 500


class _Answer(NamedTuple):
    quantity: Quantity | None = None
    is_known: bool = False


class HeaderRecogniser:
    """A `layout.table.Recogniser` for the headers that a case knows."""

    def __init__(self, lines: LogLines, names: Names) -> None:
        self._lines = lines
        self._names = names
        self._answers: dict[str, _Answer] = {}

    def name_of(self, text: str) -> str:
        """Return the name of the quantity that a header is or probably is, or "" if the text names none."""
        quantity = self._answer(text).quantity
        return quantity.name if quantity else ""

    def is_known(self, text: str) -> bool:
        """Tell whether a header is mapped, is a name, or has words and a unit that leave no doubt."""
        return self._answer(text).is_known

    def is_sample(self, text: str) -> bool:
        """Tell whether a text names a laboratory's value, which a sheet may give once for all its rows."""
        quantity, is_known = self._answer(text)
        return quantity is not None and is_known and instruments.is_sampled(self._names.case.layout, quantity)

    def may_be_read(self, header: Sequence[str]) -> bool:
        """Tell whether a column with this full header may be read."""
        whole = of_cells(header)
        if self._lines.names_by_place(whole) or any(self.is_known(text) for text, _ in mapping.joined_cells(whole)):
            return True
        return bool(candidates.of_header(whole, self._names))

    def keeps_tag(self, header: Sequence[str]) -> bool:
        """Tell whether a tag becomes a column, in a sheet with one row for each tag and time."""
        return self.may_be_read(header)

    def _answer(self, text: str) -> _Answer:
        if text not in self._answers:
            self._answers[text] = self._new_answer(text[:_LONGEST_HEADER])
        return self._answers[text]

    def _new_answer(self, text: str) -> _Answer:
        line = self._lines.of_text(text)
        if line:
            return _Answer(line.quantity, is_known=line.quantity is not None)
        if not any(map(str.isalpha, text)):
            return _Answer()

        whole = of_cells([text])
        name = whole.names[0]
        quantity = self._names.dotted(split_header(name)[0])
        if quantity:
            return _Answer(quantity, is_known=True)

        listed = candidates.of_header(whole, self._names)
        if not listed:
            return _Answer()
        first = listed[0]
        return _Answer(first.column.quantity, is_known=first.rank == Rank.SPELT_OUT or not first.doubt)


class EveryTagRecogniser(HeaderRecogniser):
    """A recogniser that keeps unknown tags too, so that the user can map them."""

    def __init__(self, lines: LogLines, names: Names) -> None:
        super().__init__(lines, names)
        self._unknown: set[tuple[str, ...]] = set()

    def keeps_tag(self, header: Sequence[str]) -> bool:
        """Keep every tag that may be read, and the first few hundred of the other tags."""
        if self.may_be_read(header):
            return True
        if len(self._unknown) < _MOST_UNKNOWN_TAGS:
            self._unknown.add(tuple(header))
        return tuple(header) in self._unknown
