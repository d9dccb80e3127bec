"""Sankey and Grassmann diagrams. Each branch has a row of its own, so no label can meet another."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets import plant
from bagasse.flowsheets.accounts import LOSSES, exergy_lines
from bagasse.flowsheets.outline import EXIT, PLANT_EFFICIENCY
from bagasse.reports.figures import style
from bagasse.terms.labels import PLANT_LOSSES, PLANT_PRODUCTS, loss_label

_INCH = 0.026  # of width, for 1 % of the fuel
_BEND = 0.1  # inner radius of a branch
_SMALLEST = 5e-4  # %, below which a line is left out
_BASES = {"lhv": "Heat on the LHV", "hhv": "Heat on the HHV", "exergy": "Exergy"}
_LEAVING = {EXIT: "Lost in the stack gas", "blowdown": "Lost in the blowdown", "ash": "Lost in the refuse"}
_Line = tuple[str, float, str]


def _exergy_line(result: Result, line: str) -> _Line:
    text = _LEAVING.get(line, f"Destroyed in {line.replace('_', ' ')}")
    return text, result[f"exergy.{line}"], style.ORANGE if line in _LEAVING else style.RED


def _lines(result: Result, base: str) -> list[_Line]:
    """Label, % and colour of all that leaves the main band. What joins it is negative."""
    if f"credit.{base}" not in result:
        return [("All losses, by difference", 100 - result[f"efficiency.{base}"], style.ORANGE)]
    if base == "exergy":
        lines = [_exergy_line(result, line) for line in exergy_lines(definition_of(result.case).layout)]
    else:
        lines = [(loss_label(k), result.values.get(f"loss.{base}.{k}", 0.0), style.ORANGE) for k in LOSSES[base]]
    credit = result[f"credit.{base}"]
    brought = "Brought by air, fuel and auxiliaries" if "efficiency.net.lhv" in result else "Brought by air and fuel"
    lines.append((brought if credit > 0 else "Air and fuel below 25 °C", -credit, style.ORANGE))
    return [line for line in lines if abs(line[1]) > _SMALLEST]


def _branch(axes: Any, edge: float, y: float, width: float, end: float, side: int, colour: str) -> float:
    """A band that bends off the main one's edge: out to the right, or in from the left. Returns its height."""
    angle = np.linspace(0, np.pi / 2, 40)
    inner, outer = (
        np.column_stack([edge + side * (_BEND - radius * np.cos(angle)), y + side * radius * np.sin(angle)])
        for radius in (_BEND, _BEND + width)
    )
    middle = y + side * (_BEND + width / 2)
    tip = [(end, inner[-1, 1]), (end + min(width / 2, 0.1), middle), (end, outer[-1, 1])]
    axes.fill(*np.vstack([inner, tip, outer[::-1]]).T, color=colour, linewidth=0.3)
    return middle


@style.styled
def sankey(result: Result, units: UnitSystem, base: str) -> Figure:
    """Where the fuel's heat or exergy goes in the boiler, with every band to scale."""
    useful = "Steam" if "steam.flow" in result else "Useful heat", result[f"efficiency.{base}"]
    return _bands(result, units, base, _BASES[base], _lines(result, base), useful)


@style.styled
def grassmann(result: Result, units: UnitSystem) -> Figure:
    """Of the whole plant, where there is one. The band that is left is its last product."""
    if PLANT_EFFICIENCY not in result:
        return sankey(result, units, "exergy")
    lines = [_exergy_line(result, line) for line in plant.boiler_lines(definition_of(result.case).layout)]
    lines.append(("Brought by air, fuel and water", -result["plant.credit"], style.ORANGE))
    for key, text in PLANT_LOSSES.items():
        lines.append(
            (text, result.values.get(f"plant.exergy.{key}", 0.0), style.ORANGE if "Lost" in text else style.RED)
        )
    for key, text in PLANT_PRODUCTS.items():
        share = result.values.get(f"plant.product.{key}", 0.0)
        lines.append((text if share > 0 else "Power bought", share, style.BLUE))
    lines = [line for line in lines if abs(line[1]) > _SMALLEST]
    last = next((line for line in lines[::-1] if line[2] == style.BLUE and line[1] > 0), ("Products", 0.0, ""))
    return _bands(result, units, "exergy", "Exergy of the plant", [line for line in lines if line != last], last[:2])


def _bands(
    result: Result, units: UnitSystem, base: str, title: str, lines: list[_Line], useful: tuple[str, float]
) -> Figure:
    per_cent = units.duty.value(result["fuel.flow"] * result[f"fuel.{base}"] / 100)

    def label(name: str, share: float) -> str:
        digits = 2 if share >= 0.01 else 3
        heat = f"{share * per_cent:,.{digits * (per_cent < 100)}f} {units.duty.label}"
        return f"{style.wrapped(name, 34, 2)}\n{share:.{digits}f} %, {heat}"

    joining = [(label(name, -share), -share * _INCH) for name, share, _ in lines if share < 0]
    leaving = [(label(name, share), share * _INCH, colour) for name, share, colour in lines if share > 0]

    def pitch(text: str, width: float) -> float:
        return max(width, 0.16 * len(text.splitlines())) + 0.12

    depth = 1.75 + sum(pitch(*line) for line in joining) + sum(pitch(text, width) for text, width, _ in leaving)
    left, right, y = 0.0, 100 * _INCH, 0.6
    start, end = -sum(width for _, width in joining) - 0.45, right + 0.35
    figure, axes = style.canvas(f"{result.case.title}. {title}", start - 2.2 if joining else -0.5, end + 3.1, depth)
    axes.text(right / 2, 0.34, label("Fuel", 100.0), ha="center", va="bottom")
    lefts, rights = [(left, 0.4)], [(right, 0.4)]
    for text, width in joining:
        y += pitch(text, width)
        left -= width
        level = y - (pitch(text, width) - width) / 2 + _BEND
        middle = _branch(axes, left, level, width, start, -1, style.GREEN)
        axes.text(start - 0.08, middle, text, ha="right", va="center")
        lefts += [(left + width, level), (left, level)]
    for text, width, colour in leaving:
        level = y + (pitch(text, width) - width) / 2
        axes.text(end + 0.18, _branch(axes, right, level, width, end, 1, colour), text, va="center")
        rights += [(right, level), (right - width, level)]
        y, right = y + pitch(text, width), right - width
    y += 0.3
    outline = [*lefts, (left, y), ((left + right) / 2, y + 0.22), (right, y), *rights[::-1]]
    axes.fill(*np.array(outline).T, color=style.SKY, linewidth=0)
    axes.text(max((left + right) / 2, 0.4), y + 0.3, label(*useful), ha="center", va="top", weight="bold")
    return figure
