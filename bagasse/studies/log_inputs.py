"""Decide which of a log's columns a case takes as its inputs.

In this module, `sources` maps the name of each input to the name of its column in the log. The two
names usually agree.

A logged power, such as the generation or the export, is a result. It is compared with the model's
prediction. It is an input only where the case asks for that, and a warning then says so.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from bagasse.cases import tube_counts
from bagasse.cases.case import case_of
from bagasse.cases.definition import Definition
from bagasse.engine.batch import Batch
from bagasse.engine.problem import best_interpretation
from bagasse.engine.solve_case import solve_case
from bagasse.errors import InputError, SurplusError
from bagasse.flowsheets import instruments, outline
from bagasse.messages import N_, AllOf, Level, N_plural, Name, Template
from bagasse.modelling import kinds, leaks
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings.period.log import Log
from bagasse.readings.screening import Rows
from bagasse.studies.editing import without
from bagasse.studies.sweep import batch_of

_TABLES_OF_POWER = (outline.TURBINE, "power")
_KINDS_OF_POWER = (*kinds.POWERS, kinds.YIELD)

_POWER_IS_INPUT = Template(
    "logged-power-is-input",
    Level.INPUT,
    N_(
        "The log's {name} is used as an input, so it is not predicted. To compare the log with a prediction, remove "
        'this power from the case. Then give the plant\'s load, and write a number in place of each "free".'
    ),
    brief="logged power is an input",
)
_COLUMNS_NOT_NEEDED = Template(
    "log-columns-not-needed",
    Level.INPUT,
    N_plural(
        "The log's column of {names} is not used, because the other columns already determine the boiler. "
        "To reconcile all the readings instead, give each reading in the case with its uncertainty (±).",
        "The log's columns of {names} are not used, because the other columns already determine the boiler. "
        "To reconcile all the readings instead, give each reading in the case with its uncertainty (±).",
    ),
    brief="column not used",
)


@dataclass(frozen=True)
class Inputs:
    """A case that is compiled to take some of a log's columns."""

    batch: Batch
    sources: dict[str, str]

    def rows(self, log_rows: Rows) -> Rows:
        """Return some rows of the log with each column under its input's name."""
        return replace(log_rows, values={name: log_rows.values[column] for name, column in self.sources.items()})


def without_prices(case: Definition) -> Definition:
    """Return the case without the entries of its `[optimize]` table. A log has no use for the costs of a design."""
    return without(case, price_names(case))


def price_names(case: Definition) -> list[str]:
    """List the case's entries that are in the `[optimize]` table, or in a table under it."""
    return [name for name in case.entries if name.partition(".")[0] == "optimize"]


def sizes_set_by_groups(case: Definition) -> dict[str, str]:
    """Find the inputs that would clash with a surface's given size. Map each input's group to the name of the size.

    For example, the steam's temperature determines the superheater's area, so a case cannot give both.
    The answer then has {"steam.state": "superheater.area"}.
    """
    numbers = tube_counts.restated(case).numbers
    given_sizes = {}
    for surface in outline.surfaces(case.layout):
        for name in (surface.size, surface.extent):
            if name in numbers:
                given_sizes[surface.group] = name
    determines = best_interpretation(case.spec).assembly.determines
    return {group: given_sizes[other] for group, other in determines.items() if other in given_sizes}


def power_results(log: Log) -> list[str]:
    """List the log's columns that hold a power which the model works out, such as the generation and the export."""
    names = []
    for name, quantity in log.case.vocabulary.items():
        is_power = quantity.table in _TABLES_OF_POWER and quantity.kind in _KINDS_OF_POWER
        if name in log.series and is_power and not quantity.is_input:
            names.append(name)
    return names


def has_own_flows(batch: Batch) -> bool:
    """Tell whether the case or the log gives a load. If neither does, the flows are for a default flow of fuel."""
    return "fuel.flow" not in batch.problem.assembly.defaults


def take_columns(case: Definition, log: Log, sources: dict[str, str], solver: str = "auto") -> Inputs:
    """Compile a case for these columns. Take a logged power only if the case gives that power, or needs it."""
    case = _without_constant_probe(case, sources)
    powers = [name for name in power_results(log) if name in sources]
    spare_powers = [name for name in powers if name not in case.numbers]
    with log.naming_doubtful_columns():
        inputs = _without_spare_powers(case, log, sources, spare_powers, solver)
    for name in powers:
        if name in inputs.sources:
            inputs.batch.notes.append(_POWER_IS_INPUT(name=Name(name)))
    return inputs


def _without_constant_probe(case: Definition, sources: dict[str, str]) -> Definition:
    """Remove the case's analyses of the gas at other places than the log's, which would stay the same in every row.

    Beside the log's analysis, such a value would make every change of the air look like a change of the leak.
    A leak that the case's own analyses give is kept as a number.
    """
    places = leaks.analyses_by_place(case.layout, case.vocabulary)
    unlogged = [names for names in places if not any(name in sources for name in names)]
    constant = [name for names in unlogged for name in names if name in case.numbers]
    if len(unlogged) == len(places) or not constant:
        return case
    found = [leaks.leak_of(heater) for heater in leaks.found_from_readings(case.layout, case.numbers)]
    if found:
        solved = solve_case(case).values
        case = case.giving({name: solved[name] for name in found})
    return without(case, constant)


