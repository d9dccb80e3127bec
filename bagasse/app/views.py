"""The markup of what is always live: the headlines, the flowsheet, and the diagrams a tab away."""

from collections.abc import Callable
from html import escape

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets import form_layout, outline
from bagasse.reports import pages
from bagasse.reports.page_section import PageSection
from bagasse.reports.sketches.cycle import Cycle
from bagasse.reports.sketches.wide import Wide
from bagasse.reports.tables import accounts, boiler, hardware, plant, streams
from bagasse.reports.tables.measurements import of_measurements
from bagasse.reports.tables.table import shown
from bagasse.reports.warnings import of_result as warnings_of_result
from bagasse.reports.writers import html, svg
from bagasse.terms.labels import label

_MOST_HEADLINES = 8


def _decimals(value: float) -> int:
    """Four figures or so."""
    return next((places for places, least in enumerate((999.95, 99.995, 9.9995)) if abs(value) >= least), 3)


def headlines(result: Result, baseline: Result | None, units: UnitSystem) -> str:
    known, cards = definition_of(result.case).vocabulary, []
    for name in [name for name in form_layout.AT_A_GLANCE if name in result.values][:_MOST_HEADLINES]:
        unit = units[known[name].kind]
        value = unit.value(result[name])
        count = _decimals(value) if abs(value) > 1e-6 else 0
        change = "new"
        if baseline and name in baseline.values:
            was = unit.value(baseline[name])
            gap = round(value - was, places_of_gap := _decimals(max(abs(value), abs(was))))
            change = (
                f"{gap:+,.{places_of_gap}f}<u> on baseline</u>".replace("-", "−") if gap else "±0<u> on baseline</u>"
            )
        spread = (
            f"± {shown(float(f'{unit.spread(result.uncertainty[name]):.2g}'))} " if result.uncertainty.get(name) else ""
        )
        cards.append(
            f'<div class="card" title="{escape(name)}"><span>{escape(label(name))}</span>'
            f'<div><b data-result="{escape(name)}">{round(value, count) + 0.0:,.{count}f}</b> '
            f"<small>{spread}{escape(unit.label)}</small></div>"
            f'<i class="{"moved" * (change[0] in "+−")}" data-change="{escape(name)}">{change}</i></div>'
        )
    return "".join(cards)


def flowsheet(result: Result, units: UnitSystem, chosen: str) -> str:
    if "stack.flow" not in result:
        return (
            '<p class="note">The direct method has no gas side to draw. Give the stack\'s temperature and its O₂.</p>'
        )
    if not definition_of(result.case).layout.has_cycle:
        return svg.of_sketch(Wide(result, units), 13, chosen)
    return svg.of_sketch(Wide(result, units), 13, chosen, 0.9) + svg.of_sketch(Cycle(result, units), 11.2, chosen)


def warnings(result: Result, units: UnitSystem) -> tuple[str, str]:
    """One line with the last, as those of the solution follow those of the typing; and a list of them all."""
    found = [warning.text(units) for warning in warnings_of_result(result)]
    line = f"{len(found)} warning{'s' * (len(found) > 1)}. <span>{escape(found[-1])}</span>" if found else ""
    return line, f"<ul>{''.join(f'<li>{escape(text)}</li>' for text in found)}</ul>"


def _losses(result: Result, units: UnitSystem) -> PageSection:
    return PageSection(
        tables=[
            accounts.heat(result),
            plant.exergy(result, units),
            accounts.exergy(result, units),
            *accounts.procedures(result),
        ]
    )


def _temperatures(result: Result, units: UnitSystem) -> PageSection:
    kinds = ["temperature", *["ts"] * definition_of(result.case).layout.has_cycle, outline.FAN]
    tables = [boiler.of_surfaces(result, units), *hardware.of_result(result, units)]
    return PageSection(figures=pages.drawn(result, units, *kinds), tables=tables)


def _tables(result: Result, units: UnitSystem) -> PageSection:
    own = [boiler.summary(result, units), streams.real_streams(result, units), plant.power_house(result, units)]
    return PageSection(
        tables=[*own, *boiler.extras(result, units), *of_measurements(result, units), boiler.inputs(result, units)[1]]
    )


TABS: dict[str, Callable[[Result, UnitSystem], PageSection]] = {
    "Losses": _losses,
    "Sankey": lambda result, units: PageSection(figures=pages.drawn(result, units, "sankey-lhv", "sankey-hhv")),
    "Grassmann": lambda result, units: PageSection(figures=pages.drawn(result, units, "grassmann")),
    "Temperatures": _temperatures,
    "Tables": _tables,
}


def tab(name: str, result: Result, units: UnitSystem) -> str:
    """It may take some tenths of a second."""
    part = TABS[name](result, units)
    if not part.figures and not any(table.rows for table in part.tables):
        return '<p class="note">This case lacks what that takes: give the steam, the feedwater and the stack.</p>'
    return html.fragment([part], is_live=True)
