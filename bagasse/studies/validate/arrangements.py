"""Arrangements I to IV of Sosa-Arnao and Nebra."""

from dataclasses import replace
from math import log
from typing import NamedTuple

from bagasse.engine.case_result import Result, stream_at
from bagasse.properties import gas
from bagasse.properties.constants import T0, R
from bagasse.properties.fuel import CARBON_HEATING_VALUE
from bagasse.studies.validate.figure import Evidence, Figure, Section, counted, solved


class _Published(NamedTuple):
    fuel: float
    air: float
    gas: float
    hot_air: tuple[float, float]  # with its tolerance
    water: dict[str, float]
    lhv: float
    hhv: float
    exergy: float
    b2_b3_b8: tuple[float, float, float]
    b4: float


_TABLE = {
    "I": _Published(24.78, 95.02, 119.8, (235.2, 3), {"economizer_cold": 138.7, "economizer_hot": 172.6},
                    86.45, 64.08, 30, (27.28, 12.67, 10.48), 17.0),
    "II": _Published(24.78, 95.02, 119.8, (240.2, 3), {"economizer": 170.8},
                     86.45, 64.08, 30, (27.21, 12.66, 10.48), 17.12),
    "III": _Published(22.96, 75, 97.96, (288.3, 9), {}, 93.3, 70.39, 31.9, (26.6, 7.17, 9.1), 22.84),
    "IV": _Published(22.96, 75, 97.96, (147.5, 5), {"economizer": 165.4},
                     93.3, 70.39, 31.9, (28.62, 7.45, 9.1), 19.9),
}  # fmt: skip
_TWINS = {"II": "I", "IV": "III"}  # the same fuel, air and stack, so the same overall balance
_SOURCE = (
    'Sosa-Arnao and Nebra, "First and second law to analyze the performance of bagasse boilers", 2011. '
    "Its figures are a simulation's. The LHV, the sum of the unburnt and radiation losses, the excess air and "
    "the blowdown are inferred from its flows and its LHV efficiency. So the predictions test each unit's "
    "balance at those flows, and not the flows themselves."
)
_DEPARTURES = (
    "The dry analysis sums to 100.9, and is normalised. The radiation loss is assumed, not read from the ABMA "
    "chart. The gas's exergy keeps its mixing term, the ash's own is neglected, and the unburnt carbon and the "
    "blowdown have exergy lines that Eq. 10 lacks."
)
_EXERGY = "It follows from the fitted fuel flow and LHV, the steam tables and Szargut's ratio."
_REMAINDER = "The sum is ours. It is nearly all that the exergy efficiency and b4 leave of 100 %."
_CONVENTION = "The paper does not state this convention. It was found by matching these figures."
_MIXING = (
    "The paper leaves the mixing term R·T₀·Σ n·ln x out of the gas's chemical exergy. "
    "With it the chimney loses less, and combustion and mixing destroy more."
)
_HHV = "The paper's HHV figures contradict its own flows and analysis, which give an HHV of 9,445 kJ/kg."
_GAS = "Table 1 counts the ash as gas, and the dryer's vapour upstream of the dryer."


def _without_mixing(result: Result) -> float:
    """The chimney's exergy, in %, by the paper's convention."""
    stack = stream_at(result, "to", "chimney", "gas")
    shares = {species: share / 100 for species, share in stack["composition"].items() if share > 0}
    mixing = R * T0 * stack["flow"] / gas.mass(shares) * sum(x * log(x) for x in shares.values())
    return float(100 * (stack["exergy"] - mixing) / (result["fuel.flow"] * result["fuel.exergy"]))


