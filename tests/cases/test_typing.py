"""Units, names and files as people type them: read rightly, or refused with the cause and the fix."""

import re

import pandas as pd
import pytest
from boilers import case, sheet, solve
from pytest import approx

import bagasse
from bagasse.cases import unit_sizes
from bagasse.cases.reading import parse
from bagasse.errors import faults_of

from .said import codes

KGF, PSI, POUND, ATM = 0.0980665, 0.00689475729317, 0.45359237, 0.101325  # NIST Special Publication 811


def spelt(name, expected, spellings, meant=None):
    return [(name, typed, meant or name, expected) for typed in spellings.split(" | ")]


@pytest.mark.parametrize(
    ("name", "typed", "meant", "expected"),
    [
        *spelt("steam.flow", 25, "90 MT/hr | 90 MTPH | 90 metric tons per hour | 90 tv/h | 90,000 kgs/hr | 2160 TPD"),
        *spelt("steam.flow", 180_000 * POUND / 3600, "180 kpph | 180 klb/hr | 180,000 lbs/hr | 90 short ton/h"),
        *spelt("steam.pressure", 45 * KGF, "45 ata | 45 ksc | 45 ksc(a) | 45 kg/sq.cm | 45 kgf/cm² abs | 45 Kg/Cm2A"),
        *spelt("steam.pressure", 45 * KGF + ATM, "45 atg | 45 kscg | 45 kg/sq.cm(g) | 45 kgf/cm² man | 45 atü"),
        *spelt("steam.pressure", 600 * PSI, "600 lb/in2 | 600 lbf/in² | 600 psia | 600 lbs/sq.in | 600 lb/pulg2"),
        *spelt("steam.pressure", 600 * PSI + ATM, "600 lb/in2 g | 600 PSI (gauge) | 600 lb/pulg² man."),
        *spelt("steam.pressure", 6.5, "6.500 kPa | 6,500 kPa | 6,500 MPa | 6.5 N/mm2"),
        *spelt("air.pressure", ATM, "29.92126 inHg | 29.92126 in. Hg | 760 mm Hg | 1013.25 mbar | 10332.27 mmWC"),
        *spelt("turbine.exhaust_pressure", ATM - 0.7 * 13_595.1 * 9.80665e-6, "700 mmHg vac"),
        *spelt("steam_generator.pressure_drop", KGF / 10, "1000 mmWC | 1000 mm H2O | 1000 mmca | 1 mca"),
        *spelt("steam.temperature", 440, "440 oC | 440 deg.C | 440 Deg. C | 440 ℃ | 440 graus C | 440 Â°C | 824 oF"),
        *spelt("fuel.hhv", 2270 * 4.1868, "2270 kkal/kg | 2,270 Kcal/Kg | 2.270 kcal/kg | 2270 cal/g | 4086 BTU/#"),
        *spelt("fuel.hhv", 19_000, "19 MJ/kg dry | 19000 kJ/kg (d.b.)", "fuel.dry_hhv"),
        *spelt("fuel.dry_hhv", 9000, "9 MJ/kg as fired", "fuel.hhv"),
        *spelt("fuel.moisture", 50, "50 wt% | 50 % w.b. | 100 % dry basis | 1 kg/kg dry | 500 g/kg | 50 % b.u."),
        *spelt("fuel.ash", 4.6 / 0.46, "4.6 % as received | 4.6 % wet | 10 % dry | 100 g/kg"),
        *spelt("stack.oxygen", 6, "6 vol% | 6 % v/v | 6 % dry | 0.06 m3/m3 | 6 % (vol, dry)"),
        *spelt("stack.oxygen", 6, "6 % wet | 6 vol% wet basis | 6 % base úmida", "stack.oxygen_wet"),
        *spelt("stack.oxygen_wet", 6, "6 % dry", "stack.oxygen"),
        *spelt("stack.co", 100 * 22.41397 / 28.010, "100 mg/Nm³ | 0.1 g/Nm3"),
        *spelt("stack.co", 200, "200 ppmvw | 200 ppm wet", "stack.co_wet"),
        *spelt("air.humidity", 60, "60 %RH | 60 % R.H. | 60 % UR"),
        *spelt("air.humidity", 0.02, "0.02 kg/kg | 20 g/kg | 140 gr/lb | 0.02 kg/kg dry air", "air.humidity_ratio"),
        *spelt("air.flow", 25, "90000 Nm³/h | 90000 m3(n)/h | 25 Nm3/s", "air.normal_flow"),
        *spelt("air.altitude", 609.6, "2000 ft | 2,000 feet | 609.6 m above MSL | 609.6 msnm"),
        *spelt("steam.quality", 98, "0.98 | 98 % dry"),
        *spelt("steam.superheat", 100, "180 °F | 100 deg C"),
        *spelt("blowdown.rate", 0.5, "1.8 t/h", "blowdown.flow"),
        *spelt("steam_generator.radiation_loss", 1, "1 % of GCV | 1 % HHV", "steam_generator.radiation_loss_hhv"),
        *((f"fuel.{key}", "9000", "fuel.hhv", 9000) for key in ("GCV", "hcv", "pcs", "Gross calorific value")),
        *((f"fuel.{key}", "7000", "fuel.lhv", 7000) for key in ("ncv", "LCV", "pci")),
        ("flue gas.O2", "5 %", "stack.oxygen", 5),
        ("ambient.temperature", 30, "air.temperature", 30),
        ("feed water.temperature", 99, "feedwater.temperature", 99),
    ],
)
def test_what_is_typed_is_what_is_read(name, typed, meant, expected):
    assert case("test-sao-paulo", {name: typed}).givens[meant] == approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "typed", "message"),
    [
        ("stack.oxygen", "6 wt%", "by mass.*by volume"),
        ("stack.oxygen", "0.06 kg/kg", "by mass.*by volume"),
        ("fuel.moisture", "50 vol%", "by volume.*moisture"),
        ("fuel.carbon", "47 mol%", "by volume.*by mass"),
        ("air.humidity", "2 vol%", "by volume.*relative humidity"),
        ("air.humidity", 0.02, "0.02 %.*2 %.*0.02 kg/kg"),
        ("air.humidity_ratio", "2 %", "kg/kg"),
        ("air.excess", "1.35 kg/kg", "air ratio.*per kg of fuel"),
        ("combustion.unburnt_loss", "0.02 kg/kg", "by mass.*LHV"),
        ("stack.co", "200 mg/m3", "normal m³ or per actual"),
        ("stack.co", "200 mg/Nm3 @ 6%", "to which reference"),
        ("process.demand", "950 lb/ton", "metric or a short ton"),
        ("mill.power_demand", "16 kWh/ton cane", "metric or a short ton"),
        ("stack.co2", "200 mg/Nm3", "mass in a volume"),
        ("air.flow", "90000 m3/h", "normal or an actual.*air.normal_flow"),
        ("air.normal_flow", "90000 Sm3/h", "0, 15 or 20"),
        ("steam.flow", "90 tons/hr", "metric or short"),
        ("steam.flow", "90 Mlb/h", "thousands or millions"),
        ("fuel.flow", "900 Nm3/h", "by volume.*density"),
        ("fuel.lhv", "17 MJ/kg dry", "dry basis.*wet basis"),
        ("fuel.lhv", 7.5, "7.5 MJ/kg"),
        ("steam.quality", "2 % wet", "wet basis.*dry basis"),
        ("steam.temperature", "440 °", "°C, K or °F"),
        ("steam.pressure", "45 %RH", "not a known unit of pressure"),
    ],
)
def test_a_unit_that_measures_something_else_is_refused(name, typed, message):
    with pytest.raises(bagasse.InputError, match=message):
        case("test-sao-paulo", {name: typed})


