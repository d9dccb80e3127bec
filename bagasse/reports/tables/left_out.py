"""The tables of the rows that are left out of a log's period, with their hours and their tonnes.

In this module, `summary` holds the figures of a period, as `Evaluation.summary` returns them.
"""

from collections.abc import Mapping
from typing import Any

from bagasse.cases.definition import Definition
from bagasse.flowsheets.instruments import STOPPED_LOAD
from bagasse.messages import N_, AllOf, Level, Measure, Message, Template, Term
from bagasse.modelling.kinds import HOURS, PERCENT
from bagasse.readings.series import WORDS, Reason
from bagasse.reports.tables.table import Cell, Heading, Table

MOST_UNFOLDED_ROWS = 40
"""A page hides a longer table of shifts, days, weeks or months until the reader asks for it."""

_AMOUNT_HEADINGS = {  # by the keys of a period's uncounted figures
    "hours": Heading("Time", "h", places=1),
    "steam": Heading("Steam", "t", places=0),
    "fuel": Heading("Fuel", "t", places=0),
    "cane": Heading("Cane", "t", places=0),
    "process_steam": Heading("Process steam", "t", places=0),
    "logged_gross": Heading("Generation", "MWh", places=1),
    "logged_export": Heading("Export", "MWh", places=1),
}
_MATERIALS = {
    "steam": Term(N_("steam")),
    "fuel": Term(N_("fuel")),
    "cane": Term(N_("cane")),
    "process_steam": Term(N_("process steam")),
}
_ENERGIES = {"logged_gross": Term(N_("generation")), "logged_export": Term(N_("export"))}

_HOURS_NOT_COUNTED = Template(
    "hours-not-in-totals",
    Level.INFO,
    N_("The totals do not count {hours} of rows that are left out."),
)
_HOURS_AND_TONNES_NOT_COUNTED = Template(
    "hours-and-tonnes-not-in-totals",
    Level.INFO,
    N_("The totals do not count {hours} of rows that are left out. In those rows the log shows {tonnes}."),
)
_TONNES_OF = Template("tonnes-of-material", Level.INFO, N_("{tonnes} t of {material}"))
_ENERGY_OF = Template("energy-of-power", Level.INFO, N_("{energy} MWh of {power}"))
_MEANING_OF_BANKED = Template(
    "meaning-of-banked",
    Level.INFO,
    N_(
        '"Banked or stopped" means that the load is under {stopped_load} of the usual load. '
        "It also means one or two rows whose load is under {least_load} of the rows next to them. "
        "To choose the lowest load that counts, set {log.least_load:key}."
    ),
)
_MEANING_OF_BANKED_AS_SET = Template(
    "meaning-of-banked-as-set",
    Level.INFO,
    N_('"Banked or stopped" means that the load is under {least_load} of the usual load ({log.least_load:key}).'),
)
_MEANING_OF_OVER_RANGE = Template(
    "meaning-of-over-range",
    Level.INFO,
    N_(
        '"Over range" means that a reading is impossible on a running boiler, is a lone spike, '
        "or is past a limit that the case sets. To choose which readings count, give limits under [log.limits]. "
        "The tonnes of such a row are as logged, and may be wrong."
    ),
)


def rows_left_out(counts: Mapping[str, int]) -> Table:
    """Make the table of how many rows were left out for each reason."""
    return Table("Rows left out", (Heading("Reason"), Heading("Rows", places=0)), list(counts.items()))


def by_reason(summary: Mapping[str, Any], case: Definition) -> Table:
    """Make the table of the rows, the hours and the tonnes that were left out for each reason."""
    amount_headings = _amount_headings(summary)
    rows = [_row_of_reason(summary, reason, amount_headings) for reason in summary["left_out"]]
    headings = (Heading("Reason"), Heading("Rows", places=0), *amount_headings.values())
    return Table("Rows left out", headings, rows, footnotes=_meanings_of_reasons(summary["left_out"], case))


def by_period(summary: Mapping[str, Any], by: str | None) -> Table:
    """Make the table of the hours and the tonnes that were left out of each shift, day, week or month, by reason."""
    amount_headings = _amount_headings(summary)
    rows = []
    for period in summary.get("by", ()):
        for reason in period["uncounted_by_reason"]:
            rows.append([period["start"], *_row_of_reason(period, reason, amount_headings)])
    headings = (Heading("From"), Heading("Reason"), Heading("Rows", places=0), *amount_headings.values())
    return Table(f"Left out by {by}", headings, rows, folded=len(rows) > MOST_UNFOLDED_ROWS)


def not_in_totals(summary: Mapping[str, Any]) -> list[Message]:
    """Say how many hours, tonnes and MWh the totals do not count. Say nothing if they count everything."""
    uncounted = summary["uncounted"]
    if not uncounted.get("hours"):
        return []
    hours = Measure(uncounted["hours"], HOURS)
    amounts = []
    for key, material in _MATERIALS.items():
        if uncounted.get(key):
            amounts.append(_TONNES_OF(tonnes=uncounted[key], material=material))
    for key, power in _ENERGIES.items():
        if uncounted.get(key):
            amounts.append(_ENERGY_OF(energy=uncounted[key], power=power))
    if not amounts:
        return [_HOURS_NOT_COUNTED(hours=hours)]
    return [_HOURS_AND_TONNES_NOT_COUNTED(hours=hours, tonnes=AllOf(amounts))]


def _amount_headings(summary: Mapping[str, Any]) -> dict[str, Heading]:
    """Choose the headings of the amounts that the left-out rows have."""
    return {key: heading for key, heading in _AMOUNT_HEADINGS.items() if summary["uncounted"].get(key)}


def _row_of_reason(summary: Mapping[str, Any], reason: str, amount_headings: Mapping[str, Heading]) -> list[Cell]:
    """List one reason, its count of rows and its amounts. Rows that are no part of the period have no amounts."""
    amounts = summary["uncounted_by_reason"].get(reason, {})
    return [reason, summary["left_out"][reason], *(amounts.get(key) for key in amount_headings)]


def _meanings_of_reasons(counts: Mapping[str, int], case: Definition) -> list[Message]:
    """Explain each of these reasons that its words do not explain."""
    footnotes = []
    if WORDS[Reason.BANKED] in counts:
        least_load = Measure(case.setting("least_load"), PERCENT)
        if "log.least_load" in case.numbers:
            footnotes.append(_MEANING_OF_BANKED_AS_SET(least_load=least_load))
        else:
            footnotes.append(_MEANING_OF_BANKED(least_load=least_load, stopped_load=Measure(STOPPED_LOAD, PERCENT)))
    if WORDS[Reason.OVER_RANGE] in counts:
        footnotes.append(_MEANING_OF_OVER_RANGE())
    return footnotes
