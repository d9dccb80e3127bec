"""The findings of one result."""

from collections.abc import Mapping
from typing import Any

from bagasse.engine.case_result import Result
from bagasse.flowsheets import outline
from bagasse.messages import N_, Level, Measure, Message, Name, Sentences, Template
from bagasse.modelling.kinds import FLOW
from bagasse.reports.findings.emissions import emission_findings
from bagasse.reports.findings.fans import fan_findings
from bagasse.reports.findings.fields import (
    BAGASSE_SURPLUS,
    EXPORT_PER_CANE,
    HEATING_VALUES,
    estimate,
    has_real_flows,
    kind_of,
    magnitude,
    measure,
)
from bagasse.reports.findings.losses import largest_losses
from bagasse.reports.findings.savings import savings

_NO_SURPLUS = 1e-6  # kg/s of bagasse, which is only the noise of a solution

_HIGHEST_AT_DESIGN = Template(
    "highest-at-design", Level.INFO, N_("This design has the highest {objective:label}: {value}.")
)
_LOWEST_AT_DESIGN = Template(
    "lowest-at-design", Level.INFO, N_("This design has the lowest {objective:label}: {value}.")
)
_RETROFIT_EARNS = Template(
    "retrofit-earns",
    Level.INFO,
    N_(
        "This design earns {saving} a year more than the existing boiler. "
        "It costs {capital} to build, and pays that back in {years:.1f} years."
    ),
)
_RETROFIT_SAVES_FUEL = Template(
    "retrofit-saves-fuel",
    Level.INFO,
    N_(
        "This design burns {fuel} less fuel than the existing boiler. "
        "It costs {capital} to build, and pays that back in {years:.1f} years."
    ),
)
_PLANT_EXPORTS = Template("finding-plant-exports", Level.INFO, N_("The plant exports {power} of electricity. {more}"))
_PLANT_BUYS = Template("finding-plant-buys", Level.INFO, N_("The plant buys {power} of electricity. {more}"))
_POWER_PER_CANE = Template("finding-power-per-cane", Level.INFO, N_("That is {energy} of cane."))
_BURNS_ALL_BAGASSE = Template("finding-no-surplus", Level.INFO, N_("The mill burns all its bagasse."))
_BAGASSE_LEFT = Template("finding-bagasse-left", Level.INFO, N_("The mill has {flow} of bagasse left over."))
_BAGASSE_SHORT = Template("finding-bagasse-short", Level.INFO, N_("The mill needs {flow} more bagasse than it makes."))
_PLANT_EXERGY = Template(
    "finding-plant-exergy",
    Level.INFO,
    N_("The plant turns {share:.1f} of the fuel's exergy into power and process steam."),
)
_EFFICIENCY_ON_BOTH_BASES = Template(
    "efficiency-on-both-bases",
    Level.INFO,
    N_(
        "The boiler's efficiency is {lhv:.1f} on the fuel's net heating value (LHV), "
        "and {hhv:.1f} on its gross heating value (HHV). {more}"
    ),
)
_EFFICIENCY_ON_ONE_BASIS = Template(
    "efficiency-on-one-basis",
    Level.INFO,
    N_("The boiler's efficiency is {efficiency:.1f} on the fuel's {basis}. {more}"),
)
_BY_LOSS_METHOD = Template("by-loss-method", Level.INFO, N_("This is by the loss method."))
_BY_DIRECT_METHOD_ALONE = Template("by-direct-method-alone", Level.INFO, N_("This is by the direct method alone."))
_DIRECT_METHOD_HIGHER = Template(
    "direct-method-higher",
    Level.INFO,
    N_(
        "The direct method uses the weighed fuel. It gives {lhv:.1f} on LHV and {hhv:.1f} on HHV. "
        "On LHV, that is {gap:.1f} points more than the loss method."
    ),
)
_DIRECT_METHOD_LOWER = Template(
    "direct-method-lower",
    Level.INFO,
    N_(
        "The direct method uses the weighed fuel. It gives {lhv:.1f} on LHV and {hhv:.1f} on HHV. "
        "On LHV, that is {gap:.1f} points less than the loss method."
    ),
)
_STEAM_STATE = Template(
    "finding-steam-state",
    Level.INFO,
    N_("The boiler makes steam at {pressure} and {temperature}. {more}"),
)
_STEAM_FLOW = Template(
    "finding-steam-flow",
    Level.INFO,
    N_("The boiler makes {flow} of steam at {pressure} and {temperature}. {more}"),
)
_FUEL_BURNT = Template("finding-fuel-burnt", Level.INFO, N_("It burns {flow} of fuel."))
_FUEL_BY_BOTH_METHODS = Template(
    "finding-fuel-by-both-methods",
    Level.INFO,
    N_("By the loss method, it burns {by_losses} of fuel. The weighed fuel is {weighed}."),
)
_STEAM_RATIO = Template("finding-steam-ratio", Level.INFO, N_("The steam-to-bagasse ratio is {ratio:.2f}."))
_STEAM_RATIO_BY_BOTH_METHODS = Template(
    "finding-steam-ratio-by-both-methods",
    Level.INFO,
    N_("The steam-to-bagasse ratio is {by_losses:.2f} by the loss method, and {weighed:.2f} with the weighed fuel."),
)
_NET_EFFICIENCY = Template(
    "finding-net-efficiency",
    Level.INFO,
    N_(
        "The net efficiency is {efficiency:.1f} on LHV. This figure allows for the energy that the boiler's own "
        "equipment uses. {more}"
    ),
)
_FAN_POWER = Template("finding-fan-power", Level.INFO, N_("The {fan:label} uses {power}."))


