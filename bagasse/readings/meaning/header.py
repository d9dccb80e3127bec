"""Take a column's full header apart, into its words, its units, its basis and its boiler."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from bagasse.cases import unit_words
from bagasse.cases.spelling import unaccented
from bagasse.readings.layout import stamps
from bagasse.readings.layout.cells import in_thousands, is_number, is_unit
from bagasse.readings.layout.table import TableColumn
from bagasse.readings.meaning import boilers, multipliers
from bagasse.terms import column_words

_LONGEST_CELL = 300  # characters
_BRACKETS = re.compile(r"\[(?P<square>[^\[\]]*)\]|\((?P<round>(?:[^()]|\([^()]*\))*)\)")
_BETWEEN_WORDS = re.compile(r"[\s,_]+|(?<=[^\W\d])(?=[°º%])")
_LOOKS_LIKE_UNIT_BUT_IS_NOT = re.compile(r"T|[A-SU-Z]/[A-Z]|in \W.*|(?i:hours|hrs|horas|days|dias)")  # S/H, F/W
_UNIT_AMONG_WORDS = re.compile(r"(?i).*[%°º/].*|deg.+|tph|bar[ga]?|psi[ga]?|[km]pa|ppm|[km]wh?|ton(?:ne|elada)?s?")
_KINDS_OF_TON = ("short", "metric")
_PER_PERIOD = re.compile(r"(?i)(?: per | por | ?/ ?)(?P<period>h|hr|hour|hora|d|day|d[ií]a)\b")
_INDIAN_UNITS = {re.compile(r"(?i)\bunits\b"): "kWh", re.compile(r"\bMUs?\b"): "million kWh"}
_ENGLISH_MIL = re.compile(r"(?i)(?=.*\bmil\b)(?=.*\b(?:steam|cane|bagasse|fuel|export|generation|power|lbs?)\b)")
_SCALE_LETTER = re.compile(r"(?:^|[\s,_]+|\s*[(\[])(?P<letter>[CFK])[)\]]?$|\s*[(\[](?P<bracketed>[CFKcfk])[)\]]")
_RATIO = re.compile(r"[^\d\s/]{2,}/[^\d\s/]+")
_RATING = re.compile(r"(?i)\s\d+(?:[.,]\d+)? (?P<unit>(?:bar|kgf?/cm|psi|ata|[km]pa)\S*)$")  # as in "Steam 45 bar"
_RATE_IN_TAG = re.compile(r"(?i)_(t|kg|k?lb)_(h|hr|s)$")  # as in STEAM_KG_H
_TAG = re.compile(r"[\w.:-]*\d[\w.:-]*_\w+")  # as in AI_1_MW
_DOTTED_NAME = re.compile(r"\w+(?:\.\w+)+")
_INSTRUMENT_NUMBER = re.compile(r"\b\d*([ftpa](?:[teiq]|i[tc]|qi))[- ]?\d+[a-z]?\b")  # as in FT-101
_PLANT_CODE = re.compile(r"\b\d*[a-z]+\d+[a-z]+\d+\b")  # as in 10LBA10CF001
_WORD = re.compile(r"c?o2|[^\W\d_]+|\d+")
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
    unclear_unit: str  # in a header that has no such unit: a text that stands where a unit would
    weak_unit: str  # the one of `units` that may be only a part of a name: it ends a tag, or stands among words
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
        return self.units[0] if self.units else self.unclear_unit

    def own_cells(self) -> list[tuple[str, str]]:
        """List each cell that is not merged from the left, with and without its units."""
        return [(self.cells[row], self.names[row]) for row, is_own in enumerate(self.is_own) if is_own]

    def has_word(self, pattern: str) -> bool:
        """Tell whether any of the words matches a pattern of `column_words`."""
        return any(column_words.matches(pattern, word) for word in self.words)


def _is_unit(text: str) -> bool:
    """Tell whether a text is a unit beyond doubt. A ton counts, although it does not say which ton it is."""
    unit = re.sub(r"(?i)^tons?\b", "t", in_thousands(text))
    if is_unit(unit):
        return True
    above, slash, below = unit_words.plain(unit).partition("/")
    if slash:  # a ratio may end in a basis, and a gas's volume may be normal, as in "mg/Nm3 dry"
        unit = f"{above}/{unit_words.untagged(below)[0]}".replace("nm3", "m3")
    return is_unit(in_thousands(text)) or is_unit(unit)


def _without_brackets(text: str) -> str:
    match = _BRACKETS.fullmatch(text)
    if match:
        return (match["square"] or match["round"] or "").strip()
    return text


def _has_stray_bracket(text: str) -> bool:
    return text.count("(") != text.count(")") or text.count("[") != text.count("]")


def has_unit_inside(text: str) -> bool:
    """Tell whether a text has a multiplier, or has a unit among other words."""
    multiplier, rest = multipliers.taken_from(text)
    pieces = rest.split()
    return bool(multiplier) or (len(pieces) > 1 and any(map(_is_unit_without_brackets, pieces)))


def _remark_and_unit(inside: str) -> tuple[str, str] | None:
    """Split what stands in brackets, such as "outlet, bar", into a remark and a unit.

    An unknown word before the unit may be a part of that unit. Such a text is not split.
    """
    remark, units = name_and_units(inside)
    if len(units) != 1:
        return None
    text = _lower_case(remark)
    for pattern in _MARKS.values():
        text = pattern.sub(" ", text)
    is_apart = inside.removeprefix(remark).startswith(",")
    if is_apart or all(map(column_words.is_known, _words(text))):
        return remark, units[0]
    return None


def _is_unit_without_brackets(text: str) -> bool:
    """Tell whether a bare text is a unit. "FT (t/h)" is a tag with its unit, although a foot is a unit too."""
    if (
        text[:1] in "(["
        or _has_stray_bracket(text)
        or not _is_unit(text)
        or _LOOKS_LIKE_UNIT_BUT_IS_NOT.fullmatch(text)
    ):
        return False
    is_compound = "/" in text.partition("(")[0]  # as in W/(m2 K)
    return is_compound or not any(_is_unit(_without_brackets(bracket[0])) for bracket in _BRACKETS.finditer(text))


@lru_cache(maxsize=4096)
def name_and_units(cell: str) -> tuple[str, tuple[str, ...]]:
    """Split a cell into its name, and the units that stand in brackets or at its end. A multiplier is in neither.

    >>> name_and_units("Pressure (boiler side) (MPa)"), name_and_units("Ash % bagasse")
    (('Pressure (boiler side)', ('MPa',)), ('Ash', ('% bagasse',)))
    """
    _, name = multipliers.taken_from(cell[:_LONGEST_CELL])
    name = _RATE_IN_TAG.sub(r" \1/\2", name)
    if _is_unit_without_brackets(name):
        return "", (name,)

    units = []
    for bracket in _BRACKETS.finditer(name):
        inside = _without_brackets(bracket[0])
        if _is_unit(inside):
            units.append(inside)
            name = name.replace(bracket[0], " ")
        elif split := _remark_and_unit(inside):
            remark, unit = split
            units.append(unit)
            name = name.replace(bracket[0], f" ({remark}) ")
    name = " ".join(name.split())

    for cut in _BETWEEN_WORDS.finditer(name):
        start = name[: cut.start()]
        end = name[cut.end() :]
        is_rating = _RATING.search(name) or (units and start[-1:].isdigit())
        is_end_of_tag = cut[0] == "_" and not _UNIT_AMONG_WORDS.fullmatch(end)  # as in FT_101_KG
        if start and not is_rating and not is_end_of_tag and _is_unit_without_brackets(end):
            return start, (*units, end)
    return name, tuple(units)


def _bracket_with_unit(name: str) -> str:
    """Return the brackets of a name that have a unit among unknown words, or "" if the name has no such brackets."""
    brackets = (bracket[0] for bracket in _BRACKETS.finditer(name))
    return next((bracket for bracket in brackets if has_unit_inside(_without_brackets(bracket))), "")


def _with_unit_among_words(header: Header) -> Header:
    """Find a unit in the middle of a cell, as in "Temp °F stack" or "% O2"."""
    for row, name in enumerate(header.names):
        if _bracket_with_unit(name):
            continue
        pieces = _BETWEEN_WORDS.split(name)
        for place, piece in enumerate(pieces):
            is_rating = place > 0 and is_number(pieces[place - 1])
            unit = piece.strip("()[]") if piece[:1] in "([" else piece
            if _UNIT_AMONG_WORDS.fullmatch(unit) and not is_rating and _is_unit_without_brackets(unit):
                before = pieces[:place]
                if before and before[-1].lower() in _KINDS_OF_TON:
                    unit = f"{before.pop()} {unit}"
                rest = " ".join(before + pieces[place + 1 :])
                if per_period := _PER_PERIOD.search(rest):  # as in "Tons cane per hour"
                    unit = f"{unit}/{per_period['period']}"
                    rest = rest.replace(per_period[0], "")
                return replace(header, names=_replaced(header.names, row, rest), units=(unit,), weak_unit=unit)
    return header


def _with_scale_letter(header: Header, neighbours: frozenset[str]) -> Header:
    """Find a temperature's scale that is one letter, as in "(K)". Beside a "(B)", a "(C)" is a side and no scale."""
    for row, name in enumerate(header.names):
        match = _SCALE_LETTER.search(name)
        if not match:
            continue
        letter = match["letter"] or match["bracketed"]
        side_b = name[: match.start()] + match[0].replace(letter, "B") + name[match.end() :]
        if side_b in neighbours:
            continue
        rest = f"{name[: match.start()]} {name[match.end() :]}".strip()
        shorter = replace(header, names=_replaced(header.names, row, rest))
        if any(column_words.matches(column_words.TEMPERATURE, word) for word in _words(" ".join(shorter.names))):
            return replace(shorter, units=(letter,))
        if not rest or match[0].endswith((")", "]")):
            return replace(shorter, unclear_unit=letter)
    return header


