"""Take a column's full header apart, into its words, its units, its basis and its boiler.

A unit is beyond doubt if it fills a cell, stands in brackets, or ends a cell. A header that has no such unit
may have a weak unit, which is a known unit at another place. Or it may have an unclear unit, which is an
unknown text at a unit's place.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from bagasse.cases import concentrations, unit_words
from bagasse.cases.spelling import unaccented
from bagasse.readings.layout import stamps
from bagasse.readings.layout.cells import in_thousands, is_number, is_unit, without_brackets
from bagasse.readings.layout.table import TableColumn
from bagasse.readings.meaning import boilers, multipliers
from bagasse.terms import column_words

_LONGEST_CELL = 300  # characters
_BRACKETS = re.compile(r"\[[^\[\]]*\]|\((?:[^()]|\([^()]*\))*\)")
_BETWEEN_WORDS = re.compile(r"[\s,]+|(?<=[^\W\d_])(?=[°º%])")
_LOOKS_LIKE_UNIT_BUT_IS_NOT = re.compile(r"T|[A-SU-Z]/[A-Z]|in \W.*|(?i:hours|hrs|horas|days|dias)")  # S/H, F/W
_PIECE = re.compile(r"(?i)(?:short |metric )?[^\s,_(\[][^\s,_°º%]*")
_UNIT_AMONG_WORDS = re.compile(r"(?i).*[%°º/].*|deg.+|tph|bar[ga]?|psi[ga]?|[km]pa|ppm|[km]wh?|.*ton(?:ne|elada)?s?")
_PER_PERIOD = re.compile(r"(?i)(?: per | por | ?/ ?)(?P<period>h|hr|hour|hora|d|day|d[ií]a)\b")
_INDIAN_UNITS = {re.compile(r"(?i)\bunits\b"): "kWh", re.compile(r"\bMUs?\b"): "million kWh"}
_ENGLISH_MIL = re.compile(r"(?i)(?=.*\bmil\b)(?=.*\b(?:steam|cane|bagasse|fuel|export|generation|power|lbs?)\b)")
_SCALE_LETTER = re.compile(r"(?:^|[\s,_]+|\s*[(\[])(?P<letter>[CFK])[)\]]?$|\s*[(\[](?P<bracketed>[CFKcfk])[)\]]")
_RATIO = re.compile(r"[^\d\s/]{2,}/[^\d\s/]+")
_SYMBOLS = ("-", "m", "ft", "in", "at", "Pa", "hp")  # which are units only in brackets
_RATING = re.compile(r"(?i)\s\d+(?:[.,]\d+)? (?P<unit>(?:bar|kgf?/cm|psi|ata|[km]pa)\S*)$")  # as in "Steam 45 bar"
_DOTTED_NAME = re.compile(r"\w+(?:\.\w+)+")
_BRACKETED_NUMBER = re.compile(r"(?i)[(\[]((?:n[orº°]\.? ?|#)\d+)[)\]]")  # as in "Boiler [No 1]"
_INSTRUMENT_NUMBER = re.compile(r"\b\d*([ftpa](?:[teiq]|i[tc]|qi))[- ]?\d+[a-z]?\b")  # as in FT-101
_WORD = re.compile(r"[cs]?o2|(?<=as )no2|(?<=como )no2|[^\W\d_]+|\d+")
_ON_BAGASSE = re.compile(r"% ?(?:\w\w )?baga(?!.*(?:dry|sec[ao]))")  # to a mill, a share of the wet bagasse
_EQUIPMENT = r" (?:bulb|scrubber|esp|precipitator)\b"  # after "wet" or "dry", which then states no basis
_MARKS = {
    "gauge": re.compile(r"\b(?:gau?ge|manometric[ao])\b|\(g\)"),
    "absolute": re.compile(r"\b(?:abs|absolut[eao])\b(?! humidity)"),
    "dry basis": re.compile(r"\b(?:dry basis|base seca)\b"),
    "wet": re.compile(
        rf"\b(?:wet(?!{_EQUIPMENT})(?: basis)?|as fired|as received|(?:base )?(?<!bulbo )(?:umid|humed)[ao])\b"
    ),
    "dry": re.compile(rf"\b(?:dry(?!{_EQUIPMENT})|(?<!bulbo )sec[ao]s?)\b"),
}


@dataclass(frozen=True)
class Header:
    """All the cells above one column, from the top."""

    cells: tuple[str, ...]
    is_own: tuple[bool, ...]  # false for a cell that is merged from the left
    names: tuple[str, ...]  # each cell without its units
    units: tuple[str, ...]  # what is a unit beyond doubt
    weak_unit: str  # a unit that may be only a part of a name, because it stands among words or in a tag
    unclear_unit: str  # a text that stands where a unit would, and is not known to be a unit
    has_unit_row: bool  # the table has a row of units, in which this column's cell is filled
    marks: tuple[str, ...]  # keys of `_MARKS`, for words such as "gauge" that stand apart from the unit
    words: tuple[str, ...]  # all the other words, in lower case and without accents
    boiler: str  # as `boilers.named_in` gives it

    @property
    def full(self) -> str:
        """All the cells as one text."""
        return " ".join(cell for cell in self.cells if cell)

    @property
    def wording(self) -> str:
        """The cells that hold more than a unit, as one text."""
        return " ".join(cell for cell, name in zip(self.cells, self.names, strict=True) if name)

    @property
    def unit(self) -> str:
        """The unit as the file has it, or "" if the file has none."""
        return self.units[0] if self.units else self.weak_unit or self.unclear_unit

    def own_cells(self) -> list[tuple[str, str]]:
        """List each cell that is not merged from the left, with and without its units."""
        return [(self.cells[row], self.names[row]) for row, is_own in enumerate(self.is_own) if is_own]

    def has_word(self, pattern: str) -> bool:
        """Tell whether any of the words matches a pattern of `column_words`."""
        return any(column_words.matches(pattern, word) for word in self.words)


def _is_unit(text: str) -> bool:
    """Tell whether a text is a unit beyond doubt. A ton counts, although it does not say which ton it is."""
    unit = re.sub(r"(?i)^tons?\b", "t", in_thousands(text))
    above, slash, below = unit_words.plain(unit).partition("/")
    without_basis = above + slash + unit_words.untagged(below)[0]  # as in "mg/Nm3 dry"
    return is_unit(unit) or is_unit(without_basis.replace("nm3", "m3")) or concentrations.is_unit(unit)


def _is_bare_unit(text: str) -> bool:
    """Tell whether a text outside brackets is a unit. "FT (t/h)" is a tag with its unit, although a foot is a unit."""
    outside = _BRACKETS.sub("", text)
    has_stray_bracket = text.startswith(("(", "[")) or set(outside) & set("()[]")
    if has_stray_bracket or not _is_unit(text) or _LOOKS_LIKE_UNIT_BUT_IS_NOT.fullmatch(text):
        return False
    if "/" in outside:  # the brackets belong to the unit, as in W/(m2 K)
        return True
    has_unit_in_brackets = any(_is_unit(without_brackets(bracket)) for bracket in _BRACKETS.findall(text))
    return not has_unit_in_brackets


def has_unit_inside(text: str) -> bool:
    """Tell whether a text has a multiplier, or has a unit among other words."""
    multiplier, rest = multipliers.taken_from(text)
    pieces = rest.split()
    return bool(multiplier) or (len(pieces) > 1 and any(map(_is_bare_unit, pieces)))


def _has_only_known_words(text: str) -> bool:
    """Tell whether all the words of a text are known. An unknown word before a unit may be a part of that unit."""
    _, words = _marks_and_words(text)
    return all(map(column_words.is_known, words))


@lru_cache(maxsize=4096)
def name_and_units(cell: str) -> tuple[str, tuple[str, ...]]:
    """Split a cell into its name, and the units that stand in brackets or at its end. A multiplier is in neither.

    >>> name_and_units("Pressure (boiler side) (MPa)"), name_and_units("Ash % bagasse")
    (('Pressure (boiler side)', ('MPa',)), ('Ash', ('% bagasse',)))
    """
    _, name = multipliers.taken_from(cell[:_LONGEST_CELL])
    if _is_bare_unit(name):
        return "", (name,)

    units: list[str] = []
    for bracket in _BRACKETS.findall(name):
        inside = without_brackets(bracket)
        if _is_unit(inside):
            units.append(inside)
            name = name.replace(bracket, " ")
            continue
        remark, units_inside = name_and_units(inside)  # as in "(outlet, bar)" or "(in t/h)"
        if units_inside and _has_only_known_words(remark):
            units += units_inside
            name = name.replace(bracket, f" ({remark}) ")
    name = " ".join(name.split())
    if units or _RATING.search(name):
        return name, tuple(units)

    for cut in _BETWEEN_WORDS.finditer(name):
        end = name[cut.end() :]
        if cut.start() and _is_bare_unit(end):
            return name[: cut.start()], (end,)
    return name, ()


def _with_name(header: Header, row: int, name: str) -> Header:
    return replace(header, names=(*header.names[:row], name.strip(), *header.names[row + 1 :]))


def _with_unclear_unit(header: Header) -> Header:
    """Find brackets that hold what looks like a unit: a ratio, a unit among unknown words, or a symbol such as Pa.

    The "bar" of "Steam 45 bar" is unclear too, because it may only name a line of steam.
    """
    for row, name in enumerate(header.names):
        if rating := _RATING.search(name):
            return replace(header, unclear_unit=rating["unit"])
        for bracket in _BRACKETS.findall(name):
            inside = without_brackets(bracket)
            if inside in _SYMBOLS or _RATIO.fullmatch(inside) or has_unit_inside(inside):
                rest = name.replace(bracket, " ")
                return replace(_with_name(header, row, rest), unclear_unit=inside.strip("-"))
    return header


def _with_scale_letter(header: Header, neighbours: frozenset[str]) -> Header:
    """Find a temperature's scale that is one letter, as in "(K)". Beside a "(B)", a "(C)" is a side and no scale."""
    for row, name in enumerate(header.names):
        match = _SCALE_LETTER.search(name)
        if not match:
            continue
        letter = match["letter"] or match["bracketed"]
        before = name[: match.start()]
        after = name[match.end() :]
        same_header_of_side_b = before + match[0].replace(letter, "B") + after
        if same_header_of_side_b in neighbours:  # the columns are lettered A, B, C
            continue
        shorter = _with_name(header, row, f"{before} {after}")
        is_of_temperature = _has_word(shorter.names, column_words.TEMPERATURE)
        if match[0].endswith((")", "]")) or not before:
            return replace(shorter, units=(letter,)) if is_of_temperature else replace(shorter, unclear_unit=letter)
        if is_of_temperature:
            return replace(shorter, weak_unit=letter)
    return header


