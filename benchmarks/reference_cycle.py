"""A second calculation of a mill's steam cycle, which shares no code with the package.

Water comes from CoolProp. It passes from unit to unit until nothing changes. Flows are in kg/s, pressures in MPa,
temperatures in K, powers in kW, and shares are fractions.
"""

from dataclasses import dataclass

from CoolProp import CoolProp
from reference_boiler import BLOWDOWN, WATER, UnphysicalError, enthalpy, saturated
from scipy.optimize import brentq

EDGE = 0.005  # K from the boiling point, within which CoolProp may refuse a temperature


def boiling_state(p: float, quality: float) -> tuple[float, float]:
    WATER.update(CoolProp.PQ_INPUTS, p * 1e6, quality)
    return WATER.hmass() / 1000, WATER.smass() / 1000


def state(t: float, p: float) -> tuple[float, float]:
    """Enthalpy and entropy."""
    return enthalpy(t, p), WATER.smass() / 1000


def isentropic(s: float, p: float) -> float:
    return _other(1, s, p)


def entropy(h: float, p: float) -> float:
    return _other(0, h, p)


def _other(known: int, value: float, p: float) -> float:
    """Entropy from enthalpy, or the reverse, by the forward equations: IF97's backward ones are too coarse."""
    boiling, liquid, vapour = saturated(p, 0)[0], boiling_state(p, 0), boiling_state(p, 1)
    for ends in ((274, boiling - EDGE), (boiling + EDGE, 1073)):
        if state(ends[0], p)[known] < value < state(ends[1], p)[known]:
            return state(brentq(lambda t: state(t, p)[known] - value, *ends, xtol=1e-10), p)[1 - known]
    quality = (value - liquid[known]) / (vapour[known] - liquid[known])
    return liquid[1 - known] + quality * (vapour[1 - known] - liquid[1 - known])


def expanded(h: float, p: float, to: float, efficiency: float) -> float:
    return h - efficiency * (h - isentropic(entropy(h, p), to))


@dataclass
class Cycle:
    """`process` and `drives` are each a flow or a power, as their `by_` says."""

    pressure: float
    feed_pressure: float
    process_pressure: float
    deaerator_pressure: float
    condenser_pressure: float | None
    turbine_efficiency: float | None  # None without a turbine
    generator_efficiency: float
    drives_efficiency: float
    pump_efficiency: float
    return_temperature: float | None  # None for the boiling point
    return_share: float
    superheat: float | None
    vent: float
    makeup_temperature: float
    process: float = 0.0
    by_duty: bool = False
    drives: float = 0.0
    by_power: bool = False
    letdown: float = 0.0
    mill_power: float = 0.0
    turbine_flow: float | None = None
    islanded: bool = False  # it exports nothing

    def feedwater(self) -> float:
        """The enthalpy after the pump."""
        h, s = boiling_state(self.deaerator_pressure, 0)
        return h + (isentropic(s, self.feed_pressure) - h) / self.pump_efficiency

    def solve(self, live: float, given: float | None) -> dict[str, float]:
        """The results under the package's names, from the steam's enthalpy and, if it is given, its flow."""
        p, has_turbine = self.process_pressure, self.turbine_efficiency is not None
        efficiency, boiling = self.turbine_efficiency or 0.0, saturated(p, 0)[0]
        if self.deaerator_pressure > p or (self.return_temperature or 0) > boiling:
            raise UnphysicalError("the water would be hotter than the steam that heats it")
        bled, driven = (expanded(live, self.pressure, p, each) for each in (efficiency, self.drives_efficiency))
        last = expanded(bled, p, self.condenser_pressure, efficiency) if self.condenser_pressure else bled
        hotwell = saturated(self.condenser_pressure or p, 0)[1]
        liquid, vapour = (saturated(self.deaerator_pressure, quality)[1] for quality in (0, 1))
        returned = enthalpy(self.return_temperature, p) if self.return_temperature else saturated(p, 0)[1]
        hottest = live if self.superheat is None else enthalpy(boiling + self.superheat, p)
        fresh, lift = enthalpy(self.makeup_temperature, self.deaerator_pressure), self.feedwater() - liquid
        drives = self.drives / (live - driven) if self.by_power else self.drives

        need = steam = given or 1.0
        for _ in range(1000):
            letdown, turbine = self.letdown, self.turbine_flow if has_turbine else 0.0
            if self.islanded:
                turbine = (self.mill_power + steam * (1 + BLOWDOWN) * lift) / self.generator_efficiency / (live - bled)
            if turbine is None:
                turbine = given - drives - letdown if given else max(need - drives - letdown, 0.0)
            else:
                letdown = given - drives - turbine if given else max(need - drives - turbine, 0.0)
            before, steam = (steam, need), drives + letdown + turbine
            extraction = max(need - drives - letdown, 0.0) if self.condenser_pressure else turbine
            condensed, exhaust, feed = turbine - extraction, drives + letdown + extraction, steam * (1 + BLOWDOWN)
            if min(turbine, letdown) < 0:
                raise UnphysicalError("the turbines take more steam than there is")
            header = (drives * driven + letdown * live + extraction * bled) / exhaust

            cooled = min(header, hottest)
            process = self.process / (cooled - returned) if self.by_duty else self.process
            spray, back = process * (header - cooled) / (header - liquid), process * self.return_share

            # Make-up is what the mass balance leaves, so each stream's heat is counted above the make-up's.
            vent = self.vent * feed
            short = (feed + spray) * (liquid - fresh) + vent * (vapour - fresh)
            short -= back * (returned - fresh) + condensed * (hotwell - fresh)
            heating, vent = max(short, 0.0) / (header - fresh), vent + max(-short, 0.0) / (vapour - fresh)
            need = process - spray + heating
            if abs(steam - before[0]) + abs(need - before[1]) < 1e-11 * steam:
                break
        else:
            raise RuntimeError("the cycle did not settle")
        if min(condensed, exhaust - need) < -1e-8 * steam:
            raise UnphysicalError("the steam cannot cover the process")
        gross = self.generator_efficiency * (turbine * (live - bled) + condensed * (bled - last))
        return {
            "steam.flow": steam,
            "letdown.steam_flow": letdown,
            "header.vented": exhaust - need,
            "process.steam_flow": process,
            "process.spray": spray,
            "condenser.steam_flow": condensed,
            "deaerator.steam_flow": heating,
            "deaerator.vent_flow": vent,
            "deaerator.makeup": feed + spray + vent - back - condensed - heating,
            "pump.power": feed * lift,
            "power.gross": gross,
            "power.export": gross - feed * lift - self.mill_power,
        }