def test_a_sweep_and_a_log_read_units_as_a_case_does():
    boiler, expected = case("test-sao-paulo"), solve("test-sao-paulo", {"stack.oxygen": "4 % wet"})["efficiency.lhv"]
    assert bagasse.sweep(boiler, {"flue gas.o2": "4,5 % wet"})["efficiency.lhv"][0] == approx(expected)
    assert bagasse.evaluate_log(boiler, pd.DataFrame({"stack.oxygen [% wet]": [4]}))["efficiency.lhv"][0] == approx(
        expected
    )
    with pytest.raises(bagasse.InputError, match="% wet") as caught:
        bagasse.sweep(boiler, {"fuel.ash": "2,3 % wet"})
    assert "basis-on-many-values" in codes(caught.value.message)


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        *(("fuel.moistrue", "fuel.moisture"), ("steem.flow", "steam.flow"), ("stack.temprature", "stack.temperature")),
        *(("steam.flwo", "steam.flow"), ("fuel.dryhhv", "fuel.dry_hhv"), ("fuel.umidadde", "fuel.moisture")),
        *((name, None) for name in ("fuel.cv", "fuel.dry_lhv", "fuel.vm", "fuel.purity", "fuel.sand", "stack.so3")),
        *((name, None) for name in ("stack.hcl", "steam.density", "air.velocity", "fuel.hv", "blowdown.tds")),
    ],
)
def test_only_a_clear_misspelling_gets_a_suggestion(name, meant):
    with pytest.raises(bagasse.InputError, match=name) as caught:
        case("test-sao-paulo", {name: 5})
    assert caught.value.code == "unknown-name"
    hints = caught.value.message.fields["hint"].items
    suggested = [hint.names[0] for hint in hints if hint.code == "did-you-mean"]
    assert suggested == ([meant] if meant else [])


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("fuel.cv", "advice-gross-or-net"),
        ("steam.moisture", "advice-wet-steam"),
        ("air.moisture", "advice-air-humidity"),
        ("stack.c02", "advice-zero-in-co2"),
        ("steam.carbon", "key-in-other-table"),
        ("fuel.sand", "list-the-names"),
    ],
)
def test_an_unknown_name_gets_its_own_advice(name, code):
    with pytest.raises(bagasse.InputError) as caught:
        case("test-sao-paulo", {name: 5})
    assert [said for said in codes(caught.value.message) if said != "main-inputs"] == ["unknown-name", code]