def _with_unclear_unit(header: Header, unit_row: int | None) -> Header:
    """Find a text that is no known unit, but stands in the row of units or is bracketed as a unit is.

    The "bar" of "Steam 45 bar" is unclear too, because it may only name a line of steam.
    """
    if unit_row is not None and header.names[unit_row]:
        unit = _without_brackets(header.names[unit_row]).strip("-")
        return replace(header, names=_replaced(header.names, unit_row, ""), unclear_unit=unit)
    for row, name in enumerate(header.names):
        if rating := _RATING.search(name):
            return replace(header, unclear_unit=rating["unit"])
        for bracket in _BRACKETS.finditer(name):
            inside = _without_brackets(bracket[0])
            is_like_unit = inside in ("m", "-", "ft", "in") or _RATIO.fullmatch(inside) or has_unit_inside(inside)
            if bracket["square"] or is_like_unit:
                rest = name.replace(bracket[0], " ").strip()
                return replace(header, names=_replaced(header.names, row, rest), unclear_unit=inside.strip("-"))
    return header


def _with_tag_unit(header: Header) -> Header:
    """Find the unit that only ends a tag, as in "AI_1_MW", and put that unit after the header's other units."""
    for cell, name in zip(header.cells, header.names, strict=True):
        if not _TAG.fullmatch(cell):
            continue
        ending = in_thousands(cell.removeprefix(name).strip("_").replace("_", "/"))
        if header.units.count(ending) == 1:
            other_units = [unit for unit in header.units if unit != ending]
            return replace(header, units=(*other_units, ending), weak_unit=ending)
    return header


