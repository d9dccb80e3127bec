"""Decide whether a column of tonnes or kWh is a totaliser, or holds each row's own amount.

The words `total` and `each` in `[log]` decide. Without them, each form gives a flow, and the form
with the more believable flow is taken. If the other form remains possible, it is recorded as another reading.
In a daily report, a column that could have either form takes the form of the columns that leave no doubt.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.cases.other_reading import OtherReading
from bagasse.errors import InputError
from bagasse.flowsheets import instruments
from bagasse.messages import N_, Level, Name, Template
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings.layout.stamps import DAY
from bagasse.readings.layout.time_step import usual_step
from bagasse.readings.period import amounts, totalisers
from bagasse.readings.period.timed_rows import TimedRows
from bagasse.solving.kernel import Array

TOTAL = "total"
EACH = "each"

_FEW_DROPS = 0.1  # share of a totaliser's steps that may fall without being a reset
_FEW_FALLS = 0.1  # share of a totaliser's steps that may fall at all, unless it climbs evenly between resets
_EVEN_RISES = 1.5  # the upper quartile of even rises is no more than this, times their lower quartile
_AFTER_RESET = 0.6  # share of the last reading, under which a fall is a reset
_FROM_ZERO = 1.2  # usual rises; a totaliser that was just reset starts no higher
_LOW_QUANTILE = 0.25
_LOWEST_SHARE = 1 / 15  # of the expected flow, under which a flow is not believable
_HIGHEST_OF_CASE = 2.0  # times the case's flow, over which a flow is not believable
_HIGHEST_OF_TYPICAL = 6.0  # times a typical plant's flow, likewise

_FORMS_DIFFER = Template(
    "amount-forms-differ",
    Level.INPUT,
    N_('The lines of [log] give the {name} both as "total" and as "each". Use the same word for all its columns.'),
)
_TOTALISER_FALLS = Template(
    "totaliser-does-not-rise",
    Level.INPUT,
    N_(
        "The column '{header}' is read as a totaliser, as [log] says. "
        "But its values do not rise as those of a totaliser do. "
        "If each value is the amount of its own row, write {each_line} under [log]."
    ),
)
_AMOUNTS_RISE = Template(
    "amounts-rise-like-totaliser",
    Level.INPUT,
    N_(
        "The column '{header}' is read as the amount of each row, as [log] says. "
        "But its values rise as those of a totaliser do. If it is a totaliser, write {total_line} under [log]."
    ),
)
_READ_AS_EACH = Template(
    "amounts-read-as-each",
    Level.INPUT,
    N_("The column '{header}' of the {name} is read as the amount of each row."),
)
_READ_AS_TOTAL = Template(
    "amounts-read-as-totaliser",
    Level.INPUT,
    N_("The column '{header}' of the {name} is read as a totaliser."),
)
_MAY_BE_TOTAL = Template(
    "amounts-may-be-totaliser",
    Level.INPUT,
    N_("The column may instead be a totaliser."),
)
_MAY_BE_EACH = Template(
    "totaliser-may-be-amounts",
    Level.INPUT,
    N_("Each value may instead be the amount of its own row."),
)
_SAY_FORM = Template(
    "say-form-of-amounts",
    Level.INPUT,
    N_("Under [log], write {each_line} for the amount of each row, or {total_line} for a totaliser."),
)


@dataclass(frozen=True)
class _Evidence:
    """What the values of a column show."""

    likelier: str
    is_sure: bool  # the other form is not possible


def decide(rows: TimedRows) -> list[str]:
    """Mark each column that holds the amounts of its rows, days or shifts. Return the names of those columns."""
    evidence = {name: _weigh(rows, name) for name, column in rows.columns.items() if column.is_total}
    form_of_report = _form_of_daily_report(rows, evidence.values())

    names = []
    for name, column in rows.columns.items():
        if column.is_total:
            holds_own_amounts = _form(rows, name, evidence[name], form_of_report) == EACH
        elif instruments.is_load(column.quantity) and amounts.is_per_day(column):
            holds_own_amounts = amounts.span_of(rows, name) is amounts.Span.DAY
        else:
            holds_own_amounts = False
        if holds_own_amounts:
            names.append(name)

    for name in names:
        for column in rows.columns_of(name):
            column.is_own = True
    return names


def _form_of_daily_report(rows: TimedRows, evidence: Iterable[_Evidence | None]) -> str:
    """Return the form that all the sure columns of a daily report have. Return "" if there is no such form."""
    sure_forms = {each.likelier for each in evidence if each is not None and each.is_sure}
    is_daily_report = usual_step(rows.timeline.seconds) >= DAY and not rows.beside
    if is_daily_report and len(sure_forms) == 1:
        return sure_forms.pop()
    return ""


def _form(rows: TimedRows, name: str, evidence: _Evidence | None, form_of_report: str) -> str:
    """Return the form of a name's amounts. Warn if the values contradict a stated form."""
    stated_forms = {column.form for column in rows.columns_of(name)} - {""}
    if len(stated_forms) > 1:
        raise InputError(_FORMS_DIFFER(name=Name(name)))

    if not stated_forms:
        if evidence is None:
            return TOTAL
        if evidence.is_sure:
            return evidence.likelier
        form = form_of_report or evidence.likelier
        rows.other_readings.append(_other_reading(rows, name, form))
        return form

    (form,) = stated_forms
    if evidence is not None and evidence.is_sure and evidence.likelier != form:
        template = _TOTALISER_FALLS if form == TOTAL else _AMOUNTS_RISE
        rows.notes.append(template(name=Name(name), header=rows.columns[name].header, **_lines(rows, name)))
    return form