def result_findings(result: Result) -> list[Message]:
    """List the findings of a result, with the most important first."""
    return [
        *_optimum(result),
        *_export(result),
        *_surplus(result),
        *_plant_efficiency(result),
        _efficiency(result),
        *_direct_method(result),
        *_steam(result),
        *fan_findings(result),
        *_losses(result),
        *_net_efficiency(result),
        *emission_findings(result),
        *savings(result),
    ]


def _has_both_methods(result: Result) -> bool:
    """Tell whether the efficiency is known both from the losses and from the weighed fuel."""
    return "efficiency.operational" in result


def _optimum(result: Result) -> list[Message]:
    """Say what an optimum reaches, and how soon it pays back if it is a retrofit."""
    optimum = result.optimum
    if not optimum:
        return []
    objective = optimum["objective"]
    template = _HIGHEST_AT_DESIGN if optimum["sense"] == "maximize" else _LOWEST_AT_DESIGN
    findings = [template(objective=Name(objective), value=Measure(optimum["value"], kind_of(result, objective)))]
    retrofit = optimum.get("retrofit")
    if retrofit and retrofit.get("payback"):
        findings.append(_payback(result, retrofit))
    return findings


def _payback(result: Result, retrofit: Mapping[str, Any]) -> Message:
    """Say what a retrofit gains, what it costs, and how soon it pays back."""
    capital = retrofit["capital"]
    years = retrofit["payback"]
    if outline.PROFIT in result:
        return _RETROFIT_EARNS(saving=retrofit["saving"], capital=capital, years=years)
    return _RETROFIT_SAVES_FUEL(fuel=Measure(retrofit["fuel_saved"], FLOW), capital=capital, years=years)


def _export(result: Result) -> list[Message]:
    """Say how much electricity a plant sells or buys."""
    if outline.EXPORT not in result:
        return []
    more = []
    if EXPORT_PER_CANE in result:
        more.append(_POWER_PER_CANE(energy=magnitude(result, EXPORT_PER_CANE)))
    template = _PLANT_EXPORTS if result[outline.EXPORT] >= 0 else _PLANT_BUYS
    return [template(power=magnitude(result, outline.EXPORT), more=Sentences(more))]


def _surplus(result: Result) -> list[Message]:
    """Say how much bagasse a mill has left, or lacks."""
    if BAGASSE_SURPLUS not in result:
        return []
    surplus = result[BAGASSE_SURPLUS]
    if abs(surplus) < _NO_SURPLUS:
        return [_BURNS_ALL_BAGASSE()]
    if surplus > 0:
        return [_BAGASSE_LEFT(flow=magnitude(result, BAGASSE_SURPLUS))]
    return [_BAGASSE_SHORT(flow=magnitude(result, BAGASSE_SURPLUS))]


