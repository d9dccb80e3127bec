"""A boiler whose surfaces are given by their areas, calculated by hand from its fuel flow and its gas temperatures.

With those givens, each unit follows from the one before, and every size is a result. A rated boiler is the same
calculation read backwards: the package gets these sizes, and must find the temperatures.

The givens are tables, as in a case, in the units of the results.
"""

from dataclasses import dataclass, replace

import ht
from scipy.constants import Stefan_Boltzmann
from scipy.optimize import brentq
from thermochemistry import T0

from separate import calculate_fuel
from separate.calculate_properties import (
    ATMOSPHERE,
    KELVIN,
    LATENT_HEAT,
    LIQUID_EXERGY,
    REFERENCE,
    WATER_MASS,
    Gas,
    Water,
    boiling_point,
    burnt,
    heat_of_burning,
    humid_air,
    pressure_at,
    vapour,
    vapour_pressure,
    warmth_exergy,
)

# The manual's assumptions and defaults. The coefficients are those of Table 1 of Barroso et al.
WATER_SPECIFIC_HEAT = 4.186  # kJ/kg K
ASH_SPECIFIC_HEAT = 0.84  # kJ/kg K
COEFFICIENTS = {"superheater": 54.0, "bank": 41.0, "economizer": 57.0, "air_heater": 14.0, "dryer": 101.4}
EXCHANGE_FACTOR = 0.57
FURNACE_CONVECTION = 39.7  # W/m² K
WET_FUEL_MARGIN = 10.0  # K above the adiabatic saturation temperature

CARBON_MASS = 12.011  # kg/kmol
GRAPHITE_EXERGY = 410_260.0  # kJ/kmol, by Szargut


@dataclass(frozen=True)
class GasStream:
    gas: Gas
    temperature: float
    pressure: float

    @property
    def flow(self):
        return self.gas.mass

    @property
    def heat(self):
        return self.gas.heat(self.temperature)

    @property
    def exergy(self):
        return self.gas.exergy(self.temperature, self.pressure)

    def at(self, temperature):
        return replace(self, temperature=temperature)

    def holding(self, heat):
        return self.at(self.gas.temperature(heat))

    def part(self, share):
        return replace(self, gas=self.gas * share)

    def joined(self, gas):
        return replace(self, gas=self.gas + gas)


@dataclass(frozen=True)
class WaterStream:
    flow: float
    state: Water

    @property
    def temperature(self):
        return self.state.temperature

    @property
    def pressure(self):
        return self.state.pressure

    @property
    def heat(self):
        return self.flow * self.state.enthalpy

    @property
    def exergy(self):
        return self.flow * self.state.physical_exergy


@dataclass(frozen=True)
class FuelStream:
    """Dry matter and its water. The heat capacity and the chemical exergy are those of the dry matter."""

    dry: float
    dry_heat_capacity: float
    dry_exergy: float
    water: float
    temperature: float

    @property
    def flow(self):
        return self.dry + self.water

    @property
    def heat_capacity(self):
        return self.dry_heat_capacity + WATER_SPECIFIC_HEAT * self.water

    @property
    def heat(self):
        return self.heat_capacity * (self.temperature - REFERENCE)

    @property
    def exergy(self):
        return self.dry_exergy + LIQUID_EXERGY * self.water + warmth_exergy(self.heat_capacity, self.temperature)


def fraction(table, name):
    return table.get(name, 0.0) / 100


def mean_difference(arrangement, gas_in, gas_out, cold_in, cold_out):
    """Return the mean temperature difference. In cross flow the gas is mixed."""
    if arrangement != "cross":
        return ht.LMTD(gas_in, gas_out, cold_in, cold_out, counterflow=arrangement == "counter")
    smaller, larger = sorted([gas_in - gas_out, cold_out - cold_in])
    mixed = "Cmin" if larger == gas_in - gas_out else "Cmax"
    effectiveness = larger / (gas_in - cold_in)
    return larger / ht.NTU_from_effectiveness(effectiveness, smaller / larger, f"crossflow, mixed {mixed}")


def coefficient(kind, table, gas_flow, air_flow=None):
    """Return u in W/m² K, at the present flows and with the fouling."""
    clean = table.get("u", COEFFICIENTS[kind])
    if "reference_gas_flow" in table:
        usual = 0.4 if kind == "air_heater" else 0.6
        clean *= (gas_flow / table["reference_gas_flow"]) ** table.get("gas_exponent", usual)
    if "reference_air_flow" in table:
        clean *= (air_flow / table["reference_air_flow"]) ** table.get("air_exponent", 0.3)
    return 1 / (1 / clean + table.get("fouling", 0.0))


