"""The RETAL boilers of Barroso, Barreras, Amaveda and Lozano."""

from typing import NamedTuple

from bagasse.cases.reading import shipped
from bagasse.engine.case_result import stream_at
from bagasse.studies.optimize import optimize
from bagasse.studies.validate.figure import Evidence, Figure, Section, counted, differing, solved


class _Optimum(NamedTuple):
    """A row of the paper's Table 3."""

    stack: float  # °C
    hot_air: float  # °C
    moisture: float  # %
    efficiency: float  # %
    cost: float  # $/year


_TABLE_3 = {
    1: _Optimum(83.6, 150, 50, 87.9, 709_436),
    2: _Optimum(98.6, 257, 50, 86.8, 716_418),
    3: _Optimum(86.0, 88, 50, 87.8, 700_206),
    4: _Optimum(98.0, 25, 50, 86.9, 701_385),
    5: _Optimum(62.6, 145, 41.4, 90.5, 816_553),
}
_SCHEME_WITHOUT_AIR_HEATER = 4
_SCHEME_WITH_DRYER = 5
_MEASURED_LHV = 7738.0  # kJ/kg
_EFFICIENCY = "methods.barroso.efficiency.lhv"

_MISPRINT = (
    "Eq. 13 has a misprint: 25.12·(H + W) should be 25.12·(9H + W). "
    "These rows compare the misprinted equation with the measured LHV."
)
_ASH = (
    "We can reproduce the efficiencies of Table 3 only if the ash is 4 % of the wet fuel. "
    "But the paper says that the ash is 4 % of the dry fuel, and our cases follow the paper."
)
_AS_FIRED = (
    "These rows use the paper's test method and the paper's stack temperature. "
    "To match these efficiencies, we took the ash as 4 % of the wet fuel, and lowered the LHV for the extra ash."
)
_DEPARTURES = (
    "We correct the misprint in Eq. 13. "
    "Eq. 17 gives a fraction, which we convert to the percentage that Eq. 16 needs. "
    "The paper gives no reference temperature for the enthalpies in Eq. 2, so we use 25 °C. "
    "The paper gives no heating value for carbon, so we use the value for graphite. "
    "We calculate the CO loss, q3, from the carbon balance. "
    "The paper calculates q3 from the CO per kg of fuel, with a factor (100 − q4)."
)
_CHOSEN = (
    "The paper does not give the fuel's price, the feedwater temperature or the exponent of the cost. "
    "So we chose these values. Our costs are lower mainly because our fuel has less ash. "
    "Less ash carries away less unburnt carbon, so the boiler needs less fuel."
)
_AIR = (
    "One m² of air heater transfers only a quarter as much heat as one m² of economizer, but costs 62 % as much. "
    "So our optimum prefers the economizer. "
    "The optimum uses an air heater only where the gas is too cold to heat the feedwater, or to keep the "
    "economizer's water 20 K below boiling."
)
_DRYER = (
    "At the paper's prices, a dryer does not pay. Without extra limits, our optimum would dry nothing. "
    "So our case has two extra limits. "
    "The gas must leave the dryer within 5 K of saturation, and the fuel must leave with at most 45 % moisture. "
    "These two limits decide the figures in these rows. "
    "They are also the reason why scheme 5 has the highest efficiency. "
    "The paper's stack temperature is at or below the dew point of the gas."
)


def _heating_value_figures(ash: float, off_as_printed: float, off_corrected: float) -> list[Figure]:
    """Show the misprint in Eq. 13, at an ash content in %.

    The other two arguments are from a separate calculation: the % by which the equation misses the measured LHV.
    """
    result = solved("retal", {"fuel.name": "hugot", "fuel.ash": ash})
    corrected = result["fuel.lhv"]
    wet_hydrogen = result["fuel.hydrogen"] * (1 - result["fuel.moisture"] / 100)
    as_printed = corrected + 25.12 * (9 - 1) * wet_hydrogen

    def percent_off(lhv: float) -> float:
        return 100 * (lhv / _MEASURED_LHV - 1)

    figures = counted(
        Evidence.OWN_CHECK,
        Figure(f"Eq. 13 corrected, {ash} % ash: % off †", off_corrected, percent_off(corrected), 0.1),
        Figure(f"Eq. 13 as printed, {ash} % ash: % off †", off_as_printed, percent_off(as_printed), 0.1),
    )
    name = f"Eq. 13 as printed, {ash} % ash, kJ/kg"
    figures.append(Figure(name, _MEASURED_LHV, as_printed, reason=_MISPRINT, places=0))
    return figures


def _efficiency(load: float, excess_air: float) -> float:
    """Return the efficiency by the paper's method, at a load in t/h and an excess air in %."""
    return solved("retal", {"steam.flow": f"{load} t/h", "stack.excess_air": excess_air})[_EFFICIENCY]


