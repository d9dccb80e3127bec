"""Find the quantity or the table that a user means by a typed name, or say what may be meant.

A name is first made `canonical`, which changes only its spelling. It is then `resolved` against a
case's layout, which replaces its synonyms.
"""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace

from bagasse.cases.spelling import DID_YOU_MEAN, misspelt, tidy, unaccented
from bagasse.errors import InputError
from bagasse.flowsheets import outline
from bagasse.flowsheets.name_advice import MAIN_INPUTS, advice_on
from bagasse.flowsheets.vocabulary import FAMILIES, OPTIONAL, RESERVED, vocabulary
from bagasse.messages import N_, AllOf, AnyOf, Level, Message, Name, Sentences, Template
from bagasse.modelling.quantities import Quantity
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.modelling.spec import Layout
from bagasse.terms import synonyms

MOST_UNITS = 20  # in a gas path, and fuels in a blend
_LONGEST_NAME = 300  # letters
_LONGEST_QUOTE = 80  # letters of a name that a message repeats
_MOST_SUGGESTIONS = 3
_NAMES_OF_THE_FILE = ("gas_path", "title", "format")  # a file has these besides its quantities
_DOTTED_INITIALS = re.compile(r"\b([a-z])\.([a-z])\.([a-z])$")  # as in "fuel.g.c.v"

_UNKNOWN_NAME = Template("unknown-name", Level.INPUT, N_("The name {typed} is not known. {hint}"))
_LIST_THE_NAMES = Template(
    "list-the-names",
    Level.INPUT,
    N_("Run `bagasse names` to list all the names. To keep a line of a file as a remark, put # in front of it."),
)
_MAIN_INPUTS_OF_TABLE = Template("main-inputs", Level.INPUT, N_("The main inputs of [{table:key}] are {keys}."))
_KEY_IN_OTHER_TABLE = Template(
    "key-in-other-table",
    Level.INPUT,
    N_("The name may belong in another table, as in {names:key}."),
)
_TABLE_NEEDS_NAME = Template(
    "table-needs-name",
    Level.INPUT,
    N_(
        "The name {typed} is not complete, because a case can have several [{family}] tables. "
        "Give each table a name of its own, such as [{family}.first]."
    ),
)
_UNIT_NOT_IN_GAS_PATH = Template(
    "unit-not-in-gas-path",
    Level.INPUT,
    N_(
        "The {unit:label} is not in the gas path of this boiler. "
        "Add it to gas_path, with the hottest unit first, as in gas_path = [{example}]. "
        "For a test of the whole boiler, remove the values of [{unit:key}] instead."
    ),
)
_MISSPELT_TABLE = Template(
    "misspelt-table",
    Level.INPUT,
    N_("The table [{typed}] is not known. Did you mean [{meant:key}]?"),
)
_UNKNOWN_TABLE = Template(
    "unknown-table",
    Level.INPUT,
    N_(
        "The table [{typed}] is not known. If it is a heat recovery unit, add it to gas_path. If not, remove the table."
    ),
)


def canonical(name: str) -> str:
    """Return a name in lower case and in the vocabulary's spelling.

    >>> canonical(" Economiser.Gas Out")
    'economizer.gas_out'
    """
    parts = []
    for typed_part in name[:_LONGEST_NAME].split("."):
        part = tidy(typed_part).lower().replace(" ", "_")
        parts.append(synonyms.SPELLINGS.get(part, part))
    return ".".join(parts)


def _as_in_synonyms(word: str) -> str:
    """Write a word as the lists of synonyms do, without accents and with underscores."""
    return unaccented(word).replace("-", "_")


def _dotted(table: str, key: str) -> str:
    """Join a table and a key. A key at the top of a file has no table."""
    return f"{table}.{key}".lstrip(".")


def standard_table(word: str) -> str:
    """Return the program's own word for a table, such as "stack" for "flue_gas". Return any other word as it is."""
    return synonyms.TABLES.get(_as_in_synonyms(word), word)


def table_named(layout: Layout, table: str) -> str:
    """Return the table that a canonical word means in a layout.

    The names of the case's own units and fuels come first. A synonym for a type of unit means the
    case's unit of that type, if it has exactly one.
    """
    if table in layout.path or table in layout.blend:
        return table
    standard = standard_table(table)
    if standard == table or standard in layout.path:
        return standard
    units_of_that_type = [name for name, unit_type in layout.gas_path if unit_type == standard]
    if len(units_of_that_type) == 1:
        return units_of_that_type[0]
    return standard


def _key_synonyms(layout: Layout, table: str) -> dict[str, str]:
    """Map each synonym that a table accepts to its key. Every fuel of a blend has the synonyms of `[fuel]`."""
    if table in layout.blend:
        table = "fuel"
    return synonyms.KEYS | synonyms.KEYS_IN.get(table, {})


def is_known(layout: Layout, name: str) -> bool:
    """Say whether a layout has a name, or would have it if the name's optional table were added."""
    table = name.rpartition(".")[0]
    return name in vocabulary(with_tables(layout, [table]))


