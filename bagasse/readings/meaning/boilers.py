"""Tell which boiler a header or a sheet is of, in a log that has several boilers."""

import re
from collections.abc import Collection

from bagasse.cases.spelling import unaccented
from bagasse.messages import N_, AllOf, AnyOf, Level, Message, Template
from bagasse.readings.layout.cells import key_of

_BOILER = r"(?i:boiler|blr|caldeira|caldera|cald)"
_NUMBER_SIGN = r"(?i:[ _.#-]*(?:no|nr|n[º°]|number)?[ _.#-]*)"
_POSITION = r"(?i:north|south|east|west|old|new|norte|sul|sur|nova|nueva|velha|vieja)"
_END = r"(?![^\W_]|/|[-.,]\d| ?(?i:tph|t/h|bar|kg))"  # "Boiler 80 TPH" has a rating, and no name
_NO_SIDE = r"(?!(?i:\w* side))"  # "Boiler north side" is a side of the only boiler
_NAMES = (
    re.compile(rf"{_BOILER}{_NUMBER_SIGN}(\d\d?[A-D]?){_END}"),
    re.compile(rf"{_BOILER}[ _#-]+(?i:no\.? ?)?([IV]{{1,4}}|[A-E]|{_POSITION}){_END}{_NO_SIDE}"),
    re.compile(rf"(?:\b({_POSITION})|(?:#|(?i:no)\.? ?)(\d\d?))[ _#]{_BOILER}{_NO_SIDE}"),
    re.compile(rf"(?:^|[(\[]| (?=B))(?:B-?|(?i:unit){_NUMBER_SIGN})(\d){_END}[)\]]?"),
)
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5", "vi": "6", "vii": "7", "viii": "8"}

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


def _standard(name: str) -> str:
    lower = name.lower()
    return _ROMAN.get(lower, lower.lstrip("0")).upper()


def named_in(text: str) -> str:
    """Return the boiler that a text names, in a standard spelling, or "" if the text names none.

    >>> named_in("Caldeira nº 02"), named_in("Boiler-II steam"), named_in("B2 O2"), named_in("Boiler O2")
    ('2', '2', '2', '')
    """
    for pattern in _NAMES:
        match = pattern.search(text)
        if match:
            return _standard(match[match.lastindex or 0])
    return ""


def says_boiler(text: str) -> bool:
    """Tell whether a text has the word "boiler". A short name, such as B1 or Unit 1, may also be a sensor's."""
    return re.search(_BOILER, text) is not None


def without_name(text: str) -> str:
    """Return a text with the plain word "boiler" in place of any boiler's name."""
    for pattern in _NAMES:
        text = pattern.sub(" boiler ", text)
    return text


def as_stated(setting: str) -> str:
    """Return the boiler that `log.boiler` or a sheet's whole name means, spelt as `named_in` spells it."""
    spaced = key_of(unaccented(setting)).upper()
    return named_in(spaced) or _standard(spaced)


def not_in_log(stated: str, named: Collection[str]) -> Message:
    """Return the fault of a log that names boilers, but not the boiler that the case states."""
    return _NO_SUCH_BOILER(boiler=stated, boilers=AnyOf(sorted(named)))


def asks_for_choice(fault: Message) -> bool:
    """Tell whether a fault is mended by stating one of the log's boilers."""
    return fault.template in (_SEVERAL_BOILERS, _NO_SUCH_BOILER)


def several(named: Collection[str]) -> Message:
    """Return the fault of a log that has several boilers, of which none is chosen."""
    in_order = sorted(named)
    return _SEVERAL_BOILERS(boilers=AllOf(in_order), first=in_order[0])
