"""How a message is written for a reader, and how like warnings are merged."""

import io
import pickle
from gettext import GNUTranslations

import pytest
from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo

import bagasse
from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import units_for
from bagasse.errors import InputError, faults_of, refuse
from bagasse.messages import AnyOf, Level, Measure, Name, Sentences, Template
from bagasse.messages.grouping import grouped, grouped_by_case
from bagasse.modelling import kinds

VALUE = Template("value", Level.INFO, "It is {value}.")
COLD_WALL = Template("cold-wall", Level.PLANT, "The wall is at {wall}.", "cold wall")


def system(name):
    return units_for(name, definition_of(bagasse.load("arrangement-2")))


def cold_wall(table, celsius):
    return COLD_WALL(wall=Measure(celsius, kinds.TEMPERATURE)).about(table)


@pytest.mark.parametrize(
    ("value", "kind", "units", "expected"),
    [
        (100, kinds.TEMPERATURE, "us", "212 °F"),
        (100, kinds.difference_of(kinds.TEMPERATURE), "us", "180 °F"),
        (1163, kinds.POWER, "technical", "1 Gcal/h"),
        (1163, kinds.SHAFT_POWER, "technical", "1,163 kW"),
        (0.9, kinds.PRESSURE, "metric", "7.987 barg"),
        (-0.9, kinds.difference_of(kinds.PRESSURE), "metric", "-9 bar"),
    ],
)
def test_a_number_is_converted_by_its_kind(value, kind, units, expected):
    assert VALUE(value=Measure(value, kind)).text(system(units)) == f"It is {expected}."


def test_a_users_own_text_is_never_converted_or_filled_in():
    assert VALUE(value="100 °C {value}").text(system("us")) == "It is 100 °C {value}."


def test_names_are_labelled_and_listed():
    advice = Template("advice", Level.INPUT, "Give the {choices}, and the {table.area}. {hint}")
    message = advice(choices=AnyOf([Name("air.excess"), Name("fuel.flow")]), hint=Sentences([])).about("economizer")
    assert message.notice() == {
        "code": "advice",
        "level": "input",
        "names": ["air.excess", "fuel.flow", "economizer.area", "economizer"],
        "text": "Economizer: Give the excess air (air.excess) or fuel flow (fuel.flow), "
        "and the economizer area (economizer.area).",
    }


def test_a_catalogue_translates_a_message_and_leaves_its_names():
    catalogue = Catalog(locale="pt")
    catalogue.add("It is {value}.", "É {value}.")
    catalogue.add("Excess air", "Excesso de ar")
    compiled = io.BytesIO()
    write_mo(compiled, catalogue)
    compiled.seek(0)
    assert VALUE(value=Name("air.excess")).text(language=GNUTranslations(compiled)) == "É excesso de ar (air.excess)."


def test_like_warnings_of_one_case_are_one_with_the_range_of_their_numbers():
    warnings = [cold_wall("economizer", 120), VALUE(value=1), cold_wall("air_heater", 100)]
    texts = [warning.text(system("us")) for warning in grouped(warnings)]
    assert texts == ["Economizer, Air heater: The wall is at 212 to 248 °F.", "It is 1."]


def test_merged_warnings_of_several_cases_say_which_unit_of_which_case():
    by_case = {"I": [cold_wall("economizer", 110), cold_wall("air_heater", 115)], "II": [cold_wall("economizer", 120)]}
    (warning,) = grouped_by_case(by_case)
    assert warning.text() == "I (economizer, air heater), II (economizer): The wall is at 110 to 120 °C."


def test_several_faults_are_one_error_in_the_order_of_their_lines():
    with pytest.raises(InputError) as raised:
        refuse([VALUE(value="late").at_lines(9), VALUE(value="early").at_lines(2)])
    assert [fault.lines for fault in faults_of(raised.value.message)] == [(2,), (9,)]


def test_an_error_keeps_its_data_on_the_way_from_another_process():
    error = pickle.loads(pickle.dumps(InputError(VALUE(value=Name("air.excess")))))
    assert (error.code, error.names, str(error)) == ("value", ["air.excess"], "It is excess air (air.excess).")


def test_a_number_may_be_named_like_a_table_that_the_wording_names():
    short = Template("short", Level.PLANT, "The boiler makes {steam}. Raise {steam.flow:key}.")
    message = short(steam=Measure(40, kinds.FLOW))
    assert message.text() == "The boiler makes 40 kg/s. Raise steam.flow."
    assert message.names == ["steam.flow"]
