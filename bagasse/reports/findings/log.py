"""The findings of a log.

In this module, `summary` is what `Evaluation.summary` returns, in the results' units.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from bagasse.messages import N_, AllOf, Level, Measure, Message, N_plural, Name, Sentences, Template, Term
from bagasse.modelling.kinds import PERCENT, YIELD
from bagasse.reports.findings.fields import EXPORT_PER_CANE, HEATING_VALUES, Counted, Label
from bagasse.reports.findings.losses import largest_losses
from bagasse.reports.tables import left_out, period_power
from bagasse.reports.tables.period import CAUSES, Summary, leaks_of_heaters, shared_fouling
from bagasse.studies.monitor_leaks import not_separable

_DIRTY = 92.0  # % clean; a surface under this needs cleaning
_LEAST_POINTS = 0.05  # of efficiency; a smaller gap or cause is not named
_LEAST_FOULING_RATE = 0.05  # points of cleanliness a day; a slower rate would be written as 0.0
_LEAST_FALL = 2.0  # points of cleanliness; a surface that falls by less may show only noise
_MOST_CLEANINGS = 4  # that are listed for one surface
_MIXED_CAUSES = ("excess_air", "leakage", "stack_temperature")  # which one O₂ cannot tell apart
_MIXED = "mixed"  # the key of their sum

_MEAN_EFFICIENCY_ON_BOTH_BASES = Template(
    "mean-efficiency-on-both-bases",
    Level.INFO,
    N_("The boiler's efficiency was {lhv:.1f} on LHV and {hhv:.1f} on HHV. {more}"),
)
_MEAN_EFFICIENCY_ON_ONE_BASIS = Template(
    "mean-efficiency-on-one-basis",
    Level.INFO,
    N_("The boiler's efficiency was {efficiency:.1f} on {basis}. {more}"),
)
_MEAN_OVER_HOURS = Template("mean-over-hours", Level.INFO, N_("This is the mean over {hours} hours of running."))
_MEAN_OVER_ROWS = Template(
    "mean-over-rows",
    Level.INFO,
    N_plural("This is from {count} row.", "This is the mean of {count} rows."),
)
_TONNES_OF_PERIOD = Template(
    "tonnes-of-period",
    Level.INFO,
    N_("The boiler made {steam} t of steam from {fuel} t of fuel. The steam-to-bagasse ratio was {ratio:.2f}."),
)
_CANE_AND_EXPORT = Template(
    "cane-and-export-of-period",
    Level.INFO,
    N_("The mill crushed {cane} t of cane. By the model, it exported {export} MWh, which is {per_cane} of cane."),
)
_CANE_AND_IMPORT = Template(
    "cane-and-import-of-period",
    Level.INFO,
    N_(
        "The mill crushed {cane} t of cane. By the model, it bought {energy} MWh of power, which is {per_cane} of cane."
    ),
)
_WORSE_THAN_BASELINE = Template(
    "worse-than-baseline",
    Level.INFO,
    N_("The boiler ran worse than its baseline: it lost {points:.2f} points of efficiency. {more}"),
)
_BETTER_THAN_BASELINE = Template(
    "better-than-baseline",
    Level.INFO,
    N_("The boiler ran better than its baseline: it gained {points:.2f} points of efficiency. {more}"),
)
_AS_WELL_AS_BASELINE = Template("as-well-as-baseline", Level.INFO, N_("The boiler ran as well as its baseline."))
_CAUSE_COST = Template("cause-cost-points", Level.INFO, N_("The {cause} cost {points:.2f} points. {more}"))
_CAUSE_SAVED = Template("cause-saved-points", Level.INFO, N_("The {cause} saved {points:.2f} points. {more}"))
_MIXED_CAUSES_COST = Template(
    "air-leak-and-fouling-cost",
    Level.INFO,
    N_("Excess air, any leak and fouling together cost {points:.2f} points. {more}"),
)
_MIXED_CAUSES_SAVED = Template(
    "air-leak-and-fouling-saved",
    Level.INFO,
    N_("Excess air, any leak and fouling together saved {points:.2f} points. {more}"),
)
_OTHER_LOSSES_HIGHER = Template(
    "other-losses-higher",
    Level.INFO,
    N_("The losses through the walls, the blowdown and the ash were {points:.2f} points higher. {more}"),
)
_OTHER_LOSSES_LOWER = Template(
    "other-losses-lower",
    Level.INFO,
    N_("The losses through the walls, the blowdown and the ash were {points:.2f} points lower. {more}"),
)
_GAP_AS_FUEL = Template("gap-as-fuel", Level.INFO, N_("That is {fuel:2} t of fuel."))
_GAP_AS_FUEL_AND_MONEY = Template(
    "gap-as-fuel-and-money",
    Level.INFO,
    N_("That is {fuel:2} t of fuel, which is worth {money:.0f}."),
)
_DIRTIEST_SURFACE = Template(
    "dirtiest-surface",
    Level.INFO,
    N_("The {surface:label} most needs cleaning. It is {cleanliness:.0f} clean. {more}"),
)
_NEXT_DIRTY_SURFACE = Template(
    "next-dirty-surface",
    Level.INFO,
    N_("The {surface:label} needs cleaning next. It is {cleanliness:.0f} clean. {more}"),
)
_FOULING_RATE = Template("fouling-rate", Level.INFO, N_("It loses {rate:.1f} points of cleanliness a day."))
_SURFACE_IS_FOULING = Template(
    "surface-is-fouling",
    Level.INFO,
    N_("The {surface:label} is fouling. It loses {rate:.1f} points of cleanliness a day. {more}"),
)
_LEVEL_UNCERTAIN = Template(
    "cleanliness-level-uncertain",
    Level.INFO,
    N_("It seems {cleanliness:.0f} clean, but that level is uncertain, because the air heater's leak is not measured."),
)
_NO_DIRTY_SURFACE = Template(
    "no-dirty-surface",
    Level.INFO,
    N_("At the end of the log, every surface that has readings is at least {cleanliness:.0f} clean."),
)
_NO_SURFACE_SEEMS_DIRTY = Template(
    "no-surface-seems-dirty",
    Level.INFO,
    N_("The log shows no fouled surface, but a leak in the air heater could hide the fouling."),
)
_LEAK_MAY_HIDE_FOULING = Template(
    "leak-may-hide-fouling",
    Level.INFO,
    N_("If the air heater leaks more than is assumed, the surface is dirtier than this figure shows."),
)
_SURFACE_CLEANED = Template(
    "surface-became-cleaner", Level.INFO, N_("The {surface:label} became cleaner at about {times}.")
)
_ROWS_LEFT_OUT = Template(
    "finding-rows-left-out",
    Level.INFO,
    N_plural(
        "Of the log's {total} rows, {count} is left out: {reasons}.",
        "Of the log's {total} rows, {count} are left out: {reasons}.",
    ),
)


def log_findings(summary: Summary) -> list[Message]:
    """List the findings of a log, with the most important first."""
    findings = []
    if summary["solved"]:
        findings += _cane_and_export(summary)
        findings += period_power.differences(summary)
        findings.append(_efficiency(summary))
        findings += _tonnes(summary)
        if "against" in summary:
            findings += _gap(summary["against"])
            findings += _dirty_surfaces(summary["against"])
            findings += _cleanings(summary["against"]["surfaces"])
        else:
            findings += largest_losses(summary["mean"], "lhv")
    findings += _rows_left_out(summary)
    findings += left_out.not_in_totals(summary)
    return findings


def _cane_and_export(summary: Summary) -> list[Message]:
    """Report the cane that a mill crushed, and the energy that it exported. A negative export is energy bought.

    A log without times has no totals, and then there is nothing to report.
    """
    cane = summary["totals"].get("cane")
    export = summary["totals"].get("export")
    if cane is None or export is None:
        return []
    per_cane = Measure(abs(summary["mean"][EXPORT_PER_CANE]), YIELD)
    if export < 0:
        return [_CANE_AND_IMPORT(cane=cane, energy=-export, per_cane=per_cane)]
    return [_CANE_AND_EXPORT(cane=cane, export=export, per_cane=per_cane)]


def _efficiency(summary: Summary) -> Message:
    """Give the period's mean efficiency on each heating value that is known."""
    extent = _extent(summary)
    efficiencies = {}
    for basis in HEATING_VALUES:
        if f"efficiency.{basis}" in summary["mean"]:
            efficiencies[basis] = Measure(summary["mean"][f"efficiency.{basis}"], PERCENT)
    if len(efficiencies) == 1:
        basis, efficiency = efficiencies.popitem()
        return _MEAN_EFFICIENCY_ON_ONE_BASIS(efficiency=efficiency, basis=basis.upper(), more=extent)
    return _MEAN_EFFICIENCY_ON_BOTH_BASES(lhv=efficiencies["lhv"], hhv=efficiencies["hhv"], more=extent)


