"""A case that is typed in US units is answered in US units."""

import re
from pathlib import Path

import pytest
from boilers import case
from pytest import approx

import bagasse
from bagasse.cases.case import definition_of
from bagasse.cases.reading import parse
from bagasse.cases.two_readings import other_readings
from bagasse.cases.unit_systems import units_for
from bagasse.errors import InputError
from bagasse.reports.figures.fans import fan_chart

US_MILL = """
gas_path = ["air_heater", "economizer", "dryer"]
fuel = {name = "hugot", moisture = "50 %"}
air = {temperature = "80 °F", excess = "30 %"}
steam = {pressure = "600 psig", temperature = "750 °F"}
mill = {cane_flow = "12000 short tons/day", bagasse = "28 %", power_demand = "12 kWh/t"}
process = {pressure = "20 psig", steam_flow = "450 klb/h"}
drives = {power = "6000 hp"}
turbine = {efficiency = "70 %"}
furnace = {width = "30 ft", depth = "24 ft", height = "70 ft"}
bank = {gas_out = "700 °F"}
air_heater = {gas_out = "500 °F"}
economizer = {gas_out = "380 °F"}
dryer = {gas_out = "300 °F"}
induced_fan = {other_loss = "8 inWC"}
"""
METRIC_UNIT = re.compile(r"m³|m²|kJ|°C|kg/s|\bt/h|\b[kM]?Pa\b")


def test_a_us_case_prints_no_metric_unit(cli):
    Path("mill.toml").write_text(US_MILL, "utf-8")
    ran = cli("run", "mill.toml")
    assert (ran.status, METRIC_UNIT.findall(ran.out + ran.err)) == (0, [])


@pytest.mark.parametrize("system", ["typed", "us"])
def test_horsepower_stays_horsepower_and_electricity_stays_in_kilowatts(system):
    shown = bagasse.solve(parse(US_MILL, "mill")).to_dict(system)
    names = ("drives.power", "induced_fan.power", "power.export", "furnace.heat_release")
    assert [shown["units"][name] for name in names] == ["hp", "hp", "kW", "Btu/h ft³"]
    assert shown["values"]["drives.power"] == approx(6000)
    assert shown["values"]["furnace.volume"] == approx(30 * 24 * 70)


def test_one_us_unit_among_metric_units_changes_only_its_own_kind():
    units = bagasse.solve(case("typical-tubes", {"induced_fan.other_loss": "2 inWC"})).to_dict("typed")["units"]
    assert (units["furnace.volume"], units["fuel.lhv"]) == ("m³", "kJ/kg")


def test_drives_and_electricity_share_megawatts():
    units = bagasse.solve(case("mill-old", {"drives.power": "4 MW"})).to_dict("typed")["units"]
    assert (units["drives.power"], units["power.export"]) == ("MW", "MW")


def test_a_sized_us_case_prints_no_metric_unit(cli):
    Path("mill.toml").write_text(US_MILL, "utf-8")
    assert cli("size", "mill.toml", "-o", "sized.toml").status == 0
    assert "m²" in Path("sized.toml").read_text("utf-8")
    ran = cli("run", "sized.toml")
    assert (ran.status, METRIC_UNIT.findall(ran.out + ran.err)) == (0, [])


def test_a_motor_with_no_unit_may_be_in_horsepower(cli):
    Path("mill.toml").write_text(US_MILL, "utf-8")
    ran = cli("run", "mill.toml", "--set", "induced_fan.motor=300")
    assert 'induced_fan.motor = "300 hp"' in " ".join((ran.out + ran.err).split())


@pytest.mark.parametrize(("drives", "others"), [("4 MW", []), ("5000 hp", [{"induced_fan.motor": "300 hp"}])])
def test_a_metric_case_doubts_a_bare_motor_only_beside_horsepower(drives, others):
    mill = case("mill-old", {"drives.power": drives, "induced_fan.motor": "300"})
    assert [reading.values for reading in other_readings(definition_of(mill))] == others


@pytest.mark.parametrize(
    ("name", "typed", "said"),
    [
        ("economizer.price", "11 /ft2", "per m²"),
        ("economizer.price", "$11/ft2", "per m²"),
        ("dryer.price", "3 USD/ft3", "per m³"),
        ("economizer.reference_size", "10000 ft2", "in m²"),
        ("fuel_price", "20 USD/short ton", "per tonne"),
        ("power_price", "0.06 USD/kWh", "per MWh"),
    ],
)
def test_the_refusal_of_a_prices_unit_says_what_the_price_is_per(name, typed, said):
    with pytest.raises(InputError, match=f"{said}.*Convert"):
        case("mill-old", {f"optimize.{name}": typed})


@pytest.mark.parametrize(("system", "rise_unit"), [("typed", "mmWC"), ("us", "inWC")])
def test_a_fans_figure_has_the_typed_units_of_its_curve(system, rise_unit):
    curve = 'curve = [["200000 m3/h", "500 mmWC"], ["600000 m3/h", "300 mmWC"]]'
    mill = parse(US_MILL.replace('"8 inWC"', f'"8 inWC", {curve}'), "mill")
    (axes,) = fan_chart(bagasse.solve(mill), units_for(system, definition_of(mill))).axes
    assert rise_unit in axes.get_ylabel()
