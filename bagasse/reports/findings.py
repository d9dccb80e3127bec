"""What a result comes to, in sentences for someone who will read no table."""

from collections.abc import Iterator, Mapping

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets import accounts, outline
from bagasse.modelling.kinds import DIFFERENCE, FLOW
from bagasse.reports.tables.table import shown
from bagasse.studies.sensitivity import worths
from bagasse.terms.labels import label, loss_label, words

_BASES = {"lhv": "net heating value (LHV)", "hhv": "gross heating value (HHV)"}
_LARGEST = 3


def _listed(parts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def _value(result: Result, units: UnitSystem, name: str) -> str:
    return units[definition_of(result.case).vocabulary[name].kind].show(result[name])


def _has_real_flows(result: Result) -> bool:
    return "default" not in (result.origins["fuel.flow"], result.origins.get("fuel.measured_flow"))


def _efficiency(result: Result) -> Iterator[str]:
    def figure(name: str) -> str:
        spread = result.uncertainty.get(name)
        return f"{result[name]:.1f}{f' ± {spread:.1f}' if spread else ''} %"

    bases = [base for base in _BASES if f"efficiency.{base}" in result]
    figures = _listed([f"{figure(f'efficiency.{base}')} on the fuel's {_BASES[base]}" for base in bases])
    has_both = "efficiency.operational" in result
    method = (
        "By the loss method, the"
        if has_both
        else "By the direct method alone, the"
        if f"efficiency.direct.{bases[0]}" in result
        else "The"
    )
    yield f"{method} boiler's efficiency is {figures}."
    if has_both:
        gap = result["efficiency.direct.lhv"] - result["efficiency.lhv"]
        yield (
            f"From the weighed fuel, the direct method gives {figure('efficiency.direct.lhv')} on LHV and "
            f"{figure('efficiency.direct.hhv')} on HHV: {abs(gap):.1f} points {'more' if gap > 0 else 'less'} on LHV."
        )


def _steam(result: Result, units: UnitSystem) -> Iterator[str]:
    if "steam.flow" in result:
        state = " and ".join(_value(result, units, f"steam.{key}") for key in ("pressure", "temperature"))
        steam, fuel = (_value(result, units, f"{key}.flow") for key in ("steam", "fuel"))
        ratio = f"The steam-to-bagasse ratio is {result['steam.per_fuel']:.2f}"
        if "efficiency.operational" in result:
            fuel += " by the losses (" + _value(result, units, "fuel.measured_flow") + " as weighed)"
            ratio += f" by the losses, and {result['steam.per_weighed_fuel']:.2f} as weighed"
        made = f"{steam} of steam at {state}, and burns {fuel}" if _has_real_flows(result) else f"steam at {state}"
        yield f"It makes {made}. {ratio}."


def _losses(result: Result, units: UnitSystem) -> Iterator[str]:
    for base, lines in accounts.LOSSES.items():
        losses = {line: value for line in lines if (value := result.values.get(f"loss.{base}.{line}", 0.0)) > 0.05}
        largest = sorted(losses, key=losses.__getitem__, reverse=True)[:_LARGEST]
        named = [f"the {loss_label(line).lower().replace('co ', 'CO ')}, {losses[line]:.1f} %" for line in largest]
        if named:
            text = f"On {base.upper()}, the largest {'losses are' if named[1:] else 'loss is'} {'; '.join(named)}."
            if base == "lhv" and _has_real_flows(result):
                wasted = units[FLOW].show(losses[largest[0]] / 100 * result["fuel.flow"], 3)
                text += f" {'The first' if named[1:] else 'That'} is the heat of {wasted} of fuel."
            yield text


def _fans(result: Result, units: UnitSystem) -> Iterator[str]:
    if "efficiency.net.lhv" in result:
        fans = [
            f"the {words(fan).lower()} draws {_value(result, units, f'{fan}.power')}"
            for fan in outline.FANS
            if f"{fan}.power" in result
        ]
        yield (
            f"Net of the auxiliaries the efficiency is {result['efficiency.net.lhv']:.1f} % on LHV"
            + f": {' and '.join(fans)}" * bool(fans)
            + "."
        )


def _plant(result: Result, units: UnitSystem) -> Iterator[str]:
    per_cane, surplus, efficiency, export, _ = outline.OF_PLANT
    if export in result:
        amount = " or ".join(_value(result, units, name).lstrip("-") for name in (export, per_cane) if name in result)
        yield f"The plant {'exports' if result[export] >= 0 else 'buys'} {amount}{' of cane' * (per_cane in result)}."
    if surplus in result:
        amount, is_none = _value(result, units, surplus).lstrip("-"), abs(result[surplus]) < 1e-6
        left = f"is left with {amount} of" if result[surplus] > 0 else f"is short of {amount} of"
        yield f"The mill {'burns all its' if is_none else left} bagasse."
    if efficiency in result:
        yield f"Its power and process steam hold {result[efficiency]:.1f} % of the exergy of the fuel burnt."


def _gains(result: Result, units: UnitSystem, moves: Mapping[str, float]) -> str:
    known, (per_cane, surplus, _, export, _) = definition_of(result.case).vocabulary, outline.OF_PLANT
    named = {per_cane if per_cane in moves else export: "the export", surplus: "the surplus of bagasse"}
    return " and ".join(
        f"{text} by {'+' * (moves[name] > 0)}{units[known[name].kind].show(moves[name], 3)}"
        for name, text in named.items()
        if abs(moves.get(name, 0.0)) > 1e-3
    )


def _worths(result: Result, units: UnitSystem) -> Iterator[str]:
    for key, worth in worths(result).items():
        down = worth.step < 0
        change = {
            "stack": f"A stack {units[DIFFERENCE].show(abs(worth.step))} {'cooler' if down else 'hotter'}",
            "moisture": f"One point {'less' if down else 'more'} moisture in the fuel",
            "oxygen": f"One point {'less' if down else 'more'} O₂ in the dry flue gas",
        }[key]
        amount = units[FLOW].show(abs(worth.fuel) / 100 * result["fuel.flow"], 3)
        text = f"{change} would {'save' if worth.fuel < 0 else 'cost'} {abs(worth.fuel):.2f} % of the fuel"
        text += f", or {amount}, for the same steam." if _has_real_flows(result) else " for the same steam."
        if key == "moisture":
            text += f" Part of that is the water itself: in dry matter it is {abs(worth.dry_fuel):.2f} %."
        if gains := _gains(result, units, worth.plant):
            text += f" In this mill that changes {gains}."
        yield text + " That is with the unburnt carbon and the CO as they are." * (
            key == "oxygen" and "retal.furnace_air_ratio" not in result and outline.RESPONSE not in result.case.givens
        )


def _optimum(result: Result, units: UnitSystem) -> Iterator[str]:
    if best := result.optimum:
        aim = definition_of(result.case).vocabulary[best["objective"]]
        way = "highest" if best["sense"] == "maximize" else "lowest"
        yield f"{label(aim.name)} is {way} at this design, at {units[aim.kind].show(best['value'])}."
        if (change := best.get("retrofit")) and change.get("payback"):
            saved, capital, years = units[FLOW].show(change["fuel_saved"]), shown(change["capital"]), change["payback"]
            gain = (
                f"earns {shown(change['saving'])} a year more" if outline.PROFIT in result else f"saves {saved} of fuel"
            )
            yield f"Against what exists it {gain}, and pays back {capital} in {years:.1f} years."


def of_result(result: Result, units: UnitSystem) -> list[str]:
    return [
        *_optimum(result, units),
        *_plant(result, units),
        *_efficiency(result),
        *_steam(result, units),
        *_losses(result, units),
        *_fans(result, units),
        *_worths(result, units),
    ]


def _exports(results: Mapping[str, Result]) -> Iterator[str]:
    name = outline.OF_PLANT[0]
    if len(results) > 1 and all(name in result for result in results.values()):
        each = [f"{result[name]:.1f} kWh in {label}" for label, result in results.items()]
        yield f"For each tonne of cane, the export is {_listed(each)}."


def of_comparison(results: Mapping[str, Result]) -> list[str]:
    return [*_exports(results), *_efficiencies(results)]


def _efficiencies(results: Mapping[str, Result]) -> list[str]:
    base = next((base for base in _BASES if all(f"efficiency.{base}" in r for r in results.values())), None)
    if not base or len(results) < 2:
        return []
    figures = {name: round(result[f"efficiency.{base}"], 1) for name, result in results.items()}
    best, worst = max(figures.values()), min(figures.values())
    if best == worst:
        return [f"All have an efficiency of {best} % on the fuel's {_BASES[base]}."]
    first, last = (_listed([name for name in figures if figures[name] == end]) for end in (best, worst))
    return [
        f"The efficiency on the fuel's {_BASES[base]} is highest in {first}, at {best} %, "
        f"and lowest in {last}, at {worst} %.",
        f"For the same steam, the best takes {100 * (1 - worst / best):.1f} % less of the fuel's heat than the worst.",
    ]
