"""The workbench's work without a browser: its history, its forms and its changes of a case."""

import asyncio
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

import bagasse
from bagasse.app import forms, views
from bagasse.app.desk import Desk
from bagasse.cases import changes, questions
from bagasse.cases.case import case_of, definition_of
from bagasse.cases.reading import parse
from bagasse.cases.writing import text_of
from bagasse.flowsheets import form_layout
from bagasse.flowsheets.vocabulary import vocabulary
from bagasse.modelling.kinds import WORD
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.readings.meaning import proposals
from bagasse.studies import editing


def at_desk(name, *acts):
    async def work():
        desk = Desk("key", definition_of(bagasse.load(name) if isinstance(name, str) else name))
        for act in (lambda _: None, *acts):
            act(desk)
            await desk.solving()
        return desk

    return asyncio.run(work())


def keys(name, text):
    return [lambda desk, part=text[:end]: desk.type(name, part, part) for end in range(1, len(text) + 1)]


def test_the_keys_of_one_value_are_one_step_and_leave_no_trace(monkeypatch):
    monkeypatch.setattr("bagasse.app.desk._PAUSE", 1e9)
    desk = at_desk("arrangement-2", *keys("fuel.carbon", "47.5 %"))
    assert desk.case == changes.typed(desk.past[0], {"fuel.carbon": "47.5 %"})
    assert (len(desk.past), desk.is_stale) == (1, False)


def test_what_cannot_be_read_keeps_the_result_stale_while_other_values_change():
    acts = lambda desk: desk.type("air.excess", "lots", "lots"), lambda desk: desk.type("fuel.moisture", "48", "48 %")
    desk = at_desk("arrangement-2", *acts)
    assert (desk.is_stale, desk.result["fuel.moisture"], desk.result["air.excess"]) == (True, 48, 37.2)


def test_an_emptied_field_goes_back_to_its_default():
    desk = at_desk(
        "arrangement-2", lambda desk: desk.type("air.temperature", "", ""), lambda d: d.commit("air.temperature")
    )
    assert (desk.is_stale, forms.shown(desk, "air.temperature", desk.units).origin) == (False, "default")


@pytest.mark.parametrize("system", ["typed", "us"])
@pytest.mark.parametrize("name", ["test-south-africa", "mill-old"])
def test_what_a_field_shows_reads_back_as_its_value(name, system):
    desk = at_desk(name, lambda desk: desk.show_in(system))
    named = {
        each for place in form_layout.places(desk.case.layout) for part in forms.rows(desk, place) for each in part
    }
    assert {name for name in desk.case.numbers if desk.case.vocabulary[name].kind is not WORD} <= named
    for each, value in desk.case.numbers.items():
        shown = forms.shown(desk, each, desk.units)
        again = changes.typed(desk.case, {each: forms.with_unit(shown.text, shown.unit.label)})
        assert again.numbers[each] == approx(value, rel=1e-4), each


def test_a_new_type_of_unit_gets_its_form_and_its_box(monkeypatch):
    monkeypatch.setitem(UNIT_TYPES, "coil", replace(UNIT_TYPES["economizer"]))
    before = at_desk("arrangement-2")
    vocabulary.cache_clear()
    try:
        desk = at_desk(case_of(editing.with_unit(before.case, "coil", before.values)))
        assert forms.rows(desk, "coil")[0] == ["coil.area", "coil.reference_gas_flow"]
        assert 'data-unit="coil"' in views.flowsheet(desk.result, desk.units, "")
    finally:
        vocabulary.cache_clear()
    assert desk.result["economizer.area"] == approx(before.result["economizer.area"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "table"), [("arrangement-2", "attemperator"), ("arrangement-2", "process"), ("mill-old", "scrubber")]
)
def test_a_unit_is_added_to_a_boiler_that_still_solves_and_is_taken_out_again(name, table):
    before = at_desk(name)
    grown = at_desk(case_of(editing.with_unit(before.case, table, before.values)))
    assert (grown.error, table in form_layout.present(grown.case.layout)) == (None, True)
    after = at_desk(case_of(editing.without_unit(grown.case, table, grown.values)))
    assert after.result["fuel.flow"] == approx(before.result["fuel.flow"])


@pytest.mark.slow
@pytest.mark.parametrize("job", questions.jobs().values(), ids=questions.jobs())
def test_the_first_questions_are_few_and_their_examples_solve(job):
    assert (len(job.asked) < 10, 75 < bagasse.solve(job.case({}))["efficiency.lhv"] < 90) == (True, True)


def test_a_logs_columns_are_proposed_and_one_that_is_known_can_be_ignored(tmp_path):
    (log := tmp_path / "log.csv").write_text(
        "Time,stack.temperature [°C],O2 (%),air.temperature,X\n08:00,190,6,39,1", "utf-8"
    )
    case = definition_of(bagasse.load("test-sao-paulo"))
    found = proposals.of_files(case, [log])
    assert [(column.name, column.standing) for column in found] == [
        *(("stack.temperature", "read"), ("stack.oxygen", "read"), ("air.temperature", "read"), ("", "unknown")),
    ]
    mapped = proposals.mapped(case, found, [*found[:2], replace(found[2], name=""), found[3]])
    assert mapped.log == {"air.temperature": "ignore"}
    expected = bagasse.solve(bagasse.load("test-sao-paulo").set({"stack.temperature": 190, "stack.oxygen": 6}))
    assert bagasse.evaluate_log(case_of(mapped), log)["efficiency.lhv"].tolist() == approx([expected["efficiency.lhv"]])


