"""A fuel's analysis and heating values, and a blend of fuels.

A fuel is typed as in a case: its analysis in % of the dry fuel, and its moisture in % of the wet fuel.
"""

from dataclasses import dataclass, fields

from separate.calculate_properties import ELEMENTS, LATENT_HEAT, WATER_MASS, burnt, fuel_exergy

DRY_SPECIFIC_HEAT = 1.76  # kJ/kg K, the manual's default


@dataclass(frozen=True)
class Fuel:
    """What one kg of wet fuel holds, in kg, kJ and kJ/K. Each field of a blend is therefore a mean by mass."""

    carbon: float
    hydrogen: float
    oxygen: float
    nitrogen: float
    sulfur: float
    ash: float
    moisture: float
    brix: float
    lhv: float
    hhv: float
    exergy: float
    dry_heat_capacity: float

    @property
    def elements(self):
        return {name: getattr(self, name) for name in ELEMENTS}

    @property
    def water_formed(self):
        return burnt(self.elements)["H2O"] * WATER_MASS

    def results(self, table):
        dry = 1 - self.moisture
        values = {name: 100 * getattr(self, name) / dry for name in (*ELEMENTS, "ash")}
        values |= {
            "moisture": 100 * self.moisture,
            "brix": 100 * self.brix,
            "fibre": 100 * (dry - self.brix),
            "lhv": self.lhv,
            "hhv": self.hhv,
            "dry_hhv": self.hhv / dry,
            "exergy": self.exergy,
            "specific_heat": self.dry_heat_capacity / dry,
        }
        return {f"{table}.{name}": value for name, value in values.items()}


def by_correlation(name, wet):
    """Return the LHV and the HHV that a formula gives, or None for either. `wet` is in % of the wet fuel."""
    c, h, o, n, s = (wet[element] for element in ELEMENTS)
    moisture = wet["moisture"]
    ash = wet["ash"]
    brix = wet["brix"]
    don = 19605 - 196.05 * moisture - 196.05 * ash - 31.14 * brix  # Wienese gives this one and the next two.
    return {
        "don": (None, don),
        "south-africa-old": (18309 - 207.63 * moisture - 196.05 * ash - 31.14 * brix, don),
        "south-africa-new": (18260 - 207.01 * moisture - 182.60 * ash - 31.14 * brix, don),
        "channiwala-parikh": (None, 349.1 * c + 1178.3 * h + 100.5 * s - 103.4 * o - 15.1 * n - 21.1 * ash),
    }[name]


def one_fuel(typed):
    moisture = typed["moisture"] / 100
    wet = {name: typed.get(name, 0.0) / 100 * (1 - moisture) for name in (*ELEMENTS, "ash")}
    wet["moisture"] = moisture
    wet["brix"] = typed.get("brix", typed.get("pol", 0.0)) / 100
    if "fibre" in typed:
        wet["brix"] = 1 - moisture - typed["fibre"] / 100
    latent = LATENT_HEAT * (moisture + burnt(wet)["H2O"] * WATER_MASS)

    lhv = typed.get("lhv")
    hhv = typed.get("hhv")
    if "correlation" in typed:
        lhv, hhv = by_correlation(typed["correlation"], {name: 100 * share for name, share in wet.items()})
    if "dry_hhv" in typed:
        hhv = typed["dry_hhv"] * (1 - moisture)
    if "sample_moisture" in typed:
        # The HHV is in proportion to the matter that burns.
        sample = (1 - typed["sample_moisture"] / 100) * (1 - typed["sample_ash"] / 100)
        hhv *= (1 - moisture - wet["ash"]) / sample
    if lhv is None:
        lhv = hhv - latent
    if hhv is None:
        hhv = lhv + latent

    return Fuel(
        **wet,
        lhv=lhv,
        hhv=hhv,
        exergy=typed.get("exergy", fuel_exergy(wet, moisture, lhv)),
        dry_heat_capacity=typed.get("specific_heat", DRY_SPECIFIC_HEAT) * (1 - moisture),
    )


def blend(typed, flow):
    """Return a blend and the results of its fuels. Each fuel but the first has its `share` of the mass."""
    fuels = {name: one_fuel(table) for name, table in typed.items()}
    first, *others = typed
    shares = {name: typed[name]["share"] / 100 for name in others}
    shares[first] = 1 - sum(shares.values())

    def mean(field):
        return sum(shares[name] * getattr(fuel, field) for name, fuel in fuels.items())

    mixed = Fuel(**{field.name: mean(field.name) for field in fields(Fuel)})
    results = {}
    for name, fuel in fuels.items():
        results |= fuel.results(name)
        results[f"{name}.share"] = 100 * shares[name]
        results[f"{name}.heat_share"] = 100 * shares[name] * fuel.lhv / mixed.lhv
        results[f"{name}.flow"] = shares[name] * flow
    return mixed, results
