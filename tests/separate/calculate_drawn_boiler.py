"""A boiler that is given by its drawings, from the forced fan to the induced fan.

One pass follows the gas, and needs the fuel's flow, every duty and every dimension. It finds the cleanliness that each
surface must then have. Where a case gives other values, `solve` varies the missing ones until the pass agrees with it.

A case is a dictionary of tables, in the units of the results. The fuel and the ash are at 25 °C, and no CO is made.
"""

from collections import defaultdict

from scipy.optimize import brentq, root
from thermochemistry import T0, ideal_gas, liquid_water

from separate.calculate_properties import (
    KELVIN,
    LATENT_HEAT,
    REFERENCE,
    Gas,
    Water,
    boiling_point,
    burnt,
    fuel_exergy,
    heat_of_burning,
    humid_air,
    pressure_at,
    vapour,
    vapour_pressure,
)
from separate.calculate_tubes import (
    Bundle,
    Ends,
    air_tubes,
    black_body,
    emissivity,
    row_view_factor,
    wall_temperatures,
    water_at,
    water_tubes,
)

WALL_EMISSIVITY = 0.9
FURNACE_CONVECTION = 39.7  # W/m² K
FAN_EFFICIENCY = {"forced_fan": 81.0, "induced_fan": 73.0}  # %
AT_REFERENCE_FLOW = (
    "forced_fan.other_loss",
    "steam_air_heater.air_loss",
    "scrubber.draught_loss",
    "induced_fan.other_loss",
)
LOOPS = ("fuel.flow", "forced_fan.air_out")  # a pass needs these, and finds them again


def carnot(temperature):
    return 1 - T0 / (temperature + KELVIN)