def _with_whole_unit_row(header: Header, unit_row: int | None) -> Header:
    """Take as unclear a cell in the row of units, if unknown words stand before its unit."""
    if unit_row is None or not header.names[unit_row] or len(header.units) != 1:
        return header
    cell = header.cells[unit_row]
    if not cell.endswith(header.unit) or _remark_and_unit(cell):
        return header
    return replace(header, names=_replaced(header.names, unit_row, ""), units=(), unclear_unit=cell)


def _with_multiplier(header: Header, cells: Sequence[str]) -> Header:
    """Put before a header's unit the multiplier that any of its cells has. A doubtful one makes the unit unclear."""
    in_cells = [multipliers.taken_from(cell[:_LONGEST_CELL])[0] for cell in cells]
    multiplier = " ".join(dict.fromkeys(filter(None, in_cells)))
    if not multiplier:
        return header
    if _ENGLISH_MIL.match(header.full):  # a thousand in Portuguese and Spanish, but in English it may be a million
        multiplier = "mil?"
    if header.units and multipliers.is_known(multiplier):
        return replace(header, units=tuple(multipliers.joined(multiplier, unit) for unit in header.units), weak_unit="")
    return replace(header, units=(), weak_unit="", unclear_unit=multipliers.joined(multiplier, header.unit))


