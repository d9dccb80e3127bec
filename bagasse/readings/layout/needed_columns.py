"""Choose the columns to hold, in a log that is too large for all of them."""

import re
from collections.abc import Sequence

from bagasse.readings.layout import stamps
from bagasse.readings.layout.cells import key_of
from bagasse.readings.layout.header_rows import Header
from bagasse.readings.layout.qualities import QualityColumns
from bagasse.readings.layout.table import Recogniser
from bagasse.solving.kernel import Array

_TOP_CELLS = 8  # that show whether a column holds times
_DESCRIBES_ROW = re.compile(
    r"(?:boiler|unit|caldeira|caldera|shift|turno|year|ano|año|month|mes|mês|day|dia|día|date|data|fecha)(?: \S+)?"
    r"|.*\b(?:time|timestamp|epoch|hours?|hrs|horas?|horario)\b.*"
)


def _times_before(place: int, time_places: Sequence[int]) -> list[int]:
    """Return the nearest column of times on the left of a place, with a column of dates just before it."""
    before = [time_place for time_place in time_places if time_place < place]
    if not before:
        return []
    return [time_place for time_place in before if time_place >= before[-1] - 1]


def choose(header: Header, recogniser: Recogniser, tops: Sequence[Array]) -> set[int]:
    """Return the places of the columns that may be read, with their times, their qualities and the rows' labels."""
    labels = header.labels()
    read = {place for place, texts in enumerate(header.texts) if recogniser.may_be_read(texts)}
    read.update(header.namings)
    others = {place: label for place, label in enumerate(labels) if place not in header.namings}
    time_places = [place for place in others if any(map(stamps.is_one, tops[place][:_TOP_CELLS]))]
    quality_columns = QualityColumns(others)

    needed = {0, *read, *time_places[:2]}
    for place in read:
        needed.update(_times_before(place, time_places))
        needed.update(quality_columns.serving(place, [labels[place], *header.texts[place]]))
    for place, label in others.items():
        if place not in time_places and _DESCRIBES_ROW.fullmatch(key_of(label)):
            needed.add(place)
    return needed
