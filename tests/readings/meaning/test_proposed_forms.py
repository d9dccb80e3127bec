"""A map reads a log once, and gives its amounts the forms that an evaluation gives them."""

import pytest
from plant_logs import boiler, read, workbook, written

import bagasse
from bagasse.readings.layout import sources

pytestmark = pytest.mark.usefixtures("folder")


def mapped_forms(file, log=""):
    (column,) = (column for column in bagasse.map(boiler(log), file).columns if column["header"] == "Steam (t)")
    return [line.split()[0] for line in column["alternatives"] or [column["line"]]]


def evaluated_forms(file, log=""):
    evaluated = read(file, log)
    forms = ["each", "total"] if evaluated.columns["steam.flow"].is_own else ["total", "each"]
    return forms if evaluated.other_readings else forms[:1]


@pytest.mark.parametrize(
    "cells",
    [
        [2400, 2420, 2450],
        [2400, 500, 2350, 2400, 600, 2420],
        [1200, 2400, 1200, 2400, 1200],
        [2400, 4800, 7100],
        [5000, 5100, 5150],
        [0, 2400, 4700],
        [1500, 1900, 2400],
        [2400, 2400, 2400],
    ],
)
def test_a_map_and_an_evaluation_agree(cells):
    file = written("\n".join(["Date,Steam (t)", *(f"2025-06-{13 + day},{cell}" for day, cell in enumerate(cells))]))
    assert mapped_forms(file) == evaluated_forms(file)


def test_all_the_sheets_decide_the_form():
    def sheet(day, *cells):
        return [["Time", "Steam (t)"], *([f"2025-06-{day} 0{hour}:00", cell] for hour, cell in enumerate(cells))]

    file = workbook({"13": sheet(13, 50_000, 50_000), "14": sheet(14, 52_000, 52_090, 52_180)})
    assert mapped_forms(file) == evaluated_forms(file) == ["total"]


def test_only_the_chosen_boilers_rows_decide_the_form():
    rows = [f"2025-06-13 0{hour}:00,1,{80 - hour}\n2025-06-13 0{hour}:00,2,{9000 + 45 * hour}" for hour in range(4)]
    file = written("\n".join(["Time,Boiler,Steam (t)", *rows]))
    assert mapped_forms(file, 'boiler = "2"') == evaluated_forms(file, 'boiler = "2"') == ["total"]


def test_a_midnight_without_a_date_is_no_fall_of_a_totaliser():
    file = written("Time,Steam (t)\n22:00,50000\n23:00,50090\n00:00,50180\n01:00,50270")
    assert evaluated_forms(file) == ["total"]
    assert "total" in mapped_forms(file)


@pytest.mark.parametrize(
    "text",
    [
        "Time,Boiler,Steam flow (t/h)\n2025-06-13 10:00,1,80\n2025-06-13 11:00,1,81",
        "Time,Tag,Value,Unit\n"
        + "".join(
            f"2025-06-13 {hour}:00,steam.flow,80,t/h\n2025-06-13 {hour}:00,XT-7,175,°C\n" for hour in (10, 11, 12)
        ),
    ],
)
def test_a_map_opens_its_log_once(text, monkeypatch):
    opened = []
    sheets_of = sources.sheets_of

    def counted(file, *others):
        opened.append(file)
        return sheets_of(file, *others)

    monkeypatch.setattr(sources, "sheets_of", counted)
    assert len(bagasse.map(boiler(), written(text)).columns) == 2
    assert len(opened) == 1
