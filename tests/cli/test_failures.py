"""A refusal reaches the reader in the reader's units, and a program gets its code and its names."""

import pytest


@pytest.mark.parametrize(
    "command",
    [
        ("run", "arrangement-2", "--set", "economizer.gas_out=212 °F"),
        ("size", "arrangement-2", "-o", "sized.toml", "--set", "economizer.gas_out=212 °F"),
        ("compare", "arrangement-2", "--set", "economizer.gas_out=212 °F"),
        ("run", "arrangement-2", "--set", "steam.temperature=3000 °F"),
    ],
)
def test_a_refusal_is_in_the_chosen_units(cli, command):
    ran = cli(*command, "--units", "us")
    assert ran.status in (2, 3)
    assert "°F" in ran.err.replace(command[-1].partition("=")[2], "", 1)
    assert "°C" not in ran.err


def test_a_refusal_in_json_is_in_si_with_its_code_and_names(cli):
    ran = cli("run", "arrangement-2", "--set", "economizer.gas_out=212 °F", "--json")
    assert ran.json.keys() == {"status", "message", "code", "names"}
    assert "100 °C" in ran.json["message"]
    assert "economizer.gas_out" in ran.json["names"]


@pytest.mark.parametrize(
    ("command", "code"),
    [
        (("run", "retal", "--set", "steam.flow"), "option-needs-name-and-value"),
        (("sweep", "retal"), "sweep-needs-points"),
        (("sweep", "retal", "--vary", "fuel.moisture=48,50", "--vary", "fuel.moisture=52,54"), "varied-twice"),
        (("evaluate", "retal", "--by", "day"), "options-need-log"),
        (("run", "retal", "--no-such-option"), "bad-arguments"),
    ],
)
def test_a_wrong_option_has_a_code(cli, command, code):
    ran = cli(*command, "--json")
    assert (ran.status, ran.json["code"]) == (2, code)
