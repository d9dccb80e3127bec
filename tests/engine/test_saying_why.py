"""A case that cannot be solved says why, and one that is unwise says so."""

import pytest
from boilers import case, rated, solve

import bagasse
from bagasse.cases.case import definition_of
from bagasse.modelling import kinds


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("arrangement-2", {"economizer.gas_out": 110}, "economizer: gas out 110 °C is below water in 120 °C"),
        ("arrangement-2", {"economizer.gas_out": 120}, "economizer: gas out equals water in"),
        ("arrangement-2", {"air_heater.gas_out": 420}, "air_heater: gas in 400.9 °C is below gas out 420 °C"),
        ("arrangement-2", {"air_heater.air_out": 410}, "air_heater: gas in 400.9 °C is below air out 410 °C"),
        ("arrangement-2", {"steam.temperature": 250}, "steam at 250 °C is below its saturation temperature 280.9"),
        ("arrangement-2", {"steam.entropy": 5}, "the steam would be wet"),
        ("arrangement-2", {"steam_generator.gas_out": 270}, "bank: gas out 270 °C is below the boiling point"),
        ("arrangement-2", {"fuel.moisture": 75}, "too wet.* 75 % moisture"),
        ("arrangement-2", {"fuel.moisture": 92}, "fuel: too wet to burn"),
        ("arrangement-2", {"feedwater.temperature": 40, "stack.temperature": 55}, "gas out 55 °C is below its dew"),
        ("arrangement-2", {"feedwater.pressure": "5 MPa"}, "water in at 4.7 MPa is below the drum"),
        ("arrangement-2", {"stack.co2": 25}, "too little air"),
        ("arrangement-4", {"dryer.gas_out": 62}, "dryer: .*past saturation"),
        ("arrangement-4", {"fuel.moisture": 10}, "dryer: past bone dry"),
        (
            "plain",
            {"fuel.moisture": "free", "fuel.flow": "8 kg/s", "steam.flow": "200 t/h"},
            "would need fuel.moisture = -",
        ),
        ("test-sao-paulo", {"stack.temperature": 1300}, "too wet.* below gas out 1300 °C"),
        ("test-sao-paulo", {"fuel.moisture": 79}, "too wet.* below the steam at 507.1 °C"),
        ("retal", {"steam.flow": "20 t/h", "stack.excess_air": 45}, "the flame goes out"),
    ],
)
def test_no_physical_solution(name, changes, message):
    with pytest.raises(bagasse.InfeasibleError, match=message):
        solve(name, changes)


BACKWARD_FLOW = {"steam.pressure": "86 barg", "steam_generator.pressure_drop": "free", "feedwater.pressure": "80 barg"}


def test_a_pressure_drop_is_never_written_as_a_gauge_pressure(cli):
    ran = cli("run", "mill-modern", *(f"--set={name}={value}" for name, value in BACKWARD_FLOW.items()))
    assert ran.status == 3
    assert "(steam_generator.pressure_drop) would have to be -9 bar, but its range is 0 to 80 bar" in ran.err


@pytest.mark.parametrize("name", ["everything", "mill-modern", "typical-tubes"])
def test_every_difference_has_a_kind_without_an_offset(name):
    """A message writes a number by its kind, so a difference that is declared as a pressure would become gauge."""
    differences = ("drop", "rise", "approach", "pinch", "superheat", "subcooling", "shortfall", "difference")
    for quantity in definition_of(case(name)).vocabulary.values():
        if quantity.key.endswith(differences):
            assert kinds.difference_of(quantity.kind) == quantity.kind, quantity.name


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"steam.pressure": "1 MPa"}, "short of steaming"),
        ({"feedwater.temperature": 60}, "tube wall at 60 °C is near or below the gas's dew point"),
        ({"feedwater.temperature": 100}, "acid dew point"),
        ({"air_heater.gas_out": 230}, "may overheat the grate"),
        ({"fuel.correlation": "dulong"}, "is for coal"),
        ({"furnace.gas_out": 1100}, "may slag"),
        ({"steam_generator.radiation": "barroso"}, "checked from"),
        ({"turbine.exhaust_pressure": "5 kPa", "turbine.efficiency": 95}, "blades erode"),
    ],
)
def test_warnings(changes, message):
    quiet = {"feedwater.temperature": 140}
    assert solve("arrangement-2", quiet).warnings == []
    assert any(message in warning for warning in solve("arrangement-2", quiet | changes).warnings)


def test_a_rated_boiler_warns_of_a_cool_flame_and_then_blames_it():
    boiler = rated("arrangement-2")
    assert any("under 800 °C" in w for w in bagasse.solve(boiler.set({"fuel.moisture": 78})).warnings)
    with pytest.raises(bagasse.InfeasibleError, match="too wet"):
        bagasse.solve(boiler.set({"fuel.moisture": 86}))


def test_a_case_without_losses_is_called_optimistic():
    assert any("optimistic" in warning for warning in solve("plain").warnings)
