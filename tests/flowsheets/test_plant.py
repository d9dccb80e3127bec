"""The power house. Expected values are published ones, or come from CoolProp."""

import re
from collections import Counter
from functools import cache
from itertools import combinations
from pathlib import Path

import pytest
from CoolProp.CoolProp import PropsSI
from models.test_units import T0, total
from pyomo.core import Constraint, Var, value
from pytest import approx
from reports.test_reports import labels

import bagasse
from bagasse.cases.catalogue import paths
from bagasse.cases.reading import parse
from bagasse.studies.validate import power_house

FULL = {
    **{"drives.demand": "5 kWh/t", "letdown.steam_flow": "20 t/h", "process.superheat": "3 K"},
    **{"steam_air_heater.air_out": 70, "steam_air_heater.pressure": "6 bar"},
    **{"forced_fan.other_loss": "3000 Pa", "induced_fan.other_loss": "2500 Pa", "scrubber.approach": 0},
}


def solve(name, changes=None):
    return bagasse.solve(bagasse.load(name).set(changes or {}))


@cache
def full():
    return bagasse.build(bagasse.load("mill-modern").set(FULL))


def warned(result, code, *texts):
    """Whether a result has the warning of this code, with these numbers or names in it."""
    return any(notice["code"] == code and all(text in notice["text"] for text in texts) for notice in result.notices)


def test_the_published_turbines_and_deaerator_are_met_within_a_thousandth():
    checked = [figure for section in power_house.sections() for figure in section.figures if figure.tolerance]
    assert [figure.published for figure in checked] == [15_262, 174.89, 5947, 16_942, 42.4, 4430.73]
    assert [figure.ours for figure in checked] == approx([figure.published for figure in checked], rel=1e-3)


def test_the_shipped_mills_export_what_such_mills_do():
    old, modern = solve("mill-old"), solve("mill-modern")
    assert 5 < old["power.export_per_cane"] < 15
    assert 110 < modern["power.export_per_cane"] < 130
    assert (old.warnings, modern.warnings) == ([], [])
    assert old["mill.bagasse_surplus"] == approx(300 / 3.6 * 0.28 - old["fuel.flow"])
    assert modern["fuel.flow"] == approx(500 / 3.6 * 0.28)


@pytest.mark.parametrize(
    "unit", ["header", "turbine", "drives", "letdown", "process", "condenser", "deaerator", "pump"]
)
def test_a_unit_conserves_mass_and_energy_and_destroys_exergy(unit):
    block = full().component(unit)
    work = {"turbine": 1, "drives": 1, "pump": -1}.get(unit, 0) and value(block.power) * (-1 if unit == "pump" else 1)
    heat = value(block.duty) if unit in ("process", "condenser") else 0.0

    def gain(measure):
        return sum(map(measure, block.outlets)) - sum(map(measure, block.inlets))

    assert gain(lambda s: value(s.flow)) == approx(0, abs=1e-8)
    assert gain(lambda s: total(s, "H")) + work + heat == approx(0, abs=0.05)
    used = value(block.exergy_taken) if unit == "process" else 0.0
    assert value(block.exergy_destroyed) + used == approx(T0 * gain(lambda s: total(s, "S")) + heat, abs=0.05)
    assert value(block.exergy_destroyed) > 0
    assert all(isinstance(block.component(f"{kind}_balance"), Constraint) for kind in ("mass", "energy", "exergy"))


def test_the_whole_plant_is_square_and_its_accounts_close():
    m = full()
    constraints = list(m.component_data_objects(Constraint, active=True))
    assert len(constraints) == sum(not variable.fixed for variable in m.component_data_objects(Var))
    r = {name: value(each) for name, each in m.quantity.items()}
    assert r["plant.efficiency.exergy"] == approx(r["plant.efficiency.by_losses"], abs=1e-9)
    lost = r["blowdown.flow"] + r["deaerator.vent_flow"] + 0.05 * r["process.steam_flow"]
    assert r["deaerator.makeup"] == approx(lost)
    auxiliary = r["pump.power"] + r["forced_fan.power"] + r["induced_fan.power"]
    assert r["power.export"] == approx(0.97 * r["turbine.power"] - auxiliary - 30 * 500)
    boiling = PropsSI("T", "P", 2.5e5, "Q", 0, "IF97::Water")
    assert r["process.steam_temperature"] == approx(boiling + 3)
    volume = 1 / PropsSI("D", "T", boiling, "P", 5e6, "Water")  # halfway up
    assert r["pump.power"] == approx(r["feedwater.flow"] * volume * (10_200 - 250) / 0.75, rel=1e-3)


