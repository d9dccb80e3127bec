"""Every result agrees with a separate calculation. `comparison.py` says what counts as one."""

import ast
import importlib
from functools import cache
from pathlib import Path

import pytest

import bagasse
from bagasse.cases import catalogue
from bagasse.flowsheets.vocabulary import vocabulary
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.modelling.spec import Layout
from separate.comparison import calculated

FOLDER = Path(__file__).parent
CASES = sorted(FOLDER.glob("cases_*.py"))
CALCULATIONS = sorted(FOLDER.glob("calculate_*.py"))
COMPARISONS = [each for path in CASES for each in importlib.import_module(f"separate.{path.stem}").COMPARISONS]
MONITOR_COLUMNS = ("baseline", "gap", "extra_fuel", "cleanliness")


@cache
def both_sides(comparison):
    return comparison.package(), comparison.separate()


def as_listed(name):
    """Return a name as `bagasse names` lists it, where the case chose one of its words."""
    table, *rest = name.split(".")
    if table in ("refuse", "wall"):
        return f"{table}.NAME.{rest[-1]}"
    if table == "cleanliness":
        return "cleanliness.NAME"
    return name


def all_results():
    """List each name that is never an input, and each name that a shipped case or a comparison calculates."""
    gas_path = tuple((unit_type, unit_type) for unit_type in UNIT_TYPES)
    quantities = vocabulary(Layout(gas_path, frozenset({"refuse.NAME", "wall.NAME"})))
    results = {name for name, quantity in quantities.items() if not quantity.is_input}

    names = {name for comparison in COMPARISONS for name in both_sides(comparison)[0]}
    for case in catalogue.paths():
        names |= set(calculated(bagasse.solve(bagasse.load(case))))
    for name in map(as_listed, names):
        if name in quantities or name.startswith(MONITOR_COLUMNS):
            results.add(name)
    return results


@pytest.mark.parametrize("comparison", COMPARISONS, ids=lambda comparison: comparison.name)
def test_a_case_agrees_with_its_separate_calculation(comparison):
    values, expected = both_sides(comparison)
    assert [name for name in expected if name not in values] == [], "these are given or absent, and prove nothing"
    assert {name: (values[name], value) for name, value in expected.items() if values[name] != value} == {}


def test_no_result_lacks_an_expected_value():
    """An expected zero does not count, because most wrong formulas give a zero too."""
    checked = set()
    for comparison in COMPARISONS:
        checked |= {as_listed(name) for name, value in both_sides(comparison)[1].items() if value != 0}
    assert sorted(all_results() - checked) == []


@pytest.mark.parametrize("path", CALCULATIONS, ids=lambda path: path.stem)
def test_a_separate_calculation_does_not_import_the_package(path):
    imported = []
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            imported += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            imported.append(node.module)
    assert [
        name for name in imported if name.startswith(("bagasse", "boilers", "separate.cases", "separate.comparison"))
    ] == []
