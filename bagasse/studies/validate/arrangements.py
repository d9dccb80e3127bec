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
    """What the paper gives for one arrangement. It numbers the lines of its exergy account b2, b3, b4 and b8."""

    fuel_flow: float  # kg/s
    air_flow: float
    gas_flow: float
    hot_air: float  # °C
    hot_air_tolerance: float  # K; this is ours
    water_out: dict[str, float]  # °C, after each economizer
    efficiency_lhv: float  # %
    efficiency_hhv: float
    efficiency_exergy: float
    combustion_b2: float  # % of the fuel's exergy
    mixing_b3: float
    generator_b4: float
    chimney_b8: float


_TABLE = {
    "I": _Published(24.78, 95.02, 119.8, 235.2, 3, {"economizer_cold": 138.7, "economizer_hot": 172.6},
                    86.45, 64.08, 30, 27.28, 12.67, 17.0, 10.48),
    "II": _Published(24.78, 95.02, 119.8, 240.2, 3, {"economizer": 170.8},
                     86.45, 64.08, 30, 27.21, 12.66, 17.12, 10.48),
    "III": _Published(22.96, 75, 97.96, 288.3, 9, {},
                      93.3, 70.39, 31.9, 26.6, 7.17, 22.84, 9.1),
    "IV": _Published(22.96, 75, 97.96, 147.5, 5, {"economizer": 165.4},
                     93.3, 70.39, 31.9, 28.62, 7.45, 19.9, 9.1),
}  # fmt: skip
_TWINS = {"II": "I", "IV": "III"}  # the same fuel, air and stack, so the same overall balance
_SOURCE = (
    'Sosa-Arnao and Nebra, "First and second law to analyze the performance of bagasse boilers", 2011. '
    "The paper's figures come from a simulation. "
    "We inferred four inputs from the paper's flows and its efficiency on LHV. "
    "These inputs are the LHV, the excess air, the blowdown, and the sum of the unburnt and radiation losses. "
    "So the predicted figures test each unit's balance at the paper's flows. They do not test the flows. "
    "The paper calls its exergy losses b2 (combustion), b3 (mixing), b4 (steam generator) and b8 (chimney)."
)
_DEPARTURES = (
    "The paper's dry analysis sums to 100.9 %, so we scale the analysis to 100 %. "
    "We assume the radiation loss, and do not read it from the ABMA chart. "
    "We include the mixing term in the exergy of the gas. We ignore the exergy of the ash. "
    "We count exergy losses for the unburnt carbon and the blowdown, which the paper's Eq. 10 leaves out."
)
_EXERGY = (
    "This efficiency is not an independent test. "
    "It depends only on the fitted fuel flow and LHV, the steam tables, and Szargut's ratio of fuel exergy to "
    "heating value."
)
_REMAINDER = (
    "The paper does not print this sum, so we added its three figures. "
    "The sum is not an independent test, because it nearly equals 100 % minus the exergy efficiency and b4."
)
_CONVENTION = "The paper does not say that it leaves out the mixing term. We found this out by matching these figures."
_MIXING = (
    "The paper leaves the mixing term R·T₀·Σ n·ln x out of the gas's chemical exergy. We include the term. "
    "So our chimney loses less exergy, and our combustion and mixing destroy more exergy."
)
_HHV = (
    "The paper's flows and fuel analysis give an HHV of 9,445 kJ/kg. "
    "The paper's figures on HHV do not agree with that value."
)
_GAS = (
    "The paper's Table 1 includes the ash in the gas flow. "
    "It also adds the dryer's vapour to the gas before the gas reaches the dryer."
)


def _chimney_exergy_without_mixing(result: Result) -> float:
    """Return the exergy that the chimney loses, in % of the fuel's, without the mixing term. The paper counts so."""
    stack = stream_at(result, "to", "chimney", "gas")
    shares = {species: percent / 100 for species, percent in stack["composition"].items() if percent > 0}
    molar_flow = stack["flow"] / gas.mass(shares)
    mixing_term = R * T0 * molar_flow * sum(share * log(share) for share in shares.values())
    fuel_exergy = result["fuel.flow"] * result["fuel.exergy"]
    return float(100 * (stack["exergy"] - mixing_term) / fuel_exergy)


def _has_dryer(result: Result) -> bool:
    """Tell whether an arrangement dries its bagasse, as III and IV do."""
    return "dryer" in result.case.gas_path


def _predicted_figures(paper: _Published, result: Result) -> list[Figure]:
    """List the figures of an arrangement to which no input was fitted."""
    figures = [Figure("Hot air, °C", paper.hot_air, result["air_heater.air_out"], paper.hot_air_tolerance)]
    for unit, water_out in paper.water_out.items():
        figures.append(Figure(f"Water after {unit}, °C", water_out, result[f"{unit}.water_out"], 3))
    figures.append(Figure("Steam generator b4, %", paper.generator_b4, result["exergy.steam_generator"], 1.5))
    if _has_dryer(result):
        figures.append(Figure("Dried bagasse, kg/s", 17.52, result["dryer.fuel_flow_out"], 0.02 * 17.52))
    else:
        figures.append(Figure("Flue gas loss on LHV, %", 10.21, result["loss.lhv.flue_gas"], 0.3))
    return counted(Evidence.PREDICTED, *figures)


