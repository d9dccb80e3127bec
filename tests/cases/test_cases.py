"""Reading a case as people type it and save it."""

from pathlib import Path

import pytest
from boilers import PLAIN, case, solve
from pytest import approx

import bagasse
from bagasse.cases.case import definition_of
from bagasse.cases.reading import parse
from bagasse.cases.unit_systems import units_for

from .said import codes


@pytest.mark.parametrize(
    ("name", "typed", "expected"),
    [
        *(("steam.pressure", typed, 6.5) for typed in ("6,5 MPa", "65 bar", "65bar(a)", "6500 kPa", "6 500 KPA")),
        ("steam.pressure", "64 barg", 6.501325),
        ("steam.pressure", "900 psig", 900 * 0.006894757293 + 0.101325),
        ("steam.pressure", "66 kg/cm2(g)", 66 * 0.0980665 + 0.101325),
        ("steam.pressure", "66 kgf/cm²", 66 * 0.0980665),
        ("economizer.pressure_drop", "2 barg", 0.2),
        *(("steam.flow", typed, 50) for typed in ("180 t/h", "180 TPH", "180,000.0 kg/h")),
        ("steam.flow", "400000 lb/h", 400000 * 0.45359237 / 3600),
        *(("steam.temperature", typed, 500) for typed in (500, "932 °F", "500 degC", "500C", "773.15 K", "500 ºC")),
        ("fuel.lhv", "1800 kcal/kg", 1800 * 4.1868),
        ("fuel.lhv", "3200 Btu/lb", 3200 * 2.326),
        ("economiser.area", "10000 ft2", 929.0304),
        ("Air Heater.U", "10 kcal/h m2 °C", 11.63),
        ("stack.co", "0.2 %", 2000),
        ("stack.O2", 5, 5),
        ("steam.flow", "180 ± 2 % t/h", 50),
        ("fuel.moisture", "0.5 %", 0.5),
    ],
)
def test_units_as_mills_write_them(name, typed, expected):
    changed = case("plain", {name: typed}).givens.items() - case("plain").givens.items()
    assert expected == approx(next((v for n, v in changed if "sample" not in n), case("plain").givens.get(name)))


@pytest.mark.parametrize(
    ("old", "new", "code", "facts"),
    [
        ("moisture =", "moistur =", "did-you-mean", r"fuel.moistur .*fuel.moisture\?"),
        ('"6.5 MPa"', "65", "unit-needed", "65 .*steam.pressure"),
        ('"6.5 MPa"', '"6.5 kg"', "wrong-unit", "'kg'.*unit of pressure"),
        ('"6.5 MPa"', '"25 MPa"', "not-in-range", "0.1 to 16 MPa"),
        ('pressure = "6.5 MPa"', "pressure 6.5 MPa", "not-a-statement", "line 17: .*`pressure 6.5 MPa`"),
        ('"50 %"', "0.5", "percent-or-fraction", "0.5 %.* 50 %"),
        ('"17 %"', "1.35", "percent-or-air-ratio", "1.35 %.* 35 %"),
        ('"200 t/h"', '"1,125 t/h"', "ambiguous-decimal-mark", "1125 or 1.1250"),
        ('"200 t/h"', '"200.000 kg/h"', "ambiguous-decimal-mark", r"200000 or 200\."),
        ('"200 t/h"', '"200 % t/h"', "wrong-unit", "unit of mass flow"),
        ("[air]", "[air]\nleakage = 0.2", "percent-or-fraction", "0.2 %.* 20 %"),
        ("[air]", "[stack]\nco = 0.2\n[air]", "ppm-or-percent", "0.2 ppm or 0.2 %"),
        ('"200 t/h"', '"-200 t/h"', "not-above-zero", "steam.flow"),
        ('"500 °C"', "5000", "default-unit", "steam.temperature.*°C"),
        ('"500 °C"', "nan", "number-needed", "finite"),
        ('"500 °C"', "inf", "number-needed", "finite"),
        ('"500 °C"', "[500]", "not-one-value", "steam.temperature"),
        ("carbon = 47.0", "carbon = 50.0", "analysis-not-100", "103 %"),
        ("format = 1", "format = 2", "unknown-case-format", "format = 2"),
        ("[dryer]", "[dryr]", "misspelt-table", r"\[dryr\].*\[dryer\]"),
        ('"dryer"]', '"dryer", "dryer"]', "repeated-own-name", "'dryer'"),
        ('"dryer"]', '"dryer", "second"]', "unknown-unit-type", r"\[second\], set type"),
        ('"dryer"]', '"dryer"' + ', "x"' * 30 + "]", "too-many-names", "20 names"),
        ("ash = 2.5", "ash = 2.5\nASH = 2.5", "value-on-two-lines", "fuel.ash"),
        ("ash = 2.5", 'ash = 2.5\ncorrelation = "don"', "several-heating-values", "fuel.lhv and fuel.correlation"),
    ],
)
def test_a_wrong_case_names_the_file_the_name_and_the_fix(old, new, code, facts):
    with pytest.raises(bagasse.InputError, match=f"^mill.toml: .*{facts}") as caught:
        bagasse.solve(parse(PLAIN.replace(old, new), "mill.toml"))
    assert code in codes(caught.value.message)


def test_a_range_is_told_in_the_readers_units():
    with pytest.raises(bagasse.InputError) as caught:
        case("plain", {"steam.pressure": "250 barg"})
    assert (caught.value.code, caught.value.names) == ("value-out-of-range", ["steam.pressure"])
    assert "to 159 barg" in caught.value.message.text(units_for("metric", definition_of(case("plain"))))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_files_as_people_save_them(encoding, tmp_path):
    typed = PLAIN.upper().replace("M2", "m²").replace(" = ", "  =\t").replace("6.5", "6,5").replace("\n", " \r\n")
    (tmp_path / "mill.toml").write_bytes(typed.encode(encoding))
    assert bagasse.load(tmp_path / "mill.toml").givens == case("plain").givens


