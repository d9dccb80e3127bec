"""The tables of a log: its period, what was read of it, and the constants that its case supplies.

In this module, `summary` is what `Evaluation.summary` returns, which JSON gives as "period".
"""

from collections.abc import Mapping, Sequence
from typing import Any

from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.point_table import PointTable, TableView
from bagasse.flowsheets import outline
from bagasse.messages import N_, AllOf, Level, Measure, Message, Name, Template
from bagasse.modelling.kinds import PERCENT
from bagasse.reports.tables import emissions, left_out, period_power
from bagasse.reports.tables.table import Caption, Cell, Heading, Table, with_rows
from bagasse.reports.tables.values import captions_of
from bagasse.studies.evaluate import Evaluation
from bagasse.terms.labels import words

Summary = Mapping[str, Any]

CAUSES = {
    "stack_temperature": "Stack temperature",
    "excess_air": "Excess air",
    "leakage": "Air heater leak",
    "co": "CO",
    "unburnt": "Unburnt carbon",
    "other": "Other",
    "total": "Total",
}
"""The label of each cause of a gap between the boiler and its baseline."""

_PREFIXES_OF_THE_GAP = ("gap.", "extra_fuel.", "cleanliness.")  # these names have tables of their own
_MILL_TOTALS = (  # each with its key in a period's totals, its label and its unit
    ("cane", "Cane crushed", "t"),
    ("process_steam", "Process steam", "t"),
    ("gross", "Power generated", "MWh"),
    ("export", "Power exported", "MWh"),
)

_WEIGHTS_OF_MEANS = Template(
    "weights-of-means",
    Level.INFO,
    N_(
        "A flow is averaged over time, and a property of the fuel over the fuel's mass. "
        "In the other means, a row counts in proportion to the heat of the fuel that it burned."
    ),
)
_WEIGHTS_OF_MEANS_ON_CANE = Template(
    "weights-of-means-on-cane",
    Level.INFO,
    N_("A figure for each tonne of cane is weighted by the cane."),
)
_WEIGHTS_OF_CONCENTRATIONS = Template(
    "weights-of-concentrations",
    Level.INFO,
    N_("The concentration of a pollutant is weighted by the dry gas."),
)
_ROWS_ARE_STEADY = Template(
    "rows-are-steady",
    Level.INFO,
    N_("The solved rows are steady enough for a test, by Barroso's limits."),
)
_ROWS_ARE_NOT_STEADY = Template(
    "rows-are-not-steady",
    Level.INFO,
    N_("The solved rows are not steady enough for a test, by Barroso's limits."),
)
_MEANING_OF_SWING = Template(
    "meaning-of-swing",
    Level.INFO,
    N_("A period is steady enough for a test if its swing is under 100 % of Barroso's limit."),
)
_MEANING_OF_OTHER_CAUSES = Template(
    "meaning-of-other-causes",
    Level.INFO,
    N_('"Other" is the heat that is lost through the walls, in the blowdown and in the ash.'),
)
_LEAK_OF_HEATER = Template(
    "leak-of-heater",
    Level.INFO,
    N_("The {heater:label} leaks {leakage:.1f} of its air. In the baseline, it leaks {baseline:.1f}."),
)
_MAY_BE_LEAK = Template(
    "excess-air-may-be-leak",
    Level.INFO,
    N_(
        "The air heater's leak is not measured. So a part of the excess air may be a leak. "
        "A leak can also hide fouling."
    ),
)
_MAY_BE_DIRTIER = Template(
    "surfaces-may-be-dirtier",
    Level.INFO,
    N_("The air heater's leak is not measured. If it leaks more than is assumed, the surfaces are dirtier than this."),
)
_MONEY_NEEDS_FUEL_PRICE = Template(
    "money-needs-fuel-price",
    Level.INFO,
    N_("To see these losses in money, give the price of a tonne of fuel ({price:key})."),
)
_MEANING_OF_CLEANLINESS = Template(
    "meaning-of-cleanliness",
    Level.INFO,
    N_("At 100 %, a surface transfers heat as well as it does in the baseline."),
)
_SHARED_FOULING = Template(
    "shared-fouling",
    Level.INFO,
    N_("The log has no readings for the {others:label}. So any fouling there is counted in the {surface:label}."),
)


def of_period(evaluation: Evaluation, view: TableView) -> list[Table]:
    """List all the tables of a log's period. What matters most comes last, where a terminal shows it."""
    return [*of_operation(evaluation, view), *of_gap(evaluation.summary(view))]


