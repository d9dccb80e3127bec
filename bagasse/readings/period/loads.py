"""Flag the rows in which the plant was stopped, and the spikes of its loads. A low load that lasts is counted."""

from collections.abc import Callable

import numpy as np

from bagasse.cases.other_reading import OtherReading
from bagasse.flowsheets import instruments, outline
from bagasse.messages import N_, Level, Measure, Message, N_plural, Name, Template
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings.period import levels, spikes
from bagasse.readings.period.timed_rows import TimedRows
from bagasse.readings.series import Reason
from bagasse.solving.kernel import Array

_LOAD_TOO_LOW = Template(
    "load-far-below-usual",
    Level.INPUT,
    N_("The {name} is {value}, which is under {share:6} of the usual {usual}. The boiler may be stopped or banked."),
)
_LOAD_TOO_HIGH = Template(
    "load-far-above-usual",
    Level.INPUT,
    N_("The {name} is {value}, which is over {share:6} of the usual {usual}."),
)
_NO_FLOW = Template(
    "load-is-zero",
    Level.INPUT,
    N_("The {name} is {value}. The boiler may be stopped or banked."),
)
_DIPS_LEFT_OUT = Template(
    "load-dips-left-out",
    Level.INPUT,
    N_plural(
        "{count} row is left out, because its {name} is far below that of the rows next to it.",
        "{count} rows are left out, because their {name} is far below that of the rows next to them.",
    ),
)
_DIPS_MAY_BE_REAL = Template(
    "load-dips-may-be-real",
    Level.INPUT,
    N_("The boiler may have run at that low load."),
)
_SAY_LEAST_LOAD = Template(
    "say-least-load",
    Level.INPUT,
    N_('Under [log], write least_load = "{counting} %" to count such rows, or "{leaving} %" to leave them out.'),
)


def names(rows: TimedRows) -> list[str]:
    """List the log's loads. The first one tells whether the plant ran: it is the cane, or else the steam."""

    def rank(quantity: Quantity) -> tuple[bool, bool, bool]:
        return (
            quantity.name == outline.CANE_CRUSHED,
            Role.LOAD in quantity.role,
            Role.HOLDS_AT_ANY_LOAD in quantity.role,
        )

    quantities = [column.quantity for column in rows.columns.values() if instruments.is_load(column.quantity)]
    return [quantity.name for quantity in sorted(quantities, key=rank, reverse=True)]


def screen(rows: TimedRows) -> None:
    """Screen each load. If the leading load is too low, the plant is stopped. Any other such load is a fault."""
    load_names = names(rows)
    for name in load_names:
        quantity = rows.columns[name].quantity
        series = rows.series[name]
        leads = name == load_names[0]
        may_be_zero = not leads and Role.LOAD not in quantity.role  # a process may stand while the boiler runs
        low_reason = Reason.BANKED if leads else Reason.OVER_RANGE

        among = rows.faults.good & (series.numbers > 0)
        usual = levels.usual_level(rows.case, quantity, levels.LOAD, series.numbers[series.good & among])
        if not may_be_zero:
            _flag_stopped(rows, quantity, usual, low_reason)
        _apply_most_load(rows, quantity, usual)

        is_dip, is_peak = spikes.find(rows.case, quantity, series, rows.times, among)
        series.flag(is_peak, Reason.OVER_RANGE, spikes.reason_against(quantity))
        # A day or an hour of few tonnes was metered over all its time, so it is no spike.
        if is_dip.any() and not may_be_zero and not rows.columns[name].is_total:
            _flag_dips(rows, quantity, is_dip, low_reason)

        stopped_rows = np.flatnonzero((series.reason == Reason.BANKED) & rows.faults.good)
        rows.faults.put(stopped_rows, series.take(stopped_rows))


def _flag_stopped(rows: TimedRows, quantity: Quantity, usual: float, reason: Reason) -> None:
    """Flag the flows that are no more than a meter shows at rest, or that are under the case's `log.least_load`."""
    series = rows.series[quantity.name]
    least_share = rows.case.numbers.get("log.least_load", instruments.STOPPED_LOAD)

    def no_flow(value: float) -> Message:
        return _NO_FLOW(name=Name(quantity.name), value=Measure(value, quantity.kind))

    series.flag(series.good & (series.numbers <= 0), reason, no_flow)
    is_too_low = series.good & (series.numbers < least_share / 100 * usual)
    series.flag(is_too_low, reason, _against_usual(_LOAD_TOO_LOW, quantity, least_share, usual))


def _apply_most_load(rows: TimedRows, quantity: Quantity, usual: float) -> None:
    """If the case gives `log.most_load`, flag every flow above it. A limit of the flow itself takes its place."""
    if "log.most_load" not in rows.case.numbers or quantity.name in rows.case.log_limits:
        return
    series = rows.series[quantity.name]
    most_share = rows.case.setting("most_load")
    is_too_high = series.good & (series.numbers > most_share / 100 * usual)
    series.flag(is_too_high, Reason.OVER_RANGE, _against_usual(_LOAD_TOO_HIGH, quantity, most_share, usual))


def _flag_dips(rows: TimedRows, quantity: Quantity, is_dip: Array, reason: Reason) -> None:
    """Flag the lone dips of a load. A boiler can trip and come back, so to count them is another reading."""
    rows.series[quantity.name].flag(is_dip, reason, spikes.reason_against(quantity))
    as_read = _DIPS_LEFT_OUT(count=int(is_dip.sum()), name=Name(quantity.name))
    rows.other_readings.append(
        OtherReading(
            as_read=as_read,
            instead=_DIPS_MAY_BE_REAL(),
            advice=_SAY_LEAST_LOAD(counting=instruments.STOPPED_LOAD, leaving=instruments.LEAST_LOAD),
            values={"log.least_load": f"{instruments.STOPPED_LOAD} %"},
        )
    )


def _against_usual(template: Template, quantity: Quantity, share: float, usual: float) -> Callable[[float], Message]:
    """Return the function that words why a flow is left out, for being past a share of the usual flow."""
    return lambda value: template(
        name=Name(quantity.name),
        value=Measure(value, quantity.kind),
        share=Measure(share, kinds.PERCENT),
        usual=Measure(usual, quantity.kind),
    )
