"""Figures, pages and workbooks."""

import re
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from boilers import ARRANGEMENTS, EVERYTHING, solve
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text
from pytest import approx

import bagasse
from bagasse.reports.figures.diagrams import KINDS

TITLE = "=cmd|<script>alert(1)</script> $x^{2$ & [bold]"
UNIT = "<i>$eco$"


def labels(figure):
    """Each visible text's box, without any leader line."""
    renderer = FigureCanvasAgg(figure).get_renderer()
    figure.draw(renderer)
    texts = [*figure.texts, *(text for legend in figure.legends for text in legend.get_texts())]
    for axes in figure.axes:
        texts += [*axes.texts, axes.xaxis.label, axes.yaxis.label]
    return [(text.get_text(), Text.get_window_extent(text, renderer)) for text in texts if text.get_text()]


@pytest.mark.parametrize("name", [*ARRANGEMENTS, "everything", "test-sao-paulo"])
@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in ("grassmann-boiler", "fan")])
@pytest.mark.slow
def test_no_label_overlaps_or_is_cut_off(name, kind):
    figure = bagasse.plot(solve(name), kind)
    boxes = labels(figure)
    assert len(boxes) > 5
    assert [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)] == []
    assert [text for text, box in boxes if not all(figure.bbox.contains(*corner) for corner in box.corners())] == []


def test_sankey_bands_are_to_scale():
    result = solve("arrangement-1")
    *branches, main = (patch.get_xy() for patch in bagasse.plot(result, "sankey-lhv").axes[0].patches)
    fuel = np.ptp(main[main[:, 1] == main[:, 1].min(), 0])
    widths = [100 * np.ptp(band[band[:, 1] == band[0, 1], 0]) / fuel for band in branches]
    lines = ("credit.lhv", "loss.lhv.flue_gas", "loss.lhv.unburnt", "loss.lhv.radiation", "loss.lhv.blowdown")
    assert widths == approx([result[name] for name in lines])


@pytest.mark.slow
def test_a_users_words_stay_text(cli):
    text = EVERYTHING.replace('"Everything"', f'"{TITLE}"').replace('"eco_hot"', f'"{UNIT}"')
    Path("odd.toml").write_text(text.replace("eco_hot =", f'"{UNIT}" ='), "utf-8")
    assert TITLE in cli("run", "odd.toml", "--report", "odd.html").out
    page = Path("odd.html").read_text("utf-8")
    assert not re.search("<script|<i>", page)
    assert "&lt;script&gt;" in page
    assert page.count("<svg") == 5
    assert not re.search(r'(src|href)="(?!#|data:)', page)  # nothing is fetched

    cli("plot", "odd.toml", "flowsheet", "-o", "odd.svg")
    assert {TITLE, UNIT} <= set(ElementTree.parse("odd.svg").getroot().itertext())
    cli("run", "odd.toml", "--report", "odd.xlsx")
    title = openpyxl.load_workbook("odd.xlsx")["About"]["B2"]
    assert (title.value, title.data_type) == (TITLE, "s")
    shown = bagasse.solve(bagasse.load("odd.toml"))._repr_html_()
    assert ("<table>" in shown, "<script>" in shown) == (True, False)


def test_a_workbook_holds_real_numbers_and_origins(tmp_path):
    result = solve("arrangement-4", {"fuel.moisture": "50 ± 1 %"})
    bagasse.report(result, tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert book["Streams"]["B1"].value == "Flow [kg/s]"
    rows = {row[0]: row[1:] for row in book["All results"].values}
    assert rows["fuel.flow"] == (approx(result["fuel.flow"]), approx(result.uncertainty["fuel.flow"]), "kg/s", "solved")
    assert (rows["steam.flow"][-1], rows["economizer.u"][-1]) == ("given", "default")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "title", "sheet"),
    [
        (("compare", "arrangement-1", "test-south-africa"), "Comparison", "Comparison"),
        (("evaluate", "test-south-africa"), "Efficiency by each published method", "Published procedures"),
        (("optimize", "retal-scheme-4"), "Limits that the optimum reaches", "Limits that bind"),
    ],
)
def test_each_command_writes_both_reports(cli, arguments, title, sheet):
    assert [cli(*arguments, "--report", name).status for name in ("r.html", "r.xlsx")] == [0, 0]
    assert f"<h3>{title}</h3>" in Path("r.html").read_text("utf-8")
    assert sheet in openpyxl.load_workbook("r.xlsx").sheetnames