def of_operation(evaluation: Evaluation, view: TableView) -> list[Table]:
    """List the tables of how the boiler ran, which need no baseline. What matters most comes last."""
    summary = evaluation.summary(view)
    tables = [
        _means(summary, view),
        _steadiness(summary, view),
        _steadiest_periods(summary, view),
        _by_period(summary, evaluation.period.by),
        period_power.by_period(summary, evaluation.period.by),
        left_out.by_period(summary, evaluation.period.by),
        left_out.by_reason(summary, evaluation.log.case),
        emissions.of_period(evaluation.run, evaluation.summary(), view.system),
        _totals(summary),
        period_power.predicted_and_logged(summary),
    ]
    return with_rows(tables)


def of_gap(summary: Summary) -> list[Table]:
    """List the tables that compare the boiler with its baseline. Without a baseline, there are none."""
    against = summary.get("against")
    if not against:
        return []
    return with_rows([_causes_of_gap(against), _cleanliness(against)])


def constants(run: PointTable, view: TableView) -> Table:
    """Make the table of the values that come from the case, because the log does not have them."""
    names = [name for name in run.case.entries if name not in run.varied]
    rows = []
    for name in names:
        value = run.case.entries[name].value
        unit = view.system[run.case.vocabulary[name].kind]
        if not isinstance(value, str):
            value = unit.value(value)
        rows.append((name, value, unit.label))
    headings = (Heading("Quantity"), Heading("Value"), Heading("Unit"))
    return Table("Values taken from the case", headings, rows, captions_of(names), sheet_title="Constants of the case")


def as_read(lines: Sequence[Message], units: UnitSystem) -> Table:
    """Make the table of what was read from the log's files."""
    rows = [(line.text(units),) for line in lines]
    return Table("What was read", [Heading("From the files")], rows, units=units)


def shared_fouling(surface: Mapping[str, Any]) -> Message:
    """Say that a surface's cleanliness holds that of the surfaces before it, which have no readings."""
    others = AllOf(Name(name) for name in surface["includes"])
    return _SHARED_FOULING(others=others, surface=Name(surface["name"]))


def leaks_of_heaters(against: Mapping[str, Any]) -> list[Message]:
    """Give each air heater's mean leak beside the baseline's."""
    messages = []
    for leak in against.get("leaks", ()):
        leakage = Measure(leak["leakage"], PERCENT)
        baseline = Measure(leak["baseline"], PERCENT)
        messages.append(_LEAK_OF_HEATER(heater=Name(leak["name"]), leakage=leakage, baseline=baseline))
    return messages


def _totals(summary: Summary) -> Table:
    """Make the table of the period's tonnes, energy and hours."""
    totals = summary["totals"]
    lines = [
        ("Steam made", totals["steam"], "t"),
        ("Fuel burnt", totals["fuel"], "t"),
        ("Steam-to-bagasse ratio", summary["steam_per_fuel"], "t/t"),
        ("Hours run", summary["hours"], "h"),
    ]
    for key, label, unit in _MILL_TOTALS:
        is_compared = f"logged_{key}" in totals
        lines.append((f"{label}, predicted" if is_compared else label, totals.get(key), unit))

    rows = []
    if summary["solved"]:
        rows = [(label, value, unit) for label, value, unit in lines if value is not None]
    headings = (Heading("Quantity"), Heading("Value"), Heading("Unit"))
    return Table("Totals", headings, rows, footnotes=left_out.not_in_totals(summary))


def _means(summary: Summary, view: TableView) -> Table:
    """Make the table of each quantity's mean over the period. A mean of zero is left out."""
    rows = []
    captions = []
    for name, mean in summary["mean"].items():
        if mean and not name.startswith(_PREFIXES_OF_THE_GAP) and name not in outline.EMISSIONS:
            rows.append((name, mean, view.units[name]))
            captions.append(Caption(view.label(name), name))
    headings = (Heading("Quantity"), Heading("Mean"), Heading("Unit"))
    footnotes = [_WEIGHTS_OF_MEANS()]
    if outline.CANE_CRUSHED in summary["mean"]:
        footnotes.append(_WEIGHTS_OF_MEANS_ON_CANE())
    if outline.DRY_GAS_FLOW in summary["mean"]:
        footnotes.append(_WEIGHTS_OF_CONCENTRATIONS())
    return Table(f"Mean of {summary['solved']:,} solved rows", headings, rows, captions, footnotes)


def _steadiness(summary: Summary, view: TableView) -> Table:
    """Make the table of how far each reading swings, beside Barroso's limit for a test."""
    rows = []
    captions = []
    for check in summary["steadiness"]:
        verdict = "yes" if check["steady"] else "no"
        rows.append((check["name"], check["swing"], check["limit"], verdict))
        is_air_ratio = check["name"] == "stack.excess_air"  # Barroso's limit is on 100 % plus the excess
        row_label = "Air ratio" if is_air_ratio else view.label(check["name"])
        captions.append(Caption(row_label, check["name"]))
    headings = (
        Heading("Quantity"),
        Heading("Largest swing", "% of mean", places=1),
        Heading("Limit", "%", places=0),
        Heading("Steady"),
    )
    footnote = _ROWS_ARE_STEADY() if summary["steady"] else _ROWS_ARE_NOT_STEADY()
    return Table("Steadiness", headings, rows, captions, [footnote])


