"""Name a boiler in one way, whether a header, a sheet, a cell or the case speaks of it."""

import re
from collections.abc import Collection

from bagasse.cases.definition import Definition
from bagasse.cases.spelling import unaccented
from bagasse.messages import N_, AnyOf, Level, Message, Template
from bagasse.readings.listing import FirstFew

_BOILER = r"(?i:boiler|blr|caldeira|caldera|cald)"
_NUMBER_SIGN = r"(?i:[ _.#-]*(?:no|nr|n[º°]|number)?[ _.#-]*)"
_END = r"(?![^\W_]|/|[-.,]\d| ?(?i:tph|t/h|bar|kg))"  # "Boiler 80 TPH" has a rating, and no name
_NO_SIDE = r"(?!(?i:\w* side))"  # "Boiler north side" is a side of the only boiler
_POSITION = rf"(?i:north|south|east|west|old|new|norte|sul|sur|leste|oeste|nova|nueva|velha|vieja){_END}{_NO_SIDE}"
_SPELLINGS = (
    rf"{_BOILER}{_NUMBER_SIGN}\d\d?[A-D]?{_END}",
    rf"{_BOILER}[ _#-]+(?i:no\.? ?)?(?:[IV]{{1,4}}|[A-E]|{_POSITION}){_END}{_NO_SIDE}",
    rf"(?:\b{_POSITION}|(?:#|(?i:no)\.? ?)\d\d?)[ _#]{_BOILER}{_NO_SIDE}",
    rf"(?:^|[(\[]| (?=B))(?:B-?|(?i:unit){_NUMBER_SIGN})\d{_END}[)\]]?",
)
_NAMES = [re.compile(rf"(?:\b{_POSITION} )?{name}(?:[ _(-]+{_POSITION}\)?)?") for name in _SPELLINGS]
# These do not tell one boiler from another: "Boiler", "Unit", a "No." or a "B" before the number, and the ".0" of 2.0.
_NO_PART_OF_NAME = re.compile(rf"{_BOILER}|unit|(?:(?<=boiler)|\b)(?:n[or°]?|number|b)(?=\W*\d|\W+[a-eiv]+\b)|\.0$")
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5", "vi": "6", "vii": "7", "viii": "8"}
_MOST_LISTED = 6

_SEVERAL_BOILERS = Template(
    "log-has-several-boilers",
    Level.INPUT,
    N_(
        "The log has readings of the boilers {boilers}, but a case is of one boiler. "
        'Choose the boiler, as in `--set log.boiler={first}`. Or write boiler = "{first}" under [log].'
    ),
)
_NO_SUCH_BOILER = Template(
    "log-has-no-such-boiler",
    Level.INPUT,
    N_("The log has no readings of the boiler '{boiler}'. Set {log.boiler:key} to {boilers}."),
)


def standard(name: str) -> str:
    """Reduce a boiler's name to what tells it from the others.

    >>> standard("Boiler No. 02"), standard("B-2"), standard("II"), standard("Boiler 1 East")
    ('2', '2', '2', '1-EAST')
    """
    spaced = unaccented(name.lower()).replace("_", " ")
    words = re.findall(r"\d+|[^\W\d]+", _NO_PART_OF_NAME.sub(" ", spaced))
    return "-".join(_ROMAN.get(word, word.lstrip("0") or "0") for word in words).upper()


def stated_by(case: Definition) -> str:
    """Return the boiler that a case chooses, or "" if it chooses none."""
    return standard(case.words.get("log.boiler", ""))


def named_in(text: str) -> str:
    """Return the boiler that a longer text names, or "" if the text names none.

    >>> named_in("Caldeira nº 02"), named_in("Boiler-II steam"), named_in("B2 O2"), named_in("Boiler O2")
    ('2', '2', '2', '')
    """
    for pattern in _NAMES:
        match = pattern.search(text)
        if match:
            return standard(match[0])
    return ""


def without_position(boiler: str) -> str:
    """Return a standard name without a word such as "east".

    >>> without_position("1-EAST"), without_position("EAST")
    ('1', '')
    """
    return "-".join(word for word in boiler.split("-") if not re.fullmatch(_POSITION, word))


def says_boiler(text: str) -> bool:
    """Tell whether a text has the word "boiler". A short name, such as B1 or Unit 1, may also be a sensor's."""
    return re.search(_BOILER, text) is not None


def without_name(text: str) -> str:
    """Return a text with the plain word "boiler" in place of any boiler's name."""
    for pattern in _NAMES:
        text = pattern.sub(" boiler ", text)
    return text


def not_in_log(stated: str, named: Collection[str]) -> Message:
    """Return the fault of a log that names boilers, but not the boiler that the case states."""
    return _NO_SUCH_BOILER(boiler=stated, boilers=AnyOf(sorted(named)))


def asks_for_choice(fault: Message) -> bool:
    """Tell whether a fault is mended by stating one of the log's boilers."""
    return fault.template in (_SEVERAL_BOILERS, _NO_SUCH_BOILER)


def several(named: Collection[str]) -> Message:
    """Return the fault of a log that has several boilers, of which none is chosen."""
    in_order = sorted(named)
    return _SEVERAL_BOILERS(boilers=FirstFew(tuple(in_order), _MOST_LISTED), first=in_order[0])
