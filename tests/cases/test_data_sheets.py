"""Whole data sheets, as they are typed. The right results come with the sheets, from a separate calculation."""

import re
from pathlib import Path

import pytest
from pytest import approx

import bagasse

SHEETS = Path(__file__).parents[1] / "data" / "sheets"
RIGHT = {
    "gcv": {"efficiency.hhv": (68.71, 0.005), "fuel.flow": (9.723, 5e-4)},
    "humidity-ratio": {"air.humidity": (56, 0.5), "efficiency.lhv": (86.60, 0.005)},
    "wet-oxygen": {"stack.oxygen": (7.7, 0.05), "efficiency.lhv": (85.7, 0.05)},
    "named-fuel-ash": {"fuel.hhv": (9348, 0.5)},
    "lignite": {"fuel.hhv": (14_454, 0.5)},
    # The sheet's 51.98 is from older steam tables, whose latent heat is 0.03 % over IF97's.
    "weighed-fuel": {"efficiency.direct.hhv": (51.98, 0.02), "efficiency.hhv": (64.00, 0.01)},
    "from-and-at": {"efficiency.direct.hhv": (51.98, 0.02)},
    "no-gas-reading": {"efficiency.direct.lhv": (77.6, 0.05)},
    # 72.9 takes the feedwater as saturated. At the boiler's pressure it holds 1.7 kJ/kg more: 0.04 point.
    "direct-only": {"efficiency.direct.hhv": (72.9 - 0.044, 0.05), "efficiency.hhv": (72.9 - 0.044, 0.05)},
    "data-sheet": {"efficiency.hhv": (72.73, 0.005), "fuel.flow": (8.70, 0.005), "fuel.carbon": (47, 1e-9)},
    "no-analysis": {"fuel.hhv": (19_605 - 196.05 * 51 - 31.14 * 2.2, 1e-6)},  # Don's
    "mill-spellings": {"steam.flow": (22.22, 0.005), "steam.pressure": (4.413, 5e-4), "steam.temperature": (440, 0)},
    "dry-ash-free": {"fuel.hhv": (9323, 0.5)},
    "gas-cofiring": {"gas.lhv": (47_000, 0), "gas.share": (3, 0)},
    "wet-steam": {"steam.enthalpy": (2740, 0.5), "efficiency.direct.hhv": (71.3, 0.05)},
    "stray-byte": {"steam.temperature": (440.5, 0), "stack.temperature": (175, 0)},
}
SAID = {
    "dry-value-as-hhv": "looks like the gross value of the dry fuel.*fuel.dry_hhv",
    "named-fuel-ash": 'on the dry basis.*"4 % as fired"',
    "lignite": '14,454 kJ/kg.*13,058 kJ/kg.*"dulong-standard"',
    "no-gas-reading": "excess air at the stack is not measured.*161.5 %",
    "direct-only": "direct method alone",
    "no-analysis": "typical bagasse",
    "data-sheet": "typical bagasse.*Hugot",
}


def sheet(name, changes=None):
    return bagasse.solve(bagasse.load(SHEETS / f"{name}.toml").set(changes or {}))


@pytest.mark.parametrize("name", sorted({*RIGHT, *SAID}))
def test_a_sheet_gives_its_right_result(name):
    result = sheet(name)
    for key, (value, room) in RIGHT.get(name, {}).items():
        assert result[key] == approx(value, abs=room), key
    assert name not in SAID or re.search(SAID[name], " ".join(result.warnings))


def test_following_a_warning_gives_the_right_result_and_ends_it():
    followed = {
        "dry-value-as-hhv": ({"fuel.dry_hhv": "4600 kcal/kg"}, "efficiency.lhv", 86.4, 0.05),
        "bare-kcal": ({"fuel.hhv": "2270 kcal/kg"}, "efficiency.hhv", 68.71, 0.005),
        "named-fuel-ash": ({"fuel.ash": "4 % as fired"}, "fuel.hhv", 8956.02, 0.005),
        "lignite": ({"fuel.correlation": "dulong-standard"}, "fuel.hhv", 13_058, 0.5),
    }
    for name, (changes, key, value, room) in followed.items():
        result = sheet(name, changes)
        assert result[key] == approx(value, abs=room)
        assert [warning for warning in result.warnings if "fuel" in warning.message.tables] == []


def test_a_bare_kcal_value_is_blamed_and_not_the_moisture(cli):
    ran = cli("evaluate", SHEETS / "bare-kcal.toml")
    assert (ran.status, "too wet" in ran.err) == (2, False)
    assert re.search("2270 was read as kJ/kg.*would be reasonable in kcal/kg", ran.err)


def test_the_input_output_line_is_the_direct_method(cli):
    def line(name, start):
        return [line for line in cli("evaluate", SHEETS / f"{name}.toml").out.splitlines() if line.startswith(start)]

    assert line("weighed-fuel", "Efficiency by input/output")[0].split()[-3:-1] == ["66.22", "51.97"]
    assert line("gcv", "Efficiency by input/output") == []
    assert line("no-gas-reading", "Efficiency by the losses") == []


def test_a_stray_byte_spoils_nothing_else():
    assert bagasse.load(SHEETS / "stray-byte.toml").title.endswith(" Lârî-Raçgôgé")


def test_a_title_is_legible_or_warned_of(cli):
    from bagasse.reports.figures.fonts import _family_with

    ran = cli("plot", SHEETS / "devanagari-title.toml", "flowsheet", "-o", "boiler.png")
    assert (ran.status, "cannot show the letters" in ran.err) == (0, not (_family_with("ब") and _family_with("ச")))
    assert "cannot show" not in cli("plot", SHEETS / "devanagari-title.toml", "flowsheet", "-o", "boiler.svg").err
    assert "cannot show" not in cli("plot", SHEETS / "stray-byte.toml", "flowsheet", "-o", "boiler.png").err


@pytest.mark.parametrize(
    ("name", "read"),
    [
        (
            "india",
            {"steam.flow": 110 / 3.6, "steam.pressure": 110 * 0.0980665, "fuel.hhv": 2250 * 4.1868, "fuel.ash": 3}
            | {"stack.oxygen_wet": 4.2, "blowdown.rate": 1.5, "loss.hhv.unburnt": 1.2, "air.humidity": 65},
        ),
        (
            "brazil",
            {"steam.flow": 200 / 3.6, "steam.pressure": 67 * 0.0980665 + 0.101325, "fuel.lhv": 1750 * 4.1868}
            | {"fuel.moisture": 51.5, "fuel.brix": 2.3, "air.altitude": 550, "stack.oxygen": 4.8},
        ),
        (
            "us",
            {"steam.flow": 250_000 * 0.45359237 / 3600, "steam.temperature": (750 - 32) / 1.8, "fuel.hhv": 3950 * 2.326}
            | {"air.pressure": 29.9 * 0.003386389, "fuel.measured_flow": 126_000 * 0.45359237 / 3600, "fuel.ash": 4},
        ),
    ],
)
def test_a_mills_own_sheet_solves_as_it_stands(name, read):
    result = sheet(name)
    assert {key: result[key] for key in read} == approx(read, rel=1e-6)