def test_a_set_export_opens_the_valve_or_vents_and_survives_sizing():
    island = solve("mill-old", {"power.export": 0})
    assert (island["letdown.steam_flow"] > 5, island["header.vented"]) == (True, approx(0))
    assert [notice["code"] for notice in island.notices] == ["surfaces-resized", "turbine-efficiency-held"]
    pushed = solve("mill-old", {"power.export": "6 MW"})
    assert (pushed["letdown.steam_flow"], warned(pushed, "steam-vented")) == (approx(0), True)
    assert bagasse.solve(bagasse.size(pushed.case))["header.vented"] == approx(pushed["header.vented"])


def test_a_sized_back_pressure_mill_still_follows_its_process():
    rated = bagasse.size(bagasse.load("mill-old"))
    assert bagasse.solve(rated.set({"process.demand": "48 % on cane"}))["header.vented"] == approx(0)


def test_a_shortfall_is_a_result_with_a_warning():
    hungry = solve("mill-old", {"process.demand": "700 kg/tc"})
    assert hungry["mill.bagasse_surplus"] < 0
    assert warned(hungry, "short-of-bagasse", f"{-hungry['mill.bagasse_surplus']:.4g} kg/s")
    assert warned(solve("mill-old", {"mill.power_demand": "40 kWh/t"}), "short-of-power")


def test_power_that_must_be_bought_is_not_written_as_heat():
    result = solve("mill-old", {"mill.power_demand": "60 kWh/t"})
    assert any("must buy 10,402 kW" in text for text in result.to_dict("technical")["warnings"])


@pytest.mark.parametrize(
    ("name", "changes", "numbers"),
    [
        ("mill-modern", {"process.demand": "720 kg/t"}, "91.47 kg/s of steam.* 100 kg/s"),
        ("mill-old", {"steam.flow": "90 t/h"}, "25 kg/s of steam.* 43.33 kg/s"),
    ],
)
def test_steam_that_cannot_cover_the_process_is_refused_with_the_numbers(name, changes, numbers):
    with pytest.raises(bagasse.InfeasibleError, match=numbers) as refusal:
        solve(name, changes)
    assert refusal.value.code == "steam-short-of-process"


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"process.demand": 45}, "little-process-steam"),
        ({"process.return_temperature": 125, "process.return_share": 100}, "condensate-flashes"),
        ({"steam.temperature": 225}, "wet-process-steam"),
        ({"mill.dry_bagasse": 7}, "little-bagasse"),
    ],
)
def test_a_likely_slip_is_warned_of(changes, code):
    assert warned(solve("mill-old", changes), code)


def test_drier_bagasse_holds_no_more_fibre():
    case = bagasse.load("mill-modern")
    assert bagasse.solve(case.set({"fuel.moisture": 44}))["fuel.flow"] == approx(500 / 3.6 * 0.14 / 0.56)
    wet = case.set({"mill.bagasse": "280 kg/t", "mill.bagasse_surplus": 0, "mill.cane_flow": "12000 TCD"})
    table = bagasse.sweep(wet, {"fuel.moisture": [44, 50]}, ["fuel.flow"])
    assert table["fuel.flow"].tolist() == approx([500 / 3.6 * 0.28] * 2)
    assert "Give the dry bagasse on cane (mill.dry_bagasse)" in " ".join(table.attrs["warnings"])


def test_a_given_feedwater_temperature_settles_the_deaerator():
    result = solve("mill-old", {"feedwater.temperature": 110})
    boiling = PropsSI("T", "P", 1e6 * result["deaerator.pressure"], "Q", 0, "Water") - 273.15
    assert 109 < boiling < 110  # the pump warms it a little