def _consistent_figures(paper: _Published, result: Result) -> list[Figure]:
    """List the figures of an arrangement from which the case's inputs were inferred, or which follow from those."""
    papers_sum = paper.combustion_b2 + paper.mixing_b3 + paper.chimney_b8
    our_sum = sum(result[f"exergy.{line}"] for line in ("combustion", "mixing", "chimney", "ash"))
    chimney = _chimney_exergy_without_mixing(result)
    return counted(
        Evidence.CONSISTENT,
        Figure("Bagasse, kg/s", paper.fuel_flow, result["fuel.flow"], 0.005 * paper.fuel_flow),
        Figure("Air, kg/s", paper.air_flow, result["air.flow"], 0.01 * paper.air_flow),
        Figure("Efficiency on LHV, %", paper.efficiency_lhv, result["efficiency.lhv"], 0.3),
        Figure("Exergy efficiency, %", paper.efficiency_exergy, result["efficiency.exergy"], 0.5, reason=_EXERGY),
        Figure("b2 + b3 + b8, with the refuse, %", papers_sum, our_sum, 2.5, reason=_REMAINDER),
        Figure("Chimney b8 without the mixing term, %", paper.chimney_b8, chimney, 0.3, reason=_CONVENTION),
    )


def _known_errors(paper: _Published, result: Result) -> list[Figure]:
    """List the figures of an arrangement in which the paper and the physics disagree."""
    figures = []
    if not _has_dryer(result):
        figures.append(Figure("Hydrogen loss q8, % of HHV", 9.50, result["loss.hhv.hydrogen"], reason=_HHV))
        figures.append(Figure("Moisture loss q9, % of HHV", 16.35, result["loss.hhv.moisture"], reason=_HHV))
    gas_flow = stream_at(result, "from", "steam_generator", "gas")["flow"]
    figures += [
        Figure("Efficiency on HHV, %", paper.efficiency_hhv, result["efficiency.hhv"], reason=_HHV),
        Figure("Combustion b2, %", paper.combustion_b2, result["exergy.combustion"], reason=_MIXING),
        Figure("Mixing b3, %", paper.mixing_b3, result["exergy.mixing"], reason=_MIXING),
        Figure("Chimney b8, %", paper.chimney_b8, result["exergy.chimney"], reason=_MIXING),
        Figure("Gas from the steam generator, kg/s", paper.gas_flow, gas_flow, reason=_GAS),
    ]
    return figures


def _misprints(first: Result) -> Section:
    """List the misprints in the paper's text, beside the result of arrangement I."""
    poor_steam = solved("arrangement-1", {"steam.pressure": "2 MPa", "steam.temperature": 400})
    good_steam = solved("arrangement-1", {"steam.pressure": "10 MPa", "steam.temperature": 540})
    lhv_gain = good_steam["efficiency.lhv"] - poor_steam["efficiency.lhv"]
    exergy_gain = good_steam["efficiency.exergy"] - poor_steam["efficiency.exergy"]
    source = (
        "This is the same paper by Sosa-Arnao and Nebra. Its Eq. 18, for Szargut's ratio, is garbled. "
        "So we use Eq. 19 of Cortes-Rodríguez et al. The paper's Table 2 is missing from our copy. "
        "The paper finds there that better steam raises the exergy efficiency, but hardly changes the efficiency on "
        "LHV. To check this, we raised the steam of arrangement I from 2 MPa and 400 °C to 10 MPa and 540 °C. "
        f"The exergy efficiency changes by {exergy_gain:+.1f} points, and the efficiency on LHV by {lhv_gain:+.1f} "
        "points."
    )
    blowdown = (
        "The paper says that the blowdown is 2 % of the steam. "
        "But the flows in its Table 1 fit a blowdown loss of 2 % of the heat input. "
        f"Our blowdown loss is {first['loss.lhv.blowdown']:.2f} % of the heat input."
    )
    figures = [
        Figure(
            "Steam temperature, °C",
            520,
            first["steam.temperature"],
            reason="The paper's text says 520 °C, but its Table 1 says 500 °C. The table is right.",
        ),
        Figure("Blowdown, % of steam", 2, first["blowdown.rate"], reason=blowdown),
        Figure(
            "Carbon's heating value, kJ/kg",
            327.9,
            CARBON_HEATING_VALUE,
            reason="The paper's value is a misprint.",
            places=1,
        ),
    ]
    return Section("Arrangements, the text", source, figures)


def _with_repeats_marked(figures: list[Figure], twins_figures: list[Figure]) -> list[Figure]:
    """Mark each figure that the paper also gives, with the same value, for the twin arrangement."""
    of_twin = {(figure.name, figure.published) for figure in twins_figures}
    return [replace(figure, repeats=(figure.name, figure.published) in of_twin) for figure in figures]


def sections() -> list[Section]:
    """Return a section for each arrangement, and one for the paper's text."""
    results = {numeral: solved(f"arrangement-{number}") for number, numeral in enumerate(_TABLE, start=1)}
    section_of: dict[str, Section] = {}
    for numeral, paper in _TABLE.items():
        result = results[numeral]
        figures = _predicted_figures(paper, result) + _consistent_figures(paper, result) + _known_errors(paper, result)
        if numeral in _TWINS:
            figures = _with_repeats_marked(figures, section_of[_TWINS[numeral]].figures)
        section_of[numeral] = Section(f"Arrangement {numeral}", _SOURCE, figures, _DEPARTURES)
    return [*section_of.values(), _misprints(results["I"])]
