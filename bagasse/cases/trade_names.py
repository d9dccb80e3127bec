"""Read the longer names that a mill's data sheet has, such as "final steam temperature" and "ash % bagasse".

There are two rules. In "X % Y", X is the name and "% Y" is the unit. Any other name is a set of
words in any order, less the words that its table implies: under [steam], the word "steam" adds nothing.
A name that could mean two quantities is not read.
The header of a log is only proposed by these rules, because no table says what it is about.
"""

import re

from bagasse.cases import names
from bagasse.cases.spelling import unaccented
from bagasse.errors import InputError
from bagasse.flowsheets.vocabulary import own_names, vocabulary
from bagasse.messages import N_, Level, Name, Template
from bagasse.modelling import kinds
from bagasse.modelling.spec import Layout
from bagasse.terms import synonyms, trade_words

Words = frozenset[str]

_NOT_OF_A_UNIT = ("flue", "gas")  # "% dry flue gas" is the unit "% dry"

_PER_CANE_NEEDS_UNIT = Template(
    "trade-name-needs-unit",
    Level.INPUT,
    N_("The value of {typed} could be for one tonne of cane or for the whole mill. Write the unit after the number."),
)
_ANALYSIS_NEEDS_BASIS = Template(
    "trade-name-needs-basis",
    Level.INPUT,
    N_(
        "The value of {typed} could be a share of the wet fuel or of the dry fuel. "
        "Name it `{key} % wet` or `{key} % dry`, to give the {name:label} on that basis."
    ),
)


def with_share_as_unit(layout: Layout, typed_name: str, raw: object) -> tuple[str, object]:
    """Move the "% Y" of a name to its value. Return any other name and value as they are.

    >>> with_share_as_unit(Layout(()), "fuel.cinzas % bagaço", 3.5)
    ('fuel.cinzas', '3.5 % bagasse')
    """
    before, percent_sign, after = names.canonical(str(typed_name)).partition("%")
    if not percent_sign:
        return typed_name, raw
    name = before.rstrip("_")
    if not name or name.endswith("."):  # as in "% moisture"
        return name + after.lstrip("_"), _with_percent(raw, "%")

    base = [word for word in _word_list(after) if word not in _NOT_OF_A_UNIT]
    if "bagasse" in base or "fuel" in base:
        name = _name_in_fuel(layout, name)
    if not name:
        return typed_name, raw
    return name, _with_percent(raw, " ".join(["%", *base]))


def _with_percent(raw: object, unit: str) -> object:
    """Give a value a unit that begins with "%". A value that is no number, such as "free", stays as it is."""
    text = str(raw)
    if isinstance(raw, list) or not re.search(r"\d", text):
        return raw
    if "%" in text:
        return text.replace("%", f"{unit} ", 1).strip()
    return f"{text} {unit}"


def _name_in_fuel(layout: Layout, name: str) -> str:
    """Find the fuel's quantity for a name that was typed with "% bagasse" or "% fuel", such as "ash % bagasse".

    A laboratory's figure may stand in a table other than the fuel's. Return "" for a name that is
    not a part of the fuel, such as a heat loss.
    """
    typed_table, _, key = name.rpartition(".")
    table = names.table_named(layout, typed_table)
    if table in layout.fuels:
        return name
    if table in trade_words.WITHOUT_OWN_ANALYSIS and table not in own_names(layout) and not layout.blend:
        in_fuel = names.resolved(layout, f"fuel.{key}")
        if in_fuel.removeprefix("fuel.") in trade_words.LABORATORY_KEYS:
            return in_fuel
    return ""


def resolved(layout: Layout, typed: str, unit: str) -> str:
    """Return the vocabulary's name for a typed name, as `names.resolved` does, but read the trade's phrases too.

    `unit` is that of the name's value. Refuse a phrase that is known but leaves the value's meaning open.
    """
    name = names.resolved(layout, typed)
    if names.is_known(layout, name):
        return name
    typed_table, _, key = names.canonical(typed).rpartition(".")
    meanings = _meanings(layout, names.table_named(layout, typed_table), key)
    if len(meanings) != 1:
        return name

    quantity = vocabulary(layout)[meanings.pop()]
    if quantity.name in trade_words.PER_CANE_OR_IN_ALL and not unit:
        raise InputError(_PER_CANE_NEEDS_UNIT(typed=name))
    if quantity.kind is kinds.ANALYSIS and not re.search("[a-z]", unit.lower()):
        raise InputError(_ANALYSIS_NEEDS_BASIS(typed=name, key=quantity.key, name=Name(quantity.name)))
    return quantity.name


