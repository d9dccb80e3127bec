"""Logs that are too large to hold whole. The limits are lowered, so that small files reach them."""

import pytest
from plant_logs import noted, numbers, period, read, refused, written

from bagasse.readings.layout import body, limits

from .laid_out import cells_of, sources_of, table_of

pytestmark = pytest.mark.usefixtures("folder")
SPARE = [f"X{number}" for number in range(30)]


def wide_log(steam="Steam", name="log.csv"):
    lines = [",".join(["Time", *SPARE, steam, "Quality", "Shift"])]
    for hour in range(10):
        quality = "Bad" if hour == 3 else "Good"
        lines.append(",".join([f"2025-06-01 {hour:02}:00", *["7"] * len(SPARE), "80", quality, "A"]))
    return written("\n".join(lines), name)


def test_unread_columns_are_held_where_there_is_room():
    table = table_of(wide_log())
    assert list(cells_of(table)) == ["Time", *SPARE, "Steam", "Quality", "Shift"]
    assert table.notes == []


@pytest.mark.parametrize("cells_in_chunk", [50, 10_000])
def test_unread_columns_are_dropped_with_a_note(cells_in_chunk, monkeypatch):
    monkeypatch.setattr(limits, "MOST_CELLS_WITH_UNREAD", 100)
    monkeypatch.setattr(body, "_CELLS_IN_CHUNK", cells_in_chunk)
    table = table_of(wide_log())
    assert list(cells_of(table)) == ["Time", "Steam", "Quality", "Shift"]
    assert [(note.code, note.fields["count"]) for note in table.notes] == [("columns-not-copied", 30)]
    assert set(table.columns[1].sample) == {"7"}
    assert table.columns[31].has_bad_quality.tolist() == [hour == 3 for hour in range(10)]


def test_dropping_columns_changes_no_result(monkeypatch):
    log = wide_log("steam.flow [t/h]")
    whole = period(log)["totals"]
    monkeypatch.setattr(limits, "MOST_CELLS_WITH_UNREAD", 100)
    assert noted(read(log), "columns-not-copied")
    assert numbers(read(log), "steam.flow") == pytest.approx([80] * 9)
    assert period(log)["totals"] == whole


def test_the_files_share_the_limit_on_rows(monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 15)
    assert table_of(wide_log()).count == 10
    with refused("log-has-too-many-rows"):
        sources_of(wide_log(), wide_log(name="second.csv"))


def test_too_many_needed_cells_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MOST_CELLS", 30)
    with refused("log-has-too-many-cells"):
        table_of(wide_log())


def test_a_long_file_is_refused_before_its_rows_are_read(monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 150)
    rows = "08:00,80\n" * 100
    assert table_of(written(f"Time,Steam\n{rows}" + ",\n" * 500)).count == 100
    with refused("log-has-too-many-rows"):  # and not for the quotation mark, which reading would reach first
        table_of(written(f'Time,Steam\n{rows}"{rows}'))