def surface(kind, table, duty, gas_flow, ends, air_flow=None):
    """Return the results that all surfaces share. `ends` has the gas in and out, then the cold stream in and out."""
    gas_in, gas_out, cold_in, cold_out = ends
    arrangement = table.get("arrangement", "counter")
    u = coefficient(kind, table, gas_flow, air_flow)
    approach = min(gas_in - cold_out, gas_out - cold_in)
    if arrangement == "parallel":
        approach = gas_out - cold_out
    size = "volume" if kind == "dryer" else "area"
    return {
        "gas_in": gas_in,
        "gas_out": gas_out,
        "gas_flow": gas_flow,
        "duty": duty,
        "u": u,
        "approach": approach,
        size: 1e3 * duty / (u * mean_difference(arrangement, *ends)),
    }


def evaporation_heat(liquid, temperature):
    """Return the kJ that turn one kg of water at the temperature `liquid` into vapour at `temperature`."""
    return LATENT_HEAT + vapour(1.0).heat(temperature) - WATER_SPECIFIC_HEAT * (liquid - REFERENCE)


def adiabatic_saturation(stream, fuel_heat_capacity, fuel_temperature):
    """Return the temperature at which the gas is saturated by what its own heat, and a warmer fuel's, evaporates."""

    def unsaturated(temperature):
        heat = stream.heat - stream.at(temperature).heat
        heat += fuel_heat_capacity * max(fuel_temperature - temperature, 0.0)
        wet = stream.gas + vapour(heat / evaporation_heat(temperature, temperature))
        return vapour_pressure(temperature) - wet.share("H2O") * stream.pressure

    return brentq(unsaturated, 30.0, 95.0, xtol=1e-10)