@pytest.mark.parametrize(
    ("content", "code"),
    [(b"\x00\x01\x81" * 50, "file-not-text"), (b"#" * 2**21, "file-too-large")],
    ids=["binary", "large"],
)
def test_what_is_no_case_is_refused(content, code, tmp_path):
    (tmp_path / "mill.toml").write_bytes(content)
    with pytest.raises(bagasse.InputError, match=r"mill\.toml: ") as caught:
        bagasse.load(tmp_path / "mill.toml")
    assert caught.value.code == code


def test_an_analysis_near_100_is_normalised_with_a_warning():
    r = bagasse.solve(parse(PLAIN.replace("carbon = 47.0", "carbon = 48.0"), "mill"))
    assert (r["fuel.carbon"], r["fuel.ash"]) == approx((48 / 1.01, 2.5 / 1.01))
    assert "sums to 101 %" in r.warnings[0]


def test_a_fuel_without_ash_can_still_leave_carbon():
    assert solve("arrangement-2", {"fuel.ash": 0})["combustion.carbon_in_ash"] == approx(100)


@pytest.mark.parametrize(
    "path", sorted((Path(__file__).parents[1] / "data" / "format-1").glob("*.toml")), ids=lambda p: p.stem
)
def test_files_of_format_1_still_open(path):
    """These files are never edited: they stand for the ones that users have."""
    assert bagasse.solve(bagasse.load(path)).status == "solved"


def test_an_as_fired_analysis_is_the_same_fuel():
    typed = PLAIN.replace("47.0", "23.5").replace("= 6.5", "= 3.25").replace("44.0", "22")
    typed = typed.replace("ash = 2.5", 'ash = 1.25\nbasis = "as-fired"')
    assert bagasse.solve(parse(typed, "")).values == approx(solve("plain").values)


def test_the_combustible_matter_keeps_its_heating_value():
    base, wet, ashy = solve("plain"), solve("plain", {"fuel.moisture": 55}), solve("plain", {"fuel.ash": 10})
    assert wet["fuel.lhv"] == approx((7543 + 2442 * 0.5) * 0.9 - 2442 * 0.55)
    assert ashy["fuel.hhv"] == approx(base["fuel.hhv"] * 90 / 97.5)
    assert ashy["fuel.carbon"] == approx(47 * 90 / 97.5)
    assert solve("plain", {"fuel.moisture": 55, "fuel.lhv": 7000})["fuel.lhv"] == 7000
    there_and_back = case("plain", {"fuel.moisture": 55}).set({"fuel.moisture": 50})
    assert bagasse.solve(there_and_back)["fuel.lhv"] == 7543


@pytest.mark.parametrize(
    "name",
    ["fuel.flow", "fuel.hhv", "fuel.dry_hhv", "air.flow", "stack.oxygen", "stack.co2", "steam.entropy",
     "feedwater.pressure", "blowdown.flow", "combustion.carbon_in_ash", "economizer.water_out", "economizer.duty",
     "air_heater.air_out", "dryer.moisture_out", "dryer.volume", "stack.temperature", "furnace.area", "bank.area"],
)  # fmt: skip
@pytest.mark.slow
def test_an_alternative_replaces_the_files_and_gives_the_same_boiler(name):
    base = solve("arrangement-4")
    other = solve("arrangement-4", {name: f"{base[name]} {base.units[name]}"})
    assert other.origins[name] == "given"
    assert other.values == approx(base.values, rel=1e-7, abs=1e-7)


@pytest.mark.parametrize(
    ("correlation", "name", "expected"),
    [  # worked by hand from the papers' formulas, with M 50, B 2, A 4, C 22.16, H 2.84, O 21
        ("don", "fuel.hhv", 8956.02),
        ("south-africa-old", "fuel.lhv", 7081.02),
        ("south-africa-new", "fuel.lhv", 7116.82),
        ("mendeleev", "fuel.lhv", 6872.58),
        ("mendeleev-barroso", "fuel.lhv", 6898.76),
    ],
)
def test_correlations(correlation, name, expected):
    assert solve("test-south-africa", {"fuel.correlation": correlation})[name] == approx(expected, abs=0.01)


def test_a_blend_is_the_mean_of_its_fuels_by_mass():
    r = solve("everything")
    cane = solve("retal", {"fuel.name": "hugot", "fuel.moisture": 52})
    coal = solve("retal", {"fuel.name": "coal-south-africa"})
    for name in ("fuel.lhv", "fuel.hhv", "fuel.exergy", "fuel.moisture"):
        assert r[name] == approx(0.92 * cane[name] + 0.08 * coal[name])
    # Szargut's ratio for coal, by hand: 1.0437 + 0.1882·4/67.2 + 0.0610·6/67.2 + 0.0404·1.8/67.2
    assert coal["fuel.exergy"] == approx(1.06143 * (coal["fuel.lhv"] + 2442 * 0.08) + 96.83 + 4, abs=1)


@pytest.mark.parametrize("name", ["everything", "test-sao-paulo", "test-south-africa", "retal", "retal-scheme-5"])
def test_a_saved_case_reads_back_whole(name, tmp_path):
    original = case(name, {"air.temperature": "86 ± 2 °F"})
    bagasse.save(original, tmp_path / "saved.toml")
    again = bagasse.load(tmp_path / "saved.toml")
    assert definition_of(again).goal == definition_of(original).goal
    assert bagasse.solve(again).values == approx(bagasse.solve(original).values)
    assert bagasse.solve(again).uncertainty["air.temperature"] == approx(2 / 1.8)
