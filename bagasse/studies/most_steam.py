"""Find the most steam that a boiler's fans allow.

A *reserve* is a result that says what a machine has to spare, such as a fan's `margin` or its `motor_margin`. Each
reserve falls as the load rises. So the most steam is at the load where the first reserve reaches zero.
"""

from dataclasses import replace

from bagasse.cases.definition import Definition
from bagasse.engine.case_result import Result, add_warnings, surfaces
from bagasse.engine.problem import problem_of
from bagasse.engine.solve_case import solve_case
from bagasse.engine.specification import TOO_FEW_VALUES
from bagasse.errors import BagasseError, InfeasibleError, InputError
from bagasse.flowsheets import free_inputs, outline
from bagasse.messages import N_, AllOf, Level, Measure, Message, Name, Sentences, Template
from bagasse.modelling.kinds import FLOW
from bagasse.modelling.quantities import Role

_ROUNDING = 1e-3  # Pa or kW, by which a reserve may be below zero
_SETS_THE_LOAD = Role.LOAD | Role.DEMAND
_FAN_LIMITS = tuple(f"{fan}.{key}" for fan in outline.FANS for key in ("curve", "motor"))

_MOST_STEAM = Template(
    "most-steam",
    Level.INPUT,
    N_(
        'The {load} is "free", so it is raised to the most that the fans allow. That is {value}, where the {limit} '
        "is zero. {others}"
    ),
    brief="the most that the fans allow",
)
_RESERVE_LEFT = Template("reserve-left", Level.INFO, N_("The {name:label} is still {value}."))
_NO_LOAD_WITHIN_FANS = Template(
    "no-load-within-fans",
    Level.PLANT,
    N_(
        "No load was found that is within all the fans' curves and motor ratings. Give a number for the {load}, and "
        "read the fans' warnings at that load. {reason}"
    ),
)
SURFACES_GROW = Template(
    "most-steam-of-design",
    Level.INPUT,
    N_(
        "The case gives no size for the {surfaces:label}, so the size changes with the load. "
        "For the most steam of a built boiler, run `bagasse size` at the design's load, and use the sized case."
    ),
    brief="surfaces change with the load",
)


def load_to_raise(case: Definition) -> str | None:
    """Return the input that an optimum raises, if its objective is the most of a load. Otherwise return None."""
    objective = case.goal.objective
    if not case.goal.maximize or objective not in case.vocabulary.having(_SETS_THE_LOAD):
        return None
    if objective in case.numbers:
        return objective
    swap = free_inputs.of(case.layout, case.entries.keys() - case.spec.free, case.spec.free)
    if objective in swap.freed and len(swap.extra) < len(swap.freed):  # it is "free", and nothing determines it
        return objective

    # Another flow sets the load, such as a mill's cane. With no fan to limit that flow, the user asks for the
    # surfaces that make the most of it.
    if case.goal.vary or not any(name in case.entries for name in _FAN_LIMITS):
        return None
    loads = case.vocabulary.having(Role.LOAD, case.numbers) or case.vocabulary.having(Role.DEMAND, case.numbers)
    flows = [name for name in loads if case.vocabulary[name].kind is FLOW]
    return flows[0] if len(flows) == 1 else None


def growing_surface_warnings(case: Definition, result: Result) -> list[Message]:
    """Warn of the surfaces that a case gives by their temperatures, because a higher load enlarges them unseen."""
    growing = []
    for surface in surfaces(result):
        if not surface.is_sized(case.numbers) and Role.FOLLOWS_DUTY not in surface.role:
            growing.append(Name(surface.table))
    if not growing:
        return []
    return [SURFACES_GROW(surfaces=AllOf(growing))]


def solve_up_to_limits(case: Definition, solver: str) -> Result:
    """Solve a case. If its load is "free" and no value determines the load, raise the load to the fans' limits."""
    try:
        return solve_case(case, solver)
    except InputError as error:
        loads = case.vocabulary.having(_SETS_THE_LOAD, case.spec.free)
        if error.message.template != TOO_FEW_VALUES or len(loads) != 1:
            raise
        reserves = _reserves(case, loads[0])
        if not reserves:
            raise
    return _at_first_limit(case, loads[0], reserves, solver)


def _reserves(case: Definition, load: str) -> list[str]:
    """List the reserves of a case whose load is free. List none if the case lacks more than its load."""
    try:  # the model is only built and not solved, so any load will do
        results = problem_of(case.giving({load: 1.0})).assembly.results
    except InputError:
        return []
    return [name for name in case.vocabulary.having(Role.RESERVE, results) if name not in case.entries]


def _at_first_limit(case: Definition, load: str, reserves: list[str], solver: str) -> Result:
    """Set one reserve after another to zero, until a solution leaves no other reserve below zero."""
    untried = list(reserves)
    reasons = []
    while untried:
        limit = untried.pop(0)
        try:
            result = solve_case(case.giving({limit: 0.0}), solver)
        except BagasseError as error:  # the boiler cannot reach this limit, but it may reach another
            reasons.append(error.message.in_source(""))
            continue
        overdrawn = [name for name in reserves if result[name] < -_ROUNDING]
        if not overdrawn:
            return _with_limit_named(case, result, load, limit, reserves)
        untried = [name for name in untried if name in overdrawn]  # only these reach zero at a lower load
    message = _NO_LOAD_WITHIN_FANS(load=Name(load), reason=Sentences(reasons[:1]))
    raise InfeasibleError(message.in_source(case.source))


def _with_limit_named(case: Definition, result: Result, load: str, limit: str, reserves: list[str]) -> Result:
    """Add a notice that says which limit binds, and what is left of the other reserves."""

    def measure(name: str) -> Measure:
        return Measure(result[name], case.vocabulary[name].kind)

    others = [_RESERVE_LEFT(name=Name(name), value=measure(name)) for name in reserves if name != limit]
    notice = _MOST_STEAM(load=Name(load), value=measure(load), limit=Name(limit), others=Sentences(others))
    add_warnings(result, [notice, *growing_surface_warnings(case, result)])
    return replace(result, origins=result.origins | {limit: "solved"})
