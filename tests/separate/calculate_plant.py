"""A mill's power house, its exergy account and its costs, from the balances of mass, energy and entropy.

Water comes from CoolProp's IF97, and gas from Cantera. The boiler is one box, whose stack temperature is known.
Flows are in kg/s, pressures in MPa, temperatures in °C and powers in kW. An argument that is a share is a fraction,
and a result that is a share is in %.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from types import SimpleNamespace

import cantera
import reference_boiler
import reference_cycle
import thermochemistry as thermo
from scipy.optimize import brentq, fsolve

KELVIN = 273.15
LATENT_HEAT = 2442.0  # kJ/kg, at 25 °C
SULFUR_EXERGY = 9683.0  # kJ/kg, beyond its heating value (Cortes-Rodríguez et al., Eq. 20)
TONNE_OF_OIL = 41_868.0  # MJ in a tonne of oil equivalent, which is ten million kilocalories
DRY_AIR = {"N2": 0.78084, "O2": 0.20946, "Ar": 0.00934, "CO2": 0.00036}
TONNES_AN_HOUR = 3.6  # in 1 kg/s


@dataclass(frozen=True)
class Water:
    """A state of water or steam."""

    pressure: float
    enthalpy: float

    @classmethod
    def at(cls, pressure, temperature):
        return cls(pressure, reference_boiler.enthalpy(temperature + KELVIN, pressure))

    @classmethod
    def boiling(cls, pressure, quality):
        return cls(pressure, reference_boiler.saturated(pressure, quality)[1])

    @cached_property
    def temperature(self):
        return reference_boiler.water_temperature(self.enthalpy, self.pressure) - KELVIN

    @cached_property
    def entropy(self):
        return reference_cycle.entropy(self.enthalpy, self.pressure)

    @property
    def exergy(self):
        dead_enthalpy, dead_entropy = reference_cycle.state(thermo.T0, thermo.ATMOSPHERE / 1e6)
        return self.enthalpy - dead_enthalpy - thermo.T0 * (self.entropy - dead_entropy)

    @property
    def dryness(self):
        liquid = Water.boiling(self.pressure, 0).enthalpy
        vapour = Water.boiling(self.pressure, 1).enthalpy
        return 100 * min((self.enthalpy - liquid) / (vapour - liquid), 1.0)

    def throttled(self, pressure):
        return Water(pressure, self.enthalpy)

    def expanded(self, pressure, efficiency):
        ideal_drop = self.enthalpy - reference_cycle.isentropic(self.entropy, pressure)
        return Water(pressure, self.enthalpy - efficiency * ideal_drop)

    def pumped(self, pressure, efficiency):
        ideal_rise = reference_cycle.isentropic(self.entropy, pressure) - self.enthalpy
        return Water(pressure, self.enthalpy + ideal_rise / efficiency)


def destroyed(entering, leaving):
    """Return the exergy that an adiabatic unit destroys, by Gouy and Stodola. A stream is a flow and a state."""
    entropy_in = sum(flow * state.entropy for flow, state in entering)
    entropy_out = sum(flow * state.entropy for flow, state in leaving)
    return thermo.T0 * (entropy_out - entropy_in)


def stream_results(streams):
    """Return the flow, the state and the exergy of each named stream."""
    results = {}
    for name, (flow, state) in streams.items():
        results[f"stream.{name}.flow"] = flow
        results[f"stream.{name}.pressure"] = state.pressure
        results[f"stream.{name}.temperature"] = state.temperature
        results[f"stream.{name}.enthalpy"] = state.enthalpy
        results[f"stream.{name}.exergy"] = flow * state.exergy
    return results


@dataclass(frozen=True)
class Fuel:
    """`analysis` is of the dry fuel, and `lhv` of the fuel as received."""

    analysis: dict
    moisture: float
    lhv: float

    @cached_property
    def products(self):
        """Return the kmol that 1 kg makes in burning completely. The O₂ that it takes is negative."""
        made = thermo.burnt({element: share * (1 - self.moisture) for element, share in self.analysis.items()})
        made["H2O"] += self.moisture / thermo.MOLAR_MASS["H2O"]
        return made

    @cached_property
    def exergy(self):
        vapour = {"H2O": 1 / thermo.MOLAR_MASS["H2O"]}
        water = thermo.work(thermo.liquid_water() - thermo.unmixed(vapour)) + thermo.standard_exergy(vapour)
        sulfur = self.analysis.get("sulfur", 0.0) * (1 - self.moisture)
        dry_matter = thermo.szargut_ratio(self.analysis) * (self.lhv + LATENT_HEAT * self.moisture)
        return dry_matter + SULFUR_EXERGY * sulfur + water * self.moisture


def sensible_heat(moles, temperature):
    return thermo.ideal_gas(moles, temperature + KELVIN)[0] - thermo.ideal_gas(moles)[0]


def fan_power(moles, temperature, pressure_rise, efficiency):
    volume = sum(moles.values()) * cantera.gas_constant * (temperature + KELVIN) / thermo.ATMOSPHERE
    return volume * pressure_rise / efficiency / 1000


@dataclass(frozen=True)
class Boiler:
    """A boiler at sea level, which burns its fuels completely in dry air. A fan is a rise in Pa and an efficiency."""

    steam: Water
    stack_temperature: float
    excess_air: float
    air_temperature: float = 25.0
    radiation: float = 0.0
    blowdown: float = 0.0
    forced_fan: tuple = (0.0, 1.0)
    induced_fan: tuple = (0.0, 1.0)
    warmed_air: float | None = None  # after a steam air heater

    def fire(self, firing):
        """Return what the fire gives and takes. `firing` pairs each fuel with its flow."""
        gas = Counter()
        for fuel, flow in firing:
            gas.update({species: flow * moles for species, moles in fuel.products.items()})
        oxygen = -gas["O2"] * (1 + self.excess_air)
        air = {species: oxygen * share / DRY_AIR["O2"] for species, share in DRY_AIR.items()}
        gas.update(air)

        forced_fan = fan_power(air, self.air_temperature, *self.forced_fan)
        induced_fan = fan_power(gas, self.stack_temperature, *self.induced_fan)
        air_heat = sensible_heat(air, self.air_temperature) + forced_fan
        heater_duty = 0.0
        if self.warmed_air is not None:
            heater_duty = sensible_heat(air, self.warmed_air) - air_heat

        heat_input = sum(flow * fuel.lhv for fuel, flow in firing)
        lost = self.radiation * heat_input + sensible_heat(gas, self.stack_temperature)
        fresh_air = thermo.ideal_gas(air, self.air_temperature + KELVIN)
        return SimpleNamespace(
            heat_input=heat_input,
            heat_to_water=heat_input + air_heat + heater_duty - lost,
            heater_duty=heater_duty,
            fans=forced_fan + induced_fan,
            fuel_flow=sum(flow for _, flow in firing),
            fuel_exergy=sum(flow * fuel.exergy for fuel, flow in firing),
            air_exergy=thermo.work(fresh_air - thermo.unmixed(air)) + thermo.standard_exergy(air),
        )

    @cached_property
    def drum_water(self):
        return Water.boiling(self.steam.pressure, 0)

    def heat_per_steam(self, feedwater):
        """Return the heat that 1 kg of steam and its blowdown take."""
        to_steam = self.steam.enthalpy - feedwater.enthalpy
        return to_steam + self.blowdown * (self.drum_water.enthalpy - feedwater.enthalpy)

    def fuel_flow(self, fuel, steam_flow, feedwater):
        return steam_flow * self.heat_per_steam(feedwater) / self.fire([(fuel, 1.0)]).heat_to_water


@dataclass(frozen=True)
class Turbine:
    """A turbine of two sections. The second section has no length if the two pressures are equal."""

    inlet: Water
    extraction_pressure: float
    exhaust_pressure: float
    efficiency: float

    @cached_property
    def extraction(self):
        return self.inlet.expanded(self.extraction_pressure, self.efficiency)

    @cached_property
    def exhaust(self):
        if self.exhaust_pressure == self.extraction_pressure:
            return self.extraction
        return self.extraction.expanded(self.exhaust_pressure, self.efficiency)

    def power(self, flow, extracted):
        leaving = extracted * self.extraction.enthalpy + (flow - extracted) * self.exhaust.enthalpy
        return flow * self.inlet.enthalpy - leaving

    def results(self, flow, extracted, fuel_flow):
        streams = {"turbine.exhaust_out": (flow - extracted, self.exhaust)}
        results = {}
        if self.exhaust_pressure < self.extraction_pressure:
            streams["turbine.extraction_out"] = (extracted, self.extraction)
            results["turbine.extraction"] = 100 * extracted / flow
            results["turbine.extraction_flow"] = extracted
            results["turbine.extraction_temperature"] = self.extraction.temperature
        results["turbine.exhaust_temperature"] = self.exhaust.temperature
        results["turbine.exhaust_quality"] = self.exhaust.dryness
        results["turbine.power"] = self.power(flow, extracted)
        results["turbine.specific_power"] = self.power(flow, extracted) / (fuel_flow * TONNES_AN_HOUR)
        results["turbine.exergy_destroyed"] = destroyed([(flow, self.inlet)], streams.values())
        return results | stream_results(streams)

    def condenser_results(self, flow):
        hotwell = Water.boiling(self.exhaust_pressure, 0)
        return {
            "condenser.steam_flow": flow,
            "condenser.temperature": hotwell.temperature,
            "condenser.duty": flow * (self.exhaust.enthalpy - hotwell.enthalpy),
            "condenser.exergy_destroyed": flow * (self.exhaust.exergy - hotwell.exergy),
        }


@dataclass(frozen=True)
class Mill:
    """`bagasse` is the wet bagasse made from 1 kg of cane, and `power` the mill's own electricity."""

    cane_flow: float
    bagasse: float
    power: float = 0.0

    def per_cane(self, amount):
        """Turn kW into kWh/t."""
        return amount / (self.cane_flow * TONNES_AN_HOUR)

    def results(self, burnt, export):
        made = self.cane_flow * self.bagasse
        return {
            "mill.bagasse_flow": made,
            "mill.bagasse_surplus": made - burnt,
            "mill.surplus_share": 100 * (1 - burnt / made),
            "mill.power": self.power,
            "mill.power_demand": self.per_cane(self.power),
            "power.export_per_cane": self.per_cane(export),
        }