def test_a_cases_own_names_win_over_synonyms():
    text = """fuel = {blend = [bagasse, ambient]}
    bagasse = {carbon = 50, hydrogen = 6, oxygen = 44, moisture = 50, lhv = 7600}
    ambient = {name = coal-south-africa, share = 10}"""
    givens = parse(text, "own").givens
    assert (givens["ambient.share"], givens["bagasse.carbon"], "bagasse.ash" in givens) == (10, 50, False)


def test_all_of_a_files_faults_come_in_one_run_with_their_lines():
    text = """[fuel]
    carbon = 23.5
    hydrogen = 3.25
    oxygen = 22
    ash = 1.25
    moisture = 50
    [steam]
    flow 80 t/h
    pressure = 45
    temprature = 440
    [stak]
    oxygen = 6
    [air]
    excess = 1.3
    temperature = 30
    temp = 31
    """
    with pytest.raises(bagasse.InputError) as caught:
        parse(text, "mill.toml")
    expected = {2: 'basis = "as-fired"', 8: "name = value", 9: "needs its unit", 10: "steam.temperature"}
    expected |= {11: r"Did you mean \[stack\]", 14: "air ratio", 16: "given twice, first on line 15"}
    assert (caught.value.code, caught.value.message.source) == ("several-faults", "mill.toml")
    for fault, (line, words) in zip(faults_of(caught.value.message), expected.items(), strict=True):
        assert re.match(f"line {line}: .*{words}", fault.text()), fault


def test_a_recovery_unit_needs_its_place_in_the_gas_path():
    with pytest.raises(bagasse.InputError, match=r'line 1: .*gas_path = \["economizer"\]'):
        parse("[economiser]\ngas_out = 180", "mill.toml")


def test_alternatives_are_named_with_their_lines():
    with pytest.raises(bagasse.InputError, match=r"lines 1, 3: ") as caught:
        bagasse.solve(parse("air.excess = 30\nstack.temperature = 180\nstack.oxygen = 5", "mill.toml"))
    assert caught.value.message.fields["alternatives"].names == ["air.excess", "stack.oxygen"]


@pytest.mark.parametrize(
    "text",
    ["a" + ".a" * 30_000 + " = 1", "[a" + ".a" * 30_000 + "]", "a = {b" + ".b" * 30_000 + " = 1}",
     "a = " + "[" * 30_000,
     "a = " + "{a = " * 30_000, "".join(f"key{n} = 1\n" for n in range(30_000)), "a = " + "9" * 30_000,
     "steam_" * 30_000 + "x = 1"],
    ids=range(8),
)  # fmt: skip
def test_a_monstrous_file_is_refused_in_a_few_words(text):
    with pytest.raises(bagasse.InputError) as caught:
        parse(text, "mill.toml")
    assert len(str(caught.value)) < 400


def test_a_saved_gauge_pressure_is_not_called_absolute(tmp_path):
    gauges = ("steam.pressure", "feedwater.pressure", "steam_generator.drum_pressure", "turbine.exhaust_pressure")
    bagasse.save(sheet(**dict.fromkeys(gauges, "30 barg")), tmp_path / "saved.toml")
    lines = [line for line in (tmp_path / "saved.toml").read_text("utf-8").splitlines() if "barg" in line]
    assert (len(lines), "absolute" in "".join(lines)) == (4, False)


def test_the_common_sizes_are_pints():
    for (one, other), size in unit_sizes.COMMON.items():
        assert unit_sizes.size(f"({one})", other) == approx(size, rel=1e-14)