def _extent(summary: Summary) -> Message:
    """Say how many hours the means are over. A log without times has only a count of rows."""
    if summary["hours"]:
        return _MEAN_OVER_HOURS(hours=summary["hours"])
    return _MEAN_OVER_ROWS(count=summary["solved"])


def _tonnes(summary: Summary) -> list[Message]:
    """Give the period's steam and fuel, if the log has the times and the flows for that."""
    steam = summary["totals"]["steam"]
    fuel = summary["totals"]["fuel"]
    if not steam or not fuel:
        return []
    return [_TONNES_OF_PERIOD(steam=steam, fuel=fuel, ratio=summary["steam_per_fuel"])]


def _gap(against: Mapping[str, Any]) -> list[Message]:
    """Say what the boiler lost against its baseline in all, and then by each cause, with the largest first.

    If the leak is not measured, the causes that it would change are given as one.
    """
    gap = dict(against["gap"])
    if not gap:
        return []
    findings = [_whole_gap(gap["total"])]

    if against.get("missing"):
        gap[_MIXED] = _summed([gap.pop(cause) for cause in _MIXED_CAUSES if cause in gap])
        findings.append(not_separable(against["missing"]))

    causes = [cause for cause in gap if cause != "total" and abs(gap[cause]["points"]) >= _LEAST_POINTS]
    causes.sort(key=lambda cause: abs(gap[cause]["points"]), reverse=True)
    findings += [_cause_of_gap(cause, gap[cause]) for cause in causes]
    return findings + leaks_of_heaters(against)


