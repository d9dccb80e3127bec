"""The fuels that a table may take by `name`."""

import tomllib
from functools import cache
from importlib.resources import files

from bagasse.cases.spelling import suggestion, unaccented
from bagasse.errors import InputError
from bagasse.terms import synonyms

TYPICAL = {
    "bagasse": "a typical bagasse's analysis is taken (hugot's: C 47, H 6.5, O 44, ash 2.5 % of dry fuel)",
    "natural-gas": "a typical natural gas's analysis is taken (methane's)",
    "fuel-oil": "a typical heavy oil's analysis is taken (C 85.9, H 11, S 2.5 %)",
}
"""Those that stand in where a case has no analysis."""


@cache
def catalogue() -> dict[str, dict[str, object]]:
    return tomllib.loads(files(__package__).joinpath("fuels.toml").read_text(encoding="utf-8"))


def resolved(name: str) -> str:
    """The catalogue's name for a fuel's, or nothing."""
    plain = unaccented(name).replace("_", "-")
    return found if (found := synonyms.FUELS.get(plain, plain)) in catalogue() else ""


def checked(table: str, name: str) -> str:
    """The same, or an error."""
    if not resolved(name):
        hint = suggestion(name, catalogue()) or "."
        raise InputError(
            f"{table}.name: no fuel is named '{name}'{hint} The fuels are {', '.join(catalogue())}; "
            "for any other, leave name out and give its analysis"
        )
    return resolved(name)
