"""Give each column of tonnes or kWh its form: a totaliser, or each row's own amount.

The words `total` and `each` in `[log]` decide. Without them, the likelier of the column's possible forms is taken,
and the other form is recorded as another reading. In a daily report, a column that could have either form takes
the form of the columns that leave no doubt.
"""

from collections.abc import Iterable, Sequence

from bagasse.cases.other_reading import OtherReading
from bagasse.errors import InputError
from bagasse.flowsheets import instruments
from bagasse.messages import N_, Level, Name, Template
from bagasse.readings.layout.stamps import DAY
from bagasse.readings.layout.time_step import usual_step
from bagasse.readings.meaning.amount_forms import EACH, TOTAL, possible
from bagasse.readings.period import amounts, totalisers
from bagasse.readings.period.timed_rows import TimedRows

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


def decide(rows: TimedRows) -> list[str]:
    """Mark each column that holds the amounts of its rows, days or shifts. Return the names of those columns."""
    forms = {name: _possible_forms(rows, name) for name, column in rows.columns.items() if column.is_total}
    form_of_report = _form_of_daily_report(rows, forms.values())

    names = []
    for name, column in rows.columns.items():
        if column.is_total:
            holds_own_amounts = _form(rows, name, forms[name], form_of_report) == EACH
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


def _possible_forms(rows: TimedRows, name: str) -> list[str]:
    values, times = totalisers.in_time_order(rows.samples(name))
    return possible(values, times, usual_step(rows.timeline.seconds), rows.columns[name].quantity, rows.case)


def _form_of_daily_report(rows: TimedRows, of_columns: Iterable[Sequence[str]]) -> str:
    """Return the form that all the sure columns of a daily report have. Return "" if there is no such form."""
    sure_forms = {forms[0] for forms in of_columns if len(forms) == 1}
    is_daily_report = usual_step(rows.timeline.seconds) >= DAY and not rows.beside
    if is_daily_report and len(sure_forms) == 1:
        return sure_forms.pop()
    return ""


def _form(rows: TimedRows, name: str, forms: Sequence[str], form_of_report: str) -> str:
    """Return the form of a name's amounts. Warn if the values contradict a stated form."""
    stated_forms = {column.form for column in rows.columns_of(name)} - {""}
    if len(stated_forms) > 1:
        raise InputError(_FORMS_DIFFER(name=Name(name)))

    if stated_forms:
        (form,) = stated_forms
        if form not in forms:
            template = _TOTALISER_FALLS if form == TOTAL else _AMOUNTS_RISE
            rows.notes.append(template(name=Name(name), header=rows.columns[name].header, **_lines(rows, name)))
        return form

    if len(forms) == 1:
        return forms[0]
    form = form_of_report or forms[0]
    rows.other_readings.append(_other_reading(rows, name, form))
    return form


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