# The unknown flows of a plant, and where the search for each starts.
FLOWS = {
    "bagasse": 20.0,
    "support": 0.5,
    "turbine": 40.0,
    "drives": 5.0,
    "letdown": 5.0,
    "condensed": 5.0,
    "process": 40.0,
    "spray": 1.0,
    "heating": 3.0,
    "flashed": 1.0,
    "vented": 1.0,
}
TRICKLE = 1e-8  # a smaller flow is a shut valve


@dataclass(frozen=True)
class Plant:
    """A boiler and its steam cycle.

    Three balances hold among the `FLOWS`. The caller of `solve` settles the rest, and so says which valves are shut.
    `heating` is the deaerator's steam, and `flashed` is what the deaerator vents beyond its `vent`.
    """

    boiler: Boiler
    bagasse: Fuel
    process_pressure: float
    deaerator_pressure: float
    feed_pressure: float
    pump_efficiency: float
    drives_efficiency: float = 1.0
    turbine: Turbine | None = None
    generator_efficiency: float = 1.0
    mill: Mill | None = None
    support: Fuel | None = None
    return_temperature: float | None = None  # None for the boiling point
    return_share: float = 1.0
    vent: float = 0.0
    makeup_temperature: float = 25.0
    heater_pressure: float | None = None

    @cached_property
    def states(self):
        """Return the states that do not depend on the flows."""
        live = self.boiler.steam
        deaerated = Water.boiling(self.deaerator_pressure, 0)
        condensate = Water.boiling(self.process_pressure, 0)
        if self.return_temperature is not None:
            condensate = Water.at(self.process_pressure, self.return_temperature)
        return SimpleNamespace(
            live=live,
            bled=self.turbine.extraction if self.turbine else live,
            driven=live.expanded(self.process_pressure, self.drives_efficiency),
            hotwell=Water.boiling(self.turbine.exhaust_pressure if self.turbine else self.process_pressure, 0),
            condensate=condensate,
            drain=Water.boiling(self.heater_pressure or self.process_pressure, 0),
            makeup=Water.at(self.deaerator_pressure, self.makeup_temperature),
            deaerated=deaerated,
            vent=Water.boiling(self.deaerator_pressure, 1),
            feedwater=deaerated.pumped(self.feed_pressure, self.pump_efficiency),
        )

    def at(self, flows):
        """Return the plant at a guess of its `FLOWS`: the other flows, the mixed states and the powers."""
        state = self.states
        now = SimpleNamespace(**dict(zip(FLOWS, flows, strict=True)))
        firing = [(self.bagasse, now.bagasse)]
        if self.support:
            firing.append((self.support, now.support))
        now.fire = self.boiler.fire(firing)
        now.support_share = now.support / now.fire.fuel_flow
        now.extracted = now.turbine - now.condensed

        exhausts = [(now.extracted, state.bled), (now.drives, state.driven), (now.letdown, state.live)]
        now.exhaust = sum(flow for flow, _ in exhausts)
        now.header = Water(self.process_pressure, sum(flow * each.enthalpy for flow, each in exhausts) / now.exhaust)
        mixed = (now.process - now.spray) * now.header.enthalpy + now.spray * state.deaerated.enthalpy
        now.cooled = Water(self.process_pressure, mixed / now.process)

        now.heater_takes_live = (self.heater_pressure or 0.0) > self.process_pressure
        heater_supply = state.live if now.heater_takes_live else now.header
        now.heater_steam = heater_supply.throttled(state.drain.pressure)
        now.heater = now.fire.heater_duty / (heater_supply.enthalpy - state.drain.enthalpy)

        now.steam = now.turbine + now.drives + now.letdown
        now.taken = now.process - now.spray + now.heating + now.vented
        if now.heater_takes_live:
            now.steam += now.heater
        else:
            now.taken += now.heater

        now.blowdown = now.steam * self.boiler.blowdown
        now.feed = now.steam + now.blowdown
        now.vent = self.vent * now.feed + now.flashed
        now.returned = now.process * self.return_share
        now.makeup = now.blowdown + now.vent + now.vented + now.process - now.returned  # all that the cycle loses

        now.duty = now.process * (now.cooled.enthalpy - state.condensate.enthalpy)
        now.drives_power = now.drives * (state.live.enthalpy - state.driven.enthalpy)
        now.pump = now.feed * (state.feedwater.enthalpy - state.deaerated.enthalpy)
        now.shaft = self.turbine.power(now.turbine, now.extracted) if self.turbine else 0.0
        now.gross = now.shaft * self.generator_efficiency
        now.export = now.gross - now.pump - now.fire.fans - (self.mill.power if self.mill else 0.0)
        now.cooled_enthalpy = now.cooled.enthalpy
        return now

    def deaerator_streams(self, now):
        state = self.states
        entering = [
            (now.heating, now.header),
            (now.returned, state.condensate),
            (now.condensed, state.hotwell),
            (now.heater, state.drain),
            (now.makeup, state.makeup),
        ]
        return entering, [(now.feed + now.spray, state.deaerated), (now.vent, state.vent)]

    def solve(self, **given):
        """Return the results. Each of `given` names something that `at` returns."""
        if self.support is None:
            given["support"] = 0.0

        def residuals(flows):
            now = self.at(flows)
            entering, leaving = self.deaerator_streams(now)
            deaerator = sum(flow * each.enthalpy for flow, each in entering)
            deaerator -= sum(flow * each.enthalpy for flow, each in leaving)
            boiler = now.fire.heat_to_water - now.steam * self.boiler.heat_per_steam(self.states.feedwater)
            header = now.exhaust - now.taken
            return [boiler, header, deaerator, *(getattr(now, name) - value for name, value in given.items())]

        flows = fsolve(residuals, list(FLOWS.values()), xtol=1e-11)
        assert min(flows) > -TRICKLE, "a valve that is called open would have to pass steam backwards"
        now = self.at(flows)
        results = self.unit_results(now) | stream_results(self.streams(now))
        return results | self.account(now, results)

    def streams(self, now):
        state = self.states
        streams = {
            "feedwater.water_out": (now.feed, state.feedwater),
            "steam_generator.steam_out": (now.steam, state.live),
            "header.turbine_out": (now.turbine, state.live),
            "header.drives_out": (now.drives, state.live),
            "header.letdown_out": (now.letdown, state.live),
            "drives.exhaust_out": (now.drives, state.driven),
            "letdown.steam_out": (now.letdown, state.live.throttled(self.process_pressure)),
            "header.process_out": (now.process - now.spray, now.header),
            "header.deaerator_out": (now.heating, now.header),
            "header.vent_out": (now.vented, now.header),
            "process.condensate_out": (now.returned, state.condensate),
            "process.drain_out": (now.process - now.returned, state.condensate),
            "condenser.condensate_out": (now.condensed, state.hotwell),
            "makeup.makeup_in": (now.makeup, state.makeup),
            "deaerator.spray_out": (now.spray, state.deaerated),
            "deaerator.vent_out": (now.vent, state.vent),
            "deaerator.water_out": (now.feed, state.deaerated),
        }
        return {name: stream for name, stream in streams.items() if stream[0] > TRICKLE}

    def unit_results(self, now):
        state = self.states
        throttled = state.live.throttled(self.process_pressure)
        to_header = [(now.extracted, state.bled), (now.drives, state.driven), (now.letdown, throttled)]
        from_header = [(now.process - now.spray + now.heating + now.vented, now.header), (now.heater, now.heater_steam)]
        if now.heater_takes_live:
            to_header.append((now.heater, state.live))
        to_process = [(now.process - now.spray, now.header), (now.spray, state.deaerated)]

        results = {
            "fuel.flow": now.fire.fuel_flow,
            "steam.flow": now.steam,
            "feedwater.temperature": state.feedwater.temperature,
            "header.temperature": now.header.temperature,
            "header.vented": now.vented,
            "header.exergy_destroyed": destroyed(to_header, from_header),
            "process.steam_flow": now.process,
            "process.duty": now.duty,
            "process.steam_temperature": now.cooled.temperature,
            "process.superheat": now.cooled.temperature - Water.boiling(self.process_pressure, 1).temperature,
            "process.quality": now.cooled.dryness,
            "process.exergy_destroyed": destroyed(to_process, [(now.process, now.cooled)]),
            "deaerator.temperature": state.deaerated.temperature,
            "deaerator.steam_flow": now.heating,
            "deaerator.makeup": now.makeup,
            "deaerator.vent_flow": now.vent,
            "deaerator.exergy_destroyed": destroyed(*self.deaerator_streams(now)),
            "pump.power": now.pump,
            "pump.exergy_destroyed": destroyed([(now.feed, state.deaerated)], [(now.feed, state.feedwater)]),
            "power.gross": now.gross,
            "power.auxiliary": now.pump + now.fire.fans,
            "power.export": now.export,
        }
        if self.turbine:
            results["turbine.steam_flow"] = now.turbine
            extracted = now.extracted if now.condensed > TRICKLE else 0.0
            results |= self.turbine.results(now.turbine, extracted, now.fire.fuel_flow)
        if now.spray > TRICKLE:
            results["process.spray"] = now.spray
        if now.condensed > TRICKLE:
            results |= self.turbine.condenser_results(now.condensed)
        if now.drives > TRICKLE:
            results["drives.steam_flow"] = now.drives
            results["drives.power"] = now.drives_power
            results["drives.exhaust_temperature"] = state.driven.temperature
            results["drives.exergy_destroyed"] = destroyed([(now.drives, state.live)], [(now.drives, state.driven)])
        if now.letdown > TRICKLE:
            results["letdown.steam_flow"] = now.letdown
            results["letdown.exergy_destroyed"] = destroyed([(now.letdown, state.live)], [(now.letdown, throttled)])
        if self.heater_pressure:
            results["steam_air_heater.steam_flow"] = now.heater
        if self.mill:
            results |= self.mill.results(now.bagasse, now.export)
            results["process.demand"] = 1000 * now.process / self.mill.cane_flow
            results["process.heat_demand"] = self.mill.per_cane(now.duty)
            if now.drives > TRICKLE:
                results["drives.demand"] = self.mill.per_cane(now.drives_power)
        return results

    def account(self, now, results):
        """Return the plant's products and losses, in % of the fuel's exergy."""
        state = self.states
        powers = {"export": now.export}
        if now.drives > TRICKLE:
            powers["drives"] = now.drives_power
        if self.mill:
            powers["mill"] = self.mill.power
        products = powers | {"process": now.process * (now.cooled.exergy - state.condensate.exergy)}

        losses = {
            "blowdown": now.blowdown * self.boiler.drum_water.exergy,
            "vents": now.vented * now.header.exergy + now.vent * state.vent.exergy,
            "drain": (now.process - now.returned) * state.condensate.exergy,
        }
        if self.turbine:
            losses["generator"] = now.shaft - now.gross
        for name, value in results.items():
            if name.endswith(".exergy_destroyed"):
                losses[name.removesuffix(".exergy_destroyed")] = value

        one_percent = now.fire.fuel_exergy / 100
        account = {f"plant.product.{name}": value / one_percent for name, value in products.items()}
        account |= {f"plant.exergy.{name}": value / one_percent for name, value in losses.items()}
        account["plant.credit"] = (now.fire.air_exergy + now.makeup * state.makeup.exergy) / one_percent
        account["plant.efficiency.exergy"] = sum(products.values()) / one_percent
        account["plant.efficiency.by_losses"] = sum(products.values()) / one_percent
        account["plant.efficiency.lhv"] = 100 * (sum(powers.values()) + now.duty) / now.fire.heat_input
        return account


