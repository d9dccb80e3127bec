"""A case that cannot be solved says why, and one that is unwise says so."""

import pytest
from boilers import case, rated, solve

import bagasse
from bagasse.cases.case import definition_of
from bagasse.modelling import kinds


def first_cause(message):
    """Return the first fault that a refusal names."""
    if message.code == "no-solution-with-cause":
        return first_cause(message.fields["cause"])
    if message.code == "several-causes":
        return message.fields["causes"].items[0]
    return message


def codes(result):
    return [notice["code"] for notice in result.notices]


@pytest.mark.parametrize(
    ("name", "changes", "cause", "numbers"),
    [
        ("arrangement-2", {"economizer.gas_out": 110}, "economizer temperatures-cross", "110 °C.*water inlet.*120 °C"),
        ("arrangement-2", {"economizer.gas_out": 120}, "economizer endless-surface", "water inlet.*120 °C"),
        ("arrangement-2", {"air_heater.gas_out": 420}, "air_heater gas-would-warm-up", "400.9 °C.*420 °C"),
        ("arrangement-2", {"air_heater.air_out": 410}, "air_heater temperatures-cross", "400.9 °C.*air outlet.*410 °C"),
        ("arrangement-2", {"steam.temperature": 250}, "steam_generator steam-below-saturation", "250 °C.*280.9 °C"),
        ("arrangement-2", {"steam.entropy": 5}, "steam_generator steam-would-be-wet", "280.9 °C"),
        ("arrangement-2", {"steam_generator.gas_out": 270}, "bank temperatures-cross", "270 °C.*boiling point"),
        ("arrangement-2", {"fuel.moisture": 75}, "furnace flame-too-cool", "75 % moisture"),
        ("arrangement-2", {"fuel.moisture": 92}, "fuel fuel-too-wet", "92 %"),
        (
            "arrangement-2",
            {"feedwater.temperature": 40, "stack.temperature": 55},
            "economizer gas-below-dew-point",
            "55 °C",
        ),
        ("arrangement-2", {"feedwater.pressure": "5 MPa"}, "steam_generator water-below-drum-pressure", "4.7 MPa"),
        ("arrangement-2", {"stack.co2": 25}, "air too-little-air", "-20.03 %"),
        ("arrangement-4", {"dryer.gas_out": 62}, "dryer gas-past-saturation", "62 °C"),
        ("arrangement-4", {"fuel.moisture": 10}, "dryer past-bone-dry", "kg/s"),
        (
            "plain",
            {"fuel.moisture": "free", "fuel.flow": "8 kg/s", "steam.flow": "200 t/h"},
            "target-needs-impossible-input",
            "fuel.moisture = -",
        ),
        ("test-sao-paulo", {"stack.temperature": 1300}, "steam_generator flame-too-cool", "gas outlet.*1,300 °C"),
        ("test-sao-paulo", {"fuel.moisture": 79}, "steam_generator flame-too-cool", "steam outlet.*507.1 °C"),
        ("retal", {"steam.flow": "20 t/h", "stack.excess_air": 45}, "retal retal-flame-goes-out", "1.15"),
    ],
)
def test_no_physical_solution(name, changes, cause, numbers):
    """`cause` is the table at fault, if one is, and then the fault's code."""
    with pytest.raises(bagasse.InfeasibleError, match=numbers) as refusal:
        solve(name, changes)
    fault = first_cause(refusal.value.message)
    assert [*fault.tables, fault.code] == cause.split()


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
    ("changes", "code", "words"),
    [
        ({"steam.pressure": "1 MPa"}, "economizer-near-steaming", "steaming"),
        ({"feedwater.temperature": 60}, "wall-near-dew-point", "60 °C"),
        ({"feedwater.temperature": 100}, "wall-near-acid-dew-point", "acid dew point"),
        ({"air_heater.gas_out": 230}, "air-too-hot-for-grate", "overheat the grate"),
        ({"fuel.correlation": "dulong"}, "correlation-for-coal-oxygen", "is for coal"),
        ({"furnace.gas_out": 1100}, "slagging", "1,100 °C"),
        ({"steam_generator.radiation": "barroso"}, "outside-radiation-curve", "5.556 to 13.89 kg/s"),
        ({"turbine.exhaust_pressure": "5 kPa", "turbine.efficiency": 95}, "wet-exhaust", "erode"),
    ],
)
def test_warnings(changes, code, words):
    quiet = {"feedwater.temperature": 140}
    assert {notice["code"] for notice in solve("arrangement-2", quiet).notices} <= {"surfaces-resized"}
    texts = {notice["code"]: notice["text"] for notice in solve("arrangement-2", quiet | changes).notices}
    assert words in texts[code]


def test_a_rated_boiler_warns_of_a_cool_flame_and_then_blames_it():
    boiler = rated("arrangement-2")
    assert "cool-flame" in codes(bagasse.solve(boiler.set({"fuel.moisture": 78})))
    with pytest.raises(bagasse.InfeasibleError) as refusal:
        bagasse.solve(boiler.set({"fuel.moisture": 86}))
    assert first_cause(refusal.value.message).code == "very-wet-fuel"


def test_a_case_without_losses_is_called_optimistic():
    assert "losses-not-given" in codes(solve("plain"))