def _efficiency_basis(summary: Summary) -> str:
    """Return the heating value that a period's efficiency is shown on. It is the LHV, if the log gives that."""
    return "lhv" if "efficiency.lhv" in summary["mean"] else "hhv"


def _steadiest_periods(summary: Summary, view: TableView) -> Table:
    """Make the table of the stretches of the log that would serve best as a test."""
    wanted = (f"efficiency.{_efficiency_basis(summary)}", "steam.flow")
    names = [name for name in wanted if name in summary["mean"]]
    headings = [Heading("First row"), Heading("Last row"), Heading("Swing", "% of limit", places=0)]
    headings += [Heading(view.label(name), view.units[name]) for name in names]

    rows = []
    for period in summary["steadiest"]:
        means = [period["mean"].get(name) for name in names]
        rows.append((period["start"], period["end"], period["swing"], *means))
    return Table("Steadiest test periods", headings, rows, footnotes=[_MEANING_OF_SWING()])


def _by_period(summary: Summary, by: str | None) -> Table:
    """Make the table with a row for each shift, day, week or month, as `by` says."""
    basis = _efficiency_basis(summary)
    wanted = {
        f"efficiency.{basis}": Heading("Efficiency", f"% of {basis.upper()}", places=2),
        "gap.total": Heading("Lost", "points", places=2, in_sheet="Gap"),
    }
    mean_headings = {name: heading for name, heading in wanted.items() if name in summary["mean"]}
    headings = (
        Heading("From"),
        Heading("Run", "h", places=1),
        Heading("Steam", "t", places=0),
        Heading("Fuel", "t", places=0),
        Heading("Ratio", "t/t", places=2),
        *mean_headings.values(),
        Heading("Left out", "rows", places=0),
    )

    rows = []
    for period in summary.get("by", ()):
        totals = period["totals"]
        row = [period["start"], period["hours"], totals["steam"], totals["fuel"], period["steam_per_fuel"]]
        row += [period["mean"].get(name) for name in mean_headings]
        row.append(period["failed"])
        rows.append(row)
    return Table(f"By {by}", headings, rows, folded=len(rows) > left_out.MOST_UNFOLDED_ROWS)


def _causes_of_gap(against: Mapping[str, Any]) -> Table:
    """Make the table of what each cause lost against the baseline. The total comes last."""
    has_price = against["fuel_price"] is not None
    rows = []
    for cause, label in CAUSES.items():
        if cause not in against["gap"]:
            continue
        lost = against["gap"][cause]
        row: list[Cell] = [label, lost["points"], lost["fuel"]]
        if has_price:
            row.append(lost["money"])
        rows.append(row)

    headings = [Heading("Cause"), Heading("Efficiency", "points", places=2), Heading("Fuel", "t", places=1)]
    footnotes = [*leaks_of_heaters(against), _MEANING_OF_OTHER_CAUSES()]
    if against["missing"]:
        footnotes.append(_MAY_BE_LEAK())
    if has_price:
        headings.append(Heading("Money", places=0))
    else:
        footnotes.append(_MONEY_NEEDS_FUEL_PRICE(price=Name("log.fuel_price")))
    return Table("Lost against the baseline", headings, rows, footnotes=footnotes)


def _cleanliness(against: Mapping[str, Any]) -> Table:
    """Make the table of how clean each surface was, how fast it fouled, and when it was cleaned."""
    rows = []
    footnotes = [_MEANING_OF_CLEANLINESS()]
    if against["missing"]:
        footnotes.append(_MAY_BE_DIRTIER())
    for surface in against["surfaces"]:
        levels = (surface["first"], surface["lowest"], surface["last"])
        cleanings = ", ".join(surface["cleaned"])
        rows.append((words(surface["name"]), *levels, surface["loss_a_day"], cleanings))
        if surface["includes"]:
            footnotes.append(shared_fouling(surface))
    headings = (
        Heading("Surface"),
        Heading("At start", "%", places=0, in_sheet="First"),
        Heading("Lowest", "%", places=0),
        Heading("At end", "%", places=0, in_sheet="Last"),
        Heading("Loses", "points a day", places=2),
        Heading("Cleaned at", in_sheet="Cleaned"),
    )
    return Table("Cleanliness", headings, rows, footnotes=footnotes)