def meant_under(layout: Layout, table: str, phrase: str) -> str:
    """Return the one name that a phrase means under a table, or "" if there is not exactly one."""
    meanings = _meanings_within(layout, table, _words(phrase))
    return meanings.pop() if len(meanings) == 1 else ""


def _word_list(phrase: str) -> list[str]:
    """List the words of a phrase in English, without the words that only join them."""
    words = []
    for typed_word in re.split(r"[\s_-]+", unaccented(phrase)):
        word = synonyms.SPELLINGS.get(typed_word, typed_word)
        if word and word not in trade_words.LINKS:
            words.append(trade_words.ENGLISH.get(word, word))
    return words


def _words(phrase: str) -> Words:
    """Return the words of a phrase without their order."""
    return frozenset(_word_list(phrase))


def _meanings(layout: Layout, table: str, key: str) -> set[str]:
    """Return every name that a key could mean under a table."""
    words = _words(key)
    meanings = _meanings_within(layout, table, words)
    for table_words, named_table in _tables_named(layout, table, words):
        if named_table == table or table in synonyms.GENERAL_TABLES:
            meanings |= _meanings_within(layout, named_table, words - table_words)
    if table == trade_words.BEFORE_THE_PATH and layout.path and "final" not in words:
        meanings.discard("stack.temperature")  # in this table, the user may mean the gas before the recovery units
    return meanings


def _tables_named(layout: Layout, table: str, words: Words) -> list[tuple[Words, str]]:
    """Find the tables that are named inside a key, as [steam] is in "final steam temperature".

    Return each table with the words that name it. If the key names a unit or a fuel of this case, look no further.
    """
    own = [(_words(name), name) for name in own_names(layout) if _words(name) and _words(name) <= words]
    if own:
        return own
    tables = []
    for phrase in (table, *dict(layout.gas_path).values(), *trade_words.NAMED_WITHIN_A_KEY, *synonyms.TABLES):
        named_table = _table_of_phrase(layout, phrase)
        may_be_named = named_table in (table, *trade_words.NAMED_WITHIN_A_KEY, *layout.path)
        if may_be_named and _words(phrase) <= words:
            tables.append((_words(phrase), named_table))
    return tables


def _table_of_phrase(layout: Layout, phrase: str) -> str:
    """Return the table that a phrase names. A type of unit names the case's unit of that type, if it has only one."""
    units_of_that_type = [name for name, unit_type in layout.gas_path if unit_type == phrase]
    if len(units_of_that_type) == 1:
        return units_of_that_type[0]
    return names.table_named(layout, phrase)


def _meanings_within(layout: Layout, table: str, words: Words) -> set[str]:
    """Return the quantities of one table that these words could mean. Words that the table implies are ignored."""
    table_type = _type_of_table(layout, table)
    implied = _words(trade_words.IMPLIED.get(table_type, ""))
    if table in layout.blend:
        implied -= {"bagasse"}  # the table may be that of another fuel

    meanings = set()
    for phrase, name in _phrases(layout, table, table_type):
        if name in vocabulary(layout) and _say_the_same(words, _words(phrase), implied):
            meanings.add(name)
    return meanings


def _say_the_same(typed: Words, phrase: Words, implied: Words) -> bool:
    """Say whether typed words differ from a phrase only by implied words."""
    if typed <= implied:  # every word is implied, as in "process steam" under [process], so none can be ignored
        return phrase <= typed
    return typed - implied == phrase - implied


def _type_of_table(layout: Layout, table: str) -> str:
    """Return the key under which `trade_words` lists a table's phrases: "fuel", "surface" or the table's name."""
    if table in layout.blend:
        return "fuel"
    if table in layout.path or table in trade_words.SURFACES:
        return "surface"
    return table


def _phrases(layout: Layout, table: str, table_type: str) -> list[tuple[str, str]]:
    """List the phrases that a table accepts, each with the dotted name that it means.

    The phrases are the keys of the table's inputs, the synonyms of those keys, and the phrases of `trade_words`.
    """
    phrases = []
    for quantity in vocabulary(layout).values():
        if quantity.table == table and quantity.is_input:
            phrases.append((quantity.key, quantity.name))
    for synonym, key in (synonyms.KEYS | synonyms.KEYS_IN.get(table_type, {})).items():
        phrases.append((synonym, f"{table}.{key}"))
    for key, listed in trade_words.PHRASES.get(table_type, {}).items():
        name = key if "." in key else f"{table}.{key}"
        phrases += [(phrase, name) for phrase in listed.split(",")]
    return phrases