def _whole_gap(total: Mapping[str, Any]) -> Message:
    """Say whether the boiler ran worse than its baseline, better, or as well."""
    points = total["points"]
    if abs(points) < _LEAST_POINTS:
        return _AS_WELL_AS_BASELINE()
    template = _WORSE_THAN_BASELINE if points > 0 else _BETTER_THAN_BASELINE
    return template(points=abs(points), more=_fuel_and_money(total))


def _summed(lines: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """Add up some lines of the gap. Their fuel and their money are None if those are not known."""
    total = {}
    for key in ("points", "fuel", "money"):
        values = [line[key] for line in lines]
        total[key] = None if None in values else sum(values)
    return total


def _cause_of_gap(cause: str, lost: Mapping[str, Any]) -> Message:
    """Say what one cause lost against the baseline. A negative loss is a saving."""
    points = lost["points"]
    if cause == _MIXED:
        template = _MIXED_CAUSES_COST if points > 0 else _MIXED_CAUSES_SAVED
        return template(points=abs(points), more=_fuel_and_money(lost))
    if cause == "other":
        template = _OTHER_LOSSES_HIGHER if points > 0 else _OTHER_LOSSES_LOWER
    else:
        template = _CAUSE_COST if points > 0 else _CAUSE_SAVED
    return template(cause=Label(CAUSES[cause]), points=abs(points), more=_fuel_and_money(lost))


def _fuel_and_money(lost: Mapping[str, Any]) -> Sentences:
    """Give one line of the gap in tonnes of fuel and in money, as far as those are known."""
    if lost["fuel"] is None:
        return Sentences([])
    if lost["money"] is None:
        return Sentences([_GAP_AS_FUEL(fuel=abs(lost["fuel"]))])
    return Sentences([_GAP_AS_FUEL_AND_MONEY(fuel=abs(lost["fuel"]), money=abs(lost["money"]))])


def _dirty_surfaces(against: Mapping[str, Any]) -> list[Message]:
    """Name the surfaces that need cleaning at the end of the log, dirtiest first, and then any that are fouling."""
    surfaces = against["surfaces"]
    is_leak_unknown = bool(against.get("missing"))
    if not surfaces:
        return []
    dirty = [surface for surface in surfaces if surface["last"] < _DIRTY]
    others_fouling = [surface for surface in surfaces if surface not in dirty and _is_fouling(surface)]
    fouling = [_fouling_surface(surface, is_leak_unknown) for surface in others_fouling]
    if not dirty and is_leak_unknown:
        return fouling or [_NO_SURFACE_SEEMS_DIRTY()]
    if not dirty:
        return [_NO_DIRTY_SURFACE(cleanliness=Measure(_DIRTY, PERCENT)), *fouling]
    dirtiest, *others = sorted(dirty, key=lambda surface: surface["last"])
    findings = [_dirty_surface(_DIRTIEST_SURFACE, dirtiest, is_leak_unknown)]
    findings += [_dirty_surface(_NEXT_DIRTY_SURFACE, surface, is_leak_unknown) for surface in others]
    return findings + fouling


def _is_fouling(surface: Mapping[str, Any]) -> bool:
    """Tell whether a surface's cleanliness falls steadily, and by more than noise."""
    rate = surface["loss_a_day"]
    if rate is None or rate < _LEAST_FOULING_RATE:
        return False
    return bool(surface["first"] - surface["lowest"] >= _LEAST_FALL or surface["cleaned"])


def _fouling_surface(surface: Mapping[str, Any], is_leak_unknown: bool) -> Message:
    """Say how fast a surface fouls, although it does not yet seem to need cleaning."""
    more = []
    if is_leak_unknown:
        more.append(_LEVEL_UNCERTAIN(cleanliness=Measure(surface["last"], PERCENT)))
    if surface["includes"]:
        more.append(shared_fouling(surface))
    return _SURFACE_IS_FOULING(surface=Name(surface["name"]), rate=surface["loss_a_day"], more=Sentences(more))


def _dirty_surface(template: Template, surface: Mapping[str, Any], is_leak_unknown: bool) -> Message:
    """Say how clean one surface is, and how fast it fouls."""
    more = []
    rate = surface["loss_a_day"]
    if rate is not None and rate >= _LEAST_FOULING_RATE:
        more.append(_FOULING_RATE(rate=rate))
    if surface["includes"]:
        more.append(shared_fouling(surface))
    if is_leak_unknown:
        more.append(_LEAK_MAY_HIDE_FOULING())
    return template(surface=Name(surface["name"]), cleanliness=Measure(surface["last"], PERCENT), more=Sentences(more))


def _cleanings(surfaces: Sequence[Mapping[str, Any]]) -> list[Message]:
    """Give the last few times at which each surface became cleaner."""
    findings = []
    for surface in surfaces:
        times = surface["cleaned"][-_MOST_CLEANINGS:]
        if times:
            findings.append(_SURFACE_CLEANED(surface=Name(surface["name"]), times=AllOf(times)))
    return findings


def _rows_left_out(summary: Summary) -> list[Message]:
    """Say how many rows were left out, and why."""
    counts = summary["left_out"]
    if not counts:
        return []
    reasons = AllOf(Counted(Term(reason), count) for reason, count in counts.items())
    return [_ROWS_LEFT_OUT(total=summary["rows"], count=sum(counts.values()), reasons=reasons)]
