"""What the title of a sheet, or a note under its table, says of the units of all its columns."""

import re
from dataclasses import dataclass

from bagasse.cases.spelling import unaccented
from bagasse.readings.layout.cells import text_of
from bagasse.readings.layout.table import Table
from bagasse.readings.meaning import multipliers

_FOOT_ROWS = 8  # in which a note may stand
_LONGEST_REMARK = 500  # characters
_BETWEEN_SENTENCES = re.compile(r"[.;] ")

# These patterns are for a sentence in lower case and without accents.
_GAUGE = re.compile(r"\b(?:gau?ge|manometric[ao]s?|barg|psig|kpag)\b|\(g\)|cm2 ?g\b")
_WET = re.compile(r"\b(?:wet(?! (?:bulb|scrubber|esp))|umid[ao]s?|humed[ao]s?|zirconi[ao]|in.situ)\b")
_DRY_BASIS = re.compile(r"\b(?:dry basis|base seca)\b")
_GAS = re.compile(r"\b(?:c?o2|oxygen|oxigenio|oxigeno|gas|gases|analy[sz]ers?)\b")
_FUEL = re.compile(r"\b(?:moisture|umidade|humedad|bagasse|bagaco|bagazo|fuel|ash|gcv)\b")
_MOISTURE = re.compile(r"\b(?:moisture|umidade|humedad)\b")
_US_UNITS = re.compile(r"\b(?:short|us) tons?\b|(?:°|\bdeg\w*\.?) ?f\b|fahrenheit")
_AFTER_IN = re.compile(r"\b(?:in|em|en) (\S+ ?\S*)|([(\[].*|[x×] ?1.*)")


@dataclass(frozen=True)
class Remarks:
    """The sentences of a sheet's titles and notes. They are only evidence, and change no column's reading."""

    sentences: tuple[str, ...] = ()

    def _say(self, *patterns: re.Pattern[str]) -> bool:
        """Tell whether one sentence matches all of some patterns."""
        return any(all(pattern.search(sentence) for pattern in patterns) for sentence in self.sentences)

    @property
    def say_gauge(self) -> bool:
        return self._say(_GAUGE)

    @property
    def say_wet_gas(self) -> bool:
        """Whether a sentence says "wet", and is not only about the fuel."""
        about_wet = [sentence for sentence in self.sentences if _WET.search(sentence)]
        return any(_GAS.search(sentence) or not _FUEL.search(sentence) for sentence in about_wet)

    @property
    def say_dry_moisture(self) -> bool:
        return self._say(_DRY_BASIS, _MOISTURE)

    @property
    def say_us_units(self) -> bool:
        return self._say(_US_UNITS)

    @property
    def multiplier(self) -> str:
        """The multiplier of a sentence such as "All figures in thousands", or "" if there is no such sentence."""
        for sentence in self.sentences:
            for match in _AFTER_IN.finditer(sentence):
                multiplier, _ = multipliers.taken_from(match[0])
                if multipliers.is_known(multiplier):
                    return multiplier
        return ""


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
    """Gather the titles above a table, and the notes under it."""
    sentences = []
    for text in [*table.titles, *_notes_at_foot(table)]:
        sentences += _BETWEEN_SENTENCES.split(unaccented(text[:_LONGEST_REMARK].replace("º", "°")).lower())
    return Remarks(tuple(sentences))
