"""Each warning and refusal of the power house and the costs, on both sides of its threshold.

A threshold that depends on the plant comes from the separate calculation, or from CoolProp.
"""

import pytest
from CoolProp.CoolProp import PropsSI
from separate import cases_plant as cases
from separate.calculate_plant import Water

import bagasse
from bagasse.cases.case import definition_of
from bagasse.flowsheets import costs

# These mills are the separate calculation's plain mill: 30 kg/s of steam at 0.2 MPa go to the process.
MILL = {name: value for name, value in cases.PLAIN_MILL.items() if name != "process.steam_flow"} | {
    "mill.cane_flow": "100 kg/s",
    "mill.bagasse": "28 %",
    "mill.power": "2000 kW",
    "process.demand": "300 kg/t",
    "deaerator.pressure": "0.2 MPa",
    "deaerator.makeup_temperature": "25 °C",
}
PLAIN = cases.turbine_follows_the_process()
SPRAYED = cases.PLAIN_MILL | {"process.superheat": "5 K"}
SET_POWER = cases.PLAIN_MILL | {"power.gross": "5000 kW"}
SET_VALVE = cases.PLAIN_MILL | {"steam.flow": "40 kg/s", "letdown.steam_flow": "0 kg/s"}
SET_STEAM_AND_TURBINE = cases.SET_TURBINE | {"steam.flow": "40 kg/s"}
SET_PRESSURES = cases.SET_EXTRACTION | {"turbine.extraction_pressure": "0.2 MPa"}

COOL_STEAM = MILL | {"steam.temperature": "290 °C"}
LOW_DEAERATOR = MILL | {"deaerator.pressure": "0.12 MPa"}
HEATED_AIR = COOL_STEAM | {
    "steam.flow": "40 kg/s",
    "turbine.efficiency": "80 %",
    "steam_air_heater.air_out": "60 °C",
    "steam_air_heater.pressure": "0.2 MPa",
}
TURBINE = cases.SET_SURPLUS | {
    "air.temperature": "33 °C",
    "turbine.extraction_pressure": "0.5 MPa",
    "turbine.extraction": "30 %",
    "turbine.exhaust_pressure": "0.02 MPa",
    "condenser.duty": "free",
}


def boiling_point(pressure):
    return Water.boiling(pressure, 0).temperature


def vapour_pressure(temperature):
    return PropsSI("P", "T", temperature + 273.15, "Q", 0, "IF97::Water") / 1e6


def efficiency_for(dryness):
    """Return the efficiency, in %, at which the turbine of `COOL_STEAM` leaves its exhaust so dry."""
    live = Water.at(4.5, 290)
    ideal = live.expanded(0.2, efficiency=1.0)
    return 100 * (live.enthalpy - Water.boiling(0.2, dryness).enthalpy) / (live.enthalpy - ideal.enthalpy)


FLASH_POINT = Water.boiling(0.12, 0).throttled(0.2).temperature
HOTTEST_FEEDWATER = Water.boiling(0.2, 0).pumped(4.5, efficiency=0.75).temperature

# A row is the code, the case, the input and its unit, its threshold, and a step that passes the threshold.
WARNINGS = [
    ("little-bagasse", MILL, "mill.bagasse", "%", 18, -0.05),
    ("much-bagasse", MILL, "mill.bagasse", "%", 40, 0.05),
    ("short-of-bagasse", MILL, "mill.bagasse", "%", PLAIN["fuel.flow"], -0.01),
    ("short-of-power", MILL, "mill.power", "kW", PLAIN["power.export"], 0.2),
    ("little-process-steam", MILL, "process.demand", "kg/t", 100, -0.5),
    ("wet-process-steam", COOL_STEAM, "turbine.efficiency", "%", efficiency_for(0.98), 0.05),
    ("wet-exhaust", COOL_STEAM, "turbine.efficiency", "%", efficiency_for(0.88), 0.05),
    ("condensate-flashes", LOW_DEAERATOR, "process.return_temperature", "°C", FLASH_POINT, 0.05),
    ("process-spray-shut", SPRAYED, "process.superheat", "K", PLAIN["process.superheat"], 0.05),
    ("steam-vented", cases.SET_TURBINE, "turbine.steam_flow", "kg/s", PLAIN["steam.flow"], 0.01),
    ("poor-vacuum", TURBINE, "turbine.exhaust_pressure", "MPa", 0.035, 1e-4),
    ("condenser-colder-than-air", TURBINE, "turbine.exhaust_pressure", "MPa", vapour_pressure(33), -1e-5),
]
REFUSALS = [
    ("condensate-above-boiling-point", MILL, "process.return_temperature", "°C", boiling_point(0.2) + 0.5, 0.05),
    ("makeup-would-boil", MILL, "deaerator.makeup_temperature", "°C", boiling_point(0.2) + 0.5, 0.05),
    ("deaerator-above-process-pressure", MILL, "deaerator.pressure", "MPa", 0.2, 1e-4),
    ("feedwater-too-hot-for-deaerator", cases.PLAIN_MILL, "feedwater.temperature", "°C", HOTTEST_FEEDWATER, 0.05),
    ("air-heater-above-live-steam", HEATED_AIR, "steam_air_heater.pressure", "MPa", 4.5, 0.001),
    ("process-above-live-steam", cases.NO_TURBINE, "process.pressure", "MPa", 1.2 / 1.001, 0.0005),
    ("turbine-below-process-pressure", SET_PRESSURES, "turbine.extraction_pressure", "MPa", 0.2, -1e-4),
    ("extraction-above-inlet-pressure", TURBINE, "turbine.extraction_pressure", "MPa", 2.1, 0.01),
    ("exhaust-above-inlet-pressure", TURBINE, "turbine.exhaust_pressure", "MPa", 0.5, 0.001),
    ("condenser-below-reference", TURBINE, "turbine.exhaust_pressure", "MPa", vapour_pressure(25), -1e-5),
    ("surplus-leaves-no-bagasse", TURBINE, "mill.bagasse_surplus", "kg/s", 55 * 0.30, 0.1),
    ("steam-short-of-process", SET_VALVE, "steam.flow", "kg/s", PLAIN["steam.flow"], -0.01),
    ("steam-short-of-machines", SET_VALVE, "letdown.steam_flow", "kg/s", 40, 0.01),
    ("steam-short-of-turbine", SET_STEAM_AND_TURBINE, "turbine.steam_flow", "kg/s", 40, 0.01),
    ("turbine-power-negative", SET_POWER, "power.gross", "kW", 0, -0.5),
]