def _with_weak_unit(header: Header) -> Header:
    """Find a unit among the words of a cell, as in "Temp °F stack"."""
    for row, text in enumerate(header.names):
        if any(has_unit_inside(without_brackets(bracket)) for bracket in _BRACKETS.findall(text)):
            continue  # an unknown word beside the unit may be a part of that unit
        for piece in _PIECE.finditer(text):
            unit = piece[0]
            before = text[: piece.start()].strip()
            after = text[piece.end() :].strip()
            is_rating = before.rpartition(" ")[2].isdigit()  # as in "80 TPH boiler"
            if is_rating or not (_UNIT_AMONG_WORDS.fullmatch(unit) and _is_bare_unit(unit)):
                continue
            rest = f"{before} {after}".strip(" ,_")
            if per_period := _PER_PERIOD.search(rest):  # as in "Tons cane per hour"
                unit = f"{unit}/{per_period['period']}"
                rest = rest.replace(per_period[0], "")
            return replace(_with_name(header, row, rest), weak_unit=in_thousands(unit))
    return header


def _with_unit_row(header: Header, row: int) -> Header:
    """Mark a column's unit as unclear if its cell in the row of units is not fully understood.

    Either the column has no unit at all, as with "qtl/hr". Or an unknown word stands before the unit, as in
    "dozen t/h".
    """
    name = header.names[row]
    cell = header.cells[row]
    if name and not (header.units or header.weak_unit):
        return replace(_with_name(header, row, ""), unclear_unit=without_brackets(name).strip("-"))
    if len(header.units) == 1 and cell.endswith(header.unit) and not _has_only_known_words(name):
        return replace(_with_name(header, row, ""), units=(), unclear_unit=cell)
    return header


