"""The RETAL boilers of Barroso, Barreras, Amaveda and Lozano."""

from bagasse.cases.reading import shipped
from bagasse.engine.case_result import Result, stream_at
from bagasse.studies.optimize import optimize
from bagasse.studies.validate.figure import Evidence, Figure, Section, counted, solved

_MEASURED_LHV = 7738.0
_TABLE_3 = {  # stack °C, hot air °C, moisture %, efficiency %, $/year
    1: (83.6, 150, 50, 87.9, 709_436),
    2: (98.6, 257, 50, 86.8, 716_418),
    3: (86.0, 88, 50, 87.8, 700_206),
    4: (98.0, 25, 50, 86.9, 701_385),
    5: (62.6, 145, 41.4, 90.5, 816_553),
}
_ASH = "Table 3's efficiencies follow only with 4 % ash as fired. The paper says 4 % of dry fuel, as the cases do."
_AS_FIRED = (
    "The test code at the paper's own stack temperature. That the 4 % ash is as fired, with the LHV following it, "
    "is inferred from these efficiencies."
)
_DEPARTURES = (
    "Eq. 13 is corrected, and Eq. 17's fraction is turned into the percentage that Eq. 16 wants. The paper gives "
    "no datum for Eq. 2's enthalpies and no heating value for carbon: we use 25 °C and graphite's. q3 comes from "
    "the carbon balance, not from the paper's CO per kg of fuel with its factor (100 − q4)."
)
_CHOSEN = (
    "The paper omits the fuel's price, the feedwater temperature and the scaling exponent, so the cases choose "
    "them. The costs are lower chiefly because less ash means less unburnt carbon, and so less fuel."
)
_AIR = (
    "An air heater passes a quarter of an economizer's heat per m², for 62 % of its price. So the optimum heats "
    "the air only below the feedwater's reach, or to keep the economizer 20 K short of steaming."
)
_DRYER = (
    "At the paper's prices a dryer does not pay, and left free the optimum dries nothing. The case therefore "
    "holds the dryer's gas within 5 K of saturation and its fuel at 45 % moisture or less. Both limits bind, so "
    "these rows, and scheme 5's being the most efficient, follow from them. The paper's stack is at or below "
    "the gas's dew point."
)


def _heating_value() -> list[Figure]:
    figures = []
    for ash, printed, corrected in ((2.5, 7.5, -0.9), (4, 5.6, -2.7)):
        r = solved("retal", {"fuel.name": "hugot", "fuel.ash": ash})
        slip = 25.12 * 8 * r["fuel.hydrogen"] * (1 - r["fuel.moisture"] / 100)
        reason = "Eq. 13 prints 25.12·(H + W) for 25.12·(9H + W). These rows set it against the measured LHV."
        off = 100 * (r["fuel.lhv"] / _MEASURED_LHV - 1)
        figures += [
            *counted(
                Evidence.OWN_CHECK,
                Figure(f"Eq. 13 corrected, {ash} % ash: % off †", corrected, off, 0.1),
                Figure(f"Eq. 13 as printed, {ash} % ash: % off †", printed, off + 100 * slip / _MEASURED_LHV, 0.1),
            ),
            Figure(
                f"Eq. 13 as printed, {ash} % ash, kJ/kg", _MEASURED_LHV, r["fuel.lhv"] + slip, reason=reason, places=0
            ),
        ]
    return figures


def _test_code() -> Section:
    r = solved("retal")

    def efficiency(load: float, excess: float) -> float:
        return solved("retal", {"steam.flow": f"{load} t/h", "stack.excess_air": excess})[
            "methods.barroso.efficiency.lhv"
        ]

    losses = {
        "flue_gas": ("q2", 13.9, 0.1),
        "co": ("q3", 0.39, 0.01),
        "unburnt": ("q4", 2.86, 0.01),
        "radiation": ("q5", 1.49, 0.01),
    }
    best_load = max(range(20, 51), key=lambda load: efficiency(load, 50))
    best_ratio = 1 + max((45, 50, 60, 80), key=lambda excess: efficiency(45, excess)) / 100
    checks = counted(
        Evidence.OWN_CHECK,
        Figure("Stack, °C †", 210.2, r["stack.temperature"], 0.1),
        Figure("Carbon in fly ash, % †", 25.2, r["combustion.carbon_in_ash"], 0.1),
        Figure("CO/(CO + CO₂), % †", 0.57, r["combustion.co_fraction"], 0.01),
        *(
            Figure(f"{q}, % †", value, r[f"methods.barroso.loss.lhv.{k}"], room)
            for k, (q, value, room) in losses.items()
        ),
        Figure("Efficiency, % †", 81.4, r["methods.barroso.efficiency.lhv"], 0.1),
    )
    return Section(
        "RETAL test code",
        'Barroso, Barreras, Amaveda and Lozano, "On the optimization of boiler efficiency using bagasse as fuel", '
        "at 45 t/h and an exit air ratio of 1.5. Its chart peaks near 45 t/h and at its lowest air ratio, 1.45. "
        f"Ours, from the same fits, peaks at {best_load} t/h and {best_ratio:.2f}.",
        [*checks, *_heating_value()],
        _DEPARTURES,
    )


def _scheme(number: int, best: Result) -> list[Figure]:
    stack, hot_air, moisture, efficiency, cost = _TABLE_3[number]
    air, fuel = (stream_at(best, "to", "combustion", medium) for medium in ("air", "fuel"))

    def differs(name: str, published: float, ours: float, reason: str, places: int = 1) -> Figure:
        return Figure(f"{number}: {name}", published, ours, None, _DRYER if number == 5 else reason, "differs", places)

    figures = [differs("stack, °C", stack, best["stack.temperature"], _CHOSEN)]
    figures += [differs("hot air, °C", hot_air, air["temperature"], _AIR)] * (number != 4)
    figures.append(differs("cost, $/year", cost, best["cost.total"], _CHOSEN, 0))
    if number == 5:
        return [
            *figures,
            differs("moisture, %", moisture, fuel["moisture"], ""),
            differs("efficiency, %", efficiency, best["efficiency.lhv"], ""),
        ]
    ashy = solved("retal", {"fuel.ash": 8, "stack.temperature": stack})["methods.barroso.efficiency.lhv"]
    return [
        *figures,
        Figure(f"{number}: efficiency, %", efficiency, best["efficiency.lhv"], reason=_ASH, places=1),
        Figure(
            f"{number}: efficiency, ash as fired, %", efficiency, ashy, 0.4, _AS_FIRED, evidence=Evidence.CONSISTENT
        ),
    ]


def sections() -> list[Section]:
    best = {number: optimize(shipped(f"retal-scheme-{number}")) for number in _TABLE_3}
    schemes = Section(
        "RETAL schemes",
        "The same paper's Table 3, beside `bagasse optimize retal-scheme-N`. None of its optima is reproduced. "
        "Our schemes 1 and 3 rest on the paper's 80 °C floor.",
        [figure for number, result in best.items() for figure in _scheme(number, result)],
        "Costs are linear in the area, where Eq. 24 scales them. So scheme 1 contains scheme 3, and cannot be dearer.",
    )
    return [_test_code(), schemes]
