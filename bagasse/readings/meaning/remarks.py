"""What the title of a sheet, or a note under its table, says of the units of all its columns.

A remark changes no column's reading. A unit or a basis that it mentions is only a second reading.
"""

import re

from bagasse.cases.spelling import unaccented
from bagasse.readings.layout.cells import text_of
from bagasse.readings.layout.table import Table
from bagasse.readings.meaning import multipliers

_FOOT_ROWS = 8  # in which a note may stand
_LONGEST_REMARK = 500  # characters
_BETWEEN_SENTENCES = re.compile(r"[.;] ")

GAUGE = "gauge"
WET_GAS = "wet gas"
DRY_MOISTURE = "dry moisture"
US_UNITS = "US units"

Remarks = frozenset[str]
"""What a sheet's remarks mention: any of the four names above, and keys of `multipliers.SPELLINGS`."""

# These patterns are for a sentence in lower case and without accents.
_ANYTHING = ""
_GAS = r"\b(?:c?o2|oxygen|oxigenio|oxigeno|gas|gases|analy[sz]ers?)\b"
_MOISTURE = r"\b(?:moisture|umidade|humedad)\b"
_ANY_SUBJECT = rf"{_GAS}|{_MOISTURE}|\b(?:bagasse|bagaco|bagazo|fuel|ash|gcv)\b"
_BEFORE_MULTIPLIER = r"(?:\b(?:in|em|en) |[(\[x×*] ?|\b(?=[a-z])|(?=['’‘]))"
_MENTIONS = {  # the words of each, and the subject of which they are said
    GAUGE: (r"\b(?:gau?ge|manometric[ao]s?|barg|psig|kpag)\b|\(g\)|cm2 ?g\b", _ANYTHING),
    WET_GAS: (r"\b(?:wet(?! (?:bulb|scrubber|esp))|umid[ao]s?|humed[ao]s?|zirconi[ao]|in.situ)\b", _GAS),
    DRY_MOISTURE: (r"\b(?:dry basis|base seca)\b", _MOISTURE),
    US_UNITS: (r"\b(?:short|us) tons?\b|(?:°|\bdeg\w*\.?) ?f\b|fahrenheit", _ANYTHING),
    **{
        multiplier: (rf"{_BEFORE_MULTIPLIER}(?:{spellings})(?![-.,]\d|\w)", _ANYTHING)
        for multiplier, spellings in multipliers.SPELLINGS.items()
    },
}


def _mentions(sentence: str, words: str, subject: str) -> bool:
    """Tell whether a sentence has some words, and is not only about another subject."""
    is_on_subject = re.search(subject, sentence) or not re.search(_ANY_SUBJECT, sentence)
    return bool(is_on_subject and re.search(words, sentence))


def _notes_at_foot(table: Table) -> list[str]:
    """List those of the last rows of a table that begin with words, each as one text."""
    feet = [column.cells[-_FOOT_ROWS:] for column in table.columns if column.cells is not None]
    notes = []
    for row in zip(*feet, strict=True):
        text = " ".join(text_of(cell) for cell in row if isinstance(cell, str))
        if not text[:1].isdigit():
            notes.append(text)
    return notes


def of_table(table: Table) -> Remarks:
    """Gather what the titles above a table, and the notes under it, mention."""
    sentences = []
    for text in [*table.titles, *_notes_at_foot(table)]:
        sentences += _BETWEEN_SENTENCES.split(unaccented(text[:_LONGEST_REMARK].replace("º", "°")).lower())
    mentioned = set()
    for name, (words, subject) in _MENTIONS.items():
        if any(_mentions(sentence, words, subject) for sentence in sentences):
            mentioned.add(name)
    return frozenset(mentioned)
