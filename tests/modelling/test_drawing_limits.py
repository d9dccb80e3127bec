"""A drawing at the edges of what the correlations and the furnace hold, and as drawings are written."""

import importlib
import re
from pathlib import Path

import numpy as np
import pytest
from boilers import case, rated, solve
from fluids.piping import t_from_gauge
from pytest import approx

import bagasse
from bagasse.cases.reading import parse
from bagasse.properties import tube_banks

RETROFIT = """
gas_path = ["eco_hot", "eco_cold"]
fuel.name = "bagasse-south-africa"
air.excess = "25 %"
steam = { flow = "100 t/h", pressure = "3.1 MPa", temperature = "400 °C" }
feedwater.temperature = "105 °C"
steam_generator.gas_out = "440 °C"
eco_hot = { type = "economizer", area = 400 }
eco_cold = { type = "economizer", area = 600 }
optimize = { hours = "4000 h", fuel_price = 15, economizer.price = 100 }
"""
FAN = {"scrubber.draught_loss": 1000, "induced_fan.other_loss": 600}


def codes(result):
    return [notice["code"] for notice in result.notices]


def number_after(words, text):
    return float(re.search(re.escape(words) + r"([\d,]+(?:\.\d+)?)", text)[1].replace(",", ""))


def test_more_fin_never_passes_less_heat():
    fins = {"economizer.fin_thickness": 2, "economizer.fin_pitch": 10}
    table = bagasse.sweep(case("typical-tubes", fins), {"economizer.fin_height": np.linspace(1, 20, 20)})
    bare = solve("typical-tubes")
    assert (np.diff([bare["economizer.duty"], *table["economizer.duty"]]) > 0).all()
    assert ["few fins" in text for text in table["warnings"].iloc[[2, -1]]] == [True, False]
    hardly = solve("typical-tubes", fins | {"economizer.fin_height": 1, "economizer.fin_pitch": 200})
    for name in ("economizer.h_convection", "economizer.draught_loss"):
        assert hardly[name] == approx(bare[name], rel=0.01)


@pytest.mark.parametrize("pitch", [1.25, 2.9, 10])
def test_a_row_intercepts_what_rays_show(pitch):
    """Diffuse rays from a plane, at tubes of diameter 1: one hits if it passes within a radius of any centre."""
    rng = np.random.default_rng(0)
    start, sine = rng.uniform(0, pitch, 400_000), rng.uniform(-1, 1, 400_000)
    hits = np.minimum(start, pitch - start) * np.sqrt(1 - sine**2) < 0.5
    assert tube_banks.intercepted(pitch, 1.0) == approx(hits.mean(), abs=0.003)


def test_a_superheater_takes_only_the_radiation_that_meets_its_tubes():
    table = bagasse.sweep(case("typical-tubes"), {"superheater.rows": [0, 1, 7]})
    assert table["superheater.duty"][0] == approx(0, abs=1e-3)
    assert table["furnace.exit_area"][1] == approx(47 * 0.147 * 5 * tube_banks.intercepted(147 / 50.8, 1))


def test_parallel_flow_keeps_the_hottest_steam_from_the_hottest_gas():
    counter, parallel = solve("typical-tubes"), solve("typical-tubes", {"superheater.arrangement": "parallel"})
    over = [r["superheater.metal_temperature"] - r["steam.temperature"] for r in (counter, parallel)]
    behind = 0.0508 / 0.0428 / parallel["superheater.h_inside"] + 0.0508 * np.log(50.8 / 42.8) / 90
    flux = parallel["superheater.u"] * (parallel["superheater.gas_out"] - parallel["steam.temperature"])
    assert over[1] == approx(flux * behind, rel=1e-6)
    assert over[0] > 3 * over[1]