def _test_method() -> Section:
    """Check the paper's test method at its usual load, and find where its efficiency peaks."""
    result = solved("retal")
    figures = counted(
        Evidence.OWN_CHECK,
        Figure("Stack, °C †", 210.2, result["stack.temperature"], 0.1),
        Figure("Carbon in fly ash, % †", 25.2, result["combustion.carbon_in_ash"], 0.1),
        Figure("CO/(CO + CO₂), % †", 0.57, result["combustion.co_fraction"], 0.01),
        Figure("q2, % †", 13.9, result["methods.barroso.loss.lhv.flue_gas"], 0.1),
        Figure("q3, % †", 0.39, result["methods.barroso.loss.lhv.co"], 0.01),
        Figure("q4, % †", 2.86, result["methods.barroso.loss.lhv.unburnt"], 0.01),
        Figure("q5, % †", 1.49, result["methods.barroso.loss.lhv.radiation"], 0.01),
        Figure("Efficiency, % †", 81.4, result[_EFFICIENCY], 0.1),
    )
    figures += _heating_value_figures(ash=2.5, off_as_printed=7.5, off_corrected=-0.9)
    figures += _heating_value_figures(ash=4, off_as_printed=5.6, off_corrected=-2.7)

    best_load = max(range(20, 51), key=lambda load: _efficiency(load, excess_air=50))
    best_excess_air = max((45, 50, 60, 80), key=lambda excess_air: _efficiency(45, excess_air))
    source = (
        'Barroso, Barreras, Amaveda and Lozano, "On the optimization of boiler efficiency using bagasse as fuel". '
        "Our figures are for 45 t/h, with an air ratio of 1.5 at the boiler's exit. "
        "In the paper's chart, the efficiency is highest near 45 t/h and at the lowest air ratio, 1.45. "
        "We use the same fitted formulas. "
        f"Our efficiency is highest at {best_load} t/h and an air ratio of {1 + best_excess_air / 100:.2f}. "
        "The paper calls its losses q2 (flue gas), q3 (CO), q4 (unburnt carbon) and q5 (radiation)."
    )
    return Section("RETAL test code", source, figures, _DEPARTURES)


def _scheme_figures(number: int) -> list[Figure]:
    """Optimise one of the paper's schemes, and set the optimum beside its row of Table 3."""
    paper = _TABLE_3[number]
    best = optimize(shipped(f"retal-scheme-{number}"))
    has_dryer = number == _SCHEME_WITH_DRYER
    reason = _DRYER if has_dryer else _CHOSEN

    figures = [differing(f"{number}: stack, °C", paper.stack, best["stack.temperature"], reason, places=1)]
    if number != _SCHEME_WITHOUT_AIR_HEATER:
        hot_air = stream_at(best, "to", "combustion", "air")["temperature"]
        air_reason = _DRYER if has_dryer else _AIR
        figures.append(differing(f"{number}: hot air, °C", paper.hot_air, hot_air, air_reason, places=1))
    figures.append(differing(f"{number}: cost, $/year", paper.cost, best["cost.total"], reason, places=0))

    efficiency_name = f"{number}: efficiency, %"
    if has_dryer:
        moisture = stream_at(best, "to", "combustion", "fuel")["moisture"]
        figures.append(differing(f"{number}: moisture, %", paper.moisture, moisture, reason, places=1))
        figures.append(differing(efficiency_name, paper.efficiency, best["efficiency.lhv"], reason, places=1))
        return figures

    figures.append(Figure(efficiency_name, paper.efficiency, best["efficiency.lhv"], reason=_ASH, places=1))
    with_ash_as_fired = solved("retal", {"fuel.ash": 8, "stack.temperature": paper.stack})  # 8 % dry is 4 % as fired
    figures += counted(
        Evidence.CONSISTENT,
        Figure(
            f"{number}: efficiency, ash as fired, %",
            paper.efficiency,
            with_ash_as_fired[_EFFICIENCY],
            0.4,
            reason=_AS_FIRED,
        ),
    )
    return figures


def _schemes() -> Section:
    """Set our optimum of each scheme beside the paper's."""
    figures = []
    for number in _TABLE_3:
        figures += _scheme_figures(number)
    return Section(
        "RETAL schemes",
        "These rows compare Table 3 of Barroso et al. with `bagasse optimize retal-scheme-N`. "
        "We do not reproduce any of the paper's best designs. "
        "Our schemes 1 and 3 reach 80 °C, the lowest stack temperature that the paper allows.",
        figures,
        "Our costs are proportional to the area, but the paper's Eq. 24 raises the area to a power. "
        "Scheme 1 has all the units of scheme 3, and its extra unit can shrink to nothing. "
        "So our scheme 1 cannot cost more than our scheme 3.",
    )


def sections() -> list[Section]:
    """Return the sections on the paper's test method and on its five schemes of heat recovery."""
    return [_test_method(), _schemes()]
