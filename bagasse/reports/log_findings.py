"""What a log or a calibration comes to, in sentences."""

from collections.abc import Iterator, Mapping
from typing import Any

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.reports.tables.period import CAUSES
from bagasse.reports.tables.table import shown
from bagasse.studies.calibration import Calibration
from bagasse.terms.labels import label, loss_label, words

_DIRTY = 92.0  # % clean, under which a surface is named


def _period(summary: Mapping[str, Any]) -> Iterator[str]:
    mean, (steam, fuel) = summary["mean"], summary["totals"].values()
    bases = [
        f"{mean[f'efficiency.{base}']:.1f} % on {base.upper()}"
        for base in ("lhv", "hhv")
        if f"efficiency.{base}" in mean
    ]
    over = f"Over {shown(summary['hours'])} hours run" if summary["hours"] else f"Over {summary['solved']:,} rows"
    yield f"{over}, the boiler's efficiency was {' and '.join(bases)}."
    if steam and fuel:
        yield (
            f"It made {shown(steam)} t of steam from {shown(fuel)} t of fuel: {summary['steam_per_fuel']:.2f} "
            "t for each."
        )
    losses = {name.rpartition(".")[2]: value for name, value in mean.items() if name.startswith("loss.lhv.")}
    if losses and "against" not in summary:
        largest = sorted((line for line in losses if losses[line] > 0.05), key=losses.__getitem__, reverse=True)[:3]
        named = (f"the {loss_label(line).lower().replace('co ', 'CO ')}, {losses[line]:.1f} %" for line in largest)
        yield f"The largest losses on LHV were {'; '.join(named)}."


def _amount(line: Mapping[str, Any]) -> str:
    parts = (
        [f"{shown(abs(line['fuel']), 0 if abs(line['fuel']) >= 10 else 1)} t of fuel"]
        if line["fuel"] is not None
        else []
    )
    parts += [f"worth {shown(abs(line['money']), 0)}"] if line["money"] is not None else []
    return ", ".join([f"{abs(line['points']):.2f} points", *parts])


def _gap(gap: Mapping[str, Any]) -> Iterator[str]:
    if gap:
        yield f"Against the baseline it {'lost' if gap['total']['points'] >= 0 else 'gained'} {_amount(gap['total'])}."
    causes = sorted((cause for cause in gap if cause != "total"), key=lambda cause: -abs(gap[cause]["points"]))
    for cause in (cause for cause in causes if abs(gap[cause]["points"]) >= 0.05):
        what = "The casing, blowdown and ash" if cause == "other" else CAUSES[cause]
        yield f"{what} {'cost' if gap[cause]['points'] > 0 else 'saved'} {_amount(gap[cause])}."


def _surfaces(surfaces: list[dict[str, Any]]) -> Iterator[str]:
    dirty = sorted((surface for surface in surfaces if surface["last"] < _DIRTY), key=lambda surface: surface["last"])
    for place, surface in enumerate(dirty):
        rate = surface["loss_a_day"]
        fouls = f", and loses {rate:.1f} points a day" if rate and rate >= 0.05 else ""
        doubt = ", or a surface before it that has no reading," * bool(surface["includes"])
        yield (
            f"The {words(surface['name']).lower()}{doubt} {'is next' if place else 'most needs cleaning'}: it "
            f"is {surface['last']:.0f} % clean{fouls}."
        )
    if surfaces and not dirty:
        yield f"No surface that the log shows is under {_DIRTY:.0f} % clean at its end."
    for surface in (surface for surface in surfaces if surface["cleaned"]):
        yield f"The {words(surface['name']).lower()} became cleaner at about {' and '.join(surface['cleaned'][-4:])}."


def of_log(summary: Mapping[str, Any]) -> list[str]:
    against = summary.get("against", {})
    found = (
        [*_period(summary), *_gap(against.get("gap", {})), *_surfaces(against.get("surfaces", []))]
        if summary["solved"]
        else []
    )
    reasons = ", ".join(f"{reason} ({count:,})" for reason, count in summary["left_out"].items())
    return found + [f"Of {summary['rows']:,} rows, these are left out: {reasons}."] * bool(reasons)


def of_calibration(calibration: Calibration, units: UnitSystem) -> list[str]:
    known, found = definition_of(calibration.case).vocabulary, []
    for name, error in calibration.errors.items():
        unit = units[known[name].kind]
        if error["rms"] is not None:
            rms, bias, per = unit.spread(error["rms"]), unit.spread(error["bias"]), unit.label.replace("°C", "K")
            wild = f", but for {error['wild']:,} wild ones" * bool(error["wild"])
            found.append(
                f"{label(name)} is predicted within {rms:.3g} {per} rms, with a bias of {bias:+.2g} {per}, on "
                f"{error['rows']:,} rows kept out of the fit{wild}."
            )
    for name, value in calibration.values.items():
        unit = units[known[name].kind]
        spread = shown(float(f"{unit.spread(calibration.uncertainty[name]):.2g}"))
        found.append(
            f"{label(name)} is {shown(unit.value(value))} ± {spread} {unit.label}".strip()
            + f"; it was {shown(unit.value(calibration.start[name]))}."
        )
    return found
