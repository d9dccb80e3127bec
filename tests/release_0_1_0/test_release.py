"""The first promise: all that release 0.1.0 offered is still there, and the same. More may join it."""

import inspect
import json
import runpy

import pytest
from freezing import breaks, command, facts

import bagasse

from .observe import HERE, OBSERVATIONS, SHIPPED, solved

FROZEN = json.loads((HERE / "frozen.json").read_text("utf-8"))
SIGNATURES = {
    "load": ["case"],
    "solve": ["case", "solver"],
    "build": ["case"],
    "size": ["case", "solver"],
    "sweep": ["case", "vary", "outputs", "solver", "optimize"],
    "evaluate_log": ["case", "readings", "solver"],
    "optimize": ["case", "solver"],
    "search": ["case", "solver"],
    "plot": ["result", "kind"],
    "report": ["result", "path"],
    "save": ["case", "path", "heading"],
}


def test_a_loss_or_a_change_is_a_break_and_an_addition_is_none():
    then = {"a": 1.0, "b": [{"c": "x"}], "d": None}
    assert list(breaks(then, {"a": 1.0, "b": [{"c": "x", "new": 2}], "d": "any", "new": 3}, 1e-7)) == []
    assert len(list(breaks(then, {"a": 1.000001, "b": [{"c": "y"}]}, 1e-7))) == 3


# Corrected since, as docs/upgrading.md says: `size` records the casing's loss in kW, where it kept its %.
SIZED = [what for what in FROZEN if what.startswith("size arrangement-")]
for what in FROZEN:
    if what.startswith("bagasse size "):
        FROZEN[what]["json"]["origins"]["steam_generator.radiation_loss"] = "solved"


@pytest.mark.parametrize("what", SIZED)
def test_a_sized_boiler_differs_only_by_its_casing(what):
    design = bagasse.load(what.split()[1])
    loss = f"{bagasse.solve(design)['steam_generator.radiation_loss']} %"
    as_released = bagasse.size(design).set({"steam.flow": "40 kg/s", "steam_generator.radiation_loss": loss})
    assert list(breaks(FROZEN[what], facts(bagasse.solve(as_released).values), 1e-7)) == []


@pytest.mark.slow
@pytest.mark.parametrize("what", [what for what in FROZEN if what not in SIZED])
def test_what_was_released_holds(what):
    # An optimum is flat, so where it lies is known less well than a root.
    tolerance = 1e-4 if "optimize" in what else 1e-7
    assert list(breaks(FROZEN[what], facts(OBSERVATIONS[what]()), tolerance)) == []


@pytest.mark.parametrize("name", SHIPPED)
def test_a_users_copy_of_a_shipped_case_gives_what_it_gave(name):
    assert list(breaks(FROZEN[f"solve {name}"], facts(solved(HERE / "cases" / f"{name}.toml")), 1e-7)) == []


def test_the_public_names_and_their_arguments_stay():
    assert set(bagasse.__all__) >= {*SIGNATURES, "Case", "Result", "BagasseError", "InputError", "InfeasibleError"}
    for name, released in SIGNATURES.items():
        parameters = list(inspect.signature(getattr(bagasse, name)).parameters.values())
        assert [parameter.name for parameter in parameters[: len(released)]] == released
        assert all(added.default is not added.empty for added in parameters[len(released) :])


@pytest.mark.slow
def test_version_and_validate():
    assert command("--version") == (0, f"bagasse {bagasse.__version__}\n")
    status, out = command("validate", "--json")
    assert (status, json.loads(out)["passed"]) == (0, True)
    assert json.loads(out)["figures"][0].keys() >= {"name", "published", "ours", "tolerance", "source", "verdict"}


def test_a_program_written_against_the_release_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert runpy.run_path(str(HERE / "program.py"))["result"].status == "solved"
