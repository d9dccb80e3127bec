"""The setting `log.date_format`, which says how a log writes its dates.

Each date that fits the format is rewritten with its year first, so that nothing is left to guess.
"""

import datetime as dt
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.errors import InputError
from bagasse.messages import N_, Level, Template
from bagasse.readings.layout import clock_texts, date_texts, stamps
from bagasse.readings.layout.cells import filled_sample, text_of
from bagasse.solving.kernel import Array

_FIELDS = {  # each code of strftime, with the name of what it gives and a pattern for that
    "%d": ("day", r"\d\d?"),
    "%e": ("day", r"\d\d?"),
    "%m": ("month", r"\d\d?"),
    "%b": ("month", r"[a-z]{3,}\.?"),
    "%B": ("month", r"[a-z]{3,}\.?"),
    "%y": ("year", r"\d\d"),
    "%Y": ("year", r"\d{4}"),
    "%a": ("weekday", r"[a-z-]+\.?"),
    "%A": ("weekday", r"[a-z-]+\.?"),
    "%H": ("hours", r"\d\d?"),
    "%I": ("hours", r"\d\d?"),
    "%M": ("minutes", r"\d\d"),
    "%S": ("seconds", r"\d\d"),
    "%f": ("fraction", r"\d+"),
    "%p": ("half", r"[ap]\.? ?m\.?"),
    "%z": ("zone", r"z|[+-]\d\d:?\d\d"),
    "%Z": ("zone", r"[a-z]{1,4}"),
}
_DATE_FIELDS = ("weekday", "day", "month", "year")
_PLAIN_CODES = {  # the longest come first; "aa" is the year in Portuguese and Spanish
    "am/pm": "%p",
    "yyyy": "%Y",
    "aaaa": "%Y",
    "mmmm": "%B",
    "dddd": "%A",
    "mmm": "%b",
    "ddd": "%a",
    "yy": "%y",
    "aa": "%y",
    "dd": "%d",
    "mm": "%m",
    "hh": "%H",
    "ss": "%S",
    "d": "%d",
    "m": "%m",
    "h": "%H",
}
_PLAIN_CODE = re.compile("|".join(_PLAIN_CODES))
_MONTH_AFTER_HOURS = re.compile(r"(%H\W?)%m")
_PIECE = re.compile(r"%.?|[^%]+")
_REST = r"(?P<rest>[ t_,z+-].*|[:.]\d.*)?"  # what the format leaves out, such as the time, its seconds or its zone

_NOT_UNDERSTOOD = Template(
    "date-format-not-understood",
    Level.INPUT,
    N_(
        '{log.date_format:key} is "{written}", which is not the format of a date. '
        'Write it as "dd/mm/yyyy" or "mm/dd/yy", or with codes, as in "%d/%m/%y %H:%M".'
    ),
)
_DOES_NOT_FIT = Template(
    "date-format-does-not-fit",
    Level.INPUT,
    N_(
        "{log.date_format:key} is \"{written}\", but the date '{cell}' in the column '{header}' does not have this "
        "format. Correct the format or the date, or remove {log.date_format:key}."
    ),
)


def _pieces(written: str) -> list[str]:
    """Part a format into its codes of strftime and the texts between them.

    >>> _pieces("dd/mm hh:mm")
    ['%d', '/', '%m', ' ', '%H', ':', '%M']
    """
    codes = written.strip().replace("%-", "%").replace("%F", "%Y-%m-%d").replace("%T", "%H:%M:%S")
    if "%" not in codes:
        codes = _PLAIN_CODE.sub(lambda match: _PLAIN_CODES[match[0]], codes.lower())
        codes = _MONTH_AFTER_HOURS.sub(r"\1%M", codes)
    return _PIECE.findall(codes)


def _pattern(pieces: Sequence[str]) -> str:
    """Return the regular expression for some pieces of a format."""
    pattern = ""
    for piece in pieces:
        if piece in _FIELDS:
            name, field_pattern = _FIELDS[piece]
            pattern += f"(?P<{name}>{field_pattern})"
        else:
            pattern += re.escape(date_texts.plain(piece))
    return pattern


def _date_text(fields: Mapping[str, str | None]) -> str | None:
    """Write a date so that it can be read in only one way. Return None if there is no such date."""
    day = date_texts.day_of_parts(fields.get("year") or "", fields["month"] or "", fields.get("day") or "1")
    if math.isnan(day):
        return None
    date = date_texts.date_of(day)
    if fields.get("year"):
        return date.isoformat()
    return f"{date.day} {date_texts.month_name(date.month)}"


def _clock_text(fields: Mapping[str, str | None]) -> str:
    """Write the time of day that follows a date, which may be none."""
    rest = fields.get("rest") or ""
    if not fields.get("hours"):
        return rest.lstrip(" t_,-")
    text = f"{fields['hours']}:{fields.get('minutes') or '00'}"
    for mark, name in ((":", "seconds"), (".", "fraction"), (" ", "half"), (" ", "zone")):
        if fields.get(name):
            text += f"{mark}{fields[name]}"
    return text + rest