def codes(case):
    return {notice["code"] for notice in cases.solve(case).notices}


@pytest.mark.parametrize("row", WARNINGS, ids=lambda row: row[0])
def test_a_warning_begins_at_its_threshold(row):
    code, case, name, unit, threshold, step = row
    assert code not in codes(case | {name: f"{threshold - step:.7f} {unit}"})
    assert code in codes(case | {name: f"{threshold + step:.7f} {unit}"})


@pytest.mark.parametrize("row", REFUSALS, ids=lambda row: row[0])
def test_a_refusal_begins_at_its_threshold(row):
    code, case, name, unit, threshold, step = row
    cases.solve(case | {name: f"{threshold - step:.7f} {unit}"})
    with pytest.raises(bagasse.BagasseError) as refusal:
        cases.solve(case | {name: f"{threshold + step:.7f} {unit}"})
    assert refusal.value.code == code


def test_a_process_that_takes_no_steam_is_neither_wet_nor_a_slip():
    idle = HEATED_AIR | {"process.demand": "0 kg/t"}
    assert "wet-process-steam" in codes(HEATED_AIR)
    assert codes(idle) & {"wet-process-steam", "little-process-steam"} == set()


def test_wet_steam_is_no_risk_where_the_heat_is_given():
    result = cases.solve(without(COOL_STEAM, "process.demand") | {"process.duty": "60000 kW"})
    assert result["process.quality"] < 98
    assert "wet-process-steam" not in {notice["code"] for notice in result.notices}


def test_a_mill_whose_fuel_is_coal_is_told_so():
    coal = {"fuel.carbon": "76 %", "fuel.hydrogen": "5 %", "fuel.oxygen": "9 %", "fuel.ash": "10 %"}
    assert "mill-fuel-is-coal" not in codes(MILL)
    assert "mill-fuel-is-coal" in codes(MILL | coal | {"fuel.moisture": "8 %", "fuel.lhv": "27000 kJ/kg"})


def without(case, *names):
    return {name: value for name, value in case.items() if name not in names}


def renamed(case, old, new):
    """Give a fuel of a blend another name."""
    lines = {name.replace(f"{old}.", f"{new}."): value for name, value in case.items()}
    return lines | {"fuel.blend": [new if fuel == old else fuel for fuel in case["fuel.blend"]]}


BLEND = without(cases.SET_EXPORT, "optimize.hours", "optimize.fuel_price", "optimize.power_price")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "notes"),
    [
        (
            without(cases.RETROFIT, "furnace.existing") | {"optimize.support_price": 400, "optimize.power_price": 50},
            {"default-surface-prices", "sections-priced-as-new", "support-price-unused", "power-price-without-fans"},
        ),
        (
            without(cases.TURBINE_ALONE, "optimize.power_price"),
            {"export-without-cycle", "steam-generator-not-priced", "no-profit-without-power-price"},
        ),
        (without(MILL, "mill.bagasse") | {"turbine.generator_efficiency": "96 %"}, {"no-bagasse-on-cane"}),
        (renamed(BLEND, "bagasse", "fibre"), {"export-optimistic", "mill-fuel-assumed"}),
    ],
)
def test_a_case_is_told_what_it_leaves_out_and_nothing_more(case, notes):
    assert codes(case) & cases.NOTES == notes


@pytest.mark.parametrize(
    ("case", "objective", "varied", "expected"),
    [
        ("mill-old", "cost.total", ["steam.pressure"], ["total-cost-omits-power-sold"]),
        ("arrangement-2", "cost.total", ["steam.pressure"], []),
        ("mill-old", "cost.profit", ["air.excess", "steam.pressure"], ["steam-conditions-not-priced"]),
        ("mill-old", "cost.profit", ["air.excess", "steam.flow"], []),
    ],
)
def test_an_objective_is_told_what_it_does_not_count(case, objective, varied, expected):
    layout = definition_of(bagasse.load(case)).layout
    assert [message.code for message in costs.omitted_cost_warnings(layout, objective, varied)] == expected


def test_the_default_limits_of_an_optimum_are_those_of_the_manual():
    boiler = definition_of(bagasse.load("arrangement-2")).layout
    mill = definition_of(bagasse.load("mill-old")).layout
    of_a_boiler = {
        "approach": 10,
        "steaming_margin": 20,
        "dew_margin": 10,
        "acid_margin": 0,
        "metal_margin": 0,
        "saturation_margin": 2,
        "erosion_margin": 0,
        "least_excess_air": 20,
    }
    assert {limit.name: limit.default for limit in costs.margins(boiler)}.items() >= of_a_boiler.items()
    assert [limit.default for limit in costs.margins(mill) if limit not in costs.margins(boiler)] == [88]