class Boiler:
    """`results` holds each result by its dotted name, and `streams` each stream by the name of its outlet."""

    def __init__(self, gas_path, tables):
        self.tables = tables
        self.path = {name: tables[name].get("type", name) for name in gas_path}
        self.results = {}
        self.streams = {}
        self.lost_by_recovery = 0.0

        self.supply_fuel()
        self.burn()
        self.supply_air()
        self.follow_gas(self.evaporation())
        self.dry_fuel()
        self.heat_air()
        self.make_flame()
        self.raise_steam()
        if "furnace" in tables:
            self.divide_steam_generator()
        self.leave_stack()
        self.account_for_heat()
        self.account_for_exergy()

    def table(self, name):
        return self.tables.get(name, {})

    def record(self, table, **values):
        self.results |= {f"{table}.{name}": value for name, value in values.items()}

    def record_destruction(self, unit, entering, leaving):
        destroyed = sum(stream.exergy for stream in entering) - sum(stream.exergy for stream in leaving)
        self.record(unit, exergy_destroyed=destroyed)

    def against_the_gas(self, kind):
        return [name for name in reversed(self.path) if self.path[name] == kind]

    def supply_fuel(self):
        table = self.tables["fuel"]
        flow = table["flow"]
        if "blend" in table:
            fuel, results = calculate_fuel.blend({name: self.tables[name] for name in table["blend"]}, flow)
            self.results |= results
        else:
            fuel = calculate_fuel.one_fuel(table)
        self.results |= fuel.results("fuel")
        self.record("fuel", flow=flow)

        self.fuel = fuel
        self.inputs = {"lhv": flow * fuel.lhv, "hhv": flow * fuel.hhv, "exergy": flow * fuel.exergy}
        self.wet_fuel = FuelStream(
            dry=flow * (1 - fuel.moisture),
            dry_heat_capacity=flow * fuel.dry_heat_capacity,
            dry_exergy=flow * (fuel.exergy - LIQUID_EXERGY * fuel.moisture),
            water=flow * fuel.moisture,
            temperature=table.get("temperature", REFERENCE),
        )
        self.streams["fuel.fuel_out"] = self.wet_fuel

    def burn(self):
        """Find what the dry fuel adds to its air, and what stays unburnt."""
        table = self.table("combustion")
        flow = self.wet_fuel.flow
        complete = burnt(self.fuel.elements) * flow
        self.oxygen_demand = -complete["O2"]

        self.unburnt_heat = fraction(table, "unburnt_loss") * self.inputs["lhv"]
        self.solid_carbon = self.unburnt_heat / heat_of_burning("C")
        co = fraction(table, "co_fraction") * (complete["CO2"] - self.solid_carbon)
        self.co_heat = co * heat_of_burning("CO")
        self.made = complete + Gas(CO2=-self.solid_carbon - co, CO=co, O2=self.solid_carbon + co / 2)

        refuse = flow * self.fuel.ash + self.solid_carbon * CARBON_MASS
        temperature = table.get("ash_temperature", REFERENCE)
        carbon_exergy = self.solid_carbon * GRAPHITE_EXERGY
        self.refuse = FuelStream(refuse, refuse * ASH_SPECIFIC_HEAT, carbon_exergy, 0.0, temperature)
        self.streams["combustion.refuse_out"] = self.refuse
        self.record(
            "combustion",
            unburnt_loss=100 * self.unburnt_heat / self.inputs["lhv"],
            unburnt_loss_hhv=100 * self.unburnt_heat / self.inputs["hhv"],
            carbon_in_ash=100 * self.solid_carbon * CARBON_MASS / refuse,
            co_fraction=table.get("co_fraction", 0.0),
        )

    def supply_air(self):
        table = self.tables["air"]
        temperature = table.get("temperature", REFERENCE)
        self.pressure = pressure_at(table["altitude"]) if "altitude" in table else ATMOSPHERE
        least = humid_air(self.oxygen_demand, temperature, fraction(table, "humidity"), self.pressure)
        self.least_air = GasStream(least, temperature, self.pressure)
        self.leak = self.least_air.part(fraction(table, "leakage"))

        # Each air heater draws in enough to make up for its own leak.
        fired = least * (1 + fraction(table, "excess"))
        drawn = fired
        self.heater_leaks = {}
        for name in reversed(self.against_the_gas("air_heater")):
            leakage = fraction(self.tables[name], "leakage")
            drawn = drawn * (1 / (1 - leakage))
            self.heater_leaks[name] = drawn * leakage
        self.fired_air = fired
        self.cold_air = GasStream(drawn, temperature, self.pressure)
        self.streams["air.air_out"] = self.cold_air
        self.streams["air.leak_out"] = self.leak
        self.record(
            "air",
            pressure=self.pressure,
            altitude=table.get("altitude", 0.0),
            humidity=table.get("humidity", 0.0),
            humidity_ratio=least["H2O"] * WATER_MASS / least.dry.mass,
            excess=table["excess"],
            flow=fired.mass,
            normal_flow=fired.normal_volume,
        )

    def follow_gas(self, evaporation):
        """Find the gas that enters and leaves each recovery unit, if the dryer takes this much water from the fuel."""
        self.flame_gas = self.fired_air + self.made + vapour(self.wet_fuel.water - evaporation)
        exit_table = self.tables["bank" if "furnace" in self.tables else "steam_generator"]
        stream = GasStream(self.flame_gas + self.leak.gas, exit_table["gas_out"], self.pressure)
        self.streams["steam_generator.gas_out"] = stream
        self.gas_in = {}
        for name, kind in self.path.items():
            self.gas_in[name] = stream
            stream = stream.at(self.tables[name]["gas_out"])
            if kind == "air_heater":
                stream = stream.joined(self.heater_leaks[name])
            if kind == "dryer":
                stream = stream.joined(vapour(evaporation))
            self.streams[f"{name}.gas_out"] = stream
        self.stack = stream

    def evaporation(self):
        """Return the water that the dryer takes. Less water in the flame leaves less gas to dry with, so it repeats."""
        evaporation = 0.0
        for name in self.against_the_gas("dryer"):
            for _ in range(9):
                self.follow_gas(evaporation)
                evaporation = self.dryer(name, evaporation)["evaporation"]
        return evaporation

    def dryer(self, name, guess):
        table = self.tables[name]
        entering = self.gas_in[name]
        bypass = entering.part(fraction(table, "gas_bypass"))
        through = entering.part(1 - fraction(table, "gas_bypass"))
        unmixed = through.joined(vapour(guess)).holding(self.streams[f"{name}.gas_out"].heat - bypass.heat).temperature
        given = through.heat - through.at(unmixed).heat
        duty = given * (1 - fraction(table, "heat_loss"))

        wet = self.wet_fuel
        heat_capacity = wet.heat_capacity * (1 - fraction(table, "fuel_bypass"))
        saturation = adiabatic_saturation(through, heat_capacity, wet.temperature)
        usual = min(unmixed, max(saturation + WET_FUEL_MARGIN, wet.temperature), wet.temperature + duty / heat_capacity)
        fuel_out = table.get("fuel_out", usual)
        warming = heat_capacity * (fuel_out - wet.temperature)
        evaporation = (duty - warming) / evaporation_heat(fuel_out, unmixed)

        results = surface("dryer", table, duty, through.flow, (entering.temperature, unmixed, saturation, saturation))
        results |= {"gas_out": table["gas_out"], "saturation": saturation, "fuel_out": fuel_out}
        return results | {"evaporation": evaporation}

    def dry_fuel(self):
        self.fired_fuel = self.wet_fuel
        for name in self.against_the_gas("dryer"):
            entering = self.gas_in[name]
            leaving = self.streams[f"{name}.gas_out"]
            evaporation = leaving.flow - entering.flow
            results = self.dryer(name, evaporation)
            lost = results["duty"] / (1 - fraction(self.tables[name], "heat_loss")) - results["duty"]
            self.lost_by_recovery += lost

            dried = replace(self.wet_fuel, water=self.wet_fuel.water - evaporation)
            heat = self.wet_fuel.heat + entering.heat - leaving.heat - lost - LATENT_HEAT * evaporation
            dried = replace(dried, temperature=REFERENCE + heat / dried.heat_capacity)
            self.fired_fuel = dried
            self.streams[f"{name}.fuel_out"] = dried
            self.record(name, **results, moisture_out=100 * dried.water / dried.flow, fuel_flow_out=dried.flow)
            self.record_destruction(name, [entering, self.wet_fuel], [leaving, dried])

    def heat_air(self):
        air = self.cold_air
        for name in self.against_the_gas("air_heater"):
            table = self.tables[name]
            entering = self.gas_in[name]
            leaving = self.streams[f"{name}.gas_out"]
            leak = air.part(fraction(table, "leakage"))
            kept = air.part(1 - fraction(table, "leakage"))
            through = kept.part(1 - fraction(table, "bypass"))

            undiluted = entering.holding(leaving.heat - leak.heat)
            given = entering.heat - undiluted.heat
            duty = given * (1 - fraction(table, "heat_loss"))
            self.lost_by_recovery += given - duty
            unmixed = through.holding(through.heat + duty)
            hot = kept.holding(kept.heat + duty)

            ends = (entering.temperature, undiluted.temperature, air.temperature, unmixed.temperature)
            self.record(name, **surface("air_heater", table, duty, entering.flow, ends, through.flow))
            self.record(
                name,
                gas_out=leaving.temperature,
                air_in=air.temperature,
                air_out=hot.temperature,
                air_flow=through.flow,
                oxygen_in=100 * entering.gas.dry.share("O2"),
                wall_temperature=self.coldest_wall(table, *ends),
            )
            self.record_destruction(name, [entering, air], [leaving, hot])
            self.streams[f"{name}.air_out"] = hot
            air = hot
        self.hot_air = air

    @staticmethod
    def coldest_wall(table, gas_in, gas_out, air_in, air_out):
        """Return the colder end of a wall that is midway between the gas and the air."""
        if table.get("arrangement") == "parallel":
            return min(gas_in + air_in, gas_out + air_out) / 2
        return (gas_out + air_in) / 2

    def make_flame(self):
        """Burn the dry fuel in its stoichiometric air. Then mix in the moisture and the excess air."""
        fuel = self.fired_fuel
        moisture = FuelStream(0.0, 0.0, 0.0, fuel.water, fuel.temperature)
        least_air = self.least_air.at(self.hot_air.temperature)
        excess_air = least_air.part(fraction(self.tables["air"], "excess"))

        dry_lhv = self.inputs["lhv"] + LATENT_HEAT * self.wet_fuel.water
        released = dry_lhv - self.unburnt_heat - self.co_heat - self.refuse.heat
        dry_flame = least_air.joined(self.made).holding(released + least_air.heat + fuel.heat - moisture.heat)
        heat = dry_flame.heat + excess_air.heat + moisture.heat - LATENT_HEAT * moisture.water
        self.flame = replace(dry_flame, gas=self.flame_gas).holding(heat)

        self.record("combustion", temperature=dry_flame.temperature)
        self.record("mixing", temperature=self.flame.temperature)
        self.record_destruction("combustion", [fuel, self.hot_air], [dry_flame, excess_air, moisture, self.refuse])
        self.record_destruction("mixing", [dry_flame, excess_air, moisture], [self.flame])
        self.streams |= {
            "combustion.gas_out": dry_flame,
            "combustion.air_out": excess_air,
            "combustion.moisture_out": moisture,
            "mixing.gas_out": self.flame,
        }

    def steam_state(self):
        table = self.tables["steam"]
        if table["temperature"] == "saturated":
            return Water.saturated(table["pressure"], table.get("quality", 100.0) / 100)
        return Water.at(table["pressure"], table["temperature"])

    def raise_steam(self):
        """Find the steam flow that takes all the heat of the steam generator and the economizers."""
        table = self.table("steam_generator")
        gas_out = self.streams["steam_generator.gas_out"]
        self.radiation = fraction(table, "radiation_loss") * self.inputs["lhv"]
        self.unaccounted = fraction(table, "unaccounted_loss") * self.inputs["lhv"]
        duty = self.flame.heat + self.leak.heat - gas_out.heat - self.radiation - self.unaccounted

        duties = {}
        for name in self.against_the_gas("economizer"):
            given = self.gas_in[name].heat - self.streams[f"{name}.gas_out"].heat
            duties[name] = given * (1 - fraction(self.tables[name], "heat_loss"))
            self.lost_by_recovery += given - duties[name]

        steam = self.steam_state()
        drum_pressure = table.get("drum_pressure", steam.pressure)
        drops = table.get("pressure_drop", drum_pressure - steam.pressure)
        drops += sum(self.tables[name].get("pressure_drop", 0.0) for name in duties)
        temperature = self.tables["feedwater"]["temperature"]
        if temperature == "saturated":
            feed = Water.saturated(steam.pressure + drops, 0)
        else:
            feed = Water.at(steam.pressure + drops, temperature)
        drum = Water.saturated(drum_pressure, 0)
        rate = fraction(self.table("blowdown"), "rate")
        gain = steam.enthalpy - feed.enthalpy + rate * (drum.enthalpy - feed.enthalpy)
        flow = (duty + sum(duties.values())) / gain

        self.steam = WaterStream(flow, steam)
        self.blowdown = WaterStream(rate * flow, drum)
        self.feedwater = WaterStream(flow + rate * flow, feed)
        water = self.feedwater
        for name, heat in duties.items():
            water = self.economizer(name, heat, water)
        self.hot_water = water

        self.streams["feedwater.water_out"] = self.feedwater
        self.streams["steam_generator.steam_out"] = self.steam
        self.streams["steam_generator.blowdown_out"] = self.blowdown
        self.record(
            "steam",
            flow=flow,
            temperature=steam.temperature,
            enthalpy=steam.enthalpy,
            entropy=steam.entropy,
            superheat=steam.temperature - boiling_point(steam.pressure),
            quality=self.tables["steam"].get("quality", 100.0),
            per_fuel=flow / self.wet_fuel.flow,
        )
        self.record("feedwater", flow=self.feedwater.flow, pressure=feed.pressure, temperature=feed.temperature)
        self.record("blowdown", flow=self.blowdown.flow, rate=100 * rate)
        self.record(
            "steam_generator",
            gas_out=gas_out.temperature,
            duty=duty,
            drum_temperature=drum.temperature,
            pressure_drop=water.pressure - steam.pressure,
            radiation_heat=self.radiation,
            radiation_loss=100 * self.radiation / self.inputs["lhv"],
            radiation_loss_hhv=100 * self.radiation / self.inputs["hhv"],
            unaccounted_loss=100 * self.unaccounted / self.inputs["lhv"],
            unaccounted_loss_hhv=100 * self.unaccounted / self.inputs["hhv"],
        )
        if "measured_flow" in self.tables["fuel"]:
            self.record("fuel", flow_by_losses=self.wet_fuel.flow, measured_flow=self.tables["fuel"]["measured_flow"])
            self.record("steam", per_weighed_fuel=flow / self.tables["fuel"]["measured_flow"])
        self.record_destruction("steam_generator", [self.flame, self.leak, water], [gas_out, self.steam, self.blowdown])

    def economizer(self, name, duty, water):
        table = self.tables[name]
        entering = self.gas_in[name]
        leaving = self.streams[f"{name}.gas_out"]
        pressure = water.pressure - table.get("pressure_drop", 0.0)
        hot = WaterStream(water.flow, Water.with_enthalpy(pressure, (water.heat + duty) / water.flow))
        ends = (entering.temperature, leaving.temperature, water.temperature, hot.temperature)
        results = surface("economizer", table, duty, entering.flow, ends)

        liquid = Water.saturated(pressure, 0).enthalpy
        boiling = max(hot.heat - water.flow * liquid, 0.0)
        if boiling > 0:
            results |= self.steaming(table, results["u"], duty - boiling, boiling, ends)
        quality = boiling / water.flow / (Water.saturated(pressure, 1).enthalpy - liquid)

        self.record(name, **results, steam_quality=100 * quality)
        self.record(name, water_in=water.temperature, water_out=hot.temperature, wall_temperature=water.temperature)
        self.record_destruction(name, [entering, water], [leaving, hot])
        self.streams[f"{name}.water_out"] = hot
        return hot

    @staticmethod
    def steaming(table, u, heating, boiling, ends):
        """Return the area and the approach of a heating and a boiling zone. The gas has one heat capacity."""
        gas_in, gas_out, water_in, boiling_at = ends
        arrangement = table.get("arrangement", "counter")
        fall = (gas_in - gas_out) * heating / (heating + boiling)
        if arrangement == "parallel":
            heating_gas = (gas_in, gas_in - fall)
            boiling_gas = (gas_in - fall, gas_out)
        else:
            boiling_gas = (gas_in, gas_out + fall)
            heating_gas = (gas_out + fall, gas_out)
        conductance = heating / mean_difference(arrangement, *heating_gas, water_in, boiling_at)
        conductance += boiling / ht.LMTD(*boiling_gas, boiling_at, boiling_at)
        approach = min(boiling_gas[1] - boiling_at, gas_out - water_in)
        return {"area": 1e3 * conductance / u, "approach": approach}

    def divide_steam_generator(self):
        """Follow the gas through the furnace, the superheater and the bank."""
        boiling = self.blowdown.temperature
        carnot = 1 - T0 / (boiling + KELVIN)

        table = self.tables["furnace"]
        gas = self.flame.at(table["gas_out"])
        duty = self.flame.heat - gas.heat - self.radiation - self.unaccounted
        flux = Stefan_Boltzmann * ((gas.temperature + KELVIN) ** 4 - (boiling + KELVIN) ** 4)
        flux += FURNACE_CONVECTION * (gas.temperature - boiling)
        self.record(
            "furnace",
            gas_in=self.flame.temperature,
            gas_out=gas.temperature,
            duty=duty,
            area=1e3 * duty / (table.get("exchange_factor", EXCHANGE_FACTOR) * flux),
            exergy_destroyed=self.flame.exergy - gas.exergy - duty * carnot,
        )

        if self.tables["steam"]["temperature"] != "saturated":
            gas = self.superheat(gas)

        leaving = self.streams["steam_generator.gas_out"]
        duty = gas.heat + self.leak.heat - leaving.heat
        ends = (gas.temperature, leaving.temperature, boiling, boiling)
        self.record("bank", **surface("bank", self.tables["bank"], duty, gas.flow, ends))
        self.record("bank", exergy_destroyed=gas.exergy + self.leak.exergy - leaving.exergy - duty * carnot)

    def superheat(self, gas):
        table = self.table("superheater")
        steam = self.steam.state
        hottest = Water.at(steam.pressure, table.get("steam_out", steam.temperature))
        spray = (
            self.steam.flow * (hottest.enthalpy - steam.enthalpy) / (hottest.enthalpy - self.hot_water.state.enthalpy)
        )
        cold = WaterStream(self.steam.flow - spray, Water.saturated(self.blowdown.pressure, 1))
        hot = replace(cold, state=hottest)
        leaving = gas.holding(gas.heat - hot.heat + cold.heat)

        ends = (gas.temperature, leaving.temperature, cold.temperature, hot.temperature)
        self.record("superheater", **surface("superheater", table, hot.heat - cold.heat, gas.flow, ends))
        self.record("superheater", steam_out=hot.temperature)
        self.record_destruction("superheater", [gas, cold], [leaving, hot])
        if "attemperator" in self.tables:
            self.record("attemperator", spray=spray)
        return leaving

    def leave_stack(self):
        gas = self.stack.gas
        conversion = self.table("stack").get("so3_conversion", 1.0) / 100
        dew_point = gas.dew_point(self.pressure)
        acid_dew_point = dew_point
        if gas["SO2"] > 0:
            acid_dew_point = max(gas.acid_dew_point(conversion, self.pressure), dew_point)
        all_air = self.cold_air.flow + self.leak.flow
        self.record(
            "stack",
            temperature=self.stack.temperature,
            flow=gas.mass,
            volume_flow=gas.volume(self.stack.temperature, self.pressure),
            normal_flow=gas.normal_volume,
            dew_point=dew_point,
            acid_dew_point=acid_dew_point,
            oxygen=100 * gas.dry.share("O2"),
            oxygen_wet=100 * gas.share("O2"),
            co2=100 * gas.dry.share("CO2"),
            co2_wet=100 * gas.share("CO2"),
            co=1e6 * gas.dry.share("CO"),
            co_wet=1e6 * gas.share("CO"),
            excess_air=100 * (all_air / self.least_air.flow - 1),
        )
        self.record("chimney", heat=self.stack.heat, exergy_destroyed=self.stack.exergy)

    def record_shares(self, table, basis, **amounts):
        self.record(table, **{name: 100 * amount / self.inputs[basis] for name, amount in amounts.items()})

    def account_for_heat(self):
        feed = self.feedwater.state
        useful = self.steam.heat - self.steam.flow * feed.enthalpy
        credit = self.cold_air.heat + self.leak.heat + self.wet_fuel.heat
        for basis in ("lhv", "hhv"):
            self.record_shares("efficiency", basis, **{basis: useful, f"by_losses.{basis}": useful})
            self.record_shares("credit", basis, **{basis: credit})
            self.record_shares(
                f"loss.{basis}",
                basis,
                co=self.co_heat,
                unburnt=self.unburnt_heat,
                radiation=self.radiation + self.lost_by_recovery,
                ash=self.refuse.heat,
                blowdown=self.blowdown.heat - self.blowdown.flow * feed.enthalpy,
                unaccounted=self.unaccounted,
            )
        self.record_shares("loss.lhv", "lhv", flue_gas=self.stack.heat)

        temperature = self.stack.temperature
        formed = self.wet_fuel.flow * self.fuel.water_formed
        humidity = Gas(H2O=self.cold_air.gas["H2O"] + self.leak.gas["H2O"])
        latent = LATENT_HEAT * (formed + self.wet_fuel.water)
        self.record_shares(
            "loss.hhv",
            "hhv",
            dry_gas=self.stack.gas.dry.heat(temperature),
            hydrogen=formed * evaporation_heat(REFERENCE, temperature),
            moisture=self.wet_fuel.water * evaporation_heat(REFERENCE, temperature),
            air_moisture=humidity.heat(temperature),
            heating_value_gap=self.inputs["hhv"] - self.inputs["lhv"] - latent,
        )

    def account_for_exergy(self):
        feed = self.feedwater.state.physical_exergy
        useful = self.steam.exergy - self.steam.flow * feed
        credit = self.cold_air.exergy + self.leak.exergy + self.wet_fuel.exergy - self.inputs["exergy"]
        self.record_shares("efficiency", "exergy", **{"exergy": useful, "by_losses.exergy": useful})
        self.record_shares("credit", "exergy", exergy=credit)

        units = ("combustion", "mixing", "steam_generator", *self.path, "chimney")
        self.record_shares("exergy", "exergy", **{name: self.results[f"{name}.exergy_destroyed"] for name in units})
        blowdown = self.blowdown.exergy - self.blowdown.flow * feed
        self.record_shares("exergy", "exergy", blowdown=blowdown, ash=self.refuse.exergy)

    def stream_results(self):
        """Return each stream's figures, by names such as "stream.mixing.gas_out.flow"."""
        results = {}
        for name, stream in self.streams.items():
            if stream.flow == 0:
                continue
            values = {"flow": stream.flow, "temperature": stream.temperature, "exergy": stream.exergy}
            values["enthalpy"] = stream.heat / stream.flow
            values["pressure"] = stream.pressure if isinstance(stream, WaterStream) else self.pressure
            if isinstance(stream, GasStream):
                values |= {species: 100 * stream.gas.share(species) for species in stream.gas.moles}
            elif isinstance(stream, FuelStream) and stream is not self.refuse:
                values["moisture"] = 100 * stream.water / stream.flow
            results |= {f"stream.{name}.{key}": value for key, value in values.items()}
        return results