def _weigh(rows: TimedRows, name: str) -> _Evidence | None:
    """Compare the flows that the two forms would give with the expected flow. Return None if that shows nothing."""
    quantity = rows.columns[name].quantity
    case_flow = _flow_by_case(rows.case, quantity)
    expected = case_flow or instruments.typical_rate(quantity)
    lowest = _LOWEST_SHARE * expected
    highest = expected * (_HIGHEST_OF_CASE if case_flow else _HIGHEST_OF_TYPICAL)

    values, times = totalisers.in_time_order(rows.samples(name))
    if len(values) < 2:
        # One reading of a totaliser gives no flow at all.
        if len(values) == 1 and lowest < values[0] / usual_step(rows.timeline.seconds) < highest:
            return _Evidence(EACH, is_sure=False)
        return None

    rises = np.diff(values)
    falls = rises < 0
    drops = falls & (values[1:] >= _AFTER_RESET * values[:-1])
    if drops.mean() > _FEW_DROPS:
        return _Evidence(EACH, is_sure=True)

    own_flows = values / usual_step(times)
    step_flows = rises / np.diff(times)
    flow_as_each = _running_flow(own_flows)
    flow_as_total = _running_flow(step_flows)
    each_fits = flow_as_each > lowest and own_flows.max() < highest
    total_fits = lowest < flow_as_total < highest

    if each_fits and falls.mean() > _FEW_FALLS and not _climbs_evenly(rises):
        # A totaliser may be reset every day, but then it is read several times a day.
        return _Evidence(EACH, is_sure=usual_step(times) >= DAY or not _rises_twice(rises))
    if each_fits and falls.any() and _running_flow(step_flows, _LOW_QUANTILE) < lowest:
        return _Evidence(EACH, is_sure=True)  # the falls are days of little work, since the values soon level off
    if each_fits and not total_fits:
        # A typical plant's flow cannot rule out that the plant is a very small one.
        return _Evidence(EACH, is_sure=bool(case_flow) or not flow_as_total)
    if falls.any() and not totalisers.gives_a_flow(values, times):
        return _Evidence(EACH, is_sure=False)
    if total_fits and not each_fits:
        return _Evidence(TOTAL, is_sure=True)
    if not flow_as_total:
        return _Evidence(TOTAL, is_sure=False)

    starts_from_zero = values[0] <= _FROM_ZERO * np.median(rises)
    total_is_nearer = _distance(flow_as_total, expected) < _distance(flow_as_each, expected)
    return _Evidence(TOTAL if starts_from_zero or total_is_nearer else EACH, is_sure=False)


def _rises_twice(rises: Array) -> bool:
    """Tell whether a column ever rises in two steps that follow each other."""
    return bool(((rises[:-1] > 0) & (rises[1:] > 0)).any())


def _climbs_evenly(rises: Array) -> bool:
    """Tell whether a column climbs by like steps between its falls, as a totaliser does that is often reset."""
    if not _rises_twice(rises):
        return False
    low, high = np.quantile(rises[rises > 0], (_LOW_QUANTILE, 1 - _LOW_QUANTILE))
    return bool(high <= _EVEN_RISES * low)


def _running_flow(flows: Array, quantile: float = 0.5) -> float:
    """Return the median, or another quantile, of the flows that are above zero, or 0 if there are none."""
    running = flows[flows > 0]
    return float(np.quantile(running, quantile, method="lower")) if len(running) else 0.0


def _distance(flow: float, expected: float) -> float:
    """Measure how far a flow is from the expected flow, so that half of it is as far as twice it."""
    return abs(math.log(flow / expected)) if flow > 0 else math.inf


def _flow_by_case(case: Definition, quantity: Quantity) -> float:
    """Return the flow that the case gives. For a boiler's load, another load in the case will do. Else return 0."""
    if case.numbers.get(quantity.name, 0.0) > 0:
        return case.numbers[quantity.name]
    if Role.LOAD in quantity.role:
        for other in case.vocabulary.having(Role.LOAD, case.numbers):
            size_of_plant = case.numbers[other] / instruments.typical_rate(case.vocabulary[other])
            return size_of_plant * instruments.typical_rate(quantity)
    return 0.0


def _lines(rows: TimedRows, name: str) -> dict[str, str]:
    """Return the line of `[log]` that states each form, as the fields of a message."""
    lines = {}
    for form in (EACH, TOTAL):
        header, meaning = rows.columns[name].mapping_line(form=form)
        lines[f"{form}_line"] = f'"{header}" = "{meaning}"'
    return lines


def _other_reading(rows: TimedRows, name: str, taken_form: str) -> OtherReading:
    """Describe the form that was not taken."""
    if taken_form == EACH:
        as_read = _READ_AS_EACH
        instead = _MAY_BE_TOTAL
        other_form = TOTAL
    else:
        as_read = _READ_AS_TOTAL
        instead = _MAY_BE_EACH
        other_form = EACH
    return OtherReading(
        as_read=as_read(header=rows.columns[name].header, name=Name(name)),
        instead=instead(),
        advice=_SAY_FORM(**_lines(rows, name)),
        log_lines=dict(column.mapping_line(form=other_form) for column in rows.columns_of(name)),
    )