@pytest.mark.slow
def test_the_command_line_does_not_load_the_workbench():
    script = "import sys; from bagasse.cli import commands, results, rows, studies; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert [name for name in loaded if name.startswith(("nicegui", "bagasse.app", "uvicorn"))] == []


@pytest.mark.parametrize("text", ["4o %", "95"])
def test_half_a_number_is_neither_the_last_good_result_nor_saved(text):
    desk = at_desk("mill-old", *keys("fuel.moisture", text))
    assert (desk.is_stale, desk.result["fuel.moisture"]) == (True, 50)
    assert desk.case.numbers["fuel.moisture"] in (50, 95)


def test_an_emptied_input_that_has_no_default_is_shown_as_needed():
    desk = at_desk("mill-old", lambda desk: desk.type("steam.pressure", "", ""), lambda d: d.commit("steam.pressure"))
    shown = forms.shown(desk, "steam.pressure", desk.units)
    assert (desk.wanted, shown.text, shown.origin) == (["steam.pressure"], "", "needed")


@pytest.mark.parametrize(
    ("name", "text", "unit", "value"),
    [
        ("combustion.unburnt_loss", "2.5 % assumed", "%", 2.5),
        ("air.temperature", "86 assumed", "°F", 30),
    ],
)
def test_an_assumed_value_is_shown_and_saved_as_assumed(name, text, unit, value):
    desk = at_desk("mill-old", lambda desk: desk.type(name, text, forms.with_unit(text, unit)))
    reopened = at_desk(parse(text_of(desk.case), "saved"))
    for each in (desk, reopened):
        assert forms.shown(each, name, each.units).origin == "assumed"
        assert forms.shown(each, "steam.pressure", each.units).origin == "given"
        assert each.case.entries[name].value == approx(value)


def test_a_field_says_how_its_value_is_taken():
    typed = {"fuel.moisture": "48 %", "steam.pressure": "66 kg/cm2"}
    desk = at_desk(bagasse.load("arrangement-2").set(typed))
    moisture, pressure = (forms.remark(desk, name).text() for name in typed)
    assert ("7,543 kJ/kg is for 50 %" in moisture, "gauge pressure, type kg/cm2(g)" in pressure) == (True, True)


@pytest.mark.slow
def test_a_surface_that_is_swapped_for_its_size_follows_the_load_and_one_that_does_not_is_warned_of():
    desk, load = at_desk("arrangement-2"), {"steam.flow": "30 kg/s"}
    area = f"{desk.values['economizer.area']} m2"
    swapped = case_of(editing.with_alternative(desk.case, "economizer.gas_out", "economizer.area", area, desk.values))
    follows, fixed = (bagasse.solve(case.set(load)) for case in (swapped, desk.public.set({"economizer.area": area})))
    assert follows["economizer.u"] == approx(57 * (30 / 55.56) ** 0.6, rel=0.02)
    assert [any(n["code"] == "coefficients-constant" for n in r.notices) for r in (follows, fixed)] == [
        False,
        True,
    ]


@pytest.mark.slow
def test_a_sized_surface_is_given_its_drawing_one_needed_field_after_another():
    drawing = {
        "tube_diameter": 50,
        "transverse_pitch": 100,
        "longitudinal_pitch": 100,
        "tube_length": 5,
        "tubes_wide": 60,
    }
    drawing = {f"economizer.{key}": value for key, value in drawing.items()} | {"furnace.width": 10, "furnace.depth": 8}
    asked = []

    def give(name):
        return lambda desk: (asked.extend(desk.wanted), desk.type(name, "", str(drawing[name])))

    desk = at_desk(bagasse.size(bagasse.load("arrangement-2")), *map(give, drawing))
    assert (desk.error, set(asked)) == (None, drawing.keys() - {"economizer.tube_diameter", "furnace.width"})


def test_no_column_is_guessed_to_be_what_another_is_known_to_be():
    log = Path(__file__).parents[1] / "data" / "logs" / "setpoint-column.csv"
    found = proposals.of_files(definition_of(bagasse.load("test-sao-paulo")), [log])
    assert [column.header for column in found if column.name == "steam.flow"] == ["steam.flow [t/h]"]


def test_a_fans_curve_is_typed_as_text_and_shown_as_it_was_typed():
    text = "[[150000 m3/h, 430 mmWC], [290000 m3/h, 260 mmWC]]"
    desk = at_desk("typical-tubes", lambda desk: desk.type("induced_fan.curve", text, forms.with_unit(text, "")))
    assert forms.shown(desk, "induced_fan.curve", desk.units).text == text
    assert "induced_fan.margin" in desk.result
