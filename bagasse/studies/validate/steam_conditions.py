"""The study of bagasse boilers from low to high steam pressure."""

from bagasse.engine.case_result import Result
from bagasse.studies.validate.figure import Evidence, Figure, Section, counted, solved

_TABLE_1 = {  # kPa: °C
    3685: 396.3, 3973: 407.9, 4279: 419.5, 4604: 431.1, 4948: 442.6, 5312: 454.2, 5698: 465.8, 6106: 477.4,
    6537: 488.9, 6998: 500.5, 7473: 512.1, 7980: 523.7, 8514: 535.3, 9077: 546.8, 9670: 558.4, 10294: 570,
}  # fmt: skip
_TABLE_3 = {  # kPa: %
    3000: 77.7, 3400: 78.3, 3800: 79.3, 4200: 80.1, 4600: 80.9, 5000: 81.7, 5400: 82.4, 5800: 83.1, 6200: 83.7,
    6600: 84.3, 7000: 84.9, 7400: 85.5, 7800: 86.0, 8200: 86.5, 8600: 87.0, 9000: 87.6, 9400: 88.0, 9800: 88.4,
    10200: 88.8, 10600: 89.4,
}  # fmt: skip
_LOWEST_PRESSURE = min(_TABLE_3)
_HIGHEST_PRESSURE = max(_TABLE_3)
_ENTROPY = 6.802  # kJ/kg K, of the steam in both tables
_GROSS_EFFICIENCY = "methods.gross.efficiency.lhv"
_DEPARTURES = (
    "In the study's Tables 1 and 3, the steam always has the same entropy. "
    "We found this entropy, 6.802 kJ/kg K, from the pressures and temperatures in Table 1. "
    "We use the entropy in place of the study's tenth-order polynomials. "
    "Their coefficients are printed with only three digits, which is too few to use. "
    "We treat the make-up water in Eq. 3 as blowdown. "
    "Our blowdown is at the drum's pressure, but Eq. 6 uses the steam's pressure."
)


def _at_pressure(kilopascals: int) -> Result:
    """Solve the study's boiler at a steam pressure, with the steam's entropy held."""
    return solved("steam-conditions", {"steam.pressure": f"{kilopascals} kPa", "steam.entropy": _ENTROPY})


def _reproduced_figures() -> list[Figure]:
    """Reproduce the study's worked example and its two tables, by its own procedure."""
    base = solved("steam-conditions")
    figures = [
        Figure("NCV, kJ/kg", 7637, base["fuel.lhv"], 0.5),
        Figure("Useful heat, kJ/kg", 6087, base["methods.gross.useful_heat"], 0.001 * 7637),
        Figure("Gross efficiency, %", 79.7, base[_GROSS_EFFICIENCY], 0.1),
    ]
    for pressure, temperature in _TABLE_1.items():
        ours = _at_pressure(pressure)["steam.temperature"]
        figures.append(Figure(f"Table 1 at {pressure} kPa, °C", temperature, ours, 0.5, series="Table 1"))
    for pressure, efficiency in _TABLE_3.items():
        ours = _at_pressure(pressure)[_GROSS_EFFICIENCY]
        tolerance = 0.5 if pressure == _LOWEST_PRESSURE else 0.2
        figures.append(Figure(f"Table 3 at {pressure} kPa, %", efficiency, ours, tolerance, series="Table 3"))
    return counted(Evidence.FORMULA, *figures)


def _misprinted_entropy() -> Figure:
    """Set the entropy that the study prints beside the entropy of one of its own states."""
    state = solved("steam-conditions", {"steam.pressure": "6998 kPa", "steam.temperature": _TABLE_1[6998]})
    reason = "The study prints an entropy that does not match the pressures and temperatures in its Table 1."
    return Figure("Entropy of Table 1, kJ/kg K", 1.68, state["steam.entropy"], reason=reason)


def _gain_from_pressure() -> Figure:
    """Set the gain in efficiency that the study claims for a higher pressure beside the gain that physics gives."""
    low = _at_pressure(_LOWEST_PRESSURE)
    high = _at_pressure(_HIGHEST_PRESSURE)
    reason = (
        "The study's Table 3 keeps both the fuel flow and the steam flow fixed while the pressure rises. "
        "So the table shows the efficiency that a boiler would need to make that steam. "
        "It does not show a gain from the higher pressure. "
        "If the losses stay the same, the efficiency on LHV hardly changes. "
        f"Over the same range of pressure, the exergy efficiency rises from {low['efficiency.exergy']:.1f} to "
        f"{high['efficiency.exergy']:.1f} %. "
        f"The turbine's work per tonne of steam rises from {low['turbine.specific_power']:.0f} to "
        f"{high['turbine.specific_power']:.0f} kWh/t."
    )
    claimed = _TABLE_3[_HIGHEST_PRESSURE] - _TABLE_3[_LOWEST_PRESSURE]
    ours = high["efficiency.lhv"] - low["efficiency.lhv"]
    return Figure("Gain, 3 to 10.6 MPa, points", claimed, ours, reason=reason)


def sections() -> list[Section]:
    """Return the section on the study of steam conditions."""
    source = (
        'These figures come from a study of bagasse boilers "from low to high pressure". '
        "Our copy gives no title or authors."
    )
    figures = [*_reproduced_figures(), _misprinted_entropy(), _gain_from_pressure()]
    return [Section("Steam conditions", source, figures, _DEPARTURES)]
