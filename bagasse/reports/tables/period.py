"""A log's period, and the constants that its case supplies."""

from collections.abc import Mapping, Sequence
from typing import Any

from bagasse.cases.definition import Definition
from bagasse.engine.point_table import PointTable, TableView
from bagasse.reports.tables.table import Table, header, shown
from bagasse.studies.evaluate import Evaluation
from bagasse.terms.labels import label, words

CAUSES = {
    "stack_temperature": "Stack temperature",
    "excess_air": "Excess air",
    "co": "CO",
    "unburnt": "Unburnt carbon",
    "other": "Other",
    "total": "Total",
}
_OF_THE_GAP = ("gap.", "extra_fuel.", "cleanliness.")


def constants(run: PointTable, view: TableView) -> Table:
    """What the case gives, and the log does not."""
    known, rows = run.case.vocabulary, []
    for name, entry in run.case.entries.items():
        if name not in run.varied:
            unit = view.system[known[name].kind]
            rows.append((name, entry.value if isinstance(entry.value, str) else unit.value(entry.value), unit.label))
    captions = [(label(name), name) for name, *_ in rows]
    return Table("Constants of the case", ("Quantity", "Value", "Unit"), rows, captions=captions)


def as_read(lines: Sequence[str]) -> Table:
    return Table("What was read", ("From the files",), [(line,) for line in lines])


def _totals(summary: Mapping[str, Any]) -> Table:
    lines = {
        "Steam made": (summary["totals"]["steam"], "t"),
        "Fuel burnt": (summary["totals"]["fuel"], "t"),
        "Steam-to-bagasse ratio": (summary["steam_per_fuel"], "t/t"),
        "Hours run": (summary["hours"], "h"),
    }
    rows = [(label, *line) for label, line in lines.items() if line[0] is not None and summary["solved"]]
    hours, steam = (summary["uncounted"].get(key) for key in ("hours", "steam"))
    note = f"Not in these: {shown(hours)} h of rows with a fault" + f", which made {shown(steam)} t of steam" * bool(
        steam
    )
    return Table("Totals", ("Quantity", "Value", "Unit"), rows, note=f"{note}." * bool(hours))


def _left_out(summary: Mapping[str, Any], case: Definition) -> Table:
    least, most, spike = (case.setting(key) for key in ("least_load", "most_load", "spike"))
    note = (
        f"Banked is under {least:g} % of the usual load. Over range is outside the quantity's limits, a flow over "
        f"{most:g} % of the usual, or a temperature {spike:g} % in kelvin from its median. [log] can change each."
    )
    is_screened = {"banked or stopped", "over range"} & summary["left_out"].keys()
    return Table(
        "Rows left out", ("Reason", "Rows"), list(summary["left_out"].items()), (None, 0), note * bool(is_screened)
    )


def _means(summary: Mapping[str, Any], view: TableView) -> Table:
    mean = [
        (n, value, view.units[n]) for n, value in summary["mean"].items() if value and not n.startswith(_OF_THE_GAP)
    ]
    note = "Weighted by the fuel's heat and by time; flows by time alone."
    captions = [(view.label(name), name) for name, *_ in mean]
    return Table(
        f"Mean of {summary['solved']:,} solved rows", ("Quantity", "Mean", "Unit"), mean, note=note, captions=captions
    )


def _steadiness(summary: Mapping[str, Any], view: TableView) -> Table:
    swings = [(s["name"], s["swing"], s["limit"], "yes" if s["steady"] else "no") for s in summary["steadiness"]]
    return Table(
        "Steadiness",
        ("Quantity", "Largest swing [% of mean]", "Limit [%]", "Steady"),
        swings,
        (None, 1, 0),
        f"By Barroso's limits the rows that count are {'steady' if summary['steady'] else 'not steady'}.",
        captions=[(view.label(name), name) for name, *_ in swings],
    )


def _efficiency(summary: Mapping[str, Any]) -> str:
    return "efficiency.lhv" if "efficiency.lhv" in summary["mean"] else "efficiency.hhv"


def _steadiest(summary: Mapping[str, Any], view: TableView) -> Table:
    names = [name for name in (_efficiency(summary), "steam.flow") if name in summary["mean"]]
    rows = [(p["start"], p["end"], p["swing"], *map(p["mean"].get, names)) for p in summary["steadiest"]]
    headers = ("First row", "Last row", "Swing [% of limit]", *(header(view.label(n), view.units[n]) for n in names))
    return Table(
        "Steadiest test periods", headers, rows, (None, None, 0), "One passes Barroso's check under 100 % of the limit."
    )


def by_period(summary: Mapping[str, Any], view: TableView, by: str | None) -> Table:
    """Each shift, day, week or month."""
    names = [name for name in (_efficiency(summary), "gap.total") if name in summary["mean"]]
    rows = [
        (g["start"], g["hours"], *g["totals"].values(), g["steam_per_fuel"], *map(g["mean"].get, names), g["failed"])
        for g in summary.get("by", ())
    ]
    means = [f"Efficiency [% of {name[-3:].upper()}]" if name != "gap.total" else "Gap [points]" for name in names]
    headers = ("From", "Run [h]", "Steam [t]", "Fuel [t]", "Ratio [t/t]", *means, "Left out [rows]")
    return Table(f"By {by}", headers, rows, (None, 1, 0, 0, 2, *[2] * len(names), 0), folded=len(rows) > 40)


def of_gap(summary: Mapping[str, Any]) -> list[Table]:
    """What was lost against the baseline, and the surfaces."""
    if not (against := summary.get("against")):
        return []
    order = [*(cause for cause in against["gap"] if cause != "total"), *["total"] * bool(against["gap"])]
    width = 4 if against["fuel_price"] is not None else 3
    causes = [(CAUSES[cause], *against["gap"][cause].values())[:width] for cause in order]
    note = "Other is the casing, the blowdown and the ash." + " For money, give log.fuel_price." * (width < 4)
    surfaces = [
        (words(s["name"]), s["first"], s["lowest"], s["last"], s["loss_a_day"], ", ".join(s["cleaned"]))
        for s in against["surfaces"]
    ]
    shared = (
        (
            f"{words(s['name'])} includes any fouling of the "
            f"{' and the '.join(words(n).lower() for n in s['includes'])}, which no column shows."
        )
        for s in against["surfaces"]
        if s["includes"]
    )
    return [
        Table(
            "Lost against the baseline",
            ("Cause", "Efficiency [points]", "Fuel [t]", "Money")[:width],
            causes,
            (None, 2, 1, 0),
            note,
        ),
        Table(
            "Cleanliness",
            ("Surface", "First [%]", "Lowest [%]", "Last [%]", "Loses [points a day]", "Cleaned"),
            surfaces,
            (None, 0, 0, 0, 2),
            "\n".join(["In % of the heat transfer that the baseline's surface has.", *shared]),
        ),
    ]


def of_period(evaluation: Evaluation, view: TableView) -> list[Table]:
    """A log's tables. What matters most comes last, where a terminal shows it."""
    summary = evaluation.summary(view)
    found = [_means(summary, view), _steadiness(summary, view), _steadiest(summary, view)]
    found += [by_period(summary, view, evaluation.period.by), _left_out(summary, evaluation.log.case), _totals(summary)]
    return [table for table in (*found, *of_gap(summary)) if table.rows]
