"""Optimise every sensible order of recovery units, and rank the orders."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, product

from bagasse.cases import two_readings
from bagasse.cases.case import Case, definition_of
from bagasse.cases.definition import Definition
from bagasse.engine.case_result import Result, add_warnings, surfaces
from bagasse.engine.solve_case import solve_case
from bagasse.errors import InfeasibleError, InputError
from bagasse.messages import N_, Level, Measure, Message, Name, ReleasedText, Template, message_of
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.studies import retrofit, search_variants, second_reading
from bagasse.studies.optimize import find_optimum
from bagasse.studies.search_variants import GasPath

MOST_UNITS = 4
_LEAST_USED_SIZE = 0.5  # m² or m³; a smaller unit counts as unused
_BOUND_SLACK = 1e-4  # share of a value by which it may pass a bound without a warning
_TIE_FIGURES = 7  # two objectives that agree to this many figures are equal

_START_FAILS = Template(
    "search-start-has-no-solution",
    Level.PLANT,
    N_("The search starts from the case's own boiler, and that boiler has no solution. {reason}"),
)
_NO_ORDER_HOLDS_EXISTING = Template(
    "no-order-holds-existing-units",
    Level.INPUT,
    N_(
        "The search tries orders of up to {most} recovery units. No such order has all the units that are already "
        "built. Optimise the present order instead, without --search."
    ),
)
_NO_ORDER_HAS_OPTIMUM = Template(
    "no-order-has-optimum",
    Level.PLANT,
    N_("No order of the recovery units has an optimum. The first order failed as follows. {reason}"),
)
_OUTSIDE_OWN_BOUNDS = Template(
    "search-outside-own-bounds",
    Level.INPUT,
    N_(
        "The {name} is {value}, which is outside its bounds under [optimize.vary]. A search varies the size of "
        "every unit, and does not use those bounds. To make the search obey the bounds, put them under "
        "[optimize.limits]."
    ),
    brief="outside its bounds",
)


@dataclass(frozen=True)
class Scheme:
    """One order of recovery units, with its optimum or with the reason why it has none.

    Attributes:
        order: The units' names, hottest first.
        result: The `Result` at the optimum, or None if the order has no optimum.
        reason: Why the order has no optimum. It is empty if there is a result.
        unused: The units whose best size is zero.
    """

    order: tuple[str, ...]
    result: Result | None
    reason: str = ""
    unused: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        """The order as text, with the unused units in brackets."""
        return ", ".join(f"({name})" if name in self.unused else name for name in self.order)


def search(case: Case, solver: str = "auto", progress: Callable[[int, int], object] | None = None) -> list[Scheme]:
    """Optimise every sensible order of up to four recovery units, and rank the orders.

    The objective and the limits are those of the case's `[optimize]` table. Units that are already
    built stay, in their present sequence.

    Args:
        case: A case from `bagasse.load`.
        solver: "auto" for the built-in solver, or the name or path of an Ipopt executable.
        progress: A function that is called before each order. It gets the number of orders that
            are done, and the number of all orders.

    Returns:
        A list with the best order first. Among equals, the order with fewer units comes first.
        Each item has the `order` of the units, the `result` at its optimum, the `unused` units
        whose best size is zero, and a `label`. An order with no optimum comes last. Its `result`
        is None, and its `reason` says why.

    Raises:
        InputError: The case is wrong, it lacks a price, or no order holds the units that are built.
        InfeasibleError: The case's own boiler has no solution.
    """
    definition = definition_of(case)
    readings = two_readings.other_readings(definition)
    with second_reading.explaining_failure(readings, definition, lambda other: _solve_start(other).values):
        start = _solve_start(definition)
    paths: list[GasPath] = []
    for order in orders():
        paths += search_variants.named_paths(definition, order)
    if not paths:
        raise InputError(_NO_ORDER_HOLDS_EXISTING(most=MOST_UNITS).in_source(case.source))

    schemes: list[Scheme] = []
    optima: dict[GasPath, Result] = {}
    for path in paths:  # the shorter paths come first, so a longer path can use their optima
        if progress:
            progress(len(schemes), len(paths))
        scheme = _optimise_path(definition, path, start, solver, optima)
        schemes.append(scheme)
        if scheme.result is not None:
            optima[path] = scheme.result
    schemes.sort(key=lambda scheme: _rank(definition, scheme))

    best = schemes[0].result
    if best is not None:
        best_path = next(path for path, optimum in optima.items() if optimum is best)
        evaluate = partial(_figures_at_optimum, path=best_path, solver=solver)
        add_warnings(best, second_reading.log_warnings(readings, definition, best.values, evaluate))
    return schemes


def winner(case: Case, schemes: list[Scheme]) -> Result:
    """Return the best result of a search. Raise `InfeasibleError` if no order has an optimum."""
    best = schemes[0]
    if best.result is None:
        raise InfeasibleError(_NO_ORDER_HAS_OPTIMUM(reason=message_of(best.reason)).in_source(case.source))
    return best.result


def orders() -> Iterator[tuple[str, ...]]:
    """Yield the orders of unit types that are worth trying, the shortest first."""
    unit_types = [name for name, unit in UNIT_TYPES.items() if unit.first_size]
    for length in range(1, MOST_UNITS + 1):
        for order in product(unit_types, repeat=length):
            if all(_may_follow(hotter, colder) for hotter, colder in pairwise(order)):
                yield order


def _may_follow(hotter_type: str, colder_type: str) -> bool:
    """Tell whether two types of unit may be neighbours. Two like units side by side are only one larger unit."""
    return hotter_type != colder_type and not UNIT_TYPES[hotter_type].comes_last


def _solve_start(case: Definition) -> Result:
    """Solve the boiler from which every order takes its starting values. In a retrofit, that is the existing boiler."""
    try:
        if retrofit.is_retrofit(case):
            return retrofit.solve_existing(case)
        return solve_case(case)
    except InfeasibleError as error:
        message = _START_FAILS(reason=error.message.in_source(""))
        raise InfeasibleError(message.in_source(case.source)) from None


def _optimise_path(
    case: Definition, path: GasPath, start: Result, solver: str, optima: Mapping[GasPath, Result]
) -> Scheme:
    """Optimise the case with one gas path. `optima` are those of the paths that are already done."""
    order = tuple(name for name, _ in path)
    variant = search_variants.variant_of(case, path, start)
    try:
        result = find_optimum(variant, solver, search_variants.shorter_optima(variant, optima))
    except InfeasibleError as error:
        return Scheme(order, None, ReleasedText.of(error.message.in_source("")))
    add_warnings(result, retrofit.unmarked_unit_warnings(case))
    add_warnings(result, _passed_bound_warnings(case, result))

    unused = []
    for surface in surfaces(result):
        if not surface.is_section and result[surface.size] < _LEAST_USED_SIZE:
            unused.append(surface.table)
    return Scheme(order, result, unused=tuple(unused))


def _figures_at_optimum(case: Definition, path: GasPath, solver: str) -> Mapping[str, float]:
    """Return the results at the optimum of a case with one gas path."""
    variant = search_variants.variant_of(case, path, _solve_start(case))
    return find_optimum(variant, solver).values


def _passed_bound_warnings(case: Definition, result: Result) -> list[Message]:
    """Warn of each bound under the case's `[optimize.vary]` that an order's optimum passes."""
    warnings = []
    for name, (low, high) in case.goal.vary.items():
        if name not in result:
            continue
        value = result[name]
        slack = _BOUND_SLACK * max(abs(value), 1.0)
        if not low - slack <= value <= high + slack:
            warnings.append(_OUTSIDE_OWN_BOUNDS(name=Name(name), value=Measure(value, case.vocabulary[name].kind)))
    return warnings


def _rank(case: Definition, scheme: Scheme) -> tuple[float, int]:
    """Return the key that sorts the better scheme first: by its objective, and then by its number of units."""
    if scheme.result is None:
        return math.inf, 0
    objective = scheme.result[case.goal.objective]
    rounded = float(f"{objective:.{_TIE_FIGURES}g}")
    if case.goal.maximize:
        rounded = -rounded
    return rounded, len(scheme.order)
