"""Where an input can be read in two ways, both are solved, and the user is told only if a headline moves."""

import re
from pathlib import Path

import pandas as pd
import pytest
from boilers import SHEET, sheet

import bagasse
from bagasse.cases import catalogue
from bagasse.cases.case import case_of, definition_of
from bagasse.cases.other_reading import OtherReading
from bagasse.cases.reading import parse
from bagasse.cases.two_readings import other_readings
from bagasse.cases.writing import text_of
from bagasse.errors import InfeasibleError
from bagasse.messages import message_of
from bagasse.studies import second_reading, sweep

SHEETS = Path(__file__).parents[1] / "data" / "sheets"
GROSS = SHEET + "[fuel]\nmoisture = 50 %\nGCV = 2270 kcal/kg\n"
EXHAUST_WITHOUT_MARK = {"steam.pressure": "21 kg/cm2(g)", "process.pressure": "1.5 kg/cm2"}
SOME_WORDS = message_of("Some words.")


def old_mill(changes):
    return bagasse.load("mill-old").set(changes)


def tubes(changes):
    return bagasse.load("typical-tubes").set(changes)


def with_area(line):
    """Type a line for the area of an economizer, in a file."""
    text = text_of(definition_of(bagasse.size(bagasse.load("arrangement-2"))))
    before, header, after = text.partition("[economizer]")
    return parse(before + header + re.sub(r"(?m)^area = .*", line, after, count=1), "sheet")


def reloaded(case):
    return parse(text_of(definition_of(case)), "saved")


def second_readings(warnings):
    messages = [message_of(warning) for warning in warnings]
    return [message for message in messages if message.code == "second-reading"]


def told(case):
    return second_readings(bagasse.solve(case).warnings)


def figures(warning):
    """Map each headline that a warning quotes to its figures by the first and the second reading."""
    moves = [move.fields for move in warning.fields["figures"].items if move.code == "headline-moves"]
    return {move["name"].name: (move["first"].value, move["second"].value) for move in moves}


def advised(warning, which):
    """Return the values that a warning tells the user to type, for the reading "other" or "as_read"."""
    lines = warning.fields["advice"].fields[which].items
    return dict(re.fullmatch(r'(\S+) = "(.*)"', line).groups() for line in lines)


@pytest.mark.parametrize("prepare", [lambda case: case, reloaded, bagasse.size])
def test_an_exhaust_pressure_without_its_mark_is_told_once(prepare):
    (warning,) = told(prepare(old_mill(EXHAUST_WITHOUT_MARK)))
    assert warning.level == "input"
    assert warning.names[0] == "process.pressure"
    assert figures(warning)["power.export"] == pytest.approx((6443, 3635), abs=1)


def test_tons_among_us_units_may_be_short():
    (warning,) = told(bagasse.load(SHEETS / "short-tons.toml"))
    assert figures(warning)["mill.bagasse_surplus"] == pytest.approx((19.71, 15.84), abs=0.01)


@pytest.mark.parametrize(
    ("code", "make_case"),
    [
        ("may-be-gauge", lambda: old_mill({"steam.pressure": "21 barg", "process.pressure": "1.5 bar"})),
        ("may-be-gauge", lambda: old_mill({"steam.pressure": "300 psi", "process.pressure": "22 psi"})),
        ("may-be-gauge", lambda: old_mill({"process.pressure": "1,5 Kg/Sq.Cm"})),
        ("may-be-gauge-at-altitude", lambda: old_mill({"air.altitude": 2000, "process.pressure": "1.5 barg"})),
        ("may-be-short-tons", lambda: old_mill({"mill.cane_flow": "250 TCH", "steam.pressure": "300 psig"})),
        ("may-be-short-tons", lambda: sheet(**{"steam.flow": "80 T/hr", "steam.pressure": "600 psig"})),
        ("may-be-fahrenheit", lambda: sheet(**{"steam.temperature": "824 °F", "stack.temperature": "338 ± 5"})),
        ("may-be-grams", lambda: bagasse.load("test-sao-paulo").set({"air.humidity": "15 gr/kg"})),
        ("may-be-wet-gas", lambda: sheet(**{"stack.co": "500 ppm wet"})),
        ("may-be-per-dry-fuel", lambda: sheet("name = hugot\nmoisture = 0.5 kg/kg")),
        ("may-be-as-fired", lambda: sheet("name = hugot\nash = 2")),
        ("may-be-on-hhv", lambda: parse(GROSS.replace("2 % of LHV", "2 %"), "sheet")),
        ("may-be-on-hhv", lambda: parse(GROSS.replace("2 % of LHV", "2"), "sheet")),
        ("may-be-short-tons", lambda: old_mill({"drives.demand": "18 hp/TCH", "steam.pressure": "300 psig"})),
        ("may-be-short-tons", lambda: old_mill({"mill.power_demand": "16 kWh/TC", "steam.pressure": "300 psig"})),
        ("may-be-thousands", lambda: sheet(**{"stack.co": "1.500 ppm"})),
        ("may-be-thousands", lambda: sheet(**{"steam.flow": "1.920 t/day"})),
        ("may-be-decimal-comma", lambda: sheet(**{"steam.flow": "80,000 kg/h", "stack.oxygen": "6,5 %"})),
        ("may-be-thousands", lambda: with_area("area = 1.200")),
        ("may-be-thousands", lambda: with_area('area = "1.200"')),
        ("may-be-thousands", lambda: with_area("area (m2) = 1.200")),
        ("may-be-thousands", lambda: reloaded(with_area("area = 1.200"))),
        ("may-be-corrected-to-reference", lambda: sheet(**{"stack.co": "4000 ± 200 mg/Nm3"})),
        ("may-be-other-units", lambda: tubes({"furnace.width": "24 ft", "furnace.depth": "16"})),
        ("may-be-other-units", lambda: reloaded(tubes({"furnace.width": "24 ft", "furnace.depth": "16"}))),
        ("may-be-other-units", lambda: tubes({"scrubber.draught_loss": "100 mmWC", "induced_fan.other_loss": 10})),
    ],
)
@pytest.mark.slow
def test_typing_either_reading_as_advised_gives_its_figures_and_ends_the_warning(code, make_case):
    case = make_case()
    (warning,) = told(case)
    assert warning.fields["instead"].code == code
    for place, which in enumerate(("as_read", "other")):
        result = bagasse.solve(case.set(advised(warning, which)))
        assert second_readings(result.warnings) == []
        for name, both in figures(warning).items():
            assert result[name] == pytest.approx(both[place], rel=1e-3)