def _plant_efficiency(result: Result) -> list[Message]:
    """Give the exergy efficiency of a whole plant."""
    if outline.PLANT_EFFICIENCY not in result:
        return []
    return [_PLANT_EXERGY(share=measure(result, outline.PLANT_EFFICIENCY))]


def _efficiency(result: Result) -> Message:
    """Give the boiler's efficiency on each heating value that is known. A test also names its method."""
    bases = [basis for basis in HEATING_VALUES if f"efficiency.{basis}" in result]
    first_basis = bases[0]
    method = []
    if _has_both_methods(result):
        method.append(_BY_LOSS_METHOD())
    elif f"efficiency.direct.{first_basis}" in result:
        method.append(_BY_DIRECT_METHOD_ALONE())

    if len(bases) == 1:
        efficiency = estimate(result, f"efficiency.{first_basis}")
        return _EFFICIENCY_ON_ONE_BASIS(
            efficiency=efficiency, basis=HEATING_VALUES[first_basis], more=Sentences(method)
        )
    return _EFFICIENCY_ON_BOTH_BASES(
        lhv=estimate(result, "efficiency.lhv"), hhv=estimate(result, "efficiency.hhv"), more=Sentences(method)
    )


def _direct_method(result: Result) -> list[Message]:
    """Compare the direct method with the loss method, in a test that has both."""
    if not _has_both_methods(result):
        return []
    gap = result["efficiency.direct.lhv"] - result["efficiency.lhv"]
    template = _DIRECT_METHOD_HIGHER if gap > 0 else _DIRECT_METHOD_LOWER
    on_lhv = estimate(result, "efficiency.direct.lhv")
    on_hhv = estimate(result, "efficiency.direct.hhv")
    return [template(lhv=on_lhv, hhv=on_hhv, gap=abs(gap))]


def _steam(result: Result) -> list[Message]:
    """Say what steam the boiler makes, and from how much fuel."""
    if "steam.flow" not in result:
        return []
    pressure = measure(result, "steam.pressure")
    temperature = measure(result, "steam.temperature")
    if not has_real_flows(result):
        return [_STEAM_STATE(pressure=pressure, temperature=temperature, more=_steam_ratio(result))]
    more = Sentences([_fuel_burnt(result), _steam_ratio(result)])
    return [_STEAM_FLOW(flow=measure(result, "steam.flow"), pressure=pressure, temperature=temperature, more=more)]


def _fuel_burnt(result: Result) -> Message:
    """Give the fuel flow, by each method that the result has."""
    flow = measure(result, "fuel.flow")
    if _has_both_methods(result):
        return _FUEL_BY_BOTH_METHODS(by_losses=flow, weighed=measure(result, "fuel.measured_flow"))
    return _FUEL_BURNT(flow=flow)


def _steam_ratio(result: Result) -> Message:
    """Give the steam-to-bagasse ratio, by each method that the result has."""
    ratio = result["steam.per_fuel"]
    if _has_both_methods(result):
        return _STEAM_RATIO_BY_BOTH_METHODS(by_losses=ratio, weighed=result["steam.per_weighed_fuel"])
    return _STEAM_RATIO(ratio=ratio)


def _losses(result: Result) -> list[Message]:
    """Name the largest losses on each heating value. On the LHV, the largest is also given as a flow of fuel."""
    fuel_flow = result["fuel.flow"] if has_real_flows(result) else None
    return [*largest_losses(result.values, "lhv", fuel_flow), *largest_losses(result.values, "hhv")]


def _net_efficiency(result: Result) -> list[Message]:
    """Give the efficiency net of the auxiliaries, with the power of each fan."""
    if "efficiency.net.lhv" not in result:
        return []
    fans = []
    for fan in outline.FANS:
        if f"{fan}.power" in result:
            fans.append(_FAN_POWER(fan=Name(fan), power=measure(result, f"{fan}.power")))
    return [_NET_EFFICIENCY(efficiency=measure(result, "efficiency.net.lhv"), more=Sentences(fans))]
