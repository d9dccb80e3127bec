"""Read the names that a user chooses for the units of `gas_path` and for the fuels of `fuel.blend`."""

import re

from bagasse.cases import names
from bagasse.cases.spelling import suggestion
from bagasse.errors import InputError
from bagasse.flowsheets.vocabulary import AUXILIARIES, RESERVED, USABLE_AS_OWN_NAMES
from bagasse.messages import N_, AnyOf, Level, Name, Template
from bagasse.modelling.registry import UNIT_TYPES

_LONGEST_NAME = 60  # characters
_VALID_NAME = re.compile(rf"[^.=\[\]\x00-\x1f]{{1,{_LONGEST_NAME}}}")

_NOT_A_LIST_OF_NAMES = Template(
    "not-a-list-of-names",
    Level.INPUT,
    N_('The value of {key:key} is not a list of names. Write it as {key:key} = ["first", "second"].'),
)
_TOO_MANY_NAMES = Template(
    "too-many-names",
    Level.INPUT,
    N_("The list {key:key} has {count} names. Shorten it to {most} names or fewer."),
)
_INVALID_NAME = Template(
    "invalid-own-name",
    Level.INPUT,
    N_(
        "The name '{typed}' in {key:key} cannot be used. "
        "Choose a name of 1 to {most} characters, without dots, equals signs or square brackets."
    ),
)
_RESERVED_NAME = Template(
    "reserved-own-name",
    Level.INPUT,
    N_(
        "The name '{typed}' in {key:key} is already used by the program. "
        "Remove the name from the list, or choose another name."
    ),
)
_REPEATED_NAME = Template(
    "repeated-own-name",
    Level.INPUT,
    N_(
        "The name '{typed}' is in {key:key} twice. Change the second name, and add a table with the new name. For "
        'example, for two economizers write gas_path = ["economizer", "second"]. Then add a table [second] with the '
        'line type = "economizer".'
    ),
)
_AUXILIARY_IN_GAS_PATH = Template(
    "auxiliary-in-gas-path",
    Level.INPUT,
    N_(
        "The list gas_path is only for heat recovery units, such as an economizer. "
        "Remove '{typed}' from the list, and keep the table [{unit:key}]."
    ),
)
_UNKNOWN_UNIT_TYPE = Template(
    "unknown-unit-type",
    Level.INPUT,
    N_(
        "The program does not know what kind of unit '{typed}' in gas_path is. {hint} "
        "In the table [{unit:key}], set type to {types}."
    ),
)


def listed(key: str, raw: object) -> list[str]:
    """Return the canonical names in a list. `key` is "gas_path" or "fuel.blend", and `raw` is its value in the file.

    The value may also be one text, with commas between the names.
    """
    if isinstance(raw, str):
        raw = [name for name in raw.split(",") if name.strip()]
    if not isinstance(raw, list) or not all(isinstance(name, str) for name in raw):
        raise InputError(_NOT_A_LIST_OF_NAMES(key=Name(key)))
    if len(raw) > names.MOST_UNITS:
        raise InputError(_TOO_MANY_NAMES(key=Name(key), count=len(raw), most=names.MOST_UNITS))

    chosen = [names.canonical(name) for name in raw]
    for name in chosen:
        if not _VALID_NAME.fullmatch(name):
            raise InputError(_INVALID_NAME(key=Name(key), typed=name[:_LONGEST_NAME], most=_LONGEST_NAME))
        if name in RESERVED and name not in USABLE_AS_OWN_NAMES:
            raise InputError(_RESERVED_NAME(key=Name(key), typed=name))
        if chosen.count(name) > 1:
            raise InputError(_REPEATED_NAME(key=Name(key), typed=name))
    return chosen


def unit_type(name: str, stated_type: object) -> str:
    """Return the type of a unit of the gas path. If its table has no `type`, the unit's name must be a type."""
    word = name if stated_type is None else names.canonical(str(stated_type))
    word = names.standard_table(word)
    if word in AUXILIARIES:
        raise InputError(_AUXILIARY_IN_GAS_PATH(typed=name, unit=Name(word)))
    if word not in UNIT_TYPES:
        hint = suggestion(word, UNIT_TYPES)
        raise InputError(_UNKNOWN_UNIT_TYPE(typed=word, hint=hint, unit=Name(name), types=AnyOf(UNIT_TYPES)))
    return word
