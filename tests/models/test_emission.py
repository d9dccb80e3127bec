"""What the stack emits: its units, what is not known, what is said, and a log's period."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from separate.calculate_emissions import NORMAL_VOLUME, gas_of, milligrams
from separate.cases_emissions import ANALYSIS, CASE, FUEL_FLOW, HHV, MOISTURE, OXYGEN

import bagasse
from bagasse.cases.case import definition_of
from bagasse.cases.reading import parse
from bagasse.cases.unit_systems import units_for
from bagasse.reports.tables import emissions

READINGS = {"stack.nox": "120 ppm", "stack.so2": "100 ppm", "stack.dust": 90, "stack.reference_oxygen": "6 %"}
GAS = gas_of(ANALYSIS, MOISTURE, OXYGEN)
TO_REFERENCE = (21 - 6) / (21 - 8.5)


def boiler(changes=None):
    return parse(CASE, "emissions").set(READINGS | (changes or {}))


def codes(result):
    return {notice["code"] for notice in result.notices}


def table_of(result, units="typed"):
    return emissions.of_result(result, units_for(units, definition_of(result.case)))


def footnote_codes(result):
    return {footnote.notice()["code"] for footnote in table_of(result).footnotes}


@pytest.mark.parametrize(
    ("name", "typed", "held_as", "value"),
    [
        ("stack.nox", "205.3 mg/Nm³", "stack.nox", 100),
        ("stack.nox", "205.3 mg/Nm3 as NO2, as measured", "stack.nox", 100),
        ("stack.so2", "285.8 mg/Nm3 dry", "stack.so2", 100),
        ("stack.so2", "3", "stack.so2", 3),
        ("stack.nox", "205.3 mg/Nm3 wet", "stack.nox_wet", 100),
        ("stack.nox", "100 ppmvd @ 3% O2", "stack.nox_at_oxygen", 100 * 15 / 18),
        ("stack.mp", "100 mg/Nm³ a 8 % de O₂", "stack.dust_at_oxygen", 100 * 15 / 13),
        ("stack.spm", "100 mg/Nm3 corrected to 10% CO2", "stack.dust_at_co2", 120),
        ("stack.dust", "0.15 g/Nm3", "stack.dust", 150),
        ("stack.dust", "0.1 gr/dscf", "stack.dust", 228.835 * 293.15 / 273.15),  # a grain per ft³ is 2288.35 mg/m³
    ],
)
def test_a_reading_is_held_in_its_own_unit(name, typed, held_as, value):
    case = parse(CASE, "emissions").set({name: typed})
    assert definition_of(case).numbers[held_as] == approx(value, rel=3e-4)


@pytest.mark.parametrize(
    ("name", "typed", "said"),
    [
        ("stack.dust", "50 ppm", "not a known unit"),
        ("stack.dust", "50 mg/m3", "normal m³ or per actual"),
        ("stack.dust", "0.2 gr/Nm3", "grams or grains"),
        ("stack.nox", "200 mg/Nm3 corrected", "to which reference"),
        ("stack.nox", "200 mg/Nm3 at 21 % O2", "to which reference"),
        ("stack.nox", "200 mg/Nm3 wet at 6 % O2", "in the dry gas"),
        ("stack.so2", "0.05", "0.05 ppm or 0.05 %"),
    ],
)
def test_an_unclear_reading_is_refused(name, typed, said):
    with pytest.raises(bagasse.InputError, match=said):
        boiler({name: typed})


def test_an_uncertainty_is_at_the_reference_of_its_value():
    case = boiler({"stack.dust": "100 mg/Nm3 at 11 % O2 ± 10 mg/Nm3"})
    assert definition_of(case).measured["stack.dust_at_oxygen"] == approx(15)


def test_a_result_converts_to_a_permits_units_and_has_its_uncertainty():
    result = bagasse.solve(boiler({"stack.nox": "120 ± 6 ppm"}))
    kg_per_kg_of_fuel = 1e-6 * milligrams("nox", 120) * NORMAL_VOLUME * GAS["dry"]
    assert result.to("emission.nox", "ppm") == approx(120 * TO_REFERENCE)
    assert result.to("emission.nox_flow", "kg/h") == approx(3600 * FUEL_FLOW * kg_per_kg_of_fuel, rel=5e-4)
    btu_per_lb = HHV / 2.326
    assert result.to("emission.nox_per_heat", "lb/MMBtu") == approx(1e6 * kg_per_kg_of_fuel / btu_per_lb, rel=5e-4)
    assert result.uncertainty["emission.nox_flow"] == approx(0.05 * result["emission.nox_flow"])


@pytest.mark.parametrize(
    ("system", "units"),
    [("si", {"mg/Nm³", "kg/h", "lb/MMBtu"}), ("us", {"ppm", "gr/dscf", "lb/h", "lb/MMBtu"})],
)
def test_the_table_has_a_permits_units_and_its_reference(system, units):
    table = table_of(bagasse.solve(boiler()), system)
    assert {row[-1] for row in table.rows} == units
    assert table.captions[0].label == "NOx as NO₂, at 6 % O₂"


def test_what_is_not_read_is_no_result_and_asking_says_why():
    without_flow = CASE.replace('flow = "12.5 kg/s"', "")
    result = bagasse.solve(parse(without_flow + "[emission]", "emissions"))
    assert result["emission.so2"] == approx(milligrams("so2", 1e6 * GAS["SO2"] / GAS["dry"]), rel=5e-4)
    assert footnote_codes(result) >= {"emissions-as-measured", "so2-from-fuel", "emission-needs-flow"}
    for name, why in {"nox": "does not predict", "co_flow": "stack.co", "so2_flow": "has no flow"}.items():
        with pytest.raises(KeyError, match=why):
            result[f"emission.{name}"]


def test_a_case_that_gives_no_name_of_an_emission_has_none():
    result = bagasse.solve(bagasse.load("test-sao-paulo"))
    assert not table_of(result).rows
    for name in ("emission.co", "emission.so2"):
        with pytest.raises(KeyError, match="reference_oxygen"):
            result[name]


@pytest.mark.parametrize(("beyond", "is_warned"), [(-0.5, False), (0.5, True)])
def test_more_so2_than_the_fuel_can_make_is_warned_of(beyond, is_warned):
    most = 1.1 * 1e6 * GAS["SO2"] / GAS["dry"] + 5
    result = bagasse.solve(boiler({"stack.so2": f"{most + beyond:.2f} ppm"}))
    assert ("more-so2-than-sulfur" in codes(result)) == is_warned


def test_a_value_that_may_be_corrected_is_doubted_until_its_unit_says(tmp_path):
    (warning,) = [text for text in bagasse.solve(boiler({"stack.dust": "90 mg/Nm3"})).warnings if "corrected" in text]
    assert "90 mg/Nm³, and not 108 mg/Nm³" in warning
    for typed, value in {"90 mg/Nm3 as measured": 108, "90 mg/Nm3 at 6 % O2": 90, 90: 108}.items():
        bagasse.save(boiler({"stack.dust": typed}), tmp_path / "saved.toml")
        result = bagasse.solve(bagasse.load(tmp_path / "saved.toml"))
        assert "second-reading" not in codes(result)
        assert result["emission.dust"] == approx(value)


def test_a_wet_reading_after_a_scrubber_holds_the_scrubbers_water():
    result = bagasse.solve(bagasse.load("typical-tubes").set({"stack.nox": "100 ppm wet"}))
    (chimney,) = [stream for stream in result.streams if stream["to"] == "chimney"]
    assert result["stack.nox"] == approx(100 / (1 - chimney["composition"]["H2O"] / 100))
    assert "emissions-after-scrubber" in footnote_codes(result)


def test_a_reading_that_is_held_at_another_load_is_warned_of():
    measured = bagasse.load("typical-tubes").set({"stack.nox": "100 ppm wet"})
    assert "emission-readings-held" not in codes(bagasse.solve(measured))
    assert "emission-readings-held" in codes(bagasse.solve(measured.set({"steam.flow": "90 t/h"})))


def test_a_fuel_named_emission_keeps_its_table():
    text = 'gas_path = []\nfuel.blend = ["emission"]\nemission.name = "hugot"\n'
    result = bagasse.solve(parse(text + 'stack = {oxygen = "6 %", temperature = "200 °C", nox = 90}', "own"))
    assert "emission-table-is-taken" in codes(result)
    assert "emission.nox" not in result


def test_a_period_weighs_by_the_dry_gas_and_keeps_the_rows_without_a_reading():
    fuel = np.array([12.0, 9.0, 11.0, 8.0, 10.0])
    oxygen = np.array([5.0, 9.0, 7.0, 12.0, 6.0])
    nox = np.array([120.0, 70.0, np.nan, 50.0, np.nan])
    log = pd.DataFrame(
        {
            "Time": pd.date_range("2025-06-01", periods=5, freq="2h"),
            "Bagasse flow (kg/s)": fuel,
            "O2 (%)": oxygen,
            "NOx (ppm)": [120, 70, None, 50, "CAL"],
            "Material particulado (mg/Nm³) @ 6% O2": [100, 100, 100, 9999, 100],
        }
    )
    rows = bagasse.evaluate_log(boiler(), log)
    period = rows.attrs["period"]
    volume = fuel * [NORMAL_VOLUME * gas_of(ANALYSIS, MOISTURE, share / 100)["dry"] for share in oxygen]
    is_read = np.isfinite(nox)
    emitted = np.nansum(milligrams("nox", nox) * volume)  # mg/s, summed over the rows

    assert period["solved"] == 5
    assert period["totals"]["fuel"] == approx(7.2 * fuel.sum())
    assert rows["emission.nox_flow"].notna().tolist() == is_read.tolist()
    assert period["emission_hours"] == {"nox": 6, "so2": 10, "dust": 8}
    assert period["totals"]["nox"] == approx(7200 * emitted / 1e9, rel=5e-4)
    assert period["mean"]["stack.nox"] == approx(np.nansum(nox * volume) / volume[is_read].sum(), rel=2e-4)
    at_reference = volume * (21 - oxygen) / (21 - 6)
    assert period["mean"]["emission.nox"] == approx(emitted / at_reference[is_read].sum(), rel=2e-4)
    assert period["mean"]["emission.dust"] == approx(100)
    assert [notice["code"] for notice in rows.attrs["notices"]].count("rows-without-emission-reading") == 2


@pytest.mark.slow
def test_an_emission_does_not_disturb_a_reconciliation():
    plain = bagasse.load("test-sao-paulo").set({"stack.oxygen": "5.9 ± 0.2 %", "stack.co2": "14.3 ± 0.3 %"})
    measured = plain.set({"stack.nox": "100 ppm ± 5 %"})
    with_nox = bagasse.solve(measured).reconciliation
    without_nox = bagasse.solve(plain).reconciliation
    for key in ("chi_square", "score_limit", "unchecked"):
        assert with_nox[key] == approx(without_nox[key])

    log = pd.DataFrame({"Stack temp (°C)": [180, 185, 190, 182], "NOx (ppm)": [100, None, 0, 60]})
    rows = bagasse.evaluate_log(measured, log)
    assert rows["chi_square"].tolist() == approx([without_nox["chi_square"]] * 4, rel=1e-3)
