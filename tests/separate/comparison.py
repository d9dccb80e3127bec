"""How this folder sets the package's results beside a separate calculation.

A file `calculate_*.py` is a separate calculation. It imports nothing from the package, and takes no number from the
package's output. Its properties come from Cantera, CoolProp and `ht`, and its formulas from a paper or a textbook.

A file `cases_*.py` lists `COMPARISONS`. Their conditions are not the defaults, so that a term which is zero or one by
default still counts.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from pytest import approx

import bagasse
from bagasse.cases.case import definition_of
from bagasse.cases.reading import parse


@dataclass(frozen=True)
class Comparison:
    """One case, solved twice.

    `package` returns the values that the package calculated, by name. `separate` returns the expected values, each as
    `pytest.approx` with a tolerance that the two methods justify.
    """

    name: str
    package: Callable[[], Mapping[str, float]]
    separate: Callable[[], Mapping[str, object]]


def calculated(result):
    """Return the values that a result calculated. A value that the case gave, or a constant default, proves nothing."""
    vocabulary = definition_of(result.case).vocabulary
    values = {}
    for name, value in result.values.items():
        origin = result.origins[name]
        is_by_formula = origin == "default" and vocabulary[name].default != approx(value)
        if origin == "solved" or is_by_formula:
            values[name] = value
    return values


def solved(text, changes=None):
    """Solve a case that is written as TOML, and return its calculated values."""
    return calculated(bagasse.solve(parse(text, "separate").set(changes or {})))