def test_a_drawing_in_bare_us_units_is_tried_as_a_whole():
    bare = {"furnace.depth": 16, "furnace.height": 48, "induced_fan.other_loss": 1.5}
    (warning,) = told(tubes({"steam.flow": "220000 lb/h", **bare}))
    assert advised(warning, "other") == {
        "furnace.depth": "16 ft",
        "furnace.height": "48 ft",
        "induced_fan.other_loss": "1.5 inWC",
    }


def test_a_bare_altitude_may_be_in_feet_but_not_in_millimetres():
    assert told(tubes({"air.altitude": 1500, "furnace.width": "24 ft"}))
    assert other_readings(definition_of(tubes({"air.altitude": 1500, "furnace.width": "7200 mm"}))) == []


def test_a_bare_dimension_that_moves_only_a_size_is_told():
    case = tubes({"furnace.width": "24 ft", "economizer.gas_out": "180 °C", "economizer.tube_length": 8})
    (warning,) = told(case)
    assert set(figures(warning)) <= {"induced_fan.power", "economizer.rows", "efficiency.net.lhv"}


def test_saturated_feedwater_may_boil_in_a_deaerator():
    case = sheet(**{"feedwater.temperature": "saturated"})
    (warning,) = told(case)
    assert figures(warning)["fuel.flow"][1] == pytest.approx(bagasse.solve(sheet())["fuel.flow"])
    assert told(case.set({"feedwater.pressure": "46 bar"})) == []
    assert told_of_log(case, {"feedwater.temperature [°C]": [104, 106]}) == []


def test_a_little_co_by_mass_draws_no_warning():
    assert bagasse.solve(sheet(**{"stack.co": "200 mg/Nm3"})).warnings == []


def test_the_other_ash_keeps_the_heating_value_that_was_typed_beside_it():
    (warning,) = told(sheet("name = hugot\nash = 4\nhhv = 9400"))
    as_fired = bagasse.solve(sheet("name = hugot\nash = 4 % as fired\nhhv = 9400"))
    assert figures(warning)["efficiency.hhv"][1] == pytest.approx(as_fired["efficiency.hhv"])


@pytest.mark.parametrize("name", catalogue.paths())
def test_a_shipped_case_has_no_other_reading_even_beside_a_gauge_pressure(name):
    case = bagasse.load(name)
    for variant in (case, reloaded(case)):
        assert other_readings(definition_of(variant)) == []
    if "air.pressure" not in case.givens:
        assert other_readings(definition_of(case.set({"steam.pressure": "21 barg"}))) == []


@pytest.mark.parametrize(
    "changes",
    [
        {"process.pressure": "1.5 bar", "mill.cane_flow": "6000 TCD"},
        {"steam.pressure": "21 barg", "process.pressure": "2.5 ata", "deaerator.pressure": "1.2 kg/cm2 (a)"},
        {"steam.pressure": "300 psig", "process.pressure": "35 psia", "mill.cane_flow": "250 t/h"},
        {"steam.pressure": "21 kg/cm2(g)", "turbine.exhaust_pressure": "0.1 kg/cm2"},
        {"air.humidity": "90 gr/lb", "stack.co": "1500 ppm", "steam.pressure": "2.125 MPa"},
        {"stack.co": 7.125, "air.altitude": 500},
    ],
)
def test_a_case_without_evidence_has_no_other_reading(changes):
    assert other_readings(definition_of(old_mill(changes))) == []


