"""A whole extraction-condensing cycle, against the same cycle in TESPy."""

import pytest

import bagasse

pytestmark = pytest.mark.slow

# Its extraction is wet, its deaerator is below the process's pressure, and it loses much of its water.
WASTEFUL = {
    "mill.cane_flow": "180 t/h",
    "mill.power_demand": "18 kWh/t",
    "steam.pressure": "42 bar",
    "steam.temperature": "340 °C",
    "blowdown.rate": "6 %",
    "process.pressure": "4 bar",
    "process.demand": "250 kg/t",
    "process.return_temperature": "75 °C",
    "process.return_share": "55 %",
    "turbine.exhaust_pressure": "0.25 bar",
    "turbine.efficiency": "74 %",
    "turbine.generator_efficiency": "94 %",
    "deaerator.pressure": "1.4 bar",
    "deaerator.vent": "1.5 %",
    "deaerator.makeup_temperature": "15 °C",
    "pump.efficiency": "58 %",
}


@pytest.mark.parametrize("changes", [{}, WASTEFUL], ids=["mill-modern", "wasteful"])
def test_the_cycle_agrees_with_tespy(changes):
    pytest.importorskip("tespy")
    import tespy_cycle

    pairs = tespy_cycle.compared(bagasse.load("mill-modern").set(changes))
    ours, theirs = ({name: pair[side] for name, pair in pairs.items()} for side in (0, 1))
    assert ours == pytest.approx(theirs, rel=0.002)