def deaerator_pressure_for(feedwater, pump_efficiency):
    """Return the pressure of the deaerator whose water leaves the pump as `feedwater`."""

    def too_hot(pressure):
        return Water.boiling(pressure, 0).pumped(feedwater.pressure, pump_efficiency).enthalpy - feedwater.enthalpy

    return brentq(too_hot, 0.01, 1.0, xtol=1e-13)


@dataclass(frozen=True)
class Surface:
    """`size` is what must be bought. `price` is for each m² of a surface of the `reference_size`."""

    size: float
    price: float
    recovery: float
    exponent: float = 1.0
    reference_size: float = 1000.0

    @property
    def capital(self):
        return self.price * self.reference_size * (self.size / self.reference_size) ** self.exponent


def price_by_heat(fuel, oil_price):
    """Return the price of the oil that has the heat of one tonne of a fuel."""
    return oil_price * fuel.lhv / TONNE_OF_OIL


@dataclass(frozen=True)
class Year:
    """The hours, the prices and the surfaces that Barroso's yearly cost needs. Fuel is priced by the tonne."""

    hours: float
    fuel_price: float
    surfaces: list
    power_price: float = 0.0
    support_price: float = 0.0

    def tonnes(self, flow):
        return flow * 3600 * self.hours / 1000

    def megawatt_hours(self, power):
        return power * self.hours / 1000

    def costs(self, fuel_flow, support_flow=0.0, fans=0.0, steam_as_fuel=0.0):
        """`steam_as_fuel` is the fuel flow that would raise a steam air heater's steam."""
        support = self.tonnes(support_flow) * self.support_price
        yearly = {
            "cost.fuel": self.tonnes(fuel_flow) * self.fuel_price + support,
            "cost.surfaces": sum(surface.recovery * surface.capital for surface in self.surfaces),
            "cost.power": self.megawatt_hours(fans) * self.power_price,
            "cost.steam": self.tonnes(steam_as_fuel) * self.fuel_price,
        }
        costs = yearly | {
            "cost.total": sum(yearly.values()),
            "cost.support_fuel": support,
            "cost.capital": sum(surface.capital for surface in self.surfaces),
        }
        return {name: value for name, value in costs.items() if value}

    def sales(self, export, surplus):
        """`surplus` is the bagasse sold. It is negative if fuel is bought."""
        return {
            "cost.power_sales": self.megawatt_hours(export) * self.power_price,
            "cost.bagasse_sales": self.tonnes(surplus) * self.fuel_price,
        }

    def profit(self, costs, export, surplus):
        sales = self.sales(export, surplus)
        spent = sum(costs.get(name, 0.0) for name in ("cost.support_fuel", "cost.surfaces", "cost.steam"))
        return sales | {"cost.profit": sum(sales.values()) - spent}