@pytest.mark.parametrize(
    ("name", "changes", "code", "fix"),
    [
        (
            "mill-old",
            {"turbine.exhaust_pressure": "2.4 bar"},
            "exhaust-near-process-pressure",
            "turbine.exhaust_pressure",
        ),
        ("mill-old", {"feedwater.temperature": "saturated"}, "saturated-feedwater-in-cycle", "feedwater.temperature"),
        (
            "arrangement-2",
            {"process.pressure": "2 bar", "process.demand": 500},
            "per-cane-without-cane-flow",
            "mill.cane_flow",
        ),
        ("arrangement-2", {"condenser.duty": "free"}, "table-needs-turbine", "turbine.exhaust_pressure"),
    ],
)
def test_a_wrong_power_house_is_refused_with_the_fix(name, changes, code, fix):
    with pytest.raises(bagasse.InputError) as refusal:
        solve(name, changes)
    assert refusal.value.code == code
    assert fix in refusal.value.names


def test_a_cases_own_names_win():
    text = paths()["arrangement-2"].read_text("utf-8").replace('"economizer"', '"process"')
    text = text.replace("[economizer]", '[process]\ntype = "economizer"').replace('"air_heater"', '"mill"')
    own = parse(text.replace("[air_heater]", '[mill]\ntype = "air_heater"'), "own")
    assert bagasse.solve(own)["process.duty"] == approx(solve("arrangement-2")["economizer.duty"])
    with pytest.raises(bagasse.InputError) as refusal:
        bagasse.solve(own.set({"pump.efficiency": 70}))
    assert (refusal.value.code, refusal.value.names) == ("name-needed-by-power-house", ["process"])


def test_a_turbine_alone_has_no_power_house():
    tables = Counter(name.partition(".")[0] for name in solve("steam-conditions"))
    assert (tables["turbine"], tables["power"], tables["plant"]) == (7, 0, 0)


def test_a_plant_is_saved_whole(tmp_path):
    case = bagasse.load("mill-modern").set({"optimize.minimize": "cost.total", "mill.bagasse_surplus": "5 %"})
    bagasse.save(case, tmp_path / "mill.toml")
    assert bagasse.load(tmp_path / "mill.toml").givens == case.givens
    assert 'minimize = "cost.total"' in (tmp_path / "mill.toml").read_text("utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["power.export", "cost.profit"])
def test_the_optimum_beats_a_grid_and_keeps_the_exhaust_dry(objective):
    prices = {"optimize.hours": 4000, "optimize.power_price": 50, "optimize.bagasse_price": 10}
    case = bagasse.load("mill-modern").set(prices | {"optimize.maximize": objective})
    best, grid = bagasse.optimize(case), {"steam.pressure": "40:140:21 bar", "steam.temperature": "420:520:11 °C"}
    table = bagasse.sweep(case, grid, [objective, "turbine.exhaust_quality"])
    assert best["turbine.exhaust_quality"] == approx(88)
    assert table[objective].max() > best[objective] >= table[table["turbine.exhaust_quality"] >= 88][objective].max()
    assert best["cost.profit"] == approx(best["power.export"] * 4 * 50 - best["cost.surfaces"])


@pytest.mark.slow
def test_bagasse_is_sold_when_it_pays_more_than_its_power():
    free = {"optimize.vary.mill.bagasse_surplus": ["0 t/h", "100 t/h"], "optimize.maximize": "profit"}
    case = bagasse.load("mill-modern").set(free | {"optimize.hours": 4000, "optimize.power_price": 50})
    cheap, dear = (bagasse.optimize(case.set({"optimize.fuel_price": price})) for price in (10, 60))
    assert (cheap["mill.bagasse_surplus"], dear["condenser.steam_flow"]) == (approx(0, abs=1e-4), approx(0, abs=1e-3))
    assert dear["cost.bagasse_sales"] == approx(dear["mill.bagasse_surplus"] * 3.6 * 4000 * 60)


@pytest.mark.slow
def test_the_manual_says_what_the_dryer_is_worth(cli):
    page = (Path(__file__).parents[2] / "docs" / "power.md").read_text("utf-8")
    rows = re.findall(r"^\| `(mill-\w+)`, .*?(same|own) excess air.*?\|(.*)\|$", page, re.MULTILINE)
    assert len(rows) == 3
    for mill, air, cells in rows:
        name, scale = ("power.export_per_cane", 1) if mill == "mill-modern" else ("mill.bagasse_surplus", 3.6)
        cases = cli("compare", "--mill", mill, "--json", *["--set=air.excess=37.2"] * (air == "same")).json["cases"]
        assert [f"{scale * case['values'][name]:.1f}" for case in cases] == cells.replace("|", " ").split()


@pytest.mark.slow
@pytest.mark.parametrize(("name", "changes"), [("mill-old", {"power.export": "6 MW"}), ("mill-modern", FULL)])
@pytest.mark.parametrize("kind", ["flowsheet", "grassmann", "ts"])
def test_no_label_of_a_plant_overlaps(name, changes, kind):
    boxes = labels(bagasse.plot(solve(name, changes), kind, "us"))
    assert kind == "ts" or any("deaerator" in text for text, _ in boxes)
    assert [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)] == []