class Pass:
    """One pass through the boiler. `gas` and `temperature` are those of the gas where the pass has come to."""

    def __init__(self, case):
        self.case = case
        self.results = defaultdict(dict)
        self.pressure = pressure_at(case["air"]["altitude"])
        self.units = {name: case[name].get("type", name) for name in case["gas_path"]}

        self._burn()
        self._heat_water()
        self._raise_steam()
        for name, unit_type in self.units.items():
            if unit_type == "economizer":
                self._economizer(name)
            else:
                self._air_heater()
        self.results["stack"] = {"temperature": self.temperature, "flow": self.gas.mass}
        self._blow_air()
        if "scrubber" in case:
            self._scrubber()
        self._draw_gas()
        self._accounts()

    def _burn(self):
        fuel = self.case["fuel"]
        air = self.case["air"]
        moisture = fuel["moisture"] / 100
        analysis = {name: fuel[name] / 100 * (1 - moisture) for name in ("carbon", "hydrogen", "oxygen")}
        products = burnt(analysis) * fuel["flow"] + vapour(moisture * fuel["flow"])
        self.fired = {
            "lhv": fuel["flow"] * fuel["lhv"],
            "hhv": fuel["flow"] * fuel["lhv"] + LATENT_HEAT * Gas(H2O=products["H2O"]).mass,
            "exergy": fuel["flow"] * fuel_exergy(analysis, moisture, fuel["lhv"]),
        }
        unburnt_heat = self.fired["lhv"] * self.case["combustion"]["unburnt_loss"] / 100
        unburnt = unburnt_heat / heat_of_burning("C")

        least_air = humid_air(-products["O2"], air["temperature"], air["humidity"] / 100, self.pressure)
        self.air = least_air * (1 + air["excess"] / 100)
        self.leak = least_air * (air.get("leakage", 0.0) / 100)
        self.blown_air = self.air * (1 / (1 - self.case["air_heater"].get("leakage", 0.0) / 100))
        self.gas = products + self.air + Gas(CO2=-unburnt, O2=unburnt)
        flame_heat = self.fired["lhv"] - unburnt_heat + self.air.heat(self.case["air_heater"]["air_out"])
        self.temperature = self.gas.temperature(flame_heat)

    def _heat_water(self):
        """Follow the feedwater through the economizers, against the gas."""
        steam = self.case["steam"]
        self.feed_flow = steam["flow"] * (1 + self.case["blowdown"]["rate"] / 100)
        self.feed = Water.at(steam["pressure"], self.case["feedwater"]["temperature"])
        self.water_ends = {}
        water = self.feed
        for name in reversed(self.units):
            if self.units[name] == "economizer":
                heated = Water.with_enthalpy(water.pressure, water.enthalpy + self.case[name]["duty"] / self.feed_flow)
                self.water_ends[name] = water, heated
                water = heated
        self.hot_water = water

    def _exergy(self, gas, temperature):
        if gas.total == 0:
            return 0.0
        return gas.exergy(temperature, self.pressure)

    def _cool(self, heat):
        """Take this heat from the gas, and return the exergy that the gas gives."""
        before = self.gas.exergy(self.temperature, self.pressure)
        self.temperature = self.gas.temperature(self.gas.heat(self.temperature) - heat)
        return before - self.gas.exergy(self.temperature, self.pressure)

    def _raise_steam(self):
        steam = self.case["steam"]
        self.boiling = boiling_point(steam["pressure"])
        self.steam = Water.at(steam["pressure"], steam["temperature"])
        self.casing_loss = self.case["steam_generator"]["radiation_heat"]
        entering = self.gas.heat(self.temperature) + self.leak.heat(self.case["air"]["temperature"])
        if "furnace" in self.case:
            self._furnace()
            self._superheater()
            self._bank()
        else:
            self.gas += self.leak
            self.temperature = self.case["steam_generator"]["gas_out"]

        blowdown = (self.feed_flow - steam["flow"]) * Water.saturated(steam["pressure"], 0).enthalpy
        needed = steam["flow"] * self.steam.enthalpy + blowdown - self.feed_flow * self.hot_water.enthalpy
        given = entering - self.gas.heat(self.temperature) - self.casing_loss
        self.results["fuel"]["flow"] = self.case["fuel"]["flow"] * needed / given

    def _exit_area(self):
        if "exit_area" in self.case["furnace"]:
            return self.case["furnace"]["exit_area"]
        tubes = Bundle(self.case["superheater"])
        return tubes.front * (1 - (1 - row_view_factor(tubes.a)) ** tubes.rows)

    def _furnace(self):
        furnace = self.case["furnace"]
        leaving = furnace["gas_out"]
        floor = furnace["width"] * furnace["depth"]
        volume = floor * furnace["height"]
        cold = 2 * (furnace["width"] + furnace["depth"]) * furnace["height"] + floor
        walls = cold - self._exit_area()
        gas = emissivity(self.gas, leaving, self.pressure, 3.6 * volume / (cold + floor))

        # A network of resistances: from the gas to the walls directly and by way of the floor, and then into the walls.
        by_the_floor = 1 / (1 / (gas * floor) + 1 / ((1 - gas) * floor))
        clean_factor = 1 / (cold / (gas * cold + by_the_floor) + (1 - WALL_EMISSIVITY) / WALL_EMISSIVITY)

        given = self.gas.heat(self.temperature) - self.gas.heat(leaving)
        glow = black_body(leaving) - black_body(self.boiling)
        convection = FURNACE_CONVECTION * (leaving - self.boiling)
        factor = 1e3 * (given - self.casing_loss) / (cold * glow + walls * convection)
        self.radiant_flux = factor * glow
        self.radiation = self.radiant_flux * self._exit_area() / 1e3
        duty = given - self.casing_loss - self.radiation
        self.results["furnace"] = {
            "gas_in": self.temperature,
            "duty": duty,
            "area": walls,
            "volume": volume,
            "heat_release": self.fired["lhv"] / volume,
            "grate_release": self.fired["lhv"] / furnace.get("grate_area", floor),
            "emissivity": gas,
            "exchange_factor": factor,
            "cleanliness": 100 * factor / clean_factor,
            "radiation": self.radiation,
        }
        taken = duty * carnot(self.boiling) + self.radiation * carnot(leaving)
        self.results["furnace"]["exergy_destroyed"] = self._cool(given) - taken

    def _superheater(self):
        drawing = self.case["superheater"]
        arrangement = drawing.get("arrangement", "counter")
        spray = self.case.get("attemperator", {}).get("spray", 0.0)
        flow = self.case["steam"]["flow"] - spray
        pressure = self.steam.pressure
        cold = Water.saturated(pressure, 1)
        hot = Water.with_enthalpy(
            pressure, self.steam.enthalpy + spray / flow * (self.steam.enthalpy - self.hot_water.enthalpy)
        )
        duty = flow * (hot.enthalpy - cold.enthalpy)

        gas_in = self.temperature
        exergy_given = self._cool(duty - self.radiation) + self.radiation * carnot(gas_in)
        whole = Ends(gas_in, self.temperature, cold.temperature, hot.temperature)
        radiant_rise = (hot.temperature - cold.temperature) * self.radiation / duty
        if arrangement == "parallel":
            ends = Ends(gas_in, self.temperature, cold.temperature + radiant_rise, hot.temperature)
        else:
            ends = Ends(gas_in, self.temperature, cold.temperature, hot.temperature - radiant_rise)

        ua = (duty - self.radiation) / ends.mean_difference(arrangement)
        results, behind = water_tubes(drawing, self.gas, self.pressure, ends, ua, water_at(whole.cold, pressure), flow)
        at_inlet, at_outlet = wall_temperatures(whole, arrangement, results["u"] * behind)
        if arrangement == "parallel":
            at_inlet += self.radiant_flux * behind
        else:
            at_outlet += self.radiant_flux * behind
        self.results["superheater"] = results | {
            "gas_in": gas_in,
            "gas_out": self.temperature,
            "steam_out": hot.temperature,
            "approach": ends.approach(arrangement),
            "duty": duty,
            "metal_temperature": max(at_inlet, at_outlet),
            "exergy_destroyed": exergy_given - flow * (hot.exergy - cold.exergy),
        }

    def _bank(self):
        drawing = self.case["bank"]
        ends = Ends(self.temperature, drawing["gas_out"], self.boiling, self.boiling)
        leaving = self.gas + self.leak
        duty = self.gas.heat(ends.gas_in) + self.leak.heat(self.case["air"]["temperature"]) - leaving.heat(ends.gas_out)
        results, behind = water_tubes(drawing, self.gas, self.pressure, ends, duty / ends.mean_difference())
        metal = max(wall_temperatures(ends, "counter", results["u"] * behind))
        exergy_in = self._exergy(self.gas, ends.gas_in) + self._exergy(self.leak, self.case["air"]["temperature"])
        self.results["bank"] = results | {
            "gas_in": ends.gas_in,
            "duty": duty,
            "approach": ends.approach(),
            "metal_temperature": metal,
            "exergy_destroyed": exergy_in - self._exergy(leaving, ends.gas_out) - duty * carnot(self.boiling),
        }
        self.gas = leaving
        self.temperature = ends.gas_out

    def _economizer(self, name):
        drawing = self.case[name]
        arrangement = drawing.get("arrangement", "counter")
        cold, hot = self.water_ends[name]
        duty = drawing["duty"]
        gas_in = self.temperature
        exergy_given = self._cool(duty / (1 - drawing.get("heat_loss", 0.0) / 100))
        ends = Ends(gas_in, self.temperature, cold.temperature, hot.temperature)

        liquid = Water.saturated(hot.pressure, 0).enthalpy
        boiling_duty = self.feed_flow * (hot.enthalpy - liquid)
        approach = ends.approach(arrangement)
        if boiling_duty > 0:  # in counterflow, with the boiling zone where the gas enters
            between = gas_in - (gas_in - ends.gas_out) * boiling_duty / duty
            ua = boiling_duty / Ends(gas_in, between, self.boiling, self.boiling).mean_difference()
            heating = Ends(between, ends.gas_out, ends.cold_in, self.boiling)
            ua += (duty - boiling_duty) / heating.mean_difference()
            approach = heating.approach()
            latent_heat = Water.saturated(hot.pressure, 1).enthalpy - liquid
            self.results[name]["steam_quality"] = 100 * (hot.enthalpy - liquid) / latent_heat
        else:
            ua = duty / ends.mean_difference(arrangement)

        water = water_at(ends.cold, hot.pressure)
        results, behind = water_tubes(drawing, self.gas, self.pressure, ends, ua, water, self.feed_flow)
        walls = wall_temperatures(ends, arrangement, results["u"] * behind)
        self.results[name] |= results | {
            "approach": approach,
            "exergy_destroyed": exergy_given - self.feed_flow * (hot.exergy - cold.exergy),
            "gas_in": gas_in,
            "gas_out": ends.gas_out,
            "water_in": ends.cold_in,
            "water_out": ends.cold_out,
            "wall_temperature": walls[0],
            "metal_temperature": max(walls),
        }

    def _air_heater(self):
        drawing = self.case["air_heater"]
        air_in = self.case.get("steam_air_heater", self.case["forced_fan"])["air_out"]
        duty = self.air.heat(drawing["air_out"]) - self.air.heat(air_in)
        heated = self.air * (1 - drawing.get("bypass", 0.0) / 100)
        gas_in = self.temperature
        exergy_in = self._exergy(self.gas, gas_in) + self._exergy(self.blown_air, air_in)
        self._cool(duty / (1 - drawing.get("heat_loss", 0.0) / 100))
        ends = Ends(gas_in, self.temperature, air_in, heated.temperature(heated.heat(air_in) + duty))
        results = air_tubes(drawing, self.gas, heated, self.pressure, ends, duty)

        leak = self.blown_air - self.air
        heat = self.gas.heat(self.temperature) + leak.heat(air_in)
        self.gas += leak
        self.temperature = self.gas.temperature(heat)
        results |= {"gas_in": gas_in, "gas_out": self.temperature, "air_in": air_in, "duty": duty}
        exergy_out = self._exergy(self.gas, self.temperature) + self._exergy(self.air, drawing["air_out"])
        self.results["air_heater"] = results | {"exergy_destroyed": exergy_in - exergy_out}

    def _given_loss(self, table, key, stream, gas, temperature):
        """Return a loss that the case gives at a reference flow and density. It is a fixed number of velocity heads."""
        given = self.case[table]
        if key not in given:
            return 0.0
        density = gas.density(temperature, self.pressure)
        reference_temperature = given.get(f"reference_{stream}_temperature", temperature)
        reference_pressure = given.get("reference_ambient_pressure", self.pressure)
        reference_density = given.get(
            f"reference_{stream}_density", gas.density(reference_temperature, reference_pressure)
        )
        reference_flow = given.get(f"reference_{stream}_flow", gas.mass)
        loss = given[key] * (gas.mass**2 / density) / (reference_flow**2 / reference_density)
        self.results[table] |= {key: loss, f"{stream}_flow": gas.mass, f"{stream}_density": density}
        return loss

    def _fan(self, table, stream, gas, temperature, losses):
        """Add a fan's results, and return the temperature at its outlet."""
        rise = losses + self._given_loss(table, "other_loss", stream, gas, temperature)
        volume = gas.volume(temperature, self.pressure)
        power = volume * rise / 1e3 / (self.case[table].get("efficiency", FAN_EFFICIENCY[table]) / 100)
        leaving = gas.temperature(gas.heat(temperature) + power)
        gained = gas.exergy(leaving, self.pressure) - gas.exergy(temperature, self.pressure)
        self.results[table] |= {
            f"{stream}_flow": gas.mass,
            f"{stream}_out": leaving,
            "pressure_rise": rise,
            "volume_flow": volume,
            "power": power,
            "exergy_destroyed": power - gained,
        }
        return leaving

    def _blow_air(self):
        air = self.blown_air
        losses = self.results["air_heater"]["air_loss"]
        self.steam_used = {"lhv": 0.0, "hhv": 0.0, "exergy": 0.0}
        if "steam_air_heater" in self.case:
            losses += self._steam_air_heater(air, self.case["forced_fan"]["air_out"])
        self._fan("forced_fan", "air", air, self.case["air"]["temperature"], losses)

    def _steam_air_heater(self, air, entering):
        """Add the heater's results, and return the pressure that the air loses."""
        heater = self.case["steam_air_heater"]
        steam = Water.saturated(heater["pressure"], 1)
        condensate = Water.saturated(heater["pressure"], 0)
        duty = air.heat(heater["air_out"]) - air.heat(entering)
        flow = duty / (steam.enthalpy - condensate.enthalpy)
        self.steam_used = {"lhv": duty, "hhv": duty, "exergy": flow * (steam.exergy - condensate.exergy)}
        gained = air.exergy(heater["air_out"], self.pressure) - air.exergy(entering, self.pressure)
        self.results["steam_air_heater"] = {
            "air_in": entering,
            "duty": duty,
            "steam_flow": flow,
            "exergy_destroyed": self.steam_used["exergy"] - gained,
        }
        return self._given_loss("steam_air_heater", "air_loss", "air", air, (entering + heater["air_out"]) / 2)

    def _entropy(self, gas, temperature):
        return ideal_gas(gas.moles, temperature + KELVIN, 1e6 * self.pressure)[1]

    def _scrubber(self):
        scrubber = self.case["scrubber"]
        gas = self.gas
        entering = self.temperature
        makeup = Water.at(self.pressure, scrubber.get("makeup_temperature", self.case["air"]["temperature"]))
        makeup_heat = makeup.enthalpy - Water.at(self.pressure, REFERENCE).enthalpy

        def evaporation(leaving):
            return (gas.heat(entering) - gas.heat(leaving)) / (LATENT_HEAT + vapour(1).heat(leaving) - makeup_heat)

        def short_of_saturation(leaving):
            return vapour_pressure(leaving) - self.pressure * (gas + vapour(evaporation(leaving))).share("H2O")

        saturation = brentq(short_of_saturation, 30, 99, xtol=1e-10)
        self.temperature = scrubber.get("gas_out", saturation + scrubber.get("approach", 0.0))
        water = evaporation(self.temperature)
        self.gas = gas + vapour(water)
        entropy_in = self._entropy(gas, entering) + water * liquid_water(makeup.temperature + KELVIN)[1]
        self.results["scrubber"] = {
            "gas_in": entering,
            "saturation": saturation,
            "evaporation": water,
            "exergy_destroyed": T0 * (self._entropy(self.gas, self.temperature) - entropy_in),
        }
        if "gas_out" in scrubber:
            self.results["scrubber"]["approach"] = self.temperature - saturation
        else:
            self.results["scrubber"]["gas_out"] = self.temperature
        self._given_loss("scrubber", "draught_loss", "gas", gas, entering)

    def _draw_gas(self):
        losses = sum(table.get("draught_loss", 0.0) for table in self.results.values())
        self._fan("induced_fan", "gas", self.gas, self.temperature, losses)

    def _accounts(self):
        flow = self.case["steam"]["flow"]
        heat = flow * (self.steam.enthalpy - self.feed.enthalpy)
        useful = {"lhv": heat, "hhv": heat, "exergy": flow * (self.steam.exergy - self.feed.exergy)}
        fans = self.results["forced_fan"]["power"] + self.results["induced_fan"]["power"]
        for basis, fired in self.fired.items():
            self.results["efficiency"][basis] = 100 * useful[basis] / fired
            self.results["efficiency"][f"net.{basis}"] = 100 * (useful[basis] - fans - self.steam_used[basis]) / fired
        for table in ("forced_fan", "steam_air_heater", "scrubber", "induced_fan"):
            if table in self.case:
                self.results["exergy"][table] = 100 * self.results[table]["exergy_destroyed"] / self.fired["exergy"]