def _figures(p: _Published, r: Result) -> list[Figure]:
    flame = [r[f"exergy.{line}"] for line in ("combustion", "mixing", "chimney")]
    generator_gas = stream_at(r, "from", "steam_generator", "gas")["flow"]
    if "dryer.fuel_flow_out" in r:
        last = Figure("Dried bagasse, kg/s", 17.52, r["dryer.fuel_flow_out"], 0.02 * 17.52)
        vapour = []
    else:
        last = Figure("Flue gas loss on LHV, %", 10.21, r["loss.lhv.flue_gas"], 0.3)
        vapour = [
            Figure("Hydrogen loss q8, % of HHV", 9.50, r["loss.hhv.hydrogen"], reason=_HHV),
            Figure("Moisture loss q9, % of HHV", 16.35, r["loss.hhv.moisture"], reason=_HHV),
        ]
    return [
        *counted(
            Evidence.PREDICTED,
            Figure("Hot air, °C", p.hot_air[0], r["air_heater.air_out"], p.hot_air[1]),
            *(Figure(f"Water after {unit}, °C", t, r[f"{unit}.water_out"], 3) for unit, t in p.water.items()),
            Figure("Steam generator b4, %", p.b4, r["exergy.steam_generator"], 1.5),
            last,
        ),
        *counted(
            Evidence.CONSISTENT,
            Figure("Bagasse, kg/s", p.fuel, r["fuel.flow"], 0.005 * p.fuel),
            Figure("Air, kg/s", p.air, r["air.flow"], 0.01 * p.air),
            Figure("Efficiency on LHV, %", p.lhv, r["efficiency.lhv"], 0.3),
            Figure("Exergy efficiency, %", p.exergy, r["efficiency.exergy"], 0.5, _EXERGY),
            Figure("b2 + b3 + b8, with the refuse, %", sum(p.b2_b3_b8), sum(flame) + r["exergy.ash"], 2.5, _REMAINDER),
            Figure("Chimney b8 without the mixing term, %", p.b2_b3_b8[2], _without_mixing(r), 0.3, _CONVENTION),
        ),
        *vapour,
        Figure("Efficiency on HHV, %", p.hhv, r["efficiency.hhv"], reason=_HHV),
        *(
            Figure(f"{name}, %", published, ours, reason=_MIXING)
            for name, published, ours in zip(
                ("Combustion b2", "Mixing b3", "Chimney b8"), p.b2_b3_b8, flame, strict=True
            )
        ),
        Figure("Gas from the steam generator, kg/s", p.gas, generator_gas, reason=_GAS),
    ]


def _misprints(first: Result) -> Section:
    low, high = (
        solved("arrangement-1", {"steam.pressure": f"{pressure} MPa", "steam.temperature": temperature})
        for pressure, temperature in ((2, 400), (10, 540))
    )
    lhv, exergy = (high[name] - low[name] for name in ("efficiency.lhv", "efficiency.exergy"))
    source = (
        "The same paper. Its Eq. 18 is garbled, so Szargut's ratio has the form of Cortes-Rodríguez et al., Eq. 19. "
        "Its Table 2, missing from our copy, finds that better steam raises the exergy efficiency and hardly moves "
        f"the first-law one. From 2 MPa and 400 °C to 10 MPa and 540 °C, arrangement I's move by {exergy:+.1f} and "
        f"{lhv:+.1f} points."
    )
    blowdown = f"Table 1's flows are 2 % of the heat input ({first['loss.lhv.blowdown']:.2f} % here), not of the steam."
    return Section(
        "Arrangements, the text",
        source,
        [
            Figure("Steam temperature, °C", 520, first["steam.temperature"], reason="Table 1's 500 °C is right."),
            Figure("Blowdown, % of steam", 2, first["blowdown.rate"], reason=blowdown),
            Figure("Carbon's heating value, kJ/kg", 327.9, CARBON_HEATING_VALUE, reason="A misprint.", places=1),
        ],
    )


def _beside(twin: list[Figure], figures: list[Figure]) -> list[Figure]:
    """The figures, with those marked that the paper gives for the twin arrangement too."""
    shared = {(figure.name, figure.published) for figure in twin}
    return [replace(figure, repeats=(figure.name, figure.published) in shared) for figure in figures]


def sections() -> list[Section]:
    results = {name: solved(f"arrangement-{number}") for number, name in enumerate(_TABLE, 1)}
    figures = {name: _figures(_TABLE[name], result) for name, result in results.items()}
    for name, twin in _TWINS.items():
        figures[name] = _beside(figures[twin], figures[name])
    return [
        *(Section(f"Arrangement {name}", _SOURCE, found, _DEPARTURES) for name, found in figures.items()),
        _misprints(results["I"]),
    ]