class DateFormat:
    """A format of dates, with the codes of strftime or in a plain form.

    >>> DateFormat("mm/dd/yy").rewritten("06/01/25 8:30 pm"), DateFormat("%d%m%Y %H%M").rewritten("01062025 2400")
    ('2025-06-01 8:30 pm', '2025-06-01 24:00')
    """

    def __init__(self, written: str) -> None:
        self.written = written
        pieces = _pieces(written)
        codes = [piece for piece in pieces if piece.startswith("%")]
        self._names = [_FIELDS[code][0] for code in codes if code in _FIELDS]
        if len(set(self._names)) < len(codes) or "month" not in self._names:
            raise InputError(_NOT_UNDERSTOOD(written=written))

        # The time may have a column of its own, or be left out at midnight.
        places = [place for place, piece in enumerate(pieces) if piece in codes and _FIELDS[piece][0] in _DATE_FIELDS]
        date_pattern = _pattern(pieces[places[0] : places[-1] + 1])
        self._whole_cell = [re.compile(_pattern(pieces) + _REST), re.compile(date_pattern + _REST)]
        self._in_title = re.compile(rf"(?<!\d){date_pattern}(?!\d)")

    @property
    def order(self) -> str:
        """Which of "day" and "month" the format begins with, or "" if it begins with the year."""
        first = next(name for name in self._names if name in ("day", "month", "year"))
        return "" if first == "year" else first

    def rewritten(self, cell: Any) -> str | None:
        """Return a cell with its year first, or None if it does not fit the format."""
        text = _plain_text(cell)
        if text.isdecimal() and len(text) % 2:  # a spreadsheet drops the 0 in front of 010625
            text = f"0{text}"
        for pattern in self._whole_cell:
            match = pattern.fullmatch(text)
            date = _date_text(match.groupdict()) if match else None
            if match and date:
                stamp_text = f"{date} {_clock_text(match.groupdict())}".strip()
                if stamps.is_one(stamp_text):
                    return stamp_text
        return None

    def in_title(self, cell: Any) -> Any:
        """Return a title or a name with each date that fits the format rewritten."""
        if not isinstance(cell, str):
            return cell
        return self._in_title.sub(lambda match: _date_text(match.groupdict()) or match[0], date_texts.plain(cell))

    def _fits(self, cell: Any) -> bool:
        """Tell whether a cell fits the format. A workbook's own date always does, as it is not written as text."""
        return _is_date_object(cell) or self.rewritten(cell) is not None

    def _needs_no_format(self, cell: Any) -> bool:
        """Tell whether a date is written in another way that is clear, as an ISO date from another program is."""
        text = _plain_text(cell)
        if any(pattern.fullmatch(text) for pattern in self._whole_cell):
            return False  # it looks like the format, so 2025-06-13 contradicts yyyy-dd-mm
        date_text, _ = clock_texts.split(text)
        return date_texts.is_unmistakable(date_text)

    def _date_column(self, others: Mapping[str, Array]) -> str:
        """Return the label of the first column whose cells mostly fit, or else of the first that has other dates."""
        samples = {label: filled_sample(cells) for label, cells in others.items()}
        for is_date in (self._fits, _looks_like_date):
            for label, sample in samples.items():
                if sample and 2 * sum(map(is_date, sample)) >= len(sample):
                    return label
        return ""

    def applied_to(self, others: Mapping[str, Array]) -> Mapping[str, Array]:
        """Return a table's columns, with the dates rewritten and put first. Refuse a date that does not fit."""
        label = self._date_column(others)
        if not label:
            return others
        cells = others[label].tolist()
        text_by_cell = {}
        for cell in dict.fromkeys(cells):
            if _is_date_object(cell):
                continue
            if text := self.rewritten(cell):
                text_by_cell[cell] = text
            elif _looks_like_date(cell) and not self._needs_no_format(cell):
                raise InputError(_DOES_NOT_FIT(written=self.written, cell=text_of(cell), header=label))
        column = np.fromiter((text_by_cell.get(cell, cell) for cell in cells), object, len(cells))
        rest = {other: other_cells for other, other_cells in others.items() if other != label}
        return {label: column, **rest}


def _plain_text(cell: Any) -> str:
    return " ".join(date_texts.plain(text_of(cell)).split())


def _is_date_object(cell: Any) -> bool:
    return isinstance(cell, dt.date) and _looks_like_date(cell)


def _looks_like_date(cell: Any) -> bool:
    """Tell whether a cell would be taken as a date if there were no format. A short text such as 6-10 may be hours."""
    return stamps.is_clearly_one(cell) and stamps.has_date(stamps.of_cell(cell))


def of_case(case: Definition) -> DateFormat | None:
    """Return the format that a case gives under `[log]`, if it gives one."""
    written = case.words.get("log.date_format")
    return DateFormat(written) if written else None