def flat(tables):
    """Return each value of a dictionary of tables by its dotted name."""
    values = {}
    for table, lines in tables.items():
        if isinstance(lines, dict):
            values |= {f"{table}.{key}": value for key, value in lines.items()}
    return values


def _with_values(case, values):
    tables = {name: table.copy() for name, table in case.items()}
    for name, value in values.items():
        table, key = name.split(".")
        tables[table][key] = value
    return tables


def solve(case, guesses):
    """Return the results by their dotted names. `guesses` has a rough value of each input that the case leaves open."""
    for table, lines in case.items():
        if "tube_diameter" in lines or table == "furnace":
            case = _with_values(case, {f"{table}.cleanliness": lines.get("cleanliness", 100.0)})

    def attempt(factors):
        found = {name: guess * factor for (name, guess), factor in zip(guesses.items(), factors, strict=True)}
        filled = _with_values(case, found)
        return flat(filled), found | flat(Pass(filled).results)

    def misfits(factors):
        inputs, results = attempt(factors)
        shared = [name for name in inputs if name in results and name not in AT_REFERENCE_FLOW]
        conditions = [name for name in shared if inputs[name] != "free"]
        return [results[name] / inputs[name] - 1 for name in conditions if name not in guesses or name in LOOPS]

    solution = root(misfits, [1.0] * len(guesses), options={"xtol": 1e-9, "eps": 1e-12, "factor": 0.1})
    assert max(abs(solution.fun)) < 1e-7, solution.message
    _, results = attempt(solution.x)
    given = {name for name, value in flat(case).items() if value != "free"}
    for name in AT_REFERENCE_FLOW:
        table = case.get(name.partition(".")[0], {})
        if "reference_gas_flow" in table or "reference_air_flow" in table:
            given.discard(name)
    return {name: float(value) for name, value in results.items() if name not in given}
