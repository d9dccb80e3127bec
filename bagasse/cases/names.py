"""Names as users type them, and the layout that a case's names imply."""

import re
from collections.abc import Iterable
from dataclasses import replace

from bagasse.cases.spelling import misspelt, suggestion, tidy, unaccented
from bagasse.errors import InputError
from bagasse.flowsheets.vocabulary import AUXILIARIES, FAMILIES, OPTIONAL, RESERVED, YIELDING, vocabulary
from bagasse.modelling.quantities import Quantity
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.modelling.spec import Layout
from bagasse.terms import synonyms

MOST_UNITS = 20
_LONGEST = 300  # letters of a name


def canonical(name: str) -> str:
    """A name in lower case and in the vocabulary's spelling.

    >>> canonical(" Economiser.Gas Out")
    'economizer.gas_out'
    """
    parts = (tidy(part).lower().replace(" ", "_") for part in name[:_LONGEST].split("."))
    return ".".join(synonyms.SPELLINGS.get(part, part) for part in parts)


def _plain(word: str) -> str:
    return unaccented(word).replace("-", "_")


def table_named(layout: Layout, table: str) -> str:
    """The table that a canonical word stands for. The names of the case's own units and fuels come first."""
    if table in (*layout.path, *layout.blend):
        return table
    meant = synonyms.TABLES.get(_plain(table), table)
    of_that_type = [name for name, kind in layout.gas_path if kind == meant]
    return of_that_type[0] if meant not in layout.path and len(of_that_type) == 1 and meant != table else meant


def _keys(layout: Layout, table: str) -> dict[str, str]:
    return synonyms.KEYS | synonyms.KEYS_IN.get("fuel" if table in layout.blend else table, {})


def _known(layout: Layout, name: str) -> bool:
    return name in vocabulary(with_tables(layout, [name.rpartition(".")[0]]))


def resolved(layout: Layout, typed: str) -> str:
    """The name that a typed one stands for. An unknown one comes back as near to a name as it gets."""
    name = canonical(typed)
    if _known(layout, name):
        return name
    table, _, key = re.sub(r"\b([a-z])\.([a-z])\.([a-z])$", r"\1\2\3", name).rpartition(".")  # G.C.V.
    table, key = table_named(layout, table), _plain(key)
    key = _keys(layout, table).get(key) or synonyms.SPELLINGS.get(key, key)
    name = f"{table}.{key}".lstrip(".")
    if _known(layout, name) or table not in synonyms.GENERAL:
        return name
    if key in synonyms.ANYWHERE:
        return synonyms.ANYWHERE[key]
    words = key.split("_")  # the key may begin with its table, as "steam flow" does
    for cut in range(len(words) - 1, 0, -1):
        head = table_named(layout, "_".join(words[:cut]))
        if head in RESERVED and _known(layout, whole := resolved(layout, f"{head}.{'_'.join(words[cut:])}")):
            return whole
    return name


def own_names(key: str, raw: object) -> list[str]:
    """The names that a user chose for the units of `gas_path` or the fuels of `fuel.blend`."""
    if isinstance(raw, str):
        raw = [name for name in raw.split(",") if name.strip()]
    if not isinstance(raw, list) or not all(isinstance(name, str) for name in raw):
        raise InputError(f'{key} must be a list of names in quotes, such as ["first", "second"]')
    if len(raw) > MOST_UNITS:
        raise InputError(f"{key} holds {len(raw)} names; the limit is {MOST_UNITS}")
    names = [canonical(name) for name in raw]
    for name in names:
        if not re.fullmatch(r"[^.=\[\]\x00-\x1f]{1,60}", name):
            raise InputError(f"{key}: '{name[:60]}' cannot be a name; use up to 60 characters, and none of . = [ ]")
        if name in RESERVED - YIELDING:
            raise InputError(f"{key}: '{name}' is a name that the program uses; leave it out, or choose another")
        if names.count(name) > 1:
            raise InputError(f"{key} holds '{name}' twice; give each its own name, and its own table with a type")
    return names


def unit_type(name: str, stated: object) -> str:
    kind = name if stated is None else canonical(str(stated))
    kind = synonyms.TABLES.get(_plain(kind), kind)
    if kind in AUXILIARIES:
        raise InputError(
            f"gas_path holds only the recovery units; leave '{name}' out of it, and keep its [{kind}] table"
        )
    if kind not in UNIT_TYPES:
        hint = suggestion(kind, UNIT_TYPES) or "."
        raise InputError(f"gas_path: '{kind}' is no type of unit{hint} Give [{name}] a type: {', '.join(UNIT_TYPES)}")
    return kind


def with_tables(layout: Layout, tables: Iterable[str]) -> Layout:
    """The layout with those of these tables that are optional."""
    found = {t for t in tables if t in OPTIONAL or (t.count(".") == 1 and t.split(".")[0] in FAMILIES)}
    found -= {*layout.path, *layout.blend}  # a case's own names come first
    return layout if found <= layout.tables else replace(layout, tables=layout.tables | found)


def check_table(layout: Layout, table: str) -> None:
    """Refuse a table that the layout does not have."""
    own = (*layout.path, *layout.blend)
    if table in (*RESERVED, *own, *synonyms.GENERAL):
        return
    if table in UNIT_TYPES:
        example = ", ".join(f'"{name}"' for name in (*layout.path, table))
        raise InputError(
            f"gas_path has no '{table}'; it holds {', '.join(layout.path) or 'nothing'}. List the units there, hottest "
            f"first, as in gas_path = [{example}]; or, for a test of the whole boiler, remove [{table}]"
        )
    near = misspelt(table, [*RESERVED, *own, *synonyms.TABLES])
    hint = f"; did you mean {table_named(layout, near)}?" if near else "; add it to gas_path, or remove it"
    raise InputError(f"[{table}] is not a known table, nor a unit of gas_path{hint}")


def hint(layout: Layout, name: str, among: Iterable[str]) -> str:
    """The end of a message on an unknown name: only a true synonym, a clear misspelling or its right table."""
    among, (table, _, key) = list(among), name.rpartition(".")
    if advice := synonyms.HINTS_IN.get(table, {}).get(key) or synonyms.HINTS.get(key):
        return f"; {advice}"
    meant = resolved(layout, name)
    if meant not in among:
        others = (f"{table}.{other}".lstrip(".") for other in (*_keys(layout, table), *synonyms.ANYWHERE))
        meant = resolved(layout, misspelt(name, [*among, *others]))
    if meant in among:
        return f"; did you mean {meant}?"
    homes = [other.rpartition(".")[0] for other in among if other.partition(".")[2] == key]
    return f"; there is such a name under [{'], ['.join(homes[:6])}]" if homes else ""


def find(layout: Layout, name: str) -> Quantity:
    """The quantity of a resolved name, or an error that says what may be meant."""
    known = vocabulary(layout)
    if name in known:
        return known[name]
    table = name.split(".")[0]
    if table in FAMILIES and name.count(".") < 2:
        raise InputError(f"{name}: each [{table}] needs a name of its own, such as [{table}.first]")
    if table in UNIT_TYPES:
        check_table(layout, table)
    near = hint(layout, name, [*known, "gas_path", "title", "format"])
    raise InputError(
        f"unknown name {name[:80]}{near or '; `bagasse names` lists them all. To keep it as a remark, put # before it'}"
    )