def test_tonnes_of_process_steam_are_warned_of_where_their_heat_moves():
    by_heat, vary = bagasse.load("mill-modern"), {"steam.pressure": "45,87 bar"}
    held, drifting = (
        bagasse.sweep(case, vary, "process.duty") for case in (by_heat, by_heat.set({"process.demand": 400}))
    )
    assert (held["process.duty"].tolist(), held.attrs["warnings"]) == (approx([258 * 500] * 2), [])
    assert "Give the process heat on cane (process.heat_demand)" in " ".join(drifting.attrs["warnings"])


def test_slips_of_a_data_sheet_are_warned_of():
    assert warned(solve("mill-modern", {"turbine.exhaust_pressure": "680 mmHg"}), "poor-vacuum", "680 mmHg vacuum")
    assert solve("mill-modern", {"turbine.exhaust_pressure": "680 mmHg vacuum"}).warnings == []
    assert warned(solve("mill-modern", {"mill.dry_bagasse": 29}), "much-bagasse", "mill.bagasse")


def test_a_mill_is_typed_and_answered_in_its_own_units():
    typed = {"mill.cane_flow": "7200 TCD", "process.steam_flow": "340000 lb/h", "drives.power": "6000 hp"}
    result = solve("mill-old", typed | {"mill.power_demand": "3.9 MW"})
    units = result.to_dict("typed")["units"]
    assert (result["mill.power_demand"], units["steam.flow"], units["power.export"]) == (approx(13), "lb/h", "MW")


@pytest.mark.slow
def test_a_rated_boiler_in_another_mill_says_that_its_steam_is_its_own():
    rated = bagasse.size(bagasse.load("arrangement-2")).in_mill(bagasse.load("mill-old"))
    assert warned(bagasse.solve(rated), "steam-temperature-not-mills")


@pytest.mark.slow
def test_a_support_fuel_has_its_own_price_and_the_findings_are_in_power(tmp_path):
    text = re.sub(
        r"(?s)\[fuel\].*?\n\n", '[fuel]\nblend = ["bagasse", "oil"]\n', paths()["mill-modern"].read_text("utf-8")
    )
    text += '[oil]\nname = "fuel-oil"\nflow = "2 t/h"\n'
    prices = {"hours": 4000, "power_price": 50, "fuel_price": 10, "support_price": 500}
    result = bagasse.solve(parse(text, "blend").set({f"optimize.{key}": price for key, price in prices.items()}))
    assert result["bagasse.flow"] == approx(140 / 3.6)
    assert result["cost.profit"] == approx(result["power.export"] * 200 - 2 * 4000 * 500 - result["cost.surfaces"])
    bagasse.report(result, tmp_path / "mill.html")
    assert "The export per tonne of cane would rise by" in (tmp_path / "mill.html").read_text("utf-8")


def test_a_boilers_log_may_still_hold_the_mills_columns(tmp_path):
    others = ["process.pressure [bar]", "power.export [kW]", "mill.cane [t/h]", "Turbine steam flow (t/h)", "Gas TC"]
    (log := tmp_path / "log.csv").write_text(f"stack.temperature [°C],{','.join(others)}\n200,2,900,300,40,7", "utf-8")
    table = bagasse.evaluate_log(bagasse.load("steam-conditions"), log)
    assert (table["status"].tolist(), set(others) <= set(table)) == (["solved"], True)


def test_only_what_is_of_cane_may_be_said_to_be():
    with pytest.raises(bagasse.InputError, match="% on cane' is not a known unit"):
        bagasse.load("mill-old").set({"fuel.fibre": "14 % on cane"})
