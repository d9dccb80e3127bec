"""An extraction-condensing mill's steam cycle in TESPy, with IAPWS-95 water.

    python benchmarks/tespy_cycle.py     # `mill-modern` by both programs

TESPy has no solid fuel, so the boiler is a heater and its steam flow is given. The rest is what the case gives.
"""

import logging
from collections.abc import Mapping
from typing import Any

from tespy.components import DropletSeparator, Merge, Pump, SimpleHeatExchanger, Sink, Source, Splitter, Turbine, Valve
from tespy.connections import Connection, Ref
from tespy.networks import Network

import bagasse

K = 273.15


def cycle(given: Mapping[str, Any], steam_flow: float) -> dict[str, float]:
    """The results under the package's names. They and `given` are in kg/s, MPa, °C, kW and %."""
    net = Network(iterinfo=False)

    def pipe(source: Any, outlet: int, target: Any, inlet: int, **state: Any) -> Connection:
        connection = Connection(source, f"out{outlet}", target, f"in{inlet}")
        connection.set_attr(**state)
        net.add_conns(connection)
        return connection

    def share(name: str, of: Connection) -> Ref:
        return Ref(of, given[name] / 100, 0)

    warming, boiling, process, condenser = map(SimpleHeatExchanger, ("warming", "boiling", "process", "condenser"))
    drum, bleed, header, drain = map(Splitter, ("drum", "bleed", "header", "drain"))
    high, low, pump = Turbine("high"), Turbine("low"), Pump("pump")
    mixer, deaerator = Merge("mixer", num_in=4), DropletSeparator("deaerator")
    # The condensate pump's work is left out, so it is a valve that may raise the pressure.
    heating, returning, lifting = map(Valve, ("heating", "returning", "lifting"))

    cane, drops = given["mill.cane_flow"], sum(v for name, v in given.items() if name.endswith(".pressure_drop"))
    live, exhaust = 1e6 * given["steam.pressure"], 1e6 * given["process.pressure"]
    steam = pipe(boiling, 1, high, 1, m=steam_flow, p=live, T=given["steam.temperature"] + K, fluid={"water": 1})
    pipe(high, 1, bleed, 1, p=exhaust, h0=2.7e6)
    extraction = pipe(bleed, 1, header, 1)
    pipe(bleed, 2, low, 1)
    pipe(low, 1, condenser, 1, p=1e6 * given["turbine.exhaust_pressure"], h0=2.3e6)
    pipe(condenser, 1, lifting, 1, x=0)
    pipe(lifting, 1, mixer, 1)
    taken = pipe(header, 1, process, 1, m0=cane / 2)
    if "process.demand" in given:
        taken.set_attr(m=cane * given["process.demand"] / 1000)
    else:
        process.set_attr(Q=-3600 * cane * given["process.heat_demand"])
    pipe(process, 1, drain, 1, T=given["process.return_temperature"] + K, h0=4e5)
    pipe(drain, 1, returning, 1, m=share("process.return_share", taken))
    pipe(drain, 2, Sink("lost"), 1)
    pipe(returning, 1, mixer, 2)
    pegging = pipe(header, 2, heating, 1)
    pipe(heating, 1, mixer, 3)
    makeup = pipe(Source("make-up"), 1, mixer, 4, T=given.get("deaerator.makeup_temperature", 25) + K, h0=1e5)
    pipe(mixer, 1, deaerator, 1, p=1e6 * given.get("deaerator.pressure", given["process.pressure"]), h0=5.5e5)
    pipe(deaerator, 1, pump, 1)
    feed = pipe(pump, 1, warming, 1, p=live + 1e6 * drops, h0=5.5e5)
    pipe(deaerator, 2, Sink("vent"), 1, m=share("deaerator.vent", feed))
    pipe(warming, 1, drum, 1, x=0)
    pipe(drum, 1, boiling, 1)
    pipe(drum, 2, Sink("blowdown"), 1, m=share("blowdown.rate", steam))
    for unit in (boiling, process, condenser):
        unit.set_attr(dp=0)
    for unit, name in ((high, "turbine"), (low, "turbine"), (pump, "pump")):
        unit.set_attr(eta_s=given[f"{name}.efficiency"] / 100)
    net.solve("design", print_results=False)
    assert net.converged

    shaft, pumping = -(high.P.val_SI + low.P.val_SI) / 1000, pump.P.val_SI / 1000
    used = pumping + 3.6 * cane * given["mill.power_demand"]
    return {
        "turbine.power": shaft,
        "turbine.extraction_flow": extraction.m.val_SI,
        "deaerator.steam_flow": pegging.m.val_SI,
        "deaerator.makeup": makeup.m.val_SI,
        "condenser.duty": -condenser.Q.val_SI / 1000,
        "process.duty": -process.Q.val_SI / 1000,
        "pump.power": pumping,
        "feedwater.temperature": feed.T.val_SI - K,
        "power.export": shaft * given["turbine.generator_efficiency"] / 100 - used,
        "heat to water": (warming.Q.val_SI + boiling.Q.val_SI) / 1000,
    }


def compared(case: bagasse.Case) -> dict[str, tuple[float, float]]:
    """Each result by the package, and by TESPy."""
    result = bagasse.solve(case)
    ours = {**result.values, "heat to water": result["steam_generator.duty"] + result["economizer.duty"]}
    return {name: (ours[name], theirs) for name, theirs in cycle(case.givens, result["steam.flow"]).items()}


if __name__ == "__main__":
    logging.getLogger("TESPyLogger").setLevel(logging.ERROR)  # it warns of that valve
    for name, (ours, theirs) in compared(bagasse.load("mill-modern")).items():
        print(f"{name:24} {ours:12.3f} {theirs:12.3f} {100 * (ours / theirs - 1):+8.3f} %")
