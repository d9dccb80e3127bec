"""Prepare a case for a calibration: check the names, size the surfaces, and choose the log's input columns.

In this module, `fitted` are the inputs whose values are sought. `matched` are the results that must
agree with the log's columns. For example, `economizer.u` is fitted so that `stack.temperature` is matched.
A *group* is a set of alternative inputs, such as a surface's area and its outlet temperature.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

from bagasse.cases import changes, moisture_slopes
from bagasse.cases.case import case_of, definition_of
from bagasse.cases.definition import Definition
from bagasse.cases.values import Entry
from bagasse.engine.problem import Problem, problem_of
from bagasse.engine.solve_case import solve_case
from bagasse.errors import BagasseError, InputError
from bagasse.flowsheets import outline
from bagasse.flowsheets.outline import Surface
from bagasse.messages import N_, AllOf, Level, Message, N_plural, Name, Template
from bagasse.modelling.kinds import WORD
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings.period.log import Log
from bagasse.studies import log_inputs
from bagasse.studies.editing import without
from bagasse.studies.size import size

_NOTHING_TO_FIT = Template(
    "nothing-to-fit",
    Level.INPUT,
    N_("The calibration has no input to fit. Name an input with --fit, such as a surface's heat transfer coefficient."),
)
_NOTHING_TO_MATCH = Template(
    "nothing-to-match",
    Level.INPUT,
    N_(
        "The calibration has no measured column for the model to match. Name a column of the log with --match, such "
        "as the {stack.temperature}."
    ),
)
_FITTED_NOT_A_NUMBER = Template(
    "fitted-not-a-number",
    Level.INPUT,
    N_("The {name} cannot be fitted, because it is a word or a setting. Fit a number that describes the boiler."),
)
_MATCHED_NOT_A_NUMBER = Template(
    "matched-not-a-number",
    Level.INPUT,
    N_("The {name} cannot be matched, because it is a word or a setting. Match a reading in the log."),
)
_FITTED_IS_RESULT = Template(
    "fitted-is-result",
    Level.INPUT,
    N_(
        "The {name} is a result, so it cannot be fitted. Fit an input, such as a heat transfer coefficient. "
        "Name the result with --match."
    ),
)
_MATCHED_NOT_IN_LOG = Template(
    "matched-not-in-log",
    Level.INPUT,
    N_("The log has no column of {name} to match. Add the column, or match another column. The log has {columns:key}."),
)
_FITTED_IS_IN_LOG = Template(
    "fitted-is-in-log",
    Level.INPUT,
    N_("The {name} is a column of the log, so it cannot be fitted. Fit another input, or remove the column."),
)
_FITTED_HAS_NO_EFFECT = Template(
    "fitted-not-used",
    Level.INPUT,
    N_("This boiler does not use the {name} when it takes the log's columns as inputs. Fit another input."),
)
_MATCHED_NOT_A_RESULT = Template(
    "matched-not-a-result",
    Level.INPUT,
    N_("This boiler has no {name} among its results. Match another column of the log."),
)
_SIZED_BEFORE_FIT = Template(
    "sized-before-fit",
    Level.INPUT,
    N_(
        "The fit needs the sizes of the surfaces. So the sizes were first worked out from the case's own values, "
        "as `bagasse size` does. If you know the true sizes, give them in the case."
    ),
    brief="sized before the fit",
)
_COLUMNS_SET_BY_FIT = Template(
    "log-columns-set-by-fit",
    Level.INPUT,
    N_plural(
        "The log's column of {names} is not used, because the fitted values determine it. "
        "To use the column, add it to --match.",
        "The log's columns of {names} are not used, because the fitted values determine them. "
        "To use the columns, add them to --match.",
    ),
    brief="column not used",
)
_POWERS_NOT_MATCHED = Template(
    "logged-powers-not-matched",
    Level.INPUT,
    N_plural(
        "The log's column of {names} is not used, because it is a result. To use the column, add it to --match.",
        "The log's columns of {names} are not used, because they are results. To use the columns, add them to --match.",
    ),
    brief="column not used",
)


def fitted_quantities(case: Definition, typed: str | Collection[str]) -> list[Quantity]:
    """Find the quantities that the user names to fit."""
    return _numeric_quantities(case, typed, _NOTHING_TO_FIT, _FITTED_NOT_A_NUMBER)


def matched_quantities(case: Definition, typed: str | Collection[str]) -> list[Quantity]:
    """Find the quantities that the user names to match."""
    return _numeric_quantities(case, typed, _NOTHING_TO_MATCH, _MATCHED_NOT_A_NUMBER)


def _numeric_quantities(
    case: Definition, typed: str | Collection[str], if_empty: Template, if_not_number: Template
) -> list[Quantity]:
    """Find the quantities of one or more typed names. Refuse no names, or a name that takes no number."""
    names = [typed] if isinstance(typed, str) else list(typed)
    if not names:
        raise InputError(if_empty())
    _, quantities = changes.quantities_named(case, dict.fromkeys(names, ""))
    for quantity in quantities:
        if quantity.kind is WORD or Role.LOG_SETTING in quantity.role:
            raise InputError(if_not_number(name=Name(quantity.name)))
    return quantities


def _surfaces_involved(surfaces: Sequence[Surface], quantities: Sequence[Quantity]) -> list[Surface]:
    """Pick the surfaces that any of these quantities belongs to, or whose size it would determine."""
    tables = {quantity.table for quantity in quantities}
    groups = {quantity.group for quantity in quantities}
    return [surface for surface in surfaces if surface.table in tables or surface.group in groups]


def starting_case(
    case: Definition, fitted: Sequence[Quantity], matched: Sequence[Quantity]
) -> tuple[Definition, list[Message]]:
    """Return the case from which the fit starts, and any warning about it.

    A design gives a surface's outlet temperature, which no fitted value could then move. So if the fit
    involves a surface that has no size, the case is first sized, as `bagasse size` does. The sizes are
    then given, and the temperatures are results. Last, each fitted input gets a number to start from.
    """
    surfaces = () if case.layout.is_test else outline.surfaces(case.layout)  # a test treats the boiler as one block
    surfaces_in_fit = _surfaces_involved(surfaces, [*fitted, *matched])
    lacks_a_size = not all(surface.is_sized(case.numbers) for surface in surfaces_in_fit)
    warnings = []
    if lacks_a_size or (surfaces and _model_ignores_a_fitted_input(case, fitted)):
        case = definition_of(size(case_of(case), exact=True))
        warnings.append(_SIZED_BEFORE_FIT())

    # A sized surface's outlet temperature is declared as an input, but it is now a result and cannot be fitted.
    size_groups = {surface.group for surface in surfaces_in_fit}
    for quantity in fitted:
        is_set_by_size = Role.FALLS_WITH_SIZE in quantity.role and quantity.group in size_groups
        if not quantity.is_input or is_set_by_size:
            raise InputError(_FITTED_IS_RESULT(name=Name(quantity.name)))
    return _with_starting_values(_with_followers_given(case, fitted, matched), fitted), warnings


def _with_followers_given(case: Definition, fitted: Sequence[Quantity], matched: Sequence[Quantity]) -> Definition:
    """Give the excess air or the unburnt loss itself, where a slope on the moisture is to move it.

    The case may give a stack O₂ or a carbon in ash instead. That value is lost if it is matched, and no slope
    moves it if it is a reading. So it is converted at the case's own solution.
    """
    fitted_names = {quantity.name for quantity in fitted}
    matched_names = {quantity.name for quantity in matched}
    for slope in outline.MOISTURE_SLOPES:
        is_replaced_by_match = any(name in matched_names and name in case.numbers for name in slope.analysed)
        is_in_fit = slope.name in fitted_names or (slope.name in case.entries and is_replaced_by_match)
        if not is_in_fit or slope.follower in case.numbers:
            continue
        try:
            solved = solve_case(case)
        except BagasseError:  # the log may hold what the case lacks
            continue
        if slope.follower in solved and solved.origins[slope.follower] == "solved":
            case = moisture_slopes.at_reference(case, slope, solved.values)
    return case


def _model_ignores_a_fitted_input(case: Definition, fitted: Sequence[Quantity]) -> bool:
    """Tell whether a fitted input has no effect on the model of this case.

    For example, `economizer.gas_exponent` has no effect until the economizer is given by its size.
    """
    optional = [quantity for quantity in fitted if Role.OPTIONAL in quantity.role]
    return any(quantity.name not in problem_of(case).place for quantity in optional)  # `place` has the model's inputs


def _with_starting_values(case: Definition, fitted: Sequence[Quantity]) -> Definition:
    """Give a starting number to each fitted input that has none.

    A surface's coefficient starts from its default. Any other input starts from its value in the
    case's solution, or else from its default or a typical value.
    """
    missing = [quantity for quantity in fitted if quantity.name not in case.numbers]
    if not missing:
        return case
    try:
        solved = solve_case(case).values
    except BagasseError:  # the log may hold what the case lacks
        solved = {}

    starts = {}
    for quantity in missing:
        if Role.COEFFICIENT in quantity.role and quantity.default is not None:
            value = quantity.default
        elif quantity.name in solved:
            value = solved[quantity.name]
        else:
            value = quantity.default or quantity.typical or 0.0
        starts[quantity.name] = Entry(value)
    return changes.entered(case, starts)


def inputs_from_log(
    case: Definition, log: Log, fitted: Sequence[Quantity], matched: Sequence[Quantity]
) -> log_inputs.Inputs:
    """Compile the case to take the log's columns that are not matched.

    A column is left out if it would replace a fitted input, or the size of a surface that is in the fit.
    """
    _check_against_log(log, fitted, matched)
    matched_names = [quantity.name for quantity in matched]
    protected_groups = _protected_groups(case, fitted, matched)
    sources = {}
    unused = []
    for name in log.series:
        if name in matched_names or name in outline.RESTING_ON_READING:  # an emission changes no other result
            continue
        if case.vocabulary[name].group in protected_groups:
            unused.append(Name(name))
        else:
            sources[name] = name

    predicting = without(case, matched_names)
    exact_entries = {name: replace(entry, uncertainty=0.0) for name, entry in predicting.entries.items()}
    inputs = log_inputs.take_columns(replace(predicting, entries=exact_entries), log, sources)
    if unused:
        inputs.batch.notes.append(_COLUMNS_SET_BY_FIT(names=AllOf(unused), count=len(unused)))
    used_names = {*matched_names, *inputs.sources}
    unused_powers = [Name(name) for name in log_inputs.power_results(log) if name not in used_names]
    if unused_powers:
        inputs.batch.notes.append(_POWERS_NOT_MATCHED(names=AllOf(unused_powers), count=len(unused_powers)))
    _check_against_model(inputs.batch.problem, fitted, matched)
    return inputs


def _protected_groups(case: Definition, fitted: Sequence[Quantity], matched: Sequence[Quantity]) -> set[str]:
    """Return the groups of alternatives in which no column of the log may replace the case's value.

    These are the groups of the fitted inputs, and of the sizes of the surfaces in the fit. A group
    that would determine such a size is protected too, as the steam's temperature is for a superheater.
    """
    sized = [surface for surface in outline.surfaces(case.layout) if surface.is_sized(case.numbers)]
    size_groups = {surface.group for surface in _surfaces_involved(sized, [*fitted, *matched])}
    groups = size_groups | {quantity.group for quantity in fitted if quantity.group}
    if size_groups:
        for group, size_name in log_inputs.sizes_set_by_groups(case).items():
            if case.vocabulary[size_name].group in size_groups:
                groups.add(group)
    return groups


def _check_against_log(log: Log, fitted: Sequence[Quantity], matched: Sequence[Quantity]) -> None:
    """Refuse a matched name that is not a column of the log, and a fitted name that is a column."""
    for quantity in matched:
        if quantity.name not in log.series:
            columns = AllOf(Name(name) for name in log.series)
            raise InputError(_MATCHED_NOT_IN_LOG(name=Name(quantity.name), columns=columns))
    for quantity in fitted:
        if quantity.name in log.series:
            raise InputError(_FITTED_IS_IN_LOG(name=Name(quantity.name)))


def _check_against_model(problem: Problem, fitted: Sequence[Quantity], matched: Sequence[Quantity]) -> None:
    """Refuse a fitted name that is not a parameter of the model, and a matched name that is not a result."""
    for quantity in fitted:
        if quantity.name not in problem.place:
            raise InputError(_FITTED_HAS_NO_EFFECT(name=Name(quantity.name)))
    for quantity in matched:
        if quantity.name not in problem.judge.names:
            raise InputError(_MATCHED_NOT_A_RESULT(name=Name(quantity.name)))