def test_nothing_is_said_if_no_headline_moves():
    case = sheet(**{"steam.pressure": "105 kg/cm2"})
    assert other_readings(definition_of(case))
    assert bagasse.solve(case).warnings == []


def test_the_error_tells_of_the_reading_that_has_a_solution():
    with pytest.raises(InfeasibleError) as caught:
        bagasse.solve(old_mill({"process.pressure": "1 kg/cm2"}))
    assert caught.value.code == "no-solution-as-read"
    assert caught.value.names[0] == "process.pressure"


def test_values_that_have_no_solution_together_are_tried_alone():
    case = sheet(**{"steam.temperature": "824 °F", "air.temperature": 25, "feedwater.temperature": 25})
    names = [warning.names[0] for warning in told(case)]  # water at 25 °F would be ice
    assert "stack.temperature" in names
    assert "feedwater.temperature" not in names


def test_a_saved_case_keeps_a_temperature_without_its_unit():
    (warning,) = told(reloaded(sheet(**{"steam.temperature": "824 °F"})))
    assert warning.fields["instead"].code == "may-be-fahrenheit"


def test_a_clean_case_that_is_saved_in_gauge_units_stays_clean(tmp_path):
    design = definition_of(old_mill({"process.pressure": "2.4 bar"})).giving({"steam.pressure": 2.3})
    bagasse.save(case_of(design), tmp_path / "metric.toml", units="metric")
    assert "barg" in (tmp_path / "metric.toml").read_text("utf-8")
    assert other_readings(definition_of(bagasse.load(tmp_path / "metric.toml"))) == []


def test_a_sweep_warns_once_for_its_case():
    table = sweep.prepare(old_mill(EXHAUST_WITHOUT_MARK), {"fuel.moisture": [48, 50, 52]})
    (warning,) = second_readings(table.notes)
    assert figures(warning)["power.export"] == pytest.approx((6443, 3635), abs=1)


@pytest.mark.parametrize(
    ("vary", "count"),
    [
        ({"stack.temperature": "300,340"}, 1),
        ({"stack.temperature": "300,340 °F"}, 0),
        ({"steam.flow": "70,80 TPH"}, 1),
        ({"steam.flow": [20, 22]}, 0),
    ],
)
def test_the_unit_of_a_sweep_has_a_second_reading_too(vary, count):
    in_fahrenheit = {"steam.temperature": "824 F", "feedwater.temperature": "221 F", "stack.temperature": "338 F"}
    table = sweep.prepare(sheet(**in_fahrenheit), vary)
    assert len(second_readings(table.notes)) == count


def told_of_log(case, columns):
    log = pd.DataFrame({"time": ["2025-06-01 00:00", "2025-06-01 01:00"], "steam.flow [t/h]": [80, 81], **columns})
    notices = bagasse.evaluate_log(case, log).attrs["notices"]
    return [notice["names"][0] for notice in notices if notice["code"] == "second-reading"]


def test_a_log_warns_once_for_the_values_of_its_case_that_it_does_not_replace():
    case = sheet("name = hugot\nash = 2", **{"steam.flow": "80 TPH", "steam.pressure": "600 psig"})
    assert told_of_log(case, {"stack.temperature [°C]": [170, 172]}) == ["fuel.ash"]


@pytest.mark.slow
def test_a_search_tells_of_the_other_reading_at_its_best_order():
    case = bagasse.load("retal-scheme-3").set({"steam.flow": "45 TPH", "steam.pressure": "270 psig"})
    (warning,) = second_readings(bagasse.search(case)[0].result.warnings)
    assert figures(warning)["steam.flow"] == pytest.approx((12.5, 12.5 * 0.90718474))


def test_an_optimum_is_found_by_both_readings():
    case = bagasse.load("retal-scheme-3").set({"steam.flow": "45 TPH", "steam.pressure": "270 psig"})
    (warning,) = second_readings(bagasse.optimize(case).warnings)
    assert figures(warning)["steam.flow"] == pytest.approx((12.5, 12.5 * 0.90718474))


@pytest.mark.parametrize(
    ("other_figures", "count"),
    [
        ({"efficiency.hhv": 69.09, "total.steam": 100.9}, 0),
        ({"efficiency.hhv": 69.11, "total.steam": 100.0}, 1),
        ({"efficiency.hhv": 69.0, "total.steam": 98.9}, 1),
        ({"efficiency.hhv": float("nan"), "total.steam": 100.0}, 0),
        ({}, 0),
    ],
)
def test_a_logs_headline_must_move_by_a_tenth_of_a_point_or_by_one_percent(other_figures, count):
    reading = OtherReading(SOME_WORDS, SOME_WORDS, SOME_WORDS, log_lines={"Steam": "each steam.flow [t]"})

    def evaluate(case):
        assert case.log == {"Steam": "each steam.flow [t]"}
        return other_figures

    first = {"efficiency.hhv": 69.0, "total.steam": 100.0}
    assert len(second_reading.log_warnings([reading], definition_of(sheet()), first, evaluate)) == count
