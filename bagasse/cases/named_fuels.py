"""The fuels that a fuel's table can take by `name`. Their analyses are in `fuels.toml`."""

import tomllib
from functools import cache
from importlib.resources import files

from bagasse.cases.spelling import suggestion, unaccented
from bagasse.errors import InputError
from bagasse.messages import N_, AllOf, Level, Name, Template
from bagasse.terms import synonyms

TYPICAL = ("bagasse", "natural-gas", "fuel-oil")
"""The fuels whose analysis is only typical. They are assumed where a case has no analysis, with a warning."""

_UNKNOWN_FUEL = Template(
    "unknown-fuel",
    Level.INPUT,
    N_(
        "There is no fuel named '{typed}'. {hint} The known fuels are {fuels}. "
        "For any other fuel, remove {name:key} and give the fuel's analysis."
    ),
)


@cache
def catalogue() -> dict[str, dict[str, object]]:
    """Map the name of each fuel to its values, which are typed as in a case's file."""
    text = files(__package__).joinpath("fuels.toml").read_text(encoding="utf-8")
    return tomllib.loads(text)


def resolved(name: str) -> str:
    """Return the catalogue's name for a typed name of a fuel, or "" if the catalogue has no such fuel."""
    plain = unaccented(name).replace("_", "-")
    standard = synonyms.FUELS.get(plain, plain)
    if standard in catalogue():
        return standard
    return ""


def checked(table: str, name: str) -> str:
    """Return the catalogue's name for the `name` in a fuel's table. Refuse a fuel that the catalogue does not have."""
    standard = resolved(name)
    if not standard:
        hint = suggestion(name, catalogue())
        raise InputError(_UNKNOWN_FUEL(typed=name, hint=hint, fuels=AllOf(catalogue()), name=Name(f"{table}.name")))
    return standard