def _with_multiplier(header: Header, cells: Sequence[str]) -> Header:
    """Put before a header's unit the multiplier that any of its cells has. A doubtful one makes the unit unclear."""
    in_cells = [multipliers.taken_from(cell[:_LONGEST_CELL])[0] for cell in cells]
    multiplier = " ".join(dict.fromkeys(filter(None, in_cells)))
    if not multiplier:
        return header
    if _ENGLISH_MIL.match(header.full):  # a thousand in Portuguese and Spanish, but in English it may be a million
        multiplier = "mil?"
    unit = multipliers.joined(multiplier, header.unit)
    if header.unit and not header.unclear_unit and multipliers.is_known(multiplier):
        other_units = [multipliers.joined(multiplier, other) for other in header.units[1:]]
        return replace(header, units=(unit, *other_units), weak_unit="")
    return replace(header, units=(), weak_unit="", unclear_unit=unit)


def _with_indian_units(cells: Sequence[str]) -> Sequence[str]:
    """Write the "units" of electricity as kWh, in a header that has no other unit."""
    if _has_word(cells, column_words.ELECTRICITY) and not any(name_and_units(cell)[1] for cell in cells):
        for pattern, unit in _INDIAN_UNITS.items():
            cells = [pattern.sub(unit, cell) for cell in cells]
    return cells