def _without_spare_powers(
    case: Definition, log: Log, sources: dict[str, str], spare_powers: list[str], solver: str
) -> Inputs:
    """Compile a case with as few of the logged `spare_powers` among its inputs as possible.

    Try with no power, then with the first power, and so on. Stop when the log's columns set the plant's load.
    """
    for taken_count in range(len(spare_powers)):
        left_out = spare_powers[taken_count:]
        fewer_sources = {name: column for name, column in sources.items() if name not in left_out}
        try:
            inputs = _as_many_as_possible(case, log, fewer_sources, solver)
        except InputError:
            continue
        if has_own_flows(inputs.batch) and not _keeps_replaced_load(inputs.batch):
            return inputs
    return _as_many_as_possible(case, log, sources, solver)


def _keeps_replaced_load(batch: Batch) -> bool:
    """Tell whether the case's own load is still given, though the log has a column for an alternative to that load.

    This happens when an input is free, because the two loads together then determine the free input.
    """
    if not batch.case.spec.free:
        return False
    known = batch.case.vocabulary
    logged_groups = {known[name].group for name in batch.varied}
    loads = known.having(Role.LOAD | Role.DEMAND, batch.case.numbers)
    return any(name not in batch.varied and known[name].group in logged_groups for name in loads)


def _as_many_as_possible(case: Definition, log: Log, sources: dict[str, str], solver: str) -> Inputs:
    """Compile a case for all of these columns. If they are too many, take as many as possible, with a warning."""
    try:
        return _compiled(case, log, sources, solver)
    except SurplusError as error:
        first_error = error

    for trial_case, trial_sources in _ways_to_take_fewer(case, sources):
        try:
            inputs = _compiled(trial_case, log, trial_sources, solver)
        except InputError:
            continue
        unused = [Name(column) for column in sources.values() if column not in trial_sources.values()]
        if unused:
            inputs.batch.notes.append(_COLUMNS_NOT_NEEDED(names=AllOf(unused), count=len(unused)))
        return inputs
    raise first_error


def _compiled(case: Definition, log: Log, sources: dict[str, str], solver: str) -> Inputs:
    """Compile a case for exactly these columns."""
    units = {name: log.units[column] for name, column in sources.items()}
    if outline.LOSS_RESPONSE_SETTING in case.entries:
        case = replace(case, logged_losses=frozenset(sources).intersection(outline.VARYING_LOSSES))
    return Inputs(batch_of(case_of(case), units, solver), sources)


def _ways_to_take_fewer(case: Definition, sources: dict[str, str]) -> Iterator[tuple[Definition, dict[str, str]]]:
    """Yield ways to use a log that has more columns than the case needs. Each way is a case and its sources.

    The first way keeps every column, and drops the sizes that the columns determine. Each later way
    leaves out one more column.
    """
    known = case.vocabulary
    sources = _inlets_as_outlets(case, sources)
    if outline.surfaces(case.layout) and not case.layout.is_test:
        read_groups = {known[name].group for name in sources if name in known}
        set_sizes = [size for group, size in sizes_set_by_groups(case).items() if group in read_groups]
        if set_sizes:
            case = without(tube_counts.restated(case), set_sizes)
    yield case, sources

    left_out = set()
    for spare_name in _spare_names(case, sources):
        left_out.add(spare_name)
        yield case, {name: column for name, column in sources.items() if name not in left_out}


def _inlets_as_outlets(case: Definition, sources: dict[str, str]) -> dict[str, str]:
    """Rename each unit's inlet temperature to the same temperature upstream, which is an input.

    For example, the gas entering a unit is the gas leaving the unit before. A name stays if the log has both columns.
    """
    upstream_names = instruments.inlets(case.layout)
    renamed = {}
    for name, column in sources.items():
        if name in upstream_names and upstream_names[name] not in sources:
            renamed[upstream_names[name]] = column
        else:
            renamed[name] = column
    return renamed


def _spare_names(case: Definition, sources: dict[str, str]) -> list[str]:
    """List the names that may be left out, the least needed first.

    The readings that are ordinarily results come first. Then come all but the best of each group of alternatives.
    """
    known = case.vocabulary
    spare = [name for name in sources if name in known and not known[name].is_input]
    # The O₂ before an air heater is no alternative to the stack's, if the two give the leak.
    paired = [leaks.at_inlet(heater, sources)[0] for heater in leaks.read_on_both_sides(case.layout, sources)]
    for alternatives in known.by_groups(name for name in known if name in sources and name not in paired):
        _, *worse = sorted(alternatives, key=lambda name: _preference(known[name]))
        spare += reversed(worse)
    return spare + paired


def _preference(quantity: Quantity) -> tuple[bool, bool, bool]:
    """Return the key that sorts the best of some alternatives first.

    The best is the reading that holds at any load. Next is a reading at the stack, and then a reading of the fuel.
    """
    return Role.HOLDS_AT_ANY_LOAD not in quantity.role, quantity.table != "stack", quantity.table != "fuel"