def _with_indian_units(cells: Sequence[str]) -> list[str]:
    """Write the "units" of electricity as kWh, in a header that has no other unit."""
    cells = list(cells)
    is_of_electricity = any(column_words.matches(column_words.ELECTRICITY, word) for word in _words(" ".join(cells)))
    if is_of_electricity and not any(name_and_units(cell)[1] for cell in cells):
        for pattern, unit in _INDIAN_UNITS.items():
            cells = [pattern.sub(unit, cell) for cell in cells]
    return cells


def _replaced(texts: tuple[str, ...], row: int, text: str) -> tuple[str, ...]:
    return (*texts[:row], text, *texts[row + 1 :])


def _lower_case(text: str) -> str:
    """Write a text without capitals or accents, and with a space wherever its words part."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", unaccented(text))
    return spaced.lower()


def _words(text: str) -> list[str]:
    """List the words of a text. An instrument's tag leaves only its letters."""
    lower = _PLANT_CODE.sub(" ", _lower_case(text))
    return _WORD.findall(_INSTRUMENT_NUMBER.sub(r"\1", lower))


def _with_words(header: Header) -> Header:
    """Sort what is left of the cells into a boiler's name, marks and words."""
    boiler = ""
    marks = []
    words: list[str] = []
    for cell, name in zip(header.cells, header.names, strict=True):
        if not name or is_number(name) or stamps.is_one(name):
            continue
        boiler = boiler or boilers.named_in(name)
        text = _lower_case(boilers.without_name(name))
        for mark, pattern in _MARKS.items():
            if pattern.search(text) and not _DOTTED_NAME.fullmatch(name):
                marks.append(mark)
                text = pattern.sub(" ", text)
        if _ON_BAGASSE.search(_lower_case(cell)):
            marks.append("wet")
            words.append("bagasse")
        words += _words(text)
    return replace(header, boiler=boiler, marks=tuple(dict.fromkeys(marks)), words=tuple(words))


def of_cells(
    cells: Sequence[str],
    is_own: Sequence[bool] = (),
    unit_row: int | None = None,
    neighbours: frozenset[str] = frozenset(),
) -> Header:
    """Take one header apart. `neighbours` are the cells of the table's other headers."""
    plain_cells = _with_indian_units(cells)
    split = [name_and_units(cell) for cell in plain_cells]
    header = Header(
        cells=tuple(cells),
        is_own=tuple(is_own) or (True,) * len(cells),
        names=tuple(name for name, _ in split),
        units=tuple(in_thousands(unit) for _, units in split for unit in units),
        unclear_unit="",
        weak_unit="",
        has_unit_row=unit_row is not None and bool(cells[unit_row]),
        marks=(),
        words=(),
        boiler="",
    )
    header = _with_whole_unit_row(header, unit_row)
    if not header.unit:
        header = _with_scale_letter(header, neighbours)
    if not header.unit:
        header = _with_unit_among_words(header)
    if not header.unit:
        header = _with_unclear_unit(header, unit_row)
    return _with_words(_with_multiplier(_with_tag_unit(header), plain_cells))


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
