"""The data sheets that `bagasse new --sheet` writes, blank and filled in."""

import re
from pathlib import Path

import pytest
from typer.testing import CliRunner

import bagasse
from bagasse.cases import catalogue, reading
from bagasse.cli.commands import app
from bagasse.errors import InputError, faults_of

_BLANK = re.compile(r"= +(?P<remark>#.*Example: (?P<example>.*))$")


def _lines(sheet: str, folder: Path) -> list[str]:
    catalogue.copy_sheet(sheet, folder / "sheet.toml")
    return (folder / "sheet.toml").read_text(encoding="utf-8").splitlines()


def _filled(line: str) -> str:
    return _BLANK.sub(r"= \g<example>  \g<remark>", line)


def _required(lines: list[str]) -> list[int]:
    """List the numbers of the blank lines that are not optional, and are in no optional table."""
    numbers = []
    is_table_optional = False
    for number, line in enumerate(lines, start=1):
        if line.startswith("["):
            is_table_optional = "# optional" in line
        elif _BLANK.search(line) and "# optional" not in line and not is_table_optional:
            numbers.append(number)
    return numbers


def _blank_lines(text: str) -> list[int]:
    with pytest.raises(InputError) as refusal:
        reading.parse(text, "sheet")
    faults = faults_of(refusal.value.message)
    assert {fault.code for fault in faults} == {"blank-value"}
    return [fault.lines[0] for fault in faults]


@pytest.mark.parametrize("sheet", catalogue.SHEETS)
def test_a_blank_sheet_is_refused_with_the_line_of_each_blank(sheet: str, tmp_path: Path) -> None:
    lines = _lines(sheet, tmp_path)
    assert _blank_lines("\n".join(lines)) == _required(lines)


@pytest.mark.parametrize("sheet", catalogue.SHEETS)
def test_a_sheet_solves_with_its_own_examples(sheet: str, tmp_path: Path) -> None:
    text = "\n".join(_filled(line) for line in _lines(sheet, tmp_path))
    result = bagasse.solve(reading.parse(text, sheet))
    assert 65 < result["efficiency.hhv"] < 72


@pytest.mark.parametrize("sheet", catalogue.SHEETS)
def test_a_sheet_solves_without_its_optional_lines_and_tables(sheet: str, tmp_path: Path) -> None:
    lines = _lines(sheet, tmp_path)
    for number in _required(lines):
        lines[number - 1] = _filled(lines[number - 1])
    text = re.sub(r"gas_path = \[.*?\]", "gas_path = []", "\n".join(lines))
    if sheet == "tubes":
        text = text.replace("\n[feed water]", "temperature = saturated\n[feed water]")
    result = bagasse.solve(reading.parse(text, sheet))
    assert "drives.power" not in result.values
    assert 45 < result["efficiency.hhv"] < 75


def test_an_optional_table_that_is_begun_must_be_finished() -> None:
    assert _blank_lines("[bank]  # optional\nrows = 30\ntubes wide =\nlayout =  # optional") == [3]


def test_an_empty_table_is_kept_whatever_its_remark() -> None:
    case = reading.parse("steam.flow = 80 t/h\n[forced_fan]  # optional", "case")
    assert "forced_fan" in case._definition.layout.tables


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["--sheet", "test", "old.toml"], "copy-would-overwrite"),
        (["--sheet", "boiler", "new.toml"], "no-such-data-sheet"),
        (["--sheet", "test", "mill-old", "new.toml"], "new-needs-case-or-sheet"),
        (["new.toml"], "new-needs-case-or-sheet"),
    ],
)
def test_new_writes_nothing_when_it_is_refused(
    arguments: list[str], code: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.chdir(tmp_path)
    Path("old.toml").write_text("mine")
    error = CliRunner().invoke(app, ["new", *arguments]).exception
    assert isinstance(error, InputError)
    assert error.message.code == code
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