@pytest.mark.parametrize(
    ("changes", "code", "number"),
    [
        ({"superheater.tubes_wide": 58}, "superheater-wider-than-furnace", "only 7.2 m"),
        ({"furnace.width": 24, "furnace.depth": 16, "furnace.height": 48}, "very-large-furnace", "240 kW/m³"),
        ({"furnace.grate_area": 300}, "grate-larger-than-floor", "300 m²"),
        ({"air_heater.passes": 2.5}, "part-of-a-pass", "2.5"),
        ({"economizer.cleanliness": "140 %"}, "cleaner-than-clean", "140 %"),
    ],
)
def test_parts_that_do_not_fit_get_a_warning(changes, code, number):
    (notice,) = (notice for notice in solve("typical-tubes", changes).notices if notice["code"] == code)
    assert number in notice["text"]
    assert code not in codes(solve("typical-tubes"))


def test_a_choked_bank_is_refused_by_its_cause():
    with pytest.raises(
        bagasse.InfeasibleError, match=r"Economizer: The gas would pass at .* Widen the pitches"
    ) as refusal:
        solve("typical-tubes", {"economizer.transverse_pitch": 54})
    assert "economizer.tubes_wide" in refusal.value.names


def test_a_surface_of_no_rows_gets_no_warning():
    notices = solve("typical-tubes", {"air_heater.rows": 0}).notices
    assert [name for notice in notices for name in notice["names"] if name.startswith("air_heater")] == []


@pytest.mark.slow
def test_whole_tubes_keep_the_erosion_limit():
    design = case("typical-tubes", {"economizer.gas_out": 190, "economizer.tubes_wide": 29.4})
    limit = bagasse.solve(design)["economizer.gas_velocity"]
    assert bagasse.size(design).givens["economizer.tubes_wide"] == 29
    assert bagasse.size(design.set({"economizer.erosion_limit": limit})).givens["economizer.tubes_wide"] == 30


@pytest.mark.parametrize("change", [{"air.excess": "60 %"}, {"fuel.moisture": "56 %"}, {"stack.oxygen": "8 %"}])
def test_a_given_loss_that_does_not_follow_the_gas_is_named(change):
    boiler = parse(RETROFIT, "mill").set(FAN)
    assert "draught-losses-constant" not in codes(bagasse.solve(boiler))
    assert "draught-losses-constant" in codes(bagasse.solve(boiler.set(change)))


def test_in_a_retrofit_a_given_loss_is_for_the_flow_that_there_is_now():
    boiler = parse(RETROFIT, "mill").set(FAN | {"eco_hot.existing": 400, "eco_cold.existing": 600})
    before, best = bagasse.solve(boiler), bagasse.optimize(boiler)
    less = best["scrubber.gas_flow"] / before["scrubber.gas_flow"]
    assert less < 0.99
    assert best["scrubber.draught_loss"] == approx(1000 * less**2)


def test_an_undivided_steam_generator_says_that_its_gas_does_not_follow_the_load():
    assert "gas-outlet-constant" in codes(bagasse.solve(rated("plain").set({"steam.flow": "150 t/h"})))


def test_each_unit_may_have_a_price_of_its_own():
    boiler = parse(RETROFIT + "optimize.eco_cold.price = 30", "mill")
    assert bagasse.solve(boiler)["cost.capital"] == approx(400 * 100 + 600 * 30)
    assert bagasse.optimize(boiler)["eco_hot.area"] == 0


@pytest.mark.slow
def test_a_search_keeps_a_units_own_price():
    boiler = parse(RETROFIT + "optimize.eco_hot.price = 30\noptimize.air_heater.price = 1e4", "mill")
    (alone,) = (s.result for s in bagasse.search(boiler) if len(s.order) == 1 and s.order[0].startswith("eco"))
    assert alone["cost.capital"] == approx(30 * alone["economizer_2.area"])


def test_an_optimum_without_hot_air_says_what_it_does_not_know():
    best = bagasse.optimize(case("retal-scheme-3", {"optimize.air_heater.price": 5000}))
    assert "no-air-heater-left" in codes(best)