def _lower_case(text: str) -> str:
    """Write a text without capitals or accents, and with a space wherever its words part."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", unaccented(text))
    return spaced.lower()


def _marks_and_words(text: str) -> tuple[list[str], list[str]]:
    """List the marks of a text, such as "gauge", and its other words. An instrument's tag leaves only its letters."""
    lower = _lower_case(text)
    marks = []
    for mark, pattern in _MARKS.items():
        lower, count = pattern.subn(" ", lower)
        if count:
            marks.append(mark)
    return marks, _WORD.findall(_INSTRUMENT_NUMBER.sub(r"\1", lower))


def _has_word(texts: Sequence[str], pattern: str) -> bool:
    _, words = _marks_and_words(" ".join(texts))
    return any(column_words.matches(pattern, word) for word in words)


def _with_words(header: Header) -> Header:
    """Sort what is left of the cells into a boiler's name, marks and words."""
    boiler = ""
    marks: list[str] = []
    words: list[str] = []
    for cell, name in zip(header.cells, header.names, strict=True):
        if not name or is_number(name) or stamps.is_one(name):
            continue
        text = _BRACKETED_NUMBER.sub(r"\1", name)
        boiler = boiler or boilers.named_in(text)
        own_marks, own_words = _marks_and_words(boilers.without_name(text))
        words += own_words
        if not _DOTTED_NAME.fullmatch(name):
            marks += own_marks
        if _ON_BAGASSE.search(_lower_case(cell)):
            marks.append("wet")
            words.append("bagasse")
    return replace(header, boiler=boiler, marks=tuple(dict.fromkeys(marks)), words=tuple(words))


def of_cells(
    cells: Sequence[str],
    is_own: Sequence[bool] = (),
    unit_row: int | None = None,
    neighbours: frozenset[str] = frozenset(),
) -> Header:
    """Take one header apart. `neighbours` are the cells of the table's other headers.

    A concentration's reference, as in "NOx @ 6% O2 (mg/Nm3)", becomes a part of its unit wherever it stands.
    """
    split = [concentrations.without_reference(cell[:_LONGEST_CELL]) for cell in cells]
    references = {reference for _, reference in split if reference}
    if len(references) == 1:
        header = _taken_apart([rest for rest, _ in split], is_own, unit_row, neighbours)
        if concentrations.is_unit(header.unit):
            return replace(header, cells=tuple(cells), units=(f"{header.unit} {references.pop()}",), weak_unit="")
    return _taken_apart(cells, is_own, unit_row, neighbours)


def _taken_apart(
    cells: Sequence[str], is_own: Sequence[bool], unit_row: int | None, neighbours: frozenset[str]
) -> Header:
    """Take apart a header that states no reference."""
    plain_cells = _with_indian_units(cells)
    split = [name_and_units(cell) for cell in plain_cells]
    header = Header(
        cells=tuple(cells),
        is_own=tuple(is_own) or (True,) * len(cells),
        names=tuple(name for name, _ in split),
        units=tuple(in_thousands(unit) for _, units in split for unit in units),
        weak_unit="",
        unclear_unit="",
        has_unit_row=unit_row is not None and bool(cells[unit_row]),
        marks=(),
        words=(),
        boiler="",
    )
    if not header.unit:
        header = _with_scale_letter(header, neighbours)
    if not header.unit:
        header = _with_weak_unit(header)
    if not header.unit:
        header = _with_unclear_unit(header)
    if unit_row is not None:
        header = _with_unit_row(header, unit_row)
    return _with_words(_with_multiplier(header, plain_cells))


def _unit_row(columns: Sequence[TableColumn]) -> int | None:
    """Return the row of the header that holds the most units, if at least half of its filled cells are units."""
    counts = {}
    if not columns or len(columns[0].header) < 2:
        return None
    for row, cells in enumerate(zip(*(column.header for column in columns if not column.says_when), strict=True)):
        filled = [cell for cell in cells if cell]
        count = sum(not name_and_units(cell)[0] for cell in filled)
        if count and 2 * count >= len(filled):
            counts[row] = count
    return max(counts, key=counts.__getitem__, default=None)


def of_columns(columns: Sequence[TableColumn]) -> list[Header]:
    """Take apart the header of each of a table's columns."""
    unit_row = _unit_row(columns)
    neighbours = frozenset(cell for column in columns for cell in column.header)
    return [of_cells(column.header, column.is_own, unit_row, neighbours) for column in columns]
