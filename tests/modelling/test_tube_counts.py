"""A drawn surface may give its number of tubes, with its tubes in a row or with its rows."""

import math
from functools import cache

import pandas as pd
import pytest
from pytest import approx

import bagasse
from bagasse.cases import catalogue
from bagasse.cases.reading import parse

TEXT = catalogue.paths()["typical-tubes"].read_text("utf-8")
AIR_HEATER = "tubes_wide = 76\nrows = 28"


@cache
def counted():
    """Return the typical boiler, with the tubes of each surface counted."""
    text = TEXT.replace("tubes_wide = 76", "tubes = 2128").replace("rows = 50", "number of tubes = 1450")
    return parse(text.replace("rows = 7\n", "tubes = 329\n").replace("tubes_wide = 43", "tubes = 1290"), "counted")


def counts(case, table):
    names = {key: f"{table}.{key}" for key in ("tubes", "tubes_wide", "rows")}
    return {key: case.givens[name] for key, name in names.items() if name in case.givens}


def codes(case):
    return [notice["code"] for notice in bagasse.solve(case).notices]


def test_counted_tubes_are_the_same_boiler():
    result = bagasse.solve(counted())
    assert result.values == approx(bagasse.solve(bagasse.load("typical-tubes")).values, abs=1e-6)
    assert result["air_heater.area"] == approx(2128 * math.pi * 0.0635 * 4.5)
    assert result["economizer.area"] == approx(1450 * math.pi * 0.0508 * 5)
    assert result.warnings == []


@pytest.mark.parametrize(
    ("changes", "kept"),
    [
        ({"tubes": 2000}, {"tubes": 2000, "tubes_wide": 76}),
        ({"tubes": 2000, "rows": 25}, {"tubes": 2000, "rows": 25}),
        ({"tubes": 2000, "tubes_wide": 80}, {"tubes": 2000, "tubes_wide": 80}),
        ({"tubes": 2000, "tubes_wide": 80, "rows": 25}, {"tubes": 2000, "rows": 25}),
        ({"tubes": 1988, "tubes_wide": 80, "rows": 25}, {"tubes": 1988, "rows": 25}),  # 13 rows of 80, and 12 of 79
    ],
)
def test_a_number_of_tubes_takes_the_place_of_another_count(changes, kept):
    case = bagasse.load("typical-tubes").set({f"air_heater.{key}": value for key, value in changes.items()})
    assert counts(case, "air_heater") == kept


@pytest.mark.parametrize(
    ("changes", "kept"),
    [
        ({"tubes": 2000}, {"tubes": 2000, "rows": 28}),
        ({"rows": 30}, {"tubes": 2128, "rows": 30}),
        ({"tubes_wide": 70}, {"tubes_wide": 70, "rows": 28}),
        ({"gas_out": 300}, {"tubes_wide": 76}),
        ({"gas_velocity": 15}, {"rows": 28}),
        ({"tubes": "free", "gas_out": 300}, {"tubes_wide": 76, "rows": "free"}),
    ],
)
def test_another_size_takes_the_place_of_the_number_of_tubes(changes, kept):
    case = counted().set({f"air_heater.{key}": value for key, value in changes.items()})
    assert counts(case, "air_heater") == kept


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        (f"{AIR_HEATER}\ntubes = 2120", "make 2,128 tubes"),
        ("tubes = 2128", "how the tubes are arranged"),
        ("tubes = 2128\nrows = 28\ngas_velocity = 15", "Remove air_heater.gas_velocity"),
        ("tubes = 2128\ntubes_wide = 76\ngas_out = 300", "Remove air_heater.gas_out"),
    ],
)
def test_a_conflict_is_refused(lines, said):
    with pytest.raises(bagasse.InputError, match=said):
        bagasse.solve(parse(TEXT.replace(AIR_HEATER, lines), "conflict"))


def test_a_count_of_coils_is_told_or_refused():
    assert "coils-counted-as-tubes" not in codes(counted().set({"economizer.tubes": 58}))
    assert "coils-counted-as-tubes" in codes(counted().set({"economizer.tubes": 57}))
    assert "coils-counted-as-tubes" in codes(counted().set({"economizer.tubes": 29}))
    for too_few in ({"economizer.tubes": 28}, {"air_heater.tubes": 27}):
        with pytest.raises(bagasse.BagasseError, match="does not fill the rows"):
            bagasse.solve(counted().set(too_few))


def test_only_a_staggered_bank_may_have_short_rows():
    short = {"economizer.tubes": 195, "economizer.tubes_wide": 20, "economizer.rows": 10}
    with pytest.raises(bagasse.InputError, match="make 200 tubes"):
        counted().set(short)
    assert counts(counted().set(short | {"economizer.layout": "staggered"}), "economizer") == {"tubes": 195, "rows": 10}


def test_tubes_that_make_no_whole_rows_are_told():
    assert "51.72 rows of 29 tubes" in " ".join(bagasse.solve(counted().set({"economizer.tubes": 1500})).warnings)
    assert "tubes-not-in-whole-rows" in codes(counted().set({"air_heater.tubes": 2120}))
    assert "tubes-not-in-whole-rows" not in codes(counted().set({"air_heater.tubes": 14 * 76 + 14 * 75}))


def test_size_does_not_round_what_was_counted():
    sized = bagasse.size(counted().set({"air_heater.tubes": 2000, "economizer.tubes": 1400}))
    assert counts(sized, "air_heater") == {"tubes": 2000, "rows": 28}
    assert counts(sized, "economizer") == {"tubes": 1400, "tubes_wide": 29}


@pytest.mark.slow
def test_an_optimum_is_that_of_the_same_boiler_by_its_rows():
    prices = {"optimize.hours": 4000, "optimize.fuel_price": 15, "optimize.vary.air_heater.rows": [10, 40]}
    by_rows = bagasse.optimize(bagasse.load("typical-tubes").set(prices))
    assert bagasse.optimize(counted().set(prices))["cost.total"] == approx(by_rows["cost.total"])


@pytest.mark.slow
def test_the_monitor_finds_the_cleanliness_of_counted_tubes():
    fouled = bagasse.solve(counted().set({"economizer.cleanliness": 60}))
    log = {"time": pd.date_range("2025-06-01", periods=3, freq="h"), "steam.flow [t/h]": 100.0}
    for name in ("stack.temperature", "air_heater.gas_out", "steam.temperature"):
        log[f"{name} [°C]"] = fouled[name]
    row = bagasse.evaluate_log(counted(), pd.DataFrame(log), against=counted()).iloc[0]
    found = [row[f"cleanliness.{table}"] for table in ("superheater", "air_heater", "economizer")]
    assert found == approx([100, 100, 100 * 60 / 75])
