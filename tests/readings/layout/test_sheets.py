"""Text files in the encodings that plants use."""

from pathlib import Path

import pytest
from plant_logs import LOGS, read, refused, times

import bagasse

from .laid_out import cells_of, table_of

pytestmark = pytest.mark.usefixtures("folder")


def saved(text, encoding):
    Path("log.csv").write_bytes(text.encode(encoding))
    return "log.csv"


def test_a_thai_log_keeps_its_times():
    assert times(read(LOGS / "thai.csv")) == [f"2025-06-01 {hour:02}:00" for hour in (8, 9, 10, 11)]


@pytest.mark.parametrize(
    ("encoding", "header", "cell"),
    [
        ("cp874", "Time", "08.00 น."),
        ("cp874", "วันที่", "1 มิ.ย. 2568"),
        ("cp874", "กะ", "เช้า"),
        ("cp1251", "Температура уходящих газов", "норма"),
        ("cp1252", "Observações", "pressão à 45 kgf/cm²"),
        ("cp1252", "°C", "±½"),
        ("cp1252", "Año", "Ñ"),
        ("cp1252", "Cost ¥", "€"),
        ("utf-8", "เวลา", "°C"),
        ("utf-16", "เวลา", "°C"),
    ],
)
def test_the_encoding_is_found(encoding, header, cell):
    assert cells_of(table_of(saved(f"{header},Steam\n{cell},80\n", encoding))) == {header: [cell], "Steam": ["80"]}


@pytest.mark.parametrize(("encoding", "header"), [("gbk", "蒸汽"), ("cp1250", "Pára z kotle č. 1")])
def test_a_known_header_decides_between_encodings(encoding, header):
    assert header in cells_of(table_of(saved(f"Time,{header}\n08:00,80\n", encoding)))


@pytest.mark.parametrize(
    ("stated", "encoding", "word"),
    [
        ("windows-1251", "cp1251", "Дата"),
        ("Windows-874", "cp874", "ก"),
        ("cp850", "cp850", "Pressão"),
        ("UTF-8", "utf-8-sig", "Pressão"),
        ("utf-16", "utf-16-be", "Pressão"),
    ],
)
def test_a_stated_encoding_overrules_the_guess(stated, encoding, word):
    assert word in cells_of(table_of(saved(f"{word},Steam\n1,80\n", encoding), log=f'encoding = "{stated}"'))


@pytest.mark.parametrize(
    ("stated", "encoding", "code"),
    [
        ("klingon", "cp874", "encoding-not-known"),
        ("hex", "cp874", "encoding-not-known"),
        ("utf-8", "cp874", "encoding-does-not-fit"),
        ("ascii", "cp874", "encoding-does-not-fit"),
        ("utf-16", "utf-8", "encoding-does-not-fit"),
        ("windows-874", "utf-16", "encoding-does-not-fit"),
        ("latin-1", "utf-8", "encoding-does-not-fit"),
    ],
)
def test_a_wrong_encoding_is_refused(stated, encoding, code):
    with refused(code) as refusal:
        table_of(saved("เวลา,Steam\n08:00,80\n", encoding), log=f'encoding = "{stated}"')
    assert "log.encoding" in refusal.value.message.names


@pytest.mark.parametrize(("encoding", "header"), [("cp874", "อัตราการไหลไอน้ำ"), ("cp1252", "Vazão nº 1")])
def test_a_case_in_the_logs_encoding_maps_its_headers(encoding, header):
    case = (LOGS / "boiler.toml").read_text("utf-8").replace("°C", "degC").replace("²", "2")
    Path("case.toml").write_bytes(f'{case}\n[log]\n"{header}" = "steam.flow [t/h]"\n'.encode(encoding))
    rows = bagasse.evaluate_log(bagasse.load("case.toml"), saved(f"Time,{header}\n08:00,72\n", encoding))
    assert rows.attrs["period"]["mean"]["steam.flow"] == pytest.approx(20)