def resolved(layout: Layout, typed: str) -> str:
    """Return the vocabulary's name for a typed name.

    For example, "flue_gas.temperature" becomes "stack.temperature". An unknown name is no error here.
    Any synonyms in it are replaced, and it is returned.
    """
    name = canonical(typed)
    if is_known(layout, name):
        return name

    typed_table, _, typed_key = _DOTTED_INITIALS.sub(r"\1\2\3", name).rpartition(".")
    table = table_named(layout, typed_table)
    key = _as_in_synonyms(typed_key)
    key = _key_synonyms(layout, table).get(key) or synonyms.SPELLINGS.get(key, key)
    name = _dotted(table, key)
    if is_known(layout, name) or table not in synonyms.GENERAL_TABLES:
        return name

    # At the top of the file, or in a general table such as [steam], a key may name a quantity of another table.
    if key in synonyms.WHOLE_NAMES:
        return synonyms.WHOLE_NAMES[key]
    return _name_within_key(layout, key) or name


def _name_within_key(layout: Layout, key: str) -> str:
    """Read a key that begins with its table, such as "steam_flow". Return "" if the key is no known name."""
    words = key.split("_")
    for table_length in range(len(words) - 1, 0, -1):
        table = table_named(layout, "_".join(words[:table_length]))
        if table not in RESERVED:
            continue
        rest = "_".join(words[table_length:])
        name = resolved(layout, f"{table}.{rest}")
        if is_known(layout, name):
            return name
    return ""


def _is_optional(table: str) -> bool:
    """Say whether a boiler has a table only if its case mentions it, as with [turbine] or [refuse.grate]."""
    is_of_a_family = table.count(".") == 1 and table.partition(".")[0] in FAMILIES
    return table in OPTIONAL or is_of_a_family


def with_tables(layout: Layout, tables: Iterable[str]) -> Layout:
    """Add to a layout those of these tables that are optional. Return the same layout if none is new."""
    optional = {table for table in tables if _is_optional(table)}
    optional -= {*layout.path, *layout.blend}  # a case's own names come first
    if optional <= layout.tables:
        return layout
    return replace(layout, tables=layout.tables | optional)


def check_table(layout: Layout, table: str) -> None:
    """Refuse a table that a boiler of this layout cannot have."""
    own_names = (*layout.path, *layout.blend)
    if table in RESERVED or table in own_names or table in synonyms.GENERAL_TABLES:
        return
    if table in UNIT_TYPES:
        example = ", ".join(f'"{name}"' for name in (*layout.path, table))
        raise InputError(_UNIT_NOT_IN_GAS_PATH(unit=Name(table), example=example))
    meant = misspelt(table, [*RESERVED, *own_names, *synonyms.TABLES])
    if meant:
        raise InputError(_MISSPELT_TABLE(typed=table, meant=Name(table_named(layout, meant))))
    raise InputError(_UNKNOWN_TABLE(typed=table[:_LONGEST_QUOTE]))


def hint(layout: Layout, name: str, among: Iterable[str]) -> Sentences:
    """Say what may be meant by a name that is not `among` the known names, for the `{hint}` of a message.

    A wild guess would mislead. So the hint is empty unless the name has advice of its own, is a
    synonym or a clear misspelling, or has a key that another table has.
    """
    known = list(among)
    advice = advice_on(name) or outline.why_no_emission(name, known)
    if advice is not None:
        return Sentences([advice])

    meant = _nearest_name(layout, name, known)
    if meant in known:
        return Sentences([DID_YOU_MEAN(meant=Name(meant))])

    key = name.rpartition(".")[2]
    in_other_tables = [Name(other) for other in known if other.partition(".")[2] == key]
    if in_other_tables:
        return Sentences([_KEY_IN_OTHER_TABLE(names=AnyOf(in_other_tables[:_MOST_SUGGESTIONS]))])
    return Sentences([])


def _nearest_name(layout: Layout, name: str, known: Collection[str]) -> str:
    """Resolve a name as a synonym, or else as a misspelling of a known name or of a synonym."""
    meant = resolved(layout, name)
    if meant in known:
        return meant
    table = name.rpartition(".")[0]
    other_keys = [*_key_synonyms(layout, table), *synonyms.WHOLE_NAMES]
    other_names = [_dotted(table, key) for key in other_keys]
    return resolved(layout, misspelt(name, [*known, *other_names]))


def find(layout: Layout, name: str) -> Quantity:
    """Return the quantity of a resolved name. Refuse an unknown name, and say what may be meant."""
    known = vocabulary(layout)
    if name in known:
        return known[name]

    typed = name[:_LONGEST_QUOTE]
    table = name.partition(".")[0]
    if table in FAMILIES and name.count(".") < 2:
        raise InputError(_TABLE_NEEDS_NAME(typed=typed, family=table))
    if table in UNIT_TYPES:
        check_table(layout, table)
    hints = list(hint(layout, name, [*known, *_NAMES_OF_THE_FILE]).items)
    if not hints:
        hints = [*_main_inputs(layout, table), _LIST_THE_NAMES()]
    elif isinstance(hints[0], Message) and hints[0].template is _KEY_IN_OTHER_TABLE:
        hints += _main_inputs(layout, table)
    raise InputError(_UNKNOWN_NAME(typed=typed, hint=Sentences(hints)))


def _main_inputs(layout: Layout, table: str) -> list[Message]:
    """Return the sentence that lists a table's main inputs, or no sentence for a table that has no such list."""
    table_type = "fuel" if table in layout.blend else dict(layout.gas_path).get(table, table)
    if table_type not in MAIN_INPUTS:
        return []
    return [_MAIN_INPUTS_OF_TABLE(table=Name(table), keys=AllOf(MAIN_INPUTS[table_type]))]