@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        ("tube_diameter", "1 1/2 in", 38.1),
        ("tube_diameter", '1-3/4"', 44.45),
        ("tube_diameter", "2⅛ in", 53.975),
        ("tube_thickness", "3/16 in", 4.7625),
        ("fin_pitch", "2.5 FPI", 10.16),
        ("fin_pitch", "2 fins per inch", 12.7),
        ("fin_pitch", "100 /m", 10),
        ("tube_length", "16 ft 5 in", 5.0038),
        ("tube_length", "16'", 4.8768),
        ("tube_length", "16′-4 1/2″", 4.9911),
        *(("tube_thickness", f"{n} BWG", 25.4 * t_from_gauge(n, False, "BWG")) for n in range(4, 19)),
        *(("tube_thickness", f"{n} SWG", 25.4 * t_from_gauge(n, False, "BSWG")) for n in range(4, 19)),
    ],
)
def test_lengths_as_drawings_write_them(key, typed, value):
    assert case("typical-tubes", {f"economizer.{key}": typed}).givens[f"economizer.{key}"] == approx(value)


def test_a_gauge_must_say_which():
    with pytest.raises(bagasse.InputError, match="8 BWG or 8 SWG"):
        case("typical-tubes", {"economizer.tube_thickness": "8 gauge"})


def retrofit(goal, changes=None):
    prices = {"optimize.hours": "4000 h", "optimize.fuel_price": 15, "optimize.economizer.price": 120}
    bagasse.save(
        case("typical-tubes", prices | {"economizer.existing": 1157, "air_heater.existing": 1910}), "mill.toml"
    )
    return parse(f"{Path('mill.toml').read_text('utf-8')}\n[optimize.vary]\n{goal}", "mill").set(changes or {})


@pytest.mark.slow
def test_a_retrofit_says_what_it_owes_to_the_air_and_to_moving_tubes(folder):
    boiler = retrofit('"economizer.rows" = [50, 200]\n"air.excess" = [20, 50]', {"air.excess": 40})
    best, (much, little) = bagasse.optimize(boiler), (bagasse.solve(boiler.set({"air.excess": n})) for n in (40, 20))
    (notice,) = (notice for notice in best.notices if notice["code"].endswith("-by-operation"))
    assert "air.excess" in notice["names"]
    saving = number_after("This part of the saving is ", notice["text"])
    assert saving == approx(much["cost.fuel"] - little["cost.fuel"], rel=0.01)
    assert "sections-priced-as-new" in codes(much)
    redrawn = retrofit('"economizer.rows" = [50, 200]\n"economizer.transverse_pitch" = [90, 120]')
    assert "retrofit-rebuilding-not-charged" in codes(bagasse.optimize(redrawn))


@pytest.mark.slow
def test_a_refusal_comes_as_near_as_any_design_that_keeps_the_other_limits(folder):
    def goal(most):
        vary = '"economizer.rows" = [50, 200]\n"economizer.tubes_wide" = [25, 60]'
        return retrofit(f'{vary}\n[optimize.limits]\n"induced_fan.power" = {{ max = {most} }}')

    with pytest.raises(bagasse.InfeasibleError, match="at most 100 kW") as refusal:
        bagasse.optimize(goal(100))
    least = 100 + number_after("at most 100 kW. This limit is missed by ", str(refusal.value))
    grid = bagasse.sweep(goal(100), {"economizer.rows": [50, 60, 80, 120], "economizer.tubes_wide": [25, 40, 60]})
    assert least <= grid["induced_fan.power"].min() + 0.1


def test_whole_rows_that_pass_a_limit_are_named(folder):
    loss = solve("typical-tubes", {"economizer.rows": 59.6})["economizer.draught_loss"]
    limit = f'"economizer.rows" = [50, 200]\n[optimize.limits]\n"economizer.draught_loss" = {{ max = {loss} }}'
    built = bagasse.size(retrofit(limit, {"economizer.rows": 59.6}))
    assert "whole-tubes-pass-limit" in codes(bagasse.solve(built))


@pytest.mark.slow
def test_in_a_search_of_drawn_units_no_order_is_dearer_than_one_with_fewer(folder, monkeypatch):
    monkeypatch.setattr(importlib.import_module("bagasse.studies.search"), "MOST_UNITS", 3)
    boiler = retrofit('"economizer.rows" = [50, 200]', {"optimize.power_price": 60, "optimize.air_heater.price": 70})
    costs = {scheme.order: scheme.result["cost.total"] for scheme in bagasse.search(boiler) if scheme.result}
    assert len(costs) > 2
    assert max(costs.values()) <= costs["air_heater", "economizer"] * (1 + 1e-6)
